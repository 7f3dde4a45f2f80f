/* The window's frame: its views and panels, its title, and the state that it remembers. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/canvas/sl-canvas.h"
#include "app/inspector/sl-inspector.h"
#include "app/inspector/sl-result-list.h"
#include "app/review/sl-review.h"
#include "app/sl-settings.h"
#include "app/sl-widgets.h"
#include "app/table/sl-task-table.h"
#include "app/window/sl-find-bar.h"
#include "app/window/sl-start-page.h"
#include "app/window/sl-status-bar.h"

/* The most of the window's height that the rows of results take, until the user moves the handle. */
#define RESULTS_SHARE 0.23
#define LEAST_RESULTS_HEIGHT 46

G_DEFINE_FINAL_TYPE (SlWindow, sl_window, ADW_TYPE_APPLICATION_WINDOW)

SlWindow *
sl_window_new (GtkApplication *application)
{
  return g_object_new (SL_TYPE_WINDOW, "application", application, NULL);
}

gboolean
sl_window_is_closed (SlWindow *self)
{
  return g_cancellable_is_cancelled (self->lifetime);
}

void
sl_window_show_message (SlWindow *self, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GtkWidget *label = sl_paragraph_label_new (valid, "heading");
  AdwToast *toast = adw_toast_new ("");

  /* A toast's own title is markup, and has one line. */
  gtk_label_set_max_width_chars (GTK_LABEL (label), 70);
  adw_toast_set_custom_title (toast, label);
  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  g_set_weak_pointer (&self->toast, toast);
  adw_toast_overlay_add_toast (self->toasts, toast);
}

static void
view_changed (SlWindow *self)
{
  if (self->document == NULL)
    return;

  gtk_widget_set_visible (sl_window_get_view (self), TRUE);
  if (!self->keep_focus)
    sl_window_focus_view (self);

  /* A screen reader would otherwise list what the other views hold. */
  for (GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (self->views)); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    if (page != adw_view_stack_get_visible_child (self->views))
      gtk_widget_set_visible (adw_bin_get_child (ADW_BIN (page)), FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->playback_slot), SL_IS_CANVAS (sl_window_get_view (self)));
}

static gboolean
focus_is_in (SlWindow *self, gpointer widget)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  return focus != NULL && gtk_widget_is_ancestor (focus, widget);
}

/* This runs before the views' own handlers, so that the visible view is one that has the thing. */
static void
show_view_of (SlWindow *self, guint id)
{
  const SlSystem *system = sl_document_get_system (self->document);
  const SlNote *note = sl_system_get_note (system, id);
  SlKind kind = sl_system_kind_of (system, id);
  const char *view = adw_view_stack_get_visible_child_name (self->views);

  if (kind == SL_KIND_PE || kind == SL_KIND_LINK || kind == SL_KIND_CLOCK || kind == SL_KIND_RESOURCE ||
      (note != NULL && note->on_platform))
    view = "platform";
  else if (kind == SL_KIND_EDGE || note != NULL ||
           (kind == SL_KIND_GRAPH && g_str_equal (view, "platform")) ||
           (kind == SL_KIND_CHAIN && !g_str_equal (view, "schedule")))
    view = "graphs";

  /* The focus stays where the request came from, such as the search bar. */
  self->keep_focus = focus_is_in (self, self->find_slot) || focus_is_in (self, self->sidebar);
  adw_view_stack_set_visible_child_name (self->views, view);
  self->keep_focus = FALSE;
}

static void
update_title (SlWindow *self)
{
  const char *name = sl_document_get_title (self->document);
  GFile *file = sl_document_get_file (self->document);
  g_autofree char *path = file != NULL ? g_file_get_parse_name (file) : NULL;
  g_autofree char *title = g_strconcat (sl_document_is_modified (self->document) ? "• " : "", name, NULL);
  g_autofree char *full_title = g_strconcat (title, " – Slackline", NULL);

  adw_window_title_set_title (self->title, title);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->title), path != NULL ? path : name);
  gtk_window_set_title (GTK_WINDOW (self), full_title);
}

static void
document_changed (SlWindow *self)
{
  update_title (self);
  sl_window_update_actions (self);
  sl_window_update_verdict (self);
  if (!sl_document_is_modified (self->document))
    sl_banner_hide (self->recovered_banner);
}

void
sl_window_update_page (SlWindow *self)
{
  const char *page = self->opening->len > 0 ? "opening" : "start";

  if (self->document != NULL)
    page = "editor";
  gtk_widget_set_visible (gtk_stack_get_child_by_name (self->pages, "editor"), self->document != NULL);
  gtk_stack_set_visible_child_name (self->pages, page);
  gtk_widget_set_visible (gtk_stack_get_child_by_name (self->pages, "start"), self->document == NULL);
  gtk_spinner_set_spinning (self->spinner, g_str_equal (page, "opening"));
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), self->opening->len > 0 ? "progress" : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->title), self->document != NULL);
  sl_widget_set_css_class (self->header, "flat", self->document == NULL);
}

static void
set_view (SlWindow *self, const char *name, GtkWidget *view)
{
  adw_bin_set_child (ADW_BIN (adw_view_stack_get_child_by_name (self->views, name)), view);
}

static void
release_document (SlWindow *self)
{
  if (self->document == NULL)
    return;
  g_signal_handlers_disconnect_by_data (self->document, self);
  g_signal_handlers_disconnect_by_data (self->storage, self);
  sl_storage_close (self->storage, FALSE);
  g_clear_object (&self->storage);
  g_clear_object (&self->document);
}

static void
build_panels (SlWindow *self, SlDocument *document)
{
  set_view (self, "graphs", sl_canvas_new (document, SL_VIEW_GRAPHS));
  set_view (self, "platform", sl_canvas_new (document, SL_VIEW_PLATFORM));
  set_view (self, "schedule", sl_schedule_page_new (document));
  set_view (self, "table", sl_task_table_new (document));
  adw_bin_set_child (self->find_slot, sl_find_bar_new (document));
  adw_bin_set_child (self->playback_slot, sl_playback_bar_new (document));
  adw_bin_set_child (self->status_slot, sl_status_bar_new (document));

  self->results = sl_result_list_new (document);
  self->inspector = sl_inspector_new (document);
  gtk_paned_set_start_child (self->sidebar, self->results);
  gtk_paned_set_end_child (self->sidebar, self->inspector);
}

void
sl_window_adopt (SlWindow *self, SlDocument *document, const char *checksum, SlDraft *draft)
{
  release_document (self);
  self->document = g_object_ref (document);
  self->storage = sl_storage_new (document, checksum, draft);
  sl_document_set_overlays (document, sl_window_recall_overlays ());

  g_signal_connect_swapped (self->storage, "disk-changed", G_CALLBACK (sl_window_update_disk_banner), self);
  g_signal_connect_swapped (document, "changed", G_CALLBACK (document_changed), self);
  g_signal_connect_swapped (document, "file-changed", G_CALLBACK (document_changed), self);
  g_signal_connect_swapped (document, "result-changed", G_CALLBACK (document_changed), self);
  g_signal_connect_swapped (document, "display-changed", G_CALLBACK (sl_window_update_option_actions), self);
  g_signal_connect_swapped (document, "reveal", G_CALLBACK (show_view_of), self);
  g_signal_connect_swapped (document, "message", G_CALLBACK (sl_window_show_message), self);

  build_panels (self, document);
  sl_window_update_page (self);
  adw_view_stack_set_visible_child_name (self->views, "graphs");
  view_changed (self);
  document_changed (self);
}

void
sl_window_set_document (SlWindow *self, SlDocument *document)
{
  sl_window_adopt (self, document, NULL, NULL);
}

static void
activity_changed (SlWindow *self)
{
  if (self->storage != NULL && gtk_window_is_active (GTK_WINDOW (self)))
    sl_storage_check_disk (self->storage);
}

static void
recall_state (SlWindow *self)
{
  GSettings *settings = sl_settings_get ();
  int width;
  int height;

  g_settings_get (settings, "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (GTK_WINDOW (self), MAX (width, 1), MAX (height, 1));
  if (g_settings_get_boolean (settings, "window-maximized"))
    gtk_window_maximize (GTK_WINDOW (self));
  gtk_widget_set_visible (GTK_WIDGET (self->sidebar), g_settings_get_boolean (settings, "inspector-visible"));
}

static void
remember_state (SlWindow *self)
{
  GSettings *settings = sl_settings_get ();
  int width;
  int height;

  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  g_settings_set (settings, "window-size", "(ii)", width, height);
  g_settings_set_boolean (settings, "window-maximized", gtk_window_is_maximized (GTK_WINDOW (self)));
  g_settings_set_boolean (settings, "inspector-visible", gtk_widget_get_visible (GTK_WIDGET (self->sidebar)));
}

static gboolean
sl_window_close_request (GtkWindow *window)
{
  remember_state (SL_WINDOW (window));
  return sl_window_ask_to_close (SL_WINDOW (window)) ||
         GTK_WINDOW_CLASS (sl_window_parent_class)->close_request (window);
}

static void
sl_window_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SlWindow *self = SL_WINDOW (widget);
  gboolean moved;

  g_object_get (self->sidebar, "position-set", &moved, NULL);
  if (self->results != NULL)
    sl_result_list_set_usual_height (SL_RESULT_LIST (self->results),
                                     moved ? LEAST_RESULTS_HEIGHT : (int) (height * RESULTS_SHARE));
  GTK_WIDGET_CLASS (sl_window_parent_class)->size_allocate (widget, width, height, baseline);
}

/* Work under way may keep the object alive for a while, so closing is complete here. */
static void
sl_window_unrealize (GtkWidget *widget)
{
  SlWindow *self = SL_WINDOW (widget);

  g_cancellable_cancel (self->lifetime);
  release_document (self);
  GTK_WIDGET_CLASS (sl_window_parent_class)->unrealize (widget);
}

static void
sl_window_dispose (GObject *object)
{
  SlWindow *self = SL_WINDOW (object);

  g_cancellable_cancel (self->lifetime);
  release_document (self);
  g_clear_handle_id (&self->rescue_source, g_source_remove);
  g_clear_weak_pointer (&self->toast);
  g_action_map_remove_action (G_ACTION_MAP (self), "inspector"); /* it holds the sidebar */
  g_action_map_remove_action (G_ACTION_MAP (self), "view");

  G_OBJECT_CLASS (sl_window_parent_class)->dispose (object);
}

static void
sl_window_finalize (GObject *object)
{
  SlWindow *self = SL_WINDOW (object);

  g_object_unref (self->lifetime);
  g_ptr_array_unref (self->opening);
  g_clear_pointer (&self->failed_system, sl_system_free);
  g_clear_pointer (&self->failed_result, sl_result_unref);

  G_OBJECT_CLASS (sl_window_parent_class)->finalize (object);
}

static void
sl_window_class_init (SlWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_window_dispose;
  G_OBJECT_CLASS (klass)->finalize = sl_window_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = sl_window_close_request;
  widget_class->size_allocate = sl_window_size_allocate;
  widget_class->unrealize = sl_window_unrealize;
  sl_window_add_shortcuts (widget_class);

  g_type_ensure (SL_TYPE_BANNER);
  g_type_ensure (SL_TYPE_START_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/window/sl-window.ui");
  gtk_widget_class_bind_template_child (widget_class, SlWindow, header);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, title);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, open_button);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, menu_button);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, undo_button);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, redo_button);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, verdict_button);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, verdict_icon);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, verdict_label);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, recent_menu);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, views);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, find_slot);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, playback_slot);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, status_slot);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, self_check_banner);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, unsafe_banner);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, disk_banner);
  gtk_widget_class_bind_template_child (widget_class, SlWindow, recovered_banner);
  gtk_widget_class_bind_template_callback (widget_class, view_changed);
  gtk_widget_class_bind_template_callback (widget_class, activity_changed);
}

static void
sl_window_init (SlWindow *self)
{
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

  self->lifetime = g_cancellable_new ();
  self->opening = g_ptr_array_new_with_free_func (g_object_unref);

  sl_widgets_init ();
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_window_group_add_window (group, GTK_WINDOW (self)); /* so its dialogs block no other window */
  sl_menu_button_set_accessible_name (self->menu_button, _ ("Main Menu"));
  sl_menu_button_set_accessible_name (self->open_button, _ ("Open a System"));
  sl_menu_button_set_accessible_name (gtk_widget_get_last_child (self->open_button), _ ("Recent Files"));
  sl_window_add_actions (self);
  sl_window_add_option_actions (self);
  sl_window_init_opening (self);
  sl_window_init_focus (self);
  recall_state (self);
  sl_window_update_page (self);
  sl_window_update_actions (self);
}
