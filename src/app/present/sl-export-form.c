#include "app/present/sl-export-form.h"

#include <glib/gi18n.h>

#include "app/sl-reviewed-graph.h"
#include "app/sl-widgets.h"
#include "drawing/charts/sl-chart.h"
#include "model/sl-error.h"

/* More rows would only slow the dialog down; the command line can name any PE. */
#define MAX_LANE_ROWS 200
#define MAX_CHARS 22

enum
{
  PAGE_CUSTOM = 5
};

typedef struct
{
  SlId pe;
  GtkCheckButton *shown, *expanded;
} Lane;

struct _SlExportForm
{
  AdwBin parent_instance;

  GtkWidget *content, *overlays, *time, *pinning, *results, *baseline_row, *search_row, *print;
  AdwComboRow *view, *graph, *task, *format, *style, *page, *figure, *latency;
  AdwExpanderRow *lanes;
  GtkEditable *page_size, *from, *to, *figure_name, *font, *font_size;
  GtkAdjustment *scale;
  GtkSwitch *transparent, *bounds, *critical_path, *preemptions, *slack, *legend, *search, *baseline;
  GtkSwitch *paper, *title, *unrelated;

  GArray *graph_ids, *figure_ids; /* SlId; the first is 0 */
  guint n_graphs;                 /* after which the chains follow */
  GArray *lane_rows;              /* Lane */
  SlId selected_task, its_graph;
  SlUnit unit;
  gboolean loaded, filling, has_baseline;
};

G_DEFINE_FINAL_TYPE (SlExportForm, sl_export_form, ADW_TYPE_BIN)

static guint changed_signal, pin_signal;

static SlId
chosen_id (AdwComboRow *row, const GArray *ids)
{
  guint position = adw_combo_row_get_selected (row);

  return position < ids->len ? g_array_index (ids, SlId, position) : 0;
}

static void
show_switch (GtkSwitch *toggle, gboolean shown)
{
  gtk_widget_set_visible (gtk_widget_get_ancestor (GTK_WIDGET (toggle), ADW_TYPE_ACTION_ROW), shown);
}

static gboolean
shows_chain (SlExportForm *self)
{
  return self->loaded && adw_combo_row_get_selected (self->graph) > self->n_graphs;
}

/* What a view cannot use is not offered. */
static void
update_visibility (SlExportForm *self)
{
  SlViewKind view = adw_combo_row_get_selected (self->view);
  SlOverlays overlays = self->loaded ? sl_view_get_overlays (view) : 0;
  gboolean schedule = self->loaded && view == SL_VIEW_SCHEDULE;
  gboolean pinned = schedule && chosen_id (self->figure, self->figure_ids) != 0;
  SlId graph = chosen_id (self->graph, self->graph_ids);
  gboolean one_graph = graph != 0 || pinned || self->n_graphs == 1;

  gtk_widget_set_visible (self->content, self->loaded);
  gtk_widget_set_visible (GTK_WIDGET (self->graph), !pinned);
  gtk_widget_set_visible (GTK_WIDGET (self->figure), schedule && self->figure_ids->len > 1);
  gtk_widget_set_visible (GTK_WIDGET (self->task), self->selected_task &&
                                                       sl_view_takes (view, SL_VIEW_OPTION_TASK) &&
                                                       (!graph || graph == self->its_graph));
  gtk_widget_set_visible (GTK_WIDGET (self->latency),
                          !pinned && shows_chain (self) && (schedule || view == SL_VIEW_WHY));
  gtk_widget_set_visible (self->print, self->loaded);
  show_switch (self->title, sl_view_takes (view, SL_VIEW_OPTION_TITLE));
  show_switch (self->unrelated, schedule);
  gtk_widget_set_visible (self->overlays, overlays != 0);
  show_switch (self->bounds, (overlays & SL_OVERLAY_BOUNDS) != 0);
  show_switch (self->critical_path, (overlays & SL_OVERLAY_CRITICAL_PATH) != 0);
  show_switch (self->preemptions, (overlays & SL_OVERLAY_PREEMPTIONS) != 0);
  show_switch (self->slack, (overlays & SL_OVERLAY_SLACK) != 0);
  gtk_widget_set_visible (self->search_row, sl_view_takes (view, SL_VIEW_OPTION_SEARCH));
  gtk_widget_set_visible (self->baseline_row,
                          self->has_baseline && sl_view_takes (view, SL_VIEW_OPTION_BASELINE));
  gtk_widget_set_visible (self->results, self->loaded && (gtk_widget_get_visible (self->baseline_row) ||
                                                          gtk_widget_get_visible (self->search_row)));
  gtk_widget_set_visible (self->time, one_graph && sl_view_takes (view, SL_VIEW_OPTION_RANGE));
  gtk_widget_set_visible (GTK_WIDGET (self->lanes), schedule);
  gtk_widget_set_visible (self->pinning, schedule && one_graph);
  gtk_widget_set_visible (GTK_WIDGET (self->page_size),
                          adw_combo_row_get_selected (self->page) == PAGE_CUSTOM);
}

static void
on_changed (SlExportForm *self)
{
  if (self->filling)
    return;
  update_visibility (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
on_paper (SlExportForm *self)
{
  gboolean was_filling = self->filling;

  self->filling = TRUE;
  gtk_switch_set_active (self->title, !gtk_switch_get_active (self->paper));
  gtk_switch_set_active (self->unrelated, !gtk_switch_get_active (self->paper));
  self->filling = was_filling;
  on_changed (self);
}

static void
on_pin (SlExportForm *self)
{
  g_signal_emit (self, pin_signal, 0);
}

/* Lists @things by name after the entry @first, and chooses @chosen. */
static void
fill_row (AdwComboRow *row, GArray *ids, const SlSystem *system, const GPtrArray *things, const char *first,
          SlId chosen)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new ((const char *[]){ first, NULL });
  g_autoptr (GtkListItemFactory) factory = sl_string_factory_new (MAX_CHARS);
  guint position = 0;

  g_array_set_size (ids, 1);
  for (guint i = 0; i < things->len; i++)
    {
      SlId id = *(const SlId *) things->pdata[i];

      gtk_string_list_append (names, sl_system_get_name (system, id));
      g_array_append_val (ids, id);
      position = id == chosen ? i + 1 : position;
    }
  adw_combo_row_set_factory (row, factory);
  adw_combo_row_set_model (row, G_LIST_MODEL (names));
  adw_combo_row_set_selected (row, position);
}

static GtkCheckButton *
check_new (SlExportForm *self, const char *label, const char *name_format, const char *pe)
{
  GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER, NULL);
  g_autofree char *name = g_strdup_printf (name_format, pe);

  sl_widget_set_accessible_name (check, name);
  g_signal_connect_object (check, "toggled", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  return GTK_CHECK_BUTTON (check);
}

static void
add_lane_row (SlExportForm *self, const SlPe *pe)
{
  Lane lane = { pe->id, check_new (self, NULL, _ ("Show the lane of %s"), pe->name),
                check_new (self, _ ("By task"), _ ("One lane per task of %s"), pe->name) };
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 1, NULL);

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), pe->name);
  adw_action_row_add_prefix (row, GTK_WIDGET (lane.shown));
  adw_action_row_add_suffix (row, GTK_WIDGET (lane.expanded));
  adw_action_row_set_activatable_widget (row, GTK_WIDGET (lane.shown));
  adw_expander_row_add_row (self->lanes, GTK_WIDGET (row));
  g_array_append_val (self->lane_rows, lane);
}

static void
offer_task (SlExportForm *self, const SlViewInput *input)
{
  const SlTask *task =
      input->n_selection > 0 ? sl_system_get_task (input->system, input->selection[0]) : NULL;
  g_autoptr (GPtrArray) tasks = g_ptr_array_new ();
  g_autoptr (GArray) ids = g_array_new (FALSE, TRUE, sizeof (SlId));

  if (!task)
    return;
  self->selected_task = task->id;
  self->its_graph = task->graph;
  g_ptr_array_add (tasks, (gpointer) task);
  fill_row (self->task, ids, input->system, tasks, _ ("The critical path"), 0);
}

void
sl_export_form_set_figures (SlExportForm *self, const SlSystem *system, SlId figure)
{
  self->filling = TRUE;
  fill_row (self->figure, self->figure_ids, system, system->figures, _ ("The longest found"), figure);
  self->filling = FALSE;
  on_changed (self);
}

void
sl_export_form_load (SlExportForm *self, SlDocument *document, SlViewKind kind)
{
  SlViewInput input = sl_document_get_view_input (document);
  const SlSystem *system = input.system;
  g_autoptr (GPtrArray) subjects = g_ptr_array_new ();
  SlId chosen = sl_view_is_chart (kind) ? sl_reviewed_graph_find (document) : 0;

  g_ptr_array_extend (subjects, system->graphs, NULL, NULL);
  g_ptr_array_extend (subjects, system->chains, NULL, NULL);
  if (chosen && input.n_selection > 0 && sl_system_get_chain (system, input.selection[0]))
    chosen = input.selection[0];
  self->filling = TRUE;
  adw_combo_row_set_selected (self->latency, sl_chart_choose_latency (sl_system_get_chain (system, chosen)));
  self->n_graphs = system->graphs->len;
  self->loaded = TRUE;
  self->unit = system->unit;
  self->has_baseline = input.baseline != NULL;
  adw_combo_row_set_selected (self->view, kind);
  fill_row (self->graph, self->graph_ids, system, subjects, _ ("All graphs"), chosen);
  /* A picture that hardly uses the search does not wait for it. */
  gtk_switch_set_active (self->search, sl_document_get_search_progress (document) < 0);
  offer_task (self, &input);
  if (sl_view_is_chart (kind))
    input.overlays = SL_OVERLAY_DEFAULT;
  gtk_switch_set_active (self->bounds, (input.overlays & SL_OVERLAY_BOUNDS) != 0);
  gtk_switch_set_active (self->critical_path, (input.overlays & SL_OVERLAY_CRITICAL_PATH) != 0);
  gtk_switch_set_active (self->preemptions, (input.overlays & SL_OVERLAY_PREEMPTIONS) != 0);
  gtk_switch_set_active (self->slack, (input.overlays & SL_OVERLAY_SLACK) != 0);
  for (guint p = 0; p < MIN (system->pes->len, MAX_LANE_ROWS); p++)
    add_lane_row (self, system->pes->pdata[p]);
  sl_export_form_set_figures (self, system, 0);
}

static gboolean
mark (gpointer field, gboolean valid)
{
  sl_widget_set_css_class (field, "error", !valid);
  return valid;
}

static gboolean
read_time (SlExportForm *self, GtkEditable *field, gboolean *has_time, SlTime *time, GError **error)
{
  const char *text = gtk_editable_get_text (field);

  *has_time = gtk_widget_get_visible (self->time) && *text != '\0';
  return mark (field, !*has_time || sl_picture_parse_time (text, self->unit, time, error));
}

static gboolean
read_page (SlExportForm *self, SlExportOptions *options, GError **error)
{
  const char *const sizes[] = { NULL,     "a4-landscape",
                                "a4",     "letter-landscape",
                                "letter", [PAGE_CUSTOM] = gtk_editable_get_text (self->page_size) };
  const char *size = sizes[MIN (adw_combo_row_get_selected (self->page), PAGE_CUSTOM)];

  return mark (self->page_size, !size || sl_page_parse (size, options, error));
}

static gboolean
read_font (SlExportForm *self, SlPicture *picture, GError **error)
{
  const char *font = gtk_editable_get_text (self->font);
  const char *size = gtk_editable_get_text (self->font_size);

  picture->font = *font ? g_intern_string (font) : NULL;
  return mark (self->font_size, !*size || sl_font_size_parse (size, &picture->font_size, error));
}

static void
add_if_checked (GArray **ids, GtkCheckButton *check, SlId id)
{
  if (!gtk_check_button_get_active (check))
    return;
  if (!*ids)
    *ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_array_append_val (*ids, id);
}

static SlOverlays
overlay_if (GtkSwitch *toggle, SlOverlays overlay)
{
  return gtk_switch_get_active (toggle) ? overlay : 0;
}

gboolean
sl_export_form_read (SlExportForm *self, SlPicture *picture, GError **error)
{
  gboolean for_task =
      gtk_widget_get_visible (GTK_WIDGET (self->task)) && adw_combo_row_get_selected (self->task) == 1;

  *picture = (SlPicture){
    .view = adw_combo_row_get_selected (self->view),
    .style = adw_combo_row_get_selected (self->style),
    .overlays = overlay_if (self->bounds, SL_OVERLAY_BOUNDS) |
                overlay_if (self->critical_path, SL_OVERLAY_CRITICAL_PATH) |
                overlay_if (self->preemptions, SL_OVERLAY_PREEMPTIONS) |
                overlay_if (self->slack, SL_OVERLAY_SLACK) | overlay_if (self->legend, SL_OVERLAY_LEGEND),
    .no_search = !gtk_switch_get_active (self->search),
    .no_baseline = !gtk_switch_get_active (self->baseline),
    .graph = shows_chain (self) ? 0 : chosen_id (self->graph, self->graph_ids),
    .chain = shows_chain (self) ? chosen_id (self->graph, self->graph_ids) : 0,
    .of_age = adw_combo_row_get_selected (self->latency) == SL_LATENCY_AGE,
    .paper = gtk_switch_get_active (self->paper),
    .no_title = !gtk_switch_get_active (self->title),
    .only_related = !gtk_switch_get_active (self->unrelated),
    .task = for_task ? self->selected_task : 0,
    .figure = chosen_id (self->figure, self->figure_ids),
    .options = { gtk_adjustment_get_value (self->scale) / 100, gtk_switch_get_active (self->transparent) },
  };
  for (guint i = 0; i < self->lane_rows->len; i++)
    {
      const Lane *lane = &g_array_index (self->lane_rows, Lane, i);

      add_if_checked (&picture->lanes, lane->shown, lane->pe);
      add_if_checked (&picture->expanded, lane->expanded, lane->pe);
    }
  if (picture->chain && !sl_view_takes (picture->view, SL_VIEW_OPTION_CHAIN))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("This view cannot show a chain. Choose a graph, or another view."));
  return read_page (self, &picture->options, error) && read_font (self, picture, error) &&
         read_time (self, self->from, &picture->has_from, &picture->from, error) &&
         read_time (self, self->to, &picture->has_to, &picture->to, error);
}

SlPictureFormat
sl_export_form_get_format (SlExportForm *self)
{
  return adw_combo_row_get_selected (self->format);
}

const char *
sl_export_form_get_figure_name (SlExportForm *self)
{
  return gtk_editable_get_text (self->figure_name);
}

static void
sl_export_form_dispose (GObject *object)
{
  SL_EXPORT_FORM (object)->filling = TRUE;
  G_OBJECT_CLASS (sl_export_form_parent_class)->dispose (object);
}

static void
sl_export_form_finalize (GObject *object)
{
  SlExportForm *self = SL_EXPORT_FORM (object);

  g_array_unref (self->graph_ids);
  g_array_unref (self->figure_ids);
  g_array_unref (self->lane_rows);
  G_OBJECT_CLASS (sl_export_form_parent_class)->finalize (object);
}

static void
sl_export_form_class_init (SlExportFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_export_form_dispose;
  G_OBJECT_CLASS (klass)->finalize = sl_export_form_finalize;
  changed_signal =
      g_signal_new ("changed", SL_TYPE_EXPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  pin_signal =
      g_signal_new ("pin", SL_TYPE_EXPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/present/sl-export-form.ui");
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, content);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, overlays);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, time);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, pinning);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, results);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, baseline_row);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, search_row);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, view);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, graph);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, task);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, format);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, style);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, page);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, figure);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, lanes);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, page_size);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, from);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, to);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, figure_name);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, scale);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, transparent);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, bounds);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, critical_path);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, preemptions);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, slack);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, legend);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, search);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, baseline);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, latency);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, print);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, paper);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, title);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, unrelated);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, font);
  gtk_widget_class_bind_template_child (widget_class, SlExportForm, font_size);
  gtk_widget_class_bind_template_callback (widget_class, on_paper);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_pin);
}

static void
sl_export_form_init (SlExportForm *self)
{
  self->graph_ids = g_array_new (FALSE, TRUE, sizeof (SlId));
  self->figure_ids = g_array_new (FALSE, TRUE, sizeof (SlId));
  self->lane_rows = g_array_new (FALSE, FALSE, sizeof (Lane));
  self->filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  self->filling = FALSE;
  update_visibility (self);
}
