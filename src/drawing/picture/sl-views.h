/* Every view, by its kind. */
#pragma once

#include "drawing/charts/sl-charts.h"
#include "drawing/diagram/sl-diagram-views.h"

SlScene *sl_view_build (SlViewKind kind, const SlViewInput *input);

/* What can be chosen for some views and means nothing to others. */
typedef enum
{
  SL_VIEW_OPTION_TASK = 1 << 0,
  SL_VIEW_OPTION_CHAIN = 1 << 1,
  SL_VIEW_OPTION_SEARCH = 1 << 2, /* whether to show what a search saw */
  SL_VIEW_OPTION_BASELINE = 1 << 3,
  SL_VIEW_OPTION_RANGE = 1 << 4,
  SL_VIEW_OPTION_LANES = 1 << 5, /* and the jobs in them */
  SL_VIEW_OPTION_TITLE = 1 << 6,
} SlViewOption;

#define SL_N_VIEWS (SL_VIEW_VERDICTS + 1)

/* As the command line calls it; NULL after the last kind. */
const char *sl_view_get_name (SlViewKind kind);
gboolean sl_view_takes (SlViewKind kind, SlViewOption option);
/* Those that it can show or leave out. */
SlOverlays sl_view_get_overlays (SlViewKind kind);

/* A chart needs results, and is laid out for the width that it is given. The others are diagrams. */
static inline gboolean
sl_view_is_chart (SlViewKind kind)
{
  return kind != SL_VIEW_GRAPHS && kind != SL_VIEW_PLATFORM;
}
