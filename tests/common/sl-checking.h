/* Runs the checker within a test's own process, which is quick enough for a soak. */
#pragma once

#include "analysis/sl-result.h"
#include "check/sl-check.h"

/* The checker after it has read @system, and then judged @certificate unless that is NULL. */
SlCheck *sl_checking_run (const SlSystem *system, const char *certificate);

/* Why the certificate of @result, which is hpa's, does not hold or proves other bounds than it has; or NULL.
 */
char *sl_checking_find_fault (const SlSystem *system, const SlResult *result);
