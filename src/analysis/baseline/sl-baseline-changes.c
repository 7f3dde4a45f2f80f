/* The parameters that differ between two systems. */
#include "analysis/baseline/sl-baseline.h"

#include <glib/gi18n.h>

typedef struct
{
  const SlSystem *before, *after;
  GPtrArray *changes;
  SlId id; /* of the thing that is being compared */
  char *subject;
} Diff;

/* Either thing may be NULL. */
typedef void CompareFunc (Diff *diff, gconstpointer before, gconstpointer after);
typedef char *KeyFunc (const SlSystem *system, gconstpointer thing);

static void
free_change (gpointer data)
{
  SlChange *change = data;

  g_free (change->subject);
  g_free (change->before);
  g_free (change->after);
  g_free (change);
}

static void
add_change (Diff *diff, const char *property, char *before, char *after)
{
  SlChange change = { diff->id, g_strdup (diff->subject), property, before, after };

  g_ptr_array_add (diff->changes, g_memdup2 (&change, sizeof change));
}

/* Takes @subject. Returns whether the thing is in both systems, and notes it where it is not. */
static gboolean
begin (Diff *diff, gconstpointer before, gconstpointer after, SlId id, char *subject)
{
  g_free (diff->subject);
  diff->subject = subject;
  diff->id = after != NULL ? id : 0;
  if (before == NULL || after == NULL)
    add_change (diff, after != NULL ? _ ("Added") : _ ("Removed"), NULL, NULL);
  return before != NULL && after != NULL;
}

static void
compare_text (Diff *diff, const char *property, const char *before, const char *after)
{
  if (g_strcmp0 (before, after) != 0)
    add_change (diff, property, g_strdup (before != NULL ? before : _ ("none")),
                g_strdup (after != NULL ? after : _ ("none")));
}

static void
compare_number (Diff *diff, const char *property, gint64 before, gint64 after)
{
  if (before != after)
    add_change (diff, property, g_strdup_printf ("%" G_GINT64_FORMAT, before),
                g_strdup_printf ("%" G_GINT64_FORMAT, after));
}

static char *
format_optional (SlTime time, SlUnit unit)
{
  return time == SL_TIME_NONE ? g_strdup (_ ("none")) : sl_time_format_exact (time, unit);
}

static void
compare_time (Diff *diff, const char *property, SlTime before, SlTime after)
{
  SlTime aligned_before = before;
  SlTime aligned_after = after;

  if (before != SL_TIME_NONE && after != SL_TIME_NONE)
    sl_baseline_align_times (&aligned_before, diff->before->unit, &aligned_after, diff->after->unit);
  if (aligned_before != aligned_after)
    add_change (diff, property, format_optional (before, diff->before->unit),
                format_optional (after, diff->after->unit));
}

/* Pairs the things by key: those of @after in its order, and then those that are gone. */
static void
compare_all (Diff *diff, const GPtrArray *before, const GPtrArray *after, KeyFunc *get_key,
             CompareFunc *compare)
{
  g_autoptr (GHashTable) unmatched = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < before->len; i++)
    g_hash_table_insert (unmatched, get_key (diff->before, before->pdata[i]), before->pdata[i]);
  for (guint i = 0; i < after->len; i++)
    {
      g_autofree char *key = get_key (diff->after, after->pdata[i]);

      compare (diff, g_hash_table_lookup (unmatched, key), after->pdata[i]);
      g_hash_table_remove (unmatched, key);
    }
  for (guint i = 0; i < before->len; i++)
    {
      g_autofree char *key = get_key (diff->before, before->pdata[i]);

      if (g_hash_table_contains (unmatched, key))
        compare (diff, before->pdata[i], NULL);
    }
}

/* Every thing starts with its id. */
static char *
name_key (const SlSystem *system, gconstpointer thing)
{
  return g_strdup (sl_system_get_name (system, *(const SlId *) thing));
}

static char *
pair_key (const char *first, const char *second)
{
  return g_strdup_printf ("%" G_GSIZE_FORMAT " %s%s", strlen (first), first, second);
}

static char *
edge_key (const SlSystem *system, gconstpointer thing)
{
  const SlEdge *edge = thing;

  return pair_key (sl_system_get_name (system, edge->from), sl_system_get_name (system, edge->to));
}

static char *
link_key (const SlSystem *system, gconstpointer thing)
{
  const char *from = sl_system_get_name (system, ((const SlLink *) thing)->from);
  const char *to = sl_system_get_name (system, ((const SlLink *) thing)->to);

  return strcmp (from, to) < 0 ? pair_key (from, to) : pair_key (to, from);
}

static void
compare_pe (Diff *diff, gconstpointer old_thing, gconstpointer new_thing)
{
  const SlPe *before = old_thing;
  const SlPe *after = new_thing;
  const SlPe *pe = after != NULL ? after : before;
  const char *kinds[] = { _ ("processor"), _ ("bus") };
  const char *policies[] = { _ ("non-preemptive"), _ ("preemptive") };

  if (!begin (diff, before, after, pe->id,
              g_strdup_printf (pe->bus ? _ ("Bus %s") : _ ("Processor %s"), pe->name)))
    return;
  compare_text (diff, _ ("Kind"), kinds[!!before->bus], kinds[!!after->bus]);
  compare_text (diff, _ ("Scheduling"), policies[sl_policy_preempts (before->policy)],
                policies[sl_policy_preempts (after->policy)]);
  compare_number (diff, _ ("Bit rate"), before->bitrate, after->bitrate);
  compare_number (diff, _ ("Data bit rate"), before->data_bitrate, after->data_bitrate);
  compare_text (diff, _ ("Description"), before->description, after->description);
}

static void
compare_link (Diff *diff, gconstpointer before, gconstpointer after)
{
  const SlSystem *system = after != NULL ? diff->after : diff->before;
  const SlLink *link = after != NULL ? after : before;

  begin (diff, before, after, link->id,
         g_strdup_printf (_ ("Link %s – %s"), sl_system_get_name (system, link->from),
                          sl_system_get_name (system, link->to)));
}

static void
compare_edge (Diff *diff, gconstpointer before, gconstpointer after)
{
  const SlSystem *system = after != NULL ? diff->after : diff->before;
  const SlEdge *edge = after != NULL ? after : before;
  const SlTask *from = sl_system_get_task (system, edge->from);

  begin (diff, before, after, edge->id,
         g_strdup_printf (_ ("Edge %s → %s (%s)"), from->name, sl_system_get_name (system, edge->to),
                          sl_system_get_name (system, from->graph)));
}

static void
compare_task (Diff *diff, gconstpointer old_thing, gconstpointer new_thing)
{
  const SlTask *before = old_thing;
  const SlTask *after = new_thing;
  const SlTask *task = after != NULL ? after : before;
  const char *graph = sl_system_get_name (after != NULL ? diff->after : diff->before, task->graph);

  if (!begin (diff, before, after, task->id, g_strdup_printf (_ ("Task %s (%s)"), task->name, graph)))
    return;
  compare_text (diff, _ ("PE"), sl_system_get_name (diff->before, before->pe),
                sl_system_get_name (diff->after, after->pe));
  compare_number (diff, _ ("Priority"), before->priority, after->priority);
  if (before->payload >= 0 && after->payload >= 0)
    compare_number (diff, _ ("Payload"), before->payload, after->payload);
  compare_time (diff, _ ("BCET"), before->bcet, after->bcet);
  compare_time (diff, _ ("WCET"), before->wcet, after->wcet);
  compare_time (diff, _ ("Deadline"), before->deadline, after->deadline);
  compare_text (diff, _ ("Description"), before->description, after->description);
}

static void
compare_graph (Diff *diff, gconstpointer old_thing, gconstpointer new_thing)
{
  const SlGraph *before = old_thing;
  const SlGraph *after = new_thing;
  const SlGraph *graph = after != NULL ? after : before;
  const char *activations[] = { _ ("periodic"), _ ("sporadic") };

  if (!begin (diff, before, after, graph->id, g_strdup_printf (_ ("Graph %s"), graph->name)))
    return;
  compare_text (diff, _ ("Activation"), activations[!!before->sporadic], activations[!!after->sporadic]);
  compare_time (diff, _ ("Period"), before->period, after->period);
  compare_time (diff, _ ("Jitter"), before->jitter, after->jitter);
  compare_time (diff, _ ("Deadline"), sl_graph_deadline (before), sl_graph_deadline (after));
  compare_text (diff, _ ("Description"), before->description, after->description);
  compare_all (diff, before->tasks, after->tasks, name_key, compare_task);
  compare_all (diff, before->edges, after->edges, edge_key, compare_edge);
}

GPtrArray *
sl_baseline_list_changes (const SlSystem *before, const SlSystem *after)
{
  Diff diff = { before, after, g_ptr_array_new_with_free_func (free_change) };

  begin (&diff, before, after, 0, g_strdup (_ ("System")));
  compare_text (&diff, _ ("Unit"), sl_unit_symbol (before->unit), sl_unit_symbol (after->unit));
  compare_all (&diff, before->pes, after->pes, name_key, compare_pe);
  compare_all (&diff, before->links, after->links, link_key, compare_link);
  compare_all (&diff, before->graphs, after->graphs, name_key, compare_graph);
  g_free (diff.subject);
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
