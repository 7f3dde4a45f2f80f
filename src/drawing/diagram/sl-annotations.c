#include "drawing/diagram/sl-annotations.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-pack.h"

#define NOTE_PADDING 12
#define FOLD 12
#define MAX_NOTICE_LINES 6

static const SlFont note_font = { .size = 12.5, .max_width = 264, .wrap = TRUE, .max_lines = 100 };

SlRect
sl_note_measure (const SlNote *note)
{
  SlRect text = sl_text_measure (note->text, &note_font);

  return (SlRect){ note->position.x, note->position.y,
                   fmax (96, sl_grid_ceil (text.width + 2 * NOTE_PADDING)),
                   ceil (text.height) + 2 * NOTE_PADDING };
}

static SlPen
paper_pen (const SlTheme *theme)
{
  SlColor tint = theme->style == SL_STYLE_GREY ? theme->border : (SlColor){ 0.96, 0.78, 0.2, 1 };

  return (SlPen){ sl_color_mix (theme->background, tint, 0.16), sl_color_mix (theme->background, tint, 0.65),
                  1 };
}

static void
draw_note (SlDiagram *diagram, const SlNote *note, SlRect box)
{
  double right = sl_rect_right (box), bottom = sl_rect_bottom (box);
  const SlPoint sheet[] = {
    { box.x, box.y }, { right - FOLD, box.y }, { right, box.y + FOLD }, { right, bottom }, { box.x, bottom }
  };
  const SlPoint fold[] = { sheet[1], { right - FOLD, box.y + FOLD }, sheet[2] };
  SlPen pen = paper_pen (diagram->theme);
  SlFont font = note_font;

  font.color = diagram->theme->ink;
  /* A note of one line is a heading, and can be read from afar. */
  if (box.height < 2 * note_font.size + 2 * NOTE_PADDING)
    {
      sl_scene_set_detail (diagram->scene, SL_DETAIL_OVERVIEW);
      sl_scene_add_text (diagram->scene, box.x, box.y - 16, note->text,
                         &(SlFont){ 52, TRUE, font.color, SL_ALIGN_LEFT, 5 * box.width });
      sl_scene_set_detail (diagram->scene, SL_DETAIL_FINE);
    }
  sl_scene_add_polygon (diagram->scene, sheet, G_N_ELEMENTS (sheet), &pen);
  sl_scene_add_line (diagram->scene, fold, G_N_ELEMENTS (fold), &pen);
  sl_scene_add_text (diagram->scene, box.x + NOTE_PADDING, box.y + NOTE_PADDING, note->text, &font);
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);
  sl_diagram_mark (diagram, SL_ROLE_NOTE, note->id, box, NULL);
  sl_diagram_mark (diagram, SL_ROLE_NAME, note->id, sl_rect_grow (box, -NOTE_PADDING), NULL);
}

void
sl_notes_draw (SlDiagram *diagram, gboolean on_platform, const SlRect *within)
{
  for (guint n = 0; n < diagram->system->notes->len; n++)
    {
      const SlNote *note = diagram->system->notes->pdata[n];
      SlRect box = sl_note_measure (note);

      if (!note->on_platform == !on_platform && (!within || sl_rect_overlaps (box, *within)))
        draw_note (diagram, note, box);
    }
}

/* Past "FILE:LINE: ", which the problems and the report give. */
static const char *
skip_place (const char *line)
{
  const char *end = strstr (line, ": ");

  /* After an update under another name, the source stands before the place. */
  for (int i = 0; i < 2 && end; i++, end = strstr (end + 2, ": "))
    {
      const char *start = end;

      while (start > line && g_ascii_isdigit (start[-1]))
        start--;
      if (start != end && start > line && start[-1] == ':')
        return end + 2;
    }
  return line;
}

static void
draw_notice (SlDiagram *diagram, const GPtrArray *lines, const char *title, gboolean grave)
{
  SlRect below = sl_scene_get_bounds (diagram->scene), box = { 0, 0, CLAMP (below.width, 288, 960), 10 };
  SlFont font = { 13, TRUE, diagram->theme->ink, SL_ALIGN_LEFT, box.width - 56, TRUE, 4 };
  guint shown = lines->len > MAX_NOTICE_LINES ? MAX_NOTICE_LINES - 1 : lines->len;
  g_autoptr (SlScene) words = NULL;
  SlPen pen =
      grave ? paper_pen (diagram->theme) : (SlPen){ diagram->theme->frame, diagram->theme->border, 1 };

  if (lines->len == 0)
    return;
  words = sl_scene_new (diagram->theme);
  sl_scene_set_detail (words, grave ? SL_DETAIL_ALWAYS : SL_DETAIL_FINE);
  sl_scene_set_detail (diagram->scene, grave ? SL_DETAIL_ALWAYS : SL_DETAIL_FINE);
  sl_scene_add_icon (words, grave ? SL_ICON_WARNING : SL_ICON_QUESTION, (SlPoint){ 21, 18 }, 15,
                     grave ? diagram->theme->unproven : diagram->theme->dim_ink);
  box.height += sl_scene_add_text (words, 40, box.height, title, &font).height;
  font.size = 12;
  font.bold = FALSE;
  font.max_lines = shown > 2 ? 2 : 4;
  for (guint i = 0; i < shown; i++)
    box.height +=
        3 + sl_scene_add_text (words, 40, box.height + 3, skip_place (lines->pdata[i]), &font).height;
  if (shown < lines->len)
    {
      guint rest = lines->len - shown;
      g_autofree char *more =
          g_strdup_printf (ngettext ("The report lists %u more.", "The report lists %u more.", rest), rest);

      box.height += 3 + sl_scene_add_text (words, 40, box.height + 3, more, &font).height;
    }
  box.height = ceil (box.height) + 12;
  box.x = round (below.x);
  box.y = round (below.y) - 24 - box.height;
  sl_scene_add_rect (diagram->scene, box, 8, &pen);
  sl_scene_add_scene (diagram->scene, words, box.x, box.y);
  sl_scene_set_detail (diagram->scene, SL_DETAIL_ALWAYS);
}

void
sl_omissions_draw (SlDiagram *diagram)
{
  draw_notice (diagram, diagram->system->assumptions, _ ("The verdicts rest on what the import assumed:"),
               FALSE);
  draw_notice (diagram, diagram->system->omissions, _ ("The verdicts ignore what the import left out:"),
               TRUE);
}
