/* MAST's processing resources, schedulers and servers. The older dialect keeps a scheduler's figures
 * in the resource, so there the resource stands in as its own policy. */
#include "formats/mast/sl-mast.h"

#include <string.h>

#define MAX_NESTED_SCHEDULERS 16
#define TOP_PRIORITY 32767

SlMastRange
sl_mast_get_range (SlMast *self, const SlMastResource *resource, const SlMastNode *node, const char *best,
                   const char *worst)
{
  return (SlMastRange){
    sl_amount_divide (sl_mast_get_time (self, node, best, SL_ROUND_DOWN, 0), resource->speed, SL_ROUND_DOWN),
    sl_amount_divide (sl_mast_get_time (self, node, worst, SL_ROUND_UP, 0), resource->speed, SL_ROUND_UP),
  };
}

void
sl_mast_add_overhead (SlMast *self, SlMastResource *resource, const SlMastServer *server, const char *name,
                      SlAmount period, SlMastRange time, int line)
{
  SlGraph *graph;
  SlMastJob *job;

  if (time.worst == 0)
    return;
  graph = sl_importer_add_graph (self->importer, name);
  sl_importer_set_period (self->importer, graph, period, line);
  job = sl_mast_add_job (self, graph, name, time, line);
  job->resource = resource;
  job->server = server;
  job->task->pe = resource->pe->id;
  if (server)
    job->task->priority = server->priority;
  else
    g_ptr_array_add (self->timer_jobs, job);
  sl_importer_note (self->importer, N_ ("The overheads of timers and of polling are tasks of their own."));
}

static void
read_resource (SlMast *self, const SlMastNode *node)
{
  gboolean network =
      sl_mast_has_type (node, "Fixed_Priority_Network") || sl_mast_has_type (node, "Packet_Based_Network");
  const SlMastNode *drivers = sl_mast_get (node, "list_of_drivers");
  SlMastResource *resource = g_new0 (SlMastResource, 1);

  g_hash_table_insert (self->resources, (gpointer) node, resource);
  resource->node = resource->policy = node;
  resource->timer = sl_mast_get (node, "system_timer");
  resource->speed = sl_mast_get_number (self, node, "speed_factor", SL_ROUND_DOWN, SL_AMOUNT_ONE);
  resource->pe = sl_importer_add_pe (self->importer, sl_mast_get_word (node, "name"), network);
  /* A higher message goes first between two packets; the wait for a packet's end is Max_Blocking. */
  resource->pe->policy = SL_POLICY_PREEMPTIVE;

  if (!network && !sl_mast_has_type (node, "Fixed_Priority_Processor") &&
      !sl_mast_has_type (node, "Regular_Processor"))
    sl_mast_refuse_type (self, node);
  if (resource->speed == 0)
    sl_importer_fail (self->importer, node->line, _ ("The Speed_Factor of “%s” must be above 0."),
                      resource->pe->name);
  if (network && sl_mast_get_time (self, node, "max_blocking", SL_ROUND_UP, 0) == 0)
    sl_importer_note (self->importer, N_ ("“%s” has no Max_Blocking, so it is preemptive, as in MAST."),
                      resource->pe->name);
  for (guint i = 0; i < sl_mast_count (drivers); i++)
    sl_importer_omit (self->importer, sl_mast_item (drivers, i)->line,
                      N_ ("The work of the drivers of “%s” (%s) is left out."), resource->pe->name,
                      sl_mast_get_word (sl_mast_item (drivers, i), "type"));

  if (sl_mast_has_type (resource->timer, "Ticker"))
    {
      g_autofree char *name = g_strdup_printf ("%s ticker", resource->pe->name);

      sl_mast_add_overhead (
          self, resource, NULL, name,
          sl_mast_get_time (self, resource->timer, "period", SL_ROUND_DOWN, SL_AMOUNT_INFINITE),
          sl_mast_get_range (self, resource, resource->timer, "best_overhead", "worst_overhead"),
          resource->timer->line);
    }
  else if (resource->timer && !sl_mast_has_type (resource->timer, "Alarm_Clock"))
    sl_mast_refuse_type (self, resource->timer);
}

static SlMastResource *
find_resource (SlMast *self, const SlMastNode *owner, const char *key)
{
  return g_hash_table_lookup (
      self->resources,
      sl_mast_find (self, self->resource_nodes, owner, sl_mast_get (owner, key), "Processing_Resource"));
}

static void
read_scheduler (SlMast *self, const SlMastNode *node)
{
  const SlMastNode *policy = sl_mast_get (node, "policy");
  const char *name = sl_mast_get_word (node, "name");
  SlMastResource *resource;

  if (sl_mast_has_type (node, "Secondary_Scheduler"))
    {
      sl_importer_omit (
          self->importer, node->line,
          N_ ("The Secondary_Scheduler “%s” is left out: its tasks get the priority of its server."), name);
      return;
    }
  if (!sl_mast_has_type (node, "Primary_Scheduler"))
    sl_mast_refuse_type (self, node);
  resource = find_resource (self, node, "host");
  if (resource && policy)
    resource->policy = policy;

  if (policy && sl_mast_has_type (policy, "EDF"))
    sl_importer_omit (
        self->importer, policy->line,
        N_ ("The EDF policy of “%s” is replaced by fixed priorities in the order of the deadlines."), name);
  else if (policy && !sl_mast_has_type (policy, "Fixed_Priority") &&
           !sl_mast_has_type (policy, "FP_Packet_Based"))
    sl_mast_refuse_type (self, policy);
}

/* Follows secondary schedulers down to the server that runs on a resource. */
static SlMastResource *
find_host (SlMast *self, const SlMastNode **server)
{
  for (int depth = 0; *server && depth < MAX_NESTED_SCHEDULERS; depth++)
    {
      const SlMastNode *name = sl_mast_get (*server, "scheduler"), *scheduler;

      if (name == NULL)
        return find_resource (self, *server, "server_processing_resource");
      /* A resource of the older dialect brings a scheduler of its own name. */
      if (name->word && !g_hash_table_contains (self->scheduler_nodes, name->word) &&
          g_hash_table_contains (self->resource_nodes, name->word))
        return find_resource (self, *server, "scheduler");
      scheduler = sl_mast_find (self, self->scheduler_nodes, *server, name, "Scheduler");
      if (scheduler == NULL)
        return NULL;
      if (!sl_mast_has_type (scheduler, "Secondary_Scheduler"))
        return find_resource (self, scheduler, "host");
      *server = sl_mast_find (self, self->server_nodes, scheduler, sl_mast_get (scheduler, "server"),
                              "Scheduling_Server");
    }
  if (*server)
    sl_importer_fail (self->importer, (*server)->line, _ ("Secondary schedulers run on each other."));
  return NULL;
}

static void
read_policy (SlMast *self, SlMastServer *server, GPtrArray *by_deadline)
{
  const SlMastNode *parameters = server->parameters;
  const char *name = sl_mast_get_word (server->node, "name");
  gboolean interrupt = sl_mast_has_type (parameters, "Interrupt_FP_Policy");

  server->priority = sl_mast_get_integer (
      self, parameters, "the_priority",
      interrupt ? sl_mast_get_integer (self, server->resource->node, "min_interrupt_priority", TOP_PRIORITY)
                : 1);
  if (sl_mast_has_type (parameters, "EDF_Policy"))
    {
      g_ptr_array_add (by_deadline, server);
      if (!sl_mast_has_type (server->resource->policy, "EDF"))
        sl_importer_omit (self->importer, parameters->line, N_ ("The EDF_Policy of “%s” is left out."), name);
    }
  else if (sl_mast_has_type (parameters, "Sporadic_Server_Policy"))
    {
      server->priority = sl_mast_get_integer (self, parameters, "normal_priority", 1);
      sl_importer_omit (
          self->importer, parameters->line,
          N_ ("The budget of “%s” (Sporadic_Server_Policy) is left out: it always has its normal "
              "priority."),
          name);
    }
  else if (!interrupt && !sl_mast_has_type (parameters, "Fixed_Priority_Policy") &&
           !sl_mast_has_type (parameters, "Non_Preemptible_FP_Policy") &&
           !sl_mast_has_type (parameters, "Polling_Policy"))
    sl_mast_refuse_type (self, parameters);
  else if (!interrupt && sl_mast_get (parameters, "the_priority") == NULL)
    sl_importer_warn (self->importer, parameters->line,
                      N_ ("Servers with no The_Priority all get the priority 1, and may run in any order."));
}

static void
read_server (SlMast *self, const SlMastNode *node, GPtrArray *by_deadline)
{
  const SlMastNode *outer = node;
  SlMastResource *resource = find_host (self, &outer);
  SlMastServer *server;

  if (resource == NULL)
    return;
  server = g_new0 (SlMastServer, 1);
  *server = (SlMastServer){ node, sl_mast_get (outer, "server_sched_parameters"), resource };
  g_hash_table_insert (self->servers, (gpointer) node, server);
  if (server->parameters == NULL)
    sl_importer_fail (self->importer, outer->line, _ ("“%s” is missing."), "Server_Sched_Parameters");
  else
    read_policy (self, server, by_deadline);
}

static int
compare_later_deadline (gconstpointer a, gconstpointer b, gpointer self)
{
  SlAmount first = sl_mast_get_time (self, (*(SlMastServer *const *) a)->parameters, "deadline",
                                     SL_ROUND_DOWN, SL_AMOUNT_INFINITE);
  SlAmount second = sl_mast_get_time (self, (*(SlMastServer *const *) b)->parameters, "deadline",
                                      SL_ROUND_DOWN, SL_AMOUNT_INFINITE);

  return (first < second) - (first > second);
}

/* What happens only once is given a period that is long beside every other time. */
static void
find_longest_period (SlMast *self, const SlMastNode *node)
{
  static const char *const keys[] = { "period", "min_interarrival", "bound_interval", "deadline",
                                      "worst_case_execution_time" };

  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      SlAmount time = sl_mast_get_time (self, node, keys[i], SL_ROUND_DOWN, 0);

      if (time < SL_AMOUNT_INFINITE)
        self->longest_period = MAX (self->longest_period, time);
    }
  for (guint i = 0; i < node->items->len; i++)
    find_longest_period (self, node->items->pdata[i]);
}

void
sl_mast_read_platform (SlMast *self, const SlMastNode *root)
{
  static const char *const kinds[] = { "processing_resource", "scheduler", "scheduling_server" };
  g_autoptr (GPtrArray) by_deadline = g_ptr_array_new ();

  for (guint i = 0; i < root->items->len; i++)
    find_longest_period (self, root->items->pdata[i]);
  for (guint kind = 0; kind < G_N_ELEMENTS (kinds); kind++)
    for (guint i = 0; i < root->items->len && !self->importer->error; i++)
      {
        const SlMastNode *node = root->items->pdata[i];

        if (strcmp (node->key, kinds[kind]) != 0)
          continue;
        if (kind == 0)
          read_resource (self, node);
        else if (kind == 1)
          read_scheduler (self, node);
        else
          read_server (self, node, by_deadline);
      }

  g_ptr_array_sort_with_data (by_deadline, compare_later_deadline, self);
  for (guint i = 0; i < by_deadline->len; i++)
    ((SlMastServer *) by_deadline->pdata[i])->priority = i + 1;
}

SlMastRange
sl_mast_switch_time (SlMast *self, const SlMastServer *server)
{
  const SlMastResource *resource = server->resource;
  SlMastRange one =
      sl_mast_has_type (server->parameters, "Interrupt_FP_Policy")
          ? sl_mast_get_range (self, resource, resource->node, "best_isr_switch", "worst_isr_switch")
          : sl_mast_get_range (self, resource, resource->policy, "best_context_switch",
                               "worst_context_switch");

  if (one.worst > 0)
    sl_importer_note (self->importer, N_ ("Each task includes two context switches, as in MAST."));
  return (SlMastRange){ sl_amount_multiply (one.best, 2), sl_amount_multiply (one.worst, 2) };
}

/* Before the speed factor, like an operation's own times. */
static SlAmount
time_of_bits (SlMast *self, const SlMastResource *resource, SlAmount bits, SlRounding rounding)
{
  SlAmount throughput = sl_mast_get_number (self, resource->node, "throughput", !rounding, 0);
  SlAmount per_unit = SL_AMOUNT_ONE * sl_amount_power_of_ten (-sl_unit_shift (self->importer->unit));
  SlAmount time = sl_amount_divide (bits, throughput, rounding);

  return sl_amount_divide (time, per_unit, rounding);
}

/* A figure of a network that is given either as a time or in bits. */
static SlAmount
time_or_bits (SlMast *self, const SlMastResource *resource, const SlMastNode *node, const char *time_key,
              const char *bits_key, SlRounding rounding, SlAmount fallback)
{
  if (sl_mast_get (node, bits_key) == NULL)
    return sl_mast_get_time (self, node, time_key, rounding, fallback);
  return time_of_bits (self, resource, sl_mast_get_number (self, node, bits_key, rounding, 0), rounding);
}

static SlAmount
message_overhead (SlMast *self, const SlMastResource *resource, SlAmount time)
{
  SlAmount packet = time_or_bits (self, resource, resource->node, "max_packet_transmission_time",
                                  "max_packet_size", SL_ROUND_DOWN, SL_AMOUNT_INFINITE);
  SlAmount overhead = time_or_bits (self, resource, resource->policy, "packet_worst_overhead",
                                    "packet_overhead_max_size", SL_ROUND_UP, 0);
  SlAmount blocking = sl_mast_get_time (self, resource->node, "max_blocking", SL_ROUND_UP, 0);
  SlAmount packets = packet == 0 ? SL_AMOUNT_INFINITE : MAX (1, time / packet + (time % packet != 0));

  if (overhead > 0)
    sl_importer_note (self->importer, N_ ("Each message includes the overhead of its packets, as in MAST."));
  if (blocking > 0)
    sl_importer_note (
        self->importer,
        N_ ("On “%s”, Max_Blocking is added to the WCET of each message. Bounds there may be higher "
            "than they need be."),
        resource->pe->name);
  return sl_amount_add (sl_amount_multiply (overhead, packets), blocking);
}

SlMastRange
sl_mast_activity_time (SlMast *self, const SlMastServer *server, const SlMastOperation *operation,
                       gboolean starts_segment)
{
  const SlMastResource *resource = server->resource;
  SlMastRange switches = starts_segment ? sl_mast_switch_time (self, server) : (SlMastRange){ 0 };
  SlMastRange time = {
    sl_amount_add (operation->time.best, time_of_bits (self, resource, operation->bits.best, SL_ROUND_DOWN)),
    sl_amount_add (operation->time.worst, time_of_bits (self, resource, operation->bits.worst, SL_ROUND_UP)),
  };

  if (resource->pe->bus)
    time.worst = sl_amount_add (time.worst, message_overhead (self, resource, time.worst));
  /* Both directions share one PE here, so neither may be sure to delay the other. */
  if (g_ascii_strcasecmp (sl_mast_get_word (resource->node, "transmission"), "Full_Duplex") == 0)
    {
      time.best = 0;
      sl_importer_note (self->importer, N_ ("Both directions of “%s” share one bus here."),
                        resource->pe->name);
    }
  return (SlMastRange){
    sl_amount_add (sl_amount_divide (time.best, resource->speed, SL_ROUND_DOWN), switches.best),
    sl_amount_add (sl_amount_divide (time.worst, resource->speed, SL_ROUND_UP), switches.worst)
  };
}
