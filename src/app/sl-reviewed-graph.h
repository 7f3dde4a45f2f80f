/* The graph that is under review: the one that the arcs, Why, the Schedule view and the suggestions are
 * about. */
#pragma once

#include "app/sl-document.h"

/* The document's current graph, once the user has selected any. Until then it is the one in most
 * trouble, and it stays when that is mended, unless another is not proved. 0 if there is none. */
SlId sl_reviewed_graph_find (SlDocument *document);
gboolean sl_reviewed_graph_is_chosen (SlDocument *document);
