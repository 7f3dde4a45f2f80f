/* Paints a scene with Cairo: the screen, PNG and PDF. */
#include "drawing/sl-scene-private.h"

#include <math.h>

#include "drawing/sl-text.h"

/* Below this scale, a card's text is under five pixels high. */
#define OVERVIEW_SCALE 0.38
#define SMALLEST_TEXT 4.0

typedef struct
{
  cairo_t *cr;
  SlRect area;
  double scale;
  gboolean simplify, overview, outlines;
} Painter;

GArray *
sl_hatch_lines (SlRect box)
{
  const double step = SL_HATCH_SPACING;
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (SlPoint));
  double first = ceil ((box.x + box.y) / step) * step;
  int n_lines = (int) MIN ((box.width + box.height) / step + 1, 1e6);

  /* On each line, x + y is constant. */
  for (int i = 0; i < n_lines; i++)
    {
      double sum = first + i * step;
      double left = MAX (box.x, sum - sl_rect_bottom (box)), right = MIN (sl_rect_right (box), sum - box.y);
      SlPoint ends[] = { { left, sum - left }, { right, sum - right } };

      if (left < right)
        g_array_append_vals (lines, ends, 2);
    }
  return lines;
}

static void
set_source (cairo_t *cr, guint32 rgba)
{
  cairo_set_source_rgba (cr, (rgba >> 24) / 255.0, (rgba >> 16 & 0xff) / 255.0, (rgba >> 8 & 0xff) / 255.0,
                         (rgba & 0xff) / 255.0);
}

/* Cairo's coordinates wrap at 8 million pixels, which a deep zoom reaches. */
static SlRect
crop (SlRect box, SlRect area)
{
  double x = MAX (box.x, area.x), y = MAX (box.y, area.y);

  return (SlRect){ x, y, MAX (0, MIN (sl_rect_right (box), sl_rect_right (area)) - x),
                   MAX (0, MIN (sl_rect_bottom (box), sl_rect_bottom (area)) - y) };
}

static void
trace_rect (const Painter *painter, const SlShape *shape)
{
  double r = shape->size;
  SlRect box = shape->dash > 0 ? shape->box
                               : crop (shape->box, sl_rect_grow (painter->area, 2 * r + shape->width + 8));
  cairo_t *cr = painter->cr;

  if (r <= 0 || (painter->simplify && r * painter->scale < 2))
    {
      cairo_rectangle (cr, box.x, box.y, box.width, box.height);
      return;
    }
  cairo_new_sub_path (cr);
  cairo_arc (cr, box.x + r, box.y + r, r, G_PI, 1.5 * G_PI);
  cairo_arc (cr, sl_rect_right (box) - r, box.y + r, r, -G_PI_2, 0);
  cairo_arc (cr, sl_rect_right (box) - r, sl_rect_bottom (box) - r, r, 0, G_PI_2);
  cairo_arc (cr, box.x + r, sl_rect_bottom (box) - r, r, G_PI_2, G_PI);
  cairo_close_path (cr);
}

static void
trace_path (cairo_t *cr, const SlShape *shape, const SlPoint *p)
{
  cairo_move_to (cr, p[0].x, p[0].y);
  if (shape->kind == SL_SHAPE_CURVE)
    for (int i = 1; i + 2 < shape->n_points; i += 3)
      cairo_curve_to (cr, p[i].x, p[i].y, p[i + 1].x, p[i + 1].y, p[i + 2].x, p[i + 2].y);
  else
    for (int i = 1; i < shape->n_points; i++)
      cairo_line_to (cr, p[i].x, p[i].y);
  if (shape->kind == SL_SHAPE_POLYGON)
    cairo_close_path (cr);
}

static void
paint_hatch (const Painter *painter, const SlShape *shape)
{
  g_autoptr (GArray) lines = sl_hatch_lines (crop (shape->box, painter->area));
  const SlPoint *ends = (SlPoint *) lines->data;
  cairo_t *cr = painter->cr;

  cairo_new_path (cr);
  for (guint i = 0; i < lines->len; i += 2)
    {
      cairo_move_to (cr, ends[i].x, ends[i].y);
      cairo_line_to (cr, ends[i + 1].x, ends[i + 1].y);
    }
  set_source (cr, shape->hatch);
  cairo_set_line_width (cr, SL_HATCH_WIDTH);
  cairo_set_dash (cr, NULL, 0, 0);
  cairo_stroke (cr);
  trace_rect (painter, shape);
}

static void
paint_stroke (const Painter *painter, const SlShape *shape)
{
  const double dashes[] = { shape->dash, shape->dash * 0.75 };
  gboolean dashed = shape->dash > 0 && !(painter->simplify && shape->dash * painter->scale < 1.5);

  set_source (painter->cr, shape->stroke);
  cairo_set_line_width (painter->cr, shape->width);
  cairo_set_dash (painter->cr, dashes, dashed ? 2 : 0, 0);
  /* Square corners let Cairo stroke a plain rectangle as four boxes. */
  cairo_set_line_join (painter->cr,
                       shape->kind == SL_SHAPE_RECT ? CAIRO_LINE_JOIN_MITER : CAIRO_LINE_JOIN_ROUND);
  cairo_stroke (painter->cr);
}

static gboolean
is_shown (const Painter *painter, const SlShape *shape)
{
  if (shape->detail == (painter->overview ? SL_DETAIL_FINE : SL_DETAIL_OVERVIEW) ||
      !sl_rect_overlaps (sl_rect_grow (shape->box, shape->width + 2), painter->area))
    return FALSE;
  if (!painter->simplify)
    return TRUE;
  if (shape->kind == SL_SHAPE_TEXT)
    return shape->size * painter->scale >= SMALLEST_TEXT;
  return MAX (shape->box.width, shape->box.height) * painter->scale >= 1.5;
}

static void
paint_shape (const Painter *painter, const SlSceneGroup *group, const SlShape *shape)
{
  cairo_t *cr = painter->cr;

  if (shape->kind == SL_SHAPE_TEXT)
    {
      set_source (cr, shape->fill);
      sl_text_paint (cr, shape->text, shape->size, shape->bold, shape->align, sl_shape_anchor (shape),
                     painter->outlines);
      return;
    }
  if (shape->kind == SL_SHAPE_RECT)
    trace_rect (painter, shape);
  else
    trace_path (cr, shape, sl_shape_points (group, shape));
  if (sl_rgba_shows (shape->fill))
    {
      set_source (cr, shape->fill);
      cairo_fill_preserve (cr);
    }
  if (sl_rgba_shows (shape->hatch) && !painter->overview)
    paint_hatch (painter, shape);
  if (sl_rgba_shows (shape->stroke) && !(painter->simplify && shape->width * painter->scale < 0.06))
    paint_stroke (painter, shape);
  cairo_new_path (cr);
}

static void
paint_group (const Painter *painter, const SlSceneGroup *group)
{
  for (guint run = 0; run < group->runs->len; run++)
    {
      guint end = MIN (group->shapes->len, (run + 1) * SL_RUN_LENGTH);

      if (!sl_rect_overlaps (sl_rect_grow (g_array_index (group->runs, SlRect, run), 2), painter->area))
        continue;
      for (guint i = run * SL_RUN_LENGTH; i < end; i++)
        if (is_shown (painter, &g_array_index (group->shapes, SlShape, i)))
          paint_shape (painter, group, &g_array_index (group->shapes, SlShape, i));
    }
}

static void
paint (const SlScene *scene, Painter *painter)
{
  const char *family = sl_text_use_family (scene->family);

  cairo_save (painter->cr);
  cairo_new_path (painter->cr);
  cairo_set_line_cap (painter->cr, CAIRO_LINE_CAP_BUTT);
  if (painter->overview)
    {
      cairo_set_tolerance (painter->cr, 0.5);
      cairo_set_antialias (painter->cr, CAIRO_ANTIALIAS_FAST);
    }
  for (guint g = 0; g < scene->groups->len; g++)
    paint_group (painter, scene->groups->pdata[g]);
  cairo_restore (painter->cr);
  sl_text_use_family (family);
}

void
sl_scene_paint (const SlScene *scene, cairo_t *cr, const SlRect *area, gboolean simplify)
{
  Painter painter = { .cr = cr, .simplify = simplify };
  double dx = 1, dy = 0;

  cairo_user_to_device_distance (cr, &dx, &dy);
  painter.scale = hypot (dx, dy);
  painter.overview = simplify && painter.scale < OVERVIEW_SCALE;
  painter.area = area ? *area : sl_rect_grow (sl_scene_get_bounds (scene), 1);
  paint (scene, &painter);
}

void
sl_scene_paint_fine (const SlScene *scene, cairo_t *cr)
{
  paint (scene,
         &(Painter){
             .cr = cr, .area = sl_rect_grow (sl_scene_get_bounds (scene), 1), .scale = 1, .outlines = TRUE });
}
