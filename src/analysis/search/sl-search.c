#include "analysis/search/sl-search.h"

#include "analysis/search/sl-parallel.h"
#include "analysis/search/sl-target.h"

/* So many targets are searched at a time, which bounds the memory. */
#define BATCH 128
/* Progress within a batch is counted in this many parts of a target. */
#define PARTS (1 << 22)

typedef struct
{
  SlSearchTarget *target;
  int lane;
} Piece;

typedef struct
{
  const SlResult *bounds;
  const SlSearchOptions *options;
  GCancellable *cancellable;
  int n_targets, n_finished;
  int parts_done;   /* atomic */
  GArray *subjects; /* SlSearchSubject */
  GArray *pieces;
} Search;

static void
tell_progress (Search *search)
{
  double done = search->n_finished + g_atomic_int_get (&search->parts_done) / (double) PARTS;

  if (search->options->progress)
    search->options->progress (MIN (1, done / search->n_targets), search->options->progress_data);
}

static void
count_share (double share, gpointer data)
{
  g_atomic_int_add (&((Search *) data)->parts_done, (int) (share * PARTS));
}

/* Only the calling thread tells of progress, so the callback needs no lock. */
static void
count_and_tell_share (double share, gpointer data)
{
  Search *search = data;
  int before = g_atomic_int_get (&search->parts_done);

  count_share (share, search);
  if (before / (PARTS / 128) != g_atomic_int_get (&search->parts_done) / (PARTS / 128))
    tell_progress (search);
}

static void
run_piece (int index, gboolean on_caller, gpointer data)
{
  Search *search = data;
  const Piece *piece = &g_array_index (search->pieces, Piece, index);

  if (!g_cancellable_is_cancelled (search->cancellable))
    sl_search_target_run_lane (piece->target, piece->lane, on_caller ? count_and_tell_share : count_share,
                               search);
}

static gboolean
search_batch (Search *search, int first, int count, SlResult *result)
{
  g_autoptr (GPtrArray) targets = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_search_target_free);
  int threads = search->options->threads > 0 ? search->options->threads : (int) g_get_num_processors ();

  for (int i = first; i < first + count; i++)
    g_ptr_array_add (targets, sl_search_target_new (search->bounds,
                                                    g_array_index (search->subjects, SlSearchSubject, i),
                                                    search->n_targets, search->options, search->cancellable));
  for (SlRound round = 0; round < SL_N_ROUNDS; round++)
    {
      g_array_set_size (search->pieces, 0);
      for (int i = 0; i < count; i++)
        for (int lane = 0, n = sl_search_target_begin_round (targets->pdata[i], round); lane < n; lane++)
          g_array_append_val (search->pieces, ((Piece){ targets->pdata[i], lane }));
      sl_parallel_for ((int) search->pieces->len, threads, run_piece, search);
      if (g_cancellable_is_cancelled (search->cancellable))
        return FALSE;
      if (round == SL_ROUND_OPEN)
        sl_search_target_pool_effort ((SlSearchTarget **) targets->pdata, count);
    }
  for (int i = 0; i < count; i++)
    sl_search_target_report (targets->pdata[i], result);
  search->n_finished += count;
  g_atomic_int_set (&search->parts_done, 0);
  tell_progress (search);
  return TRUE;
}

static GArray *
list_subjects (const SlSnapshot *snapshot, const SlSearchOptions *options)
{
  GArray *subjects = g_array_new (FALSE, FALSE, sizeof (SlSearchSubject));
  gboolean all = !options->only_graph && !options->only_chain;

  for (int g = 0; g < snapshot->n_graphs; g++)
    if (all || snapshot->graphs[g].id == options->only_graph)
      g_array_append_val (subjects, ((SlSearchSubject){ g, -1 }));
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES && (all || snapshot->chains[c].id == options->only_chain); l++)
      g_array_append_val (subjects, ((SlSearchSubject){ -1, c, (SlLatency) l }));
  return subjects;
}

SlResult *
sl_search (const SlResult *bounds, const SlSearchOptions *options, GCancellable *cancellable)
{
  static const SlSearchOptions defaults = { 0 };
  g_autoptr (SlResult) result = sl_result_copy (bounds);
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  g_autoptr (GArray) subjects = list_subjects (bounds->snapshot, options ? options : &defaults);
  Search search = {
    bounds,          options ? options : &defaults, cancellable, (int) subjects->len, .subjects = subjects,
    .pieces = pieces
  };

  for (int done = 0; done < search.n_targets; done += BATCH)
    if (!search_batch (&search, done, MIN (BATCH, search.n_targets - done), result))
      return NULL;
  if (g_cancellable_is_cancelled (cancellable))
    return NULL;
  sl_result_judge (result);
  return g_steal_pointer (&result);
}
