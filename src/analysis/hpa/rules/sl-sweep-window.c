#include "analysis/hpa/rules/sl-sweep-window.h"

#include <string.h>

/* So many activations of a graph are worked on at once, in numbers that are small enough for that. */
#define LANES 16
/* Gains are rounded up to this many parts of a bound that is known. The sum of two must fit a lane. */
#define MAX_GAIN 16000
/* Times are rounded to this many parts of a rival's period. */
#define PERIOD_PARTS 1024
#define MAX_INSTANCES 24

typedef struct
{
  gint16 of[LANES];
} Lanes;

/* A task that can have some position on the path. */
typedef struct _Stop Stop;

struct _Stop
{
  int task, position, level;
  gboolean alone;   /* no other task can have that position */
  SlTime from, to;  /* when it can wait */
  int early, late;  /* the same in the parts of the rival in hand */
  Stop *next, *all; /* the one before on its PE, and on any */
};

typedef struct
{
  const SlPremises *premises;
  int width; /* the positions, with one before the path and one after it */
  Stop *stops;
  Stop **stops_on; /* for each PE, last first */
  SlTime end;

  /* The graph in hand. */
  const SlClusterGraph *graph;
  SlTime unit;
  double parts; /* for each unit of time; 0 for the own graph */
  int first_lane, last_lane;
  Lanes **rows; /* for each job, the summed rows of its subtrees, or NULL for none; then that of the roots */
  Lanes **spare;
  int n_spare;
} Sweep;

static SlTime
cost_of (const SlPremises *premises, int task)
{
  return premises->tasks[task].wcet + sl_premises_proved (premises, task)->alone->any.blocking;
}

static void
add_stop (Sweep *sweep, int t, int position, gboolean alone)
{
  const SlPremises *premises = sweep->premises;
  const SlClusterTask *task = &premises->tasks[t];
  Stop *stop = SL_ARENA_NEW (premises->scratch->arena, Stop, 1), **place = &sweep->stops_on[task->pe];

  while (*place && (*place)->position > position)
    place = &(*place)->next;
  *stop = (Stop){ t,
                  position,
                  task->level,
                  alone,
                  task->earliest_release,
                  premises->latest[t].finish - sl_premises_tail (premises, t),
                  .next = *place,
                  .all = sweep->stops };
  sweep->stops = *place = stop;
  sweep->end = MAX (sweep->end, stop->to);
}

/* A task's position follows from its longest way to the end, so positions rise along every path. Returns the
 * most execution and blocking on one. */
static SlTime
list_stops (Sweep *sweep, const SlPathSet *paths)
{
  const SlPremises *premises = sweep->premises;
  int first = premises->graph->first, n = paths->task - first + 1, deepest = 0;
  int *depths =
      memset (SL_ARENA_NEW (premises->scratch->arena, int, 2 * n + 1), 0, (2 * n + 1) * sizeof (int));
  int *counts = depths + n;
  SlTime *works = memset (SL_ARENA_NEW (premises->scratch->arena, SlTime, n), 0, n * sizeof (SlTime)),
         work = 0;

  depths[n - 1] = 1;
  for (int i = n - 1; i >= 0; i--)
    if (depths[i] > 0)
      {
        works[i] = sl_time_add (works[i], cost_of (premises, first + i));
        work = MAX (work, works[i]);
        deepest = MAX (deepest, depths[i]);
        counts[depths[i]]++;
        for (int p = 0; p < premises->tasks[first + i].n_predecessors; p++)
          {
            int before = premises->tasks[first + i].predecessors[p] - first;

            depths[before] = MAX (depths[before], depths[i] + 1);
            works[before] = MAX (works[before], works[i]);
          }
      }
  for (int i = 0; i < n; i++)
    if (depths[i] > 0)
      add_stop (sweep, first + i, deepest + 1 - depths[i], counts[depths[i]] == 1);
  for (paths = paths->rest; paths; paths = paths->rest)
    {
      add_stop (sweep, paths->task, ++deepest, TRUE);
      work = sl_time_add (work, cost_of (premises, paths->task));
    }
  sweep->width = deepest + 2;
  return work;
}

static Lanes *
take_row (Sweep *sweep)
{
  Lanes *row = sweep->n_spare > 0 ? sweep->spare[--sweep->n_spare]
                                  : SL_ARENA_NEW (sweep->premises->scratch->arena, Lanes, sweep->width);

  return memset (row, 0, sweep->width * sizeof (Lanes));
}

static inline Lanes
sum (Lanes a, Lanes b)
{
  for (int lane = 0; lane < LANES; lane++)
    a.of[lane] = MIN ((gint16) (a.of[lane] + b.of[lane]), (gint16) MAX_GAIN);
  return a;
}

static inline Lanes
most (Lanes a, Lanes b)
{
  for (int lane = 0; lane < LANES; lane++)
    a.of[lane] = MAX (a.of[lane], b.of[lane]);
  return a;
}

static inline gint16
in_units (const Sweep *sweep, SlTime time)
{
  return (gint16) MIN (sl_count_before (time, sweep->unit), MAX_GAIN);
}

/* Each lane is one instance, and the middle one is that of the path. */
static Lanes
own_gain (const Sweep *sweep, int t, const Stop *stop)
{
  const SlPremises *premises = sweep->premises;
  const SlClusterTask *task = &premises->tasks[t];
  gboolean waits = t == stop->task || sl_premises_precedes (premises, stop->task, t);
  gboolean over = sl_premises_releases (premises, t, stop->task);
  Lanes gain = { 0 };

  for (int lane = sweep->first_lane; lane <= sweep->last_lane; lane++)
    {
      SlTime activation = (lane - LANES / 2) * sweep->graph->period;
      SlTime left = activation + premises->latest[t].finish - stop->from;

      if ((activation >= 0 && waits) || (activation <= 0 && over) ||
          (activation + task->earliest_start > stop->to && !(sweep->graph->sporadic && activation < 0)))
        continue;
      gain.of[lane] =
          in_units (sweep, sweep->graph->sporadic && activation > 0 ? task->wcet : MIN (left, task->wcet));
    }
  return gain;
}

/* Each lane is a range of activations within one period. The job can run from @early to @late after the
 * first. */
static inline Lanes
rival_gain (const Stop *stop, gint16 wcet, int early, int late)
{
  static const gint16 starts[LANES] = { 0,   64,  128, 192, 256, 320, 384, 448,
                                        512, 576, 640, 704, 768, 832, 896, 960 };
  gint16 first = (gint16) CLAMP (stop->early - late - PERIOD_PARTS / LANES, -1, PERIOD_PARTS);
  gint16 last = (gint16) CLAMP (stop->late - early, -1, PERIOD_PARTS);
  Lanes gain;

  G_STATIC_ASSERT (PERIOD_PARTS == 64 * LANES);
  for (int lane = 0; lane < LANES; lane++)
    gain.of[lane] = (gint16) (-((starts[lane] >= first) & (starts[lane] <= last)) & wcet);
  return gain;
}

/* A row holds, for each position, the most that a subtree gains if none of its jobs comes before it. */
static void
add_job (const Sweep *sweep, int t, int instance, Lanes *row)
{
  const SlClusterTask *task = &sweep->premises->tasks[t];
  const Stop *stop = sweep->stops_on[task->pe];
  int early = instance * PERIOD_PARTS + (int) ((double) task->earliest_start * sweep->parts);
  int late = instance * PERIOD_PARTS + (int) ((double) sweep->premises->latest[t].finish * sweep->parts) + 1;
  gint16 wcet = in_units (sweep, task->wcet);
  Lanes best = row[stop->position + 1];

  for (int p = stop->position; p >= 0; p--)
    {
      gboolean forbidden = stop && stop->position == p && stop->alone && task->level < stop->level;

      for (; stop && stop->position == p; stop = stop->next)
        if (task->level >= stop->level)
          best = most (best, sum (row[p], sweep->parts == 0 ? own_gain (sweep, t, stop)
                                                            : rival_gain (stop, wcet, early, late)));
      if (!forbidden)
        best = most (best, row[p]);
      row[p] = best;
    }
  sweep->premises->scratch->effort += sweep->width;
}

/* Returns the row of the roots. */
static Lanes *
solve_instance (Sweep *sweep, int instance)
{
  const SlClusterGraph *graph = sweep->graph;

  for (int i = graph->n_tasks - 1; i >= 0; i--)
    {
      const SlClusterTask *task = &sweep->premises->tasks[graph->first + i];
      Lanes *row = g_steal_pointer (&sweep->rows[i]);
      Lanes **above = &sweep->rows[task->parent < 0 ? graph->n_tasks : task->parent - graph->first];

      if (sweep->stops_on[task->pe])
        {
          row = row ? row : take_row (sweep);
          add_job (sweep, graph->first + i, instance, row);
        }
      for (int p = 0; row && *above && p < sweep->width; p++)
        (*above)[p] = sum ((*above)[p], row[p]);
      if (row && *above)
        sweep->spare[sweep->n_spare++] = row;
      else if (row)
        *above = row;
    }
  return sweep->rows[graph->n_tasks] ? g_steal_pointer (&sweep->rows[graph->n_tasks]) : take_row (sweep);
}

static void
begin_graph (Sweep *sweep, const SlClusterGraph *graph, SlTime known)
{
  SlArena *arena = sweep->premises->scratch->arena;
  gsize n = graph->n_tasks + 2;

  sweep->graph = graph;
  sweep->unit = known / MAX_GAIN + 1;
  sweep->parts = 0;
  sweep->rows = memset (SL_ARENA_NEW (arena, Lanes *, n), 0, n * sizeof (Lanes *));
  sweep->spare = SL_ARENA_NEW (arena, Lanes *, n);
  sweep->n_spare = 0;
}

static SlTime
in_time (const Sweep *sweep, gint16 gain)
{
  return gain < MAX_GAIN ? gain * sweep->unit : SL_TIME_UNBOUNDED;
}

static SlTime
own_delay (Sweep *sweep, SlTime known)
{
  const SlPremises *premises = sweep->premises;
  SlTime last_finish = premises->ends[premises->tasks[premises->graph->first].graph], delay = 0;
  SlTime period = premises->graph->period;
  const Lanes *roots;

  if (last_finish > SL_HPA_MAX_TIME || last_finish / period >= LANES / 2)
    return SL_TIME_UNBOUNDED;
  begin_graph (sweep, premises->graph, known);
  sweep->first_lane = LANES / 2 - (int) (last_finish / period);
  sweep->last_lane = LANES / 2 + (int) (sweep->end / period);
  if (sweep->first_lane == sweep->last_lane && !premises->graph->forks)
    return 0;
  roots = solve_instance (sweep, 0);
  for (int lane = sweep->first_lane; lane <= sweep->last_lane; lane++)
    delay = sl_time_add (delay, in_time (sweep, roots->of[lane]));
  return delay;
}

/* The deepest job that is over before the next instance begins, or else the place of the roots. */
static int
find_hinge (const Sweep *sweep)
{
  const SlClusterGraph *graph = sweep->graph;
  const SlClusterTask *tasks = sweep->premises->tasks + graph->first;
  int hinge = graph->n_tasks;

  for (int i = 0; i < graph->n_tasks; i++)
    if (sweep->premises->latest[graph->first + i].finish < graph->period &&
        (hinge == graph->n_tasks || tasks[i].earliest_finish >= tasks[hinge].earliest_finish))
      hinge = i;
  return hinge;
}

/* The next instance of a sporadic graph can come in any later lane, or in a later period. */
static void
let_come_later (const Sweep *sweep, Lanes *row, gint16 *beyond)
{
  for (int p = 0; p < sweep->width; p++)
    for (int lane = LANES - 1; lane >= 0; lane--)
      row[p].of[lane] = beyond[p] = MAX (beyond[p], row[p].of[lane]);
}

/* Activations count from the first that can matter, which is its latest finish before that of the path. */
static SlTime
rival_delay (Sweep *sweep, int g, SlTime known)
{
  const SlPremises *premises = sweep->premises;
  const SlClusterGraph *graph = &premises->cluster->graphs[g];
  SlTime last_finish = premises->ends[g], reach = sl_time_add (last_finish, sweep->end);
  gint16 *beyond = SL_ARENA_NEW (premises->scratch->arena, gint16, sweep->width), gain = 0;
  Lanes *later = NULL;
  int hinge;

  if (last_finish > SL_HPA_MAX_TIME || reach / graph->period >= MAX_INSTANCES)
    return SL_TIME_UNBOUNDED;
  begin_graph (sweep, graph, known);
  memset (beyond, 0, sweep->width * sizeof (gint16));
  hinge = find_hinge (sweep);
  sweep->parts = PERIOD_PARTS / (double) MIN (graph->period, reach + 1);
  for (Stop *stop = sweep->stops; stop; stop = stop->all)
    {
      stop->early = (int) ((double) (last_finish + stop->from) * sweep->parts) - 2;
      stop->late = (int) ((double) (last_finish + stop->to) * sweep->parts) + 2;
    }
  for (int instance = (int) (reach / graph->period); instance >= 0; instance--)
    {
      sweep->rows[hinge] = later;
      later = solve_instance (sweep, instance);
      if (graph->sporadic)
        let_come_later (sweep, later, beyond);
    }
  for (int lane = 0; later && lane < LANES; lane++)
    gain = MAX (gain, later->of[lane]);
  return in_time (sweep, gain);
}

SlSweptWindow
sl_sweep_window_bound (const SlPremises *premises, const SlPathSet *paths)
{
  SlArena *arena = premises->scratch->arena;
  SlSweptWindow window = { paths, 0, 0, SL_ARENA_NEW (arena, SlTime, premises->n_rivals) };
  SlArenaMark mark = arena->top;
  Sweep sweep = { premises, .stops_on = SL_ARENA_NEW (arena, Stop *, premises->cluster->n_pes) };
  const SlWideWindow *wide;
  SlTime work;
  int last;

  memset (sweep.stops_on, 0, premises->cluster->n_pes * sizeof (Stop *));
  work = list_stops (&sweep, paths);
  g_assert (sweep.stops);
  last = sweep.stops->task;
  wide = &sl_premises_proved (premises, last)->wide;
  window.own = sl_time_add (work, own_delay (&sweep, wide->own));
  window.length = window.own = MIN (window.own, wide->own);
  for (int r = 0; r < premises->n_rivals; r++)
    {
      SlTime share = sl_wide_window_share (premises, last, r, premises->latest[last].finish), ordered = share;

      if (share > 0 && premises->cluster->graphs[premises->rivals[r]].n_tasks > 1)
        ordered = sl_time_add (rival_delay (&sweep, premises->rivals[r], share),
                               wide->shares[premises->n_rivals + r]);
      window.shares[r] = MIN (share, ordered);
      window.length = sl_time_add (window.length, window.shares[r]);
    }
  sl_arena_rewind (arena, mark);
  return window;
}
