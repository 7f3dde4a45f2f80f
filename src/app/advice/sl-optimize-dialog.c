/* Optimise: the choices, the search, and its proposal as before and after. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-optimize.h"
#include "app/advice/sl-advice-dialog.h"
#include "app/advice/sl-advice.h"
#include "app/sl-widgets.h"

#define MAX_ROWS 200

#define SL_TYPE_OPTIMIZE_DIALOG (sl_optimize_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlOptimizeDialog, sl_optimize_dialog, SL, OPTIMIZE_DIALOG, SlAdviceDialog)

struct _SlOptimizeDialog
{
  SlAdviceDialog parent_instance;

  SlProposal *proposal;

  GtkStack *pages;
  GtkWidget *start, *apply, *back, *stop, *verdict;
  GtkSwitch *mapping, *offsets;
  GtkWidget *offsets_row;
  GtkSpinButton *seed;
  GtkProgressBar *progress;
  GtkLabel *summary;
  GtkBox *tables;
};

G_DEFINE_FINAL_TYPE (SlOptimizeDialog, sl_optimize_dialog, SL_TYPE_ADVICE_DIALOG)

/* Takes @proposal, which may be NULL. */
static void
show_page (SlOptimizeDialog *self, const char *page, SlProposal *proposal, GtkWidget *focus)
{
  g_clear_pointer (&self->proposal, sl_proposal_free);
  self->proposal = proposal;
  gtk_widget_set_visible (self->start, focus == self->start);
  gtk_widget_set_visible (self->back, proposal != NULL);
  gtk_widget_set_visible (self->apply, focus == self->apply);
  gtk_stack_set_visible_child_name (self->pages, page);
  gtk_window_set_default_widget (GTK_WINDOW (self), focus);
  gtk_widget_grab_focus (focus);
}

static void
begin (SlAdviceDialog *dialog)
{
  SlOptimizeDialog *self = SL_OPTIMIZE_DIALOG (dialog);

  sl_advice_dialog_stop (self);
  gtk_widget_set_visible (self->offsets_row, sl_snapshot_features (sl_document_get_snapshot (
                                                 sl_advice_dialog_get_document (self))) &
                                                 SL_FEATURE_CLOCK);
  show_page (self, "choices", NULL, self->start);
}

static GtkWidget *
new_cell (const char *text, int row, int column)
{
  GtkWidget *label = sl_line_label_new (text, row == 0 ? "dim-label" : "numeric");

  gtk_label_set_xalign (GTK_LABEL (label), column == 0 ? 0 : 1);
  gtk_widget_set_hexpand (label, TRUE);
  gtk_widget_set_tooltip_text (label, row > 0 && column < 2 ? text : NULL);
  sl_widget_set_css_class (label, "heading", row > 0 && column == SL_PROPOSAL_N_COLUMNS - 1);
  return label;
}

/* Takes @cells. */
static void
add_table (SlOptimizeDialog *self, GPtrArray *cells)
{
  g_autoptr (GPtrArray) owned = cells;
  int n_rows = (int) owned->len / SL_PROPOSAL_N_COLUMNS, n_hidden = n_rows - MAX_ROWS;
  GtkGrid *grid;

  if (n_rows == 1)
    return;
  grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, "column-homogeneous", TRUE,
                       "css-classes", (const char *[]){ "card", "advice-table", NULL }, NULL);
  for (int row = 0; row < MIN (n_rows, MAX_ROWS); row++)
    for (int c = 0; c < SL_PROPOSAL_N_COLUMNS; c++)
      gtk_grid_attach (grid, new_cell (owned->pdata[row * SL_PROPOSAL_N_COLUMNS + c], row, c),
                       c == 0 ? 0 : 2 * c + 1, row, c == 0 ? 3 : 2, 1);
  if (n_hidden > 0)
    {
      g_autofree char *more = g_strdup_printf (
          ngettext ("%d more row is not shown.", "%d more rows are not shown.", n_hidden), n_hidden);

      gtk_grid_attach (grid, sl_line_label_new (more, "dim-label"), 0, MAX_ROWS, 2 * SL_PROPOSAL_N_COLUMNS,
                       1);
    }
  gtk_box_append (self->tables, GTK_WIDGET (grid));
}

/* The search for real schedules may end before or after the optimiser. */
static void
fill_tables (SlOptimizeDialog *self)
{
  SlProposal *proposal = self->proposal;
  g_autofree char *summary = proposal ? sl_proposal_describe (proposal) : NULL;
  SlVerdict verdict;

  if (!proposal)
    return;
  sl_proposal_adopt_misses (proposal, sl_document_get_result (sl_advice_dialog_get_document (self)));
  verdict = sl_result_verdict (proposal->after);

  for (GtkWidget *old; (old = gtk_widget_get_first_child (GTK_WIDGET (self->tables)));)
    gtk_box_remove (self->tables, old);
  gtk_label_set_text (self->summary, summary);
  gtk_image_set_from_icon_name (GTK_IMAGE (self->verdict), sl_verdict_get_icon_name (verdict));
  sl_widget_set_verdict_style (self->verdict, verdict, TRUE);
  add_table (self, sl_proposal_tabulate_totals (proposal));
  add_table (self, sl_proposal_tabulate_graphs (proposal));
  add_table (self, sl_proposal_tabulate_tasks (proposal));
  add_table (self, sl_proposal_tabulate_offsets (proposal));
}

static void
show_proposal (gpointer owner, gpointer proposal)
{
  SlOptimizeDialog *self = owner;
  SlDocument *document = sl_advice_dialog_get_document (self);

  show_page (self, "proposal", proposal, sl_proposal_count_changes (proposal) > 0 ? self->apply : self->back);
  fill_tables (self);
  g_signal_handlers_disconnect_by_func (document, fill_tables, self);
  g_signal_connect_swapped (document, "result-changed", G_CALLBACK (fill_tables), self);
}

static gpointer
find_proposal (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
               GCancellable *cancellable)
{
  ((SlOptimizeOptions *) options)->work = work;
  return sl_optimize (system, snapshot, options, cancellable);
}

static void
start_search (SlOptimizeDialog *self)
{
  static const SlDocumentJobKind kind = { find_proposal, sizeof (SlOptimizeOptions),
                                          (GDestroyNotify) sl_proposal_free, show_proposal };
  SlOptimizeOptions options = { .mapping = gtk_switch_get_active (self->mapping),
                                .keep_offsets = !gtk_switch_get_active (self->offsets) };

  gtk_spin_button_update (self->seed);
  options.seed = gtk_spin_button_get_value_as_int (self->seed);
  show_page (self, "running", NULL, self->stop);
  sl_advice_dialog_start (self, &kind, &options, self->progress);
}

static void
apply_proposal (SlOptimizeDialog *self)
{
  g_autoptr (SlDocument) document = g_object_ref (sl_advice_dialog_get_document (self));
  g_autoptr (SlProposal) proposal = g_steal_pointer (&self->proposal);

  if (!proposal)
    return;
  gtk_window_destroy (GTK_WINDOW (self));
  sl_proposal_apply (proposal, sl_document_begin (document));
  sl_document_commit (document, _ ("Optimise"), NULL);
}

static void
sl_optimize_dialog_finalize (GObject *object)
{
  g_clear_pointer (&SL_OPTIMIZE_DIALOG (object)->proposal, sl_proposal_free);
  G_OBJECT_CLASS (sl_optimize_dialog_parent_class)->finalize (object);
}

static void
sl_optimize_dialog_class_init (SlOptimizeDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_optimize_dialog_finalize;
  SL_ADVICE_DIALOG_CLASS (klass)->begin = begin;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SL_RESOURCE_PATH "/advice/sl-optimize-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, start);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, apply);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, back);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, stop);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, verdict);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, mapping);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, offsets);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, offsets_row);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, seed);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, SlOptimizeDialog, tables);
  gtk_widget_class_bind_template_callback (widget_class, begin);
  gtk_widget_class_bind_template_callback (widget_class, start_search);
  gtk_widget_class_bind_template_callback (widget_class, apply_proposal);
}

static void
sl_optimize_dialog_init (SlOptimizeDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sl_optimize_dialog_show (GtkWindow *parent, SlDocument *document)
{
  sl_advice_dialog_show (SL_TYPE_OPTIMIZE_DIALOG, parent, document);
}
