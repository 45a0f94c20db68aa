#include "src/explain/why_not/discards.h"

#include "src/explain/search/guards.h"
#include "src/explain/search/restrict.h"

static bool is_drawn(const UmlOperand *operand, const RunMessage *message) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    const UmlMessage *drawn = fragment->kind == UML_RECEIVE ? fragment->message : NULL;
    if (drawn && !drawn->is_reply && drawn->receiver->object == message->receiver &&
        uml_signal_is_a(message->signal, drawn->signature.signal))
      return true;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      if (is_drawn(inner, message))
        return true;
    }
  }
  return false;
}

static bool takes_another(const Run *run, guint step) {
  const UmlObject *object = run->steps.items[step].origin->object;
  for (guint i = step + 1; i < run->steps.len; i++) {
    if (run->steps.items[i].origin->object == object && run->steps.items[i].consumed)
      return true;
  }
  return false;
}

RunMessageList explain_discards(Arena *arena, const UmlInteraction *scenario, const Run *run,
                                const Drawn *blocked, StringList *causes) {
  RunMessageList fatal = {0};
  for (guint i = 0; i < run->steps.len; i++) {
    const RunStep *step = &run->steps.items[i];
    const RunMessage *message = step->consumed;
    if (step->origin->kind != STEP_DISCARD || !message || !is_drawn(&scenario->body, message))
      continue;
    string_list_add_once(arena, causes, explain_discard(arena, step->after, message));
    if ((blocked->kind == UML_INVARIANT || blocked->sender == message->receiver) &&
        !takes_another(run, i))
      LIST_PUSH(arena, fatal, message);
  }
  return fatal;
}

bool match_needs_discard(const Probe *probe, const ScenarioOptions *options,
                         RunMessageList discarded) {
  if (discarded.len == 0)
    return false;
  g_autoptr(Arena) arena = arena_new();
  const Problem *problem = probe_pose_scenario(arena, probe, options, false);
  if (!problem)
    return false;
  System *system = system_copy(problem->query.system);
  FOR_EACH (const RunMessage *message, discarded) {
    forbid_discard(system, message);
  }
  Query query = problem->query;
  query.system = system;
  return search_within(arena, &query, probe->budget, probe_state_limit(probe, true)).finding ==
         FINDING_ABSENT;
}
