/* The middle of a report: the diagrams, each graph's explanation, and the pinned figures. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/charts/sl-timeline.h"
#include "drawing/charts/sl-why.h"
#include "drawing/picture/sl-reflow.h"
#include "drawing/picture/sl-views.h"
#include "drawing/report/sl-report-private.h"

/* Larger pictures would run to dozens of pages that nobody could follow. */
#define MAX_GRAPH_TASKS 150
#define MAX_PLATFORM_TASKS 150
#define MAX_CHAINS 12
#define MAX_SIDE 12000

/* Takes @scene, which is NULL where it was too large to build. */
static void
add_picture (SlReport *report, SlScene *scene, const char *subject)
{
  SlRect bounds = scene != NULL ? sl_scene_get_bounds (scene) : (SlRect){ 0 };

  if (scene != NULL && MAX (bounds.width, bounds.height) <= MAX_SIDE)
    {
      sl_report_add_figure (report, scene, subject);
      return;
    }
  g_clear_pointer (&scene, sl_scene_free);
  sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                  _ ("“%s” is too large for a report. It can be exported as a picture of its own."), subject);
}

/* A diagram wraps where it would have to shrink by much, and a chain's closes the gaps that other graphs
 * leave. */
static SlScene *
build_diagram (SlViewKind kind, const SlViewInput *input)
{
  g_autoptr (SlScene) scene = sl_view_build (kind, input);

  return input->only_chain == 0 && sl_scene_get_bounds (scene).width <= input->width * 1.08
             ? g_steal_pointer (&scene)
             : sl_reflow_view (kind, input, scene, input->width);
}

static void
add_graph_diagrams (SlReport *report)
{
  const SlSnapshot *snapshot = report->result->snapshot;
  SlViewInput input = report->input;

  for (guint i = 0; i < report->detailed->len; i++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[g_array_index (report->detailed, int, i)];
      g_autofree char *subject = g_strdup_printf (_ ("Diagram of %s"), graph->name);

      /* One card says nothing that the tables do not. */
      if (graph->n_tasks == 1)
        continue;
      input.only_graph = graph->id;
      add_picture (report, graph->n_tasks <= MAX_GRAPH_TASKS ? build_diagram (SL_VIEW_GRAPHS, &input) : NULL,
                   subject);
      input.overlays &= ~SL_OVERLAY_LEGEND;
    }
}

void
sl_report_add_diagrams (SlReport *report)
{
  const SlSnapshot *snapshot = report->result->snapshot;
  const GPtrArray *notes = report->system->notes;
  SlViewInput input = report->input;

  if (snapshot->n_tasks == snapshot->n_graphs && report->has_crowds && notes->len == 0)
    return;
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Diagrams"));
  add_graph_diagrams (report);
  input.overlays = SL_OVERLAY_BOUNDS;
  for (int c = 0; c < MIN (snapshot->n_chains, MAX_CHAINS) && snapshot->n_tasks <= MAX_PLATFORM_TASKS; c++)
    {
      g_autofree char *subject = g_strdup_printf (_ ("Diagram of %s"), snapshot->chains[c].name);

      input.only_chain = snapshot->chains[c].id;
      add_picture (report, build_diagram (SL_VIEW_GRAPHS, &input), subject);
    }
  input.only_chain = 0;
  add_picture (report,
               snapshot->n_tasks <= MAX_PLATFORM_TASKS ? build_diagram (SL_VIEW_PLATFORM, &input) : NULL,
               _ ("Platform"));
  if (notes->len > 0)
    sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Notes"));
  for (guint i = 0; i < notes->len; i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s",
                    ((const SlNote *) notes->pdata[i])->text);
}

/* Nothing where the input has no schedule of @id. */
static void
add_schedule (SlReport *report, SlViewInput input, SlId id, const char *subject)
{
  SlTimeline *timeline = sl_timeline_new_for_input (&input, id);
  int n_figures = report->article->n_figures;

  if (timeline == NULL)
    return;
  input.schedule = timeline->schedule;
  *(timeline->chain >= 0 ? &input.only_chain : &input.only_graph) = id;
  add_picture (report, sl_schedule_view_build (&input), subject);
  if (report->article->n_figures == n_figures)
    {
      sl_timeline_free (timeline);
      return;
    }
  g_ptr_array_add (report->shown, timeline);
  g_array_append_val (report->shown_as, report->article->n_figures);
}

/* The pictures of a PDF are compact, so that a page holds several. */
static void
add_explanation (SlReport *report, const SlWhy *why, const char *name, const char *description)
{
  const SlSnapshot *snapshot = report->result->snapshot;
  SlId id = why->chain >= 0 ? snapshot->chains[why->chain].id : snapshot->graphs[why->graph].id;
  g_autofree char *text = sl_why_describe (why);
  g_autofree char *waterfall = g_strdup_printf (_ ("Where the time of %s goes"), name);
  g_autofree char *schedule = g_strdup_printf (_ ("Longest schedule found for %s"), name);
  g_autofree char *bounds = g_strdup_printf (_ ("Bounds of %s"), name);
  SlViewInput input = report->input;

  input.no_title = TRUE;
  input.compact = report->request->format == SL_REPORT_PDF;
  input.only_related = input.compact;
  input.of_age = why->latency == SL_LATENCY_AGE;
  *(why->chain >= 0 ? &input.only_chain : &input.only_graph) = id;
  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, name);
  sl_report_add_paragraph (report, SL_TONE_DIM, description);
  sl_report_add_paragraph (report, SL_TONE_PLAIN, text);
  if (why->causes->len > 0)
    add_picture (report, sl_why_view_build (&input), waterfall);
  if (why->graph >= 0 && snapshot->graphs[why->graph].n_tasks > MAX_GRAPH_TASKS)
    return;
  add_schedule (report, input, id, schedule);
  if (why->graph >= 0 && snapshot->graphs[why->graph].n_tasks > 1)
    add_picture (report, sl_bounds_view_build (&input), bounds);
}

static void
add_chain (SlReport *report, int index)
{
  const SlChain *chain = report->system->chains->pdata[index];
  const char *description = chain->description;

  for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
    if (chain->limits[l] != SL_TIME_NONE || !sl_chain_has_limit (&report->result->snapshot->chains[index]))
      {
        g_autoptr (SlWhy) why = sl_why_new_for_chain (report->result, index, l);
        g_autofree char *name = sl_baseline_name_latency (chain->name, l);

        add_explanation (report, why, name, g_steal_pointer (&description));
      }
}

void
sl_report_add_explanations (SlReport *report)
{
  const SlResult *result = report->result;
  int n_chains = 0;

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Explanations"));
  sl_report_add_paragraph (report, SL_TONE_PLAIN,
                           _ ("A waterfall shows what the bound charges for each cause, beside what was seen "
                              "of it in the longest real "
                              "schedule found. The two need not name the same jobs."));
  if ((int) report->detailed->len < result->snapshot->n_graphs)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                    ngettext ("%u of the %d graphs is explained here, chosen for its small margin.",
                              "%u of the %d graphs are explained here, chosen for their small margins.",
                              report->detailed->len),
                    report->detailed->len, result->snapshot->n_graphs);
  for (guint i = 0; i < report->detailed->len && !g_cancellable_is_cancelled (report->cancellable); i++)
    {
      const SlGraph *graph = report->system->graphs->pdata[g_array_index (report->detailed, int, i)];
      g_autoptr (SlWhy) why = sl_why_new (result, g_array_index (report->detailed, int, i), -1);

      add_explanation (report, why, graph->name, graph->description);
    }
  for (int verdict = SL_VERDICT_MISSES; verdict >= SL_VERDICT_MEETS; verdict--)
    for (int c = 0; c < result->snapshot->n_chains; c++)
      if ((int) result->chains[c].verdict == verdict &&
          n_chains++ < MAX (MAX_CHAINS, report->request->details))
        add_chain (report, c);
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
  input.schedule = schedule;
  input.of_age = figure->latency == SL_LATENCY_AGE;
  input.from = figure->from;
  input.to = figure->to;
  input.lanes = figure->lanes;
  input.expanded = figure->expanded;
  add_schedule (report, input, figure->chain != 0 ? figure->chain : figure->graph, figure->name);
}

void
sl_report_add_figures (SlReport *report)
{
  if (report->system->figures->len > 0)
    sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Pinned figures"));
  for (guint i = 0; i < report->system->figures->len; i++)
    add_figure (report, report->system->figures->pdata[i]);
}
