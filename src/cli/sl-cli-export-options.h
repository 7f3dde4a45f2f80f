/* The options of export, read and checked before any file is. */
#pragma once

#include "drawing/picture/sl-picture.h"

typedef struct
{
  char *path, *output, *view, *graph, *task, *scale, *style, *overlays, *method, *baseline;
  char *from, *to, *page, *figure, *pin, *chain, *font, *font_size;
  char **lanes, **expand;
  gint64 seed;
  gboolean search, no_search, title, no_title, no_legend, all_jobs, only_related, slides;
  SlOverlays named_overlays; /* one by one */
  SlPictureFormat format;
  SlPicture picture;
} SlExportRequest;

void sl_export_request_clear (SlExportRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlExportRequest, sl_export_request_clear)

/* Fills in all of the picture that names nothing in the system. */
gboolean sl_export_request_parse (SlExportRequest *request, int argc, char **argv, GError **error);
/* Says which options the picture has no use for. */
void sl_export_request_note_idle (const SlExportRequest *request);
