#pragma once

#include "model/sl-problem.h"

SlProblem *sl_problem_add (GPtrArray *problems, SlId subject, SlFix fix, const char *format, ...)
    G_GNUC_PRINTF (4, 5);

/* Each adds what keeps a system from being analysed. */
void sl_problems_check_slots (GPtrArray *problems, const SlSystem *system);
void sl_problems_check_locks (GPtrArray *problems, const SlSystem *system);
/* The warnings about CAN buses and their frames. */
void sl_problems_check_can (GPtrArray *problems, const SlSystem *system);
