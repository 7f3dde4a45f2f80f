/* What the card of a task in a frame and that of a single task have in common. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

#define SL_CARD_LINE 16
/* Kept free for the bound. */
#define SL_CARD_BOUND_WIDTH 62

/* The model's part of a card. */
typedef struct
{
  const SlTask *task;
  const char *pe;
  char *priority, *times;
  char *deadline; /* the task's own, or NULL */
  GArray *traits; /* SlTrait, or NULL */
  gboolean message;
  int name_lines;
  double padding;
  double mapping_width; /* of the PE and the priority, side by side */
  double least_width;   /* that the name and the extras need */
} SlCardFace;

SlCardFace sl_card_face_new (const SlSystem *system, const SlTask *task);
void sl_card_face_clear (SlCardFace *face);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlCardFace, sl_card_face_clear)

/* What a long name and the extras add to a card of @width. */
double sl_card_face_get_extra_height (const SlCardFace *face, double width);

SlPen sl_card_get_pen (const SlDiagram *diagram, const SlTask *task);
/* The outline and the name, whose row it returns. At the time cursor, the job's state overrules @pen. */
SlRect sl_card_draw_body (SlDiagram *diagram, const SlCardFace *face, SlRect box, SlPen pen);
/* The PE, at the left of @row. Returns where it ends. */
double sl_card_draw_chip (SlDiagram *diagram, const SlCardFace *face, SlRect row);
/* Like "≤ 2.44 ms", at the right of @room. */
void sl_card_draw_bound (SlDiagram *diagram, SlTime bound, SlRect room);
/* The lines that most cards lack, from @row downwards. */
void sl_card_draw_extras (SlDiagram *diagram, const SlCardFace *face, SlRect row);
/* The job's state, or else @change, which may be NULL. @row is astride the border, where a tag takes no room
 * from the card. */
void sl_card_draw_tag (SlDiagram *diagram, const SlTask *task, SlRect row, const char *change);

/* The shape of a message or a bus. */
void sl_pointed_box_draw (SlScene *scene, SlRect box, const SlPen *pen);
/* All that is known about a task. */
GString *sl_task_describe (const SlDiagram *diagram, const SlTask *task);
