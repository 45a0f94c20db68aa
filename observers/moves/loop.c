#include "observers/moves/loop.h"

#include "observers/moves/counted_loop.h"
#include "observers/moves/key_mask.h"
#include "observers/moves/window_loop.h"

enum {
  COUNTED_DRIFT = 16, /* at least, where the counters are not known to stay small */
  WINDOW_LIMIT = 12,
  NESTED_WINDOW_LIMIT = 3,
  WINDOW_WEIGHT = 240, /* a window is narrowed to hold about this many events, or two rounds */
};

/* ---- How far lifelines can drift ---- */

static bool is_basic(Arena *arena, const Term *body) {
  const TermList atoms = body->kind == TERM_SEQ ? body->parts : (TermList){&body, 1, 1};
  IndexList with_events = {0};
  FOR_EACH (const Term *atom, atoms) {
    if (atom->kind != TERM_ATOM || atom->has_variable || atom->lifelines.len != 1)
      return false;
    if (!atom->condition)
      LIST_PUSH(arena, with_events, atom->lifelines.items[0]);
  }
  return set_from(with_events).len == body->keys.len;
}

/* The pairs of lifelines of `body` between which every trace of `term` has a
 * message, each as one number. */
static IndexSet links_of(Arena *arena, const Term *body, const Term *term) {
  if (term->kind == TERM_ATOM && term->drawn->kind == UML_RECEIVE) {
    const guint from = set_find(body->lifelines, term->drawn->sender->index);
    const guint to = set_find(body->lifelines, term->drawn->receiver->index);
    const bool is_inner = term->drawn->message->sender && term->awaits.len > 0 &&
                          set_common(arena, term->awaits, body->awaits).len == 0;
    if (is_inner && from != NO_INDEX)
      return set_of(arena, from * body->lifelines.len + to);
  }
  IndexList links = {0};
  for (guint i = 0; i < term->parts.len && !term->is_optional && term->kind != TERM_NOT; i++) {
    const IndexSet inner = links_of(arena, body, term->parts.items[i]);
    if (term->kind == TERM_ALT && i > 0)
      links = set_common(arena, set_from(links), inner);
    else
      set_gather(arena, &links, inner);
  }
  return set_from(links);
}

static bool links_all(Arena *arena, IndexSet links, guint lifelines, bool backwards) {
  bool *is_linked = ARENA_ARRAY(arena, bool, lifelines);
  IndexList linked = set_of(arena, 0);
  is_linked[0] = true;
  FOR_EACH (const guint from, linked) {
    for (guint to = 0; to < lifelines; to++) {
      if (!is_linked[to] &&
          set_has(links, backwards ? to * lifelines + from : from * lifelines + to)) {
        is_linked[to] = true;
        LIST_PUSH(arena, linked, to);
      }
    }
  }
  return linked.len == lifelines;
}

/* In every round each lifeline hears from each other, directly or not. No more rounds than there
 * are lifelines can then be under way, so the loop is bounded in the sense of Knapp and Wuttke,
 * section 3. */
static bool is_tight(Arena *arena, const Term *body) {
  const guint lifelines = body->lifelines.len;
  if (lifelines == 0 || set_minus(arena, body->lifelines, body->needs).len > 0)
    return false;
  const IndexSet links = links_of(arena, body, body);
  return links_all(arena, links, lifelines, false) && links_all(arena, links, lifelines, true);
}

static void gather_receivers(Arena *arena, const Term *term, IndexList *receivers) {
  if (term->kind == TERM_ATOM && term->drawn->kind == UML_RECEIVE)
    LIST_PUSH(arena, *receivers, term->drawn->receiver->index);
  FOR_EACH (const Term *part, term->parts) {
    gather_receivers(arena, part, receivers);
  }
}

/* Where messages tie the lifelines together, a round under way has a message in
 * a queue or a lifeline in the middle of it. */
static guint drift_by_queues(const ObserverContext *context, const Term *body) {
  IndexList receivers = {0};
  gather_receivers(context->arena, body, &receivers);
  receivers = set_from(receivers);
  guint drift = body->lifelines.len;
  FOR_EACH (const guint receiver, receivers) {
    drift += context->design->system->processes.items[receiver].capacity;
  }
  return drift;
}

static bool has_window(Arena *arena, const Term *term) {
  FOR_EACH (const Term *part, term->parts) {
    if (has_window(arena, part))
      return true;
  }
  return term->kind == TERM_LOOP && !is_basic(arena, term->parts.items[0]);
}

static guint window_size(const Builder *builder, const Term *body, bool is_tight) {
  const bool is_nested = builder->windows > 0 || has_window(builder->context->arena, body);
  const guint wanted = is_tight ? body->lifelines.len : drift_by_queues(builder->context, body);
  const guint limit =
      MIN(is_nested ? NESTED_WINDOW_LIMIT : WINDOW_LIMIT, WINDOW_WEIGHT / MAX(body->weight, 1));
  return MAX(2, MIN(wanted, limit));
}

/* ---- Past the bound ---- */

/* `loop`, but past its bound it takes its letters in any order, asks only one
 * more event of each lifeline that was behind, and sets the register `inexact`.
 * What cannot be matched even then cannot be matched at all. */
static Node *approximate(Builder *builder, const Node *loop) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const Term *term = loop->term;
  Node *node = node_new(builder, term);
  node->span.first = loop->span.first;
  node->lasts = loop->lasts;
  const KeyMask open = key_mask_new(context, term->lifelines, false);
  const KeyMask behind =
      key_mask_new(context, term->has_condition ? (IndexSet){0} : term->lifelines, false);
  for (guint i = open.span.first; i < behind.span.end; i++)
    context->registers.items[i].role = REGISTER_COUNTER;

  StmtList loosen = {0};
  for (guint i = 0; i < behind.keys.len; i++)
    LIST_PUSH(context->arena, loosen,
              stmt_assign(pool, behind.span.first + i, expr_not(pool, loop->leave[i].test)));
  for (guint i = open.span.first; i < open.span.end; i++)
    LIST_PUSH(context->arena, loosen, stmt_set(pool, i, 1));
  LIST_PUSH(context->arena, loosen, span_clear(context, loop->span));
  LIST_PUSH(context->arena, loosen, stmt_set(pool, builder->inexact, 1));
  const Stmt *let_go = stmt_block(pool, "stop counting rounds", stmt_sequence(pool, loosen));

  const Expr *is_exact = register_is_clear(context, builder->inexact);
  FOR_EACH (Move move, loop->moves) {
    if (move.overflows && !move.is_given_up) {
      Move loose = move;
      loose.overflows = false;
      loose.guard = expr_and(pool, move.guard, is_exact);
      loose.body = let_go;
      FOR_EACH (const guint lifeline, move.lifelines) {
        loose.body = stmt_then(pool, loose.body, key_mask_close(context, &behind, lifeline));
      }
      node_add_move(builder, node, loose);
      move.guard = expr_and(pool, move.guard, expr_not(pool, is_exact));
      move.is_given_up = true;
    }
    node_add_move(builder, node, move);
  }
  const MoveList uncounted = key_mask_moves(
      builder, &open, term->letters,
      (Move){.guard = context->yes, .name = "in a round that is not counted", .is_later = true});
  FOR_EACH (Move move, uncounted) {
    move.body = key_mask_close(context, &behind, move.lifelines.items[0]);
    node_add_move(builder, node, move);
  }

  const Expr *none_behind = span_is_clear(context, behind.span);
  node->is_final = expr_and(pool, loop->is_final, none_behind);
  for (guint i = 0; i < term->keys.len; i++) {
    const GuardedCommand leave = {
        i < behind.keys.len ? register_is_clear(context, behind.span.first + i) : context->yes,
        key_mask_close(context, &open, term->keys.items[i])};
    node->leave[i] = command_both(context, loop->leave[i], leave);
  }
  /* An endless run never comes to the end, where the approximation would be judged. */
  if (builder->may_last)
    node_add_move(builder, node,
                  (Move){.guard = expr_and(pool, expr_not(pool, is_exact), none_behind),
                         .name = "the lifelines have drifted too far",
                         .overflows = true,
                         .is_given_up = true,
                         .is_later = true});
  return node;
}

/* Knapp and Wuttke, section 4.1, Loops, allows only a basic interaction as the operand, and lets
 * the counters grow without end. Here any other operand gets a window of rounds, and the drift
 * between lifelines has a bound. */
Node *node_loop(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  const Term *body = term->parts.items[0];
  const bool tight = is_tight(context->arena, body);
  const bool may_approximate = builder->inexact != NO_INDEX;
  Node *loop = NULL;
  if (!is_basic(context->arena, body)) {
    loop = node_window_loop(builder, term, window_size(builder, body, tight));
  } else if (tight || term->max != UML_UNBOUNDED) {
    return node_counted_loop(builder, term, tight ? body->lifelines.len : term->max, true);
  } else {
    const guint owed = term->min == UML_UNBOUNDED ? 0 : term->min;
    const guint drift = MAX(drift_by_queues(context, body), may_approximate ? COUNTED_DRIFT : 0);
    loop = node_counted_loop(builder, term, MAX(drift, owed), false);
  }
  loop->span = span_since(context, loop->span.first);
  return may_approximate && !tight && !context->has_failed ? approximate(builder, loop) : loop;
}
