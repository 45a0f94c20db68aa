/* Which signal parameters a guard or behaviour can read: those of the message
 * that began its compound transition. */
#include "uml/resolve/checker.h"
#include "uml/resolve/machine.h"

#include <string.h>

/* Beyond these, a parameter is still found, but no longer hides an attribute. */
enum { MAX_SEGMENTS = 256 };

static void follow(const Checker *checker, UmlTransitionList *segments, GHashTable *seen,
                   const UmlTransitionList *more) {
  FOR_EACH (UmlTransition *segment, *more) {
    if (segments->len == MAX_SEGMENTS)
      break;
    if (g_hash_table_add(seen, segment))
      LIST_PUSH(checker->resolver->scratch, *segments, segment);
  }
}

UmlTriggerList triggers_in_scope(const Checker *checker) {
  const UmlTransition *transition = checker->transition;
  if (transition && is_state(transition->source))
    return transition->triggers;
  UmlTriggerList triggers = {0};
  UmlTransitionList segments = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  if (transition || checker->state)
    follow(checker, &segments, seen,
           transition ? &transition->source->incoming : &checker->state->incoming);
  if (checker->state)
    follow(checker, &segments, seen, &checker->state->outgoing);
  FOR_EACH (const UmlTransition *segment, segments) {
    FOR_EACH (UmlTrigger *trigger, segment->triggers)
      LIST_PUSH(checker->resolver->scratch, triggers, trigger);
    if (!is_state(segment->source))
      follow(checker, &segments, seen, &segment->source->incoming);
  }
  return triggers;
}

static const UmlAttribute *parameter_of(const Checker *checker, const UmlTrigger *trigger,
                                        const char *name) {
  const UmlAttribute *alias = names_find(checker->resolver->aliases, trigger, name);
  if (alias || trigger->kind != UML_TRIGGER_MESSAGE)
    return alias;
  FOR_EACH (const UmlAttribute *parameter, trigger->message.signal->parameters) {
    if (g_str_equal(parameter->name, name))
      return parameter;
  }
  return NULL;
}

/* Triggers that mean different parameters by one name leave it without a value. */
static const UmlAttribute *find_among_triggers(const Checker *checker, const char *name) {
  static const UmlAttribute ambiguous = {.type = {.name = "of several parameters"}};
  const UmlAttribute *found = NULL;
  const UmlTriggerList triggers = triggers_in_scope(checker);
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    const UmlAttribute *parameter = parameter_of(checker, trigger, name);
    if (parameter && found && !g_str_equal(parameter->name, found->name))
      return &ambiguous;
    if (parameter && (!found || found->type.kind == UML_TYPE_OPAQUE))
      found = parameter;
  }
  return found;
}

/* Papyrus-RT puts a prefix on each parameter. */
static const char *without_prefix(const char *name) {
  const char *prefix = "umlrtparam_";
  return g_str_has_prefix(name, prefix) ? name + strlen(prefix) : name;
}

const UmlAttribute *find_trigger_parameter(const Checker *checker, const char *name) {
  name = without_prefix(name);
  if (!checker->transition || !names_find(checker->resolver->parameters, checker->class, name))
    return NULL;
  return find_among_triggers(checker, name);
}

const UmlAttribute *find_distant_parameter(const Checker *checker, const char *name) {
  name = without_prefix(name);
  const UmlAttribute *any = names_find(checker->resolver->parameters, checker->class, name);
  const bool has_other_triggers =
      checker->state || (checker->transition && !is_state(checker->transition->source));
  if (!any || !has_other_triggers)
    return NULL;
  const UmlAttribute *near = find_among_triggers(checker, name);
  return near ? near : any;
}
