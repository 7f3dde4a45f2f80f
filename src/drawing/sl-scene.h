/* A picture as a list of shapes and text, in pixels at 100 % zoom. The screen, hit-testing and every
 * export read this one list. A scene may be built on any thread, and used by one at a time. */
#pragma once

#include <cairo.h>

#include "drawing/sl-geometry.h"
#include "drawing/sl-theme.h"
#include "model/sl-system.h"

typedef struct _SlScene SlScene;

/* A colour with no alpha is not painted. */
typedef struct
{
  SlColor fill, stroke;
  double width;
  double dash;   /* the length of a dash, or 0 */
  SlColor hatch; /* diagonal lines over the fill of a rectangle */
} SlPen;

typedef enum
{
  SL_ALIGN_LEFT,
  SL_ALIGN_CENTER,
  SL_ALIGN_RIGHT,
} SlAlign;

typedef struct
{
  double size;
  gboolean bold;
  SlColor color;
  SlAlign align;
  double max_width; /* 0 for any; longer text is ellipsized, or wrapped */
  gboolean wrap;
  int max_lines; /* of wrapped text, or 0 for any */
} SlFont;

/* What a region of the picture stands for. */
typedef enum
{
  SL_ROLE_GRAPH,        /* the whole frame */
  SL_ROLE_GRAPH_HEADER, /* its heading, with the verdict */
  SL_ROLE_TASK,         /* a card, a row in a PE, or a row in a chart */
  SL_ROLE_EDGE,
  SL_ROLE_PE,
  SL_ROLE_LINK,
  SL_ROLE_NOTE,
  SL_ROLE_NAME,      /* where the name of the thing stands */
  SL_ROLE_RIVAL,     /* an arc, or a part of a waterfall; the id is the rival's */
  SL_ROLE_JOB,       /* a bar in a schedule; the id is the task's, and the detail is the job */
  SL_ROLE_LANE,      /* the heading of a PE's lane */
  SL_ROLE_PLOT,      /* the area that a time axis spans */
  SL_ROLE_HEADING,   /* of the single tasks of a PE, whose id it has */
  SL_ROLE_CHAIN,     /* its label, with the bars */
  SL_ROLE_DATA_EDGE, /* the id is the chain's, and the detail the step at which it ends */
  SL_ROLE_NODE,      /* the box around PEs; the id is that of the first */
  SL_ROLE_CLOCK,
  SL_ROLE_RESOURCE,
  SL_ROLE_CYCLE, /* the strip of a PE's slots */
  SL_ROLE_SLOT,  /* the id is the PE's, and the detail the slot's place in its list */
} SlRole;

#define SL_ROLE_BIT(role) (1u << (role))

typedef struct
{
  SlRole role;
  SlId id;
  int detail;
  SlRect rect;
  const SlPoint *points; /* for a line, its course; otherwise NULL */
  int n_points;
  const char *tooltip; /* plain text, or NULL */
} SlRegion;

SlScene *sl_scene_new (const SlTheme *theme);
void sl_scene_free (SlScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlScene, sl_scene_free)

void sl_scene_add_rect (SlScene *scene, SlRect rect, double radius, const SlPen *pen);
void sl_scene_add_line (SlScene *scene, const SlPoint *points, int n_points, const SlPen *pen);
void sl_scene_add_polygon (SlScene *scene, const SlPoint *points, int n_points, const SlPen *pen);
/* Cubic Bézier segments: a start, and then three points for each. */
void sl_scene_add_curve (SlScene *scene, const SlPoint *points, int n_points, const SlPen *pen);
void sl_scene_add_arrowhead (SlScene *scene, SlPoint from, SlPoint tip, double size, SlColor color);
/* Plain text, never markup. @y is its top, and @x follows the alignment. Returns its box. */
SlRect sl_scene_add_text (SlScene *scene, double x, double y, const char *text, const SlFont *font);
/* Copies the region, with its points and its tooltip. */
void sl_scene_add_region (SlScene *scene, const SlRegion *region);
/* Copies all of @other, moved by @dx and @dy. */
void sl_scene_add_scene (SlScene *scene, const SlScene *other, double dx, double dy);

/* When a painting that simplifies shows a shape. Any other painting shows all but the overview. */
typedef enum
{
  SL_DETAIL_ALWAYS,
  SL_DETAIL_FINE,     /* not at a scale where ordinary text cannot be read */
  SL_DETAIL_OVERVIEW, /* only at such a scale */
} SlDetail;

/* Holds for what is added from now on. */
void sl_scene_set_detail (SlScene *scene, SlDetail detail);

/* What is added from now on, until the next call or the next group, is one element of an SVG, by which it
 * can be restyled. @classes are static, like "job critical", or NULL for no element. Its id is made of the
 * first class and @name, which may be NULL for no id. */
void sl_scene_set_element (SlScene *scene, const char *classes, const char *name);

/* Notes what the picture could not show as it should. The list holds translated sentences, each once. */
void sl_scene_warn (SlScene *scene, const char *format, ...) G_GNUC_PRINTF (2, 3);
const GPtrArray *sl_scene_get_warnings (const SlScene *scene);

/* What is added from now on replaces the group with this @key, which is not 0, and keeps its place in
 * the order of painting. A new key starts a group on top. Regions of the old group are freed. */
void sl_scene_begin_group (SlScene *scene, guint key);
/* Empty for an unknown key. */
SlRect sl_scene_get_group_bounds (const SlScene *scene, guint key);

/* The box that sl_scene_add_text() would give at 0, 0. */
SlRect sl_text_measure (const char *text, const SlFont *font);

const SlTheme *sl_scene_get_theme (const SlScene *scene);
SlRect sl_scene_get_bounds (const SlScene *scene);
/* The size of the smallest text, or 0 where there is none. */
double sl_scene_get_smallest_text (const SlScene *scene);
/* The SlRect of every line of text, in order. */
GArray *sl_scene_list_text_boxes (const SlScene *scene);
GArray *sl_scene_list_text_boxes_in (const SlScene *scene, const SlRect *area);
/* Every text, line by line, as it is shown. The strings belong to the scene. */
GPtrArray *sl_scene_list_texts (const SlScene *scene);

/* The topmost region within @tolerance of @point, among the roles in the mask, or NULL. */
const SlRegion *sl_scene_hit (const SlScene *scene, SlPoint point, double tolerance, guint roles);
const SlRegion *sl_scene_find (const SlScene *scene, SlRole role, SlId id);
/* The regions that touch @area, or all for NULL, among the roles in the mask. */
GPtrArray *sl_scene_list_regions (const SlScene *scene, const SlRect *area, guint roles);

/* Paints what touches @area, or all for NULL, with no background. With @simplify, what is too small
 * to make out at the scale of @cr is left out. */
void sl_scene_paint (const SlScene *scene, cairo_t *cr, const SlRect *area, gboolean simplify);

/* For what a widget paints under or over a scene. */
static inline void
sl_cairo_set_color (cairo_t *cr, SlColor color)
{
  cairo_set_source_rgba (cr, color.red, color.green, color.blue, color.alpha);
}
