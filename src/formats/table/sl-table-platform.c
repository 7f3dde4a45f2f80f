/* The PEs that a table names, and the place and priority of each task on one. */
#include "formats/table/sl-table-import.h"

#include <string.h>

static const char *
cell (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_get (self->table, row, column);
}

static SlPe *
find_pe (SlTableImport *self, const char *name, gboolean bus)
{
  g_autofree char *key = sl_table_import_key (self, name);
  SlPe *pe = g_hash_table_lookup (self->pes, key);

  if (pe == NULL)
    {
      pe = sl_importer_add_pe (self->importer, name, bus);
      g_hash_table_insert (self->pes, g_steal_pointer (&key), pe);
    }
  return pe;
}

static gboolean
describes_frames (const SlTableImport *self, const SlTableRow *row)
{
  return cell (self, row, SL_COLUMN_CAN_ID) ||
         (cell (self, row, SL_COLUMN_PAYLOAD) && !cell (self, row, SL_COLUMN_PE_KIND));
}

/* To take a bus for a processor would hide its blocking, so a telling name counts. */
static gboolean
is_bus (SlTableImport *self, const SlTableRow *row, const char *name)
{
  const char *kind = cell (self, row, SL_COLUMN_PE_KIND);
  const char *header = sl_table_row_at (self->table->header, (guint) self->table->index[SL_COLUMN_PE]);

  if (kind)
    return sl_word_is (kind, " bus network can ");
  if (describes_frames (self, row) || sl_word_is (header, " bus "))
    return TRUE;
  if (cell (self, row, SL_COLUMN_SCHEDULING) ||
      !g_regex_match_simple ("(?<![a-z])(can|canfd|canbus|bus)(?![a-z])", name, G_REGEX_CASELESS, 0))
    return FALSE;
  sl_importer_note (self->importer, N_ ("From its name, “%s” is taken to be a bus, which is non-preemptive."),
                    name);
  return TRUE;
}

/* 1 for preemptive, 0 for non-preemptive, and -1 where the row does not say. */
static int
read_preemption (SlTableImport *self, const SlTableRow *row)
{
  const char *text = cell (self, row, SL_COLUMN_SCHEDULING);
  const char *header;

  if (text == NULL || sl_word_is (text, "  "))
    return -1;
  header = sl_table_row_at (self->table->header, (guint) self->table->index[SL_COLUMN_SCHEDULING]);
  if (sl_table_parse_boolean (text) >= 0)
    return sl_table_parse_boolean (text) != sl_word_is (header, " nonpreemptive nonpreemptible ");
  if (sl_word_is (text, " nonpreemptive nonpreemptible np spnp fpnp fpns non cooperative "))
    return 0;
  if (!sl_word_is (text, " preemptive preemptible p spp fp fpp fps fpps fixedpriority rm rms dm dms full "))
    sl_importer_omit (self->importer, row->line,
                      N_ ("The scheduling “%s” is replaced by preemptive fixed priorities."), text);
  return 1;
}

static void
read_rate (SlTableImport *self, const SlTableRow *row, SlColumn column, gint64 given, gint64 *rate)
{
  const char *text = cell (self, row, column);

  if (given > 0)
    *rate = given;
  else if (text && (!sl_table_parse_priority (text, rate) || *rate < 0))
    sl_importer_fail (self->importer, row->line, _ ("“%s” is not a bit rate in bit/s."), text);
}

static SlPe *
read_pe (SlTableImport *self, const SlTableRow *row, const SlTableEntry *entry)
{
  const SlImportOptions *options = self->importer->options;
  const GPtrArray *pes = self->importer->system->pes;
  const char *name = cell (self, row, SL_COLUMN_PE);
  g_autofree char *key = name ? sl_table_import_key (self, name) : NULL;
  SlPe *pe = name ? g_hash_table_lookup (self->pes, key) : NULL;

  if (pe && strcmp (pe->name, name) != 0)
    sl_importer_warn (self->importer, row->line, _ ("“%s” is taken to be the PE “%s”."), name, pe->name);
  else if (name && pe == NULL)
    pe = find_pe (self, name, is_bus (self, row, name));
  else if (name == NULL && entry && entry->is_new && self->table->index[SL_COLUMN_PE] < 0)
    {
      gboolean frames = describes_frames (self, row);

      pe = pes->len > 0 ? pes->pdata[0] : find_pe (self, frames ? "CAN" : "CPU", frames);
      sl_importer_note (self->importer, N_ ("No column names a PE, so every task runs on “%s”."), pe->name);
    }
  if (pe && pe->bus)
    {
      read_rate (self, row, SL_COLUMN_BITRATE, options->bitrate, &pe->bitrate);
      read_rate (self, row, SL_COLUMN_DATA_BITRATE, options->data_bitrate, &pe->data_bitrate);
    }
  if (pe && entry == NULL && !cell (self, row, SL_COLUMN_GRAPH) && cell (self, row, SL_COLUMN_DESCRIPTION))
    {
      g_free (pe->description);
      pe->description = g_strdup (cell (self, row, SL_COLUMN_DESCRIPTION));
    }
  return pe;
}

static void
read_links (SlTableImport *self, const SlTableRow *row)
{
  const char *name = cell (self, row, SL_COLUMN_PE), *list = cell (self, row, SL_COLUMN_LINKS);
  g_autoptr (GPtrArray) others = name && list ? sl_table_split_list (list) : NULL;

  for (guint i = 0; others && i < others->len; i++)
    sl_importer_add_link (self->importer, find_pe (self, name, FALSE),
                          find_pe (self, others->pdata[i], FALSE));
}

void
sl_table_import_platform (SlTableImport *self)
{
  g_autoptr (GHashTable) preempting = g_hash_table_new (NULL, NULL);
  guint next = 0;

  for (guint r = 0; r < self->table->rows->len; r++)
    {
      const SlTableRow *row = self->table->rows->pdata[r];
      gboolean is_task = next < self->entries->len && sl_table_import_entry (self, next)->row == row;
      const SlTableEntry *entry = is_task ? sl_table_import_entry (self, next++) : NULL;
      SlPe *pe = read_pe (self, row, entry);
      int preemptive = read_preemption (self, row);

      if (entry && pe)
        entry->task->pe = pe->id;
      else if (entry && entry->task->pe == 0)
        sl_importer_warn (self->importer, row->line, _ ("“%s” has no PE."), entry->task->name);
      if (pe == NULL || preemptive < 0)
        continue;

      /* Where rows disagree, the PE is preemptive and the other rows' tasks block. */
      if (preemptive)
        g_hash_table_add (preempting, pe);
      else if (entry)
        sl_blocking_add_non_preemptive (self->blocking, entry->task);
      pe->policy = g_hash_table_contains (preempting, pe) ? SL_POLICY_PREEMPTIVE : SL_POLICY_NON_PREEMPTIVE;
    }
  for (guint r = 0; r < self->table->rows->len; r++)
    read_links (self, self->table->rows->pdata[r]);
}

static gboolean
parse_level (const char *text, gint64 *priority)
{
  static const char *const levels[] = { " lowest ", " low ", " medium normal mid ", " high ", " highest " };

  for (guint i = 0; i < G_N_ELEMENTS (levels); i++)
    if (sl_word_is (text, levels[i]))
      {
        *priority = i + 1;
        return TRUE;
      }
  return FALSE;
}

static gboolean
runs_downwards (SlTableImport *self, SlColumn column)
{
  const SlHeading *heading = &self->table->headings[self->table->index[column]];
  gboolean smaller = self->importer->options->smaller_is_higher;
  int line = self->table->header ? self->table->header->line : 1;
  int direction;

  if (column == SL_COLUMN_CAN_ID || heading->smaller_is_higher)
    return TRUE;
  if (heading->larger_is_higher && !smaller)
    return FALSE;
  direction = heading->larger_is_higher ? 1 : sl_table_guess_direction (self->table, self->importer);
  if (direction < 0 && !smaller)
    sl_importer_warn (
        self->importer, line,
        _ ("The priorities look inverted: a larger number is read as a higher priority, but the "
           "tasks with short deadlines have the small numbers."));
  else if (direction > 0 && smaller)
    sl_importer_warn (
        self->importer, line,
        _ ("The priorities look inverted: a smaller number is read as a higher priority, but the "
           "tasks with short deadlines have the large numbers."));
  self->importer->report->looks_inverted = direction != 0 && (direction < 0) != smaller;
  return smaller;
}

static void
read_priorities (SlTableImport *self, SlColumn column)
{
  gboolean downwards = runs_downwards (self, column);
  g_autoptr (GPtrArray) numbered = g_ptr_array_new ();
  gint64 least = G_MAXINT64, most = G_MININT64;

  for (guint i = 0; i < self->entries->len; i++)
    {
      SlTableEntry *entry = sl_table_import_entry (self, i);
      const char *text = cell (self, entry->row, column);
      SlTask *task = entry->task;

      entry->has_priority = text && !sl_word_is (text, "  na nan ");
      if (!entry->has_priority || parse_level (text, &task->priority))
        continue;
      if (!sl_table_parse_priority (text, &task->priority))
        sl_importer_fail (self->importer, entry->row->line, _ ("The priority “%s” is not a whole number."),
                          text);
      /* Arbitration compares a standard identifier with the top 11 bits of an extended one. */
      if (column == SL_COLUMN_CAN_ID && task->priority >= 0 && task->priority <= G_MAXUINT32)
        task->priority =
            task->priority > 0x7FF || task->frame == SL_FRAME_EXTENDED || task->frame == SL_FRAME_FD_EXTENDED
                ? (task->priority & 0x1FFFFFFF) * 2 + 1
                : task->priority << 19;
      least = MIN (least, task->priority);
      most = MAX (most, task->priority);
      g_ptr_array_add (numbered, task);
    }

  /* Mirrored within their own range, the numbers cannot overflow. */
  for (guint i = 0; downwards && i < numbered->len; i++)
    {
      SlTask *task = numbered->pdata[i];

      task->priority = (gint64) ((guint64) most - (guint64) task->priority + (guint64) least);
    }
}

static SlTime
deadline_of (const SlTableEntry *entry)
{
  SlTime deadline = sl_graph_deadline (entry->graph);

  return entry->task->deadline == SL_TIME_NONE ? deadline : MIN (deadline, entry->task->deadline);
}

static int
compare_deadline (gconstpointer a, gconstpointer b)
{
  SlTime first = deadline_of (*(SlTableEntry *const *) a), second = deadline_of (*(SlTableEntry *const *) b);

  return (first > second) - (first < second);
}

typedef struct
{
  gint64 below; /* the next priority to give is under this */
  gboolean has_given;
  guint n_missing;
} Ladder;

static Ladder *
ladder_of (GHashTable *ladders, SlId pe)
{
  Ladder *ladder = g_hash_table_lookup (ladders, GUINT_TO_POINTER (pe));

  if (ladder == NULL)
    g_hash_table_insert (ladders, GUINT_TO_POINTER (pe), ladder = g_new0 (Ladder, 1));
  return ladder;
}

static void
assign_by_deadline (SlTableImport *self, GPtrArray *missing)
{
  g_autoptr (GHashTable) ladders = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) waiting = g_hash_table_new (NULL, NULL);
  const GPtrArray *graphs = self->importer->system->graphs;

  for (guint i = 0; i < missing->len; i++)
    g_hash_table_add (waiting, ((SlTableEntry *) missing->pdata[i])->task);
  for (guint g = 0; g < graphs->len; g++)
    for (guint t = 0; t < ((SlGraph *) graphs->pdata[g])->tasks->len; t++)
      {
        SlTask *task = ((SlGraph *) graphs->pdata[g])->tasks->pdata[t];
        Ladder *ladder = ladder_of (ladders, task->pe);

        if (g_hash_table_contains (waiting, task))
          ladder->n_missing++;
        else
          {
            ladder->below = ladder->has_given ? MIN (ladder->below, task->priority) : task->priority;
            ladder->has_given = TRUE;
          }
      }

  g_ptr_array_sort (missing, compare_deadline);
  sl_importer_note (self->importer,
                    N_ ("Missing priorities are assigned by deadline: the shortest gets the highest."));
  for (guint i = 0; i < missing->len; i++)
    {
      const SlTableEntry *entry = missing->pdata[i];
      Ladder *ladder = ladder_of (ladders, entry->task->pe);

      ladder->below -= ladder->below > -G_MAXINT64;
      entry->task->priority = ladder->has_given ? ladder->below : ladder->n_missing--;
      if (ladder->has_given)
        sl_importer_warn (self->importer, entry->row->line,
                          _ ("Tasks with no priority are put below those on their PE that have one."));
    }
}

void
sl_table_import_priorities (SlTableImport *self)
{
  g_autoptr (GPtrArray) missing = g_ptr_array_new ();

  if (self->table->index[SL_COLUMN_PRIORITY] >= 0)
    read_priorities (self, SL_COLUMN_PRIORITY);
  else if (self->table->index[SL_COLUMN_CAN_ID] >= 0)
    read_priorities (self, SL_COLUMN_CAN_ID);
  for (guint i = 0; i < self->entries->len; i++)
    if (sl_table_import_entry (self, i)->is_new && !sl_table_import_entry (self, i)->has_priority)
      g_ptr_array_add (missing, sl_table_import_entry (self, i));
  if (missing->len > 0)
    assign_by_deadline (self, missing);
}
