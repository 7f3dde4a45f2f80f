/* What the writers of other tools' formats share. */
#pragma once

#include "model/sl-feature.h"

/* Fails, and names them, where the system uses features beyond those that the format covers. */
gboolean sl_export_check (const SlSystem *system, SlFeatures covered, const char *format, GError **error);
