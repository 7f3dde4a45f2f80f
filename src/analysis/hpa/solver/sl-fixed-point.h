/* Raises the assumed bounds of one block until they prove themselves. See docs/solver.md. */
#pragma once

#include "analysis/hpa/solver/sl-pass.h"

typedef struct
{
  SlSolution *solution;
  const SlSolveOptions *options;
  SlPass *pass;
  gboolean *outdated;        /* for each graph */
  gboolean *counts_blockers; /* its last pass did */
  int *rises;                /* of each graph */
  int n_solved;              /* tasks */
  gboolean spent;            /* the cluster's effort is */

  /* The block in hand. */
  const int *graphs;
  int n_graphs;
  gint64 first_effort;
} SlSolver;

void sl_solver_solve_block (SlSolver *solver);
/* Has the pass see what the solution assumes of the graph, and abandons the solution if that is past its
 * ceiling. */
void sl_solver_adopt (SlSolver *solver, int graph);
