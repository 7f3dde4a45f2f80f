/* The slides of a presentation: the system, the platform, and four for each graph. No toolkit is needed,
 * so they are made on a worker. */
#pragma once

#include "drawing/picture/sl-picture.h"

/* Before those of the first graph. */
#define SL_OPENING_SLIDES 2
#define SL_SLIDES_PER_GRAPH 4

typedef struct
{
  char *title, *text;
  const char *topic; /* translated, like "Critical path" */
  gboolean has_verdict;
  SlVerdict verdict;
  SlScene *scene;
} SlSlide;

guint sl_slides_count (const SlSystem *system);
/* NULL only if it was cancelled. */
SlSlide *sl_slide_new (SlSubject *subject, guint index, SlStyle style, GCancellable *cancellable);
void sl_slide_free (SlSlide *slide);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSlide, sl_slide_free)
