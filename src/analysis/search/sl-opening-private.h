/* What the ways to begin a climb share. */
#pragma once

#include "analysis/search/sl-moves-private.h"

/* No instances, ties in file order, and clocks at random. */
void sl_opening_clear (SlClimber *climber);
/* Runs the plan and accepts it, if it has a score. */
gboolean sl_opening_start (SlClimber *climber);
/* Near the 64-bit limit a plan may not run. Then the aim's graph starts alone, if need be at its quickest. */
void sl_opening_start_alone (SlClimber *climber);
/* The aim's graph, and within it the aim's task, loses every tie. */
void sl_opening_lose_ties (SlClimber *climber);
void sl_opening_shuffle_ties (SlClimber *climber);
