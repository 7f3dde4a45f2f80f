/* An explanation in words. It says what the bound charges, and never that this happens. */
#include "drawing/charts/sl-why.h"

#include <glib/gi18n.h>

#include "analysis/sl-method.h"
#include "drawing/charts/sl-chart.h"

#define MAX_PATH_NAMES 12
#define MAX_VICTIMS 3

static void
describe_chain (const SlWhy *why, const char *bound, const char *limit, const char *margin, GString *text)
{
  gboolean age = why->latency == SL_LATENCY_AGE;

  sl_chart_append (
      text, ' ', age ? _ ("The data age of %s is at most %s.") : _ ("The reaction time of %s is at most %s."),
      sl_why_get_name (why), bound);
  if (why->limits.deadline != SL_TIME_NONE)
    sl_chart_append (text, ' ',
                     why->limits.bound > why->limits.deadline ? _ ("That is %s above its limit of %s.")
                                                              : _ ("That leaves %s before its limit of %s."),
                     margin, limit);
}

static void
describe_bound (const SlWhy *why, GString *text)
{
  SlUnit unit = why->result->snapshot->unit;
  const char *name = sl_why_get_name (why);
  const char *reason = why->chain >= 0 ? why->result->chains[why->chain].latencies[why->latency].reason
                                       : why->result->graphs[why->graph].reason;
  SlLimits limits = why->limits;
  gboolean late = limits.bound > limits.deadline;
  g_autofree char *bound = sl_chart_format_bound (limits.bound, unit);
  g_autofree char *deadline = sl_chart_format_time (limits.deadline, unit);
  g_autofree char *margin = (late ? sl_chart_format_bound : sl_chart_format_seen) (
      ABS (sl_axis_difference (limits.deadline, limits.bound)), unit);

  if (limits.bound == SL_TIME_UNBOUNDED)
    {
      sl_chart_append (text, ' ', _ ("%s has no bound."), name);
      if (reason != NULL)
        sl_chart_append (text, ' ', "%s%s", reason, g_str_has_suffix (reason, ".") ? "" : ".");
    }
  else if (why->chain >= 0)
    describe_chain (why, bound, deadline, margin, text);
  else if (limits.deadline == SL_TIME_NONE)
    sl_chart_append (text, ' ', _ ("%s finishes at most %s after the activation."), name, bound);
  else if (late)
    sl_chart_append (text, ' ', _ ("%s may take up to %s, which is %s past its deadline of %s."), name, bound,
                     margin, deadline);
  else if (limits.bound == limits.deadline)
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

char *
sl_why_describe_bound (const SlWhy *why)
{
  GString *text = g_string_new (NULL);

  describe_bound (why, text);
  if (why->limits.bound == SL_TIME_UNBOUNDED)
    return g_string_free (text, FALSE);
  if (why->graph >= 0 && why->task < 0)
    describe_late_task (why, text);
  if (why->chain >= 0 ? why->result->chains[why->chain].excused : why->result->graphs[why->graph].excused)
    sl_chart_append (text, ' ', "%s",
                     _ ("A schedule of the model is late, but may owe that to what the import overstated."));
  return g_string_free (text, FALSE);
}

static void
describe_largest (const SlWhy *why, const SlCause *cause, GString *text)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  g_autofree char *time = sl_chart_format_bound (cause->time, snapshot->unit);
  g_autofree char *rival =
      cause->rival >= 0 ? sl_chart_format_task (snapshot, cause->rival) : sl_why_name_cause (why, cause);
  const char *place = cause->resource >= 0 ? snapshot->resources[cause->resource].name
                      : cause->pe >= 0     ? snapshot->pes[cause->pe].name
                                           : "";

  if (cause->rival < 0 || cause->kind == SL_PART_SPIN)
    {
      g_autofree char *name = sl_why_name_cause (why, cause);

      sl_chart_append (text, ' ', _ ("The largest charge is %s, for “%s”."), time, name);
    }
  else
    sl_chart_append (text, ' ',
                     cause->kind == SL_PART_BLOCKING
                         ? _ ("The largest charge is %s for %s, which can block it on %s.")
                         : _ ("The largest charge is %s for %s, which can delay it on %s."),
                     time, rival, place);
}

static void
describe_causes (const SlWhy *why, GString *text)
{
  SlUnit unit = why->result->snapshot->unit;
  const SlCause *largest = NULL;
  SlTime execution = 0;
  g_autofree char *running = NULL, *waiting = NULL;

  for (guint i = 0; i < why->causes->len; i++)
    {
      const SlCause *cause = &g_array_index (why->causes, SlCause, i);

      if (cause->kind == SL_PART_EXECUTION)
        execution += cause->time;
      else if (cause->time > (largest != NULL ? largest->time : 0))
        largest = cause;
    }
  running = sl_chart_format_bound (execution, unit);
  waiting = sl_chart_format_bound (why->limits.bound - execution, unit);
  if (why->chain >= 0)
    sl_chart_append (text, ' ',
                     _ ("The bound charges %s for its steps, and %s in which data waits to be read."),
                     running, waiting);
  else if (largest == NULL)
    sl_chart_append (text, ' ', "%s", _ ("All of that is execution: nothing delays it."));
  else
    {
      sl_chart_append (text, ' ', _ ("The bound charges %s of execution and %s of delays."), running,
                       waiting);
      describe_largest (why, largest, text);
    }
}

char *
sl_why_describe_causes (const SlWhy *why)
{
  GString *text = g_string_new (NULL);

  if (why->limits.bound == SL_TIME_UNBOUNDED)
    describe_bound (why, text);
  else if (why->causes->len > 0)
    describe_causes (why, text);
  else
    sl_chart_append (text, ' ', _ ("The method “%s” does not explain its figures."),
                     why->result->method->name);
  return g_string_free (text, FALSE);
}

char *
sl_why_describe (const SlWhy *why)
{
  g_autofree char *bound = sl_why_describe_bound (why), *causes = sl_why_describe_causes (why);

  return why->limits.bound == SL_TIME_UNBOUNDED ? g_steal_pointer (&bound)
                                                : g_strconcat (bound, " ", causes, NULL);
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

static char *
name_rivalry (const SlWhy *why, const SlCause *cause)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const char *resource = cause->resource >= 0 ? snapshot->resources[cause->resource].name : NULL;
  g_autofree char *rival = cause->rival >= 0 ? name_rival (why, cause->rival) : NULL;

  if (cause->n_rivals > 1 && cause->of_one_graph)
    return g_strdup_printf (
        ngettext ("Delayed by %d task of %s", "Delayed by %d tasks of %s", cause->n_rivals), cause->n_rivals,
        snapshot->graphs[snapshot->tasks[cause->rival].graph].name);
  if (cause->n_rivals > 1)
    return g_strdup_printf (
        ngettext ("Delayed by %d more rival", "Delayed by %d more rivals", cause->n_rivals), cause->n_rivals);
  if (cause->kind == SL_PART_PREEMPTION)
    return rival != NULL ? g_strdup_printf (_ ("Delayed by %s"), rival)
                         : g_strdup (_ ("Delayed by other work"));
  if (cause->kind == SL_PART_SPIN && resource != NULL)
    return rival != NULL ? g_strdup_printf (_ ("Spins on %s, held by %s"), resource, rival)
                         : g_strdup_printf (_ ("Spins on %s"), resource);
  if (cause->kind == SL_PART_SPIN)
    return g_strdup (_ ("Spinning"));
  if (rival == NULL)
    return resource != NULL ? g_strdup_printf (_ ("Blocked on %s"), resource)
                            : g_strdup (_ ("Stated blocking"));
  return resource != NULL ? g_strdup_printf (_ ("Blocked by %s on %s"), rival, resource)
                          : g_strdup_printf (_ ("Blocked by %s"), rival);
}

char *
sl_why_name_cause (const SlWhy *why, const SlCause *cause)
{
  if (why->chain >= 0)
    {
      const char *step = why->result->snapshot->tasks[cause->victim].name;

      return cause->kind == SL_PART_DELAY ? g_strdup_printf (_ ("Data waits for %s"), step) : g_strdup (step);
    }
  switch (cause->kind)
    {
    case SL_PART_JITTER:
      return g_strdup (_ ("Release jitter"));
    case SL_PART_EXECUTION:
      return g_strdup (_ ("Execution"));
    case SL_PART_BACKLOG:
      return g_strdup (cause->count > 0 || cause->time == 0 ? _ ("Earlier instances") : _ ("Other work"));
    case SL_PART_OVERHEAD:
      return g_strdup (_ ("Context switches"));
    case SL_PART_DELAY:
      return g_strdup (_ ("Edge delays"));
    case SL_PART_SLOT:
      return g_strdup (_ ("Slots closed"));
    case SL_PART_PREEMPTION:
    case SL_PART_BLOCKING:
    case SL_PART_SPIN:
      break;
    }
  return name_rivalry (why, cause);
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

static char *
detail_step (const SlWhy *why, const SlCause *cause)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[cause->victim];
  /* A reaction waits for the next read, and data ages until the next write. */
  gboolean ages = cause->kind == SL_PART_DELAY && why->latency == SL_LATENCY_AGE && cause->writer >= 0;
  const SlSnapshotGraph *graph = &snapshot->graphs[ages ? snapshot->tasks[cause->writer].graph : task->graph];
  g_autofree char *period = sl_chart_format_time (graph->period, snapshot->unit);

  if (cause->kind == SL_PART_DELAY && why->latency == SL_LATENCY_REACTION && cause->writer >= 0 &&
      snapshot->tasks[cause->writer].graph == task->graph)
    return NULL;
  if (cause->kind == SL_PART_DELAY)
    return g_strdup_printf (graph->sporadic ? _ ("%s is sporadic, at least %s apart")
                                            : _ ("%s has a period of %s"),
                            graph->name, period);
  return g_strdup_printf (task->let ? _ ("On %s, and it writes at its deadline")
                                    : _ ("On %s, with all that delays it"),
                          snapshot->pes[task->pe].name);
}

char *
sl_why_detail_cause (const SlWhy *why, const SlCause *cause)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const SlSnapshotTask *tasks = snapshot->tasks;
  g_autofree char *count = g_strdup_printf ("%" G_GINT64_FORMAT, cause->count);
  g_autofree char *largest = sl_chart_format_bound (cause->largest, snapshot->unit);
  g_autoptr (GString) text = g_string_new (NULL);

  if (why->chain >= 0)
    return detail_step (why, cause);
  if (cause->kind == SL_PART_EXECUTION)
    return format_path (why);
  if (cause->n_rivals > 1)
    return g_strdup_printf (_ ("%s to %s, at most %s each"), tasks[cause->rival].name,
                            tasks[cause->last_rival].name, largest);
  if (cause->pe < 0)
    return NULL;
  if (cause->time == 0)
    g_string_append (text, _ ("Not charged"));
  else if (cause->rival >= 0 && cause->count > 0)
    g_string_append_printf (text, ngettext ("%s job of %s", "%s jobs of %s", cause->count), count,
                            snapshot->graphs[tasks[cause->rival].graph].name);
  if (cause->victim >= 0 && why->explanation->path->len > 1)
    sl_chart_append (text->len > 0 ? g_string_append (text, " ·") : text, ' ', _ ("charged to %s"),
                     tasks[cause->victim].name);
  if (cause->seen_victim >= 0 && cause->seen_victim != cause->victim &&
      snapshot->graphs[why->graph].n_tasks > 1)
    sl_chart_append (text->len > 0 ? g_string_append (text, " ·") : text, ' ', _ ("seen at %s"),
                     tasks[cause->seen_victim].name);
  return text->len > 0 ? g_strdup (text->str) : NULL;
}

char *
sl_why_name_pe (const SlWhy *why, int pe)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[why->graph];
  GString *text = g_string_new (snapshot->pes[pe].name);
  g_autofree gboolean *waits = g_new0 (gboolean, snapshot->n_tasks + 1);
  int n_named = 0;

  for (guint i = 0; i < why->explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (why->explanation->parts, SlPart, i);

      waits[part->task + 1] |= part->kind != SL_PART_EXECUTION && part->time > 0;
    }
  for (guint i = 0; i < why->causes->len; i++)
    waits[g_array_index (why->causes, SlCause, i).seen_victim + 1] |=
        g_array_index (why->causes, SlCause, i).pe >= 0;
  for (int i = 0; i < graph->n_tasks; i++)
    if (waits[graph->order[i] + 1] && snapshot->tasks[graph->order[i]].pe == pe && n_named++ <= MAX_VICTIMS)
      g_string_append_printf (text, "%s%s", n_named > 1 ? ", " : ": ",
                              n_named > MAX_VICTIMS ? "…" : snapshot->tasks[graph->order[i]].name);
  return g_string_free (text, FALSE);
}
