#include "drawing/charts/sl-gantt.h"

#include "drawing/charts/sl-chart.h"

#define MAX_TRACKS 4

static void
clear_bar (gpointer bar)
{
  g_free (((SlGanttBar *) bar)->label);
}

static void
clear_row (gpointer data)
{
  SlGanttRow *row = data;

  g_array_unref (row->bars);
  g_array_unref (row->above);
  g_array_unref (row->among);
}

static void
append_row (SlGantt *gantt, SlGanttRow row)
{
  row.bars = g_array_new (FALSE, FALSE, sizeof (SlGanttBar));
  g_array_set_clear_func (row.bars, clear_bar);
  row.above = g_array_new (FALSE, FALSE, sizeof (SlGanttSpan));
  row.among = g_array_new (FALSE, FALSE, sizeof (SlGanttSpan));
  g_array_append_val (gantt->rows, row);
  if (row.pe >= 0)
    g_hash_table_insert (gantt->index, GINT_TO_POINTER (row.task >= 0 ? row.task + 1 : -(row.pe + 1)),
                         GUINT_TO_POINTER (gantt->rows->len));
}

static gboolean
holds_id (const GArray *ids, SlId id)
{
  for (guint i = 0; ids != NULL && i < ids->len; i++)
    if (g_array_index (ids, SlId, i) == id)
      return TRUE;
  return FALSE;
}

SlJobKind
sl_gantt_get_kind (const SlGantt *gantt, int job)
{
  SlJobKind kind = gantt->timeline->kinds[job];

  if (kind == SL_JOB_CRITICAL && !sl_chart_shows (gantt->input, SL_OVERLAY_CRITICAL_PATH))
    return SL_JOB_OWN;
  return kind < SL_JOB_OWN && !sl_chart_shows (gantt->input, SL_OVERLAY_PREEMPTIONS) ? SL_JOB_OTHER : kind;
}

gboolean
sl_gantt_shows_job (const SlGantt *gantt, int job)
{
  return !gantt->input->only_related || gantt->timeline->related[job];
}

/* Whether something in this stretch deserves a lane. In a window that goes for all of the automatic range, so
 * that lanes do not come and go as the user zooms in. */
static gboolean
is_in_view (const SlGantt *gantt, SlTimeFrame whole, int job, SlTime from, SlTime to)
{
  return sl_gantt_shows_job (gantt, job) &&
         ((to >= gantt->axis.from && from <= gantt->axis.to) ||
          (gantt->input->expandable && to >= whole.from && from <= whole.to));
}

static void
append_pe_rows (SlGantt *gantt, int pe, SlTimeFrame whole)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotPe *host = &timeline->snapshot->pes[pe];
  gboolean expanded = holds_id (gantt->input->expanded, host->id);
  g_autoptr (GHashTable) running = g_hash_table_new (NULL, NULL);

  for (int i = timeline->pe_start[pe]; i < timeline->pe_start[pe + 1]; i++)
    {
      const SlSlice *slice = &timeline->slices[timeline->pe_slices[i]];

      if (is_in_view (gantt, whole, slice->job, slice->from, slice->to))
        g_hash_table_add (running, GINT_TO_POINTER (timeline->jobs[slice->job].task + 1));
    }
  append_row (gantt, (SlGanttRow){ pe, -1, -1, expanded, g_hash_table_size (running) == 0 });
  for (int i = 0; i < host->n_tasks; i++)
    if ((expanded || gantt->frequent[host->tasks[i]]) &&
        g_hash_table_contains (running, GINT_TO_POINTER (host->tasks[i] + 1)))
      append_row (gantt, (SlGanttRow){ pe, host->tasks[i], -1 });
}

static void
append_resource_rows (SlGantt *gantt, SlTimeFrame whole)
{
  const SlTimeline *timeline = gantt->timeline;
  g_autofree gboolean *held = g_new0 (gboolean, timeline->snapshot->n_resources + 1);

  for (int i = 0; i < timeline->n_intervals; i++)
    {
      const SlInterval *interval = &timeline->intervals[i];

      if (interval->kind == SL_INTERVAL_SECTION && timeline->related[interval->job] &&
          sl_gantt_find_row (gantt, interval->job) != NULL &&
          is_in_view (gantt, whole, interval->job, interval->from, interval->to))
        held[interval->resource + 1] = TRUE;
    }
  for (int resource = 0; resource < timeline->snapshot->n_resources; resource++)
    if (held[resource + 1])
      append_row (gantt, (SlGanttRow){ -1, -1, resource });
}

SlGanttRow *
sl_gantt_find_row (const SlGantt *gantt, int job)
{
  int task = gantt->timeline->jobs[job].task;
  int pe = gantt->timeline->snapshot->tasks[task].pe;
  guint row = GPOINTER_TO_UINT (g_hash_table_lookup (gantt->index, GINT_TO_POINTER (task + 1)));

  if (row == 0)
    row = GPOINTER_TO_UINT (g_hash_table_lookup (gantt->index, GINT_TO_POINTER (-(pe + 1))));
  return row > 0 ? &g_array_index (gantt->rows, SlGanttRow, row - 1) : NULL;
}

static int
compare_releases (gconstpointer a, gconstpointer b, gpointer data)
{
  const SlTimeline *timeline = data;
  SlTime first = timeline->jobs[g_array_index (timeline->own, int, *(const int *) a)].release;
  SlTime second = timeline->jobs[g_array_index (timeline->own, int, *(const int *) b)].release;

  return (first > second) - (first < second);
}

/* Jobs that wait at once get a track each. The path has the first, and in print the only one. */
static void
assign_tracks (SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  int n_tracks = gantt->axis.compact ? 1 : MAX_TRACKS;
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));
  g_autofree SlTime *taken = g_new0 (SlTime, (gsize) gantt->rows->len * MAX_TRACKS);

  gantt->tracks = g_new (int, timeline->own->len);
  for (int i = 0; i < (int) timeline->own->len; i++)
    g_array_append_val (order, i);
  g_array_sort_with_data (order, compare_releases, (gpointer) timeline);
  for (guint i = 0; i < order->len; i++)
    {
      int own = g_array_index (order, int, i), job = g_array_index (timeline->own, int, own);
      SlGanttRow *row = sl_gantt_find_row (gantt, job);
      int track = timeline->kinds[job] == SL_JOB_CRITICAL ? 0 : 1;
      SlTime *until;

      gantt->tracks[own] = -1;
      sl_timeline_list_waits (timeline, job, waits);
      if (row == NULL || row->task >= 0 || waits->len == 0 ||
          !sl_chart_shows (gantt->input, SL_OVERLAY_PREEMPTIONS))
        continue;
      until = &taken[(row - sl_gantt_get_row (gantt, 0)) * MAX_TRACKS];
      while (track > 0 && track < n_tracks &&
             until[track] > timeline->jobs[job].release - timeline->activation)
        track++;
      if (track >= n_tracks)
        continue;
      until[track] = g_array_index (waits, SlWait, waits->len - 1).to - timeline->activation;
      gantt->tracks[own] = track;
      row->n_tracks = MAX (row->n_tracks, track + 1);
    }
}

static GHashTable *
index_names (const SlTimeline *timeline)
{
  GHashTable *owners = g_hash_table_new (g_str_hash, g_str_equal);

  for (int job = 0; job < timeline->n_jobs; job++)
    {
      SlSnapshotTask *task = &timeline->snapshot->tasks[timeline->jobs[job].task];
      gpointer owner;
      gboolean known = g_hash_table_lookup_extended (owners, task->name, NULL, &owner);

      g_hash_table_insert (owners, (gpointer) task->name, !known || owner == task ? task : NULL);
    }
  return owners;
}

SlGantt *
sl_gantt_new (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline, const SlAxis *axis,
              const GArray *lanes)
{
  SlTimeFrame whole = sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, input->result));
  SlGantt *gantt = g_new (SlGantt, 1);

  *gantt = (SlGantt){ scene, input, timeline, *axis };
  gantt->rows = g_array_new (FALSE, FALSE, sizeof (SlGanttRow));
  g_array_set_clear_func (gantt->rows, clear_row);
  gantt->index = g_hash_table_new (NULL, NULL);
  gantt->owners = index_names (timeline);
  gantt->frequent = g_new0 (gboolean, timeline->snapshot->n_tasks);
  gantt->shades = g_new0 (guint8, timeline->snapshot->n_tasks);
  gantt->keys = g_array_new (FALSE, FALSE, sizeof (SlGanttKey));
  sl_gantt_find_frequent (gantt);
  for (guint i = 0; i < lanes->len; i++)
    {
      int pe = sl_snapshot_find_pe (timeline->snapshot, g_array_index (lanes, SlId, i));

      if (pe >= 0 && !g_hash_table_contains (gantt->index, GINT_TO_POINTER (-(pe + 1))))
        append_pe_rows (gantt, pe, whole);
    }
  append_resource_rows (gantt, whole);
  sl_gantt_list_bars (gantt);
  assign_tracks (gantt);
  sl_gantt_reserve_arrows (gantt);
  sl_gantt_place_labels (gantt);
  return gantt;
}

void
sl_gantt_free (SlGantt *gantt)
{
  g_array_unref (gantt->rows);
  g_hash_table_unref (gantt->index);
  g_hash_table_unref (gantt->owners);
  g_free (gantt->frequent);
  g_free (gantt->shades);
  g_free (gantt->tracks);
  g_array_unref (gantt->keys);
  g_free (gantt);
}
