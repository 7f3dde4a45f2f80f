/* What the parts of a document share: its edits, and the analysis and slack that follow them. */
#pragma once

#include "app/sl-background-job.h"
#include "app/sl-document.h"
#include "model/sl-history.h"

/* A step of the history across which an id may come to mean another thing. */
typedef struct
{
  guint64 before, after; /* states */
} SlReplacement;

/* Earlier bounds, with which the present ones are compared. Refined ones are compared only with refined ones,
 * or the difference would be that between two analyses. Each may be NULL. */
typedef struct
{
  SlResult *plain, *refined;
} SlComparand;

static inline void
sl_comparand_clear (SlComparand *comparand)
{
  g_clear_pointer (&comparand->plain, sl_result_unref);
  g_clear_pointer (&comparand->refined, sl_result_unref);
}

struct _SlDocument
{
  GObject parent_instance;

  SlHistory *history;
  SlSystem *editing; /* while a transaction is open */
  guint depth;       /* of nested transactions */
  guint64 revision;
  GArray *replacements; /* SlReplacement */
  GPtrArray *problems;  /* NULL until they are asked for */

  GFile *file;
  char *title;
  guint64 saved_state;
  gboolean matches_no_file;

  GArray *selection;    /* SlId, in the order of choice */
  GHashTable *selected; /* the same, as a set */
  SlId current_graph;

  SlOverlays overlays;
  SlSchedule *schedule;
  SlTime cursor;

  const SlMethod *method;
  SlAnalysisOptions options;
  SlSnapshot *snapshot; /* of the present system, or NULL while it is incomplete */
  SlResult *bounds;     /* as the method gave them */
  SlResult *result;     /* the same, with all that has been found since */
  SlCertification *certification;
  SlComparand previous;
  gboolean stale;
  gboolean searched, refined; /* the result has been */
  gboolean finished;          /* nothing more is to be done for it */
  SlBackgroundJob *analysis;
  SlBackgroundJob *search; /* and after it the refinement */
  guint search_source;     /* waits for a pause in the edits */
  double search_progress, refine_progress;

  SlSlack *slack;
  SlBackgroundJob *slack_job;
  char *slack_key; /* what the slack depends on beyond the snapshot */

  SlSystem *baseline_system;
  SlComparand baseline;
  SlBackgroundJob *baseline_job;
};

/* Drops what is gone, and returns whether there was any. */
gboolean sl_document_prune_selection (SlDocument *self);

void sl_document_update_analysis (SlDocument *self);
/* The next update then starts afresh. */
void sl_document_forget_results (SlDocument *self);
/* Whoever chooses another method than the default wants that method's own figures. */
gboolean sl_document_refines (SlDocument *self);
/* For long work. One core stays with the window. */
int sl_document_count_threads (void);

/* Drops the baseline's bounds, and works them out again. */
void sl_document_update_baseline (SlDocument *self);
void sl_document_clear_baseline (SlDocument *self);

/* Drops slack that is outdated, and starts or stops its work. Returns whether it dropped any. */
gboolean sl_document_update_slack (SlDocument *self);
void sl_document_clear_slack (SlDocument *self);
