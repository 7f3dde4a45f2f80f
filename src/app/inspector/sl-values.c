#include "app/inspector/sl-values.h"

#include <glib/gi18n.h>

#include "model/sl-edit.h"
#include "model/sl-error.h"

static const char *const unit_words[] = {
  [SL_UNIT_NS] = N_ ("Nanoseconds"), [SL_UNIT_US] = N_ ("Microseconds"), [SL_UNIT_MS] = N_ ("Milliseconds"),
  [SL_UNIT_S] = N_ ("Seconds"),      [SL_UNIT_TICKS] = N_ ("Ticks"),
};

static const char *const frame_words[] = {
  [SL_FRAME_STANDARD] = N_ ("Standard"),
  [SL_FRAME_EXTENDED] = N_ ("Extended"),
  [SL_FRAME_FD] = N_ ("FD"),
  [SL_FRAME_FD_EXTENDED] = N_ ("FD extended"),
};

static char *
trim (const char *text)
{
  return g_strstrip (g_strdup (text));
}

static char *
get_string (const SlSite *site)
{
  return g_strdup (SL_SITE_VALUE (char *, site) != NULL ? SL_SITE_VALUE (char *, site) : "");
}

static gboolean
set_name (const SlSite *site, const char *text)
{
  g_autofree char *name = trim (text);
  GError *error = NULL;

  return sl_edit_rename (site->system, site->id, name, &error) || sl_site_fail (site, error);
}

static gboolean
set_string (const SlSite *site, const char *text)
{
  /* XML cannot hold these, so the file would not open again. */
  for (const char *c = text; *c != '\0'; c = g_utf8_next_char (c))
    {
      gunichar character = g_utf8_get_char (c);

      if ((character < ' ' && !strchr ("\t\n\r", *c)) || character == 0xfffe || character == 0xffff)
        return sl_site_refuse (site, _ ("The text contains a control character. Remove it."));
    }

  g_free (SL_SITE_VALUE (char *, site));
  SL_SITE_VALUE (char *, site) =
      *text != '\0' || site->property->kind == SL_KIND_NOTE ? g_strdup (text) : NULL;
  return TRUE;
}

static char *
get_time (const SlSite *site)
{
  SlTime time = SL_SITE_VALUE (SlTime, site);

  return time == SL_TIME_NONE ? g_strdup ("") : sl_time_format_exact (time, site->system->unit);
}

static const char *
unit_remedy (SlUnit unit)
{
  if (unit == SL_UNIT_NS)
    return _ ("Change the Unit to Nanoseconds");
  return unit == SL_UNIT_US ? _ ("Change the Unit to Microseconds") : _ ("Change the Unit to Milliseconds");
}

static gboolean
set_time (const SlSite *site, const char *text)
{
  g_autofree char *trimmed = trim (text);
  g_autoptr (GError) error = NULL;
  SlUnit needed = site->system->unit;
  SlTime time = SL_TIME_NONE;

  if ((*trimmed == '\0' && site->property->placeholder != NULL) ||
      sl_time_parse (trimmed, site->system->unit, &time, &needed, &error))
    {
      SL_SITE_VALUE (SlTime, site) = time;
      return TRUE;
    }
  if (g_error_matches (error, SL_ERROR, SL_ERROR_TOO_FINE) && needed < site->system->unit &&
      site->system->unit != SL_UNIT_TICKS)
    site->refusal->remedy = g_strdup (unit_remedy (needed));
  return sl_site_fail (site, g_steal_pointer (&error));
}

static gboolean
prepare_time (SlSystem *system, char **text, GError **error)
{
  SlUnit needed = system->unit;
  g_autofree char *with_unit = g_strconcat (*text, " ", sl_unit_to_string (system->unit), NULL);
  SlTime time;

  if (sl_time_parse (*text, system->unit, &time, &needed, NULL) || needed >= system->unit)
    return TRUE;

  /* A bare number was meant in the unit that is about to go. */
  if (sl_time_parse (with_unit, needed, &time, NULL, NULL))
    {
      g_free (*text);
      *text = g_steal_pointer (&with_unit);
    }
  return sl_edit_set_unit (system, needed, error);
}

static char *
get_integer (const SlSite *site)
{
  return g_strdup_printf ("%" G_GINT64_FORMAT, SL_SITE_VALUE (gint64, site));
}

static gboolean
set_integer (const SlSite *site, const char *text)
{
  g_autofree char *trimmed = trim (text);
  g_autoptr (GError) error = NULL;

  if (g_ascii_string_to_signed (trimmed, 10, G_MININT64 + 1, G_MAXINT64 - 1, &SL_SITE_VALUE (gint64, site),
                                &error))
    return TRUE;
  if (error->code == G_NUMBER_PARSER_ERROR_OUT_OF_BOUNDS)
    return sl_site_refuse (site, _ ("“%s” has too many digits."), trimmed);
  return sl_site_refuse (site, _ ("Enter a whole number, such as 3."));
}

static int
find_word (const SlSite *site, const char *const *words, int n_words, const char *text)
{
  for (int i = 0; i < n_words; i++)
    if (g_str_equal (_ (words[i]), text))
      return i;
  sl_site_refuse (site, _ ("“%s” is not one of the choices."), text);
  return -1;
}

static void
add_words (GStrvBuilder *choices, const char *const *words, int n_words)
{
  for (int i = 0; i < n_words; i++)
    g_strv_builder_add (choices, _ (words[i]));
}

static char *
get_words (const SlSite *site)
{
  return g_strdup (_ (site->property->words[SL_SITE_VALUE (gboolean, site) ? 1 : 0]));
}

static gboolean
set_words (const SlSite *site, const char *text)
{
  int index = find_word (site, site->property->words, 2, text);

  if (index >= 0)
    SL_SITE_VALUE (gboolean, site) = index;
  return index >= 0;
}

static void
list_words (const SlSite *site, GStrvBuilder *choices)
{
  add_words (choices, site->property->words, 2);
}

static char *
get_switch (const SlSite *site)
{
  return g_strdup (SL_SITE_VALUE (gboolean, site) ? SL_SWITCH_ON : "");
}

static gboolean
set_switch (const SlSite *site, const char *text)
{
  SL_SITE_VALUE (gboolean, site) = g_str_equal (text, SL_SWITCH_ON);
  return TRUE;
}

static char *
get_unit (const SlSite *site)
{
  return g_strdup (_ (unit_words[site->system->unit]));
}

static gboolean
set_unit (const SlSite *site, const char *text)
{
  int unit = find_word (site, unit_words, G_N_ELEMENTS (unit_words), text);
  GError *error = NULL;

  return unit >= 0 && (sl_edit_set_unit (site->system, unit, &error) || sl_site_fail (site, error));
}

static void
list_units (const SlSite *site, GStrvBuilder *choices)
{
  add_words (choices, unit_words, G_N_ELEMENTS (unit_words));
}

static char *
get_bitrate (const SlSite *site)
{
  gint64 rate = SL_SITE_VALUE (gint64, site);

  if (rate == 0)
    return g_strdup ("");
  if (rate % 1000000 == 0)
    return g_strdup_printf ("%" G_GINT64_FORMAT " Mbit/s", rate / 1000000);
  if (rate % 1000 == 0)
    return g_strdup_printf ("%" G_GINT64_FORMAT " kbit/s", rate / 1000);
  return g_strdup_printf ("%" G_GINT64_FORMAT " bit/s", rate);
}

/* Reads "500000", "500k", "83,3 kbit/s" or "2 Mbps" exactly. Returns 0 for anything else. */
static gint64
parse_bitrate (const char *text)
{
  g_autoptr (GRegex) syntax =
      g_regex_new ("^([0-9]{1,9})(?:[.,]([0-9]{1,6}))?\\s*([km]?)(?:bit/s|bit|b/s|bps|baud|bd)?$",
                   G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *whole = NULL;
  g_autofree char *fraction = NULL;
  g_autofree char *prefix = NULL;
  gint64 place = 1;
  gint64 rate;

  if (!g_regex_match (syntax, text, 0, &match))
    return 0;
  whole = g_match_info_fetch (match, 1);
  fraction = g_match_info_fetch (match, 2);
  prefix = g_match_info_fetch (match, 3);

  if (*prefix != '\0')
    place = g_ascii_tolower (*prefix) == 'k' ? 1000 : 1000000;
  rate = g_ascii_strtoll (whole, NULL, 10) * place;
  for (const char *digit = fraction; *digit != '\0'; digit++)
    {
      place /= 10;
      if (place == 0) /* "500,000" is not 500 bit/s */
        return 0;
      rate += (*digit - '0') * place;
    }
  return rate;
}

static gboolean
set_bitrate (const SlSite *site, const char *text)
{
  g_autofree char *trimmed = trim (text);
  gint64 rate = parse_bitrate (trimmed);

  if (*trimmed != '\0' && rate == 0)
    return sl_site_refuse (site, _ ("Enter a bit rate, such as 500 kbit/s or 2 Mbit/s."));
  if (rate > 0 && site->system->unit == SL_UNIT_TICKS)
    return sl_site_refuse (site,
                           _ ("A bit rate needs real times. Change the system’s unit from ticks first."));
  SL_SITE_VALUE (gint64, site) = rate;
  return TRUE;
}

static char *
get_payload (const SlSite *site)
{
  int bytes = SL_SITE_VALUE (int, site);

  return bytes < 0 ? g_strdup ("") : g_strdup_printf ("%d", bytes);
}

static gboolean
set_payload (const SlSite *site, const char *text)
{
  g_autofree char *trimmed = trim (text);
  gint64 bytes = -1;

  if (*trimmed != '\0' && !g_ascii_string_to_signed (trimmed, 10, 0, 64, &bytes, NULL))
    return sl_site_refuse (site, _ ("Enter a number of bytes: up to 8, or up to 64 for CAN FD."));
  SL_SITE_VALUE (int, site) = (int) bytes;
  return TRUE;
}

static char *
get_frame (const SlSite *site)
{
  return g_strdup (_ (frame_words[SL_SITE_VALUE (SlFrame, site)]));
}

static gboolean
set_frame (const SlSite *site, const char *text)
{
  int frame = find_word (site, frame_words, G_N_ELEMENTS (frame_words), text);

  if (frame >= 0)
    SL_SITE_VALUE (SlFrame, site) = frame;
  return frame >= 0;
}

static void
list_frames (const SlSite *site, GStrvBuilder *choices)
{
  add_words (choices, frame_words, G_N_ELEMENTS (frame_words));
}

const SlValueType sl_value_name = { SL_EDITOR_ENTRY, get_string, set_name };
const SlValueType sl_value_text = { SL_EDITOR_ENTRY, get_string, set_string };
const SlValueType sl_value_lines = { SL_EDITOR_LINES, get_string, set_string };
const SlValueType sl_value_time = { SL_EDITOR_ENTRY, get_time, set_time, NULL, prepare_time };
const SlValueType sl_value_integer = { SL_EDITOR_ENTRY, get_integer, set_integer };
const SlValueType sl_value_words = { SL_EDITOR_CHOICE, get_words, set_words, list_words };
const SlValueType sl_value_switch = { SL_EDITOR_SWITCH, get_switch, set_switch };
const SlValueType sl_value_unit = { SL_EDITOR_CHOICE, get_unit, set_unit, list_units };
const SlValueType sl_value_bitrate = { SL_EDITOR_ENTRY, get_bitrate, set_bitrate };
const SlValueType sl_value_payload = { SL_EDITOR_ENTRY, get_payload, set_payload };
const SlValueType sl_value_frame = { SL_EDITOR_CHOICE, get_frame, set_frame, list_frames };
