#include "uml/resolve/scenarios/variables.h"

#include "base/index_set.h"
#include "uml/action.h"
#include "uml/resolve/symbols/types.h"

bool is_about_variable(const Problem *problem) {
  return problem->at && problem->at->kind == SYNTAX_NAME && *problem->at->name == '?';
}

static bool are_comparable(UmlType a, UmlType b) {
  return a.kind == b.kind && (a.kind != UML_TYPE_ENUMERATION || a.enumeration == b.enumeration);
}

UmlVariableList unite_variables(const Resolver *resolver, UmlInteraction *interaction) {
  g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
  UmlVariableList variables = {0};
  FOR_EACH (UmlMessage *message, interaction->messages) {
    for (guint i = 0; i < message->patterns.len; i++) {
      const UmlVariable *use = message->patterns.items[i].variable;
      if (!use)
        continue;
      UmlVariable *variable = g_hash_table_lookup(by_name, use->name);
      if (!variable) {
        variable = ARENA_NEW(resolver->arena, UmlVariable);
        *variable = (UmlVariable){.name = use->name, .type = use->type, .number = variables.len};
        g_hash_table_insert(by_name, (void *)variable->name, variable);
        LIST_PUSH(resolver->scratch, variables, variable);
      } else if (!are_comparable(variable->type, use->type)) {
        diagnose_error(resolver->diagnostics, message->place,
                       "'%s' is %s where it is first used, but %s in '%s'", use->name,
                       describe_type(resolver, variable->type), describe_type(resolver, use->type),
                       message->signature.signal->name);
      }
      message->patterns.items[i].variable = variable;
    }
  }
  return variables;
}

typedef enum { UNUSED, IN_SCOPE, PAST_ITS_LOOP, REPORTED } Standing;

typedef struct {
  const Resolver *resolver;
  UmlVariableList variables;
  Standing *standings; /* by number */
  IndexSet bound;      /* those that have a value on every way here */
  UmlOperand *scope;
  bool is_asserted;
  const char *barrier; /* what lies round here, and lets a message only compare; else NULL */
} Walk;

static void refuse(Walk *walk, guint number, Place place, const char *cause, const char *hint) {
  diagnose_error(walk->resolver->diagnostics, place, "'%s' %s", walk->variables.items[number]->name,
                 cause)
      ->hint = hint;
  walk->standings[number] = REPORTED;
}

static void check_use(Walk *walk, guint number, Place place, bool can_bind) {
  Arena *scratch = walk->resolver->scratch;
  const Standing standing = walk->standings[number];
  if (standing == REPORTED || (standing == IN_SCOPE && set_has(walk->bound, number)))
    return;
  if (standing == PAST_ITS_LOOP) {
    refuse(walk, number, place, "has a value only within a round of the loop that first uses it",
           "use another name here, or use this one above that loop");
  } else if (!can_bind) {
    refuse(walk, number, place, "may have no value yet, and a condition cannot give it one",
           "use it in a message that always comes before this condition");
  } else if (walk->barrier) {
    refuse(
        walk, number, place,
        arena_printf(scratch, "may have no value yet, and cannot get one inside %s", walk->barrier),
        "use it in a message that always comes before that fragment, or write '_'");
  } else {
    ((UmlVariable *)walk->variables.items[number])->is_asserted |= walk->is_asserted;
    if (standing == UNUSED)
      LIST_PUSH(walk->resolver->arena, walk->scope->variables, walk->variables.items[number]);
    walk->standings[number] = IN_SCOPE;
    walk->bound = set_union(scratch, walk->bound, set_of(scratch, number));
  }
}

static void walk_condition(Walk *walk, const ActionExpr *expr, Place place) {
  if (!expr)
    return;
  if (expr->kind == ACTION_PARAMETER)
    check_use(walk, (guint)expr->value, place, false);
  for (guint i = 0; i < G_N_ELEMENTS(expr->operands); i++)
    walk_condition(walk, expr->operands[i], place);
}

static void walk_fragment(Walk *walk, const UmlFragment *fragment);

static void walk_operand(Walk *walk, const UmlOperand *operand) {
  walk_condition(walk, operand->guard.expr, operand->place);
  FOR_EACH (const UmlFragment *fragment, operand->fragments)
    walk_fragment(walk, fragment);
}

static bool may_be_skipped(const UmlFragment *fragment) {
  switch (fragment->kind) {
  case UML_OPT:
  case UML_BREAK:
  case UML_NEG: return true;
  case UML_LOOP:
  case UML_SLOOP: return fragment->min == 0;
  case UML_ALT:
    FOR_EACH (const UmlOperand *operand, fragment->operands) {
      if (!operand->guard.expr || operand->guard.expr->kind == ACTION_ELSE ||
          (operand->guard.expr->kind == ACTION_UNKNOWN && fragment->operands.len > 1))
        return false;
    }
    return true;
  default: return false;
  }
}

static void walk_operands(Walk *walk, const UmlFragment *fragment) {
  Arena *scratch = walk->resolver->scratch;
  const bool is_choice = fragment->kind == UML_ALT;
  const IndexSet before = walk->bound;
  IndexSet after = before;
  for (guint i = 0; i < fragment->operands.len; i++) {
    if (is_choice || fragment->kind == UML_PAR)
      walk->bound = before;
    walk_operand(walk, fragment->operands.items[i]);
    after = (is_choice && i > 0 ? set_common : set_union)(scratch, after, walk->bound);
  }
  walk->bound = may_be_skipped(fragment) ? before : after;
}

static void walk_fragment(Walk *walk, const UmlFragment *fragment) {
  const UmlMessage *message = fragment->message;
  for (guint i = 0; message && i < message->patterns.len; i++) {
    if (message->patterns.items[i].variable)
      check_use(walk, message->patterns.items[i].variable->number, message->place, true);
  }
  walk_condition(walk, fragment->condition.expr, fragment->place);
  if (fragment->operands.len == 0)
    return;
  const Walk outer = *walk;
  const bool is_loop = fragment->kind == UML_LOOP || fragment->kind == UML_SLOOP;
  if (is_loop)
    walk->scope = fragment->operands.items[0];
  if (fragment->kind == UML_NOT || (is_loop && walk->is_asserted))
    walk->barrier = is_loop ? "a loop in an `assert`" : "`not`";
  walk->is_asserted |= fragment->kind == UML_ASSERT;
  walk_operands(walk, fragment);
  for (guint i = 0; is_loop && i < walk->scope->variables.len; i++)
    walk->standings[walk->scope->variables.items[i]->number] = PAST_ITS_LOOP;
  walk->scope = outer.scope;
  walk->is_asserted = outer.is_asserted;
  walk->barrier = outer.barrier;
}

void scope_variables(const Resolver *resolver, UmlInteraction *interaction,
                     UmlVariableList variables) {
  if (variables.len == 0)
    return;
  walk_operand(&(Walk){.resolver = resolver,
                       .variables = variables,
                       .standings = ARENA_ARRAY(resolver->scratch, Standing, variables.len),
                       .scope = &interaction->body},
               &interaction->body);
}
