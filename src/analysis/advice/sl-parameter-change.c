/* Reading and changing a parameter, in a system and in a variant of its snapshot. */
#include "analysis/advice/sl-parameter.h"

#include "model/sl-can.h"
#include "model/sl-problem.h"
#include "model/sl-slots.h"

static SlLatency
latency_of (SlParameterKind kind)
{
  return kind == SL_PARAMETER_MAX_REACTION ? SL_LATENCY_REACTION : SL_LATENCY_AGE;
}

gboolean
sl_parameter_exists (SlParameter parameter, const SlSystem *system)
{
  gint64 priority;

  if (sl_parameter_kind_get_subject (parameter.kind) != sl_system_kind_of (system, parameter.subject))
    return FALSE;
  if (parameter.kind == SL_PARAMETER_PRIORITY)
    return !sl_can_task_priority (system, sl_system_get_task (system, parameter.subject), &priority);
  return !sl_parameter_kind_is_offset (parameter.kind) ||
         sl_system_get_graph (system, parameter.subject)->clock;
}

gint64
sl_parameter_get (SlParameter parameter, const SlSystem *system)
{
  const SlTask *task = sl_system_get_task (system, parameter.subject);
  const SlGraph *graph = sl_system_get_graph (system, parameter.subject);

  switch (parameter.kind)
    {
    case SL_PARAMETER_WCET:
      return task->wcet;
    case SL_PARAMETER_BCET:
      return task->bcet;
    case SL_PARAMETER_PRIORITY:
      return task->priority;
    case SL_PARAMETER_SECTION:
      return g_array_index (task->sections, SlSection, parameter.item).length;
    case SL_PARAMETER_PERIOD:
    case SL_PARAMETER_LONG_PERIOD:
      return graph->period;
    case SL_PARAMETER_JITTER:
      return graph->jitter;
    case SL_PARAMETER_OFFSET:
    case SL_PARAMETER_EARLY_OFFSET:
      return graph->offset;
    case SL_PARAMETER_SLOT:
      return g_array_index (sl_system_get_pe (system, parameter.subject)->slots, SlSlot, parameter.item)
          .length;
    case SL_PARAMETER_MAX_REACTION:
    case SL_PARAMETER_MAX_AGE:
      return sl_system_get_chain (system, parameter.subject)->limits[latency_of (parameter.kind)];
    default:
      return SL_SCALE_ONE;
    }
}

/* A slot may grow up to the next one of its core. */
static SlTime
find_longest_slot (const SlSystem *system, const SlPe *pe, SlTime start)
{
  SlTime end = pe->cycle;

  for (guint p = 0; p < system->pes->len; p++)
    {
      const SlPe *other = system->pes->pdata[p];

      for (guint i = 0; (other == pe || sl_pes_share_core (pe, other)) && i < other->slots->len; i++)
        if (g_array_index (other->slots, SlSlot, i).start > start)
          end = MIN (end, g_array_index (other->slots, SlSlot, i).start);
    }
  return end - start;
}

/* Behind a gate, it may shrink for as long as every job still fits in some slot. */
static SlTime
find_shortest_slot (SlParameter parameter, const SlSystem *system)
{
  g_autoptr (SlSystem) copy = sl_system_copy (system);
  SlTime illegal = 0, legal = sl_parameter_get (parameter, system);

  while (legal - illegal > 1)
    {
      SlTime middle = illegal + (legal - illegal) / 2;
      g_autoptr (GPtrArray) problems = NULL;

      sl_parameter_apply (parameter, middle, copy);
      problems = sl_system_check_complete (copy);
      *(problems->len == 0 ? &legal : &illegal) = middle;
    }
  return legal;
}

void
sl_parameter_get_range (SlParameter parameter, const SlSystem *system, gint64 *least, gint64 *most)
{
  const SlTask *task = sl_system_get_task (system, parameter.subject);
  const SlPe *pe = sl_system_get_pe (system, parameter.subject);

  *least = sl_parameter_kind_get_minimum (parameter.kind);
  *most = SL_TIME_UNBOUNDED - 1;
  if (parameter.kind == SL_PARAMETER_WCET && task->sections->len > 0)
    *least = 1;
  if (parameter.kind == SL_PARAMETER_SECTION)
    *most = task->wcet;
  if (parameter.kind == SL_PARAMETER_SLOT)
    {
      *least = sl_policy_preempts (pe->policy) ? 1 : find_shortest_slot (parameter, system);
      *most = find_longest_slot (system, pe, g_array_index (pe->slots, SlSlot, parameter.item).start);
    }
  if (sl_parameter_kind_is_offset (parameter.kind))
    {
      const SlGraph *graph = sl_system_get_graph (system, parameter.subject);

      *least = graph->offset - (graph->period - 1);
      *most = MIN (sl_time_add (graph->offset, graph->period - 1), *most);
    }
}

static gboolean
is_subject (SlParameter parameter, SlId task, SlId graph, SlId pe)
{
  return parameter.kind == SL_PARAMETER_SYSTEM_SCALE || parameter.subject == task ||
         parameter.subject == graph || parameter.subject == pe;
}

gboolean
sl_parameter_concerns_task (SlParameter parameter, const SlSnapshot *snapshot, int t)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];

  return is_subject (parameter, task->id, snapshot->graphs[task->graph].id, snapshot->pes[task->pe].id);
}

/* In parts, so that only a result that is too large saturates. */
static SlTime
scale_time (SlTime time, gint64 scale, gboolean up)
{
  SlTime rest = time % SL_SCALE_ONE;
  SlTime whole = sl_time_add (sl_time_multiply (time / SL_SCALE_ONE, scale), rest * (scale / SL_SCALE_ONE));
  SlTime fraction = (rest * (scale % SL_SCALE_ONE) + (up ? SL_SCALE_ONE - 1 : 0)) / SL_SCALE_ONE;

  return MIN (sl_time_add (whole, fraction), SL_TIME_UNBOUNDED - 1);
}

/* The numbers of a task and of a graph, wherever they are kept. */
typedef struct
{
  SlTime *bcet, *wcet, *segment, *blocking, *pace;
  gint64 *priority;
} TaskNumbers;

typedef struct
{
  SlTime *period, *jitter, *offset, *max_gap;
} GraphNumbers;

#define TASK_NUMBERS(task)                                                                                   \
  ((TaskNumbers){ &(task)->bcet, &(task)->wcet, &(task)->segment, &(task)->blocking, &(task)->pace,          \
                  &(task)->priority })
#define GRAPH_NUMBERS(graph)                                                                                 \
  ((GraphNumbers){ &(graph)->period, &(graph)->jitter, &(graph)->offset, &(graph)->max_gap })

static void
change_task (SlParameterKind kind, gint64 value, TaskNumbers task)
{
  if (kind == SL_PARAMETER_PRIORITY)
    *task.priority = value;
  else if (sl_parameter_kind_is_scale (kind))
    {
      *task.bcet = scale_time (*task.bcet, value, FALSE);
      *task.wcet = scale_time (*task.wcet, value, TRUE);
      *task.segment = scale_time (*task.segment, value, TRUE);
      *task.blocking = scale_time (*task.blocking, value, TRUE);
    }
  else if (kind == SL_PARAMETER_WCET || kind == SL_PARAMETER_BCET)
    {
      *task.bcet = kind == SL_PARAMETER_BCET ? value : MIN (*task.bcet, value);
      *task.wcet = kind == SL_PARAMETER_WCET ? value : MAX (*task.wcet, value);
    }
  *task.pace = MIN (*task.pace, *task.wcet);
}

/* The new length of the section @item of a task that has already been changed. */
static SlTime
change_section (SlParameter parameter, gint64 value, int item, SlTime length, SlTime wcet)
{
  if (parameter.kind == SL_PARAMETER_SECTION && parameter.item == item)
    return value;
  return sl_parameter_kind_is_scale (parameter.kind) ? scale_time (length, value, TRUE) : MIN (length, wcet);
}

static void
change_graph (SlParameterKind kind, gint64 value, GraphNumbers graph)
{
  if (kind == SL_PARAMETER_JITTER)
    *graph.jitter = value;
  else if (sl_parameter_kind_is_offset (kind))
    *graph.offset = value < 0 ? *graph.period - 1 + (value + 1) % *graph.period : value;
  else
    {
      *graph.period = value;
      *graph.max_gap = *graph.max_gap == SL_TIME_NONE ? SL_TIME_NONE : MAX (*graph.max_gap, value);
    }
}

/* A snapshot has its slots joined, and so cannot take this change. */
static SlSnapshot *
vary_slot (SlParameter parameter, gint64 value, const SlSystem *system)
{
  g_autoptr (SlSystem) copy = sl_system_copy (system);
  SlSnapshot *variant;

  sl_parameter_apply (parameter, value, copy);
  variant = sl_snapshot_new (copy, 0, NULL);
  g_assert (variant);
  return variant;
}

static void
vary_tasks (SlParameter parameter, gint64 value, SlSnapshot *variant)
{
  for (int t = 0; t < variant->n_tasks; t++)
    if (sl_parameter_concerns_task (parameter, variant, t))
      {
        SlSnapshotTask *task = &variant->tasks[t];

        change_task (parameter.kind, value, TASK_NUMBERS (task));
        for (int i = 0; i < task->n_sections; i++)
          task->sections[i].length =
              change_section (parameter, value, i, task->sections[i].length, task->wcet);
      }
  if (parameter.kind == SL_PARAMETER_PRIORITY)
    sl_snapshot_sort (variant);
}

SlSnapshot *
sl_parameter_vary (SlParameter parameter, gint64 value, const SlSystem *system, const SlSnapshot *snapshot)
{
  int g = sl_snapshot_find_graph (snapshot, parameter.subject);
  int c = sl_snapshot_find_chain (snapshot, parameter.subject);
  SlSnapshot *variant;

  if (parameter.kind == SL_PARAMETER_SLOT)
    return vary_slot (parameter, value, system);
  variant = sl_snapshot_copy (snapshot);
  if (g >= 0)
    {
      change_graph (parameter.kind, value, GRAPH_NUMBERS (&variant->graphs[g]));
      if (sl_system_get_graph (system, parameter.subject)->deadline == SL_TIME_NONE)
        variant->graphs[g].deadline = variant->graphs[g].period;
    }
  else if (c >= 0)
    variant->chains[c].limits[latency_of (parameter.kind)] = value;
  else
    vary_tasks (parameter, value, variant);
  return variant;
}

static void
apply_to_task (SlParameter parameter, gint64 value, SlTask *task)
{
  if (!is_subject (parameter, task->id, task->graph, task->pe))
    return;
  change_task (parameter.kind, value, TASK_NUMBERS (task));
  for (guint i = 0; i < task->sections->len; i++)
    {
      SlSection *section = &g_array_index (task->sections, SlSection, i);

      section->length = change_section (parameter, value, (int) i, section->length, task->wcet);
    }
}

void
sl_parameter_apply (SlParameter parameter, gint64 value, SlSystem *system)
{
  SlGraph *own = sl_system_get_graph (system, parameter.subject);
  SlChain *chain = sl_system_get_chain (system, parameter.subject);

  if (own)
    change_graph (parameter.kind, value, GRAPH_NUMBERS (own));
  else if (chain)
    chain->limits[latency_of (parameter.kind)] = value;
  else if (parameter.kind == SL_PARAMETER_SLOT)
    g_array_index (sl_system_get_pe (system, parameter.subject)->slots, SlSlot, parameter.item).length =
        value;
  else
    for (guint g = 0; g < system->graphs->len; g++)
      {
        const SlGraph *graph = system->graphs->pdata[g];

        for (guint t = 0; t < graph->tasks->len; t++)
          apply_to_task (parameter, value, graph->tasks->pdata[t]);
      }
}
