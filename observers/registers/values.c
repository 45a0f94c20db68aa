#include "observers/registers/values.h"

#include "statemachines/lower/layout.h"

static void widen(ObserverContext *context, guint index, UmlType type) {
  const Range range = range_of_type(context->design->model, type);
  Register *widened = &context->registers.items[index];
  widened->min = MIN(widened->min, range.min);
  widened->max = MAX(widened->max, range.max);
}

guint add_value_register(ObserverContext *context, const char *name, RegisterRole role,
                         UmlType type) {
  const guint index = add_register(context, name, role, 0, 0);
  widen(context, index, type);
  return index;
}

bool message_has_variable(const UmlMessage *message) {
  for (guint i = 0; message && i < message->patterns.len; i++) {
    if (message->patterns.items[i].variable)
      return true;
  }
  return false;
}

static const Expr *all_fit(ObserverContext *context) {
  if (!context->all_fit)
    context->all_fit =
        add_condition(context, expr_constant(context->design->system->pool, 0), (IndexSet){0});
  return context->all_fit;
}

void show_arguments(ObserverContext *context, const UmlMessage *message, IndexSet letters) {
  all_fit(context);
  for (guint i = 0; i < message->patterns.len; i++) {
    const UmlVariable *variable = message->patterns.items[i].variable;
    if (!variable)
      continue;
    while (context->arguments.len <= i)
      LIST_PUSH(context->arena, context->arguments, (Argument){.value = NO_INDEX});
    Argument *argument = &context->arguments.items[i];
    if (argument->value == NO_INDEX)
      argument->value = add_register(context, "argument", REGISTER_INPUT, 0, 0);
    widen(context, argument->value, variable->type);
    set_gather(context->arena, &argument->letters, letters);
  }
}

typedef struct {
  ObserverContext *context;
  GHashTable *copies; /* NULL for an expression that reads no variable */
  ExprList tests;
} Importer;

static const Expr *import_variable(Importer *importer, guint number) {
  ObserverContext *context = importer->context;
  while (context->stand_ins.len <= number) {
    const guint is_bound = add_register(context, "", REGISTER_INPUT, 1, 0);
    const guint value = add_register(context, "", REGISTER_INPUT, 1, 0);
    LIST_PUSH(context->arena, context->stand_ins, ((Binding){is_bound, value}));
  }
  const Binding stand_in = context->stand_ins.items[number];
  LIST_PUSH(context->arena, importer->tests, register_is_set(context, stand_in.is_bound));
  return expr_variable(context->pool, stand_in.value);
}

static const Expr *import_whole(ObserverContext *context, const Expr *expr) {
  if (expr->kind == EXPR_CONSTANT)
    return expr_constant(context->pool, expr->value);
  const guint index = add_register(context, "input", REGISTER_INPUT, 1, 0);
  context->registers.items[index].meaning = expr;
  return expr_variable(context->pool, index);
}

static const Expr *import(Importer *importer, const Expr *expr) {
  ObserverContext *context = importer->context;
  gpointer known = NULL;
  if (g_hash_table_lookup_extended(importer->copies, expr, NULL, &known))
    return known;
  const Expr *copy = NULL;
  if (expr->kind == EXPR_VARIABLE && expr->index >= context->design->variable_count)
    copy = import_variable(importer, expr->index - context->design->variable_count);
  const Expr **operands = ARENA_ARRAY(context->arena, const Expr *, expr->count);
  bool reads_variable = false;
  for (guint i = 0; i < expr->count; i++) {
    operands[i] = import(importer, expr->operands[i]);
    reads_variable |= operands[i] != NULL;
  }
  for (guint i = 0; reads_variable && i < expr->count; i++)
    operands[i] = operands[i] ? operands[i] : import_whole(context, expr->operands[i]);
  if (reads_variable)
    copy = expr_rebuild(context->pool, expr, operands);
  g_hash_table_insert(importer->copies, (gpointer)expr, (gpointer)copy);
  return copy;
}

const Expr *formula_over_variables(ObserverContext *context, const Expr *meaning) {
  g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
  Importer importer = {.context = context, .copies = copies};
  const Expr *formula = import(&importer, meaning);
  if (!formula)
    return NULL;
  return expr_and(context->pool, expr_all(context->pool, importer.tests),
                  expr_or(context->pool, all_fit(context), formula));
}
