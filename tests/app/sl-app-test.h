/* What the tests of documents and windows share. */
#pragma once

#include "app/sl-document.h"

/* Runs the main loop until the condition holds, and fails the test if that takes minutes. */
#define sl_test_wait(condition)                                                                              \
  for (gint64 started_ = g_get_monotonic_time (); !(condition);)                                             \
  sl_test_iterate (started_, #condition)

void sl_test_iterate (gint64 started, const char *awaited);

/* Of a file in the source tree, laid out. */
SlDocument *sl_test_document (const char *path);
/* Whether its bounds are current, and its search and its refinement are over. */
gboolean sl_test_is_settled (SlDocument *document);
/* The thing with this name. */
SlId sl_test_named (SlDocument *document, const char *name);
void sl_test_set_wcet (SlDocument *document, const char *task, SlTime wcet);

/* One random edit, undo, redo, selection or change of method. */
void sl_test_meddle (SlDocument *document, GRand *dice);
/* A document that takes a while to analyse and to search. */
SlDocument *sl_test_busy_document (guint seed);
