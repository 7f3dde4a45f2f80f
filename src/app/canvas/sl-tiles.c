#include "app/canvas/sl-tiles.h"

#include <math.h>
#include <string.h>

#include "app/edit/sl-things.h"

#define TILE_SIZE 256
#define FRAME_BUDGET (25 * G_TIME_SPAN_MILLISECOND)
/* In screenfuls. */
#define CACHE_SIZE 4
#define DOT_SPACING (2.0 * SL_GRID)
#define LEAST_DOT_DISTANCE 14.0

typedef struct
{
  gint64 column, row;
  GBytes *pixels;
  GdkTexture *texture;
  SlRect damage; /* in the tile's pixels; empty where there is none */
  gboolean urgent;
} Tile;

typedef struct
{
  gint64 first_column, last_column, first_row, last_row;
} Span;

struct _SlTiles
{
  SlTileView view;
  GHashTable *tiles;
  gboolean complete;
  GHashTable *backdrop; /* the last complete tiles, of another zoom */
  double backdrop_zoom;
};

static const SlRect whole_tile = { 0, 0, TILE_SIZE, TILE_SIZE };

static guint
tile_hash (gconstpointer data)
{
  const Tile *tile = data;

  return (guint) tile->column * 7919U + (guint) tile->row;
}

static gboolean
tile_equal (gconstpointer a, gconstpointer b)
{
  const Tile *first = a, *second = b;

  return first->column == second->column && first->row == second->row;
}

static void
tile_free (gpointer data)
{
  Tile *tile = data;

  g_clear_pointer (&tile->pixels, g_bytes_unref);
  g_clear_object (&tile->texture);
  g_free (tile);
}

static GHashTable *
tile_set_new (void)
{
  return g_hash_table_new_full (tile_hash, tile_equal, tile_free, NULL);
}

SlTiles *
sl_tiles_new (void)
{
  SlTiles *tiles = g_new0 (SlTiles, 1);

  tiles->tiles = tile_set_new ();
  tiles->backdrop = tile_set_new ();
  return tiles;
}

void
sl_tiles_free (SlTiles *tiles)
{
  g_hash_table_unref (tiles->tiles);
  g_hash_table_unref (tiles->backdrop);
  g_free (tiles);
}

static void
damage_tile (Tile *tile, SlRect area, double zoom)
{
  /* The margin is for antialiasing, and for lines that are kept a pixel wide when zoomed out. */
  double left = MAX (0, floor (area.x * zoom - (double) tile->column * TILE_SIZE) - 2);
  double top = MAX (0, floor (area.y * zoom - (double) tile->row * TILE_SIZE) - 2);
  double right = MIN (TILE_SIZE, ceil ((area.x + area.width) * zoom - (double) tile->column * TILE_SIZE) + 2);
  double bottom = MIN (TILE_SIZE, ceil ((area.y + area.height) * zoom - (double) tile->row * TILE_SIZE) + 2);
  SlRect damage = { left, top, right - left, bottom - top };

  if (right <= left || bottom <= top)
    return;
  tile->damage = sl_rect_union (tile->damage, damage);
  tile->urgent = TRUE;
}

void
sl_tiles_invalidate (SlTiles *tiles, const SlRect *area)
{
  GHashTableIter iter;
  gpointer tile;

  g_hash_table_iter_init (&iter, tiles->tiles);
  while (g_hash_table_iter_next (&iter, &tile, NULL))
    if (area)
      damage_tile (tile, *area, tiles->view.zoom);
    else
      ((Tile *) tile)->damage = whole_tile;
}

/* @area is in zoomed pixels from the scene's origin, and the origin of @cr is its corner. */
static void
paint_paper (cairo_t *cr, const SlTheme *theme, SlRect area, double zoom)
{
  double step = DOT_SPACING * zoom;
  double left, top;

  sl_cairo_set_color (cr, theme->background);
  cairo_paint (cr);

  while (step < LEAST_DOT_DISTANCE)
    step *= 2;
  left = ceil ((area.x - 1) / step) * step;
  top = ceil ((area.y - 1) / step) * step;
  for (int row = 0; top + row * step < area.y + area.height; row++)
    for (int column = 0; left + column * step < area.x + area.width; column++)
      cairo_rectangle (cr, floor (left + column * step + 0.01) - area.x,
                       floor (top + row * step + 0.01) - area.y, 1, 1);
  sl_cairo_set_color (cr, sl_color_mix (theme->background, theme->ink, 0.28));
  cairo_fill (cr);
}

static void
paint_damage (cairo_t *cr, const Tile *tile, const SlScene *scene, const SlScene *labels, double zoom)
{
  SlRect zoomed = { (double) tile->column * TILE_SIZE + tile->damage.x,
                    (double) tile->row * TILE_SIZE + tile->damage.y, tile->damage.width,
                    tile->damage.height };
  SlRect area = { zoomed.x / zoom, zoomed.y / zoom, zoomed.width / zoom, zoomed.height / zoom };

  cairo_translate (cr, tile->damage.x, tile->damage.y);
  cairo_rectangle (cr, 0, 0, zoomed.width, zoomed.height);
  cairo_clip (cr);
  paint_paper (cr, sl_scene_get_theme (scene), zoomed, zoom);

  cairo_translate (cr, -zoomed.x, -zoomed.y);
  cairo_scale (cr, zoom, zoom);
  area = sl_rect_grow (area, 2 / zoom);
  sl_scene_paint (scene, cr, &area, TRUE);
  sl_scene_paint (labels, cr, &area, TRUE);
}

static void
repaint_tile (Tile *tile, const SlScene *scene, const SlScene *labels, const SlTileView *view)
{
  int side = TILE_SIZE * view->device_scale;
  int stride = cairo_format_stride_for_width (CAIRO_FORMAT_ARGB32, side);
  gsize size = (gsize) stride * side;
  /* A texture is immutable, and the renderer may still hold the old one. */
  guchar *pixels = tile->pixels ? g_memdup2 (g_bytes_get_data (tile->pixels, NULL), size) : g_malloc0 (size);
  cairo_surface_t *surface =
      cairo_image_surface_create_for_data (pixels, CAIRO_FORMAT_ARGB32, side, side, stride);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, view->device_scale, view->device_scale);
  paint_damage (cr, tile, scene, labels, view->zoom);
  cairo_destroy (cr);
  cairo_surface_finish (surface);
  cairo_surface_destroy (surface);

  g_clear_pointer (&tile->pixels, g_bytes_unref);
  g_clear_object (&tile->texture);
  tile->pixels = g_bytes_new_take (pixels, size);
  tile->texture = gdk_memory_texture_new (side, side, GDK_MEMORY_DEFAULT, tile->pixels, stride);
  tile->damage = (SlRect){ 0 };
  tile->urgent = FALSE;
}

static Span
span_of (const SlTileView *view, SlRect on_screen)
{
  double x = on_screen.x - view->offset.x, y = on_screen.y - view->offset.y;

  return (Span){ (gint64) floor (x / TILE_SIZE), (gint64) ceil ((x + on_screen.width) / TILE_SIZE) - 1,
                 (gint64) floor (y / TILE_SIZE), (gint64) ceil ((y + on_screen.height) / TILE_SIZE) - 1 };
}

static gboolean
is_out_of_span (gpointer key, gpointer value, gpointer data)
{
  const Tile *tile = key;
  const Span *span = data;

  return tile->column < span->first_column || tile->column > span->last_column ||
         tile->row < span->first_row || tile->row > span->last_row;
}

static void
change_scale (SlTiles *tiles)
{
  if (tiles->complete)
    {
      GHashTable *spare = tiles->backdrop;

      tiles->backdrop = tiles->tiles;
      tiles->backdrop_zoom = tiles->view.zoom;
      tiles->tiles = spare;
    }
  g_hash_table_remove_all (tiles->tiles);
}

static Tile *
ensure_tile (SlTiles *tiles, gint64 column, gint64 row)
{
  Tile key = { .column = column, .row = row, .damage = whole_tile };
  Tile *tile = g_hash_table_lookup (tiles->tiles, &key);

  if (!tile)
    {
      tile = g_memdup2 (&key, sizeof key);
      g_hash_table_add (tiles->tiles, tile);
    }
  return tile;
}

void
sl_tiles_update (SlTiles *tiles, const SlScene *scene, const SlScene *labels, const SlTileView *view)
{
  gint64 deadline = g_get_monotonic_time () + FRAME_BUDGET;
  Span span = span_of (view, (SlRect){ 0, 0, view->width, view->height });
  gboolean has_time = TRUE;
  guint n_visible = 0;

  if (view->zoom != tiles->view.zoom || view->device_scale != tiles->view.device_scale)
    change_scale (tiles);
  tiles->view = *view;
  tiles->complete = TRUE;

  for (gint64 row = span.first_row; row <= span.last_row; row++)
    for (gint64 column = span.first_column; column <= span.last_column; column++, n_visible++)
      {
        Tile *tile = ensure_tile (tiles, column, row);

        if (tile->damage.width > 0 && (has_time || tile->urgent))
          {
            repaint_tile (tile, scene, labels, view);
            has_time = g_get_monotonic_time () < deadline;
          }
        tiles->complete &= tile->damage.width <= 0;
      }

  if (tiles->complete)
    g_hash_table_remove_all (tiles->backdrop);
  if (g_hash_table_size (tiles->tiles) > CACHE_SIZE * n_visible)
    g_hash_table_foreach_remove (tiles->tiles, is_out_of_span, &span);
}

gboolean
sl_tiles_are_complete (const SlTiles *tiles)
{
  return tiles->complete;
}

static void
append_tiles (GHashTable *set, GtkSnapshot *snapshot, SlPoint offset, double side, SlRect area)
{
  GHashTableIter iter;
  gpointer key;

  g_hash_table_iter_init (&iter, set);
  while (g_hash_table_iter_next (&iter, &key, NULL))
    {
      const Tile *tile = key;
      SlRect rect = { offset.x + (double) tile->column * side, offset.y + (double) tile->row * side, side,
                      side };

      if (tile->texture && sl_rect_overlaps (rect, area))
        gtk_snapshot_append_texture (
            snapshot, tile->texture,
            &GRAPHENE_RECT_INIT ((float) rect.x, (float) rect.y, (float) side, (float) side));
    }
}

void
sl_tiles_snapshot (SlTiles *tiles, GtkSnapshot *snapshot, const SlRect *on_screen)
{
  const SlTileView *view = &tiles->view;
  SlRect area = on_screen ? *on_screen : (SlRect){ 0, 0, view->width, view->height };

  if (g_hash_table_size (tiles->backdrop) > 0)
    append_tiles (tiles->backdrop, snapshot, view->offset, TILE_SIZE * view->zoom / tiles->backdrop_zoom,
                  area);
  append_tiles (tiles->tiles, snapshot, view->offset, TILE_SIZE, area);
}
