/* What the parts of the canvas share. Points and rectangles are in the scene's coordinates unless
 * they are said to be on screen, which means in the widget's. */
#pragma once

#include "app/canvas/sl-canvas.h"
#include "app/canvas/sl-prompt-editor.h"
#include "app/canvas/sl-tiles.h"
#include "app/edit/sl-share.h"
#include "app/edit/sl-things.h"
#include "app/sl-background-job.h"

typedef enum
{
  SL_TARGET_NOTHING,
  SL_TARGET_THING,
  SL_TARGET_INSIDE, /* the bare inside of a graph's frame */
  SL_TARGET_HANDLE, /* from which an edge or a link is drawn */
  SL_TARGET_START,  /* the ends of the selected edge, link or chain */
  SL_TARGET_END,
  SL_TARGET_FIX,  /* the button on an edge that needs a message */
  SL_TARGET_NODE, /* the bare inside of the box of a node or a core; the id is that of a PE in it */
  SL_TARGET_GAP,  /* in a PE's timetable, like the next three */
  SL_TARGET_SLOT,
  SL_TARGET_SLOT_START,
  SL_TARGET_SLOT_END,
} SlTargetKind;

typedef struct
{
  SlTargetKind kind;
  SlId id;
  int detail; /* of the region: which slot, whether the box is a core's, or the step at which a data edge ends
               */
} SlTarget;

static inline gboolean
sl_target_is_timetable (SlTarget target)
{
  return target.kind >= SL_TARGET_GAP;
}

typedef struct
{
  SlPoint point, on_screen;
  SlTarget target;
  GdkModifierType modifiers;
  gboolean pans; /* by its button, its device or a held Space */
  int count;     /* 2 in a double click, and 0 once the press is spent */
} SlPress;

/* One kind of drag. It leaves the document's system alone until it finishes, so to drop its state
 * is to roll it back. */
typedef struct
{
  gpointer (*begin) (SlCanvas *self, const SlPress *press); /* NULL where the press is not for it */
  void (*update) (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers);
  void (*finish) (SlCanvas *self, gpointer state); /* optional, like the next two */
  void (*cancel) (SlCanvas *self, gpointer state);
  void (*paint) (SlCanvas *self, gpointer state, GtkSnapshot *snapshot);
  GDestroyNotify free;
  const char *cursor;
} SlDragTool;

extern const SlDragTool sl_pan_tool, sl_slot_tool, sl_data_tool, sl_share_tool, sl_connect_tool, sl_map_tool,
    sl_move_tool, sl_band_tool;

struct _SlCanvas
{
  GtkWidget parent_instance;

  SlDocument *document;
  SlViewKind kind;
  GSimpleActionGroup *actions;
  GtkEventController *shortcuts;
  gboolean snap;

  GtkWidget *hint, *toolbar, *zoom_bar, *menu, *chooser;
  GPtrArray *offers; /* SlOffer, while the chooser is open */
  SlRect offers_spot;
  GtkLabel *hint_title, *hint_body;
  GtkButton *zoom_button;
  GtkSpinner *spinner;
  GMenuModel *align_menu;
  GtkWidget *graph_tools, *platform_tools;
  SlPromptEditor *editor;
  SlId next_to_name; /* the first task of the graph that is being named */

  SlScene *scene;
  SlScene *labels; /* what is painted over it at labels_zoom, or NULL */
  double labels_zoom;
  SlTiles *tiles;
  GPtrArray *regions; /* the SlRegion of each id, or empty until one is asked for */
  GHashTable *fixes;  /* from an edge that needs a message to the bus for it */
  guint edits;        /* counts the changes of the system */
  guint scene_edits;  /* that count when the scene's system was taken */
  gboolean outdated;  /* the scene has to be built again */
  gboolean previewed; /* the scene shows a drag's draft */
  SlBackgroundJob *building, *layout;

  double zoom;
  SlPoint offset;    /* where the scene's origin is on screen */
  double pinch_zoom; /* at the start of a pinch, or 0 */
  SlPoint pinch_point;
  gboolean keeps_fit; /* until the user takes over */
  SlId to_reveal;

  SlPoint pointer; /* on screen */
  GdkModifierType modifiers;
  SlTarget hover;
  gboolean pointer_rests; /* since the last key, so it points at nothing */
  gboolean space_held;
  SlPress press;
  guint32 click_time;
  int n_clicks;
  const SlDragTool *tool;
  gpointer tool_state;
  char *remark; /* what the drag would do, shown at the pointer, or NULL */
  gboolean refuses;
  guint autoscroll;
  SlPoint menu_point;
};

static inline const SlSystem *
sl_canvas_system (SlCanvas *self)
{
  return sl_document_get_system (self->document);
}

static inline SlKind
sl_canvas_kind_of (SlCanvas *self, SlId id)
{
  return sl_system_kind_of (sl_canvas_system (self), id);
}

/* sl-canvas-scene.c */
void sl_canvas_outdate (SlCanvas *self);
void sl_canvas_follow_edit (SlCanvas *self);
/* Builds an outdated scene: at once if it is small, and otherwise on a worker. */
void sl_canvas_refresh (SlCanvas *self);
gboolean sl_canvas_is_current (SlCanvas *self);
/* Shows @graph as it is in @system, until the scene is built again. */
void sl_canvas_redraw_graph (SlCanvas *self, const SlSystem *system, SlId graph);

/* The headings that are too small to read at this zoom, enlarged. */
const SlScene *sl_canvas_get_labels (SlCanvas *self);

/* sl-canvas-target.c */
#define SL_HANDLE_RADIUS 8.0
#define SL_MAX_HANDLES 4
/* What stands by itself, in no frame and no PE. */
#define SL_ROLES_OF_LABELS                                                                                   \
  (SL_ROLE_BIT (SL_ROLE_NOTE) | SL_ROLE_BIT (SL_ROLE_CHAIN) | SL_ROLE_BIT (SL_ROLE_RESOURCE) |               \
   SL_ROLE_BIT (SL_ROLE_CLOCK))
#define SL_ROLES_OF_THINGS                                                                                   \
  (SL_ROLE_BIT (SL_ROLE_GRAPH) | SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLE_BIT (SL_ROLE_EDGE) |                   \
   SL_ROLE_BIT (SL_ROLE_PE) | SL_ROLE_BIT (SL_ROLE_LINK) | SL_ROLES_OF_LABELS)
gboolean sl_canvas_shows (SlCanvas *self, SlId id);
/* Whether the thing has a position of its own in this view. */
gboolean sl_canvas_is_placeable (SlCanvas *self, SlId id);
const SlRegion *sl_canvas_find (SlCanvas *self, SlId id);
SlRect sl_canvas_get_rect (SlCanvas *self, SlId id);
SlId sl_canvas_hit (SlCanvas *self, SlPoint point, double pixels, guint roles);
SlTarget sl_canvas_pick (SlCanvas *self, SlPoint point);
/* Whether its two handles are its start and its end. */
gboolean sl_canvas_has_ends (SlCanvas *self, SlId id);
int sl_canvas_get_handles (SlCanvas *self, SlId id, SlPoint handles[SL_MAX_HANDLES]);
/* The regions of the visible edges that have a button, and where that is on screen. */
GPtrArray *sl_canvas_list_fixes (SlCanvas *self);
SlRect sl_canvas_get_fix_button (SlCanvas *self, const SlRegion *edge);
SlPoint sl_region_middle (const SlRegion *region);
/* The first place for @box, going down, that is clear of labels and of the things with these roles. */
SlRect sl_canvas_find_room (SlCanvas *self, SlRect box, guint roles);

/* sl-canvas-selection.c. The lists are of SlId, and hold only what this view shows. */
GArray *sl_canvas_list_selected (SlCanvas *self, SlKind kind_or_none);
GArray *sl_canvas_list_movable (SlCanvas *self);
SlId sl_canvas_get_single (SlCanvas *self);
void sl_canvas_select (SlCanvas *self, SlId id_or_none);
void sl_canvas_toggle (SlCanvas *self, SlId id);
/* The PEs in the box of a node or a core. */
void sl_canvas_select_enclosed (SlCanvas *self, SlTarget node);
void sl_canvas_select_all (SlCanvas *self);
void sl_canvas_select_next (SlCanvas *self, int step);
void sl_canvas_select_toward (SlCanvas *self, SlPoint direction, gboolean extend);

/* sl-canvas-viewport.c */
SlPoint sl_canvas_to_scene (SlCanvas *self, SlPoint on_screen);
SlPoint sl_canvas_to_screen (SlCanvas *self, SlPoint point);
SlRect sl_canvas_rect_to_screen (SlCanvas *self, SlRect rect);
SlRect sl_canvas_get_visible (SlCanvas *self);
void sl_canvas_set_view (SlCanvas *self, double zoom, SlPoint point, SlPoint on_screen);
void sl_canvas_pan (SlCanvas *self, double dx, double dy);
void sl_canvas_zoom_by (SlCanvas *self, double factor);
void sl_canvas_zoom_to_fit (SlCanvas *self);
void sl_canvas_zoom_to_selection (SlCanvas *self);
void sl_canvas_reveal (SlCanvas *self, SlId id);
/* Does the fitting and revealing that had to wait for a size or a scene. */
void sl_canvas_update_view (SlCanvas *self);

/* sl-canvas-paint.c */
SlColor sl_canvas_accent (SlCanvas *self, double alpha);
void sl_canvas_paint_box (SlCanvas *self, GtkSnapshot *snapshot, SlRect rect, SlColor stroke, SlColor fill);
void sl_canvas_paint_ring (SlCanvas *self, GtkSnapshot *snapshot, SlRect rect, SlColor color);
void sl_canvas_paint_line (SlCanvas *self, GtkSnapshot *snapshot, const SlPoint *points, int n_points,
                           const SlPen *pen, gboolean arrow);
void sl_canvas_paint_handle (SlCanvas *self, GtkSnapshot *snapshot, SlPoint point, gboolean plus);
void sl_canvas_paint_ghost (SlCanvas *self, GtkSnapshot *snapshot, SlRect rect, SlPoint shift);
void sl_canvas_paint_remark (SlCanvas *self, GtkSnapshot *snapshot);
void sl_canvas_paint_fix (SlCanvas *self, GtkSnapshot *snapshot, const SlRegion *edge, gboolean hot);

/* sl-canvas-marks.c */
void sl_canvas_paint_marks (SlCanvas *self, GtkSnapshot *snapshot);

/* sl-canvas-add.c. What is added is selected, and its name is asked for. @at may be NULL. */
/* Commits the transaction in which @id was added. */
void sl_canvas_finish_adding (SlCanvas *self, SlSystem *system, SlId id, const char *label);
void sl_canvas_add_task (SlCanvas *self, const SlPoint *at);
void sl_canvas_add_graph (SlCanvas *self, const SlPoint *at);
void sl_canvas_add_pe (SlCanvas *self, gboolean bus, const SlPoint *at);
void sl_canvas_add_note (SlCanvas *self, const SlPoint *at);
/* A successor of a task, a bus linked to a processor, or a processor linked to a bus. */
void sl_canvas_add_after (SlCanvas *self, SlId id, const SlPoint *at);
void sl_canvas_split_edge (SlCanvas *self, SlId edge, SlId bus_or_none);
/* The bus for the message that @edge needs, or 0. */
SlId sl_canvas_get_fix (SlCanvas *self, SlId edge);
/* The selected edge, or one at the selected task, if it needs a message. Otherwise 0. */
SlId sl_canvas_find_flagged_edge (SlCanvas *self);

/* sl-canvas-change.c: commands on the selection. */
void sl_canvas_delete (SlCanvas *self);
void sl_canvas_connect_selection (SlCanvas *self);
/* Edges or links from each of @ids to the next. */
void sl_canvas_connect (SlCanvas *self, const GArray *ids);
void sl_canvas_nudge (SlCanvas *self, SlPoint direction, gboolean far);
void sl_canvas_align (SlCanvas *self, const char *side);
void sl_canvas_distribute (SlCanvas *self, const char *axis);
void sl_canvas_move_to_graph (SlCanvas *self, SlId graph_or_new);

/* sl-canvas-rank.c. The first leaves alone the tasks that are on @pe already. For the second, see
 * sl_edit_place_task(). */
void sl_canvas_map_selection (SlCanvas *self, SlId pe);
void sl_canvas_rank_selection (SlCanvas *self, SlId pe, SlId above);
/* Up or down in rank, or sideways to another PE. */
void sl_canvas_nudge_row (SlCanvas *self, const SlTask *task, SlPoint direction);

/* sl-canvas-platform.c */
void sl_canvas_add_shared (SlCanvas *self, SlKind resource_or_clock, const SlPoint *at);
void sl_canvas_add_core (SlCanvas *self, SlId pe);
void sl_canvas_add_partition (SlCanvas *self, SlId pe);
/* Makes one node of the selected processors, of which there is at least one. */
void sl_canvas_group_selection (SlCanvas *self);
/* See sl_share(). There is at least one user. */
void sl_canvas_share (SlCanvas *self, SlId shared, const SlId *users, guint n_users);

/* sl-canvas-traits.c */
void sl_canvas_install_traits (SlCanvas *self);
void sl_canvas_update_traits (SlCanvas *self);
GMenu *sl_canvas_new_traits_menu (void);

/* sl-canvas-offer.c. An offer owns all that it points to but the label. */
typedef struct
{
  char *title, *details;
  SlSystem *draft;   /* a copy of the document's system, with the edit made */
  const char *label; /* of the undo step */
  GArray *selection; /* afterwards, or NULL for the same */
  SlId subject;      /* to reveal afterwards, or 0 */
  gboolean is_new;   /* and then its name is asked for */
} SlOffer;

GPtrArray *sl_offers_new (void);
void sl_offers_add (GPtrArray *offers, const SlOffer *offer);
void sl_canvas_take (SlCanvas *self, const SlOffer *offer);
/* Lets the user choose one, or none. @near may be 0. */
void sl_canvas_offer (SlCanvas *self, GPtrArray *offers, SlId near);
/* Makes the edit at once, unless it changes a task's timing or drops an edge. That is then its details. */
void sl_canvas_propose (SlCanvas *self, const SlOffer *offer, SlId near);
void sl_canvas_withdraw_offers (SlCanvas *self);

/* sl-canvas-join.c. Each of @tasks, which are not all of one graph, is to lead to the next. */
void sl_canvas_join_graphs (SlCanvas *self, const GArray *tasks);

/* sl-canvas-chain.c. Each of @tasks, two or more, hands its data to the next. */
void sl_canvas_add_data_offers (SlCanvas *self, const GArray *tasks, GPtrArray *offers);
void sl_canvas_pass_data (SlCanvas *self, const GArray *tasks);
void sl_canvas_chain_selection (SlCanvas *self);
/* Takes the selected tasks out of it. */
void sl_canvas_leave_chain (SlCanvas *self, SlId chain);

/* sl-canvas-clipboard.c */
gboolean sl_canvas_copy (SlCanvas *self);
void sl_canvas_paste (SlCanvas *self, const SlPoint *at);
void sl_canvas_duplicate (SlCanvas *self);

/* sl-canvas-layout.c */
void sl_canvas_start_layout (SlCanvas *self, SlId only_graph);
void sl_canvas_stop_layout (SlCanvas *self);

/* sl-canvas-actions.c */
void sl_canvas_install_actions (SlCanvas *self);
/* @accelerators are parted by "|", or NULL. */
void sl_canvas_add_action (SlCanvas *self, GSimpleAction *action, const char *accelerators);
void sl_canvas_update_actions (SlCanvas *self);

/* sl-canvas.c */
/* From a child that closes: the shortcuts work again, and the focus comes back if that had it. */
void sl_canvas_take_keys (SlCanvas *self, GtkWidget *child);
void sl_canvas_prompt (SlCanvas *self, SlId id, const SlPrompt *prompt, gboolean is_new);

/* sl-tool-*.c */
void sl_canvas_install_pointer (SlCanvas *self);
void sl_canvas_install_hover (SlCanvas *self);
void sl_canvas_install_navigation (SlCanvas *self);
void sl_canvas_install_keyboard (SlCanvas *self);
void sl_canvas_update_hover (SlCanvas *self);
/* For what is at @on_screen, or for the selection where that is NULL. */
void sl_canvas_show_menu (SlCanvas *self, const SlPoint *on_screen);
/* The steps of a drag, which the pointer's controllers take. Points are on screen. */
void sl_canvas_press (SlCanvas *self, SlPoint on_screen, int count, GdkModifierType modifiers, gboolean pans);
void sl_canvas_drag (SlCanvas *self, SlPoint on_screen, GdkModifierType modifiers);
void sl_canvas_release (SlCanvas *self);
gboolean sl_canvas_cancel_drag (SlCanvas *self);
/* Takes @text, which may be NULL. A refusal that stands when the drag finishes becomes a toast. */
void sl_canvas_set_remark (SlCanvas *self, char *text, gboolean refuses);
