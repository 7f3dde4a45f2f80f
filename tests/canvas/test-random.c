/* Seeded gestures and commands in any order, taken as the controllers take them. Whatever they draw
 * must save and reopen, no period may change unasked, and undoing all of it must give the first bytes. */
#include "sl-rig.h"

#include <string.h>

#include "formats/sl-xml.h"

#define N_STEPS 400
#define MAX_THINGS 120

static const char *const commands[] = {
  "add-task",
  "add-graph",
  "add-processor",
  "add-bus",
  "add-note",
  "add-successor",
  "add-resource",
  "add-clock",
  "add-core",
  "add-partition",
  "group",
  "timetable",
  "sections",
  "clock",
  "chain",
  "interrupt",
  "cooperative",
  "connect",
  "split-edge",
  "insert-message",
  "rename",
  "delete",
  "duplicate",
  "select-all",
  "layout",
  "layout-graph",
  "align::left",
  "align::middle",
  "distribute::vertical",
  "move-to-graph(uint32 0)",
  "zoom-selection",
  "zoom-reset",
};

/* Somewhere that means something: a thing, one of its handles, or the paper near it. */
static SlPoint
pick_point (Rig *rig, GRand *dice)
{
  g_autoptr (GPtrArray) regions = NULL;
  const SlRegion *region;
  SlPoint handles[SL_MAX_HANDLES], point;
  int n_handles, choice = g_rand_int_range (dice, 0, 4);

  sl_canvas_refresh (rig->canvas);
  regions = sl_scene_list_regions (rig->canvas->scene, NULL,
                                   SL_ROLES_OF_THINGS | SL_ROLE_BIT (SL_ROLE_NAME) |
                                       SL_ROLE_BIT (SL_ROLE_SLOT) | SL_ROLE_BIT (SL_ROLE_DATA_EDGE));
  if (regions->len == 0)
    return (SlPoint){ 100, 100 };

  region = regions->pdata[g_rand_int_range (dice, 0, (int) regions->len)];
  n_handles = sl_canvas_get_handles (rig->canvas, region->id, handles);
  point = sl_region_middle (region);
  if (choice == 0 && n_handles > 0)
    point = handles[g_rand_int_range (dice, 0, n_handles)];
  else if (choice == 1)
    point = rig_offset (point, g_rand_double_range (dice, -300, 300), g_rand_double_range (dice, -300, 300));
  return sl_canvas_to_screen (rig->canvas, point);
}

static void
use_pointer (Rig *rig, GRand *dice)
{
  GdkModifierType modifiers = g_rand_int_range (dice, 0, 3) == 0 ? GDK_SHIFT_MASK : 0;
  int n_moves = g_rand_int_range (dice, 0, 3), ending = g_rand_int_range (dice, 0, 12);

  sl_canvas_press (rig->canvas, pick_point (rig, dice), g_rand_int_range (dice, 0, 4) == 0 ? 2 : 1, modifiers,
                   FALSE);
  for (int i = 0; i < n_moves; i++)
    sl_canvas_drag (rig->canvas, pick_point (rig, dice), modifiers);

  if (ending == 0)
    {
      rig_mark (rig);
      sl_canvas_cancel_drag (rig->canvas);
      sl_canvas_release (rig->canvas);
      rig_assert_unchanged (rig);
    }
  else if (ending == 1)
    sl_document_undo (rig->document);
  sl_canvas_release (rig->canvas);
}

static void
run_command (Rig *rig, const char *command)
{
  g_autofree char *name = NULL;
  g_autoptr (GVariant) parameter = NULL;

  g_assert_true (g_action_parse_detailed_name (command, &name, &parameter, NULL));
  g_action_group_activate_action (sl_canvas_get_actions (rig->canvas), name, parameter);
  rig_await (!rig->canvas->layout);
}

static void
choose_offer (Rig *rig, GRand *dice)
{
  g_autoptr (GPtrArray) offers = g_ptr_array_ref (rig->canvas->offers);

  sl_canvas_withdraw_offers (rig->canvas);
  sl_canvas_take (rig->canvas, offers->pdata[g_rand_int_range (dice, 0, (int) offers->len)]);
}

/* The period of each task, by its id. */
static GArray *
list_periods (const SlSystem *system)
{
  GArray *periods = g_array_new (FALSE, TRUE, sizeof (SlTime));

  g_array_set_size (periods, sl_system_id_limit (system));
  for (SlId id = 1; id < periods->len; id++)
    if (sl_system_get_task (system, id))
      g_array_index (periods, SlTime, id) = sl_system_get_graph (system, sl_thing_graph (system, id))->period;
  return periods;
}

static void
assert_periods_kept (Rig *rig, const GArray *before)
{
  g_autoptr (GArray) after = list_periods (rig_system (rig));

  for (SlId id = 1; id < MIN (before->len, after->len); id++)
    if (g_array_index (before, SlTime, id) && g_array_index (after, SlTime, id))
      g_assert_cmpint (g_array_index (before, SlTime, id), ==, g_array_index (after, SlTime, id));
}

static void
take_step (Rig *rig, GRand *dice)
{
  g_autoptr (GPtrArray) things = sl_scene_list_regions (rig->canvas->scene, NULL, SL_ROLES_OF_THINGS);
  int choice = g_rand_int_range (dice, 0, 10);
  SlPoint direction = g_rand_boolean (dice) ? (SlPoint){ 1, 0 } : (SlPoint){ 0, -1 };

  if (things->len > MAX_THINGS)
    {
      sl_canvas_select_next (rig->canvas, 1);
      run_command (rig, "delete");
    }
  else if (choice < 5)
    use_pointer (rig, dice);
  else if (choice < 8)
    run_command (rig, commands[g_rand_int_range (dice, 0, G_N_ELEMENTS (commands))]);
  else if (choice == 8)
    sl_canvas_nudge (rig->canvas, direction, FALSE);
  else
    sl_canvas_select_toward (rig->canvas, direction, g_rand_boolean (dice));
}

static void
assert_reopens (Rig *rig)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *xml = sl_xml_write (rig_system (rig));
  g_autoptr (SlSystem) reopened = sl_xml_read (xml, strlen (xml), "drawn.xml", &error);

  g_assert_no_error (error);
  g_assert_nonnull (reopened);
  g_assert_false (sl_document_is_editing (rig->document));
}

static void
test_random (gconstpointer view)
{
  g_autoptr (Rig) rig = rig_new (rig_sample, *(const SlViewKind *) view);
  g_autoptr (GRand) dice = g_rand_new_with_seed (g_test_thorough () ? g_test_rand_int () : 1);
  char *first = g_strdup (rig->marked);
  int n_edits = 0;

  for (int i = 0; i < N_STEPS; i++)
    {
      g_autoptr (GArray) periods = list_periods (rig_system (rig));

      take_step (rig, dice);
      if (!sl_document_get_redo_label (rig->document))
        assert_periods_kept (rig, periods);
      if (rig->canvas->offers)
        choose_offer (rig, dice);
      assert_reopens (rig);
      if (i % 40 == 0)
        rig_settle (rig);
    }

  sl_canvas_settle (rig->canvas);
  for (; sl_document_get_undo_label (rig->document); n_edits++)
    sl_document_undo (rig->document);
  g_assert_cmpint (n_edits, >, N_STEPS / 10);
  g_free (rig->marked);
  rig->marked = first;
  rig_assert_unchanged (rig);
}

int
main (int argc, char **argv)
{
  static const SlViewKind views[] = { SL_VIEW_GRAPHS, SL_VIEW_PLATFORM };

  rig_init (&argc, &argv);
  g_test_add_data_func ("/random/graphs", &views[0], test_random);
  g_test_add_data_func ("/random/platform", &views[1], test_random);
  return g_test_run ();
}
