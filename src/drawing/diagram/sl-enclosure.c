#include "drawing/diagram/sl-enclosure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/diagram/sl-pack.h"
#include "model/sl-text.h"

#define PADDING 16
#define LABEL_HEIGHT 24
#define PART_GAP 24
#define MOST_IN_A_ROW 4

#define PART(enclosure, i) ((SlEnclosure *) (enclosure)->parts->pdata[i])

static void
enclosure_free (gpointer data)
{
  g_clear_pointer (&((SlEnclosure *) data)->parts, g_ptr_array_unref);
  g_free (data);
}

/* A node of one PE with the same name would only say that name twice. */
static gboolean
is_drawn (const SlEnclosure *enclosure)
{
  return !enclosure->box && !(enclosure->parts->len == 1 && PART (enclosure, 0)->box &&
                              g_str_equal (PART (enclosure, 0)->box->pe->name, enclosure->name));
}

static void
fit (SlEnclosure *enclosure)
{
  SlRect rect = enclosure->box ? enclosure->box->rect : (SlRect){ 0 };

  for (guint i = 0; !enclosure->box && i < enclosure->parts->len; i++)
    {
      fit (PART (enclosure, i));
      rect = sl_rect_union (rect, PART (enclosure, i)->rect);
    }
  if (is_drawn (enclosure))
    {
      rect = sl_rect_grow (rect, PADDING);
      rect.y -= LABEL_HEIGHT;
      rect.height += LABEL_HEIGHT;
    }
  enclosure->rect = rect;
}

/* The parts of the enclosure of that name in @list, which is added if it is new. */
static GPtrArray *
enter (GPtrArray *list, GHashTable *known, const char *node, const char *core)
{
  char *key = g_strconcat (node ? node : "", core ? "\1" : "\2", core, NULL);
  SlEnclosure *enclosure = g_hash_table_lookup (known, key);

  if (!enclosure)
    {
      enclosure = g_new0 (SlEnclosure, 1);
      enclosure->name = core ? core : node;
      enclosure->is_core = core != NULL;
      enclosure->parts = g_ptr_array_new_with_free_func (enclosure_free);
      g_ptr_array_add (list, enclosure);
    }
  g_hash_table_insert (known, key, enclosure);
  return enclosure->parts;
}

GPtrArray *
sl_enclosures_new (const GPtrArray *boxes)
{
  GPtrArray *outermost = g_ptr_array_new_with_free_func (enclosure_free);
  g_autoptr (GHashTable) known = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);

  for (guint p = 0; p < boxes->len; p++)
    {
      SlEnclosure leaf = { .box = boxes->pdata[p] };
      const SlPe *pe = leaf.box->pe;
      GPtrArray *list = pe->node ? enter (outermost, known, pe->node, NULL) : outermost;

      g_ptr_array_add (pe->core ? enter (list, known, pe->node, pe->core) : list,
                       g_memdup2 (&leaf, sizeof leaf));
    }
  for (guint i = 0; i < outermost->len; i++)
    fit (outermost->pdata[i]);
  return outermost;
}

void
sl_enclosure_list_boxes (const SlEnclosure *enclosure, GPtrArray *boxes)
{
  if (enclosure->box)
    g_ptr_array_add (boxes, enclosure->box);
  for (guint i = 0; !enclosure->box && i < enclosure->parts->len; i++)
    sl_enclosure_list_boxes (PART (enclosure, i), boxes);
}

gboolean
sl_enclosure_holds (const SlEnclosure *enclosure, SlId pe)
{
  for (guint i = 0; !enclosure->box && i < enclosure->parts->len; i++)
    if (sl_enclosure_holds (PART (enclosure, i), pe))
      return TRUE;
  return enclosure->box && enclosure->box->pe->id == pe;
}

void
sl_enclosure_put (SlEnclosure *enclosure, SlPoint corner)
{
  for (guint i = 0; !enclosure->box && i < enclosure->parts->len; i++)
    sl_enclosure_put (PART (enclosure, i),
                      (SlPoint){ PART (enclosure, i)->rect.x + (corner.x - enclosure->rect.x),
                                 PART (enclosure, i)->rect.y + (corner.y - enclosure->rect.y) });
  enclosure->rect.x = corner.x;
  enclosure->rect.y = corner.y;
  if (enclosure->box)
    enclosure->box->rect = enclosure->rect;
}

void
sl_enclosure_arrange (SlEnclosure *enclosure)
{
  guint n = enclosure->box ? 0 : enclosure->parts->len;
  guint rows = MAX (1, MIN ((n + MOST_IN_A_ROW - 1) / MOST_IN_A_ROW, (guint) sqrt (n)));
  SlRect row = { 0 };

  for (guint i = 0; i < n; i++)
    {
      gboolean starts = i % ((n + rows - 1) / rows) == 0;

      sl_enclosure_arrange (PART (enclosure, i));
      sl_enclosure_put (PART (enclosure, i), starts ? (SlPoint){ 0, sl_rect_bottom (row) + PART_GAP }
                                                    : (SlPoint){ sl_rect_right (row) + PART_GAP, row.y });
      row = sl_rect_union (starts ? (SlRect){ 0 } : row, PART (enclosure, i)->rect);
    }
  fit (enclosure);
}

/* A PE that has just joined goes to the others, and not they to it. */
static void
gather (const SlEnclosure *enclosure, SlId newcomer)
{
  guint n = enclosure->parts->len, first = n > 1 && sl_enclosure_holds (PART (enclosure, 0), newcomer);
  g_autofree gboolean *near = g_new0 (gboolean, n);
  SlRect all = PART (enclosure, first)->rect;

  for (gboolean grew = TRUE; grew;)
    {
      grew = FALSE;
      for (guint i = 0; i < n; i++)
        if (!near[i] && sl_rect_overlaps (sl_rect_grow (all, SL_ENCLOSURE_REACH), PART (enclosure, i)->rect))
          {
            all = sl_rect_union (all, PART (enclosure, i)->rect);
            near[i] = grew = TRUE;
          }
    }
  for (guint i = 0; i < n; i++)
    if (!near[i])
      {
        sl_enclosure_put (PART (enclosure, i), (SlPoint){ sl_rect_right (all) + PART_GAP, all.y });
        all = sl_rect_union (all, PART (enclosure, i)->rect);
      }
}

void
sl_enclosure_tidy (SlEnclosure *enclosure, SlId keep)
{
  g_autofree SlRect *rects = NULL;
  int kept = -1;

  if (enclosure->box)
    return;
  for (guint i = 0; i < enclosure->parts->len; i++)
    sl_enclosure_tidy (PART (enclosure, i), keep);
  gather (enclosure, keep);
  rects = g_new (SlRect, enclosure->parts->len);
  for (guint i = 0; i < enclosure->parts->len; i++)
    {
      rects[i] = PART (enclosure, i)->rect;
      kept = sl_enclosure_holds (PART (enclosure, i), keep) ? (int) i : kept;
    }
  sl_pack_separate (rects, (int) enclosure->parts->len, kept, PART_GAP);
  for (guint i = 0; i < enclosure->parts->len; i++)
    sl_enclosure_put (PART (enclosure, i), (SlPoint){ rects[i].x, rects[i].y });
  fit (enclosure);
}

static void
draw_outline (SlDiagram *diagram, const SlEnclosure *enclosure)
{
  const SlTheme *theme = diagram->theme;
  const SlEnclosure *first = enclosure;
  SlRect rect = enclosure->rect, kind, name;
  SlPen pen = { theme->frame, theme->border, 1 };

  while (!first->box)
    first = PART (first, 0);
  if (enclosure->is_core)
    pen = (SlPen){ sl_color_mix (theme->frame, theme->grid, 0.5), theme->dim_ink, 1, 5 };
  sl_scene_set_element (diagram->scene, enclosure->is_core ? "core" : "node", enclosure->name);
  sl_scene_add_rect (diagram->scene, rect, 12, &pen);
  kind = sl_scene_add_text (diagram->scene, sl_rect_right (rect) - PADDING, rect.y + 11,
                            enclosure->is_core ? _ ("Partitioned core") : _ ("Node"),
                            &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink, SL_ALIGN_RIGHT, 120 });
  name = sl_scene_add_text (diagram->scene, rect.x + PADDING, rect.y + 7, enclosure->name,
                            &(SlFont){ 15, TRUE, theme->ink, SL_ALIGN_LEFT, kind.x - rect.x - PADDING - 8 });
  sl_scene_add_region (diagram->scene,
                       &(SlRegion){ SL_ROLE_NODE, first->box->pe->id, enclosure->is_core, rect,
                                    .tooltip = name.width + 40 > kind.x - name.x ? enclosure->name : NULL });
}

void
sl_enclosure_draw (SlDiagram *diagram, const SlEnclosure *enclosure)
{
  if (is_drawn (enclosure))
    draw_outline (diagram, enclosure);
  for (guint i = 0; !enclosure->box && i < enclosure->parts->len; i++)
    sl_enclosure_draw (diagram, PART (enclosure, i));
}
