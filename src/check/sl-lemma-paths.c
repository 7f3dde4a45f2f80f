/* A task's finish over all paths that lead to it: Lemmas 26 and 27. */
#include "check/sl-lemmas.h"

/* For the paths that end in @stretch. The recursion is as deep as a stretch is long. */
SlWide
sl_lemma_paths (const SlLemmas *lemmas, const SlLemmaStretch *stretch)
{
  const SlLemmaTask *first = &lemmas->tasks[stretch->first];
  SlWide worst = first->n_predecessors > 0 ? 0 : SL_NEVER;

  for (const int *p = first->predecessors; p < first->predecessors + first->n_predecessors; p++)
    {
      const SlLemmaStretch *longer = stretch->longer;
      SlWide finish;

      while (longer && longer->first != *p)
        longer = longer->sibling;
      finish = longer ? sl_lemma_paths (lemmas, longer) : SL_NEVER;
      worst = MAX (worst, MIN (finish, lemmas->tasks[*p].max_finish + stretch->any));
    }
  return MIN (worst, first->max_release + stretch->late);
}

void
sl_lemma_sum_paths (SlLemmas *lemmas, int t)
{
  SlLemmaTask *task = &lemmas->tasks[t];
  const SlLemmaStretch *alone = task->proved.alone;
  int n = SL_WIDE_SHARES + 2 * lemmas->n_rivals;
  SlWide *sums;

  for (int p = 0; p < task->n_predecessors; p++)
    alone = lemmas->tasks[task->predecessors[p]].proved.wide ? alone : NULL;
  if (!alone)
    return;
  task->proved.wide = sums = SL_LEMMA_NEW (lemmas, SlWide, n);
  for (int p = 0; p < task->n_predecessors; p++)
    for (int i = 0; i < n; i++)
      sums[i] = MAX (sums[i], lemmas->tasks[task->predecessors[p]].proved.wide[i]);
  sums[SL_WIDE_OWN] += task->cost + alone->blocking + alone->own;
  sums[SL_WIDE_BLOCKING] += alone->blocking;
  for (int r = 0; r < lemmas->n_rivals; r++)
    sums[SL_WIDE_SHARES + r] += alone->shares[r];
  if (task->proved.split >= 0)
    sums[SL_WIDE_SHARES + lemmas->n_rivals + task->proved.split] += task->proved.excess;
}

int *
sl_lemma_wide_levels (const SlLemmas *lemmas, int t)
{
  int first = lemmas->graphs[lemmas->graph].first, *levels = g_new (int, lemmas->n_pes);
  g_autofree gboolean *on_path = g_new0 (gboolean, t - first + 1);

  for (int pe = 0; pe < lemmas->n_pes; pe++)
    levels[pe] = G_MAXINT;
  for (on_path[t - first] = TRUE; t >= first; t--)
    if (on_path[t - first])
      {
        const SlLemmaTask *task = &lemmas->tasks[t];

        levels[task->pe] = MIN (levels[task->pe], task->level);
        for (int p = 0; p < task->n_predecessors; p++)
          on_path[task->predecessors[p] - first] = TRUE;
      }
  return levels;
}

SlWide
sl_lemma_wide_share (const SlLemmas *lemmas, int t, const int *levels, int r, SlWide length)
{
  const SlLemmaGraph *graph = &lemmas->graphs[lemmas->rivals[r]];
  const SlWide *sums = lemmas->tasks[t].proved.wide;
  gboolean closed = sl_lemma_tail (lemmas, t) == lemmas->tasks[t].cost;
  SlWide share = sums[SL_WIDE_SHARES + lemmas->n_rivals + r];

  for (const SlLemmaTask *task = lemmas->tasks + graph->first;
       task < lemmas->tasks + graph->first + graph->n_tasks; task++)
    if (task->level >= levels[task->pe])
      share += sl_times (
          sl_count (length + closed + task->max_finish - task->cost - task->min_release, graph->period),
          task->cost);
  return MIN (share, sums[SL_WIDE_SHARES + r]);
}

/* The window is closed, and reaches from the graph's release to the task's finish. */
SlWide
sl_lemma_wide_window (const SlLemmas *lemmas, int t, SlWide length)
{
  const SlLemmaGraph *own = &lemmas->graphs[lemmas->graph];
  const SlWide *sums = lemmas->tasks[t].proved.wide;
  g_autofree int *levels = sl_lemma_wide_levels (lemmas, t);
  SlWide total;

  sl_lemma_require (lemmas, sums != NULL, t, "27", "a task on the way has no stretch");
  if (sums == NULL || lemmas->check->fault)
    return SL_NEVER;
  total = own->end <= own->period && length < own->period - own->jitter ? sums[SL_WIDE_BLOCKING] : SL_NEVER;
  for (int other = own->first; other < own->first + own->n_tasks; other++)
    if (lemmas->tasks[other].level >= levels[lemmas->tasks[other].pe] &&
        !sl_lemma_precedes (lemmas, t, other))
      total += lemmas->tasks[other].cost;
  total = MIN (total, sums[SL_WIDE_OWN]);
  for (int r = 0; r < lemmas->n_rivals; r++)
    total += sl_lemma_wide_share (lemmas, t, levels, r, length);
  sl_lemma_require (lemmas, total <= length, t, "27", "the wide window does not hold its work");
  return own->jitter + total;
}
