#include "formats/sl-xml-comments.h"

/* More than any thing has kinds of elements. */
#define MAX_COUNTERS 16

typedef struct
{
  SlId owner;
  int n;
  const char *elements[MAX_COUNTERS];
  int counts[MAX_COUNTERS];
} Counters;

/* The items of a thing stand together, and only the system's can have others between them. */
struct _SlXmlAnchors
{
  Counters system, thing;
};

struct _SlXmlComments
{
  const GArray *all;
  GHashTable *left; /* from a comment's anchor and place to an array of those there */
};

SlXmlAnchors *
sl_xml_anchors_new (void)
{
  return g_new0 (SlXmlAnchors, 1);
}

void
sl_xml_anchors_free (SlXmlAnchors *anchors)
{
  g_free (anchors);
}

SlComment
sl_xml_anchors_next (SlXmlAnchors *anchors, SlId owner, const char *element)
{
  Counters *counters = owner ? &anchors->thing : &anchors->system;
  int i = 0;

  if (counters->owner != owner)
    {
      counters->owner = owner;
      counters->n = 0;
    }
  while (i < counters->n && counters->elements[i] != element)
    i++;
  if (i == counters->n)
    {
      g_assert (i < MAX_COUNTERS);
      counters->elements[counters->n++] = element;
      counters->counts[i] = 0;
    }
  return (SlComment){ owner, counters->counts[i]++, (char *) element };
}

static guint
hash_anchor (gconstpointer data)
{
  const SlComment *comment = data;

  return ((comment->owner * 31 + comment->ordinal) * 31 + comment->place) * 31 +
         g_str_hash (comment->element);
}

static gboolean
same_anchor (gconstpointer first, gconstpointer second)
{
  const SlComment *a = first, *b = second;

  return a->owner == b->owner && a->ordinal == b->ordinal && a->place == b->place &&
         g_str_equal (a->element, b->element);
}

SlXmlComments *
sl_xml_comments_new (const SlSystem *system)
{
  SlXmlComments *self = g_new (SlXmlComments, 1);

  self->all = system->comments;
  self->left = g_hash_table_new_full (hash_anchor, same_anchor, NULL, (GDestroyNotify) g_ptr_array_unref);
  for (guint i = 0; i < self->all->len; i++)
    {
      SlComment *comment = &g_array_index (self->all, SlComment, i);

      if (!g_hash_table_contains (self->left, comment))
        g_hash_table_insert (self->left, comment, g_ptr_array_new ());
      g_ptr_array_add (g_hash_table_lookup (self->left, comment), comment->text);
    }
  return self;
}

void
sl_xml_comments_free (SlXmlComments *self)
{
  g_hash_table_unref (self->left);
  g_free (self);
}

static GPtrArray *
find (const SlXmlComments *self, SlComment *key, SlCommentPlace place)
{
  key->place = place;
  return self->all->len > 0 ? g_hash_table_lookup (self->left, key) : NULL;
}

gboolean
sl_xml_comments_has (const SlXmlComments *self, const SlComment *anchor, SlCommentPlace place)
{
  SlComment key = *anchor;

  return find (self, &key, place) != NULL;
}

void
sl_xml_comments_write (SlXmlComments *self, const SlComment *anchor, SlCommentPlace place, int depth,
                       GString *xml)
{
  SlComment key = *anchor;
  const GPtrArray *texts = find (self, &key, place);

  for (guint i = 0; texts && i < texts->len; i++)
    if (place == SL_COMMENT_BESIDE)
      g_string_append_printf (xml, " <!--%s-->", (const char *) texts->pdata[i]);
    else
      g_string_append_printf (xml, "%*s<!--%s-->\n", 2 * depth, "", (const char *) texts->pdata[i]);
  if (texts)
    g_hash_table_remove (self->left, &key);
}

void
sl_xml_comments_write_rest (SlXmlComments *self, GString *xml)
{
  for (guint i = 0; i < self->all->len; i++)
    {
      const SlComment *comment = &g_array_index (self->all, SlComment, i);

      if (comment->place != SL_COMMENT_AFTER && g_hash_table_contains (self->left, comment))
        g_string_append_printf (xml, "  <!--%s-->\n", comment->text);
    }
}
