/* Each stimulus as periodic or sporadic streams of activations. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define MAX_STREAMS 1000
#define HOUR (3600 * SL_AMOUNT_ONE)

static SlAmount
time_of (SlAmalthea *self, const SlXmiNode *stimulus, const char *tag, SlRounding rounding)
{
  return sl_amalthea_time (self, sl_xmi_child (stimulus, tag), rounding);
}

static const SlXmiNode *
deviation_of (const SlXmiNode *stimulus, const char *tag)
{
  return sl_xmi_child (stimulus, tag) ? sl_xmi_child (stimulus, tag)
                                      : sl_xmi_child (stimulus, "stimulusDeviation");
}

/* Adds @count streams, each @step later than the one before. */
static gboolean
add_streams (SlAmalthea *self, const SlXmiNode *stimulus, SlActivationStream stream, SlAmount count,
             SlAmount step, GArray *streams)
{
  if (stream.period == 0 || stream.jitter == SL_AMOUNT_INFINITE)
    return FALSE;
  if (count > MAX_STREAMS || streams->len + count > MAX_STREAMS)
    {
      SL_AMALTHEA_FAIL (self, stimulus, _ ("The stimulus “%s” has a burst of more than %d activations."),
                        stimulus->name, MAX_STREAMS);
      return TRUE;
    }
  stream.irregular = sl_xmi_child (sl_xmi_child (stimulus, "executionCondition"), NULL) ||
                     sl_xmi_child (stimulus, "enablingModeValueList") ||
                     sl_xmi_child (stimulus, "disablingModeValueList");
  if (stream.irregular)
    stream.overstated = N_ ("A stimulus that depends on a mode is taken to fire in every mode.");
  for (SlAmount i = 0; i < count; i++, stream.offset = sl_amount_add (stream.offset, step))
    {
      stream.offset %= stream.period;
      g_array_append_val (streams, stream);
    }
  return TRUE;
}

static SlActivationStream
read_period (SlAmalthea *self, const SlXmiNode *stimulus)
{
  SlAmount period =
      time_of (self, stimulus, sl_xmi_child (stimulus, "period") ? "period" : "recurrence", SL_ROUND_DOWN);

  return (SlActivationStream){ .period = period,
                               .offset = time_of (self, stimulus, "offset", SL_ROUND_DOWN) };
}

/* A jitter from -a to b is an activation a earlier, with a jitter of a + b. */
static gboolean
read_periodic (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  SlActivationStream stream = read_period (self, stimulus);
  SlAmountRange jitter = sl_amalthea_time_range (self, deviation_of (stimulus, "jitter"),
                                                 sl_amount_multiply (stream.period, MAX_STREAMS));

  stream.offset = sl_amount_add (stream.offset, jitter.least);
  stream.jitter = jitter.most == SL_AMOUNT_INFINITE ? jitter.most : jitter.most - jitter.least;
  if (stream.jitter > 0)
    stream.overstated = N_ ("The response is counted from the earliest activation that the jitter allows.");
  return add_streams (self, stimulus, stream, 1, 0, streams);
}

static gboolean
read_sporadic (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  SlAmountRange gap = sl_amalthea_time_range (self, deviation_of (stimulus, "nextOccurrence"), 0);
  SlActivationStream stream = { TRUE, .period = gap.least,
                                .max_gap = gap.most == SL_AMOUNT_INFINITE ? 0 : gap.most };

  return add_streams (self, stimulus, stream, 1, 0, streams);
}

static gboolean
read_synthetic (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  gboolean bounded = sl_xmi_child (stimulus, "occurrenceTimes") != NULL;

  SL_FOR_CHILDREN (time, stimulus, "occurrenceTimes")
    {
      SlActivationStream stream = read_period (self, stimulus);

      stream.offset = sl_amount_add (stream.offset, sl_amalthea_time (self, time, SL_ROUND_DOWN));
      bounded &= add_streams (self, stimulus, stream, 1, 0, streams);
    }
  return bounded;
}

static SlAmount
whole (SlAmount amount)
{
  return (amount + SL_AMOUNT_ONE - 1) / SL_AMOUNT_ONE;
}

static gboolean
read_burst (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  SlActivationStream stream = read_period (self, stimulus);
  SlAmount count = MAX (whole (sl_amalthea_number (self, stimulus, "occurrenceCount", SL_ROUND_UP)), 1);
  SlAmount gap = time_of (self, stimulus, "occurrenceMinDistance", SL_ROUND_DOWN);
  SlAmount length = time_of (self, stimulus, "burstLength", SL_ROUND_UP);

  stream.jitter = length - MIN (length, sl_amount_multiply (gap, count - 1));
  if (stream.jitter > 0)
    stream.overstated = N_ ("The activations of a burst may come closer together than the model allows.");
  return add_streams (self, stimulus, stream, count, gap, streams);
}

/* If n activations span at least d, then every (n - 1)th is a stream with the gap d. The lightest is taken.
 */
static gboolean
read_arrival_curve (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  SlActivationStream stream = { TRUE, .overstated = N_ ("Only one point of an arrival curve is kept.") };
  SlAmount count = 1;

  SL_FOR_CHILDREN (entry, stimulus, NULL)
    {
      const char *key = sl_xmi_get (entry, "numberOfEvents") ? "numberOfEvents" : "numberOfOccurrences";
      SlAmount n = whole (sl_amalthea_number (self, entry, key, SL_ROUND_UP));
      SlAmount span = time_of (self, entry, "lowerTimeBorder", SL_ROUND_DOWN);

      if (n >= 2 && n <= MAX_STREAMS && span / (n - 1) > stream.period / count)
        {
          stream.period = span;
          count = n - 1;
        }
    }
  return add_streams (self, stimulus, stream, count, 0, streams);
}

static gboolean
read_variable_rate (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  SlAmount step = time_of (self, stimulus, "step", SL_ROUND_DOWN);
  SlAmount most = sl_amalthea_count_range (self, sl_xmi_child (stimulus, "occurrencesPerStep")).most;
  SlActivationStream stream = { TRUE, .period = step, .jitter = step,
                                .overstated = N_ (
                                    "A variable rate is always at its greatest, and may come in bursts.") };

  return most > 0 && most != SL_AMOUNT_INFINITE &&
         add_streams (self, stimulus, stream, whole (most), 0, streams);
}

static gboolean
is_set_off_by_processes (SlAmalthea *self, const SlXmiNode *stimulus)
{
  g_autoptr (GPtrArray) events = sl_xmi_follow_all (self->xmi, stimulus, "triggeringEvents", " events ");

  for (guint i = 0; i < events->len; i++)
    if (strcmp (((SlXmiNode *) events->pdata[i])->type, "CustomEvent") != 0)
      return FALSE;
  return events->len > 0;
}

gboolean
sl_amalthea_read_stimulus (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams)
{
  const char *type = stimulus->type;

  if (sl_xmi_get (stimulus, "clock") || sl_xmi_child (stimulus, "clock"))
    SL_AMALTHEA_OMIT (self, stimulus, N_ ("A clock changes the rate of “%s”. It is taken to keep its own."),
                      stimulus->name);
  if (sl_xmi_is_in (type, " PeriodicStimulus Periodic "))
    return read_periodic (self, stimulus, streams);
  if (sl_xmi_is_in (type, " RelativePeriodicStimulus SporadicStimulus Sporadic "))
    return read_sporadic (self, stimulus, streams);
  if (sl_xmi_is_in (type, " PeriodicSyntheticStimulus SyntheticStimulus Synthetic "))
    return read_synthetic (self, stimulus, streams);
  if (strcmp (type, "PeriodicBurstStimulus") == 0)
    return read_burst (self, stimulus, streams);
  if (sl_xmi_is_in (type, " ArrivalCurveStimulus ArrivalCurve "))
    return read_arrival_curve (self, stimulus, streams);
  if (strcmp (type, "VariableRateStimulus") == 0)
    return read_variable_rate (self, stimulus, streams);
  if (sl_xmi_is_in (type, " SingleStimulus Single "))
    return add_streams (
        self, stimulus,
        (SlActivationStream){ TRUE, .period = HOUR,
                              .overstated =
                                  N_ ("A single activation may come at any time, and once an hour.") },
        1, 0, streams);
  return sl_xmi_is_in (type, " InterProcessStimulus InterProcess ") ||
         is_set_off_by_processes (self, stimulus);
}
