/* An import that joins a system, or updates what an earlier version of its source put there. */
#pragma once

#include "model/sl-system.h"

typedef struct
{
  gboolean updated;   /* the system already had things from that source */
  GPtrArray *changes; /* SlChange, of analysis/baseline */
  GPtrArray *remarks; /* char *: translated sentences about what the user should check */
  GArray *added;      /* SlId of the new graphs and PEs */
} SlMergeReport;

void sl_merge_report_free (SlMergeReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlMergeReport, sl_merge_report_free)

/* The names of the sources that the system has things from. */
char **sl_merge_list_sources (const SlSystem *system);

/* @source is sl_origin_source_of_path() of the file, or of an earlier version with another name. Things keep
 * their ids, names and positions, and new ones are not placed. A failure leaves @system as it was. */
SlMergeReport *sl_merge (SlSystem *system, const SlSystem *imported, const char *source, GError **error);
