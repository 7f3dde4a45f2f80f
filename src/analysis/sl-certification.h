/* What the independent checker made of a result. formats/sl-certificate.h runs it. */
#pragma once

#include "analysis/sl-result.h"

typedef enum
{
  SL_CERTIFICATION_HOLDS,
  SL_CERTIFICATION_FAILS,   /* which counts as a failed self-check */
  SL_CERTIFICATION_NOT_RUN, /* the checker is missing, or could not read the system */
} SlCertificationState;

/* Immutable once shared. */
typedef struct
{
  SlCertificationState state;
  char *certificate; /* JSON */
  char *message;     /* the checker's own English words where it does not hold, or why it did not run */
  SlResult *proved;  /* the bounds that the certificate is about: those of hpa, not refined */
} SlCertification;

SlCertification *sl_certification_new (void);
SlCertification *sl_certification_ref (const SlCertification *certification);
void sl_certification_unref (SlCertification *certification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlCertification, sl_certification_unref)

/* Whether the checker has proved the bounds that @shown has for a graph or a chain, or lower ones. Where it
 * has not, they are to be labelled so, beside those of `proved`. */
gboolean sl_certification_covers_graph (const SlCertification *certification, const SlResult *shown,
                                        int graph);
gboolean sl_certification_covers_chain (const SlCertification *certification, const SlResult *shown,
                                        int chain);

/* A reference to @shown, or where the check has failed, a copy whose self-check has failed too. */
SlResult *sl_certification_apply (const SlCertification *certification, const SlResult *shown);
