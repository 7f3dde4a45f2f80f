#include "formats/sl-xml-grammar.h"

#include "model/sl-schema.h"

static void
add_element (GArray *grammar, const char *name, const char *parent, const SlSchemaRow *list)
{
  const SlSchema *schema = list ? list->items : &sl_system_schema;
  SlXmlElement element = { name, parent, list };
  int n = 0;

  if (!list)
    element.attributes[n++] = "format";
  SL_FOR_ROWS (row, schema)
    {
      g_assert (n + 2 < SL_XML_MAX_ATTRIBUTES);
      if (sl_row_is_list (row) || (row->flags & SL_ROW_UNLISTED))
        continue;
      if (row->flags & SL_ROW_QUALIFIED)
        element.attributes[n++] = "graph";
      element.attributes[n++] = row->key;
      if (row->type == SL_ROW_POSITION)
        element.attributes[n++] = "y";
    }
  g_array_append_val (grammar, element);
  SL_FOR_ROWS (row, schema)
    if (sl_row_is_list (row) && !(row->flags & SL_ROW_UNLISTED))
      add_element (grammar, row->key, row->flags & SL_ROW_PLATFORM ? "platform" : name, row);
}

const SlXmlElement *
sl_xml_grammar (void)
{
  static SlXmlElement *elements;

  if (g_once_init_enter (&elements))
    {
      GArray *grammar = g_array_new (TRUE, TRUE, sizeof (SlXmlElement));

      add_element (grammar, "system", NULL, NULL);
      g_array_append_val (grammar, ((SlXmlElement){ "platform", "system" }));
      g_once_init_leave (&elements, (SlXmlElement *) g_array_free (grammar, FALSE));
    }
  return elements;
}
