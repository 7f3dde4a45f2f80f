/* A row of samples, each with its meaning. */
#include "drawing/diagram/sl-annotations.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/advice/sl-slack.h"
#include "analysis/sl-method.h"
#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-chain-box.h"
#include "drawing/diagram/sl-outcome.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-traits.h"

#define SAMPLE_WIDTH 30
#define ROW_HEIGHT 22
#define SPACING 22

typedef struct
{
  SlDiagram *diagram;
  double left, width;
  SlPoint next;
} Legend;

/* Writes the meaning, and returns the room for the sample before it. */
static SlRect
add_entry (Legend *legend, double sample_width, const char *meaning)
{
  SlFont font = { SL_SMALL_TEXT, FALSE, legend->diagram->theme->dim_ink };
  double indent = sample_width > 0 ? sample_width + 7 : 0;
  double width = indent + sl_text_measure (meaning, &font).width;
  SlRect sample;

  if (legend->next.x > legend->left && legend->next.x + width > legend->left + legend->width)
    legend->next = (SlPoint){ legend->left, legend->next.y + ROW_HEIGHT };
  sample = (SlRect){ legend->next.x, legend->next.y, sample_width, SL_TAG_HEIGHT };
  sl_scene_add_text (legend->diagram->scene, sample.x + indent, sample.y + 0.8, meaning, &font);
  legend->next.x += ceil (width) + SPACING;
  return sample;
}

static void
add_arrow (Legend *legend, SlKeys key, const char *meaning, SlPen pen)
{
  SlRect room;
  SlPoint from, tip;

  if (!(legend->diagram->keys & key))
    return;
  room = add_entry (legend, SAMPLE_WIDTH, meaning);
  from = (SlPoint){ room.x, sl_rect_center (room).y };
  tip = (SlPoint){ sl_rect_right (room), from.y };
  sl_scene_add_line (legend->diagram->scene, (SlPoint[]){ from, { tip.x - 6, tip.y } }, 2, &pen);
  sl_scene_add_arrowhead (legend->diagram->scene, from, tip, 9, pen.stroke);
}

static void
add_tag (Legend *legend, SlKeys key, const char *sample, const char *meaning, SlColor color)
{
  if (legend->diagram->keys & key)
    sl_tag_draw (legend->diagram->scene, add_entry (legend, sl_tag_measure (sample, 200).width, meaning),
                 sample, color);
}

static void
add_results (Legend *legend)
{
  const SlDiagram *diagram = legend->diagram;

  if (diagram->keys & SL_KEY_BOUND)
    sl_outcome_draw_bar (diagram->scene,
                         add_entry (legend, SAMPLE_WIDTH,
                                    diagram->input->result->method->safe ? _ ("Bound against deadline")
                                                                         : _ ("Estimate against deadline")),
                         0.6, 1, -1, diagram->theme->meets);
  if (diagram->keys & SL_KEY_SEEN)
    {
      SlRect room = add_entry (legend, 8, _ ("Longest seen"));

      sl_outcome_draw_seen (diagram->scene, sl_rect_center (room));
    }
  if (diagram->keys & SL_KEY_RANGES)
    {
      SlRect room = add_entry (legend, SAMPLE_WIDTH, _ ("Release, start and finish ranges"));

      for (int i = 0; i < 3; i++)
        sl_scene_add_rect (diagram->scene, (SlRect){ room.x + i * 7, room.y + 3.5 + i * 3, 16, 3 }, 0,
                           &(SlPen){ .fill = sl_range_get_color (diagram->theme, i) });
    }
  if (diagram->keys & SL_KEY_CARD)
    add_entry (legend, 0,
               diagram->keys & SL_KEY_RANGES ? _ ("Cards show [BCET, WCET] and the latest finish")
                                             : _ ("Cards show [BCET, WCET]"));
}

static void
add_signs (Legend *legend)
{
  static const char *const meanings[] = {
    [SL_SIGN_INTERRUPT] = N_ ("Interrupt"),        [SL_SIGN_UNBROKEN] = N_ ("Limits preemption"),
    [SL_SIGN_LOCK] = N_ ("Critical sections"),     [SL_SIGN_CLOCK] = N_ ("Follows a clock"),
    [SL_SIGN_LET] = N_ ("Logical execution time"),
  };

  for (guint sign = 0; sign < G_N_ELEMENTS (meanings); sign++)
    if (legend->diagram->signs & (1U << sign))
      sl_sign_draw (legend->diagram->scene, sign,
                    sl_rect_center (add_entry (legend, SL_SIGN_SIZE, _ (meanings[sign]))));
}

static void
add_platform (Legend *legend)
{
  const SlDiagram *diagram = legend->diagram;

  if (diagram->keys & SL_KEY_CRITICAL_ROW)
    sl_scene_add_rect (diagram->scene, add_entry (legend, 3, _ ("On the critical path")), 1,
                       &(SlPen){ .fill = diagram->theme->critical });
  add_tag (legend, SL_KEY_RIVAL_ROW, "n × t", _ ("Delay to the critical path"), diagram->theme->preemption);
  if (diagram->keys & SL_KEY_SLOTS)
    add_entry (legend, 0, _ ("A strip shows the slots in a cycle; the load is a share of their time"));
  if (diagram->keys & SL_KEY_ROWS)
    add_entry (legend, 0, _ ("Rows show priority, task, graph and load, highest priority first"));
  for (SlJobState state = SL_JOB_RUNNING;
       diagram->states && (diagram->keys & SL_KEY_ROWS) && state > SL_JOB_IDLE; state--)
    sl_scene_add_icon (diagram->scene, sl_job_state_get_icon (state),
                       sl_rect_center (add_entry (legend, 9, sl_job_state_get_label (state))), 9,
                       sl_job_state_get_color (state, diagram->theme));
}

/* Slack beside a deadline that is not proved means less than it seems to, so this stands there with no legend
 * too. */
static void
qualify_slack (SlDiagram *diagram)
{
  g_autofree char *text =
      diagram->keys & SL_KEY_SLACK ? sl_slack_describe_unproven (diagram->input->slack) : NULL;
  SlRect above = sl_scene_get_bounds (diagram->scene);

  if (text)
    sl_scene_add_text (diagram->scene, round (above.x) + 4, round (sl_rect_bottom (above)) + 16, text,
                       &(SlFont){ 12, FALSE, diagram->theme->unproven, SL_ALIGN_LEFT,
                                  CLAMP (above.width - 8, 280, 900), TRUE });
}

void
sl_legend_draw (SlDiagram *diagram)
{
  const SlTheme *theme = diagram->theme;
  Legend legend = { diagram };
  SlRect above;

  qualify_slack (diagram);
  if (!(diagram->input->overlays & SL_OVERLAY_LEGEND))
    return;
  above = sl_scene_get_bounds (diagram->scene);
  legend.left = round (above.x) + 4;
  legend.width = fmax (above.width - 8, 280);
  legend.next = (SlPoint){ legend.left, round (sl_rect_bottom (above)) + 16 };
  if (diagram->keys & SL_KEY_MESSAGE)
    sl_pointed_box_draw (diagram->scene, add_entry (&legend, SAMPLE_WIDTH, _ ("Message")),
                         &(SlPen){ theme->card, theme->dim_ink, 1 });
  add_arrow (&legend, SL_KEY_CRITICAL_EDGE, _ ("Critical path"),
             (SlPen){ .stroke = theme->critical, .width = 3 });
  add_arrow (&legend, SL_KEY_DATA_EDGE, _ ("Data of a chain"), sl_data_edge_get_pen (theme));
  add_tag (&legend, SL_KEY_EDGE_DELAY, "+t", _ ("Edge delay"), theme->dim_ink);
  add_arrow (&legend, SL_KEY_PREEMPTION, _ ("Delays"), sl_rival_get_pen (theme, SL_PART_PREEMPTION));
  add_arrow (&legend, SL_KEY_BLOCKING, _ ("Blocks"), sl_rival_get_pen (theme, SL_PART_BLOCKING));
  if (diagram->keys & SL_KEY_MORE_RIVALS)
    add_entry (&legend, 0, _ ("Not every rival is shown"));
  if (diagram->keys & SL_KEY_UNLINKED)
    sl_scene_add_icon (diagram->scene, SL_ICON_WARNING,
                       sl_rect_center (add_entry (&legend, 13, _ ("No link joins the two PEs"))), 13,
                       theme->unproven);
  add_tag (&legend, SL_KEY_CHANGE, C_ ("baseline", "was"), _ ("Changed since the baseline"), theme->accent);
  add_tag (&legend, SL_KEY_SLACK, "±",
           _ ("Slack: how far that number alone may move with the deadlines proved"), theme->meets);
  add_results (&legend);
  add_signs (&legend);
  add_platform (&legend);
}
