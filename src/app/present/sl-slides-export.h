/* Saves the slides as a PDF. */
#pragma once

#include "app/sl-document.h"

/* Asks for the file, and writes it in the background. */
void sl_slides_export (GtkWindow *parent, SlDocument *document);
