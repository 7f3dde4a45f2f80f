/* A proposal in words and tables. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/advice/sl-optimize.h"

static GPtrArray *
new_table (const char *first, const char *second)
{
  const char *const headings[] = { first, second, C_ ("earlier value", "Before"),
                                   C_ ("later value", "After") };
  GPtrArray *cells = g_ptr_array_new_with_free_func (g_free);

  for (int c = 0; c < SL_PROPOSAL_N_COLUMNS; c++)
    g_ptr_array_add (cells, g_strdup (headings[c]));
  return cells;
}

static char *
format_least_slack (const SlResult *result)
{
  double slack = sl_least_slack (result), tenths = floor (slack * 1000 + (slack < 0 ? 0 : 1e-9));

  if (!isfinite (slack))
    return g_strdup (_ ("no bound"));
  return g_strdup_printf ("%s%.1f %%", slack < 0 ? "−" : "", fabs (tenths) / 10);
}

GPtrArray *
sl_proposal_tabulate_totals (const SlProposal *proposal)
{
  GPtrArray *cells = new_table ("", _ ("Needed"));
  int n_limited = 0;

  for (int c = 0; c < proposal->after->snapshot->n_chains; c++)
    n_limited += sl_chain_has_limit (&proposal->after->snapshot->chains[c]);

  g_ptr_array_add (cells, g_strdup (_ ("Graphs proved")));
  g_ptr_array_add (cells, g_strdup_printf ("%d", proposal->after->snapshot->n_graphs));
  g_ptr_array_add (cells, g_strdup_printf ("%d", sl_count_proved (proposal->before)));
  g_ptr_array_add (cells, g_strdup_printf ("%d", sl_count_proved (proposal->after)));
  if (n_limited > 0)
    {
      g_ptr_array_add (cells, g_strdup (_ ("Chains proved")));
      g_ptr_array_add (cells, g_strdup_printf ("%d", n_limited));
      g_ptr_array_add (cells, g_strdup_printf ("%d", sl_count_proved_chains (proposal->before)));
      g_ptr_array_add (cells, g_strdup_printf ("%d", sl_count_proved_chains (proposal->after)));
    }
  g_ptr_array_add (cells, g_strdup (_ ("Least slack")));
  g_ptr_array_add (cells, g_strdup ("≥ 0 %"));
  g_ptr_array_add (cells, format_least_slack (proposal->before));
  g_ptr_array_add (cells, format_least_slack (proposal->after));
  return cells;
}

static char *
format_bound (const SlResult *result, SlDeadline deadline)
{
  SlTime time = sl_deadline_get_bound (deadline, result);
  SlVerdict verdict = deadline.chain < 0
                          ? result->graphs[deadline.graph].verdict
                          : sl_result_latency_verdict (result, deadline.chain, deadline.latency);
  g_autofree char *bound =
      time == SL_TIME_UNBOUNDED ? g_strdup (_ ("no bound")) : sl_time_format (time, result->snapshot->unit);

  if (verdict == SL_VERDICT_MISSES)
    /* Translators: a bound, like "2.4 ms, misses". */
    return g_strdup_printf (_ ("%s, misses"), bound);
  if (verdict == SL_VERDICT_MEETS || time == SL_TIME_UNBOUNDED)
    return g_steal_pointer (&bound);
  /* Translators: a bound, like "2.4 ms, unproven". */
  return g_strdup_printf (_ ("%s, unproven"), bound);
}

static void
add_bounds (GPtrArray *cells, const SlProposal *proposal, SlDeadline deadline)
{
  const SlSnapshot *snapshot = proposal->after->snapshot;

  if (sl_deadline_get_time (deadline, snapshot) == SL_TIME_NONE)
    return;
  g_ptr_array_add (cells, sl_deadline_get_name (deadline, snapshot));
  g_ptr_array_add (cells, sl_time_format_exact (sl_deadline_get_time (deadline, snapshot), snapshot->unit));
  g_ptr_array_add (cells, format_bound (proposal->before, deadline));
  g_ptr_array_add (cells, format_bound (proposal->after, deadline));
}

GPtrArray *
sl_proposal_tabulate_graphs (const SlProposal *proposal)
{
  const SlSnapshot *snapshot = proposal->after->snapshot;
  GPtrArray *cells = new_table (_ ("Bound of"), _ ("Deadline"));

  for (int proved = 0; proved < 2; proved++)
    for (int r = 0; r < sl_count_requirements (snapshot); r++)
      {
        if (sl_requirement_is_proved (proposal->before, r) != proved)
          continue;
        if (r < snapshot->n_graphs)
          add_bounds (cells, proposal, (SlDeadline){ r, -1, -1 });
        for (int l = 0; r >= snapshot->n_graphs && l < SL_N_LATENCIES; l++)
          add_bounds (cells, proposal, (SlDeadline){ -1, -1, r - snapshot->n_graphs, l });
      }
  return cells;
}

static char *
format_priority (gint64 priority, int identifier)
{
  return identifier >= 0 ? g_strdup_printf ("0x%X", (unsigned) identifier)
                         : g_strdup_printf ("%" G_GINT64_FORMAT, priority);
}

GPtrArray *
sl_proposal_tabulate_tasks (const SlProposal *proposal)
{
  const SlSnapshot *before = proposal->before->snapshot, *after = proposal->after->snapshot;
  gboolean identifiers = FALSE;
  GPtrArray *cells;

  for (int t = 0; t < after->n_tasks; t++)
    identifiers |= proposal->identifiers[t] != proposal->old_identifiers[t];
  cells = new_table (identifiers ? _ ("Priority or identifier of") : _ ("Priority of"), _ ("PE"));
  for (const SlSnapshotPe *pe = after->pes; pe < after->pes + after->n_pes; pe++)
    for (int i = 0; i < pe->n_tasks; i++)
      {
        int t = pe->tasks[i];
        const SlSnapshotTask *old = &before->tasks[t], *task = &after->tasks[t];

        if (!sl_proposal_changes_task (proposal, t))
          continue;
        g_ptr_array_add (cells, g_strconcat (after->graphs[task->graph].name, " › ", task->name, NULL));
        g_ptr_array_add (cells, old->pe == task->pe
                                    ? g_strdup (pe->name)
                                    : g_strconcat (before->pes[old->pe].name, " → ", pe->name, NULL));
        g_ptr_array_add (cells, format_priority (old->priority, proposal->old_identifiers[t]));
        g_ptr_array_add (cells, format_priority (task->priority, proposal->identifiers[t]));
      }
  return cells;
}

GPtrArray *
sl_proposal_tabulate_offsets (const SlProposal *proposal)
{
  const SlSnapshot *before = proposal->before->snapshot, *after = proposal->after->snapshot;
  GPtrArray *cells = new_table (_ ("Offset of"), _ ("Clock"));

  for (int g = 0; g < after->n_graphs; g++)
    if (sl_proposal_changes_offset (proposal, g))
      {
        g_ptr_array_add (cells, g_strdup (after->graphs[g].name));
        g_ptr_array_add (cells, g_strdup (after->clocks[after->graphs[g].clock].name));
        g_ptr_array_add (cells, sl_time_format_exact (before->graphs[g].offset, after->unit));
        g_ptr_array_add (cells, sl_time_format_exact (after->graphs[g].offset, after->unit));
      }
  return cells;
}

char *
sl_proposal_describe (const SlProposal *proposal)
{
  int n = sl_proposal_count_changes (proposal);
  gboolean proved = sl_result_verdict (proposal->after) == SL_VERDICT_MEETS;

  if (n == 0)
    return g_strdup (proved ? _ ("Every deadline is already proved, and nothing with more slack was found.")
                            : _ ("Nothing better was found, and some deadlines are not proved."));
  if (proved)
    return g_strdup_printf (ngettext ("With %d change, every deadline is proved.",
                                      "With %d changes, every deadline is proved.", n),
                            n);
  return g_strdup_printf (ngettext ("With %d change it is better, but some deadlines are still not proved.",
                                    "With %d changes it is better, but some deadlines are still not proved.",
                                    n),
                          n);
}
