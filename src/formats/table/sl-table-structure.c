/* Which graph each row of a table belongs to, and which rows follow which. Where no column names the
 * graph, the rows that dependencies join form one. */
#include "formats/table/sl-table-import.h"

#include <string.h>

/* A task that a cell may name: a row, or one that the system had before. */
typedef struct
{
  SlTableEntry *entry;
  SlTask *task;
  gboolean ambiguous;
} Target;

typedef struct
{
  SlTableEntry *entry;
  const Target *other;
  gboolean follows;
  guint place; /* among those of its row that run the same way */
} Dependency;

typedef struct
{
  SlTableImport *import;
  GHashTable *targets; /* "graph name", where the graph 0 stands for any */
  GArray *dependencies;
} Resolver;

static Target *
look_up (Resolver *self, const SlGraph *graph, const char *name)
{
  g_autofree char *key = g_strdup_printf ("%u %s", graph ? graph->id : 0, name);

  return g_hash_table_lookup (self->targets, key);
}

static void
add_target (Resolver *self, const SlGraph *graph, const char *name, SlTableEntry *entry, SlTask *task)
{
  Target *known = look_up (self, graph, name);

  if (known)
    known->ambiguous |= task ? known->task != task : known->entry != entry;
  else
    g_hash_table_insert (self->targets, g_strdup_printf ("%u %s", graph ? graph->id : 0, name),
                         g_memdup2 (&(Target){ entry, task }, sizeof (Target)));
}

static void
index_existing (Resolver *self)
{
  const SlSystem *system = self->import->importer->system;

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        {
          SlTask *task = graph->tasks->pdata[t];

          add_target (self, graph, task->name, NULL, task);
          add_target (self, NULL, task->name, NULL, task);
        }
    }
}

static void
index_entry (Resolver *self, SlTableEntry *entry)
{
  SlImporter *importer = self->import->importer;
  const char *id = sl_table_get (self->import->table, entry->row, SL_COLUMN_ID);
  const Target *twin = look_up (self, entry->graph, entry->name);

  if (twin && twin->task && twin->ambiguous)
    sl_importer_fail (importer, entry->row->line,
                      _ ("Several graphs have a task “%s”. Add a column “Graph”."), entry->name);
  else if (twin && twin->task)
    {
      entry->task = twin->task;
      entry->graph = sl_system_get_graph (importer->system, twin->task->graph);
    }
  else if (twin && strcmp (twin->entry->name, entry->name) == 0)
    sl_importer_note (importer, N_ ("The name “%s” is used again, and gets a number."), entry->name);

  add_target (self, entry->graph, entry->name, entry, entry->task);
  add_target (self, NULL, entry->name, entry, entry->task);
  if (id)
    {
      add_target (self, entry->graph, id, entry, entry->task);
      add_target (self, NULL, id, entry, entry->task);
    }
}

/* A merged cell names the graph only in its first row; a row with a period of its own starts afresh. */
static void
name_graphs (Resolver *self)
{
  const SlTable *table = self->import->table;
  SlGraph *above = NULL;

  for (guint r = 0; r < table->rows->len; r++)
    {
      const SlTableRow *row = table->rows->pdata[r];
      const char *name = sl_table_get_value (table, row, SL_COLUMN_GRAPH);
      SlTableEntry *entry = sl_table_import_entry_of (self->import, row);

      if (name)
        above = sl_table_import_thing (self->import, SL_KIND_GRAPH, name);
      else if (sl_table_get (table, row, SL_COLUMN_PERIOD) || sl_table_get (table, row, SL_COLUMN_MIN_GAP))
        above = NULL;
      if (entry)
        {
          entry->graph = above;
          index_entry (self, entry);
        }
    }
}

static const Target *
find_target (Resolver *self, const SlTableEntry *entry, const char *name)
{
  const Target *target = look_up (self, entry->graph, name);

  return target ? target : look_up (self, NULL, name);
}

static void
depend (Resolver *self, SlTableEntry *entry, const char *name, gboolean follows)
{
  Dependency dependency = { entry, find_target (self, entry, name), follows };
  const Dependency *last = self->dependencies->len
                               ? &g_array_index (self->dependencies, Dependency, self->dependencies->len - 1)
                               : NULL;

  if (last && last->entry == entry && last->follows == follows)
    dependency.place = last->place + 1;
  if (dependency.other == NULL)
    sl_importer_fail (self->import->importer, entry->row->line, _ ("There is no task named “%s”."), name);
  else if (dependency.other->ambiguous)
    sl_importer_fail (self->import->importer, entry->row->line,
                      _ ("There are two tasks named “%s”. Rename one."), name);
  else
    g_array_append_val (self->dependencies, dependency);
}

static void
read_dependencies (Resolver *self, SlTableEntry *entry, SlColumn column)
{
  const char *cell = sl_table_get (self->import->table, entry->row, column);
  gboolean follows = column == SL_COLUMN_PREDECESSORS;
  g_autoptr (GPtrArray) names = NULL;

  if (cell == NULL)
    return;
  if (find_target (self, entry, cell) && !strpbrk (cell, "\";"))
    {
      depend (self, entry, cell, follows);
      return;
    }

  names = sl_table_split_list (cell, FALSE);
  for (guint i = 0; i < names->len; i++)
    {
      g_auto (GStrv) words = NULL;

      if (find_target (self, entry, names->pdata[i]))
        {
          depend (self, entry, names->pdata[i], follows);
          continue;
        }
      /* Lists also come as "A B", "A + B" and "['A', 'B']", and nothing as "-". */
      words = g_strsplit_set (names->pdata[i], " +&[]{}'", -1);
      for (char **word = words; *word; word++)
        if (find_target (self, entry, *word))
          depend (self, entry, *word, follows);
        else if (!sl_word_is (*word, "  none na "))
          depend (self, entry, word == words ? names->pdata[i] : *word, follows);
    }
}

static SlTableEntry *
root_of (const SlTableImport *import, SlTableEntry *entry)
{
  while (sl_table_import_entry (import, entry->parent) != entry)
    {
      entry->parent = sl_table_import_entry (import, entry->parent)->parent;
      entry = sl_table_import_entry (import, entry->parent);
    }
  return entry;
}

static void
join (Resolver *self, const Dependency *dependency)
{
  SlTableEntry *a = root_of (self->import, dependency->entry), *b;

  if (dependency->other->task)
    {
      if (a->graph == NULL)
        a->graph = sl_system_get_graph (self->import->importer->system, dependency->other->task->graph);
      return;
    }
  b = root_of (self->import, dependency->other->entry);
  /* The earlier row stays the root, and so names the graph. */
  MAX (a, b)->parent = MIN (a, b)->parent;
  if (MIN (a, b)->graph == NULL)
    MIN (a, b)->graph = MAX (a, b)->graph;
}

static void
add_task (SlTableImport *import, SlTableEntry *entry)
{
  SlTableEntry *root = root_of (import, entry);

  if (root->graph == NULL)
    root->graph = sl_importer_add_graph (import->importer, root->name);
  if (entry->graph == NULL)
    entry->graph = root->graph;
  entry->is_new = entry->task == NULL;
  if (entry->is_new)
    entry->task = sl_importer_add_task (import->importer, entry->graph, entry->name, entry->row->line);
}

/* The delays in a row go with its predecessors: one for all, or one for each. */
static void
read_delay (SlTableImport *import, const Dependency *dependency, SlColumn column, SlTime *field)
{
  const SlTableRow *row = dependency->entry->row;
  g_autoptr (GArray) times = sl_table_get_times (import->table, import->importer, row, column);

  if (times->len > 1 && dependency->place >= times->len)
    sl_importer_fail (import->importer, row->line, _ ("“%s” and “%s” must list the same number of values."),
                      sl_column_get_label (SL_COLUMN_PREDECESSORS), sl_column_get_label (column));
  else if (times->len > 0)
    sl_importer_set_time (import->importer, field,
                          g_array_index (times, SlAmount, MIN (dependency->place, times->len - 1)),
                          sl_column_rounds_up (column) ? SL_ROUND_UP : SL_ROUND_DOWN, row->line);
}

static void
add_edge (SlTableImport *import, const Dependency *dependency)
{
  SlTableEntry *entry = dependency->entry, *other = dependency->other->entry;
  const SlTask *task = other ? other->task : dependency->other->task;
  SlEdge *edge = sl_importer_add_edge (import->importer, dependency->follows ? task : entry->task,
                                       dependency->follows ? entry->task : task, entry->row->line);

  if (edge == NULL && dependency->follows && !import->importer->error &&
      import->table->index[SL_COLUMN_MAX_DELAY] >= 0)
    edge = sl_find_connection (entry->graph->edges, task->id, entry->task->id);
  if (edge && dependency->follows)
    {
      read_delay (import, dependency, SL_COLUMN_MIN_DELAY, &edge->min_delay);
      read_delay (import, dependency, SL_COLUMN_MIN_DELAY, &edge->max_delay);
      read_delay (import, dependency, SL_COLUMN_MAX_DELAY, &edge->max_delay);
    }
  entry->has_predecessor |= dependency->follows;
  entry->has_successor |= !dependency->follows;
  if (other)
    {
      other->has_predecessor |= !dependency->follows;
      other->has_successor |= dependency->follows;
    }
}

void
sl_table_import_structure (SlTableImport *self)
{
  g_autoptr (GHashTable) targets = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, g_free);
  g_autoptr (GArray) dependencies = g_array_new (FALSE, FALSE, sizeof (Dependency));
  Resolver resolver = { self, targets, dependencies };

  index_existing (&resolver);
  name_graphs (&resolver);
  for (guint i = 0; i < self->entries->len; i++)
    {
      read_dependencies (&resolver, sl_table_import_entry (self, i), SL_COLUMN_PREDECESSORS);
      read_dependencies (&resolver, sl_table_import_entry (self, i), SL_COLUMN_SUCCESSORS);
    }
  for (guint i = 0; i < dependencies->len; i++)
    join (&resolver, &g_array_index (dependencies, Dependency, i));
  for (guint i = 0; i < self->entries->len && !self->importer->error; i++)
    add_task (self, sl_table_import_entry (self, i));
  for (guint i = 0; i < dependencies->len && !self->importer->error; i++)
    add_edge (self, &g_array_index (dependencies, Dependency, i));
  for (guint i = 0; i < self->entries->len; i++)
    {
      const SlTableRow *row = sl_table_import_entry (self, i)->row;
      const char *delay = sl_table_get (self->table, row, SL_COLUMN_MAX_DELAY);

      if (delay && strpbrk (delay, "123456789") &&
          !sl_table_get_value (self->table, row, SL_COLUMN_PREDECESSORS))
        sl_importer_omit (self->importer, row->line,
                          N_ ("An edge delay in a row with nothing under “After” is left out."));
    }
}
