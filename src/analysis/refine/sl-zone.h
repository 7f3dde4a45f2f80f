/* A zone is a set of points in continuous time, given by a bound on each difference of two instants. Every
 * operation gives a set that holds all that the exact one would. See "Zones" in docs/refining.md. */
#pragma once

#include <glib.h>

typedef gint32 SlTick;

/* No constant is above the first of these, so that a sum with the second still stands for no bound. */
#define SL_TICK_HORIZON (1 << 23)
#define SL_TICK_UNBOUNDED (1 << 29)
#define SL_ZONE_MAX_INSTANTS 48
#define SL_ZONE_MAX_BOUNDS (SL_ZONE_MAX_INSTANTS * SL_ZONE_MAX_INSTANTS)

/* Instant 0 is the present. Those from @n_rows on can be any amount later, so they need no row. */
typedef struct
{
  int n_rows, n_instants;
  SlTick *bounds; /* row a, column b bounds a - b */
} SlZone;

/* An instant of a new zone is one of the old zone, plus some durations. Those of one series have the
 * durations of all before them, and those of different series have none in common. */
typedef struct
{
  int source, series;
  SlTick least, most; /* the sum of the durations */
} SlShift;

static inline int
sl_zone_size (const SlZone *zone)
{
  return zone->n_rows * zone->n_instants;
}

/* The most that @a - @b can be. */
static inline SlTick
sl_zone_most (const SlZone *zone, int a, int b)
{
  return a < zone->n_rows ? zone->bounds[a * zone->n_instants + b] : SL_TICK_UNBOUNDED;
}

/* Keeps the points with @a - @b <= @most. Returns FALSE if there are none. */
gboolean sl_zone_constrain (SlZone *zone, int a, int b, SlTick most);
/* @shifts has an entry for each instant of @to, whose size is set. */
void sl_zone_shift (const SlZone *from, const SlShift *shifts, SlZone *to);
/* Lets the present advance as far as the first of these instants, none of which is in the past. */
void sl_zone_elapse (SlZone *zone, const int *instants, int n_instants);
/* Lets the instant be any amount later, or anything at all. */
void sl_zone_allow_later (SlZone *zone, int instant);
void sl_zone_forget (SlZone *zone, int instant);
/* Whether @instant can be @age or more in the past, whatever the other instants are. */
gboolean sl_zone_can_always_be_old (const SlZone *zone, int instant, SlTick age);
