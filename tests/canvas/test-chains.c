/* What format 2 adds among the graphs: chains, and the marks of tasks. */
#include "sl-rig.h"

#include <string.h>

static void
drag_with_shift (Rig *rig, const char *from, const char *to)
{
  rig_input (rig, "keydown shift");
  rig_drag (rig, rig_handle (rig, from, 0), rig_spot (rig, to));
  rig_input (rig, "keyup shift");
}

static SlPoint
find_data_edge (Rig *rig, int step)
{
  g_autoptr (GPtrArray) edges = NULL;

  sl_canvas_refresh (rig->canvas);
  edges = sl_scene_list_regions (rig->canvas->scene, NULL, SL_ROLE_BIT (SL_ROLE_DATA_EDGE));
  for (guint i = 0; i < edges->len; i++)
    if (((SlRegion *) edges->pdata[i])->detail == step)
      return sl_region_middle (edges->pdata[i]);
  g_assert_not_reached ();
}

static void
test_by_pointer (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  drag_with_shift (rig, "Apply", "Show");
  rig_choose (rig, "Reads Its Data, From “Read” On");
  rig_keys (rig, "Return");
  g_assert_true (rig_shows (rig, "Read → Filter → Apply → Show"));
  rig_keys (rig, "ctrl+z");
  rig_assert_unchanged (rig);

  drag_with_shift (rig, "Apply", "Show");
  rig_choose (rig, "Reads Its Data");
  rig_type (rig, "Light\n");
  g_assert_true (rig_shows (rig, "Apply → Show"));
  rig_assert_one_step (rig);
  sl_canvas_set_view (rig->canvas, 1, (SlPoint){ 0, 0 }, (SlPoint){ 40, 40 });

  rig_click (rig, (SlPoint){ 800, 20 });
  rig_click (rig, find_data_edge (rig, 1));
  rig_assert_selection (rig, "Light");
  rig_drag (rig, rig_handle (rig, "Light", 0), rig_spot (rig, "Filter"));
  g_assert_true (rig_shows (rig, "Filter → Apply → Show"));
  rig_assert_one_step (rig);

  rig_hold (rig, find_data_edge (rig, 2), rig_spot (rig, "Poll"));
  g_assert_cmpstr (rig->canvas->remark, ==, "Make it step 3 of “Light”");
  rig_release (rig);
  g_assert_true (rig_shows (rig, "Filter → Apply → Poll → Show"));
  rig_assert_one_step (rig);

  drag_with_shift (rig, "Read", "Filter");
  rig_choose (rig, "Reads Its Data, in “Light”");
  g_assert_true (rig_shows (rig, "Read → Filter → Apply → Poll → Show"));
  rig_assert_edges (rig, "Brake", "Read>Filter Filter>Apply");
  rig_assert_one_step (rig);

  rig_at (rig, rig_spot (rig, "Poll"), "mousedown 3 mouseup 3");
  rig_choose (rig, "Leave Chain");
  rig_choose (rig, "Light");
  g_assert_true (rig_shows (rig, "Read → Filter → Apply → Show"));
  rig_assert_one_step (rig);
}

static void
test_by_keyboard (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Read Apply");
  rig_type (rig, "dLight\t100 ms\t1 ms\ndsho\n");
  rig_assert_saved (rig, "max-reaction=\"100000\" max-age=\"1000\"");
  g_assert_true (rig_shows (rig, "Read → Apply → Show"));
  rig_await (rig_shows (rig, "Misses") || rig_shows (rig, "Unproven"));

  /* A copy of a chain brings its graphs. */
  rig_mark (rig);
  rig_keys (rig, "ctrl+d");
  g_assert_cmpuint (rig_system (rig)->chains->len, ==, 2);
  g_assert_cmpuint (rig_system (rig)->graphs->len, ==, 4);
  g_assert_false (sl_rect_overlaps (rig_rect (rig, "Light"), rig_rect (rig, "Light 2")));
  rig_assert_one_step (rig);

  /* It does not get shorter, and so quicker, unnoticed. */
  rig_select (rig, "Apply");
  rig_keys (rig, "Delete");
  g_assert_true (rig_shows (rig, "Read → (deleted) → Show"));
  g_assert_null (sl_document_get_snapshot (rig->document));
}

static void
test_marks (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Read");
  rig_keys (rig, "shift+i");
  g_assert_true (rig_task (rig, "Read")->interrupt && rig_shows (rig, "interrupt"));
  rig_assert_one_step (rig);

  rig_at (rig, rig_spot (rig, "Apply"), "mousedown 3 mouseup 3");
  rig_choose (rig, "Timing");
  rig_choose (rig, "Cooperative");
  rig_keys (rig, "Escape");
  g_assert_true (rig_shows (rig, "cooperative 300 µs"));
  rig_assert_one_step (rig);

  rig_select (rig, "Apply");
  rig_type (rig, "lLog 2 ms\n");
  g_assert_nonnull (
      rig_find_widget (GTK_WIDGET (rig->canvas), "A section is part of the WCET, so it cannot be longer."));
  rig_keys (rig, "ctrl+a");
  rig_type (rig, "Log 1 2 x 30; 0,01 ms\n");
  rig_assert_saved (
      rig, "<section resource=\"Log 1\" length=\"30\" count=\"2\"/>\n      <section length=\"10\"/>");
  g_assert_true (rig_shows (rig, "Log 1 2 × 30 µs") && rig_shows (rig, "interrupts off 10 µs"));
  rig_assert_one_step (rig);

  rig_select (rig, "Show");
  rig_type (rig, "llog 1\n");
  g_assert_cmpuint (rig_system (rig)->resources->len, ==, 1);
  g_assert_nonnull (strstr (rig->message, "spin lock"));
  g_assert_nonnull (sl_document_get_snapshot (rig->document));

  rig_type (rig, "kTimer\t2 ms\n");
  g_assert_true (rig_shows (rig, "clock Timer + 2 ms"));
}

static void
test_frame_on_can_fd (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_PLATFORM);

  rig_select (rig, "CAN");
  rig_type (rig, "\n\t500k\t2M\n");
  rig_show (rig, SL_VIEW_GRAPHS);
  rig_select (rig, "Poll");
  rig_type (rig, "mState\t32\t\t0x90\n");
  rig_assert_saved (rig, "payload=\"32\" frame=\"fd\"");
  g_assert_true (rig_shows (rig, "0x090 FD"));
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add_func ("/chains/by-pointer", test_by_pointer);
  g_test_add_func ("/chains/by-keyboard", test_by_keyboard);
  g_test_add_func ("/chains/marks", test_marks);
  g_test_add_func ("/chains/frame-on-can-fd", test_frame_on_can_fd);
  return g_test_run ();
}
