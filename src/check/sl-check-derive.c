/* What follows from the file by docs/model.md: orders, levels and ceilings. It refuses a system that the
 * model gives no meaning, since the lemmas assume one. */
#include <stdlib.h>
#include <string.h>

#include "check/sl-check.h"

static int
compare_slots (const void *first, const void *second)
{
  const SlCheckSlot *a = first, *b = second;

  return (a->start > b->start) - (a->start < b->start);
}

/* Slots that touch are one, also across the end of the cycle. */
static void
join_slots (SlCheck *check, SlCheckPe *pe)
{
  SlCheckSlot *slots = pe->slots;
  SlWide end = 0;
  int n = 0;

  sl_check_that (check, (pe->cycle > 0) == (pe->n_slots > 0) && (pe->cycle == 0 || pe->clock >= 0),
                 "“%s” needs a clock, a cycle and slots, or none of the last two", pe->name);
  qsort (slots, pe->n_slots, sizeof *slots, compare_slots);
  for (int i = 0; i < pe->n_slots; i++)
    {
      SlCheckSlot slot = slots[i];

      sl_check_that (check, slot.length > 0 && slot.start >= end && slot.start + slot.length <= pe->cycle,
                     "the slots of “%s” overlap, or leave the cycle", pe->name);
      if (n > 0 && slot.start == end)
        slots[n - 1].length += slot.length;
      else
        slots[n++] = slot;
      end = slot.start + slot.length;
    }
  if (n > 1 && slots[0].start == 0 && end == pe->cycle)
    {
      slots[n - 1].length += slots[0].length;
      pe->slots++;
      n--;
    }
  pe->n_slots = n > 0 && pe->slots[0].length == pe->cycle ? 0 : n;
  pe->cycle = pe->n_slots > 0 ? pe->cycle : 0;
  pe->clock = pe->n_slots > 0 ? pe->clock : -1;
}

static gboolean
goes_by_deadline (const SlCheck *check, const SlCheckTask *task)
{
  return check->pes[task->pe].edf && !task->interrupt;
}

static int
compare_tasks (gconstpointer first, gconstpointer second, gpointer data)
{
  const SlCheck *check = data;
  const SlCheckTask *a = &check->tasks[*(const int *) first], *b = &check->tasks[*(const int *) second];

  if (goes_by_deadline (check, a) != goes_by_deadline (check, b))
    return goes_by_deadline (check, a) - goes_by_deadline (check, b);
  return a->priority != b->priority ? (a->priority < b->priority) - (a->priority > b->priority)
                                    : (a > b) - (a < b);
}

static void
set_levels (SlCheck *check, SlCheckPe *pe)
{
  int level = SL_EDF_LEVEL, top_task = SL_NO_LEVEL, top_cooperative = SL_NO_LEVEL;
  SlWide longest_slot = pe->n_slots > 0 && !pe->preemptive ? 0 : SL_NEVER;
  gboolean limited = FALSE;

  g_qsort_with_data (pe->tasks, pe->n_tasks, sizeof (int), compare_tasks, check);
  for (int i = 0; i < pe->n_slots; i++)
    longest_slot = MAX (longest_slot, pe->slots[i].length);
  for (int i = pe->n_tasks - 1; i >= 0; i--)
    {
      SlCheckTask *task = &check->tasks[pe->tasks[i]];

      if (!goes_by_deadline (check, task) &&
          (level == SL_EDF_LEVEL || task->priority != check->tasks[pe->tasks[i + 1]].priority))
        level++;
      task->level = level;
      top_task = task->interrupt ? top_task : level;
      top_cooperative = task->segment > 0 ? level : top_cooperative;
      limited |= task->no_preemption || task->segment > 0;
      sl_check_that (check, task->cost <= longest_slot, "“%s” fits in no slot", task->name);
    }
  for (int i = 0; i < pe->n_tasks; i++)
    {
      SlCheckTask *task = &check->tasks[pe->tasks[i]];

      task->threshold = task->no_preemption ? top_task : SL_NO_LEVEL;
      task->segment_ceiling = task->segment > 0 ? top_cooperative : SL_NO_LEVEL;
      sl_check_that (check, !task->interrupt || task->level > top_task,
                     "the interrupt “%s” is not above every task", task->name);
    }
  sl_check_that (check, !pe->has_inheritance || (!pe->edf && !limited),
                 "“%s” cannot have priority inheritance", pe->name);
}

static void
set_ceilings (SlCheck *check)
{
  int *ceilings = SL_CHECK_NEW (check, int, check->n_resources),
      *homes = SL_CHECK_NEW (check, int, check->n_resources);

  for (int pass = 0; pass < 2; pass++)
    for (const SlCheckTask *task = check->tasks; task < check->tasks + check->n_tasks; task++)
      for (SlCheckSection *section = task->sections; section < task->sections + task->n_sections; section++)
        {
          section->ceiling = SL_TOP_LEVEL;
          if (section->resource < 0 || section->protocol == SL_BY_SPINNING)
            continue;
          sl_check_that (check, pass == 0 || homes[section->resource] == task->pe, "“%s” is used on two PEs",
                         check->resources[section->resource]);
          homes[section->resource] = pass == 0 ? task->pe : homes[section->resource];
          section->ceiling = ceilings[section->resource] = MAX (ceilings[section->resource], task->level);
        }
}

static void
derive_task (SlCheck *check, SlCheckTask *task)
{
  SlCheckPe *pe = &check->pes[task->pe];

  task->cost = task->wcet + 2 * pe->switch_time;
  task->due = task->deadline != SL_NEVER ? task->deadline : check->graphs[task->graph].deadline;
  pe->n_tasks++;
  sl_check_that (check, task->bcet <= task->wcet, "the BCET of “%s” is above its WCET", task->name);
  sl_check_that (check, !task->let || task->n_inputs + task->n_outputs == 0, "“%s” has both LET and edges",
                 task->name);
  for (int i = 0; i < task->n_inputs; i++)
    sl_check_that (check, task->inputs[i].min_delay <= task->inputs[i].max_delay,
                   "a delay before “%s” is upside down", task->name);
  for (const SlCheckSection *section = task->sections; section < task->sections + task->n_sections; section++)
    {
      sl_check_that (check,
                     section->length > 0 && section->length <= task->wcet && section->count <= G_MAXINT32,
                     "a section of “%s” does not fit in it", task->name);
      sl_check_that (check, section->protocol != SL_BY_SPINNING || pe->cycle == 0,
                     "“%s” spins on a PE with slots", task->name);
      pe->has_inheritance |= section->protocol == SL_BY_INHERITANCE;
    }
}

static void
derive_graph (SlCheck *check, SlCheckGraph *graph)
{
  int *arrived = SL_CHECK_NEW (check, int, graph->n_tasks), n = 0;

  sl_check_that (check, graph->period > 0 && graph->n_tasks > 0, "“%s” needs a period and a task",
                 graph->name);
  sl_check_that (check, graph->clock >= 0 ? !graph->sporadic : graph->offset == 0,
                 "“%s” cannot have that clock or offset", graph->name);
  sl_check_that (check, graph->max_gap == SL_NEVER || (graph->sporadic && graph->max_gap >= graph->period),
                 "“%s” cannot have that longest gap", graph->name);
  graph->order = SL_CHECK_NEW (check, int, graph->n_tasks);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (check->tasks[t].n_inputs == 0)
      graph->order[n++] = t;
  for (int i = 0; i < n; i++)
    for (int e = 0; e < check->tasks[graph->order[i]].n_outputs; e++)
      {
        int next = check->tasks[graph->order[i]].outputs[e].to;

        if (++arrived[next - graph->first_task] == check->tasks[next].n_inputs)
          graph->order[n++] = next;
      }
  sl_check_that (check, n == graph->n_tasks, "“%s” has a cycle", graph->name);
}

static void
start_with_nothing (SlCheck *check)
{
  const SlCheckRange any = { 0, SL_NEVER };

  check->times = SL_CHECK_NEW (check, SlCheckTimes, check->n_tasks);
  check->seen_finishes = SL_CHECK_NEW (check, SlWide, check->n_tasks);
  check->latencies = sl_check_allocate (check, check->n_chains, sizeof *check->latencies);
  check->seen_latencies = sl_check_allocate (check, check->n_chains, sizeof *check->seen_latencies);
  for (int t = 0; t < check->n_tasks; t++)
    {
      check->times[t] = (SlCheckTimes){ any, any, any };
      check->seen_finishes[t] = -1;
    }
  for (int c = 0; c < check->n_chains; c++)
    {
      sl_check_that (check, check->chains[c].n_steps > 0, "“%s” has no steps", check->chains[c].name);
      check->latencies[c][0] = check->latencies[c][1] = SL_NEVER;
      check->seen_latencies[c][0] = check->seen_latencies[c][1] = -1;
    }
}

gboolean
sl_check_derive (SlCheck *check)
{
  sl_check_that (check, check->n_graphs > 0, "the system has no graph");
  for (int g = 0; g < check->n_graphs; g++)
    derive_graph (check, &check->graphs[g]);
  for (int t = 0; t < check->n_tasks; t++)
    derive_task (check, &check->tasks[t]);
  for (SlCheckPe *pe = check->pes; pe < check->pes + check->n_pes; pe++)
    {
      join_slots (check, pe);
      pe->tasks = SL_CHECK_NEW (check, int, pe->n_tasks);
      pe->n_tasks = 0;
    }
  for (int t = 0; t < check->n_tasks; t++)
    check->pes[check->tasks[t].pe].tasks[check->pes[check->tasks[t].pe].n_tasks++] = t;
  for (int p = 0; p < check->n_pes; p++)
    set_levels (check, &check->pes[p]);
  set_ceilings (check);
  start_with_nothing (check);
  return !check->fault;
}
