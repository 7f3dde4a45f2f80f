#include "analysis/advice/sl-cluster-model.h"

#include "analysis/sl-reach.h"
#include "model/sl-schema.h"
#include "model/sl-slots.h"

typedef struct
{
  const SlSystem *system;
  SlClusterModel *cluster;
  GHashTable *new_ids;
} Copy;

static void
free_cluster (gpointer data)
{
  SlClusterModel *cluster = data;

  sl_system_free (cluster->system);
  sl_snapshot_unref (cluster->snapshot);
  g_array_unref (cluster->pes);
  g_array_unref (cluster->graphs);
  g_array_unref (cluster->tasks);
  g_array_unref (cluster->chains);
  g_free (cluster);
}

static SlClusterModel *
new_cluster (SlUnit unit)
{
  SlClusterModel *cluster = g_new0 (SlClusterModel, 1);

  cluster->system = sl_system_new (unit);
  cluster->pes = g_array_new (FALSE, FALSE, sizeof (int));
  cluster->graphs = g_array_new (FALSE, FALSE, sizeof (int));
  cluster->tasks = g_array_new (FALSE, FALSE, sizeof (int));
  cluster->chains = g_array_new (FALSE, FALSE, sizeof (int));
  return cluster;
}

/* Its references still hold the ids of the whole. */
static gpointer
copy_thing (Copy *copy, SlId id, SlGraph *graph)
{
  SlKind kind = sl_system_kind_of (copy->system, id);
  gconstpointer original = sl_system_get (copy->system, id);
  gpointer thing = sl_system_add (copy->cluster->system, kind, graph);

  sl_record_assign (sl_schema_of (kind), thing, original, SL_ROW_LAYOUT);
  SL_FOR_ROWS (row, sl_schema_of (kind))
    if (row->flags & SL_ROW_NAME)
      sl_row_copy (row, thing, original);
  g_hash_table_insert (copy->new_ids, GUINT_TO_POINTER (id), GUINT_TO_POINTER (*(SlId *) thing));
  return thing;
}

static void
copy_graph (Copy *copy, const SlSnapshotGraph *flat)
{
  const SlGraph *original = sl_system_get_graph (copy->system, flat->id);
  SlGraph *graph = copy_thing (copy, flat->id, NULL);

  for (int t = flat->first_task; t < flat->first_task + flat->n_tasks; t++)
    {
      copy_thing (copy, ((SlTask *) original->tasks->pdata[t - flat->first_task])->id, graph);
      g_array_append_val (copy->cluster->tasks, t);
    }
  for (guint i = 0; i < original->edges->len; i++)
    copy_thing (copy, ((SlEdge *) original->edges->pdata[i])->id, graph);
}

/* A clock or a resource is copied when it is first met. A PE that a task is only allowed on is left out. */
static void
redirect (const SlSchemaPlace *place, gpointer data)
{
  Copy *copy = data;
  SlId *field = place->field;
  SlKind kind = place->row->target;

  if (place->row->type != SL_ROW_REFERENCE || place->row->flags & SL_ROW_UNLISTED || *field == 0)
    return;
  if ((kind == SL_KIND_CLOCK || kind == SL_KIND_RESOURCE) &&
      !g_hash_table_contains (copy->new_ids, GUINT_TO_POINTER (*field)))
    copy_thing (copy, *field, NULL);
  *field = GPOINTER_TO_UINT (g_hash_table_lookup (copy->new_ids, GUINT_TO_POINTER (*field)));
}

/* The other partitions of a core limit how far a slot can grow. */
static void
copy_partitions (Copy *copy, const SlPe *pe)
{
  for (guint p = 0; pe->core && p < copy->system->pes->len; p++)
    {
      const SlPe *other = copy->system->pes->pdata[p];

      if (sl_pes_share_core (pe, other) &&
          !g_hash_table_contains (copy->new_ids, GUINT_TO_POINTER (other->id)))
        copy_thing (copy, other->id, NULL);
    }
}

static void
fill_cluster (SlClusterModel *cluster, const SlSystem *system, const SlSnapshot *snapshot)
{
  g_autoptr (GHashTable) new_ids = g_hash_table_new (NULL, NULL);
  Copy copy = { system, cluster, new_ids };

  for (guint i = 0; i < cluster->pes->len; i++)
    copy_thing (&copy, snapshot->pes[g_array_index (cluster->pes, int, i)].id, NULL);
  for (guint i = 0; i < cluster->pes->len; i++)
    copy_partitions (&copy, system->pes->pdata[g_array_index (cluster->pes, int, i)]);
  for (guint i = 0; i < cluster->graphs->len; i++)
    copy_graph (&copy, &snapshot->graphs[g_array_index (cluster->graphs, int, i)]);
  for (guint i = 0; i < cluster->chains->len; i++)
    copy_thing (&copy, snapshot->chains[g_array_index (cluster->chains, int, i)].id, NULL);
  sl_schema_walk (cluster->system, 0, redirect, &copy);
  cluster->snapshot = sl_snapshot_new (cluster->system, 0, NULL);
  g_assert (cluster->snapshot);
}

GPtrArray *
sl_split_into_clusters (const SlSystem *system, const SlSnapshot *snapshot)
{
  g_autoptr (SlClustering) clustering = sl_clustering_new (snapshot, SL_JOIN_CHAINS);
  GPtrArray *clusters = g_ptr_array_new_with_free_func (free_cluster);
  g_autofree SlClusterModel **of_task = g_new0 (SlClusterModel *, snapshot->n_tasks);

  for (int c = 0; c < clustering->n_clusters; c++)
    {
      SlClusterModel *cluster = new_cluster (system->unit);

      g_array_append_vals (cluster->graphs, clustering->graphs + clustering->first[c],
                           clustering->first[c + 1] - clustering->first[c]);
      g_ptr_array_add (clusters, cluster);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    of_task[t] = clusters->pdata[clustering->of_graph[snapshot->tasks[t].graph]];
  for (int p = 0; p < snapshot->n_pes; p++)
    if (snapshot->pes[p].n_tasks > 0)
      g_array_append_val (of_task[snapshot->pes[p].tasks[0]]->pes, p);
  for (int c = 0; c < snapshot->n_chains; c++)
    g_array_append_val (of_task[snapshot->chains[c].steps[0]]->chains, c);
  for (guint i = 0; i < clusters->len; i++)
    fill_cluster (clusters->pdata[i], system, snapshot);
  return clusters;
}
