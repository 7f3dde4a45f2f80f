/* What the dialogs of advice share: a document, one background job at a time, and starting over when the file
 * is reloaded behind them. */
#pragma once

#include <adwaita.h>

#include "app/sl-document-job.h"

#define SL_TYPE_ADVICE_DIALOG (sl_advice_dialog_get_type ())
G_DECLARE_DERIVABLE_TYPE (SlAdviceDialog, sl_advice_dialog, SL, ADVICE_DIALOG, AdwWindow)

struct _SlAdviceDialogClass
{
  AdwWindowClass parent_class;

  /* At first, and after each change. The system is complete, and has a graph. */
  void (*begin) (SlAdviceDialog *self);
};

/* Shows a new dialog of the subclass @type. */
void sl_advice_dialog_show (GType type, GtkWindow *parent, SlDocument *document);

SlDocument *sl_advice_dialog_get_document (gpointer self);
void sl_advice_dialog_start (gpointer self, const SlDocumentJobKind *kind, gconstpointer options,
                             GtkProgressBar *progress);
void sl_advice_dialog_stop (gpointer self);
