#include "observers/assemble/export.h"

#include "observers/registers/valuation.h"

typedef struct {
  ObserverContext *context;
  System *system;
  guint *variables; /* by register; 0 until it is needed */
  guint count;
  GHashTable *copies;
} Exporter;

static guint variable_of(Exporter *exporter, guint index) {
  const Register *source = &exporter->context->registers.items[index];
  if (source->role == REGISTER_OUTPUT) {
    g_assert(source->meaning);
    return source->meaning->index;
  }
  if (exporter->variables[index] == 0) {
    const char *name =
        arena_printf(exporter->system->arena, "%s%u", source->name, exporter->count++);
    exporter->variables[index] =
        system_add_variable(exporter->system, (Variable){.name = name,
                                                         .process = NO_PROCESS,
                                                         .range = {source->min, source->max},
                                                         .initial = source->initial});
  }
  return exporter->variables[index];
}

static const Expr *export_expr(Exporter *exporter, const Expr *expr) {
  ExprPool *pool = exporter->system->pool;
  if (expr->kind == EXPR_CONSTANT)
    return expr_constant(pool, expr->value);
  if (expr->kind == EXPR_VARIABLE) {
    const Expr *meaning = exporter->context->registers.items[expr->index].meaning;
    return meaning ? meaning : expr_variable(pool, variable_of(exporter, expr->index));
  }
  const Expr *copy = g_hash_table_lookup(exporter->copies, expr);
  if (!copy) {
    g_autofree const Expr **operands = g_new(const Expr *, expr->count);
    for (guint i = 0; i < expr->count; i++)
      operands[i] = export_expr(exporter, expr->operands[i]);
    copy = expr_rebuild(pool, expr, operands);
    g_hash_table_insert(exporter->copies, (gpointer)expr, (gpointer)copy);
  }
  return copy;
}

static const Stmt *export_stmt(Exporter *exporter, const Stmt *stmt) {
  ExprPool *pool = exporter->system->pool;
  if (stmt_is_nothing(stmt))
    return stmt_nothing(pool);
  const Stmt *copy = g_hash_table_lookup(exporter->copies, stmt);
  if (copy)
    return copy;
  const Expr *value = stmt->value ? export_expr(exporter, stmt->value) : NULL;
  StmtList parts = {0};
  FOR_EACH (const Stmt *part, stmt->body) {
    LIST_PUSH(exporter->context->arena, parts, export_stmt(exporter, part));
  }
  if (stmt->kind == STMT_ASSIGN)
    copy = stmt_assign(pool, variable_of(exporter, stmt->index), value);
  else if (stmt->kind == STMT_IF && parts.len == 2)
    copy = stmt_if(pool, value, parts.items[0], parts.items[1]);
  else if (stmt->kind == STMT_BLOCK)
    copy = stmt_block(pool, stmt->text, stmt_sequence(pool, parts));
  else
    copy = stmt_sequence(pool, parts);
  g_hash_table_insert(exporter->copies, (gpointer)stmt, (gpointer)copy);
  return copy;
}

static ObserverMove export_move(Exporter *exporter, const Move *move, const Valuation *all_met) {
  Arena *arena = exporter->system->arena;
  ObserverMove copy = {.from = move->from,
                       .to = move->to,
                       .guard = export_expr(exporter, move->guard),
                       .name = move->drawn ? move->drawn->name : arena_strdup(arena, move->name),
                       .place = move->drawn ? move->drawn->place : exporter->context->place,
                       .drawn = move->drawn};
  copy.body = export_stmt(exporter, move->body);
  set_gather(arena, &copy.letters, move->letters);
  if (move->drawn && (move->drawn->kind == UML_INVARIANT || exporter->context->all_fit))
    copy.is_due = export_expr(exporter, valuation_evaluate(all_met, move->guard));
  return copy;
}

static void add_states(Observer *observer, const RegisterAutomaton *automaton, System *system) {
  IndexList every_letter = {0};
  for (guint letter = 1; letter < observer->letter_names.len; letter++)
    LIST_PUSH(system->arena, every_letter, letter);
  FOR_EACH (ObserverState state, automaton->states) {
    const guint number = observer->states.len;
    state.name = arena_strdup(system->arena, state.name);
    LIST_PUSH(system->arena, observer->states, state);
    LIST_PUSH(system->arena, system->variables.items[observer->state_variable].value_names,
              state.name);
    if ((state.is_accepting || state.gives_up) && every_letter.len > 0) {
      const ObserverMove stay = {.from = number,
                                 .to = number,
                                 .letters = every_letter,
                                 .guard = expr_constant(system->pool, 1),
                                 .body = stmt_nothing(system->pool),
                                 .name = "any event",
                                 .place = automaton->context->place};
      LIST_PUSH(system->arena, observer->moves, stay);
    }
  }
}

Observer *automaton_export(const RegisterAutomaton *automaton, StringList letter_names) {
  ObserverContext *context = automaton->context;
  if (!context_spend(context, 0))
    return NULL;
  System *system = context->design->system;
  Observer *observer = ARENA_NEW(system->arena, Observer);
  observer->name = context->name;
  observer->letter_names = letter_names;
  observer->stopwatches = context->stopwatches;
  observer->needs_dense_time = context->needs_dense_time;
  observer->state_variable =
      system_add_variable(system, (Variable){.name = "observer",
                                             .process = NO_PROCESS,
                                             .range = {0, (gint32)automaton->states.len - 1}});

  g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
  Exporter exporter = {.context = context,
                       .system = system,
                       .variables = ARENA_ARRAY(context->arena, guint, context->registers.len),
                       .copies = copies};
  g_auto(Valuation) all_met = {.context = context};
  for (guint i = 0; i < context->registers.len; i++) {
    if (context->registers.items[i].role == REGISTER_CONDITION)
      valuation_set(&all_met, i, context->yes);
  }
  FOR_EACH (const Move move, automaton->moves) {
    LIST_PUSH(system->arena, observer->moves, export_move(&exporter, &move, &all_met));
  }
  add_states(observer, automaton, system);
  return observer;
}
