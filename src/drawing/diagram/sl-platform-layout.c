#include "drawing/diagram/sl-platform-layout.h"

#include <math.h>

#include "drawing/diagram/sl-enclosure.h"
#include "drawing/diagram/sl-movables.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-shared-tag.h"
#include "drawing/diagram/sl-tiers.h"

/* More tags than this stand in rows of their own. */
#define MOST_BESIDE_USERS 8

gboolean
sl_platform_is_placed (const SlSystem *system)
{
  g_autoptr (GArray) tags = sl_shared_tags_list (system);

  for (guint p = 0; p < system->pes->len; p++)
    if (!((SlPe *) system->pes->pdata[p])->position.placed)
      return FALSE;
  for (guint i = 0; i < tags->len; i++)
    if (!sl_shared_tag_get_position (system, g_array_index (tags, SlId, i))->placed)
      return FALSE;
  return TRUE;
}

void
sl_platform_unplace (SlSystem *system)
{
  g_autoptr (GArray) tags = sl_shared_tags_list (system);

  for (guint p = 0; p < system->pes->len; p++)
    ((SlPe *) system->pes->pdata[p])->position = (SlPosition){ 0 };
  for (guint i = 0; i < tags->len; i++)
    *sl_shared_tag_get_position (system, g_array_index (tags, SlId, i)) = (SlPosition){ 0 };
}

static GPtrArray *
choose (const SlSystem *system, GArray *boxes, gboolean placed)
{
  GPtrArray *chosen = g_ptr_array_new ();

  for (guint p = 0; p < system->pes->len; p++)
    if (!g_array_index (boxes, SlPeBox, p).pe->position.placed == !placed)
      g_ptr_array_add (chosen, &g_array_index (boxes, SlPeBox, p));
  return chosen;
}

static void
keep_places (SlSystem *system, const GPtrArray *boxes, SlPoint origin)
{
  for (guint p = 0; p < boxes->len; p++)
    {
      const SlPeBox *box = boxes->pdata[p];

      sl_system_get_pe (system, box->pe->id)->position =
          (SlPosition){ TRUE, box->rect.x + origin.x, box->rect.y + origin.y };
    }
}

/* The outermost enclosures of the PEs that have a place, and then the tags that have one. */
typedef struct
{
  GArray *boxes;
  GPtrArray *placed, *enclosures;
  SlMovables things;
  SlPosition *corners; /* of the enclosures */
} Survey;

static Survey
survey_new (const SlSystem *system, gboolean tidied, SlId keep)
{
  g_autoptr (GArray) tags = sl_shared_tags_list (system);
  Survey survey = { .boxes = sl_pe_boxes_new (system, 0), .things = sl_movables_new () };

  survey.placed = choose (system, survey.boxes, TRUE);
  survey.enclosures = sl_enclosures_new (survey.placed);
  survey.corners = g_new0 (SlPosition, survey.enclosures->len + 1);
  for (guint i = 0; i < survey.enclosures->len; i++)
    {
      SlEnclosure *enclosure = survey.enclosures->pdata[i];

      if (tidied)
        sl_enclosure_tidy (enclosure, keep);
      survey.corners[i] = (SlPosition){ TRUE, enclosure->rect.x, enclosure->rect.y };
      sl_movables_add (&survey.things, enclosure->rect, &survey.corners[i]);
    }
  for (guint i = 0; i < tags->len; i++)
    {
      SlId id = g_array_index (tags, SlId, i);

      if (sl_shared_tag_get_position (system, id)->placed)
        sl_movables_add (&survey.things, sl_shared_tag_measure (system, id),
                         sl_shared_tag_get_position (system, id));
    }
  return survey;
}

static void
survey_clear (Survey *survey)
{
  sl_movables_clear (&survey->things);
  g_ptr_array_unref (survey->enclosures);
  g_ptr_array_unref (survey->placed);
  g_array_unref (survey->boxes);
  g_free (survey->corners);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Survey, survey_clear)

static SlRect
survey_get_bounds (const Survey *survey, SlRect taken)
{
  for (guint i = 0; i < survey->things.rects->len; i++)
    taken = sl_rect_union (taken, g_array_index (survey->things.rects, SlRect, i));
  return taken;
}

static int
find_enclosure (const Survey *survey, SlId pe)
{
  for (guint i = 0; i < survey->enclosures->len; i++)
    if (sl_enclosure_holds (survey->enclosures->pdata[i], pe))
      return (int) i;
  return -1;
}

void
sl_platform_separate (SlSystem *system, SlId keep)
{
  g_auto (Survey) survey = survey_new (system, TRUE, keep);
  int kept = find_enclosure (&survey, keep);
  const SlPosition *fixed = kept >= 0 ? &survey.corners[kept] : NULL;

  if (sl_system_get_resource (system, keep) || sl_system_get_clock (system, keep))
    fixed = sl_shared_tag_get_position (system, keep);
  sl_movables_separate (&survey.things, fixed, SL_PE_GAP);
  for (guint i = 0; i < survey.enclosures->len; i++)
    sl_enclosure_put (survey.enclosures->pdata[i], (SlPoint){ survey.corners[i].x, survey.corners[i].y });
  keep_places (system, survey.placed, (SlPoint){ 0, 0 });
}

static void
place_pes (SlSystem *system, SlRect taken)
{
  g_auto (Survey) survey = survey_new (system, FALSE, 0);
  g_autoptr (GPtrArray) loose = choose (system, survey.boxes, FALSE);
  gboolean enclosed = FALSE;
  SlPoint origin;

  /* Beside the others while they make a short row, since boxes grow downwards as they get tasks. */
  taken = survey_get_bounds (&survey, taken);
  origin = sl_movables_origin_below (taken);
  if (taken.width > 0 && taken.width < fmax (800, taken.height))
    origin = (SlPoint){ sl_grid_ceil (sl_rect_right (taken)) + 2 * SL_PE_GAP, sl_grid_round (taken.y) };
  sl_tiers_arrange (system, loose);
  keep_places (system, loose, origin);

  /* A new core of a node that has a place goes there. */
  for (guint p = 0; p < loose->len; p++)
    enclosed |= ((SlPeBox *) loose->pdata[p])->pe->node || ((SlPeBox *) loose->pdata[p])->pe->core;
  if (enclosed && survey.placed->len > 0)
    sl_platform_separate (system, 0);
}

static SlId
find_first_pe (const SlSystem *system, SlId tag)
{
  g_autoptr (GArray) users = sl_shared_list_users (system, tag);
  SlId user = users->len > 0 ? g_array_index (users, SlId, 0) : 0;
  const SlGraph *graph = sl_system_get_graph (system, user);
  const SlTask *task =
      graph && graph->tasks->len > 0 ? graph->tasks->pdata[0] : sl_system_get_task (system, user);

  return task ? task->pe : user;
}

/* Above the node of its first user if @above and that is not tall, or else beside it or below it. */
static gboolean
find_room_beside (SlRectIndex *taken, SlRect home, double x, gboolean above, SlRect *tag)
{
  const SlPoint corners[] = { { x, home.y - SL_PE_GAP - tag->height },
                              { sl_rect_right (home) + SL_PE_GAP, home.y },
                              { home.x - SL_PE_GAP - tag->width, home.y },
                              { x, sl_rect_bottom (home) + SL_PE_GAP } };

  for (guint i = !above || home.height > home.width; i < G_N_ELEMENTS (corners); i++)
    {
      *tag = (SlRect){ corners[i].x, corners[i].y, tag->width, tag->height };
      if (!sl_rect_index_hits (taken, sl_rect_grow (*tag, SL_PE_GAP - 1), NULL))
        return TRUE;
    }
  *tag = (SlRect){ corners[0].x, corners[0].y, tag->width, tag->height };
  return sl_pack_slide (taken, tag, (SlPoint){ 1, 0 }, SL_PE_GAP);
}

static SlRect
place_tags (SlSystem *system, SlRect taken)
{
  g_auto (Survey) survey = survey_new (system, FALSE, 0);
  g_autoptr (GArray) tags = sl_shared_tags_list (system);
  g_autoptr (SlRectIndex) index = sl_rect_index_new ();
  g_auto (SlMovables) rest = sl_movables_new ();

  for (guint i = 0; i < survey.things.rects->len; i++)
    sl_rect_index_add (index, g_array_index (survey.things.rects, SlRect, i));
  taken = survey_get_bounds (&survey, taken);
  for (guint i = 0; i < tags->len; i++)
    {
      SlId id = g_array_index (tags, SlId, i);
      SlPosition *position = sl_shared_tag_get_position (system, id);
      const SlPe *pe =
          tags->len <= MOST_BESIDE_USERS ? sl_system_get_pe (system, find_first_pe (system, id)) : NULL;
      SlRect tag = sl_shared_tag_measure (system, id), beside = tag;

      if (position->placed)
        continue;
      if (pe && find_room_beside (
                    index, g_array_index (survey.things.rects, SlRect, find_enclosure (&survey, pe->id)),
                    pe->position.x, !sl_system_get_clock (system, id), &beside))
        {
          *position = (SlPosition){ TRUE, beside.x, beside.y };
          sl_rect_index_add (index, beside);
          taken = sl_rect_union (taken, beside);
        }
      else
        sl_movables_add (&rest, tag, position);
    }
  return sl_movables_pack_below (&rest, taken);
}

SlRect
sl_platform_place (SlSystem *system, SlRect taken)
{
  place_pes (system, taken);
  return place_tags (system, taken);
}
