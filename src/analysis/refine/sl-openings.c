/* The states just after the release of the first graph. Any other graph can be at any stage, with any part of
 * its jobs left, as far as the proved bounds allow. See "Openings" in docs/refining.md. */
#include <stdlib.h>

#include "analysis/refine/sl-sieve.h"

typedef struct
{
  SlSieve *sieve;
  const SlScope *scope;
  int n_legs;
  int *legs;                           /* those of the sources */
  SlTick *delays[SL_SCOPE_MAX_GRAPHS]; /* what the graph can add, by stage and leg */
  SlTick *best; /* by graph and leg: the same for this and all later graphs, at any stage */
  SlTick *sums; /* by graph and leg: the finish with the stages chosen before it */
  int stages[SL_SCOPE_MAX_GRAPHS];
  guint layer;
} Openings;

/* An unfinished job keeps its activation within its latest finish, and within a period. */
static SlTick
earliest_phase (const SlScope *scope, int g, const SlScopeSet *ready)
{
  const SlScopeGraph *graph = &scope->graphs[g];
  SlTick phase = -SL_TICK_UNBOUNDED;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    if (sl_scope_set_has (ready, t))
      phase = MAX (phase, -MIN (scope->tasks[t].latest_finish, graph->most_period));
  return phase;
}

static void
survey_graph (Openings *openings, int g)
{
  const SlOutlook *outlook = openings->sieve->outlook;
  const SlOutlookTable *table = &outlook->tables[g];
  SlTick *best = openings->best + g * openings->n_legs;
  SlTick *delay = openings->delays[g] = g_new (SlTick, table->n_stages * openings->n_legs);

  for (int stage = 0; stage < table->n_stages; stage++)
    {
      SlTick phase =
          earliest_phase (openings->scope, g, &sl_progress_order_stage (table->order, stage)->ready);

      for (int i = 0; i < openings->n_legs; i++, delay++)
        {
          *delay = sl_outlook_on_release (outlook, g, phase, stage, openings->legs[i]);
          best[i] = MAX (best[i], *delay + best[i + openings->n_legs]);
        }
    }
  openings->sieve->exploration.effort += 8 * (gint64) table->n_stages * openings->n_legs;
}

static void
list_legs (Openings *openings)
{
  const SlOutlook *outlook = openings->sieve->outlook;

  for (int t = 0; t < openings->scope->graphs[0].n_tasks; t++)
    for (int l = outlook->first_legs[t]; l >= 0 && openings->scope->tasks[t].source;
         l = outlook->legs[l].other)
      openings->legs[openings->n_legs++] = l;
}

static void
add_zone (Openings *openings, const SlQueues *queues)
{
  const SlScope *scope = openings->scope;
  SlExploration *exploration = &openings->sieve->exploration;
  SlTick bounds[2][SL_ZONE_MAX_BOUNDS];
  SlZone before = { 2, scope->n_graphs + 1, bounds[0] }, zone = { .bounds = bounds[1] };
  SlTransition opening = { .queues = *queues };
  SlZoneList *list = NULL;

  if (!sl_layout_init (&opening.layout, exploration, queues))
    {
      openings->sieve->failed = TRUE;
      return;
    }
  for (int i = 0; i < before.n_instants; i++)
    sl_zone_forget (&before, i);
  sl_zone_constrain (&before, 0, 1, scope->graphs[0].jitter);
  sl_zone_constrain (&before, 1, 0, 0);
  for (int g = 1; g < scope->n_graphs; g++)
    if (opening.layout.busy_graphs >> g & 1)
      sl_zone_constrain (&before, 0, g + 1, scope->graphs[g].most_period);

  opening.shifts[0].series = -1;
  for (int i = 0; i < queues->n_jobs; i++)
    {
      const SlScopeTask *task = &scope->tasks[queues->jobs[i].task];
      SlShift shift =
          opening.shifts[i].series == task->pe ? opening.shifts[i] : (SlShift){ 0, task->pe, 0, 0 };

      shift.least += task->graph == 0 ? task->bcet : 0;
      shift.most += task->wcet;
      opening.shifts[i + 1] = shift;
    }
  for (int g = 0; g < scope->n_graphs; g++)
    opening.shifts[opening.layout.activations[g]] = (SlShift){ g + 1, -1, 0, 0 };
  exploration->effort += 256;
  if (sl_transition_follow (&opening, exploration, &before, &zone))
    sl_sieve_add (openings->sieve, openings->layer, queues, &opening.layout, &zone, &list);
}

/* On a non-preemptive PE, any job of another graph may be the one that has started. The PEs of the jobs
 * before
 * @first are settled. */
static void
choose_started_jobs (Openings *openings, const SlQueues *queues, int first)
{
  const SlScopeTask *tasks = openings->scope->tasks;
  SlQueues chosen = *queues;
  int end = first;

  if (first == queues->n_jobs)
    {
      add_zone (openings, queues);
      return;
    }
  while (end < queues->n_jobs && tasks[queues->jobs[end].task].pe == tasks[queues->jobs[first].task].pe)
    end++;
  choose_started_jobs (openings, queues, end);
  for (int i = first + 1;
       i < end && !sl_scope_is_preemptive (openings->scope, tasks[queues->jobs[first].task].pe); i++)
    {
      chosen.jobs[i] = queues->jobs[i - 1];
      chosen.jobs[first] = queues->jobs[i];
      if (tasks[queues->jobs[i].task].graph != 0 && sl_sieve_may_go_on (openings->sieve))
        choose_started_jobs (openings, &chosen, end);
    }
}

static gboolean
goes_first (const SlScopeTask *a, const SlScopeTask *b)
{
  return a->pe != b->pe ? a->pe < b->pe : a->level > b->level;
}

/* An idle graph counts as one event short of its release, so that it meets the states in which it came
 * sooner. */
static void
add_stages (Openings *openings)
{
  const SlScope *scope = openings->scope;
  SlQueues queues;

  queues.n_jobs = 0;
  openings->layer = 0;
  for (int g = 0; g < scope->n_graphs; g++)
    {
      const SlProgressStage *stage =
          sl_progress_order_stage (openings->sieve->outlook->tables[g].order, openings->stages[g]);

      openings->layer += stage->number == 0 ? 0 : stage->n_finished + 1;
      for (int t = scope->graphs[g].first; t < scope->graphs[g].first + scope->graphs[g].n_tasks; t++)
        {
          int place = queues.n_jobs;

          if (!sl_scope_set_has (&stage->ready, t))
            continue;
          if (queues.n_jobs++ == SL_QUEUES_MAX_JOBS)
            {
              openings->sieve->failed = TRUE;
              return;
            }
          for (; place > 0 && goes_first (&scope->tasks[t], &scope->tasks[queues.jobs[place - 1].task]);
               place--)
            queues.jobs[place] = queues.jobs[place - 1];
          queues.jobs[place] = (SlQueued){ t, 0 };
        }
    }
  choose_started_jobs (openings, &queues, 0);
}

static void
choose_stages (Openings *openings, int g)
{
  int n = openings->n_legs;
  SlTick *sums = openings->sums + g * n;

  if (g == openings->scope->n_graphs)
    {
      add_stages (openings);
      return;
    }
  for (int stage = 0;
       stage < openings->sieve->outlook->tables[g].n_stages && sl_sieve_may_go_on (openings->sieve); stage++)
    {
      gboolean late = FALSE;

      for (int i = 0; i < n; i++)
        {
          sums[n + i] = sums[i] + openings->delays[g][stage * n + i];
          late |= sums[n + i] + openings->best[(g + 1) * n + i] > openings->sieve->threshold;
        }
      openings->sieve->exploration.effort += n + 4;
      openings->stages[g] = stage;
      if (late)
        choose_stages (openings, g + 1);
    }
}

void
sl_sieve_add_openings (SlSieve *sieve)
{
  const SlOutlook *outlook = sieve->outlook;
  const SlScope *scope = outlook->scope;
  g_autofree int *legs = g_new (int, outlook->n_legs);
  g_autofree SlTick *best = g_new0 (SlTick, (scope->n_graphs + 1) * outlook->n_legs);
  g_autofree SlTick *sums = g_new (SlTick, (scope->n_graphs + 1) * outlook->n_legs);
  Openings openings = { sieve, scope, 0, legs, .best = best, .sums = sums };

  list_legs (&openings);
  for (int g = scope->n_graphs - 1; g > 0; g--)
    survey_graph (&openings, g);
  openings.stages[0] = outlook->tables[0].n_stages - 1;
  for (int i = 0; i < openings.n_legs; i++)
    {
      const SlLeg *leg = &outlook->legs[legs[i]];

      sums[openings.n_legs + i] = scope->graphs[0].jitter + scope->tasks[leg->task].wcet +
                                  outlook->floors[leg->task] + leg->rest +
                                  sl_outlook_on_release (outlook, 0, 0, openings.stages[0], legs[i]);
    }
  choose_stages (&openings, 1);
  for (int g = 1; g < scope->n_graphs; g++)
    g_free (openings.delays[g]);
}
