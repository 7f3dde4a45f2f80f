/* A system as a MAST text model, in the newer dialect. Each task gets a server and an operation of its
 * own; a Barrier stands before a task with several predecessors, and a Multicast after one with several
 * successors. */
#include "formats/mast/sl-mast-write.h"

#include <glib/gi18n-lib.h>

#include "model/sl-error.h"
#include "model/sl-snapshot.h"
#include "model/sl-text.h"

/* MAST's priorities end at 32767, which is kept for interrupts. */
#define MAX_PRIORITY 32766

typedef struct
{
  const SlSnapshot *snapshot;
  GString *out;
  GPtrArray *pes, *graphs, *tasks; /* identifiers */
  int *priorities;
} Writer;

/* MAST's names are letters, digits and underscores, start with a letter, and ignore case. Written in
 * quotes, they may be keywords too. */
static void
add_identifier (GPtrArray *names, GHashTable *taken, const char *name)
{
  g_autofree char *ascii = g_str_to_ascii (name, "C");
  g_autofree char *base = g_strconcat (g_ascii_isalpha (*ascii) ? "" : "n", ascii, NULL);
  char *identifier = g_strdup (g_strcanon (base, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'));

  for (guint number = names->len + 1; !g_hash_table_add (taken, g_ascii_strdown (identifier, -1)); number++)
    {
      g_free (identifier);
      identifier = g_strdup_printf ("%s_%u", base, number);
    }
  g_ptr_array_add (names, identifier);
}

static void
name_all (Writer *self)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);

  for (int i = 0; i < self->snapshot->n_pes; i++)
    add_identifier (self->pes, taken, self->snapshot->pes[i].name);
  g_hash_table_remove_all (taken);
  for (int i = 0; i < self->snapshot->n_graphs; i++)
    add_identifier (self->graphs, taken, self->snapshot->graphs[i].name);
  g_hash_table_remove_all (taken);
  for (int i = 0; i < self->snapshot->n_tasks; i++)
    add_identifier (self->tasks, taken, self->snapshot->tasks[i].name);
}

/* The numbers stay where MAST allows them, and become ranks otherwise. */
static gboolean
rank_priorities (Writer *self, const SlSnapshotPe *pe)
{
  const SlSnapshotTask *tasks = self->snapshot->tasks;
  gboolean fit = pe->n_tasks > 0 && tasks[pe->tasks[0]].priority <= MAX_PRIORITY &&
                 tasks[pe->tasks[pe->n_tasks - 1]].priority >= 1;
  int rank = 0;

  for (int i = pe->n_tasks; i-- > 0;)
    {
      rank += i == pe->n_tasks - 1 || tasks[pe->tasks[i]].priority != tasks[pe->tasks[i + 1]].priority;
      self->priorities[pe->tasks[i]] = fit ? (int) tasks[pe->tasks[i]].priority : rank;
    }
  return rank <= MAX_PRIORITY;
}

/* MAST's networks are preemptive but for a fixed blocking time, so a non-preemptive bus is a processor
 * with non-preemptible servers. */
static void
write_pe (Writer *self, int index)
{
  const SlSnapshotPe *pe = &self->snapshot->pes[index];
  const char *name = self->pes->pdata[index];
  gboolean network = pe->bus && sl_policy_preempts (pe->policy);

  g_string_append_printf (self->out, "\nProcessing_Resource (Type => %s, Name => \"%s\"%s);\n",
                          network ? "Packet_Based_Network" : "Regular_Processor", name,
                          network ? ", Throughput => 1.0"
                                  : ",\n  Max_Interrupt_Priority => 32767, Min_Interrupt_Priority => 32767");
  g_string_append_printf (self->out,
                          "Scheduler (Type => Primary_Scheduler, Name => \"%s\", Host => \"%s\",\n"
                          "  Policy => (Type => %s, Max_Priority => %d, Min_Priority => 1));\n",
                          name, name, network ? "FP_Packet_Based" : "Fixed_Priority", MAX_PRIORITY);
}

static void
write_task (Writer *self, int index)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  const char *name = self->tasks->pdata[index];

  g_string_append_printf (
      self->out,
      "\nScheduling_Server (Type => Regular, Name => \"%s\", Scheduler => \"%s\",\n"
      "  Server_Sched_Parameters => (Type => %s, The_Priority => %d, Preassigned => Yes));\n",
      name, (char *) self->pes->pdata[task->pe],
      sl_policy_preempts (self->snapshot->pes[task->pe].policy) ? "Fixed_Priority_Policy"
                                                                : "Non_Preemptible_FP_Policy",
      self->priorities[index]);
  g_string_append_printf (self->out,
                          "Operation (Type => Simple, Name => \"%s\",\n"
                          "  Worst_Case_Execution_Time => %" G_GINT64_FORMAT
                          ".0, Best_Case_Execution_Time => %" G_GINT64_FORMAT ".0);\n",
                          name, task->wcet, task->bcet);
}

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
edge_event (Writer *self, const Transaction *transaction, int from, int to)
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
write_fork (Writer *self, Transaction *transaction, int from, const int *targets, int n_targets)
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

/* Returns the event that releases the task. */
static char *
write_join (Writer *self, Transaction *transaction, int index)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  char *output;

  if (task->n_predecessors < 2)
    return edge_event (self, transaction, task->n_predecessors ? task->predecessors[0] : -1, index);
  output = g_strdup_printf ("\"%s.ready\"", (char *) self->tasks->pdata[index]);
  declare (transaction, output, SL_TIME_NONE);
  separate (transaction->handlers);
  g_string_append_printf (transaction->handlers,
                          "(Type => Barrier, Output_Event => %s, Input_Events_List => (", output);
  for (int i = 0; i < task->n_predecessors; i++)
    {
      g_autofree char *event = edge_event (self, transaction, task->predecessors[i], index);

      g_string_append_printf (transaction->handlers, "%s%s", event,
                              i + 1 < task->n_predecessors ? ", " : "))");
    }
  return output;
}

static void
write_activity (Writer *self, Transaction *transaction, int index)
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
        ".0, Max_Jitter => %" G_GINT64_FORMAT ".0)),\n",
        graph->sporadic ? "  -- Sporadic, but only a periodic event can have a jitter.\n" : "", name,
        graph->period, graph->jitter);
}

static void
write_graph (Writer *self, int index)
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

static void
write_preamble (GString *out, const SlSystem *system)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) name = g_ptr_array_new_with_free_func (g_free);

  g_string_append_printf (out, "-- Times are in %s.\n", sl_unit_to_string (system->unit));
  for (guint i = 0; i < system->omissions->len; i++)
    {
      g_autofree char *text = g_str_to_ascii (system->omissions->pdata[i], "C");

      g_string_append_printf (out, "-- Left out: %s\n", g_strdelimit (text, "\r\n", ' '));
    }
  add_identifier (name, taken, system->name ? system->name : "System");
  g_string_append_printf (out, "Model (Model_Name => \"%s\");\n", (char *) name->pdata[0]);
}

char *
sl_mast_write (const SlSystem *system, GError **error)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, error);
  g_autoptr (GPtrArray) pes = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) graphs = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) tasks = g_ptr_array_new_with_free_func (g_free);
  g_autofree int *priorities = snapshot ? g_new (int, snapshot->n_tasks + 1) : NULL;
  Writer self = { snapshot, NULL, pes, graphs, tasks, priorities };

  if (snapshot == NULL)
    return NULL;
  for (int i = 0; i < snapshot->n_pes; i++)
    if (!rank_priorities (&self, &snapshot->pes[i]))
      {
        g_set_error (error, SL_ERROR, SL_ERROR_LIMIT, _ ("“%s” has more priorities than MAST allows."),
                     snapshot->pes[i].name);
        return NULL;
      }

  name_all (&self);
  self.out = g_string_new (NULL);
  write_preamble (self.out, system);
  for (int i = 0; i < snapshot->n_pes; i++)
    write_pe (&self, i);
  for (int i = 0; i < snapshot->n_tasks; i++)
    write_task (&self, i);
  for (int i = 0; i < snapshot->n_graphs; i++)
    write_graph (&self, i);
  return g_string_free (self.out, FALSE);
}
