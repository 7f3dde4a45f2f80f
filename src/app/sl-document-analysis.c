/* The work that follows a document's edits in the background: the bounds, then the search and the checker,
 * and then the refinement, so that the bracket closes from both sides. Each job is stopped by the edit that
 * outdates it, so what arrives is current. */
#include "app/sl-document-private.h"

#include "analysis/refine/sl-refine.h"
#include "analysis/search/sl-search.h"
#include "app/sl-carry-over.h"
#include "formats/sl-certificate.h"

/* The search waits for a pause, so that it does not compete with a run of quick edits. */
#define SEARCH_DELAY_MS 250

typedef struct
{
  SlSnapshot *snapshot;
  const SlMethod *method;
  SlAnalysisOptions options;
  SlResult *old_bounds, *old; /* from before the edit, or NULL */
  SlResult *bounds, *result;
  SlEditReach reach;
  SlSystem *system; /* for the checker, or NULL */
  SlCertification *certification;
} Step;

static void
step_free (gpointer data)
{
  Step *step = data;

  g_clear_pointer (&step->snapshot, sl_snapshot_unref);
  g_clear_pointer (&step->old_bounds, sl_result_unref);
  g_clear_pointer (&step->old, sl_result_unref);
  g_clear_pointer (&step->bounds, sl_result_unref);
  g_clear_pointer (&step->result, sl_result_unref);
  g_clear_pointer (&step->system, sl_system_free);
  g_clear_pointer (&step->certification, sl_certification_unref);
  g_free (step);
}

static void
replace_result (SlResult **slot, SlResult *result)
{
  g_clear_pointer (slot, sl_result_unref);
  *slot = result;
}

int
sl_document_count_threads (void)
{
  return MAX (1, (int) g_get_num_processors () - 1);
}

gboolean
sl_document_refines (SlDocument *self)
{
  return self->method == sl_method_list (&(int){ 0 });
}

static void
set_progress (SlDocument *self, double of_search, double of_refinement)
{
  gboolean search_moved = self->search_progress != of_search;
  gboolean refinement_moved = self->refine_progress != of_refinement;

  self->search_progress = of_search;
  self->refine_progress = of_refinement;
  if (search_moved)
    g_object_notify (G_OBJECT (self), "search-progress");
  if (refinement_moved)
    g_object_notify (G_OBJECT (self), "refine-progress");
}

static void
stop_search (SlDocument *self)
{
  sl_background_job_stop (&self->search);
  g_clear_handle_id (&self->search_source, g_source_remove);
}

static void
report_refinement (gpointer self, gpointer data, double fraction)
{
  set_progress (self, -1, fraction);
}

static void
refine (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Step *step = data;
  SlRefineOptions options = {
    .threads = sl_document_count_threads (),
    .progress = sl_background_job_set_progress,
    .progress_data = job,
  };

  step->result = sl_refine (step->bounds, &options, cancellable);
}

static void
refinement_done (gpointer owner, gpointer data)
{
  SlDocument *self = owner;

  replace_result (&self->result, g_steal_pointer (&((Step *) data)->result));
  self->searched = self->refined = self->finished = TRUE;
  set_progress (self, -1, -1);
  g_signal_emit_by_name (self, "result-changed");
}

static void
start_refinement (SlDocument *self, const SlResult *searched)
{
  static const SlBackgroundJobKind kind = { refine, refinement_done, step_free, report_refinement };
  Step *step = g_new0 (Step, 1);

  step->bounds = sl_result_ref (searched);
  sl_background_job_start (&self->search, &kind, step, self);
}

static void
report_search (gpointer self, gpointer data, double fraction)
{
  set_progress (self, fraction, -1);
}

/* In the middle of a gesture, the system may be ahead of its bounds. */
static void
certify (Step *step, GCancellable *cancellable)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (step->system, 0, NULL);

  if (snapshot != NULL && sl_snapshot_equal (snapshot, step->result->snapshot))
    step->certification = sl_certify (step->system, step->result, cancellable);
  if (step->certification != NULL)
    replace_result (&step->result, sl_certification_apply (step->certification, step->result));
}

static void
search (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Step *step = data;
  SlSearchOptions options = {
    .threads = sl_document_count_threads (),
    .progress = sl_background_job_set_progress,
    .progress_data = job,
  };

  step->result = sl_search (step->bounds, &options, cancellable);
  if (step->result != NULL && step->system != NULL)
    certify (step, cancellable);
}

static void
search_done (gpointer owner, gpointer data)
{
  SlDocument *self = owner;
  const SlResult *searched = ((Step *) data)->result;

  g_clear_pointer (&self->certification, sl_certification_unref);
  self->certification = g_steal_pointer (&((Step *) data)->certification);

  /* Refined bounds that were carried over stay until their successors are there. */
  self->finished = !sl_document_refines (self) || sl_result_self_check_failed (searched);
  if (!self->refined || self->finished)
    {
      replace_result (&self->result, sl_result_ref (searched));
      self->searched = TRUE;
      self->refined = FALSE;
    }
  if (self->finished)
    set_progress (self, -1, -1);
  else
    start_refinement (self, searched);
  g_signal_emit_by_name (self, "result-changed");
}

static gboolean
start_search (gpointer data)
{
  static const SlBackgroundJobKind kind = { search, search_done, step_free, report_search };
  SlDocument *self = data;
  Step *step = g_new0 (Step, 1);

  step->bounds = sl_result_ref (self->bounds);
  step->system = sl_document_refines (self) ? sl_system_copy (sl_document_get_system (self)) : NULL;
  self->search_source = 0;
  sl_background_job_start (&self->search, &kind, step, self);
  return G_SOURCE_REMOVE;
}

/* Starts whatever the current bounds still lack. */
static void
follow_bounds (SlDocument *self)
{
  if (self->finished || self->search != NULL || self->search_source != 0)
    return;
  if (self->searched)
    {
      start_refinement (self, self->result);
      return;
    }
  self->search_source = g_timeout_add (SEARCH_DELAY_MS, start_search, self);
  set_progress (self, 0, -1);
}

static void
analyze (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Step *step = data;

  step->options.previous = step->old_bounds;
  step->bounds = sl_analyze (step->snapshot, step->method, &step->options, cancellable);
  if (step->bounds != NULL)
    step->result = step->old != NULL ? sl_carry_over (step->bounds, step->old_bounds, step->old, &step->reach)
                                     : sl_result_ref (step->bounds);
}

static void
analysis_done (gpointer owner, gpointer data)
{
  SlDocument *self = owner;
  Step *step = data;

  sl_comparand_clear (&self->previous);
  self->previous.plain = g_steal_pointer (&step->old_bounds);
  self->previous.refined = self->refined ? g_steal_pointer (&step->old) : NULL;

  /* The search aims at the deadlines, so after a change to those it looks again. */
  self->searched = self->searched && step->reach == SL_REACH_NAMES;
  self->finished = self->finished && step->reach == SL_REACH_NAMES;
  if (step->reach != SL_REACH_NAMES)
    g_clear_pointer (&self->certification, sl_certification_unref);
  self->refined = self->refined && step->reach != SL_REACH_TIMING;
  replace_result (&self->bounds, g_steal_pointer (&step->bounds));
  replace_result (&self->result, g_steal_pointer (&step->result));
  self->stale = FALSE;
  follow_bounds (self);
  sl_document_update_slack (self);
  g_signal_emit_by_name (self, "result-changed");
}

static void
start_analysis (SlDocument *self)
{
  static const SlBackgroundJobKind kind = { analyze, analysis_done, step_free };
  Step *step = g_new0 (Step, 1);

  step->snapshot = sl_snapshot_ref (self->snapshot);
  step->method = self->method;
  step->options = self->options;
  if (self->result != NULL)
    {
      step->old_bounds = sl_result_ref (self->bounds);
      step->old = sl_result_ref (self->result);
    }
  sl_background_job_start (&self->analysis, &kind, step, self);
}

static void
restart (SlDocument *self)
{
  sl_background_job_stop (&self->analysis);
  stop_search (self);
  set_progress (self, -1, -1);

  /* An edit that is taken back before its result arrives makes the old result current again. */
  self->stale = self->result != NULL &&
                (self->snapshot == NULL || !sl_snapshot_equal (self->snapshot, self->result->snapshot));
  if (self->result != NULL && !self->stale)
    follow_bounds (self);
  else if (self->snapshot != NULL)
    start_analysis (self);
}

void
sl_document_update_analysis (SlDocument *self)
{
  const SlSystem *system = sl_document_get_system (self);
  g_autoptr (SlSnapshot) snapshot = NULL;

  if (system->graphs->len > 0)
    snapshot = sl_snapshot_new (system, self->revision, NULL);
  if (snapshot != NULL && self->snapshot != NULL && sl_snapshot_equal (snapshot, self->snapshot))
    return;

  g_clear_pointer (&self->snapshot, sl_snapshot_unref);
  self->snapshot = g_steal_pointer (&snapshot);
  restart (self);
}

void
sl_document_forget_results (SlDocument *self)
{
  sl_background_job_stop (&self->analysis);
  stop_search (self);
  g_clear_pointer (&self->snapshot, sl_snapshot_unref);
  g_clear_pointer (&self->result, sl_result_unref);
  g_clear_pointer (&self->bounds, sl_result_unref);
  g_clear_pointer (&self->certification, sl_certification_unref);
  sl_comparand_clear (&self->previous);
  self->stale = self->searched = self->refined = self->finished = FALSE;
}

const SlResult *
sl_document_get_result (SlDocument *self)
{
  return self->result;
}

gboolean
sl_document_is_stale (SlDocument *self)
{
  return self->stale;
}

const SlSnapshot *
sl_document_get_snapshot (SlDocument *self)
{
  return self->snapshot;
}

gboolean
sl_document_is_analyzing (SlDocument *self)
{
  return self->analysis != NULL;
}

double
sl_document_get_search_progress (SlDocument *self)
{
  return self->search_progress;
}

double
sl_document_get_refine_progress (SlDocument *self)
{
  return self->refine_progress;
}

gboolean
sl_document_is_refined (SlDocument *self)
{
  return self->refined;
}

const SlCertification *
sl_document_get_certification (SlDocument *self)
{
  return self->stale ? NULL : self->certification;
}

const SlMethod *
sl_document_get_method (SlDocument *self)
{
  return self->method;
}

const SlAnalysisOptions *
sl_document_get_options (SlDocument *self)
{
  return &self->options;
}

void
sl_document_set_method (SlDocument *self, const SlMethod *method, const SlAnalysisOptions *options)
{
  self->method = method;
  self->options = options != NULL ? *options : (SlAnalysisOptions){ 0 };
  self->options.previous = NULL;

  /* One method's numbers must never stand under the name of another. */
  sl_document_forget_results (self);
  sl_document_update_analysis (self);
  sl_document_update_baseline (self);
  g_signal_emit_by_name (self, "result-changed");
}
