/* A document's slack, worked out in the background while it is shown. As with the analysis, work that
 * is outdated is cancelled, and delivers nothing. */
#include "app/sl-document-private.h"

#include "app/sl-document-job.h"

/* These are never left out, so there must be an end to them. Nobody reads more at once. */
#define MAX_FIRST 64

static gpointer
find (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
      GCancellable *cancellable)
{
  SlSlackOptions *chosen = options;

  chosen->partial = sl_document_job_offer;
  chosen->partial_data = work.progress_data;
  return sl_slack_new (system, snapshot, chosen, cancellable);
}

static void
clear_options (gpointer options)
{
  g_free ((gpointer) ((SlSlackOptions *) options)->first);
}

static void
found (gpointer owner, gpointer slack)
{
  SlDocument *self = owner;

  g_clear_pointer (&self->slack, sl_slack_unref);
  self->slack = slack;
  g_signal_emit_by_name (self, "result-changed");
}

static void
start (SlDocument *self)
{
  static const SlDocumentJobKind kind = { find,  sizeof (SlSlackOptions), (GDestroyNotify) sl_slack_unref,
                                          found, clear_options,           found };
  SlSlackOptions options = { .work.threads = sl_document_count_threads () };
  GArray *first = g_array_copy (self->selection);

  g_signal_emit_by_name (self, "list-visible", first);
  options.n_first = MIN (first->len, MAX_FIRST);
  options.first = (SlId *) g_array_free (first, FALSE);
  sl_document_job_start (&self->slack_job, &kind, self, &options, NULL, self);
}

void
sl_document_clear_slack (SlDocument *self)
{
  sl_background_job_stop (&self->slack_job);
  g_clear_pointer (&self->slack, sl_slack_unref);
  g_clear_pointer (&self->slack_key, g_free);
}

/* The snapshot's revision, and which deadlines would move with their periods. */
static char *
make_key (SlDocument *self)
{
  const GPtrArray *graphs = sl_document_get_system (self)->graphs;
  GString *key;

  if (self->snapshot == NULL)
    return NULL;
  key = g_string_new (NULL);
  g_string_printf (key, "%" G_GUINT64_FORMAT " ", self->snapshot->revision);
  for (guint g = 0; g < graphs->len; g++)
    g_string_append_c (key, ((SlGraph *) graphs->pdata[g])->deadline == SL_TIME_NONE ? '1' : '0');
  return g_string_free (key, FALSE);
}

gboolean
sl_document_update_slack (SlDocument *self)
{
  g_autofree char *key = make_key (self);
  gboolean dropped = FALSE;

  if (g_strcmp0 (key, self->slack_key) != 0)
    {
      dropped = self->slack != NULL;
      sl_document_clear_slack (self);
      self->slack_key = g_steal_pointer (&key);
    }

  if ((self->overlays & SL_OVERLAY_SLACK) == 0)
    sl_background_job_stop (&self->slack_job);
  else if ((self->slack == NULL || self->slack->n_pending > 0) && self->slack_job == NULL &&
           self->snapshot != NULL && self->analysis == NULL)
    start (self);
  return dropped;
}

const SlSlack *
sl_document_get_slack (SlDocument *self)
{
  return self->slack;
}

gboolean
sl_document_is_finding_slack (SlDocument *self)
{
  return self->slack_job != NULL;
}
