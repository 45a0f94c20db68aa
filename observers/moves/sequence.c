#include "observers/moves/sequence.h"

/* What the parts so far make of one key. */
typedef struct {
  GuardedCommand leave;
  bool is_needed;  /* by one of them */
  IndexList parts; /* those that have it */
} KeyUse;

typedef struct {
  Builder *builder;
  TermKind kind;
  Node **parts;
  GHashTable *uses;      /* key -> KeyUse */
  GuardedCommand finish; /* for strict: the parts so far end */
  bool has_mandatory;    /* one of them is not optional */
} Sequence;

static KeyUse *use_of(Sequence *sequence, guint key) {
  KeyUse *use = g_hash_table_lookup(sequence->uses, GUINT_TO_POINTER(key));
  if (!use) {
    use = ARENA_NEW(sequence->builder->context->arena, KeyUse);
    use->leave.test = sequence->builder->context->yes;
    g_hash_table_insert(sequence->uses, GUINT_TO_POINTER(key), use);
  }
  return use;
}

static GuardedCommand shared(ObserverContext *context, const char *name, GuardedCommand command) {
  enum { WORTH_SHARING = 12 };
  if (command.test->size > WORTH_SHARING)
    command.test = expr_named(context->pool, name, command.test);
  if (command.then)
    command.then = stmt_block(context->pool, name, command.then);
  return command;
}

/* A move of part `own`, as a move of the whole. It waits for the events that must precede it
 * (Knapp and Wuttke, section 4.1). Under strict the earlier parts must end, and under seq they
 * must leave its lifelines (section 4.2). */
static Move place_move(Sequence *sequence, guint own, Move move) {
  Builder *builder = sequence->builder;
  ObserverContext *context = builder->context;
  GuardedCommand command = {context->yes, NULL};
  FOR_EACH (const guint key, move.awaits) {
    const IndexList givers = use_of(sequence, key)->parts;
    FOR_EACH (const guint giver, givers) {
      const Node *part = sequence->parts[giver];
      if (giver == own)
        continue;
      command = command_then(context, command, node_leave(builder, part, key));
      move.is_later |= set_has(part->term->needs, key);
    }
  }
  if (sequence->kind == TERM_STRICT) {
    command = command_then(context, command, sequence->finish);
    move.is_later |= sequence->has_mandatory;
  } else if (sequence->kind == TERM_SEQ) {
    FOR_EACH (const guint lifeline, move.lifelines) {
      const KeyUse *use = use_of(sequence, lifeline);
      command = command_then(context, command, use->leave);
      move.is_later |= use->is_needed;
    }
  }
  return move_after(context, command, move);
}

/* A part that cannot do without an event has seen to those before it when that
 * event came, so leaving a key need go back no further. */
static void pass_part(Sequence *sequence, const Node *part) {
  ObserverContext *context = sequence->builder->context;
  const Term *term = part->term;
  for (guint i = 0; i < term->keys.len; i++) {
    const guint key = term->keys.items[i];
    KeyUse *use = use_of(sequence, key);
    const bool is_needed = set_has(term->needs, key);
    use->leave = is_needed && sequence->kind != TERM_PAR && set_has(term->lifelines, key)
                     ? part->leave[i]
                     : shared(context, "leave", command_both(context, part->leave[i], use->leave));
    use->is_needed |= is_needed;
  }
  if (sequence->kind == TERM_STRICT) {
    const GuardedCommand finish = {
        part->is_final, term->kind == TERM_ATOM ? NULL : span_clear(context, part->span)};
    sequence->finish =
        shared(context, "finish",
               term->is_optional ? command_both(context, finish, sequence->finish) : finish);
    sequence->has_mandatory |= !term->is_optional;
  }
}

/* Last part first, and without the events that a later part implies. */
static const Expr *all_final(const Sequence *sequence, guint count) {
  ObserverContext *context = sequence->builder->context;
  g_autoptr(GHashTable) implied = g_hash_table_new(NULL, NULL);
  ExprList tests = {0};
  for (guint i = count; i-- > 0;) {
    const Term *term = sequence->parts[i]->term;
    if (sequence->kind == TERM_PAR || term->kind != TERM_ATOM || term->lifelines.len == 0 ||
        !g_hash_table_contains(implied, GUINT_TO_POINTER(term->lifelines.items[0])))
      LIST_PUSH(context->arena, tests, sequence->parts[i]->is_final);
    FOR_EACH (const guint key, term->needs) {
      g_hash_table_add(implied, GUINT_TO_POINTER(key));
    }
  }
  return expr_all(context->pool, tests);
}

static const Expr *holder_of(ObserverContext *context, GHashTable *held, guint key) {
  const Expr *is_held = g_hash_table_lookup(held, GUINT_TO_POINTER(key));
  return is_held ? is_held : context->no;
}

/* Whether `part` cannot end without a key that an earlier part holds for ever. */
static const Expr *must_wait(ObserverContext *context, GHashTable *held, const Node *part) {
  const Expr *waits = context->no;
  for (guint i = 0; i < part->term->keys.len; i++)
    waits = expr_or(context->pool, waits,
                    expr_and(context->pool, holder_of(context, held, part->term->keys.items[i]),
                             expr_not(context->pool, part->leave[i].test)));
  FOR_EACH (const guint key, part->term->awaits) {
    waits = expr_or(context->pool, waits, holder_of(context, held, key));
  }
  return waits;
}

/* In place of the counter k in Knapp and Wuttke, section 4.2, which waits for each operand to
 * recur in turn: here all parts note their progress at once, and one may also wait for ever. */
const Expr *parts_last(Builder *builder, Node *const *parts, guint count, bool is_ordered) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  g_autoptr(GHashTable) held = g_hash_table_new(NULL, NULL);
  ExprList settled = {0};
  const Expr *any_lasts = context->no;
  for (guint i = 0; i < count; i++) {
    const Node *part = parts[i];
    const Expr *never_ends =
        expr_named(pool, "never ends", expr_or(pool, part->lasts, must_wait(context, held, part)));
    LIST_PUSH(context->arena, settled, expr_or(pool, never_ends, part->is_final));
    any_lasts = expr_or(pool, any_lasts, part->lasts);
    for (guint j = 0; j < part->term->keys.len; j++) {
      const guint key = part->term->keys.items[j];
      if (!is_ordered && set_has(part->term->lifelines, key))
        continue;
      const Expr *keeps = expr_and(pool, never_ends, expr_not(pool, part->leave[j].test));
      if (set_has(part->term->endless_lifelines, key))
        keeps = expr_or(pool, keeps, part->lasts);
      g_hash_table_insert(held, GUINT_TO_POINTER(key),
                          (gpointer)expr_or(pool, holder_of(context, held, key), keeps));
    }
  }
  return expr_and(pool, any_lasts, expr_all(pool, settled));
}

/* Knapp and Wuttke, section 4.2. They build the product of two automata; here any number of
 * parts keep their registers side by side, and only their moves are restricted. */
Node *node_sequence(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  const guint count = term->parts.len;
  Node *node = node_new(builder, term);
  g_autoptr(GHashTable) uses = g_hash_table_new(NULL, NULL);
  Sequence sequence = {.builder = builder,
                       .kind = term->kind,
                       .parts = ARENA_ARRAY(context->arena, Node *, count),
                       .uses = uses,
                       .finish = {context->yes, NULL}};
  for (guint i = 0; i < count; i++) {
    sequence.parts[i] = node_build(builder, term->parts.items[i]);
    FOR_EACH (const guint key, term->parts.items[i]->keys) {
      KeyUse *use = use_of(&sequence, key);
      LIST_PUSH(context->arena, use->parts, i);
    }
  }
  for (guint i = 0; i < count && !context->has_failed; i++) {
    FOR_EACH (const Move move, sequence.parts[i]->moves) {
      node_add_move(builder, node, place_move(&sequence, i, move));
    }
    pass_part(&sequence, sequence.parts[i]);
  }
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i] = use_of(&sequence, term->keys.items[i])->leave;
  node->is_final = all_final(&sequence, count);
  if (term->kind == TERM_STRICT) {
    for (guint i = 0; i < count; i++)
      node->lasts = expr_or(context->pool, node->lasts, sequence.parts[i]->lasts);
  } else if (term->may_last) {
    node->lasts = parts_last(builder, sequence.parts, count, term->kind == TERM_SEQ);
  }
  return node;
}
