/* slackline-cli export: one view as a picture. */
#include <glib/gi18n.h>
#include <string.h>

#include "cli/sl-cli.h"
#include "drawing/picture/sl-picture.h"
#include "drawing/slides/sl-slides.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

typedef struct
{
  char *path, *output, *view, *graph, *task, *scale, *style, *overlays, *method, *baseline;
  char *from, *to, *page, *figure, *pin, *chain, *font, *font_size;
  char **lanes, **expand;
  gint64 seed;
  gboolean search, no_search, title, no_title, no_legend, all_jobs, only_related, slides;
  SlOverlays named_overlays; /* one by one */
  SlPictureFormat format;
  SlPicture picture;
} Request;

static void
clear_request (Request *request)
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

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
parse_arguments (int argc, char **argv, Request *r, GError **error)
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
parse_overlays (Request *r, GError **error)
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
parse_print (Request *r, GError **error)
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
static void
note_idle_options (const Request *r)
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
parse_look (Request *r, GError **error)
{
  const char *views[SL_VIEW_VERDICTS + 2] = { NULL };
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

/* The id of the one among @things that has this name, or 0 with an error from @format. */
static SlId
find_named (const Request *r, const SlSystem *system, const GPtrArray *things, const char *name,
            const char *format, GError **error)
{
  g_autofree char *path = g_filename_display_name (r->path), *shown = g_utf8_make_valid (name, -1);
  g_autofree char *message = g_strdup_printf (format, shown);
  g_autoptr (GString) known = g_string_new (NULL);

  for (guint i = 0; i < things->len; i++)
    {
      SlId id = *(const SlId *) things->pdata[i];
      const char *candidate = sl_system_get_name (system, id);

      if (strcmp (candidate, name) == 0)
        return id;
      if (i < 8)
        g_string_append_printf (known, "%s“%s”%s", i ? ", " : "", candidate,
                                i == 7 && things->len > 8 ? ", …" : "");
    }
  if (things->len == 0)
    sl_fail (error, SL_ERROR_INVALID, "%s: %s", path, message);
  else
    sl_fail (error, SL_ERROR_INVALID, _ ("%s: %s Choose from: %s."), path, message, known->str);
  return 0;
}

/* A PE's name may itself hold a comma, or be "all". */
static gboolean
find_pes (const Request *r, const SlSystem *system, char **lists, GArray **ids, GError **error)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  if (lists)
    *ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  for (; lists && *lists; lists++)
    {
      gboolean whole = sl_system_find_pe (system, *lists) != NULL,
               all = !whole && strcmp (*lists, "all") == 0;
      g_auto (GStrv) names = g_strsplit (*lists, ",", whole ? 1 : -1);

      for (guint i = 0; all ? i < system->pes->len : names[i] != NULL; i++)
        {
          SlId id = all ? ((SlPe *) system->pes->pdata[i])->id
                        : find_named (r, system, system->pes, whole ? names[i] : g_strstrip (names[i]),
                                      _ ("There is no PE “%s”."), error);

          if (!id)
            return FALSE;
          if (g_hash_table_add (seen, GUINT_TO_POINTER (id)))
            g_array_append_val (*ids, id);
        }
    }
  return TRUE;
}

static gboolean
find_things (Request *r, const SlSystem *system, GError **error)
{
  SlPicture *picture = &r->picture;

  if (r->graph)
    picture->graph = find_named (r, system, system->graphs, r->graph, _ ("There is no graph “%s”."), error);
  if (r->chain && !*error)
    picture->chain = find_named (r, system, system->chains, r->chain, _ ("There is no chain “%s”."), error);
  if (r->figure && !*error)
    picture->figure =
        find_named (r, system, system->figures, r->figure, _ ("There is no pinned figure “%s”."), error);
  if (*error)
    return FALSE;
  if (picture->figure && picture->graph &&
      sl_system_get_figure (system, picture->figure)->graph != picture->graph)
    return sl_fail (error, SL_ERROR_INVALID, _ ("That figure shows another graph. Leave out --graph."));
  if (r->task && !r->graph)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--task needs --graph too."));
  if (r->task)
    picture->task = find_named (r, system, sl_system_get_graph (system, picture->graph)->tasks, r->task,
                                _ ("The graph has no task “%s”."), error);
  picture->has_from = r->from != NULL;
  picture->has_to = r->to != NULL;
  return !*error && (!r->from || sl_picture_parse_time (r->from, system->unit, &picture->from, error)) &&
         (!r->to || sl_picture_parse_time (r->to, system->unit, &picture->to, error)) &&
         find_pes (r, system, r->lanes, &picture->lanes, error) &&
         find_pes (r, system, r->expand, &picture->expanded, error);
}

/* An unfinished drawing can still be drawn, so what it lacks is only a warning here. */
static SlSystem *
load (const Request *r, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  SlSystem *system = NULL;
  g_autoptr (SlSnapshot) snapshot = sl_cli_load (r->path, &system, &refusal);

  if (snapshot)
    return system;
  g_clear_pointer (&system, sl_system_free);
  if (sl_view_is_chart (r->picture.view) || !g_error_matches (refusal, SL_ERROR, SL_ERROR_INCOMPLETE))
    {
      g_propagate_error (error, g_steal_pointer (&refusal));
      return NULL;
    }
  sl_cli_note (refusal->message);
  sl_cli_note (_ ("The picture shows no results."));
  return sl_xml_load (r->path, error);
}

static SlSubject *
make_subject (const Request *r, const SlSystem *system, GError **error)
{
  const SlMethod *method = sl_cli_find_method (r->method, error);
  g_autoptr (SlSnapshot) old = method && r->baseline ? sl_cli_load (r->baseline, NULL, error) : NULL;
  SlSubject *subject;

  if (!method || (r->baseline && !old))
    return NULL;
  subject = sl_subject_new (system, method);
  subject->seed = (guint64) r->seed;
  subject->progress = sl_cli_show_progress;
  if (old)
    subject->baseline = sl_analyze (old, method, NULL, NULL);
  return subject;
}

/* A schedule that is pinned is drawn from its figure, just as it will be drawn again. */
static SlScene *
build (Request *r, SlSubject *subject, SlSystem *system, SlExportOptions *options, GError **error)
{
  g_autoptr (SlScene) scene = sl_picture_build (&r->picture, subject, options, NULL, error);

  if (!scene || !r->pin)
    return g_steal_pointer (&scene);
  if (!sl_picture_pin (&r->picture, subject, system, r->pin, error))
    return NULL;
  r->picture.figure = sl_picture_pin (&r->picture, subject, subject->system, r->pin, NULL)->id;
  return sl_picture_build (&r->picture, subject, options, NULL, error);
}

SlExit
sl_cli_export (int argc, char **argv)
{
  g_auto (Request) r = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system =
      parse_arguments (argc, argv, &r, &error) && parse_look (&r, &error) ? load (&r, &error) : NULL;
  g_autoptr (SlSubject) subject =
      system && find_things (&r, system, &error) ? make_subject (&r, system, &error) : NULL;
  SlExportOptions options;
  g_autoptr (SlScene) scene = subject && !r.slides ? build (&r, subject, system, &options, &error) : NULL;
  g_autoptr (GBytes) bytes = scene ? sl_export (scene, r.format, &options, &error) : NULL;

  if (subject && r.slides)
    bytes = sl_slides_write_pdf (subject, r.picture.graph ? r.picture.graph : r.picture.chain,
                                 r.picture.style, NULL, &error);
  if (!bytes || !sl_file_write_bytes (r.output, bytes, &error) ||
      (r.pin && !sl_xml_save (system, r.path, &error)))
    return sl_cli_fail (error);
  if (scene)
    note_idle_options (&r);
  for (guint i = 0; scene && i < sl_scene_get_warnings (scene)->len; i++)
    sl_cli_note (sl_scene_get_warnings (scene)->pdata[i]);
  /* A picture is a success whatever its verdicts are. */
  if (subject->searched && sl_result_self_check_failed (subject->searched))
    return sl_cli_conclude (subject->searched, system, NULL);
  return SL_EXIT_OK;
}
