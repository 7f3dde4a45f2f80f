#include "analysis/search/sl-subsystem.h"

#include <stdlib.h>

/* Below this, sums over a few million jobs cannot overflow. */
#define HUGE_TIME (G_GINT64_CONSTANT (1) << 38)
/* How often a search lets one job run each section, and segments. */
#define USUAL_SECTIONS 16
#define USUAL_SEGMENTS 2

typedef struct
{
  int pe, task;
  int level;
  gint64 priority;
} Place;

static int
compare_ints (const void *a, const void *b)
{
  return *(const int *) a - *(const int *) b;
}

static int
compare_places (const void *a, const void *b)
{
  const Place *x = a, *y = b;

  if (x->pe != y->pe)
    return x->pe - y->pe;
  if (x->level != y->level)
    return y->level - x->level;
  if (x->priority != y->priority)
    return x->priority > y->priority ? -1 : 1;
  return x->task - y->task;
}

/* Tasks, graphs and clocks start with their index, so they compare as that. */
int
sl_subsystem_find_task (const SlSubsystem *subsystem, int index)
{
  const SlSubsystemTask *found =
      bsearch (&index, subsystem->tasks, subsystem->n_tasks, sizeof *found, compare_ints);

  return found ? (int) (found - subsystem->tasks) : -1;
}

int
sl_subsystem_find_graph (const SlSubsystem *subsystem, int index)
{
  const SlSubsystemGraph *found =
      bsearch (&index, subsystem->graphs, subsystem->n_graphs, sizeof *found, compare_ints);

  return found ? (int) (found - subsystem->graphs) : -1;
}

int
sl_subsystem_find_clock (const SlSubsystem *subsystem, int index)
{
  const SlSubsystemClock *found =
      bsearch (&index, subsystem->clocks, subsystem->n_clocks, sizeof *found, compare_ints);

  return found ? (int) (found - subsystem->clocks) : -1;
}

static void
add_graph (SlSubsystem *subsystem, int index)
{
  const SlSnapshotGraph *graph = &subsystem->snapshot->graphs[index];
  gboolean limited = graph->sporadic && graph->max_gap != SL_TIME_NONE;

  subsystem->graphs[subsystem->n_graphs++] = (SlSubsystemGraph){
    .index = index,
    .first_task = subsystem->n_tasks,
    .sporadic = graph->sporadic,
    .period = graph->period,
    .jitter = graph->jitter,
    .max_gap = limited ? graph->max_gap : SL_TIME_UNBOUNDED,
    .clock = graph->clock,
    .offset = graph->offset,
  };
  subsystem->huge |= graph->period > HUGE_TIME || graph->jitter > HUGE_TIME || graph->max_gap > HUGE_TIME;
}

static void
add_task (SlSubsystem *subsystem, int index)
{
  const SlSnapshot *snapshot = subsystem->snapshot;
  const SlSnapshotTask *from = &snapshot->tasks[index];
  SlSubsystemTask *task = &subsystem->tasks[subsystem->n_tasks];

  if (subsystem->n_graphs == 0 || subsystem->graphs[subsystem->n_graphs - 1].index != from->graph)
    add_graph (subsystem, from->graph);
  subsystem->graphs[subsystem->n_graphs - 1].n_tasks++;
  subsystem->n_tasks++;
  *task = (SlSubsystemTask){
    .index = index,
    .graph = subsystem->n_graphs - 1,
    .bcet = from->bcet,
    .wcet = sl_snapshot_cost (snapshot, index),
    .level = from->level,
    .threshold = from->threshold,
    .deadline = sl_snapshot_due (snapshot, index),
    .by_deadline = from->level == SL_LEVEL_EDF,
    .let = from->let,
    .pace = from->pace,
    .timer = -1,
  };
  subsystem->features |= sl_snapshot_task_features (snapshot, index);
  subsystem->huge |= task->wcet > HUGE_TIME || snapshot->pes[from->pe].cycle > HUGE_TIME ||
                     ((task->let || task->by_deadline) && task->deadline > HUGE_TIME);
}

static int
copy_edges (const SlSubsystem *subsystem, const int *from, int n, int *to)
{
  int kept = 0;

  for (int i = 0; i < n; i++)
    {
      int task = sl_subsystem_find_task (subsystem, from[i]);

      if (task >= 0)
        to[kept++] = task;
    }
  return kept;
}

/* The snapshot lists a delay with the task that it leads to, and the simulator needs it with the other. */
static void
add_delays (SlSubsystem *subsystem, gsize n_edges)
{
  subsystem->delays = g_new0 (SlSubsystemDelay, n_edges + 1);
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      SlSubsystemTask *task = &subsystem->tasks[t];
      const SlEdgeDelay *delays = subsystem->snapshot->tasks[task->index].delays;

      for (int i = 0; i < task->n_predecessors; i++)
        {
          SlSubsystemTask *before = &subsystem->tasks[task->predecessors[i]];
          SlSubsystemDelay *own = subsystem->delays + (before->successors - subsystem->edges);

          if (delays[i].max_delay == 0)
            continue;
          before->delays = own;
          for (int e = 0; e < before->n_successors; e++)
            if (before->successors[e] == t)
              own[e] = (SlSubsystemDelay){ delays[i].min_delay, delays[i].max_delay };
          if (task->timer < 0)
            task->timer = subsystem->n_timers++;
          subsystem->huge |= delays[i].max_delay > HUGE_TIME;
        }
    }
}

static void
link_tasks (SlSubsystem *subsystem)
{
  const SlSnapshotTask *all = subsystem->snapshot->tasks;
  gsize used = 0;

  for (int t = 0; t < subsystem->n_tasks; t++)
    used += all[subsystem->tasks[t].index].n_predecessors + all[subsystem->tasks[t].index].n_successors;
  subsystem->edges = g_new (int, used + 1);
  used = 0;
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      SlSubsystemTask *task = &subsystem->tasks[t];
      const SlSnapshotTask *from = &all[task->index];

      task->predecessors = subsystem->edges + used;
      task->n_predecessors =
          copy_edges (subsystem, from->predecessors, from->n_predecessors, subsystem->edges + used);
      used += task->n_predecessors;
      task->successors = subsystem->edges + used;
      task->n_successors =
          copy_edges (subsystem, from->successors, from->n_successors, subsystem->edges + used);
      used += task->n_successors;
    }
  if (subsystem->features & SL_FEATURE_DELAY)
    add_delays (subsystem, used);
}

static void
measure_leads (SlSubsystem *subsystem, const SlSnapshotGraph *graph)
{
  for (int i = 0; i < graph->n_tasks; i++)
    {
      int t = sl_subsystem_find_task (subsystem, graph->order[i]);

      for (int s = 0; t >= 0 && s < subsystem->tasks[t].n_successors; s++)
        {
          const SlSubsystemTask *task = &subsystem->tasks[t];
          SlSubsystemTask *next = &subsystem->tasks[task->successors[s]];
          SlTime length = sl_time_add (task->wcet, task->delays ? task->delays[s].most : 0);

          next->lead = MAX (next->lead, sl_time_add (task->lead, length));
        }
    }
}

static void
add_pe (SlSubsystem *subsystem, int index, int first)
{
  const SlSnapshotPe *from = &subsystem->snapshot->pes[index];
  SlSubsystemPe *pe = &subsystem->pes[subsystem->n_pes++];

  *pe = (SlSubsystemPe){ .index = index, .first = first, .clock = from->cycle > 0 ? from->clock : -1 };
  pe->slots = from->cycle > 0 ? sl_slot_table_new (from) : NULL;
  switch (from->policy)
    {
    case SL_POLICY_PREEMPTIVE:
      pe->preemptive = TRUE;
      break;
    case SL_POLICY_NON_PREEMPTIVE:
      break;
    case SL_POLICY_EDF:
      pe->preemptive = pe->reorders = TRUE;
      break;
    }
}

static void
join_pe (SlSubsystem *subsystem, SlSubsystemTask *task)
{
  const SlSnapshotTask *from = &subsystem->snapshot->tasks[task->index];
  SlSubsystemPe *pe = &subsystem->pes[subsystem->n_pes - 1];

  task->pe = subsystem->n_pes - 1;
  pe->end = task->end_tied;
  pe->reorders |=
      from->n_sections > 0 || from->threshold != SL_LEVEL_NONE || from->segment_ceiling != SL_LEVEL_NONE;
  pe->plain = !pe->reorders && !pe->slots;
  if (!pe->preemptive)
    task->threshold = SL_LEVEL_TOP;
}

static void
rank_tasks (SlSubsystem *subsystem)
{
  g_autofree Place *places = g_new (Place, subsystem->n_tasks + 1);

  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      const SlSnapshotTask *task = &subsystem->snapshot->tasks[subsystem->tasks[t].index];

      places[t] = (Place){ task->pe, t, task->level, task->priority };
    }
  qsort (places, subsystem->n_tasks, sizeof *places, compare_places);
  for (int first = 0, end = 0; first < subsystem->n_tasks; first = end)
    {
      const Place *place = &places[first];

      while (end < subsystem->n_tasks && places[end].pe == place->pe && places[end].level == place->level &&
             places[end].priority == place->priority)
        end++;
      if (first == 0 || places[first - 1].pe != place->pe)
        add_pe (subsystem, place->pe, first);
      subsystem->has_ties |= end > first + 1;
      for (int i = first; i < end; i++)
        {
          SlSubsystemTask *task = &subsystem->tasks[places[i].task];

          subsystem->by_priority[i] = places[i].task;
          task->first_tied = first;
          task->end_tied = end;
          join_pe (subsystem, task);
        }
    }
}

/* Changes a clock's index from the snapshot's to the subsystem's. */
static void
adopt_clock (SlSubsystem *subsystem, int *clock, SlTime period)
{
  if (*clock < 0)
    return;
  *clock = sl_subsystem_find_clock (subsystem, *clock);
  subsystem->clocks[*clock].hyperperiod =
      sl_time_common_multiple (subsystem->clocks[*clock].hyperperiod, period);
}

static void
add_clocks (SlSubsystem *subsystem)
{
  int n_users = subsystem->n_graphs + subsystem->n_pes;
  SlSubsystemClock *clocks = subsystem->clocks = g_new0 (SlSubsystemClock, n_users + 1);

  for (int i = 0; i < n_users; i++)
    clocks[i].index =
        i < subsystem->n_pes ? subsystem->pes[i].clock : subsystem->graphs[i - subsystem->n_pes].clock;
  qsort (clocks, n_users, sizeof *clocks, compare_ints);
  for (int i = 0; i < n_users; i++)
    if (clocks[i].index >= 0 &&
        (subsystem->n_clocks == 0 || clocks[subsystem->n_clocks - 1].index != clocks[i].index))
      clocks[subsystem->n_clocks++] = (SlSubsystemClock){ clocks[i].index, 1 };
  for (int g = 0; g < subsystem->n_graphs; g++)
    adopt_clock (subsystem, &subsystem->graphs[g].clock, subsystem->graphs[g].period);
  for (int p = 0; p < subsystem->n_pes; p++)
    adopt_clock (subsystem, &subsystem->pes[p].clock,
                 subsystem->snapshot->pes[subsystem->pes[p].index].cycle);
}

SlSubsystem *
sl_subsystem_new_for_tasks (const SlSnapshot *snapshot, const int *tasks, int n_tasks)
{
  SlSubsystem *subsystem = g_new0 (SlSubsystem, 1);

  subsystem->snapshot = snapshot;
  subsystem->complete = TRUE;
  subsystem->tasks = g_new0 (SlSubsystemTask, n_tasks + 1);
  subsystem->graphs = g_new0 (SlSubsystemGraph, n_tasks + 1);
  subsystem->pes = g_new0 (SlSubsystemPe, n_tasks + 1);
  subsystem->by_priority = g_new0 (int, n_tasks + 1);
  for (int i = 0; i < n_tasks; i++)
    add_task (subsystem, tasks[i]);
  link_tasks (subsystem);
  for (int g = 0; g < subsystem->n_graphs; g++)
    measure_leads (subsystem, &snapshot->graphs[subsystem->graphs[g].index]);
  rank_tasks (subsystem);
  add_clocks (subsystem);
  sl_subsystem_make_regions (subsystem, USUAL_SECTIONS, USUAL_SEGMENTS);
  return subsystem;
}

SlSubsystem *
sl_subsystem_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs)
{
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (int));

  for (int i = 0; i < (graphs ? n_graphs : snapshot->n_graphs); i++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[graphs ? graphs[i] : i];

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        g_array_append_val (tasks, t);
    }
  return sl_subsystem_new_for_tasks (snapshot, (const int *) (void *) tasks->data, (int) tasks->len);
}

void
sl_subsystem_free (SlSubsystem *subsystem)
{
  for (int p = 0; p < subsystem->n_pes; p++)
    g_clear_pointer (&subsystem->pes[p].slots, sl_slot_table_free);
  g_free (subsystem->tasks);
  g_free (subsystem->graphs);
  g_free (subsystem->pes);
  g_free (subsystem->clocks);
  g_free (subsystem->by_priority);
  g_free (subsystem->edges);
  g_free (subsystem->delays);
  g_free (subsystem->regions);
  g_free (subsystem);
}
