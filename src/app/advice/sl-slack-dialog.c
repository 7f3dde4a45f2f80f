/* Every figure of the slack, in one list. Activating a row shows its subject in the editor. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-slack.h"
#include "app/advice/sl-advice-dialog.h"
#include "app/advice/sl-advice.h"
#include "app/sl-widgets.h"

#define ROOM_COLUMN 4
/* The rows of about so many things fill the first page. */
#define N_FIRST 16

#define SL_TYPE_SLACK_DIALOG (sl_slack_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlSlackDialog, sl_slack_dialog, SL, SLACK_DIALOG, SlAdviceDialog)

struct _SlSlackDialog
{
  SlAdviceDialog parent_instance;

  SlSlack *slack;
  GArray *rows; /* SlSlackRow, in the order of the list */

  GPtrArray *cells; /* GtkListItem, of those that are bound */

  GtkStack *pages;
  GtkProgressBar *progress;
  GtkColumnView *list;
  GtkWidget *gaps_bar;
  GtkLabel *gaps, *unproven;
  GtkProgressBar *rest;
};

G_DEFINE_FINAL_TYPE (SlSlackDialog, sl_slack_dialog, SL_TYPE_ADVICE_DIALOG)

/* Of a factory, or of one of its items. */
static int
get_column (gpointer object)
{
  return GPOINTER_TO_INT (g_object_get_data (object, "column"));
}

static void
set_up_cell (GtkListItemFactory *factory, GtkListItem *item)
{
  gboolean numeric = SL_SLACK_COLUMNS[get_column (factory)] == 'r';
  GtkWidget *label = numeric ? gtk_label_new (NULL) : sl_line_label_new ("", NULL);

  gtk_label_set_xalign (GTK_LABEL (label), numeric ? 1 : 0);
  sl_widget_set_css_class (label, "numeric", numeric);
  gtk_list_item_set_child (item, label);
  g_object_set_data (G_OBJECT (item), "column", GINT_TO_POINTER (get_column (factory)));
}

static void
fill_cell (gpointer item, gpointer data)
{
  SlSlackDialog *self = data;
  const SlSlackRow *row = &g_array_index (self->rows, SlSlackRow, gtk_list_item_get_position (item));
  GtkWidget *label = gtk_list_item_get_child (item);
  g_autofree char *text = sl_slack_format_cell (self->slack, row, get_column (item));
  g_autofree char *sentence = sl_slack_describe (self->slack, row->figure);

  gtk_label_set_text (GTK_LABEL (label), text);
  gtk_widget_set_tooltip_text (label, get_column (item) < 2 ? text : sentence);
  sl_widget_set_verdict_style (
      label, sl_slack_figure_is_short (row->figure) ? SL_VERDICT_MISSES : SL_VERDICT_MEETS,
      get_column (item) == ROOM_COLUMN && !row->figure->pending && !row->figure->spares);
}

static void
bind_cell (GtkListItemFactory *factory, GtkListItem *item, SlSlackDialog *self)
{
  g_ptr_array_add (self->cells, item);
  fill_cell (item, self);
}

static void
unbind_cell (GtkListItemFactory *factory, GtkListItem *item, SlSlackDialog *self)
{
  g_ptr_array_remove_fast (self->cells, item);
}

static void
forget_slack (SlSlackDialog *self)
{
  g_clear_pointer (&self->rows, g_array_unref);
  g_clear_pointer (&self->slack, sl_slack_unref);
}

static void
list_rows (SlSlackDialog *self)
{
  GtkStringList *items = gtk_string_list_new (NULL);
  g_autoptr (GtkSingleSelection) selection = NULL;
  g_autofree char *gaps = sl_slack_describe_gaps (self->slack);
  g_autofree char *unproven = sl_slack_describe_unproven (self->slack);

  for (guint i = 0; i < self->rows->len; i++)
    gtk_string_list_append (items, "");
  selection = gtk_single_selection_new (G_LIST_MODEL (items));
  gtk_column_view_set_model (self->list, GTK_SELECTION_MODEL (selection));
  gtk_label_set_text (self->gaps, gaps ? gaps : "");
  gtk_widget_set_visible (self->gaps_bar, gaps != NULL);
  gtk_label_set_text (self->unproven, unproven ? unproven : "");
  gtk_widget_set_visible (GTK_WIDGET (self->unproven), unproven != NULL);
  gtk_stack_set_visible_child_name (self->pages, "list");
  gtk_widget_grab_focus (GTK_WIDGET (self->list));
}

/* Each delivery of one run has the same rows, so the list keeps its place while they are filled in. */
static void
show_slack (gpointer owner, gpointer slack)
{
  SlSlackDialog *self = owner;
  gboolean listed = self->slack != NULL;

  forget_slack (self);
  self->slack = slack;
  self->rows = sl_slack_list_rows (slack);
  gtk_widget_set_visible (GTK_WIDGET (self->rest), self->slack->n_pending > 0);
  if (listed)
    g_ptr_array_foreach (self->cells, fill_cell, self);
  else
    list_rows (self);
}

static gpointer
find_slack (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer all,
            GCancellable *cancellable)
{
  SlId first[N_FIRST] = { 0 };
  SlSlackOptions options = { .work = work,
                             .all = *(gboolean *) all,
                             .first = first,
                             .n_first = 1,
                             .partial = sl_document_job_offer,
                             .partial_data = work.progress_data };

  for (int p = 0; p < snapshot->n_pes && options.n_first < N_FIRST; p++)
    first[options.n_first++] = snapshot->pes[p].id;
  for (int t = 0; t < snapshot->n_tasks && options.n_first + 1 < N_FIRST; t++)
    {
      if (t == snapshot->graphs[snapshot->tasks[t].graph].first_task)
        first[options.n_first++] = snapshot->graphs[snapshot->tasks[t].graph].id;
      first[options.n_first++] = snapshot->tasks[t].id;
    }
  return sl_slack_new (system, snapshot, &options, cancellable);
}

static void
start (SlSlackDialog *self, gboolean all)
{
  static const SlDocumentJobKind kind = { find_slack, sizeof all, (GDestroyNotify) sl_slack_unref, show_slack,
                                          .preview = show_slack };

  gtk_stack_set_visible_child_name (self->pages, "running");
  gtk_column_view_set_model (self->list, NULL);
  forget_slack (self);
  sl_advice_dialog_start (self, &kind, &all, self->progress);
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
  g_ptr_array_unref (SL_SLACK_DIALOG (object)->cells);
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
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, unproven);
  gtk_widget_class_bind_template_child (widget_class, SlSlackDialog, rest);
  gtk_widget_class_bind_template_callback (widget_class, find_all);
  gtk_widget_class_bind_template_callback (widget_class, row_activated);
}

/* GTK has no setting for this. */
static void
align_headings (GtkColumnView *list)
{
  GtkWidget *title = gtk_widget_get_first_child (gtk_widget_get_first_child (GTK_WIDGET (list)));

  for (int c = 0; title && c < SL_SLACK_N_COLUMNS; c++, title = gtk_widget_get_next_sibling (title))
    if (SL_SLACK_COLUMNS[c] == 'r' && gtk_widget_get_first_child (title))
      gtk_widget_set_halign (gtk_widget_get_first_child (title), GTK_ALIGN_END);
}

static void
sl_slack_dialog_init (SlSlackDialog *self)
{
  static const int widths[SL_SLACK_N_COLUMNS] = { 210, 160, 110, 120, 100, 190 };

  self->cells = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  for (int c = 0; c < SL_SLACK_N_COLUMNS; c++)
    {
      GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
      g_autoptr (GtkColumnViewColumn) column = NULL;

      g_object_set_data (G_OBJECT (factory), "column", GINT_TO_POINTER (c));
      g_signal_connect (factory, "setup", G_CALLBACK (set_up_cell), NULL);
      g_signal_connect (factory, "bind", G_CALLBACK (bind_cell), self);
      g_signal_connect_object (factory, "unbind", G_CALLBACK (unbind_cell), self, 0);
      column = gtk_column_view_column_new (sl_slack_get_heading (c), factory);
      g_object_set (column, "fixed-width", widths[c], "expand", c == 0, "resizable", TRUE, NULL);
      gtk_column_view_append_column (self->list, column);
    }
  align_headings (self->list);
}

void
sl_slack_dialog_show (GtkWindow *parent, SlDocument *document)
{
  sl_advice_dialog_show (SL_TYPE_SLACK_DIALOG, parent, document);
}
