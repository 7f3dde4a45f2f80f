/* Edits that the user has to choose among, or agree to. Each is made in a draft of the system, so that what
 * it would change can be said before the document has it. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "app/edit/sl-regroup.h"

#define DETAILS_WIDTH 46
/* The chooser hangs below a card, and within anything taller. */
#define MAX_DROP 140

static void
offer_free (gpointer data)
{
  SlOffer *offer = data;

  g_free (offer->title);
  g_free (offer->details);
  sl_system_free (offer->draft);
  g_clear_pointer (&offer->selection, g_array_unref);
  g_free (offer);
}

GPtrArray *
sl_offers_new (void)
{
  return g_ptr_array_new_with_free_func (offer_free);
}

void
sl_offers_add (GPtrArray *offers, const SlOffer *offer)
{
  g_ptr_array_add (offers, g_memdup2 (offer, sizeof *offer));
}

void
sl_canvas_take (SlCanvas *self, const SlOffer *offer)
{
  g_autofree char *key = offer->is_new ? sl_prompt_editor_merge_key (offer->subject) : NULL;
  SlSystem *system = sl_document_begin (self->document), contents = *system;

  *system = *offer->draft;
  *offer->draft = contents;
  sl_document_commit (self->document, offer->label, key);

  if (offer->selection)
    sl_document_set_selection (self->document, (const SlId *) offer->selection->data, offer->selection->len);
  if (offer->is_new)
    sl_canvas_prompt (self, offer->subject, sl_prompt_first (sl_canvas_kind_of (self, offer->subject)), TRUE);
  else if (offer->subject)
    sl_canvas_reveal (self, offer->subject);
}

void
sl_canvas_withdraw_offers (SlCanvas *self)
{
  g_clear_pointer (&self->offers, g_ptr_array_unref);
  if (!gtk_widget_get_visible (self->chooser))
    return;
  sl_canvas_take_keys (self, self->chooser);
  gtk_widget_set_visible (self->chooser, FALSE);
}

static void
chosen (GtkButton *button, SlCanvas *self)
{
  g_autoptr (GPtrArray) offers = g_steal_pointer (&self->offers);

  sl_canvas_withdraw_offers (self);
  if (offers)
    sl_canvas_take (self, offers->pdata[GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "offer"))]);
}

static GtkWidget *
new_label (const char *text, const char *const *classes)
{
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                       PANGO_WRAP_WORD_CHAR, "max-width-chars", DETAILS_WIDTH, "css-classes", classes, NULL);
}

static GtkWidget *
new_button (SlCanvas *self, const SlOffer *offer, guint index)
{
  GtkWidget *button = gtk_button_new (), *lines = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);

  gtk_box_append (GTK_BOX (lines), new_label (offer->title, (const char *[]){ "heading", NULL }));
  gtk_box_append (GTK_BOX (lines), new_label (offer->details, (const char *[]){ "dim-label", "body", NULL }));
  gtk_button_set_child (GTK_BUTTON (button), lines);
  gtk_widget_add_css_class (button, "flat");
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, offer->title,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, offer->details, -1);
  g_object_set_data (G_OBJECT (button), "offer", GUINT_TO_POINTER (index));
  g_signal_connect_object (button, "clicked", G_CALLBACK (chosen), self, 0);
  return button;
}

/* The chooser is a plain child and no popover, whose grab can end late and cancel the next drag. */
void
sl_canvas_offer (SlCanvas *self, GPtrArray *offers, SlId near)
{
  SlRect visible = sl_canvas_get_visible (self), rect = sl_canvas_get_rect (self, near);
  SlPoint middle = sl_rect_center (visible), spot;
  GtkWidget *child;

  rect.height = MIN (rect.height, MAX_DROP);
  spot = sl_rect_center (rect);
  sl_canvas_withdraw_offers (self);
  while ((child = gtk_widget_get_first_child (self->chooser)))
    gtk_box_remove (GTK_BOX (self->chooser), child);
  self->offers = g_ptr_array_ref (offers);
  self->offers_spot = near && sl_rect_contains (visible, spot) ? rect : (SlRect){ middle.x, middle.y };
  for (guint i = 0; i < offers->len; i++)
    gtk_box_append (GTK_BOX (self->chooser), new_button (self, offers->pdata[i], i));
  gtk_event_controller_set_propagation_phase (self->shortcuts, GTK_PHASE_NONE);
  gtk_widget_set_visible (self->chooser, TRUE);
  gtk_widget_grab_focus (gtk_widget_get_first_child (self->chooser));
}

void
sl_canvas_propose (SlCanvas *self, const SlOffer *offer, SlId near)
{
  g_autoptr (GPtrArray) offers = sl_offers_new ();
  SlOffer *copy;

  sl_offers_add (offers, offer);
  copy = offers->pdata[0];
  copy->details = sl_regroup_describe (sl_canvas_system (self), offer->draft);
  if (copy->details)
    sl_canvas_offer (self, offers, near);
  else
    sl_canvas_take (self, copy);
}
