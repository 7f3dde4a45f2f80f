#include "app/inspector/sl-result-row.h"

#include <glib/gi18n.h>

#include "app/inspector/sl-standing.h"
#include "app/sl-widgets.h"

/* The widgets of one row. */
typedef struct
{
  GtkWidget *grid, *icon, *name, *change, *verdict, *times, *seen;
} Row;

static Row
get_row (GtkWidget *widget)
{
  GtkGrid *grid = GTK_GRID (widget);
  GtkWidget *top = gtk_grid_get_child_at (grid, 1, 0);
  GtkWidget *bottom = gtk_grid_get_child_at (grid, 1, 1);

  return (Row){ GTK_WIDGET (grid),
                gtk_grid_get_child_at (grid, 0, 0),
                gtk_widget_get_first_child (top),
                gtk_widget_get_prev_sibling (gtk_widget_get_last_child (top)),
                gtk_widget_get_last_child (top),
                gtk_widget_get_first_child (bottom),
                gtk_widget_get_last_child (bottom) };
}

static GtkWidget *
line_new (GtkWidget *start, const char *end_class)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *end = gtk_label_new (NULL);

  gtk_widget_set_hexpand (start, TRUE);
  gtk_widget_add_css_class (end, end_class);
  gtk_box_append (GTK_BOX (line), start);
  gtk_box_append (GTK_BOX (line), end);
  return line;
}

/* Setting a tooltip asks the display for the pointer, which is too slow for every row at every edit. */
static gboolean
query_tooltip (GObject *grid, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text (tooltip, g_object_get_data (grid, "summary"));
  return g_object_get_data (grid, "summary") != NULL;
}

GtkWidget *
sl_result_row_new (void)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 9, "has-tooltip", TRUE, NULL);
  GtkWidget *top = line_new (sl_line_label_new (NULL, "heading"), "caption-heading");
  GtkWidget *change = gtk_label_new (NULL);

  gtk_grid_attach (grid,
                   g_object_new (GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL),
                   0, 0, 1, 2);
  gtk_widget_add_css_class (change, "caption");
  gtk_box_insert_child_after (GTK_BOX (top), change, gtk_widget_get_first_child (top));
  gtk_grid_attach (grid, top, 1, 0, 1, 1);
  gtk_grid_attach (grid, line_new (sl_line_label_new (NULL, "caption"), "caption"), 1, 1, 1, 1);
  g_signal_connect (grid, "query-tooltip", G_CALLBACK (query_tooltip), NULL);
  return GTK_WIDGET (grid);
}

/* How the last edit moved the bound. */
static void
show_change (const Row *row, const SlViewInput *input, SlId id, const SlStandingWords *words)
{
  SlTime now = words->time;
  SlTime before = sl_standing_get_bound (input->previous, id, words->latency);
  gboolean moved = !input->stale && now != before && MAX (now, before) != SL_TIME_UNBOUNDED &&
                   input->previous->snapshot->unit == input->result->snapshot->unit;

  if (moved)
    {
      g_autofree char *time = sl_time_format (ABS (now - before), input->result->snapshot->unit);
      g_autofree char *text = g_strconcat (now > before ? "+" : "−", time, NULL);

      gtk_label_set_text (GTK_LABEL (row->change), text);
    }
  gtk_widget_set_visible (row->change, moved);
}

static const char *
choose_icon (const SlStanding *standing)
{
  if (standing->judged)
    return sl_verdict_get_icon_name (standing->verdict);
  return standing->kind == SL_KIND_PE ? "dialog-warning-symbolic" : "sl-graphs-symbolic";
}

static void
show_result (const Row *row, const SlViewInput *input, const SlStanding *standing)
{
  const char *name = sl_system_get_name (input->system, standing->id);
  g_auto (SlStandingWords) words = sl_standing_describe (input->result, standing->id);
  const char *verdict = input->stale ? _ ("Out of date") : words.verdict;
  g_autofree char *seen = NULL;
  g_autofree char *summary = NULL;

  if (words.seen != NULL)
    {
      /* Translators: short for “longest seen”. */
      seen = g_strdup_printf (_ ("seen %s"), words.seen);
      /* Translators: a graph's name, its verdict, its bound, and a time. */
      summary = g_strdup_printf (_ ("%s: %s. %s. Longest seen %s."), name, verdict, words.bound, words.seen);
    }
  else
    {
      /* Translators: a graph's name, its verdict, and its bound. */
      summary = g_strdup_printf (_ ("%s: %s. %s."), name, verdict, words.bound);
    }

  gtk_image_set_from_icon_name (GTK_IMAGE (row->icon), choose_icon (standing));
  gtk_label_set_text (GTK_LABEL (row->verdict), verdict);
  gtk_label_set_text (GTK_LABEL (row->times), words.bound);
  gtk_label_set_text (GTK_LABEL (row->seen), seen != NULL ? seen : "");
  sl_widget_set_accessible_name (row->times, summary);
  g_object_set_data_full (G_OBJECT (row->grid), "summary", g_steal_pointer (&summary), g_free);
  show_change (row, input, standing->id, &words);
}

static void
show_no_result (const Row *row, gboolean incomplete)
{
  const char *text = incomplete ? _ ("The system is incomplete") : _ ("Analysing…");

  gtk_image_set_from_icon_name (GTK_IMAGE (row->icon), "content-loading-symbolic");
  gtk_label_set_text (GTK_LABEL (row->verdict), "");
  gtk_label_set_text (GTK_LABEL (row->times), text);
  gtk_label_set_text (GTK_LABEL (row->seen), "");
  gtk_widget_set_visible (row->change, FALSE);
  sl_widget_set_accessible_name (row->times, text);
  g_object_set_data (G_OBJECT (row->grid), "summary", NULL);
}

void
sl_result_row_show (GtkWidget *widget, SlDocument *document, SlId id)
{
  SlViewInput input = sl_document_get_view_input (document);
  const char *name = sl_system_get_name (input.system, id);
  SlStanding standing = sl_standing_of (input.result, id);
  gboolean current = standing.kind != SL_KIND_NONE && !input.stale;
  gboolean coloured = current && (standing.judged || standing.kind == SL_KIND_PE);
  Row row = get_row (widget);

  if (name == NULL)
    return;
  gtk_label_set_text (GTK_LABEL (row.name), name);
  if (standing.kind != SL_KIND_NONE)
    show_result (&row, &input, &standing);
  else
    show_no_result (&row, sl_document_get_snapshot (document) == NULL);
  sl_widget_set_verdict_style (row.icon, standing.verdict, coloured);
  sl_widget_set_verdict_style (row.verdict, standing.verdict, coloured);
  sl_widget_set_css_class (row.grid, "stale", !current);
}
