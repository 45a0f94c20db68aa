#include "uml/resolve/scenarios/vacuity.h"

#include "uml/resolve/fragments.h"

#include <string.h>

enum { MAX_NAMED = 3, SCORE_OF_A_MESSAGE = 100, LONGEST_COMPARED = 64 };

static bool has_machine(const UmlLifeline *lifeline) {
  return lifeline && uml_running_machine(lifeline->object);
}

static bool reads_design(const ActionExpr *expr) {
  return expr && (expr->kind == ACTION_ATTRIBUTE || expr->kind == ACTION_IN_STATE ||
                  expr->kind == ACTION_IS_ALIVE || reads_design(expr->operands[0]) ||
                  reads_design(expr->operands[1]) || reads_design(expr->operands[2]));
}

static bool is_compared(const UmlFragment *fragment) {
  const ActionExpr *condition = fragment->condition.expr;
  if (fragment->message)
    return has_machine(fragment->message->sender) || has_machine(fragment->message->receiver);
  bool found = reads_design(condition);
  const bool is_about_lifelines =
      fragment->kind == UML_DESTRUCTION ||
      (condition && fragment->condition.text && condition->kind != ACTION_UNKNOWN);
  FOR_EACH (const UmlLifeline *lifeline, fragment->covered)
    found = found || (is_about_lifelines && has_machine(lifeline));
  FOR_EACH (const UmlOperand *operand, fragment->operands)
    found = found || reads_design(operand->guard.expr);
  return found;
}

/* The longest run of letters that two names share. */
static guint likeness(const char *a, const char *b) {
  guint longest = 0;
  for (guint i = 0; i < LONGEST_COMPARED && a[i]; i++) {
    for (guint j = 0; j < LONGEST_COMPARED && b[j]; j++) {
      guint run = 0;
      while (run < LONGEST_COMPARED && a[i + run] &&
             g_ascii_tolower(a[i + run]) == g_ascii_tolower(b[j + run]))
        run++;
      longest = MAX(longest, run);
    }
  }
  return longest;
}

/* The lifeline that an object is most likely meant to be. */
typedef struct {
  const UmlObject *object;
  const UmlLifeline *lifeline;
  guint score;
} Candidate;

static Candidate best_lifeline(const Resolver *resolver, const Triggers *triggers,
                               const UmlInteraction *scenario, const UmlObject *object) {
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlMessage *message, scenario->messages) {
    if (class_takes(triggers, object_class(object), message->signature.signal))
      ++*(guint *)table_entry(resolver, taken, message->receiver, sizeof(guint));
  }
  Candidate best = {.object = object};
  FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines) {
    const guint *count = g_hash_table_lookup(taken, lifeline);
    const guint score =
        (count ? *count * SCORE_OF_A_MESSAGE : 0) + likeness(lifeline->name, object->name);
    if (!has_machine(lifeline) && (!best.lifeline || score > best.score))
      best = (Candidate){object, lifeline, score};
  }
  return best;
}

/* The best first; returns how many there are. */
static guint find_candidates(const Resolver *resolver, const Triggers *triggers,
                             const UmlInteraction *scenario, Candidate best[static MAX_NAMED + 1]) {
  guint count = 0;
  FOR_EACH (const UmlObject *object, resolver->model->objects) {
    if (!uml_running_machine(object) || uml_has_lifeline(scenario, object))
      continue;
    const Candidate candidate = best_lifeline(resolver, triggers, scenario, object);
    guint at = count;
    for (; at > 0 && best[at - 1].score < candidate.score; at--)
      best[at] = best[at - 1];
    best[at] = candidate;
    count = MIN(count + 1, (guint)MAX_NAMED);
  }
  return count;
}

static const char *advise_binding(const Resolver *resolver, const Triggers *triggers,
                                  const Objects *objects, const UmlInteraction *scenario) {
  Arena *scratch = resolver->scratch;
  Candidate best[MAX_NAMED + 1];
  const guint count = find_candidates(resolver, triggers, scenario, best);
  if (count == 0)
    return NULL;
  StringList names = {0};
  for (guint i = 0; i < count; i++)
    LIST_PUSH(scratch, names, arena_printf(scratch, "'%s'", best[i].object->name));
  const UmlClass *class = object_class(best[0].object);
  const char *advice =
      arena_printf(scratch, "name a lifeline %s", string_list_enumerate(scratch, names, "or"));
  if (!best[0].lifeline || objects_of(objects, class)->len != 1)
    return advice;
  const char *head = best[0].lifeline->name;
  const char *name = tidy_name(scratch, arena_strndup(scratch, head, strcspn(head, ":")));
  return arena_printf(scratch, "%s, or give it the type, as in '%s : %s'", advice, name ? name : "",
                      class->name);
}

static const char *why_unchecked(const Resolver *resolver, const Triggers *triggers,
                                 const Objects *objects, const UmlInteraction *scenario) {
  StringList idle = {0};
  FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines) {
    if (has_machine(lifeline) && idle.len < MAX_NAMED)
      LIST_PUSH(resolver->scratch, idle, arena_printf(resolver->scratch, "'%s'", lifeline->name));
  }
  const char *advice = advise_binding(resolver, triggers, objects, scenario);
  if (idle.len == 0)
    return arena_printf(
        resolver->arena,
        "no lifeline is an object with a state machine, so nothing was compared; %s",
        advice ? advice : "add a state diagram that is named after a lifeline");
  return arena_printf(resolver->arena,
                      "no lifeline with a state machine has a message, a cross or a condition that "
                      "is understood, so nothing was compared; draw one on %s%s%s",
                      string_list_enumerate(resolver->scratch, idle, "or"), advice ? ", or " : "",
                      advice ? advice : "");
}

void find_vacuous_scenarios(const Resolver *resolver, const Triggers *triggers,
                            const Objects *objects) {
  FOR_EACH (UmlInteraction *scenario, resolver->model->interactions) {
    const FragmentList fragments = all_fragments(resolver, scenario);
    /* A run with no event is exported so, and reads back as satisfiable, though with a doubt. */
    bool compares = false;
    FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines)
      compares = compares || (fragments.len == 0 && has_machine(lifeline));
    FOR_EACH (const UmlFragment *fragment, fragments)
      compares = compares || is_compared(fragment);
    if (!compares)
      scenario->unchecked = why_unchecked(resolver, triggers, objects, scenario);
  }
}
