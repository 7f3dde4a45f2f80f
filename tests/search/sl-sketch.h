/* Small random systems of many shapes, as plain values that are easy to vary and to shrink. */
#pragma once

#include "analysis/search/sl-dice.h"
#include "model/sl-snapshot.h"

#define SL_SKETCH_MAX_PES 5
#define SL_SKETCH_MAX_GRAPHS 12
#define SL_SKETCH_MAX_TASKS 48
#define SL_SKETCH_MAX_SLOTS 3
#define SL_SKETCH_MAX_CLOCKS 2
#define SL_SKETCH_MAX_RESOURCES 12
#define SL_SKETCH_MAX_SECTIONS 3
#define SL_SKETCH_MAX_CHAINS 2
#define SL_SKETCH_MAX_STEPS 6

#define SL_SKETCH_ALL_FEATURES ((1U << SL_N_FEATURES) - 1)

/* In all of these, 0 is none or the default, so clocks and resources count from 1. */

typedef struct
{
  SlPolicy policy;
  SlTime switch_time;
  int clock; /* without one, the slots do not count */
  SlTime cycle;
  SlSlot slots[SL_SKETCH_MAX_SLOTS];
} SlSketchPe;

typedef struct
{
  SlTime period, jitter;
  gboolean sporadic;
  int clock;
  SlTime offset, deadline;
  SlTime spare_gap; /* by how much its longest gap is above its period, plus 1 */
} SlSketchGraph;

typedef struct
{
  int resource;
  SlTime length; /* cut to the WCET */
  int count;
} SlSketchSection;

typedef struct
{
  int graph, pe;
  gint64 priority;
  SlTime bcet, wcet;
  guint64 predecessors; /* a bit for each earlier task */
  guint64 delayed;      /* those whose edge has the delay */
  SlTime min_delay, max_delay;
  SlTime deadline, segment, blocking, pace;
  gboolean interrupt, no_preemption, let;
  SlSketchSection sections[SL_SKETCH_MAX_SECTIONS];
} SlSketchTask;

typedef struct
{
  int n_steps;
  int steps[SL_SKETCH_MAX_STEPS];
} SlSketchChain;

/* A graph with no tasks is not part of the system. Things are named after their index, like "t3". */
typedef struct
{
  int n_pes, n_graphs, n_tasks;
  SlSketchPe pes[SL_SKETCH_MAX_PES];
  SlSketchGraph graphs[SL_SKETCH_MAX_GRAPHS];
  SlSketchTask tasks[SL_SKETCH_MAX_TASKS];
  SlProtocol protocols[SL_SKETCH_MAX_RESOURCES + 1];
  SlSketchChain chains[SL_SKETCH_MAX_CHAINS];
} SlSketch;

typedef enum
{
  SL_SKETCH_ANY,  /* mostly 3 to 12 tasks, and now and then up to 40 */
  SL_SKETCH_TINY, /* small enough for the exact method to answer at once */
} SlSketchSize;

/* Of format 1. */
SlSketch sl_sketch_random (guint64 seed, SlSketchSize size);
/* Each uses some of @features, from one of them to nearly all. */
SlSketch sl_sketch_random_with (guint64 seed, SlSketchSize size, SlFeatures features);
SlSketch sl_sketch_scale (SlSketch sketch, SlTime factor);
/* Its successors inherit its predecessors. */
SlSketch sl_sketch_without_task (SlSketch sketch, int task);

/* With a @shuffle other than 0, PEs, graphs and tasks are listed in a random order, under other
 * names. @ids, which may be NULL, receives the id of each task. */
SlSystem *sl_sketch_to_system (const SlSketch *sketch, guint64 shuffle, SlId *ids);
SlSnapshot *sl_sketch_to_snapshot (const SlSketch *sketch, guint64 shuffle, SlId *ids);

/* Makes @sketch as small and plain as it can while @holds. It asks only about valid systems. */
typedef gboolean SlSketchFunc (const SlSketch *sketch, gpointer data);
void sl_sketch_shrink (SlSketch *sketch, SlSketchFunc *holds, gpointer data);
