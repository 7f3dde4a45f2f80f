/* How far one instance of a graph can have come, and what can finish next. A stage is given by the tasks that
 * are released and unfinished. */
#pragma once

#include "analysis/refine/sl-scope.h"

/* Tasks that finish at one instant. */
typedef struct
{
  int stage;          /* afterwards, which has a lower number */
  int first, n_tasks; /* in the order's list of tasks */
} SlAdvance;

typedef struct
{
  SlScopeSet ready;
  int number, n_finished;
  int first_advance, n_advances;
} SlProgressStage;

/* Stage 0 is the end, and the last one is the release. */
typedef struct
{
  GPtrArray *stages;
  GArray *advances, *tasks;
  GHashTable *by_ready;
} SlProgressOrder;

/* NULL if there are more than @max_stages. */
SlProgressOrder *sl_progress_order_new (const SlScope *scope, int graph, guint max_stages);
void sl_progress_order_free (SlProgressOrder *order);

/* NULL if no instance gets there. */
const SlProgressStage *sl_progress_order_find (const SlProgressOrder *order, const SlScopeSet *ready);

static inline const SlProgressStage *
sl_progress_order_stage (const SlProgressOrder *order, int number)
{
  return order->stages->pdata[number];
}

static inline const SlAdvance *
sl_progress_order_advances (const SlProgressOrder *order, int stage)
{
  return &g_array_index (order->advances, SlAdvance, sl_progress_order_stage (order, stage)->first_advance);
}

static inline const int *
sl_progress_order_tasks (const SlProgressOrder *order, const SlAdvance *advance)
{
  return &g_array_index (order->tasks, int, advance->first);
}
