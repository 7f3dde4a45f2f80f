/* Ties a document to the disk: it saves it, keeps a draft of its unsaved changes, and notices when
 * something else changes its file. Files are compared by content, so neither a save of its own nor a
 * mere touch counts as a change.
 *
 * Signal: "disk-changed", when the disk state is another. */
#pragma once

#include "app/files/sl-draft.h"
#include "app/sl-document.h"

#define SL_TYPE_STORAGE (sl_storage_get_type ())
G_DECLARE_FINAL_TYPE (SlStorage, sl_storage, SL, STORAGE, GObject)

typedef enum
{
  SL_DISK_SAME,
  SL_DISK_CHANGED,
  SL_DISK_GONE,
} SlDiskState;

/* @checksum is that of the document's file, or NULL. It takes @draft, which is NULL but for a recovery. */
SlStorage *sl_storage_new (SlDocument *document, const char *checksum, SlDraft *draft);
/* Ends its work. Unless @discard says that the user gave them up, unsaved changes stay in the draft. */
void sl_storage_close (SlStorage *self, gboolean discard);

SlDiskState sl_storage_get_disk_state (SlStorage *self);
/* Looks again, for file systems that report no changes. */
void sl_storage_check_disk (SlStorage *self);
/* The document now equals the file, whose bytes have this checksum. */
void sl_storage_mark_reloaded (SlStorage *self, const char *checksum);

/* @error is NULL after a success. */
typedef void (*SlSavedFunc) (SlStorage *storage, const GError *error, gpointer data);

/* In the background, one at a time. Without @overwrite, it fails with G_IO_ERROR_WRONG_ETAG where @path is
 * the document's file and has changed. On success, @path is the document's file. */
void sl_storage_save (SlStorage *self, const char *path, gboolean overwrite, SlSavedFunc done, gpointer data);
gboolean sl_storage_is_saving (SlStorage *self);
