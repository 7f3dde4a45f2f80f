#include "model/sl-feature.h"

#include <glib/gi18n.h>

#include "model/sl-schema.h"

char *
sl_features_describe (SlFeatures features)
{
  static const char *const names[] = {
    N_ ("context switch times"),
    N_ ("interrupts"),
    N_ ("tasks without preemption"),
    N_ ("cooperative tasks"),
    N_ ("critical sections"),
    N_ ("priority inheritance"),
    N_ ("spin locks"),
    N_ ("stated blocking times"),
    N_ ("clocks and offsets"),
    N_ ("delays on edges"),
    N_ ("slots"),
    N_ ("EDF"),
    N_ ("logical execution time"),
    N_ ("longest gaps between activations"),
    N_ ("cause-effect chains"),
    N_ ("paced tasks"),
  };
  GString *text = g_string_new (NULL);

  G_STATIC_ASSERT (G_N_ELEMENTS (names) == SL_N_FEATURES);
  for (int i = 0; i < SL_N_FEATURES; i++)
    if (features & (1U << i))
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", _ (names[i]));
  return g_string_free (text, FALSE);
}

SlFeature
sl_protocol_feature (SlProtocol protocol)
{
  switch (protocol)
    {
    case SL_PROTOCOL_INHERITANCE:
      return SL_FEATURE_INHERITANCE;
    case SL_PROTOCOL_SPIN:
      return SL_FEATURE_SPIN;
    case SL_PROTOCOL_CEILING:
      break;
    }
  return SL_FEATURE_CEILING;
}

static void
note_features (const SlSchemaPlace *place, gpointer data)
{
  const SlSchemaRow *row = place->row;
  SlFeatures *features = data;

  if (place->schema == &sl_section_schema && row->type == SL_ROW_REFERENCE)
    {
      const SlResource *resource = sl_system_get_resource (place->system, *(SlId *) place->field);

      *features |= sl_protocol_feature (resource ? resource->protocol : SL_PROTOCOL_CEILING);
    }
  if (!sl_row_is_default (row, place->record))
    *features |=
        row->feature | (row->type == SL_ROW_CHOICE ? row->choices[*(int *) place->field].feature : 0);
}

SlFeatures
sl_system_features (const SlSystem *system)
{
  SlFeatures features = 0;

  sl_schema_walk (system, 0, note_features, &features);
  return features;
}
