/* A CAN database as a system: one bus, its nodes, and a graph of one frame for each message. */
#include "formats/dbc/sl-dbc.h"

#include <string.h>

#include "model/sl-can.h"

#define EXTENDED_FLAG 0x80000000U
#define MAX_STANDARD_ID 0x7FFU
#define MAX_EXTENDED_ID 0x1FFFFFFFU
#define EXTENSION_BITS 18
/* No CAN bus is slower, so a smaller figure in a file is a placeholder or is not in bit/s. */
#define MIN_BITRATE 5000
/* More than this get a heading for each sender. */
#define MANY_MESSAGES 12

typedef struct
{
  const SlDbcMessage *message;
  gint64 priority;
  SlTask *task;
} Frame;

typedef struct
{
  SlImporter *importer;
  const SlDbc *dbc;
  SlPe *bus;
  SlAmount min_gap;
  GPtrArray *unknown, *unspaced; /* SlDbcMessage of one sender: with no rate, and with no least gap */
} Builder;

static gboolean
contains (const char *text, const char *lower_word)
{
  g_autofree char *lower = g_ascii_strdown (text ? text : "", -1);

  return strstr (lower, lower_word) != NULL;
}

static guint32
identifier (const SlDbcMessage *message)
{
  return message->id & MAX_EXTENDED_ID;
}

static gboolean
is_extended (const SlDbcMessage *message)
{
  return (message->id & EXTENDED_FLAG) || identifier (message) > MAX_STANDARD_ID;
}

/* The bits in the order in which they go on the wire: where the top 11 tie, a standard frame wins. */
static guint32
arbitration_key (const SlDbcMessage *message)
{
  guint32 id = identifier (message), extension = id & ((1U << EXTENSION_BITS) - 1);

  if (!is_extended (message))
    return id << (EXTENSION_BITS + 1);
  return (id - extension) << 1 | 1U << EXTENSION_BITS | extension;
}

static int
compare_arbitration (gconstpointer a, gconstpointer b)
{
  guint32 first = arbitration_key (((const Frame *) a)->message);
  guint32 second = arbitration_key (((const Frame *) b)->message);

  return (first > second) - (first < second);
}

static int
compare_sender (gconstpointer a, gconstpointer b)
{
  const char *first = ((const Frame *) a)->message->sender, *second = ((const Frame *) b)->message->sender;

  return first && second ? strcmp (first, second) : !first - !second;
}

/* By sender, and in the order of arbitration for each. */
static GArray *
rank_frames (const SlDbc *dbc)
{
  GArray *frames = g_array_new (FALSE, TRUE, sizeof (Frame));
  gint64 priority = 0;

  for (guint i = 0; i < dbc->messages->len; i++)
    g_array_append_vals (frames, &(Frame){ dbc->messages->pdata[i] }, 1);
  g_array_sort (frames, compare_arbitration);
  for (guint i = frames->len; i-- > 0;)
    {
      Frame *frame = &g_array_index (frames, Frame, i);

      priority += i + 1 == frames->len || compare_arbitration (frame, frame + 1) != 0;
      frame->priority = priority;
    }
  g_array_sort (frames, compare_sender);
  return frames;
}

static gboolean
is_fd (const SlDbc *dbc, const SlDbcMessage *message)
{
  const char *format = sl_dbc_get (dbc, "vframeformat", message->id);

  if (contains (format, "fd") || g_strcmp0 (format, "14") == 0 || g_strcmp0 (format, "15") == 0)
    return TRUE;
  /* J1939 splits a long message into classic frames; otherwise only FD can carry one. */
  return message->length > 8 && !contains (format, "j1939") &&
         !contains (sl_dbc_get (dbc, "protocoltype", SL_DBC_NETWORK), "j1939");
}

static int
padded_length (gint64 length)
{
  static const int sizes[] = { 12, 16, 20, 24, 32, 48 };

  for (guint i = 0; i < G_N_ELEMENTS (sizes) && length > 8; i++)
    if (length <= sizes[i])
      return sizes[i];
  return length <= 8 ? (int) length : 64;
}

static SlAmount
get_milliseconds (Builder *self, const SlDbcMessage *message, const char *attribute)
{
  const char *text = sl_dbc_get (self->dbc, attribute, message->id);
  SlAmount amount = 0;

  if (text && *text && *text != '-' && !sl_amount_parse (text, -3, SL_ROUND_DOWN, &amount))
    sl_importer_fail (self->importer, message->line, _ ("“%s” has the time “%s”, which is not a number."),
                      message->name, text);
  return amount;
}

/* Only what is known to be purely cyclic is: makers name their send types freely. */
static gboolean
is_event_driven (Builder *self, const SlDbcMessage *message, const char *type)
{
  static const char *const cyclic[] = {
    "cyclic",          "cyclicx",        "cycle", "periodic",      "zyklisch", "fixedperiodic",
    "enabledperiodic", "cyclicifactive", "",      "nomsgsendtype", "none"
  };
  g_autoptr (GPtrArray) signals = sl_dbc_get_all (self->dbc, "gensigsendtype", message->id);

  for (guint i = 0; i < signals->len; i++)
    if (contains (signals->pdata[i], "onwrite") || contains (signals->pdata[i], "onchange"))
      return TRUE;
  for (guint i = 0; type && i < G_N_ELEMENTS (cyclic); i++)
    if (g_ascii_strcasecmp (type, cyclic[i]) == 0)
      return FALSE;
  return type != NULL;
}

static SlAmount
least_set (SlAmount a, SlAmount b)
{
  return a == 0 || (b != 0 && b < a) ? b : a;
}

/* The least time between two of the message's frames, or 0 if it has to be left out. */
static SlAmount
find_gap (Builder *self, const SlDbcMessage *message, SlAmount cycle, gboolean *sporadic)
{
  const char *type = sl_dbc_get (self->dbc, "genmsgsendtype", message->id);
  SlAmount gap = least_set (cycle, get_milliseconds (self, message, "genmsgcycletimefast"));
  SlAmount delay = get_milliseconds (self, message, "genmsgdelaytime");
  gboolean events = is_event_driven (self, message, type);

  *sporadic = events || cycle == 0 || gap < cycle || contains (type, "enabled") || contains (type, "active");
  if (!events && gap > 0)
    return gap;
  if (events && delay > 0)
    {
      sl_importer_note (self->importer, N_ ("Messages that are sent on events are taken to come as often as "
                                            "their GenMsgDelayTime allows."));
      return least_set (gap, delay);
    }

  self->importer->report->n_unknown_rates++;
  if (self->min_gap > 0)
    sl_importer_note (self->importer,
                      N_ ("Messages with no known rate are taken to keep the given gap (%s)."),
                      self->importer->options->min_gap);
  else
    g_ptr_array_add (gap > 0 ? self->unspaced : self->unknown, (gpointer) message);
  return least_set (gap, self->min_gap);
}

static char *
describe_sender (const SlDbcMessage *message)
{
  /* These stay untranslated, like all that goes into a file. */
  return message->sender ? g_strdup_printf ("Sent by %s", message->sender) : g_strdup ("No sender is named");
}

static void
add_frame (Builder *self, Frame *frame)
{
  const SlDbcMessage *message = frame->message;
  gboolean fd = is_fd (self->dbc, message), sporadic;
  SlAmount cycle = least_set (get_milliseconds (self, message, "genmsgcycletime"),
                              get_milliseconds (self, message, "cycletime"));
  g_autofree char *id = g_strdup_printf (is_extended (message) ? "0x%08X" : "0x%03X", identifier (message));
  SlAmount gap;
  SlGraph *graph;

  if (message->length > (fd ? 64 : 8))
    {
      sl_importer_omit (self->importer, message->line,
                        N_ ("The message “%s” is too long for one frame, and is left out."), message->name);
      return;
    }
  gap = find_gap (self, message, cycle, &sporadic);
  if (gap == 0)
    return;

  graph = sl_importer_add_graph (self->importer, message->name);
  graph->sporadic = sporadic;
  graph->description = describe_sender (message);
  sl_importer_set_period (self->importer, graph, gap, message->line);
  if (cycle > gap)
    sl_importer_set_time (self->importer, &graph->deadline, cycle, SL_ROUND_DOWN, message->line);

  frame->task = sl_importer_add_task (self->importer, graph, message->name, message->line);
  frame->task->description = g_strdup_printf ("CAN ID %s", id);
  frame->task->pe = self->bus->id;
  frame->task->priority = frame->priority;
  frame->task->payload = padded_length (message->length);
  if (is_extended (message))
    frame->task->frame = fd ? SL_FRAME_FD_EXTENDED : SL_FRAME_EXTENDED;
  else
    frame->task->frame = fd ? SL_FRAME_FD : SL_FRAME_STANDARD;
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

static gint64
stated_rate (const SlDbc *dbc, const char *attribute)
{
  const char *text = sl_dbc_get (dbc, attribute, SL_DBC_NETWORK);
  gint64 rate;

  return text && sl_amount_parse_integer (text, &rate) && rate >= MIN_BITRATE ? rate : 0;
}

static void
choose_rates (Builder *self)
{
  SlImporter *importer = self->importer;
  SlImportReport *report = importer->report;
  const GPtrArray *messages = self->dbc->messages;
  int line = messages->len ? ((SlDbcMessage *) messages->pdata[0])->line : 1;
  gint64 rate, data_rate;

  report->bitrate = stated_rate (self->dbc, "baudrate");
  report->data_bitrate = stated_rate (self->dbc, "baudratecanfd");
  for (guint i = 0; i < messages->len; i++)
    report->has_fd |= is_fd (self->dbc, messages->pdata[i]);
  rate = importer->options->bitrate ? importer->options->bitrate : report->bitrate;
  data_rate = importer->options->data_bitrate ? importer->options->data_bitrate : report->data_bitrate;

  if (messages->len == 0)
    sl_importer_warn (importer, 1, _ ("The database has no messages (BO_)."));
  else if (rate <= 0)
    sl_importer_fail_with (importer, SL_ERROR_NEEDS_INPUT, line,
                           _ ("The database gives no bit rate (Baudrate), which the frame times need."));
  else if (!importer->options->bitrate && !sl_dbc_is_set (self->dbc, "baudrate", SL_DBC_NETWORK))
    sl_importer_warn (importer, line, _ ("The bit rate is only the file’s default for Baudrate. Check it."));
  if (report->has_fd && data_rate <= 0)
    sl_importer_note (importer, N_ ("With no bit rate for their data phase, CAN FD frames are timed at the "
                                    "nominal rate throughout, which makes them longer."));

  self->bus->bitrate = MAX (rate, 0);
  self->bus->data_bitrate = report->has_fd ? MAX (data_rate, 0) : 0;
  if (rate > 0 && (G_USEC_PER_SEC % rate || (self->bus->data_bitrate && G_USEC_PER_SEC % data_rate)))
    importer->unit = SL_UNIT_NS;
}

static void
time_frame (Builder *self, const Frame *frame)
{
  SlTask *task = frame->task;
  gboolean fd = task->frame == SL_FRAME_FD || task->frame == SL_FRAME_FD_EXTENDED;
  gboolean stays_slow = fd && self->bus->data_bitrate &&
                        g_strcmp0 (sl_dbc_get (self->dbc, "canfd_brs", frame->message->id), "0") == 0;
  g_autoptr (GError) error = NULL;

  if (!sl_can_frame_time (task->frame, task->payload, self->bus->bitrate,
                          stays_slow ? 0 : self->bus->data_bitrate, self->importer->system->unit, &task->bcet,
                          &task->wcet, &error))
    sl_importer_fail (self->importer, frame->message->line, "%s", error->message);
  /* With a payload, the times would follow the bus, which does switch its rate. */
  if (stays_slow)
    {
      task->payload = -1;
      task->frame = SL_FRAME_STANDARD;
    }
}

/* The layout puts a note that repeats the graphs' description above them. */
static void
add_headings (SlSystem *system)
{
  const char *previous = NULL;

  for (guint i = 0; i < system->graphs->len && system->graphs->len > MANY_MESSAGES; i++)
    {
      const SlGraph *graph = system->graphs->pdata[i];

      if (g_strcmp0 (graph->description, previous) != 0)
        sl_system_add_note (system, graph->description);
      previous = graph->description;
    }
}

static void
add_node (Builder *self, GHashTable *seen, char *name)
{
  if (name && *name && strcmp (name, "Vector__XXX") != 0 && g_hash_table_add (seen, name))
    sl_importer_add_link (self->importer, sl_importer_add_pe (self->importer, name, FALSE), self->bus);
}

void
sl_dbc_import (SlImporter *importer, const char *text)
{
  g_autoptr (SlDbc) dbc = sl_dbc_parse (importer, text);
  g_autoptr (GArray) frames = rank_frames (dbc);
  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  g_autoptr (GPtrArray) unspaced = g_ptr_array_new ();
  g_autoptr (GHashTable) nodes = g_hash_table_new (sl_text_hash, g_str_equal);
  const char *name = sl_dbc_get (dbc, "dbname", SL_DBC_NETWORK);
  const char *bus_type = sl_dbc_get (dbc, "bustype", SL_DBC_NETWORK);
  Builder self = { importer, dbc,     sl_importer_add_pe (importer, name && *name ? name : "CAN", TRUE),
                   0,        unknown, unspaced };

  importer->unit = SL_UNIT_US;
  self.min_gap = sl_importer_get_min_gap (importer, SL_UNIT_MS);
  if (bus_type && *bus_type && !contains (bus_type, "can") && !contains (bus_type, "j1939"))
    sl_importer_omit (importer, 1, N_ ("The BusType is “%s”, but the messages are timed as CAN frames."),
                      bus_type);
  choose_rates (&self);
  for (guint i = 0; i < dbc->nodes->len; i++)
    add_node (&self, nodes, dbc->nodes->pdata[i]);
  for (guint i = 0; i < frames->len; i++)
    {
      Frame *frame = &g_array_index (frames, Frame, i);

      add_node (&self, nodes, frame->message->sender);
      add_frame (&self, frame);
      if (i + 1 == frames->len || compare_sender (frame, frame + 1) != 0)
        {
          report_omitted (&self, unknown, FALSE);
          report_omitted (&self, unspaced, TRUE);
        }
    }
  if (!sl_importer_resolve_times (importer, FALSE))
    return;

  for (guint i = 0; i < frames->len; i++)
    if (g_array_index (frames, Frame, i).task)
      time_frame (&self, &g_array_index (frames, Frame, i));
  add_headings (importer->system);
  if (importer->system->graphs->len > 0)
    sl_importer_note (importer,
                      N_ ("A database gives no jitter, deadlines or error rates. Each message has no "
                          "jitter and is due within its cycle, and no frame is sent twice."));
}
