/* Where the jobs of one rival graph can gain in a window, once a case is chosen that fixes their timing.
 * To gain is to delay a task, or to block it beyond its floor. See "Ordered rivals" in docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-assignment.h"

/* Some of the schedules in which the rival gains at the first position. Jobs are numbered as in the
 * projection, and are of the first instance that gains. */
typedef struct
{
  int anchor;        /* a job that gains, and so limits how late the rival can be */
  gboolean at_first; /* it gains at the first position, and otherwise at a later one */
  gboolean earliest; /* no job with an earlier lead gains */
  int mark;          /* of the jobs that gain at the first position, the one that is passed last; or -1 */
} SlCase;

typedef struct
{
  const SlPathWindow *window;
  int place; /* in premises->rivals */
  const SlClusterGraph *graph;
  SlProjection projection;
  const SlClusterTask *tasks[SL_HPA_MAX_ORDERED];
  SlLatest latest[SL_HPA_MAX_ORDERED];
  SlTime last_finish;
  SlTime end;   /* a job counts if it is released before this */
  SlTime until; /* what has been solved holds for ends up to this */

  /* For each job, the positions on its PE, with all that it can gain there. */
  SlPlacing *contacts;
  SlPlacing *jobs; /* of the instance in hand */
  SlAssignment assignment;

  /* The case in hand, and what follows from it. */
  SlCase chosen;
  SlTime lead;  /* the window opens at most this long after the anchor's activation... */
  SlTime slack; /* ...or up to this much later, if the anchor runs that much less in the window */
  SlTime cut;   /* the most that the mark takes off the anchor's gain */
  SlTime
      *after; /* for each task of the graph, the least time from the anchor's finish to its release, or -1 */
  SlTime passed[SL_HPA_MAX_STRETCH + 1]; /* the least time from passing the mark to each position */
} SlRival;

/* Takes its memory from the scratch arena. Fails if too many of its jobs can touch the window. */
gboolean sl_rival_init (SlRival *rival, const SlPathWindow *window, int place, SlTime length);

/* The most that the rival gains in that case. It is listed in @parts if that is not NULL. */
SlTime sl_rival_solve (SlRival *rival, SlCase chosen, GArray *parts);

/* A job that gains at the first position of a busy period is released within it, unless it blocks. */
static inline gboolean
sl_rival_enters (const SlRival *rival, int job)
{
  return rival->window->kind == SL_OPENING_BUSY && rival->tasks[job]->level >= rival->window->levels[1];
}

/* How long after its activation the window can open, if the job is to run in it in full. */
static inline SlTime
sl_rival_lead (const SlRival *rival, int job, gboolean at_first)
{
  if (at_first && sl_rival_enters (rival, job))
    return rival->latest[job].release;
  return rival->latest[job].finish - rival->tasks[job]->wcet;
}

/* A job of no length can still be waiting at the instant of its latest finish. */
static inline gboolean
sl_rival_overlaps (const SlRival *rival, SlTime finish)
{
  return finish > rival->graph->period - rival->graph->instants;
}

static inline gboolean
sl_rival_precedes (const SlRival *rival, int a, int b)
{
  return sl_task_set_has (rival->tasks[b]->before_start, rival->graph,
                          rival->graph->first + rival->projection.jobs[a]);
}

static inline gboolean
sl_contact_gains (const SlContact *cell)
{
  return cell->gain > 0 || cell->excess > 0;
}
