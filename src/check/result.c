#include "src/check/result.h"

const char *check_kind_name(CheckKind kind) {
  static const char *const names[] = {
      [CHECK_SCENARIO] = "scenario",   [CHECK_PROPERTY] = "property", [CHECK_DEADLOCK] = "deadlock",
      [CHECK_ASSERT] = "assert",       [CHECK_ERROR] = "error",       [CHECK_DISCARD] = "discard",
      [CHECK_OVERFLOW] = "overflow",   [CHECK_COVERAGE] = "coverage", [CHECK_TIMELOCK] = "timelock",
      [CHECK_FINISH] = "finish",       [CHECK_LIVELOCK] = "livelock", [CHECK_OVERLAP] = "overlap",
      [CHECK_SLIP] = "slip",           [CHECK_RACE] = "race",         [CHECK_CHOICE] = "choice",
      [CHECK_DESTROYED] = "destroyed",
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

const char *doubt_kind_name(DoubtKind kind) {
  static const char *const names[] = {
      [DOUBT_FROM_START] = "from_start",
      [DOUBT_UNDRAWN_MESSAGE] = "undrawn_message",
      [DOUBT_NEVER_RECEIVED] = "never_received",
      [DOUBT_FAILING_STEP] = "failing_step",
      [DOUBT_EARLY_MESSAGE] = "early_message",
      [DOUBT_EMPTY_TRACE] = "empty_trace",
      [DOUBT_DEAD_OPERAND] = "dead_operand",
      [DOUBT_DISCARDED] = "discarded",
      [DOUBT_NEVER_SENT] = "never_sent",
      [DOUBT_REPEATED_WILDCARD] = "repeated_wildcard",
      [DOUBT_FALSE_PREMISE] = "false_premise",
      [DOUBT_STATE_NEVER_ENTERED] = "state_never_entered",
      [DOUBT_UNREACHED] = "unreached",
      [DOUBT_LOOK_ALIKE] = "look_alike",
      [DOUBT_NOT_UNDERSTOOD] = "not_understood",
      [DOUBT_SEND_NOT_TAKEN] = "send_not_taken",
      [DOUBT_RULED_OUT] = "ruled_out",
      [DOUBT_TIMELOCK] = "timelock",
      [DOUBT_NEVER_MEASURED] = "never_measured",
  };
  return names[kind];
}

void result_add_doubt(Arena *arena, Result *result, Doubt doubt) {
  FOR_EACH (const Doubt known, result->doubts) {
    if (known.place.line == doubt.place.line && g_str_equal(known.message, doubt.message))
      return;
  }
  LIST_PUSH(arena, result->doubts, doubt);
}
