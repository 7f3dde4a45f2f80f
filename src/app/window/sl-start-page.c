#include "app/window/sl-start-page.h"

#include <glib/gi18n.h>

#include "app/sl-settings.h"
#include "app/sl-widgets.h"
#include "app/window/sl-thumbnail.h"

#define EXAMPLES_PATH SL_RESOURCE_PATH "/examples/"
#define THUMBNAIL_WIDTH 208
#define THUMBNAIL_HEIGHT 124
#define RECENT_ROWS 5

struct _SlStartPage
{
  AdwBin parent_instance;

  GtkWidget *recent_group;
  GtkListBox *recent;
  GtkFlowBox *examples;
  guint n_examples;

  SlBackgroundJob **thumbnails; /* a slot for each example, while it is mapped */
};

G_DEFINE_FINAL_TYPE (SlStartPage, sl_start_page, ADW_TYPE_BIN)

static void
make_opener (gpointer widget, const char *uri)
{
  gtk_actionable_set_action_target (GTK_ACTIONABLE (widget), "s", uri);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (widget), "win.open-uri");
}

static GtkWidget *
caption_new (const char *title, const char *subtitle)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);
  GtkWidget *labels[] = { sl_line_label_new (title, NULL), sl_line_label_new (subtitle, "subtitle") };

  gtk_widget_add_css_class (box, "start-caption");
  for (guint i = 0; i < G_N_ELEMENTS (labels); i++)
    {
      gtk_label_set_max_width_chars (GTK_LABEL (labels[i]), 1);
      gtk_box_append (GTK_BOX (box), labels[i]);
    }
  return box;
}

static GtkWidget *
recent_row_new (const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *place = g_filename_display_name (folder);
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  GtkWidget *caption = caption_new (name, place);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", caption, NULL);

  gtk_label_set_ellipsize (GTK_LABEL (gtk_widget_get_last_child (caption)), PANGO_ELLIPSIZE_START);
  sl_widget_set_accessible_name (row, name);
  make_opener (row, uri);
  return row;
}

static void
update_recent (SlStartPage *self)
{
  g_auto (GStrv) paths = sl_recent_list ();

  while (gtk_list_box_get_row_at_index (self->recent, 0) != NULL)
    gtk_list_box_remove (self->recent, GTK_WIDGET (gtk_list_box_get_row_at_index (self->recent, 0)));
  for (int i = 0; i < RECENT_ROWS && paths[i] != NULL; i++)
    gtk_list_box_append (self->recent, recent_row_new (paths[i]));
  gtk_widget_set_visible (self->recent_group, paths[0] != NULL);
}

static void
thumbnail_made (gpointer button, const SlThumbnail *thumbnail)
{
  g_autofree char *size = NULL;
  GtkWidget *frame;
  GtkWidget *caption;

  frame = gtk_widget_get_first_child (gtk_button_get_child (button));
  caption = gtk_widget_get_next_sibling (frame);
  size = g_strdup_printf (ngettext ("%u task", "%u tasks", thumbnail->n_tasks), thumbnail->n_tasks);

  gtk_picture_set_paintable (GTK_PICTURE (gtk_widget_get_last_child (frame)),
                             GDK_PAINTABLE (thumbnail->texture));
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_last_child (caption)), size);
  if (thumbnail->name != NULL)
    {
      gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (caption)), thumbnail->name);
      sl_widget_set_accessible_name (button, thumbnail->name);
    }
}

static void
stop_thumbnails (SlStartPage *self)
{
  for (guint i = 0; self->thumbnails != NULL && i < self->n_examples; i++)
    sl_background_job_stop (&self->thumbnails[i]);
  g_clear_pointer (&self->thumbnails, g_free);
}

static void
make_thumbnails (SlStartPage *self)
{
  SlStyle style =
      adw_style_manager_get_dark (adw_style_manager_get_default ()) ? SL_STYLE_DARK : SL_STYLE_LIGHT;
  int scale = gtk_widget_get_scale_factor (GTK_WIDGET (self));
  GtkFlowBoxChild *child;

  stop_thumbnails (self);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->thumbnails = g_new0 (SlBackgroundJob *, self->n_examples);
  for (int i = 0; (child = gtk_flow_box_get_child_at_index (self->examples, i)) != NULL; i++)
    {
      GtkWidget *button = gtk_flow_box_child_get_child (child);
      GVariant *uri = gtk_actionable_get_action_target_value (GTK_ACTIONABLE (button));
      g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

      sl_thumbnail_make (&self->thumbnails[i], file, style, THUMBNAIL_WIDTH * scale, THUMBNAIL_HEIGHT * scale,
                         thumbnail_made, button);
    }
}

static GtkWidget *
example_new (const char *name)
{
  g_autofree char *uri = g_strconcat ("resource://" EXAMPLES_PATH, name, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", box, NULL);
  /* An overlay takes no size from its picture, whose pixels may be finer than the layout's. */
  GtkWidget *frame = g_object_new (GTK_TYPE_OVERLAY, "width-request", THUMBNAIL_WIDTH, "height-request",
                                   THUMBNAIL_HEIGHT, NULL);

  gtk_overlay_add_overlay (GTK_OVERLAY (frame), g_object_new (GTK_TYPE_PICTURE, "accessible-role",
                                                              GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  gtk_widget_add_css_class (frame, "thumbnail");
  gtk_box_append (GTK_BOX (box), frame);
  gtk_box_append (GTK_BOX (box), caption_new ("", ""));
  gtk_widget_add_css_class (button, "card");
  gtk_widget_set_overflow (button, GTK_OVERFLOW_HIDDEN);
  make_opener (button, uri);
  return g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", button, "focusable", FALSE, NULL);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static void
add_examples (SlStartPage *self)
{
  g_auto (GStrv) names = g_resources_enumerate_children (EXAMPLES_PATH, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  if (names == NULL)
    return;
  self->n_examples = g_strv_length (names);
  qsort ((void *) names, self->n_examples, sizeof *names, compare_names);
  for (char **name = names; *name != NULL; name++)
    gtk_flow_box_append (self->examples, example_new (*name));
}

static void
sl_start_page_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (sl_start_page_parent_class)->map (widget);
  update_recent (SL_START_PAGE (widget));
  make_thumbnails (SL_START_PAGE (widget));
}

static void
sl_start_page_unmap (GtkWidget *widget)
{
  stop_thumbnails (SL_START_PAGE (widget));
  GTK_WIDGET_CLASS (sl_start_page_parent_class)->unmap (widget);
}

static void
sl_start_page_class_init (SlStartPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->map = sl_start_page_map;
  widget_class->unmap = sl_start_page_unmap;

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/window/sl-start-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SlStartPage, recent_group);
  gtk_widget_class_bind_template_child (widget_class, SlStartPage, recent);
  gtk_widget_class_bind_template_child (widget_class, SlStartPage, examples);
}

static void
sl_start_page_init (SlStartPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  add_examples (self);

  g_signal_connect (self, "notify::scale-factor", G_CALLBACK (make_thumbnails), NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (make_thumbnails),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sl_settings_get (), "changed::recent-files", G_CALLBACK (update_recent), self,
                           G_CONNECT_SWAPPED);
}
