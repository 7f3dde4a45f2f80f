/* Why a graph, a task or a chain takes as long as it does: what its bound charges, summed up by cause, beside
 * what the longest schedule shows of each. */
#pragma once

#include "drawing/charts/sl-axis.h"
#include "drawing/sl-view.h"

/* For a chain, an edge delay stands for the data's wait for a step, and an execution for all of that step. */
typedef struct
{
  SlPartKind kind;
  int rival;       /* or -1 */
  int resource;    /* or -1 */
  int pe;          /* where it happens; -1 for what belongs to the whole path */
  int victim;      /* the task that is charged for it; -1 for none or several */
  int seen_victim; /* likewise, in the schedule */
  gint64 count;    /* the rival's jobs that are charged */
  SlTime time;     /* that is charged */
  SlTime seen;
  int writer; /* of the data that waits in a chain, or -1 before its first step */

  /* Of a step that sums up several rivals, of which the first is above. */
  int n_rivals;
  int last_rival;
  gboolean of_one_graph;
  SlTime largest;
} SlCause;

typedef struct
{
  const SlResult *result;
  int graph, task, chain; /* each may be -1; a task has its graph too */
  SlLatency latency;
  SlLimits limits;
  SlExplanation *explanation; /* or NULL */
  SlTime seen;                /* what the causes' seen times add up to, or SL_TIME_NONE with no schedule */
  /* SlCause: those of the whole path, and then the others, largest first. Of a chain, step by step. Empty
   * where the bound is not explained. */
  GArray *causes;
} SlWhy;

/* @result must outlive it. These may analyse again and replay a schedule, so they belong on a worker. */
SlWhy *sl_why_new (const SlResult *result, int graph, int task);
SlWhy *sl_why_new_for_chain (const SlResult *result, int chain, SlLatency latency);
/* For the input's chain, else the first selected task, graph or chain, else the input's graph. May be NULL.
 */
SlWhy *sl_why_new_for_input (const SlViewInput *input);
void sl_why_free (SlWhy *why);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlWhy, sl_why_free)

const char *sl_why_get_name (const SlWhy *why);
/* The SlCause of the waterfall's rows: PE by PE along the path, with the small rivals summed up. */
GArray *sl_why_list_steps (const SlWhy *why);

/* A few sentences: on the bound, on its causes, and both. */
char *sl_why_describe_bound (const SlWhy *why);
char *sl_why_describe_causes (const SlWhy *why);
char *sl_why_describe (const SlWhy *why);
/* Like "Blocked by State", and a line of detail, which may be NULL. */
char *sl_why_name_cause (const SlWhy *why, const SlCause *cause);
char *sl_why_detail_cause (const SlWhy *why, const SlCause *cause);
/* Like "CAN: Demand, Torque", with the tasks that wait there. */
char *sl_why_name_pe (const SlWhy *why, int pe);

/* The waterfall alone, @width wide. */
SlScene *sl_why_build_waterfall (const SlWhy *why, const SlTheme *theme, double width);
