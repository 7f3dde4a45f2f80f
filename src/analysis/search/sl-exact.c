/* The method `exact`: one exploration for each graph, of just what can delay it. */
#include <glib/gi18n.h>

#include "analysis/search/sl-climber.h"
#include "analysis/search/sl-explorer.h"
#include "analysis/search/sl-state.h"
#include "analysis/sl-method.h"
#include "analysis/sl-overload.h"
#include "model/sl-load.h"

#define DEFAULT_SECONDS 30
#define DEFAULT_BYTES ((gsize) 1 << 30)
#define MAX_TASKS 200
/* For making a scenario, in simulated jobs. */
#define SCENARIO_BUDGET 2000000
#define SCENARIO_JOBS 4000
#define SCENARIO_SEGMENTS 16

typedef struct
{
  SlResult *result;
  GCancellable *cancellable;
  double seconds;
  gsize bytes;
  gint64 until;
  gboolean *answered; /* for each graph */
} Exact;

typedef struct
{
  int graph, size;
} Target;

static gboolean
is_out_of_time (const Exact *exact)
{
  return g_get_monotonic_time () > exact->until;
}

/* NULL where it is too large. */
static SlSubsystem *
make_subsystem (const SlSnapshot *snapshot, int graph)
{
  int room = MAX_TASKS - snapshot->graphs[graph].n_tasks;
  g_autoptr (SlSubsystem) subsystem =
      room < 0 ? NULL : sl_subsystem_new_around_graph (snapshot, graph, (SlSubsystemRoom){ room });

  return subsystem && subsystem->complete ? g_steal_pointer (&subsystem) : NULL;
}

/* A backlog that grows for ever has no end of states. */
static char *
find_overload (const SlSubsystem *subsystem)
{
  g_autofree SlLoadTerm *terms = g_new (SlLoadTerm, subsystem->n_tasks + 1);

  for (const SlSubsystemPe *pe = subsystem->pes; pe < subsystem->pes + subsystem->n_pes; pe++)
    {
      int n = 0;

      terms[n++] = sl_pe_closed_term (subsystem->snapshot, pe->index);
      for (int i = pe->first; i < pe->end; i++)
        terms[n++] =
            sl_task_load_term (subsystem->snapshot, subsystem->tasks[subsystem->by_priority[i]].index);
      if (sl_terms_fill (terms, n) == SL_FILL_OVERLOAD)
        return sl_load_describe (subsystem->snapshot->pes[pe->index].name,
                                 sl_snapshot_load (subsystem->snapshot, pe->index));
    }
  return NULL;
}

/* LET changes no schedule. A longest gap forbids some, which a scenario must respect. */
static char *
find_uncovered (SlSubsystem *subsystem)
{
  SlFeatures uncovered = subsystem->features & ~(SL_EXPLORER_FEATURES | SL_FEATURE_LET);
  g_autofree char *names = uncovered ? sl_features_describe (uncovered) : NULL;
  gboolean fits;

  if (uncovered)
    return g_strdup_printf (_ ("The exact method does not cover %s"), names);
  sl_subsystem_make_regions (subsystem, SL_STATE_MAX_SECTIONS, SCENARIO_SEGMENTS);
  fits = subsystem->all_regions;
  for (int t = 0; t < subsystem->n_tasks; t++)
    fits &= subsystem->tasks[t].n_sections <= SL_STATE_MAX_SECTIONS;
  return fits ? NULL
              : g_strdup_printf (
                    _ ("A job can run more than %d sections, which is too many for the exact method"),
                    SL_STATE_MAX_SECTIONS);
}

static char *
describe (const Exact *exact, SlExploreOutcome outcome)
{
  g_autofree char *size = g_format_size_full (exact->bytes, G_FORMAT_SIZE_IEC_UNITS);

  switch (outcome)
    {
    case SL_EXPLORE_OUT_OF_TIME:
      return g_strdup_printf (_ ("The exact method used up its time budget of %g s"), exact->seconds);
    case SL_EXPLORE_OUT_OF_MEMORY:
      return g_strdup_printf (_ ("The exact method used up its memory budget of %s"), size);
    case SL_EXPLORE_TOO_BUSY:
      return g_strdup (_ ("Too many instances overlap for the exact method"));
    default:
      return g_strdup (_ ("The bound does not fit in 64 bits"));
    }
}

/* A scenario has one order of ties, where the explorer had a free choice at every dispatch. A climb
 * from the explorer's plan looks for an order that does as well. */
static SlPlan *
find_plan (SlClimber *climber, SlExplorer *explorer, int task)
{
  g_autoptr (SlPlan) plan = sl_explorer_get_plan (explorer, task);
  SlAim aim = sl_aim_latest_finish (climber->subsystem->tasks[task].graph, task);

  if (!plan)
    return NULL;
  aim.goal = sl_explorer_get_range (explorer, task, SL_EVENT_FINISH).latest;
  sl_climber_aim (climber, aim);
  for (int g = 0; g < climber->subsystem->n_graphs; g++)
    plan->trains[g].stopped = TRUE;
  climber->budget = SCENARIO_BUDGET;
  for (int i = 0; !sl_climber_done (climber); i++)
    {
      if (i % 2 == 0)
        sl_climber_open_with (climber, plan);
      else
        sl_climber_open_randomly (climber);
      sl_climber_anneal (climber, SCENARIO_BUDGET / 64, i % 2 == 0 ? 0.1 : 0.7);
    }
  return climber->best_score == SL_NO_SCORE ? NULL : sl_plan_copy (climber->best);
}

static void
add_scenario (Exact *exact, SlExplorer *explorer, const SlSubsystem *subsystem, int g)
{
  const SlSubsystemGraph *graph = &subsystem->graphs[g];
  const SlTaskResult *tasks = exact->result->tasks;
  SlGraphResult *answer = &exact->result->graphs[graph->index];
  g_autoptr (SlClimber) climber =
      sl_climber_new (subsystem, exact->result, SCENARIO_JOBS, sl_dice_new (0, 0), exact->cancellable);
  g_autoptr (SlPlan) longest = NULL;
  g_autoptr (SlPlan) missing = NULL;
  int last = graph->first_task, late = -1;

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlTime finish = tasks[subsystem->tasks[t].index].finish.latest;
      SlTime deadline = subsystem->snapshot->tasks[subsystem->tasks[t].index].deadline;

      if (finish > tasks[subsystem->tasks[last].index].finish.latest)
        last = t;
      if (deadline != SL_TIME_NONE && finish > deadline)
        late = t;
    }
  longest = find_plan (climber, explorer, last);
  if (!longest)
    return;
  if (late >= 0)
    missing = find_plan (climber, explorer, late);
  answer->scenario = sl_climber_present (climber, g, longest, missing, late, SCENARIO_BUDGET / 4);
  answer->observed = climber->score;
}

static void
answer_graph (Exact *exact, SlExplorer *explorer, const SlSubsystem *subsystem, int g)
{
  const SlSubsystemGraph *graph = &subsystem->graphs[g];

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlTaskResult *task = &exact->result->tasks[subsystem->tasks[t].index];

      task->release = sl_explorer_get_range (explorer, t, SL_EVENT_RELEASE);
      task->start = sl_explorer_get_range (explorer, t, SL_EVENT_START);
      task->finish = sl_explorer_get_range (explorer, t, SL_EVENT_FINISH);
      task->observed = task->finish.latest;
    }
  add_scenario (exact, explorer, subsystem, g);
  exact->answered[graph->index] = TRUE;
}

/* The state of a periodic graph already holds the ages of its instances, so any that is in the subsystem
 * with all that can delay it is timed for nothing. */
static gboolean *
choose_watched (const Exact *exact, const SlSubsystem *subsystem, int target)
{
  gboolean *watched = g_new0 (gboolean, subsystem->n_graphs);

  for (int g = 0; g < subsystem->n_graphs; g++)
    {
      const SlSubsystemGraph *graph = &subsystem->graphs[g];

      watched[g] =
          graph->index == target || (!graph->sporadic && !subsystem->huge && !exact->answered[graph->index] &&
                                     graph->n_tasks == subsystem->snapshot->graphs[graph->index].n_tasks);
    }
  return watched;
}

/* Returns why there is no answer, or NULL. */
static char *
explore (Exact *exact, int target)
{
  g_autoptr (SlSubsystem) subsystem = NULL;
  g_autofree gboolean *watched = NULL;
  g_autoptr (SlExplorer) explorer = NULL;
  SlExploreOutcome outcome;
  char *reason;

  if (is_out_of_time (exact))
    return describe (exact, SL_EXPLORE_OUT_OF_TIME);
  subsystem = make_subsystem (exact->result->snapshot, target);
  if (!subsystem)
    return g_strdup_printf (_ ("More than %d tasks bear on it, which is too many for the exact method"),
                            MAX_TASKS);
  reason = find_uncovered (subsystem);
  reason = reason ? reason : find_overload (subsystem);
  if (reason)
    return reason;
  watched = choose_watched (exact, subsystem, target);
  explorer = sl_explorer_new (subsystem, watched, exact->bytes);
  outcome = sl_explorer_run (explorer, exact->until, exact->cancellable);
  if (outcome != SL_EXPLORED)
    return describe (exact, outcome);
  for (int g = 0; g < subsystem->n_graphs; g++)
    if (watched[g])
      answer_graph (exact, explorer, subsystem, g);
  return NULL;
}

static int
compare_targets (gconstpointer a, gconstpointer b)
{
  return ((const Target *) a)->size - ((const Target *) b)->size;
}

void
sl_exact_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autofree gboolean *answered = g_new0 (gboolean, snapshot->n_graphs);
  g_autoptr (GArray) targets = g_array_new (FALSE, FALSE, sizeof (Target));
  Exact exact = { result,
                  cancellable,
                  options->max_seconds > 0 ? options->max_seconds : DEFAULT_SECONDS,
                  options->max_bytes > 0 ? options->max_bytes : DEFAULT_BYTES,
                  0,
                  answered };

  exact.until = g_get_monotonic_time () + (gint64) (MIN (exact.seconds, 1e9) * G_USEC_PER_SEC);
  /* The smallest go first, so that a hard graph does not take the time of an easy one. */
  for (int g = 0; g < snapshot->n_graphs && !g_cancellable_is_cancelled (cancellable); g++)
    {
      g_autoptr (SlSubsystem) subsystem = is_out_of_time (&exact) ? NULL : make_subsystem (snapshot, g);
      Target target = { g, subsystem ? subsystem->n_tasks : 0 };

      g_array_append_val (targets, target);
    }
  g_array_sort (targets, compare_targets);
  for (guint i = 0; i < targets->len && !g_cancellable_is_cancelled (cancellable); i++)
    {
      int g = g_array_index (targets, Target, i).graph;

      if (!answered[g])
        result->graphs[g].reason = explore (&exact, g);
      answered[g] = TRUE;
    }
}
