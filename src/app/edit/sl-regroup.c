#include "app/edit/sl-regroup.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-diagram.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"
#include "model/sl-schema.h"

#define MAX_SENTENCES 5

static gboolean
is_activation (const SlSchemaRow *row)
{
  return (row->flags & SL_ROW_TIMING) && !sl_row_is_list (row) && row->offset != offsetof (SlGraph, deadline);
}

gboolean
sl_graphs_run_alike (const SlGraph *a, const SlGraph *b)
{
  SL_FOR_ROWS (row, &sl_graph_schema)
    if (is_activation (row) && !sl_row_equal (row, a, b))
      return FALSE;
  return TRUE;
}

static SlTime
deadline_of (const SlSystem *system, const SlTask *task)
{
  SlTime of_graph = sl_graph_deadline (sl_system_get_graph (system, task->graph));

  return task->deadline == SL_TIME_NONE ? of_graph : MIN (task->deadline, of_graph);
}

/* By id: whether a task of @graph comes before another. */
static gboolean *
find_predecessors (const SlSystem *system, const SlGraph *graph)
{
  gboolean *precedes = g_new0 (gboolean, sl_system_id_limit (system));

  for (guint e = 0; e < graph->edges->len; e++)
    precedes[((SlEdge *) graph->edges->pdata[e])->from] = TRUE;
  return precedes;
}

void
sl_tasks_change_graph (SlSystem *system, const SlId *tasks, guint n_tasks, SlId id)
{
  const SlGraph *graph = sl_system_get_graph (system, id);
  g_autofree SlRect *rects = g_new (SlRect, n_tasks);
  g_autofree SlId *homes = g_new (SlId, n_tasks);
  g_autofree gboolean *precedes = NULL;

  for (guint i = 0; i < n_tasks; i++)
    {
      rects[i] = sl_layout_get_rect (system, tasks[i]);
      homes[i] = sl_system_get_task (system, tasks[i])->graph;
    }
  sl_edit_move_to_graph (system, tasks, n_tasks, id);
  precedes = find_predecessors (system, graph);
  for (guint i = 0; i < n_tasks; i++)
    {
      const SlGraph *home = sl_system_get_graph (system, homes[i]);
      SlTask *task = sl_system_get_task (system, tasks[i]);
      /* A deadline that is only the period follows the period. */
      gboolean binds = sl_graph_deadline (home) != home->period || home->period == graph->period;

      sl_thing_put (system, task->id, (SlPoint){ rects[i].x, rects[i].y });
      if (binds && !precedes[task->id] && sl_graph_deadline (home) < deadline_of (system, task))
        task->deadline = sl_graph_deadline (home);
      if (!precedes[task->id] && home != graph && !task->requirement)
        task->requirement = g_strdup (home->requirement);
    }
  for (guint i = 0; i < n_tasks; i++)
    if (sl_system_get_graph (system, homes[i]) && sl_system_get_graph (system, homes[i])->tasks->len == 0)
      sl_system_remove (system, homes[i]);
}

SlGraph *
sl_graph_add_twin (SlSystem *system, const SlGraph *original)
{
  SlGraph *graph = sl_edit_new_graph (system);

  SL_FOR_ROWS (row, &sl_graph_schema)
    if ((row->flags & (SL_ROW_TIMING | SL_ROW_JUDGING)) && !sl_row_is_list (row))
      sl_row_copy (row, graph, original);
  return graph;
}

static void
bridge (SlSystem *system, SlGraph *graph, SlId task)
{
  g_autoptr (GArray) before = g_array_new (FALSE, FALSE, sizeof (SlEdge));
  g_autoptr (GArray) after = g_array_new (FALSE, FALSE, sizeof (SlEdge));

  for (guint e = 0; e < graph->edges->len; e++)
    {
      const SlEdge *edge = graph->edges->pdata[e];

      if (edge->to == task || edge->from == task)
        g_array_append_vals (edge->to == task ? before : after, edge, 1);
    }
  for (guint i = 0; i < before->len; i++)
    for (guint k = 0; k < after->len; k++)
      {
        const SlEdge *in = &g_array_index (before, SlEdge, i), *out = &g_array_index (after, SlEdge, k);
        SlEdge *edge = sl_find_connection (graph->edges, in->from, out->to);

        edge = edge ? edge : sl_system_add_edge (system, graph, in->from, out->to);
        edge->min_delay = MAX (edge->min_delay, sl_time_add (in->min_delay, out->min_delay));
        edge->max_delay = MAX (edge->max_delay, sl_time_add (in->max_delay, out->max_delay));
      }
}

void
sl_things_remove (SlSystem *system, const SlId *ids, guint n_ids)
{
  g_autoptr (GArray) rest = sl_id_array_new ();

  /* An edge that goes too is not to be bridged. */
  for (guint i = 0; i < n_ids; i++)
    if (sl_system_get_edge (system, ids[i]))
      g_array_append_val (rest, ids[i]);
  sl_system_remove_many (system, (const SlId *) rest->data, rest->len);
  g_array_set_size (rest, 0);

  for (guint i = 0; i < n_ids; i++)
    {
      SlId id = sl_thing_get_whole (system, ids[i]);
      const SlTask *task = sl_system_get_task (system, id);

      if (task)
        {
          bridge (system, sl_system_get_graph (system, task->graph), id);
          sl_system_remove (system, id);
        }
      else
        g_array_append_val (rest, id);
    }
  sl_system_remove_many (system, (const SlId *) rest->data, rest->len);
}

typedef struct
{
  const SlSystem *before, *after;
  GString *text;
  guint n_sentences;
} Account;

static void say (Account *account, const char *format, ...) G_GNUC_PRINTF (2, 3);

static void
say (Account *account, const char *format, ...)
{
  va_list arguments;

  if (account->n_sentences++ >= MAX_SENTENCES)
    return;
  if (account->text->len > 0)
    g_string_append_c (account->text, ' ');
  va_start (arguments, format);
  g_string_append_vprintf (account->text, format, arguments);
  va_end (arguments);
}

/* For all @n tasks that leave the graph of @old. */
static void
compare_activation (Account *account, const SlTask *old, const SlGraph *graph, guint n)
{
  const SlGraph *home = sl_system_get_graph (account->before, old->graph);
  g_autofree char *old_period = sl_time_format_exact (home->period, account->before->unit);
  g_autofree char *period = sl_time_format_exact (graph->period, account->after->unit);

  if (home->period != graph->period && n == 1)
    say (account, _ ("“%s” then runs every %s, and not every %s."), old->name, period, old_period);
  else if (home->period != graph->period)
    say (account,
         ngettext ("%u task of “%s” then runs every %s, and not every %s.",
                   "%u tasks of “%s” then run every %s, and not every %s.", n),
         n, home->name, period, old_period);
  else if (!sl_graphs_run_alike (home, graph))
    say (account, _ ("The jitter, the clock and the offset are then those of “%s”, and not of “%s”."),
         graph->name, home->name);
}

static void
compare_deadline (Account *account, const SlTask *old, const SlTask *task)
{
  SlTime was_due = deadline_of (account->before, old), is_due = deadline_of (account->after, task);
  g_autofree char *deadline = sl_time_format_exact (is_due, account->after->unit);

  if (is_due > was_due)
    say (account, _ ("The deadline of “%s” becomes %s."), old->name, deadline);
  else if (task->deadline != old->deadline && account->n_sentences > 0)
    say (account, _ ("“%s” keeps its deadline of %s."), old->name, deadline);
}

static void
compare_graph (Account *account, const SlGraph *graph)
{
  g_autoptr (GPtrArray) newcomers = g_ptr_array_new ();
  g_autofree gboolean *precedes = NULL;
  g_autofree guint *leavers = NULL; /* by the id of their graph */

  for (guint t = 0; t < graph->tasks->len; t++)
    {
      const SlTask *task = graph->tasks->pdata[t];
      SlTask *old = sl_system_get_task (account->before, task->id);

      if (old && task->sections->len < old->sections->len)
        say (account, _ ("“%s” loses a critical section, and blocks less."), task->name);
      if (old && old->graph != graph->id)
        g_ptr_array_add (newcomers, old);
    }
  if (newcomers->len == 0)
    return;
  precedes = find_predecessors (account->after, graph);
  leavers = g_new0 (guint, sl_system_id_limit (account->before));
  for (guint i = 0; i < newcomers->len; i++)
    leavers[((SlTask *) newcomers->pdata[i])->graph]++;
  for (guint i = 0; i < newcomers->len; i++)
    {
      const SlTask *old = newcomers->pdata[i];

      if (leavers[old->graph] > 0)
        compare_activation (account, old, graph, leavers[old->graph]);
      leavers[old->graph] = 0;
      if (!precedes[old->id])
        compare_deadline (account, old, sl_system_get_task (account->after, old->id));
    }
}

char *
sl_regroup_describe (const SlSystem *before, const SlSystem *after)
{
  Account account = { before, after, g_string_new (NULL) };

  for (guint g = 0; g < after->graphs->len; g++)
    compare_graph (&account, after->graphs->pdata[g]);
  for (SlId id = 1; id < sl_system_id_limit (before); id++)
    {
      const SlEdge *edge = sl_system_get_edge (before, id);

      if (edge && sl_system_get_task (after, edge->from) && sl_system_get_task (after, edge->to) &&
          sl_thing_graph (after, edge->from) != sl_thing_graph (after, edge->to))
        say (&account, _ ("“%s” no longer waits for “%s”."), sl_system_get_name (before, edge->to),
             sl_system_get_name (before, edge->from));
    }
  if (account.n_sentences > MAX_SENTENCES)
    {
      guint rest = account.n_sentences - MAX_SENTENCES;

      g_string_append_c (account.text, ' ');
      g_string_append_printf (
          account.text, ngettext ("There is %u more such change.", "There are %u more such changes.", rest),
          rest);
    }
  return g_string_free (account.text, account.text->len == 0);
}
