/* The graphs view. Each graph is a group of the scene, so that a drag redraws only that one. */
#include <glib/gi18n.h>

#include "drawing/diagram/sl-annotations.h"
#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-diagram-views.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-headings.h"
#include "drawing/diagram/sl-path.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-route.h"
#include "drawing/diagram/sl-single.h"

/* The other groups have their graphs' ids as keys. */
#define NOTES_GROUP G_MAXUINT
#define RIVALS_GROUP (G_MAXUINT - 1)
#define MARGIN_GROUP (G_MAXUINT - 2)
#define HEADINGS_GROUP (G_MAXUINT - 3)

/* From the id of each task on the critical path to that of the next, or to 0. */
static GHashTable *
find_critical_path (const SlDiagram *diagram, const SlGraph *graph)
{
  GHashTable *steps = g_hash_table_new (NULL, NULL);
  const SlResult *result = diagram->input->result;
  int g =
      sl_diagram_shows (diagram, SL_OVERLAY_CRITICAL_PATH) ? sl_diagram_find_graph (diagram, graph->id) : -1;
  const SlExplanation *explanation = g >= 0 && g == diagram->focus ? result->graphs[g].explanation : NULL;
  SlId next = 0;

  for (guint i = explanation ? explanation->path->len : 0; i-- > 0;)
    {
      SlId task = result->snapshot->tasks[g_array_index (explanation->path, int, i)].id;

      g_hash_table_insert (steps, GUINT_TO_POINTER (task), GUINT_TO_POINTER (next));
      next = task;
    }
  return steps;
}

static void
draw_edge (SlDiagram *diagram, const SlEdge *edge, GArray *path, gboolean critical, GArray *flags)
{
  const SlTheme *theme = diagram->theme;
  const SlTask *from = sl_system_get_task (diagram->system, edge->from);
  const SlTask *to = sl_system_get_task (diagram->system, edge->to);
  SlPen pen = { .stroke = sl_color_mix (theme->dim_ink, theme->frame, 0.2), .width = 1.3 };
  g_autofree char *warning = NULL;

  if (!sl_diagram_pes_joined (diagram, from->pe, to->pe))
    {
      g_autoptr (GArray) line = sl_path_flatten (path);
      SlPoint middle = sl_line_point_at (line, 0.42);

      warning =
          g_strdup_printf (_ ("No link joins %s and %s."), sl_system_get_pe (diagram->system, from->pe)->name,
                           sl_system_get_pe (diagram->system, to->pe)->name);
      pen.stroke = theme->unproven;
      g_array_append_val (flags, middle);
    }
  if (critical)
    {
      diagram->keys |= SL_KEY_CRITICAL_EDGE;
      pen = (SlPen){ .stroke = sl_diagram_result_color (diagram, theme->critical), .width = 3 };
    }
  sl_scene_set_element (diagram->scene, critical ? "edge critical" : "edge", NULL);
  sl_path_draw (diagram->scene, path, &pen, critical ? 12 : 9,
                &(SlRegion){ .role = SL_ROLE_EDGE, .id = edge->id, .tooltip = warning });
}

static void
draw_edges (SlDiagram *diagram, const SlGraph *graph, const SlDag *dag, GHashTable *steps)
{
  g_autoptr (GPtrArray) paths = sl_route_edges (dag);
  g_autoptr (GArray) flags = g_array_new (FALSE, FALSE, sizeof (SlPoint));

  /* The critical ones go on top. */
  for (int critical = 0; critical < 2; critical++)
    for (guint e = 0; e < graph->edges->len; e++)
      {
        const SlEdge *edge = graph->edges->pdata[e];

        if (critical ==
            (g_hash_table_lookup (steps, GUINT_TO_POINTER (edge->from)) == GUINT_TO_POINTER (edge->to)))
          draw_edge (diagram, edge, paths->pdata[e], critical, flags);
      }
  for (guint i = 0; i < flags->len; i++)
    {
      SlPoint at = g_array_index (flags, SlPoint, i);

      diagram->keys |= SL_KEY_UNLINKED;
      sl_scene_add_rect (diagram->scene, sl_rect_grow ((SlRect){ at.x, at.y }, 10), 10,
                         &(SlPen){ .fill = diagram->theme->frame });
      sl_scene_add_icon (diagram->scene, SL_ICON_WARNING, (SlPoint){ at.x, at.y - 1 }, 14,
                         diagram->theme->unproven);
    }
}

static void
draw_framed (SlDiagram *diagram, const SlGraph *graph)
{
  g_auto (SlDag) dag = sl_frame_measure_cards (diagram->system, graph);
  g_auto (SlCounterpart) counterpart = sl_counterpart_find (diagram, graph);
  g_autofree char *change = sl_change_describe_graph (&counterpart, diagram->system, graph);
  g_autoptr (GHashTable) steps = find_critical_path (diagram, graph);
  SlFrameBox box = sl_frame_measure (diagram->system, graph, sl_dag_get_bounds (&dag));

  sl_frame_draw (diagram, graph, &box, change);
  if (graph->edges->len > 0)
    draw_edges (diagram, graph, &dag, steps);
  for (guint t = 0; t < graph->tasks->len; t++)
    {
      const SlTask *task = graph->tasks->pdata[t];
      g_autofree char *task_change = sl_change_describe_task (&counterpart, diagram->system, task);

      sl_card_draw (diagram, task, dag.boxes[t], g_hash_table_contains (steps, GUINT_TO_POINTER (task->id)),
                    task_change);
    }
}

static void
draw_graph (SlDiagram *diagram, const SlGraph *graph)
{
  if (sl_graph_is_single (graph))
    sl_single_draw (diagram, graph);
  else
    draw_framed (diagram, graph);
}

SlScene *
sl_graphs_view_build (const SlViewInput *input)
{
  SlScene *scene = sl_scene_new (input->theme);
  g_auto (SlDiagram) diagram = sl_diagram_init (scene, input);
  SlRect frames;

  for (guint g = 0; g < input->system->graphs->len; g++)
    {
      const SlGraph *graph = input->system->graphs->pdata[g];

      if (input->only_graph && graph->id != input->only_graph)
        continue;
      sl_scene_begin_group (scene, graph->id);
      draw_graph (&diagram, graph);
    }
  frames = sl_scene_get_bounds (scene);
  sl_scene_begin_group (scene, NOTES_GROUP);
  sl_notes_draw (&diagram, FALSE, input->only_graph ? &frames : NULL);
  sl_scene_begin_group (scene, HEADINGS_GROUP);
  if (!input->only_graph)
    sl_headings_draw (&diagram);
  sl_scene_begin_group (scene, RIVALS_GROUP);
  sl_rivals_draw (&diagram);
  sl_scene_begin_group (scene, MARGIN_GROUP);
  sl_omissions_draw (&diagram);
  sl_legend_draw (&diagram);
  return scene;
}

SlRect
sl_graphs_view_update (SlScene *scene, const SlViewInput *input, SlId graph)
{
  g_auto (SlDiagram) diagram = sl_diagram_init (scene, input);
  const SlGraph *found = sl_system_get_graph (input->system, graph);
  SlRect changed = sl_scene_get_group_bounds (scene, graph);
  SlRect arcs = sl_scene_get_group_bounds (scene, RIVALS_GROUP);

  sl_scene_begin_group (scene, graph);
  if (found && (!input->only_graph || input->only_graph == graph))
    draw_graph (&diagram, found);
  changed = sl_rect_union (changed, sl_scene_get_group_bounds (scene, graph));
  if (arcs.width > 0 && sl_rect_overlaps (changed, arcs))
    {
      sl_scene_begin_group (scene, RIVALS_GROUP);
      sl_rivals_draw (&diagram);
      changed =
          sl_rect_union (sl_rect_union (changed, arcs), sl_scene_get_group_bounds (scene, RIVALS_GROUP));
    }
  return sl_rect_grow (changed, 2);
}
