/* The search holds a value that is proved and one that is not, and closes the gap until they are
 * neighbours. Both ends have then been analysed, so the answer does not rest on monotony. Bounds are
 * piecewise linear in every parameter, so most steps interpolate, and halving takes over at a jump. */
#include "analysis/advice/sl-limit.h"

#include <math.h>

#include "analysis/sl-overload.h"

/* After this many steps in a row that do not halve the gap, the next one does. */
#define MAX_STALLS 2
/* A trial is cut short at this share of a deadline. Those below it are of use for interpolation. */
#define HOPELESS 1.05

typedef struct
{
  gint64 value;
  SlResult *result;
} Trial;

typedef struct
{
  SlParameter parameter;
  const SlSystem *system;
  const SlResult *bounds;
  gboolean *required; /* for each graph */
  GCancellable *cancellable;
  int harder; /* the direction in which the value burdens the system */
  Trial good, bad;
  Trial earlier_good, earlier_bad;
  gboolean thorough; /* no trial is cut short */
} Search;

/* The required graph that is furthest from its proof, or -1 where all are proved. */
static int
find_culprit (const Search *search, const SlResult *result)
{
  int culprit = -1;
  double worst = 1;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (search->required[g] && sl_graph_pressure (result, g, NULL) > worst)
      {
        worst = sl_graph_pressure (result, g, NULL);
        culprit = g;
      }
  return culprit;
}

/* Takes @result. */
static void
record (Search *search, gint64 value, SlResult *result)
{
  gboolean proved = find_culprit (search, result) < 0;
  Trial *trial = proved ? &search->good : &search->bad;
  Trial *earlier = proved ? &search->earlier_good : &search->earlier_bad;

  g_clear_pointer (&earlier->result, sl_result_unref);
  *earlier = *trial;
  *trial = (Trial){ value, result };
}

static SlResult *
analyze_at (const Search *search, gint64 value)
{
  g_autoptr (SlSnapshot) variant =
      sl_parameter_vary (search->parameter, value, search->system, search->bounds->snapshot);

  return sl_try_bounds (variant, search->bounds, search->required, search->thorough ? INFINITY : HOPELESS,
                        search->cancellable);
}

static gboolean
try_value (Search *search, gint64 value)
{
  SlResult *result = analyze_at (search, value);

  if (result)
    record (search, value, result);
  return result != NULL;
}

/* How far beyond the good value a graph reaches its deadline, on the line through two trials. Infinite
 * where the line does not rise. */
static double
find_crossing (const Search *search, int g, const Trial *a, const Trial *b)
{
  double here, slope;

  if (!a->result || !b->result)
    return INFINITY;
  here = sl_graph_pressure (a->result, g, NULL);
  slope = (sl_graph_pressure (b->result, g, NULL) - here) / ((double) (b->value - a->value) * search->harder);
  if (!(slope > 0 && isfinite (slope)))
    return INFINITY;
  return (double) (a->value - search->good.value) * search->harder + (1 - here) / slope + 1e-6;
}

/* How far beyond the good value the first deadline is reached, if the bounds rise as they have. */
static double
extrapolate (const Search *search)
{
  double nearest = INFINITY;

  for (int g = 0; g < search->bounds->snapshot->n_graphs; g++)
    if (search->required[g])
      nearest = MIN (nearest, find_crossing (search, g, &search->good, &search->earlier_good));
  return nearest;
}

/* The same within the gap, for the graphs that fail at its far end. Each is followed from either side. Where
 * neither line meets the deadline in the gap, the bound jumps, and only halving finds the place. */
static double
interpolate (const Search *search, double gap)
{
  double nearest = INFINITY;

  for (int g = 0; g < search->bounds->snapshot->n_graphs; g++)
    if (search->required[g] && sl_graph_pressure (search->bad.result, g, NULL) > 1)
      {
        double forward = find_crossing (search, g, &search->good, &search->earlier_good);
        double backward = find_crossing (search, g, &search->bad, &search->earlier_bad);
        double step = backward >= 0 && backward < gap ? MIN (backward, forward) : forward;

        if (step >= gap && !(search->earlier_good.result && search->earlier_bad.result))
          step = find_crossing (search, g, &search->good, &search->bad);
        nearest = MIN (nearest, step < gap ? step : gap / 2);
      }
  return nearest;
}

static gint64
clamp_step (double step, gint64 most)
{
  return step >= (double) most ? most : MAX ((gint64) step, 1);
}

static gboolean
is_overloaded (const SlSnapshot *snapshot)
{
  for (int p = 0; p < snapshot->n_pes; p++)
    if (sl_pe_is_overloaded (snapshot, p))
      return TRUE;
  return FALSE;
}

/* How far beyond the good value every PE still copes with its load. This needs no analysis. */
static gint64
find_full_load (const Search *search, gint64 gap)
{
  gint64 low = 0, high = gap;

  while (high - low > 1)
    {
      gint64 middle = low + (high - low) / 2;
      g_autoptr (SlSnapshot) variant =
          sl_parameter_vary (search->parameter, search->good.value + search->harder * middle, search->system,
                             search->bounds->snapshot);

      *(is_overloaded (variant) ? &high : &low) = middle;
    }
  return low;
}

/* An analysis close to full load is slow, so a search that is heading there goes in one step. */
static gboolean
nears_full_load (const Search *search, gint64 gap)
{
  return gap < search->good.value / 16 && is_overloaded (search->bad.result->snapshot) &&
         !is_overloaded (search->good.result->snapshot);
}

static void
narrow (Search *search)
{
  gint64 before = G_MAXINT64;
  int stalls = 0;

  for (gint64 gap; (gap = ABS (search->bad.value - search->good.value)) > 1;)
    {
      double step;

      stalls = gap > before / 2 + 1 ? stalls + 1 : 0;
      if (nears_full_load (search, gap))
        step = (double) find_full_load (search, gap);
      else
        step = stalls >= MAX_STALLS ? (double) gap / 2 : interpolate (search, (double) gap);
      before = gap;
      if (!try_value (search, search->good.value + search->harder * clamp_step (step, gap - 1)))
        return;
    }
}

/* The first step to try: the one that would just use up the margin of the parameter's own graph. */
static double
guess_room (const Search *search)
{
  const SlSnapshot *snapshot = search->bounds->snapshot;
  int t = sl_snapshot_find_task (snapshot, search->parameter.subject);
  int g = t < 0 ? sl_snapshot_find_graph (snapshot, search->parameter.subject) : snapshot->tasks[t].graph;

  if (g < 0)
    return SL_SCALE_ONE / 4.0;
  if (search->parameter.kind == SL_PARAMETER_PERIOD)
    return (double) search->good.value / 2;
  return (double) (snapshot->graphs[g].deadline - search->bounds->graphs[g].wcrt);
}

static void
find_bad_value (Search *search)
{
  gint64 last = search->harder > 0 ? SL_TIME_UNBOUNDED - 1 : 1;
  double step = guess_room (search), least = 1;

  while (!search->bad.result && search->good.value != last &&
         try_value (search,
                    search->good.value + search->harder * clamp_step (step, ABS (last - search->good.value))))
    {
      step = CLAMP (extrapolate (search), least, 8 * MAX (step, 1));
      least *= 4;
    }
}

static void
close_in (Search *search)
{
  if (!search->bad.result)
    find_bad_value (search);
  if (search->good.result && search->bad.result)
    narrow (search);
}

/* A trial that was cut short does not say which deadline fails, nor for certain that one does. */
static void
confirm (Search *search)
{
  if (!search->good.result || !search->bad.result ||
      isfinite (sl_graph_pressure (search->bad.result, find_culprit (search, search->bad.result), NULL)))
    return;
  search->thorough = TRUE;
  g_clear_pointer (&search->bad.result, sl_result_unref);
  if (try_value (search, search->bad.value))
    close_in (search);
}

/* The most that the parameter can give way, and then less, because a shorter BCET can do harm. */
static gint64
get_relief (const Search *search, gint64 value, int attempt)
{
  static const int period_factors[] = { 64, 4, 2 }, eighths[] = { 0, 4, 7 };

  if (search->harder < 0)
    return MIN (sl_time_multiply (value, period_factors[attempt]), SL_TIME_UNBOUNDED - 1);
  return MAX (value / 8 * eighths[attempt] + value % 8 * eighths[attempt] / 8,
              sl_parameter_kind_get_minimum (search->parameter.kind));
}

/* Looks for a value that loses no proof, and requires what it gains. */
static void
seek_cure (Search *search, gint64 value, int goal)
{
  for (int attempt = 0; attempt < 3 && get_relief (search, value, attempt) != value; attempt++)
    {
      gint64 relief = get_relief (search, value, attempt);
      g_autoptr (SlResult) result = analyze_at (search, relief);
      gboolean gains = goal >= 0;

      if (!result)
        return;
      if (find_culprit (search, result) >= 0)
        continue;
      for (int g = 0; goal < 0 && g < result->snapshot->n_graphs; g++)
        if (!search->required[g] && result->graphs[g].verdict == SL_VERDICT_MEETS)
          search->required[g] = gains = TRUE;
      if (gains)
        record (search, relief, g_steal_pointer (&result));
      return;
    }
}

/* Whether a WCET lies in the part that is still to be searched. */
static gboolean
is_open (const Search *search, gint64 value)
{
  return search->good.result && value > search->good.value && value < SL_TIME_UNBOUNDED - 1 &&
         (!search->bad.result || value < search->bad.value);
}

/* A limit that was guessed right takes two analyses. */
static void
try_guess (Search *search, gint64 guess)
{
  if (is_open (search, guess) && try_value (search, guess) && is_open (search, guess + 1))
    try_value (search, guess + 1);
}

/* Tasks of one PE and period often have the same room, since their work adds up, or the same limit, where
 * the longest of them blocks. */
static void
follow_peer (Search *search, gint64 value, const SlSlackFigure *peer)
{
  const SlSnapshot *snapshot = search->bounds->snapshot;
  int t = sl_snapshot_find_task (snapshot, search->parameter.subject);

  if (!sl_policy_preempts (snapshot->pes[snapshot->tasks[t].pe].policy))
    try_guess (search, peer->limit);
  try_guess (search, sl_time_add (value, sl_slack_figure_get_room (peer)));
}

int
sl_find_own_graph (SlParameter parameter, const SlResult *bounds)
{
  const SlSnapshot *snapshot = bounds->snapshot;
  int own = sl_snapshot_find_graph (snapshot, parameter.subject);
  double worst = -1;

  for (const SlSnapshotTask *task = snapshot->tasks; task < snapshot->tasks + snapshot->n_tasks; task++)
    if (task->graph != own && sl_parameter_concerns_task (parameter, task->id, snapshot->pes[task->pe].id) &&
        sl_graph_pressure (bounds, task->graph, NULL) > worst)
      {
        own = task->graph;
        worst = sl_graph_pressure (bounds, own, NULL);
      }
  return own;
}

SlSlackFigure
sl_find_limit (SlParameter parameter, const SlSystem *system, const SlResult *bounds, int goal,
               const SlSlackFigure *peer, GCancellable *cancellable)
{
  g_autofree gboolean *required = g_new0 (gboolean, bounds->snapshot->n_graphs);
  Search search = { parameter, system,      bounds,
                    required,  cancellable, parameter.kind == SL_PARAMETER_PERIOD ? -1 : 1 };
  gint64 value = sl_parameter_get (parameter, bounds->snapshot);
  SlSlackFigure figure = { SL_SLACK_UNLIMITED, parameter.kind, value, value, -1, -1 };
  int own = goal >= 0 ? goal : sl_find_own_graph (parameter, bounds);

  for (int g = 0; g < bounds->snapshot->n_graphs; g++)
    required[g] = g == goal || bounds->graphs[g].verdict == SL_VERDICT_MEETS;
  if (sl_result_verdict (bounds) != SL_VERDICT_MEETS)
    seek_cure (&search, value, goal);
  if (!search.good.result && own >= 0)
    required[own] = TRUE;
  record (&search, value, sl_result_ref (bounds));
  if (peer && peer->state == SL_SLACK_FOUND)
    follow_peer (&search, value, peer);
  close_in (&search);
  if (goal < 0)
    confirm (&search);
  if (search.good.result && search.bad.result)
    figure.limit = search.good.value;
  if (search.bad.result)
    {
      figure.state = search.good.result ? SL_SLACK_FOUND : SL_SLACK_NO_CURE;
      figure.graph = find_culprit (&search, search.bad.result);
      sl_graph_pressure (search.bad.result, figure.graph, &figure.task);
    }
  g_clear_pointer (&search.good.result, sl_result_unref);
  g_clear_pointer (&search.bad.result, sl_result_unref);
  g_clear_pointer (&search.earlier_good.result, sl_result_unref);
  g_clear_pointer (&search.earlier_bad.result, sl_result_unref);
  return figure;
}
