/* A document's edits and display. Each sl-document-*.c has another of its concerns. */
#include "app/sl-document-private.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/sl-reviewed-graph.h"
#include "drawing/diagram/sl-layout.h"

enum
{
  PROP_SEARCH_PROGRESS = 1,
  PROP_REFINE_PROGRESS,
};

G_DEFINE_FINAL_TYPE (SlDocument, sl_document, G_TYPE_OBJECT)

SlDocument *
sl_document_new (SlSystem *system)
{
  SlDocument *self = g_object_new (SL_TYPE_DOCUMENT, NULL);

  self->history = sl_history_new (system != NULL ? system : sl_system_new (SL_UNIT_US));
  self->saved_state = sl_history_get_state (self->history);
  sl_document_update_analysis (self);
  return self;
}

const SlSystem *
sl_document_get_system (SlDocument *self)
{
  return self->editing != NULL ? self->editing : sl_history_get_system (self->history);
}

GFile *
sl_document_get_file (SlDocument *self)
{
  return self->file;
}

const char *
sl_document_get_title (SlDocument *self)
{
  return self->title != NULL ? self->title : _ ("Untitled System");
}

char *
sl_document_get_stem (SlDocument *self)
{
  const char *name = sl_document_get_system (self)->name;
  const char *title = self->title == NULL && name != NULL ? name : sl_document_get_title (self);
  const char *dot = self->file != NULL ? strrchr (title, '.') : NULL;

  if (self->file != NULL && g_str_has_suffix (title, SL_FILE_ENDING))
    dot = title + strlen (title) - strlen (SL_FILE_ENDING);
  return g_strdelimit (dot != NULL && dot != title ? g_strndup (title, dot - title) : g_strdup (title), "/",
                       '-');
}

void
sl_document_set_file (SlDocument *self, GFile *file, const char *title)
{
  char *name = g_strdup (title);

  if (name == NULL && file != NULL)
    name = g_filename_display_basename (g_file_peek_path (file));
  g_set_object (&self->file, file);
  g_free (self->title);
  self->title = name;
  g_signal_emit_by_name (self, "file-changed");
}

guint64
sl_document_get_state (SlDocument *self)
{
  return sl_history_get_state (self->history);
}

gboolean
sl_document_is_modified (SlDocument *self)
{
  return self->matches_no_file || self->saved_state != sl_document_get_state (self);
}

void
sl_document_mark_saved (SlDocument *self, guint64 state)
{
  self->saved_state = state;
  self->matches_no_file = FALSE;
  g_signal_emit_by_name (self, "file-changed");
}

void
sl_document_mark_unsaved (SlDocument *self)
{
  self->matches_no_file = TRUE;
  g_signal_emit_by_name (self, "file-changed");
}

const GPtrArray *
sl_document_get_problems (SlDocument *self)
{
  if (self->problems == NULL)
    self->problems = sl_system_check (sl_document_get_system (self));
  return self->problems;
}

static void
system_changed (SlDocument *self)
{
  gboolean lost_selection = sl_document_prune_selection (self);
  gboolean had_cursor = self->schedule != NULL;
  gboolean was_stale = self->stale;
  gboolean lost_slack;

  self->revision++;
  g_clear_pointer (&self->problems, g_ptr_array_unref);
  g_clear_pointer (&self->schedule, sl_schedule_unref);
  sl_document_update_analysis (self);
  lost_slack = sl_document_update_slack (self);

  g_signal_emit_by_name (self, "changed");
  if (lost_selection)
    g_signal_emit_by_name (self, "selection-changed");
  if (had_cursor)
    g_signal_emit_by_name (self, "display-changed");
  if (was_stale || self->stale || lost_slack)
    g_signal_emit_by_name (self, "result-changed");
}

SlSystem *
sl_document_begin (SlDocument *self)
{
  if (self->depth++ == 0)
    self->editing = sl_history_begin (self->history);
  return self->editing;
}

/* The index of the replacement that undo, or else redo, would cross from @state, or -1. */
static int
find_replacement (SlDocument *self, guint64 state, gboolean undo)
{
  for (guint i = 0; i < self->replacements->len; i++)
    {
      const SlReplacement *step = &g_array_index (self->replacements, SlReplacement, i);

      if ((undo ? step->after : step->before) == state)
        return (int) i;
    }
  return -1;
}

void
sl_document_commit (SlDocument *self, const char *label, const char *merge_key)
{
  int redone = find_replacement (self, sl_document_get_state (self), FALSE);

  g_return_if_fail (self->depth > 0);

  if (--self->depth > 0)
    return;
  sl_layout_complete (g_steal_pointer (&self->editing), NULL);
  if (sl_history_commit (self->history, label, merge_key) && redone >= 0)
    g_array_remove_index_fast (self->replacements, redone);
  system_changed (self);
}

void
sl_document_rollback (SlDocument *self)
{
  g_return_if_fail (self->depth > 0);

  if (--self->depth > 0)
    return;
  self->editing = NULL;
  sl_history_rollback (self->history);
  system_changed (self);
}

/* An id may mean another thing in the system that is about to come, so nothing that holds ids is kept. */
static void
forget_ids (SlDocument *self)
{
  sl_document_set_selection (self, NULL, 0);
  self->current_graph = 0;
  sl_document_forget_results (self);
}

void
sl_document_replace (SlDocument *self, SlSystem *system, const char *label)
{
  SlReplacement step;
  SlSystem *present;
  SlSystem contents;

  forget_ids (self);
  step.before = sl_document_get_state (self);
  present = sl_document_begin (self);
  contents = *present;
  *present = *system;
  *system = contents;
  sl_system_free (system);
  sl_document_commit (self, label, NULL);

  step.after = sl_document_get_state (self);
  if (step.after != step.before)
    g_array_append_val (self->replacements, step);
  g_signal_emit_by_name (self, "result-changed");
}

gboolean
sl_document_is_editing (SlDocument *self)
{
  return self->depth > 0;
}

static void
travel (SlDocument *self, gboolean undo)
{
  gboolean replaces = find_replacement (self, sl_document_get_state (self), undo) >= 0;

  if (self->depth > 0)
    return;
  if (replaces)
    forget_ids (self);
  if ((undo ? sl_history_undo (self->history) : sl_history_redo (self->history)) || replaces)
    system_changed (self);
  if (replaces)
    g_signal_emit_by_name (self, "result-changed");
}

void
sl_document_undo (SlDocument *self)
{
  travel (self, TRUE);
}

void
sl_document_redo (SlDocument *self)
{
  travel (self, FALSE);
}

const char *
sl_document_get_undo_label (SlDocument *self)
{
  return sl_history_undo_label (self->history);
}

const char *
sl_document_get_redo_label (SlDocument *self)
{
  return sl_history_redo_label (self->history);
}

void
sl_document_show_message (SlDocument *self, const char *text)
{
  g_signal_emit_by_name (self, "message", text);
}

SlOverlays
sl_document_get_overlays (SlDocument *self)
{
  return self->overlays;
}

void
sl_document_set_overlays (SlDocument *self, SlOverlays overlays)
{
  if (self->overlays == overlays)
    return;
  self->overlays = overlays;
  sl_document_update_slack (self);
  g_signal_emit_by_name (self, "display-changed");
}

void
sl_document_set_cursor (SlDocument *self, const SlSchedule *schedule, SlTime cursor)
{
  g_autoptr (SlSchedule) old = self->schedule;
  gboolean same = old == schedule && (schedule == NULL || self->cursor == cursor);

  self->schedule = schedule != NULL ? sl_schedule_ref (schedule) : NULL;
  self->cursor = cursor;
  if (!same)
    g_signal_emit_by_name (self, "display-changed");
}

static gboolean
desktop_is_dark (void)
{
  return adw_is_initialized () && adw_style_manager_get_dark (adw_style_manager_get_default ());
}

SlViewInput
sl_document_get_view_input (SlDocument *self)
{
  return (SlViewInput){
    .system = sl_document_get_system (self),
    .theme = sl_theme_get (desktop_is_dark () ? SL_STYLE_DARK : SL_STYLE_LIGHT),
    .result = self->result,
    .stale = self->stale,
    .previous = self->refined ? self->previous.refined : self->previous.plain,
    .baseline = self->refined ? self->baseline.refined : self->baseline.plain,
    .slack = (self->overlays & SL_OVERLAY_SLACK) != 0 ? self->slack : NULL,
    .overlays = self->overlays,
    .selection = (const SlId *) self->selection->data,
    .n_selection = self->selection->len,
    .reviewed = sl_reviewed_graph_find (self),
    .schedule = self->schedule,
    .has_cursor = self->schedule != NULL,
    .cursor = self->cursor,
  };
}

static void
style_changed (SlDocument *self)
{
  g_signal_emit_by_name (self, "display-changed");
}

static void
sl_document_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_SEARCH_PROGRESS)
    g_value_set_double (value, SL_DOCUMENT (object)->search_progress);
  else if (id == PROP_REFINE_PROGRESS)
    g_value_set_double (value, SL_DOCUMENT (object)->refine_progress);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
sl_document_finalize (GObject *object)
{
  SlDocument *self = SL_DOCUMENT (object);

  sl_document_forget_results (self);
  sl_document_clear_baseline (self);
  sl_document_clear_slack (self);
  g_clear_pointer (&self->history, sl_history_free);
  g_clear_pointer (&self->problems, g_ptr_array_unref);
  g_clear_object (&self->file);
  g_free (self->title);
  g_array_unref (self->replacements);
  g_array_unref (self->selection);
  g_hash_table_unref (self->selected);
  g_clear_pointer (&self->schedule, sl_schedule_unref);

  G_OBJECT_CLASS (sl_document_parent_class)->finalize (object);
}

static void
sl_document_class_init (SlDocumentClass *klass)
{
  static const char *const plain_signals[] = { "changed", "result-changed", "selection-changed",
                                               "display-changed", "file-changed" };
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = sl_document_get_property;
  object_class->finalize = sl_document_finalize;

  g_object_class_install_property (object_class, PROP_SEARCH_PROGRESS,
                                   g_param_spec_double ("search-progress", NULL, NULL, -1, 1, -1,
                                                        G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  g_object_class_install_property (object_class, PROP_REFINE_PROGRESS,
                                   g_param_spec_double ("refine-progress", NULL, NULL, -1, 1, -1,
                                                        G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));

  for (guint i = 0; i < G_N_ELEMENTS (plain_signals); i++)
    g_signal_new (plain_signals[i], SL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("reveal", SL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_UINT);
  g_signal_new ("list-visible", SL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_signal_new ("message", SL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
}

static void
sl_document_init (SlDocument *self)
{
  self->selection = g_array_new (FALSE, FALSE, sizeof (SlId));
  self->replacements = g_array_new (FALSE, FALSE, sizeof (SlReplacement));
  self->selected = g_hash_table_new (NULL, NULL);
  self->overlays = SL_OVERLAY_DEFAULT;
  self->method = sl_method_list (&(int){ 0 });
  self->search_progress = -1;
  self->refine_progress = -1;

  if (adw_is_initialized ())
    g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (style_changed),
                             self, G_CONNECT_SWAPPED);
}
