#include "app/import/sl-column-preview.h"

#include <glib/gi18n.h>

#define MAX_CELL_CHARACTERS 18
/* A scrollbar that appears takes its room from the bottom of the grid. */
#define BOTTOM_MARGIN 28

struct _SlColumnPreview
{
  AdwBin parent_instance;
  GPtrArray *menus; /* GtkDropDown */
  GArray *guesses;  /* SlColumn */
};

G_DEFINE_FINAL_TYPE (SlColumnPreview, sl_column_preview, ADW_TYPE_BIN)

static guint changed_signal;

static void
on_selected (SlColumnPreview *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
add_cell (GtkGrid *grid, const char *text, guint column, guint row, const char *style)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "single-line-mode", TRUE, "margin-start",
                    10, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", MAX_CELL_CHARACTERS, NULL);

  gtk_widget_add_css_class (label, style);
  gtk_grid_attach (grid, label, (int) column, (int) row, 1, 1);
}

static GtkWidget *
new_menu (SlColumnPreview *self, GtkStringList *labels, const SlTablePreview *table, guint column)
{
  GtkWidget *menu = gtk_drop_down_new (G_LIST_MODEL (g_object_ref (labels)),
                                       gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string"));
  g_autofree char *name = g_strdup_printf (_ ("What column %u holds"), column + 1);

  gtk_drop_down_set_enable_search (GTK_DROP_DOWN (menu), TRUE);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (menu), table->columns[column]);
  gtk_accessible_update_property (GTK_ACCESSIBLE (menu), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  gtk_widget_set_hexpand (menu, TRUE);
  g_signal_connect_object (menu, "notify::selected", G_CALLBACK (on_selected), self, G_CONNECT_SWAPPED);
  g_ptr_array_add (self->menus, menu);
  return menu;
}

void
sl_column_preview_show (SlColumnPreview *self, const SlTablePreview *table)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 6, "margin-top", 12,
                                "margin-bottom", BOTTOM_MARGIN, "margin-start", 12, "margin-end", 12, NULL);
  GtkWidget *viewport = g_object_new (GTK_TYPE_VIEWPORT, "child", grid, "scroll-to-focus", TRUE,
                                      "hscroll-policy", GTK_SCROLL_NATURAL, NULL);

  for (int i = 0; i < SL_N_COLUMNS; i++)
    gtk_string_list_append (labels, sl_column_get_label ((SlColumn) i));
  g_ptr_array_set_size (self->menus, 0);
  g_array_append_vals (g_array_set_size (self->guesses, 0), table->columns, table->n_columns);
  for (guint column = 0; column < table->n_columns; column++)
    {
      gtk_grid_attach (grid, new_menu (self, labels, table, column), (int) column, 0, 1, 1);
      if (*table->headers[column])
        add_cell (grid, table->headers[column], column, 1, "heading");
      for (guint row = 0; row < table->rows->len; row++)
        add_cell (grid, ((char **) table->rows->pdata[row])[column], column, row + 2, "numeric");
    }
  adw_bin_set_child (ADW_BIN (self),
                     g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "vscrollbar-policy",
                                   GTK_POLICY_NEVER, "overlay-scrolling", FALSE, NULL));
}

GArray *
sl_column_preview_dup_columns (SlColumnPreview *self)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (SlColumn));
  gboolean edited = FALSE;

  for (guint i = 0; i < self->menus->len; i++)
    {
      SlColumn column = (SlColumn) gtk_drop_down_get_selected (self->menus->pdata[i]);

      column = column == g_array_index (self->guesses, SlColumn, i) ? SL_COLUMN_AS_GUESSED : column;
      edited |= column != SL_COLUMN_AS_GUESSED;
      g_array_append_val (columns, column);
    }
  return edited ? g_steal_pointer (&columns) : NULL;
}

gboolean
sl_column_preview_has (SlColumnPreview *self, SlColumn column)
{
  for (guint i = 0; i < self->menus->len; i++)
    if (gtk_drop_down_get_selected (self->menus->pdata[i]) == column)
      return TRUE;
  return FALSE;
}

static void
sl_column_preview_finalize (GObject *object)
{
  g_ptr_array_unref (SL_COLUMN_PREVIEW (object)->menus);
  g_array_unref (SL_COLUMN_PREVIEW (object)->guesses);
  G_OBJECT_CLASS (sl_column_preview_parent_class)->finalize (object);
}

static void
sl_column_preview_class_init (SlColumnPreviewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sl_column_preview_finalize;
  changed_signal = g_signal_new ("changed", SL_TYPE_COLUMN_PREVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
sl_column_preview_init (SlColumnPreview *self)
{
  self->menus = g_ptr_array_new ();
  self->guesses = g_array_new (FALSE, FALSE, sizeof (SlColumn));
}
