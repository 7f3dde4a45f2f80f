#include "analysis/advice/sl-remedy-offers.h"

#include "analysis/advice/sl-mapping.h"
#include "analysis/advice/sl-ranking.h"
#include "model/sl-can.h"

/* The changes of each kind that are tried, times the system's tasks, stay below this. */
#define EFFORT 24000

typedef struct
{
  const SlSystem *system;
  const SlResult *bounds;
  const SlSnapshot *snapshot;
  int goal;
  double *blame; /* for each task */
  GArray *offers;
} Search;

static gboolean
is_of_goal (const Search *search, int t)
{
  return sl_requirement_has_task (search->snapshot, search->goal, t);
}

static const SlTask *
get_task (const Search *search, int t)
{
  return sl_system_get_task (search->system, search->snapshot->tasks[t].id);
}

static void
blame_causes (Search *search, int t)
{
  g_autoptr (SlExplanation) explanation = sl_result_explain (search->bounds, t);

  for (guint i = 0; explanation && i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);

      if (part->task >= 0)
        search->blame[part->task] += (double) part->time;
      if (part->rival >= 0)
        search->blame[part->rival] += (double) part->time;
    }
}

/* Where there is no bound to explain, the load is all that there is to go by. */
static void
assign_blame (Search *search)
{
  const SlSnapshot *snapshot = search->snapshot;
  SlDeadline tightest;

  for (const SlSnapshotPe *pe = snapshot->pes; pe < snapshot->pes + snapshot->n_pes; pe++)
    {
      gboolean shared = FALSE;

      for (int i = 0; i < pe->n_tasks; i++)
        shared |= is_of_goal (search, pe->tasks[i]);
      for (int i = 0; shared && i < pe->n_tasks; i++)
        {
          const SlSnapshotTask *task = &snapshot->tasks[pe->tasks[i]];

          search->blame[pe->tasks[i]] =
              ((double) task->wcet + 1) / (double) snapshot->graphs[task->graph].period;
        }
    }
  sl_requirement_pressure (search->bounds, search->goal, NULL, &tightest);
  for (int i = 0; i < sl_requirement_count_tasks (snapshot, search->goal); i++)
    {
      int t = sl_requirement_get_task (snapshot, search->goal, i);

      if (tightest.chain >= 0)
        search->blame[t] += (double) snapshot->graphs[snapshot->tasks[t].graph].period;
      else if (tightest.task < 0 &&
               search->bounds->tasks[t].finish.latest == search->bounds->graphs[search->goal].wcrt)
        tightest.task = t;
      if (tightest.chain >= 0 || t == tightest.task)
        blame_causes (search, t);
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
  g_array_append_val (search->offers, remedy);
}

static gboolean
is_taken (const Search *search, const SlSnapshotPe *bus, const SlTask *frame, int identifier)
{
  for (int i = 0; i < bus->n_tasks; i++)
    {
      const SlTask *other = get_task (search, bus->tasks[i]);

      if (other->can_id == identifier &&
          sl_task_has_long_identifier (other) == sl_task_has_long_identifier (frame))
        return TRUE;
    }
  return FALSE;
}

/* To get past @rival: the nearest free identifier beyond it, and an exchange if that is not the very next. */
static void
offer_identifiers (Search *search, int t, int rival, int direction)
{
  const SlTask *frame = get_task (search, t), *other = get_task (search, rival);
  const SlSnapshotPe *bus = &search->snapshot->pes[search->snapshot->tasks[t].pe];
  SlRemedy remedy = { SL_REMEDY_IDENTIFIER, frame->id, .old = frame->can_id };
  int shift = 18 * (sl_task_has_long_identifier (frame) - sl_task_has_long_identifier (other));
  int next, identifier;

  if (other->can_id < 0)
    return;
  next = shift > 0 ? (other->can_id << shift) - (direction > 0) : other->can_id >> -shift;
  next += shift < 0 && direction < 0 ? 0 : direction;
  for (identifier = next; is_taken (search, bus, frame, identifier);)
    identifier += direction;
  remedy.value = identifier;
  if (identifier >= 0 && identifier <= sl_can_max_id (frame->frame))
    offer (search, remedy);
  remedy.value = other->can_id;
  remedy.partner = other->id;
  if (shift == 0 && (identifier != next || identifier < 0))
    offer (search, remedy);
}

/* Offers to put @t before the item @place of the list of @p. */
static void
offer_place (Search *search, SlRemedyKind kind, int t, int p, int place)
{
  const SlSnapshotTask *tasks = search->snapshot->tasks;
  const SlSnapshotPe *pe = &search->snapshot->pes[p];

  if (kind != SL_REMEDY_MAP && pe->bus && get_task (search, t)->can_id >= 0)
    offer_identifiers (search, t, pe->tasks[kind == SL_REMEDY_RAISE ? place : place - 1],
                       kind == SL_REMEDY_RAISE ? -1 : 1);
  else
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
  int place = 0, top = 0;

  if (tasks[t].level == SL_LEVEL_EDF)
    return;
  while (pe->tasks[place] != t)
    place++;
  while (tasks[pe->tasks[top]].interrupt != tasks[t].interrupt)
    top++;
  for (int by = 1; is_of_goal (search, t) && by <= place - top;
       by = MAX (MIN (by + by / 3, place - top), by + 1))
    offer_place (search, SL_REMEDY_RAISE, t, tasks[t].pe, place - by);
  for (int i = place + 1, n = 0; i < pe->n_tasks && n < 8; i++)
    if (is_of_goal (search, pe->tasks[i]) && tasks[pe->tasks[i]].interrupt == tasks[t].interrupt)
      {
        offer_place (search, SL_REMEDY_LOWER, t, tasks[t].pe, i + 1);
        n++;
      }
}

/* To the two PEs that may take it and are nearest and lightest: at the top, where its deadline belongs, and
 * at the bottom. */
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
        room[p] += room[p] > 0 &&
                   sl_links_join (links, snapshot->pes[snapshot->tasks[t].pe].id, snapshot->pes[p].id);
        g_array_append_val (pes, p);
      }
  g_array_sort_with_data (pes, compare_blame, room);
  for (guint k = 0; k < MIN (pes->len, 2); k++)
    {
      int p = g_array_index (pes, int, k), n = snapshot->pes[p].n_tasks, place = 0, top = 0;

      for (int i = 0; i < n; i++)
        {
          const SlSnapshotTask *other = &snapshot->tasks[snapshot->pes[p].tasks[i]];

          top += other->interrupt;
          place += other->interrupt || snapshot->graphs[other->graph].deadline <
                                           snapshot->graphs[snapshot->tasks[t].graph].deadline;
        }
      if (snapshot->tasks[t].interrupt)
        n = place = top;
      offer_place (search, SL_REMEDY_MAP, t, p, place);
      if (place > top)
        offer_place (search, SL_REMEDY_MAP, t, p, top);
      if (place < n)
        offer_place (search, SL_REMEDY_MAP, t, p, n);
    }
}

static void
offer_value (Search *search, SlParameterKind kind, SlId subject, int item)
{
  for (guint i = 0; i < search->offers->len; i++)
    {
      const SlRemedy *other = &g_array_index (search->offers, SlRemedy, i);

      if (other->kind == SL_REMEDY_VALUE && other->parameter == kind && other->subject == subject &&
          other->item == item)
        return;
    }
  offer (search, (SlRemedy){ .kind = SL_REMEDY_VALUE, .subject = subject, .parameter = kind, .item = item });
}

/* The times of a CAN frame follow from its payload, so a change to them would not last. */
static void
offer_values (Search *search, int t)
{
  const SlSnapshotTask *task = &search->snapshot->tasks[t];
  const SlSnapshotGraph *graph = &search->snapshot->graphs[task->graph];
  const SlPe *pe = search->system->pes->pdata[task->pe];
  SlTime bcet, wcet;

  if (!sl_can_task_time (search->system, get_task (search, t), &bcet, &wcet, NULL))
    offer_value (search, SL_PARAMETER_WCET, task->id, 0);
  for (int i = 0; i < task->n_sections; i++)
    offer_value (search, SL_PARAMETER_SECTION, task->id, i);
  offer_value (search, SL_PARAMETER_PERIOD, graph->id, 0);
  if (search->goal >= search->snapshot->n_graphs && is_of_goal (search, t) && !graph->sporadic)
    offer_value (search, SL_PARAMETER_LONG_PERIOD, graph->id, 0);
  offer_value (search, SL_PARAMETER_JITTER, graph->id, 0);
  if (sl_may_shift (search->system, search->snapshot, task->graph))
    offer_value (search, SL_PARAMETER_EARLY_OFFSET, graph->id, 0);
  if (pe->bitrate == 0)
    offer_value (search, SL_PARAMETER_PE_SCALE, pe->id, 0);
  for (guint i = 0; i < pe->slots->len; i++)
    offer_value (search, SL_PARAMETER_SLOT, pe->id, (int) i);
}

static void
offer_deadline (Search *search)
{
  const SlSnapshot *snapshot = search->snapshot;
  SlRemedy remedy = { SL_REMEDY_DEADLINE };
  SlDeadline deadline;

  sl_requirement_pressure (search->bounds, search->goal, NULL, &deadline);
  if (deadline.chain >= 0)
    {
      offer_value (search,
                   deadline.latency == SL_LATENCY_REACTION ? SL_PARAMETER_MAX_REACTION : SL_PARAMETER_MAX_AGE,
                   snapshot->chains[deadline.chain].id, 0);
      return;
    }
  remedy.subject =
      deadline.task >= 0 ? snapshot->tasks[deadline.task].id : snapshot->graphs[deadline.graph].id;
  remedy.old = sl_deadline_get_time (deadline, snapshot);
  remedy.value = sl_deadline_get_bound (deadline, search->bounds);
  if (remedy.value != SL_TIME_UNBOUNDED)
    offer (search, remedy);
}

GArray *
sl_list_remedy_offers (const SlSystem *system, const SlResult *bounds, int goal)
{
  const SlSnapshot *snapshot = bounds->snapshot;
  g_autofree double *blame = g_new0 (double, snapshot->n_tasks);
  g_autoptr (GArray) suspects = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (SlLinks) links = sl_links_new (system);
  Search search = { system, bounds, snapshot, goal, blame, g_array_new (FALSE, FALSE, sizeof (SlRemedy)) };
  guint most = CLAMP (EFFORT / snapshot->n_tasks, 4, 200);
  const int *tasks;

  assign_blame (&search);
  for (int t = 0; t < snapshot->n_tasks; t++)
    if (blame[t] > 0)
      g_array_append_val (suspects, t);
  g_array_sort_with_data (suspects, compare_blame, blame);
  tasks = (const int *) suspects->data;
  for (guint i = 0; i < suspects->len && search.offers->len < most / 3; i++)
    offer_values (&search, tasks[i]);
  for (guint i = 0; i < suspects->len && search.offers->len < 3 * most / 2; i++)
    offer_priorities (&search, tasks[i]);
  for (guint i = 0; i < MIN (suspects->len, most) && search.offers->len < 2 * most; i++)
    offer_mappings (&search, links, tasks[i]);
  offer_deadline (&search);
  return search.offers;
}
