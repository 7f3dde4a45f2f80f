/* A graph as a MAST transaction. A Barrier stands before a task with several predecessors, and a Multicast
 * after one with several successors. */
#include "formats/mast/sl-mast-write-private.h"

typedef struct
{
  const SlSnapshotGraph *graph;
  const char *name;
  char *start;
  int n_sources;
  GString *events, *handlers;
} Transaction;

static void
separate (GString *list)
{
  g_string_append (list, list->len ? ",\n    " : "\n    ");
}

/* The dots keep these apart from each other, since no identifier has one. @from is -1 for the start. */
static char *
edge_event (SlMastWriter *self, const Transaction *transaction, int from, int to)
{
  int fan_out = from < 0 ? transaction->n_sources : self->snapshot->tasks[from].n_successors;
  const char *name = from < 0 ? transaction->name : self->tasks->pdata[from];

  if (fan_out > 1 && to >= 0)
    return g_strdup_printf ("\"%s.%s.%s\"", name, from < 0 ? "starts" : "to",
                            (char *) self->tasks->pdata[to]);
  return g_strdup_printf ("\"%s.%s\"", name, from < 0 ? "start" : "done");
}

static void
declare (Transaction *transaction, const char *event, SlTime deadline)
{
  separate (transaction->events);
  g_string_append_printf (transaction->events, "(Type => Regular, Name => %s", event);
  if (deadline != SL_TIME_NONE)
    g_string_append_printf (
        transaction->events,
        ",\n     Timing_Requirements => (Type => Hard_Global_Deadline, Deadline => %" G_GINT64_FORMAT
        ".0, Referenced_Event => %s)",
        deadline, transaction->start);
  g_string_append_c (transaction->events, ')');
}

static void
write_fork (SlMastWriter *self, Transaction *transaction, int from, const int *targets, int n_targets)
{
  g_autofree char *input = edge_event (self, transaction, from, -1);

  if (n_targets < 2)
    return;
  separate (transaction->handlers);
  g_string_append_printf (transaction->handlers,
                          "(Type => Multicast, Input_Event => %s, Output_Events_List => (", input);
  for (int i = 0; i < n_targets; i++)
    {
      g_autofree char *event = edge_event (self, transaction, from, targets[i]);

      declare (transaction, event, SL_TIME_NONE);
      g_string_append_printf (transaction->handlers, "%s%s", event, i + 1 < n_targets ? ", " : "))");
    }
}

/* Returns the event at the end of the task's edge with this @place. */
static char *
write_delay (SlMastWriter *self, Transaction *transaction, int index, int place)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  g_autofree char *input = edge_event (self, transaction, task->predecessors[place], index);
  char *output;

  if (task->delays[place].max_delay == 0)
    return g_steal_pointer (&input);
  output = g_strdup_printf ("\"%s.delay%d\"", (char *) self->tasks->pdata[index], place + 1);
  declare (transaction, output, SL_TIME_NONE);
  separate (transaction->handlers);
  g_string_append_printf (transaction->handlers,
                          "(Type => Delay, Input_Event => %s, Output_Event => %s,\n"
                          "     Delay_Max_Interval => %" G_GINT64_FORMAT
                          ".0, Delay_Min_Interval => %" G_GINT64_FORMAT ".0)",
                          input, output, task->delays[place].max_delay, task->delays[place].min_delay);
  return output;
}

/* Returns the event that releases the task. */
static char *
write_join (SlMastWriter *self, Transaction *transaction, int index)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  g_autoptr (GString) inputs = g_string_new (NULL);
  char *output;

  if (task->n_predecessors == 0)
    return edge_event (self, transaction, -1, index);
  for (int i = 0; i < task->n_predecessors; i++)
    {
      g_autofree char *event = write_delay (self, transaction, index, i);

      g_string_append_printf (inputs, "%s%s", i > 0 ? ", " : "", event);
    }
  if (task->n_predecessors == 1)
    return g_strdup (inputs->str);
  output = g_strdup_printf ("\"%s.ready\"", (char *) self->tasks->pdata[index]);
  declare (transaction, output, SL_TIME_NONE);
  separate (transaction->handlers);
  g_string_append_printf (transaction->handlers,
                          "(Type => Barrier, Output_Event => %s, Input_Events_List => (%s))", output,
                          inputs->str);
  return output;
}

static void
write_activity (SlMastWriter *self, Transaction *transaction, int index)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  const char *name = self->tasks->pdata[index];
  g_autofree char *input = write_join (self, transaction, index);
  g_autofree char *output = edge_event (self, transaction, index, -1);
  SlTime deadline = task->deadline;

  if (task->n_successors == 0 && deadline == SL_TIME_NONE)
    deadline = transaction->graph->deadline;
  declare (transaction, output, MIN (deadline, transaction->graph->deadline));
  separate (transaction->handlers);
  g_string_append_printf (transaction->handlers,
                          "(Type => Activity, Input_Event => %s, Output_Event => %s,\n"
                          "     Activity_Operation => \"%s\", Activity_Server => \"%s\")",
                          input, output, name, name);
  write_fork (self, transaction, index, task->successors, task->n_successors);
}

static void
write_external_event (GString *out, const SlSnapshotGraph *graph, const char *name)
{
  if (graph->sporadic && graph->jitter == 0)
    g_string_append_printf (
        out,
        "  External_Events => ((Type => Sporadic, Name => %s, Min_Interarrival => %" G_GINT64_FORMAT
        ".0)),\n",
        name, graph->period);
  else
    g_string_append_printf (
        out,
        "%s  External_Events => ((Type => Periodic, Name => %s, Period => %" G_GINT64_FORMAT
        ".0, Max_Jitter => %" G_GINT64_FORMAT ".0, Phase => %" G_GINT64_FORMAT ".0)),\n",
        graph->sporadic ? "  -- Sporadic, but only a periodic event can have a jitter.\n" : "", name,
        graph->period, graph->jitter, graph->offset);
}

void
sl_mast_write_graph (SlMastWriter *self, int index)
{
  const SlSnapshotGraph *graph = &self->snapshot->graphs[index];
  g_autoptr (GString) events = g_string_new (NULL);
  g_autoptr (GString) handlers = g_string_new (NULL);
  g_autofree int *sources = g_new (int, graph->n_tasks);
  g_autofree char *start = g_strdup_printf ("\"%s.start\"", (char *) self->graphs->pdata[index]);
  Transaction transaction = { graph, self->graphs->pdata[index], start, 0, events, handlers };

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (self->snapshot->tasks[t].n_predecessors == 0)
      sources[transaction.n_sources++] = t;
  write_fork (self, &transaction, -1, sources, transaction.n_sources);
  for (int i = 0; i < graph->n_tasks; i++)
    write_activity (self, &transaction, graph->order[i]);

  g_string_append_printf (self->out, "\nTransaction (Type => Regular, Name => \"%s\",\n", transaction.name);
  write_external_event (self->out, graph, start);
  g_string_append_printf (self->out, "  Internal_Events => (%s),\n  Event_Handlers => (%s));\n", events->str,
                          handlers->str);
}
