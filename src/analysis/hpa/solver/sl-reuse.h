/* Takes over, from the solution before an edit, each block whose passes would read just what they read then.
 * So the result is that of solving afresh. See "After an edit" in docs/solver.md. */
#pragma once

#include "analysis/hpa/solver/sl-fixed-point.h"

typedef struct _SlReuse SlReuse;

/* NULL where nothing can be taken over. */
SlReuse *sl_reuse_new (const SlSolution *solution, const SlSolveOptions *options);
void sl_reuse_free (SlReuse *reuse);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlReuse, sl_reuse_free)

/* Fills in the solver's block, if it can. Otherwise the block is to be solved, and then noted. */
gboolean sl_reuse_take_block (SlReuse *reuse, SlSolver *solver);
void sl_reuse_note_block (SlReuse *reuse, const SlSolver *solver);
