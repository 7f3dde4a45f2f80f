/* The heights and the names of the lanes of a schedule diagram. */
#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

#define TRACK_PITCH 8
#define COMPACT_INDENT 6

static const char *
name_row (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlSnapshot *snapshot = gantt->timeline->snapshot;

  if (row->resource >= 0)
    return snapshot->resources[row->resource].name;
  return row->task >= 0 ? snapshot->tasks[row->task].name : snapshot->pes[row->pe].name;
}

static SlFont
get_compact_font (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlTheme *theme = gantt->input->theme;

  return (SlFont){ SL_CHART_TINY_SIZE,
                   row->expanded,
                   row->folded || row->resource >= 0 ? theme->dim_ink : theme->ink,
                   .max_width = row->expanded ? gantt->axis.width
                                              : gantt->axis.x - 3 - (row->task >= 0 ? COMPACT_INDENT : 0),
                   .wrap = TRUE,
                   .max_lines = 2 };
}

double
sl_gantt_measure_headings (const SlGantt *gantt)
{
  double widest = 0;

  for (guint i = 0; i < gantt->rows->len; i++)
    {
      const SlGanttRow *row = sl_gantt_get_row (gantt, i);

      if (!row->expanded)
        widest = MAX (widest, sl_text_measure (name_row (gantt, row), &(SlFont){ SL_CHART_TINY_SIZE }).width +
                                  (row->task >= 0 ? COMPACT_INDENT : 0));
    }
  return widest + 4;
}

static double
place_compact_row (const SlGantt *gantt, SlGanttRow *row)
{
  SlFont font = get_compact_font (gantt, row);
  double least = sl_text_measure (name_row (gantt, row), &font).height + 1;
  double squeeze = gantt->input->height > 0 ? 2 : 0;

  row->bar_top = row->top + (row->has_labels_above ? 17 : 5 - squeeze);
  row->bar_height = row->task >= 0 && !gantt->frequent[row->task] ? 9 : 14 - squeeze;
  if (row->expanded || row->folded)
    return least;
  return MAX (least, row->bar_top - row->top + row->bar_height + (row->resource >= 0 ? 3 : 7 - squeeze / 2));
}

static double
place_roomy_row (SlGanttRow *row)
{
  gboolean low = row->task >= 0 || row->resource >= 0;

  row->bar_top = row->top + (row->task >= 0 ? 10 : 21);
  row->bar_height = low ? 16 : 28;
  if (row->expanded || row->folded)
    return 26;
  return row->bar_top - row->top + row->bar_height + 10 + row->n_tracks * TRACK_PITCH;
}

void
sl_gantt_place (SlGantt *gantt, double top)
{
  gantt->top = gantt->bottom = top;
  for (guint i = 0; i < gantt->rows->len; i++)
    {
      SlGanttRow *row = sl_gantt_get_row (gantt, i);

      row->top = gantt->bottom;
      gantt->bottom += gantt->axis.compact ? place_compact_row (gantt, row) : place_roomy_row (row);
      row->bottom = gantt->bottom;
    }
}

/* The second line of a heading. */
static const char *
qualify_row (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlSnapshot *snapshot = gantt->timeline->snapshot;

  if (row->resource >= 0)
    return snapshot->resources[row->resource].protocol == SL_PROTOCOL_SPIN ? _ ("spin lock") : _ ("lock");
  return row->task >= 0 ? snapshot->graphs[snapshot->tasks[row->task].graph].name
                        : sl_policy_describe (snapshot->pes[row->pe].policy);
}

static void
add_roomy_heading (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlTheme *theme = gantt->input->theme;
  gboolean of_task = row->task >= 0, one_line = row->expanded || row->folded;
  SlFont font = { of_task ? SL_CHART_SMALL_SIZE : SL_CHART_TEXT_SIZE, !of_task && !row->folded,
                  row->folded ? theme->dim_ink : theme->ink, .max_width = gantt->axis.x - 32 };
  double y = row->top + (of_task ? 10 : one_line ? 14 : 18);
  SlPoint open[] = { { 1, y - 2 }, { 5, y + 2 }, { 9, y - 2 } };
  SlPoint closed[] = { { 3, y - 4 }, { 7, y }, { 3, y + 4 } };

  if (of_task)
    font.bold = gantt->timeline->snapshot->tasks[row->task].graph == gantt->timeline->graph;
  if (!of_task && row->pe >= 0 && gantt->input->expandable && !row->folded)
    sl_scene_add_line (gantt->scene, row->expanded ? open : closed, 3,
                       &(SlPen){ .stroke = theme->dim_ink, .width = 1.5 });
  if (!of_task && row->pe >= 0)
    sl_scene_add_rect (gantt->scene, (SlRect){ 14, y - 6, 4, one_line ? 12 : 30 }, 2,
                       &(SlPen){ .fill = sl_theme_series (theme, row->pe) });
  sl_chart_add_label (gantt->scene, 24, y, name_row (gantt, row), &font);
  font = (SlFont){ .size = of_task ? SL_CHART_TINY_SIZE : SL_CHART_SMALL_SIZE,
                   .color = theme->dim_ink,
                   .max_width = font.max_width };
  if (!one_line)
    sl_chart_add_label (gantt->scene, 24, y + 17, qualify_row (gantt, row), &font);
}

static void
add_heading_region (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlSnapshot *snapshot = gantt->timeline->snapshot;
  g_autofree char *tooltip = g_strconcat (name_row (gantt, row), "\n", qualify_row (gantt, row), NULL);
  SlRegion region = { SL_ROLE_LANE, .detail = row->expanded,
                      .rect = { 0, row->top, gantt->axis.x - 4, row->bottom - row->top },
                      .tooltip = tooltip };

  if (row->task >= 0 || row->resource >= 0)
    {
      region.role = row->task >= 0 ? SL_ROLE_TASK : SL_ROLE_NAME;
      region.id = row->task >= 0 ? snapshot->tasks[row->task].id : snapshot->resources[row->resource].id;
      region.detail = -1;
    }
  else
    region.id = snapshot->pes[row->pe].id;
  sl_scene_add_region (gantt->scene, &region);
}

void
sl_gantt_add_headings (const SlGantt *gantt)
{
  const SlTheme *theme = gantt->input->theme;

  for (guint i = 0; i < gantt->rows->len; i++)
    {
      const SlGanttRow *row = sl_gantt_get_row (gantt, i);
      SlFont font = get_compact_font (gantt, row);
      double indent = row->task < 0 ? 0 : gantt->axis.compact ? COMPACT_INDENT : 24;
      double half = sl_text_measure (name_row (gantt, row), &font).height / 2;

      sl_scene_set_element (gantt->scene, "lane", name_row (gantt, row));
      sl_chart_add_rule (gantt->scene, indent, row->top, gantt->axis.x + gantt->axis.width, row->top,
                         &(SlPen){ .stroke = row->task < 0 ? theme->border : theme->grid,
                                   .width = gantt->axis.compact ? 0.6 : 1 });
      if (gantt->axis.compact)
        sl_chart_add_label (gantt->scene, indent,
                            CLAMP (row->bar_top + row->bar_height / 2, row->top + half, row->bottom - half),
                            name_row (gantt, row), &font);
      else
        add_roomy_heading (gantt, row);
      add_heading_region (gantt, row);
    }
}
