/* One row of the list of results, in ordinary labels. */
#pragma once

#include "app/sl-document.h"

GtkWidget *sl_result_row_new (void);
/* Of a graph, a chain or an overloaded PE. */
void sl_result_row_show (GtkWidget *row, SlDocument *document, SlId id);
