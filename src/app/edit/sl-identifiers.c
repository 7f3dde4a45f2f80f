#include "app/edit/sl-identifiers.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-traits.h"
#include "model/sl-can.h"

#define MAX_SENTENCES 4

static SlTask *
frame_at (const SlSystem *system, const GArray *order, guint i)
{
  return i < order->len ? sl_system_get_task (system, g_array_index (order, SlId, i)) : NULL;
}

gboolean
sl_identifiers_give (SlSystem *system, const GArray *order)
{
  g_autoptr (GPtrArray) ranked = NULL;

  sl_can_update (system);
  ranked = sl_system_rank_tasks (system, frame_at (system, order, 0)->pe);
  for (guint i = 0; i < order->len; i++)
    if (ranked->pdata[i] != frame_at (system, order, i))
      return FALSE;
  return TRUE;
}

static gboolean
try_identifier (SlSystem *system, const GArray *order, guint place, int identifier)
{
  SlTask *frame = frame_at (system, order, place);
  const SlTask *above = frame_at (system, order, place - 1), *below = frame_at (system, order, place + 1);

  if (identifier < 0 || identifier > sl_can_max_id (frame->frame))
    return FALSE;
  frame->can_id = identifier;
  return sl_identifiers_give (system, order) && (!above || above->priority > frame->priority) &&
         (!below || below->priority < frame->priority);
}

/* The identifier of @other as one of the kind of @frame. An extended one starts with 11 bits like a standard
 * one's. */
static int
convert (const SlTask *other, const SlTask *frame)
{
  int width = sl_can_max_id (frame->frame), other_width = sl_can_max_id (other->frame);

  return width == other_width  ? other->can_id
         : width > other_width ? other->can_id << 18
                               : other->can_id >> 18;
}

gboolean
sl_identifiers_find_free (SlSystem *system, const GArray *order, SlId id)
{
  const SlTask *frame = sl_system_get_task (system, id);
  guint place = 0;

  while (g_array_index (order, SlId, place) != id)
    place++;
  for (int side = 1; side >= -1 && frame->can_id >= 0; side -= 2)
    {
      const SlTask *neighbor = frame_at (system, order, place + side);

      for (int step = 1; neighbor && neighbor->can_id >= 0 && step >= 0; step--)
        if (try_identifier (system, order, place, convert (neighbor, frame) - side * step))
          return TRUE;
    }
  return FALSE;
}

static int
compare_ints (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

gboolean
sl_identifiers_exchange (SlSystem *system, const GArray *order)
{
  static const SlFrame kinds[] = { SL_FRAME_STANDARD, SL_FRAME_EXTENDED };

  for (guint k = 0; k < G_N_ELEMENTS (kinds); k++)
    {
      g_autoptr (GArray) identifiers = g_array_new (FALSE, FALSE, sizeof (int));
      g_autoptr (GPtrArray) frames = g_ptr_array_new ();

      for (guint i = 0; i < order->len; i++)
        {
          SlTask *frame = frame_at (system, order, i);

          if (frame->can_id >= 0 && sl_can_max_id (frame->frame) == sl_can_max_id (kinds[k]))
            {
              g_ptr_array_add (frames, frame);
              g_array_append_val (identifiers, frame->can_id);
            }
        }
      g_array_sort (identifiers, compare_ints);
      for (guint i = 0; i < frames->len; i++)
        ((SlTask *) frames->pdata[i])->can_id = g_array_index (identifiers, int, i);
    }
  return sl_identifiers_give (system, order);
}

char *
sl_identifiers_describe (const SlSystem *before, const SlSystem *after, const GArray *order)
{
  GString *text = g_string_new (NULL);
  guint n = 0;

  for (guint i = 0; i < order->len; i++)
    {
      g_autofree char *old = sl_task_format_identifier (before, frame_at (before, order, i));
      g_autofree char *now = sl_task_format_identifier (after, frame_at (after, order, i));

      if (g_strcmp0 (old, now) == 0 || n++ >= MAX_SENTENCES)
        continue;
      g_string_append (text, n > 1 ? " " : "");
      g_string_append_printf (text, _ ("“%s” gets %s in place of %s."), frame_at (after, order, i)->name, now,
                              old);
    }
  if (n > MAX_SENTENCES)
    {
      n -= MAX_SENTENCES;
      g_string_append_c (text, ' ');
      g_string_append_printf (
          text, ngettext ("There is %u more such change.", "There are %u more such changes.", n), n);
    }
  return g_string_free (text, FALSE);
}
