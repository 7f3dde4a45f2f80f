/* How far each number may move, with all others as they are, while the deadlines stay proved. The limits of
 * chains count as deadlines.
 *
 * The deadlines that count for a number are those that are proved now, and those that it alone can prove by
 * giving way. So one graph in trouble does not blank the others. What is not proved may get no worse. The
 * analysis is not monotone, so each figure is checked: at its limit all this holds, and one unit beyond it
 * the deadline that it names fails. */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-workers.h"

typedef enum
{
  SL_SLACK_UNKNOWN,   /* it was not asked for, is still to come, or was left out of a large system */
  SL_SLACK_FOUND,     /* there is a limit, on either side of the value */
  SL_SLACK_UNLIMITED, /* no deadline limits it, as on a PE with nothing to do */
  SL_SLACK_NO_CURE,   /* its own graph is not proved, and this number alone proves nothing */
} SlSlackState;

typedef struct
{
  SlSlackState state;
  SlParameterKind kind;
  SlId subject;
  int item;
  gint64 value, limit; /* the present value, and the last one in the direction of its kind */
  gint64 room;         /* between them; negative where the number has to give way */
  SlDeadline
      deadline;    /* that limits it. With none, a section fills its WCET, or a slot is as short as can be. */
  gboolean spares; /* that deadline is not proved, and beyond the limit it would get worse */
  gboolean pending; /* it is still to come */
} SlSlackFigure;

/* Immutable, with its snapshot's indices. */
typedef struct _SlSlack
{
  SlSnapshot *snapshot;
  SlSlackFigure system;
  int n_figures;
  SlSlackFigure *figures; /* each PE's, each graph's with its tasks', each chain's */
  SlSlackFigure **pes, **graphs, **tasks, **chains; /* the first of each; the rest of a subject's follow it */
  GArray *unproven; /* int: the requirements that are not proved as things are */
  int n_left_out;   /* of a large system, whose figures nearest to a deadline come first */
  int n_pending;    /* still to come, in one that is handed over early */
} SlSlack;

/* Zero is the default for every field. */
typedef struct
{
  SlWorkers work;
  SlId only;         /* a task, a PE, a chain, or a graph with its tasks */
  gboolean all;      /* leave nothing out, however long that takes */
  int effort;        /* otherwise the most that the figures may cost, each as much as its cluster has tasks */
  const SlId *first; /* whose figures are worked out first, and never left out; 0 is the system */
  guint n_first;
  /* Takes an SlSlack with the figures so far, on any thread, but never on two at once and at most ten times a
   * second. */
  void (*partial) (gpointer so_far, gpointer data);
  gpointer partial_data;
} SlSlackOptions;

/* @snapshot is of @system, which must not change meanwhile: a worker thread needs a copy of its own.
 * @options may be NULL. Returns NULL only if it was cancelled. */
SlSlack *sl_slack_new (const SlSystem *system, const SlSnapshot *snapshot, const SlSlackOptions *options,
                       GCancellable *cancellable);
SlSlack *sl_slack_ref (const SlSlack *slack);
void sl_slack_unref (SlSlack *slack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSlack, sl_slack_unref)

/* NULL where @slack is NULL, or has no such figure. The first is for the first section or slot. */
const SlSlackFigure *sl_slack_find (const SlSlack *slack, SlParameterKind kind, SlId subject);
const SlSlackFigure *sl_slack_find_item (const SlSlack *slack, SlParameter parameter);

/* The room of a figure that was found, which is negative where the number has to give way. */
static inline gint64
sl_slack_figure_get_room (const SlSlackFigure *figure)
{
  return figure->room;
}

/* Whether the number has to give way, or even that would not help. */
static inline gboolean
sl_slack_figure_is_short (const SlSlackFigure *figure)
{
  return figure->state == SL_SLACK_NO_CURE || (figure->state == SL_SLACK_FOUND && figure->room < 0);
}

/* For people. The room, like "+200 µs", "−12.5 %", "any" or "none helps", is never rounded up. The limit is
 * exact, or a dash. The deadline is like "Brake" or "Brake › Apply", or a dash. The last is a few sentences
 * with all of it, and with what is not proved. */
char *sl_slack_format_room (const SlSlack *slack, const SlSlackFigure *figure);
char *sl_slack_format_limit (const SlSlack *slack, const SlSlackFigure *figure);
char *sl_slack_format_deadline (const SlSlack *slack, const SlSlackFigure *figure);
char *sl_slack_describe (const SlSlack *slack, const SlSlackFigure *figure);
/* The name of the parameter, like "WCET", "Slot 2" or "Section on “Torque”". */
char *sl_slack_format_parameter (const SlSlack *slack, const SlSlackFigure *figure);

/* The slack as a table, for people. */
#define SL_SLACK_COLUMNS "llrrrl"
#define SL_SLACK_N_COLUMNS 6

typedef struct
{
  const SlSlackFigure *figure;
  SlId subject;
  const char *pe, *graph, *task, *chain; /* names, or NULL */
} SlSlackRow;

/* SlSlackRow of all figures that are known or still to come: the system, the PEs, each graph with its tasks,
 * and the chains. */
GArray *sl_slack_list_rows (const SlSlack *slack);
const char *sl_slack_get_heading (int column);
char *sl_slack_format_cell (const SlSlack *slack, const SlSlackRow *row, int column);
/* Says that figures were left out, or is NULL. */
char *sl_slack_describe_gaps (const SlSlack *slack);
/* Says what is not proved, and what the figures then mean, or is NULL. It belongs wherever they are shown. */
char *sl_slack_describe_unproven (const SlSlack *slack);
