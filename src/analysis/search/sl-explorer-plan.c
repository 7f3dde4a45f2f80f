/* Rebuilds the plan that leads to what an exploration found. */
#include "analysis/search/sl-explorer-private.h"

/* States keep only their parent, so the choices between the two are found by trying them again. */
static GArray *
find_route (SlExplorer *self, const SlTaskExtremes *entry)
{
  g_autoptr (GArray) states = g_array_new (FALSE, FALSE, sizeof (SlStateId));

  for (SlStateId id = entry->state; id; id = sl_state_set_parent (self->set, id))
    g_array_append_val (states, id);
  self->route = g_array_new (FALSE, FALSE, sizeof (SlChoice));
  for (guint i = states->len - 1; i > 0; i--)
    {
      self->wanted = sl_state_set_get (self->set, g_array_index (states, SlStateId, i - 1));
      sl_explorer_take_steps (self, g_array_index (states, SlStateId, i));
      self->halted = FALSE;
    }
  g_array_append_vals (self->route, entry->choices->data, entry->choices->len);
  return g_steal_pointer (&self->route);
}

/* Where the route stands in a task's jobs. */
typedef struct
{
  int finished;
  int segments; /* that the next has entered */
  gboolean in_segment;
} Cursor;

/* A region lasts for as long as it can, unless the route goes on to its end. */
static void
place_region (const SlSubsystemTask *task, SlPlanRow *row, Cursor *cursor, const SlChoice *choice)
{
  SlPlacement *placements = sl_row_placements (row, task), spare = { 0, task->wcet }, *segment = &spare;
  SlTime room = task->wcet - choice->time;

  /* A plan has no room for further segments than these. */
  cursor->segments += choice->kind == SL_CHOICE_ENTER_SEGMENT;
  if (cursor->segments > 0 && cursor->segments <= task->n_regions - task->n_sections)
    segment = &placements[task->n_sections + cursor->segments - 1];
  if (choice->kind == SL_CHOICE_ENTER_SECTION)
    {
      if (cursor->in_segment)
        room = segment->at + segment->length - choice->time;
      placements[choice->region] =
          (SlPlacement){ choice->time, MIN (task->regions[choice->region].length, room) };
    }
  else if (choice->kind == SL_CHOICE_LEAVE_SECTION)
    placements[choice->region].length = choice->time - placements[choice->region].at;
  else
    {
      cursor->in_segment = choice->kind == SL_CHOICE_ENTER_SEGMENT;
      if (cursor->in_segment)
        *segment = (SlPlacement){ choice->time, MIN (task->regions[task->n_sections].length, room) };
      else
        segment->length = choice->time - segment->at;
    }
}

static void
add_instance (SlPlan *plan, int g, SlTime release, SlTime jitter)
{
  const SlSubsystemGraph *graph = &plan->subsystem->graphs[g];
  SlPlanRow *row = sl_plan_add (plan, g, release - jitter, jitter);

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    sl_row_drop_regions (row, &plan->subsystem->tasks[t]);
}

static void
follow_job (SlPlan *plan, Cursor *cursor, const SlChoice *choice)
{
  const SlSubsystemTask *task = &plan->subsystem->tasks[choice->subject];
  SlPlanRow *row = sl_train_row (&plan->trains[task->graph], cursor->finished);

  if (choice->kind != SL_CHOICE_FINISH)
    {
      place_region (task, row, cursor, choice);
      return;
    }
  row->execution[choice->subject - plan->subsystem->graphs[task->graph].first_task] = choice->time;
  *cursor = (Cursor){ cursor->finished + 1 };
}

SlPlan *
sl_explorer_get_plan (SlExplorer *self, int task)
{
  g_autoptr (GArray) route = find_route (self, &self->records[task]);
  g_autoptr (SlPlan) plan = sl_plan_new (self->subsystem);
  g_autofree Cursor *cursors = g_new0 (Cursor, self->subsystem->n_tasks);
  SlTime now = 0;

  for (guint i = 0; i < route->len && now != SL_NEVER; i++)
    {
      const SlChoice *choice = &g_array_index (route, SlChoice, i);

      if (choice->kind == SL_CHOICE_ADVANCE)
        now = sl_time_add (now, choice->time);
      else if (choice->kind == SL_CHOICE_PHASE)
        plan->zeros[choice->subject] = -choice->time;
      else if (choice->kind == SL_CHOICE_RELEASE)
        add_instance (plan, choice->subject, now, choice->time);
      else
        follow_job (plan, &cursors[choice->subject], choice);
    }
  plan->focus = cursors[task].finished - 1;
  return now == SL_NEVER ? NULL : g_steal_pointer (&plan);
}
