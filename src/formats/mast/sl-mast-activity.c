/* The tasks that stand for MAST's activities and delays. */
#include "formats/mast/sl-mast-flow.h"

void
sl_mast_token_clear (SlMastToken *token)
{
  g_clear_pointer (&token->after, g_ptr_array_unref);
}

static SlMastJob *
append_job (SlMast *self, SlMastToken *token, const char *name, SlMastRange time, int line)
{
  SlMastJob *job = sl_mast_add_job (self, token->source->graph, name, time, line);

  if (token->optional)
    job->time.best = 0;
  g_ptr_array_add (token->source->jobs, job);
  for (guint i = 0; i < token->after->len && sl_mast_spend (self, 1, line); i++)
    {
      SlMastJob *before = token->after->pdata[i];

      before->has_successor = TRUE;
      sl_importer_add_edge (self->importer, before->task, job->task, line);
    }
  sl_mast_token_clear (token);
  token->after = g_ptr_array_new ();
  g_ptr_array_add (token->after, job);
  token->segment = NULL;
  return job;
}

/* Waiting is a task on a PE of its own. Its jobs queue there, which can only make the wait longer. */
static void
append_wait (SlMast *self, SlMastToken *token, const char *subject, SlMastRange time, int line)
{
  g_autofree char *name = g_strdup_printf ("Wait for %s", subject); /* untranslated: it goes into the file */
  const SlMastSource *source = token->source;
  SlMastJob *job;

  if (time.worst == 0)
    return;
  /* Where jobs can queue, the real ones may end closer together than a BCET would let them. */
  if (token->after->len > 0 || sl_amount_add (time.worst, source->jitter) > source->period)
    time.best = 0;
  job = append_job (self, token, name, time, line);
  job->task->pe = sl_importer_add_pe (self->importer, name, FALSE)->id;
  sl_importer_note (self->importer,
                    N_ ("Delays, offsets and waits for a poll or a tick are tasks on PEs of their own."));
}

void
sl_mast_run_delay (SlMast *self, const SlMastNode *handler, SlMastToken *token)
{
  SlMastRange time = { sl_mast_get_time (self, handler, "delay_min_interval", SL_ROUND_DOWN, 0),
                       sl_mast_get_time (self, handler, "delay_max_interval", SL_ROUND_UP, 0) };

  time.worst = MAX (time.worst, time.best);
  /* An offset counts from the activation, which may lie a whole jitter before the release. */
  if (sl_mast_has_type (handler, "Offset"))
    time.best -= MIN (time.best, token->source->jitter);
  append_wait (self, token, sl_mast_get_word (handler, "output_event"), time, handler->line);
  token->segment = NULL;
}

static void
run_timer (SlMast *self, const SlMastNode *handler, SlMastResource *resource, SlMastToken *token)
{
  SlMastRange overhead =
      sl_mast_get_range (self, resource, resource->timer, "best_overhead", "worst_overhead");
  SlAmount tick = sl_mast_get_time (self, resource->timer, "period", SL_ROUND_UP, SL_AMOUNT_INFINITE);
  SlMastJob *job;

  if (sl_mast_has_type (resource->timer, "Ticker") && token->after->len == 0)
    {
      token->source->tick = MAX (token->source->tick, tick);
      sl_importer_note (self->importer,
                        N_ ("The wait for a ticker’s next tick is part of a graph’s jitter."));
    }
  else if (sl_mast_has_type (resource->timer, "Ticker"))
    append_wait (self, token, "tick", (SlMastRange){ 0, tick }, handler->line);
  else if (overhead.worst > 0)
    {
      job = append_job (self, token, "Timer", overhead, handler->line);
      job->resource = resource;
      job->task->pe = resource->pe->id;
      g_ptr_array_add (self->timer_jobs, job);
      sl_importer_note (self->importer,
                        N_ ("The overheads of timers and of polling are tasks of their own."));
    }
  token->segment = NULL;
}

/* A poll takes one event, so each waits for at most a polling period after the one before it. */
static void
run_poll (SlMast *self, const SlMastNode *handler, SlMastServer *server, SlMastToken *token)
{
  const SlMastNode *parameters = server->parameters;
  const char *server_name = sl_mast_get_word (server->node, "name");
  g_autofree char *name = g_strdup_printf ("%s polling", server_name);

  append_wait (self, token, name,
               (SlMastRange){ 0, sl_mast_get_time (self, parameters, "polling_period", SL_ROUND_UP, 0) },
               handler->line);
  if (server->polled)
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
  server->polled = TRUE;
}

static gint64
find_priority (SlMast *self, const SlMastNode *operation, const SlMastServer *server,
               const SlMastJob *segment)
{
  const SlMastNode *raised = sl_mast_get (operation, "new_sched_parameters");

  if (sl_mast_has_type (raised, "Overridden_Permanent_FP"))
    return sl_mast_get_integer (self, raised, "the_priority", 1);
  if (segment && segment->task->priority != server->priority)
    sl_importer_omit (
        self->importer, operation->line,
        N_ ("“%s” follows a change of priority (Overridden_Permanent_FP), which is left out for it."),
        sl_mast_get_word (operation, "name"));
  return server->priority;
}

static SlMastJob *
place_job (SlMast *self, SlMastToken *token, const SlMastServer *server, const char *name, SlMastRange time,
           int line)
{
  SlMastJob *job = append_job (self, token, name, time, line);

  job->server = server;
  job->resource = server->resource;
  job->task->pe = server->resource->pe->id;
  if (sl_mast_has_type (server->parameters, "Non_Preemptible_FP_Policy"))
    sl_blocking_add_non_preemptive (self->blocking, job->task);
  else if (sl_mast_has_type (server->parameters, "Interrupt_FP_Policy"))
    sl_blocking_add_interrupt (self->blocking, job->task);
  return job;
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
  SlMastJob *job;
  SlMastRange time;
  gint64 priority;

  if (operation == NULL || server == NULL)
    return;
  if (sl_mast_has_type (handler, "System_Timed_Activity") && server->resource->timer)
    run_timer (self, handler, server->resource, token);

  /* Activities in a row on one server are a segment: one thread that runs on without a switch. */
  job = token->segment && token->segment->server == server ? token->segment : NULL;
  if (job == NULL && sl_mast_has_type (server->parameters, "Polling_Policy"))
    run_poll (self, handler, server, token);
  priority = find_priority (self, node, server, job);
  time = sl_mast_activity_time (self, server, operation, job == NULL || job->task->priority != priority);
  if (time.worst == SL_AMOUNT_INFINITE)
    sl_importer_fail (
        self->importer, node->line,
        _ ("“%s” takes for ever. Give it a Worst_Case_Execution_Time, or a Max_Message_Size and its "
           "network a Throughput."),
        sl_mast_get_word (node, "name"));

  if (job && job->task->priority == priority &&
      sl_mast_has_type (server->parameters, "Non_Preemptible_FP_Policy"))
    job->time = (SlMastRange){ token->optional ? 0 : sl_amount_add (job->time.best, time.best),
                               sl_amount_add (job->time.worst, time.worst) };
  else
    job = place_job (self, token, server, sl_mast_get_word (node, "name"), time, handler->line);
  job->task->priority = priority;
  token->segment = job;
  sl_mast_record_sections (self, job, operation);
}
