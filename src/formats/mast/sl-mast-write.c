/* A system as a MAST text model, in the newer dialect. Each task gets a server and an operation of its own.
 */
#include "formats/mast/sl-mast-write.h"

#include <glib/gi18n-lib.h>

#include "formats/import/sl-export.h"
#include "formats/mast/sl-mast-write-private.h"
#include "model/sl-error.h"
#include "model/sl-text.h"

/* MAST's priorities end at 32767, which is kept for what nothing preempts. */
#define MAX_PRIORITY 32766
/* More uses of one lock by one job tell MAST nothing more. */
#define MAX_USES 16

/* What it covers only in part is added by find_covered(). */
#define COVERED                                                                                              \
  (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_CEILING | SL_FEATURE_INHERITANCE |                  \
   SL_FEATURE_DELAY | SL_FEATURE_EDF | SL_FEATURE_PACED)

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
name_all (SlMastWriter *self)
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
  g_hash_table_remove_all (taken);
  for (int i = 0; i < self->snapshot->n_resources; i++)
    add_identifier (self->resources, taken, self->snapshot->resources[i].name);
}

/* The numbers stay where MAST allows them, and become ranks otherwise. */
static gboolean
rank_priorities (SlMastWriter *self, const SlSnapshotPe *pe)
{
  const SlSnapshotTask *tasks = self->snapshot->tasks;
  gboolean fit = pe->n_tasks > 0 && pe->policy != SL_POLICY_EDF &&
                 tasks[pe->tasks[0]].priority <= MAX_PRIORITY &&
                 tasks[pe->tasks[pe->n_tasks - 1]].priority >= 1;
  int rank = 0;

  for (int i = pe->n_tasks; i-- > 0;)
    {
      rank += i == pe->n_tasks - 1 || tasks[pe->tasks[i]].level != tasks[pe->tasks[i + 1]].level;
      self->priorities[pe->tasks[i]] = fit ? (int) tasks[pe->tasks[i]].priority : rank;
    }
  return rank <= MAX_PRIORITY;
}

/* MAST's networks are preemptive but for a fixed blocking time, so any other bus is a processor. */
static gboolean
is_network (const SlSnapshot *snapshot, const SlSnapshotPe *pe)
{
  return pe->bus && pe->policy == SL_POLICY_PREEMPTIVE && pe->switch_time == 0 &&
         (pe->n_tasks == 0 || !snapshot->tasks[pe->tasks[0]].interrupt);
}

static SlFeatures
find_covered (const SlSnapshot *snapshot)
{
  SlFeatures covered = COVERED | SL_FEATURE_BLOCKING | SL_FEATURE_NO_PREEMPTION |
                       (snapshot->n_clocks < 2 ? SL_FEATURE_CLOCK : 0);

  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[t];
      const SlSnapshotPe *pe = &snapshot->pes[task->pe];

      if (task->blocking != (is_network (snapshot, pe) ? snapshot->tasks[pe->tasks[0]].blocking : 0))
        covered &= ~SL_FEATURE_BLOCKING;
      if (task->preemption == SL_PREEMPTION_NONE && pe->policy == SL_POLICY_EDF)
        covered &= ~SL_FEATURE_NO_PREEMPTION;
    }
  return covered;
}

static void
write_pe (SlMastWriter *self, int index)
{
  const SlSnapshotPe *pe = &self->snapshot->pes[index];
  const char *name = self->pes->pdata[index];
  int lowest_interrupt = MAX_PRIORITY + 1;
  g_autofree char *policy = NULL;

  for (int i = 0;
       i < pe->n_tasks && self->snapshot->tasks[pe->tasks[i]].interrupt && sl_policy_preempts (pe->policy);
       i++)
    lowest_interrupt = self->priorities[pe->tasks[i]];
  if (is_network (self->snapshot, pe))
    {
      g_string_append_printf (
          self->out,
          "\nProcessing_Resource (Type => Packet_Based_Network, Name => \"%s\", Throughput => 1.0,\n"
          "  Max_Blocking => %" G_GINT64_FORMAT ".0);\n",
          name, pe->n_tasks ? self->snapshot->tasks[pe->tasks[0]].blocking : 0);
      policy = g_strdup_printf ("FP_Packet_Based, Max_Priority => %d, Min_Priority => 1", MAX_PRIORITY);
    }
  else
    {
      g_autofree char *range = g_strdup_printf ("Fixed_Priority, Max_Priority => %d, Min_Priority => 1",
                                                MAX (lowest_interrupt - 1, 1));

      g_string_append_printf (self->out,
                              "\nProcessing_Resource (Type => Regular_Processor, Name => \"%s\",\n"
                              "  Max_Interrupt_Priority => 32767, Min_Interrupt_Priority => %d, "
                              "Worst_ISR_Switch => %" G_GINT64_FORMAT ".0);\n",
                              name, lowest_interrupt, pe->switch_time);
      policy = g_strdup_printf ("%s, Worst_Context_Switch => %" G_GINT64_FORMAT ".0",
                                pe->policy == SL_POLICY_EDF ? "EDF" : range, pe->switch_time);
    }
  g_string_append_printf (
      self->out,
      "Scheduler (Type => Primary_Scheduler, Name => \"%s\", Host => \"%s\",\n  Policy => (Type => %s));\n",
      name, name, policy);
  if (pe->arbitration > 0)
    g_string_append (
        self->out,
        "-- MAST lets no frame join an arbitration in its first bit, so its bounds may be lower.\n");
}

/* The dot keeps a PE's own lock, for sections that nothing preempts, apart from the named ones. */
static char *
write_resource (SlMastWriter *self, const SlSnapshotTask *task, const SlSnapshotSection *section,
                GHashTable *written)
{
  char *name = section->resource >= 0 ? g_strdup (self->resources->pdata[section->resource])
                                      : g_strconcat (self->pes->pdata[task->pe], ".lock", NULL);
  gboolean edf = self->snapshot->pes[task->pe].policy == SL_POLICY_EDF;
  const char *type = edf                                            ? "SRP_Resource"
                     : section->protocol == SL_PROTOCOL_INHERITANCE ? "Priority_Inheritance_Resource"
                                                                    : "Immediate_Ceiling_Resource";
  const char *ceiling = edf                     ? ", Preemption_Level => 32767, Preassigned => Yes"
                        : section->resource < 0 ? ", Ceiling => 32767, Preassigned => Yes"
                                                : "";

  if (g_hash_table_add (written, g_strdup (name)))
    g_string_append_printf (self->out, "Shared_Resource (Type => %s, Name => \"%s\"%s);\n", type, name,
                            ceiling);
  return name;
}

static char *
describe_policy (SlMastWriter *self, int index)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  const char *type =
      task->preemption == SL_PREEMPTION_NONE ? "Non_Preemptible_FP_Policy" : "Fixed_Priority_Policy";

  switch (self->snapshot->pes[task->pe].policy)
    {
    case SL_POLICY_NON_PREEMPTIVE:
      type = "Non_Preemptible_FP_Policy";
      break;
    case SL_POLICY_EDF:
      if (!task->interrupt)
        return g_strdup_printf ("EDF_Policy, Deadline => %" G_GINT64_FORMAT ".0",
                                sl_snapshot_due (self->snapshot, index));
      G_GNUC_FALLTHROUGH;
    case SL_POLICY_PREEMPTIVE:
      type = task->interrupt ? "Interrupt_FP_Policy" : type;
      break;
    }
  return g_strdup_printf ("%s, The_Priority => %d", type, self->priorities[index]);
}

static void
write_task (SlMastWriter *self, int index, GHashTable *resources)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[index];
  const char *name = self->tasks->pdata[index];
  g_autofree char *policy = describe_policy (self, index);
  g_autoptr (GString) parts = g_string_new (NULL);

  g_string_append_printf (self->out,
                          "\nScheduling_Server (Type => Regular, Name => \"%s\", Scheduler => \"%s\",\n"
                          "  Server_Sched_Parameters => (Type => %s, Preassigned => Yes));\n",
                          name, (char *) self->pes->pdata[task->pe], policy);
  for (int i = 0; i < task->n_sections; i++)
    {
      g_autofree char *resource = write_resource (self, task, &task->sections[i], resources);

      g_string_append_printf (self->out,
                              "Operation (Type => Simple, Name => \"%s.section%d\",\n"
                              "  Worst_Case_Execution_Time => %" G_GINT64_FORMAT
                              ".0, Shared_Resources_List => (\"%s\"));\n",
                              name, i + 1, task->sections[i].length, resource);
      for (gint64 use = 0; use < MIN (task->sections[i].count, MAX_USES); use++)
        g_string_append_printf (parts, "%s\"%s.section%d\"",
                                parts->len ? ", " : ",\n  Composite_Operation_List => (", name, i + 1);
    }
  g_string_append_printf (self->out,
                          "Operation (Type => %s, Name => \"%s\",\n"
                          "  Worst_Case_Execution_Time => %" G_GINT64_FORMAT
                          ".0, Best_Case_Execution_Time => %" G_GINT64_FORMAT ".0%s%s);\n",
                          parts->len ? "Enclosing" : "Simple", name, task->wcet, task->bcet, parts->str,
                          parts->len ? ")" : "");
}

static void
write_remarks (GString *out, const char *label, const GPtrArray *texts)
{
  for (guint i = 0; i < texts->len; i++)
    {
      g_autofree char *text = g_str_to_ascii (texts->pdata[i], "C");

      g_string_append_printf (out, "-- %s: %s\n", label, g_strdelimit (text, "\r\n", ' '));
    }
}

static void
write_preamble (GString *out, const SlSystem *system)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) name = g_ptr_array_new_with_free_func (g_free);

  g_string_append_printf (out, "-- Times are in %s.\n", sl_unit_to_string (system->unit));
  write_remarks (out, "Left out", system->omissions); /* untranslated */
  write_remarks (out, "Assumed", system->assumptions);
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
  g_autoptr (GPtrArray) resources = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) written = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  g_autofree int *priorities = snapshot ? g_new (int, snapshot->n_tasks + 1) : NULL;
  SlMastWriter self = { snapshot, NULL, pes, graphs, tasks, resources, priorities };

  if (snapshot == NULL || !sl_export_check (system, find_covered (snapshot), "MAST", error))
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
    write_task (&self, i, written);
  for (int i = 0; i < snapshot->n_graphs; i++)
    sl_mast_write_graph (&self, i);
  return g_string_free (self.out, FALSE);
}
