#include "app/inspector/sl-property.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-layout.h"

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
sl_site_fail (const SlSite *site, GError *error)
{
  site->refusal->message = g_strdup (error->message);
  g_error_free (error);
  return FALSE;
}

static gpointer
find_thing (SlSystem *system, SlKind kind, SlId id)
{
  switch (kind)
    {
    case SL_KIND_PE:
      return sl_system_get_pe (system, id);
    case SL_KIND_LINK:
      return sl_system_get_link (system, id);
    case SL_KIND_GRAPH:
      return sl_system_get_graph (system, id);
    case SL_KIND_TASK:
      return sl_system_get_task (system, id);
    case SL_KIND_EDGE:
      return sl_system_get_edge (system, id);
    case SL_KIND_NOTE:
      return sl_system_get_note (system, id);
    case SL_KIND_FIGURE:
      return sl_system_get_figure (system, id);
    case SL_KIND_NONE:
    default:
      return system;
    }
}

/* Only a value type's set() and a property's settle() write through a site. */
static SlSite
make_site (const SlProperty *property, const SlSystem *system, SlId id)
{
  SlSystem *writable = (SlSystem *) system;

  return (SlSite){ property, writable, id, find_thing (writable, property->kind, id) };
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

      if (site.thing == NULL)
        return SL_ACCESS_HIDDEN;
      access = property->access != NULL ? property->access (&site) : SL_ACCESS_WRITE;
      least = MIN (least, access);
    }
  return least;
}

char *
sl_property_get_text (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids)
{
  g_autofree char *common = NULL;

  for (guint i = 0; i < n_ids; i++)
    {
      SlSite site = make_site (property, system, ids[i]);
      g_autofree char *text = site.thing != NULL ? property->type->get (&site) : NULL;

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

  if (site.thing != NULL)
    property->type->list (&site, choices);
  return g_strv_builder_end (choices);
}

static gboolean
set_all (const SlProperty *property, SlSystem *system, const SlId *ids, guint n_ids, const char *text,
         gboolean with_remedy, SlRefusal *refusal)
{
  g_autofree char *value = g_strdup (text);
  GError *error = NULL;

  if (with_remedy && property->type->prepare != NULL && !property->type->prepare (system, &value, &error))
    return sl_site_fail (&(SlSite){ .refusal = refusal }, error);

  for (guint i = 0; i < n_ids; i++)
    {
      SlSite site = make_site (property, system, ids[i]);

      site.all_ids = ids;
      site.n_ids = n_ids;
      site.with_remedy = with_remedy;
      site.refusal = refusal;
      if (site.thing == NULL)
        continue;
      if (!property->type->set (&site, value) || (property->settle != NULL && !property->settle (&site)))
        return FALSE;
    }
  return TRUE;
}

gboolean
sl_property_edit (const SlProperty *property, SlDocument *document, const SlId *ids, guint n_ids,
                  const char *text, gboolean with_remedy, SlRefusal *refusal)
{
  g_autofree char *name = sl_property_get_name (property);
  /* Translators: a step that can be undone. %s is the name of a property, such as Period. */
  g_autofree char *label = g_strdup_printf (_ ("Change %s"), name);
  SlSystem *system = sl_document_begin (document);

  if (!set_all (property, system, ids, n_ids, text, with_remedy, refusal))
    {
      sl_document_rollback (document);
      return FALSE;
    }
  if (property->reshapes && n_ids > 0)
    {
      sl_layout_complete (system, NULL);
      sl_layout_separate (system, ids[0]);
    }
  sl_document_commit (document, label, NULL);
  return TRUE;
}
