#include "formats/table/sl-workbook.h"

#include <archive.h>
#include <archive_entry.h>
#include <libxml/parser.h>
#include <string.h>

#define MAX_UNPACKED_BYTES ((gsize) 64 << 20)
#define MAX_SHEETS 200
#define MAX_COLUMNS 16384
/* What a cell costs beyond its text. */
#define CELL_BYTES 16

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Archive, archive_read_free)

static gboolean
contains (const char *data, gsize length, const char *text)
{
  gsize size = strlen (text);

  for (gsize i = 0; i + size <= length; i++)
    if (data[i] == *text && memcmp (data + i, text, size) == 0)
      return TRUE;
  return FALSE;
}

/* A zip file packs neither the names of its parts nor the type of an ODS file. */
static gboolean
is_xlsx (const char *data, gsize length)
{
  return contains (data, length, "xl/workbook.xml");
}

gboolean
sl_workbook_recognize (const char *data, gsize length)
{
  return length > 4 && memcmp (data, "PK\3\4", 4) == 0 &&
         (is_xlsx (data, length) || contains (data, length, "opendocument.spreadsheet") ||
          (contains (data, length, "content.xml") && !contains (data, length, "opendocument.")));
}

gboolean
sl_workbook_spend (SlWorkbook *self, gsize bytes)
{
  self->spent += bytes;
  if (self->spent > MAX_UNPACKED_BYTES)
    sl_importer_fail_with (
        self->importer, SL_ERROR_LIMIT, 1,
        _ ("The workbook is too large. Copy the sheet with the tasks to a file of its own."));
  return self->importer->error == NULL;
}

static void
refuse_part (SlWorkbook *self, const char *path)
{
  sl_importer_fail (self->importer, 1, _ ("The workbook is damaged: its part “%s” cannot be read."), path);
}

static xmlDoc *
parse_entry (SlWorkbook *self, Archive *archive, const char *path)
{
  g_autoptr (GString) text = g_string_new (NULL);
  xmlDoc *document = NULL;
  char buffer[16384];
  la_ssize_t n;

  while ((n = archive_read_data (archive, buffer, sizeof buffer)) > 0 && sl_workbook_spend (self, (gsize) n))
    g_string_append_len (text, buffer, n);
  if (n == 0)
    document = xmlReadMemory (text->str, (int) text->len, NULL, NULL,
                              XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_COMPACT);
  if (document && document->intSubset)
    g_clear_pointer (&document, xmlFreeDoc);
  if (document == NULL)
    refuse_part (self, path);
  return document;
}

xmlDoc *
sl_workbook_open_part (SlWorkbook *self, const char *path, gboolean required)
{
  g_autoptr (Archive) archive = archive_read_new ();
  struct archive_entry *entry;
  int status;

  archive_read_support_format_zip (archive);
  status = archive_read_open_memory (archive, self->data, self->length);
  while (status >= ARCHIVE_WARN && (status = archive_read_next_header (archive, &entry)) != ARCHIVE_EOF &&
         status >= ARCHIVE_WARN && sl_workbook_spend (self, CELL_BYTES))
    if (archive_entry_pathname (entry) && g_ascii_strcasecmp (archive_entry_pathname (entry), path) == 0)
      return parse_entry (self, archive, path);
  if (required || status != ARCHIVE_EOF)
    refuse_part (self, path);
  return NULL;
}

gboolean
sl_workbook_is (const xmlNode *node, const char *name)
{
  return node && node->type == XML_ELEMENT_NODE && strcmp ((const char *) node->name, name) == 0;
}

static xmlNode *
find_from (xmlNode *node, const char *name)
{
  while (node && !sl_workbook_is (node, name))
    node = node->next;
  return node;
}

xmlNode *
sl_workbook_child (xmlNode *node, const char *name)
{
  return node ? find_from (node->children, name) : NULL;
}

xmlNode *
sl_workbook_next (xmlNode *node)
{
  return find_from (node->next, (const char *) node->name);
}

const char *
sl_workbook_attribute (const xmlNode *node, const char *name)
{
  for (const xmlAttr *attribute = node ? node->properties : NULL; attribute; attribute = attribute->next)
    if (strcmp ((const char *) attribute->name, name) == 0 && attribute->children &&
        attribute->children->content)
      return (const char *) attribute->children->content;
  return "";
}

char *
sl_workbook_format_number (double value, const char *suffix)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strconcat (g_ascii_formatd (digits, sizeof digits, "%.15g", value), *suffix ? " " : "", suffix,
                      NULL);
}

SlGrid *
sl_workbook_add_sheet (SlWorkbook *self, const char *name)
{
  g_ptr_array_add (self->names, g_strdup (name));
  g_ptr_array_add (self->grids, sl_grid_new ('\0'));
  if (self->grids->len > MAX_SHEETS)
    sl_workbook_spend (self, MAX_UNPACKED_BYTES);
  return self->grids->pdata[self->grids->len - 1];
}

static void
put (SlWorkbook *self, SlTableRow *row, guint column, const char *text, guint8 typed)
{
  const guint8 no = FALSE;

  while (row->cells->len <= column && sl_workbook_spend (self, CELL_BYTES))
    {
      g_ptr_array_add (row->cells, g_strdup (""));
      g_byte_array_append (row->typed, &no, 1);
    }
  if (!sl_workbook_spend (self, strlen (text) + CELL_BYTES))
    return;
  g_free (row->cells->pdata[column]);
  row->cells->pdata[column] = g_strdup (text);
  row->typed->data[column] = typed;
}

void
sl_workbook_set_cell (SlWorkbook *self, SlGrid *grid, gint64 line, gint64 column, const char *text,
                      gboolean typed)
{
  g_autofree char *plain = sl_import_decode (text, strlen (text));
  SlTableRow *row = grid->rows->len ? grid->rows->pdata[grid->rows->len - 1] : NULL;

  if (plain == NULL || *g_strstrip (plain) == '\0')
    return;
  if (column < 0 || column >= MAX_COLUMNS || line < (row ? row->line : 1) || line > G_MAXINT32)
    {
      sl_importer_fail (self->importer, row ? row->line : 1,
                        _ ("The workbook is damaged: a cell has no place."));
      return;
    }
  if (row == NULL || row->line != line)
    {
      g_ptr_array_add (grid->rows, row = sl_table_row_new ((int) line));
      row->typed = g_byte_array_new ();
    }
  put (self, row, (guint) column, plain, (guint8) typed);
}

void
sl_workbook_merge_down (SlWorkbook *self, SlGrid *grid, gint64 line, gint64 column, gint64 last_line)
{
  SlTableRow **rows = (SlTableRow **) grid->rows->pdata;
  guint top = 0;

  for (guint end = grid->rows->len; top < end;)
    if (rows[(top + end) / 2]->line < line)
      top = (top + end) / 2 + 1;
    else
      end = (top + end) / 2;
  if (top == grid->rows->len || rows[top]->line != line || column < 0 || column >= rows[top]->cells->len)
    return;
  for (guint r = top + 1; r < grid->rows->len && rows[r]->line <= last_line && !self->importer->error; r++)
    put (self, rows[r], (guint) column, rows[top]->cells->pdata[column], rows[top]->typed->data[column]);
}

/* Sheets with a header of known names count first, and then those with any numbers. */
static int
rank_sheet (SlGrid *grid)
{
  gboolean numbers = FALSE;

  sl_grid_find_header (grid);
  for (guint r = (guint) (grid->header + 1); r < grid->rows->len && !numbers; r++)
    numbers = sl_table_row_count_numbers (grid->rows->pdata[r]) > 0;
  return numbers + (numbers && grid->score > 0);
}

static int
choose_sheet (SlWorkbook *self)
{
  SlImporter *importer = self->importer;
  const char *wanted = importer->options->sheet;
  g_autofree int *ranks = g_new (int, self->grids->len + 1);
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *message = NULL;
  int best = 1, chosen = -1, n_best = 0;

  for (guint i = 0; i < self->grids->len; i++)
    {
      ranks[i] = rank_sheet (self->grids->pdata[i]);
      best = MAX (best, ranks[i]);
    }
  for (guint i = 0; i < self->grids->len; i++)
    {
      if (wanted ? strcmp (wanted, self->names->pdata[i]) == 0 : ranks[i] == best)
        chosen = (int) i;
      if (ranks[i] != best)
        continue;
      g_string_append_printf (names, "%s%s", n_best++ ? ", " : "", (char *) self->names->pdata[i]);
      g_ptr_array_add (importer->report->sheets, g_strdup (self->names->pdata[i]));
    }
  if (n_best < 2)
    g_ptr_array_set_size (importer->report->sheets, 0);

  if (wanted && chosen < 0)
    sl_importer_fail (importer, 1, _ ("There is no sheet named “%s”. These hold tasks: %s."), wanted,
                      names->str);
  else if (chosen < 0)
    sl_importer_fail (importer, 1, _ ("No sheet holds a table of tasks."));
  else if (n_best > 1 && !wanted)
    {
      message = g_strdup_printf (_ ("Several sheets hold tasks: %s. Say which to read."), names->str);
      sl_importer_fail_with (importer, SL_ERROR_NEEDS_INPUT, 1, message);
    }
  for (guint i = 0; i < self->grids->len && !importer->error; i++)
    if ((int) i != chosen && ((SlGrid *) self->grids->pdata[i])->rows->len > 0)
      sl_importer_warn (importer, 1, N_ ("The sheet “%s” is not read."), (char *) self->names->pdata[i]);
  return importer->error ? -1 : chosen;
}

SlGrid *
sl_workbook_read (SlImporter *importer, const char *data, gsize length)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) grids = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_grid_free);
  SlWorkbook self = { importer, data, length, names, grids };
  int chosen;

  if (is_xlsx (data, length))
    sl_xlsx_read (&self);
  else
    sl_ods_read (&self);
  chosen = importer->error ? -1 : choose_sheet (&self);
  return chosen < 0 ? NULL : g_ptr_array_steal_index (grids, (guint) chosen);
}
