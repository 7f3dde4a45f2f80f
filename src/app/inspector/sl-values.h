/* The types of value that properties have. */
#pragma once

#include "app/inspector/sl-property.h"

#define SL_SITE_VALUE(type, site) G_STRUCT_MEMBER (type, (site)->thing, (site)->property->offset)

/* In sl-values.c: the field at the property's offset. A time with a placeholder is optional. */
extern const SlValueType sl_value_name, sl_value_text, sl_value_lines, sl_value_time, sl_value_integer,
    sl_value_words, sl_value_switch, sl_value_unit, sl_value_bitrate, sl_value_payload, sl_value_frame;

/* In sl-references.c: other things, by their names. */
extern const SlValueType sl_value_task_pe, sl_value_task_graph, sl_value_end, sl_value_neighbours;
