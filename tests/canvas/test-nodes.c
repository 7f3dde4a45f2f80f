/* What format 2 adds to the platform: nodes, timetables, resources, clocks and identifiers. */
#include "sl-rig.h"

#include "drawing/diagram/sl-slot-strip.h"

static const char partitions[] =
    "<system format='2' unit='us'><platform><clock name='Frame' x='640' y='320'/>"
    "<pe name='A' core='Main' clock='Frame' cycle='20000' x='40' y='60'><slot start='0' length='5000'/></pe>"
    "<pe name='B' core='Main' clock='Frame' cycle='20000' x='340' y='60'><slot start='10000' "
    "length='4000'/></pe>"
    "</platform></system>";

static const char frames[] = "<system format='2' unit='us'><platform><pe name='CAN' kind='bus' "
                             "bitrate='500000' x='0' y='0'/></platform>"
                             "<graph name='G' period='10000'><task name='A' pe='CAN' id='0x100' payload='8'/>"
                             "<task name='B' pe='CAN' id='0x101' payload='8'/><task name='C' pe='CAN' "
                             "id='0x200' payload='8'/></graph></system>";

static const SlPe *
pe_of (Rig *rig, const char *name)
{
  return sl_system_get_pe (rig_system (rig), rig_id (rig, name));
}

static SlRect
find_box (Rig *rig, SlRole role, const char *name)
{
  sl_canvas_refresh (rig->canvas);
  return sl_scene_find (rig->canvas->scene, role, rig_id (rig, name))->rect;
}

/* In the strip of A. */
static SlPoint
at_ms (Rig *rig, double ms)
{
  SlRect strip = find_box (rig, SL_ROLE_CYCLE, "A");

  return (SlPoint){ strip.x + strip.width * ms / 20, sl_rect_center (strip).y };
}

static void
assert_slots (Rig *rig, const char *pe, const char *expected)
{
  g_autofree char *slots = sl_slots_format (pe_of (rig, pe), SL_UNIT_US);

  g_assert_cmpstr (slots, ==, expected);
}

static void
test_drag_slots (void)
{
  g_autoptr (Rig) rig = rig_new (partitions, SL_VIEW_PLATFORM);

  rig_hold (rig, at_ms (rig, 2), at_ms (rig, 4));
  g_assert_cmpstr (rig->canvas->remark, ==, "2–7 ms, 5 ms long");
  rig_keys (rig, "Escape");
  rig_release (rig);
  rig_assert_unchanged (rig);
  rig_drag (rig, at_ms (rig, 2), at_ms (rig, 4));
  assert_slots (rig, "A", "2–7 ms");
  rig_assert_one_step (rig);

  /* It stops at the slot of the other partition. */
  rig_drag (rig, at_ms (rig, 7), at_ms (rig, 13));
  assert_slots (rig, "A", "2–10 ms");
  rig_drag (rig, at_ms (rig, 2), at_ms (rig, 3.5));
  assert_slots (rig, "A", "3.5–10 ms");
  rig_mark (rig);
  rig_drag (rig, at_ms (rig, 12), at_ms (rig, 16));
  rig_drag (rig, at_ms (rig, 6), rig_offset (at_ms (rig, 6), 0, 200));
  rig_assert_unchanged (rig);

  rig_drag (rig, at_ms (rig, 16), at_ms (rig, 25));
  assert_slots (rig, "A", "3.5–10 ms; 16–20 ms");
  rig_assert_one_step (rig);
  rig_drag (rig, at_ms (rig, 6), rig_offset (at_ms (rig, 6), 0, 200));
  assert_slots (rig, "A", "16–20 ms");
  rig_assert_one_step (rig);
}

static void
test_type_slots (void)
{
  g_autoptr (Rig) rig = rig_new (partitions, SL_VIEW_PLATFORM);

  rig_double_click (rig, at_ms (rig, 2));
  rig_type (rig, "9-11 ms\n");
  g_assert_nonnull (
      rig_find_widget (GTK_WIDGET (rig->canvas), "The slot 9–11 ms overlaps another on this core."));
  rig_keys (rig, "ctrl+a");
  rig_type (rig, "14-20 ms, 0-2,5 ms\n");
  assert_slots (rig, "A", "0–2.5 ms; 14–20 ms");
  rig_assert_one_step (rig);

  rig_type (rig, "OC\n");
  assert_slots (rig, "C", "2.5–10 ms");
  rig_assert_one_step (rig);
  rig_select (rig, "C");
  rig_type (rig, "OD\n");
  assert_slots (rig, "C", "2.5–6.25 ms");
  assert_slots (rig, "D", "6.25–10 ms");
  g_assert_true (sl_rect_contains (find_box (rig, SL_ROLE_NODE, "A"), sl_rect_center (rig_rect (rig, "D"))));
}

static void
test_nodes (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_PLATFORM);
  SlRect node, before;

  rig_select (rig, "Front");
  rig_type (rig, "oSecond\n");
  g_assert_cmpstr (pe_of (rig, "Second")->node, ==, "Front");
  g_assert_false (sl_rect_overlaps (find_box (rig, SL_ROLE_NODE, "Front"), rig_rect (rig, "Rear")));
  rig_assert_one_step (rig);

  sl_canvas_set_view (rig->canvas, 0.6, (SlPoint){ 0, 0 }, (SlPoint){ 120, 160 });
  node = find_box (rig, SL_ROLE_NODE, "Front");
  rig_double_click (rig, (SlPoint){ node.x + 200, node.y + 16 });
  rig_type (rig, "EPS\n");
  g_assert_cmpstr (pe_of (rig, "Second")->node, ==, "EPS");
  rig_assert_one_step (rig);

  before = rig_rect (rig, "Second");
  rig_drag (rig, (SlPoint){ node.x + 200, node.y + 16 }, (SlPoint){ node.x + 200, node.y - 64 });
  rig_assert_selection (rig, "Front Second");
  g_assert_cmpfloat_with_epsilon (rig_rect (rig, "Second").y, before.y - 80, 2 * SL_GRID);
  rig_assert_one_step (rig);

  rig_select (rig, "Rear");
  rig_hold (rig, rig_spot (rig, "Rear"), rig_spot (rig, "Second"));
  g_assert_cmpstr (rig->canvas->remark, ==, "Add to “EPS”");
  rig_release (rig);
  g_assert_cmpstr (pe_of (rig, "Rear")->node, ==, "EPS");
  g_assert_false (sl_rect_overlaps (rig_rect (rig, "Rear"), rig_rect (rig, "Second")));
  rig_assert_one_step (rig);

  rig_hold (rig, rig_spot (rig, "Rear"), (SlPoint){ 900, 560 });
  g_assert_cmpstr (rig->canvas->remark, ==, "Take out of “EPS”");
  rig_release (rig);
  g_assert_null (pe_of (rig, "Rear")->node);

  rig_select (rig, "Rear Front");
  rig_type (rig, "uBoth\n");
  g_assert_cmpstr (pe_of (rig, "Front")->node, ==, "Both");
  g_assert_cmpstr (pe_of (rig, "Rear")->node, ==, "Both");
  g_assert_cmpstr (pe_of (rig, "Second")->node, ==, "EPS");
}

static void
add_here (Rig *rig, SlPoint point, const char *item, const char *typed)
{
  rig_at (rig, point, "mousedown 3 mouseup 3");
  rig_choose (rig, item);
  rig_type (rig, typed);
}

static void
test_resources_and_clocks (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_PLATFORM);

  add_here (rig, (SlPoint){ 80, 480 }, "Add Resource", "Log\n");
  rig_assert_one_step (rig);
  rig_drag (rig, rig_handle (rig, "Log", 0), rig_spot (rig, "Filter"));
  rig_type (rig, "Log 50\n");
  rig_assert_saved (rig, "<section resource=\"Log\" length=\"50\"/>");
  rig_assert_one_step (rig);
  rig_drag (rig, rig_spot (rig, "Poll"), rig_spot (rig, "Log"));
  rig_keys (rig, "Return");
  g_assert_cmpuint (rig_task (rig, "Poll")->sections->len, ==, 1);
  g_assert_true (rig_shows (rig, "Resource · ceiling 3"));

  add_here (rig, (SlPoint){ 500, 500 }, "Add Clock", "Timer\n");
  rig_mark (rig);
  rig_drag (rig, rig_handle (rig, "Timer", 0), rig_spot (rig, "Rear"));
  rig_assert_unchanged (rig);
  rig_drag (rig, rig_handle (rig, "Timer", 0), rig_spot (rig, "Show"));
  rig_type (rig, "3 ms\n");
  g_assert_true (rig_shows (rig, "offset 3 ms"));
  rig_assert_one_step (rig);

  /* Its sections would go with it. */
  rig_select (rig, "Log");
  rig_keys (rig, "Delete");
  rig_assert_unchanged (rig);
  rig_choose (rig, "Delete Anyway");
  g_assert_cmpuint (rig_task (rig, "Poll")->sections->len, ==, 0);
  rig_assert_one_step (rig);
}

static void
test_identifiers (void)
{
  g_autoptr (Rig) rig = rig_new (frames, SL_VIEW_PLATFORM);

  /* No identifier is free between 0x100 and 0x101. */
  rig_select (rig, "C");
  rig_keys (rig, "Up");
  g_assert_cmpuint (rig->canvas->offers->len, ==, 1);
  rig_assert_unchanged (rig);
  rig_choose (rig, "Exchange Identifiers");
  rig_assert_ranking (rig, "CAN", "A C B");
  g_assert_true (rig_task (rig, "C")->can_id == 0x101 && rig_task (rig, "B")->can_id == 0x200);
  rig_assert_one_step (rig);

  rig_drag (rig, rig_spot (rig, "B"), rig_offset (rig_spot (rig, "A"), 0, -8));
  rig_choose (rig, "Give It a Free Identifier");
  rig_assert_ranking (rig, "CAN", "B A C");
  g_assert_true (rig_shows (rig, "0x0FF") && rig_task (rig, "A")->can_id == 0x100);
  rig_assert_one_step (rig);
}

static void
test_interrupts_stay_on_top (void)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, SL_VIEW_PLATFORM);

  rig_select (rig, "Read");
  rig_keys (rig, "shift+i Down");
  rig_drag (rig, rig_spot (rig, "Poll"), rig_offset (rig_spot (rig, "Read"), 0, -8));
  rig_assert_ranking (rig, "Front", "Read Poll Filter Apply");
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add_func ("/nodes/drag-slots", test_drag_slots);
  g_test_add_func ("/nodes/type-slots", test_type_slots);
  g_test_add_func ("/nodes/nodes", test_nodes);
  g_test_add_func ("/nodes/resources-and-clocks", test_resources_and_clocks);
  g_test_add_func ("/nodes/identifiers", test_identifiers);
  g_test_add_func ("/nodes/interrupts-stay-on-top", test_interrupts_stay_on_top);
  return g_test_run ();
}
