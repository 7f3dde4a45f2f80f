/* The one selection that all views of a document share. */
#include "app/sl-document-private.h"

static SlId
graph_of (const SlSystem *system, SlId id)
{
  const SlEdge *edge = sl_system_get_edge (system, id);
  const SlTask *task = sl_system_get_task (system, edge != NULL ? edge->from : id);

  if (task != NULL)
    return task->graph;
  return sl_system_get_graph (system, id) != NULL ? id : 0;
}

/* Keeps those of @ids that exist, once each, and returns whether the selection changed. */
static gboolean
store_selection (SlDocument *self, const SlId *ids, guint n_ids)
{
  const SlSystem *system = sl_document_get_system (self);
  g_autoptr (GArray) old = self->selection;
  SlId graph = 0;

  self->selection = g_array_sized_new (FALSE, FALSE, sizeof (SlId), n_ids);
  g_hash_table_remove_all (self->selected);
  for (guint i = 0; i < n_ids; i++)
    {
      if (sl_system_kind_of (system, ids[i]) == SL_KIND_NONE ||
          !g_hash_table_add (self->selected, GUINT_TO_POINTER (ids[i])))
        continue;
      g_array_append_val (self->selection, ids[i]);
      if (graph == 0)
        graph = graph_of (system, ids[i]);
    }
  if (graph != 0)
    self->current_graph = graph;

  return old->len != self->selection->len ||
         (old->len > 0 && memcmp (old->data, self->selection->data, old->len * sizeof (SlId)) != 0);
}

gboolean
sl_document_prune_selection (SlDocument *self)
{
  return store_selection (self, (SlId *) self->selection->data, self->selection->len);
}

const SlId *
sl_document_get_selection (SlDocument *self, guint *n_ids)
{
  *n_ids = self->selection->len;
  return (const SlId *) self->selection->data;
}

void
sl_document_set_selection (SlDocument *self, const SlId *ids, guint n_ids)
{
  if (store_selection (self, ids, n_ids))
    g_signal_emit_by_name (self, "selection-changed");
}

gboolean
sl_document_is_selected (SlDocument *self, SlId id)
{
  return g_hash_table_contains (self->selected, GUINT_TO_POINTER (id));
}

SlId
sl_document_get_current_graph (SlDocument *self)
{
  const SlSystem *system = sl_document_get_system (self);

  if (sl_system_get_graph (system, self->current_graph) != NULL)
    return self->current_graph;
  return system->graphs->len > 0 ? ((SlGraph *) system->graphs->pdata[0])->id : 0;
}

void
sl_document_reveal (SlDocument *self, SlId id)
{
  sl_document_set_selection (self, &id, 1);
  if (sl_document_is_selected (self, id))
    g_signal_emit_by_name (self, "reveal", (guint) id);
}
