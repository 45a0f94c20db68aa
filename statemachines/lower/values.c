#include "statemachines/lower/values.h"

#include "statemachines/lower/signature.h"

#include <string.h>

enum { SHORT_SPLIT = 32 };

static ExprPool *pool_of(const Evaluation *evaluation) { return evaluation->design->system->pool; }

static const Expr *on_path(const Evaluation *evaluation, const Expr *condition) {
  return evaluation->path ? expr_and(pool_of(evaluation), evaluation->path, condition) : condition;
}

static void add_hazard(Evaluation *evaluation, const Expr *condition, const char *cause,
                       Place place) {
  condition = on_path(evaluation, condition);
  if (!expr_is_constant(condition, 0))
    LIST_PUSH(evaluation->design->system->arena, evaluation->hazards,
              ((Hazard){condition, cause, place}));
}

const Expr *evaluation_fails(const Evaluation *evaluation, guint first) {
  ExprList any = {0};
  for (guint i = first; i < evaluation->hazards.len; i++)
    LIST_PUSH(evaluation->design->system->arena, any, evaluation->hazards.items[i].condition);
  return expr_any(pool_of(evaluation), any);
}

const Stmt *evaluation_then(const Evaluation *evaluation, const Stmt *rest) {
  ExprPool *pool = pool_of(evaluation);
  Arena *arena = evaluation->design->system->arena;
  StmtList all = {0};
  FOR_EACH (const Stmt *stmt, evaluation->prelude) {
    LIST_PUSH(arena, all, stmt);
  }
  FOR_EACH (Hazard hazard, evaluation->hazards) {
    const Stmt fail = {
        .kind = STMT_FAIL, .failure = FAILURE_ERROR, .text = hazard.cause, .place = hazard.place};
    LIST_PUSH(arena, all, stmt_if(pool, hazard.condition, stmt_new(pool, fail), NULL));
  }
  LIST_PUSH(arena, all, rest);
  return stmt_sequence(pool, all);
}

ObjectLayoutList possible_referents(const Evaluation *evaluation, const Expr *reference,
                                    const ActionExpr *written) {
  const Design *design = evaluation->design;
  const ObjectLayoutList all = design->objects;
  if (reference->kind == EXPR_CONSTANT) {
    const guint index = (guint)reference->value - 1;
    return index < all.len && !all.items[index]->is_dormant
               ? (ObjectLayoutList){.items = &all.items[index], .len = 1}
               : (ObjectLayoutList){0};
  }
  ObjectLayoutList referents = {0};
  const IndexList found =
      referents_of(design->system->arena, design->survey->referents,
                   evaluation->builder ? evaluation->builder->layout->object : NULL, written);
  FOR_EACH (guint index, found) {
    if (!all.items[index]->is_dormant &&
        uml_class_is_a(all.items[index]->object->type.referent, written->type.referent))
      LIST_PUSH(design->system->arena, referents, all.items[index]);
  }
  return referents;
}

static const Expr *head_field(const Builder *builder, guint position) {
  if (position >= builder->design->survey->max_arguments)
    return expr_constant(builder->pool, 0); /* nothing sends such a message */
  return expr_head(builder->pool, builder->layout->object->index, FIELD_ARGUMENT + position);
}

const Expr *head_argument(const Builder *builder, const UmlTrigger *trigger, guint position) {
  const UmlSignal *signal = trigger->message.signal;
  const Expr *head = expr_head(builder->pool, builder->layout->object->index, FIELD_SIGNAL);
  const Expr *value = head_field(builder, position);
  FOR_EACH (const UmlSignal *special, builder->design->survey->specials[signal->index]) {
    const guint own = inherited_position(special, signal, position);
    if (own != position)
      value = expr_if(builder->pool, expr_is(builder->pool, head, (gint32)special->index + 1),
                      head_field(builder, own), value);
  }
  return value;
}

static const Expr *evaluate_parameter(const Evaluation *evaluation, const ActionExpr *expr) {
  const UmlTrigger *trigger = evaluation->trigger;
  if (!evaluation->builder)
    return expr_variable(pool_of(evaluation),
                         evaluation->design->variable_count + (guint)expr->value);
  if (!trigger)
    return expr_variable(pool_of(evaluation),
                         builder_parameter(evaluation->builder, expr->name, expr->type));
  if (trigger->kind == UML_TRIGGER_MESSAGE) {
    const guint position = parameter_position(trigger->message.signal, expr->name);
    if (position < trigger->message.signal->parameters.len)
      return head_argument(evaluation->builder, trigger, position);
  }
  return expr_constant(pool_of(evaluation), 0);
}

const Expr *evaluate_object(Evaluation *evaluation, const ActionExpr *expr) {
  const Expr *reference = evaluate_value(evaluation, expr);
  const char *name = expr->kind == ACTION_ATTRIBUTE ? expr->attribute->name : expr->name;
  add_hazard(evaluation, expr_is(pool_of(evaluation), reference, 0),
             name ? arena_printf(evaluation->design->system->arena, "'%s' is null", name)
                  : "the reference is null",
             expr->place);
  return reference;
}

/* ---- Attributes ---- */

/* One of the places that an attribute expression may mean. */
typedef struct {
  const Expr *is_meant, *storage;
  const ObjectLayout *owner; /* NULL if it is static */
} Cell;
typedef LIST(Cell) CellList;

static void add_cells(const Evaluation *evaluation, const AttributeLayout *attribute,
                      const Expr *index, Cell owner, CellList *cells) {
  ExprPool *pool = pool_of(evaluation);
  const bool is_known = index->kind == EXPR_CONSTANT;
  const guint first = is_known ? (guint)index->value : 0;
  for (guint i = first; attribute && i < attribute->elements.len && (!is_known || i == first);
       i++) {
    const Cell cell = {expr_and(pool, owner.is_meant, expr_is(pool, index, (gint32)i)),
                       attribute->elements.items[i], owner.owner};
    if (!expr_is_constant(cell.is_meant, 0))
      LIST_PUSH(evaluation->design->system->arena, *cells, cell);
  }
}

static CellList cells_of(Evaluation *evaluation, const ActionExpr *expr) {
  const Design *design = evaluation->design;
  ExprPool *pool = pool_of(evaluation);
  const UmlAttribute *attribute = expr->attribute;
  const Expr *reference =
      attribute->is_static ? NULL : evaluate_object(evaluation, expr->operands[0]);
  /* A scenario's variable can outlast the place of its object. */
  if (reference && !evaluation->builder && design->model->creation &&
      expr->operands[0]->kind == ACTION_PARAMETER)
    add_hazard(
        evaluation,
        expr_binary(pool, OP_GT, reference, expr_constant(pool, (gint32)design->objects.len)),
        "the object is gone", expr->place);
  const Expr *index = expr_constant(pool, 0);
  if (expr->operands[1]) {
    index = evaluate_value(evaluation, expr->operands[1]);
    const Expr *length = expr_constant(pool, (gint32)attribute->length);
    add_hazard(
        evaluation,
        expr_or(pool, expr_binary(pool, OP_LT, index, expr_constant(pool, 0)),
                expr_binary(pool, OP_GE, index, length)),
        arena_printf(design->system->arena, "the index of '%s' is out of range", attribute->name),
        expr->place);
  }
  CellList cells = {0};
  if (evaluation->builder && design_is_too_large(design))
    return cells;
  if (!reference) {
    add_cells(evaluation, g_hash_table_lookup(design->survey->statics, attribute), index,
              (Cell){.is_meant = expr_constant(pool, 1)}, &cells);
    return cells;
  }
  const ObjectLayoutList owners = possible_referents(evaluation, reference, expr->operands[0]);
  FOR_EACH (const ObjectLayout *layout, owners) {
    add_cells(evaluation, g_hash_table_lookup(layout->attribute_layouts, attribute), index,
              (Cell){expr_is(pool, reference, (gint32)layout->object->index + 1), NULL, layout},
              &cells);
  }
  return cells;
}

/* A guard sees the attributes that `sig(x, y)` is about to assign: the paper's gc*. */
static const Expr *read_cell(const Evaluation *evaluation, const UmlAttribute *attribute,
                             Cell cell) {
  const UmlTrigger *trigger = evaluation->trigger;
  if (trigger && (!cell.owner || cell.owner == evaluation->builder->layout)) {
    for (guint i = trigger->assigns.len; i-- > 0;) {
      if (trigger->assigns.items[i] == attribute)
        return head_argument(evaluation->builder, trigger, i);
    }
  }
  return cell.storage;
}

/* A long case split is made by halves, which keeps it shallow. Where no cell is meant the step
 * fails, so the last needs no test. */
static guint first_part(CellList cells) { return cells.len > SHORT_SPLIT ? cells.len / 2 : 1; }

static CellList slice(CellList cells, guint start, guint end) {
  return (CellList){.items = cells.items + start, .len = end - start};
}

static const Expr *any_is_meant(const Evaluation *evaluation, CellList cells) {
  ExprList any = {0};
  FOR_EACH (Cell cell, cells)
    LIST_PUSH(evaluation->design->system->arena, any, cell.is_meant);
  return expr_any(pool_of(evaluation), any);
}

static const Expr *read_among(const Evaluation *evaluation, const UmlAttribute *attribute,
                              CellList cells) {
  if (cells.len <= 1)
    return cells.len == 1 ? read_cell(evaluation, attribute, cells.items[0])
                          : expr_constant(pool_of(evaluation), 0);
  const CellList first = slice(cells, 0, first_part(cells));
  const Expr *test = any_is_meant(evaluation, first);
  const Expr *then = read_among(evaluation, attribute, first);
  return expr_if(pool_of(evaluation), test, then,
                 read_among(evaluation, attribute, slice(cells, first.len, cells.len)));
}

static const Stmt *write_among(const Evaluation *evaluation, CellList cells, const Expr *value) {
  if (cells.len <= 1)
    return cells.len == 1 ? stmt_assign(pool_of(evaluation), cells.items[0].storage->index, value)
                          : NULL;
  const CellList first = slice(cells, 0, first_part(cells));
  const Expr *test = any_is_meant(evaluation, first);
  const Stmt *then = write_among(evaluation, first, value);
  return stmt_if(pool_of(evaluation), test, then,
                 write_among(evaluation, slice(cells, first.len, cells.len), value));
}

const Stmt *evaluate_assignment(Evaluation *evaluation, const ActionExpr *target,
                                const Expr *value) {
  ExprPool *pool = pool_of(evaluation);
  if (target->kind == ACTION_PARAMETER)
    return stmt_assign(pool, builder_parameter(evaluation->builder, target->name, target->type),
                       value);
  return write_among(evaluation, cells_of(evaluation, target), value);
}

/* ---- Other expressions ---- */

static const Expr *evaluate_in_state(Evaluation *evaluation, const ActionExpr *expr) {
  const Design *design = evaluation->design;
  ExprPool *pool = pool_of(evaluation);
  const Expr *reference = evaluate_object(evaluation, expr->operands[0]);
  ExprList any = {0};
  const ObjectLayoutList owners = possible_referents(evaluation, reference, expr->operands[0]);
  FOR_EACH (const ObjectLayout *layout, owners) {
    if (!layout->chart || !expr->state->region)
      continue;
    const UmlVertexList vertices = layout->chart->machine->vertices;
    /* A subclass has its own copy of an inherited machine. */
    const UmlVertex *own =
        expr->state->index < vertices.len ? vertices.items[expr->state->index] : NULL;
    if (own && strcmp(own->label, expr->state->label) == 0 &&
        vertex_facts(layout->chart, own)->value)
      LIST_PUSH(design->system->arena, any,
                expr_and(pool, expr_is(pool, reference, (gint32)layout->object->index + 1),
                         layout_is_active(design, layout, own)));
  }
  return expr_any(pool, any);
}

static const Expr *evaluate_is_alive(Evaluation *evaluation, const ActionExpr *object) {
  ExprPool *pool = pool_of(evaluation);
  const Expr *reference = evaluate_value(evaluation, object);
  const ObjectLayoutList referents = possible_referents(evaluation, reference, object);
  ExprList any = {0};
  FOR_EACH (const ObjectLayout *layout, referents) {
    LIST_PUSH(evaluation->design->system->arena, any,
              expr_and(pool, expr_is(pool, reference, (gint32)layout->object->index + 1),
                       layout_is_alive(evaluation->design, layout)));
  }
  return expr_any(pool, any);
}

static const Expr *evaluate_if(Evaluation *evaluation, const Expr *condition,
                               const ActionExpr *expr) {
  const Expr *path = evaluation->path;
  evaluation->path = on_path(evaluation, condition);
  const Expr *value = evaluate_value(evaluation, expr);
  evaluation->path = path;
  return value;
}

static const Expr *evaluate_operator(Evaluation *evaluation, const ActionExpr *expr) {
  ExprPool *pool = pool_of(evaluation);
  const Expr *first = evaluate_value(evaluation, expr->operands[0]);
  if (!expr->operands[1])
    return expr_unary(pool, expr->op, first);
  if (expr->op == OP_CONDITIONAL) {
    const Expr *then = evaluate_if(evaluation, first, expr->operands[1]);
    return expr_if(pool, first, then,
                   evaluate_if(evaluation, expr_not(pool, first), expr->operands[2]));
  }
  const Expr *is_reached = expr->op == OP_AND  ? first
                           : expr->op == OP_OR ? expr_not(pool, first)
                                               : expr_constant(pool, 1);
  const Expr *second = evaluate_if(evaluation, is_reached, expr->operands[1]);
  if (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER)
    add_hazard(evaluation, expr_is(pool, second, 0), "division by zero", expr->place);
  return expr_binary(pool, expr->op, first, second);
}

const Expr *evaluate_value(Evaluation *evaluation, const ActionExpr *expr) {
  ExprPool *pool = pool_of(evaluation);
  switch (expr->kind) {
  case ACTION_LITERAL: return expr_constant(pool, expr->value);
  case ACTION_THIS:
    return expr_constant(pool, (gint32)evaluation->builder->layout->object->index + 1);
  case ACTION_ATTRIBUTE: return read_among(evaluation, expr->attribute, cells_of(evaluation, expr));
  case ACTION_PARAMETER: return evaluate_parameter(evaluation, expr);
  case ACTION_IN_STATE: return evaluate_in_state(evaluation, expr);
  case ACTION_IS_ALIVE: return evaluate_is_alive(evaluation, expr->operands[0]);
  case ACTION_OPERATOR: return evaluate_operator(evaluation, expr);
  case ACTION_CHOOSE: {
    const gint32 least = expr->operands[0]->value;
    const gint64 count = (gint64)expr->operands[1]->value - least + 1;
    return expr_binary(pool, OP_ADD, expr_constant(pool, least),
                       builder_choose(evaluation->builder, (guint)CLAMP(count, 1, G_MAXINT32),
                                      &evaluation->prelude));
  }
  case ACTION_UNKNOWN: return builder_choose(evaluation->builder, 2, &evaluation->prelude);
  case ACTION_DEADLOCK: return design_deadlock(evaluation->design);
  case ACTION_ELSE:
  case ACTION_ALWAYS:
  case ACTION_EVENTUALLY:
  case ACTION_UNTIL: break;
  }
  g_assert_not_reached();
}
