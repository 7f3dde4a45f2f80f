/* Each graph's bound, longest response seen and verdict, in ordinary labels, with whatever limits the
 * trust that they deserve. */
#pragma once

#include "app/sl-document.h"

#define SL_TYPE_RESULT_LIST (sl_result_list_get_type ())
G_DECLARE_FINAL_TYPE (SlResultList, sl_result_list, SL, RESULT_LIST, GtkBox)

GtkWidget *sl_result_list_new (SlDocument *document);
/* The list scrolls where it would be taller than this. */
void sl_result_list_set_max_height (SlResultList *self, int height);
