#include "analysis/hpa/rules/sl-demand.h"

static SlEntry
find_entry (const SlPremises *premises, int t, int level)
{
  const SlClusterTask *task = &premises->tasks[t];
  SlEntry entry = { task->earliest_release, premises->cluster->graphs[task->graph].jitter, 0 };
  const SlClusterPe *pe = sl_premises_pe (premises, t);
  gboolean gated = task->n_predecessors > 0 && sl_cluster_pe_keeps_lower_out (pe);

  for (int p = 0; p < task->n_predecessors; p++)
    {
      int before = task->predecessors[p];
      gboolean local = premises->tasks[before].pe == task->pe && !pe->stated;

      if (local && premises->tasks[before].level >= level)
        {
          entry.earliest = MIN (entry.earliest, premises->scratch->entries[before].earliest);
          entry.latest = MAX (entry.latest, premises->scratch->entries[before].latest);
          entry.gates |= premises->scratch->entries[before].gates;
          gated &= premises->scratch->entries[before].gates != 0;
        }
      else
        {
          entry.latest = MAX (entry.latest, premises->latest[before].finish);
          entry.gates |= G_GUINT64_CONSTANT (1)
                         << ((before - premises->cluster->graphs[task->graph].first) & 63);
          gated &= local && (!pe->inherits || sl_cluster_hold_time (premises->cluster, before, level) == 0);
        }
    }
  if (!gated)
    entry.gates = 0;
  return entry;
}

/* Gates that share a bit count as one, which only adds work. */
static SlTime
most_behind_one_gate (const SlGraphDemand *demand, const SlPremises *premises)
{
  guint64 gates = 0;
  SlTime most = 0;

  for (int i = demand->n_free; i < demand->n_tasks; i++)
    gates |= premises->scratch->entries[demand->tasks[i]].gates;
  for (; gates != 0; gates &= gates - 1)
    {
      SlTime sum = 0;

      for (int i = demand->n_free; i < demand->n_tasks; i++)
        if (premises->scratch->entries[demand->tasks[i]].gates & gates & ~(gates - 1))
          sum = sl_time_add (sum, demand->wcets[i]);
      most = MAX (most, sum);
    }
  return most;
}

/* The busy period starts at a time from @from to @to after an activation. The result is how much later
 * than that the first job in it has its latest entry. */
static SlTime
first_latest_entry (const SlClusterGraph *graph, SlTime entry, SlTime from, SlTime to)
{
  SlTime period = graph->period, lead = entry - from;

  if (graph->sporadic)
    return lead >= 0 ? MAX (entry - to, 0) : MAX (period - (to - entry), 0);
  if (lead >= period || lead < -period)
    lead %= period;
  if (lead < 0)
    lead += period;
  return MAX (lead - (to - from), 0);
}

/* The distinct latest entries, ascending. There is always one. */
static int
list_phases (const SlGraphDemand *demand, const SlPremises *premises, SlTime *phases)
{
  int n = 0;

  phases[0] = 0;
  for (int i = 0; i < demand->n_tasks; i++)
    {
      SlTime entry = premises->scratch->entries[demand->tasks[i]].latest;
      int place = n;

      while (place > 0 && phases[place - 1] > entry)
        place--;
      if (entry == SL_TIME_UNBOUNDED || (place > 0 && phases[place - 1] == entry))
        continue;
      for (int later = n++; later > place; later--)
        phases[later] = phases[later - 1];
      phases[place] = entry;
    }
  return MAX (n, 1);
}

/* How much sooner than its earliest release a task can enter. */
static SlTime
lead_of_entry (const SlGraphDemand *demand, const SlPremises *premises, int i)
{
  return premises->tasks[demand->tasks[i]].earliest_release -
         premises->scratch->entries[demand->tasks[i]].earliest;
}

static void
find_offsets (SlGraphDemand *demand, const SlPremises *premises)
{
  const SlClusterGraph *graph = &premises->cluster->graphs[demand->graph];
  SlTime *phases = SL_ARENA_NEW (premises->scratch->arena, SlTime, demand->n_tasks + 1), *offset;
  int n = list_phases (demand, premises, phases), most = premises->limits.phases;

  demand->n_phases = MIN (n, most);
  demand->offsets = offset =
      SL_ARENA_NEW (premises->scratch->arena, SlTime, demand->n_tasks * demand->n_phases);
  for (int phase = 0; phase < demand->n_phases; phase++)
    {
      SlTime from = phases[n > most ? phase * n / most : phase];
      SlTime to = n > most ? phases[(phase + 1) * n / most - 1] : from;

      for (int i = 0; i < demand->n_tasks; i++)
        {
          SlTime entry = premises->scratch->entries[demand->tasks[i]].latest;

          *offset++ =
              entry == SL_TIME_UNBOUNDED
                  ? -entry
                  : sl_time_add (first_latest_entry (graph, entry, from, to),
                                 sl_time_add (premises->tasks[demand->tasks[i]].earliest_release, -entry));
        }
    }
}

/* A gate finishes at the start of the busy period, or within @blocking of it. Under a phase in which that
 * is too soon, the jobs behind it stay out. */
static void
close_gates (SlGraphDemand *demand, const SlPremises *premises, SlTime blocking)
{
  for (int phase = 0; phase < demand->n_phases; phase++)
    for (int i = demand->n_free; i < demand->n_tasks; i++)
      {
        SlTime *offset = &demand->offsets[phase * demand->n_tasks + i];

        if (*offset > blocking && *offset - blocking > lead_of_entry (demand, premises, i))
          *offset = SL_TIME_UNBOUNDED;
      }
}

/* How long after the start of a busy period a lower job can finish in it. */
static SlTime
time_to_finish (const SlPremises *premises, int task, int level)
{
  SlTime hold = sl_cluster_hold_time (premises->cluster, task, level);

  return hold > 0 && sl_premises_pe (premises, task)->preemptive ? SL_TIME_UNBOUNDED : hold;
}

gboolean
sl_graph_demand_init (SlGraphDemand *demand, const SlPremises *premises, const SlClusterGroup *group,
                      int level)
{
  SlTime blocking = 0;
  gboolean paced = FALSE;

  *demand = (SlGraphDemand){ group->graph, premises->cluster->graphs[group->graph].period };
  demand->tasks = SL_ARENA_NEW (premises->scratch->arena, int, group->n_tasks);
  for (int i = 0; i < group->n_tasks; i++)
    {
      int t = group->tasks[i];

      if (premises->tasks[t].level < level)
        {
          blocking = MAX (blocking, time_to_finish (premises, t, level));
          continue;
        }
      premises->scratch->entries[t] = find_entry (premises, t, level);
      if (premises->tasks[t].wcet == 0)
        continue;
      demand->tasks[demand->n_tasks++] = t;
      if (premises->scratch->entries[t].gates != 0)
        continue;
      if (premises->scratch->entries[t].latest == SL_TIME_UNBOUNDED)
        return FALSE;
      demand->tasks[demand->n_tasks - 1] = demand->tasks[demand->n_free];
      demand->tasks[demand->n_free++] = t;
    }

  demand->wcets = SL_ARENA_NEW (premises->scratch->arena, SlTime, demand->n_tasks);
  for (int i = 0; i < demand->n_tasks; i++)
    {
      demand->wcets[i] = premises->tasks[demand->tasks[i]].wcet;
      paced |= premises->tasks[demand->tasks[i]].distance > 0;
    }
  demand->distances = paced ? SL_ARENA_NEW (premises->scratch->arena, SlTime, demand->n_tasks) : NULL;
  for (int i = 0; i < demand->n_tasks && paced; i++)
    demand->distances[i] = premises->tasks[demand->tasks[i]].distance;
  demand->gated_work = most_behind_one_gate (demand, premises);
  find_offsets (demand, premises);
  close_gates (demand, premises, blocking);
  premises->scratch->effort += group->n_tasks + (gint64) demand->n_tasks * demand->n_phases;
  return TRUE;
}

static inline SlTime
times (guint64 count, SlTime wcet)
{
  SlTime product;

  return __builtin_mul_overflow (count, wcet, &product) ? SL_TIME_UNBOUNDED : product;
}

/* For times that are at least 0. */
static inline SlTime
plus (SlTime a, SlTime b)
{
  return (SlTime) MIN ((guint64) a + (guint64) b, (guint64) SL_TIME_UNBOUNDED);
}

static inline SlWorkload
add_work (SlWorkload a, SlWorkload b)
{
  return (SlWorkload){ plus (a.time, b.time), plus (a.growth, b.growth) };
}

static inline SlShares
join_work (const SlGraphDemand *demand, SlWorkload free, SlWorkload gated)
{
  return (SlShares){
    free, add_work (free, gated.time < demand->gated_work ? gated : (SlWorkload){ demand->gated_work, 0 })
  };
}

static inline void
keep_most (SlShares *most, SlShares shares)
{
  if (sl_workload_exceeds (shares.free, most->free))
    most->free = shares.free;
  if (sl_workload_exceeds (shares.gated, most->gated))
    most->gated = shares.gated;
}

SlTime
sl_graph_demand_entered (const SlGraphDemand *demand, const SlPremises *premises, SlTime length)
{
  guint64 period = (guint64) demand->period;
  SlTime most = 0;

  for (int phase = 0; phase < demand->n_phases; phase++)
    {
      const SlTime *offsets = demand->offsets + (gsize) phase * demand->n_tasks;
      SlTime sum = 0;

      for (int i = 0; i < demand->n_free; i++)
        {
          SlTime offset = offsets[i] - lead_of_entry (demand, premises, i);
          guint64 reach = (guint64) length - (guint64) offset;

          if (length > offset)
            sum = plus (sum, reach <= period ? demand->wcets[i]
                                             : times ((reach - 1) / period + 1, demand->wcets[i]));
        }
      most = MAX (most, sum);
    }
  return most;
}

static inline SlWorkload
execute_jobs (SlTime gap, SlTime offset, SlTime wcet, SlTime length)
{
  guint64 reach = (guint64) length - (guint64) offset, period = (guint64) gap;
  SlTime whole = 0, last;

  if (length < offset)
    return (SlWorkload){ 0, 0 };
  if (reach >= period)
    {
      whole = times (reach / period, wcet);
      reach %= period;
    }
  last = MIN ((SlTime) reach, wcet);
  return (SlWorkload){ plus (whole, last), wcet - last };
}

static inline SlWorkload
execute_task (const SlGraphDemand *demand, const SlTime *offsets, int i, SlTime length)
{
  SlWorkload work = execute_jobs (demand->period, offsets[i], demand->wcets[i], length), paced;

  if (G_LIKELY (!demand->distances) || demand->distances[i] == 0)
    return work;
  paced = execute_jobs (demand->distances[i], 0, demand->wcets[i], length);
  return sl_workload_exceeds (work, paced) ? paced : work;
}

static inline SlShares
execute_phase (const SlGraphDemand *demand, const SlTime *offsets, SlTime length)
{
  SlWorkload free = { 0, 0 }, gated = { 0, 0 };

  for (int i = 0; i < demand->n_free; i++)
    free = add_work (free, execute_task (demand, offsets, i, length));
  for (int i = demand->n_free; i < demand->n_tasks; i++)
    gated = add_work (gated, execute_task (demand, offsets, i, length));
  return join_work (demand, free, gated);
}

SlShares
sl_graph_demand_executed (const SlGraphDemand *demand, SlTime length)
{
  SlShares most = execute_phase (demand, demand->offsets, length);

  for (int phase = 1; phase < demand->n_phases; phase++)
    keep_most (&most, execute_phase (demand, demand->offsets + (gsize) phase * demand->n_tasks, length));
  return most;
}

void
sl_graph_demand_trace (const SlGraphDemand *demand, SlTime length, gboolean gated, int victim, GArray *parts)
{
  const SlTime *worst = demand->offsets;
  SlTime left = 0;

  for (int phase = 0; phase < demand->n_phases; phase++)
    {
      const SlTime *offsets = demand->offsets + (gsize) phase * demand->n_tasks;
      SlShares shares = execute_phase (demand, offsets, length);
      SlTime time = gated ? shares.gated.time : shares.free.time;

      if (time > left)
        {
          left = time;
          worst = offsets;
        }
    }
  for (int i = 0; i < demand->n_tasks; i++)
    {
      SlTime time = MIN (left, execute_task (demand, worst, i, length).time);

      sl_parts_add (parts, SL_PART_PREEMPTION, victim, demand->tasks[i],
                    sl_count_before (time, demand->wcets[i]), time);
      left -= time;
    }
}
