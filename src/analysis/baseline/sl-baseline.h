/* What differs from an earlier file: its parameters, and its bounds. Things are matched by name, and
 * times are compared by value, whatever the two units. */
#pragma once

#include "analysis/sl-result.h"

/* All in words for people. */
typedef struct
{
  SlId id;       /* in the present system, or 0 */
  char *subject; /* like "Task Read (Brake)" */
  const char *property;
  char *before, *after; /* both NULL where the thing was added or removed, which the property says */
} SlChange;

typedef struct
{
  SlId id; /* of the graph, the task or the chain in the present system, or 0 */
  char *name;
  gboolean is_task;
  int verdict, old_verdict; /* an SlVerdict, or -1 where there is none */
  char *before, *after;     /* NULL where it is new or gone */
  char *difference;         /* like "+270 µs (+12.4 %)" or "unchanged" */
  int direction;            /* above 0 where the bound has risen */
} SlMove;

/* An array of SlChange that frees them. */
GPtrArray *sl_baseline_list_changes (const SlSystem *before, const SlSystem *after);
/* An array of SlMove that frees them: every graph, and below it the tasks whose latest finish moved;
 * then both figures of every chain. */
GPtrArray *sl_baseline_list_moves (const SlResult *before, const SlResult *after);
/* Its name, revision and author. */
char *sl_baseline_describe (const SlSystem *baseline);
/* For each graph of @after, the index of its namesake in @before, or -1. */
int *sl_baseline_match_graphs (const SlSnapshot *before, const SlSnapshot *after);
int sl_baseline_match_chain (const SlSnapshot *snapshot, const char *name);
/* Like "Steering, data age". */
char *sl_baseline_name_latency (const char *chain, SlLatency latency);
/* Brings two finite times to one unit, which it returns. Where that would overflow, the coarser becomes
 * SL_TIME_UNBOUNDED. */
SlUnit sl_baseline_align_times (SlTime *before, SlUnit before_unit, SlTime *after, SlUnit after_unit);
