#include "drawing/diagram/sl-card-face.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/sl-method.h"
#include "drawing/diagram/sl-slack-tag.h"
#include "drawing/diagram/sl-traits.h"
#include "model/sl-can.h"

#define PADDING 12
#define POINT 10
#define CHIP_PADDING 6

static const SlFont name_font = { .size = 13, .bold = TRUE, .max_width = 240, .wrap = TRUE, .max_lines = 4 };
static const SlFont pe_font = { .size = SL_SMALL_TEXT, .max_width = 200 };

/* Like "[200, 500] µs", where both have one unit. */
static char *
format_range (SlTime low, SlTime high, SlUnit unit)
{
  g_autofree char *first = sl_time_format_down (low, unit), *second = sl_time_format (high, unit);
  char *first_unit = strchr (first, ' '), *second_unit = strchr (second, ' ');

  if (high == SL_TIME_UNBOUNDED || !first_unit || !second_unit ||
      (low != 0 && unit != SL_UNIT_TICKS && strcmp (first_unit, second_unit) != 0))
    return g_strdup_printf ("[%s, %s]", first, second);
  *first_unit = *second_unit = '\0';
  return g_strdup_printf ("[%s, %s] %s", first, second, second_unit + 1);
}

static double
chip_width (const SlCardFace *face)
{
  return sl_text_measure (face->pe, &pe_font).width + 2 * CHIP_PADDING;
}

static char *
describe_rank (const SlSystem *system, const SlTask *task)
{
  g_autofree char *identifier = sl_task_format_identifier (system, task);

  if (identifier)
    return g_strconcat (identifier, sl_can_is_fd (task->frame) ? " FD" : NULL, NULL);
  if (sl_task_goes_by_deadline (system, task))
    return g_strdup ("EDF");
  /* Translators: short for "priority", on a small card. */
  return g_strdup_printf (_ ("prio %lld"), (long long) task->priority);
}

SlCardFace
sl_card_face_new (const SlSystem *system, const SlTask *task)
{
  const SlPe *pe = sl_system_get_pe (system, task->pe);
  SlRect name = sl_text_measure (task->name, &name_font);
  SlCardFace face = { .task = task, .pe = pe ? pe->name : _ ("Not mapped"), .message = pe && pe->bus };

  face.priority = describe_rank (system, task);
  face.traits = sl_traits_new (system, task);
  face.times = format_range (task->bcet, task->wcet, system->unit);
  face.padding = PADDING + (face.message ? POINT / 2.0 : 0);
  face.mapping_width = chip_width (&face) + 8 + sl_small_text_width (face.priority);
  face.least_width = fmax (name.width, sl_traits_get_least_width (face.traits));
  face.name_lines = (int) round (name.height / (name_font.size * 1.3));
  if (task->deadline != SL_TIME_NONE)
    {
      g_autofree char *deadline = sl_time_format_exact (task->deadline, system->unit);

      face.deadline = g_strdup_printf (_ ("deadline %s"), deadline);
      face.least_width = fmax (face.least_width, sl_small_text_width (face.deadline) + 16);
    }
  return face;
}

void
sl_card_face_clear (SlCardFace *face)
{
  g_free (face->priority);
  g_free (face->times);
  g_free (face->deadline);
  g_clear_pointer (&face->traits, g_array_unref);
}

double
sl_card_face_get_extra_height (const SlCardFace *face, double width)
{
  return SL_CARD_LINE * (face->name_lines - 1 + (face->deadline != NULL) +
                         sl_traits_count_lines (face->traits, width - 2 * face->padding));
}

void
sl_pointed_box_draw (SlScene *scene, SlRect box, const SlPen *pen)
{
  double right = sl_rect_right (box), bottom = sl_rect_bottom (box), middle = sl_rect_center (box).y;
  const SlPoint corners[] = { { box.x + POINT, box.y },  { right - POINT, box.y },  { right, middle },
                              { right - POINT, bottom }, { box.x + POINT, bottom }, { box.x, middle } };

  sl_scene_add_polygon (scene, corners, G_N_ELEMENTS (corners), pen);
}

SlPen
sl_card_get_pen (const SlDiagram *diagram, const SlTask *task)
{
  const SlTheme *theme = diagram->theme;

  return (SlPen){ theme->card, sl_color_mix (theme->border, theme->dim_ink, 0.25), 1, task->pe ? 0 : 4 };
}

SlRect
sl_card_draw_body (SlDiagram *diagram, const SlCardFace *face, SlRect box, SlPen pen)
{
  const SlTheme *theme = diagram->theme;
  SlJobState state = sl_diagram_get_state (diagram, face->task->id);
  SlFont font = name_font;

  if (state >= SL_JOB_WAITING)
    pen = (SlPen){ sl_color_mix (theme->card, sl_job_state_get_color (state, theme), 0.14),
                   sl_job_state_get_color (state, theme), 2.5, state == SL_JOB_WAITING ? 6 : 0 };
  else if (state == SL_JOB_DONE)
    pen.fill = sl_color_mix (theme->frame, theme->grid, 0.6);

  diagram->keys |= SL_KEY_CARD | (face->message ? SL_KEY_MESSAGE : 0);
  if (face->message)
    sl_pointed_box_draw (diagram->scene, box, &pen);
  else
    sl_scene_add_rect (diagram->scene, box, 8, &pen);
  font.color = theme->ink;
  sl_scene_add_text (diagram->scene, box.x + face->padding, box.y + 6, face->task->name, &font);
  return (SlRect){ box.x + face->padding, box.y + 6, box.width - 2 * face->padding,
                   face->name_lines * SL_CARD_LINE };
}

double
sl_card_draw_chip (SlDiagram *diagram, const SlCardFace *face, SlRect row)
{
  const SlTheme *theme = diagram->theme;
  SlColor color = sl_diagram_get_pe_color (diagram, face->task->pe);
  SlRect chip = { row.x, row.y, chip_width (face), SL_CARD_LINE };
  SlPen pen = { .fill = color };
  SlFont font = pe_font;

  font.color = sl_theme_ink_on (theme, color);
  if (!face->task->pe)
    {
      pen = (SlPen){ .stroke = theme->misses, .width = 1, .dash = 3 };
      font.color = theme->misses;
    }
  sl_scene_add_rect (diagram->scene, chip, 4, &pen);
  sl_scene_add_text (diagram->scene, chip.x + CHIP_PADDING, row.y + 0.8, face->pe, &font);
  return sl_rect_right (chip);
}

void
sl_card_draw_bound (SlDiagram *diagram, SlTime bound, SlRect room)
{
  const SlResult *result = diagram->input->result;
  g_autofree char *time = sl_time_format (bound, result->snapshot->unit);
  g_autofree char *text = NULL;
  SlFont font = { SL_SMALL_TEXT, TRUE, sl_diagram_result_color (diagram, diagram->theme->ink),
                  SL_ALIGN_RIGHT };

  text = bound == SL_TIME_UNBOUNDED ? g_strdup (_ ("No bound"))
                                    : g_strconcat (result->method->safe ? "≤ " : "≈ ", time, NULL);
  if (sl_text_measure (text, &font).width > room.width && bound != SL_TIME_UNBOUNDED && strrchr (text, ' ') &&
      result->snapshot->unit == SL_UNIT_TICKS)
    *strrchr (text, ' ') = '\0';
  font.size *= fmin (1, room.width / sl_text_measure (text, &font).width);
  sl_scene_add_text (diagram->scene, sl_rect_right (room), room.y + SL_SMALL_TEXT - font.size, text, &font);
}

static void
draw_deadline (SlDiagram *diagram, const SlTask *task, const char *text, SlRect row)
{
  const SlResult *result = diagram->input->result;
  int t = sl_diagram_find_task (diagram, task->id);
  SlColor color = diagram->theme->dim_ink;

  if (t >= 0 && !diagram->input->stale)
    {
      SlVerdict verdict = SL_VERDICT_UNPROVEN;

      if (result->tasks[t].observed > task->deadline)
        verdict = SL_VERDICT_MISSES;
      else if (result->method->safe && result->tasks[t].finish.latest <= task->deadline &&
               result->tasks[t].finish.latest != SL_TIME_UNBOUNDED && !diagram->self_check_failed)
        verdict = SL_VERDICT_MEETS;
      color = sl_verdict_get_color (verdict, diagram->theme);
      sl_scene_add_icon (diagram->scene, sl_verdict_get_icon (verdict),
                         (SlPoint){ sl_rect_right (row) - 5, row.y + 7 }, 9, color);
    }
  sl_scene_add_text (diagram->scene, row.x, row.y, text, &(SlFont){ SL_SMALL_TEXT, FALSE, color });
}

void
sl_card_draw_extras (SlDiagram *diagram, const SlCardFace *face, SlRect row)
{
  if (face->deadline)
    draw_deadline (diagram, face->task, face->deadline, row);
  row.y += face->deadline ? SL_CARD_LINE : 0;
  sl_traits_draw (diagram, face->traits, row);
}

void
sl_card_draw_tag (SlDiagram *diagram, const SlTask *task, SlRect row, const char *change)
{
  SlJobState state = sl_diagram_get_state (diagram, task->id);
  const char *text = state != SL_JOB_IDLE ? sl_job_state_get_label (state) : change;
  SlRect tag;

  if (!text || row.width < 32)
    return;
  tag = sl_tag_measure (text, row.width);
  tag.x = sl_rect_right (row) - tag.width;
  tag.y = row.y;
  diagram->keys |= text == change ? SL_KEY_CHANGE : 0;
  sl_tag_draw (diagram->scene, tag, text,
               text == change ? diagram->theme->accent : sl_job_state_get_color (state, diagram->theme));
}

static void
describe_traits (const SlSystem *system, const SlTask *task, GString *text)
{
  g_autoptr (GArray) traits = sl_traits_new (system, task);

  for (guint i = 0; traits && i < traits->len; i++)
    sl_tooltip_add (text, "%s", g_array_index (traits, SlTrait, i).meaning);
  if (task->sender)
    sl_tooltip_add (text, _ ("Sent by %s"), task->sender);
  if (task->receivers->len > 0)
    {
      g_autoptr (GString) nodes = g_string_new (NULL);

      for (guint i = 0; i < task->receivers->len; i++)
        g_string_append_printf (nodes, "%s%s", i > 0 ? ", " : "", (char *) task->receivers->pdata[i]);
      sl_tooltip_add (text, _ ("Read by %s"), nodes->str);
    }
}

GString *
sl_task_describe (const SlDiagram *diagram, const SlTask *task)
{
  static const char *const lines[] = { N_ ("Released within %s"), N_ ("Starts within %s"),
                                       N_ ("Finishes within %s") };
  const SlResult *result = diagram->input->result;
  int t = sl_diagram_find_task (diagram, task->id);
  GString *text = g_string_new (task->name);

  if (task->description)
    sl_tooltip_add (text, "%s", task->description);
  describe_traits (diagram->system, task, text);
  for (int i = 0; t >= 0 && i < 3; i++)
    {
      const SlRange ranges[] = { result->tasks[t].release, result->tasks[t].start, result->tasks[t].finish };
      g_autofree char *range = format_range (ranges[i].earliest, ranges[i].latest, result->snapshot->unit);

      sl_tooltip_add (text, _ (lines[i]), range);
    }
  sl_slack_tag_explain (diagram, SL_PARAMETER_WCET, task->id, text);
  sl_slack_tag_explain_items (diagram, SL_PARAMETER_SECTION, task->id, task->sections->len, text);
  return text;
}
