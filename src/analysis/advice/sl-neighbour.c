#include "analysis/advice/sl-neighbour.h"

#include "analysis/advice/sl-mapping.h"
#include "analysis/advice/sl-ranking.h"

#define MAX_ATTEMPTS 8
/* Most offsets that are tried are round numbers, of which a period holds at least so many. */
#define MIN_OFFSETS 20

typedef struct
{
  const SlResult *current;
  const SlSnapshot *snapshot;
  SlDice *dice;
  double *keys; /* at first, each task's place on its PE */
} Move;

static double
pressure_of (const Move *move, int task)
{
  return sl_pressure (move->current, move->snapshot->tasks[task].graph);
}

/* The worst of a sample whose size is itself random, from one requirement to most of them. */
static int
pick_requirement (Move *move)
{
  int count = sl_count_requirements (move->snapshot), worst = sl_dice_below (move->dice, count);

  for (int n = sl_dice_below (move->dice, 2 * count); n > 0; n--)
    {
      int r = sl_dice_below (move->dice, count);

      if (sl_pressure (move->current, r) > sl_pressure (move->current, worst))
        worst = r;
    }
  return worst;
}

static int
pick_task_of (Move *move, int r)
{
  return sl_requirement_get_task (move->snapshot, r,
                                  sl_dice_below (move->dice, sl_requirement_count_tasks (move->snapshot, r)));
}

static SlTime
wait_of (const Move *move, int t)
{
  const SlTaskResult *task = &move->current->tasks[t];

  return task->finish.latest - task->release.latest - move->snapshot->tasks[t].wcet;
}

static int
pick_victim (Move *move)
{
  int r = pick_requirement (move), a = pick_task_of (move, r), b = pick_task_of (move, r);

  return wait_of (move, a) >= wait_of (move, b) ? a : b;
}

/* A task above @victim, rather a near one with room to spare. */
static int
pick_rival (Move *move, int victim)
{
  const int *tasks = move->snapshot->pes[move->snapshot->tasks[victim].pe].tasks;
  int place = (int) move->keys[victim];
  int a = tasks[place - 1 - sl_dice_below (move->dice, 1 + sl_dice_below (move->dice, place))];
  int b = tasks[sl_dice_below (move->dice, place)];

  return pressure_of (move, a) <= pressure_of (move, b) || sl_dice_one_in (move->dice, 2) ? a : b;
}

/* On every PE, carries the tasks of @moved past those of @other: upwards for a @direction of -1. */
static void
carry_graph (Move *move, int moved, int other, int direction)
{
  for (const SlSnapshotPe *pe = move->snapshot->pes; pe < move->snapshot->pes + move->snapshot->n_pes; pe++)
    {
      int edge = -1;

      for (int i = 0; i < pe->n_tasks; i++)
        if (move->snapshot->tasks[pe->tasks[i]].graph == other && (edge < 0 || direction > 0))
          edge = i;
      for (int i = 0; edge >= 0 && i < pe->n_tasks; i++)
        if (move->snapshot->tasks[pe->tasks[i]].graph == moved && (edge - i) * direction > 0)
          move->keys[pe->tasks[i]] = edge + direction * 0.5 + 0.25 * i / pe->n_tasks;
    }
}

static gboolean
help_victim (Move *move)
{
  int victim = pick_victim (move), kind = sl_dice_below (move->dice, 6), rival, mine, theirs;

  if (move->keys[victim] == 0 || move->snapshot->tasks[victim].level == SL_LEVEL_EDF)
    return FALSE;
  rival = pick_rival (move, victim);
  mine = move->snapshot->tasks[victim].graph;
  theirs = move->snapshot->tasks[rival].graph;
  if (kind == 0 && mine != theirs)
    carry_graph (move, mine, theirs, -1);
  else if (kind == 1 && mine != theirs)
    carry_graph (move, theirs, mine, 1);
  else if (kind % 2 == 0)
    move->keys[victim] = move->keys[rival] - 0.5;
  else
    move->keys[rival] = move->keys[victim] + 0.5;
  return TRUE;
}

static gboolean
shuffle_task (Move *move)
{
  int t = sl_dice_below (move->dice, move->snapshot->n_tasks);
  int n = move->snapshot->pes[move->snapshot->tasks[t].pe].n_tasks, place = sl_dice_below (move->dice, n);

  if (place == (int) move->keys[t] || move->snapshot->tasks[t].level == SL_LEVEL_EDF)
    return FALSE;
  move->keys[t] = place + (place > move->keys[t] ? 0.5 : -0.5);
  return TRUE;
}

/* The lighter of two PEs that may take @t, or -1. */
static int
pick_pe (Move *move, const SlSystem *system, const SlLinks *links, int t)
{
  int picks[] = { -1, -1 }, n_allowed = 0;

  for (int p = 0; p < move->snapshot->n_pes; p++)
    if (sl_may_map (system, links, move->snapshot, t, p))
      {
        n_allowed++;
        for (int i = 0; i < 2; i++)
          picks[i] = sl_dice_one_in (move->dice, n_allowed) ? p : picks[i];
      }
  if (n_allowed == 0)
    return -1;
  return picks[sl_snapshot_load (move->snapshot, picks[1]) < sl_snapshot_load (move->snapshot, picks[0])];
}

static gboolean
remap_task (Move *move, SlSnapshot *variant, const SlSystem *system, const SlLinks *links)
{
  const SlSnapshot *snapshot = move->snapshot;
  int t = pick_victim (move), p, place = 0;

  if (move->keys[t] > 0 && sl_dice_one_in (move->dice, 2))
    t = pick_rival (move, t);
  p = pick_pe (move, system, links, t);
  if (p < 0)
    return FALSE;
  for (int i = 0; i < snapshot->pes[p].n_tasks; i++)
    place += snapshot->graphs[snapshot->tasks[snapshot->pes[p].tasks[i]].graph].deadline <
             snapshot->graphs[snapshot->tasks[t].graph].deadline;
  if (sl_dice_one_in (move->dice, 3))
    place = sl_dice_below (move->dice, snapshot->pes[p].n_tasks + 1);
  move->keys[t] = place - 0.5;
  variant->tasks[t].pe = p;
  sl_snapshot_sort (variant);
  return TRUE;
}

/* A time on its clock at which @t might do well to be released: as @other is, as that ends, as a slot opens,
 * or at random. */
static SlTime
pick_release (Move *move, int t, int other)
{
  const SlSnapshot *snapshot = move->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[snapshot->tasks[t].graph];
  const SlSnapshotGraph *neighbour = &snapshot->graphs[snapshot->tasks[other].graph];
  const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[t].pe];
  const SlTaskResult *times = &move->current->tasks[other];
  int kind = sl_dice_below (move->dice, 4);

  if (kind == 0 && pe->clock == graph->clock)
    return pe->slots[sl_dice_below (move->dice, pe->n_slots)].start;
  if (kind < 3 && neighbour != graph && neighbour->clock == graph->clock)
    return sl_time_add (neighbour->offset, kind == 1 ? times->release.latest : times->finish.latest);
  return (SlTime) (sl_dice_fraction (move->dice) * 0.999 * (double) graph->period);
}

/* Moves the graph of a victim, or of a task that it shares its PE or its chain with. */
static gboolean
shift_offset (Move *move, SlSnapshot *variant, const SlFreedom *freedom)
{
  int r = pick_requirement (move), victim = pick_task_of (move, r);
  const SlSnapshotPe *pe = &move->snapshot->pes[move->snapshot->tasks[victim].pe];
  int other = r >= variant->n_graphs && !sl_dice_one_in (move->dice, 4)
                  ? pick_task_of (move, r)
                  : pe->tasks[sl_dice_below (move->dice, pe->n_tasks)];
  int t = sl_dice_one_in (move->dice, 3) ? other : victim;
  SlSnapshotGraph *graph = &variant->graphs[variant->tasks[t].graph];
  SlTime old = graph->offset, grid = 1, offset;

  if (!freedom->offsets[variant->tasks[t].graph])
    return FALSE;
  offset = pick_release (move, t, t == victim ? other : victim) % graph->period -
           move->current->tasks[t].release.earliest % graph->period;
  offset += offset < 0 ? graph->period : 0;
  while (grid <= graph->period / MIN_OFFSETS / 10)
    grid *= 10;
  if (!sl_dice_one_in (move->dice, 4))
    offset = sl_time_add (offset, (grid - offset % grid) % grid);
  graph->offset = offset < graph->period ? offset : 0;
  return graph->offset != old;
}

SlSnapshot *
sl_find_neighbour (const SlResult *current, const SlFreedom *freedom, SlDice *dice)
{
  const SlQuest *quest = freedom->quest;
  SlSnapshot *variant = sl_snapshot_copy (current->snapshot);
  g_autofree double *keys = g_new0 (double, variant->n_tasks);
  Move move = { current, current->snapshot, dice, keys };
  gboolean moved = FALSE;

  sl_get_present_keys (variant, keys);
  for (int attempt = 0; attempt < MAX_ATTEMPTS && !moved; attempt++)
    if (freedom->links && sl_dice_one_in (dice, 2))
      moved = remap_task (&move, variant, quest->system, freedom->links);
    else if (freedom->n_offsets > 0 && sl_dice_one_in (dice, 2))
      {
        if (shift_offset (&move, variant, freedom))
          return variant;
      }
    else
      moved = sl_dice_one_in (dice, 5) ? shuffle_task (&move) : help_victim (&move);
  sl_rank_by_keys (variant, keys, quest->system, quest->original);
  return variant;
}

SlFreedom *
sl_freedom_new (const SlQuest *quest)
{
  const SlSnapshot *snapshot = quest->original;
  SlFreedom *freedom = g_new0 (SlFreedom, 1);

  freedom->quest = quest;
  freedom->links = quest->mapping ? sl_links_new (quest->system) : NULL;
  freedom->offsets = g_new0 (gboolean, snapshot->n_graphs);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      freedom->offsets[g] = !quest->keep_offsets && sl_may_shift (quest->system, snapshot, g);
      freedom->n_offsets += freedom->offsets[g];
    }
  return freedom;
}

void
sl_freedom_free (SlFreedom *freedom)
{
  g_clear_pointer (&freedom->links, sl_links_free);
  g_free (freedom->offsets);
  g_free (freedom);
}
