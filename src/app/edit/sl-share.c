#include "app/edit/sl-share.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-shared-tag.h"
#include "model/sl-slots.h"

#define SECTIONS_PER_WCET 10

char *
sl_share_describe (const SlSystem *system, SlId shared, SlId user, gboolean *refuses)
{
  const char *name = sl_system_get_name (system, shared);
  const SlTask *task = sl_system_get_task (system, user);
  const SlPe *pe = sl_system_get_pe (system, task ? task->pe : user);
  const SlGraph *graph = task ? sl_system_get_graph (system, task->graph) : NULL;

  if (sl_system_get_resource (system, shared))
    {
      *refuses = !task || (pe && pe->bus);
      return *refuses ? g_strdup (_ ("Only a task on a processor can lock a resource."))
                      : g_strdup_printf (_ ("“%s” locks “%s”"), task->name, name);
    }
  *refuses = graph ? graph->sporadic : pe->cycle == 0;
  if (*refuses)
    return g_strdup (graph ? _ ("A sporadic graph follows no clock.")
                           : _ ("Only slots follow a clock, and it has none. Choose one of its tasks."));
  return g_strdup_printf (graph ? _ ("The periods of “%s” count from “%s”")
                                : _ ("The slots of “%s” count from “%s”"),
                          graph ? graph->name : pe->name, name);
}

SlTime
sl_share_guess_length (const SlTask *task)
{
  return MAX (task->wcet / SECTIONS_PER_WCET, 1);
}

void
sl_share (SlSystem *system, SlId shared, SlId user)
{
  SlTask *task = sl_system_get_task (system, user);
  const SlPe *pe = sl_system_get_pe (system, user);

  if (sl_system_get_resource (system, shared))
    sl_task_add_section (task, shared, sl_share_guess_length (task), 1);
  else if (task)
    sl_system_get_graph (system, task->graph)->clock = shared;
  for (guint p = 0; pe && p < system->pes->len; p++)
    if (system->pes->pdata[p] == pe || sl_pes_share_core (pe, system->pes->pdata[p]))
      ((SlPe *) system->pes->pdata[p])->clock = shared;
}

gboolean
sl_share_settle_protocol (SlSystem *system, SlId id)
{
  SlResource *resource = sl_system_get_resource (system, id);
  g_autoptr (GArray) users = NULL;
  SlId home = 0;

  if (!resource || resource->protocol == SL_PROTOCOL_SPIN)
    return FALSE;
  users = sl_shared_list_users (system, id);
  for (guint i = 0; i < users->len; i++)
    {
      SlId pe = sl_system_get_task (system, g_array_index (users, SlId, i))->pe;

      if (pe && home && pe != home)
        {
          resource->protocol = SL_PROTOCOL_SPIN;
          return TRUE;
        }
      home = pe ? pe : home;
    }
  return FALSE;
}
