#include "analysis/sl-certification.h"

#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"

SlCertification *
sl_certification_new (void)
{
  return g_atomic_rc_box_new0 (SlCertification);
}

SlCertification *
sl_certification_ref (const SlCertification *certification)
{
  return g_atomic_rc_box_acquire ((SlCertification *) certification);
}

static void
clear_certification (gpointer data)
{
  SlCertification *certification = data;

  g_free (certification->certificate);
  g_free (certification->message);
  g_clear_pointer (&certification->proved, sl_result_unref);
}

void
sl_certification_unref (SlCertification *certification)
{
  g_atomic_rc_box_release_full (certification, clear_certification);
}

static gboolean
covers_graph (const SlCertification *certification, const SlResult *shown, int g)
{
  const SlSnapshotGraph *graph = &shown->snapshot->graphs[g];
  const SlResult *proved = certification->proved;
  gboolean covers = proved->graphs[g].wcrt <= shown->graphs[g].wcrt;

  for (int t = graph->first_task; covers && t < graph->first_task + graph->n_tasks; t++)
    covers = shown->snapshot->tasks[t].deadline == SL_TIME_NONE ||
             proved->tasks[t].finish.latest <= shown->tasks[t].finish.latest;
  return covers;
}

static void
clear_uncovered (gpointer bound)
{
  g_free (((SlUncoveredBound *) bound)->name);
}

GArray *
sl_certification_list_uncovered (const SlCertification *certification, const SlResult *shown)
{
  const SlResult *proved = certification->proved;
  GArray *list = g_array_new (FALSE, FALSE, sizeof (SlUncoveredBound));

  g_array_set_clear_func (list, clear_uncovered);
  if (certification->state != SL_CERTIFICATION_HOLDS)
    return list;
  for (int g = 0; g < shown->snapshot->n_graphs; g++)
    if (!covers_graph (certification, shown, g))
      g_array_append_vals (list,
                           &(SlUncoveredBound){ g_strdup (shown->snapshot->graphs[g].name),
                                                shown->graphs[g].wcrt, proved->graphs[g].wcrt },
                           1);
  for (int c = 0; c < shown->snapshot->n_chains; c++)
    for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
      if (shown->chains[c].latencies[l].bound < proved->chains[c].latencies[l].bound)
        g_array_append_vals (
            list,
            &(SlUncoveredBound){ sl_baseline_name_latency (shown->snapshot->chains[c].name, l),
                                 shown->chains[c].latencies[l].bound, proved->chains[c].latencies[l].bound },
            1);
  return list;
}

char *
sl_certification_describe (const SlCertification *certification, const SlResult *shown)
{
  g_autoptr (GArray) uncovered = sl_certification_list_uncovered (certification, shown);

  if (certification->state == SL_CERTIFICATION_FAILS)
    return g_strdup_printf (_ ("The checker rejects the certificate: %s"), certification->message);
  if (certification->state == SL_CERTIFICATION_NOT_RUN)
    return g_strdup_printf (_ ("Not checked: %s"), certification->message);
  if (uncovered->len == 0)
    return g_strdup (_ ("Checked: the separate program slackline-check has verified every bound."));
  return g_strdup_printf (ngettext ("Checked by the separate program slackline-check, but for %u bound that "
                                    "is tighter than its certificate.",
                                    "Checked by the separate program slackline-check, but for %u bounds that "
                                    "are tighter than its certificate.",
                                    uncovered->len),
                          uncovered->len);
}

SlResult *
sl_certification_apply (const SlCertification *certification, const SlResult *shown)
{
  SlResult *copy;

  if (certification->state != SL_CERTIFICATION_FAILS)
    return sl_result_ref (shown);
  copy = sl_result_copy (shown);
  for (int g = 0; g < copy->snapshot->n_graphs; g++)
    copy->graphs[g].refuted = TRUE;
  sl_result_judge (copy);
  return copy;
}
