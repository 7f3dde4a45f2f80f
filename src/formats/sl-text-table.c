#include "formats/sl-text-table.h"

#include <string.h>

#include "model/sl-text.h"

#define GAP 2
/* A longer cell pushes only its own row aside. */
#define MAX_COLUMN_WIDTH 48

struct _SlTextTable
{
  char *alignment;
  GPtrArray *cells;
};

SlTextTable *
sl_text_table_new (const char *alignment)
{
  SlTextTable *table = g_new (SlTextTable, 1);

  *table = (SlTextTable){ g_strdup (alignment), g_ptr_array_new_with_free_func (g_free) };
  return table;
}

void
sl_text_table_free (SlTextTable *table)
{
  g_free (table->alignment);
  g_ptr_array_unref (table->cells);
  g_free (table);
}

void
sl_text_table_add (SlTextTable *table, const char *text)
{
  g_ptr_array_add (table->cells, sl_text_printable (text));
}

void
sl_text_table_take (SlTextTable *table, char *text)
{
  g_autofree char *taken = text;

  g_ptr_array_add (table->cells,
                   sl_text_is_printable (text) ? g_steal_pointer (&taken) : sl_text_printable (text));
}

static int
width_of (const char *text)
{
  int width = 0;

  for (const char *p = text; *p; p = g_utf8_next_char (p))
    if ((guchar) *p < 0x80)
      width++;
    else if (!g_unichar_iszerowidth (g_utf8_get_char (p)))
      width += g_unichar_iswide (g_utf8_get_char (p)) ? 2 : 1;
  return width;
}

void
sl_text_table_print (const SlTextTable *table, GString *out, int indent)
{
  guint n_columns = (guint) strlen (table->alignment);
  g_autofree int *widths = g_new0 (int, n_columns);
  g_autofree int *cell_widths = g_new0 (int, table->cells->len);
  int spaces = indent;

  g_return_if_fail (n_columns > 0);
  /* Nothing follows a last column on the left, so its width does not matter. */
  for (guint i = 0; i < table->cells->len; i++)
    if ((i + 1) % n_columns != 0 || table->alignment[n_columns - 1] == 'r')
      {
        cell_widths[i] = width_of (table->cells->pdata[i]);
        widths[i % n_columns] = CLAMP (cell_widths[i], widths[i % n_columns], MAX_COLUMN_WIDTH);
      }
  for (guint i = 0; i < table->cells->len; i++)
    {
      const char *cell = table->cells->pdata[i];
      int padding = widths[i % n_columns] - cell_widths[i];
      gboolean right = table->alignment[i % n_columns] == 'r';

      /* Spaces wait for the next text, so that no line ends with them. */
      padding = MAX (padding, 0);
      spaces += right ? padding : 0;
      for (; *cell && spaces > 0; spaces--)
        g_string_append_c (out, ' ');
      g_string_append (out, cell);
      spaces += GAP + (right ? 0 : padding);
      if ((i + 1) % n_columns == 0)
        {
          g_string_append_c (out, '\n');
          spaces = indent;
        }
    }
}
