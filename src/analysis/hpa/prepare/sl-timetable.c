#include "analysis/hpa/prepare/sl-timetable.h"

/* Sets @origin to the zero of that slot's cycle. */
static int
find_index (const SlTimetable *timetable, SlTime time, SlTime *origin)
{
  int low = 0, high = timetable->n_slots;

  *origin =
      time - sl_time_modulo (time - timetable->slots[0].start, timetable->cycle) - timetable->slots[0].start;
  while (high - low > 1)
    {
      int middle = (low + high) / 2;

      *(*origin + timetable->slots[middle].start <= time ? &low : &high) = middle;
    }
  return low;
}

SlSlot
sl_timetable_find_slot (const SlTimetable *timetable, SlTime time)
{
  SlTime origin;
  const SlSlot *slot = &timetable->slots[find_index (timetable, time, &origin)];

  return (SlSlot){ origin + slot->start, slot->length };
}

static SlTime
capacity (SlTime room, SlBacklog backlog)
{
  SlTime usable = MAX (room - backlog.guard + 1, 0);

  return backlog.unit == 1 ? usable : usable / backlog.unit;
}

SlTime
sl_timetable_dispatch (const SlTimetable *timetable, SlTime from, SlBacklog backlog)
{
  SlTime origin, left = backlog.amount, lap = 0;
  int i = find_index (timetable, from, &origin);

  g_assert (backlog.amount >= 0 && backlog.guard > 0 && backlog.unit > 0);
  for (int seen = 0;; seen++)
    {
      SlTime start = origin + timetable->slots[i].start, begin = MAX (start, from);
      SlTime taken = capacity (start + timetable->slots[i].length - begin, backlog);

      if (left < taken)
        return begin + left * backlog.unit;
      left -= taken;
      lap += seen > 0 ? taken : 0;
      if (seen == timetable->n_slots)
        {
          if (lap == 0 || left / lap > 2 * SL_HPA_MAX_TIME / timetable->cycle)
            return SL_TIME_UNBOUNDED;
          origin += left / lap * timetable->cycle;
          left %= lap;
        }
      if (++i == timetable->n_slots)
        {
          i = 0;
          origin += timetable->cycle;
        }
    }
}

/* A start that is sooner by some time gets at least as much more done, so the worst gets nothing of its slot.
 */
SlTime
sl_timetable_longest_wait (const SlTimetable *timetable, SlTime lost, SlBacklog backlog)
{
  SlTime longest = 0;

  for (const SlSlot *slot = timetable->slots; slot < timetable->slots + timetable->n_slots; slot++)
    {
      SlTime end = slot->start + slot->length;

      longest = MAX (longest, sl_time_add (sl_timetable_dispatch (timetable, end, backlog),
                                           MIN (lost, slot->length) - end));
    }
  return longest;
}

SlTime
sl_timetable_finish (const SlTimetable *timetable, SlTime from, SlTime work)
{
  return work == 0 ? from
                   : sl_time_add (sl_timetable_dispatch (timetable, from, (SlBacklog){ work - 1, 1, 1 }), 1);
}
