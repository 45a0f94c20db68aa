#include "statemachines/lower/referents.h"

#include <string.h>

/* A larger set stands for all objects, which keeps the work linear in the design. */
enum { MOST_KNOWN = 64 };

typedef struct {
  IndexList objects; /* ascending */
  bool is_any;
} Targets;

/* Something that holds references. */
typedef struct {
  Targets targets;
  IndexList readers; /* the objects to look at again when it grows */
} Holder;

typedef struct {
  Holder arguments;       /* of all messages that it receives */
  GHashTable *attributes; /* UmlAttribute -> Holder; NULL while there is none */
  GHashTable *locals;     /* name -> Holder; likewise */
  Targets callees;
  bool is_due;
} Holdings;

struct Referents {
  const UmlModel *model;
  Holdings *holdings;  /* by object */
  GHashTable *statics; /* UmlAttribute -> Holder */
};

/* One object's view. */
typedef struct {
  Arena *arena;
  const Referents *referents;
  const UmlObject *self;
  IndexList *agenda; /* NULL once the analysis is done */
} Viewer;

/* ---- Sets ---- */

static guint position_in(IndexList objects, guint object) {
  guint position = 0;
  while (position < objects.len && objects.items[position] < object)
    position++;
  return position;
}

static bool may_be(const Targets *targets, guint object) {
  const guint position = position_in(targets->objects, object);
  return targets->is_any ||
         (position < targets->objects.len && targets->objects.items[position] == object);
}

/* These return whether the set has grown. */
static bool include(Arena *arena, Targets *targets, guint object) {
  if (may_be(targets, object))
    return false;
  IndexList *objects = &targets->objects;
  const guint position = position_in(*objects, object);
  LIST_PUSH(arena, *objects, object);
  memmove(objects->items + position + 1, objects->items + position,
          (objects->len - 1 - position) * sizeof *objects->items);
  objects->items[position] = object;
  targets->is_any = objects->len > MOST_KNOWN;
  return true;
}

static bool include_all(Arena *arena, Targets *targets, const Targets *more) {
  bool has_grown = more->is_any && !targets->is_any;
  targets->is_any |= more->is_any;
  for (guint i = 0; !targets->is_any && i < more->objects.len; i++)
    has_grown |= include(arena, targets, more->objects.items[i]);
  return has_grown;
}

/* ---- Holders ---- */

/* NULL if the analysis is done, and has put nothing there. */
static Holder *holder_in(const Viewer *viewer, GHashTable **table, gconstpointer key,
                         GHashTable *(*new_table)(Arena *)) {
  Holder *holder = *table ? g_hash_table_lookup(*table, key) : NULL;
  if (holder || !viewer->agenda)
    return holder;
  if (!*table)
    *table = new_table(viewer->arena);
  holder = ARENA_NEW(viewer->arena, Holder);
  g_hash_table_insert(*table, (gpointer)key, holder);
  return holder;
}

static Holder *attribute_holder(const Viewer *viewer, guint owner, const UmlAttribute *attribute) {
  GHashTable *statics = viewer->referents->statics;
  return holder_in(viewer,
                   attribute->is_static ? &statics : &viewer->referents->holdings[owner].attributes,
                   attribute, arena_table);
}

static Holdings *own_holdings(const Viewer *viewer) {
  return &viewer->referents->holdings[viewer->self->index];
}

static Holder *local_holder(const Viewer *viewer, const char *name) {
  return holder_in(viewer, &own_holdings(viewer)->locals, name, arena_string_table);
}

static void read_holder(const Viewer *viewer, Holder *holder, Targets *into) {
  if (!holder)
    return;
  if (viewer->agenda &&
      (holder->readers.len == 0 || LIST_LAST(holder->readers) != viewer->self->index))
    LIST_PUSH(viewer->arena, holder->readers, viewer->self->index);
  include_all(viewer->arena, into, &holder->targets);
}

static void look_again(const Viewer *viewer, guint object) {
  Holdings *holdings = &viewer->referents->holdings[object];
  if (!holdings->is_due)
    LIST_PUSH(viewer->arena, *viewer->agenda, object);
  holdings->is_due = true;
}

static void write_holder(const Viewer *viewer, Holder *holder, const Targets *targets) {
  if (!include_all(viewer->arena, &holder->targets, targets))
    return;
  FOR_EACH (guint reader, holder->readers)
    look_again(viewer, reader);
  holder->readers.len = 0;
}

/* ---- Expressions ---- */

static void gather(const Viewer *viewer, const ActionExpr *expr, Targets *into);

static IndexList objects_meant(const Viewer *viewer, const ActionExpr *reference) {
  const UmlObjectList all = viewer->referents->model->objects;
  Targets targets = {0};
  gather(viewer, reference, &targets);
  IndexList objects = {0};
  for (guint i = 0; i < (targets.is_any ? all.len : targets.objects.len); i++) {
    const UmlObject *object = all.items[targets.is_any ? i : targets.objects.items[i]];
    if (uml_class_is_a(object->type.referent, reference->type.referent) ||
        object == viewer->referents->model->environment)
      LIST_PUSH(viewer->arena, objects, object->index);
  }
  return objects;
}

/* Any one object stands for the owner of a static attribute. */
static IndexList owners_of(const Viewer *viewer, const ActionExpr *access) {
  if (!access->attribute->is_static)
    return objects_meant(viewer, access->operands[0]);
  IndexList any = {0};
  LIST_PUSH(viewer->arena, any, 0);
  return any;
}

static void gather(const Viewer *viewer, const ActionExpr *expr, Targets *into) {
  if (expr->type.kind != UML_TYPE_REFERENCE)
    return;
  if (expr->kind == ACTION_LITERAL) {
    if (expr->value > 0)
      include(viewer->arena, into, (guint)expr->value - 1);
  } else if (expr->kind == ACTION_THIS) {
    include(viewer->arena, into, viewer->self->index);
  } else if (expr->kind == ACTION_ATTRIBUTE) {
    const IndexList owners = owners_of(viewer, expr);
    FOR_EACH (guint owner, owners)
      read_holder(viewer, attribute_holder(viewer, owner, expr->attribute), into);
  } else if (expr->kind == ACTION_PARAMETER && viewer->self) {
    read_holder(viewer, &own_holdings(viewer)->arguments, into);
    read_holder(viewer, local_holder(viewer, expr->name), into);
  } else if (expr->kind == ACTION_OPERATOR && expr->op == OP_CONDITIONAL) {
    gather(viewer, expr->operands[1], into);
    gather(viewer, expr->operands[2], into);
  } else {
    into->is_any = true;
  }
}

/* ---- Behaviours ---- */

static void follow_assignment(const Viewer *viewer, const ActionStmt *stmt) {
  const ActionExpr *target = stmt->target;
  Targets value = {.is_any = stmt->kind == ACTION_SEND};
  for (guint i = 0; stmt->kind == ACTION_CREATE && i < target->type.referent->pool.len; i++)
    include(viewer->arena, &value, target->type.referent->pool.items[i]->index);
  if (stmt->kind == ACTION_ASSIGN)
    gather(viewer, stmt->value, &value);
  if (target->kind == ACTION_PARAMETER) {
    write_holder(viewer, local_holder(viewer, target->name), &value);
    return;
  }
  const IndexList owners = owners_of(viewer, target);
  FOR_EACH (guint owner, owners)
    write_holder(viewer, attribute_holder(viewer, owner, target->attribute), &value);
}

static void follow_send(const Viewer *viewer, const ActionStmt *send) {
  Targets arguments = {0};
  FOR_EACH (const ActionExpr *argument, send->arguments)
    gather(viewer, argument, &arguments);
  if (send->signal->is_operation)
    gather(viewer, send->receiver, &own_holdings(viewer)->callees);
  if (!arguments.is_any && arguments.objects.len == 0)
    return;
  const IndexList receivers = objects_meant(viewer, send->receiver);
  FOR_EACH (guint receiver, receivers)
    write_holder(viewer, &viewer->referents->holdings[receiver].arguments, &arguments);
}

static void follow(const Viewer *viewer, const ActionStmt *stmt) {
  if (!stmt)
    return;
  if (stmt->target && stmt->target->type.kind == UML_TYPE_REFERENCE)
    follow_assignment(viewer, stmt);
  if (stmt->kind == ACTION_SEND)
    follow_send(viewer, stmt);
  FOR_EACH (const ActionStmt *part, stmt->body)
    follow(viewer, part);
}

static void follow_trigger(const Viewer *viewer, const UmlTrigger *trigger) {
  FOR_EACH (const UmlAttribute *attribute, trigger->assigns) {
    if (!attribute || attribute->type.kind != UML_TYPE_REFERENCE)
      continue;
    Targets arguments = {0};
    read_holder(viewer, &own_holdings(viewer)->arguments, &arguments);
    write_holder(viewer, attribute_holder(viewer, viewer->self->index, attribute), &arguments);
  }
}

static void follow_machine(const Viewer *viewer, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    follow(viewer, vertex->entry.stmt);
    follow(viewer, vertex->exit.stmt);
    follow(viewer, vertex->activity.stmt);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    follow(viewer, transition->effect.stmt);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      follow_trigger(viewer, trigger);
  }
}

/* ---- The start ---- */

static void note_first_values(const Viewer *viewer, const UmlObject *object) {
  FOR_EACH (UmlInitialValue initial, object->initial) {
    const UmlAttribute *attribute = initial.attribute;
    if (attribute->type.kind != UML_TYPE_REFERENCE)
      continue;
    Holder *holder = attribute_holder(viewer, object->index, attribute);
    for (guint i = 0; i < MAX(attribute->length, 1); i++) {
      if (initial.values[i] > 0)
        include(viewer->arena, &holder->targets, (guint)initial.values[i] - 1);
    }
  }
}

/* A class with no object still has its static attributes. */
static void note_static_defaults(const Viewer *viewer, const UmlClass *class) {
  FOR_EACH (const UmlAttribute *attribute, class->attributes) {
    for (guint i = 0; attribute->is_static && i < attribute->initial.len; i++) {
      const ActionExpr *value = attribute->initial.items[i].expr;
      if (value && value->kind == ACTION_LITERAL)
        gather(viewer, value, &attribute_holder(viewer, 0, attribute)->targets);
    }
  }
}

Referents *referents_find(Arena *arena, const UmlModel *model, UmlStimulusList stimuli) {
  Referents *referents = ARENA_NEW(arena, Referents);
  *referents =
      (Referents){model, ARENA_ARRAY(arena, Holdings, model->objects.len), arena_table(arena)};
  IndexList agenda = {0};
  Viewer viewer = {arena, referents, NULL, &agenda};
  FOR_EACH (const UmlClass *class, model->classes)
    note_static_defaults(&viewer, class);
  FOR_EACH (const UmlObject *object, model->objects) {
    note_first_values(&viewer, object);
    if (uml_running_machine(object))
      look_again(&viewer, object->index);
  }
  FOR_EACH (UmlStimulus stimulus, stimuli) {
    FOR_EACH (const UmlAttribute *parameter, stimulus.signal->parameters)
      referents->holdings[stimulus.receiver->index].arguments.targets.is_any |=
          parameter->type.kind == UML_TYPE_REFERENCE;
  }
  FOR_EACH (guint object, agenda) {
    referents->holdings[object].is_due = false;
    viewer.self = model->objects.items[object];
    follow_machine(&viewer, uml_running_machine(viewer.self));
  }
  return referents;
}

IndexList referents_of(Arena *arena, const Referents *referents, const UmlObject *self,
                       const ActionExpr *reference) {
  return objects_meant(&(Viewer){arena, referents, self, NULL}, reference);
}

bool referents_may_call(const Referents *referents, const UmlObject *caller,
                        const UmlObject *callee) {
  return may_be(&referents->holdings[caller->index].callees, callee->index);
}

const IndexList *referents_callees(const Referents *referents, const UmlObject *caller) {
  const Targets *callees = &referents->holdings[caller->index].callees;
  return callees->is_any ? NULL : &callees->objects;
}

bool referents_may_receive(const Referents *referents, const UmlObject *receiver,
                           const UmlObject *object) {
  return may_be(&referents->holdings[receiver->index].arguments.targets, object->index);
}
