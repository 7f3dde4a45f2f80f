/* Who goes first on each core: priorities, resources, and the blocking that no section can express. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define FOR_TASKS(task, process)                                                                             \
  for (guint c_ = 0, t_ = 0; c_ < (process)->copies->len; c_++, t_ = 0)                                      \
    for (SlTask * task; t_ < (process)->pieces->len &&                                                       \
                        (task = ((SlProcessCopy *) (process)->copies->pdata[c_])->tasks->pdata[t_]);         \
         t_++)

typedef struct
{
  SlXmiNode *semaphore;
  const SlProcess *first;
  gboolean shared, across_cores;
  const SlResource *resource;
} Users;

static const SlResource *
add_resource (SlAmalthea *self, const Users *users)
{
  const SlXmiNode *semaphore = users->semaphore;
  SlProtocol protocol = users->across_cores ? SL_PROTOCOL_SPIN : SL_PROTOCOL_CEILING;

  if (sl_xmi_has_value (semaphore, "semaphoreType", "Spinlock"))
    {
      protocol = SL_PROTOCOL_SPIN;
      SL_AMALTHEA_WARN (
          self, semaphore,
          N_ ("Spin locks are taken to be served in order, and to be held without preemption."));
    }
  else if (users->across_cores)
    SL_AMALTHEA_OMIT (self, semaphore,
                      N_ ("“%s” is shared by cores, and is no spin lock. It is taken as one."),
                      semaphore->name);
  else if (!sl_xmi_has_value (semaphore, "priorityCeilingProtocol", "true") &&
           !sl_xmi_has_value (semaphore, "semaphoreType", "Resource"))
    SL_AMALTHEA_OMIT (
        self, semaphore,
        N_ ("“%s” has no protocol, so nothing bounds the priority inversion. It is given a ceiling."),
        semaphore->name);
  return sl_importer_add_resource (self->importer, *semaphore->name ? semaphore->name : "Semaphore",
                                   protocol);
}

static void
list_users (GHashTable *all, const SlProcess *process)
{
  for (guint i = 0; process->copies->len > 0 && i < process->pieces->len; i++)
    {
      const GArray *uses = ((SlPiece *) process->pieces->pdata[i])->uses;

      for (guint u = 0; u < uses->len; u++)
        {
          SlXmiNode *semaphore = g_array_index (uses, SlSemaphoreUse, u).semaphore;
          Users *users = g_hash_table_lookup (all, semaphore);

          if (!users)
            g_hash_table_insert (all, semaphore,
                                 users = g_memdup2 (&(Users){ semaphore, process }, sizeof *users));
          users->shared |=
              users->first != process || sl_xmi_has_value (semaphore, "semaphoreType", "Spinlock");
          users->across_cores |= users->first->core != process->core;
        }
    }
}

/* OSEK tasks of one group do not preempt each other, as if each held one resource throughout. */
static const char *
group_of (const SlProcess *process)
{
  const char *group = sl_xmi_get (process->node, "osekTaskGroup");

  group = group ? group : sl_xmi_get (sl_amalthea_property (process->node, "osekTaskGroup"), "value");
  return group && strcmp (group, "0") != 0 ? group : NULL;
}

static const SlResource *
find_group_resource (SlAmalthea *self, const SlProcess *process)
{
  const char *group = group_of (process);
  /* The name is saved, and so untranslated. */
  g_autofree char *name =
      group ? g_strdup_printf ("%s, task group %s", process->core->pe->name, group) : NULL;
  const SlResource *resource = name ? sl_system_find_resource (self->importer->system, name) : NULL;

  for (guint i = 0; name && !resource && i < process->core->processes->len; i++)
    {
      const SlProcess *other = process->core->processes->pdata[i];

      if (other != process && g_strcmp0 (group_of (other), group) == 0)
        resource = sl_importer_add_resource (self->importer, name, SL_PROTOCOL_CEILING);
    }
  return resource;
}

static void
add_sections (SlAmalthea *self, GHashTable *all, SlProcess *process, const SlPiece *piece, SlTask *task,
              const SlResource *group)
{
  for (guint u = 0; u < piece->uses->len; u++)
    {
      const SlSemaphoreUse *use = &g_array_index (piece->uses, SlSemaphoreUse, u);
      Users *users = g_hash_table_lookup (all, use->semaphore);
      /* A lock that is held for no time can still be waited for, and raises the ceiling. */
      SlAmount cycles = MAX (use->cycles, SL_AMOUNT_ONE);

      if (use->semaphore && !users->shared)
        continue;
      if (use->semaphore && !users->resource)
        users->resource = add_resource (self, users);
      if (users->across_cores && use->semaphore && process->blocking > 0)
        SL_AMALTHEA_OMIT (
            self, process->node,
            N_ ("“%s” signals while it holds a lock. Other cores are taken to wait only for a part of it."),
            process->node->name);
      sl_importer_add_section (self->importer, task, users->resource,
                               sl_amalthea_seconds (process->core, cycles, SL_ROUND_UP), use->count,
                               process->node->line);
    }
  if (group)
    sl_importer_add_section (self->importer, task, group,
                             sl_amalthea_seconds (process->core, piece->cycles.most, SL_ROUND_UP), 1,
                             process->node->line);
}

/* What a process holds across two of its pieces blocks the others on its core for longer than any section. */
static void
state_blocking (SlAmalthea *self, const SlAmaltheaCore *core, SlProcess *victim)
{
  SlAmount longest = 0;

  for (guint i = 0; i < core->processes->len; i++)
    {
      const SlProcess *other = core->processes->pdata[i];
      gboolean above =
          other->isr != victim->isr
              ? other->isr
              : other->has_priority && victim->has_priority && core->pe->policy != SL_POLICY_EDF &&
                    (self->importer->options->smaller_is_higher ? other->priority < victim->priority
                                                                : other->priority > victim->priority);

      if (other != victim && !above && other->copies->len > 0)
        longest = MAX (longest, other->blocking);
    }
  if (longest == 0)
    return;
  FOR_TASKS (task, victim)
    sl_importer_set_time (self->importer, &task->blocking, sl_amalthea_seconds (core, longest, SL_ROUND_UP),
                          SL_ROUND_UP, victim->node->line);
}

void
sl_amalthea_share_resources (SlAmalthea *self)
{
  g_autoptr (GHashTable) all = g_hash_table_new_full (NULL, NULL, NULL, g_free);

  for (guint i = 0; i < self->processes->len; i++)
    list_users (all, self->processes->pdata[i]);
  for (guint i = 0; i < self->processes->len; i++)
    {
      SlProcess *process = self->processes->pdata[i];
      const SlResource *group = find_group_resource (self, process);
      SlAmount whole = 0;

      FOR_TASKS (task, process)
        add_sections (self, all, process, process->pieces->pdata[t_], task, group);
      for (guint p = 0; group && process->pieces->len > 1 && p < process->pieces->len; p++)
        whole = sl_amount_add (whole, ((SlPiece *) process->pieces->pdata[p])->cycles.most);
      process->blocking = MAX (process->blocking, whole);
      if (process->blocking > 0)
        sl_amalthea_overstate (
            process, N_ ("It may be preempted where it signals, although it keeps the core there."));
    }
  for (guint i = 0; i < self->processes->len; i++)
    state_blocking (self, ((SlProcess *) self->processes->pdata[i])->core, self->processes->pdata[i]);
}

static int
compare_priorities (gconstpointer first, gconstpointer second)
{
  const SlProcess *a = *(SlProcess *const *) first, *b = *(SlProcess *const *) second;

  return (a->priority > b->priority) - (a->priority < b->priority);
}

static gboolean
derive_priority (SlAmalthea *self, SlProcess *process)
{
  const char *algorithm = sl_amalthea_algorithm (self, process->scheduler);
  const SlProcessCopy *copy = process->copies->pdata[0];
  const SlTask *last = copy->tasks->pdata[copy->tasks->len - 1];

  if (sl_amalthea_algorithm_is (algorithm, " ratemonotonic "))
    process->priority = -copy->graph->period;
  else if (sl_amalthea_algorithm_is (algorithm, " deadlinemonotonic "))
    process->priority = -(last->deadline != SL_TIME_NONE ? last->deadline : sl_graph_deadline (copy->graph));
  else
    return FALSE;
  return TRUE;
}

/* Sorts a core's tasks, or its interrupts, lowest first. Where one has no priority, it could stand anywhere,
 * so all tie. */
static void
order (SlAmalthea *self, const SlAmaltheaCore *core, GPtrArray *processes)
{
  const SlProcess *unranked = NULL;
  gboolean derived = FALSE, edf = FALSE, osek = TRUE;

  for (guint i = 0; i < processes->len; i++)
    {
      SlProcess *process = processes->pdata[i];

      edf = core->pe->policy == SL_POLICY_EDF && !process->isr;
      osek &= sl_amalthea_algorithm_is (sl_amalthea_algorithm (self, process->scheduler), " osek ");
      if (derive_priority (self, process))
        derived = TRUE;
      else if (!process->has_priority)
        unranked = process;
      else if (self->importer->options->smaller_is_higher)
        process->priority = -process->priority;
    }
  if (unranked && processes->len > 1 && !edf)
    SL_AMALTHEA_WARN (self, unranked->node,
                      N_ ("“%s” has no priority, so the tasks of “%s” are taken to run in any order."),
                      unranked->node->name, core->node->name);
  for (guint i = 0; (unranked || edf) && i < processes->len; i++)
    {
      ((SlProcess *) processes->pdata[i])->priority = 0;
      if (processes->len > 1 && !edf)
        sl_amalthea_overstate (processes->pdata[i], N_ ("The order of the core’s tasks is not known."));
    }
  g_ptr_array_sort (processes, compare_priorities);
  if (processes->len > 1 && !derived && !osek && !self->importer->options->smaller_is_higher &&
      compare_priorities (processes->pdata, processes->pdata + processes->len - 1) != 0)
    SL_AMALTHEA_WARN (
        self, NULL,
        N_ ("Amalthea does not say which way priorities run. A larger number is taken as higher."));
}

/* The model's numbers stay where they can, above @floor. Returns the highest. */
static gint64
number (const GPtrArray *sorted, gint64 floor)
{
  gint64 top = floor;

  for (guint i = 0; i < sorted->len; i++)
    {
      const SlProcess *process = sorted->pdata[i];
      gboolean same = i > 0 && compare_priorities (sorted->pdata + i - 1, sorted->pdata + i) == 0;

      top = same ? top : MAX (top + 1, process->priority);
      FOR_TASKS (task, process)
        task->priority = top;
    }
  return top;
}

void
sl_amalthea_set_priorities (SlAmalthea *self)
{
  for (guint c = 0; c < self->cores->len; c++)
    {
      const SlAmaltheaCore *core = self->cores->pdata[c];
      gint64 top = -1;

      for (int isr = 0; isr < 2; isr++)
        {
          g_autoptr (GPtrArray) sorted = g_ptr_array_new ();

          for (guint i = 0; i < core->processes->len; i++)
            if (((SlProcess *) core->processes->pdata[i])->isr == isr &&
                ((SlProcess *) core->processes->pdata[i])->copies->len > 0)
              g_ptr_array_add (sorted, core->processes->pdata[i]);
          order (self, core, sorted);
          top = number (sorted, top);
        }
    }
  for (guint i = 0; i < self->processes->len; i++)
    {
      const SlProcess *process = self->processes->pdata[i];

      FOR_TASKS (task, process)
        {
          task->overstated = g_strdup (process->overstated);
          for (guint s = 0; s < task->sections->len; s++)
            task->wcet = MAX (task->wcet, g_array_index (task->sections, SlSection, s).length);
        }
    }
}
