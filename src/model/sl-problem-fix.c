/* The cures that a problem offers. */
#include <glib/gi18n.h>

#include "model/sl-edit.h"
#include "model/sl-problem.h"
#include "model/sl-slots.h"

const char *
sl_problem_fix_label (const SlProblem *problem)
{
  static const char *const labels[] = {
    [SL_FIX_INSERT_MESSAGE] = N_ ("Insert Message"),
    [SL_FIX_ADD_LINK] = N_ ("Add Link"),
    [SL_FIX_MAP_TASK] = N_ ("Map to a Processor"),
    [SL_FIX_ADD_TASK] = N_ ("Add Task"),
    [SL_FIX_SEPARATE_PRIORITIES] = N_ ("Separate Priorities"),
    [SL_FIX_ADD_CLOCK] = N_ ("Add Clock"),
    [SL_FIX_REMOVE_STEP] = N_ ("Remove Step"),
    [SL_FIX_USE_SPIN] = N_ ("Make It a Spin Lock"),
    [SL_FIX_RAISE_INTERRUPT] = N_ ("Raise Its Priority"),
  };

  return problem->fix == SL_FIX_NONE ? NULL : _ (labels[problem->fix]);
}

/* A mapped neighbour, on whose PE the task needs no message. */
static SlId
find_neighbour (const SlSystem *system, const SlTask *task)
{
  const GPtrArray *edges = sl_system_get_graph (system, task->graph)->edges;

  for (guint e = 0; e < edges->len; e++)
    {
      const SlEdge *edge = edges->pdata[e];
      SlId other = edge->to == task->id ? edge->from : edge->from == task->id ? edge->to : 0;

      if (other && sl_system_get_task (system, other)->pe)
        return other;
    }
  return 0;
}

/* A clock of its own claims no phase that the user has not stated. Partitions of a core share theirs. */
static void
add_clock (SlSystem *system, SlId id)
{
  SlGraph *graph = sl_system_get_graph (system, id);
  SlPe *pe = sl_system_get_pe (system, id);

  if (graph && !graph->clock)
    graph->clock = sl_edit_new_clock (system)->id;
  for (guint p = 0; pe && !pe->clock && p < system->pes->len; p++)
    if (sl_pes_share_core (pe, system->pes->pdata[p]))
      pe->clock = ((SlPe *) system->pes->pdata[p])->clock;
  if (pe && !pe->clock)
    pe->clock = sl_edit_new_clock (system)->id;
}

/* The problem may be older than the system, so nothing that it names need exist. */
void
sl_problem_apply_fix (const SlProblem *problem, SlSystem *system)
{
  const SlEdge *edge = sl_system_get_edge (system, problem->subject);
  const SlTask *task = sl_system_get_task (system, problem->subject);
  const SlChain *chain = sl_system_get_chain (system, problem->subject);

  switch (problem->fix)
    {
    case SL_FIX_INSERT_MESSAGE:
      sl_edit_insert_message (system, problem->subject, problem->other);
      break;
    case SL_FIX_ADD_LINK:
      if (edge)
        sl_edit_connect (system, sl_system_get_task (system, edge->from)->pe,
                         sl_system_get_task (system, edge->to)->pe, 0, NULL);
      break;
    case SL_FIX_MAP_TASK:
      if (task)
        sl_edit_append_task (system, task->id, sl_edit_default_pe (system, find_neighbour (system, task)));
      break;
    case SL_FIX_ADD_TASK:
      if (problem->subject == 0 || sl_system_get_graph (system, problem->subject))
        sl_edit_new_task (system, problem->subject ? problem->subject : sl_edit_new_graph (system)->id, 0);
      break;
    case SL_FIX_SEPARATE_PRIORITIES:
      sl_edit_separate_priorities (system, problem->subject);
      break;
    case SL_FIX_ADD_CLOCK:
      add_clock (system, problem->subject);
      break;
    case SL_FIX_REMOVE_STEP:
      if (chain && problem->item < chain->steps->len &&
          g_array_index (chain->steps, SlId, problem->item) == 0)
        g_array_remove_index (chain->steps, problem->item);
      break;
    case SL_FIX_USE_SPIN:
      if (sl_system_get_resource (system, problem->other))
        sl_system_get_resource (system, problem->other)->protocol = SL_PROTOCOL_SPIN;
      break;
    case SL_FIX_RAISE_INTERRUPT:
      if (task && task->pe)
        sl_edit_append_task (system, task->id, task->pe);
      break;
    case SL_FIX_NONE:
      break;
    }
}
