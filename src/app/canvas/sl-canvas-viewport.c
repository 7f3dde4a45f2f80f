/* Which part of the scene is on screen. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_ZOOM 0.002
#define MAX_ZOOM 4.0
#define MAX_SELECTION_ZOOM 2.0
/* Below this, what is revealed could not be read. */
#define LEGIBLE_ZOOM 0.4
#define MARGIN 28.0
#define TOOLBAR_MARGIN 72.0
/* So much of the drawing's extent stays in view, so that a pan cannot lose it. */
#define KEPT_IN_VIEW 48.0

static SlPoint
whole_offset (SlCanvas *self)
{
  return (SlPoint){ round (self->offset.x), round (self->offset.y) };
}

SlPoint
sl_canvas_to_scene (SlCanvas *self, SlPoint on_screen)
{
  SlPoint offset = whole_offset (self);

  return (SlPoint){ (on_screen.x - offset.x) / self->zoom, (on_screen.y - offset.y) / self->zoom };
}

SlPoint
sl_canvas_to_screen (SlCanvas *self, SlPoint point)
{
  SlPoint offset = whole_offset (self);

  return (SlPoint){ point.x * self->zoom + offset.x, point.y * self->zoom + offset.y };
}

SlRect
sl_canvas_rect_to_screen (SlCanvas *self, SlRect rect)
{
  SlPoint corner = sl_canvas_to_screen (self, (SlPoint){ rect.x, rect.y });

  return (SlRect){ corner.x, corner.y, rect.width * self->zoom, rect.height * self->zoom };
}

SlRect
sl_canvas_get_visible (SlCanvas *self)
{
  SlPoint corner = sl_canvas_to_scene (self, (SlPoint){ 0, 0 });

  return (SlRect){ corner.x, corner.y, gtk_widget_get_width (GTK_WIDGET (self)) / self->zoom,
                   gtk_widget_get_height (GTK_WIDGET (self)) / self->zoom };
}

/* The part of the screen that is clear of its rim and of the toolbar. */
static SlRect
get_clear_area (SlCanvas *self)
{
  return (SlRect){ MARGIN, MARGIN, MAX (1, gtk_widget_get_width (GTK_WIDGET (self)) - 2 * MARGIN),
                   MAX (1, gtk_widget_get_height (GTK_WIDGET (self)) - MARGIN - TOOLBAR_MARGIN) };
}

static void
move_view (SlCanvas *self, SlPoint offset)
{
  self->offset = offset;
  self->keeps_fit = FALSE;
  if (sl_prompt_editor_get_subject (self->editor) || self->offers)
    gtk_widget_queue_allocate (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sl_canvas_set_view (SlCanvas *self, double zoom, SlPoint point, SlPoint on_screen)
{
  zoom = CLAMP (zoom, MIN_ZOOM, MAX_ZOOM);
  if (zoom != self->zoom)
    {
      /* Translators: the zoom level. */
      g_autofree char *label = g_strdup_printf (_ ("%d %%"), MAX (1, (int) round (zoom * 100)));

      self->zoom = zoom;
      gtk_button_set_label (self->zoom_button, label);
    }
  move_view (self, (SlPoint){ on_screen.x - point.x * zoom, on_screen.y - point.y * zoom });
}

/* Shortens a step that would carry the span from @start to @end further out of a view of @size. */
static double
limit_step (double step, double start, double end, double size)
{
  return step > 0 ? MIN (step, MAX (0, size - KEPT_IN_VIEW - start))
                  : MAX (step, MIN (0, KEPT_IN_VIEW - end));
}

void
sl_canvas_pan (SlCanvas *self, double dx, double dy)
{
  SlRect drawing = sl_canvas_rect_to_screen (self, sl_scene_get_bounds (self->scene));

  if (drawing.width > 0)
    {
      dx = limit_step (dx, drawing.x, drawing.x + drawing.width, gtk_widget_get_width (GTK_WIDGET (self)));
      dy = limit_step (dy, drawing.y, drawing.y + drawing.height, gtk_widget_get_height (GTK_WIDGET (self)));
    }
  move_view (self, (SlPoint){ self->offset.x + dx, self->offset.y + dy });
}

void
sl_canvas_zoom_by (SlCanvas *self, double factor)
{
  SlRect area = get_clear_area (self);
  SlId single = sl_canvas_get_single (self);
  SlPoint center = sl_canvas_to_screen (self, sl_rect_center (sl_canvas_get_rect (self, single)));
  double zoom = self->zoom * factor;

  /* What is selected stays where it is. */
  if (!single || !sl_rect_contains (area, center))
    center = sl_rect_center (area);

  sl_canvas_set_view (self, fabs (zoom - 1) < 0.05 ? 1 : zoom, sl_canvas_to_scene (self, center), center);
}

static void
zoom_to (SlCanvas *self, SlRect rect, double max_zoom)
{
  SlRect area = get_clear_area (self);
  double zoom = MIN (area.width / MAX (1, rect.width), area.height / MAX (1, rect.height));

  sl_canvas_set_view (self, MIN (zoom, max_zoom), sl_rect_center (rect), sl_rect_center (area));
}

void
sl_canvas_zoom_to_fit (SlCanvas *self)
{
  self->keeps_fit = TRUE;
  sl_canvas_refresh (self);
  sl_canvas_update_view (self);
}

void
sl_canvas_zoom_to_selection (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  SlRect all = { 0 };

  for (guint i = 0; i < ids->len; i++)
    all = sl_rect_union (all, sl_canvas_get_rect (self, sl_id_at (ids, i)));
  if (ids->len > 0)
    zoom_to (self, all, MAX_SELECTION_ZOOM);
}

/* The least step that brings a span into another. One that is too long shows its start. */
static double
step_into (double start, double length, double area_start, double area_length)
{
  return MAX (area_start - start, MIN (0, area_start + area_length - start - length));
}

static void
scroll_to (SlCanvas *self, SlRect rect)
{
  SlRect area = get_clear_area (self);
  SlRect shown = sl_canvas_rect_to_screen (self, rect);

  if (self->zoom < LEGIBLE_ZOOM || !sl_rect_overlaps (shown, sl_rect_grow (area, area.height / 2)))
    {
      sl_canvas_set_view (self, self->zoom < LEGIBLE_ZOOM ? 1 : self->zoom, sl_rect_center (rect),
                          sl_rect_center (area));
      shown = sl_canvas_rect_to_screen (self, rect);
    }
  move_view (self, (SlPoint){ self->offset.x + step_into (shown.x, shown.width, area.x, area.width),
                              self->offset.y + step_into (shown.y, shown.height, area.y, area.height) });
}

void
sl_canvas_reveal (SlCanvas *self, SlId id)
{
  self->to_reveal = id;
  sl_canvas_refresh (self);
  sl_canvas_update_view (self);
}

void
sl_canvas_update_view (SlCanvas *self)
{
  SlRect bounds = sl_scene_get_bounds (self->scene);

  if (gtk_widget_get_width (GTK_WIDGET (self)) == 0)
    return;

  if (self->keeps_fit && sl_canvas_is_current (self) && bounds.width > 0)
    {
      zoom_to (self, bounds, 1);
      self->keeps_fit = TRUE;
    }

  if (self->to_reveal && (sl_canvas_is_current (self) || sl_canvas_find (self, self->to_reveal) ||
                          sl_canvas_is_placeable (self, self->to_reveal)))
    {
      if (sl_canvas_shows (self, self->to_reveal))
        scroll_to (self, sl_canvas_get_rect (self, self->to_reveal));
      self->to_reveal = 0;
    }
}
