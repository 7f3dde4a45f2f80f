/* The edges, the jitter and the deadlines of the graph that an external event starts. */
#include "formats/mast/sl-mast-flow.h"

void
sl_mast_follow (SlMast *self, SlMastTask *task, SlMastSource *source, const GArray *inputs)
{
  task->source = source;
  g_ptr_array_add (source->tasks, task);
  g_array_append_vals (task->inputs, inputs->data, inputs->len);
  sl_mast_spend (self, inputs->len, task->line);
  for (guint i = 0; i < inputs->len; i++)
    {
      const SlMastInput *input = &g_array_index (inputs, SlMastInput, i);
      SlAmount end = input->task ? sl_amount_add (input->task->earliest, input->task->time.best) : 0;

      task->earliest = MAX (task->earliest, sl_amount_add (end, input->delay.best));
      if (input->task)
        input->task->has_successor = TRUE;
    }
}

SlMastTask *
sl_mast_add_event (SlMast *self, SlMastSource *source, const char *name, const GArray *inputs, int line)
{
  SlMastTask *task = sl_mast_add_task (self, source->graph, NULL, name, (SlMastRange){ 0 }, line);

  if (self->events == NULL)
    self->events =
        sl_importer_add_pe (self->importer, "Events", FALSE); /* untranslated: it goes into the file */
  task->task->pe = self->events->id;
  task->task->priority = ++self->n_events;
  task->task->pinned = TRUE;
  sl_mast_follow (self, task, source, inputs);
  sl_importer_note (self->importer,
                    N_ ("The tasks on “%s” take no time. They mark where a delay starts or a deadline ends."),
                    self->events->name);
  return task;
}

/* The latest deadline is the graph's. MAST asks nothing of a flow that ends without one. */
void
sl_mast_settle_deadline (SlMast *self, SlMastSource *source)
{
  for (guint i = 0; i < source->tasks->len; i++)
    {
      const SlMastTask *task = source->tasks->pdata[i];

      if (task->deadline < SL_AMOUNT_INFINITE)
        source->deadline = MAX (source->deadline, task->deadline);
      else if (!task->has_successor)
        {
          source->deadline =
              MAX (source->deadline, sl_amount_multiply (self->long_time, (SlAmount) source->rounds));
          sl_importer_note (self->importer,
                            N_ ("A flow that ends with no deadline gets one far beyond every period."));
        }
    }
  if (source->tasks->len == 0)
    sl_importer_fail (self->importer, source->event->line, _ ("The event “%s” leads to no Activity."),
                      sl_mast_get_word (source->event, "name"));
}

static int
compare_inputs (gconstpointer a, gconstpointer b)
{
  const SlMastTask *first = ((const SlMastInput *) a)->task, *second = ((const SlMastInput *) b)->task;

  return (int) (first ? first->task->id : 0) - (int) (second ? second->task->id : 0);
}

/* Leaves one input for each task before it, and one for the external event, which only counts if it can come
 * last. */
static void
simplify_inputs (SlMastTask *task, SlAmount jitter)
{
  GArray *inputs = task->inputs;
  guint kept = 0;

  g_array_sort (inputs, compare_inputs);
  for (guint i = 0; i < inputs->len; i++)
    {
      SlMastInput input = g_array_index (inputs, SlMastInput, i),
                  *last = &g_array_index (inputs, SlMastInput, kept - (kept > 0));

      if (input.task == NULL && !input.nominal)
        input.delay.worst = sl_amount_add (input.delay.worst, jitter);
      if (kept > 0 && last->task == input.task)
        last->delay = (SlMastRange){ MAX (last->delay.best, input.delay.best),
                                     MAX (last->delay.worst, input.delay.worst) };
      else
        g_array_index (inputs, SlMastInput, kept++) = input;
    }
  g_array_set_size (inputs, kept);
  if (kept > 1 && g_array_index (inputs, SlMastInput, 0).task == NULL &&
      g_array_index (inputs, SlMastInput, 0).delay.worst == 0)
    g_array_remove_index (inputs, 0);
}

static gboolean
counts_from_nominal (const SlMastSource *source)
{
  for (guint t = 0; t < source->tasks->len; t++)
    {
      const GArray *inputs = ((SlMastTask *) source->tasks->pdata[t])->inputs;

      for (guint i = 0; i < inputs->len; i++)
        if (g_array_index (inputs, SlMastInput, i).nominal)
          return TRUE;
    }
  return FALSE;
}

/* The one wait after the external event, if it may be none at all, is only more jitter. Returns the task from
 * which any others count, or NULL. */
static SlMastTask *
settle_start (SlMast *self, SlMastSource *source, SlAmount *jitter)
{
  g_autoptr (GArray) nothing = sl_mast_inputs_new (NULL);
  SlMastInput *delayed = NULL;
  guint n_first = 0;

  for (guint t = 0; t < source->tasks->len; t++)
    {
      SlMastInput *input = &g_array_index (((SlMastTask *) source->tasks->pdata[t])->inputs, SlMastInput, 0);

      n_first += input->task == NULL;
      delayed = input->task == NULL && input->delay.worst > 0 ? input : delayed;
    }
  /* Counted back from those polls, the activations are regular too, and no later than the events. */
  if (delayed && n_first == 1 && delayed->steady)
    delayed->delay.best = delayed->delay.worst;
  if (delayed && n_first == 1 && delayed->delay.best == 0)
    *jitter = sl_amount_add (*jitter, delayed->delay.worst);
  else if (delayed)
    return sl_mast_add_event (self, source, sl_mast_get_word (source->event, "name"), nothing,
                              source->event->line);
  return NULL;
}

static void
add_edges (SlMast *self, const SlMastTask *task, const SlMastTask *start)
{
  for (guint i = 0; i < task->inputs->len; i++)
    {
      const SlMastInput *input = &g_array_index (task->inputs, SlMastInput, i);
      const SlMastTask *from = input->task ? input->task : start;
      SlEdge *edge = from ? sl_importer_add_edge (self->importer, from->task, task->task, task->line) : NULL;

      if (edge == NULL)
        continue;
      sl_importer_set_time (self->importer, &edge->min_delay, input->delay.best, SL_ROUND_DOWN, task->line);
      sl_importer_set_time (self->importer, &edge->max_delay, input->delay.worst, SL_ROUND_UP, task->line);
    }
}

/* Under EDF, a task's own deadline is what orders it, so one that is required earlier goes to an event after
 * it. */
static void
place_deadlines (SlMast *self, SlMastSource *source)
{
  for (guint i = 0; i < source->tasks->len; i++)
    {
      SlMastTask *task = source->tasks->pdata[i];
      gboolean ordered =
          task->resource && task->resource->pe->policy == SL_POLICY_EDF && !task->task->interrupt;
      SlAmount own = ordered ? task->due : MIN (task->deadline, source->deadline);

      if (ordered && task->deadline < MIN (task->due, source->deadline))
        {
          g_autoptr (GArray) inputs = sl_mast_inputs_new (&(SlMastInput){ task });
          g_autofree char *name = g_strdup_printf ("%s done", task->task->name); /* it goes into the file */

          sl_mast_add_event (self, source, name, inputs, task->line)->deadline = task->deadline;
        }
      if (own != source->deadline)
        sl_importer_set_time (self->importer, &task->task->deadline, own, SL_ROUND_DOWN, task->line);
    }
}

void
sl_mast_settle_graph (SlMast *self, SlMastSource *source)
{
  SlAmount period = sl_amount_multiply (source->gap, (SlAmount) source->rounds);
  gboolean nominal = counts_from_nominal (source);
  SlAmount jitter = nominal ? 0 : source->jitter;
  int line = source->event->line;
  const SlMastTask *start;

  place_deadlines (self, source);
  for (guint t = 0; t < source->tasks->len; t++)
    simplify_inputs (source->tasks->pdata[t], nominal ? source->jitter : 0);
  start = settle_start (self, source, &jitter);
  for (guint t = 0; t < source->tasks->len; t++)
    add_edges (self, source->tasks->pdata[t], start);

  sl_importer_set_period (self->importer, source->graph, period, line);
  sl_importer_set_time (self->importer, &source->graph->jitter, jitter, SL_ROUND_UP, line);
  if (source->deadline != period)
    sl_importer_set_time (self->importer, &source->graph->deadline, source->deadline, SL_ROUND_DOWN, line);
}
