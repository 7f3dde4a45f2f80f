/* Fragments: what is copied, and how it joins another system. A fragment travels as XML. */

#include "model/sl-edit.h"
#include "model/sl-names.h"
#include "model/sl-schema.h"

/* The description of a graph that is in a fragment only to carry some of its tasks. */
#define CARRIER "slackline:loose-tasks"

typedef struct
{
  SlSystem *system;
  SlSystem *fragment;
  SlId first_new;
  SlId *counterpart; /* by the fragment's id */
  GArray *added;
} Paste;

static void
choose_referred (const SlSchemaPlace *place, gpointer data)
{
  gboolean *chosen = data;
  SlId id = place->row->type == SL_ROW_REFERENCE ? *(SlId *) place->field : 0;

  if (id && !chosen[id])
    {
      chosen[id] = TRUE;
      if (place->row->target == SL_KIND_PE)
        sl_schema_walk (place->system, id, choose_referred, chosen);
    }
}

/* A chain that was chosen brings its graphs, and any other comes along if all its steps do. */
static void
choose_chains (const SlSystem *system, gboolean *chosen, gboolean bringing)
{
  for (guint c = 0; c < system->chains->len; c++)
    {
      const SlChain *chain = system->chains->pdata[c];
      gboolean whole = chain->steps->len > 0;

      for (guint i = 0; i < chain->steps->len; i++)
        {
          const SlTask *task = sl_system_get_task (system, g_array_index (chain->steps, SlId, i));

          if (task && bringing && chosen[chain->id])
            chosen[task->graph] = TRUE;
          whole &= task && chosen[task->id];
        }
      chosen[chain->id] |= whole && !bringing;
    }
}

static void
choose_in_graph (const SlSystem *system, SlGraph *graph, gboolean *chosen)
{
  gboolean whole = chosen[graph->id];

  for (guint t = 0; t < graph->tasks->len; t++)
    {
      const SlTask *task = graph->tasks->pdata[t];

      chosen[task->id] |= whole;
      if (chosen[task->id])
        sl_schema_walk (system, task->id, choose_referred, chosen);
    }
  chosen[graph->clock] |= chosen[graph->id];
  if (!whole)
    {
      g_free (graph->description);
      graph->description = g_strdup (CARRIER);
    }
}

SlSystem *
sl_edit_extract (const SlSystem *system, const SlId *ids, guint n_ids)
{
  SlSystem *fragment = sl_system_copy (system);
  SlId limit = sl_system_id_limit (fragment);
  g_autofree gboolean *chosen = g_new0 (gboolean, limit);
  g_autoptr (GArray) unwanted = g_array_new (FALSE, FALSE, sizeof (SlId));

  for (guint i = 0; i < n_ids; i++)
    if (ids[i] < limit)
      {
        chosen[ids[i]] = TRUE;
        if (sl_system_get_pe (fragment, ids[i]))
          sl_schema_walk (fragment, ids[i], choose_referred, chosen);
      }
  choose_chains (fragment, chosen, TRUE);
  for (guint g = 0; g < fragment->graphs->len; g++)
    choose_in_graph (fragment, fragment->graphs->pdata[g], chosen);
  choose_chains (fragment, chosen, FALSE);
  for (SlId id = 1; id < limit; id++)
    {
      SlKind kind = sl_system_kind_of (fragment, id);

      /* Edges and links stay where both their ends do. */
      if (kind == SL_KIND_FIGURE || (!chosen[id] && kind != SL_KIND_EDGE && kind != SL_KIND_LINK))
        g_array_append_val (unwanted, id);
    }
  sl_system_remove_many (fragment, (SlId *) unwanted->data, unwanted->len);
  SL_FOR_ROWS (row, &sl_system_schema)
    if (row->type == SL_ROW_TEXT)
      g_clear_pointer (&SL_ROW_FIELD (char *, row, fragment), g_free);
  g_array_set_size (fragment->comments, 0);
  return fragment;
}

static void
follow_counterpart (const SlSchemaPlace *place, gpointer data)
{
  const SlId *counterpart = data;

  if (place->row->type == SL_ROW_REFERENCE && !(place->row->flags & SL_ROW_UNLISTED))
    *(SlId *) place->field = counterpart[*(SlId *) place->field];
}

/* Copies a thing without the things in it. All that it refers to has been pasted before it. The copy is
 * the user's own, which no later import updates. */
static gpointer
paste_thing (Paste *paste, SlId original, SlGraph *graph, SlNames *names, guint except)
{
  SlKind kind = sl_system_kind_of (paste->fragment, original);
  const SlSchema *schema = sl_schema_of (kind);
  const SlSchemaRow *origin = sl_schema_find (schema, "origin");
  SlId *copy = sl_system_add (paste->system, kind, graph);

  sl_record_assign (schema, copy, sl_system_get (paste->fragment, original), except);
  if (names)
    SL_ROW_FIELD (char *, schema->rows, copy) =
        g_strdup (sl_names_take (names, sl_system_get_name (paste->fragment, original)));
  if (origin)
    g_clear_pointer (&SL_ROW_FIELD (char *, origin, copy), g_free);
  sl_schema_walk (paste->system, *copy, follow_counterpart, paste->counterpart);
  paste->counterpart[original] = *copy;
  return copy;
}

/* What was chosen for itself is duplicated. What only came along is matched by name. */
static void
paste_list (Paste *paste, SlKind kind, gboolean chosen)
{
  const GPtrArray *ours = sl_system_list (paste->system, kind, NULL);
  const GPtrArray *theirs = sl_system_list (paste->fragment, kind, NULL);
  g_autoptr (SlNames) names = kind == SL_KIND_NOTE ? NULL : sl_names_new (paste->system, ours);
  g_autoptr (GHashTable) existing = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; !chosen && i < ours->len; i++)
    g_hash_table_insert (existing, (char *) sl_system_get_name (paste->system, *(SlId *) ours->pdata[i]),
                         ours->pdata[i]);
  for (guint i = 0; i < theirs->len; i++)
    {
      SlId original = *(SlId *) theirs->pdata[i];
      const SlId *match =
          chosen ? NULL : g_hash_table_lookup (existing, sl_system_get_name (paste->fragment, original));

      if (!match)
        match = paste_thing (paste, original, NULL, names, chosen ? 0 : SL_ROW_LAYOUT);
      paste->counterpart[original] = *match;
      if (chosen)
        g_array_append_val (paste->added, *match);
    }
}

static void
paste_platform (Paste *paste)
{
  const SlSystem *fragment = paste->fragment;
  gboolean chosen = fragment->graphs->len == 0;

  paste_list (paste, SL_KIND_CLOCK, chosen && fragment->pes->len == 0);
  paste_list (paste, SL_KIND_PE, chosen);
  paste_list (paste, SL_KIND_RESOURCE, chosen);
  for (guint i = 0; i < fragment->links->len; i++)
    {
      const SlLink *link = fragment->links->pdata[i];

      if (MAX (paste->counterpart[link->from], paste->counterpart[link->to]) >= paste->first_new)
        paste_thing (paste, link->id, NULL, NULL, 0);
    }
}

static void
paste_tasks (Paste *paste, const SlGraph *original, SlGraph *graph, SlNames *names, gboolean loose)
{
  for (guint t = 0; t < original->tasks->len; t++)
    {
      const SlTask *task = paste_thing (paste, *(SlId *) original->tasks->pdata[t], graph, names, 0);

      if (loose)
        g_array_append_val (paste->added, task->id);
    }
  for (guint e = 0; e < original->edges->len; e++)
    paste_thing (paste, *(SlId *) original->edges->pdata[e], graph, NULL, 0);
}

static void
paste_graphs (Paste *paste, SlGraph *target)
{
  g_autoptr (SlNames) graph_names = sl_names_new (paste->system, paste->system->graphs);
  g_autoptr (SlNames) target_names = target ? sl_names_new (paste->system, target->tasks) : NULL;

  for (guint g = 0; g < paste->fragment->graphs->len; g++)
    {
      const SlGraph *original = paste->fragment->graphs->pdata[g];
      gboolean loose = g_strcmp0 (original->description, CARRIER) == 0;

      if (loose && target)
        paste_tasks (paste, original, target, target_names, TRUE);
      else
        {
          SlGraph *graph = paste_thing (paste, original->id, NULL, graph_names, 0);
          g_autoptr (SlNames) names = sl_names_new (paste->system, graph->tasks);

          if (loose)
            g_clear_pointer (&graph->description, g_free);
          g_array_append_val (paste->added, graph->id);
          paste_tasks (paste, original, graph, names, FALSE);
        }
    }
}

/* Where a pasted task would tie with an old one, the pasted tasks of that PE go under the old ones,
 * in their own order. */
static void
untie_pe (SlTask **tasks, guint n, SlId first_new)
{
  gint64 lowest = 0, previous = 0;
  gboolean tied = FALSE, any = FALSE;

  for (guint i = 0; i < n; i++)
    {
      gboolean old = tasks[i]->id < first_new;

      lowest = old ? tasks[i]->priority : lowest;
      tied |= i > 0 && tasks[i]->priority == tasks[i - 1]->priority && old != (tasks[i - 1]->id < first_new);
    }
  for (guint i = 0; tied && i < n && lowest > G_MININT64; i++)
    if (tasks[i]->id >= first_new)
      {
        lowest -= !any || tasks[i]->priority != previous;
        any = TRUE;
        previous = tasks[i]->priority;
        tasks[i]->priority = lowest;
      }
}

static void
untie (const Paste *paste)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (paste->system, 0);
  SlTask **tasks = (SlTask **) ranked->pdata;

  for (guint first = 0, end = 0; first < ranked->len; first = end)
    {
      while (end < ranked->len && tasks[end]->pe == tasks[first]->pe)
        end++;
      untie_pe (tasks + first, end - first, paste->first_new);
    }
}

/* Tasks from an import bring its warnings with them. */
static void
paste_warnings (GPtrArray *ours, const GPtrArray *theirs)
{
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < ours->len; i++)
    g_hash_table_add (known, ours->pdata[i]);
  for (guint i = 0; i < theirs->len; i++)
    if (!g_hash_table_contains (known, theirs->pdata[i]))
      g_ptr_array_add (ours, g_strdup (theirs->pdata[i]));
}

GArray *
sl_edit_paste (SlSystem *system, const SlSystem *fragment, SlId graph, GError **error)
{
  g_autoptr (SlSystem) converted = sl_system_copy (fragment);
  g_autofree SlId *counterpart = g_new0 (SlId, sl_system_id_limit (converted));
  Paste paste = { system, converted, sl_system_id_limit (system), counterpart };

  if (!sl_edit_set_unit (converted, system->unit, error))
    return NULL;
  paste.added = g_array_new (FALSE, FALSE, sizeof (SlId));
  paste_platform (&paste);
  paste_graphs (&paste, sl_system_get_graph (system, graph));
  paste_list (&paste, SL_KIND_CHAIN, TRUE);
  paste_list (&paste, SL_KIND_NOTE, TRUE);
  if (converted->graphs->len > 0)
    {
      paste_warnings (system->omissions, converted->omissions);
      paste_warnings (system->assumptions, converted->assumptions);
    }
  untie (&paste);
  return paste.added;
}
