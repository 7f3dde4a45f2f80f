/* All schedules of a small scope. See "Every schedule" in docs/refining.md. */
#include "analysis/refine/sl-events.h"
#include "analysis/refine/sl-explore.h"
#include "analysis/refine/sl-zone-store.h"

/* With merged zones, before one without. */
#define MAX_TRIES 5

typedef struct
{
  SlExploration exploration;
  SlZoneStore *store;
  SlMerging merging;
  SlTick *finishes;
} Explorer;

static void
note_finishes (Explorer *explorer, const SlQueues *queues, const SlLayout *layout, guint32 heads,
               const SlZone *at)
{
  for (; heads != 0; heads &= heads - 1)
    {
      SlQueued job = queues->jobs[layout->heads[__builtin_ctz (heads)] - 1];
      SlTick finish = sl_zone_most (at, 0, sl_layout_activation (layout, explorer->exploration.scope, job));

      explorer->finishes[job.task] = MAX (explorer->finishes[job.task], finish);
    }
}

/* What follows an idle system also follows the first state, in which any graph can start at any time. */
static gboolean
follow_events (Explorer *explorer, const SlQueues *queues, const SlLayout *layout, const SlZoneList *zones,
               SlEventSet events)
{
  SlExploration *exploration = &explorer->exploration;
  SlTick bounds[2][SL_ZONE_MAX_BOUNDS];
  SlZone at = { .bounds = bounds[0] }, to = { .bounds = bounds[1] };
  SlZoneList *list = NULL;
  SlTransition transition;
  gboolean prepared = FALSE;

  transition.finishing = events.finishing;
  transition.releasing = events.releasing;
  for (int i = 0; i < zones->n_zones; i++)
    {
      SlZone from = sl_zone_list_get (zones, i);

      if (!sl_transition_meet (&transition, exploration, layout, &from, &at))
        continue;
      note_finishes (explorer, queues, layout, events.finishing, &at);
      if (!prepared && !sl_transition_init (&transition, exploration, queues, layout))
        return FALSE;
      prepared = TRUE;
      if (transition.queues.n_jobs == 0 || !sl_transition_follow (&transition, exploration, &at, &to))
        continue;
      if (!list)
        list = sl_zone_store_find (explorer->store, &transition.queues);
      if (!list)
        list = sl_zone_store_begin_list (explorer->store, &transition.queues, &transition.layout, 0);
      exploration->effort += sl_zone_store_add (explorer->store, list, &to, explorer->merging);
    }
  return TRUE;
}

/* The new zones are copied, since an event can lead back to their list. */
static gboolean
follow_new_zones (Explorer *explorer, SlZoneList *list, SlAllowance *allowance)
{
  SlZone first = sl_zone_list_get (list, list->n_followed);
  SlZoneList zones = { list->n_rows, list->n_instants, list->n_zones - list->n_followed };
  g_autofree SlTick *bounds =
      g_memdup2 (first.bounds, sizeof (SlTick) * zones.n_zones * sl_zone_size (&first));
  SlEventSet sets[SL_EVENTS_MAX_SETS];
  SlQueues queues;
  SlLayout layout;
  int n_sets;

  zones.bounds = bounds;
  list->n_followed = list->n_zones;
  sl_zone_list_get_queues (list, &queues);
  sl_layout_init (&layout, &explorer->exploration, &queues);
  n_sets = sl_events_list (&explorer->exploration, &queues, &layout, sets);
  for (int i = 0; i < n_sets; i++)
    if (!follow_events (explorer, &queues, &layout, &zones, sets[i]) ||
        !sl_allowance_spend (allowance, &explorer->exploration.effort, FALSE))
      return FALSE;
  return n_sets >= 0 && explorer->store->n_bytes <= SL_EXPLORE_MAX_BYTES;
}

static void
begin_idle (Explorer *explorer)
{
  SlTick bounds[SL_ZONE_MAX_BOUNDS];
  SlQueues queues = { 0 };
  SlLayout layout;
  SlZone zone;

  sl_layout_init (&layout, &explorer->exploration, &queues);
  zone = (SlZone){ layout.n_rows, layout.n_instants, bounds };
  for (int i = 0; i < layout.n_instants; i++)
    sl_zone_forget (&zone, i);
  sl_zone_store_add (explorer->store, sl_zone_store_begin_list (explorer->store, &queues, &layout, 0), &zone,
                     explorer->merging);
}

static gboolean
explore (const SlScope *scope, SlTick tolerance, SlAllowance *allowance, SlTick *finishes)
{
  g_autoptr (SlZoneStore) store = sl_zone_store_new ();
  Explorer explorer = { { scope, FALSE, 0 }, store, { tolerance, -1 }, finishes };
  gboolean going = TRUE;

  for (int t = 0; t < scope->n_tasks; t++)
    finishes[t] = 0;
  begin_idle (&explorer);
  for (guint i = 0, settled = 0; going && settled < store->lists->len; i = (i + 1) % store->lists->len)
    {
      SlZoneList *list = store->lists->pdata[i];

      settled = list->n_followed == list->n_zones ? settled + 1 : 0;
      explorer.exploration.effort += 4;
      if (settled == 0)
        going = follow_new_zones (&explorer, list, allowance);
    }
  sl_allowance_spend (allowance, &explorer.exploration.effort, TRUE);
  return going;
}

/* Zones are merged freely at first, which is quick, and then less and less. Merging can also make instances
 * pile up, so a try that fails does not end the work. */
gboolean
sl_explore_all (const SlScope *scope, SlAllowance *allowance, SlTick *finishes)
{
  SlTick tolerance = 0, found[SL_SCOPE_MAX_TASKS];

  for (int t = 0; t < scope->n_tasks; t++)
    {
      finishes[t] = SL_TICK_UNBOUNDED;
      tolerance = MAX (tolerance, scope->tasks[t].wcet);
    }
  for (int tries = 1; allowance->left > 0 && !g_cancellable_is_cancelled (allowance->cancellable); tries++)
    {
      gint64 kept = tries == 1 ? allowance->left / 2 : 0;
      gboolean ended;

      allowance->left -= kept;
      ended = explore (scope, tolerance, allowance, found);
      allowance->left += kept;
      for (int t = 0; t < scope->n_tasks && ended; t++)
        finishes[t] = MIN (finishes[t], found[t]);
      if (tolerance == 0)
        return ended;
      tolerance = tries < MAX_TRIES ? tolerance / 3 : 0;
    }
  return FALSE;
}
