/* The real window in this process, driven from outside through the X server, so that a test can both
 * use pointer and keyboard and look at the document. Each input returns once the window has dealt
 * with it. Things go by their names (a task before a graph of its name), an edge or a link by "From>To", and
 * points are the scene's. */
#pragma once

#include "app/canvas/sl-canvas-private.h"

typedef struct
{
  GtkWindow *window;
  SlDocument *document;
  SlCanvas *canvas; /* the visible one */
  SlPoint origin;   /* of that, on the screen */
  char *marked;     /* the system's XML at the last mark */
  char *message;    /* the last toast */
} Rig;

/* Two graphs, Brake (Read, Filter and Apply in a row) and Lamp (Poll and Show), and the processors
 * Front and Rear on the bus CAN. Show is on Rear, and all else on Front in that order of priority. */
extern const char rig_sample[];

void rig_init (int *argc, char ***argv);
/* @xml may be NULL for an empty system. The view is at 100 %. */
Rig *rig_new (const char *xml, SlViewKind view);
/* Also checks that the canvas is finalized. */
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

void rig_show (Rig *rig, SlViewKind view);
void rig_settle (Rig *rig);
/* One turn of the main loop, which fails the test once @deadline has passed. */
void rig_turn (gint64 deadline, const char *condition);
#define rig_await(condition)                                                                                 \
  for (gint64 deadline = g_get_monotonic_time () + G_TIME_SPAN_MINUTE; !(condition);)                        \
  rig_turn (deadline, #condition)

/* Commands for xdotool. */
void rig_input (Rig *rig, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rig_keys (Rig *rig, const char *keys);
/* A tab is Tab, and a newline Return. */
void rig_type (Rig *rig, const char *text);
/* Moves the pointer, and then runs @commands. */
void rig_at (Rig *rig, SlPoint point, const char *commands);
void rig_click (Rig *rig, SlPoint point);
void rig_double_click (Rig *rig, SlPoint point);
void rig_click_widget (Rig *rig, GtkWidget *widget);
/* Picks an item of the open menu, or one of the offers. */
void rig_choose (Rig *rig, const char *label);
/* The first leaves the button down. */
void rig_hold (Rig *rig, SlPoint from, SlPoint to);
void rig_release (Rig *rig);
void rig_drag (Rig *rig, SlPoint from, SlPoint to);

const SlSystem *rig_system (Rig *rig);
SlId rig_id (Rig *rig, const char *name);
const SlTask *rig_task (Rig *rig, const char *name);
SlRect rig_rect (Rig *rig, const char *name);
/* Where to take hold of it: the middle of a card or a line, or the name of a graph or a PE. */
SlPoint rig_spot (Rig *rig, const char *name);
SlPoint rig_handle (Rig *rig, const char *name, int index);
void rig_select (Rig *rig, const char *names);
/* A mapped widget with this label or tooltip, or NULL. */
GtkWidget *rig_find_widget (GtkWidget *root, const char *text);

/* These compare with names that are joined by spaces. */
void rig_assert_selection (Rig *rig, const char *expected);
void rig_assert_tasks (Rig *rig, const char *graph, const char *expected);
/* The links for NULL. */
void rig_assert_edges (Rig *rig, const char *graph, const char *expected);
void rig_assert_ranking (Rig *rig, const char *pe, const char *expected);

/* Whether the visible view shows a text that holds @part. */
gboolean rig_shows (Rig *rig, const char *part);
/* The file that would be saved holds @part. */
void rig_assert_saved (Rig *rig, const char *part);

void rig_mark (Rig *rig);
void rig_assert_unchanged (Rig *rig);
/* Since the mark there was a change, which one Ctrl+Z undoes and one Ctrl+Shift+Z redoes. Marks again. */
void rig_assert_one_step (Rig *rig);

static inline SlPoint
rig_offset (SlPoint point, double dx, double dy)
{
  return (SlPoint){ point.x + dx, point.y + dy };
}
