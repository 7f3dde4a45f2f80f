#include "drawing/sl-cut.h"

double
sl_cut_find (const GArray *boxes, gboolean across, double from, double to, double reach)
{
  int n_places = (int) ((to - from) * reach) + 1;
  g_autofree int *steps = g_new0 (int, n_places + 1);
  int fewest = G_MAXINT;
  int crossed = 0;
  int best = 0;

  for (guint i = 0; i < boxes->len; i++)
    {
      SlRect box = sl_rect_grow (g_array_index (boxes, SlRect, i), 3);

      steps[(int) CLAMP (ceil (to - (across ? sl_rect_right (box) : sl_rect_bottom (box))), 0, n_places)]++;
      steps[(int) CLAMP (ceil (to - (across ? box.x : box.y)), 0, n_places)]--;
    }
  for (int back = 0; back < n_places; back++)
    {
      crossed += steps[back];
      if (crossed < fewest)
        {
          fewest = crossed;
          best = back;
        }
    }
  return to - best;
}

GArray *
sl_cut_list_obstacles (const SlScene *scene)
{
  GArray *boxes = sl_scene_list_text_boxes (scene);
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (
      scene, NULL,
      SL_ROLE_BIT (SL_ROLE_GRAPH) | SL_ROLE_BIT (SL_ROLE_NOTE) | SL_ROLE_BIT (SL_ROLE_TASK) |
          SL_ROLE_BIT (SL_ROLE_PE) | SL_ROLE_BIT (SL_ROLE_LANE));

  for (guint i = 0; i < regions->len; i++)
    {
      const SlRegion *region = regions->pdata[i];
      /* The rows of a chart touch, so a cut must be allowed on their border. */
      SlRect box =
          sl_rect_grow (region->rect, region->role == SL_ROLE_TASK || region->role == SL_ROLE_LANE ? -4 : 0);

      g_array_append_val (boxes, box);
    }
  return boxes;
}

GArray *
sl_cut_into_parts (const SlScene *scene, double width, double height)
{
  GArray *parts = g_array_new (FALSE, FALSE, sizeof (SlRect));
  g_autoptr (GArray) obstacles = sl_cut_list_obstacles (scene);
  SlRect whole = sl_scene_get_bounds (scene), part = whole;

  while (part.y < sl_rect_bottom (whole))
    {
      g_autoptr (GArray) in_row = g_array_new (FALSE, FALSE, sizeof (SlRect));
      double bottom = part.y + height >= sl_rect_bottom (whole)
                          ? sl_rect_bottom (whole)
                          : sl_cut_find (obstacles, FALSE, part.y, part.y + height, 0.75);

      part = (SlRect){ whole.x, part.y, whole.width, bottom - part.y };
      for (guint i = 0; i < obstacles->len; i++)
        if (sl_rect_overlaps (part, g_array_index (obstacles, SlRect, i)))
          g_array_append_val (in_row, g_array_index (obstacles, SlRect, i));
      while (part.x < sl_rect_right (whole))
        {
          double right = part.x + width >= sl_rect_right (whole)
                             ? sl_rect_right (whole)
                             : sl_cut_find (in_row, TRUE, part.x, part.x + width, 0.5);
          g_autoptr (GArray) texts = NULL;

          part.width = right - part.x;
          texts = sl_scene_list_text_boxes_in (scene, &part);
          if (texts->len > 0)
            g_array_append_val (parts, part);
          part.x = right;
        }
      part.y = bottom;
    }
  return parts;
}
