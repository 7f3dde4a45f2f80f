/* What is where in a scene. */
#include "drawing/sl-scene-private.h"

#include <math.h>

const SlTheme *
sl_scene_get_theme (const SlScene *scene)
{
  return scene->theme;
}

SlRect
sl_scene_get_bounds (const SlScene *scene)
{
  SlRect bounds = { 0 };

  for (guint g = 0; g < scene->groups->len; g++)
    bounds = sl_rect_union (bounds, ((SlSceneGroup *) scene->groups->pdata[g])->bounds);
  return bounds;
}

const GPtrArray *
sl_scene_get_warnings (const SlScene *scene)
{
  return scene->warnings;
}

double
sl_scene_get_smallest_text (const SlScene *scene)
{
  double smallest = INFINITY;

  for (guint g = 0; g < scene->groups->len; g++)
    {
      const GArray *shapes = ((SlSceneGroup *) scene->groups->pdata[g])->shapes;

      for (guint i = 0; i < shapes->len; i++)
        {
          const SlShape *shape = &g_array_index (shapes, SlShape, i);

          if (shape->kind == SL_SHAPE_TEXT && shape->detail != SL_DETAIL_OVERVIEW)
            smallest = MIN (smallest, shape->size);
        }
    }
  return isfinite (smallest) ? smallest : 0;
}

static void
list_texts (const SlScene *scene, const SlRect *area, GArray *boxes, GPtrArray *texts)
{
  for (guint g = 0; g < scene->groups->len; g++)
    {
      const SlSceneGroup *group = scene->groups->pdata[g];

      if (area && !sl_rect_overlaps (*area, group->bounds))
        continue;
      for (guint i = 0; i < group->shapes->len; i++)
        {
          const SlShape *shape = &g_array_index (group->shapes, SlShape, i);

          if (shape->kind != SL_SHAPE_TEXT || shape->detail == SL_DETAIL_OVERVIEW ||
              (area && !sl_rect_overlaps (*area, shape->box)))
            continue;
          if (boxes)
            g_array_append_val (boxes, shape->box);
          if (texts)
            g_ptr_array_add (texts, (gpointer) shape->text);
        }
    }
}

GArray *
sl_scene_list_text_boxes (const SlScene *scene)
{
  return sl_scene_list_text_boxes_in (scene, NULL);
}

GArray *
sl_scene_list_text_boxes_in (const SlScene *scene, const SlRect *area)
{
  GArray *boxes = g_array_new (FALSE, FALSE, sizeof (SlRect));

  list_texts (scene, area, boxes, NULL);
  return boxes;
}

GPtrArray *
sl_scene_list_texts (const SlScene *scene)
{
  GPtrArray *texts = g_ptr_array_new ();

  list_texts (scene, NULL, NULL, texts);
  return texts;
}

static double
distance_to_segment (SlPoint point, SlPoint a, SlPoint b)
{
  double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
  double t = square > 0 ? ((point.x - a.x) * dx + (point.y - a.y) * dy) / square : 0;

  t = CLAMP (t, 0, 1);
  return hypot (a.x + t * dx - point.x, a.y + t * dy - point.y);
}

static gboolean
region_is_near (const SlRegion *region, SlPoint point, double tolerance)
{
  if (!sl_rect_contains (sl_rect_grow (region->rect, tolerance), point))
    return FALSE;
  for (int i = 1; region->points && i < region->n_points; i++)
    if (distance_to_segment (point, region->points[i - 1], region->points[i]) <= tolerance)
      return TRUE;
  return !region->points;
}

const SlRegion *
sl_scene_hit (const SlScene *scene, SlPoint point, double tolerance, guint roles)
{
  for (guint g = scene->groups->len; g-- > 0;)
    {
      const SlSceneGroup *group = scene->groups->pdata[g];

      if (!sl_rect_contains (sl_rect_grow (group->region_bounds, tolerance), point))
        continue;
      for (guint i = group->regions->len; i-- > 0;)
        {
          const SlRegion *region = &g_array_index (group->regions, SlRegion, i);

          if ((roles & SL_ROLE_BIT (region->role)) && region_is_near (region, point, tolerance))
            return region;
        }
    }
  return NULL;
}

const SlRegion *
sl_scene_find (const SlScene *scene, SlRole role, SlId id)
{
  for (guint g = 0; g < scene->groups->len; g++)
    {
      const SlSceneGroup *group = scene->groups->pdata[g];

      for (guint i = 0; i < group->regions->len; i++)
        {
          const SlRegion *region = &g_array_index (group->regions, SlRegion, i);

          if (region->id == id && region->role == role)
            return region;
        }
    }
  return NULL;
}

GPtrArray *
sl_scene_list_regions (const SlScene *scene, const SlRect *area, guint roles)
{
  GPtrArray *found = g_ptr_array_new ();
  SlRect reach = area ? sl_rect_grow (*area, 1e-6) : (SlRect){ 0 };

  for (guint g = 0; g < scene->groups->len; g++)
    {
      const SlSceneGroup *group = scene->groups->pdata[g];

      if (area && !sl_rect_overlaps (reach, group->region_bounds))
        continue;
      for (guint i = 0; i < group->regions->len; i++)
        {
          SlRegion *region = &g_array_index (group->regions, SlRegion, i);

          if ((roles & SL_ROLE_BIT (region->role)) && (!area || sl_rect_overlaps (reach, region->rect)))
            g_ptr_array_add (found, region);
        }
    }
  return found;
}
