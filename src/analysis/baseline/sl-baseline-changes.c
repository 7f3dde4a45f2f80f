/* The parameters that differ between two systems. It reads the schema, and so knows every field. */
#include "analysis/baseline/sl-baseline.h"

#include <glib/gi18n.h>

#include "model/sl-schema.h"

typedef struct
{
  const SlSystem *before, *after;
  GPtrArray *changes;
} Diff;

static void compare_things (Diff *diff, const SlSchema *schema, const GPtrArray *before,
                            const GPtrArray *after);

static void
free_change (gpointer data)
{
  SlChange *change = data;

  g_free (change->subject);
  g_free (change->before);
  g_free (change->after);
  g_free (change);
}

/* Takes the texts. */
static void
add_change (Diff *diff, SlChange change)
{
  g_ptr_array_add (diff->changes, g_memdup2 (&change, sizeof change));
}

/* Every thing starts with its id. */
static SlId
get_id (gconstpointer thing)
{
  return *(const SlId *) thing;
}

static char *
name_thing (const SlSystem *system, const SlSchema *schema, gconstpointer thing)
{
  const SlEdge *edge = thing;
  const char *name = sl_system_get_name (system, get_id (thing));

  if (schema->kind == SL_KIND_PE)
    return g_strdup_printf (((const SlPe *) thing)->bus ? _ ("Bus %s") : _ ("Processor %s"), name);
  if (schema->kind == SL_KIND_TASK)
    return g_strdup_printf (_ ("Task %s (%s)"), name,
                            sl_system_get_name (system, ((const SlTask *) thing)->graph));
  if (schema->kind == SL_KIND_LINK)
    return g_strdup_printf (_ ("Link %s – %s"), sl_system_get_name (system, edge->from),
                            sl_system_get_name (system, edge->to));
  if (schema->kind == SL_KIND_EDGE)
    return g_strdup_printf (_ ("Edge %s → %s (%s)"), sl_system_get_name (system, edge->from),
                            sl_system_get_name (system, edge->to),
                            sl_system_get_name (system, sl_system_get_task (system, edge->from)->graph));
  /* Translators: a kind of thing and its name, like "Chain Steering". */
  return g_strdup_printf (C_ ("kind and name", "%s %s"), _ (schema->label), name);
}

/* By which a thing finds its counterpart. A link has no direction. */
static char *
get_key (const SlSystem *system, const SlSchema *schema, gconstpointer thing)
{
  const char *from, *to;

  if (schema->kind != SL_KIND_LINK && schema->kind != SL_KIND_EDGE)
    return g_strdup (sl_system_get_name (system, get_id (thing)));
  from = sl_system_get_name (system, ((const SlEdge *) thing)->from);
  to = sl_system_get_name (system, ((const SlEdge *) thing)->to);
  if (schema->kind == SL_KIND_LINK && strcmp (from, to) > 0)
    return g_strdup_printf ("%" G_GSIZE_FORMAT " %s%s", strlen (to), to, from);
  return g_strdup_printf ("%" G_GSIZE_FORMAT " %s%s", strlen (from), from, to);
}

/* Times by value, references by name, and lists item by item. */
static gboolean
is_same (const Diff *diff, const SlSchemaRow *row, gconstpointer before, gconstpointer after)
{
  g_autofree char *old_text = NULL, *text = NULL;

  if (sl_row_is_time (row))
    {
      SlTime old_time = sl_row_get_integer (row, before), time = sl_row_get_integer (row, after);

      if (old_time != SL_TIME_NONE && time != SL_TIME_NONE)
        sl_baseline_align_times (&old_time, diff->before->unit, &time, diff->after->unit);
      return old_time == time;
    }
  if (row->type == SL_ROW_ITEMS)
    {
      gboolean same = sl_row_count (row, before) == sl_row_count (row, after);

      for (guint i = 0; same && i < sl_row_count (row, after); i++)
        SL_FOR_ROWS (part, row->items)
          same &= is_same (diff, part, sl_row_item (row, before, i), sl_row_item (row, after, i));
      return same;
    }
  if (row->type != SL_ROW_REFERENCE)
    return sl_row_equal (row, before, after);
  old_text = sl_row_describe (row, diff->before, before);
  text = sl_row_describe (row, diff->after, after);
  return g_strcmp0 (old_text, text) == 0;
}

static char *
describe (const SlSchemaRow *row, const SlSystem *system, gconstpointer record)
{
  char *text = sl_row_describe (row, system, record);

  return text != NULL ? text : g_strdup (_ ("none"));
}

/* What identifies a thing is no parameter of it. Nor is the priority that follows from an identifier. */
static gboolean
is_parameter (const SlSchema *schema, const SlSchemaRow *row, gconstpointer before, gconstpointer after)
{
  if (schema->kind == SL_KIND_TASK && row->offset == offsetof (SlTask, priority))
    return ((const SlTask *) before)->can_id < 0 || ((const SlTask *) after)->can_id < 0 ||
           (((const SlTask *) before)->can_id == ((const SlTask *) after)->can_id &&
            ((const SlTask *) before)->frame == ((const SlTask *) after)->frame);
  return row->label != NULL && !(row->flags & (SL_ROW_NAME | SL_ROW_LAYOUT | SL_ROW_VITAL));
}

static void
compare_records (Diff *diff, const SlSchema *schema, gconstpointer before, gconstpointer after)
{
  gboolean is_system = schema->kind == SL_KIND_NONE;
  SlGraph graphs[2];

  /* A graph with no deadline of its own has its period for one. */
  for (int i = 0; schema->kind == SL_KIND_GRAPH && i < 2; i++)
    {
      gconstpointer *graph = i == 0 ? &before : &after;

      graphs[i] = *(const SlGraph *) *graph;
      graphs[i].deadline = sl_graph_deadline (&graphs[i]);
      *graph = &graphs[i];
    }
  SL_FOR_ROWS (row, schema)
    {
      if (row->type == SL_ROW_THINGS && row->items->kind != SL_KIND_NOTE &&
          row->items->kind != SL_KIND_FIGURE)
        compare_things (diff, row->items, SL_ROW_FIELD (GPtrArray *, row, before),
                        SL_ROW_FIELD (GPtrArray *, row, after));
      else if (row->type != SL_ROW_THINGS && is_parameter (schema, row, before, after) &&
               !is_same (diff, row, before, after))
        add_change (diff,
                    (SlChange){ is_system ? 0 : get_id (after),
                                is_system ? g_strdup (_ ("System")) : name_thing (diff->after, schema, after),
                                _ (row->label), describe (row, diff->before, before),
                                describe (row, diff->after, after) });
    }
}

/* Those of @after in its order, and then those that are gone. */
static void
compare_things (Diff *diff, const SlSchema *schema, const GPtrArray *before, const GPtrArray *after)
{
  g_autoptr (GHashTable) unmatched = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < before->len; i++)
    g_hash_table_insert (unmatched, get_key (diff->before, schema, before->pdata[i]), before->pdata[i]);
  for (guint i = 0; i < after->len; i++)
    {
      g_autofree char *key = get_key (diff->after, schema, after->pdata[i]);
      gconstpointer old = g_hash_table_lookup (unmatched, key);

      if (old != NULL)
        compare_records (diff, schema, old, after->pdata[i]);
      else
        add_change (diff, (SlChange){ get_id (after->pdata[i]),
                                      name_thing (diff->after, schema, after->pdata[i]), _ ("Added") });
      g_hash_table_remove (unmatched, key);
    }
  for (guint i = 0; i < before->len; i++)
    {
      g_autofree char *key = get_key (diff->before, schema, before->pdata[i]);

      if (g_hash_table_contains (unmatched, key))
        add_change (diff,
                    (SlChange){ 0, name_thing (diff->before, schema, before->pdata[i]), _ ("Removed") });
    }
}

GPtrArray *
sl_baseline_list_changes (const SlSystem *before, const SlSystem *after)
{
  Diff diff = { before, after, g_ptr_array_new_with_free_func (free_change) };

  compare_records (&diff, &sl_system_schema, before, after);
  return diff.changes;
}

char *
sl_baseline_describe (const SlSystem *baseline)
{
  const char *name = baseline->name != NULL ? baseline->name : _ ("Untitled system");

  if (baseline->revision != NULL && baseline->author != NULL)
    return g_strdup_printf (_ ("%s, revision %s, by %s"), name, baseline->revision, baseline->author);
  if (baseline->revision != NULL)
    return g_strdup_printf (_ ("%s, revision %s"), name, baseline->revision);
  return baseline->author != NULL ? g_strdup_printf (_ ("%s, by %s"), name, baseline->author)
                                  : g_strdup (name);
}
