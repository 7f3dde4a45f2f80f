/* The PEs that a table names, and the place of each task on one. */
#include "formats/table/sl-table-import.h"

#include <string.h>

/* No CAN bus is slower, so a smaller figure is not in bit/s. */
#define MIN_BITRATE 5000

typedef enum
{
  SAID_RATE = 1 << 0,
  SAID_DATA_RATE = 1 << 1,
  SAID_SLOTS = 1 << 2,
} Said;

typedef struct
{
  SlTableImport *import;
  GHashTable *hosts;    /* the names of the PEs and nodes in rows that are no frames */
  GHashTable *nodes;    /* a PE's name -> its node, or NULL where several nodes have a PE of that name */
  GHashTable *said;     /* SlPe -> Said */
  GHashTable *switches; /* SlPe -> SlAmount: the longest that a row gives */
} Platform;

static const char *
cell (const Platform *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_import_cell (self->import, row, column);
}

static Said
said_of (const Platform *self, const SlPe *pe)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->said, pe));
}

static void
say (Platform *self, SlPe *pe, Said said)
{
  g_hash_table_insert (self->said, pe, GUINT_TO_POINTER (said_of (self, pe) | said));
}

static SlPe *
find_pe (Platform *self, const SlTableRow *row, const char *name, gboolean bus)
{
  SlPe *pe = sl_table_import_find (self->import, SL_KIND_PE, name);

  if (pe && strcmp (pe->name, name) != 0)
    sl_importer_warn (self->import->importer, row->line, N_ ("“%s” is taken to be the PE “%s”."), name,
                      pe->name);
  if (pe)
    return pe;
  /* As a PE of its own, it would delay nothing on the cores that it stands for. */
  if (!self->import->table->exported &&
      g_regex_match_simple ("^(\\*|any|all|both|global|none|-1|tskNO_AFFINITY|[[{(]?([a-z]* ?\\d+)( "
                            "?([,;/&+|]|or|and) ?[a-z]* ?\\d+)+[]})]?|\\d+ ?(-|\\.\\.) ?\\d+)$",
                            name, G_REGEX_CASELESS, 0))
    sl_importer_omit (self->import->importer, row->line,
                      N_ ("“%s” is no single PE. A task runs on only one, and is put on a PE of that name."),
                      name);
  pe = sl_table_import_thing (self->import, SL_KIND_PE, name);
  pe->bus = bus;
  pe->policy = bus ? SL_POLICY_NON_PREEMPTIVE : SL_POLICY_PREEMPTIVE;
  return pe;
}

static SlPe *
find_default (Platform *self, const SlTableRow *row, gboolean bus)
{
  const GPtrArray *pes = self->import->importer->system->pes;

  for (guint i = 0; i < pes->len && (self->import->pasting || bus); i++)
    if (((SlPe *) pes->pdata[i])->bus == bus)
      return pes->pdata[i];
  return find_pe (self, row, bus ? "CAN" : "CPU", bus);
}

/* Frames share one bus unless the table names several. To take their senders for buses would hide all that
 * they do to each other. */
static SlPe *
place_frame (Platform *self, const SlTableRow *row, const SlTableEntry *entry)
{
  const char *named = cell (self, row, SL_COLUMN_PE), *node = cell (self, row, SL_COLUMN_NODE);
  const SlPe *known = named ? sl_table_import_find (self->import, SL_KIND_PE, named) : NULL;
  gboolean mixed = !self->import->table->of_messages;
  const char *bus = cell (self, row, SL_COLUMN_BUS);

  if (!bus && named && !g_hash_table_contains (self->hosts, named) &&
      (known ? known->bus : mixed || sl_table_looks_like_bus (named)))
    bus = g_steal_pointer (&named);
  else if (!bus && node && mixed && !g_hash_table_contains (self->hosts, node) &&
           sl_table_looks_like_bus (node))
    bus = g_steal_pointer (&node);
  if (named && !node && !cell (self, row, SL_COLUMN_BUS))
    sl_importer_warn (
        self->import->importer, row->line,
        N_ ("The column “%s” is taken to name the senders on one bus. If it names buses, call it “Bus”."),
        sl_table_get_header (self->import->table, SL_COLUMN_PE));
  if (node || named)
    sl_table_import_text (self->import, row, node ? SL_COLUMN_NODE : SL_COLUMN_PE, &entry->task->sender);
  if (bus)
    return find_pe (self, row, bus, TRUE);
  if (self->import->table->index[SL_COLUMN_BUS] >= 0 && entry->is_new)
    sl_importer_warn (self->import->importer, row->line,
                      N_ ("Messages that name no bus are put on the first."));
  return entry->is_new ? find_default (self, row, TRUE) : NULL;
}

/* To take a bus for a processor would hide its blocking, so a telling name counts. */
static gboolean
is_bus (Platform *self, const SlTableRow *row, const char *name)
{
  const char *kind = cell (self, row, SL_COLUMN_PE_KIND);

  if (kind)
    return sl_word_is (kind, " bus network can ");
  if (name == cell (self, row, SL_COLUMN_BUS))
    return TRUE;
  if (cell (self, row, SL_COLUMN_SCHEDULING) || !sl_table_looks_like_bus (name) ||
      sl_table_import_find (self->import, SL_KIND_PE, name))
    return FALSE;
  sl_importer_warn (self->import->importer, row->line,
                    N_ ("From its name, “%s” is taken to be a bus, which is non-preemptive."), name);
  return TRUE;
}

static SlPe *
place (Platform *self, const SlTableRow *row, const SlTableEntry *entry)
{
  const SlTable *table = self->import->table;
  const char *name = cell (self, row, SL_COLUMN_PE), *node = cell (self, row, SL_COLUMN_NODE);
  g_autofree char *qualified = NULL;
  SlPe *pe;

  if (entry && !table->exported && sl_table_import_is_frame (self->import, row))
    return place_frame (self, row, entry);
  if (name && !table->exported && g_hash_table_contains (self->nodes, name) &&
      !g_hash_table_lookup (self->nodes, name))
    {
      if (node == NULL)
        sl_importer_fail (self->import->importer, row->line,
                          _ ("Several nodes have a PE “%s”. Say which this is."), name);
      name = qualified = g_strconcat (node ? node : "", " ", name, NULL);
    }
  if (name == NULL && table->index[SL_COLUMN_PE] < 0)
    name = node ? g_steal_pointer (&node) : cell (self, row, SL_COLUMN_BUS);
  else if (name == NULL)
    name = cell (self, row, SL_COLUMN_BUS);
  if (name == NULL && entry && entry->is_new && table->index[SL_COLUMN_PE] < 0 &&
      table->index[SL_COLUMN_NODE] < 0)
    {
      pe = find_default (self, row, FALSE);
      sl_importer_note (self->import->importer, N_ ("No column names a PE, so every task runs on “%s”."),
                        pe->name);
      return pe;
    }
  pe = name ? find_pe (self, row, name, is_bus (self, row, name)) : NULL;
  if (pe && node)
    sl_table_import_text (self->import, row, SL_COLUMN_NODE, &pe->node);
  return pe;
}

static gboolean
parse_rate (const SlTable *table, SlColumn column, const char *text, gint64 *rate)
{
  const SlMeasure *measure = &table->headings[table->index[column]].measure;
  g_autofree char *digits = g_strdelimit (g_strdup (text), ",", '.');
  SlAmount amount;

  if (!g_ascii_isdigit (text[strlen (text) - 1]))
    return sl_import_parse_bitrate (digits, rate);
  if (!measure->known || measure->scale == SL_AMOUNT_ONE)
    return sl_table_parse_integer (text, rate) &&
           *rate >= (measure->known || table->exported ? 0 : MIN_BITRATE);
  if (!sl_amount_parse (digits, 0, SL_ROUND_DOWN, &amount))
    return FALSE;
  amount = sl_amount_scale (amount, measure->scale, SL_ROUND_DOWN) / SL_AMOUNT_ONE;
  *rate = (gint64) MIN (amount, G_MAXINT64);
  return TRUE;
}

static void
read_rate (Platform *self, const SlTableRow *row, SlPe *pe, SlColumn column)
{
  SlImporter *importer = self->import->importer;
  gboolean data = column == SL_COLUMN_DATA_BITRATE;
  gint64 *field = data ? &pe->data_bitrate : &pe->bitrate;
  gint64 rate = data ? importer->options->data_bitrate : importer->options->bitrate;
  const char *text = cell (self, row, column);

  if (rate <= 0 && text == NULL)
    return;
  if (rate <= 0 && (!parse_rate (self->import->table, column, text, &rate) || rate > G_MAXINT32))
    sl_importer_fail (importer, row->line, _ ("“%s” is not a bit rate, such as 500000 or 500k."), text);
  else if ((said_of (self, pe) & (data ? SAID_DATA_RATE : SAID_RATE)) && rate != *field)
    sl_importer_fail (importer, row->line, _ ("The rows of “%s” have different bit rates."), pe->name);
  else
    *field = rate;
  say (self, pe, data ? SAID_DATA_RATE : SAID_RATE);
}

static void
read_slots (Platform *self, const SlTableRow *row, SlPe *pe)
{
  SlImporter *importer = self->import->importer;
  g_autoptr (GArray) starts = sl_table_get_times (self->import->table, importer, row, SL_COLUMN_SLOT_START);
  g_autoptr (GArray) lengths = sl_table_get_times (self->import->table, importer, row, SL_COLUMN_SLOT_LENGTH);

  sl_table_import_time (self->import, row, SL_COLUMN_SLOT_CYCLE, &pe->cycle);
  if (cell (self, row, SL_COLUMN_SLOT_CLOCK))
    pe->clock = ((SlClock *) sl_table_import_thing (self->import, SL_KIND_CLOCK,
                                                    cell (self, row, SL_COLUMN_SLOT_CLOCK)))
                    ->id;
  if (starts->len != lengths->len)
    sl_importer_fail (importer, row->line, _ ("“%s” and “%s” must list the same number of values."),
                      sl_column_get_label (SL_COLUMN_SLOT_START),
                      sl_column_get_label (SL_COLUMN_SLOT_LENGTH));
  if (starts->len == 0 || starts->len != lengths->len)
    return;
  if (said_of (self, pe) & SAID_SLOTS)
    {
      sl_importer_fail (importer, row->line, _ ("The slots of “%s” must stand in one row."), pe->name);
      return;
    }
  say (self, pe, SAID_SLOTS);
  g_array_set_size (pe->slots, 0);
  for (guint i = 0; i < starts->len; i++)
    {
      g_array_append_vals (pe->slots, &(SlSlot){ 0 }, 1);
      sl_importer_set_item_time (importer, pe->slots, G_STRUCT_OFFSET (SlSlot, start),
                                 g_array_index (starts, SlAmount, i), SL_ROUND_UP, row->line);
      sl_importer_set_item_time (importer, pe->slots, G_STRUCT_OFFSET (SlSlot, length),
                                 g_array_index (lengths, SlAmount, i), SL_ROUND_DOWN, row->line);
    }
}

static void
read_figures (Platform *self, const SlTableRow *row, SlPe *pe, gboolean alone)
{
  SlAmount time, *longest = g_hash_table_lookup (self->switches, pe);

  if (pe->bus)
    {
      read_rate (self, row, pe, SL_COLUMN_BITRATE);
      read_rate (self, row, pe, SL_COLUMN_DATA_BITRATE);
    }
  /* The last time that is set for a field counts. */
  if (sl_table_get_time (self->import->table, self->import->importer, row, SL_COLUMN_SWITCH, &time) &&
      (longest == NULL || time > *longest))
    {
      g_hash_table_insert (self->switches, pe, g_memdup2 (&time, sizeof time));
      sl_table_import_time (self->import, row, SL_COLUMN_SWITCH, &pe->switch_time);
    }
  read_slots (self, row, pe);
  sl_table_import_text (self->import, row, SL_COLUMN_CORE, &pe->core);
  if (alone)
    sl_table_import_text (self->import, row, SL_COLUMN_DESCRIPTION, &pe->description);
}

static void
read_lists (Platform *self, const SlTableRow *row, const SlPe *pe, SlTask *task)
{
  const char *links = pe ? cell (self, row, SL_COLUMN_LINKS) : NULL;
  const char *allowed = task ? cell (self, row, SL_COLUMN_ALLOWED) : NULL;
  g_autoptr (GPtrArray) linked = sl_table_split_list (links ? links : "", FALSE);
  g_autoptr (GPtrArray) others = sl_table_split_list (allowed ? allowed : "", FALSE);

  for (guint i = 0; i < linked->len; i++)
    sl_importer_add_link (self->import->importer, pe, find_pe (self, row, linked->pdata[i], FALSE));
  if (allowed)
    g_array_set_size (task->allowed, 0);
  for (guint i = 0; i < others->len && allowed; i++)
    g_array_append_val (task->allowed, find_pe (self, row, others->pdata[i], FALSE)->id);
}

static void
survey_names (Platform *self, const SlTableRow *row)
{
  char *name = (char *) cell (self, row, SL_COLUMN_PE), *node = (char *) cell (self, row, SL_COLUMN_NODE);
  gpointer known;

  if (sl_table_import_is_frame (self->import, row) || !sl_table_import_entry_of (self->import, row))
    return;
  if (name)
    g_hash_table_add (self->hosts, name);
  if (node)
    g_hash_table_add (self->hosts, node);
  if (name && node && g_hash_table_lookup_extended (self->nodes, name, NULL, &known))
    g_hash_table_insert (self->nodes, name, known && g_ascii_strcasecmp (known, node) == 0 ? node : NULL);
  else if (name && node)
    g_hash_table_insert (self->nodes, name, node);
}

void
sl_table_import_platform (SlTableImport *import)
{
  g_autoptr (GHashTable) hosts = g_hash_table_new (sl_text_hash, g_str_equal);
  g_autoptr (GHashTable) nodes = g_hash_table_new (sl_text_hash, g_str_equal);
  g_autoptr (GHashTable) said = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) switches = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  const GPtrArray *rows = import->table->rows;
  g_autofree SlPe **pes = g_new (SlPe *, rows->len + 1);
  Platform self = { import, hosts, nodes, said, switches };

  if (import->table->guessed_messages)
    sl_importer_warn (import->importer, sl_table_get_line (import->table),
                      N_ ("The rows are taken to be messages on one bus, which is non-preemptive."));
  for (guint r = 0; r < rows->len; r++)
    survey_names (&self, rows->pdata[r]);
  for (guint r = 0; r < rows->len; r++)
    {
      const SlTableRow *row = rows->pdata[r];
      const SlTableEntry *entry = sl_table_import_entry_of (import, row);
      SlPe *pe = place (&self, row, entry);

      if (entry && pe)
        entry->task->pe = pe->id;
      else if (entry && entry->task->pe == 0 && !import->table->exported)
        sl_importer_note (import->importer, N_ ("“%s” has no PE."), entry->task->name);
      else if (entry)
        pe = sl_system_get_pe (import->importer->system, entry->task->pe);
      if (pe)
        read_figures (&self, row, pe, !entry && !cell (&self, row, SL_COLUMN_GRAPH));
      pes[r] = pe;
    }
  for (guint r = 0; r < rows->len; r++)
    {
      const SlTableEntry *entry = sl_table_import_entry_of (import, rows->pdata[r]);

      read_lists (&self, rows->pdata[r], pes[r], entry ? entry->task : NULL);
    }
  sl_table_import_scheduling (import, pes);
}
