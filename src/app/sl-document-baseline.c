/* A document's baseline: an earlier system, whose bounds always come from the document's present method and
 * options, so that a difference between the two is one between the systems. */
#include "app/sl-document-private.h"

#include "analysis/refine/sl-refine.h"

typedef struct
{
  SlSnapshot *snapshot;
  const SlMethod *method;
  SlAnalysisOptions options;
  SlComparand bounds;
} Analysis;

static void
analysis_free (gpointer data)
{
  Analysis *analysis = data;

  g_clear_pointer (&analysis->snapshot, sl_snapshot_unref);
  sl_comparand_clear (&analysis->bounds);
  g_free (analysis);
}

static void
refine (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  SlComparand *bounds = &((Analysis *) data)->bounds;

  bounds->refined =
      sl_refine (bounds->plain, &(SlRefineOptions){ .threads = sl_document_count_threads () }, cancellable);
}

static void
refinement_done (gpointer owner, gpointer data)
{
  SlDocument *self = owner;

  self->baseline.refined = g_steal_pointer (&((Analysis *) data)->bounds.refined);
  g_signal_emit_by_name (self, "result-changed");
}

static void
analyze (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Analysis *analysis = data;

  analysis->bounds.plain = sl_analyze (analysis->snapshot, analysis->method, &analysis->options, cancellable);
}

static void
analysis_done (gpointer owner, gpointer data)
{
  static const SlBackgroundJobKind kind = { refine, refinement_done, analysis_free };
  SlDocument *self = owner;

  self->baseline.plain = g_steal_pointer (&((Analysis *) data)->bounds.plain);
  if (sl_document_refines (self))
    {
      Analysis next = { .bounds.plain = sl_result_ref (self->baseline.plain) };

      sl_background_job_start (&self->baseline_job, &kind, g_memdup2 (&next, sizeof next), self);
    }
  g_signal_emit_by_name (self, "result-changed");
}

void
sl_document_update_baseline (SlDocument *self)
{
  static const SlBackgroundJobKind kind = { analyze, analysis_done, analysis_free };
  Analysis analysis = { NULL, self->method, self->options };

  sl_background_job_stop (&self->baseline_job);
  sl_comparand_clear (&self->baseline);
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
