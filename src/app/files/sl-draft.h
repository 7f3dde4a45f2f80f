/* Drafts keep unsaved work across a crash. Each is a folder in the user's state directory, with the
 * system as an ordinary file and a note of where it belongs. Its owner holds a lock on the folder,
 * which the kernel releases however the process ends: a draft that can be locked is an orphan. */
#pragma once

#include <gio/gio.h>

#include "model/sl-system.h"

typedef struct _SlDraft SlDraft;

/* Where a draft's system came from. Each may be NULL. */
typedef struct
{
  char *uri;
  char *title;
  char *checksum; /* of the file when it was last read or written */
} SlDraftOrigin;

/* It touches the disk only once it is written. */
SlDraft *sl_draft_new (void);
/* Leaves on the disk whatever was written and not discarded. */
void sl_draft_unref (SlDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlDraft, sl_draft_unref)

/* The orphans (SlDraft), now locked. */
GPtrArray *sl_draft_claim_orphans (void);
/* Of an orphan. */
const SlDraftOrigin *sl_draft_get_origin (const SlDraft *draft);
const char *sl_draft_get_path (const SlDraft *draft);
/* Keeps the system's file of an orphan that cannot be read, but does not offer it again. */
void sl_draft_abandon (SlDraft *draft);

/* These are no background jobs, since their order matters and they must end even without a main loop: they
 * happen on one worker thread, in the order of the calls. The first copies its arguments. */
void sl_draft_write_async (SlDraft *draft, const SlSystem *system, const SlDraftOrigin *origin,
                           GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
gboolean sl_draft_write_finish (GAsyncResult *result, GError **error);
void sl_draft_discard (SlDraft *draft);
/* Waits for all of that work, before the program ends. */
void sl_draft_sync (void);
