/* Flat and large systems: single cards under headings, the colours of many PEs, and links that stay apart. */
#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-diagram-views.h"
#include "drawing/diagram/sl-headings.h"
#include "drawing/diagram/sl-rect-index.h"
#include "sl-drawing-checks.h"

#define N_SENDERS 12
/* What a window of 1024 × 600 leaves for the canvas. */
#define VIEW_WIDTH 640.0
#define VIEW_HEIGHT 400.0

/* Like a vehicle's bus: 300 frames from senders of very different sizes. Late is the last to win, and misses.
 */
static SlSystem *
new_bus (void)
{
  SlSystem *system = sl_system_new (SL_UNIT_US);
  SlId bus = sl_system_add_pe (system, "Powertrain CAN", TRUE)->id;

  for (int i = 0; i < 300; i++)
    {
      g_autofree char *name = i == 299 ? g_strdup ("Late") : g_strdup_printf ("Frame_%d", i);
      SlGraph *graph = sl_system_add_graph (system, name, 200000);
      SlTask *task = sl_system_add_task (system, graph, name);

      task->pe = bus;
      task->priority = 300 - i;
      task->wcet = 270;
      task->sender = g_strdup_printf ("ECU %d", (int) sqrt (i * 7 % (N_SENDERS * N_SENDERS)));
      graph->deadline = i == 299 ? 5000 : SL_TIME_NONE;
    }
  sl_layout_complete (system, NULL);
  return system;
}

static void
test_bus_by_sender (void)
{
  g_autoptr (SlSystem) system = new_bus ();
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  SlViewInput input = { system, sl_theme_get (SL_STYLE_LIGHT), result, .overlays = SL_OVERLAY_DEFAULT };
  g_autoptr (SlScene) scene = sl_graphs_view_build (&input), labels = NULL;
  g_autoptr (GPtrArray) headings = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_HEADING));
  g_autoptr (GArray) boxes = sl_scene_list_text_boxes (scene);
  g_autoptr (GPtrArray) texts = sl_scene_list_texts (scene);
  SlRect bounds = sl_scene_get_bounds (scene);
  double zoom = fmin (VIEW_WIDTH / bounds.width, VIEW_HEIGHT / bounds.height);
  int legible = 0;

  sl_check_graphs (scene, system);
  sl_check_texts_apart (scene);
  g_assert_cmpuint (headings->len, ==, N_SENDERS + 1);

  /* With all in view, the load and the worst frame are at least 7 pixels high. */
  for (guint i = 0; i < texts->len; i++)
    if (g_str_has_prefix (texts->pdata[i], "Worst: Late, ") || g_str_equal (texts->pdata[i], "load 40.5 %"))
      legible += g_array_index (boxes, SlRect, i).height * zoom >= 7 * 1.3;
  g_assert_cmpint (legible, ==, 2);

  for (int further = 1; further <= 16; further *= 4)
    {
      g_clear_pointer (&labels, sl_scene_free);
      labels = sl_headings_magnify (scene, zoom / further);
      sl_check_texts_apart (labels);
      g_assert_cmpfloat (sl_scene_get_smallest_text (labels) * zoom / further, >=, 10);
      g_assert_true (sl_scene_says (labels, further == 1 ? "ECU 8" : "Power"));
    }
  g_clear_pointer (&labels, sl_scene_free);
  labels = sl_headings_magnify (scene, 1);
  g_assert_cmpfloat (sl_scene_get_bounds (labels).width, ==, 0);
}

static void
test_tables_are_in_order (void)
{
  g_autoptr (SlSystem) system = new_bus ();

  for (guint a = 0; a < system->graphs->len; a++)
    for (guint b = a + 1; b < system->graphs->len; b++)
      {
        const SlGraph *higher = system->graphs->pdata[a], *lower = system->graphs->pdata[b];

        if (g_str_equal (((SlTask *) higher->tasks->pdata[0])->sender,
                         ((SlTask *) lower->tasks->pdata[0])->sender))
          g_assert_true (higher->position.y < lower->position.y ||
                         (higher->position.y == lower->position.y && higher->position.x < lower->position.x));
      }
}

static void
test_pes_differ_in_colour (void)
{
  for (SlStyle style = SL_STYLE_LIGHT; style <= SL_STYLE_DARK; style++)
    for (guint a = 0; a < 24; a++)
      {
        const SlTheme *theme = sl_theme_get (style);
        SlColor one = sl_theme_series (theme, a);

        g_assert_cmpfloat (sl_color_contrast (one, sl_theme_ink_on (theme, one)), >=, 4.3);
        for (guint b = 0; b < a; b++)
          {
            SlColor other = sl_theme_series (theme, b);

            g_assert_cmpfloat (fabs (one.red - other.red) + fabs (one.green - other.green) +
                                   fabs (one.blue - other.blue),
                               >, 0.12);
          }
      }
}

/* How far @link runs within a few pixels of @other. */
static double
measure_overlap (const SlRegion *link, const SlRegion *other)
{
  g_autoptr (SlRectIndex) wire = sl_rect_index_new ();
  double shared = 0;

  for (int i = 0; i + 1 < other->n_points; i++)
    sl_rect_index_add (wire, sl_rect_grow (sl_rect_around (other->points + i, 2), 3));
  for (int i = 0; i + 1 < link->n_points; i++)
    {
      SlPoint a = link->points[i], b = link->points[i + 1];
      int n = (int) ceil (sl_point_distance (a, b));

      for (int k = 0; k < n; k++)
        if (sl_rect_index_hits (
                wire, (SlRect){ a.x + (b.x - a.x) * k / n, a.y + (b.y - a.y) * k / n, 0.1, 0.1 }, NULL))
          shared += sl_point_distance (a, b) / n;
    }
  return shared;
}

static void
test_gateway_links_stay_apart (void)
{
  /* Of the second bus: below the first, beside it on either side, and above the gateway. */
  static const SlPoint places[] = { { 0, 400 }, { 700, 200 }, { -700, 200 }, { 0, -200 }, { 300, 400 } };

  for (guint i = 0; i < G_N_ELEMENTS (places); i++)
    {
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
      SlPe *gateway = sl_system_add_pe (system, "Gateway", FALSE);
      SlPe *first = sl_system_add_pe (system, "Body", TRUE),
           *second = sl_system_add_pe (system, "Chassis", TRUE);
      SlId links[] = { sl_system_add_link (system, gateway->id, first->id)->id,
                       sl_system_add_link (system, gateway->id, second->id)->id };
      g_autoptr (SlScene) scene = NULL;
      const SlRegion *a, *b;

      gateway->position = (SlPosition){ TRUE, 160, 0 };
      first->position = (SlPosition){ TRUE, 0, 200 };
      second->position = (SlPosition){ TRUE, places[i].x, places[i].y };
      scene = sl_platform_view_build (&(SlViewInput){ system, sl_theme_get (SL_STYLE_LIGHT) });
      a = sl_scene_find (scene, SL_ROLE_LINK, links[0]);
      b = sl_scene_find (scene, SL_ROLE_LINK, links[1]);
      g_assert_cmpfloat (sl_point_distance (a->points[0], b->points[0]), >=, 16);
      g_assert_cmpfloat (measure_overlap (a, b), <, 12);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/large/bus-by-sender", test_bus_by_sender);
  g_test_add_func ("/large/tables-are-in-order", test_tables_are_in_order);
  g_test_add_func ("/large/pes-differ-in-colour", test_pes_differ_in_colour);
  g_test_add_func ("/large/gateway-links-stay-apart", test_gateway_links_stay_apart);
  return g_test_run ();
}
