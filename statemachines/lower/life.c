#include "statemachines/lower/life.h"

#include "statemachines/lower/values.h"
#include "statemachines/system/rewrite.h"

enum { REQUEST_BEGIN = 1, REQUEST_END };

static gint32 reference_to(const ObjectLayout *layout) { return (gint32)layout->object->index + 1; }

/* ---- Mentions ---- */

static const Stmt *add_mentions(ExprPool *pool, const ObjectLayout *layout, gint32 amount) {
  if (layout->mentions == NO_VARIABLE)
    return NULL;
  return stmt_assign(pool, layout->mentions,
                     expr_binary(pool, OP_ADD, expr_variable(pool, layout->mentions),
                                 expr_constant(pool, amount)));
}

const Stmt *count_own_mention(const Builder *builder, gint32 amount) {
  return builder->design->options.keeps_room ? NULL
                                             : add_mentions(builder->pool, builder->layout, amount);
}

static const Stmt *count_arguments(const Builder *builder, Message message, gint32 amount) {
  const Design *design = builder->design;
  const Stmt *all = NULL;
  for (guint i = 0; i < message.arguments.len; i++) {
    const UmlType type = message.signal->parameters.items[i]->type;
    if (type.kind != UML_TYPE_REFERENCE || (type.referent && !type.referent->has_mortals))
      continue;
    StmtCaseList cases = {0};
    FOR_EACH (const ObjectLayout *layout, design->objects) {
      if (layout->mentions != NO_VARIABLE &&
          uml_class_is_a(layout->object->type.referent, type.referent) &&
          referents_may_receive(design->survey->referents, message.receiver, layout->object))
        LIST_PUSH(builder->arena, cases,
                  ((StmtCase){reference_to(layout), add_mentions(builder->pool, layout, amount)}));
    }
    all = stmt_then(builder->pool, all,
                    stmt_switch(builder->pool, message.arguments.items[i], cases));
  }
  return all;
}

/* Only a machine can keep or pass on what it receives. */
const Stmt *count_mentions(const Builder *builder, Message message, gint32 amount) {
  const ObjectLayout *receiver = builder->design->objects.items[message.receiver->index];
  if (!builder->design->model->creation || !receiver->chart || builder->design->options.keeps_room)
    return NULL;
  return stmt_then(builder->pool, add_mentions(builder->pool, receiver, amount),
                   count_arguments(builder, message, amount));
}

const Stmt *discount_mentions(const Builder *builder) {
  const Design *design = builder->design;
  ExprPool *pool = builder->pool;
  const UmlObject *object = builder->layout->object;
  if (!design->model->creation || !builder->chart || design->options.keeps_room)
    return NULL;
  StmtCaseList cases = {0};
  FOR_EACH (const UmlSignal *signal, design->model->signals) {
    Message message = {object, signal, {0}};
    for (guint i = 0; i < MIN(signal->parameters.len, design->survey->max_arguments); i++)
      LIST_PUSH(builder->arena, message.arguments,
                expr_head(pool, object->index, FIELD_ARGUMENT + i));
    const StmtCase discount = {(gint32)signal->index + 1, count_arguments(builder, message, -1)};
    if (!stmt_is_nothing(discount.body))
      LIST_PUSH(builder->arena, cases, discount);
  }
  return stmt_then(pool, count_own_mention(builder, -1),
                   stmt_switch(pool, expr_head(pool, object->index, FIELD_SIGNAL), cases));
}

const Expr *arguments_live(const Design *design, const UmlStimulus *stimulus) {
  ExprPool *pool = design->system->pool;
  const Expr *all = expr_constant(pool, 1);
  for (guint i = 0; i < stimulus->signal->parameters.len; i++) {
    const gint32 value = stimulus->arguments[i];
    if (stimulus->signal->parameters.items[i]->type.kind == UML_TYPE_REFERENCE && value > 0)
      all = expr_and(pool, all, layout_is_alive(design, design->objects.items[value - 1]));
  }
  return all;
}

/* ---- Statements ---- */

static const Stmt *tell_at_once(const Builder *builder, const ObjectLayout *receiver,
                                const UmlSignal *signal) {
  return builder_event(
      builder, message_event(builder, (Message){receiver->object, signal, {0}}, LEG_INSTANT));
}

static guint room_for(Design *design, const UmlClass *class) {
  Arena *arena = design->system->arena;
  const char *no_room = arena_printf(arena, "there is no room for another %s", class->name);
  for (guint i = 0; i < design->annexes.len; i++) {
    if (g_str_equal(design->annexes.items[i].no_room, no_room))
      return design->objects.len + i;
  }
  return design_add_annex(design, arena_printf(arena, "room for %s", class->name),
                          (Annex){class->pool.items[0], no_room, true}, true);
}

const Stmt *lower_creation(Builder *builder, const ActionStmt *creation) {
  Design *design = builder->design;
  ExprPool *pool = builder->pool;
  const ActionExpr *target = creation->target;
  const UmlClass *class = target->type.referent;
  const guint result = builder_parameter(builder, target->name, target->type);
  if (builder->no_room == NO_VARIABLE)
    builder->no_room = builder_temporary(builder, "no room", (Range){0, 1});
  builder->layout->creates = true;
  LIST_PUSH(builder->arena, design->new_parameters, result);
  const Stmt *create =
      stmt_then(pool, stmt_set(pool, builder->no_room, 1),
                design_hold_back(design, room_for(design, class), builder->layout->object));
  for (guint i = class->pool.len; i-- > 0;) {
    const ObjectLayout *layout = design->objects.items[class->pool.items[i]->index];
    if (!layout->is_dormant)
      create = stmt_if(pool, expr_holds(pool, layout->request, 0),
                       STATEMENTS(builder, stmt_set(pool, layout->request, REQUEST_BEGIN),
                                  stmt_set(pool, result, reference_to(layout)),
                                  tell_at_once(builder, layout, design->model->creation)),
                       create);
  }
  return create;
}

static const Stmt *request_end(const Builder *builder, const ObjectLayout *layout) {
  const guint object = layout->object->index;
  return stmt_then(
      builder->pool, stmt_set(builder->pool, layout->request, REQUEST_END),
      builder_event(builder,
                    (Event){.kind = EVENT_TERMINATE, .sender = object, .receiver = object}));
}

/* An object that deletes itself finishes its step. */
const Stmt *lower_deletion(Builder *builder, const ActionStmt *deletion) {
  const Design *design = builder->design;
  ExprPool *pool = builder->pool;
  Evaluation evaluation = {.design = builder->design, .builder = builder};
  const Expr *reference = evaluate_value(&evaluation, deletion->value);
  const ObjectLayoutList referents = possible_referents(&evaluation, reference, deletion->value);
  StmtCaseList cases = {0};
  FOR_EACH (const ObjectLayout *layout, referents) {
    if (layout->life == NO_VARIABLE)
      continue;
    const Stmt *end =
        layout == builder->layout
            ? layout_set(design, layout->terminated, 1)
            : stmt_if(pool, layout_is_alive(design, layout),
                      stmt_then(pool, tell_at_once(builder, layout, design->model->deletion),
                                request_end(builder, layout)),
                      NULL);
    LIST_PUSH(builder->arena, cases, ((StmtCase){reference_to(layout), end}));
  }
  return evaluation_then(&evaluation, stmt_switch(pool, reference, cases));
}

/* Whether it needs a step of its own after its end, since only it can touch its queue. That also
 * puts a configuration between its end and the next object in its place. */
static bool lingers(const Design *design, const ObjectLayout *layout) {
  return layout->chart &&
         (layout->serving != NO_VARIABLE || layout->object->type.referent->is_followed ||
          design->system->processes.items[layout->object->index].defers);
}

void add_ending(Builder *builder) {
  const Design *design = builder->design;
  const ObjectLayout *layout = builder->layout;
  ExprPool *pool = builder->pool;
  if (layout->life == NO_VARIABLE || !layout->chart)
    return;
  const Stmt *end = builder_block(
      builder, "end if terminated", NULL,
      stmt_if(pool, expr_and(pool, layout_is_alive(design, layout), layout->is_terminated),
              request_end(builder, layout), NULL));
  for (guint i = 0; i < builder->actions.len; i++) {
    Action *action = &builder->actions.items[i];
    const StepKind kind = action->origin->kind;
    if (kind == STEP_FIRE || kind == STEP_CONTINUE || kind == STEP_EXIT || kind == STEP_ACTIVITY)
      action->body = stmt_then(pool, action->body, end);
  }
  const Stmt flush = {.kind = STMT_FLUSH, .index = layout->object->index};
  if (lingers(design, layout))
    builder_add_action(
        builder, builder_origin(builder, STEP_END, NULL),
        expr_holds(pool, layout->life, LIFE_ENDING),
        stmt_then(pool, stmt_new(pool, flush), stmt_set(pool, layout->life, LIFE_NONE)));
}

static const Stmt *excuse_failure(const Stmt *stmt, void *data) {
  const Builder *builder = data;
  return stmt->kind == STMT_FAIL
             ? stmt_if(builder->pool, expr_holds(builder->pool, builder->no_room, 0), stmt, NULL)
             : stmt;
}

void excuse_failures(Builder *builder) {
  g_auto(Rewriter) rewriter = {.pool = builder->pool, .stmt = excuse_failure, .data = builder};
  for (guint i = 0; builder->no_room != NO_VARIABLE && i < builder->actions.len; i++)
    builder->actions.items[i].body = rewrite_stmt(&rewriter, builder->actions.items[i].body);
}

/* ---- What the requests stand for ---- */

typedef struct {
  const Design *design;
  ExprPool *pool;
  Arena *arena;
  const ObjectLayout **requesters; /* by variable: whose `request` it is */
  IndexList *owned;                /* by object: its variables */
  guint process;                   /* whose actions are being completed */
} Completion;

/* The elements of sets that say whether they have the object. */
static ExprList memberships(const Completion *completion, const UmlObject *object) {
  ExprList elements = {0};
  FOR_EACH (const ObjectLayout *owner, completion->design->objects) {
    FOR_EACH (const AttributeLayout *set, owner->attributes) {
      for (guint i = 0; i < set->attribute->candidates.len; i++) {
        if (set->attribute->candidates.items[i] == object &&
            set->elements.items[i]->kind == EXPR_VARIABLE)
          LIST_PUSH(completion->arena, elements, set->elements.items[i]);
      }
    }
  }
  return elements;
}

static bool may_refer(UmlType type, const ObjectLayout *layout) {
  return type.kind == UML_TYPE_REFERENCE &&
         uml_class_is_a(layout->object->type.referent, type.referent);
}

static void rule_out(const Completion *completion, ExprList *all, guint variable, gint32 value) {
  if (variable == NO_VARIABLE)
    return;
  const Variable *holder = &completion->design->system->variables.items[variable];
  if (!holder->is_temporary || holder->process == completion->process)
    LIST_PUSH(completion->arena, *all,
              expr_not(completion->pool, expr_holds(completion->pool, variable, value)));
}

/* No set has an object that has ended. */
static const Expr *is_free(const Completion *completion, const ObjectLayout *layout) {
  const Design *design = completion->design;
  ExprPool *pool = completion->pool;
  if (design->options.keeps_room)
    return expr_holds(pool, layout->mentions, 0);
  const gint32 reference = reference_to(layout);
  ExprList all = {0};
  LIST_PUSH(completion->arena, all, expr_holds(pool, layout->life, LIFE_NONE));
  LIST_PUSH(completion->arena, all, expr_holds(pool, layout->mentions, 0));
  rule_out(completion, &all, layout->awaiting, 1);
  FOR_EACH (guint parameter, design->reference_parameters)
    rule_out(completion, &all, parameter, reference);
  bool may_be_result = false;
  FOR_EACH (const UmlSignal *operation, design->model->signals)
    may_be_result |= may_refer(operation->result, layout);
  FOR_EACH (const ObjectLayout *owner, design->objects) {
    rule_out(completion, &all, may_be_result ? owner->returned : NO_VARIABLE, reference);
    rule_out(completion, &all, may_be_result ? owner->result : NO_VARIABLE, reference);
    FOR_EACH (const AttributeLayout *holder, owner->attributes) {
      for (guint i = 0; may_refer(holder->attribute->type, layout) && i < holder->elements.len;
           i++) {
        if (holder->elements.items[i]->kind == EXPR_VARIABLE)
          rule_out(completion, &all, holder->elements.items[i]->index, reference);
      }
    }
  }
  return layout_name(design, layout, "is free", NULL, expr_all(pool, all));
}

static bool is_clock(const System *system, guint variable) {
  FOR_EACH (const Clock clock, system->clocks) {
    if (clock.variable == variable)
      return true;
  }
  return false;
}

/* NULL if the variable is none of the object's attributes. */
static const UmlAttribute *attribute_in(const ObjectLayout *layout, guint variable) {
  FOR_EACH (const AttributeLayout *attribute, layout->attributes) {
    const Expr *first = attribute->elements.items[0];
    if (first->kind == EXPR_VARIABLE && variable - first->index < attribute->elements.len)
      return attribute->attribute;
  }
  return NULL;
}

/* An object that a scenario draws is one life, so it is never free again. */
static const Stmt *beginning(const Completion *completion, const ObjectLayout *layout) {
  const Design *design = completion->design;
  StmtList all = {0};
  LIST_PUSH(completion->arena, all, layout_set(design, layout->life, LIFE_ALIVE));
  LIST_PUSH(completion->arena, all, layout_set(design, layout->returned, 0));
  FOR_EACH (guint lost, layout->losses)
    LIST_PUSH(completion->arena, all, layout_set(design, lost, 0));
  FOR_EACH (guint variable, completion->owned[layout->object->index]) {
    if (attribute_in(layout, variable))
      LIST_PUSH(completion->arena, all,
                layout_set(design, variable, design->system->variables.items[variable].initial));
    else if (is_clock(design->system, variable))
      LIST_PUSH(completion->arena, all, layout_set(design, variable, 1));
  }
  for (guint i = 0; layout->chart && i < layout->chart->machine->regions.len; i++) {
    const UmlRegion *region = layout->chart->machine->regions.items[i];
    if (region->initial)
      LIST_PUSH(completion->arena, all,
                layout_set(design, layout->regions[region->index].active,
                           vertex_facts(layout->chart, region->initial)->value));
  }
  if (design->options.keeps_room || uml_has_lifeline(design->options.scenario, layout->object))
    LIST_PUSH(completion->arena, all, add_mentions(completion->pool, layout, 1));
  return stmt_sequence(completion->pool, all);
}

/* Its data can still be read, and the calls that it is part of still have to finish. */
static bool outlasts_object(const System *system, const ObjectLayout *layout, guint variable) {
  const UmlAttribute *attribute = attribute_in(layout, variable);
  if (attribute)
    return attribute->type.kind != UML_TYPE_REFERENCE && !attribute->set_of;
  return variable == layout->life || variable == layout->request || variable == layout->mentions ||
         variable == layout->awaiting || variable == layout->serving ||
         variable == layout->result || system->variables.items[variable].is_temporary ||
         is_clock(system, variable);
}

static const Stmt *ending(const Completion *completion, const ObjectLayout *layout) {
  const Design *design = completion->design;
  StmtList all = {0};
  LIST_PUSH(completion->arena, all,
            layout_set(design, layout->life, lingers(design, layout) ? LIFE_ENDING : LIFE_NONE));
  FOR_EACH (guint variable, completion->owned[layout->object->index]) {
    if (!outlasts_object(design->system, layout, variable))
      LIST_PUSH(completion->arena, all, layout_set(design, variable, 0));
  }
  const ExprList elements = memberships(completion, layout->object);
  FOR_EACH (const Expr *element, elements)
    LIST_PUSH(completion->arena, all, layout_set(design, element->index, 0));
  return stmt_sequence(completion->pool, all);
}

static const Expr *complete_expr(const Expr *expr, void *data) {
  const Completion *completion = data;
  const ObjectLayout *layout =
      expr->kind == EXPR_VARIABLE ? completion->requesters[expr->index] : NULL;
  return layout ? expr_if(completion->pool, is_free(completion, layout),
                          expr_constant(completion->pool, 0), expr_constant(completion->pool, 1))
                : expr;
}

static const Stmt *complete_stmt(const Stmt *stmt, void *data) {
  const Completion *completion = data;
  const ObjectLayout *layout =
      stmt->kind == STMT_ASSIGN ? completion->requesters[stmt->index] : NULL;
  if (!layout)
    return stmt;
  const bool begins = expr_is_constant(stmt->value, REQUEST_BEGIN);
  g_autofree char *name = g_strconcat(layout->object->name, begins ? " begins" : " ends", NULL);
  return stmt_block(completion->pool, name, (begins ? beginning : ending)(completion, layout));
}

static guint count_beginning(const Stmt *stmt, void *data) {
  const Completion *completion = data;
  return stmt->kind == STMT_ASSIGN && completion->requesters[stmt->index] &&
         expr_is_constant(stmt->value, REQUEST_BEGIN);
}

static const Expr *is_any_draining(const Design *design) {
  ExprPool *pool = design->system->pool;
  ExprList any = {0};
  FOR_EACH (const ObjectLayout *layout, design->objects) {
    if (layout->mentions == NO_VARIABLE || !layout->chart)
      continue;
    const Expr *head = expr_head(pool, layout->object->index, FIELD_SIGNAL);
    LIST_PUSH(design->system->arena, any, expr_holds(pool, layout->life, LIFE_ENDING));
    LIST_PUSH(design->system->arena, any,
              expr_and(pool, expr_holds(pool, layout->life, LIFE_NONE),
                       expr_not(pool, expr_is(pool, head, 0))));
  }
  return expr_named(pool, "an ended object is draining", expr_any(pool, any));
}

void complete_lives(Design *design) {
  System *system = design->system;
  if (!design->model->creation)
    return;
  g_autoptr(Arena) scratch = arena_new();
  Completion completion = {.design = design,
                           .pool = system->pool,
                           .arena = system->arena,
                           .requesters =
                               ARENA_ARRAY(scratch, const ObjectLayout *, system->variables.len),
                           .owned = ARENA_ARRAY(scratch, IndexList, design->objects.len)};
  FOR_EACH (const ObjectLayout *layout, design->objects) {
    if (layout->request != NO_VARIABLE)
      completion.requesters[layout->request] = layout;
  }
  for (guint i = 0; i < system->variables.len; i++) {
    if (system->variables.items[i].process < design->objects.len)
      LIST_PUSH(scratch, completion.owned[system->variables.items[i].process], i);
  }
  design->is_draining =
      design->options.keeps_room ? expr_constant(system->pool, 0) : is_any_draining(design);
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  g_auto(Rewriter) rewriter = {
      .pool = system->pool, .expr = complete_expr, .stmt = complete_stmt, .data = &completion};
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->process != completion.process)
      rewriter_clear(&rewriter);
    completion.process = action->process;
    if (stmt_heaviest_path(action->body, count_beginning, &completion, false, known) > 0) {
      action->guard =
          expr_and(system->pool, action->guard, expr_not(system->pool, design->is_draining));
      action->precedence = PRECEDENCE_NONE;
    }
    action->body = rewrite_stmt(&rewriter, action->body);
  }
}
