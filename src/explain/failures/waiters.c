#include "src/explain/failures/waiters.h"

#include "uml/resolve.h"

static const char *awaited_by(Arena *arena, const UmlTransition *transition,
                              const UmlTrigger *trigger) {
  const char *guard = transition->guard.text;
  const char *event = trigger->kind == UML_TRIGGER_MESSAGE ? trigger->message.signal->name
                      : trigger->kind == UML_TRIGGER_ANY   ? "any message"
                      : trigger->kind == UML_TRIGGER_CHANGE
                          ? arena_printf(arena, "when(%s)", trigger->expression.text)
                          : "a timeout";
  return guard && *guard ? arena_printf(arena, "%s [%s]", event, guard) : event;
}

static bool is_at_rest(const RunObject *object) {
  bool rests = object->is_terminated || !object->object->type.referent->machine;
  FOR_EACH (const UmlVertex *state, object->active) {
    rests |= uml_is_end_state(object->object, state);
  }
  return rests && !object->awaited_call;
}

static Waiter waiter_for(Arena *arena, const RunObject *object) {
  Waiter waiter = {.object = object};
  const char *name = object->object->name;
  const RunMessage *call = object->awaited_call;
  if (call) {
    LIST_PUSH(arena, waiter.awaits, arena_printf(arena, "the reply to %s", call->signal->name));
    waiter.text = arena_printf(arena, "%s waits for %s to finish its call of %s", name,
                               call->receiver->name, call->text);
    return waiter;
  }
  FOR_EACH (const UmlVertex *state, object->active) {
    FOR_EACH (const UmlTransition *transition, state->outgoing) {
      FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
        string_list_add_once(arena, &waiter.awaits, awaited_by(arena, transition, trigger));
      }
    }
  }
  const char *where = string_list_enumerate(arena, run_innermost_states(arena, object), "and");
  if (waiter.awaits.len > 0)
    waiter.text = arena_printf(arena, "%s waits in %s for %s", name, where,
                               string_list_enumerate(arena, waiter.awaits, "or"));
  else if (object->quiescent.len > 0)
    waiter.text =
        arena_printf(arena, "%s is stuck in %s: no transition was enabled when %s completed", name,
                     where, object->quiescent.items[0]->label);
  else
    waiter.text = arena_printf(arena, "%s is stuck in %s, which no event leaves", name, where);
  return waiter;
}

void find_waiters(Arena *arena, Result *result) {
  const RunConfiguration last = run_final_configuration(result->run);
  FOR_EACH (const RunObject *object, last) {
    if (!is_at_rest(object))
      LIST_PUSH(arena, result->waiters, waiter_for(arena, object));
  }
}
