/* A report as a list of blocks, which the HTML and the PDF writer both read. All text is plain. */
#pragma once

#include <gio/gio.h>

#include "drawing/sl-scene.h"

/* A longer table is cut short, and says so. */
#define SL_ARTICLE_MAX_ROWS 2000

typedef enum
{
  SL_BLOCK_SECTION,
  SL_BLOCK_SUBSECTION,
  SL_BLOCK_PARAGRAPH,
  SL_BLOCK_ITEM, /* of a list */
  SL_BLOCK_CALLOUT,
  SL_BLOCK_TABLE,
  SL_BLOCK_FIGURE,
  SL_BLOCK_CONTENTS, /* lists the sections */
} SlBlockKind;

typedef enum
{
  SL_TONE_PLAIN,
  SL_TONE_DIM,
  SL_TONE_GOOD,
  SL_TONE_DOUBTFUL,
  SL_TONE_BAD,
} SlTone;

typedef struct
{
  char *text;
  SlTone tone;
} SlTableCell;

typedef struct
{
  SlBlockKind kind;
  char *text; /* of a heading, a table or a figure, with its number */
  SlTone tone;

  char *columns;       /* a letter for each: l for words, r for numbers */
  gboolean has_header; /* the first row */
  GArray *cells;       /* SlTableCell, row by row */
  guint n_dropped;     /* cells */
  guint max_rows;
  const char *rest;    /* a sentence that says where the rows are that were left out, or NULL */
  gboolean dense;      /* in small type */
  gboolean to_fill_in; /* by hand, so its rows are tall */

  SlScene *scene;
} SlBlock;

typedef struct
{
  char *name;
  const char *subtype; /* of the MIME type "application" */
  GBytes *contents;
} SlAttachment;

typedef struct
{
  char *title;
  char *footer;
  GPtrArray *blocks; /* SlBlock */
  int n_sections, n_subsections, n_tables, n_figures;
  char *heading;       /* the last, with no number */
  GArray *attachments; /* SlAttachment */
} SlArticle;

SlArticle *sl_article_new (const char *title, const char *footer);
void sl_article_free (SlArticle *article);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlArticle, sl_article_free)

/* @subtype is not copied. */
void sl_article_attach (SlArticle *article, const char *name, const char *subtype, GBytes *contents);

SlBlock *sl_article_add (SlArticle *article, SlBlockKind kind, SlTone tone, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
/* Takes @scene. */
void sl_article_add_figure (SlArticle *article, SlScene *scene, const char *subject);
/* @headers has one for each column, or is NULL for a list of facts, which has no caption. The first takes the
 * last heading for its caption. */
SlBlock *sl_article_add_table (SlArticle *article, const char *columns, const char *const *headers);
SlBlock *sl_article_add_titled_table (SlArticle *article, const char *caption, const char *columns,
                                      const char *const *headers);

/* NULL gives an empty cell. The second takes @text. */
void sl_table_add (SlBlock *table, SlTone tone, const char *text);
void sl_table_take (SlBlock *table, SlTone tone, char *text);
/* Says that rows were left out, or is NULL. */
char *sl_table_describe_cut (const SlBlock *table);

SlColor sl_tone_get_color (SlTone tone, const SlTheme *theme);

/* The width at which charts suit each format. */
#define SL_ARTICLE_HTML_WIDTH 960
#define SL_ARTICLE_PDF_WIDTH 740

GBytes *sl_article_write_html (const SlArticle *article, GError **error);
GBytes *sl_article_write_pdf (const SlArticle *article, GCancellable *cancellable, GError **error);
