#include "formats/sl-xml-parser.h"

#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

#include "formats/sl-xml-decode.h"
#include "formats/sl-xml-stream.h"
#include "model/sl-limits.h"
#include "model/sl-text.h"

#define MAX_DEPTH 8
#define MAX_ATTRIBUTES_SCANNED 256
#define SCHEMA_INSTANCE "http://www.w3.org/2001/XMLSchema-instance"

/* libxml2 gives each attribute as five pointers. */
enum
{
  NAME,
  PREFIX,
  NAMESPACE,
  VALUE,
  VALUE_END,
  POINTERS
};

struct _SlXmlParser
{
  const char *name;
  const SlXmlElement *grammar;
  const SlXmlHandler *handler;
  gpointer data;
  GError *error;

  xmlParserCtxt *context;
  const char *unread, *end;

  const SlXmlElement *open[MAX_DEPTH];
  int depth;
  GString *values; /* of the present element, each ending with a NUL */
  int n_present;
  const char *names[SL_XML_MAX_ATTRIBUTES];
  gsize offsets[SL_XML_MAX_ATTRIBUTES]; /* into the values */
};

G_GNUC_PRINTF (4, 0)
static void
set_error (SlXmlParser *parser, int line, SlError code, const char *format, va_list args)
{
  g_autofree char *message = g_strdup_vprintf (format, args);
  g_autofree char *brief = sl_text_shorten (message, 1000);

  if (!parser->error)
    sl_fail (&parser->error, code, "%s:%d: %s", parser->name, MAX (line, 1), brief);
}

gboolean
sl_xml_fail (SlXmlParser *parser, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  set_error (parser, sl_xml_line (parser), SL_ERROR_INVALID, format, args);
  va_end (args);
  return FALSE;
}

gboolean
sl_xml_fail_at (SlXmlParser *parser, int line, SlError code, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  set_error (parser, line, code, format, args);
  va_end (args);
  return FALSE;
}

int
sl_xml_line (const SlXmlParser *parser)
{
  return xmlSAX2GetLineNumber (parser->context);
}

/* This runs some thirty times for each task, and the first letter or the address mostly decides. */
static inline gboolean
same_word (const char *a, const char *b)
{
  return a[0] == b[0] && (a == b || (a[1] == b[1] && strcmp (a, b) == 0));
}

static const char *
find_attribute (const SlXmlElement *element, const char *name)
{
  const char *const *known = element->attributes;

  while (*known && !same_word (*known, name))
    known++;
  return *known;
}

const char *
sl_xml_get (const SlXmlParser *parser, const char *attribute)
{
  for (int i = 0; i < parser->n_present; i++)
    if (same_word (parser->names[i], attribute))
      return parser->values->str + parser->offsets[i];
  return NULL;
}

const char *
sl_xml_require (SlXmlParser *parser, const char *attribute)
{
  const char *value = sl_xml_get (parser, attribute);

  if (!value)
    sl_xml_fail (parser, _ ("<%s> lacks the attribute “%s”. Add it."), parser->open[parser->depth - 1]->name,
                 attribute);
  return value;
}

static const SlXmlElement *
find_element (SlXmlParser *parser, const char *name)
{
  const char *parent = parser->depth > 0 ? parser->open[parser->depth - 1]->name : NULL;
  const SlXmlElement *misplaced = NULL;
  SlSuggestion suggestion = { name };

  for (const SlXmlElement *element = parser->grammar; element->name; element++)
    if (same_word (element->name, name))
      {
        if (g_strcmp0 (element->parent, parent) == 0)
          return element;
        misplaced = misplaced ? misplaced : element;
      }
  if (parent && misplaced && misplaced->parent)
    sl_xml_fail (parser, _ ("<%s> cannot stand inside <%s>. Move it into <%s>."), name, parent,
                 misplaced->parent);
  for (const SlXmlElement *element = parser->grammar + 1; element->name; element++)
    sl_suggestion_offer (&suggestion, element->name);

  if (!parent)
    sl_xml_fail (parser,
                 _ ("This is not a Slackline file: it starts with <%s>, not <%s>. Import it instead."), name,
                 parser->grammar->name);
  else if (suggestion.best)
    sl_xml_fail (parser, _ ("There is no element <%s>. Did you mean <%s>?"), name, suggestion.best);
  else
    sl_xml_fail (parser, _ ("<%s> cannot stand inside <%s>. Remove it."), name, parent);
  return NULL;
}

static void
refuse_attribute (SlXmlParser *parser, const SlXmlElement *element, const xmlChar **attribute)
{
  g_autofree char *name = g_strconcat (attribute[PREFIX] ? (const char *) attribute[PREFIX] : "",
                                       attribute[PREFIX] ? ":" : "", attribute[NAME], NULL);
  g_autofree char *known = g_strjoinv (", ", (char **) element->attributes);
  SlSuggestion suggestion = { name };

  for (int i = 0; element->attributes[i]; i++)
    sl_suggestion_offer (&suggestion, element->attributes[i]);
  if (suggestion.best)
    sl_xml_fail (parser, _ ("<%s> has no attribute “%s”. Did you mean “%s”?"), element->name, name,
                 suggestion.best);
  else if (*known)
    sl_xml_fail (parser, _ ("<%s> has no attribute “%s”. Remove it, or use one of these: %s."), element->name,
                 name, known);
  else
    sl_xml_fail (parser, _ ("<%s> has no attribute “%s”. Remove it."), element->name, name);
}

/* With entities off, libxml2 decodes everything but the ampersand, which it gives as "&#38;". */
static char *
copy_value (char *to, const char *value, const char *end)
{
  while (value < end)
    {
      *to++ = *value;
      value += *value == '&' && end - value >= 5 && memcmp (value, "&#38;", 5) == 0 ? 5 : 1;
    }
  *to++ = '\0';
  return to;
}

static void
keep_attribute (SlXmlParser *parser, const char *name, const char *value, const char *end, gsize *used)
{
  if (end - value > SL_MAX_TEXT_BYTES)
    sl_xml_fail_at (parser, sl_xml_line (parser), SL_ERROR_LIMIT,
                    _ ("The attribute “%s” is longer than the limit of 1 MB. Shorten it."), name);
  if (parser->values->len <= *used + (end - value))
    g_string_set_size (parser->values, *used + (end - value) + 1);
  parser->names[parser->n_present] = name;
  parser->offsets[parser->n_present++] = *used;
  *used = copy_value (parser->values->str + *used, value, end) - parser->values->str;
}

/* Returns the first attribute that the element does not have, or NULL. */
static const xmlChar **
collect_attributes (SlXmlParser *parser, const SlXmlElement *element, const xmlChar **attribute, int count)
{
  const xmlChar **unknown = NULL;
  gsize used = 0;

  for (parser->n_present = 0; count > 0; count--, attribute += POINTERS)
    {
      const char *name = attribute[PREFIX] ? NULL : find_attribute (element, (const char *) attribute[NAME]);

      if (name && parser->n_present < SL_XML_MAX_ATTRIBUTES)
        keep_attribute (parser, name, (const char *) attribute[VALUE], (const char *) attribute[VALUE_END],
                        &used);
      else if (!unknown && g_strcmp0 ((const char *) attribute[NAMESPACE], SCHEMA_INSTANCE) != 0)
        unknown = attribute;
    }
  return unknown;
}

/* A newer format may have new attributes, so its refusal goes before theirs. */
static void
open_element (SlXmlParser *parser, const SlXmlElement *element, const xmlChar **attributes, int count)
{
  const xmlChar **unknown = collect_attributes (parser, element, attributes, count);

  parser->open[parser->depth++] = element;
  if (!parser->error && (!unknown || !element->parent))
    parser->handler->open (parser, element, parser->data);
  if (unknown && !g_error_matches (parser->error, SL_ERROR, SL_ERROR_LIMIT))
    {
      g_clear_error (&parser->error);
      refuse_attribute (parser, element, unknown);
    }
}

static void
on_start (void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri, int n_namespaces,
          const xmlChar **namespaces, int n_attributes, int n_defaulted, const xmlChar **attributes)
{
  SlXmlParser *parser = data;
  const SlXmlElement *element = parser->error ? NULL : find_element (parser, (const char *) name);

  if (element)
    open_element (parser, element, attributes, n_attributes);
}

static void
on_end (void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  SlXmlParser *parser = data;

  if (parser->error)
    return;
  parser->handler->close (parser, parser->open[parser->depth - 1], parser->data);
  parser->depth--;
}

static void
on_comment (void *data, const xmlChar *text)
{
  SlXmlParser *parser = data;

  if (!parser->error)
    parser->handler->comment (parser, text ? (const char *) text : "", parser->data);
}

static void
on_text (void *data, const xmlChar *text, int length)
{
  SlXmlParser *parser = data;
  const char *p = (const char *) text, *end = p + length;

  while (p < end && (*p == ' ' || *p == '\n' || g_unichar_isspace (g_utf8_get_char (p))))
    p = g_utf8_next_char (p);
  if (p < end)
    sl_xml_fail_at (parser, sl_xml_line (parser) + 1 - sl_xml_line_at (p, end), SL_ERROR_INVALID,
                    _ ("Text stands outside any attribute. Remove it, or make it a <!-- comment -->."));
}

/* Declarations can define entities and default values, and so change what the file seems to say. */
static void
on_doctype (void *data, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id)
{
  SlXmlParser *parser = data;

  if (public_id || system_id || *parser->context->input->cur == '[')
    {
      sl_xml_fail (parser, _ ("Entities and other declarations are not supported. Remove the <!DOCTYPE>."));
      xmlStopParser (parser->context);
    }
}

static void
on_error (void *data, SlXmlLibraryError *error)
{
  SlXmlParser *parser = data;
  g_autofree char *message = NULL;

  if (error->level < XML_ERR_ERROR || parser->error)
    return;
  message = sl_xml_describe_error (error);
  if (error->code == XML_ERR_DOCUMENT_EMPTY)
    sl_xml_fail_at (parser, error->line, SL_ERROR_INVALID,
                    _ ("This is not a Slackline file, as it is not XML. Import it instead."));
  else
    sl_xml_fail_at (parser, error->line, SL_ERROR_INVALID, "%s", message);
}

/* After an error the input ends, which stops the library sooner than it would stop by itself. */
static int
feed (void *data, char *buffer, int size)
{
  SlXmlParser *parser = data;
  int count = parser->error ? 0 : (int) MIN (size, parser->end - parser->unread);

  memcpy (buffer, parser->unread, count);
  parser->unread += count;
  return count;
}

static int
count_attributes (const char *p, const char *end)
{
  int count = 0;
  char quote = 0;

  for (; p < end && (quote || *p != '>'); p++)
    if (quote)
      quote = (char) (*p == quote ? 0 : quote);
    else if (*p == '"' || *p == '\'')
      quote = *p;
    else
      count += *p == '=';
  return count;
}

/* libxml2 takes quadratic time over the attributes of one element, before it calls back. */
static gboolean
check_tags (SlXmlParser *parser)
{
  for (const char *tag = parser->unread, *next; tag < parser->end; tag = next)
    {
      next = memchr (tag + 1, '<', parser->end - tag - 1);
      next = next ? next : parser->end;
      if (next - tag > MAX_ATTRIBUTES_SCANNED && tag[0] == '<' && tag[1] != '!' &&
          count_attributes (tag, next) > MAX_ATTRIBUTES_SCANNED)
        return sl_xml_fail_at (parser, sl_xml_line_at (parser->unread, tag), SL_ERROR_LIMIT,
                               _ ("This element has far more attributes than any may have. Remove them."));
    }
  return TRUE;
}

static gboolean
check_not_blank (SlXmlParser *parser)
{
  for (const char *p = parser->unread; p < parser->end; p++)
    if (!g_ascii_isspace (*p))
      return TRUE;
  return sl_xml_fail_at (parser, 1, SL_ERROR_INVALID,
                         _ ("The file is empty. Restore it from a copy, or start a new system."));
}

static void
run (SlXmlParser *parser)
{
  xmlSAXHandler handler = {
    .initialized = XML_SAX2_MAGIC,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_text,
    .ignorableWhitespace = on_text,
    .cdataBlock = on_text,
    .comment = on_comment,
    .internalSubset = on_doctype,
    .serror = on_error,
  };

  parser->context = sl_xml_open_stream (&handler, feed, parser);
  if (xmlParseDocument (parser->context) != 0)
    sl_xml_fail (parser, _ ("This is not a Slackline file, as it is not XML. Import it instead."));
  xmlFreeParserCtxt (parser->context);
}

gboolean
sl_xml_parse (const char *bytes, gsize length, const char *name, const SlXmlElement *grammar,
              const SlXmlHandler *handler, gpointer data, GError **error)
{
  g_autoptr (GString) values = g_string_sized_new (256);
  g_autoptr (GError) cause = NULL;
  SlXmlParser parser = {
    .name = name, .grammar = grammar, .handler = handler, .data = data, .values = values
  };
  int line = 1;
  g_autoptr (GBytes) text = sl_xml_decode (bytes, length, &line, &cause);

  if (!text)
    return sl_fail (error, SL_ERROR_INVALID, "%s:%d: %s", name, line, cause->message);
  parser.unread = g_bytes_get_size (text) > 0 ? g_bytes_get_data (text, NULL) : "";
  parser.end = parser.unread + g_bytes_get_size (text);
  if (check_not_blank (&parser) && check_tags (&parser))
    run (&parser);
  if (!parser.error)
    return TRUE;
  g_propagate_error (error, parser.error);
  return FALSE;
}
