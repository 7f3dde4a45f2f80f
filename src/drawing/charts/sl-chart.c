#include "drawing/charts/sl-chart.h"

#include <glib/gi18n.h>

#include "analysis/sl-method.h"

#define LEGEND_LINE 20
#define LEGEND_SAMPLE 18
#define COMPACT_SAMPLE 13
#define LEGEND_MARK 9
#define MESSAGE_WIDTH 280

SlFont
sl_chart_font (double size, SlColor color)
{
  return (SlFont){ .size = size, .color = color };
}

void
sl_chart_add_rule (SlScene *scene, double x1, double y1, double x2, double y2, const SlPen *pen)
{
  sl_scene_add_line (scene, (SlPoint[]){ { x1, y1 }, { x2, y2 } }, 2, pen);
}

void
sl_chart_add_mark (SlScene *scene, SlMark mark, SlPoint center, double radius, const SlPen *pen)
{
  double x = center.x;
  double y = center.y;

  if (mark == SL_MARK_CIRCLE || mark == SL_MARK_SQUARE)
    {
      double half = radius * 0.85;

      sl_scene_add_rect (scene, (SlRect){ x - half, y - half, 2 * half, 2 * half },
                         mark == SL_MARK_CIRCLE ? half : 0, pen);
    }
  else if (mark == SL_MARK_DIAMOND)
    {
      SlPoint corners[] = { { x, y - radius }, { x + radius, y }, { x, y + radius }, { x - radius, y } };

      sl_scene_add_polygon (scene, corners, 4, pen);
    }
  else
    {
      double rise = (mark == SL_MARK_UP ? 0.85 : -0.85) * radius;
      SlPoint corners[] = { { x, y - rise }, { x + radius, y + rise }, { x - radius, y + rise } };

      sl_scene_add_polygon (scene, corners, 3, pen);
    }
}

void
sl_chart_add_seen_mark (SlScene *scene, SlPoint point, gboolean compact)
{
  const SlTheme *theme = sl_scene_get_theme (scene);

  sl_chart_add_mark (scene, SL_MARK_DIAMOND, point, compact ? 3.4 : 5,
                     &(SlPen){ theme->ink, theme->background, compact ? 0.8 : 1.2 });
}

SlRect
sl_chart_add_label (SlScene *scene, double x, double y, const char *text, const SlFont *font)
{
  return sl_scene_add_text (scene, x, y - sl_text_measure (text, font).height / 2, text, font);
}

double
sl_chart_add_paragraph (SlScene *scene, double y, double width, const char *text, SlColor color)
{
  SlFont font = { .size = SL_CHART_TEXT_SIZE, .color = color, .max_width = width, .wrap = TRUE };

  return y + sl_scene_add_text (scene, 0, y, text, &font).height + 4;
}

double
sl_chart_add_heading (SlScene *scene, double y, double width, const char *title, const char *subtitle)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  SlFont font = { .size = SL_CHART_TITLE_SIZE, .bold = TRUE, .color = theme->ink, .max_width = width };

  y += sl_scene_add_text (scene, 0, y, title, &font).height + 3;
  return subtitle != NULL ? sl_chart_add_paragraph (scene, y, width, subtitle, theme->dim_ink) : y;
}

double
sl_chart_add_note (SlScene *scene, const SlViewInput *input, double y, double width, const char *text,
                   SlColor color)
{
  SlFont font = { .size = sl_chart_size (input->compact, SL_CHART_TEXT_SIZE),
                  .color = color,
                  .max_width = width,
                  .wrap = TRUE };

  return y + sl_scene_add_text (scene, 0, y, text, &font).height + (input->compact ? 1 : 4);
}

char *
sl_chart_list_caveats (const SlViewInput *input)
{
  GString *text = g_string_new (NULL);

  if (input->stale)
    sl_chart_append (text, ' ', "%s", _ ("Out of date: the system has changed since."));
  if (input->result != NULL && !input->result->method->safe)
    sl_chart_append (text, ' ', _ ("The method “%s” is not safe: a real schedule can exceed its figures."),
                     input->result->method->name);
  if (input->result != NULL && sl_result_self_check_failed (input->result))
    sl_chart_append (text, ' ', "%s",
                     _ ("The self-check failed: a real schedule exceeds a bound. Do not rely on any bound."));
  if (input->system != NULL && input->system->omissions->len > 0)
    sl_chart_append (text, ' ', "%s",
                     _ ("This model was imported with losses, so the real system may be slower."));
  else if (input->system != NULL && input->system->assumptions->len > 0)
    sl_chart_append (text, ' ', "%s", _ ("This model rests on what an import assumed."));
  return g_string_free (text, text->len == 0);
}

double
sl_chart_add_title (SlScene *scene, const SlViewInput *input, double y, double width, const char *title,
                    const char *subtitle)
{
  const SlTheme *theme = input->theme;
  SlFont font = { input->compact ? SL_CHART_TEXT_SIZE : SL_CHART_TITLE_SIZE,
                  TRUE,
                  theme->ink,
                  .max_width = width,
                  .wrap = TRUE,
                  .max_lines = 2 };
  g_autofree char *caveats = sl_chart_list_caveats (input);

  sl_scene_set_element (scene, "title", NULL);
  if (!input->no_title)
    y += sl_scene_add_text (scene, 0, y, title, &font).height + (input->compact ? 1 : 3);
  if (!input->no_title && subtitle != NULL)
    y = sl_chart_add_note (scene, input, y, width, subtitle, theme->dim_ink);
  sl_scene_set_element (scene, "caveat", NULL);
  if (caveats != NULL)
    y = sl_chart_add_note (scene, input, y, width, caveats,
                           input->result != NULL && !input->result->method->safe ? theme->misses
                                                                                 : theme->unproven);
  sl_scene_set_element (scene, NULL, NULL);
  return y;
}

static double
get_line (const SlLegend *legend)
{
  return legend->compact ? SL_CHART_TINY_LINE : LEGEND_LINE;
}

static SlRect
add_entry (SlLegend *legend, const char *label, double sample)
{
  SlFont font = sl_chart_font (sl_chart_size (legend->compact, SL_CHART_SMALL_SIZE),
                               sl_scene_get_theme (legend->scene)->ink);
  double gap = legend->compact ? 3 : 6, height = legend->compact ? 9 : 12;
  double width, x, middle;

  font.max_width = legend->right - legend->left - sample - gap;
  width = sample + gap + sl_text_measure (label, &font).width;
  if (legend->used > 0 && legend->left + legend->used + width > legend->right)
    {
      legend->used = 0;
      legend->y += get_line (legend);
    }
  x = legend->left + legend->used;
  middle = legend->y + get_line (legend) / 2;
  legend->used += width + 2 * gap + 2;
  sl_chart_add_label (legend->scene, x + sample + gap, middle, label, &font);
  return (SlRect){ x + 0.5, middle - height / 2, sample - 0.5, height };
}

SlRect
sl_chart_legend_add (SlLegend *legend, const char *label)
{
  return add_entry (legend, label, legend->compact ? COMPACT_SAMPLE : LEGEND_SAMPLE);
}

void
sl_chart_legend_add_key (SlLegend *legend, const char *key, const char *label, const SlPen *pen)
{
  SlFont font = { SL_CHART_TINY_SIZE, FALSE, sl_theme_ink_on (sl_scene_get_theme (legend->scene), pen->fill),
                  SL_ALIGN_CENTER };
  SlRect box = add_entry (legend, label, MAX (sl_text_measure (key, &font).width + 7, 14));
  SlPoint center = sl_rect_center (box);

  sl_scene_add_rect (legend->scene, (SlRect){ box.x, center.y - 5.5, box.width, 11.5 }, 1.5, pen);
  if (pen->hatch.alpha > 0)
    sl_scene_add_rect (legend->scene, (SlRect){ box.x + 3.5, center.y - 4, box.width - 7, 8.5 }, 0,
                       &(SlPen){ .fill = pen->fill });
  sl_chart_add_label (legend->scene, center.x, center.y, key, &font);
}

SlPoint
sl_chart_legend_add_mark (SlLegend *legend, const char *label)
{
  return sl_rect_center (add_entry (legend, label, LEGEND_MARK));
}

double
sl_chart_legend_end (const SlLegend *legend)
{
  return legend->y + (legend->used > 0 ? get_line (legend) : 0);
}

SlScene *
sl_chart_stack (const SlViewInput *input, SlChartFunc *draw)
{
  SlScene *scene = sl_scene_new (input->theme);
  const SlSnapshot *snapshot = input->result != NULL ? input->result->snapshot : NULL;
  SlViewInput each = *input;
  int first = 0;
  int end = snapshot != NULL ? snapshot->n_graphs : 0;
  double y = 0;

  if (snapshot != NULL && input->only_graph != 0)
    {
      first = sl_snapshot_find_graph (snapshot, input->only_graph);
      end = first < 0 ? first : first + 1;
    }
  if (first == end)
    sl_chart_add_paragraph (scene, 0, MESSAGE_WIDTH, _ ("Nothing has been analysed yet."),
                            input->theme->dim_ink);
  /* Among several charts, each needs its name. */
  each.no_title &= end - first == 1;
  for (int graph = first; graph < end; graph++)
    y = draw (scene, &each, graph, y) + (input->compact ? SL_CHART_GAP / 2 : SL_CHART_GAP);
  return scene;
}

char *
sl_chart_format_time (SlTime time, SlUnit unit)
{
  g_autofree char *magnitude = NULL;

  if (time == SL_TIME_UNBOUNDED)
    return g_strdup (_ ("no bound"));
  if (time >= 0)
    return sl_time_format_exact (time, unit);
  magnitude = sl_time_format_exact (-MAX (time, 1 - G_MAXINT64), unit);
  return g_strconcat ("−", magnitude, NULL);
}

char *
sl_chart_format_bound (SlTime time, SlUnit unit)
{
  return time == SL_TIME_UNBOUNDED || time < 0 ? sl_chart_format_time (time, unit)
                                               : sl_time_format (time, unit);
}

char *
sl_chart_format_seen (SlTime time, SlUnit unit)
{
  return time == SL_TIME_UNBOUNDED || time < 0 ? sl_chart_format_time (time, unit)
                                               : sl_time_format_down (time, unit);
}

const char *
sl_chart_name_latency (SlLatency latency)
{
  return latency == SL_LATENCY_AGE ? _ ("Data age") : _ ("Reaction time");
}

char *
sl_chart_format_task (const SlSnapshot *snapshot, int task)
{
  if (g_str_equal (snapshot->tasks[task].name, snapshot->graphs[snapshot->tasks[task].graph].name))
    return g_strdup (snapshot->tasks[task].name);
  /* Translators: a task, and the graph that it belongs to. */
  return g_strdup_printf (C_ ("task of a graph", "%s (%s)"), snapshot->tasks[task].name,
                          snapshot->graphs[snapshot->tasks[task].graph].name);
}

char *
sl_chart_format_bitrate (gint64 rate)
{
  if (rate % 1000000 == 0)
    return g_strdup_printf ("%" G_GINT64_FORMAT " Mbit/s", rate / 1000000);
  if (rate % 1000 == 0)
    return g_strdup_printf ("%" G_GINT64_FORMAT " kbit/s", rate / 1000);
  return g_strdup_printf ("%" G_GINT64_FORMAT " bit/s", rate);
}

const char *
sl_chart_verdict_sentence (SlVerdict verdict)
{
  if (verdict == SL_VERDICT_MEETS)
    return _ ("Every deadline is proved to hold.");
  return verdict == SL_VERDICT_MISSES ? _ ("A real schedule misses a deadline.")
                                      : _ ("Not every deadline is proved to hold.");
}

void
sl_chart_append (GString *text, char separator, const char *format, ...)
{
  va_list arguments;

  if (text->len > 0)
    g_string_append_c (text, separator);
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
}
