/* What a system can use beyond task graphs under fixed priorities. Whatever works on a system declares
 * the features that it covers, and refuses the rest by name. */
#pragma once

#include "model/sl-system.h"

typedef enum
{
  SL_FEATURE_SWITCH = 1 << 0,
  SL_FEATURE_INTERRUPT = 1 << 1,
  SL_FEATURE_NO_PREEMPTION = 1 << 2, /* of one task */
  SL_FEATURE_COOPERATIVE = 1 << 3,
  SL_FEATURE_CEILING = 1 << 4, /* also a section with no resource */
  SL_FEATURE_INHERITANCE = 1 << 5,
  SL_FEATURE_SPIN = 1 << 6,
  SL_FEATURE_BLOCKING = 1 << 7, /* a stated time */
  SL_FEATURE_CLOCK = 1 << 8,    /* a graph's; a bound that ignores it is still safe */
  SL_FEATURE_DELAY = 1 << 9,
  SL_FEATURE_SLOTS = 1 << 10,
  SL_FEATURE_EDF = 1 << 11,
  SL_FEATURE_LET = 1 << 12, /* this and the next two affect chains alone */
  SL_FEATURE_MAX_GAP = 1 << 13,
  SL_FEATURE_CHAIN = 1 << 14,
  SL_FEATURE_PACED = 1 << 15, /* it only rules schedules out, so a bound that ignores it is still safe */
} SlFeature;

#define SL_N_FEATURES 16

/* A set of SlFeature. There is no name for all of them, so that a new one starts out uncovered. */
typedef guint SlFeatures;

/* For people, like "spin locks, slots". */
char *sl_features_describe (SlFeatures features);

/* Those that the system uses anywhere. */
SlFeatures sl_system_features (const SlSystem *system);
SlFeature sl_protocol_feature (SlProtocol protocol);
