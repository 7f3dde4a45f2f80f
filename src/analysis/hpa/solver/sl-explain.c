/* Explanations. Each bound remembers the rule that gave it. The rule is run again on the premises of that
 * time, to list its parts. */
#include "analysis/hpa/rules/sl-busy-window.h"
#include "analysis/hpa/rules/sl-timed-window.h"
#include "analysis/hpa/rules/sl-wide-window.h"
#include "analysis/hpa/solver/sl-pass.h"

/* Spreads the stretch out as it was when it was bounded. A late span is found when its last task is in hand.
 */
static void
recall_window (SlPass *pass, SlPathWindow *window, const SlStretch *stretch, SlOpening kind)
{
  sl_path_window_init (window, &pass->premises, stretch);
  sl_path_window_set_kind (window, kind);
  sl_pass_recall (pass, kind == SL_OPENING_LATE ? window->tasks[window->n] : sl_pass_known (stretch)->step);
}

/* The recursion here and below is as deep as a stretch is long. */
static void
trace_share (SlPass *pass, const SlStretch *stretch, int rival, const SlShare *share, GArray *parts)
{
  const SlStretch *rest = stretch->rest;
  guint first = parts->len;
  SlPathWindow window;

  if (share->time == 0)
    return;
  recall_window (pass, &window, stretch, share->kind);
  switch ((SlShareRule) share->rule)
    {
    case SL_SHARE_COUNTED:
      sl_path_window_counted_delay (&window, rival, share->length, parts);
      sl_path_window_excess (&window, rival, parts);
      return;
    case SL_SHARE_ORDERED:
      sl_path_window_ordered_delay (&window, rival, share->length, SL_TIME_UNBOUNDED, parts);
      return;
    case SL_SHARE_SPLIT:
      trace_share (pass, window.fronts[share->split], rival, &window.fronts[share->split]->any.shares[rival],
                   parts);
      rest = window.rests[share->split + 1];
      break;
    case SL_SHARE_BUSY:
      sl_busy_window_trace_share (&pass->premises, stretch->first, rival, share->length, parts);
      sl_parts_trim (&pass->premises, parts, first, share->time);
      break;
    case SL_SHARE_TIMED:
      sl_timed_window_trace_share (&pass->premises, stretch->first, rival, parts);
      break;
    case SL_SHARE_REST:
      break;
    }
  if (rest)
    trace_share (pass, rest, rival, &rest->any.shares[rival], parts);
}

static void
trace_window (SlPass *pass, const SlPathWindow *window, const SlStretchSpan *span, GArray *parts)
{
  gboolean shared = span->rule == SL_SPAN_SHARED;

  sl_path_window_blocking (window, span->length, shared ? SL_BLOCKING_SPARE : SL_BLOCKING_MATCHED, parts);
  sl_path_window_own_delay (window, span->length, parts);
  for (int r = 0; r < pass->premises.n_rivals; r++)
    {
      guint share = parts->len;

      if (shared)
        sl_path_window_counted_delay (window, r, span->length, parts);
      else
        trace_share (pass, window->stretch, r, &span->shares[r], parts);
      if (!shared && r != span->gate && (window->n > 1 || span->gate >= 0))
        sl_parts_trim (&pass->premises, parts, share, sl_path_window_free_share (window, span, r));
    }
}

static void
trace_busy_window (SlPass *pass, int task, gboolean response, GArray *parts)
{
  sl_pass_recall (pass, task);
  sl_busy_window_trace (&pass->premises, task, response, parts);
}

/* Adds parts that sum to the span, less the execution of its tasks. */
static void
trace_span (SlPass *pass, const SlStretch *stretch, const SlStretchSpan *span, GArray *parts)
{
  guint first = parts->len;
  SlPathWindow window;

  recall_window (pass, &window, stretch, span->kind);
  if (span->rule == SL_SPAN_BUSY)
    trace_busy_window (pass, stretch->first, TRUE, parts);
  else if (span->rule == SL_SPAN_SPLIT)
    {
      trace_span (pass, window.fronts[span->split], &window.fronts[span->split]->any, parts);
      trace_span (pass, window.rests[span->split + 1], &window.rests[span->split + 1]->any, parts);
    }
  else
    trace_window (pass, &window, span, parts);
  sl_parts_pad (parts, stretch->first,
                sl_parts_trim (&pass->premises, parts, first, span->time - window.work - window.tail));
}

/* Appends the path with the most of its own graph's work among @paths, backwards. */
static void
append_path (const SlPass *pass, const SlPathSet *paths, GArray *path)
{
  guint first = path->len;

  for (int t = paths->task; t >= 0; t = sl_pass_proved (pass, t)->wide.previous)
    g_array_append_val (path, t);
  for (paths = paths->rest; paths; paths = paths->rest)
    g_array_insert_val (path, first, paths->task);
}

/* Appends a whole path, backwards, and parts that sum to the window less the path's execution. Each term of
 * the window is the greatest over all its paths, so some time may belong to no job on this one. */
static void
trace_whole_path (SlPass *pass, const SlSweptWindow *whole, SlExplanation *explanation)
{
  const SlPremises *premises = &pass->premises;
  GArray *parts = explanation->parts, *path = explanation->path;
  guint first_part = parts->len, first_task = path->len;
  SlTime work = 0;

  append_path (pass, whole->paths, path);
  for (guint i = first_task; i < path->len; i++)
    {
      const SlStretch *alone = sl_pass_proved (pass, g_array_index (path, int, i))->alone;
      SlPathWindow window;

      work += premises->tasks[alone->first].wcet;
      recall_window (pass, &window, alone, SL_OPENING_ANY);
      sl_path_window_blocking (&window, alone->any.length, SL_BLOCKING_MATCHED, parts);
      sl_path_window_own_delay (&window, alone->any.length, parts);
    }
  sl_parts_trim (premises, parts, first_part, whole->own - work);

  for (int r = 0; r < premises->n_rivals; r++)
    {
      guint first = parts->len;

      for (guint i = first_task; i < path->len; i++)
        {
          const SlStretch *alone = sl_pass_proved (pass, g_array_index (path, int, i))->alone;

          trace_share (pass, alone, r, &alone->any.shares[r], parts);
        }
      sl_parts_trim (premises, parts, first, whole->shares[r]);
    }
  sl_parts_pad (parts, g_array_index (path, int, first_task),
                sl_parts_trim (premises, parts, first_part, whole->length - work));
}

static void
trace_wide_window (SlPass *pass, int task, SlExplanation *explanation)
{
  const SlPremises *premises = &pass->premises;
  g_autofree SlTime *shares = g_new (SlTime, premises->n_rivals);
  SlSweptWindow whole = { &(SlPathSet){ task, NULL }, sl_pass_proved (pass, task)->wide.length, 0, shares };

  sl_pass_recall (pass, task);
  sl_wide_window_solve (premises, task, SL_TIME_UNBOUNDED, &whole.own);
  for (int r = 0; r < premises->n_rivals; r++)
    shares[r] = sl_wide_window_share (premises, task, r, whole.length);
  trace_whole_path (pass, &whole, explanation);
}

/* The bound names no jobs, so the task's wait is put down to those of its busy window. */
static void
trace_known (SlPass *pass, int task, GArray *parts)
{
  const SlLatest *latest = &sl_pass_step (pass, task)->after;
  guint first = parts->len;

  if (sl_pass_proved (pass, task)->busy.response != SL_TIME_UNBOUNDED)
    trace_busy_window (pass, task, TRUE, parts);
  sl_parts_pad (parts, task,
                sl_parts_trim (&pass->premises, parts, first,
                               latest->finish - latest->release - pass->premises.tasks[task].wcet));
}

static int
latest_predecessor (const SlPass *pass, int t)
{
  const SlClusterTask *task = &pass->premises.tasks[t];
  int latest = -1;

  for (int p = 0; p < task->n_predecessors; p++)
    if (latest < 0 ||
        sl_pass_step (pass, task->predecessors[p])->after.finish > sl_pass_step (pass, latest)->after.finish)
      latest = task->predecessors[p];
  return latest;
}

/* Appends, backwards, the tasks that the proof for @task covers. Returns the task before them, or -1. */
static int
trace_proof (SlPass *pass, int task, SlExplanation *explanation)
{
  const SlProof *proof = &sl_pass_step (pass, task)->proof;
  SlPathWindow window;

  if (proof->kind == SL_PROOF_WIDE_WINDOW)
    trace_wide_window (pass, task, explanation);
  if (proof->kind == SL_PROOF_SWEEP)
    trace_whole_path (pass, &sl_pass_step (pass, task)->swept, explanation);
  if (proof->kind == SL_PROOF_WIDE_WINDOW || proof->kind == SL_PROOF_SWEEP)
    return -1;
  if (proof->kind == SL_PROOF_UNDELAYED || proof->kind == SL_PROOF_BUSY_WINDOW ||
      proof->kind == SL_PROOF_KNOWN)
    {
      g_array_append_val (explanation->path, task);
      if (proof->kind == SL_PROOF_BUSY_WINDOW)
        trace_busy_window (pass, task, FALSE, explanation->parts);
      if (proof->kind == SL_PROOF_KNOWN)
        trace_known (pass, task, explanation->parts);
      return latest_predecessor (pass, task);
    }

  sl_path_window_init (&window, &pass->premises, proof->stretch);
  for (int p = window.n; p >= 1; p--)
    g_array_append_val (explanation->path, window.tasks[p]);
  trace_span (pass, proof->stretch,
              proof->kind == SL_PROOF_LATE ? &proof->stretch->late : &proof->stretch->any,
              explanation->parts);
  return proof->kind == SL_PROOF_LATE ? latest_predecessor (pass, proof->stretch->first) : proof->predecessor;
}

/* Indices rise along a path. */
static int
compare_parts (gconstpointer a, gconstpointer b)
{
  const SlPart *x = a, *y = b;

  if (x->task != y->task)
    return x->task - y->task;
  if (x->kind != y->kind)
    return (int) x->kind - (int) y->kind;
  if (x->resource != y->resource)
    return x->resource < y->resource ? -1 : 1;
  return x->rival != y->rival ? x->rival - y->rival : (x->count == 0) - (y->count == 0);
}

/* The floor and the excess of a blocking can come from two jobs. The longer one can cause both. */
static gboolean
join_blocking (const SlPremises *premises, SlPart *last, const SlPart *part)
{
  int longer;

  if (part->kind != SL_PART_BLOCKING || last->kind != SL_PART_BLOCKING || last->task != part->task ||
      last->rival < 0 || sl_premises_pe (premises, part->task)->preemptive)
    return FALSE;
  longer = sl_premises_longer (premises, last->rival, part->rival);
  if (last->time > premises->tasks[longer].wcet - part->time)
    return FALSE;
  *last = (SlPart){ SL_PART_BLOCKING, part->task, longer, 1, last->time + part->time };
  return TRUE;
}

static void
merge_parts (const SlPremises *premises, GArray *parts)
{
  guint n = 0;

  g_array_sort (parts, compare_parts);
  for (guint i = 0; i < parts->len; i++)
    {
      SlPart part = g_array_index (parts, SlPart, i);
      SlPart *last = n > 0 ? &g_array_index (parts, SlPart, n - 1) : NULL;

      if (last && join_blocking (premises, last, &part))
        continue;
      if (last && compare_parts (last, &part) == 0)
        {
          last->count += part.count;
          last->time += part.time;
        }
      else if (part.time > 0 || part.kind == SL_PART_EXECUTION)
        g_array_index (parts, SlPart, n++) = part;
    }
  g_array_set_size (parts, n);
}

SlExplanation *
sl_pass_explain (SlPass *pass, int task)
{
  const SlPremises *premises = &pass->premises;
  SlExplanation *explanation = sl_explanation_new ();
  GArray *path = explanation->path;

  while (task >= 0)
    task = trace_proof (pass, task, explanation);
  sl_pass_recall (pass, premises->graph->first + premises->graph->n_tasks);
  for (guint i = 0; i < path->len; i++)
    {
      int *early = &g_array_index (path, int, i), *late = &g_array_index (path, int, path->len - 1 - i);
      SlPart execution = { SL_PART_EXECUTION, early < late ? *late : *early, -1, 0, 0 };

      if (early < late)
        {
          *late = *early;
          *early = execution.task;
        }
      execution.time = premises->tasks[execution.task].wcet;
      g_array_append_val (explanation->parts, execution);
    }
  sl_parts_add (explanation->parts, SL_PART_JITTER, -1, -1, 0, premises->graph->jitter);
  merge_parts (premises, explanation->parts);
  return explanation;
}
