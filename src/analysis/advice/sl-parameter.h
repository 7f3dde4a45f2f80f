/* One number of a system, which slack, what-if and suggestions move. */
#pragma once

#include "model/sl-snapshot.h"

/* A scale is in thousandths, so this one changes nothing. */
#define SL_SCALE_ONE 1000

typedef enum
{
  SL_PARAMETER_WCET, /* the BCET and the sections give way where they would be larger */
  SL_PARAMETER_BCET, /* and so does the WCET */
  SL_PARAMETER_PRIORITY,
  SL_PARAMETER_PERIOD, /* a deadline that is not set follows it, and the longest gap gives way */
  SL_PARAMETER_JITTER,
  SL_PARAMETER_OFFSET,   /* one below 0 is taken into the period */
  SL_PARAMETER_PE_SCALE, /* of the execution times: BCETs are rounded down, and the others up */
  SL_PARAMETER_SYSTEM_SCALE,
  SL_N_SWEPT_PARAMETER_KINDS, /* what-if has those above */

  SL_PARAMETER_LONG_PERIOD = SL_N_SWEPT_PARAMETER_KINDS, /* the period, which burdens a chain as it grows */
  SL_PARAMETER_EARLY_OFFSET,                             /* the offset, as it shrinks */
  SL_PARAMETER_SECTION,                                  /* its length, within the WCET */
  SL_PARAMETER_SLOT,                                     /* its length, from the same start */
  SL_PARAMETER_MAX_REACTION,
  SL_PARAMETER_MAX_AGE,
  SL_N_PARAMETER_KINDS,
} SlParameterKind;

typedef struct
{
  SlParameterKind kind;
  SlId subject; /* a task, a graph, a PE or a chain; 0 for the system */
  int item;     /* which of its sections or slots */
} SlParameter;

/* The untranslated word of options, JSON and CSV. */
const char *sl_parameter_kind_to_string (SlParameterKind kind);
/* For people, like "Period". */
const char *sl_parameter_kind_get_label (SlParameterKind kind);
SlKind sl_parameter_kind_get_subject (SlParameterKind kind);
gboolean sl_parameter_kind_is_time (SlParameterKind kind);
gboolean sl_parameter_kind_is_scale (SlParameterKind kind);
gboolean sl_parameter_kind_is_offset (SlParameterKind kind);
/* The direction in which slack is sought: 1 for larger values, and -1 for smaller ones. */
int sl_parameter_kind_get_direction (SlParameterKind kind);
/* The least value that means something. */
gint64 sl_parameter_kind_get_minimum (SlParameterKind kind);

/* Whether the subject has this number. An offset needs a clock, and a frame's identifier fixes its priority.
 */
gboolean sl_parameter_exists (SlParameter parameter, const SlSystem *system);
/* The values at which the system stays a legal one. */
void sl_parameter_get_range (SlParameter parameter, const SlSystem *system, gint64 *least, gint64 *most);
/* Whether it is a number of @task, of its graph or of its PE. */
gboolean sl_parameter_concerns_task (SlParameter parameter, const SlSnapshot *snapshot, int task);

/* Here and below, @snapshot is of @system. */
gint64 sl_parameter_get (SlParameter parameter, const SlSystem *system);
/* A variant with a @value in the parameter's range. */
SlSnapshot *sl_parameter_vary (SlParameter parameter, gint64 value, const SlSystem *system,
                               const SlSnapshot *snapshot);
/* The same change to the system itself. */
void sl_parameter_apply (SlParameter parameter, gint64 value, SlSystem *system);

/* Like "WCET of “Read”". */
char *sl_parameter_describe (SlParameter parameter, const SlSystem *system);
/* Exact, like "2.5 ms", "7" or "112.5 %". The second reads it back. */
char *sl_parameter_format (SlParameterKind kind, gint64 value, SlUnit unit);
gboolean sl_parameter_parse (SlParameterKind kind, const char *text, SlUnit unit, gint64 *value,
                             GError **error);
