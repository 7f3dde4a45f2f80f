#include "drawing/picture/sl-fit.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/picture/sl-reflow.h"

#define MM_PER_POINT (25.4 / 72)
/* The smallest text of a chart, when a pixel has its usual size of three quarters of a point. */
#define SCREEN_FONT_SIZE (SL_CHART_TINY_SIZE * 0.75)
/* A page that would have to grow beyond what PDF allows shrinks its picture after all. */
#define MAX_SIDE 14400

/* What a chart gives up in order to fit its page, step by step. */
typedef enum
{
  GIVE_NOTHING,
  GIVE_SPACE,
  GIVE_TEXT_SIZE,
  GIVE_TITLE,
  GIVE_LEGEND,
} Concession;

static gboolean
fits_page (const SlScene *scene, const SlExportOptions *options)
{
  SlRect view = sl_export_get_view (scene, options);
  double zoom = sl_export_get_points_per_pixel (scene, options);

  return (options->page_width <= 0 || view.width * zoom <= options->page_width + 0.01) &&
         (options->page_height <= 0 || view.height * zoom <= options->page_height + 0.01);
}

static void
check_page (SlScene *scene, SlExportOptions *options)
{
  SlRect view = sl_export_get_view (scene, options);
  double zoom = sl_export_get_points_per_pixel (scene, options);
  double size;

  if (options->page_width > 0 && MAX (view.width, view.height) * zoom > MAX_SIDE)
    options->points_per_pixel = 0;
  size = sl_scene_get_smallest_text (scene) * sl_export_get_points_per_pixel (scene, options);
  if (!fits_page (scene, options))
    sl_scene_warn (
        scene,
        _ ("The picture does not fit its page with text of %.3g pt, so the page has grown to %.0f × %.0f "
           "mm. Choose a larger page, or show less."),
        size, round (view.width * zoom * MM_PER_POINT), round (view.height * zoom * MM_PER_POINT));
  else if (options->page_width > 0 && size > 0 && size < SL_LEAST_FONT_SIZE - 0.01)
    sl_scene_warn (
        scene,
        _ ("On this page the smallest text is %.2g pt, and less than %d pt is hard to read. Choose a "
           "larger page, or one graph."),
        floor (size * 10) / 10, SL_LEAST_FONT_SIZE);
}

static SlScene *
build_chart (SlViewKind kind, SlViewInput input, double font_size, Concession given, SlExportOptions *options)
{
  SlRect room;

  if (font_size <= 0)
    font_size = given >= GIVE_TEXT_SIZE ? SL_LEAST_FONT_SIZE
                : input.compact         ? SL_PAPER_FONT_SIZE
                                        : SCREEN_FONT_SIZE;
  options->points_per_pixel = font_size / SL_CHART_TINY_SIZE;
  room = sl_export_get_room (options);
  input.width = room.width;
  input.height = given >= GIVE_TEXT_SIZE ? room.height : 0;
  input.compact |= given >= GIVE_SPACE || (room.width > 0 && room.width < SL_CHART_LEAST_ROOMY_WIDTH);
  if (input.compact && !options->tight)
    {
      options->tight = TRUE;
      return build_chart (kind, input, font_size, given, options);
    }
  input.no_title |= given >= GIVE_TITLE;
  if (given >= GIVE_LEGEND)
    input.overlays &= ~SL_OVERLAY_LEGEND;
  return sl_view_build (kind, &input);
}

static SlScene *
fit_chart (SlViewKind kind, const SlViewInput *input, double font_size, SlExportOptions *options)
{
  gboolean has_legend = (input->overlays & sl_view_get_overlays (kind) & SL_OVERLAY_LEGEND) != 0;

  for (Concession given = GIVE_NOTHING; given <= GIVE_LEGEND; given++)
    {
      SlExportOptions tried = *options;
      g_autoptr (SlScene) scene = build_chart (kind, *input, font_size, given, &tried);

      /* In a narrow column, smaller text may make room for the labels that a chart warns of. */
      if (!fits_page (scene, &tried) ||
          (tried.tight && given < GIVE_TEXT_SIZE && font_size <= 0 && sl_scene_get_warnings (scene)->len > 0))
        continue;
      if (given >= GIVE_TITLE && !input->no_title)
        sl_scene_warn (scene, "%s", _ ("The title is left out, because the page has no room for it."));
      if (given >= GIVE_LEGEND && has_legend)
        sl_scene_warn (scene, "%s", _ ("The legend is left out, because the page has no room for it."));
      *options = tried;
      return g_steal_pointer (&scene);
    }
  /* The page must grow anyway, so nothing is left out. */
  return build_chart (kind, *input, font_size, GIVE_TEXT_SIZE, options);
}

/* The size of the smallest text, were the picture scaled to fill its page. */
static double
get_fitted_size (const SlScene *scene, const SlExportOptions *options)
{
  return sl_scene_get_smallest_text (scene) * sl_export_get_points_per_pixel (scene, options);
}

static SlScene *
fit_diagram (SlViewKind kind, const SlViewInput *input, double font_size, SlExportOptions *options)
{
  SlScene *scene = sl_view_build (kind, input);
  double smallest = sl_scene_get_smallest_text (scene);
  double least = font_size > 0 ? font_size : SL_LEAST_FONT_SIZE;
  gboolean keeps_size = font_size > 0 || input->compact;

  if (smallest <= 0)
    return scene;
  if (options->page_width > 0 && get_fitted_size (scene, options) < least)
    {
      SlExportOptions narrow = *options;
      SlScene *other;

      narrow.tight = TRUE;
      narrow.points_per_pixel = least / smallest;
      other = sl_reflow_view (kind, input, scene, sl_export_get_room (&narrow).width);
      narrow.points_per_pixel = 0;
      if (get_fitted_size (other, &narrow) >= (keeps_size ? get_fitted_size (scene, options) * 1.05 : least))
        {
          sl_scene_free (scene);
          scene = g_steal_pointer (&other);
          smallest = sl_scene_get_smallest_text (scene);
          *options = narrow;
        }
      sl_scene_free (other);
    }
  if (font_size > 0)
    options->points_per_pixel = font_size / smallest;
  else if (keeps_size)
    options->points_per_pixel =
        CLAMP (get_fitted_size (scene, options), least, SL_PAPER_FONT_SIZE) / smallest;
  return scene;
}

SlScene *
sl_fit_view (SlViewKind kind, const SlViewInput *input, double font_size, SlExportOptions *options)
{
  SlScene *scene;

  if (options->page_width <= 0 && font_size <= 0)
    return sl_view_build (kind, input);
  options->tight = input->compact;
  scene = (sl_view_is_chart (kind) ? fit_chart : fit_diagram) (kind, input, font_size, options);
  check_page (scene, options);
  return scene;
}
