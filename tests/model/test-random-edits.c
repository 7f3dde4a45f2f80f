/* Thousands of seeded edits, undos and redos, each checked against the bytes that it should give. */
#include "formats/sl-xml.h"
#include "model/sl-edit.h"
#include "model/sl-history.h"
#include "model/sl-problem.h"
#include "sl-test.h"

#define SEEDS 5
#define STEPS 1000
#define CROWDED 120

static GRand *dice;

static int
roll (guint sides)
{
  return g_rand_int_range (dice, 0, (gint32) sides);
}

/* A thing of this kind, or of any for SL_KIND_NONE. 0 where there is none. */
static SlId
pick (const SlSystem *system, SlKind kind)
{
  SlId chosen = 0;
  guint seen = 0;

  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    if (sl_system_kind_of (system, id) != SL_KIND_NONE && (!kind || sl_system_kind_of (system, id) == kind) &&
        roll (++seen) == 0)
      chosen = id;
  return chosen;
}

static const char *
some_text (void)
{
  static const char *const texts[] = { "A",   "A 2",      "Task 1", " A",    "<&amp;>",
                                       "\"'", "a\n\tb\r", "한글",   "&#38;", "" };

  return texts[roll (G_N_ELEMENTS (texts))];
}

static SlPosition
some_position (void)
{
  return (SlPosition){ roll (4) > 0, g_rand_double_range (dice, -1000, 1000), roll (500) };
}

static void
add_something (SlSystem *system)
{
  SlId graph = pick (system, SL_KIND_GRAPH);
  int choice = roll (8);

  if (choice == 0)
    sl_edit_new_pe (system, roll (2))->position = some_position ();
  else if (choice == 1 || !graph)
    sl_edit_new_graph (system)->position = some_position ();
  else if (choice == 2)
    sl_system_add_note (system, some_text ())->on_platform = roll (2);
  else if (choice == 3)
    sl_edit_split_edge (system, pick (system, SL_KIND_EDGE));
  else
    sl_edit_new_task (system, graph, pick (system, SL_KIND_TASK));
}

static void
remove_something (SlSystem *system)
{
  const SlId ids[] = { pick (system, SL_KIND_NONE), pick (system, SL_KIND_NONE) };

  sl_system_remove_many (system, ids, 1 + roll (2));
}

static void
rename_something (SlSystem *system)
{
  sl_edit_rename (system, pick (system, SL_KIND_NONE), some_text (), NULL);
}

static void
connect_something (SlSystem *system)
{
  SlKind kind = roll (4) ? SL_KIND_TASK : SL_KIND_PE;
  SlId replaced = roll (3) ? 0 : pick (system, kind == SL_KIND_TASK ? SL_KIND_EDGE : SL_KIND_LINK);

  for (int tries = 0; tries < 5; tries++)
    if (sl_edit_connect (system, pick (system, kind), pick (system, kind), replaced, NULL))
      break;
}

static void
change_task (SlSystem *system)
{
  SlTask *task = sl_system_get_task (system, pick (system, SL_KIND_TASK));

  if (!task)
    return;
  task->bcet = roll (100);
  task->wcet = task->bcet + roll (100);
  task->deadline = roll (3) - 1;
  task->priority = roll (20) ? roll (6) : G_MAXINT64;
  task->pinned = roll (2);
  task->payload = roll (12) - 1;
  task->frame = (SlFrame) roll (4);
  task->position = some_position ();
  g_free (task->description);
  task->description = g_strdup (some_text ());
}

static void
change_timing (SlSystem *system)
{
  SlGraph *graph = sl_system_get_graph (system, pick (system, SL_KIND_GRAPH));
  SlPe *pe = sl_system_get_pe (system, pick (system, SL_KIND_PE));

  if (graph)
    {
      graph->period = 1 + roll (5000);
      graph->sporadic = roll (2);
    }
  if (pe)
    {
      pe->bitrate = 125000 * roll (3);
      pe->policy = roll (2) ? SL_POLICY_PREEMPTIVE : SL_POLICY_NON_PREEMPTIVE;
    }
  if (roll (4) == 0)
    sl_edit_set_unit (system, (SlUnit) roll (5), NULL);
}

static void
move_tasks (SlSystem *system)
{
  const SlId tasks[] = { pick (system, SL_KIND_TASK), pick (system, SL_KIND_TASK),
                         pick (system, SL_KIND_TASK) };
  SlId pe = pick (system, SL_KIND_PE);

  if (tasks[0] && pe && roll (2))
    sl_edit_place_task (system, tasks[0], pe, tasks[1]);
  else if (tasks[0])
    sl_edit_move_to_graph (system, tasks, 3, pick (system, SL_KIND_GRAPH));
}

static void
duplicate_something (SlSystem *system)
{
  const SlId ids[] = { pick (system, SL_KIND_NONE), pick (system, SL_KIND_NONE) };
  g_autoptr (SlSystem) fragment = sl_edit_extract (system, ids, 2);

  g_array_unref (sl_edit_paste (system, fragment, roll (2) ? pick (system, SL_KIND_GRAPH) : 0, NULL));
}

static void
fix_something (SlSystem *system)
{
  g_autoptr (GPtrArray) problems = sl_system_check (system);

  if (problems->len > 0)
    sl_problem_apply_fix (problems->pdata[roll (problems->len)], system);
}

/* The reader refuses duplicates, dangling names and cycles, and merges repeated edges, so a system
 * that comes back with the same bytes is valid. */
static char *
check_and_write (const SlSystem *system)
{
  char *xml = sl_xml_write (system);
  g_autoptr (SlSystem) reopened = sl_test_parse (xml);
  g_autofree char *again = sl_xml_write (reopened);
  guint listed =
      system->pes->len + system->links->len + system->graphs->len + system->notes->len + system->figures->len;

  g_assert_cmpstr (xml, ==, again);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      listed += graph->tasks->len + graph->edges->len;
      for (guint t = 0; t < graph->tasks->len; t++)
        {
          const SlTask *task = graph->tasks->pdata[t];

          g_assert_true (sl_system_get_task (system, task->id) == task && task->graph == graph->id);
          g_assert_true (!task->pe || sl_system_get_pe (system, task->pe));
        }
    }
  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    listed -= sl_system_kind_of (system, id) != SL_KIND_NONE;
  g_assert_cmpuint (listed, ==, 0);
  return xml;
}

static void
edit (SlSystem *system)
{
  static void (*const edits[]) (SlSystem *) = {
    add_something, add_something, remove_something, rename_something,    connect_something, connect_something,
    change_task,   change_timing, move_tasks,       duplicate_something, fix_something,
  };
  guint size = system->pes->len + system->notes->len;

  for (guint g = 0; g < system->graphs->len; g++)
    size += 1 + ((SlGraph *) system->graphs->pdata[g])->tasks->len;
  (size > CROWDED ? remove_something : edits[roll (G_N_ELEMENTS (edits))]) (system);
}

static void
run (gconstpointer seed)
{
  g_autoptr (SlHistory) history = sl_history_new (sl_test_load ("tests/formats/format-1.xml"));
  g_autoptr (GPtrArray) states = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GRand) rand = g_rand_new_with_seed (GPOINTER_TO_UINT (seed));
  int present = 0;

  dice = rand;
  g_ptr_array_add (states, check_and_write (sl_history_get_system (history)));
  for (int step = 0; step < STEPS || present > 0; step++)
    {
      int choice = step < STEPS ? roll (10) : 0;
      g_autofree char *xml = NULL;

      if (choice >= 3)
        edit (sl_history_begin (history));
      if (choice < 2)
        present -= sl_history_undo (history);
      else if (choice == 2)
        present += sl_history_redo (history);
      else if (choice == 3)
        sl_history_rollback (history);
      else if (sl_history_commit (history, "Edit", NULL))
        {
          g_ptr_array_set_size (states, ++present);
          g_ptr_array_add (states, check_and_write (sl_history_get_system (history)));
        }
      xml = sl_xml_write (sl_history_get_system (history));
      g_assert_cmpstr (xml, ==, states->pdata[present]);
    }
  g_assert_false (sl_history_undo (history));
  g_assert_cmpuint (states->len, >, STEPS / 5);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint seed = 1; seed <= SEEDS; seed++)
    {
      g_autofree char *path = g_strdup_printf ("/random-edits/seed-%u", seed);

      g_test_add_data_func (path, GUINT_TO_POINTER (seed), run);
    }
  return g_test_run ();
}
