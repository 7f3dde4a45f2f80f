#include "analysis/advice/sl-sweep.h"

#include <glib/gi18n.h>

#include "model/sl-error.h"

typedef struct
{
  const SlSystem *system;
  SlSweep *sweep;
  const SlResult *bounds;
  GCancellable *cancellable;
} Run;

static void
guess_range (SlSweepOptions *options, const SlSystem *system, const SlSnapshot *snapshot)
{
  SlParameter parameter = options->parameter;
  gint64 value = sl_parameter_get (parameter, system);
  int t = sl_snapshot_find_task (snapshot, parameter.subject);

  options->from = 0;
  options->to = sl_time_multiply (MAX (value, 1), 2);
  if (parameter.kind == SL_PARAMETER_PRIORITY)
    {
      const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[t].pe];

      options->from = MAX (snapshot->tasks[pe->tasks[pe->n_tasks - 1]].priority, G_MININT64 + 1) - 1;
      options->to = sl_time_add (snapshot->tasks[pe->tasks[0]].priority, 1);
      return;
    }
  if (parameter.kind == SL_PARAMETER_WCET)
    options->to = MAX (sl_time_multiply (value, 3), snapshot->graphs[snapshot->tasks[t].graph].deadline / 2);
  else if (parameter.kind == SL_PARAMETER_BCET)
    options->to = snapshot->tasks[t].wcet;
  else if (parameter.kind == SL_PARAMETER_JITTER)
    options->to =
        MAX (options->to, snapshot->graphs[sl_snapshot_find_graph (snapshot, parameter.subject)].deadline);
  else if (parameter.kind == SL_PARAMETER_OFFSET)
    options->to = MAX (value, sl_system_get_graph (system, parameter.subject)->period);
  else
    options->from = MAX (value / 4, 1);
  options->to = CLAMP (options->to, options->from + 1, SL_TIME_UNBOUNDED - 1);
}

gboolean
sl_sweep_choose_range (SlSweepOptions *options, const SlSystem *system, const SlSnapshot *snapshot,
                       const char *from, const char *to, GError **error)
{
  SlParameterKind kind = options->parameter.kind;

  guess_range (options, system, snapshot);
  if ((from && !sl_parameter_parse (kind, from, snapshot->unit, &options->from, error)) ||
      (to && !sl_parameter_parse (kind, to, snapshot->unit, &options->to, error)))
    return FALSE;
  if (!to && options->to <= options->from && options->from > 0)
    options->to = MIN (sl_time_multiply (options->from, 2), SL_TIME_UNBOUNDED - 1);
  return options->from < options->to ||
         sl_fail (error, SL_ERROR_INVALID, _ ("The range must end after it starts."));
}

static void
list_values (SlSweep *sweep, const SlSweepOptions *options)
{
  guint64 span = (guint64) options->to - (guint64) options->from;
  guint64 n_steps =
      MIN (span, (guint64) MAX (options->n_points ? options->n_points : SL_SWEEP_DEFAULT_POINTS, 2) - 1);
  gint64 present = sweep->present;

  sweep->values = g_new (gint64, n_steps + 2);
  sweep->values[sweep->n_values++] = options->from;
  for (guint64 i = 1; i <= n_steps; i++)
    {
      gint64 value = (gint64) ((guint64) options->from + span / n_steps * i + span % n_steps * i / n_steps);

      if (sweep->values[sweep->n_values - 1] < present && present < value)
        sweep->values[sweep->n_values++] = present;
      sweep->values[sweep->n_values++] = value;
    }
}

static void
add_curve (SlSweep *sweep, SlDeadline deadline, gboolean own)
{
  if (sl_deadline_get_time (deadline, sweep->snapshot) != SL_TIME_NONE)
    sweep->curves[sweep->n_curves++] =
        (SlCurve){ deadline, g_new0 (SlSweepSample, sweep->n_values), .own = own };
}

static void
list_curves (SlSweep *sweep)
{
  const SlSnapshot *snapshot = sweep->snapshot;

  sweep->curves =
      g_new0 (SlCurve, snapshot->n_graphs + snapshot->n_tasks + SL_N_LATENCIES * snapshot->n_chains);
  for (int r = 0; r < sl_count_requirements (snapshot); r++)
    {
      int n_tasks = sl_requirement_count_tasks (snapshot, r);
      gboolean own = FALSE;

      for (int i = 0; i < n_tasks; i++)
        own |=
            sl_parameter_concerns_task (sweep->parameter, snapshot, sl_requirement_get_task (snapshot, r, i));
      for (int i = -1; r < snapshot->n_graphs && i < n_tasks; i++)
        add_curve (sweep, (SlDeadline){ r, i < 0 ? -1 : sl_requirement_get_task (snapshot, r, i), -1 }, own);
      for (int l = 0; r >= snapshot->n_graphs && l < SL_N_LATENCIES; l++)
        add_curve (sweep, (SlDeadline){ -1, -1, r - snapshot->n_graphs, l }, own);
    }
}

static void
take_sample (int i, gpointer data)
{
  Run *run = data;
  SlSweep *sweep = run->sweep;
  g_autoptr (SlSnapshot) variant =
      sl_parameter_vary (sweep->parameter, sweep->values[i], run->system, sweep->snapshot);
  g_autoptr (SlResult) result = sl_find_bounds (variant, run->bounds, run->cancellable);

  for (SlCurve *curve = sweep->curves; result && curve < sweep->curves + sweep->n_curves; curve++)
    curve->samples[i] = (SlSweepSample){ sl_deadline_get_bound (curve->deadline, result),
                                         sl_deadline_get_time (curve->deadline, variant) };
}

SlSweep *
sl_sweep_new (const SlSystem *system, const SlSnapshot *snapshot, const SlSweepOptions *options,
              GCancellable *cancellable)
{
  g_autoptr (SlSweep) sweep = g_atomic_rc_box_new0 (SlSweep);
  g_autoptr (SlResult) bounds = sl_find_bounds (snapshot, NULL, cancellable);
  Run run = { system, sweep, bounds, cancellable };

  sweep->snapshot = sl_snapshot_ref (snapshot);
  sweep->parameter = options->parameter;
  sweep->description = sl_parameter_describe (options->parameter, system);
  sweep->present = sl_parameter_get (options->parameter, system);
  list_values (sweep, options);
  list_curves (sweep);
  sl_workers_run (&options->work, sweep->n_values, 0, 1, take_sample, &run, cancellable);
  for (SlCurve *curve = sweep->curves; curve < sweep->curves + sweep->n_curves; curve++)
    for (int i = 1; i < sweep->n_values; i++)
      curve->moves |= curve->samples[i].bound != curve->samples[0].bound ||
                      curve->samples[i].deadline != curve->samples[0].deadline;
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&sweep);
}

static void
clear_sweep (gpointer data)
{
  SlSweep *sweep = data;

  for (int c = 0; c < sweep->n_curves; c++)
    g_free (sweep->curves[c].samples);
  g_free (sweep->curves);
  g_free (sweep->values);
  g_free (sweep->description);
  sl_snapshot_unref (sweep->snapshot);
}

SlSweep *
sl_sweep_ref (const SlSweep *sweep)
{
  return g_atomic_rc_box_acquire ((SlSweep *) sweep);
}

void
sl_sweep_unref (SlSweep *sweep)
{
  g_atomic_rc_box_release_full (sweep, clear_sweep);
}

char *
sl_curve_get_name (const SlCurve *curve, const SlSnapshot *snapshot)
{
  return sl_deadline_get_name (curve->deadline, snapshot);
}

gboolean
sl_curve_is_of (const SlCurve *curve, const SlSnapshot *snapshot, SlId id)
{
  return id == (curve->deadline.chain >= 0 ? snapshot->chains[curve->deadline.chain].id
                                           : snapshot->graphs[curve->deadline.graph].id);
}

char *
sl_sweep_describe (const SlSweep *sweep)
{
  g_autofree char *from = NULL, *to = NULL;
  int first = -1, last = -1, count = 0;

  for (int i = 0; i < sweep->n_values; i++)
    {
      gboolean proved = TRUE;

      for (int c = 0; c < sweep->n_curves; c++)
        proved &= sl_sweep_sample_meets (sweep->curves[c].samples[i]);
      first = proved && first < 0 ? i : first;
      last = proved ? i : last;
      count += proved;
    }
  if (count == 0)
    return g_strdup (_ ("At each value tried, some deadline is not proved."));
  from = sl_parameter_format (sweep->parameter.kind, sweep->values[first], sweep->snapshot->unit);
  to = sl_parameter_format (sweep->parameter.kind, sweep->values[last], sweep->snapshot->unit);
  if (count == 1)
    return g_strdup_printf (_ ("Of the values tried, only %s proves every deadline."), from);
  if (count == last - first + 1)
    return g_strdup_printf (_ ("Every deadline is proved at the values tried from %s to %s."), from, to);
  return g_strdup_printf (
      _ ("Every deadline is proved at some of the values from %s to %s, but not at each."), from, to);
}
