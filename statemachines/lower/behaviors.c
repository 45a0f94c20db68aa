#include "statemachines/lower/behaviors.h"

#include "statemachines/lower/life.h"
#include "statemachines/lower/messages.h"
#include "statemachines/lower/values.h"

static const Stmt *lower_stmt(Builder *builder, const ActionStmt *stmt, const Stmt *rest);

static const Stmt *lower_block(Builder *builder, const ActionStmt *block, const Stmt *rest) {
  if (makes_call(block)) {
    for (guint i = block->body.len; i-- > 0;)
      rest = lower_stmt(builder, block->body.items[i], rest);
    return rest;
  }
  StmtList all = {0};
  FOR_EACH (const ActionStmt *part, block->body) {
    const Stmt *lowered = lower_stmt(builder, part, NULL);
    LIST_PUSH(builder->arena, all, lowered);
  }
  return stmt_sequence(builder->pool, all);
}

static const Stmt *lower_branch(Builder *builder, const ActionStmt *stmt, const Stmt *rest) {
  Evaluation evaluation = {.design = builder->design, .builder = builder};
  if (rest)
    rest = builder_block(builder, "after a branch", NULL, rest);
  if (stmt->kind == ACTION_IF) {
    const Expr *test = evaluate_value(&evaluation, stmt->value);
    const Stmt *then = lower_stmt(builder, stmt->body.items[0], rest);
    const Stmt *otherwise =
        lower_stmt(builder, stmt->body.len > 1 ? stmt->body.items[1] : NULL, rest);
    return evaluation_then(&evaluation, stmt_if(builder->pool, test, then, otherwise));
  }
  const Expr *choice = builder_choose(builder, stmt->body.len, &evaluation.prelude);
  StmtCaseList cases = {0};
  FOR_EACH (const ActionStmt *option, stmt->body) {
    const StmtCase option_case = {(gint32)cases.len, lower_stmt(builder, option, rest)};
    LIST_PUSH(builder->arena, cases, option_case);
  }
  return evaluation_then(&evaluation, stmt_switch(builder->pool, choice, cases));
}

static const Stmt *lower_valued(Builder *builder, const ActionStmt *stmt) {
  ExprPool *pool = builder->pool;
  Evaluation evaluation = {.design = builder->design, .builder = builder};
  const Expr *value = evaluate_value(&evaluation, stmt->value);
  if (stmt->kind == ACTION_ASSIGN)
    return evaluation_then(&evaluation, evaluate_assignment(&evaluation, stmt->target, value));
  if (stmt->kind == ACTION_RETURN)
    return evaluation_then(&evaluation, set_result(builder, value));
  const Stmt fail = {
      .kind = STMT_FAIL,
      .failure = FAILURE_ASSERT,
      .text = arena_printf(builder->arena, "%s does not hold", stmt->text ? stmt->text : "assert"),
      .place = stmt->place};
  return evaluation_then(&evaluation,
                         stmt_if(pool, expr_not(pool, value), stmt_new(pool, fail), NULL));
}

/* `rest` is NULL unless the statement makes a call. */
static const Stmt *lower_before(Builder *builder, const ActionStmt *stmt, const Stmt *rest) {
  switch (stmt->kind) {
  case ACTION_BLOCK: return lower_block(builder, stmt, rest);
  case ACTION_EITHER:
  case ACTION_IF: return lower_branch(builder, stmt, rest);
  case ACTION_SEND: return lower_send(builder, stmt, rest);
  case ACTION_CREATE: return lower_creation(builder, stmt);
  case ACTION_DELETE: return lower_deletion(builder, stmt);
  case ACTION_TRACE: return stmt_new(builder->pool, (Stmt){.kind = STMT_TRACE, .text = stmt->text});
  case ACTION_ASSIGN:
  case ACTION_ASSERT:
  case ACTION_RETURN: return lower_valued(builder, stmt);
  }
  g_assert_not_reached();
}

static const Stmt *lower_stmt(Builder *builder, const ActionStmt *stmt, const Stmt *rest) {
  if (makes_call(stmt))
    return lower_before(builder, stmt, rest);
  return stmt_then(builder->pool, stmt ? lower_before(builder, stmt, NULL) : NULL, rest);
}

const Stmt *lower_behavior(Builder *builder, const UmlBehavior *behavior, const char *what,
                           const char *element, const Stmt *rest) {
  if (!behavior->stmt)
    return stmt_then(builder->pool, rest, NULL);
  if (makes_call(behavior->stmt))
    return STATEMENTS(builder, builder_note_work(builder),
                      lower_stmt(builder, behavior->stmt, rest));
  const Stmt *shared = builder_recall(builder, MEMO_BEHAVIOR, behavior);
  if (!shared)
    shared = builder_remember(
        builder, MEMO_BEHAVIOR, behavior,
        builder_block(builder, what, element, lower_stmt(builder, behavior->stmt, NULL)));
  return STATEMENTS(builder, builder_note_work(builder), shared, rest);
}

guint turn_thread(const Builder *builder, const UmlRegion *region) {
  return region_facts(builder->chart, region)->is_concurrent
             ? builder->layout->regions[region->index].thread
             : NO_VARIABLE;
}

const Stmt *yield_to(Builder *builder, const Expr *rival, guint thread, const Stmt *code) {
  if (thread == NO_VARIABLE || expr_is_constant(rival, 0))
    return code;
  code = builder_block(builder, "turn", NULL, code);
  return stmt_if(
      builder->pool,
      expr_and(builder->pool, layout_is_set(builder->design, builder->has_worked), rival),
      builder_pause(builder, thread, NULL, code), code);
}

const Stmt *take_turns(Builder *builder, guint thread, const Stmt *code) {
  const ObjectLayout *layout = builder->layout;
  return yield_to(builder, expr_or(builder->pool, layout->is_pending, layout->is_doing), thread,
                  code);
}
