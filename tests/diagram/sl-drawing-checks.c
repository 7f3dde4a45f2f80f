#include "sl-drawing-checks.h"

#include <string.h>

#include "drawing/diagram/sl-rect-index.h"

void
sl_check_texts_apart (const SlScene *scene)
{
  g_autoptr (GArray) boxes = sl_scene_list_text_boxes (scene);
  g_autoptr (GPtrArray) texts = sl_scene_list_texts (scene);
  g_autoptr (SlRectIndex) earlier = sl_rect_index_new ();

  for (guint i = 0; i < boxes->len; i++)
    {
      /* A line's box has leading, which neighbours may share. */
      SlRect box = sl_rect_grow (g_array_index (boxes, SlRect, i), -0.75);

      if (sl_rect_index_hits (earlier, box, NULL))
        g_error ("“%s” at %g, %g overlaps another text", (char *) texts->pdata[i], box.x, box.y);
      sl_rect_index_add (earlier, box);
    }
}

static SlRectIndex *
index_regions (const SlScene *scene, SlRole role)
{
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (role));
  SlRectIndex *index = sl_rect_index_new ();

  for (guint i = 0; i < regions->len; i++)
    {
      SlRect rect = sl_rect_grow (((SlRegion *) regions->pdata[i])->rect, -0.1);

      g_assert_false (sl_rect_index_hits (index, rect, NULL));
      sl_rect_index_add (index, rect);
    }
  return index;
}

void
sl_check_regions_apart (const SlScene *scene, SlRole role)
{
  sl_rect_index_free (index_regions (scene, role));
}

static void
check_inside (SlRect outer, SlRect inner)
{
  g_assert_true (sl_rect_contains (outer, (SlPoint){ inner.x, inner.y }));
  g_assert_true (sl_rect_contains (outer, (SlPoint){ sl_rect_right (inner), sl_rect_bottom (inner) }));
}

static void
check_edge (const SlScene *scene, const SlEdge *edge, SlRect frame, SlRectIndex *cards)
{
  const SlRegion *line = sl_scene_find (scene, SL_ROLE_EDGE, edge->id);
  SlRect from = sl_scene_find (scene, SL_ROLE_TASK, edge->from)->rect;
  SlRect to = sl_scene_find (scene, SL_ROLE_TASK, edge->to)->rect;

  g_assert_true (sl_rect_contains (sl_rect_grow (from, 0.1), line->points[0]));
  g_assert_true (sl_rect_contains (sl_rect_grow (to, 0.1), line->points[line->n_points - 1]));
  g_assert_false (sl_rect_index_blocks (cards, line->points, line->n_points));
  check_inside (frame, line->rect);
}

void
sl_check_graphs (const SlScene *scene, const SlSystem *system)
{
  g_autoptr (SlRectIndex) cards = index_regions (scene, SL_ROLE_TASK);

  sl_check_regions_apart (scene, SL_ROLE_GRAPH);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];
      SlRect frame = sl_scene_find (scene, SL_ROLE_GRAPH, graph->id)->rect;
      SlRect header = sl_scene_find (scene, SL_ROLE_GRAPH_HEADER, graph->id)->rect;

      for (guint t = 0; t < graph->tasks->len; t++)
        {
          SlId id = ((SlTask *) graph->tasks->pdata[t])->id;
          SlRect card = sl_scene_find (scene, SL_ROLE_TASK, id)->rect,
                 expected = sl_layout_get_rect (system, id);

          g_assert_true (card.x == expected.x && card.y == expected.y && card.width == expected.width);
          g_assert_cmpint (sl_rect_overlaps (card, header), ==, graph->tasks->len == 1);
          check_inside (frame, card);
          check_inside (card, sl_scene_find (scene, SL_ROLE_NAME, id)->rect);
        }
      for (guint e = 0; e < graph->edges->len; e++)
        check_edge (scene, graph->edges->pdata[e], frame, cards);
    }
}

gboolean
sl_scene_says (const SlScene *scene, const char *part)
{
  g_autoptr (GPtrArray) texts = sl_scene_list_texts (scene);

  for (guint i = 0; i < texts->len; i++)
    if (strstr (texts->pdata[i], part))
      return TRUE;
  return FALSE;
}

SlGraph *
sl_test_add_graph (SlSystem *system, int n_tasks)
{
  g_autofree char *name = g_strdup_printf ("g%u", system->graphs->len);
  SlGraph *graph = sl_system_add_graph (system, name, 1000000);

  if (system->pes->len == 0)
    sl_system_add_pe (system, "CPU", FALSE);
  for (int t = 0; t < n_tasks; t++)
    {
      g_autofree char *task_name = g_strdup_printf ("t%d", t);
      SlTask *task = sl_system_add_task (system, graph, task_name);

      task->pe = ((SlPe *) system->pes->pdata[0])->id;
      task->wcet = 1;
    }
  return graph;
}

void
sl_test_add_edge (SlSystem *system, SlGraph *graph, int from, int to)
{
  sl_system_add_edge (system, graph, ((SlTask *) graph->tasks->pdata[from])->id,
                      ((SlTask *) graph->tasks->pdata[to])->id);
}
