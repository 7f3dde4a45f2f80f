/* The result in a frame's header: the bound against the deadline, and every reason to doubt it. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* @graph is an index in the result. What may not fit into @area is also appended to @tooltip. */
void sl_outcome_draw (SlDiagram *diagram, int graph, SlRect area, GString *tooltip);

/* The same in one line, for the card of a single task, which shows the bound itself. */
void sl_outcome_draw_line (SlDiagram *diagram, int graph, SlRect row, GString *tooltip);

/* The gravest reason to doubt a bound, if there is one, at the right of @row. It takes that room. */
void sl_outcome_draw_doubt (SlDiagram *diagram, gboolean refuted, gboolean in_words, SlRect *row,
                            GString *tooltip);

/* From afar, a graph or a chain is a tile with its name in @head, in @fill or else the colour of a verdict
 * that needs attention. @verdict is -1 for none. */
void sl_tile_draw (SlDiagram *diagram, SlRect box, SlRect head, const char *name, int verdict, SlColor fill);

/* The bar of a bound against its deadline. Each is a share of the width, and the last two may be negative. */
void sl_outcome_draw_bar (SlScene *scene, SlRect area, double bound, double deadline, double seen,
                          SlColor color);
/* The mark of the longest response seen. */
void sl_outcome_draw_seen (SlScene *scene, SlPoint at);
