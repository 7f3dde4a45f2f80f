/* How the tasks of one processing resource are scheduled, once all of them are known. */
#include "formats/mast/sl-mast.h"

static gboolean
is_timer (const SlMastTask *task)
{
  return task->server == NULL;
}

static gboolean
runs_as_interrupt (const SlMastTask *task)
{
  return is_timer (task) ||
         (sl_mast_has_policy (task, "Interrupt_FP_Policy") && task->task->priority >= task->server->priority);
}

static void
settle_interrupts (SlMast *mast, SlMastResource *resource)
{
  gint64 highest = G_MININT32, highest_task = G_MININT32;

  for (guint i = 0; i < resource->tasks->len; i++)
    {
      const SlMastTask *task = resource->tasks->pdata[i];

      if (!is_timer (task))
        highest = MAX (highest, task->task->priority);
      if (!runs_as_interrupt (task))
        highest_task = MAX (highest_task, task->task->priority);
    }
  for (guint i = 0; i < resource->tasks->len; i++)
    {
      SlMastTask *task = resource->tasks->pdata[i];

      if (is_timer (task))
        task->task->priority = MAX (highest, 0) + 1;
      task->task->interrupt = runs_as_interrupt (task) && task->task->priority > highest_task;
      if (runs_as_interrupt (task) && task->task->priority < highest_task)
        sl_importer_warn (
            mast->importer, task->server->node->line,
            N_ ("The interrupt “%s” has a lower priority than a task, and is taken to wait for it."),
            task->task->name);
    }
}

static void
settle_preemption (SlMastResource *resource)
{
  guint n_limited = 0;

  for (guint i = 0; i < resource->tasks->len; i++)
    n_limited += sl_mast_has_policy (resource->tasks->pdata[i], "Non_Preemptible_FP_Policy");
  if (n_limited > 0 && n_limited == resource->tasks->len)
    resource->pe->policy = SL_POLICY_NON_PREEMPTIVE;
  for (guint i = 0; i < resource->tasks->len && n_limited < resource->tasks->len; i++)
    if (sl_mast_has_policy (resource->tasks->pdata[i], "Non_Preemptible_FP_Policy"))
      ((SlMastTask *) resource->tasks->pdata[i])->task->preemption = SL_PREEMPTION_NONE;
}

static SlAmount
find_due (SlMast *self, const SlMastTask *task)
{
  SlAmount due =
      sl_mast_get_time (self, task->server->parameters, "deadline", SL_ROUND_DOWN, SL_AMOUNT_INFINITE);
  const SlMastInput *input = &g_array_index (task->inputs, SlMastInput, 0);

  if (input->task && input->task->server && input->task->server != task->server)
    sl_importer_warn (
        self->importer, task->server->parameters->line,
        N_ ("EDF deadlines count from the external event, as in MAST without its option for local EDF."));
  if (task->source->rounds > 1)
    sl_importer_omit (
        self->importer, task->line,
        N_ ("The EDF deadline of “%s” is not repeated for each event that a Rate_Divisor counts."),
        sl_mast_get_word (task->server->node, "name"));
  if (due < SL_AMOUNT_INFINITE)
    return due;
  sl_importer_warn (
      self->importer, task->server->parameters->line,
      N_ ("EDF servers with no Deadline are ordered by the deadline that is required of them."));
  return MIN (task->deadline, task->source->deadline);
}

static int
compare_priorities (gconstpointer a, gconstpointer b)
{
  gint64 first = (*(SlMastTask *const *) a)->task->priority,
         second = (*(SlMastTask *const *) b)->task->priority;

  return (first < second) - (first > second);
}

/* A task's deadline both orders it and is required of it, but in MAST those are two things. Moving all
 * deadlines of a PE by the same time keeps their order, and takes them beyond what is required. */
static SlAmount
settle_dues (SlMast *self, SlMastResource *resource)
{
  SlAmount shift = 0, latest = 0;

  for (guint i = 0; i < resource->tasks->len; i++)
    {
      SlMastTask *task = resource->tasks->pdata[i];
      SlAmount required;

      if (is_timer (task) || !task->server->edf)
        continue;
      task->due = find_due (self, task);
      required = MIN (task->deadline, task->source->deadline);
      shift = MAX (shift, required - MIN (required, task->due));
    }
  for (guint i = 0; i < resource->tasks->len; i++)
    {
      SlMastTask *task = resource->tasks->pdata[i];

      task->due = sl_amount_add (task->due, shift);
      latest = MAX (latest, task->due);
    }
  if (shift > 0)
    sl_importer_note (self->importer,
                      N_ ("The EDF deadlines on “%s” are all later by the same time. That keeps their order, "
                          "and leaves the verdicts to the timing requirements."),
                      resource->pe->name);
  return latest;
}

/* Fixed priorities above the tasks under EDF are interrupts. Those below get deadlines so far apart that a
 * job would miss its own before it could overtake a higher one. */
static void
settle_edf (SlMast *self, SlMastResource *resource)
{
  g_autoptr (GPtrArray) lower = g_ptr_array_new ();
  SlAmount due = settle_dues (self, resource), step = self->long_time;

  resource->pe->policy = SL_POLICY_EDF;
  for (guint i = 0; i < resource->tasks->len; i++)
    {
      SlMastTask *task = resource->tasks->pdata[i];
      gboolean fixed = is_timer (task) || !task->server->edf;

      task->task->interrupt =
          fixed && (!resource->secondary || is_timer (task) || task->task->priority > resource->band);
      if (!fixed)
        task->task->priority = 0;
      else if (!task->task->interrupt)
        g_ptr_array_add (lower, task);
      if (fixed && !task->task->interrupt && (task->task->priority == resource->band || task->source == NULL))
        sl_importer_omit (self->importer, task->line,
                          N_ ("The priority of “%s” beside a Secondary_Scheduler is left out."),
                          task->task->name);
      if (fixed && sl_mast_has_policy (task, "Non_Preemptible_FP_Policy"))
        sl_importer_omit (self->importer, task->line,
                          N_ ("“%s” is preemptible, since it shares its PE with tasks under EDF."),
                          task->task->name);
      step = MAX (step, task->source ? task->source->deadline : 0);
    }
  g_ptr_array_sort (lower, compare_priorities);
  for (guint i = 0; i < lower->len; i++)
    {
      SlMastTask *task = lower->pdata[i];

      if (i > 0 && compare_priorities (&lower->pdata[i - 1], &lower->pdata[i]) == 0)
        sl_importer_omit (self->importer, task->line,
                          N_ ("The priority of “%s” beside a Secondary_Scheduler is left out."),
                          task->task->name);
      task->due = due = sl_amount_add (due, step);
    }
  if (resource->secondary)
    sl_importer_note (
        self->importer,
        N_ ("“%s” is scheduled by EDF. The priorities above its Secondary_Scheduler are interrupts, "
            "and those below it are deadlines that lie far apart."),
        resource->pe->name);
}

static gboolean
is_required (const SlMastSource *source)
{
  for (guint i = 0; i < source->tasks->len; i++)
    if (((SlMastTask *) source->tasks->pdata[i])->deadline < SL_AMOUNT_INFINITE)
      return TRUE;
  return FALSE;
}

/* Whether work at @priority can only delay the others by blocking, which does not depend on its rate as long
 * as each of them is its graph's only task there. */
static gboolean
is_background (SlMast *self, const SlMastTask *task, gint64 priority)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  const GPtrArray *tasks = task->resource->tasks;

  if (task->resource->secondary || task->server->edf || !sl_mast_spend (self, tasks->len, task->line))
    return FALSE;
  for (guint i = 0; i < tasks->len; i++)
    {
      const SlMastTask *other = tasks->pdata[i];

      if (other->source != task->source && !is_timer (other) &&
          (other->task->priority <= priority || (other->source && !g_hash_table_add (seen, other->source))))
        return FALSE;
    }
  return TRUE;
}

static void
settle_budget (SlMast *self, SlMastTask *task)
{
  const SlMastNode *parameters = task->server->parameters;
  SlMastSource *source = task->source;
  SlAmount capacity = sl_mast_get_time (self, parameters, "initial_capacity", SL_ROUND_UP, 0);
  SlAmount period = sl_mast_get_time (self, parameters, "replenishment_period", SL_ROUND_DOWN, 0);
  const SlMastInput *input = &g_array_index (task->inputs, SlMastInput, 0);
  gboolean alone =
      task->server->n_tasks == 1 && task->inputs->len == 1 && input->task == NULL && input->delay.worst == 0;
  SlAmount cost = sl_amount_add (task->time.worst, sl_amount_multiply (task->switching.worst, 2));

  if (alone && source->unbounded && source->tasks->len == 1 && !is_required (source) && period > 0 &&
      task->work->sections->len == 0 && task->switching.worst == 0 &&
      is_background (self, task, sl_mast_get_integer (self, parameters, "background_priority", 1)))
    {
      source->unbounded = FALSE;
      source->gap = period;
      task->time = (SlMastRange){ 0, capacity };
      sl_importer_warn (self->importer, task->line,
                        N_ ("“%s” stands for the budget of its sporadic server. Its events have no least "
                            "gap, and so no bound."),
                        source->graph->name);
    }
  else if (alone && !source->unbounded && cost <= capacity &&
           sl_amount_add (period, source->jitter) <= source->gap)
    sl_importer_note (self->importer,
                      N_ ("A sporadic server whose budget never runs out always has its normal priority."));
  else
    sl_importer_omit (
        self->importer, parameters->line,
        N_ ("The budget of “%s” (Sporadic_Server_Policy) is left out: it always has its normal priority."),
        sl_mast_get_word (task->server->node, "name"));
}

static void
check_unbounded (SlMast *self, const SlMastTask *task)
{
  const SlMastSource *source = task->source;

  if (!is_required (source) && !is_timer (task) && is_background (self, task, task->task->priority))
    sl_importer_warn (
        self->importer, source->event->line,
        N_ ("The events of “%s” have no least gap, so its own bound holds only for one at a time. It has no "
            "deadline, and can only block the others."),
        source->graph->name);
  else
    sl_importer_omit (
        self->importer, source->event->line,
        N_ ("The event “%s” of “%s” (%s) has no least gap. Its Avg_Interarrival, or else a long time, "
            "stands in for one."),
        sl_mast_get_word (source->event, "name"), source->graph->name,
        sl_mast_get_word (source->event, "type"));
}

/* Every poll has its overhead as a task, but only one that finds no event has it in MAST. */
static void
settle_poll (SlMast *self, SlMastTask *task)
{
  SlAmount overhead = sl_mast_get_range (self, task->resource, task->server->parameters,
                                         "polling_best_overhead", "polling_worst_overhead")
                          .worst;

  if (overhead == 0 || task->server->n_tasks > 1 || task->work->sections->len > 0 ||
      task->task->priority != task->server->priority)
    return;
  task->time = (SlMastRange){ task->time.best - MIN (task->time.best, overhead),
                              task->time.worst - MIN (task->time.worst, overhead) };
  sl_importer_note (self->importer,
                    N_ ("A polled task is shorter by the overhead of the poll that it starts with."));
}

/* The PE gets the switch that all its tasks have, and what some have beyond it is part of their times. */
static void
settle_switches (SlMast *self, SlMastResource *resource)
{
  SlAmount common = resource->tasks->len ? SL_AMOUNT_INFINITE : 0;
  SlMastRange blocking = sl_mast_get_range (self, resource, resource->node, "max_blocking", "max_blocking");

  for (guint i = 0; i < resource->tasks->len; i++)
    common = MIN (common, ((SlMastTask *) resource->tasks->pdata[i])->switching.worst);
  sl_importer_set_time (self->importer, &resource->pe->switch_time, common, SL_ROUND_UP,
                        resource->node->line);
  for (guint i = 0; i < resource->tasks->len; i++)
    {
      SlMastTask *task = resource->tasks->pdata[i];
      SlMastRange rest = { task->task->overstated ? 0 : task->switching.best,
                           task->switching.worst - common };

      task->time = sl_mast_range_add (task->time, sl_mast_range_add (rest, rest));
      if (rest.worst > 0)
        sl_importer_note (self->importer, N_ ("Where the tasks of a PE have different context switches, the "
                                              "longer ones are part of their WCETs."));
      sl_importer_set_time (self->importer, &task->task->blocking, blocking.worst, SL_ROUND_UP, task->line);
      /* Neither direction may be sure to delay the other. */
      if (g_ascii_strcasecmp (sl_mast_get_word (resource->node, "transmission"), "Full_Duplex") == 0)
        {
          task->time.best = 0;
          sl_importer_overstate (self->importer, &task->task->overstated,
                                 N_ ("Both directions of “%s” share one bus here."), resource->pe->name);
        }
    }
}

void
sl_mast_settle_scheduling (SlMast *self, SlMastResource *resource)
{
  settle_interrupts (self, resource);
  if (resource->secondary || sl_mast_has_type (resource->policy, "EDF"))
    settle_edf (self, resource);
  else
    settle_preemption (resource);
  for (guint i = 0; i < resource->tasks->len && !self->importer->error; i++)
    {
      SlMastTask *task = resource->tasks->pdata[i];

      if (task->source && sl_mast_has_policy (task, "Sporadic_Server_Policy"))
        settle_budget (self, task);
      if (task->source && sl_mast_has_policy (task, "Polling_Policy"))
        settle_poll (self, task);
      if (task->source && task->source->unbounded &&
          sl_mast_spend (self, task->source->tasks->len, task->line))
        check_unbounded (self, task);
    }
  settle_switches (self, resource);
}
