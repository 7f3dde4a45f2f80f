/* Slackline's own file format. */
#pragma once

#include <gio/gio.h>

#include "model/sl-system.h"

/* The newest format that is read. A system is written in the lowest that holds it. */
#define SL_XML_FORMAT 2

/* @name stands for the file in error messages. */
SlSystem *sl_xml_read (const char *data, gsize length, const char *name, GError **error);
char *sl_xml_write (const SlSystem *system);

SlSystem *sl_xml_load (const char *path, GError **error);
/* Atomic: a failure or a crash leaves the old file whole. It refuses a system that would not
 * reopen. */
gboolean sl_xml_save (const SlSystem *system, const char *path, GError **error);
