/* A scene as a file, cropped to its content. The same scene gives the same bytes. */
#pragma once

#include "drawing/sl-scene.h"

typedef enum
{
  SL_PICTURE_SVG,
  SL_PICTURE_PNG,
  SL_PICTURE_PDF,
  SL_PICTURE_TIKZ,
} SlPictureFormat;

/* Zero is the default for every field. */
typedef struct
{
  double scale;
  gboolean transparent;
  double page_width, page_height; /* in points: fit the picture on such a page; the height is optional */
  const char *title;
  double points_per_pixel; /* fixes the size of the text: a page that is then too small grows */
  gboolean tight;          /* hardly any margin, for a figure in a column of text */
  gboolean no_ids;         /* for an SVG that shares a page with others */
} SlExportOptions;

gboolean sl_picture_format_from_path (const char *path, SlPictureFormat *format, GError **error);
GBytes *sl_export (const SlScene *scene, SlPictureFormat format, const SlExportOptions *options,
                   GError **error);

/* "svg", "png", "pdf" or "tex". */
const char *sl_picture_format_get_extension (SlPictureFormat format);
/* The size of what sl_export() gives: in points where sl_export_is_in_points(), and otherwise in pixels.
 * Fails with SL_ERROR_LIMIT where that is too large for the format. */
gboolean sl_export_measure (const SlScene *scene, SlPictureFormat format, const SlExportOptions *options,
                            double *width, double *height, GError **error);
/* The part of the scene's plane that a picture shows, with its margins. */
SlRect sl_export_get_view (const SlScene *scene, const SlExportOptions *options);
gboolean sl_export_is_in_points (SlPictureFormat format, const SlExportOptions *options);
/* How large a scene may be that is to stand on the page of @options; 0 for a side that is open. */
SlRect sl_export_get_room (const SlExportOptions *options);
/* How large a pixel of the scene comes out in print. */
double sl_export_get_points_per_pixel (const SlScene *scene, const SlExportOptions *options);
/* A PDF surface that appends to @bytes and has no date, so that its bytes repeat. @title may be NULL. */
cairo_surface_t *sl_pdf_surface_new (GByteArray *bytes, double width, double height, const char *title);
