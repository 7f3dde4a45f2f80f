/* Every view, by its kind. */
#pragma once

#include "drawing/charts/sl-charts.h"
#include "drawing/diagram/sl-diagram-views.h"

SlScene *sl_view_build (SlViewKind kind, const SlViewInput *input);
