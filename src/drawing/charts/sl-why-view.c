/* The waterfall: steps that add up to a bound, each with what the longest schedule shows of it. */
#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"
#include "drawing/charts/sl-why.h"

#define DEFAULT_WIDTH 760
/* Below this, the bars of a roomy waterfall stand under their labels, not beside them. */
#define WIDE 520

typedef struct
{
  SlScene *scene;
  const SlTheme *theme;
  const SlWhy *why;
  SlAxis axis;
  gboolean compact, stacked;
  double width, label_width;
  double charged_x, seen_x; /* where the two columns end */
  double y;
  SlTime reached;
} Waterfall;

typedef struct
{
  const char *name, *detail;
  SlTime from, time, seen; /* each of the last two may be SL_TIME_NONE */
  SlPen pen;
  gboolean bold;
  double indent;
} Step;

static SlPen
cause_pen (const SlTheme *theme, SlPartKind kind)
{
  SlColor paper = theme->background;

  if (kind == SL_PART_EXECUTION)
    return (SlPen){ .fill = theme->critical };
  if (kind == SL_PART_PREEMPTION)
    return (SlPen){ sl_color_mix (paper, theme->preemption, 0.4), theme->preemption, 0.8 };
  if (kind == SL_PART_BLOCKING || kind == SL_PART_SPIN)
    return (SlPen){ sl_color_mix (paper, theme->blocking, 0.12), theme->blocking, 0.8,
                    .hatch = theme->blocking };
  return (SlPen){ sl_color_mix (paper, theme->ink, 0.08), theme->dim_ink, 0.8 };
}

static char *
format_value (const Waterfall *fall, SlTime time, gboolean seen)
{
  if (time == 0)
    return g_strdup ("–");
  return (seen ? sl_chart_format_seen : sl_chart_format_bound) (time, fall->why->result->snapshot->unit);
}

static SlFont
get_font (const Waterfall *fall, gboolean bold, SlColor color, SlAlign align)
{
  return (SlFont){ sl_chart_size (fall->compact, fall->stacked ? SL_CHART_SMALL_SIZE : SL_CHART_TEXT_SIZE),
                   bold, color, align };
}

/* Returns where the text ends. */
static double
add_step_text (const Waterfall *fall, const Step *step)
{
  SlFont font = get_font (fall, step->bold, fall->theme->ink, SL_ALIGN_RIGHT);
  g_autofree char *charged = format_value (fall, step->time, FALSE),
                  *seen = format_value (fall, MAX (step->seen, 0), step->bold || step->seen != step->time);
  double y = fall->y + (fall->compact ? 0 : 3);

  sl_scene_add_text (fall->scene, fall->charged_x, y, charged, &font);
  font.color = fall->theme->dim_ink;
  if (fall->why->seen != SL_TIME_NONE && step->seen != SL_TIME_NONE)
    sl_scene_add_text (fall->scene, fall->seen_x, y, seen, &font);
  font = get_font (fall, step->bold, fall->theme->ink, SL_ALIGN_LEFT);
  font.max_width = fall->label_width - step->indent;
  font.wrap = TRUE;
  font.max_lines = 2;
  y += sl_scene_add_text (fall->scene, step->indent, y, step->name, &font).height;
  font = (SlFont){
    SL_CHART_TINY_SIZE,   FALSE,
    fall->theme->dim_ink, .max_width = fall->stacked ? fall->width - step->indent : font.max_width,
    .wrap = TRUE,         .max_lines = 3
  };
  if (step->detail != NULL && !fall->compact)
    y += sl_scene_add_text (fall->scene, step->indent, y, step->detail, &font).height;
  return y;
}

/* Returns the bar, and moves on to the next row. What was seen is a thin line under it. */
static SlRect
add_step (Waterfall *fall, const Step *step)
{
  double end = add_step_text (fall, step);
  SlRect bar = { .y = fall->stacked ? end + 2 : fall->y + (fall->compact ? 2 : 4),
                 .height = fall->stacked || fall->compact ? 7.5 : 14 };
  SlRect line = { .y = sl_rect_bottom (bar) + 1.2, .height = fall->compact ? 1.5 : 2.5 };

  if (fall->stacked)
    sl_scene_add_rect (fall->scene, (SlRect){ 0, bar.y, fall->axis.width, bar.height }, 2,
                       &(SlPen){ .fill = sl_color_mix (fall->theme->background, fall->theme->ink, 0.06) });
  if (step->time > 0 &&
      sl_axis_span (&fall->axis, step->from, sl_time_add (step->from, step->time), 1.5, &bar))
    sl_scene_add_rect (fall->scene, bar, MIN (1.5, bar.width / 4), &step->pen);
  if (step->seen > 0 &&
      sl_axis_span (&fall->axis, step->from, sl_time_add (step->from, step->seen), 1.5, &line))
    sl_scene_add_rect (fall->scene, line, 0, &(SlPen){ .fill = fall->theme->ink });
  fall->y = MAX (end, sl_rect_bottom (line)) + (fall->compact ? 0 : 3);
  return bar;
}

/* Parts the execution into the tasks of the path. */
static void
add_path_tasks (const Waterfall *fall, SlRect bar, SlTime from)
{
  const GArray *parts = fall->why->explanation->parts;
  SlFont font = { SL_CHART_TINY_SIZE, FALSE, sl_theme_ink_on (fall->theme, fall->theme->critical),
                  SL_ALIGN_CENTER };

  for (guint i = 0; i < parts->len; i++)
    {
      const SlPart *part = &g_array_index (parts, SlPart, i);
      SlRect rect = bar;
      g_autofree char *time = NULL, *tooltip = NULL;
      const SlSnapshotTask *task;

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
                           &(SlPen){ .stroke = fall->theme->background, .width = 1 });
      if (bar.height > font.size && sl_text_measure (task->name, &font).width + 6 < rect.width)
        sl_chart_add_label (fall->scene, sl_rect_center (rect).x, sl_rect_center (rect).y, task->name, &font);
      sl_scene_add_region (fall->scene, &(SlRegion){ SL_ROLE_TASK, task->id, -1, rect, .tooltip = tooltip });
    }
}

static void
add_cause (Waterfall *fall, const SlCause *cause, int index)
{
  static const char *const classes[] = { "step jitter", "step execution", "step delays",
                                         "step blocks", "step backlog",   "step overhead",
                                         "step spin",   "step wait",      "step slot" };
  const SlSnapshot *snapshot = fall->why->result->snapshot;
  g_autofree char *name = sl_why_name_cause (fall->why, cause),
                  *detail = sl_why_detail_cause (fall->why, cause);
  g_autofree char *charged = sl_chart_format_time (cause->time, snapshot->unit),
                  *seen = sl_chart_format_time (cause->seen, snapshot->unit);
  g_autoptr (GString) tooltip = g_string_new (name);
  SlRegion region = { SL_ROLE_NAME, 0, index, { 0, fall->y, fall->width } };
  int picked = fall->why->chain >= 0 && cause->kind == SL_PART_EXECUTION ? cause->victim
               : cause->n_rivals > 1                                     ? -1
                                                                         : cause->rival;
  SlRect bar;

  sl_scene_set_element (fall->scene, classes[cause->kind], picked >= 0 ? snapshot->tasks[picked].name : NULL);
  bar = add_step (fall, &(Step){ name, detail, fall->reached, cause->time, cause->seen,
                                 cause_pen (fall->theme, cause->kind),
                                 .indent = cause->pe < 0 || fall->stacked ? 0
                                           : fall->compact                ? 6
                                                                          : 12 });
  if (detail != NULL)
    sl_chart_append (tooltip, '\n', "%s", detail);
  sl_chart_append (tooltip, '\n', _ ("Charged by the bound: %s"), charged);
  if (fall->why->seen != SL_TIME_NONE)
    sl_chart_append (tooltip, '\n', _ ("Seen in the longest schedule: %s"), seen);
  if (picked >= 0)
    {
      region.role = SL_ROLE_RIVAL;
      region.id = snapshot->tasks[picked].id;
    }
  region.rect.height = fall->y - region.rect.y;
  region.tooltip = tooltip->str;
  sl_scene_add_region (fall->scene, &region);
  if (cause->kind == SL_PART_EXECUTION && fall->why->explanation != NULL)
    add_path_tasks (fall, bar, fall->reached);
  fall->reached = sl_time_add (fall->reached, cause->time);
}

static void
add_divider (Waterfall *fall, SlColor color)
{
  sl_scene_set_element (fall->scene, "divider", NULL);
  sl_chart_add_rule (fall->scene, 0, fall->y + 1, fall->width, fall->y + 1,
                     &(SlPen){ .stroke = color, .width = fall->compact ? 0.6 : 1 });
  fall->y += fall->compact ? 2 : 4;
}

static void
add_pe_heading (Waterfall *fall, int pe)
{
  g_autofree char *name = sl_why_name_pe (fall->why, pe);
  SlFont font = get_font (fall, TRUE, fall->theme->ink, SL_ALIGN_LEFT);

  add_divider (fall, fall->theme->grid);
  font.max_width = fall->width;
  sl_scene_set_element (fall->scene, "pe", fall->why->result->snapshot->pes[pe].name);
  fall->y += sl_scene_add_text (fall->scene, 0, fall->y, name, &font).height;
}

static void
add_totals (Waterfall *fall)
{
  const SlWhy *why = fall->why;
  SlTime deadline = why->limits.deadline;
  SlRect bar;

  add_divider (fall, fall->theme->dim_ink);
  sl_scene_set_element (fall->scene, "bound", NULL);
  add_step (fall, &(Step){ _ ("Bound"),
                           NULL,
                           0,
                           why->limits.bound,
                           why->seen,
                           { .fill = sl_color_mix (fall->theme->background, fall->theme->ink, 0.55) },
                           TRUE });
  if (deadline == SL_TIME_NONE)
    return;
  sl_scene_set_element (fall->scene, "deadline", NULL);
  bar = add_step (fall, &(Step){ why->chain >= 0 ? _ ("Limit") : _ ("Deadline"),
                                 NULL,
                                 0,
                                 deadline,
                                 SL_TIME_NONE,
                                 { .stroke = fall->theme->dim_ink, .width = 0.8 } });
  if (deadline > fall->axis.to)
    {
      SlPoint cut = { sl_rect_right (bar) - 6, sl_rect_center (bar).y };

      sl_chart_add_rule (fall->scene, cut.x + 1.8, bar.y - 2, cut.x - 1.8, sl_rect_bottom (bar) + 2,
                         &(SlPen){ .stroke = fall->theme->background, .width = 3.6 });
      sl_axis_add_break (fall->scene, cut, bar.height + 4);
    }
}

static double
measure_column (const Waterfall *fall, const GArray *steps, gboolean seen)
{
  SlFont font = get_font (fall, TRUE, fall->theme->ink, SL_ALIGN_LEFT);
  double widest = sl_text_measure (seen ? _ ("Seen") : _ ("Charged"),
                                   &(SlFont){ sl_chart_size (fall->compact, SL_CHART_SMALL_SIZE) })
                      .width;

  for (guint i = 0; i < steps->len + 2; i++)
    {
      const SlCause *cause = i < steps->len ? &g_array_index (steps, SlCause, i) : NULL;
      SlTime total = seen              ? fall->why->seen
                     : i == steps->len ? fall->why->limits.bound
                                       : fall->why->limits.deadline;
      g_autofree char *text = format_value (fall,
                                            cause == NULL ? MAX (total, 0)
                                            : seen        ? cause->seen
                                                          : cause->time,
                                            seen);

      font.bold = i == steps->len;
      widest = MAX (widest, sl_text_measure (text, &font).width);
    }
  return ceil (widest) + (fall->compact || fall->stacked ? 8 : 14);
}

static void
lay_out (Waterfall *fall, const GArray *steps)
{
  const SlWhy *why = fall->why;
  SlTime end = MAX (MAX (why->limits.bound, why->seen), 1);
  double room, widest = 60;

  /* A deadline that is cut short still looks longer than the bound. */
  end =
      why->limits.deadline - end > end / 3 ? sl_time_add (end, end / 7 + 1) : MAX (end, why->limits.deadline);
  fall->seen_x = fall->width;
  fall->charged_x = fall->width - (why->seen != SL_TIME_NONE ? measure_column (fall, steps, TRUE) : 0);
  room = fall->charged_x - measure_column (fall, steps, FALSE);
  for (guint i = 0; fall->compact && i < steps->len; i++)
    {
      g_autofree char *name = sl_why_name_cause (why, &g_array_index (steps, SlCause, i));

      widest = MAX (widest, sl_text_measure (name, &(SlFont){ SL_CHART_TINY_SIZE }).width + 7);
    }
  fall->label_width = fall->stacked   ? room
                      : fall->compact ? MIN (ceil (widest), room * 0.66)
                                      : round (room * 0.47);
  fall->axis = (SlAxis){ .to = MIN (end, G_MAXINT64 - 1),
                         .unit = why->result->snapshot->unit,
                         .width = fall->width,
                         .compact = fall->compact || fall->stacked };
  if (fall->stacked)
    return;
  fall->axis.x = fall->label_width + (fall->compact ? 3 : 10);
  fall->axis.width = MAX (room - fall->axis.x, 10);
  fall->axis.margin = fall->width - sl_rect_right ((SlRect){ fall->axis.x, 0, fall->axis.width });
}

static double
add_waterfall (SlScene *scene, const SlWhy *why, double y, double width, gboolean compact)
{
  g_autoptr (SlScene) rows = sl_scene_new (sl_scene_get_theme (scene));
  g_autoptr (GArray) steps = sl_why_list_steps (why);
  Waterfall fall = {
    rows,          sl_scene_get_theme (scene), why, .compact = compact, .stacked = !compact && width < WIDE,
    .width = width
  };
  SlFont font = { sl_chart_size (compact, SL_CHART_SMALL_SIZE), FALSE, fall.theme->dim_ink, SL_ALIGN_RIGHT };
  int pe = -1;

  if (steps->len == 0)
    return y;
  lay_out (&fall, steps);
  sl_scene_set_element (scene, "columns", NULL);
  fall.y = y + sl_scene_add_text (scene, fall.charged_x, y, _ ("Charged"), &font).height;
  if (why->seen != SL_TIME_NONE)
    {
      SlRect box = sl_scene_add_text (scene, fall.seen_x, y, _ ("Seen"), &font);

      /* The heading is underlined as its figures' bars are. */
      sl_scene_add_rect (scene, (SlRect){ box.x, sl_rect_bottom (box) - 1.5, box.width, compact ? 1.5 : 2.5 },
                         0, &(SlPen){ .fill = fall.theme->ink });
      sl_scene_add_region (
          scene, &(SlRegion){ SL_ROLE_NAME, 0, -1, box, .tooltip = _ ("In the longest schedule found") });
    }
  y = fall.y += 1;
  for (guint i = 0; i < steps->len; i++)
    {
      const SlCause *cause = &g_array_index (steps, SlCause, i);

      if (cause->pe != pe)
        add_pe_heading (&fall, pe = cause->pe);
      add_cause (&fall, cause, (int) i);
    }
  add_totals (&fall);
  sl_axis_add_grid (&fall.axis, scene, fall.stacked ? fall.y : y, fall.y + 2);
  sl_scene_add_scene (scene, rows, 0, 0);
  return sl_axis_add_labels (&fall.axis, scene, fall.y + 2);
}

SlScene *
sl_why_build_waterfall (const SlWhy *why, const SlTheme *theme, double width)
{
  SlScene *scene = sl_scene_new (theme);

  add_waterfall (scene, why, 0, width, FALSE);
  return scene;
}

static double
add_why (SlScene *scene, const SlViewInput *input, const SlWhy *why, double y)
{
  double width = input->width > 0 ? MAX (input->width, SL_CHART_LEAST_WIDTH) : DEFAULT_WIDTH;
  g_autofree char *text = sl_why_describe (why);
  g_autofree char *title = g_strdup_printf (_ ("Where the time of %s goes"), sl_why_get_name (why));

  y = sl_chart_add_title (scene, input, y, width, title, text);
  if (why->causes->len == 0 && input->no_title)
    y = sl_chart_add_note (scene, input, y, width, text, input->theme->ink);
  return add_waterfall (scene, why, y + (input->compact ? 0 : 4), width, input->compact);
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
