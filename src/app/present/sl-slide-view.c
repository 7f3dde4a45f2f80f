#include "app/present/sl-slide-view.h"

#include <math.h>

#define MARGIN 8
/* A small picture is enlarged no further than this, unless the user zooms. */
#define MAX_FIT 2.6
#define MAX_SCALE 6

struct _SlSlideView
{
  GtkWidget parent_instance;

  const SlScene *scene;
  SlRect part, bounds;
  double zoom;         /* 1 shows all */
  SlPoint center;      /* the scene's point in the middle of the widget */
  SlPoint drag_center; /* as it was when the drag began */
  SlPoint pointer;     /* from the middle of the widget */
};

G_DEFINE_FINAL_TYPE (SlSlideView, sl_slide_view, GTK_TYPE_WIDGET)

static double
get_scale (SlSlideView *self)
{
  double width = MAX (1, gtk_widget_get_width (GTK_WIDGET (self)));
  double height = MAX (1, gtk_widget_get_height (GTK_WIDGET (self)));

  return self->zoom * fmin (MAX_FIT, fmin (width / self->bounds.width, height / self->bounds.height));
}

/* The picture's border comes no further in than the widget's. */
static void
move_to (SlSlideView *self, SlPoint center)
{
  SlPoint middle = sl_rect_center (self->bounds);
  double scale = get_scale (self);
  double reach_x = fmax (0, self->bounds.width - gtk_widget_get_width (GTK_WIDGET (self)) / scale) / 2;
  double reach_y = fmax (0, self->bounds.height - gtk_widget_get_height (GTK_WIDGET (self)) / scale) / 2;

  self->center = (SlPoint){ CLAMP (center.x, middle.x - reach_x, middle.x + reach_x),
                            CLAMP (center.y, middle.y - reach_y, middle.y + reach_y) };
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
zoom_about (SlSlideView *self, double factor, SlPoint anchor)
{
  double before = get_scale (self), shift;

  self->zoom = fmax (1, self->zoom * fmin (factor, MAX_SCALE / before));
  shift = 1 / before - 1 / get_scale (self);
  move_to (self, (SlPoint){ self->center.x + anchor.x * shift, self->center.y + anchor.y * shift });
}

void
sl_slide_view_zoom (SlSlideView *self, double factor)
{
  zoom_about (self, factor, (SlPoint){ 0 });
}

void
sl_slide_view_show (SlSlideView *self, const SlScene *scene, SlRect part, gboolean keep_zoom)
{
  self->scene = scene;
  self->part = part;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (keep_zoom)
    return;
  self->bounds = sl_rect_grow (part, MARGIN);
  self->zoom = 1;
  move_to (self, sl_rect_center (self->bounds));
}

static gboolean
sl_slide_view_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  SlSlideView *self = SL_SLIDE_VIEW (widget);
  double scale = get_scale (self);
  SlPoint point = { self->center.x + (x - gtk_widget_get_width (widget) / 2.0) / scale,
                    self->center.y + (y - gtk_widget_get_height (widget) / 2.0) / scale };
  const SlRegion *region = self->scene && sl_rect_contains (self->part, point)
                               ? sl_scene_hit (self->scene, point, 2, ~SL_ROLE_BIT (SL_ROLE_PLOT))
                               : NULL;

  if (region && !region->tooltip)
    region = sl_scene_hit (self->scene, point, 2, ~(SL_ROLE_BIT (SL_ROLE_PLOT) | SL_ROLE_BIT (region->role)));
  if (!region || !region->tooltip)
    return FALSE;
  gtk_tooltip_set_text (tooltip, region->tooltip);
  return TRUE;
}

static void
on_motion (SlSlideView *self, double x, double y)
{
  self->pointer = (SlPoint){ x - gtk_widget_get_width (GTK_WIDGET (self)) / 2.0,
                             y - gtk_widget_get_height (GTK_WIDGET (self)) / 2.0 };
}

static gboolean
on_scroll (SlSlideView *self, double dx, double dy)
{
  zoom_about (self, pow (1.2, -CLAMP (dy, -2, 2)), self->pointer);
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (SlSlideView *self)
{
  self->drag_center = self->center;
}

static void
on_drag_update (SlSlideView *self, double dx, double dy)
{
  double scale = get_scale (self);

  move_to (self, (SlPoint){ self->drag_center.x - dx / scale, self->drag_center.y - dy / scale });
}

static void
sl_slide_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SlSlideView *self = SL_SLIDE_VIEW (widget);
  double scale = get_scale (self);
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  SlRect area = { self->center.x - width / scale / 2, self->center.y - height / scale / 2, width / scale,
                  height / scale };
  cairo_t *cr;

  if (!self->scene)
    return;
  cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));
  cairo_scale (cr, scale, scale);
  cairo_translate (cr, -area.x, -area.y);
  cairo_rectangle (cr, self->part.x, self->part.y, self->part.width, self->part.height);
  cairo_clip (cr);
  sl_scene_paint (self->scene, cr, &area, TRUE);
  cairo_destroy (cr);
}

static void
sl_slide_view_class_init (SlSlideViewClass *klass)
{
  GTK_WIDGET_CLASS (klass)->query_tooltip = sl_slide_view_query_tooltip;
  GTK_WIDGET_CLASS (klass)->snapshot = sl_slide_view_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
sl_slide_view_init (SlSlideView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkGesture *drag = gtk_gesture_drag_new ();

  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), scroll);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  sl_slide_view_show (self, NULL, (SlRect){ 0 }, FALSE);
}
