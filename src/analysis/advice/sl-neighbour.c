#include "analysis/advice/sl-neighbour.h"

#include "analysis/advice/sl-workers.h"

#define MAX_ATTEMPTS 8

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
  return sl_graph_pressure (move->current, move->snapshot->tasks[task].graph, NULL);
}

/* The worst of a sample whose size is itself random, from one graph to most of them. */
static int
pick_graph (Move *move)
{
  int n_graphs = move->snapshot->n_graphs, worst = sl_dice_below (move->dice, n_graphs);

  for (int n = sl_dice_below (move->dice, 2 * n_graphs); n > 0; n--)
    {
      int g = sl_dice_below (move->dice, n_graphs);

      if (sl_graph_pressure (move->current, g, NULL) > sl_graph_pressure (move->current, worst, NULL))
        worst = g;
    }
  return worst;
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
  const SlSnapshotGraph *graph = &move->snapshot->graphs[pick_graph (move)];
  int a = graph->first_task + sl_dice_below (move->dice, graph->n_tasks);
  int b = graph->first_task + sl_dice_below (move->dice, graph->n_tasks);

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

  if (move->keys[victim] == 0)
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

  if (place == (int) move->keys[t])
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

SlSnapshot *
sl_find_neighbour (const SlResult *current, const SlSystem *system, const SlSnapshot *original,
                   const SlLinks *links, SlDice *dice)
{
  SlSnapshot *variant = sl_snapshot_copy (current->snapshot);
  g_autofree double *keys = g_new0 (double, variant->n_tasks);
  Move move = { current, current->snapshot, dice, keys };
  gboolean moved = FALSE;

  for (int p = 0; p < variant->n_pes; p++)
    for (int i = 0; i < variant->pes[p].n_tasks; i++)
      keys[variant->pes[p].tasks[i]] = i;
  for (int attempt = 0; attempt < MAX_ATTEMPTS && !moved; attempt++)
    if (links && sl_dice_one_in (dice, 2))
      moved = remap_task (&move, variant, system, links);
    else
      moved = sl_dice_one_in (dice, 5) ? shuffle_task (&move) : help_victim (&move);
  sl_rank_by_keys (variant, keys, system, original);
  return variant;
}
