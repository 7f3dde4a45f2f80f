/* The window's commands, their keys, and when each is available. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/advice/sl-advice.h"
#include "app/compare/sl-compare-dialog.h"
#include "app/present/sl-present.h"
#include "app/review/sl-review.h"
#include "app/sl-widgets.h"
#include "app/window/sl-find-bar.h"
#include "app/window/sl-status-bar.h"

typedef enum
{
  ALWAYS,
  WITH_DOCUMENT,
  WITH_FILE,
  WITH_COMPLETE_SYSTEM,
  WITH_CURRENT_RESULT,
  WITH_UNDO,
  WITH_REDO,
} Availability;

typedef struct
{
  const char *name;
  void (*run) (SlWindow *self);
  Availability availability;
} Command;

static void
undo (SlWindow *self)
{
  sl_window_finish_typing (self);
  sl_document_undo (self->document);
}

static void
redo (SlWindow *self)
{
  sl_window_finish_typing (self);
  sl_document_redo (self->document);
}

static void
close_window (SlWindow *self)
{
  gtk_window_close (GTK_WINDOW (self));
}

static SlFindBar *
find_bar (SlWindow *self)
{
  return SL_FIND_BAR (adw_bin_get_child (self->find_slot));
}

static void
find (SlWindow *self)
{
  sl_find_bar_open (find_bar (self));
}

static void
find_next (SlWindow *self)
{
  sl_find_bar_step (find_bar (self), 1);
}

static void
find_previous (SlWindow *self)
{
  sl_find_bar_step (find_bar (self), -1);
}

static void
show_problems (SlWindow *self)
{
  sl_status_bar_show_problems (SL_STATUS_BAR (adw_bin_get_child (self->status_slot)));
}

static void
focus_inspector (SlWindow *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->sidebar), TRUE);
  gtk_widget_grab_focus (self->inspector);
}

static void
switch_focus (SlWindow *self)
{
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->sidebar)) != NULL)
    sl_window_focus_view (self);
  else
    focus_inspector (self);
}

static SlViewKind
get_view (SlWindow *self, SlViewKind for_table)
{
  const char *view = adw_view_stack_get_visible_child_name (self->views);

  if (g_str_equal (view, "table"))
    return for_table;
  if (g_str_equal (view, "schedule"))
    return SL_VIEW_SCHEDULE;
  return g_str_equal (view, "platform") ? SL_VIEW_PLATFORM : SL_VIEW_GRAPHS;
}

static void
export_picture (SlWindow *self)
{
  sl_window_finish_typing (self);
  sl_export_dialog_show (GTK_WINDOW (self), self->document, get_view (self, SL_VIEW_GRAPHS));
}

static void
present (SlWindow *self)
{
  sl_window_finish_typing (self);
  sl_presenter_show (GTK_WINDOW (self), self->document, get_view (self, SL_VIEW_VERDICTS));
}

static void
report (SlWindow *self)
{
  sl_report_dialog_show (GTK_WINDOW (self), self->document);
}

static void
baseline (SlWindow *self)
{
  sl_baseline_dialog_show (GTK_WINDOW (self), self->document);
}

static void
list_slack (SlWindow *self)
{
  sl_slack_dialog_show (GTK_WINDOW (self), self->document);
}

static void
what_if (SlWindow *self)
{
  sl_what_if_dialog_show (GTK_WINDOW (self), self->document);
}

static void
optimize (SlWindow *self)
{
  sl_optimize_dialog_show (GTK_WINDOW (self), self->document);
}

static void
compare (SlWindow *self)
{
  sl_compare_dialog_show (GTK_WINDOW (self), self->document);
}

static void
show_shortcuts (SlWindow *self)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (SL_RESOURCE_PATH "/window/sl-shortcuts.ui");
  GtkWindow *shortcuts = GTK_WINDOW (gtk_builder_get_object (builder, "shortcuts"));

  gtk_window_set_transient_for (shortcuts, GTK_WINDOW (self));
  gtk_window_present (shortcuts);
}

static const Command commands[] = {
  { "new", sl_window_start_new, ALWAYS },
  { "open", sl_window_choose_file, ALWAYS },
  { "import", sl_window_choose_import, ALWAYS },
  { "import-into", sl_window_choose_merge, WITH_DOCUMENT },
  { "generate", sl_window_generate, ALWAYS },
  { "close", close_window, ALWAYS },
  { "shortcuts", show_shortcuts, ALWAYS },
  { "save", sl_window_save, WITH_DOCUMENT },
  { "save-as", sl_window_save_as, WITH_DOCUMENT },
  { "reload", sl_window_reload, WITH_FILE },
  { "undo", undo, WITH_UNDO },
  { "redo", redo, WITH_REDO },
  { "find", find, WITH_DOCUMENT },
  { "find-next", find_next, WITH_DOCUMENT },
  { "find-previous", find_previous, WITH_DOCUMENT },
  { "problems", show_problems, WITH_DOCUMENT },
  { "verdict", sl_window_show_verdict, WITH_DOCUMENT },
  { "save-case", sl_window_save_case, WITH_DOCUMENT },
  { "focus-inspector", focus_inspector, WITH_DOCUMENT },
  { "focus-view", sl_window_focus_view, WITH_DOCUMENT },
  { "switch-focus", switch_focus, WITH_DOCUMENT },
  { "present", present, WITH_DOCUMENT },
  { "export", export_picture, WITH_DOCUMENT },
  { "export-csv", sl_window_export_csv, WITH_DOCUMENT },
  { "export-mast", sl_window_export_mast, WITH_COMPLETE_SYSTEM },
  { "export-results", sl_window_export_results, WITH_CURRENT_RESULT },
  { "report", report, WITH_COMPLETE_SYSTEM },
  { "baseline", baseline, WITH_DOCUMENT },
  { "list-slack", list_slack, WITH_COMPLETE_SYSTEM },
  { "what-if", what_if, WITH_COMPLETE_SYSTEM },
  { "optimize", optimize, WITH_COMPLETE_SYSTEM },
  { "compare", compare, WITH_COMPLETE_SYSTEM },
};

/* These are the window's own shortcuts and not the application's accelerators, so that the focused
 * widget gets a key first: in a text that is being typed, Ctrl+Z undoes the typing. */
static const struct
{
  const char *trigger, *action, *target;
} shortcuts[] = {
  { "<Control>n", "win.new" },
  { "<Control><Shift>n", "app.new-window" },
  { "<Control>o", "win.open" },
  { "<Control>i", "win.import-into" },
  { "<Control>s", "win.save" },
  { "<Control><Shift>s", "win.save-as" },
  { "<Control>e", "win.export" },
  { "<Control>w", "win.close" },
  { "<Control>q", "app.quit" },
  { "<Control>z", "win.undo" },
  { "<Control>y", "win.redo" },
  { "<Control><Shift>z", "win.redo" },
  { "<Control>f", "win.find" },
  { "<Control>g", "win.find-next" },
  { "<Control><Shift>g", "win.find-previous" },
  { "<Control>question", "win.shortcuts" },
  { "<Alt>Return", "win.focus-inspector" },
  { "<Alt>1", "win.view", "graphs" },
  { "<Alt>2", "win.view", "platform" },
  { "<Alt>3", "win.view", "schedule" },
  { "<Alt>4", "win.view", "table" },
  { "F1", "app.help" },
  { "F4", "win.problems" },
  { "F5", "win.present" },
  { "F9", "win.inspector" },
};

void
sl_window_add_shortcuts (GtkWidgetClass *widget_class)
{
  for (guint i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    {
      g_autoptr (GtkShortcut) shortcut =
          gtk_shortcut_new (gtk_shortcut_trigger_parse_string (shortcuts[i].trigger),
                            gtk_named_action_new (shortcuts[i].action));

      if (shortcuts[i].target != NULL)
        gtk_shortcut_set_arguments (shortcut, g_variant_new_string (shortcuts[i].target));
      gtk_widget_class_add_shortcut (widget_class, shortcut);
    }
}

static void
command_activated (GAction *action, GVariant *parameter, SlWindow *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (commands[i].name, g_action_get_name (action)))
      {
        commands[i].run (self);
        return;
      }
}

void
sl_window_add_actions (SlWindow *self)
{
  g_autoptr (GPropertyAction) view = g_property_action_new ("view", self->views, "visible-child-name");
  g_autoptr (GPropertyAction) inspector = g_property_action_new ("inspector", self->sidebar, "visible");
  GtkEventController *early = gtk_shortcut_controller_new ();

  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (view));
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (inspector));
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    {
      g_autoptr (GSimpleAction) action = g_simple_action_new (commands[i].name, NULL);

      g_signal_connect_object (action, "activate", G_CALLBACK (command_activated), self, 0);
      g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
    }

  /* The pane would take this key for itself. */
  gtk_event_controller_set_propagation_phase (early, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (early),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_F6, 0), gtk_named_action_new ("win.switch-focus")));
  gtk_widget_add_controller (GTK_WIDGET (self), early);
}

static gboolean
is_available (SlDocument *document, Availability availability)
{
  if (document == NULL)
    return availability == ALWAYS;

  switch (availability)
    {
    case WITH_FILE:
      return sl_document_get_file (document) != NULL;
    case WITH_COMPLETE_SYSTEM:
      return sl_document_get_snapshot (document) != NULL;
    case WITH_CURRENT_RESULT:
      return sl_document_get_result (document) != NULL && !sl_document_is_stale (document);
    case WITH_UNDO:
      return sl_document_get_undo_label (document) != NULL;
    case WITH_REDO:
      return sl_document_get_redo_label (document) != NULL;
    case ALWAYS:
    case WITH_DOCUMENT:
    default:
      return TRUE;
    }
}

static void
update_history_tooltips (SlWindow *self)
{
  const char *undone = sl_document_get_undo_label (self->document);
  const char *redone = sl_document_get_redo_label (self->document);
  /* Translators: %s is a step, such as “Add Task”. */
  g_autofree char *undo_text = undone != NULL ? g_strdup_printf (_ ("Undo “%s”"), undone) : NULL;
  /* Translators: %s is a step, such as “Add Task”. */
  g_autofree char *redo_text = redone != NULL ? g_strdup_printf (_ ("Redo “%s”"), redone) : NULL;

  gtk_widget_set_tooltip_text (self->undo_button, undone != NULL ? undo_text : _ ("Undo"));
  gtk_widget_set_tooltip_text (self->redo_button, redone != NULL ? redo_text : _ ("Redo"));
}

void
sl_window_update_actions (SlWindow *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), commands[i].name)),
        is_available (self->document, commands[i].availability));
  if (self->document != NULL)
    update_history_tooltips (self);
  sl_window_update_option_actions (self);
}
