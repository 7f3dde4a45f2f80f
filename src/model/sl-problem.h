/* What is missing from a system, or doubtful in it. */
#pragma once

#include "model/sl-system.h"

typedef enum
{
  SL_FIX_NONE,
  SL_FIX_INSERT_MESSAGE, /* into the edge @subject, on the bus @other */
  SL_FIX_ADD_LINK,       /* between the PEs at the ends of the edge @subject */
  SL_FIX_MAP_TASK,
  SL_FIX_ADD_TASK,
  SL_FIX_SEPARATE_PRIORITIES,
  SL_FIX_ADD_CLOCK,   /* to the graph or the PE @subject */
  SL_FIX_REMOVE_STEP, /* the step @item of the chain @subject */
  SL_FIX_USE_SPIN,    /* for the resource @other */
  SL_FIX_RAISE_INTERRUPT,
} SlFix;

typedef struct
{
  gboolean fatal; /* analysis refuses the system; otherwise a warning */
  char *message;
  SlId subject, other;
  SlFix fix;
  guint item; /* the slot, section or step of @subject that is at fault, or G_MAXUINT */
} SlProblem;

/* An array of SlProblem that frees them, fatal ones first. It includes the omissions of an import. */
GPtrArray *sl_system_check (const SlSystem *system);
/* The fatal ones alone, which is quicker. */
GPtrArray *sl_system_check_complete (const SlSystem *system);

/* The words for the fix's button, or NULL. */
const char *sl_problem_fix_label (const SlProblem *problem);
void sl_problem_apply_fix (const SlProblem *problem, SlSystem *system);

/* Whether a task on the PE @a can hand over directly to one on @b. */
gboolean sl_system_pes_joined (const SlSystem *system, SlId a, SlId b);
