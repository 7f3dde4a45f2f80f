#include "analysis/advice/sl-population.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/advice/sl-heuristics.h"
#include "analysis/advice/sl-neighbour.h"
#include "analysis/advice/sl-ranking.h"

#define N_WALKERS 16
#define N_SURVIVORS 4
#define MAX_ROUNDS 50
/* Once everything is proved, the search ends after this many rounds without gain. */
#define PATIENCE 10
#define START_TEMPERATURE 0.03
/* What a graph with no bound counts as. */
#define MAX_PRESSURE 100.0
/* A step is given up once it has raised the highest pressure by this factor, past a deadline. */
#define HOPELESS 1.1
/* The paths of a graph of this size make the default method many times slower than the guide. */
#define LARGE_GRAPH 25
/* The guide is followed only if its highest pressure is within this factor of the true one. */
#define GUIDE_ERROR 1.1
/* The default method then gets one in so many of the steps. */
#define GUIDED_SHARE 100

typedef struct
{
  SlResult *result;
  int n_lost, n_unproved; /* the former were proved at the start */
  double worst;           /* the highest pressure */
  double energy;          /* which also falls where the other figures stand still */
} Point;

typedef struct
{
  Point current, best;
  SlDice dice;
  gint64 n_trials;
} Walker;

typedef struct
{
  const SlQuest *quest;
  SlFreedom *freedom;
  Point start;
  Walker walkers[N_WALKERS];
  gint64 n_orders, stride;
  double temperature;
} Population;

static Point
rate (const SlQuest *quest, SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  Point point = { result };

  for (int r = 0; r < sl_count_requirements (snapshot); r++)
    {
      double pressure = sl_pressure (result, r), level = log (CLAMP (pressure, 0.01, MAX_PRESSURE));

      point.n_unproved += pressure > 1;
      point.n_lost += pressure > 1 && sl_requirement_is_proved (quest->start, r);
      point.worst = MAX (point.worst, pressure);
      point.energy += MAX (level, 0) + 0.1 * MIN (pressure, 1) / snapshot->n_graphs;
    }
  point.energy += log (CLAMP (point.worst, 0.01, MAX_PRESSURE)) + 0.05 * point.n_lost;
  for (int p = 0; quest->mapping && p < snapshot->n_pes; p++)
    point.energy += 10 * MAX (sl_snapshot_load (snapshot, p) - 0.95, 0);
  return point;
}

static void
set_point (Point *point, const Point *to)
{
  SlResult *old = point->result;

  *point = *to;
  sl_result_ref (point->result);
  g_clear_pointer (&old, sl_result_unref);
}

/* What loses a proof, or has less slack than the start, is never an answer. */
static gboolean
is_better (const Population *population, const Point *a, const Point *b)
{
  if (a->n_lost > 0 || a->worst > population->start.worst)
    return FALSE;
  return a->n_unproved != b->n_unproved ? a->n_unproved < b->n_unproved : a->worst < b->worst;
}

/* Takes @variant, and walks there unless that raises the energy by more than @tolerance, or a pressure past
 * @hopeless. Returns its bounds, or NULL if the search was cancelled. */
static SlResult *
visit (Population *population, Walker *walker, SlSnapshot *variant, double tolerance, double hopeless)
{
  const SlQuest *quest = population->quest;
  SlResult *result = quest->guide
                         ? sl_analyze (variant, quest->guide, NULL, quest->cancellable)
                         : sl_try_bounds (variant, walker->current.result, hopeless, quest->cancellable);
  Point point;

  sl_snapshot_unref (variant);
  if (!result)
    return NULL;
  walker->n_trials++;
  point = rate (quest, result);
  if (!sl_interrupts_are_on_top (result->snapshot))
    return result;
  if (is_better (population, &point, &walker->best))
    set_point (&walker->best, &point);
  if (point.energy <= walker->current.energy + tolerance)
    set_point (&walker->current, &point);
  return result;
}

static SlSnapshot *
rank (const SlQuest *quest, const double *keys)
{
  SlSnapshot *variant = sl_snapshot_copy (quest->start->snapshot);

  sl_rank_by_keys (variant, keys, quest->system, quest->original);
  return variant;
}

/* Stops counting above @most. */
static gint64
count_orders (const SlSnapshot *snapshot, gint64 most)
{
  gint64 count = 1;

  for (int p = 0; p < snapshot->n_pes; p++)
    for (int i = 2; i <= sl_count_ranked (snapshot, p) && count <= most; i++)
      count = sl_time_multiply (count, i);
  return count;
}

/* The digits of an order's number, in a mixed base, choose the swaps of a shuffle. */
static void
try_every_order (int w, gpointer data)
{
  Population *population = data;
  const SlSnapshot *snapshot = population->quest->start->snapshot;
  g_autofree double *keys = g_new0 (double, snapshot->n_tasks);

  for (gint64 number = w; number < population->n_orders; number += N_WALKERS)
    {
      g_autoptr (SlResult) result = NULL;
      gint64 rest = number;

      for (const SlSnapshotPe *pe = snapshot->pes; pe < snapshot->pes + snapshot->n_pes; pe++)
        for (int i = 0, n = sl_count_ranked (snapshot, (int) (pe - snapshot->pes)); i < n; rest /= i + 1, i++)
          {
            int other = pe->tasks[i - rest % (i + 1)];

            keys[pe->tasks[i]] = keys[other];
            keys[other] = i;
          }
      result = visit (population, &population->walkers[w], rank (population->quest, keys), 0, INFINITY);
      if (!result)
        return;
    }
}

static void
follow_heuristic (int w, gpointer data)
{
  Population *population = data;
  const SlQuest *quest = population->quest;
  const SlSnapshot *snapshot = quest->start->snapshot;
  SlHeuristic heuristic = w % SL_N_HEURISTICS;
  g_autofree double *shares = g_new (double, snapshot->n_tasks), *keys = g_new (double, snapshot->n_tasks);

  sl_heuristic_begin (heuristic, snapshot, shares);
  for (int i = 0; i < CLAMP (quest->steps / 50, 1, 16); i++)
    {
      g_autoptr (SlResult) result = NULL;

      sl_heuristic_get_keys (heuristic, snapshot, shares, keys);
      result = visit (population, &population->walkers[w], rank (quest, keys), 0, INFINITY);
      if (!result)
        return;
      sl_heuristic_correct (heuristic, result, w < SL_N_HEURISTICS ? 0.6 : 0.2, shares);
    }
}

static void
walk (int w, gpointer data)
{
  Population *population = data;
  Walker *walker = &population->walkers[w];

  for (gint64 i = 0; i < population->stride; i++)
    {
      SlSnapshot *variant = sl_find_neighbour (walker->current.result, population->freedom, &walker->dice);
      g_autoptr (SlResult) result = visit (population, walker, variant,
                                           -population->temperature * log (sl_dice_fraction (&walker->dice)),
                                           HOPELESS * MAX (walker->current.worst, 1));

      if (!result)
        return;
    }
}

static const Point *
find_best (const Population *population)
{
  const Point *best = &population->start;

  for (int w = 0; w < N_WALKERS; w++)
    if (is_better (population, &population->walkers[w].best, best))
      best = &population->walkers[w].best;
  return best;
}

static int
compare_walkers (gconstpointer first, gconstpointer second, gpointer data)
{
  const Walker *a = first, *b = second;

  return (a->current.energy > b->current.energy) - (a->current.energy < b->current.energy);
}

static void
select_survivors (Population *population)
{
  g_autoptr (GArray) sorted = g_array_new (FALSE, FALSE, sizeof (Walker));

  g_array_append_vals (sorted, population->walkers, N_WALKERS);
  g_array_sort_with_data (sorted, compare_walkers, NULL);
  for (int w = 0; w < N_WALKERS; w++)
    {
      population->walkers[w] = g_array_index (sorted, Walker, w);
      if (w >= N_SURVIVORS)
        set_point (&population->walkers[w].current, &population->walkers[w % N_SURVIVORS].current);
    }
  /* The lowest energy may have cost a proof, so some walkers go on from the best answer. */
  for (int w = N_WALKERS - 2; w < N_WALKERS; w++)
    set_point (&population->walkers[w].current, find_best (population));
}

static void
run (Population *population, int n_pieces, SlPieceFunc *func, double from, double to)
{
  const SlQuest *quest = population->quest;
  double span = quest->to - quest->from;

  sl_workers_run (&quest->work, n_pieces, quest->from + span * from, quest->from + span * to, func,
                  population, quest->cancellable);
}

static void
anneal (Population *population)
{
  const SlQuest *quest = population->quest;
  int n_rounds = (int) CLAMP (quest->steps / N_WALKERS, 1, MAX_ROUNDS), n_idle = 0;

  population->stride = MAX (quest->steps / N_WALKERS / n_rounds, 1);
  run (population, 2 * SL_N_HEURISTICS, follow_heuristic, 0, 0.1);
  for (int i = 0; i < n_rounds && n_idle < PATIENCE && !g_cancellable_is_cancelled (quest->cancellable); i++)
    {
      double before = find_best (population)->worst;

      select_survivors (population);
      population->temperature = START_TEMPERATURE * (n_rounds - 1 - i) / n_rounds;
      run (population, N_WALKERS, walk, 0.1 + 0.9 * i / n_rounds, 0.1 + 0.9 * (i + 1) / n_rounds);
      n_idle = before <= 1 && find_best (population)->worst == before ? n_idle + 1 : 0;
    }
}

/* @lead may be NULL. */
static SlResult *
search (const SlQuest *quest, const SlSnapshot *lead, gint64 *n_trials)
{
  g_autoptr (SlFreedom) freedom = sl_freedom_new (quest);
  g_autoptr (SlResult) start = sl_result_ref (quest->start);
  Population population = { quest, freedom, rate (quest, start) };
  Point best = { NULL };

  for (int w = 0; w < N_WALKERS; w++)
    {
      population.walkers[w].dice = sl_dice_new (quest->seed, w + (quest->mapping ? N_WALKERS : 0));
      set_point (&population.walkers[w].current, &population.start);
      set_point (&population.walkers[w].best, &population.start);
    }
  if (lead)
    {
      g_autoptr (SlResult) result =
          visit (&population, &population.walkers[0], sl_snapshot_copy (lead), 0, INFINITY);
    }
  population.n_orders = count_orders (start->snapshot, quest->steps);
  if (!quest->mapping && freedom->n_offsets == 0 && population.n_orders <= quest->steps)
    run (&population, (int) MIN (N_WALKERS, population.n_orders), try_every_order, 0, 1);
  else
    anneal (&population);

  set_point (&best, find_best (&population));

  for (int w = 0; w < N_WALKERS; w++)
    {
      *n_trials += population.walkers[w].n_trials;
      sl_result_unref (population.walkers[w].current.result);
      sl_result_unref (population.walkers[w].best.result);
    }
  return best.result;
}

static gboolean
has_large_graph (const SlSnapshot *snapshot)
{
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (snapshot->graphs[g].n_tasks >= LARGE_GRAPH)
      return TRUE;
  return FALSE;
}

static gboolean
is_close (const SlResult *rough, const SlResult *fine)
{
  return rough && fine && isfinite (sl_highest_pressure (rough)) &&
         sl_highest_pressure (rough) <= GUIDE_ERROR * sl_highest_pressure (fine);
}

/* The best variant by `offsets`, if that is close to the default method both there and at the start. */
static SlResult *
follow_guide (const SlQuest *quest, gint64 *n_trials)
{
  SlQuest guided = *quest;
  g_autoptr (SlResult) start = NULL, best = NULL, checked = NULL;

  guided.guide = sl_method_find ("offsets");
  guided.start = start = sl_analyze (quest->start->snapshot, guided.guide, NULL, quest->cancellable);
  guided.to = (quest->from + quest->to) / 2;
  if (!is_close (start, quest->start))
    return NULL;
  best = search (&guided, NULL, n_trials);
  checked = sl_try_bounds (best->snapshot, NULL, INFINITY, quest->cancellable);
  return is_close (best, checked) ? g_steal_pointer (&best) : NULL;
}

SlResult *
sl_population_search (const SlQuest *quest, gint64 *n_trials)
{
  g_autoptr (SlResult) lead =
      has_large_graph (quest->start->snapshot) ? follow_guide (quest, n_trials) : NULL;
  SlQuest rest = *quest;

  if (lead)
    {
      rest.steps = MAX (quest->steps / GUIDED_SHARE, 1);
      rest.from = (quest->from + quest->to) / 2;
    }
  return search (&rest, lead ? lead->snapshot : NULL, n_trials);
}
