#include "app/import/sl-import-job.h"

#include "drawing/diagram/sl-layout.h"
#include "model/sl-file.h"

void
sl_import_job_free (SlImportJob *job)
{
  g_free (job->name);
  g_free (job->min_gap);
  g_clear_pointer (&job->data, g_bytes_unref);
  g_clear_pointer (&job->system, sl_system_free);
  g_clear_pointer (&job->columns, g_array_unref);
  g_clear_pointer (&job->preview, sl_table_preview_free);
  g_clear_pointer (&job->report, sl_import_report_free);
  g_clear_error (&job->error);
  g_free (job);
}

static void
import (SlImportJob *job, GCancellable *cancellable)
{
  gsize length;
  const char *data = g_bytes_get_data (job->data, &length);
  g_autoptr (GArray) tasks = NULL;

  if (job->first && (job->system || sl_import_recognize (data, length) == SL_FORMAT_TABLE))
    job->preview = sl_table_preview_new (data, length, job->name, job->options.sheet, &job->error);
  if (job->preview)
    job->options.smaller_is_higher = job->preview->smaller_is_higher;

  if (job->error == NULL && job->system)
    tasks = sl_import_paste (job->system, data, &job->options, job->report, &job->error);
  else if (job->error == NULL)
    job->system = sl_import_read (data, length, job->name, &job->options, job->report, &job->error);

  if (job->error)
    g_clear_pointer (&job->system, sl_system_free);
  else if (job->final)
    sl_layout_complete (job->system, cancellable);
}

static void
run_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  SlImportJob *job = data;

  if (g_task_return_error_if_cancelled (task))
    return;
  if (job->data == NULL)
    {
      g_autofree char *path = job->name;

      job->data = sl_file_read (path, &job->error);
      job->name = g_filename_display_basename (path);
    }
  if (job->data)
    import (job, cancellable);
  g_task_return_boolean (task, TRUE);
}

void
sl_import_job_run_async (SlImportJob *job, gpointer source, GCancellable *cancellable,
                         GAsyncReadyCallback callback)
{
  /* The worker may drop the task last, and a widget must not be finalized there; so the task does not
   * own @source. It is released by the callback. */
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, g_object_ref (source));

  job->report = sl_import_report_new ();
  job->options.min_gap = job->min_gap;
  job->options.columns = job->columns ? &g_array_index (job->columns, SlColumn, 0) : NULL;
  job->options.n_columns = job->columns ? job->columns->len : 0;
  g_task_set_task_data (task, job, (GDestroyNotify) sl_import_job_free);
  g_task_run_in_thread (task, run_in_thread);
}

SlImportJob *
sl_import_job_run_finish (GAsyncResult *result)
{
  return g_task_propagate_boolean (G_TASK (result), NULL) ? g_task_get_task_data (G_TASK (result)) : NULL;
}
