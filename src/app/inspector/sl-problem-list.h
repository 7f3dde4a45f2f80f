/* The rows of the problems list. Each selects its cause, and offers the fix where there is one. */
#pragma once

#include "app/sl-document.h"

/* Replaces the rows of @list. They hold until the document next changes. */
void sl_problem_list_fill (GtkListBox *list, SlDocument *document);
/* What @row is about, or 0. */
SlId sl_problem_row_get_subject (GtkListBoxRow *row);
/* Only the first few that concern @thing or @partner, which may be 0, in narrow rows. Returns how many. */
guint sl_problem_list_fill_for (GtkListBox *list, SlDocument *document, SlId thing, SlId partner);
