#include "app/present/sl-slides-export.h"

#include <glib/gi18n.h>

#include "app/present/sl-picture-job.h"
#include "app/sl-dialogs.h"
#include "drawing/slides/sl-slides.h"
#include "model/sl-file.h"

typedef struct
{
  GtkWindow *parent;
  SlDocument *document;
  SlSubject *subject;
  char *path;
  GError *error;
} Export;

static void
export_free (gpointer data)
{
  Export *export = data;

  g_object_unref (export->parent);
  g_object_unref (export->document);
  g_clear_pointer (&export->subject, sl_subject_free);
  g_free (export->path);
  g_clear_error (&export->error);
  g_free (export);
}

static void
write_slides (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Export *export = data;
  g_autoptr (GBytes) bytes =
      sl_slides_write_pdf (export->subject, 0, SL_STYLE_LIGHT, cancellable, &export->error);

  if (bytes)
    sl_file_write_bytes (export->path, bytes, &export->error);
}

static void
on_written (gpointer owner, gpointer data)
{
  Export *export = data;
  g_autofree char *name = g_filename_display_basename (export->path);
  g_autofree char *message = g_strdup_printf (_ ("Exported “%s”"), name);

  if (export->error && gtk_widget_get_mapped (GTK_WIDGET (export->parent)))
    sl_show_error (export->parent, _ ("The Slides Were Not Exported"), export->error->message);
  else
    sl_document_show_message (export->document, export->error ? export->error->message : message);
}

static void
on_path_chosen (const char *path, gpointer data)
{
  static const SlBackgroundJobKind kind = { write_slides, on_written, export_free };
  Export *export = data;

  if (!path)
    {
      export_free (export);
      return;
    }
  export->path = g_strdup (path);
  export->subject = sl_subject_new_for_document (export->document);
  sl_background_job_start (NULL, &kind, export, NULL);
}

void
sl_slides_export (GtkWindow *parent, SlDocument *document)
{
  Export *export = g_new0 (Export, 1);

  export->parent = g_object_ref (parent);
  export->document = g_object_ref (document);
  sl_choose_file_to_save (parent, _ ("Save the Slides"), _ ("Slides.pdf"), on_path_chosen, export);
}
