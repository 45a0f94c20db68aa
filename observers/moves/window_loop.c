#include "observers/moves/window_loop.h"

#include "observers/moves/rounds.h"
#include "observers/moves/sequence.h"
#include "observers/registers/valuation.h"

typedef struct {
  Span span; /* all slots have the same layout */
  Round round;
  Gap gap;        /* before it; without registers if every round needs every key */
  guint is_late;  /* a register, or NO_INDEX: it was under way at the last progress */
  Demand *others; /* by key: the earlier rounds, and the gaps among them, leave it */
} Slot;

typedef struct {
  Builder *builder;
  Node *node;
  Tally tally;
  Slot *slots;
  guint count;
  bool has_gaps;
  Demand *all; /* by key: all rounds, and the gaps before them, leave it */
  const Stmt *close_up;
} Window;

static void add_slots(Window *window) {
  Builder *builder = window->builder;
  Workbench *bench = builder->bench;
  const Term *term = window->node->term;
  const guint first = bench->registers.len;
  builder->windows++;
  for (guint i = 0; i < window->count; i++) {
    Slot *slot = &window->slots[i];
    slot->round = round_new(builder, &window->tally);
    if (window->has_gaps)
      slot->gap = gap_new(builder, term);
    slot->is_late = window->has_gaps && term->is_endless
                        ? add_register(bench, "late", REGISTER_COUNTER, 1, 0)
                        : NO_INDEX;
    slot->span = span_since(bench, slot->round.node->span.first);
  }
  builder->windows--;
  for (guint i = first; i < bench->registers.len; i++)
    bench->registers.items[i].role = REGISTER_COUNTER;
}

static const Expr *is_over(const Window *window, guint slot) {
  return span_is_clear(window->builder->bench, window->slots[slot].round.node->span);
}

/* Takes the first round that is over out of the window. Where all rounds need all
 * keys, they end in order and there is nothing to do. */
static const Stmt *close_up(const Window *window) {
  Workbench *bench = window->builder->bench;
  ExprPool *pool = bench->pool;
  StmtList body = {0};
  for (guint i = 0; i < window->count && window->has_gaps; i++) {
    const Span span = window->slots[i].span;
    const Stmt *refill = span_clear(bench, (Span){window->slots[i].round.node->span.end, span.end});
    if (i + 1 < window->count) {
      const Span next = window->slots[i + 1].span;
      refill = stmt_then(pool, span_copy(bench, next, span.first), span_clear(bench, next));
    }
    LIST_PUSH(bench->arena, body, stmt_if(pool, is_over(window, i), refill, NULL));
  }
  return stmt_block(pool, "close up rounds", stmt_sequence(pool, body));
}

static void chain_demands(Window *window) {
  Builder *builder = window->builder;
  Workbench *bench = builder->bench;
  const IndexSet keys = window->node->term->keys;
  window->all = ARENA_ARRAY(bench->arena, Demand, keys.len);
  for (guint i = 0; i < window->count; i++)
    window->slots[i].others = ARENA_ARRAY(bench->arena, Demand, keys.len);
  for (guint k = 0; k < keys.len; k++) {
    Demand demand = {bench->yes, NULL};
    for (guint i = window->count; i-- > 0;) {
      Slot *slot = &window->slots[i];
      if (window->has_gaps)
        demand.then = stmt_then(bench->pool, demand.then,
                                gap_leave(builder, &slot->gap, &slot->round, keys.items[k]));
      slot->others[k] = demand;
      demand = demand_both(bench, slot->round.node->leave[k], demand);
      demand = (Demand){expr_named(bench->pool, "earlier rounds can leave", demand.test),
                        stmt_block(bench->pool, "leave earlier rounds", demand.then)};
    }
    window->all[k] = demand;
  }
}

static Demand leave_lifelines(const Window *window, const Demand *by_key, IndexSet lifelines) {
  Workbench *bench = window->builder->bench;
  Demand demand = {bench->yes, NULL};
  FOR_EACH (const guint lifeline, lifelines) {
    demand = demand_then(bench, demand, by_key[set_find(window->node->term->keys, lifeline)]);
  }
  return demand;
}

/* Beginning rounds is progress only if none is left behind for ever. */
static const Stmt *progress(const Window *window) {
  Workbench *bench = window->builder->bench;
  ExprPool *pool = bench->pool;
  const Expr *none_behind = bench->yes;
  const Stmt *note = tally_progress(bench, &window->tally);
  for (guint i = 0; i < window->count && window->slots[i].is_late != NO_INDEX; i++) {
    const Slot *slot = &window->slots[i];
    const Expr *is_final = slot->round.node->is_final;
    none_behind = expr_and(pool, none_behind,
                           expr_or(pool, register_is_clear(bench, slot->is_late), is_final));
    note = stmt_then(pool, note, stmt_assign(pool, slot->is_late, expr_not(pool, is_final)));
  }
  return stmt_block(pool, "note progress", stmt_if(pool, none_behind, note, NULL));
}

/* The gap before a new round is the one that it began in, less its first move's lifelines. */
static const Stmt *split_gap(const Window *window, const Gap *gap, const Slot *slot,
                             IndexSet lifelines) {
  Workbench *bench = window->builder->bench;
  ExprPool *pool = bench->pool;
  if (!window->has_gaps)
    return NULL;
  const Stmt *split = stmt_then(pool, stmt_set(pool, slot->gap.span.first, 1),
                                span_copy(bench, gap->gate.span, slot->gap.gate.span.first));
  FOR_EACH (const guint lifeline, lifelines) {
    split = stmt_then(pool, split, gap_leave(window->builder, &slot->gap, &slot->round, lifeline));
  }
  return slot->is_late == NO_INDEX ? split
                                   : stmt_then(pool, split, stmt_set(pool, slot->is_late, 0));
}

/* The moves that begin a round in front of the one in slot `at`, which makes way. */
static void add_beginnings(Window *window, guint at) {
  Builder *builder = window->builder;
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  const Gap *gap = at == 0 ? &window->tally.gap : &window->slots[at - 1].gap;
  const bool fits = at < window->count;
  const Slot *slot = &window->slots[fits ? at : 0];
  const IndexSet keys = window->node->term->keys;
  Demand *earlier = ARENA_ARRAY(bench->arena, Demand, keys.len);
  for (guint k = 0; k < keys.len; k++)
    earlier[k] = fits ? demand_both(bench, slot->round.node->leave[k], slot->others[k])
                      : (Demand){bench->yes, NULL};
  const Stmt *shift = NULL;
  for (guint i = window->count - 1; i > at; i--)
    shift = stmt_then(pool, shift,
                      span_copy(bench, window->slots[i - 1].span, window->slots[i].span.first));
  shift = stmt_block(pool, "make room for a round", shift);
  const Stmt *finish =
      stmt_then(pool, stmt_then(pool, progress(window), window->tally.count), window->close_up);

  const MoveList beginnings = round_beginnings(builder, &window->tally, gap, &slot->round);
  FOR_EACH (Move move, beginnings) {
    const Demand demand = leave_lifelines(window, earlier, move.lifelines);
    const Expr *has_room =
        fits ? value_after(bench, demand.then, is_over(window, window->count - 1)) : bench->no;
    move.is_later = at > 0;
    Move overflow = move;
    overflow.guard =
        expr_and(pool, move.guard, expr_and(pool, demand.test, expr_not(pool, has_room)));
    overflow.body = NULL;
    overflow.overflows = overflow.is_later = true;
    node_add_move(builder, window->node, overflow);
    /* Besides, the earliest round may be taken to have ended, if it can. */
    const Expr *can_end = window->slots[window->count - 1].round.node->is_final;
    move.guard =
        expr_and(pool, move.guard, fits ? value_after(bench, demand.then, can_end) : bench->no);
    const Stmt *body[] = {shift, move.body, split_gap(window, gap, slot, move.lifelines), finish};
    move.body = stmt_sequence(pool, (StmtList){.items = body, .len = G_N_ELEMENTS(body)});
    node_add_move(builder, window->node, move_after(bench, demand, move));
  }
}

Node *node_window_loop(Builder *builder, const Term *term, guint drift) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  Node *node = node_new(builder, term);
  Window window = {.builder = builder,
                   .node = node,
                   .tally = tally_new(builder, term),
                   .slots = ARENA_ARRAY(bench->arena, Slot, drift),
                   .count = drift};
  const Term *body = term->parts.items[0];
  window.has_gaps = body->needs.len < body->keys.len || body->keys.len == 0;
  add_slots(&window);
  if (bench->has_failed)
    return node;
  window.close_up = close_up(&window);
  chain_demands(&window);

  Node **in_order = ARENA_ARRAY(bench->arena, Node *, drift);
  node->is_final = expr_not(pool, window.tally.must_begin);
  for (guint i = 0; i < drift; i++) {
    const Slot *slot = &window.slots[i];
    FOR_EACH (Move move, slot->round.node->moves) {
      move.body = stmt_then(pool, move.body, window.close_up);
      node_add_move(
          builder, node,
          move_after(bench, leave_lifelines(&window, slot->others, move.lifelines), move));
    }
    node->is_final = expr_and(pool, node->is_final, slot->round.node->is_final);
    in_order[drift - 1 - i] = slot->round.node;
  }
  for (guint at = 0; at <= (window.has_gaps ? drift : 0) && !bench->has_failed; at++)
    add_beginnings(&window, at);

  for (guint k = 0; k < term->keys.len; k++) {
    const Demand rest =
        tally_leave(builder, &window.tally, &window.slots[0].round, term->keys.items[k]);
    node->leave[k] = demand_both(bench, rest, window.all[k]);
    node->leave[k].then = stmt_then(pool, node->leave[k].then, window.close_up);
  }
  node->lasts = window.tally.lasts;
  if (body->may_last)
    node->lasts = expr_or(pool, node->lasts, parts_last(builder, in_order, drift, true));
  return node;
}
