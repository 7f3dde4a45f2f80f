#include "drawing/diagram/sl-outcome.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/sl-method.h"
#include "drawing/diagram/sl-change.h"

#define SPACING 10
#define LEAST_WIDTH 24

void
sl_outcome_draw_bar (SlScene *scene, SlRect area, double bound, double deadline, double seen, SlColor color)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  double middle = sl_rect_center (area).y, limit = area.x + area.width * deadline;
  SlRect bar = { area.x, middle - 3, area.width * deadline, 6 };

  if (deadline >= 0)
    sl_scene_add_rect (scene, bar, 2, &(SlPen){ .fill = theme->grid });
  bar.width = fmax (2, area.width * bound);
  sl_scene_add_rect (scene, bar, 2, &(SlPen){ .fill = color });
  if (deadline >= 0)
    sl_scene_add_rect (scene, (SlRect){ limit - 1, middle - 6, 2, 12 }, 0, &(SlPen){ .fill = theme->ink });
  if (seen >= 0)
    sl_outcome_draw_seen (scene, (SlPoint){ area.x + area.width * seen, middle });
}

void
sl_outcome_draw_seen (SlScene *scene, SlPoint at)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  const SlPoint diamond[] = {
    { at.x, at.y - 5 }, { at.x + 4, at.y }, { at.x, at.y + 5 }, { at.x - 4, at.y }
  };

  sl_scene_add_polygon (scene, diamond, 4, &(SlPen){ theme->card, theme->ink, 1.2 });
}

void
sl_tile_draw (SlDiagram *diagram, SlRect box, SlRect head, const char *name, int verdict, SlColor fill)
{
  const SlTheme *theme = diagram->theme;
  SlColor color = sl_diagram_result_color (diagram, sl_verdict_get_color (MAX (verdict, 0), theme));
  SlFont font = { 36, TRUE, theme->ink, SL_ALIGN_LEFT, head.width - 56, head.height > 80, 2 };

  sl_scene_set_detail (diagram->scene, SL_DETAIL_OVERVIEW);
  if (verdict > SL_VERDICT_MEETS)
    {
      fill = sl_color_mix (theme->frame, color, verdict == SL_VERDICT_MISSES ? 0.9 : 0.45);
      color = font.color = sl_theme_ink_on (theme, fill);
    }
  sl_scene_add_rect (diagram->scene, box, 0, &(SlPen){ .fill = fill });
  if (verdict >= 0)
    sl_scene_add_icon (diagram->scene, sl_verdict_get_icon (verdict), (SlPoint){ head.x + 24, head.y + 30 },
                       26, color);
  font.size =
      CLAMP (36 * font.max_width / fmax (1, sl_text_measure (name, &(SlFont){ 36, TRUE }).width), 26, 36);
  sl_scene_add_text (diagram->scene, head.x + 48, head.y + 8, name, &font);
}

/* Draws a text at the left of @row, or at its right, and takes that room. FALSE if it does not fit. */
static gboolean
take_room (SlScene *scene, SlRect *row, const char *text, const SlFont *font)
{
  double width = sl_text_measure (text, font).width;

  if (width > row->width + 0.01)
    return FALSE;
  sl_scene_add_text (scene, font->align == SL_ALIGN_RIGHT ? sl_rect_right (*row) : row->x,
                     row->y + 13 - font->size, text, font);
  row->x += font->align == SL_ALIGN_RIGHT ? 0 : width + SPACING;
  row->width -= width + SPACING;
  return TRUE;
}

static void
draw_movement (SlDiagram *diagram, int graph, SlRect *row, GString *tooltip)
{
  gboolean worse = FALSE;
  g_autofree char *change = sl_change_describe_bound (diagram, graph, &worse);
  SlColor color = sl_diagram_result_color (diagram, worse ? diagram->theme->misses : diagram->theme->meets);

  if (!change)
    return;
  sl_tooltip_add (tooltip,
                  diagram->input->baseline ? _ ("Since the baseline: %s") : _ ("Since the last edit: %s"),
                  change);
  if (!take_room (diagram->scene, row, change, &(SlFont){ SL_SMALL_TEXT, TRUE, color, SL_ALIGN_RIGHT }))
    return;
  sl_scene_add_icon (diagram->scene, worse ? SL_ICON_UP : SL_ICON_DOWN,
                     (SlPoint){ sl_rect_right (*row) + 3, row->y + 9 }, 7, color);
  row->width -= 5;
}

static void
draw_seen (SlDiagram *diagram, const SlGraphResult *answer, SlRect *row, GString *tooltip)
{
  g_autofree char *time = NULL, *text = NULL;
  SlUnit unit = diagram->input->result->snapshot->unit;

  if (answer->observed == SL_TIME_NONE)
    return;
  /* Rounded as the bound is where the two are equal, so that they read equal. */
  time = (answer->observed == answer->wcrt ? sl_time_format : sl_time_format_down) (answer->observed, unit);
  text = g_strdup_printf (_ ("seen %s"), time);
  sl_tooltip_add (tooltip, _ ("The longest schedule seen takes %s."), time);
  take_room (diagram->scene, row, text,
             &(SlFont){ SL_SMALL_TEXT, FALSE, sl_diagram_result_color (diagram, diagram->theme->dim_ink) });
}

/* The gravest doubt in a few words, or NULL. */
static char *
describe_doubt (const SlDiagram *diagram, gboolean refuted, GString *tooltip)
{
  const SlMethod *method = diagram->input->result->method;
  gboolean lossy = diagram->system->omissions->len > 0;

  if (lossy)
    sl_tooltip_add (tooltip, _ ("The import left out things that affect timing."));
  if (!method->safe && method->caveat)
    sl_tooltip_add (tooltip, "%s", _ (method->caveat));
  if (refuted)
    sl_tooltip_add (tooltip, _ ("A real schedule exceeds a bound of this method."));

  if (refuted && method->safe)
    return g_strdup (_ ("self-check failed"));
  if (refuted)
    return g_strdup_printf (_ ("%s is refuted"), method->name);
  if (!method->safe)
    return g_strdup_printf (_ ("%s is not safe"), method->name);
  return lossy ? g_strdup (_ ("lossy import")) : NULL;
}

void
sl_outcome_draw_doubt (SlDiagram *diagram, gboolean refuted, gboolean in_words, SlRect *row, GString *tooltip)
{
  g_autofree char *doubt = describe_doubt (diagram, refuted, tooltip);
  SlColor color = refuted ? diagram->theme->misses : diagram->theme->unproven;

  if (!doubt)
    return;
  if (in_words)
    take_room (diagram->scene, row, doubt,
               &(SlFont){ SL_SMALL_TEXT, TRUE, color, SL_ALIGN_RIGHT, row->width - 14 });
  else
    row->width -= 4;
  sl_scene_add_icon (diagram->scene, SL_ICON_WARNING, (SlPoint){ sl_rect_right (*row), row->y + 9 }, 10,
                     color);
  row->width -= 14;
}

static void
draw_bar (SlDiagram *diagram, int graph, SlRect row)
{
  const SlGraphResult *answer = &diagram->input->result->graphs[graph];
  SlTime deadline = diagram->input->result->snapshot->graphs[graph].deadline;
  double scale = (double) MAX (MAX (1, deadline), MAX (answer->wcrt, answer->observed));

  diagram->keys |= SL_KEY_BOUND | (answer->observed != SL_TIME_NONE ? SL_KEY_SEEN : 0);
  sl_outcome_draw_bar (
      diagram->scene, (SlRect){ row.x, row.y + 3, row.width - 1, 12 }, (double) answer->wcrt / scale,
      (double) deadline / scale, (double) answer->observed / scale,
      sl_diagram_result_color (diagram, sl_verdict_get_color (answer->verdict, diagram->theme)));
}

/* The reason takes the place of the bar, and of the first line too where it needs both. */
static void
draw_no_bound (SlDiagram *diagram, int graph, SlRect first, SlRect second, GString *tooltip)
{
  const SlGraphResult *answer = &diagram->input->result->graphs[graph];
  SlFont font = { SL_SMALL_TEXT, FALSE, sl_diagram_result_color (diagram, diagram->theme->ink) };
  g_autofree char *sentence = answer->reason ? g_strdup_printf (_ ("No bound: %s"), answer->reason) : NULL;

  if (sentence)
    sl_tooltip_add (tooltip, "%s", sentence);
  if (sentence && sl_text_measure (answer->reason, &font).width > second.width)
    {
      font = (SlFont){ SL_SMALL_TEXT, FALSE, font.color, SL_ALIGN_LEFT, second.width, TRUE, 2 };
      sl_scene_add_text (diagram->scene, first.x, first.y + 3, sentence, &font);
      return;
    }
  take_room (diagram->scene, &first, _ ("No bound"), &(SlFont){ 13, TRUE, font.color });
  draw_movement (diagram, graph, &first, tooltip);
  draw_seen (diagram, answer, &first, tooltip);
  if (sentence)
    take_room (diagram->scene, &second, answer->reason, &font);
}

void
sl_outcome_draw (SlDiagram *diagram, int graph, SlRect area, GString *tooltip)
{
  const SlResult *result = diagram->input->result;
  const SlGraphResult *answer = &result->graphs[graph];
  SlRect first = { area.x, area.y, area.width }, second = { area.x, area.y + 17, area.width };
  g_autofree char *time = sl_time_format (answer->wcrt, result->snapshot->unit);
  g_autofree char *text = g_strdup_printf (result->method->safe ? _ ("Bound %s") : _ ("Estimate %s"), time);
  SlColor ink = sl_diagram_result_color (diagram, diagram->theme->ink);

  if (diagram->input->stale)
    sl_tooltip_add (tooltip, _ ("This result is from before the last edit."));
  /* A verdict is never shown without its doubts, whatever the overlays. */
  sl_outcome_draw_doubt (diagram, answer->refuted, TRUE, &second, tooltip);
  if (answer->wcrt == SL_TIME_UNBOUNDED)
    draw_no_bound (diagram, graph, first, second, tooltip);
  else if (sl_diagram_shows (diagram, SL_OVERLAY_BOUNDS))
    {
      take_room (diagram->scene, &first, text, &(SlFont){ 13, TRUE, ink, SL_ALIGN_LEFT, area.width });
      draw_movement (diagram, graph, &first, tooltip);
      draw_seen (diagram, answer, &first, tooltip);
      draw_bar (diagram, graph, second);
    }
}

void
sl_outcome_draw_line (SlDiagram *diagram, int graph, SlRect row, GString *tooltip)
{
  const SlGraphResult *answer = &diagram->input->result->graphs[graph];
  SlColor color = sl_diagram_result_color (diagram, sl_verdict_get_color (answer->verdict, diagram->theme));
  SlRect no_room = { 0 };

  if (diagram->input->stale)
    sl_tooltip_add (tooltip, _ ("This result is from before the last edit."));
  take_room (diagram->scene, &row, sl_verdict_get_label (answer->verdict),
             &(SlFont){ SL_SMALL_TEXT, TRUE, color, SL_ALIGN_RIGHT });
  sl_scene_add_icon (diagram->scene, sl_verdict_get_icon (answer->verdict),
                     (SlPoint){ sl_rect_right (row) + 2, row.y + 9 }, 9, color);
  row.width -= 11;
  sl_outcome_draw_doubt (diagram, answer->refuted, answer->wcrt != SL_TIME_UNBOUNDED, &row, tooltip);
  draw_seen (diagram, answer, &no_room, tooltip);
  if (answer->wcrt == SL_TIME_UNBOUNDED && answer->reason)
    {
      sl_tooltip_add (tooltip, _ ("No bound: %s"), answer->reason);
      if (row.width >= LEAST_WIDTH)
        take_room (diagram->scene, &row, answer->reason,
                   &(SlFont){ SL_SMALL_TEXT, FALSE, sl_diagram_result_color (diagram, diagram->theme->ink),
                              SL_ALIGN_LEFT, row.width });
    }
  else if (answer->wcrt != SL_TIME_UNBOUNDED && sl_diagram_shows (diagram, SL_OVERLAY_BOUNDS))
    {
      draw_movement (diagram, graph, &row, tooltip);
      if (row.width >= LEAST_WIDTH)
        draw_bar (diagram, graph, row);
    }
}
