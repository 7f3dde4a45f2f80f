/* A scenario fixes every choice that a system leaves open, and so gives one real schedule. */
#pragma once

#include "model/sl-snapshot.h"

/* A section or a segment of one job. Its place counts in the job's own execution. */
typedef struct
{
  int task;
  int resource; /* or -1 */
  SlTime at, length;
} SlJobSection;

typedef struct
{
  int from, to; /* tasks */
  SlTime time;
} SlChosenDelay;

typedef struct
{
  int graph;
  SlTime activation, jitter;
  SlTime *execution; /* for each task of the graph, in file order */
  gint64 repeats;    /* so many more like it follow, a period apart */
  /* Each is NULL while it is empty. An edge that is not listed takes its least delay. */
  GArray *sections, *segments; /* SlJobSection */
  GArray *delays;              /* SlChosenDelay */
} SlInstance;

/* The caps that can keep a search from the true worst case. */
typedef enum
{
  SL_SEARCH_LIMIT_JOBS = 1 << 0,     /* a graph stopped early, as the schedule had too many jobs */
  SL_SEARCH_LIMIT_RIVALS = 1 << 1,   /* some graphs that can delay it never started */
  SL_SEARCH_LIMIT_SECTIONS = 1 << 2, /* a section ran less often than it may */
} SlSearchLimit;

#define SL_N_SEARCH_LIMITS 3

typedef struct
{
  GArray *instances; /* SlInstance */
  GArray *ties;      /* int, tasks: among equal priorities, an earlier one wins; empty for file order */
  GArray *zeros;     /* SlTime, for each clock; empty for all 0 */
  guint limits;      /* SlSearchLimit: the caps that the search hit */
} SlScenario;

SlScenario *sl_scenario_new (void);
SlScenario *sl_scenario_ref (const SlScenario *scenario);
void sl_scenario_unref (SlScenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlScenario, sl_scenario_unref)

/* Adds an instance whose jobs take their WCET and both switches. The pointer holds until the next is added.
 */
SlInstance *sl_scenario_add (SlScenario *scenario, const SlSnapshot *snapshot, int graph, SlTime activation,
                             SlTime jitter);
void sl_instance_add_section (SlInstance *instance, SlJobSection section);
void sl_instance_add_segment (SlInstance *instance, SlJobSection segment);
void sl_instance_add_delay (SlInstance *instance, SlChosenDelay delay);

SlTime sl_scenario_get_zero (const SlScenario *scenario, int clock);
void sl_scenario_set_zero (SlScenario *scenario, const SlSnapshot *snapshot, int clock, SlTime zero);

/* With the repeats. It saturates. */
gint64 sl_scenario_count_jobs (const SlScenario *scenario, const SlSnapshot *snapshot);
/* The same with each repeat as an instance of its own, in the order of their activations. */
SlScenario *sl_scenario_unroll (const SlScenario *scenario, const SlSnapshot *snapshot);
/* Puts the instances in the order of their activations. */
void sl_scenario_sort (SlScenario *scenario);

/* The untranslated word of JSON, and a sentence for people. */
const char *sl_search_limit_to_string (SlSearchLimit limit);
const char *sl_search_limit_describe (SlSearchLimit limit);
