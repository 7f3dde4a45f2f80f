/* Writes a document's report on a worker thread. */
#pragma once

#include "app/sl-document-job.h"
#include "drawing/report/sl-report.h"

/* @error is NULL if the file at @path was written. */
typedef void SlReportWrittenFunc (gpointer owner, const char *path, const GError *error);

/* Starts a background job in @slot. @options gives the format and what to leave out; the rest comes from the
 * document. Where the file on disk holds the system as it is, the report is that of the file, as the command
 * would write it. */
void sl_report_write (SlBackgroundJob **slot, SlDocument *document, const SlReportRequest *options,
                      const char *path, GtkProgressBar *progress, SlReportWrittenFunc *written,
                      gpointer owner);

/* Remembers the file that the document's present baseline came from, by which a report names it. */
void sl_report_note_baseline (SlDocument *document, const char *path, GBytes *source);
