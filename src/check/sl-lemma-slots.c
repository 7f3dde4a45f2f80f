/* Lemmas C22 and C23: when a PE with slots has done a given amount. Times are from the zero of its clock. */
#include "check/sl-lemmas.h"

/* The last slot to open by @time. Sets @origin to the zero of its cycle. */
static int
find_index (const SlCheckPe *pe, SlWide time, SlWide *origin)
{
  int i = pe->n_slots - 1;

  *origin = sl_wide_floor (time - pe->slots[0].start, pe->cycle) * pe->cycle;
  while (*origin + pe->slots[i].start > time)
    i--;
  return i;
}

SlCheckSlot
sl_lemma_find_slot (const SlCheckPe *pe, SlWide time)
{
  SlWide origin;
  const SlCheckSlot *slot = &pe->slots[find_index (pe, time, &origin)];

  return (SlCheckSlot){ origin + slot->start, slot->length };
}

/* After the first slot, one whole cycle is walked, and its like are skipped. */
SlWide
sl_lemma_dispatch (const SlCheckPe *pe, SlWide from, SlLemmaBacklog backlog)
{
  SlWide origin, left = backlog.amount, lap = 0;
  int i = find_index (pe, from, &origin);

  g_assert (pe->n_slots > 0);
  for (int seen = 0; sl_is_bounded (left) && sl_is_bounded (origin); seen++)
    {
      SlWide start = origin + pe->slots[i].start, begin = MAX (start, from);
      SlWide room = start + pe->slots[i].length - begin - backlog.guard;
      SlWide taken = room < 0 ? 0 : (sl_wide_floor (room, backlog.grain) + 1) * backlog.grain / backlog.pace;

      if (left < taken)
        return begin + left * backlog.pace;
      left -= taken;
      lap += seen > 0 ? taken : 0;
      if (seen == pe->n_slots)
        {
          origin += lap > 0 ? sl_times (left / lap, pe->cycle) : SL_NEVER;
          left = lap > 0 ? left % lap : left;
        }
      i = (i + 1) % pe->n_slots;
      origin += i == 0 ? pe->cycle : 0;
    }
  return SL_NEVER;
}

/* From a time of unknown phase, at which up to @lost of a slot is of no use. */
SlWide
sl_lemma_longest_wait (const SlCheckPe *pe, SlWide lost, SlLemmaBacklog backlog)
{
  SlWide longest = 0;

  for (const SlCheckSlot *slot = pe->slots; slot < pe->slots + pe->n_slots; slot++)
    {
      SlWide wait = sl_lemma_dispatch (pe, slot->start + slot->length, backlog) - slot->start - slot->length +
                    MIN (lost, slot->length);

      longest = MAX (longest, wait);
    }
  return longest;
}

/* When the slots have given @work. */
SlWide
sl_lemma_run (const SlCheckPe *pe, SlWide from, SlWide work)
{
  return work == 0 ? from : sl_lemma_dispatch (pe, from, (SlLemmaBacklog){ work - 1, 1, 1, 1 }) + 1;
}
