/* The busy window of one task. The timed window is the same argument, with phases, deadlines and slots. */
#pragma once

#include "check/sl-lemmas.h"

/* The jobs of a task that can be level jobs. */
typedef struct
{
  const SlLemmaTask *task;
  SlWide first_entry, entry; /* its earliest and its latest */
  guint64 gates;             /* a bit for each lower task that can let it enter; 0 if it is not gated */
  SlWide first, last;        /* only an activation in this range gives a level job that can run */
} SlLevelJobs;

/* The level tasks of one graph, or of graphs on one clock. */
typedef struct
{
  int n_tasks, n_phases;
  SlLevelJobs *tasks;
  SlWide *activations; /* for each phase and task, of its first job, from the start of the busy period */
  SlWide only;         /* the same where it has one task */
  gboolean known;      /* its phase is, so that those only serve Lemma 10 */
  SlWide gated_work;   /* the most behind one gate */
  SlWide gate_time;    /* how long after the start of the busy period a gate can finish */
} SlLevelSet;

typedef struct
{
  SlLemmas *lemmas;
  const SlLemmaPe *pe;
  const SlLemmaTask *task;
  int index;
  gboolean timed, all_ties;
  gboolean gated;      /* the task is */
  gboolean repeats;    /* by Lemma 15, which rules out Lemma C31 */
  gboolean strict;     /* a job that blocks has started before the busy period */
  gboolean supplied;   /* slots limit the time, and are not jobs */
  SlWide entry;        /* the task's latest */
  SlWide guard, grain; /* behind a gate: the longest level job, and a divisor of all work; otherwise 0 */
  SlWide hyperperiod;  /* the time after which the cases repeat, or 0 without a clock */
  SlWide shift;        /* the time of that clock at the activation, in the case in hand */
  guint64 *absent;     /* the tasks of its instance that are over before the busy period */
  int n_tasks, n_sets;
  SlLevelJobs *tasks;
  SlLevelSet *sets;
  GPtrArray *memory;
} SlLevel;

typedef struct
{
  SlWide end, length; /* at the latest, and at the most */
} SlReach;

/* The busy periods that start in (after, to], and the windows that are claimed for them. */
typedef struct
{
  SlWide after, to;
  SlReach start, reach;           /* up to the task's start, and up to the end */
  gboolean closed;                /* which is that start */
  SlWide blocking, late, waiting; /* at the start; what can be left at @to; by a job that is no ancestor */
  SlWide own_blocking;            /* the longest hold of an own job that can block */
} SlStarts;

/* Ordered by the time, and then by the jobs that the end of the window cuts short. */
typedef struct
{
  SlWide time, cut, jobs;
} SlLevelWork;

/* Lemmas 5, 6, C14, C15 and C20. Fails if a job that is not gated has no latest entry. */
gboolean sl_level_survey (SlLevel *level, JsonNode *claims);
/* Lemma C17: a graph's activations are this far apart, or 0 if its phase is unknown. */
SlWide sl_level_step (const SlLevel *level, int graph);
/* Lemma C14: the latest activation with which a job of @task is a level job. With @surely, the latest with
 * which it cannot be a lower one. */
SlWide sl_level_last_winner (const SlLevel *level, const SlLemmaTask *task, gboolean surely);
/* Lemma 8: leaves out the own jobs that wait for the task, or are over before its busy period. */
void sl_level_confine (const SlLevel *level, const SlLemmaTask *task, SlWide *first, SlWide *last);

/* Lemmas 7, 8, C19 and C20. Sets @over to the part that certainly runs before the task's release. */
SlLevelWork sl_level_work (const SlLevel *level, const SlStarts *starts, SlWide *over);
/* Of @n tasks of a set from @first on, in the window. With @gated, those count too. */
SlLevelWork sl_level_demand (const SlLevel *level, const SlStarts *starts, const SlLevelSet *set, int first,
                             int n, gboolean gated);
/* The jobs of known phase with an activation from @from on. Sets @present to whether one is of the task's
 * instance. */
SlWide sl_level_count (const SlLevel *level, const SlStarts *starts, const SlLevelJobs *jobs, SlWide from,
                       gboolean *present);
/* Lemmas 9 and C21: sets the blocking. Raises @ties, if that is not NULL, to each rival's longest blocker. */
void sl_level_block (const SlLevel *level, SlStarts *starts, SlWide *ties);

SlReach sl_level_reach (const SlLevel *level, const SlStarts *starts, SlLevelWork work);
gboolean sl_level_is_longest (const SlLevel *level, SlWide length);
gboolean sl_level_repeats (const SlLevel *level, SlWide hyperperiod);
/* @work is the task's own, within the window. */
gboolean sl_level_closed_form_holds (const SlLevel *level, SlWide work, SlWide to, SlWide end);

static inline const SlLemmaGraph *
sl_level_graph (const SlLevel *level, const SlLemmaTask *task)
{
  return &level->lemmas->graphs[task->graph];
}

static inline gboolean
sl_level_by_deadline (const SlLevel *level)
{
  return level->timed && level->task->level == SL_EDF_LEVEL;
}
