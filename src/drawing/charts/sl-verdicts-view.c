/* Graphs and chains side by side: each bound as a share of its deadline or its limit. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"
#include "drawing/sl-marks.h"

#define DEFAULT_WIDTH 760
#define MAX_SHARE 2.0
/* Up to so many rows stand in file order, and more with the trouble first. */
#define MAX_IN_FILE_ORDER 24

typedef struct
{
  SlId id;
  char *name;
  SlVerdict verdict;
  SlTime bound, limit;
  double share, seen, earlier; /* of the limit; the last two are negative where there is none */
} Row;

typedef struct
{
  SlScene *scene;
  const SlViewInput *input;
  double x, width; /* of the plot */
  double most;     /* the share at its right end */
  double values_x, right, row_height;
} Chart;

static void
clear_row (gpointer row)
{
  g_free (((Row *) row)->name);
}

static double
share_of (SlTime time, SlTime limit)
{
  if (time == SL_TIME_UNBOUNDED || time == SL_TIME_NONE)
    return time == SL_TIME_NONE ? -1 : INFINITY;
  return time == limit ? 1 : (double) time / MAX ((double) limit, 1e-9);
}

/* The earlier bound stands against the present limit, so that the two bars compare as times. */
static void
append_row (GArray *rows, const SlViewInput *input, Row row, SlTime seen, SlTime earlier)
{
  SlTime limit = row.limit;

  if (earlier != SL_TIME_NONE && earlier != SL_TIME_UNBOUNDED)
    sl_baseline_align_times (&earlier, input->baseline->snapshot->unit, &limit,
                             input->result->snapshot->unit);
  row.share = share_of (row.bound, row.limit);
  row.seen = share_of (seen, row.limit);
  row.earlier = share_of (earlier, limit);
  g_array_append_val (rows, row);
}

static GArray *
list_rows (const SlViewInput *input)
{
  const SlResult *result = input->result, *baseline = input->baseline;
  const SlSnapshot *snapshot = result->snapshot;
  g_autofree int *matches = baseline != NULL ? sl_baseline_match_graphs (baseline->snapshot, snapshot) : NULL;
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (Row));

  g_array_set_clear_func (rows, clear_row);
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (input->only_graph == 0 || input->only_graph == snapshot->graphs[g].id)
      append_row (rows, input,
                  (Row){ snapshot->graphs[g].id, g_strdup (snapshot->graphs[g].name),
                         result->graphs[g].verdict, result->graphs[g].wcrt, snapshot->graphs[g].deadline },
                  result->graphs[g].observed,
                  matches != NULL && matches[g] >= 0 ? baseline->graphs[matches[g]].wcrt : SL_TIME_NONE);
  for (int c = 0; c < snapshot->n_chains && input->only_graph == 0; c++)
    for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
      {
        const SlSnapshotChain *chain = &snapshot->chains[c];
        const SlLatencyResult *figure = &result->chains[c].latencies[l];
        int old = baseline != NULL ? sl_baseline_match_chain (baseline->snapshot, chain->name) : -1;

        if (chain->limits[l] != SL_TIME_NONE)
          append_row (rows, input,
                      (Row){ chain->id, sl_baseline_name_latency (chain->name, l),
                             sl_result_latency_verdict (result, c, l), figure->bound, chain->limits[l] },
                      figure->observed, old >= 0 ? baseline->chains[old].latencies[l].bound : SL_TIME_NONE);
      }
  return rows;
}

static int
compare_trouble (gconstpointer a, gconstpointer b)
{
  const Row *first = a, *second = b;

  if (first->verdict != second->verdict)
    return (int) second->verdict - (int) first->verdict;
  if (first->share != second->share)
    return second->share > first->share ? 1 : -1;
  return (second->seen > first->seen) - (second->seen < first->seen);
}

static double
place (const Chart *chart, double share)
{
  return chart->x + chart->width * MIN (share, chart->most) / chart->most;
}

static SlPen
bound_pen (const SlTheme *theme, SlVerdict verdict)
{
  SlColor color = sl_verdict_get_color (verdict, theme);

  return (SlPen){ sl_color_mix (theme->background, color, 0.45), color, 0.8 };
}

static SlPen
baseline_pen (const SlTheme *theme)
{
  return (SlPen){ theme->background, theme->dim_ink, 0.8 };
}

/* Nothing for a share that is negative or has no bound. */
static void
add_bar (const Chart *chart, double share, double y, double height, SlPen pen)
{
  double end = place (chart, share);

  if (share < 0 || isinf (share))
    return;
  sl_scene_add_rect (chart->scene, (SlRect){ chart->x, y, MAX (end - chart->x, 1), height }, 1.5, &pen);
  if (share > chart->most)
    sl_scene_add_arrowhead (chart->scene, (SlPoint){ chart->x, y + height / 2 },
                            (SlPoint){ end + (chart->input->compact ? 8 : 11), y + height / 2 }, 5,
                            pen.stroke);
}

static SlFont
get_font (const Chart *chart, SlColor color, SlAlign align)
{
  return (SlFont){ sl_chart_size (chart->input->compact, SL_CHART_TEXT_SIZE), FALSE, color, align };
}

static void
add_row (const Chart *chart, const Row *row, double y)
{
  const SlTheme *theme = chart->input->theme;
  gboolean compact = chart->input->compact;
  SlFont font = get_font (chart, theme->ink, SL_ALIGN_RIGHT);
  double middle = y + chart->row_height / 2, height = compact ? 7 : 12;
  double top = row->earlier >= 0 ? middle - height / 6 : middle - height / 2;
  g_autofree char *bound = sl_chart_format_bound (row->bound, chart->input->result->snapshot->unit);
  g_autofree char *limit = sl_chart_format_time (row->limit, chart->input->result->snapshot->unit);
  g_autofree char *tooltip = g_strdup_printf (_ ("%s: %s against %s"), row->name, bound, limit);

  sl_scene_set_element (chart->scene,
                        row->verdict == SL_VERDICT_MEETS    ? "verdict meets"
                        : row->verdict == SL_VERDICT_MISSES ? "verdict misses"
                                                            : "verdict unproven",
                        row->name);
  sl_chart_add_label (chart->scene, chart->values_x, middle, bound, &font);
  font.align = SL_ALIGN_LEFT;
  font.max_width = chart->x - (compact ? 4 : 12);
  sl_chart_add_label (chart->scene, 0, middle, row->name, &font);
  add_bar (chart, row->earlier, top - height * 0.65, height * 0.5, baseline_pen (theme));
  add_bar (chart, row->share, top, height, bound_pen (theme, row->verdict));
  if (row->seen >= 0)
    sl_chart_add_seen_mark (chart->scene, (SlPoint){ place (chart, row->seen), top + height / 2 }, compact);
  if (row->seen > chart->most && isinf (row->share))
    sl_scene_add_arrowhead (chart->scene, (SlPoint){ chart->x, middle },
                            (SlPoint){ place (chart, row->seen) + (compact ? 8 : 11), middle }, 5,
                            theme->ink);
  if (compact)
    sl_scene_add_icon (chart->scene, sl_verdict_get_icon (row->verdict),
                       (SlPoint){ chart->right - 5, middle }, 8, sl_verdict_get_color (row->verdict, theme));
  else
    sl_scene_add_verdict (chart->scene, chart->right, middle - SL_BADGE_HEIGHT / 2.0, SL_ALIGN_RIGHT,
                          row->verdict, chart->input->stale);
  sl_scene_add_region (
      chart->scene,
      &(SlRegion){
          SL_ROLE_TASK, row->id, -1, { 0, y, chart->right, chart->row_height }, .tooltip = tooltip });
}

/* Returns where its labels end. */
static double
add_scale (const Chart *chart, double top, double bottom)
{
  const SlTheme *theme = chart->input->theme;
  gboolean compact = chart->input->compact;
  SlFont font = { sl_chart_size (compact, SL_CHART_SMALL_SIZE), FALSE, theme->dim_ink, SL_ALIGN_CENTER };
  int step = chart->width / chart->most > 240  ? 25
             : chart->width / chart->most > 80 ? 50
             : chart->width / chart->most > 36 ? 100
                                               : 200;

  sl_scene_set_element (chart->scene, "axis", NULL);
  for (int percent = 0; percent <= chart->most * 100; percent += step)
    {
      g_autofree char *label = g_strdup_printf ("%d %%", percent);
      double x = place (chart, percent / 100.0);

      sl_chart_add_rule (chart->scene, x, top, x, bottom, &(SlPen){ .stroke = theme->grid, .width = 1 });
      sl_scene_add_text (chart->scene, x, bottom + 2, label, &font);
    }
  sl_scene_set_element (chart->scene, "deadline", NULL);
  font = (SlFont){ font.size, !compact, theme->ink, SL_ALIGN_CENTER };
  sl_scene_add_text (chart->scene, place (chart, 1), top - font.size * 1.5, _ ("Deadline"), &font);
  sl_chart_add_rule (chart->scene, place (chart, 1), top - 2, place (chart, 1), bottom,
                     &(SlPen){ .stroke = theme->ink, .width = compact ? 1.1 : 1.5 });
  return bottom + (compact ? 17 : 22);
}

static double
add_legend (const Chart *chart, const GArray *rows, double y)
{
  const SlTheme *theme = chart->input->theme;
  SlLegend legend = { chart->scene, 0, chart->right, y, chart->input->compact };
  gboolean has_bound = FALSE, has_seen = FALSE, has_earlier = FALSE,
           has_verdict[SL_VERDICT_MISSES + 1] = { FALSE };
  SlPen pen = baseline_pen (theme);

  for (const Row *row = (const Row *) rows->data; row < (const Row *) rows->data + rows->len; row++)
    {
      has_bound |= isfinite (row->share);
      has_seen |= row->seen >= 0;
      has_earlier |= row->earlier >= 0 && isfinite (row->earlier);
      has_verdict[row->verdict] = TRUE;
    }
  sl_scene_set_element (chart->scene, "legend", NULL);
  if (has_earlier)
    sl_scene_add_rect (chart->scene, sl_chart_legend_add (&legend, _ ("Bound in the baseline")), 2, &pen);
  pen = bound_pen (theme, has_verdict[SL_VERDICT_MEETS] ? SL_VERDICT_MEETS
                                                        : sl_result_verdict (chart->input->result));
  if (has_bound)
    sl_scene_add_rect (chart->scene, sl_chart_legend_add (&legend, _ ("Bound")), 2, &pen);
  if (has_seen)
    sl_chart_add_seen_mark (chart->scene, sl_chart_legend_add_mark (&legend, _ ("Longest seen")),
                            legend.compact);
  for (SlVerdict v = 0; legend.compact && v <= SL_VERDICT_MISSES; v++)
    if (has_verdict[v])
      sl_scene_add_icon (chart->scene, sl_verdict_get_icon (v),
                         sl_chart_legend_add_mark (&legend, sl_verdict_get_label (v)), 8,
                         sl_verdict_get_color (v, theme));
  return sl_chart_legend_end (&legend);
}

static void
lay_out (Chart *chart, const GArray *rows)
{
  gboolean compact = chart->input->compact;
  SlFont font = get_font (chart, chart->input->theme->ink, SL_ALIGN_LEFT);
  double names = 20, values = 0;

  chart->right = chart->input->width > 0
                     ? MAX (chart->input->width, compact ? SL_CHART_LEAST_WIDTH : SL_CHART_LEAST_ROOMY_WIDTH)
                     : DEFAULT_WIDTH;
  chart->row_height = compact ? 15 : 28;
  chart->most = 1;
  for (const Row *row = (const Row *) rows->data; row < (const Row *) rows->data + rows->len; row++)
    {
      g_autofree char *bound = sl_chart_format_bound (row->bound, chart->input->result->snapshot->unit);

      names = MAX (names, sl_text_measure (row->name, &font).width);
      values = MAX (values, sl_text_measure (bound, &font).width);
      chart->most = MAX (MAX (chart->most, row->seen),
                         MAX (isinf (row->share) ? 0 : row->share, isinf (row->earlier) ? 0 : row->earlier));
    }
  chart->most = MIN (ceil (chart->most * 4) / 4, MAX_SHARE);
  chart->x = ceil (MIN (names + (compact ? 5 : 13), chart->right * 0.4));
  chart->values_x = chart->right - (compact ? 14 : sl_verdict_get_max_width () + 12);
  chart->width = MAX (chart->values_x - values - (compact ? 10 : 18) - chart->x, 20);
}

SlScene *
sl_verdicts_view_build_worst (const SlViewInput *input, guint max_rows)
{
  g_autoptr (GArray) rows = input->result != NULL ? list_rows (input) : NULL;
  Chart chart = { .input = input };
  guint n_more = rows != NULL ? rows->len - MIN (rows->len, max_rows) : 0;
  double y, end;

  if (rows == NULL || rows->len == 0)
    return sl_chart_stack (&(SlViewInput){ input->system, input->theme }, NULL);
  if (n_more > 0 || rows->len > MAX_IN_FILE_ORDER)
    g_array_sort (rows, compare_trouble);
  /* Rows with no bound have no bar, so a few stand for all of them. */
  for (guint i = 0, n_unbounded = 0; i < rows->len && rows->len > max_rows;)
    if (isinf (g_array_index (rows, Row, i).share) && ++n_unbounded > max_rows / 4)
      g_array_remove_index (rows, i);
    else
      i++;
  g_array_set_size (rows, MIN (rows->len, max_rows));
  chart.scene = sl_scene_new (input->theme);
  lay_out (&chart, rows);
  y = sl_chart_add_title (chart.scene, input, 0, chart.right, _ ("Each bound as a share of its deadline"),
                          sl_chart_verdict_sentence (sl_result_verdict (input->result)));
  y += input->compact ? 16 : 20;
  end = add_scale (&chart, y, y + rows->len * chart.row_height);

  for (guint i = 0; i < rows->len; i++)
    add_row (&chart, &g_array_index (rows, Row, i), y + i * chart.row_height);
  y = sl_chart_shows (input, SL_OVERLAY_LEGEND) ? add_legend (&chart, rows, end) : end;
  if (n_more > 0)
    {
      g_autofree char *more =
          g_strdup_printf (ngettext ("%u more is not shown.", "%u more are not shown.", n_more), n_more);

      sl_chart_add_note (chart.scene, input, y + 2, chart.right, more, input->theme->dim_ink);
    }
  return chart.scene;
}

SlScene *
sl_verdicts_view_build (const SlViewInput *input)
{
  return sl_verdicts_view_build_worst (input, G_MAXUINT);
}
