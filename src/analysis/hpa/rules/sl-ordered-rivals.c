/* What a rival graph can delay a window by, given that its jobs advance in order: the worst of a set of
 * cases that covers every schedule. See "Ordered rivals" in docs/analysis.md. */
#include "analysis/hpa/rules/sl-rival.h"

typedef struct
{
  SlTime gain;
  SlCase chosen;
} Worst;

static gboolean
gains_first (const SlRival *rival, int job)
{
  const SlPlacing *contacts = &rival->contacts[job];

  return contacts->n_cells > 0 && contacts->cells[0].position == 1 && sl_contact_gains (contacts->cells);
}

static gboolean
gains_later (const SlRival *rival, int job)
{
  const SlPlacing *contacts = &rival->contacts[job];

  for (int c = 0; c < contacts->n_cells; c++)
    if (contacts->cells[c].position > 1 && sl_contact_gains (&contacts->cells[c]))
      return TRUE;
  return FALSE;
}

/* Whether @job can gain at the first position, beside an earliest anchor at a later one. */
static gboolean
is_companion (const SlRival *rival, int anchor, int job)
{
  SlTime margin = sl_rival_lead (rival, job, TRUE) - sl_rival_lead (rival, anchor, FALSE);
  gboolean follows = job == anchor || sl_rival_precedes (rival, anchor, job);

  return ((margin >= 0 || rival->jobs[anchor].overlaps) && !follows) ||
         (margin >= rival->graph->period && !rival->graph->sporadic);
}

static gboolean
can_anchor_first (const SlRival *rival, int anchor, int mark)
{
  return gains_first (rival, anchor) &&
         (mark < 0 || sl_rival_lead (rival, anchor, TRUE) <= sl_rival_lead (rival, mark, TRUE));
}

static gboolean
can_anchor_later (const SlRival *rival, int anchor, int mark)
{
  if (!gains_later (rival, anchor))
    return FALSE;
  if (mark >= 0)
    return is_companion (rival, anchor, mark);
  for (int job = 0; job < rival->projection.n_jobs; job++)
    if (gains_first (rival, job) && is_companion (rival, anchor, job))
      return TRUE;
  return FALSE;
}

static void
try_case (SlRival *rival, SlCase chosen, Worst *worst)
{
  SlTime gain = sl_rival_solve (rival, chosen, NULL);

  if (gain > worst->gain)
    *worst = (Worst){ gain, chosen };
}

/* It stops once it reaches @limit. */
static void
try_anchors (SlRival *rival, int mark, gboolean first_only, SlTime limit, Worst *worst)
{
  for (int job = 0; job < rival->projection.n_jobs && worst->gain < limit; job++)
    {
      if (can_anchor_first (rival, job, mark))
        try_case (rival, (SlCase){ job, TRUE, TRUE, mark }, worst);
      if (!first_only && worst->gain < limit && can_anchor_later (rival, job, mark))
        try_case (rival, (SlCase){ job, FALSE, TRUE, mark }, worst);
    }
}

/* Each mark is first taken as its own anchor, which covers all its schedules. The earliest anchors can only
 * lower that. */
static void
try_marks (SlRival *rival, SlTime limit, Worst *worst)
{
  for (int mark = 0; mark < rival->projection.n_jobs && worst->gain < limit; mark++)
    if (gains_first (rival, mark))
      {
        Worst rough = *worst;

        try_case (rival, (SlCase){ mark, TRUE, FALSE, mark }, &rough);
        try_anchors (rival, mark, FALSE, MIN (rough.gain, limit), worst);
        if (worst->gain > rough.gain)
          *worst = rough;
      }
}

SlDelay
sl_path_window_ordered_delay (const SlPathWindow *window, int place, SlTime length, SlTime limit,
                              GArray *parts)
{
  const SlPremises *premises = window->premises;
  int g = premises->rivals[place];
  const SlClusterGraph *graph = &premises->cluster->graphs[g];
  SlArenaMark top = premises->scratch->arena->top;
  Worst worst = { 0 };
  SlRival rival;

  if (premises->ends[g] > SL_HPA_MAX_TIME ||
      sl_count_before (length + 1 + premises->ends[g], graph->period) >= premises->limits.instances ||
      !sl_rival_init (&rival, window, place, length))
    return (SlDelay){ SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED };

  if (sl_rival_overlaps (&rival, premises->ends[g]) || window->n == 1)
    try_anchors (&rival, -1, FALSE, limit, &worst);
  else if (graph->serial && !graph->forks)
    try_anchors (&rival, -1, TRUE, limit, &worst); /* the first job that gains is the earliest */
  else
    try_marks (&rival, limit, &worst);

  if (parts && worst.gain > 0)
    sl_rival_solve (&rival, worst.chosen, parts);
  sl_arena_rewind (premises->scratch->arena, top);
  if (worst.gain >= limit)
    return (SlDelay){ SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED };
  return (SlDelay){ worst.gain, rival.until };
}
