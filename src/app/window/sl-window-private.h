/* What the parts of the window share. Each sl-window-*.c has one concern. */
#pragma once

#include "app/files/sl-storage.h"
#include "app/window/sl-banner.h"
#include "app/window/sl-window.h"

struct _SlWindow
{
  AdwApplicationWindow parent_instance;

  GtkWidget *header;
  AdwWindowTitle *title;
  GtkWidget *open_button, *menu_button;
  GtkWidget *undo_button, *redo_button;
  GtkWidget *verdict_button;
  GtkImage *verdict_icon;
  GtkLabel *verdict_label;
  GMenu *recent_menu;
  AdwToastOverlay *toasts;
  GtkStack *pages;
  GtkSpinner *spinner;
  AdwViewStack *views;
  GtkPaned *sidebar;
  AdwBin *find_slot, *playback_slot, *status_slot;
  SlBanner *self_check_banner, *unsafe_banner, *disk_banner, *recovered_banner;

  /* These come with the document. */
  SlDocument *document;
  SlStorage *storage;
  GtkWidget *results, *inspector;

  gboolean keep_focus;    /* while the view changes */
  guint rescue_source;    /* of the focus */
  GCancellable *lifetime; /* cancelled when the window closes */
  GPtrArray *opening;     /* the GFile that are being read */
  gboolean save_again, close_after_save, asking_to_close;
  AdwToast *toast; /* weak */

  const SlMethod *announced_method;

  /* The case that failed the self-check, since the user may go on editing. */
  SlSystem *failed_system;
  SlResult *failed_result;
};

/* sl-window.c */
void sl_window_adopt (SlWindow *self, SlDocument *document, const char *checksum, SlDraft *draft);
void sl_window_update_page (SlWindow *self);
void sl_window_show_message (SlWindow *self, const char *text);
gboolean sl_window_is_closed (SlWindow *self);

/* sl-window-focus.c */
void sl_window_init_focus (SlWindow *self);
/* The visible one, or NULL on the start page. */
GtkWidget *sl_window_get_view (SlWindow *self);
void sl_window_focus_view (SlWindow *self);
/* Makes text that is still being typed take effect. */
void sl_window_finish_typing (SlWindow *self);

/* sl-window-actions.c */
void sl_window_add_shortcuts (GtkWidgetClass *widget_class);
void sl_window_add_actions (SlWindow *self);
void sl_window_update_actions (SlWindow *self);

/* sl-window-options.c */
void sl_window_add_option_actions (SlWindow *self);
void sl_window_update_option_actions (SlWindow *self);
SlOverlays sl_window_recall_overlays (void);

/* sl-window-verdict.c */
void sl_window_update_verdict (SlWindow *self);
void sl_window_show_verdict (SlWindow *self);
void sl_window_save_case (SlWindow *self);

/* sl-window-open.c */
void sl_window_init_opening (SlWindow *self);
void sl_window_start_new (SlWindow *self);
void sl_window_choose_file (SlWindow *self);
void sl_window_choose_import (SlWindow *self);
void sl_window_choose_merge (SlWindow *self);
void sl_window_generate (SlWindow *self);
void sl_window_reload (SlWindow *self);

/* sl-window-merge.c. It takes @imported, which came from @path. */
void sl_window_merge (SlWindow *self, SlSystem *imported, const char *path);

/* sl-window-save.c */
void sl_window_save (SlWindow *self);
void sl_window_save_as (SlWindow *self);
void sl_window_update_disk_banner (SlWindow *self);
/* Returns whether the window has to stay for now. */
gboolean sl_window_ask_to_close (SlWindow *self);
/* The document's name, with another ending. */
char *sl_window_suggest_name (SlWindow *self, const char *ending);

/* sl-window-export.c */
void sl_window_export_results (SlWindow *self);
void sl_window_export_csv (SlWindow *self);
void sl_window_export_mast (SlWindow *self);
/* Takes both. */
void sl_window_export_case (SlWindow *self, SlSystem *system, SlResult *result);
