/* The XSD names the same elements, attributes and words as the schema. */
#include <libxml/parser.h>
#include <libxml/xpath.h>

#include "model/sl-schema.h"
#include "sl-test.h"

static int
compare_words (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (*(char *const *) a, *(char *const *) b);
}

static char *
join_sorted (GPtrArray *words)
{
  g_ptr_array_sort (words, compare_words);
  g_ptr_array_add (words, NULL);
  return g_strjoinv (" ", (char **) words->pdata);
}

G_GNUC_PRINTF (2, 3)
static char *
query (xmlXPathContext *xsd, const char *format, ...)
{
  g_autoptr (GPtrArray) words = g_ptr_array_new_with_free_func (xmlFree);
  g_autofree char *path = NULL;
  xmlXPathObject *found;
  va_list args;

  va_start (args, format);
  path = g_strdup_vprintf (format, args);
  va_end (args);
  found = xmlXPathEvalExpression (BAD_CAST path, xsd);
  for (int i = 0; found->nodesetval && i < found->nodesetval->nodeNr; i++)
    g_ptr_array_add (words, xmlNodeGetContent (found->nodesetval->nodeTab[i]));
  xmlXPathFreeObject (found);
  return join_sorted (words);
}

static void
expect (char *found, GPtrArray *words)
{
  g_autofree char *expected = join_sorted (words);

  g_assert_cmpstr (found, ==, expected);
  g_free (found);
  g_ptr_array_unref (words);
}

static void
check_value (xmlXPathContext *xsd, const char *owner, const SlSchemaRow *row)
{
  g_autofree char *type = query (xsd, "/*/*[@name='%s']/*[@name='%s']/@type", owner, row->key);
  GPtrArray *words;

  if (sl_row_is_time (row))
    g_assert_cmpstr (type, ==, row->type == SL_ROW_TIME ? "time" : "instant");
  if (row->type != SL_ROW_CHOICE)
    return;
  words = g_ptr_array_new ();
  for (const SlChoice *choice = row->choices; choice->word; choice++)
    g_ptr_array_add (words, (char *) choice->word);
  expect (query (xsd, "/*/*[@name='%s']/*/*/@value", type), words);
}

static void
check_type (xmlXPathContext *xsd, const char *type, const SlSchema *schema)
{
  GPtrArray *attributes = g_ptr_array_new (), *required = g_ptr_array_new (), *elements = g_ptr_array_new ();
  GPtrArray *platform = g_ptr_array_new ();

  SL_FOR_ROWS (row, schema)
    if (row->flags & SL_ROW_UNLISTED)
      continue;
    else if (sl_row_is_list (row))
      {
        g_autofree char *child = query (xsd, "/*/*[@name='%s']/*/*[@name='%s']/@type",
                                        row->flags & SL_ROW_PLATFORM ? "platform" : type, row->key);

        g_ptr_array_add (row->flags & SL_ROW_PLATFORM ? platform : elements, (char *) row->key);
        check_type (xsd, child, row->items);
      }
    else
      for (int i = 0; i < (row->flags & SL_ROW_REQUIRED ? 2 : 1); i++)
        {
          g_ptr_array_add (i ? required : attributes, (char *) row->key);
          if (row->type == SL_ROW_POSITION || (row->flags & SL_ROW_QUALIFIED))
            g_ptr_array_add (i ? required : attributes,
                             (char *) (row->type == SL_ROW_POSITION ? "y" : "graph"));
          check_value (xsd, type, row);
        }
  if (schema == &sl_system_schema)
    {
      g_ptr_array_add (attributes, (char *) "format");
      g_ptr_array_add (required, (char *) "format");
      g_ptr_array_add (elements, (char *) "platform");
      expect (query (xsd, "/*/*[@name='platform']/*/*/@name"), g_ptr_array_ref (platform));
    }
  g_ptr_array_unref (platform);
  expect (query (xsd, "/*/*[local-name()='complexType' and @name='%s']/*/@name", type), attributes);
  expect (query (xsd, "/*/*[@name='%s']/*[@use='required']/@name", type), required);
  expect (query (xsd, "/*/*[local-name()='complexType' and @name='%s']/*/*/@name", type), elements);
}

static void
test_matches_the_schema (void)
{
  g_autofree char *path = sl_test_path ("data/slackline.xsd");
  xmlDoc *document = xmlReadFile (path, NULL, XML_PARSE_NONET);
  xmlXPathContext *xsd = xmlXPathNewContext (document);

  check_type (xsd, "system", &sl_system_schema);
  xmlXPathFreeContext (xsd);
  xmlFreeDoc (document);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/xsd/matches-the-schema", test_matches_the_schema);
  return g_test_run ();
}
