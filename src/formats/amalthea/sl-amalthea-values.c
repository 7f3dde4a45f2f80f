/* Numbers, quantities and distributions, as each version writes them. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

typedef struct
{
  const char *word;
  int shift;
} Unit;

static SlAmount
parse (SlAmalthea *self, const SlXmiNode *node, const char *text, int shift, SlRounding rounding)
{
  SlAmount amount = 0;

  if (text && (!sl_amount_parse (text, shift, rounding, &amount) || amount == SL_AMOUNT_INFINITE))
    SL_AMALTHEA_FAIL (self, node, _ ("“%s” is not a number from 0 to 10¹⁹."), text);
  return amount;
}

SlAmount
sl_amalthea_number (SlAmalthea *self, const SlXmiNode *node, const char *attribute, SlRounding rounding)
{
  return parse (self, node, sl_xmi_get (node, attribute), 0, rounding);
}

static gboolean
find_unit (const SlXmiNode *node, const Unit *units, int *shift)
{
  for (; units->word; units++)
    if (sl_xmi_has_value (node, "unit", units->word))
      {
        *shift = units->shift;
        return TRUE;
      }
  return FALSE;
}

static SlAmount
parse_time (SlAmalthea *self, const SlXmiNode *time, const char *text, SlRounding rounding)
{
  static const Unit units[] = {
    { "s", 0 }, { "ms", -3 }, { "us", -6 }, { "ns", -9 }, { "ps", -12 }, { NULL }
  };
  const SlImportOptions *options = self->importer->options;
  const char *unit = sl_xmi_get (time, "unit");
  int shift = sl_unit_shift (options->unit);

  if (find_unit (time, units, &shift) || parse (self, time, text, 0, SL_ROUND_UP) == 0)
    return parse (self, time, text, shift, rounding);
  if (unit && strcmp (unit, "_undefined_") != 0)
    SL_AMALTHEA_FAIL (self, time, _ ("There is no unit of time “%s”."), unit);
  else if (!options->has_unit || options->unit == SL_UNIT_TICKS)
    {
      self->importer->report->lacks_unit = TRUE;
      sl_importer_fail_with (self->importer, SL_ERROR_NEEDS_INPUT, sl_xmi_locate (self->xmi, time),
                             _ ("This time has no unit. Give it one, or say which unit such times have."));
    }
  return parse (self, time, text, shift, rounding);
}

SlAmount
sl_amalthea_time (SlAmalthea *self, const SlXmiNode *time, SlRounding rounding)
{
  return parse_time (self, time, sl_xmi_get (time, "value"), rounding);
}

SlAmount
sl_amalthea_frequency (SlAmalthea *self, const SlXmiNode *frequency)
{
  static const Unit units[] = { { "Hz", 0 }, { "kHz", 3 }, { "MHz", 6 }, { "GHz", 9 }, { NULL } };
  int shift = 0;

  return find_unit (frequency, units, &shift)
             ? parse (self, frequency, sl_xmi_get (frequency, "value"), shift, SL_ROUND_DOWN)
             : 0;
}

SlAmount
sl_amalthea_bytes (SlAmalthea *self, const SlXmiNode *size)
{
  const char *unit = sl_xmi_get (size, "unit"), *prefixes = "KMGT";
  const char *prefix = unit && *unit ? strchr (prefixes, g_ascii_toupper (*unit)) : NULL;
  SlAmount amount = sl_amalthea_number (self, size, unit ? "value" : "numberBits", SL_ROUND_UP);

  for (const char *p = prefixes; prefix && p <= prefix; p++)
    amount = sl_amount_multiply (amount, unit[1] == 'i' ? 1024 : 1000);
  return unit && g_str_has_suffix (unit, "B") ? amount : amount / 8;
}

typedef struct
{
  gboolean is_time;
  SlAmount shift;
} Scale;

static SlAmount
read_end (SlAmalthea *self, const SlXmiNode *node, const char *key, Scale scale, SlRounding rounding)
{
  const SlXmiNode *child = sl_xmi_child (node, key);
  const char *text = child ? sl_xmi_get (child, "value") : sl_xmi_get (node, key);
  SlAmount size;

  if (!scale.is_time)
    return parse (self, node, text, 0, rounding);
  if (!text || *text != '-')
    return sl_amount_add (scale.shift, parse_time (self, child ? child : node, text, rounding));
  size = parse_time (self, child ? child : node, text + 1,
                     rounding == SL_ROUND_UP ? SL_ROUND_DOWN : SL_ROUND_UP);
  if (size > scale.shift)
    SL_AMALTHEA_FAIL (self, node, _ ("The time %s is too far below 0."), text);
  return scale.shift - MIN (size, scale.shift);
}

static gboolean
states (const SlXmiNode *node, const char *key)
{
  return sl_xmi_get (node, key) || sl_xmi_child (node, key);
}

static SlAmountRange
read_range (SlAmalthea *self, const SlXmiNode *node, Scale scale)
{
  SlAmountRange range = { SL_AMOUNT_INFINITE, 0 };

  while (sl_xmi_child (node, "deviation"))
    node = sl_xmi_child (node, "deviation");
  SL_FOR_CHILDREN (entry, node, "entries")
    {
      SlAmountRange part = read_range (self, entry, scale);

      range = (SlAmountRange){ MIN (range.least, part.least), MAX (range.most, part.most) };
    }
  if (range.least != SL_AMOUNT_INFINITE)
    return range;
  if (!node || g_str_has_suffix (node->type, "Constant") || states (node, "value"))
    return (SlAmountRange){ read_end (self, node, "value", scale, SL_ROUND_DOWN),
                            read_end (self, node, "value", scale, SL_ROUND_UP) };
  range.least = read_end (self, node, "lowerBound", scale, SL_ROUND_DOWN);
  range.most = read_end (self, node, "upperBound", scale, SL_ROUND_UP);

  /* EMF leaves out a bound of 0, but a distribution with a mean above it has no bound at all. */
  if (!states (node, "upperBound") &&
      (range.least > range.most || strstr (node->type, "Gauss") || sl_xmi_child (node, "distribution") ||
       read_end (self, node, "average", scale, SL_ROUND_UP) > range.most))
    range.most = SL_AMOUNT_INFINITE;
  if (range.least > range.most)
    SL_AMALTHEA_FAIL (self, node, _ ("The lower bound is above the upper bound. Correct one of them."));
  return (SlAmountRange){ MIN (range.least, range.most), range.most };
}

SlAmountRange
sl_amalthea_count_range (SlAmalthea *self, const SlXmiNode *deviation)
{
  return read_range (self, deviation, (Scale){ FALSE });
}

SlAmountRange
sl_amalthea_time_range (SlAmalthea *self, const SlXmiNode *deviation, SlAmount shift)
{
  return read_range (self, deviation, (Scale){ TRUE, shift });
}

SlXmiNode *
sl_amalthea_property (const SlXmiNode *node, const char *key)
{
  SL_FOR_CHILDREN (entry, node, NULL)
    {
      const char *name = sl_xmi_get (entry, "key");

      if (!sl_xmi_is_in (entry->tag, " customProperties schedulingParameters "))
        continue;
      name = name ? name : sl_xmi_get (sl_xmi_child (entry, "key"), "href");
      name = name && strchr (name, '#') ? strchr (name, '#') + 1 : name;
      if (name && g_ascii_strncasecmp (name, key, strlen (key)) == 0 && strchr ("?", name[strlen (key)]))
        return sl_xmi_child (entry, "value");
    }
  return NULL;
}
