#include "drawing/charts/sl-why.h"

#include <glib/gi18n.h>

#include "analysis/sl-method.h"
#include "drawing/charts/sl-chart.h"

#define MAX_PATH_NAMES 12

static int
compare_sources (gconstpointer a, gconstpointer b)
{
  const SlCause *first = a;
  const SlCause *second = b;

  return first->kind != second->kind ? (int) first->kind - (int) second->kind : first->rival - second->rival;
}

static int
compare_for_reading (gconstpointer a, gconstpointer b)
{
  const SlCause *first = a;
  const SlCause *second = b;

  if (first->kind > SL_PART_EXECUTION && second->kind > SL_PART_EXECUTION && first->time != second->time)
    return first->time > second->time ? -1 : 1;
  return compare_sources (a, b);
}

static void
sum_causes (SlWhy *why)
{
  GArray *causes = why->causes;
  guint n_distinct = 0;

  for (guint i = 0; i < why->explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (why->explanation->parts, SlPart, i);
      SlCause cause = { part->kind, part->rival, part->task, part->count, part->time };

      if (part->time != 0 || part->kind == SL_PART_EXECUTION)
        g_array_append_val (causes, cause);
    }
  g_array_sort (causes, compare_sources);
  for (guint i = 0; i < causes->len; i++)
    {
      SlCause cause = g_array_index (causes, SlCause, i);
      SlCause *last = n_distinct > 0 ? &g_array_index (causes, SlCause, n_distinct - 1) : NULL;

      if (last == NULL || compare_sources (last, &cause) != 0)
        {
          g_array_index (causes, SlCause, n_distinct++) = cause;
          continue;
        }
      last->time = sl_time_add (last->time, cause.time);
      last->count = sl_time_add (last->count, cause.count);
      if (last->victim != cause.victim)
        last->victim = -1;
    }
  g_array_set_size (causes, n_distinct);
  g_array_sort (causes, compare_for_reading);
}

SlWhy *
sl_why_new (const SlResult *result, int graph, int task)
{
  SlWhy *why = g_new (SlWhy, 1);

  *why = (SlWhy){ result, graph, task, .causes = g_array_new (FALSE, FALSE, sizeof (SlCause)) };
  if (task >= 0)
    {
      why->bound = result->tasks[task].finish.latest;
      why->deadline = result->snapshot->tasks[task].deadline;
      why->explanation = sl_result_explain (result, task);
    }
  else
    {
      why->bound = result->graphs[graph].wcrt;
      why->deadline = result->snapshot->graphs[graph].deadline;
      if (result->graphs[graph].explanation != NULL)
        why->explanation = sl_explanation_ref (result->graphs[graph].explanation);
    }
  if (why->explanation != NULL)
    sum_causes (why);
  return why;
}

SlWhy *
sl_why_new_for_input (const SlViewInput *input)
{
  const SlSnapshot *snapshot = input->result != NULL ? input->result->snapshot : NULL;

  for (guint i = 0; snapshot != NULL && i <= input->n_selection; i++)
    {
      SlId id = i < input->n_selection ? input->selection[i] : input->only_graph;
      int task = sl_snapshot_find_task (snapshot, id);
      int graph = task >= 0 ? snapshot->tasks[task].graph : sl_snapshot_find_graph (snapshot, id);

      if (graph >= 0 && (input->only_graph == 0 || input->only_graph == snapshot->graphs[graph].id))
        return sl_why_new (input->result, graph, task);
    }
  return NULL;
}

void
sl_why_free (SlWhy *why)
{
  g_clear_pointer (&why->explanation, sl_explanation_unref);
  g_array_unref (why->causes);
  g_free (why);
}

static void
describe_bound (const SlWhy *why, GString *text)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const char *name = why->task >= 0 ? snapshot->tasks[why->task].name : snapshot->graphs[why->graph].name;
  const char *reason = why->result->graphs[why->graph].reason;
  g_autofree char *bound = sl_chart_format_time (why->bound, snapshot->unit);
  g_autofree char *deadline = NULL;
  g_autofree char *margin = NULL;

  if (why->bound == SL_TIME_UNBOUNDED)
    {
      sl_chart_append (text, ' ', _ ("%s has no bound."), name);
      if (reason != NULL)
        sl_chart_append (text, ' ', "%s%s", reason, g_str_has_suffix (reason, ".") ? "" : ".");
      return;
    }
  if (why->deadline == SL_TIME_NONE)
    {
      sl_chart_append (text, ' ', _ ("%s finishes at most %s after the activation."), name, bound);
      return;
    }
  deadline = sl_chart_format_time (why->deadline, snapshot->unit);
  margin = sl_chart_format_time (ABS (why->deadline - why->bound), snapshot->unit);
  if (why->bound > why->deadline)
    sl_chart_append (text, ' ', _ ("%s may take up to %s, which is %s past its deadline of %s."), name, bound,
                     margin, deadline);
  else if (why->bound == why->deadline)
    sl_chart_append (text, ' ', _ ("%s takes at most %s, which is exactly its deadline."), name, bound);
  else
    sl_chart_append (text, ' ', _ ("%s takes at most %s, which leaves %s before its deadline of %s."), name,
                     bound, margin, deadline);
}

/* A graph can keep its own deadline and still fail on that of a task. */
static void
describe_late_task (const SlWhy *why, GString *text)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[why->graph];

  for (int i = graph->first_task; i < graph->first_task + graph->n_tasks; i++)
    if (snapshot->tasks[i].deadline != SL_TIME_NONE &&
        why->result->tasks[i].finish.latest > snapshot->tasks[i].deadline)
      {
        g_autofree char *deadline = sl_chart_format_time (snapshot->tasks[i].deadline, snapshot->unit);

        sl_chart_append (text, ' ', _ ("Its task %s may pass its own deadline of %s."),
                         snapshot->tasks[i].name, deadline);
        return;
      }
}

static void
describe_delay (const SlWhy *why, const SlCause *cause, GString *text)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  g_autofree char *time = sl_chart_format_time (cause->time, snapshot->unit);
  g_autofree char *rival = cause->rival >= 0 ? sl_chart_format_task (snapshot, cause->rival) : NULL;
  const char *pe = cause->rival >= 0 ? snapshot->pes[snapshot->tasks[cause->rival].pe].name : NULL;

  if (cause->kind == SL_PART_JITTER)
    sl_chart_append (text, ' ', _ ("The largest delay is the release jitter of %s."), time);
  else if (rival == NULL)
    sl_chart_append (text, ' ', _ ("The largest delay is %s of work left over from earlier instances."),
                     time);
  else if (cause->kind == SL_PART_BLOCKING)
    sl_chart_append (text, ' ',
                     _ ("The largest delay is %s of blocking by %s, which cannot be interrupted on %s."),
                     time, rival, pe);
  else
    sl_chart_append (text, ' ', _ ("The largest delay is %s from %s, which goes first on %s."), time, rival,
                     pe);
}

static void
describe_causes (const SlWhy *why, GString *text)
{
  const SlCause *largest = NULL;
  SlTime execution = 0;
  g_autofree char *running = NULL;
  g_autofree char *waiting = NULL;

  for (guint i = 0; i < why->causes->len; i++)
    {
      const SlCause *cause = &g_array_index (why->causes, SlCause, i);

      if (cause->kind == SL_PART_EXECUTION)
        execution = cause->time;
      else if (largest == NULL || cause->time > largest->time)
        largest = cause;
    }
  if (largest == NULL)
    {
      sl_chart_append (text, ' ', "%s", _ ("All of that is execution: nothing delays it."));
      return;
    }
  running = sl_chart_format_time (execution, why->result->snapshot->unit);
  waiting = sl_chart_format_time (why->bound - execution, why->result->snapshot->unit);
  sl_chart_append (text, ' ', _ ("Its path runs for %s and is delayed for %s."), running, waiting);
  describe_delay (why, largest, text);
}

char *
sl_why_describe (const SlWhy *why)
{
  GString *text = g_string_new (NULL);

  describe_bound (why, text);
  if (why->bound == SL_TIME_UNBOUNDED)
    return g_string_free (text, FALSE);
  if (why->task < 0)
    describe_late_task (why, text);
  if (why->explanation != NULL)
    describe_causes (why, text);
  else
    sl_chart_append (text, ' ', _ ("The method “%s” does not explain its figures."),
                     why->result->method->name);
  return g_string_free (text, FALSE);
}

/* The rival's name, with its graph if another rival, or a task of the delayed graph, has it too. */
static char *
name_rival (const SlWhy *why, int rival)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[why->graph];

  for (int own = graph->first_task; own < graph->first_task + graph->n_tasks; own++)
    if (own != rival && g_str_equal (snapshot->tasks[own].name, snapshot->tasks[rival].name))
      return sl_chart_format_task (snapshot, rival);
  for (guint i = 0; i < why->causes->len; i++)
    {
      int other = g_array_index (why->causes, SlCause, i).rival;

      if (other >= 0 && other != rival &&
          g_str_equal (snapshot->tasks[other].name, snapshot->tasks[rival].name))
        return sl_chart_format_task (snapshot, rival);
    }
  return g_strdup (snapshot->tasks[rival].name);
}

char *
sl_why_name_cause (const SlWhy *why, const SlCause *cause)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  g_autofree char *rival = NULL;

  if (cause->kind == SL_PART_JITTER)
    return g_strdup (_ ("Release jitter"));
  if (cause->kind == SL_PART_EXECUTION)
    return g_strdup (_ ("Execution"));
  if (cause->kind == SL_PART_BACKLOG || cause->rival < 0)
    return g_strdup (_ ("Earlier instances"));
  rival = name_rival (why, cause->rival);
  if (cause->kind == SL_PART_BLOCKING)
    return g_strdup_printf (_ ("Blocked by %s"), rival);
  return g_strdup_printf (sl_policy_preempts (snapshot->pes[snapshot->tasks[cause->rival].pe].policy)
                              ? _ ("Preempted by %s")
                              : _ ("Outranked by %s"),
                          rival);
}

static char *
format_path (const SlWhy *why)
{
  const GArray *path = why->explanation->path;
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (path->len, MAX_PATH_NAMES); i++)
    g_string_append_printf (text, "%s%s", i > 0 ? " → " : "",
                            why->result->snapshot->tasks[g_array_index (path, int, i)].name);
  if (path->len > MAX_PATH_NAMES)
    g_string_append (text, " → …");
  return g_string_free (text, FALSE);
}

char *
sl_why_detail_cause (const SlWhy *why, const SlCause *cause)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const SlSnapshotTask *rival;
  g_autofree char *count = NULL;

  if (cause->kind == SL_PART_EXECUTION)
    return format_path (why);
  if (cause->rival < 0)
    return NULL;
  rival = &snapshot->tasks[cause->rival];
  count = g_strdup_printf ("%" G_GINT64_FORMAT, cause->count);
  /* Translators: like "2 jobs of Lights on CAN". */
  return g_strdup_printf (ngettext ("%s job of %s on %s", "%s jobs of %s on %s", cause->count), count,
                          snapshot->graphs[rival->graph].name, snapshot->pes[rival->pe].name);
}
