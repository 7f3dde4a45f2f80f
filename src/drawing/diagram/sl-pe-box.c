#include "drawing/diagram/sl-pe-box.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-slack-tag.h"
#include "model/sl-load.h"

#define MIN_COLUMN_WIDTH 272
#define MAX_COLUMN_WIDTH 480
#define MIN_BUS_WIDTH 640
#define MAX_BUS_COLUMNS 12
#define MAX_ROWS 40
#define ROW_HEIGHT 22
#define PADDING 12
#define BUS_INSET 12
#define LOAD_WIDTH 68
#define METER_WIDTH 200

static const SlFont name_font = { .size = 14, .bold = TRUE, .max_width = 320, .wrap = TRUE, .max_lines = 4 };
static const SlFont task_font = { .size = 12 }, small_font = { .size = SL_SMALL_TEXT };

static const char *
name_of (const SlPeBox *box)
{
  return box->pe ? box->pe->name : _ ("Not mapped");
}

static gboolean
is_bus (const SlPeBox *box)
{
  return box->pe && box->pe->bus;
}

static char *
describe_policy (const SlPe *pe)
{
  const char *policy = sl_policy_describe (pe->policy);
  gboolean mega = pe->bitrate >= 1000000;

  if (!pe->bus || pe->bitrate == 0)
    return g_strdup_printf (pe->bus ? _ ("Bus · %s") : _ ("Processor · %s"), policy);
  return g_strdup_printf (mega ? _ ("Bus · %s · %g Mbit/s") : _ ("Bus · %s · %g kbit/s"), policy,
                          (double) pe->bitrate / (mega ? 1e6 : 1e3));
}

/* NULL where it would only repeat the task's name. */
static const char *
graph_name_of (const SlSystem *system, const SlTask *task)
{
  const char *name = sl_system_get_graph (system, task->graph)->name;

  return strcmp (name, task->name) != 0 ? name : NULL;
}

static int
highest_first (gconstpointer first, gconstpointer second)
{
  const SlTask *a = *(SlTask *const *) first, *b = *(SlTask *const *) second;

  return (a->priority < b->priority) - (a->priority > b->priority);
}

static double
measure_rows (const SlSystem *system, SlPeBox *box)
{
  double width = 0;

  box->priority_width = 14;
  for (guint t = 0; t < box->tasks->len; t++)
    {
      const SlTask *task = box->tasks->pdata[t];
      char priority[24];

      g_snprintf (priority, sizeof priority, "%" G_GINT64_FORMAT, task->priority);
      box->priority_width = fmax (box->priority_width, sl_text_measure (priority, &small_font).width);
      width = fmax (width, sl_text_measure (task->name, &task_font).width + 8 +
                               sl_text_measure (graph_name_of (system, task), &small_font).width);
    }
  return fmin (width + 8 + LOAD_WIDTH + 2 * PADDING, MAX_COLUMN_WIDTH) + box->priority_width;
}

/* A bus is as long as the row of processors that the layout puts along one side of it. */
static double
length_of_bus (const SlPeBox *box)
{
  int along = MIN (box->n_links <= 3 ? box->n_links : (box->n_links + 1) / 2, MAX_BUS_COLUMNS);

  return fmax (MIN_BUS_WIDTH, along * (MIN_COLUMN_WIDTH + 32 + SL_PE_GAP) - SL_PE_GAP);
}

static void
measure (const SlSystem *system, SlPeBox *box)
{
  SlRect name = sl_text_measure (name_of (box), &name_font);
  int n_tasks = MAX (1, (int) box->tasks->len), most_rows = MAX (MAX_ROWS, (int) (3 * sqrt (n_tasks)));
  double column, width;

  g_ptr_array_sort (box->tasks, highest_first);
  column = fmax (MIN_COLUMN_WIDTH, measure_rows (system, box));
  box->n_columns = (n_tasks + most_rows - 1) / most_rows;
  width = fmax (box->n_columns * column, name.width + 2 * PADDING);
  box->header_height = ceil (name.height) + (box->pe ? 52 : 22);
  if (is_bus (box))
    {
      width = fmax (fmax (width, name.width + METER_WIDTH + 64) + 2 * BUS_INSET, length_of_bus (box));
      box->n_columns = MAX (box->n_columns, (int) ((width - 2 * BUS_INSET) / column));
      box->header_height = ceil (name.height) + 32;
    }
  box->n_rows = (n_tasks + box->n_columns - 1) / box->n_columns;
  box->rect.width = sl_grid_ceil (width);
  box->rect.height = sl_grid_ceil (box->header_height + box->n_rows * ROW_HEIGHT + 10);
}

static void
clear_box (gpointer data)
{
  g_ptr_array_unref (((SlPeBox *) data)->tasks);
}

GArray *
sl_pe_boxes_new (const SlSystem *system, SlId only)
{
  GArray *boxes = g_array_sized_new (FALSE, TRUE, sizeof (SlPeBox), system->pes->len + 1);
  g_autoptr (GHashTable) by_id = g_hash_table_new (NULL, NULL);

  g_array_set_clear_func (boxes, clear_box);
  g_array_set_size (boxes, system->pes->len + 1);
  for (guint p = 0; p < boxes->len; p++)
    {
      SlPeBox *box = &g_array_index (boxes, SlPeBox, p);

      box->pe = p < system->pes->len ? system->pes->pdata[p] : NULL;
      box->tasks = g_ptr_array_new ();
      if (box->pe)
        box->rect = (SlRect){ box->pe->position.x, box->pe->position.y };
      g_hash_table_insert (by_id, GUINT_TO_POINTER (box->pe ? box->pe->id : 0), box);
    }
  for (guint l = 0; l < 2 * system->links->len; l++)
    {
      const SlLink *link = system->links->pdata[l / 2];

      ((SlPeBox *) g_hash_table_lookup (by_id, GUINT_TO_POINTER (l % 2 ? link->from : link->to)))->n_links++;
    }
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const GPtrArray *tasks = ((SlGraph *) system->graphs->pdata[g])->tasks;

      for (guint t = 0; t < tasks->len; t++)
        {
          SlPeBox *box = g_hash_table_lookup (by_id, GUINT_TO_POINTER (((SlTask *) tasks->pdata[t])->pe));

          if (box)
            g_ptr_array_add (box->tasks, tasks->pdata[t]);
        }
    }
  for (guint p = 0; p < boxes->len; p++)
    {
      SlPeBox *box = &g_array_index (boxes, SlPeBox, p);

      if (!only || (box->pe && box->pe->id == only))
        measure (system, box);
    }
  return boxes;
}

static double
load_of (const SlSystem *system, const SlTask *task)
{
  SlTime period = sl_system_get_graph (system, task->graph)->period;

  return period > 0 ? (double) task->wcet / (double) period : 0;
}

static void
draw_meter (SlDiagram *diagram, const SlPeBox *box, SlRect row)
{
  const SlTheme *theme = diagram->theme;
  g_autofree char *share = NULL, *text = NULL;
  SlRect bar = { row.x, row.y + 4, 0, 7 }, words;
  double load = 0;
  gboolean overloaded;

  for (guint t = 0; t < box->tasks->len; t++)
    load += load_of (diagram->system, box->tasks->pdata[t]);
  overloaded = sl_load_is_overload (load);
  share = sl_load_format (load);
  text = g_strdup_printf (_ ("load %s"), share);
  words = sl_scene_add_text (
      diagram->scene, sl_rect_right (row), row.y, text,
      &(SlFont){ SL_SMALL_TEXT, TRUE, overloaded ? theme->misses : theme->ink, SL_ALIGN_RIGHT });
  if (overloaded)
    sl_scene_add_icon (diagram->scene, SL_ICON_WARNING, (SlPoint){ words.x - 10, row.y + 7 }, 11,
                       theme->misses);
  bar.width = row.width - fmax (76, words.width + (overloaded ? 24 : 8));
  sl_scene_add_rect (diagram->scene, bar, 2, &(SlPen){ .fill = sl_color_fade (theme->ink, 0.12) });
  bar.width *= fmin (load, 1);
  if (load > 0)
    sl_scene_add_rect (
        diagram->scene, bar, 2,
        &(SlPen){ .fill = overloaded ? theme->misses : sl_color_mix (theme->ink, theme->card, 0.25) });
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
      text = sl_load_format (load_of (diagram->system, task));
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

static void
draw_row (SlDiagram *diagram, const SlPeBox *box, guint rank, SlRect cell, const SlRowMarks *marks)
{
  const SlTheme *theme = diagram->theme;
  const SlTask *task = box->tasks->pdata[rank];
  const char *graph = graph_name_of (diagram->system, task);
  gboolean aside = diagram->input->only_graph && task->graph != diagram->input->only_graph;
  g_autoptr (GString) tooltip = sl_task_describe (diagram, task);
  SlRect row = { cell.x + PADDING + box->priority_width + 8, cell.y }, name;
  SlFont font = { task_font.size, FALSE, aside ? theme->dim_ink : theme->ink };
  char priority[24];
  double end;

  row.width = sl_rect_right (cell) - PADDING - row.x;
  draw_row_marks (diagram, task, cell, marks);
  g_snprintf (priority, sizeof priority, "%" G_GINT64_FORMAT, task->priority);
  sl_scene_add_text (diagram->scene, row.x - 8, row.y + 3.8, priority,
                     &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink, SL_ALIGN_RIGHT });
  end = draw_figure (diagram, task, row, marks) - 4;
  font.max_width = fmax (end - row.x, 1);
  name = sl_scene_add_text (diagram->scene, row.x, row.y + 2.8, task->name, &font);
  draw_row_overview (diagram, name);
  if (graph && end - sl_rect_right (name) > 24)
    sl_scene_add_text (
        diagram->scene, sl_rect_right (name) + 8, row.y + 3.8, graph,
        &(SlFont){ SL_SMALL_TEXT, FALSE, theme->dim_ink, SL_ALIGN_LEFT, end - sl_rect_right (name) - 8 });
  sl_scene_add_region (diagram->scene,
                       &(SlRegion){ SL_ROLE_TASK, task->id, (int) rank, cell, .tooltip = tooltip->str });
  sl_diagram_mark (diagram, SL_ROLE_NAME, task->id, name, tooltip->str);
}

static void
draw_body (SlDiagram *diagram, const SlPeBox *box, SlColor color)
{
  const SlTheme *theme = diagram->theme;
  SlColor tint = sl_color_mix (theme->card, color, 0.16);
  SlRect header = { box->rect.x, box->rect.y, box->rect.width, box->header_height };

  if (is_bus (box))
    {
      sl_pointed_box_draw (diagram->scene, box->rect,
                           &(SlPen){ sl_color_mix (theme->card, color, 0.1), color, 3 });
      return;
    }
  sl_scene_add_rect (diagram->scene, box->rect, 8, &(SlPen){ .fill = theme->card });
  sl_scene_add_rect (diagram->scene, header, 8, &(SlPen){ .fill = tint });
  sl_scene_add_rect (diagram->scene, (SlRect){ header.x, header.y + 16, header.width, header.height - 16 }, 0,
                     &(SlPen){ .fill = tint });
  sl_scene_add_rect (diagram->scene, box->rect, 8,
                     &(SlPen){ .stroke = color, .width = 1.5, .dash = box->pe ? 0 : 5 });
}

static SlRect
draw_header (SlDiagram *diagram, const SlPeBox *box, SlRect inner)
{
  g_autofree char *policy = box->pe ? describe_policy (box->pe) : NULL;
  SlFont font = name_font;
  SlRect name;

  sl_scene_set_detail (diagram->scene, SL_DETAIL_OVERVIEW);
  sl_scene_add_text (diagram->scene, inner.x, inner.y, name_of (box),
                     &(SlFont){ 36, TRUE, diagram->theme->ink, SL_ALIGN_LEFT, inner.width });
  sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);
  font.color = diagram->theme->ink;
  name = sl_scene_add_text (diagram->scene, inner.x, inner.y, name_of (box), &font);
  if (!box->pe)
    return name;
  sl_scene_add_text (diagram->scene, inner.x, sl_rect_bottom (name), policy,
                     &(SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink, SL_ALIGN_LEFT,
                                inner.width - (is_bus (box) ? METER_WIDTH + 8 : 0) });
  draw_meter (diagram, box,
              is_bus (box)
                  ? (SlRect){ inner.x + fmin (inner.width, 1200) - METER_WIDTH, inner.y + 8, METER_WIDTH }
                  : (SlRect){ inner.x, sl_rect_bottom (name) + 19, fmin (inner.width, MAX_COLUMN_WIDTH) });
  return name;
}

static void
draw_change (SlDiagram *diagram, const SlPe *pe, SlRect name)
{
  const char *change = sl_change_describe_pe (diagram, pe);
  SlRect tag = sl_tag_measure (change, MIN_COLUMN_WIDTH - 2 * PADDING);

  if (!change)
    return;
  diagram->keys |= SL_KEY_CHANGE;
  sl_tag_draw (diagram->scene, (SlRect){ name.x, name.y - 19, tag.width, tag.height }, change,
               diagram->theme->accent);
}

void
sl_pe_box_draw (SlDiagram *diagram, const SlPeBox *box, const SlRowMarks *marks)
{
  double inset = is_bus (box) ? BUS_INSET : 0;
  SlRect cell = { box->rect.x + inset, box->rect.y + box->header_height + 4,
                  (box->rect.width - 2 * inset) / box->n_columns, ROW_HEIGHT };
  SlRect name;

  sl_scene_set_element (diagram->scene, "pe", name_of (box));
  draw_body (diagram, box, box->pe ? sl_diagram_get_pe_color (diagram, box->pe->id) : diagram->theme->misses);
  name = draw_header (
      diagram, box, (SlRect){ cell.x + PADDING, box->rect.y + 10, box->rect.width - 2 * (inset + PADDING) });
  if (box->pe)
    {
      draw_change (diagram, box->pe, name);
      sl_slack_tag_draw (diagram, SL_PARAMETER_PE_SCALE, box->pe->id,
                         &(SlRect){ box->rect.x, box->rect.y - 9, box->rect.width - PADDING - inset });
      name.width = fmax (name.width, 48);
      sl_diagram_mark (diagram, SL_ROLE_PE, box->pe->id, box->rect, box->pe->description);
      sl_diagram_mark (diagram, SL_ROLE_NAME, box->pe->id, name, box->pe->description);
    }
  for (int column = 1; column * box->n_rows < (int) box->tasks->len; column++)
    sl_scene_add_rect (
        diagram->scene,
        (SlRect){ round (cell.x + column * cell.width), cell.y + 2, 1, box->n_rows * ROW_HEIGHT - 4 }, 0,
        &(SlPen){ .fill = diagram->theme->border });
  if (box->tasks->len == 0)
    sl_scene_add_text (diagram->scene, cell.x + PADDING, cell.y + 3,
                       is_bus (box) ? _ ("No messages") : _ ("No tasks"),
                       &(SlFont){ 12, FALSE, diagram->theme->dim_ink });
  for (guint t = 0; t < box->tasks->len; t++)
    {
      guint column = t / box->n_rows, row = t % box->n_rows;

      diagram->keys |= SL_KEY_ROWS;
      draw_row (diagram, box, t,
                (SlRect){ cell.x + column * cell.width, cell.y + row * ROW_HEIGHT, cell.width, ROW_HEIGHT },
                marks);
    }
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);
}
