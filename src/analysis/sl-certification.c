#include "analysis/sl-certification.h"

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

gboolean
sl_certification_covers_graph (const SlCertification *certification, const SlResult *shown, int g)
{
  const SlSnapshotGraph *graph = &shown->snapshot->graphs[g];
  const SlResult *proved = certification->proved;
  gboolean covers =
      certification->state == SL_CERTIFICATION_HOLDS && proved->graphs[g].wcrt <= shown->graphs[g].wcrt;

  for (int t = graph->first_task; covers && t < graph->first_task + graph->n_tasks; t++)
    covers = shown->snapshot->tasks[t].deadline == SL_TIME_NONE ||
             proved->tasks[t].finish.latest <= shown->tasks[t].finish.latest;
  return covers;
}

gboolean
sl_certification_covers_chain (const SlCertification *certification, const SlResult *shown, int c)
{
  gboolean covers = certification->state == SL_CERTIFICATION_HOLDS;

  for (int l = 0; covers && l < SL_N_LATENCIES; l++)
    covers = certification->proved->chains[c].latencies[l].bound <= shown->chains[c].latencies[l].bound;
  return covers;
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
