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

/* The next instance begins at @top. Each job's subtrees are summed in its row of @rows, and the roots in the
 * row after those, which is returned. With @kept, each job's own row is saved there. */
static SlTime *
solve_forest (const SlAssignment *assignment, int top, SlTime *rows, SlTime *kept)
{
  const SlProjection *projection = assignment->projection;
  int width = assignment->n_positions, n = projection->n_jobs;

  memset (rows, 0, (gsize) (n + 1) * width * sizeof (SlTime));
  for (int i = n - 1; i >= 0; i--)
    {
      SlTime *row = rows + i * width,
             *above = rows + (projection->parents[i] < 0 ? n : projection->parents[i]) * width;

      if (kept)
        row = memcpy (kept + i * width, row, width * sizeof (SlTime));
      add_job (&assignment->jobs[i], row, width, assignment->jobs[i].overlaps ? width : top);
      for (int p = 0; p < width; p++)
        above[p] = MAX (above[p] + row[p], SL_FORBIDDEN);
    }
  assignment->premises->scratch->effort += (gint64) n * width;
  return rows + n * width;
}

/* Later instances hang below the last job that is over before they begin. */
static void
solve_chain (const SlAssignment *assignment, SlTime *gains)
{
  int width = assignment->n_positions, i = assignment->projection->n_jobs - 1;

  if (i >= 0 && assignment->jobs[i].overlaps)
    {
      SlTime late[SL_HPA_MAX_STRETCH + 2] = { 0 };

      for (; i >= 0 && assignment->jobs[i].overlaps; i--)
        add_job (&assignment->jobs[i], late, width, width);
      for (int p = 0; p < width; p++)
        gains[p] = MAX (gains[p] + late[p], SL_FORBIDDEN);
    }
  for (; i >= 0; i--)
    add_job (&assignment->jobs[i], gains, width, width);
  assignment->premises->scratch->effort += (gint64) assignment->projection->n_jobs * width;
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
  int width = assignment->n_positions, n_jobs = assignment->projection->n_jobs;
  SlArenaMark mark = premises->scratch->arena->top;
  SlTime later[SL_HPA_MAX_STRETCH + 2], *sums;

  if (assignment->projection->serial)
    {
      solve_chain (assignment, gains);
      return;
    }

  sums = SL_ARENA_NEW (premises->scratch->arena, SlTime, (n_jobs + 1) * width);
  for (int p = 0; p < width; p++)
    {
      later[p] = gains[p];
      gains[p] = SL_FORBIDDEN;
    }
  for (int top = 0; top < width; top++)
    if (is_boundary (assignment, later, top))
      {
        const SlTime *roots = solve_forest (assignment, top, sums, NULL);

        for (int p = 0; p <= top; p++)
          gains[p] = MAX (gains[p], roots[p] + later[top]);
      }
  sl_arena_rewind (premises->scratch->arena, mark);
}

static int
find_best_top (const SlAssignment *assignment, const SlTime *gains, int position, SlTime *sums)
{
  SlTime most = G_MININT64;
  int best = position;

  for (int top = position; top < assignment->n_positions; top++)
    if (is_boundary (assignment, gains, top))
      {
        SlTime gain = solve_forest (assignment, top, sums, NULL)[position] + gains[top];

        if (gain > most)
          {
            most = gain;
            best = top;
          }
      }
  return best;
}

int
sl_assignment_trace (const SlAssignment *assignment, const SlPathWindow *window, const SlTime *gains,
                     int position, GArray *parts)
{
  const SlProjection *projection = assignment->projection;
  const SlPremises *premises = assignment->premises;
  SlArenaMark mark = premises->scratch->arena->top;
  int width = assignment->n_positions, places[SL_HPA_MAX_ORDERED];
  SlTime *sums = SL_ARENA_NEW (premises->scratch->arena, SlTime, (projection->n_jobs + 1) * width);
  SlTime *rows = SL_ARENA_NEW (premises->scratch->arena, SlTime, projection->n_jobs * width);
  int top = find_best_top (assignment, gains, position, sums);

  solve_forest (assignment, top, sums, rows);
  for (int i = 0; i < projection->n_jobs; i++)
    {
      const SlPlacing *job = &assignment->jobs[i];
      const SlTime *row = rows + i * width, *below = sums + i * width;
      int last = job->overlaps ? job->last : MIN (job->last, top);
      int task = assignment->graph->first + projection->jobs[i];
      int p = projection->parents[i] < 0 ? position : places[projection->parents[i]];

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
              sl_parts_add (parts, SL_PART_BLOCKING, window->tasks[at], task, 1, cell->excess);
              places[i] = at;
              break;
            }
          if (at == p && cell->gain > 0)
            sl_parts_add (parts, SL_PART_PREEMPTION, window->tasks[p], task, 1, cell->gain);
        }
    }
  sl_arena_rewind (premises->scratch->arena, mark);
  return top;
}
