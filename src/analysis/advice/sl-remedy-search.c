/* Tries each change that is on offer, and keeps the mildest that work. */
#include <math.h>

#include "analysis/advice/sl-limit.h"
#include "analysis/advice/sl-remedy-offers.h"
#include "analysis/advice/sl-tolerance.h"
#include "model/sl-can.h"
#include "model/sl-links.h"

typedef struct
{
  SlRemedy remedy;
  gboolean works;
  double cost;
} Candidate;

typedef struct
{
  const SlSystem *system;
  const SlResult *bounds;
  int goal;
  SlTolerance *tolerance;
  SlLinks *links;
  GArray *candidates;
  GCancellable *cancellable;
} Search;

/* A pinned task keeps its place, and the priority of a frame is that of its identifier. */
static gboolean
is_permitted (const Search *search, const SlRemedy *remedy, const SlSystem *changed)
{
  const SlSnapshot *snapshot = search->bounds->snapshot;

  for (int t = 0; (remedy->pe || remedy->kind == SL_REMEDY_IDENTIFIER) && t < snapshot->n_tasks; t++)
    {
      const SlTask *task = sl_system_get_task (changed, snapshot->tasks[t].id);
      gint64 arbitrated;

      if (task->pinned && (task->id == remedy->subject || task->priority != snapshot->tasks[t].priority))
        return FALSE;
      if (sl_can_task_priority (changed, task, &arbitrated) && arbitrated != task->priority)
        return FALSE;
      if (remedy->pe && task->can_id != sl_system_get_task (search->system, task->id)->can_id)
        return FALSE;
    }
  return TRUE;
}

/* A new order is the mildest change, and a later deadline is no cure at all. */
static double
get_cost (const Search *search, const SlRemedy *remedy, double pressure)
{
  double change = fabs ((double) remedy->value - (double) remedy->old) / (double) MAX (remedy->old, 1);

  if (remedy->kind == SL_REMEDY_MAP)
    {
      SlId from = sl_system_get_task (search->system, remedy->subject)->pe;

      return (sl_links_join (search->links, from, remedy->pe) ? 0.02 : 0.03) + 0.01 * pressure;
    }
  if (remedy->pe || remedy->kind == SL_REMEDY_IDENTIFIER)
    return (remedy->partner ? 0.01 : 0) + 0.01 * pressure;
  if (remedy->kind == SL_REMEDY_DEADLINE ||
      sl_parameter_kind_get_subject (remedy->parameter) == SL_KIND_CHAIN)
    return 0.9 + change;
  if (sl_parameter_kind_is_offset (remedy->parameter))
    return 0.01 + 0.01 * pressure;
  return (sl_parameter_kind_get_subject (remedy->parameter) == SL_KIND_TASK ? 0.05 : 0.3) + change;
}

/* The very edit that a user would get is what is analysed. */
static void
check (Search *search, Candidate *candidate)
{
  SlRemedy *remedy = &candidate->remedy;
  g_autoptr (SlSystem) system = sl_system_copy (search->system);
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) result = NULL;
  double worst = 0;

  sl_remedy_apply (remedy, system);
  snapshot = is_permitted (search, remedy, system) ? sl_snapshot_new (system, 0, NULL) : NULL;
  if (snapshot)
    result = sl_tolerance_try (search->tolerance, snapshot, NULL, 1, search->cancellable);
  if (!result)
    return;
  for (int r = 0; r < search->tolerance->n_requirements; r++)
    worst = fmax (worst, sl_tolerance_pressure (search->tolerance, result, r, NULL));
  if (remedy->pe)
    remedy->value = sl_system_get_task (system, remedy->subject)->priority;
  candidate->works = worst <= 1;
  candidate->cost = get_cost (search, remedy, worst);
}

/* A trial does without the other methods, which can lower the bound that the user will see. */
static void
find_bound (const Search *search, SlRemedy *remedy)
{
  g_autoptr (SlSystem) system = sl_system_copy (search->system);
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) result = NULL;
  SlDeadline tightest;

  sl_remedy_apply (remedy, system);
  snapshot = sl_snapshot_new (system, 0, NULL);
  result = sl_find_bounds (snapshot, search->bounds, search->cancellable);
  if (!result)
    return;
  sl_requirement_pressure (result, search->goal, NULL, &tightest);
  tightest.task = -1;
  remedy->wcrt = sl_deadline_get_bound (tightest, result);
}

static void
try_candidate (int i, gpointer data)
{
  Search *search = data;
  Candidate *candidate = &g_array_index (search->candidates, Candidate, i);
  SlRemedy *remedy = &candidate->remedy;

  if (remedy->kind == SL_REMEDY_VALUE)
    {
      SlSlackFigure figure =
          sl_find_limit ((SlParameter){ remedy->parameter, remedy->subject, remedy->item }, search->system,
                         search->bounds, search->goal, NULL, search->cancellable);

      if (figure.state != SL_SLACK_FOUND)
        return;
      remedy->old = figure.value;
      remedy->value = figure.limit;
    }
  check (search, candidate);
}

static int
compare_costs (gconstpointer first, gconstpointer second)
{
  const Candidate *a = first, *b = second;

  return (a->cost > b->cost) - (a->cost < b->cost);
}

/* First the best of each kind, and then, if there is room, others that change something else. */
static GArray *
choose (GArray *candidates)
{
  GArray *remedies = g_array_new (FALSE, FALSE, sizeof (SlRemedy));

  g_array_sort (candidates, compare_costs);
  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; i < candidates->len && remedies->len < SL_MAX_REMEDIES; i++)
      {
        const Candidate *candidate = &g_array_index (candidates, Candidate, i);
        gboolean wanted = candidate->works;

        for (guint k = 0; k < remedies->len; k++)
          {
            const SlRemedy *other = &g_array_index (remedies, SlRemedy, k);

            if (g_str_equal (sl_remedy_get_word (other), sl_remedy_get_word (&candidate->remedy)))
              wanted &= pass > 0 && other->subject != candidate->remedy.subject;
          }
        if (wanted)
          g_array_append_val (remedies, candidate->remedy);
      }
  return remedies;
}

GArray *
sl_find_remedies (const SlSystem *system, const SlResult *bounds, int goal, const SlWorkers *work,
                  GCancellable *cancellable)
{
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autoptr (GArray) offers =
      sl_requirement_is_proved (bounds, goal) ? NULL : sl_list_remedy_offers (system, bounds, goal);
  g_autoptr (SlTolerance) tolerance =
      sl_tolerance_new ((SlParameter){ SL_PARAMETER_SYSTEM_SCALE }, bounds, goal);
  g_autoptr (SlLinks) links = sl_links_new (system);
  g_autoptr (GArray) remedies = NULL;
  Search search = { system, bounds, goal, tolerance, links, candidates, cancellable };

  for (guint i = 0; offers && i < offers->len; i++)
    g_array_append_vals (candidates, &(Candidate){ g_array_index (offers, SlRemedy, i) }, 1);
  if (offers)
    sl_workers_run (work, (int) candidates->len, 0, 1, try_candidate, &search, cancellable);
  remedies = choose (candidates);
  for (guint i = 0; i < remedies->len; i++)
    find_bound (&search, &g_array_index (remedies, SlRemedy, i));
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&remedies);
}
