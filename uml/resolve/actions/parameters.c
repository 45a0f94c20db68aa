#include "uml/resolve/actions/parameters.h"

#include "uml/hierarchy.h"

#include <string.h>

/* Beyond these, a parameter is still found, but no longer hides an attribute. */
enum { MAX_SEGMENTS = 256 };

static void follow(const TypeChecker *checker, UmlTransitionList *segments, GHashTable *seen,
                   const UmlTransitionList *more) {
  FOR_EACH (UmlTransition *segment, *more) {
    if (segments->len == MAX_SEGMENTS)
      break;
    if (g_hash_table_add(seen, segment))
      LIST_PUSH(checker->resolver->scratch, *segments, segment);
  }
}

/* UML 2.5.1, 14.2.3.8.4, compound transitions. */
UmlTriggerList triggers_in_scope(const TypeChecker *checker) {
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

/* A parameter hides no attribute under a name that its trigger has replaced, or that it has only
 * from the attribute which some other trigger assigns. */
static bool yields_to_attribute(const TypeChecker *checker, const UmlTrigger *trigger,
                                guint position) {
  const Symbols *symbols = checker->symbols;
  const UmlSignal *signal = trigger->message.signal;
  const char *name = signal->parameters.items[position]->name;
  const StringList *values = g_hash_table_lookup(symbols->triggers->values, trigger);
  const bool is_renamed = values && position < values->len && !values->items[position];
  return (is_renamed || names_find(symbols->triggers->aliases, signal, name)) &&
         names_find(symbols->members->attributes, checker->class, name);
}

static const UmlAttribute *parameter_of(const TypeChecker *checker, const UmlTrigger *trigger,
                                        const char *name, bool is_bare) {
  const UmlAttribute *alias = names_find(checker->symbols->triggers->aliases, trigger, name);
  if (alias || trigger->kind != UML_TRIGGER_MESSAGE)
    return alias;
  const UmlAttributeList *parameters = &trigger->message.signal->parameters;
  for (guint i = 0; i < parameters->len; i++) {
    if (g_str_equal(parameters->items[i]->name, name))
      return is_bare && yields_to_attribute(checker, trigger, i) ? NULL : parameters->items[i];
  }
  return NULL;
}

/* Triggers that mean different parameters by one name leave it without a value. */
static const UmlAttribute *find_among_triggers(const TypeChecker *checker, const char *name,
                                               bool is_bare) {
  static const UmlAttribute ambiguous = {.type = {.name = "of several parameters"}};
  const UmlAttribute *found = NULL;
  const UmlTriggerList triggers = triggers_in_scope(checker);
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    const UmlAttribute *parameter = parameter_of(checker, trigger, name, is_bare);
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

static const UmlAttribute *find_in_transition(const TypeChecker *checker, const char *written,
                                              bool is_bare) {
  const char *name = without_prefix(written);
  if (!checker->transition ||
      !names_find(checker->symbols->triggers->parameters, checker->class, name))
    return NULL;
  return find_among_triggers(checker, name, is_bare && name == written);
}

const UmlAttribute *find_trigger_parameter(const TypeChecker *checker, const char *name) {
  return find_in_transition(checker, name, true);
}

const UmlAttribute *find_distant_parameter(const TypeChecker *checker, const char *name) {
  name = without_prefix(name);
  const UmlAttribute *any =
      names_find(checker->symbols->triggers->parameters, checker->class, name);
  const bool has_other_triggers =
      checker->state || (checker->transition && !is_state(checker->transition->source));
  if (!any || !has_other_triggers)
    return NULL;
  const UmlAttribute *near = find_among_triggers(checker, name, false);
  return near ? near : any;
}

const UmlAttribute *find_message_parameter(const TypeChecker *checker, const char *name) {
  const UmlAttribute *parameter = find_in_transition(checker, name, false);
  return parameter ? parameter : find_distant_parameter(checker, name);
}

/* The transitions that lead to the behaviour: through pseudostates and default entries to an entry
 * behaviour, and out of the state or one round it to an exit behaviour. */
static UmlTransitionList segments_to_behavior(const TypeChecker *checker) {
  UmlTransitionList segments = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  if (checker->is_exit) {
    for (const UmlVertex *state = checker->state; state; state = parent_of(state))
      follow(checker, &segments, seen, &state->outgoing);
    return segments;
  }
  follow(checker, &segments, seen, &checker->state->incoming);
  FOR_EACH (const UmlTransition *segment, segments) {
    const UmlVertex *source = segment->source;
    const UmlVertex *before = source->kind == UML_INITIAL ? parent_of(source) : source;
    if (before && !is_state(source))
      follow(checker, &segments, seen, &before->incoming);
  }
  return segments;
}

static bool assigns(const Syntax *statement, const char *name) {
  if (statement->kind == SYNTAX_ASSIGN)
    return g_strcmp0(statement->parts.items[0]->name, name) == 0;
  for (guint i = 0; statement->kind >= SYNTAX_BLOCK && i < statement->parts.len; i++) {
    if (assigns(statement->parts.items[i], name))
      return true;
  }
  return false;
}

/* After `set / this.x = x`, an entry behaviour means the attribute. */
static bool is_set_on_the_way(const TypeChecker *checker, const UmlTransition *segment,
                              const char *name) {
  g_autoptr(Arena) arena = arena_new();
  return !checker->is_exit && segment->effect.text &&
         assigns(parse_statements(arena, segment->effect.text), name);
}

static const UmlTrigger *hidden_trigger(const TypeChecker *checker, const char *name) {
  const UmlTransitionList segments = segments_to_behavior(checker);
  FOR_EACH (const UmlTransition *segment, segments) {
    FOR_EACH (const UmlTrigger *trigger, segment->triggers) {
      const UmlAttribute *parameter = parameter_of(checker, trigger, name, true);
      if (parameter && !parameter->owner && segment->kind != UML_INTERNAL &&
          !is_set_on_the_way(checker, segment, name))
        return trigger;
    }
  }
  return NULL;
}

void warn_of_hidden_parameter(const TypeChecker *checker, const Syntax *name) {
  const UmlTrigger *trigger =
      names_find(checker->symbols->triggers->parameters, checker->class, name->name)
          ? hidden_trigger(checker, name->name)
          : NULL;
  if (!trigger)
    return;
  const char *signal = trigger->message.signal->name;
  add_hint(checker->resolver,
           diagnose_warning(checker->resolver->diagnostics, place_of(checker, name),
                            "'%s' in %s is the attribute, not the parameter of '%s'", name->name,
                            checker->subject, signal),
           "write 'this.%s' or '%s.%s'", name->name, signal, name->name);
}
