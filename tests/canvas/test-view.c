/* Panning, zooming, the tiles, and systems that are drawn on a worker. */
#include "sl-rig.h"

#include <adwaita.h>
#include <string.h>

static void
assert_on_screen (Rig *rig, SlPoint point, SlPoint expected)
{
  SlPoint found = sl_canvas_to_screen (rig->canvas, point);

  g_assert_cmpfloat_with_epsilon (found.x, expected.x, 1.5);
  g_assert_cmpfloat_with_epsilon (found.y, expected.y, 1.5);
}

static gboolean
is_visible (Rig *rig, const char *name)
{
  SlRect visible = sl_canvas_get_visible (rig->canvas), rect = rig_rect (rig, name);

  return sl_rect_contains (visible, (SlPoint){ rect.x, rect.y }) &&
         sl_rect_contains (visible, (SlPoint){ sl_rect_right (rect), sl_rect_bottom (rect) });
}

static void
test_pan (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  SlPoint card = rig_spot (rig, "Filter"), start = sl_canvas_to_screen (rig->canvas, card);

  rig_at (rig, card, "mousedown 2 mousemove_relative 50 30 mouseup 2");
  assert_on_screen (rig, card, rig_offset (start, 50, 30));
  rig_at (rig, card, "keydown space mousedown 1 mousemove_relative -- -50 20 mouseup 1 keyup space");
  assert_on_screen (rig, card, rig_offset (start, 0, 50));
  rig_input (rig, "click 5 keydown shift click 4 keyup shift");
  assert_on_screen (rig, card, rig_offset (start, 60, -10));
  rig_assert_selection (rig, "");
  rig_assert_unchanged (rig);

  rig_input (rig, "click --repeat 30 --delay 1 5");
  g_assert_true (
      sl_rect_overlaps (sl_canvas_get_visible (rig->canvas), sl_scene_get_bounds (rig->canvas->scene)));
}

static void
test_autoscroll (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  SlRect visible = sl_canvas_get_visible (rig->canvas);

  rig_hold (rig, rig_spot (rig, "Apply"), (SlPoint){ sl_rect_right (visible) - 2, 150 });
  rig_await (sl_canvas_get_visible (rig->canvas).x > visible.x + 60);
  rig_release (rig);
  g_assert_cmpfloat (rig_spot (rig, "Apply").x, >, sl_rect_right (visible) + 40);
}

static GtkEventController *
find_controller (GtkWidget *widget, GType type)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

      if (G_OBJECT_TYPE (controller) == type)
        return controller;
    }
  g_assert_not_reached ();
}

static void
test_zoom (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  SlPoint card = rig_spot (rig, "Show"), start = sl_canvas_to_screen (rig->canvas, card);
  GtkEventController *pinch = find_controller (GTK_WIDGET (rig->canvas), GTK_TYPE_GESTURE_ZOOM);
  double zoom;

  rig_at (rig, card, "keydown ctrl click --repeat 4 --delay 1 4 keyup ctrl");
  zoom = rig->canvas->zoom;
  g_assert_cmpfloat (zoom, >, 1.5);
  assert_on_screen (rig, card, start);

  /* The X server of the tests has no touchpad to pinch on. */
  g_signal_emit_by_name (pinch, "scale-changed", 1.25);
  g_assert_cmpfloat_with_epsilon (rig->canvas->zoom, zoom * 1.25, 1e-9);
  assert_on_screen (rig, card, start);

  g_assert_false (is_visible (rig, "Brake"));
  rig_keys (rig, "f");
  g_assert_true (is_visible (rig, "Brake") && is_visible (rig, "Lamp"));
  rig_click (rig, rig_spot (rig, "Read"));
  rig_keys (rig, "shift+f");
  g_assert_true (is_visible (rig, "Read") && !is_visible (rig, "Apply"));
  rig_keys (rig, "ctrl+0 ctrl+minus");
  g_assert_nonnull (rig_find_widget (GTK_WIDGET (rig->canvas), "80 %"));
  rig_click_widget (rig, rig_find_widget (GTK_WIDGET (rig->canvas), "Zoom In (Ctrl++)"));
  g_assert_cmpfloat (rig->canvas->zoom, ==, 1);
}

static cairo_surface_t *
render (SlTiles *tiles, const SlScene *scene, const SlTileView *view)
{
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, view->width * view->device_scale, view->height * view->device_scale);
  cairo_t *cr = cairo_create (surface);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) node = NULL;
  g_autoptr (SlScene) labels = sl_scene_new (sl_scene_get_theme (scene));

  do
    sl_tiles_update (tiles, scene, labels, view);
  while (!sl_tiles_are_complete (tiles));
  sl_tiles_snapshot (tiles, snapshot, NULL);
  node = gtk_snapshot_free_to_node (snapshot);
  cairo_scale (cr, view->device_scale, view->device_scale);
  gsk_render_node_draw (node, cr);
  cairo_destroy (cr);
  cairo_surface_flush (surface);
  return surface;
}

/* Pixels that differ by more than antialiasing does. Frees both surfaces. */
static int
count_differences (cairo_surface_t *a, cairo_surface_t *b)
{
  const guchar *first = cairo_image_surface_get_data (a), *second = cairo_image_surface_get_data (b);
  int size = cairo_image_surface_get_stride (a) * cairo_image_surface_get_height (a), count = 0;

  for (int i = 1; i < size; i += 4)
    count += ABS (first[i] - second[i]) > 48;
  cairo_surface_destroy (a);
  cairo_surface_destroy (b);
  return count;
}

static void
assert_tiles_are_fresh (Rig *rig)
{
  SlCanvas *canvas = rig->canvas;
  SlTileView view = { canvas->zoom, sl_canvas_to_screen (canvas, (SlPoint){ 0, 0 }), 800, 600, 1 };
  SlTiles *fresh = sl_tiles_new ();

  g_assert_cmpint (
      count_differences (render (canvas->tiles, canvas->scene, &view), render (fresh, canvas->scene, &view)),
      ==, 0);
  sl_tiles_free (fresh);
}

static void
test_tiles (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_hold (rig, rig_spot (rig, "Apply"), (SlPoint){ 700, 260 });
  rig_at (rig, (SlPoint){ 200, 250 }, "");
  assert_tiles_are_fresh (rig);
  rig_keys (rig, "Escape");
  rig_release (rig);
  assert_tiles_are_fresh (rig);

  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), ADW_COLOR_SCHEME_FORCE_DARK);
  rig_settle (rig);
  g_assert_cmpint (sl_scene_get_theme (rig->canvas->scene)->style, ==, SL_STYLE_DARK);
  assert_tiles_are_fresh (rig);
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), ADW_COLOR_SCHEME_DEFAULT);
}

/* At twice the density, the picture has the detail of twice the zoom, and is not a stretched one. */
static void
test_hidpi (void)
{
  const SlTheme *theme = sl_theme_get (SL_STYLE_LIGHT);
  g_autoptr (SlScene) scene = sl_scene_new (theme);
  SlTiles *tiles = sl_tiles_new ();
  cairo_surface_t *dense;

  sl_scene_add_rect (scene, (SlRect){ -10, -10, 400, 400 }, 0, &(SlPen){ .fill = theme->card });
  for (int i = 0; i < 300; i++)
    sl_scene_add_rect (scene, (SlRect){ i, 0, 0.5, 100 }, 0, &(SlPen){ .fill = theme->ink });
  dense = render (tiles, scene, &(SlTileView){ 1, { 0, 0 }, 300, 200, 2 });
  g_assert_cmpint (
      count_differences (dense, render (tiles, scene, &(SlTileView){ 2, { 0, 0 }, 600, 400, 1 })), ==, 0);
  sl_tiles_free (tiles);
}

static void
test_large (void)
{
  g_autoptr (GString) xml = g_string_new ("<system format='1' unit='us'><platform>");
  g_autoptr (Rig) rig = NULL;
  double top;

  for (int i = 0; i < 100; i++)
    g_string_append_printf (xml, "<pe name='p%d'/>", i);
  g_string_append (xml, "</platform>");
  for (int i = 0; i < 100; i++)
    g_string_append_printf (
        xml, "<graph name='g%d' period='100'><task name='a%d' pe='p%d' priority='1' wcet='1'/></graph>", i, i,
        i);
  rig = rig_new (g_string_append (xml, "</system>")->str, SL_VIEW_GRAPHS);

  sl_document_reveal (rig->document, rig_id (rig, "a77"));
  rig_settle (rig);
  g_assert_true (is_visible (rig, "a77"));

  /* The edit shows at once, while the whole scene is still with the worker. */
  top = rig_rect (rig, "a77").y;
  sl_canvas_nudge (rig->canvas, (SlPoint){ 0, 1 }, FALSE);
  sl_canvas_refresh (rig->canvas);
  g_assert_true (rig->canvas->building);
  g_assert_cmpfloat (sl_canvas_find (rig->canvas, rig_id (rig, "a77"))->rect.y, ==, top + SL_GRID);

  rig_type (rig, "sNext\nsLast\n");
  rig_assert_edges (rig, "g77", "a77>Next Next>Last");
  rig_await (sl_canvas_is_current (rig->canvas));
  assert_tiles_are_fresh (rig);

  /* The window closes with both workers at work. */
  sl_canvas_start_layout (rig->canvas, 0);
  sl_canvas_outdate (rig->canvas);
  sl_canvas_refresh (rig->canvas);
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add_func ("/view/pan", test_pan);
  g_test_add_func ("/view/autoscroll", test_autoscroll);
  g_test_add_func ("/view/zoom", test_zoom);
  g_test_add_func ("/view/tiles", test_tiles);
  g_test_add_func ("/view/hidpi", test_hidpi);
  g_test_add_func ("/view/large", test_large);
  return g_test_run ();
}
