#include "analysis/hpa/rules/sl-inversion.h"

#include <string.h>

typedef struct
{
  int task;
  SlTime time;
  SlId resource;
} Blocker;

static SlTime
sum_blockers (const Blocker *blockers, int n, int victim, GArray *parts)
{
  SlTime sum = 0;

  for (const Blocker *blocker = blockers; blocker < blockers + n; blocker++)
    {
      sum = sl_time_add (sum, blocker->time);
      if (parts)
        sl_parts_add_hold (parts, victim, blocker->task, blocker->resource, blocker->time);
    }
  return sum;
}

/* Each lower task blocks once, and so does each resource. All holds without inheritance count as one more. */
SlTime
sl_inversion_inherited (const SlPremises *premises, int task, const SlTime *most, GArray *parts)
{
  const SlClusterPe *pe = sl_premises_pe (premises, task);
  SlArenaMark mark = premises->scratch->arena->top;
  int level = premises->tasks[task].level, n = pe->n_holders + pe->n_resources + 1;
  Blocker *by_task = memset (SL_ARENA_NEW (premises->scratch->arena, Blocker, n), 0, n * sizeof (Blocker));
  Blocker *by_resource = by_task + pe->n_holders;
  SlTime sum;

  for (int h = 0; h < pe->n_holders; h++)
    {
      const SlClusterTask *holder = &premises->tasks[pe->holders[h]];

      for (const SlHold *hold = holder->holds;
           holder->level < level && hold < holder->holds + holder->n_holds; hold++)
        {
          Blocker blocker = { pe->holders[h], most ? MIN (most[h], hold->length) : hold->length,
                              hold->resource };

          if (hold->level >= level && blocker.time > by_task[h].time)
            by_task[h] = blocker;
          if (hold->level >= level && blocker.time > by_resource[hold->inherited + 1].time)
            by_resource[hold->inherited + 1] = blocker;
        }
      premises->scratch->effort += holder->n_holds;
    }
  if (sum_blockers (by_task, pe->n_holders, task, NULL) <=
      sum_blockers (by_resource, pe->n_resources + 1, task, NULL))
    sum = sum_blockers (by_task, pe->n_holders, task, parts);
  else
    sum = sum_blockers (by_resource, pe->n_resources + 1, task, parts);
  sl_arena_rewind (premises->scratch->arena, mark);
  return sum;
}
