/* The schedule diagram: the longest real schedule of a graph or a chain, against its bound and its deadline.
 */
#include <glib/gi18n.h>

#include "analysis/search/sl-search.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"
#include "drawing/charts/sl-gantt.h"

#define MAX_STOPPED_NAMES 3
/* Beyond this, the axis is repeated at the top. */
#define TALL 420

static SlId
choose_subject (const SlViewInput *input)
{
  const GArray *instances = input->schedule != NULL ? input->schedule->scenario->instances : NULL;

  if (input->only_chain != 0 || input->only_graph != 0)
    return input->only_chain != 0 ? input->only_chain : input->only_graph;
  if (instances != NULL && instances->len > 0)
    return input->schedule->snapshot->graphs[g_array_index (instances, SlInstance, 0).graph].id;
  if (input->result != NULL && input->result->snapshot->n_graphs > 0)
    return input->result->snapshot->graphs[0].id;
  return 0;
}

gboolean
sl_schedule_view_get_frame (const SlViewInput *input, SlTimeFrame *frame)
{
  g_autoptr (SlTimeline) timeline = sl_timeline_new_for_input (input, choose_subject (input));

  if (timeline != NULL)
    *frame = sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, input->result));
  return timeline != NULL;
}

static char *
name_schedule (const SlViewInput *input, const SlTimeline *timeline, SlTime response)
{
  const SlResult *result = input->result;
  int graph = result != NULL ? sl_snapshot_find_graph (result->snapshot, sl_timeline_get_id (timeline)) : -1;
  int chain = result != NULL ? sl_snapshot_find_chain (result->snapshot, sl_timeline_get_id (timeline)) : -1;
  gboolean longest = response == (graph >= 0   ? result->graphs[graph].observed
                                  : chain >= 0 ? result->chains[chain].latencies[timeline->latency].observed
                                               : SL_TIME_NONE);
  const char *format = longest ? _ ("Longest schedule found for %s") : _ ("A real schedule of %s");

  if (timeline->chain < 0)
    return g_strdup_printf (format, timeline->snapshot->graphs[timeline->graph].name);
  if (longest)
    format = timeline->latency == SL_LATENCY_AGE ? _ ("Longest data age found for %s")
                                                 : _ ("Longest reaction time found for %s");
  return g_strdup_printf (format, timeline->snapshot->chains[timeline->chain].name);
}

static double
add_heading (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline, SlLimits limits, double y,
             double width)
{
  SlUnit unit = timeline->snapshot->unit;
  SlTime response = sl_axis_difference (timeline->finish, timeline->activation);
  g_autofree char *title = name_schedule (input, timeline, response);
  g_autofree char *seen = sl_chart_format_seen (response, unit);
  g_autofree char *gap = sl_chart_format_bound (ABS (limits.bound - response), unit);
  g_autoptr (GString) text = g_string_new (NULL);

  if (!sl_chart_shows (input, SL_OVERLAY_BOUNDS))
    sl_chart_append (text, ' ', _ ("It takes %s."), seen);
  else if (limits.bound == SL_TIME_UNBOUNDED)
    sl_chart_append (text, ' ', _ ("It takes %s, and there is no bound."), seen);
  else if (response == limits.bound)
    sl_chart_append (text, ' ', _ ("It takes %s, and so reaches the bound."), seen);
  else if (response < limits.bound)
    sl_chart_append (text, ' ', _ ("It takes %s, which is %s below the bound."), seen, gap);
  else
    sl_chart_append (text, ' ', _ ("It takes %s, which exceeds the bound by %s."), seen, gap);
  if (limits.deadline != SL_TIME_NONE && response > limits.deadline)
    {
      g_autofree char *late = sl_chart_format_seen (response - limits.deadline, unit);

      sl_chart_append (
          text, ' ',
          limits.of_chain ? _ ("It exceeds the limit by %s.") : _ ("It misses the deadline by %s."), late);
    }
  return sl_chart_add_title (scene, input, y, width, title, text->str);
}

/* The instance as a whole: its activation, its jitter, and its response. */
static void
add_response (SlGantt *gantt, double y)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlAxis *axis = &gantt->axis;
  const SlTheme *theme = gantt->input->theme;
  SlScene *scene = gantt->scene;
  double indent = axis->compact ? 0 : 24, tick = axis->compact ? 3.5 : 6;
  SlFont font = { sl_chart_size (axis->compact, SL_CHART_TEXT_SIZE), FALSE, theme->dim_ink };
  SlPen pen = { .stroke = theme->ink, .width = axis->compact ? 0.8 : 1.2 };
  const char *name = timeline->chain >= 0 ? sl_chart_name_latency (timeline->latency) : _ ("Response");
  gboolean has_heading = sl_text_measure (name, &font).width <= axis->x - indent - 3;
  g_autofree char *time =
      sl_chart_format_seen (sl_axis_difference (timeline->finish, timeline->activation), axis->unit);
  g_autofree char *text = g_strconcat (has_heading ? "" : name, has_heading ? "" : " ", time, NULL);
  SlRect span, box;

  sl_scene_set_element (scene, "response", NULL);
  if (has_heading)
    sl_chart_add_label (scene, indent, y, name, &font);
  if (timeline->release > timeline->activation &&
      sl_axis_span (axis, timeline->activation, timeline->release, 0, &span))
    sl_chart_add_rule (scene, span.x, y, span.x + span.width, y,
                       &(SlPen){ .stroke = theme->ink, .width = pen.width, .dash = 2 });
  if (sl_axis_span (axis, timeline->release, timeline->finish, 0, &span))
    sl_chart_add_rule (scene, span.x, y, span.x + span.width, y, &pen);
  for (int end = timeline->chain < 0; end < 2; end++)
    {
      SlTime instant = end ? timeline->finish : timeline->activation;

      if (sl_axis_contains (axis, instant))
        sl_chart_add_rule (scene, sl_axis_x (axis, instant), y - tick, sl_axis_x (axis, instant), y + tick,
                           &pen);
    }
  if (timeline->chain < 0 && sl_axis_contains (axis, timeline->activation))
    sl_gantt_add_sign (gantt, SL_SIGN_ACTIVATION, (SlRect){ sl_axis_x (axis, timeline->activation), y });

  font = (SlFont){ font.size, !axis->compact, theme->ink, SL_ALIGN_CENTER };
  box = sl_text_measure (text, &font);
  if (!sl_axis_span (axis, timeline->activation, timeline->finish, 0, &span) || span.width < box.width + 16)
    return;
  box = (SlRect){ span.x + (span.width - box.width) / 2 - 4, y - 6, box.width + 8, 12 };
  sl_scene_add_rect (scene, box, 0, &(SlPen){ .fill = theme->background });
  sl_chart_add_label (scene, sl_rect_center (box).x, y, text, &font);
}

/* A task's own deadline is a short pole in its lane. */
static void
add_task_deadlines (const SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;

  sl_scene_set_element (gantt->scene, "deadline of-task", NULL);
  for (guint i = 0; timeline->graph >= 0 && i < timeline->own->len; i++)
    {
      int job = g_array_index (timeline->own, int, i);
      const SlGanttRow *row = sl_gantt_find_row (gantt, job);

      if (row != NULL)
        sl_axis_add_task_deadline (&gantt->axis, gantt->scene, sl_timeline_get_task (timeline, job),
                                   row->top + 2, row->bottom - 2);
    }
}

/* Names the periodic graphs whose jobs a reader would miss on the right. */
static double
add_stopped (const SlGantt *gantt, double y)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshot *snapshot = timeline->snapshot;
  g_autofree int *lasts = g_new0 (int, snapshot->n_graphs); /* a job of the last instance, plus 1 */
  g_autofree gboolean *drawn = g_new0 (gboolean, snapshot->n_graphs);
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *text = NULL;
  SlTime end =
      MIN (gantt->axis.to,
           sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, gantt->input->result)).to);
  int n_stopped = 0;

  for (int job = 0; job < timeline->n_jobs && !gantt->input->only_related; job++)
    {
      int graph = sl_timeline_get_task (timeline, job)->graph;

      drawn[graph] |=
          sl_gantt_find_row (gantt, job) != NULL && timeline->jobs[job].finish >= gantt->axis.from;
      if (lasts[graph] == 0 || sl_timeline_get_activation (timeline, job) >
                                   sl_timeline_get_activation (timeline, lasts[graph] - 1))
        lasts[graph] = job + 1;
    }
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (drawn[g] && !snapshot->graphs[g].sporadic &&
        sl_time_add (sl_timeline_get_activation (timeline, lasts[g] - 1), snapshot->graphs[g].period) < end &&
        n_stopped++ <= MAX_STOPPED_NAMES)
      g_string_append_printf (names, "%s%s", n_stopped > 1 ? ", " : "",
                              n_stopped > MAX_STOPPED_NAMES ? "…" : snapshot->graphs[g].name);
  if (n_stopped == 0)
    return y;
  text = g_strdup_printf (ngettext ("%s stops early in this schedule, as any graph may.",
                                    "%s stop early in this schedule, as any graph may.", n_stopped),
                          names->str);
  sl_scene_set_element (gantt->scene, "note", NULL);
  return sl_chart_add_note (gantt->scene, gantt->input, y + 2, sl_axis_chart_width (&gantt->axis), text,
                            gantt->input->theme->dim_ink);
}

static double
add_caps (const SlGantt *gantt, double y)
{
  guint caps = gantt->timeline->schedule->scenario->limits;

  for (guint cap = 1; cap != 0 && cap <= caps && !gantt->input->no_title; cap <<= 1)
    if (caps & cap)
      y = sl_chart_add_note (gantt->scene, gantt->input, y + 2, sl_axis_chart_width (&gantt->axis),
                             sl_search_limit_describe (cap), gantt->input->theme->dim_ink);
  return y;
}

/* A compact diagram is laid out twice, since only its lanes tell how much room their names need. */
static SlGantt *
lay_out (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline, SlLimits limits)
{
  SlTimeFrame frame = sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, input->result));
  SlTime from = input->from < input->to ? input->from : frame.from,
         to = input->from < input->to ? input->to : frame.to;
  double margin = sl_limits_exceed (limits, sl_axis_difference (to, frame.origin)) ? SL_AXIS_BREAK_WIDTH : 4;
  g_autoptr (GArray) automatic = sl_timeline_list_lanes (timeline, !input->only_related);
  const GArray *lanes = input->lanes != NULL && input->lanes->len > 0 ? input->lanes : automatic;
  SlUnit unit = timeline->snapshot->unit;
  SlAxis axis = input->compact ? sl_axis_new_compact (input->width, 60, margin, from, to, frame.origin, unit)
                               : sl_axis_new (input->width, from, to, frame.origin, unit);
  g_autoptr (SlGantt) gantt = sl_gantt_new (scene, input, timeline, &axis, lanes);

  if (!input->compact)
    return g_steal_pointer (&gantt);
  axis = sl_axis_new_compact (input->width, sl_gantt_measure_headings (gantt), margin, from, to, frame.origin,
                              unit);
  return sl_gantt_new (scene, input, timeline, &axis, lanes);
}

static double
add_diagram (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline, double y)
{
  SlLimits limits = sl_timeline_get_limits (timeline, sl_chart_shows (input, SL_OVERLAY_BOUNDS)
                                                          ? sl_timeline_find_bound (timeline, input->result)
                                                          : SL_TIME_UNBOUNDED);
  g_autoptr (SlGantt) gantt = lay_out (scene, input, timeline, limits);
  const SlAxis *axis = &gantt->axis;
  double response_height = input->compact ? 15 : 30;
  double flags = add_heading (scene, input, timeline, limits, y, sl_axis_chart_width (axis));
  double top;

  sl_gantt_place (gantt, 0);
  if (gantt->bottom > TALL)
    flags = sl_axis_add_labels (axis, scene, flags) + 2;
  top = flags + sl_axis_measure_limits (axis, limits);
  sl_gantt_place (gantt, top + response_height);
  sl_scene_add_region (scene, &(SlRegion){ SL_ROLE_PLOT,
                                           sl_timeline_get_id (timeline),
                                           SL_VIEW_SCHEDULE,
                                           { axis->x, top, axis->width, gantt->bottom - top } });
  sl_gantt_add_closed_slots (gantt);
  sl_axis_add_grid (axis, scene, top, gantt->bottom);
  sl_gantt_add_headings (gantt);
  sl_axis_add_limits (axis, scene, limits, flags, gantt->bottom);
  add_response (gantt, top + response_height / 2);
  add_task_deadlines (gantt);
  sl_gantt_add_jobs (gantt);
  sl_gantt_add_arrows (gantt);
  sl_gantt_add_events (gantt);
  sl_gantt_add_labels (gantt);
  y = sl_gantt_add_keys (gantt, sl_axis_add_labels (axis, scene, gantt->bottom) + (input->compact ? 2 : 8));
  if (sl_chart_shows (input, SL_OVERLAY_LEGEND))
    y = sl_gantt_add_legend (gantt, y + (gantt->keys->len > 0 ? 2 : 0));
  return add_caps (gantt, add_stopped (gantt, y));
}

static double
add_subject (SlScene *scene, const SlViewInput *input, SlId id, double y)
{
  g_autoptr (SlTimeline) timeline = sl_timeline_new_for_input (input, id);
  const char *name = sl_system_get_name (input->system, id);
  SlViewInput titled = *input;

  if (timeline != NULL)
    return add_diagram (scene, input, timeline, y);
  titled.no_title = FALSE;
  return sl_chart_add_title (scene, &titled, y, input->width > 0 ? input->width : SL_CHART_LEAST_ROOMY_WIDTH,
                             name != NULL ? name : "",
                             _ ("There is no schedule to show: none was found, or it has too many jobs."));
}

static double
add_graph (SlScene *scene, const SlViewInput *input, int index, double y)
{
  return add_subject (scene, input, input->result->snapshot->graphs[index].id, y);
}

SlScene *
sl_schedule_view_build (const SlViewInput *input)
{
  SlScene *scene;

  if (input->schedule == NULL && input->only_chain == 0)
    return sl_chart_stack (input, add_graph);
  scene = sl_scene_new (input->theme);
  add_subject (scene, input, choose_subject (input), 0);
  return scene;
}
