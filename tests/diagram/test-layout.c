/* Properties of the layout and of the edges' courses, on seeded random drawings. */
#include <math.h>

#include "drawing/diagram/sl-path.h"
#include "drawing/diagram/sl-rect-index.h"
#include "drawing/picture/sl-views.h"
#include "sl-drawing-checks.h"

static SlScene *
draw (SlViewKind kind, const SlSystem *system)
{
  return sl_view_build (kind, &(SlViewInput){ system, sl_theme_get (SL_STYLE_LIGHT) });
}

static void
check (const SlSystem *system)
{
  g_autoptr (SlScene) scene = draw (SL_VIEW_GRAPHS, system);

  sl_check_graphs (scene, system);
  sl_check_texts_apart (scene);
}

static SlTask *
task_at (const SlGraph *graph, int index)
{
  return graph->tasks->pdata[index];
}

static void
set_name (char **name, int length)
{
  g_free (*name);
  *name = g_strnfill (length, 'W');
}

static SlSystem *
random_system (GRand *random)
{
  SlSystem *system = sl_system_new (SL_UNIT_US);

  for (int g = g_rand_int_range (random, 1, 5); g > 0; g--)
    {
      int n = g_rand_int_range (random, 0, 16);
      SlGraph *graph = sl_test_add_graph (system, n);

      if (g_rand_int_range (random, 0, 4) == 0)
        set_name (&graph->name, g_rand_int_range (random, 1, 200));
      for (int to = 0; to < n; to++)
        {
          if (g_rand_int_range (random, 0, 4) == 0)
            set_name (&task_at (graph, to)->name, g_rand_int_range (random, 1, 100));
          for (int from = 0; from < to; from++)
            if (g_rand_double (random) < 1.4 / to)
              sl_test_add_edge (system, graph, from, to);
        }
    }
  return system;
}

static void
test_random_layouts (void)
{
  for (guint32 seed = 0; seed < 150; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (SlSystem) system = random_system (random), again = NULL;

      g_assert_true (sl_layout_complete (system, NULL));
      check (system);

      /* It is stable, and leaves nothing to separate. */
      again = sl_system_copy (system);
      g_assert_false (sl_layout_complete (again, NULL));
      sl_layout_graphs (again, 0, NULL);
      sl_layout_separate (again, 0);
      g_assert_true (sl_system_equal (system, again));
    }
}

static void
test_moved_cards (void)
{
  for (guint32 seed = 0; seed < 150; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (SlSystem) system = random_system (random);
      const SlGraph *graph = system->graphs->pdata[0];

      sl_layout_complete (system, NULL);
      for (int move = 0; graph->tasks->len > 0 && move < 3; move++)
        {
          SlTask *task = task_at (graph, g_rand_int_range (random, 0, (int) graph->tasks->len));
          SlRect before, after;

          task->position.x = g_rand_int_range (random, -300, 900);
          task->position.y = g_rand_int_range (random, -200, 500);
          before = sl_layout_get_rect (system, task->id);
          sl_layout_separate (system, task->id);
          after = sl_layout_get_rect (system, task->id);
          g_assert_true (before.x == after.x && before.y == after.y);
        }
      check (system);
    }
}

static void
test_completing_keeps_places (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  SlGraph *graph = sl_test_add_graph (system, 4);

  graph->position = (SlPosition){ TRUE, 500, 500 };
  task_at (graph, 1)->position = (SlPosition){ TRUE, 40, 60 };
  for (int t = 0; t < 4; t++)
    if (t != 1)
      sl_test_add_edge (system, graph, MIN (t, 1), MAX (t, 1));
  sl_test_add_graph (system, 3);
  sl_layout_complete (system, NULL);
  check (system);
  g_assert_true (graph->position.x == 500 && task_at (graph, 1)->position.x == 40 &&
                 task_at (graph, 1)->position.y == 60);
  g_assert_cmpfloat (task_at (graph, 0)->position.x, <, 40);
  g_assert_cmpfloat (task_at (graph, 3)->position.x, >, 40);
}

static GArray *
line_of (const SlRegion *region)
{
  /* Edges from one card share their first point. */
  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (SlPoint)), region->points + 1,
                              region->n_points - 1);
}

static void
test_trees_have_no_crossings (void)
{
  for (guint32 seed = 0; seed < 20; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
      SlGraph *graph = sl_test_add_graph (system, 18);
      g_autoptr (GPtrArray) edges = NULL;
      g_autoptr (SlScene) scene = NULL;

      /* Joins in one tree and forks in the next, in an order that says nothing of the shape. */
      for (int t = 1; t < 18; t++)
        {
          int parent = g_rand_int_range (random, 0, t) * 7 % 18, child = t * 7 % 18;

          sl_test_add_edge (system, graph, seed % 2 ? parent : child, seed % 2 ? child : parent);
        }
      sl_layout_complete (system, NULL);
      scene = draw (SL_VIEW_GRAPHS, system);
      edges = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_EDGE));
      for (guint i = 0; i < edges->len; i++)
        for (guint j = 0; j < i; j++)
          {
            g_autoptr (GArray) a = line_of (edges->pdata[i]), b = line_of (edges->pdata[j]);

            g_assert_cmpint (sl_line_count_crossings (a, b), ==, 0);
          }
    }
}

static void
check_compact (const SlSystem *system)
{
  g_autoptr (SlScene) scene = draw (SL_VIEW_GRAPHS, system);
  SlRect bounds = sl_scene_get_bounds (scene);

  sl_check_regions_apart (scene, SL_ROLE_TASK);
  sl_check_regions_apart (scene, SL_ROLE_GRAPH);
  g_assert_cmpfloat (fmax (bounds.width / bounds.height, bounds.height / bounds.width), <, 4);
}

static void
test_large_shapes (void)
{
  enum
  {
    CHAIN,
    FAN,
    LOOSE,
    SINGLES,
    HEAP,
    N = 3000
  };

  for (int shape = CHAIN; shape <= HEAP; shape++)
    {
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
      SlGraph *graph = sl_test_add_graph (system, shape == SINGLES ? 1 : N);

      for (int t = 1; t < N; t++)
        if (shape == CHAIN || shape == FAN)
          sl_test_add_edge (system, graph, shape == CHAIN ? t - 1 : 0, t);
        else if (shape == SINGLES)
          sl_test_add_graph (system, 1);
        else if (shape == HEAP)
          task_at (graph, t)->position.placed = TRUE;
      sl_layout_complete (system, NULL);
      sl_layout_separate (system, 0);
      check_compact (system);
    }
}

static void
test_wrapped_chain (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  SlGraph *graph = sl_test_add_graph (system, 60);

  for (int t = 1; t < 60; t++)
    sl_test_add_edge (system, graph, t - 1, t);
  sl_layout_complete (system, NULL);
  check (system);
  check_compact (system);
}

static SlSystem *
random_platform (GRand *random)
{
  SlSystem *system = sl_system_new (SL_UNIT_US);
  int n = g_rand_int_range (random, 2, 16);
  const SlGraph *graph = sl_test_add_graph (system, 40);

  for (int p = 1; p < n; p++)
    {
      SlPe *pe = sl_system_add_pe (system, "PE", g_rand_int_range (random, 0, 4) == 0);
      int first = g_rand_int_range (random, -1, p), second = g_rand_int_range (random, -2 * p, p);

      set_name (&pe->name, g_rand_int_range (random, 1, g_rand_boolean (random) ? 8 : 80));
      if (first >= 0)
        sl_system_add_link (system, pe->id, ((SlPe *) system->pes->pdata[first])->id);
      if (second >= 0 && second != first)
        sl_system_add_link (system, pe->id, ((SlPe *) system->pes->pdata[second])->id);
    }
  for (int t = 0; t < 40; t++)
    task_at (graph, t)->pe = t == 0 ? 0 : ((SlPe *) system->pes->pdata[g_rand_int_range (random, 0, n)])->id;
  return system;
}

static void
test_random_platforms (void)
{
  for (guint32 seed = 0; seed < 80; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (SlSystem) system = random_platform (random);
      g_autoptr (SlRectIndex) boxes = sl_rect_index_new ();
      g_autoptr (GPtrArray) rows = NULL;
      g_autoptr (SlScene) scene = NULL;

      sl_layout_platform (system, NULL);
      scene = draw (SL_VIEW_PLATFORM, system);
      sl_check_regions_apart (scene, SL_ROLE_PE);
      sl_check_regions_apart (scene, SL_ROLE_TASK);
      sl_check_texts_apart (scene);
      rows = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_TASK));
      g_assert_cmpuint (rows->len, ==, 40);
      for (guint p = 0; p < system->pes->len; p++)
        sl_rect_index_add (
            boxes, sl_rect_grow (sl_layout_get_rect (system, ((SlPe *) system->pes->pdata[p])->id), -0.1));
      for (guint l = 0; l < system->links->len; l++)
        {
          const SlRegion *link =
              sl_scene_find (scene, SL_ROLE_LINK, ((SlLink *) system->links->pdata[l])->id);

          g_assert_false (sl_rect_index_blocks (boxes, link->points, link->n_points));
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/layout/random", test_random_layouts);
  g_test_add_func ("/layout/moved-cards", test_moved_cards);
  g_test_add_func ("/layout/completing-keeps-places", test_completing_keeps_places);
  g_test_add_func ("/layout/trees-have-no-crossings", test_trees_have_no_crossings);
  g_test_add_func ("/layout/large-shapes", test_large_shapes);
  g_test_add_func ("/layout/wrapped-chain", test_wrapped_chain);
  g_test_add_func ("/layout/random-platforms", test_random_platforms);
  return g_test_run ();
}
