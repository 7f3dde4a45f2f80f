#include "drawing/diagram/sl-pe-rows.h"

#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-card-face.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-shared-tag.h"
#include "drawing/diagram/sl-slack-tag.h"
#include "drawing/diagram/sl-traits.h"
#include "model/sl-load.h"

#define PADDING 12
#define LOAD_WIDTH 68

static const SlFont task_font = { .size = 12 };

/* NULL where it would only repeat the task's name. */
static const char *
graph_name_of (const SlSystem *system, const SlTask *task)
{
  const char *name = sl_system_get_graph (system, task->graph)->name;

  return strcmp (name, task->name) != 0 ? name : NULL;
}

/* What orders it on its PE. */
static char *
describe_rank (const SlSystem *system, const SlTask *task)
{
  char *identifier = sl_task_format_identifier (system, task);

  if (identifier)
    return identifier;
  return sl_task_goes_by_deadline (system, task) ? g_strdup ("–")
                                                 : g_strdup_printf ("%" G_GINT64_FORMAT, task->priority);
}

double
sl_pe_rows_measure (const SlSystem *system, SlPeBox *box)
{
  double width = 0;

  box->priority_width = 14;
  for (guint t = 0; t < box->tasks->len; t++)
    {
      const SlTask *task = box->tasks->pdata[t];
      g_autofree char *rank = describe_rank (system, task);
      g_autoptr (GArray) traits = sl_traits_new (system, task);

      box->priority_width = fmax (box->priority_width, sl_small_text_width (rank));
      width = fmax (width, sl_text_measure (task->name, &task_font).width + 8 +
                               sl_traits_draw_signs (NULL, traits, (SlPoint){ 0, 0 }) +
                               sl_small_text_width (graph_name_of (system, task)));
    }
  return fmin (width + 8 + LOAD_WIDTH + 2 * PADDING, SL_MAX_COLUMN_WIDTH) + box->priority_width;
}

/* The right end of a row: its slack, or what it costs the task in focus, or else its load. Returns its
 * left. */
static double
draw_figure (SlDiagram *diagram, const SlTask *task, SlRect row, const SlRowMarks *marks)
{
  const SlPart *part = g_hash_table_lookup (marks->rivals, GUINT_TO_POINTER (task->id));
  SlColor color = diagram->theme->dim_ink;
  g_autofree char *text = sl_slack_tag_describe (diagram, SL_PARAMETER_WCET, task->id, &color);
  SlRect box;

  if (!text && part)
    {
      diagram->keys |= SL_KEY_RIVAL_ROW;
      text = sl_part_format (part, diagram->input->result->snapshot->unit);
      color = sl_diagram_result_color (diagram, sl_rival_get_pen (diagram->theme, part->kind).stroke);
    }
  if (!text)
    {
      text = sl_load_format (sl_task_get_load (diagram->system, task));
      box = sl_scene_add_text (diagram->scene, sl_rect_right (row), row.y + 3.8, text,
                               &(SlFont){ SL_SMALL_TEXT, FALSE, color, SL_ALIGN_RIGHT });
      return box.x;
    }
  box = sl_tag_measure (text, row.width * 0.6);
  box = (SlRect){ sl_rect_right (row) + 4 - box.width, row.y + 3, box.width, box.height };
  sl_tag_draw (diagram->scene, box, text, color);
  return box.x;
}

static void
draw_row_marks (SlDiagram *diagram, const SlTask *task, SlRect cell, const SlRowMarks *marks)
{
  SlJobState state = sl_diagram_get_state (diagram, task->id);
  SlColor color = sl_job_state_get_color (state, diagram->theme);
  gboolean is_user =
      diagram->input->n_selection == 1 && sl_task_uses (diagram->system, task, diagram->input->selection[0]);

  if (is_user && state < SL_JOB_WAITING)
    sl_scene_add_rect (diagram->scene, sl_rect_grow (cell, -2), 4,
                       &(SlPen){ .fill = sl_color_fade (diagram->theme->accent, 0.2) });
  if (state >= SL_JOB_WAITING)
    sl_scene_add_rect (diagram->scene, (SlRect){ cell.x + 2, cell.y + 1, cell.width - 4, cell.height - 2 }, 4,
                       &(SlPen){ .fill = sl_color_mix (diagram->theme->card, color, 0.2) });
  if (state != SL_JOB_IDLE)
    sl_scene_add_icon (diagram->scene, sl_job_state_get_icon (state), (SlPoint){ cell.x + 8, cell.y + 11 }, 8,
                       color);
  else if (g_hash_table_contains (marks->critical, GUINT_TO_POINTER (task->id)))
    {
      diagram->keys |= SL_KEY_CRITICAL_ROW;
      sl_scene_add_rect (diagram->scene, (SlRect){ cell.x + 5, cell.y + 3, 3, cell.height - 6 }, 1,
                         &(SlPen){ .fill = sl_diagram_result_color (diagram, diagram->theme->critical) });
    }
}

/* Stands in for a row where its text cannot be read, so that a full PE does not look empty. */
static void
draw_row_overview (SlDiagram *diagram, SlRect name)
{
  sl_scene_set_detail (diagram->scene, SL_DETAIL_OVERVIEW);
  sl_scene_add_rect (diagram->scene, (SlRect){ name.x, name.y + 4, fmax (name.width, 48), 9 }, 0,
                     &(SlPen){ .fill = sl_color_fade (diagram->theme->ink, 0.3) });
  sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);
}

void
sl_pe_row_draw (SlDiagram *diagram, const SlPeBox *box, guint rank, SlRect cell, const SlRowMarks *marks)
{
  const SlTheme *theme = diagram->theme;
  const SlTask *task = box->tasks->pdata[rank];
  const char *graph = graph_name_of (diagram->system, task);
  gboolean aside = diagram->input->only_graph && task->graph != diagram->input->only_graph;
  g_autoptr (GString) tooltip = sl_task_describe (diagram, task);
  SlRect row = { cell.x + PADDING + box->priority_width + 8, cell.y }, name;
  SlFont font = { task_font.size, FALSE, aside ? theme->dim_ink : theme->ink };
  g_autofree char *priority = describe_rank (diagram->system, task);
  g_autoptr (GArray) traits = sl_traits_new (diagram->system, task);
  double end, after;

  row.width = sl_rect_right (cell) - PADDING - row.x;
  draw_row_marks (diagram, task, cell, marks);
  sl_scene_add_text (diagram->scene, row.x - 8, row.y + 3.8, priority,
                     &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink, SL_ALIGN_RIGHT });
  end = draw_figure (diagram, task, row, marks) - 4;
  font.max_width = fmax (end - row.x - sl_traits_draw_signs (NULL, traits, (SlPoint){ 0, 0 }), 1);
  name = sl_scene_add_text (diagram->scene, row.x, row.y + 2.8, task->name, &font);
  draw_row_overview (diagram, name);
  after = sl_rect_right (name) + 8 +
          sl_traits_draw_signs (diagram, traits, (SlPoint){ sl_rect_right (name), row.y + 11 });
  /* A tag may have taken the room. */
  if (graph && end - after >= fmin (sl_small_text_width (graph), 96))
    sl_scene_add_text (diagram->scene, after, row.y + 3.8, graph,
                       &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink, SL_ALIGN_LEFT, end - after });
  sl_scene_add_region (diagram->scene,
                       &(SlRegion){ SL_ROLE_TASK, task->id, (int) rank, cell, .tooltip = tooltip->str });
  sl_diagram_mark (diagram, SL_ROLE_NAME, task->id, name, tooltip->str);
}
