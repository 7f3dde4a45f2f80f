/* A MAST transaction as graphs. Its handlers are taken in an order in which their inputs are known. */
#include "formats/mast/sl-mast-flow.h"

/* Each event of a burst becomes a graph, which delays all the others. */
#define MAX_BURST 1000

/* How much rarer than everything else an event is taken to be that happens only once. */
#define ONCE_FACTOR 10

typedef struct
{
  const SlMastNode *node;
  guint waiting; /* inputs that are not made yet */
} Handler;

typedef struct
{
  const SlMastNode *node;
  GArray *tokens;      /* SlMastToken */
  GPtrArray *handlers; /* that take it */
  gboolean made;
} Event;

typedef struct
{
  SlMast *mast;
  const SlMastNode *node;
  GHashTable *events;
  GPtrArray *sources;
  GPtrArray *ready; /* Handler */
} Flow;

static void
free_event (gpointer data)
{
  Event *event = data;

  g_array_unref (event->tokens);
  g_ptr_array_unref (event->handlers);
  g_free (event);
}

static void
free_source (gpointer data)
{
  g_ptr_array_unref (((SlMastSource *) data)->jobs);
  g_free (data);
}

static Event *
declare_event (Flow *self, const SlMastNode *node)
{
  const char *name = sl_mast_get_word (node, "name");
  Event *event = g_hash_table_lookup (self->events, name);

  if (event)
    {
      sl_importer_fail (self->mast->importer, node->line, _ ("The name “%s” is used twice. Rename one."),
                        name);
      return event;
    }
  event = g_new (Event, 1);
  *event = (Event){ node, g_array_new (FALSE, FALSE, sizeof (SlMastToken)), g_ptr_array_new () };
  g_array_set_clear_func (event->tokens, (GDestroyNotify) sl_mast_token_clear);
  g_hash_table_insert (self->events, (gpointer) name, event);
  return event;
}

static Event *
find_event (Flow *self, const SlMastNode *owner, const SlMastNode *name)
{
  return (Event *) sl_mast_find (self->mast, self->events, owner, name, "Event");
}

static SlMastToken
copy_token (const SlMastToken *token)
{
  return (SlMastToken){ token->source, g_ptr_array_ref (token->after), token->segment, token->optional };
}

static SlAmount
find_period (Flow *self, const SlMastNode *node)
{
  SlMast *mast = self->mast;
  SlAmount once = sl_amount_multiply (MAX (mast->longest_period, 1), ONCE_FACTOR),
           period = SL_AMOUNT_INFINITE;

  if (sl_mast_has_type (node, "Periodic"))
    period = sl_mast_get_time (mast, node, "period", SL_ROUND_DOWN, 0);
  else if (sl_mast_has_type (node, "Sporadic"))
    period = sl_mast_get_time (mast, node, "min_interarrival", SL_ROUND_DOWN, 0);
  else if (sl_mast_has_type (node, "Bursty"))
    period = sl_mast_get_time (mast, node, "bound_interval", SL_ROUND_DOWN, 0);
  else if (sl_mast_has_type (node, "Unbounded"))
    period = 0;
  else if (!sl_mast_has_type (node, "Singular"))
    sl_mast_refuse_type (mast, node);

  if (period == SL_AMOUNT_INFINITE)
    {
      sl_importer_note (mast->importer,
                        N_ ("Events that happen only once are sporadic, with a long period."));
      return once;
    }
  if (period > 0 || sl_mast_has_type (node, "Periodic"))
    return period;

  mast->importer->report->n_unknown_rates++;
  period = sl_importer_get_min_gap (mast->importer, mast->importer->unit);
  if (period > 0)
    {
      sl_importer_note (mast->importer,
                        N_ ("Events with no known rate are taken to keep the given gap (%s)."),
                        mast->importer->options->min_gap);
      return period;
    }
  sl_importer_omit (
      mast->importer, node->line,
      N_ ("The event “%s” of “%s” (%s) has no least gap. Its Avg_Interarrival, or else a long time, "
          "stands in for one."),
      sl_mast_get_word (node, "name"), sl_mast_get_word (self->node, "name"),
      sl_mast_get_word (node, "type"));
  period = sl_mast_get_time (mast, node, "avg_interarrival", SL_ROUND_DOWN, 0);
  return period > 0 && period < SL_AMOUNT_INFINITE ? period : once;
}

/* A burst of n events in an interval is n sporadic graphs that take turns. */
static void
start_graphs (Flow *self, const SlMastNode *node, gboolean alone)
{
  SlMast *mast = self->mast;
  const char *transaction = sl_mast_get_word (self->node, "name");
  g_autofree char *name = alone ? g_strdup (transaction)
                                : g_strdup_printf ("%s (%s)", transaction, sl_mast_get_word (node, "name"));
  gint64 copies = sl_mast_has_type (node, "Bursty") ? sl_mast_get_integer (mast, node, "max_arrivals", 1) : 1;
  SlAmount period = find_period (self, node);
  Event *event = declare_event (self, node);

  if (copies > MAX_BURST)
    {
      g_autofree char *message =
          g_strdup_printf (_ ("Max_Arrivals is above the limit of %d events in a burst."), MAX_BURST);

      sl_importer_fail_with (mast->importer, SL_ERROR_LIMIT, node->line, message);
      return;
    }
  if (copies > 1)
    sl_importer_note (mast->importer, N_ ("A burst of events is a sporadic graph for each event in it."));
  if (sl_mast_get_time (mast, node, "phase", SL_ROUND_UP, 0) > 0)
    sl_importer_note (mast->importer,
                      N_ ("Offsets are not used: the bounds hold for every phase of the graphs."));
  if (!sl_mast_spend (mast, (gsize) MAX (copies, 1) * 10, node->line))
    return;
  for (gint64 i = 0; i < MAX (copies, 1); i++)
    {
      SlMastSource *source = g_new (SlMastSource, 1);
      SlMastToken token = { source, g_ptr_array_new () };

      *source = (SlMastSource){ sl_importer_add_graph (mast->importer, name),
                                node,
                                period,
                                sl_mast_get_time (mast, node, "max_jitter", SL_ROUND_UP, 0),
                                0,
                                g_ptr_array_new () };
      source->graph->sporadic = !sl_mast_has_type (node, "Periodic");
      g_ptr_array_add (self->sources, source);
      g_array_append_val (event->tokens, token);
    }
}

static void
require (Flow *self, const Event *event, const SlMastNode *requirement)
{
  SlMast *mast = self->mast;
  const SlMastNode *parts = sl_mast_get (requirement, "requirements_list");
  const SlMastNode *reference = sl_mast_get (requirement, "referenced_event");
  const Event *origin = reference ? find_event (self, requirement, reference) : NULL;
  SlAmount deadline = sl_mast_get_time (mast, requirement, "deadline", SL_ROUND_DOWN, SL_AMOUNT_INFINITE);

  for (guint i = 0; i < sl_mast_count (parts); i++)
    require (self, event, sl_mast_item (parts, i));
  if (sl_mast_has_type (requirement, "Max_Output_Jitter_Req"))
    sl_importer_omit (mast->importer, requirement->line,
                      N_ ("The limit on the jitter of “%s” (Max_Output_Jitter_Req) is not checked."),
                      sl_mast_get_word (event->node, "name"));
  if (deadline < SL_AMOUNT_INFINITE && !sl_mast_has_type (requirement, "Hard_Global_Deadline"))
    sl_importer_note (mast->importer,
                      N_ ("Soft and local deadlines are hard, and count from the activation."));

  for (guint t = 0; t < event->tokens->len; t++)
    {
      const SlMastToken *token = &g_array_index (event->tokens, SlMastToken, t);
      gboolean of_another =
          origin && origin->node != token->source->event && !sl_mast_has_type (origin->node, "Regular");

      for (guint j = 0; !of_another && j < token->after->len && sl_mast_spend (mast, 1, requirement->line);
           j++)
        {
          SlMastJob *job = token->after->pdata[j];

          job->deadline = MIN (job->deadline, deadline);
        }
    }
}

static void
make_event (Flow *self, Event *event, int line)
{
  const SlMastNode *requirement = sl_mast_get (event->node, "timing_requirements");

  if (event->made)
    {
      sl_importer_fail (self->mast->importer, line, _ ("The event “%s” is put out twice."),
                        sl_mast_get_word (event->node, "name"));
      return;
    }
  event->made = TRUE;
  if (requirement)
    require (self, event, requirement);
  for (guint t = 0; t < event->tokens->len && event->handlers->len > 1; t++)
    g_array_index (event->tokens, SlMastToken, t).segment = NULL;
  for (guint i = 0; i < event->handlers->len; i++)
    if (--((Handler *) event->handlers->pdata[i])->waiting == 0)
      g_ptr_array_add (self->ready, event->handlers->pdata[i]);
}

static const SlMastNode *
either (const SlMastNode *node, const char *one, const char *several)
{
  return sl_mast_get (node, one) ? sl_mast_get (node, one) : sl_mast_get (node, several);
}

/* All that one graph brings to a barrier. */
typedef struct
{
  SlMastToken token;
  guint inputs, last_input, count, most;
} Arrival;

static void
pass_barrier (Flow *self, const SlMastNode *node, const SlMastNode *inputs, GArray *out)
{
  g_autoptr (GHashTable) by_source = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) arrivals = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < sl_mast_count (inputs); i++)
    {
      const GArray *tokens = find_event (self, node, sl_mast_item (inputs, i))->tokens;

      for (guint t = 0; t < tokens->len; t++)
        {
          const SlMastToken *token = &g_array_index (tokens, SlMastToken, t);
          Arrival *arrival = g_hash_table_lookup (by_source, token->source);

          if (!sl_mast_spend (self->mast, token->after->len + 1, node->line))
            break;
          if (arrival == NULL)
            {
              arrival = g_new (Arrival, 1);
              *arrival = (Arrival){ { token->source, g_ptr_array_new () }, 0, G_MAXUINT };
              g_hash_table_insert (by_source, token->source, arrival);
              g_ptr_array_add (arrivals, arrival);
            }
          arrival->count = arrival->last_input == i ? arrival->count + 1 : 1;
          arrival->inputs += arrival->last_input != i;
          arrival->last_input = i;
          arrival->most = MAX (arrival->most, arrival->count);
          arrival->token.optional |= token->optional;
          g_ptr_array_extend (arrival->token.after, token->after, NULL, NULL);
        }
    }

  for (guint a = 0; a < arrivals->len; a++)
    {
      Arrival *arrival = arrivals->pdata[a];

      if (arrival->inputs < sl_mast_count (inputs))
        sl_importer_omit (
            self->mast->importer, node->line,
            N_ ("A Barrier in “%s” joins different external events. The wait of one for the other is "
                "left out."),
            sl_mast_get_word (self->node, "name"));
      for (guint i = 0; i < arrival->most; i++)
        {
          SlMastToken token = copy_token (&arrival->token);

          g_array_append_val (out, token);
        }
      sl_mast_token_clear (&arrival->token);
    }
}

/* The event comes at the later of its input and a delay after another event. */
static void
pass_offset (Flow *self, const SlMastNode *node, SlMastToken *token)
{
  const Event *origin = find_event (self, node, sl_mast_get (node, "referenced_event"));
  SlMastToken wait = { token->source, NULL, NULL, token->optional };
  GPtrArray *both;

  for (guint t = 0; origin && t < origin->tokens->len && sl_mast_spend (self->mast, 1, node->line); t++)
    if (g_array_index (origin->tokens, SlMastToken, t).source == token->source)
      {
        sl_mast_token_clear (&wait);
        wait.after = g_ptr_array_ref (g_array_index (origin->tokens, SlMastToken, t).after);
      }
  token->segment = NULL;
  if (wait.after == NULL)
    {
      sl_importer_omit (self->mast->importer, node->line,
                        N_ ("The Offset before “%s” counts from an event of another flow, and is left out."),
                        sl_mast_get_word (node, "output_event"));
      return;
    }
  sl_mast_run_delay (self->mast, node, &wait);
  sl_mast_spend (self->mast, token->after->len + wait.after->len, node->line);
  both = g_ptr_array_copy (token->after, NULL, NULL);
  g_ptr_array_extend (both, wait.after, NULL, NULL);
  sl_mast_token_clear (&wait);
  sl_mast_token_clear (token);
  token->after = both;
}

static void
pass_token (Flow *self, const SlMastNode *node, SlMastToken *token)
{
  if (sl_mast_has_type (node, "Activity") || sl_mast_has_type (node, "System_Timed_Activity"))
    sl_mast_run_activity (self->mast, node, token);
  else if (sl_mast_has_type (node, "Delay"))
    sl_mast_run_delay (self->mast, node, token);
  else if (sl_mast_has_type (node, "Offset"))
    pass_offset (self, node, token);
  else if (sl_mast_has_type (node, "Multicast") || sl_mast_has_type (node, "Concentrator"))
    token->segment = NULL;
  else if (sl_mast_has_type (node, "Rate_Divisor"))
    {
      token->segment = NULL;
      token->optional = TRUE;
      if (sl_mast_get_integer (self->mast, node, "rate_factor", 1) > 1)
        sl_importer_omit (self->mast->importer, node->line,
                          N_ ("The Rate_Divisor before “%s” is left out: what follows runs for every event, "
                              "and does not wait for several."),
                          sl_mast_get_word (node, "output_event"));
    }
  else if (sl_mast_has_type (node, "Delivery_Server") || sl_mast_has_type (node, "Query_Server"))
    {
      token->segment = NULL;
      token->optional = TRUE;
      sl_importer_note (
          self->mast->importer,
          N_ ("What follows a %s may run in every instance, or take no time. Bounds may be much higher "
              "than they need be."),
          sl_mast_get_word (node, "type"));
    }
  else
    sl_mast_refuse_type (self->mast, node);
}

static void
run_handler (Flow *self, const SlMastNode *node)
{
  const SlMastNode *inputs = either (node, "input_event", "input_events_list");
  const SlMastNode *outputs = either (node, "output_event", "output_events_list");
  g_autoptr (GArray) tokens = g_array_new (FALSE, FALSE, sizeof (SlMastToken));
  gboolean barrier = sl_mast_has_type (node, "Barrier");

  g_array_set_clear_func (tokens, (GDestroyNotify) sl_mast_token_clear);
  if (barrier)
    pass_barrier (self, node, inputs, tokens);
  for (guint i = 0; !barrier && i < sl_mast_count (inputs); i++)
    {
      const GArray *arrived = find_event (self, node, sl_mast_item (inputs, i))->tokens;

      for (guint t = 0; t < arrived->len && sl_mast_spend (self->mast, 1, node->line); t++)
        {
          SlMastToken token = copy_token (&g_array_index (arrived, SlMastToken, t));

          pass_token (self, node, &token);
          g_array_append_val (tokens, token);
        }
    }

  for (guint i = 0; i < sl_mast_count (outputs) && sl_mast_spend (self->mast, tokens->len, node->line); i++)
    {
      Event *event = find_event (self, node, sl_mast_item (outputs, i));

      for (guint t = 0; event && t < tokens->len; t++)
        {
          SlMastToken token = copy_token (&g_array_index (tokens, SlMastToken, t));

          g_array_append_val (event->tokens, token);
        }
      if (event)
        make_event (self, event, node->line);
    }
}

/* The latest deadline is the graph's, and the earlier ones stay with their tasks. */
static void
finish_graph (SlMast *mast, const SlMastSource *source)
{
  int line = source->event->line;
  SlAmount deadline = 0;

  for (guint i = 0; i < source->jobs->len; i++)
    {
      const SlMastJob *job = source->jobs->pdata[i];

      if (job->deadline < SL_AMOUNT_INFINITE)
        deadline = MAX (deadline, job->deadline);
      else if (!job->has_successor)
        {
          deadline = MAX (deadline, source->period);
          sl_importer_note (mast->importer,
                            N_ ("A flow that ends with no deadline is due within its period."));
        }
    }
  for (guint i = 0; i < source->jobs->len; i++)
    {
      const SlMastJob *job = source->jobs->pdata[i];

      if (job->deadline < deadline)
        sl_importer_set_time (mast->importer, &job->task->deadline, job->deadline, SL_ROUND_DOWN, job->line);
    }

  sl_importer_set_period (mast->importer, source->graph, source->period, line);
  sl_importer_set_time (mast->importer, &source->graph->jitter, sl_amount_add (source->jitter, source->tick),
                        SL_ROUND_UP, line);
  if (source->jobs->len == 0)
    sl_importer_fail (mast->importer, line, _ ("The event “%s” leads to no Activity."),
                      sl_mast_get_word (source->event, "name"));
  else if (deadline != source->period)
    sl_importer_set_time (mast->importer, &source->graph->deadline, deadline, SL_ROUND_DOWN, line);
}

static void
subscribe (Flow *self, Handler *handler)
{
  const SlMastNode *inputs = either (handler->node, "input_event", "input_events_list");

  handler->waiting = sl_mast_count (inputs);
  if (handler->waiting == 0)
    sl_importer_fail (self->mast->importer, handler->node->line, _ ("“%s” is missing."), "Input_Event");
  for (guint i = 0; i < handler->waiting; i++)
    {
      Event *event = find_event (self, handler->node, sl_mast_item (inputs, i));

      if (event)
        g_ptr_array_add (event->handlers, handler);
    }
}

void
sl_mast_read_transaction (SlMast *self, const SlMastNode *node)
{
  const SlMastNode *external = sl_mast_get (node, "external_events");
  const SlMastNode *internal = sl_mast_get (node, "internal_events");
  const SlMastNode *nodes = sl_mast_get (node, "event_handlers");
  g_autofree Handler *handlers = g_new0 (Handler, sl_mast_count (nodes) + 1);
  g_autoptr (GPtrArray) sources = g_ptr_array_new_with_free_func (free_source);
  g_autoptr (GHashTable) events = sl_mast_name_table_new (free_event);
  g_autoptr (GPtrArray) ready = g_ptr_array_new ();
  Flow flow = { self, node, events, sources, ready };

  if (*sl_mast_get_word (node, "name") == '\0' || sl_mast_count (external) == 0)
    sl_importer_fail (self->importer, node->line, _ ("A Transaction needs a Name and External_Events."));
  for (guint i = 0; i < sl_mast_count (external); i++)
    start_graphs (&flow, sl_mast_item (external, i), sl_mast_count (external) == 1);
  for (guint i = 0; i < sl_mast_count (internal); i++)
    declare_event (&flow, sl_mast_item (internal, i));
  for (guint i = 0; i < sl_mast_count (nodes); i++)
    {
      handlers[i].node = sl_mast_item (nodes, i);
      subscribe (&flow, &handlers[i]);
    }

  for (guint i = 0; i < sl_mast_count (external) && !self->importer->error; i++)
    make_event (&flow, g_hash_table_lookup (events, sl_mast_get_word (sl_mast_item (external, i), "name")),
                node->line);
  for (guint i = 0; i < ready->len && !self->importer->error; i++)
    run_handler (&flow, ((Handler *) ready->pdata[i])->node);
  for (guint i = 0; i < sl_mast_count (nodes); i++)
    if (handlers[i].waiting > 0)
      sl_importer_fail (self->importer, handlers[i].node->line,
                        _ ("No external event reaches this handler, or it is part of a cycle."));
  for (guint i = 0; i < sources->len; i++)
    finish_graph (self, sources->pdata[i]);
}
