#include "drawing/diagram/sl-slot-strip.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-slack-tag.h"
#include "model/sl-slots.h"

#define STRIP_HEIGHT 18
#define CAPTION_HEIGHT 20

double
sl_slot_strip_get_height (const SlPe *pe)
{
  return pe->cycle > 0 ? STRIP_HEIGHT + CAPTION_HEIGHT : 0;
}

SlRect
sl_slot_get_rect (SlSlot slot, SlTime cycle, SlRect strip)
{
  double from = fmin ((double) slot.start / (double) cycle * strip.width, strip.width - 1.5);
  double width = fmin ((double) slot.length / (double) cycle * strip.width, strip.width - from);

  return (SlRect){ strip.x + from, strip.y, fmax (width, 1.5), strip.height };
}

char *
sl_slot_format (SlSlot slot, SlUnit unit)
{
  g_autofree char *from = sl_time_format_exact (slot.start, unit);
  g_autofree char *to = sl_time_format_exact (sl_time_add (slot.start, slot.length), unit);
  char *from_unit = strchr (from, ' '), *to_unit = strchr (to, ' ');

  if (from_unit && to_unit && (slot.start == 0 || strcmp (from_unit, to_unit) == 0))
    *from_unit = '\0';
  return g_strconcat (from, "–", to, NULL);
}

char *
sl_slots_format (const SlPe *pe, SlUnit unit)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < pe->slots->len; i++)
    {
      g_autofree char *slot = sl_slot_format (g_array_index (pe->slots, SlSlot, i), unit);

      g_string_append_printf (text, "%s%s", i > 0 ? "; " : "", slot);
    }
  return g_string_free (text, FALSE);
}

/* Those of another partition are hatched, and cannot be taken hold of here. */
static void
draw_slots (SlDiagram *diagram, const SlPe *pe, const SlPe *owner, SlRect strip)
{
  SlColor color = sl_diagram_get_pe_color (diagram, owner->id);
  SlPen pen = { color, diagram->theme->card, 1 };

  if (owner != pe)
    pen = (SlPen){ .fill = sl_color_fade (color, 0.15), .hatch = sl_color_fade (color, 0.6) };
  for (guint i = 0; i < owner->slots->len; i++)
    {
      SlSlot slot = g_array_index (owner->slots, SlSlot, i);
      SlRect rect = sl_slot_get_rect (slot, pe->cycle, strip);
      g_autofree char *span = sl_slot_format (slot, diagram->system->unit);
      g_autofree char *tooltip = g_strdup_printf (_ ("Slot of “%s”: %s"), owner->name, span);

      pen.width = rect.width > 4 ? 1 : 0.01;
      sl_scene_add_rect (diagram->scene, rect, owner == pe ? 3 : 0, &pen);
      sl_scene_add_region (diagram->scene, &(SlRegion){ SL_ROLE_SLOT, owner->id, owner == pe ? (int) i : -1,
                                                        rect, .tooltip = tooltip });
    }
}

void
sl_slot_strip_draw (SlDiagram *diagram, const SlPe *pe, SlRect row)
{
  const SlSystem *system = diagram->system;
  SlRect strip = { row.x, row.y, row.width, STRIP_HEIGHT }, end;
  SlFont font = { SL_SMALL_TEXT, FALSE, diagram->theme->dim_ink, SL_ALIGN_RIGHT, row.width * 0.62 };
  g_autofree char *time = NULL, *cycle = NULL, *slots = NULL;
  g_autoptr (GString) tooltip = g_string_new (NULL);

  if (pe->cycle <= 0)
    return;
  time = sl_time_format_exact (pe->cycle, system->unit);
  cycle = pe->clock ? g_strdup_printf (_ ("every %s of %s"), time, sl_system_get_name (system, pe->clock))
                    : g_strdup_printf (_ ("every %s"), time);
  slots = sl_slots_format (pe, system->unit);

  diagram->keys |= SL_KEY_SLOTS;
  sl_scene_add_rect (diagram->scene, strip, 3, &(SlPen){ diagram->theme->card, diagram->theme->border, 1 });
  sl_slack_tag_explain_items (diagram, SL_PARAMETER_SLOT, pe->id, pe->slots->len, tooltip);
  sl_diagram_mark (diagram, SL_ROLE_CYCLE, pe->id, strip, tooltip->len > 0 ? tooltip->str : NULL);
  for (guint p = 0; pe->core && p < system->pes->len; p++)
    if (system->pes->pdata[p] != pe && sl_pes_share_core (pe, system->pes->pdata[p]))
      draw_slots (diagram, pe, system->pes->pdata[p], strip);
  draw_slots (diagram, pe, pe, strip);

  end = sl_scene_add_text (diagram->scene, sl_rect_right (row), row.y + STRIP_HEIGHT + 1, cycle, &font);
  font = (SlFont){ SL_SMALL_TEXT, FALSE, diagram->theme->ink, SL_ALIGN_LEFT, end.x - row.x - 8 };
  if (pe->slots->len != 1 && (pe->slots->len == 0 || sl_small_text_width (slots) > font.max_width))
    {
      g_free (slots);
      slots = g_strdup_printf (ngettext ("%u slot", "%u slots", pe->slots->len), pe->slots->len);
    }
  sl_scene_add_text (diagram->scene, row.x, end.y, slots, &font);
}
