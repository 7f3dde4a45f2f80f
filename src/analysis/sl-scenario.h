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

typedef struct
{
  GArray *instances; /* SlInstance */
  GArray *ties;      /* int, tasks: among equal priorities, an earlier one wins; empty for file order */
  GArray *zeros;     /* SlTime, for each clock; empty for all 0 */
  guint limits;      /* flags: the caps that the search hit */
} SlScenario;

SlScenario *sl_scenario_new (void);
SlScenario *sl_scenario_ref (const SlScenario *scenario);
void sl_scenario_unref (SlScenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlScenario, sl_scenario_unref)

/* Adds an instance whose jobs take their WCET. The pointer holds until the next is added. */
SlInstance *sl_scenario_add (SlScenario *scenario, const SlSnapshot *snapshot, int graph, SlTime activation,
                             SlTime jitter);
