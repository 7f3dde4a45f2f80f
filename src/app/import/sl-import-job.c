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
run (gpointer data, SlBackgroundJob *background, GCancellable *cancellable)
{
  SlImportJob *job = data;

  if (job->data == NULL)
    {
      g_autofree char *path = job->name;

      job->data = sl_file_read (path, &job->error);
      job->name = g_filename_display_basename (path);
    }
  if (job->data)
    import (job, cancellable);
}

static void
deliver (gpointer owner, gpointer data)
{
  ((SlImportJob *) data)->done (owner, data);
}

void
sl_import_job_start (SlBackgroundJob **slot, SlImportJob *job, SlImportJobFunc done, gpointer owner)
{
  static const SlBackgroundJobKind kind = { run, deliver, (GDestroyNotify) sl_import_job_free };

  job->done = done;
  job->report = sl_import_report_new ();
  job->options.min_gap = job->min_gap;
  job->options.columns = job->columns ? &g_array_index (job->columns, SlColumn, 0) : NULL;
  job->options.n_columns = job->columns ? job->columns->len : 0;
  sl_background_job_start (slot, &kind, job, owner);
}
