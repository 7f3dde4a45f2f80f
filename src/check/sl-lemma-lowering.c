/* The system as the lemmas see it: costs, holds, and delays and gaps as tasks. The certificate only chooses
 * the order. */
#include <stdlib.h>

#include "check/sl-lemmas.h"

/* Above all tasks and holds. */
#define GAP_LEVEL (G_MAXINT - 1)

typedef struct
{
  SlLemmas *lemmas;
  int *places;         /* for each task of the file, its index plus 1 */
  GHashTable *delays;  /* the same for each edge with a delay */
  GHashTable *longest; /* for each spin lock and PE, the longest section */
  SlWide *rounds;      /* for each spin lock, the sum of those */
} Lowering;

static gpointer
key_of (const SlCheck *check, int resource, int pe)
{
  return GSIZE_TO_POINTER ((gsize) resource * check->n_pes + pe);
}

static void
survey_spin_locks (Lowering *self)
{
  const SlCheck *check = self->lemmas->check;

  for (const SlCheckTask *task = check->tasks; task < check->tasks + check->n_tasks; task++)
    for (SlCheckSection *section = task->sections; section < task->sections + task->n_sections; section++)
      if (section->protocol == SL_BY_SPINNING)
        {
          const SlCheckSection *old =
              g_hash_table_lookup (self->longest, key_of (check, section->resource, task->pe));

          if (old && old->length >= section->length)
            continue;
          self->rounds[section->resource] += section->length - (old ? old->length : 0);
          g_hash_table_insert (self->longest, key_of (check, section->resource, task->pe), section);
        }
}

/* Lemmas C1 and C2, and the table of holds. */
static void
add_holds (Lowering *self, SlLemmaTask *task)
{
  SlCheck *check = self->lemmas->check;
  const SlCheckTask *real = task->real;
  SlWide spinning = 0;

  task->holds = SL_CHECK_NEW (check, SlLemmaHold, real->n_sections + 2);
  for (const SlCheckSection *section = real->sections; section < real->sections + real->n_sections; section++)
    {
      SlWide wait = 0;

      if (section->protocol == SL_BY_SPINNING)
        wait = self->rounds[section->resource] -
               ((SlCheckSection *) g_hash_table_lookup (self->longest,
                                                        key_of (check, section->resource, real->pe)))
                   ->length;
      spinning += sl_times (section->count, wait);
      task->holds[task->n_holds++] =
          (SlLemmaHold){ MIN (section->ceiling, GAP_LEVEL - 1),
                         section->protocol == SL_BY_INHERITANCE ? section->resource : -1,
                         section->length + wait };
    }
  task->cost = MIN (real->cost + spinning, SL_NEVER);
  if (real->segment > 0)
    task->holds[task->n_holds++] =
        (SlLemmaHold){ real->segment_ceiling, -1, MIN (task->cost, real->segment + spinning) };
  if (!check->pes[real->pe].preemptive)
    task->holds[task->n_holds++] = (SlLemmaHold){ GAP_LEVEL - 1, -1, task->cost };
  else if (real->threshold >= real->level)
    task->holds[task->n_holds++] = (SlLemmaHold){ task->threshold = real->threshold, -1, task->cost };
}

static SlLemmaTask *
add_task (SlLemmas *lemmas, int g, int pe, int n_predecessors)
{
  SlLemmaTask *task = &lemmas->tasks[lemmas->n_tasks++];

  *task = (SlLemmaTask){ .graph = g,
                         .pe = pe,
                         .threshold = -1,
                         .lead = lemmas->graphs[g].jitter,
                         .n_predecessors = n_predecessors,
                         .predecessors = SL_CHECK_NEW (lemmas->check, int, n_predecessors),
                         .max_release = SL_NEVER,
                         .max_finish = SL_NEVER };
  lemmas->graphs[g].n_tasks++;
  lemmas->pes[pe].n_tasks++;
  return task;
}

/* Lemma C3. */
static void
add_delay (Lowering *self, const SlCheckEdge *edge, JsonNode *claims)
{
  SlLemmas *lemmas = self->lemmas;
  SlLemmaTask *task;

  if (!sl_check_that (lemmas->check, edge && self->places[edge->from] > 0,
                      "a delay is out of order, or not in the file"))
    return;
  lemmas->pes[lemmas->n_pes++].preemptive = TRUE;
  task = add_task (lemmas, lemmas->check->tasks[edge->to].graph, lemmas->n_pes - 1, 1);
  task->predecessors[0] = self->places[edge->from] - 1;
  task->bcet = edge->min_delay;
  task->cost = edge->max_delay;
  task->claims = claims;
  g_hash_table_insert (self->delays, (gpointer) edge, GINT_TO_POINTER (lemmas->n_tasks));
}

static int
compare_indices (const void *a, const void *b)
{
  return *(const int *) a - *(const int *) b;
}

static void
add_real (Lowering *self, int t, JsonNode *claims)
{
  SlLemmas *lemmas = self->lemmas;
  const SlCheckTask *real = &lemmas->check->tasks[t];
  SlLemmaTask *task;

  if (!sl_check_that (lemmas->check, self->places[t] == 0, "“%s” comes twice", real->name))
    return;
  task = add_task (lemmas, real->graph, real->pe, real->n_inputs);
  for (int i = 0; i < real->n_inputs; i++)
    {
      const SlCheckEdge *edge = &real->inputs[i];
      int place = edge->max_delay > 0 ? GPOINTER_TO_INT (g_hash_table_lookup (self->delays, edge))
                                      : self->places[edge->from];

      sl_check_that (lemmas->check, place > 0, "“%s” comes before what releases it", real->name);
      task->predecessors[i] = place - 1;
    }
  qsort (task->predecessors, real->n_inputs, sizeof (int), compare_indices);
  self->places[t] = lemmas->n_tasks;
  task->real = real;
  task->level = real->level;
  task->bcet = real->bcet;
  task->stated = real->blocking;
  if (real->n_inputs == 1 && real->inputs->max_delay == 0 && lemmas->check->pes[real->pe].arbitration == 0)
    task->distance = lemmas->check->tasks[real->inputs->from].pace;
  task->claims = claims;
  lemmas->pes[real->pe].stated |= real->blocking > 0;
  add_holds (self, task);
}

/* The first edge to @task from @from, or from any if that is -1, whose delay is still missing. */
static const SlCheckEdge *
find_delay (const Lowering *self, const SlCheckTask *task, int from)
{
  for (const SlCheckEdge *edge = task->inputs; edge < task->inputs + task->n_inputs; edge++)
    if ((from < 0 || edge->from == from) && edge->max_delay > 0 &&
        !g_hash_table_contains (self->delays, edge))
      return edge;
  return NULL;
}

/* Of a graph with no list, nothing is claimed or assumed. */
static void
add_graph (Lowering *self, int g, JsonNode *list)
{
  SlCheck *check = self->lemmas->check;
  const SlCheckGraph *graph = &check->graphs[g];
  int n = JSON_NODE_HOLDS_NULL (list) ? 0 : sl_check_length (check, list);

  self->lemmas->graphs[g] = (SlLemmaGraph){ .sporadic = graph->sporadic,
                                            .period = graph->period,
                                            .jitter = graph->jitter,
                                            .offset = graph->offset % graph->period,
                                            .clock = graph->clock,
                                            .first = self->lemmas->n_tasks,
                                            .place = -1 };
  for (int i = 0; i < n && !check->fault; i++)
    {
      JsonNode *claims = sl_check_item (check, list, i), *from = sl_check_find (claims, "delay_from");
      int t =
          graph->first_task + sl_check_index (check, sl_check_member (check, claims, "task"), graph->n_tasks);

      if (from)
        add_delay (self,
                   find_delay (self, &check->tasks[t],
                               graph->first_task + sl_check_index (check, from, graph->n_tasks)),
                   claims);
      else
        add_real (self, t, claims);
    }
  for (int i = 0; i < graph->n_tasks && !check->fault; i++)
    if (n > 0)
      sl_check_that (check, self->places[graph->first_task + i] > 0, "“%s” is missing",
                     check->tasks[graph->first_task + i].name);
    else
      {
        for (const SlCheckEdge *edge; (edge = find_delay (self, &check->tasks[graph->order[i]], -1));)
          add_delay (self, edge, NULL);
        add_real (self, graph->order[i], NULL);
      }
}

/* Lemmas C4 and C5. The graph starts with its first gap. */
static void
add_gaps (SlLemmas *lemmas, int p)
{
  const SlCheckPe *pe = &lemmas->check->pes[p];
  int g = lemmas->check->n_graphs + p;
  SlWide guard = 0, at = 0;

  lemmas->graphs[g] =
      (SlLemmaGraph){ .period = pe->cycle, .clock = -1, .first = lemmas->n_tasks, .place = -1 };
  for (int i = 0; i < pe->n_tasks && !pe->preemptive; i++)
    guard = MAX (guard, lemmas->check->tasks[pe->tasks[i]].cost);
  for (int i = 0; i < pe->n_slots; i++)
    {
      const SlCheckSlot *slot = &pe->slots[i], *next = &pe->slots[(i + 1) % pe->n_slots];
      SlLemmaTask *gap = add_task (lemmas, g, p, 0);

      gap->level = GAP_LEVEL;
      gap->cost = next->start + (next <= slot ? pe->cycle : 0) - slot->start - slot->length +
                  MIN (guard, slot->length);
      gap->bcet = pe->preemptive ? gap->cost : 0;
      gap->lead = gap->min_release = gap->min_start = gap->max_release = at;
      gap->min_finish = at + gap->bcet;
      gap->max_finish = at + gap->cost;
      at += gap->cost + next->length - MIN (guard, next->length);
    }
}

void
sl_lemma_lower (SlLemmas *lemmas, JsonNode *graphs)
{
  SlCheck *check = lemmas->check;
  g_autoptr (GHashTable) delays = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) longest = g_hash_table_new (NULL, NULL);
  Lowering self = { lemmas, SL_CHECK_NEW (check, int, check->n_tasks), delays, longest,
                    SL_CHECK_NEW (check, SlWide, check->n_resources) };
  gsize n_more = 0;

  for (int t = 0; t < check->n_tasks; t++)
    for (int i = 0; i < check->tasks[t].n_inputs; i++)
      n_more += check->tasks[t].inputs[i].max_delay > 0;
  lemmas->pes = SL_CHECK_NEW (check, SlLemmaPe, check->n_pes + n_more);
  for (const SlCheckPe *pe = check->pes; pe < check->pes + check->n_pes; pe++)
    {
      lemmas->pes[lemmas->n_pes++] = (SlLemmaPe){ pe, pe->preemptive, pe->preemptive && pe->has_inheritance,
                                                  .gate = !pe->preemptive && pe->n_slots > 0,
                                                  .arbitration = pe->preemptive ? 0 : pe->arbitration };
      n_more += pe->n_slots;
    }
  lemmas->tasks = SL_CHECK_NEW (check, SlLemmaTask, check->n_tasks + n_more);
  lemmas->n_graphs = check->n_graphs + check->n_pes;
  lemmas->graphs = SL_CHECK_NEW (check, SlLemmaGraph, lemmas->n_graphs);

  survey_spin_locks (&self);
  sl_check_that (check, sl_check_length (check, graphs) == check->n_graphs, "the proof is for other graphs");
  for (int g = 0; g < check->n_graphs && !check->fault; g++)
    add_graph (&self, g, sl_check_item (check, graphs, g));
  for (int p = 0; p < check->n_pes; p++)
    add_gaps (lemmas, p);
  for (SlLemmaPe *pe = lemmas->pes; pe < lemmas->pes + lemmas->n_pes; pe++)
    {
      pe->tasks = SL_CHECK_NEW (check, int, pe->n_tasks);
      pe->n_tasks = 0;
    }
  for (int t = 0; t < lemmas->n_tasks; t++)
    lemmas->pes[lemmas->tasks[t].pe].tasks[lemmas->pes[lemmas->tasks[t].pe].n_tasks++] = t;
}

SlWide
sl_lemma_hold (const SlLemmas *lemmas, int t, int level, int below)
{
  const SlLemmaTask *task = &lemmas->tasks[t];
  SlWide longest = 0;

  for (int i = 0; i < task->n_holds; i++)
    if (task->holds[i].level >= level && task->holds[i].level < below)
      longest = MAX (longest, task->holds[i].length);
  return longest;
}

SlWide
sl_lemma_inherited (const SlLemmas *lemmas, int p, int level, const SlWide *most)
{
  g_autofree SlWide *longest = g_new0 (SlWide, lemmas->check->n_resources + 1);
  SlWide by_task = 0, by_resource = 0;

  for (int i = 0; i < lemmas->pes[p].n_tasks; i++)
    {
      const SlLemmaTask *task = &lemmas->tasks[lemmas->pes[p].tasks[i]];

      if (task->level >= level || most[i] <= 0)
        continue;
      by_task += MIN (most[i], sl_lemma_hold (lemmas, lemmas->pes[p].tasks[i], level, G_MAXINT));
      for (int h = 0; h < task->n_holds; h++)
        {
          SlWide *old = &longest[task->holds[h].inherited + 1], time = MIN (most[i], task->holds[h].length);

          if (task->holds[h].level < level || time <= *old)
            continue;
          by_resource += time - *old;
          *old = time;
        }
    }
  return MIN (by_task, by_resource);
}
