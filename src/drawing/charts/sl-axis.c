#include "drawing/charts/sl-axis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/sl-text.h"

#define DEFAULT_WIDTH 960
#define RIGHT_MARGIN 92
#define TICK_SPACING 64
#define COMPACT_TICK_SPACING 36

/* The ticks, as times since the origin, and the unit in which they are written. */
typedef struct
{
  SlTime first, last, step;
  SlTime divisor;
  SlUnit unit;
} Ticks;

double
sl_axis_round_step (double least)
{
  double power = pow (10, floor (log10 (least)));

  if (least <= power)
    return power;
  if (least <= 2 * power)
    return 2 * power;
  return least <= 5 * power ? 5 * power : 10 * power;
}

static SlAxis
new_axis (double width, double heading, double margin, SlTime from, SlTime to, SlTime origin, SlUnit unit)
{
  from = MIN (from, G_MAXINT64 - 2);
  to = CLAMP (to, from + 1, G_MAXINT64 - 1);
  return (SlAxis){ from, to, origin, unit, heading, MAX (width - heading - margin, 40), margin };
}

SlAxis
sl_axis_new (double width, SlTime from, SlTime to, SlTime origin, SlUnit unit)
{
  double whole = width > 0 ? MAX (width, SL_CHART_LEAST_ROOMY_WIDTH) : DEFAULT_WIDTH;

  return new_axis (whole, round (CLAMP (whole * 0.17, 130, 210)), RIGHT_MARGIN, from, to, origin, unit);
}

SlAxis
sl_axis_new_compact (double width, double heading, double margin, SlTime from, SlTime to, SlTime origin,
                     SlUnit unit)
{
  double whole = width > 0 ? MAX (width, SL_CHART_LEAST_WIDTH) : DEFAULT_WIDTH;
  SlAxis axis = new_axis (whole, ceil (CLAMP (heading, 30, whole * 0.26)), margin, from, to, origin, unit);

  axis.compact = TRUE;
  return axis;
}

double
sl_axis_chart_width (const SlAxis *axis)
{
  return axis->x + axis->width + axis->margin;
}

SlTime
sl_axis_difference (SlTime a, SlTime b)
{
  SlTime difference;

  if (__builtin_sub_overflow (a, b, &difference))
    difference = a > b ? G_MAXINT64 : G_MININT64;
  return CLAMP (difference, 1 - G_MAXINT64, G_MAXINT64 - 1);
}

double
sl_axis_x (const SlAxis *axis, SlTime time)
{
  return axis->x + axis->width * (double) sl_axis_difference (time, axis->from) /
                       (double) sl_axis_difference (axis->to, axis->from);
}

SlTime
sl_axis_time (const SlAxis *axis, double x)
{
  double span = (double) sl_axis_difference (axis->to, axis->from);
  double offset = round ((x - axis->x) / axis->width * span);

  return offset >= span ? axis->to : axis->from + (SlTime) MAX (offset, 0);
}

gboolean
sl_axis_contains (const SlAxis *axis, SlTime time)
{
  return time >= axis->from && time <= axis->to;
}

gboolean
sl_axis_span (const SlAxis *axis, SlTime from, SlTime to, double least, SlRect *rect)
{
  if (from == to ? !sl_axis_contains (axis, from) : to <= axis->from || from >= axis->to)
    return FALSE;
  rect->x = sl_axis_x (axis, MAX (from, axis->from));
  rect->width = sl_axis_x (axis, MIN (to, axis->to)) - rect->x;
  if (rect->width < least)
    {
      rect->x -= (least - rect->width) / 2;
      rect->width = least;
    }
  return TRUE;
}

static Ticks
find_ticks (const SlAxis *axis)
{
  SlTime from = sl_axis_difference (axis->from, axis->origin);
  SlTime to = sl_axis_difference (axis->to, axis->origin);
  SlTime largest = MAX (ABS (from), ABS (to));
  double span = MAX ((double) sl_axis_difference (to, from), 1);
  /* Far from the origin, close ticks need many digits. */
  double spacing =
      (axis->compact ? COMPACT_TICK_SPACING : TICK_SPACING) + 8 * log10 (MAX ((double) largest / span, 1));
  Ticks ticks = { .last = to, .divisor = 1, .unit = axis->unit };

  ticks.step = (SlTime) sl_axis_round_step (MAX (span * spacing / axis->width, 1));
  ticks.first = from / ticks.step * ticks.step;
  if (ticks.first < from)
    ticks.first = sl_time_add (ticks.first, ticks.step);
  while (ticks.unit < SL_UNIT_S && largest / ticks.divisor >= 1000)
    {
      ticks.divisor *= 1000;
      ticks.unit++;
    }
  return ticks;
}

static char *
format_tick (const Ticks *ticks, SlTime time)
{
  GString *text = g_string_new (time < 0 ? "−" : "");
  SlTime rest = ABS (time) % ticks->divisor;

  g_string_append_printf (text, "%" G_GINT64_FORMAT "%s", ABS (time) / ticks->divisor, rest > 0 ? "." : "");
  for (SlTime place = ticks->divisor / 10; rest > 0 && place > 0; place /= 10)
    {
      g_string_append_c (text, (char) ('0' + rest / place));
      rest %= place;
    }
  return g_string_free (text, FALSE);
}

void
sl_axis_add_grid (const SlAxis *axis, SlScene *scene, double top, double bottom)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  Ticks ticks = find_ticks (axis);

  sl_scene_set_element (scene, "grid", NULL);
  for (SlTime time = ticks.first; time <= ticks.last; time = sl_time_add (time, ticks.step))
    {
      double x = sl_axis_x (axis, sl_time_add (axis->origin, time));

      sl_chart_add_rule (
          scene, x, top, x, bottom + (axis->compact ? 2 : 4),
          &(SlPen){ .stroke = time == 0 ? theme->border : theme->grid, .width = axis->compact ? 0.6 : 1 });
    }
  sl_scene_set_element (scene, "axis", NULL);
  sl_chart_add_rule (scene, axis->x, bottom, axis->x + axis->width, bottom,
                     &(SlPen){ .stroke = theme->dim_ink, .width = 1 });
}

double
sl_axis_add_labels (const SlAxis *axis, SlScene *scene, double y)
{
  Ticks ticks = find_ticks (axis);
  SlFont font =
      sl_chart_font (sl_chart_size (axis->compact, SL_CHART_SMALL_SIZE), sl_scene_get_theme (scene)->dim_ink);
  g_autofree char *title = g_strdup_printf (_ ("Time (%s)"), sl_unit_symbol (ticks.unit));
  double end = sl_axis_chart_width (axis);
  SlRect last = { -8 };

  y += axis->compact ? 2 : 5;
  sl_scene_set_element (scene, "axis", NULL);
  /* With no room on the left, the unit ends the row. */
  if (axis->x == 0)
    {
      font.align = SL_ALIGN_RIGHT;
      end = sl_scene_add_text (scene, end, y, sl_unit_symbol (ticks.unit), &font).x - 5;
    }
  else
    last = sl_scene_add_text (
        scene, 0, y, sl_text_measure (title, &font).width < axis->x - 4 ? title : sl_unit_symbol (ticks.unit),
        &font);
  font.align = SL_ALIGN_LEFT;
  for (SlTime time = ticks.first; time <= ticks.last; time = sl_time_add (time, ticks.step))
    {
      g_autofree char *text = format_tick (&ticks, time);
      double width = sl_text_measure (text, &font).width;
      double x = MAX (sl_axis_x (axis, sl_time_add (axis->origin, time)) - width / 2, 0);

      if (x > sl_rect_right (last) + 3 && x + width <= end)
        last = sl_scene_add_text (scene, x, y, text, &font);
    }
  sl_scene_set_element (scene, NULL, NULL);
  return y + font.size * SL_LINE_HEIGHT;
}
