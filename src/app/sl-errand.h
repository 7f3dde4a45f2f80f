/* Work that a thread does for a widget, on its own copy of the document's system. */
#pragma once

#include "analysis/advice/sl-workers.h"
#include "app/sl-document.h"

typedef struct _SlErrand SlErrand;

typedef struct
{
  /* On the worker. Returns NULL only if it was cancelled. */
  gpointer (*find) (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
                    GCancellable *cancellable);
  gsize options_size;
  GDestroyNotify free_answer;
  /* On the main thread, unless the errand was stopped. It takes @answer. */
  void (*deliver) (gpointer owner, gpointer answer);
  GDestroyNotify clear_options; /* frees what they point to; may be NULL */
} SlErrandKind;

/* Stops what @slot holds, and keeps the new errand there until it ends. With no @document, the worker gets
 * no system, and with an incomplete one no snapshot. @options are copied. @progress, which may be NULL,
 * follows the work. */
void sl_errand_start (SlErrand **slot, const SlErrandKind *kind, SlDocument *document, gconstpointer options,
                      GtkProgressBar *progress, gpointer owner);
/* The owner calls this before it goes. */
void sl_errand_stop (SlErrand **slot);
