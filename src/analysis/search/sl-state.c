#include "analysis/search/sl-state.h"

/* Every subset of so many idle graphs is looked up. */
#define MAX_FREED 4

SlState *
sl_state_new (const SlSubsystem *subsystem, const gboolean *watched)
{
  SlState *state = g_new0 (SlState, 1);
  gsize n_numbers = 8 * (gsize) subsystem->n_tasks + subsystem->n_clocks +
                    (3 + SL_STATE_MAX_PENDING) * (gsize) subsystem->n_graphs;

  state->subsystem = subsystem;
  state->watched = watched;
  state->graphs = g_new0 (SlGraphState, subsystem->n_graphs);
  state->tasks = g_new0 (SlTaskState, subsystem->n_tasks);
  state->packed.bytes = g_malloc_n (n_numbers, SL_PACKED_MAX);
  state->aged = g_memdup2 (watched, subsystem->n_graphs * sizeof *watched);
  state->phases = g_new (SlTime, subsystem->n_clocks);
  for (int c = 0; c < subsystem->n_clocks; c++)
    state->phases[c] = SL_TIME_NONE;
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      state->tasks[t].executed = SL_TIME_NONE;
      state->aged[subsystem->tasks[t].graph] |= subsystem->tasks[t].by_deadline;
    }
  for (int g = 0; g < subsystem->n_graphs; g++)
    if (subsystem->graphs[g].sporadic)
      {
        state->graphs[g].activity = SL_ACTIVITY_RUNNING;
        state->graphs[g].wait = -subsystem->graphs[g].jitter;
      }
  return state;
}

void
sl_state_free (SlState *state)
{
  g_free (state->aged);
  g_free (state->phases);
  g_free (state->graphs);
  g_free (state->tasks);
  g_free (state->packed.bytes);
  g_free (state);
}

/* From here on a job may end at any tick, so having run for less only adds to its choices. */
static SlTime
threshold (const SlSubsystemTask *task)
{
  return MAX (task->bcet - 1, 0);
}

static guint64
pack_wait (const SlSubsystemGraph *graph, SlTime wait)
{
  return (guint64) wait + (guint64) graph->jitter;
}

static SlTime
unpack_wait (const SlSubsystemGraph *graph, guint64 packed)
{
  return (SlTime) (packed - (guint64) graph->jitter);
}

static void
pack_regions (SlPackedState *packed, const SlTaskState *task)
{
  sl_packed_put (packed, task->section * 2 + task->passed);
  sl_packed_put (packed, task->section_left);
  sl_packed_put (packed, task->segment_left);
  sl_packed_put (packed, task->used);
}

static void
unpack_regions (const guint8 **cursor, SlTaskState *task)
{
  SlTime both = (SlTime) sl_packed_take (cursor);

  task->section = both / 2;
  task->passed = both % 2;
  task->section_left = (SlTime) sl_packed_take (cursor);
  task->segment_left = (SlTime) sl_packed_take (cursor);
  task->used = (SlTime) sl_packed_take (cursor);
}

/* The costs are how long each sporadic graph must still wait, and how far each job is past its
 * threshold. All else is the key. */
const SlPackedState *
sl_state_pack (SlState *state)
{
  const SlSubsystem *subsystem = state->subsystem;
  SlPackedState packed = { state->packed.bytes, 0, 0 };

  for (int c = 0; c < subsystem->n_clocks; c++)
    sl_packed_put (&packed, state->phases[c] + 1);
  for (int g = 0; g < subsystem->n_graphs; g++)
    {
      const SlSubsystemGraph *graph = &subsystem->graphs[g];
      const SlGraphState *now = &state->graphs[g];

      sl_packed_put (&packed, now->pending * 4 + now->activity);
      if (now->activity == SL_ACTIVITY_RUNNING && !graph->sporadic)
        sl_packed_put (&packed, pack_wait (graph, now->wait));
      for (int k = 0; state->aged[g] && k < now->pending; k++)
        sl_packed_put (&packed, now->ages[k]);
      for (int t = graph->first_task; now->pending > 0 && t < graph->first_task + graph->n_tasks; t++)
        {
          const SlTaskState *task = &state->tasks[t];

          sl_packed_put (&packed, task->done * 2 + (task->executed >= 0));
          if (task->executed >= 0)
            sl_packed_put (&packed, MIN (task->executed, threshold (&subsystem->tasks[t])));
          if (task->executed >= 0 && subsystem->tasks[t].n_regions > 0)
            pack_regions (&packed, task);
        }
    }
  packed.key_length = packed.length;
  for (int g = 0; g < subsystem->n_graphs; g++)
    if (subsystem->graphs[g].sporadic)
      sl_packed_put (&packed, pack_wait (&subsystem->graphs[g], state->graphs[g].wait));
  for (int t = 0; t < subsystem->n_tasks; t++)
    if (state->tasks[t].executed >= threshold (&subsystem->tasks[t]))
      sl_packed_put (&packed, state->tasks[t].executed);
  state->packed = packed;
  return &state->packed;
}

void
sl_state_unpack (SlState *state, SlPackedState packed)
{
  const SlSubsystem *subsystem = state->subsystem;
  const guint8 *cursor = packed.bytes;

  for (int c = 0; c < subsystem->n_clocks; c++)
    state->phases[c] = (SlTime) sl_packed_take (&cursor) - 1;
  for (int g = 0; g < subsystem->n_graphs; g++)
    {
      const SlSubsystemGraph *graph = &subsystem->graphs[g];
      SlGraphState *now = &state->graphs[g];
      SlTime both = (SlTime) sl_packed_take (&cursor);

      now->pending = both / 4;
      now->activity = both % 4;
      if (now->activity == SL_ACTIVITY_RUNNING && !graph->sporadic)
        now->wait = unpack_wait (graph, sl_packed_take (&cursor));
      for (int k = 0; state->aged[g] && k < now->pending; k++)
        now->ages[k] = (SlTime) sl_packed_take (&cursor);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          both = now->pending > 0 ? (SlTime) sl_packed_take (&cursor) : 0;
          state->tasks[t] =
              (SlTaskState){ both / 2, both % 2 ? (SlTime) sl_packed_take (&cursor) : SL_TIME_NONE };
          if (both % 2 && subsystem->tasks[t].n_regions > 0)
            unpack_regions (&cursor, &state->tasks[t]);
        }
    }
  for (int g = 0; g < subsystem->n_graphs; g++)
    if (subsystem->graphs[g].sporadic)
      state->graphs[g].wait = unpack_wait (&subsystem->graphs[g], sl_packed_take (&cursor));
  for (int t = 0; t < subsystem->n_tasks; t++)
    if (state->tasks[t].executed == threshold (&subsystem->tasks[t]))
      state->tasks[t].executed = (SlTime) sl_packed_take (&cursor);
}

gboolean
sl_state_has_freer (SlState *state, const SlStateSet *set)
{
  SlGraphState *idle[MAX_FREED];
  SlTime activities[MAX_FREED];
  gboolean found = FALSE;
  int n_idle = 0;

  for (int g = 0; g < state->subsystem->n_graphs && n_idle < MAX_FREED; g++)
    if (state->graphs[g].pending == 0 && state->graphs[g].activity != SL_ACTIVITY_UNSTARTED &&
        !state->subsystem->graphs[g].sporadic)
      {
        idle[n_idle] = &state->graphs[g];
        activities[n_idle++] = state->graphs[g].activity;
      }
  for (int freed = (1 << n_idle) - 1; freed > 0 && !found; freed--)
    {
      for (int i = 0; i < n_idle; i++)
        idle[i]->activity = freed >> i & 1 ? SL_ACTIVITY_UNSTARTED : activities[i];
      found = sl_state_set_covers (set, sl_state_pack (state));
    }
  for (int i = 0; i < n_idle; i++)
    idle[i]->activity = activities[i];
  return found;
}
