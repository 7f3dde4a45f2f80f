/* The rows for some things of one kind. What they do not use is folded away behind a button. */
#pragma once

#include "app/inspector/sl-property.h"

#define SL_TYPE_PROPERTY_CARD (sl_property_card_get_type ())
G_DECLARE_FINAL_TYPE (SlPropertyCard, sl_property_card, SL, PROPERTY_CARD, GtkBox)

/* The labels join @labels. */
GtkWidget *sl_property_card_new (SlDocument *document, GtkSizeGroup *labels);

/* As sl_property_row_show(). @alone is for tasks that are alone in their graphs, and for those graphs. */
void sl_property_card_show (SlPropertyCard *self, SlKind kind, GArray *ids, gboolean alone);
/* Unfolds the card if need be. FALSE where it has no such row. */
gboolean sl_property_card_focus (SlPropertyCard *self, const SlProperty *property);
