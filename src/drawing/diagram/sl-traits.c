#include "drawing/diagram/sl-traits.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/diagram/sl-card-face.h"
#include "model/sl-can.h"

#define INDENT (SL_SIGN_SIZE + 3)
#define SPACING 10
#define MAX_SECTIONS 4

static const SlFont trait_font = { .size = SL_SMALL_TEXT, .max_width = 220 };

static void
draw_shape (SlScene *scene, SlPoint center, const SlPoint *shape, int n_points, const SlPen *pen)
{
  SlPoint points[8];

  for (int i = 0; i < n_points; i++)
    points[i] = (SlPoint){ center.x + shape[i].x, center.y + shape[i].y };
  (pen->fill.alpha > 0 ? sl_scene_add_polygon : sl_scene_add_line) (scene, points, n_points, pen);
}

static SlRect
offset_rect (SlPoint center, double x, double y, double width, double height)
{
  return (SlRect){ center.x + x, center.y + y, width, height };
}

void
sl_sign_draw (SlScene *scene, SlSign sign, SlPoint center)
{
  static const SlPoint bolt[] = { { 2, -6 }, { -4, 1 }, { -0.5, 1 }, { -2, 6 }, { 4, -1.5 }, { 0.5, -1.5 } };
  static const SlPoint shield[] = { { 0, -5.5 }, { 4.5, -3.8 }, { 4, 2 },
                                    { 0, 5.5 },  { -4, 2 },     { -4.5, -3.8 } };
  static const SlPoint hands[] = { { 0, -3 }, { 0, 0.3 }, { 2.4, 1.4 } };
  static const SlPoint brackets[] = { { -2, -4.5 }, { -4.5, -4.5 }, { -4.5, 4.5 }, { -2, 4.5 },
                                      { 2, -4.5 },  { 4.5, -4.5 },  { 4.5, 4.5 },  { 2, 4.5 } };
  const SlTheme *theme = sl_scene_get_theme (scene);
  const SlPen line = { .stroke = theme->dim_ink, .width = 1.3 };

  switch (sign)
    {
    case SL_SIGN_INTERRUPT:
      draw_shape (scene, center, bolt, G_N_ELEMENTS (bolt), &(SlPen){ .fill = theme->preemption });
      break;
    case SL_SIGN_UNBROKEN:
      draw_shape (scene, center, shield, G_N_ELEMENTS (shield), &(SlPen){ .fill = theme->dim_ink });
      break;
    case SL_SIGN_LOCK:
      sl_scene_add_rect (scene, offset_rect (center, -2.6, -5, 5.2, 8), 2.6,
                         &(SlPen){ .stroke = theme->blocking, .width = 1.4 });
      sl_scene_add_rect (scene, offset_rect (center, -4.5, -1, 9, 6.5), 1.2,
                         &(SlPen){ .fill = theme->blocking });
      break;
    case SL_SIGN_CLOCK:
      sl_scene_add_rect (scene, offset_rect (center, -5, -5, 10, 10), 5, &line);
      draw_shape (scene, center, hands, G_N_ELEMENTS (hands), &line);
      break;
    case SL_SIGN_LET:
      draw_shape (scene, center, brackets, 4, &line);
      draw_shape (scene, center, brackets + 4, 4, &line);
      break;
    }
}

char *
sl_section_format (const SlSection *section, SlUnit unit)
{
  g_autofree char *length = sl_time_format_exact (section->length, unit);

  if (section->count == 1)
    return g_steal_pointer (&length);
  return g_strdup_printf ("%" G_GINT64_FORMAT " × %s", section->count, length);
}

char *
sl_graph_describe_phase (const SlSystem *system, const SlGraph *graph)
{
  g_autofree char *offset = sl_time_format_exact (graph->offset, system->unit);
  const char *clock = graph->clock ? sl_system_get_name (system, graph->clock) : _ ("no clock");

  return graph->offset != 0 ? g_strdup_printf ("%s + %s", clock, offset) : g_strdup (clock);
}

char *
sl_task_format_identifier (const SlSystem *system, const SlTask *task)
{
  gint64 priority;

  if (!sl_can_task_priority (system, task, &priority))
    return NULL;
  return g_strdup_printf (sl_can_is_extended (task->frame) ? "0x%08X" : "0x%03X", (guint) task->can_id);
}

gboolean
sl_task_goes_by_deadline (const SlSystem *system, const SlTask *task)
{
  const SlPe *pe = sl_system_get_pe (system, task->pe);

  return pe && pe->policy == SL_POLICY_EDF && !task->interrupt;
}

static void
clear_trait (gpointer data)
{
  g_free (((SlTrait *) data)->text);
  g_free (((SlTrait *) data)->meaning);
}

static void
add_trait (GArray **traits, SlTrait trait)
{
  if (!*traits)
    {
      *traits = g_array_new (FALSE, FALSE, sizeof (SlTrait));
      g_array_set_clear_func (*traits, clear_trait);
    }
  g_array_append_val (*traits, trait);
}

/* Both formats may take @amount. */
static void
add_worded (GArray **traits, SlSign sign, const char *text, const char *meaning, const char *amount)
{
  add_trait (traits, (SlTrait){ sign, g_strdup_printf (text, amount), g_strdup_printf (meaning, amount) });
}

static void
add_preemption (GArray **traits, const SlTask *task, SlUnit unit)
{
  g_autofree char *segment = NULL;

  switch (task->preemption)
    {
    case SL_PREEMPTION_FULL:
      break;
    case SL_PREEMPTION_NONE:
      add_worded (traits, SL_SIGN_UNBROKEN, _ ("non-preemptive"),
                  _ ("Once it runs, only interrupts preempt it."), "");
      break;
    case SL_PREEMPTION_COOPERATIVE:
      segment = sl_time_format_exact (task->segment, unit);
      add_worded (traits, SL_SIGN_UNBROKEN, _ ("cooperative %s"),
                  _ ("It lets other cooperative tasks run at least every %s."), segment);
      break;
    }
}

static void
add_sections (GArray **traits, const SlSystem *system, const SlTask *task)
{
  guint n = task->sections->len, shown = n > MAX_SECTIONS ? MAX_SECTIONS - 1 : n;

  for (guint i = 0; i < shown; i++)
    {
      const SlSection *section = &g_array_index (task->sections, SlSection, i);
      g_autofree char *amount = sl_section_format (section, system->unit);
      const char *name = section->resource ? sl_system_get_name (system, section->resource) : NULL;

      if (name)
        add_trait (traits, (SlTrait){ SL_SIGN_LOCK, g_strconcat (name, " ", amount, NULL),
                                      g_strdup_printf (_ ("It holds “%s” for up to %s."), name, amount),
                                      section->resource });
      else
        add_worded (traits, SL_SIGN_LOCK, _ ("interrupts off %s"), _ ("Nothing preempts it for up to %s."),
                    amount);
    }
  if (shown < n)
    add_trait (traits,
               (SlTrait){ SL_SIGN_LOCK,
                          g_strdup_printf (ngettext ("%u more", "%u more", n - shown), n - shown),
                          g_strdup_printf (ngettext ("It has %u section.", "It has %u sections.", n), n) });
}

GArray *
sl_traits_new (const SlSystem *system, const SlTask *task)
{
  const SlGraph *graph = sl_system_get_graph (system, task->graph);
  GArray *traits = NULL;

  if (task->interrupt)
    add_worded (&traits, SL_SIGN_INTERRUPT, _ ("interrupt"), _ ("It is an interrupt handler."), "");
  if (sl_graph_is_single (graph) && (graph->clock || graph->offset != 0))
    {
      char *phase = sl_graph_describe_phase (system, graph);

      add_trait (&traits,
                 (SlTrait){ SL_SIGN_CLOCK, phase, g_strdup_printf (_ ("Its periods count from %s."), phase),
                            graph->clock });
    }
  if (task->let)
    add_worded (&traits, SL_SIGN_LET, "LET", _ ("It reads at its activation, and writes at its deadline."),
                "");
  if (task->pace > 0)
    {
      g_autofree char *pace = sl_time_format_exact (task->pace, system->unit);

      add_worded (&traits, SL_SIGN_CLOCK, _ ("pace %s"), _ ("Its jobs finish at least %s apart."), pace);
    }
  add_preemption (&traits, task, system->unit);
  add_sections (&traits, system, task);
  if (task->blocking > 0)
    {
      g_autofree char *blocking = sl_time_format_exact (task->blocking, system->unit);

      add_worded (&traits, SL_SIGN_LOCK, _ ("blocked %s"),
                  _ ("Lower tasks are said to block it for up to %s."), blocking);
    }
  return traits;
}

static double
width_of (const SlTrait *trait)
{
  return INDENT + sl_text_measure (trait->text, &trait_font).width;
}

double
sl_traits_get_least_width (const GArray *traits)
{
  double width = 0;

  for (guint i = 0; traits && i < traits->len; i++)
    width = fmax (width, width_of (&g_array_index (traits, SlTrait, i)));
  return width;
}

/* Those of the selected resource or clock stand out. */
static void
draw_trait (SlDiagram *diagram, const SlTrait *trait, SlRect box)
{
  SlFont font = trait_font;

  if (sl_diagram_is_selected (diagram, trait->subject))
    sl_scene_add_rect (diagram->scene, (SlRect){ box.x - 3, box.y, box.width + 6, box.height - 1 }, 4,
                       &(SlPen){ .fill = sl_color_fade (diagram->theme->accent, 0.25) });
  font.color = diagram->theme->ink;
  sl_sign_draw (diagram->scene, trait->sign, (SlPoint){ box.x + SL_SIGN_SIZE / 2.0, box.y + 7.5 });
  sl_scene_add_text (diagram->scene, box.x + INDENT, box.y, trait->text, &font);
}

/* Returns the number of lines. With no @diagram, it only counts. */
static int
flow (SlDiagram *diagram, const GArray *traits, SlRect row)
{
  double x = 0;
  int lines = 0;

  for (guint i = 0; traits && i < traits->len; i++)
    {
      const SlTrait *trait = &g_array_index (traits, SlTrait, i);
      double width = width_of (trait);

      if (i == 0 || x + width > row.width + 0.01)
        {
          x = 0;
          lines++;
        }
      if (diagram)
        draw_trait (diagram, trait,
                    (SlRect){ row.x + x, row.y + (lines - 1) * SL_CARD_LINE, width, SL_CARD_LINE });
      x += width + SPACING;
    }
  return lines;
}

int
sl_traits_count_lines (const GArray *traits, double width)
{
  return flow (NULL, traits, (SlRect){ .width = width });
}

void
sl_traits_draw (SlDiagram *diagram, const GArray *traits, SlRect row)
{
  flow (diagram, traits, row);
}

double
sl_traits_draw_signs (SlDiagram *diagram, const GArray *traits, SlPoint start)
{
  double width = 0;
  guint seen = 0;

  for (guint i = 0; traits && i < traits->len; i++)
    {
      SlSign sign = g_array_index (traits, SlTrait, i).sign;

      if (seen & (1U << sign))
        continue;
      seen |= 1U << sign;
      if (diagram)
        {
          diagram->signs |= 1U << sign;
          sl_sign_draw (diagram->scene, sign, (SlPoint){ start.x + width + 4 + SL_SIGN_SIZE / 2.0, start.y });
        }
      width += 4 + SL_SIGN_SIZE;
    }
  return width;
}
