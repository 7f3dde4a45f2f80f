/* The schedule diagram: the longest real schedule of a graph, against its bound and its deadline. */
#include <glib/gi18n.h>

#include "analysis/sl-method.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-gantt.h"
#include "drawing/charts/sl-charts.h"

#define RESPONSE_HEIGHT 30
/* Beyond this, the axis is repeated at the top. */
#define TALL 420

static SlId
choose_graph (const SlViewInput *input)
{
  const GArray *instances = input->schedule != NULL ? input->schedule->scenario->instances : NULL;

  if (input->only_graph != 0)
    return input->only_graph;
  if (instances != NULL && instances->len > 0)
    return input->schedule->snapshot->graphs[g_array_index (instances, SlInstance, 0).graph].id;
  if (input->result != NULL && input->result->snapshot->n_graphs > 0)
    return input->result->snapshot->graphs[0].id;
  return 0;
}

gboolean
sl_schedule_view_get_frame (const SlViewInput *input, SlTimeFrame *frame)
{
  g_autoptr (SlTimeline) timeline = sl_timeline_new_for_input (input, choose_graph (input));

  if (timeline != NULL)
    *frame = sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, input->result));
  return timeline != NULL;
}

static double
add_heading (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline, double y, double width)
{
  const SlSnapshotGraph *graph = &timeline->snapshot->graphs[timeline->graph];
  SlUnit unit = timeline->snapshot->unit;
  SlTime bound = sl_timeline_find_bound (timeline, input->result);
  SlTime response = sl_axis_difference (timeline->finish, timeline->activation);
  int index = input->result != NULL ? sl_snapshot_find_graph (input->result->snapshot, graph->id) : -1;
  gboolean longest = index >= 0 && input->result->graphs[index].observed == response;
  g_autofree char *title = g_strdup_printf (
      longest ? _ ("Longest schedule found for %s") : _ ("A real schedule of %s"), graph->name);
  g_autofree char *seen = sl_chart_format_time (response, unit);
  g_autofree char *gap = sl_chart_format_time (ABS (bound - response), unit);
  g_autoptr (GString) text = g_string_new (NULL);

  if (bound == SL_TIME_UNBOUNDED)
    sl_chart_append (text, ' ', _ ("It takes %s, and there is no bound."), seen);
  else if (response == bound)
    sl_chart_append (text, ' ', _ ("It takes %s, and so reaches the bound."), seen);
  else if (response < bound)
    sl_chart_append (text, ' ', _ ("It takes %s, which is %s below the bound."), seen, gap);
  else
    sl_chart_append (text, ' ', _ ("It takes %s, which exceeds the bound by %s."), seen, gap);
  if (response > graph->deadline)
    {
      g_autofree char *late = sl_chart_format_time (response - graph->deadline, unit);

      sl_chart_append (text, ' ', _ ("It misses the deadline by %s."), late);
    }
  return sl_chart_add_caveats (scene, input, sl_chart_add_heading (scene, y, width, title, text->str), width);
}

/* The instance as a whole: its activation, its jitter, and its response. */
static void
add_response (SlScene *scene, const SlTimeline *timeline, const SlAxis *axis, double top)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  SlFont font = { .size = SL_CHART_TEXT_SIZE, .color = theme->dim_ink, .max_width = axis->x - 32 };
  SlPen pen = { .stroke = theme->ink, .width = 1.2 };
  g_autofree char *text =
      sl_chart_format_time (sl_axis_difference (timeline->finish, timeline->activation), axis->unit);
  double y = top + RESPONSE_HEIGHT / 2.0;
  SlRect span;
  SlRect box;

  sl_chart_add_label (scene, 24, y, _ ("Response"), &font);
  if (timeline->release > timeline->activation &&
      sl_axis_span (axis, timeline->activation, timeline->release, 0, &span))
    sl_chart_add_rule (scene, span.x, y, span.x + span.width, y,
                       &(SlPen){ .stroke = theme->ink, .width = 1.2, .dash = 2 });
  if (sl_axis_span (axis, timeline->release, timeline->finish, 0, &span))
    sl_chart_add_rule (scene, span.x, y, span.x + span.width, y, &pen);
  if (sl_axis_contains (axis, timeline->finish))
    sl_chart_add_rule (scene, sl_axis_x (axis, timeline->finish), y - 6, sl_axis_x (axis, timeline->finish),
                       y + 6, &pen);
  if (sl_axis_contains (axis, timeline->release))
    sl_chart_add_mark (scene, SL_MARK_UP, (SlPoint){ sl_axis_x (axis, timeline->release), y + 5 }, 3.5,
                       &(SlPen){ .fill = theme->ink });
  if (sl_axis_contains (axis, timeline->activation))
    sl_chart_add_mark (scene, SL_MARK_CIRCLE, (SlPoint){ sl_axis_x (axis, timeline->activation), y }, 4,
                       &(SlPen){ theme->background, theme->ink, 1.2 });

  font = (SlFont){ .size = SL_CHART_TEXT_SIZE, .bold = TRUE, .color = theme->ink, .align = SL_ALIGN_CENTER };
  box = sl_text_measure (text, &font);
  if (!sl_axis_span (axis, timeline->activation, timeline->finish, 0, &span) || span.width < box.width + 24)
    return;
  box = (SlRect){ span.x + (span.width - box.width) / 2 - 6, y - 9, box.width + 12, 18 };
  sl_scene_add_rect (scene, box, 0, &(SlPen){ .fill = theme->background });
  sl_chart_add_label (scene, sl_rect_center (box).x, y, text, &font);
}

static void
add_flags (const SlGantt *gantt, const SlViewInput *input, double top)
{
  const SlTimeline *timeline = gantt->timeline;

  sl_axis_add_limits (&gantt->axis, gantt->scene, timeline->snapshot->graphs[timeline->graph].deadline,
                      sl_timeline_find_bound (timeline, input->result), top, gantt->bottom);
}

/* A task's own deadline is a short pole in its lane. */
static void
add_task_deadlines (const SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotGraph *graph = &timeline->snapshot->graphs[timeline->graph];

  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlGanttRow *row = sl_gantt_find_row (gantt, timeline->first_own + i);

      if (row != NULL)
        sl_axis_add_task_deadline (&gantt->axis, gantt->scene,
                                   &timeline->snapshot->tasks[graph->first_task + i], row->top + 2,
                                   row->bottom - 2);
    }
}

static double
add_diagram (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline, double y)
{
  SlTimeFrame frame = sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, input->result));
  gboolean ranged = input->from < input->to;
  SlAxis axis = sl_axis_new (input->width, ranged ? input->from : frame.from, ranged ? input->to : frame.to,
                             frame.origin, timeline->snapshot->unit);
  g_autoptr (GArray) automatic = sl_timeline_list_lanes (timeline);
  const GArray *lanes = input->lanes != NULL && input->lanes->len > 0 ? input->lanes : automatic;
  g_autoptr (SlGantt) gantt = NULL;
  double flags = add_heading (scene, input, timeline, y, sl_axis_chart_width (&axis));
  double top = flags + 2 * SL_FLAG_HEIGHT;

  gantt = sl_gantt_new (scene, timeline, &axis, lanes, input->expanded, top + RESPONSE_HEIGHT);
  if (gantt->bottom - top > TALL)
    {
      flags = sl_axis_add_labels (&axis, scene, flags) + 2;
      top = flags + 2 * SL_FLAG_HEIGHT;
      sl_gantt_free (gantt);
      gantt = sl_gantt_new (scene, timeline, &axis, lanes, input->expanded, top + RESPONSE_HEIGHT);
    }
  sl_scene_add_region (scene, &(SlRegion){ SL_ROLE_PLOT,
                                           timeline->snapshot->graphs[timeline->graph].id,
                                           SL_VIEW_SCHEDULE,
                                           { axis.x, top, axis.width, gantt->bottom - top } });
  sl_axis_add_grid (&axis, scene, top, gantt->bottom);
  sl_gantt_add_headings (gantt, input->expandable);
  add_flags (gantt, input, flags);
  add_response (scene, timeline, &axis, top);
  sl_gantt_add_arrows (gantt);
  add_task_deadlines (gantt);
  sl_gantt_add_jobs (gantt);
  return sl_gantt_add_legend (gantt, sl_axis_add_labels (&axis, scene, gantt->bottom) + 8);
}

static double
add_graph (SlScene *scene, const SlViewInput *input, int index, double y)
{
  const SlSnapshotGraph *graph = &input->result->snapshot->graphs[index];
  g_autoptr (SlTimeline) timeline = sl_timeline_new_for_input (input, graph->id);

  if (timeline != NULL)
    return add_diagram (scene, input, timeline, y);
  return sl_chart_add_heading (scene, y, 480, graph->name,
                               _ ("No real schedule has been found for this graph."));
}

SlScene *
sl_schedule_view_build (const SlViewInput *input)
{
  g_autoptr (SlTimeline) timeline = NULL;
  SlScene *scene;

  if (input->schedule != NULL)
    timeline = sl_timeline_new_for_input (input, choose_graph (input));
  if (timeline == NULL)
    return sl_chart_stack (input, add_graph);
  scene = sl_scene_new (input->theme);
  add_diagram (scene, input, timeline, 0);
  return scene;
}
