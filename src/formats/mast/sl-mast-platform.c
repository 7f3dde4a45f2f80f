/* MAST's processing resources, schedulers and servers. The older dialect keeps a scheduler's figures
 * in the resource, so there the resource stands in as its own policy. */
#include "formats/mast/sl-mast.h"

#include <string.h>

#define MAX_NESTED_SCHEDULERS 16
#define TOP_PRIORITY 32767
/* How much longer than every other time a long one is. */
#define LONG_FACTOR 10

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
  SlMastTask *task;

  if (time.worst == 0)
    return;
  graph = sl_importer_add_graph (self->importer, name);
  sl_importer_set_period (self->importer, graph, period, line);
  task = sl_mast_add_task (self, graph, resource, name, time, line);
  task->server = server;
  sl_importer_note (self->importer, N_ ("The overheads of timers and of polling are tasks of their own."));
  if (server == NULL)
    return;
  /* Nothing is required of a poll that finds no event. */
  task->task->priority = server->priority;
  sl_importer_set_time (self->importer, &graph->deadline, self->long_time, SL_ROUND_DOWN, line);
  sl_importer_overstate (self->importer, &task->task->overstated,
                         N_ ("The polls of a server may have any phase to the task that they start."));
}

void
sl_mast_resource_free (SlMastResource *resource)
{
  g_ptr_array_unref (resource->tasks);
  g_free (resource);
}

static void
read_resource (SlMast *self, const SlMastNode *node)
{
  gboolean network =
      sl_mast_has_type (node, "Fixed_Priority_Network") || sl_mast_has_type (node, "Packet_Based_Network");
  const SlMastNode *drivers = sl_mast_get (node, "list_of_drivers");
  SlMastResource *resource = g_new0 (SlMastResource, 1);

  g_hash_table_insert (self->resources, (gpointer) node, resource);
  g_ptr_array_add (self->hosts, resource);
  resource->tasks = g_ptr_array_new ();
  resource->node = resource->policy = node;
  resource->timer = sl_mast_get (node, "system_timer");
  resource->speed = sl_mast_get_number (self, node, "speed_factor", SL_ROUND_DOWN, SL_AMOUNT_ONE);
  resource->pe = sl_importer_add_pe (self->importer, sl_mast_get_word (node, "name"), network);
  /* A higher message goes first between two packets; the wait for a packet's end is Max_Blocking. */
  resource->pe->policy = SL_POLICY_PREEMPTIVE;

  if (resource->speed == 0)
    sl_importer_fail (self->importer, node->line, _ ("The Speed_Factor of “%s” must be above 0."),
                      resource->pe->name);
  if (network && sl_mast_get_time (self, node, "max_blocking", SL_ROUND_UP, 0) == 0)
    sl_importer_warn (self->importer, node->line,
                      N_ ("“%s” has no Max_Blocking, so no message waits for a lower one, as in MAST."),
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
  SlMastResource *resource =
      sl_mast_has_type (node, "Secondary_Scheduler") ? NULL : find_resource (self, node, "host");

  if (resource && policy && resource->policy != resource->node)
    sl_importer_fail (self->importer, node->line, _ ("“%s” has two primary schedulers."), resource->pe->name);
  else if (resource && policy)
    resource->policy = policy;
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

static gint64
read_priority (SlMast *self, const SlMastResource *resource, const SlMastNode *parameters)
{
  if (sl_mast_has_type (parameters, "Sporadic_Server_Policy") && sl_mast_get (parameters, "normal_priority"))
    return sl_mast_get_integer (self, parameters, "normal_priority", 1);
  if (sl_mast_has_type (parameters, "Interrupt_FP_Policy"))
    return sl_mast_get_integer (
        self, parameters, "the_priority",
        sl_mast_get_integer (self, resource->node, "min_interrupt_priority", TOP_PRIORITY));
  if (sl_mast_get (parameters, "the_priority") == NULL && !sl_mast_has_type (parameters, "EDF_Policy"))
    sl_importer_warn (self->importer, parameters->line,
                      N_ ("Servers with no The_Priority all get the priority 1, and may run in any order."));
  return sl_mast_get_integer (self, parameters, "the_priority", 1);
}

/* A resource may have one EDF scheduler that runs at one of its fixed priorities. */
static gboolean
take_secondary (SlMast *self, SlMastServer *server, const SlMastNode *outer)
{
  SlMastResource *resource = server->resource;
  const SlMastNode *scheduler =
      g_hash_table_lookup (self->scheduler_nodes, sl_mast_get_word (server->node, "scheduler"));
  const SlMastNode *policy = sl_mast_get (scheduler, "policy");

  if (!sl_mast_has_type (policy, "EDF") ||
      !sl_mast_has_type (sl_mast_get (server->node, "server_sched_parameters"), "EDF_Policy") ||
      !sl_mast_has_type (server->parameters, "Fixed_Priority_Policy") ||
      sl_mast_has_type (resource->policy, "EDF") ||
      g_ascii_strcasecmp (sl_mast_get_word (scheduler, "server"), sl_mast_get_word (outer, "name")) != 0 ||
      (resource->secondary && resource->secondary != scheduler))
    {
      sl_importer_omit (
          self->importer, scheduler->line,
          N_ ("The Secondary_Scheduler “%s” is left out: its tasks get the priority of its server."),
          sl_mast_get_word (scheduler, "name"));
      return FALSE;
    }
  resource->secondary = scheduler;
  resource->band = server->priority;
  server->parameters = sl_mast_get (server->node, "server_sched_parameters");
  return TRUE;
}

static void
read_server (SlMast *self, const SlMastNode *node)
{
  const SlMastNode *outer = node;
  SlMastResource *resource = find_host (self, &outer);
  SlMastServer *server;

  if (resource == NULL)
    return;
  server = g_new0 (SlMastServer, 1);
  *server = (SlMastServer){ node, sl_mast_get (outer, "server_sched_parameters"), resource };
  g_hash_table_insert (self->servers, (gpointer) node, server);
  if (sl_mast_get (server->parameters, "type") == NULL)
    {
      sl_importer_fail (self->importer, outer->line, _ ("“%s” is missing."), "Server_Sched_Parameters");
      return;
    }
  server->priority = read_priority (self, resource, server->parameters);
  server->edf =
      (outer != node && take_secondary (self, server, outer)) ||
      (sl_mast_has_type (server->parameters, "EDF_Policy") && sl_mast_has_type (resource->policy, "EDF"));
  if (sl_mast_has_type (server->parameters, "EDF_Policy") && !server->edf)
    sl_importer_omit (self->importer, server->parameters->line, N_ ("The EDF_Policy of “%s” is left out."),
                      sl_mast_get_word (node, "name"));
  else if (sl_mast_has_type (resource->policy, "EDF") && !server->edf &&
           !sl_mast_has_type (server->parameters, "Interrupt_FP_Policy"))
    sl_importer_omit (
        self->importer, server->parameters->line,
        N_ ("“%s” has a fixed priority under an EDF scheduler, and is taken to be an interrupt."),
        sl_mast_get_word (node, "name"));
}

static void
find_long_time (SlMast *self, const SlMastNode *node)
{
  static const char *const keys[] = { "period",    "min_interarrival",          "bound_interval",
                                      "deadline",  "worst_case_execution_time", "delay_max_interval",
                                      "max_jitter" };

  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      SlAmount time = sl_mast_get_time (self, node, keys[i], SL_ROUND_DOWN, 0);

      if (time < SL_AMOUNT_INFINITE)
        self->long_time = MAX (self->long_time, sl_amount_multiply (MAX (time, 1), LONG_FACTOR));
    }
  for (guint i = 0; i < node->items->len; i++)
    find_long_time (self, node->items->pdata[i]);
}

void
sl_mast_read_platform (SlMast *self, const SlMastNode *root)
{
  static const char *const kinds[] = { "processing_resource", "scheduler", "scheduling_server" };

  for (guint i = 0; i < root->items->len; i++)
    find_long_time (self, root->items->pdata[i]);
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
          read_server (self, node);
      }
}

SlMastRange
sl_mast_switch_time (SlMast *self, const SlMastServer *server)
{
  const SlMastResource *resource = server->resource;
  const SlMastNode *inner = server->edf ? sl_mast_get (resource->secondary, "policy") : NULL;
  SlMastRange own = sl_mast_get_range (self, resource, inner, "best_context_switch", "worst_context_switch");
  SlMastRange outer =
      sl_mast_get_range (self, resource, resource->policy, "best_context_switch", "worst_context_switch");
  /* A resource of the older dialect has its own figures, whatever a scheduler adds. */
  SlMastRange older =
      sl_mast_get_range (self, resource, resource->node, "best_context_switch", "worst_context_switch");

  if (sl_mast_has_type (server->parameters, "Interrupt_FP_Policy"))
    return sl_mast_get_range (self, resource, resource->node, "best_isr_switch", "worst_isr_switch");
  return (SlMastRange){ inner ? MIN (own.best, outer.best) : outer.best,
                        MAX (MAX (own.worst, outer.worst), older.worst) };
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
packet_overhead (SlMast *self, const SlMastResource *resource, SlAmount time, SlRounding rounding)
{
  gboolean worst = rounding == SL_ROUND_UP;
  SlAmount packet = time_or_bits (self, resource, resource->node, "max_packet_transmission_time",
                                  "max_packet_size", !rounding, SL_AMOUNT_INFINITE);
  SlAmount overhead = time_or_bits (
      self, resource, resource->policy, worst ? "packet_worst_overhead" : "packet_best_overhead",
      worst ? "packet_overhead_max_size" : "packet_overhead_min_size", rounding, 0);
  SlAmount packets =
      packet == 0 ? SL_AMOUNT_INFINITE : MAX ((SlAmount) worst, time / packet + (time % packet != 0));

  if (overhead > 0)
    sl_importer_note (self->importer, N_ ("Each message includes the overhead of its packets, as in MAST."));
  return sl_amount_multiply (overhead, packets);
}

SlMastRange
sl_mast_time_on (SlMast *self, const SlMastResource *resource, SlMastRange time, SlMastRange bits)
{
  time = sl_mast_range_add (time, (SlMastRange){ time_of_bits (self, resource, bits.best, SL_ROUND_DOWN),
                                                 time_of_bits (self, resource, bits.worst, SL_ROUND_UP) });
  if (resource->pe->bus)
    time =
        sl_mast_range_add (time, (SlMastRange){ packet_overhead (self, resource, time.best, SL_ROUND_DOWN),
                                                packet_overhead (self, resource, time.worst, SL_ROUND_UP) });
  return (SlMastRange){ sl_amount_divide (MIN (time.best, time.worst), resource->speed, SL_ROUND_DOWN),
                        sl_amount_divide (time.worst, resource->speed, SL_ROUND_UP) };
}
