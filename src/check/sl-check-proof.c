/* Lemmas 1 and 28: the claimed times follow from the assumed ones, task by task, and do not exceed them. */
#include "check/sl-lemmas.h"

gpointer
sl_lemma_allocate (SlLemmas *lemmas, gsize count, gsize size)
{
  gpointer block = g_malloc0_n (count + 1, size);

  g_ptr_array_add (lemmas->memory, block);
  return block;
}

SlWide
sl_lemma_time (SlCheck *check, JsonNode *list, int i)
{
  JsonNode *node = sl_check_item (check, list, i);

  return node && JSON_NODE_HOLDS_NULL (node) ? SL_NEVER : sl_check_number (check, node);
}

gboolean
sl_lemma_require (const SlLemmas *lemmas, gboolean condition, int t, const char *lemma, const char *what)
{
  const SlLemmaTask *task = &lemmas->tasks[t];

  return sl_check_that (lemmas->check, condition, "Lemma %s, for “%s” of “%s”: %s", lemma,
                        task->real ? task->real->name : "a delay", lemmas->check->graphs[task->graph].name,
                        what);
}

/* The lemmas count on room for the whole cost after the latest release, and on ranges that are not upside
 * down. */
static void
take_latest (const SlLemmas *lemmas, int t, SlWide release, SlWide finish)
{
  SlLemmaTask *task = &lemmas->tasks[t];

  sl_lemma_require (lemmas,
                    release >= task->min_release && finish >= task->min_finish &&
                        (finish == SL_NEVER || finish >= release + task->cost),
                    t, "1", "its latest times leave it no room");
  sl_lemma_require (lemmas, release <= task->max_release && finish <= task->max_finish, t, "1",
                    "a claim exceeds what is assumed");
  task->max_release = release;
  task->max_finish = finish;
}

static void
assume (const SlLemmas *lemmas, int t)
{
  const SlLemmaTask *task = &lemmas->tasks[t];
  JsonNode *assumed = sl_check_member (lemmas->check, task->claims, "assumed");

  take_latest (lemmas, t, sl_lemma_time (lemmas->check, assumed, 0),
               sl_lemma_time (lemmas->check, assumed, 1));
}

/* The other graphs with a task that outranks or ties one of this graph. */
static void
find_rivals (SlLemmas *lemmas)
{
  const SlLemmaGraph *graph = &lemmas->graphs[lemmas->graph];

  while (lemmas->n_rivals > 0)
    lemmas->graphs[lemmas->rivals[--lemmas->n_rivals]].place = -1;
  for (const SlLemmaTask *task = lemmas->tasks + graph->first;
       task < lemmas->tasks + graph->first + graph->n_tasks; task++)
    for (int i = 0; i < lemmas->pes[task->pe].n_tasks; i++)
      {
        const SlLemmaTask *other = &lemmas->tasks[lemmas->pes[task->pe].tasks[i]];

        if (other->graph == lemmas->graph || other->level < task->level ||
            lemmas->graphs[other->graph].place >= 0)
          continue;
        lemmas->graphs[other->graph].place = lemmas->n_rivals;
        lemmas->rivals[lemmas->n_rivals++] = other->graph;
      }
}

/* The least of the windows in the list @key. */
static SlWide
check_windows (SlLemmas *lemmas, int t, const char *key, gboolean to_start)
{
  JsonNode *windows = sl_check_find (lemmas->tasks[t].claims, key);
  SlWide least = SL_NEVER;

  for (int i = 0; i < sl_check_length (lemmas->check, windows) && !lemmas->check->fault; i++)
    {
      SlWide time = sl_lemma_window (lemmas, t, sl_check_item (lemmas->check, windows, i), to_start);

      least = MIN (least, time);
    }
  return least;
}

/* The least finish that the task's claims prove. */
static SlWide
prove_finish (SlLemmas *lemmas, int t, SlWide claimed)
{
  SlLemmaTask *task = &lemmas->tasks[t];
  SlLemmaProved *proved = &task->proved;
  JsonNode *stretches = sl_check_find (task->claims, "stretches");
  SlWide paths = SL_NEVER, wide = SL_NEVER, all = SL_NEVER;

  *proved = (SlLemmaProved){ SL_NEVER, SL_NEVER, SL_NEVER, .split = -1 };
  if (!task->real)
    {
      *proved = (SlLemmaProved){ task->max_release + task->cost, task->cost, task->cost, .split = -1 };
      proved->shares = proved->free_shares = SL_LEMMA_NEW (lemmas, SlWide, lemmas->n_rivals);
    }
  check_windows (lemmas, t, "windows", FALSE);
  for (int i = 0; i < sl_check_length (lemmas->check, stretches) && !lemmas->check->fault; i++)
    sl_lemma_stretch (lemmas, sl_check_item (lemmas->check, stretches, i));
  if (lemmas->check->fault)
    return SL_NEVER;
  sl_lemma_sum_paths (lemmas, t);
  if (proved->alone)
    paths = sl_lemma_paths (lemmas, proved->alone);
  if (sl_check_find (task->claims, "wide"))
    wide = sl_lemma_wide_window (lemmas, t, sl_check_get (lemmas->check, task->claims, "wide"));
  if (sl_check_find (task->claims, "all_work"))
    all = sl_lemma_all_work (lemmas, t, sl_check_get (lemmas->check, task->claims, "all_work"));
  all = MIN (MIN (proved->finish, all), MIN (paths, wide));
  if (all > claimed && sl_check_find (task->claims, "sweep") &&
      sl_lemma_sweep (lemmas, t, sl_check_get (lemmas->check, task->claims, "sweep"), claimed))
    return claimed;
  return all;
}

static void
check_task (SlLemmas *lemmas, int t)
{
  SlCheck *check = lemmas->check;
  SlLemmaTask *task = &lemmas->tasks[t];
  SlWide finish =
      sl_check_find (task->claims, "finish") ? sl_check_get (check, task->claims, "finish") : SL_NEVER;
  SlWide release = task->lead;

  for (int p = 0; p < task->n_predecessors; p++)
    release = MAX (release, lemmas->tasks[task->predecessors[p]].max_finish);
  take_latest (lemmas, t, release, task->max_finish);
  sl_lemma_require (lemmas, prove_finish (lemmas, t, finish) <= finish || finish == SL_NEVER, t, "26",
                    "its finish is not proved");
  take_latest (lemmas, t, release, finish);
}

/* Lemma 28, once the whole graph is bounded. */
static void
conclude_task (SlLemmas *lemmas, int t)
{
  SlCheck *check = lemmas->check;
  const SlLemmaTask *task = &lemmas->tasks[t];
  SlWide shift = lemmas->pes[task->pe].arbitration,
         start = task->max_finish == SL_NEVER ? SL_NEVER : task->max_finish - task->cost;

  if (sl_check_find (task->claims, "start"))
    {
      start = sl_check_get (check, task->claims, "start");
      sl_lemma_require (lemmas, check_windows (lemmas, t, "start_windows", TRUE) <= start, t, "28",
                        "its start is not proved");
    }
  check->times[task->real - check->tasks] = (SlCheckTimes){ { task->min_release + shift, task->max_release },
                                                            { task->min_start + shift, start },
                                                            { task->min_finish + shift, task->max_finish } };
}

/* Its rivals go on seeing what is assumed of it. */
static void
check_graph (SlLemmas *lemmas, int g)
{
  const SlLemmaGraph *graph = &lemmas->graphs[g];

  lemmas->graph = g;
  find_rivals (lemmas);
  for (int t = graph->first; t < graph->first + graph->n_tasks && !lemmas->check->fault; t++)
    check_task (lemmas, t);
  for (int t = graph->first; t < graph->first + graph->n_tasks && !lemmas->check->fault; t++)
    if (lemmas->tasks[t].real)
      conclude_task (lemmas, t);
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      lemmas->tasks[t].max_release = lemmas->tasks[t].max_finish = SL_NEVER;
      assume (lemmas, t);
    }
  g_ptr_array_set_size (lemmas->stretches, 0);
  g_ptr_array_set_size (lemmas->memory, 0);
}

gboolean
sl_check_proof (SlCheck *check, JsonNode *proof)
{
  g_autoptr (GPtrArray) stretches = g_ptr_array_new ();
  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  SlLemmas lemmas = { check, .stretches = stretches, .memory = memory };

  lemmas.most_jobs =
      sl_check_index (check, sl_check_member (check, proof, "ordered_jobs"), SL_LEMMA_MAX_JOBS + 1);
  lemmas.most_instances = sl_check_index (check, sl_check_member (check, proof, "ordered_instances"), 64);
  sl_lemma_lower (&lemmas, sl_check_member (check, proof, "graphs"));
  lemmas.rivals = SL_CHECK_NEW (check, int, lemmas.n_graphs);
  for (int g = 0; g < lemmas.n_graphs && !check->fault; g++)
    sl_lemma_order (&lemmas, g);
  for (int t = 0; t < lemmas.n_tasks && !check->fault; t++)
    {
      SlLemmaGraph *graph = &lemmas.graphs[lemmas.tasks[t].graph];

      if (lemmas.tasks[t].claims)
        assume (&lemmas, t);
      graph->end = MAX (graph->end, lemmas.tasks[t].max_finish);
    }
  for (int g = 0; g < check->n_graphs && !check->fault; g++)
    if (lemmas.tasks[lemmas.graphs[g].first].claims)
      check_graph (&lemmas, g);
  return !check->fault;
}
