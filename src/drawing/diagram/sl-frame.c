#include "drawing/diagram/sl-frame.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-outcome.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-slack-tag.h"
#include "drawing/diagram/sl-traits.h"

#define PADDING 16
/* Edges pass between the cards and the border. */
#define EDGE_PADDING 24
#define MIN_WIDTH 288
#define RESULT_WIDTH 320
#define RESULT_HEIGHT 36
/* In a very wide frame, the result stays within sight of the name. */
#define MAX_HEADER_WIDTH 2000
#define EMPTY_HEIGHT 80

static const SlFont name_font = { .size = 15, .bold = TRUE, .max_width = 320, .wrap = TRUE, .max_lines = 4 };

static void
add_time (GString *text, const char *format, SlTime time, SlUnit unit)
{
  g_autofree char *amount = sl_time_format_exact (time, unit);

  if (text->len > 0)
    g_string_append (text, " · ");
  g_string_append_printf (text, format, amount);
}

char *
sl_graph_describe_timing (const SlSystem *system, const SlGraph *graph)
{
  GString *text = g_string_new (NULL);

  add_time (text, graph->sporadic ? _ ("sporadic ≥ %s") : _ ("period %s"), graph->period, system->unit);
  if (graph->max_gap != SL_TIME_NONE)
    add_time (text, _ ("gap ≤ %s"), graph->max_gap, system->unit);
  if (graph->jitter != 0)
    add_time (text, _ ("jitter %s"), graph->jitter, system->unit);
  if (!sl_graph_is_single (graph) || sl_graph_deadline (graph) != graph->period)
    add_time (text, _ ("deadline %s"), sl_graph_deadline (graph), system->unit);
  /* A single card has a mark for it. */
  if (!sl_graph_is_single (graph) && (graph->clock || graph->offset != 0))
    {
      g_autofree char *phase = sl_graph_describe_phase (system, graph);

      g_string_append (text, " · ");
      g_string_append_printf (text, _ ("clock %s"), phase);
    }
  return g_string_free (text, FALSE);
}

static SlRect
measure_title (const SlSystem *system, const SlGraph *graph)
{
  g_autofree char *timing = sl_graph_describe_timing (system, graph);
  SlRect name = sl_text_measure (graph->name, &name_font);

  return (SlRect){ 0, 0,
                   fmax (name.width + 12 + sl_verdict_get_max_width (),
                         sl_text_measure (timing, &(SlFont){ SL_SMALL_TEXT }).width),
                   name.height + 18 };
}

SlDag
sl_frame_measure_cards (const SlSystem *system, const SlGraph *graph)
{
  g_autoptr (GHashTable) indices = g_hash_table_new (NULL, NULL);
  SlDag dag = { (int) graph->tasks->len, (int) graph->edges->len, g_new0 (SlRect, graph->tasks->len + 1),
                g_new0 (SlArrow, graph->edges->len + 1) };

  for (int t = 0; t < dag.n_nodes; t++)
    {
      const SlTask *task = graph->tasks->pdata[t];

      dag.boxes[t] = sl_card_measure (system, task);
      dag.boxes[t].x += graph->position.x;
      dag.boxes[t].y += graph->position.y;
      if (dag.n_arrows > 0)
        g_hash_table_insert (indices, GUINT_TO_POINTER (task->id), GINT_TO_POINTER (t));
    }
  for (int e = 0; e < dag.n_arrows; e++)
    {
      const SlEdge *edge = graph->edges->pdata[e];

      dag.arrows[e] =
          (SlArrow){ GPOINTER_TO_INT (g_hash_table_lookup (indices, GUINT_TO_POINTER (edge->from))),
                     GPOINTER_TO_INT (g_hash_table_lookup (indices, GUINT_TO_POINTER (edge->to))) };
    }
  return dag;
}

static double
padding_of (const SlGraph *graph)
{
  return graph->tasks->len > 1 ? EDGE_PADDING : PADDING;
}

static SlFrameBox
arrange_header (const SlGraph *graph, SlRect title, double x, double y, double width)
{
  double padding = padding_of (graph), inner = fmin (width, MAX_HEADER_WIDTH) - 2 * padding;
  SlFrameBox box = { .title = { x + padding, y + 12, title.width, title.height } };

  if (inner >= title.width + 32 + RESULT_WIDTH)
    box.result = (SlRect){ x + padding + inner - RESULT_WIDTH, y + 14, RESULT_WIDTH, RESULT_HEIGHT };
  else
    {
      box.title.width = inner;
      box.result = (SlRect){ x + padding, sl_rect_bottom (box.title) + 2, inner, RESULT_HEIGHT };
    }
  box.header = (SlRect){ x, y, width,
                         sl_grid_ceil (fmax (sl_rect_bottom (box.title), sl_rect_bottom (box.result)) - y) };
  return box;
}

SlFrameBox
sl_frame_split (const SlSystem *system, const SlGraph *graph, SlRect header)
{
  if (sl_graph_is_single (graph))
    return (SlFrameBox){ .header = header, .title = header, .result = header };
  return arrange_header (graph, measure_title (system, graph), header.x, header.y, header.width);
}

static SlFrameBox
surround (const SlSystem *system, const SlGraph *graph, SlRect cards)
{
  SlRect title = measure_title (system, graph);
  double padding = padding_of (graph), above = graph->tasks->len > 1 ? padding : SL_GRID;
  double width = fmax (MIN_WIDTH, sl_grid_ceil (fmax (title.width, cards.width) + 2 * padding));
  double header_height = arrange_header (graph, title, 0, 0, width).header.height;
  SlFrameBox box;

  if (graph->tasks->len == 0)
    cards =
        (SlRect){ graph->position.x + padding, graph->position.y + header_height + above, 0, EMPTY_HEIGHT };
  box = arrange_header (graph, title, cards.x - padding, cards.y - above - header_height, width);
  box.whole = box.header;
  box.whole.height += above + cards.height + padding;
  return box;
}

SlFrameBox
sl_frame_measure (const SlSystem *system, const SlGraph *graph, SlRect cards)
{
  return sl_graph_is_single (graph) ? (SlFrameBox){ .whole = cards } : surround (system, graph, cards);
}

/* On the lower border, away from the baseline's tag. */
static void
draw_slack (SlDiagram *diagram, const SlGraph *graph, SlRect frame, GString *tooltip)
{
  static const SlParameterKind kinds[] = { SL_PARAMETER_JITTER, SL_PARAMETER_PERIOD, SL_PARAMETER_OFFSET };
  SlRect row = { frame.x + PADDING, sl_rect_bottom (frame) - 5, frame.width - 2 * PADDING };

  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      sl_slack_tag_draw (diagram, kinds[i], graph->id, &row);
      sl_slack_tag_explain (diagram, kinds[i], graph->id, tooltip);
    }
}

static void
draw_title (SlDiagram *diagram, const SlGraph *graph, const SlFrameBox *box, int g, const char *tooltip)
{
  g_autofree char *timing = sl_graph_describe_timing (diagram->system, graph);
  gboolean stacked = box->result.x == box->title.x;
  SlFont font = name_font;
  SlRect name;

  font.color = diagram->theme->ink;
  name = sl_scene_add_text (diagram->scene, box->title.x, box->title.y, graph->name, &font);
  sl_scene_add_text (diagram->scene, name.x, sl_rect_bottom (name) + 3, timing,
                     &(SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink });
  if (g >= 0)
    sl_scene_add_verdict (diagram->scene, stacked ? sl_rect_right (box->title) : sl_rect_right (name) + 12,
                          name.y - 1.5, stacked ? SL_ALIGN_RIGHT : SL_ALIGN_LEFT,
                          diagram->input->result->graphs[g].verdict, diagram->input->stale);
  name.width = fmax (name.width, 48);
  sl_diagram_mark (diagram, SL_ROLE_NAME, graph->id, name, tooltip);
}

void
sl_frame_draw (SlDiagram *diagram, const SlGraph *graph, const SlFrameBox *box, const char *change)
{
  const SlTheme *theme = diagram->theme;
  int g = sl_diagram_find_graph (diagram, graph->id);
  g_autoptr (GString) tooltip = g_string_new (graph->name);
  SlPen pen = { theme->frame, sl_color_mix (theme->border, theme->frame, 0.35), 1 };

  if (sl_diagram_is_troubled (diagram, g, &pen.stroke))
    pen.width = 1.5;
  sl_scene_set_element (diagram->scene, "graph", graph->name);
  sl_tile_draw (diagram, box->whole, box->header, graph->name, sl_diagram_get_verdict (diagram, graph->id),
                sl_color_mix (theme->frame, theme->grid, 0.6));
  sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);
  sl_scene_add_rect (diagram->scene, box->whole, 12, &pen);

  if (graph->description)
    sl_tooltip_add (tooltip, "%s", graph->description);
  if (g >= 0)
    sl_outcome_draw (diagram, g, box->result, tooltip);
  draw_slack (diagram, graph, box->whole, tooltip);
  sl_change_draw (diagram, change,
                  (SlRect){ box->title.x, box->header.y - 8, box->header.width - 2 * padding_of (graph) },
                  tooltip);
  if (graph->tasks->len == 0)
    sl_scene_add_text (diagram->scene, sl_rect_center (box->whole).x, sl_rect_bottom (box->header) + 28,
                       _ ("No tasks yet"), &(SlFont){ 13, FALSE, theme->dim_ink, SL_ALIGN_CENTER });
  sl_diagram_mark (diagram, SL_ROLE_GRAPH, graph->id, box->whole, NULL);
  sl_diagram_mark (diagram, SL_ROLE_GRAPH_HEADER, graph->id, box->header, tooltip->str);
  draw_title (diagram, graph, box, g, tooltip->str);
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);
}
