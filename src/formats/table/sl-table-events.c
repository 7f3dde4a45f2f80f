/* Rows whose tasks or messages come on events. */
#include "formats/table/sl-table-import.h"

#include <string.h>

SlArrival
sl_table_import_arrival (SlTableImport *self, const SlTableRow *row)
{
  const char *text = sl_table_import_cell (self, row, SL_COLUMN_ACTIVATION),
             *period = sl_table_get (self->table, row, SL_COLUMN_PERIOD);
  const char *header = sl_table_get_header (self->table, SL_COLUMN_ACTIVATION);
  gboolean has_gap = sl_table_import_cell (self, row, SL_COLUMN_MIN_GAP) != NULL;

  if (period && !strpbrk (period, "0123456789") && sl_table_parse_arrival (period))
    return SL_ARRIVAL_EVENT;
  /* A list of messages gives those that are sent on events no cycle, or one of 0. */
  if (self->table->of_messages && self->table->index[SL_COLUMN_PERIOD] >= 0 &&
      self->table->index[SL_COLUMN_GRAPH] < 0 && !sl_table_get (self->table, row, SL_COLUMN_PREDECESSORS) &&
      !self->pasting && (!period || sl_table_is_nothing (period) || sl_word_is (period, " 0 00 0ms ")))
    return SL_ARRIVAL_EVENT;
  if (text && sl_table_parse_boolean (text) >= 0 && sl_word_is (header, " periodic sporadic "))
    return sl_table_parse_boolean (text) == sl_word_is (header, " sporadic ") ? SL_ARRIVAL_SPORADIC
                                                                              : SL_ARRIVAL_PERIODIC;
  if (text)
    return sl_table_parse_arrival (text) ? sl_table_parse_arrival (text) : SL_ARRIVAL_EVENT;
  return has_gap || sl_table_has_least_period (self->table, row) ? SL_ARRIVAL_SPORADIC : SL_ARRIVAL_UNKNOWN;
}

static const char *
name_of (const SlTableImport *self, const SlTableRow *row)
{
  static const SlColumn columns[] = { SL_COLUMN_TASK, SL_COLUMN_ID, SL_COLUMN_CAN_ID };

  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    if (sl_table_get (self->table, row, columns[i]))
      return sl_table_get (self->table, row, columns[i]);
  return sl_table_row_at (row, 0);
}

/* Leaves only the time of a period like "100 + event" or "event (min. 20 ms)". Returns whether it is the
 * first kind. */
static gboolean
take_words_from_period (SlTableImport *self, SlTableRow *row)
{
  const char *period = sl_table_get (self->table, row, SL_COLUMN_PERIOD);
  g_autoptr (GRegex) regex = NULL;
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *time = NULL, *least = NULL;
  gboolean mixed;

  if (period == NULL || !strpbrk (period, "0123456789") || sl_table_parse_arrival (period) < SL_ARRIVAL_EVENT)
    return FALSE;
  regex = g_regex_new (
      "^[\\pL .:()+/&,>=≥]*?(\\d[\\d.,]*( ?[nuµμm]?s\\b)?)(\\)?| ?([+/&]|or |and )[\\pL -]*)$", 0, 0, NULL);
  if (!g_regex_match (regex, period, 0, &match))
    return FALSE;
  time = g_match_info_fetch (match, 1);
  mixed = g_regex_match_simple ("[+/&]| or | and ", period, 0, 0);
  if (mixed == g_regex_match_simple ("\\bmin|>|≥", period, G_REGEX_CASELESS, 0) ||
      g_regex_match_simple ("max", period, G_REGEX_CASELESS, 0))
    return FALSE;
  least = g_strconcat ("≥", time, NULL);
  sl_table_set (self->table, row, SL_COLUMN_PERIOD, mixed ? time : least);
  sl_table_set (self->table, row, SL_COLUMN_ACTIVATION, mixed ? "cyclic + event" : "sporadic");
  return mixed;
}

/* What is sent in a cycle and on events as well becomes two rows. */
static SlTableRow *
split_off_events (SlTableImport *self, SlTableRow *row)
{
  g_autofree char *name = g_strdup_printf ("%s (events)", name_of (self, row)); /* it goes into the file */
  SlTableRow *events = sl_table_row_new (row->line);

  for (guint i = 0; i < row->cells->len; i++)
    g_ptr_array_add (events->cells, g_strdup (row->cells->pdata[i]));
  events->typed = row->typed ? g_byte_array_ref (row->typed) : NULL;
  sl_table_set (self->table, events, SL_COLUMN_TASK, name);
  sl_table_set (self->table, events, SL_COLUMN_PERIOD, "event");
  sl_table_set (self->table, events, SL_COLUMN_OFFSET, "");
  sl_table_set (self->table, row, SL_COLUMN_ACTIVATION, "periodic");
  return events;
}

void
sl_table_import_keep (SlTableImport *self, SlTableRow *row, GPtrArray *kept)
{
  SlArrival arrival =
      take_words_from_period (self, row) ? SL_ARRIVAL_MIXED : sl_table_import_arrival (self, row);
  const char *activation = sl_table_get (self->table, row, SL_COLUMN_ACTIVATION);
  const char *period = sl_table_get (self->table, row, SL_COLUMN_PERIOD),
             *option = self->importer->options->min_gap;
  gboolean own_gap = sl_table_import_cell (self, row, SL_COLUMN_MIN_GAP) != NULL;
  gboolean has_gap = own_gap || (option && option[strspn (option, " ")]);
  gboolean has_period = period && strpbrk (period, "123456789");
  gboolean alone = !sl_table_get (self->table, row, SL_COLUMN_GRAPH) &&
                   !sl_table_get (self->table, row, SL_COLUMN_PREDECESSORS) &&
                   self->table->index[SL_COLUMN_SUCCESSORS] < 0;

  g_ptr_array_add (kept, row);
  if (arrival < SL_ARRIVAL_EVENT || (!has_period && sl_table_import_cell (self, row, SL_COLUMN_PREDECESSORS)))
    return;
  self->importer->report->n_unknown_rates += !own_gap;
  if (arrival == SL_ARRIVAL_MIXED && has_period && has_gap && alone &&
      self->table->index[SL_COLUMN_PREDECESSORS] < 0)
    g_ptr_array_add (kept, split_off_events (self, row));
  else if (has_period && (!has_gap || arrival == SL_ARRIVAL_MIXED))
    sl_importer_omit (
        self->importer, row->line,
        N_ ("The activation “%s” has no known least gap, and is taken as sporadic with its period."),
        activation ? activation : "cyclic + event");
  else if (!has_gap && alone)
    {
      sl_importer_omit (self->importer, row->line,
                        N_ ("“%s” comes on events with no known least gap, and is left out."),
                        name_of (self, row));
      g_ptr_array_remove_index (kept, kept->len - 1);
    }
}
