/* The Schedule page, the Why panel and the review dialogs in the real window, with pointer and keyboard. */

#include "app/review/sl-player.h"
#include "app/review/sl-report-job.h"
#include "app/review/sl-review.h"
#include "app/review/sl-time-chart.h"
#include "model/sl-file.h"
#include "sl-chart-test.h"
#include "sl-rig.h"

typedef struct
{
  Rig *rig;
  SlTimeChart *chart;
  SlPlayer *player;
  SlPoint window_origin; /* on the screen */
} Fixture;

static GtkWidget *
find_by_type (GtkWidget *widget, const char *type)
{
  GtkWidget *found = g_str_equal (G_OBJECT_TYPE_NAME (widget), type) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child))
      found = find_by_type (child, type);
  return found;
}

static GtkWidget *
find (Fixture *f, const char *text)
{
  return rig_find_widget (GTK_WIDGET (f->rig->window), text);
}

static SlPoint
in_window (Fixture *f, gpointer widget, SlPoint point)
{
  SlPoint moved;

  g_assert_true (gtk_widget_translate_coordinates (widget, GTK_WIDGET (f->rig->window), point.x, point.y,
                                                   &moved.x, &moved.y));
  return moved;
}

static void
at_widget (Fixture *f, gpointer widget, SlPoint point, const char *commands)
{
  point = in_window (f, widget, point);
  rig_input (f->rig, "mousemove %.0f %.0f %s", f->window_origin.x + point.x, f->window_origin.y + point.y,
             commands);
}

/* At a point of the chart's scene. */
static void
at (Fixture *f, SlPoint point, const char *commands)
{
  SlPoint offset = sl_time_chart_get_offset (f->chart);

  at_widget (f, f->chart, rig_offset (point, offset.x, offset.y), commands);
}

static void
press (Fixture *f, const char *text)
{
  rig_await (find (f, text) != NULL);
  rig_settle (f->rig);
  at_widget (f, find (f, text), (SlPoint){ 6, 6 }, "mousedown 1 mouseup 1");
}

static const SlRegion *
find_region (Fixture *f, SlRole role, const char *name)
{
  return sl_scene_find (sl_time_chart_get_scene (f->chart), role, rig_id (f->rig, name));
}

static SlRect
bar (Fixture *f, const char *name)
{
  g_assert_nonnull (find_region (f, SL_ROLE_JOB, name));
  return find_region (f, SL_ROLE_JOB, name)->rect;
}

static gboolean
chart_says (Fixture *f, const char *words)
{
  g_autofree char *text = chart_read (sl_time_chart_get_scene (f->chart));

  return strstr (text, words) != NULL;
}

static void
show_view (Fixture *f, const char *view)
{
  gtk_widget_activate_action (GTK_WIDGET (f->rig->window), "win.view", "s", view);
  rig_settle (f->rig);
}

static void
set_up (Fixture *f, gconstpointer data)
{
  SlPoint canvas;

  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  f->rig = rig_new (chart_sample, SL_VIEW_GRAPHS);
  f->player = sl_player_get (f->rig->document);
  canvas = in_window (f, f->rig->canvas, (SlPoint){ 0, 0 });
  f->window_origin = rig_offset (f->rig->origin, -canvas.x, -canvas.y);
  show_view (f, "schedule");
  rig_await (sl_player_get_schedule (f->player) != NULL);
  rig_settle (f->rig);
  f->chart = SL_TIME_CHART (find_by_type (GTK_WIDGET (f->rig->window), "SlTimeChart"));
  gtk_widget_grab_focus (GTK_WIDGET (f->chart));
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  g_object_add_weak_pointer (G_OBJECT (f->chart), (gpointer *) &f->chart);
  g_object_add_weak_pointer (G_OBJECT (f->player), (gpointer *) &f->player);
  rig_free (f->rig);
  rig_await (f->chart == NULL && f->player == NULL);
}

static void
test_select (Fixture *f, gconstpointer data)
{
  SlId lights = rig_id (f->rig, "Lights");

  g_assert_true (chart_says (f, "Longest schedule found for Brake"));
  g_assert_true (chart_says (f, "Bounds of Brake"));
  at (f, sl_rect_center (bar (f, "State")), "click 1");
  rig_assert_selection (f->rig, "State");
  g_assert_true (chart_says (f, "found for Brake"));
  rig_keys (f->rig, "Down");
  rig_assert_selection (f->rig, "Send");

  sl_document_set_selection (f->rig->document, &lights, 1);
  g_assert_true (chart_says (f, "found for Lights"));
  press (f, "Bounds");
  g_assert_false (chart_says (f, "found for"));
  g_assert_true (chart_says (f, "Bounds of Lights"));
}

static void
test_lanes_and_zoom (Fixture *f, gconstpointer data)
{
  SlRect fitted = bar (f, "Send");
  SlRect zoomed;

  at (f, sl_rect_center (fitted), "keydown ctrl click 4 click 4 click 4 keyup ctrl");
  zoomed = bar (f, "Send");
  g_assert_cmpfloat (zoomed.width, >, fitted.width * 1.5);
  g_assert_cmpfloat_with_epsilon (sl_rect_center (zoomed).x, sl_rect_center (fitted).x, 12);
  at (f, sl_rect_center (zoomed), "mousedown 1 mousemove_relative -- -10 0");
  at (f, rig_offset (sl_rect_center (zoomed), -80, 0), "mouseup 1");
  g_assert_cmpfloat_with_epsilon (bar (f, "Send").x, zoomed.x - 80, 5);
  rig_assert_selection (f->rig, "");
  rig_keys (f->rig, "0");
  g_assert_cmpfloat (bar (f, "Send").x, ==, fitted.x);

  g_assert_cmpfloat (bar (f, "Send").y, ==, bar (f, "State").y);
  at (f, sl_rect_center (find_region (f, SL_ROLE_LANE, "CAN")->rect), "click 1");
  g_assert_cmpfloat (bar (f, "Send").y, <, bar (f, "State").y);
  press (f, "Expand or Collapse Lanes");
  g_assert_cmpfloat (bar (f, "Tick").y, <, bar (f, "Apply").y);
  press (f, "Expand or Collapse Lanes");
  g_assert_cmpfloat (bar (f, "Send").y, ==, bar (f, "State").y);
}

/* Both ends are a little off, and snap to the bar. */
static void
test_ruler (Fixture *f, gconstpointer data)
{
  SlRect send = bar (f, "Send");
  SlTime from;
  SlTime to;

  at (f, (SlPoint){ send.x + 4, send.y + 8 }, "keydown shift mousedown 1 mousemove_relative 8 0");
  at (f, (SlPoint){ sl_rect_right (send) + 4, send.y + 8 }, "mouseup 1 keyup shift");
  g_assert_true (sl_time_chart_get_ruler (f->chart, &from, &to));
  g_assert_cmpint (to - from, ==, 30);
  rig_keys (f->rig, "Escape");
  g_assert_false (sl_time_chart_get_ruler (f->chart, &from, &to));

  rig_keys (f->rig, "shift+Right");
  g_assert_true (sl_time_chart_get_ruler (f->chart, &from, &to));
  g_assert_cmpint (from, ==, sl_player_get_frame (f->player).origin);
  g_assert_cmpint (to, >, from);
}

static void
test_cursor (Fixture *f, gconstpointer data)
{
  SlDocument *document = f->rig->document;
  const SlRegion *send = find_region (f, SL_ROLE_JOB, "Send");
  SlJob job = g_array_index (sl_player_get_schedule (f->player)->jobs, SlJob, send->detail);
  g_autoptr (GPtrArray) plots =
      sl_scene_list_regions (sl_time_chart_get_scene (f->chart), NULL, SL_ROLE_BIT (SL_ROLE_PLOT));
  SlPoint on_axis = { sl_rect_center (send->rect).x,
                      sl_rect_bottom (((SlRegion *) plots->pdata[0])->rect) + 12 };
  SlTime cursor;

  at (f, on_axis, "click 1");
  g_assert_true (sl_document_get_view_input (document).has_cursor);
  g_assert_cmpint (ABS (sl_document_get_view_input (document).cursor - (job.start + 15)), <=, 1);
  rig_keys (f->rig, "Right");
  g_assert_cmpint (sl_document_get_view_input (document).cursor, ==, job.finish);

  /* It plays on, and can be stopped, from another view. */
  rig_keys (f->rig, "space");
  g_assert_true (sl_player_is_playing (f->player));
  show_view (f, "graphs");
  cursor = sl_document_get_view_input (document).cursor;
  rig_await (sl_document_get_view_input (document).cursor > cursor || !sl_player_is_playing (f->player));
  g_assert_cmpint (sl_document_get_view_input (document).cursor, >, job.finish);
  press (f, "Hide Time Cursor");
  g_assert_false (sl_player_is_playing (f->player));
  g_assert_false (sl_document_get_view_input (document).has_cursor);
  g_assert_null (find (f, "Hide Time Cursor"));
}

static void
set_wcet (Fixture *f, const char *name, SlTime wcet)
{
  SlId id = rig_id (f->rig, name);

  sl_system_get_task (sl_document_begin (f->rig->document), id)->wcet = wcet;
  sl_document_commit (f->rig->document, "Edit", NULL);
}

static void
set_deadline (Fixture *f, const char *name, SlTime deadline)
{
  SlId id = rig_id (f->rig, name);

  sl_system_get_graph (sl_document_begin (f->rig->document), id)->deadline = deadline;
  sl_document_commit (f->rig->document, "Edit", NULL);
}

/* Until the user chooses a graph, the one in trouble is shown. */
static void
check_trouble_comes_first (Fixture *f)
{
  SlId brake = rig_id (f->rig, "Brake");

  set_deadline (f, "Clock", 14);
  rig_await (chart_says (f, "found for Clock") &&
             find (f, "Any one of these changes proves “Clock”:") != NULL);
  rig_await (find (f, "Clock may take up to 15 µs, which is 1 µs past its deadline of 14 µs. "
                      "All of that is execution: nothing delays it.") != NULL);
  g_assert_cmpuint (sl_document_get_view_input (f->rig->document).reviewed, ==, rig_id (f->rig, "Clock"));
  set_deadline (f, "Clock", 15);
  rig_await (chart_says (f, "Deadline 15 µs") && !chart_says (f, "Out of date"));
  g_assert_true (chart_says (f, "Bounds of Clock"));

  sl_document_set_selection (f->rig->document, &brake, 1);
  sl_document_set_selection (f->rig->document, NULL, 0);
  set_deadline (f, "Clock", 14);
  rig_await (!sl_document_is_stale (f->rig->document) && !chart_says (f, "Out of date") &&
             chart_says (f, "found for"));
  g_assert_true (chart_says (f, "found for Brake"));
}

static void
test_edit (Fixture *f, gconstpointer data)
{
  check_trouble_comes_first (f);
  rig_keys (f->rig, "space");
  set_wcet (f, "Apply", 2000);
  g_assert_false (sl_player_is_playing (f->player));
  g_assert_true (chart_says (f, "Out of date"));
  rig_await (chart_says (f, "It misses the deadline") && !chart_says (f, "Out of date"));

  sl_system_remove (sl_document_begin (f->rig->document), rig_id (f->rig, "CAN"));
  sl_document_commit (f->rig->document, "Edit", NULL);
  rig_await (find (f, "The System Is Incomplete") != NULL);
}

static void
test_pin (Fixture *f, gconstpointer data)
{
  const SlFigure *figure;
  SlRect zoomed;

  rig_keys (f->rig, "plus Return");
  zoomed = bar (f, "Read");
  gtk_widget_activate_action (GTK_WIDGET (f->chart), "schedule.pin", NULL);
  g_assert_cmpuint (rig_system (f->rig)->figures->len, ==, 1);
  figure = rig_system (f->rig)->figures->pdata[0];
  g_assert_cmpuint (figure->expanded->len, ==, 2);
  g_assert_cmpint (figure->from, <, figure->to);

  press (f, "Show Longest");
  g_assert_cmpfloat (bar (f, "Read").width, <, zoomed.width);
  gtk_widget_activate_action (GTK_WIDGET (f->chart), "schedule.show-figure", "u", figure->id);
  g_assert_cmpfloat (bar (f, "Read").x, ==, zoomed.x);
  g_assert_cmpfloat (bar (f, "Read").y, ==, zoomed.y);

  set_wcet (f, "Read", 25);
  rig_await (find (f, "This Schedule No Longer Fits") != NULL);
  press (f, "Unpin");
  g_assert_cmpuint (rig_system (f->rig)->figures->len, ==, 0);
  rig_await (gtk_widget_get_mapped (GTK_WIDGET (f->chart)) && chart_says (f, "found for Brake"));
}

static SlExplanation *(*real_explain) (const SlResult *result, int task);
static GThread *main_thread;
static int n_explained, n_explained_on_main;

static SlExplanation *
watch_explain (const SlResult *result, int task)
{
  g_atomic_int_inc (g_thread_self () == main_thread ? &n_explained_on_main : &n_explained);
  return real_explain (result, task);
}

static void
test_why (Fixture *f, gconstpointer data)
{
  SlMethodState *state = sl_document_get_result (f->rig->document)->state;
  GtkWidget *waterfall;
  const char *sentence =
      "Tick finishes at most 15 µs after the activation. All of that is execution: nothing delays it.";

  main_thread = g_thread_self ();
  real_explain = state->explain;
  state->explain = watch_explain;
  rig_select (f->rig, "Tick");
  rig_await (find (f, sentence) != NULL);
  g_assert_cmpint (g_atomic_int_get (&n_explained), >, 0);
  g_assert_cmpint (g_atomic_int_get (&n_explained_on_main), ==, 0);

  /* The rivals are Tick and State, and the first spans y = 125. */
  rig_select (f->rig, "Send");
  rig_await (find (f, "Send finishes at most 145 µs after the activation. The bound charges 70 µs of "
                      "execution and 75 µs of "
                      "delays. The largest charge is 50 µs for State (Lights), which can block it on CAN.") !=
             NULL);
  rig_settle (f->rig);
  waterfall = find_by_type (find_by_type (GTK_WIDGET (f->rig->window), "SlWhyPanel"), "GtkDrawingArea");
  gtk_widget_grab_focus (waterfall);
  rig_keys (f->rig, "Down");
  rig_assert_selection (f->rig, "Tick");
  g_assert_null (find (f, sentence));
  rig_keys (f->rig, "Down");
  rig_assert_selection (f->rig, "State");
  rig_settle (f->rig);
  at_widget (f, waterfall, (SlPoint){ 60, 125 }, "click 1");
  rig_assert_selection (f->rig, "Tick");
}

static void
test_chain (Fixture *f, gconstpointer data)
{
  SlId steps[] = { rig_id (f->rig, "Tick"), rig_id (f->rig, "State") };
  SlChain *chain = sl_system_add_chain (sl_document_begin (f->rig->document), "Lamp");
  SlId id = chain->id;

  chain->limits[SL_LATENCY_AGE] = 5000;
  g_array_append_vals (chain->steps, steps, G_N_ELEMENTS (steps));
  sl_document_commit (f->rig->document, "Edit", NULL);
  sl_document_set_selection (f->rig->document, &id, 1);
  rig_await (gtk_widget_get_mapped (GTK_WIDGET (f->chart)) &&
             chart_says (f, "Longest data age found for Lamp"));
  rig_await (find (f, "Reaction time") != NULL);

  gtk_widget_activate_action (GTK_WIDGET (f->chart), "schedule.pin", NULL);
  g_assert_cmpuint (((const SlFigure *) rig_system (f->rig)->figures->pdata[0])->chain, ==, id);
  rig_await (find (f, "Showing the pinned figure “Lamp”") != NULL && chart_says (f, "Limit 5 ms"));
}

static GtkWidget *
find_dialog (const char *type)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *link = windows; link != NULL; link = link->next)
    if (g_str_equal (G_OBJECT_TYPE_NAME (link->data), type) && gtk_widget_get_mapped (link->data))
      return link->data;
  return NULL;
}

static void
test_baseline (Fixture *f, gconstpointer data)
{
  SlSystem *earlier = chart_new_variant ("name='Tick' pe='CPU' priority='9' wcet='15'",
                                         "name='&lt;b>' pe='CPU' priority='9' wcet='12'");
  GtkWidget *dialog;

  sl_document_set_baseline (f->rig->document, earlier);
  sl_baseline_dialog_show (f->rig->window, f->rig->document);
  rig_await ((dialog = find_dialog ("SlBaselineDialog")) != NULL &&
             rig_find_widget (dialog, "12 µs → 15 µs") != NULL);
  rig_await (rig_find_widget (dialog, "+3 µs (+25.0 %)") != NULL);
  g_assert_nonnull (rig_find_widget (dialog, "Task <b> (Clock)"));
  gtk_widget_activate_action (dialog, "baseline.stop", NULL);
  g_assert_null (sl_document_get_baseline (f->rig->document));
  g_assert_null (find_dialog ("SlBaselineDialog"));
}

static void
report_written (gpointer done, const char *path, const GError *error)
{
  g_assert_no_error (error);
  *(gboolean *) done = TRUE;
}

static GBytes *
write_report (Fixture *f, SlReportFormat format, const char *path)
{
  gboolean done = FALSE;
  SlBackgroundJob *job = NULL;

  sl_report_write (&job, f->rig->document, &(SlReportRequest){ .format = format }, path, NULL, report_written,
                   &done);
  rig_await (done);
  return sl_file_read (path, NULL);
}

static void
test_report (Fixture *f, gconstpointer data)
{
  const char *folder = sl_test_make_folder ();
  g_autoptr (GBytes) source = g_bytes_new_static (chart_sample, strlen (chart_sample));
  g_autofree char *path = chart_write_file (folder, "sample.xml", source);
  g_autofree char *out = g_build_filename (folder, "window", NULL);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GBytes) edited = NULL;

  sl_document_set_file (f->rig->document, file, NULL);
  for (SlReportFormat format = SL_REPORT_HTML; format <= SL_REPORT_PDF; format++)
    {
      g_autofree char *other =
          g_build_filename (folder, format == SL_REPORT_PDF ? "command.pdf" : "command.html", NULL);
      g_autoptr (GBytes) of_window = write_report (f, format, out);
      g_autoptr (GBytes) of_command = NULL;

      g_assert_cmpint (sl_test_cli (NULL, NULL, "report", path, "-o", other, NULL), ==, 0);
      of_command = sl_file_read (other, NULL);
      g_assert_true (g_bytes_equal (of_window, of_command));
    }
  set_wcet (f, "Tick", 16);
  edited = write_report (f, SL_REPORT_HTML, out);
  sl_assert_contains (g_bytes_get_data (edited, NULL), "Not saved.");
  sl_assert_contains (g_bytes_get_data (edited, NULL), "Clock takes at most 16 µs");
}

int
main (int argc, char **argv)
{
  rig_init (&argc, &argv);
  g_test_add ("/review/select", Fixture, NULL, set_up, test_select, tear_down);
  g_test_add ("/review/lanes-and-zoom", Fixture, NULL, set_up, test_lanes_and_zoom, tear_down);
  g_test_add ("/review/ruler", Fixture, NULL, set_up, test_ruler, tear_down);
  g_test_add ("/review/cursor", Fixture, NULL, set_up, test_cursor, tear_down);
  g_test_add ("/review/edit", Fixture, NULL, set_up, test_edit, tear_down);
  g_test_add ("/review/pin", Fixture, NULL, set_up, test_pin, tear_down);
  g_test_add ("/review/why", Fixture, NULL, set_up, test_why, tear_down);
  g_test_add ("/review/chain", Fixture, NULL, set_up, test_chain, tear_down);
  g_test_add ("/review/baseline", Fixture, NULL, set_up, test_baseline, tear_down);
  g_test_add ("/review/report", Fixture, NULL, set_up, test_report, tear_down);
  return g_test_run ();
}
