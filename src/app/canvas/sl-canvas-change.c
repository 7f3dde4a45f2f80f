/* Commands on the selection: deleting, connecting and arranging. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "app/edit/sl-regroup.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"

#define FAR_STEPS 5

void
sl_canvas_delete (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  SlSystem *draft = sl_system_copy (sl_canvas_system (self));

  sl_things_remove (draft, (const SlId *) ids->data, ids->len);
  sl_layout_separate (draft, 0);
  sl_canvas_propose (self, &(SlOffer){ g_strdup (_ ("Delete Anyway")), NULL, draft, _ ("Delete") },
                     ids->len > 0 ? sl_id_at (ids, 0) : 0);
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
    sl_canvas_prompt (self, sl_id_at (ids, 0),
                      sl_prompt_get (kind == SL_KIND_TASK ? SL_PROMPT_EDGE : SL_PROMPT_LINK), FALSE);
  else
    sl_canvas_connect (self, ids);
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
    sl_canvas_nudge_row (self, task, direction);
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
