/* Changing the unit of a system. */
#include <glib/gi18n.h>

#include "model/sl-edit.h"
#include "model/sl-error.h"
#include "model/sl-schema.h"

typedef struct
{
  SlUnit unit;
  gboolean apply;
  GError *error;
} Change;

static void
refuse (const SlSchemaPlace *place, SlUnit to, GError **error)
{
  const SlEdge *edge = sl_system_get_edge (place->system, place->owner);
  const char *owner = sl_system_get_name (place->system, edge ? edge->to : place->owner);
  g_autofree char *time = sl_time_format_exact (*(SlTime *) place->field, place->system->unit);

  if (to > place->system->unit)
    sl_fail (error, SL_ERROR_TOO_FINE, _ ("“%s” has a time of %s, which is not a whole number of %s."), owner,
             time, sl_unit_symbol (to));
  else
    sl_fail (error, SL_ERROR_INVALID, _ ("“%s” has a time of %s, which is too large to count in %s."), owner,
             time, sl_unit_symbol (to));
}

static void
convert (const SlSchemaPlace *place, gpointer data)
{
  Change *change = data;
  SlTime *time = place->field, converted;

  if (change->error || !sl_row_is_time (place->row) || sl_row_is_default (place->row, place->record))
    return;
  if (!sl_time_convert (*time, place->system->unit, change->unit, &converted))
    refuse (place, change->unit, &change->error);
  else if (change->apply)
    *time = converted;
}

gboolean
sl_edit_set_unit (SlSystem *system, SlUnit unit, GError **error)
{
  Change change = { unit };

  sl_schema_walk (system, 0, convert, &change);
  if (change.error)
    {
      g_propagate_error (error, change.error);
      return FALSE;
    }
  change.apply = TRUE;
  sl_schema_walk (system, 0, convert, &change);
  system->unit = unit;
  return TRUE;
}
