#include "model/sl-problem.h"

#include <glib/gi18n.h>

#include "model/sl-can.h"
#include "model/sl-links.h"
#include "model/sl-topology.h"

static void
free_problem (gpointer data)
{
  SlProblem *problem = data;

  g_free (problem->message);
  g_free (problem);
}

G_GNUC_PRINTF (4, 5)
static SlProblem *
report (GPtrArray *problems, SlId subject, SlFix fix, const char *format, ...)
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
    report (problems, task->id, SL_FIX_MAP_TASK,
            _ ("Task “%s” of “%s” has no PE. Map it to a processor or a bus."), task->name, graph->name);
  if (task->bcet > task->wcet)
    report (problems, task->id, SL_FIX_NONE,
            _ ("The BCET of “%s” is above its WCET. Lower the BCET or raise the WCET."), task->name);
  if (task->bcet < 0 || task->deadline < SL_TIME_NONE)
    report (problems, task->id, SL_FIX_NONE, _ ("“%s” has a negative time. Make it 0 or more."), task->name);
}

static void
check_graph (GPtrArray *problems, const SlSystem *system, const SlTopology *topology, const SlGraph *graph)
{
  SlId edge = 0;
  g_autofree char *cycle = sl_topology_find_cycle (topology, graph, &edge);

  if (graph->tasks->len == 0)
    report (problems, graph->id, SL_FIX_ADD_TASK,
            _ ("Graph “%s” has no tasks. Add one, or delete the graph."), graph->name);
  if (graph->period <= 0)
    report (problems, graph->id, SL_FIX_NONE, _ ("The period of “%s” must be above 0."), graph->name);
  if (graph->jitter < 0 || graph->deadline < SL_TIME_NONE)
    report (problems, graph->id, SL_FIX_NONE, _ ("“%s” has a negative time. Make it 0 or more."),
            graph->name);
  if (cycle)
    report (problems, edge, SL_FIX_NONE, _ ("Graph “%s” has the cycle %s. Remove one of its edges."),
            graph->name, cycle);
  for (guint t = 0; t < graph->tasks->len; t++)
    check_task (problems, system, graph, graph->tasks->pdata[t]);
}

GPtrArray *
sl_system_check_complete (const SlSystem *system)
{
  GPtrArray *problems = g_ptr_array_new_with_free_func (free_problem);
  g_autoptr (SlTopology) topology = sl_topology_new (system);

  if (system->graphs->len == 0)
    report (problems, 0, SL_FIX_ADD_TASK, _ ("The system has no graph. Add one with at least one task."));
  for (guint g = 0; g < system->graphs->len; g++)
    check_graph (problems, system, topology, system->graphs->pdata[g]);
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
    report (problems, edge->id, SL_FIX_INSERT_MESSAGE,
            _ ("“%s” hands over to “%s” in no time, but “%s” and “%s” are joined only through “%s”. Insert a "
               "message."),
            from->name, to->name, a->name, b->name, bus->name)
        ->other = bus->id;
  else
    report (problems, edge->id, SL_FIX_ADD_LINK,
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
check_frame (GPtrArray *problems, const SlSystem *system, const SlTask *task)
{
  g_autoptr (GError) error = NULL;
  SlTime bcet, wcet;

  if (sl_can_task_time (system, task, &bcet, &wcet, &error) && (bcet != task->bcet || wcet != task->wcet))
    report (problems, task->id, SL_FIX_NONE,
            _ ("The times of “%s” are not those of its payload, and the next edit will reset them. Remove "
               "either the times or the payload."),
            task->name);
  if (error)
    report (problems, task->id, SL_FIX_NONE, _ ("The times of “%s” do not follow its payload. %s"),
            task->name, error->message);
}

static void
report_tie (GPtrArray *problems, const SlPe *pe, const SlTask *first, const SlTask *second, guint more)
{
  SlProblem *problem;

  if (more == 0)
    problem = report (problems, first->id, SL_FIX_SEPARATE_PRIORITIES,
                      _ ("“%s” and “%s” have the same priority on “%s”, so they may run in any order."),
                      first->name, second->name, pe->name);
  else
    problem = report (
        problems, first->id, SL_FIX_SEPARATE_PRIORITIES,
        ngettext (
            "“%s”, “%s” and %u more task have the same priority on “%s”, so they may run in any order.",
            "“%s”, “%s” and %u more tasks have the same priority on “%s”, so they may run in any order.",
            more),
        first->name, second->name, more, pe->name);
  problem->other = second->id;
}

static void
check_mapped_tasks (GPtrArray *problems, const SlSystem *system)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (system, 0);
  SlTask **tasks = (SlTask **) ranked->pdata;

  for (guint first = 0, end = 0; first < ranked->len; first = end)
    {
      while (end < ranked->len && tasks[end]->pe == tasks[first]->pe &&
             tasks[end]->priority == tasks[first]->priority)
        check_frame (problems, system, tasks[end++]);
      if (end - first > 1)
        report_tie (problems, sl_system_get_pe (system, tasks[first]->pe), tasks[first], tasks[first + 1],
                    end - first - 2);
    }
}

GPtrArray *
sl_system_check (const SlSystem *system)
{
  GPtrArray *problems = sl_system_check_complete (system);

  for (guint i = 0; i < system->omissions->len; i++)
    report (problems, 0, SL_FIX_NONE, _ ("Left out by the import, so the bounds may be too low: %s"),
            (const char *) system->omissions->pdata[i]);
  if (system->links->len > 0)
    check_links (problems, system);
  check_mapped_tasks (problems, system);
  return problems;
}

gboolean
sl_system_pes_joined (const SlSystem *system, SlId a, SlId b)
{
  return a == b || system->links->len == 0 || sl_find_connection (system->links, a, b) ||
         sl_find_connection (system->links, b, a);
}
