#include "app/canvas/sl-node-drop.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-enclosure.h"

static SlNodeDrop
find_host (SlCanvas *self, const SlPe *pe, SlPoint pointer)
{
  g_autoptr (GPtrArray) boxes = sl_scene_list_regions (self->scene, &(SlRect){ pointer.x, pointer.y, 1, 1 },
                                                       SL_ROLE_BIT (SL_ROLE_NODE));

  for (guint i = 0; i < boxes->len; i++)
    {
      const SlRegion *box = boxes->pdata[i];
      const SlPe *host = sl_system_get_pe (sl_canvas_system (self), box->id);

      if (host && host->node && g_strcmp0 (host->node, pe->node) != 0 &&
          !sl_document_is_selected (self->document, host->id))
        return (SlNodeDrop){ host->id, TRUE, box->rect };
    }
  return (SlNodeDrop){ 0 };
}

SlNodeDrop
sl_node_drop_find (SlCanvas *self, SlId grabbed, SlRect box, SlPoint pointer)
{
  const SlPe *pe = sl_system_get_pe (sl_canvas_system (self), grabbed);
  g_autoptr (GArray) members = NULL;
  SlNodeDrop drop = { 0 };

  if (!pe || pe->bus)
    return drop;
  drop = find_host (self, pe, pointer);
  if (drop.joins)
    return drop;
  members = sl_pe_list_enclosed (sl_canvas_system (self), grabbed, !pe->node);
  for (guint i = 0; i < members->len; i++)
    if (!sl_document_is_selected (self->document, sl_id_at (members, i)))
      {
        drop.pe = sl_id_at (members, i);
        drop.box = sl_rect_union (drop.box, sl_canvas_get_rect (self, drop.pe));
      }
  return sl_rect_overlaps (sl_rect_grow (drop.box, SL_ENCLOSURE_REACH), box) ? (SlNodeDrop){ 0 } : drop;
}

char *
sl_node_drop_describe (const SlSystem *system, const SlNodeDrop *drop)
{
  const SlPe *pe = sl_system_get_pe (system, drop->pe);

  if (!pe)
    return NULL;
  return g_strdup_printf (drop->joins ? _ ("Add to “%s”") : _ ("Take out of “%s”"),
                          pe->node ? pe->node : pe->core);
}

static gboolean
holds (const GArray *ids, SlId id)
{
  for (guint i = 0; i < ids->len; i++)
    if (sl_id_at (ids, i) == id)
      return TRUE;
  return FALSE;
}

/* A partition that goes without the rest of its core is no longer part of that. It keeps its slots. */
static void
part_from_core (SlSystem *system, SlPe *pe, const GArray *moved)
{
  g_autoptr (GArray) partitions = sl_pe_list_enclosed (system, pe->id, TRUE);

  for (guint i = 0; i < partitions->len; i++)
    if (!holds (moved, sl_id_at (partitions, i)))
      g_clear_pointer (&pe->core, g_free);
}

void
sl_node_drop_apply (SlSystem *system, const SlNodeDrop *drop, const GArray *moved)
{
  const SlPe *member = sl_system_get_pe (system, drop->pe);

  for (guint i = 0; member && i < moved->len; i++)
    {
      SlPe *pe = sl_system_get_pe (system, sl_id_at (moved, i));

      if (!pe || pe->bus || !(drop->joins || sl_pes_are_enclosed (pe, member, !member->node)))
        continue;
      part_from_core (system, pe, moved);
      sl_pe_join_node (system, pe, drop->joins ? member->node : NULL);
    }
}
