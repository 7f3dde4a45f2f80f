/* What one item of an activity graph costs on a core, in its cycles. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"

#define WORD_BYTES 4

SlAmount
sl_amalthea_seconds (const SlAmaltheaCore *core, SlAmount cycles, SlRounding rounding)
{
  return sl_amount_divide (cycles, core->frequency, rounding);
}

static SlAmountRange
bounded (SlAmalthea *self, const SlXmiNode *deviation)
{
  SlAmountRange range = sl_amalthea_count_range (self, deviation);
  const SlXmiNode *owner = deviation;

  if (range.most != SL_AMOUNT_INFINITE)
    return range;
  while (owner &&
         !sl_xmi_is_in (owner->tag, " runnables tasks isrs modules definitions taskSchedulers osOverheads "))
    owner = owner->parent;
  SL_AMALTHEA_OMIT (self, deviation, N_ ("The execution time of “%s” has no upper bound. Its mean is taken."),
                    owner ? owner->name : "");
  range.most = MAX (range.least, MAX (sl_amalthea_number (self, deviation, "mean", SL_ROUND_UP),
                                      sl_amalthea_number (self, deviation, "average", SL_ROUND_UP)));
  return range;
}

/* The entry for the core's kind, or NULL. */
static const SlXmiNode *
find_extended (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item)
{
  SL_FOR_CHILDREN (entry, item, "extended")
    if (core->definition &&
        sl_xmi_follow (self->xmi, entry, "key", " definitions coreTypes ") == core->definition)
      return entry;
  return NULL;
}

static SlAmountRange
read_ticks (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item)
{
  const SlXmiNode *entry = find_extended (self, core, item);
  const SlXmiNode *deviation = entry ? sl_xmi_child (entry, "value") : sl_xmi_child (item, "default");

  if (!deviation && sl_xmi_child (item, "extended"))
    SL_AMALTHEA_FAIL (self, item,
                      _ ("These ticks are given for other kinds of core than that of “%s”. Add a default."),
                      core->node->name);
  return bounded (self, deviation);
}

static SlAmountRange
divide (SlAmountRange need, SlAmountRange rate)
{
  return (SlAmountRange){ sl_amount_divide (need.least, rate.most, SL_ROUND_DOWN),
                          sl_amount_divide (need.most, rate.least, SL_ROUND_UP) };
}

/* A need is met at the rate of the core's features of that category. */
static SlAmountRange
read_need (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *need)
{
  g_autoptr (GPtrArray) features = sl_xmi_follow_all (self->xmi, core->definition, "features", " features ");
  const char *category = sl_xmi_get (need, "key") ? sl_xmi_get (need, "key") : "";
  SlAmountRange rate = { SL_AMOUNT_INFINITE, 0 };

  for (guint i = 0; i < features->len; i++)
    {
      const SlXmiNode *feature = features->pdata[i];
      SlAmount value = sl_amalthea_number (self, feature, "value", SL_ROUND_DOWN);

      if (value > 0 && strcmp (feature->parent->name, category) == 0)
        rate = (SlAmountRange){ MIN (rate.least, value), MAX (rate.most, value) };
    }
  if (rate.most == 0)
    {
      SL_AMALTHEA_OMIT (
          self, need,
          N_ ("The core “%s” does not say how fast it meets the need “%s”. One for each cycle is taken."),
          core->node->name, category);
      rate = (SlAmountRange){ SL_AMOUNT_ONE, SL_AMOUNT_ONE };
    }
  return divide (bounded (self, sl_xmi_child (need, "value")), rate);
}

static SlAmountRange
read_needs (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item)
{
  const SlXmiNode *entry = find_extended (self, core, item);
  SlAmountRange sum = { 0 };

  SL_FOR_CHILDREN (need, entry ? entry : item, NULL)
    if (sl_xmi_is_in (need->tag, " needs default value "))
      {
        SlAmountRange part = read_need (self, core, need);

        sum = (SlAmountRange){ sl_amount_add (sum.least, part.least), sl_amount_add (sum.most, part.most) };
      }
  return sum;
}

SlAmountRange
sl_amalthea_work (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item)
{
  SlAmount rate;

  if (strcmp (item->type, "ExecutionNeed") == 0)
    return read_needs (self, core, item);
  if (strcmp (item->type, "RunnableInstructions") != 0)
    return read_ticks (self, core, item);
  rate = sl_amalthea_number (self, core->definition, "instructionsPerCycle", SL_ROUND_DOWN);
  if (rate == 0)
    SL_AMALTHEA_WARN (self, core->node, N_ ("The core “%s” states no instructions per cycle. One is taken."),
                      core->node->name);
  rate = rate > 0 ? rate : SL_AMOUNT_ONE;
  return divide (read_ticks (self, core, item), (SlAmountRange){ rate, rate });
}

SlAmountRange
sl_amalthea_overhead (SlAmalthea *self, const SlProcess *process, const char *group, const char *service)
{
  const SlXmiNode *system = process->scheduler ? process->scheduler->parent : NULL;
  const SlXmiNode *overhead = sl_xmi_follow (self->xmi, system, "overhead", " osOverheads ");
  const SlXmiNode *cost = sl_xmi_child (sl_xmi_child (overhead, group), service);

  if (!cost)
    return (SlAmountRange){ 0 };
  /* Before version 0.9.3, the cost is the distribution itself. */
  return *cost->type && strcmp (cost->type, "Ticks") != 0 ? bounded (self, cost)
                                                          : read_ticks (self, process->core, cost);
}

/* An access moves the smallest cache line, or with no cache, a word. */
void
sl_amalthea_read_memories (SlAmalthea *self)
{
  g_autoptr (GPtrArray) mappings = sl_xmi_collect (self->xmi, "mappingModel", " memoryMapping ");
  g_autoptr (GPtrArray) lines = sl_xmi_collect (self->xmi, "hwModel", " lineSize ");

  for (guint i = 0; i < lines->len; i++)
    {
      SlAmount bytes = sl_amalthea_bytes (self, lines->pdata[i]);

      if (bytes >= SL_AMOUNT_ONE && (self->line_bytes == 0 || bytes < self->line_bytes))
        self->line_bytes = bytes;
    }
  self->line_bytes = self->line_bytes ? self->line_bytes : WORD_BYTES * SL_AMOUNT_ONE;
  for (guint i = 0; i < mappings->len; i++)
    g_hash_table_insert (self->memories,
                         sl_xmi_follow (self->xmi, mappings->pdata[i], "abstractElement",
                                        " labels channels runnables tasks isrs modeLabels "),
                         sl_xmi_follow (self->xmi, mappings->pdata[i], "memory", " modules memories "));
}

/* What the memory itself takes, on top of the way there. It counts in the cycles of its own clock. */
static SlAmount
read_memory_latency (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *memory)
{
  const SlXmiNode *definition = sl_xmi_follow (self->xmi, memory, "definition", " definitions ");
  const SlXmiNode *domain = sl_xmi_follow (self->xmi, memory, "frequencyDomain", " domains ");
  SlAmount frequency = sl_amalthea_frequency (self, sl_xmi_child (domain, "defaultValue"));
  SlAmount cycles = bounded (self, sl_xmi_child (definition, "accessLatency")).most;

  if (sl_xmi_child (definition, "dataRate"))
    self->skipped_rates = TRUE;
  if (cycles == 0 || frequency == 0)
    return cycles;
  return sl_amount_scale (cycles, sl_amount_divide (core->frequency, frequency, SL_ROUND_UP), SL_ROUND_UP);
}

/* A label that is mapped to no memory is taken to be in the slowest that the core can reach. */
static SlAmount
read_latency (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *label, gboolean write)
{
  const SlXmiNode *memory = g_hash_table_lookup (self->memories, label);
  SlAmount latency = 0;

  SL_FOR_CHILDREN (path, core->node, "accessElements")
    {
      const SlXmiNode *end = sl_xmi_follow (self->xmi, path, "destination", " modules ");
      const SlXmiNode *own = sl_xmi_child (path, write ? "writeLatency" : "readLatency");

      if (memory && end != memory)
        continue;
      if (!own)
        self->skipped_memory = TRUE;
      if (sl_xmi_child (path, "dataRate"))
        self->skipped_rates = TRUE;
      latency =
          MAX (latency, sl_amount_add (bounded (self, own).most, read_memory_latency (self, core, end)));
    }
  return latency;
}

/* A transmission policy splits the data into chunks, and the core works on each. */
SlAmount
sl_amalthea_chunks (SlAmalthea *self, const SlXmiNode *item)
{
  const SlXmiNode *policy = sl_xmi_child (item, "transmissionPolicy");
  SlAmount ticks = sl_amalthea_number (self, policy, "chunkProcessingTicks", SL_ROUND_UP);
  SlAmount chunk = sl_amalthea_bytes (self, sl_xmi_child (policy, "chunkSize")), bytes, elements;

  if (ticks == 0)
    return 0;
  bytes = sl_amalthea_bytes (
      self, sl_xmi_child (sl_xmi_follow (self->xmi, item, "data", " labels channels "), "size"));
  elements = sl_amalthea_number (self, item, "elements", SL_ROUND_UP);
  bytes = sl_amount_scale (bytes, MAX (elements, SL_AMOUNT_ONE), SL_ROUND_UP);
  return sl_amount_multiply (ticks, chunk > 0 ? bytes / chunk + (bytes % chunk > 0 || bytes == 0) : 1);
}

SlAmount
sl_amalthea_access (SlAmalthea *self, const SlAmaltheaCore *core, const SlXmiNode *item)
{
  gboolean write = sl_xmi_has_value (item, "access", "write") || g_str_has_suffix (item->type, "Write");
  const SlXmiNode *label, *statistic = sl_xmi_child (sl_xmi_child (item, "statistic"), "value");
  SlAmount latency = 0, lines, count;

  label = sl_xmi_child (core->node, "accessElements")
              ? sl_xmi_follow (self->xmi, item, sl_xmi_get (item, "label") ? "label" : "data",
                               " labels channels ")
              : NULL;
  if (label && strcmp (label->tag, "labels") == 0)
    latency = read_latency (self, core, label, write);
  self->skipped_memory |= latency == 0;
  self->counted_memory |= latency > 0;
  if (latency == 0)
    return 0;
  lines = (sl_amalthea_bytes (self, sl_xmi_child (label, "size")) + self->line_bytes - 1) / self->line_bytes;
  count = MAX (sl_amalthea_number (self, statistic, "value", SL_ROUND_UP),
               sl_amalthea_number (self, statistic, "max", SL_ROUND_UP));
  count = (count + SL_AMOUNT_ONE - 1) / SL_AMOUNT_ONE;
  return sl_amount_multiply (sl_amount_multiply (latency, MAX (lines, 1)), MAX (count, 1));
}
