/* The rows of a table that are CAN frames. */
#include "formats/table/sl-table-import.h"

#include <string.h>

#include "model/sl-can.h"

/* As DBC files write an extended identifier. */
#define EXTENDED_FLAG 0x80000000U

static const char *
cell (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_import_cell (self, row, column);
}

gboolean
sl_table_import_is_frame (const SlTableImport *self, const SlTableRow *row)
{
  return self->table->of_messages || cell (self, row, SL_COLUMN_CAN_ID) ||
         cell (self, row, SL_COLUMN_PAYLOAD) || cell (self, row, SL_COLUMN_DLC);
}

/* Reads "0x1A0", "1A0h", "$1A0" and "18FEF100x", or bare digits in @base. */
static gboolean
parse_id (const char *text, int base, gint64 *id, gboolean *extended)
{
  g_autofree char *copy = g_ascii_strdown (text, -1);
  char *digits = copy + (g_str_has_prefix (copy, "0x") ? 2 : *copy == '$');
  gsize length = strlen (digits);
  gboolean hex = digits != copy || base == 16;

  *extended = FALSE;
  if (length > 1 && strchr ("xh", digits[length - 1]))
    {
      *extended = digits[length - 1] == 'x';
      hex |= !*extended;
      digits[length - 1] = '\0';
    }
  if (hex ? !g_ascii_string_to_signed (digits, 16, 0, G_MAXUINT32, id, NULL)
          : !sl_table_parse_integer (digits, id))
    return FALSE;
  *extended |=
      *id >= EXTENDED_FLAG || *id > sl_can_max_id (SL_FRAME_STANDARD) || (hex && strlen (digits) == 8);
  if (*id >= EXTENDED_FLAG)
    *id -= EXTENDED_FLAG;
  return *id >= 0 && *id <= sl_can_max_id (SL_FRAME_EXTENDED);
}

/* 10 or 16, or 0 where some cell is no identifier in either. */
static int
find_base (SlTableImport *self, SlColumn column)
{
  int stated = self->table->headings[self->table->index[column]].base;

  for (int base = stated ? stated : 10; base <= (stated ? stated : 16); base += 6)
    {
      gboolean all = TRUE, extended;
      gint64 id;

      for (guint i = 0; i < self->entries->len && all; i++)
        {
          const SlTableRow *row = sl_table_import_entry (self, i)->row;
          const char *text = sl_table_import_is_frame (self, row) ? cell (self, row, column) : NULL;

          all = text == NULL || parse_id (text, base, &id, &extended);
        }
      if (all)
        return base;
    }
  return 0;
}

/* Beside a column of priorities, the numbers 1, 2, 3 under "ID" only count the rows. */
static gboolean
counts_rows (SlTableImport *self)
{
  const char *header = sl_table_get_header (self->table, SL_COLUMN_ID);
  gint64 first = 0, id;

  if (sl_word_is (header, " no nr number index "))
    return TRUE;
  for (guint i = 0; i < self->entries->len; i++)
    {
      const char *text = cell (self, sl_table_import_entry (self, i)->row, SL_COLUMN_ID);

      if (text == NULL || !g_ascii_string_to_signed (text, 10, 0, G_MAXINT32, &id, NULL))
        return FALSE;
      first = i == 0 ? id : first;
      if (first > 1 || id != first + i)
        return FALSE;
    }
  return self->table->index[SL_COLUMN_PRIORITY] >= 0;
}

typedef struct
{
  SlColumn ids; /* SL_COLUMN_IGNORED where the table has none */
  int base;
  gboolean dlc_in_bytes;
} Columns;

static Columns
survey (SlTableImport *self)
{
  const SlTable *table = self->table;
  Columns columns = { SL_COLUMN_IGNORED };
  gint64 code;

  if (table->index[SL_COLUMN_CAN_ID] >= 0)
    columns = (Columns){ SL_COLUMN_CAN_ID, find_base (self, SL_COLUMN_CAN_ID) };
  else if (table->index[SL_COLUMN_ID] >= 0 && !table->exported && !counts_rows (self) &&
           find_base (self, SL_COLUMN_ID))
    columns = (Columns){ SL_COLUMN_ID, find_base (self, SL_COLUMN_ID) };
  for (guint i = 0; i < self->entries->len; i++)
    {
      const char *text = cell (self, sl_table_import_entry (self, i)->row, SL_COLUMN_DLC);

      columns.dlc_in_bytes |= text && sl_table_parse_integer (text, &code) && code > 15;
    }
  return columns;
}

static gboolean
parse_bytes (const char *text, gint64 *bytes)
{
  gsize length = strlen (text);
  g_autofree char *digits = NULL;

  while (length > 0 && g_ascii_isalpha (text[length - 1]))
    length--;
  digits = g_strndup (text, length);
  return sl_word_is (text + length, "  b byte bytes ") && sl_table_parse_integer (digits, bytes) &&
         *bytes >= 0 && *bytes <= 64;
}

/* @fd is -1 where the row does not say. */
static void
read_payload (SlTableImport *self, const SlTableEntry *entry, const Columns *columns, int *fd)
{
  const SlTableRow *row = entry->row;
  const SlPe *bus = sl_system_get_pe (self->importer->system, entry->task->pe);
  const char *payload = cell (self, row, SL_COLUMN_PAYLOAD),
             *text = payload ? payload : cell (self, row, SL_COLUMN_DLC);
  gint64 bytes, code;

  if (text == NULL)
    return;
  if (!parse_bytes (text, &bytes))
    {
      sl_importer_fail (self->importer, row->line, _ ("The payload “%s” is not 0 to 64 bytes."), text);
      return;
    }
  self->importer->report->has_fd |= bytes > 8;
  if (*fd < 0 && bytes > 8 && bus && bus->data_bitrate > 0)
    *fd = TRUE;
  if (bytes > 8 && *fd <= 0)
    sl_importer_fail (
        self->importer, row->line,
        _ ("“%s” is too long for a classic CAN frame. If it is one of CAN FD, say so under “Frame”, "
           "or give a data bit rate."),
        entry->name);
  /* Only 12 is both a code and a length that a frame can have. */
  if (!payload && bytes > 8 && bytes <= 15 && !(columns->dlc_in_bytes && bytes == 12))
    {
      bytes = sl_can_fd_payload ((int) bytes);
      sl_importer_note (self->importer, N_ ("A DLC of 9 to 15 is the code for 12 to 64 bytes."));
    }
  else if (!payload && bytes == 12)
    sl_importer_warn (
        self->importer, row->line,
        N_ ("A DLC of 12 is read as bytes and not as the code for 24, since others are above 15."));
  /* A frame is as long as its DLC says, however little of it is used. */
  if (payload && cell (self, row, SL_COLUMN_DLC) && parse_bytes (cell (self, row, SL_COLUMN_DLC), &code))
    {
      gboolean is_code = code > 8 && code <= 15 && code != bytes;

      bytes = MAX (bytes, *fd <= 0 ? MIN (code, 8) : is_code ? sl_can_fd_payload ((int) code) : code);
    }
  entry->task->payload = (int) bytes;
}

static void
read_receivers (SlTableImport *self, const SlTableEntry *entry)
{
  const char *text = cell (self, entry->row, SL_COLUMN_RECEIVERS);

  sl_table_import_text (self, entry->row, SL_COLUMN_SENDER, &entry->task->sender);
  if (text == NULL)
    return;
  g_ptr_array_set_size (entry->task->receivers, 0);
  g_ptr_array_extend_and_steal (entry->task->receivers, sl_table_split_list (text, FALSE));
}

static void
read_frame (SlTableImport *self, const SlTableEntry *entry, const Columns *columns)
{
  const SlTableRow *row = entry->row;
  const char *frame = cell (self, row, SL_COLUMN_FRAME);
  const char *id_text = columns->ids ? cell (self, row, columns->ids) : NULL;
  SlTask *task = entry->task;
  int extended = sl_table_import_flag (self, row, SL_COLUMN_EXTENDED),
      fd = sl_table_import_flag (self, row, SL_COLUMN_FD);
  int brs = sl_table_import_flag (self, row, SL_COLUMN_BRS);
  const SlPe *bus = sl_system_get_pe (self->importer->system, task->pe);
  gboolean long_id = FALSE;
  gint64 id = task->can_id;

  if (frame && !sl_table_parse_frame (frame, &extended, &fd))
    sl_importer_fail (self->importer, row->line,
                      _ ("The frame “%s” is none of “standard”, “extended”, “fd” and “fd-extended”."), frame);
  if (id_text && !parse_id (id_text, columns->base ? columns->base : 16, &id, &long_id))
    sl_importer_fail (self->importer, row->line, _ ("“%s” is not a CAN identifier, such as 0x1A0."), id_text);
  else if (extended == 0 && id > sl_can_max_id (SL_FRAME_STANDARD))
    sl_importer_fail (self->importer, row->line,
                      _ ("The identifier of “%s” is too long for a standard frame."), entry->name);
  else
    task->can_id = (int) id;
  if (!entry->is_new && !frame)
    {
      extended = extended < 0 && sl_can_is_extended (task->frame) ? TRUE : extended;
      fd = fd < 0 && sl_can_is_fd (task->frame) ? TRUE : fd;
    }
  fd = fd < 0 && (brs > 0 || frame) ? brs > 0 : fd;
  read_payload (self, entry, columns, &fd);
  task->frame = sl_can_frame_kind (extended < 0 ? long_id || self->table->j1939 : extended, fd > 0);
  if (brs >= 0)
    task->no_brs = brs == 0 && (fd > 0 || self->table->exported);
  self->importer->report->has_fd |= fd > 0;
  if (bus && task->payload >= 0 && !self->table->exported && !cell (self, row, SL_COLUMN_WCET) &&
      sl_table_names_other_network (bus->name))
    sl_importer_omit (self->importer, row->line,
                      N_ ("“%s” seems to be no CAN bus, but its messages are timed as CAN frames. Give "
                          "their times under “WCET”."),
                      bus->name);
  if (fd > 0 && !task->no_brs && bus && bus->data_bitrate == 0 && !self->table->exported &&
      !cell (self, row, SL_COLUMN_WCET))
    sl_importer_overstate (self->importer, &task->overstated,
                           N_ ("With no bit rate for their data phase, CAN FD frames are timed at the "
                               "nominal rate throughout."));
}

void
sl_table_import_frames (SlTableImport *self)
{
  Columns columns = survey (self);

  for (guint i = 0; i < self->entries->len; i++)
    {
      const SlTableEntry *entry = sl_table_import_entry (self, i);

      if (sl_table_import_is_frame (self, entry->row) || cell (self, entry->row, SL_COLUMN_FRAME))
        read_frame (self, entry, &columns);
      read_receivers (self, entry);
    }
}

/* A payload decides the times only where the row gives no other WCET than follows from it. */
static void
time_frame (SlTableImport *self, const SlTableEntry *entry)
{
  SlTask *task = entry->task;
  gboolean has_wcet = cell (self, entry->row, SL_COLUMN_WCET) != NULL;
  g_autoptr (GError) error = NULL;
  SlTime bcet, wcet;

  if (!sl_can_task_time (self->importer->system, task, &bcet, &wcet, &error))
    {
      if (error && self->importer->system->unit == SL_UNIT_TICKS)
        sl_importer_fail_with (self->importer, SL_ERROR_NEEDS_INPUT, entry->row->line,
                               _ ("The times have no unit, which those of frames need. Say which it is."));
      else if (error)
        sl_importer_fail (self->importer, entry->row->line, "%s", error->message);
      else if (!has_wcet && entry->is_new)
        sl_importer_fail_with (self->importer, SL_ERROR_NEEDS_INPUT, entry->row->line,
                               _ ("The row has a payload but no WCET, and its bus has no bit rate."));
    }
  else if (has_wcet && wcet != task->wcet)
    {
      if (task->wcet < wcet)
        sl_importer_warn (
            self->importer, entry->row->line,
            N_ ("The time of “%s” is kept, though its payload can take longer with stuff bits."), task->name);
      task->payload = -1;
    }
  else
    {
      task->bcet = bcet;
      task->wcet = wcet;
    }
}

void
sl_table_import_frame_times (SlTableImport *self)
{
  for (guint i = 0; i < self->entries->len; i++)
    if (sl_table_import_entry (self, i)->task->payload >= 0)
      time_frame (self, sl_table_import_entry (self, i));
}
