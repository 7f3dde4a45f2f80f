/* How far each number may move, with all others as they are, while the deadlines stay proved.
 *
 * The deadlines that count for a number are those that are proved now, and those that it alone can prove by
 * giving way. So one graph in trouble does not blank the others. The analysis is not monotone, so each figure
 * is checked: at its limit those deadlines are proved, and one unit beyond it the one that it names is not.
 */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-workers.h"

typedef enum
{
  SL_SLACK_UNKNOWN,   /* it was not asked for, or left out of a large system */
  SL_SLACK_FOUND,     /* there is a limit, on either side of the value */
  SL_SLACK_UNLIMITED, /* no deadline limits it, as on a PE with nothing to do */
  SL_SLACK_NO_CURE,   /* its own graph is not proved, and this number alone proves nothing */
} SlSlackState;

typedef struct
{
  SlSlackState state;
  SlParameterKind kind;
  gint64 value, limit; /* the present value; the largest WCET, scale or jitter, or the shortest period */
  int graph, task;     /* whose deadline limits it, or -1; the task only for a deadline of its own */
} SlSlackFigure;

/* Immutable, with its snapshot's indices. */
typedef struct _SlSlack
{
  SlSnapshot *snapshot;
  SlSlackFigure system;
  SlSlackFigure *pes, *periods, *jitters, *tasks;
  int n_left_out; /* of a large system, whose figures nearest to a deadline come first */
} SlSlack;

/* Zero is the default for every field. */
typedef struct
{
  SlWorkers work;
  SlId only;    /* a task, a PE, or a graph with its tasks */
  gboolean all; /* leave nothing out, however long that takes */
  int effort;   /* otherwise the most that the figures may cost, each as much as its cluster has tasks */
} SlSlackOptions;

/* @snapshot is of @system, which must not change meanwhile: a worker thread needs a copy of its own.
 * @options may be NULL. Returns NULL only if it was cancelled. */
SlSlack *sl_slack_new (const SlSystem *system, const SlSnapshot *snapshot, const SlSlackOptions *options,
                       GCancellable *cancellable);
SlSlack *sl_slack_ref (const SlSlack *slack);
void sl_slack_unref (SlSlack *slack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSlack, sl_slack_unref)

/* Constant time. NULL where @slack is NULL, or has no such figure. @kind is neither BCET nor priority. */
const SlSlackFigure *sl_slack_find (const SlSlack *slack, SlParameterKind kind, SlId subject);

/* The room of a figure that was found, which is negative where the number has to give way. */
static inline gint64
sl_slack_figure_get_room (const SlSlackFigure *figure)
{
  return figure->kind == SL_PARAMETER_PERIOD ? figure->value - figure->limit : figure->limit - figure->value;
}

/* Whether the number has to give way, or even that would not help. */
static inline gboolean
sl_slack_figure_is_short (const SlSlackFigure *figure)
{
  return figure->state == SL_SLACK_NO_CURE ||
         (figure->state == SL_SLACK_FOUND && sl_slack_figure_get_room (figure) < 0);
}

/* For people. The room, like "+200 µs", "−12.5 %", "any" or "none helps", is never rounded up. The limit is
 * exact, or a dash. The deadline is like "Brake" or "Brake › Apply", or a dash. The last is a sentence or
 * two with all of it. */
char *sl_slack_format_room (const SlSlack *slack, const SlSlackFigure *figure);
char *sl_slack_format_limit (const SlSlack *slack, const SlSlackFigure *figure);
char *sl_slack_format_deadline (const SlSlack *slack, const SlSlackFigure *figure);
char *sl_slack_describe (const SlSlack *slack, const SlSlackFigure *figure);

/* The slack as a table, for people. */
#define SL_SLACK_COLUMNS "llrrrl"
#define SL_SLACK_N_COLUMNS 6

typedef struct
{
  const SlSlackFigure *figure;
  SlId subject;
  const char *pe, *graph, *task; /* names, or NULL */
} SlSlackRow;

/* SlSlackRow of all known figures: the system, the PEs, and each graph with its tasks. */
GArray *sl_slack_list_rows (const SlSlack *slack);
const char *sl_slack_get_heading (int column);
char *sl_slack_format_cell (const SlSlack *slack, const SlSlackRow *row, int column);
/* Says that figures were left out, or is NULL. */
char *sl_slack_describe_gaps (const SlSlack *slack);
