/* MAST's operations: how long they take, and for how long they keep other tasks out. */
#include "formats/mast/sl-mast.h"

#define MAX_DEPTH 200

SlMastOperation *
sl_mast_operation_new (void)
{
  SlMastOperation *operation = g_new0 (SlMastOperation, 1);

  operation->sections = g_array_new (FALSE, FALSE, sizeof (SlMastSection));
  return operation;
}

void
sl_mast_operation_free (SlMastOperation *operation)
{
  g_array_unref (operation->sections);
  g_free (operation);
}

static SlMastSection *
find_section (SlMast *self, SlMastOperation *operation, const SlMastNode *resource, gint64 priority, int line)
{
  sl_mast_spend (self, operation->sections->len / 16 + 1, line);
  for (guint i = 0; i < operation->sections->len; i++)
    {
      SlMastSection *known = &g_array_index (operation->sections, SlMastSection, i);

      if (known->resource == resource && known->priority == priority)
        return known;
    }
  g_array_append_vals (operation->sections, &(SlMastSection){ resource, priority }, 1);
  return &g_array_index (operation->sections, SlMastSection, operation->sections->len - 1);
}

/* Locks that overlap without nesting keep others out from the first lock to the last unlock. */
static void
cross (SlMastOperation *whole, SlMastSection *released)
{
  for (guint i = 0; i < whole->sections->len; i++)
    {
      SlMastSection *other = &g_array_index (whole->sections, SlMastSection, i);

      if (other != released && other->balance > 0 && other->opened > released->opened)
        other->time = released->time = SL_AMOUNT_INFINITE;
    }
}

/* A lock that is taken in one part and released in another is held for all of both. */
void
sl_mast_operation_append (SlMast *self, SlMastOperation *whole, const SlMastOperation *part, int line)
{
  SlAmount end = sl_amount_add (whole->time.worst, part->time.worst);
  gboolean holding = FALSE;

  for (guint i = 0; i < whole->sections->len; i++)
    holding |= g_array_index (whole->sections, SlMastSection, i).balance > 0;
  for (guint i = 0; i < part->sections->len && !self->importer->error; i++)
    {
      const SlMastSection *from = &g_array_index (part->sections, SlMastSection, i);
      SlMastSection *section = find_section (self, whole, from->resource, from->priority, line);

      whole->nests |= holding && from->balance >= 0;
      section->time = MAX (section->time, from->time);
      section->bits = MAX (section->bits, from->bits);
      section->count = MIN (section->count + from->count, G_MAXINT32);
      if (section->balance <= 0 && from->balance > 0)
        section->opened = whole->time.worst;
      if (section->balance > 0 && section->balance + from->balance <= 0)
        section->time = MAX (section->time, end - section->opened);
      section->spans |= from->spans || from->balance != 0;
      section->balance = CLAMP (section->balance + from->balance, -MAX_DEPTH, MAX_DEPTH);
    }
  for (guint i = 0; i < part->sections->len && sl_mast_spend (self, whole->sections->len / 16, line); i++)
    if (g_array_index (part->sections, SlMastSection, i).balance < 0)
      cross (whole,
             find_section (self, whole, g_array_index (part->sections, SlMastSection, i).resource, 0, line));
  whole->nests |= part->nests;
  whole->time = sl_mast_range_add (whole->time, part->time);
  whole->bits = sl_mast_range_add (whole->bits, part->bits);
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
          const SlMastNode *resource =
              sl_mast_find (self, self->shared_nodes, node, sl_mast_item (list, i), "Shared_Resource");
          SlMastSection *section = resource ? find_section (self, operation, resource, 0, node->line) : NULL;

          if (section == NULL)
            return;
          section->time = operation->time.worst;
          section->count += balance >= 0;
          section->balance = CLAMP (section->balance + balance, -1, 1);
        }
    }
  operation->nests = operation->sections->len > 1;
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
        N_ ("The change of priority by “%s” (Overridden_Permanent_FP) within another operation is left out."),
        name->word);
  sl_mast_operation_append (self, whole, part, owner->line);
}

/* The parts of an enclosing operation may have any of its other work between them. */
static void
enclose (SlMastOperation *operation, SlMastRange time)
{
  SlAmount spare = time.worst - MIN (time.worst, operation->time.worst);

  for (guint i = 0; i < operation->sections->len; i++)
    {
      SlMastSection *section = &g_array_index (operation->sections, SlMastSection, i);

      if (section->spans)
        section->time = sl_amount_add (section->time, spare);
    }
  operation->time = time;
  operation->bits = (SlMastRange){ 0 };
}

static void
read_operation (SlMast *self, SlMastOperation *operation, const SlMastNode *node, int depth)
{
  const SlMastNode *parts = sl_mast_get (node, "composite_operation_list");
  const SlMastNode *raised = sl_mast_get (node, "new_sched_parameters");
  SlMastRange time = {
    sl_mast_get_time (self, node, "best_case_execution_time", SL_ROUND_DOWN, 0),
    sl_mast_get_time (self, node, "worst_case_execution_time", SL_ROUND_UP, SL_AMOUNT_INFINITE),
  };

  for (guint i = 0; i < sl_mast_count (parts) && !self->importer->error; i++)
    add_part (self, operation, node, sl_mast_item (parts, i), depth);
  if (sl_mast_has_type (node, "Simple"))
    {
      operation->time = time;
      read_locks (self, operation, node);
    }
  else if (sl_mast_has_type (node, "Enclosing"))
    enclose (operation, time);
  else if (sl_mast_has_type (node, "Message_Transmission"))
    operation->bits = (SlMastRange){
      sl_mast_get_number (self, node, "min_message_size", SL_ROUND_DOWN, 0),
      sl_mast_get_number (self, node, "max_message_size", SL_ROUND_UP, SL_AMOUNT_INFINITE),
    };
  else if (!sl_mast_has_type (node, "Composite"))
    sl_mast_refuse_type (self, node);

  if (sl_mast_has_type (raised, "Overridden_Fixed_Priority"))
    {
      SlMastSection *section = find_section (
          self, operation, NULL, sl_mast_get_integer (self, raised, "the_priority", 1), node->line);

      *section = (SlMastSection){ NULL, section->priority, operation->time.worst, operation->bits.worst, 1 };
    }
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
      operation = sl_mast_operation_new ();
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
