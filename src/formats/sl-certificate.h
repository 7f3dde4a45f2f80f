/* Certificates, as docs/certificates.md describes them, and running slackline-check on one. Each function
 * returns NULL only if it was cancelled, and may run on any thread. */
#pragma once

#include <gio/gio.h>

#include "analysis/sl-certification.h"

/* @proved is hpa's result, not refined. @shown is for the same snapshot, and adds the scenarios of its misses
 * and any tighter bounds. */
char *sl_certificate_write (const SlResult *proved, const SlResult *shown, GCancellable *cancellable);

/* Has the checker judge hpa's bounds for the snapshot of @shown, against @system as it would be saved. */
SlCertification *sl_certify (const SlSystem *system, const SlResult *shown, GCancellable *cancellable);
