#include "analysis/refine/sl-refine.h"

#include "analysis/chains/sl-chains.h"
#include "analysis/refine/sl-explore.h"
#include "analysis/search/sl-parallel.h"
#include "analysis/sl-tighten.h"

/* The default steps follow the search's default effort: so many for the whole system, and for a small one so
 * many for each graph and squared task. */
#define USUAL_STEPS 160000000
#define STEPS_PER_SQUARED_TASK 30000
/* A graph that is not proved to meet its deadlines gets this many shares of them. */
#define UNPROVEN_SHARES 4
/* The effort of an exploration in one step. */
#define STEP_EFFORT 16
/* With more combinations of how far each graph has come, no attempt is made to follow every schedule. */
#define MAX_COMBINATIONS 1024
/* Progress is counted in this many parts. */
#define PARTS (1 << 24)

/* The work on one graph. */
typedef struct
{
  int graph;
  gboolean unproven;
  SlScope *scope;
  gboolean follows_all; /* it tries to, also for the later pieces that have the same scope */
  int leader;           /* the piece that does so for this one, or -1 */
  gboolean exhausted;   /* every schedule has been followed */
  gboolean in_period;   /* it is never the first graph of its scope to overrun its period */
  gint64 allowed, left;
  SlTime *finishes; /* what it has proved, for each task of the scope */
} Piece;

typedef struct
{
  SlResult *result;
  const SlRefineOptions *options;
  GCancellable *cancellable;
  GArray *pieces;
  gint64 allowed;
  int parts_done; /* atomic */
  int parts_told;
} Refiner;

/* What one thread tells of its progress. */
typedef struct
{
  Refiner *refiner;
  gboolean on_caller;
} Reporter;

static void
clear_piece (gpointer data)
{
  Piece *piece = data;

  sl_scope_free (piece->scope);
  g_free (piece->finishes);
}

/* Only the calling thread tells of progress, so the callback needs no lock. */
static void
count_effort (gint64 effort, gpointer data)
{
  const Reporter *reporter = data;
  Refiner *refiner = reporter->refiner;
  int parts = (int) ((double) effort / (double) refiner->allowed * PARTS);

  parts += g_atomic_int_add (&refiner->parts_done, parts);
  if (reporter->on_caller && refiner->options->progress && parts - refiner->parts_told >= PARTS / 128)
    {
      refiner->parts_told = parts;
      refiner->options->progress (MIN (1, (double) parts / PARTS), refiner->options->progress_data);
    }
}

static gboolean
is_late (const SlResult *result, int task)
{
  SlTime deadline = result->snapshot->tasks[task].deadline;

  return deadline != SL_TIME_NONE && result->tasks[task].finish.latest > deadline;
}

static int
count_late_tasks (const SlResult *result, int g)
{
  int n = 0;

  for (int t = 0; t < result->snapshot->graphs[g].n_tasks; t++)
    n += is_late (result, result->snapshot->graphs[g].first_task + t);
  return n;
}

static gboolean
is_small (const SlScope *scope)
{
  int combinations = 1;

  for (int g = 0; g < scope->n_graphs && combinations <= MAX_COMBINATIONS; g++)
    combinations *= scope->graphs[g].n_tasks + 1;
  return combinations <= MAX_COMBINATIONS;
}

static int
find_in_scope (const SlScope *scope, int origin)
{
  for (int t = 0; t < scope->n_tasks; t++)
    if (scope->tasks[t].origin == origin)
      return t;
  return -1;
}

/* A scope that has a graph's tasks has their whole scope. */
static gboolean
have_same_scope (const Piece *a, const Piece *b)
{
  for (int t = 0; t < b->scope->graphs[0].n_tasks; t++)
    if (a->scope->n_tasks != b->scope->n_tasks || find_in_scope (a->scope, b->scope->tasks[t].origin) < 0)
      return FALSE;
  return TRUE;
}

static void
add_piece (Refiner *refiner, int g, gboolean unproven)
{
  Piece piece = { g, unproven, sl_scope_new (refiner->result, g, -1), .leader = -1 };

  if (!piece.scope)
    return;
  piece.finishes = g_new (SlTime, piece.scope->n_tasks);
  for (int t = 0; t < piece.scope->n_tasks; t++)
    piece.finishes[t] = SL_TIME_UNBOUNDED;
  for (guint i = 0; i < refiner->pieces->len && piece.leader < 0 && is_small (piece.scope); i++)
    if (g_array_index (refiner->pieces, Piece, i).follows_all &&
        have_same_scope (&g_array_index (refiner->pieces, Piece, i), &piece))
      piece.leader = (int) i;
  piece.follows_all = piece.leader < 0 && is_small (piece.scope);
  g_array_append_val (refiner->pieces, piece);
}

/* The order and the shares follow from the bounds alone, so that a search before does not change the result.
 */
static void
plan (Refiner *refiner)
{
  const SlResult *result = refiner->result;
  gint64 shares = 0, n_tasks = result->snapshot->n_tasks;

  for (int unproven = 1; unproven >= 0; unproven--)
    for (int g = 0; g < result->snapshot->n_graphs && !g_cancellable_is_cancelled (refiner->cancellable); g++)
      if (unproven ==
          (result->graphs[g].wcrt > result->snapshot->graphs[g].deadline || count_late_tasks (result, g) > 0))
        add_piece (refiner, g, unproven);
  for (guint i = 0; i < refiner->pieces->len; i++)
    shares += g_array_index (refiner->pieces, Piece, i).unproven ? UNPROVEN_SHARES : 1;
  for (guint i = 0; i < refiner->pieces->len; i++)
    {
      Piece *piece = &g_array_index (refiner->pieces, Piece, i);
      gint64 steps = MIN (USUAL_STEPS, MIN (STEPS_PER_SQUARED_TASK * n_tasks * n_tasks, USUAL_STEPS) *
                                           result->snapshot->n_graphs) *
                     (piece->unproven ? UNPROVEN_SHARES : 1) / shares;

      if (refiner->options->steps > 0)
        steps = MIN (refiner->options->steps, G_MAXINT64 / 4 / STEP_EFFORT / shares);
      piece->allowed = piece->left = steps * STEP_EFFORT;
      refiner->allowed += piece->allowed;
    }
}

static void
note_finish (Piece *piece, int task, const SlScope *scope, SlTick finish)
{
  if (finish != SL_TICK_UNBOUNDED)
    piece->finishes[task] = MIN (piece->finishes[task], sl_time_multiply (finish, scope->tick));
}

/* It takes most of what each piece with this scope is allowed. */
static void
follow_all (int index, gboolean on_caller, gpointer data)
{
  Reporter reporter = { data, on_caller };
  GArray *pieces = reporter.refiner->pieces;
  Piece *piece = &g_array_index (pieces, Piece, index);
  SlAllowance allowance = { 0, reporter.refiner->cancellable, count_effort, &reporter };
  SlTick finishes[SL_SCOPE_MAX_TASKS];

  if (!piece->follows_all)
    return;
  for (Piece *each = piece; each < &g_array_index (pieces, Piece, pieces->len); each++)
    if (each == piece || each->leader == index)
      {
        allowance.left += each->allowed * 3 / 4;
        each->left -= each->allowed * 3 / 4;
      }
  piece->exhausted = sl_explore_all (piece->scope, &allowance, finishes);
  for (int t = 0; t < piece->scope->n_tasks; t++)
    note_finish (piece, t, piece->scope, finishes[t]);
  count_effort (MAX (allowance.left, 0), &reporter);
}

static gboolean
is_exhausted (const Refiner *refiner, const Piece *piece)
{
  return (piece->leader < 0 ? piece : &g_array_index (refiner->pieces, Piece, piece->leader))->exhausted;
}

static void
follow_first_overrun (int index, gboolean on_caller, gpointer data)
{
  Reporter reporter = { data, on_caller };
  Piece *piece = &g_array_index (reporter.refiner->pieces, Piece, index);
  SlAllowance allowance = { piece->left, reporter.refiner->cancellable, count_effort, &reporter };
  g_autoptr (SlScope) scope = sl_scope_new (reporter.refiner->result, piece->graph, -1);

  if (is_exhausted (reporter.refiner, piece) || !sl_scope_may_overrun (scope, 0))
    return;
  piece->in_period = sl_explore_first_overrun (scope, &allowance);
  piece->left = MAX (allowance.left, 0);
}

/* No graph overruns its period if none can be the first to, and all that can delay them are among them. */
static void
rule_out_overruns (Refiner *refiner)
{
  Piece *pieces = (Piece *) refiner->pieces->data, *end = pieces + refiner->pieces->len;
  g_autofree gboolean *in_period = g_new0 (gboolean, refiner->result->snapshot->n_graphs);

  for (Piece *piece = pieces; piece < end; piece++)
    in_period[piece->graph] = piece->in_period;
  for (gboolean dropped = TRUE; dropped;)
    {
      dropped = FALSE;
      for (Piece *piece = pieces; piece < end; piece++)
        for (int g = 1; g < piece->scope->n_graphs && in_period[piece->graph]; g++)
          if (sl_scope_may_overrun (piece->scope, g) && !in_period[piece->scope->graphs[g].origin])
            {
              in_period[piece->graph] = FALSE;
              dropped = TRUE;
            }
    }
  for (Piece *piece = pieces; piece < end; piece++)
    for (int t = 0; t < piece->scope->graphs[0].n_tasks && in_period[piece->graph]; t++)
      note_finish (piece, t, piece->scope, piece->scope->graphs[0].least_period - 1);
}

/* @task is -1 for the whole graph. */
static void
follow_late_goal (Piece *piece, int task, gint64 effort, Reporter *reporter)
{
  const SlResult *result = reporter->refiner->result;
  g_autoptr (SlScope) scope = sl_scope_new (result, piece->graph, task);
  SlAllowance allowance = { effort, reporter->refiner->cancellable, count_effort, reporter };
  SlTime seen = task < 0 ? result->graphs[piece->graph].observed : result->tasks[task].observed;
  SlTime deadline =
      task < 0 ? result->snapshot->graphs[piece->graph].deadline : result->snapshot->tasks[task].deadline;
  SlTick finish = sl_explore_late (scope, (SlTick) CLAMP (seen / scope->tick, 0, SL_TICK_HORIZON),
                                   (SlTick) MIN (deadline / scope->tick, SL_TICK_HORIZON), &allowance);

  for (int t = 0; t < scope->graphs[0].n_tasks; t++)
    if (scope->tasks[t].goal)
      note_finish (piece, find_in_scope (piece->scope, scope->tasks[t].origin), scope, finish);
  piece->left -= effort - allowance.left;
}

static void
follow_late (int index, gboolean on_caller, gpointer data)
{
  Reporter reporter = { data, on_caller };
  const SlResult *result = reporter.refiner->result;
  Piece *piece = &g_array_index (reporter.refiner->pieces, Piece, index);
  const SlSnapshotGraph *graph = &result->snapshot->graphs[piece->graph];
  int n_goals = count_late_tasks (result, piece->graph) + 1;

  if (!is_exhausted (reporter.refiner, piece))
    {
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        if (is_late (result, t))
          follow_late_goal (piece, t, piece->left / n_goals--, &reporter);
      follow_late_goal (piece, -1, piece->left, &reporter);
    }
  count_effort (MAX (piece->left, 0), &reporter);
}

static void
run (Refiner *refiner, SlParallelFunc *func)
{
  int threads = refiner->options->threads > 0 ? refiner->options->threads : (int) g_get_num_processors ();

  sl_parallel_for ((int) refiner->pieces->len, threads, func, refiner);
}

/* Puts what the pieces have proved into the result, and into their scopes. */
static void
publish (Refiner *refiner)
{
  g_autofree SlTime *finishes = g_new (SlTime, refiner->result->snapshot->n_tasks);

  for (int t = 0; t < refiner->result->snapshot->n_tasks; t++)
    finishes[t] = SL_TIME_UNBOUNDED;
  for (guint i = 0; i < refiner->pieces->len; i++)
    {
      const Piece *piece = &g_array_index (refiner->pieces, Piece, i);

      for (int t = 0; t < piece->scope->n_tasks; t++)
        finishes[piece->scope->tasks[t].origin] =
            MIN (finishes[piece->scope->tasks[t].origin], piece->finishes[t]);
    }
  sl_result_tighten (refiner->result, finishes);
  for (guint i = 0; i < refiner->pieces->len; i++)
    {
      Piece *piece = &g_array_index (refiner->pieces, Piece, i);

      sl_scope_free (piece->scope);
      piece->scope = sl_scope_new (refiner->result, piece->graph, -1);
    }
}

SlResult *
sl_refine (const SlResult *bounds, const SlRefineOptions *options, GCancellable *cancellable)
{
  static const SlRefineOptions defaults = { 0 };
  g_autoptr (SlResult) result = sl_result_copy (bounds);
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  Refiner refiner = { result, options ? options : &defaults, cancellable, pieces };

  g_array_set_clear_func (pieces, clear_piece);
  if (bounds->method->safe)
    {
      plan (&refiner);
      run (&refiner, follow_all);
      publish (&refiner);
      run (&refiner, follow_first_overrun);
      rule_out_overruns (&refiner);
      publish (&refiner);
      run (&refiner, follow_late);
      publish (&refiner);
      sl_chains_bound (result);
    }
  if (g_cancellable_is_cancelled (cancellable))
    return NULL;
  if (refiner.options->progress)
    refiner.options->progress (1, refiner.options->progress_data);
  sl_result_judge (result);
  return g_steal_pointer (&result);
}
