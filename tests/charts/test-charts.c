/* The bounds chart, the waterfall and line plots, and what holds for every chart. */
#include <math.h>

#include "drawing/charts/sl-charts.h"
#include "drawing/charts/sl-plot.h"
#include "drawing/charts/sl-why.h"
#include "drawing/picture/sl-views.h"
#include "drawing/sl-export.h"
#include "sl-chart-test.h"

static const SlViewKind kinds[] = { SL_VIEW_BOUNDS, SL_VIEW_SCHEDULE, SL_VIEW_WHY, SL_VIEW_VERDICTS };

static void
check_labels (const SlSystem *system, const char *name)
{
  g_autoptr (SlResult) result = chart_search (system);
  g_autoptr (GArray) pes = g_array_new (FALSE, FALSE, sizeof (SlId));
  const SlViewInput variants[] = { { .width = 960 }, { .width = 736, .expanded = pes }, { .width = 480 } };

  for (int pe = 0; pe < result->snapshot->n_pes; pe++)
    g_array_append_val (pes, result->snapshot->pes[pe].id);
  for (gsize i = 0; i < G_N_ELEMENTS (kinds) * G_N_ELEMENTS (variants); i++)
    {
      SlViewInput input = variants[i % G_N_ELEMENTS (variants)];
      g_autoptr (SlScene) scene = NULL;

      input.system = system;
      input.theme = sl_theme_get (SL_STYLE_LIGHT);
      input.result = result;
      input.overlays = CHART_OVERLAYS;
      scene = sl_view_build (kinds[i / G_N_ELEMENTS (variants)], &input);
      chart_assert_no_overlap (scene, name);
      g_assert_cmpfloat (sl_scene_get_bounds (scene).x, >=, -4);
      g_assert_cmpfloat (sl_rect_right (sl_scene_get_bounds (scene)), <=, input.width + 4);
    }
}

static void
test_labels (void)
{
  g_autoptr (GPtrArray) paths = chart_list_examples ();

  g_ptr_array_add (paths, g_strdup ("tests/cases/known-overload.xml"));
  g_ptr_array_add (paths, g_strdup ("tests/cases/known-zero-wcet.xml"));
  g_ptr_array_add (paths, g_strdup ("tests/cases/known-long-jitter.xml"));
  for (guint i = 0; i < paths->len; i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (paths->pdata[i]);

      check_labels (system, paths->pdata[i]);
    }
}

static void
test_extremes (void)
{
  static const char *const variants[][2] = {
    { "period='1000' jitter='10' deadline='300'",
      "period='9000000000000000000' jitter='4000000000000000001'" },
    { "deadline='300'", "deadline='1'" },
    { "wcet='15'", "wcet='1500'" },
    { "name='Tick'",
      "name='A task with a name that goes on and on, far beyond the width of any heading or bar'" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (variants); i++)
    {
      g_autoptr (SlSystem) system = chart_new_variant (variants[i][0], variants[i][1]);

      check_labels (system, variants[i][1]);
    }
}

static void
test_unanalysed (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_autoptr (SlScene) scene =
          sl_view_build (kinds[i], &(SlViewInput){ system, sl_theme_get (SL_STYLE_DARK) });
      g_autofree char *text = chart_read (scene);

      g_assert_cmpstr (text, ==, "Nothing has been analysed yet.");
    }
}

static void
test_unsafe_method (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (SlResult) result = sl_test_analyze (system, "rta");
  g_autoptr (SlScene) scene =
      sl_bounds_view_build (&(SlViewInput){ system, sl_theme_get (SL_STYLE_GREY), result });
  g_autofree char *text = chart_read (scene);

  sl_assert_contains (text, "The method “rta” is not safe");
}

static void
test_awkward_names (void)
{
  g_autoptr (SlSystem) system = chart_new_awkward_system ();
  g_autoptr (SlResult) result = chart_search (system);
  const char *folder = sl_test_make_folder ();

  for (gsize i = 0; i <= SL_STYLE_GREY; i++)
    {
      SlViewInput input = { system, sl_theme_get ((SlStyle) i), result, .overlays = CHART_OVERLAYS,
                            .width = 1400 };
      g_autoptr (SlScene) scene = sl_view_build (kinds[i], &input);
      g_autofree char *text = chart_read (scene);
      g_autoptr (GBytes) svg = sl_export (scene, SL_PICTURE_SVG, NULL, NULL);
      g_autofree char *source = g_strndup (g_bytes_get_data (svg, NULL), g_bytes_get_size (svg));
      g_autofree char *path = chart_write_file (folder, "chart.svg", svg);
      g_autofree char *png = chart_run ((const char *[]){ "rsvg-convert", "--zoom=0.2", path, NULL });

      for (gsize j = 0; chart_awkward_names[j] != NULL; j++)
        sl_assert_contains (text, chart_awkward_names[j]);
      g_assert_null (strstr (source, "<b>"));
      g_assert_null (strstr (source, "<i>"));
      g_assert_true (g_str_has_prefix (png + 1, "PNG"));
    }
}

static guint32
pixel_at (cairo_surface_t *image, double x, double y)
{
  const guchar *row = cairo_image_surface_get_data (image) + (int) y * cairo_image_surface_get_stride (image);

  return ((const guint32 *) row)[(int) x] & 0xffffff;
}

/* Read finishes from 20 to 65: the jitter, one Tick and its own 40. */
static void
test_bounds (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (SlResult) result = chart_search (system);
  SlViewInput input = { system, sl_theme_get (SL_STYLE_GREY), result,
                        .only_graph = result->snapshot->graphs[0].id, .to = 200 };
  g_autoptr (SlScene) scene = sl_bounds_view_build (&input);
  const SlRegion *row = sl_scene_find (scene, SL_ROLE_TASK, chart_find_task (system, "Read"));
  SlRect plot = sl_scene_find (scene, SL_ROLE_PLOT, input.only_graph)->rect;
  double y = sl_rect_center (row->rect).y + 10;
  double scale = plot.width / 200;
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 960, 400);
  cairo_t *cr = cairo_create (image);
  guint32 bar;

  sl_scene_paint (scene, cr, NULL, FALSE);
  cairo_surface_flush (image);
  bar = pixel_at (image, plot.x + 45 * scale, y);
  g_assert_cmphex (bar, !=, 0);
  g_assert_cmphex (pixel_at (image, plot.x + 19 * scale, y), ==, 0);
  g_assert_cmphex (pixel_at (image, plot.x + 21 * scale, y), ==, bar);
  g_assert_cmphex (pixel_at (image, plot.x + 63 * scale, y), ==, bar);
  g_assert_cmphex (pixel_at (image, plot.x + 65 * scale, y) & 0xff, ==, lround (input.theme->ink.blue * 255));
  g_assert_cmphex (pixel_at (image, plot.x + 68 * scale, y), ==, 0);
  sl_assert_contains (row->tooltip, "Release: 0 µs to 10 µs");
  sl_assert_contains (row->tooltip, "Finish: 20 µs to 65 µs\nLatest finish seen: 65 µs");
  cairo_destroy (cr);
  cairo_surface_destroy (image);
}

static void
test_why_known (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  SlId send = chart_find_task (system, "Send");
  SlViewInput input = { system, sl_theme_get (SL_STYLE_LIGHT), result, .selection = &send, .n_selection = 1 };
  g_autoptr (SlWhy) why = sl_why_new_for_input (&input);
  g_autofree char *sentence = sl_why_describe (why);
  g_autoptr (SlScene) scene = sl_why_build_waterfall (why, input.theme, 280);
  g_autofree char *text = chart_read (scene);
  const SlRegion *rival = sl_scene_find (scene, SL_ROLE_RIVAL, chart_find_task (system, "State"));

  g_assert_cmpstr (
      sentence, ==,
      "Send finishes at most 145 µs after the activation. The bound charges 70 µs of execution and 75 µs of "
      "delays. The largest charge is 50 µs for State (Lights), which can block it on CAN.");
  g_assert_cmpstr (text, ==,
                   "Charged 10 µs Release jitter 70 µs Execution Read → Send CPU: Read 15 µs Delayed by Tick "
                   "1 job of Clock · charged to "
                   "Read CAN: Send 50 µs Blocked by State 1 job of Lights · charged to Send 145 µs Bound µs "
                   "0 20 40 60 80 100 120");
  g_assert_true (sl_scene_hit (scene, sl_rect_center (rival->rect), 0, SL_ROLE_BIT (SL_ROLE_RIVAL)) == rival);
  chart_assert_no_overlap (scene, "waterfall");
}

static void
test_why_unbounded (void)
{
  g_autoptr (SlSystem) system = chart_new_variant ("wcet='15'", "wcet='1500'");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autoptr (SlWhy) why = sl_why_new (result, 0, -1);
  g_autofree char *sentence = sl_why_describe (why);

  g_assert_true (g_str_has_prefix (sentence, "Brake has no bound"));
  sl_assert_contains (sentence, "CPU");
}

/* Both columns add up, in the causes and in the rows that sum them. */
static void
check_causes (const SlWhy *why, SlTime observed)
{
  g_autoptr (GArray) steps = sl_why_list_steps (why);
  const GArray *lists[] = { why->causes, steps };

  g_assert_cmpint (why->seen, <=, observed);
  g_assert_true (why->seen == observed || why->task >= 0);
  for (gsize l = 0; l < G_N_ELEMENTS (lists); l++)
    {
      SlTime charged = 0, seen = 0;

      for (guint i = 0; i < lists[l]->len; i++)
        {
          charged += g_array_index (lists[l], SlCause, i).time;
          seen += g_array_index (lists[l], SlCause, i).seen;
          g_assert_cmpint (g_array_index (lists[l], SlCause, i).seen, >=, 0);
        }
      g_assert_cmpint (charged, ==, why->limits.bound);
      g_assert_cmpint (seen, ==, why->seen);
    }
}

static void
test_why_adds_up (void)
{
  g_autoptr (GPtrArray) paths = chart_list_examples ();

  g_ptr_array_add (paths, g_strdup ("tests/formats/format-2.xml"));
  for (guint i = 0; i < paths->len; i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (paths->pdata[i]);
      g_autoptr (SlResult) result = chart_search (system);

      for (int task = 0; task < result->snapshot->n_tasks; task++)
        {
          int graph = result->snapshot->tasks[task].graph;
          g_autoptr (SlWhy) of_task = sl_why_new (result, graph, task);
          g_autoptr (SlWhy) of_graph = sl_why_new (result, graph, -1);

          check_causes (of_task, result->tasks[task].observed);
          check_causes (of_graph, result->graphs[graph].observed);
        }
      for (int c = 0; c < result->snapshot->n_chains * SL_N_LATENCIES; c++)
        {
          g_autoptr (SlWhy) why = sl_why_new_for_chain (result, c / SL_N_LATENCIES, c % SL_N_LATENCIES);

          if (why->limits.bound != SL_TIME_UNBOUNDED)
            check_causes (why, result->chains[why->chain].latencies[why->latency].observed);
        }
    }
}

/* Sixty equal frames delay Last, and one that is shorter than any of them blocks it. */
static void
test_why_many (void)
{
  g_autoptr (SlSystem) system = chart_new_crowd (60);
  g_autoptr (SlResult) result = chart_search (system);
  g_autoptr (SlWhy) why = sl_why_new (result, 0, -1);
  g_autoptr (GArray) steps = sl_why_list_steps (why);
  g_autoptr (SlScene) scene = sl_why_build_waterfall (why, sl_theme_get (SL_STYLE_LIGHT), 760);
  g_autofree char *text = chart_read (scene);
  int n_rivals = 0;

  check_causes (why, result->graphs[0].observed);
  g_assert_cmpuint (steps->len, <=, 16);
  for (guint i = 0; i < steps->len; i++)
    {
      const SlCause *step = &g_array_index (steps, SlCause, i);

      g_assert_cmpint (step->time, <=, why->limits.bound / 4);
      n_rivals += step->kind == SL_PART_PREEMPTION ? MAX (step->n_rivals, 1) : 0;
    }
  g_assert_cmpint (n_rivals, ==, 60);
  sl_assert_contains (text, "Blocked by Low");
  sl_assert_contains (text, "CAN: Last");
  sl_assert_contains (text, "Delayed by 15 more rivals");
}

/* With no bound there is a word, and no bar. */
static void
test_verdicts (void)
{
  g_autoptr (SlSystem) system = chart_new_variant ("wcet='20'", "wcet='2000'");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autoptr (SlScene) scene = sl_verdicts_view_build (
      &(SlViewInput){ system, sl_theme_get (SL_STYLE_LIGHT), result, .compact = TRUE });
  g_autoptr (GBytes) svg = sl_export (scene, SL_PICTURE_SVG, NULL, NULL);
  const char *row = strstr (g_bytes_get_data (svg, NULL), "id=\"verdict-Brake\"");
  g_autofree char *shapes = g_strndup (row, strstr (row, "</g>") - row);

  sl_assert_contains (shapes, ">no bound<");
  g_assert_null (strstr (shapes, "rx=\"1.5\""));
  sl_assert_contains (row, "id=\"verdict-Clock\"");
  sl_assert_contains (row, "rx=\"1.5\"");
}

static void
test_plot (void)
{
  static const SlPoint rising[] = { { 10, 1 }, { 20, INFINITY }, { 30, 90 }, { 40, 800 } };
  static const SlPoint single[] = { { 5, 0 } };
  const SlSeries series[] = { { "<b>A", rising, 4, 500 }, { "B", single, 1 } };
  const SlPlot plots[] = {
    { "Title", "Across", "Up", series, 2, .mark_label = "Now", .mark_x = 25 },
    { "Title", .series = series, .n_series = 2, .log_y = TRUE },
    { .series = &series[1], .n_series = 1, .width = 240, .height = 100 },
    { "Empty" },
  };
  const char *expected[] = { "Title <b>A B Up 0 200 400 600 800 5 10 15", "1 10 100 1000", "B 0", "Empty" };

  for (gsize i = 0; i < G_N_ELEMENTS (plots); i++)
    {
      g_autoptr (SlScene) scene = sl_plot_build (&plots[i], sl_theme_get (SL_STYLE_LIGHT));
      g_autofree char *text = chart_read (scene);

      sl_assert_contains (text, expected[i]);
      chart_assert_no_overlap (scene, expected[i]);
      g_assert_cmpfloat (sl_scene_get_bounds (scene).height, <, 450);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/charts/plot", test_plot);
  g_test_add_func ("/charts/unanalysed", test_unanalysed);
  g_test_add_func ("/charts/unsafe-method", test_unsafe_method);
  g_test_add_func ("/charts/bounds", test_bounds);
  g_test_add_func ("/charts/why/known", test_why_known);
  g_test_add_func ("/charts/why/unbounded", test_why_unbounded);
  g_test_add_func ("/charts/why/adds-up", test_why_adds_up);
  g_test_add_func ("/charts/why/many", test_why_many);
  g_test_add_func ("/charts/verdicts", test_verdicts);
  g_test_add_func ("/charts/awkward-names", test_awkward_names);
  g_test_add_func ("/charts/extremes", test_extremes);
  g_test_add_func ("/charts/labels", test_labels);
  return g_test_run ();
}
