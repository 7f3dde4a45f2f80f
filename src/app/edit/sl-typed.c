#include "app/edit/sl-typed.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/edit/sl-share.h"
#include "app/edit/sl-things.h"
#include "drawing/diagram/sl-traits.h"
#include "model/sl-edit.h"
#include "model/sl-error.h"
#include "model/sl-schema.h"
#include "model/sl-time-entry.h"

#define NUMERALS "0123456789., "
/* A name, a count and a length, of which the first two may be missing. */
#define SECTION_PATTERN "^(?:(.+?)\\s+)?\?(?:(\\d{1,9})\\s*[x×*]\\s*)?(\\d[\\d.,]*\\s*\\pL*)$"

static char *
with_unit (const char *time, const char *unit)
{
  return *time && !time[strspn (time, NUMERALS)] ? g_strconcat (time, " ", unit, NULL) : g_strdup (time);
}

gboolean
sl_typed_split_range (const char *text, SlUnit unit, char **first, char **last)
{
  g_auto (GStrv) ends = g_regex_split_simple ("(?<=\\S)\\s*(?:\\.\\.\\.?|[-–—…])\\s*", text, 0, 0);
  guint n_ends = g_strv_length (ends);

  if (n_ends < 1 || n_ends > 2)
    return FALSE;
  *last = with_unit (ends[n_ends - 1], sl_unit_to_string (unit));
  *first = n_ends == 2 ? with_unit (ends[0], *last + strspn (*last, NUMERALS)) : NULL;
  return TRUE;
}

char **
sl_typed_split_list (const char *text)
{
  g_auto (GStrv) items = g_regex_split_simple (";|,\\s", text, 0, 0);
  g_autoptr (GStrvBuilder) kept = g_strv_builder_new ();

  for (char **item = items; *item; item++)
    if (*g_strstrip (*item))
      g_strv_builder_add (kept, *item);
  return g_strv_builder_end (kept);
}

typedef struct
{
  const char *text;
  char *folded;
  int rank; /* of the best match so far: 4 is exact, 3 but for case, 2 a prefix, 1 a part */
  guint n_best;
  SlId best;
} Lookup;

static void
consider (Lookup *lookup, SlId id, const char *name)
{
  g_autofree char *folded = g_utf8_casefold (name, -1);
  int rank = g_str_equal (name, lookup->text) + g_str_equal (folded, lookup->folded) +
             g_str_has_prefix (folded, lookup->folded) + (strstr (folded, lookup->folded) != NULL);

  if (rank > lookup->rank)
    *lookup = (Lookup){ lookup->text, lookup->folded, rank, 1, id };
  else if (rank > 0 && rank == lookup->rank)
    lookup->n_best++;
}

static SlId
conclude (const Lookup *lookup, const char *none, GError **error)
{
  if (lookup->n_best == 1)
    return lookup->best;
  sl_fail (error, SL_ERROR_INVALID,
           lookup->n_best > 1 ? _ ("Several names match “%s”. Type more of the name.") : none, lookup->text);
  return 0;
}

SlId
sl_typed_find_pe (const SlSystem *system, const char *text, GError **error)
{
  g_autofree char *folded = g_utf8_casefold (text, -1);
  Lookup lookup = { text, folded };

  for (guint i = 0; i < system->pes->len; i++)
    consider (&lookup, ((SlPe *) system->pes->pdata[i])->id, ((SlPe *) system->pes->pdata[i])->name);
  return conclude (&lookup, _ ("The platform has no processor or bus “%s”."), error);
}

static void
consider_tasks (Lookup *lookup, const SlGraph *graph, gboolean qualified)
{
  for (guint i = 0; i < graph->tasks->len; i++)
    {
      const SlTask *task = graph->tasks->pdata[i];
      g_autofree char *name = qualified ? g_strconcat (graph->name, "/", task->name, NULL) : NULL;

      consider (lookup, task->id, name ? name : task->name);
    }
}

SlId
sl_typed_find_task (const SlSystem *system, SlId near, const char *text, GError **error)
{
  const SlGraph *home = sl_system_get_graph (system, sl_thing_graph (system, near));
  g_autofree char *folded = g_utf8_casefold (text, -1);
  Lookup lookup = { text, folded };

  if (home && !sl_thing_single (system, near))
    consider_tasks (&lookup, home, FALSE);
  for (int qualified = 0; qualified < 2 && lookup.n_best == 0; qualified++)
    for (guint g = 0; g < system->graphs->len; g++)
      consider_tasks (&lookup, system->graphs->pdata[g], qualified);
  return conclude (&lookup, _ ("There is no task “%s”."), error);
}

static SlId
find_shared (const SlSystem *system, SlKind kind, const char *name)
{
  const GPtrArray *things = sl_system_list (system, kind, NULL);
  g_autofree char *folded = g_utf8_casefold (name, -1);
  Lookup lookup = { name, folded };

  for (guint i = 0; i < things->len; i++)
    consider (&lookup, *(SlId *) things->pdata[i], sl_system_get_name (system, *(SlId *) things->pdata[i]));
  return lookup.rank >= 3 ? lookup.best : 0;
}

SlId
sl_typed_need_shared (SlSystem *system, SlKind kind, const char *name, GError **error)
{
  SlId id = find_shared (system, kind, name);

  if (id)
    return id;
  id = kind == SL_KIND_CLOCK ? sl_edit_new_clock (system)->id : sl_edit_new_resource (system)->id;
  return sl_edit_rename (system, id, name, error) ? id : 0;
}

char *
sl_typed_format_sections (const SlSystem *system, const SlTask *task)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < task->sections->len; i++)
    {
      const SlSection *section = &g_array_index (task->sections, SlSection, i);
      g_autofree char *amount = sl_section_format (section, system->unit);

      g_string_append (text, i > 0 ? "; " : "");
      if (section->resource)
        g_string_append_printf (text, "%s ", sl_system_get_name (system, section->resource));
      g_string_append (text, amount);
    }
  return g_string_free (text, FALSE);
}

/* A name alone, also one that ends in a number, gets a length to start with. */
static gboolean
add_section (SlSystem *system, SlTask *task, const char *text, SlUnit bare, GError **error)
{
  g_autoptr (GRegex) pattern = g_regex_new (SECTION_PATTERN, 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *name = g_strdup (text);
  SlSection section = { 0, sl_share_guess_length (task), 1 };

  if (!find_shared (system, SL_KIND_RESOURCE, text) && g_regex_match (pattern, text, 0, &match))
    {
      g_autofree char *count = g_match_info_fetch (match, 2), *length = g_match_info_fetch (match, 3);

      g_free (name);
      name = g_match_info_fetch (match, 1);
      section.count = *count ? g_ascii_strtoll (count, NULL, 10) : 1;
      if (!sl_time_entry_parse (&(SlTimeEntry){ system->unit, bare }, length, &section.length, NULL, error))
        return FALSE;
    }
  if (section.length < 1 || section.count < 1)
    return sl_fail (error, SL_ERROR_INVALID, _ ("The length and the count of a section must be above 0."));
  if (section.length > task->wcet)
    return sl_fail (error, SL_ERROR_INVALID, _ ("A section is part of the WCET, so it cannot be longer."));
  if (*name && !(section.resource = sl_typed_need_shared (system, SL_KIND_RESOURCE, name, error)))
    return FALSE;
  g_array_append_val (task->sections, section);
  return TRUE;
}

gboolean
sl_typed_parse_sections (SlSystem *system, SlTask *task, const char *text, SlUnit bare, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ";", -1);

  g_array_set_size (task->sections, 0);
  for (char **item = items; *item; item++)
    if (*g_strstrip (*item) && !add_section (system, task, *item, bare, error))
      return FALSE;
  return TRUE;
}
