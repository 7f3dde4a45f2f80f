#include "sl-advice-test.h"

#include "analysis/advice/sl-requirement.h"
#include "sl-sketch.h"

static SlSystem *
tighten (SlSketch sketch, guint64 seed, int max_tasks, int low, int high)
{
  SlDice dice = sl_dice_new (seed, 1);
  g_autoptr (SlResult) result = NULL;
  SlSystem *system;

  while (sketch.n_tasks > max_tasks)
    sketch = sl_sketch_without_task (sketch, sl_dice_below (&dice, sketch.n_tasks));
  system = sl_sketch_to_system (&sketch, 0, NULL);
  result = sl_test_analyze (system, NULL);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];
      SlTime finish = result->tasks[result->snapshot->graphs[g].first_task].finish.latest;

      graph->deadline = SL_TIME_NONE;
      if (result->graphs[g].wcrt == SL_TIME_UNBOUNDED)
        continue;
      if (result->graphs[g].wcrt > graph->period || !sl_dice_one_in (&dice, 4))
        graph->deadline = result->graphs[g].wcrt * sl_dice_between (&dice, low, high) / 100 + 1;
      if (sl_dice_one_in (&dice, 5))
        ((SlTask *) graph->tasks->pdata[0])->deadline = finish * sl_dice_between (&dice, low, high) / 100 + 1;
    }
  sl_result_unref (result);
  result = sl_test_analyze (system, NULL);
  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      if (result->chains[c].latencies[l].bound != SL_TIME_UNBOUNDED && !sl_dice_one_in (&dice, 3))
        ((SlChain *) system->chains->pdata[c])->limits[l] =
            result->chains[c].latencies[l].bound * sl_dice_between (&dice, low, high) / 100 + 1;
  return system;
}

SlSystem *
sl_test_tight_system (guint64 seed, int max_tasks, int low, int high)
{
  return tighten (sl_sketch_random (seed, SL_SKETCH_ANY), seed, max_tasks, low, high);
}

SlSystem *
sl_test_tight_controller (guint64 seed, int max_tasks, int low, int high)
{
  return tighten (sl_sketch_random_with (seed, SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES), seed, max_tasks, low,
                  high);
}

gboolean
sl_test_is_proved (const SlResult *result, int requirement)
{
  return sl_requirement_is_proved (result, requirement);
}

void
sl_test_assert_no_proof_lost (const SlResult *before, const SlResult *after)
{
  for (int r = 0; r < sl_count_requirements (before->snapshot); r++)
    g_assert_true (!sl_test_is_proved (before, r) || sl_test_is_proved (after, r));
}
