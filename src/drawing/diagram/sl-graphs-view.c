/* The graphs view. Each graph is a group of the scene, so that a drag redraws only that one. */
#include "drawing/diagram/sl-annotations.h"
#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-chain-box.h"
#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-data-edges.h"
#include "drawing/diagram/sl-diagram-views.h"
#include "drawing/diagram/sl-edges.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-headings.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-single.h"

/* The other groups have the ids of their graphs or chains as keys. */
#define NOTES_GROUP G_MAXUINT
#define RIVALS_GROUP (G_MAXUINT - 1)
#define MARGIN_GROUP (G_MAXUINT - 2)
#define HEADINGS_GROUP (G_MAXUINT - 3)
#define DATA_GROUP (G_MAXUINT - 4)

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

/* While a chain is selected, all that is drawn so far in @box fades, with the tags on its border. */
static void
dim (SlDiagram *diagram, SlRect box)
{
  sl_scene_set_element (diagram->scene, "veil", NULL);
  sl_scene_add_rect (diagram->scene, sl_rect_grow (box, 11), 0,
                     &(SlPen){ .fill = sl_color_fade (diagram->theme->background, SL_DIMMING) });
}

static gboolean
passes_through (const SlSystem *system, const SlChain *chain, SlId id)
{
  for (guint i = 0; i < chain->steps->len; i++)
    {
      const SlTask *task = sl_system_get_task (system, g_array_index (chain->steps, SlId, i));

      if (task && (task->id == id || task->graph == id))
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_dimmed (const SlDiagram *diagram, SlId id)
{
  return diagram->chain && !diagram->input->only_chain &&
         !passes_through (diagram->system, diagram->chain, id);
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
    sl_edges_draw (diagram, graph, &dag, steps);
  /* First what fades, and then the steps of the selected chain. */
  for (int dimmed = 1; dimmed >= 0; dimmed--)
    {
      for (guint t = 0; t < graph->tasks->len; t++)
        {
          const SlTask *task = graph->tasks->pdata[t];
          g_autofree char *task_change = NULL;

          if (is_dimmed (diagram, task->id) != dimmed)
            continue;
          task_change = sl_change_describe_task (&counterpart, diagram->system, task);
          sl_card_draw (diagram, task, dag.boxes[t],
                        g_hash_table_contains (steps, GUINT_TO_POINTER (task->id)), task_change);
        }
      if (dimmed && is_dimmed (diagram, 0))
        dim (diagram, box.whole);
    }
}

static void
draw_graph (SlDiagram *diagram, const SlGraph *graph)
{
  const SlViewInput *input = diagram->input;

  if (input->only_graph
          ? graph->id != input->only_graph
          : input->only_chain && diagram->chain && !passes_through (input->system, diagram->chain, graph->id))
    return;
  if (!sl_graph_is_single (graph))
    draw_framed (diagram, graph);
  else
    {
      SlRect box = sl_single_draw (diagram, graph);

      if (is_dimmed (diagram, graph->id))
        dim (diagram, box);
    }
}

static void
draw_chain (SlDiagram *diagram, const SlChain *chain)
{
  if (diagram->input->only_chain && chain != diagram->chain)
    return;
  sl_chain_box_draw (diagram, chain);
  if (diagram->chain && diagram->chain != chain)
    dim (diagram, sl_chain_box_measure (diagram->system, chain));
}

SlScene *
sl_graphs_view_build (const SlViewInput *input)
{
  const SlSystem *system = input->system;
  SlScene *scene = sl_scene_new (input->theme);
  g_auto (SlDiagram) diagram = sl_diagram_init (scene, input);
  gboolean is_part = input->only_graph || input->only_chain;
  SlRect frames;

  for (guint g = 0; g < system->graphs->len; g++)
    {
      sl_scene_begin_group (scene, ((SlGraph *) system->graphs->pdata[g])->id);
      draw_graph (&diagram, system->graphs->pdata[g]);
    }
  frames = sl_scene_get_bounds (scene);
  for (guint c = 0; c < system->chains->len && !input->only_graph; c++)
    {
      sl_scene_begin_group (scene, ((SlChain *) system->chains->pdata[c])->id);
      draw_chain (&diagram, system->chains->pdata[c]);
    }
  sl_scene_begin_group (scene, NOTES_GROUP);
  sl_notes_draw (&diagram, FALSE, is_part ? &frames : NULL);
  sl_scene_begin_group (scene, HEADINGS_GROUP);
  if (!is_part)
    sl_headings_draw (&diagram);
  sl_scene_begin_group (scene, DATA_GROUP);
  if (!input->only_graph)
    sl_data_edges_draw (&diagram);
  sl_scene_begin_group (scene, RIVALS_GROUP);
  sl_rivals_draw (&diagram);
  sl_scene_begin_group (scene, MARGIN_GROUP);
  sl_omissions_draw (&diagram);
  sl_legend_draw (&diagram);
  return scene;
}

/* Draws a group of lines again if it touches @changed, and returns all that has then changed. */
static SlRect
redraw_lines (SlDiagram *diagram, guint group, void (*draw) (SlDiagram *), SlRect changed)
{
  SlRect before = sl_scene_get_group_bounds (diagram->scene, group);

  if (before.width <= 0 || !sl_rect_overlaps (changed, before))
    return changed;
  sl_scene_begin_group (diagram->scene, group);
  draw (diagram);
  return sl_rect_union (sl_rect_union (changed, before), sl_scene_get_group_bounds (diagram->scene, group));
}

SlRect
sl_graphs_view_update (SlScene *scene, const SlViewInput *input, SlId graph)
{
  g_auto (SlDiagram) diagram = sl_diagram_init (scene, input);
  const SlGraph *found = sl_system_get_graph (input->system, graph);
  SlRect changed = sl_scene_get_group_bounds (scene, graph);
  gboolean in_chain = FALSE;

  sl_scene_begin_group (scene, graph);
  if (found)
    draw_graph (&diagram, found);
  changed = sl_rect_union (changed, sl_scene_get_group_bounds (scene, graph));
  for (guint c = 0; c < input->system->chains->len; c++)
    in_chain |= passes_through (input->system, input->system->chains->pdata[c], graph);
  if (in_chain)
    changed = redraw_lines (&diagram, DATA_GROUP, sl_data_edges_draw, changed);
  return sl_rect_grow (redraw_lines (&diagram, RIVALS_GROUP, sl_rivals_draw, changed), 2);
}
