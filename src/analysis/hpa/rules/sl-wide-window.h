/* One window from the graph's release to a task's finish, over all paths at once. It pays each rival
 * once even where the paths are too long or too many to follow. See "The wide window" in
 * docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-stretch.h"

/* Needs the task's stretch, and the wide windows of its predecessors. */
SlWideWindow sl_wide_window_extend (const SlPremises *premises, int task);

/* The window is closed, and reaches to the task's finish. Returns its length, and sets @own to the graph's
 * part of it. It gives up, with SL_TIME_UNBOUNDED, at @limit. */
SlTime sl_wide_window_solve (const SlPremises *premises, int task, SlTime limit, SlTime *own);
/* A rival's part of it. */
SlTime sl_wide_window_share (const SlPremises *premises, int task, int rival, SlTime length);
