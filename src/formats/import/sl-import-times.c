/* Turns the source's decimal times into whole numbers of a fitting unit. */
#include "formats/import/sl-importer.h"

#include <string.h>

#include "model/sl-edit.h"

/* Refining stops where a time would pass this, which leaves the analysis room to add and multiply. */
#define COMFORTABLE_TIME G_GINT64_CONSTANT (1000000000000000)
/* Where nothing is exact, it stops once rounding costs less than one part in this. */
#define FINE_ENOUGH 100000
#define MAX_TICK_PLACES 12

typedef struct
{
  SlTime *field;
  SlGraph *graph; /* whose period or offset it is, or NULL */
  SlAmount amount;
  SlRounding rounding;
  int line;
  GArray *items; /* in place of @field, with the bytes from its start */
  gsize place;
} Pending;

int
sl_unit_shift (SlUnit unit)
{
  return unit == SL_UNIT_TICKS ? 0 : -3 * (SL_UNIT_S - (int) unit);
}

gboolean
sl_unit_split (char *text, SlUnit *unit)
{
  static const char *const spellings[] = {
    [SL_UNIT_NS] = " ns nsec nsecs nanosecond nanoseconds nanosekunden ",
    [SL_UNIT_US] = " us µs μs usec usecs µsec μsec microsecond microseconds mikrosekunden ",
    [SL_UNIT_MS] = " ms msec msecs millisecond milliseconds millisekunden ",
    [SL_UNIT_S] = " s sec secs second seconds sekunden ",
    [SL_UNIT_TICKS] = " tick ticks ",
  };
  char *start = text + strlen (text);
  g_autofree char *lower = NULL;
  g_autofree char *word = NULL;

  while (start > text && (g_ascii_isalpha (start[-1]) || (guchar) start[-1] >= 0x80))
    start--;
  lower = g_utf8_strdown (start, -1);
  word = g_strconcat (" ", lower, " ", NULL);
  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++)
    if (strstr (spellings[i], word))
      {
        *unit = (SlUnit) i;
        *start = '\0';
        g_strchomp (text);
        return TRUE;
      }
  return FALSE;
}

SlAmount
sl_importer_get_min_gap (SlImporter *self, SlUnit unit)
{
  g_autofree char *text = g_strdup (self->options->min_gap);
  SlAmount gap = 0;

  if (text == NULL || *g_strstrip (g_strdelimit (text, ",", '.')) == '\0')
    return 0;
  sl_unit_split (text, &unit);
  if ((unit == SL_UNIT_TICKS) != (self->unit == SL_UNIT_TICKS))
    sl_importer_fail (self, 1, _ ("The shortest gap “%s” cannot be converted to the unit of the file."),
                      self->options->min_gap);
  else if (!sl_amount_parse (text, sl_unit_shift (unit), SL_ROUND_DOWN, &gap) || gap == 0)
    sl_importer_fail (self, 1, _ ("The shortest gap “%s” is not a time above 0, such as “20 ms”."),
                      self->options->min_gap);
  return gap;
}

static void
add_pending (SlImporter *self, const Pending *pending)
{
  if (self->times == NULL)
    self->times = g_array_new (FALSE, FALSE, sizeof (Pending));
  g_array_append_vals (self->times, pending, 1);
}

void
sl_importer_set_time (SlImporter *self, SlTime *field, SlAmount amount, SlRounding rounding, int line)
{
  add_pending (self, &(Pending){ field, NULL, amount, rounding, line });
}

void
sl_importer_set_period (SlImporter *self, SlGraph *graph, SlAmount amount, int line)
{
  add_pending (self, &(Pending){ &graph->period, graph, amount, SL_ROUND_DOWN, line });
}

void
sl_importer_set_offset (SlImporter *self, SlGraph *graph, const SlClock *clock, SlAmount amount, int line)
{
  graph->clock = clock->id;
  add_pending (self, &(Pending){ &graph->offset, graph, amount, SL_ROUND_DOWN, line });
}

void
sl_importer_set_item_time (SlImporter *self, GArray *items, gsize offset, SlAmount amount,
                           SlRounding rounding, int line)
{
  gsize place = (gsize) (items->len - 1) * g_array_get_element_size (items) + offset;

  add_pending (self, &(Pending){ NULL, NULL, amount, rounding, line, items, place });
}

void
sl_importer_add_section (SlImporter *self, SlTask *task, const SlResource *resource, SlAmount length,
                         gint64 count, int line)
{
  if (length == 0)
    return;
  sl_task_add_section (task, resource ? resource->id : 0, 0, MIN (count, G_MAXINT32));
  sl_importer_set_item_time (self, task->sections, G_STRUCT_OFFSET (SlSection, length), length, SL_ROUND_UP,
                             line);
}

static SlAmount
step_of (int places)
{
  return SL_AMOUNT_ONE / sl_amount_power_of_ten (places);
}

/* The decimal places of the unit: the fewest that are exact, or else enough. */
static int
choose_places (const GArray *times, int first, int last, int stride)
{
  int enough = -1;
  int places = first;

  for (;; places += stride)
    {
      SlAmount step = step_of (places);
      SlAmount largest = 0;
      SlAmount smallest_inexact = SL_AMOUNT_INFINITE;

      for (guint i = 0; i < times->len; i++)
        {
          SlAmount amount = g_array_index (times, Pending, i).amount;

          largest = MAX (largest, amount);
          if (amount % step != 0)
            smallest_inexact = MIN (smallest_inexact, amount);
        }
      if (smallest_inexact == SL_AMOUNT_INFINITE)
        return places;
      if (enough < 0 && smallest_inexact / step >= FINE_ENOUGH)
        enough = places;
      if (places + stride > last || largest / step_of (places + stride) > COMFORTABLE_TIME)
        return enough < 0 ? places : enough;
    }
}

static void
write_time (SlImporter *self, const Pending *pending, SlAmount step)
{
  gboolean inexact = pending->amount % step != 0;
  SlAmount value = pending->amount / step + (inexact && pending->rounding == SL_ROUND_UP);
  SlTime *field = pending->items ? G_STRUCT_MEMBER_P (pending->items->data, pending->place) : pending->field;
  gboolean is_period = pending->graph && field == &pending->graph->period;

  if (pending->amount == SL_AMOUNT_INFINITE || value >= SL_TIME_UNBOUNDED)
    sl_importer_fail (self, pending->line, _ ("A time is missing, infinite or too long for 64 bits."));
  else if (is_period && value == 0)
    sl_importer_fail (self, pending->line, _ ("The period of “%s” must be above 0."), pending->graph->name);
  else
    *field = (SlTime) value;

  if (inexact)
    sl_importer_note (self, N_ ("Some times are finer than the unit. WCETs and jitters are rounded up, and "
                                "BCETs, periods and deadlines down."));
  /* Activations that are a little further apart than the period are not periodic, but they are sporadic. */
  if (inexact && is_period)
    pending->graph->sporadic = TRUE;
  if (inexact && pending->graph && pending->graph->clock)
    {
      pending->graph->clock = 0;
      sl_importer_overstate (self, &pending->graph->overstated,
                             N_ ("A graph whose period or offset had to be rounded may start at any phase."));
    }
}

static int
settle_ticks (SlImporter *self, gboolean had_times)
{
  int places = had_times ? 0 : choose_places (self->times, 0, MAX_TICK_PLACES, 1);
  g_autofree char *factor = g_strdup_printf ("%" G_GUINT64_FORMAT, (guint64) sl_amount_power_of_ten (places));

  self->system->unit = SL_UNIT_TICKS;
  if (places > 0)
    sl_importer_note (self,
                      N_ ("The times have decimals and no unit, so they are multiplied by %s and counted in "
                          "ticks."),
                      factor);
  return places;
}

static int
settle_unit (SlImporter *self, gboolean had_times)
{
  SlUnit start = had_times ? self->system->unit : self->unit;
  int places = choose_places (self->times, -sl_unit_shift (start), -sl_unit_shift (SL_UNIT_NS), 3);
  SlUnit unit = (SlUnit) (SL_UNIT_S - places / 3);

  if (!had_times)
    self->system->unit = unit;
  else if (unit != start && sl_edit_set_unit (self->system, unit, NULL))
    sl_importer_note (self, N_ ("The unit of the system becomes %s, to hold the new times."),
                      sl_unit_to_string (unit));
  return -sl_unit_shift (self->system->unit);
}

gboolean
sl_importer_resolve_times (SlImporter *self, gboolean had_times)
{
  SlAmount step;

  if (self->error)
    return FALSE;
  if (self->times == NULL)
    self->times = g_array_new (FALSE, FALSE, sizeof (Pending));

  step =
      step_of (self->unit == SL_UNIT_TICKS ? settle_ticks (self, had_times) : settle_unit (self, had_times));
  for (guint i = 0; i < self->times->len; i++)
    write_time (self, &g_array_index (self->times, Pending, i), step);
  for (guint i = 0; i < self->times->len; i++)
    {
      SlGraph *graph = g_array_index (self->times, Pending, i).graph;

      if (graph && graph->clock == 0)
        graph->offset = 0;
    }
  g_array_set_size (self->times, 0);
  return self->error == NULL;
}
