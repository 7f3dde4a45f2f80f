/* What the tests of the importers share. Each function fails the test where it cannot deliver. */
#pragma once

#include "formats/import/sl-import.h"
#include "formats/mast/sl-mast-write.h"
#include "formats/table/sl-table-write.h"
#include "model/sl-error.h"
#include "sl-test.h"

/* @path is relative to tests/import/samples. */
char *read_sample (const char *path);
/* A copy of @text with every @old replaced; there must be one. */
char *replace (const char *text, const char *old, const char *new_text);

/* The file is named "f". @options and @report may be NULL. */
SlSystem *import (const char *text, const SlImportOptions *options, SlImportReport *report);
/* @pattern is a glob for the message. */
void assert_refused (const char *text, const SlImportOptions *options, SlError code, const char *pattern);
void assert_said (const GPtrArray *texts, const char *pattern);

SlGraph *graph_named (const SlSystem *system, const char *graph);
SlTask *task_named (const SlSystem *system, const char *graph, const char *task);
SlTime bound_of (const SlSystem *system, const char *graph);
/* All that affects timing, and the names, as text to compare. */
char *outline (const SlSystem *system);
void assert_same (const SlSystem *a, const SlSystem *b);
