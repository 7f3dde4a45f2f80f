#include "app/inspector/sl-facts.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"
#include "model/sl-load.h"
#include "model/sl-schema.h"

#define MAX_USERS 12

struct _SlFacts
{
  GtkBox parent_instance;
  SlDocument *document;
  SlOverlays overlays;
};

G_DEFINE_FINAL_TYPE (SlFacts, sl_facts, GTK_TYPE_BOX)

/* Takes @value. */
static void
add_fact (SlFacts *self, const char *name, char *value)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *label = sl_paragraph_label_new (value, "numeric");

  g_object_set (label, "hexpand", TRUE, "xalign", 1.0F, "justify", GTK_JUSTIFY_RIGHT, NULL);
  gtk_box_append (GTK_BOX (row), sl_line_label_new (name, "field-label"));
  gtk_widget_set_valign (gtk_widget_get_first_child (row), GTK_ALIGN_START);
  gtk_label_set_width_chars (GTK_LABEL (label), (int) MIN (g_utf8_strlen (value, -1), 18));
  gtk_box_append (GTK_BOX (row), label);
  gtk_box_append (GTK_BOX (self), row);
  g_free (value);
}

static char *
format_range (SlRange range, SlUnit unit)
{
  g_autofree char *earliest = sl_time_format_down (range.earliest, unit);
  g_autofree char *latest = NULL;

  if (range.latest == SL_TIME_UNBOUNDED)
    return g_strdup_printf (_ ("from %s, no bound"), earliest);
  latest = sl_time_format (range.latest, unit);
  if (range.earliest == range.latest)
    return g_steal_pointer (&latest);
  return g_strdup_printf (_ ("%s to %s"), earliest, latest);
}

static void
add_task (SlFacts *self, const SlResult *result, int index)
{
  const SlTaskResult *task = &result->tasks[index];
  SlUnit unit = result->snapshot->unit;

  add_fact (self, _ ("Release"), format_range (task->release, unit));
  add_fact (self, _ ("Start"), format_range (task->start, unit));
  add_fact (self, _ ("Finish"), format_range (task->finish, unit));
  if (task->observed != SL_TIME_NONE)
    add_fact (self, _ ("Longest seen"), sl_time_format_down (task->observed, unit));
}

static void
add_pe (SlFacts *self, const SlSnapshot *snapshot, int index)
{
  add_fact (self, _ ("Tasks"), g_strdup_printf ("%d", snapshot->pes[index].n_tasks));
  /* Translators: a percentage. */
  add_fact (self, _ ("Load"), sl_load_format (sl_snapshot_load (snapshot, index)));
}

static void
add_sentence (SlFacts *self, const char *sentence)
{
  gtk_box_append (GTK_BOX (self), sl_paragraph_label_new (sentence, NULL));
}

/* What takes the place of the sentence for a verdict, or NULL. */
static const char *
explain_doubt (const SlResult *result, SlVerdict verdict, gboolean refuted, gboolean excused)
{
  if (refuted)
    return _ ("A real schedule takes longer than this method’s bound, so the bound is wrong.");
  if (verdict != SL_VERDICT_UNPROVEN)
    return NULL;
  if (excused)
    return _ ("A late schedule was found, but it may owe that to what the import overstated.");
  return !result->method->safe ? _ ("This method is not safe, so its bound proves nothing.") : NULL;
}

static void
add_graph (SlFacts *self, const SlResult *result, int index)
{
  static const char *const sentences[] = {
    [SL_VERDICT_MEETS] = N_ ("Proved: no schedule can miss a deadline of this graph."),
    [SL_VERDICT_UNPROVEN] =
        N_ ("The bounds do not prove every deadline of this graph, and no schedule has been "
            "found that misses one."),
    [SL_VERDICT_MISSES] = N_ ("A real schedule misses a deadline of this graph. The Schedule view shows it."),
  };
  const SlGraphResult *graph = &result->graphs[index];
  const char *doubt = explain_doubt (result, graph->verdict, graph->refuted, graph->excused);

  add_sentence (self, doubt != NULL ? doubt : _ (sentences[graph->verdict]));
}

static void
add_latency (SlFacts *self, const char *name, const SlLatencyResult *figure, SlUnit unit)
{
  add_fact (self, name, format_range ((SlRange){ figure->best, figure->bound }, unit));
  if (figure->observed != SL_TIME_NONE)
    add_fact (self, _ ("Longest seen"), sl_time_format_down (figure->observed, unit));
}

static void
add_chain (SlFacts *self, const SlResult *result, int index)
{
  static const char *const sentences[] = {
    [SL_VERDICT_MEETS] = N_ ("Proved: no schedule can exceed a limit of this chain."),
    [SL_VERDICT_UNPROVEN] = N_ ("The bounds do not prove every limit of this chain, and no schedule has been "
                                "found that exceeds one."),
    [SL_VERDICT_MISSES] = N_ ("A real schedule exceeds a limit of this chain. The Schedule view shows it."),
  };
  const SlChainResult *chain = &result->chains[index];
  const char *doubt = explain_doubt (result, chain->verdict, chain->refuted, chain->excused);

  add_latency (self, _ ("Reaction"), &chain->latencies[SL_LATENCY_REACTION], result->snapshot->unit);
  add_latency (self, _ ("Age"), &chain->latencies[SL_LATENCY_AGE], result->snapshot->unit);
  if (sl_chain_has_limit (&result->snapshot->chains[index]) || chain->refuted)
    add_sentence (self, doubt != NULL ? doubt : _ (sentences[chain->verdict]));
}

typedef struct
{
  SlId used;
  GPtrArray *names; /* those of the first few */
  guint n_users;
  SlId last;
} Users;

static void
note_user (const SlSchemaPlace *place, gpointer data)
{
  Users *users = data;

  if (place->row->type != SL_ROW_REFERENCE || (place->row->flags & SL_ROW_TIMING) == 0 ||
      *(SlId *) place->field != users->used || place->owner == users->last)
    return;
  users->last = place->owner;
  if (users->n_users++ < MAX_USERS)
    g_ptr_array_add (users->names, (char *) sl_system_get_name (place->system, place->owner));
}

/* Of a clock or a resource. */
static void
add_users (SlFacts *self, SlId id)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  Users users = { id, names };

  sl_schema_walk (sl_document_get_system (self->document), 0, note_user, &users);
  if (users.n_users > MAX_USERS)
    g_ptr_array_add (names, (char *) "…");
  g_ptr_array_add (names, NULL);
  add_fact (self, _ ("Used by"),
            users.n_users > 0 ? g_strjoinv (", ", (char **) names->pdata) : g_strdup (_ ("Nothing")));
}

static void
add_result (SlFacts *self, const SlResult *result, SlId id)
{
  int task = sl_snapshot_find_task (result->snapshot, id);
  int pe = sl_snapshot_find_pe (result->snapshot, id);
  int graph = sl_snapshot_find_graph (result->snapshot, id);
  int chain = sl_snapshot_find_chain (result->snapshot, id);

  if (task >= 0)
    add_task (self, result, task);
  if (task >= 0 && result->snapshot->graphs[result->snapshot->tasks[task].graph].n_tasks == 1)
    graph = result->snapshot->tasks[task].graph;
  if (pe >= 0)
    add_pe (self, result->snapshot, pe);
  if (graph >= 0)
    add_graph (self, result, graph);
  if (chain >= 0)
    add_chain (self, result, chain);
}

/* The first figure is explained in full, and the others under the pointer. */
static void
add_figure (SlFacts *self, const SlSlack *slack, const SlSlackFigure *figure, guint *n_figures)
{
  g_autofree char *parameter = NULL;
  g_autofree char *name = NULL;
  g_autofree char *sentence = NULL;

  if (figure->state == SL_SLACK_UNKNOWN)
    return;
  parameter = sl_slack_format_parameter (slack, figure);
  /* Translators: %s is a number of the system, such as WCET or Period. */
  name = g_strdup_printf (_ ("%s slack"), parameter);
  sentence = sl_slack_describe (slack, figure);
  add_fact (self, sl_parameter_kind_is_scale (figure->kind) ? _ ("Slack") : name,
            sl_slack_format_room (slack, figure));
  if ((*n_figures)++ == 0)
    gtk_box_append (GTK_BOX (self), sl_paragraph_label_new (sentence, "caption"));
  else
    gtk_widget_set_tooltip_text (gtk_widget_get_last_child (GTK_WIDGET (self)), sentence);
}

static void
add_figures_of (SlFacts *self, const SlSlack *slack, SlId id, guint *n_figures)
{
  for (int i = 0; i < slack->n_figures; i++)
    if (slack->figures[i].subject == id)
      add_figure (self, slack, &slack->figures[i], n_figures);
}

/* For nothing, that of the whole system. */
static void
add_slack (SlFacts *self, SlId id)
{
  const SlSystem *system = sl_document_get_system (self->document);
  const SlSlack *slack = sl_document_get_slack (self->document);
  const SlTask *task = sl_system_get_task (system, id);
  guint n_figures = 0;

  if (slack == NULL)
    return;
  if (id == 0)
    add_figure (self, slack, &slack->system, &n_figures);
  else
    add_figures_of (self, slack, id, &n_figures);
  if (task != NULL && sl_system_get_graph (system, task->graph)->tasks->len == 1)
    add_figures_of (self, slack, task->graph, &n_figures);
}

static void
refresh (SlFacts *self)
{
  const SlResult *result = sl_document_get_result (self->document);
  GtkWidget *widget = GTK_WIDGET (self);
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  SlKind kind =
      n_ids == 1 ? sl_system_kind_of (sl_document_get_system (self->document), ids[0]) : SL_KIND_NONE;

  while (gtk_widget_get_first_child (widget) != NULL)
    gtk_box_remove (GTK_BOX (self), gtk_widget_get_first_child (widget));

  if (result != NULL && n_ids == 1)
    add_result (self, result, ids[0]);
  if (kind == SL_KIND_CLOCK || kind == SL_KIND_RESOURCE)
    add_users (self, ids[0]);
  if (n_ids <= 1 && (sl_document_get_overlays (self->document) & SL_OVERLAY_SLACK) != 0)
    add_slack (self, n_ids == 1 ? ids[0] : 0);

  sl_widget_set_css_class (widget, "stale", sl_document_is_stale (self->document));
  gtk_widget_set_visible (widget, gtk_widget_get_first_child (widget) != NULL);
}

/* This signal also comes at each frame of a schedule that plays. */
static void
display_changed (SlFacts *self)
{
  SlOverlays overlays = sl_document_get_overlays (self->document);

  if (self->overlays != overlays)
    refresh (self);
  self->overlays = overlays;
}

GtkWidget *
sl_facts_new (SlDocument *document)
{
  SlFacts *self = g_object_new (SL_TYPE_FACTS, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "display-changed", G_CALLBACK (display_changed), self,
                           G_CONNECT_SWAPPED);
  refresh (self);
  return GTK_WIDGET (self);
}

static void
sl_facts_dispose (GObject *object)
{
  g_clear_object (&SL_FACTS (object)->document);
  G_OBJECT_CLASS (sl_facts_parent_class)->dispose (object);
}

static void
sl_facts_class_init (SlFactsClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = sl_facts_dispose;
}

static void
sl_facts_init (SlFacts *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "card");
  gtk_widget_add_css_class (GTK_WIDGET (self), "facts");
}
