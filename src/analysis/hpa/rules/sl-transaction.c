/* The phases that are tried for rivals whose place in time is not known. Graphs on one clock move together.
 */
#include <stdlib.h>
#include <string.h>

#include "analysis/hpa/rules/sl-timed-period.h"

static const SlClusterGraph *
graph_of (const SlTimedPeriod *period, const SlLevelTask *task)
{
  return &period->premises->cluster->graphs[period->premises->tasks[task->task].graph];
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const SlTime *) a > *(const SlTime *) b) - (*(const SlTime *) a < *(const SlTime *) b);
}

/* The distinct latest entries in one hyperperiod, ascending. Those of a sporadic graph are not folded into
 * it. */
static int
list_phases (const SlTimedPeriod *period, const SlTransaction *transaction, SlTime hyperperiod,
             SlTime *phases)
{
  int n = 0, kept = 1;

  for (const SlLevelTask *task = transaction->tasks; task < transaction->tasks + transaction->n_tasks; task++)
    if (graph_of (period, task)->sporadic)
      phases[n++] = task->latest;
    else
      for (SlTime phase = (graph_of (period, task)->offset + task->latest) % task->lattice->period;
           phase < hyperperiod; phase += task->lattice->period)
        phases[n++] = phase;
  qsort (phases, n, sizeof (SlTime), compare_times);
  for (int i = 1; i < n; i++)
    if (phases[i] != phases[kept - 1])
      phases[kept++] = phases[i];
  return kept;
}

/* The busy period starts at a phase from @from to @to. The result is how much later than that the task's
 * first job in it has its latest entry. */
static SlTime
first_latest_entry (const SlClusterGraph *graph, const SlLevelTask *task, SlTime from, SlTime to)
{
  if (graph->sporadic)
    return MAX (task->latest - to + (task->latest < from ? task->lattice->period : 0), 0);
  return MAX (sl_time_modulo (graph->offset + task->latest - from, task->lattice->period) - (to - from), 0);
}

static int
most_phases (const SlTimedPeriod *period)
{
  const SlRuleLimits *limits = &period->premises->limits;

  return (int) CLAMP (limits->timed_effort / limits->case_steps / period->n_cases /
                          (period->n_tasks - period->n_known),
                      1, limits->clock_phases);
}

static void
find_activations (const SlTimedPeriod *period, SlTransaction *transaction, SlTime hyperperiod, gint64 n_jobs)
{
  SlArena *arena = period->premises->scratch->arena;
  SlTime *phases = SL_ARENA_NEW (arena, SlTime, n_jobs), *activation;
  int n = n_jobs == 1 ? 1 : list_phases (period, transaction, hyperperiod, phases);

  transaction->n_phases = n == 1 ? 1 : MIN (n, most_phases (period));
  transaction->activations = activation =
      SL_ARENA_NEW (arena, SlTime, transaction->n_phases * transaction->n_tasks);
  *activation = -transaction->tasks->latest;
  for (int phase = 0; phase < transaction->n_phases && n_jobs > 1; phase++)
    {
      SlTime from = phases[phase * n / transaction->n_phases],
             to = phases[(phase + 1) * n / transaction->n_phases - 1];

      for (const SlLevelTask *task = transaction->tasks; task < transaction->tasks + transaction->n_tasks;
           task++)
        *activation++ = first_latest_entry (graph_of (period, task), task, from, to) - task->latest;
    }
}

/* Moves @n tasks from @from back to @place, and keeps the order of the rest. */
static void
move_back (SlTimedPeriod *period, int place, int from, int n)
{
  for (int i = 0; i < n && place < from; i++)
    {
      SlLevelTask task = period->tasks[from + i];

      memmove (&period->tasks[place + i + 1], &period->tasks[place + i],
               (from - place) * sizeof (SlLevelTask));
      period->tasks[place + i] = task;
    }
}

/* It begins with the graph at @first, and takes in the later ones of its clock while the hyperperiod stays
 * short. */
static SlTransaction
form_transaction (SlTimedPeriod *period, int first)
{
  SlTransaction transaction = { sl_timed_period_count_siblings (period, &period->tasks[first]),
                                .tasks = &period->tasks[first] };
  int clock = graph_of (period, transaction.tasks)->clock;
  SlTime hyperperiod = transaction.tasks->lattice->period;
  gint64 n_jobs = transaction.n_tasks, most = period->premises->limits.clock_jobs;

  for (int next = first + transaction.n_tasks, n; clock >= 0 && next < period->n_tasks; next += n)
    {
      SlTime other = period->tasks[next].lattice->period, longer;

      n = sl_timed_period_count_siblings (period, &period->tasks[next]);
      if (graph_of (period, &period->tasks[next])->clock != clock)
        continue;
      longer = sl_time_common_multiple (hyperperiod, other);
      if (longer > SL_TIMED_FAR || longer / hyperperiod > most || longer / other > most ||
          n_jobs * (longer / hyperperiod) + n * (longer / other) > most)
        continue;
      n_jobs = n_jobs * (longer / hyperperiod) + n * (longer / other);
      hyperperiod = longer;
      move_back (period, first + transaction.n_tasks, next, n);
      transaction.n_tasks += n;
    }
  find_activations (period, &transaction, hyperperiod, n_jobs);
  return transaction;
}

static gboolean
come_alike (const SlLevelTask *a, const SlLevelTask *b)
{
  return a->lattice->period == b->lattice->period && a->earliest == b->earliest && a->latest == b->latest &&
         a->last == b->last && a->preempts == b->preempts;
}

/* Graphs come by period, so a few of the last are searched. Behind a gate, each job has to count as one. */
static void
add_to_sums (SlTimedPeriod *period, SlTransaction transaction, SlLevelTask *sums)
{
  for (int i = period->n_summed - 1;
       i >= MAX (period->n_summed - 4, 0) && transaction.n_tasks == 1 && period->guard == 0; i--)
    if (period->summed[i].n_tasks == 1 && come_alike (&sums[i], transaction.tasks))
      {
        sums[i].wcet += transaction.tasks->wcet;
        return;
      }
  if (transaction.n_tasks == 1)
    {
      sums[period->n_summed] = *transaction.tasks;
      transaction.tasks = &sums[period->n_summed];
    }
  period->summed[period->n_summed++] = transaction;
  period->cost += transaction.n_tasks * transaction.n_phases;
}

void
sl_timed_period_form_transactions (SlTimedPeriod *period)
{
  const SlTimetable *timetable = period->pe->timetable;
  SlArena *arena = period->premises->scratch->arena;
  int n = period->n_tasks - period->n_known;
  SlLevelTask *sums = SL_ARENA_NEW (arena, SlLevelTask, n);

  period->transactions = SL_ARENA_NEW (arena, SlTransaction, n);
  period->summed = SL_ARENA_NEW (arena, SlTransaction, n);
  period->cost = 1 + period->n_known;
  if (timetable)
    period->cost += (gint64) timetable->n_slots * (period->slots_known ? 1 : timetable->n_slots);
  for (int first = period->n_known; first < period->n_tasks;)
    {
      SlTransaction transaction = form_transaction (period, first);

      period->transactions[period->n_transactions++] = transaction;
      add_to_sums (period, transaction, sums);
      first += transaction.n_tasks;
    }
  period->premises->scratch->effort += period->cost;
}
