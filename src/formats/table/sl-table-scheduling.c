/* How the rows of a table say that their PEs are scheduled, and their tasks preempted. */
#include "formats/table/sl-table-import.h"

typedef enum
{
  SAID_PREEMPTIVE = 1 << 0,
  SAID_NON_PREEMPTIVE = 1 << 1,
  SAID_EDF = 1 << 2,
  SAID_FIXED = 1 << 3,
} Said;

/* What a cell under "Scheduling" or "Preemption" says of the PE, and of the row's task. */
static Said
parse_scheduling (SlTableImport *self, const SlTableRow *row, SlColumn column, SlPreemption *preemption)
{
  const char *text = sl_table_get (self->table, row, column);
  g_autofree char *header = sl_word_fold (sl_table_get_header (self->table, column));
  gboolean negated = g_str_has_prefix (header, "n");
  int answer = text && !sl_word_is (text, " none ") ? sl_table_parse_boolean (text) : -1;

  if (text == NULL || (answer == 0 && sl_table_is_nothing (text)))
    return 0;
  if (answer >= 0
          ? answer == negated
          : sl_word_is (text, " nonpreemptive nonpreemptible nonpreemptable np spnp fpnp fpns non none "))
    {
      *preemption = SL_PREEMPTION_NONE;
      return SAID_NON_PREEMPTIVE;
    }
  *preemption = sl_word_is (text, " cooperative coop ") ? SL_PREEMPTION_COOPERATIVE : SL_PREEMPTION_FULL;
  if (sl_word_is (text, " edf earliestdeadlinefirst "))
    return SAID_EDF;
  self->rate_monotonic |= sl_word_is (text, " rm rms ratemonotonic ");
  if (answer >= 0 || *preemption || sl_word_is (text, " preemptive preemptible preemptable p full "))
    return SAID_PREEMPTIVE;
  if (!sl_word_is (
          text,
          " spp fp fpp fps fpps fixedpriority rm rms ratemonotonic dm dms deadlinemonotonic schedfifo "))
    sl_importer_omit (self->importer, row->line,
                      N_ ("The scheduling “%s” is replaced by preemptive fixed priorities."), text);
  return SAID_FIXED;
}

static void
read_scheduling (SlTableImport *self, const SlTableRow *row, const SlPe *pe, SlTask *task, Said *said)
{
  const SlTable *table = self->table;
  SlPreemption preemption = task ? task->preemption : SL_PREEMPTION_FULL, stated = preemption;
  Said policy = parse_scheduling (self, row, SL_COLUMN_SCHEDULING, &stated);
  Said own = parse_scheduling (self, row, SL_COLUMN_PREEMPTION, &preemption);

  if (task && (own || !table->exported))
    task->preemption = own ? preemption : stated;
  if (task)
    sl_table_import_time (self, row, SL_COLUMN_SEGMENT, &task->segment);
  /* Where a column marks the tasks that cannot be preempted, the others can. */
  if (task && !own && !policy && table->index[SL_COLUMN_PREEMPTION] >= 0 && pe && !pe->bus && !self->pasting)
    own = SAID_PREEMPTIVE;
  if (pe)
    said[pe->id] |= table->exported || (self->pasting && own == SAID_NON_PREEMPTIVE) ? policy : policy | own;
  if (pe && (said[pe->id] & SAID_EDF) && (said[pe->id] & SAID_FIXED))
    sl_importer_omit (self->importer, row->line,
                      N_ ("“%s” has tasks under both EDF and fixed priorities, and runs all of them by EDF."),
                      pe->name);
}

/* Where rows disagree, the PE is preemptive, and the other rows' tasks keep it to themselves. */
static void
settle_policies (SlTableImport *self, const Said *all)
{
  const SlSystem *system = self->importer->system;

  for (guint i = 0; i < system->pes->len; i++)
    {
      SlPe *pe = system->pes->pdata[i];
      Said said = all[pe->id];

      if (said & SAID_EDF)
        pe->policy = SL_POLICY_EDF;
      else if ((said & SAID_PREEMPTIVE) || ((said & SAID_FIXED) && !pe->bus))
        pe->policy = SL_POLICY_PREEMPTIVE;
      else if (said & SAID_NON_PREEMPTIVE)
        pe->policy = SL_POLICY_NON_PREEMPTIVE;
      if (!self->table->exported)
        sl_importer_fit_bus (self->importer, pe);
    }
  for (guint i = 0; i < self->entries->len && !self->table->exported; i++)
    {
      SlTask *task = sl_table_import_entry (self, i)->task;

      if (task->pe && !sl_policy_preempts (sl_system_get_pe (system, task->pe)->policy))
        task->preemption = SL_PREEMPTION_FULL;
    }
}

void
sl_table_import_scheduling (SlTableImport *self, SlPe *const *pes)
{
  g_autofree Said *said = g_new0 (Said, sl_system_id_limit (self->importer->system));

  for (guint r = 0; r < self->table->rows->len; r++)
    {
      const SlTableEntry *entry = sl_table_import_entry_of (self, self->table->rows->pdata[r]);

      read_scheduling (self, self->table->rows->pdata[r], pes[r], entry ? entry->task : NULL, said);
    }
  settle_policies (self, said);
}
