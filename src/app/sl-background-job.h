/* The one way in which the window has a thread do something for it. A background job has nothing to do
 * with the jobs of a task. */
#pragma once

#include <gio/gio.h>

typedef struct _SlBackgroundJob SlBackgroundJob;

typedef struct
{
  /* On a worker. It reads its input from @data and leaves its answer there, and touches no widget and no
   * document. */
  void (*run) (gpointer data, SlBackgroundJob *job, GCancellable *cancellable);
  /* The rest is called on the main thread. A job that was stopped delivers and reports nothing, so what
   * arrives is current and its owner is alive. The slot is empty by then. */
  void (*deliver) (gpointer owner, gpointer data);
  GDestroyNotify free_data; /* after the worker has ended; may be NULL */
  /* Optional. At the start, and ten times a second while the worker runs. */
  void (*report) (gpointer owner, gpointer data, double fraction);
} SlBackgroundJobKind;

/* Stops what @slot holds, and keeps the new job there until it ends. Takes @data. With no @slot, nothing can
 * stop the job, and the application waits for it before it quits. */
void sl_background_job_start (SlBackgroundJob **slot, const SlBackgroundJobKind *kind, gpointer data,
                              gpointer owner);
/* The owner calls this before it goes. */
void sl_background_job_stop (SlBackgroundJob **slot);

/* For the worker. It is an SlProgressFunc, whose data is the job. */
void sl_background_job_set_progress (double fraction, gpointer job);
