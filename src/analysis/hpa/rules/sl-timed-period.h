/* The busy period of the timed window. Its level jobs are those that win against one job of the task, which
 * under EDF depends on their deadlines. Times are from the activation of that job's instance. */
#pragma once

#include "analysis/hpa/rules/sl-derivation.h"
#include "analysis/hpa/rules/sl-parts.h"

/* Beyond every time that the window sees, and small enough to add. */
#define SL_TIMED_FAR (16 * SL_HPA_MAX_TIME)

/* When a graph can be activated. */
typedef struct
{
  SlTime period;
  SlTime step;   /* only at @origin plus a multiple of this; 0 for any time */
  SlTime origin; /* in the case in hand */
  gboolean own;  /* it is the graph in hand */
} SlLattice;

/* The jobs of a task that can be level jobs. */
typedef struct
{
  int task;
  SlTime wcet;
  SlTime earliest, latest; /* its earliest release and its latest entry, from its own activation */
  SlTime first, last;      /* only an activation in this range gives a level job that can run */
  gboolean preempts;       /* it can run after the task's start */
  const SlLattice *lattice;
} SlLevelTask;

/* Tasks whose phases are known among themselves, but not to the graph in hand. */
typedef struct
{
  int n_tasks, n_phases;
  const SlLevelTask *tasks; /* graph by graph */
  SlTime
      *activations; /* for each phase and task, of its first job in the busy period, from the start of that */
} SlTransaction;

typedef struct
{
  int task, holder; /* the second is its place among the PE's holders */
  SlTime hold;
  SlTime start, finish; /* its earliest start and its latest finish, from its own activation */
  SlTime first, last;   /* only an activation in this range gives a job that can block */
  const SlLattice *lattice;
} SlLowerTask;

typedef struct
{
  const SlPremises *premises;
  const SlClusterPe *pe;
  int task;
  gboolean all_ties;
  gboolean ties_matter; /* a job lost its entry to a tie of deadlines, so that all_ties may do better */
  SlTime entry;         /* the task's latest */
  SlTime longest;       /* no busy period is longer */
  SlTime repeats;       /* or else, one that starts so much sooner ends no later */
  SlTime guard;         /* behind a gate, the longest level job, and otherwise 0 */
  gboolean strict;      /* a job that blocks has started before the busy period, and not at that instant */

  gint64 n_cases;
  SlLattice *lattices; /* for each of the PE's groups */
  gboolean slots_known;
  SlTime slot_shift; /* the time of the slots' clock at the activation, in the case in hand */

  int n_known, n_tasks;
  SlLevelTask *tasks; /* those on a lattice come first */
  int n_transactions;
  SlTransaction *transactions;
  int n_summed;
  SlTransaction *summed; /* the same, with single tasks that come alike added up */
  int n_lower;
  SlLowerTask *lower;
  gint64 cost; /* of one step */
} SlTimedPeriod;

/* All that follows for one SlTimedStart. */
typedef struct
{
  SlTime after, to;
  SlTime blocking, late; /* at the start of the busy period, and what can be left of it at @to */
  int blocker;
  SlExtent dispatch; /* up to the task's start, where that is solved */
  SlExtent done;     /* up to the end of the window */
  gboolean closed;   /* which is that start */
  SlExtent reached;  /* what the work in that window takes, which is no more */
  SlTime work;       /* in it, but for the blocking */
  SlTime finish, response;
} SlTimedSolution;

typedef struct
{
  SlTime time, growth; /* the second is what the jobs that are cut off by the end have left to run */
  gint64 jobs;
  SlTime ancestors; /* which certainly run before the task's release */
} SlTimedWork;

/* Takes its memory from the scratch arena. Fails where the times are too large, or no busy period need end.
 */
gboolean sl_timed_period_init (SlTimedPeriod *period, const SlPremises *premises, int task,
                               gboolean all_ties);
/* The part of that which groups the tasks that are on no lattice. */
void sl_timed_period_form_transactions (SlTimedPeriod *period);
void sl_timed_period_choose (SlTimedPeriod *period, gint64 instance);

/* The longest that the PE can take for that much from any time, up to its end or, if @closed, to one more
 * dispatch. */
SlTime sl_timed_period_wait (const SlTimedPeriod *period, SlTime blocking, SlTimedWork work, gboolean closed);
/* The same from a start in the solution's range. */
SlExtent sl_timed_period_serve (const SlTimedPeriod *period, const SlTimedSolution *solution,
                                SlTimedWork work, gboolean closed);

/* The level jobs that can run in the solution's window. */
SlTimedWork sl_timed_period_work (const SlTimedPeriod *period, const SlTimedSolution *solution,
                                  GArray *parts);
/* What a rival can run in it from the task's release on, as far as it ties or outranks the task. It has the
 * @n level tasks from @first on. */
SlTime sl_timed_period_share (const SlTimedPeriod *period, const SlTimedSolution *solution,
                              const SlLevelTask *first, int n, GArray *parts);
/* Sets the solution's blocking. */
void sl_timed_period_block (const SlTimedPeriod *period, SlTimedSolution *solution, GArray *parts);

/* Fills in a solution that has its range. With @to_start, it ends at the task's start. Returns FALSE if such
 * a busy period would end before the task can be released. */
gboolean sl_timed_period_solve (const SlTimedPeriod *period, SlTimedSolution *solution, gboolean to_start);
/* The latest time before @time at which an earlier start can meet other jobs, or -SL_TIMED_FAR. */
SlTime sl_timed_period_previous (const SlTimedPeriod *period, SlTime time);

/* The last activation by @time. */
static inline SlTime
sl_lattice_floor (const SlLattice *lattice, SlTime time)
{
  return time - sl_time_modulo (time - lattice->origin, lattice->step);
}

/* The number of level tasks from @first on that are of its graph. */
static inline int
sl_timed_period_count_siblings (const SlTimedPeriod *period, const SlLevelTask *first)
{
  int n = 1;

  while (first + n < period->tasks + period->n_tasks && first[n].lattice == first->lattice)
    n++;
  return n;
}
