#include "drawing/charts/sl-verdicts-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/charts/sl-chart.h"
#include "analysis/baseline/sl-baseline.h"
#include "drawing/sl-marks.h"

#define ROW_HEIGHT 30
#define TOP 20
#define MAX_SHARE 2.0

typedef struct
{
  SlScene *scene;
  const SlResult *result;
  double x, width; /* of the plot */
  double most;     /* the share at its right end */
  double right;
} Chart;

static double
share_of_deadline (SlTime time, SlTime deadline)
{
  if (time == SL_TIME_UNBOUNDED)
    return INFINITY;
  return time == deadline ? 1 : (double) time / MAX ((double) deadline, 1e-9);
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

  return (SlPen){ sl_color_mix (theme->background, color, 0.45), color, 1 };
}

static SlPen
baseline_pen (const SlTheme *theme)
{
  return (SlPen){ theme->background, theme->dim_ink, 1 };
}

static void
add_bar (const Chart *chart, double share, double y, double height, SlPen pen)
{
  double end = place (chart, share);

  sl_scene_add_rect (chart->scene, (SlRect){ chart->x, y, MAX (end - chart->x, 1), height }, 2, &pen);
  if (share > chart->most)
    sl_scene_add_arrowhead (chart->scene, (SlPoint){ chart->x, y + height / 2 },
                            (SlPoint){ end + 9, y + height / 2 }, 7, pen.stroke);
}

/* @earlier is the share of the baseline's bound, or negative. */
static void
add_row (const Chart *chart, int index, double earlier, double y)
{
  const SlTheme *theme = sl_scene_get_theme (chart->scene);
  const SlSnapshotGraph *graph = &chart->result->snapshot->graphs[index];
  const SlGraphResult *result = &chart->result->graphs[index];
  SlFont font = { .size = SL_CHART_TEXT_SIZE, .color = theme->ink, .max_width = chart->x - 12 };
  double middle = y + ROW_HEIGHT / 2.0;
  double bar = earlier >= 0 ? middle - 1 : middle - 6;

  sl_chart_add_label (chart->scene, 0, middle, graph->name, &font);
  if (earlier >= 0)
    add_bar (chart, earlier, middle - 10, 7, baseline_pen (theme));
  add_bar (chart, sl_view_get_share (chart->result, index), bar, 12, bound_pen (theme, result->verdict));
  if (result->observed != SL_TIME_NONE &&
      share_of_deadline (result->observed, graph->deadline) <= chart->most)
    sl_chart_add_seen_mark (
        chart->scene,
        (SlPoint){ place (chart, share_of_deadline (result->observed, graph->deadline)), bar + 6 });
  sl_scene_add_verdict (chart->scene, chart->right, middle - SL_BADGE_HEIGHT / 2.0, SL_ALIGN_RIGHT,
                        result->verdict, FALSE);
}

static void
add_scale (const Chart *chart, double bottom)
{
  const SlTheme *theme = sl_scene_get_theme (chart->scene);
  SlFont font = { .size = SL_CHART_SMALL_SIZE, .color = theme->dim_ink, .align = SL_ALIGN_CENTER };
  int step = chart->width / chart->most > 240 ? 25 : 50;

  for (int percent = 0; percent <= chart->most * 100; percent += step)
    {
      g_autofree char *label = g_strdup_printf ("%d %%", percent);
      double x = place (chart, percent / 100.0);

      sl_chart_add_rule (chart->scene, x, TOP, x, bottom, &(SlPen){ .stroke = theme->grid, .width = 1 });
      sl_scene_add_text (chart->scene, x, bottom + 3, label, &font);
    }
  font = (SlFont){ SL_CHART_SMALL_SIZE, TRUE, theme->ink, SL_ALIGN_CENTER };
  sl_scene_add_text (chart->scene, place (chart, 1), 0, _ ("Deadline"), &font);
  sl_chart_add_rule (chart->scene, place (chart, 1), TOP - 3, place (chart, 1), bottom,
                     &(SlPen){ .stroke = theme->ink, .width = 1.5 });
}

static void
add_legend (const Chart *chart, gboolean with_baseline, gboolean with_seen, double y)
{
  const SlTheme *theme = sl_scene_get_theme (chart->scene);
  SlLegend legend = { .scene = chart->scene, .right = chart->right, .y = y };
  SlPen pen = baseline_pen (theme);

  if (with_baseline)
    sl_scene_add_rect (chart->scene, sl_chart_legend_add (&legend, _ ("Bound in the baseline")), 2, &pen);
  pen = bound_pen (theme, sl_result_verdict (chart->result));
  sl_scene_add_rect (chart->scene, sl_chart_legend_add (&legend, _ ("Bound")), 2, &pen);
  if (with_seen)
    sl_chart_add_seen_mark (chart->scene, sl_chart_legend_add_mark (&legend, _ ("Longest seen")));
}

/* Against the present deadline, so that the two bars compare as times. */
static double
find_earlier_share (const SlResult *result, int graph, const SlResult *baseline, int old_graph)
{
  SlTime bound = baseline->graphs[old_graph].wcrt;
  SlTime deadline = result->snapshot->graphs[graph].deadline;

  if (bound != SL_TIME_UNBOUNDED)
    sl_baseline_align_times (&bound, baseline->snapshot->unit, &deadline, result->snapshot->unit);
  return share_of_deadline (bound, deadline);
}

SlScene *
sl_margin_chart_build (const SlResult *result, const SlResult *baseline, const GArray *graphs,
                       const SlTheme *theme, double width)
{
  Chart chart = { sl_scene_new (theme), result, round (width * 0.24), .most = 1, .right = width };
  g_autofree int *matches =
      baseline != NULL ? sl_baseline_match_graphs (baseline->snapshot, result->snapshot) : NULL;
  g_autofree double *earlier = g_new (double, graphs->len);
  double bottom = TOP + graphs->len * ROW_HEIGHT;
  gboolean with_seen = FALSE;

  chart.width = width - chart.x - sl_verdict_get_max_width () - 24;
  for (guint i = 0; i < graphs->len; i++)
    {
      int graph = g_array_index (graphs, int, i);

      earlier[i] = matches != NULL && matches[graph] >= 0
                       ? find_earlier_share (result, graph, baseline, matches[graph])
                       : -1;
      chart.most = MAX (chart.most, MAX (earlier[i], sl_view_get_share (result, graph)));
      with_seen |= result->graphs[graph].observed != SL_TIME_NONE;
    }
  chart.most = MIN (ceil (chart.most * 4) / 4, MAX_SHARE);
  add_scale (&chart, bottom);
  for (guint i = 0; i < graphs->len; i++)
    add_row (&chart, g_array_index (graphs, int, i), earlier[i], TOP + i * ROW_HEIGHT);
  add_legend (&chart, baseline != NULL, with_seen, bottom + 22);
  return chart.scene;
}
