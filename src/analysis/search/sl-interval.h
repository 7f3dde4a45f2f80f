/* What a job can be doing over a stretch of a schedule. */
#pragma once

typedef enum
{
  SL_INTERVAL_RUN,
  SL_INTERVAL_SECTION, /* from its lock to its unlock, even while it is preempted */
  SL_INTERVAL_SEGMENT, /* likewise */
  SL_INTERVAL_SPIN,    /* it keeps its PE busy, but makes no progress */
  SL_INTERVAL_WAIT,    /* off its PE, for an inheritance lock */
} SlIntervalKind;
