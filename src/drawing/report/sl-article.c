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
  g_clear_pointer (&block->cells, g_array_unref);
  g_clear_pointer (&block->scene, sl_scene_free);
  g_free (block);
}

SlArticle *
sl_article_new (const char *title, const char *footer)
{
  SlArticle *article = g_new (SlArticle, 1);

  *article = (SlArticle){ g_strdup (title), g_strdup (footer), g_ptr_array_new_with_free_func (free_block) };
  return article;
}

void
sl_article_free (SlArticle *article)
{
  g_free (article->title);
  g_free (article->footer);
  g_ptr_array_unref (article->blocks);
  g_free (article);
}

SlBlock *
sl_article_add (SlArticle *article, SlBlockKind kind, SlTone tone, const char *format, ...)
{
  SlBlock *block = g_new (SlBlock, 1);
  va_list arguments;

  va_start (arguments, format);
  *block = (SlBlock){ kind, g_strdup_vprintf (format, arguments), tone };
  va_end (arguments);
  g_ptr_array_add (article->blocks, block);
  return block;
}

void
sl_article_add_figure (SlArticle *article, SlScene *scene, const char *subject)
{
  sl_article_add (article, SL_BLOCK_FIGURE, SL_TONE_PLAIN, "%s", subject)->scene = scene;
}

SlBlock *
sl_article_add_table (SlArticle *article, const char *columns, const char *const *headers)
{
  SlBlock *table = sl_article_add (article, SL_BLOCK_TABLE, SL_TONE_PLAIN, "%s", "");

  table->columns = columns;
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

  if (table->cells->len < (SL_ARTICLE_MAX_ROWS + table->has_header) * strlen (table->columns))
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

  if (n_rows == 0)
    return NULL;
  return g_strdup_printf (ngettext ("%u more row is left out. The results in CSV have every task.",
                                    "%u more rows are left out. The results in CSV have every task.", n_rows),
                          n_rows);
}

SlColor
sl_tone_get_color (SlTone tone, const SlTheme *theme)
{
  const SlColor colors[] = { theme->ink, theme->dim_ink, theme->meets, theme->unproven, theme->misses };

  return colors[tone];
}
