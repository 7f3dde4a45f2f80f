/* A scenario, checked against its system and played to its end. */
#pragma once

#include "analysis/search/sl-simulator.h"

/* More jobs than this are not played one by one. */
#define SL_REPLAY_MAX_JOBS 200000

struct _SlReplay
{
  SlScenario *scenario; /* with its repeats unrolled */
  GArray *order;        /* int: its instances, graph by graph and then by activation, as in the plan */
  SlSubsystem *subsystem;
  SlPlan *plan;
  SlTrace *trace; /* with intervals */
};

typedef struct _SlReplay SlReplay;

/* Fails where the system does not allow the scenario. @snapshot must outlive the replay. */
SlReplay *sl_replay_new (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error);
void sl_replay_free (SlReplay *replay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlReplay, sl_replay_free)
