#include "app/inspector/sl-result-list.h"

#include <glib/gi18n.h>

#include "app/inspector/sl-result-row.h"
#include "app/inspector/sl-standing.h"
#include "app/sl-matching.h"
#include "app/sl-widgets.h"

/* So few are all in view, and need neither counts nor a filter. */
#define FEW_ROWS 4
#define N_VERDICTS 3

struct _SlResultList
{
  GtkBox parent_instance;

  GtkBox *tools;
  GtkEditable *filter;
  GtkToggleButton *counts[N_VERDICTS];
  GtkScrolledWindow *scroller;
  GtkListView *list;
  GtkWidget *nothing;
  GtkWidget *omissions, *assumptions;

  SlDocument *document;
  GListStore *things;
  GHashTable *rows; /* the GtkListItem that are bound */
};

G_DEFINE_FINAL_TYPE (SlResultList, sl_result_list, GTK_TYPE_BOX)

static void
setup_row (SlResultList *self, GtkListItem *item)
{
  gtk_list_item_set_child (item, sl_result_row_new ());
}

static void
bind_row (SlResultList *self, GtkListItem *item)
{
  g_hash_table_add (self->rows, item);
  sl_result_row_show (gtk_list_item_get_child (item), self->document,
                      sl_id_item_get_id (gtk_list_item_get_item (item)));
}

static void
unbind_row (SlResultList *self, GtkListItem *item)
{
  g_hash_table_remove (self->rows, item);
}

static void
row_activated (SlResultList *self, guint position)
{
  sl_document_reveal (self->document, sl_standing_get_subject (sl_document_get_system (self->document),
                                                               sl_id_list_get_id (self->things, position)));
}

static void
filter_activated (SlResultList *self)
{
  if (g_list_model_get_n_items (G_LIST_MODEL (self->things)) > 0)
    row_activated (self, 0);
}

static char *
name_count (SlVerdict verdict, guint n)
{
  if (verdict == SL_VERDICT_MISSES)
    return g_strdup_printf (ngettext ("Show only the %u that misses", "Show only the %u that miss", n), n);
  if (verdict == SL_VERDICT_UNPROVEN)
    return g_strdup_printf (
        ngettext ("Show only the %u that is unproven", "Show only the %u that are unproven", n), n);
  return g_strdup_printf (ngettext ("Show only the %u that meets", "Show only the %u that meet", n), n);
}

/* Returns the verdicts that the user asks for, a bit for each. */
static guint
update_counts (SlResultList *self, const GArray *standings)
{
  guint counts[N_VERDICTS] = { 0 };
  guint wanted = 0;

  for (guint i = 0; i < standings->len; i++)
    if (g_array_index (standings, SlStanding, i).judged)
      counts[g_array_index (standings, SlStanding, i).verdict]++;
  for (guint v = 0; v < N_VERDICTS; v++)
    {
      GtkWidget *button = GTK_WIDGET (self->counts[v]);
      GtkLabel *label = GTK_LABEL (gtk_widget_get_last_child (gtk_button_get_child (GTK_BUTTON (button))));
      gboolean active = gtk_toggle_button_get_active (self->counts[v]);
      g_autofree char *number = g_strdup_printf ("%u", counts[v]);
      g_autofree char *name = name_count (v, counts[v]);

      if (!g_str_equal (gtk_label_get_text (label), number))
        {
          gtk_label_set_text (label, number);
          gtk_widget_set_tooltip_text (button, name);
          sl_widget_set_accessible_name (button, name);
        }
      gtk_widget_set_visible (button, active || counts[v] > 0);
      sl_widget_set_css_class (button, "stale", sl_document_is_stale (self->document));
      wanted |= active ? 1U << v : 0;
    }
  return wanted;
}

static void
refresh (SlResultList *self)
{
  const SlSystem *system = sl_document_get_system (self->document);
  g_autoptr (GArray) standings = sl_standing_list (system, sl_document_get_result (self->document));
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autofree char *folded = sl_fold_for_search (gtk_editable_get_text (self->filter));
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);
  guint wanted = update_counts (self, standings);
  GtkAdjustment *position = gtk_scrolled_window_get_vadjustment (self->scroller);
  gboolean at_top = gtk_adjustment_get_value (position) <= 0;
  SlId first = sl_id_list_get_id (self->things, 0);
  GHashTableIter iter;
  gpointer item;

  for (guint i = 0; i < standings->len; i++)
    {
      const SlStanding *standing = &g_array_index (standings, SlStanding, i);

      if ((wanted == 0 || (standing->judged && (wanted & (1U << standing->verdict)) != 0)) &&
          sl_match_words (system, standing->id, words))
        g_array_append_val (ids, standing->id);
    }
  sl_id_store_update (self->things, ids);
  g_hash_table_iter_init (&iter, self->rows);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    sl_result_row_show (gtk_list_item_get_child (item), self->document,
                        sl_id_item_get_id (gtk_list_item_get_item (item)));

  /* The list would hold on to its first row, and so hide the trouble that has come above it. */
  if (first != 0 && ids->len > 0 && first != g_array_index (ids, SlId, 0) &&
      (at_top || sl_standing_is_trouble (&g_array_index (standings, SlStanding, 0))))
    sl_list_scroll_to (self->list, 0);

  gtk_widget_set_visible (GTK_WIDGET (self->tools),
                          standings->len > FEW_ROWS || wanted != 0 || *folded != '\0');
  gtk_widget_set_visible (self->nothing, ids->len == 0);
  gtk_widget_set_visible (GTK_WIDGET (self), standings->len > 0);
}

static void
filter_stopped (SlResultList *self)
{
  gtk_editable_set_text (self->filter, "");
  gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-view", NULL);
}

static void
show_caveat (GtkWidget *button, const char *format, guint n)
{
  g_autofree char *text = g_strdup_printf (format, n);

  gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button))), text);
  sl_widget_set_accessible_name (button, text);
  gtk_widget_set_visible (button, n > 0);
}

static void
system_changed (SlResultList *self)
{
  guint n_omitted = sl_document_get_system (self->document)->omissions->len;
  guint n_assumed = sl_document_get_system (self->document)->assumptions->len;

  show_caveat (self->omissions,
               ngettext ("These verdicts ignore %u thing that the import left out.",
                         "These verdicts ignore %u things that the import left out.", n_omitted),
               n_omitted);
  show_caveat (self->assumptions,
               ngettext ("The import made %u assumption.", "The import made %u assumptions.", n_assumed),
               n_assumed);
  refresh (self);
}

static void
scroll_to_selection (SlResultList *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  const SlTask *task =
      n_ids > 0 ? sl_system_get_task (sl_document_get_system (self->document), ids[0]) : NULL;
  guint n_rows = g_list_model_get_n_items (G_LIST_MODEL (self->things));

  for (guint i = 0; n_ids > 0 && i < n_rows; i++)
    if (sl_id_list_get_id (self->things, i) == (task != NULL ? task->graph : ids[0]))
      sl_list_scroll_to (self->list, i);
}

/* The height is that of all rows, so that a filter does not move what is below. */
void
sl_result_list_set_usual_height (SlResultList *self, int height)
{
  int needed = height;

  if (!gtk_widget_get_visible (GTK_WIDGET (self->tools)))
    gtk_widget_measure (GTK_WIDGET (self->list), GTK_ORIENTATION_VERTICAL, -1, NULL, &needed, NULL, NULL);
  gtk_scrolled_window_set_min_content_height (self->scroller, MIN (needed, height));
}

GtkWidget *
sl_result_list_new (SlDocument *document)
{
  SlResultList *self = g_object_new (SL_TYPE_RESULT_LIST, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "changed", G_CALLBACK (system_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (scroll_to_selection), self,
                           G_CONNECT_SWAPPED);
  system_changed (self);
  return GTK_WIDGET (self);
}

static void
sl_result_list_finalize (GObject *object)
{
  SlResultList *self = SL_RESULT_LIST (object);

  g_clear_object (&self->document);
  g_clear_object (&self->things);
  g_hash_table_unref (self->rows);

  G_OBJECT_CLASS (sl_result_list_parent_class)->finalize (object);
}

static void
sl_result_list_class_init (SlResultListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_result_list_finalize;

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/inspector/sl-result-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SlResultList, scroller);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, list);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, omissions);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, assumptions);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, tools);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, filter);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, nothing);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, filter_activated);
  gtk_widget_class_bind_template_callback (widget_class, filter_stopped);
  gtk_widget_class_bind_template_callback (widget_class, row_activated);
}

static void
add_count (SlResultList *self, SlVerdict verdict)
{
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4);
  GtkWidget *icon = g_object_new (GTK_TYPE_IMAGE, "icon-name", sl_verdict_get_icon_name (verdict),
                                  "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

  sl_widget_set_verdict_style (icon, verdict, TRUE);
  gtk_box_append (GTK_BOX (content), icon);
  gtk_box_append (GTK_BOX (content), gtk_label_new (NULL));
  self->counts[verdict] = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", content, "has-frame", FALSE, NULL);
  g_signal_connect_swapped (self->counts[verdict], "toggled", G_CALLBACK (refresh), self);
  gtk_box_prepend (self->tools, GTK_WIDGET (self->counts[verdict]));
}

static void
sl_result_list_init (SlResultList *self)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkNoSelection) model = NULL;

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint verdict = 0; verdict < N_VERDICTS; verdict++)
    add_count (self, verdict);
  self->rows = g_hash_table_new (NULL, NULL);
  self->things = sl_id_store_new ();
  model = gtk_no_selection_new (G_LIST_MODEL (g_object_ref (self->things)));

  g_signal_connect_object (factory, "setup", G_CALLBACK (setup_row), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "bind", G_CALLBACK (bind_row), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "unbind", G_CALLBACK (unbind_row), self, G_CONNECT_SWAPPED);
  gtk_list_view_set_factory (self->list, factory);
  gtk_list_view_set_model (self->list, GTK_SELECTION_MODEL (model));
}
