/* Embeds a file in a PDF, which Cairo cannot do. */
#pragma once

#include <gio/gio.h>

/* @pdf is Cairo's, of version 1.4 and with no named destinations. @contents is XML. */
GBytes *sl_pdf_attach (GBytes *pdf, const char *name, GBytes *contents, GError **error);
