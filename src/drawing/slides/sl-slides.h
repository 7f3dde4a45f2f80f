/* The slides of a presentation: the summary, the graphs and the platform, and then a few for each graph and
 * each chain. They need no toolkit, so they are made on a worker, and by the command. */
#pragma once

#include "drawing/picture/sl-picture.h"

/* A slide as it is on a small screen, and the room for its picture there. In a scene's pixels. */
#define SL_SLIDE_WIDTH 1280
#define SL_SLIDE_HEIGHT 720
#define SL_SLIDE_ROOM_WIDTH 1200
#define SL_SLIDE_ROOM_HEIGHT 520
/* A picture that would have to shrink below this is shown in parts. */
#define SL_SLIDE_LEAST_SCALE 0.95

typedef enum
{
  SL_TOPIC_SUMMARY,
  SL_TOPIC_GRAPHS,
  SL_TOPIC_PLATFORM,
  SL_TOPIC_PATH,
  SL_TOPIC_RIVALS,
  SL_TOPIC_WHY,
  SL_TOPIC_SCHEDULE,
} SlTopic;

typedef struct
{
  SlTopic topic;
  SlId id;         /* the graph or the chain, or 0 for the system */
  gboolean of_age; /* of a chain */
} SlSlideKey;

typedef struct
{
  char *title, *text;
  const char *topic; /* translated, like "Critical path" */
  gboolean has_verdict;
  SlVerdict verdict;
  SlScene *scene; /* or NULL */
  GArray *parts;  /* SlRect: the areas of the scene that are shown in turn; at least one */
} SlSlide;

/* The SlSlideKey of all slides, in order. */
GArray *sl_slides_list (const SlSystem *system);
/* Whether the slide can show its schedule as it unfolds. */
gboolean sl_slide_can_play (SlSlideKey key);
/* Only a schedule is worth keeping an audience waiting for. */
gboolean sl_slide_needs_search (SlSlideKey key, double played);

/* @played is negative, or else how far the schedule has run, from 0 to 1. NULL only if it was cancelled. */
SlSlide *sl_slide_new (SlSubject *subject, SlSlideKey key, SlStyle style, double played,
                       GCancellable *cancellable);
void sl_slide_free (SlSlide *slide);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSlide, sl_slide_free)
/* The topic, and which of several parts this is. */
char *sl_slide_name_part (const SlSlide *slide, guint part);

/* The words above the picture of a slide, or NULL. */
char *sl_slide_describe (const SlResult *result, SlSlideKey key);

/* A page for each part of each slide. With @only, of that graph or chain alone. Of very many graphs, those
 * in most trouble get slides. */
GBytes *sl_slides_write_pdf (SlSubject *subject, SlId only, SlStyle style, GCancellable *cancellable,
                             GError **error);
