/* Selecting, moving, arranging and the clipboard. */
#include "sl-rig.h"

#include <math.h>

#include "drawing/diagram/sl-layout.h"

static const SlPoint paper = { 800, 290 };

static void
test_select (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_click (rig, rig_spot (rig, "Read"));
  rig_at (rig, rig_spot (rig, "Show"), "keydown shift mousedown 1 mouseup 1 keyup shift");
  rig_assert_selection (rig, "Read Show");
  rig_at (rig, rig_spot (rig, "Read"), "keydown ctrl mousedown 1 mouseup 1 keyup ctrl");
  rig_assert_selection (rig, "Show");
  rig_click (rig, paper);
  rig_assert_selection (rig, "");

  rig_drag (rig, (SlPoint){ 640, 280 }, rig_spot (rig, "Filter"));
  rig_assert_selection (rig, "Filter Apply");
  rig_hold (rig, (SlPoint){ 760, 580 }, (SlPoint){ -20, 300 });
  rig_assert_selection (rig, "Lamp");
  rig_keys (rig, "Escape");
  rig_release (rig);
  rig_assert_selection (rig, "Filter Apply");

  rig_keys (rig, "ctrl+a");
  rig_assert_selection (rig, "Brake Lamp");
  rig_keys (rig, "Escape");
  rig_assert_selection (rig, "");
  rig_assert_unchanged (rig);
}

static void
test_move (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  SlRect filter = rig_rect (rig, "Filter"), apply = rig_rect (rig, "Apply"), poll = rig_rect (rig, "Poll");

  rig_select (rig, "Filter Apply");
  rig_hold (rig, rig_spot (rig, "Filter"), rig_offset (rig_spot (rig, "Filter"), 20, 60));
  g_assert_cmpfloat (rig_rect (rig, "Apply").y, >, apply.y + 50);
  rig_keys (rig, "Escape");
  rig_release (rig);
  g_assert_cmpfloat (rig_rect (rig, "Apply").y, ==, apply.y);
  rig_assert_unchanged (rig);

  rig_drag (rig, rig_spot (rig, "Filter"), rig_offset (rig_spot (rig, "Filter"), 20, 63));
  g_assert_cmpfloat (rig_rect (rig, "Filter").y, ==, sl_grid_round (filter.y + 63));
  g_assert_cmpfloat (rig_rect (rig, "Apply").x - apply.x, ==, rig_rect (rig, "Filter").x - filter.x);
  rig_assert_one_step (rig);

  rig_drag (rig, rig_spot (rig, "Lamp"), rig_offset (rig_spot (rig, "Lamp"), 100, 30));
  g_assert_cmpfloat_with_epsilon (rig_rect (rig, "Poll").x, poll.x + 100, SL_GRID);
  rig_assert_one_step (rig);
}

static void
test_guides (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  double top = rig_rect (rig, "Read").y;

  rig_input (rig, "keydown ctrl");
  rig_drag (rig, rig_spot (rig, "Read"), rig_offset (rig_spot (rig, "Read"), 0, 43));
  rig_input (rig, "keyup ctrl");
  g_assert_cmpfloat (rig_rect (rig, "Read").y, ==, top + 43);

  rig_drag (rig, rig_spot (rig, "Filter"), rig_offset (rig_spot (rig, "Filter"), 0, 39));
  g_assert_cmpfloat (rig_rect (rig, "Filter").y, ==, top + 43);

  gtk_widget_activate_action (GTK_WIDGET (rig->canvas), "canvas.snap", NULL);
  rig_drag (rig, rig_spot (rig, "Apply"), rig_offset (rig_spot (rig, "Apply"), 0, 39));
  g_assert_cmpfloat (rig_rect (rig, "Apply").y, ==, top + 39);
}

static void
test_between_graphs (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Filter Apply");
  rig_hold (rig, rig_spot (rig, "Filter"), rig_spot (rig, "Show"));
  g_assert_cmpstr (rig->canvas->remark, ==, "Move to “Lamp”");
  rig_release (rig);
  rig_choose (rig, "Move to “Lamp”");
  rig_assert_tasks (rig, "Brake", "Read");
  rig_assert_edges (rig, "Lamp", "Poll>Show Filter>Apply");
  g_assert_false (sl_rect_overlaps (rig_rect (rig, "Filter"), rig_rect (rig, "Show")));
  g_assert_false (sl_rect_overlaps (rig_rect (rig, "Brake"), rig_rect (rig, "Lamp")));
  rig_assert_one_step (rig);
}

static void
test_nudge_and_align (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  SlRect before = rig_rect (rig, "Filter");
  double left_gap, right_gap;

  rig_click (rig, rig_spot (rig, "Filter"));
  rig_keys (rig, "Right Right Right Left shift+Down");
  g_assert_cmpfloat (rig_rect (rig, "Filter").x, ==, before.x + 2 * SL_GRID);
  g_assert_cmpfloat (rig_rect (rig, "Filter").y, ==, before.y + 5 * SL_GRID);
  rig_assert_one_step (rig);

  rig_select (rig, "Read Filter Apply");
  rig_click_widget (rig, rig_find_widget (GTK_WIDGET (rig->canvas), "Align and Distribute"));
  rig_choose (rig, "Align Bottom");
  g_assert_cmpfloat (rig_rect (rig, "Read").y, ==, before.y + 5 * SL_GRID);
  g_assert_cmpfloat (rig_rect (rig, "Apply").y, ==, before.y + 5 * SL_GRID);
  rig_assert_one_step (rig);

  rig_click_widget (rig, rig_find_widget (GTK_WIDGET (rig->canvas), "Align and Distribute"));
  rig_choose (rig, "Distribute Horizontally");
  left_gap = rig_rect (rig, "Filter").x - sl_rect_right (rig_rect (rig, "Read"));
  right_gap = rig_rect (rig, "Apply").x - sl_rect_right (rig_rect (rig, "Filter"));
  g_assert_cmpfloat (fabs (left_gap - right_gap), <=, 1);
  rig_assert_one_step (rig);
}

static void
test_layout (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);
  g_autoptr (SlSystem) expected = NULL;

  rig_drag (rig, rig_spot (rig, "Read"), (SlPoint){ 700, 250 });
  expected = sl_system_copy (rig_system (rig));
  sl_layout_graphs (expected, 0, NULL);
  rig_mark (rig);
  rig_keys (rig, "ctrl+l");
  g_assert_true (sl_system_equal (rig_system (rig), expected));
  g_assert_cmpfloat (rig_rect (rig, "Read").x, <, rig_rect (rig, "Filter").x);
  rig_assert_one_step (rig);

  /* An edit that comes before the worker's answer is kept. */
  rig_select (rig, "Apply");
  sl_canvas_start_layout (rig->canvas, 0);
  sl_canvas_delete (rig->canvas);
  rig_settle (rig);
  rig_assert_tasks (rig, "Brake", "Read Filter");
}

static void
paste (Rig *rig)
{
  guint64 state = sl_document_get_state (rig->document);

  rig_keys (rig, "ctrl+v");
  rig_await (sl_document_get_state (rig->document) != state);
}

static void
test_clipboard (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Read Filter");
  rig_keys (rig, "ctrl+d");
  rig_assert_edges (rig, "Brake", "Read>Filter Filter>Apply Read 2>Filter 2");
  rig_assert_selection (rig, "Read 2 Filter 2");
  g_assert_cmpfloat (rig_rect (rig, "Read 2").y, >, sl_rect_bottom (rig_rect (rig, "Read")));
  rig_assert_one_step (rig);

  rig_select (rig, "Apply");
  rig_keys (rig, "ctrl+x");
  rig_assert_edges (rig, "Brake", "Read>Filter Read 2>Filter 2");
  rig_assert_one_step (rig);
  rig_click (rig, rig_spot (rig, "Lamp"));
  rig_keys (rig, "ctrl+v");
  rig_choose (rig, "Paste into “Lamp”");
  rig_assert_tasks (rig, "Lamp", "Poll Show Apply");
  g_assert_cmpint (rig_task (rig, "Apply")->wcet, ==, 300);
  rig_assert_one_step (rig);

  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (rig->window)), "a shopping list");
  rig_keys (rig, "ctrl+v");
  rig_await (rig->message);
  rig_assert_unchanged (rig);
}

static void
test_between_windows (void)
{
  g_autoptr (Rig) source = rig_new (rig_sample, SL_VIEW_GRAPHS);
  g_autoptr (Rig) target = NULL;

  rig_click (source, rig_spot (source, "Lamp"));
  rig_keys (source, "ctrl+c");
  target = rig_new ("<system format='1' unit='ns'/>", SL_VIEW_GRAPHS);
  paste (target);
  rig_assert_edges (target, "Lamp", "Poll>Show");
  rig_assert_ranking (target, "Rear", "Show");
  g_assert_cmpint (rig_task (target, "Show")->wcet, ==, 500000);
  rig_assert_unchanged (source);
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add_func ("/arrange/select", test_select);
  g_test_add_func ("/arrange/move", test_move);
  g_test_add_func ("/arrange/guides", test_guides);
  g_test_add_func ("/arrange/between-graphs", test_between_graphs);
  g_test_add_func ("/arrange/nudge-and-align", test_nudge_and_align);
  g_test_add_func ("/arrange/layout", test_layout);
  g_test_add_func ("/arrange/clipboard", test_clipboard);
  g_test_add_func ("/arrange/between-windows", test_between_windows);
  return g_test_run ();
}
