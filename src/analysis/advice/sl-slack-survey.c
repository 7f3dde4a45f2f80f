/* Chooses which figures of the slack to work out, and in what order, and asks each of its own cluster. */
#include <math.h>

#include "analysis/advice/sl-cluster-model.h"
#include "analysis/advice/sl-limit.h"
#include "analysis/advice/sl-slack-private.h"

#define DEFAULT_EFFORT 150000
#define DELIVERY_MICROSECONDS 100000

typedef struct
{
  SlSlackFigure *figure;
  int cluster;           /* -1 for the whole system */
  SlParameter parameter; /* in that cluster */
  gboolean pressing;
  double urgency;
  const SlSlackFigure *leader; /* of a task's peers, or NULL */
  gboolean leads;
} Question;

/* Where a thing of the whole system is among the clusters. */
typedef struct
{
  int cluster;
  SlId id; /* 0 if it is in none */
} Home;

typedef struct
{
  const SlSystem *system;
  const SlSlackOptions *options;
  SlSlack *slack;
  GPtrArray *clusters;
  SlResult **bounds; /* of each cluster */
  Home *homes;       /* by id */
  GArray *questions;
  const Question *batch;
  SlSlackFigure *leaders; /* for each task */
  GMutex mutex;           /* for the slack and the time, while questions are answered */
  gint64 delivered_at;
  GCancellable *cancellable;
} Survey;

static const SlClusterModel *
get_cluster (const Survey *survey, int i)
{
  return survey->clusters->pdata[i];
}

static void
find_homes (Survey *survey, int i)
{
  const SlClusterModel *cluster = get_cluster (survey, i);
  const SlSnapshot *own = cluster->snapshot, *whole = survey->slack->snapshot;

  for (guint k = 0; k < cluster->pes->len; k++)
    survey->homes[whole->pes[g_array_index (cluster->pes, int, k)].id] = (Home){ i, own->pes[k].id };
  for (int k = 0; k < own->n_graphs; k++)
    survey->homes[whole->graphs[g_array_index (cluster->graphs, int, k)].id] = (Home){ i, own->graphs[k].id };
  for (int k = 0; k < own->n_tasks; k++)
    survey->homes[whole->tasks[g_array_index (cluster->tasks, int, k)].id] = (Home){ i, own->tasks[k].id };
  for (int k = 0; k < own->n_chains; k++)
    survey->homes[whole->chains[g_array_index (cluster->chains, int, k)].id] = (Home){ i, own->chains[k].id };
}

static gboolean
is_wanted (const Survey *survey, SlId id)
{
  const SlTask *task = sl_system_get_task (survey->system, id);
  SlId only = survey->options->only;

  return !only || only == id || (task && task->graph == only);
}

static void
list_questions (Survey *survey)
{
  SlSlack *slack = survey->slack;
  SlId id_limit = sl_system_id_limit (survey->system);
  g_autofree gboolean *pressing = g_new0 (gboolean, id_limit);

  for (guint i = 0; i < survey->options->n_first; i++)
    if (survey->options->first[i] < id_limit)
      pressing[survey->options->first[i]] = TRUE;
  if (!survey->options->only)
    g_array_append_vals (survey->questions,
                         &(Question){ &slack->system, -1, { SL_PARAMETER_SYSTEM_SCALE }, pressing[0] }, 1);
  for (int i = 0; i < slack->n_figures; i++)
    {
      SlSlackFigure *figure = &slack->figures[i];
      Home home = survey->homes[figure->subject];
      Question question = {
        figure, home.cluster, { figure->kind, home.id, figure->item }, pressing[figure->subject]
      };

      if (!is_wanted (survey, figure->subject))
        continue;
      figure->value = figure->limit =
          sl_parameter_get ((SlParameter){ figure->kind, figure->subject, figure->item }, survey->system);
      if (home.id)
        g_array_append_val (survey->questions, question);
      else
        figure->state = SL_SLACK_UNLIMITED;
    }
}

static void
analyze_cluster (int i, gpointer data)
{
  Survey *survey = data;

  survey->bounds[i] = sl_find_bounds (get_cluster (survey, i)->snapshot, NULL, survey->cancellable);
}

static void
list_unproven (Survey *survey)
{
  const SlSnapshot *whole = survey->slack->snapshot;

  for (int r = 0; r < sl_count_requirements (whole); r++)
    {
      Home home =
          survey->homes[r < whole->n_graphs ? whole->graphs[r].id : whole->chains[r - whole->n_graphs].id];
      const SlSnapshot *own = get_cluster (survey, home.cluster)->snapshot;
      int local = r < whole->n_graphs ? sl_snapshot_find_graph (own, home.id)
                                      : own->n_graphs + sl_snapshot_find_chain (own, home.id);

      if (!sl_requirement_is_proved (survey->bounds[home.cluster], local))
        g_array_append_val (survey->slack->unproven, r);
    }
}

static int
compare_urgency (gconstpointer first, gconstpointer second)
{
  const Question *a = first, *b = second;

  if (a->pressing != b->pressing)
    return b->pressing - a->pressing;
  return (a->urgency < b->urgency) - (a->urgency > b->urgency);
}

/* The system and the chains come first, and then the PEs, tasks and graphs whose deadlines are nearest. */
static double
get_urgency (const Survey *survey, const Question *question)
{
  int g =
      question->cluster < 0 ? -1 : sl_find_own_graph (question->parameter, survey->bounds[question->cluster]);

  return g < 0 ? INFINITY : fmin (sl_pressure (survey->bounds[question->cluster], g), G_MAXDOUBLE);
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
      if (isfinite (questions[i].urgency))
        effort += get_cluster (survey, questions[i].cluster)->snapshot->n_tasks;
      if (effort <= most || questions[i].pressing || isinf (questions[i].urgency))
        questions[n_kept++] = questions[i];
    }
  survey->slack->n_left_out = (int) (survey->questions->len - n_kept);
  survey->slack->n_pending = (int) n_kept;
  g_array_set_size (survey->questions, n_kept);
  for (guint i = 0; i < n_kept; i++)
    ((Question *) survey->questions->data)[i].figure->pending = TRUE;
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
 * figure depends on which others are wanted. Returns the questions for those that are not yet known. */
static GArray *
choose_leaders (Survey *survey, Question *questions, int n_questions)
{
  GArray *leaders = g_array_new (FALSE, FALSE, sizeof (Question));

  for (Question *question = questions; question < questions + n_questions; question++)
    {
      Question first = *question;
      const SlClusterModel *cluster;
      int k;

      if (question->parameter.kind != SL_PARAMETER_WCET)
        continue;
      cluster = get_cluster (survey, question->cluster);
      k = find_leader (cluster->snapshot,
                       sl_snapshot_find_task (cluster->snapshot, question->parameter.subject));
      first.figure = &survey->leaders[g_array_index (cluster->tasks, int, k)];
      first.parameter.subject = cluster->snapshot->tasks[k].id;
      question->leader = first.figure;
      question->leads = first.parameter.subject == question->parameter.subject;
      if (!first.figure->subject)
        g_array_append_val (leaders, first);
      first.figure->subject = first.parameter.subject;
    }
  return leaders;
}

static int
to_whole (const GArray *indices, int index)
{
  return index < 0 ? -1 : g_array_index (indices, int, index);
}

static SlSlackFigure
answer (const Survey *survey, const Question *question)
{
  const SlClusterModel *cluster;
  SlSlackFigure figure;

  if (question->cluster < 0)
    {
      g_autoptr (SlResult) bounds = sl_find_bounds (survey->slack->snapshot, NULL, survey->cancellable);

      return bounds
                 ? sl_find_limit (question->parameter, survey->system, bounds, -1, NULL, survey->cancellable)
                 : (SlSlackFigure){ 0 };
    }
  cluster = get_cluster (survey, question->cluster);
  figure = sl_find_limit (question->parameter, cluster->system, survey->bounds[question->cluster], -1,
                          question->leader, survey->cancellable);
  figure.deadline.graph = to_whole (cluster->graphs, figure.deadline.graph);
  figure.deadline.task = to_whole (cluster->tasks, figure.deadline.task);
  figure.deadline.chain = to_whole (cluster->chains, figure.deadline.chain);
  return figure;
}

static void
answer_leader (int piece, gpointer data)
{
  const Survey *survey = data;

  *survey->batch[piece].figure = answer (survey, &survey->batch[piece]);
}

static void
answer_question (int piece, gpointer data)
{
  Survey *survey = data;
  const Question *question = &survey->batch[piece];
  SlSlackFigure figure = question->leads ? *question->leader : answer (survey, question);
  g_autoptr (GMutexLocker) locker = NULL;

  if (g_cancellable_is_cancelled (survey->cancellable))
    return;
  locker = g_mutex_locker_new (&survey->mutex);
  figure.subject = question->figure->subject;
  *question->figure = figure;
  survey->slack->n_pending--;
  if (survey->options->partial && survey->slack->n_pending > 0 &&
      g_get_monotonic_time () - survey->delivered_at >= DELIVERY_MICROSECONDS)
    {
      survey->delivered_at = g_get_monotonic_time ();
      survey->options->partial (sl_slack_copy (survey->slack), survey->options->partial_data);
    }
}

static void
answer_batch (Survey *survey, guint first, guint end)
{
  Question *questions = &g_array_index (survey->questions, Question, first);
  g_autoptr (GArray) leaders = choose_leaders (survey, questions, (int) (end - first));
  double from = 0.01 + 0.99 * first / survey->questions->len, to = 0.01 + 0.99 * end / survey->questions->len;
  double middle = from + 0.9 * (to - from) * leaders->len / (end - first + 1);

  survey->batch = (const Question *) leaders->data;
  sl_workers_run (&survey->options->work, (int) leaders->len, from, middle, answer_leader, survey,
                  survey->cancellable);
  survey->batch = questions;
  sl_workers_run (&survey->options->work, (int) (end - first), middle, to, answer_question, survey,
                  survey->cancellable);
}

static void
answer_all (Survey *survey)
{
  const SlSlackOptions *options = survey->options;
  guint n_pressing = 0;

  list_unproven (survey);
  list_questions (survey);
  keep_within_effort (survey, options->all || options->only ? G_MAXINT64
                              : options->effort > 0         ? options->effort
                                                            : DEFAULT_EFFORT);
  while (n_pressing < survey->questions->len &&
         g_array_index (survey->questions, Question, n_pressing).pressing)
    n_pressing++;
  if (n_pressing > 0)
    answer_batch (survey, 0, n_pressing);
  if (n_pressing < survey->questions->len)
    answer_batch (survey, n_pressing, survey->questions->len);
}

SlSlack *
sl_slack_new (const SlSystem *system, const SlSnapshot *snapshot, const SlSlackOptions *options,
              GCancellable *cancellable)
{
  const SlSlackOptions chosen = options ? *options : (SlSlackOptions){ 0 };
  g_autoptr (SlSlack) slack = sl_slack_new_blank (system, snapshot);
  g_autoptr (GPtrArray) clusters = sl_split_into_clusters (system, snapshot);
  g_autoptr (GArray) questions = g_array_new (FALSE, FALSE, sizeof (Question));
  g_autofree SlResult **bounds = g_new0 (SlResult *, clusters->len);
  g_autofree Home *homes = g_new0 (Home, sl_system_id_limit (system));
  g_autofree SlSlackFigure *leaders = g_new0 (SlSlackFigure, snapshot->n_tasks);
  Survey survey = {
    system, &chosen, slack, clusters, bounds, homes, questions, .leaders = leaders, .cancellable = cancellable
  };

  g_mutex_init (&survey.mutex);
  for (guint i = 0; i < clusters->len; i++)
    find_homes (&survey, (int) i);
  sl_workers_run (&chosen.work, (int) clusters->len, 0, 0.01, analyze_cluster, &survey, cancellable);
  if (!g_cancellable_is_cancelled (cancellable))
    answer_all (&survey);
  for (guint i = 0; i < clusters->len; i++)
    g_clear_pointer (&bounds[i], sl_result_unref);
  g_mutex_clear (&survey.mutex);
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&slack);
}
