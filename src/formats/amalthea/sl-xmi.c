#include "formats/amalthea/sl-xmi.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

#include "formats/sl-xml-stream.h"

#define BLOCK_BYTES (1 << 18)
#define MAX_DEPTH 200
#define MAX_ATTRIBUTES 64

/* libxml2 gives each attribute as five pointers. */
enum
{
  NAME,
  PREFIX,
  VALUE = 3,
  VALUE_END,
  POINTERS
};

struct _SlXmi
{
  SlImporter *importer;
  const char *model_name; /* the importer's own */
  GPtrArray *blocks;
  char *free;
  gsize room;
  GPtrArray *dictionaries; /* of the parsers, which own the tags and the keys */
  GHashTable *names;       /* from a name to the last node that has it */
  GPtrArray *hrefs;        /* SlXmiNode */
  GString *scratch;
  SlXmiNode root, *last_section;
  const char *namespace;

  xmlParserCtxt *parser;
  const char *file, *unread, *end;
  SlXmiNode *open[MAX_DEPTH + 1], *last_child[MAX_DEPTH + 1];
  int depth;
};

SlXmi *
sl_xmi_new (SlImporter *importer)
{
  SlXmi *self = g_new0 (SlXmi, 1);

  self->importer = importer;
  self->model_name = importer->name;
  self->blocks = g_ptr_array_new_with_free_func (g_free);
  self->dictionaries = g_ptr_array_new_with_free_func ((GDestroyNotify) xmlDictFree);
  self->names = g_hash_table_new (sl_text_hash, g_str_equal);
  self->hrefs = g_ptr_array_new ();
  self->scratch = g_string_new (NULL);
  self->root = (SlXmiNode){ "", "", "", importer->name, 1 };
  self->namespace = "";
  return self;
}

void
sl_xmi_free (SlXmi *self)
{
  self->importer->name = self->model_name;
  g_ptr_array_unref (self->blocks);
  g_ptr_array_unref (self->dictionaries);
  g_hash_table_unref (self->names);
  g_ptr_array_unref (self->hrefs);
  g_string_free (self->scratch, TRUE);
  g_free (self);
}

static gpointer
allocate (SlXmi *self, gsize size)
{
  size = (size + 7) & ~(gsize) 7;
  if (size > self->room)
    {
      self->room = MAX (size, BLOCK_BYTES);
      g_ptr_array_add (self->blocks, self->free = g_malloc (self->room));
    }
  self->room -= size;
  self->free += size;
  return self->free - size;
}

/* With entities off, libxml2 decodes everything but the ampersand, which it gives as "&#38;". */
static const char *
keep (SlXmi *self, const char *value, const char *end)
{
  char *copy = allocate (self, end - value + 1);

  memcpy (copy, value, end - value);
  copy[end - value] = '\0';
  for (char *p = strchr (copy, '&'); p; p = strchr (p + 1, '&'))
    if (strncmp (p, "&#38;", 5) == 0)
      memmove (p + 1, p + 5, strlen (p + 5) + 1);
  return copy;
}

static void
stop (SlXmi *self, int line, const char *message)
{
  self->importer->name = self->file;
  sl_importer_fail (self->importer, line, "%s", message);
  self->unread = self->end;
}

static void
read_attribute (SlXmi *self, SlXmiNode *node, const xmlChar **attribute)
{
  const char *key = (const char *) attribute[NAME], *value;

  if (attribute[PREFIX] && strcmp (key, "type") != 0)
    return;
  value = keep (self, (const char *) attribute[VALUE], (const char *) attribute[VALUE_END]);
  if (attribute[PREFIX])
    node->type = strchr (value, ':') ? strchr (value, ':') + 1 : value;
  else if (strcmp (key, "name") == 0)
    node->name = value;
  else
    {
      node->attributes[2 * node->n_attributes] = key;
      node->attributes[2 * node->n_attributes++ + 1] = value;
      if (strcmp (key, "href") == 0)
        g_ptr_array_add (self->hrefs, node);
    }
}

static void
on_start (void *data, const xmlChar *tag, const xmlChar *prefix, const xmlChar *uri, int n_namespaces,
          const xmlChar **namespaces, int n_attributes, int n_defaulted, const xmlChar **attributes)
{
  SlXmi *self = data;
  SlXmiNode *node, **link;

  if (!self->importer->error && (self->depth >= MAX_DEPTH || n_attributes > MAX_ATTRIBUTES))
    stop (self, xmlSAX2GetLineNumber (self->parser),
          _ ("The model is nested more deeply, or has more attributes, than any real one."));
  if (self->importer->error)
    return;
  node = allocate (self, sizeof *node + 2 * sizeof (char *) * n_attributes);
  *node = (SlXmiNode){ (const char *) tag,
                       "",
                       "",
                       self->file,
                       xmlSAX2GetLineNumber (self->parser),
                       0,
                       (const char **) (node + 1),
                       self->open[self->depth] };
  for (int i = 0; i < n_attributes; i++)
    read_attribute (self, node, attributes + i * POINTERS);

  /* Nothing refers to the many named steps of an activity graph. */
  if (*node->name && !sl_xmi_is_in (node->tag, " items entries calls graphEntries "))
    {
      node->namesake = g_hash_table_lookup (self->names, node->name);
      g_hash_table_insert (self->names, (char *) node->name, node);
    }
  if (self->depth == 0)
    self->namespace = uri ? (const char *) uri : "";
  link = self->last_child[self->depth] ? &self->last_child[self->depth]->next : &node->parent->first_child;
  *link = self->last_child[self->depth] = node;
  self->open[++self->depth] = node;
  self->last_child[self->depth] = NULL;
}

static void
on_end (void *data, const xmlChar *tag, const xmlChar *prefix, const xmlChar *uri)
{
  SlXmi *self = data;

  self->depth -= !self->importer->error;
}

static void
on_doctype (void *data, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id)
{
  SlXmi *self = data;

  stop (self, xmlSAX2GetLineNumber (self->parser),
        _ ("Entities and other declarations are not supported. Remove the <!DOCTYPE>."));
  xmlStopParser (self->parser);
}

static void
on_error (void *data, SlXmlLibraryError *error)
{
  g_autofree char *message = error->level >= XML_ERR_ERROR ? sl_xml_describe_error (error) : NULL;

  if (message)
    stop (data, error->line, message);
}

static int
feed (void *data, char *buffer, int size)
{
  SlXmi *self = data;
  int count = (int) MIN (size, self->end - self->unread);

  memcpy (buffer, self->unread, count);
  self->unread += count;
  return count;
}

SlXmiNode *
sl_xmi_read (SlXmi *self, const char *text, const char *file)
{
  xmlSAXHandler handler = { .initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .internalSubset = on_doctype,
                            .serror = on_error };
  SlXmiNode holder = { 0 };

  self->file = keep (self, file, file + strlen (file));
  self->unread = text + strspn (text, " \t\n");
  self->end = self->unread + strlen (self->unread);
  self->depth = 0;
  self->open[0] = &holder;
  self->last_child[0] = NULL;
  self->parser = sl_xml_open_stream (&handler, feed, self);
  xmlDictReference (self->parser->dict);
  g_ptr_array_add (self->dictionaries, self->parser->dict);
  if (xmlParseDocument (self->parser) != 0 || !holder.first_child)
    stop (self, 1, _ ("The file is not XML."));
  g_clear_pointer (&self->parser, xmlFreeParserCtxt);
  self->open[0] = NULL;
  if (holder.first_child)
    holder.first_child->parent = NULL;
  if (self->importer->error || !holder.first_child)
    return NULL;
  *(self->last_section ? &self->last_section->next : &self->root.first_child) =
      holder.first_child->first_child;
  self->last_section = self->last_child[1] ? self->last_child[1] : self->last_section;
  return holder.first_child;
}

SlXmiNode *
sl_xmi_root (SlXmi *self)
{
  return &self->root;
}

const char *
sl_xmi_namespace (const SlXmi *self)
{
  return self->namespace;
}

gboolean
sl_xmi_is_in (const char *word, const char *words)
{
  gsize length = strlen (word);

  for (const char *p = length ? strchr (words, *word) : NULL; p; p = strchr (p + 1, *word))
    if (p > words && p[-1] == ' ' && strncmp (p, word, length) == 0 && p[length] == ' ')
      return TRUE;
  return FALSE;
}

static SlXmiNode *
first_from (SlXmiNode *node, const char *tag)
{
  while (node && tag && strcmp (node->tag, tag) != 0)
    node = node->next;
  return node;
}

SlXmiNode *
sl_xmi_child (const SlXmiNode *node, const char *tag)
{
  return node ? first_from (node->first_child, tag) : NULL;
}

SlXmiNode *
sl_xmi_sibling (const SlXmiNode *node, const char *tag)
{
  return node ? first_from (node->next, tag) : NULL;
}

const char *
sl_xmi_get (const SlXmiNode *node, const char *attribute)
{
  for (int i = 0; node && i < node->n_attributes; i++)
    if (strcmp (node->attributes[2 * i], attribute) == 0)
      return node->attributes[2 * i + 1];
  return NULL;
}

gboolean
sl_xmi_has_value (const SlXmiNode *node, const char *attribute, const char *value)
{
  return g_strcmp0 (sl_xmi_get (node, attribute), value) == 0;
}

static void
collect (SlXmiNode *node, const char *tags, GPtrArray *found)
{
  SL_FOR_CHILDREN (child, node, NULL)
    if (sl_xmi_is_in (child->tag, tags) && !sl_xmi_get (child, "href"))
      g_ptr_array_add (found, child);
    else if (!sl_xmi_is_in (child->tag, " runnables labels tasks isrs customProperties "))
      collect (child, tags, found);
}

GPtrArray *
sl_xmi_collect (SlXmi *self, const char *section, const char *tags)
{
  GPtrArray *found = g_ptr_array_new ();

  SL_FOR_CHILDREN (node, &self->root, section)
    collect (node, tags, found);
  return found;
}

int
sl_xmi_locate (SlXmi *self, const SlXmiNode *node)
{
  self->importer->name = node ? node->file : self->model_name;
  return node ? node->line : 1;
}

/* A reference is form-encoded, like "Outer/Inner+name?type=Class". This leaves the inner name in the scratch
 * string, and after it the outer name and the class, each behind a NUL. */
typedef struct
{
  const char *name, *outer, *type;
} Reference;

static void
append_decoded (GString *text, const char *p, const char *end)
{
  for (; p < end; p++)
    if (*p == '%' && end - p > 2 && g_ascii_isxdigit (p[1]) && g_ascii_isxdigit (p[2]))
      {
        g_string_append_c (text, (char) (g_ascii_xdigit_value (p[1]) * 16 + g_ascii_xdigit_value (p[2])));
        p += 2;
      }
    else
      g_string_append_c (text, *p == '+' ? ' ' : *p);
  g_string_append_c (text, '\0');
}

static Reference
decode (SlXmi *self, const char *text, gsize length)
{
  const char *end = text + length, *hash = memchr (text, '#', length), *query, *inner;
  gsize outer, type;

  text = hash ? hash + 1 : text;
  query = memchr (text, '?', end - text);
  query = query ? query : end;
  inner = query;
  while (inner > text && inner[-1] != '/')
    inner--;
  g_string_truncate (self->scratch, 0);
  append_decoded (self->scratch, inner, query);
  outer = self->scratch->len;
  append_decoded (self->scratch, text, MAX (text, inner - 1));
  type = self->scratch->len;
  append_decoded (self->scratch, end - query > 6 ? query + 6 : end, end);
  return (Reference){ self->scratch->str, self->scratch->str + outer, self->scratch->str + type };
}

/* @space is the dotted namespace that the reference puts before the name, of that length. */
static gboolean
fits (const SlXmiNode *node, const Reference *reference, const char *tags, gsize space)
{
  const char *own = sl_xmi_get (node, "namespace");

  own = own ? own : sl_xmi_get (sl_xmi_child (node, "namespace"), "href");
  own = own && strchr (own, '#') ? strchr (own, '#') + 1 : own;
  if (tags && !sl_xmi_is_in (node->tag, tags))
    return FALSE;
  if (*reference->type && *node->type && strcmp (reference->type, node->type) != 0)
    return FALSE;
  if (strcmp (reference->type, strcmp (node->tag, "tasks") == 0 ? "ISR" : "Task") == 0)
    if (sl_xmi_is_in (node->tag, " tasks isrs "))
      return FALSE;
  if (*reference->outer && (!node->parent || !g_str_has_suffix (reference->outer, node->parent->name)))
    return FALSE;
  return space == 0 ? !own : own && strncmp (own, reference->name, space) == 0 && own[space] == '?';
}

/* The number of nodes that it can mean, up to 2. */
static int
look_up (SlXmi *self, const Reference *reference, const char *tags, SlXmiNode **found)
{
  int n = 0;

  for (const char *name = reference->name; name && n == 0;
       name = strchr (name, '.') ? strchr (name, '.') + 1 : NULL)
    for (SlXmiNode *node = g_hash_table_lookup (self->names, name); node && n < 2; node = node->namesake)
      if (fits (node, reference, tags, name > reference->name ? name - reference->name - 1 : 0))
        {
          *found = node;
          n++;
        }
  return n;
}

gboolean
sl_xmi_has_loose_ends (SlXmi *self)
{
  for (guint i = 0; i < self->hrefs->len; i++)
    {
      const char *href = sl_xmi_get (self->hrefs->pdata[i], "href");
      Reference reference = decode (self, href, strlen (href));
      SlXmiNode *found;

      if (look_up (self, &reference, NULL, &found) == 0)
        return TRUE;
    }
  return FALSE;
}

static SlXmiNode *
resolve (SlXmi *self, const SlXmiNode *from, const char *text, gsize length, const char *tags)
{
  Reference reference = decode (self, text, length);
  SlXmiNode *found = NULL;
  int n = look_up (self, &reference, tags, &found);
  g_autofree char *name = NULL, *type = NULL;

  if (n == 1)
    return found;
  name = g_utf8_make_valid (reference.name, -1);
  type = g_utf8_make_valid (*reference.type ? reference.type : from->tag, -1);
  sl_importer_fail (
      self->importer, sl_xmi_locate (self, from),
      n == 0 ? _ ("There is no %s “%s”. If the model is split into files, import its whole folder.")
             : _ ("There is more than one %s “%s”. Rename one, or keep each model in a folder of its own."),
      type, name);
  return NULL;
}

/* With no array for @all, it stops at the first. */
static SlXmiNode *
follow (SlXmi *self, const SlXmiNode *node, const char *feature, const char *tags, GPtrArray *all)
{
  const char *text = sl_xmi_get (node, feature);
  const SlXmiNode *child = text ? NULL : sl_xmi_child (node, feature);

  for (; text || child; child = sl_xmi_sibling (child, feature), text = NULL)
    {
      text = child ? sl_xmi_get (child, "href") : text;
      for (text = text ? text + strspn (text, " ") : ""; *text; text += strspn (text, " "))
        {
          gsize length = child ? strlen (text) : strcspn (text, " ");
          SlXmiNode *target = resolve (self, node, text, length, tags);

          if (!all || !target)
            return target;
          g_ptr_array_add (all, target);
          text += length;
        }
    }
  return NULL;
}

SlXmiNode *
sl_xmi_follow (SlXmi *self, const SlXmiNode *node, const char *feature, const char *tags)
{
  return follow (self, node, feature, tags, NULL);
}

GPtrArray *
sl_xmi_follow_all (SlXmi *self, const SlXmiNode *node, const char *feature, const char *tags)
{
  GPtrArray *all = g_ptr_array_new ();

  follow (self, node, feature, tags, all);
  return all;
}
