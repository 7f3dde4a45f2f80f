/* The plans from which a climb starts. */
#include "analysis/search/sl-moves.h"

/* Instances of the aim's graph in one draw of Monte-Carlo. */
#define SAMPLE_INSTANCES 4

static void
clear (SlClimber *self)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      self->plan->trains[g].length = 0;
      self->plan->trains[g].stopped = FALSE;
    }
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
}

static gboolean
start (SlClimber *self)
{
  SlTime score = sl_climber_try (self);

  if (score != SL_NO_SCORE)
    sl_climber_accept (self, score);
  return score != SL_NO_SCORE;
}

/* Near the 64-bit limit a plan may not run. Then the graph starts alone, if need be at its quickest. */
static void
start_alone (SlClimber *self)
{
  for (int attempt = 0; attempt < 2; attempt++)
    {
      clear (self);
      add_own_instance (self, attempt == 1);
      self->plan->trains[self->aim.graph].stopped = TRUE;
      if (start (self))
        return;
    }
}

/* The aim's graph, and within it the aim's task, loses every tie. */
static void
lose_ties (SlClimber *self)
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
propose_rivals (SlClimber *self, GArray *meetings, int victim)
{
  const SlSubsystem *subsystem = self->subsystem;
  const SlSubsystemTask *task = &subsystem->tasks[victim];
  int blocker = -1;

  for (int i = subsystem->pes[task->pe].first; i < sl_subsystem_rivals_end (subsystem, victim); i++)
    {
      int rival = subsystem->by_priority[i];

      if (i < task->end_tied)
        propose (self, meetings, victim, rival, undisturbed_release (self, victim));
      else if (self->plan->trains[subsystem->tasks[rival].graph].length == 0 &&
               (blocker < 0 || subsystem->tasks[rival].wcet > subsystem->tasks[blocker].wcet))
        blocker = rival;
    }
  if (blocker >= 0)
    propose (self, meetings, victim, blocker, undisturbed_release (self, victim));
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
        if (undisturbed_finish (&tasks[task->predecessors[i]]) == task->lead)
          t = task->predecessors[i];
    }
  /* A short path looks at every visit to a PE, and a long one at the first, to stay linear. */
  for (int i = length - 1; i >= 0; i--)
    if (length < 64 || !visited[tasks[path[i]].pe])
      {
        visited[tasks[path[i]].pe] = TRUE;
        propose_rivals (self, meetings, path[i]);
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

  clear (self);
  add_own_instance (self, self->aim.earliest);
  if (!self->aim.earliest)
    {
      g_autoptr (SlExplanation) explanation = find_explanation (self);

      lose_ties (self);
      if (explanation)
        follow_explanation (self, meetings, explanation);
      else
        follow_longest_path (self, meetings, last_task (self));
    }
  if (!start (self))
    start_alone (self);
  correct (self, meetings);
}

static void
shuffle_ties (SlClimber *self)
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

  clear (self);
  add_own_instance (self, self->aim.earliest);
  shuffle_ties (self);
  if (!self->aim.earliest)
    lose_ties (self);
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
  if (!start (self))
    start_alone (self);
}

void
sl_climber_open_with (SlClimber *self, const SlPlan *plan)
{
  sl_plan_assign (self->plan, plan);
  self->score = SL_NO_SCORE;
  self->horizon = G_MININT64;
  start (self);
}

/* A draw is uniform for a @rarity of 0. Otherwise it takes the usual end of the range, and the other
 * end once in so many times. */
static SlTime
draw (SlDice *dice, SlTime usual, SlTime other, int rarity)
{
  if (rarity == 0)
    return sl_dice_between (dice, MIN (usual, other), MAX (usual, other));
  return sl_dice_one_in (dice, rarity) ? other : usual;
}

static void
draw_train (SlClimber *self, int g, SlTime until, int rarity)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = &self->plan->trains[g];
  SlDice *dice = &self->dice;
  SlTime time = g == self->aim.graph ? 0 : -sl_dice_between (dice, 0, graph->period - 1);

  /* A slow graph at any phase would seldom meet the others. */
  if (rarity > 0 && graph->period > until)
    time = g == self->aim.graph ? 0 : sl_dice_between (dice, 0, until);
  while (time <= until && time < G_MAXINT64 - graph->jitter && train->length < self->extents[g].limit)
    {
      SlPlanRow *row = sl_plan_add (self->plan, g, time, draw (dice, 0, graph->jitter, MIN (rarity, 2)));

      for (int i = 0; i < graph->n_tasks; i++)
        {
          const SlSubsystemTask *task = &self->subsystem->tasks[graph->first_task + i];

          row->execution[i] = draw (dice, task->wcet, task->bcet, rarity);
        }
      time = sl_time_add (time, graph->period);
      if (graph->sporadic && sl_dice_one_in (dice, MAX (rarity, 2)))
        time = sl_time_add (time, sl_dice_between (dice, 0, graph->period / 2));
    }
  sl_train_mend (train, graph);
}

/* Draws @n_instances of the aim's graph, and the others for as long. */
static SlTime
draw_plan (SlClimber *self, int n_instances, int rarity)
{
  SlTime until = sl_time_multiply (self->subsystem->graphs[self->aim.graph].period, n_instances) - 1;

  clear (self);
  shuffle_ties (self);
  if (rarity > 0 && !self->aim.earliest)
    lose_ties (self);
  if (self->shuffle_ties && self->subsystem->has_ties && sl_dice_one_in (&self->dice, 2))
    self->plan->shuffle = sl_dice_next (&self->dice);
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    draw_train (self, g, until, rarity);
  return sl_climber_try_as_it_is (self);
}

void
sl_climber_sample (SlClimber *self)
{
  SlTime score = draw_plan (self, SAMPLE_INSTANCES, 0);

  if (score != SL_NO_SCORE)
    sl_climber_accept (self, score);
  else if (self->best_score == SL_NO_SCORE)
    start_alone (self);
}

/* Keeps as little of the past as the score needs, which makes every later run cheaper. */
static void
forget_needless_past (SlClimber *self)
{
  for (int kept = 1; kept <= self->plan->focus; kept *= 2)
    {
      SlTime score;

      sl_move_forget (
          self, sl_train_row (&self->plan->trains[self->aim.graph], self->plan->focus - kept)->activation);
      score = sl_climber_try (self);
      if (score >= self->score)
        {
          sl_climber_accept (self, score);
          return;
        }
      sl_climber_undo (self);
    }
}

void
sl_climber_open_steadily (SlClimber *self, gint64 cost)
{
  g_autoptr (SlPlan) best = sl_plan_new (self->subsystem);
  SlTime best_score = SL_NO_SCORE;
  gint64 end = self->budget - cost;

  do
    {
      SlTime score =
          draw_plan (self, 4 << sl_dice_below (&self->dice, 3), 4 << sl_dice_below (&self->dice, 4));

      if (score > best_score)
        {
          sl_climber_accept (self, score);
          sl_plan_assign (best, self->plan);
          best_score = score;
        }
    }
  while (self->budget > end && !sl_climber_done (self));
  if (best_score != SL_NO_SCORE)
    sl_climber_open_with (self, best);
  if (self->score == SL_NO_SCORE)
    start_alone (self);
  else
    forget_needless_past (self);
}
