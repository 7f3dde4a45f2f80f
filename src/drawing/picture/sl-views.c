#include "drawing/picture/sl-views.h"

SlScene *
sl_view_build (SlViewKind kind, const SlViewInput *input)
{
  static SlScene *(*const builders[]) (const SlViewInput *) = {
    [SL_VIEW_GRAPHS] = sl_graphs_view_build, [SL_VIEW_PLATFORM] = sl_platform_view_build,
    [SL_VIEW_BOUNDS] = sl_bounds_view_build, [SL_VIEW_SCHEDULE] = sl_schedule_view_build,
    [SL_VIEW_WHY] = sl_why_view_build,
  };

  return builders[kind](input);
}
