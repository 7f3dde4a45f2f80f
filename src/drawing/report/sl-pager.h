/* Flows scenes down A4 pages, and writes them as a PDF. Lengths are in the pixels of scenes. */
#pragma once

#include <gio/gio.h>

#include "drawing/sl-scene.h"

typedef struct _SlPager SlPager;

SlPager *sl_pager_new (void);
void sl_pager_free (SlPager *pager);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPager, sl_pager_free)

/* Starts a new page if this changes. */
void sl_pager_set_landscape (SlPager *pager, gboolean landscape);
double sl_pager_get_width (const SlPager *pager);
/* Whether a scene of this width needs a landscape page to stay readable. */
gboolean sl_pager_is_too_wide (double width);

/* Whether this height still fits on the page. */
gboolean sl_pager_has_room (const SlPager *pager, double height);
/* Leaves a gap, except at the top of a page. */
void sl_pager_skip (SlPager *pager, double height);

/* Places @area of @scene, which must outlive the pager. What is too wide shrinks, and what is too large
 * even so is cut between its labels and goes on below or overleaf. */
void sl_pager_add (SlPager *pager, const SlScene *scene, SlRect area);
/* What was added last moves to the next page if what follows it does. */
void sl_pager_keep_with_next (SlPager *pager);
/* Lists what was added last in the PDF's outline. @title must outlive the pager. */
void sl_pager_bookmark (SlPager *pager, const char *title, gboolean nested);
/* The page, from 1, of the bookmark that was given this very @title; 0 for none. */
guint sl_pager_find_bookmark (const SlPager *pager, const char *title);

GBytes *sl_pager_write (const SlPager *pager, const char *title, const char *footer,
                        GCancellable *cancellable, GError **error);
