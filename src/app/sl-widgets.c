#include "app/sl-widgets.h"

#define PROVISIONAL_HEIGHT 100
#define SCROLL_MARGIN 24

#define SL_TYPE_ID_ITEM (sl_id_item_get_type ())
G_DECLARE_FINAL_TYPE (SlIdItem, sl_id_item, SL, ID_ITEM, GObject)

struct _SlIdItem
{
  GObject parent_instance;
  SlId id;
};

G_DEFINE_FINAL_TYPE (SlIdItem, sl_id_item, G_TYPE_OBJECT)

static const struct
{
  const char *icon_name, *css_class;
} verdicts[] = {
  [SL_VERDICT_MEETS] = { "sl-meets-symbolic", "success" },
  [SL_VERDICT_UNPROVEN] = { "sl-unproven-symbolic", "warning" },
  [SL_VERDICT_MISSES] = { "sl-misses-symbolic", "error" },
};

/* X11 counts in milliseconds. If text is selected in the same one in which an earlier selection was
 * given up, as when Tab goes to the next field, GDK takes the server's notice of the old loss for a
 * new one and unselects the text. What is typed next would then be added to it. */
static void
primary_selection_changed (GdkClipboard *primary)
{
  if (gdk_clipboard_is_local (primary) && gdk_clipboard_get_content (primary) == NULL)
    g_usleep (2 * G_TIME_SPAN_MILLISECOND);
}

void
sl_widgets_init (void)
{
  static gboolean done;
  GdkDisplay *display = gdk_display_get_default ();
  g_auto (GStrv) sheets = NULL;

  if (done)
    return;
  done = TRUE;

  g_signal_connect (gdk_display_get_primary_clipboard (display), "changed",
                    G_CALLBACK (primary_selection_changed), NULL);
  gtk_icon_theme_add_resource_path (gtk_icon_theme_get_for_display (display), SL_RESOURCE_PATH "/icons");
  sheets = g_resources_enumerate_children (SL_RESOURCE_PATH "/css", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  for (char **sheet = sheets; *sheet != NULL; sheet++)
    {
      g_autofree char *path = g_strconcat (SL_RESOURCE_PATH "/css/", *sheet, NULL);
      g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

      gtk_css_provider_load_from_resource (provider, path);
      gtk_style_context_add_provider_for_display (display, GTK_STYLE_PROVIDER (provider),
                                                  GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

void
sl_widget_set_css_class (GtkWidget *widget, const char *name, gboolean on)
{
  if (on)
    gtk_widget_add_css_class (widget, name);
  else
    gtk_widget_remove_css_class (widget, name);
}

void
sl_widget_set_accessible_name (gpointer widget, const char *name)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void
sl_menu_button_set_accessible_name (gpointer button, const char *name)
{
  GtkWidget *inner = gtk_widget_get_first_child (button);

  sl_widget_set_accessible_name (button, name);
  gtk_accessible_reset_relation (GTK_ACCESSIBLE (inner), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
  sl_widget_set_accessible_name (inner, name);
}

static void
scroll_after_layout (GtkWidget *widget, GdkFrameClock *clock)
{
  GtkWidget *viewport = gtk_widget_get_ancestor (widget, GTK_TYPE_VIEWPORT);
  graphene_rect_t bounds;

  g_signal_handlers_disconnect_by_func (clock, scroll_after_layout, widget);
  if (viewport != NULL && gtk_widget_get_mapped (widget) &&
      gtk_widget_compute_bounds (widget, gtk_viewport_get_child (GTK_VIEWPORT (viewport)), &bounds))
    gtk_adjustment_clamp_page (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)), bounds.origin.y,
                               bounds.origin.y + bounds.size.height + SCROLL_MARGIN);
}

void
sl_widget_scroll_into_view (GtkWidget *widget)
{
  GdkFrameClock *clock = widget != NULL ? gtk_widget_get_frame_clock (widget) : NULL;

  if (clock == NULL)
    return;
  g_signal_connect_object (clock, "after-paint", G_CALLBACK (scroll_after_layout), widget, G_CONNECT_SWAPPED);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
}

void
sl_widget_unparent_children (GtkWidget *widget)
{
  while (gtk_widget_get_first_child (widget) != NULL)
    gtk_widget_unparent (gtk_widget_get_first_child (widget));
}

static GtkLabel *
label_new (const char *text, const char *css_class)
{
  GtkLabel *label = GTK_LABEL (gtk_label_new (text));

  gtk_label_set_xalign (label, 0);
  if (css_class != NULL)
    gtk_widget_add_css_class (GTK_WIDGET (label), css_class);
  return label;
}

GtkWidget *
sl_line_label_new (const char *text, const char *css_class)
{
  GtkLabel *label = label_new (text, css_class);

  gtk_label_set_ellipsize (label, PANGO_ELLIPSIZE_END);
  gtk_label_set_single_line_mode (label, TRUE);
  return GTK_WIDGET (label);
}

GtkWidget *
sl_paragraph_label_new (const char *text, const char *css_class)
{
  GtkLabel *label = label_new (text, css_class);

  gtk_label_set_wrap (label, TRUE);
  gtk_label_set_wrap_mode (label, PANGO_WRAP_WORD_CHAR);
  return GTK_WIDGET (label);
}

static void
setup_string (GtkListItemFactory *factory, GtkListItem *item, gpointer max_chars)
{
  GtkWidget *label = sl_line_label_new (NULL, NULL);

  gtk_label_set_max_width_chars (GTK_LABEL (label), GPOINTER_TO_INT (max_chars));
  gtk_widget_set_hexpand (label, TRUE);
  gtk_list_item_set_child (item, label);
}

static void
bind_string (GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

GtkListItemFactory *
sl_string_factory_new (int max_chars)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (setup_string), GINT_TO_POINTER (max_chars));
  g_signal_connect (factory, "bind", G_CALLBACK (bind_string), NULL);
  return factory;
}

void
sl_list_scroll_to (gpointer view, guint position)
{
  GtkWidget *list = view;

  /* GTK 4.8 divides by the list's height, and one that had none then leaves its rows blank. */
  if (gtk_adjustment_get_page_size (gtk_scrollable_get_vadjustment (view)) <= 0)
    {
      GtkRequisition least;

      gtk_widget_get_preferred_size (view, &least, NULL);
      gtk_widget_allocate (view, least.width, least.height + PROVISIONAL_HEIGHT, -1, NULL);
      gtk_widget_queue_resize (view);
    }

  /* In GTK 4.8 only the list inside a column view can scroll to a row. */
  if (GTK_IS_COLUMN_VIEW (view))
    for (list = gtk_widget_get_first_child (view); !GTK_IS_LIST_VIEW (list);)
      list = gtk_widget_get_next_sibling (list);
  gtk_widget_activate_action (list, "list.scroll-to-item", "u", position);
}

const char *
sl_verdict_get_icon_name (SlVerdict verdict)
{
  return verdicts[verdict].icon_name;
}

void
sl_widget_set_verdict_style (GtkWidget *widget, SlVerdict verdict, gboolean shown)
{
  for (guint i = 0; i < G_N_ELEMENTS (verdicts); i++)
    sl_widget_set_css_class (widget, verdicts[i].css_class, shown && i == verdict);
}

static void
sl_id_item_class_init (SlIdItemClass *klass)
{
}

static void
sl_id_item_init (SlIdItem *self)
{
}

GListStore *
sl_id_store_new (void)
{
  return g_list_store_new (SL_TYPE_ID_ITEM);
}

SlId
sl_id_item_get_id (gpointer item)
{
  return item != NULL ? ((SlIdItem *) item)->id : 0;
}

SlId
sl_id_list_get_id (gpointer model, guint position)
{
  g_autoptr (SlIdItem) item = g_list_model_get_item (model, position);

  return sl_id_item_get_id (item);
}

void
sl_id_store_update (GListStore *store, const GArray *ids)
{
  g_autoptr (GPtrArray) added = g_ptr_array_new_with_free_func (g_object_unref);
  guint old_end = g_list_model_get_n_items (G_LIST_MODEL (store));
  guint new_end = ids->len;
  guint start = 0;

  while (start < MIN (old_end, new_end) &&
         sl_id_list_get_id (store, start) == g_array_index (ids, SlId, start))
    start++;
  while (start < MIN (old_end, new_end) &&
         sl_id_list_get_id (store, old_end - 1) == g_array_index (ids, SlId, new_end - 1))
    {
      old_end--;
      new_end--;
    }

  for (guint i = start; i < new_end; i++)
    {
      SlIdItem *item = g_object_new (SL_TYPE_ID_ITEM, NULL);

      item->id = g_array_index (ids, SlId, i);
      g_ptr_array_add (added, item);
    }
  if (old_end > start || added->len > 0)
    g_list_store_splice (store, start, old_end - start, added->pdata, added->len);
}
