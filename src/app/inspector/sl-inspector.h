/* The properties of the selection, or of the system where nothing is selected, and below them what
 * the analysis says about it. */
#pragma once

#include "app/sl-document.h"

#define SL_TYPE_INSPECTOR (sl_inspector_get_type ())
G_DECLARE_FINAL_TYPE (SlInspector, sl_inspector, SL, INSPECTOR, GtkBox)

/* Grabbing its focus goes to the first field. */
GtkWidget *sl_inspector_new (SlDocument *document);
/* Puts the focus in the row of the property with this key, if the selection has it. */
void sl_inspector_focus_property (SlInspector *self, const char *key);
