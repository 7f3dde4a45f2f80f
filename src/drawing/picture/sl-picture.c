#include "drawing/picture/sl-picture.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/advice/sl-slack.h"
#include "analysis/search/sl-search.h"
#include "drawing/charts/sl-charts.h"
#include "drawing/diagram/sl-layout.h"
#include "drawing/picture/sl-fit.h"
#include "drawing/sl-text.h"
#include "model/sl-error.h"

#define POINTS_PER_MM (72 / 25.4)
#define PAPER_WIDTH 496 /* 175 mm */
#define MAX_FONT_SIZE 72
#define MIN_PAGE_SIDE 36
#define MAX_PAGE_SIDE 14400

/* A picture's choices, with the figure's filled in. */
typedef struct
{
  SlViewInput input;
  SlSchedule *schedule;
  SlExportOptions options;
} Framing;

static void
framing_clear (Framing *framing)
{
  g_clear_pointer (&framing->schedule, sl_schedule_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Framing, framing_clear)

SlSubject *
sl_subject_new (const SlSystem *system, const SlMethod *method)
{
  SlSubject *subject = g_new0 (SlSubject, 1);

  subject->system = sl_system_copy (system);
  subject->method = method;
  sl_layout_complete (subject->system, NULL);
  return subject;
}

void
sl_subject_free (SlSubject *subject)
{
  sl_system_free (subject->system);
  g_clear_pointer (&subject->baseline, sl_result_unref);
  g_clear_pointer (&subject->bounds, sl_result_unref);
  g_clear_pointer (&subject->searched, sl_result_unref);
  g_clear_pointer (&subject->slack, sl_slack_unref);
  g_free (subject);
}

void
sl_picture_clear (SlPicture *picture)
{
  g_clear_pointer (&picture->lanes, g_array_unref);
  g_clear_pointer (&picture->expanded, g_array_unref);
}

/* A figure has its own scenario. */
gboolean
sl_picture_needs_search (const SlPicture *picture)
{
  if (picture->view == SL_VIEW_SCHEDULE)
    return !picture->figure;
  return !picture->no_search && sl_view_takes (picture->view, SL_VIEW_OPTION_SEARCH);
}

static gboolean
work_out (const SlPicture *picture, SlSubject *subject, GCancellable *cancellable, GError **error)
{
  gboolean is_chart = sl_view_is_chart (picture->view);

  if (subject->system->graphs->len == 0)
    return !is_chart || sl_fail (error, SL_ERROR_INCOMPLETE, _ ("The system has no graph to chart yet."));
  if (!subject->bounds && !(sl_picture_needs_search (picture) && subject->searched))
    {
      g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (subject->system, 0, is_chart ? error : NULL);

      if (!snapshot)
        return !is_chart;
      subject->bounds = sl_analyze (snapshot, subject->method, &subject->options, cancellable);
    }
  if (subject->bounds && !subject->searched && sl_picture_needs_search (picture))
    subject->searched =
        sl_search (subject->bounds,
                   &(SlSearchOptions){ .seed = subject->seed, .progress = subject->progress }, cancellable);
  if (!is_chart && (picture->overlays & SL_OVERLAY_SLACK) && !subject->slack &&
      !g_cancellable_is_cancelled (cancellable))
    subject->slack =
        sl_slack_new (subject->system, (subject->bounds ? subject->bounds : subject->searched)->snapshot,
                      NULL, cancellable);
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

const SlResult *
sl_subject_get_result (SlSubject *subject, gboolean search, GCancellable *cancellable)
{
  if (!subject->searched)
    work_out (&(SlPicture){ .no_search = !search }, subject, cancellable, NULL);
  return subject->searched ? subject->searched : subject->bounds;
}

static gboolean
use_figure (Framing *framing, const SlFigure *figure, GError **error)
{
  const SlSnapshot *snapshot = framing->input.result->snapshot;
  g_autoptr (SlScenario) scenario = sl_figure_get_scenario (figure, snapshot, error);

  framing->schedule = scenario ? sl_schedule_new (snapshot, scenario, error) : NULL;
  framing->input.schedule = framing->schedule;
  framing->input.only_graph = figure->graph;
  framing->input.only_chain = figure->chain;
  framing->input.of_age = figure->latency == SL_LATENCY_AGE;
  framing->input.from = figure->from;
  framing->input.to = figure->to;
  if (!framing->input.lanes)
    framing->input.lanes = figure->lanes;
  if (!framing->input.expanded)
    framing->input.expanded = figure->expanded;
  if (framing->options.page_width <= 0)
    {
      framing->options.page_width = figure->width;
      framing->options.page_height = figure->height;
    }
  return framing->schedule != NULL;
}

static gboolean
use_range (SlViewInput *input, const SlPicture *picture, GError **error)
{
  gboolean framed = input->from < input->to;
  SlTimeFrame frame;

  if (!input->only_graph && !input->only_chain)
    return sl_fail (error, SL_ERROR_INVALID, _ ("A time range needs one graph. Choose the graph too."));
  if (!(picture->view == SL_VIEW_SCHEDULE ? sl_schedule_view_get_frame : sl_bounds_view_get_frame) (input,
                                                                                                    &frame))
    return TRUE;
  input->from =
      picture->has_from ? sl_time_add (frame.origin, picture->from) : (framed ? input->from : frame.from);
  input->to = picture->has_to ? sl_time_add (frame.origin, picture->to) : (framed ? input->to : frame.to);
  return input->from < input->to ||
         sl_fail (error, SL_ERROR_INVALID, _ ("The time range must end after it starts."));
}

static gboolean
frame_picture (Framing *framing, const SlPicture *picture, const SlSubject *subject, GError **error)
{
  const SlSystem *system = subject->system;
  const SlFigure *figure =
      picture->view == SL_VIEW_SCHEDULE ? sl_system_get_figure (system, picture->figure) : NULL;
  gboolean has_axis = sl_view_takes (picture->view, SL_VIEW_OPTION_RANGE);

  framing->options = picture->options;
  framing->options.title = system->name;
  framing->input =
      (SlViewInput){ .system = system,
                     .theme = sl_theme_get (picture->style),
                     .result = sl_picture_needs_search (picture) ? subject->searched : subject->bounds,
                     .baseline = picture->no_baseline ? NULL : subject->baseline,
                     .slack = subject->slack,
                     .overlays = picture->overlays,
                     .only_graph = picture->graph,
                     .selection = picture->task ? &picture->task : &picture->chain,
                     .n_selection = picture->task || picture->chain,
                     .only_chain = sl_view_takes (picture->view, SL_VIEW_OPTION_CHAIN) ? picture->chain : 0,
                     .of_age = picture->of_age,
                     .compact = picture->paper,
                     .no_title = picture->no_title,
                     .only_related = picture->only_related,
                     .lanes = picture->lanes,
                     .expanded = picture->expanded };
  if (has_axis && !picture->graph && system->graphs->len == 1)
    framing->input.only_graph = ((SlGraph *) system->graphs->pdata[0])->id;
  if (figure && framing->input.result && !use_figure (framing, figure, error))
    return FALSE;
  if (picture->paper && framing->options.page_width <= 0)
    framing->options.page_width = PAPER_WIDTH;
  return !has_axis || (!picture->has_from && !picture->has_to) || use_range (&framing->input, picture, error);
}

static gboolean
check_font (const SlPicture *picture, GError **error)
{
  return !picture->font || sl_text_has_family (picture->font) ||
         sl_fail (error, SL_ERROR_INVALID,
                  _ ("The font “%s” is not installed. Name one that is, or serif, sans-serif or monospace."),
                  picture->font);
}

SlScene *
sl_picture_build (const SlPicture *picture, SlSubject *subject, SlExportOptions *options,
                  GCancellable *cancellable, GError **error)
{
  g_auto (Framing) framing = { 0 };
  const char *family;
  SlScene *scene;

  if (!check_font (picture, error) || !work_out (picture, subject, cancellable, error) ||
      !frame_picture (&framing, picture, subject, error))
    return NULL;
  *options = framing.options;
  family = sl_text_use_family (picture->font);
  scene = sl_fit_view (picture->view, &framing.input, picture->font_size, options);
  sl_text_use_family (family);
  return scene;
}

static void
set_ids (GArray *ids, const GArray *others)
{
  if (ids == others)
    return;
  g_array_set_size (ids, 0);
  if (others)
    g_array_append_vals (ids, others->data, others->len);
}

SlFigure *
sl_picture_pin (const SlPicture *picture, const SlSubject *subject, SlSystem *system, const char *name,
                GError **error)
{
  g_auto (Framing) framing = { 0 };
  const SlViewInput *input = &framing.input;
  SlFigure *figure = NULL;

  if (!frame_picture (&framing, picture, subject, error))
    return NULL;
  if (!framing.schedule && input->result)
    framing.schedule =
        sl_chart_find_schedule (input->result, input->only_chain ? input->only_chain : input->only_graph,
                                input->of_age ? SL_LATENCY_AGE : SL_LATENCY_REACTION);
  if (!framing.schedule || !*name)
    {
      sl_fail (error, SL_ERROR_INVALID, "%s",
               framing.schedule
                   ? _ ("A figure needs a name.")
                   : _ ("Only one graph’s schedule can be pinned. Choose a graph that has one."));
      return NULL;
    }

  for (guint f = 0; f < system->figures->len && !figure; f++)
    if (strcmp (((SlFigure *) system->figures->pdata[f])->name, name) == 0)
      figure = system->figures->pdata[f];
  if (!figure)
    figure = sl_system_add_figure (system, name, input->only_graph);
  figure->graph = input->only_chain ? 0 : input->only_graph;
  figure->chain = input->only_chain;
  figure->latency = input->only_chain && input->of_age ? SL_LATENCY_AGE : SL_LATENCY_REACTION;
  sl_figure_set_scenario (figure, input->result->snapshot, framing.schedule->scenario);
  figure->from = input->from;
  figure->to = input->to;
  figure->width = framing.options.page_width;
  figure->height = framing.options.page_height;
  set_ids (figure->lanes, input->lanes);
  set_ids (figure->expanded, input->expanded);
  return figure;
}

static gboolean
parse_page_size (const char *text, double *width, double *height)
{
  static const struct
  {
    const char *name;
    double points;
  } units[] = {
    { "mm", POINTS_PER_MM }, { "cm", 10 * POINTS_PER_MM }, { "in", 72 }, { "pt", 1 }, { "px", 0.75 }
  };
  gboolean has_height;
  char *end;

  *width = g_ascii_strtod (text, &end);
  end += strspn (end, " ");
  has_height = *end == 'x' || g_str_has_prefix (end, "×");
  *height = has_height ? g_ascii_strtod (g_utf8_next_char (end), &end) : 0;
  end += strspn (end, " ");
  for (guint i = 0; i < G_N_ELEMENTS (units); i++)
    if (strcmp (end, units[i].name) == 0)
      {
        *width *= units[i].points;
        *height *= units[i].points;
        return *width >= MIN_PAGE_SIDE && *width <= MAX_PAGE_SIDE &&
               (!has_height || (*height >= MIN_PAGE_SIDE && *height <= MAX_PAGE_SIDE));
      }
  return FALSE;
}

gboolean
sl_page_parse (const char *text, SlExportOptions *options, GError **error)
{
  static const char *const papers[][2] = {
    { "a4", "210x297mm" },           { "a4-landscape", "297x210mm" }, { "a3", "297x420mm" },
    { "a3-landscape", "420x297mm" }, { "letter", "8.5x11in" },        { "letter-landscape", "11x8.5in" },
  };
  g_autofree char *lower = g_strstrip (g_ascii_strdown (text, -1));
  const char *size = lower;
  double width, height;

  for (guint i = 0; i < G_N_ELEMENTS (papers); i++)
    if (strcmp (lower, papers[i][0]) == 0)
      size = papers[i][1];
  if (!parse_page_size (size, &width, &height))
    return sl_fail (
        error, SL_ERROR_INVALID,
        _ ("“%s” is not a page size. Write a4, a3 or letter, with -landscape if you like, or a size "
           "from 0.5 to 200 inches, like 160mm or 6x4in."),
        text);
  /* Whole points, so that a pinned figure's file holds the size exactly. */
  options->page_width = (int) (width + 0.5);
  options->page_height = (int) (height + 0.5);
  return TRUE;
}

gboolean
sl_picture_parse_time (const char *text, SlUnit unit, SlTime *time, GError **error)
{
  g_autofree char *valid = g_strstrip (g_utf8_make_valid (text, -1));
  gboolean negative = *valid == '-' || g_str_has_prefix (valid, "−");

  if (!sl_time_parse (negative ? g_utf8_next_char (valid) : valid, unit, time, NULL, error))
    return FALSE;
  *time = negative ? -*time : *time;
  return TRUE;
}

gboolean
sl_font_size_parse (const char *text, double *size, GError **error)
{
  char *end;

  *size = g_ascii_strtod (text, &end);
  end += strspn (end, " ");
  return ((!*end || strcmp (end, "pt") == 0) && *size >= SL_LEAST_FONT_SIZE && *size <= MAX_FONT_SIZE) ||
         sl_fail (error, SL_ERROR_INVALID,
                  _ ("The size of the text must be a number of points from %d to %d, such as 8 or 7.5."),
                  SL_LEAST_FONT_SIZE, MAX_FONT_SIZE);
}
