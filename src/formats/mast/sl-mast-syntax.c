#include "formats/mast/sl-mast-syntax.h"

#include <string.h>

#define MAX_DEPTH 32

static const char *const objects[] = { "model",           "processing_resource",
                                       "scheduler",       "scheduling_server",
                                       "shared_resource", "operation",
                                       "transaction",     NULL };

typedef struct
{
  SlImporter *importer;
  const char *p;
  int line;
} Parser;

static void
skip_blanks (Parser *self)
{
  for (;;)
    if (self->p[0] == '-' && self->p[1] == '-')
      self->p += strcspn (self->p, "\n");
    else if (g_unichar_isspace (g_utf8_get_char (self->p)))
      {
        self->line += *self->p == '\n';
        self->p = g_utf8_next_char (self->p);
      }
    else
      return;
}

static gboolean
accept (Parser *self, const char *token)
{
  skip_blanks (self);
  if (strncmp (self->p, token, strlen (token)) != 0)
    return FALSE;
  self->p += strlen (token);
  return TRUE;
}

static char *
read_word (Parser *self)
{
  gboolean quoted = accept (self, "\"");
  const char *start = self->p;
  gsize length;

  if (quoted)
    self->p += strcspn (self->p, "\"\n");
  while (!quoted && !strchr (" \t\n(),;=\"", *self->p) && !(self->p[0] == '-' && self->p[1] == '-'))
    self->p++;
  length = (gsize) (self->p - start);
  self->p += quoted && *self->p == '"';
  return length > 0 ? g_strndup (start, length) : NULL;
}

gboolean
sl_mast_recognize (const char *text)
{
  Parser parser = { NULL, text, 1 };
  g_autofree char *word = read_word (&parser);
  g_autofree char *attribute = word && accept (&parser, "(") ? read_word (&parser) : NULL;

  return attribute && accept (&parser, "=>");
}

static SlMastNode *
new_node (int line)
{
  SlMastNode *node = g_new0 (SlMastNode, 1);

  node->line = line;
  node->items = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_mast_node_free);
  return node;
}

void
sl_mast_node_free (SlMastNode *node)
{
  g_free (node->key);
  g_free (node->word);
  g_ptr_array_unref (node->items);
  g_free (node);
}

static void
expect (Parser *self, const char *what)
{
  g_autofree char *found = NULL;

  skip_blanks (self);
  found = g_strndup (self->p, MIN (strcspn (self->p, "\n"), 20));
  while (!g_utf8_validate (found, -1, NULL))
    found[strlen (found) - 1] = '\0';
  if (*self->p)
    sl_importer_fail (self->importer, self->line, _ ("“%s” stands where “%s” should."), found, what);
  else
    sl_importer_fail (self->importer, self->line, _ ("The file ends where “%s” should stand."), what);
}

static void read_value (Parser *self, SlMastNode *node, int depth);

static void
read_item (Parser *self, SlMastNode *list, int depth)
{
  SlMastNode *item = new_node (self->line);

  read_value (self, item, depth);
  if (item->word && accept (self, "=>"))
    {
      item->key = g_ascii_strdown (item->word, -1);
      if (!sl_mast_is_attribute (item->key))
        sl_importer_fail (self->importer, item->line, _ ("MAST has no attribute “%s”. Check its spelling."),
                          item->word);
      else if (sl_mast_get (list, item->key))
        sl_importer_fail (self->importer, item->line, _ ("“%s” is given twice."), item->word);
      g_clear_pointer (&item->word, g_free);
      read_value (self, item, depth);
    }
  if (list->items->len > 0 && !item->key != !sl_mast_item (list, 0)->key)
    sl_importer_fail (self->importer, item->line, _ ("Each attribute must read “Name => Value”."));
  g_ptr_array_add (list->items, item);
}

static void
read_value (Parser *self, SlMastNode *node, int depth)
{
  skip_blanks (self);
  node->line = self->line;
  if (depth > MAX_DEPTH)
    sl_importer_fail_with (self->importer, SL_ERROR_LIMIT, self->line,
                           _ ("Parentheses are nested too deeply."));
  else if (!accept (self, "("))
    {
      node->word = read_word (self);
      if (node->word == NULL)
        sl_importer_fail (self->importer, self->line, _ ("A name or a value is missing."));
    }
  else if (!accept (self, ")"))
    {
      do
        read_item (self, node, depth + 1);
      while (!self->importer->error && accept (self, ","));
      if (!accept (self, ")"))
        expect (self, ")");
    }
}

SlMastNode *
sl_mast_parse (SlImporter *importer, const char *text)
{
  Parser self = { importer, text, 1 };
  SlMastNode *root = new_node (1);

  for (skip_blanks (&self); *self.p && !importer->error; skip_blanks (&self))
    {
      SlMastNode *object = new_node (self.line);
      g_autofree char *kind = read_word (&self);

      g_ptr_array_add (root->items, object);
      object->key = g_ascii_strdown (kind ? kind : "", -1);
      if (kind == NULL)
        expect (&self, "Transaction");
      else if (strcmp (object->key, "real_time_situation") == 0)
        sl_importer_fail (importer, self.line, _ ("These are MAST’s results (%s), not a model."), kind);
      else if (!g_strv_contains (objects, object->key))
        sl_importer_fail (importer, self.line, _ ("MAST has no object “%s”. Check its spelling."), kind);
      read_value (&self, object, 0);
      if (!accept (&self, ";") && *self.p)
        expect (&self, ";");
      if (!importer->error)
        sl_mast_check (importer, object, object->key);
    }
  return root;
}

const SlMastNode *
sl_mast_get (const SlMastNode *node, const char *key)
{
  for (guint i = 0; node && i < node->items->len && sl_mast_item (node, i)->key; i++)
    if (strcmp (sl_mast_item (node, i)->key, key) == 0)
      return sl_mast_item (node, i);
  return NULL;
}

const char *
sl_mast_get_word (const SlMastNode *node, const char *key)
{
  const SlMastNode *value = sl_mast_get (node, key);

  return value && value->word ? value->word : "";
}

gboolean
sl_mast_has_type (const SlMastNode *node, const char *type)
{
  return g_ascii_strcasecmp (sl_mast_get_word (node, "type"), type) == 0;
}

guint
sl_mast_count (const SlMastNode *list)
{
  if (list == NULL)
    return 0;
  return list->word ? 1 : list->items->len;
}

const SlMastNode *
sl_mast_item (const SlMastNode *list, guint index)
{
  return list->word ? list : list->items->pdata[index];
}

static guint
hash_name (gconstpointer name)
{
  guint hash = 5381;

  for (const char *p = name; *p; p++)
    hash = hash * 33 + (guchar) g_ascii_tolower (*p);
  return hash;
}

static gboolean
names_equal (gconstpointer a, gconstpointer b)
{
  return g_ascii_strcasecmp (a, b) == 0;
}

GHashTable *
sl_mast_name_table_new (GDestroyNotify free_value)
{
  return g_hash_table_new_full (hash_name, names_equal, NULL, free_value);
}
