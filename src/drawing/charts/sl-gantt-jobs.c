/* The bars, waits and marks in the lanes of a schedule diagram, and their legend. */
#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/charts/sl-chart.h"

#define LEAST_BAR 2
#define MARK_RADIUS 3.5
#define MARK_SPACING 7

typedef enum
{
  EVENT_ACTIVATION,
  EVENT_RELEASE,
  EVENT_PREEMPTION,
  N_EVENTS,
} Event;

/* The kinds differ in weight and outline as well as in hue. */
SlPen
sl_gantt_get_pen (const SlTheme *theme, SlJobKind kind)
{
  SlColor paper = theme->background;

  switch (kind)
    {
    case SL_JOB_CRITICAL:
      return (SlPen){ .fill = theme->critical, .stroke = paper, .width = 1 };
    case SL_JOB_OWN:
      return (SlPen){ .fill = sl_color_mix (paper, theme->critical, 0.42),
                      .stroke = theme->critical,
                      .width = 1 };
    case SL_JOB_PREEMPTS:
      return (SlPen){ sl_color_mix (paper, theme->preemption, 0.24), theme->preemption, 1.2 };
    case SL_JOB_BLOCKS:
      return (SlPen){ sl_color_mix (paper, theme->blocking, 0.24), theme->blocking, 1.4, .dash = 3 };
    default:
      return (SlPen){ sl_color_mix (paper, theme->ink, 0.05), sl_color_mix (paper, theme->ink, 0.3), 1 };
    }
}

static SlPen
wait_pen (const SlTheme *theme, gboolean blocked)
{
  if (blocked)
    return (SlPen){ theme->background, theme->blocking, 1, .hatch = theme->blocking };
  return (SlPen){ theme->background, theme->dim_ink, 1 };
}

static void
add_event_mark (SlScene *scene, Event event, SlPoint point)
{
  const SlTheme *theme = sl_scene_get_theme (scene);

  if (event == EVENT_ACTIVATION)
    sl_chart_add_mark (scene, SL_MARK_CIRCLE, point, MARK_RADIUS,
                       &(SlPen){ theme->background, theme->ink, 1 });
  else if (event == EVENT_RELEASE)
    sl_chart_add_mark (scene, SL_MARK_UP, point, MARK_RADIUS, &(SlPen){ .fill = theme->ink });
  else
    sl_chart_add_mark (scene, SL_MARK_DOWN, point, MARK_RADIUS + 1,
                       &(SlPen){ theme->preemption, theme->background, 0.8 });
}

static void
add_wait (const SlGantt *gantt, int job, const SlWait *wait, SlRect rect)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotTask *task = &timeline->snapshot->tasks[timeline->jobs[job].task];
  SlPen pen = wait_pen (sl_scene_get_theme (gantt->scene), wait->blocker >= 0);
  g_autofree char *length = NULL;
  g_autofree char *tooltip = NULL;

  if (!sl_axis_span (&gantt->axis, wait->from, wait->to, 0, &rect) || rect.width < 1)
    return;
  length = sl_chart_format_time (sl_axis_difference (wait->to, wait->from), timeline->snapshot->unit);
  if (wait->blocker >= 0)
    {
      g_autofree char *rival = sl_chart_format_task (timeline->snapshot, timeline->jobs[wait->blocker].task);

      tooltip = g_strdup_printf (_ ("%s is blocked for %s by %s"), task->name, length, rival);
    }
  else
    tooltip = g_strdup_printf (_ ("%s waits for %s"), task->name, length);
  sl_scene_add_rect (gantt->scene, rect, 0, &pen);
  sl_scene_add_region (gantt->scene, &(SlRegion){ SL_ROLE_TASK, task->id, job, rect, .tooltip = tooltip });
}

/* A task's lane shows all of its waits. A PE's lane is full of bars, and has tracks below them. */
static void
add_waits (const SlGantt *gantt, const SlGanttRow *row, int job, GArray *waits)
{
  const SlTimeline *timeline = gantt->timeline;
  SlRect rect = { .y = row->bar_top + row->bar_height / 2 - 3.5, .height = 7 };

  if (row->task < 0)
    {
      int track = timeline->kinds[job] >= SL_JOB_OWN ? gantt->tracks[job - timeline->first_own] : -1;

      if (track < 0)
        return;
      rect = (SlRect){ .y = row->bottom - 3 - (row->n_tracks - track) * 8, .height = 6 };
    }
  sl_timeline_list_waits (timeline, job, waits);
  for (guint i = 0; i < waits->len; i++)
    add_wait (gantt, job, &g_array_index (waits, SlWait, i), rect);
}

/* Marks that would pile up are thinned out: @taken holds the spots that have one. */
static void
add_event (const SlGantt *gantt, const SlGanttRow *row, Event event, SlTime time, GHashTable *taken)
{
  SlPoint point = { sl_axis_x (&gantt->axis, time), row->bar_top };
  gsize spots = (gsize) (sl_axis_chart_width (&gantt->axis) / MARK_SPACING) + 1;
  gsize lane = row - &g_array_index (gantt->rows, SlGanttRow, 0);

  if (!sl_axis_contains (&gantt->axis, time) ||
      !g_hash_table_add (
          taken, GSIZE_TO_POINTER ((lane * N_EVENTS + event) * spots + (gsize) (point.x / MARK_SPACING))))
    return;
  if (event != EVENT_PREEMPTION)
    point.y += row->bar_height + MARK_RADIUS;
  add_event_mark (gantt->scene, event, point);
}

static void
add_events (const SlGantt *gantt, const SlGanttRow *row, int job, GHashTable *taken)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlJob *times = &timeline->jobs[job];
  SlTime activation = sl_timeline_get_activation (timeline, job);
  const SlGanttRow *source = times->released_by >= 0 ? sl_gantt_find_row (gantt, times->released_by) : NULL;

  if (times->released_by < 0 && activation < times->release)
    add_event (gantt, row, EVENT_ACTIVATION, activation, taken);
  /* The head of an arrow from below stands in for the mark. */
  if (timeline->kinds[job] < SL_JOB_OWN || source == NULL || source->top <= row->top)
    add_event (gantt, row, EVENT_RELEASE, times->release, taken);
  for (int i = timeline->first_slice[job]; i >= 0 && timeline->next_slice[i] >= 0;
       i = timeline->next_slice[i])
    add_event (gantt, row, EVENT_PREEMPTION, timeline->slices[i].to, taken);
}

/* The bars of a row, from left to right. Of those that share a pixel, the most important stands for all. */
static GArray *
list_bars (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlTimeline *timeline = gantt->timeline;
  GArray *bars = g_array_new (FALSE, FALSE, sizeof (SlGanttBar));
  SlJobKind last_kind = SL_JOB_OTHER;
  double last_end = -INFINITY;

  for (guint i = 0; i < row->slices->len; i++)
    {
      SlGanttBar bar = { g_array_index (row->slices, int, i),
                         { .y = row->bar_top, .height = row->bar_height } };
      const SlSlice *slice = &timeline->slices[bar.slice];
      SlJobKind kind = timeline->kinds[slice->job];

      if (!sl_axis_span (&gantt->axis, slice->from, slice->to, LEAST_BAR, &bar.rect) ||
          (bar.rect.x + bar.rect.width < last_end + 1 && slice->from < slice->to && kind <= last_kind))
        continue;
      last_end = bar.rect.x + bar.rect.width;
      last_kind = kind;
      g_array_append_val (bars, bar);
    }
  return bars;
}

static void
add_bar (const SlGantt *gantt, const SlGanttBar *bar)
{
  const SlTimeline *timeline = gantt->timeline;
  int job = timeline->slices[bar->slice].job;
  SlPen pen = sl_gantt_get_pen (sl_scene_get_theme (gantt->scene), timeline->kinds[job]);
  g_autofree char *tooltip = sl_timeline_describe_job (timeline, job);

  /* The gap that parts neighbours would swallow a thin bar. */
  if (timeline->kinds[job] == SL_JOB_CRITICAL && bar->rect.width < 2 * LEAST_BAR)
    pen.stroke = pen.fill;
  /* A crowd of thin bars would be all outline, and drown the path. */
  else if (bar->rect.width < 4 * LEAST_BAR)
    pen.width /= 2;
  sl_scene_add_rect (gantt->scene, bar->rect, MIN (2, bar->rect.width / 4), &pen);
  sl_scene_add_region (gantt->scene,
                       &(SlRegion){ SL_ROLE_JOB, timeline->snapshot->tasks[timeline->jobs[job].task].id, job,
                                    bar->rect, .tooltip = tooltip });
}

static void
add_bars (const SlGantt *gantt, const SlGanttRow *row)
{
  g_autoptr (GArray) bars = list_bars (gantt, row);

  /* Thin bars go on top, where their neighbours cannot hide them. */
  for (gboolean thin = FALSE; thin <= TRUE; thin++)
    for (guint i = 0; i < bars->len; i++)
      if (thin == (g_array_index (bars, SlGanttBar, i).rect.width <= LEAST_BAR))
        add_bar (gantt, &g_array_index (bars, SlGanttBar, i));
  if (row->task < 0)
    sl_gantt_add_names (gantt, row, bars);
}

static const SlGanttRow *
find_row_in_range (const SlGantt *gantt, int job)
{
  if (gantt->timeline->jobs[job].finish < gantt->axis.from ||
      sl_timeline_get_activation (gantt->timeline, job) > gantt->axis.to)
    return NULL;
  return sl_gantt_find_row (gantt, job);
}

void
sl_gantt_add_jobs (const SlGantt *gantt)
{
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);

  for (int job = 0; job < gantt->timeline->n_jobs; job++)
    {
      const SlGanttRow *row = find_row_in_range (gantt, job);

      if (row != NULL)
        add_waits (gantt, row, job, waits);
    }
  for (guint i = 0; i < gantt->rows->len; i++)
    add_bars (gantt, &g_array_index (gantt->rows, SlGanttRow, i));
  for (int job = 0; job < gantt->timeline->n_jobs; job++)
    {
      const SlGanttRow *row = find_row_in_range (gantt, job);

      if (row != NULL)
        add_events (gantt, row, job, taken);
    }
}

double
sl_gantt_add_legend (const SlGantt *gantt, double y)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlTheme *theme = sl_scene_get_theme (gantt->scene);
  const char *kinds[] = { _ ("Other job"), _ ("Delays the path"), _ ("Blocks the path"), _ ("Same instance"),
                          _ ("Critical path") };
  const char *events[] = { _ ("Activation"), _ ("Release"), _ ("Preemption") };
  SlLegend legend = { .scene = gantt->scene, .right = sl_axis_chart_width (&gantt->axis), .y = y };
  gboolean occurs[SL_N_JOB_KINDS] = { FALSE };
  gboolean can_block = FALSE;

  for (int job = 0; job < timeline->n_jobs; job++)
    occurs[timeline->kinds[job]] = TRUE;
  for (guint i = 0; i < gantt->rows->len; i++)
    can_block |=
        !sl_policy_preempts (timeline->snapshot->pes[g_array_index (gantt->rows, SlGanttRow, i).pe].policy);

  for (int kind = SL_N_JOB_KINDS - 1; kind >= 0; kind--)
    if (occurs[kind])
      {
        SlPen pen = sl_gantt_get_pen (theme, kind);

        sl_scene_add_rect (gantt->scene, sl_chart_legend_add (&legend, kinds[kind]), 2, &pen);
      }
  for (gboolean blocked = FALSE; blocked <= can_block; blocked++)
    {
      SlRect box = sl_chart_legend_add (&legend, blocked ? _ ("Blocked") : _ ("Waiting"));
      SlPen pen = wait_pen (theme, blocked);

      sl_scene_add_rect (gantt->scene, (SlRect){ box.x, box.y + 3, box.width, 6 }, 0, &pen);
    }
  for (Event event = 0; event < N_EVENTS; event++)
    if (event != EVENT_PREEMPTION || timeline->n_slices > timeline->n_jobs)
      add_event_mark (gantt->scene, event, sl_chart_legend_add_mark (&legend, events[event]));
  return sl_chart_legend_end (&legend);
}
