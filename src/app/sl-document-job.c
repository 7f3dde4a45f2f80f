#include "app/sl-document-job.h"

typedef struct
{
  const SlDocumentJobKind *kind;
  SlSystem *system;
  SlSnapshot *snapshot;
  gpointer options;
  gpointer answer;
  gpointer offered; /* atomic */
  SlBackgroundJob *job;
  GtkProgressBar *progress;
} Question;

static void
free_question (gpointer data)
{
  Question *question = data;

  if (question->answer != NULL && question->kind->free_answer != NULL)
    question->kind->free_answer (question->answer);
  if (question->offered != NULL && question->kind->free_answer != NULL)
    question->kind->free_answer (question->offered);
  g_clear_pointer (&question->system, sl_system_free);
  g_clear_pointer (&question->snapshot, sl_snapshot_unref);
  if (question->kind->clear_options != NULL)
    question->kind->clear_options (question->options);
  g_free (question->options);
  g_free (question);
}

static void
set_progress (double fraction, gpointer data)
{
  sl_background_job_set_progress (fraction, ((Question *) data)->job);
}

void
sl_document_job_offer (gpointer answer, gpointer data)
{
  Question *question = data;
  gpointer old = g_atomic_pointer_exchange (&question->offered, answer);

  if (old != NULL)
    question->kind->free_answer (old);
}

static void
find (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Question *question = data;
  SlWorkers work = { .progress = set_progress, .progress_data = question };

  question->job = job;

  question->answer =
      question->kind->find (question->system, question->snapshot, work, question->options, cancellable);
}

static void
deliver (gpointer owner, gpointer data)
{
  Question *question = data;

  question->kind->deliver (owner, g_steal_pointer (&question->answer));
}

static void
show_progress (gpointer owner, gpointer data, double fraction)
{
  Question *question = data;
  gpointer offered = g_atomic_pointer_exchange (&question->offered, NULL);

  if (question->progress != NULL)
    gtk_progress_bar_set_fraction (question->progress, fraction);
  if (offered != NULL)
    question->kind->preview (owner, offered);
}

void
sl_document_job_start (SlBackgroundJob **slot, const SlDocumentJobKind *kind, SlDocument *document,
                       gconstpointer options, GtkProgressBar *progress, gpointer owner)
{
  static const SlBackgroundJobKind asking = { find, deliver, free_question, show_progress };
  const SlSnapshot *snapshot = document != NULL ? sl_document_get_snapshot (document) : NULL;
  Question question = {
    .kind = kind,
    .system = document != NULL ? sl_system_copy (sl_document_get_system (document)) : NULL,
    .snapshot = snapshot != NULL ? sl_snapshot_ref (snapshot) : NULL,
    .options = g_memdup2 (options, kind->options_size),
    .progress = progress,
  };

  sl_background_job_start (slot, &asking, g_memdup2 (&question, sizeof question), owner);
}
