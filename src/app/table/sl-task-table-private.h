/* What the table's view shares with its commands. */
#pragma once

#include <adwaita.h>

#include "app/table/sl-task-model.h"
#include "app/table/sl-task-table.h"

struct _SlTaskTable
{
  GtkBox parent_instance;

  GtkEditable *filter;
  GtkLabel *count, *slack_note;
  GtkWidget *add;
  GtkToggleButton *all;
  GtkScrolledWindow *scroller;
  GtkColumnView *view;
  AdwStatusPage *empty;

  SlDocument *document;
  SlTaskModel *model;
  GtkColumnViewColumn **columns; /* for each SlTaskColumn, once it has been shown */
  GHashTable *cells;             /* the SlTaskCell that are bound */
};

gboolean sl_task_table_shows_column (SlTaskTable *self, guint index);
/* Scrolls to a task that is shown, and puts the focus in its cell of the column with that index. */
GtkWidget *sl_task_table_focus_cell (SlTaskTable *self, SlId task, guint column);
void sl_task_table_install_actions (GtkWidgetClass *widget_class);
