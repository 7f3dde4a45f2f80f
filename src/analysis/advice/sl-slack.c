#include "analysis/advice/sl-slack.h"

#include <math.h>

#include "analysis/advice/sl-cluster-model.h"
#include "analysis/advice/sl-limit.h"

#define DEFAULT_EFFORT 150000

typedef struct
{
  SlSlackFigure *figure;
  int cluster; /* -1 for the whole system */
  SlParameter parameter;
  double urgency;
  const SlSlackFigure *leader; /* of a task's peers, or NULL */
  gboolean leads;
} Question;

typedef struct
{
  const SlSystem *system;
  SlSlack *slack;
  SlId only;
  GPtrArray *clusters;
  SlResult **bounds; /* of each cluster that has a question */
  GArray *asked;     /* int: those clusters */
  GArray *questions;
  GArray *leaders; /* Question: answered first */
  GCancellable *cancellable;
} Survey;

static void
clear_slack (gpointer data)
{
  SlSlack *slack = data;

  sl_snapshot_unref (slack->snapshot);
  g_free (slack->pes);
  g_free (slack->periods);
  g_free (slack->jitters);
  g_free (slack->tasks);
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

static gboolean
is_wanted (const Survey *survey, SlId id)
{
  return !survey->only || survey->only == id;
}

static void
ask (Survey *survey, SlSlackFigure *figure, int cluster, SlParameterKind kind, SlId subject)
{
  g_array_append_vals (survey->questions, &(Question){ figure, cluster, { kind, subject } }, 1);
}

static void
ask_cluster (Survey *survey, int i)
{
  const SlClusterModel *cluster = survey->clusters->pdata[i];
  const SlSnapshot *own = cluster->snapshot, *whole = survey->slack->snapshot;
  SlSlack *slack = survey->slack;
  guint n_before = survey->questions->len;

  for (int k = 0; k < own->n_pes; k++)
    {
      int p = g_array_index (cluster->pes, int, k);

      if (is_wanted (survey, whole->pes[p].id))
        ask (survey, &slack->pes[p], i, SL_PARAMETER_PE_SCALE, own->pes[k].id);
    }
  for (int k = 0; k < own->n_graphs; k++)
    {
      int g = g_array_index (cluster->graphs, int, k);

      if (!is_wanted (survey, whole->graphs[g].id))
        continue;
      ask (survey, &slack->periods[g], i, SL_PARAMETER_PERIOD, own->graphs[k].id);
      ask (survey, &slack->jitters[g], i, SL_PARAMETER_JITTER, own->graphs[k].id);
    }
  for (int k = 0; k < own->n_tasks; k++)
    {
      int t = g_array_index (cluster->tasks, int, k);

      if (is_wanted (survey, whole->tasks[t].id) || survey->only == whole->graphs[whole->tasks[t].graph].id)
        ask (survey, &slack->tasks[t], i, SL_PARAMETER_WCET, own->tasks[k].id);
    }
  if (survey->questions->len > n_before)
    g_array_append_val (survey->asked, i);
}

static void
analyze_cluster (int piece, gpointer data)
{
  Survey *survey = data;
  int i = g_array_index (survey->asked, int, piece);
  const SlClusterModel *cluster = survey->clusters->pdata[i];

  survey->bounds[i] = sl_find_bounds (cluster->snapshot, NULL, survey->cancellable);
}

static int
compare_urgency (gconstpointer first, gconstpointer second)
{
  const Question *a = first, *b = second;

  return (a->urgency < b->urgency) - (a->urgency > b->urgency);
}

static gint64
get_effort (const Survey *survey, const Question *question)
{
  const SlClusterModel *cluster = question->cluster < 0 ? NULL : survey->clusters->pdata[question->cluster];

  return cluster ? cluster->snapshot->n_tasks : 0;
}

/* The system comes first, and then the PEs, tasks and graphs whose deadlines are nearest. */
static double
get_urgency (const Survey *survey, const Question *question)
{
  const SlResult *bounds;
  int t, g;

  if (question->cluster < 0)
    return INFINITY;
  bounds = survey->bounds[question->cluster];
  t = sl_snapshot_find_task (bounds->snapshot, question->parameter.subject);
  g = t < 0 ? sl_snapshot_find_graph (bounds->snapshot, question->parameter.subject)
            : bounds->snapshot->tasks[t].graph;
  if (g < 0)
    g = sl_find_own_graph (question->parameter, bounds);
  return MIN (sl_graph_pressure (bounds, g, NULL), G_MAXDOUBLE);
}

static void
keep_within_effort (Survey *survey, gint64 most)
{
  Question *questions = (Question *) survey->questions->data;
  gint64 effort = 0;
  guint n_kept = 0;

  for (guint i = 0; i < survey->questions->len; i++)
    questions[i].urgency = get_urgency (survey, &questions[i]);
  g_array_sort (survey->questions, compare_urgency);
  for (guint i = 0; i < survey->questions->len; i++)
    {
      effort += get_effort (survey, &questions[i]);
      if (effort <= most)
        questions[n_kept++] = questions[i];
    }
  survey->slack->n_left_out = (int) (survey->questions->len - n_kept);
  g_array_set_size (survey->questions, n_kept);
}

/* The lowest task with the same PE and period. */
static int
find_leader (const SlSnapshot *snapshot, int t)
{
  const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[t].pe];
  SlTime period = snapshot->graphs[snapshot->tasks[t].graph].period;
  int i = pe->n_tasks - 1;

  while (snapshot->graphs[snapshot->tasks[pe->tasks[i]].graph].period != period)
    i--;
  return pe->tasks[i];
}

/* A task's search starts from its leader's figure. That is found even if nobody asked for it, so that no
 * figure depends on which others are wanted. @figures has room for each task. */
static void
choose_leaders (Survey *survey, SlSlackFigure *figures)
{
  g_autofree gboolean *chosen = g_new0 (gboolean, survey->slack->snapshot->n_tasks);

  for (guint i = 0; i < survey->questions->len; i++)
    {
      Question *question = &g_array_index (survey->questions, Question, i), first = *question;
      const SlClusterModel *cluster;
      int k, t;

      if (question->parameter.kind != SL_PARAMETER_WCET)
        continue;
      cluster = survey->clusters->pdata[question->cluster];
      k = find_leader (cluster->snapshot,
                       sl_snapshot_find_task (cluster->snapshot, question->parameter.subject));
      t = g_array_index (cluster->tasks, int, k);
      first.figure = &figures[t];
      first.parameter.subject = cluster->snapshot->tasks[k].id;
      question->leader = first.figure;
      question->leads = first.parameter.subject == question->parameter.subject;
      if (!chosen[t])
        g_array_append_val (survey->leaders, first);
      chosen[t] = TRUE;
    }
}

static void
answer (const Survey *survey, const Question *question)
{
  SlSlackFigure *figure = question->figure;
  const SlClusterModel *cluster;

  if (question->cluster < 0)
    {
      g_autoptr (SlResult) bounds = sl_find_bounds (survey->slack->snapshot, NULL, survey->cancellable);

      if (bounds)
        *figure = sl_find_limit (question->parameter, survey->system, bounds, -1, NULL, survey->cancellable);
      return;
    }
  cluster = survey->clusters->pdata[question->cluster];
  *figure = sl_find_limit (question->parameter, cluster->system, survey->bounds[question->cluster], -1,
                           question->leader, survey->cancellable);
  if (figure->graph >= 0)
    figure->graph = g_array_index (cluster->graphs, int, figure->graph);
  if (figure->task >= 0)
    figure->task = g_array_index (cluster->tasks, int, figure->task);
}

static void
answer_leader (int piece, gpointer data)
{
  const Survey *survey = data;

  answer (survey, &g_array_index (survey->leaders, Question, piece));
}

static void
answer_question (int piece, gpointer data)
{
  const Survey *survey = data;
  const Question *question = &g_array_index (survey->questions, Question, piece);

  if (question->leads)
    *question->figure = *question->leader;
  else
    answer (survey, question);
}

static void
answer_all (Survey *survey, const SlWorkers *work)
{
  g_autofree SlSlackFigure *figures = g_new0 (SlSlackFigure, survey->slack->snapshot->n_tasks);
  int n_questions = (int) survey->questions->len;
  double middle;

  choose_leaders (survey, figures);
  middle = 0.01 + 0.9 * survey->leaders->len / (n_questions + 1);
  sl_workers_run (work, (int) survey->leaders->len, 0.01, middle, answer_leader, survey, survey->cancellable);
  sl_workers_run (work, n_questions, middle, 1, answer_question, survey, survey->cancellable);
}

static SlSlack *
new_blank (const SlSnapshot *snapshot)
{
  SlSlack *slack = g_atomic_rc_box_new0 (SlSlack);

  slack->snapshot = sl_snapshot_ref (snapshot);
  slack->pes = g_new0 (SlSlackFigure, snapshot->n_pes);
  slack->periods = g_new0 (SlSlackFigure, snapshot->n_graphs);
  slack->jitters = g_new0 (SlSlackFigure, snapshot->n_graphs);
  slack->tasks = g_new0 (SlSlackFigure, snapshot->n_tasks);
  return slack;
}

SlSlack *
sl_slack_new (const SlSystem *system, const SlSnapshot *snapshot, const SlSlackOptions *options,
              GCancellable *cancellable)
{
  const SlSlackOptions chosen = options ? *options : (SlSlackOptions){ 0 };
  g_autoptr (SlSlack) slack = new_blank (snapshot);
  g_autoptr (GPtrArray) clusters = sl_split_into_clusters (system, snapshot);
  g_autoptr (GArray) questions = g_array_new (FALSE, FALSE, sizeof (Question));
  g_autoptr (GArray) leaders = g_array_new (FALSE, FALSE, sizeof (Question));
  g_autoptr (GArray) asked = g_array_new (FALSE, FALSE, sizeof (int));
  g_autofree SlResult **bounds = g_new0 (SlResult *, clusters->len);
  Survey survey = { system, slack, chosen.only, clusters, bounds, asked, questions, leaders, cancellable };

  if (!chosen.only)
    ask (&survey, &slack->system, -1, SL_PARAMETER_SYSTEM_SCALE, 0);
  for (guint i = 0; i < clusters->len; i++)
    ask_cluster (&survey, (int) i);
  for (int p = 0; p < snapshot->n_pes; p++)
    if (snapshot->pes[p].n_tasks == 0 && is_wanted (&survey, snapshot->pes[p].id))
      slack->pes[p] =
          (SlSlackFigure){ SL_SLACK_UNLIMITED, SL_PARAMETER_PE_SCALE, SL_SCALE_ONE, SL_SCALE_ONE, -1, -1 };

  sl_workers_run (&chosen.work, (int) asked->len, 0, 0.01, analyze_cluster, &survey, cancellable);
  if (!chosen.all && !chosen.only && !g_cancellable_is_cancelled (cancellable))
    keep_within_effort (&survey, chosen.effort > 0 ? chosen.effort : DEFAULT_EFFORT);
  answer_all (&survey, &chosen.work);
  for (guint i = 0; i < clusters->len; i++)
    g_clear_pointer (&bounds[i], sl_result_unref);
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&slack);
}

static const SlSlackFigure *
known (const SlSlackFigure *figures, int index)
{
  return index >= 0 && figures[index].state != SL_SLACK_UNKNOWN ? &figures[index] : NULL;
}

const SlSlackFigure *
sl_slack_find (const SlSlack *slack, SlParameterKind kind, SlId subject)
{
  if (!slack)
    return NULL;
  switch (kind)
    {
    case SL_PARAMETER_WCET:
      return known (slack->tasks, sl_snapshot_find_task (slack->snapshot, subject));
    case SL_PARAMETER_PERIOD:
      return known (slack->periods, sl_snapshot_find_graph (slack->snapshot, subject));
    case SL_PARAMETER_JITTER:
      return known (slack->jitters, sl_snapshot_find_graph (slack->snapshot, subject));
    case SL_PARAMETER_PE_SCALE:
      return known (slack->pes, sl_snapshot_find_pe (slack->snapshot, subject));
    case SL_PARAMETER_SYSTEM_SCALE:
      return known (&slack->system, 0);
    default:
      return NULL;
    }
}
