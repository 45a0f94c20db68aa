#include "observers/moves/counted_loop.h"

#include "observers/moves/rounds.h"

typedef struct {
  guint lag;      /* a register */
  IndexList bits; /* a register for each of its events but the first: still to come in its round */
} Lane;

typedef struct {
  guint lane;
  guint position; /* on its lane */
} Spot;

typedef struct {
  Builder *builder;
  Node *node;
  Tally tally;
  Lane *lanes;        /* by the position of the lifeline in the term's */
  GHashTable *givers; /* ordering -> Spot */
  gint32 drift;
  bool is_exact;
} CountedLoop;

static const Expr *has_passed(Workbench *bench, const Lane *lane, guint position) {
  return position == 0 ? bench->yes : register_is_clear(bench, lane->bits.items[position - 1]);
}

/* That the events which `atom` awaits have happened in the round with this lag. */
static const Expr *is_released(const CountedLoop *loop, const Term *atom, const Expr *lag) {
  Workbench *bench = loop->builder->bench;
  ExprPool *pool = bench->pool;
  const Expr *test = bench->yes;
  FOR_EACH (const guint key, atom->awaits) {
    const Spot *giver = g_hash_table_lookup(loop->givers, GUINT_TO_POINTER(key));
    if (!giver)
      continue;
    const Lane *lane = &loop->lanes[giver->lane];
    const Expr *other = expr_variable(pool, lane->lag);
    const Expr *is_level = expr_and(pool, expr_binary(pool, OP_EQ, other, lag),
                                    has_passed(bench, lane, giver->position));
    const Expr *is_ahead = other == lag ? bench->no : expr_binary(pool, OP_LT, other, lag);
    test = expr_and(pool, test, expr_or(pool, is_ahead, is_level));
  }
  return test;
}

/* `move` is the first event of `lane`, and no other lifeline has begun its round. */
static void add_beginning(CountedLoop *loop, const Lane *lane, Move move) {
  Workbench *bench = loop->builder->bench;
  ExprPool *pool = bench->pool;
  const Expr *has_room = bench->yes;
  for (guint i = 0; i < loop->node->term->lifelines.len; i++) {
    const guint lag = loop->lanes[i].lag;
    if (lag == lane->lag)
      continue;
    move.body = stmt_then(pool, move.body, register_add(bench, lag, 1));
    if (!loop->is_exact)
      has_room = expr_and(pool, has_room, register_compare(bench, lag, OP_LT, loop->drift));
  }
  move = tally_mark(&loop->tally, move);
  move.is_later = false;
  move.guard = expr_and(pool, move.guard,
                        expr_and(pool, register_is_clear(bench, lane->lag), loop->tally.may_begin));
  Move overflow = move;
  overflow.guard = expr_and(pool, move.guard, expr_not(pool, has_room));
  overflow.body = NULL;
  overflow.overflows = overflow.is_later = true;
  node_add_move(loop->builder, loop->node, overflow);
  move.guard = expr_and(pool, move.guard, has_room);
  move.body = stmt_then(pool, move.body,
                        stmt_then(pool, tally_progress(bench, &loop->tally), loop->tally.count));
  node_add_move(loop->builder, loop->node, move);
}

static void add_moves(CountedLoop *loop, const Term *atom, Spot spot) {
  Workbench *bench = loop->builder->bench;
  ExprPool *pool = bench->pool;
  const Lane *lane = &loop->lanes[spot.lane];
  const Expr *lag = expr_variable(pool, lane->lag);
  Move move = {.letters = atom->letters,
               .drawn = atom->drawn,
               .lifelines = atom->lifelines,
               .awaits = atom->awaits,
               .is_later = true};
  const Expr *condition = atom->condition ? atom->condition : bench->yes;
  if (spot.position > 0) {
    const guint bit = lane->bits.items[spot.position - 1];
    const Expr *is_next =
        expr_and(pool, register_is_set(bench, bit), has_passed(bench, lane, spot.position - 1));
    move.guard = expr_and(pool, expr_and(pool, is_next, is_released(loop, atom, lag)), condition);
    move.body = stmt_set(pool, bit, 0);
    node_add_move(loop->builder, loop->node, move);
    return;
  }
  move.guard = expr_and(pool, has_passed(bench, lane, lane->bits.len), condition);
  FOR_EACH (const guint bit, lane->bits) {
    move.body = stmt_then(pool, move.body, stmt_set(pool, bit, 1));
  }
  const Expr *released =
      is_released(loop, atom, expr_binary(pool, OP_SUBTRACT, lag, expr_constant(pool, 1)));
  if (expr_is_constant(released, 1))
    add_beginning(loop, lane, move);
  move.guard =
      expr_and(pool, move.guard, expr_and(pool, register_is_set(bench, lane->lag), released));
  move.body = stmt_then(pool, move.body, register_add(bench, lane->lag, -1));
  node_add_move(loop->builder, loop->node, move);
}

Node *node_counted_loop(Builder *builder, const Term *term, guint drift, bool is_exact) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  const Term *body = term->parts.items[0];
  const TermList atoms = body->kind == TERM_ATOM ? term->parts : body->parts;
  g_autoptr(GHashTable) givers = g_hash_table_new(NULL, NULL);
  CountedLoop loop = {.builder = builder,
                      .node = node_new(builder, term),
                      .lanes = ARENA_ARRAY(bench->arena, Lane, term->lifelines.len),
                      .givers = givers,
                      .drift = (gint32)drift,
                      .is_exact = is_exact};
  loop.tally = tally_new(builder, term);

  Spot *spots = ARENA_ARRAY(bench->arena, Spot, atoms.len);
  for (guint i = 0; i < atoms.len; i++) {
    spots[i].lane = set_find(term->lifelines, atoms.items[i]->lifelines.items[0]);
    Lane *lane = &loop.lanes[spots[i].lane];
    if (lane->lag == 0)
      lane->lag = add_register(bench, "lag", REGISTER_COUNTER, loop.drift, 0);
    else
      LIST_PUSH(bench->arena, lane->bits, add_register(bench, "pending", REGISTER_PHASE, 1, 0));
    spots[i].position = lane->bits.len;
    FOR_EACH (const guint key, atoms.items[i]->keys) {
      g_hash_table_insert(givers, GUINT_TO_POINTER(key), &spots[i]);
    }
  }
  for (guint i = 0; i < atoms.len; i++)
    add_moves(&loop, atoms.items[i], spots[i]);

  for (guint i = 0; i < term->lifelines.len; i++) {
    const Lane *lane = &loop.lanes[i];
    const Demand caught_up = {expr_and(pool, register_is_clear(bench, lane->lag),
                                       has_passed(bench, lane, lane->bits.len)),
                              NULL};
    loop.node->leave[i] = demand_both(
        bench, caught_up, tally_leave(builder, &loop.tally, NULL, term->lifelines.items[i]));
    loop.node->is_final = expr_and(pool, loop.node->is_final, loop.node->leave[i].test);
  }
  loop.node->lasts = loop.tally.lasts;
  return loop.node;
}
