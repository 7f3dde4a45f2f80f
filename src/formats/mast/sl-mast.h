/* A MAST model on its way to becoming a system, shared by the steps of its import. */
#pragma once

#include "formats/import/sl-blocking.h"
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
} SlMastResource;

typedef struct
{
  const SlMastNode *node, *parameters;
  SlMastResource *resource;
  gint64 priority;
  gboolean polled; /* an activity polls with it already */
} SlMastServer;

/* A stretch of an operation that holds a shared resource, or runs at a raised priority. */
typedef struct
{
  const SlMastNode *resource; /* or NULL */
  gint64 priority;            /* without a resource */
  SlAmount length;            /* infinite for as long as the whole activity */
  int balance;                /* locks less unlocks */
} SlMastSection;

typedef struct
{
  SlMastRange time, bits;
  GArray *sections; /* SlMastSection, one for each resource */
  gboolean nests, complete;
} SlMastOperation;

/* A task, with its times before they have a unit. */
typedef struct
{
  SlTask *task;
  SlMastRange time;
  SlAmount deadline; /* or infinite */
  SlMastResource *resource;
  const SlMastServer *server;
  gboolean has_successor;
  int line;
} SlMastJob;

typedef struct
{
  SlImporter *importer;
  SlBlocking *blocking;
  GHashTable *resource_nodes, *scheduler_nodes, *server_nodes, *shared_nodes, *operation_nodes; /* by name */
  GHashTable *resources, *servers, *operations;                                                 /* by node */
  GPtrArray *jobs;       /* SlMastJob */
  GPtrArray *timer_jobs; /* which get a priority above all others */
  GArray *uses;          /* private to sl-mast-operations.c */
  SlAmount longest_period;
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
SlMastJob *sl_mast_add_job (SlMast *self, SlGraph *graph, const char *name, SlMastRange time, int line);

/* sl-mast-platform.c */
void sl_mast_read_platform (SlMast *self, const SlMastNode *root);
/* A pair of attributes that are times on @resource, divided by its speed. */
SlMastRange sl_mast_get_range (SlMast *self, const SlMastResource *resource, const SlMastNode *node,
                               const char *best, const char *worst);
/* What an activity takes on its server. @starts_segment adds the context switches. */
SlMastRange sl_mast_activity_time (SlMast *self, const SlMastServer *server, const SlMastOperation *operation,
                                   gboolean starts_segment);
SlMastRange sl_mast_switch_time (SlMast *self, const SlMastServer *server);
/* Periodic work of the system itself. With no @server, it has the priority of a timer. */
void sl_mast_add_overhead (SlMast *self, SlMastResource *resource, const SlMastServer *server,
                           const char *name, SlAmount period, SlMastRange time, int line);

/* sl-mast-operations.c */
const SlMastOperation *sl_mast_get_operation (SlMast *self, const SlMastNode *node);
void sl_mast_operation_free (SlMastOperation *operation);
void sl_mast_record_sections (SlMast *self, SlMastJob *job, const SlMastOperation *operation);
/* Hands the recorded sections to the blocking, once all priorities are known. */
void sl_mast_settle_sections (SlMast *self);

/* sl-mast-transaction.c */
void sl_mast_read_transaction (SlMast *self, const SlMastNode *node);
