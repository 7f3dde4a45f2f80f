#include "app/sl-background-job.h"

#define REPORT_INTERVAL_MS 100
#define PROGRESS_STEPS 1000

struct _SlBackgroundJob
{
  const SlBackgroundJobKind *kind;
  gpointer data;
  GCancellable *cancellable;
  int done; /* atomic, of PROGRESS_STEPS */

  /* For the main thread alone. */
  SlBackgroundJob **slot;
  gpointer owner;
  GApplication *held;
  guint report_source;
};

void
sl_background_job_set_progress (double fraction, gpointer job)
{
  g_atomic_int_set (&((SlBackgroundJob *) job)->done, (int) (CLAMP (fraction, 0, 1) * PROGRESS_STEPS));
}

static gboolean
report (gpointer data)
{
  SlBackgroundJob *job = data;

  job->kind->report (job->owner, job->data, g_atomic_int_get (&job->done) / (double) PROGRESS_STEPS);
  return G_SOURCE_CONTINUE;
}

static void
run_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  SlBackgroundJob *job = data;

  if (!g_cancellable_is_cancelled (cancellable))
    job->kind->run (job->data, job, cancellable);
  g_task_return_boolean (task, TRUE);
}

/* The worker may drop the GTask last, so that owns nothing: all is freed here, on the main thread. */
static void
ended (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autofree SlBackgroundJob *job = data;

  g_clear_handle_id (&job->report_source, g_source_remove);
  if (g_task_propagate_boolean (G_TASK (result), NULL))
    {
      if (job->slot != NULL)
        *job->slot = NULL;
      job->kind->deliver (job->owner, job->data);
    }
  if (job->kind->free_data != NULL)
    job->kind->free_data (job->data);
  if (job->held != NULL)
    g_application_release (job->held);
  g_object_unref (job->cancellable);
}

void
sl_background_job_start (SlBackgroundJob **slot, const SlBackgroundJobKind *kind, gpointer data,
                         gpointer owner)
{
  SlBackgroundJob *job = g_new (SlBackgroundJob, 1);
  g_autoptr (GTask) task = NULL;

  *job = (SlBackgroundJob){ kind, data, g_cancellable_new (), .slot = slot, .owner = owner };
  if (slot != NULL)
    {
      sl_background_job_stop (slot);
      *slot = job;
    }
  else if ((job->held = g_application_get_default ()) != NULL)
    g_application_hold (job->held);

  if (kind->report != NULL)
    {
      job->report_source = g_timeout_add (REPORT_INTERVAL_MS, report, job);
      report (job);
    }
  task = g_task_new (NULL, job->cancellable, ended, job);
  g_task_set_task_data (task, job, NULL);
  g_task_run_in_thread (task, run_in_thread);
}

void
sl_background_job_stop (SlBackgroundJob **slot)
{
  SlBackgroundJob *job = g_steal_pointer (slot);

  if (job == NULL)
    return;
  g_cancellable_cancel (job->cancellable);
  g_clear_handle_id (&job->report_source, g_source_remove);
}
