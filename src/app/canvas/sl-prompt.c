#include "app/canvas/sl-prompt.h"

#include <glib/gi18n.h>

#include "app/canvas/sl-answers.h"
#include "app/edit/sl-things.h"

static gboolean
is_single (const SlSystem *system, SlId id)
{
  return sl_thing_single (system, id) != NULL;
}

static gboolean
is_on_can (const SlSystem *system, SlId id)
{
  const SlPe *pe = sl_system_get_pe (system, sl_system_get_task (system, id)->pe);

  return pe && pe->bus && pe->bitrate > 0;
}

static gboolean
has_payload (const SlSystem *system, SlId id)
{
  return is_on_can (system, id) && sl_system_get_task (system, id)->payload >= 0;
}

static gboolean
lacks_payload (const SlSystem *system, SlId id)
{
  return is_on_can (system, id) && !has_payload (system, id);
}

static gboolean
has_clock (const SlSystem *system, SlId id)
{
  return sl_system_get_graph (system, sl_thing_graph (system, id))->clock != 0;
}

static gboolean
has_cycle (const SlSystem *system, SlId id)
{
  return sl_system_get_pe (system, id)->cycle > 0;
}

static gboolean
is_processor (const SlSystem *system, SlId id)
{
  return !sl_system_get_pe (system, id)->bus;
}

#define MORE N_ ("Tab for more")
#define PART_OF_A_NAME N_ ("Part of a name will do")
#define END                                                                                                  \
  {                                                                                                          \
    SL_KIND_NONE                                                                                             \
  }

/* Tab leads through each run of prompts. The first run of a kind starts with its name. */
/* clang-format off */
static const SlPrompt prompts[] = {
  END,
  { SL_KIND_TASK, N_ ("Task name"), MORE, N_ ("Rename"), "task-name" },
  { SL_KIND_TASK, N_ ("Frame payload"), N_ ("In bytes"), N_ ("Change Payload"), "task-payload",
    &sl_answer_payload, has_payload },
  { SL_KIND_TASK, N_ ("Execution time"), N_ ("Like 2 ms or 1-2 ms"), N_ ("Change Execution Time"), "task-wcet",
    &sl_answer_execution },
  { SL_KIND_TASK, N_ ("Mapping"), PART_OF_A_NAME, N_ ("Map Task"), "task-pe", &sl_answer_pe,
    .name = SL_PROMPT_MAPPING },
  { SL_KIND_TASK, N_ ("Frame payload"), N_ ("In bytes"), N_ ("Change Payload"), "task-payload",
    &sl_answer_payload, lacks_payload },
  { SL_KIND_TASK, N_ ("CAN identifier"), N_ ("Like 0x120"), N_ ("Change Identifier"), "task-id",
    .applies = is_on_can },
  { SL_KIND_TASK, N_ ("Task priority"), N_ ("Larger is higher"), N_ ("Change Priority"), "task-priority" },
  { SL_KIND_TASK, N_ ("Task period"), N_ ("Like 10 ms"), N_ ("Change Period"), "graph-period",
    .applies = is_single, .name = SL_PROMPT_PERIOD },
  { SL_KIND_TASK, N_ ("Task deadline"), N_ ("Empty means the period"), N_ ("Change Deadline"), "graph-deadline",
    .applies = is_single },
  END,
  { SL_KIND_GRAPH, N_ ("Graph name"), MORE, N_ ("Rename"), "graph-name" },
  { SL_KIND_GRAPH, N_ ("Graph period"), N_ ("Like 10 ms"), N_ ("Change Period"), "graph-period" },
  { SL_KIND_GRAPH, N_ ("Graph deadline"), N_ ("Empty means the period"), N_ ("Change Deadline"), "graph-deadline" },
  { SL_KIND_GRAPH, N_ ("Release jitter"), N_ ("Like 0.2 ms"), N_ ("Change Jitter"), "graph-jitter" },
  END,
  { SL_KIND_GRAPH, N_ ("Clock of the graph"), N_ ("A new name adds one"), N_ ("Change Clock"), "graph-clock",
    &sl_answer_clock, .name = SL_PROMPT_CLOCK },
  { SL_KIND_GRAPH, N_ ("Offset from the clock"), N_ ("Like 2 ms"), N_ ("Change Offset"), "graph-offset",
    .applies = has_clock, .name = SL_PROMPT_OFFSET },
  END,
  { SL_KIND_EDGE, N_ ("Edge delay"), N_ ("Like 50 µs or 10-50 µs"), N_ ("Change Edge Delay"), "edge-max-delay",
    &sl_answer_delay },
  END,
  { SL_KIND_PE, N_ ("Name on the platform"), MORE, N_ ("Rename"), "pe-name" },
  { SL_KIND_PE, N_ ("CAN bit rate"), N_ ("Like 500 kbit/s"), N_ ("Change Bit Rate"), "pe-bitrate" },
  { SL_KIND_PE, N_ ("CAN FD data rate"), N_ ("Like 2 Mbit/s"), N_ ("Change Bit Rate"), "pe-data-bitrate" },
  { SL_KIND_PE, N_ ("Part of the node"), N_ ("Empty for none"), N_ ("Change Node"), "pe-node" },
  { SL_KIND_PE, N_ ("Cycle of the slots"), N_ ("Empty if it always runs"), N_ ("Change Cycle"), "pe-cycle",
    .name = SL_PROMPT_CYCLE },
  { SL_KIND_PE, N_ ("Slots in the cycle"), N_ ("Like 0-5 ms; 10-12 ms"), N_ ("Change Slots"), NULL,
    &sl_answer_slots, has_cycle, SL_PROMPT_SLOTS },
  { SL_KIND_PE, N_ ("Clock of the slots"), N_ ("A new name adds one"), N_ ("Change Clock"), "pe-clock",
    &sl_answer_clock, has_cycle, SL_PROMPT_SLOT_CLOCK },
  { SL_KIND_PE, N_ ("Partition of the core"), N_ ("Empty for none"), N_ ("Change Core"), "pe-core",
    .applies = has_cycle },
  END,
  { SL_KIND_PE, N_ ("Node name"), N_ ("Empty to dissolve it"), N_ ("Rename"), "pe-node", &sl_answer_enclosure,
    is_processor, SL_PROMPT_NODE_NAME },
  END,
  { SL_KIND_PE, N_ ("Core name"), N_ ("Enter to finish"), N_ ("Rename"), "pe-core", &sl_answer_enclosure,
    is_processor, SL_PROMPT_CORE_NAME },
  END,
  { SL_KIND_RESOURCE, N_ ("Resource name"), N_ ("Enter to finish"), N_ ("Rename"), "resource-name" },
  END,
  { SL_KIND_CLOCK, N_ ("Clock name"), N_ ("Enter to finish"), N_ ("Rename"), "clock-name" },
  END,
  { SL_KIND_CHAIN, N_ ("Chain name"), MORE, N_ ("Rename"), "chain-name" },
  { SL_KIND_CHAIN, N_ ("Limit on the reaction"), N_ ("Empty for none"), N_ ("Change Limit"), "chain-max-reaction" },
  { SL_KIND_CHAIN, N_ ("Limit on the data age"), N_ ("Empty for none"), N_ ("Change Limit"), "chain-max-age" },
  END,
  { SL_KIND_CHAIN, N_ ("Next step"), PART_OF_A_NAME, N_ ("Add Step"), NULL, &sl_answer_step, .name = SL_PROMPT_STEP },
  END,
  { SL_KIND_NOTE, N_ ("Note"), N_ ("Enter to finish"), N_ ("Edit Note"), "note-text", &sl_answer_note },
  END,
  { SL_KIND_TASK, N_ ("Critical sections"), N_ ("Like Log 2 × 30 µs; Map 1 ms"), N_ ("Change Sections"), NULL,
    &sl_answer_sections, .name = SL_PROMPT_SECTIONS },
  END,
  { SL_KIND_TASK, N_ ("Edge to"), PART_OF_A_NAME, N_ ("Add Edge"), NULL, &sl_answer_connection,
    .name = SL_PROMPT_EDGE },
  END,
  { SL_KIND_TASK, N_ ("Data to"), PART_OF_A_NAME, N_ ("Add Chain"), NULL, &sl_answer_reader, .name = SL_PROMPT_DATA },
  END,
  { SL_KIND_PE, N_ ("Link to"), PART_OF_A_NAME, N_ ("Add Link"), NULL, &sl_answer_connection,
    .name = SL_PROMPT_LINK },
  END,
};
/* clang-format on */

char *
sl_prompt_get_text (const SlPrompt *prompt, const SlSystem *system, SlId id)
{
  const SlProperty *property = prompt->key ? sl_property_find (prompt->key) : NULL;

  if (prompt->type && prompt->type->get)
    return prompt->type->get (system, id);
  if (!property)
    return g_strdup ("");
  id = sl_answer_find_owner (property, system, id);
  return sl_property_get_text (property, system, &id, 1);
}

gboolean
sl_prompt_answer (const SlAnswer *answer, const char *text)
{
  return answer->prompt->type ? answer->prompt->type->set (answer, text)
                              : sl_answer_set_property (answer, answer->prompt->key, text);
}

const SlPrompt *
sl_prompt_first (SlKind kind)
{
  for (guint i = 0; i < G_N_ELEMENTS (prompts) && kind != SL_KIND_NONE; i++)
    if (prompts[i].kind == kind)
      return &prompts[i];
  return NULL;
}

const SlPrompt *
sl_prompt_get (SlPromptName name)
{
  guint i = 0;

  while (prompts[i].name != name)
    i++;
  return &prompts[i];
}

gboolean
sl_prompt_applies (const SlPrompt *prompt, const SlSystem *system, SlId id)
{
  const SlProperty *property = prompt->key ? sl_property_find (prompt->key) : NULL;
  SlId owner = property ? sl_answer_find_owner (property, system, id) : 0;

  return (!prompt->applies || prompt->applies (system, id)) &&
         (!property || sl_property_get_access (property, system, &owner, 1) == SL_ACCESS_WRITE);
}

const SlPrompt *
sl_prompt_step (const SlPrompt *prompt, const SlSystem *system, SlId id, int step)
{
  for (prompt += step; prompt->kind != SL_KIND_NONE; prompt += step)
    if (sl_prompt_applies (prompt, system, id))
      return prompt;
  return NULL;
}

void
sl_prompt_tell_of_spinning (SlDocument *document, SlId resource)
{
  g_autofree char *text =
      g_strdup_printf (_ ("“%s” is now a spin lock, since it is used on several processors."),
                       sl_system_get_name (sl_document_get_system (document), resource));

  sl_document_show_message (document, text);
}
