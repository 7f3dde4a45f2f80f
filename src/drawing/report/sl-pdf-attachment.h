/* Embeds files in a PDF, which Cairo cannot do. */
#pragma once

#include "drawing/report/sl-article.h"

/* @pdf is Cairo's, of version 1.4 and with no named destinations. @attachments are SlAttachment, in
 * the order of their names. */
GBytes *sl_pdf_attach (GBytes *pdf, const GArray *attachments, GError **error);
