/* Draws what format 2 adds to a sketch, in every mixture that the format allows. */
#include "sl-sketch-private.h"

static gboolean
uses (SlSketchMaker *maker, SlFeature feature, int chance)
{
  return maker->features & feature && sl_percent (maker, chance);
}

static SlTime
between (SlSketchMaker *maker, SlTime low, SlTime high)
{
  return sl_dice_between (&maker->dice, low, MAX (low, high));
}

/* Slots may touch, also across the end of the cycle, and one may only just hold the longest job. */
static void
draw_slots (SlSketchMaker *maker, int p)
{
  SlSketchPe *pe = &maker->sketch.pes[p];
  SlTime longest = 1 + 2 * pe->switch_time, at;
  int n = sl_roll (maker, 1, maker->tiny ? 2 : SL_SKETCH_MAX_SLOTS), wide = sl_roll (maker, 0, n - 1);

  for (int t = 0; t < maker->sketch.n_tasks; t++)
    if (maker->sketch.tasks[t].pe == p)
      longest = MAX (longest, maker->sketch.tasks[t].wcet + 2 * pe->switch_time);
  pe->clock = sl_roll (maker, 1, maker->tiny ? 1 : SL_SKETCH_MAX_CLOCKS);
  at = sl_percent (maker, 50) ? 0 : between (maker, 1, longest / 2);
  for (int i = 0; i < n; i++)
    {
      SlTime length = between (maker, 1, longest + 2);

      if (pe->policy == SL_POLICY_NON_PREEMPTIVE && (i == wide || sl_percent (maker, 60)))
        length += longest - 1;
      pe->slots[i] = (SlSlot){ at, length };
      at += length + (sl_percent (maker, 20) ? 0 : between (maker, 1, longest));
    }
  pe->cycle = at;
}

void
sl_sketch_draw_platform (SlSketchMaker *maker)
{
  for (int p = 0; p < maker->sketch.n_pes; p++)
    {
      SlSketchPe *pe = &maker->sketch.pes[p];

      if (uses (maker, SL_FEATURE_EDF, p == 0 ? 85 : 40))
        pe->policy = SL_POLICY_EDF;
      if (uses (maker, SL_FEATURE_SWITCH, 60))
        pe->switch_time = sl_roll (maker, 1, maker->tiny ? 1 : 2);
      if (uses (maker, SL_FEATURE_SLOTS, 60))
        draw_slots (maker, p);
    }
}

/* Phases matter most where periods have a large common divisor, with each other or with a cycle. */
void
sl_sketch_draw_clocks (SlSketchMaker *maker)
{
  SlSketch *sketch = &maker->sketch;
  int n_clocks = sl_percent (maker, 65) ? 1 : SL_SKETCH_MAX_CLOCKS,
      chance = sl_percent (maker, 50) ? 100 : 70;
  SlTime base = G_MAXINT64;

  if (!(maker->features & SL_FEATURE_CLOCK))
    return;
  for (int g = 0; g < sketch->n_graphs; g++)
    base = MIN (base, sketch->graphs[g].period);
  base = (base - 1) / sl_roll (maker, 1, 3) + 1;
  for (int p = 0; p < sketch->n_pes; p++)
    if (sketch->pes[p].clock && sl_percent (maker, 60))
      base = sketch->pes[p].cycle;
  if (!maker->tiny && sl_percent (maker, 10))
    base = 1;
  for (SlSketchGraph *graph = sketch->graphs; graph < sketch->graphs + sketch->n_graphs; graph++)
    if (sl_percent (maker, chance))
      {
        graph->clock = sl_roll (maker, 1, n_clocks);
        graph->period = (graph->period + base - 1) / base * base;
        graph->offset =
            sl_percent (maker, 25) ? 0 : between (maker, 0, graph->period * (sl_percent (maker, 10) ? 3 : 1));
      }
}

static void
add_section (SlSketchMaker *maker, SlSketchTask *task, int resource)
{
  SlTime length = sl_percent (maker, 25) ? task->wcet : between (maker, 1, task->wcet);

  for (int i = 0; i < SL_SKETCH_MAX_SECTIONS; i++)
    if (task->sections[i].count == 0)
      {
        task->sections[i] =
            (SlSketchSection){ resource, length, sl_percent (maker, 70) ? 1 : sl_roll (maker, 2, 3) };
        return;
      }
}

/* Those of a PE, or for -1 those of every PE without slots. */
static void
share_resource (SlSketchMaker *maker, int p, int resource, SlProtocol protocol)
{
  SlSketch *sketch = &maker->sketch;
  int chance = sl_roll (maker, 35, 90);

  sketch->protocols[resource] = protocol;
  for (SlSketchTask *task = sketch->tasks; task < sketch->tasks + sketch->n_tasks; task++)
    if ((p < 0 ? !sketch->pes[task->pe].clock : task->pe == p) && sl_percent (maker, chance))
      add_section (maker, task, resource);
}

/* The highest tasks, whose priorities are raised clear of all others. */
static void
draw_interrupts (SlSketchMaker *maker, int p)
{
  SlSketch *sketch = &maker->sketch;

  for (int n = sl_roll (maker, 1, 2); n > 0; n--)
    {
      SlSketchTask *top = NULL;

      for (SlSketchTask *task = sketch->tasks; task < sketch->tasks + sketch->n_tasks; task++)
        if (task->pe == p && !task->interrupt && (!top || task->priority > top->priority))
          top = task;
      if (!top)
        return;
      top->interrupt = TRUE;
      top->priority += 2 * SL_SKETCH_MAX_TASKS;
    }
}

static void
draw_locks (SlSketchMaker *maker, int p)
{
  SlSketch *sketch = &maker->sketch;
  gboolean inherits = sketch->pes[p].policy != SL_POLICY_EDF && uses (maker, SL_FEATURE_INHERITANCE, 65);

  if (uses (maker, SL_FEATURE_INTERRUPT, 60))
    draw_interrupts (maker, p);
  for (int i = 1; i <= 2; i++)
    if (inherits && (i == 1 || sl_percent (maker, 60)))
      share_resource (maker, p, 2 * p + i, SL_PROTOCOL_INHERITANCE);
    else if (uses (maker, SL_FEATURE_CEILING, 60))
      share_resource (maker, p, 2 * p + i, SL_PROTOCOL_CEILING);
  for (SlSketchTask *task = sketch->tasks; task < sketch->tasks + sketch->n_tasks; task++)
    if (task->pe == p)
      {
        gboolean limited = !inherits && (!task->interrupt || sl_percent (maker, 20));

        if (limited && uses (maker, SL_FEATURE_COOPERATIVE, 60))
          task->segment = between (maker, 1, task->wcet + 1);
        else if (limited && uses (maker, SL_FEATURE_NO_PREEMPTION, 45))
          task->no_preemption = TRUE;
        if (uses (maker, SL_FEATURE_CEILING, 8))
          add_section (maker, task, 0);
        if (uses (maker, SL_FEATURE_BLOCKING, 65))
          task->blocking = sl_roll (maker, 1, 6);
      }
}

static gboolean
has_edge (const SlSketch *sketch, int t)
{
  guint64 sources = 0;

  for (int other = 0; other < sketch->n_tasks; other++)
    sources |= sketch->tasks[other].predecessors;
  return sketch->tasks[t].predecessors || sources & SL_BIT (t);
}

static void
draw_task_timing (SlSketchMaker *maker, int t)
{
  SlSketchTask *task = &maker->sketch.tasks[t];
  SlTime period = maker->sketch.graphs[task->graph].period;

  if (task->predecessors && uses (maker, SL_FEATURE_DELAY, 50))
    {
      task->delayed =
          sl_percent (maker, 70) ? task->predecessors : sl_dice_next (&maker->dice) & task->predecessors;
      task->max_delay =
          between (maker, 1, sl_percent (maker, 15) ? MIN (2 * period, 1000) : 2 * task->wcet + 2);
      task->min_delay = sl_percent (maker, 30)   ? 0
                        : sl_percent (maker, 30) ? task->max_delay
                                                 : between (maker, 0, task->max_delay);
    }
  task->let = !has_edge (&maker->sketch, t) && uses (maker, SL_FEATURE_LET, 60);
  if ((task->let || maker->sketch.pes[task->pe].policy == SL_POLICY_EDF) && sl_percent (maker, 40))
    task->deadline = between (maker, 1, period);
  if (uses (maker, SL_FEATURE_PACED, 60))
    task->pace = sl_percent (maker, 70) ? task->wcet : between (maker, 0, task->wcet);
}

/* Often along an edge, and otherwise to any task, even to the same one. */
static void
draw_chain (SlSketchMaker *maker, SlSketchChain *chain)
{
  const SlSketch *sketch = &maker->sketch;

  chain->n_steps =
      sl_percent (maker, 5) ? 1 : sl_roll (maker, 2, sl_percent (maker, 70) ? 3 : SL_SKETCH_MAX_STEPS);
  for (int i = 0; i < chain->n_steps; i++)
    {
      SlSketchGraph *graph;

      chain->steps[i] = sl_roll (maker, 0, sketch->n_tasks - 1);
      for (int t = 0; i > 0 && t < sketch->n_tasks; t++)
        if (sketch->tasks[t].predecessors & SL_BIT (chain->steps[i - 1]) && sl_percent (maker, 50))
          chain->steps[i] = t;
      graph = &maker->sketch.graphs[sketch->tasks[chain->steps[i]].graph];
      if (graph->spare_gap == 0 && sl_percent (maker, 80))
        graph->sporadic = FALSE;
    }
}

void
sl_sketch_draw_features (SlSketchMaker *maker)
{
  SlSketch *sketch = &maker->sketch;

  for (SlSketchGraph *graph = sketch->graphs; graph < sketch->graphs + sketch->n_graphs; graph++)
    {
      graph->sporadic &= !graph->clock;
      if (graph->sporadic && uses (maker, SL_FEATURE_MAX_GAP, 80))
        graph->spare_gap = 1 + (sl_percent (maker, 20) ? 0 : between (maker, 0, 2 * graph->period));
      if (maker->features & (SL_FEATURE_EDF | SL_FEATURE_LET) && sl_percent (maker, 50))
        graph->deadline = between (maker, MAX (1, graph->period / 3), 2 * graph->period);
    }
  for (int p = 0; p < sketch->n_pes; p++)
    draw_locks (maker, p);
  for (int i = 0; i < 2; i++)
    if (uses (maker, SL_FEATURE_SPIN, i == 0 ? 100 : 25))
      share_resource (maker, -1, SL_SKETCH_MAX_RESOURCES - i, SL_PROTOCOL_SPIN);
  for (int t = 0; t < sketch->n_tasks; t++)
    draw_task_timing (maker, t);
  for (int c = 0; c < SL_SKETCH_MAX_CHAINS; c++)
    if (maker->chains && (c == 0 || sl_percent (maker, 30)))
      draw_chain (maker, &sketch->chains[c]);
}
