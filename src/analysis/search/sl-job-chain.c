#include "analysis/search/sl-job-chain.h"

typedef struct
{
  const SlPlan *plan;
  const SlTrace *trace;
  const SlSubsystemChain *chain;
} Run;

SlSubsystemChain *
sl_subsystem_chain_new (const SlSubsystem *subsystem, int index)
{
  const SlSnapshotChain *from = &subsystem->snapshot->chains[index];
  g_autofree SlSubsystemChain *chain = g_malloc (sizeof *chain + from->n_steps * sizeof (int));

  chain->index = index;
  chain->n_steps = from->n_steps;
  for (int i = 0; i < from->n_steps; i++)
    {
      chain->steps[i] = sl_subsystem_find_task (subsystem, from->steps[i]);
      if (chain->steps[i] < 0)
        return NULL;
    }
  return g_steal_pointer (&chain);
}

static SlTime
activation_of (const SlPlan *plan, int task, int instance)
{
  return sl_train_row (&plan->trains[plan->subsystem->tasks[task].graph], instance)->activation;
}

SlStamp
sl_job_read (const SlPlan *plan, const SlTrace *trace, int task, int instance)
{
  const SlTraceJob *job = sl_trace_job (trace, task, instance);

  if (plan->subsystem->tasks[task].let)
    return (SlStamp){ activation_of (plan, task, instance), 0 };
  return (SlStamp){ job->at[SL_EVENT_START], job->start_round };
}

SlStamp
sl_job_write (const SlPlan *plan, const SlTrace *trace, int task, int instance)
{
  const SlSubsystemTask *writer = &plan->subsystem->tasks[task];
  const SlTraceJob *job = sl_trace_job (trace, task, instance);
  SlTime due =
      writer->let ? sl_time_add (activation_of (plan, task, instance), writer->deadline) : G_MININT64;

  return due > job->at[SL_EVENT_FINISH] ? (SlStamp){ due, 0 }
                                        : (SlStamp){ job->at[SL_EVENT_FINISH], job->finish_round };
}

/* Within a round, completions come before dispatch. */
static gboolean
sees (const Run *run, int reading_step, int reader, int writer)
{
  SlStamp read = sl_job_read (run->plan, run->trace, run->chain->steps[reading_step], reader);
  SlStamp write = sl_job_write (run->plan, run->trace, run->chain->steps[reading_step - 1], writer);

  return write.time < read.time || (write.time == read.time && write.round <= read.round);
}

static int
count_jobs (const Run *run, int step)
{
  return run->plan->trains[run->plan->subsystem->tasks[run->chain->steps[step]].graph].length;
}

/* From the job of the first step to the first job of each later one that rests on it. @at holds the
 * chain of an earlier job, and this one lies no earlier. */
static gboolean
follow_forwards (const Run *run, int *at)
{
  for (int i = 1; i < run->chain->n_steps; i++)
    {
      while (at[i] < count_jobs (run, i) && !sees (run, i, at[i], at[i - 1]))
        at[i]++;
      if (at[i] == 0 || at[i] == count_jobs (run, i))
        return FALSE;
    }
  return TRUE;
}

/* From the job of the last step to the jobs whose data it read, with the same use of @at. */
static gboolean
follow_backwards (const Run *run, int *at)
{
  for (int i = run->chain->n_steps - 2; i >= 0; i--)
    {
      while (at[i] + 1 < count_jobs (run, i) && sees (run, i + 1, at[i + 1], at[i] + 1))
        at[i]++;
      if (at[i] < 0 || at[i] + 1 == count_jobs (run, i))
        return FALSE;
    }
  return TRUE;
}

/* Leaves the job chains up to that of job @until in @at. Returns the job with the longest, or -1. */
static int
scan (const Run *run, gboolean forwards, int until, SlJobChain *found)
{
  const int *steps = run->chain->steps;
  int last = run->chain->n_steps - 1, *at = found->instances, best = -1;
  SlTime longest = SL_TIME_NONE;

  for (int i = 0; i <= last; i++)
    at[i] = forwards ? 0 : -1;
  for (int k = forwards; k <= until; k++)
    {
      SlTime from, to, length;

      at[forwards ? 0 : last] = k;
      if (!(forwards ? follow_forwards (run, at) : follow_backwards (run, at)))
        continue;
      from = sl_job_read (run->plan, run->trace, steps[0], at[0] - forwards).time;
      to = sl_job_write (run->plan, run->trace, steps[last], at[last]).time;
      length = sl_time_between (from, to);
      if (to == SL_NEVER || length == SL_TIME_UNBOUNDED)
        continue;
      found->shortest = MIN (found->shortest, length);
      if (length > longest)
        {
          longest = length;
          best = k;
          found->from = from;
          found->to = to;
        }
    }
  return best;
}

SlTime
sl_job_chain_find (const SlPlan *plan, const SlTrace *trace, const SlSubsystemChain *chain, SlLatency latency,
                   SlJobChain *longest)
{
  Run run = { plan, trace, chain };
  gboolean forwards = latency == SL_LATENCY_REACTION;
  int best;

  longest->shortest = SL_TIME_UNBOUNDED;
  best = scan (&run, forwards, count_jobs (&run, forwards ? 0 : chain->n_steps - 1) - 1, longest);
  if (best < 0)
    return SL_TIME_NONE;
  scan (&run, forwards, best, longest);
  return longest->to - longest->from;
}
