/* What the parts of the Amalthea importer share. docs/amalthea.md says what each construct becomes.
 * Work is counted in a core's cycles, and times in seconds. */
#pragma once

#include "formats/amalthea/sl-xmi.h"

typedef struct
{
  SlAmount least, most; /* the second is SL_AMOUNT_INFINITE where the model gives no upper bound */
} SlAmountRange;

typedef struct
{
  SlXmiNode *node, *definition;
  SlAmount frequency;
  SlXmiNode *scheduler; /* of its tasks */
  GPtrArray *processes; /* SlProcess */
  SlPe *pe;
} SlAmaltheaCore;

/* The longest time for which a piece holds a semaphore, or with none, keeps all others from running. */
typedef struct
{
  SlXmiNode *semaphore;
  SlAmount cycles;
  gint64 count;
} SlSemaphoreUse;

/* A stimulus or an event that a piece sets off at its end. */
typedef struct
{
  SlXmiNode *item, *target;
  SlXmiNode *process; /* for which an OS event is set, or NULL */
  gboolean conditional;
} SlSignal;

/* What a process does between two points at which it signals, waits or yields. It becomes a task. */
typedef struct
{
  SlAmountRange cycles;
  SlAmount segment;
  GArray *uses;         /* SlSemaphoreUse */
  GArray *signals;      /* SlSignal */
  GPtrArray *waits;     /* SlXmiNode: the WaitEvent items before it */
  GPtrArray *runnables; /* SlXmiNode, in order */
} SlPiece;

/* Where a process calls a runnable. */
typedef struct
{
  guint piece, order;
  gboolean irregular; /* not exactly once in each job */
} SlRunnableCall;

/* A task or an interrupt service routine. It is the data of its node. */
typedef struct
{
  SlXmiNode *node, *allocation, *scheduler;
  gboolean isr;
  SlAmaltheaCore *core;
  GPtrArray *cores; /* SlXmiNode: all on which it may run */
  gboolean has_priority;
  gint64 priority;
  SlAmount deadline; /* that is required, or 0 */
  SlAmount due;      /* by which EDF orders it, or 0 */
  const char *requirement;
  const char *overstated; /* untranslated */

  GPtrArray *pieces; /* SlPiece */
  GHashTable *calls; /* from a runnable's node to its SlRunnableCall */
  SlAmount blocking; /* the longest time, in cycles, for which it keeps the core across two pieces */
  gboolean let;

  GPtrArray *copies; /* SlProcessCopy */
  gboolean expanding;
} SlProcess;

/* A process has a copy for each way in which it is activated. */
typedef struct
{
  SlProcess *process;
  SlGraph *graph;
  GPtrArray *tasks;   /* SlTask, one for each piece */
  gboolean triggered; /* by another process, and not at the graph's activation */
  gboolean irregular; /* it need not run in every instance */
} SlProcessCopy;

/* One stream of activations. */
typedef struct
{
  gboolean sporadic, irregular;
  SlAmount period, offset, jitter, max_gap; /* the last is 0 where there is none */
  const char *overstated;
} SlActivationStream;

typedef struct
{
  SlImporter *importer;
  SlXmi *xmi;
  GPtrArray *cores;     /* SlAmaltheaCore, each the data of its node */
  GPtrArray *processes; /* SlProcess */
  GHashTable *memories; /* from a label's node to that of its memory */
  SlAmount line_bytes;  /* that one access to memory moves */
  gboolean counted_memory, skipped_memory, skipped_rates;
  guint n_ecus;
  gint64 steps; /* that the walks may still take */
} SlAmalthea;

#define SL_AMALTHEA_FAIL(self, node, ...)                                                                    \
  sl_importer_fail ((self)->importer, sl_xmi_locate ((self)->xmi, node), __VA_ARGS__)
#define SL_AMALTHEA_OMIT(self, node, ...)                                                                    \
  sl_importer_omit ((self)->importer, sl_xmi_locate ((self)->xmi, node), __VA_ARGS__)
#define SL_AMALTHEA_WARN(self, node, ...)                                                                    \
  sl_importer_warn ((self)->importer, sl_xmi_locate ((self)->xmi, node), __VA_ARGS__)

/* Values. An absent one is 0. */
SlAmount sl_amalthea_number (SlAmalthea *self, const SlXmiNode *node, const char *attribute,
                             SlRounding rounding);
SlAmount sl_amalthea_time (SlAmalthea *self, const SlXmiNode *time, SlRounding rounding);
SlAmount sl_amalthea_frequency (SlAmalthea *self, const SlXmiNode *frequency);
SlAmount sl_amalthea_bytes (SlAmalthea *self, const SlXmiNode *size);
/* Of a distribution of any version. */
SlAmountRange sl_amalthea_count_range (SlAmalthea *self, const SlXmiNode *deviation);
/* The same for times, which may be negative: both ends are given plus @shift. */
SlAmountRange sl_amalthea_time_range (SlAmalthea *self, const SlXmiNode *deviation, SlAmount shift);
/* The value of a custom property or a scheduling parameter, whatever the case of its key, or NULL. */
SlXmiNode *sl_amalthea_property (const SlXmiNode *node, const char *key);

/* The cores, and for each process its core, scheduler and priority. */
void sl_amalthea_read_platform (SlAmalthea *self);
/* The name of a scheduler's algorithm, or "". */
const char *sl_amalthea_algorithm (SlAmalthea *self, const SlXmiNode *scheduler);
/* The name without the spaces, and in lower case, is in @names. */
gboolean sl_amalthea_algorithm_is (const char *algorithm, const char *names);

/* The cycles of an item that computes, of an access to data, and of a service of the operating system. */
void sl_amalthea_read_memories (SlAmalthea *self);
SlAmountRange sl_amalthea_work (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item);
/* The cycles that the transmission policy of an access takes. */
SlAmount sl_amalthea_chunks (SlAmalthea *self, const SlXmiNode *item);
SlAmount sl_amalthea_access (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item);
SlAmountRange sl_amalthea_overhead (SlAmalthea *self, const SlProcess *process, const char *group,
                                    const char *service);
SlAmount sl_amalthea_seconds (const SlAmaltheaCore *core, SlAmount cycles, SlRounding rounding);

void sl_amalthea_read_activity (SlAmalthea *self, SlProcess *process);
/* Appends its SlActivationStream. There is none for one that other processes set off. Returns FALSE where the
 * model does not bound its rate. */
gboolean sl_amalthea_read_stimulus (SlAmalthea *self, const SlXmiNode *stimulus, GArray *streams);
void sl_amalthea_read_deadlines (SlAmalthea *self);
void sl_amalthea_build_graphs (SlAmalthea *self);
/* Each needs the graphs, and the last of the three needs their times. */
void sl_amalthea_share_resources (SlAmalthea *self);
void sl_amalthea_build_chains (SlAmalthea *self);
void sl_amalthea_set_priorities (SlAmalthea *self);
void sl_amalthea_overstate (SlProcess *process, const char *reason);
