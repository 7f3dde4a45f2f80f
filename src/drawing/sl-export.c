#include "drawing/sl-export.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/sl-scene-private.h"
#include "drawing/sl-svg.h"
#include "drawing/sl-tikz.h"
#include "model/sl-error.h"

#define MARGIN 12
#define TIGHT_MARGIN 1
#define POINTS_PER_PIXEL 0.75
/* Cairo's limit for a side, and 512 MB in all. */
#define MAX_PNG_SIDE 32767
#define MAX_PNG_PIXELS (128.0 * 1024 * 1024)
/* 200 inches: PDF readers cut off a larger page. */
#define MAX_PDF_SIDE 14400
/* TeX has no length above 16,383 points. */
#define MAX_TIKZ_SIDE 16000
#define MAX_SVG_SIDE 1e12

static const SlExportOptions default_options = { 0 };

const char *
sl_picture_format_get_extension (SlPictureFormat format)
{
  static const char *const extensions[] = { "svg", "png", "pdf", "tex" };

  return extensions[format];
}

gboolean
sl_picture_format_from_path (const char *path, SlPictureFormat *format, GError **error)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *shown = NULL;

  for (SlPictureFormat f = SL_PICTURE_SVG; dot && f <= SL_PICTURE_TIKZ; f++)
    if (g_ascii_strcasecmp (dot + 1, sl_picture_format_get_extension (f)) == 0 ||
        (f == SL_PICTURE_TIKZ && g_ascii_strcasecmp (dot + 1, "tikz") == 0))
      {
        *format = f;
        return TRUE;
      }
  shown = g_filename_display_name (path);
  g_set_error (error, SL_ERROR, SL_ERROR_INVALID,
               _ ("%s: The name does not tell the picture’s format. End it with .svg, .png or .pdf, or with "
                  ".tex for TikZ."),
               shown);
  return FALSE;
}

static gboolean
has_page (const SlExportOptions *options)
{
  return options->page_width > 0;
}

static double
get_margin (const SlExportOptions *options)
{
  return options->tight ? TIGHT_MARGIN : MARGIN;
}

gboolean
sl_export_is_in_points (SlPictureFormat format, const SlExportOptions *options)
{
  return format == SL_PICTURE_SVG ? has_page (options) || options->points_per_pixel > 0
                                  : format != SL_PICTURE_PNG;
}

/* The view is rounded outwards to whole pixels, and strokes reach a little beyond their shapes. */
SlRect
sl_export_get_room (const SlExportOptions *options)
{
  double zoom = options->points_per_pixel > 0 ? options->points_per_pixel : POINTS_PER_PIXEL;
  double lost = 2 * get_margin (options) + 2;

  return (SlRect){ .width = has_page (options) ? MAX (floor (options->page_width / zoom) - lost - 1, 1) : 0,
                   .height =
                       options->page_height > 0 ? MAX (floor (options->page_height / zoom) - lost, 1) : 0 };
}

static SlRect
crop (const SlScene *scene, const SlExportOptions *options)
{
  SlRect bounds = sl_rect_grow (sl_scene_get_bounds (scene), get_margin (options));
  SlRect view = { floor (bounds.x), floor (bounds.y) };

  view.width = ceil (sl_rect_right (bounds)) - view.x;
  view.height = ceil (sl_rect_bottom (bounds)) - view.y;
  return view;
}

double
sl_export_get_points_per_pixel (const SlScene *scene, const SlExportOptions *options)
{
  SlRect view = crop (scene, options);

  if (!has_page (options))
    return (options->points_per_pixel > 0 ? options->points_per_pixel : POINTS_PER_PIXEL) *
           (options->scale > 0 ? options->scale : 1);
  if (options->points_per_pixel > 0)
    return options->points_per_pixel;
  return MIN (options->page_width / view.width,
              options->page_height > 0 ? options->page_height / view.height : INFINITY);
}

SlRect
sl_export_get_view (const SlScene *scene, const SlExportOptions *options)
{
  const SlExportOptions *chosen = options ? options : &default_options;
  SlRect view = crop (scene, chosen);
  double zoom = sl_export_get_points_per_pixel (scene, chosen);
  double width = MAX (view.width, chosen->page_width / zoom);
  double height = MAX (view.height, chosen->page_height / zoom);

  return (SlRect){ view.x - (width - view.width) / 2, view.y - (height - view.height) / 2, width, height };
}

static gboolean
check_size (SlPictureFormat format, double width, double height, GError **error)
{
  double side = MAX (width, height);

  if (format == SL_PICTURE_PNG && !(side <= MAX_PNG_SIDE && width * height <= MAX_PNG_PIXELS))
    g_set_error (error, SL_ERROR, SL_ERROR_LIMIT,
                 _ ("A PNG of %.0f × %.0f pixels is too large: the limit is %d on a side and %.0f million in "
                    "all. Choose a smaller scale, one graph, or SVG."),
                 width, height, MAX_PNG_SIDE, MAX_PNG_PIXELS / 1e6);
  else if (format == SL_PICTURE_PDF && !(side <= MAX_PDF_SIDE))
    g_set_error (error, SL_ERROR, SL_ERROR_LIMIT,
                 _ ("A PDF page of %.0f × %.0f points is too large: the limit is %d on a side. Choose a "
                    "smaller scale, a page size, one graph, or SVG."),
                 width, height, MAX_PDF_SIDE);
  else if (format == SL_PICTURE_TIKZ && !(side <= MAX_TIKZ_SIDE))
    g_set_error (error, SL_ERROR, SL_ERROR_LIMIT,
                 _ ("A TikZ picture of %.0f × %.0f points is too large for TeX: the limit is %d on a side. "
                    "Choose a page size, one graph, or SVG."),
                 width, height, MAX_TIKZ_SIDE);
  else if (!(side <= MAX_SVG_SIDE))
    g_set_error_literal (error, SL_ERROR, SL_ERROR_LIMIT,
                         _ ("The picture is too large. Choose a smaller scale, or lay the system out anew."));
  else
    return TRUE;
  return FALSE;
}

gboolean
sl_export_measure (const SlScene *scene, SlPictureFormat format, const SlExportOptions *options,
                   double *width, double *height, GError **error)
{
  const SlExportOptions *chosen = options ? options : &default_options;
  SlRect view = sl_export_get_view (scene, chosen);
  double zoom = sl_export_get_points_per_pixel (scene, chosen);

  if (!sl_export_is_in_points (format, chosen))
    zoom /= POINTS_PER_PIXEL;
  /* On a page, the scale is only a bitmap's resolution. */
  if (has_page (chosen) && format == SL_PICTURE_PNG && chosen->scale > 0)
    zoom *= chosen->scale;
  *width = MAX (view.width * zoom, 1);
  *height = MAX (view.height * zoom, 1);
  if (format == SL_PICTURE_PNG)
    {
      *width = round (*width);
      *height = round (*height);
    }
  return check_size (format, *width, *height, error);
}

static cairo_status_t
append_bytes (void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

cairo_surface_t *
sl_pdf_surface_new (GByteArray *bytes, double width, double height, const char *title)
{
  cairo_surface_t *surface = cairo_pdf_surface_create_for_stream (append_bytes, bytes, width, height);

  /* Cairo drops a date that it cannot read, and has no other way to leave it out. */
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATE_DATE, "none");
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, "Slackline");
  if (title && *title && g_utf8_validate (title, -1, NULL))
    cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, title);
  return surface;
}

static GBytes *
paint_picture (const SlScene *scene, SlPictureFormat format, const SlExportOptions *options, double width,
               double height, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  SlRect view = sl_export_get_view (scene, options);
  SlColor background = scene->theme->background;
  cairo_format_t pixels = options->transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24;
  cairo_surface_t *surface = format == SL_PICTURE_PDF
                                 ? sl_pdf_surface_new (bytes, width, height, options->title)
                                 : cairo_image_surface_create (pixels, (int) width, (int) height);
  cairo_t *cr = cairo_create (surface);
  cairo_status_t status;

  if (!options->transparent)
    {
      cairo_set_source_rgb (cr, background.red, background.green, background.blue);
      cairo_paint (cr);
    }
  cairo_scale (cr, width / view.width, height / view.height);
  cairo_translate (cr, -view.x, -view.y);
  if (format == SL_PICTURE_PNG)
    sl_scene_paint_fine (scene, cr);
  else
    sl_scene_paint (scene, cr, NULL, FALSE);
  status = cairo_status (cr);
  cairo_destroy (cr);

  if (status == CAIRO_STATUS_SUCCESS && format == SL_PICTURE_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, bytes);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
  g_set_error (error, SL_ERROR, SL_ERROR_LIMIT, _ ("The picture could not be drawn: %s."),
               cairo_status_to_string (status));
  return NULL;
}

GBytes *
sl_export (const SlScene *scene, SlPictureFormat format, const SlExportOptions *options, GError **error)
{
  const SlExportOptions *chosen = options ? options : &default_options;
  double width, height;

  if (!sl_export_measure (scene, format, chosen, &width, &height, error))
    return NULL;
  if (format == SL_PICTURE_SVG)
    return sl_svg_write (scene, sl_export_get_view (scene, chosen), width, height, chosen);
  if (format == SL_PICTURE_TIKZ)
    return sl_tikz_write (scene, sl_export_get_view (scene, chosen), width, chosen);
  return paint_picture (scene, format, chosen, width, height, error);
}

void
sl_append_decimal (GString *text, double value)
{
  gint64 hundredths = llround (fabs (value) * 100);

  if (value < 0 && hundredths > 0)
    g_string_append_c (text, '-');
  g_string_append_printf (text, "%" G_GINT64_FORMAT, hundredths / 100);
  if (hundredths % 100 != 0)
    {
      g_string_append_c (text, '.');
      g_string_append_c (text, (char) ('0' + hundredths / 10 % 10));
    }
  if (hundredths % 10 != 0)
    g_string_append_c (text, (char) ('0' + hundredths % 10));
}
