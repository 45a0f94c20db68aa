#include "observers/assemble/digits.h"

enum { DIGIT_BITS = 4, BASE = 1 << DIGIT_BITS, MAX_DIGITS = 32 / DIGIT_BITS };

/* The letters of one argument. */
typedef struct {
  guint position, value;
  Range range;
  IndexSet events;
  guint zero; /* the other digits follow it */
  guint sign;
} Numeral;

typedef struct {
  ObserverContext *context;
  Alphabet *alphabet;
  LIST(Numeral) numerals;
} Speller;

/* ---- In the design ---- */

static const Stmt *emit_if(ExprPool *pool, const Expr *test, const Expr *letter) {
  return stmt_if(pool, test, stmt_new(pool, (Stmt){.kind = STMT_EMIT, .value = letter}), NULL);
}

static const Stmt *spell(ExprPool *pool, const Numeral *numeral, const Expr *value) {
  const Expr *zero = expr_constant(pool, 0);
  const Expr *is_negative = numeral->range.min < 0 ? expr_binary(pool, OP_LT, value, zero) : zero;
  const Expr *size = expr_if(pool, is_negative, expr_unary(pool, OP_COMPLEMENT, value), value);
  StmtList body = {0};
  for (gint32 shift = (MAX_DIGITS - 1) * DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
    if (numeral->range.max >> shift == 0)
      continue;
    const Expr *leading = expr_binary(pool, OP_SHIFT_RIGHT, size, expr_constant(pool, shift));
    const Expr *digit = expr_binary(pool, OP_BIT_AND, leading, expr_constant(pool, BASE - 1));
    LIST_PUSH(
        expr_pool_arena(pool), body,
        emit_if(pool, expr_binary(pool, OP_GE, size, expr_constant(pool, 1 << shift)),
                expr_binary(pool, OP_ADD, digit, expr_constant(pool, (gint32)numeral->zero))));
  }
  LIST_PUSH(expr_pool_arena(pool), body,
            emit_if(pool, is_negative, expr_constant(pool, (gint32)numeral->sign)));
  return stmt_block(pool, "spell an argument", stmt_sequence(pool, body));
}

/* That `letter`, which lies on `lifeline`, is of an event that has the argument. */
static const Expr *has_argument(const Speller *speller, const Numeral *numeral, const Expr *letter,
                                guint lifeline) {
  ExprPool *pool = speller->context->design->system->pool;
  ExprList cases = {0};
  FOR_EACH (const guint event, numeral->events) {
    if (alphabet_lifeline_of(speller->alphabet, event) == lifeline)
      LIST_PUSH(speller->context->arena, cases, expr_is(pool, letter, (gint32)event));
  }
  return expr_any(pool, cases);
}

static const Stmt *spell_before(const Expr *letter, guint object, ExprList arguments,
                                const void *data) {
  const Speller *speller = data;
  ExprPool *pool = speller->context->design->system->pool;
  const Stmt *digits = NULL;
  FOR_EACH (const Numeral numeral, speller->numerals) {
    const Expr *is_needed = has_argument(speller, &numeral, letter, object);
    if (numeral.position < arguments.len && !expr_is_constant(is_needed, 0))
      digits = stmt_then(
          pool, digits,
          stmt_if(pool, is_needed, spell(pool, &numeral, arguments.items[numeral.position]), NULL));
  }
  return digits;
}

/* ---- In the observer ---- */

static void add_everywhere(RegisterAutomaton *automaton, Move move) {
  for (guint i = 0; i < automaton->states.len; i++) {
    if (!automaton->states.items[i].is_accepting && !automaton->states.items[i].gives_up)
      automaton_add_move(automaton, i, i, move);
  }
}

static void add_reading(RegisterAutomaton *automaton, const Numeral *numeral, guint letter,
                        const Expr *guard, const Expr *value) {
  ObserverContext *context = automaton->context;
  add_everywhere(automaton, (Move){.letters = set_of(context->arena, letter),
                                   .guard = guard,
                                   .body = stmt_assign(context->pool, numeral->value, value),
                                   .name = "an argument"});
}

static Numeral add_numeral(Speller *speller, RegisterAutomaton *automaton, guint position) {
  ObserverContext *context = speller->context;
  ExprPool *pool = context->pool;
  const Argument argument = context->arguments.items[position];
  const Register *holder = &context->registers.items[argument.value];
  Numeral numeral = {.position = position,
                     .value = argument.value,
                     .range = {holder->min, holder->max},
                     .events = set_from(argument.letters),
                     .zero = alphabet_names(speller->alphabet).len};
  const Expr *so_far = expr_variable(pool, argument.value);
  const Expr *shifted = holder->max < BASE ? context->no
                                           : expr_binary(pool, OP_SHIFT_LEFT, so_far,
                                                         expr_constant(pool, DIGIT_BITS));
  for (gint32 digit = 0; digit < BASE; digit++) {
    const guint letter = alphabet_add_digit(
        speller->alphabet,
        arena_printf(context->arena, "digit %X of argument %u", (guint)digit, position + 1));
    /* The guard always holds, and shows that the register stays within its range. */
    if (digit <= holder->max)
      add_reading(
          automaton, &numeral, letter,
          register_compare(context, argument.value, OP_LE, (holder->max - digit) >> DIGIT_BITS),
          expr_binary(pool, OP_ADD, shifted, expr_constant(pool, digit)));
  }
  numeral.sign = alphabet_add_digit(
      speller->alphabet, arena_printf(context->arena, "sign of argument %u", position + 1));
  if (holder->min < 0)
    add_reading(automaton, &numeral, numeral.sign, context->yes,
                expr_unary(pool, OP_COMPLEMENT, so_far));
  return numeral;
}

/* An event uses up its arguments, and no condition is read between them and it. */
static void frame_events(RegisterAutomaton *automaton, const Numeral *numeral, guint count) {
  ObserverContext *context = automaton->context;
  for (guint i = 0; i < count; i++) {
    Move *move = &automaton->moves.items[i];
    if (move->letters.len == 0)
      move->guard =
          expr_and(context->pool, register_is_clear(context, numeral->value), move->guard);
    else if (set_common(context->arena, move->letters, numeral->events).len > 0)
      move->body = stmt_then(context->pool, move->body, stmt_set(context->pool, numeral->value, 0));
  }
}

/* ---- Objects that have ended ---- */

static bool may_hold(const ObserverContext *context, guint index, const UmlObject *object) {
  const UmlType *type = context->registers.items[index].type;
  return type && type->kind == UML_TYPE_REFERENCE &&
         uml_class_is_a(object->type.referent, type->referent);
}

/* Those of `holders` that have the object get one value, which is no object's. */
static const Stmt *make_stale(ObserverContext *context, IndexList holders,
                              const UmlObject *object) {
  ExprPool *pool = context->pool;
  const gint32 reference = (gint32)object->index + 1;
  const Stmt *all = NULL;
  for (guint first = holders.len; first-- > 0;) {
    const gint32 stale = (gint32)(context->design->objects.len + 1 + first);
    const Stmt *change = NULL;
    for (guint i = first; i < holders.len; i++) {
      Register *holder = &context->registers.items[holders.items[i]];
      holder->max = MAX(holder->max, stale);
      change = stmt_then(pool, change,
                         stmt_if(pool, expr_holds(pool, holders.items[i], reference),
                                 stmt_set(pool, holders.items[i], stale), NULL));
    }
    all = stmt_if(pool, expr_holds(pool, holders.items[first], reference), change, all);
  }
  return all;
}

/* The place of an object that has ended goes to a newer one, which a variable must not take for it.
 * By then nothing in the design refers to the old one, so no later event can name it. */
static const guint *add_births(RegisterAutomaton *automaton, Alphabet *alphabet) {
  ObserverContext *context = automaton->context;
  const UmlModel *model = context->design->model;
  guint *births = NULL;
  FOR_EACH (const UmlObject *object, model->objects) {
    IndexList holders = {0};
    for (guint i = 0; object->is_created && i < context->registers.len; i++) {
      if (may_hold(context, i, object))
        LIST_PUSH(context->arena, holders, i);
    }
    if (holders.len == 0)
      continue;
    births = births ? births : ARENA_ARRAY(context->arena, guint, model->objects.len);
    births[object->index] =
        alphabet_add_digit(alphabet, arena_printf(context->arena, "%s is new", object->name));
    add_everywhere(automaton, (Move){.letters = set_of(context->arena, births[object->index]),
                                     .guard = context->yes,
                                     .body = make_stale(context, holders, object),
                                     .name = "an object is created"});
  }
  return births;
}

/* Such a match would recur on creations alone. */
static void refuse_if_endless(const RegisterAutomaton *automaton) {
  FOR_EACH (const ObserverState state, automaton->states) {
    if (state.is_recurrent)
      context_refuse(automaton->context, automaton->context->place,
                     "cannot go on for ever and keep a created object in a variable",
                     "send an id with it, and use a variable for that");
  }
}

Spelling spell_arguments(RegisterAutomaton *automaton, Alphabet *alphabet, bool reads_steps) {
  ObserverContext *context = automaton->context;
  Speller *speller = ARENA_NEW(context->arena, Speller);
  *speller = (Speller){.context = context, .alphabet = alphabet};
  const guint count = automaton->moves.len;
  const guint first_digit = alphabet_names(alphabet).len;
  for (guint i = 0; i < context->arguments.len; i++) {
    if (context->arguments.items[i].value == NO_INDEX)
      continue;
    const Numeral numeral = add_numeral(speller, automaton, i);
    frame_events(automaton, &numeral, count);
    LIST_PUSH(context->arena, speller->numerals, numeral);
  }
  Spelling spelling = {.prelude = {speller->numerals.len > 0 ? spell_before : NULL, speller,
                                   add_births(automaton, alphabet)}};
  if (spelling.prelude.births && !reads_steps)
    refuse_if_endless(automaton);
  for (guint letter = first_digit; letter < alphabet_names(alphabet).len; letter++)
    LIST_PUSH(context->design->system->arena, spelling.digits, letter);
  return spelling;
}
