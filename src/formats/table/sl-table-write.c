/* A system as a task table: a row for each task, with the figures of its graph and its PE beside it.
 * What no task's row can carry gets a row without a task. */
#include "formats/table/sl-table-write.h"

#include <string.h>

#include "formats/import/sl-export.h"
#include "formats/table/sl-column.h"
#include "model/sl-can.h"

#define COVERED                                                                                              \
  (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_NO_PREEMPTION | SL_FEATURE_COOPERATIVE |            \
   SL_FEATURE_CEILING | SL_FEATURE_INHERITANCE | SL_FEATURE_SPIN | SL_FEATURE_BLOCKING | SL_FEATURE_CLOCK |  \
   SL_FEATURE_DELAY | SL_FEATURE_SLOTS | SL_FEATURE_EDF | SL_FEATURE_LET | SL_FEATURE_MAX_GAP |              \
   SL_FEATURE_PACED | SL_FEATURE_CHAIN)

typedef struct
{
  char *cells[SL_N_COLUMNS];
} Row;

typedef struct
{
  const SlSystem *system;
  GPtrArray *rows;
  GHashTable *edges; /* SlId -> GPtrArray: the edges that lead to a task, or the links from a PE */
} Writer;

static void
free_row (gpointer data)
{
  for (int i = 0; i < SL_N_COLUMNS; i++)
    g_free (((Row *) data)->cells[i]);
  g_free (data);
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
set_time (Row *row, SlColumn column, SlTime time)
{
  set_number (row, column, time, time > 0);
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

/* Adds a place to the cell's list. */
static void
add_name (Row *row, SlColumn column, const char *name)
{
  g_autoptr (GString) list = g_string_new (row->cells[column]);

  g_string_append (list, row->cells[column] ? "; " : "");
  append_quoted (list, name);
  if (row->cells[column] == NULL && list->len > 0 && strchr ("=+-@'", *list->str))
    g_string_prepend_c (list, '\'');
  g_free (row->cells[column]);
  row->cells[column] = g_strdup (list->str);
}

static void
add_number (Row *row, SlColumn column, gint64 number)
{
  g_autofree char *text = g_strdup_printf ("%" G_GINT64_FORMAT, number);

  add_name (row, column, text);
}

static const char *
name_of (const Writer *self, SlId id)
{
  return id ? sl_system_get_name (self->system, id) : "";
}

static void
index_edge (Writer *self, SlId owner, SlEdge *edge)
{
  if (!g_hash_table_contains (self->edges, GUINT_TO_POINTER (owner)))
    g_hash_table_insert (self->edges, GUINT_TO_POINTER (owner), g_ptr_array_new ());
  g_ptr_array_add (g_hash_table_lookup (self->edges, GUINT_TO_POINTER (owner)), edge);
}

static const char *
policy_word (SlPolicy policy)
{
  switch (policy)
    {
    case SL_POLICY_PREEMPTIVE:
      break;
    case SL_POLICY_NON_PREEMPTIVE:
      return "non-preemptive";
    case SL_POLICY_EDF:
      return "EDF";
    }
  return "preemptive";
}

static void
set_pe (Writer *self, Row *row, const SlPe *pe)
{
  const GPtrArray *links = g_hash_table_lookup (self->edges, GUINT_TO_POINTER (pe->id));

  set_text (row, SL_COLUMN_PE, pe->name);
  set_text (row, SL_COLUMN_SCHEDULING, policy_word (pe->policy));
  set_text (row, SL_COLUMN_PE_KIND, pe->bus ? "bus" : "processor");
  set_text (row, SL_COLUMN_NODE, pe->node);
  set_time (row, SL_COLUMN_SWITCH, pe->switch_time);
  set_number (row, SL_COLUMN_BITRATE, pe->bitrate, pe->bitrate > 0);
  set_number (row, SL_COLUMN_DATA_BITRATE, pe->data_bitrate, pe->data_bitrate > 0);
  for (guint i = 0; links && i < links->len; i++)
    add_name (row, SL_COLUMN_LINKS, name_of (self, ((SlLink *) links->pdata[i])->to));
  g_hash_table_remove (self->edges, GUINT_TO_POINTER (pe->id));
}

static gboolean
needs_own_row (const SlPe *pe)
{
  return pe->description || pe->core || pe->clock || pe->cycle > 0 || pe->slots->len > 0;
}

static void
add_pe (Writer *self, const SlPe *pe)
{
  Row *row = add_row (self);

  set_pe (self, row, pe);
  set_text (row, SL_COLUMN_DESCRIPTION, pe->description);
  set_text (row, SL_COLUMN_CORE, pe->core);
  set_text (row, SL_COLUMN_SLOT_CLOCK, name_of (self, pe->clock));
  set_time (row, SL_COLUMN_SLOT_CYCLE, pe->cycle);
  for (guint i = 0; i < pe->slots->len; i++)
    {
      add_number (row, SL_COLUMN_SLOT_START, g_array_index (pe->slots, SlSlot, i).start);
      add_number (row, SL_COLUMN_SLOT_LENGTH, g_array_index (pe->slots, SlSlot, i).length);
    }
}

static void
set_graph (Writer *self, Row *row, const SlGraph *graph)
{
  set_text (row, SL_COLUMN_GRAPH, graph->name);
  set_text (row, SL_COLUMN_ACTIVATION, graph->sporadic ? "sporadic" : "periodic");
  set_number (row, SL_COLUMN_PERIOD, graph->period, TRUE);
  set_number (row, SL_COLUMN_JITTER, graph->jitter, TRUE);
  set_number (row, SL_COLUMN_DEADLINE, graph->deadline, graph->deadline != SL_TIME_NONE);
  set_number (row, SL_COLUMN_MAX_GAP, graph->max_gap, graph->max_gap != SL_TIME_NONE);
  set_text (row, SL_COLUMN_CLOCK, name_of (self, graph->clock));
  set_number (row, SL_COLUMN_OFFSET, graph->offset, graph->clock || graph->offset > 0);
}

static void
set_frame (Row *row, const SlTask *task)
{
  static const char *const frames[] = { "standard", "extended", "fd", "fd-extended" };

  set_number (row, SL_COLUMN_PAYLOAD, task->payload, task->payload >= 0);
  if (task->payload >= 0 || task->can_id >= 0 || task->frame != SL_FRAME_STANDARD || task->no_brs)
    set_text (row, SL_COLUMN_FRAME, frames[task->frame]);
  if (task->can_id >= 0)
    row->cells[SL_COLUMN_CAN_ID] = g_strdup_printf ("0x%03X", (guint) task->can_id);
  set_text (row, SL_COLUMN_BRS, task->no_brs ? "no" : NULL);
  set_text (row, SL_COLUMN_SENDER, task->sender);
  for (guint i = 0; i < task->receivers->len; i++)
    add_name (row, SL_COLUMN_RECEIVERS, task->receivers->pdata[i]);
}

static void
set_lists (Writer *self, Row *row, const SlTask *task)
{
  const GPtrArray *edges = g_hash_table_lookup (self->edges, GUINT_TO_POINTER (task->id));
  gboolean delayed = FALSE;

  for (guint i = 0; edges && i < edges->len; i++)
    delayed |= ((SlEdge *) edges->pdata[i])->max_delay > 0 || ((SlEdge *) edges->pdata[i])->min_delay > 0;
  for (guint i = 0; edges && i < edges->len; i++)
    {
      const SlEdge *edge = edges->pdata[i];

      add_name (row, SL_COLUMN_PREDECESSORS, name_of (self, edge->from));
      if (!delayed)
        continue;
      add_number (row, SL_COLUMN_MIN_DELAY, edge->min_delay);
      add_number (row, SL_COLUMN_MAX_DELAY, edge->max_delay);
    }
  for (guint i = 0; i < task->sections->len; i++)
    {
      const SlSection *section = &g_array_index (task->sections, SlSection, i);

      add_name (row, SL_COLUMN_RESOURCE, name_of (self, section->resource));
      add_number (row, SL_COLUMN_SECTION, section->length);
      add_number (row, SL_COLUMN_SECTION_COUNT, section->count);
    }
  for (guint i = 0; i < task->allowed->len; i++)
    add_name (row, SL_COLUMN_ALLOWED, name_of (self, g_array_index (task->allowed, SlId, i)));
}

static void
add_task (Writer *self, const SlGraph *graph, const SlTask *task)
{
  static const char *const preemptions[] = { NULL, "none", "cooperative" };
  Row *row = add_row (self);
  gint64 arbitrated;

  set_graph (self, row, graph);
  if (task->pe)
    set_pe (self, row, sl_system_get_pe (self->system, task->pe));
  set_text (row, SL_COLUMN_TASK, task->name);
  set_number (row, SL_COLUMN_PRIORITY, task->priority,
              !sl_can_task_priority (self->system, task, &arbitrated));
  set_number (row, SL_COLUMN_BCET, task->bcet, TRUE);
  set_number (row, SL_COLUMN_WCET, task->wcet, TRUE);
  set_number (row, SL_COLUMN_TASK_DEADLINE, task->deadline, task->deadline != SL_TIME_NONE);
  set_time (row, SL_COLUMN_BLOCKING, task->blocking);
  set_time (row, SL_COLUMN_SEGMENT, task->segment);
  set_text (row, SL_COLUMN_PREEMPTION, preemptions[task->preemption]);
  set_text (row, SL_COLUMN_INTERRUPT, task->interrupt ? "yes" : NULL);
  set_text (row, SL_COLUMN_COMMUNICATION, task->let ? "LET" : NULL);
  set_text (row, SL_COLUMN_PINNED, task->pinned ? "yes" : NULL);
  set_time (row, SL_COLUMN_PACE, task->pace);
  set_text (row, SL_COLUMN_DESCRIPTION, task->description);
  set_text (row, SL_COLUMN_REQUIREMENT, task->requirement);
  set_text (row, SL_COLUMN_WCET_SOURCE, task->wcet_source);
  set_text (row, SL_COLUMN_OVERSTATED, task->overstated);
  set_frame (row, task);
  set_lists (self, row, task);
}

static void
add_graph (Writer *self, const SlGraph *graph)
{
  if (graph->tasks->len == 0 || graph->description || graph->requirement || graph->overstated)
    {
      Row *row = add_row (self);

      set_graph (self, row, graph);
      set_text (row, SL_COLUMN_DESCRIPTION, graph->description);
      set_text (row, SL_COLUMN_REQUIREMENT, graph->requirement);
      set_text (row, SL_COLUMN_OVERSTATED, graph->overstated);
    }
  for (guint e = 0; e < graph->edges->len; e++)
    index_edge (self, ((SlEdge *) graph->edges->pdata[e])->to, graph->edges->pdata[e]);
  for (guint t = 0; t < graph->tasks->len; t++)
    add_task (self, graph, graph->tasks->pdata[t]);
}

static void
add_chain (Writer *self, const SlChain *chain)
{
  Row *row = add_row (self);
  const SlTime *limits = chain->limits;

  set_text (row, SL_COLUMN_CHAIN, chain->name);
  set_number (row, SL_COLUMN_MAX_REACTION, limits[SL_LATENCY_REACTION],
              limits[SL_LATENCY_REACTION] != SL_TIME_NONE);
  set_number (row, SL_COLUMN_MAX_AGE, limits[SL_LATENCY_AGE], limits[SL_LATENCY_AGE] != SL_TIME_NONE);
  set_text (row, SL_COLUMN_DESCRIPTION, chain->description);
  set_text (row, SL_COLUMN_REQUIREMENT, chain->requirement);
  for (guint i = 0; i < chain->steps->len; i++)
    {
      const SlTask *task = sl_system_get_task (self->system, g_array_index (chain->steps, SlId, i));

      add_name (row, SL_COLUMN_STEP_GRAPHS, task ? name_of (self, task->graph) : "");
      add_name (row, SL_COLUMN_STEP_TASKS, task ? task->name : "");
    }
}

static void
add_clocks_and_resources (Writer *self)
{
  static const char *const protocols[] = { "ceiling", "inheritance", "spin" };

  for (guint i = 0; i < self->system->clocks->len; i++)
    {
      const SlClock *clock = self->system->clocks->pdata[i];
      Row *row = add_row (self);

      set_text (row, SL_COLUMN_CLOCK, clock->name);
      set_text (row, SL_COLUMN_DESCRIPTION, clock->description);
    }
  for (guint i = 0; i < self->system->resources->len; i++)
    {
      const SlResource *resource = self->system->resources->pdata[i];
      Row *row = add_row (self);

      add_name (row, SL_COLUMN_RESOURCE, resource->name);
      set_text (row, SL_COLUMN_PROTOCOL, protocols[resource->protocol]);
      set_text (row, SL_COLUMN_DESCRIPTION, resource->description);
    }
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
            (needs_own_row (pe) || system->pes->pdata[g_hash_table_size (seen) - 1] != pe))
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
    index_edge (self, ((SlLink *) system->links->pdata[i])->from, system->links->pdata[i]);
  add_clocks_and_resources (self);
  for (guint i = 0; i < system->pes->len && !covered; i++)
    add_pe (self, system->pes->pdata[i]);
  for (guint i = 0; i < system->graphs->len; i++)
    add_graph (self, system->graphs->pdata[i]);
  for (guint i = 0; i < system->chains->len; i++)
    add_chain (self, system->chains->pdata[i]);
  for (guint i = 0; i < system->assumptions->len; i++)
    set_text (add_row (self), SL_COLUMN_ASSUMED, system->assumptions->pdata[i]);
  for (guint i = 0; i < system->omissions->len; i++)
    set_text (add_row (self), SL_COLUMN_LEFT_OUT, system->omissions->pdata[i]);
  if (system->name)
    set_text (self->rows->len ? self->rows->pdata[0] : add_row (self), SL_COLUMN_SYSTEM, system->name);
}

static void
append_row (GString *out, const Row *row, const gboolean *used)
{
  for (int column = SL_COLUMN_GRAPH; column < SL_N_COLUMNS; column++)
    if (used[column])
      {
        g_string_append (out, column > SL_COLUMN_GRAPH ? "," : "");
        append_quoted (out, row->cells[column] ? row->cells[column] : "");
      }
  g_string_append_c (out, '\n');
}

static char *
name_column (SlColumn column, SlUnit unit)
{
  const char *name = sl_column_get_header (column);

  if (sl_column_is_time (column))
    return g_strdup_printf ("%s (%s)", name, sl_unit_to_string (unit));
  return g_strconcat (name, column == SL_COLUMN_PRIORITY ? " (larger is higher)" : "", NULL);
}

char *
sl_csv_write (const SlSystem *system, GError **error)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (free_row);
  g_autoptr (GHashTable) edges = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  Writer self = { system, rows, edges };
  gboolean used[SL_N_COLUMNS] = { [SL_COLUMN_PREDECESSORS] = TRUE, [SL_COLUMN_PE_KIND] = TRUE };
  GString *out;
  Row *header;

  if (!sl_export_check (system, COVERED, "CSV", error))
    return NULL;
  add_rows (&self);
  header = add_row (&self);
  for (int column = SL_COLUMN_GRAPH; column < SL_N_COLUMNS; column++)
    {
      used[column] |= column <= SL_COLUMN_DEADLINE && column != SL_COLUMN_ID;
      for (guint r = 0; r + 1 < rows->len; r++)
        used[column] |= ((Row *) rows->pdata[r])->cells[column] != NULL;
      header->cells[column] = name_column ((SlColumn) column, system->unit);
    }

  out = g_string_new (NULL);
  append_row (out, header, used);
  for (guint r = 0; r + 1 < rows->len; r++)
    append_row (out, rows->pdata[r], used);
  /* Without a byte order mark, spreadsheets take UTF-8 for a legacy encoding. */
  if (!g_str_is_ascii (out->str))
    g_string_prepend (out, "\xef\xbb\xbf");
  return g_string_free (out, FALSE);
}
