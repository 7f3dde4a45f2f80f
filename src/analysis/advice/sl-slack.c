/* Which figures a system has, and where they are kept. */
#include "analysis/advice/sl-slack-private.h"

static void
clear_slack (gpointer data)
{
  SlSlack *slack = data;

  sl_snapshot_unref (slack->snapshot);
  g_free (slack->figures);
  g_free (slack->pes);
  g_array_unref (slack->unproven);
}

SlSlack *
sl_slack_ref (const SlSlack *slack)
{
  return g_atomic_rc_box_acquire ((SlSlack *) slack);
}

void
sl_slack_unref (SlSlack *slack)
{
  g_atomic_rc_box_release_full (slack, clear_slack);
}

static void
add (GArray *figures, SlParameterKind kind, SlId subject, int count)
{
  for (int item = 0; item < count; item++)
    g_array_append_vals (
        figures,
        &(SlSlackFigure){ .kind = kind, .subject = subject, .item = item, .deadline = SL_NO_DEADLINE }, 1);
}

static void
add_graphs (GArray *figures, const SlSnapshot *snapshot)
{
  g_autofree gboolean *sampled = g_new0 (gboolean, snapshot->n_graphs);

  for (const SlSnapshotChain *chain = snapshot->chains;
       snapshot->n_chains > 0 && chain < snapshot->chains + snapshot->n_chains; chain++)
    for (int i = 0; i < chain->n_steps; i++)
      sampled[snapshot->tasks[chain->steps[i]].graph] |= sl_chain_has_limit (chain);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[g];

      add (figures, SL_PARAMETER_PERIOD, graph->id, 1);
      add (figures, SL_PARAMETER_LONG_PERIOD, graph->id, sampled[g] && !graph->sporadic);
      add (figures, SL_PARAMETER_JITTER, graph->id, 1);
      add (figures, SL_PARAMETER_OFFSET, graph->id, graph->clock >= 0);
      add (figures, SL_PARAMETER_EARLY_OFFSET, graph->id, graph->clock >= 0);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          add (figures, SL_PARAMETER_WCET, snapshot->tasks[t].id, 1);
          add (figures, SL_PARAMETER_SECTION, snapshot->tasks[t].id, snapshot->tasks[t].n_sections);
        }
    }
}

/* Where the first figure of @subject is noted, or NULL. */
static SlSlackFigure **
find_place (const SlSlack *slack, SlKind kind, SlId subject)
{
  int (*const finders[]) (const SlSnapshot *, SlId) = { sl_snapshot_find_pe, sl_snapshot_find_graph,
                                                        sl_snapshot_find_task, sl_snapshot_find_chain };
  SlSlackFigure **const lists[] = { slack->pes, slack->graphs, slack->tasks, slack->chains };
  int list = kind == SL_KIND_PE ? 0 : kind == SL_KIND_GRAPH ? 1 : kind == SL_KIND_TASK ? 2 : 3;
  int index = finders[list](slack->snapshot, subject);

  return index < 0 ? NULL : &lists[list][index];
}

/* Takes @figures and @unproven. */
static SlSlack *
assemble (const SlSnapshot *snapshot, SlSlackFigure *figures, int n_figures, GArray *unproven)
{
  SlSlack *slack = g_atomic_rc_box_new0 (SlSlack);

  slack->snapshot = sl_snapshot_ref (snapshot);
  slack->system =
      (SlSlackFigure){ .kind = SL_PARAMETER_SYSTEM_SCALE, .value = SL_SCALE_ONE, .deadline = SL_NO_DEADLINE };
  slack->figures = figures;
  slack->n_figures = n_figures;
  slack->unproven = unproven;
  slack->pes = g_new0 (SlSlackFigure *,
                       snapshot->n_pes + snapshot->n_graphs + snapshot->n_tasks + snapshot->n_chains + 1);
  slack->graphs = slack->pes + snapshot->n_pes;
  slack->tasks = slack->graphs + snapshot->n_graphs;
  slack->chains = slack->tasks + snapshot->n_tasks;
  for (int i = n_figures - 1; i >= 0; i--)
    *find_place (slack, sl_parameter_kind_get_subject (figures[i].kind), figures[i].subject) = &figures[i];
  return slack;
}

SlSlack *
sl_slack_new_blank (const SlSystem *system, const SlSnapshot *snapshot)
{
  GArray *figures = g_array_new (FALSE, FALSE, sizeof (SlSlackFigure));
  int n_figures;

  for (int p = 0; p < snapshot->n_pes; p++)
    {
      const SlPe *pe = sl_system_get_pe (system, snapshot->pes[p].id);

      add (figures, SL_PARAMETER_PE_SCALE, pe->id, 1);
      add (figures, SL_PARAMETER_SLOT, pe->id, (int) pe->slots->len);
    }
  add_graphs (figures, snapshot);
  for (int c = 0; c < snapshot->n_chains; c++)
    {
      const SlSnapshotChain *chain = &snapshot->chains[c];

      add (figures, SL_PARAMETER_MAX_REACTION, chain->id, chain->limits[SL_LATENCY_REACTION] != SL_TIME_NONE);
      add (figures, SL_PARAMETER_MAX_AGE, chain->id, chain->limits[SL_LATENCY_AGE] != SL_TIME_NONE);
    }
  n_figures = (int) figures->len;
  return assemble (snapshot, (SlSlackFigure *) g_array_free (figures, FALSE), n_figures,
                   g_array_new (FALSE, FALSE, sizeof (int)));
}

SlSlack *
sl_slack_copy (const SlSlack *slack)
{
  SlSlack *copy =
      assemble (slack->snapshot, g_memdup2 (slack->figures, slack->n_figures * sizeof (SlSlackFigure)),
                slack->n_figures, g_array_ref (slack->unproven));

  copy->system = slack->system;
  copy->n_left_out = slack->n_left_out;
  copy->n_pending = slack->n_pending;
  return copy;
}

const SlSlackFigure *
sl_slack_find_item (const SlSlack *slack, SlParameter parameter)
{
  SlSlackFigure **place;

  if (!slack)
    return NULL;
  if (parameter.kind == SL_PARAMETER_SYSTEM_SCALE)
    return slack->system.state != SL_SLACK_UNKNOWN ? &slack->system : NULL;
  place = find_place (slack, sl_parameter_kind_get_subject (parameter.kind), parameter.subject);
  for (const SlSlackFigure *figure = place ? *place : NULL;
       figure && figure < slack->figures + slack->n_figures && figure->subject == parameter.subject; figure++)
    if (figure->kind == parameter.kind && figure->item == parameter.item && figure->state != SL_SLACK_UNKNOWN)
      return figure;
  return NULL;
}

const SlSlackFigure *
sl_slack_find (const SlSlack *slack, SlParameterKind kind, SlId subject)
{
  return sl_slack_find_item (slack, (SlParameter){ kind, subject });
}
