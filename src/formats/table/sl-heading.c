#include "formats/table/sl-heading.h"

#include <string.h>

#include "formats/import/sl-importer.h"

#define MAX_HEADER_BYTES 200
#define MAX_TOKENS 32
/* As in "worst case execution time". */
#define MAX_NAME_TOKENS 5

typedef enum
{
  WORD,
  NUMBER,
  SIGN,
} TokenKind;

typedef struct
{
  TokenKind kind;
  const char *start, *end;
  gboolean bracketed;
  gboolean after_slash;
  gboolean understood;
} Token;

typedef struct
{
  Token tokens[MAX_TOKENS];
  int n;
} Tokens;

gboolean
sl_measure_split (char *text, SlMeasure *measure)
{
  static const struct
  {
    const char *suffix;
    SlUnit unit;
    int scale;
    gboolean rate;
  } others[] = {
    { "khz", SL_UNIT_MS, 1, TRUE },
    { "hz", SL_UNIT_S, 1, TRUE },
    { "hertz", SL_UNIT_S, 1, TRUE },
    { "fps", SL_UNIT_S, 1, TRUE },
    { "rpm", SL_UNIT_S, 60, TRUE },
    { "minutes", SL_UNIT_S, 60, FALSE },
    { "hours", SL_UNIT_S, 3600, FALSE },
    { "cycles", SL_UNIT_TICKS, 1, FALSE },
    { "clockcycles", SL_UNIT_TICKS, 1, FALSE },
    { "cpucycles", SL_UNIT_TICKS, 1, FALSE },
  };
  char *start = text + strlen (text);
  SlUnit unit;

  if (sl_unit_split (text, &unit))
    {
      *measure = (SlMeasure){ TRUE, unit, SL_AMOUNT_ONE };
      return TRUE;
    }
  while (start > text && g_ascii_isalpha (start[-1]))
    start--;
  for (guint i = 0; i < G_N_ELEMENTS (others); i++)
    if (g_ascii_strcasecmp (start, others[i].suffix) == 0)
      {
        *measure = (SlMeasure){ TRUE, others[i].unit, SL_AMOUNT_ONE * (SlAmount) others[i].scale,
                                others[i].rate, others[i].rate && others[i].scale == 60 };
        *start = '\0';
        return TRUE;
      }
  return FALSE;
}

static const char *
end_of_word (const char *start)
{
  const char *p = start;
  gboolean after_lower = FALSE;
  g_autofree char *stem = NULL;
  SlColumn column;

  for (; g_unichar_isalpha (g_utf8_get_char (p)); p = g_utf8_next_char (p))
    {
      if (after_lower && g_unichar_isupper (g_utf8_get_char (p)))
        break;
      after_lower = g_unichar_islower (g_utf8_get_char (p));
    }
  /* As in "wcetms". */
  if (p - start < 5 || g_ascii_tolower (p[-1]) != 's' || !strchr ("mun", g_ascii_tolower (p[-2])))
    return p;
  stem = g_utf8_strdown (start, p - 2 - start);
  return sl_column_find (stem, &column) && sl_column_is_time (column) ? p - 2 : p;
}

static const char *
end_of_number (const char *p)
{
  while (g_ascii_isdigit (*p) || ((*p == '.' || *p == ',') && g_ascii_isdigit (p[1]) && p[-1] != '.'))
    p++;
  return p;
}

/* FALSE where there are too many. What only separates or decorates words makes no token. */
static gboolean
tokenize (const char *text, Tokens *self)
{
  gboolean bracketed = FALSE, slash = FALSE;

  self->n = 0;
  for (const char *p = text; *p;)
    {
      gunichar c = g_utf8_get_char (p);
      Token token = { SIGN, p, g_utf8_next_char (p), bracketed, slash };

      if (g_unichar_isalpha (c))
        token = (Token){ WORD, p, end_of_word (p), bracketed, slash };
      else if (g_ascii_isdigit (*p))
        token = (Token){ NUMBER, p, end_of_number (p), bracketed, slash };
      p = token.end;
      if (token.kind == SIGN &&
          (g_unichar_isspace (c) || g_utf8_strchr ("_-–—.…,;:/\\()[]{}*`$'’\"?#", -1, c)))
        {
          bracketed = c == '(' || c == '[' || (bracketed && c != ')' && c != ']');
          slash |= c == '/';
          continue;
        }
      if (self->n == MAX_TOKENS)
        return FALSE;
      self->tokens[self->n++] = token;
      slash = FALSE;
    }
  return TRUE;
}

/* @length tokens as one word in lower case, or NULL if they are not all there to be read. */
static char *
join (const Tokens *self, int first, int length)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = first; i < first + length; i++)
    {
      if (i < 0 || i >= self->n || self->tokens[i].understood || (length > 1 && self->tokens[i].kind == SIGN))
        return NULL;
      g_string_append_len (text, self->tokens[i].start, self->tokens[i].end - self->tokens[i].start);
    }
  return g_utf8_strdown (text->str, -1);
}

static void
understand (Tokens *self, int first, int length)
{
  for (int i = first; i < first + length; i++)
    self->tokens[i].understood = TRUE;
}

/* Unlike sl_word_is(), this tells signs apart. */
static gboolean
is_among (const Tokens *self, int index, const char *words)
{
  g_autofree char *text = join (self, index, 1);
  g_autofree char *word = text ? g_strconcat (" ", text, " ", NULL) : NULL;

  return word && strstr (words, word);
}

/* "1,000" could be two things, and so is none. */
static gboolean
get_number (const Tokens *self, int index, SlAmount *number)
{
  g_autofree char *text = join (self, index, 1);
  const char *mark = text ? strpbrk (text, ".,") : NULL;

  return text && self->tokens[index].kind == NUMBER && !(mark && strlen (mark) == 4 && *text != '0') &&
         sl_amount_parse (g_strdelimit (text, ",", '.'), 0, SL_ROUND_DOWN, number) && *number > 0;
}

/* What stands before the unit at @index: "100 µs", "× 0.1 ms", "1/10 ms", "1/s" or "per second". */
static void
read_scale (Tokens *self, int index, SlHeading *heading)
{
  const Token *unit = &self->tokens[index];
  SlMeasure *measure = &heading->measure;
  SlAmount number, above;
  int first = index - 1;

  if (!measure->rate && heading->column == SL_COLUMN_PERIOD &&
      (unit->after_slash
           ? is_among (self, first, " 1 ") || (heading->needs_measure && measure->unit == SL_UNIT_S)
           : is_among (self, first, " per ")))
    {
      measure->rate = TRUE;
      if (is_among (self, first, " 1 per msg msgs messages frames "))
        understand (self, first, 1);
      return;
    }
  if (unit->after_slash || measure->rate || !get_number (self, first, &number))
    return;
  if (self->tokens[first].after_slash && get_number (self, first - 1, &above))
    {
      if (sl_amount_divide (above, number, SL_ROUND_DOWN) != sl_amount_divide (above, number, SL_ROUND_UP))
        return;
      number = sl_amount_divide (above, number, SL_ROUND_DOWN);
      first--;
    }
  /* In "WCET 2 (ms)", the number is something else. */
  if (self->tokens[first].bracketed != unit->bracketed ||
      (!unit->bracketed && !is_among (self, first - 1, " in of x × ") &&
       (first == 0 || self->tokens[first].end != unit->start ||
        self->tokens[first - 1].end == self->tokens[first].start)))
    return;
  measure->scale = sl_amount_scale (measure->scale, number, SL_ROUND_DOWN);
  first -= is_among (self, first - 1, " x × ");
  understand (self, first, index - first);
  for (int i = 0; i < self->n; i++)
    if (is_among (self, i, " tick ticks step steps multiples "))
      understand (self, i, 1);
}

static gboolean
read_time_unit (Tokens *self, int index, int length, SlHeading *heading)
{
  g_autofree char *text = join (self, index, length);
  SlMeasure measure;

  /* On its own, "min" may as well mean the least. */
  if (heading->column == SL_COLUMN_PERIOD && length == 1 && is_among (self, index, " min ") &&
      self->tokens[index].after_slash && is_among (self, index - 1, " 1 u r rev "))
    {
      heading->measure = (SlMeasure){ TRUE, SL_UNIT_S, 60 * SL_AMOUNT_ONE, TRUE, TRUE };
      understand (self, index - 1, 2);
      return TRUE;
    }
  if (text == NULL || self->tokens[index].kind != WORD || !sl_measure_split (text, &measure) || *text ||
      (measure.rate && heading->column != SL_COLUMN_PERIOD))
    return FALSE;
  heading->measure = measure;
  understand (self, index, length);
  read_scale (self, index, heading);
  return TRUE;
}

static gboolean
read_bitrate_unit (Tokens *self, int index, int length, SlHeading *heading)
{
  g_autofree char *text = join (self, index, length);
  int shift = text == NULL ? 0 : *text == 'k' ? 3 : 6 * (*text == 'm');

  if (text == NULL || !sl_word_is (text + (shift > 0), " bit bits bitss bitsec bps bs baud bd "))
    return FALSE;
  heading->measure = (SlMeasure){ TRUE, SL_UNIT_S, SL_AMOUNT_ONE * sl_amount_power_of_ten (shift) };
  understand (self, index, length);
  return TRUE;
}

static void
read_unit (Tokens *self, SlHeading *heading)
{
  gboolean bitrate = heading->column == SL_COLUMN_BITRATE || heading->column == SL_COLUMN_DATA_BITRATE;

  /* In "ticks of 10 ms", the later one is the unit. */
  for (int i = self->n; i-- > 0 && (bitrate || sl_column_is_time (heading->column));)
    for (int length = MIN (3, i + 1); length > 0; length--)
      if (!(is_among (self, i, " tick ticks ") && i >= 2 && self->tokens[i - 2].kind == NUMBER) &&
          (bitrate ? read_bitrate_unit : read_time_unit) (self, i + 1 - length, length, heading))
        return;
}

/* One letter for what a token says about priorities: a Number, High, Low, Greater or Smaller. A blank is
 * for a word that only connects those, and 0 for any other. */
static char
rank_letter (const Tokens *self, int index)
{
  if (self->tokens[index].kind == NUMBER)
    return 'N';
  if (is_among (self, index, " high higher highest hi most more top first wins best hoch höchste höher "))
    return 'H';
  if (is_among (self, index, " low lower lowest lo least less last idle niedrig niedrigste niedriger "))
    return 'L';
  if (is_among (self, index, " large larger largest big bigger biggest greater greatest größer "))
    return 'G';
  if (is_among (self, index, " small smaller smallest kleiner "))
    return 'S';
  return is_among (self, index,
                   " = > → is are means has have number numbers value values priority prio priorität "
                   "urgent urgency important critical the a ist ")
             ? ' '
             : '\0';
}

static gboolean
read_anchors (const char *letters, const gint64 *numbers, SlHeading *heading)
{
  int rank = strpbrk (letters, "HL") && *strpbrk (letters, "HL") == 'H' ? 1 : -1;

  if (sl_word_is (letters, " nh nl hn ln "))
    {
      heading->anchor = numbers[0];
      heading->anchor_rank = rank;
    }
  else if (sl_word_is (letters, " nhnl nlnh hnln lnhn ") && numbers[0] != numbers[1])
    heading->direction = numbers[0] > numbers[1] ? rank : -rank;
  else
    return strcmp (letters, "NN") == 0; /* a range */
  return TRUE;
}

static void
read_direction (Tokens *self, SlHeading *heading)
{
  char letters[MAX_TOKENS + 1] = "";
  gint64 numbers[MAX_TOKENS] = { 0 };
  int n_letters = 0, n_numbers = 0;
  gboolean connected = FALSE;

  for (int i = 0; i < self->n; i++)
    {
      char letter = self->tokens[i].understood ? '\0' : rank_letter (self, i);

      connected |= letter == ' ' || letter == 'G' || letter == 'S';
      if (letter == 'N')
        numbers[n_numbers++] = g_ascii_strtoll (self->tokens[i].start, NULL, 10);
      if (letter > ' ')
        letters[n_letters++] = letter;
    }
  /* "High/Low" only lists the values, and "higher priority = lower number" means the same both ways round. */
  if (connected && sl_word_is (letters, " sh lh gl hl hs lg "))
    heading->direction = -1;
  else if (connected && sl_word_is (letters, " gh hh sl ll hg ls "))
    heading->direction = 1;
  else if (!read_anchors (letters, numbers, heading))
    return;
  for (int i = 0; i < self->n; i++)
    if (rank_letter (self, i))
      understand (self, i, 1);
}

/* Reads all that stands beside the name. Returns how many tokens are left. */
static int
read_rest (Tokens *self, SlHeading *heading)
{
  int left = 0;

  for (int i = 0; i < self->n; i++)
    {
      heading->base = is_among (self, i, " hex ")           ? 16
                      : is_among (self, i, " dec decimal ") ? 10
                                                            : heading->base;
      heading->needs_measure |= heading->column == SL_COLUMN_PERIOD && self->tokens[i].kind == WORD &&
                                (g_ascii_strncasecmp (self->tokens[i].start, "rate", 4) == 0 ||
                                 g_ascii_strncasecmp (self->tokens[i].start, "freq", 4) == 0);
    }
  read_unit (self, heading);
  if (heading->column == SL_COLUMN_PRIORITY)
    read_direction (self, heading);
  for (int i = 0; i < self->n; i++)
    {
      for (int length = MAX_NAME_TOKENS; length > 0; length--)
        {
          g_autofree char *word = join (self, i, length);

          if (word &&
              (self->tokens[i].kind == SIGN ? *word == '=' : sl_column_allows (heading->column, word)))
            understand (self, i, length);
        }
      left += !self->tokens[i].understood;
    }
  return left;
}

static char *
list_unclear (const Tokens *self)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 0; i < self->n; i++)
    if (!self->tokens[i].understood)
      {
        const char *start = i > 0 && !self->tokens[i - 1].understood ? self->tokens[i - 1].end : NULL;

        g_string_append (text, start || text->len == 0 ? "" : " ");
        start = start ? start : self->tokens[i].start;
        g_string_append_len (text, start, self->tokens[i].end - start);
      }
  return text->len ? g_strdup (text->str) : NULL;
}

/* The reading in which the @length tokens from @first name the column. */
static SlHeading
read_as (const Tokens *tokens, int first, int length, SlColumn column, SlMatch match)
{
  SlHeading heading = { column, match };
  Tokens rest = *tokens;

  understand (&rest, first, length);
  if (read_rest (&rest, &heading) > 0)
    {
      heading.match = SL_MATCH_PARTLY;
      heading.unclear = list_unclear (&rest);
    }
  return heading;
}

/* The longest and surest name beside which everything is understood. */
static gboolean
find_whole (const Tokens *tokens, SlHeading *found)
{
  for (int length = MIN (tokens->n, MAX_NAME_TOKENS); length > 0 && !found->match; length--)
    for (int first = 0; first + length <= tokens->n; first++)
      {
        g_autofree char *name = join (tokens, first, length);
        SlColumn column = SL_COLUMN_IGNORED;
        SlMatch match = name ? sl_column_find (name, &column) : SL_MATCH_NONE;
        g_auto (SlHeading) heading = { 0 };

        if (match > found->match)
          heading = read_as (tokens, first, length, column, match);
        if (heading.match > SL_MATCH_PARTLY)
          *found = heading;
      }
  return found->match != SL_MATCH_NONE;
}

static SlHeading
find_partly (const Tokens *tokens, const char *folded)
{
  int outside = 0;
  g_autofree char *name = NULL, *first = join (tokens, 0, 1);
  SlColumn column = sl_column_find_by_stem (folded), named;
  SlHeading heading = { 0 };

  while (outside < tokens->n && !tokens->tokens[outside].bracketed)
    outside++;
  name = join (tokens, 0, outside);
  if (name && sl_column_is_beside_the_point (name))
    heading.beside_the_point = TRUE;
  else if (name && sl_column_find (name, &named))
    heading = read_as (tokens, 0, outside, named, SL_MATCH_PARTLY);
  else if (first && (named = sl_column_find_misspelt (first)) && !sl_column_find (first, &(SlColumn){ 0 }))
    {
      heading = read_as (tokens, 0, 1, named, SL_MATCH_PARTLY);
      heading.misspelt = TRUE;
    }
  else if (column != SL_COLUMN_IGNORED)
    heading = read_as (tokens, 0, 0, column, SL_MATCH_PARTLY);
  return heading;
}

/* East Asian keyboards give brackets and letters of full width. */
static char *
normalize (const char *text)
{
  return strlen (text) > MAX_HEADER_BYTES ? NULL : g_utf8_normalize (text, -1, G_NORMALIZE_NFKC);
}

SlHeading
sl_heading_parse (const char *text)
{
  g_autofree char *header = normalize (text);
  g_autofree char *folded = header ? sl_word_fold (header) : NULL;
  SlHeading heading = { 0 };
  Tokens tokens;

  if (header == NULL || !tokenize (header, &tokens) || find_whole (&tokens, &heading))
    return heading;
  return find_partly (&tokens, folded);
}

SlHeading
sl_heading_parse_as (const char *text, SlColumn column)
{
  g_autofree char *header = normalize (text);
  SlHeading heading = { column, SL_MATCH_CERTAIN };
  Tokens tokens;

  if (header == NULL || !tokenize (header, &tokens))
    {
      heading.unclear = g_strdup (text);
      return heading;
    }
  /* A header of one word is a name, even if it is "S". */
  if (tokens.n > 0 && !tokens.tokens[0].bracketed && tokens.tokens[0].kind == WORD &&
      !is_among (&tokens, 0, " hz rpm ms us ns "))
    understand (&tokens, 0, 1);
  read_rest (&tokens, &heading);
  for (int i = 0; i < tokens.n; i++)
    if (!tokens.tokens[i].bracketed &&
        (tokens.tokens[i].kind == WORD || (tokens.n == 2 && i == 1 && tokens.tokens[i].kind == NUMBER)))
      understand (&tokens, i, 1);
  heading.unclear = list_unclear (&tokens);
  return heading;
}

void
sl_heading_clear (SlHeading *heading)
{
  g_clear_pointer (&heading->unclear, g_free);
}

SlColumn
sl_column_from_header (const char *header)
{
  g_auto (SlHeading) heading = sl_heading_parse (header);

  return heading.column;
}
