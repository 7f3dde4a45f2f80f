#include "app/window/sl-thumbnail.h"

#include "analysis/sl-method.h"
#include "app/files/sl-loader.h"
#include "drawing/sl-view.h"
#include "drawing/picture/sl-views.h"

/* The share of the picture that the drawing fills. */
#define FILL 0.9

typedef struct
{
  SlStyle style;
  int width, height;
} Request;

void
sl_thumbnail_free (SlThumbnail *thumbnail)
{
  g_object_unref (thumbnail->texture);
  g_free (thumbnail->name);
  g_free (thumbnail);
}

static GdkTexture *
paint (const SlScene *scene, const Request *request)
{
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, request->width, request->height);
  cairo_t *cr = cairo_create (surface);
  SlRect bounds = sl_scene_get_bounds (scene);
  double scale =
      FILL * MIN (request->width / MAX (bounds.width, 1), request->height / MAX (bounds.height, 1));
  gsize stride = cairo_image_surface_get_stride (surface);
  g_autoptr (GBytes) pixels = NULL;

  cairo_translate (cr, request->width / 2.0, request->height / 2.0);
  cairo_scale (cr, scale, scale);
  cairo_translate (cr, -bounds.x - bounds.width / 2, -bounds.y - bounds.height / 2);
  sl_scene_paint (scene, cr, NULL, FALSE);
  cairo_destroy (cr);

  cairo_surface_flush (surface);
  pixels = g_bytes_new (cairo_image_surface_get_data (surface), stride * request->height);
  cairo_surface_destroy (surface);
  return gdk_memory_texture_new (request->width, request->height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static SlThumbnail *
thumbnail_new (const SlSystem *system, const Request *request, GCancellable *cancellable)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) result = snapshot != NULL ? sl_analyze (snapshot, NULL, NULL, cancellable) : NULL;
  SlViewInput input = {
    .system = system,
    .theme = sl_theme_get (request->style),
    .result = result,
    .overlays = SL_OVERLAY_BOUNDS | SL_OVERLAY_CRITICAL_PATH,
  };
  g_autoptr (SlScene) scene = sl_view_build (SL_VIEW_GRAPHS, &input);
  SlThumbnail *thumbnail = g_new0 (SlThumbnail, 1);

  thumbnail->texture = paint (scene, request);
  thumbnail->name = g_strdup (system->name);
  for (guint g = 0; g < system->graphs->len; g++)
    thumbnail->n_tasks += ((SlGraph *) system->graphs->pdata[g])->tasks->len;
  return thumbnail;
}

static void
make_in_thread (GTask *task, gpointer file, gpointer request, GCancellable *cancellable)
{
  g_autoptr (SlLoaded) loaded =
      g_cancellable_is_cancelled (cancellable) ? NULL : sl_load (file, cancellable, NULL);

  if (loaded != NULL && loaded->system != NULL)
    g_task_return_pointer (task, thumbnail_new (loaded->system, request, cancellable),
                           (GDestroyNotify) sl_thumbnail_free);
  else
    g_task_return_pointer (task, NULL, NULL);
}

void
sl_thumbnail_make_async (GFile *file, SlStyle style, int width, int height, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr (GTask) task = g_task_new (file, cancellable, callback, data);
  Request request = { style, width, height };

  g_task_set_task_data (task, g_memdup2 (&request, sizeof request), g_free);
  g_task_run_in_thread (task, make_in_thread);
}

SlThumbnail *
sl_thumbnail_make_finish (GAsyncResult *result)
{
  return g_task_propagate_pointer (G_TASK (result), NULL);
}
