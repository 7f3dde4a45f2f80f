#include "formats/import/sl-merge.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/baseline/sl-baseline.h"
#include "formats/import/sl-origin.h"
#include "model/sl-can.h"
#include "model/sl-edit.h"
#include "model/sl-error.h"
#include "model/sl-names.h"
#include "model/sl-topology.h"

typedef struct
{
  SlSystem *ours, *theirs;
  const char *source;
  GHashTable
      *earlier;      /* from an identity to the id of our thing from that source; what is met is taken out */
  SlId *counterpart; /* by their id */
  SlMergeReport *report;
} Merge;

void
sl_merge_report_free (SlMergeReport *report)
{
  g_clear_pointer (&report->changes, g_ptr_array_unref);
  g_ptr_array_unref (report->remarks);
  g_array_unref (report->added);
  g_free (report);
}

static const char *
origin_of (const SlSystem *system, SlId id)
{
  char **field = sl_origin_field (system, id);

  return field ? *field : NULL;
}

static char *
identity_of (const SlSystem *system, SlId id)
{
  return sl_origin_get_identity (origin_of (system, id), sl_system_kind_of (system, id));
}

char **
sl_merge_list_sources (const SlSystem *system)
{
  GPtrArray *sources = g_ptr_array_new ();

  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    {
      g_autofree char *source = origin_of (system, id) ? sl_origin_get_source (origin_of (system, id)) : NULL;

      if (source && !g_ptr_array_find_with_equal_func (sources, source, g_str_equal, NULL))
        g_ptr_array_add (sources, g_steal_pointer (&source));
    }
  g_ptr_array_add (sources, NULL);
  return (char **) g_ptr_array_free (sources, FALSE);
}

#define REMARK(self, ...) g_ptr_array_add ((self)->report->remarks, g_strdup_printf (__VA_ARGS__))

static gboolean
share_unit (SlSystem *ours, SlSystem *theirs, GError **error)
{
  if (ours->graphs->len == 0 && (ours->unit == SL_UNIT_TICKS) != (theirs->unit == SL_UNIT_TICKS))
    return sl_edit_set_unit (ours, theirs->unit, error);
  if ((ours->unit == SL_UNIT_TICKS) != (theirs->unit == SL_UNIT_TICKS))
    return sl_fail (
        error, SL_ERROR_INVALID,
        _ ("The system counts in %s and the import in %s, which cannot be converted. Give the times in "
           "ticks a real unit first."),
        sl_unit_symbol (ours->unit), sl_unit_symbol (theirs->unit));
  return sl_edit_set_unit (theirs, ours->unit, NULL) || sl_edit_set_unit (ours, theirs->unit, error);
}

static void
index_earlier (Merge *self)
{
  for (SlId id = 1; id < sl_system_id_limit (self->ours); id++)
    if (sl_origin_is_from (origin_of (self->ours, id), self->source))
      g_hash_table_insert (self->earlier, identity_of (self->ours, id), GUINT_TO_POINTER (id));
}

/* A file of format 1 holds no origins. If it began as an import of this source, it has that name, and its
 * things are known by theirs. Those that the source has dropped cannot be told from the user's, and stay. */
static void
adopt_by_name (Merge *self)
{
  g_autoptr (SlSystem) stamped = NULL;
  g_autoptr (GHashTable) wanted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) strangers = g_ptr_array_new ();
  const char *name = self->ours->name, *dot = strrchr (self->source, '.');
  g_autofree char *stem =
      g_strndup (self->source, dot ? (gsize) (dot - self->source) : strlen (self->source));

  if (!name || (!g_str_equal (name, stem) && g_strcmp0 (name, self->theirs->name) != 0))
    return;
  stamped = sl_system_copy (self->ours);
  sl_origin_stamp (stamped, self->source);
  for (SlId id = 1; id < sl_system_id_limit (self->theirs); id++)
    if (origin_of (self->theirs, id))
      g_hash_table_insert (wanted, identity_of (self->theirs, id), GUINT_TO_POINTER (id));
  for (SlId id = 1; id < sl_system_id_limit (stamped); id++)
    {
      g_autofree char *identity =
          origin_of (stamped, id) && !origin_of (self->ours, id) ? identity_of (stamped, id) : NULL;
      SlId twin = identity ? GPOINTER_TO_UINT (g_hash_table_lookup (wanted, identity)) : 0;

      if (twin)
        *sl_origin_field (self->ours, id) = g_strdup (origin_of (self->theirs, twin));
      else if (identity && sl_system_get_task (stamped, id))
        g_ptr_array_add (strangers, sl_system_get_task (self->ours, id)->name);
    }
  index_earlier (self);
  for (guint i = 0; g_hash_table_size (self->earlier) > 0 && i < strangers->len; i++)
    REMARK (self, _ ("“%s” is not in this version. It stays, as it may be yours; delete it if it is not."),
            (const char *) strangers->pdata[i]);
}

static SlId
find_earlier (const Merge *self, SlId theirs)
{
  g_autofree char *identity = identity_of (self->theirs, theirs);

  return GPOINTER_TO_UINT (g_hash_table_lookup (self->earlier, identity));
}

/* Two unrelated files may have one name, and the second must not wipe out the first. */
static gboolean
check_related (const Merge *self, GError **error)
{
  if (!self->report->updated)
    return TRUE;
  for (SlId id = 1; id < sl_system_id_limit (self->theirs); id++)
    if (sl_system_get_task (self->theirs, id) && find_earlier (self, id))
      return TRUE;
  return sl_fail (
      error, SL_ERROR_NEEDS_INPUT,
      _ ("The system has things from another “%s”, which has no task in common with this one. Import it "
         "under another name, or delete those things first."),
      self->source);
}

static void
remark_on_namesakes (Merge *self)
{
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *source = NULL;
  const char *origin = NULL;
  guint shared = 0;

  for (guint g = 0; g < self->theirs->graphs->len; g++)
    g_hash_table_add (names, ((SlGraph *) self->theirs->graphs->pdata[g])->name);
  for (guint g = 0; g < self->ours->graphs->len; g++)
    {
      const SlGraph *graph = self->ours->graphs->pdata[g];

      if (g_hash_table_contains (names, graph->name))
        {
          shared++;
          origin = origin ? origin : graph->origin;
        }
    }
  if (2 * shared <= self->theirs->graphs->len)
    return;
  source = origin ? sl_origin_get_source (origin) : g_strdup (self->ours->name ? self->ours->name : "");
  REMARK (
      self,
      _ ("Most of these graphs are named like those of “%s”, and were added beside them. If this is a newer "
         "version, import it as that source instead."),
      source);
}

static void
follow_counterpart (const SlSchema *schema, gpointer record, const SlId *counterpart)
{
  SL_FOR_ROWS (row, schema)
    if (row->type == SL_ROW_REFERENCE)
      SL_ROW_FIELD (SlId, row, record) = counterpart[SL_ROW_FIELD (SlId, row, record)];
    else
      for (guint i = 0; row->type == SL_ROW_ITEMS && i < sl_row_count (row, record); i++)
        follow_counterpart (row->items, sl_row_item (row, record, i), counterpart);
}

/* @old_origin is NULL for a new thing. */
static void
take_rows (const Merge *self, const SlSchema *schema, gpointer ours, gconstpointer theirs,
           const char *old_origin)
{
  SlId *copy = g_malloc0 (schema->size);

  sl_record_init (schema, copy);
  sl_record_assign (schema, copy, theirs, 0);
  follow_counterpart (schema, copy, self->counterpart);
  SL_FOR_ROWS (row, schema)
    if (row->type != SL_ROW_THINGS && !(row->flags & (SL_ROW_NAME | SL_ROW_UNLISTED | SL_ROW_LAYOUT)) &&
        !(old_origin && sl_row_is_default (row, copy) && sl_origin_leaves_open (old_origin, row)))
      sl_row_copy (row, ours, copy);
  schema->destroy (copy);
}

static SlId
add_thing (Merge *self, SlId theirs, SlGraph *graph, SlNames *names)
{
  SlKind kind = sl_system_kind_of (self->theirs, theirs);
  SlId *thing = sl_system_add (self->ours, kind, graph);
  const char *wish = sl_system_get_name (self->theirs, theirs),
             *name = wish ? sl_names_take (names, wish) : NULL;

  if (name)
    SL_ROW_FIELD (char *, sl_schema_of (kind)->rows, thing) = g_strdup (name);
  if (kind == SL_KIND_GRAPH || kind == SL_KIND_PE)
    g_array_append_val (self->report->added, *thing);
  if ((kind == SL_KIND_PE || kind == SL_KIND_RESOURCE) && g_strcmp0 (name, wish) != 0)
    REMARK (self,
            _ ("The system has its own “%s”, so that of the import is added as “%s”. The two are analysed "
               "apart."),
            wish, name);
  return *thing;
}

/* All that the thing refers to has been merged before it. */
static void
merge_thing (Merge *self, SlId theirs, SlGraph *graph, SlNames *names)
{
  g_autofree char *identity = identity_of (self->theirs, theirs), *old_origin = NULL;
  SlId ours = GPOINTER_TO_UINT (g_hash_table_lookup (self->earlier, identity));

  if (ours)
    old_origin = g_strdup (origin_of (self->ours, ours));
  else
    ours = add_thing (self, theirs, graph, names);
  g_hash_table_remove (self->earlier, identity);
  self->counterpart[theirs] = ours;
  take_rows (self, sl_schema_of (sl_system_kind_of (self->ours, ours)), sl_system_get (self->ours, ours),
             sl_system_get (self->theirs, theirs), old_origin);
}

static void
merge_list (Merge *self, SlKind kind)
{
  const GPtrArray *theirs = sl_system_list (self->theirs, kind, NULL);
  g_autoptr (SlNames) names = sl_names_new (self->ours, sl_system_list (self->ours, kind, NULL));

  for (guint i = 0; i < theirs->len; i++)
    merge_thing (self, *(SlId *) theirs->pdata[i], NULL, names);
}

static void
merge_links (Merge *self)
{
  for (guint i = 0; i < self->theirs->links->len; i++)
    {
      const SlLink *link = self->theirs->links->pdata[i];
      SlId a = self->counterpart[link->from], b = self->counterpart[link->to];

      if (find_earlier (self, link->id) ||
          (!sl_find_connection (self->ours->links, a, b) && !sl_find_connection (self->ours->links, b, a)))
        merge_thing (self, link->id, NULL, NULL);
    }
}

/* The graph into which the user has moved all the tasks of a graph that is gone, or NULL. */
static SlGraph *
find_host (const Merge *self, const SlGraph *theirs)
{
  const SlTask *task = NULL;

  if (find_earlier (self, theirs->id))
    return NULL;
  for (guint t = 0; t < theirs->tasks->len; t++)
    {
      task = sl_system_get_task (self->ours, find_earlier (self, *(SlId *) theirs->tasks->pdata[t]));
      if (!task)
        return NULL;
    }
  return task ? sl_system_get_graph (self->ours, task->graph) : NULL;
}

/* A task that the user has moved follows its new graph. The source must not ask for more than that gives. */
static void
check_moved (Merge *self, const SlGraph *theirs, const SlTask *task)
{
  const SlGraph *host = sl_system_get_graph (self->ours, task->graph);
  g_autofree char *period = sl_time_format_exact (theirs->period, self->ours->unit);
  SlTime deadline = task->deadline != SL_TIME_NONE ? task->deadline : sl_graph_deadline (host);
  const char *format = NULL;

  /* The saved text is untranslated. */
  if (theirs->period < host->period)
    format = N_ ("“%s” has a period of %s there, but it now follows “%s”, which is slower.");
  else if (theirs->deadline != SL_TIME_NONE && theirs->deadline < deadline)
    format =
        N_ ("“%s”, with a period of %s, has an earlier deadline there than in “%s”, which it now follows.");
  if (!format)
    return;
  REMARK (self, _ (format), task->name, period, host->name);
  g_ptr_array_add (self->theirs->assumptions, g_strdup_printf (format, task->name, period, host->name));
}

static void
merge_edge (Merge *self, const SlEdge *edge)
{
  const SlTask *from = sl_system_get_task (self->ours, self->counterpart[edge->from]);
  const SlTask *to = sl_system_get_task (self->ours, self->counterpart[edge->to]);
  SlGraph *graph = sl_system_get_graph (self->ours, from->graph);
  SlEdge *drawn;

  if (from->graph != to->graph)
    {
      REMARK (self,
              _ ("The edge from “%s” to “%s” is not added, as you have put them into different graphs."),
              from->name, to->name);
      return;
    }
  drawn = find_earlier (self, edge->id) || !self->report->updated
              ? NULL
              : sl_find_connection (graph->edges, from->id, to->id);
  if (!drawn)
    merge_thing (self, edge->id, graph, NULL);
}

static void
merge_graph (Merge *self, const SlGraph *theirs, SlNames *graph_names)
{
  SlGraph *graph = find_host (self, theirs);
  g_autoptr (SlNames) names = NULL;

  if (!graph)
    {
      merge_thing (self, theirs->id, NULL, graph_names);
      graph = sl_system_get_graph (self->ours, self->counterpart[theirs->id]);
    }
  names = sl_names_new (self->ours, graph->tasks);
  for (guint t = 0; t < theirs->tasks->len; t++)
    {
      SlId id = *(SlId *) theirs->tasks->pdata[t];
      const SlTask *task;

      merge_thing (self, id, graph, names);
      task = sl_system_get_task (self->ours, self->counterpart[id]);
      if (task->graph != self->counterpart[theirs->id])
        check_moved (self, theirs, task);
    }
  for (guint e = 0; e < theirs->edges->len; e++)
    merge_edge (self, theirs->edges->pdata[e]);
}

static void
note_use (const SlSchemaPlace *place, gpointer data)
{
  if (place->row->type == SL_ROW_REFERENCE && !sl_system_get_figure (place->system, place->owner) &&
      !sl_system_get_link (place->system, place->owner))
    ((gboolean *) data)[*(SlId *) place->field] = TRUE;
}

static void
remark_on_loose_ends (Merge *self, const gboolean *dropped)
{
  for (SlId id = 1; id < sl_system_id_limit (self->ours); id++)
    {
      const SlEdge *edge = sl_system_get_edge (self->ours, id);
      const SlChain *chain = sl_system_get_chain (self->ours, id);

      if (edge && !dropped[id] && (dropped[edge->from] || dropped[edge->to]))
        REMARK (self, _ ("Your edge from “%s” to “%s” is gone, since this version lacks one of them."),
                sl_system_get_name (self->ours, edge->from), sl_system_get_name (self->ours, edge->to));
      for (guint i = 0; chain && !dropped[id] && i < chain->steps->len; i++)
        if (dropped[g_array_index (chain->steps, SlId, i)])
          REMARK (self,
                  _ ("The chain “%s” passed through “%s”, which this version lacks. Choose another step."),
                  chain->name, sl_system_get_name (self->ours, g_array_index (chain->steps, SlId, i)));
    }
}

/* What the source has dropped goes, unless the user's things still need it, and then it becomes theirs. */
static void
remove_dropped (Merge *self)
{
  static const SlKind holders[] = { SL_KIND_GRAPH, SL_KIND_PE, SL_KIND_RESOURCE, SL_KIND_CLOCK };
  SlId limit = sl_system_id_limit (self->ours);
  g_autofree gboolean *dropped = g_new0 (gboolean, limit), *used = g_new0 (gboolean, limit);
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  GHashTableIter iter;
  gpointer value;

  g_hash_table_iter_init (&iter, self->earlier);
  while (g_hash_table_iter_next (&iter, NULL, &value))
    dropped[GPOINTER_TO_UINT (value)] = TRUE;
  remark_on_loose_ends (self, dropped);
  for (gsize round = 0; round <= G_N_ELEMENTS (holders); round++)
    {
      memset (used, 0, limit * sizeof *used);
      sl_schema_walk (self->ours, 0, note_use, used);
      g_array_set_size (ids, 0);
      for (SlId id = 1; id < limit; id++)
        {
          SlKind kind = sl_system_kind_of (self->ours, id);
          gboolean part =
              kind == SL_KIND_TASK || kind == SL_KIND_EDGE || kind == SL_KIND_LINK || kind == SL_KIND_CHAIN;

          if (!dropped[id] || (round == 0 ? !part : kind != holders[round - 1]))
            continue;
          if (part || !used[id])
            g_array_append_val (ids, id);
          else
            g_clear_pointer (sl_origin_field (self->ours, id), g_free);
        }
      sl_system_remove_many (self->ours, (SlId *) ids->data, ids->len);
    }
}

/* Each warning starts with its source, so that the next version can replace it. */
static void
merge_warnings (const Merge *self, GPtrArray *ours, const GPtrArray *theirs)
{
  g_autofree char *prefix = g_strconcat (self->source, ":", NULL);

  for (guint i = ours->len; self->report->updated && i-- > 0;)
    if (g_str_has_prefix (ours->pdata[i], prefix))
      g_ptr_array_remove_index (ours, i);
  for (guint i = 0; i < theirs->len; i++)
    g_ptr_array_add (ours, g_str_has_prefix (theirs->pdata[i], prefix)
                               ? g_strdup (theirs->pdata[i])
                               : g_strconcat (prefix, " ", theirs->pdata[i], NULL));
}

static gboolean
check_cycles (const SlSystem *system, GError **error)
{
  g_autoptr (SlTopology) topology = sl_topology_new (system);

  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlId edge;
      g_autofree char *cycle = sl_topology_find_cycle (topology, system->graphs->pdata[g], &edge);

      if (cycle)
        return sl_fail (
            error, SL_ERROR_INVALID,
            _ ("Your edges and those of this version form the cycle %s. Remove one of yours first."), cycle);
    }
  return TRUE;
}

static gboolean
run (Merge *self, GError **error)
{
  g_autoptr (SlNames) graph_names = sl_names_new (self->ours, self->ours->graphs);

  if (!share_unit (self->ours, self->theirs, error))
    return FALSE;
  sl_origin_stamp (self->theirs, self->source);
  index_earlier (self);
  if (g_hash_table_size (self->earlier) == 0)
    adopt_by_name (self);
  self->report->updated = g_hash_table_size (self->earlier) > 0;
  if (!check_related (self, error))
    return FALSE;
  if (!self->report->updated)
    remark_on_namesakes (self);

  merge_list (self, SL_KIND_CLOCK);
  merge_list (self, SL_KIND_PE);
  merge_list (self, SL_KIND_RESOURCE);
  merge_links (self);
  for (guint g = 0; g < self->theirs->graphs->len; g++)
    merge_graph (self, self->theirs->graphs->pdata[g], graph_names);
  merge_list (self, SL_KIND_CHAIN);
  remove_dropped (self);
  merge_warnings (self, self->ours->omissions, self->theirs->omissions);
  merge_warnings (self, self->ours->assumptions, self->theirs->assumptions);
  sl_can_update (self->ours);
  return check_cycles (self->ours, error);
}

SlMergeReport *
sl_merge (SlSystem *system, const SlSystem *imported, const char *source, GError **error)
{
  g_autoptr (SlSystem) ours = sl_system_copy (system), theirs = sl_system_copy (imported);
  g_autoptr (GHashTable) earlier = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree SlId *counterpart = g_new0 (SlId, sl_system_id_limit (theirs));
  g_autofree char *plain_source = g_strdelimit (g_strdup (source), "#", '_');
  g_autoptr (SlMergeReport) report = g_new0 (SlMergeReport, 1);
  Merge merge = { ours, theirs, plain_source, earlier, counterpart, report };
  SlSystem old;

  report->remarks = g_ptr_array_new_with_free_func (g_free);
  report->added = g_array_new (FALSE, FALSE, sizeof (SlId));
  if (!run (&merge, error))
    return NULL;
  report->changes = sl_baseline_list_changes (system, ours);
  old = *system;
  *system = *ours;
  *ours = old;
  return g_steal_pointer (&report);
}
