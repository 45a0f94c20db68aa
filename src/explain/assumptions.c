/* An assumption counts unless it is known not to. Each is judged with the others as they are. */
#include "src/explain/assumptions.h"

#include "src/explain/doubts/send.h"
#include "src/explain/doubts/text.h"
#include "src/explain/doubts/wording.h"

static bool refers_to(const UmlOperand *operand, const UmlInteraction *scenario) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == UML_REF && fragment->refers_to == scenario)
      return true;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      if (refers_to(inner, scenario))
        return true;
    }
  }
  return false;
}

static bool class_has_object(const UmlModel *model, const UmlClass *class) {
  FOR_EACH (const UmlObject *object, model->objects) {
    if (uml_class_is_a(object->type.referent, class))
      return true;
  }
  return false;
}

/* It says that there is no run of some kind, which is also true of any design with fewer runs. */
static bool is_proof(const Result *result) {
  return !result->run && result->verdict != VERDICT_UNKNOWN && result->kind != CHECK_COVERAGE;
}

static bool run_has_stimulus(const Result *result, const UmlClass *class) {
  FOR_EACH (const RunStep step, result->run->steps) {
    const RunMessage *message = undrawn_stimulus(result->scenario, &step);
    if (message && message->receiver->type.referent == class)
      return true;
  }
  return false;
}

/* That guards are not all false at a choice is a guess, and a proof of no error needs it. */
static bool guard_can_matter(const Influence *influence, const Concern *guard) {
  const Result *result = influence->inquiry->check.result;
  return !is_proof(result) || influence->is_about_progress ||
         (result->kind == CHECK_ERROR && guard->transition->source->kind != UML_STATE);
}

/* A send that no object takes, which the scenario draws, or could not see wherever it went. */
static bool is_plain_output(const Influence *influence, const Concern *send) {
  const UmlInteraction *scenario = influence->inquiry->check.result->scenario;
  if (!scenario || !send->is_untaken || send->sends.len == 0)
    return false;
  FOR_EACH (const UmlOutlet outlet, scenario->outlets) {
    if (outlet.sender->type.referent == send->class &&
        g_str_equal(outlet.signal->name, send->sends.items[0]))
      return true;
  }
  FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines) {
    if (!uml_running_machine(lifeline->object))
      return false;
  }
  FOR_EACH (const UmlClass *class, influence->inquiry->probe.model->classes) {
    if (class != send->class && awaits_unsent(influence, class))
      return false;
  }
  return true;
}

/* Whether it could change the verdict, if it is reached. */
static bool can_matter(const Influence *influence, const Concern *concern) {
  const Result *result = influence->inquiry->check.result;
  const UmlInteraction *scenario = result->scenario;
  if (concern->scenario && concern->scenario != scenario &&
      !(scenario && refers_to(&scenario->body, concern->scenario)))
    return false;
  if (concern->attribute && concern->attribute->type.kind != UML_TYPE_REFERENCE &&
      !attribute_has_influence(influence, concern->attribute))
    return false;
  const bool has_influence = class_has_influence(influence, concern->class);
  switch (concern->kind) {
  case CONCERN_NOTHING: return false;
  case CONCERN_SAMPLES: return !result->run;
  case CONCERN_SCENARIO: return true;
  case CONCERN_OMISSION: return class_has_object(influence->inquiry->probe.model, concern->class);
  case CONCERN_CLASS:
  case CONCERN_VALUE: return has_influence;
  case CONCERN_STIMULI:
    return has_influence && (result->run ? run_has_stimulus(result, concern->class)
                                         : !is_proof(result) || influence->is_about_progress);
  case CONCERN_GUARD: return has_influence && guard_can_matter(influence, concern);
  case CONCERN_TEST: return has_influence && !is_proof(result);
  case CONCERN_RECEIVER:
    return !is_plain_output(influence, concern) &&
           (has_influence || text_has_influence(influence, concern));
  case CONCERN_STATEMENT: return has_influence || text_has_influence(influence, concern);
  }
  return true;
}

static void list_assumptions(Arena *arena, DiagnosticList *assumptions, DiagnosticList all) {
  FOR_EACH (Diagnostic *diagnostic, all) {
    if (diagnostic->is_assumption)
      LIST_PUSH(arena, *assumptions, diagnostic);
  }
}

void find_assumptions(const Inquiry *inquiry, DiagnosticList raised) {
  Result *result = inquiry->check.result;
  if (result->is_unchecked)
    return;
  g_autoptr(Arena) arena = arena_new();
  DiagnosticList assumptions = {0};
  list_assumptions(arena, &assumptions, raised);
  list_assumptions(arena, &assumptions, inquiry->diagnostics->all);
  const Influence *influence = find_influence(arena, inquiry);
  ConcernList wanted = {0};
  GHashTable *can = arena_table(arena);
  FOR_EACH (const Diagnostic *assumption, assumptions) {
    FOR_EACH (const Concern *concern, assumption->concerns) {
      if (can_matter(influence, concern) && g_hash_table_add(can, (void *)concern))
        LIST_PUSH(arena, wanted, concern);
    }
  }
  const Reach *reach = find_reach(arena, inquiry, wanted);
  FOR_EACH (const Diagnostic *assumption, assumptions) {
    bool counts = assumption->concerns.len == 0;
    FOR_EACH (const Concern *concern, assumption->concerns)
      counts = counts || (g_hash_table_contains(can, concern) && may_be_reached(reach, concern));
    if (counts)
      LIST_PUSH(inquiry->arena, result->assumptions, assumption);
  }
  if (!result->passed)
    return;
  doubt_texts(influence, reach);
  doubt_sends(influence);
  doubt_silence(influence);
  if (result->scenario)
    doubt_wording(inquiry);
}
