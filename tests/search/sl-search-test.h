/* What the tests of the search share. */
#pragma once

#include "analysis/search/sl-schedule.h"
#include "analysis/search/sl-search.h"
#include "sl-sketch.h"
#include "sl-test.h"

/* @body is the graphs. The PEs are "p" and "q", which are preemptive, and "bus", which is not. */
SlSnapshot *sl_test_snapshot (const char *body);
/* Of format 2, with a platform of its own. */
SlSnapshot *sl_test_snapshot_on (const char *platform, const char *body);
/* @name is a file of tests/cases, without its ending. */
SlSnapshot *sl_test_case (const char *name);
/* A result of a safe method that bounds nothing, so that a search gets no help from it. */
SlResult *sl_test_no_bounds (const SlSnapshot *snapshot);
SlResult *sl_test_exact (const SlSnapshot *snapshot);

/* The longest response of @graph in a scenario, which must be legal. */
SlTime sl_test_replay (const SlSnapshot *snapshot, const SlScenario *scenario, int graph);
/* @expected is like "a:0-8 b:8-9". */
void sl_test_assert_slices (const SlSnapshot *snapshot, const SlScenario *scenario, const char *expected);
/* Each graph has a scenario. It replays to what was observed, and so does any of a chain. */
void sl_test_check_scenarios (const SlResult *result);
void sl_test_assert_same_findings (const SlResult *a, const SlResult *b);
void sl_test_assert_within (const SlTaskResult *inner, const SlTaskResult *outer);
void sl_test_assert_unrefuted (const SlResult *result, SlTime scale, double effort, guint64 seed);
