#include "sl-sketch.h"

#define BIT(task) (G_GUINT64_CONSTANT (1) << (task))

typedef enum
{
  WIRING_CHAIN,
  WIRING_DAG,
  WIRING_FORK_JOIN,
  WIRING_TREE,
  WIRING_SOURCES,
  N_WIRINGS,
} Wiring;

typedef enum
{
  ORDER_RANDOM,
  ORDER_BY_RATE,
  ORDER_BY_GRAPH,
  ORDER_DOWNSTREAM_FIRST,
  ORDER_UPSTREAM_FIRST,
  N_ORDERS,
} Order;

/* Each trait is drawn once for a system, so that some systems have none of it and some a lot. */
typedef struct
{
  SlDice dice;
  SlSketch sketch;
  gboolean tiny;
} Maker;

static int
roll (Maker *maker, int low, int high)
{
  return low + sl_dice_below (&maker->dice, high - low + 1);
}

static gboolean
percent (Maker *maker, int chance)
{
  return sl_dice_below (&maker->dice, 100) < chance;
}

static guint64
wire (Maker *maker, Wiring wiring, int first, int task, int end)
{
  guint64 some = 0;

  if (task == first)
    return 0;
  switch (wiring)
    {
    case WIRING_CHAIN:
      return BIT (task - 1);
    case WIRING_FORK_JOIN:
      return task == end - 1 && task > first + 1 ? BIT (task) - BIT (first + 1) : BIT (first);
    case WIRING_TREE:
      return BIT (roll (maker, first, task - 1));
    case WIRING_SOURCES:
      return percent (maker, 50) ? 0 : BIT (roll (maker, first, task - 1)) | BIT (task - 1);
    default:
      for (int n = percent (maker, 10) ? 0 : roll (maker, 1, 3); n > 0; n--)
        some |= BIT (roll (maker, MAX (first, task - 4), task - 1));
      return some;
    }
}

static void
add_graph (Maker *maker, int n_tasks, Wiring wiring)
{
  SlSketch *sketch = &maker->sketch;
  int first = sketch->n_tasks, graph = sketch->n_graphs++, pe = roll (maker, 0, sketch->n_pes - 1);
  int way = roll (maker, 0, 5);

  for (int t = first; t < first + n_tasks; t++)
    {
      /* Round the PEs in turn, long stays on one, or anywhere. */
      if (way == 0)
        pe = (pe + 1) % sketch->n_pes;
      else if (way > 1 || percent (maker, 35))
        pe = roll (maker, 0, sketch->n_pes - 1);
      sketch->tasks[sketch->n_tasks++] =
          (SlSketchTask){ graph, pe, .predecessors = wire (maker, wiring, first, t, first + n_tasks) };
    }
}

static void
draw_structure (Maker *maker)
{
  SlSketch *sketch = &maker->sketch;
  int size = roll (maker, 0, 99), blocking = 35 * roll (maker, 0, 3), sizes[SL_SKETCH_MAX_GRAPHS] = { 0 };
  int n_tasks = maker->tiny ? roll (maker, 2, 6)
                : size < 75 ? roll (maker, 3, 9)
                : size < 95 ? roll (maker, 8, 14)
                            : roll (maker, 15, 40);
  int n_graphs = roll (maker, 1, maker->tiny ? 3 : percent (maker, 80) ? 4 : 8);
  gboolean one_long = percent (maker, 25), chains = percent (maker, 30);

  n_graphs = MIN (n_graphs + (n_graphs == 1 && percent (maker, 50)), n_tasks);
  sketch->n_pes = roll (maker, 1, maker->tiny || percent (maker, 60) ? 3 : 4);
  for (int p = 0; p < sketch->n_pes; p++)
    sketch->preemptive[p] = !percent (maker, blocking) || percent (maker, 20);
  for (int t = 0; t < n_tasks; t++)
    sizes[t < n_graphs ? t : one_long && percent (maker, 85) ? 0 : roll (maker, 0, n_graphs - 1)]++;
  for (int g = 0; g < n_graphs; g++)
    add_graph (maker, sizes[g], chains ? WIRING_CHAIN : (Wiring) roll (maker, 0, N_WIRINGS - 1));
}

static void
draw_times (Maker *maker)
{
  static const int longest[] = { 2, 4, 9, 9, 20, 200 };
  int most = longest[roll (maker, 0, maker->tiny ? 1 : 5)],
      zeros = percent (maker, 25) ? roll (maker, 10, 40) : 0;
  int fixed = 30 * roll (maker, 0, 3);
  gboolean uneven = !maker->tiny && percent (maker, 30);

  for (int t = 0; t < maker->sketch.n_tasks; t++)
    {
      SlSketchTask *task = &maker->sketch.tasks[t];
      int wcet = roll (maker, 1, most) * (uneven && percent (maker, 25) ? roll (maker, 3, 10) : 1);

      task->wcet = wcet;
      task->bcet = percent (maker, fixed) ? wcet : percent (maker, 50) ? 1 : roll (maker, 1, wcet);
      if (percent (maker, 2 * zeros))
        task->bcet = 0;
      if (percent (maker, zeros))
        task->bcet = task->wcet = 0;
    }
}

static double
greatest_load (const SlSketch *sketch, const double *periods)
{
  double loads[SL_SKETCH_MAX_PES] = { 0 }, greatest = 0;

  for (int t = 0; t < sketch->n_tasks; t++)
    {
      const SlSketchTask *task = &sketch->tasks[t];

      loads[task->pe] += (double) task->wcet / periods[task->graph];
      greatest = MAX (greatest, loads[task->pe]);
    }
  return greatest;
}

static void
draw_periods (Maker *maker)
{
  static const int lowest_load[] = { 15, 30, 45, 45, 60, 60, 75, 88 };
  SlSketch *sketch = &maker->sketch;
  double periods[SL_SKETCH_MAX_GRAPHS] = { 0 }, stretch;
  double load = (lowest_load[roll (maker, 0, 7)] + roll (maker, 0, 15)) / 100.0;
  int way = roll (maker, 0, 9);

  for (int t = 0; t < sketch->n_tasks; t++)
    periods[sketch->tasks[t].graph] += (double) sketch->tasks[t].wcet;
  for (int g = 0; g < sketch->n_graphs; g++)
    if (way < 2) /* harmonic, or all equal */
      periods[g] = 1 << roll (maker, 0, way == 0 || maker->tiny ? 1 : 3);
    else
      periods[g] = MAX (periods[g], 1) * roll (maker, 100, 400) / 100;
  stretch = greatest_load (sketch, periods) / load;
  if (way < 2)
    stretch = (double) (gint64) (stretch + 1);
  for (int g = 0; g < sketch->n_graphs; g++)
    sketch->graphs[g].period = MAX (1, (SlTime) (periods[g] * stretch + 0.999));
  /* A graph that hardly ever comes back. */
  for (int g = 0; way > 7 && g < sketch->n_graphs; g++)
    if (percent (maker, 40))
      sketch->graphs[g].period *= percent (maker, 70) || maker->tiny ? roll (maker, 2, 5) : 1000000;
}

static void
draw_activations (Maker *maker)
{
  int jittery = 35 * roll (maker, 0, 2), sporadic = 30 * roll (maker, 0, 3);
  int wild = percent (maker, 20) ? 50 : 0;

  for (int g = 0; g < maker->sketch.n_graphs; g++)
    {
      SlSketchGraph *graph = &maker->sketch.graphs[g];
      SlTime most = graph->period / roll (maker, 2, 6) + 1;

      graph->sporadic = percent (maker, sporadic);
      if (percent (maker, wild))
        most = graph->period * roll (maker, 1, maker->tiny ? 2 : 3);
      if (percent (maker, jittery + wild / 2))
        graph->jitter = percent (maker, 20) ? most : sl_dice_between (&maker->dice, 0, most);
    }
}

static gint64
rank_of (Maker *maker, Order order, int t)
{
  const SlSketchTask *task = &maker->sketch.tasks[t];
  gint64 noise = roll (maker, 0, 999);

  switch (order)
    {
    case ORDER_BY_RATE:
      return noise - 1000 * maker->sketch.graphs[task->graph].period;
    case ORDER_BY_GRAPH:
      return noise + 1000 * (gint64) task->graph;
    case ORDER_DOWNSTREAM_FIRST:
      return t;
    case ORDER_UPSTREAM_FIRST:
      return -t;
    default:
      return noise;
    }
}

static void
draw_priorities (Maker *maker)
{
  SlSketch *sketch = &maker->sketch;
  Order order = percent (maker, 55) ? ORDER_RANDOM : (Order) roll (maker, 0, N_ORDERS - 1);
  int tied = percent (maker, 22) ? roll (maker, 2, 5) : 1;
  gint64 ranks[SL_SKETCH_MAX_TASKS] = { 0 };

  for (int t = 0; t < sketch->n_tasks; t++)
    ranks[t] = rank_of (maker, order, t) * SL_SKETCH_MAX_TASKS + t;
  for (int t = 0; t < sketch->n_tasks; t++)
    {
      int below = 0;

      for (int other = 0; other < sketch->n_tasks; other++)
        below += ranks[other] < ranks[t];
      sketch->tasks[t].priority = 1 + below / tied;
    }
}

/* A short task of the highest priority, which strikes many times within one response. */
static void
add_fast_rival (Maker *maker)
{
  SlSketch *sketch = &maker->sketch;
  SlTime wcet = roll (maker, 1, 3), period = wcet * roll (maker, 4, 9) + roll (maker, 0, 2);

  sketch->tasks[sketch->n_tasks++] = (SlSketchTask){
    sketch->n_graphs, roll (maker, 0, sketch->n_pes - 1), SL_SKETCH_MAX_TASKS + 1, 1, wcet, 0,
  };
  for (int g = 0; g < sketch->n_graphs; g++)
    sketch->graphs[g].period += sketch->graphs[g].period / 3;
  sketch->graphs[sketch->n_graphs++] = (SlSketchGraph){ period, 2 * (SlTime) roll (maker, 0, 1), FALSE };
}

SlSketch
sl_sketch_random (guint64 seed, SlSketchSize size)
{
  Maker maker = { .dice = sl_dice_new (seed, size), .tiny = size == SL_SKETCH_TINY };

  draw_structure (&maker);
  draw_times (&maker);
  draw_periods (&maker);
  draw_activations (&maker);
  draw_priorities (&maker);
  if (!maker.tiny && percent (&maker, 15))
    add_fast_rival (&maker);
  return maker.sketch;
}

SlSketch
sl_sketch_scale (SlSketch sketch, SlTime factor)
{
  for (int g = 0; g < sketch.n_graphs; g++)
    {
      sketch.graphs[g].period *= factor;
      sketch.graphs[g].jitter *= factor;
    }
  for (int t = 0; t < sketch.n_tasks; t++)
    {
      sketch.tasks[t].bcet *= factor;
      sketch.tasks[t].wcet *= factor;
    }
  return sketch;
}

SlSketch
sl_sketch_without_task (SlSketch sketch, int task)
{
  guint64 inherited = sketch.tasks[task].predecessors;

  sketch.n_tasks--;
  for (int t = task; t < sketch.n_tasks; t++)
    {
      guint64 was = sketch.tasks[t + 1].predecessors;

      sketch.tasks[t] = sketch.tasks[t + 1];
      sketch.tasks[t].predecessors =
          (was & (BIT (task) - 1)) | (was >> (task + 1) << task) | (was & BIT (task) ? inherited : 0);
    }
  return sketch;
}

static void
make_order (int *order, int n, guint64 shuffle)
{
  SlDice dice = sl_dice_new (shuffle, n);

  for (int i = 0; i < n; i++)
    {
      int other = shuffle ? sl_dice_below (&dice, i + 1) : i;

      order[i] = order[other];
      order[other] = i;
    }
}

static const char *
make_name (char name[32], const char *prefix, int index, guint64 shuffle)
{
  g_snprintf (name, 32, shuffle ? "%s <%d>" : "%s%d", prefix, shuffle ? 100 - index : index);
  return name;
}

static void
write_graph (const SlSketch *sketch, int g, SlSystem *system, const SlId *pes, guint64 shuffle, SlId *ids)
{
  int order[SL_SKETCH_MAX_TASKS] = { 0 };
  SlGraph *graph = NULL;
  char name[32];

  make_order (order, sketch->n_tasks, shuffle);
  for (int i = 0; i < sketch->n_tasks; i++)
    {
      const SlSketchTask *from = &sketch->tasks[order[i]];
      SlTask *task;

      if (from->graph != g)
        continue;
      if (!graph)
        graph = sl_system_add_graph (system, make_name (name, "g", g, shuffle), sketch->graphs[g].period);
      graph->jitter = sketch->graphs[g].jitter;
      graph->sporadic = sketch->graphs[g].sporadic;
      task = sl_system_add_task (system, graph, make_name (name, "t", order[i], shuffle));
      task->pe = pes[from->pe];
      task->priority = from->priority;
      task->bcet = from->bcet;
      task->wcet = from->wcet;
      ids[order[i]] = task->id;
    }
  for (int i = 0; i < sketch->n_tasks; i++)
    for (int j = 0; sketch->tasks[order[i]].graph == g && j < sketch->n_tasks; j++)
      if (sketch->tasks[order[i]].predecessors & BIT (order[j]))
        sl_system_add_edge (system, graph, ids[order[j]], ids[order[i]]);
}

SlSystem *
sl_sketch_to_system (const SlSketch *sketch, guint64 shuffle, SlId *ids)
{
  SlSystem *system = sl_system_new (SL_UNIT_TICKS);
  SlId pes[SL_SKETCH_MAX_PES] = { 0 }, own_ids[SL_SKETCH_MAX_TASKS] = { 0 };
  int order[SL_SKETCH_MAX_GRAPHS] = { 0 };
  char name[32];

  make_order (order, sketch->n_pes, shuffle);
  for (int i = 0; i < sketch->n_pes; i++)
    {
      SlPe *pe = sl_system_add_pe (system, make_name (name, "pe", order[i], shuffle), FALSE);

      pe->policy = sketch->preemptive[order[i]] ? SL_POLICY_PREEMPTIVE : SL_POLICY_NON_PREEMPTIVE;
      pes[order[i]] = pe->id;
    }
  make_order (order, sketch->n_graphs, shuffle);
  for (int i = 0; i < sketch->n_graphs; i++)
    write_graph (sketch, order[i], system, pes, shuffle, ids ? ids : own_ids);
  return system;
}

SlSnapshot *
sl_sketch_to_snapshot (const SlSketch *sketch, guint64 shuffle, SlId *ids)
{
  g_autoptr (SlSystem) system = sl_sketch_to_system (sketch, shuffle, ids);
  g_autoptr (GError) error = NULL;
  SlSnapshot *snapshot = sl_snapshot_new (system, 0, &error);

  g_assert_no_error (error);
  return snapshot;
}
