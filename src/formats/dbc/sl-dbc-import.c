/* A CAN database as a system: one bus, its nodes, and a graph of one frame for each stream of a message. */
#include "formats/dbc/sl-dbc.h"

#include <string.h>

#include "model/sl-can.h"

#define MAX_REPEATS 16
/* No CAN bus is slower, so a smaller figure in a file is a placeholder or is not in bit/s. */
#define MIN_BITRATE 5000

typedef struct
{
  const SlDbcMessage *message;
  SlDbcTiming timing;
  SlFrame kind;
  int id;
} Frame;

typedef struct
{
  SlImporter *importer;
  const SlDbc *dbc;
  SlPe *bus;
  SlAmount min_gap;
  GHashTable *nodes;
  /* Of one sender: */
  SlClock *clock;
  GPtrArray *unknown, *unspaced; /* SlDbcMessage with no rate, and with no least gap */
} Builder;

static gboolean
has_fd_size (gint64 length)
{
  for (int code = 9; code <= 15; code++)
    if (sl_can_fd_payload (code) == length)
      return TRUE;
  return FALSE;
}

/* A long message may as well be split into classic frames, as in J1939, so its length alone proves nothing.
 */
static gboolean
is_fd (Builder *self, const SlDbcMessage *message)
{
  const SlDbc *dbc = self->dbc;
  const char *format = sl_dbc_get (dbc, "vframeformat", message->id);
  const char *bus_type = sl_dbc_get (dbc, "bustype", SL_DBC_NETWORK);

  if (sl_dbc_contains (format, "fd") || g_strcmp0 (format, "14") == 0 || g_strcmp0 (format, "15") == 0)
    return TRUE;
  if (message->length <= 8 || message->length > 64 || sl_dbc_is_set (dbc, "vframeformat", message->id) ||
      sl_dbc_contains (format, "j1939") || sl_dbc_contains (bus_type, "j1939") ||
      sl_dbc_contains (sl_dbc_get (dbc, "protocoltype", SL_DBC_NETWORK), "j1939"))
    return FALSE;
  if (format == NULL && (sl_dbc_contains (bus_type, "fd") || sl_dbc_is_defined (dbc, "canfd_brs")))
    return TRUE;
  if (!has_fd_size (message->length) ||
      ((format || (bus_type && *bus_type)) && !sl_dbc_contains (bus_type, "fd")))
    return FALSE;
  sl_importer_warn (
      self->importer, message->line,
      N_ ("Messages of more than 8 bytes that have no VFrameFormat are taken to be CAN FD frames."));
  return TRUE;
}

/* The default does not count: files with only standard frames often have an extended one. */
static gboolean
is_called_extended (const SlDbc *dbc, const SlDbcMessage *message)
{
  const char *format = sl_dbc_get (dbc, "vframeformat", message->id);

  return sl_dbc_is_set (dbc, "vframeformat", message->id) &&
         (sl_dbc_contains (format, "extended") || sl_dbc_contains (format, "j1939"));
}

/* By sender, and for each in the order of arbitration, which the top 11 bits decide first. */
static int
compare_frames (gconstpointer a, gconstpointer b)
{
  const Frame *first = a, *second = b;
  const char *one = first->message->sender, *other = second->message->sender;
  int order = one && other ? strcmp (one, other) : !one - !other;

  return order ? order
               : (first->id << (sl_can_is_extended (first->kind) ? 0 : 18)) -
                     (second->id << (sl_can_is_extended (second->kind) ? 0 : 18));
}

static GArray *
list_frames (Builder *self)
{
  GArray *frames = g_array_new (FALSE, TRUE, sizeof (Frame));

  for (guint i = 0; i < self->dbc->messages->len; i++)
    {
      const SlDbcMessage *message = self->dbc->messages->pdata[i];
      int id = (int) (message->id & (guint32) sl_can_max_id (SL_FRAME_EXTENDED));
      gboolean extended = (message->id & SL_DBC_EXTENDED_FLAG) || id > sl_can_max_id (SL_FRAME_STANDARD) ||
                          is_called_extended (self->dbc, message);
      Frame frame = { message, sl_dbc_get_timing (self->importer, self->dbc, message),
                      sl_can_frame_kind (extended, is_fd (self, message)), id };

      self->importer->report->has_fd |= sl_can_is_fd (frame.kind);
      g_array_append_val (frames, frame);
    }
  g_array_sort (frames, compare_frames);
  return frames;
}

static void
add_node (Builder *self, char *name)
{
  if (name && *name && strcmp (name, "Vector__XXX") != 0 && g_hash_table_add (self->nodes, name))
    sl_importer_add_link (self->importer, sl_importer_add_pe (self->importer, name, FALSE), self->bus);
}

static SlGraph *
add_stream (Builder *self, const Frame *frame, const char *name, SlAmount period, gboolean sporadic)
{
  const SlDbcMessage *message = frame->message;
  SlGraph *graph = sl_importer_add_graph (self->importer, name);
  SlTask *task = sl_importer_add_task (self->importer, graph, graph->name, message->line);

  graph->sporadic = sporadic;
  sl_importer_set_period (self->importer, graph, period, message->line);
  if (frame->timing.cycle > period)
    sl_importer_set_time (self->importer, &graph->deadline, frame->timing.cycle, SL_ROUND_DOWN,
                          message->line);
  task->pe = self->bus->id;
  task->can_id = frame->id;
  task->frame = frame->kind;
  task->payload = (int) message->length;
  task->no_brs = sl_can_is_fd (frame->kind) && sl_dbc_get (self->dbc, "canfd_brs", message->id) &&
                 !sl_word_is (sl_dbc_get (self->dbc, "canfd_brs", message->id), " 1 yes true on ");
  if (sl_can_is_fd (frame->kind) && !task->no_brs && self->bus->data_bitrate == 0)
    sl_importer_overstate (self->importer, &task->overstated,
                           N_ ("With no bit rate for their data phase, CAN FD frames are timed at the "
                               "nominal rate throughout."));
  task->sender = g_strdup (message->sender);
  for (guint i = 0; i < message->receivers->len; i++)
    g_ptr_array_add (task->receivers, g_strdup (message->receivers->pdata[i]));
  return graph;
}

static gboolean
has_several_senders (const Builder *self, const Frame *frame)
{
  return g_hash_table_contains (self->dbc->shared, GUINT_TO_POINTER (frame->message->id));
}

static gboolean
keeps_phase (const Builder *self, const Frame *frame)
{
  return frame->timing.steady && !frame->timing.events && frame->timing.cycle > 0 && frame->message->sender &&
         !has_several_senders (self, frame);
}

/* With no delay and no fast cycle, nothing keeps the repetitions of an event apart. */
static void
add_repeats (Builder *self, const Frame *frame)
{
  if (frame->timing.repeats > MAX_REPEATS)
    sl_importer_omit (self->importer, frame->message->line,
                      N_ ("“%s” is repeated more than %d times after an event. The rest is left out."),
                      frame->message->name, MAX_REPEATS);
  for (int i = 1; i <= MIN (frame->timing.repeats, MAX_REPEATS); i++)
    {
      /* untranslated: it goes into the file */
      g_autofree char *name = g_strdup_printf ("%s (repetition %d)", frame->message->name, i);

      sl_importer_overstate (self->importer, &add_stream (self, frame, name, self->min_gap, TRUE)->overstated,
                             N_ ("Repetitions with no GenMsgCycleTimeFast are taken to come all at once."));
    }
}

static void
add_frame (Builder *self, const Frame *frame)
{
  const SlDbcMessage *message = frame->message;
  const SlDbcTiming *timing = &frame->timing;
  g_autofree char *name =
      g_strdup_printf ("%s (events)", message->name); /* untranslated: it goes into the file */
  SlGraph *graph;

  if (message->length > sl_can_max_payload (frame->kind))
    {
      sl_importer_omit (self->importer, message->line,
                        N_ ("The message “%s” is too long for one frame, and is left out."), message->name);
      return;
    }
  if (message->length > 8 && message->length <= 15 && !has_fd_size (message->length))
    sl_importer_warn (
        self->importer, message->line,
        N_ ("No CAN FD frame has %d bytes. The length of “%s” is read as bytes, and not as a DLC."),
        (int) message->length, message->name);
  if (has_several_senders (self, frame))
    sl_importer_warn (self->importer, message->line,
                      N_ ("A message with several senders (BO_TX_BU_) counts once."));
  /* A delay that is no shorter than the cycle can only be meant for the events. */
  if (timing->events && timing->delay > 0 && (timing->cycle == 0 || timing->delay < timing->cycle))
    {
      add_stream (self, frame, message->name, timing->delay, TRUE);
      sl_importer_note (self->importer, N_ ("Messages that are sent on events are taken to come as often as "
                                            "their GenMsgDelayTime allows."));
      return;
    }

  graph = timing->cycle ? add_stream (self, frame, message->name, timing->cycle, !timing->steady) : NULL;
  if (graph && timing->bursts)
    sl_importer_overstate (self->importer, &graph->overstated,
                           N_ ("A message with a GenMsgCycleTimeFast is taken to keep that rate for good."));
  if (graph && self->clock && keeps_phase (self, frame))
    sl_importer_set_offset (self->importer, graph, self->clock, timing->start, message->line);
  if (graph && !timing->events)
    return;

  /* Nothing keeps an event apart from the cyclic frames, so it is a stream beside them. */
  if (graph && timing->delay > 0)
    {
      add_stream (self, frame, name, timing->delay, TRUE);
      return;
    }
  self->importer->report->n_unknown_rates++;
  if (self->min_gap == 0)
    {
      g_ptr_array_add (graph ? self->unspaced : self->unknown, (gpointer) message);
      return;
    }
  add_stream (self, frame, graph ? name : message->name, self->min_gap, TRUE);
  add_repeats (self, frame);
  sl_importer_warn (self->importer, message->line,
                    N_ ("Events with no known rate are taken to keep the given gap (%s)."),
                    self->importer->options->min_gap);
}

/* One omission for each sender keeps the list readable where hundreds of messages have no rate. */
static void
report_omitted (Builder *self, GPtrArray *messages, gboolean kept)
{
  g_autoptr (GString) names = g_string_new (NULL);
  const SlDbcMessage *first = messages->len ? messages->pdata[0] : NULL;
  guint n = messages->len;

  if (first == NULL)
    return;
  for (guint i = 0; i < n; i++)
    g_string_append_printf (names, "%s%s", i ? ", " : "", ((SlDbcMessage *) messages->pdata[i])->name);
  sl_importer_omit (
      self->importer, first->line,
      kept ? N_ ("Messages from %s that are also sent on events, with no least gap (GenMsgDelayTime), count "
                 "only with their cyclic frames (%u): %s.")
           : N_ ("Messages from %s that have no known rate (GenMsgCycleTime) are left out (%u): %s."),
      first->sender ? first->sender : "Vector__XXX", n, names->str);
  g_ptr_array_set_size (messages, 0);
}

/* The @n frames of one sender. Start delays that are all 0 are only the default, and promise no phase. */
static void
add_sender (Builder *self, const Frame *frames, guint n)
{
  guint n_phased = 0, n_delayed = 0;

  add_node (self, frames->message->sender);
  for (guint i = 0; i < n; i++)
    if (keeps_phase (self, &frames[i]))
      {
        n_phased++;
        n_delayed += frames[i].timing.start > 0;
      }
  self->clock =
      n_delayed > 0 && n_phased > 1 ? sl_importer_add_clock (self->importer, frames->message->sender) : NULL;
  if (self->clock)
    sl_importer_warn (self->importer, frames->message->line,
                      N_ ("The offsets on “%s” are taken to count from one zero."), frames->message->sender);
  for (guint i = 0; i < n; i++)
    add_frame (self, &frames[i]);
  report_omitted (self, self->unknown, FALSE);
  report_omitted (self, self->unspaced, TRUE);
}

static gint64
stated_rate (const SlDbc *dbc, const char *attribute)
{
  const char *text = sl_dbc_get (dbc, attribute, SL_DBC_NETWORK);
  gint64 rate;

  return text && sl_amount_parse_integer (text, &rate) && rate >= MIN_BITRATE && rate <= G_MAXINT32 ? rate
                                                                                                    : 0;
}

static void
choose_rates (Builder *self)
{
  SlImporter *importer = self->importer;
  const SlImportOptions *options = importer->options;
  SlImportReport *report = importer->report;
  const GPtrArray *messages = self->dbc->messages;
  int line = messages->len ? ((SlDbcMessage *) messages->pdata[0])->line : 1;
  gint64 rate, data_rate;

  report->has_frames = TRUE;
  report->bitrate = stated_rate (self->dbc, "baudrate");
  report->data_bitrate = stated_rate (self->dbc, "baudratecanfd");
  rate = options->bitrate ? options->bitrate : report->bitrate;
  data_rate = options->data_bitrate ? options->data_bitrate : report->data_bitrate;

  if (messages->len == 0)
    sl_importer_warn (importer, 1, N_ ("The database has no messages (BO_)."));
  else if (rate <= 0)
    sl_importer_fail_with (importer, SL_ERROR_NEEDS_INPUT, line,
                           _ ("The database gives no bit rate (Baudrate), which the frame times need."));
  else if (!options->bitrate && !sl_dbc_is_set (self->dbc, "baudrate", SL_DBC_NETWORK))
    sl_importer_warn (importer, line, N_ ("The bit rate is only the file’s default for Baudrate. Check it."));
  if (report->has_fd && data_rate > 0 && !options->data_bitrate &&
      !sl_dbc_is_set (self->dbc, "baudratecanfd", SL_DBC_NETWORK))
    sl_importer_warn (importer, line,
                      N_ ("The data bit rate is only the file’s default for BaudrateCANFD. Check it."));

  self->bus->bitrate = MAX (rate, 0);
  self->bus->data_bitrate = report->has_fd ? MAX (data_rate, 0) : 0;
  sl_importer_fit_bus (importer, self->bus);
}

static void
time_frames (Builder *self)
{
  const SlSystem *system = self->importer->system;

  for (guint g = 0; g < system->graphs->len && !self->importer->error; g++)
    {
      SlTask *task = ((SlGraph *) system->graphs->pdata[g])->tasks->pdata[0];
      g_autoptr (GError) error = NULL;

      sl_can_task_priority (system, task, &task->priority);
      if (!sl_can_task_time (system, task, &task->bcet, &task->wcet, &error) && error)
        sl_importer_fail (self->importer, 1, "%s", error->message);
    }
}

void
sl_dbc_import (SlImporter *importer, const char *text)
{
  g_autoptr (SlDbc) dbc = sl_dbc_parse (importer, text);
  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  g_autoptr (GPtrArray) unspaced = g_ptr_array_new ();
  g_autoptr (GHashTable) nodes = g_hash_table_new (sl_text_hash, g_str_equal);
  const char *name = sl_dbc_get (dbc, "dbname", SL_DBC_NETWORK);
  const char *bus_type = sl_dbc_get (dbc, "bustype", SL_DBC_NETWORK);
  Builder self = { importer,
                   dbc,
                   sl_importer_add_pe (importer, name && *name ? name : "CAN", TRUE),
                   .nodes = nodes,
                   .unknown = unknown,
                   .unspaced = unspaced };
  g_autoptr (GArray) frames = list_frames (&self);

  importer->unit = SL_UNIT_US;
  self.min_gap = sl_importer_get_min_gap (importer, SL_UNIT_MS);
  if (bus_type && *bus_type && !sl_dbc_contains (bus_type, "can") && !sl_dbc_contains (bus_type, "j1939"))
    sl_importer_omit (importer, 1, N_ ("The BusType is “%s”, but the messages are timed as CAN frames."),
                      bus_type);
  choose_rates (&self);
  sl_dbc_check_attributes (importer, dbc);
  for (guint i = 0; i < dbc->nodes->len; i++)
    add_node (&self, dbc->nodes->pdata[i]);
  for (guint first = 0, end = 0; first < frames->len; first = end)
    {
      const Frame *all = &g_array_index (frames, Frame, 0);

      while (end < frames->len && g_strcmp0 (all[end].message->sender, all[first].message->sender) == 0)
        end++;
      add_sender (&self, all + first, end - first);
    }
  if (!sl_importer_resolve_times (importer, FALSE))
    return;

  time_frames (&self);
  if (importer->system->graphs->len > 0)
    sl_importer_note (importer,
                      N_ ("A database gives no jitter or deadlines. Each message has no jitter, and is "
                          "due within its shortest cycle."));
}
