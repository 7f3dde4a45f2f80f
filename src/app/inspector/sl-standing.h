/* How a graph, a chain or an overloaded PE stands in a result, as the list of results ranks and words it. */
#pragma once

#include "analysis/sl-method.h"

typedef struct
{
  SlId id;
  SlKind kind;     /* SL_KIND_NONE where the result has nothing on it */
  gboolean judged; /* it has a deadline or a limit, so that the verdict means something */
  SlVerdict verdict;
  double pressure; /* the largest share of a deadline or a limit that was seen, or else that a bound takes */
} SlStanding;

/* @result may be NULL. */
SlStanding sl_standing_of (const SlResult *result, SlId id);
/* What to select for it. A graph of one task is one card with that task, which stands for both. */
SlId sl_standing_get_subject (const SlSystem *system, SlId id);
gboolean sl_standing_is_trouble (const SlStanding *standing);
/* The SlStanding of the system's chains and graphs and of its overloaded PEs. Trouble comes first, the worst
 * at the top, and the rest keeps the order of the file. */
GArray *sl_standing_list (const SlSystem *system, const SlResult *result);

typedef struct
{
  const char *verdict; /* one word or two */
  char *bound;         /* like "Bound 3 ms of 5 ms" */
  char *seen;          /* a time, or NULL */
  SlTime time;         /* the bound that is named, or SL_TIME_UNBOUNDED */
  SlLatency latency;   /* the figure that is named, of a chain */
} SlStandingWords;

/* For a thing that the result has. */
SlStandingWords sl_standing_describe (const SlResult *result, SlId id);
/* The bound of a graph, or that of a chain's @latency. SL_TIME_UNBOUNDED where @result, which may be NULL,
 * has none. */
SlTime sl_standing_get_bound (const SlResult *result, SlId id, SlLatency latency);

void sl_standing_words_clear (SlStandingWords *words);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlStandingWords, sl_standing_words_clear)
