#include "analysis/refine/sl-outlook.h"

#define MAX_LEGS 1024
#define MAX_STAGES 20000
/* Of one graph's table. */
#define MAX_CELLS (1 << 21)
/* Phases within the bound on the goals, where the table has room for them. */
#define PHASES 24
/* Delays stop here, so that their sum has room. Less all work of the scope, that is still above any
 * threshold. */
#define MAX_DELAY (2 * SL_TICK_HORIZON)

static gboolean
are_ordered (const SlScope *scope, int a, int b)
{
  return sl_scope_set_has (&scope->tasks[a].ancestors, b) || sl_scope_set_has (&scope->tasks[b].ancestors, a);
}

/* Any floor is safe. This one is the most that only one graph's jobs can exceed. */
static SlTick
find_floor (const SlScope *scope, int t)
{
  const SlScopeTask *task = &scope->tasks[t];
  SlTick first = 0, second = 0;

  for (const SlScopeGraph *graph = scope->graphs; graph < scope->graphs + scope->n_graphs; graph++)
    {
      SlTick longest = 0;

      for (int other = graph->first; other < graph->first + graph->n_tasks; other++)
        if (scope->tasks[other].pe == task->pe && scope->tasks[other].level < task->level &&
            !are_ordered (scope, t, other))
          longest = MAX (longest, scope->tasks[other].wcet);
      second = MAX (second, MIN (first, longest));
      first = MAX (first, longest);
    }
  return sl_scope_is_preemptive (scope, task->pe) ? 0 : second;
}

static gboolean
can_be_blocked (const SlOutlook *outlook, int pe_before, int leg)
{
  return leg >= 0 && outlook->legs[leg].pe != pe_before &&
         !sl_scope_is_preemptive (outlook->scope, outlook->legs[leg].pe);
}

static gboolean
add_legs (SlOutlook *outlook, int t, int next)
{
  const SlScopeTask *task = &outlook->scope->tasks[t];
  SlLeg leg = { t, task->pe, G_MAXINT, next, -1, 0, 0 };

  if (outlook->n_legs + 2 > MAX_LEGS)
    return FALSE;
  if (next >= 0)
    leg.rest = outlook->legs[next].rest + outlook->scope->tasks[outlook->legs[next].task].wcet +
               (can_be_blocked (outlook, task->pe, next) ? outlook->floors[outlook->legs[next].task] : 0);
  if (!sl_scope_is_preemptive (outlook->scope, task->pe))
    {
      outlook->legs[outlook->n_legs] = leg;
      leg.next = outlook->n_legs++;
    }
  leg.level = task->level;
  leg.other = outlook->first_legs[t];
  outlook->first_legs[t] = outlook->n_legs;
  outlook->legs[outlook->n_legs++] = leg;
  return leg.rest < MAX_DELAY;
}

static gboolean
find_legs (SlOutlook *outlook)
{
  for (int t = outlook->scope->graphs[0].n_tasks - 1; t >= 0; t--)
    {
      const SlScopeTask *task = &outlook->scope->tasks[t];

      outlook->first_legs[t] = -1;
      outlook->floors[t] = find_floor (outlook->scope, t);
      if (task->goal && !add_legs (outlook, t, -1))
        return FALSE;
      for (int s = 0; s < task->n_successors; s++)
        for (int next = outlook->first_legs[task->successors[s]]; next >= 0; next = outlook->legs[next].other)
          if (!add_legs (outlook, t, next))
            return FALSE;
    }
  return TRUE;
}

/* The first phase is that of an instance whose next one is activated, but not yet released. */
static gboolean
size_table (SlOutlook *outlook, int g)
{
  const SlScopeGraph *graph = &outlook->scope->graphs[g];
  SlOutlookTable *table = &outlook->tables[g];
  gint64 bound = outlook->scope->graphs[0].latest_finish + 1,
         cells = (gint64) table->n_stages * outlook->n_legs;

  table->first_phase = -graph->most_period - graph->jitter;
  table->n_phases = table->phases_per_period = table->phase_step = 1;
  for (int phases = PHASES; g > 0; phases /= 2)
    {
      table->phases_per_period = (int) CLAMP (phases * (gint64) graph->least_period / bound, 1,
                                              MIN (4 * phases + 1, graph->least_period));
      table->phase_step = graph->least_period / table->phases_per_period;
      table->n_phases = (int) ((bound - table->first_phase) / table->phase_step + 1);
      if (cells * table->n_phases <= MAX_CELLS || phases == 0)
        break;
    }
  return cells * table->n_phases <= MAX_CELLS;
}

SlOutlook *
sl_outlook_new (const SlScope *scope, gint64 *effort)
{
  g_autoptr (SlOutlook) outlook = g_new0 (SlOutlook, 1);

  outlook->scope = scope;
  outlook->legs = g_new0 (SlLeg, MAX_LEGS);
  outlook->first_legs = g_new (int, scope->graphs[0].n_tasks);
  outlook->floors = g_new (SlTick, scope->graphs[0].n_tasks);
  if (!find_legs (outlook))
    return NULL;
  for (int g = 0; g < scope->n_graphs; g++)
    {
      SlOutlookTable *table = &outlook->tables[g];

      table->order = sl_progress_order_new (scope, g, MAX_STAGES);
      *effort += 512 * (gint64) (table->order ? table->order->stages->len : MAX_STAGES);
      if (!table->order)
        return NULL;
      table->n_stages = (int) table->order->stages->len;
      if (!size_table (outlook, g))
        return NULL;
      table->delays = g_new (SlTick, table->n_phases * table->n_stages * outlook->n_legs);
    }
  return g_steal_pointer (&outlook);
}

void
sl_outlook_free (SlOutlook *outlook)
{
  for (int g = 0; g < outlook->scope->n_graphs; g++)
    {
      g_clear_pointer (&outlook->tables[g].order, sl_progress_order_free);
      g_free (outlook->tables[g].delays);
    }
  g_free (outlook->legs);
  g_free (outlook->first_legs);
  g_free (outlook->floors);
  g_free (outlook);
}

static inline SlTick *
row_at (const SlOutlook *outlook, const SlOutlookTable *table, int phase, int stage)
{
  return table->delays + (phase * table->n_stages + stage) * outlook->n_legs;
}

static int
phase_at (const SlOutlookTable *table, SlTick phase)
{
  return phase <= table->first_phase
             ? 0
             : MIN ((phase - table->first_phase) / table->phase_step, table->n_phases - 1);
}

/* A job that blocks has started before the leg, so it can be taken to finish before all others. */
static SlTick
enter_leg (const SlOutlook *outlook, const SlOutlookTable *table, int phase, int stage, int pe_before,
           int leg)
{
  const SlAdvance *advances = sl_progress_order_advances (table->order, stage);
  SlTick most = leg < 0 ? 0 : row_at (outlook, table, phase, stage)[leg];

  if (!can_be_blocked (outlook, pe_before, leg))
    return most;
  for (int i = 0; i < sl_progress_order_stage (table->order, stage)->n_advances; i++)
    {
      const SlLeg *victim = &outlook->legs[leg];
      const SlScopeTask *task = &outlook->scope->tasks[*sl_progress_order_tasks (table->order, &advances[i])];
      SlTick after = row_at (outlook, table, phase, advances[i].stage)[leg];

      if (task->pe == victim->pe && task->level < victim->level && after != SL_OUTLOOK_NONE)
        most = MAX (most, after + MAX (task->wcet - outlook->floors[victim->task], 0));
    }
  return MIN (most, MAX_DELAY);
}

/* What the graph adds from this advance on, if that comes in the leg. */
static inline SlTick
advance_in_leg (const SlOutlook *outlook, const SlOutlookTable *table, int phase, const SlAdvance *advance,
                int l)
{
  const SlLeg *leg = &outlook->legs[l];
  const int *tasks = sl_progress_order_tasks (table->order, advance);
  gboolean own = table == outlook->tables;
  SlTick activation = own ? 0 : table->first_phase + phase * table->phase_step, gain = 0, after;

  for (int i = 0; i < advance->n_tasks; i++)
    {
      const SlScopeTask *task = &outlook->scope->tasks[tasks[i]];

      if (tasks[i] == leg->task)
        return leg->next >= 0 && outlook->legs[leg->next].task == leg->task
                   ? SL_OUTLOOK_NONE
                   : enter_leg (outlook, table, phase, advance->stage, leg->pe, leg->next);
      if (activation + task->earliest_finish > leg->end ||
          (own && task->latest_finish < outlook->scope->tasks[leg->task].earliest_release) ||
          (task->pe == leg->pe && task->level < leg->level))
        return SL_OUTLOOK_NONE;
      gain += task->pe == leg->pe ? task->wcet : 0;
    }
  after = row_at (outlook, table, phase, advance->stage)[l];
  return after == SL_OUTLOOK_NONE ? after : MIN (after + gain, MAX_DELAY);
}

/* What the graph adds if none of its jobs finishes in what is left of the leg. */
static inline SlTick
pass_leg (const SlOutlook *outlook, const SlOutlookTable *table, int phase, int stage, const SlLeg *leg)
{
  if (table != outlook->tables || (leg->next >= 0 && outlook->legs[leg->next].task == leg->task))
    return enter_leg (outlook, table, phase, stage, leg->pe, leg->next);
  return SL_OUTLOOK_NONE;
}

static void
fill_row (const SlOutlook *outlook, const SlOutlookTable *table, int phase, int stage)
{
  const SlProgressStage *progress = sl_progress_order_stage (table->order, stage);
  const SlAdvance *advances = sl_progress_order_advances (table->order, stage);
  SlTick *row = row_at (outlook, table, phase, stage);
  int next_phase = phase + table->phases_per_period;

  for (int l = 0; l < outlook->n_legs; l++)
    {
      row[l] = SL_OUTLOOK_NONE;
      if (table == outlook->tables && !sl_scope_set_has (&progress->ready, outlook->legs[l].task))
        continue;
      row[l] = pass_leg (outlook, table, phase, stage, &outlook->legs[l]);
      for (int i = 0; i < progress->n_advances; i++)
        {
          SlTick delay = advance_in_leg (outlook, table, phase, &advances[i], l);

          row[l] = MAX (row[l], delay);
        }
      if (stage == 0 && next_phase < table->n_phases)
        row[l] = MAX (row[l], row_at (outlook, table, next_phase, table->n_stages - 1)[l]);
    }
}

void
sl_outlook_fill (SlOutlook *outlook, SlTick bound, gint64 *effort)
{
  const SlScopeTask *tasks = outlook->scope->tasks;

  for (SlLeg *leg = outlook->legs; leg < outlook->legs + outlook->n_legs; leg++)
    {
      const SlLeg *next = leg->next < 0 ? NULL : &outlook->legs[leg->next];

      leg->end =
          !next ? bound : next->end - (next->task == leg->task ? 0 : MAX (tasks[next->task].wcet - 1, 0));
      leg->end = MIN (leg->end, tasks[leg->task].latest_finish);
    }
  for (const SlOutlookTable *table = outlook->tables; table < outlook->tables + outlook->scope->n_graphs;
       table++)
    {
      for (int phase = table->n_phases - 1; phase >= 0; phase--)
        for (int stage = 0; stage < table->n_stages; stage++)
          fill_row (outlook, table, phase, stage);
      *effort +=
          4 * (gint64) table->n_phases * outlook->n_legs * (table->n_stages + table->order->advances->len);
    }
}

const SlTick *
sl_outlook_row (const SlOutlook *outlook, int graph, SlTick phase, int stage)
{
  return row_at (outlook, &outlook->tables[graph], phase_at (&outlook->tables[graph], phase), stage);
}

SlTick
sl_outlook_on_release (const SlOutlook *outlook, int graph, SlTick phase, int stage, int leg)
{
  return enter_leg (outlook, &outlook->tables[graph], phase_at (&outlook->tables[graph], phase), stage, -1,
                    leg);
}
