#include "drawing/sl-svg.h"

#include <math.h>
#include <string.h>

#include "drawing/sl-scene-private.h"
#include "drawing/sl-text.h"

static void
append_length (GString *svg, const char *name, double value, const char *unit)
{
  g_string_append_printf (svg, " %s=\"", name);
  sl_append_decimal (svg, value);
  g_string_append (svg, unit);
  g_string_append_c (svg, '"');
}

static void
append_attribute (GString *svg, const char *name, double value)
{
  append_length (svg, name, value, "");
}

static void
append_pair (GString *svg, const char *before, double x, double y)
{
  g_string_append (svg, before);
  sl_append_decimal (svg, x);
  g_string_append_c (svg, ' ');
  sl_append_decimal (svg, y);
}

static void
append_color (GString *svg, const char *name, guint32 rgba)
{
  if (!sl_rgba_shows (rgba))
    return;
  g_string_append_printf (svg, " %s=\"#%06x\"", name, rgba >> 8);
  if ((rgba & 0xff) != 0xff)
    {
      g_string_append_printf (svg, " %s-opacity=\"", name);
      sl_append_decimal (svg, (rgba & 0xff) / 255.0);
      g_string_append_c (svg, '"');
    }
}

static void
end_with_pen (GString *svg, const SlShape *shape)
{
  append_color (svg, "fill", shape->fill);
  append_color (svg, "stroke", shape->stroke);
  if (sl_rgba_shows (shape->stroke) && shape->width != 1)
    append_attribute (svg, "stroke-width", shape->width);
  if (sl_rgba_shows (shape->stroke) && shape->dash > 0)
    {
      append_pair (svg, " stroke-dasharray=\"", shape->dash, shape->dash * 0.75);
      g_string_append_c (svg, '"');
    }
  g_string_append (svg, "/>\n");
}

static void
write_rect (GString *svg, const SlShape *shape)
{
  g_string_append (svg, "<rect");
  append_attribute (svg, "x", shape->box.x);
  append_attribute (svg, "y", shape->box.y);
  append_attribute (svg, "width", shape->box.width);
  append_attribute (svg, "height", shape->box.height);
  if (shape->size > 0)
    append_attribute (svg, "rx", shape->size);
  end_with_pen (svg, shape);
}

static void
write_hatched_rect (GString *svg, const SlShape *shape)
{
  g_autoptr (GArray) lines = sl_hatch_lines (shape->box);
  const SlPoint *ends = (SlPoint *) lines->data;
  SlShape fill = *shape, outline = *shape;

  fill.stroke = outline.fill = 0;
  if (sl_rgba_shows (shape->fill))
    write_rect (svg, &fill);
  if (lines->len > 0)
    {
      g_string_append (svg, "<path d=\"");
      for (guint i = 0; i < lines->len; i++)
        append_pair (svg, i % 2 ? "L" : "M", ends[i].x, ends[i].y);
      g_string_append_c (svg, '"');
      end_with_pen (svg, &(SlShape){ .stroke = shape->hatch, .width = SL_HATCH_WIDTH });
    }
  if (sl_rgba_shows (shape->stroke))
    write_rect (svg, &outline);
}

static void
write_path (GString *svg, const SlShape *shape, const SlPoint *points)
{
  gboolean curve = shape->kind == SL_SHAPE_CURVE;
  int n_points = curve ? shape->n_points - (shape->n_points - 1) % 3 : shape->n_points;

  append_pair (svg, "<path d=\"M", points[0].x, points[0].y);
  append_pair (svg, curve ? "C" : "L", points[1].x, points[1].y);
  for (int i = 2; i < n_points; i++)
    append_pair (svg, " ", points[i].x, points[i].y);
  g_string_append (svg, shape->kind == SL_SHAPE_POLYGON ? "Z\"" : "\"");
  end_with_pen (svg, shape);
}

static void
append_escaped (const char *line, double width, gpointer data)
{
  g_autofree char *escaped = g_markup_escape_text (line, -1);

  g_string_append (data, escaped);
}

static void
write_text (GString *svg, const SlShape *shape)
{
  SlPoint anchor = sl_shape_anchor (shape);

  g_string_append (svg, "<text");
  append_attribute (svg, "x", anchor.x);
  append_attribute (svg, "y", anchor.y);
  append_attribute (svg, "font-size", shape->size);
  if (shape->bold)
    g_string_append (svg, " font-weight=\"bold\"");
  if (shape->align != SL_ALIGN_LEFT)
    g_string_append_printf (svg, " text-anchor=\"%s\"", shape->align == SL_ALIGN_CENTER ? "middle" : "end");
  if (shape->text[0] == ' ' || strstr (shape->text, "  "))
    g_string_append (svg, " xml:space=\"preserve\"");
  append_color (svg, "fill", shape->fill);
  g_string_append_c (svg, '>');
  append_escaped (shape->text, 0, svg);
  g_string_append (svg, "</text>\n");
}

/* Like "job-Read-pedal", and then "job-Read-pedal-2". @ids counts the uses of each. */
static void
append_id (GString *svg, const SlSceneElement *element, GHashTable *ids)
{
  g_autofree char *name = g_utf8_make_valid (element->name, -1);
  g_autoptr (GString) stem = g_string_new_len (element->classes, (gssize) strcspn (element->classes, " "));
  char *id;
  guint uses;

  g_string_append_c (stem, '-');
  for (const char *p = name; *p; p = g_utf8_next_char (p))
    if (g_ascii_isalnum (*p) || *p == '_' ||
        (g_utf8_get_char (p) >= 0xc0 && g_unichar_isalpha (g_utf8_get_char (p))))
      g_string_append_unichar (stem, g_utf8_get_char (p));
    else if (stem->str[stem->len - 1] != '-')
      g_string_append_c (stem, '-');
  uses = GPOINTER_TO_UINT (g_hash_table_lookup (ids, stem->str));
  do
    {
      id = ++uses == 1 ? g_strdup (stem->str) : g_strdup_printf ("%s-%u", stem->str, uses);
      if (g_hash_table_contains (ids, id))
        g_clear_pointer (&id, g_free);
    }
  while (!id);
  g_string_append_printf (svg, " id=\"%s\"", id);
  g_hash_table_insert (ids, id, GUINT_TO_POINTER (1));
  g_hash_table_insert (ids, g_strdup (stem->str), GUINT_TO_POINTER (uses));
}

/* @ids is NULL for none. */
static void
write_group (GString *svg, const SlSceneGroup *group, GHashTable *ids)
{
  gboolean open = FALSE;
  guint next = 0;

  g_string_append (svg, "<g>\n");
  for (guint i = 0; i < group->shapes->len; i++)
    {
      const SlShape *shape = &g_array_index (group->shapes, SlShape, i);
      const SlSceneElement *element = sl_scene_group_begins_element (group, i, &next);

      if (element)
        {
          g_string_append (svg, open ? "</g>\n" : "");
          open = element->classes != NULL;
        }
      if (element && open)
        {
          g_string_append_printf (svg, "<g class=\"%s\"", element->classes);
          if (ids && element->name)
            append_id (svg, element, ids);
          g_string_append (svg, ">\n");
        }
      if (shape->detail == SL_DETAIL_OVERVIEW)
        continue;
      if (shape->kind == SL_SHAPE_TEXT)
        write_text (svg, shape);
      else if (shape->kind != SL_SHAPE_RECT)
        write_path (svg, shape, sl_shape_points (group, shape));
      else if (sl_rgba_shows (shape->hatch))
        write_hatched_rect (svg, shape);
      else
        write_rect (svg, shape);
    }
  g_string_append (svg, open ? "</g>\n</g>\n" : "</g>\n");
}

GBytes *
sl_svg_write (const SlScene *scene, SlRect view, double width, double height, const SlExportOptions *options)
{
  const char *unit = sl_export_is_in_points (SL_PICTURE_SVG, options) ? "pt" : "";
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *family = g_markup_escape_text (scene->family ? scene->family : SL_FONT_FAMILIES, -1);
  /* CSS takes a name with a word that starts with a digit only in quotes. */
  const char *quote = strpbrk (family, "0123456789") ? "'" : "";
  GString *svg = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                               "<svg xmlns=\"http://www.w3.org/2000/svg\"");

  append_length (svg, "width", width, unit);
  append_length (svg, "height", height, unit);
  append_pair (svg, " viewBox=\"", view.x, view.y);
  append_pair (svg, " ", view.width, view.height);
  g_string_append_printf (
      svg,
      "\" class=\"slackline\" font-family=\"%s%s%s\" fill=\"none\" stroke-linejoin=\"round\""
      " text-rendering=\"geometricPrecision\">\n",
      quote, family, quote);
  if (options->title)
    {
      g_string_append (svg, "<title>");
      sl_text_break (options->title, &(SlFont){ .size = 1 }, append_escaped, svg);
      g_string_append (svg, "</title>\n");
    }
  if (!options->transparent)
    write_rect (svg, &(SlShape){ .box = view, .fill = sl_color_pack (scene->theme->background) });
  for (guint g = 0; g < scene->groups->len; g++)
    if (((SlSceneGroup *) scene->groups->pdata[g])->shapes->len > 0)
      write_group (svg, scene->groups->pdata[g], options->no_ids ? NULL : ids);
  g_string_append (svg, "</svg>\n");
  return g_string_free_to_bytes (svg);
}
