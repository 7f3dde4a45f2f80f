/* Every property. The schema gives each its label and its type, and a row that is not mentioned here is shown
 * once it is used. The table below only adds the inspector's order, help, and the rules. */
#include "app/inspector/sl-rules.h"

#include <glib/gi18n.h>

#define ALWAYS SL_SHOWN_ALWAYS
#define IF_USED SL_SHOWN_IF_USED
#define ON_REQUEST SL_SHOWN_ON_REQUEST

/* For what only an import writes. The user may strike it once it is dealt with. */
static SlAccess
once_written (const SlSite *site)
{
  return sl_shown_if (!sl_row_is_default (site->property->row, site->thing));
}

/* clang-format off */
static const SlProperty refinements[] = {
  { "system-name" },
  { "system-unit", N_("_Unit"), ALWAYS, N_("Every time is a whole number of this unit"), .type = &sl_value_unit },
  { "system-author", N_("_Author"), ALWAYS },
  { "system-revision", N_("_Revision"), ALWAYS },
  { "system-description" },
  { "system-omission", NULL, ON_REQUEST, .access = once_written },
  { "system-assumption", NULL, ON_REQUEST, .access = once_written },

  { "task-name" },
  { "task-pe", N_("_Runs on"), ALWAYS, N_("The processor that runs this task, or the bus that carries this message"),
    N_("Not mapped"), &sl_value_task_pe, .reshapes = TRUE },
  { "task-id", N_("_Identifier"), ALWAYS,
    N_("The CAN identifier, like 0x120 or 288. It takes the place of the priority, and a lower one wins."),
    N_("For CAN"), .access = sl_for_messages, .settle = sl_settle_identifier, .single = TRUE },
  { "task-priority", N_("_Priority"), ALWAYS, N_("A larger number is a higher priority"),
    .type = &sl_value_priority, .access = sl_unless_from_identifier },
  { "task-payload", N_("Pay_load"), ALWAYS,
    N_("The data bytes of a CAN frame. Its times then follow, with worst-case bit stuffing."), N_("Bytes, for CAN"),
    &sl_value_payload, .access = sl_for_messages, .settle = sl_settle_payload, .reshapes = TRUE },
  { "task-frame", N_("_Frame"), ALWAYS, N_("A standard frame has an identifier of 11 bits, and an extended one of 29"),
    .access = sl_for_frames, .settle = sl_settle_frame },
  { "task-bcet", N_("_BCET"), ALWAYS, N_("The best-case execution time, such as 2.5 ms or 2500 us"),
    .access = sl_unless_from_frame, .settle = sl_settle_range, .generous = TRUE },
  { "task-wcet", N_("_WCET"), ALWAYS, N_("The worst-case execution time, such as 2.5 ms or 2500 us"),
    .access = sl_unless_from_frame, .settle = sl_settle_range },
  { "task-deadline", N_("_Deadline"), ALWAYS, N_("A deadline for this task alone, from the activation of its graph"),
    .shown_alone = IF_USED, .generous = TRUE },
  { "task-graph", N_("_Graph"), ALWAYS, .type = &sl_value_task_graph, .shown_alone = ON_REQUEST, .reshapes = TRUE },
  { "task-after", N_("_After"), ALWAYS, N_("The tasks that must finish first, separated by commas"),
    N_("The release"), &sl_value_neighbours, ON_REQUEST, .single = TRUE },
  { "task-description", .shown_alone = IF_USED },
  { "task-brs", .hint = N_("Whether the data of this CAN FD frame goes at the data rate of the bus"),
    .access = sl_for_fd_frames },
  { "task-sender", .hint = N_("The node that sends this frame"), .access = sl_for_messages },
  { "task-receiver", .hint = N_("The nodes that read this frame, separated by commas"), .type = &sl_value_names,
    .access = sl_for_messages },
  { "task-interrupt", .hint = N_("An interrupt handler is above every other kind of task on its processor"),
    .access = sl_for_computations, .settle = sl_settle_interrupt, .reshapes = TRUE },
  { "task-preemption",
    .hint = N_("Whether other tasks may preempt this one at any time, never, or only between its segments"),
    .access = sl_for_computations, .settle = sl_settle_preemption, .reshapes = TRUE },
  { "task-segment", N_("Segmen_t"), ALWAYS, N_("The longest time for which other cooperative tasks cannot preempt it"),
    .access = sl_for_cooperative_tasks },
  { "task-section", .hint = N_("The parts of the WCET in which it holds a resource, and how often in one job"),
    .access = sl_for_computations, .start_item = sl_start_section, .reshapes = TRUE },
  { "task-section-resource", .placeholder = N_("No preemption") },
  { "task-blocking",
    .hint = N_("How long lower tasks may block it in one busy period, on top of what sections cause") },
  { "task-pace", .generous = TRUE,
    .hint = N_("The least time between the finishes of its jobs, as with the waits for a polling server") },
  { "task-communication", N_("_Communication"),
    .hint = N_("For chains: a job reads when it starts and writes when it finishes, or with LET at its "
               "activation and its deadline"), .reshapes = TRUE },
  { "task-pinned", .hint = N_("The optimiser keeps the mapping and the priority of a pinned task") },
  { "task-allowed", .hint = N_("Where advice may move it, separated by commas"), .placeholder = N_("Within its node"),
    .type = &sl_value_names },
  { "task-requirement", .hint = N_("The identifier under which the report traces this deadline") },
  { "task-wcet-source", N_("WCET _source"), .hint = N_("Where the WCET comes from, such as a measurement or a tool") },
  { "task-overstated", .hint = N_("While this is here, a late schedule that it touches counts as no miss"),
    .type = &sl_value_lines, .access = once_written },

  { "graph-name", .shown_alone = ON_REQUEST },
  { "graph-activation", N_("_Activation"), ALWAYS,
    N_("Periodic activations are exactly one period apart, and sporadic ones at least one"),
    .settle = sl_settle_activation },
  { "graph-period", N_("_Period"), ALWAYS, N_("The time between activations, such as 10 ms or 30 Hz"),
    .settle = sl_settle_period, .generous = TRUE },
  { "graph-jitter", N_("_Jitter"), ALWAYS, N_("How long after its activation the graph may be released") },
  { "graph-deadline", N_("_Deadline"), ALWAYS, N_("When the last task must have finished, from the activation"),
    N_("The period"), .generous = TRUE },
  { "graph-description", .shown_alone = IF_USED },
  { "graph-clock", .hint = N_("Graphs on one clock keep their offsets from each other"), .placeholder = N_("None"),
    .access = sl_for_periodic_graphs, .settle = sl_settle_graph_clock, .reshapes = TRUE },
  { "graph-offset", .hint = N_("The time from the zero of the clock to an activation"),
    .access = sl_for_periodic_graphs, .settle = sl_settle_offset, .reshapes = TRUE },
  { "graph-max-gap", .hint = N_("The longest time between activations, which a chain through this graph needs"),
    .placeholder = N_("Any"), .access = sl_for_sporadic_graphs },
  { "graph-requirement", .hint = N_("The identifier under which the report traces this deadline") },
  { "graph-overstated", .hint = N_("While this is here, a late schedule that it touches counts as no miss"),
    .type = &sl_value_lines, .access = once_written },

  { "pe-name" },
  { "pe-kind", N_("_Kind"), ALWAYS, .settle = sl_settle_kind, .reshapes = TRUE },
  { "pe-scheduling", N_("_Scheduling"), ALWAYS,
    N_("By priority, with or without preemption, or by the earliest deadline") },
  { "pe-bitrate", N_("_Bit rate"), ALWAYS,
    N_("For a CAN bus, such as 500 kbit/s. The time of each frame follows from its payload."), N_("For CAN"),
    &sl_value_bitrate, .access = sl_for_buses, .settle = sl_settle_bitrate },
  { "pe-data-bitrate", N_("_Data rate"), ALWAYS, N_("The bit rate in the data phase of CAN FD"), N_("The bit rate"),
    &sl_value_bitrate, .access = sl_for_can_buses },
  { "pe-links", N_("_Linked to"), ALWAYS, N_("Processors and buses, separated by commas"), N_("Nothing"),
    &sl_value_neighbours, .single = TRUE },
  { "pe-description" },
  { "pe-node", .hint = N_("Processors with the same node are one controller, and need no link"),
    .access = sl_for_processors, .reshapes = TRUE },
  { "pe-switch", .hint = N_("The longest context switch. Each job may take two of them longer than its WCET."),
    .access = sl_for_processors },
  { "pe-core", .hint = N_("Processors with the same core are its partitions, and take turns in slots"),
    .access = sl_for_processors, .reshapes = TRUE },
  { "pe-cycle", .hint = N_("The time after which the slots repeat"), .placeholder = N_("Always runs"),
    .settle = sl_settle_cycle, .reshapes = TRUE },
  { "pe-clock", NULL, ALWAYS, N_("The cycle starts at the zero of this clock"), N_("None"),
    .access = sl_for_timetables, .settle = sl_settle_pe_clock },
  { "pe-slot", .hint = N_("The parts of the cycle in which it runs"), .start_item = sl_start_slot,
    .settle = sl_settle_slots, .reshapes = TRUE },

  { "edge-from", N_("_From"), ALWAYS, .type = &sl_value_end, .single = TRUE },
  { "edge-to", N_("_To"), ALWAYS, .type = &sl_value_end, .single = TRUE },
  { "edge-min-delay", N_("_Least delay"), ALWAYS, N_("From the finish of one task to the release of the next"),
    .settle = sl_settle_range, .generous = TRUE },
  { "edge-max-delay", N_("_Greatest delay"), ALWAYS, N_("From the finish of one task to the release of the next"),
    .settle = sl_settle_range },
  { "link-from", N_("_From"), ALWAYS, .type = &sl_value_end, .single = TRUE },
  { "link-to", N_("_To"), ALWAYS, .type = &sl_value_end, .single = TRUE },

  { "resource-name" },
  { "resource-protocol", N_("_Protocol"), ALWAYS, N_("Only a spin lock can be used on several processors"),
    .reshapes = TRUE },

  { "chain-name" },
  { "chain-max-reaction", N_("_Reaction limit"), ALWAYS,
    N_("The longest time that may pass from a change at the input until the output first reflects it"),
    .generous = TRUE },
  { "chain-max-age", N_("_Age limit"), ALWAYS,
    N_("The longest time that may pass from a read of the input until the last output that rests on it"),
    .generous = TRUE },
  { "chain-step", NULL, ALWAYS, N_("The tasks through which the data passes, in order") },
  { "chain-description" },
  { "chain-requirement", .hint = N_("The identifier under which the report traces these limits") },

  { "note-view", N_("_Shown in"), ALWAYS },
  { "note-text", N_("_Text"), ALWAYS, .type = &sl_value_lines },
};
/* clang-format on */

/* No default, so that the compiler asks for a new type of row. */
static const SlValueType *
type_of (const SlSchemaRow *row)
{
  switch (row->type)
    {
    case SL_ROW_TEXT:
      return (row->flags & SL_ROW_NAME) != 0 ? &sl_value_name : &sl_value_text;
    case SL_ROW_CHOICE:
      return g_str_equal (row->choices[0].word, "false") ? &sl_value_switch : &sl_value_choice;
    case SL_ROW_INT:
    case SL_ROW_INTEGER:
      return &sl_value_integer;
    case SL_ROW_TIME:
      return &sl_value_time;
    case SL_ROW_REFERENCE:
      return &sl_value_reference;
    case SL_ROW_TEXTS:
    case SL_ROW_ITEMS:
      return &sl_value_items;
    case SL_ROW_NUMBER:
    case SL_ROW_INSTANT:
    case SL_ROW_POSITION:
    case SL_ROW_THINGS:
      break;
    }
  g_error ("The row “%s” has a label, but no editor takes its type", row->key);
}

static SlProperty
find_refinement (const char *owner, const SlSchemaRow *row)
{
  g_autofree char *key = g_strconcat (owner, "-", row->key, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (refinements); i++)
    if (g_str_equal (refinements[i].key, key))
      return refinements[i];
  return (SlProperty){ g_intern_string (key) };
}

static void
complete (SlProperty *property, SlKind kind, const SlSchemaRow *row)
{
  property->kind = kind;
  property->row = row;
  if (row == NULL)
    return;

  if (g_str_equal (row->key, "name"))
    {
      property->label = N_ ("_Name");
      property->shown = ALWAYS;
      property->single = property->reshapes = kind != SL_KIND_NONE;
    }
  else if (g_str_equal (row->key, "description"))
    {
      property->label = N_ ("D_escription");
      property->shown = ALWAYS;
      property->type = &sl_value_lines;
    }
  property->label = property->label != NULL ? property->label : row->label;
  property->type = property->type != NULL ? property->type : type_of (row);
  property->shown = property->shown != SL_SHOWN_AS_USUAL ? property->shown : IF_USED;
  if (property->placeholder == NULL && row->fallback < 0)
    property->placeholder = N_ ("None");
}

static void
add_columns (SlProperty *property)
{
  GArray *columns = g_array_new (FALSE, FALSE, sizeof (SlProperty));

  SL_FOR_ROWS (row, property->row->items)
    {
      SlProperty column = find_refinement (property->key, row);

      column.list = property->row;
      column.reshapes = property->reshapes;
      if (property->row->type == SL_ROW_TEXTS)
        column.type = &sl_value_lines;
      complete (&column, property->kind, row);
      column.label = column.label != NULL ? column.label : property->label;
      g_array_append_val (columns, column);
    }
  property->single = TRUE;
  property->n_columns = columns->len;
  property->columns = (SlProperty *) g_array_free (columns, FALSE);
}

static void
add_property (GArray *all, SlProperty property, SlKind kind, const SlSchemaRow *row)
{
  for (guint i = 0; i < all->len; i++)
    if (g_str_equal (g_array_index (all, SlProperty, i).key, property.key))
      return;
  complete (&property, kind, row);
  if (row != NULL && property.type->editor == SL_EDITOR_LIST)
    add_columns (&property);
  g_array_append_val (all, property);
}

static void
add_schema (GArray *all, const char *element, const SlSchema *schema)
{
  g_autofree char *prefix = g_strconcat (element, "-", NULL);

  /* What has neither a row nor a type is a column of a list. */
  for (guint i = 0; i < G_N_ELEMENTS (refinements); i++)
    if (g_str_has_prefix (refinements[i].key, prefix))
      {
        const SlSchemaRow *row = sl_schema_find (schema, refinements[i].key + strlen (prefix));

        if (row != NULL || refinements[i].type != NULL)
          add_property (all, refinements[i], schema->kind, row);
      }
  SL_FOR_ROWS (row, schema)
    if (row->label != NULL)
      add_property (all, find_refinement (element, row), schema->kind, row);
  SL_FOR_ROWS (row, schema)
    if (row->type == SL_ROW_THINGS)
      add_schema (all, row->key, row->items);
}

const SlProperty *
sl_property_list (guint *n_properties)
{
  static GArray *all;

  if (all == NULL)
    {
      all = g_array_new (FALSE, FALSE, sizeof (SlProperty));
      add_schema (all, "system", &sl_system_schema);
    }
  *n_properties = all->len;
  return (const SlProperty *) all->data;
}
