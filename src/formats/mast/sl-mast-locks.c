/* MAST's shared resources and raised priorities, as resources and sections. */
#include "formats/mast/sl-mast.h"

#define TOP_PRIORITY 32767

/* A resource with what its uses have in common. */
typedef struct
{
  SlResource *resource;
  SlMastResource *host;
  gint64 ceiling;         /* as the model states it, or G_MININT64 */
  gint64 highest, lowest; /* among its users */
  SlAmount earliest_due;
  int line;
  gboolean shared_by_pes;
} Lock;

typedef struct
{
  SlMast *mast;
  GHashTable *places; /* a name, or a PE and a priority -> the index of its Lock, plus 1 */
  GArray *locks;
} Locks;

static gboolean
is_preassigned (const SlMastNode *node, const char *attribute)
{
  const char *preassigned = sl_mast_get_word (node, "preassigned");

  return *preassigned ? g_ascii_strcasecmp (preassigned, "no") != 0 : sl_mast_get (node, attribute) != NULL;
}

static gint64
stated_ceiling (SlMast *mast, const SlMastNode *node)
{
  gboolean levelled = sl_mast_has_type (node, "SRP_Resource");

  if (!is_preassigned (node, levelled ? "preemption_level" : "ceiling"))
    return G_MININT64;
  return levelled ? G_MAXINT64 : sl_mast_get_integer (mast, node, "ceiling", TOP_PRIORITY);
}

static Lock *
find_lock (Locks *self, const SlMastTask *task, const SlMastSection *section)
{
  SlImporter *importer = self->mast->importer;
  const SlMastNode *node = section->resource;
  g_autofree char *name = node ? g_strdup (sl_mast_get_word (node, "name"))
                               : g_strdup_printf ("Priority %" G_GINT64_FORMAT " on %s", section->priority,
                                                  task->resource->pe->name);
  guint place = GPOINTER_TO_UINT (g_hash_table_lookup (self->places, name));

  if (place == 0)
    {
      gboolean inherits = sl_mast_has_type (node, "Priority_Inheritance_Resource");
      Lock lock = { sl_importer_add_resource (importer, name,
                                              inherits ? SL_PROTOCOL_INHERITANCE : SL_PROTOCOL_CEILING),
                    task->resource,
                    node ? stated_ceiling (self->mast, node) : section->priority,
                    G_MININT64,
                    G_MAXINT64,
                    SL_AMOUNT_INFINITE,
                    node ? node->line : task->line };

      if (node && !inherits && !sl_mast_has_type (node, "Immediate_Ceiling_Resource") &&
          !sl_mast_has_type (node, "SRP_Resource"))
        sl_mast_refuse_type (self->mast, node);
      g_array_append_val (self->locks, lock);
      g_hash_table_insert (self->places, g_steal_pointer (&name),
                           GUINT_TO_POINTER (place = self->locks->len));
    }
  return &g_array_index (self->locks, Lock, place - 1);
}

static SlAmount
length_of (SlMast *mast, const SlMastTask *task, const SlMastSection *section)
{
  SlMastRange time = sl_mast_time_on (mast, task->resource, (SlMastRange){ 0, section->time },
                                      (SlMastRange){ 0, section->bits });

  return section->balance != 0 ? task->time.worst : MIN (time.worst, task->time.worst);
}

static SlAmount
earliest_due_on (const SlMastResource *host)
{
  SlAmount earliest = SL_AMOUNT_INFINITE;

  for (guint t = 0; t < host->tasks->len; t++)
    if (!((SlMastTask *) host->tasks->pdata[t])->task->interrupt)
      earliest = MIN (earliest, ((SlMastTask *) host->tasks->pdata[t])->due);
  return earliest;
}

/* Whether each job on the PE comes with its external event, and has the preemption level of its deadline. */
static gboolean
has_levels_by_deadline (const SlMastResource *host)
{
  for (guint t = 0; t < host->tasks->len; t++)
    {
      const SlMastTask *task = host->tasks->pdata[t];
      const SlMastInput *input =
          task->inputs && task->inputs->len == 1 ? (SlMastInput *) task->inputs->data : NULL;

      if (!task->server || !task->server->edf || !task->source || task->source->jitter > 0 || !input ||
          input->task || input->delay.worst > 0 ||
          is_preassigned (sl_mast_get (task->server->node, "synchronization_parameters"), "preemption_level"))
        return FALSE;
    }
  return TRUE;
}

/* Under the stack resource policy, a section of the resource's most urgent user keeps out only tasks with no
 * shorter deadline. Their jobs that come later are due later, so they would wait anyway. Kept, the section
 * would block the more urgent tasks. */
static gboolean
blocks_nobody (const Locks *self, const SlMastTask *task, const SlMastSection *section, const Lock *lock)
{
  return sl_mast_has_type (section->resource, "SRP_Resource") && lock->ceiling == G_MININT64 &&
         !lock->shared_by_pes && section->balance == 0 && task->due == lock->earliest_due &&
         sl_mast_spend (self->mast, task->resource->tasks->len / 8, task->line) &&
         task->due > earliest_due_on (task->resource) && has_levels_by_deadline (task->resource);
}

static void
add_section (Locks *self, SlMastTask *task, const SlMastSection *section)
{
  SlImporter *importer = self->mast->importer;
  Lock *lock;

  if (section->resource == NULL && section->priority < task->task->priority && !task->server->edf)
    sl_importer_omit (importer, task->line,
                      N_ ("The lowered priority within “%s” (Overridden_Fixed_Priority) is left out."),
                      task->task->name);
  if (section->resource == NULL && section->priority <= task->task->priority)
    return;
  lock = find_lock (self, task, section);
  lock->highest = MAX (lock->highest, task->task->priority);
  lock->lowest = MIN (lock->lowest, task->task->priority);
  if (blocks_nobody (self, task, section, lock))
    {
      sl_importer_warn (
          importer, task->line,
          N_ ("The section of “%s” on “%s” (SRP_Resource) is left out, as it blocks nobody. That "
              "holds only while the PE’s deadlines keep their order and its tasks have no jitter or "
              "predecessor."),
          task->task->name, lock->resource->name);
      return;
    }
  if (section->balance != 0)
    sl_importer_omit (importer, task->line,
                      N_ ("The Shared_Resource “%s” stays locked between activities, which is left out."),
                      lock->resource->name);
  else if (section->time == SL_AMOUNT_INFINITE)
    sl_importer_overstate (importer, &task->task->overstated,
                           N_ ("Locks that overlap without nesting are held for the whole task."));
  if (lock->host != task->resource)
    {
      lock->resource->protocol = SL_PROTOCOL_SPIN;
      sl_importer_omit (
          importer, lock->line,
          N_ ("The Shared_Resource “%s” is used on several PEs, and is taken to be a spin lock."),
          lock->resource->name);
    }
  else if (lock->resource->protocol == SL_PROTOCOL_INHERITANCE && task->resource->pe->policy == SL_POLICY_EDF)
    {
      lock->resource->protocol = SL_PROTOCOL_CEILING;
      sl_importer_omit (importer, lock->line,
                        N_ ("Priority inheritance for “%s” under EDF is replaced by a ceiling."),
                        lock->resource->name);
    }
  sl_importer_add_section (importer, task->task, lock->resource, length_of (self->mast, task, section),
                           MAX (section->count, 1), task->line);
}

static const SlMastSection *
section_at (const SlMastTask *task, guint index)
{
  return task->work && index < task->work->sections->len
             ? &g_array_index (task->work->sections, SlMastSection, index)
             : NULL;
}

/* Under EDF, a section keeps out every deadline, where the stack resource policy lets the earlier ones in. */
static void
settle_under_edf (Locks *self, const SlMastResource *host)
{
  SlAmount earliest = earliest_due_on (host);
  const SlMastSection *section;

  for (guint t = 0; t < host->tasks->len; t++)
    {
      SlMastTask *task = host->tasks->pdata[t];

      for (guint i = 0; (section = section_at (task, i)) && !task->task->interrupt; i++)
        if (section->resource && find_lock (self, task, section)->earliest_due > earliest &&
            !blocks_nobody (self, task, section, find_lock (self, task, section)))
          sl_importer_overstate (
              self->mast->importer, &task->task->overstated,
              N_ ("Under EDF, a critical section keeps out even the tasks above its resource’s ceiling."));
    }
}

/* A job that waits for a lock costs two more switches. With nested locks, a holder can inherit the priority
 * of a task that never takes its lock, so then every lower task may block once more. */
static void
settle_inheritance (Locks *self, const SlMastResource *host)
{
  SlMast *mast = self->mast;
  gboolean inherits = FALSE, nests = FALSE;
  g_autofree SlAmount *longest = g_new0 (SlAmount, host->tasks->len + 1);
  const SlMastSection *section;

  for (guint t = 0; t < host->tasks->len; t++)
    {
      SlMastTask *task = host->tasks->pdata[t];

      nests |= task->work && task->work->nests;
      for (guint i = 0; (section = section_at (task, i)); i++)
        {
          const Lock *lock = section->resource ? find_lock (self, task, section) : NULL;

          longest[t] = MAX (longest[t], length_of (mast, task, section));
          if (lock == NULL || lock->resource->protocol != SL_PROTOCOL_INHERITANCE)
            continue;
          inherits = TRUE;
          if (lock->lowest < task->task->priority)
            task->time.worst = sl_amount_add (
                task->time.worst, sl_amount_multiply (sl_mast_switch_time (mast, task->server).worst, 2));
        }
    }
  for (guint t = 0; inherits && t < host->tasks->len && sl_mast_spend (mast, host->tasks->len / 16, 1); t++)
    {
      SlMastTask *task = host->tasks->pdata[t];
      SlAmount blocking = sl_mast_get_range (mast, host, host->node, "max_blocking", "max_blocking").worst,
               stated = blocking;

      for (guint o = 0; nests && o < host->tasks->len; o++)
        if (((SlMastTask *) host->tasks->pdata[o])->task->priority < task->task->priority)
          blocking = sl_amount_add (blocking, longest[o]);
      sl_importer_set_time (mast->importer, &task->task->blocking, blocking, SL_ROUND_UP, task->line);
      if (blocking > stated)
        sl_importer_overstate (
            mast->importer, &task->task->overstated,
            N_ ("With nested locks under priority inheritance, each lower task may block once more."));
      if (task->task->preemption != SL_PREEMPTION_NONE)
        continue;
      task->task->preemption = SL_PREEMPTION_FULL;
      sl_importer_add_section (mast->importer, task->task, NULL, task->time.worst, 1, task->line);
      sl_importer_overstate (
          mast->importer, &task->task->overstated,
          N_ ("Beside priority inheritance, a non-preemptible task is one critical section."));
    }
}

GArray *
sl_mast_settle_locks (SlMast *mast)
{
  g_autoptr (GHashTable) places = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  Locks self = { mast, places, g_array_new (FALSE, FALSE, sizeof (Lock)) };
  const SlMastSection *section;

  for (guint t = 0; t < mast->tasks->len; t++)
    for (guint i = 0; (section = section_at (mast->tasks->pdata[t], i)) && sl_mast_spend (mast, 1, 1); i++)
      if (section->resource)
        {
          const SlMastTask *task = mast->tasks->pdata[t];
          Lock *lock = find_lock (&self, task, section);

          lock->earliest_due = MIN (lock->earliest_due, task->due);
          lock->shared_by_pes |= lock->host != task->resource;
        }
  for (guint t = 0; t < mast->tasks->len; t++)
    for (guint i = 0; (section = section_at (mast->tasks->pdata[t], i)) && sl_mast_spend (mast, 1, 1); i++)
      add_section (&self, mast->tasks->pdata[t], section);
  for (guint h = 0; h < mast->hosts->len && !mast->importer->error; h++)
    if (((SlMastResource *) mast->hosts->pdata[h])->pe->policy == SL_POLICY_EDF)
      settle_under_edf (&self, mast->hosts->pdata[h]);
    else
      settle_inheritance (&self, mast->hosts->pdata[h]);
  return self.locks;
}

/* A resource's ceiling is that of its highest user. So the highest task under a stated ceiling becomes one,
 * for a moment in which nothing changes for itself. */
void
sl_mast_raise_ceilings (SlMast *mast, const GArray *locks)
{
  for (guint i = 0; i < locks->len; i++)
    {
      const Lock *lock = &g_array_index (locks, Lock, i);
      gint64 timers = sl_mast_get_integer (mast, lock->host->node, "max_interrupt_priority", TOP_PRIORITY);
      SlTask *top = NULL;

      for (guint t = 0; t < lock->host->tasks->len && sl_mast_spend (mast, t % 16 == 0, lock->line); t++)
        {
          const SlMastTask *task = lock->host->tasks->pdata[t];

          if ((task->server ? task->task->priority : timers) <= lock->ceiling &&
              task->task->priority > (top ? top->priority : lock->highest) &&
              (task->task->interrupt || lock->host->pe->policy != SL_POLICY_EDF))
            top = task->task;
        }
      if (top == NULL || lock->resource->protocol != SL_PROTOCOL_CEILING)
        continue;
      top->wcet = MAX (top->wcet, 1);
      sl_task_add_section (top, lock->resource->id, 1, 1);
      sl_importer_note (mast->importer,
                        N_ ("To keep a stated ceiling or a raised priority, the highest task under it gets a "
                            "section of one unit."));
    }
}
