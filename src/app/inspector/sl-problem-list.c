#include "app/inspector/sl-problem-list.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"
#include "drawing/diagram/sl-layout.h"

/* Nobody reads more, and the rest move up as these are mended. */
#define MAX_ROWS 100
#define MAX_ROWS_OF_SELECTION 3

static void
fix_clicked (GtkWidget *button, SlDocument *document)
{
  SlProblem problem = *(SlProblem *) g_object_get_data (G_OBJECT (button), "problem");
  SlSystem *system = sl_document_begin (document);

  sl_problem_apply_fix (&problem, system);
  sl_layout_complete (system, NULL);
  sl_layout_separate (system, 0);
  sl_document_commit (document, sl_problem_fix_label (&problem), NULL);
}

static GtkWidget *
row_new (SlDocument *document, const SlProblem *problem, gboolean narrow)
{
  GtkWidget *content =
      gtk_box_new (narrow ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, narrow ? 6 : 12);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *icon =
      gtk_image_new_from_icon_name (problem->fatal ? "dialog-error-symbolic" : "dialog-warning-symbolic");
  GtkWidget *label = sl_paragraph_label_new (problem->message, NULL);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable",
                                 problem->subject != 0 && !narrow, NULL);

  gtk_widget_add_css_class (icon, problem->fatal ? "error" : "warning");
  sl_widget_set_accessible_name (icon, problem->fatal ? _ ("Error") : _ ("Warning"));
  g_object_set (label, "hexpand", TRUE, "max-width-chars", 48, NULL);
  gtk_box_append (GTK_BOX (box), icon);
  gtk_box_append (GTK_BOX (content), label);
  gtk_box_append (GTK_BOX (box), content);

  if (sl_problem_fix_label (problem) != NULL)
    {
      GtkWidget *button = gtk_button_new_with_label (sl_problem_fix_label (problem));
      SlProblem *copy = g_memdup2 (problem, sizeof *problem);

      copy->message = NULL;
      g_object_set_data_full (G_OBJECT (button), "problem", copy, g_free);
      g_object_set (button, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER, NULL);
      g_signal_connect_object (button, "clicked", G_CALLBACK (fix_clicked), document, 0);
      gtk_box_append (GTK_BOX (content), button);
    }
  sl_widget_set_accessible_name (row, problem->message);
  g_object_set_data (G_OBJECT (row), "subject", GUINT_TO_POINTER (problem->subject));
  return row;
}

SlId
sl_problem_row_get_subject (GtkListBoxRow *row)
{
  return GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (row), "subject"));
}

static void
empty (GtkListBox *list)
{
  while (gtk_list_box_get_row_at_index (list, 0) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (gtk_list_box_get_row_at_index (list, 0)));
}

guint
sl_problem_list_fill_for (GtkListBox *list, SlDocument *document, SlId thing, SlId partner)
{
  const GPtrArray *problems = sl_document_get_problems (document);
  guint n_rows = 0;

  empty (list);
  for (guint i = 0; thing != 0 && i < problems->len && n_rows < MAX_ROWS_OF_SELECTION; i++)
    {
      const SlProblem *problem = problems->pdata[i];

      if (problem->subject == thing || (problem->fatal && problem->other == thing) ||
          (partner != 0 && problem->subject == partner))
        {
          gtk_list_box_append (list, row_new (document, problem, TRUE));
          n_rows++;
        }
    }
  return n_rows;
}

void
sl_problem_list_fill (GtkListBox *list, SlDocument *document)
{
  const GPtrArray *problems = sl_document_get_problems (document);

  empty (list);
  for (guint i = 0; i < MIN (problems->len, MAX_ROWS); i++)
    gtk_list_box_append (list, row_new (document, problems->pdata[i], FALSE));

  if (problems->len > MAX_ROWS)
    {
      guint n = problems->len - MAX_ROWS;
      g_autofree char *text = g_strdup_printf (ngettext ("%u more problem", "%u more problems", n), n);

      gtk_list_box_append (list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", gtk_label_new (text),
                                               "activatable", FALSE, NULL));
    }
}
