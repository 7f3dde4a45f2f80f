#include "analysis/advice/sl-lookup.h"

#include <glib/gi18n.h>

#include "model/sl-error.h"

static gboolean
fail_with_name (GError **error, const char *format, const char *name)
{
  g_autofree char *shown = g_utf8_make_valid (name, -1);

  return sl_fail (error, SL_ERROR_INVALID, format, shown);
}

static gboolean
look_up_task (const SlSystem *system, const SlGraph *only, const char *name, SlId *id, GError **error)
{
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];
      const SlTask *task = !only || only == graph ? sl_graph_find_task (graph, name) : NULL;

      if (task && *id)
        return fail_with_name (error, _ ("Several graphs have a task named “%s”. Choose one with --graph."),
                               name);
      *id = task ? task->id : *id;
    }
  return *id ||
         fail_with_name (error,
                         only ? _ ("That graph has no task named “%s”.") : _ ("There is no task named “%s”."),
                         name);
}

gboolean
sl_look_up (const SlSystem *system, const char *pe_name, const char *graph_name, const char *task_name,
            SlId *id, GError **error)
{
  const SlPe *pe = pe_name ? sl_system_find_pe (system, pe_name) : NULL;
  const SlGraph *graph = graph_name ? sl_system_find_graph (system, graph_name) : NULL;

  *id = 0;
  if (pe_name && (graph_name || task_name))
    return sl_fail (error, SL_ERROR_INVALID, _ ("Give either --pe, or --graph and --task."));
  if (pe_name && !pe)
    return fail_with_name (error, _ ("There is no PE named “%s”."), pe_name);
  if (graph_name && !graph)
    return fail_with_name (error, _ ("There is no graph named “%s”."), graph_name);
  if (task_name)
    return look_up_task (system, graph, task_name, id, error);
  if (pe || graph)
    *id = pe ? pe->id : graph->id;
  return TRUE;
}

gboolean
sl_look_up_chain (const SlSystem *system, const char *name, SlId *id, GError **error)
{
  const SlChain *chain = name ? sl_system_find_chain (system, name) : NULL;

  if (name && *id)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--chain cannot go with --pe, --graph or --task."));
  if (name && !chain)
    return fail_with_name (error, _ ("There is no chain named “%s”."), name);
  *id = chain ? chain->id : *id;
  return TRUE;
}
