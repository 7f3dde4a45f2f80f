/* One open system: its history, its selection, and the analysis that follows it in the background.
 * Every view and panel of a window shares one document, and knows no other view.
 *
 * Signals, all without arguments:
 *   "changed"            the system changed, by a commit, a rollback, undo, redo or a reload
 *   "result-changed"     a result arrived or became stale, or the baseline or the slack changed
 *   "selection-changed"
 *   "display-changed"    the overlays, the shown schedule or the time cursor changed
 *   "file-changed"       the file or the title changed, or it was saved
 * and with one:
 *   "reveal" (guint id)        the visible view should scroll to this thing
 *   "list-visible" (GArray *)  the visible view should append the SlId of the things that it shows
 *   "message" (const char *)   the window should show this plain text in a toast */
#pragma once

#include <gtk/gtk.h>

#include "analysis/advice/sl-slack.h"
#include "analysis/sl-certification.h"
#include "analysis/sl-method.h"
#include "drawing/sl-view.h"
#include "model/sl-problem.h"

/* Of a new file. Other XML files do not have it, so a desktop knows the type from the name alone. */
#define SL_FILE_ENDING ".slackline.xml"

#define SL_TYPE_DOCUMENT (sl_document_get_type ())
G_DECLARE_FINAL_TYPE (SlDocument, sl_document, SL, DOCUMENT, GObject)

/* Takes @system, in which everything is placed. NULL gives an empty one. */
SlDocument *sl_document_new (SlSystem *system);

const SlSystem *sl_document_get_system (SlDocument *self);
/* NULL until it is saved. */
GFile *sl_document_get_file (SlDocument *self);
const char *sl_document_get_title (SlDocument *self);
/* What files that are made from the document are named after: its title without an ending. */
char *sl_document_get_stem (SlDocument *self);
/* @file may be NULL. @title may be NULL for the file's name. */
void sl_document_set_file (SlDocument *self, GFile *file, const char *title);

/* Names the present state: see sl-history.h. */
guint64 sl_document_get_state (SlDocument *self);
/* Whether closing would lose something. */
gboolean sl_document_is_modified (SlDocument *self);
void sl_document_mark_saved (SlDocument *self, guint64 state);
/* For a system that no file holds, such as a recovered or an imported one. */
void sl_document_mark_unsaved (SlDocument *self);

/* SlProblem, which hold until the next change. */
const GPtrArray *sl_document_get_problems (SlDocument *self);

/* One gesture is one transaction and one undo step: see sl-history.h. The commit places what has no
 * position, drops what is gone from the selection, and starts the analysis. */
SlSystem *sl_document_begin (SlDocument *self);
void sl_document_commit (SlDocument *self, const char *label, const char *merge_key);
void sl_document_rollback (SlDocument *self);
/* Whether a transaction is open. One that begins meanwhile becomes part of it. */
gboolean sl_document_is_editing (SlDocument *self);

/* Puts @system, which it takes, in the place of the present one, as a step that can be undone. */
void sl_document_replace (SlDocument *self, SlSystem *system, const char *label);

void sl_document_undo (SlDocument *self);
void sl_document_redo (SlDocument *self);
/* NULL where there is no such step. */
const char *sl_document_get_undo_label (SlDocument *self);
const char *sl_document_get_redo_label (SlDocument *self);

const SlId *sl_document_get_selection (SlDocument *self, guint *n_ids);
void sl_document_set_selection (SlDocument *self, const SlId *ids, guint n_ids);
gboolean sl_document_is_selected (SlDocument *self, SlId id);
/* The graph of the selection, or else the last that had it, or else the first. 0 if there is none. */
SlId sl_document_get_current_graph (SlDocument *self);
/* Selects a thing, and scrolls to it. */
void sl_document_reveal (SlDocument *self, SlId id);
void sl_document_show_message (SlDocument *self, const char *text);

/* The newest result, which may be stale, or NULL. It arrives with the bounds, again with what
 * the search saw, and once more with the refined bounds. */
const SlResult *sl_document_get_result (SlDocument *self);
gboolean sl_document_is_stale (SlDocument *self);
/* The present system, or NULL while it is incomplete. */
const SlSnapshot *sl_document_get_snapshot (SlDocument *self);
gboolean sl_document_is_analyzing (SlDocument *self);
/* From 0 to 1 while the search runs, and otherwise negative. It is the property "search-progress". */
double sl_document_get_search_progress (SlDocument *self);
/* The same for the refinement, which follows the search under the default method: "refine-progress". */
double sl_document_get_refine_progress (SlDocument *self);
/* Whether the newest result has been through it. */
gboolean sl_document_is_refined (SlDocument *self);
/* What the checker made of the current result, or NULL. Under the default method it comes with the search. */
const SlCertification *sl_document_get_certification (SlDocument *self);

/* Of the present system, or NULL. It is worked out after the bounds, while its overlay is on, and arrives
 * figure by figure, first for the selection and for what is visible. */
const SlSlack *sl_document_get_slack (SlDocument *self);
gboolean sl_document_is_finding_slack (SlDocument *self);

const SlMethod *sl_document_get_method (SlDocument *self);
const SlAnalysisOptions *sl_document_get_options (SlDocument *self);
/* @options may be NULL for the defaults. */
void sl_document_set_method (SlDocument *self, const SlMethod *method, const SlAnalysisOptions *options);

/* Takes an earlier system, or NULL for none. Its bounds follow in the background, by the present method. */
void sl_document_set_baseline (SlDocument *self, SlSystem *system);
const SlSystem *sl_document_get_baseline (SlDocument *self);

SlOverlays sl_document_get_overlays (SlDocument *self);
void sl_document_set_overlays (SlDocument *self, SlOverlays overlays);
/* The schedule whose jobs the diagrams show at @cursor, or NULL. An edit clears it. */
void sl_document_set_cursor (SlDocument *self, const SlSchedule *schedule, SlTime cursor);

/* All that a view needs, in the desktop's style. It holds until the next signal. */
SlViewInput sl_document_get_view_input (SlDocument *self);
