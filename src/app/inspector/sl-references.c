/* Values that are one other thing of the system, given by its name. */
#include "app/inspector/sl-values.h"

#include <glib/gi18n.h>

#include "app/edit/sl-regroup.h"
#include "model/sl-edit.h"

SlId
sl_site_find_node (const SlSite *site, const SlGraph *graph, const char *name)
{
  const SlTask *task = graph != NULL ? sl_graph_find_task (graph, name) : NULL;
  const SlPe *pe = graph == NULL ? sl_system_find_pe (site->system, name) : NULL;

  if (task != NULL || pe != NULL)
    return task != NULL ? task->id : pe->id;
  if (graph != NULL)
    sl_site_refuse (site, _ ("The graph “%s” has no task named “%s”."), graph->name, name);
  else
    sl_site_refuse (site, _ ("No processor or bus is named “%s”."), name);
  return 0;
}

/* Tasks of two graphs may have the same name, but two graphs may not. */
static char *
name_thing (const SlSite *site, SlId id)
{
  const SlTask *task = sl_system_get_task (site->system, id);
  const SlGraph *graph = task != NULL ? sl_system_get_graph (site->system, task->graph) : NULL;

  if (graph != NULL && (site->property->row->flags & SL_ROW_QUALIFIED) != 0 &&
      !g_str_equal (graph->name, task->name))
    return g_strdup_printf ("%s ▸ %s", graph->name, task->name);
  return g_strdup (id != 0 ? sl_system_get_name (site->system, id) : "");
}

static char *
get_name (const SlSite *site)
{
  return name_thing (site, SL_SITE_VALUE (SlId, site));
}

/* The things of the row's target. An end of an edge stays in its graph. */
static GPtrArray *
list_targets (const SlSite *site)
{
  const SlSchemaRow *row = site->property->row;
  GPtrArray *things = g_ptr_array_new ();

  if (row->target != SL_KIND_TASK)
    g_ptr_array_extend (things, sl_system_list (site->system, row->target, NULL), NULL, NULL);
  for (guint g = 0; row->target == SL_KIND_TASK && g < site->system->graphs->len; g++)
    {
      SlGraph *graph = site->system->graphs->pdata[g];

      if ((row->flags & SL_ROW_QUALIFIED) != 0 ||
          sl_system_get_task (site->system, SL_SITE_VALUE (SlId, site))->graph == graph->id)
        g_ptr_array_extend (things, graph->tasks, NULL, NULL);
    }
  return things;
}

static void
list_names (const SlSite *site, GStrvBuilder *choices)
{
  g_autoptr (GPtrArray) things = list_targets (site);

  for (guint i = 0; i < things->len; i++)
    {
      g_autofree char *name = name_thing (site, *(SlId *) things->pdata[i]);

      g_strv_builder_add (choices, name);
    }
}

static SlId
find_target (const SlSite *site, const char *text)
{
  g_autoptr (GPtrArray) things = list_targets (site);

  for (guint i = 0; i < things->len; i++)
    {
      g_autofree char *name = name_thing (site, *(SlId *) things->pdata[i]);

      if (g_str_equal (name, text))
        return *(SlId *) things->pdata[i];
    }
  return 0;
}

/* The choice that makes the thing that it refers to, or NULL. */
static const char *
name_new_one (const SlSite *site)
{
  if (site->property->row->target == SL_KIND_CLOCK)
    return _ ("New Clock");
  return site->property->row->target == SL_KIND_RESOURCE ? _ ("New Resource") : NULL;
}

static char *
get_reference (const SlSite *site)
{
  const char *nothing = site->property->placeholder;

  return SL_SITE_VALUE (SlId, site) == 0 && nothing != NULL ? g_strdup (_ (nothing)) : get_name (site);
}

/* Things that are given a new one together get the same. */
static SlId
make_target (const SlSite *site)
{
  const SlSchemaRow *row = site->property->row;

  if (site->id != site->all_ids[0])
    return SL_ROW_FIELD (SlId, row, sl_system_get (site->system, site->all_ids[0]));
  return row->target == SL_KIND_CLOCK ? sl_edit_new_clock (site->system)->id
                                      : sl_edit_new_resource (site->system)->id;
}

static gboolean
set_reference (const SlSite *site, const char *text)
{
  const char *nothing = site->property->placeholder;
  SlId target = find_target (site, text);

  if (target == 0 && g_strcmp0 (text, name_new_one (site)) == 0)
    target = make_target (site);
  if (target == 0 && (nothing == NULL || (*text != '\0' && !g_str_equal (text, _ (nothing)))))
    return sl_site_refuse (site, _ ("“%s” is not one of the choices."), text);
  SL_SITE_VALUE (SlId, site) = target;
  return TRUE;
}

static void
list_references (const SlSite *site, GStrvBuilder *choices)
{
  if (site->property->placeholder != NULL)
    g_strv_builder_add (choices, _ (site->property->placeholder));
  list_names (site, choices);
  if (name_new_one (site) != NULL)
    g_strv_builder_add (choices, name_new_one (site));
}

static gboolean
set_task_pe (const SlSite *site, const char *text)
{
  SlId pe = sl_site_find_node (site, NULL, text);

  if (pe != 0)
    SL_SITE_VALUE (SlId, site) = pe;
  return pe != 0;
}

/* Tasks that move together keep the edges among them, so all move in one call. */
static gboolean
set_task_graph (const SlSite *site, const char *text)
{
  const SlGraph *graph = sl_system_find_graph (site->system, text);
  g_autoptr (SlSystem) before = NULL;
  g_autofree char *losses = NULL;

  if (graph == NULL)
    return sl_site_refuse (site, _ ("No graph is named “%s”."), text);
  if (SL_SITE_VALUE (SlId, site) == graph->id)
    return TRUE;

  before = sl_system_copy (site->system);
  sl_tasks_change_graph (site->system, site->all_ids, site->n_ids, graph->id);
  losses = sl_regroup_describe (before, site->system);
  return losses == NULL || site->with_remedy || sl_site_offer (site, _ ("Move Anyway"), "%s", losses);
}

/* The connection keeps its id, and so stays selected. */
static gboolean
set_end (const SlSite *site, const char *text)
{
  SlEdge moved = *(SlEdge *) site->thing;
  const SlTask *task = sl_system_get_task (site->system, moved.from);
  SlId node =
      sl_site_find_node (site, task != NULL ? sl_system_get_graph (site->system, task->graph) : NULL, text);
  GError *error = NULL;

  if (node == 0)
    return FALSE;
  SL_ROW_FIELD (SlId, site->property->row, &moved) = node;
  if (!sl_edit_can_connect (site->system, moved.from, moved.to, moved.id, &error))
    return sl_site_fail (site, error);
  SL_SITE_VALUE (SlId, site) = node;
  return TRUE;
}

const SlValueType sl_value_reference = { SL_EDITOR_CHOICE, get_reference, set_reference, list_references };
const SlValueType sl_value_task_pe = { SL_EDITOR_CHOICE, get_name, set_task_pe, list_names };
const SlValueType sl_value_task_graph = { SL_EDITOR_CHOICE, get_name, set_task_graph, list_names };
const SlValueType sl_value_end = { SL_EDITOR_CHOICE, get_name, set_end, list_names };
