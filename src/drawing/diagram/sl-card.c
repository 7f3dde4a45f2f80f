#include "drawing/diagram/sl-card.h"

#include <math.h>

#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-single.h"
#include "drawing/diagram/sl-slack-tag.h"

#define MIN_WIDTH 168
#define BASE_HEIGHT 80

SlRect
sl_card_measure (const SlSystem *system, const SlTask *task)
{
  const SlGraph *graph = sl_system_get_graph (system, task->graph);
  g_auto (SlCardFace) face = sl_card_face_new (system, task);
  double width = fmax (face.mapping_width, sl_small_text_width (face.times) + SL_CARD_BOUND_WIDTH);

  if (sl_graph_is_single (graph))
    return sl_single_measure (system, graph, &face);
  width = fmax (MIN_WIDTH, sl_grid_ceil (fmax (width, face.least_width) + 2 * face.padding));
  return (SlRect){ task->position.x, task->position.y, width,
                   BASE_HEIGHT + sl_card_face_get_extra_height (&face, width) };
}

SlColor
sl_range_get_color (const SlTheme *theme, int range)
{
  const SlColor colors[] = { sl_color_mix (theme->card, theme->dim_ink, 0.55),
                             sl_color_mix (theme->card, theme->accent, 0.7), theme->critical };

  return colors[range];
}

/* The bars of one graph's cards share a scale, from the activation to its bound. */
static void
draw_ranges (SlDiagram *diagram, int task, SlRect area)
{
  const SlResult *result = diagram->input->result;
  const SlTaskResult *found = &result->tasks[task];
  const SlRange ranges[] = { found->release, found->start, found->finish };
  int graph = result->snapshot->tasks[task].graph;
  SlTime bound = result->graphs[graph].wcrt;
  double scale =
      (double) MAX (1, bound == SL_TIME_UNBOUNDED ? result->snapshot->graphs[graph].deadline : bound);

  diagram->keys |= SL_KEY_RANGES;
  sl_scene_add_rect (diagram->scene, area, 0, &(SlPen){ .fill = sl_color_fade (diagram->theme->grid, 0.55) });
  for (int i = 0; i < 3; i++)
    {
      double from = fmin ((double) ranges[i].earliest / scale, 1) * (area.width - 2);
      double to = fmin ((double) ranges[i].latest / scale, 1) * (area.width - 2) + 2;
      SlColor color = sl_diagram_result_color (diagram, sl_range_get_color (diagram->theme, i));

      sl_scene_add_rect (diagram->scene,
                         (SlRect){ area.x + from, area.y + i * area.height / 3, to - from, area.height / 3 },
                         0, &(SlPen){ .fill = color });
    }
}

void
sl_card_draw (SlDiagram *diagram, const SlTask *task, SlRect box, gboolean critical, const char *change)
{
  const SlTheme *theme = diagram->theme;
  g_auto (SlCardFace) face = sl_card_face_new (diagram->system, task);
  g_autoptr (GString) tooltip = sl_task_describe (diagram, task);
  double bottom = sl_rect_bottom (box);
  int t = sl_diagram_shows (diagram, SL_OVERLAY_BOUNDS) ? sl_diagram_find_task (diagram, task->id) : -1;
  SlPen pen = sl_card_get_pen (diagram, task);
  SlRect name, times, row;

  if (critical)
    {
      pen.stroke = sl_diagram_result_color (diagram, theme->critical);
      pen.width = 2;
    }
  sl_scene_set_element (diagram->scene, critical ? "task critical" : "task", task->name);
  sl_scene_set_detail (diagram->scene, SL_DETAIL_OVERVIEW);
  sl_scene_add_rect (
      diagram->scene, box, 0,
      &(SlPen){ .fill = sl_color_mix (theme->card, sl_diagram_get_pe_color (diagram, task->pe), 0.35) });
  sl_scene_add_text (diagram->scene, box.x + 6, box.y + 4, task->name,
                     &(SlFont){ 27, FALSE, theme->ink, SL_ALIGN_LEFT, box.width - 12, TRUE, 2 });
  sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);

  name = sl_card_draw_body (diagram, &face, box, pen);
  row = (SlRect){ name.x, sl_rect_bottom (name) + 5, name.width };
  sl_card_draw_chip (diagram, &face, row);
  sl_scene_add_text (diagram->scene, sl_rect_right (row), row.y + 0.8, face.priority,
                     &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink, SL_ALIGN_RIGHT });
  row.y += t >= 0 ? 19 : 23;
  times = sl_scene_add_text (diagram->scene, row.x, row.y, face.times,
                             &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink });
  if (t >= 0)
    {
      sl_card_draw_bound (diagram, diagram->input->result->tasks[t].finish.latest,
                          (SlRect){ row.x + times.width + 4, row.y, row.width - times.width - 4 });
      draw_ranges (diagram, t, (SlRect){ row.x, bottom - 17, row.width, 9 });
    }
  row.y += SL_CARD_LINE - 1;
  sl_card_draw_extras (diagram, &face, row);
  sl_card_draw_tag (diagram, task, (SlRect){ row.x, box.y - 10, row.width }, change);
  sl_slack_tag_draw (diagram, SL_PARAMETER_WCET, task->id, &(SlRect){ row.x, bottom - 6, row.width });
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);

  if (change)
    sl_tooltip_add (tooltip, "%s", change);
  sl_diagram_mark (diagram, SL_ROLE_TASK, task->id, box, tooltip->str);
  sl_diagram_mark (diagram, SL_ROLE_NAME, task->id, name, tooltip->str);
}
