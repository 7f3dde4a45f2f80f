#include "analysis/generator/sl-generate.h"

#include <glib/gi18n.h>

#include "analysis/sl-method.h"
#include "model/sl-error.h"

#define LEAST_BCET 500
#define MOST_BCET 1000
#define PAPER_WCET_RATIO 1.5
/* A predecessor is one of the last few tasks, which keeps a graph deep rather than wide. */
#define PREDECESSOR_REACH 4
#define MAX_REPAIRS 40
/* Past this many pairs of tasks that share a PE, repeated analysis would keep the user waiting. */
#define MAX_ANALYSED_PAIRS 25000

typedef struct
{
  SlGenerateOptions options; /* with the defaults filled in */
  GRand *rand;
  SlSystem *system;
  SlTime work; /* the sum of all WCETs */
} Generator;

static int
pick (Generator *self, int least, int most)
{
  return g_rand_int_range (self->rand, least, most + 1);
}

/* Whole numbers only, so that no rounding differs between machines. */
static SlTime
scale (Generator *self, SlTime time, int least_percent, int most_percent)
{
  return time * pick (self, 10 * least_percent, 10 * most_percent) / 1000;
}

static gboolean
check_options (const SlGenerateOptions *options, GError **error)
{
  int least = MIN (options->graphs, MIN (options->tasks, options->pes));
  int most = MAX (options->graphs, MAX (options->tasks, options->pes));
  double ratio = options->wcet_ratio;

  if (least < 0 || most > SL_MAX_TASKS)
    g_set_error (error, SL_ERROR, SL_ERROR_INVALID,
                 _ ("The numbers of graphs, tasks and PEs must each be from 1 to %d"), SL_MAX_TASKS);
  else if (options->tasks > 0 && options->tasks < options->graphs)
    g_set_error (error, SL_ERROR, SL_ERROR_INVALID,
                 _ ("Every graph needs a task: ask for more tasks or for fewer graphs"));
  else if (options->non_preemptive < 0 || options->non_preemptive > 100)
    g_set_error (error, SL_ERROR, SL_ERROR_INVALID,
                 _ ("The share of non-preemptive PEs must be from 0 to 100 percent"));
  else if (ratio != 0 && !(ratio >= 1 && ratio <= SL_GENERATE_MAX_RATIO))
    g_set_error (error, SL_ERROR, SL_ERROR_INVALID, _ ("The ratio of WCET to BCET must be from 1 to %d"),
                 SL_GENERATE_MAX_RATIO);
  else
    return TRUE;
  return FALSE;
}

static void
fill_in_defaults (Generator *self)
{
  SlGenerateOptions *options = &self->options;
  int graphs = pick (self, 3, 5), tasks = pick (self, 30, 50), pes = pick (self, 3, 5);

  if (options->tasks == 0)
    options->tasks = MAX (tasks, options->graphs);
  if (options->graphs == 0)
    options->graphs = MIN (graphs, options->tasks);
  if (options->pes == 0)
    options->pes = pes;
  if (options->wcet_ratio == 0)
    options->wcet_ratio = PAPER_WCET_RATIO;
}

static void
add_pes (Generator *self)
{
  for (int p = 0; p < self->options.pes; p++)
    {
      g_autofree char *name = g_strdup_printf ("PE%d", p);

      sl_system_add_pe (self->system, name, FALSE)->policy =
          pick (self, 1, 100) > self->options.non_preemptive ? SL_POLICY_PREEMPTIVE
                                                             : SL_POLICY_NON_PREEMPTIVE;
    }
}

/* Joins the graph's newest task to none, one or two of those before it. */
static void
add_predecessors (Generator *self, SlGraph *graph)
{
  static const int fan_ins[] = { 0, 1, 1, 1, 1, 1, 1, 2, 2, 2 };
  int last = (int) graph->tasks->len - 1;
  int reach = MIN (last, self->options.chains ? 1 : PREDECESSOR_REACH);
  int fan_in = self->options.chains ? 1 : fan_ins[pick (self, 0, G_N_ELEMENTS (fan_ins) - 1)];
  const SlTask *task = graph->tasks->pdata[last];

  for (int distance = reach; distance > 0 && fan_in > 0; distance--)
    if (pick (self, 1, distance) <= fan_in)
      {
        const SlTask *predecessor = graph->tasks->pdata[last - distance];

        sl_system_add_edge (self->system, graph, predecessor->id, task->id);
        fan_in--;
      }
}

static SlTime
add_task (Generator *self, SlGraph *graph, int number, int priority)
{
  g_autofree char *name = g_strdup_printf ("t%d", number);
  SlTask *task = sl_system_add_task (self->system, graph, name);
  const SlPe *pe = self->system->pes->pdata[pick (self, 0, self->options.pes - 1)];
  int bcet = pick (self, LEAST_BCET, MOST_BCET);

  task->pe = pe->id;
  task->priority = priority;
  task->bcet = bcet;
  task->wcet = pick (self, bcet, (int) (bcet * self->options.wcet_ratio));
  add_predecessors (self, graph);
  return task->wcet;
}

static void
add_graphs (Generator *self)
{
  const SlGenerateOptions *options = &self->options;
  g_autofree int *extra_tasks = g_new0 (int, options->graphs);
  g_autofree int *priorities = g_new0 (int, options->tasks);
  int number = 0;

  for (int t = options->graphs; t < options->tasks; t++)
    extra_tasks[pick (self, 0, options->graphs - 1)]++;
  for (int t = 0; t < options->tasks; t++)
    {
      int place = pick (self, 0, t);

      priorities[t] = priorities[place];
      priorities[place] = t + 1;
    }
  for (int g = 0; g < options->graphs; g++)
    {
      g_autofree char *name = g_strdup_printf ("G%d", g);
      SlGraph *graph = sl_system_add_graph (self->system, name, 1);
      SlTime work = 0;

      for (int k = 0; k <= extra_tasks[g]; k++, number++)
        work += add_task (self, graph, number, priorities[number]);
      graph->period = scale (self, work, 100, 400);
      if (options->jitter && pick (self, 0, 1))
        graph->jitter = scale (self, graph->period, 0, 25);
      self->work += work;
    }
}

/* Lengthens the periods that @method's bounds exceed, and returns whether there was none. */
static gboolean
stretch_periods (Generator *self, const char *method, GCancellable *cancellable)
{
  const SlAnalysisOptions options = { .bounds_only = TRUE };
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (self->system, 0, NULL);
  g_autoptr (SlResult) result = sl_analyze (snapshot, sl_method_find (method), &options, cancellable);
  gboolean fits = TRUE;

  if (!result)
    return FALSE;
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (result->graphs[g].wcrt > snapshot->graphs[g].deadline)
      {
        SlGraph *graph = self->system->graphs->pdata[g];
        /* The bound falls as the other periods grow, so a leap to it would overshoot. */
        SlTime needed = MIN (result->graphs[g].wcrt, graph->period + graph->period / 4);

        graph->period = scale (self, needed, 100, 120);
        fits = FALSE;
      }
  return fits;
}

/* The comparisons need systems that a classic method and the paper's own can schedule too. */
static gboolean
repair_by_analysis (Generator *self, GCancellable *cancellable)
{
  if ((gint64) self->options.tasks * self->options.tasks / self->options.pes > MAX_ANALYSED_PAIRS)
    return FALSE;
  for (int i = 0; i < MAX_REPAIRS && !g_cancellable_is_cancelled (cancellable); i++)
    if (stretch_periods (self, "offsets", cancellable) && stretch_periods (self, "hpa-paper", cancellable) &&
        stretch_periods (self, "hpa", cancellable))
      return TRUE;
  return FALSE;
}

/* Some PE is busy while any job is pending. So if no graph is released twice within the sum of all WCETs,
 * every instance ends within that sum of its release. */
static void
repair_by_total_work (Generator *self)
{
  for (guint g = 0; g < self->system->graphs->len; g++)
    {
      SlGraph *graph = self->system->graphs->pdata[g];

      graph->period = graph->jitter + scale (self, self->work, 200, 400);
    }
}

SlSystem *
sl_generate (const SlGenerateOptions *options, GCancellable *cancellable, GError **error)
{
  const guint32 seed[] = { (guint32) options->seed, (guint32) (options->seed >> 32) };
  g_autoptr (GRand) rand = g_rand_new_with_seed_array (seed, G_N_ELEMENTS (seed));
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  Generator self = { .options = *options, .rand = rand, .system = system };

  if (!check_options (options, error))
    return NULL;
  /* It goes into a file, so it stays untranslated. */
  system->name = g_strdup_printf ("Random system %" G_GUINT64_FORMAT, options->seed);
  fill_in_defaults (&self);
  add_pes (&self);
  add_graphs (&self);
  if (!repair_by_analysis (&self, cancellable))
    repair_by_total_work (&self);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  return g_steal_pointer (&system);
}
