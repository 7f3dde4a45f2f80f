#include "app/sl-matching.h"

#include "model/sl-schema.h"

char *
sl_fold_for_search (const char *text)
{
  g_autofree char *normal = g_utf8_normalize (text, -1, G_NORMALIZE_ALL_COMPOSE);

  return g_utf8_casefold (normal != NULL ? normal : "", -1);
}

static SlMatch
match_identifier (gint64 id, const char *query)
{
  gboolean prefixed = g_str_has_prefix (query, "0x");
  g_autofree char *written = g_strdup_printf ("0x%" G_GINT64_MODIFIER "x", id);

  if (g_ascii_string_to_signed (query + (prefixed ? 2 : 0), 16, id, id, NULL, NULL) ||
      g_ascii_string_to_signed (query, 10, id, id, NULL, NULL))
    return SL_MATCH_WHOLE;
  return prefixed && g_str_has_prefix (written, query) ? SL_MATCH_PART : SL_MATCH_NONE;
}

static SlMatch
match_row (const SlSystem *system, const SlSchemaRow *row, gconstpointer thing, const char *query)
{
  g_autofree char *text = NULL;
  g_autofree char *folded = NULL;

  if (row->label == NULL || sl_row_is_default (row, thing))
    return SL_MATCH_NONE;
  if ((row->flags & SL_ROW_HEX) != 0)
    return match_identifier (sl_row_get_integer (row, thing), query);
  if (row->type != SL_ROW_TEXT && row->type != SL_ROW_TEXTS)
    return SL_MATCH_NONE;

  text = sl_row_describe (row, system, thing);
  folded = sl_fold_for_search (text);
  if (strstr (folded, query) == NULL)
    return SL_MATCH_NONE;
  if ((row->flags & SL_ROW_NAME) == 0)
    return SL_MATCH_DETAIL;
  return g_str_equal (folded, query) ? SL_MATCH_WHOLE : SL_MATCH_PART;
}

SlMatch
sl_match_thing (const SlSystem *system, SlId id, const char *query)
{
  SlKind kind = sl_system_kind_of (system, id);
  SlMatch best = SL_MATCH_NONE;

  if (kind == SL_KIND_NONE)
    return best;
  SL_FOR_ROWS (row, sl_schema_of (kind))
    {
      SlMatch match = match_row (system, row, sl_system_get (system, id), query);

      best = MAX (best, match);
    }
  return best;
}

static gboolean
match_task (const SlSystem *system, const SlTask *task, const char *word)
{
  return sl_match_thing (system, task->id, word) != SL_MATCH_NONE ||
         sl_match_thing (system, task->pe, word) != SL_MATCH_NONE;
}

static gboolean
match_word (const SlSystem *system, SlId id, const char *word)
{
  const SlTask *task = sl_system_get_task (system, id);
  const SlGraph *graph = sl_system_get_graph (system, id);

  if (task != NULL && match_task (system, task, word))
    return TRUE;
  for (guint t = 0; graph != NULL && t < graph->tasks->len; t++)
    if (match_task (system, graph->tasks->pdata[t], word))
      return TRUE;
  return sl_match_thing (system, task != NULL ? task->graph : id, word) != SL_MATCH_NONE;
}

gboolean
sl_match_words (const SlSystem *system, SlId id, char **words)
{
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0' && !match_word (system, id, *word))
      return FALSE;
  return TRUE;
}
