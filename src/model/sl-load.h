/* A load in words, where 1 is 100 %. It is rounded up, so that a slight overload does not read as 100 %. */
#pragma once

#include <glib.h>

/* To one decimal. */
double sl_load_to_percent (double load);
/* Like "60.8 %", and never longer than "> 9999 %". */
char *sl_load_format (double load);
/* The reason for a missing bound, like "CAN is loaded to 120 %". */
char *sl_load_describe (const char *pe_name, double load);
