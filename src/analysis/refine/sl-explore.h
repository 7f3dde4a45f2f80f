/* The ways to explore the schedules of a scope. */
#pragma once

#include <gio/gio.h>

#include "analysis/refine/sl-scope.h"

/* What one exploration may keep at a time. */
#define SL_EXPLORE_MAX_BYTES ((gsize) 192 << 20)

typedef struct
{
  gint64 left; /* in the effort of SlExploration */
  GCancellable *cancellable;
  void (*spent) (gint64 effort, gpointer data); /* is told now and then */
  gpointer data;
} SlAllowance;

/* Moves @effort out of the allowance, if it is worth the while or @last. Returns whether work may go on. */
static inline gboolean
sl_allowance_spend (SlAllowance *allowance, gint64 *effort, gboolean last)
{
  if (*effort < MIN (allowance->left, 1 << 18) && !last)
    return TRUE;
  allowance->left -= *effort;
  allowance->spent (*effort, allowance->data);
  *effort = 0;
  return allowance->left > 0 && !g_cancellable_is_cancelled (allowance->cancellable);
}

/* Follows every schedule from an idle system until it is idle again, and sets the latest finish of each task.
 * Those may be SL_TICK_UNBOUNDED if that takes too long. Returns whether more effort would not lower them. */
gboolean sl_explore_all (const SlScope *scope, SlAllowance *allowance, SlTick *finishes);

/* Follows one instance of the first graph, in the schedules that can make it late. Returns a bound on the
 * finish of the goals, or SL_TICK_UNBOUNDED. It takes care to try @deadline, and stops at @known, which a
 * schedule reaches. */
SlTick sl_explore_late (const SlScope *scope, SlTick known, SlTick deadline, SlAllowance *allowance);

/* Whether it shows that the first graph is never the first of the scope to be unfinished at the end of its
 * period. It lowers the scope's bounds to what holds in such schedules, so the scope is of no further use. */
gboolean sl_explore_first_overrun (SlScope *scope, SlAllowance *allowance);
