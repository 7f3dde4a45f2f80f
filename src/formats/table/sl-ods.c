/* OpenDocument spreadsheets. A cell has its value and the text that shows it, which may add a unit. */
#include "formats/table/sl-workbook.h"

#include <string.h>

typedef struct
{
  gint64 line, column, last_line;
} Merge;

typedef struct
{
  SlWorkbook *workbook;
  SlGrid *grid;
  gint64 line;
  GArray *merges;
} Sheet;

static gint64
get_count (const xmlNode *node, const char *name)
{
  gint64 count = g_ascii_strtoll (sl_workbook_attribute (node, name), NULL, 10);

  return CLAMP (count, 1, G_MAXINT32);
}

static void
append_text (GString *text, const xmlNode *node)
{
  for (const xmlNode *child = node->children; child; child = child->next)
    if (child->type == XML_TEXT_NODE)
      g_string_append (text, (const char *) child->content);
    else if (sl_workbook_is (child, "s") || sl_workbook_is (child, "tab") ||
             sl_workbook_is (child, "line-break"))
      g_string_append_c (text, ' ');
    else if (child->type == XML_ELEMENT_NODE)
      append_text (text, child);
}

/* A format that shows thousands would give its unit to the wrong number. */
static gboolean
shows_value (const char *shown, gsize length, double value)
{
  g_autoptr (GString) whole = g_string_new (NULL);
  double all, scale = 1;

  for (gsize i = 0; i < length; i++)
    {
      if (g_ascii_isdigit (shown[i]))
        g_string_append_c (whole, shown[i]);
      scale = shown[i] == '.' || shown[i] == ','        ? 1 + 1e-9
              : scale > 1 && g_ascii_isdigit (shown[i]) ? scale * 10
                                                        : scale;
    }
  all = g_ascii_strtod (whole->str, NULL);
  return ABS (all - value) <= 1 || ABS (all - value * scale) <= 1;
}

static char *
read_cell (xmlNode *cell, gboolean *typed)
{
  const char *type = sl_workbook_attribute (cell, "value-type"), *suffix;
  g_autoptr (GString) shown = g_string_new (NULL);
  double value = g_ascii_strtod (sl_workbook_attribute (cell, "value"), NULL);

  for (xmlNode *paragraph = sl_workbook_child (cell, "p"); paragraph;
       paragraph = sl_workbook_next (paragraph))
    {
      g_string_append (shown, shown->len ? "\n" : "");
      append_text (shown, paragraph);
    }
  if (strcmp (type, "date") == 0 || strcmp (type, "time") == 0)
    return g_strdup ("#DATE");
  if (strcmp (type, "boolean") == 0)
    return g_strdup (sl_workbook_attribute (cell, "boolean-value"));
  if (strcmp (type, "float") != 0 || *sl_workbook_attribute (cell, "value") == '\0' || shown->str[0] == '#')
    return g_strdup (shown->len || *type ? shown->str : sl_workbook_attribute (cell, "formula"));

  for (suffix = shown->str + shown->len; suffix > shown->str && !g_ascii_isdigit (suffix[-1]);)
    suffix--;
  suffix += strspn (suffix, " ");
  if (*suffix && !shows_value (shown->str, (gsize) (suffix - shown->str), value))
    return g_strdup (shown->str);
  *typed = TRUE;
  return sl_workbook_format_number (value, suffix);
}

/* Returns whether the row has anything in it. */
static gboolean
read_row (Sheet *self, xmlNode *row)
{
  gboolean filled = FALSE;
  gint64 column = 0;

  for (xmlNode *cell = xmlFirstElementChild (row); cell && sl_workbook_spend (self->workbook, 1);
       cell = xmlNextElementSibling (cell))
    {
      gboolean typed = FALSE;
      g_autofree char *text = sl_workbook_is (cell, "table-cell") ? read_cell (cell, &typed) : g_strdup ("");
      gint64 repeats = get_count (cell, "number-columns-repeated");
      Merge merge = { self->line, column, self->line + get_count (cell, "number-rows-spanned") - 1 };

      filled |= *g_strstrip (text) != '\0';
      for (gint64 i = 0; i < repeats && *text && sl_workbook_spend (self->workbook, strlen (text)); i++)
        sl_workbook_set_cell (self->workbook, self->grid, self->line, column + i, text, typed);
      if (*text && merge.last_line > merge.line)
        g_array_append_val (self->merges, merge);
      column += repeats;
    }
  return filled;
}

/* Rows may stand in groups. */
static void
read_rows (Sheet *self, xmlNode *parent)
{
  for (xmlNode *node = xmlFirstElementChild (parent); node; node = xmlNextElementSibling (node))
    if (sl_workbook_is (node, "table-row"))
      {
        gint64 end = self->line + get_count (node, "number-rows-repeated");

        while (self->line < end && read_row (self, node))
          self->line++;
        self->line = end;
      }
    else if (sl_workbook_is (node, "table-row-group") || sl_workbook_is (node, "table-header-rows") ||
             sl_workbook_is (node, "table-rows"))
      read_rows (self, node);
}

void
sl_ods_read (SlWorkbook *workbook)
{
  g_autoptr (xmlDoc) document = sl_workbook_open_part (workbook, "content.xml", TRUE);
  xmlNode *body = sl_workbook_child (document ? xmlDocGetRootElement (document) : NULL, "body");

  for (xmlNode *table = sl_workbook_child (sl_workbook_child (body, "spreadsheet"), "table");
       table && !workbook->importer->error; table = sl_workbook_next (table))
    {
      g_autoptr (GArray) merges = g_array_new (FALSE, FALSE, sizeof (Merge));
      Sheet sheet = { workbook, sl_workbook_add_sheet (workbook, sl_workbook_attribute (table, "name")), 1,
                      merges };

      read_rows (&sheet, table);
      for (guint i = 0; i < merges->len; i++)
        {
          const Merge *merge = &g_array_index (merges, Merge, i);

          sl_workbook_merge_down (workbook, sheet.grid, merge->line, merge->column, merge->last_line);
        }
    }
}
