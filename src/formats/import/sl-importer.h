/* What the importers share: the system under construction, its times until a unit is chosen, and what
 * there is to tell the user. The first failure is kept and later ones are dropped, so a reader may
 * carry on after one and check once. */
#pragma once

#include <glib/gi18n-lib.h>

#include "formats/import/sl-amount.h"
#include "formats/import/sl-import.h"
#include "formats/import/sl-word.h"
#include "model/sl-error.h"
#include "model/sl-text.h"

typedef struct
{
  const char *name;
  const SlImportOptions *options;
  SlImportReport *report;
  SlSystem *system;
  GError *error;
  GString *notes; /* untranslated */

  /* Amounts are in seconds, and the system gets this unit or a finer one. With ticks they have no unit. */
  SlUnit unit;

  /* private */
  GArray *times;
  GHashTable *names, *edges, *said;
  GString *refusal;
  guint n_tasks;
} SlImporter;

/* Takes @system. */
void sl_importer_init (SlImporter *self, SlSystem *system, const char *name, const SlImportOptions *options,
                       SlImportReport *report);
void sl_importer_clear (SlImporter *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlImporter, sl_importer_clear)
/* The system, unless something failed, the edges form a cycle, or an omission is not allowed. */
SlSystem *sl_importer_finish (SlImporter *self, GError **error);

/* Both return FALSE. */
gboolean sl_importer_fail (SlImporter *self, int line, const char *format, ...) G_GNUC_PRINTF (3, 4);
gboolean sl_importer_fail_with (SlImporter *self, SlError code, int line, const char *message);
/* Each text is reported once, however often it is said, and is saved with the system. No file depends on
 * the locale, so the formats are only marked with N_(), and get translated for the report.
 * A note tells how something was converted, exactly or on the safe side. A warning tells what was guessed
 * or skipped and could affect timing. An omission does affect it, and stops an import that is not lossy. */
void sl_importer_note (SlImporter *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void sl_importer_warn (SlImporter *self, int line, const char *format, ...) G_GNUC_PRINTF (3, 4);
void sl_importer_omit (SlImporter *self, int line, const char *format, ...) G_GNUC_PRINTF (3, 4);
/* A note that also becomes the `overstated` text of a task or a graph, unless that has one. */
void sl_importer_overstate (SlImporter *self, char **field, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* A name that is taken gets a number. Past the limits on size these fail, but still add the thing. */
SlPe *sl_importer_add_pe (SlImporter *self, const char *name, gboolean bus);
SlGraph *sl_importer_add_graph (SlImporter *self, const char *name);
SlTask *sl_importer_add_task (SlImporter *self, SlGraph *graph, const char *name, int line);
SlClock *sl_importer_add_clock (SlImporter *self, const char *name);
SlResource *sl_importer_add_resource (SlImporter *self, const char *name, SlProtocol protocol);
SlChain *sl_importer_add_chain (SlImporter *self, const char *name);
/* An edge or link that is there already is not added again. Returns the new edge, or NULL. */
SlEdge *sl_importer_add_edge (SlImporter *self, const SlTask *from, const SlTask *to, int line);
void sl_importer_add_link (SlImporter *self, const SlPe *a, const SlPe *b);

/* The power of ten that turns a number of @unit into an amount. */
int sl_unit_shift (SlUnit unit);
/* @field is written by sl_importer_resolve_times(), and must stay where it is until then. */
void sl_importer_set_time (SlImporter *self, SlTime *field, SlAmount amount, SlRounding rounding, int line);
void sl_importer_set_period (SlImporter *self, SlGraph *graph, SlAmount amount, int line);
/* Where the period or the offset has to be rounded, the graph loses its clock. */
void sl_importer_set_offset (SlImporter *self, SlGraph *graph, const SlClock *clock, SlAmount amount,
                             int line);
/* For the field at @offset of the last item of @items, which may still grow. */
void sl_importer_set_item_time (SlImporter *self, GArray *items, gsize offset, SlAmount amount,
                                SlRounding rounding, int line);
/* One of no length is not added. @resource may be NULL. */
void sl_importer_add_section (SlImporter *self, SlTask *task, const SlResource *resource, SlAmount length,
                              gint64 count, int line);
/* Chooses the unit and writes every time. A system that had graphs before keeps its unit where it can. */
gboolean sl_importer_resolve_times (SlImporter *self, gboolean had_times);
/* The option of that name as an amount, or 0. A bare number is in @unit. */
SlAmount sl_importer_get_min_gap (SlImporter *self, SlUnit unit);

/* Makes the unit fine enough for the bits of a CAN bus. Call it before the times are resolved. */
void sl_importer_fit_bus (SlImporter *self, const SlPe *bus);
/* Adds the errors that the options ask for to every CAN bus, once a reader is done. */
void sl_importer_add_bus_errors (SlImporter *self);

/* Splits a unit from the end of @text, in place. Knows the spellings of spreadsheets, like "msec". */
gboolean sl_unit_split (char *text, SlUnit *unit);

/* The file as UTF-8 with LF line ends, or NULL if it is no text. */
char *sl_import_decode (const char *data, gsize length);

/* The readers, and their tests for a decoded file. */
void sl_table_import (SlImporter *importer, const char *text);
void sl_workbook_import (SlImporter *importer, const char *data, gsize length);
void sl_mast_import (SlImporter *importer, const char *text);
void sl_dbc_import (SlImporter *importer, const char *text);
void sl_open_hpa_import (SlImporter *importer, const char *text);
/* With no @text, it reads the folder of the options. */
void sl_amalthea_import (SlImporter *importer, const char *text);
gboolean sl_amalthea_recognize (const char *text);
gboolean sl_table_recognize (const char *text);
gboolean sl_workbook_recognize (const char *data, gsize length);
gboolean sl_mast_recognize (const char *text);
gboolean sl_dbc_recognize (const char *text);
gboolean sl_open_hpa_recognize (const char *text);
/* The name of a format that is known but not read, such as "YAML", or NULL. @text may be NULL. */
const char *sl_import_name_unread (const char *data, gsize length, const char *text);
/* Gives the SlId of each task that the rows name. */
void sl_table_paste (SlImporter *importer, const char *text, GArray *tasks);
