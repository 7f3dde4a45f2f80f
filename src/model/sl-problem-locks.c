/* Levels, segments and locks that contradict each other, or that no analysis is defined for. */
#include <glib/gi18n.h>

#include "model/sl-problem-private.h"

/* What has been seen of a PE or a resource. */
typedef struct
{
  const SlTask *highest; /* of a PE's tasks that are no interrupts */
  const SlTask *limited; /* one of them that limits preemption */
  const SlTask *user;    /* a resource's first */
  gboolean reported;
} Seen;

static void
check_use (GPtrArray *problems, const SlSystem *system, const SlTask *task, guint item, Seen *seen)
{
  const SlResource *resource =
      sl_system_get_resource (system, g_array_index (task->sections, SlSection, item).resource);
  const SlPe *pe = sl_system_get_pe (system, task->pe);
  SlProblem *problem = NULL;
  Seen *use;

  if (!resource || !pe || seen[resource->id].reported)
    return;
  use = &seen[resource->id];
  use->user = use->user ? use->user : task;
  if (resource->protocol != SL_PROTOCOL_SPIN && use->user->pe != pe->id)
    problem = sl_problem_add (problems, task->id, SL_FIX_USE_SPIN,
                              _ ("“%s” is used on both “%s” and “%s”, but its protocol guards only one PE. "
                                 "Make it a spin lock, or move its users to one PE."),
                              resource->name, sl_system_get_name (system, use->user->pe), pe->name);
  else if (resource->protocol == SL_PROTOCOL_SPIN && pe->cycle > 0)
    problem = sl_problem_add (problems, task->id, SL_FIX_NONE,
                              _ ("“%s” takes the spin lock “%s” on “%s”, whose slot could end while the lock "
                                 "is held. Use a ceiling, or move the task to a PE without slots."),
                              task->name, resource->name, pe->name);
  else if (resource->protocol == SL_PROTOCOL_INHERITANCE && pe->policy == SL_POLICY_EDF)
    problem = sl_problem_add (problems, task->id, SL_FIX_NONE,
                              _ ("“%s” uses priority inheritance, but “%s” is scheduled by EDF, which has no "
                                 "priorities to inherit. Use a ceiling."),
                              resource->name, pe->name);
  else if (resource->protocol == SL_PROTOCOL_INHERITANCE && seen[pe->id].limited)
    problem = sl_problem_add (problems, task->id, SL_FIX_NONE,
                              _ ("“%s” uses priority inheritance on “%s”, where “%s” limits preemption. Use "
                                 "a ceiling, or make that task fully preemptive."),
                              resource->name, pe->name, seen[pe->id].limited->name);
  if (!problem)
    return;
  problem->item = item;
  problem->other = resource->id;
  use->reported = TRUE;
}

static void
check_section (GPtrArray *problems, const SlSystem *system, const SlTask *task, guint item)
{
  const SlSection *section = &g_array_index (task->sections, SlSection, item);

  if (section->length <= 0 || section->count <= 0)
    sl_problem_add (problems, task->id, SL_FIX_NONE,
                    _ ("A section of “%s” has no length. Lengthen it, or remove it."), task->name)
        ->item = item;
  else if (section->length > task->wcet)
    {
      g_autofree char *length = sl_time_format_exact (section->length, system->unit);
      g_autofree char *wcet = sl_time_format_exact (task->wcet, system->unit);

      sl_problem_add (problems, task->id, SL_FIX_NONE,
                      _ ("“%s” has a section of %s, which is longer than its WCET of %s. Sections are part "
                         "of the WCET, so raise that, or shorten the section."),
                      task->name, length, wcet)
          ->item = item;
    }
}

static void
check_task (GPtrArray *problems, const SlSystem *system, const SlTask *task, Seen *seen)
{
  const SlPe *pe = sl_system_get_pe (system, task->pe);
  const SlTask *highest = pe && pe->policy != SL_POLICY_EDF ? seen[pe->id].highest : NULL;

  if (task->interrupt && highest && highest->priority >= task->priority)
    sl_problem_add (problems, task->id, SL_FIX_RAISE_INTERRUPT,
                    _ ("The interrupt “%s” must have a higher priority than “%s”, as it does on “%s” in "
                       "reality. Raise its priority."),
                    task->name, highest->name, pe->name)
        ->other = highest->id;
  if (task->preemption == SL_PREEMPTION_COOPERATIVE && task->segment <= 0)
    sl_problem_add (
        problems, task->id, SL_FIX_NONE,
        _ ("“%s” is cooperative. Give its longest segment, the time between two points at which it yields."),
        task->name);
  if (task->preemption != SL_PREEMPTION_COOPERATIVE && task->segment != 0)
    sl_problem_add (
        problems, task->id, SL_FIX_NONE,
        _ ("“%s” has a segment, but is not cooperative. Make it cooperative, or remove the segment."),
        task->name);
  for (guint i = 0; i < task->sections->len; i++)
    {
      check_section (problems, system, task, i);
      check_use (problems, system, task, i, seen);
    }
}

static void
note_task (const SlSystem *system, const SlTask *task, Seen *seen)
{
  Seen *pe = sl_system_get_pe (system, task->pe) ? &seen[task->pe] : NULL;

  if (pe && !task->interrupt && (!pe->highest || task->priority > pe->highest->priority))
    pe->highest = task;
  if (pe && task->preemption != SL_PREEMPTION_FULL && !pe->limited)
    pe->limited = task;
}

void
sl_problems_check_locks (GPtrArray *problems, const SlSystem *system)
{
  g_autofree Seen *seen = g_new0 (Seen, sl_system_id_limit (system));

  for (int pass = 0; pass < 2; pass++)
    for (guint g = 0; g < system->graphs->len; g++)
      {
        const SlGraph *graph = system->graphs->pdata[g];

        for (guint t = 0; t < graph->tasks->len; t++)
          if (pass == 0)
            note_task (system, graph->tasks->pdata[t], seen);
          else
            check_task (problems, system, graph->tasks->pdata[t], seen);
      }
}
