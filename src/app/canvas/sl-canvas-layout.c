/* Automatic layout: found on a worker, for a copy of the system, and applied as one undo step. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-layout.h"

typedef struct
{
  SlSystem *system;
  SlViewKind kind;
  SlId only_graph;
  guint64 state; /* of the document, when the copy was made */
} Job;

static void
job_free (gpointer data)
{
  sl_system_free (((Job *) data)->system);
  g_free (data);
}

static void
lay_out (gpointer data, SlBackgroundJob *background, GCancellable *cancellable)
{
  Job *job = data;

  if (job->kind == SL_VIEW_PLATFORM)
    sl_layout_platform (job->system, cancellable);
  else
    sl_layout_graphs (job->system, job->only_graph, cancellable);
  if (job->only_graph)
    sl_layout_separate (job->system, job->only_graph);
}

static void
copy_positions (SlSystem *system, const SlSystem *from)
{
  for (SlId id = 1; id < sl_system_id_limit (from); id++)
    if (sl_thing_position (from, id))
      *sl_thing_position (system, id) = *sl_thing_position (from, id);
}

void
sl_canvas_stop_layout (SlCanvas *self)
{
  sl_background_job_stop (&self->layout);
  gtk_spinner_stop (self->spinner);
  gtk_widget_set_visible (GTK_WIDGET (self->spinner), FALSE);
}

static void
laid_out (gpointer owner, gpointer data)
{
  SlCanvas *self = owner;
  const Job *job = data;

  sl_canvas_stop_layout (self);
  if (job->state != sl_document_get_state (self->document))
    {
      if (!job->only_graph || sl_canvas_shows (self, job->only_graph))
        sl_canvas_start_layout (self, job->only_graph);
      return;
    }

  copy_positions (sl_document_begin (self->document), job->system);
  sl_document_commit (self->document, _ ("Lay Out"), NULL);
  if (job->only_graph)
    sl_canvas_reveal (self, job->only_graph);
  else
    sl_canvas_zoom_to_fit (self);
}

void
sl_canvas_start_layout (SlCanvas *self, SlId only_graph)
{
  Job job = { sl_system_copy (sl_canvas_system (self)), self->kind, only_graph,
              sl_document_get_state (self->document) };
  static const SlBackgroundJobKind kind = { lay_out, laid_out, job_free };

  gtk_widget_set_visible (GTK_WIDGET (self->spinner), TRUE);
  gtk_spinner_start (self->spinner);
  sl_background_job_start (&self->layout, &kind, g_memdup2 (&job, sizeof job), self);
}
