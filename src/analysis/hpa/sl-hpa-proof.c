/* The proof in a certificate. Each graph's last pass is run again, and what its bounds rest on is written
 * out. */
#include "analysis/hpa/sl-hpa-prover.h"
#include "analysis/hpa/sl-hpa.h"

/* The recursion here and below is as deep as a stretch is long. */
static void
need_stretch (SlProver *prover, const SlStretch *stretch)
{
  if (!stretch || !g_hash_table_add (prover->numbers, (gpointer) stretch))
    return;
  need_stretch (prover, stretch->rest);
  need_stretch (prover, stretch->front);
  g_ptr_array_add (prover->stretches, (gpointer) stretch);
}

/* The stretches that bound by @finish all paths that end in this one. */
static void
need_cover (SlProver *prover, const SlStretch *stretch, SlTime finish)
{
  const SlLatest *latest = prover->pass->latest;

  need_stretch (prover, stretch);
  if (latest[stretch->first].release + stretch->late.time <= finish)
    return;
  for (const SlKnownStretch *longer = sl_pass_known (stretch)->longer; longer; longer = longer->sibling)
    if (longer->stretch.late.shares && latest[longer->stretch.first].finish + stretch->any.time > finish)
      need_cover (prover, &longer->stretch, finish);
}

static gboolean
rests_on_wide_window (const SlProver *prover, int t)
{
  SlProofKind kind = sl_pass_step (prover->pass, t)->proof.kind;

  return kind == SL_PROOF_WIDE_WINDOW || kind == SL_PROOF_SWEEP ||
         (kind == SL_PROOF_UNDELAYED && sl_pass_proved (prover->pass, t)->wide.shares &&
          sl_pass_proved (prover->pass, t)->busy.finish > sl_pass_step (prover->pass, t)->after.finish);
}

static int
compare_steps (gconstpointer a, gconstpointer b)
{
  return sl_pass_known (*(const SlStretch *const *) a)->step -
         sl_pass_known (*(const SlStretch *const *) b)->step;
}

static void
list_stretches (SlProver *prover)
{
  const SlPass *pass = prover->pass;
  const SlClusterGraph *graph = pass->premises.graph;
  g_autofree gboolean *wide = g_new0 (gboolean, graph->n_tasks);

  g_ptr_array_set_size (prover->stretches, 0);
  g_hash_table_remove_all (prover->numbers);
  for (int t = graph->first + graph->n_tasks - 1; t >= graph->first; t--)
    {
      const SlProved *proved = sl_pass_proved (pass, t);

      if (proved->alone && proved->busy.finish > pass->latest[t].finish &&
          sl_pass_step (pass, t)->proof.kind != SL_PROOF_WIDE_WINDOW)
        need_cover (prover, proved->alone, pass->latest[t].finish);
      if (!wide[t - graph->first] && !rests_on_wide_window (prover, t))
        continue;
      need_stretch (prover, proved->alone);
      for (int p = 0; p < pass->premises.tasks[t].n_predecessors; p++)
        wide[pass->premises.tasks[t].predecessors[p] - graph->first] = TRUE;
    }
  g_ptr_array_sort (prover->stretches, compare_steps);
  for (guint i = 0; i < prover->stretches->len; i++)
    g_hash_table_insert (prover->numbers, prover->stretches->pdata[i], GUINT_TO_POINTER (i + 1));
}

static void
put_part (const SlProver *prover, const SlStretch *part)
{
  if (part)
    sl_prover_put_number (prover, ",", GPOINTER_TO_UINT (g_hash_table_lookup (prover->numbers, part)) - 1);
  else
    g_string_append (prover->json, ",null");
}

/* The checker numbers the rivals in another way, so each bit stands for a graph of the file, modulo 53. That
 * many fit into a number of JSON. The graphs of gaps all have the first. */
static void
put_window (const SlProver *prover, SlTime length, SlTime span, guint64 ordered)
{
  const SlPremises *premises = &prover->pass->premises;
  gint64 graphs = 0;

  for (int r = 0; r < premises->n_rivals && ordered != 0; r++)
    if (ordered >> (r & 63) & 1)
      graphs |= G_GINT64_CONSTANT (1) << (premises->cluster->graphs[premises->rivals[r]].gaps
                                              ? 0
                                              : sl_prover_graph (prover, premises->rivals[r]) % 53);
  sl_prover_put_time (prover, ",", length);
  sl_prover_put_time (prover, ",", span);
  sl_prover_put_number (prover, ",", graphs);
}

/* Those that were bounded while @t was in hand, from @next on. */
static void
put_stretches (const SlProver *prover, int t, guint *next)
{
  guint first = *next;

  for (; *next < prover->stretches->len && sl_pass_known (prover->stretches->pdata[*next])->step == t;
       ++*next)
    {
      const SlStretch *stretch = prover->stretches->pdata[*next];

      sl_prover_put_number (prover, *next == first ? ",\"stretches\":[[" : "],[",
                            stretch->first - prover->pass->premises.graph->first);
      put_part (prover, stretch->rest);
      put_part (prover, stretch->front);
      put_window (prover, stretch->busy_length, stretch->busy_span, stretch->busy_ordered);
      put_window (prover, stretch->any.length, stretch->any.time, stretch->any.ordered);
      if (stretch->late.shares && stretch->late.kind == SL_OPENING_LATE)
        put_window (prover, stretch->late.length, stretch->late.time, stretch->late.ordered);
    }
  g_string_append (prover->json, *next > first ? "]]" : "");
}

/* Its place in its graph in the file, or that of a delay's successor. */
static int
place_in_file (const SlProver *prover, int t)
{
  int task = sl_hpa_member_task (prover->member, t);

  return task - prover->snapshot->graphs[prover->snapshot->tasks[task].graph].first_task;
}

static void
put_times (const SlProver *prover, int t)
{
  const SlSolution *solution = prover->member->solution;
  const SlClusterTask *task = &solution->cluster->tasks[t];
  SlTime shift = solution->cluster->pes[task->pe].arbitration;

  sl_prover_put_number (prover, "{\"task\":", place_in_file (prover, t));
  if (task->kind == SL_TASK_DELAY)
    sl_prover_put_number (prover, ",\"delay_from\":", place_in_file (prover, task->predecessors[0]));
  for (int i = 0; i < 3; i++)
    {
      SlTime time = sl_time_add (
          (SlTime[]){ task->earliest_release, task->earliest_start, task->earliest_finish }[i], shift);

      sl_prover_put_number (prover, i == 0 ? ",\"earliest\":[" : ",",
                            sl_time_multiply (time, solution->cluster->scale));
    }
  sl_prover_put_time (prover, "],\"assumed\":[", solution->assumed[t].release);
  sl_prover_put_time (prover, ",", solution->assumed[t].finish);
  sl_prover_put_time (prover, "],\"finish\":", sl_pass_step (prover->pass, t)->after.finish);
}

/* The length is that of a sink, since the others leave room for what follows them. */
static void
put_all_work (const SlProver *prover)
{
  const SlClusterGraph *graph = prover->pass->premises.graph;

  sl_prover_put_time (prover, ",\"all_work\":",
                      prover->member->solution->known[graph->first + graph->n_tasks - 1] - graph->jitter);
}

static void
put_task (SlProver *prover, int t, guint *next_stretch)
{
  SlPass *pass = prover->pass;
  const SlClusterTask *task = &pass->premises.tasks[t];
  const SlProved *proved = sl_pass_proved (pass, t);
  SlTime finish = sl_pass_step (pass, t)->after.finish;
  gboolean for_stretches = g_hash_table_contains (prover->numbers, proved->alone);

  put_times (prover, t);
  sl_pass_recall (pass, t);
  if (task->kind == SL_TASK_REAL && proved->busy.shares &&
      (for_stretches || (finish != SL_TIME_UNBOUNDED && proved->busy.finish <= finish)))
    sl_prover_put_windows (prover, t, FALSE, finish, for_stretches);
  put_stretches (prover, t, next_stretch);
  if (rests_on_wide_window (prover, t) &&
      sl_time_add (pass->premises.graph->jitter, proved->wide.length) <= finish &&
      sl_pass_step (pass, t)->has_wide_length)
    sl_prover_put_time (prover, ",\"wide\":", proved->wide.length);
  if (finish != SL_TIME_UNBOUNDED && prover->member->solution->known[t] <= finish)
    put_all_work (prover);
  if (sl_pass_step (pass, t)->swept.paths && rests_on_wide_window (prover, t))
    sl_prover_put_time (prover, ",\"sweep\":", 1);
  if (prover->sweeps && task->parent >= 0)
    sl_prover_put_number (prover, ",\"parent\":", task->parent - pass->premises.graph->first);
}

/* Only chains rest on a start. It is bounded once the whole graph is. */
static void
put_start (SlProver *prover, int t)
{
  const SlClusterTask *task = &prover->pass->premises.tasks[t];
  SlTime start = prover->member->solution->bounds[t].latest_start;

  if (task->kind != SL_TASK_REAL || !prover->steps[sl_hpa_member_task (prover->member, t)] ||
      start >= sl_time_add (sl_pass_step (prover->pass, t)->after.finish, -task->wcet))
    return;
  sl_pass_recall (prover->pass, prover->pass->premises.graph->first + prover->pass->premises.graph->n_tasks);
  sl_prover_put_time (prover, ",\"start\":", start);
  sl_prover_put_windows (prover, t, TRUE, start, FALSE);
}

static void
put_graph (SlProver *prover, int g)
{
  const SlClusterGraph *graph = &prover->member->solution->cluster->graphs[g];
  guint next_stretch = 0;

  sl_pass_run (prover->pass, g);
  list_stretches (prover);
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      g_string_append (prover->json, t == graph->first ? "[" : ",\n   ");
      put_task (prover, t, &next_stretch);
      put_start (prover, t);
      g_string_append_c (prover->json, '}');
    }
  g_string_append_c (prover->json, ']');
  sl_pass_assume (prover->pass, g);
}

/* @texts has an item for each graph of the snapshot. */
static void
put_member (const SlHpaMember *member, const SlSnapshot *snapshot, const gboolean *steps, GString **texts,
            GCancellable *cancellable)
{
  const SlCluster *cluster = member->solution->cluster;
  g_autoptr (SlPass) pass = sl_pass_new (member->solution, cancellable);
  g_autoptr (GPtrArray) stretches = g_ptr_array_new ();
  g_autoptr (GHashTable) numbers = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) ranges = g_array_new (FALSE, FALSE, sizeof (SlDerivedRange));
  g_autoptr (GArray) transactions = g_array_new (FALSE, FALSE, sizeof (int));
  SlProver prover = { member, snapshot,  steps,   pass,
                      NULL,   stretches, numbers, { .ranges = ranges, .transactions = transactions } };

  for (int g = 0; g < cluster->n_graphs && cluster->plain; g++)
    prover.sweeps |= cluster->graphs[g].n_tasks >= pass->limits->wide_tasks;
  for (int g = 0; g < cluster->n_graphs && !g_cancellable_is_cancelled (cancellable); g++)
    if (!cluster->graphs[g].gaps)
      {
        prover.json = texts[sl_prover_graph (&prover, g)] = g_string_new (NULL);
        put_graph (&prover, g);
      }
}

gboolean
sl_hpa_append_proof (GString *json, const SlResult *result, GCancellable *cancellable)
{
  int n_members;
  const SlHpaMember *members = sl_hpa_list_members (result, &n_members);
  const SlRuleLimits *limits =
      n_members > 0 ? &members->solution->limits->rules : &sl_hpa_default_limits.rules;
  g_autofree GString **texts = g_new0 (GString *, result->snapshot->n_graphs);
  g_autofree gboolean *steps = g_new0 (gboolean, result->snapshot->n_tasks);

  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int i = 0; i < result->snapshot->chains[c].n_steps; i++)
      steps[result->snapshot->chains[c].steps[i]] = TRUE;
  for (const SlHpaMember *member = members; member < members + n_members; member++)
    if (!member->solution->too_large && !member->solution->abandoned)
      put_member (member, result->snapshot, steps, texts, cancellable);
  /* An ordered share can stand for windows that reach two instances further than the one it was found in. */
  g_string_append_printf (json, "{\"ordered_jobs\":%d,\"ordered_instances\":%d,\"graphs\":[", limits->ordered,
                          limits->instances + 2);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      g_string_append (g_string_append (json, g > 0 ? ",\n  " : "\n  "), texts[g] ? texts[g]->str : "null");
      if (texts[g])
        g_string_free (texts[g], TRUE);
    }
  g_string_append (json, "]}");
  return !g_cancellable_is_cancelled (cancellable);
}
