/* A diagram for a narrow page: its things keep their order, and wrap like text. */
#pragma once

#include "drawing/picture/sl-views.h"

/* The graphs or the platform, as near to @width as their cards allow. @wide is the view as the input gives
 * it. The system is not changed. */
SlScene *sl_reflow_view (SlViewKind kind, const SlViewInput *input, const SlScene *wide, double width);
