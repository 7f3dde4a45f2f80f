#include <string.h>

#include "sl-sketch-private.h"

/* Changes are made in the sketch, and taken back if they do not hold. */
typedef struct
{
  SlSketch *sketch;
  SlSketch kept;
  SlSketchFunc *holds;
  gpointer data;
  gboolean shrank;
} Shrinker;

static gboolean
is_valid (const SlSketch *sketch)
{
  g_autoptr (SlSystem) system = sl_sketch_to_system (sketch, 0, NULL);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);

  return snapshot != NULL;
}

static void
try_change (Shrinker *self)
{
  if (is_valid (self->sketch) && self->holds (self->sketch, self->data))
    {
      self->kept = *self->sketch;
      self->shrank = TRUE;
    }
  *self->sketch = self->kept;
}

#define TRY(self, field, value)                                                                              \
  do                                                                                                         \
    if ((field) != (value))                                                                                  \
      {                                                                                                      \
        (field) = (value);                                                                                   \
        try_change (self);                                                                                   \
      }                                                                                                      \
  while (FALSE)

/* Lowers a time towards @least. */
static void
lower (Shrinker *self, SlTime *time, SlTime least)
{
  for (SlTime step = *time - least; step > 0; step = MIN (step / 2, *time - least))
    {
      *time -= step;
      try_change (self);
    }
}

static void
shrink_structure (Shrinker *self)
{
  SlSketch *sketch = self->sketch;

  for (int c = 0; c < SL_SKETCH_MAX_CHAINS; c++)
    {
      TRY (self, sketch->chains[c].n_steps, 0);
      for (int i = sketch->chains[c].n_steps - 1; i >= 0 && sketch->chains[c].n_steps > 1; i--)
        {
          SlSketchChain *chain = &sketch->chains[c];

          memmove (&chain->steps[i], &chain->steps[i + 1], (--chain->n_steps - i) * sizeof (int));
          try_change (self);
        }
    }
  for (int t = sketch->n_tasks - 1; t >= 0 && sketch->n_tasks > 1; t--)
    {
      *sketch = sl_sketch_without_task (*sketch, t);
      try_change (self);
    }
  for (int t = 0; t < sketch->n_tasks; t++)
    for (int from = 0; from < t; from++)
      TRY (self, sketch->tasks[t].predecessors, sketch->tasks[t].predecessors & ~SL_BIT (from));
  for (int p = 0; p < sketch->n_pes; p++)
    {
      TRY (self, sketch->pes[p].policy, SL_POLICY_PREEMPTIVE);
      TRY (self, sketch->pes[p].clock, 0);
      TRY (self, sketch->pes[p].switch_time, 0);
      for (int i = 0; sketch->pes[p].clock && i < SL_SKETCH_MAX_SLOTS; i++)
        TRY (self, sketch->pes[p].slots[i].length, 0);
    }
}

static void
shrink_graph (Shrinker *self, SlSketchGraph *graph)
{
  TRY (self, graph->sporadic, FALSE);
  TRY (self, graph->clock, 0);
  TRY (self, graph->deadline, 0);
  lower (self, &graph->jitter, 0);
  lower (self, &graph->offset, 0);
  lower (self, &graph->spare_gap, 0);
}

static void
shrink_task (Shrinker *self, SlSketchTask *task)
{
  TRY (self, task->interrupt, FALSE);
  TRY (self, task->no_preemption, FALSE);
  TRY (self, task->let, FALSE);
  lower (self, &task->pace, 0);
  TRY (self, task->delayed, 0);
  TRY (self, task->deadline, 0);
  lower (self, &task->blocking, 0);
  lower (self, &task->segment, 0);
  lower (self, &task->min_delay, 0);
  lower (self, &task->max_delay, task->min_delay);
  for (int i = 0; i < SL_SKETCH_MAX_SECTIONS; i++)
    {
      lower (self, &task->sections[i].length, 0);
      TRY (self, task->sections[i].count, MIN (task->sections[i].count, 1));
    }
  TRY (self, task->bcet, task->wcet);
  lower (self, &task->wcet, MAX (MAX (task->bcet, task->pace), MIN (task->wcet, 1)));
  if (task->bcet > 1 && task->bcet == task->wcet && task->pace == 0)
    {
      task->bcet = task->wcet /= 2;
      try_change (self);
    }
}

void
sl_sketch_shrink (SlSketch *sketch, SlSketchFunc *holds, gpointer data)
{
  Shrinker self = { sketch, *sketch, holds, data, TRUE };

  while (self.shrank)
    {
      self.shrank = FALSE;
      shrink_structure (&self);
      for (int g = 0; g < sketch->n_graphs; g++)
        shrink_graph (&self, &sketch->graphs[g]);
      for (int t = 0; t < sketch->n_tasks; t++)
        shrink_task (&self, &sketch->tasks[t]);
    }
}
