#include "src/review/sketch.h"

#include "src/review/findings.h"

#include <string.h>

static const char some_event[] = "some event";

bool is_some_event(const UmlSignal *signal) {
  return signal && g_strcmp0(signal->name, some_event) == 0;
}

/* ---- What is a sketch ---- */

/* "ACK/NACK" or "tasks/get": a slash with no blank at it, and no code after it */
static bool is_one_label(const UmlTransition *transition) {
  const UmlTrigger *last = transition->triggers.len > 0 ? LIST_LAST(transition->triggers) : NULL;
  const UmlBehavior *effect = &transition->effect;
  return last && last->message.name && effect->text && !strpbrk(effect->text, "=.^+;") &&
         !g_str_has_prefix(effect->text, "send ") && last->place.column > 0 &&
         effect->place.column == last->place.column + strlen(last->message.name) + 1;
}

static bool regions_have_code(UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (vertex->entry.text || vertex->exit.text || vertex->activity.text ||
          regions_have_code(vertex->regions))
        return true;
    }
  }
  return false;
}

/* Where no class gives it data, the label on a branch of a choice only names a case. */
static bool has_code(const UmlMachine *machine) {
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    const bool is_branch = transition->source && transition->source->kind == UML_CHOICE;
    if (transition->effect.text || (transition->guard.text && (machine->owner || !is_branch)))
      return true;
  }
  return regions_have_code(machine->regions);
}

/* ---- Events ---- */

typedef struct {
  UmlModel *model;
  GHashTable *signals; /* by name, in lower case */
} Sketch;

/* It has no parameters, so "open(door)" and "open(lid)" are two events. */
static void name_event(const Sketch *sketch, UmlTrigger *trigger, const char *name) {
  char *key = g_utf8_strdown(name, -1);
  UmlSignal *signal = g_hash_table_lookup(sketch->signals, key);
  if (!signal)
    signal = uml_add_signal(sketch->model, name, trigger->place);
  g_hash_table_insert(sketch->signals, key, signal);
  trigger->message = (UmlSignalRef){signal->name, signal, trigger->place};
}

static void name_events(const Sketch *sketch, UmlTriggerList triggers) {
  FOR_EACH (UmlTrigger *trigger, triggers) {
    const char *name = trigger->message.name;
    if (trigger->kind == UML_TRIGGER_MESSAGE && name && !trigger->message.signal)
      name_event(sketch, trigger, *name_key(sketch->model->arena, name) ? name : some_event);
  }
}

static void name_deferred_events(const Sketch *sketch, UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      name_events(sketch, vertex->deferred);
      name_deferred_events(sketch, vertex->regions);
    }
  }
}

static bool can_complete(const UmlVertex *state) {
  FOR_EACH (const UmlRegion *region, state->regions) {
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (vertex->kind == UML_FINAL)
        return true;
    }
  }
  return state->submachine || state->submachine_name;
}

/* An arrow from a state that holds a final one is taken when that is reached, as in UML. */
static void label_arrows(const Sketch *sketch, UmlMachine *machine) {
  FOR_EACH (UmlTransition *transition, machine->transitions) {
    const UmlVertex *source = transition->source;
    if (transition->triggers.len > 0 || transition->name || !source || source->kind != UML_STATE ||
        can_complete(source))
      continue;
    UmlTrigger *trigger = ARENA_NEW(sketch->model->arena, UmlTrigger);
    trigger->place = transition->place;
    name_event(sketch, trigger, some_event);
    LIST_PUSH(sketch->model->arena, transition->triggers, trigger);
  }
}

void read_as_sketches(UmlModel *model) {
  g_autoptr(GHashTable) signals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const Sketch sketch = {model, signals};
  const bool stands_alone = model->machines.len == 1 && model->signals.len == 0;
  FOR_EACH (UmlMachine *machine, model->machines) {
    FOR_EACH (UmlTransition *transition, machine->transitions) {
      if (machine->owner || !stands_alone || !is_one_label(transition))
        continue;
      UmlSignalRef *event = &LIST_LAST(transition->triggers)->message;
      event->name = arena_printf(model->arena, "%s/%s", event->name, transition->effect.text);
      transition->effect = (UmlBehavior){0};
    }
    if (has_code(machine))
      continue;
    for (guint i = 0; stands_alone && i < machine->transitions.len; i++)
      name_events(&sketch, machine->transitions.items[i]->triggers);
    if (stands_alone)
      name_deferred_events(&sketch, machine->regions);
    label_arrows(&sketch, machine);
  }
}
