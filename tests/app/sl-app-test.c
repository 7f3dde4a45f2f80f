#include "sl-app-test.h"

#include "analysis/generator/sl-generate.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"
#include "sl-test.h"

#define PATIENCE_US ((gint64) 120 * G_USEC_PER_SEC)

static gboolean
wake (gpointer data)
{
  return G_SOURCE_CONTINUE;
}

void
sl_test_iterate (gint64 started, const char *awaited)
{
  guint alarm = g_timeout_add (10, wake, NULL);

  if (g_get_monotonic_time () - started > PATIENCE_US)
    g_error ("Timed out waiting for %s", awaited);
  g_main_context_iteration (NULL, TRUE);
  g_source_remove (alarm);
}

static SlDocument *
document_of (SlSystem *system)
{
  sl_layout_complete (system, NULL);
  return sl_document_new (system);
}

SlDocument *
sl_test_document (const char *path)
{
  return document_of (sl_test_load (path));
}

SlDocument *
sl_test_busy_document (guint seed)
{
  return document_of (sl_generate (&(SlGenerateOptions){ .seed = seed }, NULL, NULL));
}

gboolean
sl_test_is_settled (SlDocument *document)
{
  return sl_document_get_result (document) != NULL && !sl_document_is_stale (document) &&
         sl_document_get_search_progress (document) < 0 && sl_document_get_refine_progress (document) < 0;
}

SlId
sl_test_named (SlDocument *document, const char *name)
{
  const SlSystem *system = sl_document_get_system (document);

  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    if (g_strcmp0 (sl_system_get_name (system, id), name) == 0)
      return id;
  g_error ("Nothing is named %s", name);
  return 0;
}

void
sl_test_set_wcet (SlDocument *document, const char *task, SlTime wcet)
{
  sl_system_get_task (sl_document_begin (document), sl_test_named (document, task))->wcet = wcet;
  sl_document_commit (document, "WCET", NULL);
}

static void
edit_randomly (SlDocument *document, SlId id, GRand *dice)
{
  SlSystem *system = sl_document_begin (document);
  SlTask *task = sl_system_get_task (system, id);
  int kind = g_rand_int_range (dice, 0, 10);

  if (kind == 0)
    sl_system_remove (system, id);
  else if (task != NULL && kind == 1)
    sl_edit_new_task (system, task->graph, id);
  else if (task != NULL)
    task->wcet += g_rand_int_range (dice, 0, 3);

  if (kind == 2)
    sl_document_rollback (document);
  else
    sl_document_commit (document, "Edit", NULL);
}

void
sl_test_meddle (SlDocument *document, GRand *dice)
{
  static const char *const methods[] = { "hpa", "hpa", "holistic", "rta" };
  SlId id = g_rand_int_range (dice, 1, (int) sl_system_id_limit (sl_document_get_system (document)));
  int kind = g_rand_int_range (dice, 0, 16);

  if (kind < 3)
    sl_document_undo (document);
  else if (kind == 3)
    sl_document_redo (document);
  else if (kind == 4)
    sl_document_set_method (document, sl_method_find (methods[id % G_N_ELEMENTS (methods)]), NULL);
  else if (kind == 5)
    sl_document_set_overlays (document, sl_document_get_overlays (document) ^ SL_OVERLAY_SLACK);
  else if (kind < 9)
    sl_document_reveal (document, id);
  else
    edit_randomly (document, id, dice);
}
