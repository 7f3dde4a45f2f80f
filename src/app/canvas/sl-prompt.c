#include "app/canvas/sl-prompt.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/canvas/sl-canvas-edit.h"
#include "model/sl-edit.h"

#define NUMERALS "0123456789., "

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

/* The thing that has the property: @id, or the graph of a single task. 0 for neither. */
static SlId
find_owner (const SlProperty *property, const SlSystem *system, SlId id)
{
  if (property->kind == sl_system_kind_of (system, id))
    return id;
  return sl_thing_single (system, id) ? sl_thing_graph (system, id) : 0;
}

static gboolean
set_property (const SlAnswer *answer, const char *key, const char *text)
{
  const SlProperty *property = sl_property_find (key);
  SlId owner = find_owner (property, system_of (answer), answer->id);

  return sl_property_edit (property, answer->document, &owner, 1, text, answer->with_remedy, answer->refusal);
}

static gboolean
set_plain (const SlAnswer *answer, const char *text)
{
  return set_property (answer, answer->prompt->key, text);
}

/* A single task and its graph keep one name. */
static gboolean
set_task_name (const SlAnswer *answer, const char *text)
{
  SlSystem *system = system_of (answer);
  const SlTask *task = sl_thing_single (system, answer->id);
  gboolean shared = task && g_str_equal (task->name, sl_system_get_name (system, task->graph));

  return set_plain (answer, text) && (!shared || set_property (answer, "graph-name", text));
}

static gboolean
set_note (const SlAnswer *answer, const char *text)
{
  if (*text)
    return set_plain (answer, text);
  sl_system_remove (system_of (answer), answer->id);
  return TRUE;
}

static char *
get_execution (const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);
  g_autofree char *best = sl_time_format_exact (task->bcet, system->unit);
  g_autofree char *worst = sl_time_format_exact (task->wcet, system->unit);

  return g_strconcat (best, " – ", worst, NULL);
}

static char *
with_unit (const char *time, const char *unit)
{
  return *time && !time[strspn (time, NUMERALS)] ? g_strconcat (time, " ", unit, NULL) : g_strdup (time);
}

static gboolean
set_execution (const SlAnswer *answer, const char *text)
{
  g_auto (GStrv) ends = g_regex_split_simple ("(?<=\\S)\\s*(?:\\.\\.\\.?|[-–—…])\\s*", text, 0, 0);
  guint n_ends = g_strv_length (ends);
  g_autofree char *best = NULL;
  g_autofree char *worst = NULL;

  if (n_ends < 1 || n_ends > 2)
    return refuse (answer, _ ("Type the worst case, like “2 ms”, or both cases, like “1-2 ms”."));

  /* In "1-2 ms", the unit holds for both ends. It is spelt out, since a remedy may change the system's. */
  worst = with_unit (ends[n_ends - 1], sl_unit_to_string (system_of (answer)->unit));
  best = with_unit (n_ends == 2 ? ends[0] : "0", worst + strspn (worst, NUMERALS));
  sl_system_get_task (system_of (answer), answer->id)->bcet = 0;
  return set_property (answer, "task-wcet", worst) && set_property (answer, "task-bcet", best);
}

typedef struct
{
  const char *text;
  char *folded;
  int rank; /* of the best match so far: 4 is exact, 3 but for case, 2 a prefix, 1 a part */
  guint n_best;
  SlId best;
} Lookup;

static void
consider (Lookup *lookup, SlId id, const char *name)
{
  g_autofree char *folded = g_utf8_casefold (name, -1);
  int rank = g_str_equal (name, lookup->text) + g_str_equal (folded, lookup->folded) +
             g_str_has_prefix (folded, lookup->folded) + (strstr (folded, lookup->folded) != NULL);

  if (rank > lookup->rank)
    *lookup = (Lookup){ lookup->text, lookup->folded, rank, 1, id };
  else if (rank > 0 && rank == lookup->rank)
    lookup->n_best++;
}

static SlId
conclude (const Lookup *lookup, const char *none, SlRefusal *refusal)
{
  if (lookup->n_best == 1)
    return lookup->best;
  refusal->message = g_strdup_printf (
      lookup->n_best > 1 ? _ ("Several names match “%s”. Type more of the name.") : none, lookup->text);
  return 0;
}

static SlId
look_up_pe (const SlSystem *system, const char *text, SlRefusal *refusal)
{
  g_autofree char *folded = g_utf8_casefold (text, -1);
  Lookup lookup = { text, folded };

  for (guint i = 0; i < system->pes->len; i++)
    consider (&lookup, ((SlPe *) system->pes->pdata[i])->id, ((SlPe *) system->pes->pdata[i])->name);
  return conclude (&lookup, _ ("The platform has no processor or bus “%s”."), refusal);
}

static void
consider_tasks (Lookup *lookup, const SlGraph *graph, gboolean qualified)
{
  for (guint i = 0; i < graph->tasks->len; i++)
    {
      const SlTask *task = graph->tasks->pdata[i];
      g_autofree char *name = qualified ? g_strconcat (graph->name, "/", task->name, NULL) : NULL;

      consider (lookup, task->id, name ? name : task->name);
    }
}

/* In the graph of @near, or else anywhere. "Graph/Task" tells tasks of one name apart. */
static SlId
look_up_task (const SlSystem *system, SlId near, const char *text, SlRefusal *refusal)
{
  const SlGraph *home = sl_system_get_graph (system, sl_thing_graph (system, near));
  g_autofree char *folded = g_utf8_casefold (text, -1);
  Lookup lookup = { text, folded };

  if (home && !sl_thing_single (system, near))
    consider_tasks (&lookup, home, FALSE);
  for (int qualified = 0; qualified < 2 && lookup.n_best == 0; qualified++)
    for (guint g = 0; g < system->graphs->len; g++)
      consider_tasks (&lookup, system->graphs->pdata[g], qualified);
  return conclude (&lookup, _ ("There is no task “%s”."), refusal);
}

static gboolean
set_pe (const SlAnswer *answer, const char *text)
{
  SlId pe = look_up_pe (system_of (answer), text, answer->refusal);

  if (pe && pe != sl_system_get_task (system_of (answer), answer->id)->pe)
    sl_edit_append_task (system_of (answer), answer->id, pe);
  return pe != 0;
}

static gboolean
set_connection (const SlAnswer *answer, const char *text)
{
  SlSystem *system = system_of (answer);
  SlId graph = sl_thing_graph (system, answer->id);
  SlId other = graph ? look_up_task (system, answer->id, text, answer->refusal)
                     : look_up_pe (system, text, answer->refusal);
  g_autoptr (GError) error = NULL;

  if (other && sl_thing_graph (system, other) != graph)
    {
      *answer->partner = other;
      return TRUE;
    }
  return other && (sl_edit_connect (system, answer->id, other, 0, &error) || refuse (answer, error->message));
}

/* A row of no kind ends each run of prompts. */
static const SlPrompt prompts[] = {
  { SL_KIND_NONE },
  { SL_KIND_TASK, N_ ("Task name"), N_ ("Tab for more"), N_ ("Rename"), "task-name", set_task_name },
  { SL_KIND_TASK, N_ ("Frame payload"), N_ ("In bytes"), N_ ("Change Payload"), "task-payload", set_plain,
    NULL, "task-frame" },
  { SL_KIND_TASK, N_ ("Execution time"), N_ ("Like 2 ms or 1-2 ms"), N_ ("Change Execution Time"), NULL,
    set_execution, get_execution, "task-wcet" },
  { SL_KIND_TASK, N_ ("Mapping"), N_ ("Part of a name will do"), N_ ("Map Task"), "task-pe", set_pe },
  { SL_KIND_TASK, N_ ("Task priority"), N_ ("Larger is higher"), N_ ("Change Priority"), "task-priority",
    set_plain },
  { SL_KIND_TASK, N_ ("Task period"), N_ ("Like 10 ms"), N_ ("Change Period"), "graph-period", set_plain,
    NULL, "graph-period" },
  { SL_KIND_TASK, N_ ("Task deadline"), N_ ("Empty means the period"), N_ ("Change Deadline"),
    "graph-deadline", set_plain, NULL, "graph-deadline" },
  { SL_KIND_NONE },
  { SL_KIND_GRAPH, N_ ("Graph name"), N_ ("Tab for more"), N_ ("Rename"), "graph-name", set_plain },
  { SL_KIND_GRAPH, N_ ("Graph period"), N_ ("Like 10 ms"), N_ ("Change Period"), "graph-period", set_plain },
  { SL_KIND_GRAPH, N_ ("Graph deadline"), N_ ("Empty means the period"), N_ ("Change Deadline"),
    "graph-deadline", set_plain },
  { SL_KIND_GRAPH, N_ ("Release jitter"), N_ ("Like 0.2 ms"), N_ ("Change Jitter"), "graph-jitter",
    set_plain },
  { SL_KIND_NONE },
  { SL_KIND_PE, N_ ("Name on the platform"), N_ ("Enter to finish"), N_ ("Rename"), "pe-name", set_plain },
  { SL_KIND_PE, N_ ("CAN bit rate"), N_ ("Like 500 kbit/s"), N_ ("Change Bit Rate"), "pe-bitrate", set_plain,
    NULL, "pe-bitrate" },
  { SL_KIND_NONE },
  { SL_KIND_NOTE, N_ ("Note"), N_ ("Enter to finish"), N_ ("Edit Note"), "note-text", set_note },
  { SL_KIND_NONE },
  { SL_KIND_TASK, N_ ("Edge to"), N_ ("Part of a name will do"), N_ ("Add Edge"), NULL, set_connection },
  { SL_KIND_NONE },
  { SL_KIND_PE, N_ ("Link to"), N_ ("Part of a name will do"), N_ ("Add Link"), NULL, set_connection },
  { SL_KIND_NONE },
};

char *
sl_prompt_get_text (const SlPrompt *prompt, const SlSystem *system, SlId id)
{
  if (prompt->get)
    return prompt->get (system, id);
  if (!prompt->key)
    return g_strdup ("");
  id = find_owner (sl_property_find (prompt->key), system, id);
  return sl_property_get_text (sl_property_find (prompt->key), system, &id, 1);
}

static const SlPrompt *
find_prompt (SlKind kind, gboolean (*set) (const SlAnswer *, const char *))
{
  for (guint i = 0; i < G_N_ELEMENTS (prompts); i++)
    if (prompts[i].set && prompts[i].kind == kind && (!set || prompts[i].set == set))
      return &prompts[i];
  return NULL;
}

const SlPrompt *
sl_prompt_first (SlKind kind)
{
  return find_prompt (kind, NULL);
}

static gboolean
is_writable (const SlProperty *property, const SlSystem *system, SlId id)
{
  id = find_owner (property, system, id);
  return id && sl_property_get_access (property, system, &id, 1) == SL_ACCESS_WRITE;
}

const SlPrompt *
sl_prompt_step (const SlPrompt *prompt, const SlSystem *system, SlId id, int step)
{
  for (prompt += step; prompt->kind != SL_KIND_NONE; prompt += step)
    if (!prompt->condition || is_writable (sl_property_find (prompt->condition), system, id))
      return prompt;
  return NULL;
}

const SlPrompt *
sl_prompt_find (SlKind kind, const char *key)
{
  for (guint i = 0; i < G_N_ELEMENTS (prompts); i++)
    if (prompts[i].kind == kind && g_strcmp0 (prompts[i].key, key) == 0)
      return &prompts[i];
  g_return_val_if_reached (NULL);
}

const SlPrompt *
sl_prompt_connection (SlKind kind)
{
  return find_prompt (kind, set_connection);
}
