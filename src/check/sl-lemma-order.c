/* Lemmas 2, 3, C6 and C7: what precedes what, and the earliest times. */
#include <string.h>

#include "check/sl-lemmas.h"

/* Lemma C6 is not used for a graph that meets its slots in more ways. */
#define MAX_PHASES 4096

static void
add_forerunner (const SlLemmas *lemmas, guint64 *set, int t)
{
  guint bit = (guint) (t - lemmas->graphs[lemmas->tasks[t].graph].first);

  for (guint word = 0; word <= bit / 64; word++)
    set[word] |= lemmas->tasks[t].before_start[word];
  set[bit / 64] |= G_GUINT64_CONSTANT (1) << (bit % 64);
}

/* Whether @a wins against @b within one instance. */
static gboolean
outranks (const SlLemmaTask *a, const SlLemmaTask *b)
{
  if (a->level != b->level || !a->real || a->level != SL_EDF_LEVEL)
    return a->level > b->level;
  return a->real->due != b->real->due ? a->real->due < b->real->due : a->real->priority > b->real->priority;
}

/* Lemma 2. Raises @release and @start to the earliest finishes of the forerunners. */
static void
find_forerunners (SlLemmas *lemmas, int t, gsize words, SlWide *release, SlWide *start)
{
  SlLemmaTask *task = &lemmas->tasks[t];
  const SlLemmaPe *pe = &lemmas->pes[task->pe];
  int kept = task->n_predecessors;

  task->before_release = SL_CHECK_NEW (lemmas->check, guint64, 2 * words);
  for (int p = task->n_predecessors - 1; p >= 0; p--)
    if (!sl_lemma_releases (lemmas, task->predecessors[p], t))
      {
        add_forerunner (lemmas, task->before_release, task->predecessors[p]);
        *start = *release = MAX (*release, lemmas->tasks[task->predecessors[p]].min_finish);
        task->predecessors[--kept] = task->predecessors[p];
      }
  task->predecessors += kept;
  task->n_predecessors -= kept;
  task->before_start = memcpy (task->before_release + words, task->before_release, words * sizeof (guint64));
  for (int other = lemmas->graphs[task->graph].first; other < t && !pe->stated; other++)
    {
      const SlLemmaTask *higher = &lemmas->tasks[other];
      gboolean first =
          higher->pe == task->pe && outranks (higher, task) && !sl_lemma_precedes (lemmas, other, t);

      for (int p = 0; first && p < higher->n_predecessors; p++)
        first = sl_lemma_precedes (lemmas, higher->predecessors[p], t);
      if (!first)
        continue;
      add_forerunner (lemmas, task->before_start, other);
      *start = MAX (*start, higher->min_finish);
    }
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const SlLemmaTask *x = *(SlLemmaTask *const *) a, *y = *(SlLemmaTask *const *) b;

  return x->pe != y->pe ? x->pe - y->pe : (x->min_start > y->min_start) - (x->min_start < y->min_start);
}

/* Lemma 3: each PE runs one job of @set at a time. */
static SlWide
pack (const SlLemmas *lemmas, int t, const guint64 *set)
{
  g_autoptr (GPtrArray) tasks = g_ptr_array_new ();
  SlWide end = 0, busy = 0;

  for (int other = lemmas->graphs[lemmas->tasks[t].graph].first; other < t; other++)
    if (sl_lemma_in_set (lemmas, set, other))
      g_ptr_array_add (tasks, &lemmas->tasks[other]);
  g_ptr_array_sort (tasks, compare_starts);
  for (guint i = 0; i < tasks->len; i++)
    {
      const SlLemmaTask *task = tasks->pdata[i], *before = tasks->pdata[i > 0 ? i - 1 : 0];

      busy = MAX (before->pe == task->pe ? busy : 0, task->min_start) + task->bcet;
      end = MAX (end, busy);
    }
  return end;
}

/* Lemma C6. Raises @start, and returns the earliest finish. */
static SlWide
wait_for_slots (const SlLemmaGraph *graph, const SlCheckPe *pe, const SlLemmaTask *task, SlWide *start)
{
  SlWide step = sl_wide_gcd (graph->period, pe->cycle), from = *start, finish = SL_NEVER;
  SlLemmaBacklog nothing = { 0, pe->preemptive ? 1 : MAX (task->cost, 1), 1, 1 };

  if (graph->clock != pe->clock || pe->cycle / step > MAX_PHASES)
    {
      for (const SlCheckSlot *slot = pe->slots; slot < pe->slots + pe->n_slots; slot++)
        finish = MIN (finish, sl_lemma_run (pe, slot->start, task->bcet) - slot->start + from);
      return finish;
    }
  *start = SL_NEVER;
  for (SlWide phase = graph->offset % step; phase < pe->cycle; phase += step)
    {
      SlWide dispatch = sl_lemma_dispatch (pe, phase + from, nothing);

      *start = MIN (*start, dispatch - phase);
      finish = MIN (finish, sl_lemma_run (pe, dispatch, task->bcet) - phase);
    }
  return finish;
}

static void
check_earliest (SlLemmas *lemmas, int t, SlWide release, SlWide start)
{
  SlLemmaTask *task = &lemmas->tasks[t];
  const SlCheckPe *pe = lemmas->pes[task->pe].real;
  JsonNode *claims = sl_check_member (lemmas->check, task->claims, "earliest");
  gboolean slotted = pe && pe->n_slots > 0;
  SlWide finish = 0;

  task->min_release = sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, 0));
  task->min_start = sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, 1));
  task->min_finish = sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, 2));
  if (task->min_release > release)
    release = pack (lemmas, t, task->before_release);
  if (task->min_start > start || slotted)
    {
      SlWide packed = pack (lemmas, t, task->before_start);

      start = MAX (start, packed);
    }
  if (slotted)
    finish = wait_for_slots (&lemmas->graphs[task->graph], pe, task, &start);
  sl_lemma_require (lemmas,
                    0 <= task->min_release && task->min_release <= MIN (release, task->min_start) &&
                        task->min_start <= start && task->min_start <= task->min_finish &&
                        task->min_finish <= MAX (finish, start + task->bcet),
                    t, "3", "an earliest time is too late");
}

void
sl_lemma_order (SlLemmas *lemmas, int g)
{
  SlLemmaGraph *graph = &lemmas->graphs[g];
  int end = graph->first + graph->n_tasks;
  gboolean claimed = graph->n_tasks > 0 && lemmas->tasks[graph->first].claims;

  graph->chain = TRUE;
  for (int t = graph->first; t < end && (claimed || g >= lemmas->check->n_graphs); t++)
    {
      SlWide release = 0, start = 0;

      find_forerunners (lemmas, t, ((gsize) graph->n_tasks + 63) / 64, &release, &start);
      if (claimed)
        check_earliest (lemmas, t, release, start);
      graph->instants |= lemmas->tasks[t].bcet == 0;
      graph->chain &= t == graph->first || sl_lemma_releases (lemmas, t - 1, t);
    }
  /* Lemma C7. */
  for (SlLemmaTask *task = lemmas->tasks + graph->first; task < lemmas->tasks + end; task++)
    if (task->real)
      {
        task->min_release -= lemmas->pes[task->pe].arbitration;
        task->min_start -= lemmas->pes[task->pe].arbitration;
        task->min_finish -= lemmas->pes[task->pe].arbitration;
      }
}
