/* Mapping tasks, and changing their rank on their PE. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "app/edit/sl-identifiers.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"

static int
compare_ranks (gconstpointer a, gconstpointer b, gpointer system)
{
  gint64 first = sl_system_get_task (system, *(const SlId *) a)->priority;
  gint64 second = sl_system_get_task (system, *(const SlId *) b)->priority;

  return (first < second) - (first > second);
}

/* Whether @ids already stand on @pe, in their order and just above @above. */
static gboolean
are_in_place (const SlSystem *system, const GArray *ids, SlId pe, SlId above)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (system, pe);
  guint end = 0;

  while (end < ranked->len && ((SlTask *) ranked->pdata[end])->id != above)
    end++;
  for (guint i = 0; i < ids->len; i++)
    if (end < ids->len || ((SlTask *) ranked->pdata[end - ids->len + i])->id != sl_id_at (ids, i))
      return FALSE;
  return TRUE;
}

/* Interrupts stay above all other tasks, so a place across that border becomes the border. */
static SlId
respect_interrupts (const SlSystem *system, const SlTask *task, SlId pe, SlId above)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (system, pe);
  const SlTask *below = sl_system_get_task (system, above);

  if (!task->interrupt == !(below && below->interrupt))
    return above;
  for (guint i = 0; i < ranked->len; i++)
    if (!((SlTask *) ranked->pdata[i])->interrupt)
      return ((SlTask *) ranked->pdata[i])->id;
  return 0;
}

/* The order that is wished for, if @ids are frames of the bus @pe and identifiers decide there. */
static GArray *
list_frames (const SlSystem *system, const GArray *ids, SlId pe, SlId above)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (system, pe);
  g_autoptr (GArray) order = sl_id_array_new ();
  gboolean identified = FALSE;
  guint place = G_MAXUINT;

  for (guint i = 0; i < ranked->len; i++)
    {
      const SlTask *frame = ranked->pdata[i];
      gboolean moves = FALSE;

      for (guint k = 0; k < ids->len; k++)
        moves |= sl_id_at (ids, k) == frame->id;
      identified |= frame->can_id >= 0;
      place = frame->id == above ? order->len : place;
      if (!moves)
        g_array_append_val (order, frame->id);
    }
  g_array_insert_vals (order, MIN (place, order->len), ids->data, ids->len);
  return identified && sl_system_get_pe (system, pe)->bus && order->len == ranked->len
             ? g_steal_pointer (&order)
             : NULL;
}

static void
offer_identifiers (GPtrArray *offers, const SlSystem *system, const GArray *order, SlId frame_or_all)
{
  g_autoptr (SlSystem) draft = sl_system_copy (system);
  SlOffer offer = { .label = _ ("Change Identifier") };

  if (!(frame_or_all ? sl_identifiers_find_free (draft, order, frame_or_all)
                     : sl_identifiers_exchange (draft, order)))
    return;
  offer.title = g_strdup (frame_or_all ? _ ("Give It a Free Identifier") : _ ("Exchange Identifiers"));
  offer.details = sl_identifiers_describe (system, draft, order);
  offer.draft = g_steal_pointer (&draft);
  sl_offers_add (offers, &offer);
}

/* FALSE where priorities alone give the order, since the frames that move have no identifiers. */
static gboolean
reorder_frames (SlCanvas *self, const GArray *ids, SlId pe, SlId above)
{
  const SlSystem *system = sl_canvas_system (self);
  g_autoptr (GArray) order = list_frames (system, ids, pe, above);
  g_autoptr (SlSystem) draft = order ? sl_system_copy (system) : NULL;
  g_autoptr (GPtrArray) offers = sl_offers_new ();

  for (guint i = 0; order && i < ids->len; i++)
    sl_edit_place_task (draft, sl_id_at (ids, i), pe, above);
  if (!order || sl_identifiers_give (draft, order))
    return FALSE;
  if (ids->len == 1)
    offer_identifiers (offers, system, order, sl_id_at (ids, 0));
  offer_identifiers (offers, system, order, 0);
  if (offers->len > 0)
    sl_canvas_offer (self, offers, sl_id_at (ids, 0));
  else
    sl_document_show_message (self->document,
                              _ ("Identifiers decide the order of frames, and none would give this one."));
  return TRUE;
}

static void
place_tasks (SlCanvas *self, GArray *ids, SlId pe, SlId above)
{
  gboolean reorders = TRUE;
  SlSystem *system;

  g_array_sort_with_data (ids, compare_ranks, (gpointer) sl_canvas_system (self));
  if (are_in_place (sl_canvas_system (self), ids, pe, above) || reorder_frames (self, ids, pe, above))
    return;

  system = sl_document_begin (self->document);
  for (guint i = 0; i < ids->len; i++)
    {
      const SlTask *task = sl_system_get_task (system, sl_id_at (ids, i));

      reorders &= task->pe == pe;
      sl_edit_place_task (system, task->id, pe, respect_interrupts (system, task, pe, above));
    }
  sl_layout_separate (system, self->kind == SL_VIEW_PLATFORM ? pe : sl_id_at (ids, 0));
  sl_document_commit (self->document,
                      reorders ? _ ("Change Priority") : (ids->len == 1 ? _ ("Map Task") : _ ("Map Tasks")),
                      NULL);
}

void
sl_canvas_rank_selection (SlCanvas *self, SlId pe, SlId above)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_TASK);

  place_tasks (self, ids, pe, above);
}

void
sl_canvas_map_selection (SlCanvas *self, SlId pe)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_TASK);
  g_autoptr (GArray) elsewhere = sl_id_array_new ();

  for (guint i = 0; i < ids->len; i++)
    if (sl_system_get_task (sl_canvas_system (self), sl_id_at (ids, i))->pe != pe)
      g_array_append_vals (elsewhere, &g_array_index (ids, SlId, i), 1);
  place_tasks (self, elsewhere, pe, 0);
}

static void
step_rank (SlCanvas *self, const SlTask *task, int step)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (sl_canvas_system (self), task->pe);
  guint index;

  if (!task->pe || !g_ptr_array_find (ranked, task, &index) || (step < 0 && index == 0))
    return;

  index = step < 0 ? index - 1 : index + 2;
  sl_canvas_rank_selection (self, task->pe, index < ranked->len ? ((SlTask *) ranked->pdata[index])->id : 0);
}

static void
step_pe (SlCanvas *self, const SlTask *task, int step)
{
  const SlSystem *system = sl_canvas_system (self);
  guint n_pes = system->pes->len, index = 0;

  if (g_ptr_array_find (system->pes, sl_system_get_pe (system, task->pe), &index))
    index = (index + n_pes + step) % n_pes;
  if (n_pes > 0)
    sl_canvas_map_selection (self, ((SlPe *) system->pes->pdata[index])->id);
}

void
sl_canvas_nudge_row (SlCanvas *self, const SlTask *task, SlPoint direction)
{
  SlId id = task->id;

  if (direction.y != 0)
    step_rank (self, task, (int) direction.y);
  else
    step_pe (self, task, (int) direction.x);
  sl_canvas_reveal (self, id);
}
