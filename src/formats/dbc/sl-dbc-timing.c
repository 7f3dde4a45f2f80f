/* The attributes that say when a message is sent. Makers name their send types freely, so only what is known
 * to be purely cyclic is. */
#include "formats/dbc/sl-dbc.h"

#include <string.h>

#define READ_ATTRIBUTES                                                                                      \
  " genmsgcycletime cycletime genmsgcycletimefast genmsgcycletimeactive gensigcycletime "                    \
  "gensigcycletimeactive genmsgdelaytime genmsgstartdelaytime genmsgnrofrepetition genmsgsendtype "          \
  "gensigsendtype "

typedef struct
{
  SlImporter *importer;
  const SlDbc *dbc;
  const SlDbcMessage *message;
} Reader;

/* @signal may be NULL. */
static SlAmount
get_milliseconds (Reader *self, const char *attribute, const char *signal)
{
  const char *text = sl_dbc_get_of_signal (self->dbc, attribute, self->message->id, signal ? signal : "");
  SlAmount amount = 0;

  if (text && *text && *text != '-' && !sl_amount_parse (text, -3, SL_ROUND_DOWN, &amount))
    sl_importer_fail (self->importer, self->message->line,
                      _ ("“%s” has the time “%s”, which is not a number."), self->message->name, text);
  return amount;
}

static SlAmount
least_set (SlAmount a, SlAmount b)
{
  return a == 0 || (b != 0 && b < a) ? b : a;
}

static gboolean
is_event (Reader *self, const char *type)
{
  if (g_strcmp0 (type, "0") == 0)
    sl_importer_warn (self->importer, self->message->line,
                      N_ ("The send type 0 has no name in the file, and is taken to be cyclic."));
  return type &&
         !sl_word_is (type, "  0 cyclic cyclicx cycle periodic zyklisch fixedperiodic enabledperiodic "
                            "cyclicifactive nomsgsendtype nosigsendtype none notused vectorleerstring ");
}

SlDbcTiming
sl_dbc_get_timing (SlImporter *importer, const SlDbc *dbc, const SlDbcMessage *message)
{
  Reader self = { importer, dbc, message };
  const char *type = sl_dbc_get (dbc, "genmsgsendtype", message->id);
  SlAmount usual = least_set (get_milliseconds (&self, "genmsgcycletime", NULL),
                              get_milliseconds (&self, "cycletime", NULL));
  SlAmount active = get_milliseconds (&self, "genmsgcycletimeactive", NULL);
  SlAmount fast = get_milliseconds (&self, "genmsgcycletimefast", NULL);
  SlDbcTiming timing = { .delay = get_milliseconds (&self, "genmsgdelaytime", NULL),
                         .start = get_milliseconds (&self, "genmsgstartdelaytime", NULL),
                         .events = is_event (&self, type) };
  gboolean if_active = sl_dbc_contains (type, "active");
  const char *repeats = sl_dbc_get (dbc, "genmsgnrofrepetition", message->id);
  SlAmount of_signals = 0;

  if (repeats && !sl_amount_parse_integer (repeats, &timing.repeats))
    timing.repeats = 0;
  for (guint i = 0; i < message->signals->len; i++)
    {
      const char *signal = message->signals->pdata[i];
      const char *own = sl_dbc_get_of_signal (dbc, "gensigsendtype", message->id, signal);

      of_signals = least_set (of_signals, get_milliseconds (&self, "gensigcycletime", signal));
      active = least_set (active, get_milliseconds (&self, "gensigcycletimeactive", signal));
      timing.events |= is_event (&self, own);
      if_active |= sl_dbc_contains (own, "active");
    }
  timing.cycle = least_set (least_set (usual, of_signals), least_set (active, fast));
  timing.steady =
      timing.cycle == (usual ? usual : of_signals) && !if_active && !sl_dbc_contains (type, "enabled");
  timing.bursts = fast > 0 && !if_active && timing.cycle != least_set (least_set (usual, of_signals), active);
  /* They come at the fast cycle, where there is one. */
  timing.repeats = fast > 0 ? 0 : MAX (timing.repeats, 0);
  return timing;
}

/* Where BO_ and BA_ disagree on the flag of an extended identifier, the message would get the defaults. */
static void
check_identifiers (SlImporter *importer, const SlDbc *dbc)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < dbc->messages->len; i++)
    g_hash_table_add (ids, GUINT_TO_POINTER (((SlDbcMessage *) dbc->messages->pdata[i])->id));
  for (guint i = 0; i < dbc->messages->len; i++)
    {
      const SlDbcMessage *message = dbc->messages->pdata[i];
      guint32 other = message->id ^ SL_DBC_EXTENDED_FLAG;

      if (g_hash_table_contains (dbc->timed, GUINT_TO_POINTER (other)) &&
          !g_hash_table_contains (ids, GUINT_TO_POINTER (other)))
        sl_importer_omit (
            importer, message->line,
            N_ ("The attributes for the ID %u are not used, since “%s” has the ID %u. Make the two "
                "agree."),
            other, message->name, message->id);
    }
}

void
sl_dbc_check_attributes (SlImporter *importer, const SlDbc *dbc)
{
  check_identifiers (importer, dbc);
  for (guint i = 0; i < dbc->used->len; i++)
    {
      g_autofree char *name = sl_word_fold (dbc->used->pdata[i]);

      if (sl_word_has_stem (name,
                            "cycle period interval jitter delay deadline repetition sendtype txmode txmethod "
                            "debounce inhibit latency faststart fastonstart") &&
          !sl_word_has_stem (name, "timeout") && !sl_word_is (name, READ_ATTRIBUTES))
        sl_importer_warn (importer, 1, N_ ("The attribute “%s” is not read."), (char *) dbc->used->pdata[i]);
    }
}
