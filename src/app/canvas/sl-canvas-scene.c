/* Keeps the canvas's scene up to date. That of a large system is built on a worker, and meanwhile
 * the old one stays on screen with the edited graphs patched in. */
#include "app/canvas/sl-canvas-private.h"
#include "drawing/picture/sl-views.h"

#include "analysis/advice/sl-slack.h"
#include "drawing/diagram/sl-headings.h"
#include "model/sl-problem.h"

/* Counted in tasks and PEs. */
#define MAX_SIZE_ON_MAIN_THREAD 150
#define MAX_PATCHES 4

typedef struct
{
  SlViewKind kind;
  SlViewInput input; /* owns all that it points to, in a job for a worker */
  guint edits;
  SlScene *scene;
  GHashTable *fixes;
} Job;

static gboolean
is_small (const SlSystem *system)
{
  gsize size = system->pes->len;

  for (guint i = 0; i < system->graphs->len && size <= MAX_SIZE_ON_MAIN_THREAD; i++)
    size += MAX (1, ((SlGraph *) system->graphs->pdata[i])->tasks->len);
  return size <= MAX_SIZE_ON_MAIN_THREAD;
}

static void
run_job (Job *job)
{
  job->scene = sl_view_build (job->kind, &job->input);
  job->fixes = g_hash_table_new (NULL, NULL);

  if (job->kind == SL_VIEW_GRAPHS && job->input.system->links->len > 0)
    {
      g_autoptr (GPtrArray) problems = sl_system_check (job->input.system);

      for (guint i = 0; i < problems->len; i++)
        {
          const SlProblem *problem = problems->pdata[i];

          if (problem->fix == SL_FIX_INSERT_MESSAGE)
            g_hash_table_insert (job->fixes, GUINT_TO_POINTER (problem->subject),
                                 GUINT_TO_POINTER (problem->other));
        }
    }
}

static void
install (SlCanvas *self, Job *job)
{
  g_ptr_array_set_size (self->regions, 0);
  sl_scene_free (self->scene);
  g_clear_pointer (&self->labels, sl_scene_free);
  g_hash_table_unref (self->fixes);
  self->scene = g_steal_pointer (&job->scene);
  self->fixes = g_steal_pointer (&job->fixes);
  self->scene_edits = job->edits;
  sl_tiles_invalidate (self->tiles, NULL);
}

static const SlResult *
ref_result (const SlResult *result)
{
  return result ? sl_result_ref (result) : NULL;
}

static void
unref_result (const SlResult *result)
{
  if (result)
    sl_result_unref ((SlResult *) result);
}

static Job *
job_detach (const Job *borrowed)
{
  Job *job = g_memdup2 (borrowed, sizeof *borrowed);
  SlViewInput *input = &job->input;

  input->system = sl_system_copy (input->system);
  input->result = ref_result (input->result);
  input->previous = ref_result (input->previous);
  input->baseline = ref_result (input->baseline);
  input->slack = input->slack ? sl_slack_ref (input->slack) : NULL;
  input->schedule = input->schedule ? sl_schedule_ref (input->schedule) : NULL;
  input->selection = g_memdup2 (input->selection, input->n_selection * sizeof (SlId));
  return job;
}

static void
job_free (gpointer data)
{
  Job *job = data;

  sl_system_free ((SlSystem *) job->input.system);
  unref_result (job->input.result);
  unref_result (job->input.previous);
  unref_result (job->input.baseline);
  if (job->input.slack)
    sl_slack_unref ((SlSlack *) job->input.slack);
  if (job->input.schedule)
    sl_schedule_unref ((SlSchedule *) job->input.schedule);
  g_free ((SlId *) job->input.selection);
  g_clear_pointer (&job->scene, sl_scene_free);
  g_clear_pointer (&job->fixes, g_hash_table_unref);
  g_free (job);
}

static void
build (gpointer job, SlBackgroundJob *background, GCancellable *cancellable)
{
  run_job (job);
}

static void
built (gpointer owner, gpointer data)
{
  SlCanvas *self = owner;
  Job *job = data;

  /* A scene from before an edit or a drag would take back what has been patched in since. */
  if (job->edits != self->edits || self->previewed)
    self->outdated = TRUE;
  else
    {
      install (self, job);
      sl_canvas_update_view (self);
    }
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sl_canvas_refresh (SlCanvas *self)
{
  static const SlBackgroundJobKind kind = { build, built, job_free };
  Job job = { .kind = self->kind, .edits = self->edits };

  if (!self->outdated || self->building || self->previewed)
    return;

  self->outdated = FALSE;
  job.input = sl_document_get_view_input (self->document);
  if (is_small (job.input.system))
    {
      run_job (&job);
      install (self, &job);
    }
  else
    sl_background_job_start (&self->building, &kind, job_detach (&job), self);
}

const SlScene *
sl_canvas_get_labels (SlCanvas *self)
{
  if (!self->labels || self->labels_zoom != self->zoom)
    {
      sl_scene_free (self->labels);
      self->labels = sl_headings_magnify (self->scene, self->zoom);
      self->labels_zoom = self->zoom;
    }
  return self->labels;
}

gboolean
sl_canvas_is_current (SlCanvas *self)
{
  return self->scene_edits == self->edits;
}

void
sl_canvas_outdate (SlCanvas *self)
{
  self->outdated = TRUE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sl_canvas_redraw_graph (SlCanvas *self, const SlSystem *system, SlId graph)
{
  SlViewInput input = sl_document_get_view_input (self->document);
  SlRect area;

  input.system = system;
  g_ptr_array_set_size (self->regions, 0);
  area = sl_graphs_view_update (self->scene, &input, graph);
  sl_tiles_invalidate (self->tiles, &area);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sl_canvas_follow_edit (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  sl_canvas_outdate (self);
  if (self->kind != SL_VIEW_GRAPHS || !gtk_widget_get_mapped (GTK_WIDGET (self)) ||
      sl_canvas_is_current (self) || is_small (system))
    return;

  /* What is edited is nearly always selected. */
  for (guint i = 0; i < MIN (n_ids, MAX_PATCHES); i++)
    {
      const SlTask *task = sl_system_get_task (system, ids[i]);
      const SlGraph *graph = sl_system_get_graph (system, task ? task->graph : ids[i]);

      if (graph && graph->tasks->len <= MAX_SIZE_ON_MAIN_THREAD)
        sl_canvas_redraw_graph (self, system, graph->id);
    }
}
