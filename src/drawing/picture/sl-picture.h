/* From a system and a user's choices to a picture. The window and the command both go through here, which
 * is why they give the same bytes. */
#pragma once

#include "analysis/sl-method.h"
#include "drawing/picture/sl-views.h"
#include "drawing/sl-export.h"

/* A system, and what has been worked out about it for its pictures. It owns all of that, and is used by
 * one thread at a time. */
typedef struct
{
  SlSystem *system; /* with everything placed */
  const SlMethod *method;
  SlAnalysisOptions options;
  guint64 seed;
  SlProgressFunc progress;
  SlResult *baseline;
  SlResult *bounds, *searched; /* each NULL until a picture needs it, as is the slack */
  SlSlack *slack;
} SlSubject;

/* Copies @system. */
SlSubject *sl_subject_new (const SlSystem *system, const SlMethod *method);
void sl_subject_free (SlSubject *subject);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSubject, sl_subject_free)

/* The searched result if there is one or @search asks for it, and otherwise the bounds. NULL for an
 * unfinished drawing, and where it was cancelled. */
const SlResult *sl_subject_get_result (SlSubject *subject, gboolean search, GCancellable *cancellable);

/* Zero is the default for every field but the overlays. */
typedef struct
{
  SlViewKind view;
  SlStyle style;
  SlOverlays overlays;
  gboolean no_search, no_baseline;
  SlId graph;
  SlId task; /* whose rivals or waterfall are shown */
  SlId chain;
  gboolean of_age; /* of the chain, in place of its reaction time */
  SlExportOptions options;

  gboolean paper; /* compact, and two columns wide unless it has a page */
  gboolean no_title, only_related;
  const char *font; /* interned */
  double font_size; /* of the smallest text, in points */

  /* For the charts. What is not chosen comes from the figure, or else is automatic. */
  SlId figure;
  gboolean has_from, has_to;
  SlTime from, to;          /* as the axis counts */
  GArray *lanes, *expanded; /* SlId of PEs; owned */
} SlPicture;

void sl_picture_clear (SlPicture *picture);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlPicture, sl_picture_clear)

gboolean sl_picture_needs_search (const SlPicture *picture);

/* Analyses and searches where that is still to do. The graphs and the platform of an unfinished drawing
 * are drawn with no result. @options is set to those for sl_export(), and holds while @subject does.
 * The scene warns of what did not fit. */
SlScene *sl_picture_build (const SlPicture *picture, SlSubject *subject, SlExportOptions *options,
                           GCancellable *cancellable, GError **error);

/* Keeps the scenario and the framing of a schedule that has been built as the figure @name of @system,
 * which has the subject's ids. A figure of that name is replaced. */
SlFigure *sl_picture_pin (const SlPicture *picture, const SlSubject *subject, SlSystem *system,
                          const char *name, GError **error);

/* Reads "a4", "letter", either with "-landscape", or a width with an optional height, like "160mm" or
 * "6x4in", into the page of @options. */
gboolean sl_page_parse (const char *text, SlExportOptions *options, GError **error);
/* As sl_time_parse(), and also a time before the axis's 0, like "-2 ms". */
gboolean sl_picture_parse_time (const char *text, SlUnit unit, SlTime *time, GError **error);
/* Reads "8" or "7.5pt". */
gboolean sl_font_size_parse (const char *text, double *size, GError **error);
