/* An article as one HTML file, which loads nothing and runs nothing. */
#include "drawing/report/sl-article.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/sl-export.h"
#include "drawing/sl-text.h"

/* A wide figure shrinks to this, and then scrolls. */
#define LEAST_SCALE 0.7

static const char style[] =
    "body{margin:0 auto;padding:32px 24px;max-width:984px;background:#fff;color:var(--plain);"
    "font:15px/1.5 " SL_FONT_FAMILIES "}\n"
    "h1{font-size:2em;line-height:1.2;margin:0 0 .4em}\n"
    "h2{margin:2em 0 .6em;padding-bottom:.2em;border-bottom:2px solid #e2e5ea}\n"
    "h3{margin:1.8em 0 .4em;font-size:1.2em}\n"
    "h1,h2,h3,p,li,td{overflow-wrap:break-word}\n"
    "p,li,td{white-space:pre-line}\n"
    "p,li{max-width:50em}\n"
    "nav{columns:2;margin-top:20px}nav a{display:block;white-space:pre}h2,h3{white-space:pre-wrap}\n"
    "caption,figcaption{text-align:left;font-weight:bold;font-size:14px;padding:4px "
    "0}figcaption{margin-left:12px}\n"
    "table.dense{font-size:13px}.dense :is(th,td){padding:2px 10px 2px 0}.form "
    "td{height:44px;border-color:#5d6672}\n"
    "a{color:#1a6acb;text-decoration:none}a:hover{text-decoration:underline}\n"
    ".callout{max-width:none;padding:10px 14px;border-left:4px solid;border-radius:4px;"
    "background:#f5f6f8;font-weight:bold}\n"
    ".scroll,figure{overflow-x:auto;margin:16px 0}\n"
    "figure{margin:16px -12px;break-inside:avoid}\n"
    "figure svg{display:block;width:100%;height:auto}\n"
    "table{border-collapse:collapse;font-size:14px}\n"
    "table.data{width:100%}\n"
    "th,td{padding:4px 16px 4px 0;text-align:left;vertical-align:top}\n"
    ".data th{border-bottom:1px solid #5d6672;vertical-align:bottom}\n"
    ".data td{border-bottom:1px solid #e2e5ea}\n"
    ".data :last-child:is(th,td){padding-right:0}\n"
    ".r{text-align:right;font-variant-numeric:tabular-nums}td.r{white-space:nowrap}\n"
    ".dim{color:var(--dim)}.good{color:var(--good)}.doubtful{color:var(--doubtful)}.bad{color:var(--bad)}\n"
    "td.good,td.doubtful,td.bad{font-weight:bold}\n"
    "footer{margin-top:48px;font-size:13px;color:var(--dim)}\n"
    "@media print{h2,h3{break-after:avoid}figure div{min-width:0!important}}\n";

static const char *const tones[] = { "plain", "dim", "good", "doubtful", "bad" };

static void
append_text (GString *html, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  for (const char *c = valid; *c != '\0'; c++)
    if (*c == '<' || *c == '>' || *c == '&' || *c == '"')
      g_string_append (html, *c == '<' ? "&lt;" : *c == '>' ? "&gt;" : *c == '&' ? "&amp;" : "&quot;");
    else
      g_string_append_c (html, g_ascii_iscntrl (*c) && *c != '\n' ? ' ' : *c);
}

static void
append_element (GString *html, const char *name, const char *class_name, SlTone tone, const char *text)
{
  g_autofree char *classes = g_strconcat (class_name, " ", tone != SL_TONE_PLAIN ? tones[tone] : "", NULL);

  if (*g_strstrip (classes) != '\0')
    g_string_append_printf (html, "<%s class=\"%s\">", name, classes);
  else
    g_string_append_printf (html, "<%s>", name);
  append_text (html, text);
  g_string_append_printf (html, "</%s>", name);
}

static void
append_head (GString *html, const SlArticle *article)
{
  g_string_append (html, "<!DOCTYPE html>\n<html lang=\"");
  /* Translators: the code of your language, such as "de". */
  append_text (html, C_ ("language of the report", "en"));
  g_string_append (html, "\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n");
  append_element (html, "title", "", SL_TONE_PLAIN, article->title);
  g_string_append (html, "\n<style>\n:root{");
  for (SlTone tone = SL_TONE_PLAIN; tone <= SL_TONE_BAD; tone++)
    {
      SlColor color = sl_tone_get_color (tone, sl_theme_get (SL_STYLE_LIGHT));

      g_string_append_printf (html, "--%s:rgb(%ld,%ld,%ld);", tones[tone], lround (color.red * 255),
                              lround (color.green * 255), lround (color.blue * 255));
    }
  g_string_append_printf (html, "}\n%s</style>\n</head>\n", style);
}

static void
append_contents (GString *html, const SlArticle *article)
{
  int number = 0;

  g_string_append (html, "<nav>\n");
  for (guint i = 0; i < article->blocks->len; i++)
    {
      const SlBlock *block = article->blocks->pdata[i];

      if (block->kind != SL_BLOCK_SECTION)
        continue;
      g_string_append_printf (html, "<a href=\"#section-%d\">", ++number);
      append_text (html, block->text);
      g_string_append (html, "</a>\n");
    }
  g_string_append (html, "</nav>\n");
}

static void
append_table (GString *html, const SlBlock *table)
{
  gsize n_columns = strlen (table->columns);
  g_autofree char *cut = sl_table_describe_cut (table);

  g_string_append_printf (html, "<div class=\"scroll\"><table class=\"%s%s%s\">\n",
                          table->has_header ? "data" : "facts", table->dense ? " dense" : "",
                          table->to_fill_in ? " form" : "");
  if (*table->text != '\0')
    append_element (html, "caption", "", SL_TONE_PLAIN, table->text);
  for (guint i = 0; i < table->cells->len; i++)
    {
      const SlTableCell *cell = &g_array_index (table->cells, SlTableCell, i);
      gboolean in_header = table->has_header && i < n_columns;

      if (i % n_columns == 0)
        g_string_append (html, in_header ? "<thead><tr>" : "<tr>");
      append_element (html, in_header ? "th" : "td", table->columns[i % n_columns] == 'r' ? "r" : "",
                      cell->tone, cell->text);
      if ((i + 1) % n_columns == 0)
        g_string_append (html, in_header ? "</tr></thead>\n" : "</tr>\n");
    }
  g_string_append (html, "</table></div>");
  if (cut != NULL)
    append_element (html, "p", "", SL_TONE_DIM, cut);
}

static gboolean
append_figure (GString *html, const SlBlock *figure, GError **error)
{
  g_autoptr (GBytes) svg =
      sl_export (figure->scene, SL_PICTURE_SVG, &(SlExportOptions){ .no_ids = TRUE }, error);
  double width = sl_export_get_view (figure->scene, NULL).width;
  const char *data;
  const char *element;
  gsize length;

  if (svg == NULL)
    return FALSE;
  data = g_bytes_get_data (svg, &length);
  element = g_strstr_len (data, (gssize) length, "<svg");
  g_string_append_printf (html, "<figure><div style=\"min-width:%ldpx;max-width:%ldpx\">\n",
                          lround (width * LEAST_SCALE), lround (width));
  g_string_append_len (html, element, data + length - element);
  g_string_append (html, "</div>");
  append_element (html, "figcaption", "", SL_TONE_PLAIN, figure->text);
  g_string_append (html, "</figure>");
  return TRUE;
}

static gboolean
is_item (const SlArticle *article, guint index)
{
  return index < article->blocks->len &&
         ((const SlBlock *) article->blocks->pdata[index])->kind == SL_BLOCK_ITEM;
}

static void
append_words (GString *html, const SlArticle *article, guint index)
{
  const SlBlock *block = article->blocks->pdata[index];

  if (block->kind != SL_BLOCK_ITEM)
    {
      append_element (html, block->kind == SL_BLOCK_SUBSECTION ? "h3" : "p",
                      block->kind == SL_BLOCK_CALLOUT ? "callout" : "", block->tone, block->text);
      return;
    }
  if (index == 0 || !is_item (article, index - 1))
    g_string_append (html, "<ul>\n");
  append_element (html, "li", "", block->tone, block->text);
  if (!is_item (article, index + 1))
    g_string_append (html, "\n</ul>");
}

static void
append_attachment (GString *html, const SlAttachment *attachment)
{
  g_autofree char *data = g_base64_encode (g_bytes_get_data (attachment->contents, NULL),
                                           g_bytes_get_size (attachment->contents));
  g_autofree char *label = g_strdup_printf (_ ("Save the attached file %s"), attachment->name);

  g_string_append (html, "<p><a download=\"");
  append_text (html, attachment->name);
  g_string_append_printf (html, "\" href=\"data:application/%s;base64,%s\">", attachment->subtype, data);
  append_text (html, label);
  g_string_append (html, "</a></p>\n");
}

GBytes *
sl_article_write_html (const SlArticle *article, GError **error)
{
  g_autoptr (GString) html = g_string_new (NULL);
  int n_sections = 0;

  append_head (html, article);
  g_string_append (html, "<body>\n");
  append_element (html, "h1", "", SL_TONE_PLAIN, article->title);
  for (guint i = 0; i < article->blocks->len; i++)
    {
      const SlBlock *block = article->blocks->pdata[i];

      g_string_append_c (html, '\n');
      if (block->kind == SL_BLOCK_SECTION)
        {
          g_string_append_printf (html, "<h2 id=\"section-%d\">", ++n_sections);
          append_text (html, block->text);
          g_string_append (html, "</h2>");
        }
      else if (block->kind == SL_BLOCK_CONTENTS)
        append_contents (html, article);
      else if (block->kind == SL_BLOCK_TABLE)
        append_table (html, block);
      else if (block->kind != SL_BLOCK_FIGURE)
        append_words (html, article, i);
      else if (!append_figure (html, block, error))
        return NULL;
    }
  g_string_append_c (html, '\n');
  for (guint i = 0; i < article->attachments->len; i++)
    append_attachment (html, &g_array_index (article->attachments, SlAttachment, i));
  append_element (html, "footer", "", SL_TONE_PLAIN, article->footer);
  g_string_append (html, "\n</body>\n</html>\n");
  return g_string_free_to_bytes (g_steal_pointer (&html));
}
