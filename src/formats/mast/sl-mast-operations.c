/* MAST's operations: how long they take, and for how long they keep other tasks out. */
#include "formats/mast/sl-mast.h"

#define MAX_DEPTH 200

typedef struct
{
  SlMastJob *job;
  SlMastSection section;
  gboolean nests;
} Use;

/* What all uses of one shared resource have in common. */
typedef struct
{
  gint64 ceiling;
  const SlMastResource *host;
} Sharing;

void
sl_mast_operation_free (SlMastOperation *operation)
{
  g_array_unref (operation->sections);
  g_free (operation);
}

static void
add_section (SlMast *self, SlMastOperation *operation, const SlMastSection *section, int line)
{
  if (!sl_mast_spend (self, operation->sections->len / 16 + 1, line))
    return;
  for (guint i = 0; i < operation->sections->len; i++)
    {
      SlMastSection *known = &g_array_index (operation->sections, SlMastSection, i);

      if (known->resource == section->resource && known->priority == section->priority)
        {
          known->length = MAX (known->length, section->length);
          known->balance = CLAMP (known->balance + section->balance, -MAX_DEPTH, MAX_DEPTH);
          return;
        }
    }
  g_array_append_vals (operation->sections, section, 1);
}

static void
read_locks (SlMast *self, SlMastOperation *operation, const SlMastNode *node)
{
  static const char *const keys[] = { "shared_resources_to_unlock", "shared_resources_list",
                                      "shared_resources_to_lock" };

  for (int balance = -1; balance <= 1; balance++)
    {
      const SlMastNode *list = sl_mast_get (node, keys[balance + 1]);

      for (guint i = 0; i < sl_mast_count (list); i++)
        {
          SlMastSection section = { sl_mast_find (self, self->shared_nodes, node, sl_mast_item (list, i),
                                                  "Shared_Resource"),
                                    0, operation->time.worst, balance };

          add_section (self, operation, &section, node->line);
        }
    }
  operation->nests = operation->sections->len > 1;
  /* A lock that outlives its operation may last for the whole activity. */
  for (guint i = 0; i < operation->sections->len; i++)
    if (g_array_index (operation->sections, SlMastSection, i).balance != 0)
      {
        g_array_index (operation->sections, SlMastSection, i).length = SL_AMOUNT_INFINITE;
        operation->nests = TRUE;
      }
}

static const SlMastOperation *get_operation (SlMast *self, const SlMastNode *node, int depth);

static void
add_part (SlMast *self, SlMastOperation *whole, const SlMastNode *owner, const SlMastNode *name, int depth)
{
  const SlMastNode *node = sl_mast_find (self, self->operation_nodes, owner, name, "Operation");
  const SlMastOperation *part = node ? get_operation (self, node, depth + 1) : NULL;

  if (part == NULL)
    return;
  if (sl_mast_has_type (sl_mast_get (node, "new_sched_parameters"), "Overridden_Permanent_FP"))
    sl_importer_omit (
        self->importer, node->line,
        N_ ("The change of priority by “%s” (Overridden_Permanent_FP) within another operation is "
            "left out."),
        name->word);
  if (sl_mast_has_type (owner, "Composite"))
    {
      whole->time.best = sl_amount_add (whole->time.best, part->time.best);
      whole->time.worst = sl_amount_add (whole->time.worst, part->time.worst);
      whole->bits.best = sl_amount_add (whole->bits.best, part->bits.best);
      whole->bits.worst = sl_amount_add (whole->bits.worst, part->bits.worst);
    }
  whole->nests |= part->nests;
  for (guint i = 0; i < part->sections->len; i++)
    add_section (self, whole, &g_array_index (part->sections, SlMastSection, i), owner->line);
}

static void
read_operation (SlMast *self, SlMastOperation *operation, const SlMastNode *node, int depth)
{
  const SlMastNode *parts = sl_mast_get (node, "composite_operation_list");
  const SlMastNode *raised = sl_mast_get (node, "new_sched_parameters");

  if (sl_mast_has_type (node, "Simple") || sl_mast_has_type (node, "Enclosing"))
    operation->time = (SlMastRange){
      sl_mast_get_time (self, node, "best_case_execution_time", SL_ROUND_DOWN, 0),
      sl_mast_get_time (self, node, "worst_case_execution_time", SL_ROUND_UP, SL_AMOUNT_INFINITE),
    };
  else if (sl_mast_has_type (node, "Message_Transmission"))
    operation->bits = (SlMastRange){
      sl_mast_get_number (self, node, "min_message_size", SL_ROUND_DOWN, 0),
      sl_mast_get_number (self, node, "max_message_size", SL_ROUND_UP, SL_AMOUNT_INFINITE),
    };
  else if (!sl_mast_has_type (node, "Composite"))
    sl_mast_refuse_type (self, node);

  read_locks (self, operation, node);
  for (guint i = 0; i < sl_mast_count (parts) && !self->importer->error; i++)
    add_part (self, operation, node, sl_mast_item (parts, i), depth);

  if (sl_mast_has_type (raised, "Overridden_Fixed_Priority"))
    add_section (self, operation,
                 &(SlMastSection){ NULL, sl_mast_get_integer (self, raised, "the_priority", 1),
                                   operation->time.worst },
                 node->line);
  else if (raised && !sl_mast_has_type (raised, "Overridden_Permanent_FP"))
    sl_mast_refuse_type (self, raised);
}

static const SlMastOperation *
get_operation (SlMast *self, const SlMastNode *node, int depth)
{
  SlMastOperation *operation = g_hash_table_lookup (self->operations, node);

  if (depth > MAX_DEPTH || (operation && !operation->complete))
    sl_importer_fail (self->importer, node->line,
                      _ ("The operation “%s” contains itself, or is nested too deeply."),
                      sl_mast_get_word (node, "name"));
  else if (operation == NULL)
    {
      operation = g_new0 (SlMastOperation, 1);
      operation->sections = g_array_new (FALSE, FALSE, sizeof (SlMastSection));
      g_hash_table_insert (self->operations, (gpointer) node, operation);
      read_operation (self, operation, node, depth);
      operation->complete = TRUE;
    }
  return self->importer->error ? NULL : operation;
}

const SlMastOperation *
sl_mast_get_operation (SlMast *self, const SlMastNode *node)
{
  return get_operation (self, node, 0);
}

void
sl_mast_record_sections (SlMast *self, SlMastJob *job, const SlMastOperation *operation)
{
  if (self->uses == NULL)
    self->uses = g_array_new (FALSE, FALSE, sizeof (Use));
  for (guint i = 0; i < operation->sections->len && sl_mast_spend (self, 1, job->line); i++)
    {
      Use use = { job, g_array_index (operation->sections, SlMastSection, i), operation->nests };

      use.section.length = sl_amount_divide (use.section.length, job->resource->speed, SL_ROUND_UP);
      if (use.section.balance != 0)
        sl_importer_omit (self->importer, job->line,
                          N_ ("The Shared_Resource “%s” stays locked between activities, which is left out."),
                          sl_mast_get_word (use.section.resource, "name"));
      else if (use.section.resource == NULL && use.section.priority < job->task->priority)
        sl_importer_omit (self->importer, job->line,
                          N_ ("The lowered priority within “%s” (Overridden_Fixed_Priority) is left out."),
                          job->task->name);
      g_array_append_val (self->uses, use);
    }
}

static void
share (SlMast *self, GHashTable *all, const Use *use)
{
  const SlMastNode *node = use->section.resource;
  Sharing *sharing = g_hash_table_lookup (all, node);

  if (sharing == NULL)
    {
      gboolean computed = g_ascii_strcasecmp (sl_mast_get_word (node, "preassigned"), "no") == 0;

      g_hash_table_insert (all, (gpointer) node, sharing = g_new (Sharing, 1));
      *sharing = (Sharing){ computed ? G_MININT64 : sl_mast_get_integer (self, node, "ceiling", G_MININT64),
                            use->job->resource };
    }
  sharing->ceiling = MAX (sharing->ceiling, use->job->task->priority);

  if (sharing->host != use->job->resource)
    sl_importer_omit (self->importer, node->line,
                      N_ ("Waiting for the Shared_Resource “%s” across PEs is left out."),
                      sl_mast_get_word (node, "name"));
  else if (!sl_mast_has_type (node, "Immediate_Ceiling_Resource") &&
           !sl_mast_has_type (node, "Priority_Inheritance_Resource"))
    sl_importer_omit (self->importer, node->line,
                      N_ ("The protocol of “%s” (%s) is replaced by an immediate priority ceiling."),
                      sl_mast_get_word (node, "name"), sl_mast_get_word (node, "type"));
}

void
sl_mast_settle_sections (SlMast *self)
{
  g_autoptr (GHashTable) all = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) inheriting = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) chained = g_hash_table_new (NULL, NULL);
  guint n_uses = self->uses ? self->uses->len : 0;

  for (guint i = 0; i < n_uses; i++)
    {
      const Use *use = &g_array_index (self->uses, Use, i);

      if (use->section.resource)
        share (self, all, use);
      if (sl_mast_has_type (use->section.resource, "Priority_Inheritance_Resource"))
        g_hash_table_add (inheriting, use->job->resource);
      if (use->nests)
        g_hash_table_add (chained, use->job->resource);
    }

  for (guint i = 0; i < n_uses; i++)
    {
      const Use *use = &g_array_index (self->uses, Use, i);
      const Sharing *sharing = g_hash_table_lookup (all, use->section.resource);
      gint64 ceiling = sharing ? sharing->ceiling : use->section.priority;
      SlAmount length = MIN (use->section.length, use->job->time.worst);
      /* Once a job can wait for a lock, lower ones run again, and every section may come into play. With
       * nested locks, a holder can even inherit the priority of a task that never takes its lock. */
      gboolean inherited = g_hash_table_contains (inheriting, use->job->resource);

      if (inherited)
        length = sl_amount_add (length, sl_mast_switch_time (self, use->job->server).worst);
      if (inherited && g_hash_table_contains (chained, use->job->resource))
        ceiling = G_MAXINT64;
      sl_blocking_add_section (self->blocking, use->job->task, ceiling, length, inherited, use->job->line);
    }
}
