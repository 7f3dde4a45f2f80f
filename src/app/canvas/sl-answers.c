#include "app/canvas/sl-answers.h"

#include <glib/gi18n.h>

#include "app/edit/sl-share.h"
#include "app/edit/sl-things.h"
#include "app/edit/sl-timetable.h"
#include "app/edit/sl-typed.h"
#include "drawing/diagram/sl-shared-tag.h"
#include "drawing/diagram/sl-slot-strip.h"
#include "model/sl-can.h"
#include "model/sl-edit.h"
#include "model/sl-time-entry.h"

/* A transaction is open, in which the system may be changed. */
static SlSystem *
system_of (const SlAnswer *answer)
{
  return (SlSystem *) sl_document_get_system (answer->document);
}

static gboolean
refuse (const SlAnswer *answer, const char *message)
{
  answer->refusal->message = g_strdup (message);
  return FALSE;
}

SlId
sl_answer_find_owner (const SlProperty *property, const SlSystem *system, SlId id)
{
  return property->kind == SL_KIND_GRAPH ? sl_thing_graph (system, id) : id;
}

gboolean
sl_answer_set_property (const SlAnswer *answer, const char *key, const char *text)
{
  const SlProperty *property = sl_property_find (key);
  SlId owner = sl_answer_find_owner (property, system_of (answer), answer->id);

  return sl_property_edit (property, answer->document, &owner, 1, text, answer->with_remedy, answer->refusal);
}

static char *
format_range (SlTime low, SlTime high, SlUnit unit)
{
  g_autofree char *first = sl_time_format_exact (low, unit), *last = sl_time_format_exact (high, unit);

  return g_strconcat (first, " – ", last, NULL);
}

/* That of a bare number. */
static SlUnit
find_shown_unit (const SlAnswer *answer)
{
  g_autofree char *shown = answer->prompt->type->get (system_of (answer), answer->id);

  return sl_time_entry_find_unit (shown, system_of (answer)->unit);
}

/* @low is the field of the property @low_key. One time is the upper end, from 0. */
static gboolean
set_range (const SlAnswer *answer, const char *text, const char *low_key, SlTime *low)
{
  g_autofree char *first = NULL, *last = NULL;

  if (!sl_typed_split_range (text, find_shown_unit (answer), &first, &last))
    return refuse (answer, _ ("Type the worst case, like “2 ms”, or both cases, like “1-2 ms”."));
  *low = 0;
  return sl_answer_set_property (answer, answer->prompt->key, last) &&
         (!first || sl_answer_set_property (answer, low_key, first));
}

static char *
get_execution (const SlSystem *system, SlId id)
{
  return format_range (sl_system_get_task (system, id)->bcet, sl_system_get_task (system, id)->wcet,
                       system->unit);
}

static gboolean
set_execution (const SlAnswer *answer, const char *text)
{
  return set_range (answer, text, "task-bcet", &sl_system_get_task (system_of (answer), answer->id)->bcet);
}

/* On a bus with a data rate, more than 8 bytes can only mean CAN FD. */
static gboolean
set_payload (const SlAnswer *answer, const char *text)
{
  SlTask *task = sl_system_get_task (system_of (answer), answer->id);
  const SlPe *bus = sl_system_get_pe (system_of (answer), task->pe);

  if (bus && bus->data_bitrate > 0 && g_ascii_strtoll (text, NULL, 10) > sl_can_max_payload (task->frame))
    task->frame = sl_can_frame_kind (sl_can_is_extended (task->frame), TRUE);
  return sl_answer_set_property (answer, answer->prompt->key, text);
}

static char *
get_delay (const SlSystem *system, SlId id)
{
  const SlEdge *edge = sl_system_get_edge (system, id);

  return edge->max_delay > 0 ? format_range (edge->min_delay, edge->max_delay, system->unit) : g_strdup ("");
}

static gboolean
set_delay (const SlAnswer *answer, const char *text)
{
  return set_range (answer, *text ? text : "0", "edge-min-delay",
                    &sl_system_get_edge (system_of (answer), answer->id)->min_delay);
}

static gboolean
set_pe (const SlAnswer *answer, const char *text)
{
  g_autoptr (GError) error = NULL;
  SlId pe = sl_typed_find_pe (system_of (answer), text, &error);

  if (pe && pe != sl_system_get_task (system_of (answer), answer->id)->pe)
    sl_edit_append_task (system_of (answer), answer->id, pe);
  return pe || refuse (answer, error->message);
}

static SlId
clock_of (const SlSystem *system, SlId id)
{
  const SlPe *pe = sl_system_get_pe (system, id);

  return pe ? pe->clock : sl_system_get_graph (system, sl_thing_graph (system, id))->clock;
}

static char *
get_clock (const SlSystem *system, SlId id)
{
  return g_strdup (clock_of (system, id) ? sl_system_get_name (system, clock_of (system, id)) : "");
}

/* The clock that it leaves goes, if nothing else follows that. */
static gboolean
set_clock (const SlAnswer *answer, const char *text)
{
  SlSystem *system = system_of (answer);
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) users = NULL;
  SlId old = clock_of (system, answer->id);
  SlId clock = *text ? sl_typed_need_shared (system, SL_KIND_CLOCK, text, &error) : 0;

  if (error)
    return refuse (answer, error->message);
  if (!sl_answer_set_property (answer, answer->prompt->key, clock ? sl_system_get_name (system, clock) : ""))
    return FALSE;
  users = old ? sl_shared_list_users (system, old) : NULL;
  if (users && users->len == 0)
    sl_system_remove (system, old);
  return TRUE;
}

static char *
get_sections (const SlSystem *system, SlId id)
{
  return sl_typed_format_sections (system, sl_system_get_task (system, id));
}

static gboolean
set_sections (const SlAnswer *answer, const char *text)
{
  SlSystem *system = system_of (answer);
  SlTask *task = sl_system_get_task (system, answer->id);
  g_autoptr (GError) error = NULL;

  if (!sl_typed_parse_sections (system, task, text, find_shown_unit (answer), &error))
    return refuse (answer, error->message);
  for (guint i = 0; i < task->sections->len; i++)
    if (sl_share_settle_protocol (system, g_array_index (task->sections, SlSection, i).resource))
      sl_prompt_tell_of_spinning (answer->document, g_array_index (task->sections, SlSection, i).resource);
  return TRUE;
}

static char *
get_slots (const SlSystem *system, SlId id)
{
  return sl_slots_format (sl_system_get_pe (system, id), system->unit);
}

static gboolean
set_slots (const SlAnswer *answer, const char *text)
{
  g_autoptr (GError) error = NULL;

  return sl_timetable_parse (system_of (answer), sl_system_get_pe (system_of (answer), answer->id), text,
                             find_shown_unit (answer), &error) ||
         refuse (answer, error->message);
}

/* For all PEs of the node, or of the core. */
static gboolean
set_enclosure (const SlAnswer *answer, const char *text)
{
  g_autoptr (GArray) members =
      sl_pe_list_enclosed (system_of (answer), answer->id, answer->prompt->name == SL_PROMPT_CORE_NAME);

  return sl_property_edit (sl_property_find (answer->prompt->key), answer->document,
                           (const SlId *) members->data, members->len, text, answer->with_remedy,
                           answer->refusal);
}

static gboolean
set_connection (const SlAnswer *answer, const char *text)
{
  SlSystem *system = system_of (answer);
  g_autoptr (GError) error = NULL;
  SlId graph = sl_thing_graph (system, answer->id);
  SlId other =
      graph ? sl_typed_find_task (system, answer->id, text, &error) : sl_typed_find_pe (system, text, &error);

  if (other && sl_thing_graph (system, other) != graph)
    {
      *answer->partner = (SlPartner){ other };
      return TRUE;
    }
  return (other && sl_edit_connect (system, answer->id, other, 0, &error)) || refuse (answer, error->message);
}

static gboolean
set_reader (const SlAnswer *answer, const char *text)
{
  g_autoptr (GError) error = NULL;
  SlId reader = sl_typed_find_task (system_of (answer), 0, text, &error);

  if (!reader || reader == answer->id)
    return refuse (answer, error ? error->message : _ ("Choose another task."));
  *answer->partner = (SlPartner){ reader, TRUE };
  return TRUE;
}

static gboolean
set_step (const SlAnswer *answer, const char *text)
{
  SlSystem *system = system_of (answer);
  g_autoptr (GError) error = NULL;
  SlId task = sl_typed_find_task (system, 0, text, &error);

  if (task)
    sl_chain_insert (system, answer->id, sl_system_get_chain (system, answer->id)->steps->len, &task, 1);
  return task || refuse (answer, error->message);
}

static gboolean
set_note (const SlAnswer *answer, const char *text)
{
  if (*text)
    return sl_answer_set_property (answer, answer->prompt->key, text);
  sl_system_remove (system_of (answer), answer->id);
  return TRUE;
}

const SlAnswerType sl_answer_execution = { set_execution, get_execution };
const SlAnswerType sl_answer_payload = { set_payload };
const SlAnswerType sl_answer_delay = { set_delay, get_delay };
const SlAnswerType sl_answer_pe = { set_pe };
const SlAnswerType sl_answer_clock = { set_clock, get_clock };
const SlAnswerType sl_answer_sections = { set_sections, get_sections };
const SlAnswerType sl_answer_slots = { set_slots, get_slots };
const SlAnswerType sl_answer_enclosure = { set_enclosure };
const SlAnswerType sl_answer_connection = { set_connection };
const SlAnswerType sl_answer_reader = { set_reader };
const SlAnswerType sl_answer_step = { set_step };
const SlAnswerType sl_answer_note = { set_note };
