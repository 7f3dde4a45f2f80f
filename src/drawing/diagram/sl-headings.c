#include "drawing/diagram/sl-headings.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "drawing/diagram/sl-rect-index.h"
#include "drawing/diagram/sl-task-sets.h"
#include "model/sl-load.h"
#include "model/sl-text.h"

#define TITLE_SIZE 17.0
#define LEAST_TITLE_SIZE 12.0
#define FIRST_LINE 29
#define CLEARANCE 14
#define MAX_WORST 4
#define NO_VERDICT (-1)

/* The lines of a heading's tooltip, from which it can be drawn again in another size. */
enum
{
  TITLE,
  TROUBLE,
  LOAD,
  COUNT,
  N_WORDS
};

typedef struct
{
  SlDiagram *diagram;
  SlRectIndex *taken;
  double *loads; /* by the PE's id */
} Page;

typedef struct
{
  SlRect box;
  guint n_cards;
} Table;

static int
reading_order (gconstpointer first, gconstpointer second)
{
  const SlRect *a = first, *b = second;

  return a->y != b->y ? (a->y > b->y ? 1 : -1) : (a->x > b->x) - (a->x < b->x);
}

/* The box of the most cards that stand together. Empty unless that is more than half of them, with nothing
 * else among them. */
static SlRect
find_table (const Page *page, const GPtrArray *graphs)
{
  g_autoptr (GArray) cards = g_array_sized_new (FALSE, FALSE, sizeof (SlRect), graphs->len);
  g_autoptr (GArray) within = NULL;
  Table tables[8] = { 0 }, *largest = tables;

  for (guint i = 0; i < graphs->len; i++)
    {
      SlRect card = sl_task_set_get_card (page->diagram->system, graphs->pdata[i]);

      g_array_append_val (cards, card);
    }
  g_array_sort (cards, reading_order);
  for (guint i = 0; i < cards->len; i++)
    {
      SlRect card = g_array_index (cards, SlRect, i);
      /* A column is as wide as its widest card. */
      SlRect reach = { card.x - 3 * SL_TABLE_REACH, card.y - SL_TABLE_REACH, card.width + 6 * SL_TABLE_REACH,
                       card.height + SL_TABLE_REACH };

      for (Table *table = tables; table < tables + G_N_ELEMENTS (tables); table++)
        if (table->n_cards == 0 || sl_rect_overlaps (table->box, reach))
          {
            *table = (Table){ sl_rect_union (table->box, card), table->n_cards + 1 };
            largest = table->n_cards > largest->n_cards ? table : largest;
            break;
          }
    }
  within = sl_rect_index_list (page->taken, largest->box, largest->n_cards);
  return within && 2 * largest->n_cards > graphs->len ? largest->box : (SlRect){ 0 };
}

static char *
describe_trouble (const SlDiagram *diagram, const GPtrArray *graphs, int *worst)
{
  guint counts[SL_VERDICT_MISSES + 1] = { 0 }, n;
  GString *text = g_string_new (NULL);

  *worst = NO_VERDICT;
  for (guint i = 0; i < graphs->len && !diagram->input->stale; i++)
    {
      int g = sl_diagram_find_graph (diagram, ((SlGraph *) graphs->pdata[i])->id);

      if (g < 0)
        continue;
      counts[diagram->input->result->graphs[g].verdict]++;
      *worst = MAX (*worst, (int) diagram->input->result->graphs[g].verdict);
    }
  if ((n = counts[SL_VERDICT_MISSES]) > 0)
    g_string_append_printf (text, ngettext ("%u misses", "%u miss", n), n);
  if (n > 0 && counts[SL_VERDICT_UNPROVEN] > 0)
    g_string_append (text, ", ");
  if ((n = counts[SL_VERDICT_UNPROVEN]) > 0)
    g_string_append_printf (text, ngettext ("%u unproven", "%u unproven", n), n);
  if (*worst == SL_VERDICT_MEETS)
    g_string_append_printf (text, ngettext ("%u meets", "%u meet", counts[*worst]), counts[*worst]);
  return g_string_free (text, FALSE);
}

/* As many of the words as fit into @row, the title first. It may shorten them. */
static void
draw_words (SlScene *scene, SlRect row, double size, char *const *words, int verdict)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  SlFont font = { size, TRUE, theme->ink }, small = { size * 0.86, TRUE };
  double sign = verdict == NO_VERDICT ? 0 : size * 1.5, x, y = row.y + size * 0.14;

  font.max_width = fmax (row.width - sign, size);
  x = sl_rect_right (sl_scene_add_text (scene, row.x, row.y, words[TITLE], &font));
  if (verdict != NO_VERDICT)
    {
      small.color = sl_verdict_get_color (verdict, theme);
      sl_scene_add_icon (scene, sl_verdict_get_icon (verdict), (SlPoint){ x + size, row.y + size * 0.7 },
                         size * 0.66, small.color);
      x += sign;
    }
  for (int i = TROUBLE; i < N_WORDS; i++)
    {
      double start = x + (i == TROUBLE ? 0.1 : 0.8) * size;

      /* With little room, the first number stands for the trouble. */
      if (i == TROUBLE && start + sl_text_measure (words[i], &small).width > sl_rect_right (row))
        words[i][strspn (words[i], "0123456789")] = '\0';
      if (*words[i] && start + sl_text_measure (words[i], &small).width <= sl_rect_right (row))
        x = sl_rect_right (sl_scene_add_text (scene, start, y, words[i], &small));
      small.bold = FALSE;
      small.color = i == TROUBLE ? theme->ink : theme->dim_ink;
    }
}

/* Takes its room from @row, or else all that is left. */
static void
draw_bound (SlDiagram *diagram, int g, gboolean first, SlRect *row, double size)
{
  const SlSnapshot *snapshot = diagram->input->result->snapshot;
  g_autofree char *name = sl_text_shorten (snapshot->graphs[g].name, 32);
  g_autofree char *bound = sl_time_format (diagram->input->result->graphs[g].wcrt, snapshot->unit);
  g_autofree char *limit = sl_time_format_exact (snapshot->graphs[g].deadline, snapshot->unit);
  /* Translators: a task, its bound and its deadline. */
  g_autofree char *entry = diagram->input->result->graphs[g].wcrt == SL_TIME_UNBOUNDED
                               ? g_strconcat (name, ", ", bound, NULL)
                               : g_strdup_printf (_ ("%s, %s of %s"), name, bound, limit);
  g_autofree char *text = first ? g_strdup_printf (_ ("Worst: %s"), entry) : g_strdup (entry);
  SlFont font = { size, FALSE, diagram->theme->dim_ink };
  double width = sl_text_measure (text, &font).width;

  sl_diagram_is_troubled (diagram, g, &font.color);
  if (width <= row->width)
    sl_scene_add_text (diagram->scene, row->x, row->y, text, &font);
  row->x += width + 1.5 * size;
  row->width -= width + 1.5 * size;
}

/* The graphs that come nearest to their deadlines, or furthest past them. */
static void
draw_worst (SlDiagram *diagram, const GPtrArray *graphs, SlRect row, double size)
{
  const SlResult *result = diagram->input->result;
  g_autoptr (GArray) ranked = sl_view_rank_graphs (result);
  g_autofree gboolean *members = g_new0 (gboolean, result->snapshot->n_graphs + 1);
  guint shown = 0;

  for (guint i = 0; i < graphs->len; i++)
    members[sl_diagram_find_graph (diagram, ((SlGraph *) graphs->pdata[i])->id) + 1] = TRUE;
  for (guint i = 0; i < ranked->len && shown < MAX_WORST; i++)
    if (members[g_array_index (ranked, int, i) + 1])
      draw_bound (diagram, g_array_index (ranked, int, i), shown++ == 0, &row, size);
}

/* A PE's heading has all its load, and a sender's only its own share. */
static char **
choose_words (const Page *page, const SlTaskSet *set, gboolean of_sender, int *verdict)
{
  char **words = g_new0 (char *, N_WORDS + 1);
  double load = set->pe && !of_sender ? page->loads[set->pe->id] : 0;
  guint n = set->graphs->len;
  g_autofree char *share = NULL;

  for (guint i = 0; i < n && (of_sender || !set->pe); i++)
    load += sl_task_get_load (page->diagram->system, ((SlGraph *) set->graphs->pdata[i])->tasks->pdata[0]);
  share = sl_load_format (load);
  if (of_sender)
    words[TITLE] = sl_text_printable (set->sender ? set->sender : _ ("No sender"));
  else
    words[TITLE] = sl_text_printable (set->pe ? set->pe->name : _ ("Not mapped"));
  words[TROUBLE] = describe_trouble (page->diagram, set->graphs, verdict);
  words[LOAD] = g_strdup_printf (
      sl_load_overloads (page->diagram->system, set->pe, load) ? _ ("overloaded to %s") : _ ("load %s"),
      share);
  words[COUNT] = g_strdup_printf (set->pe && set->pe->bus ? ngettext ("%u message", "%u messages", n)
                                                          : ngettext ("%u task", "%u tasks", n),
                                  n);
  return words;
}

/* Returns the box of @table and its heading. */
static SlRect
draw_heading (const Page *page, const SlTaskSet *set, SlRect table, gboolean of_sender)
{
  SlDiagram *diagram = page->diagram;
  double scale = sl_heading_get_scale (table.width);
  double height = sl_heading_get_height (table.width, set->graphs->len);
  SlRect box = { table.x, table.y - CLEARANCE - height, table.width, height };
  SlColor color = sl_diagram_get_pe_color (diagram, set->pe ? set->pe->id : 0);
  g_auto (GStrv) words = NULL;
  g_autofree char *tooltip = NULL;
  int verdict;

  if (table.width <= 0 || sl_rect_index_hits (page->taken, box, NULL))
    return table;
  sl_rect_index_add (page->taken, box);
  sl_scene_set_element (diagram->scene, "heading", NULL);
  words = choose_words (page, set, of_sender, &verdict);
  tooltip = g_strjoinv ("\n", words);
  draw_words (diagram->scene, (SlRect){ box.x, box.y + 4 * scale, box.width }, TITLE_SIZE * scale, words,
              verdict);
  if (sl_heading_lists_worst (table.width, set->graphs->len) && sl_diagram_shows (diagram, SL_OVERLAY_BOUNDS))
    draw_worst (diagram, set->graphs, (SlRect){ box.x, box.y + 31 * scale, box.width }, 15 * scale);
  sl_scene_add_rect (diagram->scene,
                     (SlRect){ box.x, sl_rect_bottom (box) - 2 * scale, box.width, 2 * scale }, 0,
                     &(SlPen){ .fill = color });
  sl_scene_add_region (diagram->scene, &(SlRegion){ SL_ROLE_HEADING, set->pe ? set->pe->id : 0, verdict, box,
                                                    .tooltip = tooltip });
  return sl_rect_union (table, box);
}

static void
draw_bus (const Page *page, SlTaskSet *const *senders, guint n)
{
  g_autoptr (GPtrArray) graphs = g_ptr_array_new ();
  SlRect all = { 0 };

  for (guint s = 0; s < n; s++)
    {
      all = sl_rect_union (all, draw_heading (page, senders[s], find_table (page, senders[s]->graphs), TRUE));
      g_ptr_array_extend (graphs, senders[s]->graphs, NULL, NULL);
    }
  all.y -= sl_heading_get_headroom (all.width);
  draw_heading (page, &(SlTaskSet){ senders[0]->pe, NULL, graphs }, all, FALSE);
}

void
sl_headings_draw (SlDiagram *diagram)
{
  const SlSystem *system = diagram->system;
  g_autoptr (GPtrArray) sets = sl_task_sets_new (system, FALSE);
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (
      diagram->scene, NULL,
      SL_ROLE_BIT (SL_ROLE_GRAPH) | SL_ROLE_BIT (SL_ROLE_NOTE) | SL_ROLE_BIT (SL_ROLE_CHAIN));
  g_autoptr (SlRectIndex) taken = sl_rect_index_new ();
  g_autofree double *loads = g_new0 (double, sl_system_id_limit (system));
  Page page = { diagram, taken, loads };

  for (guint i = 0; sets->len > 0 && i < regions->len; i++)
    sl_rect_index_add (taken, sl_rect_grow (((SlRegion *) regions->pdata[i])->rect, 6));
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        loads[((SlTask *) graph->tasks->pdata[t])->pe] += sl_task_get_load (system, graph->tasks->pdata[t]);
    }
  for (guint s = 0, n; s < sets->len; s += n)
    {
      const SlTaskSet *set = sets->pdata[s];

      n = sl_task_sets_count_senders (sets, s);
      if (n > 1)
        draw_bus (&page, (SlTaskSet **) sets->pdata + s, n);
      else
        draw_heading (&page, set, find_table (&page, set->graphs), FALSE);
    }
}

static int
most_urgent_first (gconstpointer first, gconstpointer second)
{
  const SlRegion *a = *(SlRegion *const *) first, *b = *(SlRegion *const *) second;

  return a->detail != b->detail ? b->detail - a->detail
                                : (a->rect.width < b->rect.width) - (a->rect.width > b->rect.width);
}

SlScene *
sl_headings_magnify (const SlScene *scene, double zoom)
{
  const SlTheme *theme = sl_scene_get_theme (scene);
  SlScene *labels = sl_scene_new (theme);
  g_autoptr (GPtrArray) headings = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_HEADING));
  g_autoptr (SlRectIndex) taken = sl_rect_index_new ();
  double size = LEAST_TITLE_SIZE / zoom;

  g_ptr_array_sort (headings, most_urgent_first);
  for (guint i = 0; i < headings->len; i++)
    {
      const SlRegion *heading = headings->pdata[i];
      SlRect plate = heading->rect;
      double scale = sl_heading_get_scale (plate.width);
      g_auto (GStrv) words = NULL;

      if (TITLE_SIZE * scale >= 0.9 * size)
        continue;
      /* It covers the first line, and leaves the rule and any second line. */
      plate.width = fmax (plate.width, 7 * size);
      plate.height = fmax (FIRST_LINE * scale, 1.4 * size);
      plate.y += FIRST_LINE * scale - plate.height;
      if (sl_rect_index_hits (taken, plate, NULL))
        continue;
      sl_rect_index_add (taken, plate);
      words = g_strsplit (heading->tooltip, "\n", N_WORDS);
      sl_scene_add_rect (labels, plate, 0, &(SlPen){ .fill = theme->background });
      draw_words (labels, (SlRect){ plate.x, sl_rect_bottom (plate) - 1.35 * size, plate.width }, size, words,
                  heading->detail);
    }
  return labels;
}
