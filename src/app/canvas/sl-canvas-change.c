/* Commands on the selection: deleting, connecting, arranging and mapping. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "app/canvas/sl-regroup.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"

#define FAR_STEPS 5

void
sl_canvas_delete (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  SlSystem *system = sl_document_begin (self->document);

  sl_things_remove (system, (const SlId *) ids->data, ids->len);
  sl_layout_separate (system, 0);
  sl_document_commit (self->document, _ ("Delete"), NULL);
}

void
sl_canvas_connect (SlCanvas *self, const GArray *ids)
{
  SlId graph = sl_thing_graph (sl_canvas_system (self), sl_id_at (ids, 0));
  g_autoptr (GError) error = NULL;
  SlSystem *system;

  for (guint i = 1; i < ids->len; i++)
    if (sl_thing_graph (sl_canvas_system (self), sl_id_at (ids, i)) != graph)
      {
        sl_canvas_join_graphs (self, ids);
        return;
      }

  system = sl_document_begin (self->document);
  for (guint i = 1; i < ids->len; i++)
    if (!sl_edit_connect (system, sl_id_at (ids, i - 1), sl_id_at (ids, i), 0, &error))
      {
        sl_document_rollback (self->document);
        sl_document_show_message (self->document, error->message);
        return;
      }
  sl_layout_separate (system, sl_id_at (ids, 0));
  sl_document_commit (self->document, graph ? _ ("Add Edge") : _ ("Add Link"), NULL);
}

void
sl_canvas_connect_selection (SlCanvas *self)
{
  SlKind kind = self->kind == SL_VIEW_GRAPHS ? SL_KIND_TASK : SL_KIND_PE;
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, kind);

  if (ids->len == 1)
    sl_canvas_prompt (self, sl_id_at (ids, 0), sl_prompt_connection (kind), FALSE);
  else
    sl_canvas_connect (self, ids);
}

static int
compare_ranks (gconstpointer a, gconstpointer b, gpointer system)
{
  gint64 first = sl_system_get_task (system, *(const SlId *) a)->priority;
  gint64 second = sl_system_get_task (system, *(const SlId *) b)->priority;

  return (first < second) - (first > second);
}

/* Whether @ids already stand on @pe, in their order and just above @above. */
static gboolean
are_in_place (const SlSystem *system, const GArray *ids, SlId pe, SlId above)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (system, pe);
  guint end = 0;

  while (end < ranked->len && ((SlTask *) ranked->pdata[end])->id != above)
    end++;
  for (guint i = 0; i < ids->len; i++)
    if (end < ids->len || ((SlTask *) ranked->pdata[end - ids->len + i])->id != sl_id_at (ids, i))
      return FALSE;
  return TRUE;
}

static void
place_tasks (SlCanvas *self, GArray *ids, SlId pe, SlId above)
{
  gboolean reorders = TRUE;
  SlSystem *system;

  g_array_sort_with_data (ids, compare_ranks, (gpointer) sl_canvas_system (self));
  if (are_in_place (sl_canvas_system (self), ids, pe, above))
    return;

  system = sl_document_begin (self->document);
  for (guint i = 0; i < ids->len; i++)
    {
      reorders &= sl_system_get_task (system, sl_id_at (ids, i))->pe == pe;
      sl_edit_place_task (system, sl_id_at (ids, i), pe, above);
    }
  sl_layout_separate (system, self->kind == SL_VIEW_PLATFORM ? pe : sl_id_at (ids, 0));
  sl_document_commit (self->document,
                      reorders ? _ ("Change Priority") : (ids->len == 1 ? _ ("Map Task") : _ ("Map Tasks")),
                      NULL);
}

void
sl_canvas_rank_selection (SlCanvas *self, SlId pe, SlId above)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_TASK);

  place_tasks (self, ids, pe, above);
}

void
sl_canvas_map_selection (SlCanvas *self, SlId pe)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_TASK);
  g_autoptr (GArray) elsewhere = sl_id_array_new ();

  for (guint i = 0; i < ids->len; i++)
    if (sl_system_get_task (sl_canvas_system (self), sl_id_at (ids, i))->pe != pe)
      g_array_append_vals (elsewhere, &g_array_index (ids, SlId, i), 1);
  place_tasks (self, elsewhere, pe, 0);
}

void
sl_canvas_move_to_graph (SlCanvas *self, SlId graph_or_new)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_TASK);
  SlSystem *draft = sl_system_copy (sl_canvas_system (self));
  SlId first = sl_id_at (ids, 0), graph = graph_or_new;

  if (!graph)
    graph = sl_graph_add_twin (draft, sl_system_get_graph (draft, sl_thing_graph (draft, first)))->id;
  sl_layout_complete (draft, NULL);
  sl_tasks_change_graph (draft, (const SlId *) ids->data, ids->len, graph);
  sl_layout_graphs (draft, graph, NULL);
  sl_layout_separate (draft, graph);
  sl_canvas_propose (self,
                     &(SlOffer){ g_strdup_printf (_ ("Move to “%s”"), sl_system_get_name (draft, graph)),
                                 NULL, draft, _ ("Move to Graph"), NULL, first },
                     first);
}

static void
step_rank (SlCanvas *self, const SlTask *task, int step)
{
  g_autoptr (GPtrArray) ranked = sl_system_rank_tasks (sl_canvas_system (self), task->pe);
  guint index;

  if (!task->pe || !g_ptr_array_find (ranked, task, &index) || (step < 0 && index == 0))
    return;

  index = step < 0 ? index - 1 : index + 2;
  sl_canvas_rank_selection (self, task->pe, index < ranked->len ? ((SlTask *) ranked->pdata[index])->id : 0);
}

static void
step_pe (SlCanvas *self, const SlTask *task, int step)
{
  const SlSystem *system = sl_canvas_system (self);
  guint n_pes = system->pes->len, index = 0;

  if (g_ptr_array_find (system->pes, sl_system_get_pe (system, task->pe), &index))
    index = (index + n_pes + step) % n_pes;
  if (n_pes > 0)
    sl_canvas_map_selection (self, ((SlPe *) system->pes->pdata[index])->id);
}

/* A row has no position of its own: it goes up or down in rank, and sideways to another PE. */
static void
nudge_row (SlCanvas *self, const SlTask *task, SlPoint direction)
{
  SlId id = task->id;

  if (direction.y != 0)
    step_rank (self, task, (int) direction.y);
  else
    step_pe (self, task, (int) direction.x);
  sl_canvas_reveal (self, id);
}

void
sl_canvas_nudge (SlCanvas *self, SlPoint direction, gboolean far)
{
  g_autoptr (GArray) ids = sl_canvas_list_movable (self);
  const SlTask *task = sl_system_get_task (sl_canvas_system (self), sl_canvas_get_single (self));
  double step = (self->snap ? SL_GRID : 1) * (far ? FAR_STEPS : 1);

  if (ids->len > 0)
    {
      g_autofree char *key = g_strdup_printf ("nudge-%u-%u", sl_id_at (ids, 0), ids->len);
      SlSystem *system = sl_document_begin (self->document);

      for (guint i = 0; i < ids->len; i++)
        sl_thing_move (system, sl_id_at (ids, i), direction.x * step, direction.y * step);
      sl_layout_separate (system, sl_id_at (ids, 0));
      sl_document_commit (self->document, _ ("Move"), key);
    }
  else if (task)
    nudge_row (self, task, direction);
  else
    sl_canvas_pan (self, -direction.x * (far ? 300 : 60), -direction.y * (far ? 300 : 60));
}

/* A thing's extent along one axis. */
typedef struct
{
  SlId id;
  double start, length;
} Extent;

static int
compare_extents (gconstpointer a, gconstpointer b)
{
  const Extent *first = a, *second = b;

  return (first->start > second->start) - (first->start < second->start);
}

/* Those of the selection, by their starts. @end is where the last of them ends. */
static GArray *
list_extents (SlCanvas *self, gboolean vertical, double *end)
{
  g_autoptr (GArray) ids = sl_canvas_list_movable (self);
  GArray *extents = g_array_new (FALSE, FALSE, sizeof (Extent));

  *end = -G_MAXDOUBLE;
  for (guint i = 0; i < ids->len; i++)
    {
      SlRect rect = sl_layout_get_rect (sl_canvas_system (self), sl_id_at (ids, i));
      Extent extent = { sl_id_at (ids, i), vertical ? rect.y : rect.x, vertical ? rect.height : rect.width };

      *end = MAX (*end, extent.start + extent.length);
      g_array_append_val (extents, extent);
    }
  g_array_sort (extents, compare_extents);
  return extents;
}

static void
move_extent (SlSystem *system, const Extent *extent, gboolean vertical, double start)
{
  double shift = start - extent->start;

  sl_thing_move (system, extent->id, vertical ? 0 : shift, vertical ? shift : 0);
}

void
sl_canvas_align (SlCanvas *self, const char *side)
{
  static const char *const sides[] = { "left", "center", "right", "top", "middle", "bottom" };
  guint index = 0;
  g_autoptr (GArray) list = NULL;
  const Extent *extents;
  double end, share;
  SlSystem *system;

  while (index < G_N_ELEMENTS (sides) - 1 && !g_str_equal (side, sides[index]))
    index++;
  share = (index % 3) / 2.0;
  list = list_extents (self, index >= 3, &end);
  extents = (const Extent *) list->data;

  system = sl_document_begin (self->document);
  for (guint i = 0; i < list->len; i++)
    move_extent (system, &extents[i], index >= 3,
                 extents[0].start + (end - extents[0].start - extents[i].length) * share);
  sl_layout_separate (system, extents[0].id);
  sl_document_commit (self->document, _ ("Align"), NULL);
}

void
sl_canvas_distribute (SlCanvas *self, const char *axis)
{
  gboolean vertical = g_str_equal (axis, "vertical");
  double end;
  g_autoptr (GArray) list = list_extents (self, vertical, &end);
  const Extent *extents = (const Extent *) list->data;
  double start = extents[0].start, room = end - start;
  SlSystem *system = sl_document_begin (self->document);

  for (guint i = 0; i < list->len; i++)
    room -= extents[i].length;
  for (guint i = 0; i < list->len; i++)
    {
      move_extent (system, &extents[i], vertical, start);
      start += extents[i].length + room / (list->len - 1);
    }
  sl_layout_separate (system, extents[0].id);
  sl_document_commit (self->document, _ ("Distribute"), NULL);
}
