#include "src/engines/analysis.h"

#include "statemachines/system/prediction.h"
#include "statemachines/system/rewrite.h"

static void note_hazard(const Stmt *stmt, void *data) {
  const Goal **goal = data;
  if (*goal &&
      (((*goal)->kind == GOAL_FAILURE && stmt->kind == STMT_FAIL &&
        stmt->failure == (*goal)->failure) ||
       ((*goal)->kind == GOAL_DISCARD && stmt->kind == STMT_MARK && stmt->index == MARK_DISCARD)))
    *goal = NULL;
}

static bool is_out_of_reach(const System *system, const Goal *goal) {
  if (goal->kind == GOAL_STATE)
    return expr_is_constant(goal->condition, 0) && !goal->stops_time;
  if (goal->kind == GOAL_HELD_BACK)
    return !system_may_hold_back(system);
  if (goal->kind == GOAL_ACCEPT || goal->kind == GOAL_COVERAGE)
    return false;
  g_auto(Visitor) visitor = {.stmt = note_hazard, .data = &goal};
  FOR_EACH (Action action, system->actions) {
    visit_stmt(&visitor, action.body);
  }
  return goal != NULL;
}

/* Where only so many objects fit, a statement that needs more has been cut out. Then it is still to
 * be asked whether a step is held back. */
bool analysis_rules_out(const System *system, const Goal *goal, Answer *answer) {
  if (!is_out_of_reach(system, goal))
    return false;
  *answer = (Answer){.finding = FINDING_ABSENT,
                     .held_back = system->grows_with_queues ? FINDING_UNKNOWN : FINDING_ABSENT,
                     .engine = "analysis"};
  return true;
}
