/* The window and its input. What a test reads and asserts is in sl-rig-check.c. */
#include "sl-rig.h"

#include <adwaita.h>
#include <math.h>

#include "app/window/sl-window.h"
#include "drawing/diagram/sl-layout.h"
#include "sl-test.h"

const char rig_sample[] =
    "<system format='1' unit='us'><platform>"
    "<pe name='Front' x='0' y='0'/><pe name='Rear' x='500' y='0'/><pe name='CAN' kind='bus' x='200' y='300'/>"
    "<link from='Front' to='CAN'/><link from='Rear' to='CAN'/></platform>"
    "<graph name='Brake' period='10000' x='0' y='0'>"
    "<task name='Read' pe='Front' priority='4' wcet='100' x='20' y='100'/>"
    "<task name='Filter' pe='Front' priority='3' wcet='200' x='280' y='100'/>"
    "<task name='Apply' pe='Front' priority='2' wcet='300' x='540' y='100'/>"
    "<edge from='Read' to='Filter'/><edge from='Filter' to='Apply'/></graph>"
    "<graph name='Lamp' period='20000' x='0' y='340'>"
    "<task name='Poll' pe='Front' priority='1' wcet='400' x='20' y='100'/>"
    "<task name='Show' pe='Rear' priority='1' wcet='500' x='320' y='100'/>"
    "<edge from='Poll' to='Show'/></graph></system>";

static gboolean
wake_up (gpointer data)
{
  return G_SOURCE_CONTINUE;
}

void
rig_init (int *argc, char ***argv)
{
  g_test_init (argc, argv, NULL);
  adw_init ();
  /* So that a wait can notice its deadline. */
  g_timeout_add (200, wake_up, NULL);
}

void
rig_turn (gint64 deadline, const char *condition)
{
  if (g_get_monotonic_time () > deadline)
    g_error ("Timed out waiting for %s", condition);
  g_main_context_iteration (NULL, TRUE);
}

static void
set_flag (gboolean *flag)
{
  *flag = TRUE;
}

static void
await_frame (Rig *rig)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (rig->window));
  gboolean painted = FALSE;
  gulong handler = g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (set_flag), &painted);

  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  rig_await (painted);
  g_signal_handler_disconnect (clock, handler);
}

void
rig_settle (Rig *rig)
{
  /* After the round trip, all input is in the queue. Motion is then held back until a frame. */
  gdk_display_sync (gdk_display_get_default ());
  await_frame (rig);
  await_frame (rig);
  rig_await (!rig->canvas || (!rig->canvas->building && !rig->canvas->layout));
}

static void
run (Rig *rig, const char *const *argv)
{
  g_autoptr (GError) error = NULL;
  int status;

  g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL,
                NULL, NULL, &status, &error);
  g_assert_no_error (error);
  g_assert_cmpint (status, ==, 0);
  rig_settle (rig);
}

void
rig_input (Rig *rig, const char *format, ...)
{
  g_autoptr (GString) line = g_string_new ("xdotool ");
  g_auto (GStrv) argv = NULL;
  va_list arguments;

  va_start (arguments, format);
  g_string_append_vprintf (line, format, arguments);
  va_end (arguments);
  argv = g_strsplit (g_strstrip (line->str), " ", -1);
  run (rig, (const char *const *) argv);
}

void
rig_keys (Rig *rig, const char *keys)
{
  rig_input (rig, "key --delay 1 %s", keys);
}

void
rig_type (Rig *rig, const char *text)
{
  g_autofree char *typed = g_strdelimit (g_strdup (text), "\n", '\r');

  run (rig, (const char *const[]){ "xdotool", "type", "--delay", "1", "--", typed, NULL });
}

static void
input_at (Rig *rig, SlPoint on_canvas, const char *commands)
{
  rig_input (rig, "mousemove %.0f %.0f %s", rig->origin.x + round (on_canvas.x),
             rig->origin.y + round (on_canvas.y), commands);
}

void
rig_at (Rig *rig, SlPoint point, const char *commands)
{
  input_at (rig, sl_canvas_to_screen (rig->canvas, point), commands);
}

void
rig_click (Rig *rig, SlPoint point)
{
  rig_at (rig, point, "mousedown 1 mouseup 1");
}

void
rig_double_click (Rig *rig, SlPoint point)
{
  rig_at (rig, point, "mousedown 1 mouseup 1 mousedown 1 mouseup 1");
}

void
rig_click_widget (Rig *rig, GtkWidget *widget)
{
  graphene_rect_t bounds;
  graphene_point_t center;

  g_assert_nonnull (widget);
  g_assert_true (gtk_widget_compute_bounds (widget, GTK_WIDGET (rig->canvas), &bounds));
  graphene_rect_get_center (&bounds, &center);
  input_at (rig, (SlPoint){ center.x, center.y }, "mousedown 1 mouseup 1");
}

void
rig_choose (Rig *rig, const char *label)
{
  GtkWidget *item;

  rig_await ((item = rig_find_widget (GTK_WIDGET (rig->canvas), label)));
  while (!gtk_widget_get_focusable (item))
    item = gtk_widget_get_parent (item);
  gtk_widget_grab_focus (item);
  rig_keys (rig, "Return");
}

void
rig_hold (Rig *rig, SlPoint from, SlPoint to)
{
  rig_at (rig, from, "mousedown 1 mousemove_relative 6 6");
  rig_at (rig, to, "");
}

void
rig_release (Rig *rig)
{
  rig_input (rig, "mouseup 1");
}

void
rig_drag (Rig *rig, SlPoint from, SlPoint to)
{
  rig_hold (rig, from, to);
  rig_release (rig);
}

static SlCanvas *
find_canvas (GtkWidget *widget, SlViewKind view)
{
  SlCanvas *found = SL_IS_CANVAS (widget) && SL_CANVAS (widget)->kind == view ? SL_CANVAS (widget) : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child && !found;
       child = gtk_widget_get_next_sibling (child))
    found = gtk_widget_get_mapped (child) ? find_canvas (child, view) : NULL;
  return found;
}

void
rig_show (Rig *rig, SlViewKind view)
{
  const SlPoint probe = { 300, 300 };

  gtk_widget_activate_action (GTK_WIDGET (rig->window), "win.view", "s",
                              view == SL_VIEW_GRAPHS ? "graphs" : "platform");
  rig_await ((rig->canvas = find_canvas (GTK_WIDGET (rig->window), view)) &&
             gtk_widget_get_width (GTK_WIDGET (rig->canvas)) > 0);

  /* The canvas itself says where it is, by where it sees the pointer. */
  rig_input (rig, "mousemove %.0f %.0f", probe.x + 1, probe.y);
  rig_input (rig, "mousemove %.0f %.0f", probe.x, probe.y);
  g_assert_cmpfloat (rig->canvas->pointer.x, >, 0);
  rig->origin = (SlPoint){ probe.x - rig->canvas->pointer.x, probe.y - rig->canvas->pointer.y };
  sl_canvas_set_view (rig->canvas, 1, (SlPoint){ 0, 0 }, (SlPoint){ 40, 40 });
  rig_await (gtk_window_is_active (rig->window) && gtk_widget_is_focus (GTK_WIDGET (rig->canvas)));
  rig_settle (rig);
}

static void
keep_message (Rig *rig, const char *text)
{
  g_free (rig->message);
  rig->message = g_strdup (text);
}

Rig *
rig_new (const char *xml, SlViewKind view)
{
  Rig *rig = g_new0 (Rig, 1);
  SlSystem *system = xml ? sl_test_parse (xml) : sl_system_new (SL_UNIT_US);

  sl_layout_complete (system, NULL);
  rig->document = sl_document_new (system);
  g_signal_connect_swapped (rig->document, "message", G_CALLBACK (keep_message), rig);
  rig->window = GTK_WINDOW (sl_window_new (NULL));
  sl_window_set_document (SL_WINDOW (rig->window), rig->document);
  gtk_window_set_default_size (rig->window, 1280, 800);
  gtk_window_present (rig->window);
  rig_show (rig, view);
  rig_mark (rig);
  return rig;
}

void
rig_free (Rig *rig)
{
  g_object_add_weak_pointer (G_OBJECT (rig->canvas), (gpointer *) &rig->canvas);
  g_signal_handlers_disconnect_by_data (rig->document, rig);
  gtk_window_destroy (rig->window);
  g_object_unref (rig->document);
  rig_await (!rig->canvas);
  g_free (rig->marked);
  g_free (rig->message);
  g_free (rig);
}
