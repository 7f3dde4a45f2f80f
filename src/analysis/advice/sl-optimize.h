/* Priorities, identifiers and offsets, and on request a mapping, that prove the most graphs and chains, and
 * then leave the most relative slack at the tightest deadline. The answer is never worse than the input: it
 * loses no proof and no slack. Changes that it does not need are taken back. */
#pragma once

#include "analysis/advice/sl-workers.h"

/* Zero is the default for every field. */
typedef struct
{
  SlWorkers work;
  gboolean mapping;
  guint64 seed;
  gint64 steps; /* analyses to spend on each cluster; the default follows from the size */
  gboolean keep_offsets;
} SlOptimizeOptions;

typedef struct
{
  SlResult *before, *after;           /* the latter's snapshot has the new priorities, offsets and PEs */
  int *old_identifiers, *identifiers; /* for each task: its CAN identifier, or -1 */
  gint64 n_trials;
} SlProposal;

/* @snapshot is of @system, which must not change meanwhile. Returns NULL only if it was cancelled. */
SlProposal *sl_optimize (const SlSystem *system, const SlSnapshot *snapshot, const SlOptimizeOptions *options,
                         GCancellable *cancellable);
void sl_proposal_free (SlProposal *proposal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlProposal, sl_proposal_free)

gboolean sl_proposal_changes_task (const SlProposal *proposal, int task);
gboolean sl_proposal_changes_offset (const SlProposal *proposal, int graph);
/* Of tasks and of offsets. */
int sl_proposal_count_changes (const SlProposal *proposal);
/* @system has the ids of the one that was optimised. */
void sl_proposal_apply (const SlProposal *proposal, SlSystem *system);
/* The same for the PEs, priorities and offsets of any variant. */
void sl_apply_variant (const SlSnapshot *variant, const int *identifiers, SlSystem *system);
/* Takes over the misses that @searched has seen, if it is of the same system: for before, and for after where
 * no change is in their cluster. */
void sl_proposal_adopt_misses (SlProposal *proposal, const SlResult *searched);

double sl_highest_pressure (const SlResult *result);
/* The least (deadline − bound) / deadline: negative where one is not proved, and −∞ with no bound. */
double sl_least_slack (const SlResult *result);
/* The graphs, and the chains that have limits. */
int sl_count_proved (const SlResult *result);
int sl_count_proved_chains (const SlResult *result);

/* Before and after, for people: the texts of a table row by row, starting with its headings. Graphs that were
 * not proved come first, and only tasks and offsets that change are listed. */
#define SL_PROPOSAL_N_COLUMNS 4
GPtrArray *sl_proposal_tabulate_totals (const SlProposal *proposal);
GPtrArray *sl_proposal_tabulate_graphs (const SlProposal *proposal);
GPtrArray *sl_proposal_tabulate_tasks (const SlProposal *proposal);
GPtrArray *sl_proposal_tabulate_offsets (const SlProposal *proposal);
char *sl_proposal_describe (const SlProposal *proposal);
