/* MAST's external events, each of which starts a graph. */
#include "formats/mast/sl-mast-flow.h"

/* Each event of a burst becomes a graph, and each that a rate divisor counts a copy of what comes before. */
#define MAX_COPIES 1000

/* 0 where nothing bounds it. */
static SlAmount
find_gap (SlMast *self, const SlMastNode *event)
{
  SlAmount gap = SL_AMOUNT_INFINITE;

  if (sl_mast_has_type (event, "Periodic"))
    gap = sl_mast_get_time (self, event, "period", SL_ROUND_DOWN, 0);
  else if (sl_mast_has_type (event, "Sporadic"))
    gap = sl_mast_get_time (self, event, "min_interarrival", SL_ROUND_DOWN, 0);
  else if (sl_mast_has_type (event, "Bursty"))
    gap = sl_mast_get_time (self, event, "bound_interval", SL_ROUND_DOWN, 0);
  else if (sl_mast_has_type (event, "Unbounded"))
    gap = 0;
  else if (!sl_mast_has_type (event, "Singular"))
    sl_mast_refuse_type (self, event);

  if (gap == SL_AMOUNT_INFINITE)
    {
      sl_importer_note (self->importer,
                        N_ ("Events that happen only once are sporadic, with a long period."));
      return self->long_time;
    }
  if (gap > 0 || sl_mast_has_type (event, "Periodic"))
    return gap;

  self->importer->report->n_unknown_rates++;
  gap = sl_importer_get_min_gap (self->importer, self->importer->unit);
  if (gap > 0)
    sl_importer_warn (self->importer, event->line,
                      N_ ("Events with no known rate are taken to keep the given gap (%s)."),
                      self->importer->options->min_gap);
  return gap;
}

/* After so many events, every rate divisor starts to count afresh. */
static gint64
count_rounds (SlMast *self, const SlMastNode *transaction)
{
  const SlMastNode *handlers = sl_mast_get (transaction, "event_handlers");
  gint64 rounds = 1;

  for (guint i = 0; i < sl_mast_count (handlers) && rounds <= MAX_COPIES; i++)
    if (sl_mast_has_type (sl_mast_item (handlers, i), "Rate_Divisor"))
      rounds *= MAX (1, sl_mast_get_integer (self, sl_mast_item (handlers, i), "rate_factor", 1));
  return rounds <= MAX_COPIES ? rounds : 1;
}

static void
start_graph (SlMast *self, const char *name, const SlMastSource *model, GArray *tokens)
{
  SlMastSource *source = g_memdup2 (model, sizeof *model);

  source->graph = sl_importer_add_graph (self->importer, name);
  source->graph->sporadic = !sl_mast_has_type (source->event, "Periodic");
  source->tasks = g_ptr_array_new ();
  g_ptr_array_add (self->sources, source);
  if (sl_mast_get_time (self, source->event, "phase", SL_ROUND_UP, 0) > 0 && !source->graph->sporadic)
    sl_importer_overstate (
        self->importer, &source->graph->overstated,
        N_ ("An offset with no known clock is not used, so its graph may start at any phase."));
  for (gint64 round = 0; round < source->rounds; round++)
    {
      SlAmount base = sl_amount_multiply (source->gap, (SlAmount) round);
      SlMastInput input = { NULL, { base, base } };
      SlMastToken token = { source, NULL, base };

      /* Each event has a jitter of its own, which the graph's cannot be. */
      if (source->rounds > 1)
        input = (SlMastInput){ NULL, { base, sl_amount_add (base, source->jitter) }, TRUE };
      token.inputs = sl_mast_inputs_new (&input);
      g_array_append_val (tokens, token);
    }
}

/* A burst of n events in an interval is n sporadic graphs that take turns. */
void
sl_mast_start_graphs (SlMast *self, const SlMastNode *transaction, const SlMastNode *event, GArray *tokens)
{
  const char *stem = sl_mast_get_word (transaction, "name");
  gboolean alone = sl_mast_count (sl_mast_get (transaction, "external_events")) == 1;
  g_autofree char *name =
      alone ? g_strdup (stem) : g_strdup_printf ("%s (%s)", stem, sl_mast_get_word (event, "name"));
  gint64 copies =
      sl_mast_has_type (event, "Bursty") ? sl_mast_get_integer (self, event, "max_arrivals", 1) : 1;
  SlMastSource model = { .event = event,
                         .gap = find_gap (self, event),
                         .jitter = sl_mast_get_time (self, event, "max_jitter", SL_ROUND_UP, 0),
                         .rounds = alone && sl_mast_has_type (event, "Periodic")
                                       ? count_rounds (self, transaction)
                                       : 1 };

  if (copies > MAX_COPIES)
    {
      g_autofree char *message =
          g_strdup_printf (_ ("Max_Arrivals is above the limit of %d events in a burst."), MAX_COPIES);

      sl_importer_fail_with (self->importer, SL_ERROR_LIMIT, event->line, message);
      return;
    }
  model.unbounded = model.gap == 0 && !sl_mast_has_type (event, "Periodic");
  if (model.unbounded)
    {
      SlAmount usual = sl_mast_get_time (self, event, "avg_interarrival", SL_ROUND_DOWN, 0);

      model.gap = usual > 0 && usual < SL_AMOUNT_INFINITE ? usual : self->long_time;
    }
  if (copies > 1)
    sl_importer_note (self->importer, N_ ("A burst of events is a sporadic graph for each event in it."));
  if (model.rounds > 1)
    sl_importer_note (self->importer,
                      N_ ("A graph with a Rate_Divisor spans all the events that it counts, with a copy "
                          "of the earlier tasks for each."));
  for (gint64 i = 0; i < MAX (copies, 1) && sl_mast_spend (self, 10 * (gsize) model.rounds, event->line); i++)
    start_graph (self, name, &model, tokens);
}
