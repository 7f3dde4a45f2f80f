#include "analysis/advice/sl-remedy.h"

#include <glib/gi18n.h>

#include "model/sl-can.h"
#include "model/sl-edit.h"

void
sl_remedy_apply (const SlRemedy *remedy, SlSystem *system)
{
  SlTask *task = sl_system_get_task (system, remedy->subject);

  if (remedy->kind == SL_REMEDY_VALUE)
    sl_parameter_apply ((SlParameter){ remedy->parameter, remedy->subject, remedy->item }, remedy->value,
                        system);
  else if (remedy->kind == SL_REMEDY_IDENTIFIER)
    {
      if (remedy->partner)
        sl_system_get_task (system, remedy->partner)->can_id = task->can_id;
      task->can_id = (int) remedy->value;
      sl_can_update (system);
    }
  else if (remedy->kind != SL_REMEDY_DEADLINE)
    sl_edit_place_task (system, remedy->subject, remedy->pe, remedy->above);
  else if (task)
    task->deadline = remedy->value;
  else
    sl_system_get_graph (system, remedy->subject)->deadline = remedy->value;
}

const char *
sl_remedy_get_word (const SlRemedy *remedy)
{
  static const char *const words[] = { "priority", "priority", "mapping", NULL, "deadline", "identifier" };

  return remedy->kind == SL_REMEDY_VALUE ? sl_parameter_kind_to_string (remedy->parameter)
                                         : words[remedy->kind];
}

/* With its graph, where a task of another graph has the same name. */
static char *
name_thing (const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);

  for (guint g = 0; task && g < system->graphs->len; g++)
    {
      const SlTask *namesake = sl_graph_find_task (system->graphs->pdata[g], task->name);

      if (namesake && namesake != task)
        return g_strconcat (sl_system_get_name (system, task->graph), " › ", task->name, NULL);
    }
  return g_strdup (sl_system_get_name (system, id));
}

static char *
describe_value (const SlRemedy *remedy, const char *name, SlUnit unit)
{
  g_autofree char *old = sl_parameter_format (remedy->parameter, remedy->old, unit);
  g_autofree char *value = sl_parameter_format (remedy->parameter, remedy->value, unit);

  if (remedy->kind == SL_REMEDY_DEADLINE)
    return g_strdup_printf (_ ("Relax the deadline of “%s” from %s to %s"), name, old, value);
  switch (remedy->parameter)
    {
    case SL_PARAMETER_WCET:
      return g_strdup_printf (_ ("Shorten the WCET of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_PERIOD:
      return g_strdup_printf (_ ("Lengthen the period of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_LONG_PERIOD:
      return g_strdup_printf (_ ("Shorten the period of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_OFFSET:
    case SL_PARAMETER_EARLY_OFFSET:
      return g_strdup_printf (_ ("Move the offset of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_SECTION:
      return g_strdup_printf (_ ("Shorten a section of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_SLOT:
      return g_strdup_printf (_ ("Lengthen a slot of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_MAX_REACTION:
      return g_strdup_printf (_ ("Relax the reaction limit of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_MAX_AGE:
      return g_strdup_printf (_ ("Relax the age limit of “%s” from %s to %s"), name, old, value);
    case SL_PARAMETER_JITTER:
      return g_strdup_printf (_ ("Reduce the jitter of “%s” from %s to %s"), name, old, value);
    default:
      return g_strdup_printf (_ ("Speed up “%s”, so that its tasks take %s of their time"), name, value);
    }
}

static char *
describe_identifier (const SlRemedy *remedy, const SlSystem *system, const char *name)
{
  g_autofree char *partner = name_thing (system, remedy->partner);

  if (partner)
    return g_strdup_printf (_ ("Exchange the identifiers of “%s” (0x%X) and “%s” (0x%X)"), name,
                            (unsigned) remedy->old, partner, (unsigned) remedy->value);
  return g_strdup_printf (_ ("Change the identifier of “%s” from 0x%X to 0x%X"), name, (unsigned) remedy->old,
                          (unsigned) remedy->value);
}

char *
sl_remedy_describe (const SlRemedy *remedy, const SlSystem *system)
{
  g_autofree char *name = name_thing (system, remedy->subject);
  g_autofree char *above = name_thing (system, remedy->above), *below = name_thing (system, remedy->below);
  const char *pe = sl_system_get_name (system, remedy->pe);

  switch (remedy->kind)
    {
    case SL_REMEDY_RAISE:
      return g_strdup_printf (_ ("Raise “%s” above “%s”"), name, above);
    case SL_REMEDY_LOWER:
      return g_strdup_printf (_ ("Lower “%s” below “%s”"), name, below);
    case SL_REMEDY_IDENTIFIER:
      return describe_identifier (remedy, system, name);
    case SL_REMEDY_MAP:
      if (above)
        return g_strdup_printf (_ ("Move “%s” to “%s”, above “%s”"), name, pe, above);
      return below ? g_strdup_printf (_ ("Move “%s” to “%s”, below “%s”"), name, pe, below)
                   : g_strdup_printf (_ ("Move “%s” to “%s”"), name, pe);
    default:
      return describe_value (remedy, name, system->unit);
    }
}
