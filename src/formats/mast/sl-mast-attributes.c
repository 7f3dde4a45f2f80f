/* Which attributes MAST has, and where. To pass over one that is misspelt or misplaced could make the model
 * optimistic. */
#include "formats/mast/sl-mast-syntax.h"

#include <string.h>

#define SWITCHES "worst_context_switch avg_context_switch best_context_switch "
#define PRIORITIES "max_priority min_priority "
#define PROCESSOR                                                                                            \
  "name speed_factor max_interrupt_priority min_interrupt_priority worst_isr_switch avg_isr_switch "         \
  "best_isr_switch system_timer "
#define NETWORK                                                                                              \
  "name speed_factor transmission list_of_drivers max_blocking max_packet_transmission_time "                \
  "min_packet_transmission_time "
#define PACKETS "packet_worst_overhead packet_avg_overhead packet_best_overhead "
#define OVERHEADS "worst_overhead avg_overhead best_overhead "
#define TIMES                                                                                                \
  "name new_sched_parameters worst_case_execution_time avg_case_execution_time best_case_execution_time "
#define DRIVER                                                                                               \
  "packet_server packet_send_operation packet_receive_operation message_partitioning rta_overhead_model "
#define APERIODIC "name avg_interarrival distribution "
#define IN_AND_OUT "input_event output_event "

/* A place is an object's kind or an attribute's name, by its end. Without types, a row is for any. */
static const struct
{
  const char *place, *types, *attributes;
} rows[] = {
  { "model", NULL, " model_name model_date system_pip_behaviour system_pip_behavior " },
  { "processing_resource", " fixed_priority_processor ", " " PROCESSOR SWITCHES PRIORITIES },
  { "processing_resource", " regular_processor ", " " PROCESSOR },
  { "processing_resource", " fixed_priority_network ", " " NETWORK PACKETS PRIORITIES },
  { "processing_resource", " packet_based_network ",
    " " NETWORK "throughput max_packet_size min_packet_size " },
  { "system_timer", " alarm_clock ", " " OVERHEADS },
  { "system_timer", " ticker ", " " OVERHEADS "period " },
  { "list_of_drivers", " packet_driver ", " " DRIVER },
  { "list_of_drivers", " character_packet_driver ",
    " " DRIVER
    "character_server character_send_operation character_receive_operation character_transmission_time " },
  { "list_of_drivers", " rtep_packet_driver ",
    " " DRIVER
    "number_of_stations token_delay failure_timeout token_transmission_retries packet_transmission_retries "
    "packet_interrupt_server packet_isr_operation token_check_operation token_manage_operation "
    "packet_discard_operation "
    "token_retransmission_operation packet_retransmission_operation " },
  { "scheduler", " primary_scheduler ", " name policy host " },
  { "scheduler", " secondary_scheduler ", " name policy server " },
  { "policy", " fixed_priority ", " " SWITCHES PRIORITIES },
  { "policy", " edf ", " " SWITCHES },
  { "policy", " fp_packet_based ",
    " " PACKETS PRIORITIES "packet_overhead_max_size packet_overhead_avg_size packet_overhead_min_size " },
  { "server", " regular fixed_priority ",
    " name server_sched_parameters synchronization_parameters scheduler server_processing_resource " },
  { "server_sched_parameters", " fixed_priority_policy non_preemptible_fp_policy interrupt_fp_policy ",
    " the_priority preassigned " },
  { "server_sched_parameters", " polling_policy ",
    " the_priority preassigned polling_period polling_worst_overhead polling_avg_overhead "
    "polling_best_overhead " },
  { "server_sched_parameters", " sporadic_server_policy ",
    " normal_priority preassigned background_priority initial_capacity replenishment_period "
    "max_pending_replenishments " },
  { "server_sched_parameters", " edf_policy ", " deadline preassigned " },
  { "synchronization_parameters", " srp_parameters ", " preemption_level preassigned " },
  { "new_sched_parameters", " overridden_fixed_priority overridden_permanent_fp ", " the_priority " },
  { "shared_resource", " immediate_ceiling_resource ", " name ceiling preassigned " },
  { "shared_resource", " priority_inheritance_resource ", " name " },
  { "shared_resource", " srp_resource ", " name preemption_level preassigned " },
  { "operation", " simple ",
    " " TIMES "shared_resources_list shared_resources_to_lock shared_resources_to_unlock " },
  { "operation", " enclosing ", " " TIMES "composite_operation_list " },
  { "operation", " composite ", " name new_sched_parameters composite_operation_list " },
  { "operation", " message_transmission ",
    " name new_sched_parameters max_message_size avg_message_size min_message_size " },
  { "transaction", " regular ", " name external_events internal_events event_handlers " },
  { "external_events", " periodic ", " name period max_jitter phase " },
  { "external_events", " singular ", " name phase " },
  { "external_events", " sporadic ", " " APERIODIC "min_interarrival " },
  { "external_events", " unbounded ", " " APERIODIC },
  { "external_events", " bursty ", " " APERIODIC "bound_interval max_arrivals " },
  { "internal_events", " regular ", " name timing_requirements " },
  { "requirements", " composite ", " requirements_list " },
  { "requirements", " hard_global_deadline soft_global_deadline ", " deadline referenced_event " },
  { "requirements", " hard_local_deadline soft_local_deadline ", " deadline " },
  { "requirements", " global_max_miss_ratio ", " deadline ratio referenced_event " },
  { "requirements", " local_max_miss_ratio ", " deadline ratio " },
  { "requirements", " max_output_jitter_req ", " max_output_jitter referenced_event " },
  { "event_handlers", " activity system_timed_activity ",
    " " IN_AND_OUT "activity_operation activity_server " },
  { "event_handlers", " concentrator barrier ", " input_events_list output_event " },
  { "event_handlers", " multicast ", " input_event output_events_list " },
  { "event_handlers", " delivery_server ", " input_event output_events_list delivery_policy " },
  { "event_handlers", " query_server ", " input_event output_events_list request_policy " },
  { "event_handlers", " rate_divisor ", " " IN_AND_OUT "rate_factor " },
  { "event_handlers", " delay ", " " IN_AND_OUT "delay_max_interval delay_min_interval " },
  { "event_handlers", " offset ", " " IN_AND_OUT "delay_max_interval delay_min_interval referenced_event " },
};

static gboolean
is_listed (const char *list, const char *word)
{
  g_autofree char *lower = g_ascii_strdown (word, -1);
  g_autofree char *padded = g_strconcat (" ", lower, " ", NULL);

  return !strchr (word, ' ') && strstr (list, padded) != NULL;
}

gboolean
sl_mast_is_attribute (const char *key)
{
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    if (is_listed (rows[i].attributes, key))
      return TRUE;
  return strcmp (key, "type") == 0;
}

static void
check_attributes (SlImporter *importer, const SlMastNode *node, const char *place)
{
  const char *type = sl_mast_get_word (node, "type");
  guint r = 0;

  while (r < G_N_ELEMENTS (rows) && !(g_str_has_suffix (place, rows[r].place) &&
                                      (rows[r].types == NULL || is_listed (rows[r].types, type))))
    r++;
  if (r == G_N_ELEMENTS (rows) && *type)
    sl_importer_fail (importer, sl_mast_get (node, "type")->line, _ ("MAST has no type “%s” in this place."),
                      type);
  else if (r == G_N_ELEMENTS (rows))
    sl_importer_fail (importer, node->line, _ ("“%s” is missing."), "Type");
  for (guint i = 0; i < node->items->len && !importer->error; i++)
    {
      const SlMastNode *item = node->items->pdata[i];

      if (strcmp (item->key, "type") != 0 && !is_listed (rows[r].attributes, item->key))
        sl_importer_fail (importer, item->line,
                          _ ("“%s” has no attribute “%s”. Move it to where it belongs."),
                          *type ? type : place, item->key);
    }
}

void
sl_mast_check (SlImporter *importer, const SlMastNode *node, const char *place)
{
  if (node->items->len > 0 && ((SlMastNode *) node->items->pdata[0])->key)
    check_attributes (importer, node, strcmp (place, "requirements_list") == 0 ? "requirements" : place);
  for (guint i = 0; i < node->items->len && !importer->error; i++)
    {
      const SlMastNode *item = node->items->pdata[i];

      sl_mast_check (importer, item, item->key ? item->key : place);
    }
}
