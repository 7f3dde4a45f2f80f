/* Sorts the tasks of the PE into level tasks and blockers, and finds the cases and the longest busy period.
 */
#include "analysis/hpa/rules/sl-timed-period.h"

#include <string.h>

#include "analysis/hpa/rules/sl-inversion.h"

/* What only the making of a period needs. */
typedef struct
{
  SlTimedPeriod *period;
  const SlClusterTask *victim;
  guint64 *absent; /* the tasks of its instance that have finished before the busy period */
  gboolean gated;  /* only the finish of a lower job of its own instance can let the task enter */
  SlTime blocking; /* the most */
  SlTime work;     /* of one job of each level task */
} Survey;

static const SlClusterGraph *
graph_of (const SlTimedPeriod *period, int group)
{
  return &period->premises->cluster->graphs[period->pe->groups[group].graph];
}

static gboolean
shares_clock (const SlTimedPeriod *period, int clock)
{
  return clock >= 0 && clock == period->premises->graph->clock;
}

/* Takes @time into the hyperperiod, unless that makes too many cases. */
static gboolean
unroll (SlTimedPeriod *period, SlTime time, gint64 most)
{
  SlTime own = period->premises->graph->period;
  gint64 factor = time / sl_time_common_divisor (time, own * period->n_cases);

  if (factor > 1 && factor > most / period->n_cases)
    return FALSE;
  period->n_cases *= factor;
  return TRUE;
}

/* Graphs come by rising period. Those that only block say little about each other, and get a few cases. */
static void
find_lattices (SlTimedPeriod *period, int level)
{
  const SlPremises *premises = period->premises;
  const SlClusterPe *pe = period->pe;
  int most =
      MIN (premises->limits.cases, premises->limits.timed_effort / premises->limits.case_steps / pe->n_tasks);

  period->n_cases = 1;
  if (pe->timetable && shares_clock (period, pe->timetable->clock))
    period->slots_known = unroll (period, pe->timetable->cycle, most);
  for (int g = 0; g < pe->n_groups; g++)
    if (pe->groups[g].top_level >= level && shares_clock (period, graph_of (period, g)->clock))
      unroll (period, graph_of (period, g)->period, most);
  for (int g = 0; g < pe->n_groups && pe->n_holders > 0; g++)
    if (pe->groups[g].top_level < level && shares_clock (period, graph_of (period, g)->clock))
      unroll (period, graph_of (period, g)->period, MIN (most, premises->limits.cases / 32));

  period->lattices = SL_ARENA_NEW (premises->scratch->arena, SlLattice, pe->n_groups);
  for (int g = 0; g < pe->n_groups; g++)
    {
      const SlClusterGraph *graph = graph_of (period, g);
      SlLattice *lattice = &period->lattices[g];

      /* A longer period brings no second job into any window either. */
      *lattice = (SlLattice){ MIN (graph->period, 8 * SL_HPA_MAX_TIME), .own = graph == premises->graph };
      if (lattice->own)
        lattice->step = lattice->period;
      else if (shares_clock (period, graph->clock))
        lattice->step = sl_time_common_divisor (graph->period, premises->graph->period * period->n_cases);
      if (lattice->step > 0 && lattice->period / lattice->step > premises->limits.lattice)
        lattice->step = 0;
    }
}

void
sl_timed_period_choose (SlTimedPeriod *period, gint64 instance)
{
  const SlClusterGraph *own = period->premises->graph;

  g_assert (instance < period->n_cases);
  period->slot_shift = own->offset + instance * own->period;
  for (int g = 0; g < period->pe->n_groups; g++)
    if (period->lattices[g].step > 0 && !period->lattices[g].own)
      period->lattices[g].origin = graph_of (period, g)->offset - period->slot_shift;
}

/* The latest activation with which a job of @task wins against the victim's. Where that is not known exactly,
 * a tie of deadlines counts. */
static SlTime
last_to_win (const Survey *survey, const SlClusterTask *task, gboolean exact)
{
  const SlClusterTask *victim = survey->victim;

  if (task->level != victim->level || !victim->by_deadline)
    return task->level >= victim->level ? SL_TIMED_FAR : -SL_TIMED_FAR;
  return victim->due - task->due - (exact && !survey->period->all_ties && task->priority < victim->priority);
}

/* Whether the jobs of @task come at times so well known that the priority decides a tie of deadlines.
 * Otherwise one can have its deadline the least bit sooner or later. */
static gboolean
knows_ties (const Survey *survey, const SlClusterTask *task, const SlLattice *lattice)
{
  return lattice->own && survey->period->premises->graph->sporadic ? task->due == survey->victim->due
                                                                   : lattice->step > 0;
}

/* Whether the job that releases a level job of @task is one too. */
static gboolean
enters_with (Survey *survey, const SlClusterTask *task, const SlClusterTask *before)
{
  const SlClusterTask *victim = survey->victim;

  if (before->pe != task->pe || before->level < victim->level || survey->period->pe->stated)
    return FALSE;
  if (!victim->by_deadline || !before->by_deadline)
    return TRUE;
  if (!task->by_deadline || before->due != task->due)
    return task->by_deadline && before->due < task->due;
  if (survey->period->all_ties || before->priority >= MIN (task->priority, victim->priority))
    return TRUE;
  survey->period->ties_matter = TRUE;
  return FALSE;
}

/* Here, @gates only says whether the task is gated, which is exact for the victim and the jobs that it enters
 * with. */
static SlEntry
find_entry (Survey *survey, int t)
{
  const SlPremises *premises = survey->period->premises;
  const SlClusterTask *task = &premises->tasks[t];
  SlEntry entry = { task->earliest_release, premises->cluster->graphs[task->graph].jitter,
                    task->n_predecessors > 0 };

  for (int p = 0; p < task->n_predecessors; p++)
    {
      const SlClusterTask *before = &premises->tasks[task->predecessors[p]];
      SlEntry other = { entry.earliest, premises->latest[task->predecessors[p]].finish,
                        before->pe == task->pe && last_to_win (survey, before, TRUE) < 0 };

      if (enters_with (survey, task, before))
        other = premises->scratch->entries[task->predecessors[p]];
      entry = (SlEntry){ MIN (entry.earliest, other.earliest), MAX (entry.latest, other.latest),
                         entry.gates & other.gates };
      survey->period->strict &= before->bcet > 0;
    }
  return entry;
}

/* A lower job that finishes before the victim's release was dispatched by the start of the busy period. */
static void
find_absent (Survey *survey)
{
  const SlPremises *premises = survey->period->premises;
  const SlClusterGroup *group = survey->victim->group;
  gsize words = ((gsize) premises->graph->n_tasks + 63) / 64;

  survey->absent =
      memset (SL_ARENA_NEW (premises->scratch->arena, guint64, words), 0, words * sizeof (guint64));
  for (const int *t = group->tasks; t < group->tasks + group->n_tasks && !survey->period->pe->stated; t++)
    if (last_to_win (survey, &premises->tasks[*t], TRUE) < 0 &&
        sl_premises_releases (premises, *t, survey->period->task))
      for (gsize word = 0; word < words; word++)
        survey->absent[word] |= premises->tasks[*t].before_start[word];
}

/* Leaves out the jobs of an own task that wait for the victim, or are over before its busy period. */
static void
confine_own (const Survey *survey, int t, SlTime *first, SlTime *last)
{
  const SlPremises *premises = survey->period->premises;

  if (t == survey->period->task || sl_premises_precedes (premises, survey->period->task, t))
    *last = MIN (*last, -1);
  if (sl_task_set_has (survey->absent, premises->graph, t))
    *first = MAX (*first, 1);
}

static gboolean
add_level_tasks (Survey *survey, int g)
{
  SlTimedPeriod *period = survey->period;
  const SlPremises *premises = period->premises;
  const SlClusterGroup *group = &period->pe->groups[g];
  const SlLattice *lattice = &period->lattices[g];

  for (const int *t = group->tasks; t < group->tasks + group->n_tasks; t++)
    {
      const SlClusterTask *task = &premises->tasks[*t];
      SlLevelTask *level = &period->tasks[period->n_tasks];
      SlEntry *entry = &premises->scratch->entries[*t];

      if (task->level < survey->victim->level)
        continue;
      *entry = find_entry (survey, *t);
      if (task->wcet == 0 && *t != period->task)
        continue;
      survey->work = sl_time_add (survey->work, task->wcet);
      if (MAX (MAX (entry->latest, task->earliest_release), MAX (survey->work, task->due)) > SL_HPA_MAX_TIME)
        return FALSE;
      *level = (SlLevelTask){ *t,
                              task->wcet,
                              task->earliest_release,
                              entry->latest,
                              -SL_TIMED_FAR,
                              last_to_win (survey, task, knows_ties (survey, task, lattice)),
                              period->pe->preemptive && task->level > survey->victim->threshold,
                              lattice };
      if (lattice->own)
        confine_own (survey, *t, &level->first, &level->last);
      period->guard = sl_cluster_pe_has_gate (period->pe) ? MAX (period->guard, task->wcet) : 0;
      period->n_tasks += task->wcet > 0;
    }
  return TRUE;
}

static gboolean
add_lower_task (Survey *survey, int h)
{
  SlTimedPeriod *period = survey->period;
  const SlPremises *premises = period->premises;
  int t = period->pe->holders[h];
  const SlClusterTask *task = &premises->tasks[t];
  SlLowerTask lower = { t,
                        h,
                        sl_cluster_hold_time (premises->cluster, t, survey->victim->level),
                        MIN (task->earliest_start, SL_HPA_MAX_TIME),
                        MIN (premises->latest[t].finish, SL_TIMED_FAR),
                        last_to_win (survey, task, TRUE) + 1,
                        SL_TIMED_FAR,
                        &period->lattices[task->group - period->pe->groups] };

  if (!knows_ties (survey, task, lower.lattice))
    lower.first = last_to_win (survey, task, FALSE);
  if (lower.lattice->own)
    confine_own (survey, t, &lower.first, &lower.last);
  if (survey->gated && !(lower.lattice->own && sl_premises_releases (premises, t, period->task)))
    return TRUE;
  if (lower.hold > 0 && lower.first < SL_TIMED_FAR && lower.first <= lower.last)
    {
      period->lower[period->n_lower++] = lower;
      survey->blocking = MAX (survey->blocking, lower.hold);
    }
  return lower.hold <= SL_HPA_MAX_TIME;
}

/* Keeps only the blockers that can be longer than one that is always there. */
static void
drop_shorter_blockers (SlTimedPeriod *period)
{
  SlLowerTask certain = { .hold = 0 };
  int n = 0;

  for (const SlLowerTask *lower = period->lower; lower < period->lower + period->n_lower; lower++)
    if (lower->lattice->step == 0 && lower->first <= -SL_TIMED_FAR && lower->hold > certain.hold)
      certain = *lower;
  for (int i = 0; i < period->n_lower; i++)
    if (period->lower[i].hold > certain.hold || period->lower[i].task == certain.task)
      period->lower[n++] = period->lower[i];
  period->n_lower = n;
}

/* The level's hyperperiod, if the starts repeat after it. They do not behind a gate, or where blocking
 * depends on them. */
static SlTime
find_hyperperiod (const Survey *survey)
{
  const SlTimedPeriod *period = survey->period;
  const SlCluster *cluster = period->premises->cluster;
  SlTime hyperperiod = period->pe->timetable ? period->pe->timetable->cycle : 1;

  for (int h = 0; h < period->pe->n_holders; h++)
    {
      int t = period->pe->holders[h];
      const SlClusterTask *holder = &cluster->tasks[t];

      if (t != period->task && holder->level < survey->victim->level + survey->victim->by_deadline &&
          (holder->graph == survey->victim->graph ||
           shares_clock (period, cluster->graphs[holder->graph].clock)) &&
          sl_cluster_hold_time (cluster, t, survey->victim->level) > 0)
        return SL_TIME_UNBOUNDED;
    }
  for (int i = 0; i < period->n_tasks && hyperperiod <= SL_HPA_MAX_TIME; i++)
    if (i == 0 || period->tasks[i].lattice->period != period->tasks[i - 1].lattice->period)
      hyperperiod = sl_time_common_multiple (hyperperiod, period->tasks[i].lattice->period);
  return hyperperiod <= SL_HPA_MAX_TIME && !sl_cluster_pe_has_gate (period->pe) ? hyperperiod
                                                                                : SL_TIME_UNBOUNDED;
}

/* Every task counts on its own, whatever its deadline, from the earliest entry of the job that it enters
 * with. */
static SlTime
find_longest (const Survey *survey, SlTime limit)
{
  const SlTimedPeriod *period = survey->period;
  const SlPremises *premises = period->premises;

  gboolean closed = survey->victim->wcet == 0 || period->guard > 0;
  SlTime length = survey->victim->wcet;

  for (int step = 0; step < premises->limits.busy_steps / 3 && length <= MIN (limit, SL_HPA_MAX_TIME); step++)
    {
      SlTimedWork work = { 0 };
      SlTime needed;

      for (const SlLevelTask *task = period->tasks; task < period->tasks + period->n_tasks; task++)
        {
          SlTime spread = task->latest - premises->scratch->entries[task->task].earliest;
          gint64 jobs = sl_count_before (length + closed + MAX (spread, 0), task->lattice->period);

          work.jobs += jobs;
          work.time += jobs * task->wcet;
        }
      premises->scratch->effort += period->n_tasks;
      needed = sl_timed_period_wait (period, survey->blocking, work, closed);
      if (needed <= length)
        return length;
      length = needed;
    }
  return SL_TIME_UNBOUNDED;
}

gboolean
sl_timed_period_init (SlTimedPeriod *period, const SlPremises *premises, int task, gboolean all_ties)
{
  const SlClusterPe *pe = sl_premises_pe (premises, task);
  Survey survey = { period, &premises->tasks[task] };

  *period =
      (SlTimedPeriod){ .premises = premises, .pe = pe, .task = task, .all_ties = all_ties, .strict = TRUE };
  if (survey.victim->fill == SL_FILL_OVERLOAD ||
      MAX (premises->latest[task].release, survey.victim->due) > SL_HPA_MAX_TIME ||
      (pe->timetable && pe->timetable->cycle > SL_HPA_MAX_TIME) || pe->arbitration > SL_HPA_MAX_TIME)
    return FALSE;
  find_lattices (period, survey.victim->level);
  find_absent (&survey);

  period->tasks = SL_ARENA_NEW (premises->scratch->arena, SlLevelTask, pe->n_tasks);
  for (int known = TRUE; known >= FALSE; known--)
    {
      period->n_known = period->n_tasks;
      for (int g = 0; g < pe->n_groups; g++)
        if ((period->lattices[g].step > 0) == known && pe->groups[g].top_level >= survey.victim->level &&
            !graph_of (period, g)->gaps && !add_level_tasks (&survey, g))
          return FALSE;
    }
  period->entry = premises->scratch->entries[task].latest;
  survey.gated = premises->scratch->entries[task].gates != 0 && !pe->inherits && !pe->stated;

  period->lower = SL_ARENA_NEW (premises->scratch->arena, SlLowerTask, pe->n_holders);
  for (int h = pe->n_holders - 1;
       h >= 0 && premises->tasks[pe->holders[h]].level < survey.victim->level + survey.victim->by_deadline;
       h--)
    if (!add_lower_task (&survey, h))
      return FALSE;
  if (pe->inherits)
    survey.blocking = sl_inversion_inherited (premises, task, NULL, NULL);
  else
    drop_shorter_blockers (period);
  if (MAX (survey.blocking, survey.victim->stated_blocking) > SL_HPA_MAX_TIME)
    return FALSE;
  premises->scratch->effort += pe->n_tasks;

  /* Where the starts repeat, nothing is known of the window's length, so that is kept for long busy periods.
   */
  period->repeats = find_hyperperiod (&survey);
  period->longest = find_longest (&survey, sl_time_multiply (period->repeats, 4));
  if (period->longest != SL_TIME_UNBOUNDED)
    period->repeats = SL_TIME_UNBOUNDED;
  else if (period->repeats == SL_TIME_UNBOUNDED)
    return FALSE;
  sl_timed_period_form_transactions (period);
  return TRUE;
}
