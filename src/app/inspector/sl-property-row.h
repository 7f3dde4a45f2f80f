/* One row of the inspector: a property's label, its editor, and what is wrong with what was typed.
 * Typed text takes effect on Enter or when the focus leaves, and Escape takes it back. */
#pragma once

#include "app/inspector/sl-property.h"

#define SL_TYPE_PROPERTY_ROW (sl_property_row_get_type ())
G_DECLARE_FINAL_TYPE (SlPropertyRow, sl_property_row, SL, PROPERTY_ROW, GtkBox)

/* The label joins @labels. */
GtkWidget *sl_property_row_new (SlDocument *document, const SlProperty *property, GtkSizeGroup *labels);
/* The editor alone, for a column of a list. It copies @column, and says in @messages what is wrong. */
GtkWidget *sl_property_row_new_bare (SlDocument *document, const SlProperty *column, GtkBox *messages);

/* Shows the property of the things in @ids (SlId), or of none for NULL. Text that is still pending goes to
 * the things for which it was typed. With the same array as before, it only reads the value again, unless the
 * user is changing it. */
void sl_property_row_show (SlPropertyRow *self, GArray *ids);
