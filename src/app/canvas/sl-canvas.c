/* The widget itself: its children, its frames, and how it follows the document. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define MARGIN 12
/* From the corner of the prompt editor to that of the text in it. */
#define EDITOR_INSET 12

G_DEFINE_FINAL_TYPE (SlCanvas, sl_canvas, GTK_TYPE_WIDGET)

GActionGroup *
sl_canvas_get_actions (SlCanvas *self)
{
  return G_ACTION_GROUP (self->actions);
}

void
sl_canvas_settle (SlCanvas *self)
{
  sl_canvas_cancel_drag (self);
  sl_canvas_withdraw_offers (self);
  sl_prompt_editor_finish (self->editor);
}

void
sl_canvas_prompt (SlCanvas *self, SlId id, const SlPrompt *prompt, gboolean is_new)
{
  self->next_to_name = 0;
  sl_canvas_select (self, id);
  sl_canvas_reveal (self, id);
  /* Keys that the entry lets pass must not reach the selection behind it. */
  gtk_event_controller_set_propagation_phase (self->shortcuts, GTK_PHASE_NONE);
  sl_prompt_editor_open (self->editor, self->document, id, prompt, is_new);
}

void
sl_canvas_take_keys (SlCanvas *self, GtkWidget *child)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root ? gtk_root_get_focus (root) : NULL;

  gtk_event_controller_set_propagation_phase (self->shortcuts, GTK_PHASE_BUBBLE);
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (focus && gtk_widget_is_ancestor (focus, child))
    gtk_widget_grab_focus (GTK_WIDGET (self));
}

static void
editor_closed (SlCanvas *self)
{
  sl_canvas_take_keys (self, GTK_WIDGET (self->editor));
}

static void
editor_answered (SlCanvas *self, gboolean more, const SlPartner *partner)
{
  g_autoptr (GArray) ends =
      g_array_append_vals (sl_id_array_new (), (SlId[]){ sl_canvas_get_single (self), partner->task }, 2);

  if (partner->only_data)
    sl_canvas_pass_data (self, ends);
  else if (partner->task)
    sl_canvas_connect (self, ends);
  else if (sl_canvas_kind_of (self, self->next_to_name) == SL_KIND_TASK)
    sl_canvas_prompt (self, self->next_to_name, sl_prompt_first (SL_KIND_TASK), FALSE);
  else if (more)
    g_action_group_activate_action (G_ACTION_GROUP (self->actions), "add-successor", NULL);
}

static void
update_hint (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  gboolean empty = (self->kind == SL_VIEW_GRAPHS ? system->graphs : system->pes)->len == 0;

  for (guint i = 0; empty && i < system->notes->len; i++)
    empty = !sl_canvas_shows (self, ((SlNote *) system->notes->pdata[i])->id);
  empty &= self->kind == SL_VIEW_GRAPHS ? system->chains->len == 0
                                        : system->resources->len + system->clocks->len == 0;
  /* The platform lists the tasks that have no PE. */
  gtk_widget_set_visible (self->hint, empty && system->graphs->len == 0);
}

static char *
describe_selection (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  SlId single = sl_canvas_get_single (self);
  const SlEdge *edge = sl_thing_connection (system, single);

  if (edge)
    return g_strdup_printf (_ ("The connection from “%s” to “%s” is selected"),
                            sl_system_get_name (system, edge->from), sl_system_get_name (system, edge->to));
  if (sl_system_get_note (system, single))
    return g_strdup_printf (_ ("The note “%s” is selected"), sl_system_get_note (system, single)->text);
  if (single)
    return g_strdup_printf (_ ("“%s” is selected"), sl_system_get_name (system, single));
  return g_strdup_printf (ngettext ("%u thing is selected", "%u things are selected", ids->len), ids->len);
}

static void
selection_changed (SlCanvas *self)
{
  g_autofree char *description = describe_selection (self);

  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description,
                                  -1);
  sl_canvas_update_actions (self);
  sl_canvas_follow_edit (self);
}

static void
system_changed (SlCanvas *self)
{
  self->edits++;
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    self->keeps_fit = FALSE;

  /* The ids that a gesture holds may be gone. */
  sl_canvas_cancel_drag (self);
  sl_canvas_withdraw_offers (self);
  if (!sl_canvas_shows (self, sl_prompt_editor_get_subject (self->editor)))
    sl_prompt_editor_cancel (self->editor);
  self->hover = (SlTarget){ SL_TARGET_NOTHING, 0 };
  update_hint (self);
  selection_changed (self);
  gtk_widget_queue_allocate (GTK_WIDGET (self));
}

static void
list_visible (SlCanvas *self, GArray *ids)
{
  guint roles = SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLE_BIT (SL_ROLE_GRAPH_HEADER) | SL_ROLE_BIT (SL_ROLE_PE) |
                SL_ROLE_BIT (SL_ROLE_CHAIN);
  g_autoptr (GPtrArray) regions = NULL;
  SlRect area;

  if (!self->scene || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  area = sl_canvas_get_visible (self);
  regions = sl_scene_list_regions (self->scene, &area, roles);
  for (guint i = 0; i < regions->len; i++)
    g_array_append_val (ids, ((const SlRegion *) regions->pdata[i])->id);
}

static void
reveal_requested (SlCanvas *self, guint id)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    sl_canvas_reveal (self, id);
  else
    self->to_reveal = id;
}

static gboolean
draw_again (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  gtk_widget_queue_draw (widget);
  return G_SOURCE_REMOVE;
}

static void
sl_canvas_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SlCanvas *self = SL_CANVAS (widget);
  SlTileView view = { self->zoom, sl_canvas_to_screen (self, (SlPoint){ 0, 0 }),
                      gtk_widget_get_width (widget), gtk_widget_get_height (widget),
                      gtk_widget_get_scale_factor (widget) };

  sl_canvas_refresh (self);
  sl_tiles_update (self->tiles, self->scene, sl_canvas_get_labels (self), &view);
  if (!sl_tiles_are_complete (self->tiles))
    gtk_widget_add_tick_callback (widget, draw_again, NULL, NULL);
  sl_tiles_snapshot (self->tiles, snapshot, NULL);
  sl_canvas_paint_marks (self, snapshot);
  GTK_WIDGET_CLASS (sl_canvas_parent_class)->snapshot (widget, snapshot);
}

/* Gives @child its natural size, with the point at the shares @x and @y of its box at @anchor. */
static GtkAllocation
place_child (SlCanvas *self, GtkWidget *child, SlPoint anchor, double x, double y)
{
  int width = gtk_widget_get_width (GTK_WIDGET (self)), height = gtk_widget_get_height (GTK_WIDGET (self));
  GtkAllocation box = { 0 };
  int least;

  if (!gtk_widget_get_visible (child))
    return box;

  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &box.width, NULL, NULL);
  box.width = MAX (least, MIN (box.width, width - 2 * MARGIN));
  gtk_widget_measure (child, GTK_ORIENTATION_VERTICAL, box.width, NULL, &box.height, NULL, NULL);
  box.x = (int) MAX (0, MIN (round (anchor.x - x * box.width), width - box.width));
  box.y = (int) MAX (0, MIN (round (anchor.y - y * box.height), height - box.height));
  gtk_widget_size_allocate (child, &box, -1);
  return box;
}

/* Below what it is about, or above that where it would cover it. */
static void
place_chooser (SlCanvas *self)
{
  SlRect spot = sl_rect_grow (sl_canvas_rect_to_screen (self, self->offers_spot), MARGIN);
  SlPoint below = { sl_rect_center (spot).x, sl_rect_bottom (spot) };
  GtkAllocation box = place_child (self, self->chooser, below, 0.5, 0);

  if (box.y < below.y - MARGIN && spot.y >= box.height)
    place_child (self, self->chooser, (SlPoint){ below.x, spot.y }, 0.5, 1);
}

static SlPoint
get_editor_corner (SlCanvas *self)
{
  SlId id = sl_prompt_editor_get_subject (self->editor);
  const SlRegion *name =
      id && sl_canvas_is_current (self) ? sl_scene_find (self->scene, SL_ROLE_NAME, id) : NULL;
  SlRect rect = sl_canvas_rect_to_screen (self, name ? name->rect : sl_canvas_get_rect (self, id));

  return name ? (SlPoint){ rect.x - EDITOR_INSET, rect.y - EDITOR_INSET } : (SlPoint){ rect.x, rect.y };
}

static void
sl_canvas_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SlCanvas *self = SL_CANVAS (widget);
  GtkAllocation toolbar;
  int zoom_width;

  sl_canvas_refresh (self);
  sl_canvas_update_view (self);

  toolbar = place_child (self, self->toolbar, (SlPoint){ MARGIN, height - MARGIN }, 0, 1);
  gtk_widget_measure (self->zoom_bar, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &zoom_width, NULL, NULL);
  if (toolbar.width + zoom_width + 3 * MARGIN <= width)
    place_child (self, self->zoom_bar, (SlPoint){ width - MARGIN, height - MARGIN }, 1, 1);
  else
    place_child (self, self->zoom_bar, (SlPoint){ width - MARGIN, MARGIN }, 1, 0);
  place_child (self, self->hint, (SlPoint){ width / 2.0, height * 0.45 }, 0.5, 0.5);
  place_child (self, GTK_WIDGET (self->editor), get_editor_corner (self), 0, 0);
  place_chooser (self);
  gtk_popover_present (GTK_POPOVER (self->menu));
}

static void
sl_canvas_unmap (GtkWidget *widget)
{
  SlCanvas *self = SL_CANVAS (widget);

  if (self->document)
    {
      sl_canvas_cancel_drag (self);
      sl_canvas_withdraw_offers (self);
    }
  GTK_WIDGET_CLASS (sl_canvas_parent_class)->unmap (widget);
}

static void
sl_canvas_dispose (GObject *object)
{
  SlCanvas *self = SL_CANVAS (object);

  if (self->document)
    {
      g_signal_handlers_disconnect_by_data (self->document, self);
      sl_canvas_cancel_drag (self);
      sl_canvas_withdraw_offers (self);
      sl_canvas_stop_layout (self);
      sl_background_job_stop (&self->building);
      sl_prompt_editor_cancel (self->editor);
    }
  g_clear_object (&self->document);
  gtk_widget_dispose_template (GTK_WIDGET (self), SL_TYPE_CANVAS);
  G_OBJECT_CLASS (sl_canvas_parent_class)->dispose (object);
}

static void
sl_canvas_finalize (GObject *object)
{
  SlCanvas *self = SL_CANVAS (object);

  g_object_unref (self->actions);
  g_clear_pointer (&self->scene, sl_scene_free);
  g_clear_pointer (&self->labels, sl_scene_free);
  sl_tiles_free (self->tiles);
  g_ptr_array_unref (self->regions);
  g_hash_table_unref (self->fixes);
  G_OBJECT_CLASS (sl_canvas_parent_class)->finalize (object);
}

static void
sl_canvas_class_init (SlCanvasClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->dispose = sl_canvas_dispose;
  object_class->finalize = sl_canvas_finalize;
  widget_class->snapshot = sl_canvas_snapshot;
  widget_class->size_allocate = sl_canvas_size_allocate;
  widget_class->unmap = sl_canvas_unmap;

  g_type_ensure (SL_TYPE_PROMPT_EDITOR);
  gtk_widget_class_set_css_name (widget_class, "canvas");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/slackline/Slackline/sl-canvas.ui");
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, hint);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, hint_title);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, hint_body);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, toolbar);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, graph_tools);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, platform_tools);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, zoom_bar);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, zoom_button);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, editor);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, menu);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, chooser);
  gtk_widget_class_bind_template_child (widget_class, SlCanvas, align_menu);
  gtk_widget_class_bind_template_callback (widget_class, editor_closed);
  gtk_widget_class_bind_template_callback (widget_class, editor_answered);
}

static void
sl_canvas_init (SlCanvas *self)
{
  self->tiles = sl_tiles_new ();
  self->regions = g_ptr_array_new ();
  self->fixes = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));

  sl_canvas_install_actions (self);
  sl_canvas_install_pointer (self);
  sl_canvas_install_hover (self);
  sl_canvas_install_navigation (self);
  sl_canvas_install_keyboard (self);
  sl_canvas_set_view (self, 1, (SlPoint){ 0, 0 }, (SlPoint){ 0, 0 });
  self->keeps_fit = TRUE;
}

static void
set_words (SlCanvas *self, const char *name, const char *title, const char *body)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  gtk_label_set_text (self->hint_title, title);
  gtk_label_set_text (self->hint_body, body);
}

GtkWidget *
sl_canvas_new (SlDocument *document, SlViewKind kind)
{
  SlCanvas *self = g_object_new (SL_TYPE_CANVAS, NULL);

  self->document = g_object_ref (document);
  self->kind = kind;
  self->scene = sl_scene_new (sl_document_get_view_input (document).theme);
  gtk_widget_set_visible (kind == SL_VIEW_GRAPHS ? self->graph_tools : self->platform_tools, TRUE);
  if (kind == SL_VIEW_GRAPHS)
    set_words (self, _ ("Graphs canvas"), _ ("Double-Click to Add a Task"),
               _ ("Then drag from its handle to draw what follows it. On the keyboard, T adds a task and S a "
                  "successor."));
  else
    set_words (self, _ ("Platform canvas"), _ ("Double-Click to Add a Processor"),
               _ ("Then drag from one of its handles to link it to a bus. On the keyboard, P adds a "
                  "processor and B a bus."));

  g_signal_connect_swapped (document, "changed", G_CALLBACK (system_changed), self);
  g_signal_connect_swapped (document, "selection-changed", G_CALLBACK (selection_changed), self);
  g_signal_connect_swapped (document, "result-changed", G_CALLBACK (sl_canvas_outdate), self);
  g_signal_connect_swapped (document, "display-changed", G_CALLBACK (sl_canvas_outdate), self);
  g_signal_connect_swapped (document, "list-visible", G_CALLBACK (list_visible), self);
  g_signal_connect_swapped (document, "reveal", G_CALLBACK (reveal_requested), self);
  system_changed (self);
  return GTK_WIDGET (self);
}
