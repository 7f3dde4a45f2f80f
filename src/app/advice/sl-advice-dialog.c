#include "app/advice/sl-advice-dialog.h"

#include <glib/gi18n.h>

typedef struct
{
  SlDocument *document;
  SlBackgroundJob *job;
} SlAdviceDialogPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SlAdviceDialog, sl_advice_dialog, ADW_TYPE_WINDOW)

static SlAdviceDialogPrivate *
get_private (gpointer self)
{
  return sl_advice_dialog_get_instance_private (self);
}

SlDocument *
sl_advice_dialog_get_document (gpointer self)
{
  return get_private (self)->document;
}

void
sl_advice_dialog_start (gpointer self, const SlDocumentJobKind *kind, gconstpointer options,
                        GtkProgressBar *progress)
{
  sl_document_job_start (&get_private (self)->job, kind, get_private (self)->document, options, progress,
                         self);
}

void
sl_advice_dialog_stop (gpointer self)
{
  sl_background_job_stop (&get_private (self)->job);
}

static gboolean
check_ready (SlDocument *document)
{
  const SlSnapshot *snapshot = sl_document_get_snapshot (document);

  if (snapshot && snapshot->n_graphs > 0)
    return TRUE;
  sl_document_show_message (document, _ ("The system needs a graph, and must be complete."));
  return FALSE;
}

static void
system_changed (SlAdviceDialog *self)
{
  sl_advice_dialog_stop (self);
  if (check_ready (get_private (self)->document))
    SL_ADVICE_DIALOG_GET_CLASS (self)->begin (self);
  else
    gtk_window_destroy (GTK_WINDOW (self));
}

/* Something may still hold a window that was closed, so the work ends here and not at its disposal. */
static void
sl_advice_dialog_unrealize (GtkWidget *widget)
{
  sl_advice_dialog_stop (widget);
  g_signal_handlers_disconnect_by_data (get_private (widget)->document, widget);
  GTK_WIDGET_CLASS (sl_advice_dialog_parent_class)->unrealize (widget);
}

static void
sl_advice_dialog_finalize (GObject *object)
{
  sl_advice_dialog_stop (object);
  g_clear_object (&get_private (object)->document);
  G_OBJECT_CLASS (sl_advice_dialog_parent_class)->finalize (object);
}

static void
sl_advice_dialog_class_init (SlAdviceDialogClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sl_advice_dialog_finalize;
  GTK_WIDGET_CLASS (klass)->unrealize = sl_advice_dialog_unrealize;
  gtk_widget_class_add_binding_action (GTK_WIDGET_CLASS (klass), GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_advice_dialog_init (SlAdviceDialog *self)
{
  gtk_window_set_modal (GTK_WINDOW (self), TRUE);
  gtk_window_set_destroy_with_parent (GTK_WINDOW (self), TRUE);
}

void
sl_advice_dialog_show (GType type, GtkWindow *parent, SlDocument *document)
{
  SlAdviceDialog *self;

  if (!check_ready (document))
    return;
  self = g_object_new (type, "transient-for", parent, NULL);
  get_private (self)->document = g_object_ref (document);
  g_signal_connect_swapped (document, "changed", G_CALLBACK (system_changed), self);
  SL_ADVICE_DIALOG_GET_CLASS (self)->begin (self);
  gtk_window_present (GTK_WINDOW (self));
}
