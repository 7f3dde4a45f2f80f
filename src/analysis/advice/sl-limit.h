/* Finds the value of one parameter at which the proof of some requirements ends. */
#pragma once

#include "analysis/advice/sl-slack.h"

/* @bounds are those of @system as it is. The requirements that it proves stay proved. The requirement @goal
 * is to be proved too. For -1, that is every one that the parameter alone can prove, and the others may get
 * no worse. For a WCET, @peer may be the figure of a similar task, which is tried first. The figure means
 * nothing if the search was cancelled. */
SlSlackFigure sl_find_limit (SlParameter parameter, const SlSystem *system, const SlResult *bounds, int goal,
                             const SlSlackFigure *peer, GCancellable *cancellable);

/* The graph under the most pressure among those that the parameter is part of, or -1. */
int sl_find_own_graph (SlParameter parameter, const SlResult *bounds);
