/* The choices of the export dialog. It emits "changed", and "pin" when the user wants the schedule kept. */
#pragma once

#include <adwaita.h>

#include "app/sl-document.h"
#include "drawing/picture/sl-picture.h"

#define SL_TYPE_EXPORT_FORM (sl_export_form_get_type ())
G_DECLARE_FINAL_TYPE (SlExportForm, sl_export_form, SL, EXPORT_FORM, AdwBin)

/* Until this is called, the form offers only what applies to any scene. Call it once. */
void sl_export_form_load (SlExportForm *self, SlDocument *document, SlViewKind kind);
/* Lists the figures of @system anew, and chooses @figure. */
void sl_export_form_set_figures (SlExportForm *self, const SlSystem *system, SlId figure);

/* Fails on a typed value that is wrong, and marks its field. */
gboolean sl_export_form_read (SlExportForm *self, SlPicture *picture, GError **error);
SlPictureFormat sl_export_form_get_format (SlExportForm *self);
const char *sl_export_form_get_figure_name (SlExportForm *self);
