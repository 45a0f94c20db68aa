#include "src/check/result.h"

const char *check_kind_name(CheckKind kind) {
  static const char *const names[] = {
      [CHECK_SCENARIO] = "scenario", [CHECK_PROPERTY] = "property", [CHECK_DEADLOCK] = "deadlock",
      [CHECK_ASSERT] = "assert",     [CHECK_ERROR] = "error",       [CHECK_DISCARD] = "discard",
      [CHECK_OVERFLOW] = "overflow", [CHECK_COVERAGE] = "coverage",
  };
  return names[kind];
}

const char *verdict_name(Verdict verdict) {
  static const char *const names[] = {
      [VERDICT_UNKNOWN] = "unknown",
      [VERDICT_SATISFIABLE] = "satisfiable",
      [VERDICT_UNSATISFIABLE] = "unsatisfiable",
      [VERDICT_HOLDS] = "holds",
      [VERDICT_VIOLATED] = "violated",
  };
  return names[verdict];
}
