#include "drawing/diagram/sl-rivals.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/charts/sl-timeline.h"
#include "drawing/diagram/sl-arc-space.h"
#include "drawing/diagram/sl-path.h"
#include "model/sl-text.h"

#define MAX_PARTS 12
#define MAX_LINES 3
#define MAX_LABEL_WIDTH 360
#define MAX_NAME_CHARACTERS 32

typedef struct
{
  SlDiagram *diagram;
  const SlSnapshot *snapshot;
  SlArcSpace *space;
  SlScene *curves, *labels; /* the labels go on top of all curves */
} Arcs;

/* What happens at the time cursor, along the critical path of the graph in focus. */
static SlExplanation *
explain_cursor (const SlDiagram *diagram)
{
  const SlViewInput *input = diagram->input;
  const SlExplanation *bound = diagram->focus >= 0 ? input->result->graphs[diagram->focus].explanation : NULL;
  SlExplanation *now = sl_explanation_new ();

  if (bound)
    g_array_append_vals (now->path, bound->path->data, bound->path->len);
  sl_schedule_list_waiting (input->schedule, input->cursor, input->only_graph, now->parts);
  return now;
}

SlExplanation *
sl_rivals_find_focus (const SlDiagram *diagram)
{
  const SlResult *result = diagram->input->result;

  if (!result)
    return NULL;
  if (diagram->states && sl_snapshot_same_timing (diagram->input->schedule->snapshot, result->snapshot))
    return explain_cursor (diagram);
  if (diagram->focus_task >= 0)
    return sl_result_explain (result, diagram->focus_task);
  if (diagram->focus < 0 || !result->graphs[diagram->focus].explanation)
    return NULL;
  return sl_explanation_ref (result->graphs[diagram->focus].explanation);
}

static gboolean
is_blocking (SlPartKind kind)
{
  return kind == SL_PART_BLOCKING || kind == SL_PART_SPIN;
}

SlPen
sl_rival_get_pen (const SlTheme *theme, SlPartKind kind)
{
  if (is_blocking (kind))
    return (SlPen){ .stroke = theme->blocking, .width = 2.2, .dash = 10 };
  return (SlPen){ .stroke = theme->preemption, .width = 1.6, .dash = 6 };
}

static char *
name_rival (const SlSnapshot *snapshot, const SlPart *part)
{
  const SlSnapshotTask *rival = &snapshot->tasks[part->rival];
  g_autofree char *task = sl_text_shorten (rival->name, MAX_NAME_CHARACTERS);
  g_autofree char *graph = sl_text_shorten (snapshot->graphs[rival->graph].name, MAX_NAME_CHARACTERS);

  if (rival->graph == snapshot->tasks[part->task].graph || strcmp (graph, task) == 0)
    return g_steal_pointer (&task);
  return g_strdup_printf ("%s (%s)", task, graph);
}

static const char *
name_resource (const SlSnapshot *snapshot, const SlPart *part)
{
  int r = part->resource ? sl_snapshot_find_resource (snapshot, part->resource) : -1;

  return r >= 0 ? snapshot->resources[r].name : NULL;
}

char *
sl_rival_format (const SlSnapshot *snapshot, const SlPart *part)
{
  g_autofree char *amount = sl_part_format (part, snapshot->unit);
  g_autofree char *resource = NULL;

  if (!name_resource (snapshot, part))
    return g_steal_pointer (&amount);
  resource = sl_text_shorten (name_resource (snapshot, part), MAX_NAME_CHARACTERS);
  /* Translators: a time, and the resource that blocks for that long. */
  return g_strdup_printf (_ ("%s on %s"), amount, resource);
}

static char *
describe (const SlSnapshot *snapshot, const SlPart *part)
{
  g_autofree char *rival = name_rival (snapshot, part), *amount = sl_part_format (part, snapshot->unit);
  const char *resource = name_resource (snapshot, part), *victim = snapshot->tasks[part->task].name;

  if (resource && part->kind == SL_PART_SPIN)
    return g_strdup_printf (_ ("%s holds %s while %s spins, for up to %s."), rival, resource, victim, amount);
  if (resource)
    return g_strdup_printf (_ ("%s blocks %s on %s for up to %s."), rival, victim, resource, amount);
  return g_strdup_printf (is_blocking (part->kind) ? _ ("%s blocks %s for up to %s.")
                                                   : _ ("%s delays %s for up to %s."),
                          rival, victim, amount);
}

/* The label has a line for each of @parts, which are of one kind and have one victim. */
static void
draw_arc (Arcs *arcs, const SlPart *parts, const GArray *path, SlRect label, const char *const *lines)
{
  SlPen pen = sl_rival_get_pen (arcs->diagram->theme, parts->kind);
  const char *classes = is_blocking (parts->kind) ? "rival blocks" : "rival delays";

  pen.stroke = sl_diagram_result_color (arcs->diagram, pen.stroke);
  arcs->diagram->keys |= is_blocking (parts->kind) ? SL_KEY_BLOCKING : SL_KEY_PREEMPTION;
  sl_scene_set_element (arcs->labels, classes, NULL);
  sl_scene_set_element (arcs->curves, classes, NULL);
  sl_tag_draw_lines (arcs->labels, label, lines, pen.stroke);
  for (int i = 0; lines[i]; i++)
    {
      g_autofree char *tooltip = describe (arcs->snapshot, &parts[i]);
      SlRegion region = { SL_ROLE_RIVAL, arcs->snapshot->tasks[parts[i].rival].id,
                          .rect = { label.x, label.y + i * SL_TAG_LINE, label.width, SL_TAG_HEIGHT },
                          .tooltip = tooltip };

      sl_scene_add_region (arcs->labels, &region);
      if (i == 0)
        sl_path_draw (arcs->curves, path, &pen, 9, &region);
    }
}

static const SlRegion *
find_card (const Arcs *arcs, int task)
{
  return sl_scene_find (arcs->diagram->scene, SL_ROLE_TASK, arcs->snapshot->tasks[task].id);
}

static gboolean
draw_from_card (Arcs *arcs, const SlPart *part)
{
  const SlRegion *rival = find_card (arcs, part->rival), *victim = find_card (arcs, part->task);
  g_autofree char *amount = sl_rival_format (arcs->snapshot, part);
  SlRect label = sl_tag_measure (amount, MAX_LABEL_WIDTH);
  g_autoptr (GArray) path = rival && victim && rival != victim
                                ? sl_arc_space_join (arcs->space, rival->rect, victim, &label)
                                : NULL;

  if (path)
    draw_arc (arcs, part, path, label, (const char *[]){ amount, NULL });
  return path != NULL;
}

static gboolean
draw_from_label (Arcs *arcs, const SlPart *parts, int n_parts)
{
  const SlRegion *victim = find_card (arcs, parts->task);
  g_auto (GStrv) lines = g_new0 (char *, n_parts + 1);
  SlRect label = { .height = SL_TAG_HEIGHT + (n_parts - 1) * SL_TAG_LINE };
  g_autoptr (GArray) path = NULL;

  for (int i = 0; i < n_parts; i++)
    {
      g_autofree char *rival =
          arcs->diagram->input->compact
              ? sl_text_shorten (arcs->snapshot->tasks[parts[i].rival].name, MAX_NAME_CHARACTERS)
              : name_rival (arcs->snapshot, &parts[i]);
      g_autofree char *amount = sl_rival_format (arcs->snapshot, &parts[i]);

      lines[i] = g_strdup_printf ("%s · %s", amount, rival);
      label.width = fmax (label.width, sl_tag_measure (lines[i], MAX_LABEL_WIDTH).width);
    }
  path = victim ? sl_arc_space_call_out (arcs->space, victim, &label) : NULL;
  if (path)
    draw_arc (arcs, parts, path, label, (const char *const *) lines);
  return path != NULL;
}

static int
longest_first (gconstpointer first, gconstpointer second)
{
  const SlPart *a = first, *b = second;

  return (a->time < b->time) - (a->time > b->time);
}

static int
by_victim (gconstpointer first, gconstpointer second)
{
  const SlPart *a = first, *b = second;

  return a->task != b->task ? a->task - b->task : (int) a->kind - (int) b->kind;
}

/* Rivals that are far away, or not in the picture, are named in labels near their victims. */
static void
draw_from_labels (Arcs *arcs, GArray *distant)
{
  const SlPart *parts = (SlPart *) distant->data;

  g_array_sort (distant, by_victim);
  for (int first = 0, n; first < (int) distant->len; first += MAX (n, 1))
    {
      n = 1;
      while (n < MAX_LINES && first + n < (int) distant->len &&
             by_victim (&parts[first], &parts[first + n]) == 0)
        n++;
      while (n > 0 && !draw_from_label (arcs, &parts[first], n))
        n--;
      arcs->diagram->keys |= n == 0 ? SL_KEY_MORE_RIVALS : 0;
    }
}

static GArray *
list_parts (SlDiagram *diagram)
{
  g_autoptr (SlExplanation) focus = sl_rivals_find_focus (diagram);
  GArray *parts = g_array_new (FALSE, FALSE, sizeof (SlPart));

  for (guint i = 0; focus && i < focus->parts->len; i++)
    {
      const SlPart *part = &g_array_index (focus->parts, SlPart, i);

      if (part->rival >= 0 && part->task >= 0 && part->time > 0)
        g_array_append_vals (parts, part, 1);
    }
  g_array_sort (parts, longest_first);
  diagram->keys |= parts->len > MAX_PARTS ? SL_KEY_MORE_RIVALS : 0;
  return g_array_set_size (parts, MIN (parts->len, MAX_PARTS));
}

void
sl_rivals_draw (SlDiagram *diagram)
{
  g_autoptr (GArray) parts = sl_diagram_shows (diagram, SL_OVERLAY_PREEMPTIONS) ? list_parts (diagram) : NULL;
  g_autoptr (GArray) distant = g_array_new (FALSE, FALSE, sizeof (SlPart));
  g_autoptr (SlArcSpace) space = sl_arc_space_new (diagram->scene, diagram->system);
  g_autoptr (SlScene) curves = sl_scene_new (diagram->theme), labels = sl_scene_new (diagram->theme);
  Arcs arcs = { diagram, parts ? diagram->input->result->snapshot : NULL, space, curves, labels };

  if (!parts)
    return;
  for (guint i = 0; i < parts->len; i++)
    if (!draw_from_card (&arcs, &g_array_index (parts, SlPart, i)))
      g_array_append_val (distant, g_array_index (parts, SlPart, i));
  draw_from_labels (&arcs, distant);
  sl_scene_add_scene (diagram->scene, curves, 0, 0);
  sl_scene_add_scene (diagram->scene, labels, 0, 0);
}
