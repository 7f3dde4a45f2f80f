/* Edits a timetable: a drag moves a slot or one of its ends, draws one in a gap, or pulls one off the strip.
 * A slot stops at its neighbours, so none overlap. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/edit/sl-timetable.h"
#include "drawing/diagram/sl-slot-strip.h"
#include "model/sl-slots.h"

/* In pixels on screen. */
#define LEAST_STEP 5.0
#define REMOVAL_DISTANCE 56.0

typedef struct
{
  const SlPe *pe; /* the system stays as it is during a drag */
  int index;      /* or -1 for a new slot */
  gboolean moves;
  SlRect strip;
  GArray *gaps;
  SlTime pivot; /* the end that stays, or how far into the slot it was taken */
  SlSlot home;  /* the gap that holds it at first */
  SlSlot slot;
  gboolean removes;
} Drag;

static double
time_at (const Drag *drag, double x)
{
  return CLAMP ((x - drag->strip.x) / drag->strip.width, 0, 1) * (double) drag->pe->cycle;
}

static const SlSlot *
find_gap (const Drag *drag, double time)
{
  for (guint i = 0; i < drag->gaps->len; i++)
    {
      const SlSlot *gap = &g_array_index (drag->gaps, SlSlot, i);

      if (time >= (double) gap->start && time <= (double) (gap->start + gap->length))
        return gap;
    }
  return NULL;
}

/* To 1, 2 or 5 times a power of ten, of at least @pixels. */
static SlTime
snap (SlCanvas *self, const Drag *drag, double time, double pixels)
{
  double least = fmax (1, pixels / self->zoom / drag->strip.width * (double) drag->pe->cycle);
  double step = pow (10, floor (log10 (least)));

  step *= least > 5 * step ? 10 : least > 2 * step ? 5 : least > step ? 2 : 1;
  time = round (time / step) * step;
  return time >= (double) drag->pe->cycle ? drag->pe->cycle : (SlTime) time;
}

static void
slot_free (gpointer state)
{
  g_array_unref (((Drag *) state)->gaps);
  g_free (state);
}

static gpointer
slot_begin (SlCanvas *self, const SlPress *press)
{
  SlTarget target = press->target;
  const SlPe *pe = sl_system_get_pe (sl_canvas_system (self), target.id);
  const SlRegion *strip = sl_scene_find (self->scene, SL_ROLE_CYCLE, target.id);
  const SlSlot *home;
  Drag *drag;

  if (!sl_target_is_timetable (target) || !strip || !pe || pe->cycle <= 0 ||
      target.detail >= (int) pe->slots->len)
    return NULL;
  drag = g_new0 (Drag, 1);
  *drag = (Drag){ pe, target.detail, target.kind == SL_TARGET_SLOT, strip->rect,
                  sl_timetable_list_gaps (sl_canvas_system (self), pe, target.detail) };
  if (drag->index >= 0)
    drag->slot = g_array_index (pe->slots, SlSlot, drag->index);
  home = find_gap (drag, drag->index >= 0 ? (double) drag->slot.start + (double) drag->slot.length / 2
                                          : time_at (drag, press->point.x));
  if (!home)
    {
      slot_free (drag);
      return NULL;
    }
  drag->home = *home;
  if (drag->moves)
    drag->pivot = (SlTime) (time_at (drag, press->point.x) - (double) drag->slot.start);
  else if (drag->index < 0)
    drag->pivot = snap (self, drag, time_at (drag, press->point.x), LEAST_STEP);
  else
    drag->pivot = target.kind == SL_TARGET_SLOT_END ? drag->slot.start
                                                    : sl_time_add (drag->slot.start, drag->slot.length);
  return drag;
}

static SlTime
keep_within (SlTime time, SlSlot gap, SlTime length)
{
  return MAX (gap.start, MIN (time, gap.start + gap.length - length));
}

static char *
describe (SlCanvas *self, const Drag *drag)
{
  SlUnit unit = sl_canvas_system (self)->unit;
  g_autofree char *span = sl_slot_format (drag->slot, unit),
                  *length = sl_time_format_exact (drag->slot.length, unit);

  if (drag->removes)
    return g_strdup (drag->pe->slots->len > 1
                         ? _ ("Remove this slot")
                         : _ ("A cycle needs a slot. Clear the cycle to let it always run."));
  /* Translators: a slot's start and end, and its length. */
  return drag->slot.length > 0 ? g_strdup_printf (_ ("%s, %s long"), span, length) : NULL;
}

static void
slot_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Drag *drag = state;
  double pixels = self->snap && !(modifiers & GDK_CONTROL_MASK) ? LEAST_STEP : 0.5,
         time = time_at (drag, point.x);

  if (drag->moves)
    {
      const SlSlot *gap = find_gap (drag, time);

      if (gap && gap->length >= drag->slot.length)
        drag->home = *gap;
      drag->slot.start =
          keep_within (snap (self, drag, time - (double) drag->pivot, pixels), drag->home, drag->slot.length);
      drag->removes = fabs (point.y - sl_rect_center (drag->strip).y) * self->zoom > REMOVAL_DISTANCE;
    }
  else
    {
      SlTime end = keep_within (snap (self, drag, time, pixels), drag->home, 0);
      SlTime pivot = keep_within (drag->pivot, drag->home, 0);

      if (end != pivot)
        drag->slot = (SlSlot){ MIN (end, pivot), MAX (end, pivot) - MIN (end, pivot) };
    }
  sl_canvas_set_remark (self, describe (self, drag), drag->removes && drag->pe->slots->len == 1);
}

static void
slot_finish (SlCanvas *self, gpointer state)
{
  Drag *drag = state;
  SlId id = drag->pe->id;
  GArray *slots;

  if (drag->slot.length == 0)
    return;
  slots = sl_system_get_pe (sl_document_begin (self->document), id)->slots;
  if (drag->index >= 0)
    g_array_remove_index (slots, drag->index);
  if (!drag->removes)
    g_array_append_val (slots, drag->slot);
  sl_slots_sort ((SlSlot *) slots->data, (int) slots->len);
  sl_document_commit (self->document,
                      drag->removes     ? _ ("Remove Slot")
                      : drag->index < 0 ? _ ("Add Slot")
                                        : _ ("Change Slot"),
                      NULL);
}

static void
slot_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  Drag *drag = state;
  SlColor veil = sl_color_fade (sl_scene_get_theme (self->scene)->card, 0.75);

  if (drag->index >= 0)
    sl_canvas_paint_box (
        self, snapshot,
        sl_slot_get_rect (g_array_index (drag->pe->slots, SlSlot, drag->index), drag->pe->cycle, drag->strip),
        veil, veil);
  if (!drag->removes && drag->slot.length > 0)
    sl_canvas_paint_box (self, snapshot, sl_slot_get_rect (drag->slot, drag->pe->cycle, drag->strip),
                         sl_canvas_accent (self, 1), sl_canvas_accent (self, 0.6));
}

const SlDragTool sl_slot_tool = {
  .begin = slot_begin,
  .update = slot_update,
  .finish = slot_finish,
  .paint = slot_paint,
  .free = slot_free,
  .cursor = "ew-resize",
};
