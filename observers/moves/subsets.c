#include "observers/moves/subsets.h"

#include "observers/moves/deadlines.h"
#include "observers/moves/explicit.h"
#include "observers/moves/safra.h"
#include "observers/moves/scope.h"
#include "observers/registers/valuation.h"

#include <string.h>

enum { SUBSET_LIMIT = 20000, COMPARISON_LIMIT = 10 };

typedef struct {
  ObserverContext *context;
  RegisterAutomaton unfolded;
  const IndexList *outgoing;
  bool stops;
  IndexSet recurrent; /* of the states of `unfolded` */
  Catalogue sets;     /* trees of them */
  Subsets *result;
  guint *visits; /* by state of `unfolded`: the last `visit` that met it */
  guint visit;
  Deadlines *deadlines;
  TimedLetterList letters; /* one for each column */
  guint *first_column;     /* by letter */
} Powerset;

/* What one letter does, by state. */
typedef struct {
  IndexList next, priorities;
  IndexList effects; /* on the stopwatches */
} Column;

static bool is_free(const Move *move) {
  return move->letters.len == 0 && expr_is_constant(move->guard, 1);
}

/* `states`, and those that moves with no letter and no condition lead to. */
static IndexSet with_free_moves(Powerset *powerset, IndexList states) {
  Arena *arena = powerset->context->arena;
  IndexList found = {0};
  powerset->visit++;
  FOR_EACH (const guint state, states) {
    if (powerset->visits[state] == powerset->visit)
      continue;
    powerset->visits[state] = powerset->visit;
    LIST_PUSH(arena, found, state);
    powerset->context->effort += 4 + powerset->outgoing[state].len;
    FOR_EACH (const guint number, powerset->outgoing[state]) {
      const Move *move = &powerset->unfolded.moves.items[number];
      if (is_free(move))
        LIST_PUSH(arena, states, move->to);
    }
  }
  return set_from(found);
}

static guint number_of(Powerset *powerset, SafraTree tree) {
  const IndexSet states = tree.items[0].states;
  bool is_final = false;
  bool overflows = false;
  FOR_EACH (const guint state, states) {
    is_final |= powerset->unfolded.states.items[state].is_accepting;
    overflows |= powerset->unfolded.states.items[state].gives_up;
  }
  if (is_final && powerset->stops)
    return SUBSET_FINISHED;
  powerset->result->can_overflow |= overflows;
  return overflows ? SUBSET_OVERFLOW
                   : catalogue_number(&powerset->sets, safra_spell(powerset->context->arena, tree));
}

/* ---- Letters ---- */

/* By letter: what the moves on it ask of its arguments, each once. */
static const ExprList *list_comparisons(const Builder *builder, const Powerset *powerset) {
  ObserverContext *context = powerset->context;
  ExprList *tests = ARENA_ARRAY(context->arena, ExprList, alphabet_names(builder->alphabet).len);
  FOR_EACH (const Move move, powerset->unfolded.moves) {
    if (move.compares && builder->is_explicit)
      context_refuse(context, move.drawn->place,
                     "has a variable inside a `not` that lies inside another `not` or an `assert`",
                     NULL);
    for (guint i = 0; move.compares && i < move.letters.len && !context->has_failed; i++) {
      ExprList *known = &tests[move.letters.items[i]];
      bool is_new = true;
      FOR_EACH (const Expr *test, *known)
        is_new &= test != move.compares;
      if (is_new && context_allows(context, known->len + 1, COMPARISON_LIMIT,
                                   "variables for one message in one `not` or `assert`"))
        LIST_PUSH(context->arena, *known, move.compares);
    }
  }
  return tests;
}

/* Gives each letter a column for every outcome of its comparisons. */
static void split_by_arguments(const Builder *builder, Powerset *powerset) {
  ObserverContext *context = powerset->context;
  ExprPool *pool = context->pool;
  const ExprList *comparisons = list_comparisons(builder, powerset);
  const TimedLetterList whole = powerset->letters;
  powerset->letters = (TimedLetterList){0};
  FOR_EACH (const TimedLetter letter, whole) {
    const ExprList tests = comparisons[letter.letter];
    for (guint outcome = 0; outcome < 1U << tests.len; outcome++) {
      TimedLetter part = letter;
      for (guint i = 0; i < tests.len; i++) {
        const Expr *test = tests.items[i];
        const bool fails = outcome >> i & 1;
        part.guard = expr_and(pool, part.guard, fails ? expr_not(pool, test) : test);
        if (fails)
          part.unequal = set_union(context->arena, part.unequal, set_of(context->arena, test->id));
      }
      LIST_PUSH(context->arena, powerset->letters, part);
    }
  }
}

/* Gives `node` of each letter's tree the states that the letter leads to from `states`. */
static void advance_node(Powerset *powerset, IndexSet states, guint node, SafraTree *trees) {
  const TimedLetterList letters = powerset->letters;
  Arena *arena = powerset->context->arena;
  g_autofree IndexList *targets = g_new0(IndexList, letters.len);
  FOR_EACH (const guint state, states) {
    FOR_EACH (const guint number, powerset->outgoing[state]) {
      const Move *move = &powerset->unfolded.moves.items[number];
      FOR_EACH (const guint letter, move->letters) {
        for (guint i = powerset->first_column[letter];
             i < letters.len && letters.items[i].letter == letter; i++) {
          if (deadlines_allow(powerset->deadlines, &letters.items[i], move) &&
              !(move->compares && set_has(letters.items[i].unequal, move->compares->id)))
            LIST_PUSH(arena, targets[i], move->to);
        }
      }
    }
  }
  for (guint i = 0; i < letters.len; i++)
    trees[i].items[node].states = with_free_moves(powerset, targets[i]);
  powerset->context->effort += 4 * letters.len;
}

/* Appends what each letter does in `tree` to that letter's column. */
static void read_letters(Powerset *powerset, SafraTree tree, Column *columns) {
  const TimedLetterList letters = powerset->letters;
  Arena *arena = powerset->context->arena;
  const SafraTree grown = safra_spawn(arena, tree, powerset->recurrent);
  g_autofree SafraTree *trees = g_new(SafraTree, letters.len);
  g_autofree SafraNode *nodes = g_new(SafraNode, (gsize)letters.len * grown.len);
  for (guint i = 0; i < letters.len; i++) {
    trees[i] = (SafraTree){.items = nodes + (gsize)i * grown.len, .len = grown.len};
    memcpy(trees[i].items, grown.items, grown.len * sizeof *nodes);
  }
  for (guint node = 0; node < grown.len; node++)
    advance_node(powerset, grown.items[node].states, node, trees);
  for (guint i = 0; i < letters.len; i++) {
    const guint priority = safra_merge(arena, &trees[i], tree.len);
    if (powerset->recurrent.len > 0)
      LIST_PUSH(arena, columns[i].priorities, priority);
    guint next = number_of(powerset, trees[i]);
    guint effect = next < SUBSET_FIRST ? 0
                                       : deadlines_effect(powerset->deadlines, tree.items[0].states,
                                                          &letters.items[i]);
    if (effect == NO_INDEX) {
      powerset->result->can_overflow = true;
      next = SUBSET_OVERFLOW;
      effect = 0;
    }
    LIST_PUSH(arena, columns[i].next, next);
    LIST_PUSH(arena, columns[i].effects, effect);
  }
}

/* Sets the register to its entry in `next`, given that it is from `first` to `last`. */
static const Stmt *look_up(ObserverContext *context, guint state, const guint *next, guint first,
                           guint last) {
  bool is_uniform = true;
  bool is_unchanged = true;
  for (guint i = first; i <= last; i++) {
    is_uniform &= next[i] == next[first];
    is_unchanged &= next[i] == i;
  }
  if (is_unchanged || is_uniform)
    return is_unchanged ? NULL : stmt_set(context->pool, state, (gint32)next[first]);
  /* Split where the entries differ, as near the middle as may be. */
  guint split = first + (last - first + 1) / 2;
  while (split < last && next[split] == next[split - 1])
    split++;
  while (next[split] == next[split - 1])
    split--;
  const Stmt *lower = look_up(context, state, next, first, split - 1);
  const Stmt *upper = look_up(context, state, next, split, last);
  return stmt_if(context->pool, register_compare(context, state, OP_LT, (gint32)split), lower,
                 upper);
}

static const Stmt *work_stopwatches(const Powerset *powerset, IndexList effects) {
  ObserverContext *context = powerset->context;
  const guint state = powerset->result->state;
  StmtCaseList cases = {0};
  for (guint i = 0; i < effects.len; i++) {
    if (effects.items[i] == 0)
      continue;
    const Stmt *body = deadlines_statement(powerset->deadlines, effects.items[i],
                                           stmt_set(context->pool, state, SUBSET_OVERFLOW));
    LIST_PUSH(context->arena, cases, ((StmtCase){(gint32)i, body}));
  }
  return cases.len > 0 ? stmt_switch(context->pool, expr_variable(context->pool, state), cases)
                       : NULL;
}

/* ---- Variables that get their value in an `assert` ---- */

static const UmlMessage *message_of(const Move *move) {
  return move->compares ? move->drawn->message : NULL;
}

/* NO_INDEX if the move does not have the variable. */
static guint position_in(const Move *move, const UmlVariable *variable) {
  const UmlMessage *message = message_of(move);
  for (guint i = 0; message && i < message->patterns.len; i++) {
    if (message->patterns.items[i].variable == variable)
      return i;
  }
  return NO_INDEX;
}

/* The numbers of the moves that can be made before any that has the variable. */
static IndexList moves_while_unbound(const Powerset *powerset, const UmlVariable *variable) {
  Arena *arena = powerset->context->arena;
  bool *is_reached = ARENA_ARRAY(arena, bool, powerset->unfolded.states.len);
  IndexList moves = {0};
  set_gather(arena, &moves, powerset->outgoing[0]);
  is_reached[0] = true;
  FOR_EACH (const guint number, moves) {
    const Move *move = &powerset->unfolded.moves.items[number];
    if (position_in(move, variable) != NO_INDEX || is_reached[move->to])
      continue;
    is_reached[move->to] = true;
    set_gather(arena, &moves, powerset->outgoing[move->to]);
  }
  return moves;
}

/* All traces share one value, so they must agree on the event that gives it. */
static void add_bindings(const Builder *builder, const Powerset *powerset,
                         const UmlVariable *variable, const Stmt **bindings) {
  ObserverContext *context = powerset->context;
  const Move **first =
      ARENA_ARRAY(context->arena, const Move *, alphabet_names(builder->alphabet).len);
  const IndexList moves = moves_while_unbound(powerset, variable);
  FOR_EACH (const guint number, moves) {
    const Move *move = &powerset->unfolded.moves.items[number];
    const guint position = position_in(move, variable);
    FOR_EACH (const guint letter, move->letters) {
      if (first[letter] && position_in(first[letter], variable) != position)
        context_refuse(context, (position == NO_INDEX ? first[letter] : move)->drawn->place,
                       arena_printf(context->arena,
                                    "cannot give '%s' a value in an `assert` where its signal can "
                                    "come without it first",
                                    variable->name),
                       "use it in a message that always comes before the `assert`");
      if (!first[letter] && position != NO_INDEX)
        bindings[letter] =
            stmt_then(context->pool, bindings[letter], scope_bind(builder, position, variable));
      first[letter] = move;
    }
  }
}

/* By letter: what gives such variables their values, or NULL. */
static const Stmt **list_bindings(const Builder *builder, const Powerset *powerset) {
  const Stmt **bindings =
      ARENA_ARRAY(powerset->context->arena, const Stmt *, alphabet_names(builder->alphabet).len);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (const Move move, powerset->unfolded.moves) {
    const UmlMessage *message = powerset->stops ? message_of(&move) : NULL;
    for (guint i = 0; message && i < message->patterns.len; i++) {
      const UmlVariable *variable = message->patterns.items[i].variable;
      if (variable && variable->is_asserted && !powerset->context->has_failed &&
          g_hash_table_add(seen, (void *)variable))
        add_bindings(builder, powerset, variable, bindings);
    }
  }
  return bindings;
}

/* ---- Classes of letters ---- */

static void add_classes(const Builder *builder, Powerset *powerset, const Column *columns) {
  const Stmt **bindings = list_bindings(builder, powerset);
  const TimedLetterList letters = powerset->letters;
  ObserverContext *context = powerset->context;
  Subsets *subsets = powerset->result;
  Catalogue known = catalogue_new(context->arena);
  for (guint i = 0; i < letters.len && context_spend(context, subsets->count); i++) {
    IndexList effect = columns[i].next;
    set_gather(context->arena, &effect, columns[i].priorities);
    set_gather(context->arena, &effect, columns[i].effects);
    LIST_PUSH(context->arena, effect, letters.items[i].guard->id);
    const Stmt *binding = bindings[letters.items[i].letter];
    LIST_PUSH(context->arena, effect, binding ? letters.items[i].letter : 0);
    const guint number = catalogue_number(&known, effect);
    if (number == subsets->classes.len) {
      const Stmt *advance =
          look_up(context, subsets->state, columns[i].next.items, 0, subsets->count - 1);
      advance = stmt_then(context->pool, work_stopwatches(powerset, columns[i].effects), advance);
      advance = stmt_then(context->pool, binding, advance);
      LIST_PUSH(
          context->arena, subsets->classes,
          ((LetterClass){.guard = letters.items[i].guard,
                         .next = columns[i].next,
                         .priorities = columns[i].priorities,
                         .advance = stmt_block(context->pool, "follow all traces", advance)}));
    }
    LIST_PUSH(context->arena, subsets->classes.items[number].letters, letters.items[i].letter);
  }
}

/* ---- Conditions ---- */

/* A condition, not among `failed`, on a move that leads out of some node of `tree`; else NULL. */
static const Move *next_condition(const Powerset *powerset, SafraTree tree, IndexSet failed) {
  FOR_EACH (const SafraNode node, tree) {
    FOR_EACH (const guint state, node.states) {
      FOR_EACH (const guint number, powerset->outgoing[state]) {
        const Move *move = &powerset->unfolded.moves.items[number];
        if (move->letters.len == 0 && !set_has(node.states, move->to) &&
            !set_has(failed, move->guard->id))
          return move;
      }
    }
  }
  return NULL;
}

static SafraTree after_condition(Powerset *powerset, SafraTree tree, const Move *move) {
  Arena *arena = powerset->context->arena;
  SafraTree after = {0};
  FOR_EACH (SafraNode node, tree) {
    if (set_has(node.states, move->from))
      node.states =
          with_free_moves(powerset, set_union(arena, node.states, set_of(arena, move->to)));
    LIST_PUSH(arena, after, node);
  }
  return after;
}

/* Decides the conditions one by one, starting from state `from`. `held` and
 * `failed` are the ids of those that are decided. */
static const Stmt *meet_conditions(Powerset *powerset, guint from, SafraTree tree, IndexSet held,
                                   IndexSet failed) {
  ObserverContext *context = powerset->context;
  Arena *arena = context->arena;
  const Move *move = NULL;
  while (context_spend(context, 8 * tree.len * tree.items[0].states.len) &&
         (move = next_condition(powerset, tree, failed))) {
    const SafraTree more = after_condition(powerset, tree, move);
    if (!set_has(held, move->guard->id)) {
      const IndexSet decided = set_of(arena, move->guard->id);
      const Stmt *then =
          meet_conditions(powerset, from, more, set_union(arena, held, decided), failed);
      const Stmt *otherwise =
          meet_conditions(powerset, from, tree, held, set_union(arena, failed, decided));
      g_assert(move->guard->kind == EXPR_VARIABLE || context->has_failed);
      LIST_PUSH(arena, powerset->result->conditions, move->guard->index);
      return stmt_if(context->pool, move->guard, then, otherwise);
    }
    tree = more;
  }
  const guint to = number_of(powerset, tree);
  return to == from ? NULL : stmt_set(context->pool, powerset->result->state, (gint32)to);
}

static const Stmt *read_variables(const Builder *builder, const Subsets *subsets) {
  g_auto(Valuation) whole = {.context = builder->context};
  FOR_EACH (const guint index, subsets->conditions)
    valuation_set(&whole, index, scope_condition(builder, index));
  return valuation_substitute(&whole, subsets->meet);
}

/* ---- The whole ---- */

static void explore_subsets(Powerset *powerset, Column *columns) {
  const TimedLetterList letters = powerset->letters;
  ObserverContext *context = powerset->context;
  Subsets *subsets = powerset->result;
  for (guint state = 0; state < SUBSET_FIRST; state++) {
    /* No set of states is spelt like the second or the third of these. */
    catalogue_number(&powerset->sets, (IndexList){(guint[]){NO_INDEX, NO_INDEX}, state, state});
    for (guint i = 0; i < letters.len; i++) {
      LIST_PUSH(context->arena, columns[i].next, state == SUBSET_OVERFLOW ? state : SUBSET_EMPTY);
      LIST_PUSH(context->arena, columns[i].effects, 0);
      if (powerset->recurrent.len > 0)
        LIST_PUSH(context->arena, columns[i].priorities, PRIORITY_NONE);
    }
  }
  const IndexList start = set_of(context->arena, 0);
  subsets->initial =
      number_of(powerset, safra_read(context->arena, with_free_moves(powerset, start)));
  StmtCaseList meetings = {0};
  ExprList lapses = {0};
  for (guint state = SUBSET_FIRST;
       state < powerset->sets.lists.len && context_spend(context, 1) &&
       context_allows(context, state, SUBSET_LIMIT, "states for one `not` or `assert`");
       state++) {
    const SafraTree tree = safra_read(context->arena, powerset->sets.lists.items[state]);
    read_letters(powerset, tree, columns);
    const Expr *is_late = deadlines_have_passed(powerset->deadlines, tree.items[0].states);
    if (!expr_is_constant(is_late, 0))
      LIST_PUSH(context->arena, lapses,
                expr_and(context->pool, expr_holds(context->pool, subsets->state, (gint32)state),
                         is_late));
    const Stmt *meet = meet_conditions(powerset, state, tree, (IndexSet){0}, (IndexSet){0});
    if (!stmt_is_nothing(meet))
      LIST_PUSH(context->arena, meetings, ((StmtCase){(gint32)state, meet}));
  }
  subsets->count = powerset->sets.lists.len;
  subsets->is_late = expr_any(context->pool, lapses);
  subsets->can_overflow |= deadlines_may_give_up(powerset->deadlines);
  subsets->conditions = set_from(subsets->conditions);
  if (meetings.len > 0)
    subsets->meet = stmt_block(
        context->pool, "meet conditions",
        stmt_switch(context->pool, expr_variable(context->pool, subsets->state), meetings));
}

const Subsets *subsets_new(Builder *builder, const Term *term, bool stops) {
  ObserverContext *context = builder->context;
  Subsets *subsets = ARENA_NEW(context->arena, Subsets);
  subsets->state = add_register(context, "subset", REGISTER_PHASE, 0, 0);
  Powerset powerset = {.context = context,
                       .unfolded = explicit_automaton(builder, term, stops && term->may_last),
                       .stops = stops,
                       .sets = catalogue_new(context->arena),
                       .result = subsets};
  powerset.outgoing = automaton_outgoing(&powerset.unfolded);
  powerset.visits = ARENA_ARRAY(context->arena, guint, powerset.unfolded.states.len);
  for (guint state = 0; state < powerset.unfolded.states.len; state++) {
    if (powerset.unfolded.states.items[state].is_recurrent)
      LIST_PUSH(context->arena, powerset.recurrent, state);
  }

  powerset.deadlines = deadlines_new(&powerset.unfolded, powerset.outgoing, stops);
  powerset.letters =
      deadlines_split_letters(powerset.deadlines, alphabet_events(builder->alphabet));
  split_by_arguments(builder, &powerset);
  powerset.first_column = ARENA_ARRAY(context->arena, guint, alphabet_names(builder->alphabet).len);
  for (guint i = powerset.letters.len; i-- > 0;)
    powerset.first_column[powerset.letters.items[i].letter] = i;
  Column *columns = ARENA_ARRAY(context->arena, Column, powerset.letters.len);
  explore_subsets(&powerset, columns);
  add_classes(builder, &powerset, columns);
  if (subsets->meet && context->stand_ins.len > 0)
    subsets->meet = read_variables(builder, subsets);
  subsets->is_final = ARENA_ARRAY(context->arena, bool, subsets->count);
  for (guint state = SUBSET_FIRST; state < subsets->count; state++) {
    const SafraTree tree = safra_read(context->arena, powerset.sets.lists.items[state]);
    FOR_EACH (const guint member, tree.items[0].states) {
      subsets->is_final[state] |= powerset.unfolded.states.items[member].is_accepting;
    }
  }
  Register *state = &context->registers.items[subsets->state];
  state->max = (gint32)subsets->count - 1;
  state->initial = (gint32)subsets->initial;
  return subsets;
}

const Expr *subsets_among(ObserverContext *context, const Subsets *subsets, const bool *is_member) {
  ExprPool *pool = context->pool;
  ExprList runs = {0};
  for (gint32 first = 0; first < (gint32)subsets->count; first++) {
    if (!is_member[first])
      continue;
    gint32 last = first;
    while (last + 1 < (gint32)subsets->count && is_member[last + 1])
      last++;
    const Expr *from =
        first == 0 ? context->yes : register_compare(context, subsets->state, OP_GE, first);
    const Expr *run = expr_and(pool, from, register_compare(context, subsets->state, OP_LE, last));
    LIST_PUSH(context->arena, runs, first == last ? expr_holds(pool, subsets->state, first) : run);
    first = last;
  }
  return expr_any(pool, runs);
}

const Expr *subsets_lead_to(ObserverContext *context, const Subsets *subsets,
                            const LetterClass *class, guint target) {
  g_autofree bool *is_member = g_new(bool, subsets->count);
  for (guint state = 0; state < subsets->count; state++)
    is_member[state] = class->next.items[state] == target;
  return expr_and(context->pool, subsets_among(context, subsets, is_member), class->guard);
}

Move subsets_overflow(ObserverContext *context, const Subsets *subsets) {
  return (Move){.guard = subsets->can_overflow
                             ? expr_holds(context->pool, subsets->state, SUBSET_OVERFLOW)
                             : context->no,
                .name = "the lifelines have drifted too far",
                .overflows = true,
                .is_later = true};
}
