/* Reads a system's file, as docs/file-format.md describes it. Whatever it does not know, it refuses. */
#include <libxml/parser.h>
#include <string.h>

#include "check/sl-check.h"

#define FOR_CHILDREN(child, node, tag)                                                                       \
  for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))           \
    if (strcmp ((const char *) child->name, tag) == 0)
#define REQUIRED (-SL_NEVER)

/* Each element by its path, with its attributes. The contents of a figure cannot affect timing. */
static const char *const grammar[][2] = {
  { "system", " format name unit author revision description " },
  { "system/omission", " text " },
  { "system/assumption", " text " },
  { "system/note", " view x y text " },
  { "system/platform", "" },
  { "platform/clock", " name x y description origin " },
  { "platform/resource", " name protocol x y description origin " },
  { "platform/link", " from to origin " },
  { "platform/pe",
    " name kind scheduling bitrate data-bitrate node core switch clock cycle x y description origin " },
  { "pe/slot", " start length " },
  { "system/graph", " name activation period jitter deadline clock offset max-gap x y description "
                    "requirement overstated origin " },
  { "graph/task",
    " name pe priority id bcet wcet deadline payload frame brs sender interrupt preemption segment blocking "
    "pace communication pinned x y description requirement wcet-source overstated origin " },
  { "task/section", " resource length count " },
  { "task/allowed", " pe " },
  { "task/receiver", " node " },
  { "graph/edge", " from to min-delay max-delay origin " },
  { "system/chain", " name max-reaction max-age x y description requirement origin " },
  { "chain/step", " graph task " },
};

static const char *const units[] = { "ns", "us", "ms", "s", "ticks", NULL };

typedef struct
{
  SlCheck *check;
  int unit;
  SlCheckProtocol *protocols;
  SlWide (*bitrates)[2]; /* of each PE: nominal and data; -1 for one that is no bus */
} Reader;

static gboolean
require (Reader *self, const xmlNode *node, gboolean condition, const char *what, const char *word)
{
  return sl_check_that (self->check, condition, "%ld: %s “%s”", xmlGetLineNo (node), what, word);
}

/* Whether @list has @word between two spaces. */
static gboolean
has_word (const char *list, const char *word)
{
  const char *at = list;

  while ((at = strstr (at, word)) && (at[-1] != ' ' || at[strlen (word)] != ' '))
    at++;
  return at != NULL;
}

static void
check_grammar (Reader *self, xmlNode *node)
{
  g_autofree char *path = node->parent->type == XML_ELEMENT_NODE
                              ? g_strconcat ((const char *) node->parent->name, "/", node->name, NULL)
                              : g_strdup ((const char *) node->name);
  const char *known = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (grammar) && !known; i++)
    known = strcmp (path, grammar[i][0]) == 0 ? grammar[i][1] : NULL;
  if (strcmp (path, "system/figure") == 0 || !require (self, node, known != NULL, "unknown element", path) ||
      !known)
    return;
  for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
    require (self, node,
             attribute->ns ? strstr ((const char *) attribute->ns->href, "XMLSchema-instance") != NULL
                           : has_word (known, (const char *) attribute->name),
             "unknown attribute", (const char *) attribute->name);
  self->check->lossy |= strcmp (path, "system/omission") == 0;
  self->check->overstated |= xmlHasProp (node, BAD_CAST "overstated") != NULL;
  for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))
    check_grammar (self, child);
}

/* NULL if it is absent. */
static char *
text_of (Reader *self, const xmlNode *node, const char *key)
{
  xmlChar *value = xmlGetNoNsProp (node, BAD_CAST key);
  char *text = g_strdup ((const char *) value);

  xmlFree (value);
  if (text)
    g_ptr_array_add (self->check->blocks, text);
  return text;
}

/* The place of the attribute's word among @words. */
static int
choice_of (Reader *self, const xmlNode *node, const char *key, int fallback, const char *const *words)
{
  char *text = text_of (self, node, key);

  for (int i = 0; text && words[i]; i++)
    if (g_ascii_strcasecmp (g_strstrip (text), words[i]) == 0)
      return i;
  require (self, node, !text && fallback >= 0, "unknown or missing value of", key);
  return MAX (fallback, 0);
}

#define CHOICE(node, key, fallback, ...)                                                                     \
  choice_of (self, node, key, fallback, (const char *const[]){ __VA_ARGS__, NULL })

static SlWide
integer_of (Reader *self, const xmlNode *node, const char *key, gint64 least, SlWide fallback)
{
  char *text = text_of (self, node, key);
  gboolean hex = text && g_ascii_strncasecmp (g_strstrip (text), "0x", 2) == 0;
  gint64 value = 0;

  require (self, node,
           text ? g_ascii_string_to_signed (text + 2 * hex, hex ? 16 : 10, least, G_MAXINT64, &value, NULL)
                : fallback != REQUIRED,
           "no fitting whole number for", key);
  return text || fallback == REQUIRED ? value : fallback;
}

/* Like "2500", "2.5ms" or "2,5 µs", and a whole number of the file's unit. */
static SlWide
time_of (Reader *self, const xmlNode *node, const char *key, SlWide fallback)
{
  char *text = text_of (self, node, key), *p = text ? g_strstrip (text) : NULL;
  int exponent = 0, digits = 0, unit = self->unit;
  SlWide value = 0;

  if (!text)
    return require (self, node, fallback != REQUIRED, "missing attribute", key) ? fallback : 0;
  for (gboolean fraction = FALSE;
       digits < 30 && (g_ascii_isdigit (*p) || (!fraction && (*p == '.' || *p == ','))); p++)
    if (g_ascii_isdigit (*p))
      value = value * 10 + (*p - '0'), exponent -= fraction, digits++;
    else
      fraction = TRUE;
  /* "1,000" could be a thousand. */
  require (self, node, !strchr (text, ',') || exponent != -3 || *text == '0', "ambiguous time in", key);
  if (*p == 'e' || *p == 'E')
    {
      gint64 power = g_ascii_strtoll (p + 1, &p, 10);

      exponent += (int) CLAMP (power, -99, 99);
    }
  p += strspn (p, " ");
  for (int i = 0; *p && units[i]; i++)
    if (strcmp (p, units[i]) == 0 || (i == 1 && (strcmp (p, "µs") == 0 || strcmp (p, "μs") == 0)))
      unit = i, p += strlen (p);
  for (exponent += 3 * (unit - self->unit); exponent > 0 && value < G_MAXINT64; exponent--)
    value *= 10;
  for (; exponent < 0 && value % 10 == 0; exponent++)
    value /= 10;
  return require (self, node,
                  digits > 0 && !*p && exponent == 0 && value < G_MAXINT64 &&
                      (unit == 4) == (self->unit == 4),
                  "no whole time in", key)
             ? value
             : 0;
}

static const char *
declare (Reader *self, const xmlNode *node, int graph, int index)
{
  const char *name = text_of (self, node, "name");

  name = name ? name : "";
  require (self, node,
           *name &&
               g_hash_table_insert (self->check->names, g_strdup_printf ("%s %d %s", node->name, graph, name),
                                    GINT_TO_POINTER (index + 1)),
           "empty or repeated name", name);
  return name;
}

static int
refer (Reader *self, const xmlNode *node, const char *key, const char *kind, int graph, gboolean required)
{
  char *name = text_of (self, node, key);
  int index = name ? sl_check_look_up (self->check, kind, graph, name) : -1;

  if (name && index < 0)
    index = sl_check_look_up (self->check, kind, graph, g_strstrip (name));
  require (self, node, index >= 0 || (!name && !required), "nothing is named by", key);
  return index;
}

static int
count (xmlNode *node, const char *tag)
{
  int n = 0;

  for (xmlNode *child = xmlFirstElementChild (node); child; child = xmlNextElementSibling (child))
    n += strcmp ((const char *) child->name, tag) == 0        ? 1
         : strcmp ((const char *) child->name, "figure") == 0 ? 0
                                                              : count (child, tag);
  return n;
}

static SlWide
per_second (const Reader *self)
{
  return self->unit == 0 ? 1000000000 : self->unit == 1 ? 1000000 : self->unit == 2 ? 1000 : 1;
}

static void
read_pe (Reader *self, xmlNode *node, int p)
{
  SlCheckPe *pe = &self->check->pes[p];
  gboolean bus = CHOICE (node, "kind", 0, "processor", "bus");
  int policy = CHOICE (node, "scheduling", bus, "preemptive", "non-preemptive", "edf");
  SlWide bitrate = integer_of (self, node, "bitrate", 0, 0);

  *pe = (SlCheckPe){ declare (self, node, -1, p),
                     policy != 1,
                     policy == 2,
                     time_of (self, node, "switch", 0),
                     .clock = refer (self, node, "clock", "clock", -1, FALSE),
                     .cycle = time_of (self, node, "cycle", 0),
                     .slots = SL_CHECK_NEW (self->check, SlCheckSlot, count (node, "slot")) };
  self->bitrates[p][0] = bus ? bitrate : -1;
  self->bitrates[p][1] = integer_of (self, node, "data-bitrate", 0, 0);
  if (bus && bitrate > 0 && !pe->preemptive && self->unit != 4)
    pe->arbitration = sl_wide_ceil (per_second (self), bitrate);
  FOR_CHILDREN (slot, node, "slot")
    pe->slots[pe->n_slots++] =
        (SlCheckSlot){ time_of (self, slot, "start", REQUIRED), time_of (self, slot, "length", REQUIRED) };
}

/* The table in docs/model.md. Stated times can only widen a frame's range. Returns FALSE if it has none. */
static gboolean
time_frame (Reader *self, const xmlNode *node, SlCheckTask *task, gboolean fd, gboolean extended,
            gboolean stated)
{
  SlWide bytes = integer_of (self, node, "payload", 0, -1), nominal = self->bitrates[task->pe][0];
  SlWide given = CHOICE (node, "brs", 1, "false", "true") ? self->bitrates[task->pe][1] : 0,
         data = MAX (given, nominal);
  SlWide step = bytes <= 8    ? 1
                : bytes <= 24 ? 4
                : bytes <= 32 ? 8
                              : 16,
         n = sl_wide_ceil (bytes, step) * step, crc = n > 16 ? 5 : 0;
  SlWide least =
      fd ? (extended ? 48 : 29) * data + (33 + 8 * n + crc) * nominal : ((extended ? 67 : 47) + 8 * n) * data;
  SlWide most = fd ? (extended ? 57 : 34) * data + (33 + extended + 10 * n + crc) * nominal
                   : ((extended ? 80 : 55) + 10 * n) * data;

  if (bytes < 0 || bytes > (fd ? 64 : 8) || nominal <= 0 || data > 1000000000 || self->unit == 4 ||
      (fd && given > 0 && given < nominal))
    return FALSE;
  least = sl_wide_floor (least * per_second (self), nominal * data);
  task->bcet = stated ? MIN (task->bcet, least) : least;
  task->wcet = MAX (task->wcet, sl_wide_ceil (most * per_second (self), nominal * data));
  return TRUE;
}

/* Arbitration compares the 11 base bits, then a bit that an extended frame loses, and then its other 18. */
static void
read_frame (Reader *self, const xmlNode *node, SlCheckTask *task)
{
  int frame = CHOICE (node, "frame", 0, "standard", "extended", "fd", "fd-extended");
  gboolean stated = text_of (self, node, "wcet") || text_of (self, node, "bcet");
  SlWide id = integer_of (self, node, "id", 0, -1);
  gboolean arbitrates = id >= 0 && self->bitrates[task->pe][0] >= 0;

  require (self, node,
           (time_frame (self, node, task, frame >= 2, frame % 2, stated) && !stated) ||
               text_of (self, node, "wcet"),
           "missing attribute", "wcet");
  require (self, node, id < 1 << (frame % 2 ? 29 : 11), "the frame cannot hold its", "id");
  task->priority = integer_of (self, node, "priority", G_MININT64,
                               arbitrates || self->check->pes[task->pe].edf ? 0 : REQUIRED);
  if (arbitrates)
    task->priority = (1 << 30) - (frame % 2 ? (id >> 18 << 19) + (1 << 18) + (id & 0x3ffff) : id << 19);
}

static void
read_task (Reader *self, xmlNode *node, int g)
{
  SlCheck *check = self->check;
  SlCheckTask *task = &check->tasks[check->n_tasks];
  int preemption = CHOICE (node, "preemption", 0, "full", "none", "cooperative");

  *task = (SlCheckTask){ declare (self, node, g, check->n_tasks++),
                         g,
                         refer (self, node, "pe", "pe", -1, TRUE),
                         .bcet = time_of (self, node, "bcet", 0),
                         .wcet = time_of (self, node, "wcet", 0),
                         .deadline = time_of (self, node, "deadline", SL_NEVER),
                         .segment = time_of (self, node, "segment", 0),
                         .blocking = time_of (self, node, "blocking", 0),
                         .interrupt = CHOICE (node, "interrupt", 0, "false", "true"),
                         .pace = time_of (self, node, "pace", 0),
                         .let = CHOICE (node, "communication", 0, "implicit", "let"),
                         .no_preemption = preemption == 1,
                         .sections = SL_CHECK_NEW (check, SlCheckSection, count (node, "section")) };
  require (self, node, (preemption == 2) == (task->segment > 0), "just a cooperative task has a", "segment");
  if (task->pe >= 0)
    read_frame (self, node, task);
  require (self, node, task->pace <= task->wcet, "the WCET is below the", "pace");
  FOR_CHILDREN (section, node, "section")
    {
      int resource = refer (self, section, "resource", "resource", -1, FALSE);

      task->sections[task->n_sections++] =
          (SlCheckSection){ resource, resource < 0 ? SL_BY_CEILING : self->protocols[resource],
                            time_of (self, section, "length", REQUIRED),
                            integer_of (self, section, "count", 1, 1) };
    }
}

/* A repeated edge counts once. */
static void
read_edges (Reader *self, xmlNode *node, int g)
{
  SlCheck *check = self->check;
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (SlCheckEdge));

  FOR_CHILDREN (element, node, "edge")
    {
      SlCheckEdge edge = { refer (self, element, "from", "task", g, TRUE),
                           refer (self, element, "to", "task", g, TRUE),
                           time_of (self, element, "min-delay", 0), time_of (self, element, "max-delay", 0) };
      g_autofree char *ends = g_strdup_printf ("%d", edge.to);
      int twin = sl_check_look_up (check, "edge", edge.from, ends);

      if (twin >= 0)
        require (self, element,
                 g_array_index (edges, SlCheckEdge, twin).min_delay == edge.min_delay &&
                     g_array_index (edges, SlCheckEdge, twin).max_delay == edge.max_delay,
                 "two delays for one", "edge");
      if (check->fault || twin >= 0)
        continue;
      g_array_append_val (edges, edge);
      g_hash_table_insert (check->names, g_strdup_printf ("edge %d %s", edge.from, ends),
                           GINT_TO_POINTER (edges->len));
      check->tasks[edge.from].n_outputs++;
      check->tasks[edge.to].n_inputs++;
    }
  for (SlCheckTask *task = check->tasks + check->graphs[g].first_task; task < check->tasks + check->n_tasks;
       task++)
    {
      task->inputs = SL_CHECK_NEW (check, SlCheckEdge, task->n_inputs + task->n_outputs);
      task->outputs = task->inputs + task->n_inputs;
      task->n_inputs = task->n_outputs = 0;
    }
  for (guint e = 0; e < edges->len; e++)
    {
      SlCheckEdge edge = g_array_index (edges, SlCheckEdge, e);

      check->tasks[edge.from].outputs[check->tasks[edge.from].n_outputs++] = edge;
      check->tasks[edge.to].inputs[check->tasks[edge.to].n_inputs++] = edge;
    }
}

static void
read_graph (Reader *self, xmlNode *node, int g)
{
  SlCheckGraph *graph = &self->check->graphs[g];
  SlWide period = time_of (self, node, "period", REQUIRED);

  *graph = (SlCheckGraph){ declare (self, node, -1, g),
                           CHOICE (node, "activation", 0, "periodic", "sporadic"),
                           period,
                           time_of (self, node, "jitter", 0),
                           time_of (self, node, "deadline", period),
                           time_of (self, node, "offset", 0),
                           time_of (self, node, "max-gap", SL_NEVER),
                           refer (self, node, "clock", "clock", -1, FALSE),
                           self->check->n_tasks,
                           count (node, "task") };
  FOR_CHILDREN (task, node, "task")
    read_task (self, task, g);
  read_edges (self, node, g);
}

static void
read_chain (Reader *self, xmlNode *node, int c)
{
  SlCheckChain *chain = &self->check->chains[c];

  *chain = (SlCheckChain){ declare (self, node, -1, c),
                           { time_of (self, node, "max-reaction", SL_NEVER),
                             time_of (self, node, "max-age", SL_NEVER) },
                           .steps = SL_CHECK_NEW (self->check, int, count (node, "step")) };
  FOR_CHILDREN (step, node, "step")
    chain->steps[chain->n_steps++] =
        refer (self, step, "task", "task", refer (self, step, "graph", "graph", -1, TRUE), TRUE);
}

static void
read_platform (Reader *self, xmlNode *root)
{
  SlCheck *check = self->check;

  check->clocks = SL_CHECK_NEW (check, const char *, count (root, "clock"));
  check->resources = SL_CHECK_NEW (check, const char *, count (root, "resource"));
  check->pes = SL_CHECK_NEW (check, SlCheckPe, count (root, "pe"));
  self->protocols = SL_CHECK_NEW (check, SlCheckProtocol, count (root, "resource"));
  self->bitrates = sl_check_allocate (check, count (root, "pe"), sizeof *self->bitrates);
  FOR_CHILDREN (platform, root, "platform")
    {
      FOR_CHILDREN (node, platform, "clock")
        {
          check->clocks[check->n_clocks] = declare (self, node, -1, check->n_clocks);
          check->n_clocks++;
        }
      FOR_CHILDREN (node, platform, "resource")
        {
          check->resources[check->n_resources] = declare (self, node, -1, check->n_resources);
          self->protocols[check->n_resources++] =
              CHOICE (node, "protocol", 0, "ceiling", "inheritance", "spin");
        }
    }
  FOR_CHILDREN (platform, root, "platform")
    {
      FOR_CHILDREN (node, platform, "pe")
        read_pe (self, node, check->n_pes++);
    }
}

static void
read_system (Reader *self, xmlNode *root)
{
  SlCheck *check = self->check;

  check_grammar (self, root);
  require (self, root, integer_of (self, root, "format", 1, REQUIRED) <= 2, "a newer", "format");
  self->unit = CHOICE (root, "unit", -1, "ns", "us", "ms", "s", "ticks", "µs");
  self->unit = self->unit == 5 ? 1 : self->unit;
  check->unit = units[self->unit];
  if (check->fault)
    return;
  read_platform (self, root);
  check->graphs = SL_CHECK_NEW (check, SlCheckGraph, count (root, "graph"));
  check->tasks = SL_CHECK_NEW (check, SlCheckTask, count (root, "task"));
  check->chains = SL_CHECK_NEW (check, SlCheckChain, count (root, "chain"));
  FOR_CHILDREN (node, root, "graph")
    read_graph (self, node, check->n_graphs++);
  FOR_CHILDREN (node, root, "chain")
    read_chain (self, node, check->n_chains++);
}

gboolean
sl_check_read (SlCheck *check, const char *xml, gsize length)
{
  Reader reader = { check };
  xmlDoc *document = length > G_MAXINT
                         ? NULL
                         : xmlReadMemory (xml, (int) length, "", NULL,
                                          XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                              XML_PARSE_NOBLANKS | XML_PARSE_BIG_LINES | XML_PARSE_COMPACT);

  if (!document)
    return sl_check_fail (check, "1: this is not well-formed XML");
  if (sl_check_that (check, !document->intSubset || !document->intSubset->children,
                     "1: declarations are not supported"))
    read_system (&reader, xmlDocGetRootElement (document));
  xmlFreeDoc (document);
  return !check->fault;
}
