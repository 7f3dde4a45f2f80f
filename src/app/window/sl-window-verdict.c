/* The system's verdict in the header bar, and the warnings against trusting it: a method that is
 * not safe, and a failed self-check. */
#include "app/window/sl-window-private.h"

#include <glib/gi18n.h>

#include "app/inspector/sl-standing.h"
#include "app/sl-dialogs.h"
#include "app/sl-widgets.h"
#include "drawing/sl-marks.h"

static const SlResult *
current_result (SlWindow *self)
{
  return sl_document_is_stale (self->document) ? NULL : sl_document_get_result (self->document);
}

static void
set_verdict (SlWindow *self, const char *icon_name, const char *word, const char *sentence)
{
  gtk_image_set_from_icon_name (self->verdict_icon, icon_name);
  gtk_label_set_text (self->verdict_label, word);
  gtk_widget_set_tooltip_text (self->verdict_button, sentence);
  sl_widget_set_accessible_name (self->verdict_button, sentence);
}

static char *
describe_verdict (const SlResult *result, SlVerdict verdict)
{
  gboolean missed = verdict == SL_VERDICT_MISSES;
  g_autofree char *graphs = NULL;
  g_autofree char *chains = NULL;
  int n = 0;
  int n_chains = 0;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    n += result->graphs[g].verdict == verdict;
  for (int c = 0; c < result->snapshot->n_chains; c++)
    n_chains += sl_chain_has_limit (&result->snapshot->chains[c]) && result->chains[c].verdict == verdict;
  if (verdict == SL_VERDICT_MEETS)
    return g_strdup (n_chains > 0 ? _ ("Every deadline and every limit of a chain is proved")
                                  : _ ("Every deadline is proved"));

  graphs = g_strdup_printf (missed ? ngettext ("%d graph misses a deadline", "%d graphs miss a deadline", n)
                                   : ngettext ("%d graph is not proved", "%d graphs are not proved", n),
                            n);
  chains =
      g_strdup_printf (missed ? ngettext ("%d chain exceeds a limit", "%d chains exceed a limit", n_chains)
                              : ngettext ("%d chain is not proved", "%d chains are not proved", n_chains),
                       n_chains);
  if (n > 0 && n_chains > 0)
    return g_strconcat (graphs, "\n", chains, NULL);
  return n_chains > 0 ? g_steal_pointer (&chains) : g_steal_pointer (&graphs);
}

static void
update_button (SlWindow *self)
{
  const SlSystem *system = sl_document_get_system (self->document);
  const SlResult *result = current_result (self);
  gboolean complete = sl_document_get_snapshot (self->document) != NULL;
  gboolean failed = result != NULL && sl_result_self_check_failed (result);
  SlVerdict verdict = result != NULL ? sl_result_verdict (result) : SL_VERDICT_UNPROVEN;

  if (failed)
    {
      set_verdict (self, "dialog-warning-symbolic", _ ("Withdrawn"), _ ("The self-check failed"));
    }
  else if (result != NULL)
    {
      g_autofree char *sentence = describe_verdict (result, verdict);

      set_verdict (self, sl_verdict_get_icon_name (verdict), sl_verdict_get_label (verdict), sentence);
    }
  else if (complete)
    {
      set_verdict (self, "content-loading-symbolic", _ ("Analysing"), _ ("The analysis is running"));
    }
  else
    {
      set_verdict (self, "dialog-warning-symbolic", _ ("Incomplete"),
                   _ ("The system cannot be analysed yet"));
    }

  sl_widget_set_verdict_style (self->verdict_button, failed ? SL_VERDICT_MISSES : verdict,
                               result != NULL || !complete);
  gtk_widget_set_visible (self->verdict_button, system->graphs->len > 0);
}

static void
update_unsafe_banner (SlWindow *self)
{
  const SlMethod *method = sl_document_get_method (self->document);
  g_autofree char *text = NULL;

  /* A banner that was dismissed stays away until the method changes. */
  if (method == self->announced_method)
    return;
  self->announced_method = method;
  if (method->safe)
    {
      sl_banner_hide (self->unsafe_banner);
      return;
    }
  /* Translators: the name of a method, and the reason. */
  text = g_strdup_printf (_ ("The method %s is not safe, and proves nothing. %s"), method->name,
                          _ (method->caveat));
  sl_banner_show (self->unsafe_banner, text, _ ("Use the Safe Default"), "win.method::hpa");
}

void
sl_window_save_case (SlWindow *self)
{
  if (self->failed_result != NULL)
    sl_window_export_case (self, sl_system_copy (self->failed_system), sl_result_ref (self->failed_result));
}

static void
self_check_answered (int answer, gpointer data)
{
  g_autoptr (SlWindow) self = data;

  if (answer == 1)
    sl_window_save_case (self);
}

/* The dialog comes once. The banner stays until it is dismissed, and comes back with each failure. */
static void
report_self_check (SlWindow *self, const SlResult *result)
{
  const char *const answers[] = { _ ("_Close"), _ ("_Save the Case…"), NULL };
  gboolean first = self->failed_result == NULL;
  g_autofree char *text =
      sl_certification_fails (sl_document_get_certification (self->document))
          ? g_strdup (_ (
                "The checker rejects the certificate of these bounds. This is a fault in Slackline, so the "
                "verdict is withdrawn. Do not rely on these bounds. Please save the case, and report it."))
          : g_strdup_printf (
                _ ("A real schedule takes longer than a bound of the method %s. This is a fault in "
                   "Slackline, so the "
                   "verdict is withdrawn. Do not rely on these bounds. Please save the case, and report it."),
                result->method->name);

  g_clear_pointer (&self->failed_system, sl_system_free);
  g_clear_pointer (&self->failed_result, sl_result_unref);
  self->failed_system = sl_system_copy (sl_document_get_system (self->document));
  self->failed_result = sl_result_ref (result);

  sl_banner_show (self->self_check_banner, text, _ ("Save the Case…"), "win.save-case");
  if (first)
    sl_ask (GTK_WINDOW (self), _ ("The Self-Check Failed"), text, answers, self_check_answered,
            g_object_ref (self));
}

void
sl_window_update_verdict (SlWindow *self)
{
  const SlResult *result = current_result (self);

  update_button (self);
  update_unsafe_banner (self);
  if (result != NULL && result != self->failed_result && sl_result_self_check_failed (result))
    report_self_check (self, result);
}

static gboolean
holds_selection (SlWindow *self, SlId id)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  const SlTask *task =
      n_ids > 0 ? sl_system_get_task (sl_document_get_system (self->document), ids[0]) : NULL;

  return n_ids > 0 && id == (task != NULL ? task->graph : ids[0]);
}

/* Each call goes on to the next graph or chain that has the system's verdict, as the results list them. */
void
sl_window_show_verdict (SlWindow *self)
{
  const SlResult *result = current_result (self);
  g_autoptr (GArray) standings = NULL;
  SlVerdict verdict;
  guint start = 0;

  if (sl_document_get_snapshot (self->document) == NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.problems", NULL);
  if (result == NULL)
    return;

  verdict = sl_result_verdict (result);
  standings = sl_standing_list (sl_document_get_system (self->document), result);
  for (guint i = 0; i < standings->len; i++)
    if (holds_selection (self, g_array_index (standings, SlStanding, i).id))
      start = i + 1;
  gtk_widget_set_visible (GTK_WIDGET (self->sidebar), TRUE);
  for (guint i = 0; i < standings->len; i++)
    {
      const SlStanding *standing = &g_array_index (standings, SlStanding, (start + i) % standings->len);

      if (standing->judged && standing->verdict == verdict)
        {
          sl_document_reveal (self->document, sl_standing_get_subject (
                                                  sl_document_get_system (self->document), standing->id));
          return;
        }
    }
}
