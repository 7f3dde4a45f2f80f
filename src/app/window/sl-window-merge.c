/* An import that joins the open system, or updates what its source put there, as one undo step. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/sl-dialogs.h"
#include "app/window/sl-merge-dialog.h"
#include "formats/import/sl-origin.h"
#include "model/sl-error.h"

/* More earlier sources than this are not offered. */
#define MAX_CANDIDATES 4

typedef struct
{
  SlWindow *window;
  SlSystem *imported;
  GPtrArray *sources; /* what each answer but the first stands for */
} Question;

static void merge (SlWindow *self, SlSystem *imported, const char *source);

static void
answered (int answer, gpointer data)
{
  g_autofree Question *question = data;

  if (answer > 0 && !sl_window_is_closed (question->window))
    merge (question->window, g_steal_pointer (&question->imported), question->sources->pdata[answer - 1]);
  g_clear_pointer (&question->imported, sl_system_free);
  g_ptr_array_unref (question->sources);
  g_object_unref (question->window);
}

/* Takes @imported, and @sources, of which the last is a new one and the others are the system's. */
static void
ask_for_source (SlWindow *self, SlSystem *imported, GPtrArray *sources, const char *body)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) answers = NULL;
  Question question = { g_object_ref (self), imported, sources };

  g_strv_builder_add (builder, _ ("_Cancel"));
  for (guint i = 0; i + 1 < sources->len; i++)
    {
      g_autoptr (GString) answer = g_string_new (NULL);

      /* Translators: %s is the name of a file that was imported earlier. */
      g_string_printf (answer, _ ("Update “%s”"), (char *) sources->pdata[i]);
      g_string_replace (answer, "_", "__", 0); /* or it would mark a mnemonic */
      g_strv_builder_add (builder, answer->str);
    }
  g_strv_builder_add (builder, _ ("_Add It"));
  answers = g_strv_builder_end (builder);
  sl_ask (GTK_WINDOW (self), _ ("Add This File to the System?"), body, (const char *const *) answers,
          answered, g_memdup2 (&question, sizeof question));
}

/* Takes @imported, whose file has the name of another that the system has things from. */
static void
offer_other_name (SlWindow *self, SlSystem *imported, const char *source)
{
  g_auto (GStrv) known = sl_merge_list_sources (sl_document_get_system (self->document));
  GPtrArray *sources = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *body = g_strdup_printf (_ ("The system has things from another “%s”, which has no task in "
                                              "common with this one. They stay as they are."),
                                           source);

  for (int n = 2; sources->len == 0; n++)
    {
      g_autofree char *name = g_strdup_printf ("%d %s", n, source);

      if (!g_strv_contains ((const char *const *) known, name))
        g_ptr_array_add (sources, g_steal_pointer (&name));
    }
  ask_for_source (self, imported, sources, body);
}

static void
merge (SlWindow *self, SlSystem *imported, const char *source)
{
  g_autoptr (SlSystem) owned = imported;
  g_autoptr (GError) error = NULL;
  g_autoptr (SlMergeReport) report = NULL;
  guint64 state;

  sl_window_finish_typing (self);
  state = sl_document_get_state (self->document);
  report = sl_merge (sl_document_begin (self->document), imported, source, &error);
  if (report == NULL)
    {
      sl_document_rollback (self->document);
      if (g_error_matches (error, SL_ERROR, SL_ERROR_NEEDS_INPUT))
        offer_other_name (self, g_steal_pointer (&owned), source);
      else
        sl_show_error (GTK_WINDOW (self), _ ("Cannot Import into This System"), error->message);
      return;
    }

  sl_document_commit (self->document, _ ("Import"), NULL);
  if (sl_document_get_state (self->document) == state)
    {
      sl_window_show_message (self, _ ("Nothing has changed."));
      return;
    }
  if (report->added->len > 0)
    sl_document_reveal (self->document, g_array_index (report->added, SlId, report->added->len - 1));
  sl_merge_dialog_show (GTK_WINDOW (self), self->document, source, report);
}

static gboolean
end_alike (const char *a, const char *b)
{
  return g_strcmp0 (strrchr (a, '.'), strrchr (b, '.')) == 0;
}

/* A newer version often has another name, and only the user knows whether this is one. */
void
sl_window_merge (SlWindow *self, SlSystem *imported, const char *path)
{
  g_auto (GStrv) known = sl_merge_list_sources (sl_document_get_system (self->document));
  g_autoptr (GPtrArray) sources = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *source = sl_origin_source_of_path (path);

  for (char **other = known; *other != NULL && sources->len < MAX_CANDIDATES; other++)
    if (end_alike (*other, source))
      g_ptr_array_add (sources, g_strdup (*other));
  if (sources->len == 0 || g_strv_contains ((const char *const *) known, source))
    {
      merge (self, imported, source);
      return;
    }
  g_ptr_array_add (sources, g_steal_pointer (&source));
  ask_for_source (
      self, imported, g_steal_pointer (&sources),
      _ ("If it is a newer version of a file that was imported before, it can update what came from that "
         "one. Your positions, edges and chains stay."));
}
