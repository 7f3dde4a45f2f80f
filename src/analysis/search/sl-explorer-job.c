/* The choices of a job that has its PE: to enter or leave a section or a segment, and to end. */
#include "analysis/search/sl-explorer-private.h"

static void
choose_region (SlExplorer *self, SlChoiceKind kind, int task, int region)
{
  self->choices[self->top.n_choices++] = (SlChoice){ kind, task, self->state->tasks[task].executed, region };
}

static void
end_job (SlExplorer *self, int p, int t)
{
  const SlTaskState *now = &self->state->tasks[t];
  SlTrailMark mark = self->top;

  if (now->executed < self->subsystem->tasks[t].wcet)
    sl_explorer_complete (self, p + 1);
  if (now->executed >= self->subsystem->tasks[t].bcet && now->section == 0 && now->segment_left == 0)
    {
      sl_explorer_finish_job (self, t);
      sl_explorer_complete (self, p + 1);
      sl_explorer_undo (self, mark);
    }
}

/* A segment cannot end within a section. Its time is counted here, as it is over when that is 0. */
static void
end_segment (SlExplorer *self, int p, int t)
{
  SlTaskState *now = &self->state->tasks[t];
  SlTrailMark mark = self->top;
  SlTime left = now->segment_left;

  if (left > 1)
    sl_explorer_set (self, &now->segment_left, left - 1);
  if (left != 1)
    end_job (self, p, t);
  if (left > 0 && now->section == 0)
    {
      choose_region (self, SL_CHOICE_LEAVE_SEGMENT, t, 0);
      sl_explorer_set (self, &now->segment_left, 0);
      end_job (self, p, t);
    }
  sl_explorer_undo (self, mark);
}

/* A job that has regions has just run for one unit. */
static void
end_section (SlExplorer *self, int p, int t)
{
  SlTaskState *now = &self->state->tasks[t];
  SlTrailMark mark = self->top;

  sl_explorer_set (self, &now->passed, FALSE);
  if (now->section > 0)
    sl_explorer_set (self, &now->section_left, now->section_left - 1);
  if (now->section == 0 || now->section_left > 0)
    end_segment (self, p, t);
  if (now->section > 0)
    {
      choose_region (self, SL_CHOICE_LEAVE_SECTION, t, (int) now->section - 1);
      sl_explorer_set (self, &now->section, 0);
      sl_explorer_set (self, &now->section_left, 0);
      end_segment (self, p, t);
    }
  sl_explorer_undo (self, mark);
}

void
sl_explorer_end_run (SlExplorer *self, int p, int t)
{
  if (self->subsystem->tasks[t].n_regions > 0)
    end_section (self, p, t);
  else
    end_job (self, p, t);
}

/* Among sections that are alike, the first that is unused stands for all. */
static void
enter_section (SlExplorer *self, int p, int t)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlTaskState *now = &self->state->tasks[t];
  SlTrailMark mark = self->top;

  sl_explorer_dispatch (self, p + 1);
  for (int r = 0; r < task->n_sections; r++)
    {
      const SlCriticalRegion *region = &task->regions[r];

      if (now->used >> r & 1 ||
          (r > 0 && !(now->used >> (r - 1) & 1) && region[-1].resource == region->resource &&
           region[-1].length == region->length))
        continue;
      choose_region (self, SL_CHOICE_ENTER_SECTION, t, r);
      sl_explorer_set (self, &now->section, r + 1);
      sl_explorer_set (self, &now->section_left, region->length);
      sl_explorer_set (self, &now->used, now->used | (SlTime) 1 << r);
      sl_explorer_dispatch (self, p + 1);
      sl_explorer_undo (self, mark);
    }
}

/* As in a scenario, a job enters a region at its first dispatch in a place, or not there at all. */
void
sl_explorer_enter_regions (SlExplorer *self, int p, int t)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlTaskState *now = &self->state->tasks[t];
  SlTrailMark mark = self->top;

  if (task->n_regions == 0 || now->passed || now->section > 0)
    {
      sl_explorer_dispatch (self, p + 1);
      return;
    }
  sl_explorer_set (self, &now->passed, TRUE);
  enter_section (self, p, t);
  if (task->n_regions > task->n_sections && now->segment_left == 0)
    {
      choose_region (self, SL_CHOICE_ENTER_SEGMENT, t, 0);
      sl_explorer_set (self, &now->segment_left, task->regions[task->n_sections].length);
      enter_section (self, p, t);
    }
  sl_explorer_undo (self, mark);
}
