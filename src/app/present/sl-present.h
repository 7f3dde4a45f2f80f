/* Pictures that leave the editor: exports and the presentation. */
#pragma once

#include "app/sl-document.h"

void sl_export_dialog_show (GtkWindow *parent, SlDocument *document, SlViewKind kind);

/* Called on the main thread, whenever the user picks a style. */
typedef SlScene *(*SlSceneFunc) (const SlTheme *theme, gpointer data);
/* The same dialog for any other scene. @name is the suggested file name, without an extension. */
void sl_export_dialog_show_scene (GtkWindow *parent, const char *name, SlSceneFunc build, gpointer data,
                                  GDestroyNotify destroy);

/* Starts with the slide that is nearest to the view on screen and the selection. */
void sl_presenter_show (GtkWindow *parent, SlDocument *document, SlViewKind kind);
