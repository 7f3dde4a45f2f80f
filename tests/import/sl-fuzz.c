#include "sl-fuzz.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

#include "analysis/search/sl-search.h"
#include "check/sl-check.h"
#include "formats/import/sl-importer.h"
#include "formats/mast/sl-mast-write.h"
#include "formats/sl-xml.h"
#include "formats/table/sl-table-write.h"

#if g_macro__has_feature(address_sanitizer)
#include <sanitizer/lsan_interface.h>
#endif

/* Larger systems reach no further code, and would slow the search down. */
#define MAX_ANALYZED_TASKS 200

static SlSystem *
read_back (const char *text)
{
  g_autoptr (GError) error = NULL;
  SlSystem *system = sl_import_read (text, strlen (text), "written", NULL, NULL, &error);

  g_assert_no_error (error);
  return system;
}

static void
analyze (const SlSystem *system)
{
  static const char *const methods[] = { "cpa", "hpa", "hpa", "hpa", "hpa", "offsets", "holistic" };
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) result = NULL;

  if (snapshot == NULL || snapshot->n_tasks > MAX_ANALYZED_TASKS)
    return;
  result =
      sl_analyze (snapshot, sl_method_find (methods[snapshot->n_pes % G_N_ELEMENTS (methods)]), NULL, NULL);
  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      g_assert_cmpint (result->tasks[t].finish.latest, >=, snapshot->tasks[t].wcet);
      g_assert_cmpint (result->tasks[t].finish.latest, >=, result->tasks[t].finish.earliest);
    }
}

/* Whatever is accepted must save, reopen, export and be analysed. */
static void
exercise (const SlSystem *system)
{
  g_autofree char *xml = sl_xml_write (system);
  g_autofree char *csv = sl_csv_write (system, NULL);
  g_autofree char *mast = sl_mast_write (system, NULL);
  g_autoptr (SlSystem) reopened = read_back (xml);

  g_assert_cmpuint (reopened->graphs->len, ==, system->graphs->len);
  g_assert_true (g_utf8_validate (csv, -1, NULL));
  g_assert_true (mast == NULL || g_str_is_ascii (mast));
  analyze (system);
}

static gboolean
run_time (const char *data, gsize length)
{
  g_autofree char *text = g_strndup (data, length);
  gboolean accepted = FALSE;

  for (SlUnit unit = SL_UNIT_NS; unit <= SL_UNIT_TICKS; unit++)
    {
      g_autoptr (GError) error = NULL;
      g_autofree char *exact = NULL;
      SlTime time, again;
      SlUnit needed;

      if (!sl_time_parse (text, unit, &time, &needed, &error))
        {
          g_assert_nonnull (error);
          continue;
        }
      accepted = TRUE;
      exact = sl_time_format_exact (time, unit);
      g_assert_true (sl_time_parse (exact, unit, &again, NULL, NULL));
      g_assert_cmpint (again, ==, time);
      g_free (sl_time_format (time, unit));
      g_free (sl_time_format_down (time, unit));
    }
  return accepted;
}

static void
paste_and_preview (SlSystem *system, const char *data, gsize length, const SlImportOptions *options)
{
  g_autoptr (SlTablePreview) preview = sl_table_preview_new (data, length, "input", NULL, NULL);
  g_autofree char *text = g_strndup (data, length);
  g_autoptr (GArray) tasks = sl_import_paste (system, text, options, NULL, NULL);

  g_assert_true (preview == NULL || preview->rows->len <= preview->n_rows);
  if (tasks)
    exercise (system);
}

static SlFormat
format_of (const char *target)
{
  static const char *const names[] = { "", "xml", "table", "mast", "dbc", "open-hpa", "amalthea" };

  for (guint i = 1; i < G_N_ELEMENTS (names); i++)
    if (strcmp (target, names[i]) == 0)
      return (SlFormat) i;
  g_error ("There is no target “%s”.", target);
}

/* The search for a table's header is slow, and belongs to that target alone. */
static gboolean
has_format (const char *data, gsize length, SlFormat format)
{
  g_autofree char *text = sl_import_decode (data, length);

  if (text == NULL || (format == SL_FORMAT_MAST && !sl_mast_recognize (text)) ||
      (format == SL_FORMAT_DBC && !sl_dbc_recognize (text)) ||
      (format == SL_FORMAT_OPEN_HPA && !sl_open_hpa_recognize (text)))
    return FALSE;
  return sl_import_recognize (data, length) == format;
}

static la_ssize_t
append_bytes (struct archive *archive, void *bytes, const void *data, size_t length)
{
  g_byte_array_append (bytes, data, (guint) length);
  return (la_ssize_t) length;
}

GBytes *
sl_fuzz_zip (const char *data, gsize length)
{
  g_autofree char *text = g_strndup (data, length), *whole = g_strconcat ("\n", text, NULL);
  g_auto (GStrv) parts = g_strsplit (whole, "\n@@ ", -1);
  struct archive *archive = archive_write_new ();
  GByteArray *bytes = g_byte_array_new ();

  archive_write_set_format_zip (archive);
  archive_write_set_bytes_in_last_block (archive, 1);
  archive_write_open (archive, bytes, NULL, append_bytes, NULL);
  for (char **part = parts + 1; *part; part++)
    {
      g_autofree char *name = g_strndup (*part, strcspn (*part, "\n"));
      const char *content = *part + strlen (name) + ((*part)[strlen (name)] != '\0');
      struct archive_entry *entry = archive_entry_new ();

      archive_entry_set_pathname (entry, *name ? name : "unnamed");
      archive_entry_set_filetype (entry, AE_IFREG);
      if (archive_write_header (archive, entry) == ARCHIVE_OK)
        archive_write_data (archive, content, strlen (content));
      archive_entry_free (entry);
    }
  archive_write_free (archive);
  return g_byte_array_free_to_bytes (bytes);
}

/* One input in four is also damaged after it is zipped. */
static SlSystem *
read_workbook (const char *data, gsize length, const SlImportOptions *options, GError **error)
{
  gsize size;
  g_autofree char *zip = g_bytes_unref_to_data (sl_fuzz_zip (data, length), &size);

  if (length % 4 == 0 && size > 0)
    {
      g_autofree char *damaged = g_memdup2 (zip, size);
      g_autoptr (SlSystem) other = NULL;

      damaged[length * 7 % size] ^= 0x55;
      other = sl_import_read (damaged, size - length % 3, "input", options, NULL, NULL);
    }
  return sl_import_read (zip, size, "input", options, NULL, error);
}

/* Where a text has two values, JSON-GLib keeps the second and leaks the first. */
static gboolean
parse_json (JsonParser *parser, const char *text, gsize length)
{
  gboolean parsed;

#if g_macro__has_feature(address_sanitizer)
  __lsan_disable ();
#endif
  parsed = json_parser_load_from_data (parser, text, (gssize) length, NULL);
#if g_macro__has_feature(address_sanitizer)
  __lsan_enable ();
#endif
  return parsed;
}

/* The input is a system, and from its first brace on a certificate. Whatever the checker proves of a small
 * system must hold in a schedule. */
static gboolean
run_checker (const char *data, gsize length)
{
  const char *json = memchr (data, '{', length);
  gsize xml_length = json ? (gsize) (json - data) : length;
  g_autoptr (SlCheck) check = sl_check_new ();
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) nothing = NULL, seen = NULL;

  if (!sl_check_read (check, data, xml_length) || !sl_check_derive (check) || !json ||
      !parse_json (parser, json, length - xml_length) ||
      !sl_check_certificate (check, json_parser_get_root (parser)))
    return FALSE;
  system = sl_xml_read (data, xml_length, "input", NULL);
  snapshot = system ? sl_snapshot_new (system, 0, NULL) : NULL;
  if (!snapshot || snapshot->n_tasks > MAX_ANALYZED_TASKS)
    return TRUE;
  nothing = sl_result_new (snapshot, sl_method_find ("hpa"));
  seen = sl_search (nothing, &(SlSearchOptions){ .steps = 16, .threads = 1 }, NULL);
  for (int t = 0; t < snapshot->n_tasks; t++)
    g_assert_true (seen->tasks[t].observed <= check->times[t].finish.latest);
  return TRUE;
}

gboolean
sl_fuzz_run (const char *target, const char *data, gsize length)
{
  /* The length picks the options, so that an input stays a plain file of its format. */
  SlImportOptions options = { .lossy = TRUE,
                              .bitrate = length % 3 ? 500000 : 83333,
                              .smaller_is_higher = length % 2 != 0,
                              .has_unit = length % 5 == 0,
                              .unit = SL_UNIT_MS,
                              .min_gap = length % 7 ? NULL : "20",
                              .bus_errors = length % 11 || strcmp (target, "dbc") != 0 ? NULL : "10/s" };
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GError) error = NULL;
  SlFormat format;

  if (strcmp (target, "time") == 0)
    return run_time (data, length);
  if (strcmp (target, "certificate") == 0)
    return run_checker (data, length);
  format =
      strcmp (target, "xlsx") == 0 || strcmp (target, "ods") == 0 ? SL_FORMAT_UNKNOWN : format_of (target);
  if (format == SL_FORMAT_UNKNOWN)
    system = read_workbook (data, length, &options, &error);
  else if (format == SL_FORMAT_SLACKLINE)
    system = sl_xml_read (data, length, "input", &error);
  else if (has_format (data, length, format))
    system = sl_import_read (data, length, "input", &options, NULL, &error);
  else
    return FALSE;

  if (system == NULL)
    {
      g_assert_true (g_str_has_prefix (error->message, "input:"));
      g_assert_true (g_utf8_validate (error->message, -1, NULL));
      return FALSE;
    }
  exercise (system);
  if (format == SL_FORMAT_TABLE)
    paste_and_preview (system, data, length, &options);
  return TRUE;
}
