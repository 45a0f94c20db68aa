#include "src/engines/spin/promela/sharing.h"

#include "src/engines/spin/promela/conditions.h"
#include "src/engines/spin/promela/expressions.h"
#include "src/engines/spin/promela/storage.h"
#include "src/engines/spin/promela/text.h"

enum {
  WORTH_SHARING = 12,
  MAX_HEIGHT = 24,
  MAX_EXPANDED = 1 << 24,     /* of the whole model: hundreds of megabytes */
  LARGE_CONDITIONS = 1 << 18, /* expanded, all together: seconds for Spin */
  MAX_EAGER_LENGTH = 60000,
  MAX_EAGER_EXPANDED = 1 << 18,
  /* Of Spin's 2,048, leaving some for the observer's own d_steps */
  D_STEP_LABELS = 1700,
  SHORT_D_STEP = 400,
};

static bool mark_is_sought(const Printer *printer, guint mark) {
  return query_seeks(printer->query, mark == MARK_DISCARD ? GOAL_DISCARD : GOAL_COVERAGE);
}

/* ---- Uses. A node's id is above those of its parts, so a pass downwards meets all. ---- */

static void use_expr(Printer *printer, const Expr *expr, guint times) {
  if (expr) {
    printer->exprs[expr->id].node = expr;
    printer->exprs[expr->id].uses += times;
  }
}

static void use_stmt(Printer *printer, const Stmt *stmt, guint times) {
  if (stmt) {
    printer->stmts[stmt->id].node = stmt;
    printer->stmts[stmt->id].uses += times;
  }
}

static bool may_be_eager(const Action *action) {
  return action_is_live(action) && action->eager && !expr_is_constant(action->eager, 0);
}

static void use_roots(Printer *printer) {
  FOR_EACH (Action action, printer->system->actions) {
    if (!action_is_live(&action))
      continue;
    use_expr(printer, action.guard, 1);
    use_expr(printer, action.eager, 1);
    use_stmt(printer, action.body, may_be_eager(&action) ? 2 : 1);
  }
  FOR_EACH (Goal goal, printer->query->goals) {
    if (goal.kind == GOAL_STATE)
      use_expr(printer, goal.condition, 1);
  }
  const Observer *observer = printer->query->observer;
  if (!observer)
    return;
  name_variable(printer, observer->state_variable);
  FOR_EACH (ObserverMove move, observer->moves) {
    const guint times = move.letters.len == 0 ? 2 : 1;
    use_expr(printer, move.guard, times);
    use_stmt(printer, move.body, times);
  }
}

static void use_parts(Printer *printer) {
  for (guint id = printer->stmt_count; id-- > 0;) {
    const Stmt *stmt = printer->stmts[id].node;
    if (!stmt)
      continue;
    use_expr(printer, stmt->value, 1);
    FOR_EACH (const Expr *field, stmt->fields) {
      use_expr(printer, field, 1);
    }
    FOR_EACH (const Stmt *part, stmt->body) {
      use_stmt(printer, part, 1);
    }
    if (stmt->kind == STMT_ASSIGN)
      name_variable(printer, stmt->index);
  }
  for (guint id = printer->expr_count; id-- > 0;) {
    const Expr *expr = printer->exprs[id].node;
    for (guint i = 0; expr && i < expr->count; i++)
      use_expr(printer, expr->operands[i], copies_of_operand(expr, i));
    if (expr && expr->kind == EXPR_VARIABLE)
      name_variable(printer, expr->index);
  }
}

/* ---- Sizes, upwards ---- */

/* Of two ascending lists. It is one of them where that holds the other. */
static const IndexList *unite(Arena *arena, const IndexList *a, const IndexList *b) {
  if (!a || !b || a == b)
    return a ? a : b;
  g_autofree guint *items = g_new(guint, a->len + b->len);
  guint len = 0;
  for (guint i = 0, j = 0; i < a->len || j < b->len; len++) {
    const guint x = i < a->len ? a->items[i] : G_MAXUINT;
    const guint y = j < b->len ? b->items[j] : G_MAXUINT;
    items[len] = MIN(x, y);
    i += x <= y;
    j += y <= x;
  }
  if (len == a->len || len == b->len)
    return len == a->len ? a : b;
  IndexList *both = ARENA_NEW(arena, IndexList);
  *both = (IndexList){arena_adopt(arena, g_steal_pointer(&items), g_free), len, len};
  return both;
}

static void add_part(Printer *printer, NodeFacts *whole, const NodeFacts *part, guint copies) {
  whole->size += copies * (part->name ? 1 : part->size);
  whole->height = MAX(whole->height, 1 + (part->name ? 0 : part->height));
  whole->temporaries = unite(printer->arena, whole->temporaries, part->temporaries);
}

static void add_to_stmt(Printer *printer, NodeFacts *whole, const NodeFacts *part) {
  add_part(printer, whole, part, 1);
  whole->expanded = add_sizes(whole->expanded, part->expanded);
}

static bool needs_name(const NodeFacts *facts) {
  return (facts->uses > 1 && facts->size > WORTH_SHARING) || facts->height >= MAX_HEIGHT;
}

static void measure_exprs(Printer *printer) {
  guint names = 0;
  for (guint id = 0; id < printer->expr_count; id++) {
    NodeFacts *facts = &printer->exprs[id];
    const Expr *expr = facts->node;
    if (!expr)
      continue;
    facts->size = 1;
    facts->expanded = expr_expansion(printer, expr);
    for (guint i = 0; i < expr->count; i++)
      add_part(printer, facts, &printer->exprs[expr->operands[i]->id], copies_of_operand(expr, i));
    if (expr->kind == EXPR_VARIABLE && printer->variables[expr->index] &&
        printer->system->variables.items[expr->index].is_temporary) {
      IndexList *itself = ARENA_NEW(printer->arena, IndexList);
      LIST_PUSH(printer->arena, *itself, expr->index);
      facts->temporaries = itself;
    }
    if (expr->kind == EXPR_NAMED || needs_name(facts))
      facts->name =
          identifier(printer, 'e', names++, expr->kind == EXPR_NAMED ? expr->name : "shared");
  }
}

/* The Promela statements that it takes, its parts aside. */
static guint own_length(const Printer *printer, const Stmt *stmt) {
  switch (stmt->kind) {
  case STMT_ASSIGN: return printer->variables[stmt->index] != NULL;
  case STMT_SEND: return 8 + stmt->fields.len;
  case STMT_TAKE: return take_length(&printer->system->processes.items[stmt->index]);
  case STMT_DEFER: return 3;
  case STMT_FLUSH: return printer->system->processes.items[stmt->index].defers;
  case STMT_FAIL: return 1;
  case STMT_MARK: return mark_is_sought(printer, stmt->index) ? 8 : 0;
  case STMT_EMIT: return printer->query->observer && !expr_is_constant(stmt->value, 0) ? 2 : 0;
  default: return 0;
  }
}

static void measure_stmt(Printer *printer, const Stmt *stmt, NodeFacts *facts) {
  facts->length = own_length(printer, stmt);
  facts->letters = stmt->kind == STMT_EMIT && facts->length > 0;
  facts->marks = stmt->kind == STMT_MARK && facts->length > 0;
  facts->size = 1;
  facts->expanded = 3 * facts->length;
  const bool branches = stmt->kind == STMT_IF;
  FOR_EACH (const Stmt *part, stmt->body) {
    const NodeFacts *inner = stmt_facts(printer, part);
    if (inner->length == 0)
      continue;
    add_to_stmt(printer, facts, inner);
    facts->length = add_sizes(facts->length, inner->length + (inner->name ? 2 : 0));
    facts->nesting = MAX(facts->nesting, inner->nesting + (inner->name != NULL));
    facts->letters =
        branches ? MAX(facts->letters, inner->letters) : add_sizes(facts->letters, inner->letters);
    facts->marks =
        branches ? MAX(facts->marks, inner->marks) : add_sizes(facts->marks, inner->marks);
  }
  if (facts->length == 0)
    return;
  facts->length += branches ? 5 : 0;
  if (stmt->value)
    add_to_stmt(printer, facts, &printer->exprs[stmt->value->id]);
  FOR_EACH (const Expr *field, stmt->fields) {
    add_to_stmt(printer, facts, &printer->exprs[field->id]);
  }
}

static void measure_stmts(Printer *printer) {
  guint names = 0;
  for (guint id = 0; id < printer->stmt_count; id++) {
    NodeFacts *facts = &printer->stmts[id];
    const Stmt *stmt = facts->node;
    if (!stmt)
      continue;
    measure_stmt(printer, stmt, facts);
    if (facts->length > 0 && (stmt->kind == STMT_BLOCK || needs_name(facts)))
      facts->name =
          identifier(printer, 'b', names++, stmt->kind == STMT_BLOCK ? stmt->text : "shared");
  }
}

/* ---- The whole ---- */

static guint64 condition_size(const Printer *printer, const Expr *condition) {
  return condition ? printer->exprs[condition->id].expanded : 0;
}

/* A d_step needs a label for each of its statements, and inherits one for each place
 * that an earlier d_step leads to: one in each process, and one in each long step. */
static guint longest_d_step(const Printer *printer) {
  guint inherited = MIN(printer->system->processes.len + MAX_PROCESSES_FOR_PARTS,
                        MAX_PROCESSES_FOR_OBJECTS + MAX_PROCESSES_FOR_PARTS);
  FOR_EACH (Action action, printer->system->actions) {
    inherited += action_is_live(&action) && body_length(printer, action.body) > SHORT_D_STEP;
  }
  if (printer->query->observer) {
    FOR_EACH (ObserverMove move, printer->query->observer->moves) {
      inherited += body_length(printer, move.body) > SHORT_D_STEP ? 2 : 0;
    }
  }
  return D_STEP_LABELS - MIN(inherited, D_STEP_LABELS - SHORT_D_STEP);
}

/* No step has to be taken eagerly, so one that does not fit is left out. */
static void choose_eager_actions(Printer *printer) {
  guint64 total_length = 0;
  guint64 total_size = 0;
  for (guint i = 0; i < printer->system->actions.len; i++) {
    const Action *action = &printer->system->actions.items[i];
    if (!may_be_eager(action))
      continue;
    const guint64 length = body_length(printer, action->body);
    const guint64 size =
        condition_size(printer, action->eager) + stmt_facts(printer, action->body)->expanded;
    if (length <= printer->d_step_length && total_length < MAX_EAGER_LENGTH &&
        total_size + size <= MAX_EAGER_EXPANDED) {
      LIST_PUSH(printer->arena, printer->promela->eager, i);
      total_length += length + 1;
      total_size += size;
    }
  }
}

static guint64 size_of_conditions(const Printer *printer) {
  guint64 size = 0;
  FOR_EACH (Action action, printer->system->actions) {
    size += condition_size(printer, action.guard);
  }
  FOR_EACH (Goal goal, printer->query->goals) {
    size += goal.kind == GOAL_STATE ? condition_size(printer, goal.condition) : 0;
  }
  const Observer *observer = printer->query->observer;
  for (guint i = 0; observer && i < observer->moves.len; i++)
    size += condition_size(printer, observer->moves.items[i].guard);
  return size;
}

static void measure_model(Printer *printer) {
  guint64 size =
      size_of_conditions(printer) > LARGE_CONDITIONS ? store_shared_conditions(printer) : 0;
  size += size_of_conditions(printer);
  FOR_EACH (Action action, printer->system->actions) {
    if (!action_is_live(&action))
      continue;
    const NodeFacts *body = stmt_facts(printer, action.body);
    printer->max_letters = MAX(printer->max_letters, body->letters);
    printer->max_marks = MAX(printer->max_marks, body->marks);
    size += body->expanded;
  }
  const Observer *observer = printer->query->observer;
  for (guint i = 0; observer && i < observer->moves.len; i++)
    size += stmt_facts(printer, observer->moves.items[i].body)->expanded;
  printer->promela->is_too_large = size > MAX_EXPANDED;
}

void find_sharing(Printer *printer) {
  printer->expr_count = expr_pool_size(printer->system->pool);
  printer->stmt_count = expr_pool_statement_count(printer->system->pool);
  printer->exprs = ARENA_ARRAY(printer->arena, NodeFacts, printer->expr_count);
  printer->stmts = ARENA_ARRAY(printer->arena, NodeFacts, printer->stmt_count);
  printer->variables = ARENA_ARRAY(printer->arena, const char *, printer->system->variables.len);
  name_queues(printer);
  use_roots(printer);
  use_parts(printer);
  measure_exprs(printer);
  measure_stmts(printer);
  printer->d_step_length = longest_d_step(printer);
  choose_eager_actions(printer);
  measure_model(printer);
}
