/* Walks a process's activity graph, and cuts it into pieces where it signals, waits or yields. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define MAX_DEPTH 100
#define MAX_PIECES 10000
#define ITEM_TAGS " items calls graphEntries runnableItems runnableItem "
#define CUTTING " InterProcessTrigger InterProcessActivation CustomEventTrigger SetEvent WaitEvent "

/* A semaphore that is held, or with none, a group that cannot be interrupted. */
typedef struct
{
  SlXmiNode *semaphore, *item;
  SlAmount since;
  int optional;      /* the walk's, when it was taken */
  gboolean released; /* while a later one is still held */
} Hold;

/* Where the walk stands. Places count the most cycles since the process began. */
typedef struct
{
  SlAmount place, least;
  SlAmount segment_start;
  GArray *holds;
} Position;

typedef struct
{
  SlAmalthea *model;
  SlProcess *process;
  SlPiece *piece;
  Position at;
  SlAmount piece_start, piece_least;
  gboolean must_cut; /* before any more work */
  gboolean cooperative, non_preemptive, yields_by_points;
  int conditional; /* the item need not be reached in every job */
  int optional;    /* and its least work is not counted */
  int depth, call_depth, unordered;
  gboolean may_have_ended;
  guint order;
} Walk;

static void walk_items (Walk *self, const SlXmiNode *holder);

static void
free_piece (gpointer data)
{
  SlPiece *piece = data;

  g_array_unref (piece->uses);
  g_array_unref (piece->signals);
  g_ptr_array_unref (piece->waits);
  g_ptr_array_unref (piece->runnables);
  g_free (piece);
}

void
sl_amalthea_overstate (SlProcess *process, const char *reason)
{
  process->overstated = process->overstated ? process->overstated : reason;
}

static void
start_piece (Walk *self)
{
  self->piece = g_new0 (SlPiece, 1);
  self->piece->uses = g_array_new (FALSE, FALSE, sizeof (SlSemaphoreUse));
  self->piece->signals = g_array_new (FALSE, FALSE, sizeof (SlSignal));
  self->piece->waits = g_ptr_array_new ();
  self->piece->runnables = g_ptr_array_new ();
  g_ptr_array_add (self->process->pieces, self->piece);
  if (self->process->pieces->len > MAX_PIECES)
    SL_AMALTHEA_FAIL (self->model, self->process->node,
                      _ ("“%s” signals, waits or yields more than %d times."), self->process->node->name,
                      MAX_PIECES);
  self->piece_start = self->at.place;
  self->piece_least = self->at.least;
  self->must_cut = FALSE;
}

static SlAmount
in_this_piece (const Walk *self, SlAmount since)
{
  return self->at.place - MAX (since, self->piece_start);
}

static void
record_use (Walk *self, const Hold *hold)
{
  SlSemaphoreUse use = { hold->semaphore, in_this_piece (self, hold->since), 1 };

  if (hold->since < self->piece_start)
    self->process->blocking = MAX (self->process->blocking, self->at.place - hold->since);
  for (guint i = 0; i < self->piece->uses->len; i++)
    {
      SlSemaphoreUse *earlier = &g_array_index (self->piece->uses, SlSemaphoreUse, i);

      if (earlier->semaphore == use.semaphore)
        {
          *earlier = (SlSemaphoreUse){ use.semaphore, MAX (earlier->cycles, use.cycles), earlier->count + 1 };
          return;
        }
    }
  g_array_append_val (self->piece->uses, use);
}

static void
measure_segment (Walk *self)
{
  self->piece->segment = MAX (self->piece->segment, in_this_piece (self, self->at.segment_start));
  if ((self->cooperative || self->non_preemptive) && self->at.segment_start < self->piece_start)
    self->process->blocking = MAX (self->process->blocking, self->at.place - self->at.segment_start);
}

static void
end_segment (Walk *self)
{
  measure_segment (self);
  self->at.segment_start = self->at.place;
}

static void
end_piece (Walk *self)
{
  for (guint i = 0; i < self->at.holds->len; i++)
    record_use (self, &g_array_index (self->at.holds, Hold, i));
  measure_segment (self);
  self->piece->cycles =
      (SlAmountRange){ self->at.least - self->piece_least, self->at.place - self->piece_start };
}

static void
cut_if_due (Walk *self)
{
  if (!self->must_cut)
    return;
  end_piece (self);
  start_piece (self);
}

static void
add_work (Walk *self, SlAmountRange cycles)
{
  if (cycles.most == 0)
    return;
  cut_if_due (self);
  self->at.place = sl_amount_add (self->at.place, cycles.most);
  if (!self->optional && !self->may_have_ended)
    self->at.least = sl_amount_add (self->at.least, cycles.least);
}

static void
add_service (Walk *self, const char *service)
{
  add_work (self, sl_amalthea_overhead (self->model, self->process, "apiOverhead", service));
}

static gboolean
is_counted_down (SlAmalthea *model, const SlXmiNode *item)
{
  const SlXmiNode *counter = sl_xmi_child (item, "counter");

  return sl_amalthea_number (model, counter, "prescaler", SL_ROUND_UP) > SL_AMOUNT_ONE;
}

static gboolean
is_conditional (const Walk *self)
{
  return self->conditional > 0 || self->may_have_ended;
}

static void
add_signal (Walk *self, SlXmiNode *item, SlXmiNode *target, SlXmiNode *process)
{
  SlSignal signal = { item, target, process, is_conditional (self) };

  if (target)
    g_array_append_val (self->piece->signals, signal);
  self->must_cut |= target != NULL;
}

static void
set_events (Walk *self, SlXmiNode *item)
{
  SlXmi *xmi = self->model->xmi;
  g_autoptr (GPtrArray) events =
      sl_xmi_follow_all (xmi, sl_xmi_child (item, "eventMask"), "events", " events ");

  add_service (self, "apiSetEvent");
  for (guint i = 0; i < events->len; i++)
    add_signal (self, item, events->pdata[i], sl_xmi_follow (xmi, item, "process", " tasks isrs "));
}

static void
wait_for_events (Walk *self, SlXmiNode *item)
{
  if (self->at.holds->len > 0)
    SL_AMALTHEA_OMIT (
        self->model, item,
        N_ ("“%s” waits for an event while it holds a lock. The wait is not counted as blocking."),
        self->process->node->name);
  if (!is_conditional (self))
    end_segment (self);
  self->must_cut |= self->at.place > self->piece_start || self->process->pieces->len == 1;
  cut_if_due (self);
  g_ptr_array_add (self->piece->waits, item);
  add_service (self, "apiWaitEvent");
}

static void
yield (Walk *self)
{
  add_service (self, "apiSchedule");
  if (self->cooperative || !is_conditional (self))
    end_segment (self);
  if (self->non_preemptive && is_conditional (self))
    sl_amalthea_overstate (self->process, N_ ("A schedule point in a branch is left out."));
  else
    self->must_cut |= self->non_preemptive && self->at.place > self->piece_start;
}

static gboolean
is_ceiling (const SlXmiNode *semaphore)
{
  return !semaphore || (!sl_xmi_has_value (semaphore, "semaphoreType", "Spinlock") &&
                        (sl_xmi_has_value (semaphore, "priorityCeilingProtocol", "true") ||
                         sl_xmi_has_value (semaphore, "semaphoreType", "Resource")));
}

static void
acquire (Walk *self, SlXmiNode *semaphore, SlXmiNode *item)
{
  Hold hold = { semaphore, item, self->at.place, self->optional };

  if (self->at.holds->len > MAX_DEPTH)
    SL_AMALTHEA_FAIL (self->model, item, _ ("“%s” holds more than %d locks at once."),
                      self->process->node->name, MAX_DEPTH);
  else if (self->at.holds->len > 0 && !is_ceiling (semaphore))
    SL_AMALTHEA_OMIT (
        self->model, item,
        N_ ("“%s” takes “%s” while it holds another lock. The wait is not added to that lock’s time."),
        self->process->node->name, semaphore->name);
  g_array_append_val (self->at.holds, hold);
}

/* A lock counts as held until those that were taken after it are released too, so that they nest. A release
 * that may be skipped leaves it held. */
static void
release (Walk *self, SlXmiNode *semaphore, const SlXmiNode *item)
{
  GArray *holds = self->at.holds;
  Hold *hold = NULL;

  for (guint i = 0; i < holds->len; i++)
    if (g_array_index (holds, Hold, i).semaphore == semaphore && !g_array_index (holds, Hold, i).released)
      hold = &g_array_index (holds, Hold, i);
  if (!hold && semaphore)
    SL_AMALTHEA_OMIT (self->model, item,
                      N_ ("“%s” releases “%s” without holding it. Signals by semaphore are left out."),
                      self->process->node->name, semaphore->name);
  if (hold)
    hold->released = hold->optional >= self->optional;
  for (; holds->len > 0 && g_array_index (holds, Hold, holds->len - 1).released;
       g_array_set_size (holds, holds->len - 1))
    record_use (self, &g_array_index (holds, Hold, holds->len - 1));
}

static void
access_semaphore (Walk *self, SlXmiNode *item)
{
  SlXmiNode *semaphore = sl_xmi_follow (self->model->xmi, item, "semaphore", " semaphores ");
  gboolean spins = sl_xmi_has_value (semaphore, "semaphoreType", "Spinlock");

  if (!semaphore)
    SL_AMALTHEA_FAIL (self->model, item, _ ("This access names no semaphore. Choose one, or remove it."));
  else if (sl_xmi_has_value (item, "access", "release") || sl_xmi_has_value (item, "accessEnum", "release"))
    {
      add_service (self, spins ? "apiReleaseSpinlock" : "apiReleaseResource");
      release (self, semaphore, item);
    }
  else
    {
      acquire (self, semaphore, item);
      add_service (self, spins ? "apiRequestSpinlock" : "apiRequestResource");
    }
}

static void
walk_group (Walk *self, SlXmiNode *item)
{
  gboolean closed = sl_xmi_has_value (item, "interruptible", "false");
  int unordered = sl_xmi_has_value (item, "ordered", "false");

  if (closed)
    acquire (self, NULL, item);
  self->unordered += unordered;
  walk_items (self, item);
  self->unordered -= unordered;
  if (closed)
    release (self, NULL, item);
}

static void
walk_optional (Walk *self, const SlXmiNode *holder)
{
  self->conditional++;
  self->optional++;
  walk_items (self, holder);
  self->optional--;
  self->conditional--;
}

static const SlXmiNode *
body_of (const SlXmiNode *owner)
{
  const SlXmiNode *graph = sl_xmi_child (owner, "activityGraph");

  graph = graph ? graph : sl_xmi_child (owner, "callGraph");
  return graph ? graph : owner;
}

static SlXmiNode *
callee_of (SlAmalthea *model, const SlXmiNode *item)
{
  if (g_str_has_suffix (item->type, "RunnableCall"))
    return sl_xmi_follow (model->xmi, item, "runnable", " runnables ");
  return g_str_has_suffix (item->type, "ServerCall") && !g_str_has_prefix (item->type, "GetResult")
             ? sl_xmi_follow (model->xmi, item, "serverRunnable", " runnables ")
             : NULL;
}

static void
note_call (Walk *self, SlXmiNode *runnable, guint piece, gboolean irregular)
{
  SlRunnableCall *call = g_hash_table_lookup (self->process->calls, runnable);

  if (call)
    {
      call->irregular = TRUE;
      return;
    }
  self->order += self->unordered == 0;
  call = g_memdup2 (&(SlRunnableCall){ piece, self->order, irregular }, sizeof *call);
  g_hash_table_insert (self->process->calls, runnable, call);
  g_ptr_array_add (((SlPiece *) self->process->pieces->pdata[piece])->runnables, runnable);
  runnable->data = self->process;
}

static void
call_runnable (Walk *self, const SlXmiNode *item)
{
  SlXmiNode *runnable = callee_of (self->model, item);
  gboolean guarded = sl_xmi_child (sl_xmi_child (runnable, "executionCondition"), NULL) != NULL;
  guint first = self->process->pieces->len - 1;
  gboolean was_due = self->must_cut;

  if (!runnable)
    {
      SL_AMALTHEA_OMIT (self->model, item, N_ ("A call in “%s” names no runnable."),
                        self->process->node->name);
      return;
    }
  self->call_depth++;
  if (guarded)
    walk_optional (self, body_of (runnable));
  else
    walk_items (self, body_of (runnable));
  self->call_depth--;
  note_call (self, runnable, MIN (first + was_due, self->process->pieces->len - 1),
             guarded || is_conditional (self));
  if (self->cooperative && !self->yields_by_points && self->call_depth == 0)
    end_segment (self);
}

/* Whether any item under @holder, or in what it calls, has one of those types. */
static gboolean
contains (SlAmalthea *model, const SlXmiNode *holder, const char *types, int depth)
{
  SL_FOR_CHILDREN (item, depth < MAX_DEPTH ? holder : NULL, NULL)
    {
      const SlXmiNode *callee = callee_of (model, item);

      if (--model->steps < 0)
        return FALSE;
      if (sl_xmi_is_in (item->type, types) ||
          contains (model, callee ? body_of (callee) : item, types, depth + 1))
        return TRUE;
    }
  return FALSE;
}

/* After a switch, a lock is held if it is on any path. */
static void
join_paths (Position *joined, const Position *path)
{
  for (guint i = 0; i < path->holds->len; i++)
    {
      const Hold *hold = &g_array_index (path->holds, Hold, i);
      guint j = 0;

      while (j < joined->holds->len && g_array_index (joined->holds, Hold, j).semaphore != hold->semaphore)
        j++;
      if (j == joined->holds->len)
        g_array_append_val (joined->holds, *hold);
      else
        {
          Hold *same = &g_array_index (joined->holds, Hold, j);

          same->since = MIN (same->since, hold->since);
          same->released &= hold->released;
        }
    }
  joined->place = MAX (joined->place, path->place);
  joined->least = MIN (joined->least, path->least);
}

static gboolean
is_branch (const SlXmiNode *node)
{
  return sl_xmi_is_in (node->tag, " entries defaultEntry ");
}

/* The branches that do not cut are alternatives, and the longest counts. Returns whether their lengths
 * differ. */
static gboolean
walk_plain_branches (Walk *self, const SlXmiNode *item, gboolean may_skip)
{
  Position before = self->at,
           joined = { before.place, SL_AMOUNT_INFINITE, 0, g_array_new (FALSE, FALSE, sizeof (Hold)) };
  SlAmount shortest = SL_AMOUNT_INFINITE, open_segment = 0;
  gboolean ended = self->may_have_ended, any_ended = ended;

  self->conditional++;
  SL_FOR_CHILDREN (branch, item, NULL)
    if (is_branch (branch) && !branch->data)
      {
        self->at =
            (Position){ before.place, before.least, before.segment_start, g_array_copy (before.holds) };
        self->may_have_ended = ended;
        walk_items (self, branch);
        join_paths (&joined, &self->at);
        shortest = MIN (shortest, self->at.place);
        open_segment = MAX (open_segment, self->at.place - self->at.segment_start);
        any_ended |= self->may_have_ended;
        g_array_unref (self->at.holds);
      }
  self->conditional--;
  if (may_skip || shortest == SL_AMOUNT_INFINITE)
    {
      join_paths (&joined, &before);
      open_segment = MAX (open_segment, before.place - before.segment_start);
    }
  joined.segment_start = joined.place - open_segment;
  g_array_unref (before.holds);
  self->at = joined;
  self->may_have_ended = any_ended;
  return shortest < joined.place;
}

/* A branch that cuts cannot be an alternative, as its pieces are tasks. Those are walked one after the other,
 * each of which may take no time, and their data marks them. */
static void
walk_switch (Walk *self, const SlXmiNode *item)
{
  gboolean by_mode =
      !g_str_has_prefix (item->type, "Probabili") && !g_str_has_prefix (item->type, "RunnableProbabili");
  int cutting = 0, working = 0;
  SlAmount before;

  SL_FOR_CHILDREN (branch, item, NULL)
    {
      branch->data = is_branch (branch) && contains (self->model, branch, CUTTING, 0) ? branch : NULL;
      cutting += branch->data != NULL;
    }
  cut_if_due (self);
  before = self->at.place;
  if (walk_plain_branches (self, item, cutting > 0 || (by_mode && !sl_xmi_child (item, "defaultEntry"))) &&
      by_mode)
    sl_amalthea_overstate (self->process, N_ ("Each switch by mode takes its longest branch every time."));
  working += self->at.place > before;
  SL_FOR_CHILDREN (branch, item, NULL)
    if (branch->data)
      {
        before = self->at.place;
        walk_optional (self, branch);
        working += self->at.place > before;
      }
  if (working > 1 || cutting > 1 || (cutting > 0 && by_mode))
    sl_amalthea_overstate (self->process, N_ ("Branches that signal or wait are all taken every time."));
}

static void
walk_item (Walk *self, SlXmiNode *item)
{
  SlAmalthea *model = self->model;
  const char *type = item->type;

  if (sl_xmi_is_in (type, " LabelAccess SenderReceiverRead SenderReceiverWrite ChannelSend ChannelReceive "))
    {
      self->process->let |= sl_xmi_has_value (item, "implementation", "timed");
      add_work (self, (SlAmountRange){ 0, sl_amalthea_access (model, self->process->core, item) });
      add_work (self, (SlAmountRange){ 0, sl_amalthea_chunks (model, item) });
      if (strcmp (type, "ChannelSend") == 0)
        add_service (self, "apiSendMessage");
    }
  else if (sl_xmi_is_in (type, " Ticks ExecutionNeed RunnableInstructions "))
    add_work (self, sl_amalthea_work (model, self->process->core, item));
  else if (sl_xmi_is_in (type, " RunnableCall TaskRunnableCall SynchronousServerCall "))
    call_runnable (self, item);
  else if (sl_xmi_is_in (type, " Group CallSequence ProbabilityGroup "))
    walk_group (self, item);
  else if (g_str_has_suffix (type, "Switch"))
    walk_switch (self, item);
  else if (strcmp (type, "SemaphoreAccess") == 0)
    access_semaphore (self, item);
  else if (sl_xmi_is_in (type, " InterProcessTrigger InterProcessActivation "))
    {
      add_service (self, "apiActivateTask");
      add_signal (self, item, sl_xmi_follow (model->xmi, item, "stimulus", " stimuli "), NULL);
    }
  else if (strcmp (type, "CustomEventTrigger") == 0)
    add_signal (self, item, sl_xmi_follow (model->xmi, item, "event", " events "), NULL);
  else if (strcmp (type, "SetEvent") == 0)
    set_events (self, item);
  else if (strcmp (type, "WaitEvent") == 0)
    wait_for_events (self, item);
  else if (strcmp (type, "ClearEvent") == 0)
    add_service (self, "apiClearEvent");
  else if (strcmp (type, "SchedulePoint") == 0)
    yield (self);
  else if (strcmp (type, "TerminateProcess") == 0)
    self->may_have_ended = TRUE;
  else if (strcmp (type, "WhileLoop") == 0)
    {
      SL_AMALTHEA_OMIT (model, item, N_ ("A loop in “%s” has no bound. It is counted once."),
                        self->process->node->name);
      walk_optional (self, item);
    }
  else if (!sl_xmi_is_in (type, " ModeLabelAccess ModeLabelAssignment LocalModeLabelAssignment "))
    SL_AMALTHEA_OMIT (model, item, N_ ("“%s” has an item of the kind “%s”."), self->process->node->name,
                      type);
}

static void
walk_items (Walk *self, const SlXmiNode *holder)
{
  SlAmalthea *model = self->model;

  if (++self->depth > MAX_DEPTH)
    SL_AMALTHEA_FAIL (model, holder, _ ("The calls of “%s” are recursive, or nested more than %d deep."),
                      self->process->node->name, MAX_DEPTH);
  SL_FOR_CHILDREN (item, holder, NULL)
    {
      int counted;

      if (--model->steps < 0)
        SL_AMALTHEA_FAIL (model, item, _ ("The calls of “%s” expand to more items than can be read."),
                          self->process->node->name);
      if (model->importer->error)
        break;
      if (!sl_xmi_is_in (item->tag, ITEM_TAGS))
        continue;
      counted = item->first_child && is_counted_down (model, item);
      if (counted)
        sl_amalthea_overstate (self->process, N_ ("What a counter thins out is counted every time."));
      self->conditional += counted;
      self->optional += counted;
      walk_item (self, item);
      self->optional -= counted;
      self->conditional -= counted;
    }
  self->depth--;
}

static void
add_isr_overhead (Walk *self, const char *part)
{
  const char *group = sl_xmi_has_value (self->process->node, "category", "CATEGORY_1")
                          ? "isrCategory1Overhead"
                          : "isrCategory2Overhead";

  if (self->process->isr)
    add_work (self, sl_amalthea_overhead (self->model, self->process, group, part));
}

void
sl_amalthea_read_activity (SlAmalthea *model, SlProcess *process)
{
  const SlXmiNode *body = body_of (process->node);
  Walk self = { model, process, .at.holds = g_array_new (FALSE, FALSE, sizeof (Hold)) };

  process->pieces = g_ptr_array_new_with_free_func (free_piece);
  process->calls = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  self.cooperative = sl_xmi_has_value (process->node, "preemption", "cooperative");
  self.non_preemptive = sl_xmi_has_value (process->node, "preemption", "non_preemptive");
  self.yields_by_points = self.cooperative && contains (model, body, " SchedulePoint ", 0);
  if (self.cooperative && !self.yields_by_points)
    SL_AMALTHEA_WARN (
        model, process->node,
        N_ ("A cooperative task with no schedule point is taken to yield after each of its runnables."));
  start_piece (&self);
  add_isr_overhead (&self, "preExecutionOverhead");
  walk_items (&self, body);
  add_isr_overhead (&self, "postExecutionOverhead");
  if (!process->isr)
    add_service (&self, "apiTerminateTask");
  for (guint i = 0; i < self.at.holds->len; i++)
    {
      const Hold *hold = &g_array_index (self.at.holds, Hold, i);

      if (hold->semaphore && !hold->released)
        SL_AMALTHEA_OMIT (model, hold->item,
                          N_ ("“%s” can end while it holds “%s”. The lock is taken to end with it."),
                          process->node->name, hold->semaphore->name);
    }
  end_piece (&self);
  g_array_unref (self.at.holds);
}
