/* Output is stable: one element a line, and attributes in a fixed order. */
#include "formats/sl-xml.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "formats/sl-values.h"
#include "formats/sl-xml-comments.h"
#include "model/sl-can.h"
#include "model/sl-error.h"
#include "model/sl-file.h"
#include "model/sl-limits.h"
#include "model/sl-schema.h"

#define CONTROL_PICTURES 0x2400

static void
append_escaped (GString *xml, const char *text)
{
  g_autofree char *repaired = g_utf8_validate (text, -1, NULL) ? NULL : g_utf8_make_valid (text, -1);

  for (const char *p = repaired ? repaired : text; *p; p++)
    if (*p == '&')
      g_string_append (xml, "&amp;");
    else if (*p == '<')
      g_string_append (xml, "&lt;");
    else if (*p == '>')
      g_string_append (xml, "&gt;");
    else if (*p == '"')
      g_string_append (xml, "&quot;");
    else if (*p == '\n' || *p == '\r' || *p == '\t')
      g_string_append_printf (xml, "&#%d;", *p);
    /* XML has no way to write the other control characters, nor U+FFFE and U+FFFF. */
    else if ((guchar) *p < ' ')
      g_string_append_unichar (xml, CONTROL_PICTURES + *p);
    else if (*p == '\xef' && (g_utf8_get_char (p) | 1) == 0xffff)
      {
        g_string_append_unichar (xml, 0xfffd);
        p += 2;
      }
    else
      g_string_append_c (xml, *p);
}

static void
begin_attribute (GString *xml, const char *name)
{
  g_string_append_c (xml, ' ');
  g_string_append (xml, name);
  g_string_append (xml, "=\"");
}

/* Nothing is written for NULL. */
static void
put_text (GString *xml, const char *name, const char *value)
{
  if (!value)
    return;
  begin_attribute (xml, name);
  append_escaped (xml, value);
  g_string_append_c (xml, '"');
}

static void
put_integer (GString *xml, const char *name, gint64 value)
{
  begin_attribute (xml, name);
  sl_append_integer (xml, value);
  g_string_append_c (xml, '"');
}

/* The shorter of two forms that reads back exactly. */
static void
put_number (GString *xml, const char *name, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  value = isnan (value) ? 0 : CLAMP (value, -SL_MAX_COORDINATE, SL_MAX_COORDINATE);
  if (value == trunc (value))
    put_integer (xml, name, (gint64) value);
  else if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, "%.15g", value), NULL) == value)
    put_text (xml, name, text);
  else
    put_text (xml, name, g_ascii_dtostr (text, sizeof text, value));
}

static void
put_position (GString *xml, const SlPosition *position)
{
  if (!position->placed)
    return;
  put_number (xml, "x", position->x);
  put_number (xml, "y", position->y);
}

static void
put_reference (GString *xml, const SlSystem *system, const SlSchemaRow *row, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);

  if (task && (row->flags & SL_ROW_QUALIFIED))
    put_text (xml, "graph", sl_system_get_name (system, task->graph));
  put_text (xml, row->key, sl_system_get_name (system, id));
}

static gboolean
is_written (const SlSystem *system, const SlSchema *schema, const SlSchemaRow *row, gconstpointer record)
{
  gint64 priority;

  if (sl_row_is_list (row) || (row->flags & SL_ROW_UNLISTED))
    return FALSE;
  if (schema == &sl_task_schema && row->offset == offsetof (SlTask, priority))
    return !sl_can_task_priority (system, record, &priority);
  if (schema == &sl_figure_schema && row->type == SL_ROW_INSTANT)
    return ((const SlFigure *) record)->from != 0 || ((const SlFigure *) record)->to != 0;
  return (row->flags & SL_ROW_ALWAYS) || !sl_row_is_default (row, record);
}

static void
put_row (GString *xml, const SlSystem *system, const SlSchemaRow *row, gconstpointer record)
{
  switch (row->type)
    {
    case SL_ROW_TEXT:
      put_text (xml, row->key, SL_ROW_FIELD (char *, row, record) ? SL_ROW_FIELD (char *, row, record) : "");
      break;
    case SL_ROW_CHOICE:
      put_text (xml, row->key, row->choices[sl_row_get_integer (row, record)].word);
      break;
    case SL_ROW_INT:
    case SL_ROW_INTEGER:
    case SL_ROW_TIME:
    case SL_ROW_INSTANT:
      if (row->flags & SL_ROW_HEX)
        g_string_append_printf (xml, " %s=\"0x%llX\"", row->key,
                                (long long) sl_row_get_integer (row, record));
      else
        put_integer (xml, row->key, sl_row_get_integer (row, record));
      break;
    case SL_ROW_NUMBER:
      put_number (xml, row->key, SL_ROW_FIELD (double, row, record));
      break;
    case SL_ROW_POSITION:
      put_position (xml, &SL_ROW_FIELD (SlPosition, row, record));
      break;
    case SL_ROW_REFERENCE:
      put_reference (xml, system, row, SL_ROW_FIELD (SlId, row, record));
      break;
    case SL_ROW_TEXTS:
    case SL_ROW_ITEMS:
    case SL_ROW_THINGS:
      g_assert_not_reached ();
    }
}

typedef struct
{
  GString *xml;
  const SlSystem *system;
  SlXmlComments *comments;
  SlXmlAnchors *anchors;
  int depth;
} Writer;

static void
indent (Writer *self)
{
  for (int i = 0; i < self->depth; i++)
    g_string_append (self->xml, "  ");
}

static SlComment
start_element (Writer *self, const char *name, SlId owner)
{
  SlComment anchor = sl_xml_anchors_next (self->anchors, owner, name);

  sl_xml_comments_write (self->comments, &anchor, SL_COMMENT_BEFORE, self->depth, self->xml);
  indent (self);
  g_string_append_c (self->xml, '<');
  g_string_append (self->xml, name);
  return anchor;
}

static void
end_start_tag (Writer *self, const SlComment *anchor, gboolean empty)
{
  g_string_append (self->xml, empty ? "/>" : ">");
  sl_xml_comments_write (self->comments, anchor, SL_COMMENT_BESIDE, self->depth, self->xml);
  g_string_append_c (self->xml, '\n');
  self->depth += !empty;
}

static void
end_element (Writer *self, const SlComment *anchor)
{
  sl_xml_comments_write (self->comments, anchor, SL_COMMENT_INSIDE, self->depth, self->xml);
  if (self->depth == 1)
    sl_xml_comments_write_rest (self->comments, self->xml);
  self->depth--;
  indent (self);
  g_string_append (self->xml, "</");
  g_string_append (self->xml, anchor->element);
  g_string_append (self->xml, ">\n");
}

static gboolean
is_empty (Writer *self, const SlSchema *schema, gconstpointer record, const SlComment *anchor)
{
  if (schema == &sl_system_schema || schema == &sl_graph_schema || schema == &sl_figure_schema ||
      schema == &sl_instance_schema)
    return FALSE;
  SL_FOR_ROWS (row, schema)
    if (sl_row_is_list (row) && !sl_row_is_default (row, record))
      return FALSE;
  return !sl_xml_comments_has (self->comments, anchor, SL_COMMENT_INSIDE);
}

static void write_record (Writer *self, const char *name, const SlSchema *schema, gconstpointer record,
                          SlId owner);

static void
write_lists (Writer *self, const SlSchema *schema, gconstpointer record, SlId owner)
{
  SlComment platform = { 0 };

  SL_FOR_ROWS (row, schema)
    {
      if (!sl_row_is_list (row) || (row->flags & SL_ROW_UNLISTED))
        continue;
      if ((row->flags & SL_ROW_PLATFORM) && !platform.element)
        {
          platform = start_element (self, "platform", owner);
          end_start_tag (self, &platform, FALSE);
        }
      for (guint i = 0; i < sl_row_count (row, record); i++)
        write_record (self, row->key, row->items, sl_row_item (row, record, i), owner);
      if (row->flags & ~row[1].flags & SL_ROW_PLATFORM)
        end_element (self, &platform);
    }
}

static void
write_record (Writer *self, const char *name, const SlSchema *schema, gconstpointer record, SlId owner)
{
  SlComment anchor;
  gboolean empty;

  if (schema->kind != SL_KIND_NONE)
    owner = *(const SlId *) record;
  anchor = start_element (self, name, owner);
  if (schema == &sl_system_schema)
    put_integer (self->xml, "format", sl_system_format (self->system));
  SL_FOR_ROWS (row, schema)
    if (is_written (self->system, schema, row, record))
      put_row (self->xml, self->system, row, record);
  empty = is_empty (self, schema, record, &anchor);
  end_start_tag (self, &anchor, empty);
  if (empty)
    return;
  write_lists (self, schema, record, owner);
  end_element (self, &anchor);
  sl_xml_comments_write (self->comments, &anchor, SL_COMMENT_AFTER, self->depth, self->xml);
}

char *
sl_xml_write (const SlSystem *system)
{
  g_autoptr (SlXmlComments) comments = sl_xml_comments_new (system);
  g_autoptr (SlXmlAnchors) anchors = sl_xml_anchors_new ();
  Writer writer = { g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"), system, comments,
                    anchors };

  write_record (&writer, "system", &sl_system_schema, system, 0);
  return g_string_free (writer.xml, FALSE);
}

gboolean
sl_xml_save (const SlSystem *system, const char *path, GError **error)
{
  g_autofree char *xml = sl_xml_write (system);
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (GError) cause = NULL;
  g_autoptr (SlSystem) reopened = NULL;
  gsize length = strlen (xml);

  if (length > SL_MAX_FILE_BYTES)
    return sl_fail (error, SL_ERROR_LIMIT,
                    _ ("%s: The file is larger than the limit of %d MiB. Split the system."), name,
                    (int) (SL_MAX_FILE_BYTES >> 20));

  /* A good file must never be replaced by one that cannot be opened. */
  reopened = sl_xml_read (xml, length, name, &cause);
  if (!reopened)
    return sl_fail (error, (SlError) cause->code,
                    _ ("%s Nothing was saved, as the file would not open again."), cause->message);
  return sl_file_write (path, xml, length, error);
}
