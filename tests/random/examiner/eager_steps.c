/* Shows that a reduction took effect, from what eager steps do and not from how they were found. */
#include "statemachines/system/interpreter.h"
#include "statemachines/system/rewrite.h"
#include "tests/random/examiner/contenders.h"

#include <string.h>

enum { WALKS = 3, STEPS = 30 };

typedef struct {
  const System *system;
  bool *is_watched; /* by variable */
  guint *sender;    /* by queue: 1 + a process that sends to it */
  bool *has_rivals; /* by queue */
  guint current;    /* as `sender` */
} Sharing;

static void note_watched(const Expr *expr, void *data) {
  const Sharing *sharing = data;
  if (expr->kind == EXPR_VARIABLE)
    sharing->is_watched[expr->index] = true;
}

static void note_send(const Stmt *stmt, void *data) {
  const Sharing *sharing = data;
  if (stmt->kind != STMT_SEND)
    return;
  guint *sender = &sharing->sender[stmt->index];
  sharing->has_rivals[stmt->index] |= *sender != 0 && *sender != sharing->current;
  *sender = sharing->current;
}

static Sharing find_sharing(const Question *question) {
  const Query *query = &question->problem->query;
  const System *system = query->system;
  Sharing sharing = {system, ARENA_ARRAY(question->arena, bool, system->variables.len),
                     ARENA_ARRAY(question->arena, guint, system->processes.len),
                     ARENA_ARRAY(question->arena, bool, system->processes.len), 0};
  g_auto(Visitor) reader = {.expr = note_watched, .data = &sharing};
  for (guint i = 0; i < query->goals.len; i++) {
    if (query->goals.items[i].condition && !check_is_about_deadlock(question->checks.items[i]))
      visit_expr(&reader, query->goals.items[i].condition);
  }
  FOR_EACH (Action action, system->actions) {
    g_auto(Visitor) visitor = {.stmt = note_send, .data = &sharing};
    sharing.current = action.process + 1;
    visit_stmt(&visitor, action.body);
  }
  return sharing;
}

static void count_step(const Attempt *attempt, const Sharing *sharing, const Effects *effects,
                       const gint32 *before, const gint32 *after) {
  bool changes_watched = false;
  bool has_rival = false;
  for (guint i = 0; i < sharing->system->variables.len; i++)
    changes_watched |= sharing->is_watched[i] && before[i] != after[i];
  FOR_EACH (guint receiver, effects->receivers) {
    has_rival |= sharing->has_rivals[receiver];
  }
  tally_add(attempt->tally, attempt->name, "eager steps", 1);
  tally_add(attempt->tally, attempt->name, "eager steps that change what a property reads",
            changes_watched);
  tally_add(attempt->tally, attempt->name, "eager sends to a queue with rival senders", has_rival);
}

void count_eager_steps(const Attempt *attempt) {
  const Sharing sharing = find_sharing(&attempt->question);
  const System *system = sharing.system;
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  g_autoptr(GRand) random = g_rand_new_with_seed(attempt->question.seed);
  const guint width = interpreter_width(interpreter);
  g_autofree gint32 *state = g_new(gint32, width);
  g_autofree gint32 *before = g_new(gint32, width);
  for (guint walk = 0; walk < WALKS; walk++) {
    interpreter_start(interpreter, state);
    for (guint step = 0; step < STEPS; step++) {
      guint eager = NO_ACTION;
      for (guint i = 0; eager == NO_ACTION && i < system->processes.len; i++)
        eager = interpreter_eager(interpreter, state, i);
      const IndexList enabled = interpreter_enabled(interpreter, state);
      if (enabled.len == 0)
        break;
      const guint action =
          eager != NO_ACTION ? eager : enabled.items[g_rand_int(random) % enabled.len];
      memcpy(before, state, width * sizeof *state);
      if (interpreter_run(interpreter, system->actions.items[action].body, state) != OUTCOME_TAKEN)
        break;
      if (eager != NO_ACTION)
        count_step(attempt, &sharing, interpreter_effects(interpreter), before, state);
    }
  }
}
