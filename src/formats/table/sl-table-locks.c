/* The resources that a table names, and the critical sections of its tasks. */
#include "formats/table/sl-table-import.h"

/* What the rows say about one resource. */
typedef struct
{
  gboolean stated, shared_across;
  SlId pe;
  int line;
} Usage;

static Usage *
usage_of (GHashTable *usages, SlResource *resource, int line)
{
  if (!g_hash_table_contains (usages, resource))
    g_hash_table_insert (usages, resource, g_memdup2 (&(Usage){ .line = line }, sizeof (Usage)));
  return g_hash_table_lookup (usages, resource);
}

static void
read_protocol (SlTableImport *self, const SlTableRow *row, SlResource *resource, Usage *usage)
{
  static const char *const words[] = {
    [SL_PROTOCOL_CEILING] = " ceiling priorityceiling immediateceiling icpp ipcp ipc hlp srp osek ",
    [SL_PROTOCOL_INHERITANCE] = " inheritance priorityinheritance pip pi ",
    [SL_PROTOCOL_SPIN] = " spin spinlock msrp ",
  };
  const char *text = sl_table_import_cell (self, row, SL_COLUMN_PROTOCOL);
  guint protocol = 0;

  if (text == NULL)
    return;
  while (protocol < G_N_ELEMENTS (words) && !sl_word_is (text, words[protocol]))
    protocol++;
  if (protocol == G_N_ELEMENTS (words))
    sl_importer_fail (self->importer, row->line,
                      _ ("The protocol “%s” is none of “ceiling”, “inheritance” and “spin”."), text);
  else if (usage->stated && resource->protocol != protocol)
    sl_importer_fail (self->importer, row->line, _ ("The rows of “%s” have different protocols."),
                      resource->name);
  else
    resource->protocol = (SlProtocol) protocol;
  usage->stated = TRUE;
}

static void
add_section (SlTableImport *self, const SlTableEntry *entry, const SlResource *resource,
             const SlAmount *length, const char *count_text)
{
  SlAmount whole = 0;
  gint64 count = 1;

  if (*count_text && (!sl_table_parse_integer (count_text, &count) || count < 1))
    sl_importer_fail (self->importer, entry->row->line, _ ("“%s” is not a count of 1 or more."), count_text);
  if (length == NULL && !sl_table_get_time (self->table, self->importer, entry->row, SL_COLUMN_WCET, &whole))
    sl_importer_fail (self->importer, entry->row->line, _ ("“%s” has no WCET."), entry->name);
  if (length == NULL)
    sl_importer_overstate (
        self->importer, &entry->task->overstated,
        N_ ("With no length for its critical section, a task holds its resource throughout."));
  sl_importer_add_section (self->importer, entry->task, resource, length ? *length : whole, MAX (count, 1),
                           entry->row->line);
}

static GPtrArray *
get_list (SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  const char *text = sl_table_import_cell (self, row, column);

  return sl_table_split_list (text ? text : "", TRUE);
}

static void
read_row (SlTableImport *self, const SlTableRow *row, GHashTable *usages)
{
  const SlTableEntry *entry = sl_table_import_entry_of (self, row);
  g_autoptr (GPtrArray) names = get_list (self, row, SL_COLUMN_RESOURCE);
  g_autoptr (GPtrArray) counts = get_list (self, row, SL_COLUMN_SECTION_COUNT);
  g_autoptr (GArray) lengths = sl_table_get_times (self->table, self->importer, row, SL_COLUMN_SECTION);
  guint n = MAX (names->len, lengths->len);

  if (lengths->len > 1 && names->len > lengths->len)
    sl_importer_fail (self->importer, row->line, _ ("“%s” and “%s” must list the same number of values."),
                      sl_column_get_label (SL_COLUMN_RESOURCE), sl_column_get_label (SL_COLUMN_SECTION));
  if (entry && n > 0 && !entry->is_new)
    g_array_set_size (entry->task->sections, 0);
  for (guint i = 0; i < n && !self->importer->error; i++)
    {
      const char *name = i < names->len                              ? names->pdata[i]
                         : names->len == 1 && !self->table->exported ? names->pdata[0]
                                                                     : "";
      gboolean named = *name && (self->table->exported ||
                                 (!sl_table_is_nothing (name) && !sl_word_is (name, " no 0 false ")));
      SlResource *resource = named ? sl_table_import_thing (self, SL_KIND_RESOURCE, name) : NULL;
      Usage *usage = named ? usage_of (usages, resource, row->line) : NULL;

      if (usage)
        read_protocol (self, row, resource, usage);
      if (usage && entry && entry->task->pe)
        {
          usage->shared_across |= usage->pe && usage->pe != entry->task->pe;
          usage->pe = entry->task->pe;
        }
      if (resource && entry == NULL)
        sl_table_import_text (self, row, SL_COLUMN_DESCRIPTION, &resource->description);
      if (entry && !resource && lengths->len > 0 && !self->table->exported)
        sl_importer_overstate (self->importer, &entry->task->overstated,
                               N_ ("A critical section that names no resource keeps out every other task."));
      if (entry && (resource || lengths->len > 0))
        add_section (self, entry, resource,
                     lengths->len ? &g_array_index (lengths, SlAmount, MIN (i, lengths->len - 1)) : NULL,
                     i < counts->len ? counts->pdata[i] : "");
    }
}

void
sl_table_import_sections (SlTableImport *self)
{
  g_autoptr (GHashTable) usages = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  const GPtrArray *resources = self->importer->system->resources;
  guint n_before = resources->len;

  for (guint r = 0; r < self->table->rows->len; r++)
    read_row (self, self->table->rows->pdata[r], usages);
  for (guint i = n_before; i < resources->len; i++)
    {
      SlResource *resource = resources->pdata[i];
      const Usage *usage = g_hash_table_lookup (usages, resource);

      if (usage->stated)
        continue;
      if (usage->shared_across)
        {
          resource->protocol = SL_PROTOCOL_SPIN;
          sl_importer_omit (
              self->importer, usage->line,
              N_ ("“%s” is used on several PEs with no “Locking protocol”, and is taken to be a spin lock."),
              resource->name);
        }
      else
        sl_importer_warn (self->importer, usage->line,
                          N_ ("Resources with no “Locking protocol” get a priority ceiling."));
    }
}
