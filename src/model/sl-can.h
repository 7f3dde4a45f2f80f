/* How long a CAN frame occupies its bus. */
#pragma once

#include "model/sl-system.h"

/* That of the identifier 0. */
#define SL_CAN_TOP_PRIORITY (1 << 30)

/* The time with no stuff bits, rounded down, and with the most, rounded up. Fails on a payload that
 * the frame cannot hold, and on ticks. CAN FD pads a payload to the next size that it has. */
gboolean sl_can_frame_time (SlFrame frame, int payload, gint64 bitrate, gint64 data_bitrate, SlUnit unit,
                            SlTime *bcet, SlTime *wcet, GError **error);

/* The same for a task. FALSE where it has no payload, or its PE no bit rate, so that its times are
 * its own. */
gboolean sl_can_task_time (const SlSystem *system, const SlTask *task, SlTime *bcet, SlTime *wcet,
                           GError **error);

/* 8, or 64 for CAN FD. */
int sl_can_max_payload (SlFrame frame);

/* The bytes that a CAN FD frame with this data length code holds, which is 0 to 15. */
int sl_can_fd_payload (int code);
SlFrame sl_can_frame_kind (gboolean extended, gboolean fd);
gboolean sl_can_is_fd (SlFrame frame);
gboolean sl_can_is_extended (SlFrame frame);

/* The greatest identifier of that kind of frame. */
int sl_can_max_id (SlFrame frame);
/* The priority that arbitration gives a frame, which is above 0. FALSE where it has no identifier or is
 * not on a bus, so that its priority is its own. */
gboolean sl_can_task_priority (const SlSystem *system, const SlTask *task, gint64 *priority);
/* Rounded up; 0 for a PE that is no CAN bus. */
SlTime sl_can_bit_time (const SlPe *pe, SlUnit unit);

/* Sets the times of every task that has a payload and whose bus has a bit rate, and the priority of every
 * frame that has an identifier. */
void sl_can_update (SlSystem *system);
