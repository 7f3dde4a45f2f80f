#include "formats/table/sl-table.h"

#include <string.h>

#define MAX_COLUMNS 500

const char *
sl_table_get (const SlTable *table, const SlTableRow *row, SlColumn column)
{
  const char *cell = table->index[column] < 0 ? "" : sl_table_row_at (row, (guint) table->index[column]);

  return *cell ? cell : NULL;
}

const char *
sl_table_get_value (const SlTable *table, const SlTableRow *row, SlColumn column)
{
  const char *cell = sl_table_get (table, row, column);

  return cell && (table->exported || !sl_table_is_nothing (cell)) ? cell : NULL;
}

void
sl_table_set (const SlTable *table, SlTableRow *row, SlColumn column, const char *text)
{
  int index = table->index[column];
  char *copy = index < 0 ? NULL : g_strdup (text);

  if (index < 0)
    return;
  while ((int) row->cells->len <= index)
    g_ptr_array_add (row->cells, g_strdup (""));
  g_free (row->cells->pdata[index]);
  row->cells->pdata[index] = copy;
}

const char *
sl_table_get_header (const SlTable *table, SlColumn column)
{
  const char *header = sl_table_get (table, table->header, column);

  return header ? header : "";
}

int
sl_table_get_line (const SlTable *table)
{
  return table->header ? table->header->line : 1;
}

gboolean
sl_table_recognize (const char *text)
{
  g_autoptr (SlGrid) grid = sl_grid_split (text, 1);

  return grid != NULL;
}

static const char *
first_value (const SlTable *table, guint index)
{
  for (guint r = 0; r < table->rows->len; r++)
    if (!sl_table_is_nothing (sl_table_row_at (table->rows->pdata[r], index)))
      return sl_table_row_at (table->rows->pdata[r], index);
  return "";
}

static gboolean
has_column (const SlTable *table, SlColumn column)
{
  for (guint i = 0; i < table->n_columns; i++)
    if (table->headings[i].column == column)
      return TRUE;
  return FALSE;
}

static gboolean
has_sender (const SlTable *table)
{
  for (guint i = 0; i < table->n_columns; i++)
    if (table->headings[i].column == SL_COLUMN_SENDER && table->headings[i].match == SL_MATCH_CERTAIN)
      return TRUE;
  return FALSE;
}

static gboolean
speaks_of_can (const SlTable *table)
{
  for (guint i = 0; i < table->n_columns; i++)
    if (table->headings[i].column == SL_COLUMN_ID &&
        g_ascii_strncasecmp (first_value (table, i), "0x", 2) == 0)
      return has_column (table, SL_COLUMN_PAYLOAD) || !has_column (table, SL_COLUMN_WCET);
  return has_column (table, SL_COLUMN_MESSAGE) || has_column (table, SL_COLUMN_CAN_ID) ||
         has_column (table, SL_COLUMN_DLC) || has_sender (table) || has_column (table, SL_COLUMN_BITRATE) ||
         !has_column (table, SL_COLUMN_WCET);
}

static gboolean
has_header (const SlTable *table, const char *words)
{
  for (guint i = 0; i < table->n_columns; i++)
    {
      const char *header = sl_table_row_at (table->header, i);
      g_autofree char *name = g_strndup (header, strcspn (header, "(["));

      if (sl_word_is (name, words))
        return TRUE;
    }
  return FALSE;
}

/* Whether the column says of each row whether it is a task or an interrupt. */
static gboolean
tells_interrupts (const SlTable *table, guint index)
{
  gboolean any = FALSE;

  for (guint r = 0; r < table->rows->len; r++)
    {
      const char *text = sl_table_row_at (table->rows->pdata[r], index);

      if (!sl_table_is_nothing (text) && sl_table_parse_process (text) < 0)
        return FALSE;
      any |= sl_table_parse_process (text) == 0;
    }
  return any;
}

/* Some headers mean different things to different people; the values or the other columns decide. */
static SlColumn
settle_vague (const SlTable *table, guint index, gboolean can)
{
  const char *header = sl_table_row_at (table->header, index), *value = first_value (table, index);
  const SlHeading *heading = &table->headings[index];
  int extended = -1, fd = -1;
  gboolean is_frame = sl_table_parse_frame (value, &extended, &fd);
  g_autofree char *name = g_strndup (header, strcspn (header, "(["));

  if (sl_word_is (name, " type tasktype kind category context ") && tells_interrupts (table, index))
    return SL_COLUMN_INTERRUPT;
  /* As in OSEK's OIL. */
  if (sl_word_is (name, " schedule ") && sl_word_is (value, " full non "))
    return SL_COLUMN_PREEMPTION;
  if (sl_word_is (name, " protocol cantype ") && is_frame && can)
    return SL_COLUMN_FRAME;
  /* Beside signals, a length is theirs. */
  if (heading->column == SL_COLUMN_PAYLOAD && heading->match < SL_MATCH_CERTAIN && table->has_signals &&
      has_column (table, SL_COLUMN_DLC))
    return SL_COLUMN_IGNORED;
  if (sl_word_is (name, " type tasktype messagetype msgtype frametype "))
    return sl_table_parse_arrival (value) ? SL_COLUMN_ACTIVATION
           : is_frame && can              ? SL_COLUMN_FRAME
                                          : SL_COLUMN_IGNORED;
  if (sl_word_is (name, " frame format ") && *value && !is_frame)
    return can && !g_ascii_isdigit (*value) && sl_word_is (name, " frame ") ? SL_COLUMN_MESSAGE
                                                                            : SL_COLUMN_IGNORED;
  if (sl_word_is (name, " resource ") && !has_column (table, SL_COLUMN_SECTION) &&
      !has_column (table, SL_COLUMN_PE) &&
      g_regex_match_simple ("^(cpu|ecu|core|pe(?![a-z])|proc|bus|can)", value, G_REGEX_CASELESS, 0))
    return SL_COLUMN_PE;
  if (sl_word_is (name, " p pi "))
    return has_column (table, SL_COLUMN_PERIOD) ? SL_COLUMN_PRIORITY : SL_COLUMN_PERIOD;
  if (heading->column == SL_COLUMN_PE && (strchr (header, '%') || g_str_has_suffix (value, "%")))
    return SL_COLUMN_IGNORED;
  if (heading->column >= SL_COLUMN_BUS && heading->column <= SL_COLUMN_RECEIVERS && !can &&
      !sl_word_is (name, " bus payload "))
    return SL_COLUMN_IGNORED;
  /* "Data" may also be what a frame says. */
  if (heading->column == SL_COLUMN_PAYLOAD && heading->match < SL_MATCH_CERTAIN && !g_ascii_isdigit (*value))
    return SL_COLUMN_IGNORED;
  return heading->column;
}

static void
read_as (SlTable *table, guint index, SlColumn column, SlMatch match)
{
  SlHeading *heading = &table->headings[index];
  gboolean named = heading->named;

  sl_heading_clear (heading);
  *heading = sl_heading_parse_as (sl_table_row_at (table->header, index), column);
  heading->match = match;
  heading->named = named;
}

static gboolean
repeats_unit (const SlHeading *heading, const char *text)
{
  g_autofree char *word = sl_word_fold (text);
  SlMeasure measure;

  return heading->measure.known && sl_measure_split (word, &measure) && *word == '\0' &&
         measure.unit == heading->measure.unit && measure.scale == heading->measure.scale &&
         measure.rate == heading->measure.rate;
}

/* A second row of the header may hold the units, which then join their headers. */
static void
take_unit_row (SlTable *table)
{
  const SlTableRow *row = table->header && table->rows->len > 0 ? table->rows->pdata[0] : NULL;
  gboolean any = FALSE;

  for (guint i = 0; row && i < table->n_columns; i++)
    {
      const char *text = sl_table_row_at (row, i);
      g_autofree char *header = g_strdup_printf ("x (%s)", text);
      g_auto (SlHeading) heading = sl_heading_parse_as (header, table->headings[i].column);

      if (!sl_column_is_time (heading.column) || sl_table_is_nothing (text))
        continue;
      if (g_ascii_isdigit (*text) || sl_table_parse_arrival (text) ||
          (!heading.measure.known && !strchr ("([", *text) &&
           strcmp (text, sl_table_row_at (table->header, i)) != 0))
        return;
      any = TRUE;
    }
  for (guint i = 0; any && i < MIN (row->cells->len, table->header->cells->len); i++)
    {
      char **header = (char **) &table->header->cells->pdata[i], *before = *header;
      const char *text = sl_table_row_at (row, i);
      SlHeading *heading = &table->headings[i];

      if (sl_table_is_nothing (text) || repeats_unit (heading, text) || strcmp (text, before) == 0 ||
          heading->column <= SL_COLUMN_TASK || heading->column == SL_COLUMN_MESSAGE ||
          heading->column == SL_COLUMN_PE)
        continue;
      *header = g_strdup_printf (strchr ("([", *text) ? "%s %s" : "%s (%s)", before, text);
      g_free (before);
      if (heading->named || !heading->unclear)
        read_as (table, i, heading->column, heading->match);
    }
  if (any)
    g_ptr_array_remove_index (table->rows, 0);
}

static void
choose_among_rivals (SlTable *table)
{
  for (guint i = 0; i < table->n_columns; i++)
    {
      int *index = &table->index[table->headings[i].column];

      if (*index < 0 || table->headings[i].match > table->headings[*index].match)
        *index = (int) i;
    }
  /* Equal rivals for a figure both stay, so that the import can refuse to pick one. */
  for (guint i = 0; i < table->n_columns; i++)
    {
      SlHeading *heading = &table->headings[i];
      int winner = table->index[heading->column];

      if (winner != (int) i && heading->column != SL_COLUMN_UNSUPPORTED &&
          (heading->match < table->headings[winner].match ||
           (!sl_column_is_time (heading->column) && heading->column != SL_COLUMN_PRIORITY)))
        heading->column = SL_COLUMN_IGNORED;
    }
}

static gboolean
all_rows_are_frames (const SlTable *table)
{
  gboolean any = FALSE;

  for (guint r = 0; r < table->rows->len; r++)
    {
      const SlTableRow *row = table->rows->pdata[r];
      gboolean frame = sl_table_get_value (table, row, SL_COLUMN_CAN_ID) ||
                       sl_table_get_value (table, row, SL_COLUMN_PAYLOAD) ||
                       sl_table_get_value (table, row, SL_COLUMN_DLC);

      if (!frame && sl_table_get (table, row, SL_COLUMN_WCET) && sl_table_get (table, row, SL_COLUMN_PERIOD))
        return FALSE;
      if (!frame && sl_table_get (table, row, SL_COLUMN_WCET) && sl_table_get (table, row, SL_COLUMN_PE))
        return FALSE;
      any |= frame;
    }
  return any;
}

static gboolean
names_a_bus (const SlTable *table)
{
  for (guint r = 0; r < table->rows->len; r++)
    {
      const char *name = sl_table_get (table, table->rows->pdata[r], SL_COLUMN_PE);

      name = name ? name : sl_table_get (table, table->rows->pdata[r], SL_COLUMN_NODE);
      if (name && sl_table_looks_like_bus (name))
        return TRUE;
    }
  return FALSE;
}

/* Where no row has a payload, other things may still show that all are frames. */
static gboolean
hints_at_messages (const SlTable *table, const SlImportOptions *options)
{
  g_autofree char *length = sl_word_fold (sl_table_get_header (table, SL_COLUMN_WCET));
  int ids = table->index[SL_COLUMN_ID];

  if (table->index[SL_COLUMN_PAYLOAD] >= 0 || table->index[SL_COLUMN_DLC] >= 0 ||
      table->index[SL_COLUMN_CAN_ID] >= 0 || table->index[SL_COLUMN_BUS] >= 0 || names_a_bus (table))
    return FALSE;
  return options->bitrate > 0 || table->index[SL_COLUMN_BITRATE] >= 0 ||
         table->index[SL_COLUMN_SENDER] >= 0 ||
         sl_word_has_stem (length, "transmission txtime frametime wctt") ||
         (ids >= 0 && table->index[SL_COLUMN_PRIORITY] < 0 &&
          g_ascii_strncasecmp (first_value (table, (guint) ids), "0x", 2) == 0);
}

#define EXTREMES " min max minimum maximum best worst bestcase worstcase avg average mean typ typical "

/* A header may span columns that the next row tells apart, as "Execution time" above "min" and "max". */
static void
take_extremes_row (SlTable *table)
{
  const SlTableRow *row = table->header && table->rows->len > 0 ? table->rows->pdata[0] : NULL;
  g_autofree char *above = NULL;
  guint n_extremes = 0;

  for (guint i = 0; row && i < row->cells->len; i++)
    {
      const char *text = sl_table_row_at (row, i);

      if (sl_word_is (text, EXTREMES))
        n_extremes++;
      else if (*text && strcmp (text, sl_table_row_at (table->header, i)) != 0)
        return;
    }
  if (n_extremes < 2 || row->cells->len > MAX_COLUMNS)
    return;
  while (table->header->cells->len < row->cells->len)
    g_ptr_array_add (table->header->cells, g_strdup (""));
  for (guint i = 0; i < row->cells->len; i++)
    {
      char **header = (char **) &table->header->cells->pdata[i];
      gboolean extreme = sl_word_is (sl_table_row_at (row, i), EXTREMES);

      if (**header || !extreme)
        {
          g_free (above);
          above = g_strdup (*header);
        }
      if (!extreme)
        continue;
      g_free (*header);
      *header = g_strjoin (" ", sl_table_row_at (row, i), above, NULL);
    }
  table->n_columns = MAX (table->n_columns, row->cells->len);
  g_ptr_array_remove_index (table->rows, 0);
}

static void
assign_columns (SlTable *table, const SlImportOptions *options)
{
  gboolean can;

  table->headings = g_new0 (SlHeading, table->n_columns + 1);
  for (guint i = 0; i < table->n_columns; i++)
    {
      SlColumn column = options->columns == NULL ? SL_COLUMN_AS_GUESSED
                        : i < options->n_columns ? options->columns[i]
                                                 : SL_COLUMN_IGNORED;

      if (column == SL_COLUMN_AS_GUESSED)
        table->headings[i] = sl_heading_parse (sl_table_row_at (table->header, i));
      else
        read_as (table, i, column, SL_MATCH_CERTAIN);
      table->headings[i].named = column != SL_COLUMN_AS_GUESSED;
    }
  table->has_signals = has_header (table, " signal signals signalname ");
  table->j1939 = has_header (table, " pgn ");
  can = speaks_of_can (table) || has_column (table, SL_COLUMN_PE_KIND);
  for (guint i = 0; i < table->n_columns; i++)
    {
      SlColumn column = table->headings[i].named ? table->headings[i].column : settle_vague (table, i, can);

      if (column != table->headings[i].column)
        read_as (table, i, column, SL_MATCH_LIKELY);
    }
  take_unit_row (table);
  choose_among_rivals (table);

  table->exported = table->index[SL_COLUMN_PE_KIND] >= 0;
  table->of_messages = !table->exported && all_rows_are_frames (table);
  if (table->index[SL_COLUMN_MESSAGE] >= 0 && table->index[SL_COLUMN_TASK] >= 0)
    table->headings[table->index[SL_COLUMN_MESSAGE]].column = SL_COLUMN_IGNORED;
  else if (table->index[SL_COLUMN_MESSAGE] >= 0)
    {
      table->index[SL_COLUMN_TASK] = table->index[SL_COLUMN_MESSAGE];
      table->of_messages = TRUE;
    }
  table->guessed_messages = !table->of_messages && !table->exported && hints_at_messages (table, options);
  table->of_messages |= table->guessed_messages;
}

SlTable *
sl_table_new (SlImporter *importer, SlGrid *given)
{
  g_autoptr (SlGrid) grid = given ? given : sl_grid_new ('\t');
  SlTable *table = g_new0 (SlTable, 1);

  table->delimiter = grid->delimiter;
  table->rows = g_steal_pointer (&grid->rows);
  table->titles = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_table_row_free);
  if (grid->open_quote)
    sl_importer_fail (importer, grid->open_quote, _ ("A quotation mark is opened and never closed."));
  for (int r = 0; r < grid->header; r++)
    g_ptr_array_add (table->titles, g_ptr_array_steal_index (table->rows, 0));
  if (grid->header >= 0)
    {
      table->header = g_ptr_array_steal_index (table->rows, 0);
      table->n_columns = table->header->cells->len;
    }
  /* In a workbook, no delimiter can have slipped, so cells beyond the header are only columns without one. */
  for (guint r = 0; r < table->rows->len && (grid->header < 0 || grid->delimiter == '\0'); r++)
    table->n_columns = MAX (table->n_columns, ((SlTableRow *) table->rows->pdata[r])->cells->len);
  if (table->n_columns > MAX_COLUMNS)
    sl_importer_fail_with (importer, SL_ERROR_LIMIT, 1, _ ("The table has too many columns."));
  table->n_columns = MIN (table->n_columns, MAX_COLUMNS);

  for (int i = 0; i < SL_N_COLUMNS; i++)
    table->index[i] = -1;
  take_extremes_row (table);
  assign_columns (table, importer->options);
  return table;
}

void
sl_table_free (SlTable *table)
{
  g_clear_pointer (&table->header, sl_table_row_free);
  g_ptr_array_unref (table->titles);
  g_ptr_array_unref (table->rows);
  for (guint i = 0; i < table->n_columns; i++)
    sl_heading_clear (&table->headings[i]);
  g_free (table->headings);
  g_free (table);
}
