#include "observers/moves/complement.h"

#include "observers/moves/key_mask.h"
#include "observers/moves/subsets.h"
#include "observers/registers/valuation.h"

/* A condition is met only while its lifelines are still inside the fragment. */
static const Stmt *meet_while_open(Workbench *bench, const Subsets *subsets, const Gate *gate) {
  g_auto(Valuation) narrowed = {.bench = bench};
  FOR_EACH (const guint index, subsets->conditions) {
    const Expr *is_open = gate_is_open(bench, gate, bench->registers.items[index].lifelines);
    valuation_set(&narrowed, index,
                  expr_and(bench->pool, is_open, expr_variable(bench->pool, index)));
  }
  return valuation_substitute(&narrowed, subsets->meet);
}

/* The lifelines of the conditions that a trace of `term` can begin with. */
static IndexSet leading_lifelines(Arena *arena, const Term *term) {
  IndexSet lifelines = term->condition ? term->lifelines : (IndexSet){0};
  FOR_EACH (const Term *part, term->parts) {
    lifelines = set_union(arena, lifelines, leading_lifelines(arena, part));
    if ((term->kind == TERM_SEQ || term->kind == TERM_STRICT) && !part->can_be_silent)
      break;
  }
  return lifelines;
}

/* Conditions are read from the moment when the fragment begins, which a silent
 * move marks. Returns whether that has been made. */
static const Expr *add_beginning(Builder *builder, Node *node, const Gate *gate, guint waiting) {
  Workbench *bench = builder->bench;
  const IndexSet lifelines = leading_lifelines(bench->arena, node->term);
  node_add_move(builder, node,
                (Move){.guard = expr_and(bench->pool, register_is_set(bench, waiting),
                                         gate_is_open(bench, gate, lifelines)),
                       .body = stmt_set(bench->pool, waiting, 0),
                       .name = "`not` begins",
                       .lifelines = lifelines});
  return register_is_clear(bench, waiting);
}

Node *node_not(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  Node *node = node_new(builder, term);
  const Subsets *subsets = subsets_new(builder, term->parts.items[0], false);
  const Gate gate = gate_new(bench, term->lifelines, true);
  if (bench->has_failed)
    return node;
  const Expr *has_begun = bench->yes;
  if (term->has_condition)
    has_begun =
        add_beginning(builder, node, &gate, add_register(bench, "waiting", REGISTER_PHASE, 1, 1));
  if (subsets->meet)
    LIST_PUSH(bench->arena, builder->refresh,
              stmt_if(pool, has_begun, meet_while_open(bench, subsets, &gate), NULL));
  const Stmt *progress = NULL;
  if (term->is_endless) {
    const guint seen = add_register(bench, "seen", REGISTER_COUNTER, 1, 0);
    LIST_PUSH(bench->arena, builder->seen, seen);
    progress = stmt_set(pool, seen, 1);
    node->lasts = register_is_set(bench, seen);
  }

  FOR_EACH (const LetterClass class, subsets->classes) {
    const MoveList moves = gate_moves(builder, &gate, class.letters,
                                      (Move){.guard = has_begun,
                                             .body = stmt_then(pool, class.advance, progress),
                                             .name = "under `not`",
                                             .is_later = term->has_condition,
                                             .is_checkpoint = term->is_endless,
                                             .is_finite = !term->is_endless});
    FOR_EACH (const Move move, moves) {
      node_add_move(builder, node, move);
    }
  }
  const Move overflow = subsets_overflow(bench, subsets);
  node_add_move(builder, node, overflow);

  const Expr *is_trace =
      expr_or(pool, subsets_among(bench, subsets, subsets->is_final), overflow.guard);
  node->is_final = expr_and(pool, has_begun, expr_not(pool, is_trace));
  const Expr *is_closed = span_is_clear(bench, gate.span);
  const Stmt *end_if_closed = stmt_if(pool, expr_and(pool, is_closed, node->is_final),
                                      span_clear(bench, span_since(bench, node->span.first)), NULL);
  for (guint i = 0; i < term->keys.len; i++) {
    const Stmt *close = gate_close(bench, &gate, term->keys.items[i]);
    node->leave[i] = (Demand){
        expr_or(pool, node->is_final, expr_not(pool, value_after(bench, close, is_closed))),
        stmt_then(pool, close, end_if_closed)};
  }
  return node;
}

Node *node_watch(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  Node *node = node_new(builder, term);
  const Subsets *subsets = subsets_new(builder, term->parts.items[0], true);
  builder->watched = subsets;
  /* Nothing follows a watch, so its gate stays open. */
  const Gate gate = gate_new(bench, term->lifelines, true);
  if (bench->has_failed)
    return node;
  FOR_EACH (const LetterClass class, subsets->classes) {
    const Expr *is_allowed = expr_not(pool, subsets_lead_to(bench, subsets, &class, SUBSET_EMPTY));
    const Expr *finishes = subsets_lead_to(bench, subsets, &class, SUBSET_FINISHED);
    const MoveList probes =
        gate_moves(builder, &gate, set_common(bench->arena, class.letters, term->covered),
                   (Move){.guard = is_allowed, .name = "under `assert`", .is_probe = true});
    FOR_EACH (Move move, probes) {
      node_add_move(builder, node, move);
      move.is_probe = false;
      move.guard = expr_and(pool, move.guard, expr_not(pool, finishes));
      move.body = class.advance;
      node_add_move(builder, node, move);
    }
  }
  FOR_EACH (const guint index, subsets->conditions) {
    node_add_move(builder, node,
                  (Move){.guard = expr_variable(pool, index),
                         .lifelines = bench->registers.items[index].lifelines,
                         .is_probe = true});
  }
  node_add_move(builder, node, subsets_overflow(bench, subsets));
  return node;
}
