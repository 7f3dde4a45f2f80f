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
  Spread period, gap, max_gap, jitter, deadline, offset;
  gboolean open_end; /* a last task has no deadline */
  const char *clock;
  const SlTask *first; /* a task that nothing precedes */
  int line;
} Figures;

static void
widen (Spread *spread, SlAmount time)
{
  spread->least = spread->given ? MIN (spread->least, time) : time;
  spread->most = MAX (spread->most, time);
  spread->given = TRUE;
}

static gboolean
gather (SlTableImport *self, const SlTableRow *row, SlColumn column, Spread *spread)
{
  SlAmount time;

  if (!sl_table_get_time (self->table, self->importer, row, column, &time))
    return FALSE;
  widen (spread, time);
  return TRUE;
}

static void
read_rate (SlTableImport *self, const SlTableRow *row, SlGraph *graph, Figures *figures, gboolean follows)
{
  SlImporter *importer = self->importer;
  SlArrival arrival = sl_table_import_arrival (self, row);
  SlAmount time;

  if (sl_table_get_time (self->table, importer, row, SL_COLUMN_PERIOD, &time) &&
      (time > 0 || arrival != SL_ARRIVAL_EVENT))
    widen (&figures->period, time);
  if (arrival == SL_ARRIVAL_UNKNOWN || (follows && arrival >= SL_ARRIVAL_EVENT))
    return;
  graph->sporadic = arrival != SL_ARRIVAL_PERIODIC;
  if (arrival == SL_ARRIVAL_PERIODIC && figures->period.given)
    return;
  if (gather (self, row, SL_COLUMN_MIN_GAP, &figures->gap) || arrival != SL_ARRIVAL_EVENT)
    return;
  time = sl_importer_get_min_gap (importer, sl_table_get_period_unit (self->table));
  if (time == 0)
    return;
  widen (&figures->gap, time);
  sl_importer_warn (importer, row->line,
                    N_ ("Events with no known rate are taken to keep the given gap (%s)."),
                    importer->options->min_gap);
}

static void
read_jitter (SlTableImport *self, const SlTableRow *row, Figures *figures, const SlTableEntry *entry)
{
  Spread later = { 0 };

  gather (self, row, SL_COLUMN_JITTER, entry && entry->has_predecessor ? &later : &figures->jitter);
  if (later.most == 0 || entry == NULL)
    return;
  /* Tables often repeat the graph's jitter in each row. Any other value is the task's own. */
  if (figures->jitter.given && later.most != figures->jitter.most)
    sl_importer_omit (self->importer, row->line,
                      N_ ("The jitter of “%s” is left out: only the first tasks of a graph can have one."),
                      entry->name);
  else
    gather (self, row, SL_COLUMN_JITTER, &figures->jitter);
}

static void
read_row (SlTableImport *self, GHashTable *all, const SlTableRow *row, SlGraph *graph,
          const SlTableEntry *entry)
{
  Figures *figures = g_hash_table_lookup (all, graph);

  if (figures == NULL)
    {
      g_hash_table_insert (all, graph, figures = g_new0 (Figures, 1));
      figures->line = row->line;
    }
  read_rate (self, row, graph, figures, entry && entry->has_predecessor);
  read_jitter (self, row, figures, entry);
  gather (self, row, SL_COLUMN_OFFSET, &figures->offset);
  gather (self, row, SL_COLUMN_MAX_GAP, &figures->max_gap);
  if (!gather (self, row, SL_COLUMN_DEADLINE, &figures->deadline) && entry && !entry->has_successor)
    figures->open_end = TRUE;
  if (sl_table_import_cell (self, row, SL_COLUMN_CLOCK))
    figures->clock = sl_table_import_cell (self, row, SL_COLUMN_CLOCK);
  if (entry && !entry->has_predecessor && figures->first == NULL)
    figures->first = entry->task;

  if (figures->period.least != figures->period.most)
    sl_importer_fail (self->importer, row->line,
                      _ ("The rows of “%s” have different periods. The tasks of a graph share one."),
                      graph->name);
  if (entry)
    return;
  sl_table_import_text (self, row, SL_COLUMN_DESCRIPTION, &graph->description);
  sl_table_import_text (self, row, SL_COLUMN_REQUIREMENT, &graph->requirement);
  sl_table_import_text (self, row, SL_COLUMN_OVERSTATED, &graph->overstated);
}

static void
write_figures (SlTableImport *self, SlGraph *graph, const Figures *figures)
{
  SlImporter *importer = self->importer;
  SlAmount period = figures->period.given ? figures->period.most : figures->gap.least;
  SlAmount deadline = figures->deadline.most;
  gboolean faster = figures->gap.given && figures->gap.least < period;

  if (figures->period.given || figures->gap.given)
    sl_importer_set_period (importer, graph, faster ? figures->gap.least : period, figures->line);
  else if (graph->period == 0)
    sl_importer_fail (importer, figures->line, _ ("“%s” has no period, and follows no task that has one."),
                      graph->name);
  if (figures->jitter.given)
    sl_importer_set_time (importer, &graph->jitter, figures->jitter.most, SL_ROUND_UP, figures->line);
  if (figures->jitter.least != figures->jitter.most)
    sl_importer_overstate (importer, &graph->overstated,
                           N_ ("The first tasks of a graph all get the longest of their jitters."));
  if (figures->max_gap.given)
    sl_importer_set_time (importer, &graph->max_gap, figures->max_gap.most, SL_ROUND_UP, figures->line);
  if (figures->deadline.least != deadline && figures->open_end)
    deadline = MAX (deadline, period);
  if (figures->deadline.given || faster)
    sl_importer_set_time (importer, &graph->deadline, figures->deadline.given ? deadline : period,
                          SL_ROUND_DOWN, figures->line);
  if (figures->offset.least != figures->offset.most)
    sl_importer_omit (importer, figures->line, N_ ("The offsets between the tasks of “%s” are left out."),
                      graph->name);
}

/* Where the table names no clocks, offsets count from one zero on each controller. NULL where that is not
 * known. */
static const char *
find_controller (SlTableImport *self, const SlGraph *graph, const Figures *figures)
{
  const SlPe *pe = figures->first ? sl_system_get_pe (self->importer->system, figures->first->pe) : NULL;

  if (pe == NULL || graph->sporadic || !figures->offset.given || self->table->index[SL_COLUMN_CLOCK] >= 0)
    return NULL;
  if (pe->bus)
    return figures->first->sender;
  return pe->node ? pe->node : pe->name;
}

static void
write_offsets (SlTableImport *self, GHashTable *all)
{
  g_autoptr (GHashTable) staggered = g_hash_table_new (sl_text_hash, g_str_equal);
  const GPtrArray *graphs = self->importer->system->graphs;

  /* Offsets that are all 0 only fill the column. */
  for (int pass = 0; pass < 2; pass++)
    for (guint g = 0; g < graphs->len; g++)
      {
        SlGraph *graph = graphs->pdata[g];
        const Figures *figures = g_hash_table_lookup (all, graph);
        const char *controller = figures ? find_controller (self, graph, figures) : NULL;
        const char *clock = figures && (!graph->sporadic || self->table->exported) ? figures->clock : NULL;

        if (pass == 0 && controller && figures->offset.most > 0)
          g_hash_table_add (staggered, (gpointer) controller);
        if (pass == 0 || figures == NULL)
          continue;
        if (controller && g_hash_table_contains (staggered, controller))
          {
            clock = controller;
            sl_importer_warn (self->importer, figures->line,
                              N_ ("The offsets on “%s” are taken to count from one zero."), clock);
          }
        if (clock)
          sl_importer_set_offset (self->importer, graph, sl_table_import_thing (self, SL_KIND_CLOCK, clock),
                                  figures->offset.least, figures->line);
        else if (figures->offset.most > 0 && !graph->sporadic)
          sl_importer_overstate (
              self->importer, &graph->overstated,
              N_ ("An offset with no known clock is not used, so its graph may start at any phase."));
      }
}

void
sl_table_import_activations (SlTableImport *self)
{
  g_autoptr (GHashTable) all = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  const GPtrArray *graphs = self->importer->system->graphs;

  for (guint r = 0; r < self->table->rows->len; r++)
    {
      const SlTableRow *row = self->table->rows->pdata[r];
      const SlTableEntry *entry = sl_table_import_entry_of (self, row);
      const char *name = sl_table_import_cell (self, row, SL_COLUMN_GRAPH);

      if (entry || name)
        read_row (self, all, row, entry ? entry->graph : sl_table_import_thing (self, SL_KIND_GRAPH, name),
                  entry);
    }

  for (guint g = 0; g < graphs->len; g++)
    if (g_hash_table_contains (all, graphs->pdata[g]))
      write_figures (self, graphs->pdata[g], g_hash_table_lookup (all, graphs->pdata[g]));
  write_offsets (self, all);

  /* Where the rows of a graph give different deadlines, each is its task's own. */
  for (guint i = 0; i < self->entries->len; i++)
    {
      const SlTableEntry *entry = sl_table_import_entry (self, i);
      const Figures *figures = g_hash_table_lookup (all, entry->graph);

      if (figures->deadline.least != figures->deadline.most)
        sl_table_import_time (self, entry->row, SL_COLUMN_DEADLINE, &entry->task->deadline);
    }
}
