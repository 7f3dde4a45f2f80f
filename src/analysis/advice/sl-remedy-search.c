/* Lists changes to the tasks that delay a graph most, tries each, and keeps the mildest that work. */
#include <math.h>

#include "analysis/advice/sl-limit.h"
#include "analysis/advice/sl-ranking.h"
#include "analysis/advice/sl-remedy.h"
#include "model/sl-can.h"

/* The changes of each kind that are tried, times the system's tasks, stay below this. */
#define EFFORT 24000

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
  const SlSnapshot *snapshot;
  int graph;
  gboolean *required; /* for each graph */
  double *blame;      /* for each task */
  GArray *candidates;
  GCancellable *cancellable;
} Search;

/* Where there is no bound to explain, the load is all that there is to go by. */
static void
assign_blame (Search *search)
{
  const SlSnapshot *snapshot = search->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[search->graph];
  g_autoptr (SlExplanation) explanation = NULL;
  int last;

  for (const SlSnapshotPe *pe = snapshot->pes; pe < snapshot->pes + snapshot->n_pes; pe++)
    {
      gboolean shared = FALSE;

      for (int i = 0; i < pe->n_tasks; i++)
        shared |= snapshot->tasks[pe->tasks[i]].graph == search->graph;
      for (int i = 0; shared && i < pe->n_tasks; i++)
        {
          const SlSnapshotTask *task = &snapshot->tasks[pe->tasks[i]];

          search->blame[pe->tasks[i]] =
              ((double) task->wcet + 1) / (double) snapshot->graphs[task->graph].period;
        }
    }
  sl_graph_pressure (search->bounds, search->graph, &last);
  for (int t = graph->first_task; last < 0; t++)
    if (search->bounds->tasks[t].finish.latest == search->bounds->graphs[search->graph].wcrt)
      last = t;
  explanation = sl_result_explain (search->bounds, last);
  for (guint i = 0; explanation && i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);

      if (part->task >= 0)
        search->blame[part->task] += (double) part->time;
      if (part->rival >= 0)
        search->blame[part->rival] += (double) part->time;
    }
}

static int
compare_blame (gconstpointer first, gconstpointer second, gpointer data)
{
  double a = ((double *) data)[*(const int *) first], b = ((double *) data)[*(const int *) second];

  return (a < b) - (a > b);
}

static void
offer (Search *search, SlRemedy remedy)
{
  g_array_append_vals (search->candidates, &(Candidate){ remedy }, 1);
}

/* Offers to put @t before the item @place of the list of @p. */
static void
offer_place (Search *search, SlRemedyKind kind, int t, int p, int place)
{
  const SlSnapshotTask *tasks = search->snapshot->tasks;
  const SlSnapshotPe *pe = &search->snapshot->pes[p];

  offer (search, (SlRemedy){ .kind = kind,
                             .subject = tasks[t].id,
                             .pe = pe->id,
                             .above = place < pe->n_tasks ? tasks[pe->tasks[place]].id : 0,
                             .below = place > 0 ? tasks[pe->tasks[place - 1]].id : 0,
                             .old = tasks[t].priority });
}

static void
offer_priorities (Search *search, int t)
{
  const SlSnapshotTask *tasks = search->snapshot->tasks;
  const SlSnapshotPe *pe = &search->snapshot->pes[tasks[t].pe];
  int place = 0;

  while (pe->tasks[place] != t)
    place++;
  for (int by = 1; tasks[t].graph == search->graph && by <= place;
       by = MAX (MIN (by + by / 3, place), by + 1))
    offer_place (search, SL_REMEDY_RAISE, t, tasks[t].pe, place - by);
  for (int i = place + 1, n = 0; i < pe->n_tasks && n < 8; i++)
    if (tasks[pe->tasks[i]].graph == search->graph)
      {
        offer_place (search, SL_REMEDY_LOWER, t, tasks[t].pe, i + 1);
        n++;
      }
}

/* To the two lightest PEs that may take it: at the top, where its deadline belongs, and at the bottom. */
static void
offer_mappings (Search *search, const SlLinks *links, int t)
{
  const SlSnapshot *snapshot = search->snapshot;
  g_autoptr (GArray) pes = g_array_new (FALSE, FALSE, sizeof (int));
  g_autofree double *room = g_new0 (double, snapshot->n_pes);

  for (int p = 0; p < snapshot->n_pes; p++)
    if (sl_may_map (search->system, links, snapshot, t, p))
      {
        room[p] = 1 - sl_snapshot_load (snapshot, p);
        g_array_append_val (pes, p);
      }
  g_array_sort_with_data (pes, compare_blame, room);
  for (guint k = 0; k < MIN (pes->len, 2); k++)
    {
      int p = g_array_index (pes, int, k), n = snapshot->pes[p].n_tasks, place = 0;

      for (int i = 0; i < n; i++)
        place += snapshot->graphs[snapshot->tasks[snapshot->pes[p].tasks[i]].graph].deadline <
                 snapshot->graphs[snapshot->tasks[t].graph].deadline;
      offer_place (search, SL_REMEDY_MAP, t, p, place);
      if (place > 0)
        offer_place (search, SL_REMEDY_MAP, t, p, 0);
      if (place < n)
        offer_place (search, SL_REMEDY_MAP, t, p, n);
    }
}

static void
offer_value (Search *search, SlParameterKind kind, SlId subject)
{
  for (guint i = 0; i < search->candidates->len; i++)
    {
      const SlRemedy *other = &g_array_index (search->candidates, Candidate, i).remedy;

      if (other->kind == SL_REMEDY_VALUE && other->parameter == kind && other->subject == subject)
        return;
    }
  offer (search, (SlRemedy){ .kind = SL_REMEDY_VALUE, .subject = subject, .parameter = kind });
}

/* The times of a CAN frame follow from its payload, so a change to them would not last. */
static void
offer_values (Search *search, int t)
{
  const SlSnapshotTask *task = &search->snapshot->tasks[t];
  const SlPe *pe = search->system->pes->pdata[task->pe];
  SlTime bcet, wcet;

  if (!sl_can_task_time (search->system, sl_system_get_task (search->system, task->id), &bcet, &wcet, NULL))
    offer_value (search, SL_PARAMETER_WCET, task->id);
  offer_value (search, SL_PARAMETER_PERIOD, search->snapshot->graphs[task->graph].id);
  offer_value (search, SL_PARAMETER_JITTER, search->snapshot->graphs[task->graph].id);
  if (pe->bitrate == 0)
    offer_value (search, SL_PARAMETER_PE_SCALE, pe->id);
}

static void
offer_deadline (Search *search)
{
  const SlSnapshotGraph *graph = &search->snapshot->graphs[search->graph];
  SlRemedy remedy = { SL_REMEDY_DEADLINE, graph->id, .old = graph->deadline,
                      .value = search->bounds->graphs[search->graph].wcrt };
  int t;

  sl_graph_pressure (search->bounds, search->graph, &t);
  if (t >= 0)
    {
      remedy.subject = search->snapshot->tasks[t].id;
      remedy.old = search->snapshot->tasks[t].deadline;
      remedy.value = search->bounds->tasks[t].finish.latest;
    }
  if (remedy.value != SL_TIME_UNBOUNDED)
    offer (search, remedy);
}

static void
list_candidates (Search *search)
{
  g_autoptr (GArray) suspects = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (SlLinks) links = sl_links_new (search->system);
  guint most = CLAMP (EFFORT / search->snapshot->n_tasks, 4, 200);
  const int *tasks;

  for (int t = 0; t < search->snapshot->n_tasks; t++)
    if (search->blame[t] > 0)
      g_array_append_val (suspects, t);
  g_array_sort_with_data (suspects, compare_blame, search->blame);
  tasks = (const int *) suspects->data;
  for (guint i = 0; i < suspects->len && search->candidates->len < most / 3; i++)
    offer_values (search, tasks[i]);
  for (guint i = 0; i < suspects->len && search->candidates->len < 3 * most / 2; i++)
    offer_priorities (search, tasks[i]);
  for (guint i = 0; i < MIN (suspects->len, most) && search->candidates->len < 2 * most; i++)
    offer_mappings (search, links, tasks[i]);
  offer_deadline (search);
}

static gboolean
respects_pins (const Search *search, const SlRemedy *remedy, const SlSnapshot *changed)
{
  for (int t = 0; remedy->pe && t < changed->n_tasks; t++)
    if (sl_system_get_task (search->system, changed->tasks[t].id)->pinned &&
        (changed->tasks[t].id == remedy->subject ||
         changed->tasks[t].priority != search->snapshot->tasks[t].priority))
      return FALSE;
  return TRUE;
}

/* A new order is the mildest change, and a later deadline is no cure at all. */
static double
get_cost (const SlRemedy *remedy, double pressure)
{
  double change = fabs ((double) remedy->value - (double) remedy->old) / (double) MAX (remedy->old, 1);

  if (remedy->pe)
    return (remedy->kind == SL_REMEDY_MAP ? 0.02 : 0) + 0.01 * pressure;
  if (remedy->kind == SL_REMEDY_DEADLINE)
    return 0.9 + change;
  return (remedy->parameter == SL_PARAMETER_WCET ? 0.05 : 0.3) + change;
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
  snapshot = sl_snapshot_new (system, 0, NULL);
  if (snapshot && respects_pins (search, remedy, snapshot))
    result = sl_try_bounds (snapshot, search->bounds, search->required, 1, search->cancellable);
  if (!result)
    return;
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (search->required[g])
      worst = MAX (worst, sl_graph_pressure (result, g, NULL));
  if (remedy->pe)
    remedy->value = sl_system_get_task (system, remedy->subject)->priority;
  remedy->wcrt = result->graphs[search->graph].wcrt;
  candidate->works = worst <= 1;
  candidate->cost = get_cost (remedy, worst);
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
          sl_find_limit ((SlParameter){ remedy->parameter, remedy->subject }, search->system, search->bounds,
                         search->graph, NULL, search->cancellable);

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
sl_find_remedies (const SlSystem *system, const SlResult *bounds, int graph, const SlWorkers *work,
                  GCancellable *cancellable)
{
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autofree double *blame = g_new0 (double, bounds->snapshot->n_tasks);
  g_autofree gboolean *required = g_new (gboolean, bounds->snapshot->n_graphs);
  Search search = { system, bounds, bounds->snapshot, graph, required, blame, candidates, cancellable };

  for (int g = 0; g < bounds->snapshot->n_graphs; g++)
    required[g] = g == graph || bounds->graphs[g].verdict == SL_VERDICT_MEETS;
  if (bounds->graphs[graph].verdict != SL_VERDICT_MEETS)
    {
      assign_blame (&search);
      list_candidates (&search);
      sl_workers_run (work, (int) candidates->len, 0, 1, try_candidate, &search, cancellable);
    }
  return g_cancellable_is_cancelled (cancellable) ? NULL : choose (candidates);
}
