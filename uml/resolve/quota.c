#include "uml/resolve/quota.h"

bool has_copied_too_much(const Quota *quota, const UmlModel *model) {
  const UmlCounts *drawn = &model->counts;
  return quota->copied_bytes > (gsize)QUOTA_MAX_COPIED_MB << 20 ||
         quota->copies >
             QUOTA_MAX_COPIES + drawn->states + drawn->pseudostates + drawn->transitions;
}
