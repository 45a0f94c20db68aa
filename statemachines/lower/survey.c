#include "statemachines/lower/survey.h"

typedef struct {
  Arena *arena;
  Survey *survey;
  const UmlObject *object;
  guint first_call; /* of this object */
} Surveyor;

bool makes_call(const ActionStmt *stmt) {
  if (!stmt)
    return false;
  if (stmt->kind == ACTION_SEND)
    return stmt->signal->is_operation;
  FOR_EACH (const ActionStmt *part, stmt->body) {
    if (makes_call(part))
      return true;
  }
  return false;
}

static void note_message(Surveyor *surveyor, const UmlSignal *signal, const UmlClass *receiver) {
  Survey *survey = surveyor->survey;
  survey->max_arguments = MAX(survey->max_arguments, signal->parameters.len);
  if (!signal->is_operation)
    return;
  for (guint i = surveyor->first_call; i < survey->calls.len; i++) {
    const Call *known = &survey->calls.items[i];
    if (known->caller == surveyor->object && known->operation == signal &&
        known->callee == receiver)
      return;
  }
  LIST_PUSH(surveyor->arena, survey->calls, ((Call){surveyor->object, signal, receiver}));
}

static void survey_stmt(Surveyor *surveyor, const ActionStmt *stmt) {
  if (!stmt)
    return;
  if (stmt->target && stmt->target->kind == ACTION_ATTRIBUTE)
    g_hash_table_add(surveyor->survey->assigned, (gpointer)stmt->target->attribute);
  if (stmt->kind == ACTION_SEND)
    note_message(surveyor, stmt->signal, stmt->receiver->type.referent);
  FOR_EACH (const ActionStmt *part, stmt->body) {
    survey_stmt(surveyor, part);
  }
}

static void survey_machine(Surveyor *surveyor, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    survey_stmt(surveyor, vertex->entry.stmt);
    survey_stmt(surveyor, vertex->exit.stmt);
    survey_stmt(surveyor, vertex->activity.stmt);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    survey_stmt(surveyor, transition->effect.stmt);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      FOR_EACH (UmlAttribute *attribute, trigger->assigns) {
        g_hash_table_add(surveyor->survey->assigned, attribute);
      }
    }
  }
}

static void note_special(Surveyor *surveyor, UmlSignal *special, const UmlSignal *general) {
  UmlSignalList *specials = &surveyor->survey->specials[general->index];
  if (specials->len > 0 && LIST_LAST(*specials) == special)
    return;
  LIST_PUSH(surveyor->arena, *specials, special);
  FOR_EACH (const UmlSignal *above, general->generals) {
    note_special(surveyor, special, above);
  }
}

Survey *survey_model(Arena *arena, const UmlModel *model, const UmlInteraction *scenario) {
  Survey *survey = ARENA_NEW(arena, Survey);
  survey->assigned = arena_table(arena);
  survey->statics = arena_table(arena);
  LIST_PUSH(arena, survey->object_names, "null");
  survey->specials = ARENA_ARRAY(arena, UmlSignalList, model->signals.len);
  survey->stimuli = scenario ? scenario->stimuli : model->stimuli;
  Surveyor surveyor = {.arena = arena, .survey = survey};
  FOR_EACH (UmlSignal *signal, model->signals) {
    note_special(&surveyor, signal, signal);
  }
  FOR_EACH (const UmlObject *object, model->objects) {
    LIST_PUSH(arena, survey->object_names, object->name);
    surveyor.object = object;
    surveyor.first_call = survey->calls.len;
    if (uml_running_machine(object))
      survey_machine(&surveyor, uml_running_machine(object));
  }
  FOR_EACH (UmlStimulus stimulus, survey->stimuli) {
    surveyor.object = stimulus.sender;
    note_message(&surveyor, stimulus.signal, stimulus.receiver->type.referent);
  }
  return survey;
}
