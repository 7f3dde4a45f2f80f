/* Timetables that cannot be kept. */
#include <glib/gi18n.h>

#include "model/sl-problem-private.h"
#include "model/sl-slots.h"

typedef struct
{
  SlSlot slot;
  const SlPe *pe;
  guint item;
} Owned;

/* Whether the PE's own slots lie within a cycle. */
static gboolean
check_cycle (GPtrArray *problems, const SlPe *pe)
{
  guint before = problems->len;

  if (pe->cycle == 0 && pe->slots->len > 0)
    sl_problem_add (problems, pe->id, SL_FIX_NONE,
                    _ ("“%s” has slots but no cycle. Give the time after which they repeat."), pe->name);
  if (pe->cycle > 0 && pe->slots->len == 0)
    sl_problem_add (problems, pe->id, SL_FIX_NONE,
                    _ ("“%s” has a cycle but no slot, so it never runs. Add a slot, or remove the cycle."),
                    pe->name);
  if (pe->cycle > 0 && !pe->clock)
    sl_problem_add (problems, pe->id, SL_FIX_ADD_CLOCK,
                    _ ("“%s” has a cycle but no clock for its slots to start from. Give it a clock."),
                    pe->name);
  for (guint i = 0; pe->cycle > 0 && i < pe->slots->len; i++)
    {
      const SlSlot *slot = &g_array_index (pe->slots, SlSlot, i);

      if (slot->length <= 0 || slot->start < 0)
        sl_problem_add (problems, pe->id, SL_FIX_NONE,
                        _ ("A slot of “%s” has no length. Lengthen it, or remove it."), pe->name)
            ->item = i;
      else if (slot->length > pe->cycle - slot->start)
        sl_problem_add (problems, pe->id, SL_FIX_NONE,
                        _ ("A slot of “%s” ends after the cycle. Shorten it, or put the rest into a slot "
                           "that starts at 0."),
                        pe->name)
            ->item = i;
    }
  return problems->len == before;
}

static int
compare_starts (gconstpointer first, gconstpointer second)
{
  const Owned *a = first, *b = second;

  return (a->slot.start > b->slot.start) - (a->slot.start < b->slot.start);
}

static void
report_overlap (GPtrArray *problems, const SlSystem *system, const Owned *a, const Owned *b)
{
  g_autofree char *at = sl_time_format_exact (b->slot.start, system->unit);
  SlProblem *problem;

  if (a->pe == b->pe)
    problem = sl_problem_add (problems, b->pe->id, SL_FIX_NONE,
                              _ ("Two slots of “%s” overlap at %s. Shorten or move one."), b->pe->name, at);
  else
    problem = sl_problem_add (
        problems, b->pe->id, SL_FIX_NONE,
        _ ("The slots of “%s” and “%s” overlap at %s, but they share the core “%s”. Shorten or move one."),
        a->pe->name, b->pe->name, at, b->pe->core);
  problem->item = b->item;
  problem->other = a->pe->id;
}

static void
check_core (GPtrArray *problems, const SlSystem *system, const GPtrArray *partitions)
{
  g_autoptr (GArray) slots = g_array_new (FALSE, FALSE, sizeof (Owned));
  const SlPe *first = partitions->pdata[0];

  for (guint p = 0; p < partitions->len; p++)
    {
      const SlPe *pe = partitions->pdata[p];

      if (p > 0 && (pe->cycle == 0 || first->cycle == 0))
        sl_problem_add (problems, pe->cycle == 0 ? pe->id : first->id, SL_FIX_NONE,
                        _ ("“%s” and “%s” share the core “%s”, so they cannot both run at any time. Give "
                           "each a cycle and slots."),
                        first->name, pe->name, pe->core);
      else if (pe->cycle != first->cycle || pe->clock != first->clock)
        sl_problem_add (problems, pe->id, SL_FIX_NONE,
                        _ ("“%s” and “%s” share the core “%s”. Give them the same clock and the same cycle."),
                        first->name, pe->name, pe->core);
      else
        for (guint i = 0; i < pe->slots->len; i++)
          g_array_append_val (slots, ((Owned){ g_array_index (pe->slots, SlSlot, i), pe, i }));
    }
  g_array_sort (slots, compare_starts);
  for (guint i = 1; i < slots->len; i++)
    {
      const Owned *slot = &g_array_index (slots, Owned, i);

      if (slot[-1].slot.start + slot[-1].slot.length > slot->slot.start)
        report_overlap (problems, system, slot - 1, slot);
    }
}

static SlTime
longest_slot (const SlPe *pe)
{
  g_autofree SlSlot *slots = g_memdup2 (pe->slots->data, pe->slots->len * sizeof (SlSlot));
  int n = sl_slots_join (slots, (int) pe->slots->len, pe->cycle);
  SlTime longest = 0;

  for (int i = 0; i < n; i++)
    longest = MAX (longest, slots[i].length);
  return longest == pe->cycle ? SL_TIME_UNBOUNDED : longest;
}

static void
check_fits (GPtrArray *problems, const SlSystem *system, const SlTask *task, SlTime slot)
{
  const SlPe *pe = sl_system_get_pe (system, task->pe);
  SlTime cost = sl_time_add (task->wcet, sl_time_multiply (2, pe->switch_time));
  g_autofree char *needed = NULL, *given = NULL;

  if (cost <= slot)
    return;
  needed = sl_time_format_exact (cost, system->unit);
  given = sl_time_format_exact (slot, system->unit);
  sl_problem_add (problems, task->id, SL_FIX_NONE,
                  _ ("“%s” needs %s in one piece, but the longest slot of “%s” is %s, so it never starts. "
                     "Lengthen a slot, or split the task."),
                  task->name, needed, pe->name, given)
      ->other = pe->id;
}

/* @longest is by the id of a PE, and 0 where any job fits. */
static void
check_gates (GPtrArray *problems, const SlSystem *system, const SlTime *longest)
{
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        {
          const SlTask *task = graph->tasks->pdata[t];

          if (sl_system_get_pe (system, task->pe) && longest[task->pe] > 0)
            check_fits (problems, system, task, longest[task->pe]);
        }
    }
}

/* The partitions of each core, in file order. Two nodes may each have a core of the same name. */
static GPtrArray *
list_cores (GPtrArray *problems, const SlSystem *system)
{
  g_autoptr (GHashTable) named =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  GPtrArray *cores = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (guint p = 0; p < system->pes->len; p++)
    {
      SlPe *pe = system->pes->pdata[p];
      GPtrArray *alike = pe->core ? g_hash_table_lookup (named, pe->core) : NULL, *core = NULL;

      if (!check_cycle (problems, pe) || (!pe->core && pe->cycle == 0))
        continue;
      for (guint i = 0; alike && !core && i < alike->len; i++)
        if (sl_pes_share_core (pe, ((GPtrArray *) alike->pdata[i])->pdata[0]))
          core = alike->pdata[i];
      if (pe->core && !alike)
        g_hash_table_insert (named, pe->core, alike = g_ptr_array_new ());
      if (!core)
        {
          g_ptr_array_add (cores, core = g_ptr_array_new ());
          if (alike)
            g_ptr_array_add (alike, core);
        }
      g_ptr_array_add (core, pe);
    }
  return cores;
}

void
sl_problems_check_slots (GPtrArray *problems, const SlSystem *system)
{
  guint before = problems->len;
  g_autoptr (GPtrArray) cores = list_cores (problems, system);
  g_autofree SlTime *longest = NULL;

  for (guint i = 0; i < cores->len; i++)
    check_core (problems, system, cores->pdata[i]);
  if (cores->len == 0 || problems->len > before)
    return;
  longest = g_new0 (SlTime, sl_system_id_limit (system));
  for (guint p = 0; p < system->pes->len; p++)
    {
      const SlPe *pe = system->pes->pdata[p];

      if (pe->cycle > 0 && !sl_policy_preempts (pe->policy))
        longest[pe->id] = longest_slot (pe);
    }
  check_gates (problems, system, longest);
}
