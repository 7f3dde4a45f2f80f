/* Every figure of the slack, in one list. Activating a row shows its subject in the editor. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-slack.h"
#include "app/advice/sl-advice-dialog.h"
#include "app/advice/sl-advice.h"
#include "app/sl-widgets.h"

#define ROOM_COLUMN 4

#define SL_TYPE_SLACK_DIALOG (sl_slack_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlSlackDialog, sl_slack_dialog, SL, SLACK_DIALOG, SlAdviceDialog)

struct _SlSlackDialog
{
  SlAdviceDialog parent_instance;

  SlSlack *slack;
  GArray *rows; /* SlSlackRow, in the order of the list */

  GtkStack *pages;
  GtkProgressBar *progress;
  GtkColumnView *list;
  GtkWidget *gaps_bar;
  GtkLabel *gaps;
};

G_DEFINE_FINAL_TYPE (SlSlackDialog, sl_slack_dialog, SL_TYPE_ADVICE_DIALOG)

static int
get_column (GtkListItemFactory *factory)
{
  return GPOINTER_TO_INT (g_object_get_data (G_OBJECT (factory), "column"));
}

static void
set_up_cell (GtkListItemFactory *factory, GtkListItem *item)
{
  gboolean numeric = SL_SLACK_COLUMNS[get_column (factory)] == 'r';
  GtkWidget *label = numeric ? gtk_label_new (NULL) : sl_line_label_new ("", NULL);

  gtk_label_set_xalign (GTK_LABEL (label), numeric ? 1 : 0);
  sl_widget_set_css_class (label, "numeric", numeric);
  gtk_list_item_set_child (item, label);
}

static void
bind_cell (GtkListItemFactory *factory, GtkListItem *item, SlSlackDialog *self)
{
  const SlSlackRow *row = &g_array_index (self->rows, SlSlackRow, gtk_list_item_get_position (item));
  GtkWidget *label = gtk_list_item_get_child (item);
  g_autofree char *text = sl_slack_format_cell (self->slack, row, get_column (factory));
  g_autofree char *sentence = sl_slack_describe (self->slack, row->figure);

  gtk_label_set_text (GTK_LABEL (label), text);
  gtk_widget_set_tooltip_text (label, get_column (factory) == 0 ? text : sentence);
  sl_widget_set_verdict_style (label,
                               sl_slack_figure_is_short (row->figure) ? SL_VERDICT_MISSES : SL_VERDICT_MEETS,
                               get_column (factory) == ROOM_COLUMN);
}

static void
forget_slack (SlSlackDialog *self)
{
  g_clear_pointer (&self->rows, g_array_unref);
  g_clear_pointer (&self->slack, sl_slack_unref);
}

static void
show_slack (gpointer owner, gpointer slack)
{
  SlSlackDialog *self = owner;
  GtkStringList *items = gtk_string_list_new (NULL);
  g_autoptr (GtkSingleSelection) selection = NULL;
  g_autofree char *gaps = sl_slack_describe_gaps (slack);

  gtk_column_view_set_model (self->list, NULL);
  forget_slack (self);
  self->slack = slack;
  self->rows = sl_slack_list_rows (slack);
  for (guint i = 0; i < self->rows->len; i++)
    gtk_string_list_append (items, "");
  selection = gtk_single_selection_new (G_LIST_MODEL (items));
  gtk_column_view_set_model (self->list, GTK_SELECTION_MODEL (selection));
  gtk_label_set_text (self->gaps, gaps ? gaps : "");
  gtk_widget_set_visible (self->gaps_bar, gaps != NULL);
  gtk_stack_set_visible_child_name (self->pages, "list");
  gtk_widget_grab_focus (GTK_WIDGET (self->list));
}

static gpointer
find_slack (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
            GCancellable *cancellable)
{
  ((SlSlackOptions *) options)->work = work;
  return sl_slack_new (system, snapshot, options, cancellable);
}

static void
start (SlSlackDialog *self, gboolean all)
{
  static const SlDocumentJobKind kind = { find_slack, sizeof (SlSlackOptions),
                                          (GDestroyNotify) sl_slack_unref, show_slack };

  gtk_stack_set_visible_child_name (self->pages, "running");
  sl_advice_dialog_start (self, &kind, &(SlSlackOptions){ .all = all }, self->progress);
}

static void
find_all (SlSlackDialog *self)
{
  start (self, TRUE);
}

static void
begin (SlAdviceDialog *self)
{
  start (SL_SLACK_DIALOG (self), FALSE);
}

static void
row_activated (SlSlackDialog *self, guint position)
{
  SlId subject = g_array_index (self->rows, SlSlackRow, position).subject;

  if (!subject)
    return;
  sl_document_reveal (sl_advice_dialog_get_document (self), subject);
  gtk_window_close (GTK_WINDOW (self));
}

static void
sl_slack_dialog_finalize (GObject *object)
{
  forget_slack (SL_SLACK_DIALOG (object));
  G_OBJECT_CLASS (sl_slack_dialog_parent_class)->finalize (object);
}

static void
sl_slack_dialog_class_init (SlSlackDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_slack_dialog_finalize;
  SL_ADVICE_DIALOG_CLASS (klass)->begin = begin;
  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/advice/sl-slack-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, list);
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, gaps_bar);
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, gaps);
  gtk_widget_class_bind_template_callback (widget_class, find_all);
  gtk_widget_class_bind_template_callback (widget_class, row_activated);
}

static void
sl_slack_dialog_init (SlSlackDialog *self)
{
  static const int widths[SL_SLACK_N_COLUMNS] = { 230, 130, -1, -1, -1, 170 };

  gtk_widget_init_template (GTK_WIDGET (self));
  for (int c = 0; c < SL_SLACK_N_COLUMNS; c++)
    {
      GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
      g_autoptr (GtkColumnViewColumn) column = NULL;

      g_object_set_data (G_OBJECT (factory), "column", GINT_TO_POINTER (c));
      g_signal_connect (factory, "setup", G_CALLBACK (set_up_cell), NULL);
      g_signal_connect (factory, "bind", G_CALLBACK (bind_cell), self);
      column = gtk_column_view_column_new (sl_slack_get_heading (c), factory);
      g_object_set (column, "fixed-width", widths[c], "expand", c == 0, "resizable", TRUE, NULL);
      gtk_column_view_append_column (self->list, column);
    }
}

void
sl_slack_dialog_show (GtkWindow *parent, SlDocument *document)
{
  sl_advice_dialog_show (SL_TYPE_SLACK_DIALOG, parent, document);
}
