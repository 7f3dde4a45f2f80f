/* What all charts are made of: type, rules, marks, headings and legends. */
#pragma once

#include "drawing/sl-view.h"

#define SL_CHART_TITLE_SIZE 15
#define SL_CHART_TEXT_SIZE 12.5
#define SL_CHART_SMALL_SIZE 11.5
/* No text is smaller, and in a compact chart all text has this size. */
#define SL_CHART_TINY_SIZE 10.5
#define SL_CHART_TINY_LINE 14
/* A chart needs this width unless it is compact, and then the second. */
#define SL_CHART_LEAST_ROOMY_WIDTH 480
#define SL_CHART_LEAST_WIDTH 200
/* Between charts that stand one below the other. */
#define SL_CHART_GAP 32

typedef enum
{
  SL_MARK_CIRCLE,
  SL_MARK_SQUARE,
  SL_MARK_UP,
  SL_MARK_DIAMOND,
  SL_MARK_DOWN,
  SL_N_MARKS,
} SlMark;

/* Entries flow from left to right, and wrap. */
typedef struct
{
  SlScene *scene;
  double left, right, y;
  gboolean compact;
  double used; /* of the current line */
} SlLegend;

/* Draws the chart of one graph of the result from @y down, and returns where it ends. */
typedef double SlChartFunc (SlScene *scene, const SlViewInput *input, int graph, double y);

static inline double
sl_chart_size (gboolean compact, double size)
{
  return compact ? SL_CHART_TINY_SIZE : size;
}

static inline gboolean
sl_chart_shows (const SlViewInput *input, SlOverlays overlay)
{
  return (input->overlays & overlay) != 0;
}

/* The figure of a chain to show first: the age only where it alone has a limit. @chain may be NULL. */
static inline SlLatency
sl_chart_choose_latency (const SlChain *chain)
{
  return chain != NULL && chain->limits[SL_LATENCY_REACTION] == SL_TIME_NONE &&
                 chain->limits[SL_LATENCY_AGE] != SL_TIME_NONE
             ? SL_LATENCY_AGE
             : SL_LATENCY_REACTION;
}

static inline SlLatency
sl_chart_get_latency (const SlViewInput *input)
{
  return input->of_age ? SL_LATENCY_AGE : SL_LATENCY_REACTION;
}

SlFont sl_chart_font (double size, SlColor color);
void sl_chart_add_rule (SlScene *scene, double x1, double y1, double x2, double y2, const SlPen *pen);
void sl_chart_add_mark (SlScene *scene, SlMark mark, SlPoint center, double radius, const SlPen *pen);
/* Stands for the longest time that a search saw. */
void sl_chart_add_seen_mark (SlScene *scene, SlPoint point, gboolean compact);
/* Text whose middle is at @y. */
SlRect sl_chart_add_label (SlScene *scene, double x, double y, const char *text, const SlFont *font);
/* Wrapped text. Each of these returns where it ends. @subtitle may be NULL. */
double sl_chart_add_paragraph (SlScene *scene, double y, double width, const char *text, SlColor color);
double sl_chart_add_heading (SlScene *scene, double y, double width, const char *title, const char *subtitle);
/* The heading, unless the input wants none, and in any case the caveats. */
double sl_chart_add_title (SlScene *scene, const SlViewInput *input, double y, double width,
                           const char *title, const char *subtitle);
/* A small paragraph. */
double sl_chart_add_note (SlScene *scene, const SlViewInput *input, double y, double width, const char *text,
                          SlColor color);
/* Sentences that qualify the result: it is stale, its method is not safe, its self-check failed, or the model
 * is from a lossy import. NULL where there are none. */
char *sl_chart_list_caveats (const SlViewInput *input);

/* Adds @label, and returns the box in which to draw its sample. */
SlRect sl_chart_legend_add (SlLegend *legend, const char *label);
/* The same for a numbered key. */
void sl_chart_legend_add_key (SlLegend *legend, const char *key, const char *label, const SlPen *pen);
/* The same for a small mark, whose middle it returns. */
SlPoint sl_chart_legend_add_mark (SlLegend *legend, const char *label);
double sl_chart_legend_end (const SlLegend *legend);

/* The chart of the input's graph, or those of all graphs one below the other. */
SlScene *sl_chart_stack (const SlViewInput *input, SlChartFunc *draw);

/* The exact time, which may be negative or unbounded. */
char *sl_chart_format_time (SlTime time, SlUnit unit);
/* As everywhere else on the screen: a bound is rounded up, and what was seen or is left over, down. */
char *sl_chart_format_bound (SlTime time, SlUnit unit);
char *sl_chart_format_seen (SlTime time, SlUnit unit);
/* Exact, in the largest unit that keeps it whole: "500 kbit/s". */
char *sl_chart_format_bitrate (gint64 rate);
/* "Reaction time" or "Data age". */
const char *sl_chart_name_latency (SlLatency latency);
/* "Task (Graph)", or one name where they have the same. */
char *sl_chart_format_task (const SlSnapshot *snapshot, int task);
const char *sl_chart_verdict_sentence (SlVerdict verdict);
/* Adds a formatted sentence, or a line, to those in @text. */
void sl_chart_append (GString *text, char separator, const char *format, ...) G_GNUC_PRINTF (3, 4);
