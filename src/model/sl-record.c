/* What the schema does for any record: defaults, copies, equality and walks. */
#include <string.h>

#include "model/sl-schema.h"

#define POINTERS(row, record) SL_ROW_FIELD (GPtrArray *, row, record)
#define ITEMS(row, record) SL_ROW_FIELD (GArray *, row, record)

gint64
sl_row_get_integer (const SlSchemaRow *row, gconstpointer record)
{
  return sl_row_load (row, (const char *) record + row->offset);
}

void
sl_row_set_integer (const SlSchemaRow *row, gpointer record, gint64 value)
{
  if (row->type == SL_ROW_INTEGER || sl_row_is_time (row))
    SL_ROW_FIELD (gint64, row, record) = value;
  else
    SL_ROW_FIELD (int, row, record) = (int) value;
}

guint
sl_row_count (const SlSchemaRow *row, gconstpointer record)
{
  return row->type == SL_ROW_ITEMS ? ITEMS (row, record)->len : POINTERS (row, record)->len;
}

gpointer
sl_row_item (const SlSchemaRow *row, gconstpointer record, guint i)
{
  if (row->type == SL_ROW_ITEMS)
    return ITEMS (row, record)->data + i * row->items->size;
  return row->type == SL_ROW_TEXTS ? &POINTERS (row, record)->pdata[i] : POINTERS (row, record)->pdata[i];
}

gpointer
sl_row_append (const SlSchemaRow *row, gpointer record)
{
  guint n = sl_row_count (row, record);

  g_assert (row->type != SL_ROW_THINGS);
  if (row->type == SL_ROW_TEXTS)
    g_ptr_array_add (POINTERS (row, record), NULL);
  else
    g_array_set_size (ITEMS (row, record), n + 1);
  sl_record_init (row->items, sl_row_item (row, record, n));
  return sl_row_item (row, record, n);
}

gboolean
sl_row_is_default (const SlSchemaRow *row, gconstpointer record)
{
  if (sl_row_is_list (row))
    return sl_row_count (row, record) == 0;
  if (row->type == SL_ROW_TEXT)
    return SL_ROW_FIELD (char *, row, record) == NULL;
  if (row->type == SL_ROW_NUMBER)
    return !(SL_ROW_FIELD (double, row, record) > 0);
  if (row->type == SL_ROW_POSITION)
    return !SL_ROW_FIELD (SlPosition, row, record).placed;
  return sl_row_get_integer (row, record) == row->fallback;
}

static gboolean
same_position (const SlPosition *a, const SlPosition *b)
{
  return a->placed ? b->placed && a->x == b->x && a->y == b->y : !b->placed;
}

static gboolean
same_list (const SlSchemaRow *row, gconstpointer a, gconstpointer b)
{
  guint n = sl_row_count (row, a);

  if (n != sl_row_count (row, b))
    return FALSE;
  for (guint i = 0; i < n; i++)
    if (!sl_record_equal (row->items, sl_row_item (row, a, i), sl_row_item (row, b, i)))
      return FALSE;
  return TRUE;
}

gboolean
sl_row_equal (const SlSchemaRow *row, gconstpointer a, gconstpointer b)
{
  if (sl_row_is_list (row))
    return same_list (row, a, b);
  if (row->type == SL_ROW_TEXT)
    return SL_ROW_FIELD (char *, row, a) == SL_ROW_FIELD (char *, row, b) ||
           g_strcmp0 (SL_ROW_FIELD (char *, row, a), SL_ROW_FIELD (char *, row, b)) == 0;
  if (row->type == SL_ROW_NUMBER)
    return SL_ROW_FIELD (double, row, a) == SL_ROW_FIELD (double, row, b);
  if (row->type == SL_ROW_POSITION)
    return same_position (&SL_ROW_FIELD (SlPosition, row, a), &SL_ROW_FIELD (SlPosition, row, b));
  return sl_row_get_integer (row, a) == sl_row_get_integer (row, b);
}

gboolean
sl_record_equal (const SlSchema *schema, gconstpointer a, gconstpointer b)
{
  if (schema->kind != SL_KIND_NONE && *(const SlId *) a != *(const SlId *) b)
    return FALSE;
  SL_FOR_ROWS (row, schema)
    if (!sl_row_equal (row, a, b))
      return FALSE;
  return TRUE;
}

static void
copy_rows (const SlSchema *schema, gpointer to, gconstpointer from)
{
  SL_FOR_ROWS (row, schema)
    sl_row_copy (row, to, from);
}

static void
copy_list (const SlSchemaRow *row, gpointer to, gconstpointer from)
{
  if (row->type != SL_ROW_ITEMS)
    g_ptr_array_set_size (POINTERS (row, to), 0);
  else if (ITEMS (row, to)->len > 0)
    g_array_set_size (ITEMS (row, to), 0);
  for (guint i = 0; i < sl_row_count (row, from); i++)
    if (row->type == SL_ROW_THINGS)
      g_ptr_array_add (POINTERS (row, to), sl_record_dup (row->items, sl_row_item (row, from, i)));
    else
      copy_rows (row->items, sl_row_append (row, to), sl_row_item (row, from, i));
}

void
sl_row_copy (const SlSchemaRow *row, gpointer to, gconstpointer from)
{
  if (to == from)
    return;
  if (sl_row_is_list (row))
    copy_list (row, to, from);
  else if (row->type == SL_ROW_TEXT)
    {
      g_free (SL_ROW_FIELD (char *, row, to));
      SL_ROW_FIELD (char *, row, to) = g_strdup (SL_ROW_FIELD (char *, row, from));
    }
  else if (row->type == SL_ROW_NUMBER)
    SL_ROW_FIELD (double, row, to) = SL_ROW_FIELD (double, row, from);
  else if (row->type == SL_ROW_POSITION)
    SL_ROW_FIELD (SlPosition, row, to) = SL_ROW_FIELD (SlPosition, row, from);
  else
    sl_row_set_integer (row, to, sl_row_get_integer (row, from));
}

gpointer
sl_record_dup (const SlSchema *schema, gconstpointer thing)
{
  gpointer copy = g_malloc0 (schema->size);

  g_assert (schema->kind != SL_KIND_NONE);
  *(SlId *) copy = *(const SlId *) thing;
  sl_record_init (schema, copy);
  copy_rows (schema, copy, thing);
  return copy;
}

void
sl_record_assign (const SlSchema *schema, gpointer to, gconstpointer from, guint except)
{
  SL_FOR_ROWS (row, schema)
    if (row->type != SL_ROW_THINGS && !(row->flags & (except | SL_ROW_NAME | SL_ROW_UNLISTED)))
      sl_row_copy (row, to, from);
}

void
sl_record_init (const SlSchema *schema, gpointer record)
{
  SL_FOR_ROWS (row, schema)
    if (row->type == SL_ROW_ITEMS)
      {
        ITEMS (row, record) = g_array_new (FALSE, TRUE, row->items->size);
        g_array_set_clear_func (ITEMS (row, record), row->items->destroy);
      }
    else if (sl_row_is_list (row))
      POINTERS (row, record) =
          g_ptr_array_new_with_free_func (row->type == SL_ROW_TEXTS ? g_free : row->items->destroy);
    else if (row->fallback != 0)
      sl_row_set_integer (row, record, row->fallback);
}

void
sl_record_clear (const SlSchema *schema, gpointer record)
{
  SL_FOR_ROWS (row, schema)
    if (row->type == SL_ROW_ITEMS)
      g_clear_pointer (&ITEMS (row, record), g_array_unref);
    else if (sl_row_is_list (row))
      g_clear_pointer (&POINTERS (row, record), g_ptr_array_unref);
    else if (row->type == SL_ROW_TEXT)
      g_clear_pointer (&SL_ROW_FIELD (char *, row, record), g_free);
}

/* @types has a bit for each type of row that is visited. */
static void
walk (SlSchemaPlace place, guint types, SlSchemaFunc *visit, gpointer data)
{
  if (place.schema->kind != SL_KIND_NONE)
    place.owner = *(SlId *) place.record;
  SL_FOR_ROWS (row, place.schema)
    {
      if (types >> row->type & 1)
        {
          place.row = row;
          place.field = (char *) place.record + row->offset;
          visit (&place, data);
        }
      for (guint i = 0; sl_row_is_list (row) && i < sl_row_count (row, place.record); i++)
        walk ((SlSchemaPlace){ place.system, place.owner, row->items, NULL,
                               sl_row_item (row, place.record, i) },
              types, visit, data);
    }
}

void
sl_schema_walk (const SlSystem *system, SlId id, SlSchemaFunc *visit, gpointer data)
{
  gpointer record = sl_system_get (system, id);

  if (record)
    walk ((SlSchemaPlace){ system, 0, sl_schema_of (sl_system_kind_of (system, id)), NULL, record },
          G_MAXUINT, visit, data);
}

void
sl_schema_walk_type (const SlSystem *system, SlRowType type, SlSchemaFunc *visit, gpointer data)
{
  walk ((SlSchemaPlace){ system, 0, &sl_system_schema, NULL, sl_system_get (system, 0) }, 1U << type, visit,
        data);
}

static void
note_format (const SlSchemaPlace *place, gpointer data)
{
  const SlSchemaRow *row = place->row;
  int *format = data;

  if (row->since > *format && !sl_row_is_default (row, place->record))
    *format = row->since;
  if (row->type == SL_ROW_CHOICE)
    *format = MAX (*format, row->choices[*(int *) place->field].since);
}

int
sl_system_format (const SlSystem *system)
{
  int format = 1;

  sl_schema_walk (system, 0, note_format, &format);
  return format;
}
