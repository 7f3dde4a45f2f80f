/* slackline-cli slack: how far each number may move. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-lookup.h"
#include "analysis/advice/sl-slack.h"
#include "cli/sl-cli.h"
#include "formats/sl-results.h"
#include "formats/sl-text-table.h"
#include "model/sl-text.h"

static const char *const states[] = { "unknown", "found", "unlimited", "no-cure" };

/* A scale is written as a factor. */
static void
append_value (GString *text, const SlSlackFigure *figure, gint64 value)
{
  if (sl_parameter_kind_is_scale (figure->kind))
    sl_json_append_double (text, (double) value / SL_SCALE_ONE, 3);
  else
    sl_append_integer (text, value);
}

static void
append_if_found (GString *text, const SlSlackFigure *figure, gint64 value, const char *otherwise)
{
  if (figure->state == SL_SLACK_FOUND)
    append_value (text, figure, value);
  else
    g_string_append (text, otherwise);
}

static gboolean
has_item (const SlSlackFigure *figure)
{
  return figure->kind == SL_PARAMETER_SECTION || figure->kind == SL_PARAMETER_SLOT;
}

static void
append_json_row (GString *json, const SlSnapshot *snapshot, const SlSlackRow *row)
{
  const SlSlackFigure *figure = row->figure;
  const char *const names[][2] = {
    { "pe", row->pe }, { "graph", row->graph }, { "task", row->task }, { "chain", row->chain }
  };

  g_string_append_printf (json, "\n  {\"parameter\": \"%s\"", sl_parameter_kind_to_string (figure->kind));
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (names[i][1])
      {
        g_string_append_printf (json, ", \"%s\": ", names[i][0]);
        sl_json_append_string (json, names[i][1]);
      }
  if (has_item (figure))
    g_string_append_printf (json, ", \"item\": %d", figure->item + 1);
  g_string_append_printf (json, ", \"state\": \"%s\", \"value\": ", states[figure->state]);
  append_value (json, figure, figure->value);
  g_string_append (json, ", \"limit\": ");
  append_if_found (json, figure, figure->limit, "null");
  g_string_append (json, ", \"slack\": ");
  append_if_found (json, figure, sl_slack_figure_get_room (figure), "null");
  if (figure->deadline.graph < 0 && figure->deadline.chain < 0)
    {
      g_string_append (json, ", \"limited_by\": null}");
      return;
    }
  sl_json_append_deadline (g_string_append (json, ", \"limited_by\": {"), snapshot, figure->deadline);
  g_string_append (json, figure->spares ? "}, \"no_worse\": true}" : "}}");
}

static void
append_json (GString *json, const SlSlack *slack, const GArray *rows, const GPtrArray *warnings)
{
  g_string_append_printf (json, "{\"unit\": \"%s\", \"method\": \"hpa\", \"left_out\": %d, ",
                          sl_unit_to_string (slack->snapshot->unit), slack->n_left_out);
  sl_json_append_warnings (json, warnings);
  g_string_append (json, ", \"unproven\": [");
  for (guint i = 0; i < slack->unproven->len; i++)
    {
      int r = g_array_index (slack->unproven, int, i);

      g_string_append_printf (json, "%s{\"%s\": ", i > 0 ? ", " : "",
                              r < slack->snapshot->n_graphs ? "graph" : "chain");
      sl_json_append_string (json, sl_requirement_get_name (slack->snapshot, r));
      g_string_append_c (json, '}');
    }
  g_string_append (json, "], \"figures\": [");
  for (guint i = 0; i < rows->len; i++)
    {
      g_string_append (json, i > 0 ? "," : "");
      append_json_row (json, slack->snapshot, &g_array_index (rows, SlSlackRow, i));
    }
  g_string_append (json, "]}\n");
}

static void
append_csv (GString *csv, const SlSnapshot *snapshot, const GArray *rows)
{
  g_string_append (csv, "parameter,pe,graph,task,limiting_graph,limiting_task,unit,state,value,limit,slack,"
                        "no_worse,chain,item,limiting_chain,limiting_figure\n");
  for (guint i = 0; i < rows->len; i++)
    {
      const SlSlackRow *row = &g_array_index (rows, SlSlackRow, i);
      const SlSlackFigure *figure = row->figure;
      const char *const texts[] = {
        sl_parameter_kind_to_string (figure->kind),
        row->pe,
        row->graph,
        row->task,
        figure->deadline.graph < 0 ? NULL : snapshot->graphs[figure->deadline.graph].name,
        figure->deadline.task < 0 ? NULL : snapshot->tasks[figure->deadline.task].name,
        sl_parameter_kind_is_scale (figure->kind) ? "factor" : sl_unit_to_string (snapshot->unit),
        states[figure->state],
      };

      for (gsize k = 0; k < G_N_ELEMENTS (texts); k++)
        {
          sl_csv_append_text (csv, texts[k]);
          g_string_append_c (csv, ',');
        }
      append_value (csv, figure, figure->value);
      g_string_append_c (csv, ',');
      append_if_found (csv, figure, figure->limit, "");
      g_string_append_c (csv, ',');
      append_if_found (csv, figure, sl_slack_figure_get_room (figure), "");
      sl_csv_append_text (g_string_append (csv, figure->spares ? ",true," : ",false,"), row->chain);
      g_string_append_c (csv, ',');
      sl_csv_append_time (csv, has_item (figure) ? figure->item + 1 : SL_TIME_NONE);
      sl_csv_append_chain_limit (csv, snapshot, figure->deadline);
      g_string_append_c (csv, '\n');
    }
}

static void
append_text (GString *text, const SlSlack *slack, const GArray *rows)
{
  g_autoptr (SlTextTable) table = sl_text_table_new (SL_SLACK_COLUMNS);
  g_autofree char *unproven = sl_slack_describe_unproven (slack);

  for (int c = 0; c < SL_SLACK_N_COLUMNS; c++)
    sl_text_table_add (table, sl_slack_get_heading (c));
  for (guint i = 0; i < rows->len; i++)
    for (int c = 0; c < SL_SLACK_N_COLUMNS; c++)
      sl_text_table_take (table, sl_slack_format_cell (slack, &g_array_index (rows, SlSlackRow, i), c));
  sl_text_table_print (table, text, 0);
  g_string_append_printf (
      text, "\n%s\n",
      _ ("Each limit holds for that number alone. A negative slack is how far it must give way."));
  if (unproven)
    {
      g_autofree char *printable = sl_text_printable (unproven);

      g_string_append_printf (text, "%s\n", printable);
    }
}

/* CSV has no place for what is not proved. */
static void
note_gaps (const SlSlack *slack, SlOutput output)
{
  g_autofree char *gaps = sl_slack_describe_gaps (slack);
  g_autofree char *unproven = output == SL_OUTPUT_CSV ? sl_slack_describe_unproven (slack) : NULL;

  if (unproven)
    sl_cli_note (unproven);

  if (!gaps)
    return;
  sl_cli_note (gaps);
  sl_cli_note (_ ("Ask for one with --task, --graph or --pe, or for all with --all."));
}

SlExit
sl_cli_slack (int argc, char **argv)
{
  g_autofree char *path = NULL, *pe = NULL, *graph = NULL, *task = NULL, *chain = NULL;
  SlSlackOptions options = { .work.progress = sl_cli_show_progress };
  const GOptionEntry entries[] = {
    { "task", 0, 0, G_OPTION_ARG_FILENAME, &task, N_ ("Only this task"), N_ ("NAME") },
    { "graph", 0, 0, G_OPTION_ARG_FILENAME, &graph, N_ ("Only this graph and its tasks"), N_ ("NAME") },
    { "pe", 0, 0, G_OPTION_ARG_FILENAME, &pe, N_ ("Only this PE"), N_ ("NAME") },
    { "chain", 0, 0, G_OPTION_ARG_FILENAME, &chain, N_ ("Only this chain"), N_ ("NAME") },
    { "all", 0, 0, G_OPTION_ARG_NONE, &options.all, N_ ("Leave out no figure of a large system") },
    { "threads", 0, 0, G_OPTION_ARG_INT, &options.work.threads, N_ ("Threads for the search"), "N" },
    { NULL },
  };
  SlOutput output = SL_OUTPUT_TEXT;
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlSlack) slack = NULL;
  g_autoptr (GArray) rows = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (sl_cli_parse (argc, argv, entries, &path, &output, &error) && sl_workers_check (&options.work, &error))
    snapshot = sl_cli_load_full (path, &system, &warnings, &error);
  if (!snapshot || !sl_look_up (system, pe, graph, task, &options.only, &error) ||
      !sl_look_up_chain (system, chain, &options.only, &error))
    return sl_cli_fail (error);

  slack = sl_slack_new (system, snapshot, &options, NULL);
  rows = sl_slack_list_rows (slack);
  if (output == SL_OUTPUT_JSON)
    append_json (text, slack, rows, warnings);
  else if (output == SL_OUTPUT_CSV)
    append_csv (text, snapshot, rows);
  else
    append_text (text, slack, rows);
  if (!sl_cli_print (text->str, &error))
    return sl_cli_fail (error);
  note_gaps (slack, output);
  return SL_EXIT_OK;
}
