#include "app/import/sl-import-job.h"

#include "drawing/diagram/sl-layout.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

void
sl_import_job_free (SlImportJob *job)
{
  g_free (job->name);
  g_free (job->min_gap);
  g_free (job->bus_errors);
  g_free (job->sheet);
  g_free (job->folder);
  g_clear_pointer (&job->data, g_bytes_unref);
  g_clear_pointer (&job->system, sl_system_free);
  g_clear_pointer (&job->columns, g_array_unref);
  g_clear_pointer (&job->preview, sl_table_preview_free);
  g_clear_pointer (&job->report, sl_import_report_free);
  g_clear_error (&job->error);
  g_free (job);
}

/* Of several sheets, the first is shown until the user picks another. */
static void
preview (SlImportJob *job, const char *data, gsize length)
{
  g_autoptr (SlImportReport) report = sl_import_report_new ();
  g_autoptr (SlSystem) system = NULL;

  job->preview = sl_table_preview_new (data, length, job->name, job->sheet, &job->error);
  if (!g_error_matches (job->error, SL_ERROR, SL_ERROR_NEEDS_INPUT))
    return;
  system = sl_import_read (data, length, job->name, NULL, report, NULL);
  if (report->sheets->len == 0 || job->sheet)
    return;
  g_clear_error (&job->error);
  job->options.sheet = job->sheet = g_strdup (report->sheets->pdata[0]);
  job->preview = sl_table_preview_new (data, length, job->name, job->sheet, &job->error);
}

static void
import (SlImportJob *job, GCancellable *cancellable)
{
  gsize length;
  const char *data = g_bytes_get_data (job->data, &length);
  g_autoptr (GArray) tasks = NULL;

  if (job->new_preview && (job->system || sl_import_recognize (data, length) == SL_FORMAT_TABLE))
    preview (job, data, length);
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

void
sl_import_job_run (SlImportJob *job, GCancellable *cancellable)
{
  if (job->data == NULL)
    {
      g_autofree char *path = job->name;

      job->data = sl_file_read (path, &job->error);
      job->name = g_filename_display_basename (path);
    }
  job->report = sl_import_report_new ();
  job->options.min_gap = job->min_gap;
  job->options.bus_errors = job->bus_errors;
  job->options.sheet = job->sheet;
  job->options.folder = job->folder;
  job->options.columns = job->columns ? &g_array_index (job->columns, SlColumn, 0) : NULL;
  job->options.n_columns = job->columns ? job->columns->len : 0;
  if (job->data && !g_cancellable_is_cancelled (cancellable))
    import (job, cancellable);
}
