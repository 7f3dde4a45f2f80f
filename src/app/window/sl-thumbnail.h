/* A small picture of a system's graphs, made on a worker thread. */
#pragma once

#include <gtk/gtk.h>

#include "app/sl-background-job.h"
#include "drawing/sl-theme.h"

typedef struct
{
  GdkTexture *texture;
  char *name; /* the system's, or NULL */
  guint n_tasks;
} SlThumbnail;

typedef void (*SlThumbnailFunc) (gpointer owner, const SlThumbnail *thumbnail);

/* Starts a background job in @slot. The size is in device pixels. @done is not called where the file is no
 * system. */
void sl_thumbnail_make (SlBackgroundJob **slot, GFile *file, SlStyle style, int width, int height,
                        SlThumbnailFunc done, gpointer owner);
