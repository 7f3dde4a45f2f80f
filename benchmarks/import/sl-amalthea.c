/* Imports an Amalthea model of an engine controller's size, against libxml2 parsing the same bytes. */
#include <libxml/parser.h>
#include <stdio.h>
#include <time.h>

#include "formats/import/sl-import.h"

#define TASKS 20
#define RUNNABLES 1250
#define LABELS 10000
#define ACCESSES 12
#define REPEATS 9
#define GOAL 2.0

static void
write_software (GString *text)
{
  g_string_append (text, "<swModel>\n");
  for (int t = 0; t < TASKS; t++)
    {
      g_string_append_printf (
          text, "<tasks name='Task_%d' stimuli='Every_%d?type=PeriodicStimulus'><activityGraph>\n", t, t);
      for (int r = t; r < RUNNABLES; r += TASKS)
        g_string_append_printf (
            text, "<items xsi:type='am:RunnableCall' runnable='Runnable_%d?type=Runnable'/>\n", r);
      g_string_append (text, "</activityGraph></tasks>\n");
    }
  for (int r = 0; r < RUNNABLES; r++)
    {
      g_string_append_printf (
          text, "<runnables xmi:id='Runnable_%d?type=Runnable' name='Runnable_%d'><activityGraph>\n", r, r);
      for (int a = 0; a < ACCESSES; a++)
        g_string_append_printf (text,
                                "<items xsi:type='am:LabelAccess' data='Label_%d?type=Label' access='%s'/>\n",
                                (r * ACCESSES + a) * 7 % LABELS, a % 3 ? "read" : "write");
      g_string_append_printf (
          text,
          "<items xsi:type='am:Ticks'><default xsi:type='am:DiscreteValueBoundaries' lowerBound='%d' "
          "upperBound='%d'/></items></activityGraph></runnables>\n",
          100 + r, 400 + r);
    }
  for (int l = 0; l < LABELS; l++)
    g_string_append_printf (text,
                            "<labels xmi:id='Label_%d?type=Label' name='Label_%d' constant='false'><size "
                            "value='%d' unit='bit'/></labels>\n",
                            l, l, 8 << l % 4);
  g_string_append (text, "</swModel>\n");
}

static GString *
write_model (void)
{
  GString *text = g_string_new (
      "<am:Amalthea xmlns:am='http://app4mc.eclipse.org/amalthea/1.0.0' xmlns:xmi='http://www.omg.org/XMI' "
      "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>\n");

  write_software (text);
  g_string_append (text,
                   "<hwModel><structures name='ECU'><modules xsi:type='am:ProcessingUnit' name='Core' "
                   "frequencyDomain='F?type=FrequencyDomain'>"
                   "<accessElements destination='RAM?type=Memory'><readLatency "
                   "xsi:type='am:DiscreteValueConstant' value='9'/>"
                   "<writeLatency xsi:type='am:DiscreteValueConstant' value='9'/></accessElements></modules>"
                   "<modules xsi:type='am:Memory' name='RAM'/></structures>"
                   "<domains xsi:type='am:FrequencyDomain' name='F'><defaultValue value='200' "
                   "unit='MHz'/></domains></hwModel>\n<stimuliModel>\n");
  for (int t = 0; t < TASKS; t++)
    g_string_append_printf (text,
                            "<stimuli xsi:type='am:PeriodicStimulus' name='Every_%d'><recurrence value='%d' "
                            "unit='ms'/></stimuli>\n",
                            t, 5 + 5 * t);
  g_string_append (text, "</stimuliModel><mappingModel>\n");
  for (int l = 0; l < LABELS; l++)
    g_string_append_printf (
        text, "<memoryMapping abstractElement='Label_%d?type=Label' memory='RAM?type=Memory'/>\n", l);
  return g_string_append (text, "</mappingModel></am:Amalthea>\n");
}

int
main (void)
{
  g_autoptr (GString) text = write_model ();
  double parsing = G_MAXDOUBLE, importing = G_MAXDOUBLE;

  for (int i = 0; i < REPEATS; i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (SlSystem) system = NULL;
      clock_t start = clock (), middle;

      xmlFreeDoc (xmlReadMemory (text->str, (int) text->len, "model", NULL, XML_PARSE_NONET));
      middle = clock ();
      system = sl_import_read (text->str, text->len, "model", NULL, NULL, &error);
      g_assert_no_error (error);
      importing = MIN (importing, (double) (clock () - middle) / CLOCKS_PER_SEC);
      parsing = MIN (parsing, (double) (middle - start) / CLOCKS_PER_SEC);
    }
  printf ("%d runnables and %d labels, %.1f MB: libxml2 parses it in %.0f ms, and the import takes %.0f ms\n",
          RUNNABLES, LABELS, (double) text->len / 1e6, parsing * 1000, importing * 1000);
  printf ("import against parsing: %.2f (goal: at most %.0f)\n", importing / parsing, GOAL);
  return importing > GOAL * parsing;
}
