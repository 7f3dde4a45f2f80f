#include "app/window/sl-status-bar.h"

#include <glib/gi18n.h>

#include "app/inspector/sl-problem-list.h"
#include "app/sl-widgets.h"
#include "drawing/charts/sl-chart.h"

#define MAX_UNCOVERED_LINES 12

struct _SlStatusBar
{
  GtkBox parent_instance;

  GtkMenuButton *problems_button;
  GtkImage *problems_icon;
  GtkLabel *problems_label;
  GtkPopover *problems_popover;
  GtkListBox *problems_list;
  GtkLabel *activity;
  GtkLabel *checked;
  GArray *uncovered; /* SlUncoveredBound, or NULL with no certification */
  GtkProgressBar *progress;
  GtkMenuButton *method_button;
  GtkMenuButton *overlays_button;
  GMenu *safe_methods, *unsafe_methods;

  SlDocument *document;
};

G_DEFINE_FINAL_TYPE (SlStatusBar, sl_status_bar, GTK_TYPE_BOX)

void
sl_status_bar_show_problems (SlStatusBar *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self->problems_button)) &&
      gtk_widget_get_sensitive (GTK_WIDGET (self->problems_button)))
    gtk_menu_button_popup (self->problems_button);
}

static void
fill_problems (SlStatusBar *self)
{
  sl_problem_list_fill (self->problems_list, self->document);
}

static void
problem_activated (SlStatusBar *self, GtkListBoxRow *row)
{
  gtk_popover_popdown (self->problems_popover);
  sl_document_reveal (self->document, sl_problem_row_get_subject (row));
  gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-view", NULL);
}

static void
update_problems (SlStatusBar *self)
{
  const GPtrArray *problems = sl_document_get_problems (self->document);
  guint n = problems->len;
  gboolean fatal = n > 0 && ((SlProblem *) problems->pdata[0])->fatal;
  g_autofree char *count = g_strdup_printf (ngettext ("%u problem", "%u problems", n), n);
  const char *text = n > 0 ? count : _ ("No problems");

  if (n == 0 && gtk_widget_get_visible (GTK_WIDGET (self->problems_popover)))
    {
      gtk_popover_popdown (self->problems_popover);
      gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-view", NULL);
    }
  else if (gtk_widget_get_visible (GTK_WIDGET (self->problems_popover)))
    {
      fill_problems (self);
      gtk_widget_child_focus (GTK_WIDGET (self->problems_list), GTK_DIR_TAB_FORWARD);
    }

  gtk_label_set_text (self->problems_label, text);
  sl_menu_button_set_accessible_name (self->problems_button, text);
  gtk_image_set_from_icon_name (self->problems_icon,
                                fatal ? "dialog-error-symbolic" : "dialog-warning-symbolic");
  gtk_widget_set_visible (GTK_WIDGET (self->problems_icon), n > 0);
  sl_widget_set_verdict_style (GTK_WIDGET (self->problems_icon),
                               fatal ? SL_VERDICT_MISSES : SL_VERDICT_UNPROVEN, n > 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->problems_button), n > 0);

  /* A drawing that has not begun is not at fault. */
  gtk_widget_set_visible (GTK_WIDGET (self->problems_button),
                          sl_document_get_system (self->document)->graphs->len > 0);
}

static void
update_activity (SlStatusBar *self)
{
  double progress = sl_document_get_search_progress (self->document);
  const char *activity = progress >= 0 ? _ ("Searching for long schedules…") : "";

  if (progress < 0 && (progress = sl_document_get_refine_progress (self->document)) >= 0)
    activity = _ ("Refining the bounds…");
  if (progress < 0 && sl_document_is_finding_slack (self->document))
    activity = _ ("Working out the slack…");
  gtk_label_set_text (self->activity,
                      sl_document_is_analyzing (self->document) ? _ ("Analysing…") : activity);
  gtk_progress_bar_set_fraction (self->progress, MAX (progress, 0));
  gtk_widget_set_visible (GTK_WIDGET (self->progress), progress >= 0);
}

static void
update_checked (SlStatusBar *self)
{
  const SlCertification *certification = sl_document_get_certification (self->document);

  g_clear_pointer (&self->uncovered, g_array_unref);
  gtk_widget_set_visible (GTK_WIDGET (self->checked), certification != NULL);
  if (certification == NULL)
    return;
  self->uncovered = sl_certification_list_uncovered (certification, sl_document_get_result (self->document));
  gtk_label_set_text (self->checked, certification->state == SL_CERTIFICATION_FAILS     ? _ ("Check failed")
                                     : certification->state == SL_CERTIFICATION_NOT_RUN ? _ ("Not checked")
                                     : self->uncovered->len > 0 ? _ ("Checked in part")
                                                                : _ ("Checked"));
}

static gboolean
explain_checked (SlStatusBar *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const SlCertification *certification = sl_document_get_certification (self->document);
  const SlResult *result = sl_document_get_result (self->document);
  g_autoptr (GString) text = NULL;
  g_autofree char *finding = NULL;

  if (certification == NULL || self->uncovered == NULL)
    return FALSE;
  finding = sl_certification_describe (certification, result);
  text = g_string_new (finding);
  for (guint i = 0; i < MIN (self->uncovered->len, MAX_UNCOVERED_LINES); i++)
    {
      const SlUncoveredBound *bound = &g_array_index (self->uncovered, SlUncoveredBound, i);
      g_autofree char *shown = sl_chart_format_time (bound->shown, result->snapshot->unit);
      g_autofree char *proved = sl_chart_format_time (bound->proved, result->snapshot->unit);

      /* Translators: a name, its bound, and the larger one that the checker has verified. */
      sl_chart_append (text, '\n', _ ("%s: %s, and checked: %s"), bound->name, shown, proved);
    }
  if (self->uncovered->len > MAX_UNCOVERED_LINES)
    g_string_append (text, "\n…");
  gtk_tooltip_set_text (tooltip, text->str);
  return TRUE;
}

static void
update_method (SlStatusBar *self)
{
  const SlMethod *method = sl_document_get_method (self->document);
  g_autofree char *text =
      g_strdup_printf (method->safe ? _ ("Method: %s") : _ ("Method: %s (not safe)"), method->name);

  if (g_strcmp0 (text, gtk_menu_button_get_label (self->method_button)) != 0)
    {
      gtk_menu_button_set_label (self->method_button, text);
      sl_menu_button_set_accessible_name (self->method_button, text);
      gtk_widget_set_tooltip_text (GTK_WIDGET (self->method_button), _ (method->summary));
    }
  update_activity (self);
}

GtkWidget *
sl_status_bar_new (SlDocument *document)
{
  SlStatusBar *self = g_object_new (SL_TYPE_STATUS_BAR, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "changed", G_CALLBACK (update_problems), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "changed", G_CALLBACK (update_activity), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (update_method), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "changed", G_CALLBACK (update_checked), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (update_checked), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->checked, "query-tooltip", G_CALLBACK (explain_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "notify", G_CALLBACK (update_activity), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "display-changed", G_CALLBACK (update_activity), self,
                           G_CONNECT_SWAPPED);
  update_problems (self);
  update_checked (self);
  update_method (self);
  return GTK_WIDGET (self);
}

static void
sl_status_bar_finalize (GObject *object)
{
  g_object_unref (SL_STATUS_BAR (object)->document);
  g_clear_pointer (&SL_STATUS_BAR (object)->uncovered, g_array_unref);
  G_OBJECT_CLASS (sl_status_bar_parent_class)->finalize (object);
}

static void
sl_status_bar_class_init (SlStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_status_bar_finalize;

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/window/sl-status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, problems_button);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, problems_icon);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, problems_label);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, problems_popover);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, problems_list);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, activity);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, checked);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, progress);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, method_button);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, overlays_button);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, safe_methods);
  gtk_widget_class_bind_template_child (widget_class, SlStatusBar, unsafe_methods);
  gtk_widget_class_bind_template_callback (widget_class, fill_problems);
  gtk_widget_class_bind_template_callback (widget_class, problem_activated);
}

static void
sl_status_bar_init (SlStatusBar *self)
{
  int n_methods;
  const SlMethod *methods = sl_method_list (&n_methods);

  gtk_widget_init_template (GTK_WIDGET (self));
  sl_menu_button_set_accessible_name (self->overlays_button, _ ("Overlays"));
  for (int i = 0; i < n_methods; i++)
    {
      /* Translators: the name of a method, and what it is. */
      g_autofree char *label = g_strdup_printf (_ ("%s: %s"), methods[i].name, _ (methods[i].summary));
      g_autofree char *action = g_strconcat ("win.method::", methods[i].name, NULL);

      g_menu_append (methods[i].safe ? self->safe_methods : self->unsafe_methods, label, action);
    }
}
