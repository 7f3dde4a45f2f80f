/* The rows. docs/architecture.md says how to add one. */
#include "model/sl-schema.h"

#include <glib/gi18n.h>

#include "model/sl-snapshot.h"

#define TIMING SL_ROW_TIMING
#define JUDGING SL_ROW_JUDGING
#define LOWERED SL_ROW_LOWERED
#define LAYOUT SL_ROW_LAYOUT
#define REQUIRED (SL_ROW_REQUIRED | SL_ROW_ALWAYS)
#define ALWAYS SL_ROW_ALWAYS
#define VITAL SL_ROW_VITAL
#define MAX_CAN_ID 0x1fffffff

/* A field of the struct RECORD, and one that SNAPSHOT has too, under the same name. */
#define AT(field) offsetof (RECORD, field)
#define SNAPPED(field, flags)                                                                                \
  AT (field), (flags) | SL_ROW_SNAPPED, .snapshot_offset = offsetof (SNAPSHOT, field)

/* clang-format off */
#define NAME { "name", N_("Name"), SL_ROW_TEXT, AT (name), SL_ROW_NAME | REQUIRED }
#define POSITION { "x", NULL, SL_ROW_POSITION, AT (position), LAYOUT }
#define DESCRIPTION { "description", N_("Description"), SL_ROW_TEXT, AT (description) }
#define ORIGIN { "origin", NULL, SL_ROW_TEXT, AT (origin), .since = 2 }
#define REQUIREMENT { "requirement", N_("Requirement"), SL_ROW_TEXT, AT (requirement), .since = 2 }
#define OVERSTATED { "overstated", N_("Overstated"), SL_ROW_TEXT, AT (overstated), JUDGING | LOWERED, .since = 2 }

#define ROWS(...) (const SlSchemaRow[]){ __VA_ARGS__, { NULL } }
#define CHOICES(...) (const SlChoice[]){ __VA_ARGS__, { NULL } }

/* A schema whose records own memory, with the function that lets go of it. */
#define THING(name, label, kind, ...) \
  static void free_##name (gpointer thing) { if (thing) sl_record_clear (&sl_##name##_schema, thing); g_free (thing); } \
  const SlSchema sl_##name##_schema = { label, kind, sizeof (RECORD), ROWS (__VA_ARGS__), free_##name }
#define ITEM(label, ...) { label, SL_KIND_NONE, sizeof (RECORD), ROWS (__VA_ARGS__) }

static const SlChoice booleans[] = { { "false", N_("No") }, { "true", N_("Yes") }, { NULL } };

#define RECORD char *
static const SlSchema text_schema = ITEM (NULL, { "text", NULL, SL_ROW_TEXT, 0, REQUIRED });
static const SlSchema receiver_schema = ITEM (NULL, { "node", NULL, SL_ROW_TEXT, 0, REQUIRED });
#undef RECORD

#define RECORD SlId
static const SlSchema pe_item_schema = ITEM (NULL,
  { "pe", NULL, SL_ROW_REFERENCE, 0, REQUIRED | VITAL, .target = SL_KIND_PE });
static const SlSchema tie_schema = ITEM (NULL,
  { "task", NULL, SL_ROW_REFERENCE, 0, REQUIRED | VITAL | SL_ROW_QUALIFIED, .target = SL_KIND_TASK });
static const SlSchema step_schema = ITEM (N_("Step"),
  { "task", N_("Task"), SL_ROW_REFERENCE, 0, TIMING | LOWERED | SL_ROW_QUALIFIED, .target = SL_KIND_TASK });
#undef RECORD

#define RECORD SlClock
THING (clock, N_("Clock"), SL_KIND_CLOCK, NAME, POSITION, DESCRIPTION, ORIGIN);
#undef RECORD

#define RECORD SlResource
#define SNAPSHOT SlSnapshotResource
THING (resource, N_("Resource"), SL_KIND_RESOURCE,
  NAME,
  { "protocol", N_("Protocol"), SL_ROW_CHOICE, SNAPPED (protocol, TIMING | ALWAYS),
    .choices = CHOICES ({ "ceiling", N_("Priority ceiling") }, { "inheritance", N_("Priority inheritance") },
                        { "spin", N_("Spin lock") }) },
  POSITION, DESCRIPTION, ORIGIN);
#undef RECORD
#undef SNAPSHOT

#define RECORD SlSlot
#define SNAPSHOT SlSlot
const SlSchema sl_slot_schema = ITEM (N_("Slot"),
  { "start", N_("Start"), SL_ROW_TIME, SNAPPED (start, TIMING | REQUIRED) },
  { "length", N_("Length"), SL_ROW_TIME, SNAPPED (length, TIMING | REQUIRED) });
#undef RECORD
#undef SNAPSHOT

#define RECORD SlPe
#define SNAPSHOT SlSnapshotPe
THING (pe, N_("PE"), SL_KIND_PE,
  NAME,
  { "kind", N_("Kind"), SL_ROW_CHOICE, SNAPPED (bus, 0),
    .choices = CHOICES ({ "processor", N_("Processor") }, { "bus", N_("Bus") }) },
  { "scheduling", N_("Scheduling"), SL_ROW_CHOICE, SNAPPED (policy, TIMING | ALWAYS),
    .choices = CHOICES ({ "preemptive", N_("Preemptive") }, { "non-preemptive", N_("Non-preemptive") },
                        { "edf", N_("EDF"), 2, SL_FEATURE_EDF }) },
  { "bitrate", N_("Bit rate"), SL_ROW_INTEGER, AT (bitrate), TIMING | LOWERED, .max = G_MAXINT64 },
  { "data-bitrate", N_("Data rate"), SL_ROW_INTEGER, AT (data_bitrate), TIMING | LOWERED, .max = G_MAXINT64 },
  { "node", N_("Node"), SL_ROW_TEXT, AT (node), .since = 2 },
  { "core", N_("Core"), SL_ROW_TEXT, AT (core), .since = 2 },
  { "switch", N_("Context switch"), SL_ROW_TIME, SNAPPED (switch_time, TIMING), .since = 2,
    .feature = SL_FEATURE_SWITCH },
  { "clock", N_("Clock"), SL_ROW_REFERENCE, SNAPPED (clock, TIMING), .since = 2, .target = SL_KIND_CLOCK },
  { "cycle", N_("Cycle"), SL_ROW_TIME, SNAPPED (cycle, TIMING), .since = 2, .feature = SL_FEATURE_SLOTS },
  POSITION, DESCRIPTION, ORIGIN,
  { "slot", N_("Slots"), SL_ROW_ITEMS, AT (slots), TIMING | LOWERED, .since = 2, .items = &sl_slot_schema });
#undef RECORD
#undef SNAPSHOT

#define RECORD SlLink
THING (link, N_("Link"), SL_KIND_LINK,
  { "from", N_("From"), SL_ROW_REFERENCE, AT (from), REQUIRED | VITAL, .target = SL_KIND_PE },
  { "to", N_("To"), SL_ROW_REFERENCE, AT (to), REQUIRED | VITAL, .target = SL_KIND_PE },
  ORIGIN);
#undef RECORD

#define RECORD SlEdge
#define SNAPSHOT SlEdgeDelay
THING (edge, N_("Edge"), SL_KIND_EDGE,
  { "from", N_("From"), SL_ROW_REFERENCE, AT (from), TIMING | LOWERED | REQUIRED | VITAL, .target = SL_KIND_TASK },
  { "to", N_("To"), SL_ROW_REFERENCE, AT (to), TIMING | LOWERED | REQUIRED | VITAL, .target = SL_KIND_TASK },
  { "min-delay", N_("Least delay"), SL_ROW_TIME, SNAPPED (min_delay, TIMING), .since = 2,
    .feature = SL_FEATURE_DELAY },
  { "max-delay", N_("Greatest delay"), SL_ROW_TIME, SNAPPED (max_delay, TIMING), .since = 2,
    .feature = SL_FEATURE_DELAY },
  ORIGIN);
#undef RECORD
#undef SNAPSHOT

#define RECORD SlSection
#define SNAPSHOT SlSnapshotSection
const SlSchema sl_section_schema = ITEM (N_("Section"),
  { "resource", N_("Resource"), SL_ROW_REFERENCE, SNAPPED (resource, TIMING | VITAL), .target = SL_KIND_RESOURCE },
  { "length", N_("Length"), SL_ROW_TIME, SNAPPED (length, TIMING | REQUIRED) },
  { "count", N_("Count"), SL_ROW_INTEGER, SNAPPED (count, TIMING), .fallback = 1, .min = 1, .max = G_MAXINT32 });
#undef RECORD
#undef SNAPSHOT

#define RECORD SlTask
#define SNAPSHOT SlSnapshotTask
THING (task, N_("Task"), SL_KIND_TASK,
  NAME,
  { "graph", NULL, SL_ROW_REFERENCE, SNAPPED (graph, TIMING | SL_ROW_UNLISTED | VITAL), .target = SL_KIND_GRAPH },
  { "pe", N_("Runs on"), SL_ROW_REFERENCE, SNAPPED (pe, TIMING), .target = SL_KIND_PE },
  { "priority", N_("Priority"), SL_ROW_INTEGER, SNAPPED (priority, TIMING | ALWAYS),
    .min = G_MININT64, .max = G_MAXINT64 },
  { "id", N_("Identifier"), SL_ROW_INT, AT (can_id), TIMING | LOWERED | SL_ROW_HEX, .since = 2,
    .fallback = -1, .max = MAX_CAN_ID },
  { "bcet", N_("BCET"), SL_ROW_TIME, SNAPPED (bcet, TIMING | ALWAYS) },
  { "wcet", N_("WCET"), SL_ROW_TIME, SNAPPED (wcet, TIMING | ALWAYS) },
  { "deadline", N_("Deadline"), SL_ROW_TIME, SNAPPED (deadline, JUDGING), .fallback = SL_TIME_NONE },
  { "payload", N_("Payload"), SL_ROW_INT, AT (payload), TIMING | LOWERED, .fallback = -1, .max = 64 },
  { "frame", N_("Frame"), SL_ROW_CHOICE, AT (frame), TIMING | LOWERED,
    .choices = CHOICES ({ "standard", N_("Standard") }, { "extended", N_("Extended") }, { "fd", N_("CAN FD") },
                        { "fd-extended", N_("CAN FD, extended") }) },
  { "brs", N_("Bit rate switch"), SL_ROW_CHOICE, AT (no_brs), TIMING | LOWERED, .since = 2,
    .choices = CHOICES ({ "true", N_("Yes") }, { "false", N_("No") }) },
  { "sender", N_("Sender"), SL_ROW_TEXT, AT (sender), .since = 2 },
  { "interrupt", N_("Interrupt"), SL_ROW_CHOICE, SNAPPED (interrupt, TIMING), .since = 2,
    .feature = SL_FEATURE_INTERRUPT, .choices = booleans },
  { "preemption", N_("Preemption"), SL_ROW_CHOICE, SNAPPED (preemption, TIMING), .since = 2,
    .choices = CHOICES ({ "full", N_("Full") }, { "none", N_("None"), 0, SL_FEATURE_NO_PREEMPTION },
                        { "cooperative", N_("Cooperative"), 0, SL_FEATURE_COOPERATIVE }) },
  { "segment", N_("Longest segment"), SL_ROW_TIME, SNAPPED (segment, TIMING), .since = 2 },
  { "blocking", N_("Blocking"), SL_ROW_TIME, SNAPPED (blocking, TIMING), .since = 2,
    .feature = SL_FEATURE_BLOCKING },
  { "pace", N_("Pace"), SL_ROW_TIME, SNAPPED (pace, TIMING), .since = 2, .feature = SL_FEATURE_PACED },
  { "communication", N_("Communication"), SL_ROW_CHOICE, SNAPPED (let, TIMING), .since = 2,
    .feature = SL_FEATURE_LET, .choices = CHOICES ({ "implicit", N_("Implicit") }, { "let", N_("LET") }) },
  { "pinned", N_("Pinned"), SL_ROW_CHOICE, AT (pinned), .choices = booleans },
  POSITION, DESCRIPTION, REQUIREMENT,
  { "wcet-source", N_("Source of the WCET"), SL_ROW_TEXT, AT (wcet_source), .since = 2 },
  OVERSTATED, ORIGIN,
  { "section", N_("Sections"), SL_ROW_ITEMS, AT (sections), TIMING | LOWERED, .since = 2,
    .items = &sl_section_schema },
  { "allowed", N_("Allowed PEs"), SL_ROW_ITEMS, AT (allowed), .since = 2, .items = &pe_item_schema },
  { "receiver", N_("Receivers"), SL_ROW_TEXTS, AT (receivers), .since = 2, .items = &receiver_schema });
#undef RECORD
#undef SNAPSHOT

#define RECORD SlGraph
#define SNAPSHOT SlSnapshotGraph
THING (graph, N_("Graph"), SL_KIND_GRAPH,
  NAME,
  { "activation", N_("Activation"), SL_ROW_CHOICE, SNAPPED (sporadic, TIMING | ALWAYS),
    .choices = CHOICES ({ "periodic", N_("Periodic") }, { "sporadic", N_("Sporadic") }) },
  { "period", N_("Period"), SL_ROW_TIME, SNAPPED (period, TIMING | REQUIRED) },
  { "jitter", N_("Jitter"), SL_ROW_TIME, SNAPPED (jitter, TIMING | ALWAYS) },
  { "deadline", N_("Deadline"), SL_ROW_TIME, SNAPPED (deadline, JUDGING), .fallback = SL_TIME_NONE },
  { "clock", N_("Clock"), SL_ROW_REFERENCE, SNAPPED (clock, TIMING), .since = 2, .feature = SL_FEATURE_CLOCK,
    .target = SL_KIND_CLOCK },
  { "offset", N_("Offset"), SL_ROW_TIME, SNAPPED (offset, TIMING), .since = 2 },
  { "max-gap", N_("Longest gap"), SL_ROW_TIME, SNAPPED (max_gap, TIMING), .since = 2,
    .feature = SL_FEATURE_MAX_GAP, .fallback = SL_TIME_NONE },
  POSITION, DESCRIPTION, REQUIREMENT, OVERSTATED, ORIGIN,
  { "task", NULL, SL_ROW_THINGS, AT (tasks), TIMING | LOWERED, .items = &sl_task_schema },
  { "edge", NULL, SL_ROW_THINGS, AT (edges), TIMING | LOWERED, .items = &sl_edge_schema });
#undef RECORD
#undef SNAPSHOT

#define RECORD SlChain
#define SNAPSHOT SlSnapshotChain
THING (chain, N_("Chain"), SL_KIND_CHAIN,
  NAME,
  { "max-reaction", N_("Greatest reaction"), SL_ROW_TIME, SNAPPED (limits[SL_LATENCY_REACTION], JUDGING),
    .fallback = SL_TIME_NONE },
  { "max-age", N_("Greatest age"), SL_ROW_TIME, SNAPPED (limits[SL_LATENCY_AGE], JUDGING),
    .fallback = SL_TIME_NONE },
  POSITION, DESCRIPTION, REQUIREMENT, ORIGIN,
  { "step", N_("Steps"), SL_ROW_ITEMS, AT (steps), TIMING | LOWERED, .items = &step_schema });
#undef RECORD
#undef SNAPSHOT

#define RECORD SlNote
THING (note, N_("Note"), SL_KIND_NOTE,
  { "view", N_("Shown in"), SL_ROW_CHOICE, AT (on_platform), LAYOUT | ALWAYS,
    .choices = CHOICES ({ "graphs", N_("Graphs") }, { "platform", N_("Platform") }) },
  POSITION,
  { "text", N_("Text"), SL_ROW_TEXT, AT (text), REQUIRED });
#undef RECORD

#define JOB_TASK(key, field) { key, NULL, SL_ROW_REFERENCE, AT (field), REQUIRED | VITAL, .target = SL_KIND_TASK }

#define RECORD SlFigureJob
static const SlSchema job_schema = ITEM (NULL,
  JOB_TASK ("task", task),
  { "execution", NULL, SL_ROW_TIME, AT (execution), REQUIRED });
#undef RECORD

#define RECORD SlFigureSection
static const SlSchema held_schema = ITEM (NULL,
  JOB_TASK ("task", task),
  { "resource", NULL, SL_ROW_REFERENCE, AT (resource), VITAL, .target = SL_KIND_RESOURCE },
  { "at", NULL, SL_ROW_TIME, AT (at), REQUIRED },
  { "length", NULL, SL_ROW_TIME, AT (length), REQUIRED });
#undef RECORD

#define RECORD SlFigureDelay
static const SlSchema delay_schema = ITEM (NULL,
  JOB_TASK ("from", from), JOB_TASK ("to", to),
  { "time", NULL, SL_ROW_TIME, AT (time), REQUIRED });
#undef RECORD

#define RECORD SlFigureZero
static const SlSchema zero_schema = ITEM (NULL,
  { "clock", NULL, SL_ROW_REFERENCE, AT (clock), REQUIRED | VITAL, .target = SL_KIND_CLOCK },
  { "at", NULL, SL_ROW_INSTANT, AT (at), REQUIRED });
#undef RECORD

#define RECORD SlFigureInstance
static void clear_instance (gpointer instance) { sl_record_clear (&sl_instance_schema, instance); }
const SlSchema sl_instance_schema = { NULL, SL_KIND_NONE, sizeof (RECORD), ROWS (
  { "graph", NULL, SL_ROW_REFERENCE, AT (graph), REQUIRED | VITAL, .target = SL_KIND_GRAPH },
  { "activation", NULL, SL_ROW_INSTANT, AT (activation), REQUIRED },
  { "jitter", NULL, SL_ROW_TIME, AT (jitter), ALWAYS },
  { "job", NULL, SL_ROW_ITEMS, AT (jobs), .items = &job_schema },
  { "section", NULL, SL_ROW_ITEMS, AT (sections), .since = 2, .items = &held_schema },
  { "segment", NULL, SL_ROW_ITEMS, AT (segments), .since = 2, .items = &held_schema },
  { "delay", NULL, SL_ROW_ITEMS, AT (delays), .since = 2, .items = &delay_schema }), clear_instance };
#undef RECORD

#define RECORD SlFigure
THING (figure, N_("Figure"), SL_KIND_FIGURE,
  NAME,
  { "graph", NULL, SL_ROW_REFERENCE, AT (graph), LAYOUT | VITAL, .target = SL_KIND_GRAPH },
  { "chain", NULL, SL_ROW_REFERENCE, AT (chain), LAYOUT | VITAL, .since = 2, .target = SL_KIND_CHAIN },
  { "latency", NULL, SL_ROW_CHOICE, AT (latency), LAYOUT, .since = 2,
    .choices = CHOICES ({ "reaction", N_("Reaction") }, { "age", N_("Age") }) },
  { "from", NULL, SL_ROW_INSTANT, AT (from), LAYOUT },
  { "to", NULL, SL_ROW_INSTANT, AT (to), LAYOUT },
  { "width", NULL, SL_ROW_NUMBER, AT (width), LAYOUT },
  { "height", NULL, SL_ROW_NUMBER, AT (height), LAYOUT },
  { "lane", NULL, SL_ROW_ITEMS, AT (lanes), LAYOUT, .items = &pe_item_schema },
  { "expand", NULL, SL_ROW_ITEMS, AT (expanded), LAYOUT, .items = &pe_item_schema },
  { "tie", NULL, SL_ROW_ITEMS, AT (ties), LAYOUT, .items = &tie_schema },
  { "zero", NULL, SL_ROW_ITEMS, AT (zeros), LAYOUT, .since = 2, .items = &zero_schema },
  { "instance", NULL, SL_ROW_ITEMS, AT (instances), LAYOUT, .items = &sl_instance_schema });
#undef RECORD

#define RECORD SlComment
static const SlSchema comment_schema;
static void clear_comment (gpointer comment) { sl_record_clear (&comment_schema, comment); }
static const SlSchema comment_schema = { NULL, SL_KIND_NONE, sizeof (RECORD), ROWS (
  { "owner", NULL, SL_ROW_INT, AT (owner) },
  { "ordinal", NULL, SL_ROW_INT, AT (ordinal) },
  { "element", NULL, SL_ROW_TEXT, AT (element) },
  { "place", NULL, SL_ROW_INT, AT (place) },
  { "text", NULL, SL_ROW_TEXT, AT (text) }), clear_comment };
#undef RECORD

#define RECORD SlSystem
const SlSchema sl_system_schema = ITEM (N_("System"),
  { "name", N_("Name"), SL_ROW_TEXT, AT (name) },
  { "unit", N_("Unit"), SL_ROW_CHOICE, AT (unit), TIMING | LOWERED | REQUIRED,
    .choices = CHOICES ({ "ns", "ns" }, { "us", "µs" }, { "ms", "ms" }, { "s", "s" }, { "ticks", N_("ticks") }) },
  { "author", N_("Author"), SL_ROW_TEXT, AT (author) },
  { "revision", N_("Revision"), SL_ROW_TEXT, AT (revision) },
  DESCRIPTION,
  { "omission", N_("Left out by an import"), SL_ROW_TEXTS, AT (omissions), .items = &text_schema },
  { "assumption", N_("Assumed by an import"), SL_ROW_TEXTS, AT (assumptions), .since = 2, .items = &text_schema },
  { "clock", NULL, SL_ROW_THINGS, AT (clocks), SL_ROW_PLATFORM, .since = 2, .items = &sl_clock_schema },
  { "pe", NULL, SL_ROW_THINGS, AT (pes), SL_ROW_PLATFORM, .items = &sl_pe_schema },
  { "resource", NULL, SL_ROW_THINGS, AT (resources), SL_ROW_PLATFORM, .since = 2, .items = &sl_resource_schema },
  { "link", NULL, SL_ROW_THINGS, AT (links), SL_ROW_PLATFORM, .items = &sl_link_schema },
  { "graph", NULL, SL_ROW_THINGS, AT (graphs), .items = &sl_graph_schema },
  { "chain", NULL, SL_ROW_THINGS, AT (chains), .since = 2, .feature = SL_FEATURE_CHAIN, .items = &sl_chain_schema },
  { "note", NULL, SL_ROW_THINGS, AT (notes), .items = &sl_note_schema },
  { "figure", NULL, SL_ROW_THINGS, AT (figures), .items = &sl_figure_schema },
  { "comment", NULL, SL_ROW_ITEMS, AT (comments), SL_ROW_UNLISTED | LAYOUT, .items = &comment_schema });
#undef RECORD
/* clang-format on */

const SlSchema *
sl_schema_of (SlKind kind)
{
  switch (kind)
    {
    case SL_KIND_PE:
      return &sl_pe_schema;
    case SL_KIND_LINK:
      return &sl_link_schema;
    case SL_KIND_GRAPH:
      return &sl_graph_schema;
    case SL_KIND_TASK:
      return &sl_task_schema;
    case SL_KIND_EDGE:
      return &sl_edge_schema;
    case SL_KIND_NOTE:
      return &sl_note_schema;
    case SL_KIND_FIGURE:
      return &sl_figure_schema;
    case SL_KIND_CLOCK:
      return &sl_clock_schema;
    case SL_KIND_RESOURCE:
      return &sl_resource_schema;
    case SL_KIND_CHAIN:
      return &sl_chain_schema;
    case SL_KIND_NONE:
      break;
    }
  return &sl_system_schema;
}

const SlSchemaRow *
sl_schema_find (const SlSchema *schema, const char *key)
{
  SL_FOR_ROWS (row, schema)
    if (g_str_equal (row->key, key))
      return row;
  return NULL;
}

const char *
sl_policy_describe (SlPolicy policy)
{
  switch (policy)
    {
    case SL_POLICY_NON_PREEMPTIVE:
      return _ ("non-preemptive");
    case SL_POLICY_EDF:
      return _ ("EDF");
    case SL_POLICY_PREEMPTIVE:
      break;
    }
  return _ ("preemptive");
}
