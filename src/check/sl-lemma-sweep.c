/* Whole paths with every graph's jobs in their order, and a cluster as one PE: Lemmas S1 to S5, W1 and W2. */
#include <string.h>

#include "check/sl-lemmas.h"

/* The ranges into which a rival's period is cut. */
#define RANGES 16
/* Beyond these, only the wide window's term is taken, and no more sets are tried. */
#define MAX_INSTANCES 32
#define MAX_SWEEPS 256

/* A task that can have some position on a path. */
typedef struct
{
  int task, position;
  gboolean alone;
  int before; /* the stop before on its PE, counted from 1; or 0 */
} Stop;

typedef struct
{
  const SlLemmas *lemmas;
  int task;     /* in which all paths end */
  SlWide grain; /* any is safe; it says where the ranges of a rival with a long period end */
  int *levels;
  int n_sweeps;

  /* The set in hand. */
  GArray *stops;
  int *last_stops; /* on each PE, counted likewise */
  int width;
  SlWide end;
} Sweep;

/* One instance, activated from @from to @to, which are in 1 / RANGES. */
typedef struct
{
  int graph;
  SlWide from, to;
  int number; /* of an instance of the graph in hand, whose own is 0 */
} Instance;

static gboolean
is_plain (const SlLemmas *lemmas, const SlLemmaTask *task)
{
  const SlLemmaPe *pe = &lemmas->pes[task->pe];

  return task->real && task->real->n_sections == 0 && task->real->threshold == SL_NO_LEVEL &&
         task->real->segment_ceiling == SL_NO_LEVEL && !pe->real->edf && pe->real->n_slots == 0 &&
         !pe->stated && pe->arbitration == 0;
}

/* Marks the graphs that share PEs with that of @t, directly or not. They must have only fixed priorities. */
static gboolean *
find_cluster (const SlLemmas *lemmas, int t, const char *lemma)
{
  gboolean *members = g_new0 (gboolean, lemmas->n_graphs);
  g_autofree gboolean *seen = g_new0 (gboolean, lemmas->n_pes);
  g_autofree int *open = g_new (int, lemmas->n_graphs);

  open[0] = lemmas->tasks[t].graph;
  members[open[0]] = TRUE;
  for (int n = 1; n > 0;)
    {
      const SlLemmaGraph *graph = &lemmas->graphs[open[--n]];

      for (const SlLemmaTask *task = lemmas->tasks + graph->first;
           task < lemmas->tasks + graph->first + graph->n_tasks; task++)
        {
          sl_lemma_require (lemmas, is_plain (lemmas, task) && task->claims, t, lemma,
                            "its cluster has more than fixed priorities");
          for (int i = 0; i < lemmas->pes[task->pe].n_tasks && !seen[task->pe]; i++)
            {
              int g = lemmas->tasks[lemmas->pes[task->pe].tasks[i]].graph;

              if (!members[g])
                open[n++] = g;
              members[g] = TRUE;
            }
          seen[task->pe] = TRUE;
        }
    }
  return members;
}

SlWide
sl_lemma_all_work (const SlLemmas *lemmas, int t, SlWide length)
{
  const SlLemmaGraph *own = &lemmas->graphs[lemmas->graph];
  g_autofree gboolean *members = find_cluster (lemmas, t, "W1");
  g_autofree SlWide *after = g_new0 (SlWide, own->n_tasks);
  gboolean closed = FALSE;
  SlWide total = 0;

  for (int g = 0; g < lemmas->n_graphs; g++)
    closed |= members[g] && lemmas->graphs[g].instants;
  for (const SlLemmaTask *task = lemmas->tasks; task < lemmas->tasks + lemmas->n_tasks; task++)
    if (members[task->graph])
      total += sl_times (
          sl_count (length + closed + lemmas->graphs[task->graph].jitter, lemmas->graphs[task->graph].period),
          task->cost);
  sl_lemma_require (lemmas, length > 0 && total <= length, t, "W1", "the window does not hold all work");
  for (int later = own->first + own->n_tasks - 1; later > t; later--)
    for (int p = 0; p < lemmas->tasks[later].n_predecessors; p++)
      {
        SlWide *before = &after[lemmas->tasks[later].predecessors[p] - own->first];

        *before = MAX (*before, after[later - own->first] + lemmas->tasks[later].cost);
      }
  return own->jitter + length - after[t - own->first];
}

static SlWide
waits_until (const SlLemmas *lemmas, int t)
{
  return lemmas->tasks[t].max_finish - sl_lemma_tail (lemmas, t);
}

static SlWide
add_stop (Sweep *sweep, Stop stop)
{
  const SlLemmaTask *task = &sweep->lemmas->tasks[stop.task];

  stop.before = sweep->last_stops[task->pe];
  g_array_append_val (sweep->stops, stop);
  sweep->last_stops[task->pe] = (int) sweep->stops->len;
  sweep->end = MAX (sweep->end, waits_until (sweep->lemmas, stop.task));
  return task->cost + task->proved.alone->blocking;
}

/* Lemma S1, for all paths to the last of @suffix, which goes backwards. Returns the most execution and
 * blocking. */
static SlWide
list_stops (Sweep *sweep, const GArray *suffix)
{
  const SlLemmaTask *tasks = sweep->lemmas->tasks;
  int first = sweep->lemmas->graphs[sweep->lemmas->graph].first,
      head = g_array_index (suffix, int, suffix->len - 1);
  int n = head - first + 1, deepest = 1;
  g_autofree int *depths = g_new0 (int, n);
  g_autofree int *counts = g_new0 (int, n + 1);
  g_autofree SlWide *works = g_new0 (SlWide, n);
  SlWide work;

  g_array_set_size (sweep->stops, 0);
  memset (sweep->last_stops, 0, sweep->lemmas->n_pes * sizeof (int));
  sweep->end = 0;
  depths[n - 1] = 1;
  for (int i = n - 1; i >= 0; i--)
    {
      counts[depths[i]]++;
      deepest = MAX (deepest, depths[i]);
      for (int p = 0; p < tasks[first + i].n_predecessors && depths[i] > 0; p++)
        depths[tasks[first + i].predecessors[p] - first] =
            MAX (depths[tasks[first + i].predecessors[p] - first], depths[i] + 1);
    }
  for (int i = 0; i < n; i++)
    if (depths[i] > 0)
      {
        for (int p = 0; p < tasks[first + i].n_predecessors; p++)
          works[i] = MAX (works[i], works[tasks[first + i].predecessors[p] - first]);
        works[i] += add_stop (sweep, (Stop){ first + i, deepest + 1 - depths[i], counts[depths[i]] == 1 });
      }
  work = works[n - 1];
  for (int i = (int) suffix->len - 2; i >= 0; i--)
    work += add_stop (sweep, (Stop){ g_array_index (suffix, int, i), ++deepest, TRUE });
  sweep->width = deepest + 2;
  return work;
}

/* Lemmas S2 and S4. The job outranks or ties the task. */
static SlWide
gain_at (const SlLemmas *lemmas, const Instance *instance, int job, int t)
{
  const SlLemmaTask *task = &lemmas->tasks[job];
  SlWide left = instance->to + RANGES * (task->max_finish - lemmas->tasks[t].min_release);

  if (instance->from + RANGES * task->min_start > RANGES * waits_until (lemmas, t) || left < 0)
    return 0;
  if (instance->graph != lemmas->graph)
    return task->cost;
  if ((instance->number >= 0 && (job == t || sl_lemma_precedes (lemmas, t, job))) ||
      (instance->number <= 0 && sl_lemma_releases (lemmas, job, t)))
    return 0;
  return MIN (task->cost, left / RANGES);
}

/* The job that the certificate hangs this one below, as a place in its graph, or else the place after the
 * last. */
static int
find_parent (const SlLemmas *lemmas, int t)
{
  const SlLemmaGraph *graph = &lemmas->graphs[lemmas->tasks[t].graph];
  JsonNode *claim = sl_check_find (lemmas->tasks[t].claims, "parent");
  int parent = claim ? sl_check_index (lemmas->check, claim, t - graph->first) : -1;

  if (claim && !lemmas->check->fault &&
      sl_lemma_require (lemmas, sl_lemma_precedes (lemmas, graph->first + parent, t), t, "S1",
                        "its parent does not precede it"))
    return parent;
  return graph->n_tasks;
}

/* @row has, for each position, what later instances gain if none of their jobs comes before it. They follow
 * the job at @hinge, if that is one, and this instance is added to them. */
static void
assign (const Sweep *sweep, const Instance *instance, const int *parents, int hinge, SlWide *row)
{
  const SlLemmas *lemmas = sweep->lemmas;
  const SlLemmaGraph *graph = &lemmas->graphs[instance->graph];
  gsize width = sweep->width;
  g_autofree SlWide *rows = g_new0 (SlWide, (graph->n_tasks + 1) * width);
  g_autofree SlWide *gains = g_new (SlWide, width);

  memcpy (rows + hinge * width, row, width * sizeof (SlWide));
  for (int i = graph->n_tasks - 1; i >= 0; i--)
    {
      const SlLemmaTask *job = &lemmas->tasks[graph->first + i];
      SlWide best = 0;

      memset (gains, 0, width * sizeof (SlWide));
      for (int s = sweep->last_stops[job->pe]; s > 0; s = g_array_index (sweep->stops, Stop, s - 1).before)
        {
          const Stop *stop = &g_array_index (sweep->stops, Stop, s - 1);
          SlWide gain = job->level >= lemmas->tasks[stop->task].level
                            ? gain_at (lemmas, instance, graph->first + i, stop->task)
                            : -1;

          gains[stop->position] = stop->alone ? gain : MAX (gains[stop->position], gain);
        }
      for (gsize p = width; p-- > 0;)
        {
          best = gains[p] < 0 ? best : MAX (best, rows[i * width + p] + gains[p]);
          rows[parents[i] * width + p] += best;
        }
    }
  memcpy (row, rows + graph->n_tasks * width, width * sizeof (SlWide));
}

static const int *
list_parents (const SlLemmas *lemmas, int g)
{
  SlLemmaGraph *graph = &lemmas->graphs[g];

  if (graph->parents)
    return graph->parents;
  graph->parents = SL_CHECK_NEW (lemmas->check, int, graph->n_tasks);
  for (int i = 0; i < graph->n_tasks; i++)
    graph->parents[i] = find_parent (lemmas, graph->first + i);
  return graph->parents;
}

/* Lemma S4. */
static SlWide
own_delay (const Sweep *sweep)
{
  const SlLemmaGraph *graph = &sweep->lemmas->graphs[sweep->lemmas->graph];
  const int *parents = list_parents (sweep->lemmas, sweep->lemmas->graph);
  g_autofree SlWide *row = g_new (SlWide, sweep->width);
  SlWide delay = 0;

  if (!sl_is_bounded (graph->end) || graph->end / graph->period >= MAX_INSTANCES / 2)
    return SL_NEVER;
  for (int k = -(int) (graph->end / graph->period); k <= sweep->end / graph->period; k++)
    {
      SlWide activation = RANGES * (SlWide) k * graph->period;
      Instance instance = { sweep->lemmas->graph, graph->sporadic && k < 0 ? -SL_NEVER : activation,
                            graph->sporadic && k > 0 ? SL_NEVER : activation, k };

      memset (row, 0, sweep->width * sizeof (SlWide));
      assign (sweep, &instance, parents, graph->n_tasks, row);
      delay += row[0];
    }
  return delay;
}

/* Any job that is over before the next instance will do. */
static int
find_hinge (const SlLemmas *lemmas, const SlLemmaGraph *graph)
{
  const SlLemmaTask *tasks = lemmas->tasks + graph->first;
  int hinge = graph->n_tasks;

  for (int i = 0; i < graph->n_tasks; i++)
    if (tasks[i].max_finish < graph->period &&
        (hinge == graph->n_tasks || tasks[i].min_finish >= tasks[hinge].min_finish))
      hinge = i;
  return hinge;
}

/* Lemma S3. An instance that is activated before -end is over by 0. */
static SlWide
rival_delay (const Sweep *sweep, int g)
{
  const SlLemmaGraph *graph = &sweep->lemmas->graphs[g];
  gsize width = sweep->width;
  const int *parents = list_parents (sweep->lemmas, g);
  int hinge = find_hinge (sweep->lemmas, graph);
  g_autofree SlWide *rows = g_new0 (SlWide, (RANGES + 1) * width);
  SlWide reach = graph->end + sweep->end, range = MIN (graph->period, reach + sweep->grain), most = 0;
  SlWide *beyond = rows + RANGES * width;

  if (!sl_is_bounded (reach) || reach / graph->period >= MAX_INSTANCES)
    return SL_NEVER;
  for (SlWide k = reach / graph->period; k >= 0; k--)
    for (int r = RANGES - 1; r >= 0; r--)
      {
        SlWide from = RANGES * (k * graph->period - graph->end) + r * range, *row = rows + r * width;

        assign (sweep, &(Instance){ g, from, from + range }, parents, hinge, row);
        for (gsize p = 0; p < width && graph->sporadic; p++)
          row[p] = beyond[p] = MAX (beyond[p], row[p]);
        most = MAX (most, row[0]);
      }
  return most;
}

/* Lemma S5. */
static SlWide
sweep_set (Sweep *sweep, const GArray *suffix)
{
  const SlLemmas *lemmas = sweep->lemmas;
  const SlLemmaTask *task = &lemmas->tasks[sweep->task];
  SlWide total = list_stops (sweep, suffix);

  total += own_delay (sweep);
  total = MIN (total, task->proved.wide[SL_WIDE_OWN]);
  for (int r = 0; r < lemmas->n_rivals; r++)
    {
      SlWide share = sl_lemma_wide_share (lemmas, sweep->task, sweep->levels, r, task->max_finish);
      SlWide ordered = share > 0 ? rival_delay (sweep, lemmas->rivals[r]) : 0;

      total += MIN (share, ordered + task->proved.wide[SL_WIDE_SHARES + lemmas->n_rivals + r]);
    }
  sweep->n_sweeps++;
  return lemmas->graphs[lemmas->graph].jitter + total;
}

/* Whether the set finishes in time, or else each of its parts. The recursion is at most MAX_SWEEPS deep. */
static gboolean
covers (Sweep *sweep, GArray *suffix, SlWide finish)
{
  const SlLemmaTask *join = &sweep->lemmas->tasks[g_array_index (suffix, int, suffix->len - 1)];
  guint length = suffix->len;
  gboolean holds;

  if (sweep->n_sweeps == MAX_SWEEPS || sweep->lemmas->check->fault)
    return FALSE;
  if (sweep_set (sweep, suffix) <= finish)
    return TRUE;
  for (; join->n_predecessors == 1; join = &sweep->lemmas->tasks[join->predecessors[0]])
    g_array_append_val (suffix, join->predecessors[0]);
  holds = join->n_predecessors > 0;
  for (int p = 0; p < join->n_predecessors && holds; p++)
    {
      holds = covers (sweep, g_array_append_val (suffix, join->predecessors[p]), finish);
      g_array_set_size (suffix, suffix->len - 1);
    }
  g_array_set_size (suffix, length);
  return holds;
}

gboolean
sl_lemma_sweep (const SlLemmas *lemmas, int t, SlWide grain, SlWide finish)
{
  g_autoptr (GArray) stops = g_array_new (FALSE, FALSE, sizeof (Stop));
  g_autoptr (GArray) suffix = g_array_new (FALSE, FALSE, sizeof (int));
  g_autofree int *levels = sl_lemma_wide_levels (lemmas, t);
  g_autofree int *last_stops = g_new (int, lemmas->n_pes);
  Sweep sweep = { lemmas, t, MAX (grain, 1), levels, .stops = stops, .last_stops = last_stops };

  g_free (find_cluster (lemmas, t, "S1"));
  return lemmas->tasks[t].proved.wide && sl_is_bounded (lemmas->tasks[t].max_finish) &&
         covers (&sweep, g_array_append_val (suffix, t), finish);
}
