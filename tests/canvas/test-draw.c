/* Adding, naming and connecting with the pointer. */
#include "sl-rig.h"

static const SlPoint paper = { 560, 290 };

static void
assert_no_overlaps (Rig *rig)
{
  g_autoptr (GPtrArray) cards = sl_scene_list_regions (rig->canvas->scene, NULL, SL_ROLE_BIT (SL_ROLE_TASK));

  for (guint i = 0; i < cards->len; i++)
    for (guint j = 0; j < i; j++)
      g_assert_false (
          sl_rect_overlaps (((SlRegion *) cards->pdata[i])->rect, ((SlRegion *) cards->pdata[j])->rect));
}

static void
test_first_task (void)
{
  g_autoptr (Rig) rig = rig_new (NULL, SL_VIEW_GRAPHS);

  g_assert_nonnull (rig_find_widget (GTK_WIDGET (rig->canvas), "Double-Click to Add a Task"));
  rig_double_click (rig, (SlPoint){ 200, 200 });
  rig_type (rig, "Sense it\n");
  g_assert_true (sl_rect_contains (rig_rect (rig, "Sense it"), (SlPoint){ 200, 200 }));
  g_assert_null (rig_find_widget (GTK_WIDGET (rig->canvas), "Double-Click to Add a Task"));
  g_assert_nonnull (sl_document_get_snapshot (rig->document));
  rig_assert_one_step (rig);

  rig_assert_tasks (rig, "Sense it", "Sense it");
  rig_double_click (rig, (SlPoint){ 200, 500 });
  rig_type (rig, "Below\n");
  rig_assert_tasks (rig, "Below", "Below");

  rig_mark (rig);
  rig_drag (rig, rig_handle (rig, "Sense it", 0), rig_spot (rig, "Below"));
  rig_choose (rig, "Triggers It, Every 10 ms");
  rig_assert_edges (rig, "Sense it", "Sense it>Below");
  g_assert_cmpuint (rig_system (rig)->graphs->len, ==, 1);
  rig_assert_one_step (rig);

  rig_double_click (rig, (SlPoint){ 500, 200 });
  rig_type (rig, "Beside\n");
  rig_assert_tasks (rig, "Sense it", "Sense it Below Beside");
}

static void
test_rename (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_double_click (rig, rig_spot (rig, "Read"));
  rig_type (rig, "Filter\n");
  g_assert_nonnull (rig_find_widget (GTK_WIDGET (rig->canvas), "This graph already has a task “Filter”."));
  rig_keys (rig, "ctrl+a");
  rig_type (rig, "Dropped");
  rig_keys (rig, "Escape");
  rig_assert_unchanged (rig);

  rig_double_click (rig, rig_spot (rig, "Brake"));
  rig_type (rig, "<b>&\"");
  rig_click (rig, paper);
  rig_assert_tasks (rig, "<b>&\"", "Read Filter Apply");
  rig_assert_one_step (rig);

  rig_double_click (rig, rig_spot (rig, "Apply"));
  rig_type (rig, "A name so long that its card has to grow, if it can");
  rig_keys (rig, "alt+2");
  g_assert_nonnull (rig_task (rig, "A name so long that its card has to grow, if it can"));
}

static void
test_successor (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_hold (rig, rig_handle (rig, "Filter", 0), paper);
  g_assert_cmpstr (rig->canvas->remark, ==, "New successor");
  rig_release (rig);
  rig_type (rig, "Log\n");
  rig_assert_edges (rig, "Brake", "Read>Filter Filter>Apply Filter>Log");
  g_assert_true (sl_rect_contains (sl_rect_grow (rig_rect (rig, "Log"), SL_GRID), paper));
  rig_assert_one_step (rig);

  rig_click (rig, rig_handle (rig, "Read", 0));
  rig_type (rig, "Check\n");
  rig_assert_edges (rig, "Brake", "Read>Filter Filter>Apply Filter>Log Read>Check");
  assert_no_overlaps (rig);
}

static void
test_edge (void)
{
  const char *cycle = "This would close a cycle: “Read” already comes before “Apply”.";
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_hold (rig, rig_handle (rig, "Apply", 0), rig_spot (rig, "Read"));
  g_assert_cmpstr (rig->canvas->remark, ==, cycle);
  rig_release (rig);
  g_assert_cmpstr (rig->message, ==, cycle);
  rig_drag (rig, rig_handle (rig, "Read", 0), rig_spot (rig, "Poll"));
  g_assert_nonnull (rig->canvas->offers);
  rig_keys (rig, "Escape");
  rig_hold (rig, rig_handle (rig, "Read", 0), rig_spot (rig, "Apply"));
  rig_keys (rig, "Escape");
  rig_release (rig);
  rig_assert_unchanged (rig);

  rig_drag (rig, rig_handle (rig, "Read", 0), rig_spot (rig, "Apply"));
  rig_assert_edges (rig, "Brake", "Read>Filter Filter>Apply Read>Apply");
  rig_assert_one_step (rig);
}

static void
test_reconnect (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_click (rig, rig_spot (rig, "Read>Filter"));
  rig_assert_selection (rig, "Read>Filter");
  rig_drag (rig, rig_handle (rig, "Read>Filter", 1), paper);
  rig_assert_unchanged (rig);
  rig_drag (rig, rig_handle (rig, "Read>Filter", 1), rig_spot (rig, "Apply"));
  rig_assert_edges (rig, "Brake", "Read>Apply Filter>Apply");
  rig_assert_one_step (rig);

  rig_select (rig, "Filter>Apply");
  rig_drag (rig, rig_handle (rig, "Filter>Apply", 1), rig_spot (rig, "Read"));
  rig_select (rig, "Read>Apply");
  rig_drag (rig, rig_handle (rig, "Read>Apply", 0), rig_spot (rig, "Filter"));
  rig_assert_edges (rig, "Brake", "Filter>Apply Filter>Read");
}

static void
test_insert (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_double_click (rig, rig_spot (rig, "Read>Filter"));
  rig_type (rig, "Scale\n");
  rig_assert_edges (rig, "Brake", "Read>Scale Filter>Apply Scale>Filter");
  g_assert_cmpfloat (sl_rect_right (rig_rect (rig, "Read")), <, rig_rect (rig, "Scale").x);
  g_assert_cmpfloat (sl_rect_right (rig_rect (rig, "Scale")), <, rig_rect (rig, "Filter").x);
  assert_no_overlaps (rig);
  rig_assert_one_step (rig);

  rig_select (rig, "Poll>Show");
  rig_keys (rig, "Delete");
  rig_mark (rig);
  rig_hold (rig, rig_spot (rig, "Poll"), rig_spot (rig, "Read>Scale"));
  g_assert_cmpstr (rig->canvas->remark, ==, "Insert into this edge");
  rig_release (rig);
  rig_choose (rig, "Insert into this edge");
  rig_assert_edges (rig, "Brake", "Read>Poll Filter>Apply Scale>Filter Poll>Scale");
  assert_no_overlaps (rig);
  rig_assert_one_step (rig);
}

static void
test_message (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  g_autoptr (GPtrArray) fixes = sl_canvas_list_fixes (rig->canvas);
  SlPoint button;

  g_assert_cmpuint (fixes->len, ==, 1);
  button = sl_canvas_to_scene (rig->canvas,
                               sl_rect_center (sl_canvas_get_fix_button (rig->canvas, fixes->pdata[0])));
  /* One move only ends the tooltip of the place before. */
  rig_at (rig, rig_offset (button, 1, 1), "");
  rig_at (rig, button, "");
  rig_await (rig_find_widget (GTK_WIDGET (rig->window), "Insert a message on “CAN”"));
  rig_click (rig, button);
  rig_type (rig, "State\n");
  rig_assert_edges (rig, "Lamp", "Poll>State State>Show");
  rig_assert_ranking (rig, "CAN", "State");
  g_assert_cmpuint (sl_document_get_problems (rig->document)->len, ==, 0);
  rig_assert_one_step (rig);
}

static void
test_note (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  SlRect before;

  rig_click_widget (rig, rig_find_widget (GTK_WIDGET (rig->canvas), "Add a Note (N)"));
  rig_type (rig, "Measured\n");
  rig_assert_one_step (rig);

  rig_keys (rig, "f");
  before = rig_rect (rig, "Measured");
  rig_drag (rig, rig_spot (rig, "Measured"), rig_offset (rig_spot (rig, "Measured"), 100, 0));
  g_assert_cmpfloat_with_epsilon (rig_rect (rig, "Measured").x, before.x + 100, SL_GRID);

  rig_double_click (rig, rig_spot (rig, "Measured"));
  rig_keys (rig, "BackSpace Return");
  g_assert_cmpuint (rig_system (rig)->notes->len, ==, 0);
}

static gboolean
has_tooltip (Rig *rig, const char *name)
{
  g_autoptr (GtkTooltip) tooltip = g_object_new (GTK_TYPE_TOOLTIP, NULL);
  SlPoint spot = sl_canvas_to_screen (rig->canvas, rig_spot (rig, name));
  gboolean shown = FALSE;

  g_signal_emit_by_name (rig->canvas, "query-tooltip", (int) spot.x, (int) spot.y, FALSE, tooltip, &shown);
  return shown;
}

static void
test_menus (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_at (rig, rig_spot (rig, "Apply"), "");
  rig_await (has_tooltip (rig, "Apply"));
  rig_at (rig, rig_spot (rig, "Apply"), "mousedown 3 mouseup 3");
  g_assert_false (has_tooltip (rig, "Apply"));
  rig_assert_selection (rig, "Apply");
  g_assert_null (rig_find_widget (rig->canvas->menu, "Insert Task"));
  rig_choose (rig, "Run On");
  rig_choose (rig, "Rear");
  rig_assert_ranking (rig, "Rear", "Show Apply");
  rig_assert_one_step (rig);

  rig_keys (rig, "shift+F10");
  rig_choose (rig, "Move to Graph");
  rig_choose (rig, "Lamp");
  rig_choose (rig, "Move to “Lamp”");
  rig_assert_tasks (rig, "Lamp", "Poll Show Apply");
  rig_assert_one_step (rig);

  rig_at (rig, (SlPoint){ 760, 280 }, "mousedown 3 mouseup 3");
  rig_choose (rig, "Add Note");
  rig_type (rig, "Here\n");
  g_assert_true (sl_rect_contains (rig_rect (rig, "Here"), (SlPoint){ 760 - 20, 280 }));
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add_func ("/draw/first-task", test_first_task);
  g_test_add_func ("/draw/rename", test_rename);
  g_test_add_func ("/draw/successor", test_successor);
  g_test_add_func ("/draw/edge", test_edge);
  g_test_add_func ("/draw/reconnect", test_reconnect);
  g_test_add_func ("/draw/insert", test_insert);
  g_test_add_func ("/draw/message", test_message);
  g_test_add_func ("/draw/note", test_note);
  g_test_add_func ("/draw/menus", test_menus);
  return g_test_run ();
}
