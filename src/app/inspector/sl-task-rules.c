#include "app/inspector/sl-rules.h"

#include <glib/gi18n.h>

#include "model/sl-can.h"
#include "model/sl-edit.h"

#define USUAL_BITRATE 500000
#define SECTIONS_PER_WCET 10

static SlPe *
bus_of (const SlSite *site)
{
  SlPe *pe = sl_system_get_pe (site->system, ((SlTask *) site->thing)->pe);

  return pe != NULL && pe->bus ? pe : NULL;
}

SlAccess
sl_for_messages (const SlSite *site)
{
  return sl_shown_if (bus_of (site) != NULL);
}

SlAccess
sl_for_computations (const SlSite *site)
{
  return sl_shown_if (bus_of (site) == NULL);
}

SlAccess
sl_for_frames (const SlSite *site)
{
  const SlTask *task = site->thing;

  return sl_shown_if (bus_of (site) != NULL && (task->payload >= 0 || task->can_id >= 0));
}

SlAccess
sl_for_fd_frames (const SlSite *site)
{
  return sl_can_is_fd (((SlTask *) site->thing)->frame) ? sl_for_frames (site) : SL_ACCESS_HIDDEN;
}

SlAccess
sl_for_cooperative_tasks (const SlSite *site)
{
  return sl_shown_if (((SlTask *) site->thing)->preemption == SL_PREEMPTION_COOPERATIVE);
}

SlAccess
sl_unless_from_frame (const SlSite *site)
{
  const SlPe *bus = bus_of (site);

  return bus != NULL && bus->bitrate > 0 && ((SlTask *) site->thing)->payload >= 0 ? SL_ACCESS_READ
                                                                                   : SL_ACCESS_WRITE;
}

SlAccess
sl_unless_from_identifier (const SlSite *site)
{
  gint64 priority;

  return sl_shown_if (!sl_can_task_priority (site->system, site->thing, &priority));
}

/* A task's BCET and WCET, or an edge's two delays. */
gboolean
sl_settle_range (const SlSite *site)
{
  gboolean of_task = site->property->kind == SL_KIND_TASK;
  SlTime *least = of_task ? &((SlTask *) site->thing)->bcet : &((SlEdge *) site->thing)->min_delay;
  SlTime *most = of_task ? &((SlTask *) site->thing)->wcet : &((SlEdge *) site->thing)->max_delay;
  SlTime *changed = &SL_SITE_VALUE (SlTime, site);
  SlTime *other = changed == least ? most : least;
  g_autofree char *limit = sl_time_format_exact (*other, site->system->unit);

  if (*least <= *most)
    return TRUE;
  if (site->with_remedy)
    {
      *other = *changed;
      return TRUE;
    }
  if (of_task && changed == least)
    return sl_site_offer (site, _ ("Raise the WCET Too"), _ ("The BCET cannot be above the WCET of %s."),
                          limit);
  if (of_task)
    return sl_site_offer (site, _ ("Lower the BCET Too"), _ ("The WCET cannot be below the BCET of %s."),
                          limit);
  if (changed == least)
    return sl_site_offer (site, _ ("Raise Both"), _ ("The least delay cannot be above the greatest of %s."),
                          limit);
  return sl_site_offer (site, _ ("Lower Both"), _ ("The greatest delay cannot be below the least of %s."),
                        limit);
}

static gboolean
carries_fd (const SlSystem *system, const SlPe *bus)
{
  g_autoptr (GPtrArray) frames = sl_system_rank_tasks (system, bus->id);

  for (guint i = 0; i < frames->len; i++)
    if (sl_can_is_fd (((SlTask *) frames->pdata[i])->frame))
      return TRUE;
  return bus->data_bitrate > 0;
}

gboolean
sl_settle_payload (const SlSite *site)
{
  SlTask *task = site->thing;
  const SlPe *bus = bus_of (site);

  if (bus != NULL && task->payload > sl_can_max_payload (task->frame) && carries_fd (site->system, bus))
    {
      if (!site->with_remedy)
        return sl_site_offer (site, _ ("Make It an FD Frame"),
                              _ ("A classic CAN frame holds at most 8 bytes."));
      task->frame = sl_can_frame_kind (sl_can_is_extended (task->frame), TRUE);
    }
  return sl_settle_frame (site);
}

gboolean
sl_settle_frame (const SlSite *site)
{
  SlTask *task = site->thing;
  SlPe *bus = bus_of (site);
  GError *error = NULL;
  SlTime bcet;
  SlTime wcet;

  if (task->can_id > sl_can_max_id (task->frame))
    return sl_site_refuse (site, _ ("The identifier 0x%X needs an extended frame."), (guint) task->can_id);
  task->no_brs = task->no_brs && sl_can_is_fd (task->frame);
  if (task->payload < 0 || bus == NULL)
    return TRUE;
  if (!sl_can_frame_time (task->frame, task->payload, bus->bitrate > 0 ? bus->bitrate : USUAL_BITRATE,
                          bus->data_bitrate, site->system->unit, &bcet, &wcet, &error))
    return sl_site_fail (site, error);
  if (bus->bitrate == 0 && !site->with_remedy)
    return sl_site_offer (site, _ ("Use 500 kbit/s"), _ ("The frame time needs the bit rate of the bus."));
  if (bus->bitrate == 0)
    bus->bitrate = USUAL_BITRATE;
  return TRUE;
}

gboolean
sl_settle_identifier (const SlSite *site)
{
  SlTask *task = site->thing;

  if (task->can_id <= sl_can_max_id (task->frame))
    return TRUE;
  if (!site->with_remedy)
    return sl_site_offer (site, _ ("Make the Frame Extended"),
                          _ ("The identifier 0x%X needs an extended frame."), (guint) task->can_id);
  task->frame = sl_can_frame_kind (TRUE, sl_can_is_fd (task->frame));
  return TRUE;
}

/* An interrupt is above every other kind of task, whatever its priority said. */
gboolean
sl_settle_interrupt (const SlSite *site)
{
  const SlTask *task = site->thing;
  g_autoptr (GPtrArray) ranked = NULL;

  if (!task->interrupt || task->pe == 0)
    return TRUE;
  ranked = sl_system_rank_tasks (site->system, task->pe);
  for (guint i = 0; i < ranked->len; i++)
    {
      const SlTask *other = ranked->pdata[i];

      if (!other->interrupt && other->priority >= task->priority)
        {
          sl_edit_append_task (site->system, task->id, task->pe);
          break;
        }
    }
  return TRUE;
}

/* Until the user knows better, a segment may be the whole job. */
gboolean
sl_settle_preemption (const SlSite *site)
{
  SlTask *task = site->thing;

  if (task->preemption != SL_PREEMPTION_COOPERATIVE)
    task->segment = 0;
  else if (task->segment == 0)
    task->segment = MAX (task->wcet, 1);
  return TRUE;
}

/* The newest resource is most likely the one that is being shared out. */
void
sl_start_section (const SlSite *site)
{
  const GPtrArray *resources = site->system->resources;
  const SlResource *resource =
      resources->len > 0 ? resources->pdata[resources->len - 1] : sl_edit_new_resource (site->system);
  SlSection *section = site->record;

  section->resource = resource->id;
  section->length = MAX (((SlTask *) site->thing)->wcet / SECTIONS_PER_WCET, 1);
}
