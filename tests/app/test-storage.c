/* Saving, drafts and changes on disk, with no display. */
#include <glib/gstdio.h>

#include "app/files/sl-loader.h"
#include "app/files/sl-storage.h"
#include "formats/sl-xml.h"
#include "sl-app-test.h"

typedef struct
{
  SlDocument *document;
  SlStorage *storage;
  char *path;
  GError *error; /* of the last save */
} Fixture;

static void
saved (SlStorage *storage, const GError *error, gpointer data)
{
  Fixture *fixture = data;

  g_clear_error (&fixture->error);
  fixture->error = error != NULL ? g_error_copy (error) : NULL;
}

static void
save (Fixture *fixture, gboolean overwrite)
{
  sl_storage_save (fixture->storage, fixture->path, overwrite, saved, fixture);
  sl_test_wait (!sl_storage_is_saving (fixture->storage));
}

static void
set_up (Fixture *fixture, gconstpointer data)
{
  fixture->path = g_build_filename (g_get_user_state_dir (), "system.xml", NULL);
  fixture->document = sl_test_document ("tests/app/system.xml");
  fixture->storage = sl_storage_new (fixture->document, NULL, NULL);
  save (fixture, FALSE);
  g_assert_no_error (fixture->error);
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  if (fixture->storage != NULL)
    sl_storage_close (fixture->storage, TRUE);
  g_clear_object (&fixture->storage);
  sl_draft_sync ();
  g_unlink (fixture->path);
  g_assert_finalize_object (fixture->document);
  g_clear_error (&fixture->error);
  g_free (fixture->path);
}

static guint
count_orphans (void)
{
  g_autoptr (GPtrArray) orphans = NULL;

  sl_draft_sync ();
  orphans = sl_draft_claim_orphans ();
  return orphans->len;
}

static void
test_edit_during_save (Fixture *fixture, gconstpointer data)
{
  sl_test_set_wcet (fixture->document, "Read", 600);
  sl_storage_save (fixture->storage, fixture->path, FALSE, saved, fixture);
  sl_test_set_wcet (fixture->document, "Read", 700);
  sl_test_wait (!sl_storage_is_saving (fixture->storage));

  g_assert_no_error (fixture->error);
  g_assert_true (sl_document_is_modified (fixture->document));
  sl_document_undo (fixture->document);
  g_assert_false (sl_document_is_modified (fixture->document));
}

static void
test_changed_on_disk (Fixture *fixture, gconstpointer data)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_set_contents (fixture->path, "theirs", -1, NULL));
  save (fixture, FALSE);
  g_assert_error (fixture->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  g_assert_true (g_file_get_contents (fixture->path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "theirs");
  sl_test_wait (sl_storage_get_disk_state (fixture->storage) == SL_DISK_CHANGED);

  save (fixture, TRUE);
  g_assert_no_error (fixture->error);
  g_assert_cmpint (sl_storage_get_disk_state (fixture->storage), ==, SL_DISK_SAME);

  /* The window then holds the only copy. */
  g_unlink (fixture->path);
  sl_test_wait (sl_storage_get_disk_state (fixture->storage) == SL_DISK_GONE);
  g_assert_true (sl_document_is_modified (fixture->document));
}

static void
test_draft_is_kept (Fixture *fixture, gconstpointer data)
{
  g_autofree char *checksum = sl_checksum_file (fixture->path);
  g_autoptr (GPtrArray) orphans = NULL;
  g_autoptr (SlSystem) recovered = NULL;

  sl_test_set_wcet (fixture->document, "Read", 600);
  sl_storage_close (fixture->storage, FALSE);
  g_assert_cmpuint (count_orphans (), ==, 0); /* its owner still lives */

  g_clear_object (&fixture->storage);
  orphans = sl_draft_claim_orphans ();
  g_assert_cmpuint (orphans->len, ==, 1);
  g_assert_cmpuint (count_orphans (), ==, 0); /* and it is claimed only once */
  g_assert_cmpstr (sl_draft_get_origin (orphans->pdata[0])->checksum, ==, checksum);
  recovered = sl_xml_load (sl_draft_get_path (orphans->pdata[0]), NULL);
  g_assert_cmpint (sl_graph_find_task (recovered->graphs->pdata[0], "Read")->wcet, ==, 600);
  sl_draft_discard (orphans->pdata[0]);
}

static gboolean
has_draft (void)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "slackline", "drafts", NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  return dir != NULL && g_dir_read_name (dir) != NULL;
}

static void
test_draft_is_removed (Fixture *fixture, gconstpointer data)
{
  sl_test_set_wcet (fixture->document, "Read", 600);
  sl_test_wait (has_draft ());
  save (fixture, FALSE);
  sl_test_wait (!has_draft ());

  sl_test_set_wcet (fixture->document, "Read", 700);
  sl_test_wait (has_draft ());
  sl_storage_close (fixture->storage, TRUE);
  sl_draft_sync ();
  g_assert_false (has_draft ());
}

int
main (int argc, char **argv)
{
  g_autofree char *state = g_dir_make_tmp ("slackline-XXXXXX", NULL);
  g_autofree char *own = g_build_filename (state, "slackline", NULL);
  g_autofree char *drafts = g_build_filename (own, "drafts", NULL);
  int status;

  g_setenv ("XDG_STATE_HOME", state, TRUE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/storage/edit-during-save", Fixture, NULL, set_up, test_edit_during_save, tear_down);
  g_test_add ("/storage/changed-on-disk", Fixture, NULL, set_up, test_changed_on_disk, tear_down);
  g_test_add ("/storage/draft-is-kept", Fixture, NULL, set_up, test_draft_is_kept, tear_down);
  g_test_add ("/storage/draft-is-removed", Fixture, NULL, set_up, test_draft_is_removed, tear_down);
  status = g_test_run ();

  g_rmdir (drafts);
  g_rmdir (own);
  g_rmdir (state);
  return status;
}
