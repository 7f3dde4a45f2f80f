/* It appends an incremental update: each file, its description, and the catalogue anew with their names. */
#include "drawing/report/sl-pdf-attachment.h"

#include <glib/gi18n.h>

#include "model/sl-error.h"

#define XREF_ROW "%010zu 00000 n \n"

/* The PDF holds binary streams, so it is searched as memory and from its end. */
static const char *
find_last (const char *start, const char *end, const char *text)
{
  gsize length = strlen (text);

  for (gsize left = end - start; left >= length; left--)
    if (memcmp (start + left - length, text, length) == 0)
      return start + left - length;
  return NULL;
}

/* The number after @key in @text, or 0. */
static guint64
read_number (const char *text, const char *key)
{
  const char *place = text != NULL ? strstr (text, key) : NULL;

  return place != NULL ? g_ascii_strtoull (place + strlen (key), NULL, 10) : 0;
}

static void
append_unicode (GString *out, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree gunichar2 *units = g_utf8_to_utf16 (valid, -1, NULL, NULL, NULL);

  g_string_append (out, "<FEFF");
  for (const gunichar2 *unit = units; *unit != 0; unit++)
    g_string_append_printf (out, "%04X", *unit);
  g_string_append_c (out, '>');
}

static GBytes *
compress (GBytes *contents, GError **error)
{
  g_autoptr (GZlibCompressor) zlib = g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_ZLIB, -1);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GOutputStream) stream = g_converter_output_stream_new (memory, G_CONVERTER (zlib));
  gsize size;
  const char *data = g_bytes_get_data (contents, &size);

  if ((size > 0 && !g_output_stream_write_all (stream, data, size, NULL, NULL, error)) ||
      !g_output_stream_close (stream, NULL, error))
    return NULL;
  return g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (memory));
}

/* As objects @number and @number + 1, whose rows it adds to @xref. */
static gboolean
append_file (GString *out, GString *xref, guint number, const SlAttachment *file, GError **error)
{
  g_autoptr (GBytes) packed = compress (file->contents, error);
  g_autofree char *ascii = g_str_to_ascii (file->name, "C");

  if (packed == NULL)
    return FALSE;
  g_string_append_printf (xref, XREF_ROW, out->len);
  g_string_append_printf (out, "%u 0 obj\n<< /Type /Filespec /F (%s) /UF ", number,
                          g_strdelimit (ascii, "()\\/", '_'));
  append_unicode (out, file->name);
  g_string_append_printf (out, " /EF << /F %u 0 R >> >>\nendobj\n", number + 1);
  g_string_append_printf (xref, XREF_ROW, out->len);
  g_string_append_printf (out,
                          "%u 0 obj\n<< /Type /EmbeddedFile /Subtype /application#2F%s /Filter /FlateDecode "
                          "/Length %zu /Params << /Size %zu >> >>\nstream\n",
                          number + 1, file->subtype, g_bytes_get_size (packed),
                          g_bytes_get_size (file->contents));
  g_string_append_len (out, g_bytes_get_data (packed, NULL), (gssize) g_bytes_get_size (packed));
  g_string_append (out, "\nendstream\nendobj\n");
  return TRUE;
}

GBytes *
sl_pdf_attach (GBytes *pdf, const GArray *attachments, GError **error)
{
  gsize size, xref_offset;
  const char *start = g_bytes_get_data (pdf, &size), *end = start + size,
             *found = find_last (start, end, "\ntrailer\n");
  g_autofree char *trailer = found != NULL ? g_strndup (found, end - found) : NULL;
  guint root = read_number (trailer, "/Root"), first = read_number (trailer, "/Size");
  g_autofree char *head = g_strdup_printf ("\n%u 0 obj\n<<", root);
  const char *object = find_last (start, end, head);
  const char *close = object != NULL ? g_strstr_len (object, end - object, ">>\nendobj") : NULL;
  g_autoptr (GString) out = g_string_new_len (start, (gssize) size), xref = g_string_new (NULL);

  if (root == 0 || first == 0 || close == NULL || find_last (object, close, "/Names") != NULL)
    {
      sl_fail (
          error, SL_ERROR_LIMIT, "%s",
          _ ("The model could not be attached to the PDF that this version of Cairo writes. Choose HTML."));
      return NULL;
    }
  g_string_append_printf (xref, "xref\n0 1\n0000000000 65535 f \n%u 1\n" XREF_ROW "%u %u\n", root, out->len,
                          first, 2 * attachments->len);
  g_string_append_len (out, object + 1, close - object - 1);
  g_string_append (out, "/Names << /EmbeddedFiles << /Names [");
  for (guint i = 0; i < attachments->len; i++)
    {
      append_unicode (out, g_array_index (attachments, SlAttachment, i).name);
      g_string_append_printf (out, " %u 0 R ", first + 2 * i);
    }
  g_string_append (out, "] >> >>\n>>\nendobj\n");
  for (guint i = 0; i < attachments->len; i++)
    if (!append_file (out, xref, first + 2 * i, &g_array_index (attachments, SlAttachment, i), error))
      return NULL;
  xref_offset = out->len;
  g_string_append_printf (out,
                          "%strailer\n<< /Size %u /Root %u 0 R /Info %u 0 R /Prev %" G_GUINT64_FORMAT
                          " >>\nstartxref\n%zu\n%%%%EOF\n",
                          xref->str, first + 2 * attachments->len, root,
                          (guint) read_number (trailer, "/Info"), read_number (trailer, "startxref"),
                          xref_offset);
  return g_string_free_to_bytes (g_steal_pointer (&out));
}
