/* The types of value that properties have. */
#pragma once

#include "app/inspector/sl-property.h"

#define SL_SITE_VALUE(type, site) SL_ROW_FIELD (type, (site)->property->row, (site)->record)

/* In sl-values.c. An empty text stands for the default, where a file may leave the value out. */
extern const SlValueType sl_value_name, sl_value_text, sl_value_lines, sl_value_time, sl_value_integer,
    sl_value_choice, sl_value_switch, sl_value_items, sl_value_unit, sl_value_bitrate, sl_value_payload,
    sl_value_priority;

/* In sl-references.c: other things, by their names. A reference with a placeholder may be to nothing. */
extern const SlValueType sl_value_reference, sl_value_task_pe, sl_value_task_graph, sl_value_end;

/* In sl-name-lists.c: names with commas between them. */
extern const SlValueType sl_value_names, sl_value_neighbours;

/* A task of @graph, or a PE for NULL. Otherwise it refuses, and returns 0. */
SlId sl_site_find_node (const SlSite *site, const SlGraph *graph, const char *name);
/* Refuses what a file could not hold. */
gboolean sl_site_check_text (const SlSite *site, const char *text);
