/* Making room in the order of a PE's priorities. Lists of tasks have the highest first. */
#include "model/sl-edit.h"

/* Leaves room below, as each new task goes under the others. */
#define FIRST_PRIORITY 50

#define PRIORITY(tasks, i) (((SlTask *) (tasks)->pdata[i])->priority)

/* The tasks of @pe but for @task, with numbers that can move by any needed amount without wrapping. */
static GPtrArray *
rank_others (const SlSystem *system, SlId pe, SlTask *task)
{
  GPtrArray *tasks = sl_system_rank_tasks (system, pe);
  gint64 margin = (gint64) tasks->len + 2, level = margin, previous = 0;

  g_ptr_array_remove (tasks, task);
  if (tasks->len == 0 ||
      (PRIORITY (tasks, 0) < G_MAXINT64 - margin && PRIORITY (tasks, tasks->len - 1) > G_MININT64 + margin))
    return tasks;
  for (guint i = 0; i < tasks->len; i++)
    {
      level -= i == 0 || PRIORITY (tasks, i) != previous;
      previous = PRIORITY (tasks, i);
      PRIORITY (tasks, i) = level;
    }
  return tasks;
}

/* Pushes the tasks from @first on, upwards for a @direction of 1 and downwards for -1, until they are
 * past @priority. Their order and their ties stay. Returns how many move, or would. */
static int
push (const GPtrArray *tasks, int first, int direction, gint64 priority, gboolean apply)
{
  gint64 previous = 0;
  int moved = 0;

  for (int i = first; i >= 0 && i < (int) tasks->len; i -= direction, moved++)
    {
      gint64 old = PRIORITY (tasks, i);

      if (i == first || old != previous)
        priority += direction;
      if (direction > 0 ? old >= priority : old <= priority)
        break;
      previous = old;
      if (apply)
        PRIORITY (tasks, i) = priority;
    }
  return moved;
}

/* Puts @task before the item @place of @others. */
static void
insert (const GPtrArray *others, int place, SlTask *task)
{
  int n = (int) others->len;
  gboolean under = place == 0 || task->priority < PRIORITY (others, place - 1);
  gboolean over = place == n || task->priority > PRIORITY (others, place);
  gboolean upwards = place < n;

  if (under && over)
    return;
  if (place > 0 && place < n)
    upwards = push (others, place - 1, 1, PRIORITY (others, place) + 1, FALSE) <=
              push (others, place, -1, PRIORITY (others, place - 1) - 1, FALSE);
  task->priority = upwards ? PRIORITY (others, place) + 1 : PRIORITY (others, place - 1) - 1;
  push (others, upwards ? place - 1 : place, upwards ? 1 : -1, task->priority, TRUE);
}

void
sl_edit_place_task (SlSystem *system, SlId id, SlId pe, SlId above)
{
  SlTask *task = sl_system_get_task (system, id);
  g_autoptr (GPtrArray) others = NULL;
  guint place;

  g_return_if_fail (task && sl_system_get_pe (system, pe));
  if (above == id && task->pe == pe)
    return;
  others = rank_others (system, pe, task);
  if (!g_ptr_array_find (others, sl_system_get_task (system, above), &place))
    place = others->len;
  task->pe = pe;
  insert (others, (int) place, task);
}

void
sl_edit_append_task (SlSystem *system, SlId id, SlId pe)
{
  SlTask *task = sl_system_get_task (system, id);
  g_autoptr (GPtrArray) others = NULL;

  g_return_if_fail (task && sl_system_get_pe (system, pe));
  others = rank_others (system, pe, task);
  task->pe = pe;
  task->priority = others->len > 0 ? PRIORITY (others, others->len - 1) - 1 : FIRST_PRIORITY;
  for (guint place = 0; task->interrupt && place < others->len; place++)
    if (!((SlTask *) others->pdata[place])->interrupt)
      {
        insert (others, (int) place, task);
        break;
      }
}

void
sl_edit_separate_priorities (SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);
  g_autoptr (GPtrArray) tasks = NULL;
  int first = 0, last;

  if (!task || !task->pe)
    return;
  tasks = rank_others (system, task->pe, NULL);
  while (PRIORITY (tasks, first) != task->priority)
    first++;
  last = first;
  while (last + 1 < (int) tasks->len && PRIORITY (tasks, last + 1) == task->priority)
    last++;
  for (int i = last - 1; i >= first; i--)
    PRIORITY (tasks, i) = PRIORITY (tasks, i + 1) + 1;
  push (tasks, first - 1, 1, PRIORITY (tasks, first), TRUE);
}
