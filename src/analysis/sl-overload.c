#include "analysis/sl-overload.h"

#include <float.h>

/* Enough binary digits to tell the sum from 1: it is a whole number over the periods' common multiple. */
static gint64
count_digits (const SlLoadTerm *terms, int n_terms)
{
  gint64 digits = 64 + 32;
  SlTime multiple = 1;

  for (int i = 0; i < n_terms; i++)
    {
      multiple = sl_time_common_multiple (multiple, terms[i].period);
      if (multiple == SL_TIME_UNBOUNDED)
        {
          digits += 64;
          multiple = terms[i].period;
        }
    }
  return digits;
}

/* Long division of all terms side by side. What is still to be compared is always the sum of the remainders,
 * each over its period and so below 1, against @target. */
static SlFill
fill_exactly (const SlLoadTerm *terms, int n_terms)
{
  g_autofree guint64 *rests = g_new (guint64, n_terms);
  gint64 target = 1;

  for (int i = 0; i < n_terms; i++)
    {
      target -= MIN (terms[i].work / terms[i].period, 2);
      rests[i] = (guint64) (terms[i].work % terms[i].period);
    }
  for (gint64 digits = count_digits (terms, n_terms); digits > 0; digits--)
    {
      if (target < 0)
        return SL_FILL_OVERLOAD;
      if (target >= n_terms)
        return SL_FILL_ROOM;
      target *= 2;
      for (int i = 0; i < n_terms; i++)
        if ((rests[i] *= 2) >= (guint64) terms[i].period)
          {
            rests[i] -= (guint64) terms[i].period;
            target--;
          }
    }
  return SL_FILL_FULL;
}

/* @sum is that of the terms in floating point, which decides unless it is within its error of 1. */
static SlFill
fill_from_sum (const SlLoadTerm *terms, int n_terms, double sum)
{
  double error = 2.0 * (n_terms + 8) * DBL_EPSILON;

  if (sum < 1 - error)
    return SL_FILL_ROOM;
  return sum > 1 + error ? SL_FILL_OVERLOAD : fill_exactly (terms, n_terms);
}

SlFill
sl_terms_fill (const SlLoadTerm *terms, int n_terms)
{
  double sum = 0;

  for (int i = 0; i < n_terms; i++)
    sum += (double) terms[i].work / (double) terms[i].period;
  return fill_from_sum (terms, n_terms, sum);
}

void
sl_terms_fill_each (const SlLoadTerm *terms, int n_terms, SlFill *fills)
{
  double sum = 0;

  for (int i = 0; i < n_terms; i++)
    {
      sum += (double) terms[i].work / (double) terms[i].period;
      if (i > 0 && terms[i].work == 0)
        fills[i] = fills[i - 1];
      else if (i > 0 && fills[i - 1] != SL_FILL_ROOM)
        fills[i] = SL_FILL_OVERLOAD;
      else
        fills[i] = fill_from_sum (terms, i + 1, sum);
    }
}

SlLoadTerm
sl_pe_closed_term (const SlSnapshot *snapshot, int p)
{
  const SlSnapshotPe *pe = &snapshot->pes[p];
  SlLoadTerm term = { pe->cycle, MAX (pe->cycle, 1) };

  for (int i = 0; pe->cycle > 0 && i < pe->n_slots; i++)
    term.work -= pe->slots[i].length;
  return term;
}

SlLoadTerm
sl_task_load_term (const SlSnapshot *snapshot, int t)
{
  return (SlLoadTerm){ sl_snapshot_cost (snapshot, t), snapshot->graphs[snapshot->tasks[t].graph].period };
}

/* The closed time, and then the tasks from the highest down. */
static void
list_terms (const SlSnapshot *snapshot, int p, SlLoadTerm *terms)
{
  terms[0] = sl_pe_closed_term (snapshot, p);
  for (int i = 0; i < snapshot->pes[p].n_tasks; i++)
    terms[i + 1] = sl_task_load_term (snapshot, snapshot->pes[p].tasks[i]);
}

SlFill *
sl_level_fills_new (const SlSnapshot *snapshot)
{
  SlFill *by_task = g_new0 (SlFill, snapshot->n_tasks);
  g_autofree SlLoadTerm *terms = g_new0 (SlLoadTerm, snapshot->n_tasks + 1);
  g_autofree SlFill *fills = g_new0 (SlFill, snapshot->n_tasks + 1);

  for (int p = 0; p < snapshot->n_pes; p++)
    {
      const int *tasks = snapshot->pes[p].tasks;
      int n = snapshot->pes[p].n_tasks;

      list_terms (snapshot, p, terms);
      sl_terms_fill_each (terms, n + 1, fills);
      for (int i = n - 1; i >= 0; i--)
        by_task[tasks[i]] =
            i < n - 1 && snapshot->tasks[tasks[i]].level == snapshot->tasks[tasks[i + 1]].level
                ? by_task[tasks[i + 1]]
                : fills[i + 1];
    }
  return by_task;
}

SlFill
sl_pe_fill (const SlSnapshot *snapshot, int p)
{
  g_autofree SlLoadTerm *terms = g_new (SlLoadTerm, snapshot->pes[p].n_tasks + 1);

  list_terms (snapshot, p, terms);
  return sl_terms_fill (terms, snapshot->pes[p].n_tasks + 1);
}
