/* The labels of the bars in a schedule diagram. Every job that matters gets its name inside its bar, beside
 * it or above it, and where there is no room for that, a numbered key. */
#include "drawing/charts/sl-gantt.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

#define PADDING 3
#define MAX_KEYS 30
#define KEY_WIDTH 8
/* So many jobs of one task may have their key above them. */
#define MAX_KEYS_ABOVE 4
/* How far a key may stand from its bar, and how far from any other bar a name that stands beside its own. */
#define MAX_SHIFT 36
#define SEPARATION 12

/* The bars of one lane while they are labelled. */
typedef struct
{
  SlGantt *gantt;
  SlGanttRow *row;
  GPtrArray *order;  /* SlGanttBar, the most important first */
  GHashTable *jobs;  /* those that have a label, plus 1 */
  GHashTable *tasks; /* likewise */
} Lane;

static int
get_task (const Lane *lane, const SlGanttBar *bar)
{
  return lane->gantt->timeline->jobs[bar->job].task;
}

/* A rival whose name another task has too is known only with its graph. */
static char *
name_bar (const Lane *lane, const SlGanttBar *bar)
{
  const SlTimeline *timeline = lane->gantt->timeline;
  const SlSnapshotTask *task = sl_timeline_get_task (timeline, bar->job);

  if (task->graph != timeline->graph && g_hash_table_lookup (lane->gantt->owners, task->name) == NULL)
    return sl_chart_format_task (timeline->snapshot, get_task (lane, bar));
  return g_strdup (task->name);
}

static double
measure (const Lane *lane, const SlGanttBar *bar, SlLabelPlace place, const char *text, double size)
{
  SlFont font = sl_gantt_get_label_font (lane->gantt, bar, place, size);

  return sl_text_measure (text, &font).width;
}

static gboolean
set_label (SlGanttBar *bar, SlLabelPlace place, const char *text, double x, double size)
{
  bar->place = place;
  bar->label = g_strdup (text);
  bar->label_x = x;
  bar->label_size = size;
  return TRUE;
}

static void
note_label (Lane *lane, const SlGanttBar *bar)
{
  g_hash_table_add (lane->jobs, GINT_TO_POINTER (bar->job + 1));
  g_hash_table_add (lane->tasks, GINT_TO_POINTER (get_task (lane, bar) + 1));
}

/* Every job that matters needs a label, and so does every stretch of a rival that has room for a key. */
static gboolean
is_due (const Lane *lane, const SlGanttBar *bar)
{
  return bar->kind != SL_JOB_OTHER && bar->place == SL_LABEL_NONE &&
         ((bar->kind < SL_JOB_OWN && bar->width >= KEY_WIDTH) ||
          !g_hash_table_contains (lane->jobs, GINT_TO_POINTER (bar->job + 1)));
}

static gboolean
try_inside (const Lane *lane, SlGanttBar *bar, const char *text, double size, double padding)
{
  return measure (lane, bar, SL_LABEL_INSIDE, text, size) <= bar->width - padding &&
         set_label (bar, SL_LABEL_INSIDE, text, bar->x + bar->width / 2, size);
}

/* With a line break at the space nearest to the middle, if there is one. */
static char *
break_in_two (const char *name)
{
  char *text = g_strdup (name);
  char *middle = text + strlen (text) / 2;
  char *best = NULL;

  for (char *space = strchr (text, ' '); space != NULL; space = strchr (space + 1, ' '))
    if (best == NULL || ABS (space - middle) < ABS (best - middle))
      best = space;
  if (best != NULL)
    *best = '\n';
  return text;
}

static gboolean
name_inside (const Lane *lane, SlGanttBar *bar)
{
  gboolean compact = lane->gantt->axis.compact;
  g_autofree char *name = bar->width > 2 * PADDING ? name_bar (lane, bar) : NULL;
  g_autofree char *broken = name != NULL && !compact && lane->row->resource < 0 ? break_in_two (name) : NULL;

  return name != NULL && ((!compact && try_inside (lane, bar, name, SL_CHART_SMALL_SIZE, 2 * PADDING)) ||
                          try_inside (lane, bar, name, SL_CHART_TINY_SIZE, PADDING) ||
                          (broken != NULL && try_inside (lane, bar, broken, SL_CHART_TINY_SIZE, PADDING)));
}

static gboolean
take (const Lane *lane, GArray *taken, double middle, double width)
{
  const SlAxis *axis = &lane->gantt->axis;
  SlGanttSpan span = { middle - width / 2, middle + width / 2 };

  if (span.from < axis->x - 2 || span.to > axis->x + axis->width + 2)
    return FALSE;
  for (guint i = 0; i < taken->len; i++)
    {
      const SlGanttSpan *other = &g_array_index (taken, SlGanttSpan, i);
      /* A key close to a name would be read as part of it. */
      double gap = MAX (width, other->to - other->from) > 2 * KEY_WIDTH && other->to - other->from > PADDING
                       ? 3 * PADDING
                       : PADDING;

      if (span.from < other->to + gap && other->from < span.to + gap)
        return FALSE;
    }
  g_array_append_val (taken, span);
  return TRUE;
}

static gboolean
name_beside (const Lane *lane, SlGanttBar *bar)
{
  const SlGanttBar *bars = (const SlGanttBar *) lane->row->bars->data;
  g_autofree char *name = name_bar (lane, bar);
  double width = measure (lane, bar, SL_LABEL_BESIDE, name, SL_CHART_TINY_SIZE), reach = PADDING + width;
  double right = bar->x + bar->width + PADDING + width / 2, left = bar->x - PADDING - width / 2;

  if ((bar == &bars[lane->row->bars->len - 1] || bar[1].x >= bar->x + bar->width + reach + SEPARATION) &&
      take (lane, lane->row->among, right, width))
    return set_label (bar, SL_LABEL_BESIDE, name, right, SL_CHART_TINY_SIZE);
  return (bar == bars || bar[-1].x + bar[-1].width <= bar->x - reach - SEPARATION) &&
         take (lane, lane->row->among, left, width) &&
         set_label (bar, SL_LABEL_BESIDE, name, left, SL_CHART_TINY_SIZE);
}

/* As near as it can be, and at most @reach beyond standing over the bar. */
static gboolean
try_above (const Lane *lane, SlGanttBar *bar, const char *text, int reach)
{
  double width = measure (lane, bar, SL_LABEL_ABOVE, text, SL_CHART_TINY_SIZE);

  for (int shift = 0; shift <= (int) (width / 2) + reach; shift += 2)
    for (int side = -1; side <= 1; side += 2)
      {
        double x = bar->x + bar->width / 2 + side * shift;

        if (take (lane, lane->row->above, x, width))
          return set_label (bar, SL_LABEL_ABOVE, text, x, SL_CHART_TINY_SIZE);
      }
  return FALSE;
}

/* Names above the due jobs of at least this kind: all of them, or none, so that keys have the room. */
static gboolean
name_all_above (Lane *lane, SlJobKind least)
{
  g_autoptr (GPtrArray) named = g_ptr_array_new ();
  g_autoptr (GHashTable) jobs = g_hash_table_new (NULL, NULL);
  guint n_taken = lane->row->above->len;
  gboolean fits = TRUE;

  for (guint i = 0; i < lane->order->len && fits; i++)
    {
      SlGanttBar *bar = lane->order->pdata[i];
      g_autofree char *name = NULL;

      if (bar->kind < least || !is_due (lane, bar) ||
          !g_hash_table_add (jobs, GINT_TO_POINTER (bar->job + 1)))
        continue;
      name = name_bar (lane, bar);
      fits = try_above (lane, bar, name, 8);
      g_ptr_array_add (named, bar);
    }
  for (guint i = 0; i < named->len; i++)
    {
      SlGanttBar *bar = named->pdata[i];

      if (fits)
        note_label (lane, bar);
      else
        {
          bar->place = SL_LABEL_NONE;
          g_clear_pointer (&bar->label, g_free);
        }
    }
  if (!fits)
    g_array_set_size (lane->row->above, n_taken);
  return fits;
}

static void
key_task (Lane *lane, const SlGanttBar *first, guint most_above)
{
  GArray *keys = lane->gantt->keys;
  SlGanttKey key = { get_task (lane, first), first->kind };
  g_autofree char *text = NULL;
  guint number = 0, n_above = 0;
  gboolean used = FALSE;

  while (number < keys->len && g_array_index (keys, SlGanttKey, number).task != key.task)
    number++;
  text = g_strdup_printf ("%u", number + 1);
  for (guint i = 0; i < lane->order->len; i++)
    {
      SlGanttBar *bar = lane->order->pdata[i];

      if (get_task (lane, bar) == key.task && bar->place == SL_LABEL_NONE && bar->kind != SL_JOB_OTHER &&
          (try_inside (lane, bar, text, SL_CHART_TINY_SIZE, 1) ||
           (is_due (lane, bar) && n_above++ < most_above && try_above (lane, bar, text, MAX_SHIFT))))
        {
          note_label (lane, bar);
          used = TRUE;
        }
    }
  if (used && number == keys->len)
    g_array_append_val (keys, key);
}

/* A task that is still to be labelled. */
typedef struct
{
  int task;
  SlJobKind kind;
  double width; /* of all its bars */
} Due;

static int
compare_due (gconstpointer a, gconstpointer b)
{
  const Due *first = a, *second = b;

  return first->kind != second->kind ? (int) second->kind - (int) first->kind
                                     : (int) lround (second->width * 8) - (int) lround (first->width * 8);
}

/* The Due of a lane, the most important first. */
static GArray *
list_due (const Lane *lane)
{
  g_autoptr (GHashTable) places = g_hash_table_new (NULL, NULL);
  GArray *due = g_array_new (FALSE, FALSE, sizeof (Due));

  for (guint i = 0; i < lane->order->len; i++)
    {
      const SlGanttBar *bar = lane->order->pdata[i];
      guint place =
          GPOINTER_TO_UINT (g_hash_table_lookup (places, GINT_TO_POINTER (get_task (lane, bar) + 1)));

      if (!is_due (lane, bar))
        continue;
      if (place == 0)
        {
          place = g_array_append_vals (due, &(Due){ get_task (lane, bar), bar->kind }, 1)->len;
          g_hash_table_insert (places, GINT_TO_POINTER (get_task (lane, bar) + 1), GUINT_TO_POINTER (place));
        }
      g_array_index (due, Due, place - 1).width += bar->width;
    }
  g_array_sort (due, compare_due);
  return due;
}

/* The numbers rise from left to right. Of more tasks than there are keys, a few that take most time get one.
 */
static void
key_the_rest (Lane *lane)
{
  g_autoptr (GHashTable) chosen = g_hash_table_new (NULL, NULL), left_out = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) due = list_due (lane);
  guint n_free = MAX_KEYS - MIN (lane->gantt->keys->len, MAX_KEYS);
  gboolean crowded = due->len > n_free;

  for (guint i = 0; i < due->len; i++)
    if (!crowded || i < n_free / 3 || g_array_index (due, Due, i).kind >= SL_JOB_BLOCKS)
      g_hash_table_add (chosen, GINT_TO_POINTER (g_array_index (due, Due, i).task + 1));
  for (guint i = 0; i < lane->row->bars->len; i++)
    {
      const SlGanttBar *bar = &g_array_index (lane->row->bars, SlGanttBar, i);
      gpointer task = GINT_TO_POINTER (get_task (lane, bar) + 1);

      if (is_due (lane, bar) && g_hash_table_remove (chosen, task))
        key_task (lane, bar, crowded ? 1 : MAX_KEYS_ABOVE);
      if (is_due (lane, bar) && !g_hash_table_contains (lane->tasks, task) && lane->row->resource < 0)
        g_hash_table_add (left_out, task);
    }
  lane->gantt->n_unnamed += (int) g_hash_table_size (left_out);
}

static int
compare_importance (gconstpointer a, gconstpointer b)
{
  const SlGanttBar *first = *(SlGanttBar *const *) a, *second = *(SlGanttBar *const *) b;

  if (first->kind != second->kind)
    return (int) second->kind - (int) first->kind;
  /* Widths that differ only by rounding count as the same. */
  return (int) lround (second->width * 8) - (int) lround (first->width * 8);
}

static gboolean
needs_room_above (const Lane *lane)
{
  for (guint i = 0; i < lane->order->len; i++)
    if (is_due (lane, lane->order->pdata[i]) &&
        ((const SlGanttBar *) lane->order->pdata[i])->width < KEY_WIDTH)
      return TRUE;
  return !lane->gantt->axis.compact;
}

static void
label_lane (SlGantt *gantt, SlGanttRow *row)
{
  g_autoptr (GPtrArray) order = g_ptr_array_new ();
  g_autoptr (GHashTable) jobs = g_hash_table_new (NULL, NULL), tasks = g_hash_table_new (NULL, NULL);
  Lane lane = { gantt, row, order, jobs, tasks };

  for (guint i = 0; i < row->bars->len; i++)
    g_ptr_array_add (order, &g_array_index (row->bars, SlGanttBar, i));
  g_ptr_array_sort (order, compare_importance);
  for (guint i = 0; i < order->len; i++)
    if (name_inside (&lane, order->pdata[i]))
      note_label (&lane, order->pdata[i]);
  if (!gantt->axis.compact && name_all_above (&lane, SL_JOB_DELAYS))
    return;
  for (guint i = 0; i < order->len; i++)
    if (is_due (&lane, order->pdata[i]) && name_beside (&lane, order->pdata[i]))
      note_label (&lane, order->pdata[i]);
  if (needs_room_above (&lane) && !name_all_above (&lane, SL_JOB_DELAYS) && !gantt->axis.compact &&
      !name_all_above (&lane, SL_JOB_BLOCKS))
    name_all_above (&lane, SL_JOB_CRITICAL);
  key_the_rest (&lane);
}

static void
label_bands (SlGantt *gantt, SlGanttRow *row)
{
  for (guint i = 0; i < row->bars->len; i++)
    {
      SlGanttBar *band = &g_array_index (row->bars, SlGanttBar, i);
      g_autofree char *work = sl_chart_format_bound (band->work, gantt->axis.unit);
      g_autofree char *count = g_strdup_printf (ngettext ("%d job", "%d jobs", band->n_jobs), band->n_jobs);
      /* Translators: like "102 jobs, 1.8 ms in all". */
      g_autofree char *text = g_strdup_printf (_ ("%s, %s in all"), count, work);

      if (band->n_jobs > 1 && !try_inside (&(Lane){ gantt }, band, text, SL_CHART_TINY_SIZE, PADDING))
        try_inside (&(Lane){ gantt }, band, count, SL_CHART_TINY_SIZE, PADDING);
    }
}

void
sl_gantt_place_labels (SlGantt *gantt)
{
  for (guint r = 0; r < gantt->rows->len; r++)
    {
      SlGanttRow *row = sl_gantt_get_row (gantt, r);

      (row->task >= 0 ? label_bands : label_lane) (gantt, row);
      for (guint i = 0; i < row->bars->len; i++)
        row->has_labels_above |= g_array_index (row->bars, SlGanttBar, i).place == SL_LABEL_ABOVE;
    }
}
