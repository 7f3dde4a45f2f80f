/* Random systems with the parameters of the HPA paper's experiments. The same options give the same
 * system on every machine. */
#pragma once

#include <gio/gio.h>

#include "model/sl-limits.h"
#include "model/sl-system.h"

#define SL_GENERATE_MAX_RATIO 1000

/* Zero is the default for every field, and gives the systems of the paper's Table 2. */
typedef struct
{
  guint64 seed;
  int graphs;         /* by default 3 to 5 */
  int tasks;          /* in all; by default 30 to 50 */
  int pes;            /* by default 3 to 5 */
  gboolean chains;    /* no forks and no joins */
  gboolean jitter;    /* half of the graphs get a jitter, of up to a quarter of their period */
  int non_preemptive; /* the chance that a PE is, in percent */
  double wcet_ratio;  /* a WCET is at most this multiple of its BCET; by default 1.5 */
} SlGenerateOptions;

/* A system that meets its deadlines, with nothing placed. Fails where the options contradict each other,
 * or with G_IO_ERROR_CANCELLED. */
SlSystem *sl_generate (const SlGenerateOptions *options, GCancellable *cancellable, GError **error);
