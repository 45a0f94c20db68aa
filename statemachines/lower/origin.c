#include "statemachines/lower/origin.h"

const char *step_kind_name(StepKind kind) {
  static const char *const names[] = {
      [STEP_FIRE] = "fire",       [STEP_DEFER] = "defer",       [STEP_DISCARD] = "discard",
      [STEP_QUIESCE] = "quiesce", [STEP_CONTINUE] = "continue", [STEP_EXIT] = "exit",
      [STEP_ACTIVITY] = "do",     [STEP_SEND] = "send",         [STEP_RECEIVE] = "receive",
      [STEP_STUCK] = "stuck",     [STEP_STAY] = "stay",         [STEP_LOSE] = "lose",
      [STEP_OVERDUE] = "overdue", [STEP_WAIT] = "wait",         [STEP_DELIVER] = "deliver",
      [STEP_END] = "end",
  };
  return names[kind];
}
