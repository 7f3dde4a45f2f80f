/* The waterfall: steps that add up to a bound. */
#include <glib/gi18n.h>
#include <math.h>

#include "drawing/charts/sl-axis.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-why.h"
#include "drawing/charts/sl-charts.h"

#define DEFAULT_WIDTH 760
/* Below this, the bars stand under their labels, not beside them. */
#define WIDE 520
#define VALUE_WIDTH 96
#define MAX_STEPS 12

typedef struct
{
  SlScene *scene;
  const SlWhy *why;
  SlAxis axis;
  double width;
  gboolean wide;
  double y;
  double last_bar_bottom; /* or 0 */
} Waterfall;

typedef struct
{
  const char *name, *detail;
  SlTime from, time;
  SlPen pen;
  gboolean total;
} Step;

static SlPen
cause_pen (const SlTheme *theme, SlPartKind kind)
{
  switch (kind)
    {
    case SL_PART_EXECUTION:
      return (SlPen){ .fill = theme->critical };
    case SL_PART_PREEMPTION:
      return (SlPen){ sl_color_mix (theme->background, theme->preemption, 0.55), theme->preemption, 1 };
    case SL_PART_BLOCKING:
      return (SlPen){ sl_color_mix (theme->background, theme->blocking, 0.2), theme->blocking, 1,
                      .hatch = theme->blocking };
    default:
      return (SlPen){ sl_color_mix (theme->background, theme->ink, 0.15), theme->dim_ink, 1 };
    }
}

/* Returns where the text ends. */
static double
add_step_text (const Waterfall *fall, const Step *step)
{
  const SlTheme *theme = sl_scene_get_theme (fall->scene);
  g_autofree char *value = sl_chart_format_time (step->time, fall->axis.unit);
  SlFont font = { SL_CHART_TEXT_SIZE, step->total, theme->ink, SL_ALIGN_RIGHT };
  double y = fall->y + 3;
  double taken = sl_scene_add_text (fall->scene, fall->width, y, value, &font).width;

  font.align = SL_ALIGN_LEFT;
  font.max_width = fall->wide ? fall->axis.x - 12 : fall->width - taken - 8;
  y += sl_scene_add_text (fall->scene, 0, y, step->name, &font).height;
  font = (SlFont){ .size = SL_CHART_SMALL_SIZE - 0.5, .color = theme->dim_ink };
  font.max_width = fall->wide ? fall->axis.x - 12 : fall->width;
  font.wrap = fall->wide;
  font.max_lines = 4;
  if (step->detail != NULL)
    y += sl_scene_add_text (fall->scene, 0, y, step->detail, &font).height;
  return y;
}

/* Returns the bar, and moves on to the next row. */
static SlRect
add_step (Waterfall *fall, const Step *step)
{
  const SlTheme *theme = sl_scene_get_theme (fall->scene);
  double end = add_step_text (fall, step);
  SlRect bar = { .y = fall->wide ? fall->y + 4 : end + 2, .height = fall->wide ? 16 : 9 };

  sl_axis_span (&fall->axis, step->from, sl_time_add (step->from, step->time), 2, &bar);
  if (fall->wide && fall->last_bar_bottom > 0 && !step->total)
    sl_chart_add_rule (fall->scene, 0, fall->y - 1, fall->width, fall->y - 1,
                       &(SlPen){ .stroke = theme->grid, .width = 1 });
  if (!fall->wide)
    sl_scene_add_rect (fall->scene, (SlRect){ 0, bar.y, fall->width, bar.height }, 2,
                       &(SlPen){ .fill = sl_color_mix (theme->background, theme->ink, 0.06) });
  else if (fall->last_bar_bottom > 0)
    {
      double x = sl_axis_x (&fall->axis, step->total ? step->time : step->from);

      sl_chart_add_rule (fall->scene, x, fall->last_bar_bottom, x, bar.y,
                         &(SlPen){ .stroke = theme->dim_ink, .width = 1, .dash = 2 });
    }
  sl_scene_add_rect (fall->scene, bar, MIN (2, bar.width / 4), &step->pen);
  fall->last_bar_bottom = bar.y + bar.height;
  fall->y = MAX (end, fall->last_bar_bottom) + 5;
  return bar;
}

/* Parts the execution into the tasks of the path. */
static void
add_path_tasks (const Waterfall *fall, SlRect bar, SlTime from)
{
  const SlTheme *theme = sl_scene_get_theme (fall->scene);
  const GArray *parts = fall->why->explanation->parts;

  for (guint i = 0; i < parts->len; i++)
    {
      const SlPart *part = &g_array_index (parts, SlPart, i);
      SlRect rect = bar;
      g_autofree char *time = NULL;
      g_autofree char *tooltip = NULL;
      const SlSnapshotTask *task;
      SlFont font = { SL_CHART_SMALL_SIZE - 1, FALSE, sl_theme_ink_on (theme, theme->critical),
                      SL_ALIGN_CENTER };

      if (part->kind != SL_PART_EXECUTION)
        continue;
      from = sl_time_add (from, part->time);
      if (!sl_axis_span (&fall->axis, from - part->time, from, 0, &rect) || rect.width < 3)
        continue;
      task = &fall->why->result->snapshot->tasks[part->task];
      time = sl_chart_format_time (part->time, fall->axis.unit);
      tooltip = g_strdup_printf (_ ("%s runs for %s"), task->name, time);
      if (rect.x > bar.x + 2)
        sl_chart_add_rule (fall->scene, rect.x, rect.y, rect.x, rect.y + rect.height,
                           &(SlPen){ .stroke = theme->background, .width = 1 });
      if (fall->wide && sl_text_measure (task->name, &font).width + 6 < rect.width)
        sl_chart_add_label (fall->scene, sl_rect_center (rect).x, sl_rect_center (rect).y, task->name, &font);
      sl_scene_add_region (fall->scene, &(SlRegion){ SL_ROLE_TASK, task->id, -1, rect, .tooltip = tooltip });
    }
}

static void
add_cause (Waterfall *fall, int index, SlTime from)
{
  const SlSnapshot *snapshot = fall->why->result->snapshot;
  const SlCause *cause = &g_array_index (fall->why->causes, SlCause, index);
  g_autofree char *name = sl_why_name_cause (fall->why, cause);
  g_autofree char *detail = sl_why_detail_cause (fall->why, cause);
  g_autoptr (GString) tooltip = g_string_new (name);
  Step step = { name, detail, from, cause->time, cause_pen (sl_scene_get_theme (fall->scene), cause->kind) };
  double top = fall->y;
  SlRect bar = add_step (fall, &step);
  SlRegion region = { SL_ROLE_NAME, 0, index, { 0, top, fall->width, fall->y - top } };

  if (detail != NULL)
    sl_chart_append (tooltip, '\n', "%s", detail);
  if (cause->kind > SL_PART_EXECUTION && cause->victim >= 0)
    sl_chart_append (tooltip, '\n', _ ("Delays %s"), snapshot->tasks[cause->victim].name);
  if (cause->rival >= 0)
    {
      region.role = SL_ROLE_RIVAL;
      region.id = snapshot->tasks[cause->rival].id;
    }
  region.tooltip = tooltip->str;
  sl_scene_add_region (fall->scene, &region);
  if (cause->kind == SL_PART_EXECUTION)
    add_path_tasks (fall, bar, from);
}

static void
add_totals (Waterfall *fall)
{
  const SlTheme *theme = sl_scene_get_theme (fall->scene);
  const SlWhy *why = fall->why;
  SlTime seen =
      why->task >= 0 ? why->result->tasks[why->task].observed : why->result->graphs[why->graph].observed;

  sl_chart_add_rule (fall->scene, 0, fall->y + 1, fall->width, fall->y + 1,
                     &(SlPen){ .stroke = theme->border, .width = 1 });
  fall->y += 4;
  add_step (fall, &(Step){ _ ("Bound"), .time = why->bound, .total = TRUE,
                           .pen = { .fill = sl_color_mix (theme->background, theme->ink, 0.75) } });
  fall->last_bar_bottom = 0;
  if (seen != SL_TIME_NONE)
    add_step (fall, &(Step){ _ ("Longest seen"), .time = seen,
                             .pen = { .fill = sl_color_mix (theme->background, theme->ink, 0.35) } });
  fall->last_bar_bottom = 0;
  if (why->deadline != SL_TIME_NONE)
    {
      SlRect bar = add_step (fall, &(Step){ _ ("Deadline"), .time = why->deadline,
                                            .pen = { .stroke = theme->dim_ink, .width = 1 } });
      double end = bar.x + bar.width;

      /* A far deadline is cut short, with the usual sign of a broken axis. */
      for (int i = 0; why->deadline > fall->axis.to && i < 3; i++)
        sl_chart_add_rule (
            fall->scene, end - 16 + 2.5 * i, bar.y - 2, end - 20 + 2.5 * i, bar.y + bar.height + 2,
            &(SlPen){ .stroke = i == 1 ? theme->background : theme->dim_ink, .width = i == 1 ? 4 : 1 });
    }
}

static double
add_waterfall (SlScene *scene, const SlWhy *why, double y, double width)
{
  Waterfall fall = { scene, why, .width = width, .wide = width >= WIDE, .y = y };
  guint n_steps = why->causes->len > MAX_STEPS ? MAX_STEPS - 1 : why->causes->len;
  SlTime end = why->deadline / 2 < why->bound ? MAX (why->bound, why->deadline)
                                              : sl_time_add (why->bound, why->bound / 8 + 1);
  SlTime sum = 0;

  if (why->explanation == NULL)
    return y;
  fall.axis = (SlAxis){ .to = MAX (end, 1), .unit = why->result->snapshot->unit, .width = width };
  if (fall.wide)
    {
      fall.axis.x = round (width * 0.36);
      fall.axis.width = width - fall.axis.x - VALUE_WIDTH;
    }
  for (guint i = 0; i < n_steps; i++)
    {
      add_cause (&fall, (int) i, sum);
      sum = sl_time_add (sum, g_array_index (why->causes, SlCause, i).time);
    }
  if (n_steps < why->causes->len)
    {
      guint n_more = why->causes->len - n_steps;
      g_autofree char *name =
          g_strdup_printf (ngettext ("%u smaller delay", "%u smaller delays", n_more), n_more);

      add_step (&fall, &(Step){ name, NULL, sum, why->bound - sum,
                                cause_pen (sl_scene_get_theme (scene), SL_PART_BACKLOG) });
    }
  add_totals (&fall);
  return fall.y;
}

SlScene *
sl_why_build_waterfall (const SlWhy *why, const SlTheme *theme, double width)
{
  SlScene *scene = sl_scene_new (theme);

  add_waterfall (scene, why, 0, width);
  return scene;
}

static double
add_why (SlScene *scene, const SlViewInput *input, const SlWhy *why, double y)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  double width = input->width > 0 ? MAX (input->width, 200) : DEFAULT_WIDTH;
  g_autofree char *text = sl_why_describe (why);
  g_autofree char *title =
      g_strdup_printf (_ ("Where the time of %s goes"),
                       why->task >= 0 ? snapshot->tasks[why->task].name : snapshot->graphs[why->graph].name);

  y = sl_chart_add_heading (scene, y, width, title, NULL);
  y = sl_chart_add_paragraph (scene, y, width, text, input->theme->ink);
  return add_waterfall (scene, why, sl_chart_add_caveats (scene, input, y, width) + 6, width);
}

static double
add_graph (SlScene *scene, const SlViewInput *input, int graph, double y)
{
  g_autoptr (SlWhy) why = sl_why_new (input->result, graph, -1);

  return add_why (scene, input, why, y);
}

SlScene *
sl_why_view_build (const SlViewInput *input)
{
  g_autoptr (SlWhy) why = sl_why_new_for_input (input);
  SlScene *scene;

  if (why == NULL)
    return sl_chart_stack (input, add_graph);
  scene = sl_scene_new (input->theme);
  add_why (scene, input, why, 0);
  return scene;
}
