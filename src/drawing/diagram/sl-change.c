#include "drawing/diagram/sl-change.h"

#include <glib/gi18n.h>
#include <string.h>

#include "drawing/diagram/sl-change-rows.h"
#include "model/sl-text.h"

typedef struct
{
  GString *text;
  SlUnit old_unit, unit;
} Changes;

static int
find_old_graph (const SlDiagram *diagram, const char *name)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (diagram->old_graphs, name)) - 1;
}

SlCounterpart
sl_counterpart_find (const SlDiagram *diagram, const SlGraph *graph)
{
  SlCounterpart counterpart = { .graph = -1,
                                .now = diagram->input->result ? diagram->input->result->snapshot : NULL };
  const SlSnapshotGraph *old;

  if (!diagram->old_graphs)
    return counterpart;
  counterpart.old = diagram->input->baseline->snapshot;
  counterpart.graph = find_old_graph (diagram, graph->name);
  if (counterpart.graph < 0)
    return counterpart;
  old = &counterpart.old->graphs[counterpart.graph];
  counterpart.tasks = g_hash_table_new (sl_text_hash, g_str_equal);
  for (int t = old->first_task; t < old->first_task + old->n_tasks; t++)
    g_hash_table_insert (counterpart.tasks, (gpointer) counterpart.old->tasks[t].name,
                         GINT_TO_POINTER (t + 1));
  return counterpart;
}

void
sl_counterpart_clear (SlCounterpart *counterpart)
{
  g_clear_pointer (&counterpart->tasks, g_hash_table_unref);
}

static void
add_change (Changes *changes, const char *format, const char *argument)
{
  if (changes->text->len > 0)
    g_string_append (changes->text, " · ");
  g_string_append_printf (changes->text, format, argument);
}

static char *
format_optional (SlTime time, SlUnit unit)
{
  return time == SL_TIME_NONE ? g_strdup (C_ ("deadline", "none")) : sl_time_format_exact (time, unit);
}

/* The exact form of a time is the same in any unit. */
static void
compare_times (Changes *changes, const char *format, SlTime old, SlTime now)
{
  g_autofree char *before = NULL, *after = NULL;

  if (old == now && (now == 0 || changes->old_unit == changes->unit))
    return;
  before = format_optional (old, changes->old_unit);
  after = format_optional (now, changes->unit);
  if (strcmp (before, after) != 0)
    add_change (changes, format, before);
}

static char *
finish (Changes *changes)
{
  return g_string_free (changes->text, changes->text->len == 0);
}

static int
find_old_task (const SlCounterpart *counterpart, const SlTask *task)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (counterpart->tasks, task->name)) - 1;
}

char *
sl_change_describe_task (const SlCounterpart *counterpart, const SlSystem *system, const SlTask *task)
{
  const SlPe *pe = sl_system_get_pe (system, task->pe);
  int t = counterpart->now ? sl_snapshot_find_task (counterpart->now, task->id) : -1;
  const SlSnapshotTask *old;
  Changes changes;

  if (counterpart->graph < 0)
    return NULL;
  if (find_old_task (counterpart, task) < 0)
    return g_strdup (_ ("New task"));
  old = &counterpart->old->tasks[find_old_task (counterpart, task)];
  changes = (Changes){ g_string_new (NULL), counterpart->old->unit, system->unit };
  compare_times (&changes, _ ("WCET was %s"), old->wcet, task->wcet);
  if (!pe || strcmp (pe->name, counterpart->old->pes[old->pe].name) != 0)
    add_change (&changes, _ ("Was on %s"), counterpart->old->pes[old->pe].name);
  if (old->priority != task->priority && task->can_id >= 0)
    add_change (&changes, "%s", _ ("Identifier changed"));
  else if (old->priority != task->priority)
    {
      g_autofree char *priority = g_strdup_printf ("%" G_GINT64_FORMAT, old->priority);

      add_change (&changes, _ ("Priority was %s"), priority);
    }
  compare_times (&changes, _ ("BCET was %s"), old->bcet, task->bcet);
  compare_times (&changes, _ ("Deadline was %s"), old->deadline, task->deadline);
  if (t >= 0)
    sl_change_list_task_rows (&(SlRevisions){ counterpart->old, counterpart->now, changes.text }, old,
                              &counterpart->now->tasks[t]);
  return finish (&changes);
}

static gboolean
same_edges (const SlCounterpart *counterpart, const SlSystem *system, const SlGraph *graph)
{
  const SlSnapshotGraph *old = &counterpart->old->graphs[counterpart->graph];
  guint n_old = 0;

  for (int t = old->first_task; t < old->first_task + old->n_tasks; t++)
    n_old += counterpart->old->tasks[t].n_successors;
  for (guint e = 0; n_old == graph->edges->len && e < graph->edges->len; e++)
    {
      const SlEdge *edge = graph->edges->pdata[e];
      int from = find_old_task (counterpart, sl_system_get_task (system, edge->from));
      int to = find_old_task (counterpart, sl_system_get_task (system, edge->to));
      const SlSnapshotTask *tasks = counterpart->old->tasks;
      gboolean forward, found = FALSE;

      if (from < 0 || to < 0)
        return FALSE;
      /* The shorter list keeps a wide fork or join from taking quadratic time. */
      forward = tasks[from].n_successors <= tasks[to].n_predecessors;
      for (int k = 0; !found && k < MIN (tasks[from].n_successors, tasks[to].n_predecessors); k++)
        found = forward ? tasks[from].successors[k] == to : tasks[to].predecessors[k] == from;
      if (!found)
        return FALSE;
    }
  return n_old == graph->edges->len;
}

char *
sl_change_describe_graph (const SlCounterpart *counterpart, const SlSystem *system, const SlGraph *graph)
{
  int g = counterpart->now ? sl_snapshot_find_graph (counterpart->now, graph->id) : -1;
  const SlSnapshotGraph *old;
  Changes changes;
  int removed;

  if (counterpart->graph < 0)
    return counterpart->old ? g_strdup (_ ("New graph")) : NULL;
  old = &counterpart->old->graphs[counterpart->graph];
  changes = (Changes){ g_string_new (NULL), counterpart->old->unit, system->unit };
  if (old->sporadic != graph->sporadic)
    add_change (&changes, "%s", old->sporadic ? _ ("Was sporadic") : _ ("Was periodic"));
  compare_times (&changes, _ ("Period was %s"), old->period, graph->period);
  compare_times (&changes, _ ("Deadline was %s"), old->deadline, sl_graph_deadline (graph));
  compare_times (&changes, _ ("Jitter was %s"), old->jitter, graph->jitter);
  if (g >= 0)
    sl_change_list_graph_rows (&(SlRevisions){ counterpart->old, counterpart->now, changes.text }, old,
                               &counterpart->now->graphs[g]);

  removed = old->n_tasks;
  for (guint t = 0; t < graph->tasks->len; t++)
    removed -= find_old_task (counterpart, graph->tasks->pdata[t]) >= 0;
  if (removed > 0)
    {
      g_autofree char *text =
          g_strdup_printf (ngettext ("%d task removed", "%d tasks removed", removed), removed);

      add_change (&changes, "%s", text);
    }
  if (!same_edges (counterpart, system, graph))
    add_change (&changes, "%s", _ ("Edges changed"));
  return finish (&changes);
}

static SlRevisions
start_list (const SlDiagram *diagram)
{
  return (SlRevisions){ diagram->input->baseline->snapshot,
                        diagram->input->result ? diagram->input->result->snapshot : NULL,
                        g_string_new (NULL) };
}

static char *
finish_list (const SlRevisions *list)
{
  return g_string_free (list->text, list->text->len == 0);
}

char *
sl_change_describe_pe (const SlDiagram *diagram, const SlPe *pe)
{
  const SlSnapshotPe *old = diagram->old_pes ? g_hash_table_lookup (diagram->old_pes, pe->name) : NULL;
  SlRevisions list;

  if (!old)
    return g_strdup (diagram->old_pes ? _ ("New PE") : NULL);
  list = start_list (diagram);
  if (old->policy != pe->policy)
    /* Translators: a policy, like "preemptive". */
    g_string_append_printf (list.text, C_ ("policy", "Was %s"), sl_policy_describe (old->policy));
  if (list.now && sl_snapshot_find_pe (list.now, pe->id) >= 0)
    sl_change_list_pe_rows (&list, old, &list.now->pes[sl_snapshot_find_pe (list.now, pe->id)]);
  return finish_list (&list);
}

char *
sl_change_describe_chain (const SlDiagram *diagram, const SlChain *chain)
{
  const SlSnapshot *old = diagram->input->baseline ? diagram->input->baseline->snapshot : NULL;

  for (int c = 0; old && c < old->n_chains; c++)
    if (strcmp (old->chains[c].name, chain->name) == 0)
      {
        SlRevisions list = start_list (diagram);

        if (list.now && sl_snapshot_find_chain (list.now, chain->id) >= 0)
          sl_change_list_chain_rows (&list, &old->chains[c],
                                     &list.now->chains[sl_snapshot_find_chain (list.now, chain->id)]);
        return finish_list (&list);
      }
  return g_strdup (old ? _ ("New chain") : NULL);
}

char *
sl_change_describe_resource (const SlDiagram *diagram, const SlResource *resource)
{
  const SlSnapshot *old = diagram->input->baseline ? diagram->input->baseline->snapshot : NULL;

  for (int r = 0; old && r < old->n_resources; r++)
    if (strcmp (old->resources[r].name, resource->name) == 0)
      return g_strdup (old->resources[r].protocol != resource->protocol ? _ ("Protocol changed") : NULL);
  return g_strdup (old ? _ ("New resource") : NULL);
}

void
sl_change_draw (SlDiagram *diagram, const char *change, SlRect row, GString *tooltip)
{
  if (!change)
    return;
  diagram->keys |= SL_KEY_CHANGE;
  sl_tag_draw (diagram->scene,
               (SlRect){ row.x, row.y, sl_tag_measure (change, row.width).width, SL_TAG_HEIGHT }, change,
               diagram->theme->accent);
  if (tooltip)
    sl_tooltip_add (tooltip, "%s", change);
}

static SlTime
to_finer_unit (SlTime time, SlUnit from, SlUnit to)
{
  for (; from > to; from--)
    time = sl_time_multiply (time, 1000);
  return time;
}

char *
sl_change_describe_bound (const SlDiagram *diagram, int graph, gboolean *worse)
{
  const SlResult *result = diagram->input->result;
  const SlResult *earlier = diagram->input->baseline ? diagram->input->baseline : diagram->input->previous;
  const SlSnapshotGraph *now = &result->snapshot->graphs[graph];
  g_autofree char *amount = NULL;
  SlTime before, after;
  SlUnit unit;
  int old;

  if (!earlier || (earlier->snapshot->unit == SL_UNIT_TICKS) != (result->snapshot->unit == SL_UNIT_TICKS))
    return NULL;
  old = diagram->old_graphs ? find_old_graph (diagram, now->name)
                            : sl_snapshot_find_graph (earlier->snapshot, now->id);
  if (old < 0)
    return NULL;
  unit = MIN (earlier->snapshot->unit, result->snapshot->unit);
  before = to_finer_unit (earlier->graphs[old].wcrt, earlier->snapshot->unit, unit);
  after = to_finer_unit (result->graphs[graph].wcrt, result->snapshot->unit, unit);
  if (before == after)
    return NULL;
  *worse = after > before;
  if (before == SL_TIME_UNBOUNDED || after == SL_TIME_UNBOUNDED)
    {
      amount = sl_time_format (earlier->graphs[old].wcrt, earlier->snapshot->unit);
      /* Translators: the earlier bound of a graph, or "no bound". */
      return g_strdup_printf (_ ("was %s"), amount);
    }
  amount = *worse ? sl_time_format (after - before, unit) : sl_time_format_down (before - after, unit);
  return g_strconcat (*worse ? "+" : "−", amount, NULL);
}
