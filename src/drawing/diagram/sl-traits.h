/* The small marks that a task gains for each thing of format 2 that it uses: a sign and a few words. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

#define SL_SIGN_SIZE 11

typedef enum
{
  SL_SIGN_INTERRUPT,
  SL_SIGN_UNBROKEN, /* it limits preemption */
  SL_SIGN_LOCK,
  SL_SIGN_CLOCK,
  SL_SIGN_LET,
} SlSign;

typedef struct
{
  SlSign sign;
  char *text;
  char *meaning; /* a sentence, for a tooltip */
  SlId subject;  /* the resource or the clock, or 0 */
} SlTrait;

void sl_sign_draw (SlScene *scene, SlSign sign, SlPoint center);

/* SlTrait, or NULL for none. A single task also has that of its graph's clock. */
GArray *sl_traits_new (const SlSystem *system, const SlTask *task);
/* Each of these takes NULL too. Traits follow each other like words, in lines of @width. */
double sl_traits_get_least_width (const GArray *traits);
int sl_traits_count_lines (const GArray *traits, double width);
void sl_traits_draw (SlDiagram *diagram, const GArray *traits, SlRect row);
/* Each sign once, without words, from @start to the right. Returns their width; @diagram may be NULL. */
double sl_traits_draw_signs (SlDiagram *diagram, const GArray *traits, SlPoint start);

/* Like "2 × 100 µs". */
char *sl_section_format (const SlSection *section, SlUnit unit);
/* Like "EPS + 2 ms". The graph has a clock or an offset. */
char *sl_graph_describe_phase (const SlSystem *system, const SlGraph *graph);
/* Like "0x120" for a frame with an identifier, or NULL. */
char *sl_task_format_identifier (const SlSystem *system, const SlTask *task);
/* Whether its deadline orders it on its PE, and its priority only breaks ties. */
gboolean sl_task_goes_by_deadline (const SlSystem *system, const SlTask *task);
