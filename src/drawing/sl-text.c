#include "drawing/sl-text.h"

#include <pango/pangocairo.h>
#include <string.h>

/* Text is shaped once at this size, and scaled. */
#define REFERENCE_SIZE 64
#define MAX_CACHED_LAYOUTS 6000
/* A line is cut here at the latest: it is wider than any picture, and Pango's widths are ints. */
#define MAX_LINE_BYTES 4000
/* More than any script packs; it spares shaping what cannot fit. */
#define MAX_BYTES_PER_EM 24
#define ELLIPSIS "…"
#define LAST_SIMPLE 0x22ff

/* Shared by all threads, and never freed. */
typedef struct
{
  const char *family;
  int advances[2][LAST_SIMPLE + 1]; /* the width plus 1, or 0 while it is unknown */
} Typeface;

static Typeface usual_typeface;
static _Thread_local Typeface *typeface = &usual_typeface;

typedef struct
{
  const Typeface *typeface; /* of the fonts and the layouts */
  PangoContext *context;
  PangoAttrList *attributes;
  PangoFontDescription *fonts[2];
  GHashTable *layouts[2]; /* by text, for regular and bold */
} Shaper;

static void
shaper_free (gpointer data)
{
  Shaper *shaper = data;

  for (int bold = 0; bold < 2; bold++)
    {
      g_hash_table_unref (shaper->layouts[bold]);
      pango_font_description_free (shaper->fonts[bold]);
    }
  pango_attr_list_unref (shaper->attributes);
  g_object_unref (shaper->context);
  g_free (shaper);
}

static Shaper *
shaper_new (void)
{
  g_autoptr (PangoFontMap) map = pango_cairo_font_map_new ();
  cairo_font_options_t *options = cairo_font_options_create ();
  Shaper *shaper = g_new0 (Shaper, 1);

  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  shaper->context = pango_font_map_create_context (map);
  pango_cairo_context_set_font_options (shaper->context, options);
  pango_context_set_round_glyph_positions (shaper->context, FALSE);
  pango_context_set_language (shaper->context, pango_language_from_string ("en"));
  cairo_font_options_destroy (options);
  /* A reader could not search a PDF for a word with a ligature. */
  shaper->attributes = pango_attr_list_new ();
  pango_attr_list_insert (shaper->attributes, pango_attr_font_features_new ("liga 0"));

  for (int bold = 0; bold < 2; bold++)
    {
      PangoFontDescription *font = pango_font_description_new ();

      pango_font_description_set_weight (font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
      pango_font_description_set_absolute_size (font, REFERENCE_SIZE * PANGO_SCALE);
      shaper->fonts[bold] = font;
      shaper->layouts[bold] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
    }
  return shaper;
}

const char *
sl_text_get_family (void)
{
  return typeface->family;
}

const char *
sl_text_use_family (const char *family)
{
  G_LOCK_DEFINE_STATIC (known);
  static GHashTable *known;
  const char *before = typeface->family;

  typeface = &usual_typeface;
  if (!family)
    return before;
  family = g_intern_string (family);
  G_LOCK (known);
  if (!known)
    known = g_hash_table_new (NULL, NULL);
  typeface = g_hash_table_lookup (known, family);
  if (!typeface)
    {
      typeface = g_new0 (Typeface, 1);
      typeface->family = family;
      g_hash_table_insert (known, (gpointer) family, typeface);
    }
  G_UNLOCK (known);
  return before;
}

/* Pango's objects must stay on the thread that made them. */
static Shaper *
get_shaper (void)
{
  static GPrivate key = G_PRIVATE_INIT (shaper_free);
  Shaper *shaper = g_private_get (&key);

  if (!shaper)
    {
      shaper = shaper_new ();
      g_private_set (&key, shaper);
    }
  for (int bold = 0; shaper->typeface != typeface && bold < 2; bold++)
    {
      pango_font_description_set_family (shaper->fonts[bold],
                                         typeface->family ? typeface->family : SL_FONT_FAMILIES);
      g_hash_table_remove_all (shaper->layouts[bold]);
    }
  shaper->typeface = typeface;
  return shaper;
}

gboolean
sl_text_has_family (const char *family)
{
  static const char *const generic[] = { "serif", "sans-serif", "monospace", NULL };
  g_autofree PangoFontFamily **families = NULL;
  int n_families;

  pango_context_list_families (get_shaper ()->context, &families, &n_families);
  for (int i = 0; i < n_families; i++)
    if (g_ascii_strcasecmp (pango_font_family_get_name (families[i]), family) == 0)
      return TRUE;
  return g_strv_contains (generic, family);
}

/* Valid until the next call on this thread. */
static PangoLayout *
get_layout (const char *line, gboolean bold)
{
  Shaper *shaper = get_shaper ();
  GHashTable *layouts = shaper->layouts[bold != FALSE];
  PangoLayout *layout;

  layout = g_hash_table_lookup (layouts, line);
  if (layout)
    return layout;

  if (g_hash_table_size (layouts) >= MAX_CACHED_LAYOUTS)
    g_hash_table_remove_all (layouts);
  layout = pango_layout_new (shaper->context);
  pango_layout_set_font_description (layout, shaper->fonts[bold != FALSE]);
  pango_layout_set_attributes (layout, shaper->attributes);
  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_set_text (layout, line, -1);
  g_hash_table_insert (layouts, g_strdup (line), layout);
  return layout;
}

static int
shaped_width (const char *line, gsize length, gboolean bold)
{
  g_autofree char *copy = g_strndup (line, length);
  int width;

  pango_layout_get_size (get_layout (copy, bold), &width, NULL);
  return width;
}

/* Whether a character is as wide alone as it is in a word, kerning aside. */
static gboolean
is_simple (gunichar c)
{
  return c < 0x300 || (c >= 0x370 && c < 0x483) || (c >= 0x2010 && c < 0x2028) ||
         (c >= 0x202f && c < 0x2060) || (c >= 0x2190 && c <= LAST_SIMPLE);
}

/* In ems. Shaping every label of a large system would take seconds, so most text is measured from a
 * table that all threads share. Kerning only narrows a word. */
static double
measure (const char *line, gsize length, gboolean bold)
{
  double width = 0;

  for (const char *p = line; p < line + length; p = g_utf8_next_char (p))
    {
      gunichar c = (guchar) *p < 0x80 ? (gunichar) *p : g_utf8_get_char (p);
      int *known, advance;

      if (!is_simple (c))
        {
          width = shaped_width (line, length, bold);
          break;
        }
      known = &typeface->advances[bold != FALSE][c];
      advance = g_atomic_int_get (known);
      if (advance == 0)
        {
          advance = shaped_width (p, g_utf8_next_char (p) - p, bold) + 1;
          g_atomic_int_set (known, advance);
        }
      width += advance - 1;
    }
  return width / (REFERENCE_SIZE * PANGO_SCALE);
}

/* Whether cutting before @p would tear an accent or a part of an emoji from its base. */
static gboolean
continues_cluster (const char *line, const char *p)
{
  gunichar c = g_utf8_get_char (p);

  return g_unichar_ismark (c) || c == 0x200d || (c >= 0x1f3fb && c <= 0x1f3ff) ||
         g_utf8_get_char (g_utf8_find_prev_char (line, p)) == 0x200d;
}

static gsize
whole_characters (const char *line, gsize length)
{
  while (length > 0 && (line[length] & 0xc0) == 0x80)
    length--;
  return length;
}

/* The bytes of the longest start of the line that fits in @ems, and at least one character. */
static gsize
fitting_length (const char *line, gsize length, gboolean bold, double ems)
{
  gsize first = g_utf8_next_char (line) - line, low = first,
        high = MIN (length, (gsize) CLAMP (ems * MAX_BYTES_PER_EM, 0, MAX_LINE_BYTES));

  if (length == 0)
    return 0;
  while (low < high)
    {
      gsize middle = (low + high + 1) / 2;

      if (measure (line, whole_characters (line, middle), bold) <= ems)
        low = middle;
      else
        high = middle - 1;
    }
  low = whole_characters (line, low);
  while (low > first && low < length && continues_cluster (line, line + low))
    low = whole_characters (line, low - 1);
  return low;
}

/* Whether the space at @p, which is not the text's first byte, stands between a number and its unit. */
static gboolean
precedes_unit (const char *p)
{
  static const char *const units[] = { "ns", "µs", "ms", "s", "%" };

  if (!g_ascii_isdigit (p[-1]))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (units); i++)
    if (g_str_has_prefix (p + 1, units[i]) && !g_ascii_isalpha (p[1 + strlen (units[i])]))
      return TRUE;
  return FALSE;
}

PangoAttrList *
sl_text_keep_units (const char *text)
{
  PangoAttrList *attributes = pango_attr_list_new ();

  for (const char *space = strchr (text, ' '); space; space = strchr (space + 1, ' '))
    if (space > text && precedes_unit (space))
      {
        PangoAttribute *unbroken = pango_attr_allow_breaks_new (FALSE);

        unbroken->start_index = space - 1 - text;
        unbroken->end_index = g_utf8_next_char (space + 1) - text;
        pango_attr_list_insert (attributes, unbroken);
      }
  return attributes;
}

/* Prefers the end of a word, and then a joint of an identifier. */
static gsize
break_before (const char *line, gsize fitting)
{
  for (gsize i = fitting; i > fitting / 3; i--)
    if (line[i] == ' ' && !precedes_unit (line + i))
      return i;
  for (gsize i = fitting; i > fitting / 2; i--)
    if (strchr ("_-/.", line[i - 1]) || (g_ascii_islower (line[i - 1]) && g_ascii_isupper (line[i])))
      return i;
  return fitting;
}

static gboolean
is_printable_ascii (const char *text)
{
  for (; *text; text++)
    if ((guchar) *text < 0x20 || (guchar) *text > 0x7e)
      return FALSE;
  return TRUE;
}

/* Replaces what XML cannot hold and what no font shows. */
static char *
sanitize (const char *text, gboolean keep_newlines)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *clean = g_string_sized_new (strlen (valid));

  for (const char *p = valid; *p; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);
      gboolean blank = c < 0x20 || (c >= 0x7f && c < 0xa0) || c == 0x2028 || c == 0x2029;

      if (c == 0xfffe || c == 0xffff)
        c = 0xfffd;
      else if (blank && !(c == '\n' && keep_newlines))
        c = ' ';
      g_string_append_unichar (clean, c);
    }
  return g_string_free (clean, FALSE);
}

static void
emit (const char *line, gsize length, const char *suffix, const SlFont *font, SlLineFunc func, gpointer data)
{
  g_autoptr (GString) shown = g_string_new_len (line, (gssize) length);

  while (shown->len > 0 && shown->str[shown->len - 1] == ' ')
    g_string_truncate (shown, shown->len - 1);
  g_string_append (shown, suffix);
  func (shown->str, measure (shown->str, shown->len, font->bold) * font->size, data);
}

void
sl_text_break (const char *text, const SlFont *font, SlLineFunc func, gpointer data)
{
  g_autofree char *clean = text && !is_printable_ascii (text) ? sanitize (text, font->wrap) : NULL;
  const char *line = clean ? clean : (text ? text : "");
  const char *end = line + strlen (line);
  double ems = font->max_width > 0 ? (font->max_width + 1e-6) / font->size : G_MAXDOUBLE;
  int lines_left = !font->wrap ? 1 : (font->max_lines > 0 ? font->max_lines : G_MAXINT);

  do
    {
      const char *newline = memchr (line, '\n', MIN (end - line, MAX_LINE_BYTES + 1));
      gsize length = (newline ? newline : end) - line;
      double width = length <= MAX_LINE_BYTES ? measure (line, length, font->bold) : -1;
      gboolean fits = width >= 0 && width <= ems;

      if (fits && !newline)
        {
          func (line, width * font->size, data);
          return;
        }
      if (--lines_left == 0)
        {
          ems -= measure (ELLIPSIS, strlen (ELLIPSIS), font->bold);
          emit (line, fitting_length (line, length, font->bold, ems), ELLIPSIS, font, func, data);
          return;
        }
      if (!fits)
        length = break_before (line, fitting_length (line, length, font->bold, ems));
      emit (line, length, "", font, func, data);
      line += length;
      line += fits ? 1 : strspn (line, " ");
    }
  while (line < end);
}

static void
add_to_box (const char *line, double width, gpointer data)
{
  SlRect *box = data;

  box->width = MAX (box->width, width);
  box->height++;
}

SlRect
sl_text_measure (const char *text, const SlFont *font)
{
  SlRect box = { 0 };

  sl_text_break (text, font, add_to_box, &box);
  box.height *= font->size * SL_LINE_HEIGHT;
  box.x = -box.width * font->align / 2;
  return box;
}

/* Emoji are bitmaps, which have no outlines. */
static gboolean
has_outlines (const char *line)
{
  for (const char *p = line; *p; p = g_utf8_next_char (p))
    if (!is_simple (g_utf8_get_char (p)))
      return FALSE;
  return TRUE;
}

void
sl_text_paint (cairo_t *cr, const char *line, double size, gboolean bold, SlAlign align, SlPoint anchor,
               gboolean outlines)
{
  PangoLayoutLine *shaped = pango_layout_get_line_readonly (get_layout (line, bold), 0);
  PangoRectangle extents;
  cairo_matrix_t matrix;

  pango_layout_line_get_extents (shaped, NULL, &extents);
  cairo_get_matrix (cr, &matrix);
  cairo_translate (cr, anchor.x, anchor.y);
  cairo_scale (cr, size / REFERENCE_SIZE, size / REFERENCE_SIZE);
  cairo_move_to (cr, -(double) extents.width / PANGO_SCALE * align / 2, 0);
  if (outlines && has_outlines (line))
    {
      pango_cairo_layout_line_path (cr, shaped);
      cairo_fill (cr);
    }
  else
    pango_cairo_show_layout_line (cr, shaped);
  cairo_new_path (cr);
  cairo_set_matrix (cr, &matrix);
}
