#include "drawing/picture/sl-views.h"

#define ALL_OVERLAYS (SL_OVERLAY_DEFAULT | SL_OVERLAY_SLACK | SL_OVERLAY_LEGEND)

static const struct
{
  const char *name;
  SlScene *(*build) (const SlViewInput *input);
  SlOverlays overlays;
  SlViewOption options;
} views[] = {
  [SL_VIEW_GRAPHS] = { "graphs", sl_graphs_view_build, ALL_OVERLAYS,
                       SL_VIEW_OPTION_TASK | SL_VIEW_OPTION_CHAIN | SL_VIEW_OPTION_SEARCH |
                           SL_VIEW_OPTION_BASELINE },
  [SL_VIEW_PLATFORM] = { "platform", sl_platform_view_build, ALL_OVERLAYS & ~SL_OVERLAY_BOUNDS,
                         SL_VIEW_OPTION_TASK | SL_VIEW_OPTION_BASELINE },
  [SL_VIEW_BOUNDS] = { "bounds", sl_bounds_view_build,
                       SL_OVERLAY_BOUNDS | SL_OVERLAY_CRITICAL_PATH | SL_OVERLAY_LEGEND,
                       SL_VIEW_OPTION_SEARCH | SL_VIEW_OPTION_RANGE | SL_VIEW_OPTION_TITLE },
  [SL_VIEW_SCHEDULE] = { "schedule", sl_schedule_view_build, SL_OVERLAY_DEFAULT | SL_OVERLAY_LEGEND,
                         SL_VIEW_OPTION_CHAIN | SL_VIEW_OPTION_RANGE | SL_VIEW_OPTION_LANES |
                             SL_VIEW_OPTION_TITLE },
  [SL_VIEW_WHY] = { "why", sl_why_view_build, 0,
                    SL_VIEW_OPTION_TASK | SL_VIEW_OPTION_CHAIN | SL_VIEW_OPTION_SEARCH |
                        SL_VIEW_OPTION_TITLE },
  [SL_VIEW_VERDICTS] = { "verdicts", sl_verdicts_view_build, SL_OVERLAY_LEGEND,
                         SL_VIEW_OPTION_SEARCH | SL_VIEW_OPTION_BASELINE | SL_VIEW_OPTION_TITLE },
};

G_STATIC_ASSERT (G_N_ELEMENTS (views) == SL_N_VIEWS);

SlScene *
sl_view_build (SlViewKind kind, const SlViewInput *input)
{
  return views[kind].build (input);
}

const char *
sl_view_get_name (SlViewKind kind)
{
  return kind < G_N_ELEMENTS (views) ? views[kind].name : NULL;
}

gboolean
sl_view_takes (SlViewKind kind, SlViewOption option)
{
  return (views[kind].options & option) != 0;
}

SlOverlays
sl_view_get_overlays (SlViewKind kind)
{
  return views[kind].overlays;
}
