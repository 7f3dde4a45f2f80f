/* The plans from which a climb starts. */
#include "analysis/search/sl-opening-private.h"

/* Of a clock, which leaves room for any shift. */
#define LONGEST_PHASE (G_MAXINT64 / 8)
#define MAX_STEPWISE_PATH 16

void
sl_opening_clear (SlClimber *self)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      self->plan->trains[g].length = 0;
      self->plan->trains[g].stopped = FALSE;
    }
  for (int c = 0; c < self->subsystem->n_clocks; c++)
    self->plan->zeros[c] =
        -sl_dice_between (&self->dice, 0, MIN (self->subsystem->clocks[c].hyperperiod - 1, LONGEST_PHASE));
  sl_plan_reset_ties (self->plan);
  self->plan->focus = 0;
  self->horizon = 0;
  self->score = SL_NO_SCORE;
}

static void
add_own_instance (SlClimber *self, gboolean quick)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[self->aim.graph];
  SlPlanRow *row =
      sl_plan_add (self->plan, self->aim.graph, 0, quick ? 0 : MIN (graph->jitter, G_MAXINT64 - 1));

  for (int i = 0; quick && i < graph->n_tasks; i++)
    row->execution[i] = self->subsystem->tasks[graph->first_task + i].bcet;
  /* Every train keeps room for its latest release below the greatest time. */
  row->activation = graph->jitter == G_MAXINT64 ? -1 : 0;
  if (graph->clock >= 0)
    self->plan->zeros[graph->clock] +=
        sl_plan_phase (self->plan, self->aim.graph, row->activation) - graph->period;
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      sl_row_set_delays (row, &self->subsystem->tasks[t], !quick);
      /* A raised level only helps a job along, but a lock can also hold it up. */
      if (quick || self->subsystem->n_locks == 0)
        sl_row_drop_regions (row, &self->subsystem->tasks[t]);
    }
}

gboolean
sl_opening_start (SlClimber *self)
{
  SlTime score = sl_climber_try (self);

  if (score != SL_NO_SCORE)
    sl_climber_accept (self, score);
  return score != SL_NO_SCORE;
}

void
sl_opening_start_alone (SlClimber *self)
{
  for (int attempt = 0; attempt < 2 && !self->aim.chain; attempt++)
    {
      sl_opening_clear (self);
      add_own_instance (self, attempt == 1);
      self->plan->trains[self->aim.graph].stopped = TRUE;
      if (sl_opening_start (self))
        return;
    }
}

void
sl_opening_lose_ties (SlClimber *self)
{
  for (int t = 0; t < self->subsystem->n_tasks; t++)
    if (self->subsystem->tasks[t].graph == self->aim.graph)
      self->plan->ties[t] += self->subsystem->n_tasks * (t == self->aim.task ? 2 : 1);
}

/* Sends each graph to the first meeting that is proposed for it. */
static void
propose (SlClimber *self, GArray *meetings, int victim, int rival, SlTime time)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  SlMeeting meeting = {
    rival, 0, victim, 0, SL_EVENT_RELEASE, tasks[rival].first_tied > tasks[victim].first_tied,
  };

  if (self->plan->trains[tasks[rival].graph].length > 0)
    return;
  sl_move_burst (self, rival, time - meeting.before, SL_PACE_HURRY);
  g_array_append_val (meetings, meeting);
}

static void
follow_explanation (SlClimber *self, GArray *meetings, const SlExplanation *explanation)
{
  SlTime now = 0, release = 0;
  int task = -1;

  for (guint i = 0; i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);
      int victim = sl_subsystem_find_task (self->subsystem, part->task);
      int rival = sl_subsystem_find_task (self->subsystem, part->rival);

      if (part->task != task)
        release = now;
      task = part->task;
      now = sl_time_add (now, part->time);
      if (victim >= 0 && rival >= 0)
        propose (self, meetings, victim, rival, release);
    }
}

/* Where the aim's graph would release @task if nothing got in its way. */
static SlTime
undisturbed_release (const SlClimber *self, int task)
{
  return sl_time_add (self->subsystem->graphs[self->aim.graph].jitter, self->subsystem->tasks[task].lead);
}

static void
propose_rivals (SlClimber *self, GArray *meetings, int victim, SlTime time)
{
  const SlSubsystem *subsystem = self->subsystem;
  const SlSubsystemTask *task = &subsystem->tasks[victim];
  int blocker = -1;

  for (int i = subsystem->pes[task->pe].first; i < sl_subsystem_rivals_end (subsystem, victim); i++)
    {
      int rival = subsystem->by_priority[i];

      if (i < task->end_tied || task->by_deadline)
        propose (self, meetings, victim, rival, time);
      else if (self->plan->trains[subsystem->tasks[rival].graph].length == 0 &&
               (blocker < 0 || subsystem->tasks[rival].wcet > subsystem->tasks[blocker].wcet))
        blocker = rival;
    }
  if (blocker >= 0)
    propose (self, meetings, victim, blocker, time);
}

static SlTime
undisturbed_finish (const SlSubsystemTask *task)
{
  return sl_time_add (task->lead, task->wcet);
}

static void
follow_longest_path (SlClimber *self, GArray *meetings, int last)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  g_autofree gboolean *visited = g_new0 (gboolean, self->subsystem->n_pes);
  g_autofree int *path = g_new (int, self->subsystem->n_tasks);
  int length = 0;

  for (int t = last; t >= 0;)
    {
      const SlSubsystemTask *task = &tasks[t];

      path[length++] = t;
      t = -1;
      for (int i = 0; i < task->n_predecessors; i++)
        if (t < 0 || undisturbed_finish (&tasks[task->predecessors[i]]) >= undisturbed_finish (&tasks[t]))
          t = task->predecessors[i];
    }
  /* A short path looks at every visit to a PE, and a long one at the first, to stay linear. */
  for (int i = length - 1; i >= 0; i--)
    if (length < 64 || !visited[tasks[path[i]].pe])
      {
        visited[tasks[path[i]].pe] = TRUE;
        propose_rivals (self, meetings, path[i], undisturbed_release (self, path[i]));
      }
}

static int
last_task (const SlClimber *self)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[self->aim.graph];
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  int last = graph->first_task;

  for (int t = last; t < graph->first_task + graph->n_tasks; t++)
    if (undisturbed_finish (&tasks[t]) >= undisturbed_finish (&tasks[last]))
      last = t;
  return self->aim.task >= 0 ? self->aim.task : last;
}

static SlExplanation *
find_explanation (const SlClimber *self)
{
  const SlExplanation *ready =
      self->bounds->graphs[self->subsystem->graphs[self->aim.graph].index].explanation;

  if (self->aim.task >= 0)
    return sl_result_explain (self->bounds, self->subsystem->tasks[self->aim.task].index);
  return ready ? sl_explanation_ref (ready) : NULL;
}

/* The meetings were timed by estimates, which a run corrects, in the order of the path. */
static void
correct (SlClimber *self, const GArray *meetings)
{
  for (guint i = 0; i < meetings->len && self->score != SL_NO_SCORE && !sl_climber_done (self); i++)
    {
      SlMeeting meeting = g_array_index (meetings, SlMeeting, i);
      SlTime score = SL_NO_SCORE;

      meeting.victim_instance = self->plan->focus;
      if (sl_move_meet (self, self->trace, &meeting))
        score = sl_climber_try (self);
      if (score >= self->score)
        sl_climber_accept (self, score);
      else
        sl_climber_undo (self);
    }
}

void
sl_climber_open_guided (SlClimber *self)
{
  g_autoptr (GArray) meetings = g_array_new (FALSE, FALSE, sizeof (SlMeeting));

  sl_opening_clear (self);
  add_own_instance (self, self->aim.earliest);
  if (!self->aim.earliest)
    {
      g_autoptr (SlExplanation) explanation = find_explanation (self);

      sl_opening_lose_ties (self);
      if (explanation)
        follow_explanation (self, meetings, explanation);
      else
        follow_longest_path (self, meetings, last_task (self));
    }
  if (!sl_opening_start (self))
    sl_opening_start_alone (self);
  correct (self, meetings);
}

/* Brings the rivals that missed their victim's wait to its release. A blocker must be just in time. */
static gboolean
correct_together (SlClimber *self, const GArray *meetings)
{
  gboolean moved = FALSE;
  SlTime score = SL_NO_SCORE;

  for (guint i = 0; i < meetings->len; i++)
    {
      const SlMeeting *meeting = &g_array_index (meetings, SlMeeting, i);
      const SlTraceJob *victim = sl_trace_job (self->trace, meeting->victim, 0);
      SlTime is = sl_trace_time_of (self->trace, meeting->rival, 0, SL_EVENT_RELEASE);
      gboolean preemptive = self->subsystem->pes[self->subsystem->tasks[meeting->victim].pe].preemptive;
      SlTime last = preemptive ? victim->at[SL_EVENT_FINISH] - 1 : victim->at[SL_EVENT_START];

      if (meeting->before || is < victim->at[SL_EVENT_RELEASE] || is > last)
        moved |= sl_move_meet (self, self->trace, meeting);
    }
  if (moved)
    score = sl_climber_try (self);
  if (score >= self->score)
    sl_climber_accept (self, score);
  else
    sl_climber_undo (self);
  return score >= self->score;
}

void
sl_climber_open_stepwise (SlClimber *self)
{
  g_autoptr (GArray) meetings = g_array_new (FALSE, FALSE, sizeof (SlMeeting));
  g_autoptr (SlExplanation) explanation = find_explanation (self);

  /* Each task of the path costs a few runs. */
  if (!explanation || explanation->path->len > MAX_STEPWISE_PATH || self->subsystem->huge)
    {
      sl_climber_open_guided (self);
      return;
    }
  sl_opening_clear (self);
  add_own_instance (self, FALSE);
  sl_opening_lose_ties (self);
  sl_opening_start (self);
  for (guint i = 0; i < explanation->path->len && self->score != SL_NO_SCORE; i++)
    {
      int victim = sl_subsystem_find_task (self->subsystem, g_array_index (explanation->path, int, i));

      g_array_set_size (meetings, 0);
      propose_rivals (self, meetings, victim, sl_trace_job (self->trace, victim, 0)->at[SL_EVENT_RELEASE]);
      if (!sl_opening_start (self))
        sl_climber_undo (self);
      for (int pass = 0; pass < 4 && correct_together (self, meetings); pass++)
        continue;
    }
}

void
sl_opening_shuffle_ties (SlClimber *self)
{
  int *ties = self->plan->ties;

  for (int t = 1; self->subsystem->has_ties && t < self->subsystem->n_tasks; t++)
    {
      int other = sl_dice_below (&self->dice, t + 1), tie = ties[t];

      ties[t] = ties[other];
      ties[other] = tie;
    }
}

void
sl_climber_open_randomly (SlClimber *self)
{
  const SlSubsystemGraph *own = &self->subsystem->graphs[self->aim.graph];
  SlDice *dice = &self->dice;

  sl_opening_clear (self);
  add_own_instance (self, self->aim.earliest);
  sl_opening_shuffle_ties (self);
  if (!self->aim.earliest)
    sl_opening_lose_ties (self);
  if (sl_dice_one_in (dice, 4) && sl_train_prepend (&self->plan->trains[self->aim.graph], own, 1))
    self->plan->focus = 1;
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (g != self->aim.graph)
      {
        const SlSubsystemGraph *graph = &self->subsystem->graphs[g];

        sl_move_burst (self, graph->first_task + sl_dice_below (dice, graph->n_tasks),
                       undisturbed_release (self, own->first_task + sl_dice_below (dice, own->n_tasks)),
                       sl_dice_below (dice, SL_N_PACES));
        if (sl_dice_one_in (dice, 2))
          sl_move_cover (self, g);
      }
  if (!sl_opening_start (self))
    sl_opening_start_alone (self);
}

void
sl_climber_open_with (SlClimber *self, const SlPlan *plan)
{
  sl_plan_assign (self->plan, plan);
  self->score = SL_NO_SCORE;
  self->horizon = G_MININT64;
  sl_opening_start (self);
}
