/* The rows of a PE's tasks on the platform. */
#pragma once

#include "drawing/diagram/sl-pe-box.h"

#define SL_MAX_COLUMN_WIDTH 480

/* Sets the width of the priorities, and returns that of a row. */
double sl_pe_rows_measure (const SlSystem *system, SlPeBox *box);
void sl_pe_row_draw (SlDiagram *diagram, const SlPeBox *box, guint rank, SlRect cell,
                     const SlRowMarks *marks);
