/* Excel's workbooks (Office Open XML). A number's format counts, since it may show a unit or a date. */
#include "formats/table/sl-workbook.h"

#include <string.h>

/* What a number format does to the value. */
typedef struct
{
  gboolean date;
  double factor;
  char *suffix;
} Style;

typedef struct
{
  SlWorkbook *workbook;
  GPtrArray *strings;
  GArray *styles;
} Reader;

static void
clear_style (gpointer style)
{
  g_free (((Style *) style)->suffix);
}

static gint64
to_integer (const char *text)
{
  return g_ascii_strtoll (text, NULL, 10);
}

static void
append_content (GString *text, const xmlNode *node)
{
  for (const xmlNode *child = node ? node->children : NULL; child; child = child->next)
    if (child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE)
      g_string_append (text, (const char *) child->content);
}

/* Plain text, or runs with fonts of their own. */
static char *
read_string (xmlNode *node)
{
  GString *text = g_string_new (NULL);

  append_content (text, sl_workbook_child (node, "t"));
  for (xmlNode *run = sl_workbook_child (node, "r"); run; run = sl_workbook_next (run))
    append_content (text, sl_workbook_child (run, "t"));
  g_string_replace (text, "_x000D_", "", 0);
  return g_string_free (text, FALSE);
}

/* The part for positive numbers of a code like 0.0" ms";@. */
static Style
parse_format (const char *code)
{
  GString *suffix = g_string_new (NULL);
  Style style = { FALSE, 1 };
  gboolean quoted = FALSE;

  for (const char *p = code; *p && (quoted || *p != ';'); p = g_utf8_next_char (p))
    if (*p == '"')
      quoted = !quoted;
    else if (quoted || (guchar) *p >= 0x80)
      g_string_append_unichar (suffix, g_utf8_get_char (p));
    else if (*p == '\\' && p[1])
      g_string_append_unichar (suffix, g_utf8_get_char (++p));
    else if ((*p == '_' || *p == '*') && p[1])
      p++;
    else if (*p == '[' && strchr (p, ']'))
      p = strchr (p, ']');
    else if (g_ascii_strncasecmp (p, "general", 7) == 0)
      p += 6;
    else if (*p == ',' && (p[1] == '\0' || !strchr ("0#?", p[1])))
      style.factor /= 1000;
    else if (*p == '%')
      {
        style.factor *= 100;
        g_string_append_c (suffix, '%');
      }
    else
      style.date |= strchr ("dmyhs", g_ascii_tolower (*p)) != NULL;
  style.suffix = g_strstrip (g_string_free (suffix, FALSE));
  return style;
}

static const char *
built_in_format (gint64 id)
{
  if (id == 9 || id == 10)
    return "0%";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)
             ? "d"
             : "0";
}

static void
read_styles (Reader *self)
{
  g_autoptr (xmlDoc) document = sl_workbook_open_part (self->workbook, "xl/styles.xml", FALSE);
  g_autoptr (GHashTable) codes = g_hash_table_new (sl_text_hash, g_str_equal);
  xmlNode *root = document ? xmlDocGetRootElement (document) : NULL;

  for (xmlNode *node = sl_workbook_child (sl_workbook_child (root, "numFmts"), "numFmt"); node;
       node = sl_workbook_next (node))
    g_hash_table_insert (codes, (gpointer) sl_workbook_attribute (node, "numFmtId"),
                         (gpointer) sl_workbook_attribute (node, "formatCode"));
  for (xmlNode *node = sl_workbook_child (sl_workbook_child (root, "cellXfs"), "xf"); node;
       node = sl_workbook_next (node))
    {
      const char *id = sl_workbook_attribute (node, "numFmtId"), *code = g_hash_table_lookup (codes, id);
      Style style;

      if (code && !sl_workbook_spend (self->workbook, strlen (code)))
        return;
      style = parse_format (code ? code : built_in_format (to_integer (id)));
      g_array_append_val (self->styles, style);
    }
}

static void
read_strings (Reader *self)
{
  g_autoptr (xmlDoc) document = sl_workbook_open_part (self->workbook, "xl/sharedStrings.xml", FALSE);

  for (xmlNode *node = sl_workbook_child (document ? xmlDocGetRootElement (document) : NULL, "si"); node;
       node = sl_workbook_next (node))
    g_ptr_array_add (self->strings, read_string (node));
}

/* Reads "AB12" as the column 27 and the line 12. Returns what follows. */
static const char *
parse_reference (const char *p, gint64 *column, gint64 *line)
{
  char *end;

  for (*column = 0; g_ascii_isalpha (*p) && *column < G_MAXINT32; p++)
    *column = *column * 26 + g_ascii_toupper (*p) - 'A' + 1;
  (*column)--;
  *line = g_ascii_strtoll (p, &end, 10);
  return end;
}

/* What cannot be had as it is shown becomes text that no column takes for a number. */
static char *
read_cell (Reader *self, xmlNode *cell, gboolean *typed)
{
  const char *type = sl_workbook_attribute (cell, "t");
  gint64 index = to_integer (sl_workbook_attribute (cell, "s"));
  const Style *style =
      index >= 0 && index < self->styles->len ? &g_array_index (self->styles, Style, index) : NULL;
  g_autoptr (GString) value = g_string_new (NULL);
  double number;
  char *end;

  append_content (value, sl_workbook_child (cell, "v"));
  if (strcmp (type, "inlineStr") == 0)
    return read_string (sl_workbook_child (cell, "is"));
  if (value->len == 0 && sl_workbook_child (cell, "f") && strcmp (type, "str") != 0)
    {
      append_content (value, sl_workbook_child (cell, "f"));
      return g_strconcat ("=", value->str, NULL);
    }
  index = to_integer (value->str);
  if (strcmp (type, "s") == 0 && value->len > 0)
    return g_strdup (index >= 0 && index < self->strings->len ? self->strings->pdata[index] : "#REF!");
  if (strcmp (type, "b") == 0)
    return g_strdup (index ? "true" : "false");
  number = g_ascii_strtod (value->str, &end);
  if ((*type && strcmp (type, "n") != 0) || value->len == 0 || *end)
    return g_strdup (value->str);
  if (style && style->date)
    return g_strdup ("#DATE");
  *typed = TRUE;
  return sl_workbook_format_number (number * (style ? style->factor : 1), style ? style->suffix : "");
}

static void
read_sheet (Reader *self, xmlNode *root, SlGrid *grid)
{
  gint64 line = 0, last, unused;

  for (xmlNode *row = sl_workbook_child (sl_workbook_child (root, "sheetData"), "row");
       row && !self->workbook->importer->error; row = sl_workbook_next (row))
    {
      gint64 column = -1;

      line = *sl_workbook_attribute (row, "r")
                 ? MIN (to_integer (sl_workbook_attribute (row, "r")), G_MAXUINT32)
                 : line + 1;
      for (xmlNode *cell = sl_workbook_child (row, "c"); cell && !self->workbook->importer->error;
           cell = sl_workbook_next (cell))
        {
          gboolean typed = FALSE;
          g_autofree char *text = read_cell (self, cell, &typed);

          column++;
          if (*sl_workbook_attribute (cell, "r"))
            parse_reference (sl_workbook_attribute (cell, "r"), &column, &unused);
          sl_workbook_set_cell (self->workbook, grid, line, column, text, typed);
        }
    }
  for (xmlNode *node = sl_workbook_child (sl_workbook_child (root, "mergeCells"), "mergeCell"); node;
       node = sl_workbook_next (node))
    {
      gint64 column;
      const char *rest = parse_reference (sl_workbook_attribute (node, "ref"), &column, &line);

      parse_reference (rest + (*rest == ':'), &unused, &last);
      sl_workbook_merge_down (self->workbook, grid, line, column, last);
    }
}

static char *
find_target (xmlDoc *relations, const char *id)
{
  for (xmlNode *node = sl_workbook_child (xmlDocGetRootElement (relations), "Relationship"); node;
       node = sl_workbook_next (node))
    if (strcmp (sl_workbook_attribute (node, "Id"), id) == 0)
      {
        const char *target = sl_workbook_attribute (node, "Target");

        return *target == '/' ? g_strdup (target + 1) : g_strconcat ("xl/", target, NULL);
      }
  return g_strdup (id);
}

void
sl_xlsx_read (SlWorkbook *workbook)
{
  g_autoptr (xmlDoc) book = sl_workbook_open_part (workbook, "xl/workbook.xml", TRUE);
  g_autoptr (xmlDoc) relations = sl_workbook_open_part (workbook, "xl/_rels/workbook.xml.rels", TRUE);
  g_autoptr (GPtrArray) strings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) styles = g_array_new (FALSE, FALSE, sizeof (Style));
  Reader self = { workbook, strings, styles };

  if (book == NULL || relations == NULL)
    return;
  g_array_set_clear_func (styles, clear_style);
  read_strings (&self);
  read_styles (&self);
  for (xmlNode *sheet =
           sl_workbook_child (sl_workbook_child (xmlDocGetRootElement (book), "sheets"), "sheet");
       sheet && !workbook->importer->error; sheet = sl_workbook_next (sheet))
    {
      g_autofree char *path = find_target (relations, sl_workbook_attribute (sheet, "id"));
      g_autoptr (xmlDoc) document = sl_workbook_open_part (workbook, path, TRUE);

      if (document)
        read_sheet (&self, xmlDocGetRootElement (document),
                    sl_workbook_add_sheet (workbook, sl_workbook_attribute (sheet, "name")));
    }
}
