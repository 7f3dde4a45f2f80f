#include "formats/table/sl-column.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "formats/import/sl-word.h"
#include "model/sl-text.h"

typedef enum
{
  NO_TIME,
  TIME_DOWN,
  TIME_UP,
} Content;

/* The header and the names are certain, and guesses are short or vague. A stem may stand anywhere in a
 * header, which is then only partly understood. Qualifiers may stand beside a name. */
static const struct
{
  const char *header;
  Content content;
  const char *names, *guesses, *stems, *qualifiers;
} columns[SL_N_COLUMNS] = {
  [SL_COLUMN_IGNORED] = { N_ ("Not used") },
  [SL_COLUMN_GRAPH] = { N_ ("Graph"), NO_TIME, "graphname graphid taskgraph transaction dag dagid",
                        "chain chainid flow pipeline kette", NULL, " name " },
  [SL_COLUMN_TASK] = { N_ ("Task"), NO_TIME, "taskname name aufgabe tâche tarea 태스크",
                       "tasks thread process job runnable subtask activity label τ τi tau taui" },
  [SL_COLUMN_ID] = { N_ ("ID"), NO_TIME, "taskid tid identifier",
                     "no nr number index taskno tasknumber vertexid", NULL, " hex dec decimal " },
  [SL_COLUMN_PE] = { N_ ("PE"), NO_TIME, "pename peid processingelement processor processorid prozessor",
                     "cpu cpuid core coreid mapping mappedto affinity proc kern runson", NULL,
                     " assigned assignment name no number " },
  [SL_COLUMN_PRIORITY] = { N_ ("Priority"), NO_TIME, "prio priorität prioritaet priorité prioridad 우선순위",
                           "pri prty", "prio", " p pi π level base static fixed assigned os rtos rm dm " },
  [SL_COLUMN_BCET] = { N_ ("BCET"), TIME_DOWN,
                       "bestcaseexecutiontime minexecutiontime minimumexecutiontime executiontimemin cmin "
                       "costmin bctt",
                       "bestcase best minexec execmin mintime", "bcet bestcaseexec minimumexec",
                       " c cb execution exec computation measured estimated min minimum " },
  [SL_COLUMN_WCET] = { N_ ("WCET"), TIME_UP,
                       "worstcaseexecutiontime maxexecutiontime maximumexecutiontime executiontimemax cmax "
                       "costmax wctt",
                       "c ci cm e ei et worstcase worst executiontime execution exectime exec maxexec "
                       "execmax "
                       "cost computation computationtime runtime duration burst bursttime transmissiontime "
                       "txtime frametime processingtime cputime laufzeit ausführungszeit rechenzeit 실행시간",
                       "wcet worstcaseexec worstcasecomp maximumexec executiontime exectime",
                       " max maximum wc measured estimated est budget bound " },
  [SL_COLUMN_PERIOD] = { N_ ("Period"), TIME_DOWN, "periode période periodo 주기 initiationinterval",
                         "t ti tm cycle cycletime zyklus zykluszeit interval every periodicity rate "
                         "frequency "
                         "freq",
                         "period cycletime",
                         " p pi f activation sampling sample send tx update release repetition or deadline d "
                         "mit mininterarrival minimuminterarrival " },
  [SL_COLUMN_JITTER] = { N_ ("Jitter"), TIME_UP, "releasejitter maxjitter 지터", "j ji jm", "jitter",
                         " max maximum worstcase release queuing queueing activation input arrival " },
  [SL_COLUMN_DEADLINE] = { N_ ("Deadline"), TIME_DOWN, "relativedeadline graphdeadline frist échéance plazo",
                           "d di dm dl 데드라인 maxlatency latencyrequirement requiredresponsetime",
                           "deadline", " hard endtoend e2e " },
  [SL_COLUMN_TASK_DEADLINE] = { N_ ("Task deadline"), TIME_DOWN },
  [SL_COLUMN_BLOCKING] = { N_ ("Blocking"), TIME_UP, "blockingtime", "b bi", "blocking",
                           " max maximum worstcase term factor delay " },
  [SL_COLUMN_OFFSET] = { N_ ("Offset"), TIME_DOWN, "phase",
                         "o oi φ φi arrival arrivaltime release releasetime", "offset",
                         " initial first start activation " },
  [SL_COLUMN_CLOCK] = { N_ ("Offset clock"), NO_TIME, "timebase scheduletable" },
  [SL_COLUMN_MIN_GAP] = { N_ ("Min gap"), TIME_DOWN,
                          "mininterarrival minimuminterarrival minimumgap minperiod minimumperiod "
                          "mininterval "
                          "minimuminterval minseparation minimumseparation mindistance inhibittime",
                          "mit miat tmin interarrival", "interarrival", " t ti " },
  [SL_COLUMN_MAX_GAP] = { N_ ("Max gap"), TIME_UP, "maxinterarrival maximuminterarrival" },
  [SL_COLUMN_PREDECESSORS] = { N_ ("After"), NO_TIME,
                               "predecessor predecessors dependson dependencies dependency vorgänger",
                               "pred preds deps depends parent parents previous follows triggeredby nach",
                               "predecessor", " id ids s " },
  [SL_COLUMN_SUCCESSORS] = { N_ ("Before"), NO_TIME, "successor successors nachfolger",
                             "succ succs next children triggers", "successor", " id ids s " },
  [SL_COLUMN_MIN_DELAY] = { N_ ("Min edge delay"), TIME_DOWN },
  [SL_COLUMN_MAX_DELAY] = { N_ ("Max edge delay"), TIME_UP, "edgedelay" },
  [SL_COLUMN_ACTIVATION] = { N_ ("Activation"), NO_TIME,
                             "activationtype aktivierung sendtype txtype txmode transmissiontype "
                             "transmissionmode sendeart",
                             "type tasktype arrivaltype sporadic periodic" },
  [SL_COLUMN_SCHEDULING] = { N_ ("Scheduling"), NO_TIME, "schedulingpolicy scheduler policy" },
  [SL_COLUMN_PREEMPTION] = { N_ ("Preemption"), NO_TIME, NULL,
                             "preemptive preemptable preemptible nonpreemptive nonpreemptible nonpreemptable "
                             "np",
                             NULL, " yn yesno " },
  [SL_COLUMN_SEGMENT] = { N_ ("Cooperative segment"), TIME_UP },
  [SL_COLUMN_INTERRUPT] = { N_ ("Interrupt"), NO_TIME, NULL, "isr" },
  [SL_COLUMN_RESOURCE] = { N_ ("Resource"), NO_TIME, "resources ressource mutex mutexes semaphore semaphores",
                           "lock locks", NULL, " shared used name s " },
  [SL_COLUMN_SECTION] = { N_ ("Critical section"), TIME_UP, "criticalsections locktime holdtime", "cs", NULL,
                          " length duration max longest " },
  [SL_COLUMN_SECTION_COUNT] = { N_ ("Section count") },
  [SL_COLUMN_PROTOCOL] = { N_ ("Locking protocol"), NO_TIME, "resourceprotocol" },
  [SL_COLUMN_COMMUNICATION] = { N_ ("Communication model") },
  [SL_COLUMN_MESSAGE] = { N_ ("Message"), NO_TIME, "messagename msgname framename botschaft nachricht",
                          "messages msg pdu", NULL, " can name " },
  [SL_COLUMN_BUS] = { N_ ("Bus"), NO_TIME, "canbus", "network channel", NULL, " can name " },
  [SL_COLUMN_CAN_ID] = { N_ ("CAN ID"), NO_TIME, "arbitrationid canidentifier cobid",
                         "messageid msgid frameid", NULL, " hex dec decimal " },
  [SL_COLUMN_PAYLOAD] = { N_ ("Payload"), NO_TIME, "databytes datalength", "bytes data length len size",
                          "payload", " byte " },
  [SL_COLUMN_DLC] = { N_ ("DLC"), NO_TIME, "datalengthcode", NULL, "dlc", " byte bytes " },
  [SL_COLUMN_FRAME] = { N_ ("Frame"), NO_TIME, "frameformat frametype idformat idtype", "format" },
  [SL_COLUMN_EXTENDED] = { N_ ("Extended ID"), NO_TIME, NULL, "extended ext ide" },
  [SL_COLUMN_FD] = { N_ ("CAN FD"), NO_TIME, NULL, "fd fdf" },
  [SL_COLUMN_BRS] = { N_ ("BRS"), NO_TIME, "bitrateswitch" },
  [SL_COLUMN_SENDER] = { N_ ("Sender"), NO_TIME, "transmitter txnode txecu sendingnode sendingecu",
                         "tx source publisher producer", NULL, " node ecu " },
  [SL_COLUMN_RECEIVERS] = { N_ ("Receivers"), NO_TIME, "receiver rxnode rxnodes rxecu empfänger",
                            "rx subscribers consumers", NULL, " node nodes ecu ecus s " },
  [SL_COLUMN_BITRATE] = { N_ ("Bit rate"), NO_TIME, "baudrate busspeed", "baud", "bitrate baudrate",
                          " bus can arbitration " },
  [SL_COLUMN_DATA_BITRATE] = { N_ ("Data bit rate"), NO_TIME, "databaudrate fdbitrate dataphasebitrate", NULL,
                               "databitrate", " bus can fd " },
  [SL_COLUMN_NODE] = { N_ ("Node"), NO_TIME, "ecu steuergerät", "host controller station knoten", NULL,
                       " name id " },
  [SL_COLUMN_PE_KIND] = { N_ ("PE kind"), NO_TIME, "petype" },
  [SL_COLUMN_LINKS] = { N_ ("Linked to"), NO_TIME, "links" },
  [SL_COLUMN_SWITCH] = { N_ ("Context switch"), TIME_UP, NULL, NULL, NULL, " max worstcase " },
  [SL_COLUMN_CORE] = { N_ ("Partition of") },
  [SL_COLUMN_SLOT_CLOCK] = { N_ ("Slot clock") },
  [SL_COLUMN_SLOT_CYCLE] = { N_ ("Slot cycle"), TIME_UP, "majorframe" },
  [SL_COLUMN_SLOT_START] = { N_ ("Slot start"), TIME_UP },
  [SL_COLUMN_SLOT_LENGTH] = { N_ ("Slot length"), TIME_DOWN },
  [SL_COLUMN_CHAIN] = { N_ ("Cause-effect chain") },
  [SL_COLUMN_STEP_GRAPHS] = { N_ ("Step graphs") },
  [SL_COLUMN_STEP_TASKS] = { N_ ("Step tasks") },
  [SL_COLUMN_MAX_REACTION] = { N_ ("Max reaction"), TIME_DOWN },
  [SL_COLUMN_MAX_AGE] = { N_ ("Max age"), TIME_DOWN },
  [SL_COLUMN_ALLOWED] = { N_ ("Allowed PEs") },
  [SL_COLUMN_PINNED] = { N_ ("Pinned") },
  [SL_COLUMN_PACE] = { N_ ("Pace"), TIME_DOWN },
  [SL_COLUMN_DESCRIPTION] = { N_ ("Description"), NO_TIME, "beschreibung",
                              "comment comments note notes remark remarks kommentar bemerkung" },
  [SL_COLUMN_REQUIREMENT] = { N_ ("Requirement ID"), NO_TIME, "reqid" },
  [SL_COLUMN_WCET_SOURCE] = { N_ ("WCET source") },
  [SL_COLUMN_UNIT] = { N_ ("Unit"), NO_TIME, "units timeunit einheit" },
  [SL_COLUMN_SYSTEM] = { N_ ("System name") },
  [SL_COLUMN_OVERSTATED] = { N_ ("Overstated") },
  [SL_COLUMN_ASSUMED] = { N_ ("Assumed") },
  [SL_COLUMN_LEFT_OUT] = { N_ ("Left out") },
  [SL_COLUMN_UNSUPPORTED] = { N_ ("Other timing"), NO_TIME,
                              "instances copies replicas multiplicity quantity qty burstsize burstlength "
                              "activations repetitions count occurrences invocations numberofinstances "
                              "callsperperiod executionsperperiod activationsperperiod",
                              NULL,
                              "resource ressource mutex semaphor criticalsection overhead contextswitch "
                              "suspen "
                              "threshold preempt" },
};

const char *
sl_column_get_header (SlColumn column)
{
  return columns[column].header;
}

const char *
sl_column_get_label (SlColumn column)
{
  return _ (columns[column].header);
}

gboolean
sl_column_is_time (SlColumn column)
{
  return columns[column].content != NO_TIME;
}

gboolean
sl_column_rounds_up (SlColumn column)
{
  return columns[column].content == TIME_UP;
}

static void
index_names (GHashTable *index, const char *names, int column, SlMatch match)
{
  g_auto (GStrv) words = g_strsplit (names ? names : "", " ", -1);

  for (char **word = words; *word; word++)
    g_hash_table_insert (index, g_strdup (*word), GINT_TO_POINTER (column * 4 + (int) match));
}

static gpointer
build_index (gpointer unused)
{
  GHashTable *index = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);

  for (int i = 0; i < SL_N_COLUMNS; i++)
    {
      g_autofree char *header = sl_word_fold (columns[i].header);

      index_names (index, columns[i].guesses, i, SL_MATCH_LIKELY);
      index_names (index, columns[i].names, i, SL_MATCH_CERTAIN);
      index_names (index, header, i, SL_MATCH_CERTAIN);
    }
  return index;
}

SlMatch
sl_column_find (const char *name, SlColumn *column)
{
  static GOnce once = G_ONCE_INIT;
  int found = GPOINTER_TO_INT (g_hash_table_lookup (g_once (&once, build_index, NULL), name));

  *column = (SlColumn) (found / 4);
  return (SlMatch) (found % 4);
}

SlColumn
sl_column_find_by_stem (const char *text)
{
  /* Ratios and results, such as "WCET / Period" or "Deadline met", are no input. */
  if (sl_word_has_stem (text, "wcetperiod hyperperiod deadlinemet deadlinemiss meets utili response"))
    return SL_COLUMN_IGNORED;
  for (int i = SL_N_COLUMNS; i-- > 0;)
    if (columns[i].stems && sl_word_has_stem (text, columns[i].stems))
      return (SlColumn) i;
  return SL_COLUMN_IGNORED;
}

/* One letter too many, too few, wrong or swapped. */
static gboolean
is_misspelling (const char *a, const char *b)
{
  for (; *a && *a == *b; a++)
    b++;
  return (*a && strcmp (a + 1, b) == 0) || (*b && strcmp (a, b + 1) == 0) ||
         (*a && *b && strcmp (a + 1, b + 1) == 0) ||
         (*a && *b && a[0] == b[1] && a[1] == b[0] && strcmp (a + 2, b + 2) == 0);
}

SlColumn
sl_column_find_misspelt (const char *text)
{
  for (int i = 0; i < SL_N_COLUMNS && strlen (text) >= 5; i++)
    {
      g_autofree char *header = columns[i].stems ? sl_word_fold (columns[i].header) : NULL;

      if (header && strlen (header) > 5 && is_misspelling (text, header))
        return (SlColumn) i;
    }
  return SL_COLUMN_IGNORED;
}

gboolean
sl_column_allows (SlColumn column, const char *word)
{
  SlColumn named;

  if (sl_column_find (word, &named) && named == column)
    return TRUE;
  if (columns[column].qualifiers && sl_word_is (word, columns[column].qualifiers))
    return TRUE;
  if (sl_column_is_time (column) &&
      sl_word_is (word, " time times zeit rel relative timeunits unit units tu "))
    return TRUE;
  return sl_word_is (word, " task thread message msg frame the of in i value nominal optional ");
}

gboolean
sl_column_is_beside_the_point (const char *text)
{
  return sl_word_is (text,
                     " u ui utilization utilisation auslastung load cpuload busload r ri wcrt responsetime "
                     "worstcaseresponsetime slack schedulable verdict deadlinemet wcetperiod ct "
                     "hyperperiod owner author stack stacksize color colour ");
}
