/* Reads each element by the rows of its schema. A name may be used before it is declared, so references
 * are collected, and resolved when the root closes. */
#include "formats/sl-xml.h"

#include <glib/gi18n.h>

#include "formats/sl-xml-comments.h"
#include "formats/sl-xml-grammar.h"
#include "formats/sl-xml-references.h"
#include "formats/sl-xml-values.h"
#include "model/sl-can.h"
#include "model/sl-file.h"
#include "model/sl-limits.h"

#define MAX_DEPTH 8

/* An element that is open. */
typedef struct
{
  gpointer record;
  GArray *array; /* that holds the record, if it is an item */
  SlComment anchor;
} Open;

typedef struct
{
  SlSystem *system;
  SlXmlReferences *references;
  SlXmlAnchors *anchors;
  gint64 format;
  Open open[MAX_DEPTH];
  int depth;
  const char *graph;    /* the name of the graph that is open, or that the open instance is of */
  char *instance_graph; /* owns the second */
  guint n_tasks, n_edges;
  GArray *unranked; /* SlId of mapped tasks that state no priority */
  guint n_anchored; /* comments; the rest wait for the next tag */
  SlComment last;   /* the anchor of the last start tag */
  int last_line;    /* and its line */
} Reader;

static gboolean
check_room (Reader *reader, SlXmlParser *parser, const SlSchemaRow *list, gconstpointer owner)
{
  guint count = sl_row_count (list, owner), limit = SL_MAX_THINGS;

  if (list->items == &sl_task_schema)
    count = reader->n_tasks++, limit = SL_MAX_TASKS;
  else if (list->items == &sl_edge_schema)
    count = reader->n_edges++, limit = SL_MAX_EDGES;
  return count < limit || list->type == SL_ROW_ITEMS ||
         sl_xml_fail_at (parser, sl_xml_line (parser), SL_ERROR_LIMIT,
                         _ ("The number of <%s> elements is past the limit of %u. Split the system."),
                         list->key, limit);
}

static gboolean
check_format (Reader *reader, SlXmlParser *parser, const char *word, int since)
{
  return since <= reader->format ||
         sl_xml_fail (parser, _ ("“%s” is not part of format %d. Write format=\"%d\" in <system>."), word,
                      (int) reader->format, since);
}

static gboolean
read_format (Reader *reader, SlXmlParser *parser)
{
  const char *text = sl_xml_require (parser, "format");
  g_autofree char *unit = NULL;

  if (text && g_ascii_strtod (text, NULL) > SL_XML_FORMAT)
    return sl_xml_fail_at (
        parser, sl_xml_line (parser), SL_ERROR_LIMIT,
        _ ("The file has format %s, but this version of Slackline reads only up to format %d. Use a "
           "newer Slackline."),
        text, SL_XML_FORMAT);
  if (!text || !sl_xml_read_integer (parser, "format", 1, SL_XML_FORMAT, &reader->format) ||
      !sl_xml_require (parser, "unit"))
    return FALSE;
  unit = g_strstrip (g_strdup (sl_xml_get (parser, "unit")));
  return sl_unit_from_string (unit, &reader->system->unit) ||
         sl_xml_fail (parser, _ ("There is no unit “%s”. Use ns, us, ms, s or ticks."), unit);
}

static gboolean
read_reference (Reader *reader, SlXmlParser *parser, const SlSchemaRow *row, const Open *open)
{
  const char *graph = row->target == SL_KIND_TASK ? reader->graph : NULL;
  SlId *id = &SL_ROW_FIELD (SlId, row, open->record);

  if (row->target == SL_KIND_PE && !(row->flags & SL_ROW_REQUIRED) && !*sl_xml_get (parser, row->key))
    return TRUE;
  if (row->flags & SL_ROW_QUALIFIED)
    {
      graph = sl_xml_require (parser, "graph");
      if (!graph)
        return FALSE;
    }
  return open->array
             ? sl_xml_refer_in (reader->references, parser, row->key, row->target, graph, open->array, id)
             : sl_xml_refer (reader->references, parser, row->key, row->target, graph, id);
}

/* The attribute is there. */
static gboolean
read_row (Reader *reader, SlXmlParser *parser, const SlSchemaRow *row, const Open *open)
{
  gpointer field = (char *) open->record + row->offset;
  gint64 value = 0;

  switch (row->type)
    {
    case SL_ROW_TEXT:
      *(char **) field = g_strdup (sl_xml_get (parser, row->key));
      return !(row->flags & SL_ROW_NAME) || sl_system_get_figure (reader->system, open->anchor.owner) ||
             sl_xml_declare (reader->references, parser, open->anchor.owner);
    case SL_ROW_CHOICE:
      return sl_xml_read_choice (parser, row->key, row->choices, field) &&
             check_format (reader, parser, row->choices[*(int *) field].word,
                           row->choices[*(int *) field].since);
    case SL_ROW_INT:
    case SL_ROW_INTEGER:
      if (!sl_xml_read_integer (parser, row->key, row->min, row->max, &value))
        return FALSE;
      sl_row_set_integer (row, open->record, value);
      return TRUE;
    case SL_ROW_NUMBER:
      return sl_xml_read_number (parser, row->key, 0, field);
    case SL_ROW_TIME:
      return sl_xml_read_time (parser, row->key, reader->system->unit, field);
    case SL_ROW_INSTANT:
      return sl_xml_read_instant (parser, row->key, reader->system->unit, field);
    case SL_ROW_POSITION:
      return sl_xml_read_position (parser, field);
    case SL_ROW_REFERENCE:
      return read_reference (reader, parser, row, open);
    case SL_ROW_TEXTS:
    case SL_ROW_ITEMS:
    case SL_ROW_THINGS:
      break;
    }
  g_assert_not_reached ();
}

static gboolean
read_rows (Reader *reader, SlXmlParser *parser, const SlSchema *schema, const Open *open)
{
  SL_FOR_ROWS (row, schema)
    {
      if (sl_row_is_list (row) || (row->flags & SL_ROW_UNLISTED) ||
          (schema == &sl_system_schema && row->offset == offsetof (SlSystem, unit)))
        continue;
      if (sl_xml_get (parser, row->key) || (row->type == SL_ROW_POSITION && sl_xml_get (parser, "y")))
        {
          if (!check_format (reader, parser, row->key, row->since) || !read_row (reader, parser, row, open))
            return FALSE;
        }
      else if ((row->flags & SL_ROW_REQUIRED) ||
               ((row->flags & SL_ROW_QUALIFIED) && sl_xml_get (parser, "graph")))
        return sl_xml_require (parser, row->key) != NULL;
    }
  return TRUE;
}

static gboolean
finish_task (Reader *reader, SlXmlParser *parser, SlTask *task)
{
  const char *pe = sl_xml_get (parser, "pe");

  if (pe && *pe && !sl_xml_get (parser, "priority"))
    g_array_append_val (reader->unranked, task->id);

  /* A frame may leave its times to its payload. They stay unset until its bus is known. */
  if (task->payload >= 0 && !sl_xml_get (parser, "wcet") && !sl_xml_get (parser, "bcet"))
    task->wcet = task->bcet = SL_TIME_NONE;
  else if (!sl_xml_require (parser, "wcet"))
    return FALSE;
  return task->bcet <= task->wcet ||
         sl_xml_fail (parser, _ ("The BCET of “%s” is above its WCET. Lower the BCET or raise the WCET."),
                      task->name);
}

/* The rules that tie one attribute to another. */
static gboolean
finish_record (Reader *reader, SlXmlParser *parser, const SlSchema *schema, gpointer record)
{
  if (schema == &sl_task_schema)
    return finish_task (reader, parser, record);
  if (schema == &sl_pe_schema && ((SlPe *) record)->bus && !sl_xml_get (parser, "scheduling"))
    ((SlPe *) record)->policy = SL_POLICY_NON_PREEMPTIVE;
  if (schema == &sl_instance_schema)
    {
      g_free (reader->instance_graph);
      reader->graph = reader->instance_graph = g_strdup (sl_xml_get (parser, "graph"));
    }
  if (schema != &sl_graph_schema)
    return TRUE;
  reader->graph = ((SlGraph *) record)->name;
  return ((SlGraph *) record)->period > 0 ||
         sl_xml_fail (parser, _ ("The period of “%s” must be above 0."), reader->graph);
}

static void
anchor_comments (Reader *reader, const SlComment *anchor, SlCommentPlace place)
{
  for (; reader->n_anchored < reader->system->comments->len; reader->n_anchored++)
    {
      SlComment *comment = &g_array_index (reader->system->comments, SlComment, reader->n_anchored);

      *comment =
          (SlComment){ anchor->owner, anchor->ordinal, g_strdup (anchor->element), place, comment->text };
    }
}

static void
on_comment (SlXmlParser *parser, const char *text, gpointer data)
{
  Reader *reader = data;
  int first_line = sl_xml_line (parser);

  for (const char *p = text; *p; p++)
    first_line -= *p == '\n';
  g_array_append_val (reader->system->comments, ((SlComment){ .text = g_strdup (text) }));
  if (first_line == reader->last_line)
    anchor_comments (reader, &reader->last, SL_COMMENT_BESIDE);
}

static gboolean
on_open (SlXmlParser *parser, const SlXmlElement *element, gpointer data)
{
  Reader *reader = data;
  const SlSchemaRow *list = element->meaning;
  const Open *parent = &reader->open[reader->depth];
  Open *open = &reader->open[++reader->depth];
  SlId owner = parent->anchor.owner;

  *open = (Open){ reader->system };
  if (list && (!check_format (reader, parser, list->key, list->since) ||
               !check_room (reader, parser, list, parent->record)))
    return FALSE;
  if (list && list->type == SL_ROW_THINGS)
    {
      open->record = sl_system_add_to (reader->system, parent->record, list);
      owner = *(SlId *) open->record;
    }
  else if (list)
    {
      open->record = sl_row_append (list, parent->record);
      open->array = list->type == SL_ROW_ITEMS ? SL_ROW_FIELD (GArray *, list, parent->record) : NULL;
    }
  reader->last = open->anchor = sl_xml_anchors_next (reader->anchors, owner, element->name);
  reader->last_line = sl_xml_line (parser);
  anchor_comments (reader, &open->anchor, SL_COMMENT_BEFORE);
  if (owner != parent->anchor.owner || !element->parent)
    sl_system_set_line (reader->system, owner, reader->last_line);
  else if (list && open->array && (list->flags & SL_ROW_TIMING))
    sl_system_add_item_line (reader->system, owner, reader->last_line);
  if (!element->parent)
    return read_format (reader, parser) && read_rows (reader, parser, &sl_system_schema, open);
  return !list || (read_rows (reader, parser, list->items, open) &&
                   finish_record (reader, parser, list->items, open->record));
}

/* An identifier or a deadline may stand for a priority. */
static gboolean
check_ranked (Reader *reader, SlXmlParser *parser)
{
  for (guint i = 0; i < reader->unranked->len; i++)
    {
      const SlTask *task = sl_system_get_task (reader->system, g_array_index (reader->unranked, SlId, i));
      gint64 priority;

      if (!sl_can_task_priority (reader->system, task, &priority) &&
          (sl_system_get_pe (reader->system, task->pe)->policy != SL_POLICY_EDF))
        return sl_xml_fail_at (parser, sl_system_get_line (reader->system, task->id), SL_ERROR_INVALID,
                               _ ("<%s> lacks the attribute “%s”. Add it."), "task", "priority");
    }
  return TRUE;
}

static gboolean
on_close (SlXmlParser *parser, const SlXmlElement *element, gpointer data)
{
  Reader *reader = data;

  anchor_comments (reader, &reader->open[reader->depth--].anchor, SL_COMMENT_INSIDE);
  if (element->parent)
    return TRUE;
  reader->last_line = 0;
  return sl_xml_resolve (reader->references, parser) && check_ranked (reader, parser);
}

SlSystem *
sl_xml_read (const char *data, gsize length, const char *name, GError **error)
{
  static const SlXmlHandler handler = { on_open, on_close, on_comment };
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlXmlReferences) references = sl_xml_references_new (system);
  g_autoptr (SlXmlAnchors) anchors = sl_xml_anchors_new ();
  g_autoptr (GArray) unranked = g_array_new (FALSE, FALSE, sizeof (SlId));
  Reader reader = { system, references, anchors, .unranked = unranked };
  gboolean read = sl_xml_parse (data, length, name, sl_xml_grammar (), &handler, &reader, error);

  g_free (reader.instance_graph);
  if (!read)
    return NULL;
  anchor_comments (&reader, &reader.open[1].anchor, SL_COMMENT_AFTER);
  return g_steal_pointer (&system);
}

SlSystem *
sl_xml_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = sl_file_read (path, error);
  g_autofree char *name = g_filename_display_name (path);

  return bytes ? sl_xml_read (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), name, error) : NULL;
}
