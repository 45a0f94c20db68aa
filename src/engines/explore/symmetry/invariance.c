#include "src/engines/explore/symmetry/invariance.h"

#include "src/engines/tables/tuples.h"

#include <stdlib.h>

/* A sum that shares its parts could otherwise be written out at any length. */
enum { LONGEST_SPLICED = 1 << 12 };

/* A form is a tuple: one of these or an operator, then its operands. */
enum { FORM_CONSTANT = -1, FORM_VARIABLE = -2, FORM_HEAD = -3, FORM_LENGTH = -4 };

/* Of an expression that uses a reference other than to compare it for equality. */
#define NO_FORM NO_TUPLE

typedef struct {
  Renaming renaming;
  GHashTable *forms; /* by expression: the form of its image */
} Reading;

struct Invariance {
  Arena *arena;
  const Roles *roles;
  Tuples forms;
  Reading plain, renamed;
  GHashTable *checked; /* statements */
  IndexList operands;  /* a stack */
};

static void free_forms(void *invariance) { tuples_clear(&((Invariance *)invariance)->forms); }

Invariance *invariance_new(Arena *arena, const Roles *roles) {
  const guint count = roles->partition->system->processes.len;
  guint *identity = ARENA_ARRAY(arena, guint, count);
  for (guint i = 0; i < count; i++)
    identity[i] = i;
  Invariance *invariance = ARENA_NEW(arena, Invariance);
  *invariance = (Invariance){.arena = arena,
                             .roles = roles,
                             .plain = {identity, arena_table(arena)},
                             .renamed = {identity, arena_table(arena)},
                             .checked = arena_table(arena)};
  return arena_adopt(arena, invariance, free_forms);
}

void invariance_assume(Invariance *invariance, Renaming renaming) {
  invariance->renamed.renaming = renaming;
  g_hash_table_remove_all(invariance->renamed.forms);
  g_hash_table_remove_all(invariance->checked);
}

static guint leaf_form(Invariance *invariance, gint32 sort, guint first, gint32 second) {
  const gint32 form[] = {sort, (gint32)first, second};
  return tuples_number(&invariance->forms, (Tuple){form, G_N_ELEMENTS(form)});
}

static const Code *code_of(const Invariance *invariance, const Expr *expr) {
  return expr->kind == EXPR_VARIABLE ? invariance->roles->variables[expr->index].code : NULL;
}

/* `expr` stands where a value of `code` is expected. */
static guint reference_form(Invariance *invariance, Renaming renaming, const Code *code,
                            const Expr *expr) {
  if (expr->kind == EXPR_CONSTANT)
    return leaf_form(invariance, FORM_CONSTANT, 0, rename_value(code, renaming, expr->value));
  if (code_of(invariance, expr) != code)
    return NO_FORM;
  const Variable *variable = &invariance->roles->partition->system->variables.items[expr->index];
  if (range_is_constant(variable->range))
    return leaf_form(invariance, FORM_CONSTANT, 0, variable->initial);
  return leaf_form(invariance, FORM_VARIABLE,
                   rename_variable(invariance->roles, renaming, expr->index), 0);
}

static guint form_of_leaf(Invariance *invariance, Renaming renaming, const Expr *expr) {
  if (expr->kind == EXPR_CONSTANT || expr->kind == EXPR_VARIABLE)
    return reference_form(invariance, renaming, NULL, expr);
  if (expr->kind == EXPR_LENGTH)
    return leaf_form(invariance, FORM_LENGTH, renaming[expr->index], 0);
  for (guint signal = 0; signal <= invariance->roles->partition->system->signal_names.len;
       signal++) {
    if (field_code(invariance->roles, expr->index, (gint32)signal, (guint)expr->value))
      return NO_FORM;
  }
  return leaf_form(invariance, FORM_HEAD, renaming[expr->index], expr->value);
}

static bool is_associative(Operator op) {
  return op == OP_AND || op == OP_OR || op == OP_ADD || op == OP_MULTIPLY || op == OP_BIT_AND ||
         op == OP_BIT_OR || op == OP_BIT_XOR;
}

static void push_operand(Invariance *invariance, Operator op, guint form) {
  const Tuple parts = tuples_get(&invariance->forms, form);
  if (!is_associative(op) || parts.items[0] != (gint32)op || parts.len > LONGEST_SPLICED) {
    LIST_PUSH(invariance->arena, invariance->operands, form);
    return;
  }
  for (guint i = 1; i < parts.len; i++)
    LIST_PUSH(invariance->arena, invariance->operands, (guint)parts.items[i]);
}

static int compare_forms(const void *first, const void *second) {
  return (*(const guint *)first > *(const guint *)second) -
         (*(const guint *)first < *(const guint *)second);
}

static guint form_of(Invariance *invariance, const Reading *reading, const Expr *expr);

static guint form_of_operation(Invariance *invariance, const Reading *reading, const Expr *expr) {
  const bool compares = expr->op == OP_EQ || expr->op == OP_NE;
  const Code *code = compares ? code_of(invariance, expr->operands[0]) : NULL;
  const guint start = invariance->operands.len;
  LIST_PUSH(invariance->arena, invariance->operands, expr->op);
  for (guint i = 0; i < expr->count; i++) {
    const guint form = code ? reference_form(invariance, reading->renaming, code, expr->operands[i])
                            : form_of(invariance, reading, expr->operands[i]);
    if (form == NO_FORM) {
      invariance->operands.len = start;
      return NO_FORM;
    }
    push_operand(invariance, expr->op, form);
  }
  guint *parts = invariance->operands.items + start;
  guint count = invariance->operands.len - start - 1;
  invariance->operands.len = start;
  if (expr->op == OP_AND || expr->op == OP_OR)
    count = set_from((IndexList){parts + 1, count, 0}).len;
  else if (compares || is_associative(expr->op))
    qsort(parts + 1, count, sizeof *parts, compare_forms);
  return tuples_number(&invariance->forms, (Tuple){(const gint32 *)parts, count + 1});
}

static guint form_of(Invariance *invariance, const Reading *reading, const Expr *expr) {
  if (expr->count == 0)
    return form_of_leaf(invariance, reading->renaming, expr);
  if (expr->kind == EXPR_NAMED)
    return form_of(invariance, reading, expr->operands[0]);
  gpointer known = NULL;
  if (g_hash_table_lookup_extended(reading->forms, expr, NULL, &known))
    return GPOINTER_TO_UINT(known);
  const guint form = form_of_operation(invariance, reading, expr);
  g_hash_table_insert(reading->forms, (gpointer)expr, GUINT_TO_POINTER(form));
  return form;
}

bool expr_is_invariant(Invariance *invariance, const Expr *expr) {
  if (!expr)
    return true;
  const guint form = form_of(invariance, &invariance->plain, expr);
  return form != NO_FORM && form == form_of(invariance, &invariance->renamed, expr);
}

bool stmt_is_invariant(Invariance *invariance, const Stmt *stmt) {
  if (!stmt || g_hash_table_contains(invariance->checked, stmt))
    return true;
  const Roles *roles = invariance->roles;
  bool is = stmt->kind != STMT_SEND && stmt->kind != STMT_TAKE && stmt->kind != STMT_DEFER &&
            stmt->kind != STMT_FLUSH && expr_is_invariant(invariance, stmt->value);
  if (stmt->kind == STMT_ASSIGN)
    is &= !roles->variables[stmt->index].code &&
          rename_variable(roles, invariance->renamed.renaming, stmt->index) == stmt->index;
  for (guint i = 0; is && i < stmt->body.len; i++)
    is = stmt_is_invariant(invariance, stmt->body.items[i]);
  if (is)
    g_hash_table_add(invariance->checked, (gpointer)stmt);
  return is;
}
