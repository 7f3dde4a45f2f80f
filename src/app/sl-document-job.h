/* A background job that answers a question about a document, from its own copy of the system. */
#pragma once

#include "analysis/advice/sl-workers.h"
#include "app/sl-background-job.h"
#include "app/sl-document.h"

typedef struct
{
  /* On the worker. Returns NULL only if it was cancelled. */
  gpointer (*find) (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
                    GCancellable *cancellable);
  gsize options_size;
  GDestroyNotify free_answer;
  /* On the main thread, unless the job was stopped. It takes @answer. */
  void (*deliver) (gpointer owner, gpointer answer);
  GDestroyNotify clear_options; /* frees what they point to; may be NULL */
                                /* Optional: as deliver(), for what the worker offers before it ends. */
  void (*preview) (gpointer owner, gpointer answer);
} SlDocumentJobKind;

/* As sl_background_job_start(). With no @document, the worker gets no system, and with an incomplete one no
 * snapshot. @options are copied. @progress, which may be NULL, follows the work. */
void sl_document_job_start (SlBackgroundJob **slot, const SlDocumentJobKind *kind, SlDocument *document,
                            gconstpointer options, GtkProgressBar *progress, gpointer owner);

/* For the worker: hands over an unfinished @answer, in the place of any that was not yet shown. @data is the
 * progress data of its SlWorkers. */
void sl_document_job_offer (gpointer answer, gpointer data);
