/* Every way in which a system gets into a window: new, opened, dropped, imported, generated,
 * recovered or reloaded. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/compare/sl-generate-dialog.h"
#include "app/files/sl-loader.h"
#include "app/import/sl-import-dialog.h"
#include "app/sl-background-job.h"
#include "app/sl-dialogs.h"
#include "app/sl-settings.h"

typedef struct _Opening Opening;

/* It may take the loaded system. */
typedef void (*LoadedFunc) (Opening *opening, SlLoaded *loaded);

struct _Opening
{
  SlWindow *window;
  GCancellable *lifetime; /* the window's */
  GFile *file;            /* where the system belongs, or NULL */
  SlDraft *draft;         /* what is read in its place, or NULL */
  LoadedFunc done;

  GFile *source;
  SlLoaded *loaded;
  GError *error;
};

static void
opening_free (Opening *opening)
{
  g_object_unref (opening->window);
  g_clear_object (&opening->file);
  g_clear_pointer (&opening->draft, sl_draft_unref);
  g_clear_object (&opening->source);
  g_clear_pointer (&opening->loaded, sl_loaded_free);
  g_clear_error (&opening->error);
  g_free (opening);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Opening, opening_free)

static Opening *
opening_new (SlWindow *window, GFile *file, LoadedFunc done)
{
  Opening opening = { g_object_ref (window), window->lifetime, file != NULL ? g_object_ref (file) : NULL,
                      NULL, done };

  return g_memdup2 (&opening, sizeof opening);
}

static gboolean
is_vacant (SlWindow *self)
{
  const SlSystem *system = self->document != NULL ? sl_document_get_system (self->document) : NULL;

  return system == NULL ||
         (system->graphs->len == 0 && system->pes->len == 0 && !sl_document_is_modified (self->document) &&
          sl_document_get_file (self->document) == NULL &&
          sl_document_get_redo_label (self->document) == NULL);
}

/* Takes @draft. Returns the window that shows the document. */
static SlWindow *
place (SlWindow *self, SlDocument *document, const char *checksum, SlDraft *draft)
{
  SlWindow *window = is_vacant (self) ? self : sl_window_new (gtk_window_get_application (GTK_WINDOW (self)));

  sl_window_adopt (window, document, checksum, draft);
  if (window != self)
    gtk_window_present (GTK_WINDOW (window));
  return window;
}

/* Takes @system, which may be NULL. */
static void
place_unsaved (SlWindow *self, SlSystem *system, const char *title)
{
  g_autoptr (SlDocument) document = system != NULL ? sl_document_new (system) : NULL;

  if (document == NULL || sl_window_is_closed (self))
    return;
  sl_document_set_file (document, NULL, title);
  sl_document_mark_unsaved (document);
  place (self, document, NULL, NULL);
}

static void
report_failure (Opening *opening, const GError *error)
{
  GtkWindow *window = GTK_WINDOW (opening->window);

  if (opening->draft != NULL)
    {
      g_autofree char *path = g_filename_display_name (sl_draft_get_path (opening->draft));
      /* Translators: the reason, and the path of a file. */
      g_autofree char *body =
          g_strdup_printf (_ ("%s\n\nThe autosaved file is kept as “%s”."), error->message, path);

      sl_draft_abandon (opening->draft);
      sl_show_error (window, _ ("Cannot Recover Unsaved Changes"), body);
      return;
    }
  if (g_file_is_native (opening->file) && !g_file_query_exists (opening->file, NULL))
    sl_recent_remove (g_file_peek_path (opening->file));
  sl_show_error (window, _ ("Cannot Open the File"), error->message);
}

static void
read_source (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Opening *opening = data;

  opening->loaded = sl_load (opening->source, opening->lifetime, &opening->error);
}

static void
load_finished (gpointer owner, gpointer data)
{
  SlWindow *self = owner;
  Opening *opening = data;

  if (sl_window_is_closed (self))
    return;
  g_ptr_array_remove (self->opening, opening->file != NULL ? opening->file : opening->source);
  if (opening->loaded != NULL)
    opening->done (opening, opening->loaded);
  else
    report_failure (opening, opening->error);
  sl_window_update_page (self);
}

static void
load (Opening *opening, GFile *source)
{
  static const SlBackgroundJobKind kind = { read_source, load_finished, (GDestroyNotify) opening_free };
  SlWindow *self = opening->window;

  opening->source = g_object_ref (source);
  g_ptr_array_add (self->opening, g_object_ref (opening->file != NULL ? opening->file : source));
  sl_window_update_page (self);
  sl_background_job_start (NULL, &kind, opening, self);
}

static char *
stem_of (GFile *file)
{
  g_autofree char *basename = g_file_get_basename (file);
  char *name = g_filename_display_name (basename);
  char *dot = strrchr (name, '.');

  if (dot != NULL && dot != name)
    *dot = '\0';
  return name;
}

static void
imported (SlSystem *system, gpointer data)
{
  g_autoptr (Opening) opening = data;
  g_autofree char *stem = stem_of (opening->file);
  /* Translators: the title of a system that came from another tool's file. */
  g_autofree char *title = g_strdup_printf (_ ("%s (imported)"), stem);

  if (system != NULL)
    sl_recent_add (g_file_peek_path (opening->file));
  place_unsaved (opening->window, system, title);
}

static void
file_loaded (Opening *opening, SlLoaded *loaded)
{
  const char *path = g_file_peek_path (opening->file);
  g_autoptr (SlDocument) document = NULL;

  sl_choose_files_near (path);
  if (loaded->system == NULL)
    {
      sl_import_dialog_open (GTK_WINDOW (opening->window), path, imported,
                             opening_new (opening->window, opening->file, NULL));
      return;
    }
  document = sl_document_new (g_steal_pointer (&loaded->system));
  sl_document_set_file (document, opening->file, NULL);
  sl_recent_add (path);
  place (opening->window, document, loaded->checksum, NULL);
}

static void
example_loaded (Opening *opening, SlLoaded *loaded)
{
  g_autofree char *stem = stem_of (opening->file);
  g_autofree char *title = g_strdup (loaded->system->name != NULL ? loaded->system->name : stem);
  g_autoptr (SlDocument) document = sl_document_new (g_steal_pointer (&loaded->system));

  sl_document_set_file (document, NULL, title);
  place (opening->window, document, NULL, NULL);
}

static SlWindow *
find_window_with (GFile *file)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *item = windows; item != NULL; item = item->next)
    {
      SlWindow *window = item->data;
      GFile *open =
          SL_IS_WINDOW (window) && window->document != NULL ? sl_document_get_file (window->document) : NULL;

      if (SL_IS_WINDOW (window) &&
          ((open != NULL && g_file_equal (open, file)) ||
           g_ptr_array_find_with_equal_func (window->opening, file, (GEqualFunc) g_file_equal, NULL)))
        return window;
    }
  return NULL;
}

void
sl_window_open (SlWindow *self, GFile *file)
{
  SlWindow *other = find_window_with (file);

  if (other != NULL)
    gtk_window_present (GTK_WINDOW (other));
  else if (g_file_has_uri_scheme (file, "resource"))
    load (opening_new (self, file, example_loaded), file);
  else if (g_file_peek_path (file) != NULL)
    load (opening_new (self, file, file_loaded), file);
  else
    sl_show_error (GTK_WINDOW (self), _ ("Cannot Use This Location"),
                   _ ("Choose a file on this computer or in a mounted folder."));
}

static void
draft_loaded (Opening *opening, SlLoaded *loaded)
{
  const SlDraftOrigin *origin = sl_draft_get_origin (opening->draft);
  g_autoptr (SlDocument) document = sl_document_new (g_steal_pointer (&loaded->system));
  SlWindow *window;

  sl_document_set_file (document, opening->file, opening->file == NULL ? origin->title : NULL);
  sl_document_mark_unsaved (document);
  window = place (opening->window, document, origin->checksum, g_steal_pointer (&opening->draft));
  sl_banner_show (window->recovered_banner, _ ("Unsaved changes from the last session were recovered."),
                  _ ("Save"), "win.save");
}

void
sl_window_recover (SlWindow *self, SlDraft *draft)
{
  const char *uri = sl_draft_get_origin (draft)->uri;
  g_autoptr (GFile) file = uri != NULL ? g_file_new_for_uri (uri) : NULL;
  g_autoptr (GFile) source = g_file_new_for_path (sl_draft_get_path (draft));
  Opening *opening =
      opening_new (self, file != NULL && g_file_peek_path (file) != NULL ? file : NULL, draft_loaded);

  opening->draft = draft;
  load (opening, source);
}

static void
reloaded (Opening *opening, SlLoaded *loaded)
{
  SlWindow *self = opening->window;

  if (loaded->system == NULL)
    {
      sl_show_error (
          GTK_WINDOW (self), _ ("Cannot Open the File"),
          _ ("It now holds another tool’s model. Close this window and open the file to import it."));
      return;
    }
  sl_document_replace (self->document, g_steal_pointer (&loaded->system), _ ("Reload"));
  sl_storage_mark_reloaded (self->storage, loaded->checksum);
  sl_window_show_message (self, _ ("Reloaded. Undo brings back what you had."));
}

void
sl_window_reload (SlWindow *self)
{
  GFile *file = sl_document_get_file (self->document);

  load (opening_new (self, file, reloaded), file);
}

void
sl_window_start_new (SlWindow *self)
{
  g_autoptr (SlDocument) document = sl_document_new (NULL);

  place (self, document, NULL, NULL);
}

static void
generated (SlSystem *system, gpointer data)
{
  g_autoptr (SlWindow) self = data;

  place_unsaved (self, system, _ ("Random System"));
}

void
sl_window_generate (SlWindow *self)
{
  sl_generate_dialog_show (GTK_WINDOW (self), generated, g_object_ref (self));
}

static void
file_chosen (const char *path, gpointer data)
{
  g_autoptr (SlWindow) self = data;
  g_autoptr (GFile) file = path != NULL ? g_file_new_for_path (path) : NULL;

  if (file != NULL)
    sl_window_open (self, file);
}

static void
choose (SlWindow *self, const char *title, SlPathFunc chosen)
{
  static const char *const patterns[] = { "*.xml",  "*.slackline", "*.csv", "*.tsv",   "*.txt", "*.md",
                                          "*.xlsx", "*.ods",       "*.dbc", "*.amxmi", NULL };

  sl_choose_file_to_open (GTK_WINDOW (self), title, _ ("Systems, Tables and Models"), patterns, chosen,
                          g_object_ref (self));
}

void
sl_window_choose_file (SlWindow *self)
{
  choose (self, _ ("Open a System"), file_chosen);
}

/* What a file is follows from its content, so this differs from opening only in its words. */
void
sl_window_choose_import (SlWindow *self)
{
  choose (self, _ ("Open Another Tool’s Model"), file_chosen);
}

static void
imported_to_merge (SlSystem *system, gpointer data)
{
  g_autoptr (Opening) opening = data;
  g_autoptr (SlSystem) imported = system;

  if (imported != NULL && !sl_window_is_closed (opening->window))
    sl_window_merge (opening->window, g_steal_pointer (&imported), g_file_peek_path (opening->file));
}

static void
loaded_to_merge (Opening *opening, SlLoaded *loaded)
{
  const char *path = g_file_peek_path (opening->file);

  if (loaded->system != NULL)
    sl_window_merge (opening->window, g_steal_pointer (&loaded->system), path);
  else
    sl_import_dialog_open (GTK_WINDOW (opening->window), path, imported_to_merge,
                           opening_new (opening->window, opening->file, NULL));
}

static void
merge_chosen (const char *path, gpointer data)
{
  g_autoptr (SlWindow) self = data;
  g_autoptr (GFile) file = path != NULL ? g_file_new_for_path (path) : NULL;

  if (file != NULL)
    load (opening_new (self, file, loaded_to_merge), file);
}

void
sl_window_choose_merge (SlWindow *self)
{
  choose (self, _ ("Open a File to Add to This System"), merge_chosen);
}

static void
open_uri (GSimpleAction *action, GVariant *uri, gpointer self)
{
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  sl_window_open (self, file);
}

static gboolean
files_dropped (SlWindow *self, const GValue *value)
{
  g_autoptr (GSList) files = gdk_file_list_get_files (g_value_get_boxed (value));

  for (GSList *item = files; item != NULL; item = item->next)
    sl_window_open (self, item->data);
  return TRUE;
}

static void
update_recent_menu (SlWindow *self)
{
  g_auto (GStrv) paths = sl_recent_list ();

  g_menu_remove_all (self->recent_menu);
  for (char **path = paths; *path != NULL; path++)
    {
      g_autofree char *name = g_filename_display_basename (*path);
      g_autofree char *uri = g_filename_to_uri (*path, NULL, NULL);
      g_autoptr (GString) label = g_string_new (name);
      g_autoptr (GMenuItem) item = NULL;

      g_string_replace (label, "_", "__", 0); /* or it would mark a mnemonic */
      item = g_menu_item_new (label->str, NULL);
      g_menu_item_set_action_and_target (item, "win.open-uri", "s", uri);
      g_menu_append_item (self->recent_menu, item);
    }
}

void
sl_window_init_opening (SlWindow *self)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_signal_connect_swapped (target, "drop", G_CALLBACK (files_dropped), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
  g_action_map_add_action_entries (G_ACTION_MAP (self), &(GActionEntry){ "open-uri", open_uri, "s" }, 1,
                                   self);

  g_signal_connect_object (sl_settings_get (), "changed::recent-files", G_CALLBACK (update_recent_menu), self,
                           G_CONNECT_SWAPPED);
  update_recent_menu (self);
}
