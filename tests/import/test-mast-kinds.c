/* What MAST's constructs become, each in a small model whose bounds are worked out beside it. */
#include "sl-import-test.h"

#define CPU "Processing_Resource (Type => Regular_Processor, Name => p);"
#define SCHEDULER(policy)                                                                                    \
  "Scheduler (Type => Primary_Scheduler, Name => s, Host => p, Policy => (Type => " policy "));"
#define FIXED CPU SCHEDULER ("Fixed_Priority")
#define SERVER_ON(name, scheduler, parameters)                                                               \
  "Scheduling_Server (Type => Regular, Name => " name ", Scheduler => " scheduler                            \
  ", Server_Sched_Parameters => (Type => " parameters "));"
#define SERVER(name, parameters) SERVER_ON (name, "s", parameters)
#define AT(priority) "Fixed_Priority_Policy, The_Priority => " priority
#define UNBROKEN(priority) "Non_Preemptible_FP_Policy, The_Priority => " priority
#define WORK(name, time)                                                                                     \
  "Operation (Type => Simple, Name => " name ", Worst_Case_Execution_Time => " time ");"
#define EVENT(name) "(Type => Regular, Name => " name ")"
#define DUE(name, time)                                                                                      \
  "(Type => Regular, Name => " name                                                                          \
  ", Timing_Requirements => (Type => Hard_Global_Deadline, Deadline => " time ", Referenced_Event => e))"
#define HANDLER(type, from, to, rest)                                                                        \
  "(Type => " type ", Input_Event => " from ", Output_Event => " to ", " rest ")"
#define RUNS(name) "Activity_Operation => " name ", Activity_Server => " name
#define RUN(from, to, name) HANDLER ("Activity", from, to, RUNS (name))
#define FLOW(name, event, events, handlers)                                                                  \
  "Transaction (Type => Regular, Name => " name ", External_Events => ((Name => e, Type => " event           \
  ")), Internal_Events => (" events "), Event_Handlers => (" handlers "));"
#define EVERY(period) "Periodic, Period => " period
#define LONE(name, period) FLOW (name, EVERY (period), DUE ("o", period), RUN ("e", "o", name))
#define TASK(name, parameters, time, period) SERVER (name, parameters) WORK (name, time) LONE (name, period)

static SlTime
bound_in (const char *text, const char *graph)
{
  g_autoptr (SlSystem) system = import (text, NULL, NULL);

  return bound_of (system, graph);
}

static void
test_preemption (void)
{
  const char *mixed = FIXED TASK ("a", AT ("3"), "1", "8") TASK ("b", AT ("2"), "4", "40")
      TASK ("c", UNBROKEN ("1"), "5", "100");
  const char *interrupted = FIXED TASK ("a", "Interrupt_FP_Policy, The_Priority => 3", "1", "8")
      TASK ("b", UNBROKEN ("2"), "4", "40") TASK ("c", UNBROKEN ("1"), "5", "100");

  /* c blocks until 5, a runs until 6, and its next job preempts b at 8. Nothing blocks an interrupt. */
  g_assert_cmpint (bound_in (mixed, "a"), ==, 6);
  g_assert_cmpint (bound_in (mixed, "b"), ==, 11);
  g_assert_cmpint (bound_in (interrupted, "a"), ==, 1);
  g_assert_cmpint (bound_in (interrupted, "b"), ==, 11);
}

#define LOCKING(resource)                                                                                    \
  FIXED "Shared_Resource (Type => Immediate_Ceiling_Resource, Name => r" resource                            \
        ");" TASK ("a", AT ("30"), "1", "100") TASK ("b", AT ("20"), "2", "100")                             \
            TASK ("c", AT ("10"), "9, Shared_Resources_List => (r)", "100")

static void
test_ceilings (void)
{
  g_assert_cmpint (bound_in (LOCKING (""), "b"), ==, 3);
  g_assert_cmpint (bound_in (LOCKING (", Ceiling => 25, Preassigned => No"), "b"), ==, 3);
  g_assert_cmpint (bound_in (LOCKING (", Ceiling => 25"), "b"), ==, 12);
  g_assert_cmpint (bound_in (LOCKING (", Ceiling => 25"), "a"), ==, 1);
  g_assert_cmpint (bound_in (LOCKING (", Preassigned => Yes"), "a"), ==, 10);
  g_assert_cmpint (bound_in (LOCKING (", Preassigned => Yes"), "c"), ==, 12);
}

#define SPANNING(type, order)                                                                                \
  FIXED                                                                                                      \
  "Shared_Resource (Type => " type ", Name => r); Shared_Resource (Type => " type                            \
  ", Name => q);" TASK ("a", AT ("2"), "1, Shared_Resources_List => (r)", "100")                             \
      WORK ("lr", "2, Shared_Resources_To_Lock => (r)") WORK ("lq", "3, Shared_Resources_To_Lock => (q)")    \
          WORK ("uq", "4, Shared_Resources_To_Unlock => (q)")                                                \
              WORK ("ur", "5, Shared_Resources_To_Unlock => (r)")                                            \
                  WORK ("rest",                                                                              \
                        "20") "Operation (Type => Composite, Name => b, Composite_Operation_List => (" order \
                              "));" SERVER ("b", AT ("1")) LONE ("b", "100")

static void
test_nested_locks (void)
{
  g_autoptr (SlSystem) inherited =
      import (SPANNING ("Priority_Inheritance_Resource", "lq, lr, ur, uq"), NULL, NULL);

  g_assert_cmpint (bound_in (SPANNING ("Immediate_Ceiling_Resource", "rest, lq, lr, ur, uq"), "a"), ==,
                   1 + 7);
  g_assert_cmpint (bound_in (SPANNING ("Immediate_Ceiling_Resource", "lr, lq, uq, ur, rest"), "a"), ==,
                   1 + 14);
  g_assert_cmpint (bound_in (SPANNING ("Immediate_Ceiling_Resource", "lr, lq, ur, uq, rest"), "a"), ==,
                   1 + 34);
  g_assert_cmpint (task_named (inherited, "a", "a")->blocking, ==, 14);
  g_assert_nonnull (task_named (inherited, "a", "a")->overstated);
  assert_refused (SPANNING ("Immediate_Ceiling_Resource", "lr, rest"), NULL, SL_ERROR_LOSSY,
                  "*stays locked*");
}

static void
test_raised_message (void)
{
  const char *text =
      "Processing_Resource (Type => Packet_Based_Network, Name => p, Throughput => 2);" SCHEDULER (
          "FP_Packet_Based") SERVER ("a", AT ("20"))
          SERVER ("b",
                  AT ("10")) "Operation (Type => Message_Transmission, Name => a, Max_Message_Size => 8);"
                             "Operation (Type => Message_Transmission, Name => b, Max_Message_Size => 60,"
                             " New_Sched_Parameters => (Type => Overridden_Fixed_Priority, The_Priority => "
                             "20));" LONE ("a", "100") LONE ("b", "100");

  g_assert_cmpint (bound_in (text, "a"), ==, 4 + 30);
}

static void
test_ticker_after_fork (void)
{
  const char *text =
      "Processing_Resource (Type => Regular_Processor, Name => p, System_Timer => (Type => Ticker, Period => "
      "3));" SCHEDULER ("Fixed_Priority") SERVER ("a", UNBROKEN ("2")) SERVER ("b", UNBROKEN ("1"))
          WORK ("a", "2") WORK ("b", "10")
              FLOW ("t", EVERY ("100"), EVENT ("x") "," EVENT ("y") "," DUE ("u", "50") "," DUE ("v", "50"),
                    "(Type => Multicast, Input_Event => e, Output_Events_List => (x, y))," HANDLER (
                        "System_Timed_Activity", "x", "u", RUNS ("a")) "," RUN ("y", "v", "b"));
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

  /* b starts while a waits for the tick. */
  g_assert_cmpint (result->tasks[sl_snapshot_find_task (result->snapshot, task_named (system, "t", "a")->id)]
                       .finish.latest,
                   >=, 12);
  g_assert_cmpint (graph_named (system, "t")->jitter, ==, 0);
}

#define DELAYED(type, rest)                                                                                  \
  FIXED SERVER ("a", AT ("1")) WORK ("a", "1")                                                               \
      FLOW ("t", EVERY ("10, Max_Jitter => 2"), EVENT ("x") "," DUE ("o", "30"),                             \
            HANDLER (type, "e", "x",                                                                         \
                     "Delay_Min_Interval => 25, Delay_Max_Interval => 25" rest) "," RUN ("x", "o", "a"))

static void
test_delays (void)
{
  const char *trailing = FIXED SERVER ("a", AT ("1")) WORK ("a", "1")
      FLOW ("t", EVERY ("10"), EVENT ("x") "," DUE ("o", "30"),
            RUN ("e", "x", "a") "," HANDLER ("Delay", "x", "o", "Delay_Max_Interval => 40"));

  /* Delays never queue, and an offset counts from before the jitter. */
  g_assert_cmpint (bound_in (DELAYED ("Delay", ""), "t"), ==, 2 + 25 + 1);
  g_assert_cmpint (bound_in (DELAYED ("Offset", ", Referenced_Event => e"), "t"), ==, 25 + 1);
  g_assert_cmpint (bound_in (trailing, "t"), ==, 41);
}

static void
test_rate_divisor (void)
{
  const char *text = FIXED SERVER ("a", AT ("2")) SERVER ("b", AT ("1")) WORK ("a", "3") WORK ("b", "5")
      FLOW ("t", EVERY ("10"), DUE ("x", "4") "," EVENT ("y") "," DUE ("o", "40"),
            RUN ("e", "x", "a") "," HANDLER ("Rate_Divisor", "x", "y", "Rate_Factor => 3") "," RUN ("y", "o",
                                                                                                    "b"));
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  g_autofree char *sporadic = replace (text, "Periodic, Period", "Sporadic, Min_Interarrival");

  g_assert_cmpint (graph_named (system, "t")->period, ==, 30);
  g_assert_cmpint (task_named (system, "t", "a 3")->deadline, ==, 24);
  g_assert_cmpint (bound_of (system, "t"), >=, 20 + 3 + 5);
  g_assert_cmpint (bound_of (system, "t"), <=, 20 + 3 + 5 + 3);
  assert_refused (sporadic, NULL, SL_ERROR_LOSSY, "*Rate_Divisor*");
}

static void
test_edf (void)
{
  const char *plain = CPU SCHEDULER ("EDF") TASK ("a", "EDF_Policy, Deadline => 2", "3", "50")
      TASK ("b", "EDF_Policy, Deadline => 30", "4", "20");
  const char *within =
      FIXED SERVER ("band", AT ("5")) "Scheduler (Type => Secondary_Scheduler, Name => inner, Server => "
                                      "band, Policy => (Type => EDF));" TASK ("high", AT ("6"), "1", "100")
                                          TASK ("low", AT ("4"), "8", "30")
                                              TASK ("lowest", AT ("3"), "2", "25")
                                                  SERVER_ON ("a", "inner", "EDF_Policy, Deadline => 90")
                                                      WORK ("a", "3") LONE ("a", "90");
  g_autoptr (SlSystem) system = import (plain, NULL, NULL);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

  /* a goes first by the deadline of its server, which it need not meet. */
  g_assert_cmpint (bound_of (system, "a"), ==, 3);
  g_assert_cmpint (bound_of (system, "b"), ==, 7);
  g_assert_cmpint (result->graphs[0].verdict, ==, SL_VERDICT_MEETS);
  g_assert_cmpint (bound_in (within, "a"), ==, 1 + 3);
  g_assert_cmpint (bound_in (within, "low"), ==, 1 + 3 + 8);
  g_assert_cmpint (bound_in (within, "lowest"), ==, 1 + 3 + 8 + 2);
}

#define EDF_USER(name, deadline, time)                                                                       \
  SERVER (name, "EDF_Policy, Deadline => " deadline)                                                         \
  "Operation (Type => Simple, Name => " name ", Worst_Case_Execution_Time => " time                          \
  ", Shared_Resources_List => (r));" LONE (name, deadline)

/* b is the most urgent user of r, so only c's section can block, unless b may come late or r's level is
 * given. */
static void
test_stack_resource_policy (void)
{
  const char *text = CPU SCHEDULER ("EDF") "Shared_Resource (Type => SRP_Resource, Name => r);" TASK (
      "a", "EDF_Policy, Deadline => 20", "1", "20") EDF_USER ("b", "50", "7") EDF_USER ("c", "90", "2");
  g_autofree char *late = replace (text, "Period => 90", "Period => 90, Max_Jitter => 1");
  g_autofree char *raised = replace (text, "Name => r)", "Name => r, Preemption_Level => 9)");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);

  g_assert_cmpint (bound_of (system, "a"), <=, 1 + 2);
  g_assert_cmpint (bound_of (system, "b"), ==, 2 + 1 + 7);
  g_assert_cmpint (bound_in (late, "a"), ==, 1 + 7);
  g_assert_cmpint (bound_in (raised, "a"), ==, 1 + 7);
}

static void
test_polling (void)
{
  const char *text =
      FIXED TASK ("a", "Polling_Policy, The_Priority => 2, Polling_Period => 10, Polling_Worst_Overhead => 1",
                  "8", "10") TASK ("b", AT ("1"), "3", "200");
  g_autofree char *slow = replace (text, "Polling_Period => 10", "Polling_Period => 11");

  /* Each poll finds one event, so b gets 2 in every 10. */
  g_assert_cmpint (bound_in (text, "a"), ==, 10 + 8);
  g_assert_cmpint (bound_in (text, "b"), ==, 3 + 2 * 8);
  g_assert_cmpint (bound_in (slow, "a"), ==, SL_TIME_UNBOUNDED);
}

/* The jitter lets three events come within 10, but each poll takes one of them. */
static void
test_polling_a_queue (void)
{
  const char *text = FIXED SERVER ("u", "Polling_Policy, The_Priority => 2, Polling_Period => 10")
      WORK ("u", "4") FLOW ("u", EVERY ("20") ", Max_Jitter => 35", DUE ("o", "100"), RUN ("e", "o", "u"))
          TASK ("b", AT ("1"), "6", "200");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);

  g_assert_cmpint (task_named (system, "u", "Wait for u polling")->pace, ==, 10);
  g_assert_cmpint (bound_of (system, "b"), ==, 4 + 6);
}

#define STREAM(parameters, event, time)                                                                      \
  SERVER ("u", parameters) WORK ("u", time) FLOW ("u", event, EVENT ("o"), RUN ("e", "o", "u"))
#define BUDGET                                                                                               \
  "Sporadic_Server_Policy, Normal_Priority => 9, Background_Priority => 1, Initial_Capacity => 2, "          \
  "Replenishment_Period => 10"

static void
test_streams_without_a_rate (void)
{
  g_autoptr (SlSystem) background =
      import (FIXED TASK ("a", AT ("5"), "9", "50") STREAM (UNBROKEN ("1"), "Unbounded", "4"), NULL, NULL);

  g_assert_cmpint (bound_of (background, "a"), ==, 4 + 9);
  assert_said (background->assumptions, "*“u” have no least gap*");
  assert_refused (FIXED TASK ("a", AT ("5"), "9", "50") STREAM (AT ("5"), "Unbounded", "4"), NULL,
                  SL_ERROR_LOSSY, "*no least gap*");
  g_assert_cmpint (bound_in (FIXED TASK ("a", AT ("5"), "9", "50") STREAM (BUDGET, "Unbounded", "1"), "a"),
                   ==, 9 + 2 * 2);
  g_assert_cmpint (bound_in (FIXED TASK ("a", AT ("5"), "9", "50") STREAM (BUDGET, EVERY ("20"), "1"), "a"),
                   ==, 9 + 1);
  assert_refused (FIXED TASK ("a", AT ("5"), "9", "50") STREAM (BUDGET, EVERY ("20"), "3"), NULL,
                  SL_ERROR_LOSSY, "*budget*");
}

static void
test_output_jitter (void)
{
  g_autoptr (SlSystem) system =
      import (FIXED SERVER ("a", AT ("1")) WORK ("a", "9, Best_Case_Execution_Time => 4")
                  FLOW ("t", EVERY ("50"),
                        "(Type => Regular, Name => o, Timing_Requirements => (Type => Max_Output_Jitter_Req, "
                        "Max_Output_Jitter => 3, Referenced_Event => e))",
                        RUN ("e", "o", "a")),
              NULL, NULL);

  g_assert_cmpint (graph_named (system, "t")->deadline, ==, 4 + 3);
  g_assert_nonnull (task_named (system, "t", "a")->overstated);
}

static void
test_segments (void)
{
  g_autoptr (SlSystem) system = import (
      CPU SCHEDULER ("Fixed_Priority, Worst_Context_Switch => 1") SERVER ("a", AT ("1")) WORK ("a", "3")
          WORK ("more", "4") WORK (
              "raised", "5, New_Sched_Parameters => (Type => Overridden_Permanent_FP, The_Priority => 7)")
              FLOW ("t", EVERY ("50"), EVENT ("x") "," EVENT ("y") "," EVENT ("z") "," DUE ("o", "50"),
                    RUN ("e", "x", "a") "," HANDLER ("Activity", "x", "y",
                                                     "Activity_Operation => more, Activity_Server "
                                                     "=> a") "," HANDLER ("Activity", "y", "z",
                                                                          "Activity_Operation => "
                                                                          "raised, Activity_Server "
                                                                          "=> a") "," RUN ("z", "o", "a")),
      NULL, NULL);

  g_assert_cmpint (sl_system_find_pe (system, "p")->switch_time, ==, 1);
  g_assert_cmpint (task_named (system, "t", "a")->wcet, ==, 3 + 4);
  g_assert_cmpint (task_named (system, "t", "raised")->wcet, ==, 5 + 3);
  g_assert_cmpint (task_named (system, "t", "raised")->priority, ==, 7);
  g_assert_cmpint (bound_of (system, "t"), ==, 15 + 4);
}

static void
test_low_interrupt (void)
{
  g_autoptr (SlSystem) system = import (FIXED TASK ("a", "Interrupt_FP_Policy, The_Priority => 1", "1", "8")
                                            TASK ("b", AT ("2"), "4", "40"),
                                        NULL, NULL);

  assert_said (system->assumptions, "*The interrupt “a” has a lower priority than a task*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mast/preemption", test_preemption);
  g_test_add_func ("/mast/ceilings", test_ceilings);
  g_test_add_func ("/mast/nested-locks", test_nested_locks);
  g_test_add_func ("/mast/raised-message", test_raised_message);
  g_test_add_func ("/mast/ticker-after-fork", test_ticker_after_fork);
  g_test_add_func ("/mast/delays", test_delays);
  g_test_add_func ("/mast/rate-divisor", test_rate_divisor);
  g_test_add_func ("/mast/edf", test_edf);
  g_test_add_func ("/mast/stack-resource-policy", test_stack_resource_policy);
  g_test_add_func ("/mast/polling", test_polling);
  g_test_add_func ("/mast/polling-a-queue", test_polling_a_queue);
  g_test_add_func ("/mast/streams-without-a-rate", test_streams_without_a_rate);
  g_test_add_func ("/mast/output-jitter", test_output_jitter);
  g_test_add_func ("/mast/segments", test_segments);
  g_test_add_func ("/mast-kinds/low-interrupt", test_low_interrupt);
  return g_test_run ();
}
