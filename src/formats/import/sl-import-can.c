/* What the readers of CAN messages share. */
#include "formats/import/sl-importer.h"

#include <string.h>

#include "model/sl-can.h"

/* The error flags, their delimiter and the intermission, at most (Davis, Burns, Bril and Lukkien, 2007). */
#define ERROR_BITS 31

void
sl_importer_fit_bus (SlImporter *self, const SlPe *bus)
{
  gboolean whole = bus->bitrate > 0 && G_USEC_PER_SEC % bus->bitrate == 0 &&
                   (bus->data_bitrate <= 0 || G_USEC_PER_SEC % bus->data_bitrate == 0);

  if (bus->bitrate > 0 && self->unit != SL_UNIT_TICKS)
    self->unit = MIN (self->unit, whole ? SL_UNIT_US : SL_UNIT_NS);
}

/* The least time between two errors, from "10", "10/s" or "100 ms". 0 where it is none of them. */
static SlAmount
parse_error_gap (const char *option)
{
  g_autofree char *text = g_strstrip (g_strdelimit (g_strdup (option), ",", '.'));
  char *slash = strchr (text, '/');
  SlUnit unit = SL_UNIT_TICKS;
  SlAmount number = 0;

  if (slash && sl_word_is (slash, " s sec second "))
    *slash = '\0';
  else if (!slash && sl_unit_split (text, &unit) && unit == SL_UNIT_TICKS)
    return 0;
  if (!sl_amount_parse (g_strchomp (text), sl_unit_shift (unit), SL_ROUND_DOWN, &number) || number == 0)
    return 0;
  return unit == SL_UNIT_TICKS ? sl_amount_divide (SL_AMOUNT_ONE, number, SL_ROUND_DOWN) : number;
}

/* An error costs its own frame and at most the longest frame again. It may also strike a frame that has won
 * the bus, which no higher frame could delay any more: the jitter brings those errors forward. */
static void
add_errors (SlImporter *self, const SlPe *bus, SlTime gap)
{
  g_autoptr (GPtrArray) frames = sl_system_rank_tasks (self->system, bus->id);
  g_autofree char *name = g_strdup_printf ("%s errors", bus->name); /* untranslated: it goes into the file */
  SlTime longest = 0, bit = sl_can_bit_time (bus, self->system->unit);
  const SlTask *highest = frames->len ? frames->pdata[0] : NULL;
  SlGraph *graph;
  SlTask *task;

  if (highest == NULL)
    return;
  for (guint i = 0; i < frames->len; i++)
    longest = MAX (longest, ((SlTask *) frames->pdata[i])->wcet);
  if (longest > SL_TIME_UNBOUNDED / 8 || highest->priority == G_MAXINT64)
    {
      sl_importer_fail (self, 1, _ ("A time is missing, infinite or too long for 64 bits."));
      return;
    }
  graph = sl_importer_add_graph (self, name);
  task = sl_importer_add_task (self, graph, name, 1);
  task->pe = bus->id;
  task->pinned = TRUE;
  task->priority =
      MAX (highest->priority, highest->can_id >= 0 ? SL_CAN_TOP_PRIORITY : highest->priority) + 1;
  task->wcet = longest + ERROR_BITS * bit;
  graph->sporadic = TRUE;
  graph->period = gap;
  graph->jitter = longest;
  /* Errors have no deadline, so they get one that they meet wherever the bus can bear them. */
  if (gap < 2 * longest + task->wcet + bit)
    graph->deadline = 2 * (longest + task->wcet);
  sl_importer_overstate (
      self, &graph->overstated,
      N_ ("Each bus error is taken to cost an error frame and the longest frame of the bus."));
}

void
sl_importer_add_bus_errors (SlImporter *self)
{
  const char *option = self->options->bus_errors;
  const GPtrArray *pes = self->system->pes;
  gboolean found = FALSE;
  SlAmount gap;

  if (self->error || option == NULL || option[strspn (option, " ")] == '\0' || strcmp (option, "0") == 0)
    return;
  gap = parse_error_gap (option) /
        (SL_AMOUNT_ONE / sl_amount_power_of_ten (-sl_unit_shift (self->system->unit)));
  for (guint i = 0; i < pes->len; i++)
    if (sl_can_bit_time (pes->pdata[i], self->system->unit) > 0)
      {
        found = TRUE;
        if (gap > 0 && gap < SL_TIME_UNBOUNDED)
          add_errors (self, pes->pdata[i], (SlTime) gap);
        else
          sl_importer_fail (self, 1, _ ("“%s” is not a rate of bus errors, such as “10/s” or “100 ms”."),
                            option);
      }
  if (!found)
    sl_importer_fail_with (self, SL_ERROR_NEEDS_INPUT, 1,
                           _ ("Bus errors need a CAN bus with a bit rate, and times with a unit."));
}
