/* All that a checker needs to confirm a busy window or a timed window without searching. */
#pragma once

#include "analysis/hpa/rules/sl-premises.h"

/* A window from the start of the busy period. */
typedef struct
{
  SlTime end;    /* at the latest */
  SlTime length; /* at the most */
} SlExtent;

/* These numbers are those of certificates. */
typedef enum
{
  SL_RANGE_SOLVED,
  SL_RANGE_IMPOSSIBLE, /* its window leaves out the task */
  SL_RANGE_LONGEST,    /* only the longest busy period bounds it */
} SlRangeKind;

/* The starts after @after, up to the range before. */
typedef struct
{
  SlRangeKind kind;
  gint64 instance;
  SlTime after;
  int n_windows;
  SlExtent windows[2];
  SlTime closed_form; /* a finish, or SL_TIME_UNBOUNDED */
} SlDerivedRange;

typedef struct
{
  gboolean timed, all_ties;
  SlTime bound;            /* on the finish or the start; SL_TIME_UNBOUNDED if there is none */
  SlTime longest, repeats; /* each may be SL_TIME_UNBOUNDED */
  int phases;              /* the most of one transaction */
  gint64 n_cases;
  GArray *ranges;       /* SlDerivedRange, case by case, latest first */
  GArray *transactions; /* int: graphs on a clock, with -1 after each transaction */
} SlDerivation;

/* Each runs its rule again, and appends to the arrays of @derivation. The second returns whether it is worth
 * a try with all ties. */
void sl_busy_window_derive (const SlPremises *premises, int task, gboolean to_start,
                            SlDerivation *derivation);
gboolean sl_timed_window_derive (const SlPremises *premises, int task, gboolean to_start, gboolean all_ties,
                                 SlDerivation *derivation);
