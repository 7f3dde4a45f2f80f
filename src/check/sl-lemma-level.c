/* Which jobs are level jobs, when they enter, and under which phases they are counted. */
#include <stdlib.h>

#include "check/sl-lemma-window.h"

/* A larger transaction is refused. */
#define MAX_JOBS 65536

static gpointer
allocate (SlLevel *level, gsize count, gsize size)
{
  gpointer block = g_malloc0_n (count + 1, size);

  g_ptr_array_add (level->memory, block);
  return block;
}

SlWide
sl_level_step (const SlLevel *level, int g)
{
  const SlLemmaGraph *graph = &level->lemmas->graphs[g];

  if (g == level->task->graph)
    return graph->period;
  if (level->hyperperiod == 0 || graph->clock != sl_level_graph (level, level->task)->clock ||
      graph->grouped == level->lemmas->n_windows)
    return 0;
  return sl_wide_gcd (level->hyperperiod, graph->period);
}

SlWide
sl_level_last_winner (const SlLevel *level, const SlLemmaTask *task, gboolean surely)
{
  const SlCheckTask *own = level->task->real;
  gboolean whole;

  if (!task->real || !own || task->level != level->task->level || !sl_level_by_deadline (level))
    return task->level >= level->task->level ? SL_NEVER : -SL_NEVER;
  /* Where activations need not be whole, a deadline can be the least bit sooner or later than a tie. */
  whole = task->graph == own->graph && sl_level_graph (level, task)->sporadic
              ? task->real->due == own->due
              : sl_level_step (level, task->graph) > 0;
  return own->due - task->real->due -
         (whole ? !level->all_ties && task->real->priority < own->priority : surely);
}

void
sl_level_confine (const SlLevel *level, const SlLemmaTask *task, SlWide *first, SlWide *last)
{
  int t = (int) (task - level->lemmas->tasks);

  if (task->graph != level->task->graph)
    return;
  if (task == level->task || sl_lemma_precedes (level->lemmas, level->index, t))
    *last = MIN (*last, -1);
  if (sl_lemma_in_set (level->lemmas, level->absent, t))
    *first = MAX (*first, 1);
}

/* Lemmas 5 and C15: whether the job of @before that releases a level job of @task is one too. */
static gboolean
enters_with (const SlLevel *level, const SlLemmaTask *task, const SlLemmaTask *before)
{
  if (before->pe != task->pe || before->level < level->task->level || level->pe->stated)
    return FALSE;
  if (!sl_level_by_deadline (level) || before->level != SL_EDF_LEVEL)
    return TRUE;
  if (task->level != SL_EDF_LEVEL)
    return FALSE;
  g_assert (before->real && task->real && level->task->real); /* no delay or gap has that level */
  if (before->real->due != task->real->due)
    return before->real->due < task->real->due;
  return level->all_ties || before->real->priority >= MIN (task->real->priority, level->task->real->priority);
}

/* Whether the job of the task's own instance is a lower one of this PE. */
static gboolean
is_lower (const SlLevel *level, const SlLemmaTask *task)
{
  return task->pe == level->task->pe && sl_level_last_winner (level, task, FALSE) < 0;
}

/* Lemma 6. */
static gboolean
is_gate (const SlLevel *level, int t)
{
  if (!is_lower (level, &level->lemmas->tasks[t]) || level->pe->stated)
    return FALSE;
  if (level->timed)
    return !level->pe->inherits;
  return !level->pe->gate &&
         (!level->pe->inherits || sl_lemma_hold (level->lemmas, t, level->task->level, G_MAXINT) == 0);
}

/* @known has those of the graph's earlier tasks. Gates that share a bit count as one, which only adds work.
 */
static SlLevelJobs
find_entry (SlLevel *level, const SlLemmaTask *task, const SlLevelJobs *known)
{
  int first = sl_level_graph (level, task)->first;
  SlLevelJobs jobs = { task, task->min_release, task->lead,
                       0,    -SL_NEVER,         sl_level_last_winner (level, task, FALSE) };
  gboolean gated = task->n_predecessors > 0;

  for (const int *p = task->predecessors; p < task->predecessors + task->n_predecessors; p++)
    {
      const SlLemmaTask *before = &level->lemmas->tasks[*p];
      SlLevelJobs other = { before, SL_NEVER, before->max_finish,
                            (guint64) is_gate (level, *p) << ((*p - first) & 63) };

      if (enters_with (level, task, before))
        for (const SlLevelJobs *each = known; (other = *each).task != before;)
          each++;
      jobs.first_entry = MIN (jobs.first_entry, other.first_entry);
      jobs.entry = MAX (jobs.entry, other.entry);
      jobs.gates |= other.gates;
      gated &= other.gates != 0;
      level->strict &= before->bcet > 0;
    }
  jobs.gates = gated ? jobs.gates : 0;
  sl_level_confine (level, task, &jobs.first, &jobs.last);
  return jobs;
}

/* Adds to the set the level tasks of the graph whose tasks on the PE begin at @at. Returns where they end. */
static int
add_graph (SlLevel *level, SlLevelSet *set, int at)
{
  const SlLemmas *lemmas = level->lemmas;
  int g = lemmas->tasks[level->pe->tasks[at]].graph, first = level->n_tasks, kept = first;

  for (; at < level->pe->n_tasks && lemmas->tasks[level->pe->tasks[at]].graph == g; at++)
    {
      const SlLemmaTask *task = &lemmas->tasks[level->pe->tasks[at]];
      SlWide hold = task->level < level->task->level
                        ? sl_lemma_hold (lemmas, level->pe->tasks[at], level->task->level, G_MAXINT)
                        : 0;

      set->gate_time = MAX (set->gate_time, hold > 0 && level->pe->preemptive ? SL_NEVER : hold);
      if (task->level >= level->task->level && (task->real || !level->timed))
        {
          level->tasks[level->n_tasks] = find_entry (level, task, &level->tasks[first]);
          level->n_tasks++;
        }
    }
  for (SlLevelJobs *jobs = level->tasks + first; jobs < level->tasks + level->n_tasks; jobs++)
    {
      if (jobs->task == level->task)
        {
          level->entry = jobs->entry;
          level->gated = jobs->gates != 0;
        }
      jobs->gates = level->timed ? 0 : jobs->gates;
      if (jobs->task->cost > 0)
        level->tasks[kept++] = *jobs;
    }
  level->n_tasks = kept;
  set->n_tasks += kept - first;
  return at;
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const SlWide *) a > *(const SlWide *) b) - (*(const SlWide *) a < *(const SlWide *) b);
}

/* The distinct latest entries, ascending. In a timed window, periodic ones are folded into the hyperperiod.
 */
static GArray *
list_phases (const SlLevel *level, const SlLevelSet *set)
{
  GArray *phases = g_array_new (FALSE, TRUE, sizeof (SlWide));
  SlWide whole = 1;
  guint kept = 1;

  for (int i = 0; i < set->n_tasks; i++)
    {
      SlWide period = sl_level_graph (level, set->tasks[i].task)->period;

      whole = sl_times (whole, period / sl_wide_gcd (whole, period));
    }
  for (const SlLevelJobs *jobs = set->tasks; jobs < set->tasks + set->n_tasks; jobs++)
    {
      const SlLemmaGraph *graph = sl_level_graph (level, jobs->task);
      SlWide phase =
          level->timed && !graph->sporadic ? (graph->offset + jobs->entry) % graph->period : jobs->entry;

      for (SlWide k = 0; k < whole && sl_is_bounded (jobs->entry) && phases->len <= MAX_JOBS;
           k += graph->period, phase += graph->period)
        g_array_append_val (phases, phase);
    }
  sl_lemma_require (level->lemmas, phases->len <= MAX_JOBS, level->index, "C20",
                    "a transaction is too large");
  g_array_sort (phases, compare_times);
  for (guint i = 1; i < phases->len; i++)
    if (g_array_index (phases, SlWide, i) != g_array_index (phases, SlWide, kept - 1))
      g_array_index (phases, SlWide, kept++) = g_array_index (phases, SlWide, i);
  return g_array_set_size (phases, kept);
}

/* Lemma 7. Neighbouring phases make one range, which takes the jobs of its first at the times of its last. */
static void
find_activations (SlLevel *level, SlLevelSet *set, int most)
{
  g_autoptr (GArray) phases = list_phases (level, set);
  SlWide *activation;
  gsize n = phases->len;

  set->n_phases = MIN ((int) n, most);
  set->activations = activation = allocate (level, (gsize) set->n_phases * set->n_tasks, sizeof (SlWide));
  for (gsize phase = 0; phase < (gsize) set->n_phases; phase++)
    for (const SlLevelJobs *jobs = set->tasks; jobs < set->tasks + set->n_tasks; jobs++)
      {
        const SlLemmaGraph *graph = sl_level_graph (level, jobs->task);
        SlWide from = g_array_index (phases, SlWide, phase * n / set->n_phases);
        SlWide to = g_array_index (phases, SlWide, (phase + 1) * n / set->n_phases - 1),
               lead = jobs->entry - from;

        if (graph->sporadic)
          lead += lead < 0 ? graph->period : 0;
        else
          lead = sl_wide_modulo (lead + (level->timed ? graph->offset : 0), graph->period);
        *activation++ = MAX (lead - (to - from), 0) - jobs->entry;
      }
}

static void
close_set (SlLevel *level, SlLevelSet *set, int most_phases)
{
  guint64 gates = 0;

  for (int i = 0; i < set->n_tasks; i++)
    gates |= set->tasks[i].gates;
  for (; gates != 0; gates &= gates - 1)
    {
      SlWide sum = 0;

      for (int i = 0; i < set->n_tasks; i++)
        sum += set->tasks[i].gates & gates & ~(gates - 1) ? set->tasks[i].task->cost : 0;
      set->gated_work = MAX (set->gated_work, sum);
    }
  if (set->n_tasks == 1)
    {
      set->n_phases = 1;
      set->only = -set->tasks->entry;
      set->activations = &set->only;
    }
  else if (set->n_tasks > 1)
    find_activations (level, set, most_phases);
  level->n_sets += set->n_tasks > 0;
}

static SlLevelSet *
open_set (SlLevel *level)
{
  level->sets[level->n_sets] = (SlLevelSet){ .tasks = level->tasks + level->n_tasks };
  return &level->sets[level->n_sets];
}

/* Lemma C20: the graphs of the list move together, and their phase to the task's graph is not used. */
static void
add_transaction (SlLevel *level, JsonNode *list, int most_phases)
{
  SlLemmas *lemmas = level->lemmas;
  SlLevelSet *set = open_set (level);
  int clock = -1;

  for (int i = 0; i < sl_check_length (lemmas->check, list); i++)
    {
      int g = sl_check_index (lemmas->check, sl_check_item (lemmas->check, list, i), lemmas->check->n_graphs),
          at = 0;
      SlLemmaGraph *graph = &lemmas->graphs[g];

      for (int count = level->pe->n_tasks; count > 1; count -= count / 2)
        at += level->pe->tasks[at + count / 2 - 1] < graph->first ? count / 2 : 0;
      clock = i == 0 ? graph->clock : clock;
      if (!sl_lemma_require (lemmas,
                             level->timed && clock >= 0 && graph->clock == clock && g != level->task->graph &&
                                 graph->grouped != lemmas->n_windows &&
                                 lemmas->tasks[level->pe->tasks[at]].graph == g,
                             level->index, "C20", "those graphs are no transaction"))
        return;
      graph->grouped = lemmas->n_windows;
      add_graph (level, set, at);
    }
  close_set (level, set, most_phases);
}

/* Lemma 8: a lower job that finishes before the task's release was dispatched by the start of the busy
 * period. */
static void
find_absent (SlLevel *level)
{
  const SlLemmaGraph *graph = sl_level_graph (level, level->task);
  gsize words = ((gsize) graph->n_tasks + 63) / 64;

  level->absent = allocate (level, words, sizeof (guint64));
  for (int t = graph->first; t < level->index && !level->pe->stated && (level->timed || !level->pe->gate);
       t++)
    if (is_lower (level, &level->lemmas->tasks[t]) && sl_lemma_releases (level->lemmas, t, level->index))
      for (gsize word = 0; word < words; word++)
        level->absent[word] |= level->lemmas->tasks[t].before_start[word];
}

gboolean
sl_level_survey (SlLevel *level, JsonNode *claims)
{
  SlLemmas *lemmas = level->lemmas;
  JsonNode *transactions = sl_check_find (claims, "transactions");
  int most_phases = sl_check_index (lemmas->check, sl_check_member (lemmas->check, claims, "phases"), 256);
  gboolean bounded = TRUE;

  lemmas->n_windows++;
  level->strict = TRUE;
  level->tasks = allocate (level, level->pe->n_tasks, sizeof (SlLevelJobs));
  level->sets = allocate (level, level->pe->n_tasks, sizeof (SlLevelSet));
  most_phases = MAX (most_phases, 1);
  find_absent (level);
  for (int i = 0; i < sl_check_length (lemmas->check, transactions) && !lemmas->check->fault; i++)
    add_transaction (level, sl_check_item (lemmas->check, transactions, i), most_phases);
  for (int at = 0; at < level->pe->n_tasks && !lemmas->check->fault;)
    {
      int g = lemmas->tasks[level->pe->tasks[at]].graph;
      SlLevelSet *set = open_set (level);

      at = lemmas->graphs[g].grouped == lemmas->n_windows ? at + 1 : add_graph (level, set, at);
      set->known = sl_level_step (level, g) > 0;
      close_set (level, set, most_phases);
    }
  level->grain = level->task->stated;
  for (const SlLevelJobs *jobs = level->tasks; jobs < level->tasks + level->n_tasks; jobs++)
    {
      bounded &= sl_is_bounded (jobs->task->cost) && (jobs->gates != 0 || sl_is_bounded (jobs->entry));
      if (!level->supplied || !level->pe->gate)
        continue;
      level->guard = MAX (level->guard, jobs->task->cost);
      level->grain = sl_wide_gcd (jobs->task->cost, level->grain);
    }
  return bounded && sl_is_bounded (level->entry) && !lemmas->check->fault;
}
