/* What the graphs and the platform views say. */
#include "analysis/advice/sl-slack.h"
#include "analysis/search/sl-search.h"
#include "drawing/picture/sl-views.h"
#include "drawing/sl-export.h"
#include "model/sl-edit.h"
#include "sl-drawing-checks.h"

#define EVERY_OVERLAY (SL_OVERLAY_DEFAULT | SL_OVERLAY_SLACK | SL_OVERLAY_LEGEND)

typedef struct
{
  SlSystem *system;
  SlResult *result;
  SlViewInput input;
} Case;

static void
case_clear (Case *c)
{
  sl_system_free (c->system);
  sl_result_unref (c->result);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Case, case_clear)

static Case
case_new (SlSystem *system, const char *method)
{
  g_autoptr (SlResult) bounds = sl_test_analyze (system, method);
  SlResult *result = sl_search (bounds, &(SlSearchOptions){ .steps = 300 }, NULL);

  sl_layout_complete (system, NULL);
  return (
      Case){ system, result, { system, sl_theme_get (SL_STYLE_LIGHT), result, .overlays = EVERY_OVERLAY } };
}

/* The selected g0 is a chain of 10 and 20 µs with a bound of 40, in which t2 preempts t1 twice. */
static Case
paper_case (const char *method)
{
  Case c = case_new (sl_test_load ("tests/cases/paper-underestimation1.xml"), method);

  c.input.selection = &c.result->snapshot->graphs[0].id;
  c.input.n_selection = 1;
  return c;
}

static SlTask *
find_task (const SlSystem *system, const char *graph, const char *task)
{
  return sl_graph_find_task (sl_system_find_graph (system, graph), task);
}

static gboolean
says (SlViewKind kind, const Case *c, const char *part)
{
  g_autoptr (SlScene) scene = sl_view_build (kind, &c->input);

  sl_check_texts_apart (scene);
  return sl_scene_says (scene, part);
}

static void
check_labels (const Case *c, const SlViewInput *input)
{
  g_autoptr (SlScene) graphs = sl_graphs_view_build (input), platform = sl_platform_view_build (input);
  g_autoptr (GPtrArray) rivals = sl_scene_list_regions (graphs, NULL, SL_ROLE_BIT (SL_ROLE_RIVAL));

  sl_check_texts_apart (graphs);
  sl_check_texts_apart (platform);
  sl_check_regions_apart (platform, SL_ROLE_PE);
  if (!input->only_graph)
    sl_check_graphs (graphs, c->system);
  for (guint i = 0; i < rivals->len; i++)
    {
      const SlRegion *label = rivals->pdata[i];
      g_autoptr (GPtrArray) cards = sl_scene_list_regions (graphs, &label->rect, SL_ROLE_BIT (SL_ROLE_TASK));

      g_assert_true (label->points || cards->len == 0);
    }
}

static void
test_file (gconstpointer path)
{
  g_auto (Case) c = case_new (sl_test_load (path), NULL);

  g_autoptr (SlSlack) slack = sl_slack_new (c.system, c.result->snapshot, NULL, NULL);

  c.input.slack = slack;
  check_labels (&c, &c.input);
  for (int g = 0; g < c.result->snapshot->n_graphs; g++)
    {
      SlViewInput input = c.input;

      input.only_graph = c.result->snapshot->graphs[g].id;
      check_labels (&c, &input);
    }
  for (int t = 0; t < c.result->snapshot->n_tasks; t++)
    {
      SlViewInput input = c.input;

      input.selection = &c.result->snapshot->tasks[t].id;
      input.n_selection = 1;
      check_labels (&c, &input);
    }
}

static void
test_overlays_one_by_one (void)
{
  const struct
  {
    SlOverlays overlay;
    const char *sign;
  } signs[] = { { SL_OVERLAY_BOUNDS, "Bound 40 µs" },   { SL_OVERLAY_BOUNDS, "≤ 40 µs" },
                { SL_OVERLAY_BOUNDS, "seen 40 µs" },    { SL_OVERLAY_CRITICAL_PATH, "Critical path" },
                { SL_OVERLAY_PREEMPTIONS, "2 × 5 µs" }, { SL_OVERLAY_LEGEND, "[BCET, WCET]" } };
  g_auto (Case) c = paper_case (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (signs); i++)
    {
      c.input.overlays = signs[i].overlay | SL_OVERLAY_LEGEND;
      g_assert_true (says (SL_VIEW_GRAPHS, &c, signs[i].sign));
      c.input.overlays = EVERY_OVERLAY & ~signs[i].overlay;
      g_assert_false (says (SL_VIEW_GRAPHS, &c, signs[i].sign));
    }
}

static void
test_arc_joins_rival_and_victim (void)
{
  g_auto (Case) c = paper_case (NULL);
  SlId rival = find_task (c.system, "g1", "t2")->id;
  g_autoptr (SlScene) scene = sl_graphs_view_build (&c.input);
  const SlRegion *arc = sl_scene_find (scene, SL_ROLE_RIVAL, rival);

  g_assert_cmpuint (sl_scene_hit (scene, arc->points[arc->n_points - 1], 1, SL_ROLE_BIT (SL_ROLE_TASK))->id,
                    ==, find_task (c.system, "g0", "t1")->id);
  g_assert_cmpstr (arc->tooltip, ==, "t2 (g1) delays t1 for up to 2 × 5 µs.");

  c.input.selection = &rival;
  c.input.n_selection = 1;
  g_assert_false (says (SL_VIEW_GRAPHS, &c, "2 × 5 µs"));
}

static void
test_doubts (void)
{
  g_auto (Case) refuted = paper_case ("yen-wolf"), unsafe = paper_case ("hpa-paper");
  g_auto (Case) awkward = case_new (sl_test_load ("tests/diagram/awkward.xml"), NULL);

  refuted.input.overlays = awkward.input.overlays = 0;
  g_assert_true (says (SL_VIEW_GRAPHS, &refuted, "yen-wolf is refuted"));
  g_assert_true (says (SL_VIEW_GRAPHS, &unsafe, "hpa-paper is not safe"));
  g_assert_false (says (SL_VIEW_GRAPHS, &unsafe, "Meets") || says (SL_VIEW_GRAPHS, &unsafe, "≤") ||
                  says (SL_VIEW_GRAPHS, &unsafe, "Bound"));
  g_assert_true (says (SL_VIEW_GRAPHS, &awkward, "lossy import"));
  g_assert_true (says (SL_VIEW_GRAPHS, &awkward, "Twelve messages"));
  g_assert_true (says (SL_VIEW_GRAPHS, &awkward, "No bound") && says (SL_VIEW_GRAPHS, &awkward, "120"));
  g_assert_true (says (SL_VIEW_PLATFORM, &awkward, "load 120 %"));
}

static void
test_unlinked_edges_are_flagged (void)
{
  g_auto (Case) c = case_new (sl_test_load ("data/examples/brake-by-wire.xml"), NULL);

  g_assert_false (says (SL_VIEW_GRAPHS, &c, "No link"));
  sl_system_remove (c.system, ((SlLink *) c.system->links->pdata[0])->id);
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "No link"));
}

static void
test_changes (void)
{
  g_auto (Case) old = paper_case (NULL);
  SlSystem *system = sl_system_copy (old.system);
  g_auto (Case) c = (find_task (system, "g0", "t1")->wcet = 22, case_new (system, NULL));
  g_auto (Case) finer = (system = sl_system_copy (c.system), sl_edit_set_unit (system, SL_UNIT_NS, NULL),
                         case_new (system, NULL));

  c.input.previous = old.result;
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "+2 µs"));
  g_assert_false (says (SL_VIEW_GRAPHS, &c, "WCET was"));
  old.input.baseline = c.result;
  g_assert_true (says (SL_VIEW_GRAPHS, &old, "−2 µs") && says (SL_VIEW_GRAPHS, &old, "WCET was 22 µs"));

  g_assert_false (says (SL_VIEW_PLATFORM, &old, "Was"));
  ((SlPe *) old.system->pes->pdata[0])->policy = SL_POLICY_NON_PREEMPTIVE;
  g_assert_true (says (SL_VIEW_PLATFORM, &old, "Was preemptive"));

  /* Another unit is no change. */
  finer.input.baseline = c.result;
  g_assert_false (says (SL_VIEW_GRAPHS, &finer, "was") || says (SL_VIEW_GRAPHS, &finer, "+"));
}

static GBytes *
to_svg (SlScene *taken)
{
  g_autoptr (SlScene) scene = taken;

  return sl_export (scene, SL_PICTURE_SVG, NULL, NULL);
}

static void
test_stale_has_no_verdict_colour (void)
{
  g_auto (Case) c = paper_case (NULL);

  c.input.overlays = SL_OVERLAY_DEFAULT;
  for (int stale = 0; stale < 2; stale++)
    {
      g_autoptr (GBytes) svg = NULL;

      c.input.stale = stale;
      svg = to_svg (sl_graphs_view_build (&c.input));
      g_assert_cmpint (
          !g_strstr_len (g_bytes_get_data (svg, NULL), (gssize) g_bytes_get_size (svg), "#17794d"), ==,
          stale);
    }

  /* A stale result may name what is gone, and lack what is new. */
  sl_system_remove (c.system, find_task (c.system, "g0", "t1")->id);
  sl_test_add_graph (c.system, 2);
  sl_layout_complete (c.system, NULL);
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "g2"));
}

static void
test_update_equals_rebuild (void)
{
  g_auto (Case) c = case_new (sl_test_load ("data/examples/brake-by-wire.xml"), NULL);
  SlTask *task = find_task (c.system, "Service brake", "Demand");
  g_autoptr (GBytes) updated = NULL, rebuilt = NULL;
  SlScene *scene;
  SlRect changed;

  c.input.overlays = SL_OVERLAY_DEFAULT;
  scene = sl_graphs_view_build (&c.input);
  task->position.y -= 300;
  changed = sl_graphs_view_update (scene, &c.input, task->graph);
  g_assert_true (sl_rect_contains (changed, sl_rect_center (sl_layout_get_rect (c.system, task->id))));
  updated = to_svg (scene);
  rebuilt = to_svg (sl_graphs_view_build (&c.input));
  g_assert_true (g_bytes_equal (updated, rebuilt));
}

/* The word in the tag on a task's card. */
static char *
state_of (const Case *c, const char *graph, const char *task)
{
  g_autoptr (SlScene) scene = sl_graphs_view_build (&c->input);
  g_autoptr (GArray) boxes = sl_scene_list_text_boxes (scene);
  g_autoptr (GPtrArray) texts = sl_scene_list_texts (scene);
  SlRect card = sl_layout_get_rect (c->system, find_task (c->system, graph, task)->id);

  for (guint i = 0; i < boxes->len; i++)
    if (sl_rect_overlaps (g_array_index (boxes, SlRect, i), (SlRect){ card.x, card.y - 1, card.width, 2 }))
      return g_strdup (texts->pdata[i]);
  return g_strdup ("-");
}

static void
test_time_cursor (void)
{
  const char *const expected[] = { [2] = "Running - Waiting",
                                   [12] = "Done Waiting Running",
                                   [17] = "Done Running Done",
                                   [35] = "Done Done Done" };
  g_auto (Case) c = paper_case (NULL);
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  g_autoptr (SlSchedule) schedule = NULL;

  sl_scenario_add (scenario, c.result->snapshot, 0, 0, 0);
  sl_scenario_add (scenario, c.result->snapshot, 1, 0, 0);
  c.input.schedule = schedule = sl_schedule_new (c.result->snapshot, scenario, NULL);
  c.input.has_cursor = TRUE;
  for (guint now = 0; now < G_N_ELEMENTS (expected); now++)
    if (expected[now])
      {
        g_autofree char *t0 = (c.input.cursor = now, state_of (&c, "g0", "t0"));
        g_autofree char *t1 = state_of (&c, "g0", "t1"), *t2 = state_of (&c, "g1", "t2");
        g_autofree char *all = g_strjoin (" ", t0, t1, t2, NULL);

        g_assert_cmpstr (all, ==, expected[now]);
      }
}

static void
test_platform_rows (void)
{
  g_auto (Case) c = paper_case (NULL);
  g_autoptr (SlScene) scene = sl_platform_view_build (&c.input);
  const SlTask *ranked[] = { find_task (c.system, "g0", "t0"), find_task (c.system, "g1", "t2"),
                             find_task (c.system, "g0", "t1") };

  for (int i = 1; i < 3; i++)
    g_assert_cmpfloat (sl_scene_find (scene, SL_ROLE_TASK, ranked[i - 1]->id)->rect.y, <,
                       sl_scene_find (scene, SL_ROLE_TASK, ranked[i]->id)->rect.y);
  /* 10 + 20 of 100, and 5 of 30, rounded up. */
  g_assert_true (sl_scene_says (scene, "load 46.7 %") && sl_scene_says (scene, "Processor · preemptive"));
}

/* t2 takes 5 µs and waits 10 for t0, which leaves 15 of its deadline. */
static void
test_slack (void)
{
  g_auto (Case) c = paper_case (NULL);
  g_autoptr (SlSlack) slack = sl_slack_new (c.system, c.result->snapshot, NULL, NULL);

  c.input.slack = slack;
  for (SlViewKind kind = SL_VIEW_GRAPHS; kind <= SL_VIEW_PLATFORM; kind++)
    g_assert_true (says (kind, &c, "WCET: +15 µs"));
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "jitter: +15 µs") && says (SL_VIEW_PLATFORM, &c, "all WCETs: +"));
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "period ≥ "));
  c.input.overlays &= ~SL_OVERLAY_SLACK;
  g_assert_false (says (SL_VIEW_GRAPHS, &c, "WCET:"));
}

static void
test_format_2 (void)
{
  static const char *const among_graphs[] = {
    "interrupt",   "cooperative 400 µs", "Torque 2 × 100 µs", "clock EPS + 2 ms", "LET",         "EDF",
    "0x120",       "+10–50 µs",          "Control → Check",   "≤ 48 ms",          "limit 60 ms", "≤ 28 ms",
    "limit 40 ms", "Data of a chain",    "µs on Torque"
  };
  static const char *const on_platform[] = { "EPS", "Core 2", "Partitioned core", "switch 4 µs", "0–5 ms",
                                             "every 20 ms of EPS", "spin lock", "offset 2 ms", "0x120",
                                             /* 18 + 8 of 100, and 1500 + 8 of 10000. */
                                             "load 41.1 %" };
  g_auto (Case) c = case_new (sl_test_load ("tests/diagram/steering.xml"), NULL), plain = paper_case (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (among_graphs); i++)
    {
      g_assert_true (says (SL_VIEW_GRAPHS, &c, among_graphs[i]));
      g_assert_false (says (SL_VIEW_GRAPHS, &plain, among_graphs[i]));
    }
  for (guint i = 0; i < G_N_ELEMENTS (on_platform); i++)
    g_assert_true (says (SL_VIEW_PLATFORM, &c, on_platform[i]));
}

static void
test_format_2_changes (void)
{
  g_auto (Case) old = case_new (sl_test_load ("tests/diagram/steering.xml"), NULL);
  SlSystem *system = sl_system_copy (old.system);
  g_auto (Case) c = { 0 };

  sl_system_find_graph (system, "Assist")->offset = 3000;
  g_array_index (find_task (system, "Watch", "Check")->sections, SlSection, 0).length = 20;
  g_array_index (sl_system_find_pe (system, "Monitor")->slots, SlSlot, 0).start = 1000;
  sl_system_find_chain (system, "Torque to check")->limits[SL_LATENCY_AGE] = 50000;
  c = case_new (system, NULL);
  c.input.baseline = old.result;
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "Offset was 2 ms") &&
                 says (SL_VIEW_GRAPHS, &c, "Sections changed"));
  g_assert_true (says (SL_VIEW_GRAPHS, &c, "was 40 ms") && says (SL_VIEW_PLATFORM, &c, "Slots changed"));

  old.input.baseline = old.result;
  for (SlViewKind kind = SL_VIEW_GRAPHS; kind <= SL_VIEW_PLATFORM; kind++)
    g_assert_false (says (kind, &old, "was") || says (kind, &old, "changed"));
}

/* The colour of the PE's chip on a task's card, as it is painted. */
static guint32
paint_chip (const Case *c, const char *graph, const char *task)
{
  g_autoptr (SlScene) scene = sl_graphs_view_build (&c->input);
  SlRect card = sl_layout_get_rect (c->system, find_task (c->system, graph, task)->id);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 1, 1);
  cairo_t *cr = cairo_create (surface);
  guint32 pixel;

  cairo_translate (cr, -(card.x + 19), -(card.y + 28));
  sl_scene_paint (scene, cr, NULL, FALSE);
  cairo_surface_flush (surface);
  pixel = *(guint32 *) cairo_image_surface_get_data (surface);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  return pixel;
}

static void
test_selected_chain_dims_the_rest (void)
{
  g_auto (Case) c = case_new (sl_test_load ("tests/diagram/steering.xml"), NULL);
  guint32 step = paint_chip (&c, "Assist", "Control"), mate = paint_chip (&c, "Assist", "Status");
  guint32 other = paint_chip (&c, "PWM", "ISR");

  c.input.selection = &c.result->snapshot->chains[0].id;
  c.input.n_selection = 1;
  g_assert_cmphex (paint_chip (&c, "Assist", "Control"), ==, step);
  g_assert_cmphex (paint_chip (&c, "Assist", "Status"), >, mate);
  g_assert_cmphex (paint_chip (&c, "PWM", "ISR"), >, other);
  g_assert_false (says (SL_VIEW_GRAPHS, &c, "on Torque"));
}

static gboolean
ends_in (const SlScene *scene, const SlRegion *line, const SlSystem *system, SlId graph)
{
  const SlRegion *card =
      sl_scene_hit (scene, line->points[line->n_points - 1], 1, SL_ROLE_BIT (SL_ROLE_TASK));

  return sl_system_get_task (system, card->id)->graph == graph;
}

/* With nothing selected, the heavy path and the arcs are of the graph that Why explains. */
static void
test_one_graph_in_focus (void)
{
  g_auto (Case) c = case_new (sl_test_load ("data/examples/brake-by-wire.xml"), NULL);
  guint n_arcs = 0;

  for (int g = -1; g < c.result->snapshot->n_graphs; g++)
    {
      g_autoptr (SlScene) scene = NULL;
      g_autoptr (GPtrArray) arcs = NULL;
      g_autoptr (GBytes) svg = NULL;
      g_autofree char *text = NULL;
      g_auto (GStrv) pieces = NULL;
      int focus;

      c.input.reviewed = g >= 0 ? c.result->snapshot->graphs[g].id : 0;
      focus = sl_view_find_reviewed (&c.input);
      scene = sl_graphs_view_build (&c.input);
      arcs = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_RIVAL));
      for (guint i = 0; i < arcs->len; i++, n_arcs++)
        g_assert_true (!((SlRegion *) arcs->pdata[i])->points ||
                       ends_in (scene, arcs->pdata[i], c.system, c.result->snapshot->graphs[focus].id));
      svg = to_svg (g_steal_pointer (&scene));
      text = g_strndup (g_bytes_get_data (svg, NULL), g_bytes_get_size (svg));
      pieces = g_strsplit (text, "class=\"task critical\"", -1);
      g_assert_cmpuint (
          g_strv_length (pieces) - 1, ==,
          c.result->snapshot->graphs[focus].n_tasks > 1 ? c.result->graphs[focus].explanation->path->len : 0);
    }
  g_assert_cmpuint (n_arcs, >, 0);
}

static void
add_file_tests (const char *folder)
{
  g_autofree char *path = sl_test_path (folder);
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);
  const char *name;

  g_assert_nonnull (dir);
  while ((name = g_dir_read_name (dir)))
    if (g_str_has_suffix (name, ".xml"))
      {
        g_autofree char *test = g_strconcat ("/views/labels/", name, NULL);

        g_test_add_data_func_full (test, g_build_filename (folder, name, NULL), test_file, g_free);
      }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_file_tests ("data/examples");
  add_file_tests ("tests/diagram");
  g_test_add_func ("/views/overlays-one-by-one", test_overlays_one_by_one);
  g_test_add_func ("/views/arc-joins-rival-and-victim", test_arc_joins_rival_and_victim);
  g_test_add_func ("/views/doubts", test_doubts);
  g_test_add_func ("/views/unlinked-edges-are-flagged", test_unlinked_edges_are_flagged);
  g_test_add_func ("/views/changes", test_changes);
  g_test_add_func ("/views/stale-has-no-verdict-colour", test_stale_has_no_verdict_colour);
  g_test_add_func ("/views/update-equals-rebuild", test_update_equals_rebuild);
  g_test_add_func ("/views/time-cursor", test_time_cursor);
  g_test_add_func ("/views/format-2", test_format_2);
  g_test_add_func ("/views/format-2-changes", test_format_2_changes);
  g_test_add_func ("/views/selected-chain-dims-the-rest", test_selected_chain_dims_the_rest);
  g_test_add_func ("/views/one-graph-in-focus", test_one_graph_in_focus);
  g_test_add_func ("/views/slack", test_slack);
  g_test_add_func ("/views/platform-rows", test_platform_rows);
  return g_test_run ();
}
