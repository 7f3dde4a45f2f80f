/* A graph for each stream of activations, with the processes that it sets off, and their waits as edges. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define MAX_TASKS 100000
#define MAX_NAMED_RUNNABLES 2000

/* A process that a stimulus or a custom event activates. */
typedef struct
{
  SlProcess *process;
  SlXmiNode *stimulus;
} Listener;

typedef struct
{
  SlAmalthea *model;
  SlImporter *importer;
  GHashTable *listeners; /* from the node of a stimulus or an event to a GArray of Listener */
  GHashTable *fired;     /* the nodes of stimuli that some process sets off */
  SlClock *clock;
  SlGraph *graph;
  GPtrArray *copies; /* SlProcessCopy of that graph, the one that its stream activates first */
  guint n_tasks;
} Builder;

static void
set_cycles (Builder *self, const SlProcess *process, SlTime *field, SlAmount cycles, SlRounding rounding)
{
  sl_importer_set_time (self->importer, field, sl_amalthea_seconds (process->core, cycles, rounding),
                        rounding, sl_xmi_locate (self->model->xmi, process->node));
}

/* The description is saved, and so untranslated. */
static char *
describe (const SlPiece *piece)
{
  g_autoptr (GString) text = g_string_new ("Runnables: ");

  for (guint i = 0; i < MIN (piece->runnables->len, MAX_NAMED_RUNNABLES); i++)
    g_string_append_printf (text, "%s%.200s", i > 0 ? ", " : "",
                            ((SlXmiNode *) piece->runnables->pdata[i])->name);
  if (piece->runnables->len > MAX_NAMED_RUNNABLES)
    g_string_append (text, ", …");
  return piece->runnables->len > 0 ? g_utf8_make_valid (text->str, -1) : NULL;
}

/* A process in one piece keeps its name, and the pieces of another have those of their last runnables. */
static char *
name_piece (const SlProcess *process, guint i)
{
  const GPtrArray *runnables = ((SlPiece *) process->pieces->pdata[i])->runnables;
  const char *name = runnables->len > 0 ? ((SlXmiNode *) runnables->pdata[runnables->len - 1])->name : "";

  if (process->pieces->len == 1)
    return g_strdup (process->node->name);
  return *name ? g_strdup (name) : g_strdup_printf ("%s (%u)", process->node->name, i + 1);
}

static SlTask *
add_task (Builder *self, const SlProcessCopy *copy, guint i)
{
  const SlProcess *process = copy->process;
  const SlPiece *piece = process->pieces->pdata[i];
  g_autofree char *name = name_piece (process, i);
  SlTask *task = sl_importer_add_task (self->importer, self->graph, name, process->node->line);

  if (++self->n_tasks > MAX_TASKS)
    SL_AMALTHEA_FAIL (self->model, process->node,
                      _ ("The triggers of the model expand to more than %d tasks."), MAX_TASKS);
  task->pe = process->core->pe->id;
  task->interrupt = process->isr;
  task->description = describe (piece);
  for (guint c = 0; process->cores->len > 1 && c < process->cores->len; c++)
    g_array_append_val (task->allowed,
                        ((SlAmaltheaCore *) ((SlXmiNode *) process->cores->pdata[c])->data)->pe->id);
  set_cycles (self, process, &task->bcet, copy->irregular ? 0 : piece->cycles.least, SL_ROUND_DOWN);
  set_cycles (self, process, &task->wcet, piece->cycles.most, SL_ROUND_UP);
  if (sl_xmi_has_value (process->node, "preemption", "non_preemptive"))
    task->preemption = SL_PREEMPTION_NONE;
  else if (sl_xmi_has_value (process->node, "preemption", "cooperative") && piece->segment > 0)
    {
      task->preemption = SL_PREEMPTION_COOPERATIVE;
      set_cycles (self, process, &task->segment, piece->segment, SL_ROUND_UP);
    }
  return task;
}

static void expand (Builder *self, SlProcess *process, const SlTask *trigger, gboolean irregular);

static void
follow_signal (Builder *self, const SlProcessCopy *copy, const SlTask *task, const SlSignal *signal)
{
  const GArray *listeners = g_hash_table_lookup (self->listeners, signal->target);

  for (guint i = 0; listeners && i < listeners->len && !self->importer->error; i++)
    {
      const Listener *listener = &g_array_index (listeners, Listener, i);
      gboolean thinned = sl_xmi_child (listener->stimulus, "executionCondition") ||
                         sl_amalthea_number (self->model, sl_xmi_child (listener->stimulus, "counter"),
                                             "prescaler", SL_ROUND_UP) > SL_AMOUNT_ONE;

      g_hash_table_add (self->fired, listener->stimulus);
      if (thinned)
        sl_amalthea_overstate (listener->process,
                               N_ ("What a counter or a condition thins out is activated every time."));
      if (listener->process->expanding)
        SL_AMALTHEA_OMIT (self->model, signal->item,
                          N_ ("“%s” activates “%s”, which has led to it. The loop is cut there."),
                          copy->process->node->name, listener->process->node->name);
      else
        expand (self, listener->process, task, copy->irregular || signal->conditional || thinned);
    }
}

static void
expand (Builder *self, SlProcess *process, const SlTask *trigger, gboolean irregular)
{
  SlProcessCopy *copy = g_new (SlProcessCopy, 1);

  *copy = (SlProcessCopy){ process, self->graph, g_ptr_array_new (), trigger != NULL, irregular };
  g_ptr_array_add (process->copies, copy);
  g_ptr_array_add (self->copies, copy);
  for (guint i = 0; i < process->pieces->len; i++)
    {
      const SlTask *before = i > 0 ? copy->tasks->pdata[i - 1] : trigger;

      g_ptr_array_add (copy->tasks, add_task (self, copy, i));
      if (before)
        sl_importer_add_edge (self->importer, before, copy->tasks->pdata[i], process->node->line);
    }
  if (self->copies->len > 1000)
    SL_AMALTHEA_FAIL (self->model, process->node,
                      _ ("One activation of “%s” sets off more than 1,000 others."), self->graph->name);
  process->expanding = TRUE;
  for (guint i = 0; i < process->pieces->len; i++)
    {
      const GArray *signals = ((SlPiece *) process->pieces->pdata[i])->signals;

      for (guint s = 0; s < signals->len; s++)
        follow_signal (self, copy, copy->tasks->pdata[i], &g_array_index (signals, SlSignal, s));
    }
  process->expanding = FALSE;
}

/* The one task of this graph that sets the event for the waiter whenever that runs, or NULL. */
static const SlTask *
find_setter (const Builder *self, const SlProcessCopy *waiter, const SlXmiNode *event)
{
  const SlTask *setter = NULL;
  int found = 0;

  for (guint c = 0; c < self->copies->len; c++)
    {
      const SlProcessCopy *copy = self->copies->pdata[c];

      for (guint i = 0; copy != waiter && i < copy->tasks->len; i++)
        {
          const GArray *signals = ((SlPiece *) copy->process->pieces->pdata[i])->signals;

          for (guint s = 0; s < signals->len; s++)
            {
              const SlSignal *signal = &g_array_index (signals, SlSignal, s);

              if (signal->target != event || (signal->process && signal->process != waiter->process->node))
                continue;
              setter = copy->tasks->pdata[i];
              found += signal->conditional || (copy->irregular && !waiter->irregular) ? 2 : 1;
            }
        }
    }
  return found == 1 ? setter : NULL;
}

static void
connect_wait (Builder *self, const SlProcessCopy *copy, const SlTask *task, const SlXmiNode *wait)
{
  g_autoptr (GPtrArray) events =
      sl_xmi_follow_all (self->model->xmi, sl_xmi_child (wait, "eventMask"), "events", " events ");
  const char *name = copy->process->node->name;

  if (events->len > 1 && sl_xmi_has_value (wait, "maskType", "OR"))
    SL_AMALTHEA_OMIT (self->model, wait,
                      N_ ("“%s” waits for the first of several events. It is taken to wait for all."), name);
  if (sl_xmi_has_value (wait, "waitingBehaviour", "active") && copy->process->core->processes->len > 1)
    SL_AMALTHEA_OMIT (self->model, wait,
                      N_ ("“%s” keeps “%s” busy while it waits. It is taken to leave the core to others."),
                      name, copy->process->core->node->name);
  for (guint i = 0; i < events->len; i++)
    {
      const SlTask *setter = find_setter (self, copy, events->pdata[i]);

      if (setter)
        sl_importer_add_edge (self->importer, setter, task, wait->line);
      else
        SL_AMALTHEA_OMIT (self->model, wait,
                          N_ ("“%s” waits for “%s”, which is not set exactly once after the same activation. "
                              "The wait is left out."),
                          name, ((SlXmiNode *) events->pdata[i])->name);
    }
}

/* Returns whether it waits. */
static gboolean
connect_waits (Builder *self, const SlProcessCopy *copy)
{
  gboolean any = FALSE;

  for (guint i = 0; i < copy->tasks->len; i++)
    {
      const GPtrArray *waits = ((SlPiece *) copy->process->pieces->pdata[i])->waits;

      for (guint w = 0; w < waits->len; w++)
        connect_wait (self, copy, copy->tasks->pdata[i], waits->pdata[w]);
      any |= waits->len > 0;
    }
  return any;
}

static void
set_deadline (Builder *self, SlTime *field, SlAmount deadline, const SlProcess *process)
{
  sl_importer_set_time (self->importer, field, deadline, SL_ROUND_DOWN, process->node->line);
}

/* Under EDF, every piece is due when the whole process is. */
static void
set_task_deadlines (Builder *self, const SlProcessCopy *copy, gboolean alone, SlAmount period)
{
  SlProcess *process = copy->process;
  SlTask *last = copy->tasks->pdata[copy->tasks->len - 1];
  gboolean edf = process->core->pe->policy == SL_POLICY_EDF && !process->isr;
  SlAmount due = process->due ? process->due : process->deadline;

  if (edf && !due)
    SL_AMALTHEA_WARN (self->model, process->node,
                      N_ ("“%s” is scheduled by EDF and has no deadline. Its period is taken."),
                      process->node->name);
  if (edf && copy->triggered)
    SL_AMALTHEA_OMIT (
        self->model, process->node,
        N_ ("EDF counts the deadline of “%s” from its trigger. It is counted from the activation of “%s”."),
        process->node->name, self->graph->name);
  if (edf && !alone && process->deadline && process->deadline < due)
    SL_AMALTHEA_OMIT (
        self->model, process->node,
        N_ ("“%s” is required to end before the deadline by which it is scheduled. Only that is checked."),
        process->node->name);
  for (guint i = 0; edf && (!alone || process->due) && i < copy->tasks->len; i++)
    set_deadline (self, &((SlTask *) copy->tasks->pdata[i])->deadline, due ? due : period, process);
  if (!edf && !alone && process->deadline)
    set_deadline (self, &last->deadline, process->deadline, process);
  if (!alone && process->deadline)
    last->requirement = g_strdup (process->requirement);
  if (copy->triggered && process->deadline)
    sl_amalthea_overstate (process,
                           N_ ("The deadline of a triggered task is counted from its graph’s activation."));
}

/* Whether all else in the graph is over when the first process is. */
static gboolean
ends_with_first (const Builder *self)
{
  const SlProcessCopy *first = self->copies->pdata[0];
  g_autoptr (GHashTable) continued = g_hash_table_new (NULL, NULL);

  for (guint e = 0; e < self->graph->edges->len; e++)
    g_hash_table_add (continued, GUINT_TO_POINTER (((SlEdge *) self->graph->edges->pdata[e])->from));
  return g_hash_table_size (continued) + 1 == self->graph->tasks->len &&
         !g_hash_table_contains (
             continued, GUINT_TO_POINTER (((SlTask *) first->tasks->pdata[first->tasks->len - 1])->id));
}

static void
set_deadlines (Builder *self, SlAmount period, gboolean waits)
{
  const SlProcess *first = ((SlProcessCopy *) self->copies->pdata[0])->process;
  gboolean whole = ends_with_first (self);
  SlAmount deadline = whole ? (first->deadline ? first->deadline : first->due) : period;

  for (guint c = 0; c < self->copies->len; c++)
    {
      const SlProcessCopy *copy = self->copies->pdata[c];

      set_task_deadlines (self, copy, whole && c == 0, period);
      if (!whole)
        deadline = MAX (deadline, MAX (copy->process->deadline, copy->process->due));
    }
  if (deadline && (whole || deadline != period))
    set_deadline (self, &self->graph->deadline, deadline, first);
  if (whole && first->deadline)
    self->graph->requirement = g_strdup (first->requirement);
  if (waits && deadline > period)
    SL_AMALTHEA_OMIT (
        self->model, first->node,
        N_ ("“%s” may still wait when it is activated again. The next job is taken to start meanwhile."),
        self->graph->name);
  else if (deadline > period &&
           sl_amalthea_number (self->model, first->node, "multipleTaskActivationLimit", SL_ROUND_UP) > 0)
    SL_AMALTHEA_WARN (self->model, first->node,
                      N_ ("“%s” drops activations past its limit. They are taken to queue."),
                      self->graph->name);
}

static void
add_graph (Builder *self, SlProcess *process, const SlActivationStream *stream)
{
  SlImporter *importer = self->importer;
  SlGraph *graph = self->graph = sl_importer_add_graph (importer, process->node->name);
  int line = sl_xmi_locate (self->model->xmi, process->node);
  gboolean waits = FALSE;

  graph->sporadic = stream->sporadic;
  graph->overstated = g_strdup (stream->overstated);
  sl_importer_set_period (importer, graph, stream->period, line);
  sl_importer_set_time (importer, &graph->jitter, stream->jitter, SL_ROUND_UP, line);
  if (stream->max_gap && !stream->irregular)
    sl_importer_set_time (importer, &graph->max_gap, stream->max_gap, SL_ROUND_UP, line);
  if (!stream->sporadic)
    {
      /* The name is saved, and so untranslated. */
      self->clock = self->clock ? self->clock : sl_importer_add_clock (importer, "Global time");
      sl_importer_set_offset (importer, graph, self->clock, stream->offset, line);
    }
  g_ptr_array_set_size (self->copies, 0);
  expand (self, process, NULL, stream->irregular);
  for (guint c = 0; c < self->copies->len && !importer->error; c++)
    waits |= connect_waits (self, self->copies->pdata[c]);
  if (!importer->error)
    set_deadlines (self, stream->period, waits);
}

static void
add_listener (Builder *self, SlXmiNode *target, Listener listener)
{
  if (!g_hash_table_contains (self->listeners, target))
    g_hash_table_insert (self->listeners, target, g_array_new (FALSE, FALSE, sizeof (Listener)));
  g_array_append_val (g_hash_table_lookup (self->listeners, target), listener);
}

static void
list_listeners (Builder *self, SlProcess *process)
{
  g_autoptr (GPtrArray) stimuli = sl_xmi_follow_all (self->model->xmi, process->node, "stimuli", " stimuli ");

  for (guint s = 0; s < stimuli->len; s++)
    {
      g_autoptr (GPtrArray) events =
          sl_xmi_follow_all (self->model->xmi, stimuli->pdata[s], "triggeringEvents", " events ");

      add_listener (self, stimuli->pdata[s], (Listener){ process, stimuli->pdata[s] });
      for (guint e = 0; e < events->len; e++)
        add_listener (self, events->pdata[e], (Listener){ process, stimuli->pdata[s] });
    }
}

/* @stimulus may be NULL. */
static void
add_unknown_rate (Builder *self, SlProcess *process, const SlXmiNode *stimulus)
{
  SlActivationStream stream = { TRUE, .period = sl_importer_get_min_gap (self->importer, SL_UNIT_US) };

  self->importer->report->n_unknown_rates++;
  if (stream.period > 0)
    {
      SL_AMALTHEA_WARN (
          self->model, process->node,
          N_ ("The model does not bound how often “%s” is activated. The least gap that was given is taken."),
          process->node->name);
      add_graph (self, process, &stream);
    }
  else if (stimulus)
    SL_AMALTHEA_OMIT (self->model, stimulus,
                      N_ ("The stimulus “%s” of the task “%s” has no least gap that follows from the model."),
                      stimulus->name, process->node->name);
  else
    SL_AMALTHEA_OMIT (self->model, process->node, N_ ("The task “%s” has no stimulus."), process->node->name);
}

/* The first round takes the stimuli that fire by themselves, and the second those that nothing has set off.
 */
static void
activate (Builder *self, SlProcess *process, int round)
{
  g_autoptr (GPtrArray) stimuli = sl_xmi_follow_all (self->model->xmi, process->node, "stimuli", " stimuli ");

  if (round == 0 && stimuli->len == 0)
    add_unknown_rate (self, process, NULL);
  for (guint s = 0; s < stimuli->len && !self->importer->error; s++)
    {
      g_autoptr (GArray) streams = g_array_new (FALSE, FALSE, sizeof (SlActivationStream));
      gboolean bounded = sl_amalthea_read_stimulus (self->model, stimuli->pdata[s], streams);

      if (round == 0
              ? !bounded
              : bounded && streams->len == 0 && !g_hash_table_contains (self->fired, stimuli->pdata[s]))
        add_unknown_rate (self, process, stimuli->pdata[s]);
      for (guint i = 0; round == 0 && bounded && i < streams->len && !self->importer->error; i++)
        add_graph (self, process, &g_array_index (streams, SlActivationStream, i));
    }
}

void
sl_amalthea_build_graphs (SlAmalthea *model)
{
  g_autoptr (GHashTable) listeners = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) fired = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) copies = g_ptr_array_new ();
  Builder self = { model, model->importer, listeners, fired, .copies = copies };

  for (guint i = 0; i < model->processes->len; i++)
    list_listeners (&self, model->processes->pdata[i]);
  for (int round = 0; round < 2; round++)
    for (guint i = 0; i < model->processes->len && !model->importer->error; i++)
      activate (&self, model->processes->pdata[i], round);
  if (self.clock && model->n_ecus > 1)
    SL_AMALTHEA_WARN (model, NULL,
                      N_ ("All periodic stimuli are on one clock, as in the model. If its ECUs are not "
                          "synchronised, give each a clock of its own."));
}
