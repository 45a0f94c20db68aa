#include "observers/moves/window_loop.h"

#include "observers/moves/rounds.h"
#include "observers/moves/sequence.h"
#include "observers/registers/valuation.h"

typedef struct {
  Span span; /* all slots have the same layout */
  Round round;
  Gap gap;                /* before it; without registers if every round needs every key */
  guint is_late;          /* a register, or NO_INDEX: it was under way at the last progress */
  GuardedCommand *others; /* by key: the earlier rounds, and the gaps among them, leave it */
} Slot;

typedef struct {
  Builder *builder;
  Node *node;
  RoundCounter counter;
  Slot *slots;
  guint count;
  bool has_gaps;
  GuardedCommand *all; /* by key: all rounds, and the gaps before them, leave it */
  const Stmt *close_up;
} Window;

static void add_slots(Window *window) {
  Builder *builder = window->builder;
  ObserverContext *context = builder->context;
  const Term *term = window->node->term;
  const guint first = context->registers.len;
  builder->windows++;
  for (guint i = 0; i < window->count; i++) {
    Slot *slot = &window->slots[i];
    slot->round = round_new(builder, &window->counter);
    if (window->has_gaps)
      slot->gap = gap_new(builder, term);
    slot->is_late = window->has_gaps && term->is_endless
                        ? add_register(context, "late", REGISTER_COUNTER, 1, 0)
                        : NO_INDEX;
    slot->span = span_since(context, slot->round.node->span.first);
  }
  builder->windows--;
  for (guint i = first; i < context->registers.len; i++)
    context->registers.items[i].role = REGISTER_COUNTER;
}

static const Expr *is_over(const Window *window, guint slot) {
  return span_is_clear(window->builder->context, window->slots[slot].round.node->span);
}

/* Takes the first round that is over out of the window. Where all rounds need all
 * keys, they end in order and there is nothing to do. */
static const Stmt *close_up(const Window *window) {
  ObserverContext *context = window->builder->context;
  ExprPool *pool = context->pool;
  StmtList body = {0};
  for (guint i = 0; i < window->count && window->has_gaps; i++) {
    const Span span = window->slots[i].span;
    const Stmt *refill =
        span_clear(context, (Span){window->slots[i].round.node->span.end, span.end});
    if (i + 1 < window->count) {
      const Span next = window->slots[i + 1].span;
      refill = stmt_then(pool, span_copy(context, next, span.first), span_clear(context, next));
    }
    LIST_PUSH(context->arena, body, stmt_if(pool, is_over(window, i), refill, NULL));
  }
  return stmt_block(pool, "close up rounds", stmt_sequence(pool, body));
}

static void chain_commands(Window *window) {
  Builder *builder = window->builder;
  ObserverContext *context = builder->context;
  const IndexSet keys = window->node->term->keys;
  window->all = ARENA_ARRAY(context->arena, GuardedCommand, keys.len);
  for (guint i = 0; i < window->count; i++)
    window->slots[i].others = ARENA_ARRAY(context->arena, GuardedCommand, keys.len);
  for (guint k = 0; k < keys.len; k++) {
    GuardedCommand command = {context->yes, NULL};
    for (guint i = window->count; i-- > 0;) {
      Slot *slot = &window->slots[i];
      if (window->has_gaps)
        command.then = stmt_then(context->pool, command.then,
                                 gap_leave(builder, &slot->gap, &slot->round, keys.items[k]));
      slot->others[k] = command;
      command = command_both(context, slot->round.node->leave[k], command);
      command =
          (GuardedCommand){expr_named(context->pool, "earlier rounds can leave", command.test),
                           stmt_block(context->pool, "leave earlier rounds", command.then)};
    }
    window->all[k] = command;
  }
}

static GuardedCommand leave_lifelines(const Window *window, const GuardedCommand *by_key,
                                      IndexSet lifelines) {
  ObserverContext *context = window->builder->context;
  GuardedCommand command = {context->yes, NULL};
  FOR_EACH (const guint lifeline, lifelines) {
    command = command_then(context, command, by_key[set_find(window->node->term->keys, lifeline)]);
  }
  return command;
}

/* Beginning rounds is progress only if none is left behind for ever. */
static const Stmt *progress(const Window *window) {
  ObserverContext *context = window->builder->context;
  ExprPool *pool = context->pool;
  const Expr *none_behind = context->yes;
  const Stmt *note = counter_progress(context, &window->counter);
  for (guint i = 0; i < window->count && window->slots[i].is_late != NO_INDEX; i++) {
    const Slot *slot = &window->slots[i];
    const Expr *is_final = slot->round.node->is_final;
    none_behind = expr_and(pool, none_behind,
                           expr_or(pool, register_is_clear(context, slot->is_late), is_final));
    note = stmt_then(pool, note, stmt_assign(pool, slot->is_late, expr_not(pool, is_final)));
  }
  return stmt_block(pool, "note progress", stmt_if(pool, none_behind, note, NULL));
}

/* The gap before a new round is the one that it began in, less its first move's lifelines. */
static const Stmt *split_gap(const Window *window, const Gap *gap, const Slot *slot,
                             IndexSet lifelines) {
  ObserverContext *context = window->builder->context;
  ExprPool *pool = context->pool;
  if (!window->has_gaps)
    return NULL;
  const Stmt *split = stmt_then(pool, stmt_set(pool, slot->gap.span.first, 1),
                                span_copy(context, gap->mask.span, slot->gap.mask.span.first));
  FOR_EACH (const guint lifeline, lifelines) {
    split = stmt_then(pool, split, gap_leave(window->builder, &slot->gap, &slot->round, lifeline));
  }
  return slot->is_late == NO_INDEX ? split
                                   : stmt_then(pool, split, stmt_set(pool, slot->is_late, 0));
}

/* The moves that begin a round in front of the one in slot `at`, which makes way. */
static void add_beginnings(Window *window, guint at) {
  Builder *builder = window->builder;
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const Gap *gap = at == 0 ? &window->counter.gap : &window->slots[at - 1].gap;
  const bool fits = at < window->count;
  const Slot *slot = &window->slots[fits ? at : 0];
  const IndexSet keys = window->node->term->keys;
  GuardedCommand *earlier = ARENA_ARRAY(context->arena, GuardedCommand, keys.len);
  for (guint k = 0; k < keys.len; k++)
    earlier[k] = fits ? command_both(context, slot->round.node->leave[k], slot->others[k])
                      : (GuardedCommand){context->yes, NULL};
  const Stmt *shift = NULL;
  for (guint i = window->count - 1; i > at; i--)
    shift = stmt_then(pool, shift,
                      span_copy(context, window->slots[i - 1].span, window->slots[i].span.first));
  shift = stmt_block(pool, "make room for a round", shift);
  const Stmt *finish =
      stmt_then(pool, stmt_then(pool, progress(window), window->counter.count), window->close_up);

  const MoveList beginnings = round_beginnings(builder, &window->counter, gap, &slot->round);
  FOR_EACH (Move move, beginnings) {
    const GuardedCommand command = leave_lifelines(window, earlier, move.lifelines);
    const Expr *has_room =
        fits ? value_after(context, command.then, is_over(window, window->count - 1)) : context->no;
    move.is_later = at > 0;
    Move overflow = move;
    overflow.guard =
        expr_and(pool, move.guard, expr_and(pool, command.test, expr_not(pool, has_room)));
    overflow.body = NULL;
    overflow.overflows = overflow.is_later = true;
    node_add_move(builder, window->node, overflow);
    /* Besides, the earliest round may be taken to have ended, if it can. */
    const Expr *can_end = window->slots[window->count - 1].round.node->is_final;
    move.guard = expr_and(pool, move.guard,
                          fits ? value_after(context, command.then, can_end) : context->no);
    const Stmt *body[] = {shift, move.body, split_gap(window, gap, slot, move.lifelines), finish};
    move.body = stmt_sequence(pool, (StmtList){.items = body, .len = G_N_ELEMENTS(body)});
    node_add_move(builder, window->node, move_after(context, command, move));
  }
}

Node *node_window_loop(Builder *builder, const Term *term, guint drift) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  Node *node = node_new(builder, term);
  Window window = {.builder = builder,
                   .node = node,
                   .counter = counter_new(builder, term),
                   .slots = ARENA_ARRAY(context->arena, Slot, drift),
                   .count = drift};
  const Term *body = term->parts.items[0];
  window.has_gaps = body->needs.len < body->keys.len || body->keys.len == 0;
  add_slots(&window);
  if (context->has_failed)
    return node;
  window.close_up = close_up(&window);
  chain_commands(&window);

  Node **in_order = ARENA_ARRAY(context->arena, Node *, drift);
  node->is_final = expr_not(pool, window.counter.must_begin);
  for (guint i = 0; i < drift; i++) {
    const Slot *slot = &window.slots[i];
    FOR_EACH (Move move, slot->round.node->moves) {
      move.body = stmt_then(pool, move.body, window.close_up);
      node_add_move(
          builder, node,
          move_after(context, leave_lifelines(&window, slot->others, move.lifelines), move));
    }
    node->is_final = expr_and(pool, node->is_final, slot->round.node->is_final);
    in_order[drift - 1 - i] = slot->round.node;
  }
  for (guint at = 0; at <= (window.has_gaps ? drift : 0) && !context->has_failed; at++)
    add_beginnings(&window, at);

  for (guint k = 0; k < term->keys.len; k++) {
    const GuardedCommand rest =
        counter_leave(builder, &window.counter, &window.slots[0].round, term->keys.items[k]);
    node->leave[k] = command_both(context, rest, window.all[k]);
    node->leave[k].then = stmt_then(pool, node->leave[k].then, window.close_up);
  }
  node->lasts = window.counter.lasts;
  if (body->may_last)
    node->lasts = expr_or(pool, node->lasts, parts_last(builder, in_order, drift, true));
  return node;
}
