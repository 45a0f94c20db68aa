#include "statemachines/lower/builder.h"

#include "statemachines/system/rewrite.h"
#include "uml/spell.h"

enum { MAX_CHOICES = 4096 };

gconstpointer builder_recall(const Builder *builder, Memo memo, gconstpointer element) {
  return builder->memos[memo] ? g_hash_table_lookup(builder->memos[memo], element) : NULL;
}

gconstpointer builder_remember(Builder *builder, Memo memo, gconstpointer element,
                               gconstpointer value) {
  if (!builder->memos[memo])
    builder->memos[memo] = arena_table(builder->arena);
  g_hash_table_insert(builder->memos[memo], (gpointer)element, (gpointer)value);
  return value;
}

Origin *builder_origin(const Builder *builder, StepKind kind, const UmlVertex *vertex) {
  Origin *origin = ARENA_NEW(builder->arena, Origin);
  *origin = (Origin){.kind = kind, .object = builder->layout->object, .vertex = vertex};
  return origin;
}

static const char *name_of(Arena *arena, const Origin *origin) {
  const char *kind = step_kind_name(origin->kind);
  if (origin->transitions.len == 0)
    return origin->vertex ? arena_printf(arena, "%s %s", kind, origin->vertex->label) : kind;
  const char *name = uml_spell_transition(arena, origin->transitions.items[0]);
  if (origin->transitions.len > 1)
    name = arena_printf(arena, "%s ... %s", name, LIST_LAST(origin->transitions)->target->label);
  return origin->kind == STEP_FIRE ? name : arena_printf(arena, "%s %s", kind, name);
}

void builder_add_action(Builder *builder, const Origin *origin, const Expr *guard,
                        const Stmt *body) {
  const Action action = {.process = builder->layout->object->index,
                         .name = name_of(builder->arena, origin),
                         .place = origin->transitions.len > 0 ? origin->transitions.items[0]->place
                                  : origin->vertex            ? origin->vertex->place
                                                              : origin->object->place,
                         .origin = origin,
                         .guard = guard,
                         .body = stmt_then(builder->pool, body, NULL),
                         .is_lazy = origin->is_optional || origin->kind == STEP_ACTIVITY ||
                                    (origin->trigger && origin->trigger->kind == UML_TRIGGER_TIME)};
  LIST_PUSH(builder->arena, builder->actions, action);
}

void builder_add_continuation(Builder *builder, const Origin *origin, guint variable, gint32 value,
                              const Expr *condition, const Stmt *body) {
  ExprPool *pool = builder->pool;
  const Expr *guard = expr_and(pool, expr_holds(pool, variable, value), condition);
  if (variable != builder->layout->resume)
    guard = expr_and(pool, guard, expr_not(pool, builder->layout->is_calling));
  LIST_PUSH(builder->arena, builder->continuations,
            ((Continuation){variable, value, builder->actions.len}));
  builder_add_action(builder, origin, guard, body);
}

const Stmt *builder_pause(Builder *builder, guint thread, const Expr *condition, const Stmt *rest) {
  g_assert(thread != NO_VARIABLE);
  Origin *origin = ARENA_NEW(builder->arena, Origin);
  *origin = *builder->origin;
  origin->kind = STEP_CONTINUE;
  origin->trigger = NULL;
  const gint32 label = builder->design->system->variables.items[thread].range.max + 1;
  builder_add_continuation(builder, origin, thread, label,
                           condition ? condition : expr_constant(builder->pool, 1),
                           STATEMENTS(builder, stmt_set(builder->pool, thread, 0), rest));
  return layout_set(builder->design, thread, label);
}

guint builder_temporary(const Builder *builder, const char *name, Range range) {
  return system_add_variable(builder->design->system,
                             (Variable){.name = name,
                                        .process = builder->layout->object->index,
                                        .range = range,
                                        .is_temporary = true});
}

const Expr *builder_choose(Builder *builder, guint count, StmtList *prelude) {
  ExprPool *pool = builder->pool;
  if (count <= 1)
    return expr_constant(pool, 0);
  if (builder->choice == NO_VARIABLE)
    builder->choice = builder_temporary(builder, "choice", (Range){0});
  count = MIN(count, MAX_CHOICES + 1);
  const guint digit = builder_temporary(builder, "chosen", (Range){0, (gint32)count - 1});
  const Expr *choice = expr_variable(pool, builder->choice);
  const Expr *radix = expr_constant(pool, (gint32)count);
  LIST_PUSH(builder->arena, *prelude,
            stmt_assign(pool, digit, expr_binary(pool, OP_REMAINDER, choice, radix)));
  LIST_PUSH(builder->arena, *prelude,
            stmt_assign(pool, builder->choice, expr_binary(pool, OP_DIVIDE, choice, radix)));
  return expr_variable(pool, digit);
}

guint builder_parameter(Builder *builder, const char *name, UmlType type) {
  guint known = GPOINTER_TO_UINT(g_hash_table_lookup(builder->parameters, name));
  if (known == 0) {
    known = layout_add_variable(builder->design, builder->layout,
                                arena_printf(builder->arena, "parameter %s", name)) +
            1;
    g_hash_table_insert(builder->parameters, (gpointer)name, GUINT_TO_POINTER(known));
    LIST_PUSH(builder->arena, builder->parameter_variables, known - 1);
  }
  IndexList *references = &builder->design->reference_parameters;
  if (type.kind == UML_TYPE_REFERENCE &&
      (references->len == 0 || LIST_LAST(*references) != known - 1))
    LIST_PUSH(builder->arena, *references, known - 1);
  range_include(&builder->design->system->variables.items[known - 1].range,
                range_of_type(builder->design->model, type));
  return known - 1;
}

const Stmt *builder_note_work(Builder *builder) {
  return layout_set(builder->design, builder->has_worked, 1);
}

const Stmt *builder_mark(const Builder *builder, guint mark) {
  return stmt_new(builder->pool, (Stmt){.kind = STMT_MARK, .index = mark});
}

const Stmt *builder_event(const Builder *builder, Event event) {
  Event *copy = ARENA_NEW(builder->arena, Event);
  *copy = event;
  return stmt_new(builder->pool, (Stmt){.kind = STMT_EVENT, .event = copy});
}

const Stmt *builder_block(const Builder *builder, const char *what, const char *element,
                          const Stmt *body) {
  g_autofree char *name = g_strjoin(" ", builder->layout->object->name, what, element, NULL);
  return stmt_block(builder->pool, name, body);
}

static guint radix_of(const Stmt *stmt, void *data) {
  const Builder *builder = data;
  const bool chooses = stmt->kind == STMT_ASSIGN && stmt->index == builder->choice;
  return chooses ? (guint)stmt->value->operands[1]->value : 1;
}

static guint count_outcomes(Builder *builder, const Action *action, GHashTable *known) {
  return builder->choice == NO_VARIABLE || expr_is_constant(action->guard, 0)
             ? 1
             : stmt_heaviest_path(action->body, radix_of, builder, true, known);
}

bool builder_has_too_many_outcomes(Builder *builder) {
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (const Action action, builder->actions) {
    if (count_outcomes(builder, &action, known) > MAX_CHOICES)
      return true;
  }
  return false;
}

bool builder_finish(Builder *builder) {
  System *system = builder->design->system;
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (Action action, builder->actions) {
    if (expr_is_constant(action.guard, 0))
      continue;
    const Stmt *body = action.body;
    const guint choices = count_outcomes(builder, &action, known);
    if (choices > MAX_CHOICES) {
      diagnose_error(builder->diagnostics, action.place,
                     "the step '%s' chooses among more than %d outcomes", action.name, MAX_CHOICES);
      return false;
    }
    const char *name = action.name;
    action.body = choices > 1 ? builder_block(builder, name, NULL, body) : body;
    body = action.body;
    for (guint i = 0; i < choices; i++) {
      if (choices > 1) {
        action.name = arena_printf(builder->arena, "%s (choice %u)", name, i);
        action.body =
            STATEMENTS(builder, layout_set(builder->design, builder->choice, (gint32)i), body);
      }
      LIST_PUSH(builder->arena, system->actions, action);
    }
  }
  return true;
}
