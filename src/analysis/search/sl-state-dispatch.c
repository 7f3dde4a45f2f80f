/* Which jobs may get a PE in a state. */
#include "analysis/search/sl-state.h"

/* The greater wins, field by field. */
typedef struct
{
  SlTime level, raised, urgency, priority;
} Claim;

static Claim
claim_of (const SlState *state, int t)
{
  const SlSubsystemTask *task = &state->subsystem->tasks[t];
  const SlTaskState *now = &state->tasks[t];
  int raised = now->executed >= 0 ? task->threshold : SL_LEVEL_NONE;

  if (now->section > 0)
    raised = MAX (raised, task->regions[now->section - 1].ceiling);
  if (now->segment_left > 0)
    raised = MAX (raised, task->regions[task->n_sections].ceiling);
  if (raised >= task->level)
    return (Claim){ raised, TRUE, 0, -task->first_tied };
  return (Claim){ task->level, FALSE,
                  task->by_deadline ? state->graphs[task->graph].ages[now->done] - task->deadline : 0,
                  -task->first_tied };
}

static int
compare_claims (Claim a, Claim b)
{
  const SlTime x[] = { a.level, a.raised, a.urgency, a.priority },
               y[] = { b.level, b.raised, b.urgency, b.priority };

  for (gsize i = 0; i < G_N_ELEMENTS (x); i++)
    if (x[i] != y[i])
      return x[i] > y[i] ? 1 : -1;
  return 0;
}

int
sl_state_list_winners (const SlState *state, int p, int *tasks)
{
  const SlSubsystem *subsystem = state->subsystem;
  const SlSubsystemPe *pe = &subsystem->pes[p];
  gboolean in_order = pe->preemptive && !pe->reorders;
  Claim best = { SL_LEVEL_NONE };
  int n = 0;

  if (pe->slots && sl_slot_table_left (pe->slots, 0, state->phases[pe->clock]) == 0)
    return 0;
  for (int i = pe->first; i < (in_order && n > 0 ? subsystem->tasks[tasks[0]].end_tied : pe->end); i++)
    if (sl_state_is_ready (state, subsystem->by_priority[i]))
      {
        Claim claim = claim_of (state, subsystem->by_priority[i]);
        int order = compare_claims (claim, best);

        if (order < 0)
          continue;
        n = order > 0 ? 0 : n;
        tasks[n++] = subsystem->by_priority[i];
        best = claim;
      }
  return n;
}
