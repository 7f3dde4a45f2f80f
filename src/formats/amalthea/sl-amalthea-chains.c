/* Requirements: deadlines, and event chains with their latency constraints. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define MAX_DEPTH 32
#define MAX_EVENTS 10000

static const SlXmiNode *
upper_limit (const SlXmiNode *requirement, const char *metrics)
{
  const SlXmiNode *limit = sl_xmi_child (requirement, "limit");
  const char *metric = sl_xmi_get (limit, "metric");

  return metric && sl_xmi_is_in (metric, metrics) && !sl_xmi_has_value (limit, "limitType", "LowerLimit")
             ? sl_xmi_child (limit, "limitValue")
             : NULL;
}

/* Such a limit cannot make a bound wrong, but its reader must not take it for proved. */
static void
leave_unchecked (SlAmalthea *self, const SlXmiNode *requirement)
{
  SL_AMALTHEA_WARN (self, requirement, N_ ("The requirement “%s” (%s) is of a kind that is not checked."),
                    requirement->name, *requirement->type ? requirement->type : requirement->tag);
}

static void
read_deadline (SlAmalthea *self, const SlXmiNode *requirement)
{
  const SlXmiNode *limit = upper_limit (requirement, " ResponseTime ");
  const SlXmiNode *node = sl_xmi_follow (self->xmi, requirement, "process", " tasks isrs processPrototypes ");
  SlProcess *process = node ? node->data : NULL;
  SlAmount deadline = sl_amalthea_time (self, limit, SL_ROUND_DOWN);

  if (!process || deadline == 0)
    leave_unchecked (self, requirement);
  else if (process->deadline == 0 || deadline < process->deadline)
    {
      process->deadline = deadline;
      process->requirement = *requirement->name ? requirement->name : NULL;
    }
}

void
sl_amalthea_read_deadlines (SlAmalthea *self)
{
  g_autoptr (GPtrArray) requirements = sl_xmi_collect (self->xmi, "constraintsModel", " requirements ");

  for (guint i = 0; i < requirements->len; i++)
    if (strcmp (((SlXmiNode *) requirements->pdata[i])->type, "ProcessRequirement") == 0)
      read_deadline (self, requirements->pdata[i]);
}

/* The chain that is being traced. */
typedef struct
{
  SlAmalthea *model;
  GArray *steps;
  const SlXmiNode *last_event, *last_runnable;
  const SlProcess *process; /* of the last event */
  guint order;              /* of its runnable; 0 where the event was the process's own */
  gboolean from_activation;
  const char *obstacle; /* untranslated: why it cannot be a chain here */
  int n_events;
} Trace;

static void
add_pieces (Trace *self, const SlProcessCopy *copy, guint first, guint last)
{
  for (guint i = first; i <= last; i++)
    g_array_append_val (self->steps, ((SlTask *) copy->tasks->pdata[i])->id);
}

/* Data that passes to an earlier runnable of the same process waits for its next job. A step begins with the
 * first piece and ends with the last, since a job may read and write anywhere. */
static void
add_step (Trace *self, const SlProcess *process, const SlXmiNode *runnable)
{
  const SlRunnableCall *call = runnable && process ? g_hash_table_lookup (process->calls, runnable) : NULL;
  const SlProcessCopy *copy = process && process->copies->len == 1 ? process->copies->pdata[0] : NULL;

  if (!process || (runnable && !call))
    self->obstacle = N_ ("one of its events belongs to no single task");
  else if (!copy)
    self->obstacle = N_ ("one of its tasks is not activated in exactly one way");
  else if (copy->irregular || (call && call->irregular))
    self->obstacle = N_ ("one of its steps does not run in every job");
  else if (process->let && copy->graph->tasks->len > 1)
    self->obstacle = N_ ("one of its LET tasks signals, waits or is triggered");
  else if (process != self->process ||
           (call && runnable != self->last_runnable && call->order <= self->order))
    add_pieces (self, copy, 0, copy->tasks->len - 1);
  self->process = process;
  self->last_runnable = runnable;
  self->order = call ? call->order : 0;
}

/* The one process that calls the runnable, or that the stimulus activates; otherwise NULL. */
static const SlProcess *
find_only (SlAmalthea *model, const SlXmiNode *runnable, const SlXmiNode *stimulus)
{
  const SlProcess *found = NULL;
  int n = 0;

  for (guint i = 0; i < model->processes->len; i++)
    {
      const SlProcess *process = model->processes->pdata[i];
      g_autoptr (GPtrArray) stimuli =
          stimulus ? sl_xmi_follow_all (model->xmi, process->node, "stimuli", " stimuli ") : NULL;

      if (stimuli ? g_ptr_array_find (stimuli, stimulus, NULL)
                  : g_hash_table_contains (process->calls, runnable))
        {
          found = process;
          n++;
        }
    }
  return n == 1 ? found : NULL;
}

static void
add_event (Trace *self, const SlXmiNode *chain, const char *feature)
{
  SlXmi *xmi = self->model->xmi;
  const SlXmiNode *event = sl_xmi_follow (xmi, chain, feature, " events ");
  const char *type = event ? event->type : "";
  const SlXmiNode *process, *runnable, *stimulus = NULL;

  if (++self->n_events > MAX_EVENTS)
    self->obstacle = N_ ("it contains itself");
  if (!event || event == self->last_event || self->obstacle)
    return;
  process =
      sl_xmi_follow (xmi, event, strcmp (type, "ProcessEvent") == 0 ? "entity" : "process", " tasks isrs ");
  runnable =
      sl_xmi_follow (xmi, event, strcmp (type, "RunnableEvent") == 0 ? "entity" : "runnable", " runnables ");
  if (strcmp (type, "StimulusEvent") == 0)
    stimulus = sl_xmi_follow (xmi, event, "entity", " stimuli ");
  if (!self->last_event)
    self->from_activation = stimulus || sl_xmi_has_value (event, "eventType", "activate");
  self->last_event = event;
  add_step (self, process ? process->data : find_only (self->model, runnable, stimulus), runnable);
}

static void
trace_chain (Trace *self, const SlXmiNode *chain, int depth)
{
  if (depth > MAX_DEPTH)
    self->obstacle = N_ ("it contains itself");
  if (sl_xmi_child (chain, "strands") || (sl_xmi_has_value (chain, "itemType", "parallel") &&
                                          sl_xmi_sibling (sl_xmi_child (chain, "items"), "items")))
    self->obstacle = N_ ("it has parallel strands");
  add_event (self, chain, "stimulus");
  SL_FOR_CHILDREN (item, self->obstacle ? NULL : chain, NULL)
    if (sl_xmi_is_in (item->tag, " items segments ") && !self->obstacle)
      trace_chain (self,
                   strcmp (item->type, "EventChainReference") == 0
                       ? sl_xmi_follow (self->model->xmi, item, "eventChain", " eventChains ")
                       : sl_xmi_child (item, "eventChain"),
                   depth + 1);
  add_event (self, chain, "response");
}

/* A chain's data is its SlChain, or NULL where it has none. Returns the obstacle. */
static const char *
add_chain (SlAmalthea *self, SlXmiNode *node, gboolean *from_activation)
{
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autoptr (GPtrArray) processes = sl_xmi_follow_all (self->xmi, node, "processes", " tasks isrs ");
  Trace trace = { self, steps };

  for (guint i = 0; i < processes->len && !trace.obstacle; i++)
    add_step (&trace, ((SlXmiNode *) processes->pdata[i])->data, NULL);
  if (processes->len == 0)
    trace_chain (&trace, node, 0);
  *from_activation = trace.from_activation;
  if (trace.obstacle || steps->len == 0)
    return trace.obstacle ? trace.obstacle : N_ ("it has no events");
  if (!node->data)
    {
      SlChain *chain = node->data =
          sl_importer_add_chain (self->importer, *node->name ? node->name : "Chain");

      g_array_append_vals (chain->steps, steps->data, steps->len);
    }
  return NULL;
}

static void
set_limit (SlAmalthea *self, GHashTable *limits, const SlXmiNode *constraint, SlXmiNode *scope,
           SlLatency latency, const SlXmiNode *time)
{
  gboolean from_activation;
  const char *obstacle = add_chain (self, scope, &from_activation);
  SlChain *chain = scope->data;
  SlAmount limit = sl_amalthea_time (self, time, SL_ROUND_DOWN);
  const SlAmount *earlier;

  if (obstacle)
    {
      SL_AMALTHEA_OMIT (self, constraint, N_ ("The latency of “%s” is not checked, as %s."), scope->name,
                        obstacle);
      return;
    }
  if (latency == SL_LATENCY_AGE && from_activation)
    SL_AMALTHEA_WARN (
        self, constraint,
        N_ ("The age of “%s” is counted from its first read, and not from the activation before that."),
        scope->name);
  if (latency == SL_LATENCY_REACTION)
    sl_importer_note (self->importer, N_ ("A chain’s reaction includes the wait for its first read."));
  earlier = g_hash_table_lookup (limits, &chain->limits[latency]);
  if (earlier && *earlier <= limit)
    return;
  g_hash_table_insert (limits, &chain->limits[latency], g_memdup2 (&limit, sizeof limit));
  sl_importer_set_time (self->importer, &chain->limits[latency], limit, SL_ROUND_DOWN, constraint->line);
  g_free (chain->requirement);
  chain->requirement = *constraint->name ? g_strdup (constraint->name) : NULL;
}

static void
read_constraint (SlAmalthea *self, GHashTable *limits, const SlXmiNode *constraint)
{
  gboolean of_events = strcmp (constraint->type, "EventChainLatencyConstraint") == 0;
  const SlXmiNode *time =
      of_events ? sl_xmi_child (constraint, "maximum") : upper_limit (constraint, " EndToEnd ResponseTime ");
  SlXmiNode *scope = of_events ? sl_xmi_follow (self->xmi, constraint, "scope", " eventChains ")
                               : sl_xmi_follow (self->xmi, constraint, "processChain", " processChains ");

  if (!scope || !time)
    leave_unchecked (self, constraint);
  else
    set_limit (self, limits, constraint, scope,
               sl_xmi_has_value (constraint, "type", "Age") ? SL_LATENCY_AGE : SL_LATENCY_REACTION, time);
  if (of_events && sl_amalthea_time (self, sl_xmi_child (constraint, "minimum"), SL_ROUND_UP) > 0)
    SL_AMALTHEA_WARN (self, constraint,
                      N_ ("The least latencies that chains are required to have are not checked."));
}

void
sl_amalthea_build_chains (SlAmalthea *self)
{
  g_autoptr (GPtrArray) chains = sl_xmi_collect (self->xmi, "constraintsModel", " eventChains ");
  g_autoptr (GPtrArray) constraints =
      sl_xmi_collect (self->xmi, "constraintsModel", " timingConstraints requirements dataAgeConstraints ");
  g_autoptr (GHashTable) limits = g_hash_table_new_full (NULL, NULL, NULL, g_free);

  for (guint i = 0; i < chains->len; i++)
    {
      SlXmiNode *node = chains->pdata[i];
      gboolean from_activation;
      const char *obstacle = add_chain (self, node, &from_activation);

      if (obstacle)
        SL_AMALTHEA_WARN (self, node, N_ ("The chain “%s” is not imported, as %s."), node->name, obstacle);
    }
  for (guint i = 0; i < constraints->len; i++)
    if (strcmp (((SlXmiNode *) constraints->pdata[i])->type, "ProcessRequirement") != 0)
      read_constraint (self, limits, constraints->pdata[i]);
  for (guint i = 0; i < self->processes->len; i++)
    {
      const SlProcess *process = self->processes->pdata[i];

      for (guint c = 0; process->let && c < process->copies->len; c++)
        {
          const SlGraph *graph = ((SlProcessCopy *) process->copies->pdata[c])->graph;

          ((SlTask *) graph->tasks->pdata[0])->let |= graph->tasks->len == 1;
        }
    }
}
