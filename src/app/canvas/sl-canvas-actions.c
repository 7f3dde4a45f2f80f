/* The group "canvas": every command, with its keys and the state in which it applies. */
#include "app/canvas/sl-canvas-private.h"

#define ZOOM_STEP 1.25

/* What a command needs. */
enum
{
  GRAPHS = 1 << 0,
  PLATFORM = 1 << 1,
  SELECTION = 1 << 2,
  TASKS = 1 << 3,
  NAMED = 1 << 4,  /* one thing, which has a name */
  VERTEX = 1 << 5, /* one task or PE, which edges or links can join */
  VERTICES = 1 << 6,
  EDGE = 1 << 7,
  TWO_MOVABLE = 1 << 8,
  THREE_MOVABLE = 1 << 9,
  CONTENT = 1 << 10,
  PROCESSORS = 1 << 11,
  COMPUTATION = 1 << 12, /* one task, which is no message */
  CLOCKED = 1 << 13,     /* one thing, which may follow a clock */
};

typedef struct
{
  const char *name;
  const char *parameter_type;
  void (*run) (SlCanvas *self, GVariant *parameter);
  guint needs;
  const char *keys; /* accelerators, parted by "|" */
} Command;

static void
add (SlCanvas *self, const char *what, const SlPoint *at)
{
  if (g_str_equal (what, "task"))
    sl_canvas_add_task (self, at);
  else if (g_str_equal (what, "graph"))
    sl_canvas_add_graph (self, at);
  else if (g_str_equal (what, "note"))
    sl_canvas_add_note (self, at);
  else if (g_str_equal (what, "resource") || g_str_equal (what, "clock"))
    sl_canvas_add_shared (self, g_str_equal (what, "clock") ? SL_KIND_CLOCK : SL_KIND_RESOURCE, at);
  else
    sl_canvas_add_pe (self, g_str_equal (what, "bus"), at);
}

static void
ask (SlCanvas *self, const SlPrompt *prompt)
{
  sl_canvas_prompt (self, sl_canvas_get_single (self), prompt, FALSE);
}

/* NULL where the selection can follow no clock. */
static const SlPrompt *
find_clock_prompt (SlCanvas *self)
{
  SlId id = sl_canvas_get_single (self);
  gboolean is_pe = sl_canvas_kind_of (self, id) == SL_KIND_PE;
  const SlPrompt *prompt = sl_prompt_get (is_pe ? SL_PROMPT_SLOT_CLOCK : SL_PROMPT_CLOCK);

  if (!is_pe && !sl_thing_graph (sl_canvas_system (self), id))
    return NULL;
  return sl_prompt_applies (prompt, sl_canvas_system (self), id) ? prompt : NULL;
}

/* Defines a command that is one call. */
#define COMMAND(name, call)                                                                                  \
  static void name (SlCanvas *self, GVariant *parameter) { call; }

#define TEXT g_variant_get_string (parameter, NULL)

COMMAND (add_task, sl_canvas_add_task (self, NULL))
COMMAND (add_graph, sl_canvas_add_graph (self, NULL))
COMMAND (add_processor, sl_canvas_add_pe (self, FALSE, NULL))
COMMAND (add_bus, sl_canvas_add_pe (self, TRUE, NULL))
COMMAND (add_note, sl_canvas_add_note (self, NULL))
COMMAND (add_resource, sl_canvas_add_shared (self, SL_KIND_RESOURCE, NULL))
COMMAND (add_clock, sl_canvas_add_shared (self, SL_KIND_CLOCK, NULL))
COMMAND (add_core, sl_canvas_add_core (self, sl_canvas_get_single (self)))
COMMAND (add_partition, sl_canvas_add_partition (self, sl_canvas_get_single (self)))
COMMAND (group, sl_canvas_group_selection (self))
COMMAND (chain, sl_canvas_chain_selection (self))
COMMAND (edit_sections, ask (self, sl_prompt_get (SL_PROMPT_SECTIONS)))
COMMAND (edit_clock, ask (self, find_clock_prompt (self)))
COMMAND (edit_timetable, ask (self, sl_prompt_get (SL_PROMPT_CYCLE)))
COMMAND (add_here, add (self, TEXT, &self->menu_point))
COMMAND (add_successor, sl_canvas_add_after (self, sl_canvas_get_single (self), NULL))
COMMAND (connect_selection, sl_canvas_connect_selection (self))
COMMAND (split_edge, sl_canvas_split_edge (self, sl_canvas_get_single (self), 0))
COMMAND (delete_selection, sl_canvas_delete (self))
COMMAND (copy, sl_canvas_copy (self))
COMMAND (paste, sl_canvas_paste (self, NULL))
COMMAND (paste_here, sl_canvas_paste (self, &self->menu_point))
COMMAND (duplicate, sl_canvas_duplicate (self))
COMMAND (select_all, sl_canvas_select_all (self))
COMMAND (choose_pe, ask (self, sl_prompt_get (SL_PROMPT_MAPPING)))
COMMAND (lay_out, sl_canvas_start_layout (self, 0))
COMMAND (lay_out_graph, sl_canvas_start_layout (self, sl_document_get_current_graph (self->document)))
COMMAND (align, sl_canvas_align (self, TEXT))
COMMAND (distribute, sl_canvas_distribute (self, TEXT))
COMMAND (zoom_in, sl_canvas_zoom_by (self, ZOOM_STEP))
COMMAND (zoom_out, sl_canvas_zoom_by (self, 1 / ZOOM_STEP))
COMMAND (zoom_reset, sl_canvas_zoom_by (self, 1 / self->zoom))
COMMAND (zoom_fit, sl_canvas_zoom_to_fit (self))
COMMAND (zoom_selection, sl_canvas_zoom_to_selection (self))

static void
cut (SlCanvas *self, GVariant *parameter)
{
  if (sl_canvas_copy (self))
    sl_canvas_delete (self);
}

static void
rename_selection (SlCanvas *self, GVariant *parameter)
{
  SlId id = sl_canvas_get_single (self);

  sl_canvas_prompt (self, id, sl_prompt_first (sl_canvas_kind_of (self, id)), FALSE);
}

static void
insert_message (SlCanvas *self, GVariant *parameter)
{
  SlId edge = sl_canvas_find_flagged_edge (self);

  if (edge)
    sl_canvas_split_edge (self, edge, sl_canvas_get_fix (self, edge));
  else
    gtk_widget_error_bell (GTK_WIDGET (self));
}

static void
map_to (SlCanvas *self, GVariant *parameter)
{
  if (sl_canvas_kind_of (self, g_variant_get_uint32 (parameter)) == SL_KIND_PE)
    sl_canvas_map_selection (self, g_variant_get_uint32 (parameter));
}

static void
move_to_graph (SlCanvas *self, GVariant *parameter)
{
  SlId graph = g_variant_get_uint32 (parameter);

  if (!graph || sl_canvas_kind_of (self, graph) == SL_KIND_GRAPH)
    sl_canvas_move_to_graph (self, graph);
}

static void
leave_chain (SlCanvas *self, GVariant *parameter)
{
  if (sl_canvas_kind_of (self, g_variant_get_uint32 (parameter)) == SL_KIND_CHAIN)
    sl_canvas_leave_chain (self, g_variant_get_uint32 (parameter));
}

static const Command commands[] = {
  { "add-task", NULL, add_task, GRAPHS, "t" },
  { "add-graph", NULL, add_graph, GRAPHS, "g" },
  { "add-processor", NULL, add_processor, PLATFORM, "p" },
  { "add-bus", NULL, add_bus, PLATFORM, "b" },
  { "add-note", NULL, add_note, 0, "n" },
  { "add-resource", NULL, add_resource, PLATFORM, "r" },
  { "add-clock", NULL, add_clock, PLATFORM, "<Shift>k" },
  { "add-core", NULL, add_core, PROCESSORS | VERTEX, "o" },
  { "add-partition", NULL, add_partition, PROCESSORS | VERTEX, "<Shift>o" },
  { "group", NULL, group, PROCESSORS, "u" },
  { "timetable", NULL, edit_timetable, PLATFORM | VERTEX, "<Shift>t" },
  { "sections", NULL, edit_sections, COMPUTATION, "l" },
  { "clock", NULL, edit_clock, CLOCKED, "k" },
  { "chain", NULL, chain, GRAPHS | CONTENT, "d" },
  { "leave-chain", "u", leave_chain, GRAPHS | TASKS },
  { "add-here", "s", add_here, 0 },
  { "add-successor", NULL, add_successor, VERTEX, "s|<Control>Return" },
  { "connect", NULL, connect_selection, VERTICES, "c" },
  { "split-edge", NULL, split_edge, EDGE, "i" },
  { "insert-message", NULL, insert_message, GRAPHS | SELECTION, "m" },
  { "rename", NULL, rename_selection, NAMED, "F2|Return|KP_Enter" },
  { "delete", NULL, delete_selection, SELECTION, "Delete|KP_Delete|BackSpace" },
  { "cut", NULL, cut, SELECTION, "<Control>x" },
  { "copy", NULL, copy, SELECTION, "<Control>c" },
  { "paste", NULL, paste, 0, "<Control>v" },
  { "paste-here", NULL, paste_here, 0 },
  { "duplicate", NULL, duplicate, SELECTION, "<Control>d" },
  { "select-all", NULL, select_all, 0, "<Control>a" },
  { "map-to", "u", map_to, TASKS },
  { "choose-pe", NULL, choose_pe, TASKS | NAMED },
  { "move-to-graph", "u", move_to_graph, GRAPHS | TASKS },
  { "layout", NULL, lay_out, CONTENT, "<Control>l" },
  { "layout-graph", NULL, lay_out_graph, GRAPHS | CONTENT, "<Control><Shift>l" },
  { "align", "s", align, TWO_MOVABLE },
  { "distribute", "s", distribute, THREE_MOVABLE },
  { "zoom-in", NULL, zoom_in, 0, "<Control>plus|<Control>equal|<Control>KP_Add" },
  { "zoom-out", NULL, zoom_out, 0, "<Control>minus|<Control>KP_Subtract" },
  { "zoom-reset", NULL, zoom_reset, 0, "<Control>0|<Control>KP_0" },
  { "zoom-fit", NULL, zoom_fit, 0, "f" },
  { "zoom-selection", NULL, zoom_selection, SELECTION, "<Shift>f" },
};

static guint
get_state (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  gboolean graphs = self->kind == SL_VIEW_GRAPHS;
  SlKind vertex = graphs ? SL_KIND_TASK : SL_KIND_PE;
  SlKind single = sl_canvas_kind_of (self, sl_canvas_get_single (self));
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  g_autoptr (GArray) movable = sl_canvas_list_movable (self);
  const SlTask *task = sl_system_get_task (system, sl_canvas_get_single (self));
  const SlPe *pe = task ? sl_system_get_pe (system, task->pe) : NULL;
  guint state = graphs ? GRAPHS : PLATFORM;

  for (guint i = 0; i < ids->len; i++)
    {
      SlKind kind = sl_canvas_kind_of (self, sl_id_at (ids, i));

      state |= SELECTION | (kind == SL_KIND_TASK ? TASKS : 0) | (kind == vertex ? VERTICES : 0);
      state |= kind == SL_KIND_PE && !sl_system_get_pe (system, sl_id_at (ids, i))->bus ? PROCESSORS : 0;
    }
  state |= (sl_prompt_first (single) ? NAMED : 0) | (single == vertex ? VERTEX : 0) |
           (single == SL_KIND_EDGE ? EDGE : 0);
  state |= (task && !(pe && pe->bus) ? COMPUTATION : 0) | (find_clock_prompt (self) ? CLOCKED : 0);
  state |= (movable->len >= 2 ? TWO_MOVABLE : 0) | (movable->len >= 3 ? THREE_MOVABLE : 0);
  return state | ((graphs ? system->graphs : system->pes)->len > 0 ? CONTENT : 0);
}

void
sl_canvas_update_actions (SlCanvas *self)
{
  guint state = get_state (self);

  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), commands[i].name)),
        (commands[i].needs & ~state) == 0);
  sl_canvas_update_traits (self);
}

static void
activate (GAction *action, GVariant *parameter, SlCanvas *self)
{
  const Command *command = g_object_get_data (G_OBJECT (action), "command");

  if (!self->document)
    return;

  sl_canvas_settle (self);
  gtk_widget_grab_focus (GTK_WIDGET (self));
  /* Settling can change what applies. */
  if (g_action_get_enabled (action))
    command->run (self, parameter);
}

static void
snap_changed (GSimpleAction *action, GVariant *state, SlCanvas *self)
{
  self->snap = g_variant_get_boolean (state);
  g_simple_action_set_state (action, state);
}

void
sl_canvas_add_action (SlCanvas *self, GSimpleAction *action, const char *accelerators)
{
  g_autofree char *name = g_strconcat ("canvas.", g_action_get_name (G_ACTION (action)), NULL);
  g_auto (GStrv) keys = g_strsplit (accelerators ? accelerators : "", "|", -1);

  g_action_map_add_action (G_ACTION_MAP (self->actions), G_ACTION (action));
  /* Menus show the shortcut that was added last. */
  for (guint i = g_strv_length (keys); i-- > 0;)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (self->shortcuts),
        gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys[i]), gtk_named_action_new (name)));
}

static void
install_command (SlCanvas *self, const Command *command)
{
  g_autoptr (GSimpleAction) action =
      g_simple_action_new (command->name, (const GVariantType *) command->parameter_type);

  g_object_set_data (G_OBJECT (action), "command", (gpointer) command);
  g_signal_connect_object (action, "activate", G_CALLBACK (activate), self, 0);
  sl_canvas_add_action (self, action, command->keys);
}

void
sl_canvas_install_actions (SlCanvas *self)
{
  g_autoptr (GSimpleAction) snap = g_simple_action_new_stateful ("snap", NULL, g_variant_new_boolean (TRUE));

  self->actions = g_simple_action_group_new ();
  self->shortcuts = gtk_shortcut_controller_new ();
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    install_command (self, &commands[i]);

  sl_canvas_install_traits (self);
  self->snap = TRUE;
  g_signal_connect_object (snap, "change-state", G_CALLBACK (snap_changed), self, 0);
  g_action_map_add_action (G_ACTION_MAP (self->actions), G_ACTION (snap));

  gtk_widget_insert_action_group (GTK_WIDGET (self), "canvas", G_ACTION_GROUP (self->actions));
  gtk_widget_add_controller (GTK_WIDGET (self), self->shortcuts);
}
