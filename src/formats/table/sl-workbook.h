/* The sheets of an XLSX or ODS file, as grids. */
#pragma once

#include <libxml/tree.h>

#include "formats/import/sl-importer.h"
#include "formats/table/sl-grid.h"

/* The sheet that holds the tasks, or the one that the options name. NULL after a failure. */
SlGrid *sl_workbook_read (SlImporter *importer, const char *data, gsize length);

/* What the readers of the two formats share. */
typedef struct
{
  SlImporter *importer;
  const char *data;
  gsize length;
  GPtrArray *names, *grids; /* of the sheets */
  gsize spent;              /* bytes unpacked or repeated */
} SlWorkbook;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlDoc, xmlFreeDoc)

/* A file in the archive, or NULL. That is a failure if it is @required, or broken. */
xmlDoc *sl_workbook_open_part (SlWorkbook *self, const char *path, gboolean required);
/* Fails once a small file has grown too much. */
gboolean sl_workbook_spend (SlWorkbook *self, gsize bytes);
SlGrid *sl_workbook_add_sheet (SlWorkbook *self, const char *name);
/* Rows come in order. @typed is for a number that has a decimal point, whatever the locale. */
void sl_workbook_set_cell (SlWorkbook *self, SlGrid *grid, gint64 line, gint64 column, const char *text,
                           gboolean typed);
/* Gives the value of a merged cell to the other rows that it spans. Call it once the sheet is read. */
void sl_workbook_merge_down (SlWorkbook *self, SlGrid *grid, gint64 line, gint64 column, gint64 last_line);
/* To the 15 digits that a spreadsheet shows, with @suffix after it. */
char *sl_workbook_format_number (double value, const char *suffix);

/* These go by the name without its namespace. @node may be NULL. */
gboolean sl_workbook_is (const xmlNode *node, const char *name);
xmlNode *sl_workbook_child (xmlNode *node, const char *name);
xmlNode *sl_workbook_next (xmlNode *node);
/* An empty string where there is none. */
const char *sl_workbook_attribute (const xmlNode *node, const char *name);

void sl_xlsx_read (SlWorkbook *self);
void sl_ods_read (SlWorkbook *self);
