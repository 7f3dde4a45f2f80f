/* Blocking of a stretch by sections, segments and jobs that only interrupts preempt, and stated blocking. See
 * "Blocking" in docs/analysis-controllers.md. */
#include "analysis/hpa/rules/sl-inversion.h"
#include "analysis/hpa/rules/sl-stretch.h"

/* When a task finishes, no job of its PE is raised to its level or above, and while tasks of that PE follow
 * it at once, none gets there that could block one of them. Returns the least such level. */
static int
level_kept_clear (const SlPathWindow *window, int position)
{
  const SlPremises *premises = window->premises;
  const SlClusterTask *first = &premises->tasks[window->tasks[1]];
  int level = G_MAXINT, highest = first->n_predecessors > 0 ? G_MININT : G_MAXINT;

  for (; position > 1; position--)
    {
      if (window->pes[position - 1] != window->pes[position])
        return level;
      level = MIN (level, window->levels[position - 1]);
    }
  for (int p = 0; p < first->n_predecessors; p++)
    highest = MAX (highest, premises->tasks[first->predecessors[p]].pe == first->pe
                                ? premises->tasks[first->predecessors[p]].level
                                : G_MAXINT);
  return MIN (level, highest);
}

/* The most that a job of @holder can have left of a hold of that length, when the task at @position is
 * released. */
static SlTime
hold_left (const SlPathWindow *window, int position, int holder, SlTime length)
{
  gboolean other_instances = FALSE;

  if (&window->premises->cluster->graphs[window->premises->tasks[holder].graph] != window->premises->graph)
    return length;
  return MIN (length, sl_path_window_own_blocking (window, position, holder, &other_instances));
}

static SlTime
longest_hold (const SlPathWindow *window, int position, GArray *parts)
{
  const SlPremises *premises = window->premises;
  const SlClusterPe *pe = &premises->cluster->pes[window->pes[position]];
  int level = window->levels[position], below = pe->stated ? G_MAXINT : level_kept_clear (window, position);
  int blocker = -1;
  SlTime longest = 0;

  for (int h = pe->n_holders - 1; h >= 0 && below > level && premises->tasks[pe->holders[h]].level < level;
       h--)
    {
      const SlHold *hold = sl_cluster_find_hold (premises->cluster, pe->holders[h], level, below);
      SlTime time =
          hold && hold->length > longest ? hold_left (window, position, pe->holders[h], hold->length) : 0;

      if (time > longest)
        {
          longest = time;
          blocker = pe->holders[h];
        }
      premises->scratch->effort++;
    }
  sl_parts_add_blocking (premises, parts, window->tasks[position], blocker, below, longest);
  return longest;
}

/* What the holders of level @least or more can block the tasks from @first to @last by, if none gets a second
 * turn. It is put down to the one at @lowest. */
static SlTime
inherit_once (const SlPathWindow *window, int first, int last, int lowest, int least, GArray *parts)
{
  const SlPremises *premises = window->premises;
  const SlClusterPe *pe = &premises->cluster->pes[window->pes[first]];
  SlArenaMark mark = premises->scratch->arena->top;
  SlTime *most = SL_ARENA_NEW (premises->scratch->arena, SlTime, pe->n_holders), time;

  for (int h = 0; h < pe->n_holders; h++)
    most[h] = premises->tasks[pe->holders[h]].level < least ? 0
              : first < last                                ? SL_TIME_UNBOUNDED
                             : hold_left (window, first, pe->holders[h], SL_TIME_UNBOUNDED);
  time = sl_inversion_inherited (premises, window->tasks[lowest], most, parts);
  sl_arena_rewind (premises->scratch->arena, mark);
  return time;
}

/* With @shared, the run is one busy period to the holders below all of its tasks. */
static SlTime
inherit_in_run (const SlPathWindow *window, int first, int last, gboolean shared, GArray *parts)
{
  int lowest = first;
  SlTime sum = 0;

  for (int p = first + 1; p <= last; p++)
    lowest = window->levels[p] < window->levels[lowest] ? p : lowest;
  if (shared)
    sum = inherit_once (window, first, last, lowest, G_MININT, parts);
  for (int p = first; p <= last; p++)
    sum =
        sl_time_add (sum, inherit_once (window, p, p, p, shared ? window->levels[lowest] : G_MININT, parts));
  return sum;
}

/* The tasks from @first to @last follow each other on one PE. */
static SlTime
sum_run (const SlPathWindow *window, int first, int last, GArray *parts)
{
  const SlClusterPe *pe = &window->premises->cluster->pes[window->pes[first]];
  SlTime sum = 0;

  if (pe->inherits)
    {
      gboolean shared = first < last && !pe->stated &&
                        inherit_in_run (window, first, last, TRUE, NULL) <
                            inherit_in_run (window, first, last, FALSE, NULL);

      return inherit_in_run (window, first, last, shared, parts);
    }
  for (int p = first; p <= last && pe->preemptive && pe->n_holders > 0; p++)
    sum = sl_time_add (sum, longest_hold (window, p, parts));
  return sum;
}

SlTime
sl_path_window_holds (const SlPathWindow *window, GArray *parts)
{
  SlTime sum = 0;

  for (int p = window->kind == SL_OPENING_BUSY ? 2 : 1, first = p; p <= window->n; p++)
    {
      sum = sl_time_add (sum, sl_inversion_stated (window->premises, window->tasks[p], parts));
      if (p < window->n && window->pes[p + 1] == window->pes[p])
        continue;
      sum = sl_time_add (sum, sum_run (window, first, p, parts));
      first = p + 1;
    }
  return sum;
}
