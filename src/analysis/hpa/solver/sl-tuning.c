/* The limits that the product runs with. sl-hpa-limits.h says what each is for. */
#include "analysis/hpa/solver/sl-solution.h"

const SlHpaLimits sl_hpa_default_limits = {
  .prepare = { .graph_tasks = 16384, .packed_tasks = 256, .slot_phases = 256 },
  .rules = {
    .phases = 8,
    .busy_steps = 60000,
    .starts = 8192,
    .cheap_starts = 6,
    .cheap_cost = 128,
    .window_steps = 24,
    .ordered = SL_HPA_MAX_ORDERED,
    .instances = SL_HPA_MAX_INSTANCES,
    .cases = 128,
    .lattice = 16,
    .clock_jobs = 512,
    .clock_phases = 48,
    .free_ranges = 48,
    .timed_effort = 2000000,
    .case_steps = 64,
    .edf_steps = 2000,
  },
  .effort = {
    .stretch = SL_HPA_MAX_STRETCH,
    .branches = SL_HPA_MAX_BRANCHES,
    .wide_tasks = 12,
    .wide_levels = 1 << 22,
    .cluster_effort = G_GINT64_CONSTANT (3000000000), /* in the order of ten seconds */
    .task_effort = 150000,
    .crowd_effort = 800000000,
    .pass_effort = 150000,
    .timed_effort = 40000000,
  },
  .widening = {
    .careful = 16,
    .halvings = 8,
    .patient = 24,
    .hopeless = 44,
    .costly = 250000,
    .free_rises = 128,
    .free_periods = 32,
    .free_task_effort = 2500000,
    .free_crowd_effort = G_GINT64_CONSTANT (4000000000),
  },
};
