#include "app/files/sl-storage.h"

#include <glib/gi18n.h>

#include "app/files/sl-loader.h"
#include "app/sl-background-job.h"
#include "formats/sl-xml.h"

/* The most work that a crash can cost. */
#define DRAFT_DELAY_MS 1000
/* Another program's save is often several events. */
#define CHECK_DELAY_MS 200

struct _SlStorage
{
  GObject parent_instance;

  SlDocument *document; /* NULL once it is closed */
  GCancellable *cancellable;
  gboolean saving;

  char *checksum;
  SlDiskState disk_state;
  GFileMonitor *monitor;
  SlBackgroundJob *check;
  guint check_source;

  SlDraft *draft;
  guint draft_source;
  gboolean has_draft;
  gboolean draft_failed; /* the user has been told */
};

typedef struct
{
  char *path;
  char *checksum; /* NULL where the file cannot be read */
} Check;

typedef struct
{
  SlStorage *storage;
  SlSystem *system;
  guint64 state;
  char *path;
  char *checksum; /* before: what the file must still have, or NULL. After: what it has. */
  GError *error;
  SlSavedFunc done;
} Save;

G_DEFINE_FINAL_TYPE (SlStorage, sl_storage, G_TYPE_OBJECT)

static void
draft_written (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  gboolean failed = !sl_draft_write_finish (result, &error);
  SlStorage *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (failed && !self->draft_failed)
    {
      g_autofree char *message = g_strdup_printf (_ ("Autosave failed: %s"), error->message);

      sl_document_show_message (self->document, message);
    }
  self->draft_failed = failed;
}

static gboolean
write_draft (gpointer data)
{
  SlStorage *self = data;
  GFile *file = sl_document_get_file (self->document);
  g_autofree char *uri = file != NULL ? g_file_get_uri (file) : NULL;
  SlDraftOrigin origin = { uri, (char *) sl_document_get_title (self->document), self->checksum };

  if (sl_document_is_editing (self->document))
    return G_SOURCE_CONTINUE;
  sl_draft_write_async (self->draft, sl_document_get_system (self->document), &origin, self->cancellable,
                        draft_written, self);
  self->has_draft = TRUE;
  self->draft_source = 0;
  return G_SOURCE_REMOVE;
}

static void
discard_draft (SlStorage *self)
{
  g_clear_handle_id (&self->draft_source, g_source_remove);
  if (self->has_draft)
    sl_draft_discard (self->draft);
  self->has_draft = FALSE;
}

static void
update_draft (SlStorage *self)
{
  if (!sl_document_is_modified (self->document))
    discard_draft (self);
  else if (self->draft_source == 0)
    self->draft_source = g_timeout_add (DRAFT_DELAY_MS, write_draft, self);
}

static void
set_disk_state (SlStorage *self, SlDiskState state)
{
  if (self->disk_state == state)
    return;
  self->disk_state = state;
  if (state == SL_DISK_GONE)
    sl_document_mark_unsaved (self->document);
  g_signal_emit_by_name (self, "disk-changed");
}

static void
stop_check (SlStorage *self)
{
  g_clear_handle_id (&self->check_source, g_source_remove);
  sl_background_job_stop (&self->check);
}

static void
check_free (gpointer data)
{
  Check *check = data;

  g_free (check->path);
  g_free (check->checksum);
  g_free (check);
}

static void
check_file (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Check *check = data;

  check->checksum = sl_checksum_file (check->path);
}

static void
checked (gpointer owner, gpointer data)
{
  const char *checksum = ((Check *) data)->checksum;
  SlStorage *self = owner;

  if (checksum == NULL)
    set_disk_state (self, SL_DISK_GONE);
  else
    set_disk_state (self, g_strcmp0 (checksum, self->checksum) == 0 ? SL_DISK_SAME : SL_DISK_CHANGED);
}

static gboolean
start_check (gpointer data)
{
  static const SlBackgroundJobKind kind = { check_file, checked, check_free };
  SlStorage *self = data;
  Check *check;

  if (self->saving)
    return G_SOURCE_CONTINUE;
  self->check_source = 0;
  check = g_new0 (Check, 1);
  check->path = g_file_get_path (sl_document_get_file (self->document));
  sl_background_job_start (&self->check, &kind, check, self);
  return G_SOURCE_REMOVE;
}

void
sl_storage_check_disk (SlStorage *self)
{
  stop_check (self);
  if (self->document != NULL && sl_document_get_file (self->document) != NULL)
    self->check_source = g_timeout_add (CHECK_DELAY_MS, start_check, self);
}

static void
stop_monitor (SlStorage *self)
{
  if (self->monitor != NULL)
    g_file_monitor_cancel (self->monitor);
  g_clear_object (&self->monitor);
}

static void
watch_file (SlStorage *self, const char *checksum)
{
  GFile *file = sl_document_get_file (self->document);

  g_free (self->checksum);
  self->checksum = g_strdup (checksum);
  set_disk_state (self, SL_DISK_SAME);

  stop_monitor (self);
  if (file != NULL)
    self->monitor = g_file_monitor_file (file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor != NULL)
    g_signal_connect_object (self->monitor, "changed", G_CALLBACK (sl_storage_check_disk), self,
                             G_CONNECT_SWAPPED);
  sl_storage_check_disk (self);
}

SlDiskState
sl_storage_get_disk_state (SlStorage *self)
{
  return self->disk_state;
}

void
sl_storage_mark_reloaded (SlStorage *self, const char *checksum)
{
  sl_document_mark_saved (self->document, sl_document_get_state (self->document));
  watch_file (self, checksum);
}

static void
save_free (gpointer data)
{
  Save *save = data;

  g_object_unref (save->storage);
  g_clear_error (&save->error);
  sl_system_free (save->system);
  g_free (save->path);
  g_free (save->checksum);
  g_free (save);
}

static void
write_file (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Save *save = data;
  g_autofree char *xml = sl_xml_write (save->system);
  g_autofree char *found = save->checksum != NULL ? sl_checksum_file (save->path) : NULL;

  if (found != NULL && !g_str_equal (found, save->checksum))
    g_set_error_literal (&save->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                         _ ("The file has changed on disk."));
  else
    sl_xml_save (save->system, save->path, &save->error);

  g_free (save->checksum);
  save->checksum = sl_checksum_text (xml, strlen (xml));
}

static void
saved (gpointer owner, gpointer data)
{
  const Save *save = data;
  SlStorage *self = save->storage;
  g_autoptr (GFile) file = g_file_new_for_path (save->path);

  self->saving = FALSE;
  if (save->error == NULL && self->document != NULL)
    {
      sl_document_set_file (self->document, file, NULL);
      sl_document_mark_saved (self->document, save->state);
      watch_file (self, save->checksum);
    }
  save->done (self, save->error, owner);
}

void
sl_storage_save (SlStorage *self, const char *path, gboolean overwrite, SlSavedFunc done, gpointer data)
{
  static const SlBackgroundJobKind kind = { write_file, saved, save_free };
  GFile *file = sl_document_get_file (self->document);
  Save *save = g_new0 (Save, 1);

  save->storage = g_object_ref (self);
  save->system = sl_system_copy (sl_document_get_system (self->document));
  save->state = sl_document_get_state (self->document);
  save->path = g_strdup (path);
  save->done = done;
  if (!overwrite && file != NULL && g_str_equal (g_file_peek_path (file), path))
    save->checksum = g_strdup (self->checksum);

  self->saving = TRUE;
  sl_storage_check_disk (self); /* a check that is under way would see the new bytes too early */
  sl_background_job_start (NULL, &kind, save, data);
}

gboolean
sl_storage_is_saving (SlStorage *self)
{
  return self->saving;
}

SlStorage *
sl_storage_new (SlDocument *document, const char *checksum, SlDraft *draft)
{
  SlStorage *self = g_object_new (SL_TYPE_STORAGE, NULL);

  self->document = g_object_ref (document);
  self->has_draft = draft != NULL;
  self->draft = draft != NULL ? draft : sl_draft_new ();
  g_signal_connect_swapped (document, "changed", G_CALLBACK (update_draft), self);
  g_signal_connect_swapped (document, "file-changed", G_CALLBACK (update_draft), self);
  update_draft (self);
  watch_file (self, checksum);
  return self;
}

void
sl_storage_close (SlStorage *self, gboolean discard)
{
  gboolean pending = self->draft_source != 0;

  if (self->document == NULL)
    return;
  g_clear_handle_id (&self->draft_source, g_source_remove);
  if (discard)
    discard_draft (self);
  else if (pending)
    write_draft (self);

  g_cancellable_cancel (self->cancellable);
  stop_check (self);
  stop_monitor (self);
  g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_object (&self->document);
}

static void
sl_storage_finalize (GObject *object)
{
  SlStorage *self = SL_STORAGE (object);

  sl_storage_close (self, FALSE);
  sl_draft_unref (self->draft);
  g_object_unref (self->cancellable);
  g_free (self->checksum);

  G_OBJECT_CLASS (sl_storage_parent_class)->finalize (object);
}

static void
sl_storage_class_init (SlStorageClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sl_storage_finalize;
  g_signal_new ("disk-changed", SL_TYPE_STORAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
sl_storage_init (SlStorage *self)
{
  self->cancellable = g_cancellable_new ();
}
