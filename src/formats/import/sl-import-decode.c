/* Text as editors and spreadsheets save it, made uniform. */
#include "formats/import/sl-importer.h"

#include <string.h>

static const char *
guess_wide_encoding (const guchar *data, gsize length)
{
  if (length < 2)
    return NULL;
  if (length >= 4 && memcmp (data, "\xff\xfe\0\0", 4) == 0)
    return "UTF-32LE";
  if (length >= 4 && memcmp (data, "\0\0\xfe\xff", 4) == 0)
    return "UTF-32BE";
  if ((data[0] == 0xff && data[1] == 0xfe) || (data[0] != 0 && data[1] == 0))
    return "UTF-16LE";
  if ((data[0] == 0xfe && data[1] == 0xff) || (data[0] == 0 && data[1] != 0))
    return "UTF-16BE";
  return NULL;
}

static char *
to_utf8 (const char *data, gsize length)
{
  const char *wide = guess_wide_encoding ((const guchar *) data, length);
  gsize written = 0;
  char *text;

  if (wide)
    {
      text = g_convert (data, (gssize) length, "UTF-8", wide, NULL, &written, NULL);
      if (text && !g_utf8_validate_len (text, written, NULL))
        g_clear_pointer (&text, g_free);
      return text;
    }
  if (memchr (data, '\0', length))
    return NULL;
  if (g_utf8_validate_len (data, length, NULL))
    return g_strndup (data, length);
  text = g_convert (data, (gssize) length, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  /* Five bytes have no meaning in Windows-1252. */
  return text ? text : g_convert (data, (gssize) length, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
}

char *
sl_import_decode (const char *data, gsize length)
{
  char *text = length > 0 ? to_utf8 (data, length) : NULL;
  char *out = text;

  if (text == NULL)
    return NULL;
  for (const char *p = text; *p; p++)
    /* Byte order marks go, and so does what XML cannot hold. */
    if (*p == '\xef' && (g_utf8_get_char (p) == 0xfeff || (g_utf8_get_char (p) | 1) == 0xffff))
      p += 2;
    else if (*p == '\r')
      {
        p += p[1] == '\r' && p[2] == '\n';
        p += p[1] == '\n';
        *out++ = '\n';
      }
    else if ((guchar) *p < ' ' && *p != '\n' && *p != '\t')
      *out++ = ' ';
    else
      *out++ = *p;
  *out = '\0';
  return text;
}
