#include "app/sl-errand.h"

#define PROGRESS_INTERVAL_MS 100
#define PROGRESS_STEPS 1000

/* It belongs to its GTask. */
struct _SlErrand
{
  const SlErrandKind *kind;
  SlSystem *system;
  SlSnapshot *snapshot;
  gpointer options;
  GCancellable *cancellable;
  int done; /* atomic, of PROGRESS_STEPS */

  /* For the main thread alone. */
  SlErrand **slot;
  gpointer owner;
  GtkProgressBar *progress;
  guint progress_source;
};

static void
free_errand (gpointer data)
{
  SlErrand *errand = data;

  g_clear_pointer (&errand->system, sl_system_free);
  g_clear_pointer (&errand->snapshot, sl_snapshot_unref);
  if (errand->kind->clear_options)
    errand->kind->clear_options (errand->options);
  g_free (errand->options);
  g_object_unref (errand->cancellable);
  g_free (errand);
}

static void
note_progress (double fraction, gpointer data)
{
  g_atomic_int_set (&((SlErrand *) data)->done, (int) (fraction * PROGRESS_STEPS));
}

static gboolean
show_progress (gpointer data)
{
  SlErrand *errand = data;

  gtk_progress_bar_set_fraction (errand->progress,
                                 g_atomic_int_get (&errand->done) / (double) PROGRESS_STEPS);
  return G_SOURCE_CONTINUE;
}

static void
find_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  SlErrand *errand = data;
  SlWorkers work = { .progress = note_progress, .progress_data = errand };
  gpointer answer = errand->kind->find (errand->system, errand->snapshot, work, errand->options, cancellable);

  g_task_return_pointer (task, answer, answer ? errand->kind->free_answer : NULL);
}

static void
found (GObject *source, GAsyncResult *result, gpointer data)
{
  gpointer answer = g_task_propagate_pointer (G_TASK (result), NULL);
  SlErrand *errand = data;

  /* One that was stopped gives nothing, and its owner may be gone. */
  if (!answer)
    return;
  sl_errand_stop (errand->slot);
  errand->kind->deliver (errand->owner, answer);
}

void
sl_errand_start (SlErrand **slot, const SlErrandKind *kind, SlDocument *document, gconstpointer options,
                 GtkProgressBar *progress, gpointer owner)
{
  const SlSnapshot *snapshot = document ? sl_document_get_snapshot (document) : NULL;
  SlErrand *errand = g_new (SlErrand, 1);
  g_autoptr (GTask) task = NULL;

  sl_errand_stop (slot);
  *errand = (SlErrand){ .kind = kind,
                        .system = document ? sl_system_copy (sl_document_get_system (document)) : NULL,
                        .snapshot = snapshot ? sl_snapshot_ref (snapshot) : NULL,
                        .options = g_memdup2 (options, kind->options_size),
                        .cancellable = g_cancellable_new (),
                        .slot = slot,
                        .owner = owner,
                        .progress = progress };
  *slot = errand;
  if (progress && show_progress (errand))
    errand->progress_source = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, errand);
  task = g_task_new (NULL, errand->cancellable, found, errand);
  g_task_set_task_data (task, errand, free_errand);
  g_task_run_in_thread (task, find_in_thread);
}

void
sl_errand_stop (SlErrand **slot)
{
  SlErrand *errand = g_steal_pointer (slot);

  if (!errand)
    return;
  g_cancellable_cancel (errand->cancellable);
  g_clear_handle_id (&errand->progress_source, g_source_remove);
}
