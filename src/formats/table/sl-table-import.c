/* A task table as a system: which rows are tasks, and their own figures. */
#include "formats/table/sl-table-import.h"

#include <string.h>

#include "model/sl-can.h"

int
sl_table_parse_boolean (const char *text)
{
  if (sl_word_is (text, " yes y true 1 x ja wahr "))
    return 1;
  return sl_word_is (text, "  no n false 0 nein falsch ") ? 0 : -1;
}

static const char *
cell (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_get (self->table, row, column);
}

/* "ECU 2" and "ecu2" typed by hand are one PE, and to tell them apart would hide their interference. A
 * table that states the kind of each PE is an export, whose names are exact. */
char *
sl_table_import_key (const SlTableImport *self, const char *name)
{
  g_autofree char *plain = NULL;
  GString *key;

  if (self->table->index[SL_COLUMN_PE_KIND] >= 0)
    return g_strdup (name);
  plain = g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);
  key = g_string_new (NULL);
  for (const char *p = plain; *p; p = g_utf8_next_char (p))
    if (!g_unichar_isspace (g_utf8_get_char (p)))
      g_string_append_unichar (key, g_unichar_tolower (g_utf8_get_char (p)));
  return g_string_free (key, FALSE);
}

static void
check_columns (SlTableImport *self)
{
  const SlTable *table = self->table;
  int line = table->header ? table->header->line : 1;

  for (guint i = 0; i < table->n_columns; i++)
    {
      SlColumn column = table->headings[i].column;
      const char *header = sl_table_row_at (table->header, i);

      if (sl_column_is_time (column) && table->index[column] != (int) i)
        sl_importer_fail (self->importer, line, _ ("Two columns hold “%s”. Rename or remove one."),
                          sl_column_get_label (column));
      else if (column == SL_COLUMN_IGNORED && *header && !self->importer->options->columns)
        sl_importer_warn (self->importer, line, _ ("The column “%s” is not used."), header);
    }

  if (table->header == NULL && self->importer->options->columns == NULL)
    sl_importer_fail_with (self->importer, SL_ERROR_NEEDS_INPUT, line,
                           _ ("No row names the columns. Add a header such as “Task, WCET, Period”, or say "
                              "what each column holds."));
  else if (!self->pasting && table->index[SL_COLUMN_WCET] < 0 && table->index[SL_COLUMN_PAYLOAD] < 0)
    sl_importer_fail (self->importer, line,
                      _ ("No column holds the worst-case execution time. Name one “WCET”."));
  else if (!self->pasting && table->index[SL_COLUMN_PERIOD] < 0)
    sl_importer_fail (self->importer, line, _ ("No column holds the period. Name one “Period”."));
}

static gboolean
repeats_header (const SlTable *table, const SlTableRow *row)
{
  for (guint i = 0; i < table->n_columns; i++)
    if (strcmp (sl_table_row_at (row, i), sl_table_row_at (table->header, i)) != 0)
      return FALSE;
  return TRUE;
}

static double
rough_wcet (const SlTableImport *self, const SlTableRow *row)
{
  g_autofree char *text = g_strdup (cell (self, row, SL_COLUMN_WCET));

  return text ? g_ascii_strtod (g_strdelimit (text, ",", '.'), NULL) : 0;
}

/* A task may be named "Sum", and is one if it has a PE and a priority. With a period beside it, the WCETs
 * above must really add up to its own. */
static gboolean
is_total (const SlTableImport *self, const SlTableRow *row)
{
  const GPtrArray *rows = self->table->rows;
  const char *first = "", *pe = cell (self, row, SL_COLUMN_PE);
  double sum = 0;

  for (guint i = 0; i < row->cells->len && (*first == '\0' || g_ascii_isdigit (*first)); i++)
    first = sl_table_row_at (row, i);
  if (pe && pe != first && cell (self, row, SL_COLUMN_PRIORITY) && cell (self, row, SL_COLUMN_WCET) &&
      g_ascii_isalpha (*pe))
    return FALSE;
  if (!sl_word_is (first, " total totals sum summe gesamt utilization utilisation ") ||
      cell (self, row, SL_COLUMN_PE_KIND) || cell (self, row, SL_COLUMN_ACTIVATION))
    return FALSE;
  if (!cell (self, row, SL_COLUMN_PERIOD) ||
      (!cell (self, row, SL_COLUMN_WCET) && !cell (self, row, SL_COLUMN_PAYLOAD)))
    return first != cell (self, row, SL_COLUMN_GRAPH) || !cell (self, row, SL_COLUMN_TASK);
  if (row != rows->pdata[rows->len - 1])
    return FALSE;
  for (guint r = 0; r + 1 < rows->len; r++)
    sum += rough_wcet (self, rows->pdata[r]);
  return sum > 0 && G_APPROX_VALUE (sum, rough_wcet (self, row), sum / 1000);
}

/* A heading, a remark or a sum among the tasks. Whatever could be a whole task is not. */
static gboolean
is_decoration (const SlTableImport *self, const SlTableRow *row)
{
  const char *first = NULL;
  gboolean only_rules = TRUE;
  guint filled = 0;

  for (guint i = 0; i < row->cells->len; i++)
    {
      const char *text = sl_table_row_at (row, i);

      only_rules &= text[strspn (text, "-=:_[]()")] == '\0';
      if (*text && filled++ == 0)
        first = text;
    }
  if (only_rules)
    return TRUE;
  if (first == NULL || cell (self, row, SL_COLUMN_PREDECESSORS))
    return FALSE;
  if (is_total (self, row))
    return TRUE;
  if (cell (self, row, SL_COLUMN_PERIOD) && g_ascii_isdigit (*cell (self, row, SL_COLUMN_PERIOD)) &&
      filled > 1)
    return FALSE;
  if (filled == 1)
    return first != cell (self, row, SL_COLUMN_PE) && first != cell (self, row, SL_COLUMN_LEFT_OUT) &&
           first != cell (self, row, SL_COLUMN_SYSTEM) && !g_ascii_isdigit (*first);
  return *first == '#' && !cell (self, row, SL_COLUMN_SCHEDULING) && !cell (self, row, SL_COLUMN_WCET);
}

static void
drop_decoration (SlTableImport *self)
{
  GPtrArray *rows = self->table->rows;
  guint kept = 0;

  for (guint r = 0; r < rows->len; r++)
    {
      SlTableRow *row = rows->pdata[r];

      if (repeats_header (self->table, row))
        continue;
      if (is_decoration (self, row))
        {
          sl_importer_warn (self->importer, row->line, _ ("Line %d holds no task, and is skipped."),
                            row->line);
          continue;
        }
      if (row->cells->len > self->table->n_columns)
        sl_importer_fail (self->importer, row->line,
                          _ ("The row has more cells than the header. Put quotes around cells that contain "
                             "“%c”, or name every column."),
                          self->table->delimiter);
      rows->pdata[r] = rows->pdata[kept];
      rows->pdata[kept++] = row;
    }
  g_ptr_array_set_size (rows, (int) kept);
}

static void
check_unsupported (SlTableImport *self, const SlTableRow *row)
{
  for (guint i = 0; i < MIN (self->table->n_columns, row->cells->len); i++)
    if (self->table->headings[i].column == SL_COLUMN_UNSUPPORTED &&
        !sl_word_is (sl_table_row_at (row, i), "  0 00 000 no none na "))
      sl_importer_omit (self->importer, row->line,
                        N_ ("The column “%s” affects timing, and is left out. Its effect can be given under "
                            "“Blocking” or in the WCET."),
                        sl_table_row_at (self->table->header, i));
}

static void
collect_row (SlTableImport *self, const SlTableRow *row)
{
  SlSystem *system = self->importer->system;
  const char *name = cell (self, row, SL_COLUMN_TASK);
  SlTableEntry entry = { .row = row, .parent = self->entries->len };

  check_unsupported (self, row);
  if (cell (self, row, SL_COLUMN_LEFT_OUT))
    g_ptr_array_add (system->omissions, g_strdup (cell (self, row, SL_COLUMN_LEFT_OUT)));
  if (cell (self, row, SL_COLUMN_SYSTEM) && system->name == NULL)
    system->name = g_strdup (cell (self, row, SL_COLUMN_SYSTEM));

  name = name ? name : cell (self, row, SL_COLUMN_ID);
  if (name)
    entry.name = g_strdup (name);
  else if (cell (self, row, SL_COLUMN_WCET) || cell (self, row, SL_COLUMN_PAYLOAD))
    entry.name = g_strdup_printf ("Task %u", self->importer->n_tasks + self->entries->len + 1);
  else if (!cell (self, row, SL_COLUMN_GRAPH) && cell (self, row, SL_COLUMN_PERIOD))
    sl_importer_fail (self->importer, row->line, _ ("The row has a period, but no task and no WCET."));
  if (entry.name)
    g_array_append_val (self->entries, entry);
}

static void
read_frame (SlTableImport *self, const SlTableEntry *entry)
{
  static const char *const frames[] = {
    [SL_FRAME_STANDARD] = " standard std standardcan ",
    [SL_FRAME_EXTENDED] = " extended ext extendedcan ",
    [SL_FRAME_FD] = " fd canfd standardcanfd ",
    [SL_FRAME_FD_EXTENDED] = " fdextended extendedfd extendedcanfd ",
  };
  const char *payload = cell (self, entry->row, SL_COLUMN_PAYLOAD);
  const char *frame = cell (self, entry->row, SL_COLUMN_FRAME);
  const char *id_text = cell (self, entry->row, SL_COLUMN_CAN_ID);
  guint kind = 0;
  gint64 bytes, id;

  if (payload == NULL)
    return;
  while (frame && kind < G_N_ELEMENTS (frames) && !sl_word_is (frame, frames[kind]))
    kind++;
  if (!frame && id_text && sl_amount_parse_integer (id_text, &id) && id > 0x7FF)
    kind = SL_FRAME_EXTENDED;

  if (kind == G_N_ELEMENTS (frames))
    sl_importer_fail (self->importer, entry->row->line,
                      _ ("The frame “%s” is none of “standard”, “extended”, “fd” and “fd-extended”."), frame);
  else if (!sl_amount_parse_integer (payload, &bytes) || bytes < 0 || bytes > 64)
    sl_importer_fail (self->importer, entry->row->line, _ ("The payload “%s” is not 0 to 64 bytes."),
                      payload);
  else
    {
      entry->task->payload = (int) bytes;
      entry->task->frame = (SlFrame) kind;
    }
}

static void
read_task (SlTableImport *self, const SlTableEntry *entry)
{
  SlImporter *importer = self->importer;
  const SlTableRow *row = entry->row;
  SlTask *task = entry->task;
  SlAmount time, blocking = 0;

  read_frame (self, entry);
  if (sl_table_get_time (self->table, importer, row, SL_COLUMN_BLOCKING, &blocking) && blocking > 0)
    sl_importer_note (importer, N_ ("Each task’s blocking time is added to its WCET, so the bounds of lower "
                                    "tasks may be higher than they need be."));
  if (sl_table_get_time (self->table, importer, row, SL_COLUMN_WCET, &time))
    sl_importer_set_time (importer, &task->wcet, sl_amount_add (time, blocking), SL_ROUND_UP, row->line);
  else if ((entry->is_new && task->payload < 0) || blocking > 0)
    sl_importer_fail (importer, row->line, _ ("“%s” has no WCET."), task->name);
  if (sl_table_get_time (self->table, importer, row, SL_COLUMN_BCET, &time))
    sl_importer_set_time (importer, &task->bcet, time, SL_ROUND_DOWN, row->line);
  if (sl_table_get_time (self->table, importer, row, SL_COLUMN_TASK_DEADLINE, &time))
    sl_importer_set_time (importer, &task->deadline, time, SL_ROUND_DOWN, row->line);

  if (cell (self, row, SL_COLUMN_PINNED))
    task->pinned = sl_table_parse_boolean (cell (self, row, SL_COLUMN_PINNED)) == 1;
  if (cell (self, row, SL_COLUMN_DESCRIPTION))
    {
      g_free (task->description);
      task->description = g_strdup (cell (self, row, SL_COLUMN_DESCRIPTION));
    }
}

/* A payload decides the times only where the row gives no other WCET than follows from it. */
static void
time_frame (SlTableImport *self, const SlTableEntry *entry)
{
  SlTask *task = entry->task;
  const SlPe *bus = sl_system_get_pe (self->importer->system, task->pe);
  gboolean has_wcet = cell (self, entry->row, SL_COLUMN_WCET) != NULL;
  g_autoptr (GError) error = NULL;
  SlTime bcet, wcet;

  if (bus == NULL || bus->bitrate == 0)
    {
      if (!has_wcet && entry->is_new)
        sl_importer_fail_with (self->importer, SL_ERROR_NEEDS_INPUT, entry->row->line,
                               _ ("The row has a payload but no WCET, and its bus has no bit rate."));
    }
  else if (!sl_can_frame_time (task->frame, task->payload, bus->bitrate, bus->data_bitrate,
                               self->importer->system->unit, &bcet, &wcet, &error))
    sl_importer_fail (self->importer, entry->row->line, "%s", error->message);
  else if (has_wcet && wcet != task->wcet)
    task->payload = -1;
  else
    {
      task->bcet = bcet;
      task->wcet = wcet;
    }
}

static void
finish_task (SlTableImport *self, const SlTableEntry *entry)
{
  SlTask *task = entry->task;

  if (task->payload >= 0)
    time_frame (self, entry);
  if (task->bcet > task->wcet && cell (self, entry->row, SL_COLUMN_BCET))
    sl_importer_fail (self->importer, entry->row->line, _ ("The BCET of “%s” is above its WCET."),
                      task->name);
  task->bcet = MIN (task->bcet, task->wcet);
}

static void
clear_entry (gpointer entry)
{
  g_free (((SlTableEntry *) entry)->name);
}

static void
build (SlTableImport *self)
{
  SlImporter *importer = self->importer;
  gboolean had_times = importer->system->graphs->len > 0;

  for (guint r = 0; r < self->table->rows->len; r++)
    collect_row (self, self->table->rows->pdata[r]);
  if (self->table->rows->len == 0)
    sl_importer_fail (importer, self->table->header ? self->table->header->line : 1,
                      _ ("The table has no rows of tasks."));
  if (!importer->error)
    sl_table_import_structure (self);
  if (importer->error)
    return;

  sl_table_import_platform (self);
  sl_table_import_activations (self);
  for (guint i = 0; i < self->entries->len; i++)
    read_task (self, sl_table_import_entry (self, i));
  /* Frame times are a few hundred microseconds. */
  if (self->table->index[SL_COLUMN_WCET] < 0 && importer->unit != SL_UNIT_TICKS)
    importer->unit = MIN (importer->unit, SL_UNIT_US);
  if (!sl_importer_resolve_times (importer, had_times))
    return;

  for (guint i = 0; i < self->entries->len; i++)
    finish_task (self, sl_table_import_entry (self, i));
  sl_table_import_priorities (self);
  sl_blocking_apply (self->blocking);
}

static void
import_rows (SlImporter *importer, const char *text, GArray *tasks)
{
  g_autoptr (SlTable) table = sl_table_new (importer, text);
  g_autoptr (SlBlocking) blocking = sl_blocking_new (importer);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (SlTableEntry));
  g_autoptr (GHashTable) pes = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) graphs = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  SlTableImport self = { importer, table, blocking, entries, pes, graphs, tasks != NULL };
  const SlSystem *system = importer->system;

  g_array_set_clear_func (entries, clear_entry);
  for (guint i = 0; i < system->pes->len; i++)
    g_hash_table_insert (pes, sl_table_import_key (&self, ((SlPe *) system->pes->pdata[i])->name),
                         system->pes->pdata[i]);
  for (guint i = 0; i < system->graphs->len; i++)
    g_hash_table_insert (graphs, sl_table_import_key (&self, ((SlGraph *) system->graphs->pdata[i])->name),
                         system->graphs->pdata[i]);

  check_columns (&self);
  if (importer->error)
    return;
  drop_decoration (&self);
  sl_table_prepare_times (table, importer, self.pasting ? &system->unit : NULL);
  build (&self);
  for (guint i = 0; tasks && i < entries->len && !importer->error; i++)
    g_array_append_val (tasks, sl_table_import_entry (&self, i)->task->id);
}

void
sl_table_import (SlImporter *importer, const char *text)
{
  import_rows (importer, text, NULL);
}

void
sl_table_paste (SlImporter *importer, const char *text, GArray *tasks)
{
  import_rows (importer, text, tasks);
}
