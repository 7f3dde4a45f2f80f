/* Making chains, and adding and removing their steps. No period and no deadline changes by it. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"

#define MAX_EXTENSIONS 3

static void
offer_extension (GPtrArray *offers, const SlSystem *system, const SlChain *chain, const GArray *tasks)
{
  gboolean follows = sl_id_at (chain->steps, chain->steps->len - 1) == sl_id_at (tasks, 0);
  SlOffer offer = { .label = _ ("Add Step") };

  if (!follows && sl_id_at (chain->steps, 0) != sl_id_at (tasks, tasks->len - 1))
    return;
  offer.title = g_strdup_printf (_ ("Reads Its Data, in “%s”"), chain->name);
  offer.details = g_strdup (_ ("That chain gets longer, and keeps its limits. No period changes."));
  offer.draft = sl_system_copy (system);
  offer.selection = g_array_append_val (sl_id_array_new (), chain->id);
  sl_chain_insert (offer.draft, chain->id, follows ? chain->steps->len : 0,
                   (const SlId *) tasks->data + follows, tasks->len - 1);
  sl_offers_add (offers, &offer);
}

/* Takes @title and @details. The chain's label goes below the graph of its first step. */
static void
offer_chain (SlCanvas *self, GPtrArray *offers, const GArray *tasks, char *title, char *details)
{
  const SlSystem *system = sl_canvas_system (self);
  SlOffer offer = { title, details, sl_system_copy (system), _ ("Add Chain"), .is_new = TRUE };
  SlRect first = sl_layout_get_rect (system, sl_thing_graph (system, sl_id_at (tasks, 0))), box;

  offer.subject = sl_edit_new_chain (offer.draft, (const SlId *) tasks->data, tasks->len)->id;
  box = sl_layout_get_rect (offer.draft, offer.subject);
  box = sl_canvas_find_room (self, (SlRect){ first.x, first.y, box.width, box.height },
                             SL_ROLE_BIT (SL_ROLE_GRAPH));
  sl_thing_put (offer.draft, offer.subject, (SlPoint){ box.x, box.y });
  sl_layout_separate (offer.draft, sl_id_at (tasks, 0));
  sl_offers_add (offers, &offer);
}

/* 0 where it has none, or several. */
static SlId
find_only_predecessor (const SlGraph *graph, SlId task)
{
  SlId found = 0;

  for (guint e = 0; e < graph->edges->len; e++)
    if (((SlEdge *) graph->edges->pdata[e])->to == task)
      {
        if (found)
          return 0;
        found = ((SlEdge *) graph->edges->pdata[e])->from;
      }
  return found;
}

/* Data that is handed over at the end of a row of tasks was mostly read at its start. */
static void
offer_whole_path (SlCanvas *self, GPtrArray *offers, const GArray *tasks)
{
  const SlSystem *system = sl_canvas_system (self);
  const SlGraph *graph = sl_system_get_graph (system, sl_thing_graph (system, sl_id_at (tasks, 0)));
  g_autoptr (GArray) path = g_array_copy ((GArray *) tasks);
  SlId before;

  while (path->len < tasks->len + graph->tasks->len &&
         (before = find_only_predecessor (graph, sl_id_at (path, 0))))
    g_array_prepend_val (path, before);
  if (path->len > tasks->len)
    offer_chain (
        self, offers, path,
        g_strdup_printf (_ ("Reads Its Data, From “%s” On"), sl_system_get_name (system, sl_id_at (path, 0))),
        g_strdup (_ ("The same, and the chain starts with the tasks that lead up to it.")));
}

void
sl_canvas_add_data_offers (SlCanvas *self, const GArray *tasks, GPtrArray *offers)
{
  const SlSystem *system = sl_canvas_system (self);
  guint most = offers->len + MAX_EXTENSIONS;

  sl_canvas_refresh (self);
  for (guint c = 0; c < system->chains->len && offers->len < most; c++)
    if (((SlChain *) system->chains->pdata[c])->steps->len > 0)
      offer_extension (offers, system, system->chains->pdata[c], tasks);
  offer_chain (self, offers, tasks, g_strdup (_ ("Reads Its Data")),
               g_strdup (_ ("A new chain follows the data. Each task keeps its period and its deadline.")));
  offer_whole_path (self, offers, tasks);
}

void
sl_canvas_pass_data (SlCanvas *self, const GArray *tasks)
{
  g_autoptr (GPtrArray) offers = sl_offers_new ();

  sl_canvas_add_data_offers (self, tasks, offers);
  if (offers->len > 1)
    sl_canvas_offer (self, offers, sl_id_at (tasks, tasks->len - 1));
  else
    sl_canvas_take (self, offers->pdata[0]);
}

void
sl_canvas_chain_selection (SlCanvas *self)
{
  g_autoptr (GArray) tasks = sl_canvas_list_selected (self, SL_KIND_TASK);

  if (tasks->len > 1)
    sl_canvas_pass_data (self, tasks);
  else if (tasks->len == 1)
    sl_canvas_prompt (self, sl_id_at (tasks, 0), sl_prompt_get (SL_PROMPT_DATA), FALSE);
  else if (sl_canvas_kind_of (self, sl_canvas_get_single (self)) == SL_KIND_CHAIN)
    sl_canvas_prompt (self, sl_canvas_get_single (self), sl_prompt_get (SL_PROMPT_STEP), FALSE);
  else
    sl_document_show_message (self->document, _ ("Select the tasks that the data passes through, in order."));
}

void
sl_canvas_leave_chain (SlCanvas *self, SlId id)
{
  SlSystem *system = sl_document_begin (self->document);
  GArray *steps = sl_system_get_chain (system, id)->steps;

  for (guint i = steps->len; i-- > 0;)
    if (sl_document_is_selected (self->document, sl_id_at (steps, i)))
      g_array_remove_index (steps, i);
  sl_document_commit (self->document, _ ("Remove Step"), NULL);
}
