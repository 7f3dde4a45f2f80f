#include "drawing/diagram/sl-chain-box.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/sl-method.h"
#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-outcome.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-slack-tag.h"

#define WIDTH 344
#define PADDING 14
#define INNER (WIDTH - 2 * PADDING)
#define FIGURE_HEIGHT 34

static const SlFont steps_font = { .size = SL_SMALL_TEXT, .max_width = INNER, .wrap = TRUE, .max_lines = 6 };

static SlFont
get_name_font (void)
{
  return (SlFont){ 14, TRUE, .max_width = INNER - sl_verdict_get_max_width () - 8, .wrap = TRUE,
                   .max_lines = 4 };
}

SlPen
sl_data_edge_get_pen (const SlTheme *theme)
{
  return (SlPen){ .stroke = theme->accent, .width = 2.2, .dash = 2.6 };
}

static char *
list_steps (const SlSystem *system, const SlChain *chain)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < chain->steps->len; i++)
    {
      const SlTask *task = sl_system_get_task (system, g_array_index (chain->steps, SlId, i));

      g_string_append_printf (text, "%s%s", i > 0 ? " → " : "", task ? task->name : _ ("(deleted)"));
    }
  return g_string_free (text, FALSE);
}

SlRect
sl_chain_box_measure (const SlSystem *system, const SlChain *chain)
{
  g_autofree char *steps = list_steps (system, chain);
  SlFont name_font = get_name_font ();
  double words =
      sl_text_measure (chain->name, &name_font).height + sl_text_measure (steps, &steps_font).height;

  return (SlRect){ chain->position.x, chain->position.y, WIDTH,
                   sl_grid_ceil (words + SL_N_LATENCIES * FIGURE_HEIGHT + 26) };
}

static SlVerdict
judge (const SlChainResult *answer, SlLatency latency, SlTime limit, const SlDiagram *diagram)
{
  const SlLatencyResult *found = &answer->latencies[latency];

  if (found->observed > limit)
    return answer->verdict;
  if (found->bound <= limit && found->bound != SL_TIME_UNBOUNDED && diagram->input->result->method->safe &&
      !diagram->self_check_failed)
    return SL_VERDICT_MEETS;
  return SL_VERDICT_UNPROVEN;
}

/* Both bars have one scale. */
static double
find_scale (const SlResult *result, int chain)
{
  SlTime longest = 1;

  for (int i = 0; i < SL_N_LATENCIES; i++)
    {
      const SlLatencyResult *found = &result->chains[chain].latencies[i];

      if (found->bound != SL_TIME_UNBOUNDED)
        longest = MAX (MAX (longest, result->snapshot->chains[chain].limits[i]),
                       MAX (found->bound, found->observed));
    }
  return (double) longest;
}

static void
draw_bar (SlDiagram *diagram, int chain, SlLatency latency, SlRect row)
{
  const SlChainResult *answer = &diagram->input->result->chains[chain];
  const SlLatencyResult *found = &answer->latencies[latency];
  SlTime limit = diagram->input->result->snapshot->chains[chain].limits[latency];
  double scale = find_scale (diagram->input->result, chain);
  SlColor color = limit == SL_TIME_NONE
                      ? sl_color_mix (diagram->theme->dim_ink, diagram->theme->card, 0.4)
                      : sl_verdict_get_color (judge (answer, latency, limit, diagram), diagram->theme);

  diagram->keys |= SL_KEY_BOUND | (found->observed != SL_TIME_NONE ? SL_KEY_SEEN : 0);
  sl_outcome_draw_bar (diagram->scene, (SlRect){ row.x, row.y + 3, row.width - 1, 12 },
                       (double) found->bound / scale, (double) limit / scale,
                       (double) found->observed / scale, sl_diagram_result_color (diagram, color));
}

static void
draw_result (SlDiagram *diagram, int chain, SlLatency latency, SlRect first, SlRect second, GString *tooltip)
{
  const SlResult *result = diagram->input->result;
  const SlLatencyResult *found = &result->chains[chain].latencies[latency];
  g_autofree char *time = sl_time_format (found->bound, result->snapshot->unit);
  g_autofree char *bound = g_strconcat (result->method->safe ? "≤ " : "≈ ", time, NULL);
  SlColor ink = sl_diagram_result_color (diagram, diagram->theme->ink);
  SlFont font = { 12, TRUE, ink, SL_ALIGN_LEFT, first.width };

  if (latency == SL_LATENCY_AGE)
    sl_outcome_draw_doubt (diagram, result->chains[chain].refuted, TRUE, &second, tooltip);
  if (found->bound == SL_TIME_UNBOUNDED)
    {
      sl_scene_add_text (diagram->scene, first.x, first.y, _ ("No bound"), &font);
      if (found->reason)
        {
          sl_tooltip_add (tooltip, _ ("No bound: %s"), found->reason);
          sl_scene_add_text (diagram->scene, second.x, second.y + 2, found->reason,
                             &(SlFont){ SL_SMALL_TEXT, FALSE, ink, SL_ALIGN_LEFT, fmax (second.width, 1) });
        }
    }
  else if (sl_diagram_shows (diagram, SL_OVERLAY_BOUNDS))
    {
      sl_scene_add_text (diagram->scene, first.x, first.y, bound, &font);
      draw_bar (diagram, chain, latency, second);
    }
}

static void
draw_figure (SlDiagram *diagram, const SlChain *chain, int c, SlLatency latency, SlRect row, GString *tooltip)
{
  g_autofree char *time = sl_time_format_exact (MAX (0, chain->limits[latency]), diagram->system->unit);
  g_autofree char *limit = chain->limits[latency] == SL_TIME_NONE ? g_strdup (_ ("no limit"))
                                                                  : g_strdup_printf (_ ("limit %s"), time);
  SlRect label = sl_scene_add_text (diagram->scene, row.x, row.y,
                                    latency == SL_LATENCY_AGE ? _ ("Data age") : _ ("Reaction"),
                                    &(SlFont){ 12, FALSE, diagram->theme->ink });
  SlRect end = sl_scene_add_text (
      diagram->scene, sl_rect_right (row), row.y + 1, limit,
      &(SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink, SL_ALIGN_RIGHT, row.width * 0.4 });

  if (c >= 0)
    draw_result (diagram, c, latency,
                 (SlRect){ sl_rect_right (label) + 6, row.y, fmax (1, end.x - sl_rect_right (label) - 12) },
                 (SlRect){ row.x, row.y + 14, row.width }, tooltip);
}

static void
draw_slack (SlDiagram *diagram, const SlChain *chain, SlRect row, GString *tooltip)
{
  sl_slack_tag_draw (diagram, SL_PARAMETER_MAX_AGE, chain->id, &row);
  sl_slack_tag_draw (diagram, SL_PARAMETER_MAX_REACTION, chain->id, &row);
  sl_slack_tag_explain (diagram, SL_PARAMETER_MAX_REACTION, chain->id, tooltip);
  sl_slack_tag_explain (diagram, SL_PARAMETER_MAX_AGE, chain->id, tooltip);
}

void
sl_chain_box_draw (SlDiagram *diagram, const SlChain *chain)
{
  const SlTheme *theme = diagram->theme;
  const SlResult *result = diagram->input->result;
  int c = result ? sl_snapshot_find_chain (result->snapshot, chain->id) : -1;
  gboolean judged = c >= 0 && (result->snapshot->chains[c].limits[SL_LATENCY_REACTION] != SL_TIME_NONE ||
                               result->snapshot->chains[c].limits[SL_LATENCY_AGE] != SL_TIME_NONE);
  g_autofree char *steps = list_steps (diagram->system, chain);
  g_autofree char *change = sl_change_describe_chain (diagram, chain);
  g_autoptr (GString) tooltip = g_string_new (chain->name);
  SlRect box = sl_chain_box_measure (diagram->system, chain), name;
  SlPen pen = sl_data_edge_get_pen (theme);
  SlFont font = get_name_font ();

  pen.fill = sl_color_mix (theme->card, theme->accent, 0.05);
  pen.width = 1.5;
  sl_scene_set_element (diagram->scene, "chain", chain->name);
  sl_tile_draw (diagram, box, box, chain->name, judged ? (int) result->chains[c].verdict : -1,
                sl_color_mix (theme->card, theme->accent, 0.2));
  sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);
  sl_scene_add_rect (diagram->scene, box, 12, &pen);
  font.color = theme->ink;
  name = sl_scene_add_text (diagram->scene, box.x + PADDING, box.y + 11, chain->name, &font);
  if (judged)
    sl_scene_add_verdict (diagram->scene, sl_rect_right (box) - PADDING, box.y + 9, SL_ALIGN_RIGHT,
                          result->chains[c].verdict, diagram->input->stale);
  font = steps_font;
  font.color = theme->dim_ink;
  sl_scene_add_text (diagram->scene, name.x, sl_rect_bottom (name) + 3, steps, &font);

  sl_tooltip_add (tooltip, "%s", steps);
  if (chain->description)
    sl_tooltip_add (tooltip, "%s", chain->description);
  for (int i = 0; i < SL_N_LATENCIES; i++)
    draw_figure (diagram, chain, c, i,
                 (SlRect){ name.x, sl_rect_bottom (box) - 6 - (SL_N_LATENCIES - i) * FIGURE_HEIGHT, INNER },
                 tooltip);
  draw_slack (diagram, chain, (SlRect){ name.x, sl_rect_bottom (box) - 6, INNER }, tooltip);
  sl_change_draw (diagram, change, (SlRect){ name.x, box.y - 8, INNER }, tooltip);
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);
  name.width = fmax (name.width, 48);
  sl_diagram_mark (diagram, SL_ROLE_CHAIN, chain->id, box, tooltip->str);
  sl_diagram_mark (diagram, SL_ROLE_NAME, chain->id, name, NULL);
}
