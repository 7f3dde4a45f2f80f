/* The moves that place sections and segments, so that they block or make a job spin. */
#include "analysis/search/sl-moves-private.h"

static SlPlacement *
touch_placement (SlClimber *self, int t, int k, int region)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];

  return &sl_row_placements (sl_train_row (sl_climber_touch (self, task->graph), k), task)[region];
}

/* Gives a region its full length at @at, ahead of the job's other regions that want the same place. */
static void
place (SlClimber *self, SlJobRef job, int region, SlTime at)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[job.task];
  SlPlacement *all = touch_placement (self, job.task, job.instance, 0);
  gboolean section = region < task->n_sections, alone = sl_dice_one_in (&self->dice, 3);

  at = CLAMP (at, 0, task->wcet - 1);
  for (int r = 0; r < task->n_regions; r++)
    if (alone || (all[r].at < at && at - all[r].at < all[r].length))
      all[r].length = 0;
    else if (all[r].at == at && (r < task->n_sections) == section)
      all[r].at++;
  all[region] = (SlPlacement){ at, task->regions[region].length };
  /* A region that does not fit would move forwards. */
  if (sl_dice_one_in (&self->dice, 2))
    all[region].length = MIN (all[region].length, task->wcet - at);
}

gboolean
sl_move_place_region (SlClimber *self, SlMeeting *meeting)
{
  SlDice *dice = &self->dice;
  SlJobRef job = sl_pick_from_path (self);
  const SlSubsystemTask *task;
  SlPlacement *placement;
  int region;

  if (!sl_dice_one_in (dice, 4))
    {
      job.task = sl_dice_below (dice, self->subsystem->n_tasks);
      job.instance = sl_pick_instance (self, self->subsystem->tasks[job.task].graph);
    }
  task = &self->subsystem->tasks[job.task];
  if (task->n_regions == 0 || job.instance < 0)
    return FALSE;
  region = sl_dice_below (dice, task->n_regions);
  placement = touch_placement (self, job.task, job.instance, region);
  if (sl_dice_one_in (dice, 3))
    placement->length = sl_pick_value (dice, placement->length, 0, task->regions[region].length);
  else
    place (self, job, region, sl_pick_value (dice, MIN (placement->at, task->wcet), 0, task->wcet));
  return TRUE;
}

/* The work of the jobs of @t that began and ended between two instants. */
static SlTime
work_between (const SlClimber *self, int t, SlTime from, SlTime to)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  int column = t - self->subsystem->graphs[task->graph].first_task;
  SlTime work = 0;

  for (int k = MAX (0, sl_climber_nearest_instance (self, t, from) - 1);
       sl_trace_time_of (self->trace, t, k, SL_EVENT_FINISH) <= to; k++)
    if (sl_trace_time_of (self->trace, t, k, SL_EVENT_START) >= from)
      work += sl_train_row (&self->plan->trains[task->graph], k)->execution[column];
  return work;
}

/* About where in its execution a job that started at @start was at @time. Spinning is not counted. */
static SlTime
guess_position (const SlClimber *self, int t, SlTime start, SlTime time)
{
  const SlSubsystem *subsystem = self->subsystem;
  const SlSubsystemPe *pe = &subsystem->pes[subsystem->tasks[t].pe];
  SlTime position = sl_time_between (start, time);

  if (position < 0)
    return position;
  if (pe->slots)
    position = sl_slot_table_supply (pe->slots, self->plan->zeros[pe->clock], start, position);
  for (int i = pe->first; i < pe->end; i++)
    if (subsystem->by_priority[i] != t)
      position -= work_between (self, subsystem->by_priority[i], start, time);
  return position;
}

/* Makes a job of @t enter @region at @time, when @victim needs it to. */
static gboolean
enter_at (SlClimber *self, int t, int region, SlJobRef victim, SlTime time)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlJobRef job = { t, sl_climber_nearest_instance (self, t, time) - sl_dice_below (&self->dice, 2) };
  SlTime start, at;

  job.instance = MAX (job.instance, 0);
  start = sl_trace_time_of (self->trace, t, job.instance, SL_EVENT_START);
  if (start == SL_NEVER)
    return FALSE;
  at = guess_position (self, t, start, time);
  if (at >= 0 && at < task->wcet && !sl_dice_one_in (&self->dice, 4))
    {
      place (self, job, region, at);
      return TRUE;
    }
  at = sl_dice_one_in (&self->dice, 3) ? MAX (0, task->wcet - task->regions[region].length) : 0;
  place (self, job, region, at);
  if (sl_dice_one_in (&self->dice, 2))
    start = sl_trace_time_of (self->trace, t, job.instance, SL_EVENT_RELEASE);
  sl_move_against (self, job, victim, sl_time_between (sl_time_add (start, at), time));
  return TRUE;
}

/* A job enters a region just before a victim on its PE is released. */
gboolean
sl_move_block (SlClimber *self, SlMeeting *meeting)
{
  SlMeeting m;
  const SlSubsystemTask *blocker;
  SlTime release;

  if (!sl_pick_meeting (self, &m, TRUE))
    return FALSE;
  blocker = &self->subsystem->tasks[m.rival];
  release = sl_trace_time_of (self->trace, m.victim, m.victim_instance, SL_EVENT_RELEASE);
  if (blocker->n_regions == 0 || m.rival == m.victim)
    return FALSE;
  return enter_at (self, m.rival, sl_dice_below (&self->dice, blocker->n_regions),
                   (SlJobRef){ m.victim, m.victim_instance }, release - MAX (m.before, 1));
}

/* One of the last few before a job of the path ended, or else any. */
static const SlTraceEntry *
pick_entry (SlClimber *self)
{
  const GArray *entries = self->trace->entries;
  SlJobRef job = sl_pick_from_path (self);
  SlTime finish = sl_trace_time_of (self->trace, job.task, job.instance, SL_EVENT_FINISH);
  int end = (int) entries->len;

  while (end > 1 && g_array_index (entries, SlTraceEntry, end - 1).time > finish)
    end--;
  return &g_array_index (entries, SlTraceEntry,
                         sl_dice_one_in (&self->dice, 3)
                             ? sl_dice_below (&self->dice, (int) entries->len)
                             : end - 1 - sl_dice_below (&self->dice, MIN (end, 8)));
}

/* A job on another PE asks for a spin lock just ahead of a request that the last run saw. */
gboolean
sl_move_contend (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystem *subsystem = self->subsystem;
  const SlTraceEntry *request = self->trace->entries->len > 0 ? pick_entry (self) : NULL;
  int first = sl_dice_below (&self->dice, subsystem->n_tasks), pe;

  if (!request || !request->region->spins)
    return FALSE;
  pe = subsystem->tasks[request->task].pe;
  for (int i = 0; i < subsystem->n_tasks; i++)
    {
      int t = (first + i) % subsystem->n_tasks;
      const SlSubsystemTask *task = &subsystem->tasks[t];

      for (int n = 0, from = sl_dice_below (&self->dice, MAX (task->n_sections, 1)); n < task->n_sections;
           n++)
        if (task->pe != pe && task->regions[(from + n) % task->n_sections].lock == request->region->lock)
          return enter_at (self, t, (from + n) % task->n_sections,
                           (SlJobRef){ request->task, request->instance }, request->time - (task->pe > pe));
    }
  return FALSE;
}
