/* Every view on the pages of a paper: the size of its text, its labels, and its warnings. */
#include "analysis/generator/sl-generate.h"
#include "drawing/charts/sl-timeline.h"
#include "drawing/picture/sl-fit.h"
#include "drawing/picture/sl-picture.h"
#include "drawing/sl-scene-private.h"
#include "drawing/slides/sl-slides.h"
#include "sl-chart-test.h"

static SlSubject *
new_subject (const SlSystem *system)
{
  SlSubject *subject = sl_subject_new (system, NULL);

  subject->bounds = sl_test_analyze (subject->system, NULL);
  subject->searched = chart_search (subject->system);
  return subject;
}

static gboolean
warns_of (const SlScene *scene, const char *words)
{
  for (guint i = 0; i < sl_scene_get_warnings (scene)->len; i++)
    if (strstr (sl_scene_get_warnings (scene)->pdata[i], words) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
is_element (const SlSceneElement *element, const char *prefix)
{
  return element->classes != NULL && g_str_has_prefix (element->classes, prefix);
}

/* No stroke of an arrow runs through a bar. */
static void
check_arrows (const SlScene *scene, const char *what)
{
  const SlSceneGroup *group = scene->groups->pdata[0];
  g_autoptr (GPtrArray) bars = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_JOB));
  gboolean in_arrow = FALSE;
  guint next = 0;

  for (guint i = 0; i < group->shapes->len; i++)
    {
      const SlSceneElement *element = sl_scene_group_begins_element (group, i, &next);
      const SlShape *shape = &g_array_index (group->shapes, SlShape, i);

      in_arrow = element != NULL ? is_element (element, "arrow") : in_arrow;
      for (guint b = 0; in_arrow && shape->kind == SL_SHAPE_LINE && b < bars->len; b++)
        if (sl_rect_overlaps (sl_rect_grow (shape->box, 0.01),
                              sl_rect_grow (((const SlRegion *) bars->pdata[b])->rect, -0.1)))
          chart_fail ("%s: an arrow runs through a bar", what);
    }
}

/* Every task with a bar that matters is named, in a label or in the keys, or else the picture warns. */
static void
check_names (const SlScene *scene, const SlSubject *subject, SlId id, const char *what)
{
  g_autoptr (SlTimeline) timeline =
      sl_timeline_new_for_input (&(SlViewInput){ .result = subject->searched }, id);
  g_autofree char *text = chart_read (scene);

  for (int job = 0; timeline != NULL && job < timeline->n_jobs && !warns_of (scene, "no room for a label");
       job++)
    {
      const SlSnapshotTask *task = sl_timeline_get_task (timeline, job);

      if (timeline->kinds[job] != SL_JOB_OTHER && sl_scene_find (scene, SL_ROLE_JOB, task->id) != NULL &&
          strstr (text, task->name) == NULL)
        chart_fail ("%s: “%s” is not named", what, task->name);
    }
}

static void
check_figure (SlSubject *subject, SlPicture picture, const char *page, const char *name)
{
  g_autofree char *what = g_strdup_printf (
      "%s, %s of %s on %s%s", name, sl_view_get_name (picture.view),
      sl_system_get_name (subject->system, picture.chain != 0 ? picture.chain : picture.graph), page,
      picture.paper ? " for a paper" : "");
  g_autoptr (SlScene) scene = NULL;
  SlExportOptions options;
  double width, height, size;
  gboolean fits;

  g_assert_true (sl_page_parse (page, &picture.options, NULL));
  picture.overlays = CHART_OVERLAYS;
  picture.no_title = picture.only_related = picture.paper;
  scene = sl_picture_build (&picture, subject, &options, NULL, NULL);
  g_assert_true (sl_export_measure (scene, SL_PICTURE_PDF, &options, &width, &height, NULL));
  size = sl_scene_get_smallest_text (scene) * width / sl_export_get_view (scene, &options).width;
  fits = fabs (width - options.page_width) < 0.1 &&
         (options.page_height == 0 || fabs (height - options.page_height) < 0.1);

  if (fits == warns_of (scene, "the page has grown"))
    chart_fail ("%s: %.0f × %.0f pt does not agree with the warnings", what, width, height);
  if (size < SL_LEAST_FONT_SIZE - 0.01 &&
      (picture.paper || sl_view_is_chart (picture.view) || !warns_of (scene, "hard to read")))
    chart_fail ("%s: text of %.1f pt", what, size);
  if (sl_view_is_chart (picture.view) && fabs (width - options.page_width) > 0.1)
    chart_fail ("%s: a chart is %.0f pt wide", what, width);
  chart_assert_no_overlap (scene, what);
  if (picture.view == SL_VIEW_SCHEDULE)
    {
      check_arrows (scene, what);
      check_names (scene, subject, picture.chain != 0 ? picture.chain : picture.graph, what);
    }
}

static void
test_examples (void)
{
  static const char *const pages[] = { "85mm", "175mm", "85x50mm" };
  g_autoptr (GPtrArray) paths = chart_list_examples ();

  g_ptr_array_add (paths, g_strdup ("tests/formats/format-2.xml"));
  g_ptr_array_add (paths, g_strdup ("tests/cases/known-overload.xml"));
  for (guint i = 0; i < paths->len; i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (paths->pdata[i]);
      g_autoptr (SlSubject) subject = new_subject (system);

      for (SlViewKind view = 0; sl_view_get_name (view) != NULL; view++)
        for (guint s = 0; s < system->graphs->len + system->chains->len; s++)
          {
            gboolean of_chain = s >= system->graphs->len;
            SlId id = *(const SlId *) (of_chain ? system->chains->pdata[s - system->graphs->len]
                                                : system->graphs->pdata[s]);
            SlPicture picture = { view, .graph = of_chain ? 0 : id, .chain = of_chain ? id : 0 };

            /* The diagrams take longest, and differ little from graph to graph. */
            if ((s > 0 && !sl_view_is_chart (view)) ||
                (of_chain && !sl_view_takes (view, SL_VIEW_OPTION_CHAIN)))
              continue;
            for (gsize p = 0; p < 2 * G_N_ELEMENTS (pages); p++)
              {
                picture.paper = p % 2 == 1;
                check_figure (subject, picture, pages[p / 2], paths->pdata[i]);
              }
          }
    }
}

static SlScene *
build (SlSubject *subject, SlPicture picture, const char *page)
{
  SlExportOptions options;

  picture.graph = ((const SlGraph *) subject->system->graphs->pdata[0])->id;
  g_assert_true (page == NULL || sl_page_parse (page, &picture.options, NULL));
  return sl_picture_build (&picture, subject, &options, NULL, NULL);
}

static void
test_warnings (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("data/examples/brake-by-wire.xml"),
                       crowd = chart_new_crowd (120);
  g_autoptr (SlSubject) subject = new_subject (system), crowded = new_subject (crowd);
  SlPicture picture = { SL_VIEW_SCHEDULE, .overlays = CHART_OVERLAYS, .paper = TRUE, .no_title = TRUE,
                        .only_related = TRUE };
  g_autoptr (SlScene) column = build (subject, picture, "85mm"), low = build (subject, picture, "85x50mm");
  g_autoptr (SlScene) strip = build (subject, picture, "85x20mm"), full = build (crowded, picture, "85mm");
  g_autofree char *text = chart_read (full);

  g_assert_cmpuint (sl_scene_get_warnings (column)->len, ==, 0);
  g_assert_cmpuint (sl_scene_get_warnings (low)->len, ==, 1);
  g_assert_true (warns_of (low, "The legend is left out"));
  g_assert_true (warns_of (strip, "the page has grown to 85 ×"));
  g_assert_true (warns_of (full, "no room for a label"));
  sl_assert_contains (text, "Last");
  sl_assert_contains (text, "Low");
  sl_assert_contains (text, "more tasks");
  chart_assert_no_overlap (full, "crowd");
}

static void
test_lossy (void)
{
  g_autoptr (SlSystem) system = chart_new_variant ("<platform>", "<omission text='A lock'/><platform>");
  g_autoptr (SlSubject) subject = new_subject (system);

  for (SlViewKind view = 0; sl_view_get_name (view) != NULL; view++)
    {
      g_autoptr (SlScene) scene = build (subject, (SlPicture){ view, .paper = TRUE, .no_title = TRUE }, NULL);
      g_autofree char *text = chart_read (scene);

      sl_assert_contains (text, sl_view_is_chart (view) ? "imported with losses" : "the import left out");
    }
}

/* Each overlay that a view takes changes its picture. */
static void
test_overlays (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (SlSubject) subject = new_subject (system);

  for (SlViewKind view = 0; sl_view_get_name (view) != NULL; view++)
    for (SlOverlays overlay = 1; overlay <= SL_OVERLAY_LEGEND; overlay <<= 1)
      {
        SlOverlays all = CHART_OVERLAYS | overlay;
        g_autoptr (SlScene) with = build (subject, (SlPicture){ view, .overlays = all }, NULL);
        g_autoptr (SlScene) without = build (subject, (SlPicture){ view, .overlays = all & ~overlay }, NULL);
        g_autoptr (GBytes) first = sl_export (with, SL_PICTURE_SVG, NULL, NULL),
                           second = sl_export (without, SL_PICTURE_SVG, NULL, NULL);

        if (g_bytes_equal (first, second) == ((sl_view_get_overlays (view) & overlay) != 0))
          chart_fail ("The view %s and the overlay %d", sl_view_get_name (view), overlay);
      }
}

static void
test_slides (void)
{
  g_autoptr (SlSystem) system =
      sl_generate (&(SlGenerateOptions){ .seed = 7, .graphs = 3, .tasks = 48, .pes = 5 }, NULL, NULL);
  g_autoptr (SlSubject) subject = new_subject (system);
  g_autoptr (GArray) keys = sl_slides_list (subject->system);

  for (guint i = 0; i < keys->len; i++)
    {
      g_autoptr (SlSlide) slide =
          sl_slide_new (subject, g_array_index (keys, SlSlideKey, i), SL_STYLE_LIGHT, -1, NULL);

      for (guint p = 0; p < slide->parts->len; p++)
        {
          SlRect part = g_array_index (slide->parts, SlRect, p);
          double scale = MIN (SL_SLIDE_ROOM_WIDTH / part.width, SL_SLIDE_ROOM_HEIGHT / part.height);

          if (sl_scene_get_smallest_text (slide->scene) * scale < 9.4)
            chart_fail ("%s, %s: text of %.1f pixels", slide->title, slide->topic,
                        sl_scene_get_smallest_text (slide->scene) * scale);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/figures/warnings", test_warnings);
  g_test_add_func ("/figures/lossy", test_lossy);
  g_test_add_func ("/figures/overlays", test_overlays);
  g_test_add_func ("/figures/slides", test_slides);
  g_test_add_func ("/figures/examples", test_examples);
  return g_test_run ();
}
