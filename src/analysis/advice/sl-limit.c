/* Where the search for a limit starts, and what its end means. */
#include "analysis/advice/sl-limit.h"

#include "analysis/advice/sl-bracket.h"
#include "analysis/advice/sl-critical-instant.h"

/* Phases help and harm by turns, so an offset goes round its period in so many steps. */
#define OFFSET_STEPS 32

static const SlResult *
get_bounds (const SlBracket *search)
{
  return search->tolerance->bounds;
}

/* The first step to try: the one that would just use up the margin of the parameter's own graph. */
static double
guess_room (const SlBracket *search)
{
  const SlResult *bounds = get_bounds (search);
  int g = sl_find_own_graph (search->parameter, bounds);

  if (sl_parameter_kind_is_scale (search->parameter.kind))
    return SL_SCALE_ONE / 4.0;
  if (search->harder < 0 || g < 0)
    return (double) search->good.value / 2;
  return (double) (bounds->snapshot->graphs[g].deadline - bounds->graphs[g].wcrt);
}

static gint64
get_offset_step (const SlBracket *search)
{
  return MAX (sl_system_get_graph (search->system, search->parameter.subject)->period / OFFSET_STEPS, 1);
}

/* The values at which a cure is sought, in turn: the most that the parameter can give way, and then less,
 * because a shorter BCET can do harm. An offset tries the nearest first. After the last comes @value. */
static gint64
get_relief (const SlBracket *search, gint64 value, gint64 easiest, int attempt)
{
  static const int factors[] = { 64, 4, 2 }, eighths[] = { 0, 4, 7 };

  if (sl_parameter_kind_is_offset (search->parameter.kind))
    {
      SlTime distance = sl_time_multiply (get_offset_step (search), attempt + 1);

      return distance <= ABS (easiest - value) ? value - search->harder * distance : value;
    }
  if (attempt >= (int) G_N_ELEMENTS (factors))
    return value;
  if (search->harder < 0)
    return MIN (sl_time_multiply (value, factors[attempt]), easiest);
  return MAX (value / 8 * eighths[attempt] + value % 8 * eighths[attempt] / 8, easiest);
}

/* Claims the proofs that @result gains. */
static gboolean
claim_gains (SlTolerance *tolerance, const SlResult *result)
{
  gboolean gains = FALSE;

  for (int r = 0; r < tolerance->n_requirements; r++)
    if (tolerance->claims[r] != SL_CLAIM_PROOF && tolerance->exposed[r] &&
        sl_requirement_is_proved (result, r))
      {
        tolerance->claims[r] = SL_CLAIM_PROOF;
        gains = TRUE;
      }
  return gains;
}

/* Looks for a value that loses nothing, and claims what it gains. */
static void
seek_cure (SlBracket *search, gint64 value, gint64 easiest, int goal)
{
  gint64 relief;

  for (int attempt = 0; (relief = get_relief (search, value, easiest, attempt)) != value; attempt++)
    {
      g_autoptr (SlResult) result = sl_bracket_analyze (search, relief);

      if (!result)
        return;
      if (sl_tolerance_find_culprit (search->tolerance, result) >= 0)
        continue;
      if (goal >= 0 || claim_gains (search->tolerance, result))
        sl_bracket_record (search, relief, g_steal_pointer (&result));
      if (search->good.result || !sl_parameter_kind_is_offset (search->parameter.kind))
        return;
    }
}

/* Tasks of one PE and period often have the same room, since their work adds up, or the same limit, where
 * the longest of them blocks. */
static void
follow_peer (SlBracket *search, gint64 value, const SlSlackFigure *peer)
{
  const SlSnapshot *snapshot = get_bounds (search)->snapshot;
  int t = sl_snapshot_find_task (snapshot, search->parameter.subject);

  if (!sl_policy_preempts (snapshot->pes[snapshot->tasks[t].pe].policy))
    sl_bracket_try_guess (search, peer->limit);
  sl_bracket_try_guess (search, sl_time_add (value, sl_slack_figure_get_room (peer)));
}

/* Whether all holds without the graph's clock, and so at any offset. Under EDF and for chains too, an unknown
 * phase covers each known one. */
static gboolean
tolerates_any_phase (const SlBracket *search)
{
  g_autoptr (SlSnapshot) variant = sl_snapshot_copy (get_bounds (search)->snapshot);
  SlSnapshotGraph *graph = &variant->graphs[sl_snapshot_find_graph (variant, search->parameter.subject)];
  g_autoptr (SlResult) result = NULL;

  graph->clock = -1;
  graph->offset = 0;
  result = sl_tolerance_try (search->tolerance, variant, NULL, 1, search->cancellable);
  return result && sl_tolerance_find_culprit (search->tolerance, result) < 0;
}

static void
go_round_period (SlBracket *search)
{
  gint64 step = get_offset_step (search);

  if (!search->bad.result && tolerates_any_phase (search))
    search->last = search->good.value;
  while (!search->bad.result && search->good.value != search->last)
    if (!sl_bracket_try (search, search->good.value +
                                     search->harder * MIN (step, ABS (search->last - search->good.value))))
      return;
}

int
sl_find_own_graph (SlParameter parameter, const SlResult *bounds)
{
  const SlSnapshot *snapshot = bounds->snapshot;
  int own = -1;
  double worst = -1;

  for (int t = 0; t < snapshot->n_tasks; t++)
    if (snapshot->tasks[t].graph != own && sl_parameter_concerns_task (parameter, snapshot, t) &&
        sl_pressure (bounds, snapshot->tasks[t].graph) > worst)
      {
        own = snapshot->tasks[t].graph;
        worst = sl_pressure (bounds, own);
      }
  return own;
}

static void
blame (SlSlackFigure *figure, const SlTolerance *tolerance, const SlResult *result, int r)
{
  SlDeadline deadline;

  figure->spares = tolerance->claims[r] == SL_CLAIM_NO_WORSE;
  if (result == tolerance->bounds)
    sl_requirement_pressure (result, r, NULL, &deadline);
  else
    sl_tolerance_pressure (tolerance, result, r, &deadline);
  figure->deadline = deadline;
}

/* A limit of a chain changes no bound. */
static void
read_chain_limit (SlSlackFigure *figure, const SlResult *bounds)
{
  SlDeadline deadline = { -1, -1, sl_snapshot_find_chain (bounds->snapshot, figure->subject),
                          figure->kind == SL_PARAMETER_MAX_REACTION ? SL_LATENCY_REACTION : SL_LATENCY_AGE };
  SlTime bound = sl_deadline_get_bound (deadline, bounds);

  figure->state = bound == SL_TIME_UNBOUNDED ? SL_SLACK_NO_CURE : SL_SLACK_FOUND;
  figure->limit = bound == SL_TIME_UNBOUNDED ? figure->value : bound;
  figure->room = figure->value - figure->limit;
  figure->deadline = deadline;
}

static void
conclude (SlSlackFigure *figure, const SlBracket *search)
{
  /* A section or a slot can end at what the model allows. */
  gboolean at_end = figure->kind == SL_PARAMETER_SECTION || figure->kind == SL_PARAMETER_SLOT;

  if (search->good.result && (search->bad.result || at_end))
    {
      figure->state = SL_SLACK_FOUND;
      figure->limit = search->good.value;
      figure->room = (figure->limit - figure->value) * search->harder;
      if (sl_parameter_kind_is_offset (figure->kind) && figure->limit < 0)
        figure->limit += sl_system_get_graph (search->system, figure->subject)->period;
    }
  else if (search->bad.result)
    figure->state = SL_SLACK_NO_CURE;
  if (search->bad.result)
    blame (figure, search->tolerance, search->bad.result,
           sl_tolerance_find_culprit (search->tolerance, search->bad.result));
}

/* Where the limit can be computed, one analysis confirms it. */
static gboolean
compute_limit (SlSlackFigure *figure, SlBracket *search)
{
  gint64 limit;
  SlDeadline missed;

  if (sl_result_verdict (get_bounds (search)) != SL_VERDICT_MEETS ||
      !sl_critical_instant_limit (search->parameter, search->system, get_bounds (search)->snapshot, &limit,
                                  &missed) ||
      (limit != figure->value && !sl_bracket_try (search, limit)) || search->good.value != limit)
    return FALSE;
  figure->state = SL_SLACK_FOUND;
  figure->limit = limit;
  figure->room = (limit - figure->value) * search->harder;
  figure->deadline = missed;
  return TRUE;
}

static void
search_limit (SlSlackFigure *figure, SlBracket *search, int goal, const SlSlackFigure *peer)
{
  SlTolerance *tolerance = search->tolerance;
  int own = goal >= 0 ? goal : sl_find_own_graph (search->parameter, tolerance->bounds), unbounded;
  gint64 least, most;

  sl_parameter_get_range (search->parameter, search->system, &least, &most);
  search->last = search->harder > 0 ? most : least;
  if (tolerance->n_exposed > 0)
    seek_cure (search, figure->value, search->harder > 0 ? least : most, goal);
  if (!search->good.result && own >= 0)
    tolerance->claims[own] = SL_CLAIM_PROOF;
  sl_bracket_record (search, figure->value, sl_result_ref (tolerance->bounds));

  if (compute_limit (figure, search))
    return;
  unbounded = search->bad.result ? -1 : sl_tolerance_find_unbounded (tolerance);
  if (unbounded >= 0)
    {
      figure->state = SL_SLACK_FOUND;
      blame (figure, tolerance, tolerance->bounds, unbounded);
      return;
    }
  if (peer && peer->state == SL_SLACK_FOUND)
    follow_peer (search, figure->value, peer);
  if (figure->kind == SL_PARAMETER_PERIOD && !search->bad.result && figure->value / 2 >= search->last)
    sl_bracket_try (search, figure->value / 2);
  /* What is not proved often leaves no room at all. */
  if (tolerance->n_exposed > 0)
    sl_bracket_try_guess (search, figure->value);
  if (sl_parameter_kind_is_offset (figure->kind))
    go_round_period (search);
  sl_bracket_close (search, guess_room (search));
  if (goal < 0)
    sl_bracket_confirm (search);
  conclude (figure, search);
}

SlSlackFigure
sl_find_limit (SlParameter parameter, const SlSystem *system, const SlResult *bounds, int goal,
               const SlSlackFigure *peer, GCancellable *cancellable)
{
  g_autoptr (SlTolerance) tolerance = sl_tolerance_new (parameter, bounds, goal);
  g_auto (SlBracket) search = { parameter, system, tolerance, cancellable,
                                sl_parameter_kind_get_direction (parameter.kind) };
  gint64 value = sl_parameter_get (parameter, system);
  SlSlackFigure figure = { .state = SL_SLACK_UNLIMITED,
                           .kind = parameter.kind,
                           .subject = parameter.subject,
                           .item = parameter.item,
                           .value = value,
                           .limit = value };

  figure.deadline = SL_NO_DEADLINE;
  if (sl_parameter_kind_get_subject (parameter.kind) == SL_KIND_CHAIN)
    read_chain_limit (&figure, bounds);
  else
    search_limit (&figure, &search, goal, peer);
  return figure;
}
