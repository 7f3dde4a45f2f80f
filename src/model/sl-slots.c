#include "model/sl-slots.h"

#include <stdlib.h>
#include <string.h>

static int
compare_starts (const void *first, const void *second)
{
  const SlSlot *a = first, *b = second;

  return (a->start > b->start) - (a->start < b->start);
}

void
sl_slots_sort (SlSlot *slots, int n_slots)
{
  if (n_slots > 1)
    qsort (slots, n_slots, sizeof *slots, compare_starts);
}

int
sl_slots_join (SlSlot *slots, int n_slots, SlTime cycle)
{
  int n = 0;

  sl_slots_sort (slots, n_slots);
  for (int i = 0; i < n_slots; i++)
    if (n > 0 && slots[n - 1].start + slots[n - 1].length == slots[i].start)
      slots[n - 1].length += slots[i].length;
    else
      slots[n++] = slots[i];
  if (n > 1 && slots[0].start == 0 && slots[n - 1].start + slots[n - 1].length == cycle)
    {
      slots[n - 1].length += slots[0].length;
      memmove (slots, slots + 1, --n * sizeof *slots);
    }
  return n;
}

gboolean
sl_pes_share_core (const SlPe *a, const SlPe *b)
{
  return a->core && g_strcmp0 (a->core, b->core) == 0 &&
         (!a->node || !b->node || g_str_equal (a->node, b->node));
}
