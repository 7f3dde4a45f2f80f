#include "app/inspector/sl-values.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"
#include "model/sl-can.h"
#include "model/sl-edit.h"
#include "model/sl-error.h"
#include "model/sl-limits.h"
#include "model/sl-time-entry.h"

static const char *const unit_words[] = {
  [SL_UNIT_NS] = N_ ("Nanoseconds"), [SL_UNIT_US] = N_ ("Microseconds"), [SL_UNIT_MS] = N_ ("Milliseconds"),
  [SL_UNIT_S] = N_ ("Seconds"),      [SL_UNIT_TICKS] = N_ ("Ticks"),
};

static char *
trim (const char *text)
{
  return g_strstrip (g_strdup (text));
}

static gboolean
is_optional (const SlSite *site)
{
  return (site->property->row->flags & (SL_ROW_REQUIRED | SL_ROW_ALWAYS)) == 0;
}

static char *
describe (const SlSite *site)
{
  const SlProperty *property = site->property;
  char *text = property->placeholder == NULL || !sl_row_is_default (property->row, site->record)
                   ? sl_row_describe (property->row, site->system, site->record)
                   : NULL;

  return text != NULL ? text : g_strdup ("");
}

/* A graph that is no more than its one task, and has its name, keeps having it where that is free. */
static gboolean
set_name (const SlSite *site, const char *text)
{
  const SlTask *task = sl_system_get_task (site->system, site->id);
  const SlGraph *graph = task != NULL ? sl_system_get_graph (site->system, task->graph) : NULL;
  gboolean shared = graph != NULL && graph->tasks->len == 1 && g_str_equal (graph->name, task->name);
  g_autofree char *name = trim (text);
  GError *error = NULL;

  if (!sl_edit_rename (site->system, site->id, name, &error))
    return sl_site_fail (site, error);
  if (shared)
    sl_edit_rename (site->system, graph->id, name, NULL);
  return TRUE;
}

gboolean
sl_site_check_text (const SlSite *site, const char *text)
{
  if (strlen (text) > SL_MAX_TEXT_BYTES)
    return sl_site_refuse (site, _ ("The text is too long."));
  for (const char *c = text; *c != '\0'; c = g_utf8_next_char (c))
    {
      gunichar character = g_utf8_get_char (c);

      if ((character < ' ' && !strchr ("\t\n\r", *c)) || character == 0xfffe || character == 0xffff)
        return sl_site_refuse (site, _ ("The text contains a control character. Remove it."));
    }
  return TRUE;
}

static gboolean
set_lines (const SlSite *site, const char *text)
{
  if (!sl_site_check_text (site, text))
    return FALSE;
  g_free (SL_SITE_VALUE (char *, site));
  SL_SITE_VALUE (char *, site) = *text != '\0' || !is_optional (site) ? g_strdup (text) : NULL;
  return TRUE;
}

/* Nodes and cores are matched by such a text, so a stray space would split one in two. */
static gboolean
set_text (const SlSite *site, const char *text)
{
  g_autofree char *trimmed = trim (text);

  return set_lines (site, trimmed);
}

static const char *
unit_remedy (SlUnit unit)
{
  if (unit == SL_UNIT_NS)
    return _ ("Change the Unit to Nanoseconds");
  return unit == SL_UNIT_US ? _ ("Change the Unit to Microseconds") : _ ("Change the Unit to Milliseconds");
}

static gboolean
parse_time (const SlSite *site, const char *text, SlTime *time, SlUnit *needed, GError **error)
{
  SlTimeEntry entry = { site->system->unit, site->shown_unit, .round_up = !site->property->generous };

  *needed = entry.unit;
  return sl_time_entry_parse (&entry, text, time, needed, error);
}

static gboolean
set_time (const SlSite *site, const char *text)
{
  g_autofree char *trimmed = trim (text);
  g_autoptr (GError) error = NULL;
  SlTime time = site->property->row->fallback;
  SlUnit needed;

  if ((*trimmed == '\0' && is_optional (site)) || parse_time (site, trimmed, &time, &needed, &error))
    {
      SL_SITE_VALUE (SlTime, site) = time;
      return TRUE;
    }
  return sl_site_offer (site, needed < site->system->unit ? unit_remedy (needed) : NULL, "%s",
                        error->message);
}

static gboolean
prepare_time (const SlSite *site, const char *text)
{
  GError *error = NULL;
  SlUnit needed;
  SlTime time;

  return parse_time (site, text, &time, &needed, NULL) || needed >= site->system->unit ||
         sl_edit_set_unit (site->system, needed, &error) || sl_site_fail (site, error);
}

static gboolean
set_integer (const SlSite *site, const char *text)
{
  const SlSchemaRow *row = site->property->row;
  g_autofree char *trimmed = trim (text);
  gboolean hex = (row->flags & SL_ROW_HEX) != 0;
  gboolean prefixed = hex && g_ascii_strncasecmp (trimmed, "0x", 2) == 0;
  gint64 min = MAX (row->min, G_MININT64 + 1);
  gint64 max = MIN (row->max, G_MAXINT64 - 1);
  g_autoptr (GError) error = NULL;
  gint64 value = row->fallback;

  if ((*trimmed == '\0' && is_optional (site)) ||
      g_ascii_string_to_signed (trimmed + (prefixed ? 2 : 0), prefixed ? 16 : 10, min, max, &value, &error))
    {
      sl_row_set_integer (row, site->record, value);
      return TRUE;
    }
  if (hex)
    return sl_site_refuse (site, _ ("Enter a number like 0x120 or 288, up to 0x%X."), (guint) max);
  if (error->code != G_NUMBER_PARSER_ERROR_OUT_OF_BOUNDS)
    return sl_site_refuse (site, _ ("Enter a whole number, such as 3."));
  if (row->max == G_MAXINT64)
    return sl_site_refuse (site, _ ("“%s” has too many digits."), trimmed);
  return sl_site_refuse (site, _ ("Enter a whole number from %lld to %lld."), (long long) min,
                         (long long) max);
}

/* The number that arbitration gives a frame would tell nobody anything. */
static char *
get_priority (const SlSite *site)
{
  gint64 priority;

  return sl_can_task_priority (site->system, site->thing, &priority) ? g_strdup ("") : describe (site);
}

static gboolean
set_choice (const SlSite *site, const char *text)
{
  const SlSchemaRow *row = site->property->row;

  for (int i = 0; row->choices[i].word != NULL; i++)
    if (g_str_equal (_ (row->choices[i].label), text))
      {
        sl_row_set_integer (row, site->record, i);
        return TRUE;
      }
  return sl_site_refuse (site, _ ("“%s” is not one of the choices."), text);
}

static void
list_choices (const SlSite *site, GStrvBuilder *choices)
{
  for (const SlChoice *choice = site->property->row->choices; choice->word != NULL; choice++)
    g_strv_builder_add (choices, _ (choice->label));
}

static gboolean
set_items (const SlSite *site, const char *text)
{
  return sl_site_refuse (site, _ ("This list is edited in the inspector."));
}

static char *
get_unit (const SlSite *site)
{
  return g_strdup (_ (unit_words[site->system->unit]));
}

static gboolean
set_unit (const SlSite *site, const char *text)
{
  GError *error = NULL;

  for (guint unit = 0; unit < G_N_ELEMENTS (unit_words); unit++)
    if (g_str_equal (_ (unit_words[unit]), text))
      return sl_edit_set_unit (site->system, unit, &error) || sl_site_fail (site, error);
  return sl_site_refuse (site, _ ("“%s” is not one of the choices."), text);
}

static void
list_units (const SlSite *site, GStrvBuilder *choices)
{
  for (guint unit = 0; unit < G_N_ELEMENTS (unit_words); unit++)
    g_strv_builder_add (choices, _ (unit_words[unit]));
}

static char *
get_bitrate (const SlSite *site)
{
  gint64 rate = SL_SITE_VALUE (gint64, site);

  return rate == 0 ? g_strdup ("") : sl_chart_format_bitrate (rate);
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

const SlValueType sl_value_name = { SL_EDITOR_ENTRY, describe, set_name };
const SlValueType sl_value_text = { SL_EDITOR_ENTRY, describe, set_text };
const SlValueType sl_value_lines = { SL_EDITOR_LINES, describe, set_lines };
const SlValueType sl_value_time = { SL_EDITOR_ENTRY, describe, set_time, NULL, prepare_time };
const SlValueType sl_value_integer = { SL_EDITOR_ENTRY, describe, set_integer };
const SlValueType sl_value_priority = { SL_EDITOR_ENTRY, get_priority, set_integer };
const SlValueType sl_value_choice = { SL_EDITOR_CHOICE, describe, set_choice, list_choices };
const SlValueType sl_value_switch = { SL_EDITOR_SWITCH, describe, set_choice, list_choices };
const SlValueType sl_value_items = { SL_EDITOR_LIST, describe, set_items };
const SlValueType sl_value_unit = { SL_EDITOR_CHOICE, get_unit, set_unit, list_units };
const SlValueType sl_value_bitrate = { SL_EDITOR_ENTRY, get_bitrate, set_bitrate };
const SlValueType sl_value_payload = { SL_EDITOR_ENTRY, describe, set_payload };
