/* The document for a review. It does its own analysis and search, so the same request gives the same
 * bytes in the window and on the command line. It may be made on any thread. */
#pragma once

#include "analysis/sl-certification.h"
#include "analysis/sl-method.h"

#define SL_REPORT_DEFAULT_DETAILS 24

typedef enum
{
  SL_REPORT_HTML,
  SL_REPORT_PDF,
} SlReportFormat;

/* Only the system and the source are required. */
typedef struct
{
  const SlSystem *system;
  GBytes *source;        /* the system as a file, which is attached */
  const char *file_name; /* with no folder; NULL where no file holds the system as it is */
  const SlSystem *baseline;
  GBytes *baseline_source; /* likewise, for its checksum */
  const char *baseline_name;
  SlReportFormat format;

  const SlMethod *method;
  SlAnalysisOptions analysis;
  gboolean no_search, no_slack, refine, sign_off;
  guint64 seed;
  const char *date; /* any text; without it, the report has no date */
  int details;      /* how many graphs get pictures, the tightest first; 0 to choose them */

  /* sl_certify(), which is out of this folder's reach. Without it, the report has no certificate. */
  SlCertification *(*certify) (const SlSystem *system, const SlResult *shown, GCancellable *cancellable);

  SlProgressFunc progress;
  gpointer progress_data;
} SlReportRequest;

gboolean sl_report_format_from_path (const char *path, SlReportFormat *format, GError **error);
/* Like "2031-03-09". */
char *sl_report_format_today (void);

/* @result, which may be NULL, gets what the report shows. */
GBytes *sl_report_create (const SlReportRequest *request, SlResult **result, GCancellable *cancellable,
                          GError **error);
