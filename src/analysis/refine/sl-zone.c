#include "analysis/refine/sl-zone.h"

/* Loosens a bound that is out of range, so that no sum of three overflows or takes no bound for one. */
static inline SlTick
in_range (SlTick bound)
{
  return bound > SL_TICK_UNBOUNDED / 4 ? SL_TICK_UNBOUNDED : MAX (bound, -SL_TICK_UNBOUNDED / 8);
}

gboolean
sl_zone_constrain (SlZone *zone, int a, int b, SlTick most)
{
  int n = zone->n_instants;

  if (sl_zone_most (zone, a, b) <= most)
    return TRUE;
  if (sl_zone_most (zone, b, a) + most < 0)
    return FALSE;
  for (SlTick *row = zone->bounds; row < zone->bounds + sl_zone_size (zone); row += n)
    {
      SlTick to_b = in_range (row[a] + most);

      if (to_b >= row[b])
        continue;
      row[b] = to_b;
      for (int i = 0; i < n && b < zone->n_rows; i++)
        {
          SlTick through = in_range (to_b + zone->bounds[b * n + i]);

          row[i] = MIN (row[i], through);
        }
    }
  return TRUE;
}

void
sl_zone_shift (const SlZone *from, const SlShift *shifts, SlZone *to)
{
  SlTick *bound = to->bounds;

  for (const SlShift *a = shifts; a < shifts + to->n_rows; a++)
    {
      const SlTick *row = from->bounds + a->source * from->n_instants;

      for (const SlShift *b = shifts; b < shifts + to->n_instants; b++)
        {
          SlTick added = a->series != b->series ? a->most - b->least
                         : a > b                ? a->most - b->most
                                                : a->least - b->least;

          *bound++ = a == b ? 0 : in_range (row[b->source] + added);
        }
    }
}

void
sl_zone_elapse (SlZone *zone, const int *instants, int n_instants)
{
  for (int b = 1; b < zone->n_instants; b++)
    {
      SlTick most = SL_TICK_UNBOUNDED;

      for (int i = 0; i < n_instants; i++)
        most = MIN (most, zone->bounds[instants[i] * zone->n_instants + b]);
      zone->bounds[b] = most;
    }
}

void
sl_zone_allow_later (SlZone *zone, int instant)
{
  for (int b = 0; b < zone->n_instants && instant < zone->n_rows; b++)
    zone->bounds[instant * zone->n_instants + b] = b == instant ? 0 : SL_TICK_UNBOUNDED;
}

void
sl_zone_forget (SlZone *zone, int instant)
{
  for (int a = 0; a < zone->n_rows; a++)
    zone->bounds[a * zone->n_instants + instant] = SL_TICK_UNBOUNDED;
  sl_zone_allow_later (zone, instant);
}

gboolean
sl_zone_can_always_be_old (const SlZone *zone, int instant, SlTick age)
{
  for (int a = 0; a < zone->n_rows; a++)
    if (a != instant && sl_zone_most (zone, a, instant) != SL_TICK_UNBOUNDED &&
        sl_zone_most (zone, a, instant) - sl_zone_most (zone, a, 0) < age)
      return FALSE;
  return TRUE;
}
