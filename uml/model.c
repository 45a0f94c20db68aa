#include "uml/model.h"

#include "uml/action.h"

#include "uml/duration.h"

UmlModel *uml_model_new(void) {
  Arena *arena = arena_new();
  UmlModel *model = ARENA_NEW(arena, UmlModel);
  model->arena = arena;
  model->tick.length = UML_WHOLE;
  return model;
}

void uml_model_free(UmlModel *model) {
  if (model)
    arena_free(model->arena);
}

#define NEW_NAMED(Type, element)                                                                   \
  Type *element = ARENA_NEW(model->arena, Type);                                                   \
  (element)->name = arena_strdup(model->arena, name);                                              \
  (element)->place = place

void uml_add_constant(UmlModel *model, const char *name, const char *value, Place place) {
  UmlConstant *constant = ARENA_NEW(model->arena, UmlConstant);
  constant->name = arena_strdup(model->arena, name);
  constant->value = (UmlExpression){.text = arena_strdup(model->arena, value),
                                    .place = {place.file, place.line, 0}};
  LIST_PUSH(model->arena, model->constants, constant);
}

UmlClass *uml_add_class(UmlModel *model, const char *name, Place place) {
  NEW_NAMED(UmlClass, class);
  LIST_PUSH(model->arena, model->classes, class);
  return class;
}

UmlAttribute *uml_add_attribute(UmlModel *model, UmlClass *owner, const char *name, Place place) {
  NEW_NAMED(UmlAttribute, attribute);
  attribute->owner = owner;
  LIST_PUSH(model->arena, owner->attributes, attribute);
  return attribute;
}

UmlSignal *uml_add_signal(UmlModel *model, const char *name, Place place) {
  NEW_NAMED(UmlSignal, signal);
  signal->index = model->signals.len;
  LIST_PUSH(model->arena, model->signals, signal);
  return signal;
}

UmlAttribute *uml_add_parameter(UmlModel *model, UmlSignal *signal, const char *name, Place place) {
  NEW_NAMED(UmlAttribute, parameter);
  LIST_PUSH(model->arena, signal->parameters, parameter);
  return parameter;
}

UmlMachine *uml_add_machine(UmlModel *model, const char *name, Place place) {
  NEW_NAMED(UmlMachine, machine);
  LIST_PUSH(model->arena, model->machines, machine);
  return machine;
}

UmlRegion *uml_add_region(UmlModel *model, UmlMachine *machine, UmlVertex *state, Place place) {
  UmlRegion *region = ARENA_NEW(model->arena, UmlRegion);
  region->place = place;
  region->state = state;
  UmlRegionList *siblings = state ? &state->regions : &machine->regions;
  LIST_PUSH(model->arena, *siblings, region);
  return region;
}

UmlVertex *uml_add_vertex(UmlModel *model, UmlRegion *region, UmlVertexKind kind, const char *name,
                          Place place) {
  NEW_NAMED(UmlVertex, vertex);
  vertex->kind = kind;
  vertex->region = region;
  LIST_PUSH(model->arena, region->vertices, vertex);
  return vertex;
}

UmlTransition *uml_add_transition(UmlModel *model, UmlMachine *machine, UmlVertex *source,
                                  UmlVertex *target, Place place) {
  UmlTransition *transition = ARENA_NEW(model->arena, UmlTransition);
  *transition = (UmlTransition){.place = place, .source = source, .target = target};
  LIST_PUSH(model->arena, machine->transitions, transition);
  return transition;
}

UmlObject *uml_add_object(UmlModel *model, const char *name, Place place) {
  NEW_NAMED(UmlObject, object);
  object->index = model->objects.len;
  LIST_PUSH(model->arena, model->objects, object);
  return object;
}

UmlInteraction *uml_add_interaction(UmlModel *model, const char *name, Place place) {
  NEW_NAMED(UmlInteraction, interaction);
  interaction->body.place = place;
  LIST_PUSH(model->arena, model->interactions, interaction);
  return interaction;
}

UmlLifeline *uml_add_lifeline(UmlModel *model, UmlInteraction *interaction, const char *name,
                              Place place) {
  NEW_NAMED(UmlLifeline, lifeline);
  LIST_PUSH(model->arena, interaction->lifelines, lifeline);
  return lifeline;
}

UmlFragment *uml_add_fragment(UmlModel *model, UmlOperand *operand, UmlFragmentKind kind,
                              Place place) {
  UmlFragment *fragment = ARENA_NEW(model->arena, UmlFragment);
  *fragment = (UmlFragment){.kind = kind, .place = place, .max = UML_UNBOUNDED};
  LIST_PUSH(model->arena, operand->fragments, fragment);
  return fragment;
}

UmlOperand *uml_add_operand(UmlModel *model, UmlFragment *fragment, Place place) {
  UmlOperand *operand = ARENA_NEW(model->arena, UmlOperand);
  operand->place = place;
  LIST_PUSH(model->arena, fragment->operands, operand);
  return operand;
}

bool uml_class_is_a(const UmlClass *special, const UmlClass *general) {
  if (!general || special == general)
    return true;
  if (!special)
    return false;
  FOR_EACH (const UmlClass *parent, special->generals) {
    if (uml_class_is_a(parent, general))
      return true;
  }
  return false;
}

bool uml_signal_is_a(const UmlSignal *special, const UmlSignal *general) {
  if (special == general)
    return true;
  FOR_EACH (const UmlSignal *parent, special->generals) {
    if (uml_signal_is_a(parent, general))
      return true;
  }
  return false;
}

UmlVertex *uml_state_around(const UmlVertex *vertex) {
  return vertex->region ? vertex->region->state : vertex->state;
}

const UmlMachine *uml_running_machine(const UmlObject *object) {
  const UmlMachine *machine = object->type.referent->machine;
  return machine && machine->vertices.len > 0 ? machine : NULL;
}

bool uml_is_decidable(const UmlExpression *condition) {
  return condition->expr && condition->expr->kind != ACTION_UNKNOWN &&
         condition->expr->kind != ACTION_ELSE;
}

bool uml_has_lifeline(const UmlInteraction *scenario, const UmlObject *object) {
  for (guint i = 0; scenario && i < scenario->lifelines.len; i++) {
    if (scenario->lifelines.items[i]->object == object)
      return true;
  }
  return false;
}

void uml_attribute_complete(UmlAttribute *into, const UmlAttribute *again) {
  if (!into->type.name && !into->type.referent && !into->type.enumeration)
    into->type = again->type;
  if (into->initial.len == 0)
    into->initial = again->initial;
  if (into->length == 0 && !into->length_text.text) {
    into->length = again->length;
    into->length_text = again->length_text;
  }
  into->is_many |= again->is_many;
  into->lower = MAX(into->lower, again->lower);
  into->is_static |= again->is_static;
  into->is_constant |= again->is_constant;
  into->is_part |= again->is_part;
  into->is_port |= again->is_port;
}
