/* Commands that build a platform beyond its PEs and links: nodes, partitions, resources and clocks. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/edit/sl-timetable.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"
#include "model/sl-names.h"

#define GAP 24

void
sl_canvas_add_shared (SlCanvas *self, SlKind kind, const SlPoint *at)
{
  SlSystem *system = sl_document_begin (self->document);
  SlId id = kind == SL_KIND_CLOCK ? sl_edit_new_clock (system)->id : sl_edit_new_resource (system)->id;

  if (at)
    sl_thing_center (system, id, id, *at);
  sl_canvas_finish_adding (self, system, id, kind == SL_KIND_CLOCK ? _ ("Add Clock") : _ ("Add Resource"));
}

static gboolean
has_node (const SlSystem *system, const char *name)
{
  for (guint p = 0; p < system->pes->len; p++)
    if (g_strcmp0 (((SlPe *) system->pes->pdata[p])->node, name) == 0)
      return TRUE;
  return FALSE;
}

/* "Brake 0" gives "Brake". */
static char *
strip_number (const char *name)
{
  const char *end = name + strlen (name);

  while (end > name && (g_ascii_isdigit (end[-1]) || end[-1] == ' ' || end[-1] == '_'))
    end--;
  return end > name ? g_strndup (name, end - name) : g_strdup (name);
}

/* It is named after @pe, since a lone processor stood for its controller. */
static void
give_node (SlSystem *system, SlPe *pe)
{
  g_autofree char *stem = strip_number (pe->name);

  for (guint n = 1; !pe->node; n++)
    {
      g_autofree char *name = n == 1 ? g_strdup (stem) : g_strdup_printf ("%s %u", stem, n);

      if (!has_node (system, name))
        sl_pe_join_node (system, pe, name);
    }
}

/* To the right of the others of its core, or else of its node. */
static void
place_beside (SlSystem *system, SlPe *newcomer, gboolean in_core)
{
  SlRect all = { 0 };

  for (guint p = 0; p < system->pes->len; p++)
    {
      const SlPe *pe = system->pes->pdata[p];
      SlRect rect;

      if (pe == newcomer || !sl_pes_are_enclosed (pe, newcomer, in_core))
        continue;
      rect = sl_layout_get_rect (system, pe->id);
      rect.width += pe->core && !in_core ? GAP : 0;
      all = sl_rect_union (all, rect);
    }
  newcomer->position = (SlPosition){ TRUE, sl_rect_right (all) + GAP, all.y };
}

void
sl_canvas_add_core (SlCanvas *self, SlId id)
{
  SlSystem *system = sl_document_begin (self->document);
  g_autoptr (SlNames) names = sl_names_new (system, system->pes);
  SlPe *pe = sl_system_get_pe (system, id), *core;

  give_node (system, pe);
  core = sl_system_add_pe (system, sl_names_take (names, pe->name), FALSE);
  core->node = g_strdup (pe->node);
  core->switch_time = pe->switch_time;
  place_beside (system, core, FALSE);
  sl_canvas_finish_adding (self, system, core->id, _ ("Add Core"));
}

void
sl_canvas_add_partition (SlCanvas *self, SlId id)
{
  SlSystem *system = sl_document_begin (self->document);
  SlPe *partition = sl_timetable_add_partition (system, sl_system_get_pe (system, id));

  if (!partition)
    {
      sl_document_rollback (self->document);
      sl_document_show_message (self->document, _ ("The cycle has no room for another partition."));
      return;
    }
  place_beside (system, partition, TRUE);
  sl_canvas_finish_adding (self, system, partition->id, _ ("Add Partition"));
}

void
sl_canvas_group_selection (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_PE);
  SlSystem *system = sl_document_begin (self->document);
  g_autofree char *key = NULL, *node = NULL;
  SlPe *first = NULL;

  for (guint i = 0; i < ids->len; i++)
    {
      SlPe *pe = sl_system_get_pe (system, sl_id_at (ids, i));

      if (pe->bus)
        continue;
      if (!first)
        {
          give_node (system, first = pe);
          node = g_strdup (pe->node);
        }
      sl_pe_join_node (system, pe, node);
    }
  g_assert (first);
  key = sl_prompt_editor_merge_key (first->id);
  sl_layout_separate (system, 0);
  sl_document_commit (self->document, _ ("Group into a Node"), key);
  sl_canvas_prompt (self, first->id, sl_prompt_get (SL_PROMPT_NODE_NAME), TRUE);
}

void
sl_canvas_share (SlCanvas *self, SlId shared, const SlId *users, guint n_users)
{
  gboolean is_lock = sl_canvas_kind_of (self, shared) == SL_KIND_RESOURCE, refuses = FALSE, spins;
  g_autofree char *key = sl_prompt_editor_merge_key (users[0]);
  SlSystem *system;

  for (guint i = 0; i < n_users; i++)
    {
      g_autofree char *words = sl_share_describe (sl_canvas_system (self), shared, users[i], &refuses);

      if (refuses)
        {
          sl_document_show_message (self->document, words);
          return;
        }
    }
  system = sl_document_begin (self->document);
  for (guint i = 0; i < n_users; i++)
    sl_share (system, shared, users[i]);
  spins = sl_share_settle_protocol (system, shared);
  sl_layout_separate (system, users[0]);
  sl_document_commit (self->document, is_lock ? _ ("Add Section") : _ ("Change Clock"), key);

  if (spins)
    sl_prompt_tell_of_spinning (self->document, shared);
  if (n_users == 1 && sl_canvas_kind_of (self, users[0]) == SL_KIND_TASK)
    sl_canvas_prompt (self, users[0], sl_prompt_get (is_lock ? SL_PROMPT_SECTIONS : SL_PROMPT_OFFSET), TRUE);
}
