#include "formats/dbc/sl-dbc.h"

#include <string.h>

typedef struct
{
  SlImporter *importer;
  SlDbc *dbc;
  const char *p;
  int line;
  guint after_string;    /* the index of the word after the statement's last string */
  SlDbcMessage *message; /* to which signals go, or NULL */
  GHashTable *seen;      /* the receivers of each message, and the attributes in use */
} Parser;

static gboolean
starts_statement (const char *p)
{
  static const char *const keywords[] = { "BO_ ", "BA_ ",  "BA_DEF_ ",  "BA_DEF_DEF_ ",
                                          "CM_ ", "VAL_ ", "BO_TX_BU_ " };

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

  return !starts_statement (next) && !g_str_has_prefix (next, "SG_ ") &&
         (last == ',' || *next == '"' || *next == ',' || g_ascii_isdigit (*next));
}

/* The words and strings of one statement, without punctuation. */
static GPtrArray *
read_statement (Parser *self, int *line)
{
  GPtrArray *words = g_ptr_array_new_with_free_func (g_free);
  char last = '\0';

  self->after_string = G_MAXUINT;
  while (*self->p)
    {
      char c = *self->p;
      gsize length = strcspn (self->p, " \t\n\":;,");

      if (words->len == 0)
        *line = self->line;
      if (c == '"')
        {
          g_ptr_array_add (words, read_string (self));
          self->after_string = words->len;
        }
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
  g_ptr_array_unref (message->signals);
  g_ptr_array_unref (message->receivers);
  g_free (message);
}

static void
read_message (Parser *self, char **words, guint n, int line)
{
  SlDbcMessage message = { .line = line };
  gint64 id;

  self->message = NULL;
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
  message.signals = g_ptr_array_new_with_free_func (g_free);
  message.receivers = g_ptr_array_new_with_free_func (g_free);
  self->message = g_memdup2 (&message, sizeof message);
  g_ptr_array_add (self->dbc->messages, self->message);
}

/* The receivers come last, after the signal's unit. */
static void
read_signal (Parser *self, char **words, guint n)
{
  g_ptr_array_add (self->message->signals, g_strdup (words[1]));
  for (guint i = self->after_string; i < n; i++)
    if (strcmp (words[i], "Vector__XXX") != 0 &&
        g_hash_table_add (self->seen, g_strdup_printf ("%u %s", self->dbc->messages->len, words[i])))
      g_ptr_array_add (self->message->receivers, g_strdup (words[i]));
}

static char *
value_key (const char *attribute, gint64 id, const char *signal)
{
  g_autofree char *lower = g_ascii_strdown (attribute, -1);

  return g_strdup_printf ("%s %" G_GINT64_FORMAT " %s", lower, id, signal);
}

static void
add_value (Parser *self, const char *attribute, gint64 id, const char *signal, const char *value)
{
  g_hash_table_insert (self->dbc->values, value_key (attribute, id, signal), g_strdup (value));
  g_hash_table_add (self->dbc->defined, g_ascii_strdown (attribute, -1));
  if (id != SL_DBC_NETWORK && !sl_word_is (value, "  0 ") &&
      g_hash_table_add (self->seen, g_strconcat (" ", attribute, NULL)))
    g_ptr_array_add (self->dbc->used, g_strdup (attribute));
}

static void
read_value (Parser *self, char **words, guint n, int line)
{
  gboolean of_message = n > 2 && strcmp (words[2], "BO_") == 0;
  gboolean of_signal = n > 2 && strcmp (words[2], "SG_") == 0;
  gint64 id;

  if (of_message && n > 3 && parse_id (words[3], &id) &&
      g_ascii_strncasecmp (words[1], "GenMsg", strlen ("GenMsg")) == 0)
    g_hash_table_add (self->dbc->timed, GUINT_TO_POINTER ((guint) id));
  if (of_message && n == 5 && parse_id (words[3], &id))
    add_value (self, words[1], id, "", words[4]);
  else if (of_message)
    sl_importer_fail (self->importer, line, _ ("An attribute must read “BA_ \"Name\" BO_ ID Value;”."));
  else if (of_signal && n > 5 && parse_id (words[3], &id))
    add_value (self, words[1], id, words[4], words[5]);
  else if (n == 3)
    add_value (self, words[1], SL_DBC_NETWORK, "", words[2]);
}

static void
read_senders (Parser *self, char **words, guint n)
{
  gint64 id;

  if (n > 3 && parse_id (words[1], &id))
    g_hash_table_add (self->dbc->shared, GUINT_TO_POINTER ((guint) id));
}

static void
read_definition (Parser *self, char **words, guint n)
{
  if (self->after_string <= n)
    g_hash_table_add (self->dbc->defined,
                      g_ascii_strdown (words[n > 2 && g_str_has_suffix (words[1], "_") ? 2 : 1], -1));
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
  else if (strcmp (words[0], "SG_") == 0 && self->message)
    read_signal (self, words, n);
  else if (strcmp (words[0], "BO_TX_BU_") == 0)
    read_senders (self, words, n);
  else if (strcmp (words[0], "BA_") == 0)
    read_value (self, words, n, line);
  else if (strcmp (words[0], "BA_DEF_") == 0)
    read_definition (self, words, n);
  else if (strcmp (words[0], "BA_DEF_DEF_") == 0 && n > 2)
    g_hash_table_insert (self->dbc->defaults, g_ascii_strdown (words[1], -1), g_strdup (words[2]));
  else if (strcmp (words[0], "BS_") == 0)
    add_value (self, "baudrate", SL_DBC_NETWORK, "", words[1]);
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
  g_autoptr (GHashTable) seen = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  Parser self = { importer, dbc, plain, 1, .seen = seen };

  dbc->nodes = g_ptr_array_new_with_free_func (g_free);
  dbc->messages = g_ptr_array_new_with_free_func (free_message);
  dbc->choices =
      g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  dbc->defaults = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, g_free);
  dbc->values = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, g_free);
  dbc->defined = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  dbc->used = g_ptr_array_new_with_free_func (g_free);
  dbc->shared = g_hash_table_new (NULL, NULL);
  dbc->timed = g_hash_table_new (NULL, NULL);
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
  g_hash_table_unref (dbc->defined);
  g_hash_table_unref (dbc->shared);
  g_hash_table_unref (dbc->timed);
  g_ptr_array_unref (dbc->used);
  g_free (dbc);
}

static const char *
value_of (const SlDbc *dbc, const char *attribute, gint64 id, const char *signal)
{
  g_autofree char *key = value_key (attribute, id, signal);

  return g_hash_table_lookup (dbc->values, key);
}

const char *
sl_dbc_get_of_signal (const SlDbc *dbc, const char *attribute, gint64 id, const char *signal)
{
  const GPtrArray *choices = g_hash_table_lookup (dbc->choices, attribute);
  const char *value = value_of (dbc, attribute, id, signal);
  gint64 index;

  value = value ? value : g_hash_table_lookup (dbc->defaults, attribute);
  /* The value of an enumeration is an index into its definition. */
  if (value && choices && sl_amount_parse_integer (value, &index) && index >= 0 && index < choices->len)
    return choices->pdata[index];
  return value;
}

const char *
sl_dbc_get (const SlDbc *dbc, const char *attribute, gint64 id)
{
  return sl_dbc_get_of_signal (dbc, attribute, id, "");
}

gboolean
sl_dbc_is_set (const SlDbc *dbc, const char *attribute, gint64 id)
{
  return value_of (dbc, attribute, id, "") != NULL;
}

gboolean
sl_dbc_is_defined (const SlDbc *dbc, const char *attribute)
{
  return g_hash_table_contains (dbc->defined, attribute);
}

gboolean
sl_dbc_contains (const char *text, const char *lower_word)
{
  g_autofree char *lower = g_ascii_strdown (text ? text : "", -1);

  return strstr (lower, lower_word) != NULL;
}
