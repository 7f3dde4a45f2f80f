/* A system as a task table: a row for each task, with the figures of its graph and its PE beside it.
 * What no task's row can carry gets a row without a task. */
#include "formats/table/sl-table-write.h"

#include <string.h>

#include "formats/table/sl-column.h"

static const SlColumn order[] = {
  SL_COLUMN_GRAPH,        SL_COLUMN_TASK,          SL_COLUMN_PE,           SL_COLUMN_PRIORITY,
  SL_COLUMN_BCET,         SL_COLUMN_WCET,          SL_COLUMN_PERIOD,       SL_COLUMN_JITTER,
  SL_COLUMN_DEADLINE,     SL_COLUMN_TASK_DEADLINE, SL_COLUMN_PREDECESSORS, SL_COLUMN_ACTIVATION,
  SL_COLUMN_SCHEDULING,   SL_COLUMN_PE_KIND,       SL_COLUMN_LINKS,        SL_COLUMN_BITRATE,
  SL_COLUMN_DATA_BITRATE, SL_COLUMN_PAYLOAD,       SL_COLUMN_FRAME,        SL_COLUMN_PINNED,
  SL_COLUMN_DESCRIPTION,  SL_COLUMN_SYSTEM,        SL_COLUMN_LEFT_OUT,
};

typedef struct
{
  char *cells[SL_N_COLUMNS];
} Row;

typedef struct
{
  const SlSystem *system;
  GPtrArray *rows;
  GHashTable *lists; /* SlId -> GString: a task's predecessors, or a PE's links */
} Writer;

static void
free_row (gpointer data)
{
  for (int i = 0; i < SL_N_COLUMNS; i++)
    g_free (((Row *) data)->cells[i]);
  g_free (data);
}

static void
free_list (gpointer list)
{
  g_string_free (list, TRUE);
}

static Row *
add_row (Writer *self)
{
  Row *row = g_new0 (Row, 1);

  g_ptr_array_add (self->rows, row);
  return row;
}

/* The apostrophe keeps a spreadsheet from running a name as a formula; the reader drops it. */
static void
set_text (Row *row, SlColumn column, const char *text)
{
  if (text && *text)
    row->cells[column] = g_strconcat (strchr ("=+-@'", *text) ? "'" : "", text, NULL);
}

static void
set_number (Row *row, SlColumn column, gint64 number, gboolean wanted)
{
  if (wanted)
    row->cells[column] = g_strdup_printf ("%" G_GINT64_FORMAT, number);
}

static void
append_quoted (GString *out, const char *text)
{
  gboolean quoted = *text && (strpbrk (text, ",;|\"\t\n\r") || g_unichar_isspace (g_utf8_get_char (text)) ||
                              g_unichar_isspace (g_utf8_get_char (g_utf8_prev_char (text + strlen (text)))));

  g_string_append (out, quoted ? "\"" : "");
  for (const char *p = text; *p; p++)
    if (*p == '"')
      g_string_append (out, "\"\"");
    else
      g_string_append_c (out, *p);
  g_string_append (out, quoted ? "\"" : "");
}

static void
add_to_list (Writer *self, SlId owner, const char *name)
{
  GString *list = g_hash_table_lookup (self->lists, GUINT_TO_POINTER (owner));

  if (list)
    g_string_append (list, "; ");
  else
    g_hash_table_insert (self->lists, GUINT_TO_POINTER (owner), list = g_string_new (NULL));
  append_quoted (list, name);
}

static void
take_list (Writer *self, Row *row, SlColumn column, SlId owner)
{
  const GString *list = g_hash_table_lookup (self->lists, GUINT_TO_POINTER (owner));

  set_text (row, column, list ? list->str : NULL);
  g_hash_table_remove (self->lists, GUINT_TO_POINTER (owner));
}

static void
set_pe (Writer *self, Row *row, const SlPe *pe)
{
  set_text (row, SL_COLUMN_PE, pe->name);
  set_text (row, SL_COLUMN_SCHEDULING, sl_policy_preempts (pe->policy) ? "preemptive" : "non-preemptive");
  set_text (row, SL_COLUMN_PE_KIND, pe->bus ? "bus" : "processor");
  set_number (row, SL_COLUMN_BITRATE, pe->bitrate, pe->bitrate > 0);
  set_number (row, SL_COLUMN_DATA_BITRATE, pe->data_bitrate, pe->data_bitrate > 0);
  take_list (self, row, SL_COLUMN_LINKS, pe->id);
}

static void
set_graph (Row *row, const SlGraph *graph)
{
  set_text (row, SL_COLUMN_GRAPH, graph->name);
  set_text (row, SL_COLUMN_ACTIVATION, graph->sporadic ? "sporadic" : "periodic");
  set_number (row, SL_COLUMN_PERIOD, graph->period, TRUE);
  set_number (row, SL_COLUMN_JITTER, graph->jitter, TRUE);
  set_number (row, SL_COLUMN_DEADLINE, graph->deadline, graph->deadline != SL_TIME_NONE);
}

static void
add_task (Writer *self, const SlGraph *graph, const SlTask *task)
{
  static const char *const frames[] = { "standard", "extended", "fd", "fd-extended" };
  Row *row = add_row (self);

  set_graph (row, graph);
  if (task->pe)
    set_pe (self, row, sl_system_get_pe (self->system, task->pe));
  set_text (row, SL_COLUMN_TASK, task->name);
  set_number (row, SL_COLUMN_PRIORITY, task->priority, TRUE);
  set_number (row, SL_COLUMN_BCET, task->bcet, TRUE);
  set_number (row, SL_COLUMN_WCET, task->wcet, TRUE);
  set_number (row, SL_COLUMN_TASK_DEADLINE, task->deadline, task->deadline != SL_TIME_NONE);
  set_number (row, SL_COLUMN_PAYLOAD, task->payload, task->payload >= 0);
  set_text (row, SL_COLUMN_FRAME, task->payload >= 0 ? frames[task->frame] : NULL);
  set_text (row, SL_COLUMN_PINNED, task->pinned ? "yes" : NULL);
  set_text (row, SL_COLUMN_DESCRIPTION, task->description);
  take_list (self, row, SL_COLUMN_PREDECESSORS, task->id);
}

static void
add_graph (Writer *self, const SlGraph *graph)
{
  if (graph->tasks->len == 0 || graph->description)
    {
      Row *row = add_row (self);

      set_graph (row, graph);
      set_text (row, SL_COLUMN_DESCRIPTION, graph->description);
    }
  for (guint e = 0; e < graph->edges->len; e++)
    {
      const SlEdge *edge = graph->edges->pdata[e];

      add_to_list (self, edge->to, sl_system_get_task (self->system, edge->from)->name);
    }
  for (guint t = 0; t < graph->tasks->len; t++)
    add_task (self, graph, graph->tasks->pdata[t]);
}

/* Whether the tasks' rows alone bring up every PE, in its order and with all there is to it. */
static gboolean
tasks_cover_platform (const SlSystem *system)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  for (guint g = 0; g < system->graphs->len; g++)
    for (guint t = 0; t < ((SlGraph *) system->graphs->pdata[g])->tasks->len; t++)
      {
        SlPe *pe = sl_system_get_pe (
            system, ((SlTask *) ((SlGraph *) system->graphs->pdata[g])->tasks->pdata[t])->pe);

        if (pe && g_hash_table_add (seen, pe) &&
            (pe->description || system->pes->pdata[g_hash_table_size (seen) - 1] != pe))
          return FALSE;
      }
  return g_hash_table_size (seen) == system->pes->len;
}

static void
add_rows (Writer *self)
{
  const SlSystem *system = self->system;
  gboolean covered = tasks_cover_platform (system);

  for (guint i = 0; i < system->links->len; i++)
    {
      const SlLink *link = system->links->pdata[i];

      add_to_list (self, link->from, sl_system_get_pe (system, link->to)->name);
    }
  for (guint i = 0; i < system->pes->len && !covered; i++)
    {
      Row *row = add_row (self);

      set_pe (self, row, system->pes->pdata[i]);
      set_text (row, SL_COLUMN_DESCRIPTION, ((SlPe *) system->pes->pdata[i])->description);
    }
  for (guint i = 0; i < system->graphs->len; i++)
    add_graph (self, system->graphs->pdata[i]);
  for (guint i = 0; i < system->omissions->len; i++)
    set_text (add_row (self), SL_COLUMN_LEFT_OUT, system->omissions->pdata[i]);
  if (system->name)
    set_text (self->rows->len ? self->rows->pdata[0] : add_row (self), SL_COLUMN_SYSTEM, system->name);
}

static void
append_row (GString *out, const Row *row, const gboolean *used)
{
  for (guint i = 0; i < G_N_ELEMENTS (order); i++)
    if (used[order[i]])
      {
        g_string_append (out, i > 0 ? "," : "");
        append_quoted (out, row->cells[order[i]] ? row->cells[order[i]] : "");
      }
  g_string_append_c (out, '\n');
}

char *
sl_csv_write (const SlSystem *system)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (free_row);
  g_autoptr (GHashTable) lists = g_hash_table_new_full (NULL, NULL, NULL, free_list);
  Writer self = { system, rows, lists };
  gboolean used[SL_N_COLUMNS] = { 0 };
  GString *out = g_string_new (NULL);
  Row *header;

  add_rows (&self);
  header = add_row (&self);
  for (guint i = 0; i < G_N_ELEMENTS (order); i++)
    {
      SlColumn column = order[i];
      const char *name = sl_column_get_header (column);

      used[column] = column <= SL_COLUMN_DEADLINE || column == SL_COLUMN_PREDECESSORS;
      for (guint r = 0; r + 1 < rows->len; r++)
        used[column] |= ((Row *) rows->pdata[r])->cells[column] != NULL;
      if (sl_column_is_time (column))
        header->cells[column] = g_strdup_printf ("%s (%s)", name, sl_unit_to_string (system->unit));
      else
        header->cells[column] =
            g_strconcat (name, column == SL_COLUMN_PRIORITY ? " (larger is higher)" : "", NULL);
    }

  append_row (out, header, used);
  for (guint r = 0; r + 1 < rows->len; r++)
    append_row (out, rows->pdata[r], used);
  /* Without a byte order mark, spreadsheets take UTF-8 for a legacy encoding. */
  if (!g_str_is_ascii (out->str))
    g_string_prepend (out, "\xef\xbb\xbf");
  return g_string_free (out, FALSE);
}
