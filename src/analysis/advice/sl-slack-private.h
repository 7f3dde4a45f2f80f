#pragma once

#include "analysis/advice/sl-slack.h"

/* With every figure that the system has, each still unknown. */
SlSlack *sl_slack_new_blank (const SlSystem *system, const SlSnapshot *snapshot);
SlSlack *sl_slack_copy (const SlSlack *slack);
