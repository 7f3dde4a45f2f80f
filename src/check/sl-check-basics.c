/* Memory, faults, arithmetic, and access to the certificate. */
#include "check/sl-check.h"

SlCheck *
sl_check_new (void)
{
  SlCheck *check = g_new0 (SlCheck, 1);

  check->blocks = g_ptr_array_new_with_free_func (g_free);
  check->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return check;
}

void
sl_check_free (SlCheck *check)
{
  g_ptr_array_unref (check->blocks);
  g_hash_table_unref (check->names);
  g_free (check->fault);
  g_free (check);
}

gpointer
sl_check_allocate (SlCheck *check, gsize count, gsize size)
{
  gpointer block = g_malloc0_n (count + 1, size);

  g_ptr_array_add (check->blocks, block);
  return block;
}

gboolean
sl_check_fail (SlCheck *check, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  if (!check->fault)
    check->fault = g_strdup_vprintf (format, args);
  va_end (args);
  return FALSE;
}

SlWide
sl_check_multiply (SlCheck *check, SlWide a, SlWide b)
{
  SlWide product;

  if (!__builtin_mul_overflow (a, b, &product) && product < SL_NEVER && product > -SL_NEVER)
    return product;
  sl_check_fail (check, "a product does not fit in 96 bits");
  return SL_NEVER;
}

SlWide
sl_wide_floor (SlWide a, SlWide b)
{
  /* Most numbers are small, and a division of 64 bits is many times quicker. */
  if (a == (gint64) a && b == (gint64) b)
    return (gint64) a / (gint64) b - ((gint64) a % (gint64) b < 0);
  return a / b - (a % b < 0);
}

SlWide
sl_wide_ceil (SlWide a, SlWide b)
{
  return -sl_wide_floor (-a, b);
}

SlWide
sl_wide_modulo (SlWide a, SlWide b)
{
  return a - sl_wide_floor (a, b) * b;
}

SlWide
sl_wide_gcd (SlWide a, SlWide b)
{
  return b == 0 ? a : sl_wide_gcd (b, a % b);
}

JsonNode *
sl_check_find (JsonNode *object, const char *key)
{
  JsonNode *member = object && JSON_NODE_HOLDS_OBJECT (object)
                         ? json_object_get_member (json_node_get_object (object), key)
                         : NULL;

  return member && !JSON_NODE_HOLDS_NULL (member) ? member : NULL;
}

JsonNode *
sl_check_member (SlCheck *check, JsonNode *object, const char *key)
{
  JsonNode *member = sl_check_find (object, key);

  if (!member)
    sl_check_fail (check, "“%s” is missing", key);
  return member;
}

int
sl_check_length (SlCheck *check, JsonNode *array)
{
  if (!array || !sl_check_that (check, JSON_NODE_HOLDS_ARRAY (array), "a list is expected"))
    return 0;
  return (int) json_array_get_length (json_node_get_array (array));
}

JsonNode *
sl_check_item (SlCheck *check, JsonNode *array, int i)
{
  if (!sl_check_that (check, i >= 0 && i < sl_check_length (check, array), "a list is too short"))
    return NULL;
  return json_array_get_element (json_node_get_array (array), i);
}

static gboolean
holds (JsonNode *node, GType type)
{
  return node && JSON_NODE_HOLDS_VALUE (node) && json_node_get_value_type (node) == type;
}

SlWide
sl_check_number (SlCheck *check, JsonNode *number)
{
  return sl_check_that (check, holds (number, G_TYPE_INT64), "a whole number is expected")
             ? json_node_get_int (number)
             : 0;
}

SlWide
sl_check_get (SlCheck *check, JsonNode *object, const char *key)
{
  return sl_check_number (check, sl_check_member (check, object, key));
}

int
sl_check_index (SlCheck *check, JsonNode *number, int count)
{
  SlWide i = sl_check_number (check, number);

  return sl_check_that (check, i >= 0 && i < count, "an index is out of range") ? (int) i : 0;
}

const char *
sl_check_text (SlCheck *check, JsonNode *text)
{
  return sl_check_that (check, holds (text, G_TYPE_STRING), "a name is expected")
             ? json_node_get_string (text)
             : "";
}

int
sl_check_look_up (const SlCheck *check, const char *kind, int graph, const char *name)
{
  g_autofree char *key = g_strdup_printf ("%s %d %s", kind, graph, name);

  return GPOINTER_TO_INT (g_hash_table_lookup (check->names, key)) - 1;
}
