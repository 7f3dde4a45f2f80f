/* The platform view: the PEs in their nodes, the links between them, and the resources and clocks. */
#include <math.h>

#include "drawing/diagram/sl-annotations.h"
#include "drawing/diagram/sl-diagram-views.h"
#include "drawing/diagram/sl-enclosure.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-shared-tag.h"
#include "drawing/diagram/sl-tiers.h"
#include "drawing/diagram/sl-wiring.h"

static void
find_marks (const SlDiagram *diagram, SlRowMarks *marks)
{
  g_autoptr (SlExplanation) focus = sl_rivals_find_focus (diagram);
  const SlSnapshotTask *tasks = focus ? diagram->input->result->snapshot->tasks : NULL;

  if (!focus)
    return;
  for (guint i = 0; sl_diagram_shows (diagram, SL_OVERLAY_CRITICAL_PATH) && i < focus->path->len; i++)
    g_hash_table_add (marks->critical, GUINT_TO_POINTER (tasks[g_array_index (focus->path, int, i)].id));
  for (guint i = 0; sl_diagram_shows (diagram, SL_OVERLAY_PREEMPTIONS) && i < focus->parts->len; i++)
    {
      const SlPart *part = &g_array_index (focus->parts, SlPart, i);
      SlPart *sum;

      if (part->rival < 0 || part->time == 0)
        continue;
      sum = g_hash_table_lookup (marks->rivals, GUINT_TO_POINTER (tasks[part->rival].id));
      if (sum)
        {
          sum->count = sl_time_add (sum->count, part->count);
          sum->time = sl_time_add (sum->time, part->time);
        }
      else
        g_hash_table_insert (marks->rivals, GUINT_TO_POINTER (tasks[part->rival].id),
                             g_memdup2 (part, sizeof *part));
    }
}

static gboolean
runs_graph (const SlPeBox *box, SlId graph)
{
  for (guint t = 0; t < box->tasks->len; t++)
    if (((SlTask *) box->tasks->pdata[t])->graph == graph)
      return TRUE;
  return FALSE;
}

/* For one graph, those PEs that it uses, moved together if that leaves holes. */
static GPtrArray *
choose_boxes (const SlViewInput *input, GArray *boxes)
{
  GPtrArray *shown = g_ptr_array_new ();

  for (guint p = 0; p < input->system->pes->len; p++)
    if (!input->only_graph || runs_graph (&g_array_index (boxes, SlPeBox, p), input->only_graph))
      g_ptr_array_add (shown, &g_array_index (boxes, SlPeBox, p));
  if (shown->len < input->system->pes->len)
    sl_tiers_arrange (input->system, shown);
  return shown;
}

SlScene *
sl_platform_view_build (const SlViewInput *input)
{
  SlScene *scene = sl_scene_new (input->theme);
  g_auto (SlDiagram) diagram = sl_diagram_init (scene, input);
  g_autoptr (GArray) boxes = sl_pe_boxes_new (input->system, 0);
  g_autoptr (GPtrArray) shown = choose_boxes (input, boxes);
  g_autoptr (GPtrArray) enclosures = sl_enclosures_new (shown);
  g_autoptr (GArray) tags = sl_shared_tags_list (input->system);
  g_autoptr (SlScene) joints = NULL;
  g_autoptr (GHashTable) critical = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) rivals = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  SlPeBox *tray = &g_array_index (boxes, SlPeBox, boxes->len - 1);
  SlRowMarks marks = { critical, rivals };

  /* Where the PEs have been moved together, the tags have lost their places. */
  if (shown->len < input->system->pes->len)
    g_array_set_size (tags, 0);
  for (guint i = 0; i < enclosures->len; i++)
    sl_enclosure_draw (&diagram, enclosures->pdata[i]);
  joints = sl_links_draw (&diagram, shown, tags);
  find_marks (&diagram, &marks);
  for (guint p = 0; p < shown->len; p++)
    {
      sl_scene_begin_group (scene, ((SlPeBox *) shown->pdata[p])->pe->id);
      sl_pe_box_draw (&diagram, shown->pdata[p], &marks);
    }
  sl_scene_begin_group (scene, G_MAXUINT);
  sl_scene_add_scene (scene, joints, 0, 0);
  for (guint i = 0; i < tags->len; i++)
    sl_shared_tag_draw (&diagram, g_array_index (tags, SlId, i));
  sl_leaders_draw (&diagram);
  sl_scene_set_element (scene, NULL, NULL);
  if (shown->len == input->system->pes->len)
    sl_notes_draw (&diagram, TRUE, NULL);
  if (tray->tasks->len > 0)
    {
      SlRect rest = sl_scene_get_bounds (scene);

      tray->rect.x = round (rest.x) - tray->rect.width - 2 * SL_PE_GAP;
      tray->rect.y = round (rest.y);
      sl_pe_box_draw (&diagram, tray, &marks);
    }
  sl_omissions_draw (&diagram);
  sl_legend_draw (&diagram);
  return scene;
}
