#include "analysis/hpa/rules/sl-rival.h"

#include <string.h>

static SlContact
find_contact (const SlRival *rival, const SlClusterTask *task, int position)
{
  const SlSplit *split = sl_path_window_split (rival->window, position);

  if (task->level >= rival->window->levels[position])
    return (SlContact){ position, task->wcet, 0 };
  return (SlContact){ position,
                      sl_cluster_pe_keeps_lower_out (&rival->window->premises->cluster->pes[task->pe])
                          ? SL_FORBIDDEN
                          : 0,
                      split->rival == rival->place ? MAX (task->wcet - split->floor, 0) : 0 };
}

static void
find_contacts (SlRival *rival)
{
  const SlPathWindow *window = rival->window;
  const SlPremises *premises = window->premises;
  int n = rival->projection.n_jobs;
  SlContact *cell = SL_ARENA_NEW (premises->scratch->arena, SlContact, 2 * n * window->n);
  SlContact *copies = cell + (gsize) n * window->n;

  for (int i = 0; i < n; i++, copies += window->n)
    {
      const SlClusterTask *task = rival->tasks[i] =
          &premises->tasks[rival->graph->first + rival->projection.jobs[i]];

      rival->latest[i] = premises->latest[task - premises->tasks];
      rival->contacts[i].cells = cell;
      rival->jobs[i] =
          (SlPlacing){ 0, window->n + 1, 0, copies, sl_rival_overlaps (rival, rival->latest[i].finish) };
      for (int p = 1; p <= window->n; p++)
        if (task->pe == window->pes[p])
          *cell++ = find_contact (rival, task, p);
      rival->contacts[i].n_cells = (int) (cell - rival->contacts[i].cells);
    }
}

gboolean
sl_rival_init (SlRival *rival, const SlPathWindow *window, int place, SlTime length)
{
  const SlPremises *premises = window->premises;
  const SlClusterGraph *graph = &premises->cluster->graphs[premises->rivals[place]];

  if (!sl_projection_init (&rival->projection, window, graph))
    return FALSE;
  rival->window = window;
  rival->place = place;
  rival->graph = graph;
  rival->last_finish = premises->ends[premises->rivals[place]];
  rival->end = length + window->closed;
  rival->until = SL_TIME_UNBOUNDED;
  rival->contacts = SL_ARENA_NEW (premises->scratch->arena, SlPlacing, rival->projection.n_jobs);
  rival->jobs = SL_ARENA_NEW (premises->scratch->arena, SlPlacing, rival->projection.n_jobs);
  rival->after = SL_ARENA_NEW (premises->scratch->arena, SlTime, graph->n_tasks);
  rival->assignment = (SlAssignment){ premises, graph, window->n + 2, &rival->projection, rival->jobs };
  find_contacts (rival);
  return TRUE;
}

/* It sets rival->after from the anchor to the last job of the projection. */
static void
follow_anchor (SlRival *rival)
{
  const SlClusterTask *tasks = rival->window->premises->tasks + rival->graph->first;
  int job = rival->chosen.anchor, anchor = rival->projection.jobs[job];
  int last = rival->projection.jobs[rival->projection.n_jobs - 1];

  rival->lead = sl_rival_lead (rival, job, rival->chosen.at_first);
  rival->slack = rival->chosen.at_first && sl_rival_enters (rival, job) ? 0 : tasks[anchor].wcet;
  for (int i = anchor + 1; i <= last; i++)
    {
      rival->after[i] = -1;
      for (int p = 0; p < tasks[i].n_predecessors; p++)
        {
          int other = tasks[i].predecessors[p] - rival->graph->first;

          if (other == anchor || (other > anchor && rival->after[other] >= 0))
            rival->after[i] =
                MAX (rival->after[i], other == anchor ? 0 : rival->after[other] + tasks[other].bcet);
        }
    }
  rival->window->premises->scratch->effort += last - anchor;
}

/* The earliest time, from the job's activation, at which the first task can get past it. */
static SlTime
passing_time (const SlRival *rival, int job)
{
  const SlClusterTask *task = rival->tasks[job];

  return task->level == rival->window->levels[1] ||
                 !sl_cluster_pe_finishes_higher_first (&rival->window->premises->cluster->pes[task->pe])
             ? task->earliest_start
             : task->earliest_finish;
}

/* How long a job of the mark's instance can run from @position on, if it first gains there. */
static SlTime
time_left (const SlRival *rival, int job, int position)
{
  int mark = rival->chosen.mark;

  if (position == 1)
    return passing_time (rival, job) <= passing_time (rival, mark) ? rival->tasks[job]->wcet : 0;
  if (job == mark || sl_rival_precedes (rival, job, mark))
    return 0;
  return CLAMP (rival->latest[job].finish - rival->passed[position], 0, rival->tasks[job]->wcet);
}

static void
follow_mark (SlRival *rival)
{
  const SlPathWindow *window = rival->window;
  const SlClusterTask *tasks = window->premises->tasks;
  const SlPlacing *anchor = &rival->contacts[rival->chosen.anchor];

  rival->passed[1] = passing_time (rival, rival->chosen.mark);
  for (int p = 1; p < window->n; p++)
    {
      gboolean nearly_done = p == 1 && window->premises->cluster->pes[window->pes[1]].preemptive;

      rival->passed[p + 1] = rival->passed[p] + (nearly_done ? 0 : tasks[window->tasks[p]].bcet);
    }
  if (!rival->chosen.at_first)
    rival->cut = rival->tasks[rival->chosen.anchor]->wcet -
                 time_left (rival, rival->chosen.anchor, anchor->cells[anchor->n_cells - 1].position);
}

/* @release is the earliest, from the opening of the window. */
static SlTime
gain_at (const SlRival *rival, int i, int position, SlTime release)
{
  const SlPathWindow *window = rival->window;
  SlTime room;

  if (position == window->n)
    return rival->tasks[i]->wcet;
  room = window->ends[position] - release;
  if (room <= 0)
    return 0;
  /* A job that only ties the task may stop for it, and go on to delay a later one. */
  return rival->tasks[i]->level > window->levels[position] &&
                 sl_cluster_pe_finishes_higher_first (&window->premises->cluster->pes[window->pes[position]])
             ? MIN (room, rival->tasks[i]->wcet)
             : rival->tasks[i]->wcet;
}

/* From the opening of the window. A job that blocks the task has started by then. */
static SlTime
latest_release (const SlPathWindow *window, int position)
{
  if (position == 1)
    return 0;
  return window->ends[position - 1] + sl_premises_tail (window->premises, window->tasks[position - 1]);
}

/* Times are those at which the anchor runs in the window in full. */
static inline void
place_job (SlRival *rival, int instance, int i)
{
  const SlPlacing *contacts = &rival->contacts[i];
  SlPlacing *job = &rival->jobs[i];
  SlTime activation = instance * rival->graph->period - rival->lead;
  SlTime release = activation + rival->tasks[i]->earliest_release;
  gboolean may_be_over = rival->chosen.earliest && (instance <= 0 || !rival->graph->sporadic);
  gboolean marked = instance == 0 && rival->chosen.mark >= 0;
  int n_cells = 0;

  if (instance == 0 && i > rival->chosen.anchor && rival->after[rival->projection.jobs[i]] >= 0)
    release = MAX (release, rival->after[rival->projection.jobs[i]] + rival->slack -
                                rival->window->premises->cluster->pes[rival->tasks[i]->pe].arbitration);
  for (int c = 0; c < contacts->n_cells; c++)
    {
      SlContact cell = contacts->cells[c];

      if (sl_contact_gains (&cell))
        {
          SlTime most = marked ? time_left (rival, i, cell.position) : rival->tasks[i]->wcet;

          if (may_be_over && activation + sl_rival_lead (rival, i, cell.position == 1) < 0)
            most = 0;
          else if (release - rival->cut >= rival->end)
            {
              rival->until = MIN (rival->until, release - rival->cut);
              most = 0;
            }
          if (cell.gain > 0)
            cell.gain = MIN (most, gain_at (rival, i, cell.position, release - rival->slack));
          else if (release - rival->slack > latest_release (rival->window, cell.position))
            cell.excess = 0;
          else
            cell.excess -= MIN (cell.excess, rival->tasks[i]->wcet - most);
        }
      if (cell.gain != 0)
        job->cells[n_cells++] = cell;
    }
  job->n_cells = n_cells;
}

static void
confine (SlRival *rival, int job, int first, int last)
{
  if (job < 0)
    return;
  rival->jobs[job].first = first;
  rival->jobs[job].last = last;
}

static void
set_free (SlRival *rival)
{
  confine (rival, rival->chosen.mark, 0, rival->window->n + 1);
  confine (rival, rival->chosen.anchor, 0, rival->window->n + 1);
}

static void
place_instance (SlRival *rival, int instance)
{
  const SlCase *chosen = &rival->chosen;

  for (int i = 0; i < rival->projection.n_jobs; i++)
    place_job (rival, instance, i);
  set_free (rival);
  if (instance != 0)
    return;
  confine (rival, chosen->mark, 1, 1);
  confine (rival, chosen->anchor, chosen->at_first ? 1 : 2, chosen->at_first ? 1 : rival->window->n);
}

/* The anchor's instance is number 0. In a periodic graph, late jobs of earlier ones can come after it. */
SlTime
sl_rival_solve (SlRival *rival, SlCase chosen, GArray *parts)
{
  SlTime gains[SL_HPA_MAX_INSTANCES + 2][SL_HPA_MAX_STRETCH + 2], period = rival->graph->period;
  gsize size = rival->assignment.n_positions * sizeof (SlTime);
  int earlier = 0, later;

  rival->chosen = chosen;
  rival->cut = 0;
  follow_anchor (rival);
  if (chosen.mark >= 0)
    follow_mark (rival);
  if (!rival->graph->sporadic)
    earlier = (int) MAX (0, sl_count_before (rival->last_finish - rival->lead, period) - 1);
  later = (int) MAX (1, sl_count_before (rival->end + rival->lead + rival->cut, period));
  rival->until = MIN (rival->until, later * period - rival->lead - rival->cut);

  g_assert (earlier + later < (int) G_N_ELEMENTS (gains));
  memset (gains[earlier + later], 0, size);
  for (int k = earlier + later - 1; k >= 0; k--)
    {
      place_instance (rival, k - earlier);
      memcpy (gains[k], gains[k + 1], size);
      sl_assignment_solve (&rival->assignment, gains[k]);
    }
  for (int k = 0, position = 0; parts && k < earlier + later; k++)
    {
      place_instance (rival, k - earlier);
      position = sl_assignment_trace (&rival->assignment, rival->window, gains[k + 1], position, parts);
    }
  set_free (rival);
  return gains[0][0];
}
