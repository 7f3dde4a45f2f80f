/* Every row of the schema is changed in turn, and followed through all that must treat fields alike. */
#include <string.h>

#include "analysis/baseline/sl-baseline.h"
#include "formats/sl-xml.h"
#include "model/sl-edit.h"
#include "model/sl-history.h"
#include "model/sl-schema.h"
#include "sl-test.h"

#define FIXTURE "tests/formats/format-2.xml"
#define MAX_ATTEMPTS 40

static void
list_rows (const SlSchema *schema, GPtrArray *rows)
{
  SL_FOR_ROWS (row, schema)
    if (!(row->flags & SL_ROW_UNLISTED) && !g_ptr_array_find (rows, row, NULL))
      {
        g_ptr_array_add (rows, (gpointer) row);
        if (sl_row_is_list (row))
          list_rows (row->items, rows);
      }
}

typedef struct
{
  const SlSchemaRow *row;
  guint skip;
  SlSchemaPlace found;
} Search;

static void
look (const SlSchemaPlace *place, gpointer data)
{
  Search *search = data;

  if (place->row == search->row && search->skip-- == 0)
    search->found = *place;
}

/* Its record is NULL where the row does not occur that often. */
static SlSchemaPlace
find_place (const SlSystem *system, const SlSchemaRow *row, guint occurrence)
{
  Search search = { row, occurrence };

  sl_schema_walk (system, 0, look, &search);
  return search.found;
}

static gboolean
change_list (SlSystem *system, const SlSchemaPlace *place)
{
  guint n = sl_row_count (place->row, place->record);

  if (n > 0 && place->row->type == SL_ROW_THINGS)
    sl_system_remove (system, *(SlId *) sl_row_item (place->row, place->record, n - 1));
  else if (n > 0 && place->row->type == SL_ROW_ITEMS)
    g_array_remove_index (*(GArray **) place->field, n - 1);
  else if (n > 0)
    g_ptr_array_remove_index (*(GPtrArray **) place->field, n - 1);
  return n > 0;
}

static gboolean
change_reference (SlSystem *system, const SlSchemaPlace *place, int attempt)
{
  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    if (sl_system_kind_of (system, id) == place->row->target && id != *(SlId *) place->field &&
        attempt-- == 0)
      {
        *(SlId *) place->field = id;

        /* An instance of another graph loses its jobs. */
        if (place->schema == &sl_instance_schema)
          sl_system_remove_many (system, NULL, 0);
        return TRUE;
      }
  return FALSE;
}

static gboolean
change (SlSystem *system, const SlSchemaPlace *place, int attempt)
{
  const SlSchemaRow *row = place->row;
  int n = 0;

  if (row->type == SL_ROW_REFERENCE)
    return change_reference (system, place, attempt);
  if (row->type == SL_ROW_CHOICE)
    {
      while (row->choices[n].word)
        n++;
      g_assert (n > 0);
      *(int *) place->field = (*(int *) place->field + 1 + attempt) % n;
      return attempt < n - 1;
    }
  if (attempt > 0)
    return FALSE;
  if (sl_row_is_list (row))
    return change_list (system, place);
  if (row->type == SL_ROW_TEXT)
    {
      g_free (*(char **) place->field);
      *(char **) place->field = g_strdup ("Changed");
    }
  else if (row->type == SL_ROW_NUMBER)
    *(double *) place->field += 1.5;
  else if (row->type == SL_ROW_POSITION)
    *(SlPosition *) place->field = (SlPosition){ TRUE, 12345, 678 };
  else
    sl_row_set_integer (row, place->record, sl_row_get_integer (row, place->record) * 2 + 7);
  return TRUE;
}

static char *
save_and_reopen (const SlSystem *system)
{
  g_autofree char *xml = sl_xml_write (system);
  g_autoptr (SlSystem) reopened = sl_xml_read (xml, strlen (xml), "changed.xml", NULL);

  return reopened ? sl_xml_write (reopened) : NULL;
}

static gboolean
affects_results (const SlSchemaRow *row)
{
  return (row->flags & (SL_ROW_TIMING | SL_ROW_JUDGING)) != 0;
}

/* Some changes make a system invalid, or fall on a field that is unused there, such as the payload of a task
 * on a processor. The first that does neither is taken. A row whose every change is lost has none. */
static SlHistory *
find_change (const SlSystem *original, const SlSchemaRow *row, guint *occurrence)
{
  g_autoptr (SlSnapshot) before = sl_snapshot_new (original, 0, NULL);
  g_autofree char *saved = sl_xml_write (original);

  for (*occurrence = 0; find_place (original, row, *occurrence).record; ++*occurrence)
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++)
      {
        g_autoptr (SlHistory) history = sl_history_new (sl_system_copy (original));
        SlSystem *system = sl_history_begin (history);
        SlSchemaPlace place = find_place (system, row, *occurrence);
        g_autoptr (SlSnapshot) after = NULL;
        g_autofree char *xml = NULL, *reopened = NULL;

        if (!change (system, &place, attempt))
          break;
        if (!sl_history_commit (history, "Change", NULL))
          continue;
        xml = sl_xml_write (system);
        reopened = save_and_reopen (system);
        if (g_strcmp0 (xml, reopened) != 0 || g_str_equal (xml, saved))
          continue;
        after = sl_snapshot_new (system, 0, NULL);
        if (!affects_results (row) || (after && !sl_snapshot_same_timing (before, after)))
          return g_steal_pointer (&history);
      }
  g_error ("no change of “%s” is undone, saved and analysed", row->key);
}

static gboolean
is_in_figure (const SlSchemaPlace *place)
{
  return sl_system_get_figure (place->system, place->owner) != NULL;
}

/* A fragment leaves out figures and the system's own texts, and a pasted thing has no origin. */
static void
check_paste (const SlSystem *system, const SlSchemaRow *row, guint occurrence)
{
  SlSchemaPlace place = find_place (system, row, occurrence), twin;
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autoptr (SlSystem) fragment = NULL, pasted = sl_system_new (system->unit);
  g_autoptr (GArray) added = NULL;
  g_autofree char *value = NULL, *copy = NULL;

  if (!place.record || place.schema == &sl_system_schema || is_in_figure (&place))
    return;
  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    g_array_append_val (ids, id);
  fragment = sl_edit_extract (system, (SlId *) ids->data, ids->len);
  added = sl_edit_paste (pasted, fragment, 0, NULL);
  twin = find_place (pasted, row, occurrence);
  g_assert_nonnull (twin.record);
  value = g_str_equal (row->key, "origin") ? NULL : sl_row_describe (row, system, place.record);
  copy = sl_row_describe (row, pasted, twin.record);
  g_assert_cmpstr (copy, ==, value);
}

static void
check_unit (const SlSystem *system, const SlSchemaRow *row, guint occurrence)
{
  g_autoptr (SlSystem) finer = sl_system_copy (system);
  const SlTime *before = find_place (system, row, occurrence).field;

  g_assert_true (sl_edit_set_unit (finer, SL_UNIT_NS, NULL));
  g_assert_cmpint (*(SlTime *) find_place (finer, row, occurrence).field, ==, *before * 1000);
}

static void
check_reuse (const SlResult *previous, const SlSnapshot *snapshot)
{
  g_autoptr (SlResult) fresh = sl_analyze (snapshot, NULL, NULL, NULL);
  g_autoptr (SlResult) cached =
      sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .previous = previous }, NULL);

  for (int t = 0; t < snapshot->n_tasks; t++)
    g_assert_cmpmem (&cached->tasks[t], sizeof (SlTaskResult), &fresh->tasks[t], sizeof (SlTaskResult));
  for (int g = 0; g < snapshot->n_graphs; g++)
    g_assert_cmpint (cached->graphs[g].verdict, ==, fresh->graphs[g].verdict);
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      g_assert_cmpint (cached->chains[c].latencies[l].bound, ==, fresh->chains[c].latencies[l].bound);
}

static void
check_row (const SlSystem *original, const SlResult *previous, const SlSchemaRow *row)
{
  guint occurrence;
  g_autoptr (SlHistory) history = find_change (original, row, &occurrence);
  g_autoptr (SlSystem) changed = sl_system_copy (sl_history_get_system (history));
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (changed, 0, NULL);
  g_autoptr (GPtrArray) differences = sl_baseline_list_changes (original, changed);
  SlSchemaPlace place = find_place (original, row, occurrence);

  g_test_message ("%s %s", place.schema->label ? place.schema->label : "item", row->key);
  g_assert_true (sl_history_undo (history));
  g_assert_true (sl_system_equal (sl_history_get_system (history), original));
  g_assert_true (sl_history_redo (history));
  g_assert_true (sl_system_equal (sl_history_get_system (history), changed));
  check_paste (changed, row, occurrence);
  if (sl_row_is_time (row))
    check_unit (changed, row, occurrence);
  if (affects_results (row))
    g_assert_cmpuint (differences->len, >, 0);
  else if (snapshot && !sl_row_is_list (row) && !(row->flags & SL_ROW_SNAPPED))
    g_assert_true (sl_snapshot_same_timing (snapshot, previous->snapshot));
  if (snapshot)
    {
      g_assert_cmphex (sl_snapshot_features (snapshot), ==, sl_system_features (changed));
      check_reuse (previous, snapshot);
    }
}

static void
test_every_row (void)
{
  g_autoptr (SlSystem) system = sl_test_load (FIXTURE);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autoptr (GPtrArray) rows = g_ptr_array_new ();

  g_assert_cmphex (sl_system_features (system), ==, (1U << SL_N_FEATURES) - 1);
  list_rows (&sl_system_schema, rows);
  g_assert_cmpuint (rows->len, >, 100);
  for (guint i = 0; i < rows->len; i++)
    check_row (system, result, rows->pdata[i]);
}

static GArray *
key_of (const SlSystem *system)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  GArray *key = g_array_new (FALSE, FALSE, sizeof (gint64));

  for (int g = 0; g < snapshot->n_graphs; g++)
    sl_snapshot_append_key (snapshot, g, key);
  return key;
}

/* A bound need not move when a field does, so the cache's key is checked too. Chains are not cached. */
static void
test_keys (void)
{
  g_autoptr (SlSystem) system = sl_test_load (FIXTURE);
  g_autoptr (GArray) before = key_of (system);
  g_autoptr (GPtrArray) rows = g_ptr_array_new ();

  list_rows (&sl_graph_schema, rows);
  list_rows (&sl_pe_schema, rows);
  list_rows (&sl_resource_schema, rows);
  for (guint i = 0; i < rows->len; i++)
    if (((const SlSchemaRow *) rows->pdata[i])->flags & SL_ROW_TIMING)
      {
        guint occurrence;
        g_autoptr (SlHistory) history = find_change (system, rows->pdata[i], &occurrence);
        g_autoptr (GArray) after = key_of (sl_history_get_system (history));

        g_assert_true (before->len != after->len ||
                       memcmp (before->data, after->data, before->len * sizeof (gint64)) != 0);
      }
}

#if __has_builtin(__builtin_clear_padding)
static gsize
size_of (const SlSchemaRow *row)
{
  if (row->type == SL_ROW_POSITION)
    return sizeof (SlPosition);
  if (row->type == SL_ROW_TEXT || sl_row_is_list (row))
    return sizeof (gpointer);
  return row->type == SL_ROW_CHOICE || row->type == SL_ROW_INT || row->type == SL_ROW_REFERENCE ? 4 : 8;
}

/* In @bytes, all but the padding is set. */
static void
check_covered (const char *name, const SlSchema *schema, guint8 *bytes, gsize size)
{
  g_assert_cmpuint (schema->size, ==, size);
  memset (bytes, 0, schema->kind == SL_KIND_NONE ? 0 : sizeof (SlId));
  SL_FOR_ROWS (row, schema)
    memset (bytes + row->offset, 0, size_of (row));
  if (schema == &sl_system_schema)
    memset (bytes + offsetof (SlSystem, index), 0, sizeof (gpointer));
  for (gsize i = 0; i < size; i++)
    if (bytes[i])
      g_error ("the field at byte %zu of %s has no row in sl-schema.c", i, name);
}

#define CHECK_COVERED(Type, schema)                                                                          \
  do                                                                                                         \
    {                                                                                                        \
      Type record;                                                                                           \
      memset (&record, 0xff, sizeof record);                                                                 \
      __builtin_clear_padding (&record);                                                                     \
      check_covered (#Type, schema, (guint8 *) &record, sizeof record);                                      \
    }                                                                                                        \
  while (0)
#define ITEMS_OF(schema, key) sl_schema_find (schema, key)->items

static void
test_every_field_has_a_row (void)
{
  CHECK_COVERED (SlSystem, &sl_system_schema);
  CHECK_COVERED (SlClock, &sl_clock_schema);
  CHECK_COVERED (SlResource, &sl_resource_schema);
  CHECK_COVERED (SlPe, &sl_pe_schema);
  CHECK_COVERED (SlSlot, &sl_slot_schema);
  CHECK_COVERED (SlGraph, &sl_graph_schema);
  CHECK_COVERED (SlTask, &sl_task_schema);
  CHECK_COVERED (SlSection, &sl_section_schema);
  CHECK_COVERED (SlEdge, &sl_edge_schema);
  CHECK_COVERED (SlChain, &sl_chain_schema);
  CHECK_COVERED (SlNote, &sl_note_schema);
  CHECK_COVERED (SlFigure, &sl_figure_schema);
  CHECK_COVERED (SlFigureInstance, &sl_instance_schema);
  CHECK_COVERED (SlFigureZero, ITEMS_OF (&sl_figure_schema, "zero"));
  CHECK_COVERED (SlFigureJob, ITEMS_OF (&sl_instance_schema, "job"));
  CHECK_COVERED (SlFigureSection, ITEMS_OF (&sl_instance_schema, "section"));
  CHECK_COVERED (SlFigureDelay, ITEMS_OF (&sl_instance_schema, "delay"));
  CHECK_COVERED (SlComment, ITEMS_OF (&sl_system_schema, "comment"));
}
#else
static void
test_every_field_has_a_row (void)
{
  g_test_skip ("this compiler cannot tell a field from padding");
}
#endif

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/schema/every-field-has-a-row", test_every_field_has_a_row);
  g_test_add_func ("/schema/every-row", test_every_row);
  g_test_add_func ("/schema/keys", test_keys);
  return g_test_run ();
}
