/* The end of a report: what its results assume, where they come from, and who answers for them. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/report/sl-report-private.h"
#include "model/sl-problem.h"
#include "sl-config.h"

/* Of warnings that differ only in their names and numbers. */
#define MAX_ALIKE 3

static void
add_semantics (SlReport *report)
{
  const SlFeatures locks = SL_FEATURE_CEILING | SL_FEATURE_INHERITANCE | SL_FEATURE_SPIN;
  SlFeatures used = sl_system_features (report->system);
  gboolean has_frames = FALSE;
  const struct
  {
    gboolean holds;
    const char *text;
  } assumptions[] = {
    { TRUE, _ ("Each processor and bus runs one job at a time. Under fixed priority a larger number goes "
               "before a smaller, and tasks of equal priority may run in any order.") },
    { TRUE, _ ("A job runs for any time from its BCET to its WCET, and does not suspend itself. Caches, "
               "memory and other shared hardware count only through the WCETs.") },
    { TRUE, _ ("A periodic graph is activated exactly once a period, and a sporadic one at most that often. "
               "A graph may start at any time, and stop for good.") },
    { TRUE, _ ("The first tasks of a graph are released within its jitter after the activation. Any other "
               "task is released when all its predecessors have finished.") },
    { TRUE, _ ("Every time is measured from the activation, and so includes the jitter.") },
    { !(used & SL_FEATURE_CLOCK), _ ("Nothing is assumed about the phases between graphs.") },
    { used & SL_FEATURE_CLOCK, _ ("Graphs on one clock keep their offsets exactly. Clocks do not drift, and "
                                  "nothing is assumed about the phases between them.") },
    { !(used & SL_FEATURE_SWITCH), _ ("Scheduling takes no time, unless the WCETs allow for it.") },
    { used & SL_FEATURE_SWITCH,
      _ ("A job pays for two context switches of its PE, and scheduling takes no other time.") },
    { !(used & SL_FEATURE_DELAY),
      _ ("An edge takes no time. Communication counts only where it is modelled as a message on a bus.") },
    { used & SL_FEATURE_DELAY,
      _ ("An edge takes from its least to its greatest delay, uses no PE, and never queues.") },
    { !(used & (locks | SL_FEATURE_BLOCKING)), _ ("Tasks share no locks, and never switch interrupts off.") },
    { used & locks, _ ("A job may run each of its sections anywhere within its WCET. Sections do not nest, "
                       "and there are no locks but those of the model.") },
    { used & SL_FEATURE_CEILING, _ ("A job that holds a ceiling lock runs at the highest level of its users. "
                                    "In a section with no resource, nothing preempts it.") },
    { used & SL_FEATURE_INHERITANCE,
      _ ("A job that waits for an inheritance lock raises its holder to its own level.") },
    { used & SL_FEATURE_SPIN, _ ("Spin locks are granted in the order of the requests, and nothing preempts "
                                 "a job from its request to its unlock.") },
    { used & SL_FEATURE_BLOCKING, _ ("A stated blocking time is taken on trust, once in a busy period, and "
                                     "on top of what sections cause.") },
    { used & SL_FEATURE_PACED, _ ("The jobs of a task with a pace finish at least that far apart.") },
    { used & SL_FEATURE_INTERRUPT, _ ("Interrupts go before all other tasks of their PE.") },
    { used & SL_FEATURE_NO_PREEMPTION,
      _ ("Once a task without preemption has started, only interrupts preempt it.") },
    { used & SL_FEATURE_COOPERATIVE,
      _ ("Cooperative tasks preempt each other only between segments, which may lie anywhere in a job.") },
    { used & SL_FEATURE_SLOTS, _ ("A PE with a cycle runs only within its slots. On a non-preemptive one, a "
                                  "job starts only if it fits in the rest of the slot.") },
    { used & SL_FEATURE_EDF,
      _ ("Under EDF, the earliest deadline goes first among all tasks but interrupts.") },
    { used & SL_FEATURE_CHAIN,
      _ ("A job reads its inputs when it first runs and writes when it finishes, and a read sees the newest "
         "write. A chain is bounded while its graphs are running.") },
    { used & SL_FEATURE_LET, _ ("A LET task reads at its activation and writes at its deadline, or at its "
                                "finish if that is later.") },
    { used & SL_FEATURE_MAX_GAP,
      _ ("A sporadic graph with a longest gap is activated at least that often.") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (assumptions); i++)
    if (assumptions[i].holds)
      sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", assumptions[i].text);
  for (guint i = 0; i < report->system->pes->len; i++)
    has_frames |= ((const SlPe *) report->system->pes->pdata[i])->bitrate > 0;
  if (has_frames)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s",
                    _ ("On CAN, every node offers its highest frame first, and a frame’s time allows for the "
                       "worst bit stuffing. Errors count only where the model has a task for them."));
}

static void
add_list (SlReport *report, const char *heading, const GPtrArray *texts)
{
  if (texts->len > 0)
    sl_report_add_heading (report, SL_BLOCK_SUBSECTION, heading);
  for (guint i = 0; i < texts->len; i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", (const char *) texts->pdata[i]);
}

typedef struct
{
  const char *reason, *first;
  int n_more;
} Overstatement;

static void
count_overstatement (GArray *all, GHashTable *places, const char *reason, const char *name)
{
  guint place = reason != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (places, reason)) : 0;

  if (place > 0)
    g_array_index (all, Overstatement, place - 1).n_more++;
  else if (reason != NULL)
    {
      g_array_append_vals (all, &(Overstatement){ reason, name }, 1);
      g_hash_table_insert (places, (gpointer) reason, GUINT_TO_POINTER (all->len));
    }
}

static GArray *
list_overstatements (const SlReport *report)
{
  GArray *all = g_array_new (FALSE, FALSE, sizeof (Overstatement));
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint g = 0; g < report->system->graphs->len; g++)
    {
      const SlGraph *graph = report->system->graphs->pdata[g];

      count_overstatement (all, places, graph->overstated, graph->name);
      for (guint i = 0; i < graph->tasks->len; i++)
        {
          const SlTask *task = graph->tasks->pdata[i];

          count_overstatement (all, places, task->overstated, task->name);
        }
    }
  return all;
}

GPtrArray *
sl_report_list_overstatements (const SlReport *report)
{
  g_autoptr (GArray) all = list_overstatements (report);
  GPtrArray *texts = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < all->len; i++)
    {
      const Overstatement *one = &g_array_index (all, Overstatement, i);

      g_ptr_array_add (
          texts, one->n_more == 0
                     ? g_strdup_printf (_ ("%s: %s"), one->first, one->reason)
                     : g_strdup_printf (ngettext ("%s and %d more: %s", "%s and %d more: %s", one->n_more),
                                        one->first, one->n_more, one->reason));
    }
  return texts;
}

static gboolean
repeats_one_of (const char *message, const GPtrArray *texts)
{
  for (guint i = 0; i < texts->len; i++)
    if (g_str_has_suffix (message, texts->pdata[i]))
      return TRUE;
  return FALSE;
}

static void
add_warnings (SlReport *report)
{
  g_autoptr (GPtrArray) problems = sl_system_check (report->system);
  g_autoptr (GRegex) particulars = g_regex_new ("“[^”]*”|„[^“]*“|[0-9]+", 0, 0, NULL);
  g_autoptr (GHashTable) counts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GArray) overstatements = list_overstatements (report);
  g_autoptr (GPtrArray) reasons = g_ptr_array_new ();
  guint n_more = 0;

  for (guint i = 0; i < overstatements->len; i++)
    g_ptr_array_add (reasons, (gpointer) g_array_index (overstatements, Overstatement, i).reason);
  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Warnings"));
  for (guint i = 0; i < problems->len; i++)
    {
      g_autofree char *message = g_utf8_make_valid (((const SlProblem *) problems->pdata[i])->message, -1);
      char *kind;
      int count;

      if (repeats_one_of (message, report->system->omissions) ||
          repeats_one_of (message, report->system->assumptions) || repeats_one_of (message, reasons))
        continue;
      kind = g_regex_replace_literal (particulars, message, -1, 0, "", 0, NULL);
      count = GPOINTER_TO_INT (g_hash_table_lookup (counts, kind)) + 1;
      g_hash_table_insert (counts, kind, GINT_TO_POINTER (count));
      if (count <= MAX_ALIKE)
        sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", message);
      n_more += count > MAX_ALIKE;
    }
  if (g_hash_table_size (counts) == 0)
    sl_report_add_paragraph (report, SL_TONE_PLAIN,
                             problems->len > 0 ? _ ("The model has no warnings but those of its import.")
                                               : _ ("The model has no warnings."));
  if (n_more > 0)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                    ngettext ("%u more warning is like these. “slackline-cli analyze” lists them all.",
                              "%u more warnings are like these. “slackline-cli analyze” lists them all.",
                              n_more),
                    n_more);
}

void
sl_report_add_assumptions (SlReport *report)
{
  g_autoptr (GPtrArray) overstatements = sl_report_list_overstatements (report);

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Assumptions and warnings"));
  add_semantics (report);
  add_list (report, _ ("Left out by an import"), report->system->omissions);
  add_list (report, _ ("Assumed by an import"), report->system->assumptions);
  add_list (report, _ ("Overstated by an import"), overstatements);
  add_warnings (report);
}

static void
add_fact (SlBlock *table, const char *name, const char *value)
{
  if (value == NULL)
    return;
  sl_table_add (table, SL_TONE_DIM, name);
  sl_table_add (table, SL_TONE_PLAIN, value);
}

static void
append_word (GString *command, const char *option, const char *word)
{
  gboolean plain =
      *word != '\0' && word[strspn (word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._-")] == '\0';
  g_autofree char *quoted = plain ? g_strdup (word) : g_shell_quote (word);

  g_string_append_printf (command, "%s %s", option, quoted);
}

/* From the request and not from what was typed, so that the window's report has it too. */
static char *
write_command (const SlReport *report)
{
  const SlReportRequest *request = report->request;
  GString *command = g_string_new ("slackline-cli report");

  append_word (command, "", g_array_index (report->article->attachments, SlAttachment, 0).name);
  append_word (command, " --method", report->result->method->name);
  if (request->baseline != NULL)
    append_word (command, " --baseline",
                 request->baseline_name != NULL ? request->baseline_name : "baseline.xml");
  if (request->date != NULL)
    append_word (command, " --date", request->date);
  if (request->details > 0)
    g_string_append_printf (command, " --details %d", request->details);
  if (request->no_search)
    g_string_append (command, " --no-search");
  else
    g_string_append_printf (command, " --seed %" G_GINT64_FORMAT, (gint64) request->seed);
  g_string_append_printf (command, "%s%s%s -o report.%s", request->refine ? " --refine" : "",
                          request->no_slack ? " --no-slack" : "", request->sign_off ? " --sign-off" : "",
                          request->format == SL_REPORT_PDF ? "pdf" : "html");
  return g_string_free (command, FALSE);
}

static void
add_search_facts (SlReport *report, SlBlock *table)
{
  const SlResult *result = report->result;
  g_autofree char *seed = g_strdup_printf ("%" G_GINT64_FORMAT, (gint64) report->request->seed);
  guint caps = 0;

  if (report->request->no_search)
    {
      add_fact (table, _ ("Schedules"), _ ("No schedules were searched for."));
      return;
    }
  add_fact (table, _ ("Schedules"),
            _ ("A search in whole units of time found the longest schedules shown. The true worst case lies "
               "between such a schedule and a safe bound."));
  add_fact (table, _ ("Seed"), seed);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    caps |= result->graphs[g].scenario != NULL ? result->graphs[g].scenario->limits : 0;
  for (guint cap = 1; cap != 0 && cap <= caps; cap <<= 1)
    if (caps & cap)
      add_fact (table, _ ("Search"), sl_search_limit_describe (cap));
  if (result->method->safe && !sl_certification_fails (report->certification))
    add_fact (table, _ ("Self-check"),
              sl_result_self_check_failed (result)
                  ? _ ("Failed: a real schedule exceeds a bound.")
                  : _ ("Passed: no schedule that was found exceeds a bound."));
}

static void
add_checker_facts (SlReport *report, SlBlock *table)
{
  const GArray *files = report->article->attachments;
  g_autofree char *finding = NULL;
  g_autoptr (GString) command = g_string_new ("slackline-check");

  if (report->certification == NULL)
    return;
  finding = sl_certification_describe (report->certification, report->result);
  for (guint i = 0; i < files->len; i++)
    append_word (command, "", g_array_index (files, SlAttachment, i).name);
  add_fact (table, _ ("Certificate"), finding);
  add_fact (table, _ ("To check the attachments"), command->str);
}

void
sl_report_add_method (SlReport *report)
{
  const SlReportRequest *request = report->request;
  const SlMethod *method = report->result->method, *second = report->second->method;
  const char *unsaved = _ ("Not saved. The checksum is that of the file that saving would write.");
  g_autofree char *name = g_strdup_printf ("%s: %s", method->name, _ (method->summary));
  g_autofree char *second_name = g_strdup_printf ("%s: %s", second->name, _ (second->summary));
  g_autofree char *command = write_command (report);
  g_autofree char *old_checksum =
      request->baseline_source != NULL
          ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, request->baseline_source)
          : NULL;
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Method and input"));
  table = sl_article_add_table (report->article, "ll", NULL);
  add_fact (table, _ ("Method"), name);
  add_fact (table, _ ("Refined"), request->refine ? _ ("Yes") : NULL);
  add_fact (table, _ ("Switched off"), request->analysis.no_exclusion_sets ? _ ("Exclusion sets") : NULL);
  add_fact (table, _ ("Switched off"),
            request->analysis.no_duplicate_elimination ? _ ("Duplicate elimination") : NULL);
  add_fact (table, _ ("Safety"),
            method->safe ? _ ("No schedule that the model allows exceeds a bound, even where events fall "
                              "between two units of time.")
                         : _ (method->caveat));
  add_fact (table, _ ("Second method"), second_name);
  add_search_facts (report, table);
  add_checker_facts (report, table);
  add_fact (table, _ ("Program"), "Slackline " SL_VERSION);
  add_fact (table, _ ("Command"), command);
  add_fact (table, _ ("Date"), request->date);
  add_fact (table, _ ("Author"), report->system->author);
  add_fact (table, _ ("Revision"), report->system->revision);
  add_fact (table, _ ("Input"), request->file_name != NULL ? request->file_name : unsaved);
  add_fact (table, "SHA-256", report->checksum);
  add_fact (table, _ ("Attachment"),
            _ ("This report carries the input, from which the command makes it again."));
  if (old_checksum == NULL)
    return;
  add_fact (table, _ ("Baseline"), request->baseline_name != NULL ? request->baseline_name : unsaved);
  add_fact (table, "SHA-256", old_checksum);
}

void
sl_report_add_sign_off (SlReport *report)
{
  const char *headers[] = { _ ("Role"), _ ("Name"), _ ("Date"), _ ("Signature") };
  const char *roles[] = { _ ("Prepared by"), _ ("Reviewed by"), _ ("Approved by") };
  SlBlock *table;

  if (!report->request->sign_off)
    return;
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Sign-off"));
  table = sl_article_add_table (report->article, "llll", headers);
  table->to_fill_in = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (roles) * G_N_ELEMENTS (headers); i++)
    sl_table_add (table, SL_TONE_PLAIN,
                  i % G_N_ELEMENTS (headers) == 0 ? roles[i / G_N_ELEMENTS (headers)] : NULL);
}
