#include "drawing/diagram/sl-diagram.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/sl-overload.h"
#include "model/sl-text.h"

#define TAG_PADDING 6

static const SlFont tag_font = { .size = 10.5, .bold = TRUE };

static void
raise_state (GHashTable *states, const SlSchedule *schedule, const SlJob *job, SlJobState state)
{
  gpointer key = GUINT_TO_POINTER (schedule->snapshot->tasks[job->task].id);

  if (state > GPOINTER_TO_UINT (g_hash_table_lookup (states, key)))
    g_hash_table_insert (states, key, GUINT_TO_POINTER (state));
}

/* A task is done once its job in the newest instance of its graph is. */
static GHashTable *
find_states (const SlSchedule *schedule, SlTime now)
{
  GHashTable *states = g_hash_table_new (NULL, NULL);
  const GArray *instances = schedule->scenario->instances;
  g_autofree SlTime *newest = g_new (SlTime, schedule->snapshot->n_graphs);

  for (int g = 0; g < schedule->snapshot->n_graphs; g++)
    newest[g] = G_MININT64;
  for (guint i = 0; i < instances->len; i++)
    {
      const SlInstance *instance = &g_array_index (instances, SlInstance, i);

      if (instance->activation <= now)
        newest[instance->graph] = MAX (newest[instance->graph], instance->activation);
    }
  for (guint j = 0; j < schedule->jobs->len; j++)
    {
      const SlJob *job = &g_array_index (schedule->jobs, SlJob, j);
      const SlInstance *instance = &g_array_index (instances, SlInstance, job->instance);

      if (job->release <= now && now < job->finish)
        raise_state (states, schedule, job, SL_JOB_WAITING);
      else if (job->finish <= now && instance->activation == newest[instance->graph])
        raise_state (states, schedule, job, SL_JOB_DONE);
    }
  for (guint s = 0; s < schedule->slices->len; s++)
    {
      const SlSlice *slice = &g_array_index (schedule->slices, SlSlice, s);

      if (slice->from <= now && now < slice->to)
        raise_state (states, schedule, &g_array_index (schedule->jobs, SlJob, slice->job), SL_JOB_RUNNING);
    }
  return states;
}

/* That of the selection, or else the one that Why explains. A selected chain leaves none. */
static void
find_focus (SlDiagram *diagram)
{
  const SlViewInput *input = diagram->input;

  diagram->chain = sl_system_get_chain (diagram->system, input->only_chain || input->n_selection != 1
                                                             ? input->only_chain
                                                             : input->selection[0]);
  if (input->only_graph)
    diagram->chain = NULL;
  diagram->focus = diagram->chain ? -1 : sl_view_find_reviewed (input);
  diagram->focus_task = -1;
  for (guint i = 0; i < input->n_selection; i++)
    {
      const SlTask *task = sl_system_get_task (diagram->system, input->selection[i]);
      SlId graph = task ? task->graph : input->selection[i];

      if ((!input->only_graph || input->only_graph == graph) && sl_diagram_find_graph (diagram, graph) >= 0)
        {
          diagram->focus = sl_diagram_find_graph (diagram, graph);
          diagram->focus_task = sl_diagram_find_task (diagram, input->selection[i]);
          return;
        }
    }
}

SlDiagram
sl_diagram_init (SlScene *scene, const SlViewInput *input)
{
  const SlSystem *system = input->system;
  SlDiagram diagram = { input, system, input->theme, scene };

  diagram.self_check_failed = input->result && sl_result_self_check_failed (input->result);
  find_focus (&diagram);
  diagram.pe_indices = g_hash_table_new (NULL, NULL);
  for (guint p = 0; p < system->pes->len; p++)
    g_hash_table_insert (diagram.pe_indices, GUINT_TO_POINTER (((SlPe *) system->pes->pdata[p])->id),
                         GUINT_TO_POINTER (p));
  diagram.links = sl_links_new (system);
  if (input->has_cursor && input->schedule)
    diagram.states = find_states (input->schedule, input->cursor);
  if (input->baseline)
    {
      const SlSnapshot *old = input->baseline->snapshot;

      diagram.old_pes = g_hash_table_new (sl_text_hash, g_str_equal);
      for (int p = 0; p < old->n_pes; p++)
        g_hash_table_insert (diagram.old_pes, (gpointer) old->pes[p].name, &old->pes[p]);
      diagram.old_graphs = g_hash_table_new (sl_text_hash, g_str_equal);
      for (int g = 0; g < old->n_graphs; g++)
        g_hash_table_insert (diagram.old_graphs, (gpointer) old->graphs[g].name, GINT_TO_POINTER (g + 1));
    }
  return diagram;
}

void
sl_diagram_clear (SlDiagram *diagram)
{
  g_clear_pointer (&diagram->pe_indices, g_hash_table_unref);
  g_clear_pointer (&diagram->links, sl_links_free);
  g_clear_pointer (&diagram->states, g_hash_table_unref);
  g_clear_pointer (&diagram->old_graphs, g_hash_table_unref);
  g_clear_pointer (&diagram->old_pes, g_hash_table_unref);
}

SlColor
sl_diagram_get_pe_color (const SlDiagram *diagram, SlId pe)
{
  gpointer index;

  if (!g_hash_table_lookup_extended (diagram->pe_indices, GUINT_TO_POINTER (pe), NULL, &index))
    return diagram->theme->border;
  return sl_theme_series (diagram->theme, GPOINTER_TO_UINT (index));
}

gboolean
sl_diagram_pes_joined (const SlDiagram *diagram, SlId a, SlId b)
{
  return a == b || a == 0 || b == 0 || diagram->system->links->len == 0 ||
         sl_links_join (diagram->links, a, b);
}

SlJobState
sl_diagram_get_state (const SlDiagram *diagram, SlId task)
{
  if (!diagram->states)
    return SL_JOB_IDLE;
  return GPOINTER_TO_UINT (g_hash_table_lookup (diagram->states, GUINT_TO_POINTER (task)));
}

SlColor
sl_diagram_result_color (const SlDiagram *diagram, SlColor color)
{
  return diagram->input->stale ? sl_color_mix (diagram->theme->dim_ink, diagram->theme->frame, 0.35) : color;
}

gboolean
sl_diagram_shows (const SlDiagram *diagram, SlOverlays overlay)
{
  return diagram->input->result && (diagram->input->overlays & overlay);
}

int
sl_diagram_find_graph (const SlDiagram *diagram, SlId graph)
{
  return diagram->input->result ? sl_snapshot_find_graph (diagram->input->result->snapshot, graph) : -1;
}

int
sl_diagram_find_task (const SlDiagram *diagram, SlId task)
{
  return diagram->input->result ? sl_snapshot_find_task (diagram->input->result->snapshot, task) : -1;
}

int
sl_diagram_get_verdict (const SlDiagram *diagram, SlId graph)
{
  int g = sl_diagram_find_graph (diagram, graph);

  return g >= 0 ? (int) diagram->input->result->graphs[g].verdict : -1;
}

gboolean
sl_diagram_is_selected (const SlDiagram *diagram, SlId id)
{
  return diagram->input->n_selection == 1 && diagram->input->selection[0] == id;
}

double
sl_task_get_load (const SlSystem *system, const SlTask *task)
{
  const SlPe *pe = sl_system_get_pe (system, task->pe);
  double period = (double) sl_system_get_graph (system, task->graph)->period, open = 0;

  for (guint i = 0; pe && pe->cycle > 0 && i < pe->slots->len; i++)
    open += (double) g_array_index (pe->slots, SlSlot, i).length;
  if (pe && open > 0)
    period *= fmin (1, open / (double) pe->cycle);
  return period > 0 ? ((double) task->wcet + (pe ? 2 * (double) pe->switch_time : 0)) / period : 0;
}

gboolean
sl_load_overloads (const SlSystem *system, const SlPe *pe, double load)
{
  g_autoptr (GPtrArray) tasks = pe && fabs (load - 1) < 1e-6 ? sl_system_rank_tasks (system, pe->id) : NULL;
  g_autofree SlLoadTerm *terms = tasks ? g_new0 (SlLoadTerm, tasks->len + 1) : NULL;

  if (!tasks)
    return load > 1;
  terms[0] = (SlLoadTerm){ pe->slots->len > 0 ? pe->cycle : 0, MAX (pe->cycle, 1) };
  for (guint i = 0; i < pe->slots->len; i++)
    terms[0].work = MAX (terms[0].work - g_array_index (pe->slots, SlSlot, i).length, 0);
  for (guint i = 0; i < tasks->len; i++)
    {
      const SlTask *task = tasks->pdata[i];
      SlTime period = sl_system_get_graph (system, task->graph)->period;

      terms[i + 1] =
          period > 0 ? (SlLoadTerm){ sl_time_add (task->wcet, sl_time_multiply (2, pe->switch_time)), period }
                     : (SlLoadTerm){ 0, 1 };
    }
  return sl_terms_fill (terms, (int) tasks->len + 1) == SL_FILL_OVERLOAD;
}

gboolean
sl_diagram_is_troubled (const SlDiagram *diagram, int graph, SlColor *color)
{
  if (graph < 0 || diagram->input->stale || diagram->input->result->graphs[graph].verdict == SL_VERDICT_MEETS)
    return FALSE;
  *color = sl_verdict_get_color (diagram->input->result->graphs[graph].verdict, diagram->theme);
  return TRUE;
}

const char *
sl_job_state_get_label (SlJobState state)
{
  static const char *const labels[] = { NC_ ("job", "Idle"), NC_ ("job", "Done"), NC_ ("job", "Waiting"),
                                        NC_ ("job", "Running") };

  return g_dpgettext2 (NULL, "job", labels[state]);
}

SlColor
sl_job_state_get_color (SlJobState state, const SlTheme *theme)
{
  const SlColor colors[] = { theme->border, theme->dim_ink, theme->unproven, theme->meets };

  return colors[state];
}

SlIcon
sl_job_state_get_icon (SlJobState state)
{
  static const SlIcon icons[] = { SL_ICON_CHECK, SL_ICON_CHECK, SL_ICON_WAITING, SL_ICON_RUNNING };

  return icons[state];
}

SlRect
sl_tag_measure (const char *text, double max_width)
{
  double width = ceil (sl_text_measure (text, &tag_font).width) + 2 * TAG_PADDING;

  return (SlRect){ 0, 0, fmin (width, max_width), SL_TAG_HEIGHT };
}

void
sl_tag_draw (SlScene *scene, SlRect box, const char *text, SlColor color)
{
  sl_tag_draw_lines (scene, box, (const char *[]){ text, NULL }, color);
}

void
sl_tag_draw_lines (SlScene *scene, SlRect box, const char *const *lines, SlColor color)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  SlFont font = tag_font;

  font.color = color;
  font.max_width = box.width - 2 * TAG_PADDING;
  sl_scene_add_rect (
      scene, box, 5,
      &(SlPen){ sl_color_mix (theme->card, color, 0.07), sl_color_mix (theme->card, color, 0.6), 1 });
  for (int i = 0; lines[i]; i++)
    sl_scene_add_text (scene, box.x + TAG_PADDING, box.y + 1.2 + i * SL_TAG_LINE, lines[i], &font);
}

void
sl_diagram_mark (SlDiagram *diagram, SlRole role, SlId id, SlRect box, const char *tooltip)
{
  sl_scene_add_region (diagram->scene,
                       &(SlRegion){ .role = role, .id = id, .rect = box, .tooltip = tooltip });
}

void
sl_tooltip_add (GString *tooltip, const char *format, ...)
{
  g_autofree char *line = NULL;
  va_list arguments;

  va_start (arguments, format);
  line = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (tooltip->len > 0)
    g_string_append_c (tooltip, '\n');
  g_string_append (tooltip, line);
}
