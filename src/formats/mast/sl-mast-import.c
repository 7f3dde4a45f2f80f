/* A MAST text model as a system, in either dialect. */
#include "formats/mast/sl-mast.h"

#include <string.h>

#define MAX_EFFORT 5000000

gboolean
sl_mast_spend (SlMast *self, gsize effort, int line)
{
  self->effort += effort;
  if (self->effort > MAX_EFFORT)
    sl_importer_fail_with (self->importer, SL_ERROR_LIMIT, line,
                           _ ("The model is larger than a system can be."));
  return self->importer->error == NULL;
}

const SlMastNode *
sl_mast_find (SlMast *self, GHashTable *nodes, const SlMastNode *owner, const SlMastNode *name,
              const char *kind)
{
  const SlMastNode *node = name && name->word ? g_hash_table_lookup (nodes, name->word) : NULL;

  if (node == NULL && name && name->word)
    sl_importer_fail (self->importer, name->line, _ ("There is no %s named “%s”."), kind, name->word);
  else if (node == NULL)
    sl_importer_fail (self->importer, owner->line, _ ("The name of a %s is missing."), kind);
  return node;
}

static SlAmount
get_amount (SlMast *self, const SlMastNode *node, const char *key, int shift, SlRounding rounding,
            SlAmount fallback)
{
  const SlMastNode *value = sl_mast_get (node, key);
  SlAmount amount = fallback;

  if (value && !(value->word && sl_amount_parse (value->word, shift, rounding, &amount)))
    sl_importer_fail (self->importer, value->line, _ ("“%s” in “%s” is not a number of 0 or more."),
                      sl_mast_get_word (node, key), key);
  return amount;
}

SlAmount
sl_mast_get_number (SlMast *self, const SlMastNode *node, const char *key, SlRounding rounding,
                    SlAmount fallback)
{
  return get_amount (self, node, key, 0, rounding, fallback);
}

SlAmount
sl_mast_get_time (SlMast *self, const SlMastNode *node, const char *key, SlRounding rounding,
                  SlAmount fallback)
{
  return get_amount (self, node, key, sl_unit_shift (self->importer->unit), rounding, fallback);
}

gint64
sl_mast_get_integer (SlMast *self, const SlMastNode *node, const char *key, gint64 fallback)
{
  const SlMastNode *value = sl_mast_get (node, key);
  gint64 number = fallback;

  if (value == NULL ||
      (value->word && sl_amount_parse_integer (value->word, &number) && ABS (number) <= G_MAXINT32))
    return number;
  sl_importer_fail (self->importer, value->line, _ ("“%s” in “%s” is not a whole number of 32 bits."),
                    sl_mast_get_word (node, key), key);
  return fallback;
}

void
sl_mast_refuse_type (SlMast *self, const SlMastNode *node)
{
  const SlMastNode *type = sl_mast_get (node, "type");

  if (type)
    sl_importer_fail (self->importer, type->line, _ ("MAST has no type “%s” in this place."),
                      sl_mast_get_word (node, "type"));
  else
    sl_importer_fail (self->importer, node->line, _ ("“%s” is missing."), "Type");
}

SlMastJob *
sl_mast_add_job (SlMast *self, SlGraph *graph, const char *name, SlMastRange time, int line)
{
  SlMastJob *job = g_new0 (SlMastJob, 1);

  job->task = sl_importer_add_task (self->importer, graph, name, line);
  job->time = time;
  job->deadline = SL_AMOUNT_INFINITE;
  job->line = line;
  g_ptr_array_add (self->jobs, job);
  return job;
}

static GHashTable *
index_objects (SlImporter *importer, const SlMastNode *root, const char *kind)
{
  GHashTable *nodes = sl_mast_name_table_new (NULL);

  for (guint i = 0; i < root->items->len; i++)
    {
      SlMastNode *node = root->items->pdata[i];
      const SlMastNode *name = sl_mast_get (node, "name");

      if (strcmp (node->key, kind) != 0)
        continue;
      if (name == NULL || name->word == NULL)
        sl_importer_fail (importer, node->line, _ ("“%s” is missing."), "Name");
      else if (!g_hash_table_insert (nodes, name->word, node))
        sl_importer_fail (importer, name->line, _ ("The name “%s” is used twice. Rename one."), name->word);
    }
  return nodes;
}

static void
raise_timers (SlMast *self)
{
  g_autoptr (GHashTable) highest = g_hash_table_new (NULL, NULL);

  /* The timers have no priority yet, so each PE's highest task is one of the model's own, if it has any. */
  for (guint i = 0; i < self->jobs->len; i++)
    {
      SlMastJob *job = self->jobs->pdata[i];
      const SlTask *known = g_hash_table_lookup (highest, job->resource);

      if (job->server && (known == NULL || known->priority < job->task->priority))
        g_hash_table_insert (highest, job->resource, job->task);
    }
  for (guint i = 0; i < self->timer_jobs->len; i++)
    {
      SlMastJob *job = self->timer_jobs->pdata[i];
      const SlTask *task = g_hash_table_lookup (highest, job->resource);

      job->task->priority = task ? task->priority + 1 : 1;
      sl_blocking_add_interrupt (self->blocking, job->task);
    }
}

static void
build (SlMast *self, const SlMastNode *root)
{
  SlImporter *importer = self->importer;

  if (!importer->error)
    sl_mast_read_platform (self, root);
  for (guint i = 0; i < root->items->len && !importer->error; i++)
    {
      const SlMastNode *node = root->items->pdata[i];

      if (strcmp (node->key, "transaction") == 0)
        sl_mast_read_transaction (self, node);
      else if (*sl_mast_get_word (node, "model_name") && importer->system->name == NULL)
        importer->system->name = g_strdup (sl_mast_get_word (node, "model_name"));
    }
  if (importer->system->graphs->len == 0)
    sl_importer_fail (importer, 1, _ ("The model has no Transaction."));
  if (importer->error)
    return;

  raise_timers (self);
  sl_mast_settle_sections (self);
  for (guint i = 0; i < self->jobs->len; i++)
    {
      SlMastJob *job = self->jobs->pdata[i];

      sl_importer_set_time (importer, &job->task->wcet, job->time.worst, SL_ROUND_UP, job->line);
      sl_importer_set_time (importer, &job->task->bcet, MIN (job->time.best, job->time.worst), SL_ROUND_DOWN,
                            job->line);
    }
  if (sl_importer_resolve_times (importer, FALSE))
    sl_blocking_apply (self->blocking);
}

void
sl_mast_import (SlImporter *importer, const char *text)
{
  g_autoptr (SlMastNode) root = sl_mast_parse (importer, text);
  g_autoptr (SlBlocking) blocking = sl_blocking_new (importer);
  g_autoptr (GHashTable) resource_nodes = index_objects (importer, root, "processing_resource");
  g_autoptr (GHashTable) scheduler_nodes = index_objects (importer, root, "scheduler");
  g_autoptr (GHashTable) server_nodes = index_objects (importer, root, "scheduling_server");
  g_autoptr (GHashTable) shared_nodes = index_objects (importer, root, "shared_resource");
  g_autoptr (GHashTable) operation_nodes = index_objects (importer, root, "operation");
  g_autoptr (GHashTable) resources = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) servers = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) operations =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) sl_mast_operation_free);
  g_autoptr (GPtrArray) jobs = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) timer_jobs = g_ptr_array_new ();
  SlMast self = { importer,        blocking,  resource_nodes, scheduler_nodes, server_nodes, shared_nodes,
                  operation_nodes, resources, servers,        operations,      jobs,         timer_jobs };

  importer->report->lacks_unit = TRUE;
  build (&self, root);
  g_clear_pointer (&self.uses, g_array_unref);
}
