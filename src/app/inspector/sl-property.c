#include "app/inspector/sl-property.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-layout.h"
#include "model/sl-time-entry.h"

void
sl_refusal_clear (SlRefusal *refusal)
{
  g_clear_pointer (&refusal->message, g_free);
  g_clear_pointer (&refusal->remedy, g_free);
}

gboolean
sl_site_refuse (const SlSite *site, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  site->refusal->message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return FALSE;
}

gboolean
sl_site_offer (const SlSite *site, const char *remedy, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  *site->refusal = (SlRefusal){ g_strdup_vprintf (format, arguments), g_strdup (remedy) };
  va_end (arguments);
  return FALSE;
}

gboolean
sl_site_fail (const SlSite *site, GError *error)
{
  site->refusal->message = g_strdup (error->message);
  g_error_free (error);
  return FALSE;
}

/* Its record is NULL where the thing or the item is gone. Only an edit writes through a site. */
static SlSite
make_site (const SlProperty *property, const SlSystem *system, SlId id)
{
  SlSite site = { property, (SlSystem *) system, id };

  if (sl_system_kind_of (system, id) == property->kind)
    site.thing = sl_system_get (system, id);
  if (property->list == NULL)
    site.record = site.thing;
  else if (site.thing != NULL && property->item < sl_row_count (property->list, site.thing))
    site.record = sl_row_item (property->list, site.thing, property->item);
  return site;
}

static gboolean
is_used (const SlSite *site)
{
  return site->record != NULL && site->property->row != NULL &&
         !sl_row_is_default (site->property->row, site->record);
}

const SlProperty *
sl_property_find (const char *key)
{
  guint n_properties;
  const SlProperty *properties = sl_property_list (&n_properties);

  for (guint i = 0; i < n_properties; i++)
    if (g_str_equal (properties[i].key, key))
      return &properties[i];
  g_return_val_if_reached (NULL);
}

char *
sl_property_get_name (const SlProperty *property)
{
  GString *name = g_string_new (_ (property->label));
  const char *appended = strstr (name->str, "(_"); /* the mnemonic of a script without Latin letters */

  if (appended != NULL)
    g_string_truncate (name, appended - name->str);
  g_string_replace (name, "_", "", 1);
  return g_string_free (name, FALSE);
}

SlAccess
sl_property_get_access (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids)
{
  SlAccess least = SL_ACCESS_WRITE;

  if (n_ids == 0 || (n_ids > 1 && property->single))
    return SL_ACCESS_HIDDEN;
  for (guint i = 0; i < n_ids; i++)
    {
      SlSite site = make_site (property, system, ids[i]);
      SlAccess access;

      if (site.record == NULL)
        return SL_ACCESS_HIDDEN;
      access = property->access != NULL ? property->access (&site) : SL_ACCESS_WRITE;

      /* A file may set what does not apply. It can still count, or stop the analysis, so it is not hidden. */
      if (access == SL_ACCESS_HIDDEN && is_used (&site) && property->row->since > 1)
        access = SL_ACCESS_WRITE;
      least = MIN (least, access);
    }
  return least;
}

gboolean
sl_property_is_used (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids)
{
  for (guint i = 0; i < n_ids; i++)
    {
      SlSite site = make_site (property, system, ids[i]);

      if (is_used (&site))
        return TRUE;
    }
  return FALSE;
}

char *
sl_property_get_text (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids)
{
  g_autofree char *common = NULL;

  for (guint i = 0; i < n_ids; i++)
    {
      SlSite site = make_site (property, system, ids[i]);
      g_autofree char *text = site.record != NULL ? property->type->get (&site) : NULL;

      if (text == NULL || (common != NULL && !g_str_equal (common, text)))
        return NULL;
      if (common == NULL)
        common = g_steal_pointer (&text);
    }
  return g_steal_pointer (&common);
}

char **
sl_property_list_choices (const SlProperty *property, const SlSystem *system, SlId id)
{
  g_autoptr (GStrvBuilder) choices = g_strv_builder_new ();
  SlSite site = make_site (property, system, id);

  if (site.record != NULL)
    property->type->list (&site, choices);
  return g_strv_builder_end (choices);
}

/* A graph's empty deadline stands for its period. */
static SlUnit
find_shown_unit (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids)
{
  gboolean is_period =
      g_str_equal (property->key, "graph-deadline") && !sl_property_is_used (property, system, ids, n_ids);
  g_autofree char *shown =
      sl_property_get_text (is_period ? sl_property_find ("graph-period") : property, system, ids, n_ids);

  return sl_time_entry_find_unit (shown, system->unit);
}

static gboolean
set_all (const SlProperty *property, SlSystem *system, const SlId *ids, guint n_ids, const char *text,
         gboolean with_remedy, SlRefusal *refusal)
{
  SlUnit shown_unit = find_shown_unit (property, system, ids, n_ids);

  if (with_remedy && property->type->prepare != NULL &&
      !property->type->prepare (&(SlSite){ property, system, .shown_unit = shown_unit, .refusal = refusal },
                                text))
    return FALSE;

  for (guint i = 0; i < n_ids; i++)
    {
      SlSite site = make_site (property, system, ids[i]);

      site.all_ids = ids;
      site.n_ids = n_ids;
      site.shown_unit = shown_unit;
      site.with_remedy = with_remedy;
      site.refusal = refusal;
      if (site.record == NULL)
        continue;
      if (!property->type->set (&site, text) || (property->settle != NULL && !property->settle (&site)))
        return FALSE;
    }
  return TRUE;
}

static void
commit (const SlProperty *property, SlDocument *document, SlSystem *system, SlId id)
{
  g_autofree char *name =
      property->list != NULL ? g_strdup (_ (property->list->label)) : sl_property_get_name (property);
  /* Translators: a step that can be undone. %s is the name of a property, such as Period. */
  g_autofree char *label = g_strdup_printf (_ ("Change %s"), name);

  if (property->reshapes)
    {
      sl_layout_complete (system, NULL);
      sl_layout_separate (system, id);
    }
  sl_document_commit (document, label, NULL);
}

gboolean
sl_property_edit (const SlProperty *property, SlDocument *document, const SlId *ids, guint n_ids,
                  const char *text, gboolean with_remedy, SlRefusal *refusal)
{
  g_autofree char *value = g_strdup (text); /* it may be the system's own */
  SlSystem *system = sl_document_begin (document);

  if (!set_all (property, system, ids, n_ids, value, with_remedy, refusal))
    {
      sl_document_rollback (document);
      return FALSE;
    }
  commit (property, document, system, n_ids > 0 ? ids[0] : 0);
  return TRUE;
}

guint
sl_property_count_items (const SlProperty *property, const SlSystem *system, SlId id)
{
  SlSite site = make_site (property, system, id);

  return site.thing != NULL ? sl_row_count (property->row, site.thing) : 0;
}

static void
swap_items (const SlSchemaRow *list, gpointer thing, guint item)
{
  char *upper = sl_row_item (list, thing, item - 1);
  char *lower = sl_row_item (list, thing, item);
  g_autofree char *held = g_memdup2 (upper, list->items->size);

  memcpy (upper, lower, list->items->size);
  memcpy (lower, held, list->items->size);
}

void
sl_property_edit_items (const SlProperty *property, SlDocument *document, SlId id, SlItemEdit edit,
                        guint item)
{
  guint n_items = sl_property_count_items (property, sl_document_get_system (document), id);
  SlSite site = make_site (property, sl_document_get_system (document), id);

  if (site.thing == NULL || (edit != SL_ITEM_APPEND && item >= n_items) ||
      (edit == SL_ITEM_RAISE && item == 0))
    return;

  site = make_site (property, sl_document_begin (document), id);
  if (edit == SL_ITEM_APPEND)
    site.record = sl_row_append (property->row, site.thing);
  else if (edit == SL_ITEM_RAISE)
    swap_items (property->row, site.thing, item);
  else if (property->row->type == SL_ROW_TEXTS)
    g_ptr_array_remove_index (SL_ROW_FIELD (GPtrArray *, property->row, site.thing), item);
  else
    g_array_remove_index (SL_ROW_FIELD (GArray *, property->row, site.thing), item);

  if (edit == SL_ITEM_APPEND && property->row->type == SL_ROW_TEXTS)
    *(char **) site.record = g_strdup ("");
  if (edit == SL_ITEM_APPEND && property->start_item != NULL)
    property->start_item (&site);
  if (property->settle != NULL)
    property->settle (&site);
  commit (property, document, site.system, id);
}
