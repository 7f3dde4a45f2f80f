/* Other tools' models, recognised by their content. An import is never silently optimistic: what the
 * model cannot hold is either accounted for on the safe side, with a note, or is an omission, which
 * stops the import unless it is allowed to be lossy. All of it may run on any thread. */
#pragma once

#include "formats/table/sl-column.h"
#include "model/sl-system.h"

typedef enum
{
  SL_FORMAT_UNKNOWN,
  SL_FORMAT_SLACKLINE,
  SL_FORMAT_TABLE,
  SL_FORMAT_MAST,
  SL_FORMAT_DBC,
  SL_FORMAT_OPEN_HPA,
  SL_FORMAT_AMALTHEA,
} SlFormat;

/* Zero is the default for every field. */
typedef struct
{
  gboolean lossy;
  gboolean smaller_is_higher; /* tables and Amalthea */
  gboolean has_unit;          /* times that the source gives no unit are in @unit */
  SlUnit unit;
  gint64 bitrate, data_bitrate; /* CAN, in bit/s; they override the file's */
  const char *min_gap;          /* a time, for what has no known rate; a bare number is in the file's unit */
  const char *bus_errors;       /* CAN: how many a second at most, or the least time between two; or NULL */
  const char *sheet;            /* workbooks: the one to read, where several hold tasks */
  const char *folder;           /* Amalthea: where the other files of a split model are, or NULL */
  char decimal_mark;            /* tables: '.' or ',', where the numbers leave it open */
  const SlColumn *columns;      /* tables: one for each column of the preview, in place of the guess */
  guint n_columns;
} SlImportOptions;

/* What an import has to say, whether it succeeds or not. Each array holds translated sentences. */
typedef struct
{
  SlFormat format;
  GPtrArray *notes;        /* how something was converted, exactly or on the safe side */
  GPtrArray *warnings;     /* what was skipped or guessed, and could affect timing */
  GPtrArray *omissions;    /* what affects timing and is left out */
  gboolean lacks_unit;     /* the source does not say in which unit its times are */
  gboolean doubtful_mark;  /* a number like 1,250 can be read in two ways */
  gboolean looks_inverted; /* the priorities seem to run the other way */
  guint n_unknown_rates;
  GPtrArray *sheets; /* char *: those of a workbook that hold tasks, where there are several */
  /* CAN */
  gint64 bitrate, data_bitrate; /* the rates that the file states, or 0 */
  gboolean has_frames, has_fd;
} SlImportReport;

SlImportReport *sl_import_report_new (void);
void sl_import_report_free (SlImportReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlImportReport, sl_import_report_free)

/* XML that is no other tool's counts as Slackline's, whose reader then says what is wrong with it. */
SlFormat sl_import_recognize (const char *data, gsize length);
/* Translated. */
const char *sl_format_get_label (SlFormat format);

/* Reads any of the formats. Nothing in the result is placed, unless the file is Slackline's own.
 * Fails with SL_ERROR_NEEDS_INPUT where a bit rate is missing, and with SL_ERROR_LOSSY and a line for
 * each omission. @name stands for the file in messages; @options and @report may be NULL. */
SlSystem *sl_import_read (const char *data, gsize length, const char *name, const SlImportOptions *options,
                          SlImportReport *report, GError **error);
/* @path may also be the folder of an Amalthea model. */
SlSystem *sl_import_load (const char *path, const SlImportOptions *options, SlImportReport *report,
                          GError **error);

/* Adds the rows of cells from a spreadsheet to @system. PEs and graphs are matched by name, and a row
 * that names an existing task updates it. Times with no unit are in the system's. Returns the SlId of
 * each task that was added or updated. A failure leaves @system as it was. */
GArray *sl_import_paste (SlSystem *system, const char *text, const SlImportOptions *options,
                         SlImportReport *report, GError **error);

/* Reads "500000", "500k" or "2 Mbit/s". */
gboolean sl_import_parse_bitrate (const char *text, gint64 *bitrate);

/* The top of a table, and what its columns seem to hold. */
typedef struct
{
  guint n_columns, n_rows;    /* of the whole table, without its header */
  char **headers;             /* empty strings where the table has no header */
  SlColumn *columns;          /* the guess */
  GPtrArray *rows;            /* char **, each with n_columns cells: the first few */
  gboolean smaller_is_higher; /* the direction in which the priorities look like they run */
} SlTablePreview;

/* @sheet may be NULL. */
SlTablePreview *sl_table_preview_new (const char *data, gsize length, const char *name, const char *sheet,
                                      GError **error);
void sl_table_preview_free (SlTablePreview *preview);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTablePreview, sl_table_preview_free)
