#include "cli/sl-cli-export-options.h"

#include <glib/gi18n.h>
#include <string.h>

#include "cli/sl-cli.h"
#include "model/sl-error.h"

void
sl_export_request_clear (SlExportRequest *request)
{
  char *texts[] = { request->path,  request->output, request->view,     request->graph,  request->task,
                    request->scale, request->style,  request->overlays, request->method, request->baseline,
                    request->from,  request->to,     request->page,     request->figure, request->pin,
                    request->chain, request->font,   request->font_size };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
  g_strfreev (request->lanes);
  g_strfreev (request->expand);
  sl_picture_clear (&request->picture);
}

static gboolean
parse_arguments (int argc, char **argv, SlExportRequest *r, GError **error)
{
  /* Names are read as file names are, so that they pass unchanged in any locale. */
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &r->output,
      N_ ("The picture to write: .svg, .png, .pdf, or .tex for TikZ"), N_ ("OUT") },
    { "view", 0, 0, G_OPTION_ARG_STRING, &r->view,
      N_ ("graphs (the default), platform, bounds, schedule, why or verdicts"), N_ ("VIEW") },
    { "graph", 0, 0, G_OPTION_ARG_FILENAME, &r->graph, N_ ("Show only this graph"), N_ ("NAME") },
    { "task", 0, 0, G_OPTION_ARG_FILENAME, &r->task,
      N_ ("Show the rivals or the waterfall of this task of the graph"), N_ ("NAME") },
    { "chain", 0, 0, G_OPTION_ARG_FILENAME, &r->chain,
      N_ ("Show the schedule or the waterfall of this chain"), N_ ("NAME") },
    { "age", 0, 0, G_OPTION_ARG_NONE, &r->picture.of_age,
      N_ ("Show the chain’s data age, and not its reaction time") },
    { "slides", 0, 0, G_OPTION_ARG_NONE, &r->slides, N_ ("Write the slides of the presentation, as a PDF") },
    { "paper", 0, 0, G_OPTION_ARG_NONE, &r->picture.paper,
      N_ ("Draw for print: compact, with no title and no unrelated jobs") },
    { "font", 0, 0, G_OPTION_ARG_STRING, &r->font, N_ ("The font of all text, such as serif"), N_ ("NAME") },
    { "font-size", 0, 0, G_OPTION_ARG_STRING, &r->font_size,
      N_ ("The size of the smallest text, from 7 points up"), "PT" },
    { "title", 0, 0, G_OPTION_ARG_NONE, &r->title, N_ ("Keep a chart’s title, also for print") },
    { "no-title", 0, 0, G_OPTION_ARG_NONE, &r->no_title, N_ ("Leave out a chart’s title") },
    { "no-legend", 0, 0, G_OPTION_ARG_NONE, &r->no_legend, N_ ("Leave out the legend") },
    { "all-jobs", 0, 0, G_OPTION_ARG_NONE, &r->all_jobs,
      N_ ("Keep a schedule’s unrelated jobs, also for print") },
    { "only-related", 0, 0, G_OPTION_ARG_NONE, &r->only_related, N_ ("Hide a schedule’s unrelated jobs") },
    { "scale", 0, 0, G_OPTION_ARG_STRING, &r->scale, N_ ("Enlarge by this factor, from 0.01 to 100"), "X" },
    { "style", 0, 0, G_OPTION_ARG_STRING, &r->style, N_ ("light (the default), dark or grey"), N_ ("STYLE") },
    { "transparent", 0, 0, G_OPTION_ARG_NONE, &r->picture.options.transparent,
      N_ ("Leave out the background") },
    { "overlays", 0, 0, G_OPTION_ARG_STRING, &r->overlays,
      N_ ("Any of bounds, critical-path, preemptions, slack and legend, with commas; or all, or none"),
      N_ ("LIST") },
    { "page", 0, 0, G_OPTION_ARG_FILENAME, &r->page, N_ ("Fit on a page, like a4-landscape, 160mm or 6x4in"),
      N_ ("SIZE") },
    { "method", 'm', 0, G_OPTION_ARG_STRING, &r->method, N_ ("The method of analysis, as for analyze"),
      N_ ("METHOD") },
    { "baseline", 0, 0, G_OPTION_ARG_FILENAME, &r->baseline, N_ ("Mark what changed since this earlier file"),
      N_ ("OLD") },
    { "search", 0, 0, G_OPTION_ARG_NONE, &r->search,
      N_ ("Add the longest responses seen to the graphs or the bounds") },
    { "no-search", 0, 0, G_OPTION_ARG_NONE, &r->no_search, N_ ("Leave out the longest responses seen") },
    { "seed", 0, 0, G_OPTION_ARG_INT64, &r->seed, N_ ("The seed of the search for long schedules"), "N" },
    { "from", 0, 0, G_OPTION_ARG_FILENAME, &r->from, N_ ("Start the time axis here"), N_ ("TIME") },
    { "to", 0, 0, G_OPTION_ARG_FILENAME, &r->to, N_ ("End the time axis here"), N_ ("TIME") },
    { "lanes", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &r->lanes, N_ ("The schedule’s PEs, with commas, or all"),
      N_ ("PES") },
    { "expand", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &r->expand,
      N_ ("The PEs that get one lane per task, with commas, or all"), N_ ("PES") },
    { "figure", 0, 0, G_OPTION_ARG_FILENAME, &r->figure,
      N_ ("Draw the schedule that is pinned under this name"), N_ ("NAME") },
    { "pin", 0, 0, G_OPTION_ARG_FILENAME, &r->pin,
      N_ ("Pin the schedule in the system’s file, under this name"), N_ ("NAME") },
    { NULL },
  };

  if (!sl_cli_parse (argc, argv, entries, &r->path, NULL, error))
    return FALSE;
  if (!r->output)
    return sl_fail (error, SL_ERROR_INVALID, _ ("Name the picture with -o, such as “-o system.svg”."));
  return sl_picture_format_from_path (r->output, &r->format, error);
}

/* The index of @word among @words, which end with NULL, or -1 with an error. */
static int
choose (const char *option, const char *word, const char *const *words, GError **error)
{
  g_autofree char *known = NULL;

  for (int i = 0; words[i]; i++)
    if (strcmp (word, words[i]) == 0)
      return i;
  known = g_strjoinv (", ", (char **) words);
  sl_fail (error, SL_ERROR_INVALID, _ ("%s does not know “%s”. Choose from: %s."), option, word, known);
  return -1;
}

static gboolean
parse_overlays (SlExportRequest *r, GError **error)
{
  static const char *const words[] = { "bounds", "critical-path", "preemptions", "slack",
                                       "legend", "all",           "none",        NULL };
  static const SlOverlays sets[] = { SL_OVERLAY_BOUNDS,
                                     SL_OVERLAY_CRITICAL_PATH,
                                     SL_OVERLAY_PREEMPTIONS,
                                     SL_OVERLAY_SLACK,
                                     SL_OVERLAY_LEGEND,
                                     SL_OVERLAY_DEFAULT | SL_OVERLAY_SLACK | SL_OVERLAY_LEGEND,
                                     0 };
  g_auto (GStrv) chosen =
      g_strsplit (r->overlays ? r->overlays : "bounds,critical-path,preemptions,legend", ",", -1);

  for (char **word = chosen; *word; word++)
    {
      int i = choose ("--overlays", g_strstrip (*word), words, error);

      if (i < 0)
        return FALSE;
      r->picture.overlays |= sets[i];
      if (r->overlays && strcmp (words[i], "all") != 0)
        r->named_overlays |= sets[i];
    }
  if (r->no_legend)
    r->picture.overlays &= ~SL_OVERLAY_LEGEND;
  return TRUE;
}

static gboolean
check_pair (gboolean both, const char *first, const char *second, GError **error)
{
  return !both || sl_fail (error, SL_ERROR_INVALID, _ ("%s and %s contradict each other. Leave one out."),
                           first, second);
}

static gboolean
parse_print (SlExportRequest *r, GError **error)
{
  SlPicture *picture = &r->picture;
  gboolean needs_asking = picture->view == SL_VIEW_GRAPHS || picture->view == SL_VIEW_BOUNDS;

  picture->no_search = r->no_search || (needs_asking && !r->search && r->seed == 0);
  picture->no_title = r->no_title || (picture->paper && !r->title);
  picture->only_related = r->only_related || (picture->paper && !r->all_jobs);
  picture->font = g_intern_string (r->font);
  if (r->font_size && !sl_font_size_parse (r->font_size, &picture->font_size, error))
    return FALSE;
  if (r->slides && (r->format != SL_PICTURE_PDF || r->view || r->task || r->scale || r->overlays || r->page ||
                    r->figure || r->pin || r->font || r->font_size || picture->paper || picture->of_age ||
                    picture->options.transparent || r->no_search || r->title || r->no_title || r->no_legend ||
                    r->all_jobs || r->only_related))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("--slides writes a .pdf, and takes only --graph, --chain, --style, --method, "
                       "--baseline and --seed."));
  if (picture->of_age && !r->chain)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--age needs --chain too."));
  return check_pair (r->search && r->no_search, "--search", "--no-search", error) &&
         check_pair (r->title && r->no_title, "--title", "--no-title", error) &&
         check_pair (r->all_jobs && r->only_related, "--all-jobs", "--only-related", error) &&
         check_pair (r->chain && (r->graph || r->figure), "--chain", r->graph ? "--graph" : "--figure",
                     error);
}

/* These are no errors, because a script may give the same options for every view. */
void
sl_export_request_note_idle (const SlExportRequest *r)
{
  const SlPicture *picture = &r->picture;
  SlViewKind view = picture->view;
  SlOverlays idle = r->named_overlays & ~sl_view_get_overlays (view);
  gboolean searches = sl_picture_needs_search (picture);
  const struct
  {
    const char *name;
    gboolean idle;
  } options[] = {
    { "--task", r->task && !sl_view_takes (view, SL_VIEW_OPTION_TASK) },
    { "--chain", r->chain && !sl_view_takes (view, SL_VIEW_OPTION_CHAIN) },
    { "--age", picture->of_age && !sl_view_is_chart (view) },
    { "--baseline", r->baseline && !sl_view_takes (view, SL_VIEW_OPTION_BASELINE) },
    { "--search", r->search && !searches },
    { "--no-search", r->no_search && searches },
    { "--seed", r->seed != 0 && !searches },
    { "--title", r->title && !sl_view_takes (view, SL_VIEW_OPTION_TITLE) },
    { "--no-title", r->no_title && !sl_view_takes (view, SL_VIEW_OPTION_TITLE) },
    { "--all-jobs", r->all_jobs && !sl_view_takes (view, SL_VIEW_OPTION_LANES) },
    { "--only-related", r->only_related && !sl_view_takes (view, SL_VIEW_OPTION_LANES) },
    { "--no-legend", r->no_legend && !(sl_view_get_overlays (view) & SL_OVERLAY_LEGEND) },
    { "--overlays", r->overlays && sl_view_get_overlays (view) == 0 && idle == 0 },
    { "--overlays bounds", idle & SL_OVERLAY_BOUNDS },
    { "--overlays critical-path", idle & SL_OVERLAY_CRITICAL_PATH },
    { "--overlays preemptions", idle & SL_OVERLAY_PREEMPTIONS },
    { "--overlays slack", idle & SL_OVERLAY_SLACK },
    { "--overlays legend", idle & SL_OVERLAY_LEGEND },
    { "--scale", r->scale && (r->page || picture->paper) && r->format != SL_PICTURE_PNG },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (options); i++)
    if (options[i].idle)
      {
        g_autofree char *note = g_strdup_printf (_ ("%s has no effect on this picture."), options[i].name);

        sl_cli_note (note);
      }
  if (r->font && r->format == SL_PICTURE_TIKZ)
    sl_cli_note (
        _ ("--font only measures the labels of a TikZ picture. LaTeX sets them in the font of the paper."));
}

static gboolean
parse_look (SlExportRequest *r, GError **error)
{
  const char *views[SL_N_VIEWS + 1] = { NULL };
  static const char *const styles[] = { "light", "dark", "grey", "gray", "greyscale", "grayscale", NULL };
  const char *usual_view = r->figure || r->pin ? "schedule" : "graphs";
  char *end = NULL;
  int view, style;

  for (gsize i = 0; i < G_N_ELEMENTS (views); i++)
    views[i] = sl_view_get_name (i);
  view = choose ("--view", r->view ? r->view : usual_view, views, error);
  style = view >= 0 ? choose ("--style", r->style ? r->style : "light", styles, error) : -1;
  if (style < 0)
    return FALSE;
  r->picture.view = view;
  r->picture.style = MIN (style, SL_STYLE_GREY);
  r->picture.options.scale = r->scale ? g_ascii_strtod (r->scale, &end) : 1;
  if ((end && *end) || !(r->picture.options.scale >= 0.01 && r->picture.options.scale <= 100))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("--scale needs a number from 0.01 to 100, such as 2 or 0.5."));
  if (view != SL_VIEW_SCHEDULE && (r->lanes || r->expand || r->figure || r->pin))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("--lanes, --expand, --figure and --pin need “--view schedule”."));
  if (view != SL_VIEW_SCHEDULE && view != SL_VIEW_BOUNDS && (r->from || r->to))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("--from and --to need “--view schedule” or “--view bounds”."));
  if (r->pin && !g_utf8_validate (r->pin, -1, NULL))
    return sl_fail (error, SL_ERROR_INVALID, _ ("The name for --pin must be UTF-8."));
  return parse_overlays (r, error) && parse_print (r, error) &&
         (!r->page || sl_page_parse (r->page, &r->picture.options, error));
}

gboolean
sl_export_request_parse (SlExportRequest *request, int argc, char **argv, GError **error)
{
  return parse_arguments (argc, argv, request, error) && parse_look (request, error);
}
