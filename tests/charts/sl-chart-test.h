/* What the tests of charts and reports share. */
#pragma once

#include "drawing/sl-view.h"
#include "sl-test.h"

/* Brake (Read, then Send and Apply, and beside them Log) meets Tick on the CPU and State on the bus. */
extern const char chart_sample[];
/* Names that would be markup or formulas if they were taken for any, and other scripts. Ends with NULL. */
extern const char *const chart_awkward_names[];

/* The sample, with an awkward name and description on every PE, graph and task. */
SlSystem *chart_new_awkward_system (void);
/* The sample with one text replaced. */
SlSystem *chart_new_variant (const char *old_text, const char *new_text);
/* The default method, and a short search. */
SlResult *chart_search (const SlSystem *system);
/* The paths of data/examples, relative to the top of the tree. */
GPtrArray *chart_list_examples (void);
SlId chart_find_task (const SlSystem *system, const char *name);

/* Every text of the scene, joined by spaces. */
char *chart_read (const SlScene *scene);
void chart_assert_no_overlap (const SlScene *scene, const char *what);
/* Runs a program that must succeed, and returns its output. */
char *chart_run (const char *const *argv);
/* Returns the file's path. */
char *chart_write_file (const char *folder, const char *name, GBytes *bytes);

#define CHART_OVERLAYS (SL_OVERLAY_DEFAULT | SL_OVERLAY_LEGEND)

/* A bus on which so many frames delay the first graph's, Last, and Low blocks it. */
SlSystem *chart_new_crowd (int n_rivals);

/* Fails the test and goes on, so that one run names every fault. */
#define chart_fail(...) (g_test_message (__VA_ARGS__), g_test_fail ())
