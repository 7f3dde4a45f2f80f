/* The inside of a scene, for the painter and the SVG writer. */
#pragma once

#include "drawing/sl-scene.h"

#define SL_HATCH_SPACING 5.0
#define SL_HATCH_WIDTH 1.0
/* So many shapes in a row share one box, by which the painter skips them together. */
#define SL_RUN_LENGTH 64

typedef enum
{
  SL_SHAPE_RECT,
  SL_SHAPE_LINE,
  SL_SHAPE_POLYGON,
  SL_SHAPE_CURVE,
  SL_SHAPE_TEXT, /* one line */
} SlShapeKind;

/* Kept small, since a large system has a million. */
typedef struct
{
  SlRect box; /* without the stroke */
  union
  {
    guint first_point; /* in the group's points */
    const char *text;
  };
  int n_points;
  guint32 fill, stroke, hatch; /* 0xRRGGBBAA */
  float width, dash;
  float size; /* the radius of a rectangle's corners, or the size of a font */
  guint8 kind, detail, align, bold;
} SlShape;

/* It ends where the next begins. */
typedef struct
{
  guint first_shape;
  const char *classes, *name;
} SlSceneElement;

typedef struct
{
  GArray *elements; /* SlSceneElement, or NULL for none */
  GArray *shapes;   /* SlShape */
  GArray *runs;     /* SlRect */
  GArray *points;   /* SlPoint */
  GArray *regions;  /* SlRegion, which own their points */
  GStringChunk *strings;
  SlRect bounds, region_bounds;
} SlSceneGroup;

struct _SlScene
{
  const SlTheme *theme;
  GPtrArray *groups; /* SlSceneGroup, in the order of painting */
  GHashTable *keys;  /* to groups */
  SlSceneGroup *current;
  SlDetail detail;
  const char *family; /* of its font, or NULL for the usual one */
  GPtrArray *warnings;
};

static inline const SlPoint *
sl_shape_points (const SlSceneGroup *group, const SlShape *shape)
{
  return &g_array_index (group->points, SlPoint, shape->first_point);
}

/* The element that begins with this shape, or NULL. For a walk through all shapes, with @next at first 0. */
static inline const SlSceneElement *
sl_scene_group_begins_element (const SlSceneGroup *group, guint shape, guint *next)
{
  const SlSceneElement *found = NULL;

  while (group->elements && *next < group->elements->len &&
         g_array_index (group->elements, SlSceneElement, *next).first_shape <= shape)
    found = &g_array_index (group->elements, SlSceneElement, (*next)++);
  return found;
}

static inline gboolean
sl_rgba_shows (guint32 rgba)
{
  return (rgba & 0xff) != 0;
}

guint32 sl_color_pack (SlColor color);
/* The point on its baseline at which a text is aligned. */
SlPoint sl_shape_anchor (const SlShape *shape);

/* The diagonals that hatch @box, as pairs of SlPoint. Those of all boxes are in step. */
GArray *sl_hatch_lines (SlRect box);

/* The painting of a bitmap for a file, which takes the time for evenly spaced text. */
void sl_scene_paint_fine (const SlScene *scene, cairo_t *cr);

/* To a hundredth, whatever the locale. */
void sl_append_decimal (GString *text, double value);
