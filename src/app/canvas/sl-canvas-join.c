/* Joining tasks of different graphs. One may trigger the other, and then both have one period; or it may only
 * hand over data, and then nothing about either changes. The user says which. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "app/edit/sl-regroup.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"

#define MAX_HOSTS 3
/* Cards that are further apart than this are laid out afresh in their common frame. */
#define NEAR 480

static gboolean
stand_in_a_row (const SlSystem *system, const GArray *tasks)
{
  for (guint i = 1; i < tasks->len; i++)
    {
      SlRect from = sl_layout_get_rect (system, sl_id_at (tasks, i - 1));
      SlRect to = sl_layout_get_rect (system, sl_id_at (tasks, i));

      if (sl_point_distance (sl_rect_center (from), sl_rect_center (to)) > NEAR || to.x < from.x)
        return FALSE;
    }
  return TRUE;
}

static void
absorb (SlSystem *system, SlId host, const SlGraph *guest)
{
  g_autoptr (GArray) tasks = sl_id_array_new ();

  for (guint t = 0; t < guest->tasks->len; t++)
    g_array_append_val (tasks, ((SlTask *) guest->tasks->pdata[t])->id);
  sl_tasks_change_graph (system, (const SlId *) tasks->data, tasks->len, host);
}

/* A draft in which each of @tasks triggers the next, in the graph @host. NULL where an edge is refused. */
static SlSystem *
merge (const SlSystem *system, const GArray *tasks, SlId host)
{
  g_autoptr (SlSystem) draft = sl_system_copy (system);

  /* With LET, a task reads and writes by the clock, and has no edges. */
  for (guint i = 0; i < tasks->len; i++)
    if (sl_system_get_task (system, sl_id_at (tasks, i))->let)
      return NULL;
  for (guint i = 0; i < tasks->len; i++)
    if (sl_thing_graph (draft, sl_id_at (tasks, i)) != host)
      absorb (draft, host, sl_system_get_graph (draft, sl_thing_graph (draft, sl_id_at (tasks, i))));
  for (guint i = 1; i < tasks->len; i++)
    if (!sl_edit_connect (draft, sl_id_at (tasks, i - 1), sl_id_at (tasks, i), 0, NULL))
      return NULL;
  if (!stand_in_a_row (system, tasks))
    sl_layout_graphs (draft, host, NULL);
  sl_layout_separate (draft, sl_id_at (tasks, 0));
  return g_steal_pointer (&draft);
}

static int
oldest_first (gconstpointer first, gconstpointer second)
{
  const SlGraph *a = *(SlGraph *const *) first, *b = *(SlGraph *const *) second;

  return (a->id > b->id) - (a->id < b->id);
}

/* One graph for each way in which those of @tasks are activated. The oldest comes first, since a new one may
 * have no period but the placeholder. */
static GPtrArray *
list_hosts (const SlSystem *system, const GArray *tasks)
{
  GPtrArray *hosts = g_ptr_array_new ();

  for (guint i = 0; i < tasks->len; i++)
    {
      SlGraph *graph = sl_system_get_graph (system, sl_thing_graph (system, sl_id_at (tasks, i)));
      guint k = 0;

      while (k < hosts->len && !sl_graphs_run_alike (hosts->pdata[k], graph))
        k++;
      if (k == hosts->len)
        g_ptr_array_add (hosts, graph);
      else if (sl_graph_is_single (hosts->pdata[k]) && !sl_graph_is_single (graph))
        hosts->pdata[k] = graph;
    }
  g_ptr_array_sort (hosts, oldest_first);
  g_ptr_array_set_size (hosts, (int) MIN (hosts->len, MAX_HOSTS));
  return hosts;
}

static void
offer_trigger (GPtrArray *offers, const SlSystem *system, const GArray *tasks, const SlGraph *host)
{
  SlOffer offer = { .draft = merge (system, tasks, host->id), .label = _ ("Add Edge") };
  g_autofree char *period = sl_time_format_exact (host->period, system->unit);
  g_autofree char *changes = offer.draft ? sl_regroup_describe (system, offer.draft) : NULL;
  g_autofree char *outcome = g_strdup_printf (_ ("They form one graph, “%s”."), host->name);

  if (!offer.draft)
    return;
  offer.title = g_strdup_printf (_ ("Triggers It, Every %s"), period);
  offer.details = g_strjoin (" ", outcome, changes, NULL);
  offer.selection = g_array_append_vals (sl_id_array_new (), &g_array_index (tasks, SlId, tasks->len - 1), 1);
  sl_offers_add (offers, &offer);
}

void
sl_canvas_join_graphs (SlCanvas *self, const GArray *tasks)
{
  const SlSystem *system = sl_canvas_system (self);
  g_autoptr (GPtrArray) hosts = list_hosts (system, tasks), offers = sl_offers_new ();

  for (guint i = 0; i < hosts->len; i++)
    offer_trigger (offers, system, tasks, hosts->pdata[i]);
  sl_canvas_add_data_offers (self, tasks, offers);
  sl_canvas_offer (self, offers, sl_id_at (tasks, tasks->len - 1));
}
