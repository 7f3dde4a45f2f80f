/* The bound over all paths to a task by sweeps. One set holds them all at first. The set with the greatest
 * bound is divided at the last join that its paths share, until it is one path or the effort is spent. */
#include "analysis/hpa/solver/sl-pass.h"

typedef struct
{
  const SlPathSet *paths;
  SlSweptWindow window; /* of these paths, or of a set that holds them */
  gboolean swept;
} Part;

static const SlPathSet *
prepend (SlPass *pass, int task, const SlPathSet *rest)
{
  SlPathSet *paths = SL_ARENA_NEW (pass->scratch.arena, SlPathSet, 1);

  *paths = (SlPathSet){ task, rest };
  return paths;
}

/* Returns the new number of parts, which is the old one if it cannot be divided. */
static int
divide (SlPass *pass, Part *parts, int n, Part *part)
{
  const SlPathSet *paths = part->paths;
  const SlClusterTask *join = &pass->premises.tasks[paths->task];

  for (; join->n_predecessors == 1; join = &pass->premises.tasks[paths->task])
    paths = prepend (pass, join->predecessors[0], paths);
  if (n + join->n_predecessors - 1 > pass->limits->branches)
    return n;
  for (int p = 0; p < join->n_predecessors; p++)
    *(p == 0 ? part : &parts[n++]) =
        (Part){ prepend (pass, join->predecessors[p], paths), part->window, FALSE };
  return n;
}

SlSweptWindow
sl_path_sets_sweep (SlPass *pass, int task, gint64 effort)
{
  gint64 limit = pass->scratch.effort + effort;
  Part parts[SL_HPA_MAX_BRANCHES], *worst = parts;

  *worst = (Part){ prepend (pass, task, NULL), .window.length = SL_TIME_UNBOUNDED };
  for (int n = 1, before = 0; n > before;)
    {
      if (worst->swept)
        n = divide (pass, parts, before = n, worst);
      else if (n > 1 && pass->scratch.effort > limit)
        break;
      else
        {
          SlSweptWindow window = sl_sweep_window_bound (&pass->premises, worst->paths);

          worst->swept = TRUE;
          if (window.length <= worst->window.length)
            worst->window = window;
        }
      for (Part *part = parts; part < parts + n; part++)
        if (part->window.length > worst->window.length)
          worst = part;
    }
  return worst->window;
}
