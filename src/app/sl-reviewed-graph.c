#include "app/sl-reviewed-graph.h"

#define KEY "sl-reviewed-graph"

/* It belongs to its document. */
typedef struct
{
  SlId chosen;   /* by the last selection that had a graph */
  SlId troubled; /* the last that was found to be in most trouble */
} Memory;

static void
note_selection (SlDocument *document, Memory *memory)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (document, &n_ids);

  for (guint i = 0; i < n_ids; i++)
    {
      SlKind kind = sl_system_kind_of (sl_document_get_system (document), ids[i]);

      if (kind == SL_KIND_GRAPH || kind == SL_KIND_TASK || kind == SL_KIND_EDGE)
        {
          memory->chosen = sl_document_get_current_graph (document);
          return;
        }
    }
}

static Memory *
get_memory (SlDocument *document)
{
  Memory *memory = g_object_get_data (G_OBJECT (document), KEY);

  if (memory == NULL)
    {
      memory = g_new0 (Memory, 1);
      g_object_set_data_full (G_OBJECT (document), KEY, memory, g_free);
      g_signal_connect (document, "selection-changed", G_CALLBACK (note_selection), memory);
    }
  /* The caller may have heard of the selection first. */
  note_selection (document, memory);
  return memory;
}

gboolean
sl_reviewed_graph_is_chosen (SlDocument *document)
{
  return get_memory (document)->chosen == sl_document_get_current_graph (document);
}

SlId
sl_reviewed_graph_find (SlDocument *document)
{
  const SlSystem *system = sl_document_get_system (document);
  const SlResult *result = sl_document_get_result (document);
  Memory *memory = get_memory (document);
  int worst;

  if (sl_reviewed_graph_is_chosen (document))
    return memory->chosen;
  worst = sl_view_find_reviewed (&(SlViewInput){ .result = result });
  /* A method that is not safe proves nothing, so only a miss takes the review away from a graph. */
  if (worst >= 0 &&
      (sl_system_get_graph (system, memory->troubled) == NULL ||
       result->graphs[worst].verdict >= (result->method->safe ? SL_VERDICT_UNPROVEN : SL_VERDICT_MISSES)))
    memory->troubled = result->snapshot->graphs[worst].id;
  return sl_system_get_graph (system, memory->troubled) != NULL ? memory->troubled
                                                                : sl_document_get_current_graph (document);
}
