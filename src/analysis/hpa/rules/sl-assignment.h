/* The heaviest way to give each job of one instance a position in a window, such that no job comes
 * before its parent in a forest. */
#pragma once

#include "analysis/hpa/rules/sl-projection.h"

/* The gain of a position that a job cannot take. */
#define SL_FORBIDDEN (G_MININT64 / 4)

typedef struct
{
  int position;
  SlTime gain;
  SlTime excess; /* its gain by blocking that task, which puts it between this position and the last */
} SlContact;

/* A job can take the positions from @first to @last. It gains nothing there, unless a cell says so. */
typedef struct
{
  int first, last;
  int n_cells;
  SlContact *cells;  /* by position */
  gboolean overlaps; /* it need not be over when the next instance begins; then nor need its children */
} SlPlacing;

typedef struct
{
  const SlPremises *premises;
  const SlClusterGraph *graph;
  int n_positions;
  const SlProjection *projection;
  SlPlacing *jobs; /* in the projection's order */
} SlAssignment;

/* For each position, @gains holds what later instances gain if none of their jobs comes before it. This
 * instance is added to them. */
void sl_assignment_solve (const SlAssignment *assignment, SlTime *gains);

/* Lists the best assignment from @position on, given @gains of the later instances. Returns the position
 * at which those begin. */
int sl_assignment_trace (const SlAssignment *assignment, const SlPathWindow *window, const SlTime *gains,
                         int position, GArray *parts);
