/* The figures of a graph, gathered from all of its rows. */
#include "formats/table/sl-table-import.h"

/* The values that a graph's rows give in one column. */
typedef struct
{
  SlAmount least, most;
  gboolean given;
} Spread;

typedef struct
{
  Spread period, jitter, deadline, offset;
  gboolean open_end; /* a last task has no deadline */
  int line;
} Figures;

static gboolean
gather (SlTableImport *self, const SlTableRow *row, SlColumn column, Spread *spread)
{
  SlAmount time;

  if (!sl_table_get_time (self->table, self->importer, row, column, &time))
    return FALSE;
  spread->least = spread->given ? MIN (spread->least, time) : time;
  spread->most = MAX (spread->most, time);
  spread->given = TRUE;
  return TRUE;
}

static void
read_activation (SlTableImport *self, const SlTableRow *row, SlGraph *graph)
{
  const SlTable *table = self->table;
  const char *text = sl_table_get (table, row, SL_COLUMN_ACTIVATION);
  int answer = text ? sl_table_parse_boolean (text) : -1;
  const char *header =
      text ? sl_table_row_at (table->header, (guint) table->index[SL_COLUMN_ACTIVATION]) : "";

  if (answer >= 0 && sl_word_is (header, " periodic sporadic "))
    graph->sporadic = answer == sl_word_is (header, " sporadic ");
  else if (text == NULL || sl_word_is (text, "  "))
    graph->sporadic |=
        table->index[SL_COLUMN_PERIOD] >= 0 && table->headings[table->index[SL_COLUMN_PERIOD]].sporadic;
  else
    graph->sporadic = !sl_word_is (text, " periodic p cyclic periodisch zyklisch ");

  if (text && answer < 0 && graph->sporadic && !sl_word_is (text, " sporadic s sporadisch "))
    sl_importer_omit (
        self->importer, row->line,
        N_ ("The activation “%s” has no known least gap, and is taken as sporadic with its period."), text);
}

static void
read_row (SlTableImport *self, GHashTable *all, const SlTableRow *row, SlGraph *graph,
          const SlTableEntry *entry)
{
  Figures *figures = g_hash_table_lookup (all, graph);
  Spread later_jitter = { 0 };

  if (figures == NULL)
    {
      g_hash_table_insert (all, graph, figures = g_new0 (Figures, 1));
      figures->line = row->line;
    }
  read_activation (self, row, graph);
  gather (self, row, SL_COLUMN_PERIOD, &figures->period);
  gather (self, row, SL_COLUMN_OFFSET, &figures->offset);
  if (!gather (self, row, SL_COLUMN_DEADLINE, &figures->deadline) && entry && !entry->has_successor)
    figures->open_end = TRUE;
  gather (self, row, SL_COLUMN_JITTER, entry && entry->has_predecessor ? &later_jitter : &figures->jitter);
  if (later_jitter.most > 0)
    {
      /* Tables often repeat the graph's jitter in each row. Any other value is the task's own. */
      if (figures->jitter.given && later_jitter.most != figures->jitter.most)
        sl_importer_omit (
            self->importer, row->line,
            N_ ("The jitter of “%s” is left out: only the first tasks of a graph can have one."),
            entry->name);
      else
        gather (self, row, SL_COLUMN_JITTER, &figures->jitter);
    }

  if (figures->period.least != figures->period.most)
    sl_importer_fail (self->importer, row->line,
                      _ ("The rows of “%s” have different periods. The tasks of a graph share one."),
                      graph->name);
  if (entry == NULL && sl_table_get (self->table, row, SL_COLUMN_DESCRIPTION))
    {
      g_free (graph->description);
      graph->description = g_strdup (sl_table_get (self->table, row, SL_COLUMN_DESCRIPTION));
    }
}

static void
write_figures (SlTableImport *self, SlGraph *graph, const Figures *figures)
{
  SlImporter *importer = self->importer;
  SlAmount deadline = figures->deadline.most;

  if (figures->period.given)
    sl_importer_set_period (importer, graph, figures->period.most, figures->line);
  else if (graph->period == 0)
    sl_importer_fail (importer, figures->line, _ ("“%s” has no period, and follows no task that has one."),
                      graph->name);
  if (figures->jitter.given)
    sl_importer_set_time (importer, &graph->jitter, figures->jitter.most, SL_ROUND_UP, figures->line);
  if (figures->deadline.least != deadline && figures->open_end)
    deadline = MAX (deadline, figures->period.most);
  if (figures->deadline.given)
    sl_importer_set_time (importer, &graph->deadline, deadline, SL_ROUND_DOWN, figures->line);

  if (figures->offset.least != figures->offset.most)
    sl_importer_omit (importer, figures->line, N_ ("The offsets between the tasks of “%s” are left out."),
                      graph->name);
  else if (figures->offset.most > 0)
    sl_importer_note (importer, N_ ("Offsets are not used: the bounds hold for every phase of the graphs."));
}

void
sl_table_import_activations (SlTableImport *self)
{
  g_autoptr (GHashTable) all = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  const GPtrArray *graphs = self->importer->system->graphs;
  guint next = 0;

  for (guint r = 0; r < self->table->rows->len; r++)
    {
      const SlTableRow *row = self->table->rows->pdata[r];
      const SlTableEntry *entry = next < self->entries->len ? sl_table_import_entry (self, next) : NULL;
      const char *name = sl_table_get (self->table, row, SL_COLUMN_GRAPH);

      if (entry && entry->row == row)
        {
          read_row (self, all, row, entry->graph, entry);
          next++;
        }
      else if (name)
        read_row (self, all, row, sl_table_import_graph (self, name), NULL);
    }

  for (guint g = 0; g < graphs->len; g++)
    if (g_hash_table_contains (all, graphs->pdata[g]))
      write_figures (self, graphs->pdata[g], g_hash_table_lookup (all, graphs->pdata[g]));

  /* Where the rows of a graph give different deadlines, each is its task's own. */
  for (guint i = 0; i < self->entries->len; i++)
    {
      const SlTableEntry *entry = sl_table_import_entry (self, i);
      const Figures *figures = g_hash_table_lookup (all, entry->graph);
      SlAmount deadline;

      if (figures->deadline.least != figures->deadline.most &&
          sl_table_get_time (self->table, self->importer, entry->row, SL_COLUMN_DEADLINE, &deadline))
        sl_importer_set_time (self->importer, &entry->task->deadline, deadline, SL_ROUND_DOWN,
                              entry->row->line);
    }
}
