#include "app/inspector/sl-property-card.h"

#include <glib/gi18n.h>

#include "app/inspector/sl-item-list.h"
#include "app/inspector/sl-property-row.h"
#include "app/sl-widgets.h"

struct _SlPropertyCard
{
  GtkBox parent_instance;

  SlDocument *document;
  GtkSizeGroup *labels;
  GtkWidget **rows; /* for each property, once it has been shown */
  GtkWidget *more;

  SlKind kind;
  GArray *ids;
  gboolean alone;
  gboolean unfolded;
};

G_DEFINE_FINAL_TYPE (SlPropertyCard, sl_property_card, GTK_TYPE_BOX)

static gboolean
applies (SlPropertyCard *self, const SlProperty *property)
{
  return self->ids != NULL && property->kind == self->kind &&
         sl_property_get_access (property, sl_document_get_system (self->document), (SlId *) self->ids->data,
                                 self->ids->len) != SL_ACCESS_HIDDEN;
}

static gboolean
folds (SlPropertyCard *self, const SlProperty *property)
{
  SlShown shown =
      self->alone && property->shown_alone != SL_SHOWN_AS_USUAL ? property->shown_alone : property->shown;

  if (shown == SL_SHOWN_IF_USED)
    return !sl_property_is_used (property, sl_document_get_system (self->document), (SlId *) self->ids->data,
                                 self->ids->len);
  return shown == SL_SHOWN_ON_REQUEST;
}

static void
show_row (GtkWidget *row, GArray *ids)
{
  if (SL_IS_ITEM_LIST (row))
    sl_item_list_show (SL_ITEM_LIST (row), ids);
  else
    sl_property_row_show (SL_PROPERTY_ROW (row), ids);
  gtk_widget_set_visible (row, ids != NULL);
}

static void
update_button (SlPropertyCard *self, gboolean needed)
{
  const char *name = self->unfolded ? _ ("Fewer Properties") : _ ("More Properties");
  /* Beside a task's card, a second mnemonic would make the first only move the focus. */
  const char *more = self->alone && self->kind == SL_KIND_GRAPH ? _ ("More") : _ ("_More");
  GtkWidget *content = gtk_button_get_child (GTK_BUTTON (self->more));

  gtk_label_set_text_with_mnemonic (GTK_LABEL (gtk_widget_get_first_child (content)),
                                    self->unfolded ? _ ("Less") : more);
  gtk_image_set_from_icon_name (GTK_IMAGE (gtk_widget_get_last_child (content)),
                                self->unfolded ? "pan-up-symbolic" : "pan-down-symbolic");
  gtk_accessible_reset_relation (GTK_ACCESSIBLE (self->more), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
  sl_widget_set_accessible_name (self->more, name);
  gtk_widget_set_visible (self->more, needed);
}

/* With @keep, a row that is in view stays there when its value is cleared. Returns the first that is new. */
static GtkWidget *
update (SlPropertyCard *self, gboolean keep)
{
  guint n_properties;
  const SlProperty *properties = sl_property_list (&n_properties);
  GtkWidget *previous = NULL;
  GtkWidget *first_new = NULL;
  gboolean any_shown = FALSE;
  gboolean any_folded = FALSE;

  for (guint i = 0; i < n_properties; i++)
    {
      gboolean was_shown = self->rows[i] != NULL && gtk_widget_get_visible (self->rows[i]);
      gboolean relevant = applies (self, &properties[i]);
      gboolean folded = relevant && folds (self, &properties[i]);
      gboolean shown = relevant && (!folded || self->unfolded || (keep && was_shown));

      any_folded = any_folded || folded;
      if (self->rows[i] == NULL && !shown)
        continue;
      if (self->rows[i] == NULL)
        {
          self->rows[i] = properties[i].type->editor == SL_EDITOR_LIST
                              ? sl_item_list_new (self->document, &properties[i])
                              : sl_property_row_new (self->document, &properties[i], self->labels);
          gtk_box_insert_child_after (GTK_BOX (self), self->rows[i], previous);
        }
      previous = self->rows[i];
      show_row (previous, shown ? self->ids : NULL);
      sl_widget_set_css_class (previous, "following", any_shown);
      any_shown = any_shown || shown;
      if (shown && !was_shown && first_new == NULL)
        first_new = previous;
    }
  update_button (self, any_folded);
  gtk_widget_set_visible (GTK_WIDGET (self), any_shown);
  return first_new;
}

void
sl_property_card_show (SlPropertyCard *self, SlKind kind, GArray *ids, gboolean alone)
{
  g_autoptr (GArray) old = self->ids;

  self->kind = kind;
  self->ids = ids != NULL ? g_array_ref (ids) : NULL;
  self->alone = alone;
  self->unfolded = self->unfolded && old == ids;
  update (self, old == ids);
}

gboolean
sl_property_card_focus (SlPropertyCard *self, const SlProperty *property)
{
  GtkWidget *row;

  if (!applies (self, property))
    return FALSE;
  if (folds (self, property))
    self->unfolded = TRUE;
  update (self, TRUE);
  row = self->rows[property - sl_property_list (&(guint){ 0 })];
  sl_widget_scroll_into_view (row);
  return gtk_widget_grab_focus (row);
}

static void
more_clicked (SlPropertyCard *self)
{
  GtkWidget *first_new;

  self->unfolded = !self->unfolded;
  first_new = update (self, FALSE);
  gtk_widget_grab_focus (first_new != NULL ? first_new : self->more);
  sl_widget_scroll_into_view (self->more);
  if (first_new != NULL)
    sl_widget_scroll_into_view (first_new);
}

GtkWidget *
sl_property_card_new (SlDocument *document, GtkSizeGroup *labels)
{
  SlPropertyCard *self = g_object_new (SL_TYPE_PROPERTY_CARD, "orientation", GTK_ORIENTATION_VERTICAL, NULL);

  self->document = g_object_ref (document);
  self->labels = g_object_ref (labels);
  return GTK_WIDGET (self);
}

static gboolean
sl_property_card_grab_focus (GtkWidget *widget)
{
  for (GtkWidget *row = gtk_widget_get_first_child (widget); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    if (gtk_widget_get_visible (row) && gtk_widget_grab_focus (row))
      return TRUE;
  return FALSE;
}

static void
sl_property_card_finalize (GObject *object)
{
  SlPropertyCard *self = SL_PROPERTY_CARD (object);

  g_object_unref (self->document);
  g_object_unref (self->labels);
  g_clear_pointer (&self->ids, g_array_unref);
  g_free (self->rows);

  G_OBJECT_CLASS (sl_property_card_parent_class)->finalize (object);
}

static void
sl_property_card_class_init (SlPropertyCardClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sl_property_card_finalize;
  GTK_WIDGET_CLASS (klass)->grab_focus = sl_property_card_grab_focus;
}

static void
sl_property_card_init (SlPropertyCard *self)
{
  GtkWidget *content = g_object_new (GTK_TYPE_BOX, "spacing", 3, "halign", GTK_ALIGN_CENTER, NULL);
  guint n_properties;

  sl_property_list (&n_properties);
  self->rows = g_new0 (GtkWidget *, n_properties);
  gtk_widget_add_css_class (GTK_WIDGET (self), "card");
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);

  gtk_box_append (GTK_BOX (content), gtk_label_new (NULL));
  gtk_box_append (GTK_BOX (content),
                  g_object_new (GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  self->more = g_object_new (GTK_TYPE_BUTTON, "child", content, "css-classes",
                             (const char *[]){ "flat", "more", "following", NULL }, NULL);
  g_signal_connect_swapped (self->more, "clicked", G_CALLBACK (more_clicked), self);
  gtk_box_append (GTK_BOX (self), self->more);
}
