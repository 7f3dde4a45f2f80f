/* Small things that the window's panels share. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/sl-method.h"

#define SL_RESOURCE_PATH "/org/slackline/Slackline"

/* Loads the style sheets and the icons, once. */
void sl_widgets_init (void);

void sl_widget_set_css_class (GtkWidget *widget, const char *name, gboolean on);
void sl_widget_set_accessible_name (gpointer widget, const char *name);
/* Also names the buttons inside a menu button or a split button, which older toolkits leave out. */
void sl_menu_button_set_accessible_name (gpointer button, const char *name);
/* Within the viewport that holds it, once the layout that is due has been done. @widget may be NULL. */
void sl_widget_scroll_into_view (GtkWidget *widget);
/* For the dispose() of a direct subclass of GtkWidget. */
void sl_widget_unparent_children (GtkWidget *widget);

/* Plain text at the start of its space, which never makes that space wider. @css_class may be NULL. */
GtkWidget *sl_line_label_new (const char *text, const char *css_class);
GtkWidget *sl_paragraph_label_new (const char *text, const char *css_class);
/* Shows each GtkStringObject in a line of at most @max_chars. */
GtkListItemFactory *sl_string_factory_new (int max_chars);

/* For a GtkListView or a GtkColumnView, also before it is first shown. */
void sl_list_scroll_to (gpointer view, guint position);

const char *sl_verdict_get_icon_name (SlVerdict verdict);
/* Gives @widget the colour of the verdict, or takes it away where @shown is FALSE. */
void sl_widget_set_verdict_style (GtkWidget *widget, SlVerdict verdict, gboolean shown);

/* A list model of things of a system. The list's items are opaque. */
GListStore *sl_id_store_new (void);
/* Keeps the items at both ends that stay the same, and with them the view's focus and position. */
void sl_id_store_update (GListStore *store, const GArray *ids);
SlId sl_id_item_get_id (gpointer item);
SlId sl_id_list_get_id (gpointer model, guint position);
