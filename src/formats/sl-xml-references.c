#include "formats/sl-xml-references.h"

#include <glib/gi18n.h>

#include "formats/sl-xml-values.h"
#include "model/sl-can.h"
#include "model/sl-text.h"
#include "model/sl-topology.h"

/* A use of a name that was not yet declared. */
typedef struct
{
  SlKind kind;
  int line;
  const char *name, *graph;
  SlId *id;      /* or else */
  GArray *array; /* which may yet grow and move */
  gsize offset;  /* in bytes */
} Reference;

struct _SlXmlReferences
{
  SlSystem *system;
  GHashTable *names[SL_N_KINDS]; /* from a name to an id, for each kind whose names are unique in a system */
  GHashTable *graphs;            /* from a name to such a table of its tasks */
  GHashTable *tasks;             /* of the last graph */
  const char *graph;             /* its name */
  GArray *pending;
  GStringChunk *strings;
};

static GHashTable *
new_names (GDestroyNotify free_value)
{
  return g_hash_table_new_full (sl_text_hash, g_str_equal, NULL, free_value);
}

SlXmlReferences *
sl_xml_references_new (SlSystem *system)
{
  SlXmlReferences *self = g_new (SlXmlReferences, 1);

  *self = (SlXmlReferences){
    .system = system,
    .graphs = new_names ((GDestroyNotify) g_hash_table_unref),
    .pending = g_array_new (FALSE, FALSE, sizeof (Reference)),
    .strings = g_string_chunk_new (1024),
  };
  for (int kind = 0; kind < SL_N_KINDS; kind++)
    self->names[kind] = new_names (NULL);
  return self;
}

void
sl_xml_references_free (SlXmlReferences *self)
{
  for (int kind = 0; kind < SL_N_KINDS; kind++)
    g_hash_table_unref (self->names[kind]);
  g_hash_table_unref (self->graphs);
  g_array_unref (self->pending);
  g_string_chunk_free (self->strings);
  g_free (self);
}

gboolean
sl_xml_declare (SlXmlReferences *self, SlXmlParser *parser, SlId id)
{
  SlKind kind = sl_system_kind_of (self->system, id);
  GHashTable *names = kind == SL_KIND_TASK ? self->tasks : self->names[kind];
  const char *name = sl_system_get_name (self->system, id);
  SlId other = GPOINTER_TO_UINT (g_hash_table_lookup (names, name));

  if (*name == '\0')
    return sl_xml_fail (parser, _ ("The name is empty. Give one."));
  if (other)
    return sl_xml_fail (parser, _ ("The name “%s” is already used on line %d. Rename one of the two."), name,
                        sl_system_get_line (self->system, other));
  g_hash_table_insert (names, (char *) name, GUINT_TO_POINTER (id));
  if (kind == SL_KIND_GRAPH)
    {
      self->graph = name;
      self->tasks = new_names (NULL);
      g_hash_table_insert (self->graphs, (char *) name, self->tasks);
    }
  return TRUE;
}

static gboolean
postpone (SlXmlReferences *self, SlXmlParser *parser, Reference reference)
{
  if (!reference.name)
    return FALSE;
  reference.line = sl_xml_line (parser);
  reference.name = g_string_chunk_insert (self->strings, reference.name);

  /* Many references share their graph, whose name may be long. */
  if (reference.graph && reference.graph != self->graph)
    {
      if (g_strcmp0 (reference.graph, self->graph) != 0)
        self->graph = g_string_chunk_insert (self->strings, reference.graph);
      reference.graph = self->graph;
    }
  g_array_append_val (self->pending, reference);
  return TRUE;
}

gboolean
sl_xml_refer (SlXmlReferences *self, SlXmlParser *parser, const char *attribute, SlKind kind,
              const char *graph, SlId *id)
{
  const char *name = sl_xml_require (parser, attribute);

  if (name)
    *id =
        GPOINTER_TO_UINT (g_hash_table_lookup (kind == SL_KIND_TASK ? self->tasks : self->names[kind], name));
  return *id != 0 || postpone (self, parser, (Reference){ kind, 0, name, graph, id });
}

gboolean
sl_xml_refer_in (SlXmlReferences *self, SlXmlParser *parser, const char *attribute, SlKind kind,
                 const char *graph, GArray *array, const SlId *id)
{
  const char *name = sl_xml_require (parser, attribute);

  return postpone (self, parser,
                   (Reference){ kind, 0, name, graph, NULL, array, (const char *) id - array->data });
}

static gpointer
look_up (SlXmlParser *parser, GHashTable *names, SlKind kind, const char *name, int line)
{
  const char *similar = NULL;
  gpointer found = sl_xml_look_up (names, name, &similar);
  const char *format;

  if (found)
    return found;
  if (kind == SL_KIND_PE)
    format = similar ? _ ("There is no PE “%s”. Did you mean “%s”?")
                     : _ ("There is no PE “%s”. Add it to <platform>, or correct the name.");
  else if (kind == SL_KIND_GRAPH)
    format = similar ? _ ("There is no graph “%s”. Did you mean “%s”?")
                     : _ ("There is no graph “%s”. Add it, or correct the name.");
  else if (kind == SL_KIND_CLOCK)
    format = similar ? _ ("There is no clock “%s”. Did you mean “%s”?")
                     : _ ("There is no clock “%s”. Add it to <platform>, or correct the name.");
  else if (kind == SL_KIND_RESOURCE)
    format = similar ? _ ("There is no resource “%s”. Did you mean “%s”?")
                     : _ ("There is no resource “%s”. Add it to <platform>, or correct the name.");
  else if (kind == SL_KIND_CHAIN)
    format = similar ? _ ("There is no chain “%s”. Did you mean “%s”?")
                     : _ ("There is no chain “%s”. Add it, or correct the name.");
  else
    format = similar ? _ ("The graph has no task “%s”. Did you mean “%s”?")
                     : _ ("The graph has no task “%s”. Add it to this graph, or correct the name.");
  sl_xml_fail_at (parser, line, SL_ERROR_INVALID, format, name, similar);
  return NULL;
}

static gboolean
resolve_names (SlXmlReferences *self, SlXmlParser *parser)
{
  const char *graph = NULL;
  GHashTable *tasks = NULL;

  for (guint i = 0; i < self->pending->len; i++)
    {
      const Reference *use = &g_array_index (self->pending, Reference, i);
      GHashTable *names;
      SlId *id = use->id ? use->id : (SlId *) (use->array->data + use->offset);

      if (use->graph && use->graph != graph)
        {
          graph = use->graph;
          tasks = look_up (parser, self->graphs, SL_KIND_GRAPH, graph, use->line);
        }
      names = use->kind == SL_KIND_TASK ? tasks : self->names[use->kind];
      *id = names ? GPOINTER_TO_UINT (look_up (parser, names, use->kind, use->name, use->line)) : 0;
      if (*id == 0)
        return FALSE;
    }
  return TRUE;
}

static int
compare_ends (gconstpointer first, gconstpointer second)
{
  const SlEdge *a = first, *b = second;

  if (a->from != b->from)
    return a->from < b->from ? -1 : 1;
  return (a->to > b->to) - (a->to < b->to);
}

/* Saying a thing twice changes nothing, so only the first is kept. */
static gboolean
find_repeats (const SlSystem *system, SlXmlParser *parser, const GPtrArray *connections, gboolean directed,
              GArray *scratch, GArray *repeats)
{
  g_array_set_size (scratch, connections->len);
  for (guint i = 0; i < connections->len; i++)
    {
      const SlEdge *edge = connections->pdata[i];

      g_array_index (scratch, SlEdge, i) =
          directed || edge->from < edge->to ? *edge : (SlEdge){ edge->id, edge->to, edge->from };
    }
  g_array_sort (scratch, compare_ends);
  for (guint i = 1; i < scratch->len; i++)
    {
      const SlEdge *edge = &g_array_index (scratch, SlEdge, i), *before = edge - 1;

      if (compare_ends (before, edge) != 0)
        continue;
      if (before->min_delay != edge->min_delay || before->max_delay != edge->max_delay)
        return sl_xml_fail_at (parser, sl_system_get_line (system, edge->id), SL_ERROR_INVALID,
                               _ ("The same edge has another delay on line %d. Remove one of the two."),
                               sl_system_get_line (system, before->id));
      g_array_append_val (repeats, edge->id);
    }
  return TRUE;
}

static gboolean
merge_repeats (SlSystem *system, SlXmlParser *parser)
{
  g_autoptr (GArray) scratch = g_array_new (FALSE, FALSE, sizeof (SlEdge));
  g_autoptr (GArray) repeats = g_array_new (FALSE, FALSE, sizeof (SlId));

  find_repeats (system, parser, system->links, FALSE, scratch, repeats);
  for (guint g = 0; g < system->graphs->len; g++)
    if (!find_repeats (system, parser, ((SlGraph *) system->graphs->pdata[g])->edges, TRUE, scratch, repeats))
      return FALSE;
  if (repeats->len > 0)
    sl_system_remove_many (system, (SlId *) repeats->data, repeats->len);
  return TRUE;
}

/* Where stated times and the payload disagree, the range covers both, and a warning says so. */
static gboolean
time_frame (const SlSystem *system, SlXmlParser *parser, SlTask *task)
{
  g_autoptr (GError) error = NULL;
  int line = sl_system_get_line (system, task->id);
  SlTime bcet, wcet;

  if (sl_can_task_time (system, task, &bcet, &wcet, &error))
    {
      task->bcet = task->wcet == SL_TIME_NONE ? bcet : MIN (task->bcet, bcet);
      task->wcet = MAX (task->wcet, wcet);
    }
  if (task->wcet != SL_TIME_NONE)
    return TRUE;
  if (error)
    return sl_xml_fail_at (parser, line, SL_ERROR_INVALID, "%s", error->message);
  return sl_xml_fail_at (parser, line, SL_ERROR_INVALID,
                         _ ("“%s” has no WCET. Give it a “wcet”, or map it to a bus with a “bitrate”."),
                         task->name);
}

static gboolean
check_graphs (const SlSystem *system, SlXmlParser *parser)
{
  g_autoptr (SlTopology) topology = sl_topology_new (system);

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];
      SlId edge = 0;
      g_autofree char *cycle = sl_topology_find_cycle (topology, graph, &edge);

      if (cycle)
        return sl_xml_fail_at (parser, sl_system_get_line (system, edge), SL_ERROR_INVALID,
                               _ ("Graph “%s” has the cycle %s. Remove one of its edges."), graph->name,
                               cycle);
      for (guint t = 0; t < graph->tasks->len; t++)
        {
          SlTask *task = graph->tasks->pdata[t];

          if (task->payload >= 0 && !time_frame (system, parser, task))
            return FALSE;
          sl_can_task_priority (system, task, &task->priority);
        }
    }
  return TRUE;
}

gboolean
sl_xml_resolve (SlXmlReferences *self, SlXmlParser *parser)
{
  SlSystem *system = self->system;

  if (!resolve_names (self, parser))
    return FALSE;
  for (guint i = 0; i < system->links->len; i++)
    {
      const SlLink *link = system->links->pdata[i];

      if (link->from == link->to)
        return sl_xml_fail_at (parser, sl_system_get_line (system, link->id), SL_ERROR_INVALID,
                               _ ("The link joins “%s” to itself. Remove it, or name another PE."),
                               sl_system_get_name (system, link->from));
    }
  return merge_repeats (system, parser) && check_graphs (system, parser);
}
