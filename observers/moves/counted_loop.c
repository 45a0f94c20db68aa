#include "observers/moves/counted_loop.h"

#include "observers/moves/rounds.h"

typedef struct {
  guint lag;      /* a register */
  IndexList bits; /* a register for each of its events but the first: still to come in its round */
} LifelineProgress;

typedef struct {
  guint lifeline; /* by its position in the term's */
  guint position; /* among that lifeline's events */
} EventPlace;

typedef struct {
  Builder *builder;
  Node *node;
  RoundCounter counter;
  LifelineProgress *by_lifeline; /* by the position of the lifeline in the term's */
  GHashTable *givers;            /* ordering -> EventPlace */
  gint32 drift;
  bool is_exact;
} CountedLoop;

static const Expr *has_passed(ObserverContext *context, const LifelineProgress *progress,
                              guint position) {
  return position == 0 ? context->yes
                       : register_is_clear(context, progress->bits.items[position - 1]);
}

/* That the events which `atom` awaits have happened in the round with this lag. Knapp and
 * Wuttke, section 4.1: the lifeline of each is in a later round, or in the same one and past it. */
static const Expr *is_released(const CountedLoop *loop, const Term *atom, const Expr *lag) {
  ObserverContext *context = loop->builder->context;
  ExprPool *pool = context->pool;
  const Expr *test = context->yes;
  FOR_EACH (const guint key, atom->awaits) {
    const EventPlace *giver = g_hash_table_lookup(loop->givers, GUINT_TO_POINTER(key));
    if (!giver)
      continue;
    const LifelineProgress *progress = &loop->by_lifeline[giver->lifeline];
    const Expr *other = expr_variable(pool, progress->lag);
    const Expr *is_level = expr_and(pool, expr_binary(pool, OP_EQ, other, lag),
                                    has_passed(context, progress, giver->position));
    const Expr *is_ahead = other == lag ? context->no : expr_binary(pool, OP_LT, other, lag);
    test = expr_and(pool, test, expr_or(pool, is_ahead, is_level));
  }
  return test;
}

/* `move` is the first event of a lifeline, and no other has begun its round. */
static void add_beginning(CountedLoop *loop, const LifelineProgress *progress, Move move) {
  ObserverContext *context = loop->builder->context;
  ExprPool *pool = context->pool;
  const Expr *has_room = context->yes;
  for (guint i = 0; i < loop->node->term->lifelines.len; i++) {
    const guint lag = loop->by_lifeline[i].lag;
    if (lag == progress->lag)
      continue;
    move.body = stmt_then(pool, move.body, register_add(context, lag, 1));
    if (!loop->is_exact)
      has_room = expr_and(pool, has_room, register_compare(context, lag, OP_LT, loop->drift));
  }
  move = counter_mark(&loop->counter, move);
  move.is_later = false;
  move.guard =
      expr_and(pool, move.guard,
               expr_and(pool, register_is_clear(context, progress->lag), loop->counter.may_begin));
  Move overflow = move;
  overflow.guard = expr_and(pool, move.guard, expr_not(pool, has_room));
  overflow.body = NULL;
  overflow.overflows = overflow.is_later = true;
  node_add_move(loop->builder, loop->node, overflow);
  move.guard = expr_and(pool, move.guard, has_room);
  move.body =
      stmt_then(pool, move.body,
                stmt_then(pool, counter_progress(context, &loop->counter), loop->counter.count));
  node_add_move(loop->builder, loop->node, move);
}

static void add_moves(CountedLoop *loop, const Term *atom, EventPlace place) {
  ObserverContext *context = loop->builder->context;
  ExprPool *pool = context->pool;
  const LifelineProgress *progress = &loop->by_lifeline[place.lifeline];
  const Expr *lag = expr_variable(pool, progress->lag);
  Move move = {.letters = atom->letters,
               .drawn = atom->drawn,
               .lifelines = atom->lifelines,
               .awaits = atom->awaits,
               .is_later = true};
  const Expr *condition = atom->condition ? atom->condition : context->yes;
  if (place.position > 0) {
    const guint bit = progress->bits.items[place.position - 1];
    const Expr *is_next = expr_and(pool, register_is_set(context, bit),
                                   has_passed(context, progress, place.position - 1));
    move.guard = expr_and(pool, expr_and(pool, is_next, is_released(loop, atom, lag)), condition);
    move.body = stmt_set(pool, bit, 0);
    node_add_move(loop->builder, loop->node, move);
    return;
  }
  move.guard = expr_and(pool, has_passed(context, progress, progress->bits.len), condition);
  FOR_EACH (const guint bit, progress->bits) {
    move.body = stmt_then(pool, move.body, stmt_set(pool, bit, 1));
  }
  const Expr *released =
      is_released(loop, atom, expr_binary(pool, OP_SUBTRACT, lag, expr_constant(pool, 1)));
  if (expr_is_constant(released, 1))
    add_beginning(loop, progress, move);
  move.guard =
      expr_and(pool, move.guard, expr_and(pool, register_is_set(context, progress->lag), released));
  move.body = stmt_then(pool, move.body, register_add(context, progress->lag, -1));
  node_add_move(loop->builder, loop->node, move);
}

/* Knapp and Wuttke, section 4.1, Loops. There a lifeline counts the rounds that it has finished.
 * Here it counts those which others have begun and it has not, so the counter stays small. */
Node *node_counted_loop(Builder *builder, const Term *term, guint drift, bool is_exact) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const Term *body = term->parts.items[0];
  const TermList atoms = body->kind == TERM_ATOM ? term->parts : body->parts;
  g_autoptr(GHashTable) givers = g_hash_table_new(NULL, NULL);
  CountedLoop loop = {.builder = builder,
                      .node = node_new(builder, term),
                      .by_lifeline =
                          ARENA_ARRAY(context->arena, LifelineProgress, term->lifelines.len),
                      .givers = givers,
                      .drift = (gint32)drift,
                      .is_exact = is_exact};
  loop.counter = counter_new(builder, term);

  EventPlace *places = ARENA_ARRAY(context->arena, EventPlace, atoms.len);
  for (guint i = 0; i < atoms.len; i++) {
    places[i].lifeline = set_find(term->lifelines, atoms.items[i]->lifelines.items[0]);
    LifelineProgress *progress = &loop.by_lifeline[places[i].lifeline];
    if (progress->lag == 0)
      progress->lag = add_register(context, "lag", REGISTER_COUNTER, loop.drift, 0);
    else
      LIST_PUSH(context->arena, progress->bits,
                add_register(context, "pending", REGISTER_PHASE, 1, 0));
    places[i].position = progress->bits.len;
    FOR_EACH (const guint key, atoms.items[i]->keys) {
      g_hash_table_insert(givers, GUINT_TO_POINTER(key), &places[i]);
    }
  }
  for (guint i = 0; i < atoms.len; i++)
    add_moves(&loop, atoms.items[i], places[i]);

  for (guint i = 0; i < term->lifelines.len; i++) {
    const LifelineProgress *progress = &loop.by_lifeline[i];
    const GuardedCommand caught_up = {expr_and(pool, register_is_clear(context, progress->lag),
                                               has_passed(context, progress, progress->bits.len)),
                                      NULL};
    loop.node->leave[i] = command_both(
        context, caught_up, counter_leave(builder, &loop.counter, NULL, term->lifelines.items[i]));
    loop.node->is_final = expr_and(pool, loop.node->is_final, loop.node->leave[i].test);
  }
  loop.node->lasts = loop.counter.lasts;
  return loop.node;
}
