#include "drawing/slides/sl-slides.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-axis.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-timeline.h"
#include "drawing/picture/sl-reflow.h"
#include "drawing/sl-cut.h"

/* Charts are laid out for this width, and so enlarged. */
#define CHART_WIDTH 900
#define MAX_SUMMARY_ROWS 14
/* Nobody would sit through more. The picture is then shown whole, and the presenter zooms. */
#define MAX_PARTS 8

static void
add_key (GArray *keys, SlTopic topic, SlId id, gboolean of_age)
{
  SlSlideKey key = { topic, id, of_age };

  g_array_append_val (keys, key);
}

GArray *
sl_slides_list (const SlSystem *system)
{
  GArray *keys = g_array_new (FALSE, FALSE, sizeof (SlSlideKey));

  for (SlTopic topic = SL_TOPIC_SUMMARY; topic <= SL_TOPIC_PLATFORM; topic++)
    add_key (keys, topic, 0, FALSE);
  for (guint g = 0; g < system->graphs->len; g++)
    for (SlTopic topic = SL_TOPIC_PATH; topic <= SL_TOPIC_SCHEDULE; topic++)
      add_key (keys, topic, ((const SlGraph *) system->graphs->pdata[g])->id, FALSE);
  for (guint c = 0; c < system->chains->len; c++)
    {
      const SlChain *chain = system->chains->pdata[c];
      gboolean has_age = chain->limits[SL_LATENCY_AGE] != SL_TIME_NONE;
      gboolean only_age = sl_chart_choose_latency (chain) == SL_LATENCY_AGE;

      add_key (keys, SL_TOPIC_PATH, chain->id, only_age);
      for (gboolean of_age = only_age; of_age <= has_age; of_age++)
        {
          add_key (keys, SL_TOPIC_WHY, chain->id, of_age);
          add_key (keys, SL_TOPIC_SCHEDULE, chain->id, of_age);
        }
    }
  return keys;
}

gboolean
sl_slide_can_play (SlSlideKey key)
{
  return key.id != 0 && key.topic != SL_TOPIC_WHY;
}

gboolean
sl_slide_needs_search (SlSlideKey key, double played)
{
  return key.topic == SL_TOPIC_SCHEDULE || played >= 0;
}

void
sl_slide_free (SlSlide *slide)
{
  g_free (slide->title);
  g_free (slide->text);
  g_clear_pointer (&slide->scene, sl_scene_free);
  g_array_unref (slide->parts);
  g_free (slide);
}

char *
sl_slide_name_part (const SlSlide *slide, guint part)
{
  if (slide->parts->len == 1)
    return g_strdup (slide->topic);
  return g_strdup_printf (_ ("%s, part %u of %u"), slide->topic, part + 1, slide->parts->len);
}

static double
get_scale (const SlScene *scene)
{
  SlRect bounds = sl_scene_get_bounds (scene);

  return MIN (SL_SLIDE_ROOM_WIDTH / bounds.width, SL_SLIDE_ROOM_HEIGHT / bounds.height);
}

static GArray *
cut_up (const SlScene *scene)
{
  return sl_cut_into_parts (scene, SL_SLIDE_ROOM_WIDTH / SL_SLIDE_LEAST_SCALE,
                            SL_SLIDE_ROOM_HEIGHT / SL_SLIDE_LEAST_SCALE);
}

/* Wrapped to the width of a slide, if that makes it larger or saves parts. */
static SlScene *
build_diagram (SlViewKind kind, const SlViewInput *input)
{
  g_autoptr (SlScene) scene = sl_view_build (kind, input);
  g_autoptr (SlScene) wrapped = NULL;
  g_autoptr (GArray) parts = NULL, wrapped_parts = NULL;

  if (get_scale (scene) >= SL_SLIDE_LEAST_SCALE)
    return g_steal_pointer (&scene);
  parts = cut_up (scene);
  if (parts->len > 2 * MAX_PARTS)
    return g_steal_pointer (&scene);
  wrapped = sl_reflow_view (kind, input, scene, SL_SLIDE_ROOM_WIDTH / SL_SLIDE_LEAST_SCALE);
  wrapped_parts = cut_up (wrapped);
  return wrapped_parts->len < parts->len ? g_steal_pointer (&wrapped) : g_steal_pointer (&scene);
}

static SlScene *
build_chart (SlViewKind kind, SlViewInput input)
{
  /* The first layout that fills a slide at its scale is taken, or else the last. */
  static const struct
  {
    gboolean compact;
    double width, scale;
  } layouts[] = { { FALSE, CHART_WIDTH, 1.15 },
                  { FALSE, 1100, 1.05 },
                  { TRUE, 700, 1.5 },
                  { TRUE, CHART_WIDTH, 1.15 },
                  { TRUE, SL_SLIDE_ROOM_WIDTH - 4 } };
  SlScene *scene = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (layouts) && (!scene || get_scale (scene) < layouts[i - 1].scale); i++)
    {
      sl_scene_free (scene);
      input.width = layouts[i].width;
      input.compact = layouts[i].compact;
      scene = sl_view_build (kind, &input);
    }
  return scene;
}

static void
add_cursor (SlScene *scene, SlTimeFrame frame, SlTime time)
{
  g_autoptr (GPtrArray) plots = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_PLOT));
  SlColor accent = sl_scene_get_theme (scene)->accent;
  SlRect plot = plots->len > 0 ? ((const SlRegion *) plots->pdata[0])->rect : (SlRect){ 0 };
  double x = sl_axis_x (&(SlAxis){ frame.from, frame.to, .x = plot.x, .width = plot.width }, time);

  sl_scene_add_rect (scene, (SlRect){ x, plot.y, sl_rect_right (plot) - x, plot.height }, 0,
                     &(SlPen){ .fill = sl_color_fade (sl_scene_get_theme (scene)->background, 0.7) });
  sl_chart_add_rule (scene, x, plot.y, x, sl_rect_bottom (plot), &(SlPen){ .stroke = accent, .width = 2 });
}

static void
draw (SlSlide *slide, SlViewInput input, SlSlideKey key, double played)
{
  static const SlViewKind kinds[] = { SL_VIEW_VERDICTS, SL_VIEW_GRAPHS, SL_VIEW_PLATFORM, SL_VIEW_GRAPHS,
                                      SL_VIEW_GRAPHS,   SL_VIEW_WHY,    SL_VIEW_SCHEDULE };
  SlViewKind kind = kinds[key.topic];
  g_autoptr (SlTimeline) timeline = played >= 0 ? sl_timeline_new_for_input (&input, key.id) : NULL;
  SlTimeFrame frame = timeline
                          ? sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, input.result))
                          : (SlTimeFrame){ 0 };

  input.overlays = SL_OVERLAY_BOUNDS | (key.id || kind == SL_VIEW_VERDICTS ? SL_OVERLAY_LEGEND : 0) |
                   (key.id ? SL_OVERLAY_CRITICAL_PATH : 0) |
                   (key.topic >= SL_TOPIC_RIVALS || timeline ? SL_OVERLAY_PREEMPTIONS : 0);
  if (timeline)
    {
      g_autofree char *now = NULL;

      input.schedule = timeline->schedule;
      input.has_cursor = TRUE;
      input.cursor =
          frame.from + (SlTime) (MIN (played, 1) * (double) sl_axis_difference (frame.to, frame.from));
      now = sl_chart_format_time (sl_axis_difference (input.cursor, frame.origin), input.system->unit);
      g_free (slide->text);
      slide->text = g_strdup_printf (_ ("The longest schedule found, at %s."), now);
    }
  if (kind == SL_VIEW_VERDICTS && input.result)
    {
      input.width = CHART_WIDTH;
      slide->scene = sl_verdicts_view_build_worst (&input, MAX_SUMMARY_ROWS);
    }
  else if (!sl_view_is_chart (kind))
    slide->scene = build_diagram (kind, &input);
  else if (input.result)
    slide->scene = build_chart (kind, input);
  if (timeline && kind == SL_VIEW_SCHEDULE)
    add_cursor (slide->scene, frame, input.cursor);
}

static void
judge (SlSlide *slide, const SlResult *result, SlId id)
{
  int graph = sl_snapshot_find_graph (result->snapshot, id),
      chain = sl_snapshot_find_chain (result->snapshot, id);

  slide->has_verdict = chain < 0 || sl_chain_has_limit (&result->snapshot->chains[chain]);
  slide->verdict = graph >= 0   ? result->graphs[graph].verdict
                   : chain >= 0 ? result->chains[chain].verdict
                                : sl_result_verdict (result);
}

static const char *
name_topic (SlSlideKey key, gboolean of_chain)
{
  static const char *const topics[] = { N_ ("Summary"), N_ ("Graphs"), N_ ("Platform"), N_ ("Critical path"),
                                        N_ ("Rivals"),  N_ ("Why"),    N_ ("Schedule") };

  if (!of_chain)
    return _ (topics[key.topic]);
  if (key.topic == SL_TOPIC_PATH)
    return _ ("Chain");
  if (key.topic == SL_TOPIC_WHY)
    return key.of_age ? _ ("Data age") : _ ("Reaction time");
  return key.of_age ? _ ("Schedule of the data age") : _ ("Schedule of the reaction time");
}

SlSlide *
sl_slide_new (SlSubject *subject, SlSlideKey key, SlStyle style, double played, GCancellable *cancellable)
{
  const SlSystem *system = subject->system;
  gboolean of_chain = sl_system_get_chain (system, key.id) != NULL;
  const SlResult *result = sl_subject_get_result (subject, sl_slide_needs_search (key, played), cancellable);
  SlSlide *slide;

  if (g_cancellable_is_cancelled (cancellable))
    return NULL;
  slide = g_new0 (SlSlide, 1);
  slide->title = g_strdup (key.id         ? sl_system_get_name (system, key.id)
                           : system->name ? system->name
                                          : _ ("The system"));
  slide->topic = name_topic (key, of_chain);
  slide->text = sl_slide_describe (result, key);
  if (result)
    judge (slide, result, key.id);
  draw (slide,
        (SlViewInput){ system, sl_theme_get (style), result, .baseline = subject->baseline,
                       .only_graph = of_chain ? 0 : key.id, .selection = &key.id, .n_selection = of_chain,
                       .no_title = key.topic != SL_TOPIC_SCHEDULE, .only_chain = of_chain ? key.id : 0,
                       .of_age = key.of_age },
        key, played);
  slide->parts = slide->scene ? cut_up (slide->scene) : g_array_new (FALSE, TRUE, sizeof (SlRect));
  if (slide->parts->len == 0 || slide->parts->len > MAX_PARTS)
    {
      g_array_set_size (slide->parts, 1);
      g_array_index (slide->parts, SlRect, 0) =
          slide->scene ? sl_scene_get_bounds (slide->scene) : (SlRect){ 0, 0, 1, 1 };
    }
  return slide;
}
