#include "drawing/advice/sl-sweep-plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/charts/sl-plot.h"

#define MAX_CURVES 6
/* Near an overload bounds soar. Beyond this multiple of its deadline, a curve would flatten the others. */
#define MAX_EXCESS 3

/* Curves that cross their deadline come first, and then the parameter's own and those that come nearest. */
static double
get_interest (const SlSweep *sweep, const SlCurve *curve)
{
  double nearest = 0, meets = 0;

  for (int i = 0; i < sweep->n_values; i++)
    {
      meets += sl_sweep_sample_meets (curve->samples[i]);
      nearest =
          MAX (nearest, (double) curve->samples[i].bound / (double) MAX (curve->samples[i].deadline, 1));
    }
  meets /= sweep->n_values;
  return (meets > 0 && meets < 1 ? 3 - meets : MIN (nearest, 1)) + 2 * curve->own;
}

static int
compare_interest (gconstpointer first, gconstpointer second, gpointer sweep)
{
  double a = get_interest (sweep, *(SlCurve *const *) first),
         b = get_interest (sweep, *(SlCurve *const *) second);

  return (a < b) - (a > b);
}

static int
compare_places (gconstpointer first, gconstpointer second)
{
  const SlCurve *a = *(SlCurve *const *) first, *b = *(SlCurve *const *) second;

  return (a > b) - (a < b);
}

GPtrArray *
sl_sweep_choose_curves (const SlSweep *sweep, SlId graph)
{
  GPtrArray *curves = g_ptr_array_new ();

  for (SlCurve *curve = sweep->curves; curve < sweep->curves + sweep->n_curves; curve++)
    if (graph ? sl_curve_is_of (curve, sweep->snapshot, graph) : curve->moves || curve->own)
      g_ptr_array_add (curves, curve);
  g_ptr_array_sort_with_data (curves, compare_interest, (gpointer) sweep);
  g_ptr_array_set_size (curves, (int) MIN (curves->len, MAX_CURVES));
  g_ptr_array_sort (curves, compare_places);
  return curves;
}

/* The coarsest unit in which @largest is at least 2, and how many of @unit make one of it. */
static SlUnit
choose_unit (SlUnit unit, double largest, double *divisor)
{
  for (*divisor = 1; unit < SL_UNIT_S && largest / *divisor >= 2000; unit++)
    *divisor *= 1000;
  return unit;
}

static char *
label_x_axis (const SlSweep *sweep, double *divisor)
{
  SlUnit unit = choose_unit (sweep->snapshot->unit, (double) sweep->values[sweep->n_values - 1], divisor);

  if (sl_parameter_kind_is_time (sweep->parameter.kind))
    return g_strdup_printf ("%s (%s)", sweep->description, sl_unit_symbol (unit));
  *divisor = sl_parameter_kind_is_scale (sweep->parameter.kind) ? SL_SCALE_ONE / 100.0 : 1;
  return g_strconcat (sweep->description, *divisor > 1 ? " (%)" : "", NULL);
}

static double
find_highest_deadline (const SlSweep *sweep, const GPtrArray *curves)
{
  double highest = 0;

  for (guint c = 0; c < curves->len; c++)
    highest = MAX (highest, (double) ((SlCurve *) curves->pdata[c])->samples[sweep->n_values - 1].deadline);
  return highest;
}

/* Short deadlines would otherwise be pressed against the axis. */
static gboolean
spans_magnitudes (const SlSweep *sweep, const GPtrArray *curves)
{
  for (guint c = 0; c < curves->len; c++)
    if ((double) ((SlCurve *) curves->pdata[c])->samples[sweep->n_values - 1].deadline * 12 <
        find_highest_deadline (sweep, curves))
      return TRUE;
  return FALSE;
}

/* Where its bounds start, so that a graph that is far from its deadline throughout still shows. */
static double
find_ceiling (const SlSweep *sweep, const GPtrArray *curves)
{
  double ceiling = find_highest_deadline (sweep, curves);

  for (guint c = 0; c < curves->len; c++)
    {
      SlTime least = SL_TIME_UNBOUNDED;

      for (int i = 0; i < sweep->n_values; i++)
        least = MIN (least, ((SlCurve *) curves->pdata[c])->samples[i].bound);
      ceiling = least == SL_TIME_UNBOUNDED ? ceiling : MAX (ceiling, (double) least);
    }
  return ceiling * MAX_EXCESS;
}

typedef struct
{
  const SlSweep *sweep;
  double x_divisor, y_divisor, ceiling;
  GArray *series;
  GPtrArray *memory;
} Plotter;

/* Takes @label. */
static void
add_series (Plotter *plotter, char *label, const SlCurve *curve, gboolean deadlines, SlTime limit)
{
  const SlSweep *sweep = plotter->sweep;
  SlPoint *points = g_new (SlPoint, sweep->n_values);

  for (int i = 0; i < sweep->n_values; i++)
    {
      SlTime y = deadlines ? curve->samples[i].deadline : curve->samples[i].bound;

      points[i].x = (double) sweep->values[i] / plotter->x_divisor;
      points[i].y =
          y == SL_TIME_UNBOUNDED || (double) y > plotter->ceiling ? NAN : (double) y / plotter->y_divisor;
    }
  g_ptr_array_add (plotter->memory, label);
  g_ptr_array_add (plotter->memory, points);
  g_array_append_vals (plotter->series,
                       &(SlSeries){ label, points, sweep->n_values, (double) limit / plotter->y_divisor }, 1);
}

static void
add_curve (Plotter *plotter, const SlCurve *curve)
{
  char *name = sl_curve_get_name (curve, plotter->sweep->snapshot);
  SlTime deadline = curve->samples[0].deadline;
  gboolean follows_period = curve->samples[plotter->sweep->n_values - 1].deadline != deadline;

  add_series (plotter, name, curve, FALSE, follows_period ? 0 : deadline);
  if (follows_period)
    add_series (plotter, g_strdup_printf (_ ("Deadline of “%s”"), name), curve, TRUE, 0);
}

SlScene *
sl_sweep_plot_build (const SlSweep *sweep, SlId graph, const SlTheme *theme, double width, double height)
{
  g_autoptr (GPtrArray) curves = sl_sweep_choose_curves (sweep, graph);
  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) series = g_array_new (FALSE, FALSE, sizeof (SlSeries));
  Plotter plotter = { sweep, .ceiling = find_ceiling (sweep, curves), .series = series, .memory = memory };
  SlUnit unit =
      choose_unit (sweep->snapshot->unit, find_highest_deadline (sweep, curves), &plotter.y_divisor);
  gint64 present = sweep->present;
  gboolean marked = sweep->values[0] <= present && present <= sweep->values[sweep->n_values - 1];
  g_autofree char *value = sl_parameter_format (sweep->parameter.kind, present, sweep->snapshot->unit);
  g_autofree char *mark = g_strdup_printf (_ ("Now: %s"), value);
  g_autofree char *x_label = label_x_axis (sweep, &plotter.x_divisor);
  g_autofree char *y_label = g_strdup_printf (_ ("Bound (%s). Dashed lines are deadlines. A curve ends where "
                                                 "it has no bound, or one far above them."),
                                              sl_unit_symbol (unit));

  for (guint c = 0; c < curves->len; c++)
    add_curve (&plotter, curves->pdata[c]);
  return sl_plot_build (&(SlPlot){ .x_label = x_label,
                                   .y_label = y_label,
                                   .series = (const SlSeries *) series->data,
                                   .n_series = (int) series->len,
                                   .log_y = spans_magnitudes (sweep, curves),
                                   .mark_label = marked ? mark : NULL,
                                   .mark_x = (double) present / plotter.x_divisor,
                                   .width = width,
                                   .height = height },
                        theme);
}
