/* Draws the labels that sl-gantt-names.c has placed. */
#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

#define MAX_WIDTH 160

SlFont
sl_gantt_get_label_font (const SlGantt *gantt, const SlGanttBar *bar, SlLabelPlace place, double size)
{
  const SlTheme *theme = gantt->input->theme;
  SlFont font = { size, FALSE, theme->ink, SL_ALIGN_CENTER, MAX_WIDTH };

  if (place != SL_LABEL_INSIDE)
    return font;
  font.color =
      bar->kind == SL_JOB_OTHER
          ? theme->dim_ink
          : sl_theme_ink_on (theme,
                             sl_gantt_get_pen (gantt, bar->kind, gantt->timeline->jobs[bar->job].task).fill);
  font.bold = bar->kind == SL_JOB_CRITICAL && !gantt->axis.compact;
  font.wrap = TRUE;
  font.max_width = 0;
  return font;
}

static void
add_label (const SlGantt *gantt, const SlGanttRow *row, const SlGanttBar *bar)
{
  const SlTheme *theme = gantt->input->theme;
  SlFont font = sl_gantt_get_label_font (gantt, bar, bar->place, bar->label_size);
  SlRect box = sl_text_measure (bar->label, &font);
  double rise = gantt->axis.compact ? 4 : 6, middle = bar->x + bar->width / 2;
  SlColor backing = bar->place == SL_LABEL_INSIDE
                        ? sl_gantt_get_pen (gantt, bar->kind, gantt->timeline->jobs[bar->job].task).fill
                        : theme->background;

  box.x += bar->label_x;
  box.y = bar->place == SL_LABEL_ABOVE ? row->bar_top - rise - box.height + 1
                                       : row->bar_top + (row->bar_height - box.height) / 2;
  /* It hides the hatching, the grid and the poles behind the words. */
  if (bar->place != SL_LABEL_INSIDE || bar->kind == SL_JOB_BLOCKS ||
      gantt->timeline->first_interval[bar->job] >= 0)
    sl_scene_add_rect (gantt->scene, (SlRect){ box.x - 0.5, box.y + 2.5, box.width + 1, box.height - 4 }, 1,
                       &(SlPen){ .fill = backing });
  if (bar->place == SL_LABEL_ABOVE)
    sl_chart_add_rule (gantt->scene, CLAMP (middle, box.x + 1, sl_rect_right (box) - 1), row->bar_top - rise,
                       middle, row->bar_top, &(SlPen){ .stroke = theme->dim_ink, .width = 0.7 });
  sl_scene_add_text (gantt->scene, bar->label_x, box.y, bar->label, &font);
}

void
sl_gantt_add_labels (const SlGantt *gantt)
{
  for (guint r = 0; r < gantt->rows->len; r++)
    {
      const SlGanttRow *row = sl_gantt_get_row (gantt, r);

      for (guint i = 0; i < row->bars->len; i++)
        {
          const SlGanttBar *bar = &g_array_index (row->bars, SlGanttBar, i);

          if (bar->place == SL_LABEL_NONE)
            continue;
          sl_scene_set_element (gantt->scene, "label",
                                sl_timeline_get_task (gantt->timeline, bar->job)->name);
          add_label (gantt, row, bar);
        }
    }
  if (gantt->n_unnamed > 0)
    sl_scene_warn (gantt->scene,
                   ngettext ("%d task that matters has no room for a label. Choose a wider page, a shorter "
                             "time range, or a lane for each task.",
                             "%d tasks that matter have no room for a label. Choose a wider page, a shorter "
                             "time range, or a lane for each task.",
                             gantt->n_unnamed),
                   gantt->n_unnamed);
}
