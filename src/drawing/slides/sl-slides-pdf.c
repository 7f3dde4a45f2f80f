/* The slides as a PDF, on pages of 16 by 9. */
#include "drawing/slides/sl-slides.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>

#include "drawing/sl-marks.h"
#include "model/sl-error.h"

#define POINTS_PER_PIXEL 0.75
#define MARGIN ((SL_SLIDE_WIDTH - SL_SLIDE_ROOM_WIDTH) / 2.0)
#define ROOM_BOTTOM (SL_SLIDE_HEIGHT - 40)
#define MAX_SCALE 2
#define MAX_GRAPHS 24

/* Returns where the words end. */
static double
paint_words (cairo_t *cr, const SlSlide *slide, guint part, const SlTheme *theme, guint page)
{
  g_autoptr (SlScene) scene = sl_scene_new (theme);
  g_autofree char *topic = sl_slide_name_part (slide, part), *number = g_strdup_printf ("%u", page);
  double right = SL_SLIDE_WIDTH - MARGIN, end = right, y = 78;
  SlRect box;

  if (slide->has_verdict)
    {
      SlColor color = sl_verdict_get_color (slide->verdict, theme);

      end = sl_scene_add_text (scene, right, 34, sl_verdict_get_label (slide->verdict),
                               &(SlFont){ 26, TRUE, color, SL_ALIGN_RIGHT })
                .x -
            48;
      sl_scene_add_icon (scene, sl_verdict_get_icon (slide->verdict), (SlPoint){ end + 28, 51 }, 20, color);
    }
  box = sl_scene_add_text (scene, MARGIN, 24, slide->title,
                           &(SlFont){ 36, TRUE, theme->ink, .max_width = (end - MARGIN) * 0.6 });
  sl_scene_add_text (scene, sl_rect_right (box) + 24, 34, topic,
                     &(SlFont){ 26, FALSE, theme->dim_ink, .max_width = end - sl_rect_right (box) - 24 });
  if (slide->text)
    y += sl_scene_add_text (scene, MARGIN, y, slide->text,
                            &(SlFont){ 19, FALSE, theme->ink, SL_ALIGN_LEFT, SL_SLIDE_ROOM_WIDTH, TRUE, 3 })
             .height;
  sl_scene_add_text (scene, right, SL_SLIDE_HEIGHT - 32, number,
                     &(SlFont){ 14, FALSE, theme->dim_ink, SL_ALIGN_RIGHT });
  sl_scene_paint (scene, cr, NULL, FALSE);
  return y + 7;
}

static cairo_status_t
paint_page (cairo_surface_t *surface, const SlSlide *slide, guint part, const SlTheme *theme, guint page)
{
  SlRect area = g_array_index (slide->parts, SlRect, part);
  cairo_t *cr = cairo_create (surface);
  cairo_status_t status;
  double top, scale;

  sl_cairo_set_color (cr, theme->background);
  cairo_paint (cr);
  cairo_scale (cr, POINTS_PER_PIXEL, POINTS_PER_PIXEL);
  top = paint_words (cr, slide, part, theme, page);
  scale = MIN (MAX_SCALE, MIN (SL_SLIDE_ROOM_WIDTH / area.width, (ROOM_BOTTOM - top) / area.height));
  if (slide->scene)
    {
      cairo_translate (cr, SL_SLIDE_WIDTH / 2.0, (top + ROOM_BOTTOM) / 2);
      cairo_scale (cr, scale, scale);
      cairo_translate (cr, -sl_rect_center (area).x, -sl_rect_center (area).y);
      cairo_rectangle (cr, area.x, area.y, area.width, area.height);
      cairo_clip (cr);
      sl_scene_paint (slide->scene, cr, &area, scale < SL_SLIDE_LEAST_SCALE / 2);
    }
  cairo_show_page (cr);
  status = cairo_status (cr);
  cairo_destroy (cr);
  return status;
}

static GHashTable *
list_skipped (const SlResult *result)
{
  GHashTable *skipped = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) ranking = result ? sl_view_rank_graphs (result) : NULL;

  for (guint i = MAX_GRAPHS; ranking && i < ranking->len; i++)
    g_hash_table_add (skipped,
                      GUINT_TO_POINTER (result->snapshot->graphs[g_array_index (ranking, int, i)].id));
  return skipped;
}

GBytes *
sl_slides_write_pdf (SlSubject *subject, SlId only, SlStyle style, GCancellable *cancellable, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GArray) keys = sl_slides_list (subject->system);
  g_autoptr (GHashTable) skipped = list_skipped (sl_subject_get_result (subject, TRUE, cancellable));
  cairo_surface_t *surface = sl_pdf_surface_new (bytes, SL_SLIDE_WIDTH * POINTS_PER_PIXEL,
                                                 SL_SLIDE_HEIGHT * POINTS_PER_PIXEL, subject->system->name);
  cairo_status_t status = CAIRO_STATUS_SUCCESS;
  guint n_pages = 0;
  SlId last = G_MAXUINT32;

  for (guint i = 0; i < keys->len && status == CAIRO_STATUS_SUCCESS; i++)
    {
      SlSlideKey key = g_array_index (keys, SlSlideKey, i);
      gboolean wanted = only ? key.id == only : !g_hash_table_contains (skipped, GUINT_TO_POINTER (key.id));
      g_autoptr (SlSlide) slide = wanted ? sl_slide_new (subject, key, style, -1, cancellable) : NULL;

      for (guint part = 0; slide && part < slide->parts->len && status == CAIRO_STATUS_SUCCESS; part++)
        {
          g_autofree char *target = g_strdup_printf ("page=%u", ++n_pages),
                          *title = g_utf8_make_valid (slide->title, -1);

          status = paint_page (surface, slide, part, sl_theme_get (style), n_pages);
          if (key.id != last)
            cairo_pdf_surface_add_outline (surface, CAIRO_PDF_OUTLINE_ROOT, title, target, 0);
          last = key.id;
        }
    }
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
  sl_fail (error, SL_ERROR_LIMIT, _ ("The picture could not be drawn: %s."), cairo_status_to_string (status));
  return NULL;
}
