/* The XMI files of an EMF model, streamed into one compact tree whose references can be followed. */
#pragma once

#include "formats/import/sl-importer.h"

typedef struct _SlXmi SlXmi;
typedef struct _SlXmiNode SlXmiNode;

struct _SlXmiNode
{
  const char *tag;
  const char *type; /* the xsi:type without its prefix, or "" */
  const char *name; /* or "" */
  const char *file;
  int line;
  int n_attributes;
  const char **attributes; /* keys and values in turn */
  SlXmiNode *parent, *first_child, *next;
  SlXmiNode *namesake; /* an earlier node of the same name */
  gpointer data;       /* the importer's */
};

/* Failures go to @importer. */
SlXmi *sl_xmi_new (SlImporter *importer);
void sl_xmi_free (SlXmi *xmi);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlXmi, sl_xmi_free)

/* Returns the file's root, or NULL. The children of all roots become those of sl_xmi_root(). */
SlXmiNode *sl_xmi_read (SlXmi *xmi, const char *text, const char *file);
SlXmiNode *sl_xmi_root (SlXmi *xmi);
/* The namespace of the last root. */
const char *sl_xmi_namespace (const SlXmi *xmi);
/* Whether some href names what none of the files has. */
gboolean sl_xmi_has_loose_ends (SlXmi *xmi);

/* @tags is a list like " tasks isrs ". Each of these takes NULL for a node, and then finds nothing. */
gboolean sl_xmi_is_in (const char *word, const char *words);
SlXmiNode *sl_xmi_child (const SlXmiNode *node, const char *tag);
SlXmiNode *sl_xmi_sibling (const SlXmiNode *node, const char *tag);
const char *sl_xmi_get (const SlXmiNode *node, const char *attribute);
gboolean sl_xmi_has_value (const SlXmiNode *node, const char *attribute, const char *value);
/* The nodes with one of those tags in the sections of the model that are named @section, at any depth. */
GPtrArray *sl_xmi_collect (SlXmi *xmi, const char *section, const char *tags);

#define SL_FOR_CHILDREN(child, node, tag)                                                                    \
  for (SlXmiNode *child = sl_xmi_child (node, tag); child; child = sl_xmi_sibling (child, tag))

/* What a feature refers to, by an attribute or by children with an href. A reference to nothing fails the
 * import. The first gives only the first target. */
SlXmiNode *sl_xmi_follow (SlXmi *xmi, const SlXmiNode *node, const char *feature, const char *tags);
GPtrArray *sl_xmi_follow_all (SlXmi *xmi, const SlXmiNode *node, const char *feature, const char *tags);

/* The node's line. It also makes the node's file the one that the importer's next message names. */
int sl_xmi_locate (SlXmi *xmi, const SlXmiNode *node);
