/* What each slide says above its picture. */
#include "drawing/slides/sl-slides.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-root-causes.h"
#include "drawing/charts/sl-why.h"

#define MAX_NAMED_TASKS 8

static char *
describe_system (const SlResult *result)
{
  int n_graphs = result->snapshot->n_graphs, n_met = 0;
  g_autoptr (GPtrArray) causes = sl_root_causes_list (result);
  GString *text;

  if (!result->method->safe)
    return g_strdup_printf (_ ("The method %s is not safe, so it proves no deadline."), result->method->name);
  for (int g = 0; g < n_graphs; g++)
    n_met += result->graphs[g].verdict == SL_VERDICT_MEETS;
  text = g_string_new (NULL);
  sl_chart_append (text, ' ',
                   ngettext ("%d of %d graph is proved to meet its deadlines.",
                             "%d of %d graphs are proved to meet their deadlines.", n_graphs),
                   n_met, n_graphs);
  if (causes->len > 0)
    sl_chart_append (text, ' ', "%s", (const char *) causes->pdata[0]);
  return g_string_free (text, FALSE);
}

static char *
describe_platform (const SlSnapshot *snapshot)
{
  double highest = sl_snapshot_load (snapshot, 0);
  int busiest = 0;

  for (int p = 1; p < snapshot->n_pes; p++)
    if (sl_snapshot_load (snapshot, p) > highest)
      {
        highest = sl_snapshot_load (snapshot, p);
        busiest = p;
      }
  return g_strdup_printf (_ ("%s has the highest load."), snapshot->pes[busiest].name);
}

static char *
describe_verdict (const SlResult *result, int graph)
{
  const SlGraphResult *answer = &result->graphs[graph];
  SlTime limit = result->snapshot->graphs[graph].deadline;
  g_autofree char *deadline = sl_time_format_exact (limit, result->snapshot->unit);
  g_autofree char *bound = sl_time_format (answer->wcrt, result->snapshot->unit);
  g_autofree char *seen = sl_time_format_down (MAX (answer->observed, 0), result->snapshot->unit);

  if (answer->observed > limit)
    return g_strdup_printf (_ ("A real schedule takes %s, against a deadline of %s."), seen, deadline);
  if (answer->verdict == SL_VERDICT_MISSES)
    return g_strdup (_ ("In a real schedule, a task misses its own deadline."));
  if (answer->wcrt == SL_TIME_UNBOUNDED)
    return g_strdup_printf (_ ("No bound: %s"), answer->reason ? answer->reason : "");
  if (!result->method->safe)
    return g_strdup_printf (_ ("The estimate is %s, against a deadline of %s, but %s is not a safe method."),
                            bound, deadline, result->method->name);
  if (sl_result_self_check_failed (result))
    return g_strdup (_ ("The self-check failed: a real schedule exceeds a bound. Do not rely on any bound."));
  if (answer->verdict == SL_VERDICT_UNPROVEN && answer->wcrt <= limit)
    return g_strdup_printf (_ ("It takes at most %s, but a task’s own deadline is not proved."), bound);
  return g_strdup_printf (_ ("It takes at most %s, against a deadline of %s."), bound, deadline);
}

static char *
describe_path (const SlResult *result, int graph)
{
  const SlExplanation *explanation = result->graphs[graph].explanation;
  GString *text;

  if (!explanation)
    return g_strdup (result->graphs[graph].wcrt == SL_TIME_UNBOUNDED
                         ? _ ("With no bound, there is no critical path.")
                         : _ ("This method names no critical path."));
  text = g_string_new (NULL);
  for (guint i = 0; i < explanation->path->len; i++)
    {
      gboolean named = i < MAX_NAMED_TASKS - 1 || i + 1 == explanation->path->len;

      if (named || i == MAX_NAMED_TASKS - 1)
        g_string_append_printf (
            text, "%s%s", i > 0 ? " → " : "",
            named ? result->snapshot->tasks[g_array_index (explanation->path, int, i)].name : "…");
    }
  return g_string_free (text, FALSE);
}

static char *
describe_graph (const SlResult *result, int graph, SlTopic topic)
{
  g_autoptr (SlWhy) why = NULL;

  if (topic == SL_TOPIC_PATH)
    {
      g_autofree char *verdict = describe_verdict (result, graph), *path = describe_path (result, graph);

      return result->snapshot->graphs[graph].n_tasks > 1 ? g_strconcat (verdict, "\n", path, NULL)
                                                         : g_steal_pointer (&verdict);
    }
  why = sl_why_new (result, graph, -1);
  return topic == SL_TOPIC_RIVALS ? sl_why_describe_causes (why) : sl_why_describe_bound (why);
}

static char *
describe (const SlResult *result, SlSlideKey key)
{
  int chain = sl_snapshot_find_chain (result->snapshot, key.id);
  g_autoptr (SlWhy) why = NULL;

  if (key.topic == SL_TOPIC_SUMMARY)
    return describe_system (result);
  if (key.topic == SL_TOPIC_PLATFORM)
    return describe_platform (result->snapshot);
  if (key.topic == SL_TOPIC_GRAPHS || key.topic == SL_TOPIC_SCHEDULE)
    return NULL;
  if (chain < 0)
    return describe_graph (result, sl_snapshot_find_graph (result->snapshot, key.id), key.topic);
  why = sl_why_new_for_chain (result, chain, key.of_age ? SL_LATENCY_AGE : SL_LATENCY_REACTION);
  return sl_why_describe_bound (why);
}

char *
sl_slide_describe (const SlResult *result, SlSlideKey key)
{
  return result ? describe (result, key)
                : g_strdup (_ ("The drawing is not finished, so there are no results yet."));
}
