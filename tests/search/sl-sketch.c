#include "sl-sketch-private.h"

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

static guint64
wire (SlSketchMaker *maker, Wiring wiring, int first, int task, int end)
{
  guint64 some = 0;

  if (task == first)
    return 0;
  switch (wiring)
    {
    case WIRING_CHAIN:
      return SL_BIT (task - 1);
    case WIRING_FORK_JOIN:
      return task == end - 1 && task > first + 1 ? SL_BIT (task) - SL_BIT (first + 1) : SL_BIT (first);
    case WIRING_TREE:
      return SL_BIT (sl_roll (maker, first, task - 1));
    case WIRING_SOURCES:
      return sl_percent (maker, 50) ? 0 : SL_BIT (sl_roll (maker, first, task - 1)) | SL_BIT (task - 1);
    default:
      for (int n = sl_percent (maker, 10) ? 0 : sl_roll (maker, 1, 3); n > 0; n--)
        some |= SL_BIT (sl_roll (maker, MAX (first, task - 4), task - 1));
      return some;
    }
}

static void
add_graph (SlSketchMaker *maker, int n_tasks, Wiring wiring)
{
  SlSketch *sketch = &maker->sketch;
  int first = sketch->n_tasks, graph = sketch->n_graphs++, pe = sl_roll (maker, 0, sketch->n_pes - 1);
  int way = sl_roll (maker, 0, 5);

  for (int t = first; t < first + n_tasks; t++)
    {
      /* Round the PEs in turn, long stays on one, or anywhere. */
      if (way == 0)
        pe = (pe + 1) % sketch->n_pes;
      else if (way > 1 || sl_percent (maker, 35))
        pe = sl_roll (maker, 0, sketch->n_pes - 1);
      sketch->tasks[sketch->n_tasks++] =
          (SlSketchTask){ graph, pe, .predecessors = wire (maker, wiring, first, t, first + n_tasks) };
    }
}

static void
draw_structure (SlSketchMaker *maker)
{
  SlSketch *sketch = &maker->sketch;
  int size = sl_roll (maker, 0, 99), blocking = (maker->features ? 15 : 35) * sl_roll (maker, 0, 3),
      sizes[SL_SKETCH_MAX_GRAPHS] = { 0 };
  int n_tasks = maker->tiny                          ? sl_roll (maker, 2, 6)
                : size < (maker->features ? 88 : 75) ? sl_roll (maker, 3, 9)
                : size < (maker->features ? 99 : 95) ? sl_roll (maker, 8, 14)
                                                     : sl_roll (maker, 15, 40);
  int n_graphs = sl_roll (maker, 1, maker->tiny ? 3 : sl_percent (maker, 80) ? 4 : 8);
  gboolean one_long = sl_percent (maker, 25), chains = sl_percent (maker, 30);

  n_graphs = MIN (n_graphs + (n_graphs == 1 && sl_percent (maker, 50)), n_tasks);
  sketch->n_pes = sl_roll (maker, 1, maker->tiny || sl_percent (maker, 60) ? 3 : 4);
  for (int p = 0; p < sketch->n_pes; p++)
    sketch->pes[p].policy = !sl_percent (maker, blocking) || sl_percent (maker, 20)
                                ? SL_POLICY_PREEMPTIVE
                                : SL_POLICY_NON_PREEMPTIVE;
  for (int t = 0; t < n_tasks; t++)
    sizes[t < n_graphs ? t : one_long && sl_percent (maker, 85) ? 0 : sl_roll (maker, 0, n_graphs - 1)]++;
  for (int g = 0; g < n_graphs; g++)
    add_graph (maker, sizes[g], chains ? WIRING_CHAIN : (Wiring) sl_roll (maker, 0, N_WIRINGS - 1));
}

static void
draw_times (SlSketchMaker *maker)
{
  static const int longest[] = { 2, 4, 9, 9, 20, 200 };
  int most = longest[sl_roll (maker, 0, maker->tiny ? 1 : 5)],
      zeros = sl_percent (maker, 25) ? sl_roll (maker, 10, 40) : 0;
  int fixed = 30 * sl_roll (maker, 0, 3);
  gboolean uneven = !maker->tiny && sl_percent (maker, 30);

  for (int t = 0; t < maker->sketch.n_tasks; t++)
    {
      SlSketchTask *task = &maker->sketch.tasks[t];
      int wcet = sl_roll (maker, 1, most) * (uneven && sl_percent (maker, 25) ? sl_roll (maker, 3, 10) : 1);

      task->wcet = wcet;
      task->bcet = sl_percent (maker, fixed) ? wcet : sl_percent (maker, 50) ? 1 : sl_roll (maker, 1, wcet);
      if (sl_percent (maker, 2 * zeros))
        task->bcet = 0;
      if (sl_percent (maker, zeros))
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
      const SlSketchPe *pe = &sketch->pes[task->pe];
      SlTime open = 0;

      for (int i = 0; i < SL_SKETCH_MAX_SLOTS; i++)
        open += pe->slots[i].length;
      loads[task->pe] += (double) (task->wcet + 2 * pe->switch_time) / periods[task->graph] *
                         (pe->clock ? (double) pe->cycle / (double) open : 1);
      greatest = MAX (greatest, loads[task->pe]);
    }
  return greatest;
}

static void
draw_periods (SlSketchMaker *maker)
{
  static const int lowest_load[] = { 15, 30, 45, 45, 60, 60, 75, 88 };
  SlSketch *sketch = &maker->sketch;
  double periods[SL_SKETCH_MAX_GRAPHS] = { 0 }, stretch;
  double load = (lowest_load[sl_roll (maker, 0, 7)] + sl_roll (maker, 0, 15)) / 100.0;
  int way = sl_roll (maker, 0, 9);

  for (int t = 0; t < sketch->n_tasks; t++)
    periods[sketch->tasks[t].graph] += (double) sketch->tasks[t].wcet;
  for (int g = 0; g < sketch->n_graphs; g++)
    if (way < 2) /* harmonic, or all equal */
      periods[g] = 1 << sl_roll (maker, 0, way == 0 || maker->tiny ? 1 : 3);
    else
      periods[g] = MAX (periods[g], 1) * sl_roll (maker, 100, 400) / 100;
  stretch = greatest_load (sketch, periods) / load;
  if (way < 2)
    stretch = (double) (gint64) (stretch + 1);
  for (int g = 0; g < sketch->n_graphs; g++)
    sketch->graphs[g].period = MAX (1, (SlTime) (periods[g] * stretch + 0.999));
  /* A graph that hardly ever comes back. */
  for (int g = 0; way > 7 && g < sketch->n_graphs; g++)
    if (sl_percent (maker, 40))
      sketch->graphs[g].period *= sl_percent (maker, 70) || maker->tiny ? sl_roll (maker, 2, 5) : 1000000;
}

static void
draw_activations (SlSketchMaker *maker)
{
  int jittery = 35 * sl_roll (maker, 0, 2), sporadic = 30 * sl_roll (maker, 0, 3);
  int wild = sl_percent (maker, 20) ? 50 : 0;

  for (int g = 0; g < maker->sketch.n_graphs; g++)
    {
      SlSketchGraph *graph = &maker->sketch.graphs[g];
      SlTime most = graph->period / sl_roll (maker, 2, 6) + 1;

      graph->sporadic = sl_percent (maker, sporadic);
      if (sl_percent (maker, wild))
        most = graph->period * sl_roll (maker, 1, maker->tiny ? 2 : 3);
      if (sl_percent (maker, jittery + wild / 2))
        graph->jitter = sl_percent (maker, 20) ? most : sl_dice_between (&maker->dice, 0, most);
    }
}

static gint64
rank_of (SlSketchMaker *maker, Order order, int t)
{
  const SlSketchTask *task = &maker->sketch.tasks[t];
  gint64 noise = sl_roll (maker, 0, 999);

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
draw_priorities (SlSketchMaker *maker)
{
  SlSketch *sketch = &maker->sketch;
  Order order = sl_percent (maker, 55) ? ORDER_RANDOM : (Order) sl_roll (maker, 0, N_ORDERS - 1);
  int tied = sl_percent (maker, 22) ? sl_roll (maker, 2, 5) : 1;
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
add_fast_rival (SlSketchMaker *maker)
{
  SlSketch *sketch = &maker->sketch;
  SlTime wcet = sl_roll (maker, 1, 3), period = wcet * sl_roll (maker, 4, 9) + sl_roll (maker, 0, 2);

  sketch->tasks[sketch->n_tasks++] = (SlSketchTask){
    sketch->n_graphs, sl_roll (maker, 0, sketch->n_pes - 1), SL_SKETCH_MAX_TASKS + 1, 1, wcet, 0,
  };
  /* Any slots hold that much. */
  if (sketch->pes[sketch->tasks[sketch->n_tasks - 1].pe].clock)
    sketch->tasks[sketch->n_tasks - 1].wcet = 1;
  for (int g = 0; g < sketch->n_graphs; g++)
    sketch->graphs[g].period += sketch->graphs[g].period / 3;
  sketch->graphs[sketch->n_graphs++] = (SlSketchGraph){ period, 2 * (SlTime) sl_roll (maker, 0, 1), FALSE };
}

static SlSketch
draw (SlSketchMaker maker)
{
  draw_structure (&maker);
  draw_times (&maker);
  if (maker.features)
    sl_sketch_draw_platform (&maker);
  draw_periods (&maker);
  if (maker.features)
    sl_sketch_draw_clocks (&maker);
  draw_activations (&maker);
  draw_priorities (&maker);
  if (!maker.tiny && sl_percent (&maker, maker.features ? 5 : 15))
    add_fast_rival (&maker);
  if (maker.features)
    sl_sketch_draw_features (&maker);
  return maker.sketch;
}

SlSketch
sl_sketch_random (guint64 seed, SlSketchSize size)
{
  return draw ((SlSketchMaker){ .dice = sl_dice_new (seed, size), .tiny = size == SL_SKETCH_TINY });
}

SlSketch
sl_sketch_random_with (guint64 seed, SlSketchSize size, SlFeatures features)
{
  static const int chances[] = { 10, 20, 35, 35, 50, 80 };
  SlSketchMaker maker = { .dice = sl_dice_new (seed, 2 + size), .tiny = size == SL_SKETCH_TINY };
  int chance = chances[sl_roll (&maker, 0, G_N_ELEMENTS (chances) - 1)];

  while (features && !maker.features)
    for (int i = 0; i < SL_N_FEATURES; i++)
      if (sl_percent (&maker, chance) || (1U << i == SL_FEATURE_CLOCK && sl_percent (&maker, 20)))
        maker.features |= features & 1U << i;
  maker.chains = features & SL_FEATURE_CHAIN &&
                 maker.features & (SL_FEATURE_CHAIN | SL_FEATURE_LET | SL_FEATURE_MAX_GAP);
  return draw (maker);
}
