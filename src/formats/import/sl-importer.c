#include "formats/import/sl-importer.h"

#include "model/sl-limits.h"
#include "model/sl-schema.h"
#include "model/sl-topology.h"

#define FORMAT_ARGUMENTS(text, last, format)                                                                 \
  G_STMT_START                                                                                               \
  {                                                                                                          \
    va_list arguments;                                                                                       \
    va_start (arguments, last);                                                                              \
    (text) = g_strdup_vprintf (format, arguments);                                                           \
    va_end (arguments);                                                                                      \
  }                                                                                                          \
  G_STMT_END

/* Each kind of thing has one scope of names, and a task has that of its graph. */
static char *
name_key (SlKind kind, SlId scope, const char *name)
{
  return g_strdup_printf ("%d %u %s", (int) kind, scope, name);
}

static char *
claim_name (SlImporter *self, SlKind kind, SlId scope, const char *wanted)
{
  g_autofree char *first = name_key (kind, scope, wanted);
  char *name = g_strdup (wanted);
  char *key = g_strdup (first);
  /* The last number given is kept with the name, so that many twins take linear time. */
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->names, first));

  while (g_hash_table_contains (self->names, key))
    {
      g_free (name);
      g_free (key);
      name = g_strdup_printf ("%s %u", wanted, ++number);
      key = name_key (kind, scope, name);
    }
  g_hash_table_insert (self->names, key, GUINT_TO_POINTER (1));
  if (number > 0)
    g_hash_table_insert (self->names, g_steal_pointer (&first), GUINT_TO_POINTER (number));
  return name;
}

static char *
pair_key (SlId from, SlId to)
{
  return g_strdup_printf ("%u %u", from, to);
}

static gboolean
claim_pair (SlImporter *self, SlId from, SlId to, int line)
{
  return g_hash_table_insert (self->edges, pair_key (from, to), GINT_TO_POINTER (line));
}

static void
claim_existing (SlImporter *self)
{
  static const SlKind kinds[] = { SL_KIND_PE, SL_KIND_CLOCK, SL_KIND_RESOURCE, SL_KIND_CHAIN };

  for (guint k = 0; k < G_N_ELEMENTS (kinds); k++)
    {
      const GPtrArray *things = sl_system_list (self->system, kinds[k], NULL);

      for (guint i = 0; i < things->len; i++)
        g_free (
            claim_name (self, kinds[k], 0, sl_system_get_name (self->system, *(SlId *) things->pdata[i])));
    }
  for (guint i = 0; i < self->system->links->len; i++)
    {
      const SlLink *link = self->system->links->pdata[i];

      claim_pair (self, MIN (link->from, link->to), MAX (link->from, link->to), 0);
    }
  for (guint i = 0; i < self->system->graphs->len; i++)
    {
      const SlGraph *graph = self->system->graphs->pdata[i];

      g_free (claim_name (self, SL_KIND_GRAPH, 0, graph->name));
      self->n_tasks += graph->tasks->len;
      for (guint t = 0; t < graph->tasks->len; t++)
        g_free (claim_name (self, SL_KIND_TASK, graph->id, ((SlTask *) graph->tasks->pdata[t])->name));
      for (guint e = 0; e < graph->edges->len; e++)
        claim_pair (self, ((SlEdge *) graph->edges->pdata[e])->from, ((SlEdge *) graph->edges->pdata[e])->to,
                    0);
    }
}

void
sl_importer_init (SlImporter *self, SlSystem *system, const char *name, const SlImportOptions *options,
                  SlImportReport *report)
{
  static const SlImportOptions defaults;

  *self = (SlImporter){
    .name = name,
    .options = options ? options : &defaults,
    .report = report,
    .system = system,
    .unit = options && options->has_unit ? options->unit : SL_UNIT_TICKS,
    .names = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL),
    .edges = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL),
    .said = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL),
    .refusal = g_string_new (NULL),
    .notes = g_string_new (NULL),
  };
  claim_existing (self);
}

void
sl_importer_clear (SlImporter *self)
{
  g_clear_pointer (&self->system, sl_system_free);
  g_clear_error (&self->error);
  g_clear_pointer (&self->times, g_array_unref);
  g_clear_pointer (&self->names, g_hash_table_unref);
  g_clear_pointer (&self->edges, g_hash_table_unref);
  g_clear_pointer (&self->said, g_hash_table_unref);
  if (self->notes)
    g_string_free (g_steal_pointer (&self->notes), TRUE);
  if (self->refusal)
    g_string_free (g_steal_pointer (&self->refusal), TRUE);
}

gboolean
sl_importer_fail_with (SlImporter *self, SlError code, int line, const char *message)
{
  if (self->error == NULL)
    self->error = g_error_new (SL_ERROR, (int) code, "%s:%d: %s", self->name, MAX (line, 1), message);
  return FALSE;
}

gboolean
sl_importer_fail (SlImporter *self, int line, const char *format, ...)
{
  g_autofree char *text = NULL;

  if (self->error)
    return FALSE;
  FORMAT_ARGUMENTS (text, format, format);
  return sl_importer_fail_with (self, SL_ERROR_INVALID, line, text);
}

static gboolean
is_news (SlImporter *self, const char *text)
{
  return g_hash_table_add (self->said, g_strdup (text));
}

/* Takes @translated. */
static void
add_note (SlImporter *self, const char *text, char *translated)
{
  if (is_news (self, text))
    {
      g_string_append_printf (self->notes, "%s%s", self->notes->len ? "\n" : "", text);
      g_ptr_array_add (self->report->notes, g_steal_pointer (&translated));
    }
  g_free (translated);
}

void
sl_importer_note (SlImporter *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  char *translated;

  FORMAT_ARGUMENTS (text, format, format);
  FORMAT_ARGUMENTS (translated, format, _ (format));
  add_note (self, text, translated);
}

void
sl_importer_overstate (SlImporter *self, char **field, const char *format, ...)
{
  char *translated;

  if (*field)
    return;
  FORMAT_ARGUMENTS (*field, format, format);
  FORMAT_ARGUMENTS (translated, format, _ (format));
  add_note (self, *field, translated);
}

/* What is saved with the system names no folder of the machine that imported it. */
static char *
locate (SlImporter *self, int line, const char *text)
{
  g_autofree char *file = g_filename_display_basename (self->name);

  return g_strdup_printf ("%s:%d: %s", file, MAX (line, 1), text);
}

void
sl_importer_warn (SlImporter *self, int line, const char *format, ...)
{
  g_autofree char *text = NULL;

  FORMAT_ARGUMENTS (text, format, format);
  if (!is_news (self, text))
    return;
  g_ptr_array_add (self->system->assumptions, locate (self, line, text));
  g_free (text);
  FORMAT_ARGUMENTS (text, format, _ (format));
  g_ptr_array_add (self->report->warnings, locate (self, line, text));
}

void
sl_importer_omit (SlImporter *self, int line, const char *format, ...)
{
  g_autofree char *text = NULL;

  FORMAT_ARGUMENTS (text, format, format);
  if (!is_news (self, text))
    return;
  g_ptr_array_add (self->system->omissions, locate (self, line, text));
  g_free (text);
  FORMAT_ARGUMENTS (text, format, _ (format));
  g_ptr_array_add (self->report->omissions, locate (self, line, text));
  g_string_append_printf (self->refusal, "%s%s:%d: %s", self->refusal->len ? "\n" : "", self->name,
                          MAX (line, 1), text);
}

SlPe *
sl_importer_add_pe (SlImporter *self, const char *name, gboolean bus)
{
  g_autofree char *unique = claim_name (self, SL_KIND_PE, 0, name);

  return sl_system_add_pe (self->system, unique, bus);
}

SlGraph *
sl_importer_add_graph (SlImporter *self, const char *name)
{
  g_autofree char *unique = claim_name (self, SL_KIND_GRAPH, 0, name);

  return sl_system_add_graph (self->system, unique, 0);
}

SlTask *
sl_importer_add_task (SlImporter *self, SlGraph *graph, const char *name, int line)
{
  g_autofree char *unique = claim_name (self, SL_KIND_TASK, graph->id, name);

  if (++self->n_tasks > SL_MAX_TASKS)
    sl_importer_fail_with (self, SL_ERROR_LIMIT, line,
                           _ ("The model has more tasks than a system can hold."));
  return sl_system_add_task (self->system, graph, unique);
}

SlClock *
sl_importer_add_clock (SlImporter *self, const char *name)
{
  g_autofree char *unique = claim_name (self, SL_KIND_CLOCK, 0, name);

  return sl_system_add_clock (self->system, unique);
}

SlResource *
sl_importer_add_resource (SlImporter *self, const char *name, SlProtocol protocol)
{
  g_autofree char *unique = claim_name (self, SL_KIND_RESOURCE, 0, name);

  return sl_system_add_resource (self->system, unique, protocol);
}

SlChain *
sl_importer_add_chain (SlImporter *self, const char *name)
{
  g_autofree char *unique = claim_name (self, SL_KIND_CHAIN, 0, name);

  return sl_system_add_chain (self->system, unique);
}

SlEdge *
sl_importer_add_edge (SlImporter *self, const SlTask *from, const SlTask *to, int line)
{
  if (from == to)
    sl_importer_fail (self, line, _ ("“%s” cannot follow itself."), to->name);
  else if (from->graph != to->graph)
    sl_importer_fail (self, line, _ ("“%s” cannot follow “%s”, because they are in different graphs."),
                      to->name, from->name);
  else if (g_hash_table_size (self->edges) >= SL_MAX_EDGES)
    sl_importer_fail_with (self, SL_ERROR_LIMIT, line,
                           _ ("The model has more edges than a system can hold."));
  else if (claim_pair (self, from->id, to->id, line))
    return sl_system_add_edge (self->system, sl_system_get_graph (self->system, from->graph), from->id,
                               to->id);
  return NULL;
}

void
sl_importer_add_link (SlImporter *self, const SlPe *a, const SlPe *b)
{
  if (a != b && claim_pair (self, MIN (a->id, b->id), MAX (a->id, b->id), 0))
    sl_system_add_link (self->system, a->id, b->id);
}

static void
check_cycles (SlImporter *self)
{
  g_autoptr (SlTopology) topology = sl_topology_new (self->system);

  for (guint i = 0; i < self->system->graphs->len && !self->error; i++)
    {
      SlId id = 0;
      g_autofree char *cycle = sl_topology_find_cycle (topology, self->system->graphs->pdata[i], &id);
      const SlEdge *edge = cycle ? sl_system_get_edge (self->system, id) : NULL;
      g_autofree char *key = edge ? pair_key (edge->from, edge->to) : NULL;

      if (edge)
        sl_importer_fail (self, GPOINTER_TO_INT (g_hash_table_lookup (self->edges, key)),
                          _ ("The dependencies form the cycle %s. Remove one of them."), cycle);
    }
}

SlSystem *
sl_importer_finish (SlImporter *self, GError **error)
{
  const SlSystem *system = self->system;

  SL_FOR_ROWS (row, &sl_system_schema)
    if (sl_row_is_list (row) && sl_row_count (row, system) > SL_MAX_THINGS)
      sl_importer_fail_with (self, SL_ERROR_LIMIT, 1, _ ("The model is larger than a system can be."));
  if (self->error == NULL)
    check_cycles (self);

  if (self->error)
    g_propagate_error (error, g_steal_pointer (&self->error));
  else if (self->refusal->len > 0 && !self->options->lossy)
    g_set_error_literal (error, SL_ERROR, SL_ERROR_LOSSY, self->refusal->str);
  else
    return g_steal_pointer (&self->system);
  return NULL;
}
