/* The deadline and the bound on a time axis. One that is far off stands behind a break. */
#include "drawing/charts/sl-axis.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

typedef struct
{
  const char *classes;
  SlTime time;
  char *label;
  SlPen pen;
  double x;           /* of the pole */
  double left, right; /* of the label */
  int line;
} Flag;

/* The later one first. */
typedef struct
{
  Flag flags[2];
  int n_flags, n_lines;
  SlFont font;
} Flags;

static void
flags_clear (Flags *flags)
{
  for (int i = 0; i < flags->n_flags; i++)
    g_free (flags->flags[i].label);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, flags_clear)

gboolean
sl_limits_exceed (SlLimits limits, SlTime length)
{
  return limits.deadline > length || (limits.bound != SL_TIME_UNBOUNDED && limits.bound > length);
}

SlTime
sl_limits_stretch (SlLimits limits, SlTime length)
{
  if (limits.bound != SL_TIME_UNBOUNDED && limits.bound - length <= length / 2)
    length = MAX (length, limits.bound);
  return limits.deadline - length <= length / 8 ? MAX (length, limits.deadline) : length;
}

static SlPen
deadline_pen (const SlTheme *theme, const SlAxis *axis)
{
  return (SlPen){ .stroke = theme->ink, .width = axis->compact ? 1.1 : 1.5 };
}

static void
place_flag (const SlAxis *axis, Flags *flags, int index)
{
  Flag *flag = &flags->flags[index];
  double width;

  flag->x = sl_axis_x (axis, flag->time);
  if (flag->time > axis->to)
    flag->x = axis->x + axis->width + SL_AXIS_BREAK_WIDTH - 2 - 8 * index;
  if (flag->time < axis->from)
    {
      g_autofree char *label = flag->label;

      flag->label = g_strconcat ("← ", label, NULL);
      flag->x = axis->x - 4;
    }
  width = sl_text_measure (flag->label, &flags->font).width;
  flag->left = flag->x - 4 >= width && flag->time >= axis->from ? flag->x - 4 - width : flag->x + 4;
  flag->left = MAX (0, MIN (flag->left, sl_axis_chart_width (axis) - width));
  flag->right = flag->left + width;
}

static void
list_flags (const SlAxis *axis, const SlTheme *theme, SlLimits limits, Flags *flags)
{
  g_autofree char *deadline = sl_chart_format_time (limits.deadline, axis->unit);
  g_autofree char *bound = sl_chart_format_bound (limits.bound, axis->unit);
  SlPen pen = deadline_pen (theme, axis);
  gboolean late = limits.deadline != SL_TIME_NONE && limits.bound > limits.deadline;
  Flag *all = flags->flags;

  *flags = (Flags){ .font = { sl_chart_size (axis->compact, SL_CHART_SMALL_SIZE), !axis->compact } };
  if (limits.deadline != SL_TIME_NONE)
    all[flags->n_flags++] =
        (Flag){ "deadline", sl_time_add (axis->origin, limits.deadline),
                g_strdup_printf (limits.of_chain ? _ ("Limit %s") : _ ("Deadline %s"), deadline), pen };
  if (limits.bound != SL_TIME_UNBOUNDED)
    all[flags->n_flags++] =
        (Flag){ "bound",
                sl_time_add (axis->origin, limits.bound),
                g_strdup_printf (_ ("Bound %s"), bound),
                { .stroke = late ? theme->unproven : theme->meets, .width = pen.width, .dash = 4 } };
  if (flags->n_flags == 2 && late)
    {
      Flag first = all[0];

      all[0] = all[1];
      all[1] = first;
    }
  for (int i = 0; i < flags->n_flags; i++)
    place_flag (axis, flags, i);
  /* With the later one on top and the words to the left, no pole runs through a label. The charts of a
   * window keep both lines, so that they do not jump as they are panned. */
  if (flags->n_flags == 2 &&
      (!axis->compact || MAX (all[1].right, all[1].x) + 8 > MIN (all[0].left, all[0].x)))
    all[1].line = 1;
  flags->n_lines = !axis->compact ? 2 : flags->n_flags > 0 ? all[flags->n_flags - 1].line + 1 : 0;
}

static double
get_line_height (const SlAxis *axis)
{
  return axis->compact ? SL_CHART_TINY_LINE : SL_FLAG_HEIGHT;
}

double
sl_axis_measure_limits (const SlAxis *axis, SlLimits limits)
{
  g_auto (Flags) flags = { 0 };

  list_flags (axis, sl_theme_get (SL_STYLE_LIGHT), limits, &flags);
  return flags.n_lines * get_line_height (axis);
}

void
sl_axis_add_break (SlScene *scene, SlPoint center, double height)
{
  SlPen pen = { .stroke = sl_scene_get_theme (scene)->dim_ink, .width = 1 };

  for (int side = -1; side <= 1; side += 2)
    sl_chart_add_rule (scene, center.x + 1.8 * side + 1.8, center.y - height / 2, center.x + 1.8 * side - 1.8,
                       center.y + height / 2, &pen);
}

void
sl_axis_add_limits (const SlAxis *axis, SlScene *scene, SlLimits limits, double top, double bottom)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  double end = axis->x + axis->width;
  g_auto (Flags) flags = { 0 };

  list_flags (axis, theme, limits, &flags);
  if (flags.n_flags > 0 && flags.flags[0].time > axis->to)
    {
      SlPen pen = { .stroke = theme->dim_ink, .width = 1 };

      sl_scene_set_element (scene, "axis break", NULL);
      sl_chart_add_rule (scene, end, bottom, end + 6.2, bottom, &pen);
      sl_axis_add_break (scene, (SlPoint){ end + 8, bottom }, 8);
      sl_chart_add_rule (scene, end + 9.8, bottom, flags.flags[0].x, bottom, &pen);
    }
  for (int i = 0; i < flags.n_flags; i++)
    {
      const Flag *flag = &flags.flags[i];
      double y = top + flag->line * get_line_height (axis);

      sl_scene_set_element (scene, flag->classes, NULL);
      flags.font.color = flag->pen.stroke;
      if (flag->time >= axis->from)
        sl_chart_add_rule (scene, flag->x, y + 2, flag->x, bottom, &flag->pen);
      sl_chart_add_label (scene, flag->left, y + get_line_height (axis) / 2, flag->label, &flags.font);
    }
  sl_scene_set_element (scene, NULL, NULL);
}

void
sl_axis_add_task_deadline (const SlAxis *axis, SlScene *scene, const SlSnapshotTask *task, double top,
                           double bottom)
{
  SlTime time = sl_time_add (axis->origin, task->deadline);
  double x = sl_axis_x (axis, time);
  SlPoint bracket[] = { { x - 5, top }, { x, top }, { x, bottom }, { x - 5, bottom } };
  SlPen pen = deadline_pen (sl_scene_get_theme (scene), axis);
  g_autofree char *deadline = NULL;
  g_autofree char *tooltip = NULL;

  if (task->deadline == SL_TIME_NONE || !sl_axis_contains (axis, time))
    return;
  deadline = sl_chart_format_time (task->deadline, axis->unit);
  tooltip = g_strdup_printf (_ ("%s has its own deadline of %s"), task->name, deadline);
  sl_scene_add_line (scene, bracket, G_N_ELEMENTS (bracket), &pen);
  sl_scene_add_region (
      scene, &(SlRegion){ SL_ROLE_NAME, task->id, -1, { x - 5, top, 7, bottom - top }, .tooltip = tooltip });
}
