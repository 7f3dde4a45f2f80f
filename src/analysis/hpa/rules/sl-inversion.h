/* Blocking that one longest job does not cover. See "Blocking" in docs/analysis-controllers.md. */
#pragma once

#include "analysis/hpa/rules/sl-parts.h"

/* What the holders of a PE with priority inheritance can block @task by in one busy period. @most has a limit
 * for each of the PE's holders. With NULL, each lower one counts in full. */
SlTime sl_inversion_inherited (const SlPremises *premises, int task, const SlTime *most, GArray *parts);

static inline SlTime
sl_inversion_stated (const SlPremises *premises, int task, GArray *parts)
{
  SlTime time = premises->tasks[task].stated_blocking;

  if (parts)
    sl_parts_add (parts, SL_PART_BLOCKING, task, -1, 1, time);
  return time;
}

/* Both, whenever the busy period starts. */
static inline SlTime
sl_inversion_any (const SlPremises *premises, int task, GArray *parts)
{
  SlTime stated = sl_inversion_stated (premises, task, parts);

  return sl_premises_pe (premises, task)->inherits
             ? sl_time_add (stated, sl_inversion_inherited (premises, task, NULL, parts))
             : stated;
}
