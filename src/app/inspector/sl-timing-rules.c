#include "app/inspector/sl-rules.h"

#include <glib/gi18n.h>

#include "app/edit/sl-timetable.h"
#include "model/sl-edit.h"
#include "model/sl-slots.h"

#define USUAL_CYCLE_MS 10

SlAccess
sl_for_periodic_graphs (const SlSite *site)
{
  return sl_shown_if (!((SlGraph *) site->thing)->sporadic);
}

SlAccess
sl_for_sporadic_graphs (const SlSite *site)
{
  return sl_shown_if (((SlGraph *) site->thing)->sporadic);
}

gboolean
sl_settle_period (const SlSite *site)
{
  return SL_SITE_VALUE (SlTime, site) > 0 || sl_site_refuse (site, _ ("The period must be above 0."));
}

gboolean
sl_settle_activation (const SlSite *site)
{
  SlGraph *graph = site->thing;

  if (!graph->sporadic)
    {
      graph->max_gap = SL_TIME_NONE;
      return TRUE;
    }
  if ((graph->clock != 0 || graph->offset != 0) && !site->with_remedy)
    return sl_site_offer (site, _ ("Remove Its Clock and Offset"), _ ("A sporadic graph follows no clock."));
  graph->clock = 0;
  graph->offset = 0;
  return TRUE;
}

static const SlPe *
first_pe (const SlSystem *system, const SlGraph *graph)
{
  return graph->tasks->len > 0 ? sl_system_get_pe (system, ((SlTask *) graph->tasks->pdata[0])->pe) : NULL;
}

/* That of another graph that starts on the same controller, or 0. */
static SlId
find_near_clock (const SlSystem *system, const SlGraph *graph)
{
  const SlPe *home = first_pe (system, graph);

  for (guint g = 0; home != NULL && g < system->graphs->len; g++)
    {
      const SlGraph *other = system->graphs->pdata[g];
      const SlPe *pe = first_pe (system, other);

      if (other->clock != 0 && pe != NULL &&
          (pe == home || (pe->node != NULL && g_strcmp0 (pe->node, home->node) == 0)))
        return other->clock;
    }
  return home != NULL ? home->clock : 0;
}

/* A clock of its own claims nothing, but a shared one claims known phases. */
gboolean
sl_settle_offset (const SlSite *site)
{
  SlGraph *graph = site->thing;
  SlId near;

  if (graph->offset == 0 || graph->clock != 0)
    return TRUE;
  near = find_near_clock (site->system, graph);
  if (near != 0 && !site->with_remedy)
    {
      /* Translators: %s is the name of a clock. */
      g_autofree char *remedy =
          g_strdup_printf (_ ("Count It from “%s”"), sl_system_get_name (site->system, near));

      return sl_site_offer (site, remedy, _ ("An offset needs a clock to count it from."));
    }
  graph->clock = near != 0 ? near : sl_edit_new_clock (site->system)->id;
  return TRUE;
}

gboolean
sl_settle_graph_clock (const SlSite *site)
{
  SlGraph *graph = site->thing;

  if (graph->clock != 0 || graph->offset == 0)
    return TRUE;
  if (!site->with_remedy)
    return sl_site_offer (site, _ ("Remove the Offset Too"), _ ("An offset needs a clock to count it from."));
  graph->offset = 0;
  return TRUE;
}

SlAccess
sl_for_buses (const SlSite *site)
{
  return sl_shown_if (((SlPe *) site->thing)->bus);
}

SlAccess
sl_for_processors (const SlSite *site)
{
  return sl_shown_if (!((SlPe *) site->thing)->bus);
}

SlAccess
sl_for_can_buses (const SlSite *site)
{
  return sl_shown_if (((SlPe *) site->thing)->bitrate > 0);
}

SlAccess
sl_for_timetables (const SlSite *site)
{
  return sl_shown_if (((SlPe *) site->thing)->cycle > 0);
}

gboolean
sl_settle_bitrate (const SlSite *site)
{
  SlPe *pe = site->thing;

  if (pe->bitrate == 0)
    pe->data_bitrate = 0;
  return TRUE;
}

gboolean
sl_settle_kind (const SlSite *site)
{
  SlPe *pe = site->thing;

  /* A bus that stayed preemptive by oversight would hide all blocking. */
  if (pe->bus)
    pe->policy = SL_POLICY_NON_PREEMPTIVE;
  else
    pe->bitrate = 0;
  return sl_settle_bitrate (site);
}

/* Those that have a timetable on the core of @pe, and @pe itself. */
static GPtrArray *
list_partitions (const SlSystem *system, const SlPe *pe)
{
  GPtrArray *partitions = g_ptr_array_new ();

  for (guint p = 0; p < system->pes->len; p++)
    {
      SlPe *other = system->pes->pdata[p];

      if (other == pe || (other->cycle > 0 && sl_pes_share_core (pe, other)))
        g_ptr_array_add (partitions, other);
    }
  return partitions;
}

/* A PE that gets its first slot joins the timetable of its core, or starts one. */
static void
complete_timetable (SlSystem *system, SlPe *pe)
{
  g_autoptr (GPtrArray) partitions = list_partitions (system, pe);

  for (guint p = 0; p < partitions->len; p++)
    {
      const SlPe *other = partitions->pdata[p];

      pe->cycle = pe->cycle > 0 ? pe->cycle : other->cycle;
      pe->clock = pe->clock != 0 ? pe->clock : other->clock;
    }
  if (pe->cycle == 0 && !sl_time_convert (USUAL_CYCLE_MS, SL_UNIT_MS, system->unit, &pe->cycle))
    pe->cycle = USUAL_CYCLE_MS;
  if (pe->clock == 0)
    pe->clock = sl_edit_new_clock (system)->id;
}

/* The last slot takes half of the longest stretch in which the core is free. */
static void
place_last_slot (const SlSystem *system, const SlPe *pe)
{
  int last = (int) pe->slots->len - 1;
  g_autoptr (GArray) gaps = sl_timetable_list_gaps (system, pe, last);
  SlSlot longest = { 0 };

  for (guint i = 0; i < gaps->len; i++)
    if (g_array_index (gaps, SlSlot, i).length > longest.length)
      longest = g_array_index (gaps, SlSlot, i);
  g_array_index (pe->slots, SlSlot, last) = (SlSlot){ longest.start, MAX (longest.length / 2, 1) };
}

void
sl_start_slot (const SlSite *site)
{
  complete_timetable (site->system, site->thing);
  place_last_slot (site->system, site->thing);
}

gboolean
sl_settle_slots (const SlSite *site)
{
  SlPe *pe = site->thing;

  if (pe->slots->len == 0)
    {
      pe->cycle = 0;
      pe->clock = 0;
    }
  return TRUE;
}

/* The partitions of a core share their cycle and their clock. */
gboolean
sl_settle_cycle (const SlSite *site)
{
  SlPe *pe = site->thing;
  g_autoptr (GPtrArray) partitions = list_partitions (site->system, pe);

  if (pe->cycle == 0 && pe->slots->len > 0 && !site->with_remedy)
    return sl_site_offer (site, _ ("Remove the Slots Too"), _ ("Slots need a cycle in which they repeat."));
  if (pe->cycle == 0)
    {
      g_array_set_size (pe->slots, 0);
      return sl_settle_slots (site);
    }

  complete_timetable (site->system, pe);
  for (guint p = 0; p < partitions->len; p++)
    ((SlPe *) partitions->pdata[p])->cycle = pe->cycle;
  if (pe->slots->len == 0)
    {
      g_array_set_size (pe->slots, 1);
      place_last_slot (site->system, pe);
    }
  return TRUE;
}

gboolean
sl_settle_pe_clock (const SlSite *site)
{
  const SlPe *pe = site->thing;
  g_autoptr (GPtrArray) partitions = list_partitions (site->system, pe);

  if (pe->clock == 0 && pe->cycle > 0)
    return sl_site_refuse (site, _ ("Slots need a clock to start from."));
  for (guint p = 0; pe->cycle > 0 && p < partitions->len; p++)
    ((SlPe *) partitions->pdata[p])->clock = pe->clock;
  return TRUE;
}
