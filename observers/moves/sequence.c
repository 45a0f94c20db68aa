#include "observers/moves/sequence.h"

/* What the parts so far make of one key. */
typedef struct {
  Demand leave;
  bool is_needed;  /* by one of them */
  IndexList parts; /* those that have it */
} Thread;

typedef struct {
  Builder *builder;
  TermKind kind;
  Node **parts;
  GHashTable *threads; /* key -> Thread */
  Demand finish;       /* for strict: the parts so far end */
  bool has_mandatory;  /* one of them is not optional */
} Sequence;

static Thread *thread_of(Sequence *sequence, guint key) {
  Thread *thread = g_hash_table_lookup(sequence->threads, GUINT_TO_POINTER(key));
  if (!thread) {
    thread = ARENA_NEW(sequence->builder->bench->arena, Thread);
    thread->leave.test = sequence->builder->bench->yes;
    g_hash_table_insert(sequence->threads, GUINT_TO_POINTER(key), thread);
  }
  return thread;
}

static Demand shared(Workbench *bench, const char *name, Demand demand) {
  enum { WORTH_SHARING = 12 };
  if (demand.test->size > WORTH_SHARING)
    demand.test = expr_named(bench->pool, name, demand.test);
  if (demand.then)
    demand.then = stmt_block(bench->pool, name, demand.then);
  return demand;
}

/* A move of part `own`, as a move of the whole. */
static Move place_move(Sequence *sequence, guint own, Move move) {
  Builder *builder = sequence->builder;
  Workbench *bench = builder->bench;
  Demand demand = {bench->yes, NULL};
  FOR_EACH (const guint key, move.awaits) {
    const IndexList givers = thread_of(sequence, key)->parts;
    FOR_EACH (const guint giver, givers) {
      const Node *part = sequence->parts[giver];
      if (giver == own)
        continue;
      demand = demand_then(bench, demand, node_leave(builder, part, key));
      move.is_later |= set_has(part->term->needs, key);
    }
  }
  if (sequence->kind == TERM_STRICT) {
    demand = demand_then(bench, demand, sequence->finish);
    move.is_later |= sequence->has_mandatory;
  } else if (sequence->kind == TERM_SEQ) {
    FOR_EACH (const guint lifeline, move.lifelines) {
      const Thread *thread = thread_of(sequence, lifeline);
      demand = demand_then(bench, demand, thread->leave);
      move.is_later |= thread->is_needed;
    }
  }
  return move_after(bench, demand, move);
}

/* A part that cannot do without an event has seen to those before it when that
 * event came, so a demand need go back no further. */
static void pass_part(Sequence *sequence, const Node *part) {
  Workbench *bench = sequence->builder->bench;
  const Term *term = part->term;
  for (guint i = 0; i < term->keys.len; i++) {
    const guint key = term->keys.items[i];
    Thread *thread = thread_of(sequence, key);
    const bool is_needed = set_has(term->needs, key);
    thread->leave = is_needed && sequence->kind != TERM_PAR && set_has(term->lifelines, key)
                        ? part->leave[i]
                        : shared(bench, "leave", demand_both(bench, part->leave[i], thread->leave));
    thread->is_needed |= is_needed;
  }
  if (sequence->kind == TERM_STRICT) {
    const Demand finish = {part->is_final,
                           term->kind == TERM_ATOM ? NULL : span_clear(bench, part->span)};
    sequence->finish = shared(
        bench, "finish", term->is_optional ? demand_both(bench, finish, sequence->finish) : finish);
    sequence->has_mandatory |= !term->is_optional;
  }
}

/* Last part first, and without the events that a later part implies. */
static const Expr *all_final(const Sequence *sequence, guint count) {
  Workbench *bench = sequence->builder->bench;
  g_autoptr(GHashTable) implied = g_hash_table_new(NULL, NULL);
  ExprList tests = {0};
  for (guint i = count; i-- > 0;) {
    const Term *term = sequence->parts[i]->term;
    if (sequence->kind == TERM_PAR || term->kind != TERM_ATOM || term->lifelines.len == 0 ||
        !g_hash_table_contains(implied, GUINT_TO_POINTER(term->lifelines.items[0])))
      LIST_PUSH(bench->arena, tests, sequence->parts[i]->is_final);
    FOR_EACH (const guint key, term->needs) {
      g_hash_table_add(implied, GUINT_TO_POINTER(key));
    }
  }
  return expr_all(bench->pool, tests);
}

static const Expr *holder_of(Workbench *bench, GHashTable *held, guint key) {
  const Expr *is_held = g_hash_table_lookup(held, GUINT_TO_POINTER(key));
  return is_held ? is_held : bench->no;
}

/* Whether `part` cannot end without a key that an earlier part holds for ever. */
static const Expr *must_wait(Workbench *bench, GHashTable *held, const Node *part) {
  const Expr *waits = bench->no;
  for (guint i = 0; i < part->term->keys.len; i++)
    waits = expr_or(bench->pool, waits,
                    expr_and(bench->pool, holder_of(bench, held, part->term->keys.items[i]),
                             expr_not(bench->pool, part->leave[i].test)));
  FOR_EACH (const guint key, part->term->awaits) {
    waits = expr_or(bench->pool, waits, holder_of(bench, held, key));
  }
  return waits;
}

const Expr *parts_last(Builder *builder, Node *const *parts, guint count, bool is_ordered) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  g_autoptr(GHashTable) held = g_hash_table_new(NULL, NULL);
  ExprList settled = {0};
  const Expr *any_lasts = bench->no;
  for (guint i = 0; i < count; i++) {
    const Node *part = parts[i];
    const Expr *never_ends =
        expr_named(pool, "never ends", expr_or(pool, part->lasts, must_wait(bench, held, part)));
    LIST_PUSH(bench->arena, settled, expr_or(pool, never_ends, part->is_final));
    any_lasts = expr_or(pool, any_lasts, part->lasts);
    for (guint j = 0; j < part->term->keys.len; j++) {
      const guint key = part->term->keys.items[j];
      if (!is_ordered && set_has(part->term->lifelines, key))
        continue;
      const Expr *keeps = expr_and(pool, never_ends, expr_not(pool, part->leave[j].test));
      if (set_has(part->term->endless_lifelines, key))
        keeps = expr_or(pool, keeps, part->lasts);
      g_hash_table_insert(held, GUINT_TO_POINTER(key),
                          (gpointer)expr_or(pool, holder_of(bench, held, key), keeps));
    }
  }
  return expr_and(pool, any_lasts, expr_all(pool, settled));
}

Node *node_sequence(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  const guint count = term->parts.len;
  Node *node = node_new(builder, term);
  g_autoptr(GHashTable) threads = g_hash_table_new(NULL, NULL);
  Sequence sequence = {.builder = builder,
                       .kind = term->kind,
                       .parts = ARENA_ARRAY(bench->arena, Node *, count),
                       .threads = threads,
                       .finish = {bench->yes, NULL}};
  for (guint i = 0; i < count; i++) {
    sequence.parts[i] = node_build(builder, term->parts.items[i]);
    FOR_EACH (const guint key, term->parts.items[i]->keys) {
      Thread *thread = thread_of(&sequence, key);
      LIST_PUSH(bench->arena, thread->parts, i);
    }
  }
  for (guint i = 0; i < count && !bench->has_failed; i++) {
    FOR_EACH (const Move move, sequence.parts[i]->moves) {
      node_add_move(builder, node, place_move(&sequence, i, move));
    }
    pass_part(&sequence, sequence.parts[i]);
  }
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i] = thread_of(&sequence, term->keys.items[i])->leave;
  node->is_final = all_final(&sequence, count);
  if (term->kind == TERM_STRICT) {
    for (guint i = 0; i < count; i++)
      node->lasts = expr_or(bench->pool, node->lasts, sequence.parts[i]->lasts);
  } else if (term->may_last) {
    node->lasts = parts_last(builder, sequence.parts, count, term->kind == TERM_SEQ);
  }
  return node;
}
