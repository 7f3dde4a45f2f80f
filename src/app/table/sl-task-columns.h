/* What each column of the task table shows, and how it sorts. Each property of a task or a graph has one. */
#pragma once

#include "app/inspector/sl-property.h"

typedef struct _SlTaskColumn SlTaskColumn;

typedef enum
{
  SL_COLUMN_ALWAYS,
  SL_COLUMN_IF_USED, /* by any task, or while all columns are asked for */
  SL_COLUMN_WITH_SLACK,
} SlColumnShown;

struct _SlTaskColumn
{
  const char *title; /* to be translated, or NULL for the name of its property */
  int width;
  const char *key; /* of the property that it edits, or NULL for a result */
  SlColumnShown shown;
  /* Its text where it has no property. */
  char *(*format) (const SlTaskColumn *column, SlDocument *document, const SlTask *task);
  /* What it sorts by, unless that is its text or its property's number. A missing one is SL_TIME_NONE. */
  gint64 (*number) (SlDocument *document, const SlTask *task);
  const char *unsafe_title; /* its title under a method that is not safe, or NULL for the same */
  gboolean expands;
  const SlProperty *property;
};

const SlTaskColumn *sl_task_column_list (guint *n_columns);

char *sl_task_column_get_title (const SlTaskColumn *column, SlDocument *document);
gboolean sl_task_column_is_shown (const SlTaskColumn *column, SlDocument *document, gboolean all);
/* FALSE for a column that sorts by its text. */
gboolean sl_task_column_get_number (const SlTaskColumn *column, SlDocument *document, const SlTask *task,
                                    gint64 *number);

/* Empty where @task is gone. */
char *sl_task_column_get_text (const SlTaskColumn *column, SlDocument *document, SlId task);
/* The thing that has the column's property: the task, or its graph. */
SlId sl_task_column_get_subject (const SlTaskColumn *column, SlDocument *document, SlId task);
/* Whether the column gives the verdict, and the task has one. */
gboolean sl_task_column_get_verdict (const SlTaskColumn *column, SlDocument *document, SlId task,
                                     SlVerdict *verdict);
