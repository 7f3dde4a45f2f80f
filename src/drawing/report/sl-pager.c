#include "drawing/report/sl-pager.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>

#include "drawing/report/sl-article.h"
#include "drawing/sl-cut.h"
#include "drawing/sl-export.h"
#include "model/sl-error.h"

/* In points. */
#define SHORT_SIDE 595.0
#define LONG_SIDE 842.0
#define MARGIN 44.0
#define FOOT 14.0
#define POINTS_PER_PIXEL ((SHORT_SIDE - 2 * MARGIN) / SL_ARTICLE_PDF_WIDTH)
/* At this scale the smallest type of a diagram is still 6 pt. */
#define LEAST_SCALE 0.84
/* Room for the caption under a picture. */
#define CAPTION 26
#define STRIP_GAP 12

typedef struct
{
  const SlScene *scene;
  SlRect area;
  double scale;
  guint page;
  double y;
  gboolean keep;
  const char *bookmark;
  gboolean nested;
} Piece;

struct _SlPager
{
  GArray *pieces;
  GArray *pages; /* gboolean: whether it is landscape */
  gboolean landscape;
  double y;
};

static double
page_width (gboolean landscape)
{
  return ((landscape ? LONG_SIDE : SHORT_SIDE) - 2 * MARGIN) / POINTS_PER_PIXEL;
}

static double
page_height (gboolean landscape)
{
  return page_width (!landscape) - FOOT / POINTS_PER_PIXEL;
}

SlPager *
sl_pager_new (void)
{
  SlPager *pager = g_new0 (SlPager, 1);

  pager->pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  pager->pages = g_array_new (FALSE, FALSE, sizeof (gboolean));
  g_array_append_val (pager->pages, pager->landscape);
  return pager;
}

void
sl_pager_free (SlPager *pager)
{
  g_array_unref (pager->pieces);
  g_array_unref (pager->pages);
  g_free (pager);
}

/* The first of the pieces at the end that wait for what follows them. */
static guint
find_kept (const SlPager *pager)
{
  guint first = pager->pieces->len;

  while (first > 0 && g_array_index (pager->pieces, Piece, first - 1).keep &&
         g_array_index (pager->pieces, Piece, first - 1).page == pager->pages->len - 1)
    first--;
  return first;
}

static double
find_kept_top (const SlPager *pager)
{
  guint first = find_kept (pager);

  return first < pager->pieces->len ? g_array_index (pager->pieces, Piece, first).y : pager->y;
}

static void
turn_page (SlPager *pager)
{
  double top = find_kept_top (pager);

  if (top == 0)
    top = pager->y;
  else
    for (guint i = find_kept (pager); i < pager->pieces->len; i++)
      {
        g_array_index (pager->pieces, Piece, i).page++;
        g_array_index (pager->pieces, Piece, i).y -= top;
      }
  pager->y -= top;
  g_array_append_val (pager->pages, pager->landscape);
}

void
sl_pager_set_landscape (SlPager *pager, gboolean landscape)
{
  if (pager->landscape == landscape)
    return;
  pager->landscape = landscape;
  pager->y = 0;
  g_array_append_val (pager->pages, landscape);
}

double
sl_pager_get_width (const SlPager *pager)
{
  return page_width (pager->landscape);
}

gboolean
sl_pager_is_too_wide (double width)
{
  return width * LEAST_SCALE > page_width (FALSE);
}

gboolean
sl_pager_has_room (const SlPager *pager, double height)
{
  return pager->y + height <= page_height (pager->landscape);
}

void
sl_pager_skip (SlPager *pager, double height)
{
  if (pager->y > 0)
    pager->y += height;
}

static void
place (SlPager *pager, const SlScene *scene, SlRect area, double scale)
{
  Piece piece = { scene, area, scale, pager->pages->len - 1, pager->y };

  g_array_append_val (pager->pieces, piece);
  pager->y += area.height * scale;
}

static void
add_strip (SlPager *pager, const SlScene *scene, SlRect area, double scale)
{
  double page = page_height (pager->landscape);
  double kept = pager->y - find_kept_top (pager);
  g_autoptr (GArray) obstacles = NULL;

  /* Overleaf, if it then fits whole or if little room is left here. */
  if (!sl_pager_has_room (pager, area.height * scale) &&
      (area.height * scale + kept <= page || !sl_pager_has_room (pager, page / 3)))
    turn_page (pager);
  while (!sl_pager_has_room (pager, area.height * scale - 0.01))
    {
      SlRect part = area;

      if (obstacles == NULL)
        obstacles = sl_cut_list_obstacles (scene);
      part.height =
          sl_cut_find (obstacles, FALSE, area.y, area.y + MAX (page - pager->y, 40) / scale, 1 / 3.0) -
          area.y;
      place (pager, scene, part, scale);
      turn_page (pager);
      area.y += part.height;
      area.height -= part.height;
    }
  place (pager, scene, area, scale);
}

void
sl_pager_add (SlPager *pager, const SlScene *scene, SlRect area)
{
  double width = page_width (pager->landscape);
  double scale = CLAMP (width / area.width, LEAST_SCALE, 1);
  double to_fit =
      (page_height (pager->landscape) - (pager->y - find_kept_top (pager)) - CAPTION) / area.height;
  double to_fit_here = (page_height (pager->landscape) - pager->y - CAPTION) / area.height;
  g_autoptr (GArray) obstacles = NULL;

  /* A picture shrinks a little rather than leave much of a page empty. */
  if (area.height > page_height (pager->landscape) / 5 && to_fit_here >= MAX (scale * 0.85, LEAST_SCALE))
    scale = MIN (scale, to_fit_here);
  else if (to_fit >= LEAST_SCALE)
    scale = MIN (scale, to_fit);
  while (area.width * scale > width + 0.01)
    {
      SlRect strip = area;

      if (obstacles == NULL)
        obstacles = sl_cut_list_obstacles (scene);
      strip.width = sl_cut_find (obstacles, TRUE, area.x, area.x + width / scale, 1 / 3.0) - area.x;
      add_strip (pager, scene, strip, scale);
      sl_pager_skip (pager, STRIP_GAP);
      area.x += strip.width;
      area.width -= strip.width;
    }
  add_strip (pager, scene, area, scale);
}

void
sl_pager_keep_with_next (SlPager *pager)
{
  g_array_index (pager->pieces, Piece, pager->pieces->len - 1).keep = TRUE;
}

void
sl_pager_bookmark (SlPager *pager, const char *title, gboolean nested)
{
  Piece *piece = &g_array_index (pager->pieces, Piece, pager->pieces->len - 1);

  piece->bookmark = title;
  piece->nested = nested;
}

guint
sl_pager_find_bookmark (const SlPager *pager, const char *title)
{
  for (guint i = 0; i < pager->pieces->len; i++)
    if (g_array_index (pager->pieces, Piece, i).bookmark == title)
      return g_array_index (pager->pieces, Piece, i).page + 1;
  return 0;
}

static void
paint_piece (cairo_t *cr, const Piece *piece)
{
  cairo_save (cr);
  cairo_translate (cr, 0, piece->y);
  cairo_scale (cr, piece->scale, piece->scale);
  cairo_translate (cr, -piece->area.x, -piece->area.y);
  cairo_rectangle (cr, piece->area.x, piece->area.y, piece->area.width, piece->area.height);
  cairo_clip (cr);
  sl_scene_paint (piece->scene, cr, &piece->area, FALSE);
  cairo_restore (cr);
}

static void
paint_footer (cairo_t *cr, const SlPager *pager, guint page, const char *footer)
{
  gboolean landscape = g_array_index (pager->pages, gboolean, page);
  const SlTheme *theme = sl_theme_get (SL_STYLE_LIGHT);
  g_autoptr (SlScene) scene = sl_scene_new (theme);
  g_autofree char *number = g_strdup_printf (_ ("Page %u of %u"), page + 1, pager->pages->len);
  SlFont font = { .size = 11, .color = theme->dim_ink, .align = SL_ALIGN_RIGHT };
  double y = page_height (landscape) + 24;

  font.max_width = sl_scene_add_text (scene, page_width (landscape), y, number, &font).x - 24;
  font.align = SL_ALIGN_LEFT;
  sl_scene_add_text (scene, 0, y, footer, &font);
  sl_scene_paint (scene, cr, NULL, FALSE);
}

static int
add_bookmark (cairo_surface_t *surface, const Piece *piece, int section)
{
  g_autofree char *target =
      g_strdup_printf ("page=%u pos=[0 %d]", piece->page + 1, (int) (piece->y * POINTS_PER_PIXEL));
  g_autofree char *title = g_utf8_make_valid (piece->bookmark, -1);
  int id = cairo_pdf_surface_add_outline (surface, piece->nested ? section : CAIRO_PDF_OUTLINE_ROOT, title,
                                          target, 0);

  return piece->nested ? section : id;
}

GBytes *
sl_pager_write (const SlPager *pager, const char *title, const char *footer, GCancellable *cancellable,
                GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  cairo_surface_t *surface = sl_pdf_surface_new (bytes, SHORT_SIDE, LONG_SIDE, title);
  cairo_status_t status = CAIRO_STATUS_SUCCESS;
  int section = CAIRO_PDF_OUTLINE_ROOT;
  guint next = 0;

  /* Later versions let Cairo pack its objects, where sl_pdf_attach() would not find them. */
  cairo_pdf_surface_restrict_to_version (surface, CAIRO_PDF_VERSION_1_4);
  for (guint page = 0; page < pager->pages->len && status == CAIRO_STATUS_SUCCESS &&
                       !g_cancellable_is_cancelled (cancellable);
       page++)
    {
      gboolean landscape = g_array_index (pager->pages, gboolean, page);
      cairo_t *cr;

      cairo_pdf_surface_set_size (surface, landscape ? LONG_SIDE : SHORT_SIDE,
                                  landscape ? SHORT_SIDE : LONG_SIDE);
      cr = cairo_create (surface);
      cairo_translate (cr, MARGIN, MARGIN);
      cairo_scale (cr, POINTS_PER_PIXEL, POINTS_PER_PIXEL);
      for (; next < pager->pieces->len && g_array_index (pager->pieces, Piece, next).page == page; next++)
        {
          const Piece *piece = &g_array_index (pager->pieces, Piece, next);

          paint_piece (cr, piece);
          if (piece->bookmark != NULL)
            section = add_bookmark (surface, piece, section);
        }
      paint_footer (cr, pager, page, footer);
      cairo_show_page (cr);
      status = cairo_status (cr);
      cairo_destroy (cr);
    }
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
  sl_fail (error, SL_ERROR_LIMIT, _ ("The report could not be drawn: %s."), cairo_status_to_string (status));
  return NULL;
}
