/* The words that people write in cells. */
#include "formats/table/sl-table.h"

#include <string.h>

gboolean
sl_table_is_nothing (const char *text)
{
  for (const char *p = text; *p; p = g_utf8_next_char (p))
    if (!g_utf8_strchr (" -–—−/_.", -1, g_utf8_get_char (p)))
      return *text != '#' && !strchr (text, '?') && sl_word_is (text, " none na null nan kein keine ");
  return TRUE;
}

int
sl_table_parse_boolean (const char *text)
{
  if (sl_word_is (text, " yes y true 1 x ja wahr ") || g_utf8_strchr ("✓✔✅", -1, g_utf8_get_char (text)))
    return *text != '\0';
  return sl_table_is_nothing (text) || sl_word_is (text, " no n false 0 nein falsch ") ? 0 : -1;
}

int
sl_table_parse_process (const char *text)
{
  if (sl_word_is (text, " isr irq interrupt isr1 isr2 cat1isr cat2isr isrcat1 isrcat2 "))
    return 1;
  return sl_word_is (text, " task thread process basictask extendedtask ") ? 0 : -1;
}

static gpointer
compile (gpointer pattern)
{
  return g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
}

/* These are asked of every row, so each pattern is compiled once. */
static gboolean
matches (GOnce *once, const char *pattern, const char *text)
{
  return g_regex_match (g_once (once, compile, (gpointer) pattern), text, 0, NULL);
}

gboolean
sl_table_hints_at_timing (const char *text)
{
  static GOnce once = G_ONCE_INIT;

  return matches (
      &once,
      "preempt|mutex|semaphor|critical section|jitter|burst|suspend|"
      "(?<!\\pL)((dis|mask)\\pL* (all )?(interrupt|irq)|(interrupt|irq)s? (are )?(dis|off|mask|lock)|"
      "(b?lock(s|ed|ing)|twice|times per|on events?)(?!\\pL))",
      text);
}

SlArrival
sl_table_parse_arrival (const char *text)
{
  g_autofree char *word = sl_word_fold (text);
  gboolean event =
      sl_word_has_stem (word, "event onchange onrequest ondemand onwrite async spontan triggered "
                              "ereignis interrupt burst irregular oneshot startup needed necessary");

  if (sl_word_is (word, " periodic p cyclic c periodisch zyklisch timetriggered fixedperiodic timer "))
    return SL_ARRIVAL_PERIODIC;
  if (sl_word_is (word, " sporadic s sporadisch "))
    return SL_ARRIVAL_SPORADIC;
  if (sl_word_is (word, " once change request ") ||
      sl_word_has_stem (word, "aperiodi acyclic noncyclic nonperiodic azyklisch"))
    return SL_ARRIVAL_EVENT;
  if (sl_word_is (word, " mixed ce pe ") || (event && sl_word_has_stem (word, "periodi cyclic zyklisch")))
    return SL_ARRIVAL_MIXED;
  return event ? SL_ARRIVAL_EVENT : SL_ARRIVAL_UNKNOWN;
}

gboolean
sl_table_parse_frame (const char *text, int *extended, int *fd)
{
  static const struct
  {
    const char *word;
    int extended, fd;
  } parts[] = {
    { "standard", 0, -1 }, { "std", 0, -1 },       { "base", 0, -1 },    { "11bit", 0, -1 },
    { "extended", 1, -1 }, { "ext", 1, -1 },       { "xtd", 1, -1 },     { "29bit", 1, -1 },
    { "20a", 0, 0 },       { "20b", 1, 0 },        { "j1939pg", 1, 0 },  { "j1939", 1, 0 },
    { "fd", -1, 1 },       { "classical", -1, 0 }, { "classic", -1, 0 }, { "can", -1, -1 },
    { "frame", -1, -1 },   { "id", -1, -1 },       { "data", -1, -1 },
  };
  g_autofree char *word = sl_word_fold (text);
  gboolean told = FALSE;

  for (const char *p = word; *p;)
    {
      guint i = 0;

      while (i < G_N_ELEMENTS (parts) && !g_str_has_prefix (p, parts[i].word))
        i++;
      if (i == G_N_ELEMENTS (parts))
        return FALSE;
      *extended = MAX (*extended, parts[i].extended);
      *fd = MAX (*fd, parts[i].fd);
      told |= parts[i].extended >= 0 || parts[i].fd >= 0 || strcmp (word, "can") == 0;
      p += strlen (parts[i].word);
    }
  return told;
}

int
sl_table_parse_level (const char *text)
{
  static const char *const levels[] = {
    " idle background ",
    " lowest verylow ",
    " low l lo niedrig ",
    " belownormal ",
    " medium normal mid med m mittel ",
    " abovenormal ",
    " high h hi hoch ",
    " veryhigh ",
    " highest critical realtime ",
  };
  g_autofree char *word = sl_word_fold (text);

  for (guint i = 0; i < G_N_ELEMENTS (levels); i++)
    if (sl_word_is (word + (g_str_has_prefix (word, "ospriority") ? strlen ("ospriority") : 0), levels[i]))
      return (int) i + 1;
  return 0;
}

gboolean
sl_table_names_other_network (const char *name)
{
  static GOnce once = G_ONCE_INIT;

  return matches (
      &once, "^(?!.*can).*(?<![a-z])(lin|flexray|eth|ethernet|afdx|spi|i2c|uart|rs.?485|modbus)(?![a-z])",
      name);
}

gboolean
sl_table_looks_like_bus (const char *name)
{
  return g_regex_match_simple ("(?<![a-z])(can|canfd|canbus|bus)(?![a-z])", name, G_REGEX_CASELESS, 0);
}
