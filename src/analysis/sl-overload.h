/* The one answer to "is this PE overloaded". It is exact: a load of 100 % is full, and the least bit more is
 * an overload. A job counts with its two context switches, and a PE with slots has only their time. */
#pragma once

#include "model/sl-snapshot.h"

typedef enum
{
  SL_FILL_ROOM,
  SL_FILL_FULL,
  SL_FILL_OVERLOAD,
} SlFill;

/* So much work in every period, which is above 0. */
typedef struct
{
  SlTime work, period;
} SlLoadTerm;

/* The sum of the terms against 100 %. */
SlFill sl_terms_fill (const SlLoadTerm *terms, int n_terms);
/* The same for each leading part: @fills[i] is for the terms 0 to i. */
void sl_terms_fill_each (const SlLoadTerm *terms, int n_terms, SlFill *fills);

/* The time in which @pe is closed, and the most that one task asks for. */
SlLoadTerm sl_pe_closed_term (const SlSnapshot *snapshot, int pe);
SlLoadTerm sl_task_load_term (const SlSnapshot *snapshot, int task);

/* For each task, that of its level: the task and those on its PE whose level is no lower. Free with
 * g_free(). */
SlFill *sl_level_fills_new (const SlSnapshot *snapshot);
SlFill sl_pe_fill (const SlSnapshot *snapshot, int pe);

static inline gboolean
sl_pe_is_overloaded (const SlSnapshot *snapshot, int pe)
{
  return sl_pe_fill (snapshot, pe) == SL_FILL_OVERLOAD;
}
