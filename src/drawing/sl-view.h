/* What a view is given. Each turns a system and its result into a scene; picture/sl-views.h has them all. */
#pragma once

#include "analysis/search/sl-schedule.h"
#include "analysis/sl-result.h"
#include "drawing/sl-scene.h"

typedef enum
{
  SL_VIEW_GRAPHS,
  SL_VIEW_PLATFORM,
  SL_VIEW_BOUNDS,
  SL_VIEW_SCHEDULE,
  SL_VIEW_WHY,
  SL_VIEW_VERDICTS,
} SlViewKind;

typedef enum
{
  SL_OVERLAY_BOUNDS = 1 << 0,
  SL_OVERLAY_CRITICAL_PATH = 1 << 1,
  SL_OVERLAY_PREEMPTIONS = 1 << 2,
  SL_OVERLAY_SLACK = 1 << 3,
  SL_OVERLAY_LEGEND = 1 << 4,
  SL_OVERLAY_DEFAULT = SL_OVERLAY_BOUNDS | SL_OVERLAY_CRITICAL_PATH | SL_OVERLAY_PREEMPTIONS,
} SlOverlays;

typedef struct _SlSlack SlSlack;

/* Only the system and the theme are required. A result may be of an older revision, so things are
 * found in it by id. */
typedef struct
{
  const SlSystem *system; /* with everything placed: see sl-layout.h */
  const SlTheme *theme;
  const SlResult *result;
  gboolean stale;           /* the result is of an older revision */
  const SlResult *previous; /* from before the last edit, to show how bounds moved */
  const SlResult *baseline; /* of an earlier file, whose things are matched by name */
  const SlSlack *slack;
  SlOverlays overlays;
  SlId only_graph;
  const SlId *selection; /* chooses whose rivals are shown, and whom the waterfall explains */
  guint n_selection;
  SlId reviewed; /* the graph that is explained while nothing is selected; 0 for the one in most trouble */

  double width;          /* that a chart should fill, or 0 */
  double height;         /* that a chart should keep within if it can, or 0 */
  gboolean compact;      /* for print: low lanes and rows, and one size of text */
  gboolean no_title;     /* of a chart; what qualifies its results stays */
  gboolean only_related; /* a schedule hides the jobs that have no bearing on its graph */
  SlId only_chain;       /* a schedule or a waterfall is of this chain, in place of a graph */
  gboolean of_age;       /* and of its data age, in place of its reaction time */

  const SlSchedule *schedule; /* NULL for that of the result's scenario for only_graph */
  SlTime from, to;            /* in the schedule's time; equal for automatic */
  const GArray *lanes;        /* SlId of PEs; NULL or empty for automatic */
  const GArray *expanded;     /* SlId of the PEs that have one lane per task */
  gboolean expandable;        /* a click expands a lane, so it has an arrow that says so */
  gboolean has_cursor;        /* graphs and platform then show the jobs of the schedule at the cursor */
  SlTime cursor;
} SlViewInput;

/* The graph that the critical path, the arcs and Why are all about while nothing is selected: the only one
 * shown, else the reviewed one, else the one in most trouble. An index in the result, or -1. */
int sl_view_find_reviewed (const SlViewInput *input);

/* The share of its deadline that a graph's bound takes; infinite where there is no bound. */
double sl_view_get_share (const SlResult *result, int graph);
/* The graphs' indices, the worst verdict first, and within it the largest share. */
GArray *sl_view_rank_graphs (const SlResult *result);
