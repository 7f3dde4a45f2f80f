/* Adding, naming and connecting things. */
#include "model/sl-edit.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/sl-can.h"
#include "model/sl-error.h"
#include "model/sl-limits.h"
#include "model/sl-links.h"
#include "model/sl-names.h"
#include "model/sl-system-private.h"
#include "model/sl-topology.h"

#define TASKS_PER_PERIOD 20
#define DEFAULT_PAYLOAD 8

SlPe *
sl_edit_new_pe (SlSystem *system, gboolean bus)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->pes);

  return sl_system_add_pe (system, sl_names_take (names, bus ? _ ("Bus 1") : _ ("Processor 1")), bus);
}

SlGraph *
sl_edit_new_graph (SlSystem *system)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->graphs);
  SlTime period = 100;

  if (system->unit < SL_UNIT_MS)
    sl_time_convert (10, SL_UNIT_MS, system->unit, &period);
  return sl_system_add_graph (system, sl_names_take (names, _ ("Graph 1")), period);
}

SlClock *
sl_edit_new_clock (SlSystem *system)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->clocks);

  return sl_system_add_clock (system, sl_names_take (names, _ ("Clock 1")));
}

SlResource *
sl_edit_new_resource (SlSystem *system)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->resources);

  return sl_system_add_resource (system, sl_names_take (names, _ ("Resource 1")), SL_PROTOCOL_CEILING);
}

SlChain *
sl_edit_new_chain (SlSystem *system, const SlId *steps, guint n_steps)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->chains);
  SlChain *chain = sl_system_add_chain (system, sl_names_take (names, _ ("Chain 1")));

  g_array_append_vals (chain->steps, steps, n_steps);
  return chain;
}

SlId
sl_edit_default_pe (SlSystem *system, SlId like)
{
  const SlTask *task = sl_system_get_task (system, like);
  const SlPe *pe = task ? sl_system_get_pe (system, task->pe) : NULL;

  if (pe && !pe->bus)
    return pe->id;
  for (guint i = 0; i < system->pes->len; i++)
    if (!((SlPe *) system->pes->pdata[i])->bus)
      return ((SlPe *) system->pes->pdata[i])->id;
  return sl_edit_new_pe (system, FALSE)->id;
}

static SlTask *
add_task (SlSystem *system, SlGraph *graph, const char *name, SlId pe)
{
  g_autoptr (SlNames) names = sl_names_new (system, graph->tasks);
  SlTask *task = sl_system_add_task (system, graph, sl_names_take (names, name));

  task->wcet = MAX (graph->period / TASKS_PER_PERIOD, 1);
  sl_edit_append_task (system, task->id, pe);
  return task;
}

SlTask *
sl_edit_new_task (SlSystem *system, SlId graph, SlId like)
{
  g_return_val_if_fail (sl_system_get_graph (system, graph), NULL);
  return add_task (system, sl_system_get_graph (system, graph), _ ("Task 1"),
                   sl_edit_default_pe (system, like));
}

static gboolean
check_name (const char *name, GError **error)
{
  gboolean blank = TRUE;

  if (strlen (name) > SL_MAX_TEXT_BYTES)
    return sl_fail (error, SL_ERROR_LIMIT, _ ("The name is too long."));
  if (!g_utf8_validate (name, -1, NULL))
    return sl_fail (error, SL_ERROR_INVALID, _ ("A name cannot hold control characters."));
  for (const char *p = name; *p; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if ((c < ' ' && !strchr ("\t\n\r", (int) c)) || c == 0xfffe || c == 0xffff)
        return sl_fail (error, SL_ERROR_INVALID, _ ("A name cannot hold control characters."));
      blank &= g_unichar_isspace (c);
    }
  return !blank || sl_fail (error, SL_ERROR_INVALID, _ ("A name cannot be empty."));
}

gboolean
sl_edit_rename (SlSystem *system, SlId id, const char *name, GError **error)
{
  char **field = sl_system_name_field (system, id);
  const SlTask *task = sl_system_get_task (system, id);
  char *copy;

  if (!field)
    return sl_fail (error, SL_ERROR_INVALID, _ ("What you renamed no longer exists."));
  if (g_strcmp0 (*field, name) == 0)
    return TRUE;
  if (!check_name (name, error))
    return FALSE;
  if (task && sl_graph_find_task (sl_system_get_graph (system, task->graph), name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("This graph already has a task “%s”."), name);
  if (sl_system_get_pe (system, id) && sl_system_find_pe (system, name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("There is already a processor or a bus “%s”."), name);
  if (sl_system_get_graph (system, id) && sl_system_find_graph (system, name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("There is already a graph “%s”."), name);
  if (sl_system_get_clock (system, id) && sl_system_find_clock (system, name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("There is already a clock “%s”."), name);
  if (sl_system_get_resource (system, id) && sl_system_find_resource (system, name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("There is already a resource “%s”."), name);
  if (sl_system_get_chain (system, id) && sl_system_find_chain (system, name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("There is already a chain “%s”."), name);
  copy = g_strdup (name);
  g_free (*field);
  *field = copy;
  return TRUE;
}

/* Whether a path that does not use @ignored, which may be NULL, leads from one task to the other. */
static gboolean
leads_to (const SlSystem *system, SlId start, SlId goal, const SlEdge *ignored)
{
  g_autoptr (SlTopology) topology = sl_topology_new (system);
  g_autofree gboolean *seen = g_new0 (gboolean, topology->n_tasks);
  g_autofree int *stack = g_new (int, topology->n_tasks + 1);
  int height = 0;

  stack[height++] = topology->number[start];
  while (height > 0)
    {
      int t = stack[--height];

      for (int i = topology->successors.first[t]; i < topology->successors.first[t + 1]; i++)
        {
          int next = topology->successors.items[i];

          if (seen[next] || (ignored && ignored->from == topology->tasks[t]->id &&
                             ignored->to == topology->tasks[next]->id))
            continue;
          seen[next] = TRUE;
          stack[height++] = next;
        }
    }
  return seen[topology->number[goal]];
}

static gboolean
stands (const GPtrArray *connections, SlId from, SlId to, SlId replaced)
{
  const SlEdge *found = sl_find_connection (connections, from, to);

  return found && found->id != replaced;
}

static gboolean
can_add_edge (const SlSystem *system, const SlTask *from, const SlTask *to, SlId replaced, GError **error)
{
  if (from == to)
    return sl_fail (error, SL_ERROR_INVALID, _ ("A task cannot follow itself."));
  if (from->graph != to->graph)
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("An edge cannot join two graphs. Move one task to the other’s graph first."));
  if (from->let || to->let)
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("“%s” uses LET, so it can have no edges. Join the tasks by a chain."),
                    (from->let ? from : to)->name);
  if (stands (sl_system_get_graph (system, from->graph)->edges, from->id, to->id, replaced))
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” already follows “%s”."), to->name, from->name);
  if (leads_to (system, to->id, from->id, sl_system_get_edge (system, replaced)))
    return sl_fail (error, SL_ERROR_INVALID, _ ("This would close a cycle: “%s” already comes before “%s”."),
                    to->name, from->name);
  return TRUE;
}

gboolean
sl_edit_can_connect (const SlSystem *system, SlId from, SlId to, SlId replaced, GError **error)
{
  if (sl_system_get_task (system, from) && sl_system_get_task (system, to))
    return can_add_edge (system, sl_system_get_task (system, from), sl_system_get_task (system, to), replaced,
                         error);
  if (!sl_system_get_pe (system, from) || !sl_system_get_pe (system, to))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("Only two tasks, or two processors or buses, can be joined."));
  if (from == to)
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” cannot be linked to itself."),
                    sl_system_get_name (system, from));
  if (stands (system->links, from, to, replaced) || stands (system->links, to, from, replaced))
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” and “%s” are already linked."),
                    sl_system_get_name (system, from), sl_system_get_name (system, to));
  return TRUE;
}

SlId
sl_edit_connect (SlSystem *system, SlId from, SlId to, SlId replaced, GError **error)
{
  const SlTask *task = sl_system_get_task (system, from);
  SlEdge *old = task ? sl_system_get_edge (system, replaced) : sl_system_get_link (system, replaced);

  if (!sl_edit_can_connect (system, from, to, replaced, error))
    return 0;

  /* Keeping the id keeps the selection, and the line in the file. */
  if (old && (!task || sl_system_get_task (system, old->from)->graph == task->graph))
    {
      old->from = from;
      old->to = to;
      return replaced;
    }
  if (old)
    sl_system_remove (system, replaced);
  return task ? sl_system_add_edge (system, sl_system_get_graph (system, task->graph), from, to)->id
              : sl_system_add_link (system, from, to)->id;
}

static SlTask *
put_into_edge (SlSystem *system, SlEdge *edge, const char *name, SlId pe)
{
  const SlTask *from = sl_system_get_task (system, edge->from), *to = sl_system_get_task (system, edge->to);
  SlGraph *graph = sl_system_get_graph (system, from->graph);
  SlTask *task = add_task (system, graph, name, pe);

  if (from->position.placed && to->position.placed)
    task->position = (SlPosition){ TRUE, (from->position.x + to->position.x) / 2,
                                   (from->position.y + to->position.y) / 2 };
  sl_system_add_edge (system, graph, task->id, to->id);
  edge->to = task->id;

  /* Data that went along the edge now passes through the new task. */
  for (guint c = 0; c < system->chains->len; c++)
    {
      GArray *steps = ((SlChain *) system->chains->pdata[c])->steps;

      for (guint i = 1; i < steps->len; i++)
        if (g_array_index (steps, SlId, i - 1) == from->id && g_array_index (steps, SlId, i) == to->id)
          g_array_insert_val (steps, i, task->id);
    }
  return task;
}

SlTask *
sl_edit_split_edge (SlSystem *system, SlId id)
{
  SlEdge *edge = sl_system_get_edge (system, id);
  const SlPe *pe = edge ? sl_system_get_pe (system, sl_system_get_task (system, edge->from)->pe) : NULL;

  if (!edge)
    return NULL;
  return put_into_edge (system, edge, _ ("Task 1"),
                        sl_edit_default_pe (system, pe && !pe->bus ? edge->from : edge->to));
}

SlTask *
sl_edit_insert_message (SlSystem *system, SlId id, SlId bus_id)
{
  SlEdge *edge = sl_system_get_edge (system, id);
  const SlPe *bus = sl_system_get_pe (system, bus_id);
  SlTask *message;

  if (edge && !bus)
    {
      g_autoptr (SlLinks) links = sl_links_new (system);

      bus = sl_links_find_bus (links, sl_system_get_task (system, edge->from)->pe,
                               sl_system_get_task (system, edge->to)->pe);
    }
  if (!edge || !bus)
    return NULL;
  message = put_into_edge (system, edge, _ ("Message 1"), bus->id);
  message->payload = DEFAULT_PAYLOAD;
  if (!sl_can_task_time (system, message, &message->bcet, &message->wcet, NULL))
    message->payload = -1;
  return message;
}

void
sl_edit_move_to_graph (SlSystem *system, const SlId *tasks, guint n_tasks, SlId id)
{
  SlGraph *graph = sl_system_get_graph (system, id);
  g_autoptr (SlNames) names = NULL;
  guint first;

  g_return_if_fail (graph != NULL);
  names = sl_names_new (system, graph->tasks);
  first = graph->tasks->len;
  sl_system_move_tasks (system, tasks, n_tasks, graph);
  for (guint t = first; t < graph->tasks->len; t++)
    {
      SlTask *task = graph->tasks->pdata[t];
      g_autofree char *wish = task->name;

      task->name = g_strdup (sl_names_take (names, wish));
    }
}
