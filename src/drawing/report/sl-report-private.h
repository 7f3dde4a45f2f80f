/* What the sections of a report share. */
#pragma once

#include "drawing/report/sl-article.h"
#include "drawing/report/sl-report.h"
#include "drawing/sl-view.h"

typedef struct
{
  const SlReportRequest *request;
  const SlSystem *system; /* with everything placed */
  const SlResult *result;
  const SlResult *baseline; /* or NULL */
  const SlResult *second;   /* of another safe method */
  /* By graph: it is one of very many single tasks on a PE, which share one table and few pictures. */
  const gboolean *crowded;
  gboolean has_crowds;
  const GArray *detailed; /* int: the graphs that get pictures */
  const char *checksum;
  const SlCertification *certification; /* or NULL */
  SlViewInput input;
  GPtrArray *shown; /* SlTimeline: of the schedules that have been drawn, for the tables of their jobs */
  GArray *shown_as; /* int: the number of each one's figure */
  SlArticle *article;
  GCancellable *cancellable;
} SlReport;

/* In the order in which they stand. */
void sl_report_add_summary (SlReport *report);
void sl_report_add_verdicts (SlReport *report);
void sl_report_add_requirements (SlReport *report);
void sl_report_add_baseline (SlReport *report);
void sl_report_add_diagrams (SlReport *report);
void sl_report_add_explanations (SlReport *report);
void sl_report_add_figures (SlReport *report);
void sl_report_add_slack (SlReport *report);
void sl_report_add_model (SlReport *report);
void sl_report_add_results (SlReport *report);
void sl_report_add_assumptions (SlReport *report);
void sl_report_add_method (SlReport *report);
void sl_report_add_sign_off (SlReport *report);

void sl_report_add_heading (SlReport *report, SlBlockKind kind, const char *text);
/* Nothing for NULL. */
void sl_report_add_paragraph (SlReport *report, SlTone tone, const char *text);
/* Takes @scene. The caption says so where the model is lossy. */
void sl_report_add_figure (SlReport *report, SlScene *scene, const char *subject);
/* The chart of the verdicts. @baseline may be NULL. */
void sl_report_add_chart (SlReport *report, const SlResult *baseline);
/* @verdict may be -1 for none. */
void sl_report_add_verdict (SlBlock *table, int verdict);
/* A row of its own for each single task of a crowded PE, with all its parameters and results. */
void sl_report_add_crowds (SlReport *report);
/* Whether the tables of crowded PEs show this field of a graph or a task. */
gboolean sl_report_crowd_shows (const char *key);
/* A sentence for each way in which an import made the model heavier than it is. */
GPtrArray *sl_report_list_overstatements (const SlReport *report);
/* Exact, and a dash for SL_TIME_NONE. */
void sl_report_add_time (SlReport *report, SlBlock *table, SlTone tone, SlTime time);
