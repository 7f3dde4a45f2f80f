/* A task table as a system: the order of the steps, and each task's own figures. */
#include "formats/table/sl-table-import.h"

#include <string.h>

#include "formats/table/sl-workbook.h"
#include "model/sl-schema.h"

SlTableEntry *
sl_table_import_entry_of (const SlTableImport *self, const SlTableRow *row)
{
  guint place = GPOINTER_TO_UINT (g_hash_table_lookup (self->by_row, row));

  return place ? sl_table_import_entry (self, place - 1) : NULL;
}

const char *
sl_table_import_cell (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_get_value (self->table, row, column);
}

int
sl_table_import_flag (SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  const char *text = sl_table_import_cell (self, row, column);

  if (text && sl_table_parse_boolean (text) < 0)
    sl_importer_fail (self->importer, row->line, _ ("“%s” under “%s” is neither “yes” nor “no”."), text,
                      sl_column_get_label (column));
  return text ? sl_table_parse_boolean (text) : -1;
}

void
sl_table_import_text (SlTableImport *self, const SlTableRow *row, SlColumn column, char **field)
{
  if (sl_table_import_cell (self, row, column) == NULL)
    return;
  g_free (*field);
  *field = g_strdup (sl_table_import_cell (self, row, column));
}

void
sl_table_import_time (SlTableImport *self, const SlTableRow *row, SlColumn column, SlTime *field)
{
  SlAmount time;

  if (sl_table_get_time (self->table, self->importer, row, column, &time))
    sl_importer_set_time (self->importer, field, time,
                          sl_column_rounds_up (column) ? SL_ROUND_UP : SL_ROUND_DOWN, row->line);
}

/* A sign that does not tell two names apart, as it does in "Core 1.1" and "Core 11". */
static gboolean
is_filler (const char *name, const char *p)
{
  return p > name && strchr ("._-", *p) && !(g_ascii_isdigit (p[-1]) && g_ascii_isdigit (p[1]));
}

/* "ECU 2", "ECU_2" and "ecu2." typed by hand are one PE, and to tell them apart would hide their
 * interference. */
static char *
key_of (const SlTableImport *self, SlKind kind, const char *name)
{
  g_autofree char *plain = self->table->exported ? NULL : g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);
  GString *key = g_string_new (NULL);
  gint64 number;

  g_string_printf (key, "%d %s", (int) kind, plain ? "" : name);
  /* A spreadsheet may make "1" into "1.0". */
  if (plain && sl_amount_parse_integer (plain, &number) && g_str_has_suffix (plain, ".0"))
    plain[strlen (plain) - 2] = '\0';
  for (const char *p = plain; p && *p; p = g_utf8_next_char (p))
    if (!g_unichar_isspace (g_utf8_get_char (p)) && !(kind != SL_KIND_GRAPH && is_filler (plain, p)))
      g_string_append_unichar (key, g_unichar_tolower (g_utf8_get_char (p)));
  return g_string_free (key, FALSE);
}

gpointer
sl_table_import_find (const SlTableImport *self, SlKind kind, const char *name)
{
  g_autofree char *key = key_of (self, kind, name);

  return g_hash_table_lookup (self->things, key);
}

gpointer
sl_table_import_thing (SlTableImport *self, SlKind kind, const char *name)
{
  gpointer thing = sl_table_import_find (self, kind, name);

  if (thing)
    return thing;
  if (kind == SL_KIND_PE)
    thing = sl_importer_add_pe (self->importer, name, FALSE);
  else if (kind == SL_KIND_GRAPH)
    thing = sl_importer_add_graph (self->importer, name);
  else if (kind == SL_KIND_CLOCK)
    thing = sl_importer_add_clock (self->importer, name);
  else
    thing = sl_importer_add_resource (self->importer, name, SL_PROTOCOL_CEILING);
  g_hash_table_insert (self->things, key_of (self, kind, name), thing);
  return thing;
}

static const char *
cell (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_get (self->table, row, column);
}

static void
collect_row (SlTableImport *self, const SlTableRow *row)
{
  SlSystem *system = self->importer->system;
  const char *name = cell (self, row, SL_COLUMN_TASK);
  SlTableEntry entry = { .row = row, .parent = self->entries->len };

  if (cell (self, row, SL_COLUMN_LEFT_OUT))
    g_ptr_array_add (system->omissions, g_strdup (cell (self, row, SL_COLUMN_LEFT_OUT)));
  if (cell (self, row, SL_COLUMN_ASSUMED))
    g_ptr_array_add (system->assumptions, g_strdup (cell (self, row, SL_COLUMN_ASSUMED)));
  if (cell (self, row, SL_COLUMN_SYSTEM) && system->name == NULL)
    system->name = g_strdup (cell (self, row, SL_COLUMN_SYSTEM));
  if (sl_table_import_cell (self, row, SL_COLUMN_CLOCK))
    {
      SlClock *clock = sl_table_import_thing (self, SL_KIND_CLOCK, cell (self, row, SL_COLUMN_CLOCK));

      if (name == NULL && !cell (self, row, SL_COLUMN_GRAPH))
        sl_table_import_text (self, row, SL_COLUMN_DESCRIPTION, &clock->description);
    }

  name = name ? name : cell (self, row, SL_COLUMN_ID);
  name = name ? name : cell (self, row, SL_COLUMN_CAN_ID);
  if (name)
    entry.name = g_strdup (name);
  else if (cell (self, row, SL_COLUMN_WCET) || cell (self, row, SL_COLUMN_PAYLOAD) ||
           cell (self, row, SL_COLUMN_DLC))
    entry.name = g_strdup_printf ("Task %u", self->importer->n_tasks + self->entries->len + 1);
  else if (!cell (self, row, SL_COLUMN_GRAPH) && cell (self, row, SL_COLUMN_PERIOD))
    sl_importer_fail (self->importer, row->line, _ ("The row has a period, but no task and no WCET."));
  if (entry.name == NULL)
    return;
  g_array_append_val (self->entries, entry);
  g_hash_table_insert (self->by_row, (gpointer) row, GUINT_TO_POINTER (self->entries->len));
}

static gboolean
is_interrupt (SlTableImport *self, const SlTableRow *row)
{
  int kind = sl_table_parse_process (cell (self, row, SL_COLUMN_INTERRUPT));

  return (kind >= 0 ? kind : sl_table_import_flag (self, row, SL_COLUMN_INTERRUPT)) == 1;
}

static void
read_task (SlTableImport *self, const SlTableEntry *entry)
{
  const SlTableRow *row = entry->row;
  const char *communication = sl_table_import_cell (self, row, SL_COLUMN_COMMUNICATION);
  SlTask *task = entry->task;
  SlAmount time;

  if (!sl_table_get_time (self->table, self->importer, row, SL_COLUMN_WCET, &time) && entry->is_new &&
      task->payload < 0)
    sl_importer_fail (self->importer, row->line, _ ("“%s” has no WCET."), task->name);
  sl_table_import_time (self, row, SL_COLUMN_WCET, &task->wcet);
  sl_table_import_time (self, row, SL_COLUMN_BCET, &task->bcet);
  sl_table_import_time (self, row, SL_COLUMN_BLOCKING, &task->blocking);
  sl_table_import_time (self, row, SL_COLUMN_PACE, &task->pace);
  sl_table_import_time (self, row, SL_COLUMN_TASK_DEADLINE, &task->deadline);
  sl_table_import_text (self, row, SL_COLUMN_DESCRIPTION, &task->description);
  sl_table_import_text (self, row, SL_COLUMN_REQUIREMENT, &task->requirement);
  sl_table_import_text (self, row, SL_COLUMN_WCET_SOURCE, &task->wcet_source);
  sl_table_import_text (self, row, SL_COLUMN_OVERSTATED, &task->overstated);
  if (cell (self, row, SL_COLUMN_PINNED))
    task->pinned = sl_table_import_flag (self, row, SL_COLUMN_PINNED) == 1;
  if (cell (self, row, SL_COLUMN_INTERRUPT))
    task->interrupt = is_interrupt (self, row);
  if (cell (self, row, SL_COLUMN_DESCRIPTION) && !self->table->exported &&
      sl_table_hints_at_timing (cell (self, row, SL_COLUMN_DESCRIPTION)))
    sl_importer_warn (self->importer, row->line,
                      N_ ("The remark on “%s” may bear on timing, and is only kept as its description."),
                      task->name);
  if (communication && !sl_word_is (communication, " let implicit "))
    sl_importer_fail (self->importer, row->line,
                      _ ("The communication “%s” is neither “implicit” nor “LET”."), communication);
  if (communication)
    task->let = sl_word_is (communication, " let ");
}

static void
finish_task (SlTableImport *self, const SlTableEntry *entry)
{
  SlTask *task = entry->task;

  if (task->bcet > task->wcet && cell (self, entry->row, SL_COLUMN_BCET))
    sl_importer_fail (self->importer, entry->row->line, _ ("The BCET of “%s” is above its WCET."),
                      task->name);
  task->bcet = MIN (task->bcet, task->wcet);
  if (task->preemption == SL_PREEMPTION_COOPERATIVE && task->segment == 0 && !self->table->exported)
    {
      task->segment = MAX (task->wcet, 1);
      sl_importer_overstate (self->importer, &task->overstated,
                             N_ ("A cooperative task with no segment may run to its end without yielding."));
    }
  for (guint i = 0; i < task->sections->len && !self->table->exported; i++)
    if (g_array_index (task->sections, SlSection, i).length > task->wcet)
      sl_importer_fail (self->importer, entry->row->line,
                        _ ("A critical section of “%s” is longer than its WCET."), task->name);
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
  if (self->table->rows->len == 0 && importer->report->omissions->len == 0)
    sl_importer_fail (importer, sl_table_get_line (self->table), _ ("The table has no rows of tasks."));
  if (!importer->error)
    sl_table_import_structure (self);
  if (importer->error)
    return;

  sl_table_import_platform (self);
  sl_table_import_frames (self);
  sl_table_import_activations (self);
  for (guint i = 0; i < self->entries->len; i++)
    read_task (self, sl_table_import_entry (self, i));
  sl_table_import_sections (self);
  sl_table_import_chains (self);
  if (!sl_importer_resolve_times (importer, had_times))
    return;

  sl_table_import_frame_times (self);
  for (guint i = 0; i < self->entries->len; i++)
    finish_task (self, sl_table_import_entry (self, i));
  sl_table_import_priorities (self);
}

static void
index_existing (SlTableImport *self)
{
  static const SlKind kinds[] = { SL_KIND_PE, SL_KIND_GRAPH, SL_KIND_CLOCK, SL_KIND_RESOURCE };
  const SlSystem *system = self->importer->system;

  for (guint k = 0; k < G_N_ELEMENTS (kinds); k++)
    {
      const GPtrArray *things = sl_system_list (system, kinds[k], NULL);

      for (guint i = 0; i < things->len; i++)
        g_hash_table_insert (self->things,
                             key_of (self, kinds[k], sl_system_get_name (system, *(SlId *) things->pdata[i])),
                             things->pdata[i]);
    }
}

/* Takes @grid. */
static void
import_grid (SlImporter *importer, SlGrid *grid, GArray *tasks)
{
  g_autoptr (SlTable) table = sl_table_new (importer, grid);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (SlTableEntry));
  g_autoptr (GHashTable) by_row = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) things = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  SlTableImport self = { importer, table, entries, by_row, things, tasks != NULL };

  g_array_set_clear_func (entries, clear_entry);
  index_existing (&self);
  importer->report->has_frames =
      table->index[SL_COLUMN_PAYLOAD] >= 0 || table->index[SL_COLUMN_DLC] >= 0 || table->of_messages;
  sl_table_import_columns (&self);
  if (importer->error)
    return;
  sl_table_import_join_signals (&self);
  sl_table_import_rows (&self);
  sl_table_import_check_columns (&self);
  sl_table_prepare_times (table, importer, self.pasting ? &importer->system->unit : NULL);
  build (&self);
  for (guint i = 0; tasks && i < entries->len && !importer->error; i++)
    g_array_append_val (tasks, sl_table_import_entry (&self, i)->task->id);
}

void
sl_table_import (SlImporter *importer, const char *text)
{
  import_grid (importer, sl_grid_split (text, G_MAXUINT), NULL);
}

void
sl_workbook_import (SlImporter *importer, const char *data, gsize length)
{
  import_grid (importer, sl_workbook_read (importer, data, length), NULL);
}

void
sl_table_paste (SlImporter *importer, const char *text, GArray *tasks)
{
  import_grid (importer, sl_grid_split (text, G_MAXUINT), tasks);
}
