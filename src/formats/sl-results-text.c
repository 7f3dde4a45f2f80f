#include "formats/sl-results-private.h"

#include <glib/gi18n.h>

#include "formats/sl-observed.h"
#include "formats/sl-text-table.h"
#include "model/sl-text.h"

/* Of the parts that name a rival, so many of the largest are listed. */
#define MAX_CAUSES 10

void
sl_text_append_line (GString *out, int indent, const char *format, ...)
{
  g_autofree char *line = NULL, *printable = NULL;
  va_list args;

  va_start (args, format);
  line = g_strdup_vprintf (format, args);
  va_end (args);
  printable = sl_text_printable (line);
  g_string_append_printf (out, "%*s%s\n", indent, "", printable);
}

void
sl_text_append_doubts (GString *out, gboolean refuted, gboolean excused)
{
  if (refuted)
    sl_text_append_line (out, 2, "%s", _ ("A real schedule exceeds this method’s bounds."));
  if (excused)
    sl_text_append_line (out, 2, "%s",
                         _ ("A schedule of the model is late, but an import has overstated what delays it. "
                            "That proves no miss."));
}

const char *
sl_verdict_describe (SlVerdict verdict)
{
  return verdict == SL_VERDICT_MEETS    ? _ ("meets")
         : verdict == SL_VERDICT_MISSES ? _ ("misses")
                                        : _ ("unproven");
}

static char *
describe_blocking (const char *task, const char *rival, const char *graph, const char *resource)
{
  if (!rival)
    return g_strdup_printf (_ ("“%s” is blocked for its stated time"), task);
  if (resource)
    return g_strdup_printf (_ ("“%s” is blocked by “%s” of “%s” on “%s”"), task, rival, graph, resource);
  return g_strdup_printf (_ ("“%s” is blocked by “%s” of “%s”"), task, rival, graph);
}

static char *
describe_spinning (const char *task, const char *rival, const char *graph, const char *resource)
{
  if (rival && resource)
    return g_strdup_printf (_ ("“%s” loses time to spinning for “%s”, which “%s” of “%s” holds"), task,
                            resource, rival, graph);
  if (rival)
    return g_strdup_printf (_ ("“%s” loses time to spinning for a lock that “%s” of “%s” holds"), task, rival,
                            graph);
  return resource ? g_strdup_printf (_ ("“%s” spins for “%s”"), task, resource)
                  : g_strdup_printf (_ ("“%s” spins for locks"), task);
}

static char *
describe_part (const SlSnapshot *snapshot, const SlPart *part)
{
  const char *task = part->task >= 0 ? snapshot->tasks[part->task].name : "";
  const char *pe = part->task >= 0 ? snapshot->pes[snapshot->tasks[part->task].pe].name : "";
  const char *rival = part->rival >= 0 ? snapshot->tasks[part->rival].name : NULL;
  const char *graph = part->rival >= 0 ? snapshot->graphs[snapshot->tasks[part->rival].graph].name : NULL;
  const char *resource =
      part->resource ? snapshot->resources[sl_snapshot_find_resource (snapshot, part->resource)].name : NULL;

  switch (part->kind)
    {
    case SL_PART_JITTER:
      return g_strdup (_ ("Release jitter"));
    case SL_PART_EXECUTION:
      return g_strdup_printf (_ ("“%s” runs on “%s”"), task, pe);
    case SL_PART_PREEMPTION:
      if (!rival)
        break;
      return g_strdup_printf (ngettext ("“%s” is delayed by “%s” of “%s”, %lld time",
                                        "“%s” is delayed by “%s” of “%s”, %lld times", part->count),
                              task, rival, graph, (long long) part->count);
    case SL_PART_BLOCKING:
      return describe_blocking (task, rival, graph, resource);
    case SL_PART_OVERHEAD:
      return g_strdup_printf (_ ("“%s” pays for context switches on “%s”"), task, pe);
    case SL_PART_SPIN:
      return describe_spinning (task, rival, graph, resource);
    case SL_PART_DELAY:
      return g_strdup_printf (_ ("Edge delay before “%s”"), task);
    case SL_PART_SLOT:
      return g_strdup_printf (_ ("“%s” waits for a slot of “%s”"), task, pe);
    case SL_PART_BACKLOG:
      break;
    }
  return g_strdup_printf (_ ("“%s” waits for earlier work"), task);
}

/* Sets the @places of the largest parts that name a rival, largest first, and returns how many name one. */
static guint
find_largest_causes (const GArray *parts, guint *places)
{
  guint n_causes = 0;

  for (guint i = 0; i < parts->len; i++)
    {
      const SlPart *part = &g_array_index (parts, SlPart, i);
      guint at = MIN (n_causes, MAX_CAUSES);

      if (part->rival < 0)
        continue;
      for (; at > 0 && g_array_index (parts, SlPart, places[at - 1]).time < part->time; at--)
        places[at] = places[at - 1];
      places[at] = i;
      n_causes++;
    }
  return n_causes;
}

static void
write_explanation (GString *out, const SlSnapshot *snapshot, const SlExplanation *explanation,
                   gboolean all_causes)
{
  g_autoptr (SlTextTable) table = sl_text_table_new ("rl");
  g_autoptr (GString) path = g_string_new (NULL);
  guint largest[MAX_CAUSES + 1] = { 0 }, n_causes = find_largest_causes (explanation->parts, largest);
  gboolean sums = !all_causes && n_causes > MAX_CAUSES + 1;
  SlTime rest = 0;

  for (guint i = 0; i < explanation->path->len; i++)
    g_string_append_printf (path, "%s%s", i > 0 ? " → " : "",
                            snapshot->tasks[g_array_index (explanation->path, int, i)].name);
  sl_text_append_line (out, 2, _ ("Critical path: %s"), path->str);
  for (guint i = 0; i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);
      gboolean listed = !sums || part->rival < 0;

      for (int k = 0; k < MAX_CAUSES && !listed; k++)
        listed = largest[k] == i;
      if (!listed)
        {
          rest = sl_time_add (rest, part->time);
          continue;
        }
      sl_text_table_take (table, sl_time_format_exact (part->time, snapshot->unit));
      sl_text_table_take (table, describe_part (snapshot, part));
    }
  if (sums)
    {
      sl_text_table_take (table, sl_time_format_exact (rest, snapshot->unit));
      sl_text_table_take (table, g_strdup_printf (ngettext ("%u smaller cause, which --all-causes lists",
                                                            "%u smaller causes, which --all-causes lists",
                                                            n_causes - MAX_CAUSES),
                                                  n_causes - MAX_CAUSES));
    }
  sl_text_table_print (table, out, 4);
}

static void
add_range (SlTextTable *table, SlRange range, SlUnit unit)
{
  g_autofree char *earliest = sl_time_format_down (range.earliest, unit);
  g_autofree char *latest = sl_time_format (range.latest, unit);

  sl_text_table_take (table, g_strdup_printf ("[%s, %s]", earliest, latest));
}

static void
write_tasks (GString *out, const SlResult *result, const SlSnapshotGraph *graph)
{
  const char *headers[] = { _ ("Task"), _ ("PE"), _ ("Release"), _ ("Start"), _ ("Finish") };
  const SlSnapshot *snapshot = result->snapshot;
  g_autoptr (SlTextTable) table = sl_text_table_new ("lllll");

  for (gsize i = 0; i < G_N_ELEMENTS (headers); i++)
    sl_text_table_add (table, headers[i]);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      sl_text_table_add (table, snapshot->tasks[t].name);
      sl_text_table_add (table, snapshot->pes[snapshot->tasks[t].pe].name);
      add_range (table, result->tasks[t].release, snapshot->unit);
      add_range (table, result->tasks[t].start, snapshot->unit);
      add_range (table, result->tasks[t].finish, snapshot->unit);
    }
  sl_text_table_print (table, out, 2);
}

static void
write_late_tasks (GString *out, const SlResult *result, const SlSnapshotGraph *graph)
{
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      const SlSnapshotTask *task = &result->snapshot->tasks[t];
      SlTime finish = result->tasks[t].finish.latest;

      if (task->deadline != SL_TIME_NONE && finish > task->deadline && finish != SL_TIME_UNBOUNDED)
        {
          g_autofree char *bound = sl_time_format_exact (finish, result->snapshot->unit);
          g_autofree char *deadline = sl_time_format_exact (task->deadline, result->snapshot->unit);

          sl_text_append_line (out, 2, _ ("“%s” may finish at %s, after its own deadline of %s."), task->name,
                               bound, deadline);
        }
    }
}

static void
write_details (GString *out, const SlResult *result, int g, const SlResultsOptions *options)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  const SlGraphResult *answer = &result->graphs[g];
  g_autoptr (GString) details = g_string_new (NULL);
  g_autoptr (SlExplanation) explanation = sl_results_explain (result, g, options);

  if (answer->reason)
    sl_text_append_line (details, 2, _ ("No bound: %s"), answer->reason);
  sl_text_append_doubts (details, answer->refuted, answer->excused);
  write_late_tasks (details, result, graph);
  if (explanation)
    write_explanation (details, result->snapshot, explanation, options->all_causes);
  if (options->tasks)
    write_tasks (details, result, graph);
  if (details->len == 0)
    return;
  sl_text_append_line (g_string_append_c (out, '\n'), 0, "%s", graph->name);
  g_string_append (out, details->str);
}

static void
write_overview (GString *out, const SlResult *result, gboolean searched)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autoptr (SlTextTable) table = sl_text_table_new (searched ? "lrrrl" : "lrrl");

  sl_text_table_add (table, _ ("Graph"));
  if (searched)
    sl_text_table_add (table, _ ("Longest seen"));
  sl_text_table_add (table, result->method->safe ? _ ("Bound") : _ ("Bound (not safe)"));
  sl_text_table_add (table, _ ("Deadline"));
  sl_text_table_add (table, _ ("Verdict"));
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      const SlGraphResult *answer = &result->graphs[g];

      sl_text_table_add (table, snapshot->graphs[g].name);
      if (searched)
        sl_text_table_take (table, answer->observed == SL_TIME_NONE
                                       ? g_strdup ("–")
                                       : sl_time_format_exact (answer->observed, snapshot->unit));
      sl_text_table_take (table, sl_time_format_exact (answer->wcrt, snapshot->unit));
      sl_text_table_take (table, sl_time_format_exact (snapshot->graphs[g].deadline, snapshot->unit));
      sl_text_table_add (table, sl_verdict_describe (answer->verdict));
    }
  sl_text_table_print (table, out, 0);
}

static void
write_conclusion (GString *out, const SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  int n_graphs = 0, n_limited = 0, n_chains = 0;

  for (int g = 0; g < snapshot->n_graphs; g++)
    n_graphs += result->graphs[g].verdict != SL_VERDICT_MEETS;
  for (int c = 0; c < snapshot->n_chains; c++)
    if (sl_chain_has_limit (&snapshot->chains[c]))
      {
        n_limited++;
        n_chains += result->chains[c].verdict != SL_VERDICT_MEETS;
      }
  if (n_graphs == 0)
    sl_text_append_line (out, 0, "%s", _ ("Every deadline holds."));
  else
    sl_text_append_line (out, 0,
                         ngettext ("%d of %d graphs is not proved to meet its deadlines.",
                                   "%d of %d graphs are not proved to meet their deadlines.", n_graphs),
                         n_graphs, snapshot->n_graphs);
  if (n_chains > 0)
    sl_text_append_line (out, 0,
                         ngettext ("%d of %d chains is not proved to keep its limits.",
                                   "%d of %d chains are not proved to keep their limits.", n_chains),
                         n_chains, snapshot->n_chains);
  else if (n_limited > 0)
    sl_text_append_line (out, 0, "%s", _ ("Every limit of a chain holds."));
}

gboolean
sl_results_append_text (GString *out, const SlResult *result, const SlResultsOptions *options, GError **error)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlMethod *method = result->method;
  gboolean searched = FALSE;

  for (int g = 0; g < snapshot->n_graphs; g++)
    searched |= result->graphs[g].observed != SL_TIME_NONE;
  sl_text_append_line (out, 0, _ ("Method: %s (%s)"), method->name, _ (method->summary));
  if (!method->safe)
    sl_text_append_line (out, 0, _ ("This method is not safe, so it proves no deadline. %s"),
                         _ (method->caveat));
  write_overview (g_string_append_c (out, '\n'), result, searched);
  if (snapshot->n_chains > 0)
    sl_text_append_chain_overview (g_string_append_c (out, '\n'), result, searched);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      write_details (out, result, g, options);
      if (!sl_results_drain (out, options, FALSE, error))
        return FALSE;
    }
  for (int c = 0; c < snapshot->n_chains; c++)
    sl_text_append_chain (out, result, c);

  g_string_append_c (out, '\n');
  if (searched)
    sl_text_append_line (out, 0, "%s", _ ("Real schedules are tried in whole units of time."));
  sl_observed_append_limits (out, result);
  write_conclusion (out, result);
  return sl_results_drain (out, options, TRUE, error);
}
