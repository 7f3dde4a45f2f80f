#include "analysis/hpa/rules/sl-assignment.h"

#include <string.h>

/* A row holds, for each position, the most that a subtree gains if none of its jobs comes before it.
 * This puts a job, at @top or before, above the subtrees whose summed row is given. */
static inline void
add_job (const SlPlacing *job, SlTime *row, int width, int top)
{
  const SlContact *cell = job->cells + job->n_cells;
  SlTime best = SL_FORBIDDEN;
  int p = width - 1;

  top = MIN (top, job->last);
  if (job->n_cells == 0 && job->first == 0 && top >= p)
    return;
  for (; p > top; p--)
    row[p] = SL_FORBIDDEN;
  while (cell > job->cells && cell[-1].position > p)
    cell--;
  for (; p >= job->first; p--)
    {
      SlTime below = row[p];

      if (cell == job->cells || cell[-1].position != p)
        {
          row[p] = best = MAX (best, below);
          continue;
        }
      cell--;
      row[p] = best = MAX (best, below + cell->gain);
      if (cell->excess > 0)
        best = MAX (best, below + cell->excess);
    }
  for (; p >= 0; p--)
    row[p] = best;
}

static inline SlTime *
merge_rows (SlTime *end, int count, int width)
{
  for (; count > 1; count--)
    {
      end -= width;
      for (int p = 0; p < width; p++)
        end[p - width] = MAX (end[p - width] + end[p], SL_FORBIDDEN);
    }
  return end;
}

/* The next instance begins at @top. The result is the first row of @stack. With @kept, each job's row is
 * saved there, and after it the summed row of its subtrees. */
static void
solve_forest (const SlAssignment *assignment, int top, SlTime *stack, SlTime *kept)
{
  const SlClusterGraph *graph = assignment->graph;
  int width = assignment->n_positions;
  SlTime *end = stack;

  for (int i = 0; i < graph->n_tasks; i++)
    {
      int task = graph->post_order[i], n_children = assignment->premises->tasks[task].n_children;
      const SlPlacing *job = &assignment->jobs[task - graph->first];

      if (n_children == 0)
        {
          memset (end, 0, width * sizeof (SlTime));
          end += width;
        }
      end = merge_rows (end, n_children, width);
      if (kept)
        memcpy (kept + (gsize) (2 * (task - graph->first) + 1) * width, end - width, width * sizeof (SlTime));
      add_job (job, end - width, width, job->overlaps ? width : top);
      if (kept)
        memcpy (kept + (gsize) 2 * (task - graph->first) * width, end - width, width * sizeof (SlTime));
    }
  merge_rows (end, graph->n_roots, width);
  assignment->premises->scratch->effort += (gint64) graph->n_tasks * width;
}

/* Later instances hang below the last job that is over before they begin. */
static void
solve_chain (const SlAssignment *assignment, SlTime *gains)
{
  int width = assignment->n_positions, i = assignment->graph->n_tasks - 1;

  if (assignment->jobs[i].overlaps)
    {
      SlTime late[SL_HPA_MAX_STRETCH + 2] = { 0 };

      for (; i >= 0 && assignment->jobs[i].overlaps; i--)
        add_job (&assignment->jobs[i], late, width, width);
      for (int p = 0; p < width; p++)
        gains[p] = MAX (gains[p] + late[p], SL_FORBIDDEN);
    }
  for (; i >= 0; i--)
    add_job (&assignment->jobs[i], gains, width, width);
  assignment->premises->scratch->effort += (gint64) assignment->graph->n_tasks * width;
}

/* Whether it can pay to end an instance at @top: only if the later ones would lose by a later start. */
static gboolean
is_boundary (const SlAssignment *assignment, const SlTime *gains, int top)
{
  return top == assignment->n_positions - 1 || gains[top] > gains[top + 1];
}

void
sl_assignment_solve (const SlAssignment *assignment, SlTime *gains)
{
  const SlPremises *premises = assignment->premises;
  int width = assignment->n_positions, n_tasks = assignment->graph->n_tasks;
  SlArenaMark mark = premises->scratch->arena->top;
  SlTime later[SL_HPA_MAX_STRETCH + 2], *stack;

  if (assignment->graph->serial)
    {
      solve_chain (assignment, gains);
      return;
    }

  stack = SL_ARENA_NEW (premises->scratch->arena, SlTime, n_tasks * width);
  for (int p = 0; p < width; p++)
    {
      later[p] = gains[p];
      gains[p] = SL_FORBIDDEN;
    }
  for (int top = 0; top < width; top++)
    if (is_boundary (assignment, later, top))
      {
        solve_forest (assignment, top, stack, NULL);
        for (int p = 0; p <= top; p++)
          gains[p] = MAX (gains[p], stack[p] + later[top]);
      }
  sl_arena_rewind (premises->scratch->arena, mark);
}

static int
find_best_top (const SlAssignment *assignment, const SlTime *gains, int position, SlTime *stack)
{
  SlTime most = G_MININT64;
  int best = position;

  for (int top = position; top < assignment->n_positions; top++)
    if (is_boundary (assignment, gains, top))
      {
        solve_forest (assignment, top, stack, NULL);
        if (stack[position] + gains[top] > most)
          {
            most = stack[position] + gains[top];
            best = top;
          }
      }
  return best;
}

int
sl_assignment_trace (const SlAssignment *assignment, const SlPathWindow *window, const SlTime *gains,
                     int position, GArray *parts)
{
  const SlClusterGraph *graph = assignment->graph;
  const SlPremises *premises = assignment->premises;
  SlArenaMark mark = premises->scratch->arena->top;
  SlTime *stack = SL_ARENA_NEW (premises->scratch->arena, SlTime, graph->n_tasks * assignment->n_positions);
  SlTime *rows =
      SL_ARENA_NEW (premises->scratch->arena, SlTime, 2 * graph->n_tasks * assignment->n_positions);
  int *places = SL_ARENA_NEW (premises->scratch->arena, int, graph->n_tasks);
  int top = find_best_top (assignment, gains, position, stack);

  solve_forest (assignment, top, stack, rows);
  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlPlacing *job = &assignment->jobs[i];
      const SlTime *row = rows + (gsize) 2 * i * assignment->n_positions,
                   *below = row + assignment->n_positions;
      int last = job->overlaps ? job->last : MIN (job->last, top);
      int parent = premises->tasks[graph->first + i].parent;
      int p = parent < 0 ? position : places[parent - graph->first];

      /* A row falls just after the last position that attains its value. */
      while (p < assignment->n_positions - 1 && row[p + 1] == row[p])
        p++;
      places[i] = p;
      for (int c = job->n_cells - 1; c >= 0; c--)
        {
          const SlContact *cell = &job->cells[c];
          int at = cell->position;

          if (at == p + 1 && at >= job->first && at <= last && cell->excess > 0 &&
              below[at] + cell->excess == row[p])
            {
              sl_parts_add (parts, SL_PART_BLOCKING, window->tasks[at], graph->first + i, 1, cell->excess);
              places[i] = at;
              break;
            }
          if (at == p && cell->gain > 0)
            sl_parts_add (parts, SL_PART_PREEMPTION, window->tasks[p], graph->first + i, 1, cell->gain);
        }
    }
  sl_arena_rewind (premises->scratch->arena, mark);
  return top;
}
