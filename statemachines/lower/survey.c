#include "statemachines/lower/survey.h"

typedef struct {
  Arena *arena;
  Survey *survey;
  const UmlObject *object;
  guint first_call; /* of this object */
  bool *is_sent;    /* by signal: a behaviour sends it */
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
  if (stmt->target && stmt->target->kind == ACTION_PARAMETER)
    g_hash_table_add(surveyor->survey->assigned_names, (gpointer)stmt->target->name);
  if (stmt->kind == ACTION_SEND) {
    note_message(surveyor, stmt->signal, stmt->receiver->type.referent);
    surveyor->is_sent[stmt->signal->index] = true;
  }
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

/* Through a port, a signal may arrive as a special case of itself. */
static bool may_be_sent(const Surveyor *surveyor, const UmlSignal *signal) {
  bool is_sent = surveyor->is_sent[signal->index];
  FOR_EACH (const UmlSignal *general, signal->generals) {
    is_sent = is_sent || may_be_sent(surveyor, general);
  }
  return is_sent;
}

/* The model's stimuli are such by definition. A played lifeline may also send what machines do. */
static void find_foreign_stimuli(const Surveyor *surveyor, const UmlModel *model) {
  Survey *survey = surveyor->survey;
  g_autofree bool *is_foreign = g_new0(bool, model->signals.len + 1);
  FOR_EACH (UmlStimulus stimulus, model->stimuli) {
    is_foreign[stimulus.signal->index] = true;
  }
  FOR_EACH (UmlStimulus stimulus, survey->stimuli) {
    if (is_foreign[stimulus.signal->index] || !may_be_sent(surveyor, stimulus.signal))
      LIST_PUSH(surveyor->arena, survey->foreign_stimuli, stimulus);
  }
}

/* An object that ends leaves every set. */
static void note_changing_sets(const Survey *survey, const UmlModel *model) {
  FOR_EACH (const UmlClass *class, model->classes) {
    FOR_EACH (const UmlAttribute *set, class->attributes) {
      if (set->set_of && set->set_of->has_mortals)
        g_hash_table_add(survey->assigned, (gpointer)set);
    }
  }
}

/* An object that has no machine, or may have no room, takes any call. */
static void index_calls(Arena *arena, Survey *survey, const UmlModel *model) {
  survey->calls_to = ARENA_ARRAY(arena, IndexList, model->objects.len);
  survey->is_caller = ARENA_ARRAY(arena, bool, model->objects.len);
  IndexList all = {0};
  IndexList open = {0};
  FOR_EACH (const UmlObject *object, model->objects) {
    LIST_PUSH(arena, all, object->index);
    if (!uml_running_machine(object) || object->is_created)
      LIST_PUSH(arena, open, object->index);
  }
  for (guint number = 0; number < survey->calls.len; number++) {
    const UmlObject *caller = survey->calls.items[number].caller;
    const IndexList *known =
        uml_running_machine(caller) ? referents_callees(survey->referents, caller) : NULL;
    const IndexList groups[] = {known ? *known : all, open};
    survey->is_caller[caller->index] = true;
    for (guint i = 0; i < G_N_ELEMENTS(groups); i++) {
      FOR_EACH (guint callee, groups[i]) {
        IndexList *calls = &survey->calls_to[callee];
        if (calls->len == 0 || LIST_LAST(*calls) != number)
          LIST_PUSH(arena, *calls, number);
      }
    }
  }
}

Survey *survey_model(Arena *arena, const UmlModel *model, const UmlInteraction *scenario) {
  Survey *survey = ARENA_NEW(arena, Survey);
  survey->assigned = arena_table(arena);
  survey->assigned_names = arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal),
                                       (GDestroyNotify)g_hash_table_unref);
  survey->statics = arena_table(arena);
  LIST_PUSH(arena, survey->object_names, "null");
  survey->specials = ARENA_ARRAY(arena, UmlSignalList, model->signals.len);
  survey->stimuli = scenario ? scenario->stimuli : model->stimuli;
  survey->referents = referents_find(arena, model, survey->stimuli);
  Surveyor surveyor = {
      .arena = arena, .survey = survey, .is_sent = ARENA_ARRAY(arena, bool, model->signals.len)};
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
  find_foreign_stimuli(&surveyor, model);
  note_changing_sets(survey, model);
  index_calls(arena, survey, model);
  return survey;
}
