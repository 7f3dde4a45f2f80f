/* The Schedule view: chooses what the time chart shows, and says why where there is nothing to show. */
#include <adwaita.h>
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "app/present/sl-present.h"
#include "app/review/sl-playback-bar.h"
#include "app/review/sl-time-chart.h"
#include "app/sl-reviewed-graph.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"

#define ZOOM_STEP 1.5

#define SL_TYPE_SCHEDULE_PAGE (sl_schedule_page_get_type ())
G_DECLARE_FINAL_TYPE (SlSchedulePage, sl_schedule_page, SL, SCHEDULE_PAGE, GtkBox)

struct _SlSchedulePage
{
  GtkBox parent_instance;

  SlDocument *document;
  SlId subject; /* a graph or a chain */
  SlLatency latency;
  SlId figure; /* the pinned figure on show, or 0 for the longest schedule */
  gboolean selection_moved;
  gboolean updating;

  /* After an edit these stay, marked as stale, until the search has caught up. */
  SlSchedule *schedule;
  SlResult *result;
  SlId schedule_subject, schedule_figure;
  SlLatency schedule_latency;
  char *refusal; /* why the figure no longer fits the system */

  GtkWidget *toolbar, *progress, *figure_bar;
  GtkDropDown *graphs;
  GtkStringList *graph_names;
  GtkToggleButton *only_schedule, *only_bounds;
  GMenu *figures;
  GtkLabel *figure_label;
  GtkStack *stack;
  AdwStatusPage *status;
  SlTimeChart *chart;
};

G_DEFINE_FINAL_TYPE (SlSchedulePage, sl_schedule_page, GTK_TYPE_BOX)

/* The list has the graphs, and then both figures of each chain. */
static SlId
get_entry (const SlSystem *system, guint index, SlLatency *latency)
{
  guint n_graphs = system->graphs->len;

  *latency = index < n_graphs ? SL_LATENCY_REACTION : (index - n_graphs) % SL_N_LATENCIES;
  if (index >= n_graphs + SL_N_LATENCIES * system->chains->len)
    return 0;
  return *(const SlId *) (index < n_graphs ? system->graphs->pdata[index]
                                           : system->chains->pdata[(index - n_graphs) / SL_N_LATENCIES]);
}

static SlId
find_subject (SlSchedulePage *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  return n_ids > 0 && sl_system_get_chain (sl_document_get_system (self->document), ids[0]) != NULL
             ? ids[0]
             : sl_reviewed_graph_find (self->document);
}

static void
update_graphs (SlSchedulePage *self, const SlSystem *system)
{
  guint n_old = g_list_model_get_n_items (G_LIST_MODEL (self->graph_names));
  guint n_new = system->graphs->len + SL_N_LATENCIES * system->chains->len;
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (n_new + 1, g_free, TRUE);
  gboolean same = n_old == n_new;
  guint selected = 0;

  for (guint i = 0; i < n_new; i++)
    {
      SlLatency latency;
      SlId id = get_entry (system, i, &latency);
      const char *name = sl_system_get_name (system, id);

      g_ptr_array_add (names,
                       i < system->graphs->len ? g_strdup (name) : sl_baseline_name_latency (name, latency));
      same = same && g_str_equal (names->pdata[i], gtk_string_list_get_string (self->graph_names, i));
      if (id == self->subject && latency == self->latency)
        selected = i;
    }
  self->updating = TRUE;
  if (!same)
    gtk_string_list_splice (self->graph_names, 0, n_old, (const char *const *) names->pdata);
  gtk_drop_down_set_selected (self->graphs, selected);
  self->updating = FALSE;
}

static void
update_figures (SlSchedulePage *self, const SlSystem *system)
{
  const SlFigure *shown = sl_system_get_figure (system, self->figure);

  g_menu_remove_all (self->figures);
  for (guint i = 0; i < system->figures->len; i++)
    {
      const SlFigure *figure = system->figures->pdata[i];
      g_autoptr (GString) label = g_string_new (figure->name);
      g_autoptr (GMenuItem) item = NULL;

      /* A menu would take an underscore for a mnemonic. */
      g_string_replace (label, "_", "__", 0);
      item = g_menu_item_new (label->str, NULL);
      g_menu_item_set_action_and_target (item, "schedule.show-figure", "u", figure->id);
      g_menu_append_item (self->figures, item);
    }
  gtk_widget_set_visible (self->figure_bar, shown != NULL);
  if (shown != NULL)
    {
      g_autofree char *text = g_strdup_printf (_ ("Showing the pinned figure “%s”"), shown->name);

      gtk_label_set_text (self->figure_label, text);
    }
}

static void
drop_schedule (SlSchedulePage *self)
{
  g_clear_pointer (&self->schedule, sl_schedule_unref);
  g_clear_pointer (&self->result, sl_result_unref);
  g_clear_pointer (&self->refusal, g_free);
}

static void
update_schedule (SlSchedulePage *self, const SlResult *result)
{
  const SlFigure *figure = sl_system_get_figure (sl_document_get_system (self->document), self->figure);
  g_autoptr (SlSchedule) found = NULL;
  g_autoptr (SlScenario) scenario = NULL;
  g_autoptr (GError) error = NULL;

  if (self->schedule_subject != self->subject || self->schedule_latency != self->latency ||
      self->schedule_figure != self->figure)
    drop_schedule (self);
  self->schedule_subject = self->subject;
  self->schedule_latency = self->latency;
  self->schedule_figure = self->figure;
  if (result == self->result)
    return;
  if (figure != NULL)
    scenario = sl_figure_get_scenario (figure, result->snapshot, &error);
  else
    found = sl_chart_find_schedule (result, self->subject, self->latency);
  if (figure == NULL && found == NULL &&
      (sl_document_get_search_progress (self->document) >= 0 || sl_document_is_analyzing (self->document)))
    return;
  drop_schedule (self);
  self->result = sl_result_ref (result);
  self->schedule =
      scenario != NULL ? sl_schedule_new (result->snapshot, scenario, &error) : g_steal_pointer (&found);
  if (error != NULL)
    self->refusal = g_strdup (error->message);
}

static void
show_status (SlSchedulePage *self, const char *title, const char *description)
{
  g_autofree char *markup = g_markup_escape_text (description, -1);

  adw_status_page_set_title (self->status, title);
  adw_status_page_set_description (self->status, markup);
  gtk_stack_set_visible_child_name (self->stack, "status");
}

static void
explain_absence (SlSchedulePage *self, gboolean analysed)
{
  const GPtrArray *problems = sl_document_get_problems (self->document);
  const SlProblem *first = problems->len > 0 ? problems->pdata[0] : NULL;

  if (self->subject == 0)
    show_status (self, _ ("No Graphs Yet"), _ ("Draw a graph in the Graphs view to see its schedule here."));
  else if (first != NULL && first->fatal)
    show_status (self, _ ("The System Is Incomplete"), first->message);
  else if (!analysed)
    show_status (self, _ ("Analysing…"), "");
  else if (self->refusal != NULL)
    show_status (self, _ ("This Schedule No Longer Fits"), self->refusal);
  else if (sl_document_get_search_progress (self->document) >= 0)
    show_status (self, _ ("Searching…"), _ ("The longest schedule appears here once it is found."));
  else
    show_status (self, _ ("No Schedule Found"),
                 _ ("There is no schedule to show: none was found, or it has too many jobs."));
}

static void
update (SlSchedulePage *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const SlSystem *system = sl_document_get_system (self->document);
  const SlResult *result = sl_document_get_result (self->document);
  SlTimeChartContent content = { 0 };
  gboolean follows =
      self->selection_moved || (self->figure == 0 && !sl_reviewed_graph_is_chosen (self->document));
  gboolean of_chain, analysed;

  if (!gtk_widget_get_mapped (widget))
    return;
  if ((sl_system_get_graph (system, self->subject) == NULL &&
       sl_system_get_chain (system, self->subject) == NULL) ||
      (follows && self->subject != find_subject (self)))
    {
      self->subject = find_subject (self);
      self->latency = sl_chart_choose_latency (sl_system_get_chain (system, self->subject));
      self->figure = 0;
    }
  self->selection_moved = FALSE;
  if (sl_system_get_figure (system, self->figure) == NULL)
    self->figure = 0;
  update_graphs (self, system);
  update_figures (self, system);

  of_chain = sl_system_get_chain (system, self->subject) != NULL;
  analysed = result != NULL && (of_chain ? sl_snapshot_find_chain
                                         : sl_snapshot_find_graph) (result->snapshot, self->subject) >= 0;
  if (analysed && sl_document_get_snapshot (self->document) != NULL)
    {
      gboolean had_figure = self->schedule_figure != 0;

      update_schedule (self, result);
      if (had_figure && self->figure == 0)
        sl_time_chart_load_framing (self->chart, NULL);
      content = (SlTimeChartContent){
        .subject = self->subject,
        .of_age = self->latency == SL_LATENCY_AGE,
        .schedule = self->schedule,
        .result = self->result,
        .stale = self->result != result || sl_document_is_stale (self->document),
        .with_schedule =
            self->schedule != NULL && (of_chain || !gtk_toggle_button_get_active (self->only_bounds)),
        .with_bounds =
            !of_chain && self->refusal == NULL && !gtk_toggle_button_get_active (self->only_schedule),
      };
    }
  sl_time_chart_set_content (self->chart, &content);
  if (content.with_schedule || content.with_bounds)
    gtk_stack_set_visible_child_name (self->stack, "chart");
  else
    explain_absence (self, analysed);
  gtk_widget_set_sensitive (gtk_widget_get_parent (GTK_WIDGET (self->only_bounds)), !of_chain);
  gtk_widget_set_sensitive (self->toolbar, self->subject != 0);
  gtk_widget_action_set_enabled (widget, "schedule.lanes", content.with_schedule);
  gtk_widget_action_set_enabled (widget, "schedule.pin", content.schedule != NULL && !content.stale);
}

static void
progress_changed (SlSchedulePage *self)
{
  double fraction = sl_document_get_search_progress (self->document);
  gboolean was_searching = gtk_widget_get_visible (self->progress);

  gtk_widget_set_visible (self->progress, fraction >= 0);
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->progress), MAX (fraction, 0));
  if (was_searching != (fraction >= 0))
    update (self);
}

/* A rival that is picked in the schedule must not take the schedule away. */
static void
selection_changed (SlSchedulePage *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  if (gtk_widget_get_mapped (GTK_WIDGET (self->chart)))
    {
      const SlScene *scene = sl_time_chart_get_scene (self->chart);

      if (n_ids == 0 || find_subject (self) == self->subject ||
          sl_scene_find (scene, SL_ROLE_JOB, ids[0]) != NULL ||
          sl_scene_find (scene, SL_ROLE_TASK, ids[0]) != NULL)
        return;
    }
  self->selection_moved = TRUE;
  update (self);
}

static void
graph_chosen (SlSchedulePage *self)
{
  SlLatency latency;
  SlId id = self->updating || self->document == NULL
                ? 0
                : get_entry (sl_document_get_system (self->document),
                             gtk_drop_down_get_selected (self->graphs), &latency);

  if (id == 0)
    return;
  self->subject = id;
  self->latency = latency;
  self->figure = 0;
  sl_document_set_selection (self->document, &id, 1);
  update (self);
}

static void
chart_chosen (SlSchedulePage *self, GtkToggleButton *button)
{
  if (self->document != NULL && gtk_toggle_button_get_active (button))
    update (self);
}

static void
ruler_toggled (SlSchedulePage *self, GtkToggleButton *button)
{
  sl_time_chart_set_measuring (self->chart, gtk_toggle_button_get_active (button));
}

static void
show_figure (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SlSchedulePage *self = SL_SCHEDULE_PAGE (widget);
  const SlFigure *figure =
      sl_system_get_figure (sl_document_get_system (self->document), g_variant_get_uint32 (parameter));

  self->figure = figure != NULL ? figure->id : 0;
  if (figure != NULL)
    {
      self->subject = figure->chain != 0 ? figure->chain : figure->graph;
      self->latency = figure->latency;
    }
  update (self);
  sl_time_chart_load_framing (self->chart, figure);
}

static gboolean
has_figure_named (const SlSystem *system, const char *name)
{
  for (guint i = 0; i < system->figures->len; i++)
    if (g_str_equal (((const SlFigure *) system->figures->pdata[i])->name, name))
      return TRUE;
  return FALSE;
}

static void
pin (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlSchedulePage *self = SL_SCHEDULE_PAGE (widget);
  SlSystem *system = sl_document_begin (self->document);
  const char *graph = sl_system_get_name (system, self->subject);
  g_autofree char *name = g_strdup (graph);
  g_autofree char *message = NULL;
  SlFigure *figure;

  for (int number = 2; has_figure_named (system, name); number++)
    {
      g_free (name);
      name = g_strdup_printf ("%s %d", graph, number);
    }
  figure = sl_system_add_figure (system, name, self->subject);
  if (sl_system_get_chain (system, self->subject) != NULL)
    {
      figure->graph = 0;
      figure->chain = self->subject;
      figure->latency = self->latency;
    }
  sl_figure_set_scenario (figure, self->schedule->snapshot, self->schedule->scenario);
  sl_time_chart_save_framing (self->chart, figure);
  self->figure = figure->id;
  sl_document_commit (self->document, _ ("Pin Schedule"), NULL);
  message = g_strdup_printf (_ ("Pinned as “%s”. It is saved with the file."), name);
  sl_document_show_message (self->document, message);
}

static void
unpin (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlSchedulePage *self = SL_SCHEDULE_PAGE (widget);

  if (self->figure == 0)
    return;
  sl_system_remove (sl_document_begin (self->document), self->figure);
  sl_document_commit (self->document, _ ("Unpin Schedule"), NULL);
}

static void
zoom (GtkWidget *widget, const char *action, GVariant *parameter)
{
  int direction = g_variant_get_int32 (parameter);

  sl_time_chart_zoom (SL_SCHEDULE_PAGE (widget)->chart,
                      direction < 0 ? 1 / ZOOM_STEP : direction * ZOOM_STEP);
}

static void
toggle_lanes (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sl_time_chart_toggle_lanes (SL_SCHEDULE_PAGE (widget)->chart);
}

static void
export_chart (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlSchedulePage *self = SL_SCHEDULE_PAGE (widget);

  /* The dialog starts from the selection's graph, which a selected rival would change. */
  if (find_subject (self) != self->subject)
    sl_document_set_selection (self->document, &self->subject, 1);
  sl_export_dialog_show (GTK_WINDOW (gtk_widget_get_root (widget)), self->document,
                         gtk_toggle_button_get_active (self->only_bounds) &&
                                 gtk_widget_is_sensitive (GTK_WIDGET (self->only_bounds))
                             ? SL_VIEW_BOUNDS
                             : SL_VIEW_SCHEDULE);
}

static gboolean
sl_schedule_page_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (SL_SCHEDULE_PAGE (widget)->chart));
}

static void
sl_schedule_page_finalize (GObject *object)
{
  drop_schedule (SL_SCHEDULE_PAGE (object));
  g_clear_object (&SL_SCHEDULE_PAGE (object)->document);
  G_OBJECT_CLASS (sl_schedule_page_parent_class)->finalize (object);
}

static void
sl_schedule_page_class_init (SlSchedulePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_schedule_page_finalize;
  widget_class->grab_focus = sl_schedule_page_grab_focus;
  g_type_ensure (SL_TYPE_TIME_CHART);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/review/sl-schedule-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, toolbar);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, progress);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, figure_bar);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, graphs);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, graph_names);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, only_schedule);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, only_bounds);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, figures);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, figure_label);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, stack);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, status);
  gtk_widget_class_bind_template_child (widget_class, SlSchedulePage, chart);
  gtk_widget_class_bind_template_callback (widget_class, graph_chosen);
  gtk_widget_class_bind_template_callback (widget_class, chart_chosen);
  gtk_widget_class_bind_template_callback (widget_class, ruler_toggled);
  gtk_widget_class_install_action (widget_class, "schedule.zoom", "i", zoom);
  gtk_widget_class_install_action (widget_class, "schedule.lanes", NULL, toggle_lanes);
  gtk_widget_class_install_action (widget_class, "schedule.show-figure", "u", show_figure);
  gtk_widget_class_install_action (widget_class, "schedule.pin", NULL, pin);
  gtk_widget_class_install_action (widget_class, "schedule.unpin", NULL, unpin);
  gtk_widget_class_install_action (widget_class, "schedule.export", NULL, export_chart);
}

static void
sl_schedule_page_init (SlSchedulePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
sl_schedule_page_new (SlDocument *document)
{
  SlSchedulePage *self = g_object_new (SL_TYPE_SCHEDULE_PAGE, NULL);

  self->document = g_object_ref (document);
  sl_time_chart_set_document (self->chart, document);
  gtk_box_append (GTK_BOX (self), sl_playback_bar_new_for_schedule (document));
  g_signal_connect_object (document, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (selection_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "notify::search-progress", G_CALLBACK (progress_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
  progress_changed (self);
  return GTK_WIDGET (self);
}
