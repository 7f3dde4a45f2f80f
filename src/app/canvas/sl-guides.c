#include "app/canvas/sl-guides.h"

#include <math.h>

#include "app/edit/sl-things.h"

#define OVERSHOOT 12.0

typedef struct
{
  const SlRect *other;
  double correction;
  double share; /* of the way across both boxes, at which they line up */
} Match;

static double
mark_of (SlRect rect, gboolean vertical, double share)
{
  return vertical ? rect.y + rect.height * share : rect.x + rect.width * share;
}

static Match
find_match (SlRect box, const GArray *others, gboolean vertical, double reach)
{
  /* The middle comes first, because it makes edges straight. */
  static const double shares[] = { 0.5, 0, 1 };
  double start = mark_of (box, vertical, 0);
  Match best = { NULL, sl_grid_round (start) - start, 0 };
  double least = INFINITY;

  for (guint i = 0; i < others->len; i++)
    for (guint j = 0; j < G_N_ELEMENTS (shares); j++)
      {
        const SlRect *other = &g_array_index (others, SlRect, i);
        double correction = mark_of (*other, vertical, shares[j]) - mark_of (box, vertical, shares[j]);
        /* Among equal matches, the nearest box gives the shortest line. */
        double cost =
            fabs (correction) + fabs (mark_of (*other, !vertical, 0) - mark_of (box, !vertical, 0)) / 1000;

        if (fabs (correction) <= reach && cost < least - 1e-9)
          {
            least = cost;
            best = (Match){ other, correction, shares[j] };
          }
      }
  return best;
}

static void
add_line (SlGuides *guides, SlRect box, Match match, gboolean vertical)
{
  SlRect both = sl_rect_grow (sl_rect_union (box, *match.other), OVERSHOOT);
  double mark = mark_of (box, vertical, match.share);
  SlPoint *line = guides->lines[guides->n_lines++];

  line[0] = vertical ? (SlPoint){ both.x, mark } : (SlPoint){ mark, both.y };
  line[1] = vertical ? (SlPoint){ both.x + both.width, mark } : (SlPoint){ mark, both.y + both.height };
}

SlGuides
sl_guides_find (SlRect box, const GArray *others, double reach)
{
  Match across = find_match (box, others, FALSE, reach), down = find_match (box, others, TRUE, reach);
  SlGuides guides = { .correction = { across.correction, down.correction } };

  box.x += across.correction;
  box.y += down.correction;
  if (across.other)
    add_line (&guides, box, across, FALSE);
  if (down.other)
    add_line (&guides, box, down, TRUE);
  return guides;
}
