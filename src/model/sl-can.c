/* Frame lengths follow ISO 11898-1, and include the three bits of intermission. Of n bits that are
 * stuffed dynamically, at most (n - 1) / 4 are added (Davis, Burns, Bril and Lukkien, 2007). */
#include "model/sl-can.h"

#include <glib/gi18n.h>

#include "model/sl-error.h"

/* The CRC delimiter, the acknowledgement and its delimiter, the end of frame, and the intermission. */
#define TRAILER_BITS 13
#define MAX_BITRATE G_GINT64_CONSTANT (1000000000)

typedef struct
{
  int nominal, data; /* bits at each of the two rates */
} Bits;

gboolean
sl_can_is_fd (SlFrame frame)
{
  return frame == SL_FRAME_FD || frame == SL_FRAME_FD_EXTENDED;
}

int
sl_can_max_payload (SlFrame frame)
{
  return sl_can_is_fd (frame) ? 64 : 8;
}

int
sl_can_fd_payload (int code)
{
  static const int sizes[] = { 12, 16, 20, 24, 32, 48, 64 };

  return code <= 8 ? code : sizes[code - 9];
}

SlFrame
sl_can_frame_kind (gboolean extended, gboolean fd)
{
  if (extended)
    return fd ? SL_FRAME_FD_EXTENDED : SL_FRAME_EXTENDED;
  return fd ? SL_FRAME_FD : SL_FRAME_STANDARD;
}

static Bits
classic_bits (SlFrame frame, int payload, gboolean stuffed)
{
  int bits = (frame == SL_FRAME_EXTENDED ? 54 : 34) + 8 * payload;

  return (Bits){ bits + (stuffed ? (bits - 1) / 4 : 0) + TRAILER_BITS, 0 };
}

/* The rate changes within the BRS bit and within the CRC delimiter. These two together last one
 * nominal bit and one data bit. */
static Bits
fd_bits (SlFrame frame, int payload, gboolean stuffed)
{
  int step = payload <= 8 ? 1 : payload <= 24 ? 4 : payload <= 32 ? 8 : 16;
  int bytes = (payload + step - 1) / step * step;
  int header = frame == SL_FRAME_FD_EXTENDED ? 36 : 17; /* up to BRS */
  int body = 5 + 8 * bytes;                             /* ESI, the length code and the data */
  int checksum = bytes <= 16 ? 4 + 17 + 6 : 4 + 21 + 7; /* the stuff count, the CRC and fixed stuff bits */
  int all_stuffing = stuffed ? (header + body - 1) / 4 : 0;
  int header_stuffing = stuffed ? (header - 1) / 4 : 0;

  /* The longest frame counts both bits at the slower rate, as receivers accept a late acknowledgement. */
  if (!stuffed)
    return (Bits){ header + TRAILER_BITS - 1, body + checksum + 1 };
  return (Bits){ header + header_stuffing + TRAILER_BITS, body + all_stuffing - header_stuffing + checksum };
}

/* Each phase is divided on its own, and their remainders are joined, so that nothing overflows. */
static SlTime
duration (Bits bits, gint64 bitrate, gint64 data_bitrate, SlTime per_second, gboolean up)
{
  gint64 nominal = bits.nominal * per_second, data = bits.data * per_second;
  gint64 rest = nominal % bitrate * data_bitrate + data % data_bitrate * bitrate;
  gint64 whole = bitrate * data_bitrate;

  return nominal / bitrate + data / data_bitrate + (rest + (up ? whole - 1 : 0)) / whole;
}

gboolean
sl_can_frame_time (SlFrame frame, int payload, gint64 bitrate, gint64 data_bitrate, SlUnit unit, SlTime *bcet,
                   SlTime *wcet, GError **error)
{
  Bits (*count) (SlFrame, int, gboolean) = sl_can_is_fd (frame) ? fd_bits : classic_bits;
  SlTime per_second = 1;

  if (data_bitrate == 0)
    data_bitrate = bitrate;
  if (payload < 0 || payload > sl_can_max_payload (frame))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("The payload %d does not fit. A classic CAN frame holds 0 to 8 bytes, and a CAN FD "
                       "frame up to 64."),
                    payload);
  if (bitrate <= 0 || bitrate > MAX_BITRATE || data_bitrate > MAX_BITRATE)
    return sl_fail (error, SL_ERROR_INVALID, _ ("A bit rate must be from 1 bit/s to 1 Gbit/s."));
  if (data_bitrate < bitrate && sl_can_is_fd (frame))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("The data bit rate of CAN FD cannot be below the bus’s bit rate."));
  if (unit == SL_UNIT_TICKS)
    return sl_fail (
        error, SL_ERROR_INVALID,
        _ ("A frame’s time cannot be given in ticks. Change the system’s unit, or type the times."));

  data_bitrate = MAX (data_bitrate, bitrate);
  sl_time_convert (1, SL_UNIT_S, unit, &per_second);
  *bcet = duration (count (frame, payload, FALSE), bitrate, data_bitrate, per_second, FALSE);
  *wcet = duration (count (frame, payload, TRUE), bitrate, data_bitrate, per_second, TRUE);
  return TRUE;
}

gboolean
sl_can_task_time (const SlSystem *system, const SlTask *task, SlTime *bcet, SlTime *wcet, GError **error)
{
  const SlPe *bus = task->payload >= 0 ? sl_system_get_pe (system, task->pe) : NULL;

  return bus && bus->bus && bus->bitrate > 0 &&
         sl_can_frame_time (task->frame, task->payload, bus->bitrate, task->no_brs ? 0 : bus->data_bitrate,
                            system->unit, bcet, wcet, error);
}

gboolean
sl_can_is_extended (SlFrame frame)
{
  return frame == SL_FRAME_EXTENDED || frame == SL_FRAME_FD_EXTENDED;
}

int
sl_can_max_id (SlFrame frame)
{
  return (1 << (sl_can_is_extended (frame) ? 29 : 11)) - 1;
}

/* On the wire, the 11 base bits come first, then one that an extended frame loses, then its other 18. */
gboolean
sl_can_task_priority (const SlSystem *system, const SlTask *task, gint64 *priority)
{
  const SlPe *bus = task->can_id >= 0 ? sl_system_get_pe (system, task->pe) : NULL;
  gint64 id = task->can_id;

  if (!bus || !bus->bus)
    return FALSE;
  *priority = SL_CAN_TOP_PRIORITY -
              (sl_can_is_extended (task->frame) ? (id >> 18 << 19) | 1 << 18 | (id & 0x3ffff) : id << 19);
  return TRUE;
}

SlTime
sl_can_bit_time (const SlPe *pe, SlUnit unit)
{
  SlTime per_second = 1;

  if (!pe->bus || pe->bitrate <= 0 || sl_policy_preempts (pe->policy) || unit == SL_UNIT_TICKS)
    return 0;
  sl_time_convert (1, SL_UNIT_S, unit, &per_second);
  return (per_second - 1) / pe->bitrate + 1;
}

void
sl_can_update (SlSystem *system)
{
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        {
          SlTask *task = graph->tasks->pdata[t];

          sl_can_task_time (system, task, &task->bcet, &task->wcet, NULL);
          sl_can_task_priority (system, task, &task->priority);
        }
    }
}
