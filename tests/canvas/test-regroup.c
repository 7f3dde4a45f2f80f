/* No edit drops a requirement or lowers a load unasked: joining, moving, pasting and deleting. */
#include "sl-rig.h"

#include <string.h>

/* Fast has a deadline of 4 ms, which it misses behind Read. */
static const char sample[] =
    "<system format='1' unit='us'><platform><pe name='ECU'/><pe name='CAN' kind='bus' "
    "bitrate='500000'/></platform>"
    "<graph name='Slow' period='20000' x='0' y='0'>"
    "<task name='Read' pe='ECU' priority='4' wcet='3000' x='20' y='100'/>"
    "<task name='Filter' pe='ECU' priority='2' wcet='200' x='280' y='100'/>"
    "<task name='Apply' pe='ECU' priority='1' wcet='300' x='540' y='100'/>"
    "<edge from='Read' to='Filter'/><edge from='Filter' to='Apply'/></graph>"
    "<graph name='Fast' period='10000' deadline='4000' x='0' y='280'>"
    "<task name='Fast' pe='ECU' priority='3' wcet='2000' x='0' y='0'/></graph>"
    "<graph name='Frame' period='30000' x='480' y='440'>"
    "<task name='Frame' pe='CAN' priority='1' payload='8' x='0' y='0'/></graph></system>";

static const SlGraph *
graph_of (Rig *rig, const char *task)
{
  return sl_system_get_graph (rig_system (rig), rig_task (rig, task)->graph);
}

static void
assert_offered (Rig *rig, const char *part)
{
  rig_await (rig->canvas->offers);
  for (guint i = 0; i < rig->canvas->offers->len; i++)
    if (strstr (((SlOffer *) rig->canvas->offers->pdata[i])->details, part))
      return;
  g_error ("No offer says: %s", part);
}

static void
test_trigger_keeps_the_deadline (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);

  rig_drag (rig, rig_handle (rig, "Read", 0), rig_spot (rig, "Fast"));
  assert_offered (rig,
                  "“Fast” then runs every 20 ms, and not every 10 ms. “Fast” keeps its deadline of 4 ms.");
  assert_offered (rig, "3 tasks of “Slow” then run every 10 ms, and not every 20 ms.");
  rig_assert_unchanged (rig);
  rig_keys (rig, "Escape");
  rig_assert_unchanged (rig);
  g_assert_true (gtk_widget_is_focus (GTK_WIDGET (rig->canvas)));

  rig_drag (rig, rig_handle (rig, "Read", 0), rig_spot (rig, "Fast"));
  rig_choose (rig, "Triggers It, Every 20 ms");
  rig_assert_edges (rig, "Slow", "Read>Filter Filter>Apply Read>Fast");
  g_assert_cmpint (rig_task (rig, "Fast")->deadline, ==, 4000);
  rig_await (sl_document_get_result (rig->document) && !sl_document_is_stale (rig->document));
  g_assert_cmpint (sl_result_verdict (sl_document_get_result (rig->document)), !=, SL_VERDICT_MEETS);
  rig_assert_one_step (rig);
}

static void
test_reading_changes_no_timing (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Read");
  rig_type (rig, "cfas\n");
  rig_choose (rig, "Reads Its Data");
  rig_type (rig, "Path\n");
  rig_assert_selection (rig, "Path");
  g_assert_true (rig_shows (rig, "Read → Fast"));
  g_assert_true (graph_of (rig, "Fast")->period == 10000 && graph_of (rig, "Fast")->deadline == 4000);
  rig_assert_one_step (rig);
}

static void
test_placeholder_gives_way (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);

  rig_double_click (rig, (SlPoint){ 150, 480 });
  rig_type (rig, "Send\n");
  rig_drag (rig, rig_handle (rig, "Send", 0), rig_spot (rig, "Frame"));
  rig_await (rig->canvas->offers);
  rig_keys (rig, "Return");
  rig_assert_edges (rig, "Frame", "Send>Frame");
  g_assert_cmpint (graph_of (rig, "Send")->period, ==, 30000);
  g_assert_cmpint (rig_task (rig, "Send")->deadline, ==, SL_TIME_NONE);
}

static void
test_moving_asks (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);

  rig_drag (rig, rig_spot (rig, "Fast"), (SlPoint){ 240, 80 });
  assert_offered (rig, "every 20 ms, and not every 10 ms");
  rig_keys (rig, "Escape");
  rig_drag (rig, rig_spot (rig, "Fast"), rig_spot (rig, "Read>Filter"));
  assert_offered (rig, "every 20 ms, and not every 10 ms");
  rig_assert_unchanged (rig);
  rig_choose (rig, "Insert into this edge");
  g_assert_cmpint (rig_task (rig, "Fast")->deadline, ==, 4000);
  rig_assert_one_step (rig);

  rig_select (rig, "Apply");
  gtk_widget_activate_action (GTK_WIDGET (rig->canvas), "canvas.move-to-graph", "u", 0);
  assert_offered (rig, "“Apply” no longer waits for “Filter”.");
  rig_choose (rig, "Move to “Graph 1”");
  g_assert_cmpint (graph_of (rig, "Apply")->period, ==, 20000);
}

static void
test_pasting_keeps_or_asks (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Fast");
  rig_keys (rig, "ctrl+c");
  rig_select (rig, "Slow");
  rig_keys (rig, "ctrl+v");
  rig_await (rig_system (rig)->graphs->len == 4);
  rig_assert_selection (rig, "Fast 2");
  g_assert_true (graph_of (rig, "Fast 2")->period == 10000 && graph_of (rig, "Fast 2")->deadline == 4000);

  rig_select (rig, "Apply");
  rig_keys (rig, "ctrl+c");
  rig_select (rig, "Frame");
  rig_mark (rig);
  rig_keys (rig, "ctrl+v");
  assert_offered (rig, "period 30 ms");
  rig_assert_unchanged (rig);
  rig_choose (rig, "Paste as a Graph of Their Own");
  g_assert_cmpint (sl_system_find_graph (rig_system (rig), "Slow 2")->period, ==, 20000);
  rig_assert_one_step (rig);
}

static void
test_deleting_keeps_the_order (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);

  rig_select (rig, "Read>Filter");
  rig_type (rig, "\n10-50\n");
  g_assert_true (rig_shows (rig, "+10–50 µs"));
  rig_assert_one_step (rig);

  rig_select (rig, "Filter Fast");
  rig_keys (rig, "Delete");
  rig_assert_saved (rig, "<edge from=\"Read\" to=\"Apply\" min-delay=\"10\" max-delay=\"50\"/>");
  g_assert_null (sl_system_find_graph (rig_system (rig), "Fast"));
  rig_assert_one_step (rig);
}

static void
test_single_card (void)
{
  g_autoptr (Rig) rig = rig_new (sample, SL_VIEW_GRAPHS);
  SlRect card = rig_rect (rig, "Fast");

  rig_double_click (rig, (SlPoint){ card.x + 40, sl_rect_bottom (card) - 30 });
  rig_type (rig, "8 ms\n");
  g_assert_cmpint (graph_of (rig, "Fast")->period, ==, 8000);
  rig_assert_one_step (rig);

  rig_type (rig, "tLamp\t1 ms\t\t\t50 ms\t20 ms\n");
  g_assert_cmpstr (graph_of (rig, "Lamp")->name, ==, "Lamp");
  g_assert_true (graph_of (rig, "Lamp")->period == 50000 && graph_of (rig, "Lamp")->deadline == 20000);
  g_assert_cmpfloat (rig_rect (rig, "Lamp").x, ==, card.x);
  g_assert_cmpfloat (rig_rect (rig, "Lamp").y, >, sl_rect_bottom (card));
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add_func ("/regroup/trigger-keeps-the-deadline", test_trigger_keeps_the_deadline);
  g_test_add_func ("/regroup/reading-changes-no-timing", test_reading_changes_no_timing);
  g_test_add_func ("/regroup/placeholder-gives-way", test_placeholder_gives_way);
  g_test_add_func ("/regroup/moving-asks", test_moving_asks);
  g_test_add_func ("/regroup/pasting-keeps-or-asks", test_pasting_keeps_or_asks);
  g_test_add_func ("/regroup/deleting-keeps-the-order", test_deleting_keeps_the_order);
  g_test_add_func ("/regroup/single-card", test_single_card);
  return g_test_run ();
}
