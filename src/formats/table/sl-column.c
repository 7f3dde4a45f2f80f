#include "formats/table/sl-column.h"

#include <string.h>

#include "formats/import/sl-importer.h"

#define MAX_HEADER_BYTES 200

/* Names are certain, guesses are short or vague, and a stem may stand anywhere in a header. */
static const struct
{
  const char *header, *names, *guesses, *stems;
} columns[SL_N_COLUMNS] = {
  [SL_COLUMN_IGNORED] = { N_ ("Not used"), " notused ", "", "" },
  [SL_COLUMN_GRAPH] = { N_ ("Graph"), " graph graphname graphid taskgraph transaction dag dagid ",
                        " chain chainid flow pipeline kette ", "" },
  [SL_COLUMN_TASK] = { N_ ("Task"), " task taskname name aufgabe tâche tarea 태스크 ",
                       " tasks thread process job runnable message messagename subtask activity label ", "" },
  [SL_COLUMN_ID] = { N_ ("ID"), " id taskid tid ", " no nr number index taskno tasknumber vertexid ", "" },
  [SL_COLUMN_PE] = { N_ ("PE"), " pe pename peid processingelement processor processorid prozessor ",
                     " cpu cpuid core coreid ecu node host mapping mappedto affinity proc kern steuergerät "
                     "bus ",
                     "" },
  [SL_COLUMN_PRIORITY] = { N_ ("Priority"),
                           " priority prio priorität prioritaet priorité prioridad 우선순위 ", " pri prty ",
                           "prio" },
  [SL_COLUMN_BCET] = { N_ ("BCET"),
                       " bcet bestcaseexecutiontime minexecutiontime executiontimemin cmin costmin bctt ",
                       " bestcase best minexec execmin mintime ", "bcet bestcaseexec minimumexec" },
  [SL_COLUMN_WCET] = { N_ ("WCET"),
                       " wcet worstcaseexecutiontime maxexecutiontime executiontimemax cmax costmax wctt ",
                       " c ci e et worstcase worst executiontime execution exectime exec maxexec execmax "
                       "cost "
                       "computation computationtime runtime duration burst bursttime transmissiontime "
                       "laufzeit "
                       "ausführungszeit 실행시간 ",
                       "wcet worstcaseexec worstcasecomp maximumexec" },
  [SL_COLUMN_PERIOD] = { N_ ("Period"), " period periode période periodo 주기 ",
                         " t ti cycle cycletime zyklus zykluszeit interval mit mingap ",
                         "period interarrival" },
  [SL_COLUMN_JITTER] = { N_ ("Jitter"), " jitter releasejitter maxjitter 지터 ", " j ji ", "jitter" },
  [SL_COLUMN_DEADLINE] = { N_ ("Deadline"), " deadline relativedeadline graphdeadline frist échéance plazo ",
                           " d di dl 데드라인 ", "deadline" },
  [SL_COLUMN_TASK_DEADLINE] = { N_ ("Task deadline"), " taskdeadline ", "", "" },
  [SL_COLUMN_PREDECESSORS] = { N_ ("After"),
                               " after predecessor predecessors dependson dependencies dependency vorgänger ",
                               " pred preds deps depends parent parents previous follows triggeredby nach ",
                               "predecessor" },
  [SL_COLUMN_SUCCESSORS] = { N_ ("Before"), " before successor successors nachfolger ",
                             " succ succs next children triggers ", "successor" },
  [SL_COLUMN_ACTIVATION] = { N_ ("Activation"), " activation activationtype aktivierung ",
                             " type tasktype arrivaltype sporadic periodic ", "" },
  [SL_COLUMN_SCHEDULING] = { N_ ("Scheduling"), " scheduling schedulingpolicy scheduler policy ",
                             " preemptive preemptable preemptible preemption nonpreemptive nonpreemptible ",
                             "" },
  [SL_COLUMN_PE_KIND] = { N_ ("PE kind"), " pekind petype ", "", "" },
  [SL_COLUMN_LINKS] = { N_ ("Linked to"), " linkedto links ", "", "" },
  [SL_COLUMN_BITRATE] = { N_ ("Bit rate"), " bitrate baudrate ", "", "" },
  [SL_COLUMN_DATA_BITRATE] = { N_ ("Data bit rate"), " databitrate ", "", "" },
  [SL_COLUMN_PAYLOAD] = { N_ ("Payload"), " payload ", " dlc ", "" },
  [SL_COLUMN_FRAME] = { N_ ("Frame"), " frameformat frametype ", " frame ", "" },
  [SL_COLUMN_CAN_ID] = { N_ ("CAN ID"), " canid arbitrationid ", "", "" },
  [SL_COLUMN_PINNED] = { N_ ("Pinned"), " pinned ", "", "" },
  [SL_COLUMN_DESCRIPTION] = { N_ ("Description"), " description beschreibung ",
                              " comment comments note notes remark remarks kommentar bemerkung ", "" },
  [SL_COLUMN_OFFSET] = { N_ ("Offset"), " offset phase ", " o arrival arrivaltime release releasetime ",
                         "offset" },
  [SL_COLUMN_BLOCKING] = { N_ ("Blocking"), " blocking blockingtime ", " b bi ", "blocking" },
  [SL_COLUMN_UNIT] = { N_ ("Unit"), " unit units timeunit einheit ", "", "" },
  [SL_COLUMN_SYSTEM] = { N_ ("System name"), " systemname ", "", "" },
  [SL_COLUMN_LEFT_OUT] = { N_ ("Left out"), " leftout ", "", "" },
  [SL_COLUMN_UNSUPPORTED] = { N_ ("Other timing"), " othertiming lock locks ", " cs ",
                              "resource ressource mutex semaphor criticalsection overhead contextswitch "
                              "suspen threshold" },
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
  return (column >= SL_COLUMN_BCET && column <= SL_COLUMN_TASK_DEADLINE) || column == SL_COLUMN_OFFSET ||
         column == SL_COLUMN_BLOCKING;
}

static gboolean
has_stem (const char *folded, const char *stems)
{
  for (const char *stem = stems; *stem; stem += strspn (stem, " "))
    {
      gsize length = strcspn (stem, " ");

      for (const char *p = folded; *p; p++)
        if (*p == *stem && strncmp (p, stem, length) == 0)
          return TRUE;
      stem += length;
    }
  return FALSE;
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

static gboolean
match_name (const char *text, SlHeading *heading)
{
  g_autofree char *folded = sl_word_fold (text);
  g_autofree char *word = g_strconcat (" ", folded, " ", NULL);

  for (int strength = SL_HEADING_CERTAIN; strength >= SL_HEADING_CERTAIN - 1; strength--)
    for (int i = 0; i < SL_N_COLUMNS; i++)
      if (strstr (strength == SL_HEADING_CERTAIN ? columns[i].names : columns[i].guesses, word))
        {
          heading->column = (SlColumn) i;
          heading->strength = strength;
          return TRUE;
        }
  return FALSE;
}

static void
match_stem (const char *folded, SlHeading *heading)
{
  /* Ratios and results, such as "WCET / Period" or "Deadline met", are no input. */
  if (has_stem (folded, "wcetperiod hyperperiod deadlinemet deadlinemiss meets utili response"))
    return;
  for (int i = SL_N_COLUMNS; i-- > 0;)
    {
      g_autofree char *header = *columns[i].stems ? sl_word_fold (columns[i].header) : NULL;

      if (has_stem (folded, columns[i].stems) ||
          (header && strlen (header) > 5 && is_misspelling (folded, header)))
        {
          heading->column = (SlColumn) i;
          heading->strength = 1;
          return;
        }
    }
}

/* Takes the unit out of "WCET (ms)", "period_us" or "Deadline in ms", and returns the rest. */
static char *
take_unit (const char *header, SlHeading *heading)
{
  g_auto (GStrv) words = g_strsplit_set (header, " \n_-/.,:()[]{}", -1);
  gboolean first = TRUE;

  for (char **word = words; *word; word++)
    {
      g_autofree char *copy = g_strdup (*word);

      if (**word == '\0')
        continue;
      if (!first && sl_unit_split (copy, &heading->unit))
        heading->has_unit = TRUE;
      else if (!first && sl_word_is (*word, " cycles "))
        {
          heading->has_unit = TRUE;
          heading->unit = SL_UNIT_TICKS;
        }
      else if (!first && sl_word_is (*word, " hz "))
        heading->hertz = TRUE;
      else if (first || !sl_word_is (*word, " in "))
        {
          heading->odd_unit |= !first && sl_word_is (*word, " minutes h hours khz mhz ps ");
          first = FALSE;
          continue;
        }
      **word = '\0';
    }
  return g_strjoinv ("", words);
}

/* As in "PeriodMs". */
static gboolean
match_with_suffix (const char *folded, SlHeading *heading)
{
  g_autofree char *name = g_strdup (folded);
  gsize length = strlen (name);
  SlHeading found = *heading;

  if (length < 5 || !g_ascii_isalpha (name[length - 2]) || !sl_unit_split (name + length - 2, &found.unit) ||
      !match_name (name, &found) || !sl_column_is_time (found.column))
    return FALSE;
  found.has_unit = TRUE;
  *heading = found;
  return TRUE;
}

SlHeading
sl_heading_parse (const char *text)
{
  SlHeading heading = { 0 };
  g_autofree char *header = NULL;
  g_autofree char *rest = NULL;
  g_autofree char *folded = NULL;
  g_autofree char *outside = NULL;

  if (*text == '\0' || strlen (text) > MAX_HEADER_BYTES)
    return heading;
  /* East Asian keyboards give brackets and letters of full width. */
  header = g_utf8_normalize (text, -1, G_NORMALIZE_NFKC);
  if (header == NULL)
    return heading;
  rest = take_unit (header, &heading);
  folded = sl_word_fold (rest);
  outside = g_strndup (header, strcspn (header, "(["));

  if (heading.hertz && sl_word_is (folded, " frequency freq rate f "))
    heading = (SlHeading){ SL_COLUMN_PERIOD, 1, .hertz = TRUE };
  else if (!match_name (folded, &heading) && !match_name (outside, &heading) &&
           !match_with_suffix (folded, &heading))
    match_stem (folded, &heading);

  heading.odd_unit |= strchr (header, '%') != NULL || (heading.hertz && heading.column != SL_COLUMN_PERIOD);
  heading.sporadic = has_stem (folded, "interarrival mingap") || strcmp (folded, "mit") == 0;
  heading.smaller_is_higher = has_stem (folded, "smallerishigh smallerhigh lowerishigh lowerhigh lowishigh "
                                                "1high 0high 1ishigh 0ishigh");
  heading.larger_is_higher =
      has_stem (folded, "largerishigh largerhigh higherishigh 1low 0low 1islow 0islow");
  return heading;
}

SlColumn
sl_column_from_header (const char *header)
{
  return sl_heading_parse (header).column;
}
