#include "drawing/sl-scene-private.h"

#include <math.h>

#include "drawing/sl-text.h"

static void
clear_region (gpointer data)
{
  g_free ((gpointer) ((SlRegion *) data)->points);
}

static void
group_free (gpointer data)
{
  SlSceneGroup *group = data;

  g_clear_pointer (&group->elements, g_array_unref);
  g_array_unref (group->shapes);
  g_array_unref (group->runs);
  g_array_unref (group->points);
  g_array_unref (group->regions);
  g_string_chunk_free (group->strings);
  g_free (group);
}

static SlSceneGroup *
add_group (SlScene *scene)
{
  SlSceneGroup *group = g_new0 (SlSceneGroup, 1);

  group->shapes = g_array_new (FALSE, FALSE, sizeof (SlShape));
  group->runs = g_array_new (FALSE, TRUE, sizeof (SlRect));
  group->points = g_array_new (FALSE, FALSE, sizeof (SlPoint));
  group->regions = g_array_new (FALSE, FALSE, sizeof (SlRegion));
  g_array_set_clear_func (group->regions, clear_region);
  group->strings = g_string_chunk_new (512);
  g_ptr_array_add (scene->groups, group);
  return group;
}

SlScene *
sl_scene_new (const SlTheme *theme)
{
  SlScene *scene = g_new0 (SlScene, 1);

  scene->theme = theme;
  scene->family = sl_text_get_family ();
  scene->warnings = g_ptr_array_new_with_free_func (g_free);
  scene->groups = g_ptr_array_new_with_free_func (group_free);
  scene->keys = g_hash_table_new (NULL, NULL);
  scene->current = add_group (scene);
  return scene;
}

void
sl_scene_free (SlScene *scene)
{
  if (!scene)
    return;
  g_ptr_array_unref (scene->groups);
  g_hash_table_unref (scene->keys);
  g_ptr_array_unref (scene->warnings);
  g_free (scene);
}

void
sl_scene_set_detail (SlScene *scene, SlDetail detail)
{
  scene->detail = detail;
}

void
sl_scene_set_element (SlScene *scene, const char *classes, const char *name)
{
  SlSceneGroup *group = scene->current;
  SlSceneElement element = { group->shapes->len, classes,
                             name ? g_string_chunk_insert (group->strings, name) : NULL };

  if (!group->elements)
    group->elements = g_array_new (FALSE, FALSE, sizeof element);
  g_array_append_val (group->elements, element);
}

void
sl_scene_warn (SlScene *scene, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (!g_ptr_array_find_with_equal_func (scene->warnings, text, g_str_equal, NULL))
    g_ptr_array_add (scene->warnings, g_steal_pointer (&text));
}

void
sl_scene_begin_group (SlScene *scene, guint key)
{
  SlSceneGroup *group = g_hash_table_lookup (scene->keys, GUINT_TO_POINTER (key));

  if (group)
    {
      g_clear_pointer (&group->elements, g_array_unref);
      g_array_set_size (group->shapes, 0);
      g_array_set_size (group->runs, 0);
      g_array_set_size (group->points, 0);
      g_array_set_size (group->regions, 0);
      g_string_chunk_clear (group->strings);
      group->bounds = group->region_bounds = (SlRect){ 0 };
    }
  else
    {
      group = add_group (scene);
      g_hash_table_insert (scene->keys, GUINT_TO_POINTER (key), group);
    }
  scene->current = group;
}

SlRect
sl_scene_get_group_bounds (const SlScene *scene, guint key)
{
  const SlSceneGroup *group = g_hash_table_lookup (scene->keys, GUINT_TO_POINTER (key));

  return group ? group->bounds : (SlRect){ 0 };
}

static guint32
pack_channel (double value)
{
  return (guint32) lround (CLAMP (value, 0, 1) * 255);
}

guint32
sl_color_pack (SlColor color)
{
  if (color.alpha <= 0)
    return 0;
  return pack_channel (color.red) << 24 | pack_channel (color.green) << 16 | pack_channel (color.blue) << 8 |
         pack_channel (color.alpha);
}

static void
append_shape (SlScene *scene, const SlShape *shape)
{
  SlSceneGroup *group = scene->current;
  SlRect reach = sl_rect_grow (shape->box, shape->width / 2);
  SlRect *run;

  if (!isfinite (reach.x + reach.y + reach.width + reach.height))
    return;
  if (group->shapes->len % SL_RUN_LENGTH == 0)
    g_array_set_size (group->runs, group->runs->len + 1);
  g_array_append_vals (group->shapes, shape, 1);
  run = &g_array_index (group->runs, SlRect, group->runs->len - 1);
  *run = sl_rect_union (*run, reach);
  if (shape->detail != SL_DETAIL_OVERVIEW)
    group->bounds = sl_rect_union (group->bounds, reach);
}

static SlShape
shape_with_pen (const SlScene *scene, SlShapeKind kind, const SlPen *pen)
{
  SlShape shape = { .kind = kind,
                    .detail = scene->detail,
                    .fill = sl_color_pack (pen->fill),
                    .stroke = sl_color_pack (pen->stroke),
                    .dash = (float) pen->dash };

  if (sl_rgba_shows (shape.stroke))
    shape.width = pen->width > 0 ? (float) pen->width : 1;
  return shape;
}

void
sl_scene_add_rect (SlScene *scene, SlRect rect, double radius, const SlPen *pen)
{
  SlShape shape = shape_with_pen (scene, SL_SHAPE_RECT, pen);

  if (rect.width < 0 || rect.height < 0)
    return;
  shape.box = rect;
  shape.size = (float) MIN (radius, MIN (rect.width, rect.height) / 2);
  shape.hatch = sl_color_pack (pen->hatch);
  append_shape (scene, &shape);
}

/* A curve stays well inside its control points, and exports are cropped to what is drawn. */
static SlRect
curve_box (const SlPoint *points, int n_points)
{
  SlRect box = { 0 };

  for (int i = 0; i + 3 < n_points; i += 3)
    {
      SlPoint samples[17];

      for (int step = 0; step <= 16; step++)
        samples[step] = sl_bezier_at (points + i, step / 16.0);
      box = sl_rect_union (box, sl_rect_around (samples, 17));
    }
  return box;
}

static void
add_path (SlScene *scene, SlShapeKind kind, const SlPoint *points, int n_points, const SlPen *pen)
{
  SlShape shape = shape_with_pen (scene, kind, pen);

  if (n_points < (kind == SL_SHAPE_CURVE ? 4 : 2))
    return;
  if (kind == SL_SHAPE_LINE)
    shape.fill = 0;
  shape.box = kind == SL_SHAPE_CURVE ? curve_box (points, n_points) : sl_rect_around (points, n_points);
  shape.first_point = scene->current->points->len;
  shape.n_points = n_points;
  g_array_append_vals (scene->current->points, points, n_points);
  append_shape (scene, &shape);
}

void
sl_scene_add_line (SlScene *scene, const SlPoint *points, int n_points, const SlPen *pen)
{
  add_path (scene, SL_SHAPE_LINE, points, n_points, pen);
}

void
sl_scene_add_polygon (SlScene *scene, const SlPoint *points, int n_points, const SlPen *pen)
{
  add_path (scene, SL_SHAPE_POLYGON, points, n_points, pen);
}

void
sl_scene_add_curve (SlScene *scene, const SlPoint *points, int n_points, const SlPen *pen)
{
  add_path (scene, SL_SHAPE_CURVE, points, n_points, pen);
}

void
sl_scene_add_arrowhead (SlScene *scene, SlPoint from, SlPoint tip, double size, SlColor color)
{
  double length = hypot (tip.x - from.x, tip.y - from.y);
  double dx = length > 0 ? (tip.x - from.x) / length * size : size;
  double dy = length > 0 ? (tip.y - from.y) / length * size : 0;
  SlPoint corners[] = { tip,
                        { tip.x - dx - dy * 0.42, tip.y - dy + dx * 0.42 },
                        { tip.x - dx * 0.82, tip.y - dy * 0.82 },
                        { tip.x - dx + dy * 0.42, tip.y - dy - dx * 0.42 } };

  sl_scene_add_polygon (scene, corners, G_N_ELEMENTS (corners), &(SlPen){ .fill = color });
}

typedef struct
{
  SlScene *scene;
  const SlFont *font;
  double x;
  SlRect box; /* of the lines so far */
} TextWriter;

static void
add_text_line (const char *line, double width, gpointer data)
{
  TextWriter *writer = data;
  const SlFont *font = writer->font;
  SlShape shape = { .kind = SL_SHAPE_TEXT,
                    .detail = writer->scene->detail,
                    .box = { writer->x - width * font->align / 2, sl_rect_bottom (writer->box), width,
                             font->size * SL_LINE_HEIGHT },
                    .fill = sl_color_pack (font->color),
                    .size = (float) font->size,
                    .align = font->align,
                    .bold = font->bold != FALSE };

  writer->box.x = MIN (writer->box.x, shape.box.x);
  writer->box.width = MAX (writer->box.width, width);
  writer->box.height += shape.box.height;
  if (*line)
    {
      shape.text = g_string_chunk_insert (writer->scene->current->strings, line);
      append_shape (writer->scene, &shape);
    }
}

SlRect
sl_scene_add_text (SlScene *scene, double x, double y, const char *text, const SlFont *font)
{
  TextWriter writer = { scene, font, x, { x, y, 0, 0 } };

  sl_text_break (text, font, add_text_line, &writer);
  return writer.box;
}

SlPoint
sl_shape_anchor (const SlShape *shape)
{
  return (SlPoint){ shape->box.x + shape->box.width * shape->align / 2,
                    shape->box.y + shape->size * SL_BASELINE };
}

static void
move_points (SlPoint *points, int n_points, double dx, double dy)
{
  for (int i = 0; i < n_points; i++)
    points[i] = (SlPoint){ points[i].x + dx, points[i].y + dy };
}

static void
add_moved_region (SlScene *scene, const SlRegion *region, double dx, double dy)
{
  SlSceneGroup *group = scene->current;
  SlRegion copy = *region;

  copy.rect.x += dx;
  copy.rect.y += dy;
  copy.points = NULL;
  if (region->points && region->n_points > 0)
    {
      SlPoint *points = g_memdup2 (region->points, sizeof (SlPoint) * region->n_points);

      move_points (points, region->n_points, dx, dy);
      copy.points = points;
      copy.rect = sl_rect_around (points, region->n_points);
    }
  if (region->tooltip)
    copy.tooltip = g_string_chunk_insert (group->strings, region->tooltip);
  g_array_append_val (group->regions, copy);
  group->region_bounds = sl_rect_union (group->region_bounds, sl_rect_grow (copy.rect, 1));
}

void
sl_scene_add_region (SlScene *scene, const SlRegion *region)
{
  add_moved_region (scene, region, 0, 0);
}

static void
add_moved_shape (SlScene *scene, const SlSceneGroup *from, SlShape shape, double dx, double dy)
{
  GArray *points = scene->current->points;

  shape.box.x += dx;
  shape.box.y += dy;
  if (shape.kind == SL_SHAPE_TEXT)
    shape.text = g_string_chunk_insert (scene->current->strings, shape.text);
  else if (shape.kind != SL_SHAPE_RECT)
    {
      g_array_append_vals (points, sl_shape_points (from, &shape), shape.n_points);
      shape.first_point = points->len - shape.n_points;
      move_points (&g_array_index (points, SlPoint, shape.first_point), shape.n_points, dx, dy);
    }
  append_shape (scene, &shape);
}

void
sl_scene_add_scene (SlScene *scene, const SlScene *other, double dx, double dy)
{
  for (guint i = 0; i < other->warnings->len; i++)
    sl_scene_warn (scene, "%s", (const char *) other->warnings->pdata[i]);
  for (guint g = 0; g < other->groups->len; g++)
    {
      const SlSceneGroup *group = other->groups->pdata[g];
      guint next = 0;

      for (guint i = 0; i < group->shapes->len; i++)
        {
          const SlSceneElement *element = sl_scene_group_begins_element (group, i, &next);

          if (element)
            sl_scene_set_element (scene, element->classes, element->name);
          add_moved_shape (scene, group, g_array_index (group->shapes, SlShape, i), dx, dy);
        }
      if (group->elements)
        sl_scene_set_element (scene, NULL, NULL);
      for (guint i = 0; i < group->regions->len; i++)
        add_moved_region (scene, &g_array_index (group->regions, SlRegion, i), dx, dy);
    }
}
