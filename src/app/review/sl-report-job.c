#include "app/review/sl-report-job.h"

#include "drawing/diagram/sl-layout.h"
#include "formats/sl-certificate.h"
#include "formats/sl-xml.h"
#include "model/sl-file.h"

#define BASELINE_KEY "sl-baseline-file"

typedef struct
{
  const SlSystem *system; /* only compared */
  char *name;
  GBytes *source;
} BaselineFile;

typedef struct
{
  SlReportRequest request;
  SlSystem *baseline;
  BaselineFile baseline_file;
  char *date;
  char *source_path; /* or NULL */
  char *path;
  SlReportWrittenFunc *written;
  GError *error;
} Job;

static void
clear_baseline_file (gpointer data)
{
  BaselineFile *file = data;

  g_free (file->name);
  g_clear_pointer (&file->source, g_bytes_unref);
}

static void
free_baseline_file (gpointer file)
{
  clear_baseline_file (file);
  g_free (file);
}

void
sl_report_note_baseline (SlDocument *document, const char *path, GBytes *source)
{
  BaselineFile file = { sl_document_get_baseline (document), g_filename_display_basename (path),
                        g_bytes_ref (source) };

  g_object_set_data_full (G_OBJECT (document), BASELINE_KEY, g_memdup2 (&file, sizeof file),
                          free_baseline_file);
}

static void
clear_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->baseline, sl_system_free);
  clear_baseline_file (&job->baseline_file);
  g_free (job->date);
  g_free (job->source_path);
  g_free (job->path);
  g_clear_error (&job->error);
}

/* The system of the document's file, if opening that file would give @text. Otherwise NULL. */
static SlSystem *
reload (const char *path, const char *text, GBytes **source, GCancellable *cancellable)
{
  g_autoptr (GBytes) bytes = path != NULL ? sl_file_read (path, NULL) : NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autofree char *reloaded = NULL;

  if (bytes != NULL)
    system = sl_xml_read (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), path, NULL);
  if (system == NULL)
    return NULL;
  sl_layout_complete (system, cancellable);
  reloaded = sl_xml_write (system);
  if (!g_str_equal (reloaded, text))
    return NULL;
  *source = g_steal_pointer (&bytes);
  return g_steal_pointer (&system);
}

/* The answer is the job itself, which its background job frees. */
static gpointer
write_report (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer data,
              GCancellable *cancellable)
{
  Job *job = data;
  g_autofree char *text = sl_xml_write (system);
  g_autoptr (GBytes) source = NULL;
  g_autoptr (SlSystem) saved = reload (job->source_path, text, &source, cancellable);
  g_autofree char *file_name = saved != NULL ? g_filename_display_basename (job->source_path) : NULL;
  g_autoptr (GBytes) bytes = NULL;
  SlReportRequest request = job->request;

  if (saved == NULL)
    source = g_bytes_new (text, strlen (text));
  request.system = saved != NULL ? saved : system;
  request.source = source;
  request.file_name = file_name;
  request.baseline = job->baseline;
  request.baseline_name = job->baseline_file.name;
  request.baseline_source = job->baseline_file.source;
  request.date = job->date;
  request.certify = sl_certify;
  request.progress = work.progress;
  request.progress_data = work.progress_data;
  bytes = sl_report_create (&request, NULL, cancellable, &job->error);
  if (bytes != NULL)
    sl_file_write_bytes (job->path, bytes, &job->error);
  return job;
}

static void
deliver (gpointer owner, gpointer data)
{
  const Job *job = data;

  job->written (owner, job->path, job->error);
}

void
sl_report_write (SlBackgroundJob **slot, SlDocument *document, const SlReportRequest *options,
                 const char *path, GtkProgressBar *progress, SlReportWrittenFunc *written, gpointer owner)
{
  static const SlDocumentJobKind kind = { write_report, sizeof (Job), NULL, deliver, clear_job };
  const SlSystem *baseline = sl_document_get_baseline (document);
  const BaselineFile *noted = g_object_get_data (G_OBJECT (document), BASELINE_KEY);
  GFile *file = sl_document_get_file (document);
  Job job = { .request = *options,
              .baseline = baseline != NULL ? sl_system_copy (baseline) : NULL,
              .source_path = file != NULL ? g_file_get_path (file) : NULL,
              .path = g_strdup (path),
              .written = written };

  if (baseline != NULL && noted != NULL && noted->system == baseline)
    job.baseline_file = (BaselineFile){ NULL, g_strdup (noted->name), g_bytes_ref (noted->source) };
  job.date = g_strdup (options->date);
  job.request.method = sl_document_get_method (document);
  job.request.analysis = *sl_document_get_options (document);
  sl_document_job_start (slot, &kind, document, &job, progress, owner);
}
