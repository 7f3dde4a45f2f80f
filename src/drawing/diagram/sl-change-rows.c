#include "drawing/diagram/sl-change-rows.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/sl-schema.h"

static void
start_change (const SlRevisions *list)
{
  if (list->text->len > 0)
    g_string_append (list->text, " · ");
}

static void
add_if (const SlRevisions *list, gboolean changed, const char *words)
{
  if (!changed)
    return;
  start_change (list);
  g_string_append (list->text, words);
}

/* Another unit is no change. */
static gboolean
same_time (const SlRevisions *list, SlTime old, SlTime now)
{
  return old == SL_TIME_NONE ? now == old
                             : sl_time_convert (old, list->old->unit, list->now->unit, &old) && old == now;
}

static const char *
name_clock (const SlSnapshot *snapshot, int clock)
{
  return clock >= 0 ? snapshot->clocks[clock].name : NULL;
}

static void
compare_row (const SlRevisions *list, const SlSchemaRow *row, gconstpointer old, gconstpointer now)
{
  g_autofree char *was = NULL;

  if (row->type == SL_ROW_TIME && !same_time (list, *(const SlTime *) old, *(const SlTime *) now))
    was = *(const SlTime *) old == SL_TIME_NONE
              ? g_strdup (C_ ("deadline", "none"))
              : sl_time_format_exact (*(const SlTime *) old, list->old->unit);
  else if (row->type == SL_ROW_CHOICE && sl_row_load (row, old) != sl_row_load (row, now))
    was = g_strdup (_ (row->choices[sl_row_load (row, old)].label));
  else if (row->type == SL_ROW_REFERENCE && row->target == SL_KIND_CLOCK)
    {
      const char *clock = name_clock (list->old, *(const int *) old);

      if (g_strcmp0 (clock, name_clock (list->now, *(const int *) now)) != 0)
        was = g_strdup (clock ? clock : C_ ("deadline", "none"));
    }
  if (!was)
    return;
  start_change (list);
  /* Translators: a property, and its value in the baseline. */
  g_string_append_printf (list->text, _ ("%s was %s"), _ (row->label), was);
}

static void
compare_rows (const SlRevisions *list, const SlSchema *schema, int since, gconstpointer old,
              gconstpointer now)
{
  SL_FOR_ROWS (row, schema)
    if (row->since >= since && (row->flags & SL_ROW_SNAPPED) && row->label)
      compare_row (list, row, (const char *) old + row->snapshot_offset,
                   (const char *) now + row->snapshot_offset);
}

static gboolean
same_section (const SlRevisions *list, const SlSnapshotSection *old, const SlSnapshotSection *now)
{
  return old->count == now->count && same_time (list, old->length, now->length) &&
         g_strcmp0 (old->resource >= 0 ? list->old->resources[old->resource].name : NULL,
                    now->resource >= 0 ? list->now->resources[now->resource].name : NULL) == 0;
}

void
sl_change_list_task_rows (const SlRevisions *list, const SlSnapshotTask *old, const SlSnapshotTask *now)
{
  gboolean sections = old->n_sections != now->n_sections, delays = FALSE;

  compare_rows (list, &sl_task_schema, 2, old, now);
  for (int i = 0; i < now->n_sections && !sections; i++)
    sections = !same_section (list, &old->sections[i], &now->sections[i]);
  add_if (list, sections, _ ("Sections changed"));
  for (int i = 0; i < now->n_predecessors && old->n_predecessors == now->n_predecessors; i++)
    delays |= !same_time (list, old->delays[i].min_delay, now->delays[i].min_delay) ||
              !same_time (list, old->delays[i].max_delay, now->delays[i].max_delay);
  add_if (list, delays, _ ("Edge delay changed"));
}

void
sl_change_list_graph_rows (const SlRevisions *list, const SlSnapshotGraph *old, const SlSnapshotGraph *now)
{
  compare_rows (list, &sl_graph_schema, 2, old, now);
}

void
sl_change_list_pe_rows (const SlRevisions *list, const SlSnapshotPe *old, const SlSnapshotPe *now)
{
  gboolean slots = old->n_slots != now->n_slots;

  compare_rows (list, &sl_pe_schema, 2, old, now);
  for (int i = 0; i < now->n_slots && !slots; i++)
    slots = !same_time (list, old->slots[i].start, now->slots[i].start) ||
            !same_time (list, old->slots[i].length, now->slots[i].length);
  add_if (list, slots, _ ("Slots changed"));
}

void
sl_change_list_chain_rows (const SlRevisions *list, const SlSnapshotChain *old, const SlSnapshotChain *now)
{
  gboolean steps = old->n_steps != now->n_steps;

  compare_rows (list, &sl_chain_schema, 0, old, now);
  for (int i = 0; i < now->n_steps && !steps; i++)
    {
      const SlSnapshotTask *before = &list->old->tasks[old->steps[i]],
                           *after = &list->now->tasks[now->steps[i]];

      steps = strcmp (before->name, after->name) != 0 ||
              strcmp (list->old->graphs[before->graph].name, list->now->graphs[after->graph].name) != 0;
    }
  add_if (list, steps, _ ("Steps changed"));
}
