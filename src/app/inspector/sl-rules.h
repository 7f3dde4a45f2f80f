/* The rules that tie one property to another: to which things it applies, and what follows from a change.
 * They complete an edit where that assumes nothing, and ask first where it does. Whatever else contradicts
 * itself is left to the system's problems, so that a user may get there in any order. */
#pragma once

#include "app/inspector/sl-values.h"

typedef SlAccess SlAccessRule (const SlSite *site);
typedef gboolean SlSettleRule (const SlSite *site);
typedef void SlItemRule (const SlSite *site);

static inline SlAccess
sl_shown_if (gboolean condition)
{
  return condition ? SL_ACCESS_WRITE : SL_ACCESS_HIDDEN;
}

/* sl-task-rules.c */
SlAccessRule sl_for_messages, sl_for_computations, sl_for_frames, sl_for_fd_frames, sl_for_cooperative_tasks,
    sl_unless_from_frame, sl_unless_from_identifier;
SlSettleRule sl_settle_range, sl_settle_payload, sl_settle_frame, sl_settle_identifier, sl_settle_interrupt,
    sl_settle_preemption;
SlItemRule sl_start_section;

/* sl-timing-rules.c: of graphs and PEs */
SlAccessRule sl_for_periodic_graphs, sl_for_sporadic_graphs, sl_for_buses, sl_for_can_buses,
    sl_for_processors, sl_for_timetables;
SlSettleRule sl_settle_period, sl_settle_activation, sl_settle_offset, sl_settle_graph_clock, sl_settle_kind,
    sl_settle_bitrate, sl_settle_cycle, sl_settle_pe_clock, sl_settle_slots;
SlItemRule sl_start_slot;
