/* Each graph's and chain's bound, longest response seen and verdict, with trouble first, and whatever limits
 * the trust that they deserve. */
#pragma once

#include "app/sl-document.h"

#define SL_TYPE_RESULT_LIST (sl_result_list_get_type ())
G_DECLARE_FINAL_TYPE (SlResultList, sl_result_list, SL, RESULT_LIST, GtkBox)

GtkWidget *sl_result_list_new (SlDocument *document);
/* What the rows ask for, unless a few need less. They take more where it is given. */
void sl_result_list_set_usual_height (SlResultList *self, int height);
