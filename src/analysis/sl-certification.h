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

static inline gboolean
sl_certification_fails (const SlCertification *certification_or_null)
{
  return certification_or_null != NULL && certification_or_null->state == SL_CERTIFICATION_FAILS;
}

typedef struct
{
  char *name; /* of a graph, or of a chain's figure */
  SlTime shown, proved;
} SlUncoveredBound;

/* SlUncoveredBound: where a certificate that holds falls short of @shown. */
GArray *sl_certification_list_uncovered (const SlCertification *certification, const SlResult *shown);
/* A sentence on what the checker found. */
char *sl_certification_describe (const SlCertification *certification, const SlResult *shown);

/* A reference to @shown, or where the check has failed, a copy whose self-check has failed too. */
SlResult *sl_certification_apply (const SlCertification *certification, const SlResult *shown);
