/* The syntax of a MAST text model: objects such as "Operation (Name => a, ...);", whose values are
 * words or further lists in parentheses. Letter case matters nowhere. */
#pragma once

#include "formats/import/sl-importer.h"

typedef struct
{
  char *key;        /* in lower case: the attribute that this is the value of, or the kind of an object */
  char *word;       /* or NULL for a list */
  GPtrArray *items; /* SlMastNode; empty for a word */
  int line;
} SlMastNode;

/* A list of the objects. After a failure, it holds what came before. */
SlMastNode *sl_mast_parse (SlImporter *importer, const char *text);
void sl_mast_node_free (SlMastNode *node);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlMastNode, sl_mast_node_free)

/* For the parser. @key is in lower case, and @place is the key of @node or of the list that it is in. */
gboolean sl_mast_is_attribute (const char *key);
void sl_mast_check (SlImporter *importer, const SlMastNode *node, const char *place);

/* Each takes NULL for @node, as if it had no attributes. */
const SlMastNode *sl_mast_get (const SlMastNode *node, const char *key);
/* An empty string where there is none. */
const char *sl_mast_get_word (const SlMastNode *node, const char *key);
gboolean sl_mast_has_type (const SlMastNode *node, const char *type);
/* The items of a list, or the word itself as a list of one. */
guint sl_mast_count (const SlMastNode *list);
const SlMastNode *sl_mast_item (const SlMastNode *list, guint index);

/* Tables whose keys are names, in any letter case. The keys are not owned. */
GHashTable *sl_mast_name_table_new (GDestroyNotify free_value);
