/* Builds, previews and encodes pictures away from the main thread. */
#pragma once

#include "app/sl-background-job.h"
#include "app/sl-document.h"
#include "drawing/picture/sl-picture.h"

/* What the document knows now, for use on any thread. It keeps no hold on the document. */
SlSubject *sl_subject_new_for_document (SlDocument *document);
gboolean sl_document_has_searched (SlDocument *document);
/* Spares a subject its own search, if the document, unchanged since, has finished one. */
void sl_subject_take_search (SlSubject *subject, SlDocument *document);

typedef enum
{
  SL_PICTURE_JOB_PREVIEW,
  SL_PICTURE_JOB_SAVE,
  SL_PICTURE_JOB_COPY,
} SlPictureJobKind;

/* It owns all that it points to, so it may outlive whoever started it. */
typedef struct
{
  SlPictureJobKind kind;
  SlPicture picture;
  SlPictureFormat format;
  SlSubject *subject; /* or NULL where the scene is given */
  SlScene *scene;
  char *path;              /* to save to */
  GCancellable *interrupt; /* ends the work early; the job still comes back */

  GError *error;
  char *warnings;       /* each after a line break, or NULL */
  double width, height; /* of the export */
  gboolean in_points;
  GdkTexture *preview;
  GBytes *png, *svg; /* for the clipboard */
} SlPictureJob;

void sl_picture_job_free (SlPictureJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPictureJob, sl_picture_job_free)

/* The work of a background job whose data is an SlPictureJob. */
void sl_picture_job_run (gpointer data, SlBackgroundJob *background, GCancellable *cancellable);

/* @view of the scene, in at most @max_side pixels a side. */
GdkTexture *sl_scene_render (const SlScene *scene, SlRect view, double max_side, gboolean transparent);
