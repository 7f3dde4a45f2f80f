/* Switches for how the selected tasks run. They go through the inspector's properties, whose rules hold here
 * too. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "model/sl-schema.h"

typedef struct
{
  const char *action, *label, *key;
  int choice; /* of the property's row, while it is on */
  const char *accelerator;
} Trait;

static const Trait traits[] = {
  { "interrupt", N_ ("_Interrupt"), "task-interrupt", TRUE, "<Shift>i" },
  { "non-preemptive", N_ ("_Non-Preemptive"), "task-preemption", SL_PREEMPTION_NONE, "<Shift>n" },
  { "cooperative", N_ ("_Cooperative"), "task-preemption", SL_PREEMPTION_COOPERATIVE, "<Shift>c" },
  { "let", N_ ("_Logical Execution Time"), "task-communication", TRUE, "<Shift>l" },
};

static void
switched (GSimpleAction *action, GVariant *state, SlCanvas *self)
{
  const Trait *trait = g_object_get_data (G_OBJECT (action), "trait");
  const SlProperty *property = sl_property_find (trait->key);
  int choice = g_variant_get_boolean (state) ? trait->choice : 0;
  const char *text = _ (property->row->choices[choice].label);
  g_auto (SlRefusal) refusal = { 0 };
  g_autoptr (GArray) ids = NULL;

  if (!self->document)
    return;
  sl_canvas_settle (self);
  ids = sl_canvas_list_selected (self, SL_KIND_TASK);
  if (!sl_property_edit (property, self->document, (const SlId *) ids->data, ids->len, text, TRUE, &refusal))
    sl_document_show_message (self->document, refusal.message);
}

void
sl_canvas_install_traits (SlCanvas *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (traits); i++)
    {
      g_autoptr (GSimpleAction) action =
          g_simple_action_new_stateful (traits[i].action, NULL, g_variant_new_boolean (FALSE));

      g_object_set_data (G_OBJECT (action), "trait", (gpointer) &traits[i]);
      g_signal_connect_object (action, "change-state", G_CALLBACK (switched), self, 0);
      sl_canvas_add_action (self, action, traits[i].accelerator);
    }
}

void
sl_canvas_update_traits (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_TASK);
  const SlSystem *system = sl_canvas_system (self);

  for (guint i = 0; i < G_N_ELEMENTS (traits); i++)
    {
      GSimpleAction *action =
          G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), traits[i].action));
      const SlProperty *property = sl_property_find (traits[i].key);
      gboolean applies = ids->len > 0 && sl_property_get_access (property, system, (const SlId *) ids->data,
                                                                 ids->len) == SL_ACCESS_WRITE;
      gboolean on = applies;

      for (guint k = 0; k < ids->len && on; k++)
        on =
            sl_row_get_integer (property->row, sl_system_get (system, sl_id_at (ids, k))) == traits[i].choice;
      g_simple_action_set_enabled (action, applies);
      g_simple_action_set_state (action, g_variant_new_boolean (on));
    }
}

GMenu *
sl_canvas_new_traits_menu (void)
{
  GMenu *menu = g_menu_new ();

  for (guint i = 0; i < G_N_ELEMENTS (traits); i++)
    {
      g_autofree char *action = g_strconcat ("canvas.", traits[i].action, NULL);

      g_menu_append (menu, _ (traits[i].label), action);
    }
  return menu;
}
