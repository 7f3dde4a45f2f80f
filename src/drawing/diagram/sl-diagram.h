/* What the parts of the graphs and the platform views share while a scene is built. */
#pragma once

#include "drawing/sl-marks.h"
#include "drawing/sl-view.h"
#include "model/sl-links.h"

#define SL_TAG_HEIGHT 16
#define SL_TAG_LINE 14
#define SL_SMALL_TEXT 11.0
/* How much fades of what is not in the selected chain. */
#define SL_DIMMING 0.7

typedef enum
{
  SL_JOB_IDLE,
  SL_JOB_DONE,
  SL_JOB_WAITING,
  SL_JOB_RUNNING,
} SlJobState;

/* What a picture holds, so that its legend explains that and no more. */
typedef enum
{
  SL_KEY_MESSAGE = 1 << 0,
  SL_KEY_CARD = 1 << 1,
  SL_KEY_RANGES = 1 << 2,
  SL_KEY_BOUND = 1 << 3,
  SL_KEY_SEEN = 1 << 4,
  SL_KEY_CRITICAL_EDGE = 1 << 5,
  SL_KEY_PREEMPTION = 1 << 6,
  SL_KEY_BLOCKING = 1 << 7,
  SL_KEY_UNLINKED = 1 << 8,
  SL_KEY_SLACK = 1 << 9,
  SL_KEY_CHANGE = 1 << 10,
  SL_KEY_ROWS = 1 << 11,
  SL_KEY_CRITICAL_ROW = 1 << 12,
  SL_KEY_RIVAL_ROW = 1 << 13,
  SL_KEY_MORE_RIVALS = 1 << 14,
  SL_KEY_DATA_EDGE = 1 << 15,
  SL_KEY_EDGE_DELAY = 1 << 16,
  SL_KEY_SLOTS = 1 << 17,
} SlKeys;

typedef struct
{
  const SlViewInput *input;
  const SlSystem *system;
  const SlTheme *theme;
  SlScene *scene;
  SlKeys keys;
  guint signs;          /* a bit for each SlSign that stands without words */
  const SlChain *chain; /* the selected one, or NULL */
  gboolean self_check_failed;
  int focus;              /* the graph of the critical path and of the arcs: an index in the result, or -1 */
  int focus_task;         /* likewise, where one of its tasks is selected */
  GHashTable *pe_indices; /* SlId to the index */
  SlLinks *links;
  GHashTable *states;     /* SlId of a task to its SlJobState, or NULL with no time cursor */
  GHashTable *old_graphs; /* names in the baseline to the index plus 1, or NULL with no baseline */
  GHashTable *old_pes;    /* names in the baseline to the SlSnapshotPe, likewise */
} SlDiagram;

SlDiagram sl_diagram_init (SlScene *scene, const SlViewInput *input);
void sl_diagram_clear (SlDiagram *diagram);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlDiagram, sl_diagram_clear)

SlColor sl_diagram_get_pe_color (const SlDiagram *diagram, SlId pe);
/* As sl_system_pes_joined(), in constant time. A task with no PE is joined to all. */
gboolean sl_diagram_pes_joined (const SlDiagram *diagram, SlId a, SlId b);
SlJobState sl_diagram_get_state (const SlDiagram *diagram, SlId task);
/* @color, or a faded grey while the result is stale. */
SlColor sl_diagram_result_color (const SlDiagram *diagram, SlColor color);
/* Whether there is a result, and @overlay is on. */
gboolean sl_diagram_shows (const SlDiagram *diagram, SlOverlays overlay);
/* The index in the result, or -1. */
int sl_diagram_find_graph (const SlDiagram *diagram, SlId graph);
int sl_diagram_find_task (const SlDiagram *diagram, SlId task);

/* The SlVerdict of a graph, or -1. */
int sl_diagram_get_verdict (const SlDiagram *diagram, SlId graph);
/* Whether it is all that is selected. */
gboolean sl_diagram_is_selected (const SlDiagram *diagram, SlId id);
/* Whether @graph, an index in the result or -1, is known not to be proved, and then its colour. */
gboolean sl_diagram_is_troubled (const SlDiagram *diagram, int graph, SlColor *color);

const char *sl_job_state_get_label (SlJobState state);
SlColor sl_job_state_get_color (SlJobState state, const SlTheme *theme);
SlIcon sl_job_state_get_icon (SlJobState state);

/* A graph of one task is drawn as one card, with no frame. */
static inline gboolean
sl_graph_is_single (const SlGraph *graph)
{
  return graph->tasks->len == 1;
}

/* The share of its PE's time that a task can demand, with its switches. With slots, only their time counts.
 */
double sl_task_get_load (const SlSystem *system, const SlTask *task);
/* Whether a sum of those overloads @pe, which may be NULL. Near 100 %, the analysis' exact test decides. */
gboolean sl_load_overloads (const SlSystem *system, const SlPe *pe, double load);

static inline double
sl_small_text_width (const char *text)
{
  return sl_text_measure (text, &(SlFont){ .size = SL_SMALL_TEXT }).width;
}

/* A small label on a plate, which may cover lines. */
SlRect sl_tag_measure (const char *text, double max_width);
void sl_tag_draw (SlScene *scene, SlRect box, const char *text, SlColor color);
/* @lines ends with NULL. */
void sl_tag_draw_lines (SlScene *scene, SlRect box, const char *const *lines, SlColor color);

/* Adds a region for @box. */
void sl_diagram_mark (SlDiagram *diagram, SlRole role, SlId id, SlRect box, const char *tooltip);
/* Appends a line to a tooltip. */
void sl_tooltip_add (GString *tooltip, const char *format, ...) G_GNUC_PRINTF (2, 3);
