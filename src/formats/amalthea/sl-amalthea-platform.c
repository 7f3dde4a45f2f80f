/* Cores, schedulers, and where each process runs. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define CORES " modules cores "
#define SCHEDULERS " taskSchedulers interruptControllers "
#define BY_PRIORITY                                                                                          \
  " osek fixedprioritypreemptive fpp fixedpriority prioritybased prioritybasedroundrobin deadlinemonotonic " \
  "ratemonotonic "

static SlAmount
read_frequency (SlAmalthea *self, const SlXmiNode *core)
{
  const SlXmiNode *prescaler = sl_xmi_child (core, "prescaler");
  const SlXmiNode *source = prescaler ? sl_xmi_follow (self->xmi, prescaler, "quartz", " quartzes ")
                                      : sl_xmi_follow (self->xmi, core, "frequencyDomain", " domains ");
  SlAmount frequency =
      sl_amalthea_frequency (self, sl_xmi_child (source, prescaler ? "frequency" : "defaultValue"));
  SlAmount ratio = sl_amalthea_number (self, prescaler, "clockRatio", SL_ROUND_DOWN);

  /* Version 0.8 writes a ratio of 0 for none. */
  return ratio == 0 ? frequency : sl_amount_multiply (ratio, frequency / SL_AMOUNT_ONE);
}

static const SlXmiNode *
find_ecu (const SlXmiNode *node)
{
  while (node && strcmp (node->tag, "ecus") != 0 && !sl_xmi_has_value (node, "structureType", "ECU"))
    node = node->parent;
  return node;
}

static void
read_cores (SlAmalthea *self)
{
  g_autoptr (GPtrArray) modules = sl_xmi_collect (self->xmi, "hwModel", CORES);

  for (guint i = 0; i < modules->len; i++)
    {
      SlXmiNode *node = modules->pdata[i];
      gboolean old = strcmp (node->tag, "cores") == 0;
      SlAmaltheaCore *core;

      if (!old && strcmp (node->type, "ProcessingUnit") != 0)
        continue;
      node->data = core = g_new0 (SlAmaltheaCore, 1);
      core->node = node;
      core->definition =
          sl_xmi_follow (self->xmi, node, old ? "coreType" : "definition", " definitions coreTypes ");
      core->frequency = read_frequency (self, node);
      core->processes = g_ptr_array_new ();
      g_ptr_array_add (self->cores, core);
    }
}

static SlXmiNode *
parent_of (SlAmalthea *self, const SlXmiNode *scheduler)
{
  return sl_xmi_follow (self->xmi, sl_xmi_child (scheduler, "parentAssociation"), "parent", SCHEDULERS);
}

const char *
sl_amalthea_algorithm (SlAmalthea *self, const SlXmiNode *scheduler)
{
  const SlXmiNode *algorithm = sl_xmi_child (scheduler, "schedulingAlgorithm");
  const SlXmiNode *definition = sl_xmi_follow (self->xmi, scheduler, "definition", " schedulerDefinitions ");

  return algorithm ? algorithm->type : definition ? definition->name : "";
}

gboolean
sl_amalthea_algorithm_is (const char *algorithm, const char *names)
{
  g_autoptr (GString) word = g_string_new (NULL);

  for (const char *p = algorithm; *p; p++)
    if (g_ascii_isalnum (*p))
      g_string_append_c (word, g_ascii_tolower (*p));
  return sl_xmi_is_in (word->str, names);
}

static gboolean
has_budget (const SlXmiNode *holder)
{
  const SlXmiNode *old = sl_xmi_child (holder, "schedulingParameters");

  return sl_xmi_child (old, "maxBudget") || sl_xmi_child (old, "minBudget") ||
         sl_amalthea_property (holder, "maxBudget") || sl_amalthea_property (holder, "capacity") ||
         sl_amalthea_property (holder, "budget");
}

/* A group without a budget only passes its tasks on to its parent. */
static SlXmiNode *
find_deciding (SlAmalthea *self, SlXmiNode *scheduler)
{
  for (int depth = 0; scheduler && depth < 16; depth++)
    {
      if (!sl_amalthea_algorithm_is (sl_amalthea_algorithm (self, scheduler), " grouping ") ||
          has_budget (sl_xmi_child (scheduler, "parentAssociation")) || !parent_of (self, scheduler))
        break;
      scheduler = parent_of (self, scheduler);
    }
  return scheduler;
}

/* A scheduler's data is the array of the cores that it is responsible for. */
static GPtrArray *
read_responsibilities (SlAmalthea *self)
{
  g_autoptr (GPtrArray) allocations =
      sl_xmi_collect (self->xmi, "mappingModel", " schedulerAllocation coreAllocation ");
  GPtrArray *lists = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < allocations->len; i++)
    {
      const SlXmiNode *allocation = allocations->pdata[i];
      SlXmiNode *scheduler = sl_xmi_follow (self->xmi, allocation, "scheduler", SCHEDULERS);
      const char *feature = strcmp (allocation->tag, "coreAllocation") == 0 ? "core" : "responsibility";

      if (scheduler && !scheduler->data)
        g_ptr_array_add (lists, scheduler->data = g_ptr_array_new ());
      if (scheduler)
        g_ptr_array_extend_and_steal (scheduler->data,
                                      sl_xmi_follow_all (self->xmi, allocation, feature, CORES));
    }
  return lists;
}

static void
read_allocations (SlAmalthea *self)
{
  g_autoptr (GPtrArray) allocations =
      sl_xmi_collect (self->xmi, "mappingModel", " taskAllocation isrAllocation processAllocation ");

  for (guint i = 0; i < allocations->len; i++)
    {
      SlXmiNode *allocation = allocations->pdata[i], *node = NULL;
      static const char *const features[] = { "task", "isr", "process" };
      SlProcess *process;

      for (gsize f = 0; !node && f < G_N_ELEMENTS (features); f++)
        node = sl_xmi_follow (self->xmi, allocation, features[f], " tasks isrs ");
      process = node ? node->data : NULL;
      if (!process)
        continue;
      if (process->allocation)
        SL_AMALTHEA_FAIL (self, allocation, _ ("“%s” is allocated twice. Remove one of the allocations."),
                          node->name);
      process->allocation = allocation;
      process->scheduler = sl_xmi_follow (self->xmi, allocation, "scheduler", SCHEDULERS);
      if (!process->scheduler)
        process->scheduler = sl_xmi_follow (self->xmi, allocation, "controller", SCHEDULERS);
    }
}

static void
find_cores (SlAmalthea *self, SlProcess *process)
{
  const SlXmiNode *scheduler = process->scheduler;

  process->cores = sl_xmi_follow_all (self->xmi, process->allocation, "affinity", CORES);
  if (process->cores->len == 0)
    g_ptr_array_extend_and_steal (process->cores,
                                  sl_xmi_follow_all (self->xmi, process->allocation, "coreAffinity", CORES));
  for (int depth = 0; process->cores->len == 0 && scheduler && depth < 16;
       depth++, scheduler = parent_of (self, scheduler))
    if (scheduler->data)
      g_ptr_array_extend (process->cores, scheduler->data, NULL, NULL);
  for (guint i = process->cores->len; i-- > 0;)
    if (!((SlXmiNode *) process->cores->pdata[i])->data)
      g_ptr_array_remove_index (process->cores, i);
  if (process->cores->len == 0 && self->cores->len == 1)
    {
      g_ptr_array_add (process->cores, ((SlAmaltheaCore *) self->cores->pdata[0])->node);
      sl_importer_note (self->importer, N_ ("What is not allocated runs on the model’s only core."));
    }
}

/* Of several cores, that with the fewest processes so far is taken. */
static void
place (SlAmalthea *self, SlProcess *process)
{
  for (guint i = 0; i < process->cores->len; i++)
    {
      SlAmaltheaCore *core = ((SlXmiNode *) process->cores->pdata[i])->data;

      if (!process->core || core->processes->len < process->core->processes->len)
        process->core = core;
    }
  if (!process->core)
    {
      SL_AMALTHEA_FAIL (
          self, process->node,
          self->cores->len == 0
              ? _ ("“%s” has no core to run on. Add a processing unit to the hardware model.")
              : _ ("“%s” has no core to run on. Allocate it to a scheduler that is responsible for one."),
          process->node->name);
      return;
    }
  g_ptr_array_add (process->core->processes, process);
  if (process->core->frequency == 0)
    SL_AMALTHEA_FAIL (self, process->core->node,
                      _ ("The core “%s” has no frequency. Give it one, with a unit."),
                      process->core->node->name);
  if (process->cores->len > 1)
    SL_AMALTHEA_OMIT (self, process->allocation, N_ ("“%s” may move between cores. It is kept on “%s”."),
                      process->node->name, process->core->node->name);
}

static void
read_priority (SlAmalthea *self, SlProcess *process)
{
  const SlXmiNode *holders[] = { sl_xmi_child (process->allocation, "schedulingParameters"),
                                 process->allocation, process->node };
  const char *text = NULL;

  for (gsize i = 0; !text && i < G_N_ELEMENTS (holders); i++)
    {
      const SlXmiNode *value = sl_amalthea_property (holders[i], "priority");

      text = sl_xmi_get (holders[i], "priority");
      if (!text && value)
        text = sl_xmi_get (value, "value") ? sl_xmi_get (value, "value") : "0";
    }
  process->has_priority = text != NULL;
  if (text &&
      (!sl_amount_parse_integer (text, &process->priority) || ABS (process->priority / 2) > G_MAXINT32))
    SL_AMALTHEA_FAIL (self, process->node, _ ("The priority “%s” of “%s” is not a whole number of 32 bits."),
                      text, process->node->name);
  process->due =
      sl_amalthea_time (self, sl_amalthea_property (process->allocation, "deadline"), SL_ROUND_DOWN);
}

static void
check_scheduler (SlAmalthea *self, SlProcess *process)
{
  SlXmiNode *scheduler = process->scheduler = find_deciding (self, process->scheduler);
  const char *algorithm = sl_amalthea_algorithm (self, scheduler);
  SlAmaltheaCore *core = process->core;

  if (!scheduler)
    return;
  if (!process->isr && sl_amalthea_algorithm_is (algorithm, " earliestdeadlinefirst edf "))
    core->pe->policy = SL_POLICY_EDF;
  else if (!*algorithm)
    SL_AMALTHEA_WARN (self, scheduler,
                      N_ ("“%s” has no algorithm. It is taken to schedule by fixed priorities."),
                      scheduler->name);
  else if (!sl_amalthea_algorithm_is (algorithm, BY_PRIORITY))
    {
      SL_AMALTHEA_OMIT (
          self, scheduler,
          N_ ("“%s” schedules by “%s”. Its tasks are taken to run in any order, whenever one is ready."),
          scheduler->name, algorithm);
      process->has_priority = FALSE;
    }
  if (process->isr)
    return;
  if (sl_xmi_child (scheduler, "parentAssociation") || has_budget (process->allocation))
    SL_AMALTHEA_OMIT (self, scheduler,
                      N_ ("The tasks of “%s” get only a share of their core. They are given all of it."),
                      scheduler->name);
  if (core->scheduler && core->scheduler != scheduler)
    SL_AMALTHEA_OMIT (self, scheduler,
                      N_ ("“%s” and “%s” both schedule the core “%s”. They are taken as one."),
                      core->scheduler->name, scheduler->name, core->node->name);
  core->scheduler = core->scheduler ? core->scheduler : scheduler;
}

/* A scheduler's own work is done at each switch. */
static void
add_switch_time (SlAmalthea *self, SlAmaltheaCore *core)
{
  SlAmount cycles = 0;

  SL_FOR_CHILDREN (item, core->scheduler, "computationItems")
    cycles = sl_amount_add (cycles, strcmp (item->type, "LabelAccess") == 0
                                        ? sl_amalthea_access (self, core, item)
                                        : sl_amalthea_work (self, core, item).most);
  if (cycles > 0)
    sl_importer_set_time (self->importer, &core->pe->switch_time,
                          sl_amalthea_seconds (core, cycles, SL_ROUND_UP), SL_ROUND_UP,
                          core->scheduler->line);
  if (core->scheduler && sl_xmi_has_value (sl_xmi_child (core->scheduler->parent, "osDataConsistency"),
                                           "mode", "automaticProtection"))
    SL_AMALTHEA_WARN (
        self, core->scheduler->parent,
        N_ ("“%s” protects data by itself. What that costs is not in the model, and is not counted."),
        core->scheduler->parent->name);
}

static void
add_pes (SlAmalthea *self)
{
  g_autoptr (GHashTable) ecus = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < self->cores->len; i++)
    {
      SlAmaltheaCore *core = self->cores->pdata[i];
      const SlXmiNode *ecu = find_ecu (core->node);

      core->pe = sl_importer_add_pe (self->importer, *core->node->name ? core->node->name : "Core", FALSE);
      core->pe->node = ecu && *ecu->name && self->cores->len > 1 ? g_strdup (ecu->name) : NULL;
      /* The description is saved, and so untranslated. */
      core->pe->description = g_strdup_printf (
          "%s%s%" G_GUINT64_FORMAT " MHz", core->definition ? core->definition->name : "",
          core->definition ? ", " : "", (guint64) (core->frequency / SL_AMOUNT_ONE / 1000000));
      if (core->processes->len > 0)
        g_hash_table_add (ecus, (gpointer) ecu);
    }
  self->n_ecus = g_hash_table_size (ecus);
}

void
sl_amalthea_read_platform (SlAmalthea *self)
{
  g_autoptr (GPtrArray) responsibilities = NULL;

  read_cores (self);
  responsibilities = read_responsibilities (self);
  read_allocations (self);
  for (guint i = 0; i < self->processes->len; i++)
    find_cores (self, self->processes->pdata[i]);
  for (int moving = 0; moving < 2; moving++)
    for (guint i = 0; i < self->processes->len; i++)
      if ((((SlProcess *) self->processes->pdata[i])->cores->len > 1) == moving)
        place (self, self->processes->pdata[i]);
  if (self->importer->error)
    return;
  add_pes (self);
  sl_amalthea_read_memories (self);
  for (guint i = 0; i < self->processes->len; i++)
    {
      read_priority (self, self->processes->pdata[i]);
      check_scheduler (self, self->processes->pdata[i]);
    }
  for (guint i = 0; i < self->cores->len; i++)
    add_switch_time (self, self->cores->pdata[i]);
}
