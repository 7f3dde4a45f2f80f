/* The optimiser's moves: a small random change, mostly in aid of a graph or a chain that is near its
 * deadline. */
#pragma once

#include "analysis/advice/sl-population.h"
#include "analysis/search/sl-dice.h"
#include "model/sl-links.h"

/* What a move may change, besides priorities. */
typedef struct
{
  const SlQuest *quest;
  SlLinks *links;    /* with them, a task may move to another PE */
  gboolean *offsets; /* for each graph: it is on a clock, and has no pinned task */
  int n_offsets;
} SlFreedom;

SlFreedom *sl_freedom_new (const SlQuest *quest);
void sl_freedom_free (SlFreedom *freedom);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlFreedom, sl_freedom_free)

/* A variant of @current's snapshot. */
SlSnapshot *sl_find_neighbour (const SlResult *current, const SlFreedom *freedom, SlDice *dice);
