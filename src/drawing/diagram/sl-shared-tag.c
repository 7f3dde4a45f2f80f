#include "drawing/diagram/sl-shared-tag.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-traits.h"

#define MIN_WIDTH 168
#define PADDING 12
#define INDENT (SL_SIGN_SIZE + 6)
#define LINE 16
#define MAX_USERS 8

static const SlFont name_font = { .size = 13, .bold = TRUE, .max_width = 260, .wrap = TRUE, .max_lines = 3 };
static const SlFont user_font = { .size = SL_SMALL_TEXT, .max_width = 240 };

typedef struct
{
  const char *name;
  char *kind;
  GPtrArray *lines; /* a user and then its figure, for each */
} Words;

static void
words_clear (Words *words)
{
  g_free (words->kind);
  g_ptr_array_unref (words->lines);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Words, words_clear)

GArray *
sl_shared_tags_list (const SlSystem *system)
{
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (SlId));

  for (guint i = 0; i < system->resources->len; i++)
    g_array_append_val (ids, ((SlResource *) system->resources->pdata[i])->id);
  for (guint i = 0; i < system->clocks->len; i++)
    g_array_append_val (ids, ((SlClock *) system->clocks->pdata[i])->id);
  return ids;
}

SlPosition *
sl_shared_tag_get_position (const SlSystem *system, SlId id)
{
  SlResource *resource = sl_system_get_resource (system, id);

  return resource ? &resource->position : &sl_system_get_clock (system, id)->position;
}

static const SlSection *
find_longest_section (const SlTask *task, SlId resource)
{
  const SlSection *longest = NULL;

  for (guint i = 0; i < task->sections->len; i++)
    {
      const SlSection *section = &g_array_index (task->sections, SlSection, i);

      if (section->resource == resource && (!longest || section->length > longest->length))
        longest = section;
    }
  return longest;
}

gboolean
sl_task_uses (const SlSystem *system, const SlTask *task, SlId id)
{
  return id && (sl_system_get_graph (system, task->graph)->clock == id || find_longest_section (task, id));
}

GArray *
sl_shared_list_users (const SlSystem *system, SlId id)
{
  GArray *users = g_array_new (FALSE, FALSE, sizeof (SlId));

  for (guint p = 0; p < system->pes->len; p++)
    if (((SlPe *) system->pes->pdata[p])->clock == id)
      g_array_append_val (users, ((SlPe *) system->pes->pdata[p])->id);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      if (graph->clock == id)
        g_array_append_val (users, graph->id);
      for (guint t = 0; t < graph->tasks->len; t++)
        if (find_longest_section (graph->tasks->pdata[t], id))
          g_array_append_val (users, ((SlTask *) graph->tasks->pdata[t])->id);
    }
  return users;
}

/* The ceiling is that of the highest user. Under EDF, only interrupts have a level of their own. */
static char *
describe_ceiling (const SlSystem *system, const GArray *users)
{
  const SlTask *highest = NULL;

  for (guint i = 0; i < users->len; i++)
    {
      const SlTask *task = sl_system_get_task (system, g_array_index (users, SlId, i));

      if (!sl_task_goes_by_deadline (system, task) && (!highest || task->priority > highest->priority))
        highest = task;
    }
  if (!highest)
    return g_strdup (users->len > 0 ? _ ("Resource · ceiling above all deadlines")
                                    : _ ("Resource · ceiling"));
  return g_strdup_printf (_ ("Resource · ceiling %lld"), (long long) highest->priority);
}

static char *
describe_kind (const SlSystem *system, const SlResource *resource, const GArray *users)
{
  if (!resource)
    return g_strdup (_ ("Clock"));
  switch (resource->protocol)
    {
    case SL_PROTOCOL_INHERITANCE:
      return g_strdup (_ ("Resource · priority inheritance"));
    case SL_PROTOCOL_SPIN:
      return g_strdup (_ ("Resource · spin lock"));
    case SL_PROTOCOL_CEILING:
      break;
    }
  return describe_ceiling (system, users);
}

static char *
describe_use (const SlSystem *system, SlId id, SlId user)
{
  const SlTask *task = sl_system_get_task (system, user);
  const SlPe *pe = sl_system_get_pe (system, user);
  g_autofree char *time = NULL;

  if (task)
    return sl_section_format (find_longest_section (task, id), system->unit);
  time = sl_time_format_exact (pe ? pe->cycle : sl_system_get_graph (system, user)->offset, system->unit);
  return g_strdup_printf (pe ? _ ("cycle %s") : _ ("offset %s"), time);
}

static Words
words_new (const SlSystem *system, SlId id)
{
  const SlResource *resource = sl_system_get_resource (system, id);
  g_autoptr (GArray) users = sl_shared_list_users (system, id);
  Words words = { sl_system_get_name (system, id), describe_kind (system, resource, users),
                  g_ptr_array_new_with_free_func (g_free) };
  guint shown = users->len > MAX_USERS ? MAX_USERS - 1 : users->len, rest = users->len - shown;

  for (guint i = 0; i < shown; i++)
    {
      g_ptr_array_add (words.lines, g_strdup (sl_system_get_name (system, g_array_index (users, SlId, i))));
      g_ptr_array_add (words.lines, describe_use (system, id, g_array_index (users, SlId, i)));
    }
  if (rest > 0 || shown == 0)
    {
      g_ptr_array_add (words.lines, rest > 0 ? g_strdup_printf (ngettext ("%u more", "%u more", rest), rest)
                                             : g_strdup (_ ("Not used yet")));
      g_ptr_array_add (words.lines, g_strdup (""));
    }
  return words;
}

static SlRect
measure (const Words *words, const SlPosition *position)
{
  SlRect name = sl_text_measure (words->name, &name_font);
  double width = fmax (name.width + INDENT, sl_small_text_width (words->kind));

  for (guint i = 0; i < words->lines->len; i += 2)
    width = fmax (width, sl_text_measure (words->lines->pdata[i], &user_font).width + 12 +
                             sl_small_text_width (words->lines->pdata[i + 1]));
  return (SlRect){ position->x, position->y, fmax (MIN_WIDTH, sl_grid_ceil (width + 2 * PADDING)),
                   sl_grid_ceil (name.height + LINE * (1 + words->lines->len / 2.0) + 19) };
}

SlRect
sl_shared_tag_measure (const SlSystem *system, SlId id)
{
  g_auto (Words) words = words_new (system, id);

  return measure (&words, sl_shared_tag_get_position (system, id));
}

static void
draw_lines (SlDiagram *diagram, const Words *words, SlRect row)
{
  SlFont font = user_font;

  font.color = diagram->theme->ink;
  sl_scene_add_text (diagram->scene, row.x, row.y, words->kind,
                     &(SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink });
  for (guint i = 0; i < words->lines->len; i += 2)
    {
      double y = row.y + 3 + LINE * (1 + i / 2.0);

      sl_scene_add_text (diagram->scene, row.x, y, words->lines->pdata[i], &font);
      sl_scene_add_text (diagram->scene, sl_rect_right (row), y, words->lines->pdata[i + 1],
                         &(SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink, SL_ALIGN_RIGHT });
    }
}

void
sl_shared_tag_draw (SlDiagram *diagram, SlId id)
{
  const SlTheme *theme = diagram->theme;
  const SlResource *resource = sl_system_get_resource (diagram->system, id);
  g_auto (Words) words = words_new (diagram->system, id);
  g_autofree char *change = resource ? sl_change_describe_resource (diagram, resource) : NULL;
  SlRect box = measure (&words, sl_shared_tag_get_position (diagram->system, id)), name;
  SlColor color = resource ? theme->blocking : theme->dim_ink;
  SlFont font = name_font;

  font.color = theme->ink;
  sl_scene_set_element (diagram->scene, resource ? "resource" : "clock", words.name);
  sl_scene_add_rect (
      diagram->scene, box, 4,
      &(SlPen){ sl_color_mix (theme->card, color, 0.06), sl_color_mix (theme->card, color, 0.7), 1 });
  sl_sign_draw (diagram->scene, resource ? SL_SIGN_LOCK : SL_SIGN_CLOCK,
                (SlPoint){ box.x + PADDING + SL_SIGN_SIZE / 2.0, box.y + 17 });
  name = sl_scene_add_text (diagram->scene, box.x + PADDING + INDENT, box.y + 8, words.name, &font);
  draw_lines (diagram, &words,
              (SlRect){ box.x + PADDING, sl_rect_bottom (name) + 1, box.width - 2 * PADDING });
  sl_change_draw (diagram, change, (SlRect){ box.x + PADDING, box.y - 9, box.width - 2 * PADDING }, NULL);
  name.width = fmax (name.width, 48);
  sl_diagram_mark (diagram, resource ? SL_ROLE_RESOURCE : SL_ROLE_CLOCK, id, box,
                   resource ? resource->description : sl_system_get_clock (diagram->system, id)->description);
  sl_diagram_mark (diagram, SL_ROLE_NAME, id, name, NULL);
}
