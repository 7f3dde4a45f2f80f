/* The steps of `holistic` beyond fixed priorities on a PE that always runs. docs/methods.md has the
 * argument. */
#pragma once

#include "analysis/methods/sl-iteration.h"
#include "analysis/methods/sl-supply.h"

/* A level window in which work takes longer than its length, or in which not all jobs count. */
typedef struct
{
  SlLevelWindow *window;
  const SlSupply *supply; /* or NULL, where the PE always runs */
  const gint64 *most;     /* jobs of each rival, or NULL */
  gboolean counts_jobs;   /* a job takes one portion of the supply, whatever its length */
  SlTime lead;            /* on a non-preemptive PE, the time before the first dispatch */
} SlServedWindow;

/* The first length, from @length on, in which @work and the rivals' jobs are served. In a closed window, the
 * next dispatch comes within it too. */
SlTime sl_served_window_solve (const SlServedWindow *self, SlTime work, SlTime length);
/* As sl_level_window_cycle(). */
SlTime sl_served_window_cycle (const SlServedWindow *self);

/* The latest finish of the step's task. Where there is none, the first sets @trouble. */
SlTime sl_holistic_slots_finish (SlStep *step, SlTroubleKind *trouble);
SlTime sl_holistic_edf_finish (SlStep *step);
