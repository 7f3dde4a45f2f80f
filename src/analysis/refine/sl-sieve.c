#include "analysis/refine/sl-sieve.h"

/* How often a zone is cut, since each cut can narrow the phases and so allow another. */
#define MAX_CUTS 3

/* The note of a list of zones is each graph's stage. */
static gboolean
note_stages (const SlSieve *sieve, const SlQueues *queues, int *stages)
{
  const SlScope *scope = sieve->exploration.scope;
  SlScopeSet ready[SL_SCOPE_MAX_GRAPHS];

  for (int g = 0; g < scope->n_graphs; g++)
    ready[g] = (SlScopeSet){ 0 };
  for (int i = 0; i < queues->n_jobs; i++)
    sl_scope_set_flip (&ready[scope->tasks[queues->jobs[i].task].graph], queues->jobs[i].task);
  for (int g = 0; g < scope->n_graphs; g++)
    {
      const SlProgressStage *stage = sl_progress_order_find (sieve->outlook->tables[g].order, &ready[g]);

      if (!stage)
        return FALSE;
      stages[g] = stage->number;
    }
  return TRUE;
}

static int
stage_after (const SlProgressOrder *order, int stage, int task)
{
  const SlAdvance *advance = sl_progress_order_advances (order, stage);

  while (*sl_progress_order_tasks (order, advance) != task)
    advance++;
  return advance->stage;
}

/* How much later than the job at @place the goals can finish, if it is on the path that finishes last. The
 * tables count the jobs ahead of it, but its own instant already does. */
static SlTick
job_outlook (SlSieve *sieve, const SlQueues *queues, const int *stages, const SlTick *phases, int place)
{
  const SlOutlook *outlook = sieve->outlook;
  const SlScope *scope = outlook->scope;
  const SlScopeTask *task = &scope->tasks[queues->jobs[place].task];
  const SlTick *rows[SL_SCOPE_MAX_GRAPHS];
  SlTick ahead = 0, most = SL_OUTLOOK_NONE;
  int first = place;

  rows[0] = sl_outlook_row (outlook, 0, 0, stages[0]);
  for (int g = 1; g < scope->n_graphs; g++)
    rows[g] = sl_outlook_row (outlook, g, phases[g], stages[g]);
  for (; first > 0 && scope->tasks[queues->jobs[first - 1].task].pe == task->pe; first--)
    {
      int t = queues->jobs[first - 1].task, g = scope->tasks[t].graph;

      if (scope->tasks[t].level > task->level)
        ahead += scope->tasks[t].wcet;
      else
        rows[g] =
            sl_outlook_row (outlook, g, phases[g], stage_after (outlook->tables[g].order, stages[g], t));
    }
  for (int wait = outlook->first_legs[queues->jobs[place].task]; wait >= 0; wait = outlook->legs[wait].other)
    {
      int leg = first == place && !sl_scope_is_preemptive (scope, task->pe) ? outlook->legs[wait].next : wait;
      SlTick sum = outlook->legs[leg].rest - ahead;

      sieve->exploration.effort += 2 * scope->n_graphs;
      if (rows[0][leg] == SL_OUTLOOK_NONE)
        continue;
      for (int g = 0; g < scope->n_graphs; g++)
        sum += rows[g][leg];
      most = MAX (most, sum);
    }
  return most;
}

/* From the first graph's activation. An idle graph's next instance has not been released yet. */
static gboolean
raise_phases (const SlScope *scope, const SlLayout *layout, const SlZone *zone, SlTick *phases)
{
  int origin = layout->activations[0];
  gboolean raised = FALSE;

  for (int g = 1; g < scope->n_graphs; g++)
    {
      SlTick phase =
          MAX (-sl_zone_most (zone, origin, layout->activations[g]),
               -sl_zone_most (zone, origin, 0) - scope->graphs[g].jitter - scope->graphs[g].least_period);

      raised |= phase > phases[g];
      phases[g] = phase;
    }
  return raised;
}

/* Keeps the points in which some job of the first graph ends no sooner than its entry in @least. */
static void
cut (SlZone *zone, int origin, const int *instants, const SlTick *least, int n)
{
  for (int b = 0; b < zone->n_instants; b++)
    {
      SlTick most = -SL_TICK_UNBOUNDED;

      for (int i = 0; i < n; i++)
        {
          SlTick bound = sl_zone_most (zone, instants[i], b);

          most = MAX (most, bound == SL_TICK_UNBOUNDED ? bound : bound - least[i]);
        }
      if (b != origin)
        sl_zone_constrain (zone, origin, b, most);
    }
}

static gboolean
sift (SlSieve *sieve, const SlQueues *queues, const SlLayout *layout, const int *stages, SlZone *zone)
{
  const SlScope *scope = sieve->exploration.scope;
  SlTick phases[SL_SCOPE_MAX_GRAPHS] = { 0 }, least[SL_QUEUES_MAX_JOBS];
  int instants[SL_QUEUES_MAX_JOBS], origin = layout->activations[0], n = 0;

  for (int i = 0; i < queues->n_jobs; i++)
    if (scope->tasks[queues->jobs[i].task].graph == 0)
      {
        least[n] = -1;
        instants[n++] = i + 1;
      }
  for (int cuts = 0; cuts < MAX_CUTS && (raise_phases (scope, layout, zone, phases) || cuts == 0); cuts++)
    {
      gboolean changed = FALSE;

      for (int i = n - 1; i >= 0; i--)
        {
          SlTick needed = sieve->threshold - job_outlook (sieve, queues, stages, phases, instants[i] - 1);

          changed |= needed > least[i];
          least[i] = MAX (least[i], needed);
          if (sl_zone_most (zone, instants[i], origin) > least[i])
            continue;
          least[i] = least[--n];
          instants[i] = instants[n];
        }
      if (n == 0 || !changed)
        break;
      if (n == 1)
        sl_zone_constrain (zone, origin, instants[0], -least[0]);
      else
        cut (zone, origin, instants, least, n);
      sieve->exploration.effort += n * sl_zone_size (zone);
    }
  return n > 0;
}

void
sl_sieve_add (SlSieve *sieve, guint layer, const SlQueues *queues, const SlLayout *layout, SlZone *zone,
              SlZoneList **list)
{
  SlZoneStore *store;

  if (layer >= sieve->layers->len)
    g_ptr_array_set_size (sieve->layers, (int) layer + 1);
  if (!sieve->layers->pdata[layer])
    sieve->layers->pdata[layer] = sl_zone_store_new ();
  store = sieve->layers->pdata[layer];
  sieve->n_bytes -= store->n_bytes;

  if (!*list)
    *list = sl_zone_store_find (store, queues);
  if (!*list)
    {
      int n_graphs = sieve->exploration.scope->n_graphs;

      *list = sl_zone_store_begin_list (store, queues, layout, n_graphs * sizeof (int));
      sieve->failed |= !note_stages (sieve, queues, (*list)->note);
      sieve->exploration.effort += 64 * n_graphs;
    }
  if (!sieve->failed && sift (sieve, queues, layout, (*list)->note, zone))
    sieve->exploration.effort +=
        sl_zone_store_add (store, *list, zone, (SlMerging){ sieve->tolerance, layout->activations[0] });
  sieve->n_bytes += store->n_bytes;
}
