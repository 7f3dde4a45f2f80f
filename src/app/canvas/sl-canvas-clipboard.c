/* Copy, paste and duplicate. The clipboard holds the file format's XML as text, so it works between
 * windows, and to and from a text editor. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/edit/sl-regroup.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-layout.h"
#include "formats/sl-xml.h"
#include "model/sl-edit.h"

typedef struct
{
  SlCanvas *canvas;
  gboolean has_point;
  SlPoint point;
} Request;

/* NULL where only edges or links are selected, which mean nothing without their ends. */
static SlSystem *
extract_selection (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);

  /* A single task is copied with its period and its deadline. */
  for (guint i = 0; i < ids->len; i++)
    g_array_index (ids, SlId, i) = sl_thing_get_whole (sl_canvas_system (self), sl_id_at (ids, i));
  for (guint i = 0; i < ids->len; i++)
    if (!sl_thing_connection (sl_canvas_system (self), sl_id_at (ids, i)))
      return sl_edit_extract (sl_canvas_system (self), (const SlId *) ids->data, ids->len);
  gtk_widget_error_bell (GTK_WIDGET (self));
  return NULL;
}

gboolean
sl_canvas_copy (SlCanvas *self)
{
  g_autoptr (SlSystem) fragment = extract_selection (self);
  g_autofree char *xml = fragment ? sl_xml_write (fragment) : NULL;

  if (xml)
    gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), xml);
  return xml != NULL;
}

static SlRect
center_on (SlRect box, SlPoint point)
{
  return (SlRect){ sl_grid_round (point.x - box.width / 2), sl_grid_round (point.y - box.height / 2),
                   box.width, box.height };
}

static void
place_pasted (SlCanvas *self, SlSystem *system, const GArray *ids, const SlPoint *at)
{
  SlRect visible = sl_canvas_get_visible (self), box = { 0 }, place;

  for (guint i = 0; i < ids->len; i++)
    if (sl_view_places (self->kind, system, sl_id_at (ids, i)))
      box = sl_rect_union (box, sl_layout_get_rect (system, sl_id_at (ids, i)));

  if (at)
    place = center_on (box, *at);
  else if (sl_system_kind_of (system, sl_id_at (ids, 0)) == SL_KIND_TASK)
    place = sl_canvas_find_room (self, box, SL_ROLE_BIT (SL_ROLE_TASK));
  else
    place = sl_canvas_find_room (
        self, sl_rect_overlaps (box, visible) ? box : center_on (box, sl_rect_center (visible)),
        SL_ROLE_BIT (SL_ROLE_GRAPH) | SL_ROLE_BIT (SL_ROLE_PE));

  for (guint i = 0; i < ids->len; i++)
    if (sl_view_places (self->kind, system, sl_id_at (ids, i)))
      sl_thing_move (system, sl_id_at (ids, i), place.x - box.x, place.y - box.y);
}

/* A single task that had the name of its graph keeps it when that has to change. */
static void
match_names (SlSystem *system, const SlSystem *fragment, SlId id)
{
  const SlTask *task = sl_system_get_graph (system, id) ? sl_thing_single (system, id) : NULL;

  if (task && sl_system_find_graph (fragment, task->name))
    sl_edit_rename (system, task->id, sl_system_get_name (system, id), NULL);
}

/* Fills in the draft and the selection. FALSE where nothing can be pasted. */
static gboolean
draft_paste (SlCanvas *self, const SlSystem *fragment, SlId graph, const SlPoint *at, SlOffer *offer)
{
  g_autoptr (SlSystem) draft = sl_system_copy (sl_canvas_system (self));
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) ids = sl_edit_paste (draft, fragment, graph, &error);

  if (error)
    sl_document_show_message (self->document, error->message);
  if (!ids || ids->len == 0)
    return FALSE;

  for (guint i = 0; i < ids->len; i++)
    match_names (draft, fragment, sl_id_at (ids, i));
  sl_layout_complete (draft, NULL);
  place_pasted (self, draft, ids, at);
  sl_layout_separate (draft, sl_id_at (ids, 0));
  for (guint i = 0; i < ids->len; i++)
    if (sl_thing_single (draft, sl_id_at (ids, i)))
      g_array_index (ids, SlId, i) = sl_thing_single (draft, sl_id_at (ids, i))->id;
  offer->subject = sl_id_at (ids, 0);
  offer->draft = g_steal_pointer (&draft);
  offer->selection = g_steal_pointer (&ids);
  return TRUE;
}

static gboolean
any_joins (const SlOffer *offer, SlId graph)
{
  for (guint i = 0; i < offer->selection->len; i++)
    if (graph && sl_thing_graph (offer->draft, sl_id_at (offer->selection, i)) == graph)
      return TRUE;
  return FALSE;
}

/* A pasted graph whose tasks would run otherwise in @host, or have more time there. */
static const SlGraph *
find_misfit (const SlOffer *apart, const SlGraph *host)
{
  for (guint i = 0; i < apart->selection->len; i++)
    {
      const SlGraph *graph =
          sl_system_get_graph (apart->draft, sl_thing_graph (apart->draft, sl_id_at (apart->selection, i)));

      if (graph &&
          (!sl_graphs_run_alike (graph, host) || sl_graph_deadline (graph) < sl_graph_deadline (host)))
        return graph;
    }
  return NULL;
}

static void
describe_home (SlOffer *offer, const SlGraph *graph, char *title)
{
  g_autofree char *timing = sl_graph_describe_timing (offer->draft, graph);

  offer->title = title;
  offer->details = g_strdup_printf (_ ("The tasks then have: %s"), timing);
}

static void
insert (SlCanvas *self, const SlSystem *fragment, const SlPoint *at, const char *label)
{
  g_autoptr (GPtrArray) offers = sl_offers_new ();
  SlOffer within = { .label = label }, apart = { .label = label };
  SlId id = sl_document_get_current_graph (self->document);
  const SlGraph *host, *misfit = NULL;

  sl_canvas_settle (self);
  sl_canvas_refresh (self);
  if (at && self->kind == SL_VIEW_GRAPHS)
    id = sl_canvas_hit (self, *at, 0, SL_ROLE_BIT (SL_ROLE_GRAPH));
  if (!draft_paste (self, fragment, id, at, &within))
    return;

  host = sl_system_get_graph (sl_canvas_system (self), id);
  if (any_joins (&within, id) && draft_paste (self, fragment, 0, NULL, &apart))
    {
      misfit = find_misfit (&apart, host);
      if (misfit)
        describe_home (&apart, misfit, g_strdup (_ ("Paste as a Graph of Their Own")));
      sl_offers_add (offers, &apart);
    }
  if (!misfit)
    {
      sl_canvas_propose (self, &within, 0);
      return;
    }
  describe_home (&within, host, g_strdup_printf (_ ("Paste into “%s”"), host->name));
  sl_offers_add (offers, &within);
  sl_canvas_offer (self, offers, id);
}

static void
text_arrived (GObject *clipboard, GAsyncResult *result, gpointer data)
{
  g_autofree Request *request = data;
  g_autoptr (SlCanvas) self = request->canvas;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
  g_autoptr (SlSystem) fragment = NULL;
  g_autoptr (GError) error = NULL;

  if (!self->document)
    return;

  if (text && strstr (text, "<system"))
    fragment = sl_xml_read (text, strlen (text), _ ("Clipboard"), &error);
  if (fragment)
    insert (self, fragment, request->has_point ? &request->point : NULL, _ ("Paste"));
  else
    sl_document_show_message (self->document,
                              error ? error->message : _ ("The clipboard holds no part of a system."));
}

void
sl_canvas_paste (SlCanvas *self, const SlPoint *at)
{
  Request request = { g_object_ref (self), at != NULL, at ? *at : (SlPoint){ 0, 0 } };

  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (self)), NULL, text_arrived,
                                 g_memdup2 (&request, sizeof request));
}

void
sl_canvas_duplicate (SlCanvas *self)
{
  g_autoptr (SlSystem) fragment = extract_selection (self);

  if (fragment)
    insert (self, fragment, NULL, _ ("Duplicate"));
}
