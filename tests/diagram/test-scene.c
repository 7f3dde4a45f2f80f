/* Scenes, their text, their painter and their files. */
#include <math.h>
#include <string.h>

#include "drawing/picture/sl-picture.h"
#include "model/sl-error.h"
#include "sl-drawing-checks.h"

static const SlPen red = { .fill = { 1, 0, 0, 1 } };

static SlScene *
new_scene (void)
{
  return sl_scene_new (sl_theme_get (SL_STYLE_LIGHT));
}

/* The pixel at the scene's @point, painted at @scale. */
static guint32
pixel_at (const SlScene *scene, SlPoint point, double scale, const SlRect *area, gboolean simplify)
{
  guint32 pixel = 0;
  cairo_surface_t *surface =
      cairo_image_surface_create_for_data ((guchar *) &pixel, CAIRO_FORMAT_ARGB32, 1, 1, 4);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, scale, scale);
  cairo_translate (cr, -point.x, -point.y);
  sl_scene_paint (scene, cr, area, simplify);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  return pixel;
}

static void
test_culling_and_detail (void)
{
  g_autoptr (SlScene) scene = new_scene ();

  for (int i = 0; i < 200; i++)
    sl_scene_add_rect (scene, (SlRect){ i * 1000, 0, 100, 100 }, 0, &red);
  sl_scene_set_detail (scene, SL_DETAIL_OVERVIEW);
  sl_scene_add_rect (scene, (SlRect){ 0, 500, 100, 100 }, 0, &red);
  sl_scene_set_detail (scene, SL_DETAIL_FINE);
  sl_scene_add_rect (scene, (SlRect){ 0, 200, 100, 100 }, 0, &red);

  g_assert_cmphex (pixel_at (scene, (SlPoint){ 150010, 10 }, 1, &(SlRect){ 150000, 0, 20, 20 }, TRUE), ==,
                   0xffff0000);
  g_assert_cmphex (pixel_at (scene, (SlPoint){ 150010, 10 }, 1, &(SlRect){ 0, 0, 20, 20 }, TRUE), ==, 0);
  for (int simplify = 0; simplify < 2; simplify++)
    {
      SlRect area = { 0, 0, 900, 900 };

      g_assert_cmpint (pixel_at (scene, (SlPoint){ 10, 510 }, 0.1, &area, simplify) != 0, ==, simplify);
      g_assert_cmpint (pixel_at (scene, (SlPoint){ 10, 210 }, 0.1, &area, simplify) != 0, ==, !simplify);
    }
  g_assert_cmpfloat (sl_scene_get_bounds (scene).height, ==, 300);
}

static void
test_hits_and_groups (void)
{
  g_autoptr (SlScene) scene = new_scene (), moved = new_scene ();
  const SlPoint course[] = { { 0, 0 }, { 100, 100 } };

  sl_scene_begin_group (scene, 1);
  sl_scene_add_region (scene, &(SlRegion){ SL_ROLE_TASK, 1, .rect = { 0, 0, 100, 100 } });
  sl_scene_begin_group (scene, 2);
  sl_scene_add_region (scene,
                       &(SlRegion){ SL_ROLE_EDGE, 2, .points = course, .n_points = 2, .tooltip = "edge" });
  g_assert_cmpuint (sl_scene_hit (scene, (SlPoint){ 50, 52 }, 3, G_MAXUINT)->id, ==, 2);
  g_assert_cmpuint (sl_scene_hit (scene, (SlPoint){ 50, 60 }, 3, G_MAXUINT)->id, ==, 1);
  g_assert_null (sl_scene_hit (scene, (SlPoint){ 50, 60 }, 3, SL_ROLE_BIT (SL_ROLE_EDGE)));

  sl_scene_begin_group (scene, 1);
  sl_scene_add_region (scene, &(SlRegion){ SL_ROLE_TASK, 3, .rect = { 0, 0, 100, 100 } });
  g_assert_null (sl_scene_find (scene, SL_ROLE_TASK, 1));
  g_assert_cmpuint (sl_scene_hit (scene, (SlPoint){ 50, 52 }, 3, G_MAXUINT)->id, ==, 2);

  sl_scene_add_scene (moved, scene, 1000, 0);
  g_assert_cmpstr (sl_scene_hit (moved, (SlPoint){ 1050, 50 }, 1, G_MAXUINT)->tooltip, ==, "edge");
}

static void
test_text_keeps_its_width (void)
{
  const char *const texts[] = { "Read the pedal twice", "Bremsflüssigkeitsstandsüberwachung",
                                "브레이크 제어 작업 🚗🚗🚗",
                                "e\xcc\x81"
                                "e\xcc\x81"
                                "e\xcc\x81"
                                "e\xcc\x81"
                                "e\xcc\x81 cluster",
                                "bad \xff\x01 bytes here" };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    for (int width = 40; width < 200; width += 13)
      for (int wrap = 0; wrap < 2; wrap++)
        {
          g_autoptr (SlScene) scene = new_scene ();
          SlFont font = { 13, .align = SL_ALIGN_RIGHT, .max_width = width, .wrap = wrap };
          SlRect box = sl_scene_add_text (scene, 0, 0, texts[i], &font),
                 measured = sl_text_measure (texts[i], &font);
          g_autoptr (GPtrArray) lines = sl_scene_list_texts (scene);
          gboolean too_long = sl_text_measure (texts[i], &(SlFont){ 13 }).width > width;

          g_assert_cmpfloat (box.width, <=, width + 0.5);
          g_assert_cmpfloat_with_epsilon (box.x, measured.x, 1e-6);
          g_assert_cmpfloat_with_epsilon (box.height, measured.height, 1e-6);
          g_assert_cmpint (sl_scene_says (scene, "…"), ==, too_long && !wrap);
          g_assert_cmpint (lines->len > 1, ==, too_long && wrap);
          for (guint l = 0; l < lines->len; l++)
            g_assert_true (g_utf8_validate (lines->pdata[l], -1, NULL) &&
                           !g_unichar_ismark (g_utf8_get_char (lines->pdata[l])));
        }
}

static void
test_numbers_keep_their_units (void)
{
  const char *text = "It runs for 810 µs and is delayed for 5.21 ms, or 12 % of 2 s in all.";

  for (int width = 90; width < 400; width += 3)
    {
      g_autoptr (SlScene) scene = new_scene ();
      g_autoptr (GPtrArray) lines = NULL;

      sl_scene_add_text (scene, 0, 0, text, &(SlFont){ 13, .max_width = width, .wrap = TRUE });
      lines = sl_scene_list_texts (scene);
      for (guint i = 0; i < lines->len; i++)
        g_assert_false (g_regex_match_simple ("[0-9]$", lines->pdata[i], 0, 0));
    }
}

/* The table of widths must agree with what Pango paints. */
static void
test_ink_stays_in_its_box (void)
{
  const char *const texts[] = { "WAVE To 1,000 µs ≤ fifty", "Größe", "브레이크",
                                "mmmmmmmmmmmmmmmmmmmmmmmmmmmmmm" };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (SlScene) scene = new_scene ();
      SlRect box = sl_scene_add_text (scene, 0, 0, texts[i / 2], &(SlFont){ 13, i % 2, red.fill }), ink;
      cairo_surface_t *recording = cairo_recording_surface_create (CAIRO_CONTENT_COLOR_ALPHA, NULL);
      cairo_t *cr = cairo_create (recording);

      sl_scene_paint (scene, cr, NULL, FALSE);
      cairo_recording_surface_ink_extents (recording, &ink.x, &ink.y, &ink.width, &ink.height);
      cairo_destroy (cr);
      cairo_surface_destroy (recording);
      g_assert_cmpfloat (sl_rect_right (ink), <=, box.width + 2);
      g_assert_cmpfloat (ink.width, >=, box.width * 0.88);
    }
}

static void
test_size_limits (void)
{
  g_autoptr (SlScene) scene = new_scene ();

  sl_scene_add_rect (scene, (SlRect){ 0, 0, 40000, 10 }, 0, &red);
  sl_scene_add_rect (scene, (SlRect){ 0, 0, NAN, 10 }, 0, &red);
  for (SlPictureFormat format = SL_PICTURE_SVG; format <= SL_PICTURE_PDF; format++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (GBytes) whole = sl_export (scene, format, NULL, &error);
      g_autoptr (GBytes) small = sl_export (scene, format, &(SlExportOptions){ .scale = 0.1 }, NULL);

      g_assert_cmpint (whole != NULL, ==, format == SL_PICTURE_SVG);
      g_assert_true (whole || g_error_matches (error, SL_ERROR, SL_ERROR_LIMIT));
      g_assert_nonnull (small);
    }
}

static void
test_pages (void)
{
  const char *const wrong[] = { "", "a9", "160", "0mm", "-5in", "nanmm", "10x", "1e9mm", "6x0in", "6x4" };
  SlExportOptions page = { 0 };

  g_assert_true (sl_page_parse (" A4-Landscape", &page, NULL));
  g_assert_true (page.page_width == 842 && page.page_height == 595);
  g_assert_true (sl_page_parse ("6 × 4 in", &page, NULL));
  g_assert_true (page.page_width == 432 && page.page_height == 288);
  g_assert_true (sl_page_parse ("127mm", &page, NULL));
  g_assert_true (page.page_width == 360 && page.page_height == 0);
  for (guint i = 0; i < G_N_ELEMENTS (wrong); i++)
    g_assert_false (sl_page_parse (wrong[i], &page, NULL));
}

static void
test_contrast (void)
{
  for (SlStyle style = SL_STYLE_LIGHT; style <= SL_STYLE_GREY; style++)
    {
      const SlTheme *t = sl_theme_get (style);
      const SlColor inks[] = { t->ink,    t->dim_ink,  t->accent,     t->meets,   t->unproven,
                               t->misses, t->critical, t->preemption, t->blocking };

      for (guint i = 0; i < G_N_ELEMENTS (inks); i++)
        g_assert_cmpfloat (fmin (sl_color_contrast (inks[i], t->frame), sl_color_contrast (inks[i], t->card)),
                           >=, 4.5);
      for (guint i = 0; i < 10; i++)
        g_assert_cmpfloat (
            sl_color_contrast (sl_theme_series (t, i), sl_theme_ink_on (t, sl_theme_series (t, i))), >=, 4.5);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/scene/culling-and-detail", test_culling_and_detail);
  g_test_add_func ("/scene/hits-and-groups", test_hits_and_groups);
  g_test_add_func ("/text/keeps-its-width", test_text_keeps_its_width);
  g_test_add_func ("/text/numbers-keep-their-units", test_numbers_keep_their_units);
  g_test_add_func ("/text/ink-stays-in-its-box", test_ink_stays_in_its_box);
  g_test_add_func ("/export/size-limits", test_size_limits);
  g_test_add_func ("/export/pages", test_pages);
  g_test_add_func ("/theme/contrast", test_contrast);
  return g_test_run ();
}
