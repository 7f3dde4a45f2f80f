/* The real window, in this process: what only a faulty method can show, and that closing a busy
 * window frees everything. */
#include "app/sl-dialogs.h"
#include "app/table/sl-task-cell.h"
#include "app/window/sl-window-private.h"
#include "drawing/diagram/sl-layout.h"
#include "formats/sl-xml.h"
#include "model/sl-edit.h"
#include "sl-app-test.h"
#include "sl-test.h"

static gboolean
shows_text (GtkWidget *widget, const char *part)
{
  if (!gtk_widget_get_visible (widget))
    return FALSE;
  if (GTK_IS_LABEL (widget) && strstr (gtk_label_get_text (GTK_LABEL (widget)), part) != NULL)
    return TRUE;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (shows_text (child, part))
      return TRUE;
  return FALSE;
}

/* The newest window that stands over @parent, or NULL. */
static GtkWindow *
dialog_of (gpointer parent)
{
  GListModel *windows = gtk_window_get_toplevels ();

  for (guint i = g_list_model_get_n_items (windows); i-- > 0;)
    {
      g_autoptr (GtkWindow) window = g_list_model_get_item (windows, i);

      if (gtk_window_get_transient_for (window) == parent && gtk_widget_get_visible (GTK_WIDGET (window)))
        return window;
    }
  return NULL;
}

/* Takes @document. */
static SlWindow *
open_window (SlDocument *document)
{
  SlWindow *window = sl_window_new (NULL);

  sl_window_set_document (window, document);
  g_object_unref (document);
  gtk_window_present (GTK_WINDOW (window));
  return window;
}

static void
close_and_expect_nothing_left (SlWindow *window)
{
  gpointer watched[] = { window, window->document, window->storage, window->inspector, window->views };

  for (guint i = 0; i < G_N_ELEMENTS (watched); i++)
    g_object_add_weak_pointer (watched[i], &watched[i]);
  sl_storage_close (window->storage, TRUE);
  gtk_window_destroy (GTK_WINDOW (window));
  for (guint i = 0; i < G_N_ELEMENTS (watched); i++)
    {
      if (watched[i] != NULL)
        g_test_message ("Waiting for the end of %s", G_OBJECT_TYPE_NAME (watched[i]));
      sl_test_wait (watched[i] == NULL);
    }
}

static void
run_optimistically (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_hpa_run (result, &(SlAnalysisOptions){ .bounds_only = TRUE }, cancellable);
  for (int t = 0; t < result->snapshot->n_tasks; t++)
    result->tasks[t].finish.latest--;
}

static const SlMethod faulty = { "faulty", "One unit too low", NULL, TRUE, run_optimistically };

static void
test_self_check (void)
{
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));
  GtkWidget *widget = GTK_WIDGET (window);

  sl_document_set_method (window->document, &faulty, NULL);
  sl_test_wait (sl_document_get_result (window->document) != NULL);
  g_assert_true (shows_text (widget, "Meets"));

  sl_test_wait (dialog_of (window) != NULL);
  g_assert_true (shows_text (GTK_WIDGET (dialog_of (window)), "The Self-Check Failed"));
  g_assert_true (shows_text (GTK_WIDGET (dialog_of (window)), "Save the Case"));
  g_assert_true (shows_text (widget, "Withdrawn"));
  g_assert_true (shows_text (widget, "Refuted bound"));
  g_assert_false (shows_text (widget, "Meets"));

  /* The case outlives later edits, and so does the offer to save it. */
  gtk_window_close (dialog_of (window));
  sl_document_set_method (window->document, sl_method_find ("hpa"), NULL);
  sl_test_set_wcet (window->document, "Read", 600);
  g_assert_true (shows_text (widget, "Save the Case"));
  g_assert_cmpint (sl_graph_find_task (window->failed_system->graphs->pdata[0], "Read")->wcet, ==, 500);
  close_and_expect_nothing_left (window);
}

static void
test_unsafe_method (void)
{
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));
  GtkWidget *widget = GTK_WIDGET (window);

  g_assert_false (g_action_group_get_action_enabled (G_ACTION_GROUP (window), "exclusion-sets"));
  gtk_widget_activate_action (widget, "win.method", "s", "hpa-paper");
  gtk_widget_activate_action (widget, "win.exclusion-sets", NULL);
  gtk_widget_activate_action (widget, "win.view", "s", "table");
  g_assert_true (sl_document_get_options (window->document)->no_exclusion_sets);

  sl_test_wait (shows_text (widget, "Unsafe bound 3 ms"));
  g_assert_true (shows_text (widget, "hpa-paper is not safe"));
  sl_test_wait (shows_text (widget, "Unsafe Bound"));
  g_assert_false (shows_text (widget, "Meets"));
  close_and_expect_nothing_left (window);
}

static void
test_omissions (void)
{
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));

  g_ptr_array_add (sl_document_begin (window->document)->omissions, g_strdup ("The <b>lock</b> on Data"));
  sl_document_commit (window->document, "Import", NULL);
  g_assert_true (shows_text (GTK_WIDGET (window), "ignore 1 thing that the import left out"));
  sl_test_wait (gtk_widget_get_mapped (GTK_WIDGET (window)));
  gtk_widget_activate_action (GTK_WIDGET (window), "win.problems", NULL);
  g_assert_true (shows_text (GTK_WIDGET (window), "The <b>lock</b> on Data"));
  close_and_expect_nothing_left (window);
}

static void
test_fits_a_small_screen (void)
{
  static const char *const views[] = { "graphs", "platform", "schedule", "table" };
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));
  g_autofree char *long_name = g_strnfill (300, 'W');
  SlId task = sl_test_named (window->document, "Read");
  SlSystem *system = sl_document_begin (window->document);
  SlGraph *graph = system->graphs->pdata[0];
  SlPe *pe = system->pes->pdata[0];
  char **names[] = { &graph->name, &pe->name, &sl_system_get_task (system, task)->name };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_free (*names[i]);
      *names[i] = g_strdup (long_name);
    }
  sl_document_commit (window->document, "Rename", NULL);
  sl_document_set_file (window->document, NULL, long_name);
  sl_document_set_selection (window->document, &task, 1);
  sl_test_wait (sl_test_is_settled (window->document));

  for (guint i = 0; i < G_N_ELEMENTS (views); i++)
    {
      GtkRequisition least;

      gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", views[i]);
      gtk_widget_get_preferred_size (GTK_WIDGET (window), &least, NULL);
      g_assert_cmpint (least.width, <=, 1024);
      g_assert_cmpint (least.height, <=, 600);
    }
  close_and_expect_nothing_left (window);
}

/* As when Tab goes from one field to the next. */
static void
test_selection_is_kept (void)
{
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));
  GtkEditable *entry;

  sl_test_wait (gtk_window_is_active (GTK_WINDOW (window)));
  gtk_widget_grab_focus (window->inspector);
  entry = GTK_EDITABLE (gtk_window_get_focus (GTK_WINDOW (window)));
  for (int i = 0; i < 30; i++)
    {
      gtk_editable_select_region (entry, 0, 0);
      gtk_editable_select_region (entry, 0, -1);
      gdk_display_sync (gdk_display_get_default ());
      while (g_main_context_iteration (NULL, FALSE))
        continue;
      g_assert_true (gtk_editable_get_selection_bounds (entry, NULL, NULL));
    }
  close_and_expect_nothing_left (window);
}

/* The toolkit has a few timers of its own, so this waits for a long calm rather than for silence. A layout
 * that goes round in circles never gives one. */
static gboolean
is_calm (SlWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gint64 frames = gdk_frame_clock_get_frame_counter (clock);

  for (int i = 0; i < 200; i++)
    {
      if (g_main_context_iteration (NULL, FALSE))
        return FALSE;
      g_usleep (G_TIME_SPAN_MILLISECOND);
    }
  return frames == gdk_frame_clock_get_frame_counter (clock);
}

static void
test_idle (void)
{
  static const char *const views[] = { "graphs", "platform", "schedule", "table" };
  static const char *const names[] = { NULL, "Demand", "Service brake", "Chassis CAN" };
  SlWindow *window = open_window (sl_test_document ("data/examples/brake-by-wire.xml"));

  sl_test_wait (sl_test_is_settled (window->document) && gtk_widget_get_mapped (GTK_WIDGET (window)));
  for (guint i = 0; i < G_N_ELEMENTS (views); i++)
    {
      if (names[i] != NULL)
        sl_document_reveal (window->document, sl_test_named (window->document, names[i]));
      gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", views[i]);
      sl_test_wait (is_calm (window));
    }
  close_and_expect_nothing_left (window);
}

/* The height that the rows which are in view fill of the first list in @widget, as a share of it. */
static double
measure_rows (GtkWidget *widget)
{
  double filled = 0;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    {
      graphene_rect_t bounds;

      if (!GTK_IS_LIST_VIEW (widget))
        filled = filled > 0 ? filled : measure_rows (child);
      else if (gtk_widget_get_mapped (child) && gtk_widget_compute_bounds (child, widget, &bounds) &&
               bounds.origin.y + bounds.size.height > 0 &&
               bounds.origin.y < (float) gtk_widget_get_height (widget))
        filled += bounds.size.height / (double) gtk_widget_get_height (widget);
    }
  return filled;
}

/* Both lists are asked for a far row before they have ever been shown. */
static void
test_far_rows_are_shown (void)
{
  SlSystem *system = sl_system_new (SL_UNIT_US);
  SlWindow *window = sl_window_new (NULL);
  g_autoptr (SlDocument) document = NULL;
  SlId task = 0;

  for (int i = 0; i < 260; i++)
    task = sl_edit_new_task (system, sl_edit_new_graph (system)->id, 0)->id;
  sl_system_get_task (system, task)->pe = 0; /* so that no analysis runs */
  sl_layout_complete (system, NULL);
  document = sl_document_new (system);
  sl_window_set_document (window, document);
  sl_document_reveal (document, task);
  gtk_window_present (GTK_WINDOW (window));
  sl_test_wait (measure_rows (window->results) > 0.8);

  gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", "table");
  sl_test_wait (measure_rows (sl_window_get_view (window)) > 0.9);
  g_assert_cmpuint (sl_task_cell_get_task (SL_TASK_CELL (gtk_window_get_focus (GTK_WINDOW (window)))), ==,
                    task);
  g_clear_object (&document);
  close_and_expect_nothing_left (window);
}

static void
note_visible (SlDocument *document, GArray *ids, GArray *seen)
{
  g_array_append_vals (seen, ids->data, ids->len);
}

static gboolean
has_id (const GArray *ids, SlId id)
{
  for (guint i = 0; i < ids->len; i++)
    if (g_array_index (ids, SlId, i) == id)
      return TRUE;
  return FALSE;
}

/* Each view names what it shows when the slack starts, and not what is far away. */
static void
test_slack_starts_in_view (void)
{
  static const char *const views[] = { "graphs", "table" };
  SlSystem *system = sl_system_new (SL_UNIT_US);
  g_autoptr (GArray) seen = g_array_new (FALSE, FALSE, sizeof (SlId));
  SlId tasks[60];
  SlWindow *window;

  for (guint i = 0; i < G_N_ELEMENTS (tasks); i++)
    {
      SlGraph *graph = sl_edit_new_graph (system);

      graph->position = (SlPosition){ TRUE, 0, i < 58 ? 150.0 * i : 1e5 + 150.0 * i };
      graph->period *= 100;
      tasks[i] = sl_edit_new_task (system, graph->id, 0)->id;
      sl_system_get_task (system, tasks[i])->wcet = 10;
    }
  sl_layout_complete (system, NULL);
  window = open_window (sl_document_new (system));
  g_signal_connect_after (window->document, "list-visible", G_CALLBACK (note_visible), seen);

  for (guint i = 0; i < G_N_ELEMENTS (views); i++)
    {
      gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", views[i]);
      sl_test_set_wcet (window->document, "Task 1", 11 + i);
      sl_test_wait (sl_test_is_settled (window->document) && is_calm (window));
      sl_document_reveal (window->document, tasks[59]);
      sl_test_wait (is_calm (window));

      g_array_set_size (seen, 0);
      sl_document_set_overlays (window->document, SL_OVERLAY_SLACK);
      g_assert_cmpuint (g_array_index (seen, SlId, 0), ==, tasks[59]);
      g_assert_true (has_id (seen, tasks[58]));
      g_assert_false (has_id (seen, tasks[0]));
      sl_document_set_overlays (window->document, 0);
    }
  close_and_expect_nothing_left (window);
}

static void
expect_a_miss (SlWindow *window)
{
  if (!sl_document_is_stale (window->document))
    g_assert_cmpstr (gtk_label_get_text (window->verdict_label), ==, "Misses");
}

static GtkWidget *
find_type (GtkWidget *widget, const char *name)
{
  GtkWidget *found = g_str_equal (G_OBJECT_TYPE_NAME (widget), name) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_type (child, name);
  return found;
}

/* Whether its heading and some lines are above the window's lower edge. */
static gboolean
is_why_in_view (SlWindow *window)
{
  GtkWidget *why = find_type (window->inspector, "SlWhyPanel");
  graphene_rect_t bounds;

  return gtk_widget_get_height (why) > 0 && gtk_widget_compute_bounds (why, GTK_WIDGET (window), &bounds) &&
         bounds.origin.y + 150 < (float) gtk_widget_get_height (GTK_WIDGET (window));
}

static void
test_a_miss_stays_in_view (void)
{
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));
  SlId brake = sl_test_named (window->document, "Brake");

  sl_document_reveal (window->document, sl_test_named (window->document, "Demand"));
  sl_test_wait (sl_test_is_settled (window->document) && is_calm (window));
  g_assert_false (is_why_in_view (window));
  sl_test_set_wcet (window->document, "Read", 4000);
  sl_test_wait (sl_test_is_settled (window->document) && is_why_in_view (window));

  g_signal_connect_swapped (window->document, "result-changed", G_CALLBACK (expect_a_miss), window);
  g_assert_true (sl_edit_rename (sl_document_begin (window->document), brake, "Stop", NULL));
  sl_document_commit (window->document, "Rename", NULL);
  sl_test_wait (sl_test_is_settled (window->document));
  g_assert_true (shows_text (window->results, "Stop"));
  close_and_expect_nothing_left (window);
}

static void
run_xdotool (const char *arguments)
{
  g_autofree char *command = g_strconcat ("xdotool ", arguments, NULL);
  int status;

  g_assert_true (g_spawn_command_line_sync (command, NULL, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
}

/* A drag needs a pointer that keeps moving. */
static gboolean
wiggle_until (gboolean reached)
{
  static gboolean back;

  for (int i = 0; i < 100; i++)
    g_main_context_iteration (NULL, FALSE);
  back = !back;
  if (!reached)
    run_xdotool (back ? "mousemove_relative -- -20 0" : "mousemove_relative 20 0");
  return reached;
}

static void
test_drop (void)
{
  g_autofree char *path = sl_test_path ("tests/app/system.xml");
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GdkContentProvider) content = gdk_content_provider_new_typed (G_TYPE_FILE, file);
  GtkDragSource *source = g_object_new (GTK_TYPE_DRAG_SOURCE, "content", content, NULL);
  GtkWidget *handle = gtk_label_new ("A file");
  GtkWindow *origin = g_object_new (GTK_TYPE_WINDOW, "title", "Origin", "child", handle, "default-width", 200,
                                    "default-height", 200, NULL);
  SlWindow *window = sl_window_new (NULL);

  gtk_widget_add_controller (handle, GTK_EVENT_CONTROLLER (source));
  gtk_window_present (GTK_WINDOW (window));
  sl_test_wait (gtk_window_is_active (GTK_WINDOW (window)));
  gtk_window_present (origin);
  sl_test_wait (gtk_window_is_active (origin) && gtk_widget_get_width (handle) > 0);

  run_xdotool ("getactivewindow mousemove --window %1 100 100 mousedown 1");
  sl_test_wait (wiggle_until (gtk_drag_source_get_drag (source) != NULL));
  run_xdotool ("mousemove 1100 600");
  sl_test_wait (wiggle_until (gdk_drag_get_selected_action (gtk_drag_source_get_drag (source)) != 0));
  run_xdotool ("mouseup 1");

  sl_test_wait (window->document != NULL);
  g_assert_true (g_file_equal (sl_document_get_file (window->document), file));
  gtk_window_destroy (origin);
  close_and_expect_nothing_left (window);
}

/* Each round closes its window while other work is under way. */
static void
test_stress (void)
{
  static const char *const views[] = { "graphs", "platform", "schedule", "table" };
  static const char *const last_actions[] = { "win.undo", "win.export", "win.report", "win.compare",
                                              "win.present" };
  g_autoptr (GRand) dice = g_rand_new_with_seed (2);

  for (guint round = 0; round < G_N_ELEMENTS (last_actions); round++)
    {
      SlWindow *window = open_window (sl_test_busy_document (round + 1));
      SlDocument *document = window->document;

      for (int step = 0; step < 24; step++)
        {
          if (step % 6 == 0)
            gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", views[(round + step / 6) % 4]);
          sl_test_meddle (document, dice);
          for (int i = g_rand_int_range (dice, 0, 4); i > 0; i--)
            sl_test_iterate (g_get_monotonic_time (), "nothing");
        }
      while (sl_document_get_snapshot (document) == NULL)
        sl_document_undo (document);
      if (round % 2 == 1)
        sl_test_wait (!sl_document_is_analyzing (document) &&
                      sl_document_get_search_progress (document) != 0);

      g_test_message ("Closing after %s", last_actions[round]);
      gtk_widget_activate_action (GTK_WIDGET (window), last_actions[round], NULL);
      for (int i = 0; i < 5; i++)
        sl_test_iterate (g_get_monotonic_time (), "nothing");
      close_and_expect_nothing_left (window);
    }
}

static void
test_close_while_choosing (void)
{
  SlWindow *window = open_window (sl_test_busy_document (1));
  g_autofree char *path = g_build_filename (g_get_home_dir (), "chooser-folder", "file", NULL);
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  sl_choose_files_near (path);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.export-csv", NULL);
  sl_test_wait (dialog_of (window) != NULL);

  /* Newer toolkits crash if their chooser goes while its path bar is loading. */
  sl_test_wait (shows_text (GTK_WIDGET (dialog_of (window)), "chooser-folder"));
  close_and_expect_nothing_left (window);
}

/* The case is the system that failed, with the schedule that refutes its bound. */
static void
test_save_the_case (void)
{
  SlWindow *window = open_window (sl_test_document ("tests/app/system.xml"));
  const char *folder = sl_test_make_folder ();
  g_autofree char *folder_name = g_path_get_basename (folder), *name = NULL, *path = NULL;
  g_autoptr (SlSystem) saved = NULL;

  sl_document_set_method (window->document, &faulty, NULL);
  sl_test_wait (dialog_of (window) != NULL);
  gtk_window_close (dialog_of (window));
  sl_document_set_method (window->document, sl_method_find ("hpa"), NULL);
  sl_test_set_wcet (window->document, "Read", 600);

  name = sl_window_suggest_name (window, "-self-check.slackline.xml");
  path = g_build_filename (folder, name, NULL);
  sl_choose_files_near (path);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.save-case", NULL);
  sl_test_wait (GTK_IS_FILE_CHOOSER (dialog_of (window)) &&
                shows_text (GTK_WIDGET (dialog_of (window)), folder_name));
  gtk_dialog_response (GTK_DIALOG (dialog_of (window)), GTK_RESPONSE_ACCEPT);
  sl_test_wait (shows_text (GTK_WIDGET (window), "Exported"));

  saved = sl_xml_load (path, NULL);
  g_assert_cmpint (sl_graph_find_task (saved->graphs->pdata[0], "Read")->wcet, ==, 500);
  g_assert_cmpstr (((SlFigure *) saved->figures->pdata[0])->name, ==, "Brake > faulty");
  close_and_expect_nothing_left (window);
}

int
main (int argc, char **argv)
{
  int status;

  g_test_init (&argc, &argv, NULL);
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL); /* the toolkit warns about the bare desktop */
  adw_init ();
  g_test_add_func ("/window/stress", test_stress);
  g_test_add_func ("/window/self-check", test_self_check);
  g_test_add_func ("/window/unsafe-method", test_unsafe_method);
  g_test_add_func ("/window/selection-is-kept", test_selection_is_kept);
  g_test_add_func ("/window/idle", test_idle);
  g_test_add_func ("/window/far-rows-are-shown", test_far_rows_are_shown);
  g_test_add_func ("/window/a-miss-stays-in-view", test_a_miss_stays_in_view);
  g_test_add_func ("/window/slack-starts-in-view", test_slack_starts_in_view);
  g_test_add_func ("/window/drop", test_drop);
  g_test_add_func ("/window/omissions", test_omissions);
  g_test_add_func ("/window/fits-a-small-screen", test_fits_a_small_screen);
  g_test_add_func ("/chooser/close-while-choosing", test_close_while_choosing);
  g_test_add_func ("/chooser/save-the-case", test_save_the_case);
  status = g_test_run ();
  sl_draft_sync ();
  return status;
}
