/* What the tests of advice share. */
#pragma once

#include "sl-test.h"

/* A random system of at most @max_tasks, whose deadlines are its bounds times a factor between @low and @high
 * percent. Some graphs keep their period as their deadline, and some tasks have one of their own. */
SlSystem *sl_test_tight_system (guint64 seed, int max_tasks, int low, int high);

/* The same with any features of format 2, and with limits on its chains. */
SlSystem *sl_test_tight_controller (guint64 seed, int max_tasks, int low, int high);

gboolean sl_test_is_proved (const SlResult *result, int requirement);
/* Fails the test if a graph or a chain that @before proves is not proved in @after. */
void sl_test_assert_no_proof_lost (const SlResult *before, const SlResult *after);
