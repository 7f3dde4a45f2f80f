/* Variants of a sketch, and the system that it stands for. */
#include "sl-sketch-private.h"

SlSketch
sl_sketch_scale (SlSketch sketch, SlTime factor)
{
  for (SlSketchPe *pe = sketch.pes; pe < sketch.pes + sketch.n_pes; pe++)
    {
      pe->switch_time *= factor;
      pe->cycle *= factor;
      for (int i = 0; i < SL_SKETCH_MAX_SLOTS; i++)
        pe->slots[i] = (SlSlot){ pe->slots[i].start * factor, pe->slots[i].length * factor };
    }
  for (SlSketchGraph *graph = sketch.graphs; graph < sketch.graphs + sketch.n_graphs; graph++)
    {
      graph->period *= factor;
      graph->jitter *= factor;
      graph->offset *= factor;
      graph->deadline *= factor;
      graph->spare_gap = graph->spare_gap > 0 ? (graph->spare_gap - 1) * factor + 1 : 0;
    }
  for (SlSketchTask *task = sketch.tasks; task < sketch.tasks + sketch.n_tasks; task++)
    {
      SlTime *times[] = { &task->bcet,     &task->wcet,    &task->min_delay, &task->max_delay,
                          &task->deadline, &task->segment, &task->blocking,  &task->pace };

      for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
        *times[i] *= factor;
      for (int i = 0; i < SL_SKETCH_MAX_SECTIONS; i++)
        task->sections[i].length *= factor;
    }
  return sketch;
}

static guint64
without_bit (guint64 bits, int task)
{
  return (bits & (SL_BIT (task) - 1)) | (bits >> (task + 1) << task);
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
      sketch.tasks[t].predecessors = without_bit (was, task) | (was & SL_BIT (task) ? inherited : 0);
      sketch.tasks[t].delayed = without_bit (sketch.tasks[t].delayed, task);
    }
  for (SlSketchChain *chain = sketch.chains; chain < sketch.chains + SL_SKETCH_MAX_CHAINS; chain++)
    {
      int kept = 0;

      for (int i = 0; i < chain->n_steps; i++)
        if (chain->steps[i] != task)
          chain->steps[kept++] = chain->steps[i] - (chain->steps[i] > task);
      chain->n_steps = kept;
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

/* Clocks and resources are added when they are first used. */
typedef struct
{
  const SlSketch *sketch;
  SlSystem *system;
  guint64 shuffle;
  SlId pes[SL_SKETCH_MAX_PES], tasks[SL_SKETCH_MAX_TASKS];
  SlId clocks[SL_SKETCH_MAX_CLOCKS + 1], resources[SL_SKETCH_MAX_RESOURCES + 1];
} Writer;

static SlId
use_clock (Writer *writer, int clock)
{
  char name[32];

  if (clock && !writer->clocks[clock])
    writer->clocks[clock] =
        sl_system_add_clock (writer->system, make_name (name, "k", clock, writer->shuffle))->id;
  return writer->clocks[clock];
}

static SlId
use_resource (Writer *writer, int index)
{
  char name[32];

  if (index && !writer->resources[index])
    writer->resources[index] =
        sl_system_add_resource (writer->system, make_name (name, "r", index, writer->shuffle),
                                writer->sketch->protocols[index])
            ->id;
  return writer->resources[index];
}

static void
write_pe (Writer *writer, int p)
{
  const SlSketchPe *from = &writer->sketch->pes[p];
  char name[32];
  SlPe *pe = sl_system_add_pe (writer->system, make_name (name, "pe", p, writer->shuffle), FALSE);

  writer->pes[p] = pe->id;
  pe->policy = from->policy;
  pe->switch_time = from->switch_time;
  pe->clock = use_clock (writer, from->clock);
  pe->cycle = from->clock ? from->cycle : 0;
  for (int i = 0; from->clock && i < SL_SKETCH_MAX_SLOTS; i++)
    if (from->slots[i].length > 0)
      g_array_append_val (pe->slots, from->slots[i]);
}

static void
write_task (Writer *writer, SlGraph *graph, int t)
{
  const SlSketchTask *from = &writer->sketch->tasks[t];
  char name[32];
  SlTask *task = sl_system_add_task (writer->system, graph, make_name (name, "t", t, writer->shuffle));

  writer->tasks[t] = task->id;
  task->pe = writer->pes[from->pe];
  task->priority = from->priority;
  task->bcet = from->bcet;
  task->wcet = from->wcet;
  task->deadline = from->deadline > 0 ? from->deadline : SL_TIME_NONE;
  task->interrupt = from->interrupt;
  task->preemption = from->segment > 0     ? SL_PREEMPTION_COOPERATIVE
                     : from->no_preemption ? SL_PREEMPTION_NONE
                                           : SL_PREEMPTION_FULL;
  task->segment = from->segment;
  task->blocking = from->blocking;
  task->pace = from->pace;
  task->let = from->let;
  for (const SlSketchSection *section = from->sections; section < from->sections + SL_SKETCH_MAX_SECTIONS;
       section++)
    if (MIN (section->length, from->wcet) > 0 && section->count > 0)
      sl_task_add_section (task, use_resource (writer, section->resource), MIN (section->length, from->wcet),
                           section->count);
}

static SlGraph *
add_graph (Writer *writer, int g)
{
  const SlSketchGraph *from = &writer->sketch->graphs[g];
  char name[32];
  SlGraph *graph =
      sl_system_add_graph (writer->system, make_name (name, "g", g, writer->shuffle), from->period);

  graph->jitter = from->jitter;
  graph->sporadic = from->sporadic;
  graph->deadline = from->deadline > 0 ? from->deadline : SL_TIME_NONE;
  graph->clock = from->sporadic ? 0 : use_clock (writer, from->clock);
  graph->offset = graph->clock ? from->offset : 0;
  graph->max_gap = from->sporadic && from->spare_gap > 0 ? from->period + from->spare_gap - 1 : SL_TIME_NONE;
  return graph;
}

static void
write_graph (Writer *writer, int g)
{
  const SlSketch *sketch = writer->sketch;
  int order[SL_SKETCH_MAX_TASKS] = { 0 };
  SlGraph *graph = NULL;

  make_order (order, sketch->n_tasks, writer->shuffle);
  for (int i = 0; i < sketch->n_tasks; i++)
    if (sketch->tasks[order[i]].graph == g)
      write_task (writer, graph = graph ? graph : add_graph (writer, g), order[i]);
  for (int i = 0; i < sketch->n_tasks; i++)
    for (int j = 0; sketch->tasks[order[i]].graph == g && j < sketch->n_tasks; j++)
      {
        const SlSketchTask *task = &sketch->tasks[order[i]];
        SlEdge *edge;

        if (!(task->predecessors & SL_BIT (order[j])))
          continue;
        edge = sl_system_add_edge (writer->system, graph, writer->tasks[order[j]], writer->tasks[order[i]]);
        edge->min_delay = task->delayed & SL_BIT (order[j]) ? task->min_delay : 0;
        edge->max_delay = task->delayed & SL_BIT (order[j]) ? task->max_delay : 0;
      }
}

SlSystem *
sl_sketch_to_system (const SlSketch *sketch, guint64 shuffle, SlId *ids)
{
  Writer writer = { sketch, sl_system_new (SL_UNIT_TICKS), shuffle };
  int order[SL_SKETCH_MAX_GRAPHS] = { 0 };
  char name[32];

  make_order (order, sketch->n_pes, shuffle);
  for (int i = 0; i < sketch->n_pes; i++)
    write_pe (&writer, order[i]);
  make_order (order, sketch->n_graphs, shuffle);
  for (int i = 0; i < sketch->n_graphs; i++)
    write_graph (&writer, order[i]);
  for (int c = 0; c < SL_SKETCH_MAX_CHAINS; c++)
    {
      SlChain *chain = sketch->chains[c].n_steps > 0
                           ? sl_system_add_chain (writer.system, make_name (name, "c", c, shuffle))
                           : NULL;

      for (int i = 0; i < sketch->chains[c].n_steps; i++)
        g_array_append_val (chain->steps, writer.tasks[sketch->chains[c].steps[i]]);
    }
  for (int t = 0; ids && t < sketch->n_tasks; t++)
    ids[t] = writer.tasks[t];
  return writer.system;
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
