/* Slack in words. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-slack.h"

char *
sl_slack_format_room (const SlSlack *slack, const SlSlackFigure *figure)
{
  gint64 room = sl_slack_figure_get_room (figure);
  SlUnit unit = slack->snapshot->unit;
  g_autofree char *size = NULL;

  if (figure->state == SL_SLACK_UNLIMITED)
    return g_strdup (C_ ("slack", "any"));
  if (figure->state == SL_SLACK_NO_CURE)
    return g_strdup (C_ ("slack", "none helps"));
  if (figure->state == SL_SLACK_UNKNOWN)
    return g_strdup (figure->pending ? "…" : "—");
  if (sl_parameter_kind_is_scale (figure->kind))
    size = sl_parameter_format (figure->kind, ABS (room), unit);
  else
    size = room < 0 ? sl_time_format (-room, unit) : sl_time_format_down (room, unit);
  return room == 0 ? g_steal_pointer (&size) : g_strconcat (room < 0 ? "−" : "+", size, NULL);
}

char *
sl_slack_format_limit (const SlSlack *slack, const SlSlackFigure *figure)
{
  if (figure->state != SL_SLACK_FOUND)
    return g_strdup ("—");
  return sl_parameter_format (figure->kind, figure->limit, slack->snapshot->unit);
}

static gboolean
has_deadline (const SlSlackFigure *figure)
{
  return figure->state != SL_SLACK_UNKNOWN && (figure->deadline.graph >= 0 || figure->deadline.chain >= 0);
}

char *
sl_slack_format_deadline (const SlSlack *slack, const SlSlackFigure *figure)
{
  g_autofree char *name =
      has_deadline (figure) ? sl_deadline_get_name (figure->deadline, slack->snapshot) : g_strdup ("—");

  /* Translators: a deadline that is not proved as things are, and that must get no worse. */
  return figure->spares ? g_strdup_printf (_ ("%s (not proved)"), name) : g_steal_pointer (&name);
}

char *
sl_slack_format_parameter (const SlSlack *slack, const SlSlackFigure *figure)
{
  const SlSnapshot *snapshot = slack->snapshot;
  int resource;

  if (figure->kind == SL_PARAMETER_SLOT)
    return g_strdup_printf (_ ("Slot %d"), figure->item + 1);
  if (figure->kind == SL_PARAMETER_OFFSET)
    return g_strdup (_ ("Offset, later"));
  if (figure->kind != SL_PARAMETER_SECTION)
    return g_strdup (sl_parameter_kind_get_label (figure->kind));
  resource =
      snapshot->tasks[sl_snapshot_find_task (snapshot, figure->subject)].sections[figure->item].resource;
  return resource < 0 ? g_strdup_printf (_ ("Section %d"), figure->item + 1)
                      : g_strdup_printf (_ ("Section on “%s”"), snapshot->resources[resource].name);
}

/* Each takes the limit. */
static const char *
get_sentence (SlParameterKind kind, gboolean is_short)
{
  switch (kind)
    {
    case SL_PARAMETER_PERIOD:
      return is_short ? _ ("The period must grow to %s.") : _ ("The period may shrink to %s.");
    case SL_PARAMETER_LONG_PERIOD:
      return is_short ? _ ("The period must shrink to %s.") : _ ("The period may grow to %s.");
    case SL_PARAMETER_JITTER:
      return is_short ? _ ("The jitter must shrink to %s.") : _ ("The jitter may grow to %s.");
    case SL_PARAMETER_WCET:
      return is_short ? _ ("The WCET must shrink to %s.") : _ ("The WCET may grow to %s.");
    case SL_PARAMETER_OFFSET:
      return is_short ? _ ("The offset must move earlier, to %s.") : _ ("The offset may move later, to %s.");
    case SL_PARAMETER_EARLY_OFFSET:
      return is_short ? _ ("The offset must move later, to %s.") : _ ("The offset may move earlier, to %s.");
    case SL_PARAMETER_SECTION:
      return is_short ? _ ("The section must shrink to %s.") : _ ("The section may grow to %s.");
    case SL_PARAMETER_SLOT:
      return is_short ? _ ("The slot must grow to %s.") : _ ("The slot may shrink to %s.");
    case SL_PARAMETER_MAX_REACTION:
    case SL_PARAMETER_MAX_AGE:
      return is_short ? _ ("The limit must grow to %s, which is the bound.")
                      : _ ("The limit may shrink to %s, which is the bound.");
    default:
      return is_short ? _ ("The execution times must shrink to %s.")
                      : _ ("The execution times may grow to %s.");
    }
}

static void
append_cause (GString *text, const SlSlack *slack, const SlSlackFigure *figure)
{
  g_autofree char *name =
      has_deadline (figure) ? sl_deadline_get_name (figure->deadline, slack->snapshot) : NULL;

  if (figure->state == SL_SLACK_NO_CURE)
    g_string_append_printf (text, _ ("Changing this alone does not prove the deadline of “%s”."), name);
  else if (!name)
    g_string_append (text, _ ("No deadline limits it."));
  else if (figure->spares)
    g_string_append_printf (text, _ ("Any further could make “%s” worse."), name);
  else
    g_string_append_printf (text,
                            figure->room < 0 ? _ ("That proves the deadline of “%s”.")
                                             : _ ("The deadline of “%s” limits it."),
                            name);
}

char *
sl_slack_describe (const SlSlack *slack, const SlSlackFigure *figure)
{
  g_autofree char *limit = sl_slack_format_limit (slack, figure);
  g_autofree char *unproven = sl_slack_describe_unproven (slack);
  GString *text;

  if (figure->state == SL_SLACK_UNKNOWN)
    return g_strdup (_ ("The slack has not been worked out."));
  text = g_string_new (NULL);
  if (figure->state == SL_SLACK_FOUND)
    g_string_append_printf (text, get_sentence (figure->kind, figure->room < 0), limit);
  if (figure->state != SL_SLACK_FOUND || sl_parameter_kind_get_subject (figure->kind) != SL_KIND_CHAIN)
    append_cause (g_string_append (text, text->len > 0 ? " " : ""), slack, figure);
  if (unproven && (slack->unproven->len > 1 || !sl_slack_figure_is_short (figure)))
    g_string_append_printf (text, " %s", unproven);
  return g_string_free (text, FALSE);
}

char *
sl_slack_describe_unproven (const SlSlack *slack)
{
  guint n = slack->unproven->len;
  const char *first =
      n > 0 ? sl_requirement_get_name (slack->snapshot, g_array_index (slack->unproven, int, 0)) : NULL;

  if (n == 0)
    return NULL;
  if (n == 1)
    return g_strdup_printf (_ ("“%s” is not proved as things are. A positive slack does not prove it, and "
                               "only keeps it from getting worse."),
                            first);
  return g_strdup_printf (ngettext ("“%s” and %u other are not proved as things are. A positive slack does "
                                    "not prove them, and only keeps them from getting worse.",
                                    "“%s” and %u others are not proved as things are. A positive slack does "
                                    "not prove them, and only keeps them from getting worse.",
                                    n - 1),
                          first, n - 1);
}

static void
add_row (GArray *rows, const SlSnapshot *snapshot, const SlSlackFigure *figure)
{
  int p = sl_snapshot_find_pe (snapshot, figure->subject),
      c = sl_snapshot_find_chain (snapshot, figure->subject);
  int t = sl_snapshot_find_task (snapshot, figure->subject);
  int g = t < 0 ? sl_snapshot_find_graph (snapshot, figure->subject) : snapshot->tasks[t].graph;
  SlSlackRow row = { figure,
                     figure->subject,
                     p < 0 ? NULL : snapshot->pes[p].name,
                     g < 0 ? NULL : snapshot->graphs[g].name,
                     t < 0 ? NULL : snapshot->tasks[t].name,
                     c < 0 ? NULL : snapshot->chains[c].name };

  if (figure->state != SL_SLACK_UNKNOWN || figure->pending)
    g_array_append_val (rows, row);
}

GArray *
sl_slack_list_rows (const SlSlack *slack)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (SlSlackRow));

  add_row (rows, slack->snapshot, &slack->system);
  for (int i = 0; i < slack->n_figures; i++)
    add_row (rows, slack->snapshot, &slack->figures[i]);
  return rows;
}

const char *
sl_slack_get_heading (int column)
{
  static const char *const headings[] = { N_ ("Subject"), N_ ("Parameter"), N_ ("Now"),
                                          N_ ("Limit"),   N_ ("Slack"),     N_ ("Limiting deadline") };

  return _ (headings[column]);
}

static char *
name_subject (const SlSlackRow *row)
{
  if (row->task && !g_str_equal (row->task, row->graph))
    return g_strconcat (row->graph, " › ", row->task, NULL);
  if (row->graph || row->chain)
    return g_strdup (row->graph ? row->graph : row->chain);
  return g_strdup (row->pe ? row->pe : _ ("The whole system"));
}

char *
sl_slack_format_cell (const SlSlack *slack, const SlSlackRow *row, int column)
{
  switch (column)
    {
    case 0:
      return name_subject (row);
    case 1:
      return sl_slack_format_parameter (slack, row->figure);
    case 2:
      return sl_parameter_format (row->figure->kind, row->figure->value, slack->snapshot->unit);
    case 3:
      return sl_slack_format_limit (slack, row->figure);
    case 4:
      return sl_slack_format_room (slack, row->figure);
    default:
      return sl_slack_format_deadline (slack, row->figure);
    }
}

char *
sl_slack_describe_gaps (const SlSlack *slack)
{
  if (slack->n_left_out == 0)
    return NULL;
  return g_strdup_printf (
      ngettext ("The system is large, so %d figure that is further from a deadline is left out.",
                "The system is large, so %d figures that are further from a deadline are left out.",
                slack->n_left_out),
      slack->n_left_out);
}
