/* What an import into the open system has changed, with the offer to take it back. */
#pragma once

#include "app/sl-document.h"
#include "formats/import/sl-merge.h"

/* The import is the last step of @document. */
void sl_merge_dialog_show (GtkWindow *parent, SlDocument *document, const char *source,
                           const SlMergeReport *report);
