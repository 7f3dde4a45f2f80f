/* The signs of a schedule diagram, its numbered keys and its legend. */
#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

/* The kinds differ in weight and pattern as well as in hue. */
SlPen
sl_gantt_get_pen (const SlGantt *gantt, SlJobKind kind, int task)
{
  static const double shades[] = { 0.24, 0.24, 0.08, 0.4 };
  const SlTheme *theme = gantt->input->theme;
  SlColor paper = theme->background;
  double width = gantt->axis.compact ? 0.7 : 1;
  gboolean grey = theme->style == SL_STYLE_GREY;

  switch (kind)
    {
    case SL_JOB_CRITICAL:
      return (SlPen){ theme->critical, paper, width };
    case SL_JOB_OWN:
      return (SlPen){ sl_color_mix (paper, theme->critical, grey ? 0.6 : 0.42), theme->critical, width };
    case SL_JOB_DELAYS:
      return (SlPen){ sl_color_mix (paper, theme->preemption, shades[task >= 0 ? gantt->shades[task] : 0]),
                      theme->preemption, 1.2 * width };
    case SL_JOB_BLOCKS:
      return (SlPen){ sl_color_mix (paper, theme->blocking, grey ? 0 : 0.12), theme->blocking, 1.2 * width,
                      .hatch = sl_color_mix (paper, theme->blocking, grey ? 0.9 : 0.6) };
    default:
      return (SlPen){ sl_color_mix (paper, theme->ink, grey ? 0 : 0.05),
                      sl_color_mix (paper, theme->ink, 0.3), width };
    }
}

void
sl_gantt_add_sign (SlGantt *gantt, SlGanttSign sign, SlRect box)
{
  const SlTheme *theme = gantt->input->theme;
  SlScene *scene = gantt->scene;
  SlPoint center = sl_rect_center (box);
  double width = gantt->axis.compact ? 0.7 : 1, radius = gantt->axis.compact ? 2.8 : 3.5;

  gantt->signs |= 1u << sign;
  switch (sign)
    {
    case SL_SIGN_WAITING:
      sl_scene_add_rect (scene, box, 0, &(SlPen){ theme->background, theme->dim_ink, width });
      break;
    case SL_SIGN_BLOCKED:
      sl_scene_add_rect (scene, box, 0, &(SlPen){ theme->blocking, theme->blocking, width });
      break;
    case SL_SIGN_LOCK:
      sl_scene_add_rect (scene, box, 0, &(SlPen){ theme->ink, theme->background, width });
      break;
    case SL_SIGN_SEGMENT:
      sl_scene_add_rect (
          scene, box, 0,
          &(SlPen){ sl_color_mix (theme->background, theme->ink, 0.45), theme->background, width });
      break;
    case SL_SIGN_SPIN:
      sl_scene_add_rect (scene, box, 0, &(SlPen){ theme->background, theme->ink, width, 1.5 });
      sl_chart_add_rule (scene, box.x, center.y, sl_rect_right (box), center.y,
                         &(SlPen){ .stroke = theme->ink, .width = box.height / 3, .dash = 1.2 });
      break;
    case SL_SIGN_CLOSED:
      sl_scene_add_rect (scene, box, 0, &(SlPen){ .fill = sl_color_fade (theme->ink, 0.1) });
      break;
    case SL_SIGN_DATA:
      sl_chart_add_rule (scene, box.x, center.y, sl_rect_right (box) - 3, center.y,
                         &(SlPen){ .stroke = theme->critical, .width = 1.8 * width, .dash = 2 });
      sl_scene_add_arrowhead (scene, center, (SlPoint){ sl_rect_right (box), center.y }, 6, theme->critical);
      break;
    case SL_SIGN_LET:
      sl_scene_add_line (scene,
                         (SlPoint[]){ { box.x, sl_rect_bottom (box) },
                                      { box.x, box.y },
                                      { sl_rect_right (box), box.y },
                                      { sl_rect_right (box), sl_rect_bottom (box) } },
                         4, &(SlPen){ .stroke = theme->critical, .width = 1.2 * width });
      break;
    case SL_SIGN_ACTIVATION:
      sl_chart_add_mark (scene, SL_MARK_CIRCLE, center, radius,
                         &(SlPen){ theme->background, theme->ink, width });
      break;
    case SL_SIGN_RELEASE:
      sl_chart_add_mark (scene, SL_MARK_UP, center, radius, &(SlPen){ .fill = theme->ink });
      break;
    case SL_SIGN_PREEMPTION:
      sl_chart_add_mark (scene, SL_MARK_DOWN, center, radius + 1,
                         &(SlPen){ theme->preemption, theme->background, 0.8 });
      break;
    case SL_N_SIGNS:
      g_assert_not_reached ();
    }
}

static SlLegend
begin_legend (const SlGantt *gantt, const char *classes, double y)
{
  sl_scene_set_element (gantt->scene, classes, NULL);
  return (SlLegend){ gantt->scene, 0, sl_axis_chart_width (&gantt->axis), y, gantt->axis.compact };
}

double
sl_gantt_add_keys (const SlGantt *gantt, double y)
{
  const SlSnapshot *snapshot = gantt->timeline->snapshot;
  SlLegend legend = begin_legend (gantt, "keys", y);

  for (guint i = 0; i < gantt->keys->len; i++)
    {
      const SlGanttKey *key = &g_array_index (gantt->keys, SlGanttKey, i);
      const SlSnapshotTask *task = &snapshot->tasks[key->task];
      gboolean plain = task->graph == gantt->timeline->graph ||
                       (gantt->axis.compact && g_hash_table_lookup (gantt->owners, task->name) != NULL);
      g_autofree char *number = g_strdup_printf ("%u", i + 1);
      g_autofree char *name = plain ? g_strdup (task->name) : sl_chart_format_task (snapshot, key->task);
      SlPen pen = sl_gantt_get_pen (gantt, key->kind, key->task);

      sl_chart_legend_add_key (&legend, number, name, &pen);
    }
  if (gantt->n_unnamed > 0)
    {
      g_autofree char *more =
          g_strdup_printf (ngettext ("%d more task", "%d more tasks", gantt->n_unnamed), gantt->n_unnamed);
      SlPen pen = sl_gantt_get_pen (gantt, SL_JOB_DELAYS, -1);

      sl_chart_legend_add_key (&legend, "…", more, &pen);
    }
  return sl_chart_legend_end (&legend);
}

double
sl_gantt_add_legend (SlGantt *gantt, double y)
{
  const char *labels[SL_N_SIGNS] = {
    _ ("Other job"),
    _ ("Delays the path"),
    _ ("Blocks the path"),
    _ ("Same instance"),
    _ ("Critical path"),
    _ ("Waiting"),
    _ ("Blocked"),
    _ ("Holds a lock"),
    _ ("Segment"),
    _ ("Spins"),
    _ ("Slot closed"),
    _ ("Data"),
    _ ("LET, from read to write"),
    _ ("Activation"),
    _ ("Release"),
    _ ("Preemption"),
  };
  SlLegend legend = begin_legend (gantt, "legend", y);

  if (gantt->timeline->chain >= 0)
    {
      labels[SL_JOB_CRITICAL] = _ ("Carries the data");
      labels[SL_JOB_OWN] =
          gantt->signs & 1u << SL_JOB_CRITICAL ? _ ("Reads too early") : _ ("Step of the chain");
    }
  if (gantt->timeline->chain >= 0 || gantt->axis.compact)
    {
      labels[SL_JOB_DELAYS] = _ ("Delays");
      labels[SL_JOB_BLOCKS] = _ ("Blocks");
    }
  for (int kind = SL_N_JOB_KINDS - 1; kind >= 0; kind--)
    if (gantt->signs & 1u << kind)
      {
        SlPen pen = sl_gantt_get_pen (gantt, kind, -1);

        sl_scene_add_rect (gantt->scene, sl_chart_legend_add (&legend, labels[kind]), 1.5, &pen);
      }
  for (SlGanttSign sign = SL_SIGN_WAITING; sign < SL_N_SIGNS; sign++)
    if (gantt->signs & 1u << sign)
      {
        SlPoint point =
            sign >= SL_SIGN_ACTIVATION ? sl_chart_legend_add_mark (&legend, labels[sign]) : (SlPoint){ 0 };
        SlRect box = sign >= SL_SIGN_ACTIVATION ? (SlRect){ point.x, point.y }
                                                : sl_chart_legend_add (&legend, labels[sign]);

        if (sign <= SL_SIGN_SEGMENT)
          box = (SlRect){ box.x, box.y + box.height * 0.3, box.width, box.height * 0.4 };
        sl_gantt_add_sign (gantt, sign, box);
      }
  return sl_chart_legend_end (&legend);
}
