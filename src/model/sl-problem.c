#include "model/sl-problem-private.h"

#include <glib/gi18n.h>

#include "model/sl-can.h"
#include "model/sl-links.h"
#include "model/sl-schema.h"
#include "model/sl-topology.h"

/* A longer run of equal priorities is reported without a look at its edges. */
#define MAX_SEQUENCE 64

static void
free_problem (gpointer data)
{
  SlProblem *problem = data;

  g_free (problem->message);
  g_free (problem);
}

SlProblem *
sl_problem_add (GPtrArray *problems, SlId subject, SlFix fix, const char *format, ...)
{
  SlProblem *problem = g_new (SlProblem, 1);
  va_list args;

  va_start (args, format);
  *problem = (SlProblem){
    .message = g_strdup_vprintf (format, args), .subject = subject, .fix = fix, .item = G_MAXUINT
  };
  va_end (args);
  g_ptr_array_add (problems, problem);
  return problem;
}

static void
check_task (GPtrArray *problems, const SlSystem *system, const SlGraph *graph, const SlTask *task)
{
  if (!sl_system_get_pe (system, task->pe))
    sl_problem_add (problems, task->id, SL_FIX_MAP_TASK,
                    _ ("Task “%s” of “%s” has no PE. Map it to a processor or a bus."), task->name,
                    graph->name);
  if (task->bcet > task->wcet)
    sl_problem_add (problems, task->id, SL_FIX_NONE,
                    _ ("The BCET of “%s” is above its WCET. Lower the BCET or raise the WCET."), task->name);
  if (task->pace > task->wcet)
    sl_problem_add (problems, task->id, SL_FIX_NONE,
                    _ ("The pace of “%s” is above its WCET. Lower the pace or raise the WCET."), task->name);
  if (task->can_id > sl_can_max_id (task->frame))
    sl_problem_add (problems, task->id, SL_FIX_NONE,
                    _ ("The identifier 0x%X of “%s” does not fit in 11 bits. Make the frame extended."),
                    task->can_id, task->name);
}

static void
check_sign (const SlSchemaPlace *place, gpointer data)
{
  const SlEdge *edge;

  if (*(SlTime *) place->field >= place->row->fallback ||
      !(place->row->flags & (SL_ROW_TIMING | SL_ROW_JUDGING)))
    return;
  edge = sl_system_get_edge (place->system, place->owner);
  sl_problem_add (data, place->owner, SL_FIX_NONE, _ ("“%s” has a negative time. Make it 0 or more."),
                  sl_system_get_name (place->system, edge ? edge->to : place->owner));
}

static void
check_activation (GPtrArray *problems, const SlGraph *graph)
{
  if (graph->offset != 0 && !graph->clock)
    sl_problem_add (
        problems, graph->id, SL_FIX_ADD_CLOCK,
        _ ("“%s” has an offset, but no clock to count it from. Give it a clock, or remove the offset."),
        graph->name);
  if (graph->sporadic && graph->clock)
    sl_problem_add (problems, graph->id, SL_FIX_NONE,
                    _ ("“%s” is sporadic, so it follows no clock. Make it periodic, or remove the clock."),
                    graph->name);
  if (graph->max_gap != SL_TIME_NONE && !graph->sporadic)
    sl_problem_add (problems, graph->id, SL_FIX_NONE,
                    _ ("“%s” is periodic, so its gaps are always one period. Make it sporadic, or remove the "
                       "longest gap."),
                    graph->name);
  else if (graph->max_gap != SL_TIME_NONE && graph->max_gap < graph->period)
    sl_problem_add (problems, graph->id, SL_FIX_NONE,
                    _ ("The longest gap of “%s” is below its period, which is the shortest. Raise it."),
                    graph->name);
}

static void
check_ends (GPtrArray *problems, const SlSystem *system, const SlEdge *edge)
{
  const SlTask *from = sl_system_get_task (system, edge->from), *to = sl_system_get_task (system, edge->to);

  if (edge->min_delay > edge->max_delay)
    sl_problem_add (
        problems, edge->id, SL_FIX_NONE,
        _ ("The least delay from “%s” to “%s” is above the greatest. Lower the one or raise the other."),
        from->name, to->name);
  if (from->let || to->let)
    sl_problem_add (problems, edge->id, SL_FIX_NONE,
                    _ ("“%s” uses LET, so it reads and writes by the clock and can have no edges. Remove the "
                       "edge, and join the tasks by a chain."),
                    (from->let ? from : to)->name);
}

static void
check_chain (GPtrArray *problems, const SlSystem *system, const SlChain *chain)
{
  if (chain->steps->len == 0)
    sl_problem_add (problems, chain->id, SL_FIX_NONE,
                    _ ("Chain “%s” has no steps. Add some, or delete the chain."), chain->name);
  for (guint i = 0; i < chain->steps->len; i++)
    if (!sl_system_get_task (system, g_array_index (chain->steps, SlId, i)))
      sl_problem_add (problems, chain->id, SL_FIX_REMOVE_STEP,
                      _ ("Step %u of “%s” names no task. Choose one, or remove the step."), i + 1,
                      chain->name)
          ->item = i;
}

static void
check_graph (GPtrArray *problems, const SlSystem *system, const SlTopology *topology, const SlGraph *graph)
{
  SlId edge = 0;
  g_autofree char *cycle = sl_topology_find_cycle (topology, graph, &edge);

  if (graph->tasks->len == 0)
    sl_problem_add (problems, graph->id, SL_FIX_ADD_TASK,
                    _ ("Graph “%s” has no tasks. Add one, or delete the graph."), graph->name);
  if (graph->period <= 0)
    sl_problem_add (problems, graph->id, SL_FIX_NONE, _ ("The period of “%s” must be above 0."), graph->name);
  check_activation (problems, graph);
  if (cycle)
    sl_problem_add (problems, edge, SL_FIX_NONE, _ ("Graph “%s” has the cycle %s. Remove one of its edges."),
                    graph->name, cycle);
  for (guint t = 0; t < graph->tasks->len; t++)
    check_task (problems, system, graph, graph->tasks->pdata[t]);
  for (guint e = 0; e < graph->edges->len; e++)
    check_ends (problems, system, graph->edges->pdata[e]);
}

GPtrArray *
sl_system_check_complete (const SlSystem *system)
{
  GPtrArray *problems = g_ptr_array_new_with_free_func (free_problem);
  g_autoptr (SlTopology) topology = sl_topology_new (system);

  if (system->graphs->len == 0)
    sl_problem_add (problems, 0, SL_FIX_ADD_TASK,
                    _ ("The system has no graph. Add one with at least one task."));
  for (guint g = 0; g < system->graphs->len; g++)
    check_graph (problems, system, topology, system->graphs->pdata[g]);
  sl_schema_walk_type (system, SL_ROW_TIME, check_sign, problems);
  sl_problems_check_locks (problems, system);
  sl_problems_check_slots (problems, system);
  for (guint c = 0; c < system->chains->len; c++)
    check_chain (problems, system, system->chains->pdata[c]);
  for (guint i = 0; i < problems->len; i++)
    ((SlProblem *) problems->pdata[i])->fatal = TRUE;
  return problems;
}

static void
check_edge (GPtrArray *problems, const SlSystem *system, SlLinks *links, const SlEdge *edge)
{
  const SlTask *from = sl_system_get_task (system, edge->from), *to = sl_system_get_task (system, edge->to);
  const SlPe *a = sl_system_get_pe (system, from->pe), *b = sl_system_get_pe (system, to->pe), *bus;

  if (!a || !b || a == b || sl_links_join (links, a->id, b->id))
    return;
  bus = sl_links_find_bus (links, a->id, b->id);
  if (bus)
    sl_problem_add (
        problems, edge->id, SL_FIX_INSERT_MESSAGE,
        _ ("“%s” hands over to “%s” in no time, but “%s” and “%s” are joined only through “%s”. Insert a "
           "message."),
        from->name, to->name, a->name, b->name, bus->name)
        ->other = bus->id;
  else
    sl_problem_add (
        problems, edge->id, SL_FIX_ADD_LINK,
        _ ("“%s” hands over to “%s”, but no link joins “%s” and “%s”. Add a link, or move a task."),
        from->name, to->name, a->name, b->name);
}

static void
check_links (GPtrArray *problems, const SlSystem *system)
{
  g_autoptr (SlLinks) links = sl_links_new (system);

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint e = 0; e < graph->edges->len; e++)
        check_edge (problems, system, links, graph->edges->pdata[e]);
    }
}

static void
report_tie (GPtrArray *problems, const SlPe *pe, const SlTask *first, const SlTask *second, guint more)
{
  SlProblem *problem;

  if (pe->bus && first->can_id >= 0 && second->can_id >= 0)
    problem = sl_problem_add (
        problems, first->id, SL_FIX_NONE,
        _ ("“%s” and “%s” have the same identifier on “%s”, so they may be sent in any order."), first->name,
        second->name, pe->name);
  else if (more == 0)
    problem =
        sl_problem_add (problems, first->id, SL_FIX_SEPARATE_PRIORITIES,
                        _ ("“%s” and “%s” have the same priority on “%s”, so they may run in any order."),
                        first->name, second->name, pe->name);
  else
    problem = sl_problem_add (
        problems, first->id, SL_FIX_SEPARATE_PRIORITIES,
        ngettext (
            "“%s”, “%s” and %u more task have the same priority on “%s”, so they may run in any order.",
            "“%s”, “%s” and %u more tasks have the same priority on “%s”, so they may run in any order.",
            more),
        first->name, second->name, more, pe->name);
  problem->other = second->id;
}

/* Tasks that follow each other, in a graph that is due before its next instance, never compete. */
static gboolean
are_in_sequence (const SlSystem *system, SlTask *const *tasks, guint n)
{
  const SlGraph *graph = sl_system_get_graph (system, tasks[0]->graph);
  guint joined = 0;

  if (sl_graph_deadline (graph) > graph->period || n > MAX_SEQUENCE)
    return FALSE;
  while (joined + 1 < n && sl_find_connection (graph->edges, tasks[joined]->id, tasks[joined + 1]->id))
    joined++;
  return joined + 1 == n;
}

/* Under EDF, equal priorities are the rule, and matter only among interrupts. */
static void
check_ties (GPtrArray *problems, const SlSystem *system)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (system, 0);
  SlTask **tasks = (SlTask **) ranked->pdata;
  guint n = 0;

  for (guint i = 0; i < ranked->len; i++)
    if (tasks[i]->interrupt || sl_system_get_pe (system, tasks[i]->pe)->policy != SL_POLICY_EDF)
      tasks[n++] = tasks[i];
  for (guint first = 0, end = 0; first < n; first = end)
    {
      while (end < n && tasks[end]->pe == tasks[first]->pe && tasks[end]->priority == tasks[first]->priority)
        end++;
      if (end - first > 1 && !are_in_sequence (system, tasks + first, end - first))
        report_tie (problems, sl_system_get_pe (system, tasks[first]->pe), tasks[first], tasks[first + 1],
                    end - first - 2);
    }
}

typedef struct
{
  GPtrArray *problems;
  GHashTable *said;
} Overstatements;

/* Many tasks are overstated for the same reason, which is given once. */
static void
report_overstated (Overstatements *self, SlId id, const char *name, char *reason)
{
  if (reason && g_hash_table_add (self->said, reason))
    sl_problem_add (self->problems, id, SL_FIX_NONE,
                    _ ("The import overstates “%s”, so the bounds are safe but may be too high: %s"), name,
                    reason);
}

static void
check_import (GPtrArray *problems, const SlSystem *system)
{
  g_autoptr (GHashTable) said = g_hash_table_new (g_str_hash, g_str_equal);
  Overstatements overstatements = { problems, said };

  for (guint i = 0; i < system->omissions->len; i++)
    sl_problem_add (problems, 0, SL_FIX_NONE, _ ("Left out by the import, so the bounds may be too low: %s"),
                    (const char *) system->omissions->pdata[i]);
  for (guint i = 0; i < system->assumptions->len; i++)
    sl_problem_add (problems, 0, SL_FIX_NONE, _ ("Assumed by the import: %s"),
                    (const char *) system->assumptions->pdata[i]);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      report_overstated (&overstatements, graph->id, graph->name, graph->overstated);
      for (guint t = 0; t < graph->tasks->len; t++)
        {
          const SlTask *task = graph->tasks->pdata[t];

          report_overstated (&overstatements, task->id, task->name, task->overstated);
        }
    }
}

GPtrArray *
sl_system_check (const SlSystem *system)
{
  GPtrArray *problems = sl_system_check_complete (system);

  check_import (problems, system);
  if (system->links->len > 0)
    check_links (problems, system);
  sl_problems_check_can (problems, system);
  check_ties (problems, system);
  return problems;
}

gboolean
sl_system_pes_joined (const SlSystem *system, SlId a, SlId b)
{
  g_autoptr (SlLinks) links = NULL;

  if (a == b || system->links->len == 0)
    return TRUE;
  links = sl_links_new (system);
  return sl_links_join (links, a, b);
}
