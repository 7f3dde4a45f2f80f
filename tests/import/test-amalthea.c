#include <glib/gstdio.h>
#include <string.h>

#include "model/sl-problem.h"
#include "sl-import-test.h"

#define TICKS(n)                                                                                             \
  "<items xsi:type='am:Ticks'><default xsi:type='am:DiscreteValueConstant' value='" #n "'/></items>"
#define LOCK(access)                                                                                         \
  "<items xsi:type='am:SemaphoreAccess' semaphore='Table?type=Semaphore' access='" access "'/>"
#define CALL_SENSE "<items xsi:type=\"am:RunnableCall\" runnable=\"Sense?type=Runnable\"/>"
#define CALL_PREPARE "<items xsi:type=\"am:RunnableCall\" runnable=\"Prepare?type=Runnable\"/>"
#define FAST                                                                                                 \
  "<stimuli xsi:type=\"am:PeriodicStimulus\" name=\"Every 5 ms\"><recurrence value=\"5\" "                   \
  "unit=\"ms\"/></stimuli>"

static char *
engine_with (const char *old, const char *new_text)
{
  g_autofree char *text = read_sample ("amalthea/engine-3.amxmi");

  return old ? replace (text, old, new_text) : g_steal_pointer (&text);
}

static SlSystem *
import_engine (const char *old, const char *new_text)
{
  g_autofree char *text = engine_with (old, new_text);

  return import (text, NULL, NULL);
}

static char *
name_steps (const SlSystem *system)
{
  const SlChain *chain = system->chains->pdata[0];
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < chain->steps->len; i++)
    g_string_append_printf (text, "%s;", sl_system_get_name (system, g_array_index (chain->steps, SlId, i)));
  return g_string_free (text, FALSE);
}

static void
test_version_3 (void)
{
  g_autoptr (SlSystem) system = import_engine (NULL, NULL);
  g_autoptr (GPtrArray) problems = sl_system_check (system);
  const SlTask *fast = task_named (system, "Fast loop", "Fast loop"),
               *crank = task_named (system, "Crank", "Crank");
  const SlTask *solve = task_named (system, "Plan", "Solve"), *apply = task_named (system, "Plan", "Apply");
  const SlGraph *plan = graph_named (system, "Plan");
  g_autofree char *steps = name_steps (system);

  g_assert_cmpint (system->unit, ==, SL_UNIT_US);
  g_assert_cmpint (fast->bcet, ==, 300);
  g_assert_cmpint (fast->wcet, ==, 601); /* with two words of 50 cycles */
  g_assert_cmpstr (fast->description, ==, "Runnables: Sense, Filter");
  g_assert_cmpstr (sl_system_get_name (system, fast->pe), ==, "Core 0");
  g_assert_cmpint (fast->priority, ==, 9);
  g_assert_true (crank->interrupt);
  g_assert_cmpint (crank->priority, >, 9);
  g_assert_cmpint (graph_named (system, "Crank")->max_gap, ==, 9000);
  g_assert_cmpint (task_named (system, "Plan", "Prepare")->wcet, ==, 1000);
  g_assert_cmpint (solve->bcet, ==, 500);
  g_assert_cmpint (solve->wcet, ==, 3000);
  g_assert_cmpint (g_array_index (apply->sections, SlSection, 0).length, ==, 300);
  g_assert_nonnull (sl_find_connection (plan->edges, solve->id, apply->id));
  g_assert_cmpint (plan->offset, ==, 1500);
  g_assert_cmpuint (plan->clock, ==, graph_named (system, "Fast loop")->clock);
  g_assert_cmpint (plan->deadline, ==, 8000);
  g_assert_cmpstr (plan->requirement, ==, "SYS-9");
  g_assert_cmpstr (steps, ==, "Fast loop;Prepare;Apply;");
  g_assert_cmpint (((SlChain *) system->chains->pdata[0])->limits[SL_LATENCY_AGE], ==, 15000);
  g_assert_cmpuint (problems->len, ==, 1);
  sl_assert_contains (((SlProblem *) problems->pdata[0])->message, "Contention between cores");
}

/* The schedule point halves what Valve waits for: 3 ms of blocking, and 1 ms of its own. */
static void
test_version_0_8 (void)
{
  g_autofree char *text = read_sample ("amalthea/pump-0.8.amxmi");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  g_autoptr (SlSystem) inverted = import (text, &(SlImportOptions){ .smaller_is_higher = TRUE }, NULL);

  g_assert_cmpint (task_named (system, "Log", "Long")->bcet, ==, 2000);
  g_assert_cmpint (task_named (system, "Log", "Long")->preemption, ==, SL_PREEMPTION_NONE);
  g_assert_cmpint (bound_of (system, "Valve"), <=, 4000);
  g_assert_cmpint (bound_of (system, "Valve"), >=, 3000);
  assert_said (system->assumptions, "*larger number is taken as higher*");
  g_assert_cmpint (task_named (inverted, "Log", "Long")->priority, >,
                   task_named (inverted, "Valve", "Valve")->priority);
}

static void
test_backward_step (void)
{
  g_autofree char *moved = engine_with (CALL_SENSE, "");
  g_autofree char *text = replace (moved, "runnable=\"air.Filter?type=Runnable\"/>",
                                   "runnable=\"air.Filter?type=Runnable\"/>" CALL_SENSE);
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  g_autofree char *steps = name_steps (system);

  g_assert_cmpstr (steps, ==, "Fast loop;Fast loop;Prepare;Apply;");
}

static void
test_switches_and_locks (void)
{
  g_autoptr (SlSystem) branching =
      import_engine (CALL_PREPARE, LOCK ("request") "<items xsi:type='am:Switch'><entries>" TICKS (70000)
                                       LOCK ("release") "</entries>"
                                                        "<defaultEntry>" TICKS (10000) LOCK ("release")
                                                            TICKS (90000) "</defaultEntry></items>");
  g_autoptr (SlSystem) closed = import_engine (
      CALL_PREPARE, "<items xsi:type='am:Group' interruptible='false'>" TICKS (40000) "</items>");
  const SlTask *task = task_named (branching, "Plan", "Plan (1)");

  g_assert_cmpint (task->bcet, ==, 700);
  g_assert_cmpint (task->wcet, ==, 1000);
  g_assert_cmpint (g_array_index (task->sections, SlSection, 0).length, ==, 700);
  sl_assert_contains (task->overstated, "longest branch");
  task = task_named (closed, "Plan", "Plan (1)");
  g_assert_cmpuint (g_array_index (task->sections, SlSection, 0).resource, ==, 0);
  g_assert_cmpint (g_array_index (task->sections, SlSection, 0).length, ==, 400);
}

/* The lock is held for 700 µs, although no piece is that long. */
static void
test_lock_across_a_trigger (void)
{
  g_autofree char *before = engine_with (CALL_PREPARE, LOCK ("request") TICKS (40000));
  g_autofree char *text = replace (before, "<items xsi:type=\"am:WaitEvent\"",
                                   TICKS (30000) LOCK ("release") "<items xsi:type=\"am:WaitEvent\"");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);

  g_assert_cmpint (task_named (system, "Fast loop", "Fast loop")->blocking, ==, 700);
}

static void
test_cooperative (void)
{
  g_autoptr (SlSystem) system = import_engine ("ms?type=PeriodicStimulus\" preemption=\"preemptive",
                                               "ms?type=PeriodicStimulus\" preemption=\"cooperative");

  g_assert_cmpint (task_named (system, "Fast loop", "Fast loop")->segment, ==, 501);
  assert_said (system->assumptions, "*yield after each*");
}

static void
test_overheads (void)
{
  g_autoptr (SlSystem) system = import_engine (
      "<operatingSystems name=\"OS\">",
      "<osOverheads name='O'><apiOverhead><apiActivateTask><default xsi:type='am:DiscreteValueConstant' "
      "value='700'/></apiActivateTask></apiOverhead>"
      "<isrCategory2Overhead><preExecutionOverhead><default xsi:type='am:DiscreteValueConstant' "
      "value='300'/></preExecutionOverhead>"
      "</isrCategory2Overhead></osOverheads><operatingSystems name='OS' overhead='O?type=OsOverhead'>");

  g_assert_cmpint (task_named (system, "Plan", "Prepare")->wcet, ==, 1007);
  g_assert_cmpint (task_named (system, "Crank", "Crank")->wcet, ==, 23);
}

static SlSystem *
import_stimulus (const char *type, const char *rest)
{
  g_autofree char *stimulus =
      g_strdup_printf ("<stimuli xsi:type='am:%s' name='Every 5 ms' %s</stimuli>", type, rest);
  g_autofree char *defined = engine_with (FAST, stimulus);
  g_autofree char *text = replace (defined, "ms?type=PeriodicStimulus", "ms");

  return import (text, &(SlImportOptions){ .lossy = TRUE }, NULL);
}

static void
test_stimuli (void)
{
  g_autoptr (SlSystem) jitter = import_stimulus (
      "PeriodicStimulus", "><recurrence value='5' unit='ms'/><jitter xsi:type='am:TimeBoundaries'>"
                          "<lowerBound value='-100' unit='us'/><upperBound value='200' unit='us'/></jitter>");
  g_autoptr (SlSystem) burst =
      import_stimulus ("PeriodicBurstStimulus",
                       "occurrenceCount='3'><recurrence value='50' unit='ms'/>"
                       "<burstLength value='5' unit='ms'/><occurrenceMinDistance value='2' unit='ms'/>");
  g_autoptr (SlSystem) curve =
      import_stimulus ("ArrivalCurveStimulus",
                       "><entries numberOfOccurrences='2'><lowerTimeBorder value='1' unit='ms'/></entries>"
                       "<entries numberOfOccurrences='3'><lowerTimeBorder value='30' unit='ms'/></entries>");

  g_assert_cmpint (graph_named (jitter, "Fast loop")->jitter, ==, 300);
  g_assert_cmpint (graph_named (jitter, "Fast loop")->offset, ==, 4900);
  g_assert_cmpint (graph_named (burst, "Fast loop 3")->offset, ==, 4000);
  g_assert_cmpint (graph_named (burst, "Fast loop 3")->jitter, ==, 1000);
  assert_said (burst->omissions, "*“Control” is not checked*exactly one way*");
  g_assert_cmpint (graph_named (curve, "Fast loop 2")->period, ==, 30000);
  g_assert_null (sl_system_find_graph (curve, "Fast loop 3"));
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *old, *new_text;
    SlError code;
    const char *pattern;
  } cases[] = {
    { "amalthea/3.1.0", "amalthea/0.7.2", SL_ERROR_INVALID, "f:2: *Migrate it*" },
    { "amalthea/3.1.0", "amalthea/4.0.0", SL_ERROR_INVALID, "f:2: *version 4.0.0*" },
    { "runnable=\"Prepare", "runnable=\"Prepar", SL_ERROR_INVALID, "f:15: There is no Runnable “Prepar”*" },
    { "<runnables name=\"Filter\" namespace=\"fuel", "<runnables name=\"Filter\" namespace=\"air",
      SL_ERROR_INVALID, "*more than one Runnable*" },
    { "value=\"0.2\" unit=\"GHz\"", "value=\"0.2\"", SL_ERROR_INVALID, "*“Core 1” has no frequency*" },
    { "value=\"20\" unit=\"ms\"", "value=\"20\"", SL_ERROR_NEEDS_INPUT, "*has no unit*" },
    { "<items xsi:type=\"am:LabelAccess\"", CALL_SENSE "<items xsi:type=\"am:LabelAccess\"", SL_ERROR_INVALID,
      "*recursive*" },
    { "</swModel>", "", SL_ERROR_INVALID, "*XML is broken*" },
    { " upperBound=\"50000\"", "", SL_ERROR_LOSSY, "*“Sense” has no upper bound*" },
    { "<lowerBound value=\"1\" unit=\"ms\"/>", "", SL_ERROR_LOSSY,
      "*“Tooth” of the task “Crank” has no least gap*" },
    { "\"passive\"", "\"active\"", SL_ERROR_LOSSY, "*keeps “Core 0” busy*" },
    { "process=\"Plan?type=Task\"><eventMask", "process=\"Solve?type=Task\"><eventMask", SL_ERROR_LOSSY,
      "*waits for “Done”*" },
    { "semaphoreType=\"Resource\"", "semaphoreType=\"Mutex\"", SL_ERROR_LOSSY, "*priority inversion*" },
    { CALL_PREPARE, "<items xsi:type='am:WhileLoop'>" CALL_PREPARE "</items>", SL_ERROR_LOSSY,
      "*loop in “Plan”*" },
    { CALL_PREPARE, "<items xsi:type='am:Teleport'/>", SL_ERROR_LOSSY, "*kind “Teleport”*" },
    { CALL_PREPARE, LOCK ("release"), SL_ERROR_LOSSY, "*without holding it*" },
    { CALL_SENSE,
      "<items xsi:type='am:RunnableCall' runnable='Sense?type=Runnable'><counter prescaler='4'/></items>",
      SL_ERROR_LOSSY, "*“Control” is not checked*not run in every job*" },
    { "<schedulerDefinitions name=\"OSEK\"/>", "<schedulerDefinitions name='x'/>", SL_ERROR_INVALID,
      "*no SchedulerDefinition*" },
    { "OSEK", "Pfair", SL_ERROR_LOSSY, "*schedules by “Pfair”*" },
    { "responsibility=\"Core+1", "responsibility=\"Core+0?type=ProcessingUnit Core+1", SL_ERROR_LOSSY,
      "*“Solve” may move*" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = engine_with (cases[i].old, cases[i].new_text);

      assert_refused (text, NULL, cases[i].code, cases[i].pattern);
    }
}

static void
write_file (const char *folder, const char *name, const char *text)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

/* The requirements are in a file of their own, to which the other does not refer. */
static void
test_split (void)
{
  const char *folder = sl_test_make_folder ();
  g_autofree char *whole = engine_with (NULL, NULL),
                  *main_path = g_build_filename (folder, "main.amxmi", NULL);
  g_autofree char *part_path = g_build_filename (folder, "limits.amxmi", NULL);
  g_autofree char *head = g_strndup (whole, strstr (whole, "<swModel>") - whole);
  g_autofree char *limits =
      g_strconcat (head,
                   "<constraintsModel><requirements xsi:type='am:ProcessRequirement' name='R'>"
                   "<limit metric='ResponseTime'><limitValue value='2' unit='ms'/></limit>"
                   "<process xsi:type='am:Task' href='amlt:/#Fast+loop?type=Task'/></requirements>"
                   "</constraintsModel></am:Amalthea>",
                   NULL);
  g_autoptr (SlSystem) by_folder = NULL, by_part = NULL, by_main = NULL;

  write_file (folder, "main.amxmi", whole);
  write_file (folder, "limits.amxmi", limits);
  by_folder = sl_import_load (folder, NULL, NULL, NULL);
  by_part = sl_import_load (part_path, NULL, NULL, NULL);
  by_main = sl_import_load (main_path, NULL, NULL, NULL);
  g_assert_cmpint (graph_named (by_folder, "Fast loop")->deadline, ==, 2000);
  g_assert_cmpint (graph_named (by_part, "Fast loop")->deadline, ==, 2000);
  assert_said (by_main->assumptions, "*“limits.amxmi”*is not read*");
}

static void
test_memory (void)
{
  g_autofree char *defined = engine_with (
      "<featureCategories", "<definitions xsi:type='am:MemoryDefinition' name='SRAM'><accessLatency "
                            "xsi:type='am:DiscreteValueConstant' value='200'/><dataRate value='1' "
                            "unit='MBPerSecond'/></definitions><featureCategories");
  g_autofree char *text = replace (
      defined, "name=\"RAM\"/>",
      "name='RAM' definition='SRAM?type=MemoryDefinition' frequencyDomain='Quick?type=FrequencyDomain'/>");
  g_autoptr (SlSystem) slow = import (text, NULL, NULL);
  g_autoptr (SlSystem) chunked =
      import_engine ("access=\"write\"/>", "access='write'><transmissionPolicy chunkProcessingTicks='500'>"
                                           "<chunkSize value='3' unit='B'/></transmissionPolicy></items>");

  /* Two words of 200 cycles at 200 MHz, and three chunks of 500 cycles at 100 MHz. */
  g_assert_cmpint (task_named (slow, "Fast loop", "Fast loop")->wcet, ==, 601 + 2);
  assert_said (slow->assumptions, "*data rates of memories are left out*");
  g_assert_cmpint (task_named (chunked, "Fast loop", "Fast loop")->wcet, ==, 601 + 15);
}

static void
test_clock_of_a_stimulus (void)
{
  g_autofree char *sample = read_sample ("amalthea/pump-0.8.amxmi");
  g_autofree char *text =
      replace (sample, "name=\"Tick\">", "name='Tick' clock='Engine?type=ClockMultiplierList'>");

  assert_refused (text, NULL, SL_ERROR_LOSSY, "*A clock changes the rate of “Tick”*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/amalthea/version-3", test_version_3);
  g_test_add_func ("/amalthea/version-0.8", test_version_0_8);
  g_test_add_func ("/amalthea/backward-step", test_backward_step);
  g_test_add_func ("/amalthea/switches-and-locks", test_switches_and_locks);
  g_test_add_func ("/amalthea/lock-across-a-trigger", test_lock_across_a_trigger);
  g_test_add_func ("/amalthea/cooperative", test_cooperative);
  g_test_add_func ("/amalthea/overheads", test_overheads);
  g_test_add_func ("/amalthea/stimuli", test_stimuli);
  g_test_add_func ("/amalthea/refusals", test_refusals);
  g_test_add_func ("/amalthea/split", test_split);
  g_test_add_func ("/amalthea/memory", test_memory);
  g_test_add_func ("/amalthea/clock-of-a-stimulus", test_clock_of_a_stimulus);
  return g_test_run ();
}
