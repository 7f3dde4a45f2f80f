#include "app/table/sl-task-columns.h"

#include <glib/gi18n.h>

#include "drawing/sl-marks.h"

#define USUAL_WIDTH 120

static gint64
graph_deadline (SlDocument *document, const SlTask *task)
{
  return sl_graph_deadline (sl_system_get_graph (sl_document_get_system (document), task->graph));
}

static const SlTaskResult *
result_of (SlDocument *document, const SlTask *task)
{
  const SlResult *result = sl_document_get_result (document);
  int index = result != NULL ? sl_snapshot_find_task (result->snapshot, task->id) : -1;

  return index >= 0 ? &result->tasks[index] : NULL;
}

static gint64
latest_finish (SlDocument *document, const SlTask *task)
{
  const SlTaskResult *result = result_of (document, task);

  return result != NULL ? result->finish.latest : SL_TIME_NONE;
}

static gint64
observed (SlDocument *document, const SlTask *task)
{
  const SlTaskResult *result = result_of (document, task);

  return result != NULL ? result->observed : SL_TIME_NONE;
}

static gint64
graph_verdict (SlDocument *document, const SlTask *task)
{
  const SlResult *result = sl_document_get_result (document);
  int index = result != NULL ? sl_snapshot_find_graph (result->snapshot, task->graph) : -1;

  return index >= 0 ? (gint64) result->graphs[index].verdict : SL_TIME_NONE;
}

static char *
format_result (const SlTaskColumn *column, SlDocument *document, const SlTask *task)
{
  SlTime time = column->number (document, task);
  SlUnit unit;

  if (time == SL_TIME_NONE || time == SL_TIME_UNBOUNDED)
    return g_strdup (time == SL_TIME_NONE ? "" : _ ("No bound"));
  unit = sl_document_get_result (document)->snapshot->unit;
  return column->number == latest_finish ? sl_time_format (time, unit) : sl_time_format_down (time, unit);
}

static char *
format_verdict (const SlTaskColumn *column, SlDocument *document, const SlTask *task)
{
  gint64 verdict = graph_verdict (document, task);

  if (verdict == SL_TIME_NONE)
    return g_strdup ("");
  return g_strdup (sl_document_is_stale (document) ? _ ("Out of date") : sl_verdict_get_label (verdict));
}

static const SlSlackFigure *
slack_of (SlDocument *document, const SlTask *task)
{
  const SlSlackFigure *figure = sl_slack_find (sl_document_get_slack (document), SL_PARAMETER_WCET, task->id);

  return figure != NULL && figure->state != SL_SLACK_UNKNOWN ? figure : NULL;
}

static gint64
room (SlDocument *document, const SlTask *task)
{
  const SlSlackFigure *figure = slack_of (document, task);

  if (figure != NULL && figure->state == SL_SLACK_FOUND)
    return sl_slack_figure_get_room (figure);
  return figure != NULL && sl_slack_figure_is_short (figure) ? G_MININT64 : G_MAXINT64;
}

static char *
format_slack (const SlTaskColumn *column, SlDocument *document, const SlTask *task)
{
  const SlSlackFigure *figure = slack_of (document, task);

  if (figure == NULL)
    return g_strdup (sl_document_is_finding_slack (document) ? "…" : "");
  return column->number == room ? sl_slack_format_room (sl_document_get_slack (document), figure)
                                : sl_slack_format_deadline (sl_document_get_slack (document), figure);
}

/* These come first, and the other properties follow them. */
static const SlTaskColumn chosen[] = {
  { N_ ("Task"), 130, "task-name", .expands = TRUE },
  { N_ ("Graph"), 126, "task-graph", .expands = TRUE },
  { N_ ("Runs On"), 110, "task-pe", .expands = TRUE },
  { NULL, 110, "task-id", SL_COLUMN_IF_USED },
  { N_ ("Priority"), 68, "task-priority" },
  { N_ ("BCET"), 80, "task-bcet" },
  { N_ ("WCET"), 80, "task-wcet" },
  { N_ ("WCET Slack"), 96, NULL, SL_COLUMN_WITH_SLACK, format_slack, room },
  { N_ ("Limited By"), 120, NULL, SL_COLUMN_WITH_SLACK, format_slack },
  { N_ ("Bound"), 96, NULL, SL_COLUMN_ALWAYS, format_result, latest_finish, N_ ("Unsafe Bound") },
  { N_ ("Longest Seen"), 100, NULL, SL_COLUMN_ALWAYS, format_result, observed },
  { N_ ("Graph’s Verdict"), 110, NULL, SL_COLUMN_ALWAYS, format_verdict, graph_verdict },
  { N_ ("After"), 150, "task-after" },
  { N_ ("Task’s Deadline"), 110, "task-deadline" },
  { N_ ("Period"), 80, "graph-period" },
  { N_ ("Jitter"), 80, "graph-jitter" },
  { N_ ("Graph’s Deadline"), 120, "graph-deadline", .number = graph_deadline },
};

/* The graph's name is what "task-graph" shows. */
static gboolean
needs_column (const SlProperty *property)
{
  for (guint i = 0; i < G_N_ELEMENTS (chosen); i++)
    if (g_strcmp0 (chosen[i].key, property->key) == 0)
      return FALSE;
  return property->kind == SL_KIND_TASK ||
         (property->kind == SL_KIND_GRAPH && (property->row->flags & SL_ROW_NAME) == 0);
}

static GArray *
make_columns (void)
{
  GArray *columns = g_array_new (FALSE, FALSE, sizeof (SlTaskColumn));
  guint n_properties;
  const SlProperty *properties = sl_property_list (&n_properties);

  g_array_append_vals (columns, chosen, G_N_ELEMENTS (chosen));
  for (guint i = 0; i < n_properties; i++)
    if (needs_column (&properties[i]))
      g_array_append_val (columns,
                          ((SlTaskColumn){ NULL, USUAL_WIDTH, properties[i].key, SL_COLUMN_IF_USED }));
  for (guint i = 0; i < columns->len; i++)
    {
      SlTaskColumn *column = &g_array_index (columns, SlTaskColumn, i);

      column->property = column->key != NULL ? sl_property_find (column->key) : NULL;
    }
  return columns;
}

const SlTaskColumn *
sl_task_column_list (guint *n_columns)
{
  static GArray *columns;

  if (columns == NULL)
    columns = make_columns ();
  *n_columns = columns->len;
  return (const SlTaskColumn *) columns->data;
}

char *
sl_task_column_get_title (const SlTaskColumn *column, SlDocument *document)
{
  const SlProperty *property = column->property;
  g_autofree char *name = NULL;

  if (column->unsafe_title != NULL && !sl_document_get_method (document)->safe)
    return g_strdup (_ (column->unsafe_title));
  if (column->title != NULL)
    return g_strdup (_ (column->title));
  name = sl_property_get_name (property);
  if (property->kind == SL_KIND_GRAPH && sl_schema_find (&sl_task_schema, property->row->key) != NULL)
    /* Translators: a column, such as Requirement, that tasks have too. */
    return g_strdup_printf (_ ("%s (Graph)"), name);
  return g_steal_pointer (&name);
}

gboolean
sl_task_column_is_shown (const SlTaskColumn *column, SlDocument *document, gboolean all)
{
  const GPtrArray *graphs = sl_document_get_system (document)->graphs;

  if (column->shown == SL_COLUMN_WITH_SLACK)
    return (sl_document_get_overlays (document) & SL_OVERLAY_SLACK) != 0;
  if (column->shown == SL_COLUMN_ALWAYS || all)
    return TRUE;
  for (guint g = 0; g < graphs->len; g++)
    {
      const SlGraph *graph = graphs->pdata[g];

      if (column->property->kind == SL_KIND_GRAPH && !sl_row_is_default (column->property->row, graph))
        return TRUE;
      for (guint t = 0; column->property->kind == SL_KIND_TASK && t < graph->tasks->len; t++)
        if (!sl_row_is_default (column->property->row, graph->tasks->pdata[t]))
          return TRUE;
    }
  return FALSE;
}

gboolean
sl_task_column_get_number (const SlTaskColumn *column, SlDocument *document, const SlTask *task,
                           gint64 *number)
{
  const SlSchemaRow *row = column->property != NULL ? column->property->row : NULL;

  if (column->number != NULL)
    *number = column->number (document, task);
  else if (row != NULL && (sl_row_is_time (row) || row->type == SL_ROW_INT || row->type == SL_ROW_INTEGER))
    *number =
        sl_row_get_integer (row, sl_system_get (sl_document_get_system (document),
                                                sl_task_column_get_subject (column, document, task->id)));
  else
    return FALSE;
  return TRUE;
}

SlId
sl_task_column_get_subject (const SlTaskColumn *column, SlDocument *document, SlId task)
{
  const SlTask *found = sl_system_get_task (sl_document_get_system (document), task);

  return found != NULL && column->property->kind == SL_KIND_GRAPH ? found->graph : task;
}

char *
sl_task_column_get_text (const SlTaskColumn *column, SlDocument *document, SlId task)
{
  const SlSystem *system = sl_document_get_system (document);
  const SlTask *found = sl_system_get_task (system, task);
  SlId subject;

  if (found == NULL)
    return g_strdup ("");
  if (column->property == NULL)
    return column->format (column, document, found);
  subject = sl_task_column_get_subject (column, document, task);
  if (sl_property_get_access (column->property, system, &subject, 1) == SL_ACCESS_HIDDEN)
    return g_strdup ("");
  return sl_property_get_text (column->property, system, &subject, 1);
}

gboolean
sl_task_column_get_verdict (const SlTaskColumn *column, SlDocument *document, SlId task, SlVerdict *verdict)
{
  const SlTask *found = sl_system_get_task (sl_document_get_system (document), task);
  gint64 number = found != NULL && column->number == graph_verdict ? graph_verdict (document, found) : -1;

  *verdict = number >= 0 ? (SlVerdict) number : SL_VERDICT_UNPROVEN;
  return number >= 0;
}
