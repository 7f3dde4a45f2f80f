/* The bounds chart: when each task can be released, start and finish, and the latest that was seen. */
#include <glib/gi18n.h>

#include "drawing/charts/sl-axis.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"

#define VALUE_WIDTH 50
/* Beyond this, the axis is repeated at the top. */
#define TALL 420
/* Replaying a scenario takes time in the size of the system, so it is not done for each of very many. */
#define MAX_REPLAYS 200

enum
{
  RELEASE,
  START,
  FINISH,
  N_PHASES,
};

typedef struct
{
  gboolean critical;
  SlTime seen[N_PHASES]; /* in the longest schedule, or SL_TIME_NONE */
} Row;

static double
get_row_height (const SlAxis *axis)
{
  return axis->compact ? 17 : 38;
}

static double
get_range_height (gboolean compact)
{
  return compact ? 3.4 : 7;
}

static SlPen
range_pen (const SlTheme *theme, int phase)
{
  static const double shares[N_PHASES] = { 0, 0.4, 1 };

  return (SlPen){ sl_color_mix (theme->background, theme->accent, shares[phase]), theme->accent, 0.8 };
}

static void
add_schedule_mark (SlScene *scene, SlPoint point, double height)
{
  sl_scene_add_rect (scene, (SlRect){ point.x - height / 10, point.y - height / 2, height / 5, height }, 0,
                     &(SlPen){ .fill = sl_scene_get_theme (scene)->ink });
}

static void
add_critical_mark (SlScene *scene, SlRect rect)
{
  sl_scene_add_rect (scene, rect, 2, &(SlPen){ .fill = sl_scene_get_theme (scene)->critical });
}

static SlTime
find_end (const SlResult *result, int index)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[index];
  SlTime end = MAX (result->graphs[index].observed, 1);

  for (int task = graph->first_task; task < graph->first_task + graph->n_tasks; task++)
    {
      SlRange finish = result->tasks[task].finish;

      end = MAX (end, finish.latest != SL_TIME_UNBOUNDED ? finish.latest : finish.earliest);
    }
  if (result->graphs[index].wcrt == SL_TIME_UNBOUNDED)
    end = MAX (end, graph->deadline);
  end = sl_limits_stretch ((SlLimits){ graph->deadline, SL_TIME_UNBOUNDED }, end);
  return MIN (sl_time_add (end, end / 50), G_MAXINT64 - 1);
}

gboolean
sl_bounds_view_get_frame (const SlViewInput *input, SlTimeFrame *frame)
{
  int graph =
      input->result != NULL ? sl_snapshot_find_graph (input->result->snapshot, input->only_graph) : -1;

  if (graph >= 0)
    *frame = (SlTimeFrame){ .to = find_end (input->result, graph) };
  return graph >= 0;
}

static void
note_schedule (const SlResult *result, int index, Row *rows)
{
  const SlScenario *scenario = result->graphs[index].scenario;
  g_autoptr (SlSchedule) schedule =
      scenario != NULL ? sl_schedule_new (result->snapshot, scenario, NULL) : NULL;

  for (guint i = 0; schedule != NULL && i < schedule->jobs->len; i++)
    {
      const SlJob *job = &g_array_index (schedule->jobs, SlJob, i);
      const SlInstance *instance = &g_array_index (schedule->scenario->instances, SlInstance, job->instance);
      SlTime times[N_PHASES] = { job->release, job->start, job->finish };

      for (int phase = 0; instance->graph == index && phase < N_PHASES; phase++)
        {
          SlTime *seen = &rows[job->task - result->snapshot->graphs[index].first_task].seen[phase];

          *seen = MAX (*seen, sl_axis_difference (times[phase], instance->activation));
        }
    }
}

static Row *
list_rows (const SlViewInput *input, int index)
{
  const SlResult *result = input->result;
  const SlSnapshotGraph *graph = &result->snapshot->graphs[index];
  const SlExplanation *explanation =
      sl_chart_shows (input, SL_OVERLAY_CRITICAL_PATH) ? result->graphs[index].explanation : NULL;
  Row *rows = g_new0 (Row, graph->n_tasks);

  for (int i = 0; i < graph->n_tasks; i++)
    rows[i] = (Row){ .seen = { SL_TIME_NONE, SL_TIME_NONE, SL_TIME_NONE } };
  for (guint i = 0; explanation != NULL && i < explanation->path->len; i++)
    rows[g_array_index (explanation->path, int, i) - graph->first_task].critical = TRUE;
  if (input->only_graph != 0 || result->snapshot->n_graphs <= MAX_REPLAYS)
    note_schedule (result, index, rows);
  return rows;
}

static char *
describe_task (const SlResult *result, int task, const SlRange *ranges)
{
  const char *formats[N_PHASES] = { _ ("Release: %s to %s"), _ ("Start: %s to %s"), _ ("Finish: %s to %s") };
  GString *text = g_string_new (result->snapshot->tasks[task].name);

  for (int phase = 0; phase < N_PHASES; phase++)
    {
      g_autofree char *earliest = sl_chart_format_time (ranges[phase].earliest, result->snapshot->unit);
      g_autofree char *latest = sl_chart_format_time (ranges[phase].latest, result->snapshot->unit);

      sl_chart_append (text, '\n', formats[phase], earliest, latest);
    }
  if (result->tasks[task].observed != SL_TIME_NONE)
    {
      g_autofree char *seen = sl_chart_format_time (result->tasks[task].observed, result->snapshot->unit);

      sl_chart_append (text, '\n', _ ("Latest finish seen: %s"), seen);
    }
  return g_string_free (text, FALSE);
}

/* A range with no bound is not a bar: it has a beginning, and trails off. */
static void
add_range (SlScene *scene, const SlAxis *axis, SlRange range, int phase, double y)
{
  SlPen pen = range_pen (sl_scene_get_theme (scene), phase);
  double height = get_range_height (axis->compact);
  SlRect rect = { .y = y - height / 2, .height = height };

  if (!sl_axis_span (axis, range.earliest, range.latest, 2, &rect))
    return;
  if (range.latest > axis->to)
    sl_scene_add_arrowhead (scene, (SlPoint){ rect.x, y }, (SlPoint){ sl_rect_right (rect) + 4, y },
                            MIN (height + 1, 6), pen.stroke);
  if (range.latest == SL_TIME_UNBOUNDED)
    {
      sl_chart_add_rule (scene, rect.x, y, sl_rect_right (rect), y,
                         &(SlPen){ .stroke = pen.stroke, .width = 0.8, .dash = 1.5 });
      rect.width = MIN (rect.width, 3);
    }
  sl_scene_add_rect (scene, rect, MIN (height / 4, rect.width / 4), &pen);
}

static void
add_row_labels (SlScene *scene, const SlAxis *axis, const SlResult *result, int index, const Row *row,
                double y)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  const SlSnapshotTask *task = &result->snapshot->tasks[index];
  g_autofree char *finish = sl_chart_format_bound (result->tasks[index].finish.latest, axis->unit);
  double height = get_row_height (axis), x = axis->compact ? 5 : 24;
  SlFont font = { sl_chart_size (axis->compact, SL_CHART_TEXT_SIZE), row->critical && !axis->compact,
                  theme->ink, .max_width = axis->x - x - (axis->compact ? 3 : 8) };

  if (row->critical)
    add_critical_mark (scene, axis->compact ? (SlRect){ 0, y + 3, 2.5, height - 6 }
                                            : (SlRect){ 14, y + 5, 4, height - 10 });
  sl_chart_add_label (scene, x, y + (axis->compact ? height / 2 : 11), task->name, &font);
  font = (SlFont){ .size = SL_CHART_TINY_SIZE, .color = theme->dim_ink, .max_width = font.max_width };
  if (!axis->compact)
    sl_chart_add_label (scene, x, y + 28, result->snapshot->pes[task->pe].name, &font);
  font = (SlFont){ sl_chart_size (axis->compact, SL_CHART_SMALL_SIZE), row->critical && !axis->compact,
                   theme->ink, SL_ALIGN_RIGHT };
  sl_chart_add_label (scene, sl_axis_chart_width (axis), y + height / 2, finish, &font);
}

static void
add_row (SlScene *scene, const SlAxis *axis, const SlResult *result, int task, const Row *row, double y)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  const SlTaskResult *bounds = &result->tasks[task];
  SlRange ranges[N_PHASES] = { bounds->release, bounds->start, bounds->finish };
  g_autofree char *tooltip = describe_task (result, task, ranges);
  double width = sl_axis_chart_width (axis), height = get_row_height (axis), pitch = axis->compact ? 4.7 : 10;

  sl_scene_set_element (scene, row->critical ? "task critical" : "task", result->snapshot->tasks[task].name);
  sl_chart_add_rule (scene, 0, y, width, y,
                     &(SlPen){ .stroke = theme->grid, .width = axis->compact ? 0.6 : 1 });
  sl_scene_add_region (
      scene,
      &(SlRegion){
          SL_ROLE_TASK, result->snapshot->tasks[task].id, -1, { 0, y, width, height }, .tooltip = tooltip });
  add_row_labels (scene, axis, result, task, row, y);
  sl_axis_add_task_deadline (axis, scene, &result->snapshot->tasks[task], y + 2, y + height - 2);
  for (int phase = 0; phase < N_PHASES; phase++)
    {
      double middle = y + height / 2 + (phase - START) * pitch;
      SlTime seen = row->seen[phase];

      add_range (scene, axis, ranges[phase], phase, middle);
      /* A mark would hide a range that is a single time. */
      if (seen != SL_TIME_NONE && sl_axis_contains (axis, seen) &&
          ranges[phase].earliest < ranges[phase].latest)
        add_schedule_mark (scene, (SlPoint){ sl_axis_x (axis, seen), middle }, pitch);
      if (phase == FINISH && bounds->observed != SL_TIME_NONE && sl_axis_contains (axis, bounds->observed))
        sl_chart_add_seen_mark (scene, (SlPoint){ sl_axis_x (axis, bounds->observed), middle },
                                axis->compact);
    }
}

static double
add_heading (SlScene *scene, const SlViewInput *input, int index, double y, double width)
{
  const SlGraphResult *result = &input->result->graphs[index];
  g_autofree char *title = g_strdup_printf (_ ("Bounds of %s"), input->result->snapshot->graphs[index].name);
  g_autoptr (GString) text = g_string_new (sl_chart_verdict_sentence (result->verdict));

  if (result->observed != SL_TIME_NONE)
    {
      g_autofree char *seen = sl_chart_format_seen (result->observed, input->result->snapshot->unit);

      sl_chart_append (text, ' ', _ ("The longest response seen is %s."), seen);
    }
  if (result->reason != NULL)
    sl_chart_append (text, ' ', _ ("No bound: %s"), result->reason);
  return sl_chart_add_title (scene, input, y, width, title, text->str);
}

static double
add_legend (SlScene *scene, const SlViewInput *input, const SlGraphResult *result, double y, double width)
{
  const char *labels[N_PHASES] = { _ ("Release"), _ ("Start"), _ ("Finish") };
  SlLegend legend = { scene, 0, width, y, input->compact };
  double height = get_range_height (input->compact);

  sl_scene_set_element (scene, "legend", NULL);
  for (int phase = 0; phase < N_PHASES; phase++)
    {
      SlRect box = sl_chart_legend_add (&legend, labels[phase]);
      SlPen pen = range_pen (input->theme, phase);

      sl_scene_add_rect (scene, (SlRect){ box.x, box.y + (box.height - height) / 2, box.width, height },
                         height / 4, &pen);
    }
  if (result->observed != SL_TIME_NONE)
    {
      sl_chart_add_seen_mark (scene, sl_chart_legend_add_mark (&legend, _ ("Latest finish seen")),
                              input->compact);
      add_schedule_mark (scene, sl_chart_legend_add_mark (&legend, _ ("In the longest schedule")),
                         input->compact ? 4.7 : 10);
    }
  if (result->explanation != NULL && sl_chart_shows (input, SL_OVERLAY_CRITICAL_PATH))
    {
      SlPoint point = sl_chart_legend_add_mark (&legend, _ ("Critical path"));

      add_critical_mark (scene, (SlRect){ point.x - 1.5, point.y - 5.5, 3, 11 });
    }
  return sl_chart_legend_end (&legend);
}

static SlAxis
choose_axis (const SlViewInput *input, int index, SlLimits limits)
{
  const SlSnapshot *snapshot = input->result->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[index];
  gboolean ranged = input->only_graph != 0 && input->from < input->to;
  SlTime from = ranged ? input->from : 0, to = ranged ? input->to : find_end (input->result, index);
  double widest = 0, margin = VALUE_WIDTH;

  if (!input->compact)
    return sl_axis_new (input->width, from, to, 0, snapshot->unit);
  for (int task = graph->first_task; task < graph->first_task + graph->n_tasks; task++)
    {
      g_autofree char *finish =
          sl_chart_format_bound (input->result->tasks[task].finish.latest, snapshot->unit);

      widest =
          MAX (widest, sl_text_measure (snapshot->tasks[task].name, &(SlFont){ SL_CHART_TINY_SIZE }).width);
      margin = MAX (margin, sl_text_measure (finish, &(SlFont){ SL_CHART_TINY_SIZE }).width + 6);
    }
  return sl_axis_new_compact (input->width, widest + 9,
                              margin + (sl_limits_exceed (limits, to) ? SL_AXIS_BREAK_WIDTH - 3 : 0), from,
                              to, 0, snapshot->unit);
}

static double
add_graph (SlScene *scene, const SlViewInput *input, int index, double y)
{
  const SlResult *result = input->result;
  const SlSnapshotGraph *graph = &result->snapshot->graphs[index];
  SlLimits limits = { graph->deadline, sl_chart_shows (input, SL_OVERLAY_BOUNDS) ? result->graphs[index].wcrt
                                                                                 : SL_TIME_UNBOUNDED };
  SlAxis axis = choose_axis (input, index, limits);
  g_autofree Row *rows = list_rows (input, index);
  double width = sl_axis_chart_width (&axis), height = get_row_height (&axis);
  double flags = add_heading (scene, input, index, y, width);
  double top, bottom;

  if (graph->n_tasks * height > TALL)
    flags = sl_axis_add_labels (&axis, scene, flags) + 2;
  top = flags + sl_axis_measure_limits (&axis, limits) + 2;
  bottom = top + graph->n_tasks * height;
  sl_scene_add_region (
      scene,
      &(SlRegion){ SL_ROLE_PLOT, graph->id, SL_VIEW_BOUNDS, { axis.x, top, axis.width, bottom - top } });
  sl_axis_add_grid (&axis, scene, top, bottom);
  sl_axis_add_limits (&axis, scene, limits, flags, bottom);
  for (int i = 0; i < graph->n_tasks; i++)
    add_row (scene, &axis, result, graph->order[i], &rows[graph->order[i] - graph->first_task],
             top + i * height);
  y = sl_axis_add_labels (&axis, scene, bottom);
  return sl_chart_shows (input, SL_OVERLAY_LEGEND)
             ? add_legend (scene, input, &result->graphs[index], y + (input->compact ? 2 : 8), width)
             : y;
}

SlScene *
sl_bounds_view_build (const SlViewInput *input)
{
  return sl_chart_stack (input, add_graph);
}
