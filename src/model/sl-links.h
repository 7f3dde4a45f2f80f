/* Which PEs a system's links join, for many questions in a row. Valid until the platform changes. */
#pragma once

#include "model/sl-system.h"

typedef struct _SlLinks SlLinks;

SlLinks *sl_links_new (const SlSystem *system);
void sl_links_free (SlLinks *links);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlLinks, sl_links_free)

/* Whether one link joins the two PEs or their nodes, or they are two PEs of one node. */
gboolean sl_links_join (const SlLinks *links, SlId a, SlId b);
/* A bus that is linked to both PEs, or NULL. */
const SlPe *sl_links_find_bus (const SlLinks *links, SlId a, SlId b);
