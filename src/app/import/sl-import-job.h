/* One attempt at an import, on a worker thread. */
#pragma once

#include "app/sl-background-job.h"
#include "formats/import/sl-import.h"

typedef struct _SlImportJob SlImportJob;
typedef void (*SlImportJobFunc) (gpointer owner, SlImportJob *job);

struct _SlImportJob
{
  /* All of it is owned by the job. */
  char *name;
  GBytes *data;     /* followed by a NUL; NULL to read the file @name */
  SlSystem *system; /* what to paste into, if anything; afterwards the result, or NULL */
  SlImportOptions options;
  char *min_gap;
  GArray *columns; /* SlColumn, or NULL for the guess */
  gboolean first;  /* also preview a table */
  gboolean final;  /* also lay the result out */

  SlTablePreview *preview;
  SlImportReport *report;
  GError *error;
  SlImportJobFunc done;
};

void sl_import_job_free (SlImportJob *job);

/* Takes @job, and runs it as a background job in @slot. */
void sl_import_job_start (SlBackgroundJob **slot, SlImportJob *job, SlImportJobFunc done, gpointer owner);
