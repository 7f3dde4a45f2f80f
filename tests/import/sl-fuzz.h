/* What the fuzzers do with an input. The tests do the same with the samples and with each finding. */
#pragma once

#include <glib.h>

/* @target is "xml", "table", "xlsx", "ods", "mast", "dbc", "open-hpa" or "time". It aborts on a fault, and
 * returns whether the input was accepted. */
gboolean sl_fuzz_run (const char *target, const char *data, gsize length);

/* A zip file of the parts in @data, each of which follows a line "@@ NAME". A workbook is fuzzed in that
 * form, since few changes to a real one would get past its checksums. */
GBytes *sl_fuzz_zip (const char *data, gsize length);
