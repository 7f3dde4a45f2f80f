/* Algorithm 1, duplicate preemption elimination. The paper recurses up the critical path. Here one loop goes
 * up and another comes down, because a path can be very long. */

#include "analysis/methods/sl-paper-private.h"

/* The paper repeats until nothing changes, and does not show that this happens. */
#define MAX_REPEATS 16

/* A task on the critical path. */
typedef struct
{
  int task;
  SlTime margin;  /* by which its last predecessor ends after the next, or unbounded with only one */
  SlTime removed; /* T_e */
} Stop;

static GArray *
trace_critical_path (const SlPaper *paper, int t)
{
  const SlTaskResult *bounds = paper->rounds->bounds;
  GArray *path = g_array_new (FALSE, FALSE, sizeof (Stop));

  while (t >= 0)
    {
      const SlSnapshotTask *task = &paper->rounds->snapshot->tasks[t];
      Stop stop = { t, SL_TIME_UNBOUNDED, 0 };
      int critical = -1;

      for (int k = 0; k < task->n_predecessors; k++)
        {
          int p = task->predecessors[k];

          if (critical < 0 && bounds[p].finish.latest == bounds[t].release.latest)
            critical = p;
          else
            stop.margin = MIN (stop.margin, bounds[t].release.latest - bounds[p].finish.latest);
        }
      g_array_append_val (path, stop);
      t = critical;
    }
  return path;
}

static gboolean
follows_detour (const SlPaper *paper, int t)
{
  const SlSnapshotTask *task = &paper->rounds->snapshot->tasks[t];
  const SlTaskResult *bounds = paper->rounds->bounds;

  for (int k = 0; k < task->n_predecessors; k++)
    if (bounds[task->predecessors[k]].finish.latest == bounds[t].release.latest &&
        paper->tasks[task->predecessors[k]].detour)
      return TRUE;
  return FALSE;
}

/* Takes from each task on the path the preemptions that could also hit @t, each rival's last only: sets J and
 * K. Returns those by other graphs. */
static SlTime
remove_preemptions (SlPaper *paper, int t, GArray *path, SlTime reduction)
{
  const SlSnapshot *snapshot = paper->rounds->snapshot;
  const SlTaskResult *bounds = paper->rounds->bounds;
  const int *rivals = snapshot->pes[snapshot->tasks[t].pe].tasks;
  int n_rivals = paper->rounds->levels[t].n_tasks;
  g_autofree gboolean *taken = g_new0 (gboolean, n_rivals); /* set I */
  gboolean detour = follows_detour (paper, t);
  SlTime moved = 0;

  for (guint k = 1; k < path->len; k++)
    {
      Stop *stop = &g_array_index (path, Stop, k);

      stop->removed = 0;
      if (snapshot->tasks[stop->task].pe != snapshot->tasks[t].pe)
        continue;
      for (int i = 0; i < n_rivals; i++)
        {
          const SlSnapshotTask *rival = &snapshot->tasks[rivals[i]];
          SlTime time = paper->tasks[stop->task].pairs[i].preemptions * rival->wcet;
          gboolean foreign = rival->graph != snapshot->tasks[t].graph;
          gboolean hits_both =
              foreign ? detour
                      : sl_paper_is_sibling (paper, t, rivals[i]) &&
                            bounds[t].release.latest - reduction < bounds[rivals[i]].finish.latest;

          if (time == 0 || taken[i] || !hits_both)
            continue;
          taken[i] = TRUE;
          stop->removed += time;
          moved += foreign ? time : 0;
        }
      paper->rounds->effort -= n_rivals;
    }
  return moved;
}

/* The work that @c meets only if it is released @reduction earlier: set L. */
static SlTime
find_new_delay (SlPaper *paper, int c, SlTime reduction)
{
  const SlSnapshot *snapshot = paper->rounds->snapshot;
  const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[c].pe];
  const SlTaskResult *bounds = paper->rounds->bounds;
  int n_rivals = sl_policy_preempts (pe->policy) ? paper->rounds->levels[c].n_tasks : paper->tasks[c].n_pairs;
  SlTime release = bounds[c].release.latest, delay = 0;

  for (int i = 0; i < n_rivals; i++)
    {
      int s = pe->tasks[i];

      if (paper->tasks[c].pairs[i].preemptions == 0 && sl_paper_is_sibling (paper, c, s) &&
          !sl_paper_is_ancestor (paper, c, s) && bounds[s].start.earliest <= release)
        delay += CLAMP (bounds[s].finish.latest - (release - reduction), 0, snapshot->tasks[s].wcet);
    }
  paper->rounds->effort -= n_rivals;
  return delay;
}

static SlTime
pass_reduction_down (SlPaper *paper, const GArray *path)
{
  SlTime reduction = 0;

  for (int k = (int) path->len - 1; k >= 0; k--)
    {
      const Stop *stop = &g_array_index (path, Stop, k);

      if (k > 0 && reduction > 0)
        reduction -= find_new_delay (paper, stop->task, reduction);
      reduction = CLAMP (reduction, 0, stop->margin) + stop->removed;
    }
  paper->rounds->effort -= path->len;
  return reduction;
}

SlPaperDuplicates
sl_paper_remove_duplicates (SlPaper *paper, int t)
{
  g_autoptr (GArray) path = trace_critical_path (paper, t);
  SlPaperDuplicates duplicates = { 0 };
  SlTime assumed = -1;

  for (int i = 0; i < MAX_REPEATS && duplicates.reduction != assumed; i++)
    {
      assumed = duplicates.reduction;
      duplicates.moved = remove_preemptions (paper, t, path, assumed);
      duplicates.reduction = pass_reduction_down (paper, path);
    }
  return duplicates;
}
