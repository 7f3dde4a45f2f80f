/* The priorities of a table's tasks: which way they run, and what stands in for missing ones. */
#include "formats/table/sl-table-import.h"

#include <string.h>

#include "model/sl-can.h"

/* What a cell like "3", "High" or "High (3)" says. */
typedef struct
{
  gboolean numbered;
  gint64 number;
  int level; /* or 0 */
} Rank;

static gboolean
parse_rank (const char *text, Rank *rank)
{
  gsize start = strcspn (text, "0123456789"), length = strspn (text + start, "0123456789");
  g_autofree char *digits = g_strndup (text + start, length);
  g_autofree char *before = g_strndup (text, start);
  g_autofree char *words = g_strconcat (before, text + start + length, NULL);

  *rank = (Rank){ TRUE };
  if (sl_table_parse_integer (text, &rank->number))
    return TRUE;
  rank->level = sl_table_parse_level (words);
  rank->numbered = length > 0;
  if (length > 0 && !sl_amount_parse_integer (digits, &rank->number))
    return FALSE;
  /* As in "Low (-1)", but not in "Low-1" or "Low - 1". */
  if (start > 1 && text[start - 1] == '-' && strchr ("([= ", text[start - 2]))
    rank->number = -rank->number;
  return rank->level > 0;
}

static gboolean
get_rank (const SlTable *table, const SlTableRow *row, Rank *rank)
{
  const char *text = sl_table_get_value (table, row, SL_COLUMN_PRIORITY);

  return text && parse_rank (text, rank);
}

/* By the words that stand beside the numbers. */
static int
direction_of_levels (const SlTable *table, SlImporter *importer)
{
  const int middle = sl_table_parse_level ("medium");
  gint64 least = G_MAXINT64, most = G_MININT64;
  Rank first = { 0 }, rank;
  int direction = 0;

  for (guint r = 0; r < table->rows->len; r++)
    {
      const SlTableRow *row = table->rows->pdata[r];
      int sign;

      if (!get_rank (table, row, &rank) || !rank.numbered)
        continue;
      least = MIN (least, rank.number);
      most = MAX (most, rank.number);
      if (!rank.level)
        continue;
      first = first.level ? first : rank;
      sign = ((rank.level > first.level) - (rank.level < first.level)) *
             ((rank.number > first.number) - (rank.number < first.number));
      if (sign * direction < 0)
        sl_importer_fail (importer, row->line, _ ("The words and the numbers of the priorities disagree."));
      direction = sign ? sign : direction;
    }
  /* One word, as in "1 (highest)", tells by the end at which it stands. */
  if (direction == 0 && first.level)
    return ((first.level > middle) - (first.level < middle)) *
           ((first.number == most) - (first.number == least));
  return direction;
}

/* "255 = lowest" puts the others above it if their numbers are smaller. */
static int
direction_of_anchor (const SlTable *table, SlImporter *importer, const SlHeading *heading)
{
  gboolean smaller = FALSE, larger = FALSE;
  Rank rank;

  for (guint r = 0; r < table->rows->len; r++)
    if (get_rank (table, table->rows->pdata[r], &rank) && rank.numbered)
      {
        smaller |= rank.number < heading->anchor;
        larger |= rank.number > heading->anchor;
      }
  /* 0 and 1 are always the small end. */
  if (smaller && larger && heading->anchor > 1)
    sl_importer_fail (importer, sl_table_get_line (table),
                      _ ("There are priorities on both sides of what “%s” names."),
                      sl_table_get_header (table, SL_COLUMN_PRIORITY));
  return smaller && heading->anchor > 1 ? heading->anchor_rank : -heading->anchor_rank;
}

int
sl_table_stated_direction (const SlTable *table, SlImporter *importer)
{
  const SlHeading *heading = &table->headings[table->index[SL_COLUMN_PRIORITY]];
  int header = heading->anchor_rank ? direction_of_anchor (table, importer, heading) : heading->direction;
  int levels = direction_of_levels (table, importer);

  if (header * levels < 0)
    sl_importer_fail (importer, sl_table_get_line (table),
                      _ ("The words and the numbers of the priorities disagree."));
  if (header == 0 && levels == 0 && table->j1939)
    return -1;
  return header ? header : levels;
}

typedef struct
{
  SlAmount deadline;
  const char *pe;
  Rank rank;
} Urgency;

static int
compare_urgency (gconstpointer a, gconstpointer b)
{
  const Urgency *first = a, *second = b;
  int order = g_strcmp0 (first->pe, second->pe);

  return order ? order : (first->deadline > second->deadline) - (first->deadline < second->deadline);
}

int
sl_table_guess_direction (const SlTable *table, SlImporter *importer)
{
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (Urgency));
  SlColumn pes = table->index[SL_COLUMN_PE] >= 0 || table->of_messages ? SL_COLUMN_PE : SL_COLUMN_NODE;
  int larger = 0, smaller = 0;

  for (guint r = 0; r < table->rows->len; r++)
    {
      const SlTableRow *row = table->rows->pdata[r];
      Urgency task = { .pe = sl_table_get (table, row, pes) };

      if (get_rank (table, row, &task.rank) && task.rank.numbered &&
          (sl_table_get_time (table, importer, row, SL_COLUMN_DEADLINE, &task.deadline) ||
           sl_table_get_time (table, importer, row, SL_COLUMN_PERIOD, &task.deadline) ||
           sl_table_get_time (table, importer, row, SL_COLUMN_MIN_GAP, &task.deadline)))
        g_array_append_val (tasks, task);
    }
  g_array_sort (tasks, compare_urgency);

  /* Pairs at doubling distances see the trend through ties, without comparing all with all. */
  for (guint distance = 1; distance < tasks->len; distance *= 2)
    for (guint i = distance; i < tasks->len; i++)
      {
        const Urgency *urgent = &g_array_index (tasks, Urgency, i - distance);
        const Urgency *relaxed = &g_array_index (tasks, Urgency, i);

        if (g_strcmp0 (urgent->pe, relaxed->pe) == 0 && urgent->deadline < relaxed->deadline)
          {
            larger += urgent->rank.number > relaxed->rank.number;
            smaller += urgent->rank.number < relaxed->rank.number;
          }
      }
  return (2 * larger > 3 * smaller) - (2 * smaller > 3 * larger);
}

static gboolean
runs_downwards (SlTableImport *self)
{
  gboolean smaller = self->importer->options->smaller_is_higher;
  int line = sl_table_get_line (self->table);
  int stated = sl_table_stated_direction (self->table, self->importer), direction;

  if (stated < 0 || (stated > 0 && !smaller))
    return stated < 0;
  direction = stated ? stated : sl_table_guess_direction (self->table, self->importer);
  if (direction < 0 && !smaller)
    sl_importer_warn (
        self->importer, line,
        N_ ("The priorities look inverted: a larger number is read as a higher priority, but the "
            "tasks with short deadlines have the small numbers."));
  else if (direction > 0 && smaller)
    sl_importer_warn (
        self->importer, line,
        N_ ("The priorities look inverted: a smaller number is read as a higher priority, but the "
            "tasks with short deadlines have the large numbers."));
  else if (direction == 0 && !smaller && !self->pasting)
    sl_importer_warn (
        self->importer, line,
        N_ ("The table does not say which way its priorities run. A larger number is read as higher."));
  self->importer->report->looks_inverted = direction != 0 && (direction < 0) != smaller;
  return smaller;
}

static void
read_priorities (SlTableImport *self)
{
  g_autoptr (GPtrArray) numbered = g_ptr_array_new ();
  gint64 least = G_MAXINT64, most = G_MININT64;
  const SlTableRow *worded = NULL;
  gboolean downwards;

  for (guint i = 0; i < self->entries->len; i++)
    {
      SlTableEntry *entry = sl_table_import_entry (self, i);
      const char *text = sl_table_import_cell (self, entry->row, SL_COLUMN_PRIORITY);
      Rank rank;

      if (text == NULL || entry->has_priority)
        continue;
      entry->has_priority = TRUE;
      if (!parse_rank (text, &rank))
        sl_importer_fail (self->importer, entry->row->line, _ ("The priority “%s” is not a whole number."),
                          text);
      entry->task->priority = rank.numbered ? rank.number : rank.level;
      worded = rank.numbered ? worded : entry->row;
      if (!rank.numbered)
        continue;
      least = MIN (least, rank.number);
      most = MAX (most, rank.number);
      g_ptr_array_add (numbered, entry->task);
    }
  if (worded && numbered->len > 0)
    sl_importer_fail (self->importer, worded->line,
                      _ ("Some priorities are words and some are numbers. Give each a number."));

  /* Mirrored within their own range, the numbers cannot overflow. */
  downwards = least < most && runs_downwards (self);
  for (guint i = 0; downwards && i < numbered->len; i++)
    {
      SlTask *task = numbered->pdata[i];

      task->priority = (gint64) ((guint64) most - (guint64) task->priority + (guint64) least);
    }
}

static SlTime
urgency_of (const SlTableImport *self, const SlTableEntry *entry)
{
  SlTime deadline = self->rate_monotonic ? entry->graph->period : sl_graph_deadline (entry->graph);

  return entry->task->deadline == SL_TIME_NONE || self->rate_monotonic
             ? deadline
             : MIN (deadline, entry->task->deadline);
}

static int
compare_entries (gconstpointer a, gconstpointer b, gpointer self)
{
  SlTime first = urgency_of (self, *(SlTableEntry *const *) a),
         second = urgency_of (self, *(SlTableEntry *const *) b);

  return (first > second) - (first < second);
}

/* The priorities on one PE. */
typedef struct
{
  gint64 below; /* the next priority to give is under this */
  gboolean has_given;
  guint n_missing;
  gint64 highest_task, lowest_interrupt;
} Ladder;

static void
assign_missing (SlTableImport *self, GPtrArray *missing, Ladder *ladders)
{
  g_autoptr (GHashTable) waiting = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) tasks = sl_system_rank_tasks (self->importer->system, 0);

  for (guint i = 0; i < missing->len; i++)
    g_hash_table_add (waiting, ((SlTableEntry *) missing->pdata[i])->task);
  for (guint t = 0; t < tasks->len; t++)
    {
      SlTask *task = tasks->pdata[t];
      Ladder *ladder = &ladders[task->pe];

      if (g_hash_table_contains (waiting, task))
        ladder->n_missing++;
      else
        {
          ladder->below = ladder->has_given ? MIN (ladder->below, task->priority) : task->priority;
          ladder->has_given = TRUE;
        }
    }

  g_ptr_array_sort_with_data (missing, compare_entries, self);
  for (guint i = 0; i < missing->len; i++)
    {
      const SlTableEntry *entry = missing->pdata[i];
      Ladder *ladder = &ladders[entry->task->pe];

      if (ladder->has_given)
        sl_importer_warn (self->importer, entry->row->line,
                          N_ ("Tasks with no priority are put below those on their PE that have one."));
      else if (self->rate_monotonic)
        sl_importer_note (self->importer,
                          N_ ("Priorities are assigned by period: the shortest gets the highest."));
      else if (ladder->n_missing > 1)
        sl_importer_warn (self->importer, sl_table_get_line (self->table),
                          N_ ("Missing priorities are assigned by deadline: the shortest gets the highest."));
      ladder->below -= ladder->below > -G_MAXINT64;
      entry->task->priority = ladder->has_given ? ladder->below : MAX (ladder->n_missing, 1);
      ladder->n_missing -= ladder->n_missing > 0;
    }
}

/* Interrupts are often numbered apart from the tasks, and go first whatever their numbers. */
static void
lift_interrupts (SlTableImport *self, Ladder *ladders)
{
  g_autoptr (GPtrArray) tasks = sl_system_rank_tasks (self->importer->system, 0);

  for (SlId id = 0; id < sl_system_id_limit (self->importer->system); id++)
    ladders[id] = (Ladder){ .highest_task = G_MININT64, .lowest_interrupt = G_MAXINT64 };
  for (guint t = 0; t < tasks->len; t++)
    {
      const SlTask *task = tasks->pdata[t];

      if (task->interrupt)
        ladders[task->pe].lowest_interrupt = MIN (ladders[task->pe].lowest_interrupt, task->priority);
      else
        ladders[task->pe].highest_task = MAX (ladders[task->pe].highest_task, task->priority);
    }
  for (guint t = 0; t < tasks->len; t++)
    {
      SlTask *task = tasks->pdata[t];
      const Ladder *ladder = &ladders[task->pe];

      if (!task->interrupt || ladder->lowest_interrupt > ladder->highest_task ||
          ladder->highest_task > G_MAXINT32 || ladder->lowest_interrupt < G_MININT32 ||
          task->priority > G_MAXINT32)
        continue;
      task->priority += ladder->highest_task - ladder->lowest_interrupt + 1;
      sl_importer_note (self->importer,
                        N_ ("Interrupts keep their order, and are put above the other tasks."));
    }
}

void
sl_table_import_priorities (SlTableImport *self)
{
  const SlSystem *system = self->importer->system;
  g_autofree Ladder *ladders = g_new0 (Ladder, sl_system_id_limit (system));
  g_autoptr (GPtrArray) missing = g_ptr_array_new ();

  for (guint i = 0; i < self->entries->len; i++)
    {
      SlTableEntry *entry = sl_table_import_entry (self, i);

      entry->has_priority = sl_can_task_priority (system, entry->task, &entry->task->priority);
      if (entry->has_priority && sl_table_import_cell (self, entry->row, SL_COLUMN_PRIORITY))
        sl_importer_warn (
            self->importer, entry->row->line,
            N_ ("The identifiers decide arbitration, and the priorities beside them are not used."));
    }
  read_priorities (self);
  for (guint i = 0; i < self->entries->len; i++)
    {
      SlTableEntry *entry = sl_table_import_entry (self, i);
      const SlPe *pe = sl_system_get_pe (system, entry->task->pe);

      if (entry->is_new && !entry->has_priority &&
          (!pe || pe->policy != SL_POLICY_EDF || entry->task->interrupt))
        g_ptr_array_add (missing, entry);
    }
  assign_missing (self, missing, ladders);
  if (self->table->index[SL_COLUMN_INTERRUPT] >= 0 && !self->table->exported)
    lift_interrupts (self, ladders);
}
