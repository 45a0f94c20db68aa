#include "observers/moves/complement.h"

#include "observers/moves/key_mask.h"
#include "observers/moves/subsets.h"
#include "observers/registers/valuation.h"

/* A condition is met only while its lifelines are still inside the fragment. */
static const Stmt *meet_while_open(ObserverContext *context, const Subsets *subsets,
                                   const KeyMask *mask) {
  g_auto(Valuation) narrowed = {.context = context};
  FOR_EACH (const guint index, subsets->conditions) {
    const Expr *is_open =
        key_mask_is_open(context, mask, context->registers.items[index].lifelines);
    valuation_set(&narrowed, index,
                  expr_and(context->pool, is_open, expr_variable(context->pool, index)));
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
static const Expr *add_beginning(Builder *builder, Node *node, const KeyMask *mask, guint waiting) {
  ObserverContext *context = builder->context;
  const IndexSet lifelines = leading_lifelines(context->arena, node->term);
  node_add_move(builder, node,
                (Move){.guard = expr_and(context->pool, register_is_set(context, waiting),
                                         key_mask_is_open(context, mask, lifelines)),
                       .body = stmt_set(context->pool, waiting, 0),
                       .name = "`not` begins",
                       .lifelines = lifelines});
  return register_is_clear(context, waiting);
}

/* Knapp and Wuttke, section 4.1, Negation: the traces that the operand does not have. They allow
 * only a basic interaction, whose automaton is deterministic; here the subset construction makes
 * any operand so. */
Node *node_not(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  Node *node = node_new(builder, term);
  const Subsets *subsets = subsets_new(builder, term->parts.items[0], false);
  const KeyMask mask = key_mask_new(context, term->lifelines, true);
  if (context->has_failed)
    return node;
  const Expr *has_begun = context->yes;
  if (term->has_condition)
    has_begun =
        add_beginning(builder, node, &mask, add_register(context, "waiting", REGISTER_PHASE, 1, 1));
  if (subsets->meet)
    LIST_PUSH(context->arena, builder->refresh,
              stmt_if(pool, has_begun, meet_while_open(context, subsets, &mask), NULL));
  const Stmt *progress = NULL;
  if (term->is_endless) {
    const guint seen = add_register(context, "seen", REGISTER_COUNTER, 1, 0);
    LIST_PUSH(context->arena, builder->seen, seen);
    progress = stmt_set(pool, seen, 1);
    node->lasts = register_is_set(context, seen);
  }

  FOR_EACH (const LetterClass class, subsets->classes) {
    const MoveList moves = key_mask_moves(builder, &mask, class.letters,
                                          (Move){.guard = expr_and(pool, has_begun, class.guard),
                                                 .body = stmt_then(pool, class.advance, progress),
                                                 .name = "under `not`",
                                                 .is_later = term->has_condition,
                                                 .is_checkpoint = term->is_endless,
                                                 .is_finite = !term->is_endless});
    FOR_EACH (const Move move, moves) {
      node_add_move(builder, node, move);
    }
  }
  const Move overflow = subsets_overflow(context, subsets);
  node_add_move(builder, node, overflow);

  const Expr *is_trace =
      expr_or(pool, subsets_among(context, subsets, subsets->is_final), overflow.guard);
  node->is_final = expr_and(pool, has_begun, expr_not(pool, is_trace));
  const Expr *is_closed = span_is_clear(context, mask.span);
  const Stmt *end_if_closed =
      stmt_if(pool, expr_and(pool, is_closed, node->is_final),
              span_clear(context, span_since(context, node->span.first)), NULL);
  for (guint i = 0; i < term->keys.len; i++) {
    const Stmt *close = key_mask_close(context, &mask, term->keys.items[i]);
    node->leave[i] = (GuardedCommand){
        expr_or(pool, node->is_final, expr_not(pool, value_after(context, close, is_closed))),
        stmt_then(pool, close, end_if_closed)};
  }
  return node;
}

/* Follows the operand of an `assert` and judges nothing. Its probes tell the matcher which
 * events and conditions the operand could take. */
Node *node_monitor(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  Node *node = node_new(builder, term);
  const Subsets *subsets = subsets_new(builder, term->parts.items[0], true);
  builder->monitor = subsets;
  /* Nothing follows a monitor, so its mask stays open. */
  const KeyMask mask = key_mask_new(context, term->lifelines, true);
  if (context->has_failed)
    return node;
  FOR_EACH (const LetterClass class, subsets->classes) {
    const Expr *is_allowed = expr_and(
        pool, expr_not(pool, subsets_lead_to(context, subsets, &class, SUBSET_EMPTY)), class.guard);
    const Expr *finishes = subsets_lead_to(context, subsets, &class, SUBSET_FINISHED);
    const MoveList probes =
        key_mask_moves(builder, &mask, set_common(context->arena, class.letters, term->covered),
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
                         .lifelines = context->registers.items[index].lifelines,
                         .is_probe = true});
  }
  node_add_move(builder, node, subsets_overflow(context, subsets));
  return node;
}
