#include "formats/import/sl-blocking.h"

typedef struct
{
  SlTask *holder;
  gint64 ceiling;
  SlTime length;
  gboolean inherited;
} Section;

struct _SlBlocking
{
  SlImporter *importer;
  GPtrArray *sections;
  GHashTable *non_preemptive, *interrupts; /* sets of SlTask */
  GHashTable *ends;                        /* SlId of a task -> the SlTask that marks its end */
};

SlBlocking *
sl_blocking_new (SlImporter *importer)
{
  SlBlocking *self = g_new (SlBlocking, 1);

  *self = (SlBlocking){ importer, g_ptr_array_new_with_free_func (g_free), g_hash_table_new (NULL, NULL),
                        g_hash_table_new (NULL, NULL), g_hash_table_new (NULL, NULL) };
  return self;
}

void
sl_blocking_free (SlBlocking *self)
{
  g_ptr_array_unref (self->sections);
  g_hash_table_unref (self->non_preemptive);
  g_hash_table_unref (self->interrupts);
  g_hash_table_unref (self->ends);
  g_free (self);
}

static Section *
new_section (SlBlocking *self, const Section *fields)
{
  Section *section = g_memdup2 (fields, sizeof *fields);

  g_ptr_array_add (self->sections, section);
  return section;
}

void
sl_blocking_add_section (SlBlocking *self, SlTask *holder, gint64 ceiling, SlAmount length,
                         gboolean inherited, int line)
{
  Section *section = new_section (self, &(Section){ holder, ceiling, 0, inherited });

  sl_importer_set_time (self->importer, &section->length, length, SL_ROUND_UP, line);
}

void
sl_blocking_add_non_preemptive (SlBlocking *self, SlTask *task)
{
  g_hash_table_add (self->non_preemptive, task);
}

void
sl_blocking_add_interrupt (SlBlocking *self, SlTask *task)
{
  g_hash_table_add (self->interrupts, task);
}

static SlTask *
task_at (const GPtrArray *tasks, guint index)
{
  return tasks->pdata[index];
}

static int
compare_priority (gconstpointer a, gconstpointer b)
{
  gint64 first = (*(SlTask *const *) a)->priority, second = (*(SlTask *const *) b)->priority;

  return (first > second) - (first < second);
}

static int
compare_longer (gconstpointer a, gconstpointer b)
{
  SlTime first = (*(Section *const *) a)->length, second = (*(Section *const *) b)->length;

  return (first < second) - (first > second);
}

/* Here and below, @tasks are those of one PE, lowest priority first. */
static guint
first_above (const GPtrArray *tasks, gint64 priority)
{
  guint low = 0, high = tasks->len;

  while (low < high)
    {
      guint middle = low + (high - low) / 2;

      if (task_at (tasks, middle)->priority > priority)
        high = middle;
      else
        low = middle + 1;
    }
  return low;
}

/* Whether every task that could be preempted is as short as one that blocks its betters anyway. */
static gboolean
suits_non_preemptive (SlBlocking *self, const GPtrArray *tasks, const GPtrArray *sections)
{
  gint64 top = task_at (tasks, tasks->len - 1)->priority;
  SlTime longest_fixed = -1, longest_other = -1;

  for (guint i = 0; i < sections->len; i++)
    if (((Section *) sections->pdata[i])->inherited)
      return FALSE;
  for (guint i = 0; i < tasks->len; i++)
    {
      SlTask *task = task_at (tasks, i);

      if (g_hash_table_contains (self->interrupts, task))
        return FALSE;
      if (g_hash_table_contains (self->non_preemptive, task))
        longest_fixed = MAX (longest_fixed, task->wcet);
      else
        longest_other = MAX (longest_other, task->wcet);
      if (task->priority < top && task_at (tasks, i + 1)->priority > task->priority &&
          longest_other > longest_fixed)
        return FALSE;
    }
  return longest_fixed >= 0;
}

/* A job of no length after the task waits for all that would have preempted it. */
static SlTask *
add_end (SlBlocking *self, const SlPe *pe, SlTask *task)
{
  g_autofree char *name = g_strdup_printf ("%s (end)", task->name);
  SlTask *end = sl_importer_add_task (self->importer,
                                      sl_system_get_graph (self->importer->system, task->graph), name, 1);

  end->pe = task->pe;
  end->deadline = task->deadline;
  end->bcet = end->wcet = task->bcet = 0;
  g_hash_table_insert (self->ends, GUINT_TO_POINTER (task->id), end);
  sl_importer_note (self->importer,
                    N_ ("“%s” mixes preemptive and non-preemptive tasks. It is non-preemptive here, and each "
                        "preemptive task ends with a task of no length that waits for higher ones."),
                    pe->name);
  return end;
}

static void
make_non_preemptive (SlBlocking *self, SlPe *pe, const GPtrArray *tasks)
{
  gboolean mixed = FALSE;

  pe->policy = SL_POLICY_NON_PREEMPTIVE;
  for (guint i = 0; i < tasks->len; i++)
    mixed |= !g_hash_table_contains (self->non_preemptive, task_at (tasks, i));

  /* The priorities are spread out, so that an end can go before its own task's next job. Where others
   * tie with the task, the end must tie with them too. */
  for (guint from = 0, to, level = 1; mixed && from < tasks->len; from = to, level += 2)
    {
      for (to = from + 1;
           to < tasks->len && task_at (tasks, to)->priority == task_at (tasks, from)->priority;)
        to++;
      for (guint i = from; i < to; i++)
        {
          SlTask *task = task_at (tasks, i);

          task->priority = level;
          if (!g_hash_table_contains (self->non_preemptive, task) && from + 1 < tasks->len)
            add_end (self, pe, task)->priority = level + (to == from + 1);
        }
    }
}

static void
add_whole_tasks (SlBlocking *self, const GPtrArray *tasks, GPtrArray *sections)
{
  gint64 ceiling = G_MININT64;

  for (guint i = 0; i < tasks->len; i++)
    if (!g_hash_table_contains (self->interrupts, task_at (tasks, i)))
      ceiling = task_at (tasks, i)->priority;
  for (guint i = 0; i < tasks->len; i++)
    if (g_hash_table_contains (self->non_preemptive, task_at (tasks, i)))
      g_ptr_array_add (
          sections, new_section (self, &(Section){ task_at (tasks, i), ceiling, task_at (tasks, i)->wcet }));
}

/* The first task from @index on that no section has claimed, with path halving. */
static guint
next_unclaimed (guint *next, guint index)
{
  while (next[index] != index)
    index = next[index] = next[next[index]];
  return index;
}

static void
inflate (SlBlocking *self, const SlPe *pe, const GPtrArray *tasks, GPtrArray *sections)
{
  g_autofree guint *next = g_new (guint, tasks->len + 1);
  g_autofree SlTime *longest = g_new0 (SlTime, tasks->len + 1);
  /* Differences of the inherited sum, which may wrap: their running total does not. */
  g_autofree SlAmount *change = g_new0 (SlAmount, tasks->len + 1);
  SlAmount inherited = 0;

  for (guint i = 0; i <= tasks->len; i++)
    next[i] = i;
  g_ptr_array_sort (sections, compare_longer);
  for (guint s = 0; s < sections->len; s++)
    {
      Section *section = sections->pdata[s];
      guint from = first_above (tasks, section->holder->priority), to = first_above (tasks, section->ceiling);

      if (from >= to || section->length == 0)
        continue;
      /* Time that is charged to the blocked job is no longer the holder's own. */
      section->holder->bcet = 0;
      sl_importer_note (self->importer,
                        N_ ("On “%s”, the time for which a task can be blocked by lower ones is added to its "
                            "WCET. Bounds there may be higher than they need be."),
                        pe->name);
      if (section->inherited)
        {
          change[from] += (SlAmount) section->length;
          change[to] -= (SlAmount) section->length;
          continue;
        }
      for (guint i = next_unclaimed (next, from); i < to; i = next_unclaimed (next, i))
        {
          longest[i] = section->length;
          next[i] = i + 1;
        }
    }

  for (guint i = 0; i < tasks->len; i++)
    {
      SlTask *task = task_at (tasks, i);
      SlAmount wcet;

      inherited += change[i];
      wcet = inherited + (SlAmount) longest[i] + (SlAmount) task->wcet;
      if (wcet >= SL_TIME_UNBOUNDED)
        sl_importer_fail (self->importer, 1, _ ("With its blocking, “%s” is too long for 64 bits."),
                          task->name);
      else
        task->wcet = (SlTime) wcet;
    }
}

static GPtrArray *
list_of (GHashTable *lists, SlId pe)
{
  GPtrArray *list = g_hash_table_lookup (lists, GUINT_TO_POINTER (pe));

  if (list == NULL)
    g_hash_table_insert (lists, GUINT_TO_POINTER (pe), list = g_ptr_array_new ());
  return list;
}

static void
attach_ends (SlBlocking *self, SlGraph *graph)
{
  for (guint e = 0; e < graph->edges->len; e++)
    {
      SlEdge *edge = graph->edges->pdata[e];
      const SlTask *end = g_hash_table_lookup (self->ends, GUINT_TO_POINTER (edge->from));

      if (end)
        edge->from = end->id;
    }
  for (guint t = 0; t < graph->tasks->len; t++)
    {
      const SlTask *end = g_hash_table_lookup (self->ends, GUINT_TO_POINTER (task_at (graph->tasks, t)->id));

      if (end)
        sl_importer_add_edge (self->importer, task_at (graph->tasks, t), end, 1);
    }
}

void
sl_blocking_apply (SlBlocking *self)
{
  g_autoptr (GHashTable) tasks = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GHashTable) sections =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  SlSystem *system = self->importer->system;

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        g_ptr_array_add (list_of (tasks, task_at (graph->tasks, t)->pe), task_at (graph->tasks, t));
    }
  for (guint s = 0; s < self->sections->len; s++)
    g_ptr_array_add (list_of (sections, ((Section *) self->sections->pdata[s])->holder->pe),
                     self->sections->pdata[s]);

  for (guint p = 0; p < system->pes->len; p++)
    {
      SlPe *pe = system->pes->pdata[p];
      GPtrArray *own_tasks = list_of (tasks, pe->id), *own_sections = list_of (sections, pe->id);

      if (own_tasks->len == 0 || !sl_policy_preempts (pe->policy))
        continue;
      g_ptr_array_sort (own_tasks, compare_priority);
      if (suits_non_preemptive (self, own_tasks, own_sections))
        make_non_preemptive (self, pe, own_tasks);
      else
        {
          add_whole_tasks (self, own_tasks, own_sections);
          inflate (self, pe, own_tasks, own_sections);
        }
    }
  for (guint g = 0; g < system->graphs->len; g++)
    attach_ends (self, system->graphs->pdata[g]);
}
