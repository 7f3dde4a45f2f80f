/* A property that is a list, such as a task's sections: a line of editors for each item, and buttons to add,
 * remove and reorder them. */
#pragma once

#include "app/inspector/sl-property.h"

#define SL_TYPE_ITEM_LIST (sl_item_list_get_type ())
G_DECLARE_FINAL_TYPE (SlItemList, sl_item_list, SL, ITEM_LIST, GtkBox)

GtkWidget *sl_item_list_new (SlDocument *document, const SlProperty *property);
/* As sl_property_row_show(), for one thing. */
void sl_item_list_show (SlItemList *self, GArray *ids);
