/* The schedules that can make one instance late, for ever lower thresholds. See "Late schedules" in
 * docs/refining.md. */
#include "analysis/refine/sl-events.h"
#include "analysis/refine/sl-sieve.h"

/* At first, zones are merged within so many mean WCETs, and a step is this part of the bound. */
#define FIRST_TOLERANCE 2
#define FIRST_STEPS 24

static void
free_layer (gpointer layer)
{
  if (layer)
    sl_zone_store_free (layer);
}

static gboolean
finishes_goal (const SlScope *scope, const SlQueues *queues, const SlLayout *layout, guint32 heads)
{
  for (; heads != 0; heads &= heads - 1)
    if (scope->tasks[queues->jobs[layout->heads[__builtin_ctz (heads)] - 1].task].goal)
      return TRUE;
  return FALSE;
}

/* Returns the latest time at which these events finish a goal, or 0. */
static SlTick
follow_events (SlSieve *sieve, guint layer, const SlQueues *queues, const SlLayout *layout,
               const SlZoneList *zones, SlEventSet events)
{
  SlExploration *exploration = &sieve->exploration;
  gboolean goal = finishes_goal (exploration->scope, queues, layout, events.finishing), prepared = FALSE;
  SlTick bounds[2][SL_ZONE_MAX_BOUNDS], finish = 0;
  SlZone at = { .bounds = bounds[0] }, to = { .bounds = bounds[1] };
  SlZoneList *list = NULL;
  SlTransition transition;

  transition.finishing = events.finishing;
  transition.releasing = events.releasing;
  layer += __builtin_popcount (events.finishing) + __builtin_popcount (events.releasing);
  for (int i = 0; i < zones->n_zones && sl_sieve_may_go_on (sieve); i++)
    {
      SlZone from = sl_zone_list_get (zones, i);

      if (!sl_transition_meet (&transition, exploration, layout, &from, &at))
        continue;
      if (goal)
        finish = MAX (finish, sl_zone_most (&at, 0, layout->activations[0]));
      if (!prepared)
        sieve->failed |= !sl_transition_init (&transition, exploration, queues, layout);
      prepared = TRUE;
      if (!sieve->failed && (transition.layout.busy_graphs & 1) &&
          sl_transition_follow (&transition, exploration, &at, &to))
        sl_sieve_add (sieve, layer, &transition.queues, &transition.layout, &to, &list);
    }
  return finish;
}

static SlTick
follow_list (SlSieve *sieve, guint layer, const SlZoneList *list)
{
  SlEventSet sets[SL_EVENTS_MAX_SETS];
  SlTick finish = 0;
  SlQueues queues;
  SlLayout layout;
  int n_sets;

  sl_zone_list_get_queues (list, &queues);
  sl_layout_init (&layout, &sieve->exploration, &queues);
  n_sets = sl_events_list (&sieve->exploration, &queues, &layout, sets);
  sieve->failed |= n_sets < 0;
  for (int i = 0; i < n_sets; i++)
    {
      SlTick seen = follow_events (sieve, layer, &queues, &layout, list, sets[i]);

      finish = MAX (finish, seen);
    }
  return finish;
}

/* Returns a bound that is no less than the threshold, or SL_TICK_UNBOUNDED. */
static SlTick
try_threshold (const SlOutlook *outlook, SlTick threshold, SlTick tolerance, SlAllowance *allowance)
{
  g_autoptr (GPtrArray) layers = g_ptr_array_new_with_free_func (free_layer);
  SlSieve sieve = { { outlook->scope, TRUE, 0 }, outlook, allowance, threshold, tolerance, layers };
  SlTick bound = threshold;

  sl_sieve_add_openings (&sieve);
  for (guint layer = 0; layer < layers->len && !sieve.failed; layer++)
    {
      g_autoptr (SlZoneStore) store = g_steal_pointer (&layers->pdata[layer]);

      for (guint i = 0; store && i < store->lists->len && !sieve.failed; i++)
        {
          const SlZoneList *list = store->lists->pdata[i];
          SlTick finish = list->n_zones > 0 ? follow_list (&sieve, layer, list) : 0;
          bound = MAX (bound, finish);
        }
      sieve.n_bytes -= store ? store->n_bytes : 0;
    }
  sl_allowance_spend (allowance, &sieve.exploration.effort, TRUE);
  return sieve.failed ? SL_TICK_UNBOUNDED : bound;
}

/* How the next threshold is chosen. */
typedef struct
{
  SlTick bound, step, tolerance;
  gint64 cost;   /* of the last try that ended */
  int n_in_vain; /* tries in a row that have not lowered the bound */
} Descent;

static Descent
begin_descent (const SlScope *scope)
{
  Descent descent = { 0 };

  for (int t = 0; t < scope->n_tasks; t++)
    {
      descent.bound = MAX (descent.bound, scope->tasks[t].goal ? scope->tasks[t].latest_finish : 0);
      descent.tolerance += scope->tasks[t].wcet;
    }
  descent.tolerance = FIRST_TOLERANCE * descent.tolerance / scope->n_tasks;
  descent.step = MAX (1, descent.bound / FIRST_STEPS);
  return descent;
}

/* Steps grow while they are cheap. Where the threshold is passed, that may be due to merged zones. */
static void
learn (Descent *descent, SlTick threshold, SlTick found, gint64 cost, gint64 left)
{
  descent->n_in_vain = found < descent->bound ? 0 : descent->n_in_vain + 1;
  descent->bound = MIN (descent->bound, found);
  if (found == SL_TICK_UNBOUNDED)
    descent->step = MAX (1, descent->step / 3);
  else if (found > threshold)
    {
      descent->tolerance /= 3;
      descent->step = MAX (1, MIN (descent->step, descent->bound / FIRST_STEPS));
    }
  else if (cost < left / 16 && cost < 3 * descent->cost)
    descent->step = MIN (2 * descent->step, MAX (1, descent->bound / 8));
  else if (cost > left / 4)
    descent->step = MAX (1, descent->step / 2);
  descent->cost = found == SL_TICK_UNBOUNDED ? descent->cost : cost;
}

/* The bound covers the schedules in which no instances overlap. */
static SlTick
descend (const SlScope *scope, SlTick known, SlTick deadline, SlAllowance *allowance)
{
  gint64 effort = 0;
  g_autoptr (SlOutlook) outlook = sl_outlook_new (scope, &effort);
  Descent descent = begin_descent (scope);

  while (outlook && descent.bound > known && descent.n_in_vain < 2 && descent.cost < allowance->left)
    {
      SlTick threshold =
          CLAMP (descent.bound - descent.step, descent.bound > deadline ? deadline : 0, SL_TICK_HORIZON);
      gint64 before = allowance->left;
      SlTick found;

      sl_outlook_fill (outlook, descent.bound, &effort);
      if (!sl_allowance_spend (allowance, &effort, TRUE))
        break;
      found = try_threshold (outlook, threshold, descent.tolerance, allowance);
      learn (&descent, threshold, found, before - allowance->left, allowance->left);
    }
  sl_allowance_spend (allowance, &effort, TRUE);
  return descent.bound;
}

SlTick
sl_explore_late (const SlScope *scope, SlTick known, SlTick deadline, SlAllowance *allowance)
{
  for (int g = 0; g < scope->n_graphs; g++)
    if (sl_scope_may_overrun (scope, g))
      return SL_TICK_UNBOUNDED;
  return descend (scope, known, deadline, allowance);
}

gboolean
sl_explore_first_overrun (SlScope *scope, SlAllowance *allowance)
{
  SlScopeGraph *own = scope->graphs;
  SlTick in_time = own->least_period - 1, drained = own->most_period;

  for (int t = 0; t < scope->n_tasks; t++)
    drained += scope->tasks[t].wcet;
  own->latest_finish = MIN (own->latest_finish, drained);
  for (int t = 0; t < own->n_tasks; t++)
    scope->tasks[t].latest_finish = MIN (scope->tasks[t].latest_finish, drained);
  for (int g = 0; g < scope->n_graphs; g++)
    if (scope->graphs[g].jitter >= scope->graphs[g].least_period)
      return FALSE;
  return descend (scope, in_time, in_time, allowance) <= in_time;
}
