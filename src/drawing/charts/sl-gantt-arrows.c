/* The arrows of a schedule diagram. One that goes down leaves at once and then runs along the top of its
 * target's lane; one that goes up runs along the top of its source's lane first. Each pauses for the bars
 * of the lanes in between. */
#include "drawing/charts/sl-gantt.h"

#include "drawing/charts/sl-chart.h"

#define CLEARANCE 2.5
/* A shorter run along a lane is left out. */
#define LEAST_RUN 5

typedef struct
{
  SlGanttRow *source, *target;
  double from, to, across; /* where it leaves, arrives and changes lanes */
  gboolean changes_lanes, arrives;
} Course;

static gboolean
find_course (const SlGantt *gantt, const SlHandover *handover, Course *course)
{
  const SlAxis *axis = &gantt->axis;

  course->source = sl_gantt_find_row (gantt, handover->from);
  course->target = sl_gantt_find_row (gantt, handover->to);
  if (course->source == NULL || course->target == NULL || handover->leaves > axis->to ||
      handover->arrives < axis->from)
    return FALSE;
  course->from = sl_axis_x (axis, MAX (handover->leaves, axis->from));
  course->to = sl_axis_x (axis, MIN (handover->arrives, axis->to));
  course->across = course->source < course->target ? course->from : course->to;
  course->arrives = handover->arrives <= axis->to;
  course->changes_lanes = course->source < course->target
                              ? handover->leaves >= axis->from
                              : course->source > course->target && course->arrives;
  /* A job that takes over at once in the same lane needs no arrow. */
  return course->source != course->target || course->to - course->from >= LEAST_RUN;
}

void
sl_gantt_reserve_arrows (SlGantt *gantt)
{
  for (guint i = 0; i < gantt->timeline->handovers->len; i++)
    {
      Course course;
      SlGanttSpan span;

      if (!find_course (gantt, &g_array_index (gantt->timeline->handovers, SlHandover, i), &course) ||
          !course.changes_lanes)
        continue;
      span = (SlGanttSpan){ course.across - 1, course.across + 1 };
      for (SlGanttRow *row = MIN (course.source, course.target) + 1;
           row <= MAX (course.source, course.target); row++)
        {
          g_array_append_val (row->above, span);
          if (row != course.source && row != course.target)
            g_array_append_val (row->among, span);
        }
    }
}

static gboolean
has_bar_at (const SlGanttRow *row, double x)
{
  for (guint i = 0; i < row->bars->len; i++)
    {
      const SlGanttBar *bar = &g_array_index (row->bars, SlGanttBar, i);

      if (x > bar->x - 1.5 && x < bar->x + bar->width + 1.5)
        return TRUE;
    }
  return FALSE;
}

/* Downwards, from a place in @upper to one in @lower. */
static void
add_drop (const SlGantt *gantt, const SlGanttRow *upper, const SlGanttRow *lower, double x, double y,
          double end, const SlPen *pen)
{
  for (const SlGanttRow *row = upper + 1; row < lower; row++)
    if (has_bar_at (row, x))
      {
        sl_chart_add_rule (gantt->scene, x, y, x, row->bar_top - CLEARANCE, pen);
        y = row->bar_top + row->bar_height + CLEARANCE;
      }
  sl_chart_add_rule (gantt->scene, x, y, x, end, pen);
}

static void
add_arrow (SlGantt *gantt, const SlHandover *handover, gboolean heavy)
{
  const SlTheme *theme = gantt->input->theme;
  gboolean is_data = gantt->timeline->chain >= 0, compact = gantt->axis.compact;
  SlPen pen = { .stroke = heavy ? theme->critical : theme->dim_ink,
                .width = (heavy ? 1.8 : 1) * (compact ? 0.7 : 1),
                .dash = is_data ? 2 : 0 };
  double head = (heavy ? 8 : 6) * (compact ? 0.7 : 1);
  Course c;
  const SlGanttRow *lower;
  gboolean runs, rises;
  double level, underside;

  if (!find_course (gantt, handover, &c))
    return;
  lower = MAX (c.source, c.target);
  rises = c.source > c.target;
  runs = c.to - c.from >= LEAST_RUN;
  level = lower->bar_top - (runs ? SL_GANTT_ARROW_RISE : 0);
  underside = MIN (c.source, c.target)->bar_top + MIN (c.source, c.target)->bar_height;
  gantt->signs |= is_data ? 1u << SL_SIGN_DATA : 0;
  sl_scene_set_element (gantt->scene, is_data ? "arrow data" : heavy ? "arrow critical" : "arrow", NULL);
  if (c.changes_lanes)
    add_drop (gantt, MIN (c.source, c.target), lower, c.across, underside + (rises ? head / 2 : 0),
              level - (rises || runs ? 0 : head / 2), &pen);
  if (runs && c.source >= c.target && handover->leaves >= gantt->axis.from)
    sl_chart_add_rule (gantt->scene, c.from, lower->bar_top, c.from, level, &pen);
  if (runs)
    sl_chart_add_rule (gantt->scene, c.from, level, c.to - (rises || !c.arrives ? 0 : head / 2), level, &pen);
  if (!c.arrives)
    return;
  if (rises)
    sl_scene_add_arrowhead (gantt->scene, (SlPoint){ c.to, level }, (SlPoint){ c.to, underside + 0.5 }, head,
                            pen.stroke);
  else if (runs)
    sl_scene_add_arrowhead (gantt->scene, (SlPoint){ c.from, level }, (SlPoint){ c.to, level }, head * 0.85,
                            pen.stroke);
  else
    sl_scene_add_arrowhead (gantt->scene, (SlPoint){ c.across, underside },
                            (SlPoint){ c.across, level - 0.5 }, head, pen.stroke);
}

/* A LET job reads before it runs and writes after, which a bracket around it shows. */
static void
add_let (SlGantt *gantt, int job)
{
  const SlGanttRow *row = sl_gantt_find_row (gantt, job);
  SlRect span;

  if (row == NULL || !sl_timeline_get_task (gantt->timeline, job)->let ||
      !sl_axis_span (&gantt->axis, sl_timeline_get_read (gantt->timeline, job),
                     sl_timeline_get_write (gantt->timeline, job), 0, &span))
    return;
  sl_scene_set_element (gantt->scene, "let", NULL);
  sl_gantt_add_sign (gantt, SL_SIGN_LET,
                     (SlRect){ span.x, row->bar_top - 1.5, span.width, row->bar_height + 1.5 });
}

void
sl_gantt_add_arrows (SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;

  for (guint i = 0; timeline->chain >= 0 && i < timeline->own->len; i++)
    add_let (gantt, g_array_index (timeline->own, int, i));
  for (gboolean heavy = FALSE; heavy <= TRUE; heavy++)
    for (guint i = 0; i < timeline->handovers->len; i++)
      {
        const SlHandover *handover = &g_array_index (timeline->handovers, SlHandover, i);

        if (heavy == (handover->critical && sl_chart_shows (gantt->input, SL_OVERLAY_CRITICAL_PATH)))
          add_arrow (gantt, handover, heavy);
      }
}
