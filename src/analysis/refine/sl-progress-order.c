#include "analysis/refine/sl-progress-order.h"

#include <string.h>

/* The most tasks of one instance that can be next to finish. */
#define MAX_CANDIDATES 12

typedef struct
{
  const SlScope *scope;
  const SlScopeGraph *graph;
  SlProgressOrder *order;
  guint max_stages;
  gboolean by_priority; /* all its PEs are preemptive, so only the highest job on each can finish */
} Builder;

static guint
hash_set (gconstpointer data)
{
  const SlScopeSet *set = data;
  guint64 hash = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (set->words); i++)
    hash = (hash ^ set->words[i] ^ set->words[i] >> 31) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
  return (guint) (hash >> 32);
}

static gboolean
equal_sets (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (SlScopeSet)) == 0;
}

/* Returns -1 if there are too many. */
static int
list_candidates (const Builder *builder, const SlScopeSet *ready, int *candidates)
{
  const SlScopeTask *tasks = builder->scope->tasks;
  int n = 0;

  for (int t = builder->graph->first; t < builder->graph->first + builder->graph->n_tasks; t++)
    if (sl_scope_set_has (ready, t))
      {
        int place = builder->by_priority ? 0 : n;

        while (place < n && tasks[candidates[place]].pe != tasks[t].pe)
          place++;
        if (place == MAX_CANDIDATES)
          return -1;
        if (place == n || tasks[t].level > tasks[candidates[place]].level)
          candidates[place] = t;
        n += place == n;
      }
  return n;
}

/* Whether each of the tasks may release one that preempts another of them. Otherwise they can be taken to
 * finish one after another. */
static gboolean
are_tangled (const Builder *builder, const int *candidates, guint set)
{
  const SlScopeTask *tasks = builder->scope->tasks;

  for (guint each = set; each != 0; each &= each - 1)
    {
      const SlScopeTask *task = &tasks[candidates[__builtin_ctz (each)]];
      gboolean preempts = FALSE;

      for (guint others = set & ~(each & -each); others != 0; others &= others - 1)
        for (int s = 0; s < task->n_successors; s++)
          preempts |= tasks[task->successors[s]].pe == tasks[candidates[__builtin_ctz (others)]].pe &&
                      tasks[task->successors[s]].level > tasks[candidates[__builtin_ctz (others)]].level;
      if (!preempts)
        return FALSE;
    }
  return TRUE;
}

static SlAdvance
begin_advance (const Builder *builder, const int *candidates, guint set, SlScopeSet *ready)
{
  SlAdvance advance = { -1, (int) builder->order->tasks->len, __builtin_popcount (set) };

  for (; set != 0; set &= set - 1)
    {
      int task = candidates[__builtin_ctz (set)];

      g_array_append_val (builder->order->tasks, task);
      sl_scope_set_flip (ready, task);
      sl_scope_release_successors (builder->scope, task, ready, NULL);
    }
  return advance;
}

/* Returns the stage's number, or -1. The recursion is at most as deep as the scope has tasks. */
static int
visit (const Builder *builder, const SlScopeSet *ready, int n_finished)
{
  SlProgressOrder *order = builder->order;
  const SlProgressStage *known = sl_progress_order_find (order, ready);
  g_autoptr (GArray) advances = NULL;
  SlProgressStage *stage;
  int candidates[MAX_CANDIDATES], n;

  if (known)
    return known->number;
  n = list_candidates (builder, ready, candidates);
  if (n < 0 || order->stages->len >= builder->max_stages)
    return -1;
  advances = g_array_new (FALSE, FALSE, sizeof (SlAdvance));
  for (guint set = 1; set < 1u << n; set = builder->by_priority ? set + 1 : 2 * set)
    if ((set & (set - 1)) == 0 || are_tangled (builder, candidates, set))
      {
        SlScopeSet next = *ready;
        SlAdvance advance = begin_advance (builder, candidates, set, &next);

        advance.stage = visit (builder, &next, n_finished + advance.n_tasks);
        if (advance.stage < 0)
          return -1;
        g_array_append_val (advances, advance);
      }

  stage = g_new (SlProgressStage, 1);
  *stage = (SlProgressStage){ *ready, (int) order->stages->len, n_finished, (int) order->advances->len,
                              (int) advances->len };
  g_array_append_vals (order->advances, advances->data, advances->len);
  g_ptr_array_add (order->stages, stage);
  g_hash_table_add (order->by_ready, stage);
  return stage->number;
}

SlProgressOrder *
sl_progress_order_new (const SlScope *scope, int graph, guint max_stages)
{
  SlProgressOrder *order = g_new (SlProgressOrder, 1);
  Builder builder = { scope, &scope->graphs[graph], order, max_stages, TRUE };
  SlScopeSet sources = { 0 };

  order->stages = g_ptr_array_new_with_free_func (g_free);
  order->advances = g_array_sized_new (FALSE, FALSE, sizeof (SlAdvance), 16);
  order->tasks = g_array_new (FALSE, FALSE, sizeof (int));
  order->by_ready = g_hash_table_new (hash_set, equal_sets);
  for (int t = builder.graph->first; t < builder.graph->first + builder.graph->n_tasks; t++)
    {
      builder.by_priority &= sl_scope_is_preemptive (scope, scope->tasks[t].pe);
      if (scope->tasks[t].source)
        sl_scope_set_flip (&sources, t);
    }
  if (visit (&builder, &sources, 0) < 0)
    g_clear_pointer (&order, sl_progress_order_free);
  return order;
}

void
sl_progress_order_free (SlProgressOrder *order)
{
  g_hash_table_unref (order->by_ready);
  g_ptr_array_unref (order->stages);
  g_array_unref (order->advances);
  g_array_unref (order->tasks);
  g_free (order);
}

const SlProgressStage *
sl_progress_order_find (const SlProgressOrder *order, const SlScopeSet *ready)
{
  return g_hash_table_lookup (order->by_ready, ready);
}
