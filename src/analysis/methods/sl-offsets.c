/* Offset-based analysis (Palencia and González Harbour, 1998), with their precedence rules (1999) and the
 * slanted interference of Mäki-Turja and Nolin (2004). Joins and sporadic graphs are added here;
 * docs/methods.md has the argument. */

#include "analysis/methods/sl-iteration.h"
#include "analysis/methods/sl-transaction.h"

/* A larger graph is not searched for the tasks that wait for each of its tasks. They then count as rivals. */
#define MAX_SEARCHED_TASKS 2000

typedef struct
{
  int *first_on_pe; /* into by_graph, for each PE and one more */
  int *by_graph;    /* each PE's tasks, graph by graph, and each after its predecessors */
  gboolean *chains; /* by graph: whether it is one */

  /* The rest describes the task under analysis. */
  SlStep *step;
  SlTime *entries;   /* by task, for those of its level */
  gboolean *follows; /* by task, for those of its graph: whether it is the task or waits for it */
  SlMember *members;
  const SlMember *target;
  SlTransaction own;
  SlTransaction *others;
  int n_others;
} Offsets;

static gboolean
is_chain (const SlSnapshot *snapshot, const SlSnapshotGraph *graph)
{
  for (int i = 1; i < graph->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->order[i]];

      if (task->n_predecessors != 1 || task->predecessors[0] != graph->order[i - 1])
        return FALSE;
    }
  return TRUE;
}

static void
sort_by_graph (Offsets *self, const SlSnapshot *snapshot)
{
  g_autofree int *n_placed = g_new0 (int, snapshot->n_pes);

  for (int p = 0; p < snapshot->n_pes; p++)
    self->first_on_pe[p + 1] = self->first_on_pe[p] + snapshot->pes[p].n_tasks;
  for (int g = 0; g < snapshot->n_graphs; g++)
    for (int i = 0; i < snapshot->graphs[g].n_tasks; i++)
      {
        int t = snapshot->graphs[g].order[i], p = snapshot->tasks[t].pe;

        self->by_graph[self->first_on_pe[p] + n_placed[p]++] = t;
      }
}

static gboolean
is_in_level (const SlStep *step, int t)
{
  const SlSnapshotTask *tasks = step->snapshot->tasks;

  return tasks[t].pe == tasks[step->task].pe && tasks[t].priority >= tasks[step->task].priority;
}

/* A job that a job of the level releases lies in the same busy window as that one. */
static SlTime
find_entry (Offsets *self, int t)
{
  SlStep *step = self->step;
  const SlSnapshotTask *task = &step->snapshot->tasks[t];
  SlTime entry = task->n_predecessors == 0 ? step->bounds[t].release.latest : 0;

  for (int i = 0; i < task->n_predecessors; i++)
    {
      int p = task->predecessors[i];

      entry = MAX (entry, is_in_level (step, p) ? self->entries[p] : step->bounds[p].finish.latest);
    }
  step->window.effort -= task->n_predecessors;
  return entry;
}

static void
mark_followers (Offsets *self)
{
  const SlSnapshot *snapshot = self->step->snapshot;
  int g = snapshot->tasks[self->step->task].graph;
  const SlSnapshotGraph *graph = &snapshot->graphs[g];

  if (self->chains[g] || graph->n_tasks > MAX_SEARCHED_TASKS)
    return;
  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->order[i]];
      gboolean follows = graph->order[i] == self->step->task;

      for (int k = 0; k < task->n_predecessors; k++)
        follows |= self->follows[task->predecessors[k]];
      self->follows[graph->order[i]] = follows;
    }
  self->step->window.effort -= graph->n_tasks;
}

/* Takes in @t, or lets it end a section. @next carries what the tasks before it hand on. Fails where a time
 * is too long. */
static gboolean
add_member (Offsets *self, SlTransaction *transaction, int t, SlMember *next)
{
  const SlStep *step = self->step;
  const SlSnapshotTask *task = &step->snapshot->tasks[t];
  const SlTaskResult *bounds = &step->bounds[t];

  if (!is_in_level (step, t))
    {
      next->section += self->chains[task->graph];
      next->gate = step->window.preemptive ? bounds->finish.earliest : bounds->start.earliest;
      return TRUE;
    }
  self->entries[t] = find_entry (self, t);
  if (task->wcet == 0 && t != step->task)
    return TRUE;
  next->wcet = task->wcet;
  next->earliest = bounds->release.earliest;
  next->entry = self->entries[t];
  if (task->graph == step->snapshot->tasks[step->task].graph)
    next->follows = t == step->task || (self->chains[task->graph] ? next->follows : self->follows[t]);
  if (t == step->task)
    self->target = &transaction->members[transaction->n_members];
  transaction->members[transaction->n_members++] = *next;
  return MAX (MAX (bounds->release.latest, next->entry), transaction->graph->period) <=
         SL_TRANSACTION_TIME_LIMIT;
}

static gboolean
gather_transactions (Offsets *self)
{
  const SlSnapshot *snapshot = self->step->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[self->step->task];
  const int *t = &self->by_graph[self->first_on_pe[task->pe]], *end = t + snapshot->pes[task->pe].n_tasks;
  SlMember *free_members = self->members;

  mark_followers (self);
  self->n_others = 0;
  self->step->window.effort -= end - t;
  while (t < end)
    {
      int g = snapshot->tasks[*t].graph;
      SlTransaction transaction = { &snapshot->graphs[g], free_members, 0 };
      SlMember next = { 0 };

      for (; t < end && snapshot->tasks[*t].graph == g; t++)
        if (!add_member (self, &transaction, *t, &next))
          return FALSE;
      free_members += transaction.n_members;
      if (g == task->graph)
        self->own = transaction;
      else if (transaction.n_members > 0)
        self->others[self->n_others++] = transaction;
    }
  return TRUE;
}

static SlSlantedWork
total_demand (Offsets *self, SlTime opening, SlTime length)
{
  SlLevelWindow *window = &self->step->window;
  const SlTrialWindow span = { length + window->grace, sl_level_window_is_closed (window), &window->effort };
  SlSlantedWork total = { window->blocking + (span.closed ? 0 : window->own.wcet), 0 };

  total.work += sl_transaction_own_work (&self->own, &span, opening, self->target->section);
  for (int i = 0; i < self->n_others; i++)
    {
      SlSlantedWork demand = sl_transaction_rival_demand (&self->others[i], &span);

      total.work += demand.work;
      total.slant = MAX (total.slant, demand.slant);
    }
  return total;
}

/* Raises @end to that of the window that opens at @opening. Fails past @limit, or for lack of effort. */
static gboolean
raise_end (Offsets *self, SlTime opening, SlTime limit, SlTime *end)
{
  SlTime length = *end - opening;

  if (total_demand (self, opening, length).work <= length && self->step->window.effort >= 0)
    return TRUE;
  for (length = 0; opening + length < limit && self->step->window.effort >= 0;)
    {
      SlSlantedWork demand = total_demand (self, opening, length);

      if (demand.work <= length)
        {
          *end = MAX (*end, opening + length);
          return TRUE;
        }
      length = demand.work + demand.slant;
    }
  return FALSE;
}

/* The window opens at an entry of the task's own graph, within one cycle before the task's own entry. */
static SlTime
tighten (Offsets *self, SlTime holistic)
{
  const SlStep *step = self->step;
  const SlMember *target = self->target;
  SlTime period = self->own.graph->period;
  SlTime after_end = sl_level_window_is_closed (&step->window) ? target->wcet : 0;
  SlTime end = step->bounds[step->task].release.latest + target->wcet - after_end;
  SlTime max_lead =
      target->section > 0 ? MIN (step->cycle - 1, target->entry - target->gate) : step->cycle - 1;

  for (int i = 0; i < self->own.n_members; i++)
    for (SlTime lead = sl_modulo (target->entry - self->own.members[i].entry, period); lead <= max_lead;
         lead += period)
      if (!raise_end (self, target->entry - lead, holistic - after_end, &end))
        return holistic;
  return MIN (end + after_end, holistic);
}

static SlStepResult
bound_task (SlStep *step, gpointer data)
{
  Offsets *self = data;
  SlTime finish = sl_time_add (step->bounds[step->task].release.latest,
                               sl_level_window_delay (&step->window, step->cycle));

  self->step = step;
  if (step->window.effort > 0 &&
      MAX (sl_time_add (finish, step->window.grace), step->cycle) <= SL_TRANSACTION_TIME_LIMIT &&
      gather_transactions (self))
    finish = tighten (self, finish);
  return (SlStepResult){ .finish = finish };
}

void
sl_offsets_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autofree int *first_on_pe = g_new0 (int, snapshot->n_pes + 1);
  g_autofree int *by_graph = g_new (int, snapshot->n_tasks);
  g_autofree gboolean *chains = g_new (gboolean, snapshot->n_graphs);
  g_autofree SlTime *entries = g_new (SlTime, snapshot->n_tasks);
  g_autofree gboolean *follows = g_new0 (gboolean, snapshot->n_tasks);
  g_autofree SlMember *members = g_new (SlMember, snapshot->n_tasks);
  g_autofree SlTransaction *others = g_new (SlTransaction, snapshot->n_graphs);
  Offsets self = { .first_on_pe = first_on_pe,
                   .by_graph = by_graph,
                   .chains = chains,
                   .entries = entries,
                   .follows = follows,
                   .members = members,
                   .others = others };

  for (int g = 0; g < snapshot->n_graphs; g++)
    chains[g] = is_chain (snapshot, &snapshot->graphs[g]);
  sort_by_graph (&self, snapshot);
  sl_iterate (result, &(SlIterationMethod){ .step = bound_task, .data = &self }, options, cancellable);
}
