/* An action whose guard asks for `variable == value` is over once the variable has a value from
 * which no chain of actions leads there. All else in the guards is taken to be true. */
#include "statemachines/reduce/silence.h"

#include "statemachines/system/condition_index.h"
#include "statemachines/system/rewrite.h"

enum { MOST_VALUES = 64, LARGE_BODY = 2000 };

/* A bit for each value of a variable. */
typedef guint64 Values;
#define ALL_VALUES G_MAXUINT64

struct Silence {
  Arena *arena;
  const System *system;
  const bool *is_private;
  IndexList *actions;  /* by process: those that may be enabled */
  Values **successors; /* by variable, once needed, and value: what one step can make of it */
};

Silence *silence_new(Arena *arena, const System *system, const bool *is_private) {
  Silence *silence = ARENA_NEW(arena, Silence);
  *silence =
      (Silence){arena, system, is_private, ARENA_ARRAY(arena, IndexList, system->processes.len),
                ARENA_ARRAY(arena, Values *, system->variables.len)};
  for (guint i = 0; i < system->actions.len; i++) {
    const Action *action = &system->actions.items[i];
    if (action->process != NO_PROCESS && !expr_is_constant(action->guard, 0))
      LIST_PUSH(arena, silence->actions[action->process], i);
  }
  return silence;
}

static Values only(gint32 value) {
  return value >= 0 && value < MOST_VALUES ? (Values)1 << (guint)value : ALL_VALUES;
}

/* What `stmt` may leave in the variable, if it finds one of `before` there. */
static Values values_after(const Stmt *stmt, guint variable, Values before) {
  if (stmt->kind == STMT_ASSIGN && stmt->index == variable)
    return stmt->value->kind == EXPR_CONSTANT ? only(stmt->value->value) : ALL_VALUES;
  Values after = stmt->kind == STMT_IF ? 0 : before;
  FOR_EACH (const Stmt *part, stmt->body) {
    after = stmt->kind == STMT_IF ? after | values_after(part, variable, before)
                                  : values_after(part, variable, after);
  }
  return after;
}

static const Values *successors_of(Silence *silence, guint variable) {
  if (silence->successors[variable])
    return silence->successors[variable];
  const System *system = silence->system;
  Values *successors = ARENA_ARRAY(silence->arena, Values, MOST_VALUES);
  FOR_EACH (guint number, silence->actions[system->variables.items[variable].process]) {
    const Action *action = &system->actions.items[number];
    const Expr *key = condition_key(action->guard);
    const Values sources =
        key && key->operands[0]->index == variable ? only(key->operands[1]->value) : ALL_VALUES;
    const Values assigned =
        action->body->size > LARGE_BODY ? ALL_VALUES : values_after(action->body, variable, 0);
    for (gint32 value = 0; value < MOST_VALUES; value++)
      successors[value] |= sources & only(value) ? assigned : 0;
  }
  return silence->successors[variable] = successors;
}

/* When the action is never enabled again. */
static const Expr *is_over(Silence *silence, const Action *action) {
  ExprPool *pool = silence->system->pool;
  const Expr *key = condition_key(action->guard);
  if (!key || !silence->is_private[key->operands[0]->index])
    return expr_constant(pool, 0);
  const guint variable = key->operands[0]->index;
  const Range range = silence->system->variables.items[variable].range;
  if (range.min < 0 || range.max >= MOST_VALUES)
    return expr_constant(pool, 0);
  const Values *successors = successors_of(silence, variable);
  Values leading = only(key->operands[1]->value);
  for (Values known = 0; known != leading;) {
    known = leading;
    for (gint32 value = range.min; value <= range.max; value++)
      leading |= successors[value] & leading ? only(value) : 0;
  }
  /* The range also has values that are held only within a step. */
  Values held = only(silence->system->variables.items[variable].initial);
  for (gint32 value = range.min; value <= range.max; value++)
    held |= successors[value];
  ExprList any = {0};
  for (gint32 value = range.min; value <= range.max; value++) {
    if (held & ~leading & only(value))
      LIST_PUSH(silence->arena, any, expr_holds(pool, variable, value));
  }
  return expr_any(pool, any);
}

static guint sends_to(const Stmt *stmt, void *receiver) {
  return stmt->kind == STMT_SEND && stmt->index == *(const guint *)receiver;
}

const Expr *silence_of(Silence *silence, guint sender, guint receiver) {
  ExprPool *pool = silence->system->pool;
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  const Expr *all = expr_constant(pool, 1);
  FOR_EACH (guint number, silence->actions[sender]) {
    const Action *action = &silence->system->actions.items[number];
    if (stmt_heaviest_path(action->body, sends_to, &receiver, false, known) > 0)
      all = expr_and(pool, all, is_over(silence, action));
    if (expr_is_constant(all, 0))
      break;
  }
  return all;
}
