#include "drawing/diagram/sl-pe-box.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/diagram/sl-card-face.h"
#include "drawing/diagram/sl-change.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-pe-rows.h"
#include "drawing/diagram/sl-slack-tag.h"
#include "drawing/diagram/sl-slot-strip.h"
#include "drawing/diagram/sl-traits.h"
#include "model/sl-load.h"

#define MIN_COLUMN_WIDTH 272
#define MIN_BUS_WIDTH 640
#define MAX_BUS_COLUMNS 12
#define MAX_ROWS 40
#define ROW_HEIGHT 22
#define PADDING 12
#define BUS_INSET 12
#define METER_WIDTH 200

static const SlFont name_font = { .size = 14, .bold = TRUE, .max_width = 320, .wrap = TRUE, .max_lines = 4 };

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

static void
append_bitrate (GString *text, const char *separator, gint64 bitrate)
{
  gboolean mega = bitrate >= 1000000;

  g_string_append (text, separator);
  g_string_append_printf (text, mega ? _ ("%g Mbit/s") : _ ("%g kbit/s"),
                          (double) bitrate / (mega ? 1e6 : 1e3));
}

static char *
describe_policy (const SlSystem *system, const SlPe *pe)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text,
                   pe->bus    ? _ ("Bus · %s")
                   : pe->core ? _ ("Partition · %s")
                              : _ ("Processor · %s"),
                   sl_policy_describe (pe->policy));
  if (pe->bus && pe->bitrate > 0)
    append_bitrate (text, " · ", pe->bitrate);
  if (pe->bus && pe->bitrate > 0 && pe->data_bitrate > 0)
    append_bitrate (text, " / ", pe->data_bitrate);
  if (pe->switch_time > 0)
    {
      g_autofree char *time = sl_time_format_exact (pe->switch_time, system->unit);

      g_string_append (text, " · ");
      g_string_append_printf (text, _ ("switch %s"), time);
    }
  return g_string_free (text, FALSE);
}

static int
highest_first (gconstpointer first, gconstpointer second, gpointer system)
{
  const SlTask *a = *(SlTask *const *) first, *b = *(SlTask *const *) second;

  if (sl_task_goes_by_deadline (system, a) != sl_task_goes_by_deadline (system, b))
    return a->interrupt ? -1 : 1;
  return (a->priority < b->priority) - (a->priority > b->priority);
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

  g_ptr_array_sort_with_data (box->tasks, highest_first, (gpointer) system);
  column = fmax (MIN_COLUMN_WIDTH, sl_pe_rows_measure (system, box));
  box->n_columns = (n_tasks + most_rows - 1) / most_rows;
  width = fmax (box->n_columns * column, name.width + 2 * PADDING);
  box->header_height = ceil (name.height) + (box->pe ? 52 : 22);
  if (is_bus (box))
    {
      width = fmax (fmax (width, name.width + METER_WIDTH + 64) + 2 * BUS_INSET, length_of_bus (box));
      box->n_columns = MAX (box->n_columns, (int) ((width - 2 * BUS_INSET) / column));
      box->header_height = ceil (name.height) + 32;
    }
  box->header_height += box->pe ? sl_slot_strip_get_height (box->pe) : 0;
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

static void
draw_meter (SlDiagram *diagram, const SlPeBox *box, SlRect row)
{
  const SlTheme *theme = diagram->theme;
  g_autofree char *share = NULL, *text = NULL;
  SlRect bar = { row.x, row.y + 4, 0, 7 }, words;
  double load = 0;
  gboolean overloaded;

  for (guint t = 0; t < box->tasks->len; t++)
    load += sl_task_get_load (diagram->system, box->tasks->pdata[t]);
  overloaded = sl_load_overloads (diagram->system, box->pe, load);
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
  g_autofree char *policy = box->pe ? describe_policy (diagram->system, box->pe) : NULL;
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
                  : (SlRect){ inner.x, sl_rect_bottom (name) + 19, fmin (inner.width, SL_MAX_COLUMN_WIDTH) });
  return name;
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
      g_autofree char *change = sl_change_describe_pe (diagram, box->pe);
      double strip = sl_slot_strip_get_height (box->pe);

      sl_change_draw (diagram, change, (SlRect){ name.x, name.y - 19, MIN_COLUMN_WIDTH - 2 * PADDING }, NULL);
      sl_slack_tag_draw (diagram, SL_PARAMETER_PE_SCALE, box->pe->id,
                         &(SlRect){ box->rect.x, box->rect.y - 9, box->rect.width - PADDING - inset });
      name.width = fmax (name.width, 48);
      sl_diagram_mark (diagram, SL_ROLE_PE, box->pe->id, box->rect, box->pe->description);
      sl_diagram_mark (diagram, SL_ROLE_NAME, box->pe->id, name, box->pe->description);
      sl_slot_strip_draw (diagram, box->pe,
                          (SlRect){ name.x, box->rect.y + box->header_height - strip - 2,
                                    box->rect.width - 2 * (inset + PADDING) });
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
      sl_pe_row_draw (
          diagram, box, t,
          (SlRect){ cell.x + column * cell.width, cell.y + row * ROW_HEIGHT, cell.width, ROW_HEIGHT }, marks);
    }
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);
}
