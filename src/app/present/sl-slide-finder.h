/* A popover in which a presenter finds a graph or a chain by typing part of its name, or of a task's. */
#pragma once

#include "app/sl-document.h"

/* It activates @action, which is static, with the id of what was picked. */
GtkWidget *sl_slide_finder_new (SlDocument *document, const char *action);
