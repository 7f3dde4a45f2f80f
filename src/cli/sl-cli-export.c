/* slackline-cli export: one view as a picture. */
#include <glib/gi18n.h>
#include <string.h>

#include "cli/sl-cli-export-options.h"
#include "cli/sl-cli.h"
#include "drawing/slides/sl-slides.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

/* The id of the one among @things that has this name, or 0 with an error from @format. */
static SlId
find_named (const SlExportRequest *r, const SlSystem *system, const GPtrArray *things, const char *name,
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
find_pes (const SlExportRequest *r, const SlSystem *system, char **lists, GArray **ids, GError **error)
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
find_things (SlExportRequest *r, const SlSystem *system, GError **error)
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
load (const SlExportRequest *r, GError **error)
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
make_subject (const SlExportRequest *r, const SlSystem *system, GError **error)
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
build (SlExportRequest *r, SlSubject *subject, SlSystem *system, SlExportOptions *options, GError **error)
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
  g_auto (SlExportRequest) r = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = sl_export_request_parse (&r, argc, argv, &error) ? load (&r, &error) : NULL;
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
    sl_export_request_note_idle (&r);
  for (guint i = 0; scene && i < sl_scene_get_warnings (scene)->len; i++)
    sl_cli_note (sl_scene_get_warnings (scene)->pdata[i]);
  /* A picture is a success whatever its verdicts are. */
  if (subject->searched && sl_result_self_check_failed (subject->searched))
    return sl_cli_conclude (subject->searched, system, NULL);
  return SL_EXIT_OK;
}
