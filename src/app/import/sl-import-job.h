/* One attempt at an import, for a worker thread. */
#pragma once

#include <gio/gio.h>

#include "formats/import/sl-import.h"

typedef struct
{
  /* All of it is owned by the job. */
  char *name;
  GBytes *data;     /* followed by a NUL; NULL to read the file @name */
  SlSystem *system; /* what to paste into, if anything; afterwards the result, or NULL */
  SlImportOptions options;
  char *min_gap, *bus_errors, *sheet, *folder;
  GArray *columns;      /* SlColumn, or NULL for the guess */
  gboolean first;       /* nothing is shown yet */
  gboolean new_preview; /* also preview a table */
  gboolean final;       /* also lay the result out */

  SlTablePreview *preview;
  SlImportReport *report;
  GError *error;
} SlImportJob;

void sl_import_job_free (SlImportJob *job);
void sl_import_job_run (SlImportJob *job, GCancellable *cancellable);
