/* The XML of open_HPA, the tool of the paper's authors. The present schema has capitalised names and
 * keeps dependencies within their graph; the older one calls graphs tasks and tasks subtasks. */
#include "formats/import/sl-importer.h"

#include <libxml/parser.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlDoc, xmlFreeDoc)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlParserCtxt, xmlFreeParserCtxt)

typedef struct
{
  SlImporter *importer;
  GHashTable *tasks;       /* name -> SlTask */
  GPtrArray *dependencies; /* xmlNode, read once every task is known */
  GPtrArray *pes;          /* xmlNode, likewise */
  gint64 lowest;
} Reader;

gboolean
sl_open_hpa_recognize (const char *text)
{
  const char *p = strchr (text, '<');

  while (p && (p[1] == '?' || p[1] == '!'))
    {
      p = strncmp (p, "<!--", 4) == 0 ? strstr (p, "-->") : p + 1;
      p = p ? strchr (p, '<') : NULL;
    }
  return p && g_ascii_strncasecmp (p, "<description", strlen ("<description")) == 0;
}

static int
line_of (const xmlNode *node)
{
  return (int) xmlGetLineNo (node);
}

/* @names holds the spellings of both schemas, in lower case, each between spaces. */
static gboolean
is_named (const xmlChar *name, const char *names)
{
  g_autofree char *lower = g_ascii_strdown ((const char *) name, -1);
  g_autofree char *word = g_strconcat (" ", lower, " ", NULL);

  return strstr (names, word) != NULL;
}

static char *
content_of (const xmlNode *node)
{
  xmlChar *content = xmlNodeGetContent (node);
  char *text = g_strstrip (g_strdup (content ? (char *) content : ""));

  xmlFree (content);
  return text;
}

static xmlNode *
find_child (xmlNode *node, const char *names)
{
  for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))
    if (is_named (child->name, names))
      return child;
  return NULL;
}

/* What one schema has as an attribute, the other may have as a child. */
static char *
get_text (xmlNode *node, const char *names)
{
  const xmlNode *child = find_child (node, names);

  for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
    if (is_named (attribute->name, names))
      return content_of ((const xmlNode *) attribute);
  return child ? content_of (child) : NULL;
}

static char *
require_text (Reader *self, xmlNode *node, const char *names, const char *label)
{
  char *text = get_text (node, names);

  if (text && *text)
    return text;
  g_free (text);
  sl_importer_fail (self->importer, line_of (node), _ ("“%s” lacks “%s”."), (char *) node->name, label);
  return g_strdup ("0");
}

/* With a @label, the number is required. */
static SlAmount
get_amount (Reader *self, xmlNode *node, const char *names, const char *label, SlRounding rounding)
{
  g_autofree char *text = label ? require_text (self, node, names, label) : get_text (node, names);
  SlAmount amount = 0;

  if (text && !sl_amount_parse (text, sl_unit_shift (self->importer->unit), rounding, &amount))
    sl_importer_fail (self->importer, line_of (node), _ ("“%s” in “%s” is not a number of 0 or more."), text,
                      (char *) node->name);
  return amount;
}

static void
omit_unknown (Reader *self, const xmlNode *parent, const xmlChar *name, int line)
{
  if (is_named (name, " resourceaccesspattern ") || strstr ((const char *) name, "SR"))
    sl_importer_omit (self->importer, line, N_ ("Contention for shared resources (%s) is left out."),
                      (const char *) name);
  else
    sl_importer_omit (self->importer, line, N_ ("“%s” in “%s” is not known, and is left out."),
                      (const char *) name, (const char *) parent->name);
}

/* A misspelt Jitter would otherwise give a bound that is too low. */
static void
check_known (Reader *self, xmlNode *node, const char *names)
{
  for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
    {
      g_autofree char *value = content_of ((const xmlNode *) attribute);

      if (attribute->ns == NULL && !is_named (attribute->name, names) && strcmp (value, "0") != 0)
        omit_unknown (self, node, attribute->name, line_of (node));
    }
  for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))
    if (!is_named (child->name, names))
      omit_unknown (self, node, child->name, line_of (child));
}

static void
read_task (Reader *self, SlGraph *graph, xmlNode *node)
{
  xmlNode *computation = find_child (node, " computation ");
  xmlNode *times = computation ? computation : node;
  g_autofree char *name = require_text (self, node, " name id ", "Name");
  g_autofree char *priority = get_text (node, " priority ");
  SlAmount bcet = get_amount (self, times, " bcet lower ", NULL, SL_ROUND_DOWN);
  SlAmount wcet = get_amount (self, times, " wcet upper ", "WCET", SL_ROUND_UP);
  int line = line_of (node);
  SlTask *task = sl_importer_add_task (self->importer, graph, name, line);

  check_known (self, node, " name id priority bcet wcet computation ");
  if (computation)
    check_known (self, computation, " lower upper ");
  if (priority == NULL)
    sl_importer_warn (self->importer, line,
                      N_ ("Tasks with no Priority get the highest, 0, as in open_HPA."));
  else if (!g_ascii_string_to_signed (priority, 10, G_MININT32, G_MAXINT32, &task->priority, NULL))
    sl_importer_fail (self->importer, line, _ ("The priority “%s” is not a whole number."), priority);
  if (bcet > wcet)
    sl_importer_fail (self->importer, line, _ ("The BCET of “%s” is above its WCET."), name);
  if (!g_hash_table_insert (self->tasks, g_strdup (name), task))
    sl_importer_fail (self->importer, line, _ ("There are two tasks named “%s”. Rename one."), name);

  self->lowest = MAX (self->lowest, task->priority);
  sl_importer_set_time (self->importer, &task->bcet, bcet, SL_ROUND_DOWN, line);
  sl_importer_set_time (self->importer, &task->wcet, wcet, SL_ROUND_UP, line);
}

static void
read_activation (Reader *self, SlGraph *graph, xmlNode *node)
{
  SlAmount deadline = get_amount (self, node, " deadline ", NULL, SL_ROUND_DOWN);
  SlAmount period = get_amount (self, node, " period ", "Period", SL_ROUND_DOWN);
  SlAmount jitter = get_amount (self, node, " jitter ", NULL, SL_ROUND_UP);
  int line = line_of (node);

  sl_importer_set_period (self->importer, graph, period, line);
  sl_importer_set_time (self->importer, &graph->jitter, jitter, SL_ROUND_UP, line);
  if (deadline > 0)
    sl_importer_set_time (self->importer, &graph->deadline, deadline, SL_ROUND_DOWN, line);
  if (get_amount (self, node, " startoffset offset ", NULL, SL_ROUND_UP) > 0)
    sl_importer_overstate (
        self->importer, &graph->overstated,
        N_ ("An offset with no known clock is not used, so its graph may start at any phase."));
  if (sl_amount_add (get_amount (self, node, " distance d ", NULL, SL_ROUND_UP), jitter) > period &&
      jitter > 0)
    sl_importer_overstate (self->importer, &graph->overstated,
                           N_ ("The least distance between releases is not used, so they may come closer."));
}

static void
read_graph (Reader *self, xmlNode *node)
{
  g_autofree char *name = require_text (self, node, " name id ", "Name");
  SlGraph *graph = sl_importer_add_graph (self->importer, name);
  xmlNode *activation = find_child (node, " activation ");

  check_known (self, node,
               activation ? " name activation task dependency "
                          : " name id period deadline d jitter offset subtask task dependency ");
  if (activation)
    check_known (self, activation, " period jitter distance startoffset deadline ");
  read_activation (self, graph, activation ? activation : node);
  for (xmlNode *child = xmlFirstElementChild (node); child && !self->importer->error;
       child = xmlNextElementSibling (child))
    if (is_named (child->name, " task subtask "))
      read_task (self, graph, child);
    else if (is_named (child->name, " dependency "))
      g_ptr_array_add (self->dependencies, child);
}

static SlTask *
find_task (Reader *self, xmlNode *node, const char *names, const char *label)
{
  g_autofree char *name = require_text (self, node, names, label);
  SlTask *task = g_hash_table_lookup (self->tasks, name);

  if (task == NULL)
    sl_importer_fail (self->importer, line_of (node), _ ("There is no task named “%s”."), name);
  return task;
}

static void
read_mapping (Reader *self, xmlNode *node, const SlPe *pe)
{
  SlTask *task = find_task (self, node, " task id ", "Task");
  g_autofree char *replica = get_text (node, " replica ");

  check_known (self, node, " task id replica ");
  if (task && replica && strcmp (replica, "0") != 0)
    sl_importer_warn (self->importer, line_of (node),
                      N_ ("The replica of “%s” on “%s” does not run, as in open_HPA."), task->name, pe->name);
  else if (task && task->pe && task->pe != pe->id)
    sl_importer_fail (self->importer, line_of (node), _ ("“%s” is mapped to two PEs."), task->name);
  else if (task)
    task->pe = pe->id;
}

static void
read_pe (Reader *self, xmlNode *node)
{
  g_autofree char *name = require_text (self, node, " name id ", "Name");
  g_autofree char *preemptable = get_text (node, " preemptable ");
  g_autofree char *cores = get_text (node, " corecount core_count ");
  SlPe *pe = sl_importer_add_pe (self->importer, name, FALSE);

  check_known (self, node, " name id preemptable corecount core_count mapping subtask ");
  pe->policy = preemptable && is_named (BAD_CAST preemptable, " true 1 ") ? SL_POLICY_PREEMPTIVE
                                                                          : SL_POLICY_NON_PREEMPTIVE;
  if (preemptable == NULL)
    sl_importer_warn (self->importer, line_of (node),
                      N_ ("PEs with no Preemptable are non-preemptive, as in open_HPA."));
  else if (!is_named (BAD_CAST preemptable, " true 1 false 0 "))
    sl_importer_fail (self->importer, line_of (node), _ ("“%s” is neither “true” nor “false”."), preemptable);
  if (cores && !is_named (BAD_CAST cores, " 0 1 "))
    sl_importer_omit (self->importer, line_of (node),
                      N_ ("“%s” has %s cores (CoreCount), and gets only one."), name, cores);

  for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))
    if (is_named (child->name, " mapping subtask "))
      read_mapping (self, child, pe);
}

static void
read_part (Reader *self, xmlNode *node)
{
  if (is_named (node->name, " graph task "))
    read_graph (self, node);
  else if (is_named (node->name, " processingelement pe "))
    g_ptr_array_add (self->pes, node);
  else if (is_named (node->name, " edge dependency "))
    g_ptr_array_add (self->dependencies, node);
  else if (!is_named (node->name, " targettask "))
    omit_unknown (self, node->parent, node->name, line_of (node));
}

static void
read_root (Reader *self, xmlNode *root)
{
  for (xmlNode *node = xmlFirstElementChild (root); node; node = xmlNextElementSibling (node))
    if (is_named (node->name, " task_list pe_list dependency "))
      for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))
        read_part (self, child);
    else
      read_part (self, node);

  for (guint i = 0; i < self->pes->len; i++)
    read_pe (self, self->pes->pdata[i]);
  for (guint i = 0; i < self->dependencies->len; i++)
    {
      xmlNode *node = self->dependencies->pdata[i];
      const SlTask *from = find_task (self, node, " source from ", "Source");
      const SlTask *to = find_task (self, node, " destination to ", "Destination");

      check_known (self, node, " source from destination to ");
      if (from && to)
        sl_importer_add_edge (self->importer, from, to, line_of (node));
    }
  if (self->importer->system->graphs->len == 0)
    sl_importer_fail (self->importer, line_of (root), _ ("The model has no graph."));
}

static void
finish_graph (Reader *self, const SlGraph *graph)
{
  for (guint i = 0; i < graph->tasks->len; i++)
    {
      SlTask *task = graph->tasks->pdata[i];

      /* In open_HPA the smaller number wins. */
      task->priority = self->lowest + 1 - task->priority;
      if (task->pe == 0)
        sl_importer_note (self->importer, N_ ("“%s” has no PE."), task->name);
    }
}

void
sl_open_hpa_import (SlImporter *importer, const char *text)
{
  g_autoptr (GHashTable) tasks = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) dependencies = g_ptr_array_new ();
  g_autoptr (GPtrArray) pes = g_ptr_array_new ();
  g_autoptr (xmlParserCtxt) context = xmlNewParserCtxt ();
  g_autoptr (xmlDoc) document = NULL;
  g_autofree char *copy = g_strdup (text);
  char *declaration = strchr (copy, '<');
  char *end = g_str_has_prefix (declaration, "<?xml") ? strstr (declaration, "?>") : NULL;
  Reader self = { importer, tasks, dependencies, pes };

  /* The text is decoded already, and blanks before a declaration would be an error. */
  for (char *p = declaration; end && p < end + 2; p++)
    *p = *p == '\n' ? '\n' : ' ';
  if (strstr (copy, "<!ENTITY") || strstr (copy, "<!ATTLIST"))
    {
      sl_importer_fail (importer, 1, _ ("An open_HPA model cannot have a document type definition."));
      return;
    }
  document = xmlCtxtReadDoc (context, BAD_CAST copy, NULL, "UTF-8",
                             XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES);
  if (document == NULL)
    {
      const xmlError *error = xmlCtxtGetLastError (context);
      g_autofree char *reason = g_utf8_make_valid (error && error->message ? error->message : "", -1);

      sl_importer_fail (importer, error ? error->line : 1, _ ("The XML is broken: %s"), g_strstrip (reason));
      return;
    }

  importer->report->lacks_unit = TRUE;
  read_root (&self, xmlDocGetRootElement (document));
  for (guint i = 0; i < importer->system->graphs->len; i++)
    finish_graph (&self, importer->system->graphs->pdata[i]);
  sl_importer_resolve_times (importer, FALSE);
}
