#include "app/window/sl-thumbnail.h"

#include "analysis/sl-method.h"
#include "app/files/sl-loader.h"
#include "drawing/picture/sl-views.h"
#include "drawing/sl-view.h"

/* The share of the picture that the drawing fills. */
#define FILL 0.9

typedef struct
{
  GFile *file;
  SlStyle style;
  int width, height;
  SlThumbnailFunc done;
  SlThumbnail thumbnail;
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  g_object_unref (request->file);
  g_clear_object (&request->thumbnail.texture);
  g_free (request->thumbnail.name);
  g_free (request);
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

static void
draw (const SlSystem *system, Request *request, GCancellable *cancellable)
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
  SlThumbnail *thumbnail = &request->thumbnail;

  thumbnail->texture = paint (scene, request);
  thumbnail->name = g_strdup (system->name);
  for (guint g = 0; g < system->graphs->len; g++)
    thumbnail->n_tasks += ((SlGraph *) system->graphs->pdata[g])->tasks->len;
}

static void
make (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Request *request = data;
  g_autoptr (SlLoaded) loaded = sl_load (request->file, cancellable, NULL);

  if (loaded != NULL && loaded->system != NULL)
    draw (loaded->system, request, cancellable);
}

static void
made (gpointer owner, gpointer data)
{
  const Request *request = data;

  if (request->thumbnail.texture != NULL)
    request->done (owner, &request->thumbnail);
}

void
sl_thumbnail_make (SlBackgroundJob **slot, GFile *file, SlStyle style, int width, int height,
                   SlThumbnailFunc done, gpointer owner)
{
  static const SlBackgroundJobKind kind = { make, made, request_free };
  Request request = { g_object_ref (file), style, width, height, done };

  sl_background_job_start (slot, &kind, g_memdup2 (&request, sizeof request), owner);
}
