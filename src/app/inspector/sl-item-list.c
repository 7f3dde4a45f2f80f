#include "app/inspector/sl-item-list.h"

#include <glib/gi18n.h>

#include "app/inspector/sl-property-row.h"
#include "app/sl-widgets.h"

#define TIME_WIDTH 76
#define NUMBER_WIDTH 48

struct _SlItemList
{
  GtkBox parent_instance;

  SlDocument *document;
  const SlProperty *property;
  GArray *ids;

  GtkWidget *add;
  GtkGrid *grid;    /* the headings, and then two rows for each item: its editors, and what is wrong there */
  GPtrArray *cells; /* SlPropertyRow, line by line */
};

G_DEFINE_FINAL_TYPE (SlItemList, sl_item_list, GTK_TYPE_BOX)

static guint
count_lines (SlItemList *self)
{
  return self->cells->len / self->property->n_columns;
}

/* The order of a chain's steps is their meaning. */
static gboolean
is_ordered (SlItemList *self)
{
  return (self->property->columns[0].row->flags & SL_ROW_QUALIFIED) != 0;
}

static void
show_cells (SlItemList *self, GArray *ids)
{
  for (guint i = 0; i < self->cells->len; i++)
    sl_property_row_show (self->cells->pdata[i], ids);
}

/* The focus follows the item, and goes to the button for adding once the last is gone. */
static void
edit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlItemList *self = SL_ITEM_LIST (widget);
  guint kind;
  guint item;

  g_variant_get (parameter, "(uu)", &kind, &item);
  if (self->ids == NULL)
    return;
  show_cells (self, NULL);
  gtk_widget_grab_focus (self->add);
  sl_property_edit_items (self->property, self->document, g_array_index (self->ids, SlId, 0), kind, item);
  sl_item_list_show (self, self->ids);

  if (kind == SL_ITEM_RAISE && item > 1)
    gtk_widget_grab_focus (
        gtk_grid_get_child_at (self->grid, (int) self->property->n_columns, 2 * (int) item - 1));
  else if (count_lines (self) > 0)
    gtk_widget_grab_focus (self->cells->pdata[MIN (kind == SL_ITEM_RAISE ? 0 : item, count_lines (self) - 1) *
                                              self->property->n_columns]);
  sl_widget_scroll_into_view (gtk_root_get_focus (gtk_widget_get_root (widget)));
}

static GtkWidget *
button_new (const char *icon_name, const char *name, SlItemEdit kind, guint item)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", icon_name, "tooltip-text", name, "valign",
                                    GTK_ALIGN_START, NULL);

  gtk_widget_add_css_class (button, "flat");
  sl_widget_set_accessible_name (button, name);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "(uu)", kind, item);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "items.edit");
  return button;
}

static void
add_line (SlItemList *self)
{
  const SlProperty *list = self->property;
  guint item = count_lines (self);
  int top = 2 * (int) item + 1;
  GtkWidget *messages = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  /* Translators: the name of a list, such as Sections, and the number of one of its lines. */
  g_autofree char *remove = g_strdup_printf (_ ("%s: Remove Line %u"), _ (list->label), item + 1);
  /* Translators: the name of a list, such as Steps, and the number of one of its lines. */
  g_autofree char *raise = g_strdup_printf (_ ("%s: Move Line %u Up"), _ (list->label), item + 1);

  for (guint c = 0; c < list->n_columns; c++)
    {
      SlProperty column = list->columns[c];
      GtkWidget *cell;

      column.item = item;
      cell = sl_property_row_new_bare (self->document, &column, GTK_BOX (messages));
      if (column.row->type == SL_ROW_TIME)
        gtk_widget_set_size_request (cell, TIME_WIDTH, -1);
      else if (column.type->editor == SL_EDITOR_ENTRY)
        gtk_widget_set_size_request (cell, NUMBER_WIDTH, -1);
      gtk_widget_set_hexpand (cell, c == 0 || column.row->type == list->columns[0].row->type);
      gtk_grid_attach (self->grid, cell, (int) c, top, 1, 1);
      g_ptr_array_add (self->cells, cell);
    }
  if (is_ordered (self) && item > 0)
    gtk_grid_attach (self->grid, button_new ("go-up-symbolic", raise, SL_ITEM_RAISE, item),
                     (int) list->n_columns, top, 1, 1);
  gtk_grid_attach (self->grid, button_new ("list-remove-symbolic", remove, SL_ITEM_REMOVE, item),
                   (int) list->n_columns + 1, top, 1, 1);
  gtk_grid_attach (self->grid, messages, 0, top + 1, (int) list->n_columns + 2, 1);
}

static void
remove_line (SlItemList *self)
{
  int top = 2 * (int) count_lines (self) - 1;

  g_ptr_array_set_size (self->cells, (int) (self->cells->len - self->property->n_columns));
  gtk_grid_remove_row (self->grid, top);
  gtk_grid_remove_row (self->grid, top);
}

void
sl_item_list_show (SlItemList *self, GArray *ids)
{
  guint n_items = 0;

  if (ids != self->ids)
    {
      show_cells (self, NULL);
      g_clear_pointer (&self->ids, g_array_unref);
      self->ids = ids != NULL ? g_array_ref (ids) : NULL;
    }
  if (ids != NULL)
    n_items = sl_property_count_items (self->property, sl_document_get_system (self->document),
                                       g_array_index (ids, SlId, 0));
  while (count_lines (self) < n_items)
    add_line (self);
  while (count_lines (self) > n_items)
    remove_line (self);
  show_cells (self, ids);
  gtk_widget_set_visible (GTK_WIDGET (self->grid), n_items > 0);
}

GtkWidget *
sl_item_list_new (SlDocument *document, const SlProperty *property)
{
  SlItemList *self = g_object_new (SL_TYPE_ITEM_LIST, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = sl_line_label_new (_ (property->label), "field-label");
  /* Translators: the name of a list, such as Sections. */
  g_autofree char *add = g_strdup_printf (_ ("%s: Add a Line"), _ (property->label));

  self->document = g_object_ref (document);
  self->property = property;
  self->add = button_new ("list-add-symbolic", add, SL_ITEM_APPEND, G_MAXUINT);
  self->grid = GTK_GRID (gtk_grid_new ());

  gtk_widget_set_hexpand (label, TRUE);
  gtk_widget_set_tooltip_text (label, property->hint != NULL ? _ (property->hint) : NULL);
  gtk_box_append (GTK_BOX (line), label);
  gtk_box_append (GTK_BOX (line), self->add);
  gtk_box_append (GTK_BOX (self), line);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->grid));
  for (guint c = 0; property->n_columns > 1 && c < property->n_columns; c++)
    gtk_grid_attach (self->grid, sl_line_label_new (_ (property->columns[c].label), "column-label"), (int) c,
                     0, 1, 1);
  return GTK_WIDGET (self);
}

static gboolean
sl_item_list_grab_focus (GtkWidget *widget)
{
  SlItemList *self = SL_ITEM_LIST (widget);

  return gtk_widget_grab_focus (self->cells->len > 0 ? self->cells->pdata[0] : self->add);
}

static void
sl_item_list_finalize (GObject *object)
{
  SlItemList *self = SL_ITEM_LIST (object);

  g_object_unref (self->document);
  g_clear_pointer (&self->ids, g_array_unref);
  g_ptr_array_unref (self->cells);

  G_OBJECT_CLASS (sl_item_list_parent_class)->finalize (object);
}

static void
sl_item_list_class_init (SlItemListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_item_list_finalize;
  widget_class->grab_focus = sl_item_list_grab_focus;
  gtk_widget_class_set_css_name (widget_class, "items");
  gtk_widget_class_install_action (widget_class, "items.edit", "(uu)", edit);
}

static void
sl_item_list_init (SlItemList *self)
{
  self->cells = g_ptr_array_new ();
}
