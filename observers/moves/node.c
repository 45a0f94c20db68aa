/* What all nodes share, and the simple kinds. */
#include "observers/moves/node.h"

#include "observers/registers/valuation.h"

Node *node_new(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *node = ARENA_NEW(bench->arena, Node);
  *node = (Node){.term = term,
                 .span = span_since(bench, bench->registers.len),
                 .is_final = bench->yes,
                 .lasts = bench->no,
                 .leave = ARENA_ARRAY(bench->arena, Demand, term->keys.len)};
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i].test = bench->yes;
  return node;
}

void node_add_move(Builder *builder, Node *node, Move move) {
  enum { EFFORT_OF_A_MOVE = 40 };
  if (expr_is_constant(move.guard, 0) || !workbench_spend(builder->bench, EFFORT_OF_A_MOVE))
    return;
  move.awaits = set_common(builder->bench->arena, move.awaits, node->term->awaits);
  LIST_PUSH(builder->bench->arena, node->moves, move);
}

Demand node_leave(const Builder *builder, const Node *node, guint key) {
  const guint position = set_find(node->term->keys, key);
  return position == NO_INDEX ? (Demand){builder->bench->yes, NULL} : node->leave[position];
}

static const Stmt *both_statements(Workbench *bench, const Stmt *first, const Stmt *second) {
  if (!first || !second)
    return first ? first : second;
  return stmt_then(bench->pool, first, second);
}

Demand demand_both(Workbench *bench, Demand first, Demand second) {
  return (Demand){expr_and(bench->pool, first.test, second.test),
                  both_statements(bench, first.then, second.then)};
}

Demand demand_then(Workbench *bench, Demand first, Demand second) {
  second.test = value_after(bench, first.then, second.test);
  return demand_both(bench, first, second);
}

Move move_after(Workbench *bench, Demand demand, Move move) {
  move.guard = expr_and(bench->pool, move.guard, demand.test);
  move.body = both_statements(bench, demand.then, move.body);
  return move;
}

/* ---- Gates ---- */

Gate gate_new(Workbench *bench, IndexSet keys, bool is_open) {
  const guint first = bench->registers.len;
  for (guint i = 0; i < keys.len; i++)
    add_register(bench, "open", REGISTER_PHASE, 1, is_open);
  return (Gate){keys, span_since(bench, first)};
}

const Expr *gate_is_open(Workbench *bench, const Gate *gate, IndexSet keys) {
  const Expr *is_open = bench->yes;
  FOR_EACH (const guint key, keys) {
    const guint position = set_find(gate->keys, key);
    if (position != NO_INDEX)
      is_open = expr_and(bench->pool, is_open, register_is_set(bench, gate->span.first + position));
  }
  return is_open;
}

const Stmt *gate_close(Workbench *bench, const Gate *gate, guint key) {
  const guint position = set_find(gate->keys, key);
  return position == NO_INDEX ? NULL : stmt_set(bench->pool, gate->span.first + position, 0);
}

MoveList gate_moves(const Builder *builder, const Gate *gate, IndexSet letters, Move shape) {
  Workbench *bench = builder->bench;
  IndexSet *shares = ARENA_ARRAY(bench->arena, IndexSet, gate->keys.len);
  FOR_EACH (const guint letter, letters) {
    const guint position = set_find(gate->keys, alphabet_lifeline_of(builder->alphabet, letter));
    LIST_PUSH(bench->arena, shares[position], letter);
  }
  MoveList moves = {0};
  for (guint i = 0; i < gate->keys.len; i++) {
    Move move = shape;
    move.letters = shares[i];
    move.lifelines = set_of(bench->arena, gate->keys.items[i]);
    move.guard = expr_and(bench->pool, gate_is_open(bench, gate, move.lifelines), shape.guard);
    if (move.letters.len > 0)
      LIST_PUSH(bench->arena, moves, move);
  }
  return moves;
}

/* ---- The simple kinds ---- */

static Node *node_atom(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *node = node_new(builder, term);
  const guint pending = add_register(bench, "pending", REGISTER_PHASE, 1, 1);
  node->is_final = register_is_clear(bench, pending);
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i].test = node->is_final;
  node_add_move(builder, node,
                (Move){.letters = term->letters,
                       .guard = expr_and(bench->pool, register_is_set(bench, pending),
                                         term->condition ? term->condition : bench->yes),
                       .body = stmt_set(bench->pool, pending, 0),
                       .drawn = term->drawn,
                       .lifelines = term->lifelines,
                       .awaits = term->awaits});
  return node;
}

static Gate add_gate(Builder *builder, Node *node) {
  const Gate gate = gate_new(builder->bench, node->term->keys, true);
  for (guint i = 0; i < gate.keys.len; i++)
    node->leave[i].then = gate_close(builder->bench, &gate, gate.keys.items[i]);
  return gate;
}

static Node *node_star(Builder *builder, const Term *term) {
  Node *node = node_new(builder, term);
  const Gate gate = add_gate(builder, node);
  node->moves = gate_moves(builder, &gate, term->letters,
                           (Move){.guard = builder->bench->yes,
                                  .name = "ignored",
                                  .is_ignored = true,
                                  .surrounds = term->surrounds});
  return node;
}

static Node *node_finite(Builder *builder, const Term *term) {
  Node *node = node_build(builder, term->parts.items[0]);
  node->term = term;
  node->lasts = builder->bench->no;
  return node;
}

static Node *node_prefix(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *node = node_new(builder, term);
  const Gate gate = add_gate(builder, node);
  const Node *part = node_build(builder, term->parts.items[0]);
  FOR_EACH (Move move, part->moves) {
    move.guard = expr_and(bench->pool, gate_is_open(bench, &gate, move.lifelines), move.guard);
    node_add_move(builder, node, move);
  }
  return node;
}

static Node *node_critical(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  Node *node = node_new(builder, term);
  const Node *part = node_build(builder, term->parts.items[0]);
  const guint begun = add_register(bench, "begun", REGISTER_PHASE, 1, 0);
  const Stmt *end_if_over =
      stmt_if(pool, span_is_clear(bench, part->span), stmt_set(pool, begun, 0), NULL);
  node->is_final = part->is_final;
  node->lasts = part->lasts;
  for (guint i = 0; i < term->keys.len; i++) {
    node->leave[i] = part->leave[i];
    if (!stmt_is_nothing(part->leave[i].then))
      node->leave[i].then = stmt_then(pool, part->leave[i].then, end_if_over);
  }
  const IndexSet self = set_of(bench->arena, builder->criticals.len);
  FOR_EACH (Move move, part->moves) {
    if (move.letters.len > 0 || move.drawn)
      move.body = stmt_then(pool, move.body, stmt_set(pool, begun, 1));
    move.body = stmt_then(pool, move.body, end_if_over);
    move.criticals = set_union(bench->arena, move.criticals, self);
    node_add_move(builder, node, move);
  }
  const Demand make_way = {expr_or(pool, register_is_clear(bench, begun), part->is_final),
                           stmt_if(pool, register_is_set(bench, begun),
                                   span_clear(bench, span_since(bench, node->span.first)), NULL)};
  LIST_PUSH(bench->arena, builder->criticals, ((Critical){term->covered, make_way}));
  return node;
}

static Node *node_of_kind(Builder *builder, const Term *term) {
  switch (term->kind) {
  case TERM_EMPTY: return node_new(builder, term);
  case TERM_ATOM: return node_atom(builder, term);
  case TERM_STAR: return node_star(builder, term);
  case TERM_SEQ:
  case TERM_STRICT:
  case TERM_PAR: return node_sequence(builder, term);
  case TERM_ALT: return node_choice(builder, term);
  case TERM_LOOP: return node_loop(builder, term);
  case TERM_SLOOP: return node_sloop(builder, term);
  case TERM_CRITICAL: return node_critical(builder, term);
  case TERM_NOT: return node_not(builder, term);
  case TERM_FINITE: return node_finite(builder, term);
  case TERM_PREFIX: return node_prefix(builder, term);
  case TERM_WATCH: return node_watch(builder, term);
  case TERM_NEG:
  case TERM_ASSERT: break; /* questions_of() takes them out */
  }
  g_assert_not_reached();
}

Node *node_build(Builder *builder, const Term *term) {
  Node *node =
      workbench_spend(builder->bench, 1) ? node_of_kind(builder, term) : node_new(builder, term);
  node->span = span_since(builder->bench, node->span.first);
  return node;
}

Node *node_build_root(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *root = node_build(builder, term);
  for (guint i = 0; i < root->moves.len && workbench_spend(bench, builder->criticals.len); i++) {
    Move *move = &root->moves.items[i];
    for (guint j = 0; j < builder->criticals.len && move->letters.len > 0; j++) {
      const Critical *critical = &builder->criticals.items[j];
      if (!set_has(move->criticals, j) && set_has(critical->lifelines, move->lifelines.items[0]))
        *move = move_after(bench, critical->make_way, *move);
    }
  }
  return root;
}
