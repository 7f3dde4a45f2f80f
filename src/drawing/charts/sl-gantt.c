#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

#define MAX_TRACKS 4
#define TRACK_PITCH 8

static void
clear_row (gpointer row)
{
  g_array_unref (((SlGanttRow *) row)->slices);
  g_array_unref (((SlGanttRow *) row)->arrows);
}

static void
append_row (SlGantt *gantt, int pe, int task, gboolean expanded)
{
  SlGanttRow row = { pe, task, expanded, .slices = g_array_new (FALSE, FALSE, sizeof (int)),
                     .arrows = g_array_new (FALSE, FALSE, sizeof (SlRect)) };

  g_array_append_val (gantt->rows, row);
  g_hash_table_insert (gantt->index, GINT_TO_POINTER (task >= 0 ? task + 1 : -(pe + 1)),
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

/* Tasks with no job in the schedule would be empty lanes. */
static void
append_task_rows (SlGantt *gantt, int pe)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotPe *host = &timeline->snapshot->pes[pe];
  g_autoptr (GHashTable) running = g_hash_table_new (NULL, NULL);

  for (int i = timeline->pe_start[pe]; i < timeline->pe_start[pe + 1]; i++)
    g_hash_table_add (
        running, GINT_TO_POINTER (timeline->jobs[timeline->slices[timeline->pe_slices[i]].job].task + 1));
  for (int i = 0; i < host->n_tasks; i++)
    if (g_hash_table_contains (running, GINT_TO_POINTER (host->tasks[i] + 1)))
      append_row (gantt, pe, host->tasks[i], FALSE);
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
compare_releases (gconstpointer a, gconstpointer b, gpointer jobs)
{
  SlTime first = ((const SlJob *) jobs)[*(const int *) a].release;
  SlTime second = ((const SlJob *) jobs)[*(const int *) b].release;

  return (first > second) - (first < second);
}

/* Jobs that wait at once get a track each. The path never waits twice at once, and has the first. */
static void
assign_tracks (SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  int n_own = timeline->snapshot->graphs[timeline->graph].n_tasks;
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));
  g_autofree SlTime *taken = g_new0 (SlTime, (gsize) gantt->rows->len * MAX_TRACKS);

  gantt->tracks = g_new (int, n_own);
  for (int job = timeline->first_own; job < timeline->first_own + n_own; job++)
    g_array_append_val (order, job);
  g_array_sort_with_data (order, compare_releases, (gpointer) timeline->jobs);
  for (guint i = 0; i < order->len; i++)
    {
      int job = g_array_index (order, int, i);
      SlGanttRow *row = sl_gantt_find_row (gantt, job);
      gboolean critical = timeline->kinds[job] == SL_JOB_CRITICAL;
      int track = critical ? 0 : 1;
      SlTime *until;

      gantt->tracks[job - timeline->first_own] = -1;
      sl_timeline_list_waits (timeline, job, waits);
      if (row == NULL || row->task >= 0 || waits->len == 0)
        continue;
      until = &taken[(row - &g_array_index (gantt->rows, SlGanttRow, 0)) * MAX_TRACKS];
      while (!critical && track < MAX_TRACKS &&
             until[track] > timeline->jobs[job].release - timeline->activation)
        track++;
      if (track == MAX_TRACKS)
        continue;
      until[track] = g_array_index (waits, SlWait, waits->len - 1).to - timeline->activation;
      gantt->tracks[job - timeline->first_own] = track;
      row->n_tracks = MAX (row->n_tracks, track + 1);
    }
}

static void
place_rows (SlGantt *gantt)
{
  double y = gantt->top;

  for (guint i = 0; i < gantt->rows->len; i++)
    {
      SlGanttRow *row = &g_array_index (gantt->rows, SlGanttRow, i);

      row->top = y;
      row->bar_top = y + (row->task >= 0 ? 10 : 21);
      row->bar_height = row->task >= 0 ? 16 : 28;
      if (row->expanded)
        y += 26;
      else
        y = row->bar_top + row->bar_height + 10 + row->n_tracks * TRACK_PITCH;
      row->bottom = y;
    }
  gantt->bottom = y;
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
sl_gantt_new (SlScene *scene, const SlTimeline *timeline, const SlAxis *axis, const GArray *lanes,
              const GArray *expanded, double top)
{
  SlGantt *gantt = g_new (SlGantt, 1);

  *gantt = (SlGantt){ scene, timeline, *axis, .top = top };
  gantt->rows = g_array_new (FALSE, FALSE, sizeof (SlGanttRow));
  g_array_set_clear_func (gantt->rows, clear_row);
  gantt->index = g_hash_table_new (NULL, NULL);
  gantt->owners = index_names (timeline);
  for (guint i = 0; i < lanes->len; i++)
    {
      SlId id = g_array_index (lanes, SlId, i);
      int pe = sl_snapshot_find_pe (timeline->snapshot, id);

      if (pe < 0 || g_hash_table_contains (gantt->index, GINT_TO_POINTER (-(pe + 1))))
        continue;
      append_row (gantt, pe, -1, holds_id (expanded, id));
      if (holds_id (expanded, id))
        append_task_rows (gantt, pe);
    }
  for (int i = 0; i < timeline->n_slices && timeline->slices[i].from <= axis->to; i++)
    if (timeline->slices[i].to >= axis->from)
      {
        SlGanttRow *row = sl_gantt_find_row (gantt, timeline->slices[i].job);

        if (row != NULL)
          g_array_append_val (row->slices, i);
      }
  assign_tracks (gantt);
  place_rows (gantt);
  return gantt;
}

void
sl_gantt_free (SlGantt *gantt)
{
  g_array_unref (gantt->rows);
  g_hash_table_unref (gantt->index);
  g_hash_table_unref (gantt->owners);
  g_free (gantt->tracks);
  g_free (gantt);
}

static void
add_pe_heading (const SlGantt *gantt, const SlGanttRow *row, gboolean expandable)
{
  const SlTheme *theme = sl_scene_get_theme (gantt->scene);
  const SlSnapshotPe *pe = &gantt->timeline->snapshot->pes[row->pe];
  SlFont font = { .size = SL_CHART_TEXT_SIZE, .bold = TRUE, .color = theme->ink };
  const char *policy = sl_policy_describe (pe->policy);
  g_autofree char *tooltip = g_strconcat (pe->name, "\n", policy, NULL);
  double y = row->top + (row->expanded ? 14 : 18);
  SlPoint open[] = { { 1, y - 2 }, { 5, y + 2 }, { 9, y - 2 } };
  SlPoint closed[] = { { 3, y - 4 }, { 7, y }, { 3, y + 4 } };

  sl_chart_add_rule (gantt->scene, 0, row->top, gantt->axis.x + gantt->axis.width, row->top,
                     &(SlPen){ .stroke = theme->border, .width = 1 });
  if (expandable)
    sl_scene_add_line (gantt->scene, row->expanded ? open : closed, 3,
                       &(SlPen){ .stroke = theme->dim_ink, .width = 1.5 });
  sl_scene_add_rect (gantt->scene, (SlRect){ 14, y - 6, 4, row->expanded ? 12 : 30 }, 2,
                     &(SlPen){ .fill = sl_theme_series (theme, row->pe) });
  font.max_width = gantt->axis.x - 32;
  sl_chart_add_label (gantt->scene, 24, y, pe->name, &font);
  font = (SlFont){ .size = SL_CHART_SMALL_SIZE, .color = theme->dim_ink, .max_width = font.max_width };
  if (!row->expanded)
    sl_chart_add_label (gantt->scene, 24, y + 18, policy, &font);
  sl_scene_add_region (gantt->scene, &(SlRegion){ SL_ROLE_LANE,
                                                  pe->id,
                                                  row->expanded,
                                                  { 0, row->top, gantt->axis.x - 4, row->bottom - row->top },
                                                  .tooltip = tooltip });
}

static void
add_task_heading (const SlGantt *gantt, const SlGanttRow *row)
{
  const SlTheme *theme = sl_scene_get_theme (gantt->scene);
  const SlSnapshot *snapshot = gantt->timeline->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[row->task];
  SlFont font = { .size = SL_CHART_SMALL_SIZE, .color = theme->ink, .max_width = gantt->axis.x - 32 };
  g_autofree char *name = sl_chart_format_task (snapshot, row->task);
  g_autofree char *priority = g_strdup_printf ("%" G_GINT64_FORMAT, task->priority);
  g_autofree char *tooltip = g_strdup_printf (_ ("%s\nPriority %s"), name, priority);

  sl_chart_add_rule (gantt->scene, 24, row->top, gantt->axis.x + gantt->axis.width, row->top,
                     &(SlPen){ .stroke = theme->grid, .width = 1 });
  font.bold = task->graph == gantt->timeline->graph;
  sl_chart_add_label (gantt->scene, 24, row->top + 10, task->name, &font);
  font = (SlFont){ .size = SL_CHART_SMALL_SIZE - 1, .color = theme->dim_ink, .max_width = font.max_width };
  sl_chart_add_label (gantt->scene, 24, row->top + 27, snapshot->graphs[task->graph].name, &font);
  sl_scene_add_region (gantt->scene,
                       &(SlRegion){ SL_ROLE_TASK,
                                    task->id,
                                    -1,
                                    { 20, row->top, gantt->axis.x - 24, row->bottom - row->top },
                                    .tooltip = tooltip });
}

void
sl_gantt_add_headings (const SlGantt *gantt, gboolean expandable)
{
  for (guint i = 0; i < gantt->rows->len; i++)
    {
      const SlGanttRow *row = &g_array_index (gantt->rows, SlGanttRow, i);

      if (row->task >= 0)
        add_task_heading (gantt, row);
      else
        add_pe_heading (gantt, row, expandable);
    }
}

static void
reserve_above (const SlGanttRow *row, double from, double to)
{
  SlRect room = { from - 1, row->bar_top - 20, to - from + 2, 20 };

  g_array_append_val (row->arrows, room);
}

/* From the finish of a job to the release of its successor. One that is not the last to finish
 * runs along the successor's lane until then. */
static void
add_arrow (const SlGantt *gantt, int from, int to, gboolean critical)
{
  const SlTheme *theme = sl_scene_get_theme (gantt->scene);
  const SlAxis *axis = &gantt->axis;
  const SlGanttRow *source = sl_gantt_find_row (gantt, from);
  const SlGanttRow *target = sl_gantt_find_row (gantt, to);
  SlTime finish = gantt->timeline->jobs[from].finish;
  SlTime release = gantt->timeline->jobs[to].release;
  SlPen pen = { .stroke = critical ? theme->critical : theme->dim_ink, .width = critical ? 2 : 1 };
  double x = sl_axis_x (axis, MAX (finish, axis->from));
  gboolean down;
  SlPoint tip;
  double bend;

  if (source == NULL || target == NULL || finish > axis->to || release < axis->from)
    return;
  /* A job that takes over at once in the same lane needs no arrow. */
  if (source == target && finish == gantt->timeline->jobs[to].start)
    return;
  down = source->top <= target->top;
  tip.x = sl_axis_x (axis, MIN (release, axis->to));
  tip.y = down ? target->bar_top - 1 : target->bar_top + target->bar_height + 1;
  bend = tip.y + (down ? -9 : 9);
  if (source == target)
    x = MAX (axis->x, MIN (x, tip.x - 9));
  if (down)
    reserve_above (target, source == target ? x : tip.x, tip.x);
  else
    reserve_above (source, x, x);
  if (finish >= axis->from)
    sl_chart_add_rule (gantt->scene, x,
                       source->bar_top + (source->top < target->top ? source->bar_height - 1 : 1), x, bend,
                       &pen);
  if (x < tip.x)
    sl_chart_add_rule (gantt->scene, x, bend, tip.x, bend, &pen);
  if (release > axis->to)
    return;
  sl_chart_add_rule (gantt->scene, tip.x, bend, tip.x, (bend + tip.y) / 2, &pen);
  sl_scene_add_arrowhead (gantt->scene, (SlPoint){ tip.x, bend }, tip, critical ? 8 : 6, pen.stroke);
}

void
sl_gantt_add_arrows (const SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshotGraph *graph = &timeline->snapshot->graphs[timeline->graph];

  for (gboolean critical = FALSE; critical <= TRUE; critical++)
    for (int i = 0; i < graph->n_tasks; i++)
      {
        const SlSnapshotTask *task = &timeline->snapshot->tasks[graph->first_task + i];
        int job = timeline->first_own + i;

        for (int j = 0; j < task->n_predecessors; j++)
          {
            int from = timeline->first_own + task->predecessors[j] - graph->first_task;

            if (critical ==
                (timeline->kinds[job] == SL_JOB_CRITICAL && timeline->jobs[job].released_by == from))
              add_arrow (gantt, from, job, critical);
          }
      }
}
