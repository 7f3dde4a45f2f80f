/* The report, read back as a browser or a PDF reader would. */
#include <libxml/parser.h>

#include "analysis/search/sl-schedule.h"
#include "drawing/report/sl-report.h"
#include "formats/sl-certificate.h"
#include "formats/sl-xml.h"
#include "model/sl-file.h"
#include "sl-chart-test.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#else
#define __lsan_disable()
#define __lsan_enable()
#endif

static GBytes *
create (SlReportRequest request)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) source = g_bytes_new_static (chart_sample, strlen (chart_sample));
  GBytes *bytes;

  request.source = source;
  request.file_name = request.baseline_name = "sample.xml";
  request.baseline_source = request.baseline != NULL ? source : NULL;
  bytes = sl_report_create (&request, NULL, NULL, &error);
  g_assert_no_error (error);
  return bytes;
}

/* Nothing may be loaded or run, and no name may have become an element. */
static void
check_element (const xmlNode *node)
{
  static const char *const forbidden[] = { "script", "link", "img", "image", "iframe", "b", "i", NULL };

  g_assert_false (g_strv_contains (forbidden, (const char *) node->name));
  for (const xmlAttr *attribute = node->properties; attribute != NULL; attribute = attribute->next)
    {
      g_assert_cmpstr ((const char *) attribute->name, !=, "src");
      if (g_str_equal (attribute->name, "href"))
        g_assert_true (
            attribute->children->content[0] == '#' ||
            g_str_has_prefix ((const char *) attribute->children->content, "data:application/xml;") ||
            g_str_has_prefix ((const char *) attribute->children->content, "data:application/json;"));
    }
}

static void
collect_text (const xmlNode *first, GString *text)
{
  for (const xmlNode *node = first; node != NULL; node = node->next)
    if (node->type == XML_TEXT_NODE)
      g_string_append_printf (text, "%s ", node->content);
    else if (node->type == XML_ELEMENT_NODE)
      {
        check_element (node);
        collect_text (node->children, text);
      }
}

static char *
squeeze_spaces (char *text)
{
  char *end = text;

  for (const char *c = text; *c != '\0'; c++)
    if (!g_ascii_isspace (*c))
      *end++ = *c;
    else if (end > text && end[-1] != ' ')
      *end++ = ' ';
  *end = '\0';
  return text;
}

/* The report's words, with single spaces between them. The HTML is also well-formed XML. */
static char *
read_report (SlReportRequest request)
{
  g_autoptr (GBytes) bytes = create (request);

  g_autofree char *text = NULL;

  if (request.format == SL_REPORT_PDF)
    {
      const char *folder = sl_test_make_folder ();
      g_autofree char *path = chart_write_file (folder, "report.pdf", bytes);

      text = chart_run ((const char *[]){ "pdftotext", "-layout", "-enc", "UTF-8", path, "-", NULL });
    }
  else
    {
      xmlDoc *document = xmlReadMemory (g_bytes_get_data (bytes, NULL), (int) g_bytes_get_size (bytes), NULL,
                                        NULL, XML_PARSE_NONET);
      GString *words = g_string_new (NULL);

      g_assert_nonnull (document);
      collect_text (xmlDocGetRootElement (document), words);
      xmlFreeDoc (document);
      text = g_string_free (words, FALSE);
    }
  return squeeze_spaces (g_steal_pointer (&text));
}

static void
assert_in_order (const char *text, const char *const *parts)
{
  for (; *parts != NULL; parts++)
    {
      sl_assert_contains (text, *parts);
      text = strstr (text, *parts) + strlen (*parts);
    }
}

static void
test_contents (gconstpointer format)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (SlSystem) baseline = chart_new_variant ("wcet='15'", "wcet='12'");
  g_autofree char *checksum = g_compute_checksum_for_string (G_CHECKSUM_SHA256, chart_sample, -1);
  g_autofree char *text = NULL;

  g_ptr_array_add (system->omissions, g_strdup ("The lock Mutex was left out."));
  sl_system_add_note (system, "Ask the supplier");
  text = read_report ((SlReportRequest){ system, .baseline = baseline, .format = GPOINTER_TO_INT (format) });
  assert_in_order (
      text, (const char *[]){
                "Sample",
                "Revision r7",
                "Team A",
                "Every deadline is proved to hold.",
                "imported with losses",
                "The lock Mutex was left out.",
                "Figure 1: Each bound as a share of its deadline (of a model that was imported with losses)",
                "Table 1: Graphs",
                "Longest seen holistic",
                "Clock Meets 1 ms 15 µs 985 µs 15 µs 15 µs",
                "Clock 12 µs 15 µs +3 µs (+25.0 %)",
                "Task Tick (Clock) WCET 12 µs 15 µs",
                "4 Diagrams",
                "Platform",
                "Ask the supplier",
                "REQ-12",
                "Brake takes at most",
                "Blocked by State",
                "Longest schedule found for Brake",
                "Bounds of Brake",
                "CPU processor preemptive 4 8.0 %",
                "Read (Brake) CPU 2 20 µs 40 µs",
                "Read → Send (Brake)",
                "Measured on the bench",
                "The jobs that bear on Brake in Figure",
                "State (Lights) CAN Blocks",
                "Under fixed priority",
                "The lock Mutex was left out.",
                "Warnings",
                "hpa",
                "Seed 0",
                "Self-check Passed",
                "Slackline 1.",
                "slackline-cli report sample.xml --method hpa --baseline sample.xml --seed 0",
                "sample.xml",
                checksum,
                "Baseline sample.xml",
                checksum,
                NULL });
}

static void
test_awkward_names (gconstpointer format)
{
  g_autoptr (SlSystem) system = chart_new_awkward_system ();
  g_autofree char *text = NULL;

  /* Cairo 1.16 leaks as it embeds the fonts for these names, in frames that no suppression can name.
   * The other tests check the same writers for leaks. */
  __lsan_disable ();
  text = read_report ((SlReportRequest){ system, .baseline = system, .format = GPOINTER_TO_INT (format),
                                         .certify = sl_certify });
  __lsan_enable ();

  /* A PDF holds only what the machine has fonts for. */
  for (gsize i = 0; chart_awkward_names[i] != NULL; i++)
    if (GPOINTER_TO_INT (format) == SL_REPORT_HTML || g_str_is_ascii (chart_awkward_names[i]))
      sl_assert_contains (text, chart_awkward_names[i]);
}

static void
test_trouble (void)
{
  g_autoptr (SlSystem) late = chart_new_variant ("deadline='300'", "deadline='100'");
  g_autoptr (SlSystem) overloaded = chart_new_variant ("wcet='15'", "wcet='1500'");
  g_autofree char *missed = read_report ((SlReportRequest){ late });
  g_autofree char *unbounded = read_report ((SlReportRequest){ overloaded, .no_search = TRUE });
  g_autofree char *unsafe =
      read_report ((SlReportRequest){ late, .method = sl_method_find ("rta"), .no_search = TRUE });

  assert_in_order (missed,
                   (const char *[]){ "1 of 3 graphs is not proved", "a real schedule shows a miss",
                                     "Brake may take up to", "Verdicts", "Brake Misses 100 µs", NULL });
  assert_in_order (unbounded, (const char *[]){ "CPU is loaded to 156.5 %", "Verdicts",
                                                "Brake Unproven 300 µs no bound", "have no bound", NULL });
  assert_in_order (unsafe,
                   (const char *[]){ "3 of 3 graphs are not proved", "“rta” is not safe", "Verdicts", NULL });
}

static void
test_pinned_figure (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  g_autofree char *text = NULL;
  g_autofree char *outdated = NULL;

  sl_scenario_add (scenario, snapshot, 0, 0, 0);
  sl_figure_set_scenario (sl_system_add_figure (system, "Undisturbed", snapshot->graphs[0].id), snapshot,
                          scenario);
  text = read_report ((SlReportRequest){ system, .no_search = TRUE });
  assert_in_order (text,
                   (const char *[]){ "Undisturbed", "A real schedule of Brake", "It takes 90 µs", NULL });

  sl_system_get_task (system, chart_find_task (system, "Read"))->wcet = 30;
  outdated = read_report ((SlReportRequest){ system, .no_search = TRUE });
  sl_assert_contains (outdated, "Undisturbed");
  g_assert_null (strstr (outdated, "A real schedule of Brake"));
}

/* Graphs of one task each on a PE of their own, of which only G7 is late. */
static SlSystem *
new_large_system (int n_graphs)
{
  SlSystem *system = sl_system_new (SL_UNIT_US);

  for (int i = 0; i < n_graphs; i++)
    {
      g_autofree char *name = g_strdup_printf ("G%d", i);
      SlGraph *graph = sl_system_add_graph (system, name, 1000);
      SlTask *task = sl_system_add_task (system, graph, "T");

      task->pe = sl_system_add_pe (system, name, FALSE)->id;
      task->wcet = 10;
      graph->deadline = i == 7 ? 5 : 1000;
    }
  return system;
}

static void
test_large (void)
{
  g_autoptr (SlSystem) system = new_large_system (2100);
  g_autofree char *text = read_report ((SlReportRequest){ system, .details = 2 });

  assert_in_order (text, (const char *[]){ "1 of 2100 graphs is not proved", "holistic G7 Misses",
                                           "100 more rows are left out", "“Platform” is too large",
                                           "found for G7", "found for G0", NULL });
  g_assert_null (strstr (text, "found for G1"));
}

static void
test_pages (void)
{
  g_autoptr (SlSystem) system = new_large_system (130);
  g_autofree char *text =
      read_report ((SlReportRequest){ system, .format = SL_REPORT_PDF, .details = 1, .no_slack = TRUE });

  for (int i = 8; i < 130; i++)
    {
      g_autofree char *row = g_strdup_printf ("G%d Meets 1 ms 10 µs 990 µs", i);

      sl_assert_contains (text, row);
    }
  assert_in_order (text, (const char *[]){ "Graph Verdict", "Page ", "Graph Verdict", "Page ", NULL });
}

/* An overloaded bus with hundreds of frames. */
static void
test_crowd (void)
{
  g_autoptr (SlSystem) system = chart_new_crowd (330);
  g_autofree char *text = NULL;
  const char *cause, *second_page;

  for (guint g = 0; g < system->graphs->len; g++)
    ((SlGraph *) system->graphs->pdata[g])->period = 20000;
  text =
      read_report ((SlReportRequest){ system, .format = SL_REPORT_PDF, .no_search = TRUE, .no_slack = TRUE });
  cause = strstr (text, "CAN is loaded to 165.8 %");
  second_page = strstr (text, "Page 1 of ");
  g_assert_true (cause != NULL && cause < second_page);
  g_assert_cmpuint (g_ascii_strtoull (second_page + strlen ("Page 1 of "), NULL, 10), <=, 10);
  assert_in_order (text, (const char *[]){ "133 of 332 graphs are not proved", "Period: 20 ms",
                                           "Frame 329 332 100 µs", "Frame 0 3 100 µs 20 ms no bound", NULL });
}

static void
test_format_2 (gconstpointer format)
{
  g_autoptr (SlSystem) system =
      sl_test_parse ("<system format='2' unit='us'><platform><clock name='K'/><pe name='A' switch='2' "
                     "node='ECU'/><resource name='Table'/></platform>"
                     "<graph name='In' period='1000' clock='K' offset='70' requirement='REQ-10'><task "
                     "name='Read' pe='A' priority='2' wcet='50' wcet-source='aiT run 4'>"
                     "<section resource='Table' length='10'/></task></graph>"
                     "<graph name='Out' period='2000'><task name='Write' pe='A' priority='1' wcet='80' "
                     "deadline='100' requirement='REQ-9'>"
                     "<section resource='Table' length='30'/></task></graph>"
                     "<chain name='Flow' max-age='9000' requirement='REQ-11'><step graph='In' "
                     "task='Read'/><step graph='Out' task='Write'/></chain></system>");
  g_autofree char *text = read_report ((SlReportRequest){ system, .format = GPOINTER_TO_INT (format),
                                                          .date = "1 May 2031", .sign_off = TRUE });

  assert_in_order (text, (const char *[]){ "1 May 2031",
                                           "Every limit of a chain holds.",
                                           "Flow, data age Meets 9 ms",
                                           "REQ-9 Write (Out) 100 µs 138 µs Misses",
                                           "REQ-10 In 1 ms 84 µs Meets",
                                           "REQ-11 Flow, data age 9 ms",
                                           "1 deadline or limit names no requirement.",
                                           "Read (In) 50 µs aiT run 4",
                                           "1 WCET names no source.",
                                           "Blocked by Write on Table",
                                           "The data age of Flow is at most",
                                           "A ECU 2 µs",
                                           "Table Priority ceiling",
                                           "K 70 µs",
                                           "Read (In) Table 10 µs 1",
                                           "Read (In) → Write (Out)",
                                           "A job that holds a ceiling lock",
                                           "--date '1 May 2031'",
                                           "Approved by",
                                           NULL });
  g_assert_null (strstr (text, "share no locks"));
}

static void
test_units (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='2' unit='us'><platform><clock name='K'/><pe name='CAN' kind='bus' bitrate='500000' "
      "data-bitrate='2000000'/><pe name='Idle' clock='K' cycle='1000'><slot start='100' "
      "length='200'/></pe></platform>"
      "<graph name='M' period='1000'><task name='M' pe='CAN' id='0x10' frame='fd' "
      "payload='16'/></graph></system>");
  g_autofree char *text = read_report ((SlReportRequest){ system, .no_search = TRUE });

  assert_in_order (text, (const char *[]){ "CAN Execution times", "CAN 500 kbit/s 2 Mbit/s",
                                           "Idle K 1 ms 100 µs – 300 µs", "16 bytes", NULL });
  g_assert_null (strstr (text, "Idle Execution times"));
}

static void
test_overstated (void)
{
  g_autoptr (SlSystem) system = chart_new_variant ("deadline='300'", "deadline='100'");
  g_autofree char *text = NULL;

  sl_system_get_task (system, chart_find_task (system, "Read"))->overstated = g_strdup ("Every branch runs.");
  text = read_report ((SlReportRequest){ system, .no_slack = TRUE });
  assert_in_order (text, (const char *[]){ "The import overstated some of the work", "Brake Unproven",
                                           "Overstated by an import", "Read: Every branch runs.", NULL });
}

/* Dozens of frequent rivals stay in the lane of their bus. */
static void
test_frequent_crowd (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  SlId bus = sl_system_add_pe (system, "CAN", TRUE)->id;
  g_autofree char *text = NULL;

  for (int i = 0; i <= 12; i++)
    {
      g_autofree char *name = g_strdup_printf ("F%d", i);
      SlTask *task =
          sl_system_add_task (system, sl_system_add_graph (system, name, i > 0 ? 100 : 3100), name);

      task->pe = bus;
      task->priority = i;
      task->bcet = task->wcet = i > 0 ? 2 : 2000;
    }
  sl_system_get_pe (system, bus)->policy = SL_POLICY_PREEMPTIVE;
  text = read_report ((SlReportRequest){ system, .no_slack = TRUE, .details = 1 });
  sl_assert_contains (text, "Longest schedule found for F0");
  g_assert_null (strstr (text, " jobs, "));
}

/* The page of each section is the one that the contents give. */
static void
test_contents_page (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autofree char *text = read_report ((SlReportRequest){ system, .format = SL_REPORT_PDF });
  const char *entry = strstr (text, "Method and input "), *section = strstr (entry + 1, "Method and input ");
  guint64 page = g_ascii_strtoull (entry + strlen ("Method and input "), NULL, 10);

  g_assert_cmpuint (page, >, 1);
  g_assert_cmpuint (g_ascii_strtoull (strstr (section, "Page ") + strlen ("Page "), NULL, 10), ==, page);
}

static void
test_attachment (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (GBytes) pdf = create ((SlReportRequest){ system, .format = SL_REPORT_PDF, .no_search = TRUE });
  g_autoptr (GBytes) html = create ((SlReportRequest){ system, .no_search = TRUE });
  g_autofree char *path = chart_write_file (sl_test_make_folder (), "report.pdf", pdf),
                  *saved = g_strconcat (path, ".xml", NULL);
  g_autofree char *encoded = g_base64_encode ((const guchar *) chart_sample, strlen (chart_sample)),
                  *contents = NULL;

  g_free (chart_run ((const char *[]){ "pdfdetach", "-save", "1", "-o", saved, path, NULL }));
  g_assert_true (g_file_get_contents (saved, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, chart_sample);
  sl_assert_contains (g_bytes_get_data (html, NULL), encoded);
}

/* The checker accepts the two attachments as they come out of the PDF. */
static void
test_certificate (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (GBytes) pdf =
      create ((SlReportRequest){ system, .format = SL_REPORT_PDF, .no_slack = TRUE, .certify = sl_certify });
  g_autoptr (GBytes) html =
      create ((SlReportRequest){ system, .no_search = TRUE, .no_slack = TRUE, .certify = sl_certify });
  g_autofree char *path = chart_write_file (sl_test_make_folder (), "report.pdf", pdf);
  g_autofree char *model = g_strconcat (path, ".xml", NULL), *proof = g_strconcat (path, ".json", NULL);

  g_free (chart_run ((const char *[]){ "pdfdetach", "-save", "1", "-o", model, path, NULL }));
  g_free (chart_run ((const char *[]){ "pdfdetach", "-save", "2", "-o", proof, path, NULL }));
  g_free (chart_run ((const char *[]){ g_getenv ("SLACKLINE_CHECK"), model, proof, NULL }));
  sl_assert_contains (g_bytes_get_data (html, NULL), "has verified every bound");
  sl_assert_contains (g_bytes_get_data (html, NULL), "slackline-check sample.xml sample.xml.proof.json");
}

static SlCertification *
certify_a_slower_system (const SlSystem *system, const SlResult *shown, GCancellable *cancellable)
{
  g_autoptr (SlSystem) slower = sl_system_copy (system);

  sl_system_get_task (slower, shown->snapshot->tasks[0].id)->wcet *= 3;
  return sl_certify (slower, shown, cancellable);
}

static void
test_rejected_certificate (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (GBytes) html =
      create ((SlReportRequest){ system, .no_slack = TRUE, .certify = certify_a_slower_system });

  sl_assert_contains (g_bytes_get_data (html, NULL), "the certificate does not hold");
  g_assert_null (strstr (g_bytes_get_data (html, NULL), ">Meets<"));
}

static void
test_cancel (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (GBytes) source = g_bytes_new_static ("", 0);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (sl_report_create (&(SlReportRequest){ system, source }, NULL, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* Another process gives the same bytes. */
static void
test_command (gconstpointer format)
{
  const char *folder = sl_test_make_folder ();
  g_autoptr (GBytes) source = g_bytes_new_static (chart_sample, strlen (chart_sample));
  g_autofree char *path = chart_write_file (folder, "sample.xml", source);
  g_autofree char *out =
      g_build_filename (folder, GPOINTER_TO_INT (format) == SL_REPORT_PDF ? "a.PDF" : "a.html", NULL);
  g_autoptr (SlSystem) system = sl_test_parse (chart_sample);
  g_autoptr (GBytes) expected = create ((SlReportRequest){
      system, .baseline = system, .format = GPOINTER_TO_INT (format), .certify = sl_certify });
  g_autoptr (GBytes) written = NULL;

  g_assert_cmpint (sl_test_cli (NULL, NULL, "report", "-o", out, path, "--baseline", path, NULL), ==, 0);
  written = sl_file_read (out, NULL);
  g_assert_true (g_bytes_equal (written, expected));
}

static void
test_command_errors (void)
{
  const char *folder = sl_test_make_folder ();
  g_autofree char *path = sl_test_path ("tests/cases/paper-base.xml");
  g_autofree char *out = g_build_filename (folder, "a.html", NULL);
  g_autofree char *word = g_build_filename (folder, "a.docx", NULL);
  g_autofree char *nowhere = g_build_filename (folder, "missing", "a.html", NULL);
  const char *cases[][5] = {
    { "-o review.html", NULL },
    { "End it with .html or .pdf", "-o", word },
    { "missing", "-o", nowhere },
    { "missing", "-o", out, "--baseline", nowhere },
    { "at least 1", "-o", out, "--details", "0" },
    { "holistic", "-o", out, "--method", "guess" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *err = NULL;

      g_assert_cmpint (
          sl_test_cli (NULL, &err, "report", path, cases[i][1], cases[i][2], cases[i][3], cases[i][4], NULL),
          ==, 2);
      sl_assert_contains (err, cases[i][0]);
      g_assert_false (g_file_test (out, G_FILE_TEST_EXISTS));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/report/html/contents", GINT_TO_POINTER (SL_REPORT_HTML), test_contents);
  g_test_add_data_func ("/report/html/awkward-names", GINT_TO_POINTER (SL_REPORT_HTML), test_awkward_names);
  g_test_add_data_func ("/report/html/command", GINT_TO_POINTER (SL_REPORT_HTML), test_command);
  g_test_add_data_func ("/report/pdf/contents", GINT_TO_POINTER (SL_REPORT_PDF), test_contents);
  g_test_add_data_func ("/report/pdf/awkward-names", GINT_TO_POINTER (SL_REPORT_PDF), test_awkward_names);
  g_test_add_data_func ("/report/pdf/command", GINT_TO_POINTER (SL_REPORT_PDF), test_command);
  g_test_add_func ("/report/pdf/pages", test_pages);
  g_test_add_data_func ("/report/html/format-2", GINT_TO_POINTER (SL_REPORT_HTML), test_format_2);
  g_test_add_data_func ("/report/pdf/format-2", GINT_TO_POINTER (SL_REPORT_PDF), test_format_2);
  g_test_add_func ("/report/pdf/crowd", test_crowd);
  g_test_add_func ("/report/pdf/contents-page", test_contents_page);
  g_test_add_func ("/report/attachment", test_attachment);
  g_test_add_func ("/report/certificate", test_certificate);
  g_test_add_func ("/report/rejected-certificate", test_rejected_certificate);
  g_test_add_func ("/report/trouble", test_trouble);
  g_test_add_func ("/report/pinned-figure", test_pinned_figure);
  g_test_add_func ("/report/large", test_large);
  g_test_add_func ("/report/cancel", test_cancel);
  g_test_add_func ("/report/command-errors", test_command_errors);
  g_test_add_func ("/report/units", test_units);
  g_test_add_func ("/report/frequent-crowd", test_frequent_crowd);
  g_test_add_func ("/report/overstated", test_overstated);
  return g_test_run ();
}
