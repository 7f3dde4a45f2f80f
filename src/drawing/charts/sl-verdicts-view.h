/* Graphs side by side: each bound as a share of its deadline. */
#pragma once

#include "drawing/sl-view.h"

/* @graphs holds indices. With @baseline, which may be NULL, the earlier bounds stand beside the present. */
SlScene *sl_margin_chart_build (const SlResult *result, const SlResult *baseline, const GArray *graphs,
                                const SlTheme *theme, double width);
