/* A MAST model on its way to becoming a system, shared by the steps of its import. */
#pragma once

#include "formats/mast/sl-mast-syntax.h"

/* The least and the most that something takes. */
typedef struct
{
  SlAmount best, worst;
} SlMastRange;

/* A processing resource with its primary scheduler. */
typedef struct
{
  SlPe *pe;
  const SlMastNode *node, *policy, *timer;
  SlAmount speed;
  const SlMastNode *secondary; /* the one EDF scheduler that runs within its priorities, or NULL */
  gint64 band;                 /* the priority of that scheduler's server */
  GPtrArray *tasks;            /* SlMastTask */
} SlMastResource;

typedef struct
{
  const SlMastNode *node, *parameters;
  SlMastResource *resource;
  gint64 priority;
  gboolean edf;
  guint n_tasks;
} SlMastServer;

/* A stretch of an operation that holds a shared resource, or runs at a raised priority. */
typedef struct
{
  const SlMastNode *resource; /* or NULL */
  gint64 priority;            /* without a resource */
  SlAmount time, bits;        /* of the longest; an infinite time is the whole task */
  gint64 count;
  gboolean spans;  /* it goes over several operations */
  int balance;     /* locks less unlocks */
  SlAmount opened; /* while the balance is above 0: the time of the operation before the lock */
} SlMastSection;

typedef struct
{
  SlMastRange time, bits;
  GArray *sections; /* SlMastSection, one for each resource */
  gboolean nests, complete;
} SlMastOperation;

/* The tasks that one external event starts. */
typedef struct
{
  SlGraph *graph;
  const SlMastNode *event;
  SlAmount gap;    /* between two events */
  SlAmount jitter; /* of an event */
  gint64 rounds;   /* how many events an instance takes in, which rate divisors make more than 1 */
  gboolean unbounded;
  SlAmount deadline;
  GPtrArray *tasks; /* SlMastTask */
} SlMastSource;

typedef struct _SlMastTask SlMastTask;

/* What a task or an event waits for: the end of a task, or else the external event, and then a delay. */
typedef struct
{
  SlMastTask *task;
  SlMastRange delay;
  gboolean nominal; /* it counts from the external event without its jitter */
  gboolean steady;  /* the delay lasts to a poll, and the polls that it finds are as regular as the events */
} SlMastInput;

/* A task, with its times before they have a unit. */
struct _SlMastTask
{
  SlTask *task;
  SlMastRange time;
  SlMastRange switching;      /* one context switch */
  SlAmount earliest;          /* start, from the activation */
  SlAmount deadline;          /* that is required of it, or infinite */
  SlAmount due;               /* by which EDF orders it */
  SlMastResource *resource;   /* NULL for one that only waits */
  const SlMastServer *server; /* NULL for that too, and for a timer's */
  SlMastSource *source;       /* NULL for an overhead */
  SlMastOperation *work;      /* all that it runs, or NULL */
  GArray *inputs;             /* SlMastInput */
  gboolean has_successor;
  int line;
};

typedef struct
{
  SlImporter *importer;
  GHashTable *resource_nodes, *scheduler_nodes, *server_nodes, *shared_nodes, *operation_nodes; /* by name */
  GHashTable *resources, *servers, *operations;                                                 /* by node */
  GPtrArray *hosts;   /* SlMastResource, in file order */
  GPtrArray *tasks;   /* SlMastTask */
  GPtrArray *sources; /* SlMastSource */
  SlPe *events;       /* the PE of the tasks that only mark an event, once there is one */
  gint64 n_events;
  SlAmount long_time; /* far beyond every period and deadline */
  gsize effort;
} SlMast;

/* Counts work that could grow faster than the file, and fails past a limit. */
gboolean sl_mast_spend (SlMast *self, gsize effort, int line);
/* The object that @name refers to; fails where there is none. @owner gives the line if @name is NULL. */
const SlMastNode *sl_mast_find (SlMast *self, GHashTable *nodes, const SlMastNode *owner,
                                const SlMastNode *name, const char *kind);
SlAmount sl_mast_get_number (SlMast *self, const SlMastNode *node, const char *key, SlRounding rounding,
                             SlAmount fallback);
SlAmount sl_mast_get_time (SlMast *self, const SlMastNode *node, const char *key, SlRounding rounding,
                           SlAmount fallback);
gint64 sl_mast_get_integer (SlMast *self, const SlMastNode *node, const char *key, gint64 fallback);
void sl_mast_refuse_type (SlMast *self, const SlMastNode *node);
/* @resource may be NULL. */
SlMastTask *sl_mast_add_task (SlMast *self, SlGraph *graph, SlMastResource *resource, const char *name,
                              SlMastRange time, int line);

static inline SlMastRange
sl_mast_range_add (SlMastRange a, SlMastRange b)
{
  return (SlMastRange){ sl_amount_add (a.best, b.best), sl_amount_add (a.worst, b.worst) };
}

static inline gboolean
sl_mast_has_policy (const SlMastTask *task, const char *policy)
{
  return task->server && sl_mast_has_type (task->server->parameters, policy);
}

/* sl-mast-platform.c */
void sl_mast_read_platform (SlMast *self, const SlMastNode *root);
void sl_mast_resource_free (SlMastResource *resource);
/* A pair of attributes that are times on @resource, divided by its speed. */
SlMastRange sl_mast_get_range (SlMast *self, const SlMastResource *resource, const SlMastNode *node,
                               const char *best, const char *worst);
/* What a time and so many bits take there, with the overheads of their packets. */
SlMastRange sl_mast_time_on (SlMast *self, const SlMastResource *resource, SlMastRange time,
                             SlMastRange bits);
SlMastRange sl_mast_switch_time (SlMast *self, const SlMastServer *server);
/* Periodic work of the system itself. With no @server, it has the priority of a timer. */
void sl_mast_add_overhead (SlMast *self, SlMastResource *resource, const SlMastServer *server,
                           const char *name, SlAmount period, SlMastRange time, int line);

/* sl-mast-operations.c */
const SlMastOperation *sl_mast_get_operation (SlMast *self, const SlMastNode *node);
SlMastOperation *sl_mast_operation_new (void);
void sl_mast_operation_free (SlMastOperation *operation);
void sl_mast_operation_append (SlMast *self, SlMastOperation *whole, const SlMastOperation *part, int line);

/* sl-mast-transaction.c */
void sl_mast_read_transaction (SlMast *self, const SlMastNode *node);

/* The rest comes once every task is known, in this order. */

/* sl-mast-graph.c */
void sl_mast_settle_deadline (SlMast *self, SlMastSource *source);
/* sl-mast-scheduling.c: policies, interrupts, budgets and switches. */
void sl_mast_settle_scheduling (SlMast *self, SlMastResource *resource);
/* sl-mast-locks.c. Gives what sl_mast_raise_ceilings() needs once the times are resolved. */
GArray *sl_mast_settle_locks (SlMast *self);
void sl_mast_raise_ceilings (SlMast *self, const GArray *locks);
/* sl-mast-graph.c: edges, jitter and deadlines. */
void sl_mast_settle_graph (SlMast *self, SlMastSource *source);
/* A task of no length that stands for an event after @inputs, which it copies. */
SlMastTask *sl_mast_add_event (SlMast *self, SlMastSource *source, const char *name, const GArray *inputs,
                               int line);
void sl_mast_follow (SlMast *self, SlMastTask *task, SlMastSource *source, const GArray *inputs);
