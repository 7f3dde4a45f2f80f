/* The context menu, which holds what applies to the selection. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#define MAX_CHOICES 20
#define MAX_NAME_LENGTH 40

static gboolean
applies (SlCanvas *self, const char *name)
{
  return g_action_group_get_action_enabled (G_ACTION_GROUP (self->actions), name);
}

/* Leaves out a command that does not apply. @target may be NULL. */
static void
append (SlCanvas *self, GMenu *menu, const char *label, const char *name, GVariant *target)
{
  g_autofree char *action = g_strconcat ("canvas.", name, NULL);
  g_autoptr (GMenuItem) item = g_menu_item_new (label, NULL);

  g_menu_item_set_action_and_target_value (item, action, target);
  if (applies (self, name))
    g_menu_append_item (menu, item);
}

/* The key does the same, but at a place of its own choosing. */
static void
append_here (GMenu *menu, const char *label, const char *action, const char *key)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, action);

  g_menu_item_set_attribute (item, "accel", "s", key);
  g_menu_append_item (menu, item);
}

/* The menu keeps the section. */
static GMenu *
add_section (GMenu *menu)
{
  g_autoptr (GMenu) section = g_menu_new ();

  g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
  return section;
}

static void
append_choice (SlCanvas *self, GMenu *menu, const char *name, SlId id)
{
  const char *text = sl_system_get_name (sl_canvas_system (self), id);
  g_autofree char *start = g_utf8_substring (text, 0, MIN (MAX_NAME_LENGTH, g_utf8_strlen (text, -1)));
  g_autoptr (GString) label = g_string_new (start);

  if (text[label->len])
    g_string_append (label, "…");
  /* In a name, an underscore marks no mnemonic. */
  g_string_replace (label, "_", "__", 0);
  append (self, menu, label->str, name, g_variant_new_uint32 (id));
}

static void
append_task_menus (SlCanvas *self, GMenu *menu)
{
  const SlSystem *system = sl_canvas_system (self);
  SlId current = sl_document_get_current_graph (self->document);
  g_autoptr (GMenu) pes = g_menu_new ();
  g_autoptr (GMenu) graphs = g_menu_new ();

  for (guint i = 0; i < MIN (system->pes->len, MAX_CHOICES); i++)
    append_choice (self, pes, "map-to", ((SlPe *) system->pes->pdata[i])->id);
  if (system->pes->len > MAX_CHOICES)
    append (self, pes, _ ("_Other…"), "choose-pe", NULL);
  if (system->pes->len > 0)
    g_menu_append_submenu (menu, _ ("Run _On"), G_MENU_MODEL (pes));

  for (guint i = 0; i < MIN (system->graphs->len, MAX_CHOICES); i++)
    if (((SlGraph *) system->graphs->pdata[i])->id != current)
      append_choice (self, graphs, "move-to-graph", ((SlGraph *) system->graphs->pdata[i])->id);
  append (self, graphs, _ ("_New Graph"), "move-to-graph", g_variant_new_uint32 (0));
  if (applies (self, "move-to-graph"))
    g_menu_append_submenu (menu, _ ("Move to _Graph"), G_MENU_MODEL (graphs));
}

static void
append_chain_menu (SlCanvas *self, GMenu *menu)
{
  const GPtrArray *chains = sl_canvas_system (self)->chains;
  g_autoptr (GMenu) choices = g_menu_new ();

  for (guint c = 0; c < chains->len && g_menu_model_get_n_items (G_MENU_MODEL (choices)) < MAX_CHOICES; c++)
    {
      const SlChain *chain = chains->pdata[c];
      gboolean is_step = FALSE;

      for (guint i = 0; i < chain->steps->len; i++)
        is_step |= sl_document_is_selected (self->document, sl_id_at (chain->steps, i));
      if (is_step)
        append_choice (self, choices, "leave-chain", chain->id);
    }
  if (g_menu_model_get_n_items (G_MENU_MODEL (choices)) > 0)
    g_menu_append_submenu (menu, _ ("Lea_ve Chain"), G_MENU_MODEL (choices));
}

/* What format 2 adds. */
static void
append_timing (SlCanvas *self, GMenu *menu)
{
  g_autoptr (GMenu) of_task = sl_canvas_new_traits_menu ();

  /* The menu of a task is long enough without them. */
  if (applies (self, "interrupt"))
    {
      g_menu_append_submenu (menu, _ ("_Timing"), G_MENU_MODEL (of_task));
      menu = add_section (of_task);
    }
  append (self, menu, _ ("Critical _Sections…"), "sections", NULL);
  append (self, menu, _ ("Add C_ore"), "add-core", NULL);
  append (self, menu, _ ("Add Par_tition"), "add-partition", NULL);
  append (self, menu, _ ("_Group into a Node"), "group", NULL);
  append (self, menu, _ ("Cycle and _Slots…"), "timetable", NULL);
  append (self, menu, _ ("Cloc_k…"), "clock", NULL);
}

static void
append_additions (SlCanvas *self, GMenu *menu)
{
  if (self->kind == SL_VIEW_GRAPHS)
    {
      append_here (menu, _ ("Add _Task"), "canvas.add-here::task", "t");
      if (!applies (self, "delete"))
        append_here (menu, _ ("Add _Graph"), "canvas.add-here::graph", "g");
    }
  else
    {
      append_here (menu, _ ("Add P_rocessor"), "canvas.add-here::processor", "p");
      append_here (menu, _ ("Add _Bus"), "canvas.add-here::bus", "b");
      append_here (menu, _ ("Add R_esource"), "canvas.add-here::resource", "r");
      append_here (menu, _ ("Add Cloc_k"), "canvas.add-here::clock", "<Shift>k");
    }
  append_here (menu, _ ("Add _Note"), "canvas.add-here::note", "n");
}

static void
fill_for_canvas (SlCanvas *self, GMenu *menu)
{
  GMenu *section;

  append_additions (self, add_section (menu));
  section = add_section (menu);
  append_here (section, _ ("_Paste"), "canvas.paste-here", "<Control>v");
  append (self, section, _ ("Select _All"), "select-all", NULL);
  section = add_section (menu);
  append (self, section, _ ("_Lay Out"), "layout", NULL);
  append (self, section, _ ("Zoom to _Fit"), "zoom-fit", NULL);
}

static void
fill_for_selection (SlCanvas *self, GMenu *menu)
{
  SlId single = sl_canvas_get_single (self);
  SlKind kind = sl_canvas_kind_of (self, single);
  gboolean graphs = self->kind == SL_VIEW_GRAPHS;
  GMenu *section = add_section (menu);

  if (kind == SL_KIND_GRAPH)
    append_additions (self, section);
  append (self, section,
          kind == SL_KIND_NOTE   ? _ ("_Edit")
          : kind == SL_KIND_EDGE ? _ ("_Edge Delay…")
                                 : _ ("_Rename"),
          "rename", NULL);
  if (graphs)
    append (self, section, _ ("Add _Successor"), "add-successor", NULL);
  append (self, section, single ? _ ("Co_nnect To…") : _ ("Co_nnect"), "connect", NULL);
  if (kind == SL_KIND_CHAIN || applies (self, "map-to"))
    append (self, section,
            kind == SL_KIND_CHAIN ? _ ("Add _Step…")
            : single              ? _ ("_Hand Data To…")
                                  : _ ("C_hain Their Data"),
            "chain", NULL);
  append_chain_menu (self, section);
  append (self, section, _ ("_Insert Task"), "split-edge", NULL);
  if (sl_canvas_find_flagged_edge (self))
    append (self, section, _ ("Insert _Message"), "insert-message", NULL);
  if (applies (self, "map-to"))
    append_task_menus (self, section);
  append_timing (self, section);

  section = add_section (menu);
  if (!sl_thing_connection (sl_canvas_system (self), single))
    {
      append (self, section, _ ("C_ut"), "cut", NULL);
      append (self, section, _ ("_Copy"), "copy", NULL);
      append_here (section, _ ("_Paste"), "canvas.paste-here", "<Control>v");
      append (self, section, _ ("Duplic_ate"), "duplicate", NULL);
    }
  append (self, section, _ ("_Delete"), "delete", NULL);

  section = add_section (menu);
  if (applies (self, "align"))
    g_menu_append_submenu (section, _ ("A_lign"), self->align_menu);
  if (kind == SL_KIND_GRAPH)
    append (self, section, _ ("_Lay Out Graph"), "layout-graph", NULL);
  append (self, section, _ ("_Zoom to Selection"), "zoom-selection", NULL);
}

static SlPoint
get_selection_spot (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  SlRect visible = sl_canvas_get_visible (self);
  SlPoint spot = sl_rect_center (ids->len > 0 ? sl_canvas_get_rect (self, sl_id_at (ids, 0)) : visible);

  return sl_canvas_to_screen (self, sl_rect_contains (visible, spot) ? spot : sl_rect_center (visible));
}

void
sl_canvas_show_menu (SlCanvas *self, const SlPoint *on_screen)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  SlPoint spot;

  sl_canvas_settle (self);
  sl_canvas_refresh (self);
  gtk_widget_grab_focus (GTK_WIDGET (self));
  spot = on_screen ? *on_screen : get_selection_spot (self);
  self->menu_point = sl_canvas_to_scene (self, spot);

  if (on_screen)
    {
      SlTarget target = sl_canvas_pick (self, self->menu_point);

      if (target.kind == SL_TARGET_NODE)
        sl_canvas_select_enclosed (self, target);
      else if (!sl_document_is_selected (self->document, target.id))
        sl_canvas_select (self, target.id);
    }
  if (applies (self, "delete"))
    fill_for_selection (self, menu);
  else
    fill_for_canvas (self, menu);

  gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (self->menu), G_MENU_MODEL (menu));
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu), &(GdkRectangle){ (int) spot.x, (int) spot.y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->menu));
}
