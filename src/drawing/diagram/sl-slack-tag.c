#include "drawing/diagram/sl-slack-tag.h"

#include <glib/gi18n.h>

#define SPACING 6
#define MIN_WIDTH 48
#define MAX_ITEMS 8

static const SlSlackFigure *
find_figure (const SlDiagram *diagram, SlParameterKind kind, SlId subject)
{
  const SlViewInput *input = diagram->input;
  const SlSlackFigure *figure =
      input->overlays & SL_OVERLAY_SLACK ? sl_slack_find (input->slack, kind, subject) : NULL;

  return figure && figure->state != SL_SLACK_UNKNOWN ? figure : NULL;
}

/* Each takes the room, like "+200 µs", "any" or "none helps". */
static const char *
get_format (SlParameterKind kind)
{
  switch (kind)
    {
    case SL_PARAMETER_PERIOD:
      return C_ ("slack", "period: %s");
    case SL_PARAMETER_JITTER:
      return C_ ("slack", "jitter: %s");
    case SL_PARAMETER_WCET:
      return C_ ("slack", "WCET: %s");
    case SL_PARAMETER_OFFSET:
      return C_ ("slack", "offset: %s");
    case SL_PARAMETER_MAX_REACTION:
      return C_ ("slack", "reaction limit: %s");
    case SL_PARAMETER_MAX_AGE:
      return C_ ("slack", "age limit: %s");
    default:
      return C_ ("slack", "all WCETs: %s");
    }
}

char *
sl_slack_tag_describe (SlDiagram *diagram, SlParameterKind kind, SlId subject, SlColor *color)
{
  const SlSlackFigure *figure = find_figure (diagram, kind, subject);
  g_autofree char *room = figure ? sl_slack_format_room (diagram->input->slack, figure) : NULL;

  if (!figure)
    return NULL;
  diagram->keys |= SL_KEY_SLACK;
  *color = sl_diagram_result_color (diagram, sl_slack_figure_is_short (figure) ? diagram->theme->misses
                                             : figure->spares                  ? diagram->theme->unproven
                                                                               : diagram->theme->meets);
  /* A period's room is downwards, which a plus sign would hide. */
  if (kind == SL_PARAMETER_PERIOD && figure->state == SL_SLACK_FOUND)
    {
      g_autofree char *limit = sl_time_format (figure->limit, diagram->input->slack->snapshot->unit);

      return g_strdup_printf (C_ ("slack", "period ≥ %s"), limit);
    }
  return g_strdup_printf (get_format (kind), room);
}

void
sl_slack_tag_draw (SlDiagram *diagram, SlParameterKind kind, SlId subject, SlRect *row)
{
  SlColor color;
  g_autofree char *text =
      row->width >= MIN_WIDTH ? sl_slack_tag_describe (diagram, kind, subject, &color) : NULL;
  SlRect tag;

  if (!text)
    return;
  tag = sl_tag_measure (text, row->width);
  sl_tag_draw (diagram->scene, (SlRect){ sl_rect_right (*row) - tag.width, row->y, tag.width, tag.height },
               text, color);
  row->width -= tag.width + SPACING;
}

void
sl_slack_tag_explain_items (const SlDiagram *diagram, SlParameterKind kind, SlId subject, guint n_items,
                            GString *tooltip)
{
  for (guint i = 0; i < MIN (n_items, MAX_ITEMS) && (diagram->input->overlays & SL_OVERLAY_SLACK); i++)
    {
      const SlSlack *slack = diagram->input->slack;
      const SlSlackFigure *figure = sl_slack_find_item (slack, (SlParameter){ kind, subject, (int) i });
      g_autofree char *name = NULL, *room = NULL;

      if (!figure || figure->state == SL_SLACK_UNKNOWN)
        continue;
      name = sl_slack_format_parameter (slack, figure);
      room = sl_slack_format_room (slack, figure);
      sl_tooltip_add (tooltip, "%s: %s", name, room);
    }
}

void
sl_slack_tag_explain (const SlDiagram *diagram, SlParameterKind kind, SlId subject, GString *tooltip)
{
  const SlSlackFigure *figure = find_figure (diagram, kind, subject);
  g_autofree char *text = figure ? sl_slack_describe (diagram->input->slack, figure) : NULL;

  if (text)
    sl_tooltip_add (tooltip, "%s", text);
}
