/* A MAST transaction as graphs. Its handlers are taken in an order in which their inputs are known. */
#include "formats/mast/sl-mast-flow.h"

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
  gboolean made, external;
  gboolean referenced; /* by an Offset */
} Event;

typedef struct
{
  SlMast *mast;
  const SlMastNode *node;
  GHashTable *events;
  GPtrArray *ready; /* Handler */
} Flow;

static GArray *
new_tokens (void)
{
  GArray *tokens = g_array_new (FALSE, FALSE, sizeof (SlMastToken));

  g_array_set_clear_func (tokens, (GDestroyNotify) sl_mast_token_clear);
  return tokens;
}

static SlMastToken *
add_copy (GArray *tokens, const SlMastToken *token)
{
  SlMastToken copy = sl_mast_token_copy (token);

  g_array_append_val (tokens, copy);
  return &g_array_index (tokens, SlMastToken, tokens->len - 1);
}

static void
free_event (gpointer data)
{
  Event *event = data;

  g_array_unref (event->tokens);
  g_ptr_array_unref (event->handlers);
  g_free (event);
}

static Event *
declare_event (Flow *self, const SlMastNode *node, gboolean external)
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
  *event = (Event){ node, new_tokens (), g_ptr_array_new (), .external = external };
  g_hash_table_insert (self->events, (gpointer) name, event);
  return event;
}

static Event *
find_event (Flow *self, const SlMastNode *owner, const SlMastNode *name)
{
  return (Event *) sl_mast_find (self->mast, self->events, owner, name, "Event");
}

static void
require (Flow *self, const Event *event, const SlMastNode *requirement)
{
  const SlMastNode *parts = sl_mast_get (requirement, "requirements_list");
  const SlMastNode *reference = sl_mast_get (requirement, "referenced_event");
  const Event *origin = reference ? find_event (self, requirement, reference) : NULL;

  for (guint i = 0; i < sl_mast_count (parts); i++)
    require (self, event, sl_mast_item (parts, i));
  for (guint t = 0; t < event->tokens->len && sl_mast_spend (self->mast, 1, requirement->line); t++)
    {
      SlMastToken *token = &g_array_index (event->tokens, SlMastToken, t);

      if (origin == NULL || !origin->external || origin->node == token->source->event)
        sl_mast_require (self->mast, requirement, sl_mast_get_word (event->node, "name"),
                         origin == NULL || origin->external, token);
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
  for (guint t = 0; t < event->tokens->len; t++)
    {
      SlMastToken *token = &g_array_index (event->tokens, SlMastToken, t);

      token->observed |= event->referenced;
      token->segment = event->handlers->len > 1 ? NULL : token->segment;
    }
  for (guint i = 0; i < event->handlers->len; i++)
    if (--((Handler *) event->handlers->pdata[i])->waiting == 0)
      g_ptr_array_add (self->ready, event->handlers->pdata[i]);
}

static const SlMastNode *
either (const SlMastNode *node, const char *one, const char *several)
{
  return sl_mast_get (node, one) ? sl_mast_get (node, one) : sl_mast_get (node, several);
}

/* Makes @token wait for @inputs too. */
static void
join (Flow *self, SlMastToken *token, const GArray *inputs, int line)
{
  if (sl_mast_spend (self->mast, token->inputs->len + inputs->len, line))
    sl_mast_token_set (token, g_array_append_vals (sl_mast_inputs_delay (token->inputs, (SlMastRange){ 0 }),
                                                   inputs->data, inputs->len));
}

/* All that one external event brings to a barrier. */
typedef struct
{
  SlMastToken token;
  guint inputs, last_input, count, most;
} Arrival;

static void
free_arrival (gpointer arrival)
{
  sl_mast_token_clear (&((Arrival *) arrival)->token);
  g_free (arrival);
}

static Arrival *
find_arrival (Flow *self, GPtrArray *arrivals, const SlMastToken *token, int line)
{
  Arrival *arrival;

  for (guint a = arrivals->len; a-- > 0 && sl_mast_spend (self->mast, a % 16 == 0, line);)
    {
      arrival = arrivals->pdata[a];
      if (arrival->token.source == token->source && arrival->token.base == token->base)
        return arrival;
    }
  arrival = g_new (Arrival, 1);
  *arrival = (Arrival){ { token->source, sl_mast_inputs_new (NULL), token->base }, 0, G_MAXUINT };
  g_ptr_array_add (arrivals, arrival);
  return arrival;
}

static void
pass_barrier (Flow *self, const SlMastNode *node, const SlMastNode *inputs, GArray *out)
{
  g_autoptr (GPtrArray) arrivals = g_ptr_array_new_with_free_func (free_arrival);

  for (guint i = 0; i < sl_mast_count (inputs); i++)
    {
      const GArray *tokens = find_event (self, node, sl_mast_item (inputs, i))->tokens;

      for (guint t = 0; t < tokens->len && !self->mast->importer->error; t++)
        {
          const SlMastToken *token = &g_array_index (tokens, SlMastToken, t);
          Arrival *arrival = find_arrival (self, arrivals, token, node->line);

          arrival->count = arrival->last_input == i ? arrival->count + 1 : 1;
          arrival->inputs += arrival->last_input != i;
          arrival->last_input = i;
          arrival->most = MAX (arrival->most, arrival->count);
          arrival->token.optional |= token->optional;
          join (self, &arrival->token, token->inputs, node->line);
        }
    }

  for (guint a = 0; a < arrivals->len && !self->mast->importer->error; a++)
    {
      const Arrival *arrival = arrivals->pdata[a];

      if (arrival->inputs < sl_mast_count (inputs))
        sl_importer_omit (
            self->mast->importer, node->line,
            N_ ("A Barrier in “%s” joins different external events. The wait of one for the other is "
                "left out."),
            sl_mast_get_word (self->node, "name"));
      for (guint i = 0; i < arrival->most; i++)
        add_copy (out, &arrival->token);
    }
}

/* Only events that come one for each round, and always, can be counted off. */
static void
pass_divisor (Flow *self, const SlMastNode *node, const GArray *tokens, GArray *out)
{
  gint64 factor = MAX (1, sl_mast_get_integer (self->mast, node, "rate_factor", 1));
  gboolean countable = tokens->len % factor == 0;

  for (guint t = 0; t < tokens->len; t++)
    {
      const SlMastToken *token = &g_array_index (tokens, SlMastToken, t);

      countable &= token->source->rounds > 1 && !token->optional && (t == 0 || token[-1].base < token->base);
    }
  if (!countable && factor > 1)
    sl_importer_omit (self->mast->importer, node->line,
                      N_ ("The Rate_Divisor before “%s” is left out: what follows runs for every event, "
                          "and does not wait for several."),
                      sl_mast_get_word (node, "output_event"));
  for (guint t = 0; t < tokens->len && sl_mast_spend (self->mast, 1, node->line); t++)
    {
      const SlMastToken *token = &g_array_index (tokens, SlMastToken, t);

      if (countable && t % factor != 0)
        join (self, &g_array_index (out, SlMastToken, out->len - 1), token->inputs, node->line);
      else
        add_copy (out, token)->segment = NULL;
      g_array_index (out, SlMastToken, out->len - 1).optional |= !countable && factor > 1;
    }
}

/* The event comes at the later of its input and a delay after another event. */
static void
pass_offset (Flow *self, const SlMastNode *node, SlMastToken *token)
{
  const Event *origin = find_event (self, node, sl_mast_get (node, "referenced_event"));
  const SlMastToken *from = NULL;
  g_autoptr (GArray) start = sl_mast_inputs_new (&(SlMastInput){ NULL, { token->base, token->base }, TRUE });
  g_autoptr (GArray) later = NULL;

  for (guint t = 0; origin && t < origin->tokens->len && sl_mast_spend (self->mast, 1, node->line); t++)
    if (g_array_index (origin->tokens, SlMastToken, t).source == token->source &&
        g_array_index (origin->tokens, SlMastToken, t).base == token->base)
      from = &g_array_index (origin->tokens, SlMastToken, t);
  token->segment = NULL;
  if (from == NULL)
    {
      sl_importer_omit (self->mast->importer, node->line,
                        N_ ("The Offset before “%s” counts from an event of another flow, and is left out."),
                        sl_mast_get_word (node, "output_event"));
      return;
    }
  later =
      sl_mast_inputs_delay (origin->external ? start : from->inputs, sl_mast_get_delay (self->mast, node));
  join (self, token, later, node->line);
}

static void
pass_token (Flow *self, const SlMastNode *node, SlMastToken *token)
{
  gboolean branch = sl_mast_has_type (node, "Delivery_Server") || sl_mast_has_type (node, "Query_Server");

  if (sl_mast_has_type (node, "Activity") || sl_mast_has_type (node, "System_Timed_Activity"))
    sl_mast_run_activity (self->mast, node, token);
  else if (sl_mast_has_type (node, "Delay"))
    sl_mast_token_set (token, sl_mast_inputs_delay (token->inputs, sl_mast_get_delay (self->mast, node)));
  else if (sl_mast_has_type (node, "Offset"))
    pass_offset (self, node, token);
  else if (branch || sl_mast_has_type (node, "Multicast") || sl_mast_has_type (node, "Concentrator"))
    token->segment = NULL;
  else
    sl_mast_refuse_type (self->mast, node);
  token->optional |= branch;
}

static void
run_handler (Flow *self, const SlMastNode *node)
{
  const SlMastNode *inputs = either (node, "input_event", "input_events_list");
  const SlMastNode *outputs = either (node, "output_event", "output_events_list");
  g_autoptr (GArray) tokens = new_tokens ();
  gboolean barrier = sl_mast_has_type (node, "Barrier"), divisor = sl_mast_has_type (node, "Rate_Divisor");

  if (barrier)
    pass_barrier (self, node, inputs, tokens);
  for (guint i = 0; !barrier && i < sl_mast_count (inputs); i++)
    {
      const GArray *arrived = find_event (self, node, sl_mast_item (inputs, i))->tokens;

      if (divisor)
        pass_divisor (self, node, arrived, tokens);
      for (guint t = 0;
           !divisor && t < arrived->len &&
           sl_mast_spend (self->mast, g_array_index (arrived, SlMastToken, t).inputs->len, node->line);
           t++)
        pass_token (self, node, add_copy (tokens, &g_array_index (arrived, SlMastToken, t)));
    }

  for (guint i = 0; i < sl_mast_count (outputs) && sl_mast_spend (self->mast, tokens->len, node->line); i++)
    {
      Event *event = find_event (self, node, sl_mast_item (outputs, i));

      for (guint t = 0; event && t < tokens->len; t++)
        {
          SlMastToken *token = add_copy (event->tokens, &g_array_index (tokens, SlMastToken, t));

          token->segment = sl_mast_count (outputs) > 1 ? NULL : token->segment;
        }
      if (event)
        make_event (self, event, node->line);
    }
}

static void
subscribe (Flow *self, Handler *handler)
{
  const SlMastNode *inputs = either (handler->node, "input_event", "input_events_list");
  const SlMastNode *reference = sl_mast_get (handler->node, "referenced_event");
  Event *origin = reference ? find_event (self, handler->node, reference) : NULL;

  if (origin)
    origin->referenced = TRUE;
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
  g_autoptr (GHashTable) events = sl_mast_name_table_new (free_event);
  g_autoptr (GPtrArray) ready = g_ptr_array_new ();
  Flow flow = { self, node, events, ready };

  if (*sl_mast_get_word (node, "name") == '\0' || sl_mast_count (external) == 0)
    sl_importer_fail (self->importer, node->line, _ ("A Transaction needs a Name and External_Events."));
  for (guint i = 0; i < sl_mast_count (external); i++)
    sl_mast_start_graphs (self, node, sl_mast_item (external, i),
                          declare_event (&flow, sl_mast_item (external, i), TRUE)->tokens);
  for (guint i = 0; i < sl_mast_count (internal); i++)
    declare_event (&flow, sl_mast_item (internal, i), FALSE);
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
}
