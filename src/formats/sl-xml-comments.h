/* Keeps a file's comments by the elements that they stand by. */
#pragma once

#include "model/sl-system.h"

/* Counts the elements of each thing, in the same way for reading and for writing. */
typedef struct _SlXmlAnchors SlXmlAnchors;

SlXmlAnchors *sl_xml_anchors_new (void);
void sl_xml_anchors_free (SlXmlAnchors *anchors);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlXmlAnchors, sl_xml_anchors_free)

/* The anchor of the next element: a comment with no text, which borrows @element. That must be the same
 * pointer for the same row. */
SlComment sl_xml_anchors_next (SlXmlAnchors *anchors, SlId owner, const char *element);

/* The comments of a system that are still to be written. */
typedef struct _SlXmlComments SlXmlComments;

SlXmlComments *sl_xml_comments_new (const SlSystem *system);
void sl_xml_comments_free (SlXmlComments *comments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlXmlComments, sl_xml_comments_free)

gboolean sl_xml_comments_has (const SlXmlComments *comments, const SlComment *anchor, SlCommentPlace place);
void sl_xml_comments_write (SlXmlComments *comments, const SlComment *anchor, SlCommentPlace place, int depth,
                            GString *xml);
/* Those whose element was deleted, for the end of the root. */
void sl_xml_comments_write_rest (SlXmlComments *comments, GString *xml);
