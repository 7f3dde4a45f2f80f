/* Saving and closing, and the questions that keep either from losing work. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/sl-dialogs.h"
#include "app/sl-settings.h"

static void saved (SlStorage *storage, const GError *error, gpointer data);

char *
sl_window_suggest_name (SlWindow *self, const char *ending)
{
  g_autofree char *stem = sl_document_get_stem (self->document);

  return g_strconcat (stem, ending, NULL);
}

static void
save_to (SlWindow *self, const char *path, gboolean overwrite)
{
  sl_storage_save (self->storage, path, overwrite, saved, g_object_ref (self));
}

static void
save_in_place (SlWindow *self, gboolean overwrite)
{
  save_to (self, g_file_peek_path (sl_document_get_file (self->document)), overwrite);
}

static void
path_chosen (const char *path, gpointer data)
{
  g_autoptr (SlWindow) self = data;

  if (path != NULL)
    save_to (self, path, TRUE); /* the chooser has asked */
  else
    self->close_after_save = FALSE;
}

void
sl_window_save_as (SlWindow *self)
{
  g_autofree char *name = sl_window_suggest_name (self, SL_FILE_ENDING);
  GFile *file = sl_document_get_file (self->document);

  sl_window_finish_typing (self);
  if (file != NULL)
    sl_choose_files_near (g_file_peek_path (file));
  sl_choose_file_to_save (GTK_WINDOW (self), _ ("Save the System"), name, path_chosen, g_object_ref (self));
}

void
sl_window_save (SlWindow *self)
{
  sl_window_finish_typing (self);
  if (sl_storage_is_saving (self->storage))
    self->save_again = TRUE;
  else if (sl_document_get_file (self->document) != NULL)
    save_in_place (self, FALSE);
  else
    sl_window_save_as (self);
}

static void
failure_answered (int answer, gpointer data)
{
  g_autoptr (SlWindow) self = data;

  if (answer == 0)
    self->close_after_save = FALSE;
  else
    sl_window_save_as (self);
}

static void
conflict_answered (int answer, gpointer data)
{
  g_autoptr (SlWindow) self = data;

  if (answer == 1)
    save_in_place (self, TRUE);
  else
    failure_answered (answer, g_object_ref (self));
}

static void
report_failure (SlWindow *self, const GError *error)
{
  const char *const conflict_answers[] = { _ ("_Cancel"), _ ("_Overwrite"), _ ("Save _As…"), NULL };
  const char *const answers[] = { _ ("_Cancel"), _ ("Save _As…"), NULL };
  /* Translators: %s is the reason. */
  g_autofree char *body =
      g_strdup_printf (_ ("%s\n\nThe file is as it was, and your changes are still here."), error->message);

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG))
    sl_ask_about_loss (GTK_WINDOW (self), _ ("Overwrite the Changed File?"),
                       _ ("Another program has changed the file. Overwriting it loses those changes."),
                       conflict_answers, 1, conflict_answered, g_object_ref (self));
  else
    sl_ask (GTK_WINDOW (self), _ ("Cannot Save the File"), body, answers, failure_answered,
            g_object_ref (self));
}

static void
saved (SlStorage *storage, const GError *error, gpointer data)
{
  g_autoptr (SlWindow) self = data;
  gboolean again = self->save_again;

  self->save_again = FALSE;
  if (self->storage != storage)
    return;
  if (error != NULL)
    {
      report_failure (self, error);
      return;
    }

  sl_recent_add (g_file_peek_path (sl_document_get_file (self->document)));
  if (again)
    {
      sl_window_save (self);
    }
  else if (self->close_after_save)
    {
      self->close_after_save = FALSE;
      gtk_window_close (GTK_WINDOW (self));
    }
}

void
sl_window_update_disk_banner (SlWindow *self)
{
  SlDiskState state = sl_storage_get_disk_state (self->storage);

  if (state == SL_DISK_CHANGED)
    sl_banner_show (self->disk_banner, _ ("Another program has changed this file."), _ ("Reload"),
                    "win.reload");
  else if (state == SL_DISK_GONE)
    sl_banner_show (self->disk_banner, _ ("This file has been deleted or moved, or can no longer be read."),
                    _ ("Save Again"), "win.save");
  else
    sl_banner_hide (self->disk_banner);
}

static void
close_answered (int answer, gpointer data)
{
  g_autoptr (SlWindow) self = data;

  self->asking_to_close = FALSE;
  if (answer == 1)
    {
      sl_storage_close (self->storage, TRUE);
      gtk_window_destroy (GTK_WINDOW (self));
    }
  else if (answer == 2)
    {
      self->close_after_save = TRUE;
      sl_window_save (self);
    }
}

gboolean
sl_window_ask_to_close (SlWindow *self)
{
  const char *const answers[] = { _ ("_Cancel"), _ ("_Discard"), _ ("_Save"), NULL };
  g_autofree char *body = NULL;

  if (self->document == NULL)
    return FALSE;
  sl_window_finish_typing (self);
  if (sl_storage_is_saving (self->storage))
    {
      self->close_after_save = TRUE;
      return TRUE;
    }
  if (!sl_document_is_modified (self->document))
    return FALSE;
  if (self->asking_to_close)
    return TRUE;

  self->asking_to_close = TRUE;
  body = g_strdup_printf (_ ("“%s” has unsaved changes. They are lost for good if you discard them."),
                          sl_document_get_title (self->document));
  sl_ask_about_loss (GTK_WINDOW (self), _ ("Save Changes?"), body, answers, 1, close_answered,
                     g_object_ref (self));
  return TRUE;
}
