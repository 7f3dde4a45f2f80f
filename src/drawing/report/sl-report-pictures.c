/* The middle of a report: the diagrams, each graph's explanation, and the pinned figures. */
#include <glib/gi18n.h>

#include "drawing/charts/sl-why.h"
#include "drawing/report/sl-report-private.h"
#include "drawing/picture/sl-views.h"

/* Larger pictures would run to dozens of pages that nobody could follow. */
#define MAX_GRAPH_TASKS 150
#define MAX_PLATFORM_TASKS 400
#define MAX_SIDE 12000

/* Takes @scene, which is NULL where it was too large to build. */
static void
add_picture (SlReport *report, SlScene *scene, const char *subject)
{
  SlRect bounds = scene != NULL ? sl_scene_get_bounds (scene) : (SlRect){ 0 };

  if (scene != NULL && MAX (bounds.width, bounds.height) <= MAX_SIDE)
    {
      sl_article_add_figure (report->article, scene, subject);
      return;
    }
  g_clear_pointer (&scene, sl_scene_free);
  sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                  _ ("“%s” is too large for a report. It can be exported as a picture of its own."), subject);
}

/* @title has a place for the graph's name. */
static void
add_view (SlReport *report, SlViewKind kind, int index, const char *title)
{
  const SlSnapshotGraph *graph = &report->result->snapshot->graphs[index];
  g_autofree char *subject = g_strdup_printf (title, graph->name);
  SlViewInput input = report->input;

  input.only_graph = graph->id;
  if (index == g_array_index (report->detailed, int, 0))
    input.overlays |= SL_OVERLAY_LEGEND;
  add_picture (report, graph->n_tasks <= MAX_GRAPH_TASKS ? sl_view_build (kind, &input) : NULL, subject);
}

void
sl_report_add_diagrams (SlReport *report)
{
  const GPtrArray *notes = report->system->notes;

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Diagrams"));
  for (guint i = 0; i < report->detailed->len; i++)
    add_view (report, SL_VIEW_GRAPHS, g_array_index (report->detailed, int, i), _ ("Diagram of %s"));
  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Platform"));
  add_picture (report,
               report->result->snapshot->n_tasks <= MAX_PLATFORM_TASKS
                   ? sl_view_build (SL_VIEW_PLATFORM, &report->input)
                   : NULL,
               _ ("Platform"));
  if (notes->len > 0)
    sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Notes"));
  for (guint i = 0; i < notes->len; i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s",
                    ((const SlNote *) notes->pdata[i])->text);
}

static void
add_explanation (SlReport *report, int index)
{
  const SlGraph *graph = report->system->graphs->pdata[index];
  g_autoptr (SlWhy) why = sl_why_new (report->result, index, -1);
  g_autofree char *text = sl_why_describe (why);
  g_autofree char *subject = g_strdup_printf (_ ("Where the time of %s goes"), graph->name);

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, graph->name);
  sl_report_add_paragraph (report, SL_TONE_DIM, graph->description);
  sl_report_add_paragraph (report, SL_TONE_PLAIN, text);
  if (why->explanation != NULL)
    add_picture (report, sl_why_build_waterfall (why, report->input.theme, report->input.width), subject);
  if (report->result->graphs[index].scenario != NULL)
    add_view (report, SL_VIEW_SCHEDULE, index, _ ("Longest schedule found for %s"));
  add_view (report, SL_VIEW_BOUNDS, index, _ ("Bounds of %s"));
}

void
sl_report_add_explanations (SlReport *report)
{
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Explanations"));
  for (guint i = 0; i < report->detailed->len && !g_cancellable_is_cancelled (report->cancellable); i++)
    add_explanation (report, g_array_index (report->detailed, int, i));
}

static void
add_figure (SlReport *report, const SlFigure *figure)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlScenario) scenario = sl_figure_get_scenario (figure, report->result->snapshot, &error);
  g_autoptr (SlSchedule) schedule =
      scenario != NULL ? sl_schedule_new (report->result->snapshot, scenario, &error) : NULL;
  SlViewInput input = report->input;

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, figure->name);
  if (schedule == NULL)
    {
      sl_report_add_paragraph (report, SL_TONE_DOUBTFUL, error->message);
      return;
    }
  input.only_graph = figure->graph;
  input.schedule = schedule;
  input.from = figure->from;
  input.to = figure->to;
  input.lanes = figure->lanes;
  input.expanded = figure->expanded;
  add_picture (report, sl_schedule_view_build (&input), figure->name);
}

void
sl_report_add_figures (SlReport *report)
{
  if (report->system->figures->len > 0)
    sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Pinned figures"));
  for (guint i = 0; i < report->system->figures->len; i++)
    add_figure (report, report->system->figures->pdata[i]);
}
