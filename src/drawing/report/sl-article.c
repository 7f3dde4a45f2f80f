#include "drawing/report/sl-article.h"

#include <glib/gi18n.h>

static void
clear_cell (gpointer cell)
{
  g_free (((SlTableCell *) cell)->text);
}

static void
free_block (gpointer data)
{
  SlBlock *block = data;

  g_free (block->text);
  g_free (block->columns);
  g_clear_pointer (&block->cells, g_array_unref);
  g_clear_pointer (&block->scene, sl_scene_free);
  g_free (block);
}

static void
clear_attachment (gpointer data)
{
  SlAttachment *attachment = data;

  g_free (attachment->name);
  g_bytes_unref (attachment->contents);
}

SlArticle *
sl_article_new (const char *title, const char *footer)
{
  SlArticle *article = g_new (SlArticle, 1);

  *article = (SlArticle){ g_strdup (title), g_strdup (footer), g_ptr_array_new_with_free_func (free_block) };
  article->attachments = g_array_new (FALSE, FALSE, sizeof (SlAttachment));
  g_array_set_clear_func (article->attachments, clear_attachment);
  return article;
}

void
sl_article_attach (SlArticle *article, const char *name, const char *subtype, GBytes *contents)
{
  SlAttachment attachment = { g_strdup (name), subtype, g_bytes_ref (contents) };

  g_array_append_val (article->attachments, attachment);
}

void
sl_article_free (SlArticle *article)
{
  g_free (article->title);
  g_free (article->footer);
  g_free (article->heading);
  g_array_unref (article->attachments);
  g_ptr_array_unref (article->blocks);
  g_free (article);
}

static void
number_heading (SlArticle *article, SlBlock *block)
{
  g_free (article->heading);
  article->heading = block->text;
  if (block->kind == SL_BLOCK_SECTION)
    {
      article->n_subsections = 0;
      block->text = g_strdup_printf ("%d  %s", ++article->n_sections, article->heading);
    }
  else
    block->text =
        g_strdup_printf ("%d.%d  %s", article->n_sections, ++article->n_subsections, article->heading);
}

SlBlock *
sl_article_add (SlArticle *article, SlBlockKind kind, SlTone tone, const char *format, ...)
{
  SlBlock *block = g_new (SlBlock, 1);
  va_list arguments;

  va_start (arguments, format);
  *block = (SlBlock){ kind, g_strdup_vprintf (format, arguments), tone };
  va_end (arguments);
  if (kind == SL_BLOCK_SECTION || kind == SL_BLOCK_SUBSECTION)
    number_heading (article, block);
  g_ptr_array_add (article->blocks, block);
  return block;
}

void
sl_article_add_figure (SlArticle *article, SlScene *scene, const char *subject)
{
  sl_article_add (article, SL_BLOCK_FIGURE, SL_TONE_PLAIN, _ ("Figure %d: %s"), ++article->n_figures, subject)
      ->scene = scene;
}

SlBlock *
sl_article_add_table (SlArticle *article, const char *columns, const char *const *headers)
{
  return sl_article_add_titled_table (article, article->heading, columns, headers);
}

SlBlock *
sl_article_add_titled_table (SlArticle *article, const char *caption, const char *columns,
                             const char *const *headers)
{
  SlBlock *table = headers != NULL ? sl_article_add (article, SL_BLOCK_TABLE, SL_TONE_PLAIN,
                                                     _ ("Table %d: %s"), ++article->n_tables, caption)
                                   : sl_article_add (article, SL_BLOCK_TABLE, SL_TONE_PLAIN, "%s", "");

  table->columns = g_strdup (columns);
  table->max_rows = SL_ARTICLE_MAX_ROWS;
  table->has_header = headers != NULL;
  table->cells = g_array_new (FALSE, FALSE, sizeof (SlTableCell));
  g_array_set_clear_func (table->cells, clear_cell);
  for (gsize i = 0; headers != NULL && columns[i] != '\0'; i++)
    sl_table_add (table, SL_TONE_PLAIN, headers[i]);
  return table;
}

void
sl_table_take (SlBlock *table, SlTone tone, char *text)
{
  SlTableCell cell = { text != NULL ? text : g_strdup (""), tone };

  if (table->cells->len < (table->max_rows + table->has_header) * strlen (table->columns))
    g_array_append_val (table->cells, cell);
  else
    {
      table->n_dropped++;
      g_free (cell.text);
    }
}

void
sl_table_add (SlBlock *table, SlTone tone, const char *text)
{
  sl_table_take (table, tone, g_strdup (text));
}

char *
sl_table_describe_cut (const SlBlock *table)
{
  guint n_rows = table->n_dropped / strlen (table->columns);
  GString *text;

  if (n_rows == 0)
    return NULL;
  text = g_string_new (NULL);
  g_string_printf (text, ngettext ("%u more row is left out.", "%u more rows are left out.", n_rows), n_rows);
  if (table->rest != NULL)
    g_string_append_printf (text, " %s", table->rest);
  return g_string_free (text, FALSE);
}

SlColor
sl_tone_get_color (SlTone tone, const SlTheme *theme)
{
  const SlColor colors[] = { theme->ink, theme->dim_ink, theme->meets, theme->unproven, theme->misses };

  return colors[tone];
}
