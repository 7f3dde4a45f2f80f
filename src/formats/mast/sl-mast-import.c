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

SlMastTask *
sl_mast_add_task (SlMast *self, SlGraph *graph, SlMastResource *resource, const char *name, SlMastRange time,
                  int line)
{
  SlMastTask *task = g_new (SlMastTask, 1);

  *task = (SlMastTask){ sl_importer_add_task (self->importer, graph, name, line),
                        time,
                        .deadline = SL_AMOUNT_INFINITE,
                        .resource = resource,
                        .inputs = g_array_new (FALSE, FALSE, sizeof (SlMastInput)),
                        .line = line };
  g_ptr_array_add (self->tasks, task);
  if (resource)
    {
      task->task->pe = resource->pe->id;
      g_ptr_array_add (resource->tasks, task);
    }
  return task;
}

static void
free_task (gpointer data)
{
  SlMastTask *task = data;

  g_clear_pointer (&task->work, sl_mast_operation_free);
  g_array_unref (task->inputs);
  g_free (task);
}

static void
free_source (gpointer data)
{
  g_ptr_array_unref (((SlMastSource *) data)->tasks);
  g_free (data);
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
build (SlMast *self, const SlMastNode *root)
{
  SlImporter *importer = self->importer;
  g_autoptr (GArray) locks = NULL;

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
  for (guint i = 0; i < self->sources->len && !importer->error; i++)
    sl_mast_settle_deadline (self, self->sources->pdata[i]);
  for (guint i = 0; i < self->hosts->len && !importer->error; i++)
    sl_mast_settle_scheduling (self, self->hosts->pdata[i]);
  if (importer->error)
    return;

  locks = sl_mast_settle_locks (self);
  for (guint i = 0; i < self->sources->len && !importer->error; i++)
    sl_mast_settle_graph (self, self->sources->pdata[i]);
  for (guint i = 0; i < self->tasks->len; i++)
    {
      SlMastTask *task = self->tasks->pdata[i];

      sl_importer_set_time (importer, &task->task->wcet, task->time.worst, SL_ROUND_UP, task->line);
      sl_importer_set_time (importer, &task->task->bcet, MIN (task->time.best, task->time.worst),
                            SL_ROUND_DOWN, task->line);
    }
  if (sl_importer_resolve_times (importer, FALSE))
    sl_mast_raise_ceilings (self, locks);
}

void
sl_mast_import (SlImporter *importer, const char *text)
{
  g_autoptr (SlMastNode) root = sl_mast_parse (importer, text);
  g_autoptr (GHashTable) resource_nodes = index_objects (importer, root, "processing_resource");
  g_autoptr (GHashTable) scheduler_nodes = index_objects (importer, root, "scheduler");
  g_autoptr (GHashTable) server_nodes = index_objects (importer, root, "scheduling_server");
  g_autoptr (GHashTable) shared_nodes = index_objects (importer, root, "shared_resource");
  g_autoptr (GHashTable) operation_nodes = index_objects (importer, root, "operation");
  g_autoptr (GHashTable) resources = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) servers = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) operations =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) sl_mast_operation_free);
  g_autoptr (GPtrArray) hosts = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_mast_resource_free);
  g_autoptr (GPtrArray) tasks = g_ptr_array_new_with_free_func (free_task);
  g_autoptr (GPtrArray) sources = g_ptr_array_new_with_free_func (free_source);
  SlMast self = { importer,  resource_nodes, scheduler_nodes, server_nodes, shared_nodes, operation_nodes,
                  resources, servers,        operations,      hosts,        tasks,        sources };

  importer->report->lacks_unit = TRUE;
  build (&self, root);
}
