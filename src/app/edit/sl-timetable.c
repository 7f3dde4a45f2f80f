#include "app/edit/sl-timetable.h"

#include <glib/gi18n.h>

#include "app/edit/sl-typed.h"
#include "drawing/diagram/sl-slot-strip.h"
#include "model/sl-edit.h"
#include "model/sl-error.h"
#include "model/sl-names.h"
#include "model/sl-slots.h"

GArray *
sl_timetable_list_gaps (const SlSystem *system, const SlPe *pe, int except)
{
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (SlSlot));
  GArray *gaps = g_array_new (FALSE, FALSE, sizeof (SlSlot));
  SlTime free_from = 0;

  for (guint p = 0; p < system->pes->len; p++)
    {
      const SlPe *other = system->pes->pdata[p];

      for (guint i = 0; i < other->slots->len && (other == pe || sl_pes_share_core (pe, other)); i++)
        if (other != pe || (int) i != except)
          g_array_append_val (taken, g_array_index (other->slots, SlSlot, i));
    }
  g_array_append_vals (taken, &(SlSlot){ pe->cycle, 0 }, 1);
  sl_slots_sort ((SlSlot *) taken->data, (int) taken->len);
  for (guint i = 0; i < taken->len; i++)
    {
      SlSlot next = g_array_index (taken, SlSlot, i);

      if (MIN (next.start, pe->cycle) > free_from)
        g_array_append_vals (gaps, &(SlSlot){ free_from, MIN (next.start, pe->cycle) - free_from }, 1);
      free_from = MAX (free_from, sl_time_add (next.start, next.length));
    }
  return gaps;
}

static gboolean
add_typed_slot (SlSystem *system, SlPe *pe, const char *text, SlUnit bare, GError **error)
{
  g_autoptr (GArray) gaps = sl_timetable_list_gaps (system, pe, -1);
  g_autofree char *first = NULL, *last = NULL, *span = NULL;
  SlTime start, end;

  if (!sl_typed_split_range (text, bare, &first, &last) || !first)
    return sl_fail (error, SL_ERROR_INVALID, _ ("Type each slot from its start to its end, like “0-5 ms”."));
  if (!sl_time_parse (first, system->unit, &start, NULL, error) ||
      !sl_time_parse (last, system->unit, &end, NULL, error))
    return FALSE;
  if (end <= start)
    return sl_fail (error, SL_ERROR_INVALID, _ ("The slot “%s” does not end after its start."), text);
  for (guint i = 0; i < gaps->len; i++)
    {
      SlSlot gap = g_array_index (gaps, SlSlot, i);

      if (start >= gap.start && end <= gap.start + gap.length)
        {
          g_array_append_vals (pe->slots, &(SlSlot){ start, end - start }, 1);
          return TRUE;
        }
    }
  span = sl_slot_format ((SlSlot){ start, end - start }, system->unit);
  return sl_fail (error, SL_ERROR_INVALID,
                  end > pe->cycle ? _ ("The slot %s ends after the cycle.")
                                  : _ ("The slot %s overlaps another on this core."),
                  span);
}

gboolean
sl_timetable_parse (SlSystem *system, SlPe *pe, const char *text, SlUnit bare, GError **error)
{
  g_auto (GStrv) items = sl_typed_split_list (text);

  if (!items[0])
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("A cycle needs a slot. Clear the cycle to let it always run."));
  g_array_set_size (pe->slots, 0);
  for (char **item = items; *item; item++)
    if (!add_typed_slot (system, pe, *item, bare, error))
      return FALSE;
  sl_slots_sort ((SlSlot *) pe->slots->data, (int) pe->slots->len);
  return TRUE;
}

static SlSlot *
find_longest (GArray *slots)
{
  SlSlot *longest = NULL;

  for (guint i = 0; i < slots->len; i++)
    if (!longest || g_array_index (slots, SlSlot, i).length > longest->length)
      longest = &g_array_index (slots, SlSlot, i);
  return longest;
}

/* Each task then has a slot in every period. */
static void
start_cycle (SlSystem *system, SlPe *pe)
{
  g_autoptr (GPtrArray) tasks = sl_system_rank_tasks (system, pe->id);

  if (!sl_time_convert (20, SL_UNIT_MS, system->unit, &pe->cycle))
    pe->cycle = 20;
  for (guint t = 0; t < tasks->len; t++)
    pe->cycle =
        MIN (pe->cycle, MAX (2, sl_system_get_graph (system, ((SlTask *) tasks->pdata[t])->graph)->period));
  g_array_set_size (pe->slots, 0);
  g_array_append_vals (pe->slots, &(SlSlot){ 0, pe->cycle / 2 }, 1);
}

static char *
name_core (const SlSystem *system)
{
  for (guint n = 1;; n++)
    {
      g_autofree char *name = g_strdup_printf (_ ("Core %u"), n);
      gboolean taken = sl_system_find_pe (system, name) != NULL;

      for (guint p = 0; p < system->pes->len; p++)
        taken |= g_strcmp0 (((SlPe *) system->pes->pdata[p])->core, name) == 0;
      if (!taken)
        return g_steal_pointer (&name);
    }
}

SlPe *
sl_timetable_add_partition (SlSystem *system, SlPe *pe)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->pes);
  g_autoptr (GArray) gaps = NULL;
  SlSlot slot, *donor;
  SlPe *partition;

  if (pe->cycle == 0)
    start_cycle (system, pe);
  gaps = sl_timetable_list_gaps (system, pe, -1);
  donor = find_longest (gaps->len > 0 ? gaps : pe->slots);
  if (!donor || (gaps->len == 0 && donor->length < 2))
    return NULL;
  slot = *donor;
  if (gaps->len == 0)
    {
      donor->length /= 2;
      slot = (SlSlot){ slot.start + donor->length, slot.length - donor->length };
    }

  pe->core = pe->core ? pe->core : name_core (system);
  pe->clock = pe->clock ? pe->clock : sl_edit_new_clock (system)->id;
  partition = sl_system_add_pe (system, sl_names_take (names, _ ("Partition 2")), FALSE);
  partition->node = g_strdup (pe->node);
  partition->core = g_strdup (pe->core);
  partition->switch_time = pe->switch_time;
  partition->clock = pe->clock;
  partition->cycle = pe->cycle;
  g_array_append_val (partition->slots, slot);
  return partition;
}
