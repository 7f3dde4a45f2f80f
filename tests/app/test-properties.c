/* What the inspector and the table accept and refuse, with no display. */
#include "app/inspector/sl-property.h"
#include "app/sl-matching.h"
#include "app/table/sl-task-columns.h"
#include "formats/sl-xml.h"
#include "sl-app-test.h"

#define FORMAT_2 "tests/formats/format-2.xml"

typedef struct
{
  SlDocument *document;
} Fixture;

static void
set_up (Fixture *fixture, gconstpointer data)
{
  fixture->document = sl_test_document (data != NULL ? data : "tests/app/system.xml");
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  g_object_unref (fixture->document);
}

static SlId
id_of (Fixture *fixture, const char *name)
{
  return name != NULL ? sl_test_named (fixture->document, name) : 0;
}

static void
assert_shows (Fixture *fixture, const char *name, const char *key, const char *expected)
{
  SlId id = id_of (fixture, name);
  g_autofree char *text =
      sl_property_get_text (sl_property_find (key), sl_document_get_system (fixture->document), &id, 1);

  g_assert_cmpstr (text, ==, expected);
}

static void
assert_accepts (Fixture *fixture, const char *name, const char *key, const char *text, gboolean with_remedy)
{
  SlId id = id_of (fixture, name);
  g_auto (SlRefusal) refusal = { 0 };
  gboolean accepted =
      sl_property_edit (sl_property_find (key), fixture->document, &id, 1, text, with_remedy, &refusal);

  g_assert_cmpstr (refusal.message, ==, NULL);
  g_assert_true (accepted);
}

static void
assert_refuses (Fixture *fixture, const char *name, const char *key, const char *text, const char *remedy)
{
  g_autoptr (SlSystem) before = sl_system_copy (sl_document_get_system (fixture->document));
  SlId id = id_of (fixture, name);
  g_auto (SlRefusal) refusal = { 0 };

  g_assert_false (
      sl_property_edit (sl_property_find (key), fixture->document, &id, 1, text, FALSE, &refusal));
  g_assert_nonnull (refusal.message);
  g_assert_cmpstr (refusal.remedy, ==, remedy);
  g_assert_true (sl_system_equal (before, sl_document_get_system (fixture->document)));
}

static void
test_times (Fixture *f, gconstpointer data)
{
  static const char *const forms[] = { "2.5 ms", "2,5ms", "2500us", "2500 µs", " 2500 " };
  static const char *const wrong[] = { "", "fast", "-1", "2.5 kg", "99999999999999999999", "0.1 ns" };

  for (guint i = 0; i < G_N_ELEMENTS (forms); i++)
    {
      assert_accepts (f, "Read", "task-wcet", forms[i], FALSE);
      assert_shows (f, "Read", "task-wcet", "2.5 ms");
      sl_document_undo (f->document);
    }
  for (guint i = 0; i < G_N_ELEMENTS (wrong); i++)
    assert_refuses (f, "Read", "task-wcet", wrong[i], NULL);
  assert_refuses (f, "Brake", "graph-period", "0", NULL);

  assert_accepts (f, "Brake", "graph-deadline", "", FALSE);
  g_assert_cmpint (sl_graph_deadline (sl_document_get_system (f->document)->graphs->pdata[0]), ==, 10000);
}

static void
test_shorthand (Fixture *f, gconstpointer data)
{
  assert_accepts (f, "Read", "task-wcet", "220+100", FALSE);
  assert_shows (f, "Read", "task-wcet", "320 µs");
  assert_accepts (f, "Apply", "task-wcet", "1.5", FALSE);
  assert_shows (f, "Apply", "task-wcet", "1.5 ms");
  assert_accepts (f, "Health", "graph-deadline", "15", FALSE); /* it stood for the period of 20 ms */
  assert_shows (f, "Health", "graph-deadline", "15 ms");

  /* A frequency is rounded to the side that proves less. */
  assert_accepts (f, "Health", "graph-period", "30 Hz", FALSE);
  assert_shows (f, "Health", "graph-period", "33.333 ms");
  assert_accepts (f, "Health", "graph-activation", "Sporadic", FALSE);
  assert_accepts (f, "Health", "graph-max-gap", "15 Hz", FALSE);
  assert_shows (f, "Health", "graph-max-gap", "66.667 ms");

  assert_refuses (f, "Brake", "graph-period", "1.0005", "Change the Unit to Nanoseconds");
  assert_accepts (f, "Brake", "graph-period", "1.0005", TRUE);
  assert_shows (f, "Brake", "graph-period", "1.0005 ms");
}

static void
test_remedies (Fixture *f, gconstpointer data)
{
  assert_refuses (f, "Read", "task-wcet", "100", "Lower the BCET Too");
  assert_accepts (f, "Read", "task-wcet", "100", TRUE);
  assert_shows (f, "Read", "task-bcet", "100 µs");
  assert_refuses (f, "Read", "task-bcet", "150", "Raise the WCET Too");
  assert_accepts (f, "Read", "task-bcet", "150", TRUE);
  assert_shows (f, "Read", "task-wcet", "150 µs");

  /* A bare number keeps the meaning that it had when it was typed. */
  assert_refuses (f, "Read", "task-wcet", "200.5", "Change the Unit to Nanoseconds");
  assert_accepts (f, "Read", "task-wcet", "200.5", TRUE);
  assert_shows (f, "Read", "task-wcet", "200.5 µs");
  assert_shows (f, "Brake", "graph-period", "10 ms");
  assert_refuses (f, NULL, "system-unit", "Microseconds", NULL);

  sl_document_undo (f->document);
  assert_shows (f, NULL, "system-unit", "Microseconds");
  assert_shows (f, "Read", "task-wcet", "150 µs");
}

static void
test_together (Fixture *f, gconstpointer data)
{
  SlId ids[] = { id_of (f, "Read"), id_of (f, "Demand"), id_of (f, "Apply") };
  const SlProperty *wcet = sl_property_find ("task-wcet");
  g_auto (SlRefusal) refusal = { 0 };

  g_assert_null (sl_property_get_text (wcet, sl_document_get_system (f->document), ids, 3));

  /* The last task refuses this, so none takes it. */
  g_assert_false (sl_property_edit (wcet, f->document, ids, 3, "400", FALSE, &refusal));
  assert_shows (f, "Read", "task-wcet", "500 µs");
  sl_refusal_clear (&refusal);

  g_assert_true (sl_property_edit (wcet, f->document, ids, 3, "900.5", TRUE, &refusal));
  assert_shows (f, "Read", "task-wcet", "900.5 µs");
  assert_shows (f, "Apply", "task-wcet", "900.5 µs");
  sl_document_undo (f->document);
  g_assert_false (sl_document_is_modified (f->document));

  /* That would halve their load, so it is not done unasked. */
  g_assert_false (
      sl_property_edit (sl_property_find ("task-graph"), f->document, ids, 2, "Health", FALSE, &refusal));
  g_assert_nonnull (strstr (refusal.message, "every 20 ms, and not every 10 ms."));
  assert_shows (f, "Demand", "task-graph", "Brake");
  sl_refusal_clear (&refusal);
  g_assert_true (
      sl_property_edit (sl_property_find ("task-graph"), f->document, ids, 2, "Health", TRUE, &refusal));
  assert_shows (f, "Demand", "task-deadline", "5 ms");
  assert_shows (f, "Demand", "task-graph", "Health");
  assert_shows (f, "Demand", "task-after", "Read");
  assert_shows (f, "Apply", "task-after", "");
}

static void
test_can (Fixture *f, gconstpointer data)
{
  SlId demand = id_of (f, "Demand");

  assert_refuses (f, "Demand", "task-payload", "8", "Use 500 kbit/s");
  assert_accepts (f, "Demand", "task-payload", "8", TRUE);
  assert_shows (f, "Demand", "task-bcet", "222 µs");
  assert_shows (f, "Demand", "task-wcet", "270 µs");
  g_assert_cmpint (sl_property_get_access (sl_property_find ("task-wcet"),
                                           sl_document_get_system (f->document), &demand, 1),
                   ==, SL_ACCESS_READ);

  assert_accepts (f, "CAN", "pe-bitrate", "0,25 Mbps", FALSE);
  assert_shows (f, "CAN", "pe-bitrate", "250 kbit/s");
  assert_shows (f, "Demand", "task-wcet", "540 µs");
  assert_refuses (f, "CAN", "pe-bitrate", "500,000", NULL);
  assert_refuses (f, "CAN", "pe-bitrate", "quick", NULL);

  assert_refuses (f, "Demand", "task-payload", "12", NULL);
  assert_accepts (f, "CAN", "pe-data-bitrate", "2M", FALSE);
  assert_refuses (f, "Demand", "task-payload", "12", "Make It an FD Frame");
  assert_accepts (f, "Demand", "task-payload", "12", TRUE);
  assert_shows (f, "Demand", "task-frame", "CAN FD");
  assert_refuses (f, "Demand", "task-frame", "Standard", NULL);

  assert_accepts (f, "Demand", "task-id", "288", FALSE);
  assert_shows (f, "Demand", "task-id", "0x120");
  assert_shows (f, "Demand", "task-priority", "");
  assert_refuses (f, "Demand", "task-id", "0x20000000", NULL);
  assert_refuses (f, "Demand", "task-id", "0x800", "Make the Frame Extended");
  assert_accepts (f, "Demand", "task-id", "0x800", TRUE);
  assert_shows (f, "Demand", "task-frame", "CAN FD, extended");
  assert_refuses (f, "Demand", "task-frame", "CAN FD", NULL);
  assert_accepts (f, "Demand", "task-receiver", "ABS, ESP,ABS", FALSE);
  assert_shows (f, "Demand", "task-receiver", "ABS, ESP");

  assert_accepts (f, "Pedal ECU", "pe-kind", "Bus", FALSE);
  assert_shows (f, "Pedal ECU", "pe-scheduling", "Non-preemptive");
}

static void
test_references (Fixture *f, gconstpointer data)
{
  assert_refuses (f, "Read", "task-name", "Apply", NULL);
  assert_refuses (f, "Brake", "graph-name", "Health", NULL);
  assert_refuses (f, "CAN", "pe-name", " ", NULL);
  assert_refuses (f, "Read", "task-after", "Apply", NULL);  /* a cycle */
  assert_refuses (f, "Apply", "task-after", "Check", NULL); /* another graph's */

  assert_accepts (f, "Read", "task-name", "a, \"b\"", FALSE);
  assert_accepts (f, "Apply", "task-after", "Demand,\"a, \"\"b\"\"\" , Demand", FALSE);
  assert_shows (f, "Apply", "task-after", "Demand, \"a, \"\"b\"\"\"");

  assert_accepts (f, "CAN", "pe-links", "Wheel ECU", FALSE);
  assert_shows (f, "Pedal ECU", "pe-links", "");
  assert_shows (f, "Wheel ECU", "pe-links", "CAN");
}

static void
edit_items (Fixture *f, const char *name, const char *key, SlItemEdit edit, guint item)
{
  sl_property_edit_items (sl_property_find (key), f->document, id_of (f, name), edit, item);
}

static void
assert_is_complete (Fixture *f)
{
  g_autoptr (GPtrArray) problems = sl_system_check_complete (sl_document_get_system (f->document));

  g_assert_cmpstr (problems->len > 0 ? ((SlProblem *) problems->pdata[0])->message : NULL, ==, NULL);
}

/* Each edit brings along what it needs, so the system can be analysed after every one. */
static void
test_edits_are_completed (Fixture *f, gconstpointer data)
{
  g_signal_connect_swapped (f->document, "changed", G_CALLBACK (assert_is_complete), f);

  assert_accepts (f, "Apply", "task-preemption", "Cooperative", FALSE);
  assert_shows (f, "Apply", "task-segment", "1.2 ms");
  assert_accepts (f, "Apply", "task-preemption", "Full", FALSE);
  assert_accepts (f, "Apply", "task-interrupt", "Yes", FALSE);
  assert_shows (f, "Apply", "task-priority", "6");
  edit_items (f, "Apply", "task-section", SL_ITEM_APPEND, 0);
  edit_items (f, "Check", "task-section", SL_ITEM_APPEND, 0);
  assert_shows (f, "Check", "task-section", "Resource 1, Length 100 µs");

  assert_accepts (f, "Pedal ECU", "pe-cycle", "4 ms", FALSE);
  assert_shows (f, "Pedal ECU", "pe-slot", "Start 0 µs, Length 2 ms");
  assert_accepts (f, "Pedal ECU", "pe-core", " A ", FALSE);
  edit_items (f, "Wheel ECU", "pe-slot", SL_ITEM_APPEND, 0);
  edit_items (f, "Wheel ECU", "pe-slot", SL_ITEM_REMOVE, 0);
  assert_shows (f, "Wheel ECU", "pe-cycle", "");
  assert_refuses (f, "Pedal ECU", "pe-cycle", "", "Remove the Slots Too");
  assert_refuses (f, "Pedal ECU", "pe-clock", "None", NULL);

  /* A shared clock claims known phases, so that is asked first. */
  assert_accepts (f, "Health", "graph-offset", "1 ms", FALSE);
  assert_shows (f, "Health", "graph-clock", "Clock 3");
  assert_refuses (f, "Brake", "graph-offset", "2 ms", "Count It from “Clock 1”");
  assert_accepts (f, "Brake", "graph-offset", "2 ms", TRUE);
  assert_refuses (f, "Brake", "graph-clock", "None", "Remove the Offset Too");
  assert_refuses (f, "Brake", "graph-activation", "Sporadic", "Remove Its Clock and Offset");
  assert_accepts (f, "Brake", "graph-activation", "Sporadic", TRUE);
}

static void
test_partitions (Fixture *f, gconstpointer data)
{
  assert_accepts (f, "Pedal ECU", "pe-cycle", "4 ms", FALSE);
  assert_accepts (f, "Pedal ECU", "pe-core", "A", FALSE);
  assert_accepts (f, "Wheel ECU", "pe-core", "A", FALSE);
  edit_items (f, "Wheel ECU", "pe-slot", SL_ITEM_APPEND, 0);
  assert_shows (f, "Wheel ECU", "pe-slot", "Start 2 ms, Length 1 ms");
  assert_accepts (f, "Wheel ECU", "pe-cycle", "5", FALSE);
  assert_accepts (f, "Wheel ECU", "pe-clock", "New Clock", FALSE);
  assert_shows (f, "Pedal ECU", "pe-cycle", "5 ms");
  assert_shows (f, "Pedal ECU", "pe-clock", "Clock 2");
  assert_is_complete (f);
}

static void
test_single_task (Fixture *f, gconstpointer data)
{
  SlId check = id_of (f, "Check");
  g_auto (SlRefusal) refusal = { 0 };

  assert_accepts (f, "Check", "task-name", "Health", FALSE);
  g_assert_true (
      sl_property_edit (sl_property_find ("task-name"), f->document, &check, 1, "Watch", FALSE, &refusal));
  g_assert_nonnull (sl_system_find_graph (sl_document_get_system (f->document), "Watch"));
}

static char *
pick_text (const SlProperty *property, const SlSystem *system, SlId id, GRand *dice)
{
  static const char *const texts[] = {
    "",
    "0",
    "1",
    "8",
    "64",
    "-3",
    "2.5 ms",
    "0.5",
    "500k",
    "0x7ff",
    "30 Hz",
    "Core 1",
    "CAN",
    "Read, Apply",
    "<b>&\"",
    "two\nlines\r",
    "bell\a",
    "한글 😀",
    " pad ",
    "999999999 Mbit/s",
    "9223372036854775806",
    "9223372036854775807",
  };
  g_auto (GStrv) choices =
      property->type->list != NULL ? sl_property_list_choices (property, system, id) : NULL;

  if (choices != NULL && choices[0] != NULL)
    return g_strdup (choices[g_rand_int_range (dice, 0, (int) g_strv_length (choices))]);
  return g_strdup (texts[g_rand_int_range (dice, 0, G_N_ELEMENTS (texts))]);
}

static void
assert_reopens (const SlSystem *system)
{
  g_autofree char *xml = sl_xml_write (system);
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) reopened = sl_xml_read (xml, strlen (xml), "saved", &error);
  g_autofree char *again = NULL;

  g_assert_no_error (error);
  again = sl_xml_write (reopened);
  g_assert_cmpstr (again, ==, xml);
}

/* One random edit of a random thing that has the property, or of one of its items. Returns whether the system
 * changed. */
static gboolean
try_property (SlDocument *document, const SlProperty *property, GRand *dice)
{
  const SlSystem *system = sl_document_get_system (document);
  SlId id = g_rand_int_range (dice, 0, (int) sl_system_id_limit (system));
  guint64 state = sl_document_get_state (document);
  SlProperty edited = *property;
  g_auto (SlRefusal) refusal = { 0 };
  g_autofree char *text = NULL;

  edited.item = g_rand_int_range (dice, 0, 2);
  if (sl_property_get_access (&edited, system, &id, 1) != SL_ACCESS_WRITE)
    return FALSE;
  text = pick_text (&edited, system, id, dice);
  if (property->type->editor == SL_EDITOR_LIST)
    sl_property_edit_items (property, document, id, g_rand_int_range (dice, 0, SL_ITEM_RAISE + 1),
                            edited.item);
  else
    sl_property_edit (&edited, document, &id, 1, text, g_rand_boolean (dice), &refusal);
  return sl_document_get_state (document) != state;
}

/* Whatever any field accepts can be saved and opened again, and undone. */
static void
test_anything_reopens (Fixture *f, gconstpointer data)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  g_autoptr (SlSystem) original = sl_system_copy (sl_document_get_system (f->document));
  guint n_properties;
  const SlProperty *properties = sl_property_list (&n_properties);

  sl_system_add_note (sl_document_begin (f->document), "A note");
  sl_document_commit (f->document, "Add Note", NULL);
  for (guint n_changes = 0; n_changes < 1000;)
    {
      const SlProperty *property = &properties[g_rand_int_range (dice, 0, (int) n_properties)];

      if (property->n_columns > 0 && g_rand_boolean (dice))
        property = &property->columns[g_rand_int_range (dice, 0, (int) property->n_columns)];
      if (!try_property (f->document, property, dice))
        continue;
      n_changes++;
      assert_reopens (sl_document_get_system (f->document));
    }

  while (sl_document_get_undo_label (f->document) != NULL)
    sl_document_undo (f->document);
  g_assert_true (sl_system_equal (original, sl_document_get_system (f->document)));
}

static void
assert_can_change (SlDocument *document, const SlProperty *property, GRand *dice)
{
  g_autoptr (SlSystem) original = sl_system_copy (sl_document_get_system (document));

  for (int tries = 0; !try_property (document, property, dice); tries++)
    if (tries > 20000)
      g_error ("Nothing changes %s", property->key);
  sl_document_undo (document);
  g_assert_true (sl_system_equal (original, sl_document_get_system (document)));
}

static void
assert_rows_are_editable (SlDocument *document, const char *element, const SlSchema *schema, GRand *dice)
{
  SL_FOR_ROWS (row, schema)
    {
      g_autofree char *key = g_strconcat (element, "-", row->key, NULL);
      const SlProperty *property = row->label != NULL ? sl_property_find (key) : NULL;

      if (row->type == SL_ROW_THINGS)
        assert_rows_are_editable (document, row->key, row->items, dice);
      else if (property == NULL && !g_str_equal (key, "task-graph"))
        g_assert_cmphex (row->flags & (SL_ROW_TIMING | SL_ROW_JUDGING), ==, 0);
      if (property == NULL)
        continue;
      g_assert_true (property->row == row);
      assert_can_change (document, property, dice);
      for (guint c = 0; c < property->n_columns; c++)
        assert_can_change (document, &property->columns[c], dice);
    }
}

/* A new row of the schema is edited like any other, and one that counts cannot stay out of sight. */
static void
test_every_row (Fixture *f, gconstpointer data)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  SlSystem *system = sl_document_begin (f->document);
  guint n_properties;
  const SlProperty *properties = sl_property_list (&n_properties);
  guint n_columns;
  const SlTaskColumn *columns = sl_task_column_list (&n_columns);

  g_ptr_array_add (system->omissions, g_strdup ("A lock"));
  sl_system_add_note (system, "A note");
  sl_document_commit (f->document, "Add", NULL);
  assert_rows_are_editable (f->document, "system", &sl_system_schema, dice);

  for (guint p = 0; p < n_properties; p++)
    {
      gboolean wanted =
          properties[p].kind == SL_KIND_TASK ||
          (properties[p].kind == SL_KIND_GRAPH && !g_str_equal (properties[p].key, "graph-name"));
      guint n_found = 0;

      for (guint c = 0; c < n_columns; c++)
        n_found += columns[c].property == &properties[p];
      g_assert_cmpuint (n_found, ==, wanted);
    }
}

static void
test_matching (Fixture *f, gconstpointer data)
{
  static const struct
  {
    const char *query;
    SlMatch match;
  } cases[] = {
    { "demand", SL_MATCH_WHOLE }, { "man", SL_MATCH_PART },      { "0x1a0", SL_MATCH_WHOLE },
    { "0x01a0", SL_MATCH_WHOLE }, { "1a0", SL_MATCH_WHOLE },     { "416", SL_MATCH_WHOLE },
    { "0x1a", SL_MATCH_PART },    { "torque", SL_MATCH_DETAIL }, { "esp", SL_MATCH_DETAIL },
    { "0x416", SL_MATCH_NONE },   { "41", SL_MATCH_NONE },
  };

  assert_accepts (f, "Demand", "task-id", "0x1A0", FALSE);
  assert_accepts (f, "Demand", "task-description", "The Torque asked for", FALSE);
  assert_accepts (f, "Demand", "task-receiver", "ABS, ESP", FALSE);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpint (
        sl_match_thing (sl_document_get_system (f->document), id_of (f, "Demand"), cases[i].query), ==,
        cases[i].match);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/properties/anything-reopens", Fixture, NULL, set_up, test_anything_reopens, tear_down);
  g_test_add ("/properties/format-2-reopens", Fixture, FORMAT_2, set_up, test_anything_reopens, tear_down);
  g_test_add ("/properties/every-row", Fixture, FORMAT_2, set_up, test_every_row, tear_down);
  g_test_add ("/properties/shorthand", Fixture, NULL, set_up, test_shorthand, tear_down);
  g_test_add ("/properties/edits-are-completed", Fixture, NULL, set_up, test_edits_are_completed, tear_down);
  g_test_add ("/properties/partitions", Fixture, NULL, set_up, test_partitions, tear_down);
  g_test_add ("/properties/single-task", Fixture, NULL, set_up, test_single_task, tear_down);
  g_test_add ("/properties/matching", Fixture, NULL, set_up, test_matching, tear_down);
  g_test_add ("/properties/times", Fixture, NULL, set_up, test_times, tear_down);
  g_test_add ("/properties/remedies", Fixture, NULL, set_up, test_remedies, tear_down);
  g_test_add ("/properties/together", Fixture, NULL, set_up, test_together, tear_down);
  g_test_add ("/properties/can", Fixture, NULL, set_up, test_can, tear_down);
  g_test_add ("/properties/references", Fixture, NULL, set_up, test_references, tear_down);
  return g_test_run ();
}
