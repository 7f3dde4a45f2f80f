/* The exports that need no dialog but the file chooser. Each writes, on a worker thread, a copy of
 * what the window had when the user asked. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/sl-background-job.h"
#include "app/sl-dialogs.h"
#include "formats/mast/sl-mast-write.h"
#include "formats/sl-case.h"
#include "formats/sl-results.h"
#include "formats/table/sl-table-write.h"
#include "model/sl-file.h"

typedef struct _Export Export;

struct _Export
{
  gboolean (*write) (const Export *export, GError **error);
  SlSystem *system; /* or NULL */
  SlResult *result; /* or NULL */
  SlWindow *window; /* only for the main thread */
  char *path;
  GError *error;
};

static void
export_free (Export *export)
{
  g_clear_pointer (&export->system, sl_system_free);
  g_clear_pointer (&export->result, sl_result_unref);
  g_object_unref (export->window);
  g_free (export->path);
  g_clear_error (&export->error);
  g_free (export);
}

/* Takes @text, which is NULL after a failure. */
static gboolean
write_text (const Export *export, char *text, GError **error)
{
  gboolean written = text != NULL && sl_file_write (export->path, text, strlen (text), error);

  g_free (text);
  return written;
}

static gboolean
write_results (const Export *export, GError **error)
{
  return write_text (export, sl_result_to_csv (export->result), error);
}

static gboolean
write_csv (const Export *export, GError **error)
{
  return write_text (export, sl_csv_write (export->system, error), error);
}

static gboolean
write_mast (const Export *export, GError **error)
{
  return write_text (export, sl_mast_write (export->system, error), error);
}

static gboolean
write_case (const Export *export, GError **error)
{
  return sl_case_save (export->system, export->result, export->path, error);
}

static void
write_file (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Export *export = data;

  export->write (export, &export->error);
}

static void
export_finished (gpointer window, gpointer data)
{
  const Export *export = data;
  g_autofree char *name = g_filename_display_basename (export->path);
  g_autofree char *message = g_strdup_printf (_ ("Exported “%s”"), name);
  GtkWindow *parent = sl_window_is_closed (window) ? NULL : window;

  if (export->error != NULL)
    sl_show_error (parent, _ ("Cannot Export"), export->error->message);
  else if (parent != NULL)
    sl_window_show_message (window, message);
}

static void
path_chosen (const char *path, gpointer data)
{
  static const SlBackgroundJobKind kind = { write_file, export_finished, (GDestroyNotify) export_free };
  Export *export = data;

  if (path == NULL)
    {
      export_free (export);
      return;
    }

  /* Closing the last window must not cut the export short. */
  export->path = g_strdup (path);
  sl_background_job_start (NULL, &kind, export, export->window);
}

static void
start (SlWindow *self, const char *title, const char *ending, Export export)
{
  g_autofree char *name = sl_window_suggest_name (self, ending);

  export.window = g_object_ref (self);
  sl_choose_file_to_save (GTK_WINDOW (self), title, name, path_chosen, g_memdup2 (&export, sizeof export));
}

static SlSystem *
copy_system (SlWindow *self)
{
  sl_window_finish_typing (self);
  return sl_system_copy (sl_document_get_system (self->document));
}

void
sl_window_export_results (SlWindow *self)
{
  start (self, _ ("Export the Results as CSV"), "-results.csv",
         (Export){ write_results, NULL, sl_result_ref (sl_document_get_result (self->document)) });
}

void
sl_window_export_csv (SlWindow *self)
{
  start (self, _ ("Export the Model as CSV"), ".csv", (Export){ write_csv, copy_system (self) });
}

void
sl_window_export_mast (SlWindow *self)
{
  start (self, _ ("Export the Model for MAST"), "-mast.txt", (Export){ write_mast, copy_system (self) });
}

void
sl_window_export_case (SlWindow *self, SlSystem *system, SlResult *result)
{
  start (self, _ ("Save the Case"), "-self-check" SL_FILE_ENDING, (Export){ write_case, system, result });
}
