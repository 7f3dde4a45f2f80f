/* Every property, in the inspector's order, with the rules that tie one to another. */
#include "app/inspector/sl-values.h"

#include <glib/gi18n.h>

#include "model/sl-can.h"

#define USUAL_BITRATE 500000

static gboolean
refuse_with_remedy (const SlSite *site, const char *remedy, const char *message)
{
  site->refusal->remedy = g_strdup (remedy);
  return sl_site_refuse (site, "%s", message);
}

static gboolean
settle_bcet (const SlSite *site)
{
  SlTask *task = site->thing;
  g_autofree char *wcet = sl_time_format_exact (task->wcet, site->system->unit);
  g_autofree char *message = g_strdup_printf (_ ("The BCET cannot be above the WCET of %s."), wcet);

  if (task->bcet > task->wcet && !site->with_remedy)
    return refuse_with_remedy (site, _ ("Raise the WCET Too"), message);
  task->wcet = MAX (task->wcet, task->bcet);
  return TRUE;
}

static gboolean
settle_wcet (const SlSite *site)
{
  SlTask *task = site->thing;
  g_autofree char *bcet = sl_time_format_exact (task->bcet, site->system->unit);
  g_autofree char *message = g_strdup_printf (_ ("The WCET cannot be below the BCET of %s."), bcet);

  if (task->bcet > task->wcet && !site->with_remedy)
    return refuse_with_remedy (site, _ ("Lower the BCET Too"), message);
  task->bcet = MIN (task->bcet, task->wcet);
  return TRUE;
}

static gboolean
settle_period (const SlSite *site)
{
  return SL_SITE_VALUE (SlTime, site) > 0 || sl_site_refuse (site, _ ("The period must be above 0."));
}

static SlPe *
bus_of (const SlSite *site)
{
  SlPe *pe = sl_system_get_pe (site->system, ((SlTask *) site->thing)->pe);

  return pe != NULL && pe->bus ? pe : NULL;
}

static gboolean
frame_fits (const SlSite *site, GError **error)
{
  const SlTask *task = site->thing;
  const SlPe *bus = bus_of (site);
  SlTime bcet;
  SlTime wcet;

  return sl_can_frame_time (task->frame, task->payload, bus->bitrate > 0 ? bus->bitrate : USUAL_BITRATE,
                            bus->data_bitrate, site->system->unit, &bcet, &wcet, error);
}

static gboolean
settle_frame (const SlSite *site)
{
  SlPe *bus = bus_of (site);
  GError *error = NULL;

  if (((SlTask *) site->thing)->payload < 0 || bus == NULL)
    return TRUE;
  if (!frame_fits (site, &error))
    return sl_site_fail (site, error);
  if (bus->bitrate == 0 && !site->with_remedy)
    return refuse_with_remedy (site, _ ("Use 500 kbit/s"),
                               _ ("The frame time needs the bit rate of the bus."));
  if (bus->bitrate == 0)
    bus->bitrate = USUAL_BITRATE;
  return TRUE;
}

static gboolean
settle_bitrate (const SlSite *site)
{
  SlPe *pe = site->thing;

  if (pe->bitrate == 0)
    pe->data_bitrate = 0;
  return TRUE;
}

static gboolean
settle_kind (const SlSite *site)
{
  SlPe *pe = site->thing;

  /* A bus that stayed preemptive by oversight would hide all blocking. */
  if (pe->bus)
    pe->policy = SL_POLICY_NON_PREEMPTIVE;
  else
    pe->bitrate = 0;
  return settle_bitrate (site);
}

static SlAccess
shown_if (gboolean condition)
{
  return condition ? SL_ACCESS_WRITE : SL_ACCESS_HIDDEN;
}

static SlAccess
for_messages (const SlSite *site)
{
  return shown_if (bus_of (site) != NULL);
}

static SlAccess
for_frames (const SlSite *site)
{
  return shown_if (bus_of (site) != NULL && ((SlTask *) site->thing)->payload >= 0);
}

static SlAccess
unless_from_frame (const SlSite *site)
{
  return for_frames (site) == SL_ACCESS_WRITE && bus_of (site)->bitrate > 0 ? SL_ACCESS_READ
                                                                            : SL_ACCESS_WRITE;
}

static SlAccess
for_buses (const SlSite *site)
{
  return shown_if (((SlPe *) site->thing)->bus);
}

static SlAccess
for_can_buses (const SlSite *site)
{
  return shown_if (((SlPe *) site->thing)->bitrate > 0);
}

/* clang-format off */
static const SlProperty properties[] = {
  { "system-name", SL_KIND_NONE, N_("_Name"), &sl_value_text, offsetof (SlSystem, name) },
  { "system-unit", SL_KIND_NONE, N_("_Unit"), &sl_value_unit, 0,
    N_("Every time is a whole number of this unit. A number that is typed without a unit is in it.") },
  { "system-author", SL_KIND_NONE, N_("_Author"), &sl_value_text, offsetof (SlSystem, author) },
  { "system-revision", SL_KIND_NONE, N_("_Revision"), &sl_value_text, offsetof (SlSystem, revision) },
  { "system-description", SL_KIND_NONE, N_("D_escription"), &sl_value_lines,
    offsetof (SlSystem, description) },

  { "task-name", SL_KIND_TASK, N_("_Name"), &sl_value_name, offsetof (SlTask, name),
    .single = TRUE, .reshapes = TRUE },
  { "task-pe", SL_KIND_TASK, N_("_Runs on"), &sl_value_task_pe, offsetof (SlTask, pe),
    N_("The processor that runs this task, or the bus that carries this message"), N_("Not mapped"),
    .reshapes = TRUE },
  { "task-priority", SL_KIND_TASK, N_("_Priority"), &sl_value_integer, offsetof (SlTask, priority),
    N_("A larger number is a higher priority") },
  { "task-payload", SL_KIND_TASK, N_("Pay_load"), &sl_value_payload, offsetof (SlTask, payload),
    N_("The data bytes of a CAN frame. Its times then follow, with worst-case bit stuffing."),
    N_("Bytes, for CAN"), .access = for_messages, .settle = settle_frame, .reshapes = TRUE },
  { "task-frame", SL_KIND_TASK, N_("_Frame"), &sl_value_frame, offsetof (SlTask, frame),
    N_("A standard frame has an identifier of 11 bits, and an extended one of 29"),
    .access = for_frames, .settle = settle_frame },
  { "task-bcet", SL_KIND_TASK, N_("_BCET"), &sl_value_time, offsetof (SlTask, bcet),
    N_("The best-case execution time, such as 2.5 ms or 2500 us"),
    .access = unless_from_frame, .settle = settle_bcet },
  { "task-wcet", SL_KIND_TASK, N_("_WCET"), &sl_value_time, offsetof (SlTask, wcet),
    N_("The worst-case execution time, such as 2.5 ms or 2500 us"),
    .access = unless_from_frame, .settle = settle_wcet },
  { "task-deadline", SL_KIND_TASK, N_("_Deadline"), &sl_value_time, offsetof (SlTask, deadline),
    N_("A deadline for this task alone, from the activation of its graph"), N_("None") },
  { "task-graph", SL_KIND_TASK, N_("_Graph"), &sl_value_task_graph, offsetof (SlTask, graph),
    .reshapes = TRUE },
  { "task-after", SL_KIND_TASK, N_("_After"), &sl_value_neighbours, 0,
    N_("The tasks that must finish first, separated by commas"), N_("The release"), .single = TRUE },
  { "task-pinned", SL_KIND_TASK, N_("P_inned"), &sl_value_switch, offsetof (SlTask, pinned),
    N_("The optimiser keeps the mapping and the priority of a pinned task") },
  { "task-description", SL_KIND_TASK, N_("D_escription"), &sl_value_lines, offsetof (SlTask, description) },

  { "graph-name", SL_KIND_GRAPH, N_("_Name"), &sl_value_name, offsetof (SlGraph, name),
    .single = TRUE, .reshapes = TRUE },
  { "graph-activation", SL_KIND_GRAPH, N_("_Activation"), &sl_value_words, offsetof (SlGraph, sporadic),
    N_("Periodic activations are exactly one period apart, and sporadic ones at least one"),
    .words = { N_("Periodic"), N_("Sporadic") } },
  { "graph-period", SL_KIND_GRAPH, N_("_Period"), &sl_value_time, offsetof (SlGraph, period),
    N_("The time between activations, such as 10 ms"), .settle = settle_period },
  { "graph-jitter", SL_KIND_GRAPH, N_("_Jitter"), &sl_value_time, offsetof (SlGraph, jitter),
    N_("How long after its activation the graph may be released") },
  { "graph-deadline", SL_KIND_GRAPH, N_("_Deadline"), &sl_value_time, offsetof (SlGraph, deadline),
    N_("When the last task must have finished, from the activation"), N_("The period") },
  { "graph-description", SL_KIND_GRAPH, N_("D_escription"), &sl_value_lines,
    offsetof (SlGraph, description) },

  { "pe-name", SL_KIND_PE, N_("_Name"), &sl_value_name, offsetof (SlPe, name),
    .single = TRUE, .reshapes = TRUE },
  { "pe-kind", SL_KIND_PE, N_("_Kind"), &sl_value_words, offsetof (SlPe, bus),
    .words = { N_("Processor"), N_("Bus") }, .settle = settle_kind, .reshapes = TRUE },
  { "pe-scheduling", SL_KIND_PE, N_("_Scheduling"), &sl_value_words, offsetof (SlPe, policy),
    N_("Whether a job of higher priority interrupts one that has started"),
    .words = { N_("Preemptive"), N_("Non-preemptive") } },
  { "pe-bitrate", SL_KIND_PE, N_("_Bit rate"), &sl_value_bitrate, offsetof (SlPe, bitrate),
    N_("For a CAN bus, such as 500 kbit/s. The time of each frame follows from its payload."),
    N_("For CAN"), .access = for_buses, .settle = settle_bitrate },
  { "pe-data-bitrate", SL_KIND_PE, N_("_Data rate"), &sl_value_bitrate, offsetof (SlPe, data_bitrate),
    N_("The bit rate in the data phase of CAN FD"), N_("The bit rate"), .access = for_can_buses },
  { "pe-links", SL_KIND_PE, N_("_Linked to"), &sl_value_neighbours, 0,
    N_("Processors and buses, separated by commas"), N_("Nothing"), .single = TRUE },
  { "pe-description", SL_KIND_PE, N_("D_escription"), &sl_value_lines, offsetof (SlPe, description) },

  { "edge-from", SL_KIND_EDGE, N_("_From"), &sl_value_end, offsetof (SlEdge, from), .single = TRUE },
  { "edge-to", SL_KIND_EDGE, N_("_To"), &sl_value_end, offsetof (SlEdge, to), .single = TRUE },
  { "link-from", SL_KIND_LINK, N_("_From"), &sl_value_end, offsetof (SlLink, from), .single = TRUE },
  { "link-to", SL_KIND_LINK, N_("_To"), &sl_value_end, offsetof (SlLink, to), .single = TRUE },

  { "note-view", SL_KIND_NOTE, N_("_Shown in"), &sl_value_words, offsetof (SlNote, on_platform),
    .words = { N_("Graphs"), N_("Platform") } },
  { "note-text", SL_KIND_NOTE, N_("_Text"), &sl_value_lines, offsetof (SlNote, text) },

  { "figure-name", SL_KIND_FIGURE, N_("_Name"), &sl_value_name, offsetof (SlFigure, name), .single = TRUE },
};
/* clang-format on */

const SlProperty *
sl_property_list (guint *n_properties)
{
  *n_properties = G_N_ELEMENTS (properties);
  return properties;
}
