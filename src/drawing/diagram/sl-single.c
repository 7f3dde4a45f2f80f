#include "drawing/diagram/sl-single.h"

#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-outcome.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-slack-tag.h"

#define MIN_WIDTH 248
#define BASE_HEIGHT 88
/* The lines of the period and of the verdict. */
#define FOOT_HEIGHT 40

static const SlFont graph_font = { .size = SL_SMALL_TEXT, .bold = TRUE, .max_width = 240 };

static gboolean
has_own_name (const SlGraph *graph, const SlTask *task)
{
  return strcmp (graph->name, task->name) != 0;
}

SlRect
sl_single_measure (const SlSystem *system, const SlGraph *graph, const SlCardFace *face)
{
  g_autofree char *timing = sl_graph_describe_timing (system, graph);
  gboolean named = has_own_name (graph, face->task);
  double width = fmax (face->mapping_width + 12 + sl_small_text_width (face->times),
                       sl_small_text_width (timing) + 6 + SL_CARD_BOUND_WIDTH);

  if (named)
    width = fmax (width, sl_text_measure (graph->name, &graph_font).width);
  width = fmax (MIN_WIDTH, sl_grid_ceil (fmax (width, face->least_width) + 2 * face->padding));
  return (SlRect){ face->task->position.x, face->task->position.y, width,
                   BASE_HEIGHT + sl_card_face_get_extra_height (face, width) + (named ? SL_CARD_LINE : 0) };
}

static char *
describe_change (const SlDiagram *diagram, const SlGraph *graph)
{
  g_auto (SlCounterpart) counterpart = sl_counterpart_find (diagram, graph);
  g_autofree char *of_graph = sl_change_describe_graph (&counterpart, diagram->system, graph);
  g_autofree char *of_task = sl_change_describe_task (&counterpart, diagram->system, graph->tasks->pdata[0]);

  if (of_graph && of_task)
    return g_strconcat (of_task, " · ", of_graph, NULL);
  return g_strdup (of_task ? of_task : of_graph);
}

static void
draw_tags (SlDiagram *diagram, const SlGraph *graph, SlRect inner, GString *tooltip)
{
  const SlTask *task = graph->tasks->pdata[0];
  g_autofree char *change = describe_change (diagram, graph);
  SlRect above = { inner.x, inner.y - 10, inner.width };
  SlRect below = { inner.x, sl_rect_bottom (inner) - 5, inner.width };

  sl_slack_tag_draw (diagram, SL_PARAMETER_WCET, task->id, &below);
  sl_slack_tag_draw (diagram, SL_PARAMETER_JITTER, graph->id, &below);
  sl_slack_tag_draw (diagram, SL_PARAMETER_PERIOD, graph->id, &above);
  sl_slack_tag_draw (diagram, SL_PARAMETER_OFFSET, graph->id, &above);
  sl_slack_tag_explain (diagram, SL_PARAMETER_OFFSET, graph->id, tooltip);
  sl_slack_tag_explain (diagram, SL_PARAMETER_JITTER, graph->id, tooltip);
  sl_slack_tag_explain (diagram, SL_PARAMETER_PERIOD, graph->id, tooltip);
  sl_card_draw_tag (diagram, task, above, change);
  if (change)
    sl_tooltip_add (tooltip, "%s", change);
}

/* The graph's part of the card. Returns where its name, or else its period, stands. */
static SlRect
draw_foot (SlDiagram *diagram, const SlGraph *graph, SlRect foot, GString *tooltip)
{
  g_autofree char *timing = sl_graph_describe_timing (diagram->system, graph);
  int g = sl_diagram_find_graph (diagram, graph->id);
  double y = sl_rect_bottom (foot) - FOOT_HEIGHT + 3;
  SlRect words = sl_scene_add_text (diagram->scene, foot.x, y, timing,
                                    &(SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink });
  SlFont font = graph_font;

  if (graph->description)
    sl_tooltip_add (tooltip, "%s", graph->description);
  if (g >= 0)
    {
      SlTime bound = diagram->input->result->graphs[g].wcrt;

      if (bound == SL_TIME_UNBOUNDED || sl_diagram_shows (diagram, SL_OVERLAY_BOUNDS))
        sl_card_draw_bound (diagram, bound,
                            (SlRect){ sl_rect_right (words) + 4, y, foot.width - words.width - 4 });
      sl_outcome_draw_line (diagram, g, (SlRect){ foot.x, y + 13, foot.width }, tooltip);
    }
  font.color = diagram->theme->dim_ink;
  if (foot.height > FOOT_HEIGHT)
    words = sl_scene_add_text (diagram->scene, foot.x, foot.y + 4, graph->name, &font);
  return words;
}

SlRect
sl_single_draw (SlDiagram *diagram, const SlGraph *graph)
{
  const SlTheme *theme = diagram->theme;
  const SlTask *task = graph->tasks->pdata[0];
  g_auto (SlCardFace) face = sl_card_face_new (diagram->system, task);
  g_autoptr (GString) tooltip = sl_task_describe (diagram, task);
  SlRect box = sl_single_measure (diagram->system, graph, &face), name, row, foot, graph_name;
  SlFont font = { SL_SMALL_TEXT, FALSE, theme->dim_ink };
  SlPen pen = sl_card_get_pen (diagram, task);

  box.x += graph->position.x;
  box.y += graph->position.y;
  if (sl_diagram_is_troubled (diagram, sl_diagram_find_graph (diagram, graph->id), &pen.stroke))
    pen = (SlPen){ sl_color_mix (theme->card, pen.stroke, 0.06), pen.stroke, 2 };
  sl_scene_set_element (diagram->scene, "task single", task->name);
  sl_tile_draw (diagram, box, box, graph->name, sl_diagram_get_verdict (diagram, graph->id),
                sl_color_mix (theme->card, sl_diagram_get_pe_color (diagram, task->pe), 0.2));
  sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);

  name = sl_card_draw_body (diagram, &face, box, pen);
  row = (SlRect){ name.x, sl_rect_bottom (name) + 5, name.width };
  sl_scene_add_text (diagram->scene, sl_card_draw_chip (diagram, &face, row) + 8, row.y + 0.8, face.priority,
                     &font);
  font.align = SL_ALIGN_RIGHT;
  sl_scene_add_text (diagram->scene, sl_rect_right (row), row.y + 0.8, face.times, &font);
  row.y += SL_CARD_LINE + 2;
  sl_card_draw_extras (diagram, &face, row);

  foot = (SlRect){ row.x, 0, row.width, FOOT_HEIGHT + (has_own_name (graph, task) ? SL_CARD_LINE : 0) };
  foot.y = sl_rect_bottom (box) - foot.height;
  sl_scene_add_rect (diagram->scene, (SlRect){ foot.x, foot.y, foot.width, 1 }, 0,
                     &(SlPen){ .fill = theme->grid });
  graph_name = draw_foot (diagram, graph, foot, tooltip);
  draw_tags (diagram, graph, (SlRect){ row.x, box.y, row.width, box.height }, tooltip);
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);

  sl_diagram_mark (diagram, SL_ROLE_GRAPH, graph->id, box, NULL);
  sl_diagram_mark (diagram, SL_ROLE_GRAPH_HEADER, graph->id, foot, NULL);
  sl_diagram_mark (diagram, SL_ROLE_TASK, task->id, box, tooltip->str);
  sl_diagram_mark (diagram, SL_ROLE_NAME, graph->id, graph_name, NULL);
  sl_diagram_mark (diagram, SL_ROLE_NAME, task->id, name, NULL);
  return box;
}
