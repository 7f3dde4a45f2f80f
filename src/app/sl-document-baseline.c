/* A document's baseline: an earlier system, whose bounds always come from the document's present method and
 * options, so that a difference between the two is one between the systems. */
#include "app/sl-document-private.h"

typedef struct
{
  SlSnapshot *snapshot;
  const SlMethod *method;
  SlAnalysisOptions options;
  SlResult *bounds;
} Analysis;

static void
analysis_free (gpointer data)
{
  Analysis *analysis = data;

  sl_snapshot_unref (analysis->snapshot);
  g_clear_pointer (&analysis->bounds, sl_result_unref);
  g_free (analysis);
}

static void
analyze (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Analysis *analysis = data;

  analysis->bounds = sl_analyze (analysis->snapshot, analysis->method, &analysis->options, cancellable);
}

static void
analysis_done (gpointer owner, gpointer data)
{
  SlDocument *self = owner;

  self->baseline = g_steal_pointer (&((Analysis *) data)->bounds);
  g_signal_emit_by_name (self, "result-changed");
}

void
sl_document_update_baseline (SlDocument *self)
{
  static const SlBackgroundJobKind kind = { analyze, analysis_done, analysis_free };
  Analysis analysis = { NULL, self->method, self->options };

  sl_background_job_stop (&self->baseline_job);
  g_clear_pointer (&self->baseline, sl_result_unref);
  if (self->baseline_system != NULL)
    analysis.snapshot = sl_snapshot_new (self->baseline_system, 0, NULL);
  if (analysis.snapshot != NULL)
    sl_background_job_start (&self->baseline_job, &kind, g_memdup2 (&analysis, sizeof analysis), self);
}

void
sl_document_clear_baseline (SlDocument *self)
{
  g_clear_pointer (&self->baseline_system, sl_system_free);
  sl_document_update_baseline (self);
}

void
sl_document_set_baseline (SlDocument *self, SlSystem *system)
{
  g_clear_pointer (&self->baseline_system, sl_system_free);
  self->baseline_system = system;
  sl_document_update_baseline (self);
  g_signal_emit_by_name (self, "result-changed");
}

const SlSystem *
sl_document_get_baseline (SlDocument *self)
{
  return self->baseline_system;
}
