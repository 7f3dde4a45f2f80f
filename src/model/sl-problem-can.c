/* What no real CAN bus does. A slip of a unit here would shorten every frame. */
#include <glib/gi18n.h>

#include "model/sl-can.h"
#include "model/sl-problem-private.h"

/* ISO 11898-2 goes up to 1 Mbit/s, and in the data phase to 8. Some controllers go a little further. */
#define MAX_NOMINAL_BITRATE 1000000
#define MAX_DATA_BITRATE 15000000

/* The first frames of a bus with and without an identifier. */
typedef struct
{
  const SlTask *with, *without;
} Frames;

static void
check_bus (GPtrArray *problems, const SlPe *pe, const Frames *frames)
{
  if (pe->bitrate > MAX_NOMINAL_BITRATE)
    sl_problem_add (problems, pe->id, SL_FIX_NONE,
                    _ ("“%s” has a bit rate of %g Mbit/s, but CAN arbitrates at 1 Mbit/s at most. Correct "
                       "it, or make it the data rate of CAN FD."),
                    pe->name, (double) pe->bitrate / 1e6);
  if (pe->data_bitrate > MAX_DATA_BITRATE)
    sl_problem_add (problems, pe->id, SL_FIX_NONE,
                    _ ("“%s” has a data rate of %g Mbit/s, which is more than CAN FD reaches. Correct it."),
                    pe->name, (double) pe->data_bitrate / 1e6);
  if (pe->bitrate > 0 && sl_policy_preempts (pe->policy))
    sl_problem_add (problems, pe->id, SL_FIX_NONE,
                    _ ("“%s” has a CAN bit rate, but its frames can be preempted, which hides all blocking. "
                       "Make it non-preemptive."),
                    pe->name);
  if (frames->with && frames->without)
    sl_problem_add (problems, frames->without->id, SL_FIX_NONE,
                    _ ("“%s” has an identifier on “%s”, but “%s” has none, so its place in arbitration is a "
                       "guess. Give every frame one."),
                    frames->with->name, pe->name, frames->without->name)
        ->other = frames->with->id;
}

static void
check_length (GPtrArray *problems, const SlSystem *system, const SlPe *bus, const SlTask *task)
{
  SlTime classic, fd, longest;
  g_autofree char *least = NULL;

  if (!sl_can_frame_time (SL_FRAME_STANDARD, 0, bus->bitrate, bus->data_bitrate, system->unit, &classic,
                          &longest, NULL))
    return;
  if (sl_can_frame_time (SL_FRAME_FD, 0, bus->bitrate, bus->data_bitrate, system->unit, &fd, &longest, NULL))
    classic = MIN (classic, fd);
  if (task->wcet >= classic)
    return;
  least = sl_time_format_down (classic, system->unit);
  sl_problem_add (problems, task->id, SL_FIX_NONE,
                  _ ("“%s” is shorter than an empty frame, which takes %s on “%s”. Give its payload, and its "
                     "times will follow."),
                  task->name, least, bus->name);
}

static void
check_frame (GPtrArray *problems, const SlSystem *system, const SlTask *task, Frames *frames)
{
  const SlPe *bus = sl_system_get_pe (system, task->pe);
  g_autoptr (GError) error = NULL;
  SlTime bcet, wcet;

  if (sl_can_task_time (system, task, &bcet, &wcet, &error) && (bcet != task->bcet || wcet != task->wcet))
    sl_problem_add (
        problems, task->id, SL_FIX_NONE,
        _ ("The times of “%s” are not those of its payload, and the next edit will reset them. Remove "
           "either the times or the payload."),
        task->name);
  if (error)
    sl_problem_add (problems, task->id, SL_FIX_NONE, _ ("The times of “%s” do not follow its payload. %s"),
                    task->name, error->message);
  if (bus && !bus->bus && task->can_id >= 0)
    sl_problem_add (problems, task->id, SL_FIX_NONE,
                    _ ("“%s” has a CAN identifier, but “%s” is no bus, so its priority counts instead."),
                    task->name, bus->name);
  if (!bus || !bus->bus)
    return;
  if (bus->bitrate > 0 && task->payload < 0)
    check_length (problems, system, bus, task);
  if (task->can_id >= 0 && !frames[bus->id].with)
    frames[bus->id].with = task;
  /* What stands above every identifier, like the errors of the bus, takes no part in arbitration. */
  if (task->can_id < 0 && task->priority <= SL_CAN_TOP_PRIORITY && !frames[bus->id].without)
    frames[bus->id].without = task;
}

void
sl_problems_check_can (GPtrArray *problems, const SlSystem *system)
{
  g_autofree Frames *frames = g_new0 (Frames, sl_system_id_limit (system));

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        check_frame (problems, system, graph->tasks->pdata[t], frames);
    }
  for (guint p = 0; p < system->pes->len; p++)
    {
      const SlPe *pe = system->pes->pdata[p];

      if (pe->bus)
        check_bus (problems, pe, &frames[pe->id]);
    }
}
