/* The tasks that stand for MAST's activities, and the waits before them. */
#include "formats/mast/sl-mast-flow.h"

#include <string.h>

#define MAX_NAME_BYTES 40

SlMastToken
sl_mast_token_copy (const SlMastToken *token)
{
  g_array_ref (token->inputs);
  return *token;
}

void
sl_mast_token_clear (SlMastToken *token)
{
  g_clear_pointer (&token->inputs, g_array_unref);
}

void
sl_mast_token_set (SlMastToken *token, GArray *inputs)
{
  sl_mast_token_clear (token);
  token->inputs = inputs;
  token->segment = NULL;
  token->observed = FALSE;
}

GArray *
sl_mast_inputs_new (const SlMastInput *first)
{
  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (SlMastInput)), first, first != NULL);
}

GArray *
sl_mast_inputs_delay (const GArray *inputs, SlMastRange delay)
{
  GArray *later = g_array_append_vals (sl_mast_inputs_new (NULL), inputs->data, inputs->len);

  for (guint i = 0; i < later->len; i++)
    g_array_index (later, SlMastInput, i).delay =
        sl_mast_range_add (g_array_index (later, SlMastInput, i).delay, delay);
  return later;
}

SlMastRange
sl_mast_get_delay (SlMast *self, const SlMastNode *handler)
{
  SlAmount least = sl_mast_get_time (self, handler, "delay_min_interval", SL_ROUND_DOWN, 0);
  SlAmount most = sl_mast_get_time (self, handler, "delay_max_interval", SL_ROUND_UP, 0);

  return (SlMastRange){ least, MAX (least, most) };
}

static SlMastTask *
append_task (SlMast *self, SlMastToken *token, SlMastResource *resource, const char *name, SlMastRange time,
             int line)
{
  SlMastTask *task = sl_mast_add_task (self, token->source->graph, resource, name, time, line);

  sl_mast_follow (self, task, token->source, token->inputs);
  sl_mast_token_set (token, sl_mast_inputs_new (&(SlMastInput){ task }));
  if (token->optional)
    {
      task->time.best = 0;
      sl_importer_overstate (
          self->importer, &task->task->overstated,
          N_ ("What runs only for some events, as after a branch, is taken to run for each."));
    }
  return task;
}

static void
run_timer (SlMast *self, const SlMastNode *handler, SlMastResource *resource, SlMastToken *token)
{
  SlMastRange overhead =
      sl_mast_get_range (self, resource, resource->timer, "best_overhead", "worst_overhead");
  SlAmount tick = sl_mast_get_time (self, resource->timer, "period", SL_ROUND_UP, SL_AMOUNT_INFINITE);

  if (sl_mast_has_type (resource->timer, "Ticker"))
    {
      sl_mast_token_set (token, sl_mast_inputs_delay (token->inputs, (SlMastRange){ 0, tick }));
      sl_importer_note (self->importer, N_ ("A timed activity waits for up to one period of its ticker."));
    }
  else if (overhead.worst > 0)
    {
      append_task (self, token, resource, "Timer", overhead, handler->line);
      sl_importer_note (self->importer,
                        N_ ("The overheads of timers and of polling are tasks of their own."));
    }
}

/* A poll takes one event. Events that may come closer than the polls queue for them, as jobs do on a PE. */
static void
run_poll (SlMast *self, const SlMastNode *handler, SlMastServer *server, SlMastToken *token)
{
  const SlMastNode *parameters = server->parameters;
  const char *server_name = sl_mast_get_word (server->node, "name");
  g_autofree char *name =
      g_strdup_printf ("%s polling", server_name); /* untranslated: these go into the file */
  g_autofree char *wait_name = g_strdup_printf ("Wait for %s", name);
  SlMastRange wait = { 0, sl_mast_get_time (self, parameters, "polling_period", SL_ROUND_UP, 0) };
  const SlMastInput *input = &g_array_index (token->inputs, SlMastInput, 0);
  SlAmount spread = sl_amount_add (input->delay.worst - input->delay.best, token->source->jitter);

  if (token->inputs->len == 1 && input->task == NULL &&
      sl_amount_add (wait.worst, spread) <= token->source->gap)
    {
      gboolean steady = spread == 0 && wait.worst > 0 && token->source->gap % wait.worst == 0;

      sl_mast_token_set (token, sl_mast_inputs_delay (token->inputs, wait));
      g_array_index (token->inputs, SlMastInput, 0).steady = steady;
    }
  else
    {
      SlTask *task = append_task (self, token, NULL, wait_name, wait, handler->line)->task;

      if (!token->optional)
        sl_importer_set_time (self->importer, &task->pace,
                              sl_mast_get_time (self, parameters, "polling_period", SL_ROUND_DOWN, 0),
                              SL_ROUND_DOWN, handler->line);
      task->pe = sl_importer_add_pe (self->importer, name, FALSE)->id;
      sl_importer_overstate (
          self->importer, &task->overstated,
          N_ ("Events that may queue for a poll each wait for up to a whole polling period."));
    }
  if (server->n_tasks > 0)
    sl_importer_omit (
        self->importer, handler->line,
        N_ ("Several streams of events share the polls of “%s” (Polling_Policy), which is left out."),
        server_name);
  else
    sl_mast_add_overhead (self, server->resource, server, name,
                          sl_mast_get_time (self, parameters, "polling_period", SL_ROUND_DOWN, 0),
                          sl_mast_get_range (self, server->resource, parameters, "polling_best_overhead",
                                             "polling_worst_overhead"),
                          parameters->line);
}

/* A permanent change lasts to the end of the segment. */
static gint64
find_priority (SlMast *self, const SlMastNode *operation, const SlMastServer *server,
               const SlMastTask *segment)
{
  const SlMastNode *raised = sl_mast_get (operation, "new_sched_parameters");

  if (sl_mast_has_type (raised, "Overridden_Permanent_FP") && server->edf)
    sl_importer_omit (self->importer, raised->line,
                      N_ ("The change of priority within “%s”, under EDF, is left out."),
                      sl_mast_get_word (operation, "name"));
  else if (sl_mast_has_type (raised, "Overridden_Permanent_FP"))
    return sl_mast_get_integer (self, raised, "the_priority", 1);
  return segment ? segment->task->priority : server->priority;
}

static void
extend (SlMast *self, SlMastTask *task, const char *name, SlMastRange time, gboolean optional)
{
  const char *before = task->task->description ? task->task->description : task->task->name;
  char *all =
      strlen (before) > 10 * MAX_NAME_BYTES ? g_strdup (before) : g_strconcat (before, ", ", name, NULL);

  g_free (task->task->description);
  task->task->description = all;
  task->time = sl_mast_range_add (task->time, (SlMastRange){ optional ? 0 : time.best, time.worst });
  sl_importer_note (self->importer,
                    N_ ("Activities in a row on one server are one task, named after the first."));
}

void
sl_mast_run_activity (SlMast *self, const SlMastNode *handler, SlMastToken *token)
{
  const SlMastNode *node = sl_mast_find (self, self->operation_nodes, handler,
                                         sl_mast_get (handler, "activity_operation"), "Operation");
  const SlMastOperation *operation = node ? sl_mast_get_operation (self, node) : NULL;
  SlMastServer *server = g_hash_table_lookup (
      self->servers, sl_mast_find (self, self->server_nodes, handler,
                                   sl_mast_get (handler, "activity_server"), "Scheduling_Server"));
  const char *name = sl_mast_get_word (node, "name");
  SlMastTask *segment, *task;
  SlMastRange time;
  gint64 priority;

  if (operation == NULL || server == NULL)
    return;
  if (sl_mast_has_type (handler, "System_Timed_Activity") && server->resource->timer)
    run_timer (self, handler, server->resource, token);

  /* Activities in a row on one server are a segment: one thread that runs on without a switch. */
  segment = token->segment && token->segment->server == server ? token->segment : NULL;
  if (segment == NULL && sl_mast_has_type (server->parameters, "Polling_Policy"))
    run_poll (self, handler, server, token);
  priority = find_priority (self, node, server, segment);
  time = sl_mast_time_on (self, server->resource, operation->time, operation->bits);
  if (time.worst == SL_AMOUNT_INFINITE)
    sl_importer_fail (
        self->importer, node->line,
        _ ("“%s” takes for ever. Give it a Worst_Case_Execution_Time, or a Max_Message_Size and its "
           "network a Throughput."),
        name);

  /* To cut a segment that nothing preempts would hide some of its blocking. */
  if (segment && segment->task->priority == priority &&
      (!token->observed || sl_mast_has_policy (segment, "Non_Preemptible_FP_Policy")))
    {
      task = segment;
      extend (self, task, name, time, token->optional);
      if (token->observed)
        sl_importer_overstate (
            self->importer, &task->task->overstated,
            N_ ("An event within a non-preemptible segment is taken to occur at its end."));
    }
  else
    {
      task = append_task (self, token, server->resource, name, time, handler->line);
      task->server = server;
      task->task->priority = priority;
      task->work = sl_mast_operation_new ();
      if (segment == NULL || segment->task->priority != priority)
        task->switching = sl_mast_switch_time (self, server);
      server->n_tasks++;
    }
  sl_mast_operation_append (self, task->work, operation, handler->line);
  token->segment = task;
  token->observed = FALSE;
}

/* The task at whose end the event occurs. */
static SlMastTask *
task_of_event (SlMast *self, const char *name, SlMastToken *token, int line)
{
  const SlMastInput *input = &g_array_index (token->inputs, SlMastInput, 0);
  SlMastTask *task = input->task;

  if (token->inputs->len == 1 && task && input->delay.worst == 0)
    return task;
  task = sl_mast_add_event (self, token->source, name, token->inputs, line);
  sl_mast_token_set (token, sl_mast_inputs_new (&(SlMastInput){ task }));
  return task;
}

void
sl_mast_require (SlMast *self, const SlMastNode *node, const char *name, gboolean external,
                 SlMastToken *token)
{
  gboolean of_jitter = sl_mast_has_type (node, "Max_Output_Jitter_Req");
  SlAmount limit = sl_mast_get_time (self, node, of_jitter ? "max_output_jitter" : "deadline", SL_ROUND_DOWN,
                                     SL_AMOUNT_INFINITE);
  g_autofree char *type = g_ascii_strdown (sl_mast_get_word (node, "type"), -1);
  SlMastTask *task;

  if (limit == SL_AMOUNT_INFINITE)
    return;
  task = task_of_event (self, name, token, node->line);
  token->observed = TRUE;
  /* No response is shorter than the best cases before it, so one that is at most so much longer keeps the
   * limit. */
  if (of_jitter)
    {
      limit = sl_amount_add (limit, sl_amount_add (task->earliest, task->time.best));
      sl_importer_overstate (
          self->importer, &task->task->overstated,
          N_ ("A limit on output jitter is a deadline, that long after the earliest finish."));
    }
  else
    limit = sl_amount_add (limit, token->base);
  task->deadline = MIN (task->deadline, limit);

  if (!of_jitter && !g_str_has_prefix (type, "hard"))
    sl_importer_note (self->importer, N_ ("Soft deadlines are hard."));
  if (!of_jitter && (!external || (strstr (type, "local") &&
                                   (token->source->jitter > 0 || token->source->tasks->len > 1 ||
                                    g_array_index (task->inputs, SlMastInput, 0).delay.worst > 0))))
    sl_importer_overstate (self->importer, &task->task->overstated,
                           N_ ("A deadline that counts from an internal event counts from the activation."));
}
