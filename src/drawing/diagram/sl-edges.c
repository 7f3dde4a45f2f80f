#include "drawing/diagram/sl-edges.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-layered.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-path.h"
#include "drawing/diagram/sl-route.h"

#define MAX_LABEL_WIDTH 200
/* Of the edge, before a label and with its arrowhead after it. */
#define SHOWN_AROUND_LABEL 32

/* Like "+10–50 µs", or NULL for no delay. */
static char *
describe_delay (const SlEdge *edge, SlUnit unit)
{
  g_autofree char *least = NULL, *most = NULL;
  char *least_unit, *most_unit;

  if (edge->max_delay == 0 && edge->min_delay == 0)
    return NULL;
  least = sl_time_format_exact (edge->min_delay, unit);
  most = sl_time_format_exact (edge->max_delay, unit);
  if (edge->min_delay == edge->max_delay)
    return g_strconcat ("+", most, NULL);
  least_unit = strchr (least, ' ');
  most_unit = strchr (most, ' ');
  if (least_unit && most_unit && (edge->min_delay == 0 || strcmp (least_unit, most_unit) == 0))
    *least_unit = '\0';
  return g_strconcat ("+", least, "–", most, NULL);
}

void
sl_edges_make_room (const SlSystem *system, const SlGraph *graph, SlDag *dag)
{
  g_autofree double *needs = g_new0 (double, dag->n_nodes + 1);

  for (int e = 0; e < dag->n_arrows; e++)
    {
      g_autofree char *delay = describe_delay (graph->edges->pdata[e], system->unit);
      double *need = &needs[dag->arrows[e].from];

      if (delay)
        *need =
            fmax (*need, sl_tag_measure (delay, MAX_LABEL_WIDTH).width + SHOWN_AROUND_LABEL - SL_CARD_GAP);
    }
  for (int t = 0; t < dag->n_nodes; t++)
    dag->boxes[t].width += sl_grid_ceil (needs[t]);
}

/* On the edge, as near to its middle as there is room. An edge with no room has it in its tooltip. */
static void
draw_delay (SlDiagram *diagram, const char *delay, const GArray *path, SlRectIndex *taken)
{
  static const double shares[] = { 0.47, 0.35, 0.6, 0.25, 0.72, 0.15, 0.82 };
  g_autoptr (GArray) line = sl_path_flatten (path);
  SlRect label = sl_tag_measure (delay, MAX_LABEL_WIDTH);

  for (guint i = 0; i < 2 * G_N_ELEMENTS (shares); i++)
    {
      SlPoint at = sl_line_point_at (line, shares[i % G_N_ELEMENTS (shares)]);

      label.x = at.x - label.width / 2;
      label.y = at.y - label.height / 2 - (i < G_N_ELEMENTS (shares) ? 0 : SL_TAG_HEIGHT + 4);
      if (sl_rect_index_hits (taken, label, NULL))
        continue;
      sl_rect_index_add (taken, label);
      sl_tag_draw (diagram->scene, label, delay, diagram->theme->dim_ink);
      diagram->keys |= SL_KEY_EDGE_DELAY;
      return;
    }
}

static void
draw_delays (SlDiagram *diagram, const SlGraph *graph, const SlDag *dag, const GPtrArray *paths,
             const GArray *flags)
{
  g_autoptr (SlRectIndex) taken = NULL;

  for (guint e = 0; e < graph->edges->len; e++)
    {
      g_autofree char *delay = describe_delay (graph->edges->pdata[e], diagram->system->unit);

      if (delay && !taken)
        {
          taken = sl_rect_index_new ();
          for (int t = 0; t < dag->n_nodes; t++)
            sl_rect_index_add (taken, dag->boxes[t]);
          for (guint i = 0; i < flags->len; i++)
            sl_rect_index_add (taken,
                               sl_rect_grow (sl_rect_around (&g_array_index (flags, SlPoint, i), 1), 9));
        }
      if (delay)
        draw_delay (diagram, delay, paths->pdata[e], taken);
    }
}

static void
draw_edge (SlDiagram *diagram, const SlEdge *edge, GArray *path, gboolean critical, GArray *flags)
{
  const SlTheme *theme = diagram->theme;
  const SlTask *from = sl_system_get_task (diagram->system, edge->from);
  const SlTask *to = sl_system_get_task (diagram->system, edge->to);
  SlPen pen = { .stroke = sl_color_mix (theme->dim_ink, theme->frame, 0.2), .width = 1.3 };
  g_autofree char *delay = describe_delay (edge, diagram->system->unit);
  g_autoptr (GString) tooltip = g_string_new (NULL);

  if (delay)
    sl_tooltip_add (tooltip, _ ("Edge delay: %s"), delay);
  if (!sl_diagram_pes_joined (diagram, from->pe, to->pe))
    {
      g_autoptr (GArray) line = sl_path_flatten (path);
      SlPoint middle = sl_line_point_at (line, 0.42);

      sl_tooltip_add (tooltip, _ ("No link joins %s and %s."),
                      sl_system_get_pe (diagram->system, from->pe)->name,
                      sl_system_get_pe (diagram->system, to->pe)->name);
      pen.stroke = theme->unproven;
      g_array_append_val (flags, middle);
    }
  if (critical)
    {
      diagram->keys |= SL_KEY_CRITICAL_EDGE;
      pen = (SlPen){ .stroke = sl_diagram_result_color (diagram, theme->critical), .width = 3 };
    }
  sl_scene_set_element (diagram->scene, critical ? "edge critical" : "edge", NULL);
  sl_path_draw (
      diagram->scene, path, &pen, critical ? 12 : 9,
      &(SlRegion){ .role = SL_ROLE_EDGE, .id = edge->id, .tooltip = tooltip->len > 0 ? tooltip->str : NULL });
}

void
sl_edges_draw (SlDiagram *diagram, const SlGraph *graph, const SlDag *dag, GHashTable *steps)
{
  g_autoptr (GPtrArray) paths = sl_route_edges (dag);
  g_autoptr (GArray) flags = g_array_new (FALSE, FALSE, sizeof (SlPoint));

  /* The critical ones go on top. */
  for (int critical = 0; critical < 2; critical++)
    for (guint e = 0; e < graph->edges->len; e++)
      {
        const SlEdge *edge = graph->edges->pdata[e];

        if (critical ==
            (g_hash_table_lookup (steps, GUINT_TO_POINTER (edge->from)) == GUINT_TO_POINTER (edge->to)))
          draw_edge (diagram, edge, paths->pdata[e], critical, flags);
      }
  draw_delays (diagram, graph, dag, paths, flags);
  for (guint i = 0; i < flags->len; i++)
    {
      SlPoint at = g_array_index (flags, SlPoint, i);

      diagram->keys |= SL_KEY_UNLINKED;
      sl_scene_add_rect (diagram->scene, sl_rect_grow ((SlRect){ at.x, at.y }, 10), 10,
                         &(SlPen){ .fill = diagram->theme->frame });
      sl_scene_add_icon (diagram->scene, SL_ICON_WARNING, (SlPoint){ at.x, at.y - 1 }, 14,
                         diagram->theme->unproven);
    }
}
