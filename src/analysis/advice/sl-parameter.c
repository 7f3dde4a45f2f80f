/* The kinds of parameter, and their values in words. */
#include "analysis/advice/sl-parameter.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/sl-error.h"

#define MAX_PERCENT 1e9

static const struct
{
  const char *word, *label, *description;
  SlKind subject;
  int direction;
  gint64 minimum;
} kinds[] = {
  [SL_PARAMETER_WCET] = { "wcet", N_ ("WCET"), N_ ("WCET of “%s”"), SL_KIND_TASK, 1, 0 },
  [SL_PARAMETER_BCET] = { "bcet", N_ ("BCET"), N_ ("BCET of “%s”"), SL_KIND_TASK, 1, 0 },
  [SL_PARAMETER_PRIORITY] = { "priority", N_ ("Priority"), N_ ("Priority of “%s”"), SL_KIND_TASK, 1,
                              G_MININT64 },
  [SL_PARAMETER_PERIOD] = { "period", N_ ("Period"), N_ ("Period of “%s”"), SL_KIND_GRAPH, -1, 1 },
  [SL_PARAMETER_JITTER] = { "jitter", N_ ("Jitter"), N_ ("Jitter of “%s”"), SL_KIND_GRAPH, 1, 0 },
  [SL_PARAMETER_OFFSET] = { "offset", N_ ("Offset"), N_ ("Offset of “%s”"), SL_KIND_GRAPH, 1, 0 },
  [SL_PARAMETER_PE_SCALE] = { "pe-scale", N_ ("Execution times"), N_ ("Execution times on “%s”"), SL_KIND_PE,
                              1, 1 },
  [SL_PARAMETER_SYSTEM_SCALE] = { "scale", N_ ("Execution times"), N_ ("All execution times"), SL_KIND_NONE,
                                  1, 1 },
  [SL_PARAMETER_LONG_PERIOD] = { "longer-period", N_ ("Period, longer"), N_ ("Period of “%s”"), SL_KIND_GRAPH,
                                 1, 1 },
  [SL_PARAMETER_EARLY_OFFSET] = { "earlier-offset", N_ ("Offset, earlier"), N_ ("Offset of “%s”"),
                                  SL_KIND_GRAPH, -1, 0 },
  [SL_PARAMETER_SECTION] = { "section", N_ ("Section"), N_ ("A section of “%s”"), SL_KIND_TASK, 1, 1 },
  [SL_PARAMETER_SLOT] = { "slot", N_ ("Slot"), N_ ("A slot of “%s”"), SL_KIND_PE, -1, 1 },
  [SL_PARAMETER_MAX_REACTION] = { "max-reaction", N_ ("Reaction limit"), N_ ("Reaction limit of “%s”"),
                                  SL_KIND_CHAIN, -1, 0 },
  [SL_PARAMETER_MAX_AGE] = { "max-age", N_ ("Age limit"), N_ ("Age limit of “%s”"), SL_KIND_CHAIN, -1, 0 },
};

G_STATIC_ASSERT (G_N_ELEMENTS (kinds) == SL_N_PARAMETER_KINDS);

const char *
sl_parameter_kind_to_string (SlParameterKind kind)
{
  return kinds[kind].word;
}

const char *
sl_parameter_kind_get_label (SlParameterKind kind)
{
  return _ (kinds[kind].label);
}

SlKind
sl_parameter_kind_get_subject (SlParameterKind kind)
{
  return kinds[kind].subject;
}

gboolean
sl_parameter_kind_is_scale (SlParameterKind kind)
{
  return kind == SL_PARAMETER_PE_SCALE || kind == SL_PARAMETER_SYSTEM_SCALE;
}

gboolean
sl_parameter_kind_is_time (SlParameterKind kind)
{
  return kind != SL_PARAMETER_PRIORITY && !sl_parameter_kind_is_scale (kind);
}

gboolean
sl_parameter_kind_is_offset (SlParameterKind kind)
{
  return kind == SL_PARAMETER_OFFSET || kind == SL_PARAMETER_EARLY_OFFSET;
}

int
sl_parameter_kind_get_direction (SlParameterKind kind)
{
  return kinds[kind].direction;
}

gint64
sl_parameter_kind_get_minimum (SlParameterKind kind)
{
  return kinds[kind].minimum;
}

char *
sl_parameter_describe (SlParameter parameter, const SlSystem *system)
{
  const char *format = _ (kinds[parameter.kind].description);

  return parameter.subject ? g_strdup_printf (format, sl_system_get_name (system, parameter.subject))
                           : g_strdup (format);
}

char *
sl_parameter_format (SlParameterKind kind, gint64 value, SlUnit unit)
{
  if (sl_parameter_kind_is_time (kind))
    return sl_time_format_exact (value, unit);
  if (kind == SL_PARAMETER_PRIORITY)
    return g_strdup_printf ("%" G_GINT64_FORMAT, value);
  return g_strdup_printf ("%.*f %%", value % 10 != 0, (double) value / 10);
}

static gboolean
parse_scale (const char *text, gint64 *value, GError **error)
{
  g_autofree char *number = g_strdelimit (g_strdup (text), ",", '.');
  char *end;
  double tenths = g_ascii_strtod (number, &end) * 10;

  g_strstrip (end);
  if (!(*end == '\0' || g_str_equal (end, "%")) || !(tenths > 0.5 && tenths <= MAX_PERCENT * 10) ||
      fabs (tenths - round (tenths)) > 1e-4)
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("“%s” is not a percentage above 0 with at most one decimal, like 112.5."), text);
  *value = llround (tenths);
  return TRUE;
}

gboolean
sl_parameter_parse (SlParameterKind kind, const char *text, SlUnit unit, gint64 *value, GError **error)
{
  g_autofree char *bare = g_strstrip (g_strdup (text));

  if (sl_parameter_kind_is_scale (kind))
    return parse_scale (bare, value, error);
  if (kind == SL_PARAMETER_PRIORITY)
    return g_ascii_string_to_signed (bare, 10, G_MININT64, G_MAXINT64, value, NULL) ||
           sl_fail (error, SL_ERROR_INVALID, _ ("A priority is a whole number, and “%s” is not."), text);
  if (!sl_time_parse (bare, unit, value, NULL, error))
    return FALSE;
  return *value >= sl_parameter_kind_get_minimum (kind) ||
         sl_fail (error, SL_ERROR_INVALID, _ ("A period must be above 0."));
}
