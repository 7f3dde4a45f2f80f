#include "analysis/methods/sl-transaction.h"

#include "analysis/methods/sl-levels.h"

/* Sections are told apart in at most this many instances. */
#define MAX_INSTANCES 64
#define ANY_SECTION (-1)

/* Finds the instances of a periodic graph whose job can lie in a window that opens at @opening. */
static void
find_instances (SlMember *member, SlTime period, const SlTrialWindow *span, SlTime opening)
{
  SlTime reach = span->length + span->closed - member->earliest;

  member->first = sl_ceil_divide (opening - member->entry, period);
  member->last = sl_ceil_divide (opening + reach, period) - 1;
  if (member->section > 0)
    member->last = MIN (member->last, sl_floor_divide (opening - member->gate, period));
  member->most = G_MAXINT64;
  member->unfinished = 0;
}

/* What holds for a task by itself, whatever the gaps between its instances. */
static void
limit_count (SlMember *member, SlTime period, const SlTrialWindow *span)
{
  member->most = sl_ceil_divide (span->length + span->closed + member->entry - member->earliest, period);
}

static void
add_jobs (SlSlantedWork *demand, const SlMember *member, gint64 count, gboolean with_last)
{
  if (count <= 0)
    return;
  demand->work += count * member->wcet;
  if (with_last)
    {
      demand->work -= member->unfinished;
      demand->slant = MAX (demand->slant, member->unfinished);
    }
}

static SlSlantedWork
sum_all_jobs (const SlTransaction *self)
{
  SlSlantedWork demand = { 0 };

  for (const SlMember *member = self->members; member < self->members + self->n_members; member++)
    {
      gint64 count = member->last - member->first + 1;

      add_jobs (&demand, member, MIN (count, member->most), count <= member->most);
    }
  return demand;
}

static SlSlantedWork
find_heaviest_section (const SlTransaction *self, gint64 instance, int only_section)
{
  SlSlantedWork heaviest = { 0 }, demand = { 0 };

  for (const SlMember *member = self->members; member < self->members + self->n_members; member++)
    {
      if (member > self->members && member->section != member[-1].section)
        demand = (SlSlantedWork){ 0 };
      if (member->first <= instance && instance <= member->last &&
          (only_section == ANY_SECTION || only_section == member->section))
        add_jobs (&demand, member, 1, instance == member->last);
      if (demand.work > heaviest.work)
        heaviest = demand;
    }
  return heaviest;
}

/* Outside the instances from @first to @last, only the first section has jobs in the window. */
static SlSlantedWork
sum_sections (const SlTransaction *self, gint64 first, gint64 last, int section_of_zero)
{
  SlSlantedWork demand = { 0 };

  for (const SlMember *member = self->members; member < self->members + self->n_members; member++)
    {
      add_jobs (&demand, member, MIN (member->last, first - 1) - member->first + 1, member->last < first);
      add_jobs (&demand, member, member->last - MAX (member->first, last + 1) + 1, TRUE);
    }
  for (gint64 instance = first; instance <= last; instance++)
    {
      SlSlantedWork section =
          find_heaviest_section (self, instance, instance == 0 ? section_of_zero : ANY_SECTION);

      demand.work += section.work;
      demand.slant = MAX (demand.slant, section.slant);
    }
  return demand;
}

static SlSlantedWork
sum_jobs (const SlTransaction *self, const SlTrialWindow *span, int section_of_zero)
{
  SlSlantedWork all = sum_all_jobs (self), by_section;
  gint64 first = section_of_zero > 0 ? 0 : G_MAXINT64, last = section_of_zero > 0 ? 0 : G_MININT64;

  *span->effort -= self->n_members;
  for (const SlMember *member = self->members; member < self->members + self->n_members; member++)
    if (member->section > 0 && member->first <= member->last)
      {
        first = MIN (first, member->first);
        last = MAX (last, member->last);
      }
  if (first > last || last - first >= MAX_INSTANCES)
    return all;
  *span->effort -= (last - first) * self->n_members;
  by_section = sum_sections (self, first, last, section_of_zero);
  return by_section.work < all.work ? by_section : all;
}

static SlSlantedWork
rival_demand_from (const SlTransaction *self, const SlTrialWindow *span, SlTime opening)
{
  SlTime period = self->graph->period;

  for (SlMember *member = self->members; member < self->members + self->n_members; member++)
    {
      SlTime last_release;

      find_instances (member, period, span, opening);
      /* Instance 0 is the first in the window, and any later one may come late enough to be in it too. */
      if (self->graph->sporadic)
        {
          member->first = member->entry < opening;
          limit_count (member, period, span);
        }
      last_release = member->last * period + member->earliest - opening;
      if (!span->closed && last_release > 0)
        member->unfinished = MAX (last_release + member->wcet - span->length, 0);
    }
  return sum_jobs (self, span, ANY_SECTION);
}

SlSlantedWork
sl_transaction_rival_demand (const SlTransaction *self, const SlTrialWindow *span)
{
  SlSlantedWork worst = { 0 };

  for (int i = 0; i < self->n_members; i++)
    if (i == 0 || self->members[i].entry != self->members[i - 1].entry)
      {
        SlSlantedWork demand = rival_demand_from (self, span, self->members[i].entry);

        if (demand.work > worst.work)
          worst = demand;
      }
  return worst;
}

SlTime
sl_transaction_own_work (const SlTransaction *self, const SlTrialWindow *span, SlTime opening, int section)
{
  for (SlMember *member = self->members; member < self->members + self->n_members; member++)
    {
      find_instances (member, self->graph->period, span, opening);
      /* Sporadic instances may lie further from instance 0, on either side. */
      if (self->graph->sporadic)
        {
          member->first = MIN (member->first, 1);
          member->last = MAX (member->last, -1);
          limit_count (member, self->graph->period, span);
        }
      if (member->follows)
        member->last = MIN (member->last, -1);
    }
  return sum_jobs (self, span, section).work;
}
