/* The lanes of a schedule diagram: where they are, and the jobs in them. Bars and labels are first placed
 * along the axis, and each lane then gets the height that they need. */
#pragma once

#include "drawing/charts/sl-axis.h"
#include "drawing/charts/sl-timeline.h"

/* A thinner bar is widened about its middle. */
#define SL_GANTT_LEAST_BAR 2
/* How far above the bars an arrow runs along a lane. */
#define SL_GANTT_ARROW_RISE 3.5

typedef enum
{
  SL_LABEL_NONE,
  SL_LABEL_INSIDE,
  SL_LABEL_BESIDE,
  SL_LABEL_ABOVE,
} SlLabelPlace;

/* A stretch of one job, or a band that stands for many jobs of a task that are too close to draw. */
typedef struct
{
  int job; /* of a band, the first */
  SlJobKind kind;
  SlTime from, to;
  double x, width;
  int n_jobs;  /* above 1 for a band */
  SlTime work; /* of a band */

  SlLabelPlace place;
  char *label;
  double label_x, label_size; /* its middle */
} SlGanttBar;

typedef struct
{
  double from, to;
} SlGanttSpan;

/* A PE's lane, the lane of one of its tasks, or that of a resource. An expanded PE keeps a row for its name.
 */
typedef struct
{
  int pe, task, resource; /* each may be -1 */
  gboolean expanded;      /* only a name: the PE's tasks follow */
  gboolean folded;        /* only a name: nothing runs */
  double top, bottom;
  double bar_top, bar_height;
  int n_tracks;          /* below the bars, for the waits of the longest instance */
  GArray *bars;          /* SlGanttBar, from left to right */
  GArray *above, *among; /* SlGanttSpan: what arrows and labels take above the bars, and between them */
  gboolean has_labels_above;
} SlGanttRow;

/* What has been drawn, for the legend. The first are the SlJobKind. */
typedef enum
{
  SL_SIGN_WAITING = SL_N_JOB_KINDS,
  SL_SIGN_BLOCKED,
  SL_SIGN_LOCK,
  SL_SIGN_SEGMENT,
  SL_SIGN_SPIN,
  SL_SIGN_CLOSED,
  SL_SIGN_DATA,
  SL_SIGN_LET,
  SL_SIGN_ACTIVATION,
  SL_SIGN_RELEASE,
  SL_SIGN_PREEMPTION,
  SL_N_SIGNS,
} SlGanttSign;

typedef struct
{
  SlScene *scene;
  const SlViewInput *input;
  const SlTimeline *timeline;
  SlAxis axis;
  GArray *rows;       /* SlGanttRow */
  GHashTable *index;  /* task + 1, or -(PE + 1), to its row + 1 */
  GHashTable *owners; /* a name in the schedule to its SlSnapshotTask, or to NULL if several have it */
  gboolean *frequent; /* by task: its jobs are drawn as a band */
  guint8 *shades;     /* by task, so that rivals next to each other differ */
  int *tracks;        /* by job of the timeline's own, or -1 */
  GArray *keys;       /* SlGanttKey, in the order of their numbers */
  int n_unnamed;      /* tasks that matter, and have neither a name nor a key */
  guint signs;        /* a bit for each SlGanttSign */
  double top, bottom;
} SlGantt;

typedef struct
{
  int task;
  SlJobKind kind;
} SlGanttKey;

/* @lanes holds the SlId of PEs. The room for their names is left to a compact @axis. */
SlGantt *sl_gantt_new (SlScene *scene, const SlViewInput *input, const SlTimeline *timeline,
                       const SlAxis *axis, const GArray *lanes);
void sl_gantt_free (SlGantt *gantt);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlGantt, sl_gantt_free)

/* The width that the names of the lanes need in a compact diagram. */
double sl_gantt_measure_headings (const SlGantt *gantt);
/* Gives the lanes their places, from @top down. */
void sl_gantt_place (SlGantt *gantt, double top);

static inline SlGanttRow *
sl_gantt_get_row (const SlGantt *gantt, guint index)
{
  return &g_array_index (gantt->rows, SlGanttRow, index);
}

/* NULL where the job's PE has no lane. */
SlGanttRow *sl_gantt_find_row (const SlGantt *gantt, int job);
/* As the overlays let it be shown. */
SlJobKind sl_gantt_get_kind (const SlGantt *gantt, int job);
gboolean sl_gantt_shows_job (const SlGantt *gantt, int job);
/* @task may be -1 for a sample. */
SlPen sl_gantt_get_pen (const SlGantt *gantt, SlJobKind kind, int task);
SlFont sl_gantt_get_label_font (const SlGantt *gantt, const SlGanttBar *bar, SlLabelPlace place, double size);

/* The steps of sl_gantt_new(), in order. */
void sl_gantt_find_frequent (SlGantt *gantt);
void sl_gantt_list_bars (SlGantt *gantt);
void sl_gantt_reserve_arrows (SlGantt *gantt);
void sl_gantt_place_labels (SlGantt *gantt);

/* The layers, from the bottom up. */
void sl_gantt_add_closed_slots (SlGantt *gantt);
void sl_gantt_add_headings (const SlGantt *gantt);
void sl_gantt_add_jobs (SlGantt *gantt);
void sl_gantt_add_arrows (SlGantt *gantt);
void sl_gantt_add_events (SlGantt *gantt);
void sl_gantt_add_labels (const SlGantt *gantt);

/* Draws a sign that is not a job, and notes it for the legend. A mark stands in the middle of @box. */
void sl_gantt_add_sign (SlGantt *gantt, SlGanttSign sign, SlRect box);
/* What the numbers stand for, and what has been drawn. Each returns where it ends. */
double sl_gantt_add_keys (const SlGantt *gantt, double y);
double sl_gantt_add_legend (SlGantt *gantt, double y);
