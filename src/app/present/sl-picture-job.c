#include "app/present/sl-picture-job.h"

#include <math.h>

#include "model/sl-file.h"

#define PREVIEW_SIDE 1600
#define MAX_PREVIEW_ZOOM 2

gboolean
sl_document_has_searched (SlDocument *document)
{
  return sl_document_get_result (document) && !sl_document_is_stale (document) &&
         sl_document_get_search_progress (document) < 0 && !sl_document_is_analyzing (document);
}

void
sl_subject_take_search (SlSubject *subject, SlDocument *document)
{
  if (!subject->searched && sl_document_has_searched (document))
    subject->searched = sl_result_ref (sl_document_get_result (document));
}

SlSubject *
sl_subject_new_for_document (SlDocument *document)
{
  SlViewInput input = sl_document_get_view_input (document);
  SlSubject *subject = sl_subject_new (input.system, sl_document_get_method (document));

  subject->options = *sl_document_get_options (document);
  if (input.baseline)
    subject->baseline = sl_result_ref (input.baseline);
  sl_subject_take_search (subject, document);
  return subject;
}

void
sl_picture_job_free (SlPictureJob *job)
{
  sl_picture_clear (&job->picture);
  g_clear_pointer (&job->subject, sl_subject_free);
  g_clear_pointer (&job->scene, sl_scene_free);
  g_clear_error (&job->error);
  g_clear_object (&job->preview);
  g_clear_object (&job->interrupt);
  g_clear_pointer (&job->png, g_bytes_unref);
  g_clear_pointer (&job->svg, g_bytes_unref);
  g_free (job->path);
  g_free (job->warnings);
  g_free (job);
}

GdkTexture *
sl_scene_render (const SlScene *scene, SlRect view, double max_side, gboolean transparent)
{
  double zoom = fmin (MAX_PREVIEW_ZOOM, max_side / fmax (view.width, view.height));
  int width = (int) fmax (1, round (view.width * zoom)), height = (int) fmax (1, round (view.height * zoom));
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  gsize stride = cairo_image_surface_get_stride (surface);
  SlColor background = sl_scene_get_theme (scene)->background;
  cairo_t *cr = cairo_create (surface);
  g_autoptr (GBytes) pixels = NULL;

  cairo_set_source_rgba (cr, background.red, background.green, background.blue, transparent ? 0 : 1);
  cairo_paint (cr);
  cairo_scale (cr, zoom, zoom);
  cairo_translate (cr, -view.x, -view.y);
  sl_scene_paint (scene, cr, &view, zoom < 0.25);
  cairo_destroy (cr);
  cairo_surface_flush (surface);
  pixels = g_bytes_new_with_free_func (cairo_image_surface_get_data (surface), stride * height,
                                       (GDestroyNotify) cairo_surface_destroy, surface);
  return gdk_memory_texture_new (width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static void
produce (SlPictureJob *job, const SlExportOptions *options)
{
  g_autoptr (GBytes) bytes = NULL;

  switch (job->kind)
    {
    case SL_PICTURE_JOB_PREVIEW:
      job->preview = sl_scene_render (job->scene, sl_export_get_view (job->scene, options), PREVIEW_SIDE,
                                      options->transparent);
      job->in_points = sl_export_is_in_points (job->format, options);
      sl_export_measure (job->scene, job->format, options, &job->width, &job->height, &job->error);
      break;
    case SL_PICTURE_JOB_SAVE:
      bytes = sl_export (job->scene, job->format, options, &job->error);
      if (bytes)
        sl_file_write_bytes (job->path, bytes, &job->error);
      break;
    case SL_PICTURE_JOB_COPY:
      job->png = sl_export (job->scene, SL_PICTURE_PNG, options, &job->error);
      if (job->png)
        job->svg = sl_export (job->scene, SL_PICTURE_SVG, options, &job->error);
      break;
    }
}

void
sl_picture_job_run (gpointer data, SlBackgroundJob *background, GCancellable *cancellable)
{
  SlPictureJob *job = data;
  SlExportOptions options = job->picture.options;

  if (job->subject)
    job->scene = sl_picture_build (&job->picture, job->subject, &options, job->interrupt, &job->error);
  if (job->scene && !g_cancellable_set_error_if_cancelled (job->interrupt, &job->error))
    produce (job, &options);
  for (guint i = 0; job->scene && i < sl_scene_get_warnings (job->scene)->len; i++)
    {
      g_autofree char *before = job->warnings;

      job->warnings =
          g_strconcat (before ? before : "", "\n", sl_scene_get_warnings (job->scene)->pdata[i], NULL);
    }
  g_clear_pointer (&job->scene, sl_scene_free);
}
