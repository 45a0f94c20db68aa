/* Bounds what submachines, `ref`, methods and constants add to a model when they are expanded,
 * so that a small file cannot take all memory. */
#ifndef HUGOC_UML_RESOLVE_QUOTA_H
#define HUGOC_UML_RESOLVE_QUOTA_H

#include "uml/model.h"

enum { QUOTA_MAX_COPIES = 200000, QUOTA_MAX_COPIED_MB = 16 };

/* What has been used so far. */
typedef struct {
  guint copies;       /* vertices, transitions and fragments */
  gsize copied_bytes; /* what those carry, in all but the first copy of a machine */
  guint operations;   /* nodes of syntax checked; each round over the behaviours begins at 0 */
} Quota;

/* Whether expansion has added more to what is drawn than the limits allow. */
bool has_copied_too_much(const Quota *quota, const UmlModel *model);

#endif
