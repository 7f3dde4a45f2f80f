#include "formats/dbc/sl-dbc.h"

#include <string.h>

typedef struct
{
  SlImporter *importer;
  SlDbc *dbc;
  const char *p;
  int line;
} Parser;

static gboolean
starts_statement (const char *p)
{
  static const char *const keywords[] = { "BO_ ", "BA_ ", "BA_DEF_ ", "BA_DEF_DEF_ ", "CM_ ", "VAL_ " };

  for (guint i = 0; i < G_N_ELEMENTS (keywords); i++)
    if (strncmp (p, keywords[i], strlen (keywords[i])) == 0)
      return TRUE;
  return FALSE;
}

gboolean
sl_dbc_recognize (const char *text)
{
  for (const char *p = text; p; p = strchr (p, '\n'))
    {
      p += strspn (p, " \t\n");
      if ((strncmp (p, "BU_", 3) == 0 || strncmp (p, "NS_", 3) == 0) && p[3 + strspn (p + 3, " ")] == ':')
        return TRUE;
      if (strncmp (p, "BO_ ", 4) == 0 && g_ascii_isdigit (p[3 + strspn (p + 3, " ")]))
        return TRUE;
    }
  return FALSE;
}

/* A comment with a stray quote must not swallow the messages after it, so a statement ends a string. */
static char *
read_string (Parser *self)
{
  const char *start = ++self->p;
  char *text;

  for (; *self->p && *self->p != '"' && !(*self->p == '\n' && starts_statement (self->p + 1)); self->p++)
    if (*self->p == '\\' && self->p[1] == '"')
      self->p++;
    else
      self->line += *self->p == '\n';
  text = g_strndup (start, (gsize) (self->p - start));
  self->p += *self->p == '"';
  return text;
}

/* Long lists go on after a comma, or in a line that starts with a value. */
static gboolean
continues (const char *newline, char last)
{
  const char *next = newline + 1 + strspn (newline + 1, " \t");

  return !starts_statement (next) && (last == ',' || *next == '"' || *next == ',' || g_ascii_isdigit (*next));
}

/* The words and strings of one statement, without punctuation. */
static GPtrArray *
read_statement (Parser *self, int *line)
{
  GPtrArray *words = g_ptr_array_new_with_free_func (g_free);
  char last = '\0';

  while (*self->p)
    {
      char c = *self->p;
      gsize length = strcspn (self->p, " \t\n\":;,");

      if (words->len == 0)
        *line = self->line;
      if (c == '"')
        g_ptr_array_add (words, read_string (self));
      else if (c == '/' && self->p[1] == '/')
        self->p += strcspn (self->p, "\n");
      else if (length > 0)
        {
          g_ptr_array_add (words, g_strndup (self->p, length));
          self->p += length;
        }
      else
        {
          gboolean ends = c == ';' || (c == '\n' && !continues (self->p, last));

          self->line += c == '\n';
          self->p++;
          if (ends && words->len > 0)
            break;
        }
      if (!g_ascii_isspace (c))
        last = c;
    }
  return words;
}

static gboolean
parse_id (const char *text, gint64 *id)
{
  /* Some tools write the 32 bits as a signed number. */
  if (!sl_amount_parse_integer (text, id) || *id < G_MININT32 || *id > G_MAXUINT32)
    return FALSE;
  *id = (guint32) *id;
  return TRUE;
}

static void
free_message (gpointer data)
{
  SlDbcMessage *message = data;

  g_free (message->name);
  g_free (message->sender);
  g_free (message);
}

static void
read_message (Parser *self, char **words, guint n, int line)
{
  SlDbcMessage message = { .line = line };
  gint64 id;

  if (n < 4 || !parse_id (words[1], &id) || *words[2] == '\0' ||
      !sl_amount_parse_integer (words[3], &message.length) || message.length < 0)
    {
      sl_importer_fail (self->importer, line, _ ("A message must read “BO_ ID Name: Length Sender”."));
      return;
    }
  /* This one only holds the signals that belong to no message. */
  if (strcmp (words[2], "VECTOR__INDEPENDENT_SIG_MSG") == 0)
    return;
  message.id = (guint32) id;
  message.name = g_strdup (words[2]);
  message.sender = n > 4 && *words[4] && strcmp (words[4], "Vector__XXX") != 0 ? g_strdup (words[4]) : NULL;
  g_ptr_array_add (self->dbc->messages, g_memdup2 (&message, sizeof message));
}

static char *
value_key (const char *attribute, gint64 id)
{
  g_autofree char *lower = g_ascii_strdown (attribute, -1);

  return g_strdup_printf ("%s %" G_GINT64_FORMAT, lower, id);
}

static void
add_value (SlDbc *dbc, const char *attribute, gint64 id, const char *value)
{
  g_autofree char *key = value_key (attribute, id);
  GPtrArray *values = g_hash_table_lookup (dbc->values, key);

  if (values == NULL)
    g_hash_table_insert (dbc->values, g_steal_pointer (&key),
                         values = g_ptr_array_new_with_free_func (g_free));
  g_ptr_array_add (values, g_strdup (value));
}

static void
read_value (Parser *self, char **words, guint n, int line)
{
  gboolean of_message = n > 2 && strcmp (words[2], "BO_") == 0;
  gboolean of_signal = n > 2 && strcmp (words[2], "SG_") == 0;
  gint64 id;

  if ((of_message || of_signal) && n > 4 && parse_id (words[3], &id))
    add_value (self->dbc, words[1], id, words[n - 1]);
  else if (of_message)
    sl_importer_fail (self->importer, line, _ ("An attribute must read “BA_ \"Name\" BO_ ID Value;”."));
  else if (n == 3)
    add_value (self->dbc, words[1], SL_DBC_NETWORK, words[2]);
}

static void
read_definition (Parser *self, char **words, guint n)
{
  for (guint i = 2; i < MIN (n, 4); i++)
    if (strcmp (words[i], "ENUM") == 0)
      {
        GPtrArray *choices = g_ptr_array_new_with_free_func (g_free);

        for (guint c = i + 1; c < n; c++)
          g_ptr_array_add (choices, g_strdup (words[c]));
        g_hash_table_insert (self->dbc->choices, g_ascii_strdown (words[i - 1], -1), choices);
      }
}

static void
interpret (Parser *self, char **words, guint n, int line)
{
  if (strcmp (words[0], "BO_") == 0)
    read_message (self, words, n, line);
  else if (strcmp (words[0], "BA_") == 0)
    read_value (self, words, n, line);
  else if (strcmp (words[0], "BA_DEF_") == 0)
    read_definition (self, words, n);
  else if (strcmp (words[0], "BA_DEF_DEF_") == 0 && n > 2)
    g_hash_table_insert (self->dbc->defaults, g_ascii_strdown (words[1], -1), g_strdup (words[2]));
  else if (strcmp (words[0], "BS_") == 0)
    add_value (self->dbc, "baudrate", SL_DBC_NETWORK, words[1]);
  else if (strcmp (words[0], "BU_") == 0)
    for (guint i = 1; i < n; i++)
      g_ptr_array_add (self->dbc->nodes, g_strdup (words[i]));
}

SlDbc *
sl_dbc_parse (SlImporter *importer, const char *text)
{
  SlDbc *dbc = g_new0 (SlDbc, 1);
  /* Text that was copied from a web page has no-break spaces. */
  g_auto (GStrv) pieces = g_strsplit (text, "\u00a0", -1);
  g_autofree char *plain = g_strjoinv (" ", pieces);
  Parser self = { importer, dbc, plain, 1 };

  dbc->nodes = g_ptr_array_new_with_free_func (g_free);
  dbc->messages = g_ptr_array_new_with_free_func (free_message);
  dbc->choices =
      g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  dbc->defaults = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, g_free);
  dbc->values = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  while (*self.p && !importer->error)
    {
      int line = self.line;
      g_autoptr (GPtrArray) words = read_statement (&self, &line);

      /* A keyword on its own is an entry of the list under NS_. */
      if (words->len > 1)
        interpret (&self, (char **) words->pdata, words->len, line);
    }
  return dbc;
}

void
sl_dbc_free (SlDbc *dbc)
{
  g_ptr_array_unref (dbc->nodes);
  g_ptr_array_unref (dbc->messages);
  g_hash_table_unref (dbc->choices);
  g_hash_table_unref (dbc->defaults);
  g_hash_table_unref (dbc->values);
  g_free (dbc);
}

static const GPtrArray *
values_of (const SlDbc *dbc, const char *attribute, gint64 id)
{
  g_autofree char *key = value_key (attribute, id);

  return g_hash_table_lookup (dbc->values, key);
}

/* The value of an enumeration is an index into its definition. */
static char *
resolve (const SlDbc *dbc, const char *attribute, char *value)
{
  const GPtrArray *choices = g_hash_table_lookup (dbc->choices, attribute);
  gint64 index;

  if (value && choices && sl_amount_parse_integer (value, &index) && index >= 0 && index < choices->len)
    return choices->pdata[index];
  return value;
}

const char *
sl_dbc_get (const SlDbc *dbc, const char *attribute, gint64 id)
{
  const GPtrArray *values = values_of (dbc, attribute, id);

  return resolve (dbc, attribute,
                  values ? values->pdata[values->len - 1] : g_hash_table_lookup (dbc->defaults, attribute));
}

gboolean
sl_dbc_is_set (const SlDbc *dbc, const char *attribute, gint64 id)
{
  return values_of (dbc, attribute, id) != NULL;
}

GPtrArray *
sl_dbc_get_all (const SlDbc *dbc, const char *attribute, gint64 id)
{
  const GPtrArray *values = values_of (dbc, attribute, id);
  GPtrArray *all = g_ptr_array_new ();

  for (guint i = 0; values && i < values->len; i++)
    g_ptr_array_add (all, resolve (dbc, attribute, values->pdata[i]));
  return all;
}
