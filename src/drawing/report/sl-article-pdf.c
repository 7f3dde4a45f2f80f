/* An article as a PDF: each block is set as scenes, which the pager flows down the pages. */
#include "drawing/report/sl-article.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/report/sl-pager.h"
#include "drawing/report/sl-pdf-attachment.h"

#define BODY_SIZE 13.5
#define CELL_SIZE 12
#define CONTENTS_LINE 20
#define FORM_ROW 44
#define INDENT 18
/* A table of so many rows stays on one page, and so does a list of facts, which has no header to repeat. */
#define SHORT_TABLE 6
#define SHORT_LIST 24

typedef struct
{
  const SlTheme *theme;
  SlPager *pager;
  GPtrArray *scenes; /* kept for the pager */
  SlScene *contents; /* filled in once the pages are known */
} Writer;

static SlScene *
new_scene (Writer *writer)
{
  SlScene *scene = sl_scene_new (writer->theme);

  g_ptr_array_add (writer->scenes, scene);
  return scene;
}

static void
add_scene (Writer *writer, const SlScene *scene, double height)
{
  sl_pager_add (writer->pager, scene, (SlRect){ 0, 0, sl_pager_get_width (writer->pager), height });
}

static SlFont
get_font (Writer *writer, double size, SlTone tone, double width)
{
  return (SlFont){
    .size = size, .color = sl_tone_get_color (tone, writer->theme), .max_width = width, .wrap = TRUE
  };
}

static void
add_heading (Writer *writer, const char *text, double size, gboolean ruled)
{
  double width = sl_pager_get_width (writer->pager);
  SlFont font = get_font (writer, size, SL_TONE_PLAIN, width);
  SlScene *scene = new_scene (writer);
  double height;

  font.bold = TRUE;
  font.max_lines = 3;
  height = sl_scene_add_text (scene, 0, 0, text, &font).height + 4;
  if (ruled)
    sl_chart_add_rule (scene, 0, height, width, height,
                       &(SlPen){ .stroke = writer->theme->grid, .width = 2 });
  sl_pager_skip (writer->pager, size);
  add_scene (writer, scene, height + (ruled ? 10 : 2));
  sl_pager_keep_with_next (writer->pager);
}

static void
add_words (Writer *writer, SlBlockKind kind, SlTone tone, const char *text)
{
  double width = sl_pager_get_width (writer->pager);
  double indent = kind == SL_BLOCK_PARAGRAPH ? 0 : INDENT;
  double padding = kind == SL_BLOCK_CALLOUT ? 10 : 0;
  SlFont font = get_font (writer, BODY_SIZE, tone, width - indent - padding);
  SlScene *scene = new_scene (writer);
  double height;

  font.bold = kind == SL_BLOCK_CALLOUT;
  height = sl_text_measure (text, &font).height + 2 * padding;
  if (kind == SL_BLOCK_CALLOUT)
    {
      sl_scene_add_rect (scene, (SlRect){ 0, 0, width, height }, 4, &(SlPen){ .fill = writer->theme->frame });
      sl_scene_add_rect (scene, (SlRect){ 0, 0, 4, height }, 0, &(SlPen){ .fill = font.color });
    }
  else if (kind == SL_BLOCK_ITEM)
    sl_chart_add_mark (scene, SL_MARK_CIRCLE, (SlPoint){ 7, 10 }, 2.5, &(SlPen){ .fill = font.color });
  sl_scene_add_text (scene, indent, padding, text, &font);
  add_scene (writer, scene, height + 1);
  sl_pager_skip (writer->pager, kind == SL_BLOCK_ITEM ? 4 : 9);
}

static void
add_caption (Writer *writer, const char *text)
{
  SlFont font = get_font (writer, CELL_SIZE, SL_TONE_PLAIN, sl_pager_get_width (writer->pager));
  SlScene *scene = new_scene (writer);

  font.bold = TRUE;
  add_scene (writer, scene, sl_scene_add_text (scene, 0, 3, text, &font).height + 7);
}

static double
get_gap (const SlBlock *table)
{
  return table->dense ? 7 : 14;
}

/* Words that follow a number would run into it. */
static double
get_indent (const SlBlock *table, gsize column)
{
  return column > 0 && table->columns[column] == 'l' && table->columns[column - 1] == 'r' ? 8 : 0;
}

static SlFont
get_cell_font (Writer *writer, const SlBlock *table, guint index, double width)
{
  SlTone tone = g_array_index (table->cells, SlTableCell, index).tone;
  gsize n_columns = strlen (table->columns);
  SlFont font = get_font (writer, table->dense ? SL_CHART_TINY_SIZE : CELL_SIZE, tone, width);

  font.bold = (table->has_header && index < n_columns) || tone >= SL_TONE_GOOD;
  font.align = table->columns[index % n_columns] == 'r' ? SL_ALIGN_RIGHT : SL_ALIGN_LEFT;
  return font;
}

/* Each column gets what it needs. Where that is too much, the widest give way and wrap. */
static double *
measure_columns (Writer *writer, const SlBlock *table)
{
  gsize n_columns = strlen (table->columns);
  double room = sl_pager_get_width (writer->pager) - get_gap (table) * (double) (n_columns - 1);
  double *widths = g_new0 (double, n_columns);
  double total = INFINITY;

  for (gsize column = 0; column < n_columns; column++)
    room -= get_indent (table, column);
  for (guint i = 0; i < table->cells->len; i++)
    {
      SlFont font = get_cell_font (writer, table, i, room);
      double width =
          ceil (sl_text_measure (g_array_index (table->cells, SlTableCell, i).text, &font).width) + 1;

      widths[i % n_columns] = MAX (widths[i % n_columns], width);
    }
  for (int most = (int) room; total > room; most--)
    {
      total = 0;
      for (gsize column = 0; column < n_columns; column++)
        {
          widths[column] = MIN (widths[column], most);
          total += widths[column];
        }
    }
  for (gsize column = 0; table->has_header && column < n_columns; column++)
    widths[column] += (room - total) / (double) n_columns;
  return widths;
}

static SlScene *
set_row (Writer *writer, const SlBlock *table, guint first, const double *widths, double *height)
{
  SlScene *scene = new_scene (writer);
  double x = 0, padding = table->dense ? 0.3 : 2.5;

  *height = table->to_fill_in && first > 0 ? FORM_ROW : 0;
  for (guint column = 0; table->columns[column] != '\0'; column++)
    {
      SlFont font = get_cell_font (writer, table, first + column, widths[column]);
      SlRect box;

      x += get_indent (table, column);
      box = sl_scene_add_text (scene, font.align == SL_ALIGN_RIGHT ? x + widths[column] : x, padding,
                               g_array_index (table->cells, SlTableCell, first + column).text, &font);
      *height = MAX (*height, box.height + 2 * padding + 1);
      x += widths[column] + get_gap (table);
    }
  if (table->has_header)
    sl_chart_add_rule (
        scene, 0, *height - 1, x - get_gap (table), *height - 1,
        &(SlPen){ .stroke = first == 0 || table->to_fill_in ? writer->theme->dim_ink : writer->theme->grid,
                  .width = 1 });
  return scene;
}

static void
add_table (Writer *writer, const SlBlock *table)
{
  guint n_columns = (guint) strlen (table->columns);
  g_autofree double *widths = measure_columns (writer, table);
  g_autofree char *cut = sl_table_describe_cut (table);
  double header_height = 0;
  const SlScene *header = table->has_header ? set_row (writer, table, 0, widths, &header_height) : NULL;

  if (*table->text != '\0')
    {
      add_caption (writer, table->text);
      sl_pager_keep_with_next (writer->pager);
    }
  for (guint first = header != NULL ? n_columns : 0; first < table->cells->len; first += n_columns)
    {
      double height;
      const SlScene *row = set_row (writer, table, first, widths, &height);

      /* The header is repeated on each page, to which the row that does not fit takes it along. */
      if (header != NULL && (first == n_columns || !sl_pager_has_room (writer->pager, height)))
        {
          add_scene (writer, header, header_height);
          sl_pager_keep_with_next (writer->pager);
        }
      add_scene (writer, row, height);
      if (first + n_columns < table->cells->len &&
          (table->to_fill_in || table->cells->len <= (header != NULL ? SHORT_TABLE : SHORT_LIST) * n_columns))
        sl_pager_keep_with_next (writer->pager);
    }
  sl_pager_skip (writer->pager, 14);
  if (cut != NULL)
    add_words (writer, SL_BLOCK_PARAGRAPH, SL_TONE_DIM, cut);
}

static gboolean
section_is_wide (const SlArticle *article, guint section)
{
  for (guint i = section + 1; i < article->blocks->len; i++)
    {
      const SlBlock *block = article->blocks->pdata[i];

      if (block->kind == SL_BLOCK_SECTION)
        break;
      if (block->scene != NULL && sl_pager_is_too_wide (sl_scene_get_bounds (block->scene).width))
        return TRUE;
    }
  return FALSE;
}

static gboolean
leads_to_figure (const SlArticle *article, guint index)
{
  while (index + 1 < article->blocks->len &&
         (((const SlBlock *) article->blocks->pdata[index])->kind == SL_BLOCK_PARAGRAPH ||
          ((const SlBlock *) article->blocks->pdata[index])->kind == SL_BLOCK_SUBSECTION))
    index++;
  return ((const SlBlock *) article->blocks->pdata[index])->kind == SL_BLOCK_FIGURE;
}

static void
add_block (Writer *writer, const SlArticle *article, guint index)
{
  const SlBlock *block = article->blocks->pdata[index];
  gboolean section = block->kind == SL_BLOCK_SECTION;

  if (section)
    sl_pager_set_landscape (writer->pager, section_is_wide (article, index));
  if (section || block->kind == SL_BLOCK_SUBSECTION)
    {
      add_heading (writer, block->text, section ? 21 : 17, section);
      sl_pager_bookmark (writer->pager, block->text, !section);
    }
  else if (block->kind == SL_BLOCK_TABLE)
    add_table (writer, block);
  else if (block->kind == SL_BLOCK_FIGURE)
    {
      sl_pager_add (writer->pager, block->scene, sl_rect_grow (sl_scene_get_bounds (block->scene), 1));
      sl_pager_keep_with_next (writer->pager);
      add_caption (writer, block->text);
      sl_pager_skip (writer->pager, 14);
    }
  else if (block->kind == SL_BLOCK_CONTENTS)
    {
      add_heading (writer, _ ("Contents"), 17, FALSE);
      writer->contents = new_scene (writer);
      add_scene (writer, writer->contents, article->n_sections * CONTENTS_LINE);
    }
  else
    {
      if (block->kind != SL_BLOCK_ITEM && index > 0 &&
          ((const SlBlock *) article->blocks->pdata[index - 1])->kind == SL_BLOCK_ITEM)
        sl_pager_skip (writer->pager, 9);
      add_words (writer, block->kind, block->tone, block->text);
    }
  if (block->kind == SL_BLOCK_PARAGRAPH && leads_to_figure (article, index))
    sl_pager_keep_with_next (writer->pager);
}

static void
fill_in_contents (Writer *writer, const SlArticle *article)
{
  double y = 0;

  for (guint i = 0; i < article->blocks->len; i++)
    {
      const SlBlock *block = article->blocks->pdata[i];
      SlFont font = { BODY_SIZE, FALSE, writer->theme->ink, SL_ALIGN_RIGHT };
      g_autofree char *page = NULL;
      double end;

      if (block->kind != SL_BLOCK_SECTION)
        continue;
      page = g_strdup_printf ("%u", sl_pager_find_bookmark (writer->pager, block->text));
      end = sl_scene_add_text (writer->contents, SL_ARTICLE_PDF_WIDTH - 1, y, page, &font).x - 8;
      font.align = SL_ALIGN_LEFT;
      sl_chart_add_rule (writer->contents,
                         sl_rect_right (sl_scene_add_text (writer->contents, 0, y, block->text, &font)) + 8,
                         y + BODY_SIZE, end, y + BODY_SIZE,
                         &(SlPen){ .stroke = writer->theme->border, .width = 1, .dash = 2 });
      y += CONTENTS_LINE;
    }
}

GBytes *
sl_article_write_pdf (const SlArticle *article, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) scenes = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_scene_free);
  g_autoptr (SlPager) pager = sl_pager_new ();
  Writer writer = { sl_theme_get (SL_STYLE_LIGHT), pager, scenes };
  g_autoptr (GBytes) pdf = NULL;

  add_heading (&writer, article->title, 30, FALSE);
  for (guint i = 0; i < article->blocks->len && !g_cancellable_is_cancelled (cancellable); i++)
    add_block (&writer, article, i);
  if (writer.contents != NULL)
    fill_in_contents (&writer, article);
  pdf = sl_pager_write (pager, article->title, article->footer, cancellable, error);
  if (pdf == NULL || article->attachments->len == 0)
    return g_steal_pointer (&pdf);
  return sl_pdf_attach (pdf, article->attachments, error);
}
