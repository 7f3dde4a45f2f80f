#include "drawing/sl-tikz.h"

#include <string.h>

#include "drawing/sl-scene-private.h"

/* A label that the paper's font makes wider than its place is squeezed, so that labels never collide.
 * Its arguments are the size, the width of the place, and the text. */
#define LABEL_MACRO                                                                                          \
  "\\def\\slacklinelabel#1#2#3{\\fontsize{#1}{#1}\\selectfont\\sbox0{#3}%\n"                                 \
  "  \\ifdim\\wd0>#2bp\\relax\\resizebox{#2bp}{\\height}{\\usebox0}\\else\\usebox0\\fi}\n"

typedef struct
{
  GString *body;
  GArray *colors; /* guint32: 0xRRGGBB */
  SlRect view;
  double zoom;
} Writer;

static void
append_length (Writer *writer, const char *before, double pixels, const char *after)
{
  g_string_append (writer->body, before);
  sl_append_decimal (writer->body, pixels * writer->zoom);
  g_string_append (writer->body, after);
}

static void
append_point (Writer *writer, const char *before, SlPoint point)
{
  g_string_append (writer->body, before);
  append_length (writer, "(", point.x - writer->view.x, ",");
  append_length (writer, "", sl_rect_bottom (writer->view) - point.y, ")");
}

static void
append_color (Writer *writer, const char *key, guint32 rgba)
{
  guint32 rgb = rgba >> 8;
  guint i = 0;

  if (!sl_rgba_shows (rgba))
    return;
  while (i < writer->colors->len && g_array_index (writer->colors, guint32, i) != rgb)
    i++;
  if (i == writer->colors->len)
    g_array_append_val (writer->colors, rgb);
  g_string_append_printf (writer->body, "%s=slackline%u,", key, i);
  if ((rgba & 0xff) == 0xff)
    return;
  g_string_append_printf (writer->body, "%s opacity=", key);
  sl_append_decimal (writer->body, (rgba & 0xff) / 255.0);
  g_string_append_c (writer->body, ',');
}

static void
end_options (Writer *writer)
{
  if (writer->body->str[writer->body->len - 1] == ',')
    g_string_truncate (writer->body, writer->body->len - 1);
  g_string_append_c (writer->body, ']');
}

static void
begin_path (Writer *writer, const SlShape *shape)
{
  g_string_append (writer->body, "\\path[");
  append_color (writer, "fill", shape->fill);
  append_color (writer, "draw", shape->stroke);
  if (sl_rgba_shows (shape->stroke))
    append_length (writer, "line width=", shape->width, "bp,");
  if (sl_rgba_shows (shape->stroke) && shape->dash > 0)
    {
      append_length (writer, "dash pattern=on ", shape->dash, "bp");
      append_length (writer, " off ", shape->dash * 0.75, "bp,");
    }
  if (shape->kind == SL_SHAPE_RECT && shape->size > 0)
    append_length (writer, "rounded corners=", shape->size, "bp,");
  end_options (writer);
}

static void
write_box (Writer *writer, const SlShape *shape)
{
  begin_path (writer, shape);
  append_point (writer, " ", (SlPoint){ shape->box.x, sl_rect_bottom (shape->box) });
  append_point (writer, " rectangle ", (SlPoint){ sl_rect_right (shape->box), shape->box.y });
  g_string_append (writer->body, ";\n");
}

static void
write_hatched_box (Writer *writer, const SlShape *shape)
{
  g_autoptr (GArray) lines = sl_hatch_lines (shape->box);
  SlShape fill = *shape, outline = *shape;

  fill.stroke = outline.fill = 0;
  write_box (writer, &fill);
  begin_path (writer, &(SlShape){ .kind = SL_SHAPE_LINE, .stroke = shape->hatch, .width = SL_HATCH_WIDTH });
  for (guint i = 0; i < lines->len; i++)
    append_point (writer, i % 2 ? " -- " : "\n  ", g_array_index (lines, SlPoint, i));
  g_string_append (writer->body, ";\n");
  write_box (writer, &outline);
}

static void
write_path (Writer *writer, const SlShape *shape, const SlPoint *points)
{
  static const char *const joints[] = { " .. ", "\n  .. controls ", " and " };
  gboolean curve = shape->kind == SL_SHAPE_CURVE;
  int n_points = curve ? shape->n_points - (shape->n_points - 1) % 3 : shape->n_points;

  begin_path (writer, shape);
  for (int i = 0; i < n_points; i++)
    append_point (writer, i == 0 ? " " : curve ? joints[i % 3] : " -- ", points[i]);
  g_string_append (writer->body, shape->kind == SL_SHAPE_POLYGON ? " -- cycle;\n" : ";\n");
}

/* The signs that Slackline itself writes become commands that every engine knows. Other letters stay UTF-8.
 */
static void
append_escaped (GString *body, const char *text)
{
  static const char *const signs[][2] = {
    { "\\", "\\textbackslash{}" },
    { "~", "\\textasciitilde{}" },
    { "^", "\\textasciicircum{}" },
    { "<", "\\textless{}" },
    { ">", "\\textgreater{}" },
    { "|", "\\textbar{}" },
    { "µ", "\\textmu{}" },
    { "×", "$\\times$" },
    { "−", "$-$" },
    { "→", "$\\rightarrow$" },
    { "←", "$\\leftarrow$" },
    { "≤", "$\\leq$" },
    { "≥", "$\\geq$" },
    { "∞", "$\\infty$" },
    { "·", "$\\cdot$" },
    { "…", "\\dots{}" },
    { "–", "--" },
    { "“", "``" },
    { "”", "''" },
    { "’", "'" },
    { "--", "-{}-" },
    { "\u00a0", "~" },
    { "\u202f", "\\," },
  };

  while (*text)
    {
      gsize i = 0;

      while (i < G_N_ELEMENTS (signs) && !g_str_has_prefix (text, signs[i][0]))
        i++;
      if (i < G_N_ELEMENTS (signs))
        {
          g_string_append (body, signs[i][1]);
          text += strlen (signs[i][0]);
          continue;
        }
      if (strchr ("#$%&_{}", *text))
        g_string_append_c (body, '\\');
      g_string_append_c (body, *text++);
    }
}

static void
write_text (Writer *writer, const SlShape *shape)
{
  static const char *const anchors[] = { "base west", "base", "base east" };

  g_string_append_printf (writer->body, "\\node[anchor=%s,", anchors[shape->align]);
  append_color (writer, "text", shape->fill);
  end_options (writer);
  append_point (writer, " at ", sl_shape_anchor (shape));
  /* Many fonts come only in whole sizes. */
  g_string_append_printf (writer->body, " {\\slacklinelabel{%ld}",
                          MAX (lround (shape->size * writer->zoom), 1));
  append_length (writer, "{", shape->box.width + 1, shape->bold ? "}{\\bfseries " : "}{");
  append_escaped (writer->body, shape->text);
  g_string_append (writer->body, "}};\n");
}

static void
write_group (Writer *writer, const SlSceneGroup *group)
{
  guint next = 0;

  for (guint i = 0; i < group->shapes->len; i++)
    {
      const SlShape *shape = &g_array_index (group->shapes, SlShape, i);
      const SlSceneElement *element = sl_scene_group_begins_element (group, i, &next);

      if (element && element->classes)
        g_string_append_printf (writer->body, "%% %s\n", element->classes);
      if (shape->detail == SL_DETAIL_OVERVIEW)
        continue;
      if (shape->kind == SL_SHAPE_TEXT)
        write_text (writer, shape);
      else if (shape->kind != SL_SHAPE_RECT)
        write_path (writer, shape, sl_shape_points (group, shape));
      else if (sl_rgba_shows (shape->hatch))
        write_hatched_box (writer, shape);
      else
        write_box (writer, shape);
    }
}

GBytes *
sl_tikz_write (const SlScene *scene, SlRect view, double width, const SlExportOptions *options)
{
  g_autoptr (GString) body = g_string_new (NULL);
  g_autoptr (GArray) colors = g_array_new (FALSE, FALSE, sizeof (guint32));
  Writer writer = { body, colors, view, width / view.width };
  GString *tikz =
      g_string_new ("% Drawn by Slackline. It needs \\usepackage{tikz}, and is included with \\input.\n"
                    "\\begin{tikzpicture}[x=1bp,y=1bp,line join=round,inner sep=0pt,outer sep=0pt]\n");

  append_point (&writer, "\\useasboundingbox (0,0) rectangle ", (SlPoint){ sl_rect_right (view), view.y });
  g_string_append (body, ";\n");
  if (!options->transparent)
    write_box (&writer, &(SlShape){ .box = view, .fill = sl_color_pack (scene->theme->background) });
  for (guint g = 0; g < scene->groups->len; g++)
    write_group (&writer, scene->groups->pdata[g]);

  g_string_append (tikz, LABEL_MACRO);
  for (guint i = 0; i < colors->len; i++)
    g_string_append_printf (tikz, "\\definecolor{slackline%u}{HTML}{%06X}\n", i,
                            g_array_index (colors, guint32, i));
  g_string_append_printf (tikz, "%s\\end{tikzpicture}%%\n", body->str);
  return g_string_free_to_bytes (tikz);
}
