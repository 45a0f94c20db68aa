#include "src/export/uppaal/labels.h"

/* How tightly an expression binds. Where C's order could surprise, there are parentheses. */
typedef enum { LOOSEST, DISJUNCTION, CONJUNCTION, COMPARISON, ARITHMETIC, TIGHTEST } Binding;

static Binding binding_of(const Expr *expr) {
  if (expr->kind != EXPR_OPERATOR)
    return expr->kind == EXPR_CONSTANT && expr->value < 0 ? ARITHMETIC : TIGHTEST;
  switch (expr->op) {
  case OP_NOT: return TIGHTEST;
  case OP_OR: return DISJUNCTION;
  case OP_AND: return CONJUNCTION;
  case OP_EQ:
  case OP_NE:
  case OP_LT:
  case OP_LE:
  case OP_GT:
  case OP_GE: return COMPARISON;
  case OP_NEGATE:
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_MULTIPLY:
  case OP_DIVIDE:
  case OP_REMAINDER: return ARITHMETIC;
  default: return LOOSEST;
  }
}

static Vocabulary *values_of(const Symbols *symbols, const Expr *expr) {
  return expr->kind == EXPR_VARIABLE ? symbols->variables[expr->index].values
         : expr->kind == EXPR_HEAD   ? symbols->queues[expr->index].fields[expr->value].values
                                     : NULL;
}

static const char *spell(const Symbols *symbols, const Expr *expr, Binding least,
                         Vocabulary *values);

static const char *spell_operand(const Symbols *symbols, const Expr *expr, guint position) {
  return spell(symbols, expr->operands[position], TIGHTEST, NULL);
}

/* These are total in the step system, but errors in UPPAAL for some right operands. */
static const char *spell_partial(const Symbols *symbols, const Expr *expr) {
  Arena *arena = symbols->network->arena;
  const Expr *right = expr->operands[1];
  const char *symbol = operator_symbol(expr->op);
  const char *a = spell_operand(symbols, expr, 0);
  const char *b = spell_operand(symbols, expr, 1);
  if (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER) {
    if (right->kind == EXPR_CONSTANT && right->value > 0)
      return arena_printf(arena, "%s %s %s", a, symbol, b);
    return expr->op == OP_DIVIDE
               ? arena_printf(arena, "(%s == 0 ? 0 : (%s == -1 ? -%s : %s / %s))", b, b, a, a, b)
               : arena_printf(arena, "(%s == 0 || %s == -1 ? 0 : %s %% %s)", b, b, a, b);
  }
  b = right->kind == EXPR_CONSTANT ? spell_value(symbols, NULL, right->value & 31)
                                   : arena_printf(arena, "(%s & 31)", b);
  if (expr->op != OP_SHIFT_RIGHT_UNSIGNED)
    return arena_printf(arena, "%s %s %s", a, symbol, b);
  return arena_printf(arena, "%s == 0 ? %s : ((%s >> %s) & (2147483647 >> (%s - 1)))", b, a, a, b,
                      b);
}

static const char *spell_operation(const Symbols *symbols, const Expr *expr, Vocabulary *values) {
  Arena *arena = symbols->network->arena;
  const Binding binding = binding_of(expr);
  const char *symbol = operator_symbol(expr->op);
  switch (expr->op) {
  case OP_NOT:
  case OP_NEGATE: return arena_printf(arena, "%s%s", symbol, spell_operand(symbols, expr, 0));
  case OP_COMPLEMENT: return arena_printf(arena, "-1 - %s", spell_operand(symbols, expr, 0));
  case OP_DIVIDE:
  case OP_REMAINDER:
  case OP_SHIFT_LEFT:
  case OP_SHIFT_RIGHT:
  case OP_SHIFT_RIGHT_UNSIGNED: return spell_partial(symbols, expr);
  case OP_CONDITIONAL:
    return arena_printf(arena, "%s ? %s : %s", spell(symbols, expr->operands[0], DISJUNCTION, NULL),
                        spell(symbols, expr->operands[1], COMPARISON, values),
                        spell(symbols, expr->operands[2], COMPARISON, values));
  default: break;
  }
  const Binding least = binding == DISJUNCTION || binding == CONJUNCTION ? COMPARISON
                        : binding == COMPARISON                          ? ARITHMETIC
                                                                         : TIGHTEST;
  Vocabulary *compared = binding == COMPARISON ? values_of(symbols, expr->operands[0]) : NULL;
  StringList operands = {0};
  for (guint i = 0; i < expr->count; i++)
    LIST_PUSH(arena, operands, spell(symbols, expr->operands[i], least, compared));
  return string_list_join(arena, operands, arena_printf(arena, " %s ", symbol));
}

static const char *spell_bare(const Symbols *symbols, const Expr *expr, Vocabulary *values) {
  switch (expr->kind) {
  case EXPR_CONSTANT: return spell_value(symbols, values, expr->value);
  case EXPR_VARIABLE: return symbols->variables[expr->index].name;
  case EXPR_LENGTH:
    return symbols->network->system->processes.items[expr->index].capacity == 0
               ? "0"
               : symbols->queues[expr->index].length;
  case EXPR_HEAD: {
    const QueueSymbols *queue = &symbols->queues[expr->index];
    const char *array = queue->fields[expr->value].name;
    return array ? arena_printf(symbols->network->arena, "%s[%s]", array,
                                queue->deferred ? queue->deferred : "0")
                 : "0";
  }
  case EXPR_OPERATOR: return spell_operation(symbols, expr, values);
  case EXPR_NAMED: break;
  }
  g_assert_not_reached();
}

static const char *spell(const Symbols *symbols, const Expr *expr, Binding least,
                         Vocabulary *values) {
  const char *text = spell_bare(symbols, expr, values);
  return binding_of(expr) < least ? arena_printf(symbols->network->arena, "(%s)", text) : text;
}

/* ---- Conditions ---- */

static const char *clock_name(const Symbols *symbols, guint clock) {
  return symbols->variables[symbols->network->system->clocks.items[clock].variable].name;
}

static StringList spell_bounds(const Symbols *symbols, BoundList bounds) {
  Arena *arena = symbols->network->arena;
  StringList all = {0};
  FOR_EACH (const Bound bound, bounds) {
    const char *text = arena_printf(arena, "%s %s %d", clock_name(symbols, bound.clock),
                                    operator_symbol(bound.op), bound.time);
    if (bound.when)
      text = arena_printf(arena, "(%s imply %s)", spell(symbols, bound.when, TIGHTEST, NULL), text);
    string_list_add_once(arena, &all, text);
  }
  return all;
}

const char *spell_guard(const Symbols *symbols, const Edge *edge) {
  Arena *arena = symbols->network->arena;
  StringList all = spell_bounds(symbols, edge->bounds);
  if (!expr_is_constant(edge->guard, 1))
    LIST_PUSH(arena, all, spell(symbols, edge->guard, all.len > 0 ? CONJUNCTION : LOOSEST, NULL));
  return string_list_join(arena, all, " && ");
}

const char *spell_invariant(const Symbols *symbols, const Location *location) {
  return string_list_join(symbols->network->arena, spell_bounds(symbols, location->invariant),
                          " && ");
}

const char *spell_sync(const Symbols *symbols, const Edge *edge) {
  return edge->sync == SYNC_NONE ? ""
                                 : arena_printf(symbols->network->arena, "%s%s", symbols->channel,
                                                edge->sync == SYNC_STEP ? "!" : "?");
}

static const char *spell_predicate(const Symbols *symbols, const Predicate *predicate) {
  Arena *arena = symbols->network->arena;
  if (predicate->condition && predicate->condition->kind == EXPR_CONSTANT)
    return predicate->condition->value ? "true" : "false";
  if (predicate->condition)
    return spell(symbols, predicate->condition, DISJUNCTION, NULL);
  if (predicate->locations.len == 0)
    return predicate->is_negated ? "true" : "false";
  StringList all = {0};
  FOR_EACH (const guint location, predicate->locations) {
    LIST_PUSH(arena, all,
              arena_printf(arena, "%s%s.%s", predicate->is_negated ? "!" : "",
                           predicate->template->name,
                           predicate->template->locations.items[location].name));
  }
  return string_list_join(arena, all, predicate->is_negated ? " && " : " || ");
}

const char *spell_formula(const Symbols *symbols, const Formula *formula) {
  static const char *const prefixes[] = {
      [ASK_ALWAYS] = "A[]", [ASK_SOMETIME] = "E<>", [ASK_INEVITABLE] = "A<>"};
  Arena *arena = symbols->network->arena;
  if (formula->modality == ASK_NOTHING)
    return "";
  const char *claim = spell_predicate(symbols, &formula->claim);
  if (formula->modality == ASK_LEADS_TO)
    return arena_printf(arena, "%s --> %s", spell_predicate(symbols, &formula->premise), claim);
  return arena_printf(arena, "%s %s", prefixes[formula->modality], claim);
}

/* ---- Updates ---- */

typedef struct {
  const Symbols *symbols;
  Arena *arena;
  StringList lines;
  const char *when; /* the condition of the queue operation in hand, or NULL */
} Sequence;

static void set_if(Sequence *sequence, const char *when, const char *target, const char *value) {
  Arena *arena = sequence->arena;
  LIST_PUSH(arena, sequence->lines,
            when ? arena_printf(arena, "%s = %s ? %s : %s", target, when, value, target)
                 : arena_printf(arena, "%s = %s", target, value));
}

static void count(Sequence *sequence, const char *counter, char sign) {
  Arena *arena = sequence->arena;
  LIST_PUSH(arena, sequence->lines,
            sequence->when ? arena_printf(arena, "%s %c= %s ? 1 : 0", counter, sign, sequence->when)
                           : arena_printf(arena, "%s%c%c", counter, sign, sign));
}

static void spell_send(Sequence *sequence, const Update *update) {
  const QueueSymbols *queue = &sequence->symbols->queues[update->index];
  for (guint i = 0; i < update->fields.len; i++) {
    const Symbol field = queue->fields[i];
    if (field.name && !expr_is_constant(update->fields.items[i], 0))
      set_if(sequence, sequence->when,
             arena_printf(sequence->arena, "%s[%s]", field.name, queue->length),
             spell(sequence->symbols, update->fields.items[i], COMPARISON, field.values));
  }
  count(sequence, queue->length, '+');
}

static void spell_take(Sequence *sequence, guint index) {
  Arena *arena = sequence->arena;
  const Process *process = &sequence->symbols->network->system->processes.items[index];
  const QueueSymbols *queue = &sequence->symbols->queues[index];
  for (guint slot = 0; slot < process->capacity; slot++) {
    const char *moves = sequence->when;
    if (queue->deferred)
      moves = arena_printf(arena, "%s%s%s <= %u", moves ? moves : "", moves ? " && " : "",
                           queue->deferred, slot);
    for (guint i = 0; i < process->fields.len; i++) {
      const char *array = queue->fields[i].name;
      if (array)
        set_if(sequence, moves, arena_printf(arena, "%s[%u]", array, slot),
               slot + 1 == process->capacity ? "0"
                                             : arena_printf(arena, "%s[%u]", array, slot + 1));
    }
  }
  count(sequence, queue->length, '-');
}

static void spell_update(Sequence *sequence, const Update *update) {
  const Symbols *symbols = sequence->symbols;
  if (update->kind == STMT_ASSIGN) {
    const Symbol variable = symbols->variables[update->index];
    set_if(sequence, NULL, variable.name, spell(symbols, update->value, LOOSEST, variable.values));
    return;
  }
  const QueueSymbols *queue = &symbols->queues[update->index];
  const char *letters = queue->fields[FIELD_LETTER].name;
  sequence->when =
      expr_is_constant(update->value, 1) ? NULL : spell(symbols, update->value, CONJUNCTION, NULL);
  if (update->kind == STMT_SEND) {
    spell_send(sequence, update);
  } else if (update->kind == STMT_TAKE) {
    spell_take(sequence, update->index);
  } else if (update->kind == STMT_FLUSH) {
    set_if(sequence, sequence->when, queue->deferred, "0");
  } else {
    if (letters)
      set_if(sequence, sequence->when,
             arena_printf(sequence->arena, "%s[%s]", letters, queue->deferred), "0");
    count(sequence, queue->deferred, '+');
  }
}

const char *spell_updates(const Symbols *symbols, const Edge *edge) {
  Sequence sequence = {.symbols = symbols, .arena = symbols->network->arena};
  for (guint i = 0; i < edge->updates.len; i++)
    spell_update(&sequence, &edge->updates.items[i]);
  FOR_EACH (const guint clock, edge->resets) {
    set_if(&sequence, NULL, clock_name(symbols, clock), "0");
  }
  return string_list_join(sequence.arena, sequence.lines, ",\n");
}
