/* The system as the user draws it: plain structs, whose fields are read and written directly.
 * Things are added and removed only through the functions here. Across edits and undo, hold on to
 * ids and not to pointers. Each field has a row in sl-schema.c. */
#pragma once

#include "model/sl-time.h"

/* Unique among all things of one system, kept by copies, and never saved. 0 is nothing. */
typedef guint32 SlId;

typedef enum
{
  SL_KIND_NONE,
  SL_KIND_PE,
  SL_KIND_LINK,
  SL_KIND_GRAPH,
  SL_KIND_TASK,
  SL_KIND_EDGE,
  SL_KIND_NOTE,
  SL_KIND_FIGURE,
  SL_KIND_CLOCK,
  SL_KIND_RESOURCE,
  SL_KIND_CHAIN,
} SlKind;

#define SL_N_KINDS (SL_KIND_CHAIN + 1)

/* The top left corner of a thing. What is not placed is laid out automatically. */
typedef struct
{
  gboolean placed;
  double x, y;
} SlPosition;

typedef enum
{
  SL_POLICY_PREEMPTIVE,
  SL_POLICY_NON_PREEMPTIVE,
  SL_POLICY_EDF,
} SlPolicy;

typedef enum
{
  SL_PROTOCOL_CEILING,
  SL_PROTOCOL_INHERITANCE,
  SL_PROTOCOL_SPIN,
} SlProtocol;

typedef enum
{
  SL_PREEMPTION_FULL,
  SL_PREEMPTION_NONE,
  SL_PREEMPTION_COOPERATIVE,
} SlPreemption;

typedef enum
{
  SL_FRAME_STANDARD,
  SL_FRAME_EXTENDED,
  SL_FRAME_FD,
  SL_FRAME_FD_EXTENDED,
} SlFrame;

/* The two figures of a chain. */
typedef enum
{
  SL_LATENCY_REACTION,
  SL_LATENCY_AGE,
} SlLatency;

#define SL_N_LATENCIES 2

typedef struct
{
  SlId id;
  char *name;
  char *description; /* NULL for none, like every other text below but a name */
  char *origin;      /* "SOURCE#NAME": what an import made it from */
  SlPosition position;
} SlClock;

typedef struct
{
  SlId id;
  char *name;
  char *description;
  char *origin;
  SlProtocol protocol;
  SlPosition position;
} SlResource;

typedef struct
{
  SlTime start, length;
} SlSlot;

typedef struct
{
  SlId id;
  char *name;
  char *description;
  char *origin;
  gboolean bus;
  SlPolicy policy;
  gint64 bitrate;      /* bit/s of a CAN bus, or 0 */
  gint64 data_bitrate; /* bit/s in the data phase of CAN FD, or 0 for the same */
  char *node;          /* the controller that it is part of */
  char *core;          /* the core that it is a partition of */
  SlTime switch_time;  /* the longest context switch */
  SlId clock;          /* from whose zero the slots repeat, or 0 */
  SlTime cycle;        /* or 0 for a PE that always runs */
  GArray *slots;       /* SlSlot */
  SlPosition position;
} SlPe;

/* A link joins two PEs, in both directions, and has no delay. An edge leads from a task to one of the
 * same graph. */
typedef struct
{
  SlId id;
  SlId from, to;
  SlTime min_delay, max_delay;
  char *origin;
} SlLink, SlEdge;

typedef struct
{
  SlId resource; /* or 0, and then nothing preempts it */
  SlTime length;
  gint64 count;
} SlSection;

typedef struct
{
  SlId id;
  SlId graph;
  char *name;
  char *description;
  char *origin;
  char *requirement; /* the identifier of the requirement that its deadline stands for */
  char *wcet_source; /* where its WCET comes from */
  char *overstated;  /* how an import made it heavier than it is; a miss that it touches proves nothing */
  SlId pe;           /* 0 while it is not mapped */
  gint64 priority;   /* larger is higher */
  SlTime bcet, wcet;
  SlTime deadline; /* or SL_TIME_NONE */
  gboolean interrupt;
  SlPreemption preemption;
  SlTime segment;   /* the longest, of a cooperative task */
  SlTime blocking;  /* stated, on top of what sections cause */
  SlTime pace;      /* the least time between two finishes, as of the waits for a polling server */
  gboolean let;     /* it reads at its activation and writes at its deadline */
  GArray *sections; /* SlSection */
  gboolean pinned;  /* the optimiser keeps its PE and its priority */
  GArray *allowed;  /* SlId of the PEs to which advice may move it */
  int payload;      /* bytes of a CAN frame, from which bcet and wcet follow, or -1 */
  SlFrame frame;
  gboolean no_brs; /* a CAN FD frame that stays at the nominal bit rate */
  int can_id;      /* from which its priority on a bus follows, or -1 */
  char *sender;
  GPtrArray *receivers; /* char *, owned: nodes */
  SlPosition position;  /* relative to its graph's position */
} SlTask;

typedef struct
{
  SlId id;
  char *name;
  char *description;
  char *origin;
  char *requirement;
  char *overstated; /* how an import made it more frequent or less regular than it is */
  gboolean sporadic;
  SlTime period, jitter;
  SlTime deadline; /* SL_TIME_NONE stands for the period */
  SlId clock;      /* or 0 */
  SlTime offset;
  SlTime max_gap; /* between a sporadic graph's activations, or SL_TIME_NONE */
  SlPosition position;
  GPtrArray *tasks; /* SlTask */
  GPtrArray *edges; /* SlEdge */
} SlGraph;

typedef struct
{
  SlId id;
  char *name;
  char *description;
  char *origin;
  char *requirement;
  SlTime limits[SL_N_LATENCIES]; /* each may be SL_TIME_NONE */
  GArray *steps;                 /* SlId of tasks; 0 where the task was deleted */
  SlPosition position;
} SlChain;

typedef struct
{
  SlId id;
  char *text;
  gboolean on_platform; /* else among the graphs */
  SlPosition position;
} SlNote;

/* One job of a pinned instance. */
typedef struct
{
  SlId task;
  SlTime execution;
} SlFigureJob;

/* A section or a segment of a pinned job. */
typedef struct
{
  SlId task, resource;
  SlTime at, length;
} SlFigureSection;

typedef struct
{
  SlId from, to;
  SlTime time;
} SlFigureDelay;

typedef struct
{
  SlId graph;
  SlTime activation, jitter;
  GArray *jobs;                /* SlFigureJob */
  GArray *sections, *segments; /* SlFigureSection */
  GArray *delays;              /* SlFigureDelay */
} SlFigureInstance;

typedef struct
{
  SlId clock;
  SlTime at;
} SlFigureZero;

/* A pinned scenario with its framing, from which a schedule diagram can be made again. Later edits
 * can make the scenario illegal, so it is checked when it is used. */
typedef struct
{
  SlId id;
  char *name;
  SlId graph, chain;    /* what it is about; each may be 0 */
  SlLatency latency;    /* of the chain */
  SlTime from, to;      /* the time range; equal for automatic */
  double width, height; /* the page, in points; 0 for automatic */
  GArray *lanes;        /* SlId of the PEs that are shown; empty for automatic */
  GArray *expanded;     /* SlId of the PEs that have one lane per task */
  GArray *ties;         /* SlId of tasks: among equal priorities, an earlier one wins */
  GArray *zeros;        /* SlFigureZero */
  GArray *instances;    /* SlFigureInstance; the array frees their lists */
} SlFigure;

typedef enum
{
  SL_COMMENT_BEFORE, /* the element */
  SL_COMMENT_BESIDE, /* on the line of its start tag */
  SL_COMMENT_INSIDE, /* before its end tag */
  SL_COMMENT_AFTER,  /* its end tag; only the root has these */
} SlCommentPlace;

/* A comment of the file, with the element that it stands by: the @ordinal-th, counted from 0, of that
 * name in the thing @owner. A thing's own element counts as the first in it. */
typedef struct
{
  SlId owner;
  int ordinal;
  char *element;
  SlCommentPlace place;
  char *text;
} SlComment;

typedef struct _SlSystemIndex SlSystemIndex;

typedef struct
{
  char *name, *author, *revision, *description; /* each may be NULL */
  SlUnit unit;
  GPtrArray *clocks;      /* SlClock */
  GPtrArray *resources;   /* SlResource */
  GPtrArray *pes;         /* SlPe */
  GPtrArray *links;       /* SlLink */
  GPtrArray *graphs;      /* SlGraph */
  GPtrArray *chains;      /* SlChain */
  GPtrArray *notes;       /* SlNote */
  GPtrArray *figures;     /* SlFigure */
  GPtrArray *omissions;   /* char *, owned: what a lossy import left out */
  GPtrArray *assumptions; /* char *, owned: what an import guessed or skipped that could affect timing */
  GArray *comments;       /* SlComment, in file order */
  SlSystemIndex *index;   /* private */
} SlSystem;

SlSystem *sl_system_new (SlUnit unit);
SlSystem *sl_system_copy (const SlSystem *system);
void sl_system_free (SlSystem *system);
gboolean sl_system_equal (const SlSystem *a, const SlSystem *b);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSystem, sl_system_free)

/* These take constant time and check nothing; sl-edit.h has the checked forms. New things have the
 * file format's defaults. */
SlPe *sl_system_add_pe (SlSystem *system, const char *name, gboolean bus);
SlClock *sl_system_add_clock (SlSystem *system, const char *name);
SlResource *sl_system_add_resource (SlSystem *system, const char *name, SlProtocol protocol);
SlChain *sl_system_add_chain (SlSystem *system, const char *name);
SlLink *sl_system_add_link (SlSystem *system, SlId from, SlId to);
SlGraph *sl_system_add_graph (SlSystem *system, const char *name, SlTime period);
SlTask *sl_system_add_task (SlSystem *system, SlGraph *graph, const char *name);
SlEdge *sl_system_add_edge (SlSystem *system, SlGraph *graph, SlId from, SlId to);
SlNote *sl_system_add_note (SlSystem *system, const char *text);
SlFigure *sl_system_add_figure (SlSystem *system, const char *name, SlId graph);
/* The pointer holds until the next is added. */
SlFigureInstance *sl_figure_add_instance (SlFigure *figure, SlId graph, SlTime activation, SlTime jitter);
void sl_task_add_section (SlTask *task, SlId resource, SlTime length, gint64 count);

/* Removes a thing and all that refers to it. The tasks of a removed PE stay, unmapped, and a chain keeps
 * an empty step for a removed task, so that it does not become shorter unnoticed. */
void sl_system_remove (SlSystem *system, SlId id);
/* The same for many things, in one pass. */
void sl_system_remove_many (SlSystem *system, const SlId *ids, guint n_ids);
/* Moves tasks, with the edges among them, to the end of @graph. Their other edges are removed. */
void sl_system_move_tasks (SlSystem *system, const SlId *tasks, guint n_tasks, SlGraph *graph);

/* Every id is below this, so that an array of this length can be indexed by id. */
SlId sl_system_id_limit (const SlSystem *system);

/* The line of the file from which a thing was read, or 0. The id 0 stands for the system itself. */
int sl_system_get_line (const SlSystem *system, SlId id);
void sl_system_set_line (SlSystem *system, SlId id, int line);
/* The same for a PE's slots, a task's sections and a chain's steps, or else the thing's own line. */
int sl_system_get_item_line (const SlSystem *system, SlId id, guint item);
void sl_system_add_item_line (SlSystem *system, SlId id, int line);

/* Constant time. NULL where @id is gone or of another kind. */
SlKind sl_system_kind_of (const SlSystem *system, SlId id);
SlPe *sl_system_get_pe (const SlSystem *system, SlId id);
SlClock *sl_system_get_clock (const SlSystem *system, SlId id);
SlResource *sl_system_get_resource (const SlSystem *system, SlId id);
SlChain *sl_system_get_chain (const SlSystem *system, SlId id);
SlLink *sl_system_get_link (const SlSystem *system, SlId id);
SlGraph *sl_system_get_graph (const SlSystem *system, SlId id);
SlTask *sl_system_get_task (const SlSystem *system, SlId id);
SlEdge *sl_system_get_edge (const SlSystem *system, SlId id);
SlNote *sl_system_get_note (const SlSystem *system, SlId id);
SlFigure *sl_system_get_figure (const SlSystem *system, SlId id);
/* The struct of a thing of any kind, the system itself for 0, or NULL. */
gpointer sl_system_get (const SlSystem *system, SlId id);
/* NULL for what has no name. */
const char *sl_system_get_name (const SlSystem *system, SlId id);

/* Linear time. */
SlPe *sl_system_find_pe (const SlSystem *system, const char *name);
SlClock *sl_system_find_clock (const SlSystem *system, const char *name);
SlResource *sl_system_find_resource (const SlSystem *system, const char *name);
SlChain *sl_system_find_chain (const SlSystem *system, const char *name);
SlGraph *sl_system_find_graph (const SlSystem *system, const char *name);
SlTask *sl_graph_find_task (const SlGraph *graph, const char *name);
/* Among a graph's edges or a system's links, in this direction. */
SlEdge *sl_find_connection (const GPtrArray *connections, SlId from, SlId to);

/* The SlTask of @pe, highest priority first and equal ones in file order. For 0, those of all PEs,
 * PE by PE. */
GPtrArray *sl_system_rank_tasks (const SlSystem *system, SlId pe);

static inline SlTime
sl_graph_deadline (const SlGraph *graph)
{
  return graph->deadline == SL_TIME_NONE ? graph->period : graph->deadline;
}

/* Whether a job that has started can lose the PE to another. */
static inline gboolean
sl_policy_preempts (SlPolicy policy)
{
  switch (policy)
    {
    case SL_POLICY_PREEMPTIVE:
    case SL_POLICY_EDF:
      return TRUE;
    case SL_POLICY_NON_PREEMPTIVE:
      break;
    }
  return FALSE;
}

/* For people, like "non-preemptive". */
const char *sl_policy_describe (SlPolicy policy);
