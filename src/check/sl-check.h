/* slackline-check confirms a certificate against a system's file. It shares no source with the rest of
 * Slackline. docs/certificates.md says how to read it, and the lemmas are numbered as in docs/analysis.md. */
#pragma once

#include <json-glib/json-glib.h>

/* Every number that is read fits in 64 bits, and every product in 96. So no sum of up to 2³⁰ of them can
 * overflow these 128. */
__extension__ typedef __int128 SlWide;

/* No bound, or no limit. It is above every number that is read. */
#define SL_NEVER ((SlWide) 1 << 96)

#define SL_NO_LEVEL (-1)
#define SL_EDF_LEVEL 0
#define SL_TOP_LEVEL G_MAXINT

typedef enum
{
  SL_BY_CEILING, /* also a section with no resource */
  SL_BY_INHERITANCE,
  SL_BY_SPINNING,
} SlCheckProtocol;

typedef struct
{
  SlWide start, length;
} SlCheckSlot;

/* Things are in file order, and refer to each other by index, with -1 for none. */
typedef struct
{
  const char *name;
  gboolean preemptive, edf; /* EDF is preemptive too */
  SlWide switch_time;
  SlWide arbitration; /* a CAN bus's bit time, rounded up, or 0 */
  int clock;
  SlWide cycle; /* 0 if it always runs */
  int n_slots;
  SlCheckSlot *slots; /* in order, with gaps between them; the last may reach into the next cycle */
  int n_tasks;
  int *tasks; /* by level, then by priority, highest first; equal ones in file order */
  gboolean has_inheritance;
} SlCheckPe;

typedef struct
{
  const char *name;
  gboolean sporadic;
  SlWide period, jitter, deadline, offset;
  SlWide max_gap; /* or SL_NEVER */
  int clock;
  int first_task, n_tasks;
  int *order; /* its tasks, each after its predecessors */
} SlCheckGraph;

typedef struct
{
  int resource;
  SlCheckProtocol protocol;
  SlWide length, count;
  int ceiling; /* the highest level of the resource's users; SL_TOP_LEVEL for spinning and for no resource */
} SlCheckSection;

typedef struct
{
  int from, to;
  SlWide min_delay, max_delay;
} SlCheckEdge;

typedef struct
{
  const char *name;
  int graph, pe;
  SlWide priority, bcet, wcet;
  SlWide cost;     /* the WCET with two context switches */
  SlWide deadline; /* its own, or SL_NEVER */
  SlWide due;      /* its own deadline, or else its graph's */
  SlWide segment, blocking, pace;
  gboolean interrupt, let, no_preemption;
  /* A PE's priorities are numbered from 1 upwards, and all that EDF orders share SL_EDF_LEVEL. The other two
   * are its levels from its first dispatch on and within a segment, or SL_NO_LEVEL. */
  int level, threshold, segment_ceiling;
  int n_sections;
  SlCheckSection *sections;
  int n_inputs, n_outputs;
  SlCheckEdge *inputs, *outputs; /* the edges to it and from it */
} SlCheckTask;

typedef struct
{
  const char *name;
  SlWide limits[2]; /* on the reaction and on the age, or SL_NEVER */
  int n_steps;
  int *steps;
} SlCheckChain;

typedef struct
{
  SlWide earliest, latest;
} SlCheckRange;

/* From the activation. */
typedef struct
{
  SlCheckRange release, start, finish;
} SlCheckTimes;

typedef struct
{
  const char *unit;
  int n_pes, n_graphs, n_tasks, n_chains, n_clocks, n_resources;
  SlCheckPe *pes;
  SlCheckGraph *graphs;
  SlCheckTask *tasks;
  SlCheckChain *chains;
  const char **clocks, **resources;
  gboolean lossy, overstated; /* by an import */

  /* What is proved: at first, from 0 to SL_NEVER. */
  SlCheckTimes *times;    /* for each task */
  SlWide (*latencies)[2]; /* for each chain */
  /* The longest that a replayed scenario shows, or -1. */
  SlWide *seen_finishes;
  SlWide (*seen_latencies)[2];

  char *fault;       /* the first, or NULL */
  GPtrArray *blocks; /* all that sl_check_allocate() gave */
  GHashTable *names;
} SlCheck;

SlCheck *sl_check_new (void);
void sl_check_free (SlCheck *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlCheck, sl_check_free)

/* Zeroed, and freed with @check. */
gpointer sl_check_allocate (SlCheck *check, gsize count, gsize size);
#define SL_CHECK_NEW(check, type, count) ((type *) sl_check_allocate (check, count, sizeof (type)))

/* Returns @condition. Where that is FALSE, the first such message becomes the fault. */
#define sl_check_that(check, condition, ...) ((condition) ? TRUE : sl_check_fail (check, __VA_ARGS__))
gboolean sl_check_fail (SlCheck *check, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* A product beyond 96 bits is a fault. Each divisor is above 0. */
SlWide sl_check_multiply (SlCheck *check, SlWide a, SlWide b);
SlWide sl_wide_floor (SlWide a, SlWide b);
SlWide sl_wide_ceil (SlWide a, SlWide b);
SlWide sl_wide_modulo (SlWide a, SlWide b);
SlWide sl_wide_gcd (SlWide a, SlWide b);

/* Parts of the certificate. What is absent or of another type is a fault, and gives NULL or 0. Each takes
 * NULL for a node. */
JsonNode *sl_check_find (JsonNode *object, const char *key); /* NULL, and no fault, if absent or null */
JsonNode *sl_check_member (SlCheck *check, JsonNode *object, const char *key);
int sl_check_length (SlCheck *check, JsonNode *array); /* 0, and no fault, for NULL */
JsonNode *sl_check_item (SlCheck *check, JsonNode *array, int i);
SlWide sl_check_number (SlCheck *check, JsonNode *number);
SlWide sl_check_get (SlCheck *check, JsonNode *object, const char *key);
/* A number from 0 up to, but without, @count. After a fault it is 0, which may not be used as an index. */
int sl_check_index (SlCheck *check, JsonNode *number, int count);
const char *sl_check_text (SlCheck *check, JsonNode *text); /* "" after a fault */

/* An index, or -1. @kind is an element's name, and @graph a task's graph or -1. */
int sl_check_look_up (const SlCheck *check, const char *kind, int graph, const char *name);

/* The steps of a check, in order. Each returns whether there is no fault. The first two refuse the file. */
gboolean sl_check_read (SlCheck *check, const char *xml, gsize length);
gboolean sl_check_derive (SlCheck *check);
gboolean sl_check_proof (SlCheck *check, JsonNode *proof);
gboolean sl_check_chains (SlCheck *check, JsonNode *claims);
/* @holder has a "scenario", with its "clocks" and its "tie_order". */
gboolean sl_check_replay (SlCheck *check, JsonNode *holder);
/* All but the first two, for a whole certificate or for what `simulate` prints. */
gboolean sl_check_certificate (SlCheck *check, JsonNode *certificate);

SlWide sl_check_wcrt (const SlCheck *check, int graph);
