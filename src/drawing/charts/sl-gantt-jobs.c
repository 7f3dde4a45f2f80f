/* The bars, waits, locks, closed slots and marks in the lanes of a schedule diagram. */
#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

#define MARK_SPACING 8
/* Slots that are closer together would only grey the lane. */
#define LEAST_CYCLE 4

static void
add_closed_slots (SlGantt *gantt, const SlGanttRow *row)
{
  const SlSnapshotPe *pe = &gantt->timeline->snapshot->pes[row->pe];
  g_autoptr (GArray) closed =
      sl_schedule_list_closed (gantt->timeline->schedule, row->pe, gantt->axis.from, gantt->axis.to,
                               (guint) (gantt->axis.width / LEAST_CYCLE));
  SlRect rect = { .y = row->top, .height = row->bottom - row->top };

  if (closed == NULL)
    sl_scene_warn (gantt->scene,
                   _ ("The slots of “%s” are too close together to be drawn. Choose a shorter time range."),
                   pe->name);
  for (guint i = 0; closed != NULL && i < closed->len; i++)
    {
      const SlSlot *gap = &g_array_index (closed, SlSlot, i);

      if (sl_axis_span (&gantt->axis, gap->start, sl_time_add (gap->start, gap->length), 0, &rect))
        sl_gantt_add_sign (gantt, SL_SIGN_CLOSED, rect);
    }
}

void
sl_gantt_add_closed_slots (SlGantt *gantt)
{
  sl_scene_set_element (gantt->scene, "closed-slot", NULL);
  for (guint i = 0; i < gantt->rows->len; i++)
    {
      const SlGanttRow *row = sl_gantt_get_row (gantt, i);

      if (row->pe >= 0 && gantt->timeline->snapshot->pes[row->pe].cycle > 0)
        add_closed_slots (gantt, row);
    }
}

static void
add_wait (SlGantt *gantt, int job, const SlWait *wait, SlRect rect)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotTask *task = sl_timeline_get_task (timeline, job);
  g_autofree char *length = NULL, *rival = NULL, *tooltip = NULL;

  if (!sl_axis_span (&gantt->axis, wait->from, wait->to, 0, &rect) || rect.width < 0.5)
    return;
  length = sl_chart_format_time (wait->to - wait->from, timeline->snapshot->unit);
  if (wait->kind == SL_PART_BLOCKING)
    rival = sl_chart_format_task (timeline->snapshot, timeline->jobs[wait->rival].task);
  if (rival == NULL)
    tooltip = g_strdup_printf (_ ("%s waits for %s"), task->name, length);
  else if (wait->resource >= 0)
    tooltip = g_strdup_printf (_ ("%s is blocked for %s by %s, on %s"), task->name, length, rival,
                               timeline->snapshot->resources[wait->resource].name);
  else
    tooltip = g_strdup_printf (_ ("%s is blocked for %s by %s"), task->name, length, rival);
  sl_scene_set_element (gantt->scene, rival != NULL ? "wait blocked" : "wait", task->name);
  sl_gantt_add_sign (gantt, rival != NULL ? SL_SIGN_BLOCKED : SL_SIGN_WAITING, rect);
  sl_scene_add_region (gantt->scene, &(SlRegion){ SL_ROLE_TASK, task->id, job, rect, .tooltip = tooltip });
}

/* Waits that touch are one strip, unless one is a blocking. Those within a bar are not drawn. */
static void
add_waits (SlGantt *gantt, int job, SlRect rect, GArray *waits)
{
  const SlTimeline *timeline = gantt->timeline;

  sl_timeline_list_waits (timeline, job, waits);
  for (guint i = 0; i < waits->len;)
    {
      SlWait wait = g_array_index (waits, SlWait, i);
      gboolean hidden = wait.from > timeline->jobs[job].start;

      for (guint first = i; i < waits->len; i++)
        {
          const SlWait *next = &g_array_index (waits, SlWait, i);

          if (i > first &&
              (next->from != wait.to || wait.kind == SL_PART_BLOCKING || next->kind == SL_PART_BLOCKING ||
               wait.kind == SL_PART_SPIN || next->kind == SL_PART_SPIN))
            break;
          hidden &= next->rival >= 0 && gantt->frequent[timeline->jobs[next->rival].task];
          wait.to = next->to;
        }
      if (!hidden && wait.kind != SL_PART_SPIN)
        add_wait (gantt, job, &wait, rect);
    }
}

static gboolean
is_in_range (const SlGantt *gantt, int job)
{
  const SlTimeline *timeline = gantt->timeline;

  return timeline->jobs[job].finish >= gantt->axis.from &&
         sl_timeline_get_activation (timeline, job) <= gantt->axis.to && sl_gantt_shows_job (gantt, job) &&
         (!gantt->frequent[timeline->jobs[job].task] || timeline->kinds[job] >= SL_JOB_OWN) &&
         sl_gantt_find_row (gantt, job) != NULL && !sl_gantt_find_row (gantt, job)->expanded &&
         !sl_gantt_find_row (gantt, job)->folded;
}

/* A task's lane shows all of its waits. A PE's lane is full of bars, and has tracks below them. */
static void
add_all_waits (SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));
  double height = gantt->axis.compact ? 2.6 : 5;

  for (int job = 0; job < timeline->n_jobs; job++)
    {
      const SlGanttRow *row = is_in_range (gantt, job) ? sl_gantt_find_row (gantt, job) : NULL;

      if (row != NULL && row->task >= 0)
        add_waits (gantt, job,
                   (SlRect){ .y = row->bar_top + (row->bar_height - height) / 2, .height = height }, waits);
    }
  for (guint i = 0; i < timeline->own->len; i++)
    {
      int job = g_array_index (timeline->own, int, i);
      const SlGanttRow *row = sl_gantt_find_row (gantt, job);

      if (gantt->tracks[i] >= 0 && is_in_range (gantt, job))
        add_waits (gantt, job,
                   (SlRect){ .y = row->bar_top + row->bar_height +
                                  (gantt->axis.compact ? 2.4 : 8 + gantt->tracks[i] * 8),
                             .height = height },
                   waits);
    }
}

/* An end that the axis cuts off has no outline, and a chevron beyond it. */
static void
add_open_bar (const SlGantt *gantt, SlRect rect, SlPen pen, gboolean open_left, gboolean open_right)
{
  SlPen line = { .stroke = pen.stroke, .width = pen.width };
  SlPen chevron = { .stroke = gantt->input->theme->dim_ink, .width = 1 };
  double left = rect.x, right = sl_rect_right (rect), top = rect.y, bottom = sl_rect_bottom (rect),
         middle = sl_rect_center (rect).y;

  pen.stroke.alpha = 0;
  sl_scene_add_rect (gantt->scene, rect, 0, &pen);
  sl_chart_add_rule (gantt->scene, left, top, right, top, &line);
  sl_chart_add_rule (gantt->scene, left, bottom, right, bottom, &line);
  for (int side = -1; side <= 1; side += 2)
    {
      double x = side < 0 ? left : right;

      if (side < 0 ? open_left : open_right)
        sl_scene_add_line (gantt->scene,
                           (SlPoint[]){ { x + side * 0.8, middle - 3 },
                                        { x + side * 3, middle },
                                        { x + side * 0.8, middle + 3 } },
                           3, &chevron);
      else
        sl_chart_add_rule (gantt->scene, x, top, x, bottom, &line);
    }
}

static void
add_bar (SlGantt *gantt, const SlGanttRow *row, const SlGanttBar *bar)
{
  static const char *const classes[] = { "job other", "job delays", "job blocks", "job own", "job critical" };
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotTask *task = sl_timeline_get_task (timeline, bar->job);
  SlPen pen = sl_gantt_get_pen (gantt, bar->kind, timeline->jobs[bar->job].task);
  SlRect rect = { bar->x, row->bar_top, bar->width, row->bar_height };
  g_autofree char *tooltip =
      bar->n_jobs == 1 ? sl_timeline_describe_job (timeline, bar->job)
                       : g_strdup_printf (ngettext ("%d job of %s. Zoom in to see it.",
                                                    "%d jobs of %s. Zoom in to see each.", bar->n_jobs),
                                          bar->n_jobs, task->name);

  /* The gap that parts neighbours would swallow a thin bar. */
  if (bar->kind == SL_JOB_CRITICAL && rect.width < 2 * SL_GANTT_LEAST_BAR)
    pen.stroke = pen.fill;
  /* A crowd of thin bars would be all outline, and drown the path. */
  else if (rect.width < 4 * SL_GANTT_LEAST_BAR && bar->kind != SL_JOB_BLOCKS)
    pen.width /= 2;
  pen.dash = bar->n_jobs > 1 ? 1.5 : 0;
  gantt->signs |= 1u << bar->kind;
  sl_scene_set_element (gantt->scene,
                        row->resource >= 0 ? "lock"
                        : bar->n_jobs > 1  ? "band"
                                           : classes[bar->kind],
                        task->name);
  if (bar->from < gantt->axis.from || bar->to > gantt->axis.to)
    add_open_bar (gantt, rect, pen, bar->from<gantt->axis.from, bar->to> gantt->axis.to);
  else
    sl_scene_add_rect (gantt->scene, rect, MIN (gantt->axis.compact ? 1 : 2, rect.width / 4), &pen);
  sl_scene_add_region (gantt->scene, &(SlRegion){ row->resource >= 0 ? SL_ROLE_NAME : SL_ROLE_JOB, task->id,
                                                  bar->job, rect, .tooltip = tooltip });
}

/* A lock is a strip along the foot of a bar, and a segment one along its top. */
static void
add_intervals (SlGantt *gantt, const SlGanttRow *row, const SlGanttBar *bar)
{
  const SlTimeline *timeline = gantt->timeline;
  double height = gantt->axis.compact || row->task >= 0 ? 2.6 : 4.5;

  for (int i = timeline->first_interval[bar->job]; i >= 0; i = timeline->next_interval[i])
    {
      const SlInterval *interval = &timeline->intervals[i];
      SlTime from = MAX (interval->from, bar->from), to = MIN (interval->to, bar->to);
      SlGanttSign sign = interval->kind == SL_INTERVAL_SPIN      ? SL_SIGN_SPIN
                         : interval->kind == SL_INTERVAL_SEGMENT ? SL_SIGN_SEGMENT
                                                                 : SL_SIGN_LOCK;
      SlRect rect = { .y = row->bar_top + (sign == SL_SIGN_LOCK ? row->bar_height - height : 0),
                      .height = sign == SL_SIGN_SPIN ? row->bar_height : height };

      if (interval->kind == SL_INTERVAL_WAIT || from >= to ||
          !sl_axis_span (&gantt->axis, from, to, SL_GANTT_LEAST_BAR, &rect))
        continue;
      sl_scene_set_element (gantt->scene,
                            sign == SL_SIGN_SPIN   ? "spin"
                            : sign == SL_SIGN_LOCK ? "section"
                                                   : "segment",
                            NULL);
      sl_gantt_add_sign (gantt, sign, rect);
    }
}

void
sl_gantt_add_jobs (SlGantt *gantt)
{
  if (sl_chart_shows (gantt->input, SL_OVERLAY_PREEMPTIONS))
    add_all_waits (gantt);
  for (guint r = 0; r < gantt->rows->len; r++)
    {
      const SlGanttRow *row = sl_gantt_get_row (gantt, r);
      const SlGanttBar *bars = (const SlGanttBar *) row->bars->data;

      /* Thin bars go on top, where their neighbours cannot hide them. */
      for (gboolean thin = FALSE; thin <= TRUE; thin++)
        for (guint i = 0; i < row->bars->len; i++)
          if (thin == (bars[i].width <= SL_GANTT_LEAST_BAR))
            add_bar (gantt, row, &bars[i]);
      for (guint i = 0; row->resource < 0 && i < row->bars->len; i++)
        if (bars[i].n_jobs == 1)
          add_intervals (gantt, row, &bars[i]);
    }
}

/* A mark keeps its distance from those before it, or is left out. @taken holds the pixels that have one,
 * above and below each lane. With a @sign of -1, the place is only taken. */
static void
add_event (SlGantt *gantt, const SlGanttRow *row, int sign, gboolean above, SlTime time, guint8 *taken)
{
  gsize width = (gsize) sl_axis_chart_width (&gantt->axis) + 2 * MARK_SPACING;
  double x = sl_axis_x (&gantt->axis, time), radius = gantt->axis.compact ? 2.8 : 3.5;
  guint8 *pixel;

  if (!sl_axis_contains (&gantt->axis, time))
    return;
  pixel = &taken[((row - sl_gantt_get_row (gantt, 0)) * 2 + above) * width + (gsize) x];
  if (sign >= 0 && memchr (pixel - MARK_SPACING + 1, 1, 2 * MARK_SPACING - 1) != NULL)
    return;
  *pixel = 1;
  if (sign >= 0)
    sl_gantt_add_sign (gantt, sign,
                       (SlRect){ x, above ? row->bar_top : row->bar_top + row->bar_height + radius });
}

static void
add_events_of_job (SlGantt *gantt, int job, guint8 *taken)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlJob *times = &timeline->jobs[job];
  const SlGanttRow *row = sl_gantt_find_row (gantt, job);
  SlTime activation = sl_timeline_get_activation (timeline, job);
  gboolean has_arrow = timeline->graph >= 0 && timeline->kinds[job] >= SL_JOB_OWN && times->released_by >= 0;

  /* A release needs no mark where an arrow ends, and in print only the instance has them. */
  if (!(has_arrow && times->release == times->start) &&
      (!gantt->axis.compact || row->task >= 0 || timeline->kinds[job] >= SL_JOB_OWN))
    add_event (gantt, row, SL_SIGN_RELEASE, FALSE, times->release, taken);
  if (times->released_by < 0 && activation < times->release && (!gantt->axis.compact || row->task >= 0))
    add_event (gantt, row, SL_SIGN_ACTIVATION, FALSE, activation, taken);
}

void
sl_gantt_add_events (SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  g_autofree guint8 *taken = g_new0 (
      guint8, (gantt->rows->len * 2 + 1) * ((gsize) sl_axis_chart_width (&gantt->axis) + 2 * MARK_SPACING));

  sl_scene_set_element (gantt->scene, "marks", NULL);
  for (guint i = 0; i < timeline->handovers->len; i++)
    {
      const SlHandover *handover = &g_array_index (timeline->handovers, SlHandover, i);
      const SlGanttRow *source = sl_gantt_find_row (gantt, handover->from),
                       *target = sl_gantt_find_row (gantt, handover->to);

      if (source != NULL && target != NULL && (source != target || handover->leaves < handover->arrives))
        add_event (gantt, target, -1, source <= target, handover->arrives, taken);
    }
  for (int kind = SL_N_JOB_KINDS - 1; kind >= 0; kind--)
    for (int job = 0; job < timeline->n_jobs; job++)
      if ((int) timeline->kinds[job] == kind && is_in_range (gantt, job))
        add_events_of_job (gantt, job, taken);
  for (guint r = 0; r < gantt->rows->len && sl_chart_shows (gantt->input, SL_OVERLAY_PREEMPTIONS); r++)
    {
      const SlGanttRow *row = sl_gantt_get_row (gantt, r);

      for (guint i = 0; row->resource < 0 && i < row->bars->len; i++)
        {
          const SlGanttBar *bar = &g_array_index (row->bars, SlGanttBar, i);

          if (bar->n_jobs == 1 && bar->to < timeline->jobs[bar->job].finish &&
              (row->task >= 0 || bar->kind != SL_JOB_OTHER))
            add_event (gantt, row, SL_SIGN_PREEMPTION, TRUE, bar->to, taken);
        }
    }
}
