#include "formats/import/sl-import.h"

#include <string.h>

#include "formats/import/sl-importer.h"
#include "formats/import/sl-origin.h"
#include "formats/sl-xml.h"
#include "model/sl-file.h"

SlImportReport *
sl_import_report_new (void)
{
  SlImportReport *report = g_new0 (SlImportReport, 1);

  report->notes = g_ptr_array_new_with_free_func (g_free);
  report->warnings = g_ptr_array_new_with_free_func (g_free);
  report->omissions = g_ptr_array_new_with_free_func (g_free);
  report->sheets = g_ptr_array_new_with_free_func (g_free);
  return report;
}

void
sl_import_report_free (SlImportReport *report)
{
  g_ptr_array_unref (report->notes);
  g_ptr_array_unref (report->warnings);
  g_ptr_array_unref (report->omissions);
  g_ptr_array_unref (report->sheets);
  g_free (report);
}

const char *
sl_format_get_label (SlFormat format)
{
  static const char *const labels[] = {
    [SL_FORMAT_UNKNOWN] = N_ ("Unknown format"),  [SL_FORMAT_SLACKLINE] = N_ ("Slackline system"),
    [SL_FORMAT_TABLE] = N_ ("Task table"),        [SL_FORMAT_MAST] = N_ ("MAST model"),
    [SL_FORMAT_DBC] = N_ ("CAN database"),        [SL_FORMAT_OPEN_HPA] = N_ ("open_HPA model"),
    [SL_FORMAT_AMALTHEA] = N_ ("Amalthea model"),
  };

  return _ (labels[format]);
}

static gboolean
looks_like_xml (const char *text)
{
  return text[strspn (text, " \t\n")] == '<';
}

static SlFormat
recognize (const char *data, gsize length, const char *text)
{
  if (sl_workbook_recognize (data, length))
    return SL_FORMAT_TABLE;
  if (text == NULL)
    return SL_FORMAT_UNKNOWN;
  if (looks_like_xml (text) && sl_amalthea_recognize (text))
    return SL_FORMAT_AMALTHEA;
  if (looks_like_xml (text))
    return sl_open_hpa_recognize (text)                 ? SL_FORMAT_OPEN_HPA
           : sl_import_name_unread (data, length, text) ? SL_FORMAT_UNKNOWN
                                                        : SL_FORMAT_SLACKLINE;
  if (sl_mast_recognize (text))
    return SL_FORMAT_MAST;
  if (sl_dbc_recognize (text))
    return SL_FORMAT_DBC;
  return !sl_import_name_unread (data, length, text) && sl_table_recognize (text) ? SL_FORMAT_TABLE
                                                                                  : SL_FORMAT_UNKNOWN;
}

SlFormat
sl_import_recognize (const char *data, gsize length)
{
  g_autofree char *text = sl_import_decode (data, length);

  return recognize (data, length, text);
}

static void
refuse_unknown (SlImporter *importer, const char *data, gsize length, const char *text)
{
  const char *name = sl_import_name_unread (data, length, text);

  if (length == 0)
    sl_importer_fail (importer, 1, _ ("The file is empty."));
  else if (name)
    sl_importer_fail (
        importer, 1,
        _ ("This looks like %s, which is not read. Save the tasks as a table with a row for each, "
           "in CSV, XLSX or ODS."),
        name);
  else if (text == NULL)
    sl_importer_fail (importer, 1,
                      _ ("The file is neither text nor a workbook: it holds NUL bytes, or is damaged."));
  else
    sl_importer_fail (importer, 1,
                      _ ("This is not a task table, an Amalthea model, a MAST text model, a CAN database "
                         "(DBC) or an open_HPA model."));
}

/* Whoever opens the result later should still learn how it was made. */
static void
describe (SlSystem *system, const char *name, const GString *notes)
{
  if (system->name == NULL)
    {
      char *dot;

      system->name = g_strdup (name);
      dot = strrchr (system->name, '.');
      if (dot && dot != system->name)
        *dot = '\0';
    }
  if (notes->len > 0)
    system->description = g_strdup (notes->str);
}

/* Origins alone are no reason for a newer format: sl_merge() can do without them. */
static SlSystem *
finish (SlImporter *importer, GError **error)
{
  g_autofree char *source = sl_origin_source_of_path (importer->name);
  g_autofree char *whole = g_canonicalize_filename (importer->name, NULL),
                  *name = g_filename_display_basename (whole);
  SlSystem *system;

  sl_importer_add_bus_errors (importer);
  system = sl_importer_finish (importer, error);
  if (!system)
    return NULL;
  describe (system, name, importer->notes);
  if (sl_system_format (system) > 1)
    sl_origin_stamp (system, source);
  return system;
}

SlSystem *
sl_import_read (const char *data, gsize length, const char *name, const SlImportOptions *options,
                SlImportReport *report, GError **error)
{
  g_autoptr (SlImportReport) own_report = report ? NULL : sl_import_report_new ();
  g_autofree char *text = sl_import_decode (data, length);
  g_auto (SlImporter) importer = { 0 };

  report = report ? report : own_report;
  report->format = recognize (data, length, text);
  sl_importer_init (&importer, sl_system_new (SL_UNIT_TICKS), name, options, report);
  switch (report->format)
    {
    case SL_FORMAT_SLACKLINE:
      return sl_xml_read (data, length, name, error);
    case SL_FORMAT_TABLE:
      if (sl_workbook_recognize (data, length))
        sl_workbook_import (&importer, data, length);
      else
        sl_table_import (&importer, text);
      break;
    case SL_FORMAT_MAST:
      sl_mast_import (&importer, text);
      break;
    case SL_FORMAT_DBC:
      sl_dbc_import (&importer, text);
      break;
    case SL_FORMAT_OPEN_HPA:
      sl_open_hpa_import (&importer, text);
      break;
    case SL_FORMAT_AMALTHEA:
      sl_amalthea_import (&importer, text);
      break;
    case SL_FORMAT_UNKNOWN:
      refuse_unknown (&importer, data, length, text);
      break;
    }
  return finish (&importer, error);
}

static SlSystem *
load_folder (const char *path, SlImportOptions *options, SlImportReport *report, GError **error)
{
  g_autoptr (SlImportReport) own_report = report ? NULL : sl_import_report_new ();
  g_auto (SlImporter) importer = { 0 };

  options->folder = path;
  sl_importer_init (&importer, sl_system_new (SL_UNIT_TICKS), path, options, report ? report : own_report);
  importer.report->format = SL_FORMAT_AMALTHEA;
  sl_amalthea_import (&importer, NULL);
  return finish (&importer, error);
}

SlSystem *
sl_import_load (const char *path, const SlImportOptions *options, SlImportReport *report, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  SlImportOptions placed = options ? *options : (SlImportOptions){ 0 };
  g_autoptr (GBytes) bytes = NULL;

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return load_folder (path, &placed, report, error);
  placed.folder = folder;
  bytes = sl_file_read (path, error);
  if (bytes == NULL)
    return NULL;
  return sl_import_read (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), path, &placed, report,
                         error);
}

GArray *
sl_import_paste (SlSystem *system, const char *text, const SlImportOptions *options, SlImportReport *report,
                 GError **error)
{
  g_autoptr (SlImportReport) own_report = report ? NULL : sl_import_report_new ();
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autofree char *decoded = sl_import_decode (text, strlen (text));
  g_autoptr (SlSystem) changed = NULL;
  g_auto (SlImporter) importer = { 0 };
  SlSystem old;

  sl_importer_init (&importer, sl_system_copy (system), "Clipboard", options, report ? report : own_report);
  importer.report->format = SL_FORMAT_TABLE;
  sl_table_paste (&importer, decoded ? decoded : "", tasks);
  sl_importer_add_bus_errors (&importer);
  changed = sl_importer_finish (&importer, error);
  if (changed == NULL)
    return NULL;

  old = *system;
  *system = *changed;
  *changed = old;
  return g_steal_pointer (&tasks);
}

gboolean
sl_import_parse_bitrate (const char *text, gint64 *bitrate)
{
  g_autofree char *number = g_strndup (text, strspn (text, "0123456789. "));
  const char *suffix = text + strlen (number);
  int shift = g_ascii_tolower (*suffix) == 'k' ? 3 : 6 * (*suffix == 'M');
  SlAmount rate;

  if (!sl_word_is (suffix + (shift > 0), "  bit bits bitss bps bs baud bd ") ||
      !sl_amount_parse (g_strstrip (number), shift, SL_ROUND_UP, &rate) || rate == 0 ||
      rate % SL_AMOUNT_ONE != 0 || rate / SL_AMOUNT_ONE > G_MAXINT32)
    return FALSE;
  *bitrate = (gint64) (rate / SL_AMOUNT_ONE);
  return TRUE;
}
